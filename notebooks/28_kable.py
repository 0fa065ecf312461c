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
# (ch-kable)=
# # Test–retest reliability in real choices
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Ask whether the shape of real people's clocks is stable over ten weeks, beyond their
# discount rate. Simulate benchmarks for an ICC, and see what they can and cannot show.
#
# **You need** {numref}`ch-trait` and {numref}`ch-choices`. **Time:** 40 minutes, with the quiz.
# **Paper:** none.
# :::
#
# **The data in this chapter are real.** {cite:t}`kable2017` asked young adults, in a brain scanner,
# to choose between 20 dollars now and a larger amount later. They did so before and after ten weeks
# of either cognitive training or video games, and the authors found that the training did not
# change their discounting. We leave that question to them, and use the two visits for our own: **is
# the shape of a clock stable, beyond the rate $k$?**
#
# `stcore.datasets` downloads a fixed version of the files, which are not part of this project. This
# page shows summaries and fitted curves, but nobody's own choices.

# %% tags=["hide-input"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore.book import Page
from stcore.figures import BLACK, RED, SKY, offers, paired_curves, visit_against_visit
from stcore.steps import (
    beyond_rate,
    exponents_of,
    fpca,
    icc,
    simulate_choices,
    with_exponents,
)

page = Page("Real data.")
page.say(datasets.SOURCES["kable"].credit)

# %%
study = datasets.kable()
counts, visits_each = study.trials.counts().sum(), np.bincount(study.subject_index)

print(f"{study.people} people came, and {(visits_each == 2).sum()} of them twice.")
print(f"They made {counts['n_choices']:,} choices, and missed {counts['n_missed']}.")

# %% [markdown]
# ## The offers

# %% tags=["hide-input"]
page.figure(
    offers(study),
    "The offers of both visits, with similar ones merged, and how often people waited. A larger "
    "dot stands for more choices.",
    alt="Offers cover all delays up to 180 days, at prices from a quarter to nearly 1. People "
    "wait for low prices and short delays.",
)

# %% [markdown]
# Most delays come with only one or two prices, but neighbouring delays together cover a wide range
# of prices, as we need to identify a shape. We fit both visits together, and first look at the
# parameter-recovery check of {numref}`ch-choices`. It correlates true with estimated exponents in
# simulated people who are given these offers.

# %%
result = stcore.analyse(study)

print(f"Parameter recovery of the exponent: r = {result.recovery.r:.1f}")
for status, number in pd.Series(result.status).value_counts().items():
    print(f"{number:3} curves: {status}")

# %% tags=["remove-cell"]
lowest = np.nanmin(study.trials.share)
below = (result.curves.discount(result.curves.grid[-1]) < lowest).mean()
assert not result.withheld and below > 0.4
page.glue(kable_lowest=f"{lowest:.2f}", kable_below=f"{below:.0%}")

# %% [markdown]
# The design passes the check. It has one weakness: its lowest price is {glue:text}`kable_lowest`,
# and {glue:text}`kable_below` of the curves end below that. The ends of those curves are
# extrapolated, so FPC1 may partly reflect the rate. That is one more reason to judge shape
# *beyond* $k$.
#
# ## Not every clock is concave
#
# Most clocks in this book are concave, which means that impatience decreases with the delay. A
# simple measure of this is the share of a clock's total that has passed at half the longest delay,
# $\tau(T/2) / \tau(T)$. It is one half for a straight clock, which is exponential discounting. It
# is more for a concave clock, and less for a **convex** one, whose impatience *increases*.
#
# Estimation error alone will scatter this share. For comparison, we therefore simulate hyperbolic
# discounters with the same offers, rates and sensitivities. All their true clocks are concave.

# %%
tolerance = 0.05  # try: 0.02; a share this close to one half counts as straight


def share_at_midpoint(curves):
    half, whole = curves.tau([curves.grid[-1] / 2, curves.grid[-1]]).T
    return half / whole


def simulated_curves(exponents, rng):
    """Simulate and fit these people's choices, if they had these Rachlin exponents."""
    chosen = simulate_choices(fit, with_exponents(fit, exponents), rng).trials
    return stcore.reconstruct(replace(result.sample, trials=chosen))


fit = result.curves.fit
hyperbolic = simulated_curves(np.ones(len(result.curves)), np.random.default_rng(1))
midpoint = {"Real": share_at_midpoint(result.curves), "Hyperbolic": share_at_midpoint(hyperbolic)}

kinds = {name: np.digitize(x, [0.5 - tolerance, 0.5 + tolerance]) for name, x in midpoint.items()}
for name, kind in kinds.items():
    convex, straight, concave = np.bincount(kind, minlength=3) / len(kind)
    print(f"{name}: {convex:.0%} convex, {straight:.0%} straight, {concave:.0%} concave")

# %% tags=["hide-input"]
fig, ax = plt.subplots()
bins = np.linspace(0, 1, 21)
ax.hist(midpoint["Real"], bins, color=SKY, edgecolor="white", label="Real choices")
ax.hist(midpoint["Hyperbolic"], bins, histtype="step", color=BLACK, label="Simulated hyperbolas")
for edge in (0.5 - tolerance, 0.5 + tolerance):
    ax.axvline(edge, color=RED, linestyle="--", linewidth=1.2)
ax.set(xlabel="Share of the clock passed at the midpoint", ylabel="Curves")
ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
page.figure(
    fig,
    "How concave the fitted clocks are. Those between the dashed lines count as straight, those "
    "below as convex, and those above as concave.",
    alt="The real clocks spread widely on both sides of one half. The simulated hyperbolic ones "
    "lie almost all above it.",
    source="Real data, and a simulation based on them.",
)

# %% tags=["remove-cell"]
not_concave = {name: (kind < 2).mean() for name, kind in kinds.items()}
assert 0.3 < not_concave["Real"] < 0.5 and not_concave["Hyperbolic"] < 0.1
is_convex = kinds["Real"] == 0
extrapolated = result.curves.discount(result.curves.grid[-1])[is_convex, 0] < lowest
by_visit = pd.Series(is_convex, [result.sample.subject_index, result.sample.condition_index])
times_convex = by_visit.unstack().dropna().sum(axis=1)
assert extrapolated.mean() > 0.5 and (times_convex == 2).sum() < (times_convex == 1).sum()
page.glue(
    kable_not_concave=f"{not_concave['Real']:.0%}",
    kable_not_concave_simulated=f"{not_concave['Hyperbolic']:.0%}",
    kable_convex_extrapolated=f"{extrapolated.mean():.0%}",
    kable_convex_ever=f"{(times_convex > 0).sum()}",
    kable_convex_twice=f"{(times_convex == 2).sum()}",
)

# %% [markdown]
# Most of the real clocks are concave, but {glue:text}`kable_not_concave` are straight or convex,
# against {glue:text}`kable_not_concave_simulated` in the simulation. So over these six months,
# hyperbolic discounting with our kind of noise does not describe everybody.
#
# Be careful with the convex clocks, however. For {glue:text}`kable_convex_extrapolated` of them
# the curve ends below the lowest price, so its last part is extrapolated. And of the
# {glue:text}`kable_convex_ever` people who came twice and have a convex clock at some visit, only
# {glue:text}`kable_convex_twice` have one at both. They are not shown to be a type of person.
#
# ## Did the mean change?

# %% tags=["hide-input"]
page.figure(
    paired_curves(study, result.curves, "session"),
    "Curves and clocks at both visits, and the change between them. Thin lines are a random sample "
    "of the people, and thick lines are means. Those who came only once count towards the mean of "
    "their visit, but not towards the mean change.",
    alt="The two visits' mean curves nearly coincide. Single people change in both directions.",
)

# %%
tests = result.effects
for name, question in {"mazur_log_k": "rate", "auc": "AUC", "tau": "shape"}.items():
    print(f"Did the {question} change? p = {tests[name].tests['session'].p:.1f}")

# %% tags=["remove-cell"]
assert min(one.tests["session"].p for one in tests.values()) > 0.1

# %% [markdown]
# There is no evidence that the mean changed. Individuals change a good deal, but in both
# directions.
#
# ## Test–retest reliability

# %% tags=["hide-input"]
tables = result.retest.by_visit("session")
page.figure(
    visit_against_visit(
        {name: tables[name] for name in ("Mazur log k", "FPC1 beyond k")}, "session"
    ),
    "Each person's second visit against their first.",
    alt="Rates lie along the diagonal. Shapes beyond k scatter more widely, but also rise with it.",
)

# %% tags=["hide-input"]
table = result.retest.table.set_index("Measure")[["People", "Agreement", "Lower", "Upper"]]
page.table(
    table.rename_axis(None),
    "Agreement between the visits (ICC), with 95% intervals.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
shape = table.loc["FPC1 beyond k"]
assert shape["Lower"] > 0.2 and shape["Upper"] < table.loc["log k", "Agreement"]
page.glue(
    kable_rate=f"{table.loc['Mazur log k', 'Agreement']:.2f}",
    kable_shape=f"{shape['Agreement']:.2f}",
)

# %% [markdown]
# The test–retest reliability of Mazur's $\log k_{\mathrm M}$ is {glue:text}`kable_rate`, and that
# of shape beyond the rate is {glue:text}`kable_shape`. The second figure could mislead us in either
# direction.
#
# - It may be too *high*. People keep their rate and their sensitivity, and both affect how a clock
#   is fitted. The method might turn them into a stable shape that nobody has.
# - It may be too *low*. The true shapes might be fixed, and the ICC attenuated by our measurement
#   error.
#
# ## Benchmarks from a parametric bootstrap
#
# A simulation can show how large each effect would be *if our model were right*. We give each
# person a simulated counterpart, with the same offers, rate and sensitivity at each visit. The
# counterparts have Rachlin's curves, whose exponents are the study's own estimates, assigned at
# random.
#
# - For the lower benchmark, or **floor**, a counterpart gets a new exponent at each visit. The true
#   ICC of the exponent is then 0.
# - For the upper benchmark, or **ceiling**, a counterpart keeps one exponent. The true ICC is
#   then 1.
#
# We simulate the counterparts' choices, and analyse them as we did the real ones, except that we
# exclude nobody further. The floor varies from one simulation to the next, so we repeat it.


# %%
def shape_agreement(curves):
    """The ICC of the first score beyond k."""
    score = fpca(curves.tau(curves.grid), curves.grid).scores[:, 0]
    beyond = pd.Series(beyond_rate(score, np.log(curves.k), visit), index=[person, visit])
    return icc(beyond.unstack().dropna().to_numpy())[0].estimate


draws = 10  # try: 2; each takes a second or two

rng, own = np.random.default_rng(1), exponents_of(fit)
person, visit = result.sample.subject_index, result.sample.condition_index

floors = [shape_agreement(simulated_curves(rng.permutation(own), rng)) for _ in range(draws)]
real = shape_agreement(result.curves)
ceiling = shape_agreement(simulated_curves(rng.permutation(own)[person], rng))

print(f"Simulated floor: {np.mean(floors):z.2f}, from {min(floors):z.2f} to {max(floors):z.2f}")
print(f"Real people: {real:.2f}")
print(f"Simulated ceiling: {ceiling:.2f}")

# %% tags=["remove-cell"]
assert np.isclose(real, shape["Agreement"])
assert max(floors) < shape["Lower"] and shape["Upper"] < ceiling and 0 < np.mean(floors) < 0.2
page.glue(kable_draws=f"{draws}")

# %% [markdown]
# The mean floor is a little above 0, so our score of shape keeps a trace of stability even when the
# exponents have none. But the whole confidence interval of the real ICC lies above every floor, and
# below the ceiling.
#
# A report from `stcore` tests stability by {eq}`eq-trait-consistency`, which does not use the
# fitted clocks. That test agrees.

# %%
stable = result.conditions.stable_shape["session"]
lower, upper = stable.interval()
print(f"Consistency of the exponent: {stable.estimates[0]:.1f} ({lower:.1f} to {upper:.1f})")

# %% tags=["remove-cell"]
assert result.verdicts["stable_shape"]

# %% [markdown]
# So under our model, the shape is **partly stable**. Something in the shape of these people's
# curves lasts for ten weeks, and their rate does not explain it. But much of the shape changes
# between visits, by more than the model's noise can explain.
#
# This conclusion has three limits.
#
# - **The benchmarks are rough.** They rest on {glue:text}`kable_draws` simulations of the floor and
#   one of the ceiling.
# - **They come from one family of curves, and one choice rule.** The counterparts follow Rachlin's
#   curves and the very rule that we fit. Real people may deviate from both. Deviations that vary
#   between visits would lower the ceiling, and deviations that last could raise the floor.
# - **What lasts need not be a sense of time.** The amount today was always 20 dollars. A person who
#   waits whenever the later amount is at least 40, whatever the delay, gets a flat curve and a
#   sharply bent clock. A lasting rule of thumb of that kind would give the same result.
#   {cite:t}`ericson2015` found that simple heuristics predict such choices better than the usual
#   discounting models do.
#
# ## Take-aways
#
# - In this study the shape of a clock is partly stable beyond $k$, and less stable than $k$.
# - A large minority of the fitted clocks are straight or convex.
# - An ICC means little alone. Simulate a floor and a ceiling with the study's own design, and
#   remember that they hold only under the simulated model.
# - A stable shape need not mean a stable perception of time.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-kable-share
# Use {eq}`eq-trait-attenuation` and the ceiling to estimate the true ICC of shape beyond $k$. If
# the ceiling is too generous, is your estimate too high or too low?
# ```

# %% tags=["scaffold"]
# real and ceiling are the two ICCs from above.
true_icc = ...

page.check("kable-share", true_icc)

# %% [markdown]
# ```{solution-start} ex-kable-share
# :class: dropdown
# ```

# %%
true_icc = real / ceiling
print(f"The true ICC of shape is about {true_icc:.1f}.")

# %% tags=["remove-cell"]
page.solution("kable-share", true_icc, slips={"That is the observed ICC.": real})

# %% [markdown]
# At the ceiling the true ICC is 1, so the observed ICC there equals the reliability of one visit's
# score. If the real reliability is lower, we have divided by too much, and the estimate is too low.
# A floor above 0 would bias it in the other direction.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-kable-count
# Forget all models, and count: what share of their choices did each person make for the later
# option? Find the agreement of that share between the visits, and compare it with that of $\log k$.
# What has the model bought us?
# ```

# %% tags=["scaffold"]
trials = study.trial_table()
shares = trials.pivot_table("chose_later", "id", "session", observed=True)  # people by visits
share_agreement = ...  # icc(array)[0].estimate is the agreement

page.check("kable-count", share_agreement)

# %% [markdown]
# ```{solution-start} ex-kable-count
# :class: dropdown
# ```

# %%
shares = study.trial_table().pivot_table("chose_later", "id", "session", observed=True)
share_agreement = icc(shares.dropna().to_numpy())[0].estimate
print(f"The ICC of the share of later choices is {share_agreement:.2f}.")

# %% tags=["remove-cell"]
assert share_agreement > table.loc["log k", "Agreement"]
page.solution("kable-count", share_agreement)

# %% [markdown]
# The simple share is at least as reliable as $\log k$, and is enough to rank people by patience
# within one study. The model adds two things: a scale that does not depend on the offers, and an
# estimate of the shape.
#
# ```{solution-end}
# ```
#
# ## Quiz on this part
#
# **1. After a treatment, everybody's k is exactly half of what it was. What do the two visits
# show?**
#
# :::{dropdown} a) A low consistency, since everybody changed
# No. Everybody kept their relative position, and that is all that consistency asks.
# :::
#
# :::{dropdown} b) A perfect consistency of log k, and a clear effect of the visit
# Yes. Reliability and a change in the mean are separate questions ({numref}`ch-trait`).
# :::
#
# :::{dropdown} c) A change in the clocks
# No. Halving k at every delay leaves the clock as it was.
# :::
#
# **2. A study gave the MCQ to 10,000 people. Can it sort them by the shape of their clocks?**
#
# :::{dropdown} a) Yes, because pooling borrows strength from so many
# No. A large sample improves the estimate of the population, but cannot tell how one person's shape
# differs from it.
# :::
#
# :::{dropdown} b) Yes, if the clusters are stable
# No. The fitted clocks vary with the rate, so stable clusters would be slices of the rate.
# :::
#
# :::{dropdown} c) No, because each person's choices fix only one point of their curve
# Yes. That is a matter of the offers, and more people do not fix it ({numref}`ch-choices`).
# :::
#
# **3. A shape score has an ICC of 0.3 between two visits. What follows?**
#
# :::{dropdown} a) Shape is mostly a passing state
# No. A fixed shape that is measured with much noise gives a low ICC too.
# :::
#
# :::{dropdown} b) Some of the shape is a trait
# Not necessarily. A stable rate can make a fitted shape look stable.
# :::
#
# :::{dropdown} c) Little, until we know what no lasting shape and a fixed shape would give
# Yes. That is what the floor and the ceiling are for.
# :::
