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
# # Is a clock a trait?
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Measure how far people keep their rate and their clock from one visit to the next, see
# how noise lowers that measure, and test whether clocks changed between visits.
#
# **You need** {numref}`ch-anchored` and {numref}`ch-inference`. **Time:** 45 minutes. **Paper:**
# none; its participants answered once.
# :::
#
# To speak of *your* clock is to claim that it would be much the same next month. One visit cannot
# show that, however many questions it holds: all its answers share that day's mood and worries. We
# have to ask twice.
#
# Two visits raise two questions, which are easily confused. Do people *keep their place* among the
# others? And did everybody *move*? Either can hold without the other. We try both on simulated
# people, whose truth we set.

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
# Each simulated person has a usual steepness and a usual {term}`bend <Bend>`. At each visit, both
# are pushed a little up or down by the day. We choose the share of the variance that belongs to the
# person, and we let every clock bend a little more at the second visit.

# %%
lasting = 0.8  # try: 0; the share of the bend's variance that is the person's own
change = 0.5  # try: 0; how far the bend moves at the second visit, in standard deviations

truth = visits(100, 2, icc_k=0.8, icc_bend=lasting, bent=(0, change))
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
# y_{ij} = \mu + p_i + v_j + e_{ij},
# $$ (eq-trait-model)
#
# where $p_i$ belongs to the person, $v_j$ is a shift that everybody shares at that visit, and
# $e_{ij}$ is the rest. The {term}`intraclass correlation <Intraclass correlation (ICC)>` is the
# person's share of the variance. It comes in two versions {cite:p}`mcgraw1996`:
#
# $$
# \begin{aligned}
# \text{consistency} &= \frac{\sigma_p^2}{\sigma_p^2 + \sigma_e^2}, \\
# \text{agreement} &= \frac{\sigma_p^2}{\sigma_p^2 + \sigma_v^2 + \sigma_e^2}.
# \end{aligned}
# $$ (eq-trait-icc)
#
# Consistency asks only whether people keep their place. Agreement also counts a shared shift
# against the measure. With two visits, consistency is easy to compute by hand. Only $p_i$ enters
# both visits, so their covariance estimates $\sigma_p^2$. The variance within either visit
# estimates $\sigma_p^2 + \sigma_e^2$.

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
# We planted 0.8 in both the steepness and the bend. The **test–retest reliability** of Mazur's
# $\log k$ is {glue:text}`trait_rate`. (The row *log k* is the paper's.) That of FPC1 is lower, and
# its agreement is below its consistency because of the shift that we put in.
#
# Two rows need a word. **FPC1 beyond k** is what a cubic in $\log k$ leaves of the score. A fitted
# clock's errors depend on the rate ({numref}`ch-inference`), so a lasting rate could lend the score
# a stability that the shape does not have. **Kappa**
# is the share of people who return to their cluster, rescaled so that chance gives 0. It is far
# below FPC1's agreement, for two reasons. The clusters also use FPC2, which hardly lasts, and
# cutting a continuum throws away part of what does.
#
# ## Noise lowers every ICC
#
# Why is the shape's consistency {glue:text}`trait_shape`, and not 0.8? We see a fitted score, not
# the true bend. Its error adds a variance $\sigma_\text{fit}^2$ to the denominator of
# {eq}`eq-trait-icc` and nothing to the numerator, so
#
# $$
# \frac{\text{observed ICC}}{\text{true ICC}} =
# \frac{\sigma_p^2 + \sigma_e^2}{\sigma_p^2 + \sigma_e^2 + \sigma_\text{fit}^2}.
# $$ (eq-trait-attenuation)
#
# The right side is the reliability of one visit's score, and the loss is called **attenuation**.
# The table shows its size over many simulated studies.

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
# Where no shape lasts, none is found. Where one does, the anchored method shows
# {glue:text}`trait_kept` of its true ICC with typical answers, and {glue:text}`trait_kept_noisy`
# with noisy ones. The paper's method shows less, and with noisy answers nothing at all. So a low
# ICC may be the questionnaire's fault.
#
# ## Is the shape stable?
#
# On this design, an ICC above 0 is evidence of something lasting. On others it is not. If the
# curves reach the floor of the scale, a person's noise bends their fitted clock, and noise is a
# lasting trait too. So the report's verdict uses the hierarchical model of {numref}`ch-inference`,
# which gives each visit a log exponent that allows for noise. We remove a cubic in the rate, call
# the remainders $z_{i1}$ and $z_{i2}$, and estimate their consistency by
#
# $$
# r = \frac{\sum_i z_{i1} z_{i2}}{\sum_i (z_{i1}^2 + z_{i2}^2) / 2}.
# $$ (eq-trait-consistency)
#
# The shape counts as stable if the interval of $r$ lies above 0 under each noise model that fits
# well.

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
# Now the second question. Subtract each person's first curve from their second. Whatever lasts in
# the person cancels, and only the change and its noise remain.

# %% tags=["hide-input"]
page.figure(
    paired_curves(truth.study, result.curves, "visit"),
    "Curves and clocks at both visits, and each person's change. Thick lines are means.",
    alt="The two visits' curves overlap widely. The differences spread much less, and the mean "
    "difference of the clocks rises above 0 at short delays.",
)

# %%
for name, question in {"mazur_log_k": "rate", "tau": "shape"}.items():
    p = result.effects[name].tests["visit"].p
    print(f"Did the {question} change?", "p < 0.001" if p < 0.001 else f"p = {p:.2f}")

# %% tags=["remove-cell"]
assert (
    result.effects["tau"].tests["visit"].p < 0.05 < result.effects["mazur_log_k"].tests["visit"].p
)

# %% [markdown]
# These are the tests of {numref}`ch-inference`, with one change. Two rows of one person are not two
# people, so the regression becomes a **linear mixed model**:
#
# $$
# y_{ij} = x_{ij}^\top b + p_i + e_{ij}.
# $$ (eq-trait-mixed)
#
# The person's own level $p_i$ is a **random effect**, as in {eq}`eq-trait-model`. Its variance is
# estimated by restricted maximum likelihood (REML), and somebody who missed a visit still counts.
# The standard errors are **cluster-robust**: a person's residuals are added up before they are
# squared {cite:p}`pustejovsky2018`. With two visits and nobody missing, this is the paired t-test.
#
# The responses come from each visit's own answers, and not from the pooled curves. Pooling across
# visits would shrink a change. Pooling within each visit would move all of a visit's curves
# together by chance, and a test would take that for an effect.
#
# As before, we try to fool the tests.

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
# Where only the rate changed, the test of shape finds one in at most {glue:text}`trait_steeper`. It
# finds a change of half a standard deviation in the bend in {glue:text}`trait_power`.
#
# A stronger bend also lowers the curve at the middle delays, so the best hyperbola moves with it:
# Mazur's $k$ changes in {glue:text}`trait_rate_too` of those studies. When the shape changes, no
# single number is "the" rate.
#
# ## Take-aways
#
# - Keeping one's place and moving together are separate questions. The ICC answers the first, and
#   a paired test the second.
# - To call a clock a trait, show that its shape lasts *beyond the rate*.
# - Noise lowers every ICC, that of shape most. A low ICC does not show that nothing lasts.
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
# Nobody's place has changed, so neither has the consistency. The agreement falls, because a $k$
# from one visit is now a poor stand-in for the other's. Report consistency across conditions that
# you expect to differ, such as small and large amounts, and agreement across visits that should
# not.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-trait-visits
# A mean over $m$ visits divides $\sigma_e^2$ by $m$. Show that its consistency is
# $m r / (1 + (m - 1) r)$, where $r$ is that of one visit. How many visits would measure a person's
# shape beyond $k$ with a consistency of 0.9?
# ```

# %% tags=["scaffold"]
r = result.retest.table.set_index("Measure").loc["FPC1 beyond k", "Consistency"]
needed = ...  # a whole number of visits

page.check("trait-visits", needed)

# %% [markdown]
# ```{solution-start} ex-trait-visits
# :class: dropdown
# ```
# Scale the variances so that $\sigma_p^2 = r$ and $\sigma_e^2 = 1 - r$. The mean's consistency is
# $r / (r + (1 - r)/m)$, which is the formula. It reaches 0.9 when $m \ge 9 (1 - r) / r$.

# %%
consistency = result.retest.table.set_index("Measure")["Consistency"]
needed = np.ceil(9 * (1 - consistency) / consistency)
print(f"Shape needs {needed['FPC1 beyond k']:.0f} visits, and log k {needed['log k']:.0f}.")

# %% tags=["remove-cell"]
assert needed["FPC1 beyond k"] > needed["log k"]
page.solution("trait-visits", needed["FPC1 beyond k"])

# %% [markdown]
# A shape can be a trait of people, clearly shown in a study, and still be too noisy to tell one
# person about after one visit.
#
# ```{solution-end}
# ```
