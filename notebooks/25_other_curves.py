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
# (ch-other-curves)=
# # Fourier bases and functional ANOVA: other economic curves
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Smooth periodic curves with a Fourier basis, apply FPCA, clustering, depth and
# functional ANOVA to a new problem, and find the same tools in scikit-fda and in R.
#
# **You need** {numref}`ch-curves-as-data`, {numref}`ch-clustering` and {numref}`ch-inference`.
# **Time:** 55 minutes. **Paper:** this chapter goes beyond it.
# :::
#
# Economics is full of curves: a day's demand for electricity, bond yields by maturity, earnings
# over a working life. Few of this book's tools are peculiar to clocks. To show that, we take one
# new problem from raw data to a test.
#
# A household that plans ahead, and can borrow and save freely, has no reason to spend more just
# because its expected pay has arrived. Yet {cite:t}`stephens2003` found that recipients of US
# Social Security spend more in the days after their cheque comes.
#
# The usual explanation of spending that follows income is a **liquidity constraint**: a household
# with little cash, which cannot borrow against future income, has to wait for its pay.
# {cite:t}`zeldes1989` finds evidence that such constraints affect the consumption of a substantial
# share of US families. So we ask: *how does spending move over the pay cycle, and does that depend
# on having savings?*
#
# ## Spending over the pay cycle
#
# We **simulate** 200 households, paid every fourth Friday, and follow them for six cycles of 28
# days. The numbers are invented, and are not estimates from that study. We plant four things:
#
# - a surge that peaks just after payday, larger on average in the 100 households with no savings;
# - a weekend habit, whose strength has nothing to do with savings;
# - the same mean spending in both groups;
# - one odd household, the last, whose surge comes in mid-cycle.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from stcore.book import Page
from stcore.figures import BLACK, BLUE, GREY, ORANGE, RED, SKY, thin_lines
from stcore.steps import fpca, modified_band_depth, wild_test

page = Page("Simulated spending.")
DAY_AXIS = {"xlabel": "Days since payday", "xticks": range(0, 29, 7)}

# %%
extra_surge = 0.4  # try: 0; without savings, as a share of a usual day's spending
noise = 0.35  # try: 0.7; the SD of a day's spending, as a share of its mean

rng = np.random.default_rng(1)
day = np.arange(28)
no_savings = np.arange(200) < 100

surge = np.exp(3 * (np.cos(2 * np.pi * (day - 2) / 28) - 1))  # a bump that peaks on day 2
surge -= surge.mean()
weekend = np.cos(2 * np.pi * (day - 1) / 7)  # peaks on Saturdays

surge_size = rng.normal(0.25, 0.2, 200) + extra_surge * no_savings
weekend_size = rng.normal(0.15, 0.07, 200)
true = 1 + np.outer(surge_size, surge) + np.outer(weekend_size, weekend)
true[-1] = 1 + 0.8 * np.roll(surge, 14) + 0.15 * weekend

usual = rng.lognormal(np.log(50), 0.3, 200)  # euros a day
luck = rng.gamma(1 / noise**2, noise**2, (6, 200, 28))  # positive, with mean 1
euros = usual[:, None] * true * luck
print("Cycles, households, days:", euros.shape)

# %% [markdown]
# Rich households spend more on every day, and that is not our question. So we divide each one's
# spending by its own daily mean, much as we divided by $k$ to get a clock. A value of 1.3 then
# means 30% more than on that household's average day.

# %%
level = euros.mean(axis=(0, 2))
relative = euros / level[:, None]
daily = relative.mean(axis=0)  # each household's mean over the six cycles

# %% [markdown]
# ## The Fourier basis for periodic curves
#
# Day 28 is day 0 of the next cycle, so a curve should end where it began, and with the same slope.
# Such a curve is **periodic**. B-splines do not impose this, but sines and cosines do. With a
# period of $T$ days, the **Fourier basis** writes a curve as
#
# $$
# \begin{aligned}
# x(t) = c_0 &+ \sum_{j=1}^{H} c_j\cos\frac{2\pi jt}{T} \\
# &+ \sum_{j=1}^{H} c_{H+j}\sin\frac{2\pi jt}{T}.
# \end{aligned}
# $$ (eq-spending-fourier)
#
# The cosine and sine numbered $j$ together make a **harmonic**: a wave that repeats $j$ times in a
# cycle. Their two coefficients set where the wave peaks, and its height, or **amplitude**,
# $\sqrt{c_j^2 + c_{H+j}^2}$. As with any basis, we fit the coefficients by regression.


# %%
def fourier(t, harmonics, period=28):
    """Columns: a constant, the cosines, then the sines."""
    angles = 2 * np.pi * np.outer(t, np.arange(1, harmonics + 1)) / period
    return np.column_stack([np.ones(len(t)), np.cos(angles), np.sin(angles)])


def smooth(rows, harmonics, at=day):
    coefficients = np.linalg.lstsq(fourier(day, harmonics), rows.T)[0]
    return (fourier(at, harmonics) @ coefficients).T


B = fourier(day, 2)
print((B.T @ B).round().astype(int))

# %% [markdown]
# That matrix is $B^\top B$ for two harmonics, and it is diagonal. On equally spaced days that fill
# a cycle the columns are orthogonal, so adding a harmonic changes none of the other coefficients.
#
# ### How many harmonics?
#
# The cycles give us a natural cross-validation: smooth the mean of five, and predict the sixth.
# Since this is a simulation, we can also measure the distance from the true curves, and see whether
# cross-validation chooses well.


# %%
def rms(differences):
    return np.sqrt(np.mean(np.square(differences)))


others = (6 * daily - relative) / 5  # for each cycle, the mean of the other five
errors = pd.DataFrame(index=range(1, 14), columns=["Hidden cycle", "Truth"], dtype=float)
for count in errors.index:
    predicted = np.array([smooth(five, count) for five in others])
    errors.loc[count] = rms(predicted - relative), rms(smooth(daily, count) - true)

harmonics = errors["Hidden cycle"].idxmin()
curves = smooth(daily, harmonics)
print(f"Cross-validation chooses H = {harmonics}")
print(f"The fit closest to the truth has H = {errors['Truth'].idxmin()}")
print(f"Distance from the truth: {rms(daily - true):.3f} raw, {rms(curves - true):.3f} smoothed")

# %% tags=["hide-input"]
fine = np.linspace(0, 28, 200)
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.4), width_ratios=(2, 3))
first.plot(errors["Hidden cycle"], "o-", color=BLUE, markersize=4)
first.set(xlabel="Harmonics, H", ylabel="Error on the hidden cycle", xticks=range(1, 14, 3))
second.plot(day, daily[0], "o", color=GREY, markersize=4, label="Daily means")
second.plot(fine, smooth(true[:1], 13, fine)[0], "--", color=BLACK, label="Truth")
second.plot(fine, smooth(daily[:1], harmonics, fine)[0], color=BLUE, label=f"H = {harmonics}")
second.set(ylabel="Relative spending", **DAY_AXIS)
second.legend(loc="upper right")
second.margins(y=0.2)
page.figure(
    fig,
    "The root mean square error of cross-validation, and the chosen fit for the first household.",
    alt="The error drops sharply at four harmonics and then climbs. The fitted curve has four "
    "weekly peaks, the first of them the highest.",
)

# %% tags=["remove-cell"]
assert harmonics == errors["Truth"].idxmin() == 4 and true.min() > 0
assert errors["Hidden cycle"].diff().idxmin() == 4 and errors["Hidden cycle"][4:].diff().min() > 0
assert rms(curves - true) < 0.65 * rms(daily - true)

# %% [markdown]
# The error drops at the fourth harmonic, because four waves in 28 days are the four weeks. Further
# harmonics add only noise. Unlike a B-spline, each wave extends over the whole cycle. That suits
# smooth rhythms, but not a sudden spike, as an exercise will show.
#
# ## How do households differ?
#
# From here on we use familiar tools. FPCA needs only curves on a grid. In a cycle no day is an end
# point, so we give all days the same weight instead of using the trapezoid rule.

# %%
components = fpca(curves, day, weights=np.ones(28))
print("Shares of variance:", *(f"{share:.0%}" for share in components.explained[:4]))

for m, (name, planted) in enumerate({"surge": surge_size, "weekend": weekend_size}.items()):
    r = np.corrcoef(components.scores[:-1, m], planted[:-1])[0, 1]  # without the odd household
    print(f"Score {m + 1} and the planted {name}: |r| = {abs(r):.2f}")

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.2), sharey=True)
for m, (name, shape) in enumerate({"surge": surge, "weekend": weekend}.items()):
    found = components.functions[m] * np.sign(components.functions[m] @ shape)
    both = smooth(np.array([found, shape / np.linalg.norm(shape)]), 13, fine)
    panels[m].plot(fine, both[0], color=BLUE, linewidth=2, label="Component")
    panels[m].plot(fine, both[1], "--", color=BLACK, label="Planted")
    panels[m].set(title=f"FPC{m + 1} and the {name}", **DAY_AXIS)
panels[0].set(ylabel="Value of the component")
panels[0].legend(loc="upper center")
page.figure(
    fig,
    "The first two components beside the planted shapes, matched in sign and size.",
    alt="One planted shape is a single bump after payday, and the other is a weekly wave. Each is "
    "drawn with a component for comparison.",
)

# %% tags=["remove-cell"]
likeness = [
    abs(found @ shape) / np.linalg.norm(shape)
    for found, shape in zip(components.functions, (surge, weekend), strict=False)
]
assert likeness[0] > 0.98 and 0.8 < likeness[1] < likeness[0]
assert components.variances[2:].sum() > 5 * fpca(true, day, weights=np.ones(28)).variances[2:].sum()
page.glue(spending_rest=f"{1 - components.explained[:2].sum():.0%}")

# %% [markdown]
# FPCA was told nothing of paydays or weekends, and finds both, the weaker one less exactly. We made
# its task easy: the two shapes are nearly orthogonal, and their sizes are independent. Otherwise
# each component would be a mixture of the two. The later components hold {glue:text}`spending_rest`
# of the variance, and most of that is noise that the smoothing did not remove.
#
# ## Clusters and outliers
#
# Would clustering discover who has savings? We give k-means the first two scores. We leave them
# unscaled, so that distances between scores approximate distances between curves.

# %%
from sklearn.cluster import KMeans

cluster = KMeans(2, n_init=10, random_state=1).fit_predict(components.scores[:, :2])
agreement = max(np.mean(cluster == no_savings), np.mean(cluster != no_savings))
print(f"Clusters match savings groups for {agreement:.0%} of households")

depth = modified_band_depth(curves)
print(f"Rank of the odd household (1 is least deep): {(depth <= depth[-1]).sum()}")

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.5))
groups = {"No savings": (no_savings, ORANGE, "s"), "Savings": (~no_savings, BLUE, "o")}
for name, (members, colour, marker) in groups.items():
    first.scatter(*components.scores[members, :2].T, s=12, c=colour, marker=marker, label=name)
first.set(xlabel="FPC1 score", ylabel="FPC2 score")
first.legend(loc="upper center", ncols=2)
drawn = smooth(daily, harmonics, fine)
thin_lines(second, fine, drawn, SKY, most=60)
second.plot(fine, drawn[depth.argmax()], color=BLACK, linewidth=2, label="Deepest")
second.plot(fine, drawn[-1], "--", color=RED, linewidth=2, label="Odd household")
second.set(ylabel="Relative spending", **DAY_AXIS)
second.legend(loc="upper right", ncols=2)
for ax in (first, second):
    ax.margins(y=0.25)
page.figure(
    fig,
    "The scores of the two planted groups; then 60 curves, with the deepest and the odd one.",
    alt="The groups' scores overlap in one cloud. The odd household has its highest peak in "
    "mid-cycle. Most others have theirs just after payday.",
)

# %% tags=["remove-cell"]
ideal = np.mean((surge_size > 0.25 + extra_surge / 2) == no_savings)
assert 0.7 < agreement <= ideal < 0.9
assert depth.argsort()[1] == 199  # the second least deep
page.glue(spending_agreement=f"{agreement:.0%}", spending_ideal=f"{ideal:.0%}")

# %% [markdown]
# The odd household is among the least deep, though one ordinary household is less deep still. Depth
# gives a short list of curves to inspect, and does not decide which are outliers.
#
# The clusters match the groups for {glue:text}`spending_agreement` of households, where guessing
# would get half. No method could do much better, because the groups overlap. Even if we knew each
# household's true surge, a threshold midway between the groups' means would classify only
# {glue:text}`spending_ideal` correctly. The scores form one cloud, and k-means would have cut it in
# two with or without groups.
#
# ## Functional ANOVA: do the groups differ?
#
# When the groups are known, we can test them directly. **Functional analysis of variance**
# (functional ANOVA) compares the groups' mean curves. With two groups, it is a regression of the
# curve on a dummy variable $z_i$, which is 1 for a household without savings:
#
# $$x_i(t) = \beta_0(t) + \beta_1(t)\,z_i + \varepsilon_i(t).$$ (eq-spending-anova)
#
# The coefficient function $\beta_1(t)$ is the difference between the two mean curves, and the null
# hypothesis is that it is 0 on every day. We test that with the wild bootstrap of
# {numref}`ch-inference`, which flips the signs of whole residual curves at random. For comparison,
# we first test mean spending, as a study with only monthly totals would have to.

# %%
from scipy.stats import ttest_ind

totals = ttest_ind(level[no_savings], level[~no_savings], equal_var=False)
test = wild_test(curves, no_savings[:, None].astype(float))
print(f"Mean spending: p = {totals.pvalue:.2f}")
print(f"Curves:        p = {test.p:.3f}")

gap = curves[no_savings].mean(axis=0) - curves[~no_savings].mean(axis=0)
clear = test.adjusted_p < 0.05  # allows for having looked at all 28 days

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(6.4, 3.4))
ax.axhline(0, color=GREY, linewidth=0.6)
ax.plot(day, extra_surge * surge, "--", color=BLACK, label="Planted")
ax.plot(day, gap, color=BLUE, label="Estimated")
ax.plot(day[clear], gap[clear], "o", color=BLUE, label="Adjusted p < 0.05")
ax.set(ylabel="Difference in relative spending", **DAY_AXIS)
ax.legend(loc="upper center")
page.figure(
    ax,
    "Households without savings minus those with savings, day by day.",
    alt="The estimated difference follows the planted one. Dots mark the days on which it is "
    "clearly not zero.",
)

# %% tags=["remove-cell"]
assert totals.pvalue > 0.05 and test.p == 0.001 and np.abs(gap - extra_surge * surge).max() < 0.06
assert clear[:5].all() and (gap[12:20] < 0).all() and clear[12:20].all()
assert abs(gap.sum()) < 1e-9
page.glue(
    spending_gap=f"{100 * gap[2]:.0f}", spending_true_gap=f"{100 * extra_surge * surge[2]:.0f}"
)

# %% [markdown]
# Mean spending shows no clear difference, which is correct. The curves give the smallest p value
# that 999 bootstrap draws allow. Two days after payday the gap is {glue:text}`spending_gap`% of an
# average day's spending, where we planted {glue:text}`spending_true_gap`%. The negative stretch in
# mid-cycle is not a second finding. Every curve has a mean of 1, so a household that is above 1
# early must be below it later.
#
# ### What would explain such a difference?
#
# With real data, the test would show that the groups differ, but not why. At least three
# explanations fit.
#
# - **Liquidity constraints.** A household that runs short of cash and cannot borrow must put off
#   purchases until payday. This needs no unusual discounting, and it predicts a larger surge among
#   households without savings.
# - **Present bias.** A household that gives extra weight to today spends too much while it has
#   money. It also tends to save little, so this too predicts a larger surge among those without
#   savings.
# - **The timing of bills.** Rent and other bills often fall due just after payday. Spending then
#   surges even if consumption is perfectly smooth.
#
# Comparing households by their savings therefore cannot separate the first two. It helps to observe
# cash and unused credit directly. {cite:t}`olafsson2018` do so with records from a personal finance
# app. They find that spending responds to payday although few people are close to running out of
# liquidity, so liquidity constraints are not the whole explanation.
#
# ## Real curves: the seasons of the Pacific
#
# We have no real spending diaries to offer, but the sea temperatures of {numref}`ch-curves-as-data`
# have a cycle too, with a period of 12 months. A single year need not end where it began, since an
# El Niño can carry over into the next. The *mean* seasonal curve is periodic, however. How many
# harmonics does it need? We use all 61 years, and predict each from the mean of the others.

# %%
from statsmodels.datasets import elnino

sea = elnino.load_pandas().data.set_index("YEAR").to_numpy()  # °C; a row a year
other_years = (sea.sum(axis=0) - sea) / (len(sea) - 1)

sea_errors = {}
for count in range(6):
    waves = fourier(np.arange(12), count, period=12)
    seasonal = (waves @ np.linalg.lstsq(waves, other_years.T)[0]).T
    sea_errors[count] = rms(seasonal - sea)
    print(f"H = {count}: error on the hidden year {sea_errors[count]:.2f} °C")

# %% tags=["hide-input"]
months, whole_year = np.arange(12), np.linspace(0, 12, 100)
fig, ax = plt.subplots(figsize=(6.4, 3.6))
ax.plot(months + 1, sea.T, color=SKY, linewidth=0.5, alpha=0.6)
for count, colour, dashes in ((1, RED, "--"), (2, BLUE, "-")):
    fit = np.linalg.lstsq(fourier(months, count, 12), sea.mean(axis=0))[0]
    wave = fourier(whole_year, count, 12) @ fit
    ax.plot(whole_year + 1, wave, dashes, color=colour, linewidth=2, label=f"H = {count}")
ax.plot(months + 1, sea.mean(axis=0), "o", color=BLACK, markersize=4, label="Monthly means")
ax.set(xlabel="Month", ylabel="Sea surface temperature (°C)", xticks=months + 1)
ax.legend(loc="upper right", ncols=3, columnspacing=1)
ax.margins(y=0.15)
page.figure(
    ax,
    "The sea off Peru and Ecuador in each year from 1950 to 2010, and Fourier fits to the mean.",
    alt="The sea is warmest in March and coolest in September. One harmonic passes close to the "
    "monthly means, and two pass closer. Single years scatter widely around both.",
    source="Real data: NOAA, ERSST version 3b, region Niño 1+2.",
)

# %% tags=["remove-cell"]
lowest = min(sea_errors.values())
assert len(sea) == 61 and sea_errors[0] - sea_errors[1] > 0.95 * (sea_errors[0] - lowest)
assert sea_errors[2] < sea_errors[1] and sea_errors[2] - lowest < 0.01
page.glue(spending_sea_error=f"{lowest:.1f}")

# %% [markdown]
# One harmonic gives nearly all of the improvement over a constant, and a second adds a little. Five
# coefficients are then enough for the seasons. The remaining error of
# {glue:text}`spending_sea_error` °C comes from differences between years, which no mean curve can
# predict.
#
# ## The same tools elsewhere
#
# For your own curves you will want a general library: scikit-fda {cite:p}`ramoscarreno2024` in
# Python, or `fda` {cite:p}`ramsay2009` in R. Both wrap curves in an object that carries its grid or
# basis, where we have used a bare array. Our names below are in `stcore.steps`, unless they were
# written by hand.
#
# | Task | This book | scikit-fda | R's `fda` |
# |---|---|---|---|
# | Hold curves | An array and a grid | `FDataGrid`, `FDataBasis` | `fd` |
# | B-splines | `basis` | `BSplineBasis` | `create.bspline.basis` |
# | Fourier basis | By hand | `FourierBasis` | `create.fourier.basis` |
# | Smooth | By hand | `BasisSmoother` | `smooth.basis` |
# | Monotone fit | `fit_monotone` | – | `smooth.monotone` |
# | Covariance surface | By hand | `FDataGrid.cov` | `var.fd` |
# | Components | `fpca` | `FPCA` | `pca.fd` |
# | Depth | `modified_band_depth` | `ModifiedBandDepth` | Within `fbplot` |
# | Boxplot | By hand | `Boxplot` | `fbplot` |
# | Clusters | `kmeans` on scores | `KMeans` | – |
# | Compare groups | `wild_test` | `oneway_anova` | `tperm.fd`, `Fperm.fd` |
# | Register | {numref}`ch-registration` | `FisherRaoElasticRegistration` | `register.fd` |
# | Predict a number | {numref}`ch-predictors` | `LinearRegression` | `fRegress` |
#
# A row names tools for one task, which need not share an algorithm; a dash means that we found
# none. The scikit-fda names are those of version 0.10.1. The R names come from the package's list
# of functions, and **the R calls were not run**.
#
# The project's tests compare our components and depths with scikit-fda's. They agree once both use
# the same weights for integrals. By default scikit-fda uses Simpson's rule instead of the trapezoid
# rule, so expect small differences. Its components may also have the opposite sign.
#
# ## Take-aways
#
# - For periodic curves, use a Fourier basis. Its harmonics often have a meaning, such as a week.
# - The route is the same for any curves: decide what to divide out, smooth, describe, then test.
# - Groups can differ clearly in their mean curves, and still overlap too much to be found as
#   clusters.
# - Functional ANOVA can find a difference in timing that totals hide. It does not explain it:
#   liquidity constraints and present bias can both produce a surge at payday.
#
# ## Further reading
#
# {cite:t}`ramsay2005` treat Fourier bases and penalties for periodic curves, and
# {cite:t}`ramsay2009` work through such analyses in R. {cite:t}`ramoscarreno2024` give a tour of
# scikit-fda. For evidence on the pay cycle from real spending diaries, read {cite:t}`stephens2003`.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-spending-amplitude
# Fit four harmonics to the mean of all households' `daily` values. What is the amplitude of the
# weekly wave? Compare it with the mean size of the planted weekend habit.
# ```

# %% tags=["scaffold"]
mean_fit = np.linalg.lstsq(fourier(day, 4), daily.mean(axis=0))[0]
weekly_amplitude = ...  # mean_fit holds the constant, four cosines, then four sines

page.check("spending-amplitude", weekly_amplitude)

# %% [markdown]
# ```{solution-start} ex-spending-amplitude
# :class: dropdown
# ```

# %%
fitted = np.linalg.lstsq(fourier(day, 4), daily.mean(axis=0))[0]
amplitudes = np.hypot(fitted[1:5], fitted[5:])
print("Amplitudes of harmonics 1 to 4:", amplitudes.round(3))
print(f"Mean planted weekend habit: {weekend_size.mean():.3f}")

# %% tags=["remove-cell"]
own = np.linalg.lstsq(fourier(day, 4), surge * surge_size.mean())[0]
assert 0 < amplitudes[3] - weekend_size.mean() < 0.02 and own[[4, 8]] @ fitted[[4, 8]] > 0
page.solution(
    "spending-amplitude",
    amplitudes[3],
    slips={"That is the cosine alone.": fitted[4], "That is the first harmonic.": amplitudes[0]},
)

# %% [markdown]
# The fourth amplitude is close to the planted habit, and a little above it. The surge is not a pure
# wave, so it has a small fourth harmonic of its own, which the fit cannot tell from a weekend.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-spending-rent
# A household spends 1 on every day, and pays a rent of 10 more on day 3. Smooth its spending with
# four harmonics. What is the lowest fitted value on the 28 days?
# ```

# %% tags=["scaffold"]
with_rent = 1.0 + 10 * (day == 3)
lowest_fitted = ...  # use smooth

page.check("spending-rent", lowest_fitted)

# %% [markdown]
# ```{solution-start} ex-spending-rent
# :class: dropdown
# ```

# %%
rippled = smooth(1.0 + 10 * (day == 3), 4)
print(f"The fit runs from {rippled.min():.2f} to {rippled.max():.2f}; the data, from 1 to 11")

# %% tags=["remove-cell"]
assert rippled.min() < 0.5 and rippled.max() < 5.5
page.solution("spending-rent", rippled.min())

# %% [markdown]
# The spike is flattened, and ripples spread over the whole cycle, with dips on days when nothing
# happened. They have nearly the period of a week, and could be mistaken for a habit. Take out
# payments with known dates first, or give their day a dummy variable of its own.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-spending-circular
# Keep only the households with savings, leaving out the odd one, so that no groups are planted.
# Split them in two with k-means, and test the two clusters against each other. What is p, and what
# does it show?
# ```

# %% tags=["scaffold"]
savers = curves[100:-1]
halves = ...  # KMeans, as above; it can take the curves themselves
p_between_halves = ...  # wild_test wants the labels as one column of floats

page.check("spending-circular", p_between_halves)

# %% [markdown]
# ```{solution-start} ex-spending-circular
# :class: dropdown
# ```

# %%
one_group = curves[100:-1]
found = KMeans(2, n_init=10, random_state=1).fit_predict(one_group)
labels = {"k-means": found, "Shuffled": np.random.default_rng(1).permutation(found)}
p = {name: wild_test(one_group, label[:, None].astype(float)).p for name, label in labels.items()}
for name, value in p.items():
    print(f"{name} labels: p = {value:.3f}")

# %% tags=["remove-cell"]
assert p["k-means"] == 0.001 and p["Shuffled"] > 0.05
page.solution("spending-circular", p["k-means"])

# %% [markdown]
# The p value is as small as it can be, and shows nothing. The clusters were chosen to differ, on
# the very curves that were then tested. A group test needs labels that come from outside the
# curves. Whether clusters are real is the question of {numref}`ch-null-test`.
#
# ```{solution-end}
# ```

# %% [markdown]
# ## Quiz on this part
#
# **1. A curve zigzags, but stays close to the middle of a sample of smooth curves. What does the
# functional boxplot make of it?**
#
# :::{dropdown} a) It flags it, because no other curve has that shape
# No. Modified band depth looks at one delay at a time, and at each the curve is ordinary.
# :::
#
# :::{dropdown} b) It counts it as central
# Yes. Its values are central, and the boxplot sees only values. A boxplot of the derivatives would
# show it up ({numref}`ch-curves-as-data`).
# :::
#
# :::{dropdown} c) It cannot rank it, because it crosses other curves
# No. Depth is made for curves that cross: it averages over the delays.
# :::
#
# **2. A survey can ask each of 2,000 people about three delays. Which design lets you estimate the
# whole covariance surface?**
#
# :::{dropdown} a) The same three delays for everybody
# No. You would know the covariances among those three very well, and nothing about the others.
# :::
#
# :::{dropdown} b) Three short delays for half of the people, and three long ones for the rest
# No. Nobody would give both a short and a long answer, so nothing would show how those go together.
# :::
#
# :::{dropdown} c) Three delays drawn at random for each person
# Yes. Every pair of delays is then seen in somebody, and the surface is made of pairs.
# :::
#
# **3. Two people have the same clock, but one has twice the other's k. How do their curves of
# −log f differ?**
#
# :::{dropdown} a) In amplitude, by the convention that defines k
# Yes. One curve is twice the other at every delay. But a rising curve can also be matched by
# warping time, so the split rests on a convention ({numref}`ch-registration`).
# :::
#
# :::{dropdown} b) In phase, because one of them loses half the value sooner
# No. They do lose it sooner, but phase is what the warping function holds. Here that is the clock,
# which they share.
# :::
#
# :::{dropdown} c) Not at all, because k has been divided out
# No. It is divided out of the clock. The curve of −log f is k times the clock.
# :::
#
# **4. A regression of an outcome on whole discount curves has a higher R² than one on k alone, in
# the sample to which both were fitted. What follows?**
#
# :::{dropdown} a) The shape of the curve matters for the outcome
# No. More coefficients will usually fit the sample better, even if all that they add is noise.
# :::
#
# :::{dropdown} b) The curves overfit, so k is the better predictor
# No. They may overfit, but the fit in the sample cannot show that either.
# :::
#
# :::{dropdown} c) Little, until both have predicted people who were left out
# Yes. Cross-validate the curves against k and the area under the curve, and choose any tuning
# within the training folds ({numref}`ch-predictors`).
# :::
#
# **5. For which curves is a Fourier basis the natural choice?**
#
# :::{dropdown} a) Discount curves from a week to five years
# No. A Fourier curve ends where it began, so it would have to climb back to its starting value.
# :::
#
# :::{dropdown} b) A town's mean demand for electricity over the 24 hours
# Yes. Demand changes smoothly, and the end of one day joins the start of the next.
# :::
#
# :::{dropdown} c) Monthly outgoings that consist of a few large bills
# No. They repeat, but a spike takes many harmonics, and a few leave ripples everywhere.
# :::
