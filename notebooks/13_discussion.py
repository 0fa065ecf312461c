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
# (ch-discussion)=
# # Limits of the method: identification, utility and noise
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Say what a reconstructed clock adds to a discount rate, see six limits of the method
# at work, and word a finding so that it survives them.
#
# **You need** {numref}`ch-method` and {numref}`ch-clustering`. **Time:** 35 minutes.
# **Paper:** sections 7 and 8.
# :::
#
# {cite:t}`maturo_paper` make a measured claim: people differ in the *shape* of their discounting
# as well as in its strength, and functional data analysis can describe those shapes. They warn
# that $k$ and $\tau$ are split by convention, that $\tau$ holds more than the perception of time,
# that their errors are in-sample, and that their clusters are an exploration of a small sample.
#
# This chapter measures how much each of those four warnings matters, and adds two that we met in
# building the method. **All its data are simulated**, since only then is the truth known. They show
# what can happen, not what happened in the authors' study.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, load_study, read_truth, true_tau
from stcore.figures import BLACK, BLUE, DELAY_LABEL, GREY, ORANGE, thin_lines
from stcore.steps import leave_one_delay_out, screen_and_cluster

study, options = load_study()
result = stcore.analyse(study, **options)
page = Page.about(study)
curves, delays, grid = result.curves, study.delays, result.curves.grid

who = curves.ids.tolist().index("S064")  # the person whom we follow
truth = true_tau(grid, curves.ids)  # the clocks behind the simulated answers
ordinary = (read_truth(curves.ids)["responder"] == "ordinary").to_numpy()

# %% [markdown]
# ## What the method offers
#
# A single rate assumes that everybody's clock is the calendar. Does the reconstruction get closer
# to the truth than that? Here is one person of the simulated questionnaire, and then everybody
# who answers in the ordinary way, with error and rounding. Both `result.tau` and `truth` have a
# row for each person and a column for each day of the `grid`.

# %%
miss = np.sqrt(((result.tau - truth) ** 2).mean(axis=1))
calendar_miss = np.sqrt(((grid - truth) ** 2).mean(axis=1))

# %% tags=["hide-input"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.5))
left.plot(grid, result.tau[who], label="Reconstruction")
left.plot(grid, truth[who], "--", color=BLACK, label="Truth")
left.plot(grid, grid, ":", color=GREY, label="Calendar")
left.set(title="One person", xlabel=DELAY_LABEL, ylabel="τ (days)")
left.legend()
right.scatter(calendar_miss[ordinary], miss[ordinary], s=16, alpha=0.7)
right.axline((0, 0), slope=1, color=GREY, linestyle=":")
right.set(title="All ordinary responders", xlabel="Error of the calendar (days)")
right.set(ylabel="Error of the reconstruction (days)")
page.figure(
    fig,
    "One person's clock, and then everybody's root mean squared distance from their true clock. "
    "Below the dotted line in the second panel, the reconstruction is nearer than the calendar.",
    alt="One estimated clock winds around its true curve. Most people lie below the "
    "line of equal error; many with nearly straight clocks lie above it.",
)

# %% tags=["remove-cell"]
nearer = (miss < calendar_miss)[ordinary]
straight = calendar_miss[ordinary] < 1
assert nearer.mean() > 0.5 and straight.any() and not nearer[straight].any()
assert (curves.answers[ordinary][miss[ordinary].argmax()] == 1).all()
page.glue(
    discussion_next=f"{round(np.sort(miss[ordinary])[-2], -1):,.0f}",
    discussion_nearer=f"{nearer.sum()} of {ordinary.sum()}",
    discussion_worst=f"{round(miss[ordinary].max(), -1):,.0f}",
    discussion_miss=f"{np.median(miss[ordinary]):.0f}",
    discussion_calendar_miss=f"{np.median(calendar_miss[ordinary]):.0f}",
    discussion_two=f"{result.fpca.explained[:2].sum():.0%}",
)

# %% [markdown]
# The reconstruction is nearer for {glue:text}`discussion_nearer` people. Its median error is
# {glue:text}`discussion_miss` days, against {glue:text}`discussion_calendar_miss` for the calendar.
# The gain is real but modest. Our person's clock has the right bend, and also waves that are noise.
# Where the true clock is straight the method can only add noise. The worst error, about
# {glue:text}`discussion_worst` days, belongs to a person so patient that every answer rounds to
# 100. The method gives them a clock of 0. The next worst is about {glue:text}`discussion_next`
# days.
#
# It needs no formula, though, and it puts everybody's clock in the same form. Clocks can then be
# averaged, differentiated and summarised: here two scores a person hold {glue:text}`discussion_two`
# of their variation. That common description is what the method offers. The rest of the chapter is
# about how to read it.
#
# ## 1. The clock's overall speed is not identified
#
# Suppose that a treatment makes every wait feel 50% longer, and changes nothing else. That is as
# pure a change in time perception as one could ask for.


# %%
def rebuild(answers, asked=delays):
    """The curves of people who gave these proportions, with a row for each person."""
    return stcore.reconstruct(stcore.Study.from_arrays(asked, answers))


# %%
stretch = 1.5  # try: 0.5; every wait feels half as long

clock = np.log1p(0.002 * delays)
pair = rebuild([np.exp(-0.4 * clock), np.exp(-0.4 * stretch * clock)])
before, after = pair.tau(365)[:, 0]
rate_ratio, clock_ratio = pair.k[1] / pair.k[0], after / before
print(f"k is multiplied by {rate_ratio:.2f}, and τ(365) by {clock_ratio:.2f}.")

# %% tags=["remove-cell"]
assert abs(rate_ratio - 1.5) < 0.02 and abs(clock_ratio - 1) < 0.02

# %% [markdown]
# The method reports more impatience and the same clock. Answers identify only the product $k\tau$,
# and the normalisation attributes any change in its size to $k$. So finding no difference in $\tau$
# does not show that two groups feel time alike. At most, it suggests that their curves bend alike,
# and a small study can easily miss a difference in that too ({numref}`ch-inference`).
#
# ## 2. k and τ absorb more than time preference
#
# (sec-utility-curvature)=
# ### Curved utility rescales k
#
# The method assumes that the **utility** of money, what it is worth to a person, is proportional to
# the amount. Economists usually assume that it is concave. The standard form is **power utility**,
# $U(A) = A^{1-\rho}$, where $\rho$ is the coefficient of **relative risk aversion**. With
# $\rho = 0$ utility is linear, and as $\rho$ rises towards 1 it becomes more concave.
#
# Suppose that a person discounts *utility* at the rate $k$. An amount $A$ now matches 100 later
# when $U(A) = e^{-k\tau(t)}\,U(100)$. Solving for their answer, $f = A/100$, gives
#
# $$-\log f(t) = \frac{k}{1 - \rho}\,\tau(t).$$ (eq-discussion-utility)
#
# So the method should find the right clock, but report the rate $k/(1 - \rho)$. We check this on
# two people with the same true rate and the same concave clock, who differ only in their utility.

# %%
rho = 0.5  # try: 0.75; relative risk aversion, below 1

discount_factor = np.exp(-0.2 * clock)  # of utility, and the same for both


def answers_of(rho):
    return discount_factor ** (1 / (1 - rho))


utilities = rebuild([answers_of(0), answers_of(rho)])
yearly_k, year_counts = 365 * utilities.k, utilities.tau(365)[:, 0]
for value, rate, days in zip((0, rho), yearly_k, year_counts, strict=True):
    print(f"ρ = {value:.2f}: k = {rate:.3f} a year, τ(365) = {days:.0f} days")

# %% tags=["hide-input"]
rhos = np.linspace(0, 0.8, 9)
swept = rebuild([answers_of(value) for value in rhos])
fig, (first, second) = plt.subplots(1, 2, figsize=(7.4, 3.3))
first.plot(rhos, 365 * swept.k, color=GREY)
for row, (value, colour, dashes) in enumerate([(0, BLUE, "-"), (rho, ORANGE, "--")]):
    first.plot(value, yearly_k[row], "o", color=colour)
    second.plot(grid, utilities.tau(grid)[row], dashes, color=colour, label=f"ρ = {value:g}")
first.set(xlabel="Relative risk aversion, ρ", ylabel="Reported k (per year)", ylim=(0, None))
second.set(xlabel=DELAY_LABEL, ylabel="τ (days)")
second.legend()
page.figure(
    fig,
    "The rate that the method reports for people who all discount utility alike, and the clocks "
    "of the two people marked by dots.",
    alt="The reported rate rises ever faster with risk aversion. The two clocks coincide.",
)

# %% tags=["remove-cell"]
assert np.allclose(swept.k / swept.k[0], 1 / (1 - rhos), rtol=0.02)
assert np.abs(swept.tau(grid) - swept.tau(grid)[0]).max() < 0.02 * grid[-1]
page.glue(
    discussion_rho=f"{rho:g}",
    discussion_utility_ratio=f"{yearly_k[1] / yearly_k[0]:.1f}",
)

# %% [markdown]
# The clocks coincide, but with $\rho$ = {glue:text}`discussion_rho` the reported rate is
# {glue:text}`discussion_utility_ratio` times as high. This matters for **every rate computed from
# these answers**, whatever the formula. Such a rate describes how money is discounted. If utility
# is concave, it overstates how much utility is discounted. And two groups can differ in $k$ only
# because they differ in $\rho$.
#
# The amount of 100 cancels from equation {eq}`eq-discussion-utility`, so asking about other amounts
# would not separate $k$ from $\rho$. {cite:t}`andersen2008` therefore measure curvature with
# choices between lotteries, estimate it jointly with the discount rate, and find much lower rates
# than under linear utility. {numref}`ch-price-lists` estimates the curvature from real choices in
# this way.
#
# ### Other motives bend τ
#
# Power utility is special in leaving the clock alone. The next four people all feel time exactly as
# the calendar runs, and answer without error.
#
# - The first has power utility with $\rho = 0.5$, and so values money by its square root.
# - The second has a utility that levels off, $U(A) = 1 - e^{-A/40}$.
# - The third has linear utility but doubts the promise. They think that it fails at a constant
#   **hazard rate**, or risk per day, but do not know whether that rate is low or high.
# - The fourth takes 5% off any delayed payment as a transaction cost, however short the delay.

# %%
kept = np.exp(-0.0004 * delays)
survives = (np.exp(-0.0001 * delays) + np.exp(-0.004 * delays)) / 2
motives = {
    "Square-root utility": kept**2,
    "Utility that levels off": -0.4 * np.log1p(kept * np.expm1(-100 / 40)),
    "Doubt about being paid": kept * survives,
    "A fixed charge for waiting": 0.95 * kept,
}
calendar_people = rebuild(list(motives.values()))

# %% tags=["hide-input"]
year = pd.Series(calendar_people.tau(365)[:, 0], list(motives), name="τ(365), days")
page.table(year.to_frame(), "A year, to people who feel 365 days.", number="{:.0f}")

# %% tags=["hide-input"]
fig, ax = plt.subplots()
lead = calendar_people.tau(grid) - grid
for name, ahead, dashes in zip(motives, lead, ("-", "--", "-.", ":"), strict=True):
    ax.plot(grid, ahead, dashes, label=name)
ax.set(xlabel=DELAY_LABEL, ylabel="τ minus the calendar (days)")
ax.legend(loc="lower left")
page.figure(
    ax,
    "How far each reconstructed clock runs ahead of the true one.",
    alt="The line for square-root utility stays near zero. Two lines rise and then "
    "fall below zero, and that for the fixed charge only falls.",
)

# %% tags=["remove-cell"]
assert np.abs(lead[0]).max() < 0.01 * grid[-1]
assert (year.iloc[1:3] > 400).all() and (lead[1:, -1] < 0).all()
assert lead[3].max() < 0.01 * grid[-1] and year.iloc[3] < 365

# %% [markdown]
# The first person's clock stays straight, as equation {eq}`eq-discussion-utility` says that it
# should. A utility that levels off, or doubt about being paid, gives a clock that runs ahead and
# then falls behind, just as a compressed sense of time would. The fixed charge gives a slow clock.
# It raises $k$, by which the clock is divided, and the shift to $\tau(0) = 0$ then removes the
# charge itself from the clock.
#
# One set of indifference points cannot tell these motives from the perception of time. This is why
# the authors call $\tau$ *implicit* time, and a study that wants more must vary the amount and the
# risk too.
#
# ### Noise looks like shape
#
# Now take two groups of 100. Within a group everybody has the same rate and the same straight
# clock, and each answer is off by about one euro. One group is patient and the other is not.

# %%
noise = 1  # try: 3; in euros, and above 0, or there is nothing to cluster

rng = np.random.default_rng(1)
clones = {}
for worth in (95, 40):  # euros now for 100 in five years
    exact = (worth / 100) ** (delays / 1825)
    answers = exact + rng.normal(0, noise / 100, (100, 13))
    alike = stcore.Study.from_arrays(delays, answers.clip(0, 1).round(2))
    clones[worth] = stcore.analyse(alike)
    at_one_year = clones[worth].everybody.tau(365)
    print(f"Worth {worth}: τ(365) has a standard deviation of {at_one_year.std():.0f} days")

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.3), sharey=True)
for ax, (worth, found) in zip(panels, clones.items(), strict=True):
    thin_lines(ax, grid, found.everybody.tau(grid), BLUE)
    ax.plot(grid, grid, "--", color=BLACK)
    ax.set(title=f"100 in five years is worth {worth}", xlabel=DELAY_LABEL)
panels[0].set(ylabel="τ (days)")
page.figure(
    fig,
    "Clocks of identical people, who differ only in their errors. The dashed line is the truth.",
    alt="The patient group's clocks fan out widely. The impatient group's stay closer "
    "to the diagonal.",
)

# %% tags=["remove-cell"]
spread = {worth: found.everybody.tau(365).std() for worth, found in clones.items()}
assert spread[95] > 3 * spread[40]
page.glue(
    discussion_patient_sd=f"{spread[95]:.0f}",
    discussion_impatient_sd=f"{spread[40]:.0f}",
    discussion_clone_clusters=f"{clones[95].clusters.count}",
    discussion_clone_silhouette=f"{clones[95].clusters.silhouette:.2f}",
    discussion_impatient_silhouette=f"{clones[40].clusters.silhouette:.2f}",
    discussion_hardly=f"{curves.flags()['hardly_discounts'].sum()} of {len(curves)}",
)

# %% [markdown]
# The same errors give $\tau(365)$ a standard deviation of {glue:text}`discussion_patient_sd` days
# in the patient group and {glue:text}`discussion_impatient_sd` in the other, because dividing by a
# small $k$ magnifies them. The pipeline then sorts the patient group into
# {glue:text}`discussion_clone_clusters` clusters, with a mean silhouette of
# {glue:text}`discussion_clone_silhouette`; in the other group it reaches
# {glue:text}`discussion_impatient_silhouette`. Yet neither group contains distinct types of people.
#
# So a silhouette alone is no evidence of types. {numref}`ch-null-test` builds a test that simulates
# one continuous population, analyses it in the same way, and asks whether the study's first scores
# are more clumped than the simulated ones.
#
# Notice too that the two groups have the same true clock and differ only in rate, yet their fitted
# clocks look nothing alike. The errors of a fitted clock depend on $k$. A difference in rate can
# therefore pass for one in shape ({numref}`ch-inference`), and noise alone can make shape
# correlate with $k$ ({numref}`ch-caregivers`).
#
# At the extreme, a person who answers 100 throughout reveals no shape at all, yet still gets a
# clock and a cluster ({numref}`ch-flat-answers`). In our questionnaire,
# {glue:text}`discussion_hardly` people give up two euros or less.
#
# ## 3. The clock depends on the longest delay
#
# $k$ is a slope fitted over the whole range of delays, so a shorter questionnaire changes the unit
# of $\tau$. It also changes which stretch of the curves the components and clusters describe. We
# cut off the last questions, keep the same people, and ask for three clusters each time.

# %%
from sklearn.metrics import adjusted_rand_score

rows = {}
for years in (5, 3, 2, 1):
    asked = delays <= 365 * years
    cut = stcore.Study.from_arrays(delays[asked], result.sample.values[:, asked])
    found = stcore.analyse(cut, clusters=3, keep_outliers=True)
    ari = adjusted_rand_score(found.clusters.labels, result.clusters.labels)
    rows[years] = {
        "τ(365) of our person": round(found.curves.tau(365)[who, 0]),
        "ARI with five years": ari,
    }

# %% tags=["hide-input"]
horizons = pd.DataFrame.from_dict(rows, orient="index").rename_axis(columns="Years")
page.table(horizons, "The same answers, up to a longest delay.", number="{:.2f}")

# %% tags=["remove-cell"]
assert horizons.iloc[:, 0].is_monotonic_decreasing
assert horizons.iloc[:, 1].is_monotonic_decreasing and horizons.iloc[1, 1] < 0.9
assert np.isclose(horizons.iloc[1, 1], result.further_checks["ari"].iloc[1])
page.glue(
    discussion_year_long=f"{horizons.iloc[0, 0]}",
    discussion_year_short=f"{horizons.iloc[-1, 0]}",
    discussion_ari_three=f"{horizons.iloc[1, 1]:.2f}",
)

# %% [markdown]
# To the person whom we met first, a year lasts {glue:text}`discussion_year_long` subjective days or
# {glue:text}`discussion_year_short`, depending on what else we asked. The adjusted Rand index (ARI)
# is 1 for identical partitions and near 0 for unrelated ones; dropping a single question brings it
# down to {glue:text}`discussion_ari_three`, as in {numref}`ch-robustness`. Compare clocks between
# studies, or between groups, only after cutting both to the same delays.
#
# ## 4. The fitted curve can leave its range
#
# A discount curve starts at 1 and stays above 0. The spline is constrained to fall, but nothing
# makes it respect either limit. That seldom matters in our patient sample, so we draw people who
# discount more steeply and answer less carefully.

# %%
from stcore.steps import cohort

steep = cohort(100, style="noisy").study
fitted = stcore.reconstruct(steep)
starts, clipped = fitted.discount(0)[:, 0], fitted.flags()["clipped"].to_numpy()
print(f"Of {len(fitted)} curves, {(starts < 0.9).sum()} start below 0.9", end=" ")
print(f"and {clipped.sum()} reach 0.")

# %% [markdown]
# At 0 and below there is no logarithm, so the curve must be clipped at some small **floor**. The
# paper names none, and may never have needed one. Ours is 0.000001. Does the choice matter?

# %%
floor = 0.001  # try: 0.01; one euro in a hundred

other = stcore.reconstruct(steep, clip_floor=floor)
floor_effect = fitted.k[clipped] / other.k[clipped]
print(f"For the median clipped person, k is {np.median(floor_effect):.1f} times as large")
print(f"with our floor as with {floor:g}.")

# %% tags=["hide-input"]
candidates = np.flatnonzero(clipped)
one = candidates[np.argsort(floor_effect)[len(candidates) // 2]]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.3))
left.plot(grid, fitted.fit.falling(grid)[one])
left.plot(delays, fitted.answers[one], "o", color=BLACK, markersize=4)
left.axhline(0, color=GREY, linewidth=1)
left.set(xlabel=DELAY_LABEL, ylabel="Share of value kept", ylim=(None, 1))
right.plot(grid, fitted.tau(grid)[one], label="Floor 0.000001")
right.plot(grid, other.tau(grid)[one], "--", color=ORANGE, label=f"Floor {floor:g}")
right.set(xlabel=DELAY_LABEL, ylabel="τ (days)")
right.legend()
page.figure(
    fig,
    "A spline that crosses 0, and its clock under two choices of the floor.",
    alt="The fitted curve dips below zero. The two clocks made from it differ.",
)

# %% tags=["remove-cell"]
assert fitted.fit.falling(grid)[one].min() < 0 and not curves.flags()["clipped"].any()
assert fitted.settings.clip_floor == 1e-6 and np.median(floor_effect) > 1.5

# %% [markdown]
# It does: an arbitrary constant sets much of these people's rate, and bends their clock. A curve
# that starts too low has the opposite trouble, and its first drop is missing from the clock.
# `curves.flags()` marks the clipped people, and {numref}`ch-anchored` builds an estimator that
# keeps to both limits.
#
# ## 5. A close fit is not a good prediction
#
# The errors of {numref}`ch-benchmarks` are **in-sample**: each curve is scored on the answers that
# it was fitted to, which favours a flexible curve. A fair comparison uses **cross-validation**:
# hold out one delay, fit the others and predict it.

# %%
question = 9  # try: 11; which delay to hide, from 0 to 11

delay, given = delays[question], curves.answers[:, question]
refitted = rebuild(np.delete(curves.answers, question, axis=1), np.delete(delays, question))
print(f"Error at {delay:.0f} days")
for name, fit in {"In sample": curves, "Held out": refitted}.items():
    errors = 100 * (fit.discount(delay)[:, 0] - given)
    rmse = np.sqrt(np.mean(errors**2))
    print(f"{name}: {rmse:.2f} euros")

# %% [markdown]
# Those are root mean squared errors. We now hold out every delay but the longest in turn, and give
# the three formulas the same test.

# %% tags=["hide-input"]
hidden = leave_one_delay_out(result.sample)["Pooled"]
names = {
    "Method: paper": "Reconstruction",
    "Green–Myerson (Weber–Fechner)": "Weber–Fechner",
    "Ebert–Prelec (Stevens)": "Stevens",
    "Exponential": "Exponential",
}
fits = {"Reconstruction": curves.discount, **result.benchmarks.fits}
seen = {
    name: np.sqrt(((fit(delays) - curves.answers)[:, :-1] ** 2).mean())
    for name, fit in fits.items()
}
compared = 100 * pd.DataFrame({"In sample": seen, "Held out": hidden[list(names)].rename(names)})
page.table(
    compared.sort_values("Held out"),
    "Root mean squared error in euros, over all people and the first 12 delays.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
growth = compared["Held out"] / compared["In sample"]
assert growth.idxmax() == "Reconstruction" != compared["In sample"].idxmin()
ranking = compared["Held out"].sort_values().index.tolist()
assert ranking[2:] == ["Reconstruction", "Exponential"]
page.glue(
    discussion_best=f"{result.benchmarks.table().loc['Reconstruction'].iloc[-1]:.0f}",
    discussion_growth=f"{growth['Reconstruction']:.1f}",
)

# %% [markdown]
# In-sample, the reconstruction is the best fit for {glue:text}`discussion_best`% of these people.
# Its pooled error is not the lowest even there, since pooling weighs a few large misses heavily. On
# held-out answers that error grows {glue:text}`discussion_growth`-fold, more than any other, and
# both two-parameter clocks beat it.
#
# Those two have an advantage here, since our true clocks come from their families;
# {numref}`ch-caregivers` and {numref}`ch-remedi` turn to real answers. The authors, for their part,
# recommend the method for describing shapes and make no claim about prediction.
#
# (discussion-small-samples)=
# ## 6. Small samples give unstable clusters
#
# Our questionnaire has three types of clock, because we put them there. How often does a smaller
# study find three? We draw people from the sample, 60 times at each size, and repeat the outlier
# rule, the components and the clustering. Nobody's curve needs refitting.


# %% tags=["hide-input"]
def analyse_only(people):
    """The outlier rule, components and clusters for these people, on their fitted curves."""
    return screen_and_cluster(curves.take(people), result.settings)[1]


# %%
rng = np.random.default_rng(2)
records = []
for size in (25, 50, 75):
    for _ in range(60):
        found = analyse_only(rng.choice(len(curves), size, replace=False))
        records.append(
            {
                "People": size,
                "clusters": found.clusters.count,
                "silhouette": found.clusters.silhouette,
                "smallest": found.clusters.sizes.min(),
                "two": found.fpca.explained[:2].sum(),  # the share of two components
            }
        )
draws = pd.DataFrame(records)

# %% tags=["hide-input"]
chosen = pd.crosstab(draws["clusters"], draws["People"], normalize="columns")
ax = (100 * chosen).plot.bar(rot=0, figsize=(6.4, 3.2))
ax.set(xlabel="Number of clusters chosen", ylabel="Studies (%)")
page.figure(
    ax,
    "What the silhouette chooses in samples from a study with three planted types.",
    alt="Three is the commonest choice, but samples of 25 give from two to six.",
)

# %% tags=["remove-cell"]
small = draws[draws["People"] == 25]
wrong = small["clusters"] != 3
assert (chosen.idxmax() == 3).all() and (chosen[25] > 0).sum() == 5
# The instructor's guide relies on these too.
assert wrong.mean() > 0.25 and small["smallest"].median() < 5
assert small["two"].min() > 0.85
assert np.ptp(small["silhouette"].groupby(wrong).median()) < 0.05
page.glue(
    discussion_three_25=f"{chosen.loc[3, 25]:.0%}",
    discussion_three_75=f"{chosen.loc[3, 75]:.0%}",
    discussion_right=f"{small['silhouette'][~wrong].median():.2f}",
    discussion_wrong=f"{small['silhouette'][wrong].median():.2f}",
    discussion_smallest=f"{small['smallest'].median():g}",
    discussion_two_25=f"{small['two'].min():.0%}",
)

# %% [markdown]
# Samples of 25 choose three clusters {glue:text}`discussion_three_25` of the time, and samples of
# 75 do so {glue:text}`discussion_three_75` of the time. The silhouette gives no warning: with 25
# people its median is {glue:text}`discussion_right` when the count is right and
# {glue:text}`discussion_wrong` when it is wrong. With 25 people the smallest cluster has a median
# size of {glue:text}`discussion_smallest`. The components are more stable: two of them never hold
# less than {glue:text}`discussion_two_25` of the variation.
#
# If anything this is optimistic. The draws share many people, and come from a sample that we picked
# for showing its three types clearly ({numref}`ch-ledger`).
#
# ## What you can say
#
# Each of these claims needs more than the one before.
#
# 1. *These people's discounting differs in shape.* They must discount enough for shape to stand
#    out from noise ({numref}`ch-uncertainty`).
# 2. *Shape differs between two groups, or with age.* Compare the clocks of people with similar
#    rates, who answered the same questions with similar noise. A moderate difference needs well
#    over 50 people a group ({numref}`ch-experiments`).
# 3. *People fall into distinct types.* Test against one continuous population
#    ({numref}`ch-null-test`). That test can miss groups that lie close together, and a response
#    style, such as always giving the same answer, can make it reject. So read the answers in each
#    cluster, and find the same types in a new sample.
# 4. *The types perceive time differently.* Bring evidence other than the indifference points
#    ({numref}`ch-explicit-time`).
# 5. *Their sense of time causes their choices.* Run an experiment.
#
# The paper closes by asking, among other things, for other samples and for regressions of the
# curves on covariates. Later chapters take up both, with a second estimator
# ({numref}`ch-anchored`), bands and tests, and two public studies of real
# people ({numref}`ch-caregivers`, {numref}`ch-remedi`).
#
# ## Take-aways
#
# - The method describes the shape of discounting without a formula. Calling that shape "time" is
#   an interpretation.
# - The rate $k$ assumes linear utility. Under power utility the clock is unchanged, but the
#   reported rate is $1/(1 - \rho)$ times the true one.
# - A clock has no absolute scale, and its unit changes with the longest delay.
# - Trust it least for those who hardly discount, and for those whose curve reaches 0.
# - The errors of a clock depend on the rate, so compare shapes between people with similar rates.
# - Judge a fit on held-out answers, and clusters against a population that has none.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-discussion-rounding
# Three people with straight clocks value 100 euros in five years at 98, 90 and 50. They make no
# errors, but answer in whole euros. Whose clock will rounding alone bend most? Check.
# ```

# %% tags=["scaffold"]
worths = np.array([98, 90, 50])
unrounded = (worths[:, None] / 100) ** (delays / 1825)  # proportions, with a row for each person
# Round them to whole euros, rebuild the curves, and compare their .tau(grid) with grid.
largest_errors = ...  # for each person, the clock's largest distance from the calendar, in days

page.check("discussion-rounding", largest_errors)

# %% [markdown]
# ```{solution-start} ex-discussion-rounding
# :class: dropdown
# ```

# %%
worths = np.array([98, 90, 50])
rounded = rebuild(((worths[:, None] / 100) ** (delays / 1825)).round(2))
worst = np.abs(rounded.tau(grid) - grid).max(axis=1)
for worth, days in zip(worths, worst, strict=True):
    print(f"Worth {worth}: the clock is off by up to {days:.0f} days")

# %% tags=["remove-cell"]
assert worst[0] > 5 * worst[1:].max()
page.solution(
    "discussion-rounding",
    worst,
    slips={"Take the absolute value first.": (rounded.tau(grid) - grid).max(axis=1)},
    within=0.05,
)

# %% [markdown]
# The most patient person has only the answers 100, 99 and 98 to draw a curve with. Allowing cents
# or using a larger reward lets such people answer more precisely.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-discussion-magnitude
# The person whose utility levels off answers again, for rewards of 10 and of 200 euros. Their sense
# of time has not changed. Does their clock? What check does this suggest for a real study?
# ```

# %% tags=["scaffold"]
rewards = np.array([[10], [100], [200]])
# Solve U(A) = kept × U(reward) for the amount A, where U(A) = 1 − exp(−A / 40).
# rebuild wants proportions of the reward, with a row for each reward.
one_year = ...  # τ(365) in days, for each of the three rewards

page.check("discussion-magnitude", one_year)

# %% [markdown]
# ```{solution-start} ex-discussion-magnitude
# :class: dropdown
# ```

# %%
rewards = np.array([[10], [100], [200]])
amounts_now = -40 * np.log1p(kept * np.expm1(-rewards / 40))
felt = rebuild(amounts_now / rewards).tau(365)[:, 0]
for reward, days in zip(rewards[:, 0], felt, strict=True):
    print(f"Reward of {reward:3} euros: τ(365) = {days:.0f} days")

# %% tags=["remove-cell"]
assert 365 < felt[0] < felt[1] < felt[2]
page.solution("discussion-magnitude", felt)

# %% [markdown]
# Over small amounts this utility is nearly straight, and the clock is close to the calendar. The
# larger the reward, the more it bends. So ask at two amounts: a clock that reflects only time
# should be the same at both.
#
# ```{solution-end}
# ```
