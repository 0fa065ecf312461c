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
# (ch-parametric-clusters)=
# # Clustering model parameters, and the adjusted Rand index
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Measure how well two groupings agree, cluster people by their fitted parameters, and
# judge what a disagreement with the functional clusters does and does not show.
#
# **You need** {numref}`ch-benchmarks` and {numref}`ch-clustering`. **Time:** 30 minutes.
# **Paper:** section 6.5.
# :::
#
# The clusters of {numref}`ch-clustering` were found from whole curves, so we call them the
# **functional clusters**. If a few parameters per person led to the same groups, we could have
# spared ourselves the curves. The paper tries this, finds the agreement low to moderate, and reads
# that as a sign that curves hold information which parameters miss. We make the same comparison,
# and then test that reading.

# %% tags=["parameters"]
data_file = ""  # your own study; by default, the simulated questionnaire
data_options = ""  # the same options as the command `stcore analyse` takes

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, load_study
from stcore.figures import BLACK, DELAY_LABEL, MARKERS, cluster_colour, thin_lines
from stcore.steps import clock_parameters, parametric_clusterings

study, options = load_study(data_file, data_options)
page = Page.about(study)

# %%
result = stcore.analyse(study, **options)
curves, labels, count = result.curves, result.clusters.labels, result.clusters.count
print("People in each functional cluster:", result.clusters.sizes)

# %% [markdown] tags=["bundled-only"]
# The questionnaire is simulated, and that helps here. Each true curve was made from at most two
# parameters and the name of a formula, so we know that there is no richer shape to discover.

# %% [markdown]
# ## The adjusted Rand index: agreement between two groupings
#
# Cluster numbers are arbitrary, so we cannot count how many people keep theirs. We count **pairs**
# of people instead: whether two people are together does not depend on what their group is called.
# Take six people, grouped in two ways.
#
# | Person | A | B | C | D | E | F |
# |---|---|---|---|---|---|---|
# | First grouping | 1 | 1 | 1 | 2 | 2 | 2 |
# | Second grouping | 1 | 1 | 2 | 2 | 3 | 3 |
#
# Of the 15 pairs, the first grouping joins 6 and the second joins 3. Both join AB and EF. Some
# overlap would arise by chance: if the second grouping were assigned at random, each of its 3 pairs
# would have a chance of 6 in 15 of being joined in the first. The **adjusted Rand index**, or ARI,
# measures the overlap from that baseline {cite:p}`hubert1985`:
#
# $$\mathrm{ARI} = \frac{\text{both} - \text{chance}}
# {\text{joined} - \text{chance}}.$$ (eq-adjusted-rand)
#
# Here *both* is the number of pairs that both groupings join, and *chance* is the number that we
# would expect under random assignment. *Joined* is the number of pairs that a grouping joins,
# averaged over the two.

# %%
from itertools import combinations

first = [1, 1, 1, 2, 2, 2]
second = [1, 1, 2, 2, 3, 3]  # try: [2, 2, 2, 1, 1, 1]; the first grouping under other names

pairs = list(combinations(range(len(first)), 2))
in_first = np.array([first[i] == first[j] for i, j in pairs])
in_second = np.array([second[i] == second[j] for i, j in pairs])

both = (in_first & in_second).sum()
chance = in_first.sum() * in_second.sum() / len(pairs)
joined = (in_first.sum() + in_second.sum()) / 2
by_hand = (both - chance) / (joined - chance)

print(f"ARI = ({both} − {chance:.1f}) / ({joined} − {chance:.1f}) = {by_hand:.2f}")

# %% [markdown]
# From here on, scikit-learn computes equation {eq}`eq-adjusted-rand` for us.

# %%
from sklearn.metrics import adjusted_rand_score

print(f"ARI = {adjusted_rand_score(first, second):.2f}")

# %% tags=["remove-cell"]
from stcore.steps import adjusted_rand

assert np.allclose(by_hand, [adjusted_rand(first, second), adjusted_rand_score(first, second)])

# %% [markdown]
# The ARI is 1 for identical groupings and 0 on average for unrelated ones. It can be negative. It
# is not the share of people who agree, and the first exercise gives a feel for its scale.
#
# ## Three parameters, of which two are identified
#
# The paper describes each person by $k$, $\alpha$ and a shape parameter: $b$ for the Weber–Fechner
# clock, and $\gamma$ for Stevens's. (It writes $\beta$ for both.) A fitted formula identifies only
# the shape parameter and the product $a = k\alpha$ ({numref}`ch-benchmarks`). So the paper takes
# $k$ from the reconstruction and sets
#
# $$\alpha = a / k.$$
#
# Where $k$ is 0 that is undefined. We then take $\alpha = 0$ and the shape parameter of a straight
# clock, a choice that the paper leaves open. Here is the Stevens clock of a person with a middling
# $\gamma$. The package stores either model's shape parameter as `.b`.

# %%
stevens = result.benchmarks.fits["Stevens"]

discounters = np.flatnonzero(curves.k > 0)
who = discounters[np.argsort(stevens.b[discounters])[len(discounters) // 2]]
k, gamma = curves.k[who], stevens.b[who]
a = stevens.a[who] / stevens.longest**gamma  # for t in days

print(f"{curves.ids[who]}: a = {a:.2g}, k = {k:.2g}, α = {a / k:.2g}, γ = {gamma:.2f}")

# %% [markdown]
# Doing so for everybody gives a table for each model, which we keep in `parameters`.

# %% tags=["hide-input"]
parameters = {
    name: columns.set_axis(["k", "alpha", "shape"], axis=1)
    for name, columns in clock_parameters(result.benchmarks, curves.k).items()
}
page.table(
    parameters["Stevens"].head(3),
    'The first three rows of parameters["Stevens"].',
    number="{:.2g}",
)

# %% tags=["remove-cell"]
assert np.isclose(a / k, parameters["Stevens"]["alpha"].iloc[who])

# %% [markdown]
# Does $\alpha$ add any information about a person? Recall that $k$ is the slope of $-\log f$ on
# $t$. If the Stevens curve fits, then $k \approx a \sum t^{1+\gamma} / \sum t^2$, and $a$ cancels:
#
# $$\alpha \approx \frac{\sum t^2}{\sum t^{1+\gamma}}.$$ (eq-implied-alpha)
#
# So $\alpha$ should be determined by $\gamma$. The same argument holds for Weber–Fechner.


# %% tags=["hide-input"]
def by_cluster(ax, x, y):
    for cluster in range(1, count + 1):
        inside = labels == cluster
        style = {"color": cluster_colour(cluster), "marker": MARKERS[cluster - 1]}
        ax.scatter(x[inside], y[inside], s=22, alpha=0.6, label=f"Cluster {cluster}", **style)


def implied_alpha(gammas):
    return (curves.grid**2).sum() / (curves.grid ** (1 + gammas[:, None])).sum(axis=1)


own = parameters["Stevens"].where(parameters["Stevens"]["k"] > 0)
gammas = np.linspace(own["shape"].min(), own["shape"].max())
fig, ax = plt.subplots()
by_cluster(ax, own["shape"], own["alpha"])
ax.plot(gammas, implied_alpha(gammas), color=BLACK, lw=1, label="Implied by γ")
ax.set(xlabel="Stevens γ", ylabel="Stevens α (t in days)", yscale="log")
ax.legend()
page.figure(
    fig,
    "α against γ for everyone with k above 0, marked by functional cluster.",
    alt="People as points, with a falling line for the α that their γ implies.",
)
close = (own["alpha"] / implied_alpha(own["shape"].to_numpy())).between(0.9, 1.1)
page.say(f"For {close.sum()} of these {len(discounters)} people, α is within 10% of the line.")

# %% [markdown]
# The line is equation {eq}`eq-implied-alpha`. For anyone on it, $\alpha$ and $\gamma$ carry the
# same information. Note also the logarithmic axis: a modest change in $\gamma$ multiplies $\alpha$
# many times over.
#
# (paper-tab-parametric-clustering-ari)=
# ## Five parametric clusterings
#
# One clustering takes three steps. Standardise the parameters, so that each has equal weight. Run
# k-means, asking for as many clusters as the curves gave. Then compare the two groupings.

# %%
from sklearn.cluster import KMeans
from sklearn.preprocessing import scale


def clusters_of(columns):
    points = scale(columns)  # mean 0 and standard deviation 1
    return KMeans(count, n_init=100, random_state=1).fit_predict(points)


def ari_of(columns):
    """How well k-means on these columns finds the functional clusters."""
    return adjusted_rand_score(labels, clusters_of(columns))


# %%
model = "Stevens"  # try: "Weber–Fechner"
used = ["k", "alpha", "shape"]  # try: ["alpha", "shape"]; leave the rate out

chosen = parameters[model][used]
print(f"{model}, on {', '.join(used)}: ARI {ari_of(chosen):z.2f}")

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.5, 3.4), sharey=True)
groupings = {"Functional clusters": labels, f"Clusters of {model} parameters": clusters_of(chosen)}
for ax, (title, grouping) in zip(panels, groupings.items(), strict=True):
    members = [result.tau[grouping == group] for group in np.unique(grouping)]
    if grouping is not labels:
        members.sort(key=len)
    for number, clocks in reversed(list(enumerate(members, 1))):
        thin_lines(ax, curves.grid, clocks, cluster_colour(number))
        ax.plot(curves.grid, clocks.mean(axis=0), color=cluster_colour(number), linewidth=3)
    ax.set(title=title, xlabel=DELAY_LABEL)
panels[0].set(ylabel="τ (days)")
page.figure(
    fig,
    "The same clocks, coloured by two groupings, with a thick line for each cluster's mean. "
    "A colour need not mean the same in both panels.",
    alt="Two panels of the same clocks, with a colour for each functional cluster and then for "
    "each cluster of parameters.",
)

# %% [markdown]
# The paper does this for both models, with and without $k$. That gives four **spaces** of
# parameters. On the best of them it also runs **partitioning around medoids** (PAM), a relative of
# k-means that is less sensitive to extreme points ({numref}`ch-robustness` explains it).

# %% tags=["hide-input"]
table = result.parametric_clusters.copy()
table["Space"] = [name.replace("β", "γ" if "Stevens" in name else "b") for name in table["Space"]]
page.table(
    table,
    "Agreement of five parametric clusterings with the functional one, whose clusters "
    f"have sizes {', '.join(map(str, sorted(result.clusters.sizes, reverse=True)))}.",
    number="{:.2f}",
    index=False,
)
best = table.loc[table["ARI"].idxmax()]
page.say(
    f"The closest to the functional clusters is {best['Algorithm']} on {best['Space']}, "
    f"with an ARI of {best['ARI']:z.2f}."
)

# %% tags=["remove-cell", "bundled-only"]
assert np.isclose(ari_of(chosen), table["ARI"][2])
assert close.mean() > 0.7 and table["ARI"].max() < 0.6
assert (table["ARI"][:2].abs() < 0.05).all()
assert all(int(sizes.split(",")[0]) > 0.75 * len(labels) for sizes in table["Sizes"][:4])

# %% [markdown] tags=["bundled-only"]
# None comes near 1, and Weber–Fechner does no better than chance, although it is the formula behind
# more of these people than any other. So something besides missing information is at work. The
# sizes give a clue: every k-means run puts over three quarters of the people in one cluster.
# ({numref}`ch-ledger` has the paper's values.)

# %% [markdown]
# ## What if the parameters are skewed?
#
# Standardising sets a column's mean and spread, but does not change its **skewness**, the degree to
# which one tail is longer than the other. Rates and scales often range over several powers of ten.
# Since k-means minimises squared distances, it can spend its clusters on the few largest values and
# treat everyone else as one point.
#
# Compare the Weber–Fechner parameters as k-means sees them with their
# logarithms. A zero has no logarithm, so we give it the smallest positive value in its column.


# %%
def logarithms(columns):
    return np.log(columns.clip(lower=columns[columns > 0].min(), axis=1))


weber = parameters["Weber–Fechner"]
logged = logarithms(weber)

# %% tags=["hide-input"]
skews = pd.DataFrame({"As fitted": weber.skew(), "Logarithms": logged.skew()})
page.table(
    skews.T.set_axis(["k", "α", "b"], axis=1),
    "Skewness of the Weber–Fechner parameters; 0 is symmetric.",
    number="{:.1f}",
)

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.5, 3.6))
for ax, columns, prefix in zip(panels, (weber, logged), ("", "log "), strict=True):
    by_cluster(ax, *scale(columns[["shape", "alpha"]]).T)
    ax.set(xlabel=f"{prefix}b (standard deviations)")
    ax.set(ylabel=f"{prefix}α (standard deviations)")
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=4)
page.figure(
    fig,
    "Weber–Fechner parameters, marked by functional cluster: as fitted in the first "
    "panel, and as logarithms in the second.",
    alt="Two scatter plots of the same people, before and after taking logarithms.",
)

# %% tags=["remove-cell", "bundled-only"]
from stcore.steps import kmeans, standardise

points = standardise(weber[["alpha", "shape"]].to_numpy())
found = kmeans(points, count)
apart = found != np.bincount(found).argmax()
shape = result.benchmarks.fits["Weber–Fechner"].b[apart]
assert (np.isclose(shape, 1e-3) | np.isclose(shape, 1e6)).all()
assert (logged[curves.k == 0] == logged.min()).all(axis=None)
page.glue(parametric_clusters_apart=f"{apart.sum()}")

# %% [markdown] tags=["bundled-only"]
# In the first panel, nearly everyone is piled into one corner. The two small clusters that k-means
# finds are the {glue:text}`parametric_clusters_apart` people far out along the axes, and every one
# of them has a $b$ on a bound of the search. So these clusters reflect our choice of bounds. In the
# second panel the same numbers spread out, and the functional clusters occupy different stretches.
# (The lone point that is lowest on both axes is everyone with $k = 0$.)

# %% [markdown]
# Now cluster again on logarithms, and on ranks. Both keep people in the same order on every
# parameter, so a change in the ARI can come only from the spacing.


# %%
def ranks(columns):
    return columns.round(12).rank()  # rounded, so that equal values tie


print(f"Weber–Fechner, on logarithms: ARI {ari_of(logarithms(weber)):z.2f}")
print(f"Weber–Fechner, on ranks: ARI {ari_of(ranks(weber)):z.2f}")

# %% [markdown]
# Here is the same for all five clusterings.

# %% tags=["hide-input"]
scales = {"Logarithms": logarithms, "Ranks": ranks}
aris = {"As fitted": table["ARI"]}
for name, rescale in scales.items():
    rescaled = {clock: rescale(columns) for clock, columns in parameters.items()}
    aris[name] = parametric_clusterings(rescaled, labels, result.settings)["ARI"]
aris = pd.DataFrame(aris).set_axis([*table["Space"][:4], "PAM on the best space"])

page.table(aris, "ARI with the functional clusters, on three scales.", number="{:.2f}")
swing = aris.max(axis=1) - aris.min(axis=1)
page.say(f"The scale alone moves an ARI by as much as {swing.max():.2f}.")

# %% tags=["remove-cell", "bundled-only"]
assert (aris.iloc[:2, 1:] > 0.2).all(axis=None) and aris.max(axis=None) < 0.6
assert np.allclose([ari_of(to(weber)) for to in scales.values()], aris.iloc[0, 1:], atol=0.005)
assert aris["Ranks"].iloc[3] < aris["As fitted"].iloc[3]

# %% [markdown] tags=["bundled-only"]
# Weber–Fechner rises well clear of chance on either scale. But rescaling is no cure: no entry comes
# near 1, and ranks make the best Stevens clustering worse, because they erase the gaps between
# groups along with the long tails.

# %% [markdown]
# ## How far does a low ARI support the paper's reading?
#
# Two clusterings can differ because one of them lacks information, or because they measure distance
# differently. The paper's comparison changes both at once. We can change the information alone.
# Replace each person's answers by the values of their fitted parametric curve, which depend only on
# $a$ and the shape parameter. Then reconstruct and cluster those values as before. If the groups
# depend on detail that two parameters cannot hold, they should now be lost.

# %%
same_people = {"keep_outliers": True, "exclude_unsystematic": False}
through_curves = {}
for name in ("Weber–Fechner", "Stevens"):
    fitted = result.benchmarks.fits[name](curves.delays).clip(result.settings.clip_floor, 1)
    fitted[np.isnan(curves.answers)] = np.nan  # a blank stays blank
    stand_ins = stcore.Study.from_arrays(curves.delays, fitted)
    try:
        again = stcore.analyse(stand_ins, settings=result.settings, clusters=count, **same_people)
        through_curves[name] = adjusted_rand_score(labels, again.clusters.labels)
    except stcore.InputError as reason:
        print(f"The {name} curves cannot be clustered. {reason}")

# %% tags=["hide-input"]
by_model = table.groupby(table["Space"].str.split().str[0].to_numpy())
comparison = pd.DataFrame(
    {
        "Parameters as fitted, at best": by_model["ARI"].max(),
        "Curves drawn from them": pd.Series(through_curves, dtype=float),
    }
)
page.table(
    comparison,
    "ARI with the functional clusters, by two routes from the same fits.",
    number="{:.2f}",
)
recovered = comparison.max().max()
if recovered >= 0.8:
    page.say(
        f"At best, the parametric fits recover the groups with an ARI of {recovered:.2f}. "
        "In this study, then, a low ARI from clustering the parameters directly is no "
        "evidence that the parameters have lost information."
    )
else:
    page.say(
        f"By neither route do the parametric fits exceed an ARI of {recovered:z.2f}. The "
        "functional clusters may rest on real shape that the formulas leave out, or on "
        "noise, or be so fragile that any change moves them. This test cannot tell which."
    )

# %% tags=["remove-cell", "bundled-only"]
assert min(through_curves.values()) > table["ARI"].max()
assert through_curves["Weber–Fechner"] == recovered >= 0.8

# %% [markdown] tags=["bundled-only"]
# The very Weber–Fechner fits that did no better than chance now come closest. They held the
# information all along, and the distance between standardised parameters hid it.

# %% [markdown]
# The paper's reading may be right for its own data, which we cannot see. But a low ARI between
# standardised parameters and functional clusters would not be enough to show it. Nor does the ARI
# say which of two groupings is the better one: it treats them alike.
#
# ## Take-aways
#
# - The ARI compares groupings pair by pair: 1 is the same grouping, and 0 is chance.
# - $\alpha = a/k$ is nearly a function of the shape parameter whenever the model fits.
# - k-means on skewed parameters tends to split off the extremes. Look at the cluster sizes before
#   reading an ARI.
# - To ask whether parameters lose information, keep the distance the same and cluster the curves
#   that they draw.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-parametric-clusters-scale
# Move 5%, 10% and 25% of the people, chosen at random, to another cluster. What ARI with the
# original clusters do you expect? Average over 100 tries.
# ```

# %% tags=["scaffold"]
rng = np.random.default_rng(0)
movers = round(0.10 * len(labels))  # the check is for 10%
tries = []
for _ in range(100):
    moved = labels - 1  # a copy, numbered from 0
    people = rng.choice(len(labels), movers, replace=False)
    # Add rng.integers(1, count, movers) to these people's clusters, and wrap round with % count.
    # Then append the ARI between labels and moved to tries.
mean_ari = ...  # the mean of tries

page.check("parametric-clusters-scale", mean_ari)

# %% [markdown]
# ```{solution-start} ex-parametric-clusters-scale
# :class: dropdown
# ```

# %%
rng = np.random.default_rng(1)
expected = {}
for share in (0.05, 0.10, 0.25):
    movers, tries = max(1, round(share * len(labels))), []
    for _ in range(100):
        moved = labels - 1
        people = rng.choice(len(labels), movers, replace=False)
        moved[people] = (moved[people] + rng.integers(1, count, movers)) % count
        tries.append(adjusted_rand_score(labels, moved))
    expected[share] = np.mean(tries)
    print(f"With {movers} of {len(labels)} moved, the mean ARI is {expected[share]:.2f}")

# %% tags=["remove-cell", "bundled-only"]
assert all(ari < 1 - share for share, ari in expected.items())
page.solution(
    "parametric-clusters-scale",
    expected[0.10],
    slips={
        "That is the result for 5%. The check is for 10%.": expected[0.05],
        "That is the result for 25%. The check is for 10%.": expected[0.25],
    },
    within=0.03,
)

# %% [markdown]
# The ARI falls faster than the share who stay, since each mover breaks their pairs in the old
# cluster and makes wrong ones in the new. A middling ARI can mean that most people are where they
# were.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-parametric-clusters-units
# Write the Stevens clock with both $t$ and $\tau$ in years. What happens to $\alpha$? Cluster the
# standardised $(\alpha, \gamma)$ in each unit. Does standardising remove the choice of unit?
# ```

# %% tags=["scaffold"]
alpha, gamma = parameters["Stevens"]["alpha"], parameters["Stevens"]["shape"]
# In days, τ = α t^γ. Put in t = 365 × years, and divide τ by 365.
alpha_in_years = ...
ari_in_years = ...  # ari_of takes columns side by side, as np.column_stack makes them

page.check("parametric-clusters-units", ari_in_years)

# %% [markdown]
# ```{solution-start} ex-parametric-clusters-units
# :class: dropdown
# ```

# %%
alpha, gamma = parameters["Stevens"]["alpha"], parameters["Stevens"]["shape"]
ari_in_days = ari_of(np.column_stack([alpha, gamma]))
ari_in_years = ari_of(np.column_stack([alpha * 365 ** (gamma - 1), gamma]))
print(f"The ARI is {ari_in_days:z.2f} in days and {ari_in_years:z.2f} in years")

# %% tags=["remove-cell", "bundled-only"]
assert np.isclose(ari_in_days, table["ARI"][3]) and abs(ari_in_years - ari_in_days) > 0.1
discounts = result.curves.k > 0
without_zeros = [
    adjusted_rand_score(labels[discounts], clusters_of(np.c_[scale, gamma][discounts]))
    for scale in (alpha, alpha * 365 ** (gamma - 1))
]
assert ari_in_days < ari_in_years and without_zeros[0] > without_zeros[1]
page.glue(
    parametric_clusters_zeros=f"{(~discounts).sum()}",
    parametric_clusters_days=f"{without_zeros[0]:.2f}",
    parametric_clusters_years=f"{without_zeros[1]:.2f}",
)
page.solution(
    "parametric-clusters-units",
    ari_in_years,
    slips={"That is the ARI in days. The factor on α depends on each person's γ.": ari_in_days},
)

# %% [markdown]
# In years, $\alpha$ becomes $\alpha \cdot 365^{\gamma - 1}$. Standardising removes a factor common
# to everybody, but this one depends on each person's $\gamma$. The distances change, and the
# clusters can change with them, although not one curve has moved.

# %% [markdown] tags=["bundled-only"]
# Do not conclude that years are the better unit. Here the ARI rises because of the
# {glue:text}`parametric_clusters_zeros` people with $k = 0$, whose parameters we set by convention.
# Without them the order is reversed: the ARI is {glue:text}`parametric_clusters_days` in days and
# {glue:text}`parametric_clusters_years` in years.

# %% [markdown]
# ```{solution-end}
# ```
