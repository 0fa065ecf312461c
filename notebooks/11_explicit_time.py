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
# (ch-explicit-time)=
# # Implicit and explicit time: convergent validity
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Compare the clocks read from choices with what the same people say about time, and
# learn what a correlation between two shapes can and cannot show.
#
# **You need** {numref}`ch-questionnaire` and {numref}`ch-clustering`. **Time:** 30 minutes.
# **Paper:** section 6.6.
# :::
#
# The clock $\tau$ is **implicit**: we inferred it from answers about money. The subjective time
# perception task, STP, is **explicit**: people place each delay on a line. If both measure one
# sense of time, then someone whose clock bends sharply should also crowd the long delays together
# on the line. Agreement of this kind between two measures of one trait is called **convergent
# validity**. Do these two have it?

# %% tags=["parameters"]
data_file = ""  # your own study; by default, the simulated questionnaire
data_options = ""  # the same options as the command `stcore analyse` takes

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import figures as draw
from stcore.book import Page, load_study
from stcore.figures import BLUE, ORANGE, log_delays
from stcore.steps import normalise_stp

study, options = load_study(data_file, data_options)
page = Page.about(study)

# %%
result = stcore.analyse(study, **options)
curves, labels, delays = result.curves, result.clusters.labels, study.delays
explicit = result.explicit  # None for a study without STP, hence each "if explicit" below

# %% tags=["hide-input"]
if explicit:
    stp = normalise_stp(result.sample.stp, delays)  # people by delays, in subjective months
    usable = np.isfinite(stp).sum(axis=1) >= 3
    enough = f"All {len(stp)}" if usable.all() else f"{usable.sum()} of the {len(stp)}"
    page.say(f"{enough} people gave the three or more STP answers that the comparison needs.")
else:
    page.say(
        "This study has no usable STP, so the text of this chapter explains "
        "the method, but neither it nor the exercises have figures or results. It "
        "needs columns such as stp_7d and stp_1m, answered at three or more delays "
        "by three or more included people. No other chapter depends on this one."
    )

# %% [markdown] tags=["bundled-only"]
# The questionnaire is simulated, and we know the right answer: **no**. Each person's STP was drawn
# independently of their clock. Whatever association appears below is chance or comes from the
# method, which makes this a good place to learn how to read it.

# %% [markdown]
# ## Standardising both measures
#
# A clock is in subjective days and STP in subjective months, each scaled by its own convention.
# Only their shapes can be compared. So we **standardise** within the person: subtract their mean
# over the delays, and divide by their standard deviation. The folded cell above put the normalised
# STP in `stp`, and marked those with enough answers as `usable`.


# %%
def standardised(table):
    """Each row less its mean, over its standard deviation. A level row becomes blank."""
    spread = table.std(axis=1)
    return table.sub(table.mean(axis=1), axis=0).div(spread.where(spread > 1e-9), axis=0)


if explicit:
    felt = pd.DataFrame(stp, columns=delays)  # STP: a row a person, a column a delay
    tau = pd.DataFrame(curves.tau(delays), columns=delays).where(felt.notna())
    tau_shapes, felt_shapes = standardised(tau), standardised(felt)

# %%
place = 0  # try: 10; another person

if explicit:
    each_r = tau_shapes.corrwith(felt_shapes, axis=1)[usable].dropna()  # a flat clock has no r
    who = each_r.index[place % len(each_r)] if len(each_r) else 0
    print(f"Over the delays, {curves.ids[who]} has r = {each_r.get(who, np.nan):z.2f}")

# %% tags=["hide-input"]
if explicit:
    fig, ax = plt.subplots()
    ax.plot(tau_shapes.loc[who].dropna(), "o-", color=BLUE, label="Clock τ")
    ax.plot(felt_shapes.loc[who].dropna(), "s--", color=ORANGE, label="STP")
    log_delays(ax).set(ylabel="Standardised value (standard deviations)")
    ax.legend()
    page.figure(
        fig,
        f"The clock and the STP of person {curves.ids[who]}, on one scale.",
        alt="One person's standardised clock and STP, drawn against the delay.",
    )

# %% [markdown]
# Two series that both rise with the delay are bound to correlate, whoever they belong to. Keep
# that in mind as we move from one person to groups.
#
# (paper-fig-tau-stp-comparison)=
# ## Shape correlations, cluster by cluster
#
# The paper makes two curves for each cluster. One is its **centroid**, the mean of its members'
# clocks *minus the mean clock of the sample*, read off at the delays that were asked. The other is
# its **STP profile**, the mean of its members' standardised STP. Pearson's $r$ between the two,
# taken over the delays, is the cluster's **shape correlation**.


# %%
def shape_correlations(reports):
    """For each cluster, r between its centroid and the profile of its members' reports."""
    profiles = standardised(pd.DataFrame(reports, columns=delays)).groupby(labels).mean()
    return centroids.corrwith(profiles, axis=1).rename_axis("Cluster")


if explicit:
    on_grid = pd.DataFrame(result.tau - result.tau.mean(axis=0)).groupby(labels).mean()
    at_delays = [np.interp(delays, curves.grid, row, right=np.nan) for row in on_grid.to_numpy()]
    centroids = pd.DataFrame(at_delays, index=on_grid.index, columns=delays)
    observed = shape_correlations(felt)
    for cluster, r in observed.items():
        print(f"Cluster {cluster}: r = {r:z.2f}")

# %% tags=["hide-input"]
if explicit:
    fig = draw.implicit_and_explicit(result, explicit)
    fig.axes[0].set(ylabel="τ minus the mean (days)")
    fig.axes[1].set(ylabel="Standard deviations")
    page.figure(
        fig,
        "The first panel shows the centroids. The second shows them standardised (solid), "
        "with their clusters' STP profiles (dashed).",
        alt="Two panels against the delay, with one colour for each cluster. The "
        "second lays a dashed STP profile over each centroid.",
    )

# %% tags=["remove-cell"]
if explicit:
    assert np.allclose(observed, explicit.shape_correlations, equal_nan=True)

# %% tags=["remove-cell", "bundled-only"]
assert observed[1] < -0.8 and abs(observed[2]) < 0.4 and observed[3] > 0.7
assert explicit.stp.T.corr().min(axis=None) > 0.99
assert (explicit.stp.diff(axis=1).iloc[:, 1:] > 0).all(axis=None)

# %% [markdown] tags=["bundled-only"]
# The three centroids differ, while the three dashed profiles all but coincide. The
# correlation is strongly negative in Cluster 1, weak in Cluster 2 and strongly positive in
# Cluster 3. It is tempting to say that the two kinds of time agree for some people and conflict
# for others. The paper reports the same order ({numref}`ch-ledger`), and cautiously calls the
# agreement partial and specific to the cluster. Yet in our data there is no relation to find.

# %% [markdown]
# ## What if STP said nothing, or everything?
#
# A measure of agreement should change when the agreement does. So we compute it three more ways.
#
# - **Shuffled.** Give everyone another person's STP at random, many times over. This destroys any
#   association, and is the idea behind a **permutation test**.
# - **Calendar.** Replace everyone's STP by the delay itself, so that it says nothing about them.
# - **Perfect.** Replace everyone's STP by their own clock, so that the two measures are the same.
#   People with a flat clock have no shape to standardise, and drop out of the profile.

# %%
shuffles = 200  # try: 20; fewer shuffles cover a narrower range

if explicit:
    rng = np.random.default_rng(1)
    shuffled = pd.DataFrame([shape_correlations(rng.permutation(stp)) for _ in range(shuffles)])
    calendar = shape_correlations(np.where(felt.notna(), delays, np.nan))
    perfect = shape_correlations(tau)

# %% tags=["hide-input"]
if explicit:
    worlds = pd.DataFrame(
        {
            "Observed": observed,
            "Shuffled, lowest": shuffled.min(),
            "Shuffled, highest": shuffled.max(),
            "Calendar": calendar,
            "Perfect": perfect,
        }
    )
    page.table(
        worlds.T,
        f"Shape correlations as observed, over {shuffles} shuffles, and with two kinds of "
        "invented STP.",
        number="{:.2f}",
    )
    inside = observed.between(shuffled.min(), shuffled.max())
    page.say(
        f"In {inside.sum()} of the {len(observed)} clusters, the observed value lies "
        "within the range that shuffling gives. With perfect agreement, the lowest "
        f"shape correlation is {worlds['Perfect'].min():z.2f}."
    )

# %% tags=["remove-cell", "bundled-only"]
assert inside.all() and (shuffled.max() - shuffled.min()).max() < 0.1
own_shuffles = pd.DataFrame([shape_correlations(rng.permutation(tau)) for _ in range(shuffles)])
assert (worlds["Perfect"] > own_shuffles.max()).all()
assert (worlds.loc[1] < -0.5).all() and (worlds.loc[3] > 0.7).all()

# %% [markdown] tags=["bundled-only"]
# Shuffling hardly moves the numbers. The calendar, which contains no STP at all, also gives a
# strongly negative Cluster 1 and a strongly positive Cluster 3. So does perfect agreement: Cluster
# 1 seems to contradict reports that are copies of its own clocks. So the pattern of signs tells us
# nothing about agreement.
#
# A comparison with shuffles does tell us something. If we shuffle the perfect reports too, none of
# the shuffles reaches the values in the row *Perfect*.

# %% [markdown]
# ### Why the signs are built in
#
# The centroid has had the sample's mean taken away, and the STP profile has not. A falling
# centroid does not mean that time runs backwards for those people. It means that their clocks rise
# more slowly than the average. An STP profile rises for any group that understood the task. So $r$
# mostly asks whether the centroid slopes up or down.
#
# And the centroids cannot all slope up. They are deviations from the mean, so with $n_j$ people in
# cluster $j$ and a centroid $\bar\tau^c_j$,
#
# $$\sum_j n_j\,\bar\tau^c_j(t) = 0 \quad\text{at every } t.$$ (eq-centroids-cancel)
#
# Now take the covariance, over the delays, with an STP profile that all the clusters share:
#
# $$\sum_j n_j \operatorname{cov}(\bar\tau^c_j, \mathrm{STP}) = 0.$$
#
# So one positive correlation forces a negative one. We can check equation {eq}`eq-centroids-cancel`
# halfway along the grid.

# %%
if explicit:
    sizes, middle = result.clusters.sizes, len(curves.grid) // 2
    terms = [f"{n} × ({c:z.0f})" for n, c in zip(sizes, on_grid[middle], strict=True)]
    print(f"On day {curves.grid[middle]:.0f}, apart from rounding:")
    print(" + ".join(terms), "= 0")

# %% tags=["remove-cell"]
if explicit:
    assert np.allclose(sizes @ on_grid / sizes.sum(), 0, atol=1e-6)
    assert np.allclose(on_grid, result.clusters.centroids, atol=1e-6)

# %% [markdown]
# A shape correlation can therefore tell you whether a cluster gains on the mean clock or falls
# behind it as reported time grows. On its own, it cannot tell you whether people's choices agree
# with their reports. Nor should it get the usual p-value, since points along a smooth curve are
# not independent observations. For agreement we have to compare *people*.
#
# (paper-fig-corr-heatmap-constructs)=
# ## Correlations between people
#
# The paper's second comparison gives each person a few numbers: the rate $k$, the scores on the
# first two functional principal components (FPC1 and FPC2), their **mean STP** over the delays,
# and, where it was asked, the Temporal Sense Scale (TSS) index of how fast time seems to pass. The
# correlations that matter link a measure from choices to one from reports.

# %%
method = "pearson"  # try: "spearman"; uses ranks, so extreme people count for less

if explicit:
    every_pair = explicit.scalars.corr(method)  # scalars has a row for each person
    links = every_pair.filter(["k", "FPC1", "FPC2"], axis=0).filter(["TSS", "Mean STP"])
    print(links.to_string(float_format="{:z.2f}".format))

# %% [markdown]
# The paper draws the correlations of all pairs of measures as a grid. In it,
# FPC1 and FPC2 are uncorrelated by construction.

# %% tags=["hide-input"]
if explicit:
    ax = draw.correlations(explicit)
    ax.set_xticks(ax.get_xticks(), [name.replace(" ", "\n") for name in explicit.correlations])
    page.figure(
        ax,
        "Pearson's r between the measures, across people.",
        alt="A square grid of correlations, red if positive and blue if negative.",
    )
    across = explicit.correlations.filter(["k", "FPC1", "FPC2"], axis=0)
    across = across.filter(["TSS", "Mean STP"]).stack().dropna()
    people = explicit.scalars["Mean STP"].count()
    if len(across):
        page.say(
            f"In this grid, the strongest of the {len(across)} links between choices and "
            f"reports is that of {' and '.join(across.abs().idxmax())}, with r = "
            f"{across[across.abs().idxmax()]:z.2f}. Among {people} people, "
            f"about 95% of chance correlations lie within ±{min(1, 2 / people**0.5):.2f}."
        )

# %% [markdown]
# (paper-fig-fpc1-stp-scatter)=
# ### The first score against mean STP
#
# A correlation can rest on a few extreme people, or on the gap between two clusters, so it is
# worth drawing the points behind it. A high FPC1 score is a clock that lies, on the whole, below
# the mean.

# %% tags=["hide-input"]
if explicit:
    r = explicit.correlations.loc["FPC1", "Mean STP"]
    page.figure(
        draw.score_against_stp(explicit, labels),
        f"Mean STP against the first score, with a least-squares line (r = {r:z.2f}).",
        alt="A scatter plot of people, marked by cluster, with a straight line.",
    )

# %% tags=["remove-cell", "bundled-only"]
assert across.abs().max() < 2 / people**0.5
scores = explicit.scalars["FPC1"]
assert scores[labels == 1].min() > scores[labels != 1].max()
anchor_link = np.corrcoef(explicit.scalars["Mean STP"], 1 / result.sample.stp[:, 0])[0, 1]
assert anchor_link > 0.9
page.glue(explicit_time_anchor=f"{anchor_link:.2f}")

# %% [markdown] tags=["bundled-only"]
# Here the method gives the right answer: no link between choices and reports is beyond chance. The
# scatter shows two things that the grid hides. FPC1 mainly sets Cluster 1 apart, so the line is
# little more than a comparison of that cluster with the rest. And mean STP has a long upper tail,
# made of people who put a week very close to the present. All their positions are divided by that
# small anchor: mean STP correlates at {glue:text}`explicit_time_anchor` with one over the anchor.

# %% [markdown]
# A weak correlation is not proof that the two measures capture different things. Measurement error
# in either one pulls the correlation towards zero, which is called **attenuation**. Besides, mean
# STP and a score summarise a curve in different ways. The first exercise applies the same summary
# to both curves.
#
# ## Take-aways
#
# - A centroid is a deviation from the mean clock, and an STP profile is not. Their correlation
#   mostly records the slope of the centroid.
# - Mixed signs across clusters are to be expected, with no agreement or with perfect agreement.
# - Before reading a statistic, compute it on shuffled data and on data where your hypothesis is
#   true. If the two look alike, it cannot decide between them.
# - Evidence that choices and reports agree has to come from differences between people.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-explicit-time-bend
# Measure each person's bend in the same way on both scales: their mean over the delays, divided by
# their largest value. A series that rises early scores high. Rank-correlate the two bends across
# people, and get a p-value from a permutation test. Why does the STP anchor not matter here?
# ```

# %% tags=["scaffold"]
# Keep the rows of tau and felt in which STP is complete.
# A bend is table.mean(axis=1) / table.max(axis=1). A flat clock has none, so drop those people.
# Round the bends to six decimals, so that equal ones tie, and rank them with .rank().
rank_correlation = ...  # one number; for p, shuffle one column of ranks 999 times

page.check("explicit-time-bend", rank_correlation)

# %% [markdown]
# ```{solution-start} ex-explicit-time-bend
# :class: dropdown
# ```

# %%
if explicit:
    complete = felt.dropna(axis=1, how="all").notna().all(axis=1)
    both = {"clock": tau[complete], "STP": felt[complete]}
    bends = pd.DataFrame({m: v.mean(axis=1) / v.max(axis=1) for m, v in both.items()})
    x, y = bends.dropna().round(6).rank().to_numpy().T  # a flat clock has no bend
    if len(set(x)) > 1 and len(set(y)) > 1:
        spearman, rng = np.corrcoef(x, y)[0, 1], np.random.default_rng(2)
        permuted = np.array([np.corrcoef(x, rng.permutation(y))[0, 1] for _ in range(999)])
        p = (1 + (abs(permuted) >= abs(spearman)).sum()) / 1000
        print(f"{len(x)} people: rank correlation {spearman:z.2f}, p = {p:.2g}")
    else:
        print("Too few people have complete STP and differing bends.")
else:
    print("This exercise needs STP, which this study lacks.")

# %% tags=["remove-cell", "bundled-only"]
assert abs(spearman) < 0.1 and p > 0.05
page.solution(
    "explicit-time-bend",
    spearman,
    slips={"That is Pearson's r. Rank the bends first.": bends.corr().iloc[0, 1]},
    within=0.25,  # the answer is near 0, where a small difference is a large share
)

# %% [markdown]
# The anchor divides both the mean and the largest value, so it cancels. Unlike the shape
# correlation, this statistic is near 0 for unrelated measures and 1 for identical ones. We keep
# only people with complete STP, since shared gaps would make a person's two bends alike.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-explicit-time-uncentred
# Would it help to leave the centroids uncentred? Add the mean clock back, and correlate every
# cluster's clock with every cluster's STP profile.
# ```

# %% tags=["scaffold"]
# tau.groupby(labels).mean() has each cluster's uncentred clock as a row.
# explicit.stp has each cluster's STP profile as a row.
lowest_r = ...  # the lowest correlation of any cluster's clock with any cluster's profile

page.check("explicit-time-uncentred", lowest_r)

# %% [markdown]
# ```{solution-start} ex-explicit-time-uncentred
# :class: dropdown
# ```

# %%
if explicit:
    whole = tau.groupby(labels).mean().T
    crossed = pd.DataFrame(
        {f"STP of {g}": whole.corrwith(row) for g, row in explicit.stp.iterrows()}
    )
    print(crossed.rename(index="Clock of {}".format).to_string(float_format="{:z.2f}".format))
else:
    print("This exercise needs STP, which this study lacks.")

# %% tags=["remove-cell", "bundled-only"]
assert (crossed > 0.8).all(axis=None)
page.solution(
    "explicit-time-uncentred",
    crossed.min(axis=None),
    slips={"Those clocks are still centred. Start from tau.": observed.min()},
)

# %% [markdown]
# Two rising curves always correlate positively, so high values prove nothing. Read along the rows.
# Agreement would show as each cluster's clock matching its own STP profile better than it matches
# the others'.
#
# ```{solution-end}
# ```
