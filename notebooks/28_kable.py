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
# (ch-kable)=
# # Real choices, ten weeks apart
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Ask of real people whether the shape of their clock lasts beyond their rate, and build
# the controls that give such a figure its meaning.
#
# **You need** {numref}`ch-trait` and {numref}`ch-choices`. **Time:** 40 minutes, with the quiz.
# **Paper:** none.
# :::
#
# **The data in this chapter are real.** {cite:t}`kable2017` asked young adults, in a brain scanner,
# to choose between 20 dollars now and a larger amount later. They did so before and after ten weeks
# of either cognitive training or video games, and the authors found that the training did not
# change their discounting. We leave that question to them, and use the two visits for our own: **is
# the shape of a clock stable, beyond $k$?**
#
# `stcore.datasets` downloads a pinned copy of the files, which are not part of this project. This
# page shows summaries only.

# %% tags=["hide-input"]
from dataclasses import replace

import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore.book import Page
from stcore.figures import offers, paired_curves, visit_against_visit
from stcore.steps import (
    beyond_rate,
    exponents_of,
    fpca,
    icc,
    simulate_choices,
    with_exponents,
)

page = Page("Real data.")
page.say(datasets.SOURCES["kable"].credit)

# %%
study = datasets.kable()
counts, visits_each = study.trials.counts().sum(), np.bincount(study.subject_index)

print(f"{study.people} people came, and {(visits_each == 2).sum()} of them twice.")
print(f"They made {counts['n_choices']:,} choices, and missed {counts['n_missed']}.")

# %% [markdown]
# ## The offers

# %% tags=["hide-input"]
page.figure(
    offers(study),
    "The offers of both visits, with like ones merged, and how often people waited.",
    alt="Offers cover all delays up to 180 days, at prices from a quarter to nearly 1. People "
    "wait for low prices and short delays.",
)

# %% [markdown]
# There are many prices at every delay, as a shape requires. We fit both visits together, and first
# read the check of {numref}`ch-choices`.

# %%
keep_outliers = False  # try: True; keep the clocks that bend unusually sharply

result = stcore.analyse(study, keep_outliers=keep_outliers)

print(f"Simulated shapes come back at r = {result.recovery.r:.1f}.")
for status, number in pd.Series(result.status).value_counts().items():
    print(f"{number:3} curves: {status}")

# %% tags=["remove-cell"]
lowest = np.nanmin(study.trials.share)
below = (result.curves.discount(result.curves.grid[-1]) < lowest).mean()
assert not result.withheld and below > 0.4
page.glue(kable_lowest=f"{lowest:.2f}", kable_below=f"{below:.0%}")

# %% [markdown]
# The design passes. It has one weakness: its lowest price is {glue:text}`kable_lowest`, and
# {glue:text}`kable_below` of the curves end below that. Their ends are extrapolated, so FPC1 may
# partly follow the rate. That is one more reason to judge shape *beyond* $k$.
#
# ## Did everybody move?

# %% tags=["hide-input"]
page.figure(
    paired_curves(study, result.curves, "session"),
    "Curves and clocks at both visits, and each person's change. Thick lines are means.",
    alt="The two visits' mean curves nearly coincide. Single people change in both directions.",
)

# %%
tests = result.effects
for name, question in {"mazur_log_k": "rate", "auc": "AUC", "tau": "shape"}.items():
    print(f"Did the {question} change? p = {tests[name].tests['session'].p:.1f}")

# %% tags=["remove-cell"]
assert min(one.tests["session"].p for one in tests.values()) > 0.1

# %% [markdown]
# There is no sign of a shared change. Single people change a good deal, but in both directions.
#
# ## Did people keep their place?

# %% tags=["hide-input"]
tables = result.retest.by_visit("session")
page.figure(
    visit_against_visit(
        {name: tables[name] for name in ("Mazur log k", "FPC1 beyond k")}, "session"
    ),
    "Each person's second visit against their first.",
    alt="Rates lie along the diagonal. Shapes beyond k scatter more widely, but also rise with it.",
)

# %% tags=["hide-input"]
table = result.retest.table.set_index("Measure")[["People", "Agreement", "Lower", "Upper"]]
page.table(
    table.rename_axis(None),
    "Agreement between the visits (ICC), with 95% intervals.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
shape = table.loc["FPC1 beyond k"]
assert shape["Lower"] > 0.2 and shape["Upper"] < table.loc["log k", "Agreement"]
page.glue(
    kable_rate=f"{table.loc['Mazur log k', 'Agreement']:.2f}",
    kable_shape=f"{shape['Agreement']:.2f}",
)

# %% [markdown]
# The test–retest reliability of Mazur's $\log k$ is {glue:text}`kable_rate`, and that of shape
# beyond the rate is {glue:text}`kable_shape`. Is that much or little? Two doubts pull in opposite
# directions.
#
# - It may be too *high*. People keep their rate and their sensitivity, and both affect how a clock
#   is fitted. The method might turn them into a lasting shape that nobody has.
# - It may be too *low*. The shapes might be fixed, and only our measure of them noisy.
#
# ## A floor and a ceiling
#
# Simulation can settle both. We make a twin of each person, with their offers, their rate and their
# sensitivity at each visit, and deal out the study's own exponents at random. For the **floor**, a
# twin gets a new exponent at each visit, so no shape lasts. For the **ceiling**, a twin keeps one
# exponent, so all of it does. The twins then choose, and are fitted and scored as the people were,
# except that nobody more is screened out. The floor varies from deal to deal, so we make several.


# %%
def shape_agreement(curves):
    """The ICC of the first score beyond k."""
    score = fpca(curves.tau(curves.grid), curves.grid).scores[:, 0]
    beyond = pd.Series(beyond_rate(score, np.log(curves.k), visit), index=[person, visit])
    return icc(beyond.unstack().dropna().to_numpy())[0].estimate


def among_twins(exponents):
    chosen = simulate_choices(fit, with_exponents(fit, exponents), rng).trials
    return shape_agreement(stcore.reconstruct(replace(result.sample, trials=chosen)))


deals = 4  # try: 2; each takes a few seconds

rng, fit = np.random.default_rng(1), result.curves.fit
person, visit = result.sample.subject_index, result.sample.condition_index
own = exponents_of(fit)

floors = [among_twins(rng.permutation(own)) for _ in range(deals)]
real = shape_agreement(result.curves)
ceiling = among_twins(rng.permutation(own)[person])

print(f"Simulated floor: {np.mean(floors):z.2f}, from {min(floors):z.2f} to {max(floors):z.2f}")
print(f"Real people: {real:.2f}")
print(f"Simulated ceiling: {ceiling:.2f}")

# %% tags=["remove-cell"]
assert np.isclose(real, shape["Agreement"])
assert max(floors) < shape["Lower"] and shape["Upper"] < ceiling and 0 < np.mean(floors) < 0.2

# %% [markdown]
# So few deals cannot tell the floor clearly from 0, and a little of the rate or the sensitivity may
# leak into the fitted shape. But the real people's whole interval lies above every floor, and below
# the ceiling.
#
# The report's own test, {eq}`eq-trait-consistency`, does not use the fitted clocks, and agrees.

# %%
stable = result.conditions.stable_shape["session"]
lower, upper = stable.interval()
print(f"The exponent's consistency is {stable.estimates[0]:.1f}, from {lower:.1f} to {upper:.1f}.")

# %% tags=["remove-cell"]
assert result.verdicts["stable_shape"]

# %% [markdown]
# So the answer is **partly**. Something in the shape of these people's curves lasts for ten weeks,
# and it is not their rate. But much of it does not last, and noise of the kind that our model
# allows is too small to explain that.
#
# Two limits remain. The twins choose by our own rule, so the ceiling is generous: real choices may
# stray from it in ways that add noise. And what lasts need not be a sense of time. The amount today
# was always 20 dollars, so a person who waits only for at least 40, whatever the delay, has a flat
# curve and a sharply bent clock. A lasting habit of that kind would give the same result.
#
# ## Take-aways
#
# - In this study the shape of a clock is partly stable beyond $k$, and less stable than $k$.
# - An ICC means little alone. Simulate a floor and a ceiling on the study's own design.
# - A stable shape is not yet a stable perception of time.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-kable-share
# Use {eq}`eq-trait-attenuation` and the ceiling to estimate the true ICC of shape beyond $k$. If
# the ceiling is too generous, is your estimate too high or too low?
# ```

# %% tags=["scaffold"]
# real and ceiling are the two ICCs from above.
true_icc = ...

page.check("kable-share", true_icc)

# %% [markdown]
# ```{solution-start} ex-kable-share
# :class: dropdown
# ```

# %%
true_icc = real / ceiling
print(f"About {true_icc:.1f} of the true variance in shape is the person's own.")

# %% tags=["remove-cell"]
page.solution("kable-share", true_icc, slips={"That is the observed ICC.": real})

# %% [markdown]
# At the ceiling the true ICC is 1, so the observed one is the reliability itself. If the real
# reliability is lower, we have divided by too much, and the estimate is too low. Any floor above 0
# would pull the other way.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-kable-count
# Forget all models, and count: what share of their choices did each person make for the later
# option? Find the agreement of that share between the visits, and compare it with that of $\log k$.
# What has the model bought us?
# ```

# %% tags=["scaffold"]
trials = study.trial_table()
shares = trials.pivot_table("chose_later", "id", "session", observed=True)  # people by visits
share_agreement = ...  # icc(array)[0].estimate is the agreement

page.check("kable-count", share_agreement)

# %% [markdown]
# ```{solution-start} ex-kable-count
# :class: dropdown
# ```

# %%
shares = study.trial_table().pivot_table("chose_later", "id", "session", observed=True)
share_agreement = icc(shares.dropna().to_numpy())[0].estimate
print(f"The share of later choices returns at {share_agreement:.2f}.")

# %% tags=["remove-cell"]
assert share_agreement > table.loc["log k", "Agreement"]
page.solution("kable-count", share_agreement)

# %% [markdown]
# The plain count is at least as stable as $\log k$. To rank people by patience within one study, it
# is enough. The model buys a scale that does not depend on the offers, and the shape.
#
# ```{solution-end}
# ```
#
# ## Quiz on this part
#
# **1. After a treatment, everybody's k is exactly half of what it was. What do the two visits
# show?**
#
# :::{dropdown} a) A low consistency, since everybody changed
# No. Everybody kept their place among the others, and that is all that consistency asks.
# :::
#
# :::{dropdown} b) A perfect consistency of log k, and a clear effect of the visit
# Yes. Keeping one's place and moving together are separate questions ({numref}`ch-trait`).
# :::
#
# :::{dropdown} c) A change in the clocks
# No. Halving k at every delay leaves the clock as it was.
# :::
#
# **2. A study gave the MCQ to 10,000 people. Can it sort them by the shape of their clocks?**
#
# :::{dropdown} a) Yes, because pooling borrows strength from so many
# No. Pooling can improve the population. It cannot tell how one person differs from it.
# :::
#
# :::{dropdown} b) Yes, if the clusters are stable
# No. The fitted clocks vary with the rate, so stable clusters would be slices of the rate.
# :::
#
# :::{dropdown} c) No, because each person's choices fix only one point of their curve
# Yes. That is a matter of the offers, and more people do not mend it ({numref}`ch-choices`).
# :::
#
# **3. A shape score has an ICC of 0.3 between two visits. What follows?**
#
# :::{dropdown} a) Shape is mostly a passing state
# No. A fixed shape that is measured with much noise gives a low ICC too.
# :::
#
# :::{dropdown} b) Some of the shape is a trait
# Not yet. A lasting rate can leak into a fitted shape.
# :::
#
# :::{dropdown} c) Little, until we know what no lasting shape and a fixed shape would give
# Yes. That is what the floor and the ceiling are for.
# :::
