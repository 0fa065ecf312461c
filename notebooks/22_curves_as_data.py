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
# (ch-curves-as-data)=
# # Curves as data: covariance, smoothing, depth and sparse FPCA
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Read a covariance surface, derive the Karhunen–Loève expansion and see why it is
# optimal, choose a basis by cross-validation, estimate a derivative, draw a functional boxplot, and
# recover a curve from three answers.
#
# **You need** {numref}`ch-method` and {numref}`ch-fpca`. **Time:** 90 minutes.
# **Paper:** this chapter goes beyond it.
# :::
#
# Given a column of numbers, you would look at its variance, find its median and draw a boxplot.
# What are the variance, the median and the boxplot of a sample of *curves*? The paper's method
# borrows only a few tools from functional data analysis. This chapter teaches the subject for its
# own sake, starting with those first summaries.
#
# We use 300 **simulated** people, so that we know each one's true discount curve as well as their
# 13 noisy answers. They differ in two ways: how much they discount, and how bent their clock is.
# Along the way we also try the tools on real curves of fertility and of sea temperature.
#
# The code borrows a few helpers from `stcore`. `cohort` simulates the people, and `DELAYS` holds
# the 13 delays. `basis`, `trapezoid_weights` and `fpca` do what we did by hand in
# {numref}`ch-method` and {numref}`ch-fpca`. We read the curves at points that are equally spaced in
# **log time**, the logarithm of the delay. In this chapter we rescale it to run from 0 to 1.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page
from stcore.figures import (
    BLACK,
    BLUE,
    CLOCK_LABELS,
    DELAY_LABEL,
    DISCOUNT_LABEL,
    GREEN,
    GREY,
    ORANGE,
    RED,
    SKY,
    log_delays,
)
from stcore.steps import DELAYS, basis, cohort, fpca, modified_band_depth, trapezoid_weights

page = Page("Simulated data.")

# %%
truth = cohort(300)
answers = truth.study.values  # one row for each person, one column for each of the DELAYS

x = np.linspace(0, 1, 60)  # log time: 0 is a week and 1 is five years
grid = 7 * (1825 / 7) ** x  # the same points in days
f = truth.discount(grid)
print(f"{f.shape[0]} true curves, each on {f.shape[1]} delays")

# %% [markdown]
# ## The covariance surface
#
# If we draw a person at random, their discount curve $f$ is a **random function**. At any one
# delay, $f(t)$ is an ordinary random variable. Its expectation, $\mu(t)$, is the **mean function**.
# Any two delays $t$ and $u$ give two random variables, and their covariance is the **covariance
# function**:
#
# $$C(t, u) = \operatorname{Cov}\bigl(f(t), f(u)\bigr).$$ (eq-curves-covariance)
#
# This is the population's counterpart of the sample covariance function $\hat C$ in
# {numref}`ch-fpca`. Since it depends on two delays, its graph is a surface, the **covariance
# surface**. On a grid, we estimate it by the usual covariance matrix, with one variable for each
# delay.

# %%
centred = f - f.mean(axis=0)
C = centred.T @ centred / (len(f) - 1)

sd = np.sqrt(np.diag(C))
correlation = C / np.outer(sd, sd)

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.7))
surfaces = {
    "Covariance (euros²)": (100**2 * C, [0, 100, 200, 300, 400, 500, 600, 700]),
    "Correlation": (correlation, [0.4, 0.6, 0.7, 0.8, 0.9, 0.97, 1.01]),
}
for ax, (title, (surface, levels)) in zip(panels, surfaces.items(), strict=True):
    ax.contourf(grid, grid, surface, levels, cmap="Blues", alpha=0.6, extend="both")
    lines = ax.contour(grid, grid, surface, levels[1:-1], colors=BLACK, linewidths=0.6)
    log_delays(ax).set(title=title, yscale="log", ylabel="Other delay (days, log scale)")
    ax.yaxis.set_major_formatter("{x:,g}")
    ax.clabel(lines, fmt="%g", fontsize=9)
page.figure(
    fig,
    "The covariance and correlation surfaces of the true discount curves, as contour maps.",
    alt="The covariance rises to a hill where both delays are long. The correlation is a ridge "
    "along the diagonal, which falls away towards the other two corners.",
)

# %% tags=["remove-cell"]
assert np.allclose(C, np.cov(f.T)) and C.min() > 0 and grid[sd.argmax()] > 730
assert correlation.min() == correlation[0, -1]
page.glue(
    curves_sd_first=f"{100 * sd[0]:.0f}",
    curves_sd_most=f"{100 * sd.max():.0f}",
    curves_far_correlation=f"{correlation[0, -1]:.2f}",
)

# %% [markdown]
# Each contour line joins points of equal height, as on a map. Read the panels in three steps.
#
# - **Along the diagonal**, $C(t, t)$ is the variance at one delay. The present value of 100 euros
#   has a standard deviation (SD) of {glue:text}`curves_sd_first` euros at a delay of one week. At
#   delays of several years, the SD reaches {glue:text}`curves_sd_most` euros.
# - **Beside the diagonal** the correlation is nearly 1. That is what smoothness looks like: a
#   person's value at 100 days almost determines their value at 110.
# - **Far from the diagonal** the correlation is lower. The discount factors at one week and at five
#   years have a correlation of {glue:text}`curves_far_correlation`. If people differed only by a
#   multiple of one shape, the correlation would be 1 or −1 everywhere.
#
# ## Eigenfunctions and the Karhunen–Loève expansion
#
# The principal components can be found from the covariance surface alone, which will matter when we
# have no complete curves to look at. Recall from {numref}`ch-fpca` that the **covariance operator**
# turns a curve $\psi$ into the curve $\int C(t, u)\,\psi(u)\,du$. An **eigenfunction** is a curve
# that the operator only rescales:
#
# $$\int C(t, u)\,\psi_m(u)\,du = \nu_m\,\psi_m(t).$$ (eq-curves-eigen)
#
# The factor $\nu_m$ is its **eigenvalue**. (Many books write $\lambda_m$, but our $\lambda$ is the
# smoothing parameter.) Like a covariance matrix, the operator has eigenvalues
# $\nu_1 \ge \nu_2 \ge \dots \ge 0$, and its eigenfunctions can be chosen to be orthonormal.
#
# With trapezoid weights in place of the integral, equation {eq}`eq-curves-eigen` becomes an
# eigenvalue problem for a matrix. That matrix is the covariance matrix with each column multiplied
# by its weight, and it is not symmetric. We get a symmetric matrix with the same eigenvalues if we
# instead multiply both the rows and the columns by the square roots of the weights. NumPy finds its
# eigenvectors, and we divide them by the same square roots. Here we integrate over log time, so
# each doubling of the delay counts equally.

# %%
weights = trapezoid_weights(x)


def eigenfunctions(surface):
    """The eigenvalues, largest first, and the eigenfunctions as rows."""
    root = np.sqrt(weights)
    values, vectors = np.linalg.eigh(root[:, None] * surface * root)
    functions = vectors.T[::-1] / root
    return values[::-1], functions * np.where(functions[:, :1] < 0, -1, 1)  # each starts above 0


eigenvalues, psi = eigenfunctions(C)
scores = (centred * weights) @ psi.T
print("Eigenvalues:            ", *(f"{value:.5f}" for value in eigenvalues[:3]))
print("Variances of the scores:", *(f"{value:.5f}" for value in scores.var(axis=0, ddof=1)[:3]))

# %% [markdown]
# The eigenvalues equal the variances of the scores, and we now show why. If the covariance function
# is continuous, the random function can be written as
#
# $$f(t) = \mu(t) + \sum_{m=1}^{\infty} \xi_m\,\psi_m(t).$$ (eq-curves-expansion)
#
# This is the **Karhunen–Loève expansion**. As we add more terms, the mean squared difference
# between the two sides tends to 0. The expansion separates $f$ into fixed curves $\psi_m$, which
# are the same for everybody, and random numbers $\xi_m$, which do not depend on the delay. These
# are the scores. Each has mean 0, and is an inner product: $\xi_m=\langle{f-\mu},\psi_m\rangle$.
#
# To find the covariance of two scores, write each as an integral and take the expectation inside:
#
# $$
# \begin{aligned}
# &\operatorname{E}[\xi_l\,\xi_m] \\
# &\quad= \iint \psi_l(t)\,C(t, u)\,\psi_m(u)\,du\,dt \\
# &\quad= \nu_m \int \psi_l(t)\,\psi_m(t)\,dt.
# \end{aligned}
# $$ (eq-curves-uncorrelated)
#
# The last step uses equation {eq}`eq-curves-eigen` for the integral over $u$. Because the
# eigenfunctions are orthonormal, the remaining integral is 1 if $l = m$ and 0 otherwise. So the
# scores are **uncorrelated**, and the variance of $\xi_m$ is $\nu_m$.
#
# Now put the expansion into equation {eq}`eq-curves-covariance`. Every product of two different
# scores has expectation 0, so only the variances remain. That rebuilds the surface from its
# eigenfunctions, a result known as **Mercer's theorem**:
#
# $$C(t, u) = \sum_{m=1}^{\infty} \nu_m\,\psi_m(t)\,\psi_m(u).$$ (eq-curves-mercer)
#
# ### Why the expansion is optimal
#
# Stop the expansion after $M$ terms, and call the result $f_M$. The error $f - f_M$ consists of the
# terms left out. They are orthogonal, so its squared norm is the sum of their squared scores.
# Taking expectations gives the **mean integrated squared error**:
#
# $$\operatorname{E}\lVert f - f_M\rVert^2 = \sum_{m > M} \nu_m.$$ (eq-curves-truncation)
#
# No other $M$ curves give a smaller error. To see why, take any orthonormal curves
# $\phi_1, \dots, \phi_M$, and approximate $f - \mu$ by least squares on them.
#
# 1. By Pythagoras' theorem, the mean integrated squared error is the total variance,
#    $\sum_m \nu_m$, minus the variances of the $M$ coefficients $\langle f - \mu, \phi_j\rangle$.
#    We therefore want the sum of those variances to be large.
# 2. By equation {eq}`eq-curves-expansion`, coefficient $j$ equals
#    $\sum_m \xi_m \langle \psi_m, \phi_j\rangle$. The scores are uncorrelated, so its variance is
#    $\sum_m \nu_m \langle \psi_m, \phi_j\rangle^2$.
# 3. Adding over $j$ gives $\sum_m \nu_m \kappa_m$, where
#    $\kappa_m = \sum_j \langle \psi_m, \phi_j\rangle^2$. This $\kappa_m$ is the share of $\psi_m$
#    that the curves $\phi_j$ can reproduce, so it lies between 0 and 1. To see this, regress
#    $\psi_m$ on $\phi_1, \dots, \phi_M$. The coefficients are the $\langle \psi_m, \phi_j\rangle$,
#    so $\kappa_m$ is the squared norm of the fitted curve. That cannot exceed the squared norm of
#    $\psi_m$ itself, which is 1.
# 4. The $\kappa_m$ add up to at most $M$. To see this, swap the order of the two sums:
#    $\sum_m \kappa_m = \sum_j \sum_m \langle \psi_m, \phi_j\rangle^2$. The inner sum is the squared
#    norm of the fitted curve when $\phi_j$ is regressed on the eigenfunctions, so it is at most 1.
#    There are $M$ such sums.
# 5. So we must maximise $\sum_m \nu_m \kappa_m$, where each $\kappa_m$ is at most 1 and their sum
#    is at most $M$. The best choice is $\kappa_m = 1$ for the $M$ largest eigenvalues, and 0 for
#    the rest. Choosing $\phi_j = \psi_j$ does exactly that.
#
# Let us check equation {eq}`eq-curves-truncation` in our sample, and try polynomials as a rival set
# of curves. In the code, `np.vander` makes one column for each power of `x`.

# %%
terms = 2  # try: 1; terms of the expansion to keep


def error_with(functions):
    """The root mean square error, in euros, of least squares on these curves (rows)."""
    root = np.sqrt(weights)
    coefficients = np.linalg.lstsq((functions * root).T, (centred * root).T)[0]
    left_over = centred - coefficients.T @ functions
    return 100 * np.sqrt((left_over**2 @ weights).sum() / (len(f) - 1))


print("Root mean square error, in euros")
print(f"With eigenfunctions:           {error_with(psi[:terms]):.2f}")
print(f"From the eigenvalues left out: {100 * np.sqrt(abs(eigenvalues[terms:].sum())):.2f}")
print(f"With as many polynomials:      {error_with(np.vander(x, terms).T):.2f}")

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.4))
first.axhline(0, color=GREY, linewidth=0.6)
for m, dashes in enumerate(("-", "--", ":")):
    share = eigenvalues[m] / eigenvalues.sum()
    first.plot(grid, psi[m], dashes, linewidth=2, label=f"$\\psi_{m + 1}$: {share:.1%}")
log_delays(first).set(ylabel="Eigenfunction")
first.legend(loc="lower left")
second.scatter(*(scores[:, :2] / np.sqrt(eigenvalues[:2])).T, s=12, color=BLUE, alpha=0.6, lw=0)
second.set(xlabel="First score (SD)", ylabel="Second score (SD)")
page.figure(
    fig,
    "Three eigenfunctions with their shares of the variance, and everybody's first two scores.",
    alt="The first eigenfunction never crosses zero, the second crosses it once, and the third "
    "twice. The scores form a bent cloud that "
    "narrows to a point where the first score is highest.",
)

# %% tags=["remove-cell"]
packaged = fpca(f, x)
assert np.allclose(np.abs(packaged.functions[:3]), np.abs(psi[:3]), atol=1e-6)
assert np.allclose(scores.var(axis=0, ddof=1), eigenvalues) and psi[0].min() > 0
assert np.isclose((error_with(psi[:terms]) / 100) ** 2, eigenvalues[terms:].sum())
assert all(error_with(psi[:m]) < error_with(np.vander(x, m).T) for m in range(1, 6))
assert np.allclose(psi.T * eigenvalues @ psi, C)  # Mercer's theorem
assert [(np.diff(np.sign(one)) != 0).sum() for one in psi[:3]] == [0, 1, 2]
assert abs(np.corrcoef(scores[:, :2].T)[0, 1]) < 1e-8
patient = scores[:, 0] > np.quantile(scores[:, 0], 0.9)
assert scores[patient, 1].std() < scores[:, 1].std() / 3

# %% [markdown]
# An eigenfunction's sign is arbitrary, and here we have made each start above 0. The first
# eigenfunction then raises a curve at every delay, so it measures patience. The second raises it at
# short delays and lowers it at long ones.
#
# Now look at the scores. Their correlation is exactly 0, yet the cloud is bent and narrows to a
# point. The narrow end holds the most patient people. Their discount curves all stay near 1,
# however bent their clocks are, so those curves cannot differ much. **Uncorrelated does not mean
# independent.** Note also that two terms leave some error, although these people differ in only two
# ways. The expansion is linear in the scores, whereas a discount curve depends nonlinearly on a
# person's rate and on how bent their clock is.
#
# ## Choosing a basis
#
# In practice we do not see true curves. We estimate them from noisy answers, which is called
# **smoothing**, by a regression on basis functions. {numref}`ch-method` used B-splines without
# comparing them with anything else. A good basis is one whose first few functions already resemble
# the data.
#
# We try five bases. Four come from combining two families of functions, polynomials and B-splines,
# with two time axes, days and log time. The fifth consists of the eigenfunctions of 300 other
# simulated people, who stand for an earlier study. As in equation {eq}`eq-curves-expansion`, we fit
# each person by that study's mean plus a weighted sum of its eigenfunctions.

# %%
x_asked = np.log(DELAYS / 7) / np.log(1825 / 7)  # the 13 delays in log time
earlier = fpca(cohort(300, rng=2).study.values, x_asked)  # another seed gives other people


def designs(size):
    """For each basis: its values at the 13 delays, and the curve from which it starts."""
    found = {
        "Polynomials in days": (np.vander(DELAYS / 1825, size), 0),
        "Polynomials in log time": (np.vander(x_asked, size), 0),
        "Earlier eigenfunctions": (earlier.functions[:size].T, earlier.mean),
    }
    if size >= 4:  # a cubic spline has at least four coefficients
        found["B-splines in days"] = (basis(DELAYS, size, end=1825), 0)
        found["B-splines in log time"] = (basis(x_asked, size, end=1), 0)
    return found


# %% [markdown]
# We compare the bases by **cross-validation**. Hide one delay, fit each person's other 12 answers
# by least squares, and predict the hidden one. We never hide the first or the last delay, since
# that would test extrapolation. We use no penalty, so that any difference is due to the basis.


# %%
def cross_validate(B, start):
    y, misses = answers - start, []
    for hidden in range(1, 12):
        seen = np.arange(13) != hidden
        coefficients = np.linalg.lstsq(B[seen], y[:, seen].T)[0]
        misses.append(B[hidden] @ coefficients - y[:, hidden])
    return 100 * np.sqrt(np.mean(np.square(misses)))


by_basis = pd.DataFrame(
    {
        size: {name: cross_validate(*design) for name, design in designs(size).items()}
        for size in range(2, 7)
    }
)

# %% tags=["hide-input"]
page.table(
    by_basis.rename_axis(columns="Functions"),
    "Root mean square error in euros of predicting a hidden answer, by basis and its size.",
    number="{:,.1f}",
)

# %% tags=["remove-cell"]
best = by_basis.min(axis=1)
assert best.filter(like="days").min() > 1.4 * best.filter(like="log").max()
assert by_basis[2].idxmin() == "Earlier eigenfunctions" and by_basis[2].min() < 1.1 * best.min()
assert (by_basis[6] > best).all() and by_basis.loc["B-splines in days", 6] > 100
assert np.isclose(*by_basis[4].filter(like="log")) and "log" in best.idxmin()
page.glue(
    curves_best_days=f"{best.filter(like='days').min():.1f}",
    curves_best_log=f"{best.filter(like='log').min():.1f}",
    curves_best_eigen=f"{by_basis[2].min():.1f}",
)

# %% [markdown]
# The time axis matters more than the family of functions. With time in days, the lowest error is
# {glue:text}`curves_best_days` euros. With log time it is {glue:text}`curves_best_log`. (With four
# functions, polynomials and B-splines tie. A cubic spline with only four basis functions has a
# single piece, so it is simply a cubic polynomial.) The eigenfunctions are the most economical.
# With only two eigenfunctions the error is {glue:text}`curves_best_eigen` euros, which is close to
# the best.
#
# Every basis gets worse once it has enough functions to follow the noise, which is called
# **overfitting**. When the time axis is in days, the errors become huge, because there are few
# answers at long delays to determine the coefficients there. The roughness penalty of
# {numref}`ch-method` prevents these huge errors, because it ties each coefficient to its
# neighbours. For curves that repeat, {numref}`ch-other-curves` introduces the Fourier basis.
#
# ## Smoothing and derivatives
#
# Often the slope of a curve is more interesting than its level. The obvious estimate of a slope is
# the difference between neighbouring observations, but differencing magnifies noise. It is better
# to smooth first. If the smooth curve is $\hat f(t) = \sum_j c_j\,\phi_j(t)$, with $q$ basis
# functions, its derivative has the same coefficients:
#
# $$\hat f'(t) = \sum_{j=1}^{q} c_j\,\phi_j'(t).$$ (eq-curves-derivative)
#
# We test this on a simulated country whose fertility falls from 6.5 births per woman to 2, and is
# recorded each year with some error. The smoother is the P-spline of {numref}`ch-method`, with the
# smoothing parameter $\lambda$ chosen by generalised cross-validation (GCV).

# %%
record_sd = 0.1  # try: 0.3; the SD of the error, in births per woman

years = np.arange(1960, 2012)
B = basis(years - 1960, 20, end=51)
B_slope = basis(years - 1960, 20, end=51, derivative=1)
D = np.diff(np.eye(20), n=2, axis=0)


def to_coefficients(lam):
    """The matrix that turns 52 observations into 20 spline coefficients."""
    return np.linalg.solve(B.T @ B + lam * D.T @ D, B.T)


def choose_lambda(rows):
    """The λ with the lowest GCV score, for one curve or for several together."""
    gcv = {}
    for lam in 10.0 ** np.arange(-4, 4):
        hat = B @ to_coefficients(lam)
        gcv[lam] = np.sum((rows - rows @ hat.T) ** 2) / (52 - hat.trace()) ** 2
    return min(gcv, key=gcv.get)


def slopes(rows, lam):
    return rows @ (B_slope @ to_coefficients(lam)).T


still_to_fall = 1 / (1 + np.exp((years - 1985) / 5))  # from 1 down to 0
true_slope = -4.5 / 5 * still_to_fall * (1 - still_to_fall)
recorded = 2 + 4.5 * still_to_fall + np.random.default_rng(1).normal(0, record_sd, 52)

estimates = {
    "Differences": np.gradient(recorded),  # half the change from the year before to the year after
    "P-spline": slopes(recorded, choose_lambda(recorded)),
}
slope_errors = {name: np.sqrt(np.mean((e - true_slope) ** 2)) for name, e in estimates.items()}
for name, error in slope_errors.items():
    print(f"{name:11}: root mean square error of the slope {error:.3f}")

# %% tags=["hide-input"]
BIRTHS, CHANGE = "Births per woman", "Change a year (births per woman)"
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.4))
first.plot(years, recorded, "o", color=GREY, markersize=3, label="Recorded")
fitted = B @ to_coefficients(choose_lambda(recorded)) @ recorded
first.plot(years, fitted, color=BLUE, label="P-spline")
first.set(xlabel="Year", ylabel=BIRTHS)
first.legend()
second.plot(years, estimates["Differences"], color=GREY, linewidth=0.8, label="Differences")
second.plot(years, estimates["P-spline"], color=BLUE, linewidth=2, label="P-spline")
second.plot(years, true_slope, "--", color=BLACK, label="Truth")
second.set(xlabel="Year", ylabel=CHANGE)
second.legend(loc="lower left", fontsize="small")
page.figure(
    fig,
    "A simulated fall in fertility, and two estimates of its derivative.",
    alt="The records lie close to an S-shaped curve. Their differences zigzag, while the "
    "spline's derivative follows the true one, with a single trough.",
)

# %% tags=["remove-cell"]
assert slope_errors["P-spline"] < 0.5 * slope_errors["Differences"]
assert np.allclose(np.gradient(2 + 4.5 * still_to_fall), true_slope, atol=0.002)
page.glue(curves_slope_share=f"{slope_errors['P-spline'] / slope_errors['Differences']:.0%}")

# %% [markdown]
# Noise that is barely visible in the curve is large in its differences. The error of the spline's
# derivative is only {glue:text}`curves_slope_share` of the error of the differences.
#
# ### Real curves: how fast did fertility fall?
#
# We now smooth the World Bank's fertility curves, with one $\lambda$ for all countries. As in
# {numref}`ch-fpca`, we leave out groups of countries, and countries with a missing year.

# %%
from statsmodels.datasets import fertility

world = fertility.load_pandas().data.set_index("Country Name")
regions = world["Country Code"].isin(["CAA", "LCN", "OED", "OSS", "PSS"])  # groups of countries
births = world.loc[~regions, "1960":"2011"].dropna()

lam = choose_lambda(births.to_numpy())
change = slopes(births, lam)  # a row a country, a column a year
print(f"For {len(births)} countries, GCV chooses λ = {lam:g}.")
print("The fastest fall, in births per woman a year:")
print(f"  of the median country: {-change.min(axis=1).median():.2f}")
print(f"  of the mean curve:     {-change.mean().min():.2f}")

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.6))
second.axhline(0, color=GREY, linewidth=0.6)
shown = {
    "China": ("China", RED, "--"),
    "Iran": ("Iran, Islamic Rep.", BLUE, "-."),
    "India": ("India", ORANGE, ":"),
}
for label, (country, colour, dashes) in shown.items():
    first.plot(years, births.loc[country], dashes, color=colour, linewidth=2, label=label)
    second.plot(years, change.loc[country], dashes, color=colour, linewidth=2)
first.plot(years, births.mean(), color=BLACK, label="Mean of all")
second.plot(years, change.mean(), color=BLACK)
first.set(xlabel="Year", ylabel=BIRTHS)
second.set(xlabel="Year", ylabel=CHANGE)
fig.legend(loc="outside upper center", ncols=4, columnspacing=1)
page.figure(
    fig,
    "Fertility in three countries and on average, and the derivatives of the smoothed curves.",
    alt="China's derivative has a deep trough in the 1970s and Iran's around 1990. Those of India "
    "and of the mean are shallow throughout.",
    source="Real data: World Bank, World Development Indicators.",
)

# %% tags=["remove-cell"]
china, iran, india = (change.loc[country].to_numpy() for country, _, _ in shown.values())
assert max(china.min(), iran.min()) < -0.3 and india.min() > -0.12
assert np.ptp(india[years >= 1970]) < 0.06 and china.argmin() < iran.argmin()
stiffer = slopes(births, 100 * lam)
assert change.min(axis=1).median() < stiffer.min(axis=1).median() < 1.5 * stiffer.mean().min()
assert np.median(np.abs(np.diff(births, n=2))) < 0.02  # the series are smooth before we touch them
page.glue(
    curves_median_fall=f"{-change.min(axis=1).median():.2f}",
    curves_mean_fall=f"{-change.mean().min():.2f}",
    curves_china=f"{years[china.argmin()]}",
    curves_iran=f"{years[iran.argmin()]}",
    curves_stiffer=f"{-stiffer.min(axis=1).median():.2f}",
)

# %% [markdown]
# The derivative shows when each country's fertility fell fastest. China's fall was fastest in
# {glue:text}`curves_china` and Iran's in {glue:text}`curves_iran`, while India's was slow and
# steady. Now take each country's fastest fall. The median of these is
# {glue:text}`curves_median_fall` births per woman a year. Yet the mean curve never falls faster
# than {glue:text}`curves_mean_fall` a year. The reason is that countries fall fastest in different
# years, so averaging spreads the fall out. {numref}`ch-registration` deals with that problem.
#
# Do not trust GCV too far here. It assumes independent errors, but many of these series are
# demographers' estimates, which are smooth already. Their errors are therefore similar in
# neighbouring years. GCV mistakes such errors for part of the true curve, and so may smooth too
# little. With a $\lambda$ 100 times as large, the median country's fastest fall is
# {glue:text}`curves_stiffer` a year. That is slower, but still well above the mean curve's.
#
# ## Depth: which curve is in the middle?
#
# Curves cross, so they cannot be sorted from low to high. They can, however, be sorted from the
# centre outwards. A **depth** is a number that says how central a curve is. Any two curves in the
# sample enclose a **band**, the region between them, and a central curve lies inside many such
# bands. At each delay, find the share of the bands that contain a given curve. The average of these
# shares is the curve's **modified band depth** {cite:p}`lopezpintado2009`.
#
# There is no need to list the pairs. A band misses a curve only if both of its edges are below the
# curve, or both above. Fix one delay. Let $n_-$ be the number of curves, out of all $n$, that are
# strictly below this curve there, and $n_+$ the number strictly above it. Of the $n(n-1)/2$ pairs
# of curves, $n_-(n_- - 1)/2$ lie wholly below it, and $n_+(n_+ - 1)/2$ wholly above. So the share
# of bands that contain it there is
#
# $$1 - \frac{n_-(n_- - 1) + n_+(n_+ - 1)}{n(n-1)}.$$ (eq-curves-depth)
#
# We try this on clocks estimated from our 300 people's answers. We use the package's **anchored
# estimator**, an alternative to the method of {numref}`ch-method` whose discount curves start at
# exactly 1 and always fall. {numref}`ch-anchored` explains it, but here we need only its output.
#
# We also plant two odd clocks. The *speeding* clock keeps accelerating. The *jerky* clock follows
# the usual course, but in every 120 days it runs at double speed for 60 and then stands still for
# 60.

# %%
days = np.linspace(0, 1825, 100)
estimated = stcore.reconstruct(truth.study, "anchored").tau(days)

speeding = days**2 / 1370
stop_go = 120 * (days // 120) + np.minimum(2 * (days % 120), 120)
jerky = np.interp(stop_go, days, np.median(estimated, axis=0))
clocks = np.vstack([estimated, speeding, jerky])


def band_depth(curves):
    n = len(curves)
    below = (curves[None] < curves[:, None]).sum(axis=1)  # for each person and delay
    above = (curves[None] > curves[:, None]).sum(axis=1)
    return (1 - (below * (below - 1) + above * (above - 1)) / (n * (n - 1))).mean(axis=1)


depth = band_depth(clocks)
print(f"Depths run from {depth.min():.2f} to {depth.max():.2f}")

# %% [markdown]
# The deepest curve is the **functional median**. Unlike the mean, it is somebody's actual clock.
# Our function compares everybody with everybody; `modified_band_depth` in `stcore.steps` gets the
# same result by sorting, which suits large samples.
#
# ### Beware of ties
#
# Our formula for the depth counts only the curves that are *strictly* below or above. This matters
# because curves can tie: every clock has $\tau(0) = 0$. Some programs compute depth from ranks, and
# so have to break ties in an arbitrary order. statsmodels' `banddepth` is one of them. To see the
# effect, take five identical curves. Each lies in every band, so each should have depth 1.

# %%
from statsmodels.graphics.functional import banddepth

identical = np.zeros((5, 3))
print(f"Mean depth by hand:      {band_depth(identical).mean():.1f}")
print(f"Mean depth, statsmodels: {banddepth(identical).mean():.1f}")

# %% tags=["remove-cell"]
assert np.allclose(depth, modified_band_depth(clocks)) and (clocks[:, 0] == 0).all()
assert np.allclose(band_depth(estimated[:, 1:]), banddepth(estimated[:, 1:]), atol=1e-4)
assert banddepth(identical).mean() < 0.7 and np.abs(banddepth(clocks) - depth).max() < 0.011

# %% [markdown]
# Our clocks tie at only one of their 100 delays, which can change a depth by about 0.01 at most.
# Ties matter more when they occur at every delay, as they do if answers are rounded to whole euros,
# or if many people answer 100. In a program that uses ranks, a person's depth then depends on the
# order in which people are listed in the data.
#
# ### The functional boxplot
#
# The **functional boxplot** of {cite:t}`sun2011` is built on the order of depth. Its box, or
# **central region**, is the region covered by the deeper half of the curves. At each delay, the
# **fences** lie 1.5 times the box's height beyond its edges. A curve that crosses a fence anywhere
# is flagged as an outlier.

# %%
reach = 1.5  # try: 0.5; from box to fence, in heights of the box


def boxplot(curves):
    """The two edges of the box, and which curves cross a fence."""
    deep = band_depth(curves)
    central = curves[deep >= np.median(deep)]
    low, high = central.min(axis=0), central.max(axis=0)
    margin = reach * (high - low)
    return low, high, ((curves < low - margin) | (curves > high + margin)).any(axis=1)


low, high, flagged = boxplot(clocks)
print(f"Ordinary clocks flagged: {flagged[:-2].sum()} of {len(estimated)}")
for name, row in {"speeding": -2, "jerky": -1}.items():
    verdict = "flagged" if flagged[row] else "not flagged"
    print(f"The {name} clock is {verdict}; it is deeper than {np.sum(depth < depth[row])} others")

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(6.4, 4.2))
ax.fill_between(days, low, high, color=SKY, alpha=0.5, linewidth=0, label="Box")
fences = np.c_[low - reach * (high - low), high + reach * (high - low)]
ax.plot(days, fences, ":", color=BLUE, label=["Fences", "_"])
for number, clock in enumerate(estimated[flagged[:-2]]):
    ax.plot(days, clock, color=GREY, linewidth=0.8, label="_" if number else "Others flagged")
ax.plot(days, clocks[depth.argmax()], color=BLACK, label="Median")
ax.plot(days, speeding, "--", color=RED, linewidth=2, label="Speeding")
ax.plot(days, jerky, color=ORANGE, linewidth=1.6, label="Jerky")
ax.set(xlabel=DELAY_LABEL, ylabel=CLOCK_LABELS[0])
ax.legend(loc="upper left", ncols=2, columnspacing=1)
ax.margins(y=0.12)
page.figure(
    ax,
    "A functional boxplot of the estimated clocks, with the two planted ones.",
    alt="The box narrows where the clocks cross. The speeding clock goes far outside it, while the "
    "jerky clock climbs in steps close to the median.",
)

# %% tags=["remove-cell"]
from statsmodels.graphics.functional import fboxplot

assert flagged[-2] and not flagged[-1] and depth.argmin() == len(clocks) - 2
assert depth[-1] > np.median(depth) and 0 < flagged[:-2].sum() < 10
drawn, _, _, theirs = fboxplot(clocks, days, depth=depth)
plt.close(drawn)
drawn, _, _, wider = fboxplot(clocks, days, depth=depth, wfactor=4)
plt.close(drawn)
assert len(theirs) > 5 * flagged.sum() and abs(len(wider) - flagged.sum()) <= 5
page.glue(curves_flagged=f"{flagged.sum()}", curves_flagged_statsmodels=f"{len(theirs)}")

# %% [markdown]
# The speeding clock is a **magnitude outlier**: its values lie far from the others', and the
# boxplot flags it. The jerky clock is a **shape outlier**. Nobody else moves like it, but each of
# its values is ordinary, and it even belongs to the deeper half. Modified band depth looks at one
# delay at a time, so it cannot see how a curve gets from one delay to the next. The boxplot also
# flags a few ordinary clocks. So when the boxplot flags a curve, look at that curve before you
# decide to delete it.
#
# statsmodels draws such a plot in one call, `fboxplot(clocks, days, depth=depth)`, but its fences
# are tighter. Our fences lie 1.5 box heights beyond each edge of the box, so they are
# $1.5 + 1 + 1.5 = 4$ box heights apart. Those of statsmodels are only 1.5 box heights apart,
# because it finds them by stretching the box to 1.5 times its height. So statsmodels flags
# {glue:text}`curves_flagged_statsmodels` of these clocks, where we flagged
# {glue:text}`curves_flagged`, the speeding clock included. Passing `wfactor=4` puts its fences as
# far apart as ours. (The fences can still lie in different places. Ours are measured from the edges
# of the box, and those of statsmodels from the median of the curves inside the box.)
#
# ### Real curves: El Niño years
#
# In an El Niño, the Pacific off Peru and Ecuador stays unusually warm for months. statsmodels
# includes the monthly sea surface temperature there from 1950 to 2010, from the US National Oceanic
# and Atmospheric Administration (NOAA). Each year is one curve. No month is missing, so we use all
# the years. Can the boxplot find the great El Niños of 1982–83 and 1997–98?

# %%
from statsmodels.datasets import elnino

sea = elnino.load_pandas().data.astype({"YEAR": int}).set_index("YEAR")
sea_depth = pd.Series(band_depth(sea.to_numpy()), sea.index)
coolest, warmest, unusual = boxplot(sea.to_numpy())
print("Flagged years:   ", *sea.index[unusual])
print("Least deep years:", *sea_depth.nsmallest(4).index)

# %% tags=["hide-input"]
months = np.arange(1, 13)
fig, ax = plt.subplots(figsize=(6.4, 4))
ax.fill_between(months, coolest, warmest, color=SKY, alpha=0.5, linewidth=0, label="Box")
margin = reach * (warmest - coolest)
ax.plot(months, np.c_[coolest - margin, warmest + margin], ":", color=BLUE, label=["Fences", "_"])
ax.plot(months, sea.loc[sea_depth.idxmax()], color=BLACK, label="Median")
for year, colour, dashes in ((1997, RED, "--"), (1983, ORANGE, "-."), (1954, GREEN, "o-")):
    ax.plot(months, sea.loc[year], dashes, color=colour, markersize=3, label=str(year))
ax.set(xlabel="Month", ylabel="Sea surface temperature (°C)", xticks=months)
ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
page.figure(
    ax,
    f"Sea temperature in {len(sea)} years, as a functional boxplot, with three unusual years.",
    alt="1997 reaches the upper fence in the second half of the year. 1983 is well above "
    "the box in the first half. 1954 lies at the bottom of the box or below it all year.",
    source="Real data: NOAA, ERSST version 3b, region Niño 1+2.",
)

# %% tags=["remove-cell"]
assert list(sea.index[unusual]) == [1997] and list(sea_depth.nsmallest(2).index) == [1954, 1983]
assert not sea.isna().any(axis=None) and (sea.loc[1954] < sea.median()).all()
nearest = (warmest + margin - sea.loc[1983]).min()
assert 0 < nearest < 0.5 and (sea.loc[1997] - warmest - margin).max() < 0.5
page.glue(curves_nearest=f"{nearest:.2f}")

# %% [markdown]
# The boxplot flags only one of the two El Niños. The year 1997 just crosses the upper fence, while
# 1983 misses it by {glue:text}`curves_nearest` °C. The least deep year is neither of these, but
# 1954, which was cool in every month. Depth counts how many curves lie above and below, and ignores
# how far away they are. Distance enters only through the fences.
#
# ## Sparse FPCA: three answers each
#
# Suppose that a survey has room for only three questions, and draws them at random for each person.
# Such curves, seen at only a few points each, are called **sparse functional data**. Nobody's curve
# can be smoothed from three answers. But the sample as a whole covers every delay and every *pair*
# of delays, and pairs are all that we need to estimate a covariance function. This is the idea of
# **PACE**, principal components analysis through conditional expectation {cite:p}`yao2005`.

# %%
questions = 3  # try: 6; for each person, from 3 to 13

rng = np.random.default_rng(1)
which = np.sort([rng.choice(13, questions, replace=False) for _ in answers])
X, Y = x_asked[which], np.take_along_axis(answers, which, axis=1)

# %% [markdown]
# **Step 1: pool everybody.** One regression through all the answers gives the mean function. Then
# multiply each person's residuals together, two at a time. The product of the residuals at delays
# $t$ and $u$ is a very noisy estimate of $C(t, u)$, so a second regression fits a surface to all
# these products. (We use polynomials for both. The original PACE uses local regression, which fits
# a separate line or plane to the data near each point.)
#
# The noise in different answers is independent, so on average it adds nothing to a product of two
# different residuals. But the product of a residual with itself estimates $C(t, t) + \sigma^2$,
# where $\sigma^2$ is the noise variance. So we leave these squared residuals out when we fit the
# surface. Afterwards, we subtract the fitted $C(t, t)$ from each squared residual. The mean of
# these differences estimates $\sigma^2$. That estimate is imprecise, and can even come out
# negative. So we never let the estimated SD of the noise fall below 2 euros.

# %%
from numpy.polynomial import polynomial as poly

mu = poly.Polynomial.fit(X.ravel(), Y.ravel(), deg=3)
residuals = Y - mu(X)

one, other = np.where(~np.eye(questions, dtype=bool))  # all pairs of different questions
pairs = poly.polyvander2d(X[:, one].ravel(), X[:, other].ravel(), deg=[2, 2])
products = (residuals[:, one] * residuals[:, other]).ravel()
surface = np.linalg.lstsq(pairs, products)[0].reshape(3, 3)

noise_var = max(np.mean(residuals**2 - poly.polyval2d(X, X, surface)), 0.02**2)
variances, shapes = eigenfunctions(poly.polygrid2d(x, x, surface))
variances, shapes = variances[:2], shapes[:2]
print(f"Noise SD, estimated: {100 * np.sqrt(noise_var):.1f} euros")
print(f"Noise SD, true:      {100 * np.std(answers - truth.discount(DELAYS)):.1f}")

# %% [markdown]
# **Step 2: predict each person's scores.** A score is an integral, and three points approximate an
# integral poorly. Instead, we ask what scores to *expect* of someone who gave these answers.
# Collect the person's residuals from the mean in a vector $e$. By the Karhunen–Loève expansion,
# $e = \Psi\xi + \text{noise}$, where the matrix $\Psi$ has a row for each of their delays and a
# column for each eigenfunction. The scores $\xi$ have a diagonal covariance matrix $V$, which holds
# the eigenvalues. If scores and noise are normal, the conditional expectation of the scores given
# $e$ is
#
# $$\hat\xi = (\Psi^\top\Psi + \sigma^2 V^{-1})^{-1}\Psi^\top e.$$ (eq-pace)
#
# Without the term $\sigma^2 V^{-1}$, this would be least squares. The term pulls each score towards
# 0, and so pulls the curve towards the mean. This pull is called **shrinkage**, and it is strong
# when the noise is large and people differ little. Our scores are not normal, as their bent cloud
# showed. But the formula is still the **best linear predictor**: no other linear function of the
# answers has a smaller mean squared error.


# %%
def expected_curve(asked, e, noise_var):
    Psi = np.column_stack([np.interp(asked, x, shape) for shape in shapes])
    xi = np.linalg.solve(Psi.T @ Psi + noise_var * np.diag(1 / variances), Psi.T @ e)
    return mu(x) + xi @ shapes


pace = np.array([expected_curve(*person, noise_var) for person in zip(X, residuals, strict=True)])

# %% [markdown]
# We compare PACE with three other estimates of a person's curve: the mean curve, straight lines
# between their answers (held level beyond the first and the last), and the anchored estimator,
# given the same few answers.

# %%
sparse = np.full(answers.shape, np.nan)
np.put_along_axis(sparse, which, Y, axis=1)
survey = stcore.Study.from_arrays(DELAYS, sparse)

guesses = {
    "The mean": np.tile(mu(x), (len(f), 1)),
    "Joining the dots": np.array([np.interp(x, *person) for person in zip(X, Y, strict=True)]),
    "PACE": pace,
    "Anchored": stcore.reconstruct(survey, "anchored", min_delays=3).discount(grid),
}
errors = {name: 100 * np.sqrt(np.mean((guess - f) ** 2)) for name, guess in guesses.items()}
for name, error in errors.items():
    print(f"{name:16}: root mean square error {error:4.1f} euros")

# %% tags=["hide-input"]
by_patience = np.argsort(scores[:, 0])
fig, panels = plt.subplots(1, 3, figsize=(7.6, 3.3), sharey=True)
for ax, rank, title in zip(panels, (30, 150, 270), ("Steep", "Middling", "Patient"), strict=True):
    who = by_patience[rank]
    ax.plot(grid, f[who], "--", color=BLACK, label="Truth")
    ax.plot(grid, pace[who], color=GREEN, linewidth=2, label="PACE")
    ax.plot(grid, guesses["Anchored"][who], "-.", color=BLUE, label="Anchored")
    ax.plot(DELAYS[which[who]], Y[who], "o", color=RED, label="Answers")
    log_delays(ax).set(title=title)
panels[0].set(ylabel=DISCOUNT_LABEL)
panels[2].legend(loc="lower left")
page.figure(
    fig,
    f"Three people's curves, each recovered from {questions} answers and from everybody else's.",
    alt="In each panel two estimated curves pass near a few dots and continue beyond them, "
    "roughly along the true curve.",
)

# %% tags=["remove-cell"]
assert errors["Anchored"] < errors["PACE"] < 0.6 * errors["Joining the dots"]
assert noise_var > 1.5 * np.var(answers - truth.discount(DELAYS))
impossible = ((pace > 1) | (pace < 0)).any(axis=1) | (np.diff(pace) > 0).any(axis=1)
assert impossible.any()
page.glue(
    curves_pace_error=f"{errors['PACE']:.1f}",
    curves_dots_error=f"{errors['Joining the dots']:.1f}",
    curves_anchored_error=f"{errors['Anchored']:.1f}",
    curves_impossible=f"{impossible.sum()}",
)

# %% [markdown]
# Borrowing from other people cuts the error from {glue:text}`curves_dots_error` euros to
# {glue:text}`curves_pace_error`, although our estimate of the noise was far too high. PACE works
# here because the questions were drawn at random. Had everybody been asked the same three, most of
# the surface would be unknown.
#
# ### PACE and the anchored estimator compared
#
# The scores of equation {eq}`eq-pace` are those that minimise
#
# $$\frac{\lVert e - \Psi\xi\rVert^2}{\sigma^2} + \xi^\top V^{-1}\xi.$$ (eq-curves-criterion)
#
# The first term is the misfit to the person's answers, and the second measures how far the person's
# scores lie from the population's mean of 0. Estimating the population from the data, and then
# shrinking each person towards it, is called **empirical Bayes**. The anchored estimator of
# {numref}`ch-anchored` does the same, but with a model built for discount curves. The table is a
# preview of that chapter.
#
# | | PACE | Anchored |
# |---|---|---|
# | What is assumed normal | The scores | Parameters for a curve's height and steepness |
# | How the population is estimated | Once, from products of residuals | By repeated fitting |
# | A person's curve | The conditional mean, by a formula | The most probable curve, by a search |
# | Always falls, and stays between 0 and 1 | No | Yes |
# | Suits | Any smooth curves | Discount curves |
#
# Knowing what a discount curve must look like is worth something here. The anchored estimator's
# error is only {glue:text}`curves_anchored_error` euros. PACE has a larger error, and also gives
# impossible curves: {glue:text}`curves_impossible` of the 300 rise somewhere, or go below 0 or
# above 1. Our PACE is a plain one, and better smoothers might narrow the gap. The strength of PACE
# is that it needs no knowledge of what the curves must look like.
#
# ## Take-aways
#
# - The eigenfunctions of the covariance operator are the principal components, and its eigenvalues
#   are the variances of their scores.
# - The Karhunen–Loève expansion has uncorrelated scores, and the smallest mean integrated squared
#   error for its number of terms.
# - Choose a basis, its size and its time axis by cross-validation. To estimate a derivative, smooth
#   first.
# - Depth orders curves from the centre outwards. The functional boxplot finds magnitude outliers,
#   and can miss shape outliers.
# - With only a few points for each person, estimate the population first, and then predict each
#   person's curve from it.
#
# ## Further reading
#
# {cite:t}`ramsay2005` is the standard account of bases and functional principal components, and
# {cite:t}`wang2016` survey the field, both for sparse curves and for curves that are observed at
# many points. {cite:t}`lopezpintado2009` introduce band depth, and {cite:t}`sun2011` the boxplot.
# {cite:t}`yao2005` give PACE in full, with confidence intervals for each person's curve.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-curves-clocks
# Discount curves are positively correlated at every pair of delays. Are clocks? Predict the sign of
# the correlation between $\tau$ at one year and at five, and then compute it for the true clocks.
# ```

# %% tags=["scaffold"]
true_clocks = truth.tau(days)
at_one, at_five = true_clocks[:, np.abs(days - 365).argmin()], true_clocks[:, -1]
clock_correlation = ...  # one number; np.corrcoef returns a matrix

page.check("curves-clocks", clock_correlation)

# %% [markdown]
# ```{solution-start} ex-curves-clocks
# :class: dropdown
# ```

# %%
two_delays = truth.tau(days)[:, [np.abs(days - 365).argmin(), -1]]
between = np.corrcoef(two_delays.T)[0, 1]
print(f"Correlation: {between:.2f}")

# %% tags=["remove-cell"]
assert between < -0.9
page.solution(
    "curves-clocks", between, slips={"That is the covariance.": np.cov(two_delays.T)[0, 1]}
)

# %% [markdown]
# It is strongly negative. Every clock is scaled so that its regression on calendar time, through
# the origin, has slope 1. A clock that is ahead early must therefore be behind later. A covariance
# surface shows what you did to the curves as well as what the people did.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-curves-speed
# Catch the jerky clock. Apply the boxplot to the clocks' *speeds*. What share of all the clocks now
# have a lower depth than the jerky clock?
# ```

# %% tags=["scaffold"]
speeds = ...  # np.diff along each row of clocks, over the step in days
less_deep = ...  # a share from 0 to 1; the jerky clock is the last row

page.check("curves-speed", less_deep)

# %% [markdown]
# ```{solution-start} ex-curves-speed
# :class: dropdown
# ```

# %%
speed = np.diff(clocks) / np.diff(days)
speed_depth = band_depth(speed)
shallower = np.mean(speed_depth < speed_depth[-1])
print(f"Deeper than {shallower:.1%}; flagged: {boxplot(speed)[2][-1]}")

# %% tags=["remove-cell"]
assert boxplot(speed)[2][-1] and shallower < 0.15
page.solution(
    "curves-speed",
    shallower,
    within=0.1,
    slips={"That is for the clocks themselves.": np.mean(depth < depth[-1])},
)

# %% [markdown]
# Its speed is nearly always higher or lower than that of the other clocks. So its speed curve has a
# low depth, and the boxplot flags that curve. The derivative of a shape outlier is often a
# magnitude outlier.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-curves-shrink
# Set $\sigma^2 = 0$ in equation {eq}`eq-pace`, which makes it plain least squares on two
# eigenfunctions. What is the root mean square error now, in euros? Who suffers most?
# ```

# %% tags=["scaffold"]
unshrunk = ...  # as for pace, with 0 in place of noise_var
unshrunk_error = ...  # in euros, against the true curves f

page.check("curves-shrink", unshrunk_error)

# %% [markdown]
# ```{solution-start} ex-curves-shrink
# :class: dropdown
# ```

# %%
plain = np.array([expected_curve(*person, 0) for person in zip(X, residuals, strict=True)])
squares = ((100 * (plain - f)) ** 2).mean(axis=1)
print(f"Error: {np.sqrt(squares.mean()):.1f} euros, against {errors['PACE']:.1f} with shrinkage")
print("The largest error is for someone asked about days", DELAYS[which[squares.argmax()]])

# %% tags=["remove-cell"]
assert np.sqrt(squares.mean()) > 1.2 * errors["PACE"] and np.ptp(X[squares.argmax()]) < 0.35
page.solution(
    "curves-shrink", np.sqrt(squares.mean()), slips={"That is with shrinkage.": errors["PACE"]}
)

# %% [markdown]
# The error grows, most of all for someone whose questions lie close together. Such answers cannot
# tell the two eigenfunctions apart. Least squares then gives large scores, whose effects cancel at
# those delays but not elsewhere. Shrinkage prevents this, because large scores are rare in the
# population.
#
# ```{solution-end}
# ```
