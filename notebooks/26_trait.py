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
# (ch-trait)=
# # Is a clock a trait? Test–retest reliability and mixed models
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Measure the test–retest reliability of a person's rate and clock with the intraclass
# correlation. See how measurement error lowers it, and use a linear mixed model to test whether
# clocks changed between visits.
#
# **You need** {numref}`ch-fpca`, {numref}`ch-anchored` and {numref}`ch-inference`. **Time:** 45
# minutes. **Paper:** none; its participants answered once.
# :::
#
# A **trait** is a lasting characteristic of a person, as opposed to a passing state. To call a
# clock a trait is to claim that it would be much the same next month. One visit cannot show that,
# however many questions it holds, because all its answers share that day's mood and worries. We
# have to ask twice.
#
# Two visits raise two questions, which are easily confused. First, do people keep their position
# relative to each other? That is **test–retest reliability**. Second, did the mean change? Either
# can hold without the other. We study both in simulated people, for whom we know the truth.

# %% tags=["hide-input"]
import numpy as np

import stcore
from stcore.book import CLAIMS, EFFECT_SCENARIOS, Page, stored
from stcore.figures import paired_curves, visit_against_visit
from stcore.steps import icc, visits

page = Page("Simulated data.")

# %% [markdown]
# ## The same people, twice
#
# Each simulated person has their own usual steepness, which is how much they discount at five
# years. They also have a usual {term}`bend <Bend>`, which is how concave their clock is. At each
# visit, both deviate at random from these usual values. We choose the share of the variance that
# belongs to the person, and we let every clock bend a little more at the second visit.

# %%
lasting = 0.8  # try: 0; the share of the bend's variance that is the person's own
change = 0.5  # try: 0; how far the bend moves at the second visit, in standard deviations

truth = visits(100, 1, icc_k=0.8, icc_bend=lasting, bent=(0, change))
result = stcore.analyse(truth.study, "anchored")
print(truth.study)

# %% [markdown]
# With a file of your own, `stcore.read(file, within="visit")` gives such a study. It has a row for
# each person and visit. All rows are fitted together and get one set of components, so a score
# means the same at both visits.

# %% tags=["hide-input"]
tables = result.retest.by_visit("visit")
page.figure(
    visit_against_visit({name: tables[name] for name in ("Mazur log k", "FPC1")}, "visit"),
    "Each person's second visit against their first. On the line, nothing changed.",
    alt="The rates hug the diagonal. The first scores scatter more, and lie to one side of it.",
)

# %% [markdown]
# ## The intraclass correlation
#
# Write person $i$'s value at visit $j$ as
#
# $$
# y_{ij} = \beta_0 + a_i + w_j + e_{ij},
# $$ (eq-trait-model)
#
# where $\beta_0$ is the overall mean, $a_i$ is the person's lasting deviation from it, $w_j$ is a
# shift that everybody shares at that visit, and $e_{ij}$ is the rest. Call the variances of the
# last three $\sigma_a^2$, $\sigma_w^2$ and $\sigma_e^2$. The usual measure of test–retest
# reliability is the {term}`intraclass correlation (ICC) <Intraclass correlation (ICC)>`, the share
# of the variance that belongs to the person. It comes in two versions {cite:p}`mcgraw1996`:
#
# $$
# \begin{aligned}
# \text{consistency} &= \frac{\sigma_a^2}{\sigma_a^2 + \sigma_e^2}, \\
# \text{agreement} &= \frac{\sigma_a^2}{\sigma_a^2 + \sigma_w^2 + \sigma_e^2}.
# \end{aligned}
# $$ (eq-trait-icc)
#
# **Consistency** asks only whether people keep their relative positions. **Agreement** is stricter,
# because a shift that everybody shares also lowers it. With two visits, consistency is easy to
# compute by hand. Only $a_i$ enters both visits, so the covariance between the visits estimates
# $\sigma_a^2$. The variance within either visit estimates $\sigma_a^2 + \sigma_e^2$.

# %%
scores = result.retest.by_visit("visit")["FPC1"].dropna()  # people by visits
covariance = np.cov(scores.T)
by_hand = covariance[0, 1] / np.diag(covariance).mean()
print(f"The consistency of FPC1 is {by_hand:.2f}.")

# %% tags=["hide-input"]
table = result.retest.table.set_index("Measure")
page.table(
    table[["People", "Agreement", "Lower", "Upper", "Consistency"]].rename_axis(None),
    "The two visits compared. Lower and Upper are the 95% interval of the agreement.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
assert np.isclose(by_hand, table.loc["FPC1", "Consistency"])
assert table.loc["FPC1", "Agreement"] < table.loc["FPC1", "Consistency"] < lasting
assert table.loc["Cluster (kappa)", "Agreement"] < table.loc["FPC1", "Agreement"]
page.glue(
    trait_rate=f"{table.loc['Mazur log k', 'Agreement']:.2f}",
    trait_shape=f"{table.loc['FPC1 beyond k', 'Consistency']:.2f}",
)

# %% [markdown]
# We set the true ICC of both the steepness and the bend to 0.8. The estimated agreement of Mazur's
# $\log k_{\mathrm M}$ is {glue:text}`trait_rate`. (The row *log k* is the paper's rate.) The ICC of
# FPC1 is lower, and its agreement is below its consistency because of the change in bend that we
# built in. Two other rows need explaining.
#
# **FPC1 beyond k** is the residual from a regression of the first score on a cubic in $\log k$. A
# fitted clock's error depends on the rate ({numref}`ch-inference`), so a stable rate could make the
# score look stable even if the true shape is not. The residual guards against that.
#
# **Fleiss's kappa** is the share of people who are in the same cluster at both visits, rescaled so
# that chance gives 0 and perfect agreement gives 1. It is far below the agreement of FPC1, for two
# reasons. The clusters also use FPC2, which is hardly reliable at all. And cutting a continuum into
# clusters discards some of the reliable information.
#
# ## Attenuation: measurement error lowers every ICC
#
# Why is the consistency of the shape {glue:text}`trait_shape`, and not 0.8? We observe a fitted
# score, and not the true bend. Its error adds a variance $\sigma_\text{fit}^2$ to the denominator
# of {eq}`eq-trait-icc` and nothing to the numerator, so
#
# $$
# \frac{\text{observed ICC}}{\text{true ICC}} =
# \frac{\sigma_a^2 + \sigma_e^2}{\sigma_a^2 + \sigma_e^2 + \sigma_\text{fit}^2}.
# $$ (eq-trait-attenuation)
#
# The right side is the **reliability** of one visit's score: the share of its variance that is not
# measurement error. The loss is called **attenuation**, and is the same effect that biases a
# regression coefficient towards 0 when the predictor has errors. The table shows its size over many
# simulated studies.

# %% tags=["hide-input"]
runs = stored("retest")
means = runs.groupby(["method", "style", "planted"]).mean()
recovered = means["beyond_k"].unstack().rename(columns=lambda name: f"Shape, {name[4:]}")
recovered.insert(0, "log k, 0.8", means["log_k"].groupby(["method", "style"]).mean())
page.table(
    recovered.rename_axis(index=["Method", "Answers"], columns=None),
    f"Mean observed ICC of the rate and of shape beyond k, by the true ICC. Each cell rests on "
    f"{runs['replicate'].nunique()} or more studies of 100 people.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
kept = recovered["Shape, 0.8"] / 0.8
assert recovered["Shape, 0"].abs().max() < 0.05 and abs(kept["paper", "noisy"]) < 0.05
page.glue(
    trait_kept=f"{kept['anchored', 'typical']:.0%}",
    trait_kept_noisy=f"{kept['anchored', 'noisy']:.0%}",
)

# %% [markdown]
# Where the true ICC of shape is 0, the observed one is about 0 too. Where it is 0.8, the anchored
# method recovers {glue:text}`trait_kept` of it with typical answers, and
# {glue:text}`trait_kept_noisy` with noisy ones. The paper's method recovers less, and with noisy
# answers nothing at all. So a low ICC may reflect a poor measurement, and not an unstable person.
#
# ## Is the shape stable?
#
# With these delays, an ICC above 0 is evidence of a lasting shape. With other designs it need not
# be. If the curves reach the bottom of the scale, a person's noise bends their fitted clock, and
# how noisily a person answers is itself a lasting trait.
#
# So a report from `stcore` tests stability with the hierarchical model of {numref}`ch-inference`.
# That model estimates the log of Rachlin's exponent $s$ for each person and visit, allowing for
# noise. We regress it on a cubic in the log rate, call the residuals $z_{i1}$ and $z_{i2}$, and
# estimate their consistency by
#
# $$
# r = \frac{\sum_i z_{i1} z_{i2}}{\sum_i (z_{i1}^2 + z_{i2}^2) / 2}.
# $$ (eq-trait-consistency)
#
# The shape counts as stable if the confidence interval of $r$ lies above 0 under each noise model
# that fits well. The table after the result gives this test's type I error rate in its first three
# rows, and its power in the last three.

# %%
stable = result.conditions.stable_shape["visit"]
lower, upper = stable.interval()
print(f"r = {stable.estimates[0]:.2f}, with a 95% interval from {lower:.2f} to {upper:.2f}.")
print("The shape is stable:", result.verdicts["stable_shape"])

# %% tags=["hide-input"]
claims = stored("claims")
claimed = claims.groupby("scenario", sort=False)["claimed"].mean().filter(like="stable")
page.table(
    claimed.rename(lambda name: name.partition(": ")[2])
    .rename_axis(None)
    .to_frame("Called stable"),
    f"Share of {claims['replicate'].nunique()} studies of 50 people, with delays up to 25 years. "
    "People always keep their rate and noise, and their shape only in the last three rows.",
    number="{:.1%}",
)

# %% tags=["remove-cell"]
true = np.array([CLAIMS[name][1] for name in claimed.index])
assert result.verdicts["stable_shape"] and list(true) == [False] * 3 + [True] * 3
assert claimed[~true].max() <= 0.08 and claimed[true].min() >= 0.7

# %% [markdown]
# ## Did the clocks change?
#
# Now we turn to the second question. Subtract each person's first curve from their second. Whatever
# is lasting in the person cancels, and only the change and its noise remain.

# %% tags=["hide-input"]
page.figure(
    paired_curves(truth.study, result.curves, "visit"),
    "Curves and clocks at both visits, and the change between them. Thin lines are a random sample "
    "of the people, and thick lines are the means of everybody.",
    alt="The two visits' curves overlap widely. Single people change in both directions, and the "
    "mean difference of the clocks rises above 0 at short delays.",
)


# %%
def change_between_visits(analysis):
    for name, question in {"mazur_log_k": "Mazur's k", "tau": "the shape"}.items():
        p = analysis.effects[name].tests["visit"].p
        print(f"Did {question} change?", "p < 0.001" if p < 0.001 else f"p = {p:.3f}")


change_between_visits(result)

# %% [markdown]
# The test finds the change in shape. It also finds a change in Mazur's $k$, although we did not
# change the steepness. Is that a type I error? In a simulation we can find out, by running the
# same people, with the same random numbers, without the change in bend.

# %%
unbent = stcore.analyse(visits(100, 1, icc_k=0.8, icc_bend=lasting).study, "anchored")
change_between_visits(unbent)

# %% tags=["remove-cell"]
assert max(result.effects[name].tests["visit"].p for name in ("mazur_log_k", "tau")) < 0.05
assert min(unbent.effects[name].tests["visit"].p for name in ("mazur_log_k", "tau")) > 0.05
in_all, by_chance = (
    one.contrasts.query("Response == 'mazur_log_k'")["Estimate"].item() for one in (result, unbent)
)
assert 0.35 < by_chance / in_all < 0.65
page.glue(trait_in_all=f"{in_all:.2f}", trait_by_chance=f"{by_chance:.2f}")

# %% [markdown]
# Now neither test is significant. The mean of $\log k_{\mathrm M}$ rose by
# {glue:text}`trait_in_all` with the change in bend, and still rises by {glue:text}`trait_by_chance`
# without it. So about half of the rise is chance in this sample, and the other half is a real
# effect of the bend. We held the value at five years fixed, so a stronger bend lowers the curve at
# all shorter delays, and the best-fitting hyperbola becomes steeper. It would be a mistake to
# report this result as a separate change in patience: when the shape changes, no single number is
# "the" rate.
#
# ### The linear mixed model
#
# These are the tests of {numref}`ch-inference`, with one change. Two visits by one person are not
# independent observations, so the regression becomes a **linear mixed model**:
#
# $$
# y_{ij} = x_{ij}^\top \beta + a_i + e_{ij}.
# $$ (eq-trait-mixed)
#
# The vector $x_{ij}$ holds the visit and any groups or covariates. The person's own level $a_i$ is
# a **random effect**, as in {eq}`eq-trait-model`. Its variance is estimated by **restricted maximum
# likelihood (REML)**, which corrects for the degrees of freedom that $\beta$ uses up. Somebody who
# missed a visit still contributes. The standard errors are **cluster-robust**, which means that
# they allow any correlation among one person's errors {cite:p}`pustejovsky2018`. With two visits
# and nobody missing, the test is the paired t-test.
#
# The responses $y_{ij}$ are estimated from each visit's own answers, and not from the anchored
# curves. Partial pooling across visits would shrink a change towards 0. Pooling within each visit
# would give all of that visit's curves a shared error, which a test would mistake for an effect.
# {numref}`ch-multilevel` extends the mixed model from single numbers to whole curves.
#
# ### Type I error and power
#
# As before, we check the tests on many simulated studies.

# %% tags=["hide-input"]
trials = stored("effects").query("scenario.str.startswith('visits: ')")
names = {"mazur_log_k": "Mazur's k", "auc": "AUC", "log_exponent": "Shape"}
found = (trials[list(names)] <= 0.05).groupby(trials["scenario"], sort=False).mean()
page.table(
    found.rename(columns=names, index=lambda name: name[8:]).rename_axis(None),
    f"Share of {trials['replicate'].nunique()} studies of 40 people with p ≤ 0.05. Rows that begin "
    "with groups test whether one group changed more; the others test the visit. d is a change of "
    "bend, in standard deviations.",
    number="{:.1%}",
)

# %% tags=["remove-cell"]
differs = np.array([EFFECT_SCENARIOS[name].differs for name in found.index])
page.glue(
    trait_idle=f"{found[differs == 'nothing'].max(axis=None):.1%}",
    trait_steeper=f"{found.loc[differs == 'rate', 'log_exponent'].max():.1%}",
    trait_power=f"{found.loc['visits: d = 0.5', 'log_exponent']:.0%}",
    trait_rate_too=f"{found.loc['visits: d = 0.5', 'mazur_log_k']:.0%}",
)

# %% [markdown]
# Where nothing changed, no test finds a change in more than {glue:text}`trait_idle` of studies.
# Where only the rate changed, the test of shape finds a change in at most
# {glue:text}`trait_steeper`. Its power to detect a change of half a standard deviation in the bend
# is {glue:text}`trait_power`. As in our example, that change in bend also moves Mazur's $k$,
# significantly so in {glue:text}`trait_rate_too` of these smaller studies.
#
# ## Take-aways
#
# - Whether people keep their relative positions, and whether the mean changes, are separate
#   questions. The ICC answers the first, and a mixed model the second.
# - To call a clock a trait, show that its shape is reliable *beyond the rate*.
# - Measurement error attenuates every ICC, and that of shape most. A low ICC does not show that
#   nothing is stable.
# - A change in shape can also move Mazur's $k$.
# - Analyse all visits together, and keep each person's curves together in every resample.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-trait-shift
# Suppose that everybody's $k$ were exactly three times as high at the second visit as we found it.
# Predict what happens to the agreement and to the consistency of $\log k$, and then compute them.
# ```

# %% tags=["scaffold"]
log_k = result.retest.by_visit("visit")["log k"].to_numpy()  # people by visits
# icc(table) gives the agreement and the consistency, each with an .estimate.
shifted_agreement = ...

page.check("trait-shift", shifted_agreement)

# %% [markdown]
# ```{solution-start} ex-trait-shift
# :class: dropdown
# ```

# %%
log_k = result.retest.by_visit("visit")["log k"].to_numpy()
before, after = icc(log_k), icc(log_k + np.log([1, 3]))
for name, old, new in zip(("Agreement", "Consistency"), before, after, strict=True):
    print(f"{name} goes from {old.estimate:.2f} to {new.estimate:.2f}.")

# %% tags=["remove-cell"]
assert np.isclose(before[1].estimate, after[1].estimate) and after[0].estimate < 0.6
page.solution(
    "trait-shift", after[0].estimate, slips={"That is the consistency.": after[1].estimate}
)

# %% [markdown]
# Nobody's relative position has changed, so neither has the consistency. The agreement falls,
# because a $k$ from one visit is now a poor substitute for the other's. Report consistency across
# conditions that you expect to differ, such as small and large amounts, and agreement across visits
# that should not differ.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-trait-visits
# Averaging over $J$ visits divides $\sigma_e^2$ by $J$. Show that the consistency of the average is
# $J r / (1 + (J - 1) r)$, where $r$ is that of one visit. This is the **Spearman–Brown formula**.
# How many visits would measure a person's shape beyond $k$ with a consistency of 0.9?
# ```

# %% tags=["scaffold"]
r = result.retest.table.set_index("Measure").loc["FPC1 beyond k", "Consistency"]
needed = ...  # a whole number of visits

page.check("trait-visits", needed)

# %% [markdown]
# ```{solution-start} ex-trait-visits
# :class: dropdown
# ```
# Scale the variances so that $\sigma_a^2 = r$ and $\sigma_e^2 = 1 - r$. The average's consistency
# is $r / (r + (1 - r)/J)$, which is the formula. It reaches 0.9 when $J \ge 9 (1 - r) / r$.

# %%
consistency = result.retest.table.set_index("Measure")["Consistency"]
needed = np.ceil(9 * (1 - consistency) / consistency)
print(f"Shape needs {needed['FPC1 beyond k']:.0f} visits, and log k {needed['log k']:.0f}.")

# %% tags=["remove-cell"]
assert needed["FPC1 beyond k"] > needed["log k"]
page.solution("trait-visits", needed["FPC1 beyond k"])

# %% [markdown]
# A study can show clearly that shape is a trait, while one visit remains too noisy to tell any
# individual what their own shape is.
#
# ```{solution-end}
# ```
