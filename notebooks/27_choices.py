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
# (ch-choices)=
# # From choices to a clock
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Turn one person's choices between two amounts into a discount curve and a clock, and
# judge from a study's offers whether it can show a shape at all.
#
# **You need** logistic regression and {numref}`ch-anchored`; for the last section also
# {numref}`ch-inference`, {numref}`ch-null-test` and {numref}`ch-trait`. **Time:** 50 minutes.
# **Paper:** none; it asks for amounts.
# :::
#
# Naming the amount that matches 100 euros next year is hard, and many studies never ask for it.
# They ask "60 today, or 100 in a year?", many times over, with other amounts and delays. Each
# answer is one bit. It says on which side of the person's curve that offer lies, and now and then
# it is wrong. This chapter gets from those bits to a clock.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy.special import expit, logit

import stcore
from stcore.book import Page, held_out_losses, stored
from stcore.figures import (
    BLACK,
    CLOCK_LABELS,
    DELAY_LABEL,
    GREEN,
    ORANGE,
    offers,
    person_choices,
    recovered_shapes,
    shaded,
)
from stcore.steps import LEAST_RECOVERY, Band, choosers, mcq_scores, person_bands, shape_recovery

page = Page("Simulated data.")

# %% [markdown]
# ## One person's choices
#
# We simulate a study in which everybody meets the same 70 offers: 14 amounts today, against 100 at
# each of five delays. Each person has a true curve, and mostly takes the option that it makes worth
# more.

# %%
who = 3  # try: 12; any person from 0 to 59
spread = 0.35  # try: 0.2; how much people differ in shape

truth = choosers(60, 1, spread=spread)
trials = truth.study.trial_table()
own = trials[trials["id"] == truth.study.ids[who]]
price = own["sooner_amount"] / own["later_amount"]

for delay, at_delay in own.groupby("later_delay"):
    print(f"{delay:4.0f} days:", *np.where(at_delay["chose_later"], "L", "."))

# %% [markdown]
# Each row runs from the smallest amount today to the largest, and L means that the person chose to
# wait. Call the amount today, as a share of the later one, the **price** $p$ of waiting. Someone
# with a discount curve $f$ should wait when $f(t) > p$. So the place where a row switches is an
# indifference point, and it moves to the left as the delay grows. Near the switch the person
# wavers. That is why we need a model, and cannot just read the points off.
#
# ## A curve by logistic regression
#
# Both $f(t)$ and $p$ are shares, so compare their log odds, $\operatorname{logit} x = \log(x / (1 -
# x))$. The further the curve lies above the price, the likelier the person is to wait:
#
# $$
# \begin{aligned}
# &\operatorname{logit} P(\text{later}) \\
# &\quad = \beta \, [\operatorname{logit} f(t) - \operatorname{logit} p] .
# \end{aligned}
# $$ (eq-choices-rule)
#
# The {term}`sensitivity <Sensitivity>` $\beta$ says how sharp the switch is. At 0 the person tosses
# a coin.
#
# Now recall from {numref}`ch-anchored` that a hyperbola's log odds are a straight line against log
# time. There we took the odds of the value lost, with slope 1. Here we take those of the value
# kept, so the slope is $-1$. Let the slope be any $-s$, so that $\operatorname{logit} f(t) = a - s
# \log t$. This is Rachlin's curve, and $s$ is its exponent. Put it into {eq}`eq-choices-rule`:
#
# $$
# \begin{aligned}
# &\operatorname{logit} P(\text{later}) \\
# &\quad = \beta a - \beta s \log t - \beta \operatorname{logit} p .
# \end{aligned}
# $$ (eq-choices-regression)
#
# That is an ordinary logistic regression, on $\log t$ and $\operatorname{logit} p$. From its three
# coefficients $b_0$, $b_1$ and $b_2$ we get $\beta = -b_2$, $a = b_0 / \beta$ and $s = -b_1 /
# \beta$.

# %%
predictors = np.c_[np.ones(len(own)), np.log(own["later_delay"]), logit(price)]
constant, by_delay, by_price = sm.Logit(own["chose_later"], predictors).fit(disp=False).params

beta = -by_price
a, s = constant / beta, -by_delay / beta
print(f"The sensitivity is {beta:.1f}.")
print(f"The exponent is {s:.2f}, and the true one {truth.exponent[who]:.2f}.")
print(f"Half the value is gone after {np.exp(a / s):.0f} days, in truth {truth.scale[who]:.0f}.")

# %% [markdown]
# ## Everybody together
#
# For this person the regression works. For one who never wavers it has no answer, because a larger
# $\beta$ always fits better. If statsmodels warns when you try another person, that is why. The
# regression also allows only straight lines. The estimator in `stcore` makes four changes.
#
# 1. **The line may bend.** Its slope changes between four knots, as in the anchored method. So the
#    curve still starts at 1 and falls.
# 2. **People are pooled.** Curves and sensitivities come from one normal population, which EM
#    learns. A person's choices leave a lopsided posterior, which no normal curve describes. So we
#    draw many candidate curves for each person, and weigh each by how well it explains their
#    choices.
# 3. **One choice in a hundred is a slip**, so that a single stray key press cannot move a curve.
# 4. **The sooner option may be delayed too.** Then $f(\text{later}) / f(\text{sooner})$ takes the
#    place of $f(t)$.
#
# From $f$ on, nothing is new: $k$, the clock and the components are as before.

# %%
curves = stcore.reconstruct(truth.study)
print(curves)

# %% tags=["hide-input"]
one, grid = curves.take(np.array([who])), curves.grid
bands, true_tau = person_bands(one), truth.rates_and_clocks(grid)[1][who]
days = grid[-1] * np.linspace(0.01, 1, 150) ** 2
figure, (first, second) = plt.subplots(1, 2, figsize=(9, 3.8))
person_choices(curves, who, first)
first.plot(days, expit(a - s * np.log(days)), ":", color=ORANGE, label="Regression")
first.plot(days, truth.discount(days)[who], "--", color=GREEN, label="Truth")
first.set(xscale="log", xlim=(3, 2500), title="Choices and curve")
figure.legend(loc="outside lower center", ncols=3)
shaded(second, grid, Band(*(part[0] for part in bands.tau)), BLACK)
second.plot(grid, true_tau, "--", color=GREEN)
second.set(xlabel=DELAY_LABEL, ylabel=CLOCK_LABELS[0], title="Clock")
page.figure(
    figure,
    "One person's choices, each at its delay and price, and their clock with a 95% band.",
    alt="Choices to wait lie below a falling curve, and the others above it. The fitted curve and "
    "clock stay close to the true ones.",
)

# %% [markdown]
# ## Can the offers show a shape?
#
# Pooling always returns a curve, even from choices that say nothing of its shape. It then hands
# out the population's shape, with small variations that follow the rate. So before we study shapes,
# we must ask whether *these offers* could have shown one.
#
# The most used task is the Monetary Choice Questionnaire, or MCQ {cite:p}`kirby1999`. Its 27 offers
# were picked to place a person on a ladder of hyperbolas. Compare them with ours.

# %% tags=["hide-input"]
kirby = choosers(60, 1, design="mcq", spread=spread)
designs = {"Our grid": truth.study, "The MCQ": kirby.study}
figure, panels = plt.subplots(1, 2, figsize=(9, 3.6))
for (name, study), ax in zip(designs.items(), panels, strict=True):
    offers(study, ax).set_title(name)
page.figure(
    figure,
    "The offers of two designs, and how often people waited.",
    alt="The grid has many prices at each delay. The MCQ's offers lie along one rising band.",
)

# %% [markdown]
# The MCQ's offers lie along one rising band, and a falling curve crosses that band once. The
# choices tell us where, and that is one point of the curve. Any shape can pass through one point.
#
# The check needs no such insight, and works for any design. Keep the study's offers, and its
# people's rates and sensitivities. Give those people exponents that we know, let them choose, fit
# them again, and see whether the exponents come back. Two in three of the planted exponents lie
# from 0.7 to 1.4, in every study.

# %%
recovery = {
    "Our grid": shape_recovery(curves),
    "The MCQ": shape_recovery(stcore.reconstruct(kirby.study)),
}

# %% tags=["hide-input"]
figure, panels = plt.subplots(1, 2, figsize=(9, 3.6), sharey=True)
for (name, found), ax in zip(recovery.items(), panels, strict=True):
    recovered_shapes(found, ax).set_title(f"{name}, r = {found.r:.2f}")
page.figure(
    figure,
    "Known exponents, as they come back from each design.",
    alt="On the grid the fitted exponents follow the true ones. On the MCQ they form a flat cloud.",
)

# %% tags=["remove-cell"]
assert recovery["Our grid"].enough and not recovery["The MCQ"].enough
page.glue(choices_least=f"{LEAST_RECOVERY}")

# %% [markdown]
# Every analysis of choices runs this check. Below a rank correlation of {glue:text}`choices_least`,
# it withholds clocks and clusters, and reports rates alone. That bar is low: at it, three quarters
# of the variance in a fitted shape is noise. And passing shows that the offers *could* reveal such
# differences, not that these people have them. For the MCQ it adds the usual score
# {cite:p}`kaplan2016`: order the offers by the $k$ at which a hyperbola finds their options equal,
# and take the cut that the person's choices contradict least.

# %%
scores = mcq_scores(kirby.study.trials.chose_later)
agrees = scores["mcq_k"].corr(pd.Series(1 / kirby.scale), method="spearman")
print(f"The MCQ's k ranks people much as their true curves do: r = {agrees:.2f}.")

# %% [markdown]
# A {term}`staircase <Staircase>` goes the other way, and spends all its offers near the curve. It
# starts at half the later amount, raises the offer if the person waits, lowers it if not, and
# halves the step each time. Its end is an indifference point, so the earlier methods apply too. But
# a staircase can never contradict itself, so its choices look more certain than they are. We guard
# against that with a ceiling on $\beta$.
#
# ## How far to trust it
#
# ### Predicting real choices
#
# We hid a fifth of each person's choices at a time in three public studies, fitted the rest, and
# scored the hidden ones. The **log loss** is the mean of $-\log$ of the chance that was given to
# what the person did. A coin scores 0.693, and lower is better. In a staircase each offer betrays
# the choice before it, so for a fourth study we fitted one run and predicted the next.

# %% tags=["hide-input"]
losses = held_out_losses()
page.table(
    losses.rename_axis(None),
    "Log loss on hidden choices, at each study's first visit.",
    source="Real data: Kinley (doi:10.31234/osf.io/qjcwn), Kable et al. (2017), Ericson et al. "
    "(2015), and the staircases of Haines et al. (github.com/Nathaniel-Haines/Reliability_2020).",
)

# %% tags=["remove-cell"]
ours = losses.loc["Method: choices"]
gain = 1 - ours / losses.loc["Mazur, each alone"]
assert (losses.idxmin() == "Method: choices").all()
page.glue(
    choices_gain=f"{gain.min():.0%} to {gain.max():.0%}",
    choices_lead=f"{(losses.loc['Rachlin, pooled'] - ours).max():.3f}",
)

# %% [markdown]
# The estimator's loss is {glue:text}`choices_gain` below that of the field's usual model, a
# hyperbola for each person alone. But its lead over pooled Rachlin curves is at most
# {glue:text}`choices_lead`. So the bends beyond one free exponent add little. The rest of the gain
# has three sources, which this table does not fully separate: that exponent, pooling, and the rule,
# since the models for each person alone use the field's usual difference in value. We also chose
# our constants with these four studies in view, so they are no independent test. `stcore compare`
# gives the table for yours.
#
# ### Recovering a truth
#
# The simulated people choose by the *difference* in value, which is not the rule that we fit. We
# tried our grid, the MCQ, and 120 offers scattered at random over half a year.

# %% tags=["hide-input"]
runs = stored("choice_recovery")
names = {"k": "k", "fpc1": "FPC1", "beyond_k": "FPC1 beyond k", "announced": "The check's r"}
back = runs.groupby(["design", "family"], sort=False).mean(numeric_only=True)
page.table(
    back.rename(columns=names | {"k_covered": "k in its interval"})[
        [*names.values(), "k in its interval"]
    ].rename_axis(["Offers", "True curves"]),
    f"Rank correlations of fitted with true values, and the share of 95% intervals that hold the "
    f"true k. Means of {runs['replicate'].nunique()} studies of 60 people.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
shown = back.drop("mcq")
assert (back.loc["mcq", "withheld"] == 1).all() and not shown["withheld"].any()
stevens = shown.xs("stevens", level="family")
assert (stevens["fpc1"] < stevens["beyond_k"]).all()
page.glue(
    choices_k=f"{back['k'].min():.2f}",
    choices_shape=f"{shown['beyond_k'].min():.2f} to {shown['beyond_k'].max():.2f}",
    choices_covered=f"{shown['k_covered'].min():.0%}",
)

# %% [markdown]
# Rates come back on every design, at {glue:text}`choices_k` or better. On the two designs that pass
# the check, shape beyond $k$ comes back at {glue:text}`choices_shape`.
#
# The rows of Stevens's curves show the method's weak spot. No choice can measure a curve below the
# lowest price on offer. There the fit carries on like a hyperbola, while Stevens's curves fall
# faster. Both $k$ and the clock rest on $-\log f$, which magnifies that tail. So the clocks of
# steep people look more bent than they are, FPC1 partly measures the rate, and as few as
# {glue:text}`choices_covered` of the intervals hold the true $k$; even for Rachlin's curves they
# fall a little short of 95%. The grid suffers most, although its prices go lower: it runs to five
# years, by when steep people's curves are far below any price. The check cannot see this, since it
# simulates Rachlin's curves. So the report counts the curves that end below every offer. **At your
# longest delay, offer prices low enough that steep people still wait.**
#
# ### Fooling the tests
#
# For the same reason, the tests of {numref}`ch-inference` do not use these curves. They fit the
# choices themselves, and there the noise model is the **choice rule**. The log odds of waiting are
# the person's sensitivity times one of
#
# $$
# f(t) - p, \qquad A\,[f(t) - p], \qquad \log \frac{f(t)}{p},
# $$ (eq-choices-rules)
#
# where $A$ is the later amount. The first two are the **softmax** rule on the difference in value,
# as a share and in money, and the third is **Luce's** ratio rule. If the groups' sensitivities may
# differ, a difference in shape must hold under all three.
#
# We tried three ways for a group to be steeper: its $-\log f$ is doubled (*k only*), its curves are
# squeezed in time (*ED50 only*), or it has steeper hyperbolas. The last two do bend a clock, but
# most researchers would call them a change of rate, so we count a finding of shape there as false.

# %% tags=["hide-input"]
tests = stored("effects").query("scenario.str.contains('^(?:grid|scatter): ')")
design, scenario = (tests["scenario"].str.split(": ").str[place] for place in (0, 1))
found = tests[["mazur_log_k", "log_exponent"]].set_axis(["Rate", "Shape"], axis=1) <= 0.05
found = found.groupby([scenario.rename("scenario"), design.rename("design")], sort=False).mean()
page.table(
    found.unstack(sort=False).rename_axis(index=None, columns=[None, None]),
    f"How often each test finds a difference, in {tests['replicate'].nunique()} studies of two "
    "groups of 30. Only in the last row do their exponents differ.",
    number="{:.0%}",
)

# %% tags=["remove-cell"]
idle = found["Shape"].drop("exponents times 1.4", level="scenario")
assert idle.max() <= 0.08 and tests["log_exponent"].notna().all()
page.glue(
    choices_idle=f"{idle.max():.1%}",
    choices_power="{:.0%} to {:.0%}".format(*sorted(found["Shape"]["exponents times 1.4"])),
)

# %% [markdown]
# Where the exponents are alike, the test of shape finds a difference in at most
# {glue:text}`choices_idle` of studies. It finds the true difference of the last row in
# {glue:text}`choices_power`, and it withheld no verdict.
#
# Can choices reveal distinct kinds of people? We simulated one population of pure hyperbolas, and
# one with two very different kinds, on both designs.

# %% tags=["hide-input"]
runs = stored("choice_clusters")
kinds = runs.groupby(["population", "design"])[["rejects", "finding"]].mean()
page.table(
    kinds.set_axis(["One population is rejected", "Clusters pass every check"], axis=1),
    f"Shares of {len(runs) // len(kinds)} studies of 60 people in each row. For pure hyperbolas "
    "they are type I error rates, and for two kinds they are the power.",
    number="{:.0%}",
)
page.glue(
    choices_no_kinds=f"{kinds.loc['hyperbolas'].max(axis=None):.0%}",
    choices_kinds_grid=f"{kinds.loc[('two kinds', 'grid'), 'rejects']:.0%}",
    choices_kinds_scatter=f"{kinds.loc[('two kinds', 'scatter'), 'rejects']:.0%}",
)

# %% [markdown]
# Pure hyperbolas are mistaken for groups in at most {glue:text}`choices_no_kinds` of studies. But
# the power is low, and it depends on the design. The test against one population finds the two
# kinds in {glue:text}`choices_kinds_scatter` of studies with scattered offers, and in only
# {glue:text}`choices_kinds_grid` on the grid. With 60 people, a failure to find kinds says little.
#
# ## Take-aways
#
# - A choice says on which side of a curve an offer lies. Logistic regression on log delay and the
#   log odds of the price turns such choices into a curve.
# - A shape needs several prices at each of several delays. The MCQ gives a rate and no shape.
# - A pooled fit always returns curves, so test the design by simulation before you read them.
# - Below the lowest price, a curve is a guess.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-choices-staircase
# Someone finds 100 euros next year worth exactly 83 today. A staircase offers 50 first, with a
# first step of 25. Which indifference point do five choices give, if the last offer is moved by
# half the last step? And if the person slips once, on the very first choice?
# ```

# %% tags=["scaffold"]
offer, step = 50, 25
# Five times: choose, move the offer by the step, and halve the step.
after_a_slip = ...

page.check("choices-staircase", after_a_slip)

# %% [markdown]
# ```{solution-start} ex-choices-staircase
# :class: dropdown
# ```


# %%
def staircase(worth, slip_at=None):
    offer, step = 50, 25
    for trial in range(5):
        waits = (offer < worth) != (trial == slip_at)
        offer, step = offer + (step if waits else -step), step / 2
    return offer


print(f"It ends at {staircase(83):.1f}, or after the slip at {staircase(83, slip_at=0):.1f}.")

# %% tags=["remove-cell"]
assert abs(staircase(83) - 83) < 1 and staircase(83, 0) < 50
page.solution(
    "choices-staircase", staircase(83, 0), slips={"That is without the slip.": staircase(83)}
)

# %% [markdown]
# The remaining steps add up to less than the first, so the staircase never returns past 50. Worse,
# the five choices fit a person whose point is just under 50 perfectly. Only the other delays, or a
# second run, can expose the slip.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-choices-collinear
# The regression {eq}`eq-choices-regression` has to tell its two predictors apart. Find their
# correlation over the MCQ's offers, and over our grid. What would you add to the MCQ?
# ```

# %% tags=["scaffold"]
items = kirby.study.trial_table().head(27)
correlation = ...  # for the MCQ

page.check("choices-collinear", correlation)

# %% [markdown]
# ```{solution-start} ex-choices-collinear
# :class: dropdown
# ```

# %%
correlations = {}
for name, study in {"our grid": truth.study, "the MCQ": kirby.study}.items():
    items = study.trial_table()
    log_odds = logit(items["sooner_amount"] / items["later_amount"])
    correlations[name] = log_odds.corr(np.log(items["later_delay"]))
    print(f"On {name}, the correlation is {correlations[name]:z.2f}.")

# %% tags=["remove-cell"]
assert correlations["the MCQ"] > 0.85
page.solution("choices-collinear", correlations["the MCQ"])

# %% [markdown]
# The exponent is the ratio of the two coefficients, and with predictors so alike only their joint
# effect is known. Add offers off the band: high prices at short delays, and low prices at long
# ones.
#
# ```{solution-end}
# ```
