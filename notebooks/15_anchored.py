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
# (ch-anchored)=
# # Partial pooling and empirical Bayes: the anchored estimator
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** See where the paper's estimator has trouble, and build one that starts at 1, stays in
# range and learns from the whole sample. Learn the ideas behind it: random effects, empirical
# Bayes, the EM algorithm and shrinkage. Then measure what it gains and what it costs.
#
# **You need** {numref}`ch-parametric-clocks`, {numref}`ch-method` and {numref}`ch-fpca`. **Time:**
# 60 minutes. **Paper:** this chapter goes beyond it.
# :::
#
# The paper's participants discount little, so the authors may never have seen the problems below.
# But many studies include people for whom a reward loses half its value within weeks. We simulate a
# sample of 100 people, which we call a **cohort**, and look at one of the steepest discounters in
# it. We picked this person because they show every difficulty at once.
#
# ## Where the paper's estimator has trouble

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore.book import Page, stored
from stcore.figures import (
    BLACK,
    BLUE,
    CLOCK_LABELS,
    DELAY_LABEL,
    DISCOUNT_LABEL,
    GREY,
    RED,
    log_delays,
    thin_lines,
)
from stcore.steps import (
    DELAYS,
    END_NOISE,
    ONSET,
    RIDGE,
    ROUNDS,
    SHARPNESS,
    Population,
    cohort,
    leave_one_delay_out,
    noise_shape,
)

page = Page("Simulated data.")

# %%
truth = cohort(100, rng=3)  # simulated answers and their true curves; rng is the seed
paper = stcore.reconstruct(truth.study)
anchored = stcore.reconstruct(truth.study, "anchored")

who, grid = 81, paper.grid
answers = truth.study.values[who]
print("Days: ", *(f"{day:4.0f}" for day in DELAYS))
print("Euros:", *(f"{100 * answer:4.0f}" for answer in answers))

# %% tags=["hide-input"]
fine = 1825 * np.linspace(0, 1, 300) ** 2
fig, (left, right) = plt.subplots(1, 2, figsize=(7.6, 3.5))
left.axhline(0, color=GREY, linewidth=0.6)
left.plot(fine, paper.fit.falling(fine)[who], color=RED, label="Paper's method")
left.plot(fine, truth.discount(fine)[who], "--", color=BLACK, label="Truth")
left.plot(np.r_[0, DELAYS], np.r_[1, answers], "o", color=GREY, ms=4, label="Answers")
left.set(xlabel=DELAY_LABEL, ylabel=DISCOUNT_LABEL)
left.legend()
right.plot(grid, paper.tau(grid)[who], color=RED)
right.plot(grid, truth.tau(grid)[who], "--", color=BLACK)
right.set(xlabel=DELAY_LABEL, ylabel=CLOCK_LABELS[0])
page.figure(
    fig,
    "One steep discounter: the spline before clipping, and the clock made from it.",
    alt="The spline starts well below 1 and dips under 0. The estimated clock has a "
    "steep rise that the smooth, concave true clock lacks.",
)

# %% tags=["remove-cell"]
assert len(paper) == len(anchored) == 100
assert paper.flags()["clipped"].iloc[who] and paper.discount(0)[who] < 0.9
page.glue(
    anchored_start=f"{paper.discount(0)[who, 0]:.2f}",
    anchored_crowded=f"{np.searchsorted(DELAYS, 1825 / 7)}",
    anchored_onset=f"{ONSET:.0%}",
    anchored_rounds=f"{ROUNDS}",
    anchored_prior_people=f"{anchored.settings.prior_people}",
    anchored_end_noise=f"{END_NOISE:g}",
    anchored_threshold=f"{anchored.settings.flat_threshold:.0%}",
    anchored_knots=f"{anchored.settings.anchored_knots}",
)

# %% [markdown]
# The spline passes near the answers, yet the clock has the wrong shape. There are four causes.
#
# - **The spline misses the start.** By definition $f(0) = 1$, but the fit treats this as just one
#   more data point. Here $\hat f(0)$ is {glue:text}`anchored_start`. The method later shifts the
#   clock to start at 0, which discards that first drop in value.
# - **The spline leaves the range.** It goes below 0, where it has no logarithm, and must be clipped
#   at an arbitrary floor, $10^{-6}$. The clock then depends on that floor.
# - **The spline bends in the wrong place.** The knots are evenly spaced in days, so
#   {glue:text}`anchored_crowded` of the 13 delays share the first interval. The spline is therefore
#   too stiff at short delays.
# - **The method fits each person alone.** Thirteen noisy answers must settle the whole shape,
#   although 99 other people have shown which shapes are usual.
#
# To see how much the floor matters, raise it to 0.001, or ten cents out of 100 euros. That is still
# far below the smallest positive answer, which is one euro.

# %%
floor = 1e-3  # try: 1e-9; any number between 0 and 0.01

moved = stcore.reconstruct(truth.study.take([who]), clip_floor=floor)
print(f"With the usual floor, k is {365 * paper.k[who]:.2f} a year.")
print(f"With a floor of {floor:g}, k is {365 * moved.k[0]:.2f} a year.")

# %% tags=["remove-cell"]
assert paper.settings.clip_floor == 1e-6 and moved.k[0] < paper.k[who]
page.glue(anchored_floor_effect=f"{1 - moved.k[0] / paper.k[who]:.0%}")

# %% [markdown]
# The answers are the same, and $k$ has fallen by {glue:text}`anchored_floor_effect`. We now build
# an estimator without these four weak spots. It fits the discount curve in five steps of its own.
# The rate and the clock then follow from that curve, as in {numref}`ch-method`. Steps 1 to 3 define
# a family of curves, and steps 4 and 5 choose one curve from that family for each person.
#
# ## Step 1: log odds against log time
#
# Write the discount function in terms of the **odds** of value lost to value kept:
#
# $$f = \frac{1}{1 + \text{odds}}, \qquad \text{odds} = \frac{1 - f}{f}.$$
#
# Any positive odds give an $f$ between 0 and 1, as in logistic regression. Mazur's hyperbola
# $1/(1 + k_{\mathrm M}t)$ has odds $k_{\mathrm M}t$, so its log odds are a line of slope 1 in
# $\log t$. The model of {cite:t}`rachlin2006` allows a line of any positive slope $s$. (In
# {numref}`ch-parametric-clocks`, $s$ was the exponent of the hyperboloid, $(1 + bt)^{-s}$. At long
# delays, that curve's log odds also have slope $s$.)
#
# We go one step further and let the slope change with the delay. With $x = \log t$, the log odds
# are
#
# $$\Lambda(x) = \eta_0 + \int_{x_{\text{mid}}}^{x} s(u)\,du.$$ (eq-anchored-log-odds)
#
# The point $x_{\text{mid}}$ lies halfway between the logarithms of the first and the last delay.
# The parameter $\eta_0$ is the log odds at that point, and we call it the *level*. We give the
# slope $s$ its own value at each of {glue:text}`anchored_knots` knots, and interpolate linearly
# between them. Outside the knots it stays constant. The knots are evenly spaced in $x$ from the
# first delay to the last, which is roughly how studies space their questions too.
#
# ## Step 2: a slope that cannot be negative
#
# We write the slope at knot $j$ as a function of a free parameter $\eta_j$:
#
# $$s_j = \tfrac14 \log\bigl(1 + e^{4\eta_j}\bigr).$$
#
# This function is called a **softplus**. It is a smooth version of $\max(\eta_j, 0)$, and the
# constant 4 sets how sharply it turns at 0. Since the slope is always positive, the odds can only
# rise, and $f$ can only fall.
#
# ## Step 3: the anchor at delay 0
#
# So far $x$ has been $\log t$, which causes two problems at the start. The first is that a delay of
# 0 has no logarithm. The second problem is the clock's speed. Before the first knot the slope $s$
# is constant, so the odds are proportional to $t^s$. Near delay 0 the odds are small, so
# $-\log f = \log(1 + \text{odds})$ is almost equal to the odds. The clock therefore starts out like
# $t^s$ too. If $s < 1$, the derivative of $t^s$ is infinite at 0, and so the speed is too. We
# therefore fix a tiny delay $t_{\text{on}}$, called the **onset**, at {glue:text}`anchored_onset`
# of the first delay, and set
#
# $$
# \begin{aligned}
# x &= \log(t + t_{\text{on}}), \\
# \text{odds}(t) &= \frac{t}{t + t_{\text{on}}}\,e^{\Lambda(x)}.
# \end{aligned}
# $$ (eq-anchored-onset)
#
# The factor $t/(t + t_{\text{on}})$ is nearly 1 at every delay that was asked. Near 0 it makes the
# odds proportional to $t$, so the clock's speed is finite. At $t = 0$ the factor is exactly 0, so
# the odds are too. So $f(0) = 1$ whatever the parameters are, which is why we call the estimator
# **anchored**.
#
# A person's curve now has nine parameters: the level, and one for the slope at each of the eight
# knots. We collect them in a vector $\eta$. Here are the three steps by hand, for our person's
# fitted $\eta$, which the package stores as `theta`. The function `quad` does the integral of
# {eq}`eq-anchored-log-odds`, and the last line of `by_hand` applies {eq}`eq-anchored-onset`.

# %%
from scipy.integrate import quad

eta = anchored.fit.theta[who]  # the level, then one parameter for each knot
onset = 0.01 * DELAYS[0]
knots = np.linspace(np.log(DELAYS[0] + onset), np.log(DELAYS[-1] + onset), 8)
slopes = np.log1p(np.exp(4 * eta[1:])) / 4


def by_hand(t):
    x = np.log(t + onset)
    rise = quad(np.interp, knots.mean(), x, (knots, slopes), epsabs=1e-6)[0]
    return 1 / (1 + t / (t + onset) * np.exp(eta[0] + rise))


days = [0, 7, 90, 1825]
values = [by_hand(day) for day in days]
print("f at 0, 7, 90 and 1825 days:", np.round(values, 2))

# %% tags=["remove-cell"]
assert SHARPNESS == 4 and np.allclose(values, anchored.discount(days)[who], atol=1e-5)


# %% tags=["hide-input"]
def log_odds(f):
    return np.log((1 - f) / f)


fig, panels = plt.subplots(2, 2, figsize=(7.6, 5.8))
slope_ax, odds_ax, f_ax, tau_ax = panels.flat
asked, from_day_one = np.geomspace(7, 1825, 100), np.geomspace(1, 1825, 200)
slope_ax.plot(np.exp(knots) - onset, slopes, "o-", color=BLUE)
slope_ax.set(title="The slope at the knots", ylabel="Slope s", ylim=(0, None))
odds_ax.plot(asked, log_odds(anchored.discount(asked)[who]), color=BLUE)
odds_ax.plot(DELAYS, log_odds(answers), "o", color=GREY, ms=4)
odds_ax.set(title="Its integral", ylabel="Log odds")
for ax in (slope_ax, odds_ax):
    log_delays(ax)
for source, style in (
    (paper, {"color": RED, "linewidth": 1, "label": "Paper's method"}),
    (anchored, {"color": BLUE, "linewidth": 2, "label": "Anchored"}),
    (truth, {"color": BLACK, "linestyle": "--", "label": "Truth"}),
):
    f_ax.plot(from_day_one, source.discount(from_day_one)[who], **style)
    tau_ax.plot(grid, source.tau(grid)[who], **style)
f_ax.plot(DELAYS, answers, "o", color=GREY, ms=4, label="Answers")
log_delays(f_ax).set(title="The discount curve", ylabel=DISCOUNT_LABEL)
f_ax.legend()
tau_ax.set(title="The clock", xlabel=DELAY_LABEL, ylabel=CLOCK_LABELS[0])
page.figure(
    fig,
    "The anchored fit of the same person, from slope to clock.",
    alt="A positive slope integrates to rising log odds. The anchored discount curve "
    "follows the true one, and its clock is concave like the truth.",
)


# %% tags=["remove-cell"]
def rms(gaps):
    return np.sqrt((gaps**2).mean(axis=-1))


misses = [rms(curves.tau(grid) - truth.tau(grid))[who] for curves in (paper, anchored)]
assert misses[1] < misses[0] / 2
page.glue(anchored_miss_paper=f"{misses[0]:.0f}", anchored_miss_own=f"{misses[1]:.0f}")

# %% [markdown]
# The rate $k$ and the clock $\tau = -\log f/k$ are defined as in {numref}`ch-method`. This time
# $\tau$ is already smooth, rising and 0 at the start, so there is no clipping, second fit or shift.
# For this person the root mean square error of the clock is {glue:text}`anchored_miss_paper` days
# under the paper's method, and {glue:text}`anchored_miss_own` under the anchored one. We have yet
# to say how $\eta$ was estimated.
#
# ## Step 4: random effects and empirical Bayes
#
# Nine parameters are too many to estimate from 13 answers, so we need a penalty. We get one from
# the other people. Suppose that each person's $\eta$ is a draw from one normal distribution, with
# mean $\mu_\eta$ and covariance matrix $\Sigma$. Parameters that vary between people in this way
# are called **random effects**, and the model is a **hierarchical model**, or mixed model.
#
# In Bayesian terms, the population's distribution is the **prior**: what we believe about a
# person's $\eta$ before we see their answers. The **posterior** is what we believe afterwards. By
# Bayes' rule, its density is proportional to the prior's density times the **likelihood**, the
# probability density of the answers given $\eta$. If the noise is normal, that product is
# proportional to $e^{-Q/2}$, with $Q$ as below. So the most probable $\eta$, the **posterior
# mode**, is the one that minimises
#
# $$
# \begin{aligned}
# Q(\eta) = {} & \sum_l \frac{(y_l - f(t_l))^2}{\sigma_l^2} \\
# & + (\eta - \mu_\eta)^\top \Sigma^{-1} (\eta - \mu_\eta),
# \end{aligned}
# $$ (eq-anchored-criterion)
#
# where $y_l$ is the answer at delay $t_l$ and $\sigma_l^2$ is the variance of its noise. The first
# term is weighted least squares. The second is a penalty for departing from the population's mean.
# A departure is penalised lightly if that parameter varies a lot between people, and heavily if it
# varies little. The result is called **partial pooling**, because it lies between fitting each
# person alone (no pooling) and giving everybody the same curve (complete pooling).
#
# We do not know $\mu_\eta$ and $\Sigma$, so we estimate them from the sample itself. Estimating the
# prior from the data is called **empirical Bayes** {cite:p}`morris1983`. It takes two tools,
# Laplace's approximation and the EM algorithm, and both are easiest to see with one parameter in
# place of nine. So here is a toy study. Its simulated people follow Mazur's hyperbola, differ only
# in $\eta = \log k_{\mathrm M}$, and give three noisy answers each.

# %%
noise = 0.2  # try: 0.05; the standard deviation of an answer

years = np.array([0.25, 1, 4])


def hyperbola(log_k):
    return 1 / (1 + np.outer(np.exp(log_k), years))


rng = np.random.default_rng(1)
true_log_k = rng.normal(-1, 0.8, 200)
toy_answers = hyperbola(true_log_k) + rng.normal(0, noise, (200, 3))

# %% [markdown]
# ### Laplace's approximation: how precise is one fit?
#
# In linear regression the sum of squares is a parabola in the coefficient. Its lowest point is the
# estimate, and its curvature gives the standard error: in a narrow valley, a small move spoils the
# fit. Our $Q$ is not a parabola, because $f$ is not linear in $\eta$. Near its lowest point,
# though, a smooth valley looks like one. **Laplace's approximation** replaces $Q$ by the parabola
# with the same lowest point $\hat\eta$ and the same curvature there, and reads off a variance as
# regression would:
#
# $$V_{\text{post}} = \frac{2}{Q''(\hat\eta)}.$$ (eq-anchored-laplace)
#
# This is the person's **posterior variance**, and it measures how uncertain their $\eta$ remains.
# To see where the 2 comes from, suppose that the posterior is exactly normal. Apart from a
# constant, $Q$ is then $(\eta - \hat\eta)^2 / V_{\text{post}}$, and its second derivative is
# $2 / V_{\text{post}}$. With one parameter we can find the minimum by simply trying many values of
# $\eta$. For the prior we start with a vague guess, of mean 0 and variance 4.

# %%
tried, step = np.linspace(-8, 8, 1601, retstep=True)
residuals = toy_answers[:, None, :] - hyperbola(tried)
misfit = (residuals**2).sum(axis=2) / noise**2  # a row per person, a column per value tried


def laplace(mean, variance):
    q = misfit + (tried - mean) ** 2 / variance
    lowest = q.argmin(axis=1)
    curvature = np.gradient(np.gradient(q, step, axis=1), step, axis=1)
    return tried[lowest], 2 / curvature[np.arange(len(q)), lowest]


best, posterior_variance = laplace(mean=0, variance=4)
posterior_sd = np.sqrt(posterior_variance[0])
print(f"First person: η = {best[0]:.2f}, posterior SD {posterior_sd:.2f}")

# %% tags=["hide-input"]
exact = misfit[0] + tried**2 / 4
parabola = exact.min() + (tried - best[0]) ** 2 / posterior_variance[0]
near = np.abs(tried - best[0]) < 4 * posterior_sd
fig, (valley, bell) = plt.subplots(1, 2, figsize=(7.6, 3.3))
for q, style in (
    (exact, {"color": BLACK, "label": "Exact"}),
    (parabola, {"color": BLUE, "linestyle": "--", "label": "Laplace"}),
):
    density = np.exp(-(q - q.min()) / 2)
    valley.plot(tried[near], q[near], **style)
    bell.plot(tried[near], density[near] / (density.sum() * step), **style)
valley.plot(best[0], exact.min(), "o", color=BLUE)
valley.set(title="The criterion", xlabel="η = log of Mazur's k", ylabel="Criterion Q")
valley.legend(loc="upper center")
bell.set(title="The posterior", xlabel="η = log of Mazur's k", ylabel="Probability density")
page.figure(
    fig,
    "Laplace's approximation for one person of the toy study. First the criterion Q, then the "
    "posterior distribution of η that it implies.",
    alt="A parabola hugs a slightly lopsided valley near its lowest point. The normal "
    "curve that it implies nearly covers the exact distribution.",
)

# %% tags=["remove-cell"]
exact_density, normal_density = (np.exp(-q / 2) / np.exp(-q / 2).sum() for q in (exact, parabola))
assert np.minimum(exact_density, normal_density).sum() > 0.9

# %% [markdown]
# The second panel says the same in probabilities. The posterior density of $\eta$ is proportional
# to $e^{-Q/2}$, so a parabola for $Q$ gives a normal posterior with mean $\hat\eta$ and variance
# $V_{\text{post}}$. Far from the lowest point the parabola is a poor approximation, but there is
# little probability there to get wrong.
#
# ### The EM algorithm: estimating the prior
#
# If we knew everybody's $\eta$, we could take their mean and variance. If we knew that mean and
# variance, we could estimate everybody's $\eta$. The **expectation–maximisation (EM) algorithm**
# {cite:p}`dempster1977` starts from a guess, and alternates between the two.
#
# 1. **E-step (expectation).** Given the current prior, find each person's posterior. Laplace's
#    approximation supplies its mean $\hat\eta$ and its variance $V_{\text{post}}$.
# 2. **M-step (maximisation).** Choose the prior that fits those posteriors best. Its mean is the
#    mean of the $\hat\eta$. Its variance is the variance of the $\hat\eta$ *plus* the mean of
#    $V_{\text{post}}$.
#
# Why add $V_{\text{post}}$? The penalty has pulled each estimate towards the mean, so the estimates
# vary less than the people do, just as a regression's fitted values vary less than its outcome. The
# posterior variance is the missing part, like the residual variance.

# %%
mean, variance = 0, 4
history = [(mean, variance)]
for _ in range(10):
    estimates, v = laplace(mean, variance)  # E
    mean, variance = estimates.mean(), estimates.var() + v.mean()  # M
    history.append((mean, variance))

print(f"Learnt: mean {mean:.2f}, standard deviation {np.sqrt(variance):.2f}")
print(f"Truth:  mean {true_log_k.mean():.2f}, standard deviation {true_log_k.std():.2f}")

# %% tags=["hide-input"]
without_v = [history[0]]
for _ in history[1:]:
    shrunk = laplace(*without_v[-1])[0]
    without_v.append((shrunk.mean(), max(shrunk.var(), 1e-6)))

fig, (bells, path) = plt.subplots(1, 2, figsize=(7.6, 3.3))
bells.hist(true_log_k, bins=14, density=True, color=GREY, alpha=0.4, label="True η")
for turn, dashes in ((0, ":"), (1, "--"), (len(history) - 1, "-")):
    centre, spread = history[turn]
    density = np.exp(-((tried - centre) ** 2) / (2 * spread)) / np.sqrt(2 * np.pi * spread)
    bells.plot(tried, density, dashes, color=BLUE, label=f"Round {turn}" if turn else "Start")
bells.set(xlim=(-4, 4), xlabel="η = log of Mazur's k", ylabel="Probability density")
bells.legend()
path.axhline(true_log_k.std(), color=GREY, linestyle="--", label="Truth")
path.plot(np.sqrt(np.array(history)[:, 1]), "o-", color=BLUE, ms=4, label="EM")
path.plot(np.sqrt(np.array(without_v)[:, 1]), "s-", color=RED, ms=4, label="No posterior variance")
path.set(xlabel="Round", ylabel="Standard deviation of η", ylim=(0, None))
path.legend()
page.figure(
    fig,
    "EM in the toy study. First, the estimated population over a histogram of the true values. "
    "Then its standard deviation, round by round, with and without the posterior variance.",
    alt="A wide bell narrows onto the histogram of true values. Its standard deviation settles "
    "near the truth in a few rounds, but sinks towards 0 if the posterior variance is left out.",
)

# %% tags=["remove-cell"]
assert abs(mean - true_log_k.mean()) < 0.15 and abs(variance**0.5 / true_log_k.std() - 1) < 0.15
assert abs((history[5][1] / variance) ** 0.5 - 1) < 0.1 and without_v[-1][1] < variance / 10

# %% [markdown]
# A few rounds bring the vague guess close to the true population, though we never saw anybody's
# $\eta$. Without $V_{\text{post}}$ the estimated population comes out too narrow. That pulls the
# estimates closer together, which narrows the population again. With answers this noisy, the
# process goes on until everybody seems alike.
#
# ### Back to nine parameters
#
# The anchored estimator runs {glue:text}`anchored_rounds` rounds of the same algorithm. The
# variances become covariance matrices, and the minimum of {eq}`eq-anchored-criterion` is found by
# numerical optimisation. There is one addition, which makes the estimate of $\Sigma$ more stable in
# small studies. As in the toy study, we start from a vague guess of $\Sigma$. The M-step computes
# its usual estimate of $\Sigma$, and then takes a weighted average of that estimate and the guess.
# The guess has as much weight as a few extra participants would. The setting `prior_people` says
# how many, and is {glue:text}`anchored_prior_people` by default.

# %% tags=["hide-input"]
population = anchored.fit.population
family, rng = population.family, np.random.default_rng(1)
stages = {"Before EM": Population.vague(family), "After EM": population}
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.3), sharey=True)
for ax, (name, stage) in zip(panels, stages.items(), strict=True):
    draws = rng.multivariate_normal(stage.mean, stage.covariance, 50, method="cholesky")
    thin_lines(ax, asked, family.discount(draws, asked), BLUE)
    log_delays(ax).set(title=name)
panels[0].set(ylabel=DISCOUNT_LABEL)
page.figure(
    fig,
    "Fifty curves drawn from the starting guess, and fifty from the learnt population.",
    alt="The starting curves go almost anywhere. The learnt ones form an orderly fan.",
)

# %% tags=["remove-cell"]
median_over_mean = np.median(anchored.fit.own_noise) / anchored.fit.own_noise.mean()
assert median_over_mean < 0.9
page.glue(
    anchored_median=f"{median_over_mean:.1f}",
    anchored_edf=f"{np.median(anchored.fit.edf):.1f}",
    anchored_quartile=f"{population.noise / anchored.fit.own_noise.mean():.1f}",
    anchored_noise_middle=f"{100 * np.sqrt(population.noise * noise_shape(0.5)):.1f}",
    anchored_noise_end=f"{100 * np.sqrt(population.noise * noise_shape(1.0)):.1f}",
)

# %% [markdown]
# The estimated prior allows far fewer shapes. Under it, the median person's fit uses
# {glue:text}`anchored_edf` effective degrees of freedom out of nine, and there is no smoothing
# parameter $\lambda$ to search for. If we give the starting guess more weight, the prior stays
# wide. A wide prior pulls less, so each curve follows its own answers more closely.

# %%
prior_people = 10  # try: 1000; a whole number from 1 to 1000

refitted = stcore.reconstruct(truth.study, "anchored", prior_people=prior_people)
clock_errors = np.sqrt(((refitted.tau(grid) - truth.tau(grid)) ** 2).mean(axis=1))
print(f"Median degrees of freedom: {np.median(refitted.fit.edf):.1f}")
print(f"Median error of the clock: {np.median(clock_errors):.0f} days")

# %% tags=["remove-cell"]
stubborn = stcore.reconstruct(truth.study, "anchored", prior_people=1000)
assert prior_people == anchored.settings.prior_people
assert np.median(stubborn.fit.edf) > np.median(refitted.fit.edf)

# %% [markdown]
# ## Step 5: heteroskedastic noise
#
# An answer near 0 or 100 has little room to scatter. So the noise is **heteroskedastic**, which
# means that its variance is not constant. We let the variance depend on the height $f_l$ of the
# curve at delay $t_l$:
#
# $$\sigma_l^2 = \sigma^2\,\bigl(4f_l(1 - f_l) + \text{offset}\bigr).$$
#
# Here $\sigma^2$ sets the overall size of the noise. The offset, a constant of
# {glue:text}`anchored_end_noise`, leaves some noise where the curve is at 0 or 1. In this cohort
# the formula gives a standard deviation of {glue:text}`anchored_noise_middle` euros in the middle
# of the scale and {glue:text}`anchored_noise_end` at its ends. While we minimise $Q$, we treat
# these variances as fixed weights. We then update them from the new curve, and minimise again.
#
# Everybody shares $\sigma^2$, because a dozen answers say little about one person's noise. To
# estimate the shared $\sigma^2$, the M-step first computes a noise variance from each person's
# residuals. We want a value close to the mean of these variances, but one that a few very noisy
# people cannot inflate. One candidate is the median of the variances, which such people hardly
# move. But the variances are skewed, so the median is too low: {glue:text}`anchored_median` times
# the mean in this cohort. The upper quartile is also hard to move, and it is
# {glue:text}`anchored_quartile` times the mean. So we use the upper quartile.
#
# There is one exception to the shared variance. If the standard deviation of a person's residuals
# is more than twice the shared standard deviation, that person is given a larger variance.
#
# ## Three special cases
#
# **Answers of 0.** We fit the answers themselves, never their logarithms or odds, so 0 is an answer
# like any other. The paper's method drops answers of 0. The steepest discounters give many such
# answers, so the paper's method sees only their higher answers.
#
# **People who hardly discount.** If $f$ stays near 1, then $k$ is tiny, and the answers say almost
# nothing about the shape of $\tau$. We therefore report no shape for anybody whose curve never
# falls more than {glue:text}`anchored_threshold` below the full amount. These people keep their $f$
# and $k$, but are left out of the FPCA and of any clustering. The setting is `flat_threshold`.
#
# The code below illustrates these first two special cases. It takes the cohort's steepest
# discounter, who is not the person that we have followed, and counts how many of their answers each
# method uses. It then loads the simulated questionnaire from the module `stcore.datasets`, and
# counts the people in it who hardly discount. (Calling `flags()` lists the warnings about each
# person's curve.) The option `require_complete=True` keeps only the people who answered every
# question, as the paper does.

# %%
steepest = truth.study.values.mean(axis=1).argmin()
print("The steepest discounter:")
for name, curves in {"The paper's method": paper, "The anchored method": anchored}.items():
    used = np.isfinite(curves.answers[steepest]).sum()
    print(f"{name} uses {used} of their 13 answers.")

bundled = stcore.reconstruct(datasets.questionnaire(), "anchored", require_complete=True)
shapeless = bundled.flags()["hardly_discounts"]
print(f"Simulated questionnaire: {shapeless.sum()} of {len(shapeless)} hardly discount.")

# %% [markdown]
# The people who hardly discount include those of {numref}`ch-fpca` who always answered the full
# amount. They also include people whose curves fall by up to {glue:text}`anchored_threshold`. The
# questionnaire has a few more people here than in that chapter, because we have not yet set aside
# the outliers.
#
# **Derivatives.** To get from 1 to the first answer, a curve may have to turn very sharply, in a
# stretch where nothing was asked. That stretch would dominate any comparison of $\tau'$ or
# $\tau''$, as the numbers below show. So we compare and draw derivatives only from the first delay
# on, at the delays in `curves.derivative_grid`.

# %%
at_zero, at_first = np.median(np.abs(anchored.tau([0, 7], derivative=2)), axis=0)
print(f"Median |τ″|: {at_zero:.0f} at day 0, {at_first:.2f} at day 7")

# %% [markdown]
# This sharp turn at the start also matters for the **outlier rule**. Before the FPCA, both methods
# set aside clocks whose $\tau''$ is unusually large ({numref}`ch-reconstruction` has the details).
# Most anchored clocks bend sharply in the first weeks, and that should not make them outliers. So
# under the anchored method, the rule weights $\tau''$ by the delay. An early bend then counts for
# little, and a jump years later for much more.
#
# ## How the design was chosen
#
# None of this was derived from first principles. We tried several designs, which differed in which
# quantity is modelled ($-\log f$ or the log odds), in how the slope is kept positive, in the model
# of the noise, and in whether the estimate is the posterior's mode or its mean. We chose among them
# **by their error in predicting hidden answers in two real studies, and by how well they recovered
# simulated clocks**. The package uses the resulting design for every study, without tuning it
# again.
#
# So those two studies ({numref}`ch-caregivers` and {numref}`ch-remedi`) are not an independent test
# of the estimator, and nor is the simulation below. In other studies, expect the anchored
# estimator's advantage over the paper's method to be somewhat smaller. A fair test needs another
# study. `stcore` can be run from a terminal as well as from Python, and the command
# `stcore compare FILE` measures the prediction error on the study in that file.
#
# ## Parameter recovery: do we find the true clock?
#
# In a **parameter-recovery** study we simulate data from a known truth, estimate as usual, and
# compare the estimates with the truth {cite:p}`wilson2019`. Ours draws cohorts of 100 people with
# Stevens or Weber–Fechner clocks, which in general cannot be written exactly in the form of steps 1
# to 3. A cohort answers in one of three styles: *patient* people discount very little, *typical*
# ones discount more, and *noisy* ones answer carelessly. Both methods are given the same cohorts,
# and we compute their errors for the people whose true curve falls by more than 5%. The table shows
# saved results. The project's script `run.py` recomputes them, with the command
# `python run.py simulate`.

# %% tags=["hide-input"]
recovery = stored("recovery").replace({"stevens": "Stevens", "weber": "Weber–Fechner"})
errors = recovery.pivot(
    index=["family", "style", "replicate"], columns="method", values="tau_median_rmse"
)
errors = errors[["paper", "anchored"]].rename_axis(columns=None)
errors["wins"] = errors["anchored"] < errors["paper"]
by_kind = errors.groupby(["family", "style"]).agg(
    **{
        "Paper's method": ("paper", "mean"),
        "Anchored": ("anchored", "mean"),
        "Anchored wins": ("wins", lambda wins: f"{wins.sum()} of {len(wins)}"),
    }
)
page.table(
    by_kind.rename_axis([None, None]),
    "Root mean square error of τ, in days. We take the median over the people of each cohort, and "
    "then the mean over the cohorts. The last column counts the cohorts in which the anchored "
    "estimator has the lower error.",
    number="{:.0f}",
)

# %% tags=["remove-cell"]
ratio = by_kind["Anchored"] / by_kind["Paper's method"]
assert ratio.max() < 1
page.glue(anchored_ratio_low=f"{ratio.min():.0%}", anchored_ratio_high=f"{ratio.max():.0%}")

# %% [markdown]
# The anchored estimator's error is between {glue:text}`anchored_ratio_low` and
# {glue:text}`anchored_ratio_high` of the error of the paper's method. These cohorts favour it,
# though. Their clocks are smooth and differ only in how bent they are, which is just the setting in
# which other people's answers help most.
#
# ## Cross-validation: can it predict a hidden answer?
#
# Real studies have no true clock to compare with, but they allow another test. In
# **leave-one-delay-out cross-validation** we hide one delay from everybody, refit, and predict the
# hidden answers. The error of those predictions is the **held-out error**. Here it is with the
# answers at 90 days hidden.

# %%
shown = DELAYS != 90
rest = stcore.Study.from_arrays(DELAYS[shown], truth.study.values[:, shown])
for method in ("paper", "anchored"):
    predicted = stcore.reconstruct(rest, method).discount([90])
    wrong_by = 100 * (predicted - truth.study.values[:, ~shown])
    print(f"{method:8}: a root mean square error of {np.sqrt((wrong_by**2).mean()):.1f} euros")

# %% [markdown]
# For the table below, we hide each delay in turn, except the longest. No answer comes after the
# longest delay, so predicting the answer there would be extrapolation. We do hide the shortest,
# which lies between the known value $f(0) = 1$ and the next answer. Seven parametric models, fitted
# to each person alone, take the same test. The model labelled *Constant* predicts the same amount
# at every delay. In Rachlin's model, which we met in the first step above, the log odds are a
# straight line in log time. The other models are those of {numref}`ch-parametric-clocks`.
# *Green–Myerson* is the hyperboloid, and *Ebert–Prelec* is the constant-sensitivity model.
#
# The table's last row is a benchmark, and not a competing method. A **ridge regression** is a
# linear regression with a penalty on the size of its coefficients. This one predicts a person's
# hidden answer from their other answers. It has two unfair advantages. It is fitted to the other
# people's answers at the hidden delay, which no other method sees. And its penalty is chosen after
# seeing the errors. It gives no curve.

# %% tags=["hide-input"]
studies = {
    "Questionnaire": datasets.questionnaire(),
    "Typical": truth.study,
    "Noisy": cohort(100, style="noisy").study,
}
held_out = pd.DataFrame()
for name, study in studies.items():
    held_out[name] = 100 * leave_one_delay_out(study)["Pooled"]
page.table(
    held_out,
    "Root mean square error in euros of predicting hidden answers, in the simulated "
    "questionnaire and in two cohorts with Stevens clocks.",
    number="{:.2f}",
)

# %% tags=["hide-input"]
places = ("the questionnaire", "the typical cohort", "the noisy cohort")
sentences = []
for place, (_, column) in zip(places, held_out.drop(RIDGE).items(), strict=True):
    own, rivals = column["Method: anchored"], column.drop("Method: anchored")
    sentences.append(
        f"In {place} the anchored estimator misses by {own:.2f} euros, and its best rival, "
        f"{rivals.idxmin()}, by {rivals.min():.2f}."
    )
page.say(" ".join(sentences))

# %% tags=["remove-cell"]
assert (held_out.loc["Method: anchored"] < held_out.loc["Method: paper"]).all()
best_model = held_out.drop(RIDGE).iloc[2:].min()
assert (held_out.loc["Method: anchored"] / best_model).between(0.9, 1).all()
assert list(held_out.loc[RIDGE] < held_out.loc["Method: anchored"]) == [True, False, False]

# %% [markdown]
# The anchored estimator beats the paper's in all three simulated data sets. It also predicts at
# least as well as the best two-parameter model. That holds even in the two cohorts, where
# Ebert–Prelec is the correct formula. So the anchored fit offers similar accuracy without our
# having to know the right formula. The ridge regression predicts better than the anchored fit in
# the questionnaire, but not in the two cohorts. (The table includes the outliers.
# {numref}`ch-discussion` leaves them out, so its errors for the questionnaire differ from these.)
#
# ## What it costs
#
# ### Shrinkage: everybody is pulled towards the mean
#
# The noisier the answers in a study, the more each estimated clock resembles the population's mean
# clock. This pull is called **shrinkage**. It lowers the variance of the estimates, at the price of
# some bias. To see it, we compare true and estimated clocks at one year in a new cohort of 100 who
# answer carelessly, which the code calls `noisy`.

# %% tags=["hide-input"]
noisy = cohort(100, style="noisy")
year = np.abs(grid - 365).argmin()
true_year, kept = noisy.tau(grid)[:, year], {}
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.6), sharex=True, sharey=True)
for ax, method, colour in zip(panels, ("paper", "anchored"), (RED, BLUE), strict=True):
    estimated = stcore.reconstruct(noisy.study, method).tau(grid)[:, year]
    line = np.polynomial.Polynomial.fit(true_year, estimated, 1).convert()
    kept[method] = line.coef[1]
    ax.axline((500, 500), slope=1, color=GREY, linestyle="--")
    ax.plot(true_year, estimated, "o", color=colour, ms=3.5, alpha=0.7)
    ax.plot(np.sort(true_year), line(np.sort(true_year)), color=BLACK)
    ax.set(title=f"Method: {method}", xlabel="True τ at one year (days)")
panels[0].set(ylabel="Estimated τ at one year (days)")
page.figure(
    fig,
    "Estimated against true clocks in a noisy cohort, with a regression line. Perfect "
    "estimates would lie on the dashed diagonal.",
    alt="The paper's estimates scatter widely, with no trend. The anchored "
    "ones lie closer to the diagonal, along a line that is too flat.",
)

# %% tags=["remove-cell"]
assert abs(kept["paper"]) < 0.3 < kept["anchored"] < 0.9
page.glue(anchored_kept=f"{kept['anchored']:.0%}")

# %% [markdown]
# The regression line of the anchored estimates is flatter than the diagonal. Its slope says that an
# estimated difference between two people is on average only {glue:text}`anchored_kept` of the true
# difference. The anchored estimates are still the better ones here. With this much noise, the
# estimates from the paper's method hardly follow the truth at all. But shrinkage makes a real
# difference between groups look smaller. It also suppresses rare shapes before the FPCA sees them.
# So under this method, a high share of variance in two components is weak evidence that the true
# clocks vary in only two ways.
#
# ### A person's curve depends on the others
#
# We put one set of noisy answers into two studies: one of people with nearly straight clocks, and
# one of people with sharply bent ones. In the code, `bend` is 0 for a straight clock and 1 for a
# sharply concave one, and `spread` is its standard deviation between people.

# %%
guest = noisy.study.values[0]
hosts = {"Among straight clocks": 0.1, "Among bent clocks": 0.9}
visits = pd.DataFrame(index=list(hosts), columns=["paper", "anchored"], dtype=float)
for name, bend in hosts.items():
    others = cohort(60, style="noisy", bends=(bend,), spread=0.05).study.values
    study = stcore.Study.from_arrays(DELAYS, [guest, *others])
    for method in visits.columns:
        visits.loc[name, method] = stcore.reconstruct(study, method).tau(365)[0, 0]

# %% tags=["hide-input"]
page.table(
    visits.add_prefix("Method: "),
    "τ at one year, in days, from the same 13 answers.",
    number="{:.0f}",
)

# %% tags=["remove-cell"]
assert abs(visits["paper"].diff().iloc[1]) < 0.5 and visits["anchored"].diff().iloc[1] > 30

# %% [markdown]
# The paper's method gives the same clock in both studies. The anchored clock moves towards those of
# the other participants, and changes a little whenever people are added. So if you mean to compare
# groups, fit them *together*. If the groups were fitted separately, each clock would be shrunk
# towards its own group's mean. People in a group would then look too alike, and a chance difference
# between the groups could look significant.
#
# ### Before the first delay, the curve is a guess
#
# No answer tells us how the curve gets from $f(0) = 1$ to the first delay. The estimator extends
# the log odds backwards, with the slope that they have at the first knot. Close to delay 0, the
# factor $t/(t + t_{\text{on}})$ in {eq}`eq-anchored-onset` then brings the curve up to 1. We chose
# the onset in this factor, and did not estimate it from the answers.
#
# Suppose that people in fact lose a fifth of the value the moment a reward is delayed at all, and
# then discount exponentially.

# %%
lost_at_once = 0.2  # try: 0.5; a share of the value


def jump(t):
    return (1 - lost_at_once) * np.exp(-np.outer(np.geomspace(1e-4, 2e-3, 40), t))


early = np.array([1 / 24, 1, 7, 30])
fitted = stcore.reconstruct(stcore.Study.from_arrays(DELAYS, jump(DELAYS)), "anchored")
guess = pd.DataFrame(
    {
        "Truth": jump(early).mean(axis=0),
        "Anchored": fitted.discount(early).mean(axis=0),
    },
    index=["1 hour", "1 day", "7 days (asked)", "30 days (asked)"],
)

# %% tags=["hide-input"]
page.table(guess, "Mean f at short delays, fitted to exact answers.", number="{:.2f}")

# %% tags=["remove-cell"]
gaps = (guess["Anchored"] - guess["Truth"]).abs()
assert steepest != who
assert gaps.iloc[0] > 0.05 and gaps.iloc[2:].max() < 0.01

# %% [markdown]
# At the delays that were asked, the fit is right. In the first hour it is wrong, because these
# answers cannot tell a jump from a quick but smooth fall. So do not infer present bias from
# $\tau'(0)$. To measure it, ask about shorter delays.
#
# (sec-which-method)=
# ## Which method when
#
# So far people have stated their indifference points as amounts, and for such data there are two
# methods, the paper's and the anchored one. Other studies record choices between two amounts. We
# call such data *single choices*, because each choice is one observation. Some studies use a fixed
# list of offers, such as the 27 questions of the widely used *Monetary Choice Questionnaire*.
# Others adjust the offer after each choice, which is called a *staircase*. A third method,
# `choices`, fits the anchored family of curves to those data ({numref}`ch-choices`).
#
# The command `stcore analyse` runs a whole analysis and writes a **report**, which warns you when a
# method is in trouble.
#
# | Your aim or your data | Method |
# |---|---|
# | To follow the paper, or compare with its figures | `paper`, the default for stated amounts |
# | Each person's curve must depend on their own answers alone | `paper` |
# | To describe or predict your participants' curves | `anchored`, if `stcore compare` favours it |
# | Steep discounting, answers of 0, few delays or noisy answers | `anchored` |
# | The report finds curves that are clipped, never fall, or start well below 1 | `anchored` |
# | To claim that clusters exist | Run both, and report both |
# | Single choices, staircases, Monetary Choice Questionnaire | `choices`, the default for these |
#
# Some sets of offers say too little about the shape of a curve, for example because there is only
# one offer at each delay. The `choices` method then reports how steeply each person discounts, but
# gives no clocks.
#
# The report's main tests of group differences ({numref}`ch-inference`) start again from the
# answers, and do not use the curves that these methods fit. So the anchored estimator's shrinkage
# does not affect these tests, and their results are the same under `paper` and `anchored`.
#
# A staircase ends near the person's indifference point, so it gives us indifference points as well
# as single choices. Under `paper` or `anchored`, the report's tests use the indifference points.
# Under `choices` they use the single choices, so the results can differ.
#
# In Python, write `stcore.analyse(study, "anchored")`. On the command line, add
# `--method anchored`.
#
# ## Take-aways
#
# - Log odds that rise with log time give a curve that falls and stays between 0 and 1. The factor
#   $t/(t + t_{\text{on}})$ makes it start at exactly 1.
# - Empirical Bayes replaces the roughness penalty by a prior that is estimated from the sample.
#   Laplace's approximation gives each person's posterior, and the EM algorithm estimates the prior
#   from those posteriors.
# - In simulation the true clocks are recovered with much less error. Hidden answers are predicted
#   about as well as by the best parametric model.
# - The price is shrinkage and dependence on the sample. The design was chosen on this book's data,
#   so test it on yours.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-anchored-knots
# Refit the first cohort with 2, 4, 8 and 16 knots. How much does the error of the median person's
# clock depend on that choice?
# ```

# %% tags=["scaffold"]
# Pass anchored_knots=2 to stcore.reconstruct, and compare .tau(grid) with truth.tau(grid).
# Take each person's root mean square error, then the median. Repeat for 4, 8 and 16 knots.
knot_errors = ...  # a list of four errors, in days

page.check("anchored-knots", knot_errors)

# %% [markdown]
# ```{solution-start} ex-anchored-knots
# :class: dropdown
# ```

# %%
knot_errors = []
for count in (2, 4, 8, 16):
    curves = stcore.reconstruct(truth.study, "anchored", anchored_knots=count)
    gaps = curves.tau(grid) - truth.tau(grid)
    error, edf = np.median(np.sqrt((gaps**2).mean(axis=1))), np.median(curves.fit.edf)
    knot_errors.append(error)
    print(f"{count:2} knots: error {error:.0f} days, {edf:.1f} degrees of freedom")

# %% tags=["remove-cell"]
paper_error = np.median(rms(paper.tau(grid) - truth.tau(grid)))
assert knot_errors[0] < knot_errors[2] and np.ptp(knot_errors) < (paper_error - knot_errors[2]) / 4
page.solution("anchored-knots", knot_errors, within=0.03)

# %% [markdown]
# The number of knots changes the error little, compared with the gap between the two methods. The
# prior decides how much flexibility is used, so the effective degrees of freedom grow far more
# slowly than the knots. These true clocks are so smooth that fewer knots do slightly better.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-anchored-stranger
# Add to the noisy cohort one careful person unlike anybody in it: they answer 95 euros at delays up
# to a year, and 40 from two years on. Which method follows their answers more closely? Find each
# method's worst miss.
# ```

# %% tags=["scaffold"]
stranger = np.where(DELAYS <= 365, 0.95, 0.4)
joined = stcore.Study.from_arrays(DELAYS, [stranger, *noisy.study.values])
# The stranger's fitted answers are the first row of .discount(DELAYS).
worst_misses = ...  # in euros: [the paper's method, the anchored one]

page.check("anchored-stranger", worst_misses)

# %% [markdown]
# ```{solution-start} ex-anchored-stranger
# :class: dropdown
# ```

# %%
stranger = np.where(DELAYS <= 365, 0.95, 0.4)
joined = stcore.Study.from_arrays(DELAYS, [stranger, *noisy.study.values])
worst = {}
for method in ("paper", "anchored"):
    gaps = stcore.reconstruct(joined, method).discount(DELAYS)[0] - stranger
    worst[method] = 100 * np.abs(gaps).max()
    print(f"{method:8}: the worst miss is {worst[method]:.0f} euros")

# %% tags=["remove-cell"]
assert worst["paper"] < worst["anchored"]
page.solution(
    "anchored-stranger",
    [worst["paper"], worst["anchored"]],
    slips={"Put the paper's method first.": [worst["anchored"], worst["paper"]]},
    within=0.06,
)

# %% [markdown]
# The paper's method does. In a noisy sample, the anchored fit takes the drop for noise and smooths
# it away. If rare shapes are what you are looking for, examine the residuals, or fit people alone.
#
# ```{solution-end}
# ```
