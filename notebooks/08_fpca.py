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
# (ch-fpca)=
# # Functional principal component analysis (FPCA): how curves differ
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Compute functional principal components by hand, derive them as eigenfunctions of the
# covariance operator, read them as changes to the mean curve, and ask whether the shape of a clock
# is just the discount rate in disguise.
#
# **You need** {numref}`ch-method`. No earlier course on principal components is assumed.
# **Time:** 75 minutes. **Paper:** section 6.3.
# :::
#
# A clock is a long row of numbers, one for each delay on the grid. But neighbouring numbers move
# together: a clock that is high at 100 days is also high at 107. How few numbers are enough to tell
# one person's clock from another's? **Functional principal component analysis** (FPCA) answers that
# question {cite:p}`ramsay2005`. We learn it on simulated clocks, where we know the right answer,
# and then apply it to curves that were estimated from data.
#
# To use a study of your own later in this chapter, fill in the two settings below. The page
# {ref}`page-your-study` explains them. If you leave them empty, the chapter uses a simulated
# version of the paper's questionnaire. Either way, the data are loaded as `study`, and the options
# for analysing them as `options`.

# %% tags=["parameters"]
data_file = ""  # your own study; by default, the simulated questionnaire
data_options = ""  # its options, such as "--unit weeks" if your delays are in weeks

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import figures as draw
from stcore.book import Page, Panel, listed, load_study, our_person, slider
from stcore.figures import (
    BLACK,
    BLUE,
    CLOCK_LABELS,
    DELAY_LABEL,
    GREY,
    MAX_LINES,
    ORANGE,
    RED,
    SKY,
    thin_lines,
)
from stcore.steps import sample

study, options = load_study(data_file, data_options)
page = Page.about(study)
CLEAN = "Simulated clocks."

# %% [markdown]
# ## A clean example
#
# Let us simulate 60 clocks that differ in just two ways. Each is the same concave curve, plus a
# random amount of **height**, which lifts it everywhere, and a random amount of **bend**, which
# puts it ahead early and behind late. We say that these two shapes are *planted* in the data. Given
# only the finished clocks, can we find them?

# %%
bend_sd = 80  # try: 300; the bend's SD in days; the height's is 200
noise_sd = 0  # try: 60; days of independent error at every delay

days = np.linspace(0, 1825, 101)
u = days / 1825
common = 1825 * np.log(1 + 3 * u) / np.log(4)
height, bend = np.sin(np.pi * u / 2), np.sin(3 * np.pi * u / 2)

rng = np.random.default_rng(1)
amounts = rng.normal(size=(60, 2))  # of height and of bend, for each person
clean = common + amounts @ [200 * height, bend_sd * bend]  # a row a person, a column a delay
clean += rng.normal(0, noise_sd, clean.shape)

# %% [markdown]
# Clocks look much alike, since they all start at zero and rise. To see the differences, **centre**
# them: subtract the **mean function** $\bar\tau$, which is the average of the $n$ clocks at each
# delay. The centred clock of person $i$ is
#
# $$\tau_i^c(t) = \tau_i(t) - \bar\tau(t).$$ (eq-fpca-centre)

# %%
X = clean - clean.mean(axis=0)


# %% tags=["hide-input"]
def before_and_after(delays, clocks, row, label):
    """Clocks as they are and centred, with one of them picked out."""
    fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.5))
    for ax, rows in zip(panels, (clocks, clocks - clocks.mean(axis=0)), strict=True):
        thin_lines(ax, delays, rows, SKY)
        ax.plot(delays, rows.mean(axis=0), color=BLACK, linewidth=2, label="Mean")
        ax.plot(delays, rows[row], "--", color=RED, linewidth=2, label=label)
    panels[0].set(title="Clocks", xlabel=DELAY_LABEL, ylabel=CLOCK_LABELS[0])
    panels[1].set(title="Centred", xlabel=DELAY_LABEL, ylabel="τ minus the mean (days)")
    panels[0].legend(loc="upper left")
    return fig


page.figure(
    before_and_after(days, clean, 0, "One of them"),
    "The clean example, before and after centring.",
    alt="A bundle of rising curves, then the same curves fanning out around zero.",
    source=CLEAN,
)

# %% [markdown]
# From here on, zero means "like the average person in this sample". Zero does not stand for
# calendar time. Where a centred curve falls, the clock is running more slowly than the mean clock.
# It need not be running backwards.
#
# ## A regression that chooses its own predictors
#
# We want to write each centred clock as a weighted sum of a few curves, $\psi_1, \dots, \psi_M$,
# that everyone shares:
#
# $$\tau_i^c(t) \approx \sum_{m=1}^{M} \xi_{im}\,\psi_m(t).$$ (eq-fpca-sum)
#
# The curves $\psi_m$ are the **functional principal components**, which we call FPC1, FPC2 and so
# on. The numbers $\xi_{im}$ are person $i$'s **scores**. If the components were given, this would
# be one regression for each person, with the scores as its coefficients. FPCA chooses the
# components too. The first is the curve that leaves the smallest squared error over all people, and
# the second does the same for what remains.
#
# ### The singular value decomposition
#
# To see how the components are chosen, take 20 of the clocks and keep just two readings of each, at
# two years and at four. A person is then a dot, and the sample is a tilted cloud. Regression would
# draw the line with the smallest *vertical* residuals, because it treats one reading as known and
# predicts the other.
#
# We want instead to summarise both readings in one number, and neither is special. So we measure
# each residual *at right angles* to the line, and choose the line that makes these residuals
# smallest. That line runs along the length of the cloud. Its direction is the first component, and
# a person's position along it is their first score. Their second score is their distance from the
# line: positive on one side, and negative on the other. The **singular value decomposition** (SVD)
# of the data matrix finds these directions. In effect, it rotates the cloud until its longest axis
# is horizontal.

# %%
two = clean[-20:, [40, 80]]  # days 730 and 1460
two = two - two.mean(axis=0)

_, sizes, directions = np.linalg.svd(two, full_matrices=False)
turned = two @ directions.T  # each person's position along each direction

regression_slope = (two[:, 0] @ two[:, 1]) / (two[:, 0] @ two[:, 0])
svd_slope = directions[0, 1] / directions[0, 0]
print(f"Slope of the regression line: {regression_slope:.2f}")
print(f"Slope of the SVD's line:      {svd_slope:.2f}")

# %% tags=["hide-input"]
along = directions[0] * np.sign(directions[0, 1])  # the SVD's signs are arbitrary
across = np.array([-along[1], along[0]])
level_cloud = two @ np.c_[along, across]
views = {
    "Regression": (two, np.outer(two[:, 0], [1, regression_slope]), regression_slope),
    "SVD": (two, np.outer(two @ along, along), svd_slope),
    "SVD, turned": (level_cloud, level_cloud * [1, 0], 0),
}
reach = 1.08 * np.linalg.norm(two, axis=1).max()
fig, panels = plt.subplots(1, 3, figsize=(7.8, 3))
for ax, (title, (dots, feet, slope)) in zip(panels, views.items(), strict=True):
    ax.plot(*np.stack([dots, feet]).transpose(2, 0, 1), color=ORANGE, linewidth=1.3)
    ax.axline((0, 0), slope=slope, color=BLUE, linewidth=1.5)
    ax.scatter(*dots.T, s=10, color=BLACK, zorder=3)
    ax.set(title=title, xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
plt.setp(panels[:2], xlabel="At two years (days)", ylabel="At four years (days)")
panels[2].set(xlabel="First score", ylabel="Second score")
page.figure(
    fig,
    "Two centred readings of 20 clocks. Regression minimises the vertical residuals, and the SVD "
    "the perpendicular ones. After the rotation, a dot's coordinates are its scores.",
    alt="Three views of one cloud of dots. Short strokes join the dots to a line: vertically, then "
    "at right angles, then with the whole picture rotated so that the line is level.",
    source=CLEAN,
)

# %% tags=["remove-cell"]
assert np.allclose(np.abs(turned), np.abs(level_cloud))
assert np.allclose(turned.T @ turned, np.diag(sizes**2), atol=1e-4)
tilts = np.linspace(0, np.pi, 361)
assert ((two @ [np.cos(tilts), np.sin(tilts)]) ** 2).sum(axis=0).min() >= sizes[1] ** 2 - 1e-4

# %% [markdown]
# Each row of `directions` is a unit vector: its squared entries add up to 1. The rows are at right
# angles to each other. The `sizes`, or **singular values**, say how far the cloud stretches in each
# direction. If we square everybody's score on one direction and add up the results, we get the
# square of that direction's singular value.
#
# With all 101 readings the cloud has 101 axes and we cannot draw it, but nothing else changes. A
# direction is then a list of 101 numbers, one for each delay, so it is a curve.
#
# We can also find the first direction by regression alone. Guess a curve, and regress each person's
# clock on it to get their score. Then, at each delay, regress the clocks' values on those scores to
# get a better curve. Repeat the two steps until the curve stops changing. Neither step can raise
# the squared error. This is called **alternating least squares**.

# %%
guess = np.ones(len(days))
for _ in range(100):
    score = X @ guess / (guess @ guess)  # one regression for each person
    guess = score @ X / (score @ score)  # one regression for each delay

first_direction = np.linalg.svd(X, full_matrices=False).Vh[0]
agreement = abs(guess @ first_direction) / np.linalg.norm(guess)
print(f"Cosine of the angle with the SVD's curve: {agreement:.4f}")

# %% tags=["remove-cell"]
assert np.isclose(agreement, 1)

# %% [markdown]
# A cosine of 1 means the same direction. The SVD just gets there faster, and returns all the later
# directions too.
#
# ## The mathematics of FPCA
#
# ### The inner product and the norm
#
# So far this is ordinary principal component analysis (PCA), which treats a clock as a vector. To
# treat it as a function, we need lengths and right angles for functions. For two vectors, both come
# from the dot product: multiply the entries and add them up. For two curves $x$ and $y$ on the
# delays from 0 to $T$, the sum becomes an integral, called the **inner product**:
#
# $$\langle x, y\rangle = \int_0^T x(t)\,y(t)\,dt.$$ (eq-fpca-inner)
#
# The length of a curve is its **norm**,
#
# $$\lVert x\rVert = \sqrt{\langle x, x\rangle},$$ (eq-fpca-norm)
#
# and the distance between two curves is $\lVert x - y\rVert$. The curves with a finite norm make up
# the space called $L^2$, so these are also known as the $L^2$ inner product and the $L^2$ norm. Two
# curves are **orthogonal** if their inner product is 0.
#
# We require the components to be **orthonormal**: each has norm 1, and any two are orthogonal. As
# in a regression with uncorrelated predictors, each coefficient in equation {eq}`eq-fpca-sum` can
# then be found on its own. It is the inner product of the centred clock with that component:
#
# $$\xi_{im} = \langle \tau_i^c, \psi_m\rangle.$$ (eq-fpca-score)
#
# On a computer, the **trapezoid rule** turns an integral into a weighted sum over the grid:
#
# $$\langle x, y\rangle \approx \sum_j w_j\,x(t_j)\,y(t_j).$$ (eq-fpca-trapezoid)
#
# The weight $w_j$ is the stretch of time that the delay $t_j$ stands for: half the gap before it
# plus half the gap after it.


# %%
def trapezoid(delays):
    gaps = np.diff(delays)
    return (np.r_[0, gaps] + np.r_[gaps, 0]) / 2


w = trapezoid(days)
print(f"The weights begin {w[:3]}.")
print(f"They add up to {w.sum():.0f} days.")

# %% [markdown]
# The weights are what makes the analysis *functional*. With them, the results hardly depend on the
# grid on which we evaluate the curves. The weights also decide how much each range of delays
# matters. Every day weighs the same, so a year counts twelve times as much as a month, however many
# questions were asked about each.
#
# ### The covariance function and its eigenfunctions
#
# Which curve is the best first component? We find it in three steps.
#
# **Step 1: the smallest error means the largest variance.** Take any curve $\psi$ of norm 1, and
# let $\xi_i = \langle \tau_i^c, \psi\rangle$ be the scores on it. The residual
# $\tau_i^c - \xi_i\psi$ is orthogonal to $\psi$, because their inner product is
# $\xi_i - \xi_i = 0$. The fitted part $\xi_i\psi$ has a squared norm of $\xi_i^2$. So Pythagoras'
# theorem gives
#
# $$\lVert \tau_i^c - \xi_i\psi\rVert^2 = \lVert \tau_i^c\rVert^2 - \xi_i^2.$$ (eq-fpca-pythagoras)
#
# The first term on the right does not depend on $\psi$. The total squared error is therefore
# smallest when $\sum_i \xi_i^2$ is largest. The scores have mean 0, so this is the $\psi$ whose
# scores have the largest variance.
#
# **Step 2: write that variance in terms of covariances.** The sample **covariance function** gives
# the covariance, across people, between the clock at delay $t$ and the clock at delay $u$:
#
# $$\hat C(t, u) = \frac{1}{n-1}\sum_i \tau_i^c(t)\,\tau_i^c(u).$$ (eq-fpca-covariance)
#
# It is a covariance matrix with a row and a column for every delay. A matrix times a vector gives
# another vector. In the same way, the **covariance operator** $\mathcal{C}$ takes a curve $\psi$
# and gives another curve:
#
# $$(\mathcal{C}\psi)(t) = \int_0^T \hat C(t, u)\,\psi(u)\,du.$$ (eq-fpca-operator)
#
# Substitute equation {eq}`eq-fpca-covariance` into this integral. Each person contributes
# $\tau_i^c(t)$ times $\int \tau_i^c(u)\,\psi(u)\,du$, which is their score. So
# $\mathcal{C}\psi = \sum_i \xi_i\,\tau_i^c/(n-1)$. Now take the inner product with $\psi$, which
# turns each $\tau_i^c$ into $\xi_i$ once more:
#
# $$\langle \psi, \mathcal{C}\psi\rangle = \frac{1}{n-1}\sum_i \xi_i^2.$$ (eq-fpca-variance)
#
# The right-hand side is the variance of the scores.
#
# **Step 3: maximise it.** We maximise $\langle \psi, \mathcal{C}\psi\rangle$ subject to
# $\langle \psi, \psi\rangle = 1$. With a Lagrange multiplier $\nu$, the Lagrangian is
# $\langle \psi, \mathcal{C}\psi\rangle - \nu\,(\langle \psi, \psi\rangle - 1)$. We differentiate it
# as we would if $\psi$ were a vector. The derivative is $2\,\mathcal{C}\psi - 2\nu\psi$, so the
# first-order condition is
#
# $$\mathcal{C}\psi = \nu\,\psi.$$ (eq-fpca-eigen)
#
# A curve that the operator merely rescales is an **eigenfunction**, and the factor $\nu$ is its
# **eigenvalue**. For an eigenfunction of norm 1, the variance in equation {eq}`eq-fpca-variance` is
# $\langle \psi, \nu\psi\rangle = \nu$. So FPC1 is the eigenfunction with the largest eigenvalue,
# $\nu_1$, and $\nu_1$ is the variance of its scores. Repeating the argument among the curves
# orthogonal to FPC1 gives FPC2, with the second largest eigenvalue, and so on.
#
# With all its terms, equation {eq}`eq-fpca-sum` is exact, and is called the **Karhunen–Loève
# expansion**. {numref}`ch-curves-as-data` shows that no other set of $M$ curves approximates the
# clocks better than the first $M$ components.
#
# ### The components by hand
#
# The SVD also finds the directions whose scores have the largest variance, so it solves equation
# {eq}`eq-fpca-eigen` without forming the covariance function. But the SVD knows nothing of the
# trapezoid weights. So, as in weighted least squares, we multiply each column of the centred data
# by $\sqrt{w_j}$, and take the SVD. We then divide the entries of each direction by $\sqrt{w_j}$,
# to undo the scaling. Squaring a singular value and dividing by $n - 1$ then gives an eigenvalue. A
# component's **share of variance** is its eigenvalue over the sum of all the eigenvalues. It plays
# the part of $R^2$ in a regression.
#
# The **sign** of a component is arbitrary. Turning $\psi_m$ upside down and negating its scores
# changes no product $\xi_{im}\psi_m$, so two programs may return mirror images. We follow
# `stcore`'s rule: FPC1 has a negative integral, and each later component ends below zero. Raising
# the first score therefore *lowers* a clock, on average over the delays. The paper's FPC1 is turned
# the same way up.


# %%
def principal_components(rows, weights, count=2):
    """The components (count, delays), the scores (people, count) and the shares of variance."""
    centred, root = rows - rows.mean(axis=0), np.sqrt(weights)
    _, sizes, directions = np.linalg.svd(centred * root, full_matrices=False)
    psi = directions[:count] / root

    lean = np.r_[psi[0] @ weights, psi[1:, -1]]
    psi[lean > 0] *= -1  # the sign rule

    scores = (centred * weights) @ psi.T
    return psi, scores, sizes[:count] ** 2 / (sizes**2).sum()


clean_psi, clean_scores, clean_shares = principal_components(clean, w)
for m in (0, 1):
    with_height, with_bend = np.corrcoef(clean_scores[:, m], amounts.T)[0, 1:]
    print(f"FPC{m + 1} holds {clean_shares[m]:.1%} of the variance.")
    print(f"  Its score's correlation with height: {with_height:z.2f}")
    print(f"  Its score's correlation with bend:   {with_bend:z.2f}")

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.5))
for m, colour in enumerate((BLACK, RED)):
    first.plot(days, clean_psi[m], color=colour, linewidth=2, label=f"FPC{m + 1}")
for shape, label in ((height, "Planted"), (bend, None)):
    overlap = (clean_psi * w) @ shape
    scale = np.sign(overlap[np.abs(overlap).argmax()]) / np.sqrt(shape**2 @ w)
    first.plot(days, scale * shape, "--", color=SKY, linewidth=2, label=label)
first.set(xlabel=DELAY_LABEL, ylabel="Component ψ (1 / √days)")
first.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=1)
second.scatter(*(clean_scores / clean_scores.std(axis=0, ddof=1)).T, s=16, color=BLUE)
second.set(xlabel="FPC1 score (SD)", ylabel="FPC2 score (SD)")
page.figure(
    fig,
    "First, the two components, with the planted shapes scaled and turned over to match. Then the "
    "score plot: one dot for each clock, in standard deviations (SD) of each score.",
    alt="Two component curves beside two dashed planted shapes, then a round cloud of dots.",
    source=CLEAN,
)

# %% tags=["remove-cell"]
from stcore.steps import trapezoid_weights

assert np.allclose(w, trapezoid_weights(days))
assert np.isclose(clean_shares.sum(), 1) and (np.diff(clean) > 0).all()
recovered = np.corrcoef(clean_scores.T, amounts.T)[[0, 1], [2, 3]]
assert recovered[0] < -0.95 and recovered[1] > 0.95
swapped = principal_components(amounts @ [200 * height, 300 * bend], w)[1][:, 0]
assert np.diff(np.abs(np.corrcoef(swapped, amounts.T)[0, 1:])) > 0

# %% [markdown]
# Two components hold all the variance, so two numbers now do the work of 101. FPC1 is the height,
# turned over by the sign rule, and FPC2 is the bend. The match is not exact: the first score also
# has a small correlation with the bend. The reason is that, among only 60 people, height and bend
# are slightly correlated by chance. Scores on different components are always uncorrelated, so the
# two scores cannot exactly match two correlated quantities. The **score plot** is a round cloud, as
# it should be for people drawn from one normal population.
#
# This example is easy, because we planted orthogonal shapes of very different strength. FPCA ranks
# by variance and knows nothing of meaning. Raise `bend_sd` to 300, and the bend takes first place.
#
# Let us check the derivation. If FPC1 is an eigenfunction, then applying the covariance operator to
# it should return the same curve, multiplied by the variance of its scores.

# %%
C = X.T @ X / (len(X) - 1)  # the covariance function, on the grid
applied = C @ (w * clean_psi[0])  # the operator, applied to FPC1
nu = clean_scores[:, 0].var(ddof=1)
print("FPC1 is an eigenfunction:", np.allclose(applied, nu * clean_psi[0]))

# %% tags=["remove-cell"]
assert np.allclose(applied, nu * clean_psi[0]) and np.isclose(
    nu / (C.diagonal() @ w), clean_shares[0]
)
planted_unit = height / np.sqrt(height**2 @ w)
assert ((X * w) @ planted_unit).var(ddof=1) < nu  # even the planted shape does less well

# %% [markdown] tags=["bundled-only"]
# (sec-fpca-fertility)=
# ## Real curves: fertility since 1960
#
# Nothing in the method is peculiar to clocks. Take a country's birth rates in one year, for women
# of each age. Its **total fertility rate** is the number of children that a woman would have if she
# lived her whole life at those rates. The World Bank's *World Development Indicators* give it year
# by year, and the Python library statsmodels includes a copy that runs from 1960 to 2011. Each
# country is one curve.

# %% tags=["bundled-only"]
from statsmodels.datasets import fertility

table = fertility.load_pandas().data.set_index("Country Name")
regions = table["Country Code"].isin(["CAA", "LCN", "OED", "OSS", "PSS"])  # groups of countries
births = table.loc[~regions, "1960":"2011"].dropna()  # a row a country, a column a year
years = np.arange(1960, 2012)

birth_psi, birth_scores, birth_shares = principal_components(births.to_numpy(), trapezoid(years))
print(f"{len(births)} countries and territories")
print(f"FPC1 holds {birth_shares[0]:.1%} of the variance, and FPC2 {birth_shares[1]:.1%}.")

# %% tags=["hide-input", "bundled-only"]
WORLD_BANK = "Real data: World Bank, World Development Indicators."
examples = {"Niger": (ORANGE, "--"), "Algeria": (BLUE, "-."), "Germany": (RED, ":")}
fig, ax = plt.subplots()
ax.plot(years, births.to_numpy().T, color=SKY, linewidth=0.5, alpha=0.5)
ax.plot(years, births.mean(), color=BLACK, linewidth=2, label="Mean")
for country, (colour, dashes) in examples.items():
    ax.plot(years, births.loc[country], dashes, color=colour, linewidth=2.2, label=country)
ax.set(xlabel="Year", ylabel="Births per woman", ylim=(0, 11))
ax.legend(loc="upper right", ncols=2)
page.figure(
    ax,
    f"Fertility in {len(births)} countries and territories. Each counts once in the mean, "
    "whatever its population.",
    alt="Most curves fall. Niger stays high, Germany stays low, and Algeria falls from one "
    "level nearly to the other.",
    source=WORLD_BANK,
)

# %% tags=["remove-cell", "bundled-only"]
birth_z = pd.DataFrame(birth_scores / birth_scores.std(axis=0, ddof=1), births.index)
with_level = birth_z[0].corr(births.mean(axis=1))
with_fall = birth_z[1].corr(births["1960"] - births["2011"])
assert with_level < -0.99 and with_fall > 0.9 and (birth_psi[0] < 0).all()
assert birth_psi[1, 0] > 0 and (np.diff(np.sign(birth_psi[1])) != 0).sum() == 1
assert birth_z[1].corr(-(birth_z[0] ** 2)) > 0.7
assert birth_z[1]["Algeria"] > 1 and (birth_z[1][["Niger", "Germany"]] < 0).all()
assert regions.equals(table["Country Code"].index.to_series().str.contains("income|OECD|small|IFC"))
gappy = set(table.index[~regions]) - set(births.index)
assert {"Monaco", "Tuvalu", "Serbia", "Singapore"} <= gappy
page.glue(
    fpca_regions=f"{regions.sum()}",
    fpca_gappy=f"{len(gappy)}",
    fpca_birth_shares=f"{birth_shares.sum():.0%}",
    fpca_with_fall=f"{with_fall:.2f}",
)

# %% [markdown] tags=["bundled-only"]
# We left out {glue:text}`fpca_regions` rows that are groups of countries, such as the OECD, since
# their members would count twice. We also left out {glue:text}`fpca_gappy` countries and
# territories with a missing year, because our function needs complete curves. Most are very small,
# like Monaco and Tuvalu, but Serbia and Singapore are among them.

# %% tags=["hide-input", "bundled-only"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.5))
first.axhline(0, color=GREY, linewidth=0.6)
first.plot(years, birth_psi[0], color=BLACK, linewidth=2, label="FPC1")
first.plot(years, birth_psi[1], "--", color=RED, linewidth=2, label="FPC2")
first.set(xlabel="Year", ylabel="Component ψ (1 / √years)")
first.legend()
placed = pd.DataFrame(birth_scores / birth_scores.std(axis=0, ddof=1), births.index)
second.scatter(placed[0], placed[1], s=12, color=SKY)
for (country, (colour, _)), marker in zip(examples.items(), "s^D", strict=True):
    second.scatter(*placed.loc[country], s=45, color=colour, marker=marker, label=country)
second.set(xlabel="FPC1 score (SD)", ylabel="FPC2 score (SD)")
second.legend(
    loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, handletextpad=0.1, columnspacing=1
)
page.figure(
    fig,
    "The first two components of fertility, and each country's scores.",
    alt="FPC1 is negative in every year, and FPC2 falls from positive to negative. The scores "
    "form an arch, with Niger and Germany at its feet and Algeria at the top.",
    source=WORLD_BANK,
)

# %% [markdown] tags=["bundled-only"]
# Two numbers for each country hold {glue:text}`fpca_birth_shares` of the variance in 52 years of
# data. FPC1 is negative in every year, so a high first score means low fertility throughout. FPC2
# is positive early and negative late, so a high second score means a large fall. That score has a
# correlation of {glue:text}`fpca_with_fall` with the fall from 1960 to 2011.
#
# The score plot is an arch, which the shares of variance could not have told us. Countries that
# stayed high, like Niger, or were already low, like Germany, fell little: they have extreme first
# scores and low second scores. Those that went from high to low, like Algeria, have a middling
# first score and a high second score. The two scores are uncorrelated, but they are far from
# independent. An arch like this often arises when curves make a similar change at different dates.
# {numref}`ch-registration` takes up that idea.

# %% [markdown]
# ## The study's clocks
#
# We now turn to clocks that were estimated from answers. They come from the study that we loaded at
# the start, in which each person gave indifference points at several delays. `stcore.analyse` takes
# each person through the five steps of {numref}`ch-method`, which give a discount rate $k$ and a
# clock $\tau$. It sets aside as **outliers** the few clocks whose second derivative is far larger
# than the others' ({numref}`ch-reconstruction` gives the rule), and runs FPCA on the rest. We pick
# out one fairly impatient person to follow, whose row number is `our_pick`. The figures name this
# person by their id.

# %% [markdown] tags=["bundled-only"]
# The study used here is a **simulated** version of the paper's questionnaire, whose real answers
# are not public ({numref}`ch-questionnaire` describes it). We built it from a few kinds of clock.
# If we find simple structure, that shows that the method can find it, and says nothing about real
# people.

# %%
result = stcore.analyse(study, **options)
curves, tau, components = result.curves, result.tau, result.fpca
grid = curves.grid

mean = tau.mean(axis=0)
centred = tau - mean
print(f"There are {tau.shape[0]} clocks, each read at {tau.shape[1]} delays.")

# %% tags=["hide-input"]
our_pick = our_person(result)

# %%
person = our_pick  # try: 3; any row number
name = curves.ids[person]

# %% tags=["hide-input"]
page.figure(
    before_and_after(grid, tau, person, "Our person"),
    f"The study's clocks before and after centring, with {name} picked out.",
    alt="Rising curves, then the same curves fanning out around zero.",
)
spread = centred.std(axis=0, ddof=1)
page.say(
    f"The clocks differ most near day {grid[spread.argmax()]:,.0f}, where their "
    f"standard deviation is {spread.max():,.0f} subjective days."
)

# %% [markdown]
# We run `principal_components` on these clocks. We also **standardise** the scores, that is, divide
# each by its standard deviation (SD).

# %%
weights = components.weights  # by default, the same as trapezoid(grid)
count = min(2, len(components.functions))  # a tiny study may have only one component

psi, scores, shares = principal_components(tau, weights, count)
standard = scores / scores.std(axis=0, ddof=1)

# %% tags=["remove-cell"]
assert result.settings.log_time or np.allclose(weights, trapezoid(grid))
assert np.allclose((psi * weights) @ psi.T, np.eye(count))
assert np.allclose(psi, components.functions[:count], atol=1e-5)
assert np.allclose(scores, components.scores[:, :count], atol=1e-6 * np.linalg.norm(scores[:, 0]))
assert np.allclose(shares, components.explained[:count])

# %% [markdown]
# The package solves equation {eq}`eq-fpca-eigen` directly, from the covariance matrix, and gets the
# same components. Its results are in `result.fpca`.
#
# (paper-fig-fpca-tau-centered)=
# ## The components

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.5), width_ratios=(3, 2))
draw.components(components, ax=first)
leading = 100 * components.explained[:5]
numbers = np.arange(1, len(leading) + 1)
second.bar_label(second.bar(numbers, leading, color=GREY), fmt="%.1f", padding=2)
second.set(xlabel="Component", ylabel="Share of variance (%)", xticks=numbers)
page.figure(
    fig,
    "The leading components of the centred clocks, and the share of variance of each.",
    alt="Component curves, then a bar for each component, each shorter than the last.",
)
needed = np.argmax(components.explained.cumsum() >= 0.95) + 1
page.say(
    f"{'FPC1 and FPC2 together hold' if count == 2 else 'The only component holds'} "
    f"{shares.sum():.1%} of the variance. A common target is 95%, which takes {needed} "
    f"component{'s' if needed > 1 else ''}."
)

# %% [markdown]
# The bar chart is called a **scree plot**. A common rule is to keep enough components to reach 90%
# or 95% of the variance.
#
# A component is far from zero at the delays where it separates people. If it keeps one sign, it
# moves a whole clock up or down. If it changes sign, it raises the clock at some delays and lowers
# it at others.
#
# A component is easier to read if we draw what it does to the mean clock. Multiply the component by
# the SD of its scores. Add the result to the mean clock, and also subtract it. The two curves show
# that component's **mode of variation**.

# %% tags=["hide-input"]
page.figure(
    draw.modes(components),
    "The mean clock, and what a score one SD either side of zero does to it.",
    alt="For each component, the mean clock between two altered versions.",
)

# %% tags=["remove-cell", "bundled-only"]
assert (psi[0, 1:] < 0).all() and (np.diff(np.sign(psi[1, 1:])) != 0).sum() == 1
assert psi[1, 1] > 0
page.glue(fpca_crossing=f"{round(grid[1:][np.argmax(psi[1, 1:] < 0)], -2):,.0f}")

# %% [markdown] tags=["bundled-only"]
# Here FPC1 is **height**, turned over by the sign rule: a positive score lowers the clock at every
# delay. FPC2 is **bend**: a positive score puts the clock ahead of the mean until about day
# {glue:text}`fpca_crossing` and behind the mean afterwards. Such a clock is more concave than the
# mean clock.

# %% [markdown]
# ### The score plot
#
# Before you trust a component's name, look at who has which score.

# %% tags=["hide-input"]
plane = np.c_[standard, np.zeros(len(tau))][sample(len(tau), MAX_LINES, seed=1), :2]
spots, crowd = np.unique(plane.round(4) + 0.0, axis=0, return_counts=True)
fig, ax = plt.subplots()
ax.scatter(*spots.T, s=16 * crowd, color=BLUE, alpha=0.6, linewidths=0)
ax.set(xlabel="FPC1 score (SD)", ylabel="FPC2 score (SD)")
page.figure(
    fig,
    f"The scores of {len(plane)} people. A dot's area shows how many of them share that clock.",
    alt="A scatter plot of the second score against the first.",
)

# %% tags=["remove-cell", "bundled-only"]
apart = standard[:, 0] > 1
assert standard[~apart, 0].std() < 0.2 * standard[~apart, 1].std()
assert len(np.unique(standard[apart].round(0), axis=0)) == 2
page.glue(fpca_apart=f"{apart.sum()}")

# %% [markdown] tags=["bundled-only"]
# This is nothing like the clean example's round cloud. Most people lie in a stripe, and differ in
# bend but hardly in height. The other {glue:text}`fpca_apart` are piled on two spots far away. At
# the end of the chapter we find out who they are.

# %% [markdown]
# ### Move the scores yourself
#
# The slider changes the first score and holds the second at zero. The first panel shows where the
# chosen scores lie in the score plot, and the second shows the clock that belongs there.

# %% tags=["hide-input", "nbval-ignore-output"]
stops = np.arange(-2.5, 2.51, 0.25)
one_sd = scores.std(axis=0, ddof=1)[:, None] * psi
moved = [mean + np.outer(stops, shift) for shift in one_sd]


def score_slider(m):
    place = np.outer(stops, np.eye(2)[m])
    among_people = Panel(
        moving={"You": (place[:, :1], place[:, 1:])},
        points={"People": (plane[:, 0], plane[:, 1])},
        xlabel="FPC1 score (SD)",
        ylabel="FPC2 score (SD)",
    )
    its_clock = Panel(
        moving={"Clock": (grid, moved[m])},
        reference={"Mean": (grid, mean)},
        ylabel=CLOCK_LABELS[0],
    )
    sentences = [
        f"At {stop:+.2f} SD the clock reads {clock[len(grid) // 4]:z,.0f} on day "
        f"{grid[len(grid) // 4]:,.0f} and {clock[-1]:z,.0f} on day {grid[-1]:,.0f}."
        for stop, clock in zip(stops, moved[m], strict=True)
    ]
    return slider(
        [among_people, its_clock],
        sentences,
        label=f"FPC{m + 1} score",
        caption=f"The mean clock plus a multiple of FPC{m + 1}. {page.source}",
        alt="A dot moves among the people's scores, and a clock changes with it.",
        start=int(np.argmin(np.abs(stops - 1))),
    )


score_slider(0)

# %% [markdown]
# Now hold the first score at zero and move the second. Watch for a clock that falls somewhere.

# %% tags=["hide-input", "nbval-ignore-output"]
score_slider(1) if count == 2 else page.say("These clocks have no second component.")

# %% tags=["hide-input"]
for m, clocks in enumerate(moved):
    backwards = (np.diff(clocks) < -1e-6).any(axis=1).sum()
    page.say(
        f"People's FPC{m + 1} scores run from {standard[:, m].min():z.1f} to "
        f"{standard[:, m].max():z.1f} SD. At {backwards or 'none'} of the FPC{m + 1} slider's "
        f"{len(stops)} positions, the clock runs backwards somewhere."
    )

# %% [markdown]
# FPCA does not know that clocks must rise. A sum of components only approximates a clock, so the
# slider may show one that nobody could have. This is most likely at large scores, and where the
# score plot has no dots.
#
# ## Rebuild one person
#
# Equation {eq}`eq-fpca-sum` is also a recipe. Start from the mean, and add each component in turn,
# multiplied by our person's score.

# %%
parts = scores[person, :, None] * psi  # one row for each component
rebuilt = mean + np.vstack([np.zeros_like(grid), parts.cumsum(axis=0)])


def rms(differences):
    """Root mean square over the span of delays."""
    return np.sqrt(differences**2 @ weights / weights.sum())


misses = rms(rebuilt - tau[person])

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, count + 1, figsize=(7.6, 3.1), sharey=True)
titles = ("The mean", "Add FPC1", "Add FPC2")
for ax, title, clock, miss in zip(panels, titles, rebuilt, misses, strict=False):
    ax.plot(grid, tau[person], "--", color=RED, linewidth=2, label="Our person")
    ax.plot(grid, clock, color=BLUE, linewidth=2, label="Rebuilt")
    ax.set(title=f"{title}\noff by {miss:,.0f} days", xlabel=DELAY_LABEL)
panels[0].set(ylabel=CLOCK_LABELS[0])
panels[0].legend(loc="lower right")
page.figure(
    fig,
    f"The clock of {name}, rebuilt one component at a time.",
    alt="From panel to panel, the rebuilt clock moves towards the person's own.",
)
left_over = rms(centred - scores @ psi)
page.say(
    f"{name} scores {listed(f'{z:z.2f} SD on FPC{m}' for m, z in enumerate(standard[person], 1))}. "
    f"The mean alone misses this clock by {misses[0]:,.0f} days, as a root mean square, and the "
    f"rebuilt clock by {misses[-1]:,.0f}. Over everybody, the rebuilt clock misses by a median of "
    f"{np.median(left_over):,.0f} days, and by {left_over.max():,.0f} at worst."
)

# %% [markdown]
# A share of variance is an average over people, and some clocks are approximated less well than
# others. Any later analysis of the scores, such as clustering, cannot see what these components
# leave out.
#
# ## Is shape just the discount rate again?
#
# If the first score merely ranked people by $k$, we could have skipped the curves. The paper checks
# this with Pearson's correlation. A few large rates can dominate Pearson's correlation, so we also
# give Spearman's, which is the correlation of the ranks.

# %%
pair = pd.DataFrame({"k": curves.k, "FPC1": standard[:, 0].round(6)})
pearson = pair.corr().loc["k", "FPC1"]
spearman = pair.corr("spearman").loc["k", "FPC1"]

# %% tags=["hide-input"]
page.say(
    f"Pearson's r is {pearson:z.2f}, so a linear regression on k explains {pearson**2:.0%} "
    f"of the variance of the first score. Spearman's correlation is {spearman:z.2f}."
)

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.4), sharey=True)
flat = curves.flags()["flat"].to_numpy()
for ax, x in zip(panels, (pair["k"], pair["k"].rank()), strict=True):
    ax.scatter(x[~flat], pair["FPC1"][~flat], s=16, color=BLUE, alpha=0.6, lw=0)
    ax.scatter(x[flat], pair["FPC1"][flat], s=36, color=ORANGE, marker="s", lw=0)
panels[0].set(xlabel="Discount rate k (per day)", ylabel="FPC1 score (SD)")
panels[0].locator_params(axis="x", nbins=4)
panels[1].set(xlabel="Rank of k (1 is the lowest)")
page.figure(
    fig,
    "The first score against k and against its rank. Orange squares, which may coincide, mark "
    f"people whose fitted discount curve does not fall; there are {flat.sum()}.",
    alt="Two scatter plots of the first score, with one point for each person.",
)

# %% [markdown]
# A small correlation should not surprise us. A clock is $-\log f$ divided by the person's own $k$,
# so a higher rate does not by itself give a higher clock.
#
# But a small correlation does not show that shape and rate are unrelated, for two reasons. First,
# measurement error that is unrelated to $k$ weakens any correlation, which is called
# **attenuation**. (Error that depends on $k$ can instead create a correlation, as
# {numref}`ch-caregivers` shows.) Second, Pearson's $r$ can miss a nonlinear relation altogether. A
# value near zero says only that the first score has no linear trend in $k$.
#
# Even if the score is unrelated to $k$, it need not measure a second trait of the person. A score
# that was pure noise would be unrelated to $k$ too.

# %% [markdown] tags=["bundled-only"]
# The two scatter plots above show a nonlinear relation of the kind that Pearson's $r$ misses.
# Nobody with a high first score has a large rate, while among the rest the score has little to do
# with $k$.
#
# ## What if the flat answers are left out?
#
# The people with high first scores form the two distant spots in the score plot. Their clocks lie
# far below the mean, which should puzzle you. We scaled every raw clock to an overall slope of 1
# ({numref}`ch-method`). But a clock that lies below the others at every delay has a smaller overall
# slope than they do. So these people's final clocks have an overall slope below 1. How did that
# happen?
#
# The low clocks belong to people with **flat answers**: the same amount, or nearly the same, at
# every delay. In this study their answers are exactly flat. There are two cases.
#
# - Someone who always answers the full amount has $k = 0$. We cannot divide by 0, so their clock is
#   set to zero at every delay. These people are marked in orange in the two scatter plots against
#   $k$.
# - Someone who always answers the same smaller amount has a discount curve that drops at once from
#   $f(0) = 1$, and then stays level. A spline cannot follow so sudden a drop. So their fitted curve
#   starts below 1, and their raw clock starts above 0. For the few people who answer in this way in
#   our simulated study, the raw clock starts at more than half of its final value. The last of the
#   five steps subtracts that starting value, which removes much of the clock.
#
# In both cases the low clock comes from a convention of the method. Let us repeat the analysis
# without these people.

# %% tags=["bundled-only"]
level = np.ptp(curves.answers, axis=1) == 0
psi_without, scores_without, shares_without = principal_components(tau[~level], weights)

# %% tags=["hide-input", "bundled-only"]
compared = {
    "Everybody": (scores, shares, curves.k),
    "Without flat answers": (scores_without, shares_without, curves.k[~level]),
}
summary = pd.DataFrame(
    {
        "People": len(k),
        "FPC1 share": held[0],
        "FPC2 share": held[1],
        "Spearman, FPC1 and k": pd.Series(k).corr(pd.Series(found[:, 0].round(3)), "spearman"),
    }
    for found, held, k in compared.values()
).set_axis(list(compared))
page.table(summary, "FPCA with and without the flat answers.", number="{:.2f}")

# %% tags=["remove-cell", "bundled-only"]
from stcore.steps import fpca

without = fpca(tau[~level], grid)
assert np.allclose(shares_without, without.explained[:2])
assert (level == (standard[:, 0] > 1)).all()
assert curves.k[level].max() < curves.k.mean()
ends = -np.log(curves.discount(grid[[0, -1]])[level & (curves.k > 0)])
assert (ends[:, 0] > ends[:, 1] / 2).all()
assert abs(pair[~level].corr("spearman").iloc[0, 1]) < 0.2
likeness = np.abs((psi * weights) @ without.functions[0])
assert likeness[1] > 0.9 > likeness[0]
assert without.explained[0] < components.explained[0] - 0.1
between = pair["FPC1"].groupby(level).transform("mean").var()
page.glue(
    fpca_level=f"{level.sum()}",
    fpca_between=f"{between:.0%}",
    fpca_likeness=f"{likeness[1]:.2f}",
)

# %% [markdown] tags=["bundled-only"]
# In all, {glue:text}`fpca_level` people gave flat answers. A dummy variable for them explains
# {glue:text}`fpca_between` of the variance of the first score. Without them, height is no longer
# the leading component. The new FPC1 is close to the old FPC2, the bend. For two curves of norm 1,
# an inner product of 1 means that they are the same curve. For these two it is
# {glue:text}`fpca_likeness`, ignoring the sign.
#
# So in these data the dominant component mostly records who gave flat answers. We cannot tell
# whether flat answers also dominate the paper's FPC1, but {numref}`ch-flat-answers` examines that
# possibility.

# %% [markdown]
# ## Take-aways
#
# - FPCA writes each curve as the mean plus a weighted sum of a few shared curves, the components. A
#   person's scores are their coefficients in that sum.
# - The components are the eigenfunctions of the covariance operator. Each eigenvalue is the
#   variance of the scores on its component.
# - On a grid, FPCA is ordinary PCA with weights that turn sums into integrals. The SVD computes it,
#   and the signs are a convention.
# - Components describe one sample. Scores from two separate analyses are not on the same scale.
# - A large share of variance can come from a few people, so plot the scores before you name a
#   component. Noise alone can also give a large share, as the last exercise shows.
#
# In {numref}`ch-clustering` we look for groups in the scores, and in {numref}`ch-uncertainty` we
# ask how precisely the curves are known. {numref}`ch-multilevel` extends FPCA to several curves
# from each person.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-fpca-regression
# Regress our person's centred clock on the components by weighted least squares, with no intercept.
# Compare the coefficients with their scores from equation {eq}`eq-fpca-score`. Does the first
# coefficient change when FPC2 is dropped?
# ```

# %% tags=["scaffold"]
root = np.sqrt(weights)
design = (psi * root).T  # a row for each delay, a column for each component
# Weight centred[person] in the same way, then use np.linalg.lstsq(design, response)[0].
coefficients = ...  # one for each component, not standardised

page.check("fpca-regression", coefficients)

# %% [markdown]
# ```{solution-start} ex-fpca-regression
# :class: dropdown
# ```

# %%
root = np.sqrt(weights)
design, response = (psi * root).T, centred[person] * root
coefficients = np.linalg.lstsq(design, response)[0]
alone = np.linalg.lstsq(design[:, :1], response)[0]
print("Scores:         ", scores[person].round())
print("Coefficients:   ", coefficients.round())
print("With FPC1 alone:", alone.round())

# %% tags=["remove-cell"]
assert np.allclose(coefficients, scores[person], atol=1e-6)
assert np.allclose(alone, scores[person, :1], atol=1e-6)
page.solution(
    "fpca-regression",
    coefficients,
    slips={
        "Multiply the response by `root` too.": np.linalg.lstsq(design, centred[person])[0],
        "Use the centred clock.": np.linalg.lstsq(design, tau[person] * root)[0],
        "Those are standardised.": standard[person],
    },
)

# %% [markdown]
# The coefficients are the scores, and the first does not change. The components are orthogonal, so
# leaving one out causes no omitted-variable bias in the others. (The numbers are large because a
# component of norm 1, spread over many days, has small values. That is one reason to report scores
# in SDs.)
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-fpca-grid
# Evaluate the study's clocks on an uneven grid that crowds the short delays. Find FPC1's share with
# trapezoid weights and without. Which should agree with the share in this chapter?
# ```

# %% tags=["scaffold"]
uneven = grid[-1] * np.linspace(0, 1, 100) ** 3
crowded = curves.tau(uneven)
# Use principal_components twice: with trapezoid(uneven), and with weights that are all 1.
both_shares = ...  # FPC1's share with weights, then without, each between 0 and 1

page.check("fpca-grid", both_shares)

# %% [markdown]
# ```{solution-start} ex-fpca-grid
# :class: dropdown
# ```

# %%
uneven = grid[-1] * np.linspace(0, 1, 100) ** 3
crowded = curves.tau(uneven)
weighted = principal_components(crowded, trapezoid(uneven))[2][0]
plain = principal_components(crowded, np.ones(len(uneven)))[2][0]

print(f"Even grid:               {shares[0]:.1%}")
print(f"Uneven grid, weights:    {weighted:.1%}")
print(f"Uneven grid, no weights: {plain:.1%}")

# %% tags=["remove-cell"]
page.solution(
    "fpca-grid",
    [weighted, plain],
    within=0.01,
    slips={"Give the weighted share first.": [plain, weighted]},
)

# %% tags=["remove-cell", "bundled-only"]
assert abs(weighted - shares[0]) < 0.002 < 0.02 < abs(plain - shares[0])

# %% [markdown]
# The weighted share agrees, because it approximates the same integrals. Without weights every grid
# point counts equally, so a grid that crowds the short delays asks how clocks differ early on. That
# may be worth asking, but it should be a decision and not an accident of the grid.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-fpca-noise
# Simulate 100 people who all have the same discount curve, $e^{-t/1000}$, and who answer at 7, 30,
# 90, 180, 365, 730, 1095 and 1825 days with normal errors of SD 0.03. What share of the variance
# between their clocks do two components hold?
# ```

# %% tags=["scaffold"]
asked = np.array([7, 30, 90, 180, 365, 730, 1095, 1825])
answers = np.exp(-asked / 1000) + np.random.default_rng(1).normal(0, 0.03, (100, 8))
# Clip the answers to between 0.01 and 1, and make a study: stcore.Study.from_arrays(asked, ...).
# stcore.reconstruct(that study) returns curves, with a .grid and a method .tau(grid).
two_hold = ...  # the share of FPC1 and FPC2 together, between 0 and 1

page.check("fpca-noise", two_hold)

# %% [markdown]
# ```{solution-start} ex-fpca-noise
# :class: dropdown
# ```

# %%
asked = np.array([7, 30, 90, 180, 365, 730, 1095, 1825])
answers = np.exp(-asked / 1000) + np.random.default_rng(1).normal(0, 0.03, (100, 8))
alike = stcore.reconstruct(stcore.Study.from_arrays(asked, answers.clip(0.01, 1)))
held = principal_components(alike.tau(alike.grid), trapezoid(alike.grid))[2]
print(f"Two components hold {held.sum():.0%} of the variance.")

# %% tags=["remove-cell"]
assert held.sum() > 0.8
by_answer = np.log(answers.clip(0.01, 1)).var(axis=0)
assert by_answer[-2:].sum() > 0.7 * by_answer.sum()
page.solution("fpca-noise", held.sum(), within=0.08, slips={"Add FPC2's share.": held[0]})

# %% [markdown]
# Two components hold most of the variance, although these people's true curves are identical. A
# clock is computed from $-\log f$, and the logarithm magnifies an error when $f$ is small. So the
# errors in the last two answers cause most of the differences between these clocks, and two
# components can describe most of their effect. A high share says that the scores summarise the
# *fitted curves* well. It does not say that the differences are real.
#
# ```{solution-end}
# ```
