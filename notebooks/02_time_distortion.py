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
# (ch-time-distortion)=
# # Time distortion, impatience and time inconsistency
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Get a discount function from a clock, measure impatience and its decline, and predict
# the day on which a time-inconsistent person changes their mind.
#
# **You need** {numref}`ch-question` and derivatives. **Time:** 25 minutes. **Paper:** section 2.
# :::
#
# Someone takes 80 euros today rather than 100 in three months. Offered 80 euros in 12 months or 100
# euros in 15 months, they choose to wait. The amounts and the extra wait are the same both times.
# What kind of clock produces both choices?
#
# ## From a clock to a discount function
#
# A **time distortion** is the paper's name for a clock: a function $g$ that turns calendar days
# into subjective days. It is continuous, strictly increasing and starts at $g(0) = 0$. In the first
# chapters we follow the paper, and write $g$ for a clock given by a formula and $\tau$ for one
# estimated from answers. Discounting at a constant rate $k > 0$ on that clock gives the **discount
# function**, which states the discount factor at every delay:
#
# $$F(t) = e^{-k\,g(t)}.$$ (eq-distortion-discount)
#
# An amount $A$ due in $t$ days is worth $A\,F(t)$ today. In this chapter and the next, we write $F$
# for a discount function given by a formula, and $f$ for a person's own discount factors. The model
# assumes **linear utility**: twice the amount is twice as good. {numref}`ch-discussion` shows what
# changes without that assumption.
#
# We follow three imaginary people. The *steady* one uses the calendar, $g(t) = t$. The *slowing*
# one has a concave clock, and the *quickening* one a convex clock; {numref}`ch-parametric-clocks`
# explains where their formulas come from. All three have the same $k$, and their clocks agree at
# one year, so only shape sets them apart.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from stcore.book import Page
from stcore.figures import DELAY_LABEL, GREY

page = Page("Computed from the formulas; no data.")

# %%
k = 0.0019  # try: 0.001; the rate per subjective day

scale = 365 / np.log(1 + 365 / 100)  # makes the slowing clock read 365 after a year
clocks = {
    "Steady": lambda t: t,
    "Slowing": lambda t: scale * np.log(1 + t / 100),
    "Quickening": lambda t: 365 * (t / 365) ** 1.4,
}


def discount(g, t):
    return np.exp(-k * g(t))


for name, g in clocks.items():
    kept = discount(g, np.array([30, 365, 730]))
    print(f"{name:10} F at 30, 365, 730 days:", kept.round(2))

# %% tags=["hide-input"]
days = np.linspace(0, 730, 366)


def draw(ax, measure, ylabel, t=days):
    """One line a person, in the same colour and dashes every time."""
    for (name, g), dashes in zip(clocks.items(), ("--", "-", "-."), strict=True):
        ax.plot(t, measure(g, t), dashes, label=name)
    ax.set(xlabel=DELAY_LABEL, ylabel=ylabel)


fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.3))
draw(left, lambda g, t: g(t), "Subjective time $g$ (days)")
draw(right, discount, "Discount factor, $F$")
left.legend()
page.figure(
    fig,
    "Three clocks and the discount functions that they produce.",
    alt="Straight, concave and convex clocks cross at one year, as do their curves.",
)

# %% [markdown]
# We say that a clock is *ahead* of the calendar at a delay if $g(t) > t$. At such delays, its owner
# values the reward less than the steady person does. The slowing clock is ahead during the first
# year and behind after it. Of the three, the slowing person is therefore the keenest to avoid a
# short wait, and the most willing to bear a long one.
#
# ## The discount rate and decreasing impatience
#
# What does one more day of waiting cost, as a fraction of the value that is left? That is the
# **instantaneous discount rate**, our measure of impatience:
#
# $$\delta(t) = -\frac{\mathrm{d}}{\mathrm{d}t}\log F(t) = k\,g'(t).$$ (eq-distortion-rate)
#
# The rate is $k$ times the clock's slope, so it is constant only if the clock is straight. On a
# concave clock it falls with delay, which is **decreasing impatience**. **Prelec's index**
# {cite:p}`prelec2004` says how quickly the rate falls, relative to its size:
#
# $$P(t) = -\frac{\delta'(t)}{\delta(t)} = -\frac{g''(t)}{g'(t)}.$$
#
# The rate $k$ has cancelled, so $P$ belongs to the clock's shape alone. It has the same form as the
# Arrow–Pratt measure of risk aversion, with the clock in place of utility.
#
# The rate $\delta$ is how fast $\log F$ falls, and $P$ is how fast $\log\delta$ falls. One Python
# function can therefore compute both, by a **finite difference**: it compares the values just
# before $t$ and just after.


# %%
def fall_of_log(function, t):
    step = t / 1000
    return np.log(function(t - step) / function(t + step)) / (2 * step)


def rate(g, t):
    return fall_of_log(lambda day: discount(g, day), t)


def prelec(g, t):
    return fall_of_log(lambda day: rate(g, day), t)


slowing = clocks["Slowing"]
t = np.array([30, 365])
print("The slowing person, at 30 and 365 days")
print("Discount rate (% a day): ", (100 * rate(slowing, t)).round(2))
print("Prelec's index (% a day):", (100 * prelec(slowing, t)).round(2))

# %% tags=["remove-cell"]
from stcore.theory import Discounter, Stevens, WeberFechner

people = {
    "Steady": Discounter(k=k),
    "Slowing": Discounter(k=k, clock=WeberFechner(alpha=scale, beta=0.01)),
    "Quickening": Discounter(k=k, clock=Stevens(alpha=365 / 365**1.4, beta=1.4)),
}
for name, person in people.items():
    assert np.allclose(discount(clocks[name], days), person.discount(days))
    assert np.allclose(rate(clocks[name], t), person.rate(t))
    assert np.allclose(prelec(clocks[name], t), person.prelec_index(t))

# %% tags=["hide-input"]
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.3))
draw(left, lambda g, t: 100 * rate(g, t), r"Discount rate $\delta$ (% a day)", days[1:])
draw(right, lambda g, t: 100 * prelec(g, t), "Prelec's $P$ (% a day)", days[15:])
left.legend()
page.figure(
    fig,
    "Impatience, and how quickly it declines. The second panel starts at 30 days, "
    "because the quickening person's index is infinite at 0.",
    alt="The slowing person's rate falls and their index is positive; the quickening "
    "person's rate rises and their index is negative; the steady person's are level.",
)

# %% [markdown]
# By equation {eq}`eq-distortion-rate`, the first panel shows the slopes of the three clocks, times
# $k$. In the second panel, look at the sign of $P$: it is positive for decreasing impatience, zero
# for constant, negative for increasing.
#
# A concave clock also explains two ways of misjudging a wait, which the paper names
# {cite:p}`maturo_paper`. In the **length effect**, a wait twice as long does not feel twice as
# long. In the **location effect**, the same month feels shorter when it starts a year from now than
# when it starts today. Both hold for any concave clock: $g(2t) < 2g(t)$, and $g(t + 30) - g(t)$
# shrinks as $t$ grows.
#
# ## The delay function: how long would you wait?
#
# The same preferences can be stated in days rather than euros. Suppose that you can have a sooner
# amount $A_S$ on day $t$, or a larger, later amount $A_L$. On which day must $A_L$ be paid, to be
# exactly as good as $A_S$ on day $t$? That day is the **delay function** $\Phi(t)$
# {cite:p}`cruzrambaud2020`. It solves $A_L\,F(\Phi) = A_S\,F(t)$. Taking logarithms gives
# $k\,[g(\Phi) - g(t)] = \log(A_L/A_S)$, and so
#
# $$\Phi(t) = g^{-1}\!\left(g(t) + \frac{\log(A_L/A_S)}{k}\right).$$ (eq-distortion-delay)
#
# The inverse clock, $g^{-1}$, turns subjective days back into calendar days.
#
# In words: the extra money compensates for a fixed stretch of *subjective* time, $\log(A_L/A_S)/k$.
# The length of this stretch in calendar days depends on where it starts. The **variation rate** is
# the discount rate at the end of the stretch, divided by the rate at its start:
#
# $$v(t) = \frac{\delta(\Phi(t))}{\delta(t)} = \frac{g'(\Phi(t))}{g'(t)}.$$
#
# It is below 1 if the rate falls during the wait. We compute $\Phi$ and $v$ for our three people,
# with the sooner amount due in a month and in a year.

# %%
offer = 80  # try: 90; the smaller amount in euros, against 100 later

inverses = {
    "Steady": lambda felt: felt,
    "Slowing": lambda felt: 100 * (np.exp(felt / scale) - 1),
    "Quickening": lambda felt: 365 * (felt / 365) ** (1 / 1.4),
}


def delay(name, small, t):
    return inverses[name](clocks[name](t) + np.log(100 / small) / k)


rows = []
for name, g in clocks.items():
    for start in (30, 365):
        end = delay(name, offer, start)
        variation = rate(g, end) / rate(g, start)
        rows.append((name, start, round(end - start), variation))
waits = pd.DataFrame(rows, columns=["Person", "t", "Extra days", "v"]).set_index(["Person", "t"])

# %% tags=["hide-input"]
page.table(
    waits.reset_index(),
    f"Each person can have {offer} euros on day t, or 100 euros later. The table gives the longest "
    "extra wait that they accept, Φ − t, and the variation rate v.",
    number="{:.2f}",
    index=False,
)

# %% tags=["remove-cell"]
extra, v = waits["Extra days"], waits["v"]
assert extra["Steady"].nunique() == 1 and np.allclose(v["Steady"], 1)
assert (v["Slowing"] < 1).all() and (v["Quickening"] > 1).all()
for name, person in people.items():
    assert np.allclose(delay(name, offer, t), person.delay(small=offer, large=100, t=t))
    assert np.allclose(v[name], person.variation(small=offer, large=100, t=t))
page.glue(
    distortion_wait_near=f"{extra['Slowing', 30]}",
    distortion_wait_far=f"{extra['Slowing', 365]}",
)

# %% [markdown]
# The steady person accepts the same wait wherever it starts, and has $v = 1$. The slowing person
# accepts {glue:text}`distortion_wait_near` days if the wait starts in a month, but
# {glue:text}`distortion_wait_far` if it starts in a year. An interval's position matters as well as
# its length.
#
# The variation rate tells us how $\Phi$ changes with $t$. The difference $g(\Phi(t)) - g(t)$ is
# constant, so its derivative is 0. That means $g'(\Phi)\,\Phi'(t) = g'(t)$, and so
# $\Phi'(t) = 1/v(t)$. Suppose that $v < 1$, and that the sooner reward is put off by one day. Then
# $\Phi$, the latest date that the person accepts for the larger reward, moves by more than one day.
# The wait that the person accepts grows longer.
#
# ## Time inconsistency and preference reversals
#
# Return to the opening choice: 80 euros on day $t$, or 100 euros 90 days after that. The larger
# reward wins when its **advantage**, the logarithm of the ratio of the two present values, is
# positive:
#
# $$\log\frac{100}{80} - k\,\bigl[g(t + 90) - g(t)\bigr] > 0.$$
#
# Here $t$ is the number of days left until the 80 euros are due, so it falls towards 0 as time
# passes. If the advantage changes sign on the way, the person abandons their plan without having
# learnt anything new. That is a **preference reversal**, and preferences that allow one are **time
# inconsistent**, or dynamically inconsistent {cite:p}`strotz1955`. We assume here that the person
# always counts delays from the day on which they choose, and that their clock does not change as
# they get older.
#
# We compare the choice made two years in advance with the choice made when the 80 euros are due. If
# they differ, SciPy's root finder `brentq` finds the day on which the advantage is 0.

# %%
from scipy.optimize import brentq

gap = 90  # try: 30; days between the two rewards


def advantage(g, t, k):
    return np.log(100 / offer) - k * (g(t + gap) - g(t))


def story(g, k):
    far, near = ("wait" if advantage(g, t, k) > 0 else f"take {offer}" for t in (730, 0))
    if far == near:
        return f"always chooses to {far}."
    day = brentq(lambda t: advantage(g, t, k), 0, 730)
    return f"plans to {far}; at t = {day:.0f} decides to {near}."


for name, g in clocks.items():
    print(f"{name}:", story(g, k))

# %% tags=["hide-input"]
fig, ax = plt.subplots()
ax.axhline(0, color=GREY, linewidth=0.8)
draw(ax, lambda g, t: advantage(g, t, k), "Advantage (log ratio)")
ax.set_xlabel("Days until the smaller reward, $t$")
fig.legend(loc="outside upper center", ncols=3)
page.figure(
    ax,
    f"Above zero the person waits {gap} more days for 100 euros; below it they take {offer}. "
    "As time passes, each person moves along their line towards t = 0.",
    alt="The steady line is level. The slowing curve is lowest at short delays, and the "
    "quickening curve at long delays.",
)

# %% tags=["remove-cell"]
ends = np.array([0, 365, 730])
assert (advantage(clocks["Steady"], ends, k) > 0).all()
assert list(advantage(slowing, ends, k) > 0) == [False, True, True]
assert list(advantage(clocks["Quickening"], ends, k) > 0)[::2] == [True, False]
switch = people["Slowing"].reversal(small=offer, large=100, gap=gap)
assert f"t = {switch:.0f} " in story(slowing, k)
page.glue(distortion_reversal=f"{switch:.0f}")

# %% [markdown]
# The slowing person is the one from our opening. From a distance they plan to wait, and once the 80
# euros are less than {glue:text}`distortion_reversal` days away they switch. The quickening person
# reverses in the other direction. The steady person's line is level, so no offer can make them
# reverse: exponential discounting is **time consistent**.
#
# ## What if the rate changes?
#
# Does being impatient make someone inconsistent? Double $k$ on both the calendar and the concave
# clock.

# %%
print("At twice the rate")
for name in ("Steady", "Slowing"):
    print(f"{name}:", story(clocks[name], 2 * k))

# %% tags=["remove-cell"]
assert (advantage(clocks["Steady"], days, 2 * k) < 0).all()
assert Discounter(k=2 * k).reversal(small=offer, large=100, gap=gap) is None
assert advantage(slowing, switch + 1, 2 * k) < 0 < advantage(slowing, 730, 2 * k)

# %% [markdown]
# The steady person now takes the 80 euros, and does so at every distance: impatient, but time
# consistent. The slowing person still reverses, but changes their mind much earlier than before.
# The rate $k$ decides *which* offers cause a reversal, and *when*. But a reversal is possible only
# if the clock is not straight.
#
# Bending, as here, is one way for a clock not to be straight. If we drop the requirement of
# continuity, there is another: the clock can jump at 0. Any delay at all then removes a fixed share
# of the value. Such a jump is called {ref}`present bias <sec-present-bias>`.
#
# ## Take-aways
#
# | Clock | Rate $\delta$ | Index $P$ | Variation $v$ | Possible reversal |
# |---|---|---|---|---|
# | Straight | constant | 0 | 1 | none |
# | Concave | falls | positive | below 1 | plans to wait, then does not |
# | Convex | rises | negative | above 1 | plans not to wait, then does |
#
# - A clock and a rate give a discount function, by equation {eq}`eq-distortion-discount`.
# - The instantaneous discount rate is $k$ times the clock's slope. Prelec's index measures its
#   decline, and depends only on the clock's shape.
# - Time inconsistency comes from the shape of the clock, and not from a high rate.
# - The discount function and the delay function describe the same preferences.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-distortion-recover
# You know only the slowing person's delay function. Use it to find the three delays at which $F$
# is 0.9, 0.7 and 0.5, and confirm them with `discount`. Hint: set $t = 0$ in equation
# {eq}`eq-distortion-delay`.
# ```

# %% tags=["scaffold"]
# delay("Slowing", small, t) is the day on which 100 euros match `small` euros on day t.
three_delays = ...  # in days, for F = 0.9, 0.7 and 0.5

page.check("distortion-recover", three_delays)

# %% [markdown]
# ```{solution-start} ex-distortion-recover
# :class: dropdown
# ```

# %%
small = np.array([90, 70, 50])
matching = delay("Slowing", small, 0)
for day in matching:
    print(f"F({day:.0f}) = {discount(slowing, day):.1f}")

# %% tags=["remove-cell"]
assert np.allclose(discount(slowing, matching), small / 100)
page.solution(
    "distortion-recover",
    matching,
    slips={
        "Those are subjective days. The inverse clock makes them calendar days.": slowing(matching),
        "Give the small amounts in euros, not as shares.": delay("Slowing", small / 100, 0),
    },
)

# %% [markdown]
# With $t = 0$ the defining equation is $A_L\,F(\Phi) = A_S$. Each question "how long would you
# wait?" thus gives one point of $F$, just as each question "how much today?" does.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-distortion-offers
# Keep 100 euros and the gap of 90 days. Which whole amounts, in place of the 80, make the slowing
# person reverse at some point during the year before the smaller reward is due?
# ```

# %% tags=["scaffold"]
amounts = np.arange(1, 100)
# On day t, an amount beats the 100 euros if it is above 100 F(t + 90) / F(t).
# A reversal needs it to win at t = 0 and to lose at t = 365.
lowest_and_highest = ...  # two whole numbers of euros

page.check("distortion-offers", lowest_and_highest)

# %% [markdown]
# ```{solution-start} ex-distortion-offers
# :class: dropdown
# ```

# %%
amounts = np.arange(1, 100)
on_the_day, year_ahead = (100 * discount(slowing, t + 90) / discount(slowing, t) for t in (0, 365))
reversing = amounts[(amounts > on_the_day) & (amounts < year_ahead)]
print(f"Indifference point on the day: {on_the_day:.1f} euros")
print(f"Indifference point a year ahead: {year_ahead:.1f} euros")
print(f"Offers from {reversing.min()} to {reversing.max()} euros cause a reversal.")

# %% tags=["remove-cell"]
assert reversing.tolist() == [
    amount
    for amount in amounts
    if people["Slowing"].reversal(small=amount, large=100, gap=90, horizon=365) is not None
]
page.solution(
    "distortion-offers",
    reversing[[0, -1]],
    within=0.001,
    slips={"Round the lower bound up, not down.": np.floor([on_the_day, year_ahead])},
)

# %% [markdown]
# The smaller amount must be large enough to be chosen on the day it is due, but small enough to be
# turned down a year earlier. The two indifference points are those bounds. Outside them this person
# looks perfectly consistent, so one pair of choices is a weak test of a clock's shape.
#
# ```{solution-end}
# ```
