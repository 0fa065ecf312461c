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
# (ch-registration)=
# # Curve registration: amplitude and phase
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Tell differences in size from differences in timing, align curves by a landmark and by
# least squares, date the fall of fertility in real countries, and recognise a clock as a warping
# function.
#
# **You need** {numref}`ch-method` and {numref}`ch-fpca`; the last section draws on
# {numref}`ch-inference`. **Time:** 60 minutes. **Paper:** this chapter goes beyond it.
# :::
#
# A shop follows 30 new products through their first year. Each has a small rush after its launch, a
# lull, and then a main peak. Some sell more than others, and some reach their peak sooner. What
# does a typical product's year look like?
#
# The sales are **simulated**, so we know the answer. Every product follows one **template**, at its
# own size and its own pace. The function `warp` sets a product's pace. For each week of the
# calendar, it says which week of the template the product has reached. The function's argument `c`
# holds two numbers, which make the product run faster or slower in different parts of the year.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, Panel, slider
from stcore.figures import BLACK, BLUE, DELAY_LABEL, GREY, RED, SKY

page = Page("Simulated data.")
WEEK, SALES = "Weeks since launch", "Sales (units a week)"

# %%
from scipy.integrate import cumulative_trapezoid

timing = 0.25  # try: 0.1; how much the products differ in pace, from 0 to about 0.3
sizes = 0.15  # try: 0.3; how much they differ in size

weeks = np.linspace(0, 52, 157)


def template(u):
    return 10 + 40 * np.exp(-(((u - 11) / 4.5) ** 2)) + 90 * np.exp(-(((u - 30) / 5) ** 2))


def warp(c):
    """A rising curve from (0, 0) to (52, 52). With c = (0, 0) it is the diagonal."""
    speed = np.exp(c[0] * np.cos(np.pi * weeks / 52) + c[1] * np.cos(2 * np.pi * weeks / 52))
    distance = cumulative_trapezoid(speed, weeks, initial=0)
    return 52 * distance / distance[-1]


rng = np.random.default_rng(1)
true_size = rng.lognormal(0, sizes, 30)
true_warps = np.array([warp(c) for c in rng.normal(0, timing, (30, 2))])
sales = true_size[:, None] * template(true_warps) + rng.normal(0, 0.5, true_warps.shape)

# %% tags=["hide-input"]
fig, ax = plt.subplots()
ax.plot(weeks, sales.T, color=SKY, linewidth=0.7, alpha=0.7)
ax.plot(weeks, sales.mean(axis=0), color=RED, linewidth=2.5, label="Mean")
ax.plot(weeks, template(weeks), "--", color=BLACK, linewidth=2, label="True template")
ax.set(xlabel=WEEK, ylabel=SALES)
ax.legend(loc="upper left")
page.figure(
    ax,
    "The sales of 30 products, their mean week by week, and the template behind them.",
    alt="Each curve has a small peak and a tall one, at varying times. The mean has a lower "
    "and wider main peak than the template.",
)

# %% [markdown]
# ## The mean is not a typical curve
#
# The curves differ in two ways. **Amplitude variation** is in the vertical direction: how much a
# product sells. **Phase variation** is in the horizontal direction: when it sells. The mean taken
# week by week, called the **cross-sectional mean**, averages one product's peak with another's
# lull.

# %%
peaks = sales.max(axis=1)
print(f"The mean of the peaks is {peaks.mean():.0f} units a week.")
print(f"The peak of the mean is {sales.mean(axis=0).max():.0f}.")

# %% tags=["remove-cell"]
taller = (peaks > sales.mean(axis=0).max()).sum()
assert taller >= 27
page.glue(registration_taller=f"{taller}")

# %% [markdown]
# The mean is useful for finding the shop's total sales in each week: multiply it by 30. But suppose
# that the shop took the peak of the mean as its weekly stock of each product. For
# {glue:text}`registration_taller` of the 30 products, that stock would be too small at the peak.
#
# FPCA is misled too. The time points are equally spaced, so we can use ordinary PCA with equal
# weights.

# %%
from sklearn.decomposition import PCA

before = PCA(4).fit(sales)
print("Shares of variance:", before.explained_variance_ratio_.round(2))

# %% tags=["hide-input"]
slope = np.gradient(sales.mean(axis=0), weeks)
first = before.components_[0] * np.sign(before.components_[0] @ slope)
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.3))
panels[0].plot(weeks, first, color=BLUE, label="FPC1")
panels[0].plot(weeks, slope / np.linalg.norm(slope), "--", color=GREY, label="Slope of the mean")
panels[0].set(xlabel=WEEK, ylabel="Scaled to the same size", ylim=(-0.22, 0.33))
panels[0].legend(loc="upper left")
moved = sales.mean(axis=0) - 2 * np.sqrt(before.explained_variance_[0]) * first
panels[1].plot(weeks, sales.mean(axis=0), "--", color=GREY, label="Mean")
panels[1].plot(weeks, moved, color=BLUE, label="Mean − 2 SD × FPC1")
panels[1].set(xlabel=WEEK, ylabel=SALES)
panels[1].margins(y=0.3)
panels[1].set_ylim(bottom=moved.min() - 5)
panels[1].legend(loc="upper left")
page.figure(
    fig,
    "The first component beside the slope of the mean, and the curve that a large negative score "
    "implies.",
    alt="The component rises and falls with the slope of the mean. The implied curve peaks "
    "later than the mean, after a trough that goes below zero.",
)

# %% tags=["remove-cell"]
assert np.corrcoef(first, slope)[0, 1] > 0.9 and moved.min() < 0 < sales.min()
assert before.explained_variance_ratio_[:2].sum() < 0.9

# %% [markdown]
# FPCA can add curves together, but it cannot shift a curve sideways. It imitates a small shift
# $\Delta$ of a curve $x$ by adding a multiple of the curve's slope, as in the Taylor approximation
#
# $$x(t + \Delta) \approx x(t) + \Delta\,x'(t).$$ (eq-registration-taylor)
#
# A first component that looks like the slope of the mean is therefore a sign of phase variation.
# For a large shift the approximation fails, and in the figure it even predicts negative sales.
# Further components are needed to correct it.
#
# ## Give each curve its own time
#
# The remedy is to put timing in the model. We write $x_0$ for the template. Then product $i$ sells
#
# $$x_i(t) = a_i\,x_0\big(h_i(t)\big) + \text{noise}.$$ (eq-amplitude-phase)
#
# The number $a_i$ is its amplitude. The **warping function** $h_i$, or warp, describes its phase,
# by stretching or squeezing time. In calendar week $t$, the product has reached week $h_i(t)$ of
# the template. A warp must rise, so that events keep their order. Feeding one function into another
# is called composition, and is written $x_0 \circ h_i$.
#
# **Curve registration**, also called alignment, means estimating the warps and undoing them. To
# undo one, plot the sales against template time $u = h_i(t)$, in place of calendar time $t$. The
# product reaches template week $u$ in calendar week $h_i^{-1}(u)$. For example, if it reaches
# template week 30 in calendar week 25, we plot its sales of week 25 at $u = 30$. The resulting
# curve, $x_i \circ h_i^{-1}$, is the **registered curve**. Some texts give the name "warp" to the
# inverse of our $h_i$, so check the direction when you use a library.
#
# ### Landmark registration
#
# A **landmark** is a feature that can be found on every curve, such as the main peak. We want a
# warp that moves the product's peak to the average week of all the peaks. It should also leave
# weeks 0 and 52 where they are. These conditions give three points on the warp, and we join them
# with straight lines.

# %%
peak_week = weeks[sales.argmax(axis=1)]
target = peak_week.mean()
landmark_warps = np.array([np.interp(weeks, [0, p, 52], [0, target, 52]) for p in peak_week])


def register(curves, warps):
    """Each curve against its own time, read off on the common grid."""
    return np.array([np.interp(weeks, h, x) for x, h in zip(curves, warps, strict=True)])


by_landmark = register(sales, landmark_warps)
print(f"The peak of the mean is now {by_landmark.mean(axis=0).max():.0f}.")


# %% tags=["hide-input"]
def show_registration(warps, registered):
    fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.4), width_ratios=(2, 3))
    early = peak_week.argmin()
    for ax, rows in zip(panels, (warps, registered), strict=True):
        ax.plot(weeks, rows.T, color=SKY, linewidth=0.7, alpha=0.7)
        ax.plot(weeks, rows[early], color=BLUE, linewidth=2, label="Earliest to peak")
    panels[0].set(xlabel=WEEK, ylabel="Registered time, h (weeks)")
    panels[1].plot(weeks, template(weeks), "--", color=BLACK, label="True template")
    panels[1].set(xlabel="Registered time (weeks)", ylabel=SALES)
    panels[1].legend(loc="upper left")
    return fig


page.figure(
    show_registration(landmark_warps, by_landmark),
    "Landmark registration: the warps, and the sales after they are undone.",
    alt="Each warp is two straight pieces. The main peaks coincide; the launch peaks do not.",
)

# %% [markdown]
# A product that peaks early has a warp above the diagonal: its own time runs ahead of the
# calendar. The main peaks now coincide, but the launch peaks are still scattered, since a landmark
# says nothing about the pace on either side of it. We could mark more landmarks, or use the whole
# curve.
#
# ### Continuous registration
#
# **Continuous registration** treats equation {eq}`eq-amplitude-phase` as a nonlinear regression.
# For one product at a time, it finds the amplitude $a$ and the warp $h$ that minimise the residual
# sum of squares,
#
# $$\sum_t \Big(x_i(t) - a\,x_0\big(h(t)\big)\Big)^2.$$ (eq-registration)
#
# The warp must rise. As in {numref}`ch-method`, we guarantee that with an exponential, which is
# always positive. We write the warp's *speed* as
#
# $$h'(t) \propto e^{c_1\phi_1(t) + c_2\phi_2(t)},$$ (eq-registration-speed)
#
# integrate it, and rescale the result to end at week 52. The search is then over $a$, $c_1$ and
# $c_2$. Our function `warp` does this, with two cosines as the basis functions $\phi_j$.
#
# We do not know the template $x_0$. So we start from the mean of the landmark-registered curves,
# register every curve to that, average again, and repeat.

# %%
from scipy.optimize import least_squares


def misfit(p, x, x_0):
    return x - p[0] * np.interp(warp(p[1:]), weeks, x_0)  # p holds a, then c


x_0 = by_landmark.mean(axis=0)
for _ in range(3):
    fits = np.array([least_squares(misfit, [1, 0, 0], args=(x, x_0)).x for x in sales])
    warps = np.array([warp(p[1:]) for p in fits])
    registered = register(sales, warps)
    x_0 = registered.mean(axis=0)

# %% tags=["hide-input"]
page.figure(
    show_registration(warps, registered),
    "Continuous registration: the warps, and the sales after they are undone.",
    alt="The warps are smooth. Both peaks coincide, and the curves differ only in height.",
)

# %% tags=["hide-input"]
stages = {
    "Not registered": (sales, weeks),
    "Landmark": (by_landmark, landmark_warps),
    "Continuous": (registered, warps),
}
summary = pd.DataFrame(
    {
        "Peak of the mean": round(x.mean(axis=0).max()),
        "FPC1 share (%)": round(
            100 * PCA(1, svd_solver="full").fit(x).explained_variance_ratio_[0]
        ),
        "Error of the warps (weeks)": np.sqrt(np.mean((h - true_warps) ** 2)),
    }
    for x, h in stages.values()
).set_axis(list(stages))
page.table(
    summary,
    "What registration recovers. The error is a root mean square, against the true warps.",
    number="{:.1f}",
)

# %% tags=["remove-cell"]
assert summary.iloc[2, 1] >= 97 and summary.iloc[:, 2].is_monotonic_decreasing
assert np.corrcoef(fits[:, 0], true_size)[0, 1] > 0.99
shared_error = (warps - true_warps).mean(axis=0)
assert np.mean(shared_error**2) > 0.5 * np.mean((warps - true_warps) ** 2)

# %% [markdown]
# One component now holds nearly all the variance, as it should: only the sizes are left. The
# timing has not been thrown away. It has moved into the warps, which are curves too, and can have
# an FPCA of their own.
#
# The estimated warps still have a small error, and most of it is the same for all products. The
# reason is that we can shift the template a little, and adjust every warp to cancel the shift,
# without changing the fit. The template's position in time is therefore not identified. Our
# estimated template is slightly shifted from the true one, and every estimated warp makes up for
# that same shift.
#
# This example is also an easy one: the true warps come from the very family that we fit, and there
# is little noise. On real curves, poor starting values can make the search align the wrong peaks,
# and a very flexible warp can overfit.
#
# ## Real curves: the fertility transition
#
# The **fertility transition** is a country's fall from about six births per woman to about two.
# Countries have made it at different dates, which is phase variation. How long does the fall take
# in a typical country?
#
# We use the World Bank's fertility curves of {numref}`ch-fpca`, again without groups of countries
# or countries with a missing year. We can align only the transitions that we see, so we keep the
# countries that were above 5.5 births in 1960 and below 3 in 2011.

# %%
from statsmodels.datasets import fertility

world = fertility.load_pandas().data.set_index("Country Name")
regions = world["Country Code"].isin(["CAA", "LCN", "OED", "OSS", "PSS"])  # groups of countries
complete = world.loc[~regions, "1960":"2011"].dropna()
years = np.arange(1960, 2012)

began_high, ended_low = complete["1960"] > 5.5, complete["2011"] < 3
births = complete[began_high & ended_low].to_numpy()
print(f"Kept: {len(births)} of {len(complete)} countries")
print(f"Left out, at 5.5 or below in 1960:    {(~began_high).sum()}")
print(f"Left out, still at 3 or more in 2011: {(began_high & ~ended_low).sum()}")

# %% [markdown]
# A falling curve has no peak, so our landmark is the date at which it first drops below 4 births.
# We cannot hold the end points fixed, as we did for the sales, because 1960 is not the same stage
# of the transition in every country. We use the simplest warp instead, a shift:
#
# $$h_i(t) = t - \Delta_i,$$ (eq-registration-shift)
#
# where $\Delta_i$ is country $i$'s landmark date. This is called **shift registration**. The new
# time axis counts years since the landmark, which economists call event time.


# %%
def crossing(curve, level, times=years):
    """When a curve first falls below a level, interpolated between two years."""
    j = np.argmax(curve < level)
    return np.interp(level, curve[[j, j - 1]], times[[j, j - 1]])


dates = np.array([crossing(curve, 4) for curve in births])
since = np.arange(-9, 10)  # the years around its landmark that we see for every country
aligned = np.array([np.interp(d + since, years, x) for d, x in zip(dates, births, strict=True)])
print(f"The landmark dates run from {dates.min():.0f} to {dates.max():.0f}.")

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.5), sharey=True)
for date, curve in zip(dates, births, strict=True):
    panels[0].plot(years, curve, color=SKY, linewidth=0.6, alpha=0.7)
    panels[1].plot(years - date, curve, color=SKY, linewidth=0.6, alpha=0.7)
panels[0].plot(years, births.mean(axis=0), color=RED, linewidth=2.5, label="Mean")
panels[1].plot(since, aligned.mean(axis=0), color=RED, linewidth=2.5)
panels[0].set(title="Calendar time", xlabel="Year", ylabel="Births per woman")
panels[1].set(title="Registered", xlabel="Years since falling below 4", xlim=(-28, 28))
panels[0].legend()
page.figure(
    fig,
    f"The fertility transition in {len(births)} countries, before and after shift registration. "
    "The registered mean is drawn only where every country has data.",
    alt="Curves that fall at different dates become a bundle that passes through one point. "
    "The mean of the bundle is steeper than the mean in calendar time.",
    source="Real data: World Bank, World Development Indicators.",
)

# %% [markdown]
# The registered curves all meet at the landmark, but we made them do so, and that is no evidence of
# success. A fairer check uses something that we did not align. We measure the time taken to fall
# from 5 births to 3, in each country and on each of the two mean curves.


# %%
def duration(curve, times=years):
    return crossing(curve, 3, times) - crossing(curve, 5, times)


durations = np.array([duration(curve) for curve in births])
unregistered, shifted = duration(births.mean(axis=0)), duration(aligned.mean(axis=0), since)
print("Years to fall from 5 births to 3")
print(f"Median country:       {np.median(durations):.1f}")
print(f"Cross-sectional mean: {unregistered:.1f}")
print(f"Registered mean:      {shifted:.1f}")

# %% tags=["remove-cell"]
from stcore.steps import fpca

assert years[0] <= dates.min() + since[0] and dates.max() + since[-1] <= years[-1]
assert aligned.mean(axis=0)[0] > 5 and aligned.mean(axis=0)[-1] < 3
assert np.allclose(aligned[:, since == 0], 4)
assert shifted < np.median(durations) < unregistered
too_fast, too_slow = np.median(durations) - shifted, unregistered - np.median(durations)
assert 0.5 < too_fast / too_slow < 1
steepness = -np.gradient(aligned, since, axis=1)[:, since == 0]
assert steepness.mean() > 1.05 * np.median(steepness)
in_calendar_time = fpca(births, years)
with_date = abs(np.corrcoef(in_calendar_time.scores[:, 0], dates)[0, 1])
assert with_date > 0.9
page.glue(
    registration_too_slow=f"{too_slow:.0f}",
    registration_too_fast=f"{too_fast:.0f}",
    registration_fastest=f"{durations.min():.0f}",
    registration_slowest=f"{durations.max():.0f}",
    registration_first_share=f"{in_calendar_time.explained[0]:.0%}",
    registration_with_date=f"{with_date:.2f}",
)

# %% [markdown]
# On the cross-sectional mean, the fall takes about {glue:text}`registration_too_slow` years longer
# than in the median country. Averaging has made the fall more gradual, just as it flattened the
# peak of the sales. On the registered mean, the fall takes about {glue:text}`registration_too_fast`
# years less than in the median country. Part of the reason is that births fell very fast in a few
# countries, which makes the mean curve steeper near the landmark.
#
# A shift aligns the dates but leaves the differences in pace, and these are large. Depending on the
# country, the fall from 5 births to 3 took between {glue:text}`registration_fastest` and
# {glue:text}`registration_slowest` years. To remove these differences too, we would need more
# landmarks or a continuous warp.
#
# Even so, these countries differ mainly in their landmark dates. In an FPCA of their unregistered
# curves, the first component holds {glue:text}`registration_first_share` of the variance. Ignoring
# the sign, its score has a correlation of {glue:text}`registration_with_date` with the landmark
# date.
#
# These durations do not describe all countries. A transition that was both late and slow had not
# finished by 2011, so our selection left it out.
#
# ## A clock is a warping function
#
# Now read the book's model with equation {eq}`eq-amplitude-phase` in mind. Taking minus the
# logarithm of $f_i(t) = e^{-k_i\tau_i(t)}$ gives
#
# $$-\log f_i(t) = k_i\,\tau_i(t).$$ (eq-clock-warp)
#
# This has the same form. The template is the straight line $x_0(u) = u$, the amplitude is the
# discount rate $k_i$, and the warp is the clock $\tau_i$. So **the rate is amplitude and the clock
# is phase**, and the method of {numref}`ch-method` is a kind of registration.
#
# Here are six simulated people with Stevens clocks, which are powers of the delay. In the code,
# `final` is a person's $-\log f$ at five years.

# %%
days = np.linspace(0, 1825, 366)
final = np.array([0.4, 0.7, 1.0, 1.4, 1.8, 2.3])
exponent = np.array([0.8, 0.5, 0.35, 1.0, 0.6, 1.2])
y = final[:, None] * (days / 1825) ** exponent[:, None]  # −log f, a row for each person


def slope_rate(y):
    return y @ days / (days @ days)


k = slope_rate(y)
tau = y / k[:, None]

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 3, figsize=(7.6, 3))
panels[0].plot(days, y.T)
panels[0].set(title="Curves", xlabel=DELAY_LABEL, ylabel="−log f")
panels[1].plot(days, tau.T)
panels[1].set(title="Warps", xlabel=DELAY_LABEL, ylabel="τ (subjective days)")
panels[2].plot(tau.T, y.T)
panels[2].set(title="Registered curves", xlabel="τ (subjective days)", ylabel="−log f")
page.figure(
    fig,
    "First, six people's −log f against calendar time. Second, their clocks. Third, each "
    "person's −log f against their own subjective time. The slope of each line in the third "
    "panel is that person's k.",
    alt="Five bent curves and one straight one, some of which cross, become a fan of "
    "straight lines.",
)

# %% [markdown]
# In the last panel every line is perfectly straight, and that should make you suspicious. We
# defined $\tau$ as $-\log f / k$, so the lines *had* to be straight. For the sales, a good fit was
# not guaranteed. If a product had an extra peak, or peaks of other relative heights, no warp would
# have matched it to the template. But any steadily rising curve can be warped exactly into any
# other that covers the same range. So if the curves only rise, and the warp may take any rising
# shape, a good fit is no evidence for the model.
#
# ## Without a peak, the split is a convention
#
# {numref}`ch-method` showed that $k$ and $\tau$ are not separately identified. Now we can see what
# is missing. A warp changes a peak's date but not its height. The amplitude changes the peak's
# height but not its date. So a peak lets us tell the two apart. A straight line through the origin
# has no such feature. Doubling the amplitude, $2x_0(t)$, gives the same line as doubling the speed,
# $x_0(2t)$.
#
# So we need a rule, or **normalisation**, to split the curve into $k$ and $\tau$. The book's
# **slope convention** gives each clock a slope of 1 in a regression on calendar time through the
# origin. Registration usually **fixes the end point**, as we did with the sales. That means
# $\tau(T) = T$ at the longest delay $T$, so that $k = -\log f(T) / T$. We could equally well *pin*
# the clock to the calendar on any other day.

# %%
pin = 1825  # try: 90; the day on which every clock must agree with the calendar


def pinned_rate(y, day):
    return np.array([np.interp(day, days, row) for row in y]) / day


k_pinned = pinned_rate(y, pin)
tau_pinned = y / k_pinned[:, None]
print("k a year, by the slope:", (365 * k).round(2))
print("k a year, pinned:      ", (365 * k_pinned).round(2))

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.3), sharey=True)
titles = ("Slope convention", f"Pinned at day {pin:,}")
for ax, clocks, title in zip(panels, (tau, tau_pinned), titles, strict=True):
    ax.plot(days, (clocks - days).T)
    ax.set(title=title, xlabel=DELAY_LABEL)
panels[0].set(ylabel="τ minus the calendar (days)")
page.figure(
    fig,
    "How far the same six clocks run ahead of the calendar, under two conventions.",
    alt="Under the slope convention the curves cross zero close together, about two thirds of "
    "the way along. When pinned, they all meet on the chosen day.",
)

# %% tags=["remove-cell"]
assert np.allclose(k[:, None] * tau, k_pinned[:, None] * tau_pinned)
assert (np.argsort(k) == np.argsort(k_pinned)).all()
exact = stcore.reconstruct(stcore.Study.from_arrays(days[1::4], np.exp(-y[:, 1::4])))
assert np.allclose(exact.k, k, rtol=0.03)
waist = days[100 + tau[:, 100:].std(axis=0).argmin()]
page.glue(
    registration_waist=f"{round(waist, -2):,.0f}",
    registration_change=f"{np.abs(k_pinned / k - 1).max():.0%}",
)

# %% [markdown]
# Under both conventions, $k$ and $\tau$ together reproduce every discount curve exactly. Compared
# with the slope convention, pinning the clocks at five years changes a person's rate by at most
# {glue:text}`registration_change` (computed before rounding). The six people also stay in the same
# order. The two conventions give broadly similar rates because both depend mainly on long delays.
# The slope convention has one practical advantage: it depends less on any single noisy answer.
#
# The convention also decides where the clocks meet. Under the slope convention they nearly meet
# around day {glue:text}`registration_waist`, and with the end point fixed they meet at five years.
# The delay at which clocks vary least is thus set by the convention. It does not show that people
# are really alike at that delay, and a test that compares groups there can mislead
# ({numref}`ch-inference`).
#
# Pinning the clocks on an earlier day has a larger effect. Take two of the six: Ana, whose clock is
# sharply bent, and Ben, whose clock is straight. Who is the more impatient? Decide, and then move
# the slider.

# %% tags=["hide-input"]
pair, pins = y[[2, 3]], [30, 60, 90, 180, 270, 365, 545, 730, 910, 1095, 1275, 1460, 1640, 1825]
rates = np.array([pinned_rate(pair, day) for day in pins])
drawn = np.unique(np.geomspace(1, 366, 45).round().astype(int)) - 1
t, (ana, ben) = days[drawn], pair[:, drawn]
slider(
    [
        Panel(
            moving={
                "Ana's rate": (t[[0, -1]], rates[:, :1] * t[[0, -1]]),
                "Ben's rate": (t[[0, -1]], rates[:, 1:] * t[[0, -1]]),
            },
            reference={"Ana's curve": (t, ana)},
            ylabel="−log f",
            ylim=(0, 1.6),
        ),
        Panel(
            moving={"Ana's clock": (t, ana / rates[:, :1]), "Ben's clock": (t, ben / rates[:, 1:])},
            reference={"Calendar": (t, t)},
            ylabel="τ (subjective days)",
        ),
    ],
    [
        f"Pinned at day {day:,}, Ana's rate is {365 * a:.2f} a year and Ben's is {365 * b:.2f}."
        for day, (a, b) in zip(pins, rates, strict=True)
    ],
    label="Day on which the clocks agree with the calendar",
    caption="A rate is the slope of the line from the origin to −log f on the chosen day. "
    f"Ben's curve is itself a line. {page.source}",
    alt="As the day moves later, Ana's line flattens until it lies below Ben's, and her clock "
    "grows to make up for it.",
    start=pins.index(365),
)

# %% tags=["remove-cell"]
assert rates[0, 0] > rates[0, 1] and rates[-1, 0] < rates[-1, 1]
page.glue(registration_month=f"{rates[0, 0] / rates[0, 1]:.0f}")

# %% [markdown]
# With the clocks pinned at a month, Ana's rate is {glue:text}`registration_month` times Ben's. With
# the clocks pinned at five years, her rate is lower than his. Yet neither discount curve has
# changed.
#
# ## Rate or shape?
#
# {numref}`ch-inference` asked whether groups differ in rate or in shape. How much of the answer is
# convention? Take a group of 50, and make two changed copies of it. In the first, triple
# everybody's $-\log f$. In the second, bend everybody's clock further, and leave their five-year
# answer as it was.

# %%
finals = rng.lognormal(-0.3, 0.5, (50, 1))
exponents = rng.uniform(0.6, 1, (50, 1))
group = finals * (days / 1825) ** exponents
changed = {"Tripled": 3 * group, "More bent": finals * (days / 1825) ** (exponents - 0.3)}

conventions = {
    "Slope": slope_rate,
    "Pinned at five years": lambda y: pinned_rate(y, 1825),
    "Pinned at one month": lambda y: pinned_rate(y, 30),
}
ratios = pd.DataFrame(
    {
        change: {name: np.median(rate(new) / rate(group)) for name, rate in conventions.items()}
        for change, new in changed.items()
    }
)

# %% tags=["hide-input"]
page.table(ratios, "The median factor by which each change multiplies k.", number="{:.2f}")

# %% tags=["remove-cell"]
assert np.allclose(ratios["Tripled"], 3) and np.isclose(ratios.iloc[1, 1], 1)
assert 1.05 < ratios.iloc[0, 1] < 1.2 and ratios.iloc[2, 1] > 3

# %% [markdown]
# A pure change of amplitude looks the same under every convention: the rate triples, and the clock
# stays as it was. The groups that fooled the test in {numref}`ch-inference` differed in just this
# way, so their true clocks are alike under every convention. The gap between their fitted clocks
# came from estimation error. But the convention does affect where along the clock that error
# appears, and whether a test finds it significant.
#
# A change of bend looks different under each convention. More bend raises the rate a little under
# the slope convention. It leaves the rate unchanged if the clocks are pinned at five years, and
# more than triples it if they are pinned at one month. "People with the same rate" are thus
# different people under each rule, and a test that adjusts for the rate answers a different
# question under each. Choose the rule before you look at the data, and report it.
#
# The template is a choice as well. Hyperbolic discounters, with $f = 1/(1 + k_{\mathrm M} t)$, all
# follow the template $1/(1 + u)$ with the straight warp $u = k_{\mathrm M} t$. With this hyperbolic
# template, they differ only in pace. The book's template is different. It is a straight line for
# $-\log f$. A hyperbolic discounter has $-\log f = \log(1 + k_{\mathrm M}t)$, which is both higher
# and more bent when $k_{\mathrm M}$ is larger. So with the book's template, a higher
# $k_{\mathrm M}$ shows up twice: as a higher rate $k$ and as a more concave clock. Only one
# question does not depend on any of these choices: do the discount curves $f$ differ?
#
# ## Take-aways
#
# - Curves differ in amplitude and in phase. If phase is ignored, the mean blurs their features and
#   FPCA needs extra components to imitate shifts in time.
# - Curve registration estimates a warp for each curve, from landmarks or by least squares. Keep the
#   warps, because they are data too. Judge the result by a feature that you did not align.
# - A clock is a warp, and $k$ is an amplitude. Against their own clock, everybody's $-\log f$ is a
#   straight line, by construction.
# - For monotone curves the split rests on a convention and a template. So does any claim that a
#   difference is "in rate" or "in shape".
#
# ## Further reading
#
# {cite:t}`ramsay2005` give a chapter to registration, and {cite:t}`ramsay2009` show how to do it in
# R. {cite:t}`marron2015` review amplitude and phase, and the difficulty of separating the two.
# {cite:t}`kneip2008` register each curve to a fit from several principal components, where we used
# multiples of one template.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-registration-two
# Add the launch peak as a second landmark. In the curves that we registered by their main peak, the
# launch peak is the highest point before week 20. What is the root mean square error of the new
# warps, in weeks? Compare it with the table.
# ```

# %% tags=["scaffold"]
launch_registered = weeks[by_landmark[:, weeks < 20].argmax(axis=1)]
launch_week = launch_registered * peak_week / target  # back in calendar time
two_warps = ...  # as landmark_warps, through four points; send each landmark to its mean week
error_two = ...  # against true_warps

page.check("registration-two", error_two)

# %% [markdown]
# ```{solution-start} ex-registration-two
# :class: dropdown
# ```

# %%
launches = weeks[by_landmark[:, weeks < 20].argmax(axis=1)] * peak_week / target
marks = np.c_[np.zeros(30), launches, peak_week, np.full(30, 52)]
through_both = np.array([np.interp(weeks, row, marks.mean(axis=0)) for row in marks])
error = np.sqrt(np.mean((through_both - true_warps) ** 2))
print(f"With two landmarks the warps are off by {error:.1f} weeks.")

# %% tags=["remove-cell"]
assert summary.iloc[2, 2] < error < summary.iloc[1, 2]
page.solution(
    "registration-two",
    error,
    within=0.05,
    slips={"Take the square root.": error**2, "That is one landmark.": summary.iloc[1, 2]},
)

# %% [markdown]
# Two landmarks do better than one, and less well than the continuous fit. After the main peak there
# is nothing left to mark, so the warp there is still just a straight line.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-registration-pinch
# A product sells 0.6 times the template, exactly on time. Register it to the template *without*
# an amplitude, that is, with $a = 1$ in {eq}`eq-registration`. By how many weeks does the fitted
# warp deviate from the diagonal, at most? Why does it move at all?
# ```

# %% tags=["scaffold"]
small = 0.6 * template(weeks)
fitted_c = ...  # least_squares from [0, 0]; the residuals are small - template(warp(c))
deviation = ...  # the largest absolute gap between warp(fitted_c) and weeks

page.check("registration-pinch", deviation)

# %% [markdown]
# ```{solution-start} ex-registration-pinch
# :class: dropdown
# ```

# %%
on_time = 0.6 * template(weeks)
pinched = warp(least_squares(lambda c: on_time - template(warp(c)), [0, 0]).x)
speed_at_peak = np.interp(30, pinched, np.gradient(pinched, weeks))
print(f"The warp deviates by up to {np.abs(pinched - weeks).max():.1f} weeks.")
print(f"At the main peak its speed is {speed_at_peak:.1f} times the calendar's.")

# %% tags=["remove-cell"]
assert speed_at_peak > 1.1
page.solution("registration-pinch", np.abs(pinched - weeks).max(), within=0.05)

# %% [markdown]
# The template is too tall, and the fit cannot lower it. So the fitted warp speeds up at the peak,
# which leaves fewer weeks with a large error. This is called **pinching**: a difference in
# amplitude, left out of the model, comes back as a false difference in phase.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-registration-hyperbola
# Two hyperbolic discounters have $k_{\mathrm M} = 0.001$ and $k_{\mathrm M} = 0.01$ a day, so one
# runs through the same curve ten times as fast. With the end point fixed, what is the ratio of
# their rates $k$, the larger over the smaller? Where has the rest of the difference gone?
# ```

# %% tags=["scaffold"]
hyperbolas = 1 / (1 + np.outer([0.001, 0.01], days))  # f, a row for each person
ratio = ...  # take −log f, then use pinned_rate

page.check("registration-hyperbola", ratio)

# %% [markdown]
# ```{solution-start} ex-registration-hyperbola
# :class: dropdown
# ```

# %%
logged = np.log1p(np.outer([0.001, 0.01], days))
two_rates = pinned_rate(logged, 1825)
one_year = logged[:, days == 365].ravel() / two_rates
print(f"The ratio of the rates is {two_rates[1] / two_rates[0]:.1f}.")
print(f"One year counts as {one_year[0]:.0f} and as {one_year[1]:.0f} days.")

# %% tags=["remove-cell"]
assert two_rates[1] / two_rates[0] < 4 and one_year[1] > one_year[0]
page.solution(
    "registration-hyperbola",
    two_rates[1] / two_rates[0],
    slips={
        "That is the ratio of the hyperbolas' own rates.": 10,
        "That is the slope convention.": slope_rate(logged)[1] / slope_rate(logged)[0],
    },
)

# %% [markdown]
# The ratio of the rates is far below 10, and the rest of the difference appears in the clocks. A
# study that compared $k$ and the clocks, with no adjustment for the rate, would find differences in
# both, although only $k_{\mathrm M}$ differs.
#
# ```{solution-end}
# ```
