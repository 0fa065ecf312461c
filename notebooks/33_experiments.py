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
# (ch-experiments)=
# # Factorial designs, the AUC and power analysis
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Analyse an experiment with several predictors, and correct for multiple comparisons.
# See how noise distorts the area under the curve. Learn how far to trust each test in a report, and
# work out how many people a study needs.
#
# **You need** {numref}`ch-fpca` and {numref}`ch-inference`. **Time:** 70 minutes. **Paper:** this
# chapter goes beyond it.
# :::
#
# {numref}`ch-inference` compared the rates and the shapes of two groups. If you run an experiment
# of your own, you will have further questions. What if there is more than one predictor? Can the
# area under the curve be trusted? And how many people should you recruit? We answer these questions
# on simulated laboratory studies, in which we know the truth.

# %% tags=["hide-input"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import CLAIMS, EFFECT_SCENARIOS, IMPATIENCE_MARGIN, STUDIES_PER_PLAN, Page, stored
from stcore.figures import BLUE, RED
from stcore.steps import LEAST_GROUP, cohort, laboratory_study, verdicts

page = Page("Simulated data.")

# %% tags=["remove-cell"]
page.glue(
    experiments_least_group=f"{LEAST_GROUP}",
    experiments_least_fall=f"{IMPATIENCE_MARGIN}",
    experiments_gamma_limit=f"{1 - np.log10(IMPATIENCE_MARGIN):.2f}",
)

# %% [markdown]
# ## Interactions and multiple comparisons
#
# We return to the staircase study of {numref}`ch-inference`, in which group B's $k_{\mathrm M}$ is
# 2.7 times as high as group A's. Now we add a second predictor, the site of the study, which has no
# true effect. Both groups are observed at both sites, so this is a **factorial design**.
#
# To use several predictors, we give `stcore.analyse` a regression formula, such as
# `model="group * site"`. The sign `*` asks for the average effect of each of the two predictors,
# and for their **interaction**. The interaction says whether the effect of the group depends on the
# site. An estimated difference between groups is called a **contrast**, and the result's
# `contrasts` lists them.

# %%
lab_study = laboratory_study(200, 3, task="staircase", rate=np.log(2.7)).study
sites = lab_study.covariates.assign(site=np.repeat(["north", "south"], 100))
factorial = stcore.analyse(replace(lab_study, covariates=sites), "anchored", model="group * site")
contrasts = factorial.contrasts.query("Response == 'mazur_log_k' and Term == 'group'")

# %% tags=["hide-input"]
page.table(
    contrasts[["Where", "Estimate", "Lower", "Upper"]].replace({"Where": {"": "both sites"}}),
    "Group B minus group A in Mazur's log k, with 95% intervals, widened for multiple comparisons "
    "as explained below. The true difference is log 2.7 = 0.99.",
    number="{:.2f}",
    index=False,
)

# %% [markdown]
# The first row is a difference between **estimated marginal means**, which average over the sites
# with equal weights. The other two rows are **simple effects**: the effect of the group at each
# site.
#
# The model has three terms: group, site and their interaction. That makes three chances of a false
# finding, so their $p$-values are corrected for multiple comparisons by the method of
# {cite:t}`holm1979`. It multiplies the smallest of the three by 3, the next by 2 and the last by 1.
# If a product is smaller than the one before it, it is raised to match, so that the correction
# never reverses the ranking of the terms. Each family of related comparisons, such as the two
# simple effects, is corrected in the same way. The confidence intervals are widened to match, so
# that an interval excludes 0 exactly when the corrected $p$ is below 0.05. To turn the correction
# off, pass `correction="none"`. From the command line, give the model as below. The option
# `--reference` names the group with which the others are compared.
#
# ```bash
# stcore analyse study.csv --out results --model "group * site + age" --reference group=A
# ```
#
# All these tests come from the linear model {eq}`eq-inference-linear`, with robust standard errors.
# Such standard errors are themselves noisy in small samples. To allow for that, each test uses a
# $t$ or $F$ distribution that can have fewer degrees of freedom than usual, and so heavier tails.
# As in Welch's t-test for unequal variances, a formula called **Satterthwaite's approximation**
# estimates the degrees of freedom from the sizes and covariates of the groups
# {cite:p}`pustejovsky2018`.
#
# (sec-inference-auc)=
# ## Noise moves the AUC
#
# Answers cannot fall below 0, so noise raises them on average wherever the curve is low. In
# {numref}`ch-inference` this floor effect distorted the exponent. It also distorts the area under
# the curve (AUC). Here is that chapter's study in which only the noise differs between the groups.

# %%
times_noisier = 2  # try: 4; group B's noise over group A's

noise_only = laboratory_study(100, 3, noise=times_noisier).study
by_noise = stcore.analyse(noise_only, "anchored", by="group")
mean_answers = (
    pd.DataFrame(noise_only.values, columns=noise_only.delays)
    .groupby(noise_only.covariates["group"].to_numpy())
    .mean()
)

# %% tags=["hide-input"]
fig, ax = plt.subplots()
years = noise_only.delays / 365
ax.plot(years, mean_answers.loc["A"], "o-", color=BLUE, label="Group A")
ax.plot(years, mean_answers.loc["B"], "s--", color=RED, label="Group B, the noisier")
ax.set(xlabel="Delay (years)", ylabel="Mean answer, as a share of the reward", ylim=(0, 1.03))
ax.legend()
page.figure(
    fig,
    "The mean answers of two groups whose true curves come from one population.",
    alt="Both curves fall steeply in the first year. At 5 and 25 years group B's lies higher.",
)

# %% tags=["remove-cell"]
excess = mean_answers.loc["B"] - mean_answers.loc["A"]
assert (excess.iloc[-2:] > 0.04).all()
page.glue(experiments_last_gap=f"{1 - years[-2] / years[-1]:.0%}")

# %% [markdown]
# Group B's answers are higher at the last two delays. The interval from 5 to 25 years takes up
# {glue:text}`experiments_last_gap` of the horizontal axis, so these answers largely decide the
# area. A noisier group can therefore have a higher AUC, although it discounts just as much.
#
# ### Testing the latent curves
#
# The remedy is to check that a difference in the AUC remains when the noise is taken away. For that
# we need each person's **latent curve**, which is the discount curve that they would show without
# noise. We cannot observe this curve, but the hierarchical model {eq}`eq-inference-hierarchical`
# estimates it by its posterior mean, $\operatorname{E}[f_i(t) \mid \text{answers}]$. That estimate
# is shrunk towards the mean of the person's group, so we must undo the shrinkage of the curve too.
#
# We already know how to undo the shrinkage of a person's parameters: we move from the posterior
# mean $\hat\eta_i$ to the pseudo-value $\tilde\eta_i$. Three steps turn that change in the
# parameters into a change in the curve.
#
# 1. We compute the correction $\tilde\eta_i - \hat\eta_i$ for each person's log rate and log
#    exponent. (We leave out the third parameter, the noise, since it has no effect on a latent
#    curve.)
# 2. We need to know how much the curve moves when these two parameters change. To estimate this, we
#    run one regression at each delay, on everybody together. The outcome is the discount factor
#    given by Rachlin's formula, and the predictors are the log rate and the log exponent. (A
#    person's parameters are uncertain, so each person enters the regression several times, with
#    different plausible values from their posterior distribution.) The regression's two slopes form
#    the vector $\beta_f(t)$.
# 3. We multiply the correction by this vector, and add the result to the estimated curve:
#
# $$
# \begin{aligned}
# \tilde f_i(t) = {} & \operatorname{E}[f_i(t) \mid \text{answers}] \\
# & + \beta_f(t)^\top (\tilde\eta_i - \hat\eta_i).
# \end{aligned}
# $$ (eq-inference-latent)
#
# We then use an intersection–union test again, and report a difference only if every version finds
# it. The main version tests the AUC of the answers themselves, and supplies the reported estimate.
# The other versions test the AUC of the latent curves, one version for each noise model. The test
# of whole curves is protected in the same way.
#
# This safeguard is needed only if the noise is unequal. So `stcore` first tests whether the noise
# depends on the group or on any other predictor, and uses the latent curves only if one of those
# $p$-values is 0.1 or less.
#
# Some studies have too few questions to reveal the shape of a curve. For example, they may have
# only a few delays, with one offer at each. The hierarchical model is then unreliable, so `stcore`
# does not use the latent curves for such a study.
#
# Here is the report on the AUC for the study in the figure. Its last sentence
# says that the noise "may have been unequal". A report uses these cautious words even when the
# evidence of unequal noise is strong, as it is here.

# %% tags=["hide-input"]
page.say(list(verdicts(by_noise.comparison))[-2])

# %% tags=["remove-cell"]
assert by_noise.comparison.plain_auc
assert by_noise.effects["auc"].tests["group"].p > 0.05

# %% [markdown]
# ## Which data the tests use
#
# - If a study has recorded every choice, and not just the indifference points, the tests by default
#   use the choices. They do so even for a staircase, where each offer depends on the person's
#   earlier answers. This causes no bias: given those answers, the next offer is fixed by a known
#   rule, so the likelihood is the same as if the offers had been set in advance. For such data, the
#   noise models describe how people make mistakes in choosing ({numref}`ch-waiting` has examples).
# - If groups gave indifference points over different ranges of delay, the tests use only the range
#   that the groups share. No formula fits real answers exactly, so the same person would get
#   different fitted rates on different ranges.
# - Shape is not tested if a group has fewer than {glue:text}`experiments_least_group` people, or if
#   the answers cannot reveal a shape.
#
# ## Testing for decreasing impatience
#
# The hierarchical model can also test for decreasing impatience, if we replace Rachlin's curve by
# exponential discounting on a Stevens clock, $f(t) = \exp(-k\alpha t^\gamma)$ {cite:p}`ebert2007`.
# The discount rate is constant if $\gamma = 1$, and falls with the delay if $\gamma < 1$. No model
# is exact, so a large study could find a tiny departure from $\gamma = 1$ that means nothing. A
# report therefore claims decreasing impatience only when the population's $\gamma$ is significantly
# below {glue:text}`experiments_gamma_limit`. At that value, the average discount rate over one
# month is only {glue:text}`experiments_least_fall` times the average over ten months, and we treat
# any smaller decline as negligible. The conclusion must hold under each noise model that fits well.
#
# ## How far can the tests be trusted?
#
# {numref}`ch-inference` measured type I error and power for two of the report's tests. Here we do
# so for all of them, on the tasks that laboratories use. The results are stored, and
# `python run.py simulate` remakes them. The **Monte Carlo standard error** of a simulation says how
# much a percentage would vary if the simulation were run again.
#
# In each simulated study, two groups of 50 answer at seven delays up to 25 years, unless the row
# says otherwise. Each row of the results has a label such as *rate, staircase*. The first part of
# the label says how group B differs from group A.
#
# | Label | How group B differs |
# |---|---|
# | *rate* or *steeper* | Its $\log k_{\mathrm M}$ is higher by 1 |
# | *f to a power* | Its curves are raised to the power 2.7 |
# | *shape* | Its exponents are 0.8 times as high |
# | *straighter* | Its exponents are 1.25 times as high |
# | *noise* | It is twice as noisy |
# | *a little noise* | It is 1.3 times as noisy |
# | *less noise* | It is half as noisy |
#
# The rest of the label describes the task and the people.
#
# - On a *slider*, people state each indifference point directly. With *choices*, they choose
#   between the later reward and each of ten fixed amounts today.
# - The rows marked *within* compare two visits of the same 50 people, in place of two groups.
# - In the row marked *exponentials*, people discount exponentially, and group B's log rate is
#   higher by 1. In the other rows, the curves are generated from Rachlin's model.
# - The label *ratio rule* describes how people make mistakes. They err more often when the amount
#   today is close to the present value of the later reward. Under the ratio rule, closeness is
#   measured by the ratio of the two values. In the other rows with a staircase or choices, it is
#   measured by their difference.
#
# Each column of the table below is a test. The column *Mazur's k* shows the report's test of the
# rate, and the column *Curves* shows the test of whole curves. The column *AUC* shows the report's
# test of the AUC, which checks for unequal noise. The column *Plain AUC* leaves that check out. The
# column *t-test* is a second test of the rate. It estimates each person's $\log k_{\mathrm M}$ by
# least squares or maximum likelihood, and not by the posterior mean. Its results therefore differ
# slightly from those in the column *Mazur's k*.

# %% tags=["hide-input"]
runs = stored("effects")
TESTS = {"mazur_log_k": "Mazur's k", "t_test": "t-test", "auc": "AUC", "plain_auc": "Plain AUC"}
TESTS |= {"discount": "Curves", "log_exponent": "Shape"}
rates = (runs[list(TESTS)] <= 0.05).groupby(runs["scenario"], sort=False).mean()
differs = pd.Series({name: one.differs for name, one in EFFECT_SCENARIOS.items()})
standard = ~rates.index.str.contains(":")
repeats = runs["replicate"].nunique()
page.table(
    100 * rates[standard].rename(columns=TESTS).rename_axis(None),
    f"How often (%) each test finds a difference, in {repeats} studies each. The t-test is the "
    "usual one, on each person's least-squares or maximum likelihood log k. The plain test of the "
    "AUC does not allow for noise. The Monte Carlo standard "
    f"error is {100 * np.sqrt(0.05 * 0.95 / repeats):.1f} points for an entry near 5%, and "
    f"{100 * np.sqrt(0.25 / repeats):.1f} for an entry near 50%.",
    number="{:.1f}",
)

# %% tags=["remove-cell"]
lab = rates[standard]
by_k = runs[runs["scenario"].str.fullmatch(r"rate, \w+(, within|, 300 a group)?")]
covered = ((by_k["rate_lower"] <= 1) & (by_k["rate_upper"] >= 1)).groupby(by_k["scenario"]).mean()
sizes = by_k.groupby("scenario")["rate_estimate"].mean()
behind = (lab["t_test"] - lab["mazur_log_k"]).filter(like="rate")
power = lab["log_exponent"].filter(regex="^shape(,| and rate)")
idle = lab["log_exponent"][differs.isin(["rate", "noise"])]
assert behind.max() <= 0.05 and idle.max() <= 0.08
noisy, steeper_too = lab[differs[lab.index] == "noise"], lab[differs[lab.index] == "rate"]
assert lab.loc["noise, staircase", "plain_auc"] > 0.15
assert noisy[["auc", "discount"]].max(axis=None) <= 0.08
shape_alone = lab["discount"].filter(regex="^shape,")
assert shape_alone.max() < 0.15
masked = lab.loc["rate and noise, staircase"]
assert masked["plain_auc"] < lab.loc["rate, staircase", "plain_auc"] / 2
page.glue(
    experiments_behind=f"{100 * max(behind.max(), 0):.1f}",
    experiments_sizes=f"{sizes.min():.2f} to {sizes.max():.2f}",
    experiments_covered=f"{covered.min():.0%}",
    experiments_level=f"{idle.max():.1%}",
    experiments_power=f"{power.min():.0%} to {power.max():.0%}",
    experiments_power_noisy=f"{lab.loc['shape and noise, staircase', 'log_exponent']:.0%}",
    experiments_straighter=f"{lab.loc['straighter and steeper, staircase', 'log_exponent']:.1%}",
    experiments_curves_power=f"{shape_alone.max():.0%}",
    experiments_plain=f"{noisy['plain_auc'].max():.0%}",
    experiments_auc=f"{noisy['auc'].max():.1%}",
    experiments_curves=f"{noisy['discount'].max():.1%}",
    experiments_cost=f"{100 * (steeper_too['plain_auc'] - steeper_too['auc']).max():.1f}",
    experiments_masked=f"{masked['auc']:.1%}",
    experiments_unmasked=f"{masked['mazur_log_k']:.1%}",
)

# %% [markdown]
# **In these studies, the report's test of the rate agrees with the usual t-test.** It has at most
# {glue:text}`experiments_behind` percentage points less power than the t-test. The report's
# estimates are also accurate. Take the rows in which only $\log k_{\mathrm M}$ differs and people
# follow Rachlin's model. The true difference is 1, and the mean estimate ranges from
# {glue:text}`experiments_sizes` across these rows. In each row, at least
# {glue:text}`experiments_covered` of the confidence intervals contain the true value.
#
# **The test of shape is hard to fool.** Where the discount rate, the noise or both differ, but the
# shape does not, its type I error rate is at most {glue:text}`experiments_level`. In the rows
# labelled *shape*, group B really has lower exponents. The test finds this difference in
# {glue:text}`experiments_power` of studies when the groups are equally noisy, and in
# {glue:text}`experiments_power_noisy` when group B is also noisier. In most rows of the table the
# curves follow Rachlin's model. The test assumes that model, so these simulations favour the test.
# {numref}`ch-inference` showed how the test performs when its model is misspecified.
#
# The last row shows the blind spot of the test of shape. There group B really has both a higher
# rate and a higher exponent, and the test attributes both to the rate. It finds the difference in
# shape in only {glue:text}`experiments_straighter` of studies.
#
# **The test of whole curves has almost no power against a difference in shape alone.** In the rows
# where only the shape differs, it rejects in at most {glue:text}`experiments_curves_power` of
# studies. So a non-significant result does not show that the shapes are equal. Use the test of
# shape for that question.
#
# **Noise fools the plain test of the AUC.** Where only the noise differs, that test finds a
# difference in up to {glue:text}`experiments_plain` of studies. With the latent curves, its type I
# error rate falls to at most {glue:text}`experiments_auc`. The test of whole curves has the same
# safeguard, and its type I error rate is at most {glue:text}`experiments_curves`. Where the rate
# differs, using the latent curves lowers the power of the AUC test by at most
# {glue:text}`experiments_cost` points.
#
# The safeguard cannot restore an effect that noise has hidden, because every version of the test
# must find the effect, including the version that uses the raw answers. Take the row *rate and
# noise, staircase*. Group B's higher rate lowers its AUC, and its greater noise raises it. The two
# effects nearly cancel, so the AUC differs significantly in only {glue:text}`experiments_masked` of
# studies. The test of Mazur's $k$ still finds the difference in {glue:text}`experiments_unmasked`.
#
# (sec-experiments-patient)=
# ### Among patient people, noise also moves the rate
#
# So far in this chapter, people have discounted steeply, and noise has hardly affected their
# estimated rates. Patient people are different. Their answers are close to the full amount, so
# noise can lower an answer much more than it can raise it. This **ceiling effect** makes noisy
# people seem less patient. Their AUC falls, and the estimate of their $k_{\mathrm M}$ rises.
#
# In the next simulation, the typical person keeps about 90% of the value at the longest delay,
# which is one year. Group B is always twice as noisy as group A.

# %% tags=["hide-input"]
patient = stored("patient_people")
found = (patient[["mazur_log_k", "t_test", "auc"]] <= 0.05).rename(columns=TESTS)
found["Mazur's k, no warning"] = found["Mazur's k"] & ~patient["warned"]
among_patient = found.groupby(patient["scenario"], sort=False).mean()
page.table(
    100 * among_patient.rename_axis(None),
    "How often (%) each test finds a difference between groups of 50 patient people, in "
    f"{patient['replicate'].nunique()} studies each. The first four rows are type I error rates, "
    "and the last four are power. The last column is explained below.",
    number="{:.1f}",
)

# %% tags=["remove-cell"]
false, real = (among_patient.filter(regex=rows, axis=0) for rows in ("^noise", "^rate"))
k, unwarned = "Mazur's k", "Mazur's k, no warning"
slider, choices = real.loc["rate and noise, slider"], real.loc["rate and noise, choices"]
assert false.loc["noise, staircase", [k, "t-test"]].min() > 0.25
assert false.loc["noise, choices"].max() < 0.08 and false["AUC"].idxmax().endswith("ratio rule")
assert (real[k] - real[unwarned]).idxmax() == slider.name and choices[k] > 2 * choices["t-test"]
assert false.loc["noise, slider", k] > false.loc["noise, slider", "t-test"]
assert false[unwarned].idxmax().endswith("ratio rule") and false["AUC"].max() > 0.1
page.glue(
    experiments_patient_false=f"{false[k].max():.1%}",
    experiments_patient_left=f"{false[unwarned].nlargest(2).iloc[1]:.1%}",
    experiments_patient_ratio=f"{false[unwarned].max():.1%}",
    experiments_patient_found=f"{slider[k]:.0%}",
    experiments_patient_unwarned=f"{slider[unwarned]:.0%}",
)

# %% [markdown]
# Noise alone now makes the report's test of the rate significant in up to
# {glue:text}`experiments_patient_false` of studies. In the two staircase designs, the noise also
# fools the usual t-test. With a slider, the report's test has a higher type I error rate than the
# t-test has. With choices, both tests are near 5%. The two tests also differ in power for these
# patient people, most of all in the row *rate and noise, choices*.
#
# The test of the AUC is fooled much less often, because it allows for noise. So whenever the report
# detects both little discounting and unequal noise, it checks whether the AUC confirms an effect on
# Mazur's $k$. If the AUC does not confirm the effect, the report warns that the effect may be due
# to noise.
#
# The last column counts the significant effects on Mazur's $k$ that come without this warning. In
# the first four rows the rates do not differ, so these effects are false findings. In three of
# those rows they occur in at most {glue:text}`experiments_patient_left` of studies. Under the ratio
# rule the test of the AUC is fooled as well, so {glue:text}`experiments_patient_ratio` of studies
# report a false effect with no warning.
#
# The warning also has a cost, because it casts doubt on some true findings. That cost is highest in
# the row *rate and noise, slider*. There {glue:text}`experiments_patient_found` of studies find the
# true difference in rate, but only {glue:text}`experiments_patient_unwarned` find it without a
# warning.
#
# ### A second look at the highest error rates
#
# With so many designs, even a perfect test would show a high type I error rate in a few of them by
# chance. So we went through the designs in this chapter's large table, in {numref}`ch-inference`
# and in {numref}`ch-trait`. Wherever one of the report's tests had a type I error rate of 8% or
# more, we simulated that design again with new studies. (We left out the designs in which the
# shapes really differ, because a difference in shape can also change the fitted rate and the AUC.)
# The next table has the results.
#
# The first row repeats a design from the large table. The rows marked *groups* repeat designs from
# {numref}`ch-inference`. Recall that in the *spread only* designs, the groups have the same mean
# clock, but the smaller group's clocks vary more. The last row repeats a design from
# {numref}`ch-trait`, in which the same people come twice and are asked about fewer delays the
# second time.

# %% tags=["hide-input"]
fresh = stored("second_look")
again = (fresh.filter(list(TESTS)) <= 0.05).groupby(fresh["scenario"], sort=False).mean()
more_repeats = fresh["replicate"].nunique()
page.table(
    100 * again.rename(columns=TESTS).rename_axis(None),
    f"How often (%) each test finds a difference, in {more_repeats:,} fresh studies each. The "
    f"Monte Carlo standard error is {100 * np.sqrt(0.05 * 0.95 / more_repeats):.1f} points near "
    "5%.",
    number="{:.1f}",
)

# %% tags=["remove-cell"]
SPREAD, WIDER = "groups: spread only, 80 and 20", "exponents: wider, 80 and 20"
by_spread = runs.loc[runs["scenario"] == SPREAD, "shape_estimate"].mean()
assert again.drop(columns="log_exponent").max(axis=1).idxmax().endswith("90 and 12")
assert again.filter(like="ratio rule", axis=0)["mazur_log_k"].item() > 0.06
assert again["log_exponent"].idxmax() == SPREAD and again.loc[SPREAD, "log_exponent"] > 0.07
page.glue(
    experiments_again=f"{again.drop(columns='log_exponent').max(axis=None):.1%}",
    experiments_spread=f"{again.loc[SPREAD, 'log_exponent']:.1%}",
    experiments_spread_size=f"{np.exp(by_spread):.2f}",
    experiments_wider=f"{rates.loc[WIDER, 'log_exponent']:.1%}",
)

# %% [markdown]
# The tests of the rate, the AUC and the curves are now near 5% in most rows. There are two
# exceptions. When one group has only 12 people and varies more, these tests reject in up to
# {glue:text}`experiments_again` of studies. And under the ratio rule, the test of the rate rejects
# a little too often.
#
# In both *spread only* rows, the test of shape still rejects in more than 5% of studies, and in one
# of them it does so in {glue:text}`experiments_spread`. So its high error rate in these designs is
# not due to chance.
#
# We counted these rejections as errors, because the two groups have the same mean clock. But the
# test does not compare mean clocks. It compares the groups' means of $\log s$, where $s$ is
# Rachlin's exponent. A clock is not a linear function of $\log s$, so two groups with unequal
# spreads can have the same mean clock but different means of $\log s$. Here $s$ is on average
# {glue:text}`experiments_spread_size` times as high in the more varied group. To check this
# explanation, we simulated groups that have unequal spreads but the same mean of $\log s$. The test
# then finds a difference in only {glue:text}`experiments_wider` of studies.
#
# ### The test for decreasing impatience
#
# In the next table, the first column is the type I error rate of the test for decreasing
# impatience, and the second is its power.

# %% tags=["hide-input"]
claims = stored("claims").groupby("scenario", sort=False)["claimed"].mean()
declines = claims.filter(like="impatience")
labels = [name.partition(": ")[2].split(", ", 1) for name in declines.index]
table = declines.set_axis(pd.MultiIndex.from_tuples(map(tuple, labels))).unstack(0, sort=False)
page.table(
    100 * table.rename(columns=str.capitalize),
    f"How often (%) a report finds decreasing impatience, in {repeats} studies of 50 people. "
    "That claim is false of exponential discounters, and true of hyperbolic ones.",
    number="{:.1f}",
)

# %% tags=["remove-cell"]
true = np.array([CLAIMS[name][1] for name in declines.index])
assert declines[~true].max() <= 0.08 and declines[true].min() >= 0.8

# %% [markdown]
# ## Power analysis: how many people do I need?
#
# Power depends on how the curves vary and on how noisy the answers are, so we estimate it by
# simulation from a **pilot study**, a small study that is run before the main one. It is tempting
# to add the planned difference to the pilot's fitted clocks, and count how often a test finds it.
# That would overstate the power. In a real study we see the difference only through noisy answers,
# which hide part of it.
#
# So the function `plan` adds the difference to the *answers*. We state the planned difference as
# Cohen's $d$: the difference between the groups' means, divided by the standard deviation in the
# pilot. For the rate, $d$ refers to $\log k_{\mathrm M}$. For shape, it refers to the first
# principal component score of the pilot's anchored clocks. These clocks all have the same overall
# slope, so their first score measures the bend, and not the height as it did in {numref}`ch-fpca`.
# The score includes some estimation error. So this $d$ is not quite the $d$ in
# {numref}`ch-inference`, which referred to the true bend.
#
# For a difference in shape, `plan` takes three steps.
#
# 1. It builds two large groups, each made of the same repeated copies of the pilot's people. It
#    makes one group's clocks more bent than the other's, by the planned amount. Bending a person's
#    clock lowers their fitted discount curve at some delays, and raises it at others. `plan` then
#    changes the person's answers to match. Suppose that bending turns the fitted discount factor at
#    one delay from $f$ into $f^{1.1}$. Then the answer at that delay is also raised to the power
#    1.1.
# 2. `plan` estimates each person's Rachlin exponent $s$ from these new answers, as a report would.
# 3. It draws many studies of the planned size from the two groups, and counts how often the test
#    finds the difference.
#
# A difference in rate is simpler to plan for. A hyperbola depends only on the product
# $k_{\mathrm M}t$. Somebody whose $k_{\mathrm M}$ is twice as high therefore gives the same answer
# at half the delay. So to double a person's $k_{\mathrm M}$, we could keep their answers and make
# every delay half as long. Fitting a hyperbola to these new data would add $\log 2$ to the estimate
# of $\log k_{\mathrm M}$, and change nothing else. So `plan` skips the refitting. It simply moves
# the two groups' estimates apart by the planned amount, and then takes step 3.

# %%
from stcore.steps import plan

effect = 0.5  # try: 0.8; the true difference, in standard deviations

pilot = cohort(100).study
piloted = stcore.analyse(pilot, "anchored")
for_rate, for_shape = (
    plan(pilot, piloted.everybody, effect, of=what) for what in ("rate", "shape")
)

for size in (25, 50, 100, 200):
    print(f"{size:3} a group: rate {for_rate.power(size):.0%}, shape {for_shape.power(size):.0%}")

# %% tags=["remove-cell"]
true_bend = cohort(100).bend[piloted.included]
assert 0.5 < abs(np.corrcoef(piloted.fpca.scores[:, 0], true_bend)[0, 1]) < 0.95
predicted, measured = for_shape.power(50), rates.loc["groups: d = 0.5", "log_exponent"]
assert predicted < measured - 0.1
page.glue(experiments_predicted=f"{predicted:.0%}", experiments_measured=f"{measured:.0%}")

# %% [markdown]
# A plan is only as good as its pilot. This pilot underestimates the power for shape. With 50 people
# a group, it predicts a power of {glue:text}`experiments_predicted`. In the simulation of
# {numref}`ch-inference`, studies of that size from the same population had a power of
# {glue:text}`experiments_measured`. The two figures are only roughly comparable, because they
# define $d$ differently. But most of the gap has another cause, as we can see by trying other
# pilots from the same population.

# %%
other_pilots = [cohort(100, seed).study for seed in range(2, 8)]
powers = [plan(one, stcore.reconstruct(one, "anchored"), effect).power(50) for one in other_pilots]
print("Predicted power:", *(f"{power:.0%}" for power in powers))

# %% tags=["remove-cell"]
assert predicted < min(powers) and max(powers) < measured
assert np.mean(powers) - predicted > (measured - predicted) / 2

# %% [markdown]
# Our first pilot was an unlucky sample, since all these predictions are higher. They are still
# below {glue:text}`experiments_measured`, so plans for this population may be somewhat cautious.
#
# The command `stcore power` searches for the sample size that gives the power you ask for:
#
# ```bash
# stcore power pilot.csv --effect 0.5 --power 0.8
# ```
#
# Are these plans accurate? A stored simulation plans a study from a pilot, and then runs new
# studies of the recommended size to measure their power. The sizes are per group, except in the
# rows marked *within*, where one group is tested twice.

# %% tags=["hide-input"]
plans = stored("planning").groupby("design", sort=False)
table = plans["needed"].agg(["min", "median", "max"]).set_axis(["Fewest", "Median", "Most"], axis=1)
achieved, run = plans["power"].mean(), STUDIES_PER_PLAN * plans.size()
# A few pilots can agree by luck, but the error is never below that of counting the studies.
error = np.maximum(plans["power"].sem(), np.sqrt(achieved * (1 - achieved) / run))
table["Power (%)"], table["SE"] = 100 * achieved, 100 * error
page.table(
    table.rename_axis(None),
    f"Sample sizes for 80% power at d = 0.5, as recommended by {plans.size().min()} pilot studies "
    f"of 100 curves each. The last two columns give the power achieved in {run.min()} new studies, "
    "and its standard error, which allows for the variation between pilots.",
    number="{:.0f}",
)

# %% tags=["remove-cell"]
page.glue(experiments_planned=f"{table['Power (%)'].min():.0f}% to {table['Power (%)'].max():.0f}%")
short = (0.8 - achieved) / error
assert short.idxmax() == "shape, choices" and (short > 2).sum() == 1
assert abs(short["shape, typical answers"]) < 2
own_plan = for_shape.people_needed()
assert own_plan > table.loc["shape, typical answers", "Most"]
page.glue(experiments_own_plan=f"{own_plan}")

# %% [markdown]
# The planned studies have a power of {glue:text}`experiments_planned`. Only the last row falls
# short of 80% by more than two standard errors, so a plan for shape in a study of choices may
# recommend too few people. For shape, different pilots from the same population also recommend
# quite different sizes. So treat the number as an estimate, and round it up. The unlucky pilot that
# we used above recommends {glue:text}`experiments_own_plan` people a group. The pilots in the row
# *shape, typical answers* come from the same population, and all recommend fewer.
#
# ## Take-aways
#
# - Give the whole design as one formula. The report then corrects for the number of terms, and
#   lists the contrasts.
# - Noise raises the AUC of steep discounters, and lowers that of patient people. If groups differ
#   in noise, that can create a difference in the AUC or hide one. Among patient people, noise also
#   raises the estimate of Mazur's $k$.
# - The test of whole curves rarely detects a difference in shape alone, so use the test of shape.
# - A difference in shape takes more people to detect than the same $d$ in the rate. Plan from a
#   pilot, and round the recommended size up.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-experiments-holm
# Three terms have the uncorrected $p$-values 0.010, 0.030 and 0.040. Correct them by Holm's method.
# Which terms are significant at 5%?
# ```

# %% tags=["scaffold"]
uncorrected = np.array([0.010, 0.030, 0.040])
# Multiply by 3, 2 and 1. Then np.maximum.accumulate keeps the three in order.
corrected = ...  # three numbers

page.check("experiments-holm", corrected)

# %% [markdown]
# ```{solution-start} ex-experiments-holm
# :class: dropdown
# ```

# %%
multiplied = np.array([0.010, 0.030, 0.040]) * [3, 2, 1]
holm = np.maximum.accumulate(multiplied)
print(f"Multiplied: {multiplied.round(2)}. In order: {holm.round(2)}.")

# %% tags=["remove-cell"]
from statsmodels.stats.multitest import multipletests

assert np.allclose(holm, multipletests([0.010, 0.030, 0.040], method="holm")[1])
page.solution(
    "experiments-holm",
    holm,
    slips={"No corrected value may be smaller than the one before it.": multiplied},
)

# %% [markdown]
# Only the first term is significant. The third is multiplied by 1, and so would stay below 0.05.
# But its evidence is weaker than the second term's, so it cannot be significant when the second is
# not.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-experiments-floor
# Simulate 2,000 people with `laboratory_study(2000, 1, noise=2)`, so that sampling error is small.
# At each delay, subtract group A's mean answer from group B's. How large is this difference at the
# longest delay? Why does it have the opposite sign at the shortest?
# ```

# %% tags=["scaffold"]
large = laboratory_study(2000, 1, noise=2).study
in_b = (large.covariates["group"] == "B").to_numpy()
# large.values has a row for each person and a column for each delay.
at_longest = ...  # B's mean answer minus A's, as a share of the reward

page.check("experiments-floor", at_longest)

# %% [markdown]
# ```{solution-start} ex-experiments-floor
# :class: dropdown
# ```

# %%
large = laboratory_study(2000, 1, noise=2).study
in_b = (large.covariates["group"] == "B").to_numpy()
difference = large.values[in_b].mean(axis=0) - large.values[~in_b].mean(axis=0)
for days, size in zip(large.delays, difference, strict=True):
    print(f"Day {days:5,.0f}: {size:+.3f}")

# %% tags=["remove-cell"]
assert difference[0] < -0.02 and difference[-1] > 0.02
page.solution("experiments-floor", difference[-1], slips={"Subtract A from B.": -difference[-1]})

# %% [markdown]
# Answers have a ceiling as well as a floor. After one day the reward has lost almost none of its
# value, so mistakes can only lower an answer. Noise therefore lowers the early answers and raises
# the late ones. The two effects do not cancel in the AUC, because it gives the early delays almost
# no weight.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-experiments-half
# Use `plan` and its method `people_needed` to find the size of each group that gives 80% power for
# a difference in the rate of $d = 0.25$. Guess first: how many times as large is it as the size for
# $d = 0.5$?
# ```

# %% tags=["scaffold"]
# plan(pilot, piloted.everybody, d, of="rate") makes a plan for a difference of d.
people = ...  # in each group, for d = 0.25

page.check("experiments-half", people)

# %% [markdown]
# ```{solution-start} ex-experiments-half
# :class: dropdown
# ```

# %%
needed = {d: plan(pilot, piloted.everybody, d, of="rate").people_needed() for d in (0.5, 0.25)}
for d, size in needed.items():
    print(f"d = {d}: {size} people a group")

# %% tags=["remove-cell"]
assert 3.5 < needed[0.25] / needed[0.5] < 4.5
page.solution("experiments-half", needed[0.25], within=0.1)

# %% [markdown]
# It is about four times as large. A standard error falls with the square root of the sample size,
# so detecting half the difference takes four times as many people.
#
# ```{solution-end}
# ```
