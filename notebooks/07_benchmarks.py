# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# (ch-benchmarks)=
# # Parametric benchmarks: nonlinear least squares and cross-validation
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Fit three parametric models to each person, compare their errors with the
# reconstruction's, and see why the closest fit need not be the best model. Then compute the
# measures that other discounting studies report.
#
# **You need** {numref}`ch-parametric-clocks` and {numref}`ch-reconstruction`. **Time:** 35 minutes.
# **Paper:** section 6.2.
# :::
#
# A spline is more trouble than a formula with two parameters. Does it describe the answers any
# better? To find out, we give the same answers to three formulas, the **benchmarks**.

# %% tags=["parameters"]
data_file = ""  # your own study; by default, the simulated questionnaire
data_options = ""  # the same options as the command `stcore analyse` takes

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import InputError
from stcore.book import Page, listed, load_study, people
from stcore.figures import BLUE, DELAY_LABEL, DISCOUNT_LABEL, SKY, log_delays, person, six_people
from stcore.steps import (
    BENCHMARKS,
    EXACT,
    MODELS,
    auc,
    in_range,
    last_common,
    leave_one_delay_out,
    model_summary,
    select,
)

study, options = load_study(data_file, data_options)
page = Page.about(study)

# %%
result = stcore.analyse(study, **options)
curves, benchmarks = result.curves, result.benchmarks

# %% [markdown] tags=["bundled-only"]
# The questionnaire is simulated, and every true curve in it that falls gradually is one of these
# three formulas. So a benchmark is often **correctly specified** here, an advantage that it would
# not have with real people.

# %% [markdown]
# ## Three models, and what they identify
#
# Each benchmark puts a different clock into $f(t) = e^{-k\tau(t)}$.
#
# | Model | Clock $\tau(t)$ | Discount function | Fitted |
# |---|---|---|---|
# | Exponential | $t$ | $e^{-kt}$ | $k$ |
# | Weber–Fechner | $\alpha\log(1+bt)$ | $e^{-a\log(1+bt)}$ | $a, b$ |
# | Stevens | $\alpha t^\gamma$ | $e^{-a t^\gamma}$ | $a, \gamma$ |
#
# The last two seem to have three parameters: $k$, $\alpha$ and a **shape parameter**, which is $b$
# or $\gamma$. But $k$ and $\alpha$ appear only as the product $a = k\alpha$, so doubling one and
# halving the other changes no prediction. The answers **identify** only $a$ and the shape
# parameter, and those are what we fit.
#
# ## Nonlinear least squares for one person
#
# We choose the parameters that minimise the sum of squared differences between the curve and the
# answers. The curve is not linear in its parameters, so this is **nonlinear least squares**: there
# is no formula for the minimum, and we must search for it numerically. **Bounds** keep the search
# among curves that fall.
#
# Here is the Stevens model for one of the six people whom we meet below. We measure time by `x`,
# the delay as a share of the longest one. That only rescales $a$, and makes the search easier.

# %%
six = benchmarks.six_people()
who = six[-2]  # try: six[2]; a more patient person, or give any row number

seen = np.isfinite(curves.answers[who])
days, f = curves.delays[seen], curves.answers[who, seen]
x = days / curves.delays[-1]

# %% [markdown]
# SciPy does the search. It needs a function that returns the residuals, a first guess, and the
# lower and upper bounds.

# %%
from scipy.optimize import least_squares


def stevens_curve(x, a, gamma):
    return np.exp(-a * x**gamma)


def fit_stevens(x, f):
    """The a and γ with the least sum of squared residuals."""

    def residuals(parameters):
        return f - stevens_curve(x, *parameters)

    return least_squares(residuals, x0=[0.5, 1], bounds=([0, 0.01], [np.inf, 5])).x


a, gamma = fit_stevens(x, f)
gaps = f - stevens_curve(x, a, gamma)
rmse, mae = np.sqrt(np.mean(gaps**2)), np.mean(np.abs(gaps))
print(f"a = {a:.2f}, γ = {gamma:.2f}, RMSE = {rmse:.4f}, MAE = {mae:.4f}")

# %% tags=["remove-cell"]
assert MODELS["ebert_prelec"].shape_bounds == (0.01, 5)  # Stevens, by its other name
assert benchmarks.fits["Stevens"].rmse[who] <= rmse + 1e-4  # the package does at least as well

# %% [markdown]
# The **RMSE**, or root mean squared error, is the typical gap between curve and answer: 0.01 is
# one euro in a hundred. The **MAE**, or mean absolute error, averages the gaps without squaring
# them, so one bad miss counts for less. The package fits all three benchmarks by the same rule.


# %% tags=["hide-input"]
def spread_out(ax):
    """A log axis that starts just before the first question."""
    log_delays(ax).set_xlim(curves.delays[0] / 1.5, curves.delays[-1] * 1.2)
    return ax


def called(model):
    """A model's name inside a sentence."""
    return f"the {model.lower()}" if model in ("Exponential", "Reconstruction") else model


page.figure(
    spread_out(person(curves, who, benchmarks.fits)).legend().axes,
    "One person's answers, with the three benchmarks and the reconstruction.",
    alt="Answers as dots against the delay on a log axis, with four fitted curves.",
)
errors = benchmarks.rmse.iloc[who]
page.say(f"The RMSE is {listed(f'{e:.4f} for {called(m)}' for m, e in errors.items())}.")

# %% tags=["remove-cell", "bundled-only"]
assert abs(gamma - benchmarks.fits["Stevens"].b[who]) < 1e-3 and gamma < 1
assert errors.idxmax() == "Exponential" and errors.idxmin() == "Reconstruction"
gap = benchmarks.fits["Exponential"](curves.delays)[who] - f
assert (gap[:-2] > 0).mean() > 0.5 and gap[-1] < 0

# %% [markdown] tags=["bundled-only"]
# This person discounts at a higher rate early than late. The exponential has no parameter for
# that, so it passes above most of the early answers and below the last. Both bent clocks do
# better, and the reconstruction comes closer still.

# %% [markdown]
# ## Fit everybody
#
# A search from one start can stop at a local minimum. The package therefore scans a coarse grid of
# curves for each person, refines up to four starts, and keeps the best. A fit has **converged**
# when further steps no longer lower its error. The paper does not give its starts or its bounds, so
# these are ours.

# %% tags=["hide-input"]
rows = {}
for title, fit in benchmarks.fits.items():
    model = MODELS[fit.name]
    rows[title] = {"People": len(curves), "Converged": fit.converged.sum()}
    rows[title] |= {"Bounds on shape": "–", "On a bound": 0}
    if model.parameter_count == 2:
        per_day = fit.longest if title == "Weber–Fechner" else 1
        low, high = np.divide(model.shape_bounds, per_day)
        stuck = np.isclose(fit.b[:, None], model.shape_bounds, rtol=1e-3).any(axis=1)
        rows[title]["Bounds on shape"] = f"{low:.2g} to {high:.3g}"
        rows[title]["On a bound"] = (stuck & (fit.a > 1e-9)).sum()
page.table(
    pd.DataFrame(rows).T,
    "How the searches ended. The shape parameter is b (per day) or γ. The last column counts "
    "people who discount and whose shape parameter ended on a bound.",
)

# %% [markdown]
# Convergence says only that the search stopped. It does not say that the parameters are meaningful,
# and in two cases they are not.
#
# - **The estimate lies on a bound.** A Weber–Fechner clock is always concave, so for someone whose
#   clock is straight or convex, the search drives $b$ to its lower bound. Answers that drop at once
#   and then stay level push both models to a bound. The curve is then as good as the bounds allow,
#   and the shape parameter only reflects our choice of bound.
# - **The shape is not identified.** For someone who gives up nothing, $a$ is 0, and every value of
#   the shape parameter fits equally well.
#
# Neither case matters much for comparing errors, although wider bounds would lower the errors of
# those who drop at once. Both matter once parameters are treated as measurements, as in
# {numref}`ch-parametric-clusters`.
#
# (paper-tab-parametric-benchmark)=
# ## Which fits best?
#
# A model is a person's **best fit** if it has their lowest RMSE. The paper does not say how ties
# count. We call RMSEs within a millionth of the lowest a tie, and split that person equally among
# the tied models, so that the shares add up to 100.

# %% tags=["hide-input"]
table = benchmarks.table()
shown = 100 * table
shown["Best fit (%)"] = table["Best fit (%)"].map("{:.1f}".format)
page.table(
    shown,
    "In-sample errors, in hundredths of the later amount, and shares of best fits.",
    number="{:.2f}",
)

# %% tags=["hide-input"]
winners = benchmarks.rmse.le(benchmarks.rmse.min(axis=1) + EXACT, axis=0)
tied = winners.sum(axis=1) > 1
by_median, by_mean = table["Median RMSE"].idxmin(), table["Mean RMSE"].idxmin()
page.say(
    f"The lowest median RMSE belongs to {called(by_median)}, and "
    + (
        "so does the lowest mean. "
        if by_mean == by_median
        else f"the lowest mean to {called(by_mean)}. "
    )
    + f"The largest share of best fits goes to {called(table['Best fit (%)'].idxmax())}. "
    f"There is a tie for {tied.sum():,} of the {len(curves):,} people."
)

# %% tags=["remove-cell", "bundled-only"]
assert (table.iloc[:, :4].idxmin() == "Reconstruction").all()
assert (table.iloc[:, :4].idxmax() == "Exponential").all()
assert (table["Mean RMSE"] > 3 * table["Median RMSE"]).all()
assert not winners["Exponential"][~tied].any()
median = 100 * table["Median RMSE"]
page.glue(
    benchmarks_gain=f"{100 * (median['Stevens'] - median['Reconstruction']):.0f}",
    benchmarks_full=f"{(curves.answers == 1).all(axis=1).sum()}",
)

# %% [markdown] tags=["bundled-only"]
# The large step is from the exponential to any clock that bends. The reconstruction is then the
# best fit for most people, but only narrowly: its median RMSE beats Stevens's by
# {glue:text}`benchmarks_gain` cents in 100 euros. Means are several times the medians, because a
# few people have much larger errors than the rest. The exponential owes its whole share to ties,
# mostly among the {glue:text}`benchmarks_full` people who answer 100 every time and whom every
# model fits exactly. In {numref}`ch-ledger` we set this table beside the paper's.

# %% [markdown]
# (paper-fig-parametric-benchmark-six-subjects)=
# ## Six people
#
# A table hides where a model misses. So we rank people by their mean RMSE over the three
# benchmarks, cut the ranking into thirds, and draw two from each. Each panel has its own vertical
# scale. Look for runs of answers on one side of a curve, which mean that its shape is wrong.
# Answers scattered on both sides are more likely noise.

# %% tags=["hide-input"]
fig = six_people(curves, benchmarks)
for ax in fig.axes:
    spread_out(ax).set_xlabel("")
fig.supxlabel("Delay (days, log scale)", fontsize=10)
page.figure(
    fig,
    "People in order of parametric error: first low, then middling, then high.",
    alt="A panel for each person, with their answers and four fitted curves on a log axis.",
)

# %% tags=["hide-input"]
page.table(
    100 * benchmarks.rmse.iloc[six],
    "Their RMSE, in hundredths of the later amount.",
    number="{:.2f}",
)

# %% tags=["remove-cell", "bundled-only"]
given_up = 1 - curves.answers[six, -1]
assert given_up[0] == 0 and given_up[:2].max() < given_up[2:4].min()
assert given_up[2:4].max() < given_up[4:].min()
depth = pd.Series(1 - curves.answers.min(axis=1), benchmarks.rmse.index)
link = depth.corr(benchmarks.rmse[list(BENCHMARKS)].mean(axis=1).round(9), "spearman")
assert link > 0.8
page.glue(benchmarks_depth=f"{link:.2f}")

# %% [markdown] tags=["bundled-only"]
# Read the vertical axes. The first two people are easy to fit because they give up little or
# nothing, and the last two are hard because they give up a lot. Across the sample, the rank
# correlation between error and the most a person gives up is {glue:text}`benchmarks_depth`. Here
# the thirds sort people by how much they discount, far more than by how unusual their shape is.
# Notice, too, how the reconstruction can weave between the long delays in order to pass through
# each answer.

# %% [markdown]
# ## Cross-validation: predicting a held-out answer
#
# All these errors are **in-sample**: each curve is scored on the answers that it was fitted to.
# That favours a flexible curve, which can **overfit** by following the noise, just as adding
# predictors always raises a regression's $R^2$. The paper notes that its errors are in-sample, and
# makes no claim about prediction.
#
# A fairer test hides one answer, refits, and predicts it. The hidden answer is said to be **held
# out**, and the error in predicting it is an **out-of-sample** error. Try that with the Stevens
# model and our person.

# %%
hide = -3  # try: -1; the position of the hidden answer, and -1 is the longest delay

refitted = fit_stevens(np.delete(x, hide), np.delete(f, hide))
print(f"The answer at {days[hide]:g} days is {f[hide]:.3f}.")
print(f"Fitted with it, the curve says {stevens_curve(x[hide], a, gamma):.3f}.")
print(f"Fitted without it, the curve says {stevens_curve(x[hide], *refitted):.3f}.")

# %% [markdown]
# An answer pulls the curve towards itself, so only the second error tells us how well the model
# predicts. One answer proves little, though. In **leave-one-out cross-validation** we hold out each
# delay in turn, for everybody and for all four curves. The **pooled RMSE** is taken over all those
# errors together. The longest delay is never held out, since predicting it would be extrapolation.

# %% tags=["hide-input"]
same_answers = stcore.Study.from_arrays(curves.delays, curves.answers)
fitted = {**benchmarks.fits, "Reconstruction": curves.discount}
pooled = pd.DataFrame()
for name, fit in fitted.items():
    misses = (fit(curves.delays) - curves.answers)[:, :-1]
    pooled.loc[name, "In sample"] = np.nanmean(misses**2) ** 0.5

try:
    hidden = leave_one_delay_out(same_answers, result.settings)["Pooled"]
except InputError as reason:
    page.say(f"This study is too small for the test. {reason}")
else:
    names = [MODELS[name].title for name in BENCHMARKS.values()] + ["Method: paper"]
    pooled["Held out"] = hidden[names].to_numpy()
    pooled["Ratio"] = pooled["Held out"] / pooled["In sample"]
    caption = "Pooled RMSE, in hundredths of the later amount."
    page.table(pooled * [100, 100, 1], caption, number="{:.2f}")
    page.say(
        f"In sample, {called(pooled['In sample'].idxmin())} comes closest. The held-out answers "
        f"are predicted best by {called(pooled['Held out'].idxmin())}."
    )

# %% tags=["remove-cell", "bundled-only"]
from stcore.book import true_discount

assert abs(f[hide] - stevens_curve(x[hide], *refitted)) > abs(gaps[hide])
truth = true_discount(curves.delays, curves.ids)
off = {
    m: np.median(((fit(curves.delays) - truth) ** 2).mean(axis=1) ** 0.5)
    for m, fit in fitted.items()
}
for rival in ("Weber–Fechner", "Stevens"):
    assert pooled["Held out"][rival] < pooled["Held out"]["Reconstruction"]
    assert off[rival] < off["Reconstruction"]
    assert pooled["In sample"][rival] < pooled["In sample"]["Reconstruction"]
assert pooled["Ratio"].idxmax() == "Reconstruction"
page.glue(
    benchmarks_off_spline=f"{100 * off['Reconstruction']:.2f}",
    benchmarks_off_weber=f"{100 * off['Weber–Fechner']:.2f}",
)

# %% [markdown] tags=["bundled-only"]
# Pooling squared errors gives most weight to the worst-fitted people, and by that measure the
# reconstruction trails both bent clocks even in sample. Holding answers out widens the gap: its
# error grows by the largest ratio.
#
# Because the data are simulated, we can also measure each fit against the person's true curve.
# The median RMSE is then {glue:text}`benchmarks_off_spline` hundredths for the reconstruction and
# {glue:text}`benchmarks_off_weber` for Weber–Fechner. For the typical person, the spline is nearer
# the answers and further from the truth.

# %% [markdown]
# In {numref}`ch-anchored` we run this test in full, on a smoother built to do better at it. The
# case for a reconstruction does not rest on error alone, though: it puts everybody's clock in one
# form, without our having to pick a formula first.
#
# ## Standard measures: screening, AUC and ED50
#
# The paper stops here, but readers of a discounting study will expect three more things.
# `stcore analyse` writes them all. This section keeps the outliers and any answers of zero. The
# screening and the models use everyone with three or more answers.
#
# ### Screening
#
# {cite:t}`johnson2008` call a set of answers **unsystematic** if one of them exceeds the one
# before by more than 20% of the later amount, or if the last is not at least 10% of that amount
# below the first. Failing the second rule may only mean that someone is patient. So the package
# flags these people, and leaves them out only with `--exclude-unsystematic`.

# %%
least_fall = 0.1  # try: 0.02; the second rule's threshold, as a share of the later amount

answers = pd.DataFrame(study.values[result.modelled])  # a row a person, a column a delay
answers = answers.where((answers >= 0) & (answers <= 1))  # anything else becomes a blank
filled = answers.ffill(axis=1).bfill(axis=1)  # a blank repeats its neighbour
largest_rise = filled.diff(axis=1).max(axis=1)
fall = filled.iloc[:, 0] - filled.iloc[:, -1]

rises = largest_rise.round(9) > 0.2  # rounded, since 1 - 0.9 is just under 0.1 to a computer
barely_falls = fall.round(9) < least_fall

# %% tags=["hide-input"]
page.say(
    f"Of {people(len(answers))}, the first rule flags {rises.sum() or 'nobody'} and the second "
    f"flags {barely_falls.sum() or 'nobody'}. That leaves {(~rises & ~barely_falls).sum()}."
)

# %% tags=["remove-cell"]
from stcore.steps import johnson_bickel

assert np.array_equal(
    [rises, barely_falls], johnson_bickel(in_range(study.values[result.modelled]))
)

# %% [markdown]
# ### Area under the curve
#
# The **area under the curve** (AUC) needs no model {cite:p}`myerson2001`. Join the answers with
# straight lines, starting from $(0, 1)$, and take the share of the box that lies below them: 1
# means no discounting. On a calendar axis the long delays take up most of the width. A logarithmic
# axis, or one that spaces the delays evenly, gives the short ones more weight {cite:p}`borges2016`.

# %%
t, kept = np.r_[0, days], np.r_[1, f]
positions = {"linear": t, "log": np.log10(t + 1), "ordinal": np.arange(len(t))}
areas = {scale: np.trapezoid(kept, x) / x[-1] for scale, x in positions.items()}

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 3, figsize=(7.5, 2.8), sharey=True)
labels = (DELAY_LABEL, "log₁₀(days + 1)", "Rank of the delay")
for ax, label, (scale, x) in zip(panels, labels, positions.items(), strict=True):
    ax.fill_between(x, kept, color=SKY, alpha=0.35)
    ax.plot(x, kept, "o-", color=BLUE, markersize=3)
    ax.set(xlabel=label, title=f"{scale.capitalize()}: {areas[scale]:.2f}", ylim=(0, 1.05))
panels[0].set_ylabel(DISCOUNT_LABEL)
page.figure(
    fig,
    "Our person's three areas: {:.2f}, {:.2f} and {:.2f}.".format(*areas.values()),
    alt="Three panels shade the area under the same answers, spaced in three ways.",
)

# %% tags=["remove-cell"]
for scale, area in areas.items():
    assert np.isclose(area, auc(curves.delays, curves.answers[[who]], scale).item())

# %% [markdown]
# An area also depends on where the answers stop. Suppose that our person had skipped the last two
# questions, and that we had narrowed the box to fit.

# %%
shorter = np.trapezoid(kept[:-2], t[:-2]) / t[-3]
print(f"The area up to day {t[-1]:g} is {areas['linear']:.2f}.")
print(f"The area up to day {t[-3]:g} is {shorter:.2f}.")

# %% [markdown]
# Where answers fall, stopping early would pass for patience. So `stcore` measures everybody over
# **one common span**. It finds the delay with the most answers, and ends the span at the last delay
# that has at least half as many. Whoever has no answer there or later gets no area (`NaN`), and
# any other blank is bridged by a straight line.

# %% tags=["hide-input"]
all_answers = in_range(study.values)
span = study.delays[last_common(all_answers)]
no_area = np.isnan(auc(study.delays, all_answers)).sum()
page.say(
    f"In this study the common span ends on day {span:,g}. "
    + (f"That leaves {people(no_area)} without an area." if no_area else "Everybody has an area.")
)

# %% tags=["remove-cell", "bundled-only"]
assert shorter > areas["linear"]
stopped_early = auc(days, np.array([f, np.r_[f[:-2], np.nan, np.nan]]))
assert np.isclose(stopped_early[0], areas["linear"]) and np.isnan(stopped_early[1])

# %% [markdown]
# For the same reason, compare areas only between studies that share both the axis and the delays.
#
# ### Model selection by BIC, and the ED50
#
# The literature has more formulas than three, and other names for ours. In the table below, $k$ is
# each model's own rate and $s$ its own exponent, as is usual in that literature. Mazur's is the
# $k_{\mathrm M}$ of {numref}`ch-parametric-clocks`, and the last row has $\beta_{\mathrm{QH}}$ and
# $\delta_{\mathrm{QH}}$. To choose among the models, the **Bayesian information criterion** (BIC)
# adds a penalty for each of a model's $d$ parameters. With $N$ answers and a residual sum of
# squares RSS,
#
# $$\mathrm{BIC} = N\log\frac{\mathrm{RSS}}{N} + d\log N,$$ (eq-benchmarks-bic)
#
# and the lowest wins. A tie goes to the simpler model.

# %% tags=["hide-input"]
summary = model_summary(result).drop(columns="Converged")
summary["Median RMSE"] *= 100
summary["Formula"] = summary["Formula"].str.replace("D", "t")
page.table(
    summary,
    "How many people each model wins. RMSE is in hundredths of the later amount.",
    number="{:.2f}",
    index=False,
)

# %% [markdown]
# Rates from different formulas cannot be compared. The **ED50** ("effective delay 50%") can: it is
# the delay at which the fitted curve has lost half the value {cite:p}`yoon2008`. If the questions
# do not reach that far, it is an extrapolation.

# %% tags=["hide-input"]
ed50 = select(result.models)["ed50"]
page.say(
    f"Under each person's chosen model, the ED50 lies within the delays asked for "
    f"{people((ed50 <= study.delays[-1]).sum())} and beyond them for "
    f"{(ed50 > study.delays[-1]).sum():,}. For {ed50.isna().sum():,} none is given, because "
    "the chosen curve is level or falls too slowly for the ED50 to be computed."
)

# %% [markdown]
# ## Take-aways
#
# - A parametric clock identifies $a = k\alpha$ and a shape parameter. Even in a converged fit, that
#   parameter may mean nothing.
# - A share of best fits ignores the size of each win, and depends on how ties count. Read it
#   beside the errors.
# - In-sample error favours the flexible curve. Judge prediction by cross-validation.
# - Screening, AUC and ED50 connect a study to the literature. Each depends on the delays asked, so
#   areas are compared over one common span.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-benchmarks-nested
# Why can the Stevens model never have a larger RMSE than the exponential? Check that it does not.
# For how many people does it still win once the BIC of equation {eq}`eq-benchmarks-bic` charges for
# its second parameter?
# ```

# %% tags=["scaffold"]
stevens, exponential = benchmarks.fits["Stevens"], benchmarks.fits["Exponential"]
# Each has the arrays .rmse and .bic, with one value a person. RMSEs within 1e-6 are a tie.
stevens_wins = ...  # the number of people for whom Stevens has the lower BIC

page.check("benchmarks-nested", stevens_wins)

# %% [markdown]
# ```{solution-start} ex-benchmarks-nested
# :class: dropdown
# ```

# %%
stevens, exponential = benchmarks.fits["Stevens"], benchmarks.fits["Exponential"]
further = (stevens.rmse > exponential.rmse + 1e-6).sum()
closer = (stevens.rmse < exponential.rmse - 1e-6).sum()
stevens_wins = (stevens.bic < exponential.bic).sum()
print(f"Of {len(curves)} people, Stevens has the larger RMSE for {further}.")
print(f"It has the smaller RMSE for {closer}, and the lower BIC for {stevens_wins}.")

# %% tags=["remove-cell"]
page.solution(
    "benchmarks-nested",
    stevens_wins,
    within=0,
    slips={
        "That compares the RMSE, which makes no charge.": closer,
        "The lower BIC wins.": (stevens.bic > exponential.bic).sum(),
    },
)

# %% tags=["remove-cell", "bundled-only"]
assert further == 0 and stevens_wins < closer

# %% [markdown]
# With $\gamma = 1$ the Stevens model is the exponential. The models are **nested**, so Stevens's
# best curve is at least as close. A smaller RMSE is therefore no evidence that a clock bends. BIC
# asks whether the gain is larger than a spare parameter would usually bring.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-benchmarks-ed50
# Work out our person's ED50 from the Stevens curve that we fitted by hand. Then compare it with the
# ED50 under each of the seven models. Do models with similar errors agree about the ED50? When
# would you expect them to?
# ```

# %% tags=["scaffold"]
# Solve exp(-a * x**gamma) = 1/2 for x, which is a share of the longest delay, curves.delays[-1].
half_years = ...  # the ED50, in years of 365 days

# For the comparison, result.models maps each model's name to everybody's .rmse and .ed50 (days).
row = list(study.ids[result.modelled]).index(curves.ids[who])  # our person's place in those

page.check("benchmarks-ed50", half_years)

# %% [markdown]
# ```{solution-start} ex-benchmarks-ed50
# :class: dropdown
# ```

# %%
half = (np.log(2) / a) ** (1 / gamma)
half_years = half * curves.delays[-1] / 365
print(f"By hand, the ED50 is {half_years:.3g} years.")
print(f"The lowest answer is {f.min():.2f}.\n")

row = list(study.ids[result.modelled]).index(curves.ids[who])
for name, fit in result.models.items():
    print(f"{name:17} RMSE {fit.rmse[row]:.3f}   ED50 {fit.ed50[row] / 365:.3g} years")

# %% tags=["remove-cell"]
page.solution(
    "benchmarks-ed50",
    half_years,
    slips={
        "That is x. Multiply by the longest delay, and convert to years.": half,
        "That is in days.": 365 * half_years,
        "That leaves out γ.": np.log(2) / a * curves.delays[-1] / 365,
    },
)

# %% tags=["remove-cell", "bundled-only"]
assert np.isclose(half_years, result.models["ebert_prelec"].ed50[row] / 365, rtol=1e-3)

# %% [markdown]
# Stevens appears here as `ebert_prelec`, and Weber–Fechner as `green_myerson`. The constant model
# is level, so it has no ED50 (`nan`). If the answers pass through one half, every curve that fits
# them must cross it at about the same delay. If they stay well above it, the ED50 comes from the
# formula's tail, about which the answers say nothing, and close rivals can be years apart.
#
# ```{solution-end}
# ```
