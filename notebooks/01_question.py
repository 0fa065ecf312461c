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
# (ch-question)=
# # Delay discounting: what is waiting worth?
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Turn one person's answers into a discount curve, compare it with those of real people,
# see what a single discount rate misses, and read the same answers as a subjective clock.
#
# **You need** logarithms and least squares. **Time:** 20 minutes. **Paper:** section 1.
# :::
#
# You are promised 100 euros in a year, for certain. What amount, paid today, would you find
# exactly as good? Now suppose that the wait is a week, or five years.
#
# Each answer is an **indifference point**: the amount today that you would just be willing to swap
# for the later reward. {cite:t}`maturo_paper`, "the paper" from here on, call it an *equivalence
# judgement*. They collect 13 indifference points from each person, and ask what their pattern says
# about how that person weighs time. This book works through their method, and tests how far it can
# be trusted.
#
# ## One person's answers
#
# The paper's data are not public, so here is a **simulated** person. The answers came from a
# formula plus random error, rounded to whole euros. We do not reveal the formula until
# {numref}`ch-method`, to see whether the method finds it.
#
# The code in this book is Python. It uses the libraries NumPy, as `np`, and pandas, as `pd`. Each
# chapter's imports are folded away in its set-up code, which you can open.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from stcore.book import Page, data_path
from stcore.datasets import SOURCES
from stcore.figures import BLACK, BLUE, DELAY_LABEL, GREY, ORANGE, log_delays

page = Page("Simulated answers.")

# %%
delays = np.array([7, 14, 21, 30, 60, 90, 120, 180, 270, 365, 730, 1095, 1825])
euros = np.array([98, 96, 93, 89, 83, 77, 76, 74, 62, 57, 49, 43, 36])  # or your own answers
f = euros / 100

# %% [markdown]
# Dividing by 100 gives the **discount factor** $f(t)$: the share of its value that the reward keeps
# when it is $t$ days away. A reward that is not delayed keeps all of it, so $f(0) = 1$. The fall of
# $f$ with delay is called **delay discounting**, and the graph of $f$ is the person's **discount
# curve**.

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.3), sharey=True)
for ax in panels:
    ax.plot(delays, f, "o", color=BLACK)
panels[0].set(xlabel=DELAY_LABEL, ylabel="Discount factor, $f$", ylim=(0, 1.03))
log_delays(panels[1])
page.figure(
    fig,
    "One person's 13 equivalence judgements, or indifference points, as shares of the 100 euros. "
    "The second panel's log axis spreads out the short delays.",
    alt="Thirteen dots fall steeply during the first year, then more and more slowly.",
)

# %% tags=["remove-cell"]
at_one_year = euros[delays == 365].item()
page.glue(
    question_first_year=f"{100 - at_one_year}",
    question_later_years=f"{at_one_year - euros[-1]}",
)

# %% [markdown]
# The first year of waiting costs {glue:text}`question_first_year` euros. The next four together
# cost only {glue:text}`question_later_years` more.
#
# ## Real discount curves
#
# Do real people answer like this? Here are two published studies. {cite:t}`gilroy2020` asked
# children's caregivers about money delayed by up to two years. In the REMEDI trial,
# {cite:t}`brown2023` asked adults with type 2 diabetes about delays of up to ten years. We show the
# median answer at each delay. For REMEDI we combine the trial's treatment and control groups. The
# caregivers' answers come from a public file. We have had to assume that this file holds Gilroy and
# Kaplan's data, and that the delays in it are in days.

# %% tags=["hide-input"]
real = dict(list(pd.read_csv(data_path("median_curves.csv")).groupby("study")))
titles = {"caregivers": "Caregivers", "remedi": "REMEDI"}

fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.3), sharey=True)
for ax, (name, rows) in zip(panels, real.items(), strict=True):
    ax.fill_between(rows["delay"], rows["lower"], rows["upper"], color=BLUE, alpha=0.2, linewidth=0)
    ax.plot(rows["delay"], rows["median"], "o-", color=BLUE)
    ax.set(title=f"{titles[name]} ({rows['people'].iloc[0]} people)", xlabel=DELAY_LABEL)
panels[0].set(ylabel="Discount factor, $f$", ylim=(0, 1.03))
page.figure(
    fig,
    "Median indifference points in two real studies. Each band holds the middle half of the "
    "answers. The caregivers' file gives its delays no unit, and we read them as days.",
    alt="In both studies the median falls steeply at first and then slowly, inside a wide band.",
    source=" ".join(SOURCES[name].credit for name in real),
)

# %% tags=["remove-cell"]
for name, rows in real.items():
    by_delay = rows.set_index("delay")
    median, year = by_delay["median"], by_delay.loc[365]
    implied = -365 * np.log(median) / median.index
    assert median.is_monotonic_decreasing and year["upper"] - year["lower"] > 0.5
    assert 1 - median[365] > median[365] - median.iloc[-1]
    assert implied[30] > 3 * implied.iloc[-1]
    assert (implied[365] > 0.95 * implied[30]) == (name == "remedi")
    page.glue(
        **{
            f"question_{name}_year": f"{median[365]:.2f}",
            f"question_{name}_middle": f"{year['lower']:.2f} to {year['upper']:.2f}",
            f"question_{name}_rate_month": f"{implied[30]:.2f}",
            f"question_{name}_rate_long": f"{implied.iloc[-1]:.2f}",
        }
    )

# %% [markdown]
# Both curves fall steeply and then flatten, as our simulated person's does. The median discount
# factor at one year is {glue:text}`question_caregivers_year` in the first study and
# {glue:text}`question_remedi_year` in the second. But people differ enormously: at that delay, the
# middle half of the caregivers' answers run from {glue:text}`question_caregivers_middle`. To
# understand such differences we need a description of each person, so we return to our simulated
# person.
#
# ## Exponential discounting: is one rate enough?
#
# The classical model, **exponential discounting** {cite:p}`samuelson1937`, is compound interest run
# backwards. Each day removes the same fraction of the value that is left:
#
# $$f(t) = e^{-kt}.$$
#
# The **discount rate** $k$ is then a full description of a person. Taking logarithms gives
# $-\log f = kt$, a straight line through the origin, so a regression with no intercept estimates
# $k$. With $y = -\log f$, the estimated slope is $\sum ty / \sum t^2$. In the code, `@` multiplies
# two arrays entry by entry and adds up the products.

# %%
y = -np.log(f.clip(0.005))  # raise any answer of 0 to 0.005, since 0 has no logarithm
k = (delays @ y) / (delays @ delays)
print(f"k = {k:.5f} a day, or {365 * k:.2f} a year")

# %% tags=["hide-input"]
days = np.linspace(0, 1825, 200)
fig, (left, right) = plt.subplots(1, 2, figsize=(7.4, 3.3))
left.plot(delays, f, "o", color=BLACK, label="Answers")
left.plot(days, np.exp(-k * days), color=BLUE, label="One rate")
left.set(xlabel=DELAY_LABEL, ylabel="Discount factor", ylim=(0, 1.03))
left.legend()
right.plot(delays, 365 * y / delays, "o", color=BLACK)
right.axhline(365 * k, color=BLUE)
log_delays(right).set(ylabel="Implied rate (per year)", ylim=(0, None))
page.figure(
    fig,
    "The first panel shows the answers and the exponential curve. The second compares the single "
    "rate k with the rate −log(f)/t that each answer implies on its own.",
    alt="The curve runs above all but the last answer. The implied rates peak early, then fall.",
)

# %% tags=["remove-cell"]
errors = f - np.exp(-k * delays)
assert (errors[:-1] < 0).all() and errors[-1] > 0
yearly = 365 * y / delays
page.glue(
    question_rate_month=f"{yearly[delays == 30].item():.2f}",
    question_rate_long=f"{yearly[-1]:.2f}",
)

# %% [markdown]
# The errors have a pattern: the curve is too high at every delay but the last. The second panel
# shows why. If one rate were enough, the dots would scatter around a level line. Instead, the
# answer at one month implies a rate of {glue:text}`question_rate_month` a year, and the answer at
# five years implies {glue:text}`question_rate_long`. A rate that falls with delay is called
# **decreasing impatience**.
#
# The real medians show it too. Among the caregivers, the implied yearly rate is
# {glue:text}`question_caregivers_rate_month` at one month and
# {glue:text}`question_caregivers_rate_long` at the longest delay. In REMEDI, the two rates are
# {glue:text}`question_remedi_rate_month` and {glue:text}`question_remedi_rate_long`. (In REMEDI the
# rate declines only at long delays. At one year it is about as high as at one month.) Decreasing
# impatience is a common finding {cite:p}`thaler1981,loewenstein1992`.
#
# ## Subjective time: keep the rate, change the clock
#
# Perhaps the rate is constant after all, and people simply do not measure a delay in calendar days.
# Asked how far away future dates feel, people give distances that grow much more slowly than the
# dates do {cite:p}`zauberman2009`. So let a delay of $t$ days count as $\tau(t)$ days:
#
# $$f(t) = e^{-k\,\tau(t)}.$$
#
# Solving for $\tau$ gives
#
# $$\tau(t) = \frac{-\log f(t)}{k}.$$
#
# The function $\tau$ is **subjective time**; we also call it the person's **clock**. With $k$ from
# the regression, each answer gives the value of $\tau$ at one delay.

# %%
tau = y / k

# %% tags=["hide-input"]
fig, ax = plt.subplots()
ax.plot(days, days, "--", color=GREY, label="Calendar time")
ax.plot(delays, tau, "o", color=BLACK, label="Read from the answers")
ax.set(xlabel=DELAY_LABEL, ylabel=r"Subjective time $\tau$ (days)")
ax.legend()
page.figure(
    ax,
    "The same answers, read as a clock.",
    alt="The dots rise faster than the diagonal at first, then bend and end below it.",
)

# %% tags=["remove-cell"]
year_one = tau[delays == 365].item()
page.glue(
    question_felt_first=f"{year_one:.0f}",
    question_felt_later=f"{(tau[-1] - year_one) / 4:.0f}",
)

# %% [markdown]
# An exponential discounter would have $\tau(t) = t$, which is the diagonal in the figure. For our
# simulated person, by contrast, the first year counts as {glue:text}`question_felt_first` days.
# Each of the next four years counts as only {glue:text}`question_felt_later` days, on average. The
# number $k$ says *how much* they discount; the shape of $\tau$ says *at which delays* the value is
# lost.
#
# :::{warning}
# The clock is only another way of drawing the answers. Any answers that fall with delay can be
# written as a clock. So a bent clock does not prove that felt time differs from calendar time.
# Doubt about being paid could bend it too, and so could careless answering. The paper therefore
# calls $\tau$ *implicit* subjective time, meaning that it is inferred from choices. It also asks
# people directly how long each delay feels ({numref}`ch-explicit-time`).
# :::
#
# ## What if two people share a rate?
#
# Imagine a second person who discounts exactly exponentially, at our person's $k$. A study that
# keeps only $k$ records the two as identical. Offer them both 80 euros now, against 100 in six
# months:

# %%
offer = 80  # try: 50; euros now, against 100 later
wait = 180  # try: 365; days, from 7 to 1825

exponential = 100 * np.exp(-k * delays)
two_people = {"Our person": euros, "The exponential person": exponential}
for name, answers in two_people.items():
    worth = np.interp(wait, delays, answers)  # join the answers by lines, and read off the value
    choice = f"takes {offer} now" if offer > worth else "waits"
    print(f"{name}:\n  values the 100 at {worth:.0f}, so {choice}")

# %% tags=["hide-input"]
fig, ax = plt.subplots()
ax.plot(delays, euros, "o-", color=BLACK, markersize=4, label="Our person")
ax.plot(delays, exponential, "--", color=BLUE, label="The exponential person")
ax.plot(wait, offer, "*", color=ORANGE, markersize=14, label="The offer")
log_delays(ax).set(ylabel="Euros today that match 100 later", ylim=(0, 103))
ax.legend(loc="lower left")
page.figure(
    ax,
    f"Two people with the same k, and an offer of {offer} euros now against 100 in {wait} days. "
    "A person takes the money now if the star lies above their curve.",
    alt="Our person's curve lies below the exponential one until the last delay. "
    "A star marks the offer.",
)

# %% tags=["remove-cell"]
assert (euros < 80)[delays == 180].item() and (exponential > 80)[delays == 180].item()

# %% [markdown]
# One takes the money and the other waits, although they have the same $k$. To keep that difference
# we must treat each person's whole curve as one observation, which is the idea of **functional data
# analysis** {cite:p}`ramsay2005`. This leads to the paper's question: *in what ways do people's
# clocks differ in shape, and do the shapes fall into types?*
#
# ## A map of the book
#
# You need not read the chapters in order. The page {ref}`page-paths` describes three paths: the
# paper section by section, a course in functional data analysis, and analysing your own study.
#
# - **Ideas and method.** {numref}`ch-time-distortion` to {numref}`ch-method` give the theory, the
#   questionnaire and the estimator.
# - **The paper's analysis**, and its limits, run from {numref}`ch-reconstruction` to
#   {numref}`ch-ledger`.
# - **Beyond the paper.** {numref}`ch-anchored` to {numref}`ch-flat-answers` add a second estimator
#   and statistical tests. {numref}`ch-caregivers` and {numref}`ch-remedi` analyse the two real
#   studies above.
# - **Functional data analysis** in general is the subject of {numref}`ch-curves-as-data` to
#   {numref}`ch-other-curves`. {numref}`ch-multilevel` treats several curves from each person, and
#   {numref}`ch-function-on-function` predicts one curve from another.
# - **Repeated visits and binary choices** take up {numref}`ch-trait` to {numref}`ch-kable`.
# - **Economic experiments.** {numref}`ch-waiting` asks whether being made to wait changes the
#   clock, and {numref}`ch-price-lists` corrects the discount rate for the curvature of utility.
# - **Planning your own experiment** is the subject of {numref}`ch-experiments`.
#
# The page {ref}`page-published` compares our estimates on real data with those that the studies'
# authors published. Terms and symbols are collected in the {ref}`glossary <page-glossary>`.
#
# ## Take-aways
#
# - An indifference point, divided by the later amount, is a discount factor: one point on a
#   discount curve.
# - One rate describes a person only if $-\log f$ is proportional to the delay. In both real
#   studies, the median rate is lower at long delays than at short ones.
# - What the rate misses can be drawn as a clock, $\tau = -\log f / k$. It describes choices, and
#   is not a direct measure of perception.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-question-short
# Suppose that the questionnaire had stopped at three months, or at one year. Estimate $k$ from
# the answers that would remain. What follows for comparing $k$ between studies?
# ```

# %% tags=["scaffold"]
asked = delays <= 90
k_three_months = ...  # per year: the regression above, on delays[asked] and y[asked]

page.check("question-short", k_three_months)

# %% [markdown]
# ```{solution-start} ex-question-short
# :class: dropdown
# ```

# %%
for longest in (90, 365, 1825):
    asked = delays <= longest
    rate = (delays[asked] @ y[asked]) / (delays[asked] @ delays[asked])
    print(f"Delays up to {longest:4} days: k = {365 * rate:.2f} a year")

# %% tags=["remove-cell"]
early = delays <= 90
page.solution(
    "question-short",
    365 * (delays[early] @ y[early]) / (delays[early] @ delays[early]),
    slips={"That is the rate from all 13 answers.": 365 * k},
)

# %% [markdown]
# The same person looks more impatient on a shorter questionnaire. Unless the clock is straight,
# $k$ depends on the delays that were asked, so rates from different designs are not comparable.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-question-slip
# Change the answer at 14 days to 99 euros, and read the clock again at the first four delays.
# Which property of a clock is lost?
# ```

# %% tags=["scaffold"]
changed = euros.copy()
changed[1] = 99
first_four = ...  # −log f, then k, then the clock

page.check("question-slip", first_four)

# %% [markdown]
# ```{solution-start} ex-question-slip
# :class: dropdown
# ```

# %%
slipped = -np.log(np.where(delays == 14, 99, euros) / 100)
slipped_tau = slipped / ((delays @ slipped) / (delays @ delays))
print("Before:", tau[:4].round())
print("After: ", slipped_tau[:4].round())

# %% tags=["remove-cell"]
page.solution("question-slip", slipped_tau[:4], slips={"Now divide by k.": slipped[:4]})

# %% [markdown]
# Subjective time is now lower at two weeks than at one week: an error of three euros makes the
# clock run backwards. That is why the method begins by fitting the answers with a smooth curve that
# can only fall.
#
# ```{solution-end}
# ```
