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
# (ch-inference)=
# # Functional ANOVA and regression: do groups differ?
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Test whether two groups' curves differ, by functional ANOVA and by function-on-scalar
# regression. See how a difference in the discount rate can be mistaken for one in shape, and test
# the two separately. Then measure the tests' type I error and power.
#
# **You need** {numref}`ch-parametric-clocks` and {numref}`ch-anchored`. **Time:** 90 minutes.
# **Paper:** this chapter goes beyond it.
# :::
#
# Are the clocks of a clinical group more bent than those of a control group? We could cluster the
# clocks, and count how many of each group fall in each cluster. But that discards every difference
# within a cluster. It is better to treat the whole curve as the outcome.
#
# We simulate two groups of 50. Each person has a Stevens clock with its own **bend**, a number that
# is 0 for a straight clock and grows as the clock becomes more concave. Group B's mean bend is
# higher, by one standard deviation. In the code, `replace` copies a study and changes one of its
# parts.

# %% tags=["hide-input"]
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore import figures as draw
from stcore.book import GROUP_SCENARIOS, Page, stored
from stcore.figures import BLACK, BLUE, CLOCK_LABELS, DELAY_LABEL, GREY, RED, SKY, thin_lines
from stcore.steps import cohort, laboratory_study, verdicts, wild_test

page = Page("Simulated data.")
NAMES = {"paper": "Paper's method", "anchored": "Anchored"}

# %%
truth = cohort(100, bends=(0.4, 0.6), spread=0.2)
background = pd.DataFrame({"group": np.where(truth.group, "B", "A")})
study = replace(truth.study, covariates=background)  # a copy that records each person's group

result = stcore.analyse(study, "anchored", by="group")
tau, grid = result.tau, result.curves.grid
in_b = (result.sample.covariates["group"] == "B").to_numpy()

# %% tags=["hide-input"]
fig, ax = plt.subplots()
thin_lines(ax, grid, tau[~in_b], SKY)
thin_lines(ax, grid, tau[in_b], RED)
ax.plot(grid, tau[~in_b].mean(axis=0), color=BLUE, lw=3, label="Mean of A")
ax.plot(grid, tau[in_b].mean(axis=0), "--", color=RED, lw=3, label="Mean of B")
ax.set(xlabel=DELAY_LABEL, ylabel=CLOCK_LABELS[0])
ax.legend()
page.figure(
    fig,
    "The anchored clocks of two groups, fitted together.",
    alt="The two groups overlap widely. Group B's mean rises faster at first and ends lower.",
)

# %% [markdown]
# The means differ, but the groups overlap widely. Could chance have done this?
#
# ## The textbook test: functional ANOVA
#
# At any one delay we could compare the groups by a one-way analysis of variance (ANOVA). Its $F$
# statistic is the ratio of the variance between groups to the variance within them. **Functional
# ANOVA** does this at every delay, which gives a curve of $F$ statistics. But our grid has 99
# delays above 0, and that is a **multiple testing** problem: the smallest of 99 $p$-values is often
# below 0.05 by chance.
#
# So we take one statistic, the **largest $F$** along the curve, and find its null distribution by a
# **permutation test** {cite:p}`westfall1993`. If the groups come from one population, the labels
# are arbitrary. Shuffle them, keeping each person's curve whole, and compute the largest $F$ again.
# The $p$-value is the share of shuffles whose largest $F$ is at least the observed one. The real
# labels count as one of the shuffles.


# %%
from scipy.stats import f_oneway


def f_curve(clocks, labels):
    return f_oneway(clocks[labels, 1:], clocks[~labels, 1:]).statistic  # τ(0) is always 0


def largest_f_test(clocks, labels):
    shuffler = np.random.default_rng(1)
    shuffled = [f_curve(clocks, shuffler.permutation(labels)).max() for _ in range(499)]
    return (1 + np.sum(shuffled >= f_curve(clocks, labels).max())) / 500


p_shape = largest_f_test(tau, in_b)
print(f"p = {p_shape:.3f}")

# %% [markdown]
# The test finds the difference that we built in. But a test must also find nothing when there is
# nothing to find. So before trusting this one, we try to fool it, with groups that differ in
# something other than shape.
#
# ## A difference in rate can look like one in shape
#
# Studies often find that one group discounts more steeply than another. Suppose that this is the
# *only* difference between a clinical group, B, and a control group, A. In the simulation below,
# the group affects only `final`, which is a person's $-\log f$ at five years. The clocks of both
# groups are drawn from the same distribution.

# %%
times_steeper = 3.3  # try: 1; B's rate over A's
seed = 7  # try: 3; another sample of people

rng = np.random.default_rng(seed)
steep = np.arange(100) % 2 == 1  # group B
final = rng.lognormal(-0.3 + np.log(times_steeper) * (steep - 0.5), 0.9)  # −log f at five years
exponent = (0.6 - 0.16 * rng.standard_normal(100)).clip(0.05)  # the clock: no group here

delays = np.array([1, 7, 30, 90, 180, 365, 730, 1825])
f = np.exp(-final[:, None] * (delays / 1825) ** exponent[:, None])
answers = rng.normal(f, 0.12 * np.sqrt(f * (1 - f))).clip(0, 1).round(2)

# %% [markdown]
# We fit the clocks as before. Because the people are simulated, we also have their true clocks,
# which we scale like the fitted ones. Each then has a slope of 1 in a regression on the delay
# through the origin.

# %%
groups = pd.DataFrame({"group": np.where(steep, "B", "A")})
steeper = stcore.Study.from_arrays(delays, answers, covariates=groups, simulated=True)
trap = stcore.analyse(steeper, "anchored", by="group")
is_steep = steep[trap.included]  # outliers are set aside

true_clocks = grid ** exponent[trap.included, None]
true_clocks /= (true_clocks @ grid / (grid @ grid))[:, None]

# %% tags=["hide-input"]
GROUPS = (("A", ~is_steep, BLUE, "-", "o"), ("B", is_steep, RED, "--", "s"))
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.3))
for ax, curves in zip(panels, (trap.curves.discount(grid), trap.tau), strict=True):
    for name, who, colour, line, _ in GROUPS:
        ax.plot(grid, curves[who].mean(axis=0), line, color=colour, lw=2, label=f"Mean of {name}")
    ax.set(xlabel=DELAY_LABEL)
panels[0].set(title="Discount curves", ylabel="Share of value kept", ylim=(0, 1.03))
panels[1].set(title="Clocks", ylabel=CLOCK_LABELS[0])
panels[0].legend()
page.figure(
    fig,
    "The fitted means of two groups whose clocks come from one population.",
    alt="B's discount curve falls far below A's. The two mean clocks almost coincide.",
)

# %% [markdown]
# The discount curves are far apart. The clocks, which are $-\log f$ divided by $k$, nearly
# coincide. **Will the test find a difference between the clocks?** Decide before you read on.

# %%
p_true = largest_f_test(true_clocks, is_steep)
p_fitted = largest_f_test(trap.tau, is_steep)
print(f"True clocks:   p = {p_true:.3f}")
print(f"Fitted clocks: p = {p_fitted:.3f}")

# %% tags=["remove-cell"]
TRAP = "k only, stevens, 8 delays, typical"
assert np.allclose(GROUP_SCENARIOS[TRAP](np.random.default_rng(seed)).values, answers)
assert np.array_equal(grid, trap.curves.grid)
assert p_shape < 0.01 and p_fitted < 0.01 and p_true > 0.2
alike = stored("group_tests").query("method == 'anchored' and scenario == @TRAP")
fooled = (alike["largest_f"] <= 0.05).mean()
assert fooled > 0.75
page.glue(inference_trap_studies=f"{len(alike)}", inference_trap_largest_f=f"{fooled:.1%}")

# %% [markdown]
# On the true clocks the test rightly finds nothing. But a real study has only the fitted clocks,
# and on those the test finds a highly significant difference. We would announce that the clinical
# group has a different sense of time, and we would be wrong.
#
# This sample is not unusual. Of {glue:text}`inference_trap_studies` simulated studies like it,
# {glue:text}`inference_trap_largest_f` reach $p \le 0.05$, when only 5% should. The false finding
# has two causes.
#
# ### The largest F occurs where people differ least
#
# At each delay, $F$ compares the gap between the two means with the spread between people. We look
# at the gap and the spread separately.

# %%
gap = trap.tau[is_steep].mean(axis=0) - trap.tau[~is_steep].mean(axis=0)
spread = trap.tau.std(axis=0)
peak = 1 + f_curve(trap.tau, is_steep).argmax()

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.4))
panels[0].plot(grid[1:], f_curve(trap.tau, is_steep), color=BLACK, label="Fitted clocks")
panels[0].plot(grid[1:], f_curve(true_clocks, is_steep), "--", color=GREY, label="True clocks")
panels[1].plot(grid, spread, color=BLACK, label="SD between people")
panels[1].plot(grid, np.abs(gap), "--", color=GREY, label="Gap between the means")
for ax, label in zip(panels, ("F", "Subjective days"), strict=True):
    ax.axvline(grid[peak], color=GREY, linestyle=":", linewidth=1)
    ax.set(xlabel=DELAY_LABEL, ylabel=label)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, columnspacing=1)
page.figure(
    fig,
    "First, F at each delay. Then its two ingredients, for the fitted clocks. The dotted line "
    "marks the largest F.",
    alt="F stays low for the true clocks, and has a sharp peak for the fitted ones. At that "
    "delay the gap between the means is small, but the spread between people almost vanishes.",
)

# %% tags=["remove-cell"]
waist = 21 + spread[21:].argmin()
assert abs(peak - waist) <= 3 and spread[peak] < spread.max() / 8
assert 0 < gap[peak] < np.abs(gap).max() / 3
drift = [np.corrcoef(np.log(trap.curves.k), c[:, peak])[0, 1] for c in (true_clocks, trap.tau)]
assert abs(drift[0]) < 0.2 and drift[1] > 0.3
more = [GROUP_SCENARIOS[TRAP](np.random.default_rng(number)).values for number in range(4)]
larger = stcore.analyse(stcore.Study.from_arrays(delays, np.vstack(more)), "anchored", starts=1)
assert f_curve(larger.tau, np.tile(steep, 4)[larger.included]).max() > 25  # more people, surer
page.glue(
    inference_waist=f"{grid[waist] // 100 * 100:,.0f} and {grid[waist] // 100 * 100 + 100:,.0f}",
    inference_waist_gap=f"{gap[peak]:.0f}",
)

# %% [markdown]
# $F$ does not peak where the groups are furthest apart. It peaks where people are most alike. Every
# clock is scaled to the same overall slope, so a clock that is above the others at short delays is
# below them at long ones. The clocks are closest together between days
# {glue:text}`inference_waist`. We call this narrow place the **waist**. Near the waist, a gap of
# {glue:text}`inference_waist_gap` days, which nobody would care about, makes a large $F$.
#
# The waist explains why a small gap is enough. It does not explain why there is a gap at all. The
# shuffled data have the same waist, but they hardly ever give so large an $F$. So something other
# than chance must have moved the two means apart.
#
# ### A fitted clock's error depends on the rate

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.6, 3.4), sharex=True, sharey=True)
shown = {"True clocks": true_clocks, "Fitted clocks": trap.tau}
for ax, (title, clocks) in zip(panels, shown.items(), strict=True):
    for name, who, colour, _, marker in GROUPS:
        ax.plot(trap.curves.k[who], clocks[who, peak], marker, color=colour, ms=4, label=name)
    ax.set(title=title, xscale="log", xlabel="Fitted k (per day, log scale)")
panels[0].set(ylabel=f"τ at day {grid[peak]:,.0f} (days)")
panels[0].legend(title="Group")
page.figure(
    fig,
    "Each person's clock at the delay with the largest F, against their rate.",
    alt="The true clocks form a level strip. The fitted clocks rise with k along one trend, and "
    "group B lies further along it.",
)

# %% [markdown]
# At this delay, the true clocks are unrelated to $k$, but the fitted ones are higher for people
# with a higher $k$. Both groups lie on *one* trend, and B is only further along it. Among people of
# the same rate, the two groups look alike.
#
# The trend is a bias of the estimator. A steep discounter's answers soon fall close to 0 and have
# little room to fall further, so they say little about the clock at long delays. Someone who hardly
# discounts reveals little at the short delays. Where the answers say little, the estimator has to
# guess, so its errors depend on the rate. **Dividing by $k$ takes the rate out of a clock's size,
# but not out of its estimation error.** Errors that a whole group shares do not average out, so a
# larger sample would only make the false finding more significant.
#
# ### Three questions
#
# Even with a perfect estimator, rate and shape would be easy to confuse. A hyperbola
# $1/(1 + k_{\mathrm M}t)$ has one parameter, and its clock bends more as $k_{\mathrm M}$ grows. Two
# groups of hyperbolic discounters with different rates therefore have truly different clocks. But
# the difference in their clocks tells us nothing new, because it follows from the difference in
# their rates. There are three questions here, and they must be kept apart:
#
# | Question | Outcome | How often do studies ask it? |
# |---|---|---|
# | Do the **curves** differ, in any way? | $f(t)$ | Sometimes |
# | Do the **rates** differ? | $\log k$ | Usually |
# | Do the **clocks** differ among people of the *same* rate? | $\tau(t)$, given $\log k$ | Rarely |
#
# ## Function-on-scalar regression: a test given the rate
#
# We improve the test in three ways: we adjust for the rate, we change the statistic, and we allow
# the groups to differ in variance.
#
# ### Adjust for the rate
#
# In **function-on-scalar regression** {cite:p}`ramsay2005` the outcome is a curve and the
# predictors are ordinary numbers. It is one form of the **functional linear model**, a linear
# regression in which the outcome, a predictor or both are curves. Each predictor gets a coefficient
# that is itself a curve, estimated by least squares at each delay:
#
# $$
# \begin{aligned}
# \tau_i(t) = {} & \beta_0(t) + \beta_1(t) \log k_i \\
# & + \beta_2(t) (\log k_i)^2 \\
# & + \beta_3(t)\,\text{group}_i + \varepsilon_i(t).
# \end{aligned}
# $$ (eq-given-rate)
#
# Here the dummy $\text{group}_i$ is 1 in group B and 0 in group A, and $\varepsilon_i(t)$ is the
# error. The two terms in $\log k$ absorb the trend with the rate, which need not be straight. So
# $\beta_3(t)$ is the difference between the groups among people of the same rate.
#
# :::{admonition} The rate may be a bad control
# :class: warning
# Suppose that the groups are a treatment group and a control group. We usually adjust for a
# confounder, which is a common cause of the treatment and the outcome. The rate is not a
# confounder. It is measured after the treatment, and the treatment can change it. A covariate of
# that kind is called a **bad control**, and adjusting for it can bias an estimate even in a
# randomised experiment. If a treatment changes both the rate and the shape, the regression may
# attribute part of the change in shape to the rate.
#
# There is a second problem. Suppose that the treatment raises the rate. Take a treated and an
# untreated person whose measured rates are equal. The treated one must have been more patient
# before the treatment, so the two are not comparable.
#
# So $\beta_3(t)$ describes people of equal rate, and is not the causal effect of a treatment on the
# clock. For the total effect of a treatment, compare the discount curves without adjustment.
# :::
#
# One call to least squares fits {eq}`eq-given-rate` at every delay. In the code, `np.c_` puts
# columns side by side in a matrix.

# %%
log_k = np.log(trap.curves.k)
rate_terms = np.c_[np.ones(len(log_k)), log_k, log_k**2]
beta_3 = np.linalg.lstsq(np.c_[rate_terms, is_steep], trap.tau)[0][-1]

print(f"B minus A at day {grid[peak]:,.0f}: {gap[peak]:.0f} days")
print(f"Given the rate:         {beta_3[peak]:.0f} days")

# %% [markdown]
# ### Sum over the delays before dividing
#
# At each delay, $F$ divides the squared gap between the means by the variance within the groups.
# Even a tiny gap therefore gives a large $F$ at the waist, where that variance is near 0. We can
# avoid this by adding up over the delays before we divide. In our regression, the gap between the
# groups is $\hat\beta_3(t)$. We add up its squares, and divide by the sum of its squared standard
# errors (SE):
#
# $$
# F_{\text{sum}} = \frac{\sum_t \hat\beta_3(t)^2}{\sum_t \text{SE}(t)^2}.
# $$ (eq-summed-statistic)
#
# At a single delay this would be the usual $F$ statistic for one coefficient, so a large value is
# evidence of a difference. The waist, where people hardly differ, now adds little to either sum.
#
# ### Allow for unequal variances
#
# The groups may differ in variance, which is called **heteroskedasticity**, so we use robust
# standard errors of the type HC2 {cite:p}`mackinnon1985`. These estimate each person's error
# variance by their own squared residual, enlarged a little to allow for their influence on the fit
# (their **leverage**).


# %%
def statistic(curves, design):
    """The summed F for the last column of the design."""
    influence = np.linalg.pinv(design)  # coefficients = influence @ curves
    residuals = curves - design @ (influence @ curves)
    leverage = np.diag(design @ influence)
    variance = (influence[-1] ** 2 / (1 - leverage)) @ residuals**2
    return ((influence[-1] @ curves) ** 2).sum() / variance.sum()


# %% [markdown]
# We also need a new way to find the $p$-value, because a permutation test assumes that the groups
# have the same variance. Suppose instead that a small group varies more than a large one. Shuffling
# then fills the small group mostly with less variable people, and so understates how far its mean
# can deviate by chance.
#
# The **wild bootstrap** {cite:p}`davidson2008` leaves everybody in their group. It fits the model
# without the group term, and multiplies each person's whole residual curve by +1 or −1 at random.
# These flipped curves form an artificial sample, in which each person keeps their own variance but
# the groups have no systematic difference. We draw many such samples, and compute $F_{\text{sum}}$
# for each. The $p$-value is the share of them whose $F_{\text{sum}}$ is at least the observed one.
# As before, the real sample counts as one of them. (A wild bootstrap usually adds the fitted values
# back to these residuals. The fitted values contain no group effect, so adding them would not
# change our statistic, and the code skips this step.)


# %%
def wild_bootstrap(curves, others, term):
    """The p of one term, given the other columns of the design."""
    design = np.c_[others, term]
    residuals = curves - others @ np.linalg.lstsq(others, curves)[0]
    flips = np.random.default_rng(1).choice([-1, 1], size=(999, len(curves), 1))
    by_chance = [statistic(signs * residuals, design) for signs in flips]
    return (1 + np.sum(by_chance >= statistic(curves, design))) / 1000


p_given_rate = wild_bootstrap(trap.tau, rate_terms, is_steep)
print(f"p = {p_given_rate:.2f}")

# %% tags=["remove-cell"]
packaged = wild_test(trap.tau, is_steep[:, None] * 1.0, rate_terms).p
assert abs(p_given_rate - packaged) < 0.05  # other flips
assert abs(beta_3[peak]) < gap[peak] / 2
assert p_given_rate > 0.05 and trap.effects["tau"].tests["group"].p > 0.05
assert trap.effects["mazur_log_k"].tests["group"].p < 0.01
assert trap.effects["discount"].tests["group"].p < 0.01

# %% [markdown]
# The false finding is gone. `stcore` fits a regression of the same form, and plots $\hat\beta_3(t)$
# to show *where* the clocks differ. Its regression differs from ours in two details. First, it
# measures the rate by the hyperbola's $k_{\mathrm M}$, and not by the paper's $k$. Second, it takes
# the sums in {eq}`eq-summed-statistic` over a grid that is equally spaced in log time, as a study's
# questions usually are. In many laboratory studies, the last two questions are at 5 and 25 years.
# If we summed over a grid that was equally spaced in days, most of its points would lie between
# those two delays.
#
# ### Why the report tests the answers
#
# Two problems remain with any test of fitted clocks.
#
# - **There is more than one measure of the rate.** Our example adjusted for the paper's $k$, but
#   most studies use Mazur's $k_{\mathrm M}$. Two people with the same $k$ can have different values
#   of $k_{\mathrm M}$, so the result can depend on which we adjust for.
# - **Noise can bias a fitted clock.** A noisier group can therefore have a different mean clock.
#   Robust standard errors allow for unequal variances, but they do not remove that bias.
#
# For these reasons, the report from `stcore analyse` does not base any conclusion on the test of
# the fitted clocks. It uses that regression only to describe the difference. The report's main
# tests start again from the answers, and use either the answers or simple formulas fitted to them.
# Their results are therefore the same under the paper's method and the anchored one. The report has
# a test for each of our three questions.
#
# 1. The **test of whole curves** asks whether the curves differ in any way. Its outcome is each
#    person's answers, joined by straight lines. It uses the regression and the wild bootstrap
#    above, but does not adjust for the rate.
# 2. The **test of the rate** asks whether one group discounts more steeply. It is the subject of
#    the next section.
# 3. The **test of shape** asks whether there is a difference that neither the rate nor the noise
#    can explain. It is the subject of the section after that.
#
# ## Testing the rate
#
# The paper's $k$ is a slope over the whole range of delays, so it depends on the longest delay.
# Most studies report **Mazur's $k$** instead {cite:p}`mazur1987`. This is the $k_{\mathrm M}$ of
# the hyperbola
#
# $$
# f(t) = \frac{1}{1 + k_{\mathrm M}t},
# $$ (eq-inference-mazur)
#
# and is usually analysed as a logarithm. We fit the hyperbola to each person alone. Somebody who
# does not discount at all has no best-fitting $\log k_{\mathrm M}$, since a smaller value always
# fits better. So we give $\log k_{\mathrm M}$ a wide normal prior, and estimate it by the mean of
# its posterior distribution, the **posterior mean**. This is finite for everybody. For people who
# clearly discount, it is close to the least-squares estimate. The prior is so wide that it hardly
# pulls the groups towards each other.
#
# We now simulate a standard laboratory task, the {term}`staircase <Staircase>`. At each delay, a
# person makes a series of choices between an amount today and the later reward, and the amount
# today is adjusted after each choice until it is close to their indifference point. We keep only
# that indifference point, and not the single choices. There are seven delays, from a day to 25
# years, and 100 people in each group. Group B's $k_{\mathrm M}$ is 2.7 times as high as group A's,
# and nothing else sets the groups apart. The helper `laboratory_study` simulates such a study,
# given the number of people, a random seed and what sets group B apart.

# %%
from scipy.stats import ttest_ind

lab_study = laboratory_study(200, 3, task="staircase", rate=np.log(2.7)).study
by_group = stcore.analyse(lab_study, "anchored", by="group")

mazur = by_group.participants()["mazur_log_k"]
in_second = lab_study.covariates["group"] == "B"
by_hand = ttest_ind(mazur[in_second], mazur[~in_second])
print(f"Ratio of Mazur's k: {np.exp(mazur[in_second].mean() - mazur[~in_second].mean()):.1f}")
print(f"t-test:     p = {by_hand.pvalue:.0e}")
print(f"The report: p = {by_group.effects['mazur_log_k'].tests['group'].p:.0e}")

# %% tags=["remove-cell"]
assert np.isclose(by_hand.pvalue, by_group.effects["mazur_log_k"].tests["group"].p)

# %% [markdown]
# For two groups of equal size, the report's test is a t-test on each person's posterior mean of
# $\log k_{\mathrm M}$. For other designs, the report uses the **linear model**
#
# $$
# \log k_{\mathrm M, i} = x_i^\top \beta + \varepsilon_i,
# $$ (eq-inference-linear)
#
# where the vector $x_i$ holds person $i$'s group and covariates. The standard errors are again HC2,
# to allow for heteroskedasticity.
#
# The report uses the same model for the **area under the curve (AUC)**, a summary that needs no
# formula {cite:p}`myerson2001`. Join a person's answers by straight lines, and take the area
# beneath them as a share of the area for somebody who does not discount. A lower AUC means steeper
# discounting. {numref}`ch-experiments` says more about this test, and about designs with several
# predictors.
#
# ## Testing the shape
#
# To test for a difference in shape from the answers themselves, we need a number that measures
# shape. Raise the hyperbola's $k_{\mathrm M}t$ to an exponent $s$, as {cite:t}`rachlin2006` does:
#
# $$
# f(t) = \frac{1}{1 + (k_{\mathrm M}t)^s}.
# $$ (eq-inference-rachlin)
#
# Here $k_{\mathrm M}$ is fitted together with $s$, so its estimate can differ from the one in the
# test of the rate. As in {numref}`ch-anchored`, the exponent is the slope of the log odds,
# $\log((1 - f)/f)$, against log time. A low $s$ means that the curve drops early and then flattens,
# which is a sharply bent clock. One number cannot describe every shape, but it captures the main
# way in which clocks differ, and answers at seven delays can measure little more.
#
# ### A hierarchical model of the exponent
#
# One person's $s$ is very uncertain, so we use a **hierarchical model**, as in
# {numref}`ch-anchored`. Each person has three random effects: a rate, an exponent, and the standard
# deviation $\sigma$ of the noise in their answers, which a report calls their *response noise*. The
# logarithms of these three are drawn from a normal population whose mean depends on the person's
# group and covariates:
#
# $$
# \begin{aligned}
# \eta_i &= (\log k_{\mathrm M, i},\ \log s_i,\ \log \sigma_i), \\
# \eta_i &\sim \operatorname{Normal}(x_i^\top \beta,\ \Sigma).
# \end{aligned}
# $$ (eq-inference-hierarchical)
#
# Here $\Sigma$ is the covariance matrix of the random effects, and $\beta$ has one column of
# coefficients for each of the three parameters.
#
# We write $\hat\eta_i$ for the posterior mean of person $i$'s parameters. It is shrunk towards the
# mean of the person's group, so the estimates within a group vary less than the true values do. A
# test on them would have standard errors that are too small. So before testing, we undo the
# shrinkage.
#
# Suppose, for example, that a person whose true $\log s$ is 0.4 above their group's mean gets an
# estimate that is on average only 0.2 above it. The estimates then keep half of a true deviation.
# This share is called their **reliability**. The reliability is near 1 when the answers leave
# little doubt about each person, and near 0 when they leave much.
#
# We can compute the reliability from the fitted model. For a single parameter in a normal model, it
# is
#
# $$
# 1 - \frac{\text{average posterior variance}}{\text{variance between people}}.
# $$
#
# The variance between people is on the diagonal of $\Sigma$. (The split-half correlation of
# {numref}`ch-caregivers` is another way to measure reliability.)
#
# To undo the shrinkage, we divide each estimated deviation by the reliability. In our example the
# reliability is 0.5, so a deviation of 0.2 becomes 0.4. We then add the group's mean back. The
# results are called **pseudo-values**, and we write them $\tilde\eta_i$. They are noisier than the
# posterior means, but they are right on average.
#
# We can now compare the groups with the linear model {eq}`eq-inference-linear`, using the
# pseudo-value of $\log s$ as the outcome. Suppose that the groups' exponents do differ. Before we
# call that a difference in shape, we must rule out two other explanations: the rate and the noise.
#
# ### Could the rate explain it?
#
# A curve can be made steeper in two ways. Somebody whose Mazur's $k$ is doubled answers as if every
# delay were twice as long, so $f(t)$ becomes $f(2t)$. Doubling the paper's $k$ doubles $-\log f$,
# and turns $f(t)$ into $f(t)^2$. We would call either change a difference in rate. Let us apply
# each to a hyperbola, and fit Rachlin's model to the result.

# %%
from scipy.optimize import curve_fit


def rachlin(t, log_k, s):
    return 1 / (1 + (np.exp(log_k) * t) ** s)


lab_delays = lab_study.delays
versions = {
    "f(t)": rachlin(lab_delays, -5, 1),
    "f(2t)": rachlin(2 * lab_delays, -5, 1),
    "f(t)²": rachlin(lab_delays, -5, 1) ** 2,
}
refits = {name: curve_fit(rachlin, lab_delays, f, p0=[-4, 1])[0] for name, f in versions.items()}
for name, (fitted_log_k, s) in refits.items():
    print(f"{name:5}  Mazur's log k = {fitted_log_k:.2f}, s = {s:.2f}")

# %% tags=["remove-cell"]
assert np.isclose(refits["f(2t)"][1], 1) and refits["f(t)²"][1] > 1.1
rise_in_log_k, rise_in_log_s = refits["f(t)²"][0] + 5, np.log(refits["f(t)²"][1])
page.glue(
    inference_rise_k=f"{rise_in_log_k:.2f}",
    inference_rise_s=f"{rise_in_log_s:.2f}",
    inference_rise_ratio=f"{rise_in_log_s / rise_in_log_k:.1f}",
)

# %% [markdown]
# Doubling the delays leaves the exponent at 1. Squaring the curve raises the exponent, although it
# does not change the clock at all. So a higher exponent may be only a side effect of a higher rate.
#
# We can subtract this side effect. Squaring raised $\log k_{\mathrm M}$ by
# {glue:text}`inference_rise_k` and $\log s$ by {glue:text}`inference_rise_s`. That is about
# {glue:text}`inference_rise_ratio` units of $\log s$ for each unit of $\log k_{\mathrm M}$. Call
# this ratio $\beta_{\text{rate}}$. We use it to define an **adjusted exponent**, which squaring
# leaves unchanged:
#
# $$
# \log s_i - \beta_{\text{rate}} \log k_{\mathrm M, i}.
# $$ (eq-inference-beyond)
#
# In a real study we do not know whether a steeper group's curves are more like $f(2t)$ or like
# $f(t)^2$, so we do not know the right $\beta_{\text{rate}}$. We therefore run the test with three
# values of $\beta_{\text{rate}}$. The first two correspond to the two ways of making a curve
# steeper. The third is estimated from the differences between people in the same group.
#
# 1. **The delays are multiplied by a constant.** The exponent is then unaffected, so
#    $\beta_{\text{rate}} = 0$.
# 2. **The curve is raised to a power.** We compute $\beta_{\text{rate}}$ as in the example, but
#    from the study's own curves. We raise them to a power just above 1, to measure the effect of a
#    small increase in the rate.
# 3. **Groups differ in the same way as individuals do.** Within each group, the exponent may rise
#    or fall with the rate. We measure this by regressing $\log s$ on $\log k_{\mathrm M}$ within
#    the groups, and take the slope as $\beta_{\text{rate}}$. This assumes that the same slope holds
#    when a whole group has a higher rate.
#
# ### Could the noise explain it?
#
# Answers cannot fall below 0. Where a curve is close to 0, noise can raise an answer much more than
# it can lower it. So the curves of noisy people seem to have a long, flat tail. This is a **floor
# effect**, and it lowers the fitted exponent. The hierarchical model can correct for it, but only
# if it assumes the right kind of noise. We do not know which kind is right, so `stcore` has three
# **noise models** for indifference points.
#
# - *Additive.* A normal error is added to the discount factor. If the sum is below 0 or above 1,
#   the answer is recorded as 0 or 1.
# - *Log odds.* A normal error is added to the log odds of the discount factor.
# - *Staircase.* The person sometimes makes the wrong choice at a step of the staircase. Here
#   $\sigma$ measures how far they misjudge the value of the later reward at each step.
#
# Does the choice among them matter? Here is a simulated staircase study in which group B is twice
# as noisy as group A, so its $\sigma$ is twice as large. The study records only the indifference
# point at which each staircase ends. The groups have the same true exponent, so the right ratio of
# their exponents is 1.

# %%
noise_only = laboratory_study(100, 3, noise=2).study
by_noise = stcore.analyse(noise_only, "anchored", by="group")

exponent_ratios = {}
for name, tests in by_noise.comparison.by_noise_model.items():
    estimate, p = tests.contrasts.iloc[0][["Estimate", "p"]]
    exponent_ratios[name] = np.exp(estimate)
    print(f"{name:9}  ratio {exponent_ratios[name]:.2f}, p = {p:.2g}")

# %% tags=["remove-cell"]
fooled_by_noise = {
    name: tests.tests["group"].p < 0.05
    for name, tests in by_noise.comparison.by_noise_model.items()
}
assert fooled_by_noise == {"staircase": False, "additive": True, "log odds": True}
assert next(iter(exponent_ratios)) == "staircase"  # the best-fitting comes first

# %% [markdown]
# The staircase model is the right one here, and it finds no significant difference. Each of the two
# wrong models mistakes the noise for a difference in shape. In this study the right model also fits
# best, but we cannot count on that. So if there is any sign that the groups differ in noise,
# `stcore` uses all three models. Otherwise it uses only those that fit best or nearly so.
#
# ### The intersection–union test
#
# With three values of $\beta_{\text{rate}}$ and up to three noise models, we have up to nine
# versions of the test. We report a difference in shape only if every version finds it, and all find
# it in the same direction. This is an **intersection–union test** {cite:p}`berger1982`. Its
# $p$-value is the largest $p$-value of any version.
#
# Why does this work? Suppose that there is no difference in shape, and that at least one version
# makes the right assumptions. That version seldom finds a difference, and we claim a difference
# only if every version finds one. So false findings occur in about 5% of studies or fewer.
#
# The *main version* uses the best-fitting noise model and $\beta_{\text{rate}} = 0$. It supplies
# the reported estimate, and its test is two-sided. Each of the other versions must find a
# significant difference in the same direction as that estimate, so its test is one-sided. The
# reported confidence interval (CI) runs from the lowest limit of any version to the highest. The
# estimate therefore need not lie in the middle of it.
#
# Here is what a report says about three studies. We have already met the first two. In the first,
# only the rate differs. In the second, only the noise differs. In the third, group B's exponents
# are 0.8 times as high as group A's. (The argument `spread` is the standard deviation of $\log s$
# within a group.)

# %%
shape_only = laboratory_study(100, 3, shape=0.8, spread=0.25).study
reports = {
    "Rate only": by_group,
    "Noise only": by_noise,
    "Shape only": stcore.analyse(shape_only, "anchored", by="group"),
}

# %% tags=["hide-input"]
for name, report in reports.items():
    page.say(f"{name}. {list(verdicts(report.comparison))[-1]}")

# %% tags=["remove-cell"]
said = [report.effects["tau"].tests["group"].p <= 0.05 for report in reports.values()]
assert said == [False, False, True]

# %% [markdown]
# All three conclusions are correct. In the first report, the main version puts the ratio of the
# exponents above 1, but another version puts it well below 1. That version's one-sided test looks
# for a ratio above 1, so its $p$-value is almost 1. The report gives the largest $p$-value of any
# version.
#
# In the second report, the remark on the noise summarises the three ratios that we printed above,
# one for each noise model. We also printed three $p$-values there. The report's $p$-value is larger
# than all three, because it includes the versions that adjust for the rate as well.
#
# ### Where do the clocks differ?
#
# Return to the chapter's opening study, in which group B's clocks really are more bent. The test of
# shape finds that difference. To see at which delays it lies, we use the regression of the fitted
# clocks, {eq}`eq-given-rate`, with Mazur's $k_{\mathrm M}$ as the rate. The figure draws
# $\hat\beta_3(t)$ in a **simultaneous confidence band**, which is made wide enough to contain the
# whole curve, at all delays at once, in 95% of studies ({numref}`ch-uncertainty`). Once the test of
# shape has found a difference, we look for it at the delays where the band excludes 0.

# %% tags=["hide-input"]
effects = result.effects["tau"]
fig = draw.coefficients(effects, "τ (subjective days)")
true_tau = truth.tau(grid)
true_gap = true_tau[truth.group == 1].mean(axis=0) - true_tau[truth.group == 0].mean(axis=0)
fig.axes[0].plot(grid, true_gap, "--", color=RED)
page.figure(
    fig,
    "The group's effect on the clocks given the rate, in the chapter's opening study, with a "
    "simultaneous 95% band. The truth is dashed.",
    alt="The group's coefficient is positive early and negative late, with a band that leaves 0.",
)

# %% tags=["remove-cell"]
(group_band,) = effects.coefficients.values()
assert effects.tests["group"].p < 0.05 and not group_band.covers(0).all()
assert group_band.estimate[-1] < 0 < group_band.estimate.max()
recovered = group_band.estimate @ true_gap / (true_gap @ true_gap)
assert recovered < 0.9 and not group_band.covers(true_gap)[1:].all()
page.glue(inference_recovered=f"{recovered:.0%}")

# %% [markdown]
# The estimated curve has the right form, but it is only about {glue:text}`inference_recovered` as
# large as the true one, because anchored clocks are shrunk towards one population. The band allows
# for sampling error and not for this bias, so here it misses the truth at some delays. Use it to
# see *where* groups differ, and take the size of the difference from the exponent.
#
# ## Type I error and power
#
# A test's **type I error rate** is how often it finds an effect that is not there, and should be 5%
# at most. Its **power** is how often it finds a real one. We measure both by simulating many
# studies. That takes a long time, so we read stored results, which `python run.py simulate`
# remakes.
#
# A test has an unfair advantage if the data are simulated from its own model. So our simulated
# curves and noise differ from the kinds that the test of shape assumes. In other words, the test's
# model is **misspecified**. The studies resemble this chapter's opening study, which has 13 delays,
# or the study that fooled functional ANOVA, which has 8.
#
# Each row of the table below is one design. In each design we test the effect of a predictor,
# usually the group. In most designs the predictor has no effect on the mean of the true clocks, so
# a finding about the clocks is a type I error.
#
# - *No effect.* The predictor has no effect of any kind.
# - *Confounded.* We test a covariate that has no effect, but is correlated with the group. The
#   group does have an effect, so every test includes the group as a second predictor. The largest
#   $F$ then comes from a multiple regression at each delay.
# - *Three terms.* We test three predictors that have no effect, and count a finding in any of them.
#   The report corrects its $p$-values for making three tests, but our functional ANOVA does not.
# - *k only.* Only the paper's $k$ differs, and the true clocks of both groups come from one
#   distribution. The clocks are Stevens or Weber–Fechner (*weber*), and the answers have either
#   typical or large errors.
# - *Spread only.* The groups have the same mean clock, but the smaller group's clocks vary 2.5
#   times as widely. The numbers in the row's label, such as *80 and 20*, are the groups' sizes.
# - *Delays only.* One group is not asked about some of the delays. One design leaves out the last
#   two delays, and the other leaves out the first four.
# - *Noise only.* One group is noisier.
#
# The last three rows measure power. There the groups' mean bends really differ, by $d$ standard
# deviations. A difference in this unit is called **Cohen's $d$**.
#
# The first two columns are the report's tests of the rate and of shape. The last two are functional
# ANOVA, applied to the clocks from each of our two estimators.

# %% tags=["hide-input"]
runs = stored("effects")
TESTS = {"mazur_log_k": "Mazur's k", "log_exponent": "Shape"}
rates = (runs[list(TESTS)] <= 0.05).groupby(runs["scenario"], sort=False).mean()
repeats = runs["replicate"].nunique()
textbook = stored("group_tests")
largest = (textbook["largest_f"] <= 0.05).groupby([textbook["scenario"], textbook["method"]]).mean()
ours = rates.filter(like="groups: ", axis=0).rename(index=lambda name: name[8:])
table = ours.rename(columns=TESTS)
table = table.join(largest.unstack()[list(NAMES)].rename(columns=NAMES).add_prefix("Largest F: "))
page.table(
    100 * table.rename_axis(index=None, columns=None),
    f"How often (%) each test finds a difference, in {repeats} studies of about 100 people each. "
    f"An entry near 5% has a standard error of {100 * np.sqrt(0.05 * 0.95 / repeats):.1f} points.",
    number="{:.1f}",
)

# %% tags=["remove-cell"]
real = table.filter(like="d = ", axis=0)
by_rate = table.filter(like="k only", axis=0)
assert by_rate["Largest F: Anchored"].min() > 0.25
assert table.drop(real.index)["Shape"].idxmax().startswith("spread only")
page.glue(
    inference_fooled=f"{by_rate['Largest F: Anchored'].min():.1%} to "
    f"{by_rate['Largest F: Anchored'].max():.1%}",
    inference_ours=f"{by_rate['Shape'].max():.1%}",
    inference_worst=f"{table.drop(real.index)['Shape'].max():.1%}",
    inference_half=f"{real.loc['d = 0.5', 'Shape']:.0%}",
)
assert real.loc["d = 0.75", "Mazur's k"] > 0.1

# %% [markdown]
# **A difference in rate or noise easily fools functional ANOVA, but not the test of shape.** Where
# only the rate differs, the largest $F$ of anchored clocks is significant in
# {glue:text}`inference_fooled` of studies. The test of shape is significant in at most
# {glue:text}`inference_ours`. Its highest type I error rate in any row is
# {glue:text}`inference_worst`, and occurs when one group's clocks vary much more than the other's.
# {numref}`ch-experiments` looks into that case.
#
# **The power of the test of shape is modest.** It finds a difference of $d = 0.5$ in
# {glue:text}`inference_half` of studies. It also has a blind spot, which this table does not show.
# Recall that squaring a discount curve leaves its clock unchanged, but raises both Mazur's $k$ and
# Rachlin's exponent. So if a group really has a higher rate and a higher exponent, the test may
# attribute both to the rate.
#
# **A difference in shape can also look like one in rate.** In the last row, the test of Mazur's $k$
# rejects well over 5% of the time. The reason is that bending a clock changes the hyperbola that
# fits it best.
#
# If you plan a study of your own, go on to {numref}`ch-experiments`. It measures type I error and
# power on laboratory tasks, and shows how to choose a sample size.
#
# ## Take-aways
#
# - Ask separately whether the rates differ and whether the shapes do.
# - A fitted clock's error depends on the rate. So a difference in rate, or in noise, can be
#   mistaken for one in shape.
# - Adjusting for the rate compares people of equal rate. If a treatment changes the rate, that
#   comparison is not the treatment's causal effect.
# - Test the rate in the usual way, by a linear model of each person's own $\log k_{\mathrm M}$.
# - Claim a difference in shape only if neither the rate nor the noise can explain it.
# - Try to fool a test before you trust it: let the groups differ in everything but the thing
#   tested.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-inference-hyperbola
# Two people discount exactly as $1/(1 + k_{\mathrm M}t)$, with $k_{\mathrm M}$ = 0.001 and 0.003 a
# day. There is no noise and no estimator. Find their true clocks. For how many subjective days does
# each count the first year?
# ```

# %% tags=["scaffold"]
hyperbolas = 1 / (1 + np.array([[0.001], [0.003]]) * grid)
# Take −log, and scale each row to slope 1, as we did for true_clocks.
first_year = ...  # two numbers, in days; np.interp reads a clock at day 365

page.check("inference-hyperbola", first_year)

# %% [markdown]
# ```{solution-start} ex-inference-hyperbola
# :class: dropdown
# ```

# %%
bent = np.log(1 + np.array([[0.001], [0.003]]) * grid)
bent /= (bent @ grid / (grid @ grid))[:, None]
felt = np.array([np.interp(365, grid, clock) for clock in bent])
print(f"The first year counts as {felt[0]:.0f} and {felt[1]:.0f} days.")

# %% tags=["remove-cell"]
assert felt[1] > felt[0] + 50
page.solution(
    "inference-hyperbola",
    felt,
    slips={"That is −log f. Now divide by its slope.": np.log(1 + 365 * np.array([0.001, 0.003]))},
)

# %% [markdown]
# The steeper discounter's clock really is more bent, although one number describes each person.
# Between groups of such people an unadjusted test would be right to reject, and would tell us
# nothing beyond the difference in rates.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-inference-pointwise
# Shuffle the group labels of the chapter's opening study 200 times, so that there is nothing to
# find. How often does an ordinary ANOVA give $p < 0.05$ at one delay or more? How often with the
# **Bonferroni correction**, which divides the 0.05 by the number of tests?
# ```

# %% tags=["scaffold"]
shuffles = np.random.default_rng(3).permuted(np.tile(in_b, (200, 1)), axis=1)
# For each row s, f_oneway(tau[s, 1:], tau[~s, 1:]).pvalue holds 99 p-values. Keep the smallest.
uncorrected = ...  # the share of shuffles, from 0 to 1, in which it is below 0.05
corrected = ...  # and below 0.05 / 99

page.check("inference-pointwise", uncorrected)

# %% [markdown]
# ```{solution-start} ex-inference-pointwise
# :class: dropdown
# ```

# %%
shuffles = np.random.default_rng(3).permuted(np.tile(in_b, (200, 1)), axis=1)
best = np.array([f_oneway(tau[s, 1:], tau[~s, 1:]).pvalue.min() for s in shuffles])
naive, bonferroni = (best < 0.05).mean(), (best < 0.05 / len(grid[1:])).mean()
print(f"Uncorrected: {naive:.1%}. Bonferroni: {bonferroni:.1%}.")

# %% tags=["remove-cell"]
assert naive > 0.1 and bonferroni < 0.02
page.solution(
    "inference-pointwise", naive, within=0.1, slips={"That is with the correction.": bonferroni}
)

# %% [markdown]
# Without a correction the type I error rate is far above 5%, and with Bonferroni's it is well
# below. Neighbouring delays are so highly correlated that the 99 tests amount to only a few
# independent ones. The permutation test finds the right correction without our having to know how
# many independent tests there are.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-inference-fishing
# In the simulated questionnaire, no background variable has anything to do with the clocks. Test
# each numeric variable that has no missing values, one at a time. The function `wild_test` is a
# fast form of our wild bootstrap. What is the smallest $p$-value? With that many tries, how often
# would chance give one below 0.05?
# ```

# %% tags=["scaffold"]
survey = stcore.analyse(datasets.questionnaire(), require_complete=True)
variables = survey.sample.covariates.select_dtypes("number").dropna(axis=1)
# wild_test(survey.tau, variables[[name]].to_numpy(float)).p is a fast form of our wild bootstrap.
smallest_p = ...  # over the names in variables

page.check("inference-fishing", smallest_p)

# %% [markdown]
# ```{solution-start} ex-inference-fishing
# :class: dropdown
# ```

# %%
bundled = stcore.analyse(datasets.questionnaire(), require_complete=True)
columns = bundled.sample.covariates.select_dtypes("number").dropna(axis=1)
found = pd.Series(
    {name: wild_test(bundled.tau, columns[[name]].to_numpy(float)).p for name in columns}
)
print(f"The best of {len(found)}: {found.idxmin()}, p = {found.min():.2f}")
print(f"Chance of some p < 0.05 in so many tests: {1 - 0.95 ** len(found):.0%}")

# %% tags=["remove-cell"]
assert found.min() > 0.05
page.solution("inference-fishing", found.min(), within=0.25)

# %% [markdown]
# This time nothing is significant, but a search like this will often produce a false finding. A
# report from `stcore` corrects its $p$-values for the number of terms in one model. It cannot
# correct for variables that you tested in earlier runs. So name the terms in advance, ideally in a
# preregistration, a public plan of the analysis that you file before you see the data.
#
# ```{solution-end}
# ```
