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
# (ch-multilevel)=
# # Multilevel FPCA: variation between and within people
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Split the variation of repeated curves into a part between people and a part within
# them, find the principal components of each, and measure the test–retest reliability of a whole
# curve. Learn how noise, shrinkage and the discount rate can each distort that measure.
#
# **You need** {numref}`ch-fpca`, {numref}`ch-curves-as-data` and {numref}`ch-anchored`.
# **Time:** 75 minutes. **Paper:** this chapter goes beyond it.
# :::
#
# Two people give you different discount curves. Do the people differ, or does each person's curve
# simply change from day to day? With one curve from each, you cannot tell. If everybody comes
# twice, you can, because whatever belongs to the person appears at both visits.
#
# **Multilevel functional principal component analysis** (multilevel FPCA) applies that idea to
# whole curves {cite:p}`di2009`. We build it on simulated curves, whose truth we know. Then we use
# it on real people, whose choices were recorded twice, ten weeks apart.

# %% tags=["hide-input"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore.book import Page
from stcore.figures import BLACK, BLUE, DELAY_LABEL, GREEN, GREY, ORANGE, PINK
from stcore.steps import icc, trapezoid_weights

page = Page("Simulated data.")
REAL = "Real data."

# %% [markdown]
# ## From one number to a curve
#
# Start with a single number, such as a test score. Write person $i$'s value at visit $j$ as
#
# $$y_{ij} = \mu_j + B_i + W_{ij}.$$ (eq-multilevel-scalar)
#
# Here $\mu_j$ is the mean at that visit. $B_i$ is how far the person usually lies from the mean,
# and $W_{ij}$ is how far this visit lies from what is usual for them. Both are **random effects**:
# they are drawn independently, with mean 0 and variances $\sigma_B^2$ *between* people and
# $\sigma_W^2$ *within* a person. The **intraclass correlation** (ICC) is the share of the variance
# that lies between people:
#
# $$\mathrm{ICC} = \frac{\sigma_B^2}{\sigma_B^2 + \sigma_W^2}.$$ (eq-multilevel-icc)
#
# It is also the correlation between two visits of one person, and is the usual measure of
# **test–retest reliability**. At 1, each person is exactly as far from the mean at both visits. At
# 0, one visit says nothing about the other. Because each visit has its own mean, a change that
# everybody shares does not lower the ICC. (For that reason, {numref}`ch-trait` calls this the
# *consistency* form of the ICC.)
#
# For curves, let every term depend on the delay $t$, and add a measurement error $\varepsilon$,
# which has variance $\sigma^2$ and is independent from one delay to the next:
#
# $$
# \begin{aligned}
# y_{ij}(t) = {} & \mu_j(t) + B_i(t) \\
# & + W_{ij}(t) + \varepsilon_{ij}(t).
# \end{aligned}
# $$ (eq-multilevel-model)
#
# $B_i$ and $W_{ij}$ are now random functions. Each has its own Karhunen–Loève expansion
# ({numref}`ch-curves-as-data`), that is, a sum of fixed eigenfunctions $\psi$ times random scores
# $\xi$, whose variances are the eigenvalues $\nu$:
#
# $$
# \begin{aligned}
# B_i(t) &= \sum_m \xi^B_{im}\,\psi^B_m(t), \\
# W_{ij}(t) &= \sum_m \xi^W_{ijm}\,\psi^W_m(t).
# \end{aligned}
# $$ (eq-multilevel-expansion)
#
# The model thus has two **levels**: between people ($B$) and within a person ($W$). The
# eigenfunctions of one level are orthogonal to each other. They need not be orthogonal to those of
# the other level, because a change between visits may have much the same shape as a difference
# between people.
#
# ## A simulated truth
#
# We plant two components at each level. People differ in the height of their curve, and in its
# *tilt*, which raises one end and lowers the other. A visit mainly raises or lowers the curve at
# short delays, and also adds a small wave. Our integration weights add up to 1, so every integral
# in this chapter is an average over the delays.

# %%
days = np.linspace(20, 180, 33)
x = (days - 20) / 160  # the same delays, from 0 to 1
weights = trapezoid_weights(x)
root = np.sqrt(weights)


def orthonormal(*curves):
    """The curves as rows, each made orthogonal to the earlier ones and of norm 1."""
    return np.linalg.qr((np.array(curves) * root).T)[0].T / root


true_psi_B, true_sd_B = orthonormal(x**0, x), np.array([0.10, 0.04])
true_psi_W, true_sd_W = orthonormal(np.exp(-3 * x), np.sin(2 * np.pi * x)), np.array([0.07, 0.03])


def simulate(people, rng, sd_B=true_sd_B):
    """Curves without error (people, visits, delays), and each person's B."""
    B = rng.normal(0, sd_B, (people, 2)) @ true_psi_B
    W = rng.normal(0, true_sd_W, (people, 2, 2)) @ true_psi_W
    return 1 / (1 + days / 90) + B[:, None] + W, B


# %%
people = 200  # try: 30; a small study
noise = 0.05  # try: 0.15; the SD of the measurement error

rng = np.random.default_rng(1)
exact, true_B = simulate(people, rng)
Y = exact + rng.normal(0, noise, exact.shape)
print("People, visits and delays:", Y.shape)

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 3, figsize=(7.6, 3.1), sharey=True)
mean = 1 / (1 + days / 90)
ranked = np.argsort(true_B @ weights)
for ax, share, title in zip(
    panels, (0.1, 0.5, 0.9), ("Impatient", "Middling", "Patient"), strict=True
):
    who = ranked[int(share * people)]
    ax.plot(days, mean, ":", color=GREY, label="Mean")
    ax.plot(days, mean + true_B[who], "--", color=BLACK, label="Usual curve")
    for visit, (colour, marker) in enumerate(((GREEN, "o"), (PINK, "s"))):
        ax.plot(days, exact[who, visit], color=colour, label=f"Visit {visit + 1}")
        ax.plot(days, Y[who, visit], marker, color=colour, markersize=2.5, alpha=0.6)
    ax.set(title=title, xlabel=DELAY_LABEL)
panels[0].set(ylabel="Share of value kept")
panels[0].legend(fontsize=8)
page.figure(
    fig,
    "Three people at two visits. Each person's usual curve differs from the mean, and each "
    "visit differs from the usual curve. We observe only the dots.",
    alt="In each panel two curves with scattered dots lie around a dashed curve, which lies "
    "below, near or above the dotted mean.",
)

# %% [markdown]
# ## Two covariance surfaces
#
# We never observe $B_i$ or $W_{ij}$ alone, but we can estimate their covariance functions, $C_B$
# and $C_W$. Two visits of one person share nothing except $B_i$. So the covariance *across* the
# visits is that of $B$:
#
# $$C_B(t, u) = \operatorname{Cov}\bigl(y_{i1}(t),\, y_{i2}(u)\bigr).$$ (eq-multilevel-between)
#
# In the change $d_i = y_{i2} - y_{i1}$, on the other hand, $B_i$ cancels. What remains is two
# independent copies of $W + \varepsilon$. Their covariances add up, so we halve the result:
#
# $$
# \begin{aligned}
# &\tfrac12 \operatorname{Cov}\bigl(d_i(t),\, d_i(u)\bigr) \\
# &\quad = C_W(t, u) + \sigma^2\,\mathbf{1}[t = u].
# \end{aligned}
# $$ (eq-multilevel-within)
#
# The last term is $\sigma^2$ where $t = u$, and 0 elsewhere. Putting sample covariances in place
# of the true ones gives a **method of moments** estimator.


# %%
def covariances(Y):
    """The between and within surfaces of curves (people, 2 visits, delays)."""
    centred = Y - Y.mean(axis=0)  # each visit loses its own mean
    first, second = centred[:, 0], centred[:, 1]
    across = first.T @ second / (len(Y) - 1)
    change = second - first
    return (across + across.T) / 2, change.T @ change / (2 * (len(Y) - 1))


C_B, noisy_C_W = covariances(Y)

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.4))
top = 1.2 * np.abs(C_B).max()
for ax, surface, title in zip(
    panels, (C_B, noisy_C_W), ("Between people", "Within people"), strict=True
):
    image = ax.pcolormesh(days, days, surface, cmap="RdBu_r", vmin=-top, vmax=top)
    ax.set(title=title, xlabel=DELAY_LABEL, ylabel="Other delay (days)")
    fig.colorbar(image, ax=ax, label="Covariance", extend="max")
page.figure(
    fig,
    "The estimated covariance surfaces between and within people. Measurement error appears only "
    "in the second, as a raised line along the diagonal.",
    alt="The first surface is positive everywhere, and highest where both delays are long. The "
    "second is high where both delays are short, and has a thin line along its diagonal.",
)

# %% [markdown]
# The estimated $C_W$ has a raised line along its diagonal, which we call the *ridge*. The true
# $C_W$ is smooth, so the ridge must come from measurement error. {cite:t}`di2009` remove the ridge
# by smoothing the surface without its diagonal. On a fine grid a shortcut will do: compare each
# diagonal entry with the mean of the two entries beside it. The average excess estimates
# $\sigma^2$, and we subtract it from the diagonal.


# %%
def without_ridge(surface):
    """The surface less the ridge on its diagonal, and the height of that ridge."""
    beside = np.diag(surface, 1)
    height = np.mean(np.diag(surface)[1:-1] - (beside[:-1] + beside[1:]) / 2)
    return surface - height * np.eye(len(surface)), height


C_W, error_variance = without_ridge(noisy_C_W)
print(f"SD of the error: {np.sqrt(error_variance):.3f} estimated, {noise:.3f} true")

# %% [markdown]
# ## Principal components at each level
#
# Each surface now gets the eigendecomposition of {numref}`ch-curves-as-data`. For comparison we
# also run an ordinary FPCA, which treats all the curves as if they came from different people. It
# decomposes the total covariance, $C_B + C_W$.


# %%
def components(surface, count=2):
    """The largest eigenvalues, and their eigenfunctions as rows."""
    values, vectors = np.linalg.eigh(root[:, None] * surface * root)
    functions = vectors.T[::-1][:count] / root
    return values[::-1][:count], functions * np.sign(functions[:, :1])  # each starts above 0


nu_B, psi_B = components(C_B)
nu_W, psi_W = components(C_W)
_, psi_total = components(C_B + C_W)

print("SD of score  estimated  true")
for level, nu, sd in (("Between", nu_B, true_sd_B), ("Within", nu_W, true_sd_W)):
    for m in range(2):
        print(f"{level:7} {m + 1} {np.sqrt(max(nu[m], 0)):12.3f} {sd[m]:5.2f}")

# %% tags=["hide-input"]
fig, panels = plt.subplots(2, 2, figsize=(7.4, 5.2), sharey=True)
levels = {"Between": (psi_B, true_psi_B, BLUE), "Within": (psi_W, true_psi_W, ORANGE)}
for row, (level, (found, planted, colour)) in zip(panels, levels.items(), strict=True):
    for m, ax in enumerate(row):
        sign = np.sign(found[m] * planted[m] @ weights)
        ax.plot(days, found[m], color=colour, linewidth=2.2, label="Multilevel FPCA")
        ax.plot(days, sign * planted[m], "--", color=BLACK, label="Truth")
        ax.plot(days, psi_total[m], ":", color=GREY, linewidth=2, label="Ordinary FPCA")
        ax.set(title=f"{level} people, component {m + 1}", xlabel=DELAY_LABEL)
    row[0].set(ylabel="Eigenfunction")
    row[0].legend(loc="lower left", fontsize=9)
page.figure(
    fig,
    "The estimated eigenfunctions of each level, beside the true ones and those of ordinary FPCA.",
    alt="In all four panels the multilevel estimate follows the truth. The first between-person "
    "component is flat, and the first within-person component falls. The first component of "
    "ordinary FPCA is a blend of the two.",
)

# %% tags=["remove-cell"]
matches = np.abs(np.r_[psi_B * true_psi_B, psi_W * true_psi_W] @ weights)
assert matches.min() > 0.95 and abs(np.sqrt(error_variance) / noise - 1) < 0.05
assert np.allclose(np.sqrt(np.r_[nu_B, nu_W]), np.r_[true_sd_B, true_sd_W], rtol=0.2)
assert abs(psi_total[0] * true_psi_B[0] @ weights) < matches[0]
assert psi_total[0, 0] > 1.4 * psi_total[0, -1]
assert np.linalg.eigvalsh(C_B).min() < 0

# %% [markdown]
# Both levels are recovered, with some roughness because we did not smooth the surfaces. The first
# component of ordinary FPCA is a blend of the two levels' first components. It wrongly suggests
# that people differ most at short delays. In fact, the extra variance at short delays comes from
# differences between one person's visits.
#
# An eigenvalue of an ordinary covariance matrix is the variance of a score, so it cannot be
# negative. But an eigenvalue of our estimate of $C_B$ is the sample covariance of a score between
# two visits, so it can be negative by chance. We leave those components out when we predict scores.
# Later we add up a level's eigenvalues to get its total variance. There we keep the negative ones,
# since dropping them would bias the sum upwards.
#
# ### Scores
#
# In ordinary FPCA a score is the inner product of a curve with an eigenfunction. That fails here,
# because the two levels' eigenfunctions are not orthogonal to each other. The inner product with
# $\psi^B_1$ would pick up some of $W$ too. We must estimate all of a person's scores together.
# Stack their two centred curves in one vector $y$, and let the columns of $\Psi_B$ and $\Psi_W$
# hold the eigenfunctions. Then $y = Z\xi + \varepsilon$, where $\xi$ lists the scores of $B$, then
# those of $W$ at visit 1, and then those of $W$ at visit 2. The matrix $Z$ is
#
# $$
# Z = \begin{pmatrix} \Psi_B & \Psi_W & 0 \\ \Psi_B & 0 & \Psi_W \end{pmatrix}.
# $$ (eq-multilevel-design)
#
# With the eigenvalues in a diagonal matrix $V$, the **best linear unbiased predictor** (BLUP) of
# the scores is
#
# $$\hat\xi = (Z^\top Z + \sigma^2 V^{-1})^{-1} Z^\top y.$$ (eq-multilevel-blup)
#
# This is the formula that gave scores to sparse curves in {numref}`ch-curves-as-data`: least
# squares, with each score shrunk towards 0. ("Unbiased" here means that the prediction errors
# average to 0 across people. High scores tend to be predicted too low, and low scores too high, and
# these errors cancel.)


# %%
def predict_scores(Y, nu_B, psi_B, nu_W, psi_W, error_variance):
    """A row for each person: their own scores, then those of visits 1 and 2."""
    blank = np.zeros_like(psi_W.T)
    Z = np.block([[psi_B.T, psi_W.T, blank], [psi_B.T, blank, psi_W.T]])
    stacked = (Y - Y.mean(axis=0)).reshape(len(Y), -1)
    shrinkage = np.diag(error_variance / np.r_[nu_B, nu_W, nu_W])
    return np.linalg.solve(Z.T @ Z + shrinkage, Z.T @ stacked.T).T


scores = predict_scores(Y, nu_B, psi_B, nu_W, psi_W, error_variance)
average = (Y - Y.mean(axis=0)).mean(axis=1)  # of each person's two visits
guesses = {
    "Mean of the two visits": average,
    "Inner products": (average * weights) @ psi_B.T @ psi_B,
    "BLUP": scores[:, :2] @ psi_B,
}
misses = {name: np.sqrt(np.mean((B - true_B) ** 2 @ weights)) for name, B in guesses.items()}
print("Root mean square error in B:")
for name, miss in misses.items():
    print(f"  {name:23} {miss:.3f}")

# %% tags=["remove-cell"]
assert misses["BLUP"] < 0.8 * misses["Inner products"] < 0.8 * misses["Mean of the two visits"]

# %% [markdown]
# The BLUP comes closest to each person's usual curve. It uses the eigenfunctions of $W$ to
# recognise and remove much of each visit's effect.
#
# ## The functional ICC
#
# From the two surfaces we can compute the ICC of any linear summary of the curve. Take any weight
# function $a(t)$, and reduce each curve to the number $\int a(t)\,y(t)\,dt$. That number follows
# equation {eq}`eq-multilevel-scalar`, with
#
# $$\sigma_B^2 = \iint a(t)\,C_B(t, u)\,a(u)\,dt\,du,$$ (eq-multilevel-summary)
#
# and likewise for $\sigma_W^2$. If $a$ is constant, we get the ICC of the area under the curve. If
# $a$ is an eigenfunction, we get the ICC of a principal component score, as in {numref}`ch-trait`.
# Putting all the weight on one delay gives the **pointwise ICC**,
#
# $$\mathrm{ICC}(t) = \frac{C_B(t, t)}{C_B(t, t) + C_W(t, t)}.$$ (eq-multilevel-pointwise)
#
# For the curve as a whole, add up the variance at each level. The integral of a surface's diagonal
# equals the sum of its eigenvalues, so the **functional ICC** is
#
# $$
# \mathrm{ICC} = \frac{\sum_m \nu^B_m}{\sum_m \nu^B_m + \sum_m \nu^W_m}.
# $$ (eq-multilevel-functional)
#
# It is the average of the pointwise ICCs, weighted by the total variance at each delay. If the
# curves are constants, it is equation {eq}`eq-multilevel-icc` again. So multilevel FPCA generalises
# the ICC in two ways: it needs no summary chosen in advance, and it shows *which* features of a
# curve are stable between visits.


# %%
def functional_icc(C_B, C_W):
    between, within = np.diag(C_B) @ weights, np.diag(C_W) @ weights
    return between / (between + within)


true_icc = np.sum(true_sd_B**2) / (np.sum(true_sd_B**2) + np.sum(true_sd_W**2))
print(f"Functional ICC: {functional_icc(C_B, C_W):.2f} estimated, {true_icc:.2f} true")

# %% tags=["remove-cell"]
assert abs(functional_icc(C_B, C_W) - true_icc) < 0.07
area_icc = weights @ C_B @ weights / (weights @ (C_B + noisy_C_W) @ weights)
assert np.isclose(area_icc, icc(Y @ weights)[1].estimate)

# %% [markdown]
# The difference between the two is sampling error. Over many samples the estimate is right on
# average, as the first two rows of the next table show.
#
# ## What noise and shrinkage do to the ICC
#
# Discount curves are not observed. They are *estimated* from answers, and estimation distorts them.
# We imitate four distortions: error that is independent between delays (rough), error that is
# smooth, and two kinds of shrinkage. We apply each to two populations. In the first, *nothing
# lasts* from one visit to the next, because $B_i = 0$. The second is the population above, in which
# *much lasts*. The table averages the functional ICC over 100 studies of each.

# %%
from scipy.ndimage import gaussian_filter1d

pull = 0.5  # try: 0.8; how far each curve is shrunk


def distorted_iccs(curves, rng):
    rough = rng.normal(0, 0.05, curves.shape)
    smooth = gaussian_filter1d(rough, 4, mode="wrap")
    versions = {
        "Exact curves": curves,
        "Rough error": curves + rough,
        "Smooth error": curves + smooth * 0.05 / smooth.std(),
        "Shrunk to the sample's mean": (1 - pull) * curves + pull * curves.mean(axis=0),
        "Shrunk to the person's mean": (1 - pull) * curves + pull * curves.mean(axis=1)[:, None],
    }
    surfaces = {name: covariances(version) for name, version in versions.items()}
    return {name: functional_icc(B, without_ridge(W)[0]) for name, (B, W) in surfaces.items()}


rng, distorted = np.random.default_rng(2), {}
for name, sd_B in {"Nothing lasts": 0, "Much lasts": true_sd_B}.items():
    studies = [distorted_iccs(simulate(200, rng, sd_B)[0], rng) for _ in range(100)]
    distorted[name] = pd.DataFrame(studies).mean()

# %% tags=["hide-input"]
distorted = pd.DataFrame(distorted)
page.table(
    distorted,
    f"Mean functional ICC, after removing any ridge. The true values are 0 and {true_icc:.2f}.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
unharmed = distorted.loc[["Exact curves", "Rough error", "Shrunk to the sample's mean"]]
assert np.allclose(unharmed, [0, true_icc], atol=0.015)
assert distorted.loc["Smooth error", "Much lasts"] < true_icc - 0.06
faked = distorted.loc["Shrunk to the person's mean", "Nothing lasts"]
assert faked > 0.55
page.glue(
    multilevel_attenuated=f"{distorted.loc['Smooth error', 'Much lasts']:.2f}",
    multilevel_faked=f"{faked:.2f}",
)

# %% [markdown]
# - **Estimation error that is independent between visits counts as variation within people.** Rough
#   error makes a ridge, which we can remove. But the error of a fitted curve is as smooth as the
#   curve, and looks exactly like a real change between visits. It lowers the ICC, here to
#   {glue:text}`multilevel_attenuated`. This is called **attenuation**.
# - **Shrinking every curve by the same factor towards one mean does nothing**, because both levels
#   shrink alike. But a real empirical Bayes estimator does not shrink everything alike. If a
#   curve's height is measured well and its shape poorly, the estimator predicts the shape partly
#   from the height. A stable height then makes the shape look stable too, which can raise the ICC.
# - **Shrinking towards the person's own mean creates stability.** It copies part of each visit into
#   the other, and reports an ICC of {glue:text}`multilevel_faked` where nothing lasts. So never
#   compute a reliability from curves that were fitted with a person effect $B_i$ common to both
#   visits, such as curves rebuilt from the BLUPs above.
#
# ## Real curves, ten weeks apart
#
# **These data are real.** {cite:t}`kable2017` asked young adults to choose, about 120
# times, between 20 dollars now and a larger amount up to six months later. They did so before and
# after ten weeks of cognitive training or video games, which the authors found not to change
# discounting. `stcore.datasets` downloads the files, and this page shows only summaries.
#
# We keep those who came twice and chose each option at least once at each visit, since somebody who
# always chooses the same option reveals no curve.

# %% tags=["hide-input"]
page.say(datasets.SOURCES["kable"].credit)

# %%
everyone = datasets.kable()
counts = everyone.trials.counts()
both_sides = ((counts["n_later"] > 0) & (counts["n_later"] < counts["n_choices"])).to_numpy()

rows = pd.Series(range(len(everyone)), [everyone.subject_index, everyone.condition_index])
pairs = rows[both_sides].unstack().dropna().astype(int)  # people by visits
study = everyone.take(pairs.to_numpy().ravel())  # each person's two rows are adjacent
print(f"{len(pairs)} of the {everyone.people} people remain.")

# %% [markdown]
# `stcore.reconstruct` turns each visit's choices into a discount curve $f$. Let $R$ be the sooner
# amount divided by the later one. The estimator assumes that the chance of waiting depends on how
# far the log odds of $f(t)$ exceed those of $R$:
#
# $$
# \begin{aligned}
# &\operatorname{logit} \Pr(\text{wait}) \\
# &\quad = \omega\,\bigl(\operatorname{logit} f(t) - \operatorname{logit} R\bigr).
# \end{aligned}
# $$ (eq-multilevel-choice)
#
# Here $\operatorname{logit} z = \log(z / (1 - z))$ is the log odds. (It has the opposite sign to
# the log odds of {numref}`ch-anchored`.) The **choice sensitivity** $\omega$ says how consistently
# the person chooses ({numref}`ch-choices` has the details). As in {numref}`ch-anchored`, every
# curve is shrunk towards a prior that is learned from the whole sample. The fit treats a person's
# two visits as if they came from two people, so it does not shrink them towards each other.
#
# Each curve yields a rate $k$ and a clock $\tau = -\log f / k$. We read them from 20 to 180 days,
# where nearly all the offers lie. The curves are smooth, so there is no ridge to remove. Any
# estimation error that differs between the visits therefore counts as variation within people.


# %%
def by_visit(curves):
    """f and τ as (people, visits, delays), and log k as (people, visits)."""
    shape = (-1, 2, len(days))
    log_k = np.log(curves.k).reshape(-1, 2)
    return curves.discount(days).reshape(shape), curves.tau(days).reshape(shape), log_k


fitted = stcore.reconstruct(study)
f, tau, log_k = by_visit(fitted)
surfaces = {"Discount curves": covariances(f), "Clocks": covariances(tau)}

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.9))
shares, leading = {}, {}
for ax, (name, pair), unit in zip(
    panels, surfaces.items(), ("share of value", "subjective days"), strict=True
):
    ax.axhline(0, color=GREY, linewidth=0.6)
    for level, surface, colour in zip(("Between", "Within"), pair, (BLUE, ORANGE), strict=True):
        nu, psi = components(surface)
        shares[name, level], leading[name, level] = nu / (np.diag(surface) @ weights), psi[0]
        for m, dashes in enumerate(("-", "--")):
            label = f"{level} {m + 1}: {shares[name, level][m]:.0%}"
            ax.plot(days, np.sqrt(nu[m]) * psi[m], dashes, color=colour, label=label)
    ax.set(title=name, xlabel=DELAY_LABEL, ylabel=f"Effect of one SD\n({unit})")
    ax.legend(ncols=2, fontsize=9, loc="upper center", bbox_to_anchor=(0.5, -0.2))
page.figure(
    fig,
    "Two components between people and two within, for discount curves and for clocks. Each is "
    "scaled by the SD of its score, and labelled with its share of its own level's variance.",
    alt="For discount curves, the first component of each level raises the whole curve, and the "
    "second tilts it. For clocks, both levels' first components fall from positive to negative.",
    source=REAL,
)

# %% tags=["remove-cell"]
assert np.mean(study.trials.later_delay[study.trials.usable] >= days[0]) > 0.95
assert (pairs.shape[1], len(study)) == (2, 2 * study.people)
assert np.median(counts["n_trials"]) == 120
overlap = leading["Clocks", "Between"] * leading["Clocks", "Within"] @ weights
assert overlap > 0.98 and all(leading["Discount curves", one].min() > 0 for one in levels)
assert shares["Discount curves", "Within"][1] > 2 * shares["Discount curves", "Between"][1]
sizes = np.divide(*(components(one)[0] for one in surfaces["Discount curves"]))
assert sizes[0] > 2.5 and 0.7 < sizes[1] < 1.4
page.glue(
    multilevel_tilt_between=f"{shares['Discount curves', 'Between'][1]:.0%}",
    multilevel_tilt_within=f"{shares['Discount curves', 'Within'][1]:.0%}",
    multilevel_overlap=f"{overlap:.3f}",
    multilevel_f=f"{functional_icc(*surfaces['Discount curves']):.2f}",
    multilevel_tau=f"{functional_icc(*surfaces['Clocks']):.2f}",
)

# %% [markdown]
# For the discount curves, the first component at both levels is patience, which raises the whole
# curve. Its variance is much larger between people than within them. The second component is a
# tilt, which has about the same variance at both levels. Its shares in the figure differ
# ({glue:text}`multilevel_tilt_between` between people, {glue:text}`multilevel_tilt_within` within)
# only because the total variance between people is larger.
#
# For the clocks, the first component dominates each level. The first component between people has
# nearly the same shape as the first component within people. Their inner product is
# {glue:text}`multilevel_overlap`, where 1 would mean identical. This shape is the bend, which puts
# a clock ahead at short delays and behind at long ones. So the bend is the main difference between
# people, and also the main change in a person's clock from one visit to the next. One component
# dominates partly because of the estimator. With only 120 choices and a shared prior, it cannot
# recover finer differences in shape.
#
# The functional ICC is {glue:text}`multilevel_f` for the discount curves and
# {glue:text}`multilevel_tau` for the clocks. Does the clocks' ICC show that each person has a
# lasting clock?
#
# ## Can the rate pass for shape?
#
# A person's discount rate is much the same at both visits. So anything in the fitted clock that
# depends on the rate will look stable too, and the rate can get into the clock in two ways.
#
# 1. **Through the definition.** Suppose that everybody discounts by Mazur's hyperbola,
#    $1/(1 + k_{\mathrm M} t)$, and so differs in one number only. The clock is proportional to
#    $\log(1 + k_{\mathrm M} t)$, which bends more when $k_{\mathrm M}$ is larger.
# 2. **Through the estimator.** Choices reveal the height of a curve better than its shape. The
#    prior supplies the rest: it gives each curve the shape that is typical of curves of that
#    height. It does the same at both visits.
#
# One remedy deals with both. At each delay, we regress the clocks on $\log k$, its square and its
# cube. A person's residuals form a curve, which we call their clock *beyond the rate*. For
# confidence intervals we use the bootstrap, and resample whole people, so that their visits stay
# together.


# %%
def beyond(curves, *covariates):
    """The residuals of the curves, regressed on cubics in the covariates (people, visits)."""
    design = np.hstack([np.vander(z.ravel() - z.mean(), 4) for z in covariates])
    flat = curves.reshape(len(design), -1)
    return (flat - design @ np.linalg.lstsq(design, flat)[0]).reshape(curves.shape)


def clock_iccs(tau, log_k):
    """The functional ICC of the clocks, as they are and beyond the rate."""
    return [functional_icc(*covariances(one)) for one in (tau, beyond(tau, log_k))]


def with_intervals(tau, log_k):
    resamples = np.random.default_rng(1).integers(len(tau), size=(200, len(tau)))
    again = [clock_iccs(tau[drawn], log_k[drawn]) for drawn in resamples]
    table = np.vstack([clock_iccs(tau, log_k), np.quantile(again, [0.025, 0.975], axis=0)])
    return pd.DataFrame(table.T, ["Clock", "Beyond the rate"], ["ICC", "Lower", "Upper"])


# %% [markdown]
# Does the remedy work? We test it on a **simulated counterpart** of each real person. The
# counterpart gets that person's offers, has that person's sensitivity, and chooses by equation
# {eq}`eq-multilevel-choice`. The counterparts discount as much as the real people, but we decide
# their shapes. We simulate the four populations listed below. In the first three, people have no
# lasting differences in shape, apart from any that follow from their rates. In the fourth, their
# differences in shape last perfectly.
#
# 1. *Hyperbolas.* Everybody has a hyperbola.
# 2. *One clock for all.* Everybody has the sample's mean clock.
# 3. *New clock each visit.* Each visit gets one of the fitted clocks, at random.
# 4. *Fixed clock.* Each person gets one of the fitted clocks, at random, and keeps it for both
#    visits.
#
# The function `counterparts` simulates the choices of one population. Its last two arguments let us
# change the rule by which people choose, and we will not need them until the next section.

# %%
from scipy.special import expit, logit

t = np.arange(1.0, 181)  # every delay that an offer can have


def populations(rng):
    """Four sets of true discount curves, each with a row for every visit."""
    k, clocks = fitted.k[:, None], fitted.tau(t)
    mazur_k = (1 / fitted.discount([90]) - 1) / 90  # keeps each curve's value at 90 days
    return {
        "Hyperbolas": 1 / (1 + mazur_k * t),
        "One clock for all": np.exp(-k * clocks.mean(axis=0)),
        "New clock each visit": np.exp(-k * rng.permutation(clocks)),
        "Fixed clock": np.exp(-k * rng.permutation(clocks[::2]).repeat(2, axis=0)),
    }


def log_odds(value, share):
    return logit(value) - logit(share)


def counterparts(true_f, rng, advantage=log_odds, lean=0):
    """The study again, with choices made from these curves."""
    trials = study.trials
    day = np.nan_to_num(trials.later_delay, nan=1).astype(int)
    value = np.take_along_axis(true_f, day - 1, axis=1)
    chance = expit(fitted.fit.sensitivity[:, None] * advantage(value, trials.share) + lean)
    waits = np.where(trials.usable, rng.random(chance.shape) < chance, np.nan)
    return replace(study, trials=replace(trials, chose_later=waits))


rng, results = np.random.default_rng(1), {"Real people": with_intervals(tau, log_k)}
for name, true_f in populations(rng).items():
    _, their_tau, their_log_k = by_visit(stcore.reconstruct(counterparts(true_f, rng)))
    results[name] = with_intervals(their_tau, their_log_k)
results = pd.concat(results).swaplevel()

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.1), sharex=True)
for ax, measure in zip(panels, ("Clock", "Beyond the rate"), strict=True):
    ax.axvline(0, color=GREY, linewidth=0.8)
    for place, (name, (value, lower, upper)) in enumerate(results.loc[measure].iterrows()):
        colour = BLUE if name == "Real people" else GREY
        ax.plot([lower, upper], [place, place], color=colour, linewidth=2)
        ax.plot(value, place, "o", color=colour)
        ax.text(max(upper, 0) + 0.03, place, f"{value:z.2f}", va="center", fontsize=9)
    ax.set_yticks(range(5), results.loc[measure].index)
    ax.set(title=measure, xlabel="Functional ICC", ylim=(4.5, -0.5))
panels[0].set_xlim(results["Lower"].min() - 0.05, 1.15)
page.figure(
    fig,
    "The functional ICC of the clock, before and after removing the rate, with 95% intervals.",
    alt="Before the rate is removed, hyperbolas look as stable as the real people. Afterwards "
    "the three populations without a lasting shape lie near 0, the real people near a half, and "
    "fixed clocks well above them.",
    source="The first row is real data. Each other row is one simulated study.",
)

# %% tags=["remove-cell"]
raw, adjusted = results.loc["Clock"], results.loc["Beyond the rate"]
real, nulls, fixed = adjusted.iloc[0], adjusted.iloc[1:4], adjusted.iloc[4]
assert raw.loc["Hyperbolas", "ICC"] > raw.loc["Real people", "Lower"]
assert raw.loc["One clock for all", "Lower"] > 0.1
assert abs(raw.loc["New clock each visit", "ICC"]) < 0.1
assert (nulls["Lower"] < 0).all() and nulls["Upper"].max() < real["Lower"]
assert real["Upper"] < fixed["Lower"] and fixed["Upper"] < 1
page.glue(
    multilevel_hyperbolas=f"{raw.loc['Hyperbolas', 'ICC']:.2f}",
    multilevel_one_clock=f"{raw.loc['One clock for all', 'ICC']:.2f}",
    multilevel_beyond=f"{real['ICC']:.2f}",
    multilevel_interval=f"{real['Lower']:.2f} to {real['Upper']:.2f}",
    multilevel_null=f"{nulls['ICC'].max():z.2f}",
    multilevel_fixed=f"{fixed['ICC']:.2f}",
)

# %% [markdown]
# The first panel shows that the ICC of the unadjusted clocks proves nothing. People who differ only
# in Mazur's $k_{\mathrm M}$ reach {glue:text}`multilevel_hyperbolas`, about as much as the real
# people. Even people who all have *the very same clock* reach {glue:text}`multilevel_one_clock`.
# Their fitted clocks differ only by estimation error, but that error depends on the rate, and so it
# returns at the second visit. (For people who get a new clock at each visit, the true changes of
# shape swamp this error, and the ICC is near 0.)
#
# The second panel tells the populations apart. Once the rate is removed, the first three simulated
# populations have ICCs of {glue:text}`multilevel_null` or less. (An estimated ICC can be negative
# by chance.) Fixed clocks reach {glue:text}`multilevel_fixed`. The real people lie in between, at
# {glue:text}`multilevel_beyond` (95% interval {glue:text}`multilevel_interval`). That interval lies
# above the intervals of all three populations that have no lasting differences in shape beyond the
# rate. An ICC only just above 0 would not have been convincing, because the rate is itself
# estimated, and so the regression may not remove all of its effect. Note also that each simulated
# row is a single study, which shows what can happen but not how often. And the intervals ignore the
# uncertainty in the estimated prior.
#
# ### What if people choose by another rule?
#
# Our counterparts choose exactly as the estimator assumes, which makes the test an easy one. Real
# people may make other kinds of error, and a person may make the same kind at both visits. So we
# give everybody the same clock again, and simulate many studies under the assumed rule and under
# two others. Under the first alternative rule, people compare $f$ with $R$ by their difference, and
# not by their log odds. Under the second, each person has a fixed tendency to favour one of the two
# options. We call it a *lasting lean*, and add it to the right side of equation
# {eq}`eq-multilevel-choice`, so a lean above 0 favours waiting. The lean has an SD of 1 across
# people. The simulation takes about a minute.


# %%
def difference(value, share):
    return 4 * (value - share)  # as steep as the log odds are at one half


rng, repeats, by_rule = np.random.default_rng(2), 20, {}
one_clock = populations(rng)["One clock for all"]
for name, (advantage, lean_sd) in {
    "The assumed rule": (log_odds, 0),
    "Difference": (difference, 0),
    "A lasting lean": (log_odds, 1),
}.items():
    by_rule[name] = []
    for _ in range(repeats):
        lean = rng.normal(0, lean_sd, (study.people, 1)).repeat(2, axis=0)
        refitted = stcore.reconstruct(counterparts(one_clock, rng, advantage, lean))
        by_rule[name].append(clock_iccs(*by_visit(refitted)[1:])[1])

# %% tags=["hide-input"]
summary = pd.DataFrame(by_rule).agg(["mean", "sem", "max"]).T
page.table(
    summary.set_axis(["Mean", "Its SE", "Highest"], axis=1),
    f"The functional ICC beyond the rate when everybody has the same clock, in {repeats} studies "
    "under each choice rule.",
    number="{:z.2f}",
    source="Simulated from a fit to real data.",
)

# %% tags=["remove-cell"]
assert (summary["mean"].abs() > 2 * summary["sem"]).tolist() == [False, True, True]
assert summary["mean"].min() > -0.05 and summary["mean"].max() < real["ICC"] / 4
assert summary["max"].max() < real["Lower"]
page.glue(
    multilevel_wrong_mean=f"{summary['mean'].max():.2f}",
    multilevel_wrong_max=f"{summary['max'].max():.2f}",
)

# %% [markdown]
# Under the assumed rule the ICC is about 0 on average. Under a wrong rule a little false stability
# remains, up to {glue:text}`multilevel_wrong_mean` on average. A single study can give a much
# higher ICC, up to {glue:text}`multilevel_wrong_max`. The real people's
# {glue:text}`multilevel_beyond` is well above them all. Still, a small part of their ICC may come
# from lasting habits of choosing, and rules that we have not tried could produce more.
#
# ## How much of the variation within people is noise?
#
# Return to the simulated population in which each person keeps their own clock for both visits.
# After adjusting for the rate, the ICC of their clocks was {glue:text}`multilevel_fixed`. It is
# below 1 only because of estimation error. The real people's ICC is much lower. There are two
# possible reasons. Their clocks may really change between visits. Or estimation error may be a
# larger share of the variance, because real choices are noisier or because real clocks differ less
# between people.
#
# If estimation error were the only reason, the ICC would be near 1 once we removed that error. We
# can measure that error without simulating it. Fit one curve to a visit's odd-numbered choices, and
# another to its even-numbered ones.
#
# Two halves of the *same* visit share both $B$ and $W$. Their ICC, $\mathrm{ICC}_{\text{same}}$, is
# the **split-half reliability**: the variance of $B + W$ over the total variance. Two halves from
# *different* visits share only $B$. Their ICC, $\mathrm{ICC}_{\text{different}}$, is therefore the
# variance of $B$ over the same total. The total includes the estimation error that differs between
# the halves. Dividing one ICC by the other cancels the total, and gives a functional ICC free of
# that error:
#
# $$
# \frac{\mathrm{ICC}_{\text{different}}}{\mathrm{ICC}_{\text{same}}}
# = \frac{\sum_m \nu^B_m}{\sum_m \nu^B_m + \sum_m \nu^W_m}.
# $$ (eq-multilevel-halves)


# %%
def fit_halves(study):
    """by_visit for the odd-numbered choices, and for the even-numbered ones."""
    odd = np.arange(study.trials.chose_later.shape[1]) % 2 == 0
    halves = [replace(study, trials=study.trials.only(kept)) for kept in (odd, ~odd)]
    return [by_visit(stcore.reconstruct(half)) for half in halves]


def variance_shares(odd, even):
    """Split the variance of half-visit curves (people, visits, delays) in three."""

    def agreement(visit, other):
        return functional_icc(*covariances(np.stack([odd[:, visit], even[:, other]], axis=1)))

    same = (agreement(0, 0) + agreement(1, 1)) / 2
    different = (agreement(0, 1) + agreement(1, 0)) / 2
    return {
        "Person": different,
        "Visit": same - different,
        "Error": 1 - same,
        "ICC": different / same,
    }


(f_odd, tau_odd, k_odd), (f_even, tau_even, k_even) = fit_halves(study)
split = {
    "Discount curve": variance_shares(f_odd, f_even),
    "Clock beyond the rate": variance_shares(beyond(tau_odd, k_odd), beyond(tau_even, k_even)),
}

# %% tags=["hide-input"]
split = pd.DataFrame(split).T
page.table(
    split,
    "The shares of the variance that belong to the person, the visit and estimation error, for "
    "curves fitted to half a visit. The ICC is the person's share once the error is left out.",
    number="{:.2f}",
    source=REAL,
)

# %% tags=["remove-cell"]
shape = split.loc["Clock beyond the rate"]
assert shape["Error"] > 3 * split.loc["Discount curve", "Error"] and shape["Visit"] > 0.2
assert shape["Person"] < real["ICC"] < shape["ICC"] < 0.65 and shape["ICC"] > 0.4
again = [
    variance_shares(beyond(tau_odd[drawn], k_odd[drawn]), beyond(tau_even[drawn], k_even[drawn]))
    for drawn in np.random.default_rng(1).integers(len(tau), size=(300, len(tau)))
]
lower, upper = pd.DataFrame(again)["ICC"].quantile([0.025, 0.975])
assert lower > 0.2 and upper < 0.85
page.glue(
    multilevel_half=f"{shape['Person']:.2f}",
    multilevel_corrected=f"{shape['ICC']:.2f}",
    multilevel_corrected_interval=f"{lower:.2f} to {upper:.2f}",
)

# %% [markdown]
# Estimation error is a far larger share of the variance for the clock than for the discount curve.
# Once the error is left out, the clock beyond the rate has an ICC of
# {glue:text}`multilevel_corrected` (95% bootstrap interval
# {glue:text}`multilevel_corrected_interval`). That is far below 1, so estimation error is not the
# whole explanation.
#
# With the error left in, the clock beyond the rate has an ICC of only {glue:text}`multilevel_half`,
# which is its entry in the column *Person*. Our earlier estimate, {glue:text}`multilevel_beyond`,
# also left the error in. It is higher because its curves were fitted to whole visits, and so have
# less error than the table's curves, which were fitted to half a visit.
#
# So, apart from estimation error, roughly half of the variation in fitted shape lasts for ten
# weeks, and the rest belongs to the visit. The visit's part includes whatever affects all of its
# choices, such as a mood, or a rule of thumb adopted for the day.
#
# What lasts need not be a perception of time. Suppose that somebody waits whenever the later amount
# is above 40 dollars, whatever the delay, and otherwise takes the 20 dollars now. Their discount
# factor is then 0.5 at every delay. So their discount curve drops at once and then stays level, and
# their clock is sharply bent. If they kept that habit at both visits, the shape of their clock
# would look stable. A lasting present bias could make it look stable too.
#
# ## Take-aways
#
# - The covariance between two visits estimates the variation between people. Half the covariance of
#   the change between visits estimates the variation within people. Multilevel FPCA finds the
#   components of each, where ordinary FPCA blends them.
# - The functional ICC is the share of the variance that lies between people. The same two surfaces
#   give the ordinary ICC of any linear summary of the curve.
# - Estimation error that is independent between visits lowers the ICC, and split halves can measure
#   it. Shrinkage towards a person's own mean raises the ICC, and so can a lasting rate that leaks
#   into the fitted shape.
# - Before believing that a feature is reliable, run the whole analysis on simulated people who have
#   no lasting differences in that feature. Include people who break the estimator's assumptions. In
#   this study, the clock beyond the rate was more stable than in any simulated population that had
#   no lasting differences of that kind.
#
# ## Further reading
#
# {cite:t}`di2009` introduce the method, and allow more than two visits. {cite:t}`shou2013` use the
# same ratio of variances for brain images. The R package `refund` fits the model with `mfpca.sc`
# and `mfpca.face`. The Python package scikit-fda has no multilevel FPCA. The automated tests of
# this book's code check our within-person components against scikit-fda's ordinary FPCA of the
# differences between the two visits. They check our variances against a mixed model in statsmodels.
# {numref}`ch-kable` examines the same study one score at a time.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-multilevel-pointwise
# At which delays is a real discount curve most reliable? Compute the pointwise ICC of equation
# {eq}`eq-multilevel-pointwise`, and give its values at 20 and at 180 days. Then check that its
# average, weighted by the total variance, is the functional ICC.
# ```

# %% tags=["scaffold"]
between, within = surfaces["Discount curves"]
at_both_ends = ...  # two numbers; np.diag gives a surface's diagonal

page.check("multilevel-pointwise", at_both_ends)

# %% [markdown]
# ```{solution-start} ex-multilevel-pointwise
# :class: dropdown
# ```

# %%
between, within = surfaces["Discount curves"]
total = np.diag(between + within)
pointwise = np.diag(between) / total
print(f"At 20 days {pointwise[0]:.2f}, and at 180 days {pointwise[-1]:.2f}.")
print(f"Weighted average: {np.average(pointwise, weights=total * weights):.2f}")

# %% tags=["remove-cell"]
assert pointwise.argmin() == 0 and np.ptp(pointwise[days >= 90]) < 0.03
assert np.isclose(np.average(pointwise, weights=total * weights), functional_icc(between, within))
page.solution(
    "multilevel-pointwise",
    pointwise[[0, -1]],
    slips={"That is the share within people.": 1 - pointwise[[0, -1]]},
)

# %% [markdown]
# Reliability is lowest at the shortest delay, and hardly changes from about three months on. The
# functional ICC hides this difference, and gives most weight to the delays at which the curves vary
# most.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-multilevel-pull
# Suppose that nothing lasts, and that each of two visits is shrunk by a share $c$ towards their
# mean. Derive the ICC of the shrunken curves. What is it for a mild $c = 0.2$?
# ```

# %% tags=["scaffold"]
# A shrunken first visit is (1 - c/2) * W1 + (c/2) * W2, where W1 and W2 are independent.
mild_icc = ...

page.check("multilevel-pull", mild_icc)

# %% [markdown]
# ```{solution-start} ex-multilevel-pull
# :class: dropdown
# ```
# Let $W$ have variance 1. Shrinking turns the first visit into $(1 - c/2)\,W_1 + (c/2)\,W_2$, and
# the second likewise. Each shrunken visit then has variance $(1 - c/2)^2 + (c/2)^2$, and the two
# have covariance $2\,(1 - c/2)(c/2)$. The ratio simplifies to
#
# $$\mathrm{ICC} = \frac{1 - (1 - c)^2}{1 + (1 - c)^2}.$$

# %%
by_formula = (1 - 0.8**2) / (1 + 0.8**2)
unrelated, _ = simulate(5000, np.random.default_rng(3), sd_B=0)
shrunk = 0.8 * unrelated + 0.2 * unrelated.mean(axis=1)[:, None]
print(f"By the formula: {by_formula:.2f}")
print(f"By simulation:  {functional_icc(*covariances(shrunk)):.2f}")

# %% tags=["remove-cell"]
assert abs(functional_icc(*covariances(shrunk)) - by_formula) < 0.03
page.solution("multilevel-pull", by_formula)

# %% [markdown]
# Even mild shrinkage gives an ICC that a large study would find clearly above 0.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-multilevel-sensitivity
# A person's choice sensitivity $\omega$ is also much the same at both visits. And the less
# consistently a person chooses, the more their curve is shrunk towards the prior. Remove a cubic in
# $\log\omega$ from the clocks, along with the cubic in $\log k$. What is the functional ICC now?
# ```

# %% tags=["scaffold"]
log_omega = np.log(fitted.fit.sensitivity).reshape(-1, 2)
beyond_both = ...  # beyond takes any number of covariates

page.check("multilevel-sensitivity", beyond_both)

# %% [markdown]
# ```{solution-start} ex-multilevel-sensitivity
# :class: dropdown
# ```

# %%
log_omega = np.log(fitted.fit.sensitivity).reshape(-1, 2)
beyond_both = functional_icc(*covariances(beyond(tau, log_k, log_omega)))
print(f"Beyond the rate and the sensitivity: {beyond_both:.2f}")

# %% tags=["remove-cell"]
assert abs(beyond_both - real["ICC"]) < 0.05
page.solution(
    "multilevel-sensitivity",
    beyond_both,
    within=0.01,
    slips={"That removes the rate alone.": real["ICC"]},
)

# %% [markdown]
# The ICC hardly moves, so a lasting sensitivity does not explain the lasting shape. The simulated
# counterparts support this conclusion. They had the real people's sensitivities, yet their ICC
# beyond the rate was near 0 unless we gave them lasting differences in shape. Such adjustments have
# a cost: if shape is truly related to the sensitivity or the rate, the regression removes some real
# shape.
#
# ```{solution-end}
# ```
