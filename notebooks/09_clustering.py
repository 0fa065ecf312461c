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
# (ch-clustering)=
# # Functional clustering: k-means on FPCA scores
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Run k-means by hand, choose the number of clusters, read their mean curves, measure
# their stability with the bootstrap, describe their members, and learn what none of this proves.
#
# **You need** {numref}`ch-fpca`. **Time:** 70 minutes. **Paper:** section 6.4, and the first part
# of 6.7.
# :::
#
# FPCA turns each curve into a point, whose coordinates are its scores. Similar curves become points
# that lie close together. **Cluster analysis** sorts such points into groups, or clusters, without
# being told who belongs where. Can we summarise the sample with a few typical curves? Would another
# sample from the same population give the same ones? We learn the tools on points that really do
# fall into groups, and then apply them to curves.
#
# To use a study of your own later in this chapter, fill in the two settings below. Otherwise leave
# them empty. The chapter then uses a simulated version of the paper's questionnaire. Either way,
# the data are loaded as `study`, and the options for analysing them as `options`.

# %% tags=["parameters"]
data_file = ""  # your own study; by default, the simulated questionnaire
data_options = ""  # its options, such as "--unit weeks" if your delays are in weeks

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import figures as draw
from stcore.book import WEAK_SILHOUETTE, Page, centroid_in_words, listed, load_study, people
from stcore.figures import BLACK, GREY, MARKERS, cluster_colour, profiles
from stcore.steps import RECOVERED, cluster_summary

study, options = load_study(data_file, data_options)
page = Page.about(study)

# %% [markdown]
# ## A clean example
#
# Here are the two scores of 90 simulated people, 30 around each of three centres. We shall not
# tell the method who came from where.

# %%
spread = 0.6  # try: 1.5; the standard deviation within a group

planted = np.repeat([[-2, -1], [2, -1], [0, 2]], 30, axis=0)
clean = planted + np.random.default_rng(1).normal(0, spread, (90, 2))

# %% [markdown]
# ### k-means by hand
#
# Write $z_i$ for person $i$'s scores, and $K$ for the number of clusters (the small $k$ remains the
# discount rate). A **partition** puts everybody into exactly one of the groups $G_1, \dots, G_K$.
# **k-means** looks for the partition, and the centres $\bar z_j$, with the smallest
# **within-cluster sum of squares** (WSS):
#
# $$
# \mathrm{WSS} = \sum_{j=1}^{K}\sum_{i \in G_j} \lVert z_i - \bar z_j \rVert^2.
# $$ (eq-clustering-within)
#
# Here $\lVert z_i - \bar z_j \rVert$ is the straight-line, or Euclidean, distance from a person to
# their centre. You can think of WSS as the residual sum of squares of a regression on
# group dummies, in which we may also choose the groups.
#
# If we knew the centres, the best groups would be obvious: **assign** everyone to the nearest
# centre. If we knew the groups, the best centres would be obvious too: **move** each centre to the
# mean of its members.


# %%
def assign(points, centres):
    """The number of each point's nearest centre."""
    distances = np.linalg.norm(points[:, None] - centres, axis=2)  # a row a point
    return distances.argmin(axis=1)


def move(points, groups, centres):
    """Each group's mean. A centre that nobody chose stays where it is."""
    moved = centres.copy()
    for j in np.unique(groups):
        moved[j] = points[groups == j].mean(axis=0)
    return moved


def within(points, centres):
    """WSS, with everyone at their nearest centre."""
    return ((points - centres[assign(points, centres)]) ** 2).sum()


# %% [markdown]
# We know neither, so we start with any $K$ people as centres, and take the two steps in turn. This
# is **Lloyd's algorithm**. Neither step can raise the WSS of equation {eq}`eq-clustering-within`,
# so the centres eventually stop moving.

# %%
K = 3  # try: 4; one cluster more than there are groups
start = 7  # try: 30; the seed that picks the first centres; with K = 3, seed 30 ends badly

path = [np.random.default_rng(start).choice(clean, K, replace=False)]
while True:
    centres = path[-1]
    moved = move(clean, assign(clean, centres), centres)
    if np.array_equal(moved, centres):
        break
    path.append(moved)

print("WSS, step by step:", [round(within(clean, step)) for step in path])

# %% tags=["hide-input"]
stages = {"Start": path[0], "After one move": path[1], "At rest": path[-1]}
fig, panels = plt.subplots(1, 3, figsize=(7.6, 3), sharex=True, sharey=True)
for ax, (title, stage) in zip(panels, stages.items(), strict=True):
    nearest = assign(clean, stage)
    ax.plot(*np.stack([clean, stage[nearest]]).transpose(2, 0, 1), color=GREY, linewidth=0.3)
    for g in range(K):
        style = {"color": cluster_colour(g + 1), "marker": MARKERS[g % len(MARKERS)]}
        ax.scatter(*clean[nearest == g].T, s=12, zorder=2, **style)
    ax.scatter(*stage.T, s=110, color=BLACK, marker="X", ec="white", zorder=3)
    ax.set(title=f"{title}: WSS = {within(clean, stage):.0f}", xlabel="First score")
panels[0].set(ylabel="Second score")
page.figure(
    fig,
    "One run of k-means. A line joins each person to the nearest centre (a cross).",
    alt="Three scatter plots follow the centres from start to rest.",
    source="Simulated points.",
)

# %% [markdown]
# The centres start in the wrong places, and within a few moves each has found a group of its own.
# That was partly luck. A run stops when neither step lowers WSS, which may be at a **local
# minimum** and not at the best partition. With `start = 30`, the run ends with two centres in one
# group and the third between the other two groups.
#
# So one start is never enough. If we pass `n_init=10`, scikit-learn's `KMeans` runs the algorithm
# from ten starts, and keeps the run with the lowest WSS. (By default it makes only one start.) It
# also spreads its starting centres apart, which makes a good ending likelier.

# %%
from sklearn.cluster import KMeans

best = KMeans(K, n_init=10, random_state=1).fit(clean)
print(f"Our one run ends at WSS = {within(clean, path[-1]):.1f}.")
print(f"The best of ten ends at WSS = {best.inertia_:.1f}.")

# %% tags=["remove-cell"]
from stcore.steps import lloyd

equal_weights = np.ones((1, len(clean)))
assert np.allclose(path[-1], lloyd(clean, path[0][None], equal_weights))
assert (np.diff([within(clean, step) for step in path]) < 0).all()
assert np.isclose(within(clean, path[-1]), best.inertia_)
assert sorted(assign(np.unique(planted, axis=0), path[-1])) == [0, 1, 2]
assert len(set(assign(path[0], np.unique(planted, axis=0)))) < 3
unlucky = np.random.default_rng(30).choice(clean, 3, replace=False)
stuck = lloyd(clean, unlucky[None], equal_weights)[0]
found_in = sorted(len(set(group)) for group in assign(clean, stuck).reshape(3, 30))
assert found_in == [1, 1, 2] and within(clean, stuck) > 3 * best.inertia_

# %% [markdown]
# ### The silhouette
#
# We told k-means how many clusters to find. We cannot choose that number by minimising WSS, since
# WSS falls with every cluster added. The **silhouette** {cite:p}`rousseeuw1987` asks instead how
# well each person fits their cluster. Let $d_{\text{own}}$ be their mean distance to the other
# members of their own cluster, and $d_{\text{next}}$ their mean distance to the members of the
# nearest other cluster.
# Their silhouette is
#
# $$\frac{d_{\text{next}} - d_{\text{own}}}
# {\max(d_{\text{own}}, d_{\text{next}})}.$$ (eq-clustering-silhouette)
#
# It is near 1 deep inside a well-separated cluster, near 0 on a border, and negative for someone
# who is closer to another cluster than to their own. Let us compute it for the first person.

# %%
distance = pd.Series(np.linalg.norm(clean[1:] - clean[0], axis=1))  # to everybody else
to_cluster = distance.groupby(best.labels_[1:]).mean()

home = best.labels_[0]
d_own = to_cluster.get(home, np.nan)  # undefined for someone alone in a cluster
d_next = to_cluster[to_cluster.index != home].min()
silhouette = (d_next - d_own) / max(d_own, d_next)
print(f"Mean distance: {d_own:.2f} to their own cluster, {d_next:.2f} to the next")
print(f"Silhouette: {silhouette:z.2f}")

# %% [markdown]
# Now average over everybody, and do so for the best partition at each $K$.

# %%
from sklearn.metrics import silhouette_samples

tried = pd.DataFrame(index=pd.RangeIndex(2, 7, name="K"))
for count in tried.index:
    found = KMeans(count, n_init=10, random_state=1).fit(clean)
    tried.loc[count, "WSS"] = found.inertia_
    tried.loc[count, "Mean silhouette"] = silhouette_samples(clean, found.labels_).mean()

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.2, 2.8))
for ax, column in zip(panels, tried, strict=True):
    ax.plot(tried[column], "o-", color=BLACK)
    ax.set(xlabel="Number of clusters, K", ylabel=column, xticks=tried.index, ylim=(0, None))
panels[1].set_ylim(0, 1)
peak = tried["Mean silhouette"]
page.figure(
    fig,
    "WSS keeps falling as clusters are added. The mean silhouette is highest at K = "
    f"{peak.idxmax()}, where it is {peak.max():.2f}.",
    alt="Two line plots against the number of clusters: WSS, then the mean silhouette.",
    source="Simulated points.",
)

# %% tags=["remove-cell"]
assert np.isclose(silhouette, silhouette_samples(clean, best.labels_)[0])
assert peak.idxmax() == 3 and (np.diff(tried["WSS"]) < 0).all()
assert tried["WSS"][3] - tried["WSS"][6] < (tried["WSS"][2] - tried["WSS"][3]) / 5
assert peak.drop(3).max() < peak[3] - 0.05

# %% [markdown]
# This is what success looks like. The eye can see the gaps, the plot of WSS has an **elbow** at
# three clusters, after which it falls little, and the silhouette peaks at the number that we
# planted. Keep it in mind for comparison.
#
# ## The study's scores
#
# `stcore.analyse` takes the same steps on the FPCA scores, with more starts.

# %%
result = stcore.analyse(study, **options)
clusters, settings = result.clusters, result.settings

# %% [markdown] tags=["bundled-only"]
# As in {numref}`ch-fpca`, the study is the **simulated** questionnaire. We built three kinds of
# clock into it, in proportions that imitate the three clusters that the paper reports. The method
# is told none of this. However, we deliberately chose the simulation's seed so that the silhouette
# is highest at three clusters. So finding three shows only that, with a favourable seed, the method
# can recover what we planted. It says nothing about real people.

# %% [markdown]
# ### Why standardise
#
# Clustering rests on the distances between people. The larger a score's variance, the more that
# score adds to those distances. The first score has the largest variance by construction. The paper
# divides each score by its standard deviation (SD), so that all count alike.

# %%
raw = result.fpca.scores[:, : settings.components]
standard = raw / raw.std(axis=0, ddof=1)
weight = raw.var(axis=0) / raw.var(axis=0).sum()

# %% tags=["hide-input"]
if len(weight) == 1:
    page.say("Only the first score is used here, so standardising changes nothing but its unit.")
else:
    page.say(
        f"We cluster on the first {len(weight)} scores. Without standardising, FPC1 would supply "
        f"{weight[0]:.0%} of the squared distance. With it, FPC1 supplies {1 / len(weight):.0%}."
    )

# %% [markdown]
# This choice has a cost. It gives a minor component as much weight as the first, even if the minor
# one is mostly noise. We shall see below how much that matters.
#
# The next piece of code matters only for large studies. Silhouettes need the distance between every
# pair of people, which is slow in a large study. So if a study has more than `sample_limit` people,
# our own calculations use a random sample of them that includes someone from each cluster. A
# smaller study is used whole.

# %%
chosen = np.random.default_rng(1).permutation(len(standard))[: settings.sample_limit]
one_of_each = np.unique(clusters.labels, return_index=True)[1]
rows = np.union1d(chosen, one_of_each)

points, labels = standard[rows], clusters.labels[rows]  # these labels count from 1
fit = silhouette_samples(points, labels)

# %% tags=["remove-cell"]
from stcore.steps import silhouettes

assert np.allclose(standard, clusters.points, atol=1e-4)
assert np.allclose(fit, silhouettes(points, labels), atol=1e-4)

# %% [markdown]
# (paper-fig-silhouette-selection)=
# ## How many clusters?
#
# The package averages the silhouette of equation {eq}`eq-clustering-silhouette` for each $K$, as we
# did.

# %% tags=["hide-input"]
page.figure(
    draw.silhouette(clusters),
    "Mean silhouette for each number of clusters. The number used is ringed.",
    alt="One point for each number of clusters tried, with a ring around one of them.",
)
widths = pd.Series(clusters.silhouettes)
page.say(
    "The mean silhouette is "
    + listed(f"{width:.2f} for {count}" for count, width in widths.items())
    + f" clusters. It is highest at {widths.idxmax()}."
    + (f" You asked for {clusters.count}." if settings.clusters is not None else "")
)
if clusters.silhouette < WEAK_SILHOUETTE:
    page.say(
        f"A value below {WEAK_SILHOUETTE} is usually read as weak structure: "
        "these clusters may be slices of one cloud."
    )

# %% [markdown]
# Check how far the best $K$ is ahead of the second best. A near tie means that another sample could
# choose another $K$. Notice also that the axis starts at 2. With a single cluster there is no
# $d_{\text{next}}$, so the silhouette can never answer "there are no groups".
#
# (paper-fig-fpca-scores-clusters)=
# ## The clusters as points

# %% tags=["hide-input"]
page.figure(
    draw.scores(result),
    "The standardised scores, by cluster. People with the same clock share one point.",
    alt="A scatter plot of the scores, with a colour and a marker for each cluster.",
)
each = pd.Series(fit).groupby(labels).mean()
page.say(
    f"In order, the clusters hold {listed(clusters.sizes)} people, and their own mean "
    f"silhouettes are {listed(f'{width:z.2f}' for width in each)}."
)

# %% [markdown]
# Colour makes any partition look convincing. Imagine the points all in grey, and ask where you
# would see empty space between them.

# %% tags=["remove-cell", "bundled-only"]
from scipy.spatial.distance import cdist

flat = result.curves.flags()["flat"].to_numpy()
assert clusters.count == 3 and (clusters.labels[flat] == 1).all() and each.idxmax() == 1
gap = {g: cdist(points[labels == g], points[labels != g]).min() for g in (1, 2, 3)}
assert gap[1] > 4 * gap[2] and np.isclose(gap[2], gap[3])
assert abs(clusters.silhouette - peak.max()) < 0.05
page.glue(clustering_flat=f"{flat.sum()}", clustering_first=f"{clusters.sizes[0]}")

# %% [markdown] tags=["bundled-only"]
# Cluster 1 stands far apart. It shows few dots, because {glue:text}`clustering_flat` of its
# {glue:text}`clustering_first` people lie on one point: they answer 100 at every delay, and the
# method sets their clocks to zero. Clusters 2 and 3 are two parts of a single stripe of points,
# with no wide gap between them. The mean silhouette is about as high as in the clean example, yet
# the picture is quite different. One number cannot replace the plot.

# %% [markdown]
# (paper-fig-functional-centroids-tau)=
# ## The clusters as curves
#
# To see what a cluster means, go back to the curves. A cluster's centre is a point, and the
# corresponding curve is its **centroid**. For cluster $j$, this is the mean of the centred clocks
# of its $n_j$ members:
#
# $$\bar\tau_j^c(t) = \frac{1}{n_j}\sum_{i \in G_j} \tau_i^c(t).$$ (eq-clustering-centroid)
#
# k-means numbers its groups in an arbitrary order, which depends on the start. `stcore` renumbers
# them by a rule, so that reruns agree: **cluster 1 is the one whose centroid ends lowest**, and so
# on upwards. Cluster 1 in another study may have quite a different shape.

# %%
centred = pd.DataFrame(result.tau - result.fpca.mean)
centroids = centred.groupby(clusters.labels).mean().to_numpy()
for number, centroid in enumerate(centroids, 1):
    print(f"Cluster {number} ends {centroid[-1]:+z,.0f} days from the mean clock.")

# %% tags=["remove-cell"]
assert np.allclose(centroids, clusters.centroids, atol=1e-6)
assert (np.diff(clusters.centroids[:, -1]) >= 0).all()  # the numbering rule

# %% tags=["hide-input"]
page.figure(
    draw.centroids(result),
    "Each cluster's centroid (thick) over its members' centred clocks (thin). The "
    "legend gives the number of people.",
    alt="Thin curves fan out from zero, with a thick mean curve for each cluster.",
)
words = {g: centroid_in_words(result, g) for g in range(1, clusters.count + 1)}
page.say(" ".join(f"Cluster {g} {shape}." for g, shape in words.items()))

# %% [markdown]
# Zero is the sample's mean clock, not the calendar. The centroids, weighted by the clusters' sizes,
# must add up to zero at every delay. So when one centroid falls further and further below zero, the
# others must on average rise above zero, even if their members' clocks do not speed up.

# %% [markdown] tags=["bundled-only"]
# Here that matters. Cluster 3's centroid rises, as if its members' clocks sped up at long delays.
# Yet most of its members have clocks that are close to the calendar, and so run at a nearly
# constant speed. Since the data are simulated, we can check.

# %% tags=["hide-input", "bundled-only"]
from stcore.book import read_truth

truth = read_truth(result.curves.ids)
bent = (truth["family"].eq("weber_fechner") & truth["beta"].gt(0.01)) | (
    truth["family"].eq("stevens") & truth["beta"].lt(0.5)
)
kinds = ["Flat answers", "Strongly concave", "Nearly straight"]
kind = np.select([truth["responder"] == "flat", bent], kinds[:2], kinds[2])
recovery = pd.crosstab(kind, clusters.labels).loc[kinds].add_prefix("Cluster ")
page.table(
    recovery.rename_axis(index=None, columns=None),
    "The kind of clock that each person was given, against the cluster found.",
)

# %% tags=["remove-cell", "bundled-only"]
assert (recovery.to_numpy().argmax(axis=1) == [0, 1, 2]).all()
assert (np.ptp(result.curves.answers, axis=1) == 0).tolist() == [
    label == 1 for label in clusters.labels
]
assert recovery.loc["Strongly concave", "Cluster 1"] == 1
assert (result.curves.answers[(kind == kinds[1]) & (clusters.labels == 1)] == 1).all()
off_calendar = np.abs(centroids + result.fpca.mean - result.curves.grid).mean(axis=1)
assert off_calendar.argmin() == 2
page.glue(
    clustering_right=f"{np.trace(recovery)}",
    clustering_people=f"{len(result.curves)}",
)

# %% [markdown] tags=["bundled-only"]
# The method puts {glue:text}`clustering_right` of {glue:text}`clustering_people` people with their
# own kind. But look at who is in cluster 1. Every member gave the same answer at every delay,
# whether 100 or a smaller amount. All but one were simulated to answer that way, and are in the
# table's first row. The other was given a strongly concave clock, but discounts so little that
# every answer rounds to 100. The low centroid suggests people to whom every delay feels short, but
# flat answers say almost nothing about how a person perceives time.

# %% [markdown]
# ### What if we had not standardised?
#
# Cluster the raw scores, and count the people with each combination of old and new cluster.

# %%
unscaled = KMeans(clusters.count, n_init=20, random_state=1).fit_predict(raw[rows])
crossed = pd.crosstab(labels, unscaled)

# %% tags=["hide-input"]
by_end = pd.Series(result.tau[rows, -1]).groupby(unscaled).mean().sort_values().index
crossed = crossed[by_end].set_axis(range(1, len(by_end) + 1), axis=1).rename_axis(index=None)
page.table(
    crossed.add_prefix("Raw ").rename("Cluster {}".format),
    "People by cluster: on standardised scores (rows) and on raw ones.",
)

# %% tags=["remove-cell", "bundled-only"]
from stcore.steps import find_clusters

by_package = find_clusters(raw, result.tau, count=clusters.count).labels
assert np.array_equal(crossed, pd.crosstab(labels, by_package))
unmoved = np.trace(crossed)
assert unmoved > 0.95 * len(labels)
page.glue(clustering_unmoved=f"{unmoved}")

# %% [markdown]
# If each old cluster matches exactly one new cluster, standardising made no difference. A row that
# splits across columns shows people whose cluster depends on standardising. In
# {numref}`ch-robustness` we try many more alternatives.

# %% [markdown] tags=["bundled-only"]
# Here standardising hardly matters: {glue:text}`clustering_unmoved` of the
# {glue:text}`clustering_people` people stay in the same cluster.

# %% [markdown]
# (paper-fig-bootstrap-stability)=
# ## Cluster stability: would the clusters come back?
#
# We cannot recruit a second sample, but the **bootstrap** imitates one. It draws a **resample** of
# $n$ people from our $n$, with replacement. Following {cite:t}`hennig2007`, we keep only one copy
# of anybody who is drawn several times, so each resample is a random subset of the people. We
# cluster that subset, and look for each original cluster among the new ones.
#
# We measure the match between two sets of people by their **Jaccard index**, or Jaccard overlap:
# the number in both sets, divided by the number in either. Two groups of 10 that share 8 people
# have an overlap of $8/12$. From each original cluster, we keep only the members who are in the
# resample. We then record their overlap with the new cluster that matches them best. The mean of
# this overlap across the resamples is the cluster's **stability**.


# %%
def best_overlap(members, new_labels):
    """The Jaccard overlap of a cluster (True for its members) with its best match."""
    matches = [new_labels == label for label in np.unique(new_labels)]
    return max((members & match).sum() / (members | match).sum() for match in matches)


def one_resample(points, labels, rng):
    """Each cluster's best overlap, among the people drawn."""
    names = np.unique(labels)
    drawn = np.unique(rng.integers(len(points), size=len(points)))  # each counts once
    distinct = len(np.unique(points[drawn].round(6), axis=0))  # no more clusters than this
    search = KMeans(min(len(names), distinct), n_init=5, random_state=1)
    new_labels = search.fit_predict(points[drawn])
    return [best_overlap(labels[drawn] == name, new_labels) for name in names]


# %% [markdown]
# Repeat that, and average.

# %%
resamples = 20  # try: 5; fewer give a rougher mean


def mean_overlaps(points, labels):
    rng = np.random.default_rng(1)
    return np.mean([one_resample(points, labels, rng) for _ in range(resamples)], axis=0)


overlaps = mean_overlaps(points, labels)
print(f"Mean overlaps in {resamples} resamples: {overlaps.round(2)}")

# %% tags=["remove-cell"]
from stcore.steps import STARTS, best_centres, bootstrap_stability, generator, people_sample

# On the package's own resample, our overlaps are the package's.
order = people_sample(points, len(points), settings.seed)
n, stream = len(order), generator(settings.seed, "stability")
taken = np.isin(np.arange(n), stream.integers(n, size=n))
theirs = best_centres(points[order], clusters.count, 1.0 * taken[None], STARTS, stream)[0]
new = assign(points[order][taken], theirs)
ours = [best_overlap(labels[order][taken] == g, new) for g in np.unique(labels)]
once = bootstrap_stability(points, labels, resamples=1, sample_limit=n, seed=settings.seed)
assert np.allclose(ours, once.jaccard[0])

# %% tags=["remove-cell", "bundled-only"]
assert np.allclose(overlaps, result.stability.mean, atol=0.05)

# %% [markdown]
# `result.stability` holds the same calculation, with the package's own resamples. In any one of
# them, a cluster counts as **dissolved** if its overlap is 0.5 or less, and as **recovered** if it
# is above 0.75.

# %% tags=["hide-input"]
stability = result.stability
page.figure(
    draw.stability(stability),
    f"Each cluster's mean Jaccard overlap in {settings.resamples:,} resamples.",
    alt="A bar for each cluster, against dashed lines at 0.5 and 0.75.",
)

# %% [markdown]
# (paper-tab-bootstrap)=
# ### Behind the means
#
# A cluster may be recovered in most resamples, but dissolve in a few. The mean overlap would hide
# that, so the table below also counts how often each cluster is dissolved or recovered. The column
# *Flat curves* gives the number of people whose fitted discount curve does not fall at all.
#
# We can also measure the stability of one person's assignment. In each resample, give every new
# cluster the label of the original cluster that it overlaps most. Then assign the person to the
# nearest of the new centres. A person's **firmness** is the share of resamples in which they are
# assigned to their original cluster.

# %% tags=["hide-input"]
page.table(
    cluster_summary(result).drop(columns="Share (%)"),
    f"Stability. The last two columns count resamples, of {settings.resamples:,}.",
    number="{:.2f}",
    index=False,
)
shaky = np.flatnonzero(stability.mean <= RECOVERED) + 1
verdict = f"Every cluster's mean overlap is above {RECOVERED}."
if len(shaky):
    verdict = (
        f"The mean overlap is {RECOVERED} or less for cluster{'s' if len(shaky) > 1 else ''} "
        f"{listed(shaky)}, so this partition is not dependable."
    )
hardest = np.where(labels == np.bincount(labels).argmax(), fit, np.inf).argmin()
page.say(
    f"{verdict} Firmness is below 90% for {people((stability.firmness < 0.9).sum())}. In the "
    f"largest cluster, {result.curves.ids[rows[hardest]]} has the lowest silhouette "
    f"({fit[hardest]:z.2f}), and a firmness of {stability.firmness[rows[hardest]]:.0%}."
)

# %% [markdown]
# (paper-fig-cluster-profiling)=
# ## Who is in each cluster?
#
# **Profiling** compares the clusters on variables that k-means did not see. The paper uses age, a
# test of financial literacy, the discount rate $k$, and the Temporal Sense Scale (TSS), on which
# people rate how fast time seems to pass. For each variable, a one-way **analysis of variance**
# (ANOVA) tests whether the clusters have the same mean. Its $p$-value is unadjusted, which means
# that it makes no allowance for our testing several variables.

# %% tags=["hide-input"]
variables, profile = result.variables, result.profile
wanted = ("Age", "TSS", "Financial literacy")
if absent := [column for column in wanted if column not in variables]:
    page.say(f"This study does not record {listed(absent)}, so we go on with what it has.")
page.figure(
    profiles(variables, clusters.labels),
    "Each variable by cluster. A box holds the middle half of the people, and its "
    "line is the median. Here k is per day; the next table gives it per year.",
    alt="One panel of box plots for each variable, with a box for each cluster.",
)

# %% tags=["hide-input"]
shown = profile.rename(index={"k": "k (per year)"})
shown.loc["k (per year)", shown.columns.str.startswith("Cluster")] *= 365
page.table(shown, "Means by cluster, with unadjusted p-values.", number="{:.3g}")
p_values = profile["ANOVA p"].dropna()
low = list(p_values.index[p_values < 0.05])
page.say(f"For {listed(low)}, p < 0.05." if low else "No p-value is below 0.05.")

# %% [markdown]
# An ANOVA is simply the $F$-test of a regression on cluster dummies. (This $F$ is the usual test
# statistic, and not a discount function.) Here is the ANOVA for the first variable in the table,
# from `statsmodels`.

# %%
from statsmodels.formula.api import ols


def anova(values, groups):
    """The regression of values on a dummy for each group."""
    frame = pd.DataFrame({"y": np.asarray(values), "group": groups}).dropna()
    return ols("y ~ C(group)", frame).fit()


testable = result.profile["ANOVA p"].dropna().index  # those that vary within clusters
for tested in testable[:1]:
    regression = anova(result.variables[tested], clusters.labels)
    print(f"For {tested}, F = {regression.fvalue:.2f} and p = {regression.f_pvalue:.3g}.")

# %% tags=["remove-cell"]
assert p_values.empty or np.isclose(regression.f_pvalue, p_values[tested])

# %% [markdown]
# Treat these tests as descriptions, for three reasons. First, we have run several, and this
# **multiple testing** raises the chance of a false positive. Second, ANOVA assumes the same
# variance in every cluster, which is doubtful for a variable as skewed as $k$. Third, $k$ is not
# independent evidence, since it comes from the same answers as the clocks. To test whether a
# variable is related to the shape of the clock, you need no clusters at all. {numref}`ch-inference`
# will show how.

# %% tags=["remove-cell", "bundled-only"]
assert not low and profile.loc["k", "Cluster 1"] < profile.loc["k", "Cluster 3"] / 10
assert anova(variables["k"].rank(), clusters.labels).f_pvalue < 0.001

# %% [markdown] tags=["bundled-only"]
# We drew age, TSS and literacy independently of the clocks, so finding nothing is the right answer.
# The clusters do differ in $k$, however, and the test has missed it. Cluster 1 discounts very
# little, by construction, and its mean is a small fraction of the others'. ANOVA fails here because
# a few huge rates in the other clusters inflate its estimate of the noise. The second exercise
# finds the difference.

# %% [markdown]
# ## What stability does not show
#
# It is tempting to read a high overlap as proof that there are types of people. Here are simulated
# points scattered evenly over a triangle, with no groups at all, put through the same steps.

# %%
corners = np.array([[0, 2], [-np.sqrt(3), -1], [np.sqrt(3), -1]])
cloud = np.random.default_rng(1).dirichlet([1, 1, 1], 300) @ corners
cloud = (cloud - cloud.mean(axis=0)) / cloud.std(axis=0, ddof=1)

slices = KMeans(3, n_init=10, random_state=1).fit_predict(cloud) + 1
steady = mean_overlaps(cloud, slices)
width = silhouette_samples(cloud, slices).mean()
print(f"Mean overlaps:   {np.sort(steady).round(2)}")
print(f"Mean silhouette: {width:.2f}")

# %% tags=["remove-cell"]
assert steady.min() > RECOVERED and width < WEAK_SILHOUETTE

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.2, 3.3), sharey=True)
first.scatter(*cloud.T, s=12, color=GREY)
for g in (1, 2, 3):
    style = {"color": cluster_colour(g), "marker": MARKERS[g - 1]}
    second.scatter(*cloud[slices == g].T, s=12, **style)
first.set(title="One population", xlabel="First score (SD)", ylabel="Second score (SD)")
second.set(title="Three stable clusters", xlabel="First score (SD)")
page.figure(
    fig,
    "k-means cuts an even cloud in nearly the same places in every resample.",
    alt="A triangle evenly filled with points, and the same cut into three corners.",
    source="Simulated points.",
)

# %% [markdown]
# The cuts are stable because the cloud has corners, not because it has gaps. The modest silhouette
# is a better warning here, but it too depends on the cloud's shape. A stable partition leaves three
# questions open.
#
# - **Is there more than one population?** That needs a comparison with what a single population
#   would give, and we make one in {numref}`ch-null-test`.
# - **Is a cluster about time?** People who all get the same clock by a convention of the method,
#   such as those who always answer 100, can form a perfectly stable cluster. See
#   {numref}`ch-flat-answers`.
# - **Would a person land in the same cluster on another day?** Resampling keeps each person's
#   scores fixed, so it ignores the error in their answers. It keeps the number of clusters fixed
#   too. See {numref}`ch-uncertainty`.
#
# The paper itself offers its clusters as exploratory profiles, and that is how to use them.
# {numref}`ch-ledger` compares the paper's results with those of our simulation.

# %% [markdown] tags=["bundled-only"]
# ## Real curves: are there types of country?
#
# We return to the World Bank's fertility curves of {numref}`ch-fpca`, which give births per woman
# from 1960 to 2011. As there, we leave out groups of countries, and countries with a missing year.
# We take the same steps as for the clocks: FPCA, two standardised scores, and k-means with the
# number of clusters chosen by the silhouette. For comparison, we also try the raw scores.

# %% tags=["bundled-only"]
from statsmodels.datasets import fertility

from stcore.steps import fpca

world = fertility.load_pandas().data.set_index("Country Name")
regions = world["Country Code"].isin(["CAA", "LCN", "OED", "OSS", "PSS"])  # groups of countries
births = world.loc[~regions, "1960":"2011"].dropna()
years = np.arange(1960, 2012)

birth_fpca = fpca(births.to_numpy(), years)
countries = birth_fpca.standardised(2)


def partition(points, count):
    return KMeans(count, n_init=10, random_state=1).fit_predict(points)


by_count = pd.DataFrame(
    {
        name: {n: silhouette_samples(z, partition(z, n)).mean() for n in range(2, 7)}
        for name, z in {"Standardised": countries, "Raw": birth_fpca.scores[:, :2]}.items()
    }
)
print(f"Mean silhouette of {len(births)} countries, by number of clusters:")
print(by_count.T.round(2))

# %% [markdown] tags=["bundled-only"]
# The standardised scores favour three clusters, and the raw scores two. We standardise, as the
# paper does, and number the three clusters from the lowest fertility in 2011 to the highest.

# %% tags=["bundled-only"]
unordered = partition(countries, 3)
stage = births["2011"].groupby(unordered).mean().rank().astype(int).to_numpy()[unordered]
typical = births.groupby(stage).mean()  # the mean curve of each cluster

country_overlaps = mean_overlaps(countries, stage)
print(f"Mean overlaps: {country_overlaps.round(2)}")

# %% tags=["hide-input", "bundled-only"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.6))
for g, dashes in zip((1, 2, 3), ("-", "--", "-."), strict=True):
    colour, members = cluster_colour(g), stage == g
    first.scatter(*countries[members].T, s=12, color=colour, marker=MARKERS[g - 1])
    second.plot(years, births[members].to_numpy().T, color=colour, linewidth=0.4, alpha=0.25)
    label = f"Cluster {g} ({members.sum()})"
    second.plot(years, typical.loc[g], dashes, color=colour, linewidth=2.8, label=label)
first.set(xlabel="FPC1 score (SD)", ylabel="FPC2 score (SD)")
second.set(xlabel="Year", ylabel="Births per woman")
fig.legend(loc="outside upper center", ncols=3)
page.figure(
    fig,
    "Three clusters of countries, as scores and as fertility curves. The thick lines are the "
    "clusters' means, and the legend gives their sizes.",
    alt="An arch of points is cut into three adjoining parts. One mean curve is low throughout, "
    "one falls from high to low, and one stays high and begins to fall late.",
    source="Real data: World Bank, World Development Indicators.",
)

# %% tags=["remove-cell", "bundled-only"]
assert by_count.idxmax().tolist() == [3, 2] and country_overlaps.min() > RECOVERED
start_at, end_at = typical["1960"], typical["2011"]
assert start_at[1] < 3.5 and start_at[2] > 6 and start_at[3] > 6
assert end_at[1] < 2 < end_at[2] < 3 and 4.5 < end_at[3] < start_at[3] - 1
apart = cdist(countries, countries) + np.diag(np.full(len(countries), np.inf))
for g in (1, 3):  # each border is narrower than many a gap between nearest neighbours
    assert apart[stage == g][:, stage == 2].min() < np.quantile(apart.min(axis=1), 0.95)
page.glue(
    clustering_late_level=f"{end_at[3]:.1f}",
    clustering_same_year=f"{(typical.loc[2] - end_at[3]).abs().idxmin()}",
    clustering_least_overlap=f"{country_overlaps.min():.2f}",
)

# %% [markdown] tags=["bundled-only"]
# The clusters are stable, with mean overlaps of {glue:text}`clustering_least_overlap` or more, and
# they are easy to describe. Cluster 1 had fairly low fertility already in 1960, cluster 2 went from
# high to low, and cluster 3 began to fall late.
#
# Yet the score plot shows one arch, cut in two places where there is no wide gap. The clusters may
# be stages of one process rather than types of country. In 2011 cluster 3 averaged
# {glue:text}`clustering_late_level` births per woman, which is where cluster 2 stood in
# {glue:text}`clustering_same_year`. If countries differ mainly in *when* their fertility falls, a
# date for each country describes them better than a cluster does. {numref}`ch-registration`
# estimates such dates.

# %% [markdown]
# ## Take-aways
#
# - k-means on standardised scores gives each retained component the same weight. It can stop at a
#   local minimum, so it needs many starts.
# - The silhouette chooses among two or more clusters. It cannot tell you that there are no groups.
# - A centroid is a difference from the sample's mean clock. Look at the members' answers before you
#   name it.
# - Low stability is a reason to distrust a cluster. High stability does not make it a type.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-clustering-runner-up
# Cluster the study's scores again, with another number of clusters. Of the numbers that we did not
# use, take the one with the highest silhouette. Tabulate the new labels against the old, and find
# the new clusters' stability. Does stability alone tell you which number is right?
# ```

# %% tags=["scaffold"]
by_number = pd.Series(clusters.silhouettes)  # the mean silhouette for each number of clusters
runner_up = ...  # the best number other than clusters.count

# Then run KMeans on `points`, and give its labels to pd.crosstab and to mean_overlaps.

page.check("clustering-runner-up", runner_up)

# %% [markdown]
# ```{solution-start} ex-clustering-runner-up
# :class: dropdown
# ```

# %%
others = pd.Series(clusters.silhouettes).drop(clusters.count)
if others.empty:
    print("Only one number of clusters was tried, so there is no runner-up.")
else:
    runner_up = others.idxmax()
    relabelled = KMeans(runner_up, n_init=20, random_state=1).fit_predict(points) + 1
    table = pd.crosstab(relabelled, labels, rownames=["New"], colnames=["Old"])
    table["Mean overlap"] = mean_overlaps(points, relabelled).round(2)
    print(table)

# %% tags=["remove-cell"]
if not others.empty:
    page.solution(
        "clustering-runner-up",
        runner_up,
        within=0,
        slips={"That is the number in use.": clusters.count},
    )

# %% [markdown]
# Read down a column to see whether an old cluster stays whole or splits, and along a row to see
# whether old clusters merge. A new cluster with a low overlap is a cut that the data do not pin
# down. But clusters can be stable under several values of $K$. So stability cannot tell us how many
# clusters there should be.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-clustering-ranks
# Repeat the ANOVA for $k$ on its ranks, and give the median of $k$ in each cluster. Why might the
# two tests disagree?
# ```

# %% tags=["scaffold"]
k = result.variables["k"]  # per day, as a pandas Series, which has .rank() and .groupby()
# For the tests, see anova(values, clusters.labels).f_pvalue.
medians = ...  # the median k in cluster 1, 2, ..., per year

page.check("clustering-ranks", medians)

# %% [markdown]
# ```{solution-start} ex-clustering-ranks
# :class: dropdown
# ```

# %%
k = result.variables["k"]
medians = 365 * k.groupby(clusters.labels).median()
print("Median k, per year:", medians.round(4).tolist())
if "k" in testable:
    for scale, values in {"k": k, "its ranks": k.round(12).rank()}.items():
        print(f"The ANOVA on {scale} gives p = {anova(values, clusters.labels).f_pvalue:.1g}.")

# %% tags=["remove-cell"]
page.solution(
    "clustering-ranks",
    medians,
    slips={"Those are the means.": 365 * k.groupby(clusters.labels).mean()},
)

# %% [markdown]
# The ANOVA on $k$ compares means, which a few large rates can dominate. The ANOVA on ranks asks
# whether one cluster's people tend to rank above another's, and no single person can sway it much.
# With a skewed variable that is usually the more useful question. Choose the test before you see
# its result.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-clustering-circular
# Run an ANOVA on the first coordinate of the triangle's points, with `slices` as the groups. Then
# do the same on fresh random numbers. Why is the first $p$-value no evidence of groups?
# ```

# %% tags=["scaffold"]
fresh_numbers = np.random.default_rng(2).normal(size=len(cloud))
# The result of anova(values, groups) has .fvalue and .f_pvalue.
f_statistic = ...  # F for the first column of `cloud`

page.check("clustering-circular", f_statistic)

# %% [markdown]
# ```{solution-start} ex-clustering-circular
# :class: dropdown
# ```

# %%
clustered = anova(cloud[:, 0], slices)
fresh = anova(np.random.default_rng(2).normal(size=len(cloud)), slices)
for what, test in {"first coordinate": clustered, "fresh numbers": fresh}.items():
    print(f"For the {what}, F = {test.fvalue:.1f} and p = {test.f_pvalue:.2g}.")

# %% tags=["remove-cell"]
assert clustered.f_pvalue < 1e-10 and fresh.f_pvalue > 0.05
page.solution(
    "clustering-circular",
    clustered.fvalue,
    slips={
        "That is the p-value. Give F.": clustered.f_pvalue,
        "That is F for the fresh numbers.": fresh.fvalue,
    },
)

# %% [markdown]
# k-means chose the groups to make these very means differ, whereas the $F$-test assumes groups
# fixed without looking at the variable. The test is circular, and finds a difference in a cloud
# that has no groups. That is why the scores have no place in the profiling table.
#
# ```{solution-end}
# ```
