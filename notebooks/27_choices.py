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
# # Binary choices: logit models and parameter recovery
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Estimate a discount curve and a clock from a person's choices between two amounts,
# first by logistic regression and then by a hierarchical model. Use parameter recovery to judge
# whether a study's offers can identify a shape at all.
#
# **You need** logistic regression and {numref}`ch-anchored`; for the last section also
# {numref}`ch-inference`, {numref}`ch-null-test` and {numref}`ch-trait`. **Time:** 50 minutes.
# **Paper:** none; it asks for amounts.
# :::
#
# Naming the amount that matches 100 euros next year is hard, and many studies never ask for it.
# They ask "60 today, or 100 in a year?", many times over, with other amounts and delays. Each such
# question is a **trial**, and the pair of options is an **offer**. A binary choice tells us only on
# which side of the person's discount curve the offer lies, and now and then the person makes a
# mistake. This chapter estimates a clock from such trial-level data.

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
    log_delays,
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
# Each row runs from the smallest amount today to the largest, and L means that the person chose the
# later amount. Write $A_S$ for the sooner amount and $A_L$ for the later one. Their ratio
# $R = A_S / A_L$ is the **price** of waiting: what the person gives up today for each euro that
# they get later.
#
# Someone with a discount curve $f$ should wait when $f(t) > R$. So the place where a row switches
# is an indifference point, and it moves to the left as the delay grows. Near the switch the choices
# are inconsistent. That is why we need a statistical model, and cannot just read the points off.
#
# ## A curve by logistic regression
#
# Both $f(t)$ and $R$ lie between 0 and 1, so we can compare their log odds, or **logits**. The
# logit of $x$ is $\log(x / (1 - x))$. We assume that the further the curve lies above the price,
# the more likely the person is to wait:
#
# $$
# \begin{aligned}
# &\operatorname{logit} \Pr(\text{later}) \\
# &\quad = \omega \, [\operatorname{logit} f(t) - \operatorname{logit} R] .
# \end{aligned}
# $$ (eq-choices-rule)
#
# An equation that turns values into choice probabilities is called a **choice rule**. Its
# {term}`sensitivity <Sensitivity>` $\omega$, also called the **inverse temperature**, says how
# sharp the switch is. At $\omega = 0$ the person chooses at random.
#
# Now we need a formula for $f$. Take the curve of {cite:t}`rachlin2006`,
# $f(t) = 1 / (1 + (k_{\mathrm M} t)^s)$, which is Mazur's hyperbola when the exponent $s$ is 1.
# Half of the value is gone at the delay $1 / k_{\mathrm M}$. The curve's logit is a straight line
# in log time, $-s \log k_{\mathrm M} - s \log t$. Putting that into {eq}`eq-choices-rule` gives
#
# $$
# \begin{aligned}
# &\operatorname{logit} \Pr(\text{later}) \\
# &\quad = \beta_0 + \beta_1 \log t + \beta_2 \operatorname{logit} R ,
# \end{aligned}
# $$ (eq-choices-regression)
#
# with $\beta_0 = -\omega s \log k_{\mathrm M}$, $\beta_1 = -\omega s$ and $\beta_2 = -\omega$. That
# is an ordinary logistic regression, or **logit model**, with two predictors. From its coefficients
# we recover $\omega = -\beta_2$, $s = \beta_1 / \beta_2$ and
# $\log k_{\mathrm M} = \beta_0 / \beta_1$.

# %%
predictors = np.c_[np.ones(len(own)), np.log(own["later_delay"]), logit(price)]
beta_0, beta_1, beta_2 = sm.Logit(own["chose_later"], predictors).fit(disp=False).params

omega, s, mazur_k = -beta_2, beta_1 / beta_2, np.exp(beta_0 / beta_1)
print(f"The sensitivity is {omega:.1f}.")
print(f"The exponent is {s:.2f}, and the true one {truth.exponent[who]:.2f}.")
print(f"Half the value is gone after {1 / mazur_k:.0f} days, in truth {truth.scale[who]:.0f}.")

# %% [markdown]
# ## A hierarchical model of everybody's choices
#
# For this person the regression works. But suppose that one of Rachlin's curves separates all of a
# person's choices to wait from all their other choices. Then the regression has no solution,
# because a larger $\omega$ always fits better. This is called **perfect separation**, and
# statsmodels may warn of it when you try another person. The regression also allows only straight
# lines in log odds. The estimator in `stcore`, which is the default for trial-level data, makes
# four changes.
#
# 1. **The line may bend.** Its slope changes between four knots, as in the anchored method. So the
#    curve still starts at 1 and falls.
# 2. **People are partially pooled.** The parameters of their curves, and their sensitivities, are
#    random effects from one normal population. The EM algorithm estimates that population.
# 3. **There is a lapse rate.** One choice in a hundred is assumed to be made at random, so that a
#    single wrong key press cannot move a curve far.
# 4. **The sooner option may be delayed too.** Then $f(\text{later}) / f(\text{sooner})$ takes the
#    place of $f(t)$.
#
# The E-step needs one new tool. Binary choices give a skewed posterior, which Laplace's normal
# approximation describes badly. So we use **importance sampling**. For each person we draw many
# candidate parameter vectors $\eta$ from a convenient distribution, called the proposal, and weight
# each draw by how much more or less probable it is under the posterior:
#
# $$
# \text{weight} \propto
# \frac{\text{likelihood}(\eta) \times \text{prior}(\eta)}{\text{proposal}(\eta)} .
# $$ (eq-choices-importance)
#
# Weighted averages over the draws then estimate the posterior's mean and covariance. Our proposal
# mixes a widened Laplace approximation with the prior.
#
# Once we have $f$, the rate $k$, the clock and the components are computed as before.

# %%
curves = stcore.reconstruct(truth.study)
print(curves)

# %% tags=["hide-input"]
one, grid = curves.take(np.array([who])), curves.grid
bands, true_tau = person_bands(one), truth.rates_and_clocks(grid)[1][who]
days = grid[-1] * np.linspace(0.01, 1, 150) ** 2
figure, (first, second) = plt.subplots(1, 2, figsize=(9, 3.8))
person_choices(curves, who, first)
first.plot(days, expit(-s * np.log(mazur_k * days)), ":", color=ORANGE, label="Regression")
first.plot(days, truth.discount(days)[who], "--", color=GREEN, label="Truth")
log_delays(first).set(xlim=(3, 2500), title="Choices and curve")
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
# ## Identifiability: can the offers show a shape?
#
# A pooled model always returns a curve, even from choices that say nothing about its shape. Each
# person then gets the population's shape, with small variations that follow their rate. So before
# we study shapes, we must ask whether the shape is **identifiable** from these offers, that is,
# whether different shapes would lead to different choices.
#
# A widely used task is the **Monetary Choice Questionnaire (MCQ)** {cite:p}`kirby1999`. Its 27
# offers were designed to find which of a series of hyperbolas describes a person best. Compare them
# with ours.

# %% tags=["hide-input"]
kirby = choosers(60, 1, design="mcq", spread=spread)
designs = {"Our grid": truth.study, "The MCQ": kirby.study}
figure, panels = plt.subplots(1, 2, figsize=(9, 3.6))
for (name, study), ax in zip(designs.items(), panels, strict=True):
    offers(study, ax).set_title(name)
page.figure(
    figure,
    "The offers of two designs, and how often people waited. Only the first panel has a log axis.",
    alt="The grid has many prices at each delay. The MCQ's offers lie along one rising band.",
)

# %% [markdown]
# The MCQ's offers lie along one rising band, and a falling curve crosses that band once. The
# choices tell us where it crosses, which fixes one point of the curve. Curves of any shape can pass
# through one point.
#
# A **parameter-recovery** simulation answers the same question for any design {cite:p}`wilson2019`.
# We keep the study's offers, and its people's rates and sensitivities. We give these simulated
# people known exponents, let them choose, fit their choices, and correlate the estimated exponents
# with the true ones. The true exponents have the same distribution for every study, with two thirds
# of them between 0.7 and 1.4.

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
    "Parameter recovery: estimated against true exponents, for each design.",
    alt="On the grid the fitted exponents follow the true ones. On the MCQ they form a flat cloud.",
)

# %% tags=["remove-cell"]
assert recovery["Our grid"].enough and not recovery["The MCQ"].enough
page.glue(choices_least=f"{LEAST_RECOVERY}")

# %% [markdown]
# Every analysis of choices runs this simulation. If the rank correlation is below
# {glue:text}`choices_least`, it reports rates alone, without clocks or clusters. That threshold is
# lenient: at it, about three quarters of the variance in the estimated shapes is error. And passing
# it shows only that the offers *could* reveal differences in shape, not that these people have any.
#
# For the MCQ, the analysis also gives the conventional score {cite:p}`kaplan2016`. Order the offers
# by the $k_{\mathrm M}$ at which a hyperbolic discounter would be indifferent between their two
# options. A person's score is the point in that order which is consistent with most of their
# choices.

# %%
scores = mcq_scores(kirby.study.trials.chose_later)
agrees = scores["mcq_k"].corr(pd.Series(1 / kirby.scale), method="spearman")
print(f"Rank correlation of the MCQ's k with the true k: {agrees:.2f}")

# %% [markdown]
# A {term}`staircase <Staircase>` is an adaptive design, which places all its offers near the
# person's curve. At each delay it starts by offering half the later amount today. It raises the
# offer if the person waits, lowers it if not, and halves the step each time. The final offer is an
# indifference point, so the methods for stated amounts apply too. But the choices within one
# staircase can never contradict each other, so the person looks more consistent than they are. We
# guard against that with an upper limit on $\omega$.
#
# ## How far to trust it
#
# ### Predicting real choices
#
# We use cross-validation on three public studies {cite:p}`kinley,kable2017,ericson2015`. We hide a
# fifth of each person's choices at a time, fit the rest, and predict the hidden ones. A fourth
# study used staircases {cite:p}`haines`, in which each offer reveals the choice before it. There we
# fit one run of the task and predict the next.
#
# We score the predictions by their **log loss**, the mean of $-\log$ of the probability that the
# model gave to what the person did. Lower is better, and tossing a coin scores 0.693. The first row
# is our estimator. The *pooled* rows are the same hierarchical model, restricted to Rachlin's
# curves or to Mazur's hyperbolas. The other models are fitted to each person alone.

# %% tags=["hide-input"]
losses = held_out_losses()
page.table(
    losses.rename_axis(None),
    "Log loss on hidden choices, at each study's first visit.",
    source="Real data: Kinley's R package tempodisco, Kable et al. (2017), Ericson et al. (2015) "
    "and Haines et al. (2020).",
)

# %% tags=["remove-cell"]
ours = losses.loc["Method: choices"]
gain, over_unpooled = (1 - ours / losses.loc[f"Mazur, {way}"] for way in ("pooled", "each alone"))
assert (losses.idxmin() == "Method: choices").all()
assert (over_unpooled - gain).idxmax() == "Ericson"
page.glue(
    choices_gain=f"{gain.min():.0%} to {gain.max():.0%}",
    choices_gain_unpooled=f"{over_unpooled.min():.0%} to {over_unpooled.max():.0%}",
    choices_lead=f"{(losses.loc['Rachlin, pooled'] - ours).max():.3f}",
)

# %% [markdown]
# Our estimator's log loss is {glue:text}`choices_gain` below that of pooled hyperbolas. This is the
# fair measure of what a flexible shape adds, because the two models share the pooling and the
# choice rule. Nearly all of that gain comes from the exponent: pooled Rachlin curves are at most
# {glue:text}`choices_lead` behind in log loss.
#
# Compared with the common practice of fitting a hyperbola to each person alone, the gain is
# {glue:text}`choices_gain_unpooled`. But that comparison also changes the pooling and the choice
# rule, since the unpooled models use the difference in value between the options. We chose our
# constants with these four studies in view, so neither comparison is an independent test.
# `stcore compare` gives the same table for your own study.
#
# Every model in the table assumes that people discount. {cite:t}`ericson2015` compared such models
# with **heuristic models**, in which people weigh the absolute and percentage differences in money
# and in time, with no discount function at all. In their cross-validation, the heuristics predicted
# choices better than exponential or hyperbolic discounting did. We have not fitted such a model. So
# the table ranks discount curves, and does not show that a discount curve, or a clock, is how
# people decide.
#
# ### Recovering simulated curves
#
# In these simulations, people choose by the *difference* in value between the options, so the
# choice rule that we fit is misspecified. We tried three designs: our grid, the MCQ, and 120 offers
# scattered at random over half a year. *FPC1 beyond k* is the part of the first score that the rate
# does not predict ({numref}`ch-trait`).

# %% tags=["hide-input"]
runs = stored("choice_recovery")
names = {"k": "k", "fpc1": "FPC1", "beyond_k": "FPC1 beyond k", "announced": "Recovery r"}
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
# The rate is recovered well in every design, with a rank correlation of {glue:text}`choices_k` or
# more. In the two designs that pass the parameter-recovery check, the estimated shape beyond $k$
# correlates with the true one at {glue:text}`choices_shape`.
#
# The rows for Stevens's curves show the method's weak spot. No choice can measure a curve below the
# lowest price on offer, so there the fit is an **extrapolation**. It continues like a hyperbola,
# while Stevens's curves fall faster. Both $k$ and the clock depend on $-\log f$, which magnifies
# errors where $f$ is small. So the clocks of steep discounters look more bent than they are, and
# FPC1 partly measures the rate. As few as {glue:text}`choices_covered` of the 95% intervals contain
# the true $k$, and even for Rachlin's curves the coverage is somewhat too low.
#
# The grid suffers most, because it runs to five years, by when a steep discounter's curve is far
# below any price. The parameter-recovery check cannot detect this problem, since it simulates
# Rachlin's curves. So a report also counts the curves that end below every offer. **Choose a
# longest delay at which even steep discounters still wait at your lowest price.** Adding very low
# prices may help less. Somebody who chooses by the difference in value will choose almost at random
# between two options that are both worth nearly nothing.
#
# ### Type I error and power
#
# Because of this extrapolation, the tests of {numref}`ch-inference` do not use the fitted curves.
# They model the choices themselves, and the choice rule takes the place of the noise model. The log
# odds of waiting are the person's sensitivity $\omega$ times one of these three quantities:
#
# $$
# \begin{gathered}
# f(t) - R, \\
# A_L\,[f(t) - R], \\
# \log f(t) - \log R.
# \end{gathered}
# $$ (eq-choices-rules)
#
# The first two are the **softmax** rule on the difference in value, measured as a share of the
# later amount or in money. The third is **Luce's rule**, which uses the ratio of the values. If
# there is any sign that the groups differ in sensitivity, a difference in shape must be found under
# all three rules.
#
# We simulated three ways for a group to discount more steeply. In *k only*, its $-\log f$ is
# doubled. In *ED50 only*, its curves are compressed in time, which shortens the {term}`ED50`, the
# delay at which half the value is gone. In the third, it has steeper hyperbolas. The last two do
# bend a clock, but most researchers would call them a change of rate, so we count a finding of
# shape there as a type I error.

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
# {glue:text}`choices_idle` of studies. Its power to find the true difference in the last row is
# {glue:text}`choices_power`. The test could be run in every one of these studies.
#
# Can choices reveal distinct types of people? We simulated one population of hyperbolic
# discounters, and one with two very different kinds of curve, on both designs.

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
# Hyperbolic discounters are mistaken for groups in at most {glue:text}`choices_no_kinds` of
# studies. But the power is low, and it depends on the design. The one-population test finds the two
# kinds in {glue:text}`choices_kinds_scatter` of studies with scattered offers, and in only
# {glue:text}`choices_kinds_grid` on the grid. With 60 people, a failure to find types says little.
#
# ## Take-aways
#
# - A choice says on which side of a curve an offer lies. Logistic regression on log delay and the
#   logit of the price turns such choices into a curve.
# - To identify a shape, a study needs several prices at or near each of several delays. The MCQ
#   identifies a rate, but not a shape.
# - A pooled model always returns curves, so check the design by parameter recovery before you
#   interpret them.
# - Below the lowest price, a curve is an extrapolation.
# - A curve that predicts choices well need not be how people make them.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-choices-staircase
# Someone finds 100 euros next year worth exactly 83 today. A staircase offers 50 first, with a
# first step of 25. Which indifference point do five choices give, if the last offer is moved by
# half the last step? And if the person slips, and picks the wrong option, on the very first choice?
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
# The exponent is the ratio of the two coefficients. In the MCQ the predictors are nearly
# **collinear**, so only their joint effect can be estimated. Add offers away from the band: high
# prices at short delays, and low prices at long ones.
#
# ```{solution-end}
# ```
