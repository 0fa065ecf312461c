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
# (ch-flat-answers)=
# # Flat answers: a cluster as an artefact of the method
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Show that a clock can lie below the mean at every delay in only two ways, make such a
# cluster out of a population with no groups, and learn how to check for it in your own study.
#
# **You need** {numref}`ch-method`, {numref}`ch-clustering` and {numref}`ch-anchored`.
# **Time:** 35 minutes. **Paper:** section 6.4.
# :::
#
# The first cluster of {cite:t}`maturo_paper` lies below the mean clock throughout, and ever further
# below as the delay grows. The authors read it as people for whom time is compressed. This chapter
# shows that the same picture *can* come from **flat answers**, which do not fall with the delay.
# The cluster would then be an **artefact**: a pattern that the method has made. We cannot see the
# authors' data, so we do not know whether this is what happened in their study.
#
# ## Three people
#
# Start with three simulated sets of answers. One person discounts steadily, one always asks for the
# full 100 euros, and one takes 20 euros off for any wait at all.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore.book import Page, paper_figures, read_truth
from stcore.figures import (
    BLACK,
    CLOCK_LABELS,
    DELAY_LABEL,
    DISCOUNT_LABEL,
    GREY,
    MARKERS,
    RED,
    centroids,
    cluster_colour,
)
from stcore.steps import DELAYS, cohort, raw_clock

page = Page("Simulated data.")

# %%
level = 80  # try: 50; the third person's one answer, from 1 to 100 euros

names = ["Steady", "Always 100", f"Always {level}"]
answers = [np.exp(-0.002 * DELAYS**0.8).round(2), np.full(13, 1.0), np.full(13, level / 100)]
three = stcore.reconstruct(stcore.Study.from_arrays(DELAYS, answers))
grid = three.grid

for name, rate, clock in zip(names, three.k, three.tau(grid), strict=True):
    print(f"{name:10}: k = {365 * rate:.2f} a year; τ ends at {clock[-1] / 365:.1f} years")

# %% [markdown]
# Recall from {numref}`ch-method` that the method first makes a **raw** clock, $-\log\hat f / k$. It
# then smooths that, and shifts it to start at 0. We will need both the raw clock and the final one.


# %%
def raw_clocks(curves):
    y = -np.log(curves.discount(grid))
    rates = np.where(curves.k > 0, curves.k, np.inf)  # k = 0 gives a clock of 0
    return y / rates[:, None]


# %% tags=["hide-input"]
fig, panels = plt.subplots(2, 3, figsize=(7.6, 4.8), sharex=True, sharey="row")
for i, (name, values) in enumerate(zip(names, answers, strict=True)):
    top, bottom = panels[:, i]
    top.plot(grid, three.discount(grid)[i], color=BLACK)
    top.plot(DELAYS, values, "o", color=GREY, markersize=3.5)
    top.plot(0, 1, "o", color=GREY, fillstyle="none")
    top.set(title=name)
    bottom.plot(grid, raw_clocks(three)[i], "--", color=RED, linewidth=2, label="Raw")
    bottom.plot(grid, three.tau(grid)[i], color=BLACK, label="Final")
    bottom.set(xlabel=DELAY_LABEL)
panels[0, 0].set(ylabel=DISCOUNT_LABEL)
panels[1, 0].set(ylabel=CLOCK_LABELS[0])
panels[1, 0].legend()
page.figure(
    fig,
    "Three people under the paper's method: for each, the answers with their fit, and the clocks. "
    "The hollow dot is f(0) = 1, which the method adds to everybody's answers.",
    alt="The steady person's clock rises. Always 100 gives a clock of 0. Always 80 "
    "gives a high, nearly level raw clock and a low final one.",
)

# %% tags=["remove-cell"]
ends = three.tau([1825]).ravel()
assert three.k[1] == 0 and ends[1] == 0 and three.k[2] > 0 and ends[2] < 0.25 * ends[0]

# %% [markdown]
# The last two people differ, since one minds waiting and the other does not. Yet both have a clock
# that ends far below the first person's. This happens for a different reason in each case, and a
# little algebra shows that there are no other possible reasons.
#
# ## No raw clock lies below the mean everywhere
#
# Write $y = -\log\hat f$, and let sums run over the grid. The method sets $k = \sum ty/\sum t^2$
# and $\tau_{\text{raw}} = y/k$. So for everybody with $k > 0$,
#
# $$\sum t\,\tau_{\text{raw}}(t) = \frac{\sum t\,y(t)}{k} = \sum t^2.$$ (eq-flat-identity)
#
# We call $\sum t\,\tau / \sum t^2$ the **slope** of a clock, because it is the coefficient in a
# regression of $\tau$ on $t$ through the origin. By {eq}`eq-flat-identity`, every raw clock has
# slope 1. A mean of raw clocks then has slope 1 too, so the difference between a clock and the mean
# has slope 0:
#
# $$\sum t\,\bigl(\tau_{\text{raw}}(t) - \bar\tau_{\text{raw}}(t)\bigr) = 0.$$
#
# After 0 every $t$ is positive, so a difference that is below 0 at one such delay must be above 0
# at another: **a raw clock that leaves the mean must cross it**, and so must a cluster's centroid.
# Dividing by $k$ has removed any overall compression of time.
#
# A cluster that stays below the mean has a smaller slope than the mean, so something must have
# broken the identity. Two steps can.
#
# 1. **$k = 0$.** Someone who does not discount has the clock $0/0$. The paper does not say what it
#    does then. `stcore` gives them $\tau = 0$, of slope 0, and flags them.
# 2. **The shift.** The last step refits the raw clock and subtracts its value at 0, $\tau_0$. Apart
#    from the error of that refit, the slope becomes
#
#    $$1 - \tau_0\,\frac{\sum t}{\sum t^2}.$$
#
#    The shift is large when $\hat f$ starts below 1 and then falls little. If $\hat f$ is level,
#    the raw clock is a constant, and the shift takes all of it. A refit that starts below 0 gives a
#    slope above 1.
#
# We look for both routes in the simulated questionnaire.

# %%
bundled = stcore.analyse(datasets.questionnaire(), require_complete=True)
k, raw, labels = bundled.curves.k, raw_clocks(bundled.curves), bundled.clusters.labels


def slope(clocks):
    return clocks @ grid / (grid @ grid)


raw_slopes, final_slopes = slope(raw[k > 0]), slope(bundled.tau[k > 0])
print(f"{(k == 0).sum()} people have k = 0.")
print(f"The others' raw slopes run from {raw_slopes.min():.3f} to {raw_slopes.max():.3f}.")
print(f"After the shift, {(final_slopes < 0.5).sum()} of them have a slope below 0.5.")

# %% tags=["remove-cell"]
shift = bundled.curves.fit.rising(0.0).ravel()
predicted = np.where(k > 0, 1 - shift * grid.sum() / (grid @ grid), 0)
assert np.allclose(raw, raw_clock(bundled.curves.discount(grid), grid)[1])
assert np.allclose(raw_slopes, 1)
assert np.allclose(slope(bundled.tau), predicted, atol=0.01)

# %% tags=["hide-input"]
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.8))
centroids(bundled, people=False, ax=left)
right.hist(
    [slope(bundled.tau[labels == c]).round(6) for c in (1, 2, 3)],
    bins=np.arange(-0.025, 1.2, 0.05),
    stacked=True,
    color=[cluster_colour(c) for c in (1, 2, 3)],
    edgecolor="white",
)
left.set(ylabel="τ minus the mean (days)")
right.set(xlabel="Slope of the final clock", ylabel="People")
page.figure(
    fig,
    "The questionnaire's centroids, and the slopes of each cluster's clocks.",
    alt="Cluster 1 falls ever further below the mean. Its slopes are near 0, and "
    "those of the other two clusters are near 1.",
)

# %% tags=["remove-cell"]
paper = paper_figures()
built_flat = (read_truth(bundled.curves.ids)["responder"] == "flat").to_numpy()
assert bundled.clusters.count == 3 and (bundled.clusters.centroids[0, 1:] < 0).all()
assert slope(bundled.tau[labels == 1]).max() < slope(bundled.tau[labels > 1]).min()
assert (labels[built_flat] == 1).all()
assert (np.ptp(bundled.curves.answers[labels == 1], axis=1) == 0).all()
page.glue(
    flat_first_size=f"{bundled.clusters.sizes[0]}",
    flat_first_built=f"{built_flat.sum()}",
    flat_first_slope=f"{slope(bundled.tau[labels == 1]).mean():.2f}",
    flat_rest_slope=f"{slope(bundled.tau[labels > 1]).mean():.2f}",
    flat_paper_k=paper.loc["k_median", "printed"],
    flat_paper_exponential=paper.loc["exponential_best_pct", "printed"] + "%",
)

# %% [markdown]
# The slope alone identifies cluster 1: it averages {glue:text}`flat_first_slope` there and
# {glue:text}`flat_rest_slope` in the other two. All {glue:text}`flat_first_size` of its people gave
# the same answer at every delay. That is not a discovery, because **we built
# {glue:text}`flat_first_built` of them that way**, knowing that it would give a low centroid. A
# fair experiment must start from a population with no groups.
#
# ## A population with no groups
#
# Each of these 110 simulated people has a Stevens clock, whose exponent comes from one normal
# distribution. How much they discount is drawn independently of that. So they form a **continuum**,
# with no separate types, and nobody's true clock is 0. But they are patient, and they answer in
# whole euros, so the most patient write 100 every time. The tables leave out those whose clocks are
# excluded as outliers.
#
# The paper's participants are patient too: its median $k$ is {glue:text}`flat_paper_k` a day, which
# takes only a few euros off 100 in five years.

# %%
seed = 1  # try: 2; another 110 people

continuum = cohort(110, seed, style="patient")
found = stcore.analyse(continuum.study)

people = pd.DataFrame(
    {
        "Cluster": found.clusters.labels,
        "flat": found.curves.flags()["flat"].to_numpy(),
        "slope": slope(found.tau),
    }
)
by_cluster = people.groupby("Cluster").agg(
    People=("flat", "size"), Flat=("flat", "sum"), Slope=("slope", "mean")
)
by_cluster["Jaccard"] = found.stability.mean

# %% tags=["hide-input"]
page.table(
    by_cluster.reset_index(),
    "The clusters found in a continuum: their people, how many have a flat curve, and the mean "
    "slope of their clocks. A Jaccard overlap near 1 is a stable cluster.",
    number="{:.2f}",
    index=False,
)

# %% tags=["hide-input"]
true_clocks = continuum.tau(grid)[found.included]
true_centred = true_clocks - true_clocks.mean(axis=0)
fig, (left, right) = plt.subplots(1, 2, figsize=(8, 3.8), sharey=True)
centroids(found, people=False, ax=left)
for cluster in range(1, found.clusters.count + 1):
    members = true_centred[found.clusters.labels == cluster]
    style = {
        "color": cluster_colour(cluster),
        "marker": MARKERS[cluster - 1],
        "zorder": 9 - cluster,
    }
    right.plot(grid, members.mean(axis=0), markevery=(4 * cluster, 14), **style)
left.set(ylabel="τ minus the mean (days)")
right.axhline(0, color=GREY, linewidth=0.6)
right.set(xlabel=DELAY_LABEL, title="The same people's true clocks")
page.figure(
    fig,
    "First the estimated centroids in a continuum, then the truth for each cluster.",
    alt="The estimated cluster 1 plunges below the mean. The true clocks of its "
    "members average close to the mean, like everybody else's.",
)

# %% tags=["remove-cell"]
first = found.clusters.labels == 1
true_gap = np.abs(true_centred[first].mean(axis=0)).max()
assert found.curves.flags()["flat"][first].all() and found.stability.mean[0] > 0.9
assert (found.curves.answers[first] == 1).all(axis=1).mean() > 0.5
assert true_gap < 0.1 * -found.clusters.centroids[0, -1]
page.glue(
    flat_continuum_silhouette=f"{found.clusters.silhouette:.2f}",
    flat_continuum_depth=f"{-round(found.clusters.centroids[0, -1], -1):,.0f}",
    flat_continuum_truth=f"{true_gap:.0f}",
)

# %% [markdown]
# A low cluster has appeared. It is stable under resampling, and the clustering has a silhouette of
# {glue:text}`flat_continuum_silhouette`. Its centroid ends about {glue:text}`flat_continuum_depth`
# days below the mean. Yet the true clocks of its members are, on average, within
# {glue:text}`flat_continuum_truth` days of the true mean at every delay. What these people share is
# patience, and not a shape of clock. Resampling cannot reveal this, since the same people get the
# same clock in every resample.
#
# ## Two remedies
#
# We can leave out the people whose fitted curve is flat, and rerun the paper's method. Or we can
# use the anchored estimator, which has no shift and sets aside whoever hardly discounts. We try
# both, on the continuum and on the simulated questionnaire.

# %%
threshold = 0.02  # try: 0.005; whoever gives up no more than this share hardly discounts


def three_ways(study, **choices):
    everyone = stcore.analyse(study, **choices)
    flat = everyone.everybody.flags()["flat"].to_numpy()
    others = study.take(everyone.fitted).take(~flat)
    return {
        "Paper's method": everyone,
        "Flat curves set aside": stcore.analyse(others, **choices),
        "Anchored": stcore.analyse(study, "anchored", flat_threshold=threshold, **choices),
    }


runs = {
    "Continuum": three_ways(continuum.study),
    "Questionnaire": three_ways(bundled.study, require_complete=True),
}

# %% [markdown]
# Call a cluster **low** if its centroid lies below the mean at every delay after 0. The centroids
# are stored as differences from the mean, so that takes one line to test.


# %%
def summary(result):
    low = (result.clusters.centroids[:, 1:] < 0).all(axis=1)
    return {
        "People": len(result.curves),
        "Clusters": result.clusters.count,
        "Silhouette": result.clusters.silhouette,
        "In a low cluster": result.clusters.sizes[low].sum(),
    }


# %% tags=["hide-input"]
rows = {(data, way): summary(r) for data in runs for way, r in runs[data].items()}
compared = pd.DataFrame.from_dict(rows, orient="index")
page.table(
    compared.set_axis(compared.index.map(": ".join)),
    "Three analyses of each study.",
    number="{:.2f}",
)

# %% tags=["hide-input"]
fig, panels = plt.subplots(2, 3, figsize=(8, 5.4), sharex=True, sharey=True)
for row, (data, ways) in zip(panels, runs.items(), strict=True):
    for ax, (way, result) in zip(row, ways.items(), strict=True):
        centroids(result, people=False, ax=ax).get_legend().remove()
        sizes = ", ".join(map(str, result.clusters.sizes))
        ax.set(title=f"{way}\n({sizes})", xlabel="", ylabel="")
    row[0].set(ylabel=data)
fig.supxlabel(DELAY_LABEL, fontsize=10)
fig.supylabel("τ minus the mean (subjective days)", fontsize=10)
page.figure(
    fig,
    "Centroids of the six analyses, on one scale, with the sizes of clusters 1, 2, … "
    "in brackets. Clusters 1 to 4 have circles, squares, triangles and diamonds, and each analysis "
    "numbers its clusters afresh.",
    alt="The deep cluster of the paper's method vanishes from the continuum under either remedy. "
    "In the questionnaire a small one survives until the estimator changes.",
)

# %% tags=["remove-cell"]
aside, anchored = (runs["Questionnaire"][way] for way in ("Flat curves set aside", "Anchored"))
assert threshold == bundled.settings.flat_threshold
low = compared["In a low cluster"]
assert low["Continuum"].iloc[0] > 0 and (low["Continuum"].iloc[1:] == 0).all()
assert compared.loc["Continuum", "Silhouette"].idxmax() == "Paper's method"
assert np.allclose(slope(anchored.tau), 1)
left_over = aside.clusters.labels == 1
assert aside.clusters.count == 2 and set(aside.curves.ids[left_over]) <= set(
    bundled.curves.ids[labels == 1]
)
assert (aside.curves.k[left_over] > 0).all() and aside.clusters.centroids[0, 1] > 0
assert ((anchored.status == "curvature outlier") == (bundled.status == "curvature outlier")).all()
assert (np.ptp(aside.curves.answers[left_over], axis=1) == 0).all()
page.glue(
    flat_left_over=f"{left_over.sum()}",
    flat_left_over_slope=f"{slope(aside.tau[left_over]).mean():.2f}",
)

# %% [markdown]
# In the continuum either remedy removes the low cluster, and the silhouette drops. k-means still
# returns clusters, as it must, though we know that there are none. Under the anchored estimator no
# low cluster is possible in any data, because every clock has slope exactly 1. So its absence there
# follows from the algebra, and is not evidence about people.
#
# In the questionnaire, setting flat curves aside is not enough. It leaves
# {glue:text}`flat_left_over` members of cluster 1 who gave the same amount, below 100, at every
# delay. Like our third person, they get a curve that falls a little, so it is not flagged as flat,
# and the shift cuts their mean slope to {glue:text}`flat_left_over_slope`. They now form one
# cluster, and everybody else forms the other. The table does not count their cluster as low,
# because it is above the mean at short delays, but the figure shows the same steep fall. So a low
# slope is a better warning sign than a flat curve, and it is the one that the report of
# `stcore analyse` uses.
#
# The anchored estimator excludes the same outliers. Here is where it puts everybody else.

# %% tags=["hide-input"]
anchored = runs["Questionnaire"]["Anchored"]
before = pd.Series(labels, bundled.curves.ids).map("Cluster {}".format)
after = pd.Series(anchored.status, anchored.study.ids).str.split(":").str[0]
after[anchored.curves.ids] = [f"Anchored {c}" for c in anchored.clusters.labels]
moved = pd.crosstab(after.str.capitalize()[before.index], before)
page.table(
    moved.rename_axis(index=None, columns=None),
    "The questionnaire's people, by their cluster under the paper's method (columns) "
    "and their place under the anchored one (rows).",
)

# %% tags=["remove-cell"]
assert moved["Cluster 1"].idxmax() == "Hardly discounts"
page.glue(
    flat_hardly_first=f"{moved.loc['Hardly discounts', 'Cluster 1']}",
    flat_hardly_rest=f"{moved.loc['Hardly discounts'].iloc[1:].sum()}",
)

# %% [markdown]
# It reports {glue:text}`flat_hardly_first` members of cluster 1 as hardly discounting, and
# {glue:text}`flat_hardly_rest` people from the other clusters too. So in a patient sample this
# remedy loses many people. How many depends on a setting: by default, we judge a fall of two euros
# in five years to be too small to show a shape.
#
# ### Does it happen in other samples?
#
# We repeat the experiment on 12 new patient continua, and on 12 typical ones, whose people discount
# enough for whole euros to show it.

# %%
studies = 12  # try: 3; of each kind

repeats = []
for style in ("patient", "typical"):
    for number in range(studies):
        result = stcore.analyse(cohort(110, 2 + number, style=style).study)
        repeats.append({"style": style, **summary(result)})

# %% tags=["hide-input"]
by_style = pd.DataFrame(repeats).groupby("style")
often = pd.DataFrame(
    {
        "With a low cluster": by_style["In a low cluster"].agg(np.count_nonzero),
        "With three clusters": by_style["Clusters"].agg(lambda n: (n == 3).sum()),
        "Median silhouette": by_style["Silhouette"].median(),
    }
).rename(index=str.capitalize)
page.table(
    often.rename_axis(None),
    f"The paper's method on continua of two kinds, {studies} of each.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
assert often.loc["Patient", "With a low cluster"] >= 10
assert often.loc["Patient", "With three clusters"] < 9
assert often["Median silhouette"].is_monotonic_decreasing

# %% [markdown]
# Among patient people, a low cluster appears almost every time. These continua do not reliably give
# three clusters, however, so they do not reproduce the rest of the paper's result. Our argument
# concerns the first cluster only.
#
# ## What this says about the paper
#
# **What follows from the algebra.** If the clocks were computed as the paper describes, those in
# the first cluster lost slope. Either the shift removed it, or their $k$ was 0, or so small that it
# was treated as 0. (Strictly, the shift could instead have raised everybody else's slope.) The
# cluster's position then records how the spline behaved at $t = 0$, or that the answers did not
# fall. We have assumed that $k$ was fitted on the same grid of delays as the clocks. If it was
# fitted at other delays, the identity holds at those instead, and the raw clocks must still cross
# the mean among them.
#
# **What does not follow.** We do not know that anyone in the study gave flat answers. The paper
# reports that the exponential model fitted best for {glue:text}`flat_paper_exponential` of people.
# That model would fit perfectly someone who always wrote 100. So unless ties were awarded to
# another model, the shift is a likelier explanation than $k = 0$.
#
# Nor does a large shift imply careless answers. A sharp drop followed by a plateau is a real
# preference, for now over any later date, as in present bias. One could fairly call it a compressed
# future. Such people would be a real group, though not one whose clock runs slowly from the start.
#
# The authors call their clusters exploratory profiles of one sample, warn against reading them as
# kinds of people, and say that the split between $k$ and $\tau$ is a convention. This chapter adds
# one specific reason for that caution.
#
# **What would settle it.** Any of these takes minutes with the original data, and only the first
# shows anybody's answers.
#
# 1. Plot the answers of the first cluster.
# 2. Tabulate $k$, $\hat f(0)$ and the slope of the final clock by cluster.
# 3. Cluster the clocks before the shift, or rerun with `--method anchored`, and see where those
#    people go.
#
# If their final clocks have as large a slope as everybody else's, this chapter's explanation is
# wrong, and the authors' computation differs from our reading of it. The answers alone can mislead.
# For a patient person, a first drop of two euros can be most of the whole fall, and the shift then
# removes much of the slope. In {numref}`ch-caregivers` and {numref}`ch-remedi` we run such checks
# on real people.
#
# ## Take-aways
#
# - Every raw clock has slope 1, so none can lie below the mean at every delay.
# - A final clock can lie below the mean, if $k = 0$ or if the shift is large. Flat answers lead to
#   one or the other.
# - A patient population with no groups can give a stable, well-separated low cluster.
# - Before you name a cluster, look at its members' answers and the slopes of their clocks.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-flat-answers-cents
# Give the people of the continuum their true discount curves as answers, rounded to whole euros, to
# ten cents and to one cent. What happens to the number of flat curves and to the low cluster?
# ```

# %% tags=["scaffold"]
true_answers = continuum.discount(DELAYS)  # shares, so .round(2) gives whole euros
# Make a study with stcore.Study.from_arrays, and reconstruct it. Then see .flags()["flat"].
flat_counts = ...  # the number of flat curves: [to 1 euro, to 10 cents, to 1 cent]

page.check("flat-answers-cents", flat_counts)

# %% [markdown]
# ```{solution-start} ex-flat-answers-cents
# :class: dropdown
# ```

# %%
flat_counts = []
for unit, digits in {"1 euro": 2, "10 cents": 3, "1 cent": 4}.items():
    exact = stcore.Study.from_arrays(DELAYS, continuum.discount(DELAYS).round(digits))
    result = stcore.analyse(exact)
    flat = result.everybody.flags()["flat"].sum()
    low = summary(result)["In a low cluster"]
    assert (low > 0) == (flat > 0) == (digits == 2)
    flat_counts.append(flat)
    print(f"To {unit:8}: {flat} flat curves, {low} people in a low cluster")

# %% tags=["remove-cell"]
longer = stcore.Study.from_arrays(2 * DELAYS, continuum.discount(2 * DELAYS).round(2))
still_flat = stcore.reconstruct(longer).flags()["flat"].sum()
assert flat_counts[0] / 2 < still_flat < flat_counts[0]
page.glue(flat_still=f"{still_flat}")
page.solution("flat-answers-cents", flat_counts)

# %% [markdown]
# The people are the same each time, and only the answer box has changed. Finer answers let the most
# patient show that they do discount, and the flat curves go. Longer delays help less. With answers
# in whole euros, doubling every delay still leaves {glue:text}`flat_still` flat curves.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-flat-answers-shift
# Undo the shift: run the FPCA and find three clusters on the questionnaire's *raw* clocks, for the
# people with $k > 0$. Can any centroid stay below the mean? Where do the members of cluster 1 go?
# ```

# %% tags=["scaffold"]
from sklearn.decomposition import PCA

centred = raw[k > 0] - raw[k > 0].mean(axis=0)
scores = PCA(2, whiten=True).fit_transform(centred)  # on an even grid, close to the FPCA
groups = ...  # from sklearn.cluster.KMeans(3, n_init=100, random_state=1)
low_centroids = ...  # how many groups have a mean of `centred` below 0 at every delay after 0

page.check("flat-answers-shift", low_centroids)

# %% [markdown]
# ```{solution-start} ex-flat-answers-shift
# :class: dropdown
# ```

# %%
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA

centred = raw[k > 0] - raw[k > 0].mean(axis=0)
scores = PCA(2, whiten=True).fit_transform(centred)
groups = KMeans(3, n_init=100, random_state=1).fit_predict(scores)
means = pd.DataFrame(centred).groupby(groups).mean().sort_values(1, ascending=False)

for group, centroid in means.iterrows():
    were_first = (labels[k > 0][groups == group] == 1).sum()
    start, end = np.where(centroid.iloc[[1, -1]] > 0, "above", "below")
    assert start != end and (were_first == 0 or start == "above")
    print(f"{(groups == group).sum()} people, {were_first} of them from cluster 1:")
    print(f"  they start {start} the mean and end {end} it.")

# %% tags=["remove-cell"]
assert np.allclose(slope(means.to_numpy()), 0)
page.solution("flat-answers-shift", (means.iloc[:, 1:] < 0).all(axis=1).sum())

# %% [markdown]
# Every centroid has slope 0 and crosses the mean. Those whom the shift had put lowest now
# start *above* the mean: they discount at once and little afterwards, which is the most sharply
# bent clock there is.
#
# ```{solution-end}
# ```
