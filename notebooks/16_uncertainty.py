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
# (ch-uncertainty)=
# # Confidence bands by the bootstrap
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Put confidence bands around one person's curves, the mean clock and the components.
# Tell a pointwise band from a simultaneous one, measure how uncertain a person's cluster is, and
# check the coverage of the bands by simulation.
#
# **You need** {numref}`ch-clustering` and {numref}`ch-anchored`. **Time:** 40 minutes. **Paper:**
# this chapter goes beyond it.
# :::
#
# So far we have drawn every clock as a single line. But the same person would answer a little
# differently tomorrow, which is **measurement error**. And another study would recruit other
# people, which is **sampling error**. A larger sample reduces the second, and does little for the
# first.
#
# A **confidence band** is a confidence interval for a curve. We simulate 100 people, so that every
# band can be compared with the truth, and begin with one of them.
#
# ## One person

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import figures as draw
from stcore.book import Page, stored
from stcore.figures import BLACK, BLUE, CLOCK_LABELS, DELAY_LABEL, GREY, RED, shaded
from stcore.steps import DELAYS, REFITS, Band, cohort, generator, person_bands, plausible_curves

page = Page("Simulated data.")
NAMES = {"paper": "Paper's method", "anchored": "Anchored"}
COLOURS = {"paper": RED, "anchored": BLUE}

# %%
who = 2  # try: 7; anybody from 0 to 99

truth = cohort(100)
results = {method: stcore.analyse(truth.study, method, clusters=3) for method in NAMES}
grid, answers = results["paper"].curves.grid, truth.study.values[who]
print("Days: ", *(f"{day:4.0f}" for day in DELAYS))
print("Euros:", *(f"{100 * answer:4.0f}" for answer in answers))

# %% [markdown]
# Many curves could lie behind these answers. The plan is to draw 200 plausible ones, turn each into
# a clock, and keep the middle 95% at each delay. The paper gives no bands, so these are our own,
# and so are any faults in them. We draw the curves in a different way for each method.
#
# For the paper's method we use a **parametric bootstrap**: we simulate new data from the fitted
# model, and fit them again. That is, we add normal noise, as large as the person's residuals, to
# the fitted curve, and put the new answers through the whole reconstruction. This treats the fitted
# curve as true, so it cannot reveal a bias in that curve.

# %%
fitted = results["paper"].everybody.discount(DELAYS)[who]
noise = np.sqrt(np.mean((answers - fitted) ** 2))
again = np.random.default_rng(1).normal(fitted, noise, size=(200, len(DELAYS))).clip(0.001, 1)

refitted = stcore.reconstruct(stcore.Study.from_arrays(DELAYS, again), "paper")
lower, upper = np.quantile(refitted.tau([365]), [0.025, 0.975])
print(f"The first year counts as {lower:.0f} to {upper:.0f} subjective days.")

# %% [markdown]
# `stcore` does this at every delay, and adds somewhat more noise. A fitted curve bends towards the
# answers that it was fitted to, so its residuals are smaller than the true errors.
#
# For the anchored method we use **posterior draws**. The posterior is the distribution of a
# person's parameters, given their answers and the population ({numref}`ch-anchored`). We
# approximate it by a normal distribution around the fit, and widen it for anyone whose answers
# scatter more than is usual. The population itself is treated as known. A Bayesian would call the
# result a **credible band**.

# %% tags=["hide-input"]
person = {method: one.everybody.take(np.array([who])) for method, one in results.items()}
bands = {method: person_bands(curves) for method, curves in person.items()}
fig, panels = plt.subplots(2, 2, figsize=(7.6, 5.6), sharex=True, sharey="row")
for (top, bottom), (method, band) in zip(panels.T, bands.items(), strict=True):
    for ax, both, true in (
        (top, band.discount, truth.discount(grid)),
        (bottom, band.tau, truth.tau(grid)),
    ):
        shaded(ax, grid, Band(*(part[0] for part in both)), COLOURS[method], "Estimate")
        ax.plot(grid, true[who], "--", color=BLACK, label="Truth")
    top.plot(DELAYS, answers, "o", color=GREY, ms=4, label="Answers")
    top.set(title=NAMES[method])
    top.legend()
    bottom.set(xlabel=DELAY_LABEL)
panels[0, 0].set(ylabel="f (share of the later amount)")
panels[1, 0].set(ylabel=CLOCK_LABELS[0])
page.figure(
    fig,
    "One person's discount curve and clock, with pointwise 95% bands.",
    alt="Four panels show an estimate, its band and the truth. The anchored bands hold "
    "the truth throughout. The other clock's band misses it in places.",
)

# %% tags=["remove-cell"]
for method, curves in person.items():
    ends = np.quantile(plausible_curves(curves, 200, generator(1, "people"))[1], [0.025, 0.975], 0)
    assert np.allclose(ends, [bands[method].tau.lower, bands[method].tau.upper])
packaged = np.interp(365, grid, (bands["paper"].tau.upper - bands["paper"].tau.lower)[0])
assert 1 < packaged / (upper - lower) < 1.6, packaged / (upper - lower)
held = {m: band.tau.covers(truth.tau(grid)[who])[0, 1:].mean() for m, band in bands.items()}
assert held["paper"] < 0.9 and held["anchored"] == 1
assert bands["anchored"].discount.covers(truth.discount(grid)[who]).all()
page.glue(uncertainty_person_held=f"{held['paper']:.0%}")

# %% [markdown]
# These bands are **pointwise**: each delay has its own 95% interval, and nothing is promised about
# the curve as a whole. For this person the anchored band contains the true clock throughout. The
# band of the paper's method contains it at {glue:text}`uncertainty_person_held` of the delays.
#
# The anchored band for $\tau$ has a narrow place, which we call its **waist**. This does not mean
# that the answers are more precise there. Every clock is scaled to an overall slope of 1
# ({numref}`ch-method`), so one that runs high early must run low late. In between, the plausible
# clocks pass close to one another.
#
# ## A simultaneous band for the mean clock
#
# Now we turn to sampling error. At each delay, the mean of $n$ clocks has the standard error
# $\text{SE}(t) = \text{SD}(t)/\sqrt{n}$, where $\text{SD}(t)$ is the standard deviation between
# people. Their measurement error is already part of that standard deviation.
#
# We want to make claims about the whole mean curve. So we need a **simultaneous confidence band**,
# one that contains the curve at *every* delay in 95% of studies {cite:p}`degras2011`. It is
#
# $$
# \bar\tau(t) \pm z^*\,\text{SE}(t).
# $$ (eq-simultaneous-band)
#
# To define the **critical value** $z^*$, divide the error of the mean by its standard error at each
# delay, and take the largest absolute value along the curve. Then $z^*$ is the 95th percentile of
# that maximum over repeated studies.
#
# We estimate it by a **multiplier bootstrap**. Subtract the mean from each person's clock, multiply
# the whole residual curve by one standard normal number, and average over people. The result
# imitates the error of one study's mean, with the right correlation between delays.

# %%
level = 0.95  # try: 0.8; the share of studies in which the band should hold

tau = results["paper"].tau[:, 1:]  # at delay 0 every clock is 0
n, residuals = len(tau), tau - tau.mean(axis=0)
se = tau.std(axis=0, ddof=1) / np.sqrt(n)

errors = np.random.default_rng(1).standard_normal((5000, n)) @ residuals / n
largest = np.abs(errors / se).max(axis=1)
critical = np.quantile(largest, level)
print(f"For the whole curve, the critical value is {critical:.1f}.")

# %% [markdown]
# Compare that with the critical value for a single delay, which comes from the normal distribution.

# %%
from scipy.stats import norm

z = norm.ppf((1 + level) / 2)
print(f"For one delay, the critical value is {z:.2f}.")
print(f"That band covers the whole curve in {(largest <= z).mean():.0%} of the draws.")

# %% tags=["remove-cell"]
band = results["paper"].mean_band
assert np.allclose(critical * se, (band.upper - band.estimate)[1:], rtol=0.1) and critical > z

# %% [markdown]
# For the paper's method `stcore` uses {eq}`eq-simultaneous-band` in the same way. It raises $z^*$ a
# little, because the standard errors are estimates too.
#
# ### Anchored clocks are not independent
#
# That calculation assumes that the clocks are independent observations. Anchored clocks are not,
# because all are shrunk towards one estimated population, and so share its error. To see how much
# this matters, we draw 20 new cohorts, and compare the actual standard deviation of their means
# with $\text{SD}(t)/\sqrt{n}$.

# %%
fits = [stcore.reconstruct(cohort(100, seed).study, "anchored") for seed in range(20)]
taus = np.array([curves.tau(grid[1:]) for curves in fits])
real = taus.mean(axis=1).std(axis=0, ddof=1)
assumed = taus.std(axis=1, ddof=1).mean(axis=0) / np.sqrt(100)

worst = (real / assumed).argmax()
print(f"The formula is worst near day {round(grid[1:][worst], -2):,.0f}.")
print(f"It gives {assumed[worst]:.1f} days; the actual standard error is {real[worst]:.0f}.")

# %% tags=["remove-cell"]
assert 1000 < grid[1:][worst] < 1400 and real[worst] > 3 * assumed[worst]

# %% [markdown]
# A band built on the formula would be far too narrow at the waist. So for the anchored method
# `stcore` uses a **nonparametric bootstrap**. It resamples people with replacement, and repeats the
# whole analysis of their *answers*, including the estimation of the population and the exclusion of
# outliers. It does this {glue:text}`uncertainty_refits` times. The root mean squared distance of
# the resulting means from the original mean gives the standard error, and their correlation between
# delays gives $z^*$.
#
# Under either method the band is `result.mean_band`. The bands are too narrow to see on the scale
# of the clocks, so we draw them as differences from the true mean of these people.

# %% tags=["hide-input"]
true_mean = truth.tau(grid).mean(axis=0)
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.3), sharey=True)
for ax, (method, one) in zip(panels, results.items(), strict=True):
    shaded(ax, grid, Band(*(part - true_mean for part in one.mean_band)), COLOURS[method])
    ax.axhline(0, color=BLACK, linestyle="--", linewidth=1.2)
    ax.set(title=NAMES[method], xlabel=DELAY_LABEL)
panels[0].set(ylabel="Mean τ minus the truth (days)")
page.figure(
    fig,
    "The error of the mean clock, inside its simultaneous 95% band. A band contains the "
    "truth where it includes the dashed line.",
    alt="The band of the paper's method lies below zero at nearly all delays. The "
    "anchored band stays much closer to zero, and includes it at every delay.",
)

# %% tags=["remove-cell"]
gaps = {m: one.mean_band.estimate - true_mean for m, one in results.items()}
inside = {m: one.mean_band.covers(true_mean)[1:].mean() for m, one in results.items()}
assert inside["paper"] < 0.1 and inside["anchored"] == 1
assert (gaps["paper"][1:] < 0).all()
page.glue(
    uncertainty_refits=f"{REFITS}",
    uncertainty_gap_paper=f"{np.abs(gaps['paper']).max():.0f}",
    uncertainty_gap_anchored=f"{np.abs(gaps['anchored']).max():.0f}",
)

# %% [markdown]
# Under the paper's method the mean is too low by up to {glue:text}`uncertainty_gap_paper` days, and
# its band gives no warning. This is a **bias**: the shift to $\tau(0) = 0$ lowers most clocks, and
# averaging cannot remove an error that people share. The anchored mean is never more than
# {glue:text}`uncertainty_gap_anchored` days from the truth, and its band contains the truth. **A
# confidence band covers what the method would find in a very large sample.** That is the true mean
# only if the method has no bias.
#
# ## Bands for the components
#
# For the components we resample people with replacement and repeat the FPCA. Under the anchored
# method we refit the curves first. A component's sign is arbitrary, so we flip each resampled
# component if it points against the original one. The critical value again comes from the largest
# standardised error.
#
# The anchored method needs one more step. Its estimated population gives a little weight to the
# vague starting guess, which biases the components of a small study. If every resample had the same
# bias, the band would not show it. So the resamples are fitted with almost no weight on that guess,
# and the band is widened to include the difference that this makes. The band for the anchored mean
# comes from the same resamples, so it includes this step too.

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.4), sharey=True)
for ax, (method, one) in zip(panels, results.items(), strict=True):
    draw.components(one.fpca, bands=one.component_bands, ax=ax).set(title=NAMES[method])
panels[1].set(ylabel="")
page.figure(
    fig,
    "The first two components, with simultaneous 95% bands.",
    alt="The anchored components have narrower bands. Under the paper's method the band "
    "of the second component is so wide that it includes zero almost everywhere.",
)

# %% tags=["remove-cell"]
shares = results["paper"].fpca.explained
assert shares[2] > 0.9 * shares[1]
assert results["paper"].component_bands.covers(0)[1].mean() > 0.9
page.glue(uncertainty_second=f"{shares[1]:.0%}", uncertainty_third=f"{shares[2]:.0%}")

# %% [markdown]
# Under the paper's method, FPC2 could be almost anything. It explains
# {glue:text}`uncertainty_second` of the variance, and FPC3 explains {glue:text}`uncertainty_third`.
# When two components explain so nearly the same share, resamples swap and mix them. Look at a
# component's band before you interpret it, and remember that the clusters depend on its score.
#
# ## How certain is a person's cluster?
#
# Each of the two sources of error can move a person to another cluster. We measure them separately,
# and the names of both measures are our own.
#
# - **Firmness** reflects sampling error. We resample the *people*, so that each person's scores
#   stay fixed and the borders between clusters move. Firmness is the share of resamples that keep a
#   person in their cluster.
# - **Certainty** reflects measurement error. We redraw the person's own *clock*, so that the
#   borders stay fixed and the person moves. Certainty is the share of their plausible clocks that
#   fall in their cluster.
#
# We ask for three clusters, although this cohort is one continuum. The figure shows the anchored
# clusters, with the scores of our person's plausible clocks among them.

# %%
clusters = 3  # try: 2; fewer borders to cross

result = stcore.analyse(truth.study, "anchored", clusters=clusters, person_draws=200)
people = result.participants().query("status == 'included'")
firmness, certainty = people["firmness"], people["certainty"]
print(f"Of {len(people)} people, {(firmness >= 0.8).sum()} reach a firmness of 0.8,")
print(f"and {(certainty >= 0.8).sum()} reach a certainty of 0.8.")

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.8, 3.9))
draw.scores(result, first).legend(
    loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=0.3, handletextpad=0
)
second.plot([0, 1], [0, 1], "--", color=GREY, linewidth=1)
second.scatter(firmness, certainty, s=14, color=BLACK, alpha=0.6, lw=0)
second.set(xlabel="Firmness", ylabel="Certainty")
ours = "Our person was set aside, and has no cluster."
if result.included[who]:
    row, cross = result.included[:who].sum(), {"s": 110, "marker": "X", "color": RED, "ec": "white"}
    clocks = plausible_curves(person["anchored"], 200, generator(1, "people"))[1][:, 0]
    first.scatter(*result.fpca.project(clocks).T, s=3, color=BLACK, alpha=0.5, lw=0)
    first.scatter(*result.clusters.points[row], **cross)
    second.scatter(firmness.iloc[row], certainty.iloc[row], **cross)
    ours = (
        f"The cross is our person, with firmness {firmness.iloc[row]:.2f} and certainty "
        f"{certainty.iloc[row]:.2f}. The small dots among the scores are their plausible clocks."
    )
page.figure(
    fig,
    f"First, everybody's scores. Then everybody's firmness and certainty. {ours}",
    alt="One person's plausible clocks spread across cluster borders. Most people's "
    "certainty is lower than their firmness.",
)

# %% tags=["remove-cell"]
assert result.included[: who + 1].all() and (certainty < firmness).mean() > 0.6

# %% [markdown]
# For most people certainty is the lower of the two. Firmness treats each person's scores as exact,
# and so does the Jaccard stability of {numref}`ch-clustering`. So clusters can be stable while many
# of their members might belong to a neighbouring cluster. Look at certainty before you say anything
# about an individual. It is only a guide, since we have not checked that it is calibrated as a
# probability. And neither number shows that the clusters are real ({numref}`ch-null-test`).
#
# `stcore analyse` always writes `firmness` to `participants.csv`. With `--person-draws 200` it adds
# `certainty` and each person's bands.
#
# ## Coverage
#
# A band's **coverage** is the share of cases in which it contains its target, and should be 95%.
# Stored simulations measure it on cohorts of 100 who answer in a patient, a typical or a noisy
# style. `python run.py simulate` remakes them. Each coverage is estimated from a limited number of
# cohorts, so the tables give its **Monte Carlo standard error** after the ±.
#
# ### For one person


# %% tags=["hide-input"]
def coverage(replicates, columns):
    grouped = replicates.groupby(["method", "style"], sort=False)[list(columns)]
    share, error = (100 * grouped.mean(), 100 * grouped.sem())
    text = share.map("{:.0f}".format) + " ± " + error.map("{:.0f}".format)
    return text.rename(index=NAMES, columns=columns).rename_axis([None, None])


own_runs = stored("person_coverage")
table = coverage(own_runs, {"discount": "f (%)", "tau": "τ (%)"})
widths = own_runs.groupby(["method", "style"], sort=False)["tau_width"].mean()
table["Width for τ (days)"] = widths.to_numpy()
page.table(
    table,
    "The share of delays at which a person's 95% band contains the truth. Each row pools "
    f"{len(own_runs) // len(table)} cohorts, half with Stevens and half with "
    "Weber–Fechner clocks, and 15 included people from each.",
    number="{:.0f}",
)

# %% tags=["remove-cell"]
own_share = own_runs.groupby(["method", "style"])[["discount", "tau"]].mean()
assert (own_share.loc["paper"] < 0.9).all(axis=None)
assert (own_share.loc["anchored", "patient"] > 0.97).all()
assert own_share.loc["anchored", "typical"].between(0.91, 0.95).all()
assert (own_share.loc["anchored", "noisy"] < 0.93).all()
assert (widths["anchored"] < widths["paper"]).all()


def span(shares):
    return f"{shares.min(axis=None):.0%} to {shares.max(axis=None):.0%}"


page.glue(
    uncertainty_own_paper=span(own_share.loc["paper"]),
    uncertainty_own_noisy=span(own_share.loc["anchored", "noisy"]),
)

# %% [markdown]
# The coverage of the anchored bands is a little below 95% for typical answers, and above it for
# patient ones. For noisy answers it is only {glue:text}`uncertainty_own_noisy`. Our bands for the
# paper's method are wider, and yet **their coverage is too low in every style**, at
# {glue:text}`uncertainty_own_paper`. Read them as a lower bound on the uncertainty of a person's
# curve.
#
# ### For the mean and the components
#
# Here a band counts as covering only if it contains its target at every delay. The first target is
# what the same method finds in 10,000 people. For the mean there is a second target, the true mean.

# %% tags=["hide-input"]
runs = stored("mean_coverage")
targets = {"mean": "Mean", "fpc1": "FPC1", "fpc2": "FPC2", "true_mean": "True mean"}
table = coverage(runs, targets)
page.table(
    table,
    "Coverage (%) of the simultaneous 95% bands, in "
    f"{len(runs) // len(table)} cohorts a row. The first three columns are for the "
    "method's own large-sample result.",
)

# %% tags=["remove-cell"]
share = runs.groupby(["method", "style"])[list(targets)].mean()
true_held = share.loc["anchored", "true_mean"]
assert share["mean"].between(0.9, 0.98).all()
assert (share.loc["paper", "true_mean"] == 0).all()
assert true_held["noisy"] < 0.5 and true_held["patient"] > 0.8 and true_held["typical"] > 0.9
assert (share.loc["anchored", ["fpc1", "fpc2"]] >= 0.88).all(axis=None)
page.glue(
    uncertainty_mean=span(share["mean"]),
    uncertainty_fpc_paper=span(share.loc["paper", ["fpc1", "fpc2"]]),
    uncertainty_fpc_anchored=span(share.loc["anchored", ["fpc1", "fpc2"]]),
    **{f"uncertainty_true_{style}": f"{held:.0%}" for style, held in true_held.items()},
)

# %% [markdown]
# **The mean's band has about the right coverage.** It contains the method's own large-sample result
# in {glue:text}`uncertainty_mean` of cohorts.
#
# **But a biased method's large-sample result is not the truth.** Under the paper's method, the band
# did not contain the whole true mean in any cohort. The anchored band contains it in
# {glue:text}`uncertainty_true_typical` of typical cohorts and {glue:text}`uncertainty_true_patient`
# of patient ones, but in only {glue:text}`uncertainty_true_noisy` of noisy ones. A larger sample
# would only give a narrower band around the biased curve.
#
# **The bands of the anchored components cover well**, in {glue:text}`uncertainty_fpc_anchored` of
# cohorts. Under the paper's method the coverage is {glue:text}`uncertainty_fpc_paper`, so take
# those bands as a rough guide.
#
# ## Take-aways
#
# - A person's band reflects measurement error, and the mean's band reflects sampling error. Neither
#   shows the method's bias.
# - A pointwise band covers each delay separately. A claim about a whole curve needs a simultaneous
#   band, which is wider.
# - For individuals, the anchored bands are narrower than those of the paper's method, and their
#   coverage is nearer to 95%.
# - The mean's band covers the method's large-sample result. It misses the true mean under the
#   paper's method, and under the anchored one it usually does so if the answers are noisy.
# - Firmness measures the uncertainty of the clusters' borders, and certainty that of the person's
#   own position.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-uncertainty-more-people
# Analyse cohorts of 50 and 200 with the anchored method and three clusters. Predict first: do four
# times the people narrow a person's band, or make their cluster more certain?
# ```

# %% tags=["scaffold"]
# For each size: one = stcore.analyse(cohort(size).study, "anchored", clusters=3, person_draws=100)
# one.person_bands.tau has .lower and .upper, and one.participants() a column "certainty".
median_widths = ...  # of the bands for τ, in days: one number for 50 people, and one for 200

page.check("uncertainty-more-people", median_widths)

# %% [markdown]
# ```{solution-start} ex-uncertainty-more-people
# :class: dropdown
# ```

# %%
rows = {}
for size in (50, 200):
    one = stcore.analyse(cohort(size).study, "anchored", clusters=3, person_draws=100)
    own = one.person_bands.tau
    rows[f"{size} people"] = {
        "Median width (days)": np.median(own.upper - own.lower),
        "Median certainty (%)": 100 * one.participants()["certainty"].median(),
    }
sizes = pd.DataFrame(rows).T
print(sizes.round().astype(int))

# %% tags=["remove-cell"]
assert (sizes.iloc[1] / sizes.iloc[0]).between(0.85, 1.15).all()
page.solution("uncertainty-more-people", sizes.iloc[:, 0], within=0.05)

# %% [markdown]
# Hardly. The population is better known, but each person still gives 13 answers. To know
# individuals better, ask them more.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-uncertainty-whole-curve
# For the anchored fit of the first cohort, find the share of delays at which people's bands contain
# their true clocks. Then find the share of people whose band contains it at every delay.
# ```

# %% tags=["scaffold"]
own_band = result.person_bands.tau  # .lower and .upper have a row a person, a column a delay
own_truth = truth.tau(grid)[result.included]
# Leave out the first column: at delay 0 every clock is 0.
two_shares = ...  # from 0 to 1: [delay by delay, at every delay]

page.check("uncertainty-whole-curve", two_shares)

# %% [markdown]
# ```{solution-start} ex-uncertainty-whole-curve
# :class: dropdown
# ```

# %%
limits, true = result.person_bands.tau, truth.tau(grid)[result.included]
covered = ((limits.lower <= true) & (true <= limits.upper))[:, 1:]
print(f"Delay by delay: {covered.mean():.0%}")
print(f"At every delay: {covered.all(axis=1).mean():.0%}")

# %% tags=["remove-cell"]
assert covered.all(axis=1).mean() < covered.mean() - 0.1
page.solution(
    "uncertainty-whole-curve",
    [covered.mean(), covered.all(axis=1).mean()],
    slips={
        "For the second, ask of each person whether all their delays hold: axis=1.": [
            covered.mean(),
            covered.all(axis=0).mean(),
        ]
    },
)

# %% [markdown]
# The second share is lower, since a curve has many chances to leave a pointwise band. So a person
# whose band excludes calendar time at some delay has not been shown, at the 5% level, to have a
# bent clock.
#
# ```{solution-end}
# ```
