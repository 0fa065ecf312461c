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
# (ch-price-lists)=
# # Multiple price lists: how economists measure discounting
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Estimate a discount rate from price lists by interval regression, correct it for the
# curvature of utility, see which designs can identify present bias, and meet the rival
# explanations of a bent clock.
#
# **You need** {numref}`ch-time-distortion`, {numref}`ch-parametric-clocks` and
# {numref}`ch-caregivers`. **Time:** 60 minutes. **Paper:** none.
# :::
#
# The paper asks people to state what a later amount is worth to them today, and takes them at their
# word. An experimental economist would rather offer choices, and really pay out one of the chosen
# amounts. Does the clock still bend when the money is real?
#
# **The data in this chapter are real**, except in one section that says otherwise.
# {cite:t}`andersen2008` ran their experiment on Danish adults, with prizes of thousands of kroner.
# `stcore.datasets` downloads a fixed version of their replication file, which is not part of this
# project. This page shows summaries only.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import boxcox, ndtr
from statsmodels.base.model import GenericLikelihoodModel

from stcore import datasets
from stcore.book import Page, data_path
from stcore.figures import BLACK, BLUE, GREEN, GREY, MARKERS, ORANGE, RED

page = Page("Real data.")
page.say(datasets.SOURCES["andersen"].credit)

# %% [markdown]
# ## The design
#
# A **multiple price list** is a table of choices between a sooner amount $A_S$, which stays the
# same, and a later amount $A_L$, which grows from row to row. (In some studies the later amount is
# fixed, and the sooner one varies.) The time between the two payments is the list's **horizon**. In
# each row a person chooses one of the two amounts, or says that they are indifferent. As in the
# file, we count 30 days to a month and 360 to a year. The code also computes each row's
# *threshold*, the yearly rate at which the sooner amount would have to grow to equal the later one.
# The threshold is a continuously compounded rate. A bank would quote it as a yearly interest of
# $e^{\text{threshold}} - 1$, and that is how we show it in the price list below.

# %%
offers = datasets.andersen().trial_table()  # one row for each choice
offers["months"] = (offers["later_delay"] - offers["sooner_delay"]) / 30
growth = offers["later_amount"] / offers["sooner_amount"]
offers["threshold"] = np.log(growth) / (offers["months"] / 12)
horizons = np.unique(offers["months"])

print(f"{offers['id'].nunique()} people each filled in {len(horizons)} lists,")
print("with horizons of", *(f"{h:g}" for h in horizons), "months.")

months = 6  # try: 24; the list to show

# %% tags=["hide-input"]
one_list = offers[offers["months"] == months].groupby("later_amount")
page.table(
    pd.DataFrame(
        {
            "Sooner": one_list["sooner_amount"].first().map("{:,.0f}".format),
            "Later": one_list["later_amount"].first().map("{:,.0f}".format),
            "Interest a year": np.expm1(one_list["threshold"].first()),
            "Chose later": one_list["chose_later"].mean(),
        }
    ),
    f"One price list: kroner in 1 month against kroner in {months + 1} months. The last column "
    "leaves out answers of 'indifferent'. The interest is what the sooner amount would earn if it "
    "grew at the same pace for a full year.",
    number="{:.0%}",
    index=False,
)

# %% tags=["remove-cell"]
paid = pd.read_stata(datasets.fetch("andersen")).groupby("id")["IDRpay"].max() > 0
assert len(paid) == offers["id"].nunique() and 0 < paid.mean() < 0.2
page.glue(lists_paid=f"{paid.mean():.0%}")

# %% [markdown]
# Three features set this task apart from the paper's questionnaire.
#
# - **Incentives.** In such experiments one row is drawn at random, and the choice made in it is
#   carried out. Since any row may be the one that counts, the best a person can do is to choose
#   what they really prefer in each: the task is **incentive compatible**. To afford large prizes,
#   experimenters often pay only some of the people. According to the file, {glue:text}`lists_paid`
#   of the participants were paid for one of their choices in the price lists.
# - **A front-end delay.** This is a delay before even the sooner payment, and here it is a month.
#   Cash today is certain and needs no bank transfer. A person might choose it because they distrust
#   the experimenter, or because it is convenient, and would then look impatient. Delaying both
#   payments makes them alike in those respects.
# - **Choices in place of a stated value.** Nobody is asked to name an indifference point. For most
#   people, we only see between which two rows they change their mind.
#
# ## From choices to intervals
#
# Suppose for now that each extra krone adds the same utility, which is **linear utility**. A person
# who discounts at the rate $k$ a year over a horizon of $t$ years takes the later amount if
# $A_L e^{-kt} > A_S$. That is, they wait if $k$ is below the row's threshold,
#
# $$
# k^* = \frac{\log(A_L / A_S)}{t}.
# $$ (eq-lists-threshold)
#
# The rate $k$ is compounded continuously, as everywhere in this book. Banks and economists quote
# the **annual effective rate** $e^k - 1$, and so do we whenever we write a percentage. All six
# lists have the same ten thresholds, so we can plot all six on the same axes.

# %% tags=["hide-input"]
interest = np.expm1(offers["threshold"]).round(3)
waited = offers.pivot_table("chose_later", interest, "months")
figure, ax = plt.subplots()
for (horizon, share), marker in zip(waited.items(), MARKERS, strict=False):
    ax.plot(100 * share.index, share, marker=marker, markersize=4, label=f"{horizon:g}")
ax.axhline(0.5, color=GREY, linewidth=0.8)
ax.set(xlabel="Interest offered (% a year)", ylabel="Share who chose later", ylim=(0, 1))
ax.legend(title="Horizon (months)", ncols=2)
page.figure(
    figure,
    "The share of people who wait, against the interest offered, in each of the six price lists.",
    alt="Six rising curves lie almost on top of each other, and cross one half between 25% and "
    "30% interest. The one-month curve is a little lower than the others.",
)

# %% [markdown]
# The interest rate at which half of the people wait is similar at every horizon. That is what
# exponential discounting predicts.
#
# A person who takes the sooner amount in the first four rows and the later one from then on has a
# rate between the fourth threshold and the fifth. Such an answer is **interval-censored**: we know
# two limits, and not the value. Someone who never switches gives only one limit. If a person marks
# some rows "indifferent", or switches back and forth, we widen the interval to cover those rows.


# %%
def intervals(rows, choice, lists):
    """For each list, the thresholds between which a person switches from 0 to 1."""
    rows = rows.sort_values("threshold")
    by = [rows[name] for name in ["id", *lists]]
    opening_run = rows[choice].eq(0).groupby(by).cummin()
    closing_run = rows[choice].eq(1)[::-1].groupby(by).cummin()
    lower = rows["threshold"].where(opening_run, -np.inf).groupby(by).max()
    upper = rows["threshold"].where(closing_run, np.inf).groupby(by).min()
    return pd.DataFrame({"lower": lower, "upper": upper}).reset_index()


answers = intervals(offers, "chose_later", ["months"])

print(f"Of the {len(answers):,} lists,")
print(f"{np.isinf(answers['lower']).mean():.0%} give no lower limit,")
print(f"and {np.isinf(answers['upper']).mean():.0%} give no upper limit.")

# %% [markdown]
# ## Interval regression
#
# We could replace each interval by its midpoint, but an interval with only one limit has no
# midpoint, and dropping those lists would drop the most and the least patient people. **Interval
# regression** uses them all. It assumes that the unobserved rate is normally distributed, with mean
# $\bar k$ and standard deviation $\sigma$. The probability that it falls between the limits
# $k_{\mathrm{low}}$ and $k_{\mathrm{high}}$ is then
#
# $$
# \begin{aligned}
# &F_{\mathrm N}\Big(\frac{k_{\mathrm{high}} - \bar k}{\sigma}\Big) \\
# &\quad - F_{\mathrm N}\Big(\frac{k_{\mathrm{low}} - \bar k}{\sigma}\Big),
# \end{aligned}
# $$ (eq-lists-interval)
#
# where $F_{\mathrm N}$ is the standard normal distribution function. A missing limit counts as
# $-\infty$ or $+\infty$. The mean may depend on covariates, as in any regression, and we estimate
# it by maximum likelihood. A person's six lists are not independent, so we use **cluster-robust
# standard errors**, which treat each person's lists as one independent group. In the code, we write
# down the log-likelihood, and statsmodels' class `GenericLikelihoodModel` maximises it.


# %%
class IntervalRegression(GenericLikelihoodModel):
    def loglikeobs(self, params):
        mean, sigma = self.exog @ params[:-1], np.exp(params[-1])
        lower, upper = ndtr((self.endog.T - mean) / sigma)  # the normal distribution function
        return np.log(upper - lower + 1e-300)


def regress(answers, columns=None):
    """Fit the mean, or one coefficient for each column. The last parameter is log sigma."""
    design = np.ones((len(answers), 1)) if columns is None else np.asarray(columns, dtype=float)
    limits = answers[["lower", "upper"]].to_numpy()
    model = IntervalRegression(limits, design, extra_params_names=["log_sigma"])
    people = {"groups": pd.factorize(answers["id"])[0]}
    start = np.zeros(design.shape[1] + 1)
    return model.fit(start, method="bfgs", disp=False, cov_type="cluster", cov_kwds=people)


linear = regress(answers)
k_linear = linear.params[0]
low, high = np.expm1(linear.conf_int()[0])
print(f"With linear utility the rate is {np.expm1(k_linear):.1%} a year")
print(f"(95% interval {low:.1%} to {high:.1%}).")

# %% [markdown]
# Is the rate the same at every horizon? We give each horizon its own mean, and test whether these
# are equal (a Wald test). For comparison, the figure also shows Mazur's hyperbola,
# $1/(1 + k_{\mathrm M}t)$. We chose $k_{\mathrm M}$ so that the hyperbola matches these people's
# rate at the twelve-month horizon.

# %%
by_horizon = regress(answers, pd.get_dummies(answers["months"]))
rates = by_horizon.params[:-1]

against_last = np.eye(7)[:5] - np.eye(7)[5]  # each horizon's k minus that at 24 months
p_all = by_horizon.wald_test(against_last, scalar=True).pvalue
p_longer = by_horizon.wald_test(against_last[1:], scalar=True).pvalue
print(f"Same rate at all horizons:   p = {p_all:.3f}")
print(f"Same rate at 4 to 24 months: p = {p_longer:.2f}")


# %% tags=["hide-input"]
def hyperbolic_rate(k_mazur, months):
    """The average k from month 1 to month 1 + months."""
    return np.log((12 + k_mazur * (1 + months)) / (12 + k_mazur)) / (months / 12)


k_mazur = brentq(lambda k: hyperbolic_rate(k, 12) - rates[3], 0.01, 5)
hyperbola, fine = hyperbolic_rate(k_mazur, horizons), np.linspace(1, 24)
percent, limits = 100 * np.expm1(rates), 100 * np.expm1(by_horizon.conf_int()[:-1].T)
figure, ax = plt.subplots()
ax.errorbar(horizons, percent, abs(limits - percent), fmt="o", color=BLUE, label="Estimates")
ax.axhline(100 * np.expm1(k_linear), color=BLACK, linewidth=1, label="Exponential")
ax.plot(fine, 100 * np.expm1(hyperbolic_rate(k_mazur, fine)), "--", color=RED, label="Hyperbola")
ax.set(xlabel="Horizon (months)", ylabel="Discount rate (% a year)", ylim=(0, 36), xticks=horizons)
ax.legend(loc="lower right")
page.figure(
    figure,
    "The annual discount rate at each horizon under linear utility, with 95% intervals.",
    alt="The rate is near 30% at one month and about 25% at every longer horizon. A hyperbola "
    "declines gently over the same range, and is too low at 24 months.",
)

# %% tags=["remove-cell"]
fall, later_fall = (by_horizon.t_test(contrast) for contrast in against_last[:2])
assert linear.mle_retvals["converged"] and by_horizon.mle_retvals["converged"]
assert p_all < 0.01 and p_longer > 0.2 and later_fall.pvalue > 0.2 and rates.argmax() == 0
largest_fall, hyperbola_fall = later_fall.conf_int()[0, 1], hyperbola[1] - hyperbola[5]
assert largest_fall < hyperbola_fall
assert np.allclose(waited.apply(lambda s: np.interp(0.5, s, s.index)), np.expm1(rates), atol=0.025)
assert waited.shape == (10, 6)
page.glue(
    lists_linear=f"{np.expm1(k_linear):.1%}",
    lists_hyperbola_fall=f"{hyperbola_fall:.3f}",
    lists_largest_fall=f"{largest_fall:.3f}",
    lists_month=f"{percent[0]:.0f}%",
    lists_longer=f"{percent[1:].min():.1f}% and {percent[1:].max():.1f}%",
    lists_hyperbola=f"{np.expm1(hyperbola[0]):.0%} to {np.expm1(hyperbola[-1]):.0%}",
    # For the page of published results.
    lists_fall="{:.3f} {:.3f} {:.3f}".format(fall.effect[0], *fall.conf_int()[0]),
)

# %% [markdown]
# The rate is {glue:text}`lists_month` a year at the one-month horizon, and between
# {glue:text}`lists_longer` a year at every longer horizon. The excess at one month is small, but it
# is enough to reject a constant rate.
#
# The data also reject the hyperbola. To test it, we use the continuously compounded rate $k$, and
# not the percentages above. The hyperbola predicts that $k$ falls by
# {glue:text}`lists_hyperbola_fall` between 4 months and 24 months. The observed rate hardly changes
# between these horizons. A 95% confidence interval for the change rules out a fall of more than
# {glue:text}`lists_largest_fall`. These people are nearly exponential, although neither the
# exponential nor the hyperbola fits exactly.
#
# ## The curvature of utility
#
# A rate of {glue:text}`lists_linear` is far above what a savings account pays. But people discount
# utility, and we have been discounting kroner. If each extra krone adds less utility than the one
# before, then 25% more money gives less than 25% more utility. A person who will not wait for the
# extra money is less impatient than they seem. The usual model has **constant relative risk
# aversion** (CRRA):
#
# $$
# U(A) = \frac{A^{1-\rho}}{1-\rho}.
# $$ (eq-lists-utility)
#
# Utility is linear at $\rho = 0$, and more concave as $\rho$ grows. (The name comes from choices
# under risk, where $\rho$ measures risk aversion.) The person now waits if
# $U(A_L)\,e^{-kt} > U(A_S)$, so for $\rho < 1$ the threshold becomes
#
# $$
# k^* = (1-\rho)\,\frac{\log(A_L / A_S)}{t}.
# $$ (eq-lists-concave)
#
# Every threshold is multiplied by $1 - \rho$. So the price lists reveal only the ratio
# $k/(1-\rho)$, and more lists would not help us to separate $k$ from $\rho$. We say that $k$ and
# $\rho$ are not separately **identified**: different values of them predict exactly the same data.
#
# The idea of {cite:t}`andersen2008` was to measure $\rho$ in a second task that involves no delay.
# The same people filled in lists of lotteries, in the style of {cite:t}`holt2002`. In one list the
# safe lottery pays 2,000 or 1,600 kroner, and the risky one 3,850 or 100. The chance of the higher
# prize rises from row to row, and people with a more concave utility choose the safe lottery in
# more rows.
#
# Each row again has a threshold: the $\rho$ at which both lotteries have the same expected utility.
# So each list gives an interval for $\rho$, and we can use `intervals` and `regress` again. We
# leave out the last row, in which the higher prize is certain and any $\rho$ favours the risky
# option. The code also allows for **background consumption**, an amount that the person has anyway
# and to which a prize is added. We set it to 0 at first.

# %%
background = 0  # try: 100; kroner


def utility(prize, rho):
    """CRRA utility, plus a constant that keeps it continuous at rho = 1."""
    return boxcox((background + prize) / 1000, 1 - rho)  # boxcox(x, p) is (x**p - 1) / p


def risky_minus_safe(rho, row):
    high = utility(row["risky_high"], rho) - utility(row["safe_high"], rho)
    low = utility(row["risky_low"], rho) - utility(row["safe_low"], rho)
    return row["chance"] * high + (1 - row["chance"]) * low


def risk_aversion(lotteries):
    rows = lotteries.drop(columns=["id", "chose_risky"]).drop_duplicates()
    rows["threshold"] = [brentq(risky_minus_safe, -10, 10, (row,)) for _, row in rows.iterrows()]
    return regress(intervals(lotteries.merge(rows), "chose_risky", ["safe_low"]))


lotteries = datasets.andersen_lotteries().query("chance < 1")
risk = risk_aversion(lotteries)
rho = risk.params[0]
print("rho is {:.2f} (95% interval {:.2f} to {:.2f}).".format(rho, *risk.conf_int()[0]))

# %% [markdown]
# These people are clearly risk averse. We now recompute the thresholds of the price lists in
# utility, and fit them again. The estimate of $\rho$ is uncertain, so we repeat the fit at both
# ends of its 95% confidence interval.


# %%
def in_utility(rho):
    """The intervals for k, if everybody has this rho."""
    sooner, later = (
        utility(offers[name], rho) - utility(0, rho) for name in ("sooner_amount", "later_amount")
    )
    thresholds = np.log(later / sooner) / (offers["months"] / 12)
    return intervals(offers.assign(threshold=thresholds), "chose_later", ["months"])


k_concave, k_most, k_least = (
    regress(in_utility(value)).params[0] for value in (rho, *risk.conf_int()[0])
)
concave_rates = regress(in_utility(rho), pd.get_dummies(answers["months"])).params[:-1]

print(f"With concave utility the rate is {np.expm1(k_concave):.1%} a year")
print(f"(from {np.expm1(k_least):.1%} to {np.expm1(k_most):.1%}).")

# %% [markdown]
# What happens to the clock? Each price list gives a person's rate over one horizon $t$. If $f$ is
# their discount factor at that horizon, then $-\log f$ is this rate times $t$. So we get the mean
# of $-\log f$ by multiplying each horizon's mean rate by $t$. The six horizons give six such
# values, which form a curve. As in the paper, we regress this curve on $t$ through the origin, and
# call the slope $k$. Dividing the curve by $k$ gives the clock $\tau$. Here the clock starts at the
# sooner payment, since the lists say nothing about the month before it.

# %% tags=["hide-input"]
figure, (first, second) = plt.subplots(1, 2, figsize=(7.5, 3.6))
clocks, t = {}, np.r_[0, horizons]
for name, own, style in (
    ("Linear utility", rates, {"color": BLUE, "marker": "o"}),
    ("Concave utility", concave_rates, {"color": ORANGE, "marker": "x", "linestyle": "--"}),
):
    minus_log_f = np.r_[0, own] * t / 12
    clocks[name] = minus_log_f / (t @ minus_log_f / (t @ t))
    first.plot(t, np.exp(-minus_log_f), label=name, **style)
    second.plot(t, clocks[name], label=name, **style)
second.plot(t, t, color=GREY, linewidth=0.8, label="Calendar time")
first.set(xlabel="Horizon (months)", ylabel="Discount factor", ylim=(0, 1.03))
second.set(xlabel="Horizon (months)", ylabel="Subjective months")
first.legend(loc="lower left")
second.legend()
page.figure(
    figure,
    "The discount curve and the clock, under linear utility and under the estimated concave one.",
    alt="Concave utility lifts the discount curve a long way. The two clocks coincide, and both "
    "follow calendar time closely.",
)

# %% tags=["remove-cell"]
assert background == 0 and risk.conf_int()[0, 0] > 0.5 and risk.conf_int()[0, 1] < 1
assert np.isclose(k_concave, (1 - rho) * k_linear, rtol=1e-3)
assert np.allclose(*clocks.values(), atol=0.01) and np.allclose(clocks["Linear utility"], t, atol=1)
above_one = ndtr((rho - 1) / np.exp(risk.params[-1]))

background = 100
rho_other = risk_aversion(lotteries).params[0]
k_other = regress(in_utility(rho_other)).params[0]
other = np.r_[0, regress(in_utility(rho_other), pd.get_dummies(answers["months"])).params[:-1]] * t
moved = np.abs(other / (t @ other / (t @ t)) - clocks["Linear utility"]).max()
background = 0
assert k_concave < k_other < k_linear / 2 and 0.01 < moved < 0.5
drop = np.expm1(k_linear) - np.expm1([k_concave, k_most, k_least])
page.glue(
    lists_concave=f"{np.expm1(k_concave):.1%}",
    lists_other=f"{np.expm1(k_other):.1%}",
    lists_moved=f"{30 * moved:.0f}",
    lists_above_one=f"{above_one:.0%}",
    # For the page of published results.
    lists_drop="{:.1f} {:.1f} {:.1f}".format(*100 * drop),
)

# %% [markdown]
# Allowing for concave utility lowers the interval regression's rate from {glue:text}`lists_linear`
# to {glue:text}`lists_concave`, but **the clock does not move at all**. Both results follow from
# {eq}`eq-lists-concave`. The discount factor $f$ is now a ratio of utilities, and no longer a ratio
# of amounts. That multiplies $-\log f$ by $1 - \rho$ at every horizon. The rate $k$ is multiplied
# by the same factor, so $\tau = -\log f / k$ is unchanged. A reported discount rate depends heavily
# on the assumed utility. A reported clock does not, as long as utility is a power of the prize,
# with no background consumption.
#
# The main finding of {cite:t}`andersen2008` is that allowing for concave utility lowers the rate a
# great deal. The corrected rate above is our own estimate and not theirs, and it rests on three
# assumptions.
#
# - *No background consumption.* If we instead assume a background consumption of 100 kroner, the
#   rate is {glue:text}`lists_other`. The clock then does move, but by no more than
#   {glue:text}`lists_moved` subjective days. The authors estimate both tasks jointly, in a richer
#   model that includes background consumption.
# - *One $\rho$ for everybody.* The lotteries show wide differences. The normal distribution that we
#   fitted to $\rho$ puts {glue:text}`lists_above_one` of its probability above 1. Equation
#   {eq}`eq-lists-concave` does not hold for such values.
# - *One utility for risk and for time.* People may avoid the risky lottery for reasons that have
#   nothing to do with the utility of money, such as a fear of ending up with almost nothing. The
#   correction would then be too large.
#
# ## Why do these people look exponential?
#
# The caregivers of {numref}`ch-caregivers` had strongly bent clocks. So did the participants of
# REMEDI, a study of adults with diabetes that {numref}`ch-remedi` analyses in the same way. To
# compare these two studies with the Danish one, we turn their median answers into the average rate
# up to each delay, $-\log f(t)/t$. We do so twice: from today, and from day 30, as if they too had
# had a front-end delay. (Neither study really had one. We imitate it by dividing each later
# discount factor by the one at day 30.)

# %% tags=["hide-input"]
medians = pd.read_csv(data_path("median_curves.csv"))
figure, ax = plt.subplots(figsize=(6.4, 4.2))
average = {}
for name, label, colour in (("caregivers", "Caregivers", RED), ("remedi", "REMEDI", GREEN)):
    curve = medians[medians["study"] == name].set_index("delay")["median"]
    for start, style in ((0, "-"), (30, ":")):
        later = curve[curve.index > start]
        span = (later.index - start) / 30
        own = pd.Series(np.log(curve.get(start, 1) / later.to_numpy()) / (span / 12), span)
        average[name, start] = own
        text = f"{label}, from {'day 30' if start else 'today'}"
        ax.plot(own, style, color=colour, marker="." if start else "s", markersize=4, label=text)
ax.plot(horizons, rates, color=BLUE, marker="o", label="Danes, from day 30")
ax.axhspan(*offers["threshold"].agg(["min", "max"]), color=GREY, alpha=0.15, linewidth=0)
ax.set(xscale="log", yscale="log", xlabel="Horizon (months)", ylabel="Average k a year")
ax.xaxis.set_major_formatter("{x:g}")
ax.yaxis.set_major_formatter("{x:g}")
ax.set_ylim(0.04, 20)
ax.legend(fontsize=9)
page.figure(
    figure,
    "Average discount rates in three studies, all under linear utility, on log scales. An "
    "exponential discounter would give a level line. The shaded band covers the interest rates "
    "that the Danish lists offered.",
    alt="The Danes' rate is low and level. The caregivers' starts some twenty times as high and "
    "falls steeply. REMEDI's is level for a year and then falls.",
)

# %% tags=["remove-cell"]
spread = {key: own.loc[1:].max() / own.loc[1:].min() for key, own in average.items()}
first_year = average["remedi", 0].loc[:12.5]
assert spread["caregivers", 0] > spread["caregivers", 30] > 2 * rates.max() / rates.min()
assert spread["remedi", 30] > spread["remedi", 0] > 2 and first_year.max() < 1.4 * first_year.min()
assert min(first_year.min(), average["caregivers", 0].min()) > offers["threshold"].max()
rows_chosen = answers[["lower", "upper"]].round(2).groupby(answers["id"]).nunique()
page.glue(
    lists_from_today=f"{spread['caregivers', 0]:.1f}",
    lists_from_30=f"{spread['caregivers', 30]:.1f}",
    lists_same_row=f"{(rows_chosen == 1).all(axis=1).mean():.0%}",
)

# %% [markdown]
# Several explanations each fit part of this picture.
#
# 1. **A front-end delay may hide the highest rates.** Look at the caregivers' two lines in the
#    figure, at horizons of a month or more. The solid line counts from today, and its highest rate
#    is {glue:text}`lists_from_today` times its lowest. The dotted line counts from day 30, and its
#    highest rate is only {glue:text}`lists_from_30` times its lowest. So a front-end delay would
#    remove part of the caregivers' bend. It would not straighten REMEDI's clock. There the rate
#    declines at least as much when we count from day 30 as when we count from today.
# 2. **Two years is a short horizon.** REMEDI's median rate is roughly level over the first year. It
#    falls only at longer delays. The Danish lists stop at two years, so if the Danes' rate fell in
#    the same way, we would see only the start of the fall.
# 3. **At a low rate, even a hyperbola is nearly exponential.** Its bend depends on
#    $k_{\mathrm M}t$, which is small for the Danes. For the hyperbola that we drew beside their
#    rates, the implied rate fell only from {glue:text}`lists_hyperbola` a year.
# 4. **The lists invite a constant rate.** Every list offers the same ten interest rates, so anybody
#    who always switches in the same row is exponential by construction. In the Danish sample,
#    {glue:text}`lists_same_row` of people give the same interval in all six lists. The lists also
#    have a ceiling. Somebody whose rate is above the highest one offered takes the sooner amount in
#    every row. If their rate falls with the horizon but stays above that ceiling, we cannot see the
#    fall. In the other two studies, the median rates are above this ceiling at delays of up to a
#    year. Had those people been given the Danish lists, we could not have seen how their median
#    rate changes over that year. (We still assume that the caregivers' delays are in days.)
# 5. **The people and the stakes differ**, and so does the way of asking.
#
# These studies differ in all five ways at once, so they cannot tell us how much each one matters.
# That would take an experiment that changes one at a time. Within one study, however, we can see
# that the bend depends on the delays used. The caregivers' clock is straighter when we count from
# day 30, and REMEDI's is nearly straight over the first year.
#
# ## Identifying present bias
#
# In the quasi-hyperbolic model of {numref}`ch-parametric-clocks`, a payment today has the weight 1,
# and a payment after $t$ years has the weight $\beta_{\mathrm{QH}}\,\delta_{\mathrm{QH}}^{\,t}$.
# (Here $\delta_{\mathrm{QH}}$ is per year, and not per day.) **Present bias** is
# $\beta_{\mathrm{QH}} < 1$. If both payments are delayed, both weights contain
# $\beta_{\mathrm{QH}}$, and it cancels. If the sooner payment is today, $\beta_{\mathrm{QH}}$ does
# not cancel. Under linear utility the person is indifferent when
# $A_S = \beta_{\mathrm{QH}}\,\delta_{\mathrm{QH}}^{\,t}\,A_L$. Take logs and divide by the horizon
# $t$, as in {eq}`eq-lists-threshold`. The person switches to the later amount at the row whose
# threshold $k^*$ equals
#
# $$
# \begin{aligned}
# &-\log\delta_{\mathrm{QH}} \\
# &\qquad\text{with a front-end delay,} \\
# &-\log\delta_{\mathrm{QH}} - \frac{\log\beta_{\mathrm{QH}}}{t} \\
# &\qquad\text{without one.}
# \end{aligned}
# $$ (eq-lists-present-bias)
#
# In either case, this threshold is the rate that the price list reveals. We use that rate as the
# dependent variable in an interval regression with two coefficients. The only regressor equals
# $1/t$ if the sooner payment is today, and 0 otherwise. The intercept is then
# $-\log\delta_{\mathrm{QH}}$, and the slope is $-\log\beta_{\mathrm{QH}}$. In the Danish design
# this regressor is always 0, so its coefficient cannot be estimated.
#
# **This section's data are simulated.** We give the Danish lists to a simulated sample of the same
# size as the real one. Its people differ in their rates, and each person's rate varies from list to
# list. They take the payment with the larger weighted value. In one design everybody has the
# front-end delay. In the other, a random half are offered the sooner amount today.

# %%
true_beta = 0.95  # try: 0.85
true_delta = 0.8  # a year


def simulate(beta, share_today, seed, excess=0):
    """Intervals from simulated choices. The excess is added to k in the one-month list."""
    rng = np.random.default_rng(seed)
    person = pd.factorize(offers["id"])[0]
    sheet = offers.groupby(["id", "months"]).ngroup().to_numpy()
    today = rng.random(person.max() + 1)[person] < share_today
    rate = -np.log(true_delta) + excess * (offers["months"] == 1)
    rate += rng.normal(0, 0.14, person.max() + 1)[person]
    rate += rng.normal(0, 0.09, sheet.max() + 1)[sheet]

    def value(amount, years):
        return np.where(years > 0, beta, 1) * np.exp(-rate * years) * offers[amount]

    start, horizon = np.where(today, 0, 1 / 12), offers["months"] / 12
    waits = value("later_amount", start + horizon) > value("sooner_amount", start)
    rows = offers.assign(chose_later=waits, column=today / horizon)
    return intervals(rows, "chose_later", ["months", "column"])


def beta_and_delta(answers):
    """Each row has an estimate and its 95% interval."""
    fit = regress(answers, np.c_[answers["column"], np.ones(len(answers))])
    return np.exp(-np.c_[fit.params, fit.conf_int()[:, ::-1]][:2])


designs = {"Today for half": simulate(true_beta, 0.5, 1)}
designs["Front-end delay for all"] = simulate(true_beta, 0, 1)

estimates = beta_and_delta(designs["Today for half"])
print("Estimates, with 95% intervals:")
for name, values in zip(("beta", "delta"), estimates, strict=True):
    print("{:5} = {:.3f} ({:.3f} to {:.3f})".format(name, *values))

# %% [markdown]
# The design with payments today recovers both parameters. To see what the other design can tell us,
# fix $\beta_{\mathrm{QH}}$ at a series of values, fit the remaining parameters at each, and plot
# the best log-likelihood. This curve is called the **profile likelihood**.

# %% tags=["hide-input"]
betas, profiles = np.linspace(0.8, 1.05, 26), {}
figure, ax = plt.subplots()
for (name, design), style in zip(designs.items(), ("-", "--"), strict=True):
    shifts = (np.log(beta) * design["column"] for beta in betas)
    shifted = (design.assign(lower=design["lower"] + x, upper=design["upper"] + x) for x in shifts)
    heights = np.array([regress(one).llf for one in shifted])
    profiles[name] = heights - heights.max()
    ax.plot(betas, profiles[name], style, linewidth=2, label=name)
ax.axvline(true_beta, color=GREY, linewidth=0.8, label="True value")
ax.set(xlabel="Present-bias parameter", ylabel="Log-likelihood, less its maximum", ylim=(-80, 5))
ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
page.figure(
    figure,
    "The profile likelihood of the present-bias parameter under two designs.",
    alt="With payments today, the likelihood has a sharp peak near the true value. With a "
    "front-end delay for everybody, it is perfectly flat.",
    source="Simulated data.",
)

# %% [markdown]
# With a front-end delay for everybody the profile is flat: every $\beta_{\mathrm{QH}}$ fits equally
# well, and more people would not help. The front-end delay protects the Danish study against
# distrust, but it also makes present bias impossible to measure. So the Danes may be present
# biased, although their measured rate is nearly constant.
#
# One simulated study could be lucky. So we simulate many studies with the design that offers money
# today, and count how often the 95% confidence interval for $\beta_{\mathrm{QH}}$ excludes 1. We do
# this for three populations. The first has a slight present bias, and the second has none. The
# third also has none, but like the Danes it has a higher rate in the one-month list.

# %%
studies = 40

populations = {
    "Beta is 0.99": (0.99, 0),
    "Beta is 1": (1, 0),
    "Beta is 1, with the one-month excess": (1, rates[0] - rates[1:].mean()),
}
found = []
for name, (beta, excess) in populations.items():
    samples = (simulate(beta, 0.5, seed, excess) for seed in range(studies))
    fits = np.array([beta_and_delta(sample)[0] for sample in samples])
    found.append(((fits[:, 2] < 1) | (fits[:, 1] > 1)).sum())
    print(f"{name}\n  Mean estimate: {fits[:, 0].mean():.3f}")
    print(f"  Mean width of the interval: {(fits[:, 2] - fits[:, 1]).mean():.3f}")
    print(f"  Differs from 1: {found[-1]} of {studies} studies")

# %% tags=["remove-cell"]
assert (np.abs(estimates[:, 0] - [true_beta, true_delta]) < 0.02).all()
shortest = designs["Today for half"].query("column == 12")
assert np.isinf(shortest["upper"]).mean() > 0.5
assert simulate(0.5, 0, 1).equals(simulate(1, 0, 1))
assert np.ptp(profiles["Front-end delay for all"]) < 1e-6
assert abs(betas[profiles["Today for half"].argmax()] - true_beta) < 0.015
assert found[0] > 0.8 * studies and found[1] <= 0.12 * studies and found[2] > 0.25 * studies

# %% [markdown]
# When the model is right, the test seldom finds a present bias that is not there, and it can detect
# a $\beta_{\mathrm{QH}}$ as close to 1 as 0.99. This power comes from the lists with short
# horizons, where a small extra payment amounts to a large annual rate.
#
# But the reliance on short horizons is also a weakness. Anything else that raises the rate there is
# mistaken for present bias. In the third population the spurious present bias is tiny, yet it is
# significant far more often than one time in twenty. A real study should therefore include a dummy
# for each horizon, to absorb such differences between horizons. Present bias is then estimated
# within each horizon, by comparing the people who were offered money today with those who had the
# front-end delay.
#
# You may have noticed that the confidence interval was wider in our first example, where the
# present bias was stronger. There, most people who were offered money today took it in every row of
# the one-month list. Such an answer gives only a lower limit for the rate, and so carries less
# information.
#
# Remember also why the front-end delay was introduced: a preference for cash today may be distrust
# of the experimenter, and this regression would call that present bias too.
#
# ## Rival accounts of a bent clock
#
# The paper reads a falling discount rate as a distorted sense of time. Any falling discount curve
# can be written as $e^{-k\tau(t)}$, so a good fit cannot show that this reading is right. Here are
# the main rival explanations. For each one, we say how to tell it from a distorted sense of time.
#
# **Subadditivity.** People discount more over a period when it is divided into parts than when they
# are asked about the whole. Short waits then have high rates, whether they start early or late. In
# most tasks the short waits are also the early ones, so the rate seems to fall with the delay. In
# three experiments, {cite:t}`read2001` found strong subadditivity and no decline in impatience. A
# clock cannot produce subadditivity. The subjective lengths of consecutive parts add up to that of
# the whole period, so the total discounting is the same. To test for subadditivity, vary the start
# of a wait separately from its length. In every Danish list the wait starts on day 30, and only its
# length varies. So the higher rate for a one-month wait could come from either subadditivity or a
# bent clock.
#
# **Magnitude and sign effects.** Rates are lower for large amounts than for small ones, and lower
# for losses than for gains {cite:p}`thaler1981,loewenstein1989`. A single $k$ and a single clock
# cannot produce either. A magnitude effect can also bend a curve. At a given interest rate, a price
# list with a longer horizon offers a larger later amount, so the measured rate falls with the
# horizon. To test for this, repeat the task with other amounts, and see whether the clock stays the
# same.
#
# **Uncertainty.** A promised payment may never arrive. If the promise has the same known chance of
# failing in each year of the wait, its expected value falls exponentially. {cite:t}`sozou1998`
# showed that if the size of the risk is unknown, the discount rate falls with the delay, even for a
# person who perceives time perfectly. The discount curve can then be exactly a hyperbola. To test
# this explanation, change how safe the later payment is.
#
# **Cognitive noise.** Valuing a delayed payment is difficult, and people who are unsure may respond
# too little to the length of the delay. {cite:t}`enke2023` found that people whose choices are
# noisier discount more hyperbolically. Discounting also became more hyperbolic when the task was
# made more complex. The authors also set tasks that need a similar calculation, but in which nobody
# has to wait for the money. The answers in those tasks followed almost the same hyperbolic pattern.
# A sense of time cannot explain that last result.
#
# **Heuristics.** People may not discount at all, but compare the two amounts and the two delays
# directly. {cite:t}`ericson2015` found that a simple model of this kind predicted new choices
# better than discounting models did. It takes a weighted sum of the absolute and relative
# differences between the two amounts, and between the two delays. On that view a discount curve
# summarises the answers to one set of questions, and should change with the questions.
#
# Finally, price lists are not the only way to measure discounting with real money. In a **convex
# time budget** {cite:p}`andreoni2012`, a person divides a budget between a sooner and a later date,
# at several interest rates. With linear utility they would put everything on one date. With concave
# utility they shift the money gradually as the interest rate rises. So the task reveals the
# curvature of utility, without any lotteries. {cite:t}`andreoni2013` compared this task with price
# lists plus lotteries. The two methods fitted their own data equally well. But the estimates from
# the convex time budgets were better at predicting other decisions.
#
# {cite:t}`frederick2002` wrote the standard review of research on discounting, which is the best
# thing to read next. It traces how the many motives behind a choice over time came to be condensed
# into one discount rate, and reviews the evidence on that model and the alternatives to it. A
# single discount rate can mix many motives, and so can a single clock. A bent clock is a good
# *description* of a discount curve. To show that it is a *perception* takes further evidence, such
# as an experiment that changes how time feels. {numref}`ch-waiting` examines an attempt at such an
# experiment.
#
# ## Take-aways
#
# - A price list gives an interval for the discount rate. Use interval regression, and keep the
#   people who never switch.
# - Price lists identify only $k/(1-\rho)$. Allowing for concave utility cut the Danish rate from
#   {glue:text}`lists_linear` to {glue:text}`lists_concave`, and left the clock as it was.
# - With real money, a front-end delay and horizons up to two years, the clock was nearly straight.
# - Present bias is identified only if some of the sooner payments are immediate.
# - Subadditivity, the size of the amounts, uncertainty, noise and heuristics can all bend a
#   measured clock.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-lists-midpoints
# Take the shortcut: drop the lists that give only one limit, and use the midpoints of the rest.
# Find the mean and the standard deviation of $k$, and compare them with those of the interval
# regression. Which does the shortcut distort more, the mean or the standard deviation?
# ```

# %% tags=["scaffold"]
midpoints = (answers["lower"] + answers["upper"]) / 2  # not finite for an open interval
shortcut_sd = ...

page.check("lists-midpoints", shortcut_sd)

# %% [markdown]
# ```{solution-start} ex-lists-midpoints
# :class: dropdown
# ```

# %%
midpoints = (answers["lower"] + answers["upper"]) / 2
midpoints = midpoints[np.isfinite(midpoints)]
shortcut_sd, sigma = midpoints.std(), np.exp(linear.params[-1])
print(f"Midpoints:           mean {midpoints.mean():.3f}, SD {shortcut_sd:.3f}")
print(f"Interval regression: mean {k_linear:.3f}, SD {sigma:.3f}")

# %% tags=["remove-cell"]
assert shortcut_sd < 0.7 * sigma and abs(midpoints.mean() / k_linear - 1) < 0.15
page.solution("lists-midpoints", shortcut_sd, slips={"That is the regression's sigma.": sigma})

# %% [markdown]
# The mean changes little, because the shortcut drops both the most and the least patient people.
# The standard deviation is far too small, for the same reason. In a group whose rates lay near one
# end of the list, the mean would be biased too.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-lists-false-beta
# A colleague overlooks the front-end delay, and fits {eq}`eq-lists-present-bias` to the real
# answers as if every sooner payment were today. What $\beta_{\mathrm{QH}}$ do they report? The
# confidence interval for it excludes 1. Why is that not present bias?
# ```

# %% tags=["scaffold"]
# beta_and_delta needs the answers with a "column", which is 1 / (the horizon in years).
false_beta = ...

page.check("lists-false-beta", false_beta)

# %% [markdown]
# ```{solution-start} ex-lists-false-beta
# :class: dropdown
# ```

# %%
false_beta, low, high = beta_and_delta(answers.assign(column=12 / answers["months"]))[0]
print(f"beta = {false_beta:.4f} (95% interval {low:.4f} to {high:.4f})")
print(f"That is a premium of {3000 / false_beta - 3000:.0f} kroner on 3,000.")

# %% tags=["remove-cell"]
assert 0.99 < low < high < 1
page.solution("lists-false-beta", false_beta, within=0.001)

# %% [markdown]
# No payment was immediate, so present bias cannot have affected any choice. The coefficient picks
# up the higher rate in the one-month list. People seem to demand a few extra kroner for choosing
# the later date at all. Over one month, that small premium amounts to a noticeable annual rate.
# Subadditivity predicts such a premium. It would also arise if people thought a gain of a few
# kroner too small to wait for. A program will return an estimate whether or not the design
# identifies the parameter that you have in mind.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-lists-hazard
# A person has no time preference, which means that they do not mind waiting. They also have a
# perfect sense of time. They believe that a promise survives for $t$ years with probability
# $e^{-kt}$, where $k$ is the **hazard rate**, the rate at which promises fail. They do not know
# $k$, and give it an exponential distribution with mean 0.5. Find their discount factor at 4 years,
# by simulation. Which formula of {numref}`ch-parametric-clocks` gives the same number?
# ```

# %% tags=["scaffold"]
risks = np.random.default_rng(1).exponential(0.5, 100_000)
factor = ...  # the expected chance that the promise is kept

page.check("lists-hazard", factor)

# %% [markdown]
# ```{solution-start} ex-lists-hazard
# :class: dropdown
# ```

# %%
risks = np.random.default_rng(1).exponential(0.5, 100_000)
factor = np.exp(-4 * risks).mean()
print(f"Simulated: {factor:.2f}. Mazur's hyperbola: {1 / (1 + 0.5 * 4):.2f}.")

# %% tags=["remove-cell"]
assert abs(factor - 1 / 3) < 0.005
page.solution("lists-hazard", factor, slips={"Average the factors, not the risks.": np.exp(-2)})

# %% [markdown]
# The mean of $e^{-kt}$ is exactly $1/(1 + 0.5t)$. The longer a promise has survived, the more
# likely it is that the risk is low, so the rate falls. The paper's method would give this person a
# logarithmic clock.
#
# ```{solution-end}
# ```
