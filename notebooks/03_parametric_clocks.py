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
# (ch-parametric-clocks)=
# # Parametric clocks, hyperbolic discounting and present bias
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Meet the Weber–Fechner, Stevens and Galam clocks, derive hyperbolic discounting from
# one of them, tell a hyperbola from present bias, and see which shapes no such formula can take.
#
# **You need** {numref}`ch-time-distortion`. **Time:** 35 minutes. **Paper:** section 3.
# :::
#
# The second year of a wait seems to count for less than the first. By how much? Psychophysics,
# which relates sensations to the stimuli behind them, offers two old answers, and both have been
# applied to delay {cite:p}`takahashi2008`. They are **parametric**: a formula fixes the kind of
# shape, and a person is described by its few parameters.
#
# ## Weber–Fechner and Stevens: a logarithm or a power
#
# On the **Weber–Fechner** clock, each doubling of a long delay *adds* about the same amount of
# subjective time. On the **Stevens** clock, each doubling *multiplies* it by the same factor.
# A clock's slope $g'(t)$ is its speed: what one more calendar day counts for. The paper calls this
# the **rate of subjective time**, which is not the same as the discount rate.
#
# | | Weber–Fechner | Stevens |
# |---|---|---|
# | Clock $g(t)$ | $\alpha\log(1 + bt)$ | $\alpha t^\gamma$ |
# | Speed $g'(t)$ | $\alpha b/(1 + bt)$ | $\alpha\gamma t^{\gamma - 1}$ |
# | Prelec's $P(t)$ | $b/(1 + bt)$ | $(1 - \gamma)/t$ |
# | Straight when | $b \to 0$, with $\alpha b$ fixed | $\gamma = 1$ |
#
# In both, $\alpha > 0$ sets the scale. The curvature is set by $b > 0$ in one and by $\gamma > 0$
# in the other. Weber–Fechner's $b$ is per day: the clock's speed has halved after $1/b$ days.
# Stevens's $\gamma$ is an exponent with no unit. (The paper writes $\beta$ for both $b$ and
# $\gamma$, and so does this book's Python package, `stcore`.) To compare shapes, we choose $\alpha$
# so that every clock reads 365 after 365 days.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np

from stcore.book import Page, Panel, slider
from stcore.figures import BLACK, BLUE, DELAY_LABEL, GREY, ORANGE

page = Page("Computed from the formulas; no data.")

# %%
weber_b = 0.01  # try: 0.1; per day
stevens_gamma = 0.5  # try: 0.8; above 1 the clock is convex


def weber_fechner(t, b):
    return 365 * np.log(1 + b * t) / np.log(1 + b * 365)


def stevens(t, gamma):
    return 365 * (t / 365) ** gamma


def speed(clock, t):
    """The slope of the clock between just before t and just after."""
    return (clock(1.001 * t) - clock(0.999 * t)) / (0.002 * t)


clocks = {
    "Weber–Fechner": lambda t: weber_fechner(t, weber_b),
    "Stevens": lambda t: stevens(t, stevens_gamma),
}
print("Rate of subjective time at 1, 365 and 1825 days")
for name, clock in clocks.items():
    print(f"{name:13}", speed(clock, np.array([1, 365, 1825])).round(2))

# %% tags=["hide-input"]
days = np.linspace(0, 1825, 400)
log_days = np.geomspace(1, 1825, 200)
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.3))
for (name, clock), dashes in zip(clocks.items(), ("-", "-."), strict=True):
    left.plot(days, clock(days), dashes, label=name)
    right.loglog(log_days, speed(clock, log_days), dashes)
left.plot(days, days, "--", color=GREY, label="Calendar")
left.set(xlabel=DELAY_LABEL, ylabel="Subjective time $g$ (days)", ylim=(0, 1000))
left.legend(loc="lower right")
right.axhline(1, linestyle="--", color=GREY)
right.set(xlabel=DELAY_LABEL, ylabel="Speed $g'$ (days per day)")
page.figure(
    fig,
    "The two clocks, and their rates of subjective time on logarithmic axes.",
    alt="The clocks look alike. The Stevens rate is a falling straight line; the "
    "Weber–Fechner rate is level at first and then falls more steeply.",
)

# %% tags=["remove-cell"]
from stcore.theory import Discounter, Galam, Stevens, WeberFechner

for clock, law, bend in zip(
    clocks.values(), (WeberFechner, Stevens), (weber_b, stevens_gamma), strict=True
):
    packaged = law(alpha=365 / law(beta=bend)(365), beta=bend)
    assert np.allclose(clock(days), packaged(days))
    assert np.allclose(speed(clock, log_days), packaged.speed(log_days))

# %% [markdown]
# The clocks look alike; their speeds show the difference. Weber–Fechner starts at a finite speed,
# $\alpha b$, and keeps nearly that speed over short delays. The speed of a concave Stevens clock
# tends to infinity as $t$ nears 0, so even a very short wait has a noticeable cost.
#
# Subjective time can also be studied without money. {cite:t}`zauberman2009` had people mark on a
# line how far away future dates felt, and found concave clocks. The paper's questionnaire has a
# task of this kind ({numref}`ch-questionnaire`). {cite:t}`kim2009` separate two features of such
# reports: the overall felt length of delays, which corresponds to $\alpha$, and how quickly
# sensitivity to delay fades, which corresponds to $b$ or $\gamma$.
#
# ## Try it: change the curvature
#
# The slider sets Stevens's exponent. Before you move it, predict what the discount curve does at
# one month and at three years as $\gamma$ falls.

# %% tags=["hide-input"]
k = np.log(2) / 365
t = 1095 * np.linspace(0, 1, 50) ** 3  # dense near 0, where the curves turn sharply
gammas = np.arange(1, 17) / 10
felt = [stevens(t, gamma) for gamma in gammas]
slider(
    [
        Panel(
            moving={"Stevens clock": (t, felt)},
            reference={"Calendar": (t, t)},
            ylabel="Subjective time (days)",
            ylim=(0, 1300),
        ),
        Panel(
            moving={"Discounting": (t, np.exp(-k * np.array(felt)))},
            reference={"Exponential": (t, np.exp(-k * t))},
            ylabel="Discount factor",
        ),
    ],
    [
        f"γ = {gamma:.1f}: 100 euros are worth {100 * np.exp(-k * stevens(30, gamma)):.0f} if "
        f"due in a month, and {100 * np.exp(-k * stevens(1095, gamma)):.0f} if due in three years."
        for gamma in gammas
    ],
    label="Exponent γ",
    caption=f"For every γ, the reward loses half its value in one year. {page.source}",
    alt="As the exponent falls, the clock bends more, and the discount curve drops "
    "sooner and then flattens.",
    start=4,
)

# %% [markdown]
# At $\gamma = 1$ the clock is the calendar and discounting is exponential, as the dashed lines
# show. Above 1, impatience increases with delay. As $\gamma$ nears 0 the clock becomes a step: the
# person distinguishes "now" from "later" and little else. People who give the same answer, below
# 100, at every delay have a clock of this shape ({numref}`ch-flat-answers`).
#
# ## A logarithmic clock discounts hyperbolically
#
# Put the Weber–Fechner clock into $F = e^{-kg}$. The exponential undoes the logarithm:
#
# $$\begin{aligned}
# F(t) &= e^{-k\alpha\log(1 + bt)}\\
# &= (1 + bt)^{-k\alpha}.
# \end{aligned}$$ (eq-clocks-hyperboloid)
#
# This is the **hyperboloid**, or generalised hyperbola, of {cite:t}`myerson1995`, with exponent
# $s = k\alpha$. When $s = 1$ it is the **hyperbolic discount function** of {cite:t}`mazur1987`,
#
# $$F(t) = \frac{1}{1 + k_{\mathrm M}t}.$$
#
# Its one parameter, $k_{\mathrm M}$, equals our $b$. It is known as **Mazur's $k$**, and is the
# "discount rate" that most studies in psychology report. The $k$ in $e^{-kg}$ is a different
# quantity, which we call *the paper's* $k$.
#
# The Stevens clock also leads to a known model. It gives $e^{-k\alpha t^\gamma}$, the
# constant-sensitivity model of {cite:t}`ebert2007`.


# %%
def log_clock(t):
    return 100 * np.log(1 + 0.01 * t)  # α = 100 and b = 0.01


def on_log_clock(t):
    return np.exp(-log_clock(t) / 100)  # k = 1/100, so that kα = 1


t = np.array([100, 300, 900])
print("Exponential on the clock: ", on_log_clock(t).round(2))
print("Hyperbola on the calendar:", (1 / (1 + 0.01 * t)).round(2))

# %% tags=["remove-cell"]
assert np.allclose(on_log_clock(days), 1 / (1 + 0.01 * days))
packaged = Discounter(k=1 / 100, clock=WeberFechner(alpha=100, beta=0.01))
assert np.allclose(on_log_clock(days), packaged.discount(days))

# %% tags=["hide-input"]
marked = 365 * np.arange(6)
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.3), sharey=True)
for ax, ruler in ((left, np.asarray), (right, log_clock)):
    ax.semilogy(ruler(days), on_log_clock(days))
    ax.semilogy(ruler(marked), on_log_clock(marked), "o", color=BLACK)
left.set(xlabel=DELAY_LABEL, ylabel="Discount factor (log scale)")
left.set_yticks([0.05, 0.1, 0.2, 0.5, 1], ["0.05", "0.1", "0.2", "0.5", "1"])
right.set(xlabel="Subjective time $g$ (days)")
page.figure(
    fig,
    "One hyperbolic discounter, on the calendar and on their own clock. Dots mark "
    "whole years. The vertical axis is logarithmic, so exponential discounting is a straight line.",
    alt="The first curve is bent. The second is straight, with later years crowded.",
)

# %% [markdown]
# Nothing about the person changes between the panels. Measured on the clock, the later years lie
# closer together, by just enough to straighten the curve. So "a falling rate on the calendar" and
# "a constant rate on a slowing clock" predict the same answers, and choices alone cannot decide
# between them.
#
# Notice also that $k$ and $\alpha$ appear in equation {eq}`eq-clocks-hyperboloid` only as the
# product $k\alpha$. Doubling one and halving the other changes no answer, so no amount of data
# could separate them. We say that the product is **identified** and its two factors are not. This
# problem of **identification** returns in {numref}`ch-method`.
#
# (sec-present-bias)=
# ## Present bias: a clock that jumps
#
# Perhaps it is the present moment that is special, and not the near future. Someone with **present
# bias** reduces the value of any delayed reward by a fixed share, and otherwise discounts
# exponentially. This is **quasi-hyperbolic**, or **β–δ**, discounting
# {cite:p}`laibson1997,odonoghue1999`:
#
# $$F(t) = \begin{cases}
# 1 & t = 0,\\
# \beta_{\mathrm{QH}}\,\delta_{\mathrm{QH}}^{\,t} & t > 0.
# \end{cases}$$ (eq-clocks-beta-delta)
#
# The letters are traditional, and the subscript keeps them apart from regression coefficients and
# from the rate $\delta(t)$. The **present-bias parameter** $\beta_{\mathrm{QH}} \le 1$ is the share
# of value that survives being put off at all, so 1 means no bias. The daily discount factor
# $\delta_{\mathrm{QH}} < 1$ is the share that survives each day.
#
# What is this person's clock? Take $k = -\log\delta_{\mathrm{QH}}$, and solve $F = e^{-kg}$ for
# $g$. Then $g(0) = 0$, and for any $t > 0$,
#
# $$g(t) = t + \frac{-\log\beta_{\mathrm{QH}}}{k}.$$
#
# The clock *jumps* at 0, and then keeps pace with the calendar. So it is not continuous, unlike the
# three clocks of {numref}`ch-time-distortion`. We compare a β–δ discounter with a hyperbolic one.
# The parameters are chosen so that, for both people, a reward loses about half its value in a year.

# %%
beta_qh = 0.8  # try: 0.95; 1 means no present bias
delta_qh = 0.9987  # per day


def beta_delta(t):
    return np.where(t > 0, beta_qh * delta_qh**t, 1)


def hyperbola(t):
    return 1 / (1 + t / 365)


jump = np.log(beta_qh) / np.log(delta_qh)
print(f"The jump costs as much as {jump:.0f} days of waiting.")

# %% tags=["hide-input"]
later = np.linspace(1e-6, 730, 200)


def draw_both(ax, measure):
    """The two people. The β–δ line is broken at 0, with a dot for today and a ring for after."""
    ax.plot(later, measure(beta_delta, later), color=BLUE, label="β–δ")
    ax.plot(later, measure(hyperbola, later), "-.", color=ORANGE, label="Hyperbola")
    ax.plot(0, measure(beta_delta, later[0]), "o", color=BLUE, markerfacecolor="white")
    ax.plot(0, measure(beta_delta, 0), "o", color=BLUE)


fig, (first, second) = plt.subplots(1, 2, figsize=(7.4, 3.3))
draw_both(first, lambda F, t: F(t))
first.set(xlabel=DELAY_LABEL, ylabel="Discount factor, $F$", ylim=(0, 1.05))
first.legend()
draw_both(second, lambda F, t: np.log(F(t)) / np.log(delta_qh))
second.plot(later, later, "--", color=GREY, label="Calendar")
second.set(xlabel=DELAY_LABEL, ylabel="Subjective time $g$ (days)")
second.legend(handles=second.lines[-1:], loc="lower right")
page.figure(
    fig,
    f"Quasi-hyperbolic discounting with a present-bias parameter of {beta_qh:g}, and a hyperbola. "
    "Both clocks use the β–δ person's k. The dot marks a delay of 0. The ring marks the β–δ "
    "line just after the jump.",
    alt="The β–δ curve drops at once and then falls gently, while the hyperbola falls smoothly. "
    "The β–δ clock jumps at 0 and then runs parallel to the calendar; the hyperbola's bends.",
)

# %% [markdown]
# ### They change their minds at different moments
#
# Ask both people today to choose between a smaller amount, paid in $t$ days, and 100 euros, paid 90
# days after that. They are indifferent when the smaller amount is $100\,F(t + 90)/F(t)$. If they
# are offered more than this indifference point, they take the offer. Otherwise they wait for the
# 100 euros.


# %%
def indifference(F, t):
    return 100 * F(t + 90) / F(t)


starts = np.array([0, 1, 30, 365, 730])
print("Day t:    ", starts)
print("β–δ:      ", indifference(beta_delta, starts).round(1))
print("Hyperbola:", indifference(hyperbola, starts).round(1))

# %% tags=["hide-input"]
fig, ax = plt.subplots()
draw_both(ax, indifference)
ax.axhline(85, linestyle=":", color=GREY, label="An offer of 85 euros")
ax.set(xlabel="Days until the smaller reward, $t$", ylabel="Indifference point (euros)")
ax.legend(loc="lower right")
page.figure(
    ax,
    "The amount on day t that matches 100 euros 90 days later. Each person waits for the 100 "
    "while their line is above the offer. The dot is the β–δ person at t = 0.",
    alt="The β–δ line is level, with a lone dot below it at 0. The hyperbola's line climbs "
    "gradually and crosses the offer of 85 euros.",
)

# %% tags=["remove-cell"]
from scipy.optimize import brentq

assert np.allclose([beta_delta(365), hyperbola(365)], 0.5, atol=0.01)
assert np.allclose(beta_delta(later), delta_qh ** (later + jump))
assert np.allclose(indifference(beta_delta, later), 100 * delta_qh**90)
assert indifference(beta_delta, 0) < 85 < indifference(beta_delta, 1)
assert (np.diff(indifference(hyperbola, days)) > 0).all()
assert indifference(hyperbola, 0) < 85 < indifference(hyperbola, 365)
page.glue(
    clocks_hyperbola_switch=f"{brentq(lambda t: indifference(hyperbola, t) - 85, 0, 365):.0f}",
    clocks_week_biased=f"{100 * beta_delta(7):.0f}",
    clocks_week_hyperbola=f"{100 * hyperbola(7):.0f}",
)

# %% [markdown]
# Follow an offer of 85 euros as its date draws near. A year ahead, both people plan to wait, and on
# the day both take the money. But the hyperbolic person changes their mind
# {glue:text}`clocks_hyperbola_switch` days before the payment. With a different offer, they would
# switch on a different day. The β–δ person keeps to the plan until the day when the 85 euros are
# due. While both rewards lie in the future, $\beta_{\mathrm{QH}}$ cancels from the indifference
# point, so **a β–δ reversal can happen only when the smaller reward becomes immediate**.
#
# Someone who foresees the reversal may pay for a **commitment device**, an arrangement that stops
# them from changing their mind later. This is how {cite:t}`laibson1997` explains the appeal of
# savings that cannot be spent at short notice. {cite:t}`odonoghue1999` call people who foresee
# their reversals **sophisticated**, and those who expect to keep to their plans **naive**. The same
# authors show how naive people put off a chore again and again.
#
# ### Which answers tell them apart?
#
# The usual test offers a choice between today and later, and then the same choice a year ahead.
# Both of our people reverse for some offers, so a reversal does not show which model is right. Two
# other kinds of question can show that.
#
# - **Two choices that both lie in the future.** Ask about the same wait twice, once starting in a
#   month and once in a year. The β–δ person has the same indifference point both times, and the
#   hyperbolic person grows more patient.
# - **Indifference points at short delays, as well as long ones.** As the delay shrinks, hyperbolic
#   answers approach 100 euros and β–δ answers approach $100\beta_{\mathrm{QH}}$. At one week the
#   hyperbolic person answers {glue:text}`clocks_week_hyperbola` euros and the β–δ person
#   {glue:text}`clocks_week_biased`, though they agree at one year. By equation
#   {eq}`eq-clocks-beta-delta`, $\log F$ against $t$ is a straight line with intercept
#   $\log\beta_{\mathrm{QH}}$; for a hyperbola it is bent.
#
# The paper's shortest delay is a week. The paper's data therefore cannot tell a jump from a smooth
# fall that is over within seven days. A jump can also have a cause that has nothing to do with
# impatience. Suppose that a person sees a fixed risk that a delayed payment will not arrive,
# however short the delay. Their clock also jumps.
#
# ## Galam's clock: the logarithm and the power in one formula
#
# {cite:t}`galam2024` starts from the feeling that time passes faster with age. Suppose that, for a
# person who is $u$ days old, one more day counts as $u^{\gamma - 1}$ subjective days, with
# $0 \le \gamma \le 1$. For someone who has lived $t_0$ days, the next $t$ days add up to
#
# $$g(t) = \int_{t_0}^{t_0 + t} u^{\gamma - 1}\,\mathrm{d}u.$$
#
# With $\gamma > 0$ and $t_0 = 0$, the integral is $t^\gamma/\gamma$, which is Stevens's clock. With
# $\gamma = 0$ and $t_0 > 0$, it is $\log(1 + t/t_0)$, which is Weber–Fechner's with $b = 1/t_0$.
# (The paper writes $u^{\gamma - 1}$ as $u^{-a}$, so its $a$ is $1 - \gamma$.) How much does the
# logarithmic version bend, for two values of $t_0$?

# %%
for lived in (100, 20 * 365):
    year_one = np.log((lived + 365) / lived)
    year_two = np.log((lived + 730) / (lived + 365))
    print(f"t₀ = {lived}: year two counts {year_two / year_one:.0%} as much as year one.")

# %% tags=["remove-cell"]
assert np.allclose(Galam(a=0.5)(days), Stevens(alpha=2, beta=0.5)(days))
assert np.allclose(Galam(a=1, start=100)(days), WeberFechner(beta=1 / 100)(days))
assert np.allclose(Galam(a=1, start=lived)([365, 730]), [year_one, year_one + year_two])
assert year_two / year_one > 0.9

# %% [markdown]
# If $t_0$ is taken literally as an adult's age, the clock hardly bends over a few years. To explain
# strongly hyperbolic answers, $t_0$ has to be far smaller than the person's age, like the 100 days
# above.
#
# ## What if the clock bends twice?
#
# None of these clocks changes the direction of its bend. Imagine someone for whom the coming weeks
# matter a lot, while the next two years blur together. They will move abroad in the third year, and
# everything after that feels remote. We build their discount curve, and let SciPy's `curve_fit` fit
# the Weber–Fechner and Stevens models to it by least squares.

# %%
from scipy.optimize import curve_fit
from scipy.special import expit

moving_day = 1000  # try: 500; days until the move

days = np.linspace(0, 1825, 400)
moved = expit((days - moving_day) / 80)  # a smooth step from 0 to 1
truth = np.exp(-0.08 * np.log(1 + days / 10) - 0.8 * (moved - moved[0]))

models = {
    "Weber–Fechner": lambda t, k, b: np.exp(-k * weber_fechner(t, b)),
    "Stevens": lambda t, k, gamma: np.exp(-k * stevens(t, gamma)),
}
fits = {}
for name, model in models.items():
    best, _ = curve_fit(model, days, truth, p0=[0.001, 0.1], bounds=(1e-7, 5))
    fits[name] = model(days, *best)
    print(f"{name} misses by up to {100 * abs(fits[name] - truth).max():.0f} euros.")

# %% tags=["remove-cell"]
assert all(abs(fitted - truth).max() > 0.08 for fitted in fits.values())

# %% tags=["hide-input"]
fig, ax = plt.subplots()
for (name, fitted), dashes in zip(fits.items(), ("-", "-."), strict=True):
    ax.plot(days, fitted, dashes, label=name)
ax.plot(days, truth, color=BLACK, linewidth=2.5, label="The person")
ax.set(xlabel=DELAY_LABEL, ylabel="Discount factor", ylim=(0, 1.03))
ax.legend()
page.figure(
    ax,
    "A discount curve with two drops, and the least-squares fit of each formula.",
    alt="The true curve drops, levels off and drops again. Both fits cut across it.",
)

# %% [markdown]
# Neither formula can follow both drops, however good the data. That is the argument for a
# **nonparametric** estimate, which lets the answers choose the shape. We build one in
# {numref}`ch-method`. The freedom has a price, since a flexible curve can also follow noise;
# {numref}`ch-benchmarks` weighs the two.
#
# ## Take-aways
#
# - Weber–Fechner's clock is logarithmic and always concave. Stevens's is a power and can bend
#   either way. Galam's formula includes the Weber–Fechner clock and the concave Stevens clocks as
#   special cases.
# - Exponential discounting on a logarithmic clock gives a hyperboloid on the calendar. When
#   $k\alpha = 1$, that is Mazur's hyperbola.
# - Present bias is a clock that jumps at 0. It causes a reversal only when a reward becomes
#   immediate, whereas a hyperbola can cause one at any distance. Choices between two future dates,
#   or answers at short delays, tell them apart.
# - Answers identify the product $k\alpha$, but not $k$ and $\alpha$ separately.
# - None of these clocks can be concave at some delays and convex at others.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-clocks-two-answers
# Someone values 100 euros at 89 after 30 days and at 57 after 365. Find the Stevens discounter
# who gives exactly those answers, and predict their answer at five years. Hint: take logarithms
# twice.
# ```

# %% tags=["scaffold"]
asked, answers = np.array([30, 365]), np.array([0.89, 0.57])
# log(−log F) is a straight line in log t, and np.polyfit(x, y, 1) gives its slope and intercept.
at_five_years = ...  # in euros, at 1825 days

page.check("clocks-two-answers", at_five_years)

# %% [markdown]
# ```{solution-start} ex-clocks-two-answers
# :class: dropdown
# ```

# %%
asked, answers = np.array([30, 365]), np.array([0.89, 0.57])
exponent, intercept = np.polyfit(np.log(asked), np.log(-np.log(answers)), 1)
k_alpha = np.exp(intercept)
predicted = 100 * np.exp(-k_alpha * 1825**exponent)
print(f"With γ = {exponent:.2f} and kα = {k_alpha:.3f}, we predict {predicted:.0f} euros.")

# %% tags=["remove-cell"]
assert np.allclose(Discounter(k=k_alpha, clock=Stevens(beta=exponent)).discount(asked), answers)
assert predicted < 36 - 10  # the answer in the first chapter is 36
page.solution(
    "clocks-two-answers",
    predicted,
    within=0.03,
    slips={"That is the exponent. Now predict the answer at 1825 days.": exponent},
)

# %% [markdown]
# Since $\log(-\log F) = \log(k\alpha) + \gamma\log t$, two answers fix a line. These two answers
# came from the person in {numref}`ch-question`: look up what that person said at five years. A
# formula that fits perfectly can still extrapolate badly.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-clocks-limit
# Keep the Weber–Fechner clock reading 365 at one year, and let $b$ shrink. What does it read at
# five years? What would a fitting routine do with a person whose clock is convex?
# ```

# %% tags=["scaffold"]
shrinking = np.array([1e-2, 1e-3, 1e-4, 1e-6])
readings = ...  # weber_fechner at 1825 days, in subjective days, for each of these four b

page.check("clocks-limit", readings)

# %% [markdown]
# ```{solution-start} ex-clocks-limit
# :class: dropdown
# ```

# %%
shrinking = np.array([1e-2, 1e-3, 1e-4, 1e-6])
for b in shrinking:
    alpha = 365 / np.log(1 + b * 365)
    print(f"b = {b:.0e}: α = {alpha:9,.0f}, g(1825) = {weber_fechner(1825, b):4.0f}")

# %% tags=["remove-cell"]
limit = weber_fechner(1825, shrinking)
assert (np.diff(limit) > 0).all() and 1820 < limit[-1] < 1825
page.solution(
    "clocks-limit",
    limit,
    slips={"Multiply by α, to be right at one year.": np.log(1 + shrinking * 1825)},
)

# %% [markdown]
# As $b$ shrinks, the reading at five years rises towards the calendar's 1825 days, and $\alpha$
# grows without limit. If the person's clock is convex, the closest that Weber–Fechner can come is a
# straight line. The routine therefore pushes $b$ to its lower bound. The fitted curve is then
# exponential, and its two parameters mean little on their own.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-clocks-false-bias
# The person with the discount function `hyperbola` has no jump. Take their exact answers at the
# paper's 13 delays, which are those of {numref}`ch-question`, and fit the β–δ model by regressing
# $\log F$ on $t$ with an intercept. What $\beta_{\mathrm{QH}}$ would you report? What should warn
# you against it?
# ```

# %% tags=["scaffold"]
delays = np.array([7, 14, 21, 30, 60, 90, 120, 180, 270, 365, 730, 1095, 1825])
log_kept = np.log(hyperbola(delays))
# log F = log(beta_qh) + t log(delta_qh). Look at the residuals too.
reported_beta = ...  # a share, between 0 and 1

page.check("clocks-false-bias", reported_beta)

# %% [markdown]
# ```{solution-start} ex-clocks-false-bias
# :class: dropdown
# ```

# %%
delays = np.array([7, 14, 21, 30, 60, 90, 120, 180, 270, 365, 730, 1095, 1825])
log_kept = np.log(hyperbola(delays))
log_delta, log_beta = np.polyfit(delays, log_kept, 1)
residuals = log_kept - (log_beta + log_delta * delays)
print(f"Estimated present-bias parameter: {np.exp(log_beta):.2f}")
print("Signs of the residuals:", *np.where(residuals > 0, "+", "−"))

# %% tags=["remove-cell"]
assert np.exp(log_beta) < 0.9 and np.exp(log_beta) < hyperbola(30)
assert residuals[0] > 0 and residuals[-1] > 0 and np.diff(residuals > 0).sum() == 2
page.solution(
    "clocks-false-bias",
    np.exp(log_beta),
    slips={"That is its logarithm.": log_beta, "That comes from the slope.": np.exp(log_delta)},
)

# %% [markdown]
# The fit reports a present bias that is not there. The true log discount factor is 0 at delay 0,
# but it is curved, so the fitted straight line has a negative intercept. The model reads that
# intercept as $\log\beta_{\mathrm{QH}}$. There are two warning signs. The residuals are positive at
# both ends and negative between. And the answers up to a month all lie *above*
# $100\beta_{\mathrm{QH}}$, which the model does not allow. An estimate of $\beta_{\mathrm{QH}}$
# below 1 is not, by itself, evidence of a jump.
#
# ```{solution-end}
# ```
