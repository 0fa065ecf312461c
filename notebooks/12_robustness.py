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
# (ch-robustness)=
# # Robustness checks: other algorithms, distances and bases
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Repeat the clustering in 29 ways, meet PAM and Ward's method, see what the
# outliers change, and learn how much a count of passed checks is worth.
#
# **You need** {numref}`ch-clustering`, and the adjusted Rand index from
# {numref}`ch-parametric-clusters`. **Time:** 40 minutes. **Paper:** section 6.7.
# :::
#
# On the way to the clusters we chose two basis sizes, a number of components, a distance and an
# algorithm. Another analyst could have chosen differently. A **robustness check**, or sensitivity
# analysis, changes such a choice, clusters the same people again, and compares the result with our
# first solution, the **reference**. The measure is the adjusted Rand index (ARI), which is 1 for
# identical groupings and about 0 for unrelated ones. Following the paper, we say that a check
# *agrees* if its ARI is at least 0.8.

# %% tags=["parameters"]
data_file = ""  # your own study; by default, the simulated questionnaire
data_options = ""  # the same options as the command `stcore analyse` takes

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, load_study
from stcore.figures import BLUE, ORANGE, agreement, by_bases, by_components, scores
from stcore.steps import AGREES

study, options = load_study(data_file, data_options)
page = Page.about(study)


def stems(group=None):
    """The ARI of every check, or of those in one group."""
    ax = agreement(checks, group)
    ax.set(xlabel="Adjusted Rand index")
    return ax


# %%
result = stcore.analyse(study, **options)
reference = result.clusters
checks = result.robustness  # a table, with a row for each check

# %% tags=["hide-input"]
page.say(
    f"The reference puts {len(reference.labels)} people into {reference.count} "
    f"clusters. Every check is made to find {reference.count} as well."
)

# %% [markdown] tags=["bundled-only"]
# The questionnaire is simulated, with three kinds of clock built in. The checks have real groups
# to find, so this is how they look in a favourable case.

# %% [markdown]
# (paper-fig-robustness-fpc)=
# ## More components
#
# Start with one check by hand: cluster on three standardised scores, and see who goes where. The
# new clusters are lettered, since their order means nothing.

# %%
from sklearn.cluster import KMeans
from sklearn.metrics import adjusted_rand_score
from sklearn.preprocessing import scale

components = 3  # try: 6; or 1

points = scale(result.fpca.scores[:, :components])  # each score gets a standard deviation of 1
regrouped = KMeans(reference.count, n_init=100, random_state=1).fit_predict(points)
print(f"ARI = {adjusted_rand_score(reference.labels, regrouped):z.2f}")

# %% tags=["hide-input"]
letters = [chr(ord("A") + number) for number in pd.factorize(regrouped)[0]]
page.table(
    pd.crosstab(reference.labels, np.array(letters), rownames=["Reference"], colnames=["Check"]),
    "People by their cluster in the reference, and in a check on "
    + ("one score." if points.shape[1] == 1 else f"{points.shape[1]} scores."),
)

# %% tags=["remove-cell", "bundled-only"]
ari = checks.set_index("check")["ari"]
assert np.isclose(ari["3 components"], adjusted_rand_score(reference.labels, regrouped))

# %% [markdown]
# Perfect agreement would leave one filled cell in each row and column. The table `checks` holds
# the ARI of every check, and its first five use two to six scores. Standardising gives the sixth
# score as much weight as the first, however little of the variation it carries. If the later
# scores are mostly noise, they blur the groups and the silhouette falls.

# %% tags=["hide-input"]
page.figure(
    by_components(checks),
    "Agreement with the reference, and mean silhouette, as more scores are clustered.",
    alt="Two lines, the ARI and the silhouette, against two to six components.",
)


# %% tags=["hide-input"]
def report(group):
    rows = checks[checks["group"] == group]
    ran = rows.dropna(subset="ari")
    agreeing = (ran["ari"] >= AGREES).sum()
    if agreeing == len(rows) > 1:
        text = f"All {len(rows)} of these checks agree with the reference."
    else:
        text = f"The reference agrees with {agreeing or 'none'} of these {len(rows)} checks."
    if len(ran) < len(rows):
        text += f" The curves have too few components for {len(rows) - len(ran)} of them."
    if ran["ari"].min() < 1:
        worst = ran.loc[ran["ari"].round(6).idxmin()]
        text += f" The furthest from it is “{worst['check']}”, with an ARI of {worst['ari']:z.2f}."
    page.say(text)
    return ran


widths = report("Components").set_index("components")["silhouette"]
if len(widths) > 1:
    page.say(
        f"The silhouette goes from {widths.iloc[0]:.2f} with 2 scores to "
        f"{widths.iloc[-1]:.2f} with {widths.index[-1]:.0f}."
    )

# %% [markdown]
# (paper-fig-robustness-clustering)=
# ## Other algorithms: PAM and hierarchical clustering
#
# k-means looks for centres that minimise the sum of *squared* distances. Two other methods have
# other aims.
#
# **PAM**, partitioning around medoids, makes the centre of each cluster one of its members, the
# **medoid**, and minimises the sum of plain distances {cite:p}`kaufman1990`. It picks medoids one
# by one, and then swaps a medoid for another person for as long as that lowers the sum. With no
# squares, a far-off point pulls less.
#
# **Ward's method** is a form of **hierarchical clustering**. It starts with everyone alone, and
# repeatedly merges the two clusters whose union adds least to the sum of squares. It has the aim of
# k-means, but never undoes a merge. **Ward.D2** is R's name for the version that does this
# correctly when it is given ordinary, unsquared distances {cite:p}`murtagh2014`.
#
# Nine invented points on a line show the difference: two groups and an outlier. With so few we can
# do PAM's job by trying every pair of medoids.

# %%
from itertools import combinations

outlier = 25  # try: 14; bring it closer

low, high = np.array([0, 1, 2, 3]), np.array([7, 8, 9, 10])
x = np.concatenate([low, high, [outlier]])[:, None]  # a column of nine points

costs = {pair: abs(x - pair).min(axis=1).sum() for pair in combinations(x[:, 0], 2)}
medoids = min(costs, key=costs.get)
by_pam = abs(x - medoids).argmin(axis=1)  # each point joins the nearer medoid
print(f"Medoids {medoids[0]} and {medoids[1]}, with a total distance of {costs[medoids]:g}")

# %% [markdown]
# For Ward's method, merging clusters of sizes $n_1$ and $n_2$, with means $\bar x_1$ and
# $\bar x_2$, raises the sum of squares by
#
# $$\frac{n_1 n_2}{n_1 + n_2}\,(\bar x_1 - \bar x_2)^2.$$ (eq-ward-merge)
#
# Once the two groups have formed, one merge is left, and the cheaper one wins.


# %%
def cost_of_merging(a, b):
    return len(a) * len(b) / (len(a) + len(b)) * (np.mean(a) - np.mean(b)) ** 2


print(f"Merging the two groups adds {cost_of_merging(low, high):.0f}")
print(f"Merging the upper group with the outlier adds {cost_of_merging(high, [outlier]):.0f}")

# %% [markdown]
# SciPy's `linkage` makes all the merges, and `fcluster` stops them at the number of clusters that
# we ask for.

# %%
from scipy.cluster.hierarchy import fcluster, linkage

by_ward = fcluster(linkage(x, "ward"), 2, "maxclust")
by_kmeans = KMeans(2, n_init=10, random_state=1).fit_predict(x)

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(6, 2.2))
for name, found in {"k-means": by_kmeans, "Ward.D2": by_ward, "PAM": by_pam}.items():
    with_first = found == found[0]
    for members, marker, colour in ((with_first, "o", BLUE), (~with_first, "s", ORANGE)):
        ax.plot(x[members, 0], [name] * members.sum(), marker, color=colour)
ax.set(xlabel="Position (arbitrary units)", ylim=(2.5, -0.5))
page.figure(
    ax,
    "Nine points, cut in two by three methods. Circles are one cluster and squares the other.",
    alt="Three rows of the same nine points, one row for each method, marked by cluster.",
    source="Invented points.",
)

# %% tags=["remove-cell"]
from stcore.steps import kmeans, pam, ward

for found, method, cut in ((by_kmeans, kmeans, 20), (by_ward, ward, 20), (by_pam, pam, 5)):
    assert adjusted_rand_score(x[:, 0] > cut, found) == 1
    assert adjusted_rand_score(method(x.astype(float), 2), found) == 1
assert cost_of_merging(low, high) < cost_of_merging(high, [outlier])

# %% [markdown]
# k-means and Ward give the outlier a cluster of its own, and PAM keeps the two groups apart. None
# is wrong. When they disagree on real data, look for a small, distant group.
#
# PAM and Ward's method make two checks. Five more stay with k-means. Three vary the number of
# random starts. Two vary how the algorithm improves on a start: the reference reassigns everyone
# and then moves the centres, whereas MacQueen's and Hartigan's rules move the centres after each
# person.

# %% tags=["hide-input"]
page.figure(
    stems("Algorithm"),
    "Seven ways to cluster the same scores. Crosses, if any, fall short of the dashed line at 0.8.",
    alt="One horizontal stem for each algorithm, ending at its ARI.",
)
algorithms = report("Algorithm")

# %% tags=["remove-cell", "bundled-only"]
cuts = pd.crosstab(ward(reference.points, reference.count), reference.labels)
assert ari["Ward.D2"] < AGREES and (cuts[1] > 0).sum() == 1
assert cuts.loc[cuts[1].idxmax()].sum() == reference.sizes[0]

# %% [markdown] tags=["bundled-only"]
# Only Ward's method disagrees. It keeps Cluster 1 whole, and draws the border between the other
# two elsewhere. No wide gap separates them, and an early merge is never undone.

# %% [markdown]
# (paper-fig-robustness-distances)=
# ## Other distances: L² and semi-metrics
#
# PAM and Ward.D2 need only the distances between people, so we can skip the scores and compare
# whole curves. The **$L^2$ distance** is the Euclidean distance with an integral for the sum:
#
# $$d(i, j) = \sqrt{\int \big(\tau_i(t) - \tau_j(t)\big)^2\,dt}.$$ (eq-curve-distance)
#
# On a grid, the integral is a sum in which each point counts for the days that it stands for. So
# we multiply the clocks by the square root of those days, and take ordinary distances.

# %%
from scipy.spatial.distance import pdist

days = np.gradient(result.curves.grid)
days[[0, -1]] /= 2  # each end stands for half a step
some = slice(2000)  # everybody, unless there are too many pairs to hold

apart = pdist(result.tau[some] * np.sqrt(days))
on_clocks = fcluster(linkage(apart, "ward"), reference.count, "maxclust")
print(f"Ward.D2 on τ: ARI {adjusted_rand_score(reference.labels[some], on_clocks):z.2f}")

# %% tags=["remove-cell", "bundled-only"]
assert np.isclose(ari["Ward.D2 on τ"], adjusted_rand_score(reference.labels, on_clocks))

# %% [markdown]
# Put $\tau'$ or $\tau''$ in place of $\tau$ in equation {eq}`eq-curve-distance`, and it compares
# speeds or accelerations instead. These are called **semi-metrics**, because two different curves
# can be at distance 0: any two straight clocks have the same $\tau''$.

# %% tags=["hide-input"]
page.figure(
    stems("Distance"),
    "PAM and Ward.D2 on clocks, scores, speeds and accelerations.",
    alt="One horizontal stem for each algorithm and distance, ending at its ARI.",
)
distances = report("Distance")

# %% tags=["remove-cell", "bundled-only"]
assert list(ari.index[ari < AGREES]) == [
    "Ward.D2",
    "Ward.D2 on scores",
    "PAM on τ″",
    "Ward.D2 on τ″",
]

# %% [markdown] tags=["bundled-only"]
# Clocks and speeds lead to much the same groups, and accelerations do not. On the scores PAM agrees
# and Ward's method, as we saw above, does not.

# %% [markdown]
# A low ARI on a derivative has two readings. The paper's is that derivatives carry other, more
# local information about people. The other is that they carry more noise, since each derivative
# magnifies the error of a fitted curve ({numref}`ch-method`). The ARI cannot tell these apart.
#
# (paper-fig-robustness-smoothing)=
# ## Other bases
#
# The last nine checks go back to the answers. They refit the discount curves with 8, 10 or 12
# basis functions and the clocks with 6, 8 or 10, and find components and clusters afresh.

# %% tags=["hide-input"]
page.figure(
    by_bases(checks),
    "Agreement with the reference for nine pairs of basis sizes.",
    alt="A grid of ARIs, with a row for each basis for f and a column for each basis for τ.",
)
bases = report("Basis")
page.say(
    f"The first component holds between {bases['fpc1'].min():.0%} and "
    f"{bases['fpc1'].max():.0%} of the variation, and the first two between "
    f"{bases['fpc1_and_2'].min():.0%} and {bases['fpc1_and_2'].max():.0%}."
)
most_points = 1 + np.isfinite(result.curves.answers).sum(axis=1).max()
if most_points <= 10:
    page.say(
        f"Nobody here has more than {most_points} points, counting f(0) = 1, and a basis "
        "is never larger than that. Larger sizes give the same fit, and are listed once."
    )

# %% [markdown]
# (paper-fig-robustness-summary)=
# ## All 29 together

# %% tags=["hide-input"]
page.figure(
    stems(),
    "Components, algorithms, distances and bases. The dashed line is at 0.8.",
    alt="Twenty-nine horizontal stems in four blocks, each ending at a check's ARI.",
)
page.say(
    f"In all, {(checks['ari'] >= AGREES).sum()} of the {checks['ari'].count()} checks "
    f"agree. The median ARI is {checks['ari'].median():z.2f}."
)

# %% [markdown]
# The paper gives the total of 29 without a list, so **this split is our reading**. Its text
# accounts for five numbers of components, eight distances and nine bases. That leaves seven for the
# algorithms: PAM, Ward.D2, and five kinds of k-means that we had to choose. {numref}`ch-ledger`
# compares the counts.
#
# Nor are these 29 separate pieces of evidence. With the default settings, two checks *are* the
# reference: two components, and bases of 10 and 8. PAM and Ward.D2 on the scores each appear twice,
# as an algorithm and as a distance. The report of `stcore analyse` leaves these repeats out. And
# the five kinds of k-means all seek the reference's own minimum, so they test only whether the
# search found it. Here is the count without any of them. The threshold of 0.8 is itself a choice.

# %%
threshold = 0.8  # try: 0.9; a stricter idea of agreement


def without_repeats(table):
    """The ARIs of the checks that are neither repeats nor variants of k-means."""
    informative = (table["repeats"] == "") & ~table["check"].str.startswith("k-means")
    return table.loc[informative, "ari"].dropna()


rest = without_repeats(checks)
print(
    f"Of the remaining {len(rest)} checks, {(rest >= threshold).sum()} reach an ARI of {threshold}."
)
print(f"The median ARI of all {len(rest)} is {rest.median():z.2f}.")

# %% tags=["remove-cell", "bundled-only"]
assert ari["2 components"] == ari["10 bases for f, 8 for τ"] == 1
assert ari["PAM"] == ari["PAM on scores"] and ari["Ward.D2"] == ari["Ward.D2 on scores"]

# %% [markdown]
# ## What if the long delays had less weight?
#
# By default, every day of delay counts alike, and none of the 29 checks changes that. But the
# questions thin out as the delays grow, so a long stretch of each clock depends almost entirely on
# the last two answers.

# %%
longest = result.curves.grid[-1]
next_longest = study.delays[study.delays < longest].max()
print(f"The gap between the last two delays is {1 - next_longest / longest:.0%} of the range.")

# %% [markdown]
# We add two checks of our own, and count them apart from the paper's. The first finds the
# components with weights that follow log time, so that each doubling of the delay counts about
# alike. (That is the option `--log-time`. If the reference already uses it, the check goes back to
# equal weights.) The second drops the last question, and refits everybody.

# %% tags=["hide-input"]
further = result.further_checks.set_index("check")["ari"]
page.table(
    further.rename_axis("Check").reset_index(name="ARI"),
    "Agreement with the reference when the long delays have a different weight.",
    index=False,
)


def outcome(ari):
    if np.isnan(ari):
        return "cannot be run, as too few answers or shapes would be left"
    if ari >= AGREES:
        return f"agrees with the reference, at an ARI of {ari:.3f}"
    return (
        f"falls {'just ' if ari > AGREES - 0.02 else ''}short of agreement, at an ARI of {ari:z.3f}"
    )


page.say(
    f"The check with other weights {outcome(further.iloc[0])}. "
    f"The one without the last question {outcome(further.iloc[1])}."
)

# %% tags=["remove-cell", "bundled-only"]
assert further["Log-time weights"] >= AGREES > further["Without the last delay"] > AGREES - 0.02
assert further["Without the last delay"] < ari.filter(regex="components|bases").min()

# %% [markdown] tags=["bundled-only"]
# Missing 0.8 so narrowly means little, since that threshold is only a convention. It is more
# telling that dropping one question in thirteen moves the clusters further than any number of
# components or size of basis that we tried. {numref}`ch-discussion` cuts off more questions.

# %% [markdown]
# ## What if the outliers were treated differently?
#
# Before finding components, the paper sets aside people whose clocks bend unusually sharply
# ({numref}`ch-reconstruction`). It lists that choice among its checks, but gives no figure or
# number for it. We repeat the components and the clusters with the opposite treatment, and compare
# the people who are in both analyses.

# %% tags=["hide-input"]
other = result.outlier_check
if other is None:
    page.say("Nothing to compare: there are no outliers, or too few others.")
else:
    treatment = "set aside" if result.settings.keep_outliers else "kept"
    page.figure(
        scores(other.shapes),
        f"Scores and clusters with the outliers {treatment}. Components and cluster "
        "numbers are found afresh, so a colour need not mean what it did before.",
        alt="A scatter plot of the first two scores, marked by cluster.",
    )

# %% tags=["hide-input"]
if other is not None:
    before = pd.Series(reference.labels, result.curves.ids)
    after = pd.Series(other.shapes.clusters.labels, other.shapes.curves.ids)
    moves = pd.DataFrame({"Reference": before, "Check": after})
    moves = moves.map("{:.0f}".format).replace("nan", "Outlier")
    page.table(
        pd.crosstab(moves["Reference"], moves["Check"]),
        f"Where people go when the outliers are {treatment}.",
    )
    page.say(
        f"With the {other.outliers} outlier{'s' if other.outliers > 1 else ''} {treatment}, "
        f"the ARI is {other.ari:z.2f}, so this check "
        f"{'agrees' if other.ari >= AGREES else 'does not agree'}. The first component's "
        f"share goes from {result.fpca.explained[0]:.0%} to "
        f"{other.shapes.fpca.explained[0]:.0%}."
    )

# %% tags=["remove-cell", "bundled-only"]
assert set(after.drop(before.index)) == {3} and 3 not in set(after[before.index])
assert set(after[before.index[before > 1]]) == {2} and other.ari < AGREES

# %% [markdown] tags=["bundled-only"]
# This is what happened to the nine points above. The outlying curves, which we built into the data,
# lie so far out that they take a cluster for themselves. With only three clusters to go round, the
# reference's Clusters 2 and 3 merge. This check changes the result more than any of the 29 but the
# two on $\tau''$.

# %% tags=["remove-cell", "bundled-only"]
assert (ari < other.ari).sum() == 2

# %% [markdown]
# ## What the checks leave open
#
# All 29 hold the number of clusters fixed, and all keep the same people. They ask whether these
# curves would be cut in the same places by another analyst. Whether another sample would give the
# same groups is a question for the bootstrap ({numref}`ch-clustering`). Whether there are groups at
# all is a third question, which the second exercise raises and {numref}`ch-null-test` takes up.
#
# ## Take-aways
#
# - A robustness check changes a choice and measures, by the ARI, how far the groups move.
# - k-means and Ward square distances and so favour small, distant clusters. PAM does so less.
# - A count of passed checks depends on the list. Look at which ones fail, and at which could
#   hardly have failed.
# - Report the treatment of outliers and of the longest delay with the rest: a few curves, or one
#   question, can move the clusters.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-robustness-more
# Add two checks of your own: k-means on the first score alone, and on the first two scores
# without standardising. When would you expect the two to give the same answer?
# ```

# %% tags=["scaffold"]
first_alone = result.fpca.scores[:, :1]
first_two = result.fpca.scores[:, :2]
# Run KMeans on each, without scale, and compare with reference.labels.
two_aris = ...  # a list: the ARI of the first score alone, then that of the first two

page.check("robustness-more", two_aris)

# %% [markdown]
# ```{solution-start} ex-robustness-more
# :class: dropdown
# ```

# %%
two_aris = []
for name, columns in {"First score alone": 1, "Two scores, unstandardised": 2}.items():
    unscaled = result.fpca.scores[:, :columns]
    found = KMeans(reference.count, n_init=100, random_state=1).fit_predict(unscaled)
    two_aris.append(adjusted_rand_score(reference.labels, found))
    print(f"{name}: ARI {two_aris[-1]:z.2f}")
print(f"The first component holds {result.fpca.explained[0]:.0%} of the variation.")

# %% tags=["remove-cell", "bundled-only"]
assert two_aris[1] - two_aris[0] > 0.2
page.solution(
    "robustness-more",
    two_aris,
    slips={
        "Two standardised scores are the reference itself. Leave out scale.": [two_aris[0], 1],
        "Give the first score alone first.": two_aris[::-1],
    },
)

# %% [markdown]
# Unstandardised scores count in proportion to their variance, so the two checks draw together as
# the first component's share nears 100%. They can still differ well before that: once the first
# score has split off one group, the second may be the best way to divide the rest.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-robustness-continuum
# `cohort(100)` simulates people whose clocks' curvatures come from one bell-shaped distribution,
# with no groups. Run the 29 checks on three such studies, with seeds 1, 2 and 3. How many agree?
# ```

# %% tags=["scaffold"]
from stcore.steps import cohort

simulated = [cohort(100, seed).study for seed in (1, 2, 3)]
# stcore.analyse(one).robustness has a column "ari".
counts = ...  # a list: for each study, how many of the 29 have an ARI of 0.8 or more

page.check("robustness-continuum", counts)

# %% [markdown]
# ```{solution-start} ex-robustness-continuum
# :class: dropdown
# ```

# %%
from stcore.steps import cohort

counts, remaining = [], []
for seed in (1, 2, 3):
    continuum = stcore.analyse(cohort(100, seed).study)
    counts.append((continuum.robustness["ari"] >= 0.8).sum())
    remaining.append((without_repeats(continuum.robustness) >= 0.8).sum())
    print(f"Study {seed}, in {continuum.clusters.count} clusters: {counts[-1]} of the 29 agree")
    print(f"  without repeats and variants of k-means: {remaining[-1]}")

# %% tags=["remove-cell"]
assert min(counts) >= 5 and max(counts) < 15 and max(remaining) < 4
patient = stcore.analyse(cohort(100, 3, style="patient").study)
patient_count = (patient.robustness["ari"] >= 0.8).sum()
assert patient_count > 20 and patient.curves.flags()["flat"].any()
page.glue(robustness_patient=f"{patient_count}")
page.solution(
    "robustness-continuum",
    counts,
    slips={"Those counts leave out the repeats. Count all 29.": remaining},
)

# %% [markdown]
# Most checks fail in these three studies. Several still pass in each, but few or none of those
# remain once the repeats and the variants of k-means are gone. So the count out of 29 starts well
# above 0, even when there are no groups.
#
# Nor does a high count show that there are groups. The people of `cohort(100, 3, style="patient")`
# have none either, and yet {glue:text}`robustness_patient` checks agree. Some of them are so
# patient that they give flat answers, and {numref}`ch-flat-answers` shows how that makes a stable
# cluster.
#
# ```{solution-end}
# ```
