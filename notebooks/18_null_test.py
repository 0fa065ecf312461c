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
# (ch-null-test)=
# # Are the clusters real? Testing against one population
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Watch k-means find stable clusters where there are none. Test the null hypothesis of
# one population, by a parametric bootstrap and by the dip test. Measure the type I error rate and
# the power of both tests, and learn what their verdicts mean.
#
# **You need** {numref}`ch-clustering` and {numref}`ch-anchored`. **Time:** 45 minutes. **Paper:**
# this chapter goes beyond it.
# :::
#
# Clusters can be distinct types of people, with gaps between them. They can also be slices of a
# **continuum**, as "short", "medium" and "tall" are. Both are fair summaries, but only the first is
# a discovery. k-means returns clusters either way.
#
# ## Clusters in a continuum
#
# Each of these 100 simulated people has a Stevens clock. We describe its curvature by a number
# called the **bend**, which is 0 for a straight clock and 1 for a sharply concave one. (The clock's
# exponent is $\gamma = 1 - 0.8 \times \text{bend}$.) The bends are drawn from a uniform
# distribution, so there are no groups.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore import figures as draw
from stcore.book import CLUSTER_SCENARIOS, Page, stored
from stcore.figures import BLACK, BLUE, GREY, MARKERS, RED, cluster_colour
from stcore.steps import RECOVERED, TRIMMED, OnePopulation, cohort, find_clusters, fpca, generator

page = Page("Simulated data.")
NAMES = {"paper": "Paper's method", "anchored": "Anchored"}

# %%
continuum = cohort(100, rng=6, uniform=True, spread=0.25)
result = stcore.analyse(continuum.study, "anchored", resamples=200)
grid = result.curves.grid
print("Sizes:       ", result.clusters.sizes)
print("Mean Jaccard:", result.stability.mean.round(2))

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.8, 3.7))
draw.scores(result, first).get_legend().remove()
numbers = range(1, result.clusters.count + 1)
bend = continuum.bend[result.included]
second.hist(
    [bend[result.clusters.labels == number] for number in numbers],
    bins=10,
    stacked=True,
    color=[cluster_colour(number) for number in numbers],
    edgecolor="white",
)
second.set(xlabel="True bend (0 is a straight clock)", ylabel="People")
second.locator_params(axis="y", integer=True)
fig.legend(loc="outside upper center", ncols=3)
page.figure(
    fig,
    "The clusters found in a continuum, and the true bends of their members.",
    alt="One cloud of scores is cut into three pieces. The true bends cover their "
    "range without a gap.",
)

# %% tags=["remove-cell"]
assert result.clusters.count == 3 and (result.stability.mean > RECOVERED).all()
page.glue(null_recovered=f"{RECOVERED}")

# %% [markdown]
# We get three clusters, each with a mean Jaccard overlap above {glue:text}`null_recovered`, the
# usual mark of a stable cluster. But stability only means that another sample would be cut in the
# same places. If the cloud of scores has ends or corners, k-means cuts it in much the same places
# in every sample, even when it has no gaps. So stability is not evidence of types.
#
# ## A parametric bootstrap of one population
#
# The useful question is whether the clusters are *better separated than they would be in one
# population with no groups*. {cite:t}`liu2008` test this by simulating points from a single normal
# distribution. We cannot simply simulate our FPCA scores in that way. They are the result of
# several steps of estimation, which can themselves turn rounding, clipping and noise into clumps.
# So we simulate *answers*, and put them through the same steps.
#
# 1. Analyse the study. Compute the mean silhouette for each number of clusters, and note the
#    highest. This is the test statistic.
# 2. Fit a model of one population, with no gaps, to the answers. This **null model** is always
#    built from anchored curves, even if the study was analysed by the paper's method.
# 3. Simulate a study from the null model, with the same size, delays, noise, rounding and missing
#    answers as the real one.
# 4. Analyse the simulated study in the same way: fit the curves, set aside the clocks that are
#    outliers, run the FPCA and choose the number of clusters. Note its silhouette, and repeat from
#    step 3.
#
# Simulating from a fitted model to find the distribution of a statistic is called a **parametric
# bootstrap**. The $p$-value is the share of all the studies, the real one included, whose
# silhouette is at least as high as the real one's. We call this the **one-population test**, and it
# rejects the null hypothesis if $p \le 0.05$. The test needs three precautions, without which it
# would often find groups in a continuum.
#
# ### The null model is a uniform population
#
# A normal population is the obvious null hypothesis, but it is rejected too easily. To see why, we
# cluster points on a line, first with a normal distribution and then with a uniform one. Neither
# has a gap. In place of random draws, we take each distribution's quantiles at 200 evenly spaced
# probabilities. SciPy's `norm.ppf` computes the normal quantiles.

# %%
from scipy.stats import expon, lognorm, norm
from sklearn.cluster import KMeans
from sklearn.metrics import silhouette_score


def best_silhouette(values):
    """Of 2 to 6 clusters, for points on a line."""
    points = values[:, None]
    cuts = [KMeans(count, n_init=3, random_state=1).fit_predict(points) for count in range(2, 7)]
    return max(silhouette_score(points, labels) for labels in cuts)


even = (np.arange(200) + 0.5) / 200
bell = norm.ppf(even)
print(f"Normal: {best_silhouette(bell):.2f}. Uniform: {best_silhouette(even):.2f}.")

# %% tags=["remove-cell"]
assert best_silhouette(even) > best_silhouette(bell) + 0.05

# %% [markdown]
# The uniform points have the higher silhouette. So with a normal null hypothesis, any large enough
# uniform continuum would be declared to have groups. A uniform null hypothesis avoids this, because
# it is harder to reject. It is also a natural choice. If we lower a uniform density slightly in the
# middle, a peak appears on each side. So the uniform distribution marks the border between one peak
# and two.
#
# In our null model, the first FPCA score therefore has a uniform distribution. If the first score
# is normally distributed in the real population, the uniform null makes the test conservative: at
# the 5% level, it rejects in fewer than 5% of studies.
#
# To build the null model, we fit anchored curves to the real study, and run an FPCA of their
# clocks. An ordinary anchored analysis leaves out people who hardly discount. Here we keep them in,
# because the null model must produce such people too. We regress each of the nine anchored
# parameters on the first FPCA score. To simulate a person, we draw a first score from a uniform
# distribution, which has the same mean and variance as the real first scores. We predict the
# person's nine parameters from these regressions. We then add normal random errors to the
# parameters, with the same covariance as the residuals of the regressions.
#
# ### Only the first score is clustered
#
# Take the *true* clocks of our continuum. They differ in one number, the bend, so you might expect
# their scores to lie on a line.

# %% tags=["hide-input"]
true_fpca = fpca(continuum.tau(grid), grid)
horseshoe = true_fpca.standardised(2)
filled = np.c_[horseshoe[:, 0], np.random.default_rng(2).standard_normal(100)]
clouds = {"True clocks": horseshoe, "Second score replaced by noise": filled}
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.6), sharex=True, sharey=True)
widths = []
for ax, (name, points) in zip(panels, clouds.items(), strict=True):
    found = find_clusters(points, points)
    widths.append(found.silhouette)
    for number in range(1, found.count + 1):
        style = {"color": cluster_colour(number), "marker": MARKERS[number - 1]}
        ax.scatter(*points[found.labels == number].T, s=18, alpha=0.8, lw=0, **style)
    ax.set(title=f"{name}\nsilhouette {found.silhouette:.2f}", xlabel="FPC1 score (SD)")
panels[0].set(ylabel="FPC2 score (SD)")
page.figure(
    fig,
    "A family of clocks with one parameter traces a horseshoe. The second panel keeps each "
    "person's first score, and replaces the second by random noise. The horseshoe has the higher "
    "silhouette.",
    alt="In the first panel the points lie on a thin arch, cut into pieces. In the "
    "second they fill the plane, and the silhouette is lower.",
)

# %% tags=["remove-cell"]
assert widths[0] > widths[1] + 0.1
page.glue(null_second_share=f"{true_fpca.explained[1]:.1%}")

# %% [markdown]
# They lie on a **horseshoe**. If raising the bend always added the same curve to a clock, FPC1
# alone would describe them all. But a clock is not a linear function of its bend, so a little is
# left over, and FPC2 picks it up. FPC2 holds only {glue:text}`null_second_share` of the variance,
# but standardising the scores makes it as wide as FPC1. k-means then cuts a long, thin arc into
# pieces. Each piece is compact compared with its distance from the others, so the silhouette is
# high. The null model does not reproduce so thin an arc. It adds a random error to each parameter,
# and these errors scatter the second score. So its scores would spread over the plane and not lie
# on an arc. Their silhouette would be lower than the horseshoe's. A test on two scores could
# therefore reject the hypothesis of one population, although there are no groups. This danger
# arises when the answers are precise. Noisy answers blur the horseshoe in the fitted clocks.
#
# So the test clusters the first score alone, which flattens the horseshoe into a line. This has two
# consequences. The test's silhouette differs from that of the *main analysis*, the clustering of
# two scores that we met in {numref}`ch-clustering`. And the test cannot detect groups that differ
# only in later components.
#
# ### A tail is not a group
#
# A skewed population can have an even higher silhouette than a uniform one. In a skewed population,
# k-means makes the tail a cluster of its own, and the few people in it lie far from everybody else.
# Here are points from two skewed distributions, the exponential and the lognormal.

# %%
sigma = 1  # try: 0.3; the lognormal's tail shortens as this falls

tails = {"Exponential": expon.ppf(even), "Lognormal": lognorm.ppf(even, sigma)}
for name, points in tails.items():
    print(f"{name}: {best_silhouette(points):.2f}")

# %% tags=["remove-cell"]
assert all(best_silhouette(points) > best_silhouette(even) for points in tails.values())
page.glue(null_trimmed=f"{TRIMMED:.0%}")

# %% [markdown]
# Both have a higher silhouette than the uniform points, although neither has a gap. The test guards
# against this in two ways. First, it trims the outermost {glue:text}`null_trimmed` of scores on
# each side, so that a few extreme people cannot decide the result. Second, it allows for skewness
# in the null hypothesis. For every study that it simulates, it also takes a random sample of scores
# from a skewed distribution. That distribution has one peak, and is as skewed as the real scores.
# We then have two silhouettes, one from the simulated study and one from the skewed scores. The
# test records the higher of the two. To be significant, the real study must therefore beat both a
# uniform and a skewed population.
#
# ## The test
#
# We now simulate two distinct groups, one with nearly straight clocks and one with sharply bent
# ones. To test their clusters, we need studies from the null model. We first take a short cut that
# shows the logic. For each null study, we draw *scores* from a uniform distribution instead of
# simulating answers. If we make $N_{\text{draws}}$ draws, and $N_{\text{high}}$ of them have a
# silhouette at least as high as the study's, then
#
# $$
# p = \frac{1 + N_{\text{high}}}{1 + N_{\text{draws}}}.
# $$ (eq-null-p)

# %%
draws = 19  # try: 4; quicker, but p cannot then fall below 0.2
bends = (0.1, 0.9)  # try: (0.4, 0.6); the two groups' mean bends

planted = cohort(100, bends=bends, spread=0.06).study
score = stcore.analyse(planted, "anchored").fpca.scores[:, 0]


def trimmed_silhouette(scores):
    cut = len(scores) // 20  # 5% on each side
    return best_silhouette(np.sort(scores)[cut:-cut])


rng = np.random.default_rng(1)
observed = trimmed_silhouette(score)
simulated = np.array([trimmed_silhouette(rng.uniform(size=len(score))) for _ in range(draws)])
p = (1 + (simulated >= observed).sum()) / (1 + draws)
print(f"Study: {observed:.2f}. Best of the draws: {simulated.max():.2f}. p = {p:.2f}.")

# %% [markdown]
# The short cut ignores rounding and noise. It also ignores **flat answers**, those of people who
# give the same amount, or nearly so, at every delay. The full test simulates answers, as in steps 2
# to 4, and so includes all three. Here are two studies from the null model, beside the study with
# two groups.

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 3, figsize=(7.6, 2.8), sharex=True, sharey=True)
population = OnePopulation.like(planted, stcore.Settings(method="anchored"))
drawn = [population.draw(generator(1, "null", number)) for number in range(2)]
examples = {"Two planted groups": planted, "Null draw 1": drawn[0], "Null draw 2": drawn[1]}
for ax, (name, study) in zip(panels, examples.items(), strict=True):
    scores = stcore.analyse(study, "anchored", starts=1).fpca.standardised(1)
    colour = BLUE if study is planted else GREY
    ax.hist(scores, bins=np.arange(-3, 3.1, 0.3), color=colour, edgecolor="white")
    ax.set(title=name, xlabel="FPC1 score (SD)")
panels[0].set(ylabel="People")
page.figure(
    fig,
    "The first score in the study, and in two studies drawn from its null.",
    alt="The planted study has two humps with a gap. The null studies have no such gap.",
)

# %% [markdown]
# The null model keeps the spread of the study's scores, but has no gap between groups. Each draw
# needs a whole analysis, so this page makes only 19. By {eq}`eq-null-p`, the smallest possible $p$
# is then 0.05. A study gets this $p$ only if its silhouette exceeds that of every draw. For your
# own data, use 99 draws or more, as in the command below. The option `--jobs -1` uses all of the
# computer's processors.
#
# ```bash
# stcore analyse study.csv --out results --null-draws 99 --jobs -1
# ```
#
# Here is the full test under both methods, on three studies: the continuum that we began with, the
# two groups, and the simulated questionnaire. This is the chapter's slow step, and a smaller
# `draws` shortens it.

# %%
studies = {
    "Continuum": continuum.study,
    "Two groups": planted,
    "Questionnaire": datasets.questionnaire(),
}
analyses = {
    (name, method): stcore.analyse(study, method, require_complete=True, null_draws=draws)
    for name, study in studies.items()
    for method in ("paper", "anchored")
}
tests = {key: analysis.null_test for key, analysis in analyses.items()}

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(7.2, 3.6))
for row, one in enumerate(tests.values()):
    ax.plot(one.simulated, np.full(draws, row), "|", color=BLACK, ms=12, alpha=0.6)
    ax.plot(one.observed, row, "o", color=RED)
labels = [f"{name}, {method}" for name, method in tests]
ax.set_yticks(range(len(tests)), labels)
ax.secondary_yaxis("right").set_ticks(
    range(len(tests)), [f"p = {one.p:.2f}" for one in tests.values()]
)
ax.set(xlabel="Best mean silhouette on the first score", ylim=(len(tests) - 0.5, -0.5))
ax.legend(["Null draws", "The study"], loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
page.figure(
    fig,
    f"Three studies under both methods, each against {draws} draws from its own null.",
    alt="The planted groups and the questionnaire lie beyond all their draws. The "
    "continuum lies among them.",
)

# %% tags=["remove-cell"]
assert {"bends": bends, "spread": 0.06} == CLUSTER_SCENARIOS["two groups"] and TRIMMED == 1 / 20
assert abs(observed - tests["Two groups", "anchored"].observed) < 0.005 and p == 0.05
kept = [name for (name, _), one in tests.items() if one.p > 0.05]
assert kept == ["Continuum", "Continuum"], kept
bundled = tests["Questionnaire", "paper"]
line = stcore.analyse(datasets.questionnaire(), require_complete=True, components=1)
flat = line.curves.flags()["flat"].to_numpy()
assert np.array_equal(flat, line.clusters.labels == line.clusters.labels[flat][0])
page.glue(
    null_flat=f"{flat.sum()}",
    null_bundled=f"{bundled.observed:.2f}",
    null_bundled_draw=f"{bundled.simulated.max():.2f}",
    **{f"null_continuum_{m}": f"{tests['Continuum', m].p:.2f}" for m in NAMES},
)

# %% [markdown]
# - **For the two groups**, the test rejects one population under both methods.
# - **For the continuum** it does not reject: $p$ = {glue:text}`null_continuum_paper` under the
#   paper's method, and {glue:text}`null_continuum_anchored` under the anchored one.
# - **For the simulated questionnaire**, the test rejects under both methods. We did build types of
#   people into that simulation.
#
# The last result needs care. Under the paper's method, the test's silhouette for the questionnaire
# is {glue:text}`null_bundled`. (This is higher than in {numref}`ch-clustering`, because the test
# clusters only the first score.) The studies drawn from its null model also have high silhouettes,
# up to {glue:text}`null_bundled_draw`, although they have no groups.
#
# Why are the silhouettes so high, even without groups? People who answer 100 at every delay get a
# clock of 0, far from everybody else's, and the null model produces such people too
# ({numref}`ch-flat-answers`). If there are enough of these people, some remain after the trimming,
# and their identical, distant clocks give a high silhouette. In the questionnaire,
# {glue:text}`null_flat` people have such a clock, and the test's clustering of the first score puts
# them in a cluster of their own. So under the paper's method, the rejection may mean only that flat
# answers are commoner than the null model expects.
#
# The anchored method leaves out everybody who hardly discounts, including the people with a clock
# of 0. The test still rejects under that method, so clocks of 0 are not the whole explanation. None
# of this tests the paper's own data, which we have not seen.
#
# ## The dip test of unimodality
#
# A distribution is **unimodal** if it has a single peak. The **dip test** {cite:p}`hartigan1985`
# tests that null hypothesis directly, and is quick because nothing has to be refitted. It takes the
# cumulative distribution function of the scores, and finds the unimodal distribution that matches
# it most closely. The statistic, called the dip, is the largest vertical gap that remains between
# the two.

# %%
from diptest import diptest

dips = {}
for name in ("Continuum", "Two groups"):
    _, dips[name] = diptest(analyses[name, "anchored"].fpca.scores[:, 0])
    print(f"{name}:", "p < 0.01" if dips[name] < 0.01 else f"p = {dips[name]:.2f}")

# %% tags=["remove-cell"]
assert all(np.isclose(dip, analyses[name, "anchored"].dip_p) for name, dip in dips.items())
assert dips["Two groups"] < 0.01 and dips["Continuum"] > 0.05

# %% [markdown]
# `stcore.analyse` always runs the dip test. It first leaves out the people who hardly discount, for
# the following reason. Under the paper's method, anybody who does not discount at all gets a clock
# of 0, and many such clocks would look like a second peak.
#
# The report from `stcore analyse` treats clusters as evidence of types only if all of these
# conditions hold, and otherwise says which failed.
#
# - The one-population test or the dip test rejects.
# - The mean silhouette of the main analysis is at least 0.5.
# - Two halves of each person's answers, analysed separately, give similar clusters. One half has
#   the first, third and fifth delays and so on, and the other has the rest
#   ({numref}`ch-caregivers`).
# - Each cluster is stable, and holds at least five people and 5% of the sample.
# - In each cluster, fewer than a third of the curves are clipped, and fewer than a third of the
#   clocks have an overall slope below 0.5. The overall slope is always 1 under the anchored method.
#   Under the paper's method, flat answers make it much lower ({numref}`ch-fpca`).
#
# ## Type I error and power
#
# A test's **type I error rate** is how often it rejects a true null hypothesis, and should be at
# most 5%. Its **power** is how often it rejects a false one. We measured both on simulated cohorts
# of 100, with 19 draws for the one-population test. The results are saved, and
# `python run.py simulate` recomputes them. The table below has a row for each kind of population.
# The following kinds are continua with at most one peak, so every rejection is a type I error.
#
# - In the row *bell*, people have Stevens clocks whose bends are normally distributed. In the row
#   *even*, the bends are uniformly distributed.
# - In the row *Weber–Fechner*, people have Weber–Fechner clocks. Such a clock is proportional to
#   $\log(1 + bt)$, and bends more as $b$ grows. Across these people, $\log b$ is normally
#   distributed.
# - In the row *noisy*, people answer carelessly. In the row *patient*, they discount very little,
#   and many of them therefore give flat answers.
# - The *skewed* continua have lognormal bends. In the row *skewed the other way*, the distribution
#   is mirrored, so that its long tail points towards straight clocks.
#
# In the row *piled at the ends*, people have Weber–Fechner clocks, with $\log b$ spread uniformly
# over a wide range. Near either end of that range, a change in $\log b$ hardly changes the clock.
# So although $\log b$ is uniform, the clocks' shapes crowd at both ends. The distribution of shapes
# has two peaks, but people also occupy the whole range between them. So there are no distinct
# types, although the dip test's hypothesis of one peak is false.
#
# The last three rows of the table below have distinct groups of equal size, so they show the power.
# The *two groups* have mean bends of 0.1 and 0.9, as above, and the *two close groups* have 0.3 and
# 0.7. The *three groups* have 0, 0.5 and 1.
#
# Each rejection rate is estimated from a limited number of simulated cohorts. Its **Monte Carlo
# standard error** says how much it would vary if we ran the simulation again.

# %% tags=["hide-input"]
runs = stored("cluster_tests")
columns = {"rejects": "One population", "dip_rejects": "Dip"}
grouped = runs.groupby(["scenario", "method"], sort=False)[list(columns)]
rates, repeats = grouped.mean(), grouped.size().min()
table = pd.concat({NAMES[m]: 100 * rates.xs(m, level="method") for m in NAMES}, axis=1)
page.table(
    table.rename(columns=columns).rename_axis(None),
    f"How often (%) each test rejects, in {repeats} cohorts each. The Monte Carlo standard error "
    f"is {100 * np.sqrt(0.05 * 0.95 / repeats):.0f} points for an entry near 5%, and "
    f"{100 * np.sqrt(0.25 / repeats):.0f} for an entry near 50%.",
    number="{:.0f}",
)

# %% tags=["remove-cell"]
one_peak = rates.filter(like="continuum", axis=0).drop("continuum, piled at the ends", level=0)
close, piled = rates.loc["two close groups"], rates.loc["continuum, piled at the ends"]
assert (one_peak <= 0.08).all(axis=None) and (rates.loc["two groups"] > 0.9).all(axis=None)
assert close.loc["anchored", "rejects"] > close.loc["anchored", "dip_rejects"]
assert (close < 0.5).all(axis=None) and (close.loc["paper"] <= 0.05).all()
assert rates.loc["two groups"].stack().nunique() == 1  # the prose gives one figure for all
assert (piled.loc["anchored"] > 0.1).all()
page.glue(
    null_piled=f"{piled.max(axis=None):.0%}",
    null_level=f"{one_peak['rejects'].max():.0%}",
    null_dip_level=f"{one_peak['dip_rejects'].max():.0%}",
    null_two=f"{rates.loc['two groups'].min(axis=None):.0%}",
    null_close_dip=f"{close.loc['anchored', 'dip_rejects']:.0%}",
    null_close_anchored=f"{close.loc['anchored', 'rejects']:.0%}",
    null_close_paper=f"{close.loc['paper'].max():.0%}",
)

# %% [markdown]
# **With one peak, the type I error rate is close to 5% or below.** It is at most
# {glue:text}`null_level` for the one-population test, and {glue:text}`null_dip_level` for the dip
# test. But when a continuum is piled at its ends, the tests reject their null hypothesis in up to
# {glue:text}`null_piled` of cohorts, although no gap divides the people into groups.
#
# **Power is high only for well-separated groups.** In the row *two groups*, each test finds the
# groups in {glue:text}`null_two` of cohorts. Close groups are usually missed. Under the anchored
# method the one-population test finds them in {glue:text}`null_close_anchored` of cohorts, and the
# dip test in {glue:text}`null_close_dip`. The clocks of the paper's method are noisier, and with
# them neither test finds the close groups in more than {glue:text}`null_close_paper` of cohorts.
#
# ## What the verdict means
#
# **If the test rejects**, the first score is more clustered than the null model can explain.
# Distinct types of people are one possible cause. Others are a continuum that crowds at its ends, a
# way of answering that the null model does not simulate, and chance. Plot the scores, read the
# answers in each cluster, and see whether the other method agrees. A rejection does not say how
# many groups there are, nor that k-means has found the right ones.
#
# **If it does not reject**, one population could have given clusters as well separated as yours.
# That does not show that there are no groups. They may overlap, or differ only in a later
# component. The clusters remain a fair way to describe the sample, as long as you present them as
# ranges of a continuum and not as types.
#
# ## Take-aways
#
# - k-means cuts a continuum into clusters, and they can be stable.
# - Judge a silhouette by a parametric bootstrap: simulate answers from one population, and analyse
#   them as you did the real ones.
# - The null model is uniform along the first score, and only that score is clustered. With a normal
#   null, or with two scores, a continuum could look like groups.
# - Both tests control the type I error rate on unimodal continua, skewed ones included. Against
#   close groups, the tests have little power under the anchored method, and almost none under the
#   paper's.
# - Rejecting does not prove that there are types, and not rejecting does not prove that there are
#   none.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-null-test-patient
# `cohort(100, style="patient")` is one continuum of people who discount very little. Find its
# silhouette under the paper's method, and test it. Would a rule such as "above 0.7 means strong
# structure" have given the right answer?
# ```

# %% tags=["scaffold"]
patient_study = cohort(100, style="patient").study
# stcore.analyse(..., null_draws=19).null_test has .observed, .simulated and .p.
patient_silhouette = ...  # the one that the test uses

page.check("null-test-patient", patient_silhouette)

# %% [markdown]
# ```{solution-start} ex-null-test-patient
# :class: dropdown
# ```

# %%
calm = stcore.analyse(cohort(100, style="patient").study, null_draws=19)
patient = calm.null_test
print(f"Study: {patient.observed:.2f}. Median draw: {np.median(patient.simulated):.2f}.")
print(f"p = {patient.p:.2f}")

# %% tags=["remove-cell"]
assert patient.observed > 0.7 and np.median(patient.simulated) > 0.7 and patient.p > 0.05
page.solution(
    "null-test-patient",
    patient.observed,
    slips={"That is the main report's, from two scores.": calm.clusters.silhouette},
)

# %% [markdown]
# No. The silhouette is above 0.7, but so is that of most studies drawn from this cohort's null
# model, because they have flat answers too. What counts as a high silhouette depends on the data
# and on the method.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-null-test-gap
# Take two equal groups of points on a line, each normal with standard deviation 1. How far apart
# must their means be before the silhouette exceeds that of uniform points?
# ```

# %% tags=["scaffold"]
one_group = bell[::2]  # 100 points with standard deviation 1
# np.r_[one_group, one_group + 1] is two groups whose means are 1 apart.
least_gap = ...  # the first of 1, 2, …, 6 at which best_silhouette beats that of `even`

page.check("null-test-gap", least_gap)

# %% [markdown]
# ```{solution-start} ex-null-test-gap
# :class: dropdown
# ```

# %%
group, bar = bell[::2], best_silhouette(even)
by_gap = {gap: best_silhouette(np.r_[group, group + gap]) for gap in range(1, 7)}
print(f"Uniform: {bar:.2f}")
for gap, width in by_gap.items():
    print(f"Means {gap} apart: {width:.2f}")

# %% tags=["remove-cell"]
assert by_gap[2] < bar < by_gap[3]
page.solution("null-test-gap", min(gap for gap, width in by_gap.items() if width > bar))

# %% [markdown]
# The silhouette first exceeds that of uniform points at a gap of between two and three standard
# deviations. That is before any allowance for chance or noise. Groups that differ by one standard
# deviation, a large effect in psychology, are invisible to this test. If you know who is in which
# group, use the tests of {numref}`ch-inference`, which detect far smaller differences.
#
# ```{solution-end}
# ```
