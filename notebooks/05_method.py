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
# (ch-method)=
# # Penalised monotone splines: from answers to a clock
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Build a penalised spline out of ordinary regression and make it monotone, follow one
# person from answers to $\tau$, and learn what the answers identify.
#
# **You need** {numref}`ch-question`, {numref}`ch-time-distortion`, {numref}`ch-parametric-clocks`
# and multiple regression in matrix form. **Time:** 50 minutes. **Paper:** section 5.
# :::
#
# We have 13 noisy answers and want a clock at every delay, smooth enough to have a slope, without
# choosing its formula. Estimating a curve in this way is called **smoothing**, or nonparametric
# regression. The curve should also be **monotone**: a discount curve may only fall, and a clock may
# only rise. First we build the tool, and then we use it.
#
# We return to the simulated person of {numref}`ch-question`. As the paper does, we add the point
# $f(0) = 1$ to their answers. In the code, `np.r_` joins numbers and arrays into one array.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, Panel, slider
from stcore.figures import BLACK, BLUE, DELAY_LABEL, GREY, ORANGE
from stcore.steps import fit_monotone

page = Page("Simulated answers.")

# %%
delays = np.array([7, 14, 21, 30, 60, 90, 120, 180, 270, 365, 730, 1095, 1825])
euros = np.array([98, 96, 93, 89, 83, 77, 76, 74, 62, 57, 49, 43, 36])
t, f = np.r_[0, delays], np.r_[1, euros / 100]
grid = np.linspace(0, 1825, 100)  # the delays at which we will draw curves

# %% [markdown]
# ## Basis functions turn curve fitting into regression
#
# To fit a parabola, you regress on $1$, $t$ and $t^2$. Any set of fixed functions
# $\phi_1, \dots, \phi_q$ can serve as the predictors; such a set is a **basis**:
#
# $$\hat f(t) = c_1\phi_1(t) + \dots + c_q\phi_q(t).$$
#
# A hat marks an estimate, and the $c_j$ are regression coefficients. A **spline** is a curve made
# of polynomial pieces, which join smoothly at points called **knots**. Cubic **B-splines** are a
# convenient basis for such curves. Each is a smooth bump, made of cubic pieces between equally
# spaced knots. A bump is positive on one stretch of the axis, and zero everywhere else. So its
# coefficient moves the curve only on that stretch. The paper uses $q = 10$. The design matrix $B$
# has a row for each point and a column for each bump, as in any regression.

# %%
from scipy.interpolate import BSpline

q = 10  # try: 14; the number of B-splines, at least 4


def basis(t, q):
    knots = 1825 / (q - 3) * np.arange(-3, q + 1)  # three extra knots lie beyond each end
    return BSpline(knots, np.eye(q), 3)(t)


B = basis(t, q)
print(f"B has {len(B)} rows, {q} columns and rank {np.linalg.matrix_rank(B)}.")

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(6.4, 2.8))
fine = np.linspace(0, 1825, 400)
bumps = basis(fine, q)
ax.plot(fine, bumps, color=GREY, linewidth=1)
ax.plot(fine, bumps[:, (q - 1) // 2], color=BLUE, linewidth=2.5)
ax.plot(delays, np.full(13, -0.05), "|", color=BLACK, markersize=10)
ax.set(xlabel=DELAY_LABEL, ylabel="Value of the B-spline")
page.figure(
    ax,
    f"The {q} cubic B-splines, one of them picked out. Ticks mark the 13 delays.",
    alt="Overlapping bumps are evenly spread; the delays crowd into the first year.",
    source="",
)

# %% tags=["remove-cell"]
import stcore.steps

assert np.allclose(B, stcore.steps.basis(t, q, end=1825))
assert np.linalg.matrix_rank(B) < 10
knot_spacing = 1825 / (10 - 3)
page.glue(
    method_spacing=f"{knot_spacing:.0f}",
    method_crowded=f"{(delays < knot_spacing).sum()}",
)

# %% [markdown]
# The bumps are evenly spread, but the questions are not. Knots are {glue:text}`method_spacing`
# days apart, and {glue:text}`method_crowded` of the 13 delays fall in the first gap, where one
# cubic piece must serve them all. At long delays there are more bumps than answers. That is why the
# rank of $B$, its number of linearly independent columns, is below 10. The predictors are perfectly
# collinear, so many different curves fit equally well, and least squares cannot choose.
#
# ## Penalised splines prefer the smoother curve
#
# If neighbouring coefficients change steadily, the curve is smooth. A **penalised spline**, or
# **P-spline** {cite:p}`eilers1996`, therefore minimises the residual sum of squares (RSS) plus a
# **roughness penalty**, the sum of the squared second differences of the coefficients:
#
# $$\mathrm{RSS} + \lambda\sum_j (c_j - 2c_{j-1} + c_{j-2})^2.$$
#
# The **smoothing parameter** $\lambda$ is the price of roughness. Let $D$ be the matrix that takes
# those second differences. Setting the derivative with respect to the coefficients $c$ to zero
# gives the normal equations of least squares, with one extra term:
#
# $$(B^\top B + \lambda D^\top D)\,c = B^\top f.$$

# %%
D = np.diff(np.eye(q), n=2, axis=0)


def p_spline(lam):
    return basis(grid, q) @ np.linalg.solve(B.T @ B + lam * D.T @ D, B.T @ f)


# %% tags=["hide-input"]
fig, ax = plt.subplots()
for lam, dashes in ((1e-6, "-."), (0.1, "-"), (1000, "--")):
    ax.plot(grid, p_spline(lam), dashes, label=f"λ = {lam:g}")
ax.plot(t, f, "o", color=BLACK, markersize=4)
ax.set(xlabel=DELAY_LABEL, ylabel="Discount factor")
ax.legend()
page.figure(
    ax,
    "P-splines with a light, a moderate and a heavy penalty.",
    alt="The light penalty gives a wavy curve and the heavy one a straight line.",
)

# %% tags=["remove-cell"]
assert np.diff(p_spline(1e-6)).max() > 0.001

# %% [markdown]
# A heavy penalty leaves a straight line. With a light penalty the curve follows the answers, and in
# places it *rises*, as though a longer wait made the reward better. Nothing has told it not to.
#
# ## A monotone spline: make every step go down
#
# A B-spline curve falls if its coefficients fall. {cite:t}`pya2015` make sure that the coefficients
# do fall, by writing each *step*, the drop from one coefficient to the next, as an exponential,
# which is always positive:
#
# $$c_j = c_{j-1} - e^{\theta_j}, \quad j \ge 2.$$ (eq-method-steps)
#
# The first coefficient is $c_1 = \theta_1$. The $\theta_j$ can take any values, and the penalty now
# asks neighbouring steps to be of similar size:
#
# $$\mathrm{RSS} + \lambda\sum_{j=3}^{q} (\theta_j - \theta_{j-1})^2.$$ (eq-method-scam)
#
# This is a **shape-constrained additive model** (SCAM). (It is called additive because it can add
# up several curves, one for each predictor. Our only predictor is the delay.) For a rising curve,
# we would add the steps instead of subtracting them.
#
# The fit is not linear in the $\theta_j$, but SciPy's `least_squares` minimises any sum of squares.
# We hand it the terms of {eq}`eq-method-scam`: the residuals, and then one extra "residual" for
# each change in step size. Each extra one is $\sqrt{\lambda}\,(\theta_j - \theta_{j-1})$, so their
# squares add up to the penalty.

# %%
from scipy.optimize import least_squares

lam = 0.001  # try: 0.1; λ, the price of roughness


def scam(t, y, q, lam, sign=-1):
    """A falling spline, or with sign=1 a rising one: its values on the grid, and SciPy's result."""
    B = basis(t, q)

    def coefficients(theta):
        return np.cumsum(np.r_[theta[0], sign * np.exp(theta[1:])])

    def residuals(theta):
        return np.r_[y - B @ coefficients(theta), np.sqrt(lam) * np.diff(theta[1:])]

    equal_steps = np.r_[y[0], np.full(q - 1, np.log(np.ptp(y) / q))]  # ptp is the range
    result = least_squares(residuals, equal_steps)
    return basis(grid, q) @ coefficients(result.x), result


curve, _ = scam(t, f, q, lam)
print("The curve after 0, 1, ... 5 years:")
print(np.interp(365 * np.arange(6), grid, curve).round(2))

# %% tags=["hide-input"]
fig, ax = plt.subplots()
ax.plot(grid, p_spline(1e-6), "-.", color=GREY, label="Free, λ = 1e-06")
ax.plot(grid, scam(t, f, q, 1e-6)[0], "--", color=ORANGE, label="Monotone, λ = 1e-06")
ax.plot(grid, curve, color=BLUE, label=f"Monotone, λ = {lam:g}")
ax.plot(t, f, "o", color=BLACK, markersize=4)
ax.set(xlabel=DELAY_LABEL, ylabel="Discount factor")
fig.legend(loc="outside upper center", ncols=3)
page.figure(
    ax,
    "The same B-splines, with free coefficients and with coefficients that must fall.",
    alt="The P-spline waves between the last answers. The monotone splines never rise.",
)

# %% tags=["remove-cell"]
fit = fit_monotone(t, f, size=q, decreasing=True, smoothing=lam)
assert np.allclose(curve, fit(grid), atol=1e-4) and (np.diff(curve) < 0).all()
assert np.diff(scam(t, f, q, 1e-6)[0]).max() < 1e-9

# %% [markdown]
# The rises are gone, even under the lightest penalty. What is left for $\lambda$ to decide is how
# evenly the curve falls.
#
# ## Choosing λ by cross-validation
#
# The RSS cannot choose $\lambda$, since it always favours the roughest curve. We want the curve
# that would best predict a new answer. **Cross-validation** estimates the error of such a
# prediction. It leaves out each point in turn, refits the curve, and predicts the point that was
# left out. **Generalised cross-validation** (GCV) approximates the result without refitting
# {cite:p}`craven1979`:
#
# $$\mathrm{GCV} = \frac{N\cdot\mathrm{RSS}}{(N - \mathrm{edf})^2}.$$
#
# Here $N$ is the number of points. The **effective degrees of freedom** (edf) count how many
# parameters the penalised fit is really using: 2 for a straight line, and more as $\lambda$ falls.
#
# How do we count the degrees of freedom? In ordinary regression, the **hat matrix**
# $B(B^\top B)^{-1}B^\top$ turns the data into the fitted values, and the sum of its diagonal equals
# the number of parameters.
#
# Our fit is not linear, but we can count in a similar way. A column of $B$ says how much each
# fitted value moves when one coefficient changes. Derivatives tell us the same about a nonlinear
# fit. So we replace $B$ by a matrix of derivatives, the **Jacobian** $J$. It has a row for each
# residual that we gave to `least_squares`, and a column for each $\theta_j$. Each entry is the
# derivative of that residual with respect to that $\theta_j$.
#
# The first $N$ rows of $J$ belong to the data points. The other rows belong to the extra
# "residuals" that we added for the penalty. The hat matrix is now $J(J^\top J)^{-1}J^\top$, and its
# whole diagonal adds up to $q$, whatever the penalty. So we add up only the first $N$ entries,
# which belong to the data. Each of them says how closely a fitted value follows its own data point,
# and a heavier penalty lowers their sum. That sum is the edf. In the code, `pinv` computes
# $(J^\top J)^{-1}J^\top$.


# %%
def gcv_table(t, y, q):
    N, rows = len(t), {}
    for power in range(-6, 1):
        _, result = scam(t, y, q, 10.0**power)
        hat = result.jac @ np.linalg.pinv(result.jac)
        edf = hat.diagonal()[:N].sum()
        rss = (result.fun[:N] ** 2).sum()
        rows[power] = {"edf": edf, "GCV": N * rss / (N - edf) ** 2}
    return pd.DataFrame(rows).T


scores = gcv_table(t, f, q)
best = scores["GCV"].idxmin()
print(f"GCV is lowest at log10 λ = {best}, with edf = {scores.loc[best, 'edf']:.1f}.")

# %% [markdown]
# The book's Python package, `stcore`, makes the same search in finer steps, and counts the edf a
# little differently. The slider below shows the curve that `stcore` fits at each $\lambda$, and
# starts where GCV is lowest. We call the value of GCV the **GCV score**, and a lower score is
# better. Move the slider both ways, and watch the fit and the GCV score together. The square root
# of GCV is a typical error of prediction, which we give in euros.

# %% tags=["hide-input", "nbval-ignore-output"]
log_lambdas = np.arange(-7, 1.01, 0.25)


def along_lambda(answers):
    """The same answers, fitted once at each λ with 10 B-splines."""
    copies = np.tile(answers, (len(log_lambdas), 1))
    return fit_monotone(t, copies, decreasing=True, smoothing=10**log_lambdas)


path = along_lambda(f)
error = 100 * np.sqrt(path.gcv)
slider(
    [
        Panel(
            moving={"Monotone fit": (grid, path(grid))},
            points={"Answers": (t, f)},
            ylabel="Discount factor",
        ),
        Panel(
            moving={"This λ": (log_lambdas[:, None], error[:, None])},
            reference={"Every λ": (log_lambdas, error)},
            xlabel="log₁₀ λ",
            ylabel="√GCV (euros)",
        ),
    ],
    [
        f"log₁₀ λ = {x:g}: {edf:.1f} degrees of freedom; √GCV is {euro:.1f} euros."
        for x, edf, euro in zip(log_lambdas, path.edf, error, strict=True)
    ],
    label="Smoothing parameter λ",
    caption="The fit with 10 B-splines, and its estimated error in predicting an answer. "
    + page.source,
    alt="The fit goes from a wavy descent to a straight line as λ grows. The error "
    "dips a little, then climbs.",
    start=int(error.argmin()),
)

# %% tags=["remove-cell"]
assert 0 < error.argmin() < len(error) - 1 and (np.diff(path(grid)) <= 0).all()
smooth = fit_monotone(t, f, decreasing=True)
assert abs(np.log10(smooth.smoothing[0]) - best) < 0.1 and log_lambdas[error.argmin()] == best
assert np.allclose(scores["edf"], path.edf[np.isin(log_lambdas, scores.index)], atol=0.1)
assert error[0] < 1.2 * error.min()
page.glue(method_best_error=f"{error.min():.1f}", method_line_error=f"{error[-1]:.0f}")

# %% [markdown]
# At no setting does the curve rise. With a large $\lambda$ it is too stiff to follow the true
# curve, and the estimated error reaches {glue:text}`method_line_error` euros. With a small one it
# starts to follow the noise, which is **overfitting**. A stiff curve is biased, and a flexible one
# has a high variance. Balancing the two is the **bias–variance trade-off**. Because our curve must
# fall, overfitting does little harm here: even with a small $\lambda$, the estimated error stays
# close to its minimum of {glue:text}`method_best_error` euros.
#
# ### GCV can have several local minima
#
# Here is a second simulated person, with the same smooth curve behind their answers but twice as
# much noise. We picked them because their GCV score has two local minima.

# %% tags=["hide-input"]
careless = np.array([100, 90, 96, 92, 88, 87, 85, 76, 63, 66, 56, 54, 40, 40]) / 100
rough = along_lambda(careless)
score = 100 * np.sqrt(rough.gcv)
valleys = 1 + np.flatnonzero((score[1:-1] < score[:-2]) & (score[1:-1] < score[2:]))
page.say(
    "Their estimated prediction error has a local minimum "
    + ", and another ".join(
        f"of {score[i]:.1f} euros at log₁₀ λ = {log_lambdas[i]:g}".replace("-", "−")
        for i in valleys
    )
    + "."
)

# %% tags=["hide-input"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.3))
shown = log_lambdas <= -2
left.plot(log_lambdas[shown], score[shown], color=GREY)
for i, colour, dashes in zip(valleys, (BLUE, ORANGE), ("-", "--"), strict=True):
    left.plot(log_lambdas[i], score[i], "o", color=colour)
    name = f"log₁₀ λ = {log_lambdas[i]:g}"
    right.plot(grid, rough(grid)[i], dashes, color=colour, label=name)
right.plot(t, careless, "o", color=BLACK, markersize=4)
left.set(xlabel="log₁₀ λ", ylabel="√GCV (euros)")
right.set(xlabel=DELAY_LABEL, ylabel="Discount factor")
right.legend()
page.figure(
    fig,
    "Two local minima of GCV, and the curve that belongs to each.",
    alt="The score has two dips. One gives a terraced curve, the other a smooth one.",
)

# %% tags=["remove-cell"]
assert score[valleys[0]] < score[valleys[1]] < 1.1 * score[valleys[0]]
assert fit_monotone(t, careless, decreasing=True).gcv[0] < 1.001 * rough.gcv.min()

# %% [markdown]
# The two scores are close, yet the curves differ. A search that only walks downhill stops in
# whichever local minimum it meets first, so two correct programs can disagree about the same
# person. `stcore` scans the whole range of $\lambda$, and then searches more finely around the
# lowest score. That makes the choice repeatable, but it does not make it right. Here the minimum
# with the better score gives the curve that looks like a staircase, and that curve is following the
# noise.
#
# ## Five steps to τ
#
# 1. Divide each answer by the later amount. Treat a result as missing if it is 0 or less, or
#    above 1. Add the point $f(0) = 1$.
# 2. Fit a falling SCAM, $\hat f$, and evaluate it on a grid of delays shared by everyone.
# 3. Regress $-\log\hat f$ on $t$ through the origin. The slope is $k$.
# 4. Divide: $\tau_{\text{raw}} = -\log\hat f / k$.
# 5. Fit a rising SCAM with 8 basis functions to $\tau_{\text{raw}}$, and subtract its value at 0,
#    so that the clock starts at zero.
#
# The paper does not say what grid to use, or what to do when $\hat f$ leaves $(0, 1]$. We take 100
# equally spaced delays and **clip** the curve: we hold it between a tiny positive floor and 1, so
# that it has a logarithm. The page {ref}`page-choices` lists all such decisions.
#
# We took step 1 at the start of the chapter. Steps 2 to 5 take a line or two of code each. The *raw
# clock* $\tau_{\text{raw}}$ is smooth already. Step 5 turns it into a spline, whose derivatives we
# can compute exactly. There is little left to smooth, so the $\lambda$ of step 5 hardly matters,
# and we simply set it to 30.

# %%
f_hat = scam(t, f, q, 10.0**best)[0].clip(1e-6, 1)  # step 2
y = -np.log(f_hat)
k = (grid @ y) / (grid @ grid)  # step 3
raw = y / k  # step 4
refit, _ = scam(grid, raw, 8, lam=30, sign=1)  # step 5
tau = refit - refit[0]
print(f"k is {365 * k:.2f} a year; one year counts as {np.interp(365, grid, tau):.0f} days.")

# %% tags=["hide-input"]
fig, panels = plt.subplots(2, 2, figsize=(7.4, 5.4), sharex=True)
fitted, logged, divided, final = panels.flat
fitted.plot(t, f, "o", color=BLACK, markersize=4)
fitted.plot(grid, f_hat)
fitted.set(title="Step 2: smooth", ylabel=r"Discount factor, $\hat f$")
logged.plot(grid, y)
logged.plot(grid, k * grid, "--", color=GREY)
logged.set(title="Step 3: find the slope k", ylabel=r"$-\log \hat f$")
for ax, clock in ((divided, raw), (final, tau)):
    ax.plot(grid, clock)
    ax.plot(grid, grid, "--", color=GREY)
    ax.set(xlabel=DELAY_LABEL)
divided.set(title="Step 4: divide by k", ylabel=r"Raw $\tau$ (days)")
final.set(title="Step 5: refit and shift", ylabel=r"$\tau$ (days)")
page.figure(
    fig,
    "From answers to a clock. The dashed lines are exponential discounting at rate k.",
    alt="A falling curve becomes a rising, concave one that crosses the diagonal.",
)

# %% tags=["remove-cell"]
assert f_hat[0] < 1 and np.abs(refit - raw).max() < 0.02 * raw.max()
assert all(np.allclose(scam(grid, raw, 8, other, 1)[0], refit, atol=1) for other in (0.01, 100))
page.glue(method_f_zero=f"{f_hat[0]:.2f}", method_shift=f"{refit[0]:.0f}")

# %% [markdown]
# Step 4 only rescales the vertical axis: dividing by $k$ turns the regression line $kt$ into the
# diagonal. Step 5 changes little here. It ends by subtracting the clock's value at 0, and we call
# this subtraction the *shift*. Why is the shift needed? The fit treats the added point $f(0) = 1$
# like any other data point, and passes below it: $\hat f(0)$ is {glue:text}`method_f_zero`. So
# $-\log\hat f(0)$ is above 0, and the refitted clock starts at {glue:text}`method_shift` days. The
# shift subtracts that many days from the clock at every delay. For someone whose answers drop at
# once and then stay level, the shift removes most of the clock ({numref}`ch-flat-answers`).
#
# `stcore.reconstruct` takes all five steps, for one person or a whole study, and lets GCV choose
# both penalties. We use it from here on. `Study.from_arrays` puts the delays and the answers into a
# study, with one row for each person.

# %%
curves = stcore.reconstruct(stcore.Study.from_arrays(delays, euros / 100))
one_year = curves.tau([365]).item()
print(f"k is {365 * curves.k[0]:.2f} a year; one year counts as {one_year:.0f} days.")

# %% tags=["remove-cell"]
assert np.allclose(curves.k, k, rtol=1e-3) and np.allclose(curves.tau(grid), tau, atol=1)
# With the package's own choices of λ, the five steps give its result exactly.
its_y = -np.log(smooth(grid)[0].clip(1e-6, 1))
its_k = (grid @ its_y) / (grid @ grid)
its_refit = fit_monotone(grid, its_y / its_k, size=8)
assert np.allclose(curves.k, its_k)
assert np.allclose(curves.tau(grid), its_refit(grid) - its_refit(0), atol=0.01)

# %% [markdown]
# ## Derivatives: speed and acceleration
#
# Because $\tau$ is a spline, we can differentiate it exactly. The first derivative, $\tau'$, is the
# clock's speed, and $k\tau'$ estimates the instantaneous discount rate $\delta(t)$ of
# {numref}`ch-time-distortion`. Where the second, $\tau''$, is negative, the clock is slowing and
# impatience is decreasing.
#
# It is time to reveal the formula behind our person. It is $f(t) = (1 + t/100)^{-0.35}$, which has
# a Weber–Fechner clock ({numref}`ch-parametric-clocks`). We added normal errors with a standard
# deviation of 3 euros. We put the person's true clock in the same units as the estimate, by
# applying steps 3 and 4 to the true discount function.
#
# For each of $\tau$, $\tau'$ and $\tau''$, we subtract the truth from the estimate, and take the
# root mean square over the grid. Dividing this by the root mean square of the truth gives the
# *relative error* printed below.


# %%
def truth(t):
    return (1 + t / 100) ** -0.35


def rate_and_clock(discount):
    """Steps 3 and 4, for a known discount function."""
    y = -np.log(discount(grid))
    k = (grid @ y) / (grid @ grid)
    return k, y / k


true_k, true_tau = rate_and_clock(truth)
true_speed = 0.35 / true_k / (100 + grid)  # the derivative of 0.35 log(1 + t/100) / k
true_curves = [true_tau, true_speed, -true_speed / (100 + grid)]

for order, name in enumerate(("τ", "τ′", "τ″")):
    gap = curves.tau(grid, derivative=order)[0] - true_curves[order]
    relative = np.linalg.norm(gap) / np.linalg.norm(true_curves[order])
    print(f"{name:2} has a relative error of {relative:.0%}.")

# %% tags=["hide-input"]
fig, panels = plt.subplots(3, 1, figsize=(6.4, 5.8), sharex=True)
labels = (r"$\tau$ (days)", r"$\tau'$ (days per day)", r"$\tau''$ (per day)")
for order, (ax, label) in enumerate(zip(panels, labels, strict=True)):
    ax.plot(grid, curves.tau(grid, derivative=order)[0], label="Estimate")
    ax.plot(grid, true_curves[order], "--", color=BLACK, label="Truth")
    ax.set(ylabel=label)
panels[0].legend()
panels[2].set(xlabel=DELAY_LABEL)
page.figure(
    fig,
    "The estimated clock and its derivatives, beside the truth.",
    alt="The clocks nearly coincide. The derivatives differ most at short delays.",
)

# %% tags=["remove-cell"]
from stcore.theory import Discounter, WeberFechner

formula = Discounter(k=0.35, clock=WeberFechner(beta=0.01))
assert np.allclose(formula.discount(grid), truth(grid))
assert np.allclose(formula.rate(grid) / true_k, true_speed)
assert np.allclose(-true_speed * formula.prelec_index(grid), true_curves[2])
slips = np.random.default_rng(7).normal(0, 3, 13)
assert (np.round(100 * truth(delays) + slips) == euros).all()
misses = [
    np.linalg.norm(curves.tau(grid, derivative=order)[0] - true) / np.linalg.norm(true)
    for order, true in enumerate(true_curves)
]
louder = np.round(100 * truth(delays) + np.random.default_rng(28).normal(0, 6, 13))
assert np.allclose(louder / 100, careless[1:])
assert misses[0] < 0.06 and misses == sorted(misses)

# %% [markdown]
# The clock is estimated well, and each derivative less well than the one before. The true clock
# turns sharply in the first months, faster than these widely spaced knots allow. Trust the broad
# course of $\tau'$, and be wary of any single wiggle in $\tau''$.
#
# ## Identification: why k and τ cannot be separated
#
# Halve the rate and double the clock, and the discount function does not change:
#
# $$e^{-k\,\tau(t)} = e^{-(k/2)\,\cdot\,2\tau(t)}.$$
#
# Someone whose $k$ is half as large, and to whom every wait feels twice as long, gives exactly the
# same answers. The same holds for any positive factor in place of 2. No amount of data can tell the
# two apart: $k$ and $\tau$ are **not separately identified**.

# %%
clock = np.log(1 + delays / 100)
hasty, calm = np.exp(-0.35 * clock), np.exp(-0.175 * (2 * clock))
print("The two give the same answers:", np.allclose(hasty, calm))
print(f"Overall slope of the raw clock: {(grid @ raw) / (grid @ grid):.3f}.")

# %% tags=["remove-cell"]
assert np.allclose(calm, truth(delays)) and np.isclose(grid @ raw, grid @ grid)

# %% [markdown]
# Steps 3 and 4 settle the matter by a **normalisation**, a convention that fixes what the data
# leave open. Regress a clock on calendar time $t$, through the origin. We call the coefficient,
# $\sum t\,\tau(t) / \sum t^2$, the clock's **overall slope**. It is one number for the whole clock,
# unlike the speed $\tau'(t)$. Steps 3 and 4 scale every raw clock so that its overall slope is 1,
# as the last line of the output confirms. Three things follow.
#
# - Only the **shape** of $\tau$ is information. A result such as $\tau(365) = 730$ days depends on
#   the normalisation as much as on the person.
# - A raw clock that is ahead of the calendar somewhere must be behind it somewhere else.
# - When someone hardly discounts, $k$ is near 0, and dividing by it magnifies their errors until
#   these look like a real shape.
#
# Other things can bend the answers, such as the size of the reward, or doubt about being paid.
# Their effects end up in $\tau$ too.
#
# ## Parameter recovery: are known clocks found?
#
# One success could be luck. A **parameter-recovery** study simulates data from known values, and
# checks whether the estimator finds them. Here the unknown is a whole curve. We take three known
# clocks, give each to 100 simulated people whose errors have a standard deviation of 3 euros, and
# run the method on them all.

# %%
noise = 3  # try: 6; the standard deviation of the errors, in euros

known = {
    "Calendar": lambda t: np.exp(-0.0006 * t),
    "Weber–Fechner": truth,
    "Stevens, γ = 0.3": lambda t: np.exp(-0.11 * t**0.3),
}
rng = np.random.default_rng(1)


def recover(discount, noise, people):
    answers = discount(delays) + rng.normal(0, noise / 100, (people, 13))
    study = stcore.Study.from_arrays(delays, answers.clip(0.01, 1))
    return stcore.reconstruct(study).tau(grid)


def miss(clocks, discount):
    gaps = clocks - rate_and_clock(discount)[1]
    return np.median(np.sqrt((gaps**2).mean(axis=1)))


recovered = {name: recover(discount, noise, people=100) for name, discount in known.items()}
errors = pd.DataFrame(index=list(known), columns=["Exact", "Noisy"], dtype=float)
for name, discount in known.items():
    exact = recover(discount, 0, people=1)
    errors.loc[name] = miss(exact, discount), miss(recovered[name], discount)

# %% tags=["hide-input"]
page.table(
    errors,
    "Root mean square error of τ in days, from exact answers and from answers with "
    f"errors of {noise:g} euros (the median of 100 people).",
    number="{:.0f}",
)

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 3, figsize=(7.4, 3), sharey=True)
for ax, (name, discount) in zip(panels, known.items(), strict=True):
    low, middle, high = np.percentile(recovered[name], [5, 50, 95], axis=0)
    ax.fill_between(grid, low, high, color=BLUE, alpha=0.25, linewidth=0)
    ax.plot(grid, middle, color=BLUE, label="Median")
    ax.plot(grid, rate_and_clock(discount)[1], "--", color=BLACK, label="Truth")
    ax.set(title=name, xlabel=DELAY_LABEL)
panels[0].set(ylabel=r"$\tau$ (days)")
panels[0].legend()
page.figure(
    fig,
    "Known clocks and their estimates. Each band holds the middle 90% at each delay.",
    alt="Estimates follow the first two clocks and run below the Stevens clock.",
)

# %% tags=["remove-cell"]
steep = known["Stevens, γ = 0.3"]
below = np.median(recovered["Stevens, γ = 0.3"], axis=0) < rate_and_clock(steep)[1]
assert below[1:].all()
assert errors["Exact"].iloc[2] > 3 * errors["Exact"].iloc[:2].max()

# %% [markdown]
# The straight and the logarithmic clock are recovered. The estimate of the sharply bent Stevens
# clock is too low, even from exact answers, so this is bias and not noise. With this Stevens clock,
# the discount curve drops too suddenly for the spline to follow, so the spline starts well below 1.
# The raw clock then starts well above 0, and step 5 subtracts that starting value at every delay.
# In {numref}`ch-anchored` we build an estimator that starts at exactly 1.
#
# ## From one clock to many
#
# The rest of the method compares people. Each idea has its own chapter.
#
# **Describe the differences** ({numref}`ch-fpca`). Subtract the mean clock $\bar\tau$ from each
# person's. **Functional principal component analysis** (FPCA) approximates each person's difference
# from the mean by a number times one shared curve, $\psi_1$. It chooses the $\psi_1$ that fits
# best. It then finds a second curve, $\psi_2$, for what remains, and so on:
#
# $$\tau_i(t) \approx \bar\tau(t) + \sum_{m=1}^{2}\xi_{im}\,\psi_m(t).$$
#
# The $\psi_m$ are another basis, this time learnt from the sample. Person $i$ is reduced to two
# coefficients, the **scores** $\xi_{i1}$ and $\xi_{i2}$.
#
# **Look for groups** ({numref}`ch-clustering`). Scale both scores to unit variance, so that the
# first does not dominate, and let the **k-means** algorithm put people with similar scores into
# groups, called **clusters**. Each cluster's mean curve shows what its members share. The algorithm
# returns clusters whether or not distinct types of people exist, so they are only a description
# until they are tested ({numref}`ch-null-test`).
#
# **Check them.** Compare the groups with what people say directly about time
# ({numref}`ch-explicit-time`), and repeat the analysis with other reasonable choices
# ({numref}`ch-robustness`).
#
# ## Take-aways
#
# - We fit a spline by regression on B-spline basis functions. A roughness penalty makes it smooth,
#   and the one-way steps of equation {eq}`eq-method-steps` make it monotone.
# - GCV chooses the penalty, but on 13 answers quite different curves can score almost alike.
# - The data identify $k\tau$. The split between the two is a normalisation. So interpret the shape
#   of $\tau$, and not its scale.
# - Gently bent clocks are recovered well. A sudden early drop is partly lost, and derivatives are
#   less certain than the curve.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-method-square
# Square each of our person's discount factors. What should happen to $k$ and to $\tau$? Predict,
# then run the method.
# ```

# %% tags=["scaffold"]
squared = (euros / 100) ** 2
# Reconstruct these answers as we did for `curves`, and compare .k and .tau([365]).
ratio_of_rates = ...  # the new k, divided by curves.k

page.check("method-square", ratio_of_rates)

# %% [markdown]
# ```{solution-start} ex-method-square
# :class: dropdown
# ```

# %%
pair = stcore.Study.from_arrays(delays, [euros / 100, (euros / 100) ** 2])
both = stcore.reconstruct(pair)
ratio = both.k[1] / both.k[0]
before, after = both.tau([365]).ravel() / 365
print(f"The rate is multiplied by {ratio:.1f}.")
print(f"One year counted as {before:.1f} years, and now as {after:.1f}.")

# %% tags=["remove-cell"]
assert f"{ratio:.1f}" == "2.0" and f"{before:.1f}" == f"{after:.1f}"
page.solution(
    "method-square", ratio, within=0.03, slips={"Divide the new rate by the old.": 1 / ratio}
)

# %% [markdown]
# Squaring $f$ doubles $-\log f$, so $k$ should double and $\tau$ stay as it was. So they do, to
# these digits. The match is not exact, because the spline is fitted to $f$, before the logarithm is
# taken.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-method-influence
# Lower one answer by 10 euros: first the one at 30 days, then the one at five years. Which change
# moves $k$ more, and why?
# ```

# %% tags=["scaffold"]
lowered = euros - 10 * (delays == 30)  # and then the same at 1825 days
# Reconstruct each set of answers, and take 100 * abs(new k / curves.k - 1).
larger_move = ...  # the larger of the two changes in k, in per cent

page.check("method-influence", larger_move)

# %% [markdown]
# ```{solution-start} ex-method-influence
# :class: dropdown
# ```

# %%
moves = {}
for day in (30, 1825):
    changed = (euros - 10 * (delays == day)) / 100
    new_k = stcore.reconstruct(stcore.Study.from_arrays(delays, changed)).k[0]
    moves[day] = 100 * abs(new_k / curves.k[0] - 1)
    print(f"Lowering the answer at {day} days moves k by {moves[day]:.0f}%.")

# %% tags=["remove-cell"]
assert moves[1825] > 5 * moves[30]
page.solution(
    "method-influence",
    moves[1825],
    within=0.05,
    slips={"That is the smaller of the two changes.": moves[30]},
)

# %% [markdown]
# The answer at 30 days has close neighbours, which limit its influence. The last answer is the only
# one after three years, so it has a large influence on the end of the curve. And a regression
# through the origin gives long delays the most weight. A questionnaire meant for this method would
# gain from more long delays.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-method-size
# Fit our person's discount curve with 5, 8, 10 and 14 basis functions, letting GCV choose
# $\lambda$ each time. Do the effective degrees of freedom grow in step with the basis?
# ```

# %% tags=["scaffold"]
sizes = [5, 8, 10, 14]
# gcv_table(t, f, size) has a row for each λ. Take the row with the lowest GCV.
four_edfs = ...  # one for each size

page.check("method-size", four_edfs)

# %% [markdown]
# ```{solution-start} ex-method-size
# :class: dropdown
# ```

# %%
edfs = []
for size in (5, 8, 10, 14):
    tried = gcv_table(t, f, size)
    power = tried["GCV"].idxmin()
    edfs.append(tried.loc[power, "edf"])
    start = scam(t, f, size, 10.0**power)[0][0]
    print(f"q = {size:2}: edf {edfs[-1]:.1f}, and the curve starts at {start:.2f}")

# %% tags=["remove-cell"]
assert (np.diff(edfs) > 0).all() and (np.diff(edfs) < np.diff([5, 8, 10, 14])).all() and start > 1
page.solution("method-size", edfs, within=0.1)

# %% [markdown]
# From the smallest basis to the largest, the effective degrees of freedom grow more slowly than the
# number of basis functions. The basis sets a ceiling on flexibility, and the penalty decides how
# much of it is used. Closer knots do let the curve turn faster at the start, which lifts
# $\hat f(0)$. Nothing stops it from passing 1, and that is why we clip the curve.
#
# ```{solution-end}
# ```

# %% [markdown]
# ## Quiz on this part
#
# These questions cover Chapters 1 to 5. Choose an answer, then open it. If you have skipped
# {numref}`ch-questionnaire`, you can still work out question 4.
#
# **1. Two studies question the same people, whose clocks are concave. One asks about delays up to
# three months, and the other up to five years. How do their estimates of $k$ compare?**
#
# :::{dropdown} a) They agree, because the people are the same
# No. That would hold for straight clocks. With a bent one, $k$ is an average of rates that differ
# from delay to delay, so it depends on the delays asked.
# :::
#
# :::{dropdown} b) The shorter study finds the higher rate
# Yes. A concave clock runs fastest at the start, and that is the only part that the shorter study
# sees ({numref}`ch-question`).
# :::
#
# :::{dropdown} c) The longer study finds the higher rate
# No. More value is lost over five years, but less of it *per day*, and $k$ is a rate.
# :::
#
# **2. Ana takes 50 euros rather than 100 a month later, whether the 50 are due today or in a year.
# What does that show about her clock?**
#
# :::{dropdown} a) It is concave, since she is so impatient
# No. Impatience may come from a high $k$ alone. The mark of a concave clock is that she grows more
# patient as both dates recede.
# :::
#
# :::{dropdown} b) It is straight, since she does not reverse
# No. A straight clock never reverses, but a bent one reverses only for some offers. This offer may
# not be one of them.
# :::
#
# :::{dropdown} c) Very little: it could be straight or bent
# Yes. With a high enough rate, any of our clocks gives these two choices. To see the shape, find
# her indifference point at each date ({numref}`ch-time-distortion`).
# :::
#
# **3. Ben is indifferent between 80 euros in one month and 100 euros in four months. With both
# dates put off by a year, he is indifferent between 89 and 100. Which model can describe him?**
#
# :::{dropdown} a) A hyperbola
# Yes. His impatience falls between two dates that both lie in the future, which takes a clock that
# keeps bending ({numref}`ch-parametric-clocks`).
# :::
#
# :::{dropdown} b) Present bias, in the β–δ model
# No. None of these rewards is immediate, so $\beta_{\mathrm{QH}}$ cancels, and the model gives the
# same indifference point both times.
# :::
#
# :::{dropdown} c) Exponential discounting at a low rate
# No. At any constant rate, the indifference point depends on the length of the wait and not on when
# it starts.
# :::
#
# **4. Cleo and Dan mark on a slider how far away each delay feels. Each person's marks are then
# divided by their own mark for one week. She marks one week at 2 and he at 4, and their other marks
# are the same. How do their values for one year compare?**
#
# :::{dropdown} a) They are equal
# No. Their marks for a year are equal, but each is divided by that person's own mark for a week.
# :::
#
# :::{dropdown} b) His is twice hers
# No. His mark for a week is twice hers, but we divide by that mark.
# :::
#
# :::{dropdown} c) Hers is twice his
# Yes. She divides the same mark by 2, and he by 4. The paper rescales its participants' marks in
# the same way ({numref}`ch-questionnaire`), so all of a person's values depend heavily on one small
# answer.
# :::
#
# **5. The method gives someone a concave clock, with $\tau(365) = 700$ days. What may you
# conclude?**
#
# :::{dropdown} a) A year feels about twice as long to them as it is
# No. Halving $\tau$ and doubling $k$ gives the same answers, so the scale of $\tau$ is only a
# normalisation. And choices do not measure feelings.
# :::
#
# :::{dropdown} b) The first year of a wait counts for more than the later years do on average
# Yes. A concave clock keeps slowing down, so each year adds less subjective time than the one
# before. This would stay true if we rescaled the clock. It is a statement about shape, which the
# answers do reveal.
# :::
#
# :::{dropdown} c) They discount more than someone with τ(365) = 365
# No. How much a person discounts is in $k$, and step 4 has divided it out. The other person could
# be far more impatient.
# :::
