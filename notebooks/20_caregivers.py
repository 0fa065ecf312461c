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
# (ch-caregivers)=
# # A real study of caregivers: screening and reliability
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Screen real, noisy answers and take them through both methods. Judge the clusters that
# come out, measure split-half reliability, and see which of the paper's findings carry over.
#
# **You need** {numref}`ch-clustering`, {numref}`ch-anchored` and {numref}`ch-null-test`. **Time:**
# 35 minutes. **Paper:** the analysis of section 6, on other people.
# :::
#
# **The data in this chapter are real.** {cite:t}`gilroy2020` studied how caregivers weigh the
# delayed results of treatments for a child's behaviour. Their public file also holds a task about
# money, with answers out of 100 at nine delays, and that is the part we use.
#
# We have had to make two assumptions. First, the script that was published with the file lists the
# delays without a unit, and we assume that they are days. The unit affects the discount rate, but
# an exercise shows that it does not affect the shapes. Second, we assume that the file holds the
# data of Gilroy and Kaplan's article. The file's repository does not cite that article, but the
# author and the design match.
#
# The file is not part of this project. `stcore.datasets` downloads a fixed version of it, checks
# it, and leaves out the survey's ids and demographic columns. This page shows summaries only, and
# no individual's answers.

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore.book import BothMethods, Page, show_answers, show_hidden_delays
from stcore.steps import AGREES, RIDGE, distinct, johnson_bickel, leave_one_delay_out

page = Page("Real data.")
page.say(datasets.SOURCES["caregivers"].credit)

# %%
study = datasets.caregivers()
answers = study.values  # a row per person, a column per delay, as shares of the later amount

print(f"{len(study)} people answered at these delays, in days:")
print(*(f"{delay:g}" for delay in study.delays))
print(f"{np.isnan(answers).sum()} answers are blank, and {(answers == 0).sum()} are zero.")

# %% [markdown]
# ## Look at the answers first
#
# Before fitting anything, see how the answers spread at each delay.

# %% tags=["hide-input"]
show_answers(page, study)

# %% [markdown]
# The bands are wide. Is that because people differ, or because they answer erratically? The
# **Johnson–Bickel criteria** {cite:p}`johnson2008` are two standard screening rules. They call a
# person's answers **unsystematic** if any answer is more than 0.2 above the one before it, or if
# the last answer is not at least 0.1 below the first. The answers here are shares of the later
# amount.

# %%
largest_rise = 0.2  # try: 0.4; a more lenient first rule
least_fall = 0.1  # try: 0; lets through people who do not discount

steps = np.diff(answers, axis=1).round(9)  # unrounded, 0.8 - 0.6 would exceed 0.2
rises = (steps > largest_rise).any(axis=1)
barely_falls = (answers[:, 0] - answers[:, -1]).round(9) < least_fall
unsystematic = rises | barely_falls

print(f"{rises.sum()} people fail the first rule, and {barely_falls.sum()} the second.")
print(f"{unsystematic.sum()} fail at least one.")

# %% tags=["remove-cell"]
assert np.array_equal([rises, barely_falls], johnson_bickel(answers))
assert 0.3 < unsystematic.mean() < 0.45
page.glue(
    caregivers_last=f"{100 * np.median(study.values[:, -1]):.0f}",
    caregivers_rising=f"{rises.mean():.0%}",
    caregivers_unsystematic=f"{unsystematic.mean():.0%}",
)

# %% [markdown]
# The caregivers discount far more steeply than the paper's sample. By two years the median answer
# is down to {glue:text}`caregivers_last` out of 100. Their answers are also noisy:
# {glue:text}`caregivers_rising` of people have an answer that is more than 0.2 above the one before
# it. Counting both rules, {glue:text}`caregivers_unsystematic` fail the screening. Gilroy and
# Kaplan's script drops unsystematic answers before it fits any model. The method of
# {numref}`ch-method` has no such step, so we keep everybody, and return to the question in an
# exercise. The results in this chapter are therefore not comparable with Gilroy and Kaplan's.
#
# ## Both methods
#
# One call runs each method, from the answers to the clusters. The table counts the people whose fit
# raised a **flag**, which is a warning about one curve. A *flat* curve is level at every delay, and
# that level may be well below 1. A person *hardly discounts* if their curve stays close to the full
# amount. A *curvature outlier* is a clock whose second derivative is so much larger than the
# others' that it is left out of the FPCA. The flag *Fewer basis functions* marks a person who gave
# too few answers for the usual spline. The last row counts the people who remain in the FPCA.

# %%
paper = stcore.analyse(study, "paper")
anchored = stcore.analyse(study, "anchored")

# %% tags=["hide-input"]
both, grid = BothMethods(page, paper, anchored), paper.curves.grid
flagged = both.flags()

# %% tags=["hide-input"]
both.curves()

# %% tags=["remove-cell"]
flat = paper.everybody.flags()["flat"].to_numpy()
wandering = (np.ptp(study.values[flat], axis=1) > 0.2).sum()
assert anchored.fpca.functions[0, 10] < 0 < anchored.fpca.functions[0, -1]
assert wandering > flat.sum() / 2 and (flagged["Anchored"].iloc[:3] == 0).all()
page.glue(
    caregivers_low_start=f"{flagged.iloc[0, 0]}",
    caregivers_clipped=f"{flagged.iloc[1, 0]}",
    caregivers_flat=f"{flat.sum()}",
    caregivers_wandering=f"{wandering}",
    caregivers_fpc1_paper=f"{paper.fpca.explained[0]:.0%}",
    caregivers_fpc1_anchored=f"{anchored.fpca.explained[0]:.0%}",
)

# %% [markdown]
# The weak spots that {numref}`ch-anchored` listed are common here. Under the paper's method,
# {glue:text}`caregivers_low_start` curves start below 0.9, and {glue:text}`caregivers_clipped` are
# clipped. That method also gives {glue:text}`caregivers_flat` people a flat curve, but few of them
# gave the same answer at every delay. For {glue:text}`caregivers_wandering` of the
# {glue:text}`caregivers_flat`, the highest and lowest answers are more than 0.2 apart. Their
# answers wander or rise. The spline is not allowed to rise, and its roughness penalty smooths away
# any early drop. The added point $f(0) = 1$ pulls the start of the curve up, but it is only one
# point against many low answers. So for these people the fit is a level line.
#
# For such people, the anchored curve drops at the start and then stays level. That is a more
# orderly curve, but it rests on the same poor answers, and no flag says so. The screening is still
# needed.
#
# ## Components

# %% tags=["hide-input"]
both.components()

# %% [markdown]
# The two methods' first components mean different things. Under the paper's method, FPC1 holds
# {glue:text}`caregivers_fpc1_paper` of the variance and moves the whole clock up or down. That is
# surprising, because dividing by $k$ should have given all clocks the same overall size.
#
# We can measure that size by the clock's overall slope, $\sum t\tau / \sum t^2$, which is the
# coefficient in a regression of $\tau$ on $t$ through the origin. Dividing by $k$ should make this
# slope 1 for everybody. But under the paper's method, the final clock can have an overall slope
# below 1, for two reasons. First, a flat curve at 1 has $k = 0$, and is given a clock of 0. Second,
# a curve that starts well below 1 gives a clock that starts well above 0, so the final shift to
# $\tau(0) = 0$ lowers all of it. FPC1 mostly measures how far the overall slope is below 1.
# {numref}`ch-flat-answers` examines this in detail.
#
# Under the anchored method every overall slope is exactly 1. The anchored FPC1 holds
# {glue:text}`caregivers_fpc1_anchored` of the variance, although shrinkage inflates this share.
# This component is negative at short delays and positive at long ones, so it measures the bend of
# the clock. A high score means a straighter clock.
#
# ## Clusters
#
# Each method gives its own clusters. We measure how well two groupings of the same people agree by
# the **adjusted Rand index** (ARI). Take any pair of people. The groupings agree about this pair if
# both put them in one cluster, or if both separate them. The ARI is the share of pairs on which
# they agree, rescaled to be 1 for identical groupings and about 0 for unrelated ones.

# %% tags=["hide-input"]
both.centroids(
    alt="The paper's method gives one cluster far below the mean and one just above. "
    "The anchored method gives five that stay closer to the mean and cross it."
)


# %% tags=["hide-input"]
clusters = both.clusters(unsystematic)

# %% tags=["remove-cell"]
first = clusters.loc["Paper's method"].iloc[0]
scores = paper.fpca.scores[:, 0]
assert abs(np.corrcoef(scores, paper.tau @ grid)[0, 1]) > 0.9
assert (paper.clusters.count, anchored.clusters.count) == (2, 5) and both.agreement < 0.2
assert first["Slope"] < 0.2 and first["Unsystematic"] > 0.8 * first["People"]
assert clusters["Jaccard"].min() > 0.75
moved = (both.labels == 1).all(axis=1).sum()
assert (
    moved > first["People"] / 2
    and unsystematic[anchored.included][anchored.clusters.labels == 1].all()
)
assert moved > anchored.clusters.sizes[0] / 2
assert anchored.clusters.centroids[:, 1].argmax() == 0
widths = anchored.clusters.silhouettes.values()
page.glue(
    caregivers_first=f"{first['People']:.0f}",
    caregivers_first_flat=f"{first['Flat']:.0f}",
    caregivers_first_unsystematic=f"{first['Unsystematic']:.0f}",
    caregivers_widths=f"{min(widths):.2f} to {max(widths):.2f}",
)

# %% [markdown]
# The paper's method finds a **low cluster**, one whose centroid lies below the mean clock at every
# delay. The paper reports just such a cluster, but its data are not public. For the caregivers, we
# can see who is in the low cluster. Of its {glue:text}`caregivers_first` people,
# {glue:text}`caregivers_first_flat` have a flat curve and
# {glue:text}`caregivers_first_unsystematic` fail the screening. So in this study the low cluster
# mainly reflects unsystematic answers.
#
# The anchored method finds five clusters, and unsystematic answers affect these too. Its first
# cluster is the most sharply bent. Everybody in that cluster fails the screening. Most of its
# members are also in the low cluster of the paper's method. Yet the two methods give these people
# opposite clocks. Under the paper's method their clocks are among the lowest. Under the anchored
# method they are among the highest at short delays.
#
# Do not make much of the number five: from two clusters to six, the anchored method's silhouette
# only ranges from {glue:text}`caregivers_widths`. Every cluster of either method is stable under
# resampling, although the two methods group people quite differently. Stability alone does not make
# a cluster real.
#
# ## Robustness checks
#
# We rerun the analysis many times, changing one of our decisions each time: the number of
# components, the clustering algorithm, the distance between curves, the spline basis, or the range
# of delays. {numref}`ch-robustness` describes these checks, and two examples will do here. Our main
# analysis uses k-means. One alternative is **Ward's method**, which starts with one cluster for
# each person and repeatedly merges two clusters. At each step it chooses the merger that adds least
# to the sum of squares within clusters. Our main analysis also measures the distance between two
# people by their standardised scores. An alternative is the distance between their whole clocks, or
# between the derivatives of their clocks.
#
# The table counts how many of the checks give nearly the same clusters. It measures agreement by
# the adjusted Rand index. The checks in the row *Basis* differ between the two methods. They vary
# the number of B-splines for the paper's method, and the number of knots for the anchored method.

# %% tags=["hide-input"]
both.robustness()

# %% [markdown]
# The low cluster is so far from the rest that most checks find it. The main exceptions are the
# checks that measure the distance between curves in another way. Most of those give different
# clusters. The five anchored clusters are found again when we change the basis or the algorithm.
# They are not found again when we change the number of components or the distance. The last row
# holds two checks that the paper did not make. One drops the last delay, and the other gives long
# delays less weight in the FPCA. Under each method, at least one of the two checks gives different
# clusters.
#
# ## The one-population test
#
# The test of {numref}`ch-null-test` simulates studies from one population and analyses them in the
# same way as the real one. Each *draw* gives one silhouette. Recall that this is the higher of two,
# one from a simulated study and one from skewed scores. The $p$-value is the share of all the
# silhouettes, ours included, that are at least as high as ours. To keep this page quick we make
# only 39 draws, so the smallest possible $p$ is 1/40. Use 99 or more for a result that you will
# report.

# %%
null_draws = 39  # try: 3; quicker, but p can then be no lower than 1/4

tested = [stcore.analyse(study, method, null_draws=null_draws) for method in ("paper", "anchored")]
for name, result in zip(("Paper's method", "Anchored"), tested, strict=True):
    as_high = (result.null_test.simulated >= result.null_test.observed).sum()
    p = (1 + as_high) / (1 + null_draws)
    assert p == result.null_test.p
    print(f"{name}: {as_high} of {null_draws} draws are as high, p = {p:.3f}")

# %% tags=["hide-input"]
BothMethods(page, *tested).null_tests(
    alt="The study lies above all the draws under the paper's method, and among them "
    "under the anchored one."
)

# %% tags=["remove-cell"]
p_paper, p_anchored = (result.null_test.p for result in tested)
assert null_draws == 39 and p_paper == 1 / 40 and p_anchored > 0.05
survives = distinct(anchored.robustness).assign(agrees=lambda table: table["ari"] >= AGREES)
survives = survives.groupby("group")["agrees"].mean()
assert survives["Basis"] == 1 and survives[["Components", "Distance"]].max() == 0
assert survives["Algorithm"] == 1
for one in (paper, anchored):
    assert (one.further_checks.query("group == 'Long delays'")["ari"] < AGREES).any()
distances = pd.concat([distinct(paper.robustness), paper.further_checks])
assert (distances.query("group == 'Distance'")["ari"] >= AGREES).mean() < 0.5
assert (paper.robustness["ari"] >= AGREES).mean() > 0.75
page.glue(
    caregivers_null_paper=f"{p_paper:.3f}",
    caregivers_null_anchored=f"{p_anchored:.3f}",
)

# %% [markdown]
# Under the paper's method the test rejects one population ($p$ =
# {glue:text}`caregivers_null_paper`). So the low cluster stands further apart than the null model
# can explain, but the test does not say why. Here the likely reason is the group who answer
# erratically, and we have no grounds to say that they feel time differently. Under the anchored
# method the test does not reject ($p$ = {glue:text}`caregivers_null_anchored`).
#
# ## Split-half reliability
#
# How much of an estimate reflects the person, and how much is noise? Fit each person twice: once to
# the first, third, fifth delay and so on, and once to the delays in between. Whatever belongs to
# the person should come out alike in both halves. The correlation between the two estimates is
# their **split-half reliability**. Here it is for $k$. We use Spearman's rank correlation, so that
# a few very steep discounters cannot dominate it.

# %%
from scipy.stats import spearmanr

odd = stcore.Study.from_arrays(study.delays[0::2], answers[:, 0::2])
even = stcore.Study.from_arrays(study.delays[1::2], answers[:, 1::2])
k_odd = stcore.reconstruct(odd, "anchored").k
k_even = stcore.reconstruct(even, "anchored").k
print(f"The two halves' k have a rank correlation of {spearmanr(k_odd, k_even).statistic:.2f}.")

# %% [markdown]
# If each half has at least three delays, the report of `stcore analyse` gives the split-half
# reliability of $k$, of the FPCA scores and of the clusters. The report uses only the people who
# are in the FPCA, and only the span of delays that both halves cover, so its figure for $k$ can
# differ a little from ours.
#
# The table below shows the results. Two of its rows ask further questions. Does the first score
# measure anything that a two-parameter formula misses? And is the first score related to the rate?
# Each of these two rows holds a correlation, which can be large even when the true answer to its
# question is no. So we also compute each correlation in a simulated study for which the answer is
# known to be no, and call the result its *benchmark*. The simulated people are as noisy as the real
# ones. (A report lists the benchmarks under the heading *Noise alone*.)
#
# - The row *FPC1 beyond k and Stevens's exponent* shows whether the whole curve tells us more than
#   a two-parameter formula does. From each half of the answers, we estimate everybody's $k$,
#   Stevens exponent and first score. We regress the score on the two parameters, and keep the
#   residuals. If the score holds something real that the parameters miss, the two halves' residuals
#   will correlate. In the benchmark, everybody has exactly a Stevens clock, so the two parameters
#   describe them completely.
# - The row *FPC1 with k* gives the correlation between the first score and the rate. In its
#   benchmark, shapes are assigned to people at random, so the true correlation is 0.

# %% tags=["hide-input"]
agreement = both.reliability()

# %% tags=["remove-cell"]
ours, theirs = anchored.reliability, paper.reliability
beyond = next(name for name in ours.halves if "beyond" in name)
for one in (ours, theirs):
    assert one.halves["k"] > one.halves["FPC1"] > one.halves["FPC2"] and one.halves["k"] > 0.85
    assert one.halves["clusters"] < 0.4
assert abs(spearmanr(k_odd, k_even).statistic - ours.halves["k"]) < 0.05
assert 0 < ours.halves[beyond] - ours.beyond_by_noise < 0.1
assert theirs.halves[beyond] - theirs.beyond_by_noise > 0.1
assert ours.shape_with_k_by_noise < ours.shape_with_k < -0.2
assert theirs.shape_with_k < theirs.shape_with_k_by_noise < theirs.shape_with_k / 2
page.glue(
    caregivers_beyond=f"{ours.halves[beyond]:.2f}",
    caregivers_beyond_noise=f"{ours.beyond_by_noise:.2f}",
    caregivers_with_k=f"{ours.shape_with_k:.2f}",
    caregivers_with_k_noise=f"{ours.shape_with_k_by_noise:.2f}",
)

# %% [markdown]
# Under both methods the rate is measured reliably, the first score less so, and the second score
# less still. The clusters were stable when we resampled people, but the two halves of the same
# people's answers give quite different ones.
#
# After we regress the anchored FPC1 score on $k$ and Stevens's exponent, the residuals have a
# split-half reliability of {glue:text}`caregivers_beyond`. That looks substantial, until we see
# that exact Stevens clocks give {glue:text}`caregivers_beyond_noise`, although $k$ and the exponent
# describe those clocks completely. Why is the benchmark so high? The main reason here is that the
# score is not a linear function of the two parameters, so a linear regression cannot remove all of
# their effect. A second reason is that we regress on noisy estimates of the parameters. Whatever
# the regression misses stays in the residuals of both halves, and makes them correlate.
#
# Under the paper's method, the reliability of these residuals exceeds its benchmark by more. But
# that method's FPC1 mostly records how far a clock's overall slope is below 1, which need not have
# anything to do with how time feels.
#
# The anchored FPC1 has a rank correlation of {glue:text}`caregivers_with_k` with $k$, which might
# seem to show that steep discounters have a different sense of time. But randomly assigned shapes
# give {glue:text}`caregivers_with_k_noise`, which is stronger still. Under the paper's method, too,
# random shapes give a correlation that is not far short of the observed one. The cause is that a
# clock's estimation error depends on the rate. For example, somebody whose answers soon fall close
# to 0 reveals little about their clock at long delays, so the estimator has to guess that part.
# {numref}`ch-inference` shows how this can mislead a comparison of groups.
#
# Each benchmark comes from a single simulated study, so take it as rough. An exercise in
# {numref}`ch-remedi` shows how far off it can be.
#
# ## Which method predicts hidden answers?
#
# We use the cross-validation of {numref}`ch-anchored`: hide one delay from everybody, refit, and
# predict the hidden answers. Each delay but the longest is hidden in turn. The column *Pooled*
# takes all the hidden delays together.

# %% tags=["hide-input"]
held_out = leave_one_delay_out(study)
best_model = show_hidden_delays(page, held_out)

# %% tags=["remove-cell"]
pooled, rivals = held_out["Pooled"], held_out.drop(RIDGE)
assert rivals["Pooled"].idxmin() == "Method: anchored"
assert pooled[RIDGE] < pooled["Method: anchored"]
assert pooled[best_model] < pooled["Method: paper"]
assert pooled[best_model] - pooled["Method: anchored"] < 0.01 and pooled.min() > 0.14

# %% [markdown]
# The anchored method has the lowest error of all the methods that fit a curve, by a narrow margin,
# but the ridge regression does better. The paper's method does worse than the best parametric
# models. Every error is large, which suggests that much of it is noise in the hidden answer, which
# no method could predict.
#
# Read the table with two cautions. The anchored estimator was designed partly by its error in this
# very table ({numref}`ch-anchored`), so **this is not an independent test of it**.
# `stcore compare FILE` gives such a test on another study. And the ridge regression has two
# advantages that no other row has: it is fitted to the other people's answers at the hidden delay,
# and its penalty is chosen after seeing the errors.

# %% [markdown]
# ## Which of the paper's findings carry over?
#
# We turn each of the paper's findings into a criterion, and apply it under both methods. The table
# below has one row for each finding. We chose the thresholds ourselves, after seeing the results,
# so we also give the number behind each verdict. Some rows concern analyses from other chapters:
# the fit of parametric models ({numref}`ch-benchmarks`), and clusters of their parameters
# ({numref}`ch-parametric-clusters`).
#
# The table uses two new terms. The RMSE is the root mean square error of a model's fit to a
# person's answers. *Parametric clusters* group people by the fitted parameters of a model, and we
# compare them with the clusters of clocks by the ARI.
#
# The first column states a finding. Most rows also name the statistic, and any threshold, by which
# we judge the finding. For example, the clusters count as well separated if the silhouette is above
# 0.7. (That threshold serves only to compare the two studies, and does not show that there are
# groups.) The column *Published* gives the paper's result. The last two columns say whether the
# finding holds here, and give our value. We cannot examine the paper's findings on felt time or
# financial literacy, because this study measured neither.

# %% tags=["hide-input"]
holds = both.carried_over()

# %% tags=["remove-cell"]
assert holds.iloc[[0, 1, 3]].all(axis=None) and not holds.iloc[[2, 4, 5, 6]].any(axis=None)

# %% [markdown]
# Some rows need a word of explanation.
#
# - The second row gives only the exponential model's error, which is higher than that of the other
#   models. It differs a little between the methods, because they leave out different people.
# - The third row compares four fits to each person's answers: the Weber–Fechner, Stevens and
#   exponential models, and the nonparametric curve. A person's best fit is the one with the lowest
#   RMSE. Each method supplies its own nonparametric curve, so the percentages in the last two
#   columns differ.
# - No anchored cluster can lie below the mean throughout, whatever the data. Every anchored clock
#   has an overall slope of 1, and so has their mean. A clock that lay below the mean at every delay
#   would have a smaller overall slope.
# - The row on *parametric clusters* tries several models, and gives the highest of their ARIs.
# - The last row counts the robustness checks that agree with the main analysis. It leaves out our
#   two checks on long delays, which the paper did not make.
#
# The people, the task and the delays all differ from the paper's. A "No" therefore limits how far a
# finding generalises, and does not contradict it.
#
# The broad findings carry over: clocks slow down, exponential discounting fits worst, and two
# components describe most of the variation. Several particular findings do not. The Weber–Fechner
# clock is not usually the best-fitting model, and there are not three well-separated clusters. The
# fitted FPC1 is correlated with $k$ here. But estimation error alone gives about as strong a
# correlation. The "No" in that row therefore says nothing about the true clocks.
#
# ## Take-aways
#
# - These answers are much noisier than our simulated questionnaire's. Screen yours, and read the
#   flags.
# - A low cluster like the paper's appears here, and is made mostly of unsystematic answers. That
#   does not tell us who is in the paper's low cluster.
# - Two methods can each give stable clusters and disagree almost entirely.
# - Estimation error alone can make shape and rate correlate. Compare the correlation with a
#   simulated benchmark.
# - Concave clocks and a description by two components carry over. The paper's three clusters do
#   not.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-caregivers-screen
# Leave out the people who fail the screening, and rerun the paper's method. What is left of the low
# cluster, and does the one-population test still reject?
# ```

# %% tags=["scaffold"]
# stcore.analyse takes exclude_unsystematic=True, and null_draws as before.
screened = ...
# Its .clusters has .sizes and .centroids. A low centroid is below 0 at every delay after 0.
in_low_cluster = ...  # a number of people

page.check("caregivers-screen", in_low_cluster)

# %% [markdown]
# ```{solution-start} ex-caregivers-screen
# :class: dropdown
# ```

# %%
screened = stcore.analyse(study, exclude_unsystematic=True, null_draws=null_draws)
found = screened.clusters
low = found.sizes[(found.centroids[:, 1:] < 0).all(axis=1)].sum()
print(f"{len(screened.curves)} people remain, and {low} are in a low cluster.")
print(f"The one-population test gives p = {screened.null_test.p:.2f}.")

# %% tags=["remove-cell"]
assert low < 5 and screened.null_test.p > 0.05 and unsystematic.mean() > 1 / 3
page.solution("caregivers-screen", low, slips={"That is before the screening.": first["People"]})

# %% [markdown]
# Slightly fewer people remain than passed the screening, because curvature outliers are left out
# too. Almost nothing is left of the low cluster, and the test no longer rejects, though with fewer
# people it also has less power. Screening has its own price: it removes over a third of the sample,
# including anybody who truly does not discount. Report the analysis both ways.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-caregivers-unit
# Suppose that the delays were weeks. What would change in $k$, in the shares of variance and in the
# clusters? Predict, then check.
# ```

# %% tags=["scaffold"]
in_weeks = stcore.Study.from_arrays(7 * study.delays, answers)  # still counted in days
# Analyse it. Compare .curves.k, .fpca.explained and .clusters.labels with those of `paper`.
k_ratio = ...  # the mean k before, divided by the mean k now

page.check("caregivers-unit", k_ratio)

# %% [markdown]
# ```{solution-start} ex-caregivers-unit
# :class: dropdown
# ```

# %%
from sklearn.metrics import adjusted_rand_score

in_weeks = stcore.Study.from_arrays(7 * study.delays, answers)
for method, before in {"paper": paper, "anchored": anchored}.items():
    after = stcore.analyse(in_weeks, method)
    ratio = before.curves.k.mean() / after.curves.k.mean()
    same = adjusted_rand_score(before.clusters.labels, after.clusters.labels)
    assert same == 1 and abs(after.fpca.explained[0] - before.fpca.explained[0]) < 0.005
    assert abs(ratio - 7) < 0.05
    print(f"{method}: k is {ratio:.1f} times smaller.")
    print(f"  FPC1 holds {after.fpca.explained[0]:.0%}; the adjusted Rand index is {same:.2f}.")

# %% tags=["remove-cell"]
page.solution("caregivers-unit", ratio, slips={"Divide the other way round.": 1 / ratio})

# %% [markdown]
# Only the scale changes. Both methods place their knots relative to the delays, so the unit affects
# $k$ and the labels of the axes, and none of the conclusions about shape.
#
# ```{solution-end}
# ```
