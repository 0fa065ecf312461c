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
# (ch-questionnaire)=
# # The questionnaire: measures and sample
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Know what each person is asked, merge exports in three languages without losing an
# answer, compute the two direct measures of felt time, and describe the sample.
#
# **You need** {numref}`ch-question`, and to be able to read a box plot. **Time:** 25 minutes.
# **Paper:** section 4 and the start of the appendix.
# :::
#
# {cite:t}`maturo_paper` ran an online survey in Italian, English and Spanish. Their answers are not
# public, so this book runs on a **simulated** survey of the same design. No real person is in it.
# So we can claim nothing about how people behave. In return we know everybody's true curve, which
# no real survey can offer.
#
# ## What is asked
#
# The survey approaches time from three sides.
#
# - **Indifference points**, which the paper calls *equivalences*. For each of 13 delays, from 7
#   days to 5 years, name the amount today that matches 100 euros later. This measures time as it
#   shows in choices: *implicit* time.
# - **Subjective time perception ({term}`STP`).** Put the same delays on a line that runs from now
#   to the far future. This is how far off a date feels: *explicit* time.
# - **Temporal Sense Scale ({term}`TSS`).** Rate from 1 to 7 how fast a stretch of time passed.
#
# Background questions follow: demographics, financial literacy, health and habits. The paper
# names these topics and prints no questions, so the wording below is ours. A **codebook** lists
# every question and every permitted answer, with the name and code that the analysis uses.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, harmonise, read_codebook, read_export, read_truth
from stcore.figures import BLACK, BLUE, answer_boxes, log_delays, stp_boxes, tss_bars
from stcore.steps import missing_table, sample_table, screen_and_cluster

page = Page("Simulated data.")

codebook = read_codebook()
questions = codebook[codebook["entry"] == "question"].set_index("variable")
examples = ["eq_6m", "stp_6m", "tss_week", "literacy_inflation", "stress"]
page.table(
    questions.loc[examples, ["english"]].reset_index(),
    "Five of the questions, in English.",
    index=False,
)

# %% [markdown]
# ## Three languages, one table
#
# Each language has its own export, which we hold as a table of text in `exports`. Here is the
# first response in each, exactly as the file spells it.

# %% tags=["hide-input"]
languages = ["italian", "english", "spanish"]
exports = {language: read_export(language) for language in languages}

shown = ["id", "eq_5y", "tss_year", "gender", "education", "income"]
firsts = {
    language: export.loc[0, questions.loc[shown, language]].to_numpy()
    for language, export in exports.items()
}
page.table(pd.DataFrame(firsts, index=shown), "The first row of each raw export.")

# %% [markdown]
# Stacking these files would not work. The headers differ, and so do the labels: *Donna*, *Woman*
# and *Mujer* would count as three genders. Italian and Spanish write 98,5 where English writes
# 98.5, and the Italian file separates its cells with semicolons.
#
# To **harmonise** is to undo all that: rename each column, read each number by its language's
# rule, and replace each label by its code. The labels come from the codebook.

# %% tags=["hide-input"]
labels = codebook[codebook["entry"] == "answer"]
page.table(
    labels.loc[labels["variable"] == "education", ["code", *languages]],
    "The codebook's rows for education. Two labels may share a code.",
    index=False,
)

# %% [markdown]
# Each of the three jobs takes a line or two of pandas. We do them for one export, using one numeric
# column and one column of labels.

# %%
language = "spanish"  # try: "italian"; or "english"

questions = codebook[codebook["entry"] == "question"].set_index("variable")
name_of = dict(zip(questions[language], questions.index, strict=True))
renamed = exports[language].rename(columns=name_of)

five_years = pd.to_numeric(renamed["eq_5y"].str.replace(",", "."))

degrees = codebook.query("entry == 'answer' and variable == 'education'")
code_of = dict(zip(degrees[language], degrees["code"], strict=True))
education = renamed["education"].map(code_of)

print(pd.DataFrame({"eq_5y": five_years, "label": renamed["education"], "code": education}).head(3))

# %% [markdown]
# The book's function `harmonise` does the same for every column of every export, and stacks the
# results in one `table`.

# %% tags=["hide-input"]
table = harmonise(exports, codebook)
same_people = table.set_index("id").loc[[first[0] for first in firsts.values()]]
page.table(same_people[shown[1:]].T, "The first row of each export, harmonised.", number="{:g}")

# %% tags=["remove-cell"]
in_language = table[table["language"] == language.title()]
assert education.tolist() == in_language["education"].tolist()
assert np.allclose(five_years, in_language["eq_5y"], equal_nan=True)

# %% [markdown]
# What if a label is not in the codebook? Then `map` turns it into a blank without warning, and a
# typing error ends up in the table of missing answers. So look for unknown labels first.

# %%
typed = pd.Series([degrees[language].iloc[0], "Laurea specialistica"])
print("After map:", typed.map(code_of).tolist())
print("Not in the codebook:", set(typed) - set(code_of))

# %% tags=["hide-input"]
damaged = exports["italian"].copy()
damaged.loc[0, "Titolo di studio"] = "Laurea specialistica"
try:
    harmonise({"italian": damaged}, codebook)
except stcore.InputError as error:
    page.say(f"Our harmoniser makes that check, and stops with a message: “{error}”")

# %% [markdown]
# The harmonised table is stored as `data/questionnaire.csv`. The next cell reads it into a `Study`,
# the object from which later chapters start. Its `values` are the indifference points divided by
# 100, with a row for each person and a column for each of the `delays`. The slider positions are in
# `stp`, and the other answers in `covariates`.

# %%
from stcore import datasets

study = datasets.questionnaire()
study

# %% tags=["remove-cell"]
assert np.allclose(study.values, table.filter(like="eq_") / 100, equal_nan=True)
assert typed.map(code_of).isna().tolist() == [False, True]

# %% [markdown]
# ## From a slider to subjective months
#
# People use a slider differently. One puts a week at 3 and another at 12, and both may feel that a
# year is five times as far. So each person's positions $x_i(t)$ are **normalised**. We divide them
# by the person's own position for 7 days, the **anchor**, and declare that a week feels like a
# week:
#
# $$\mathrm{STP}_i(t) = \frac{x_i(t)}{x_i(7)} \times \frac{7}{30.42}.$$ (eq-questionnaire-stp)
#
# A month has 30.42 days on average, so the unit is the **subjective month**. Somebody who felt
# time as the calendar counts it would put a year at 12. Take one person first.

# %%
person = 2  # try: 1; a row of the study, counted from 0

positions = study.stp[person]
months = positions / positions[0] * 7 / 30.42

# %% tags=["hide-input"]
steps = pd.DataFrame(
    {
        "delay (days)": study.delays.astype(int),
        "slider": positions.astype(int),
        "subjective months": months,
        "calendar months": study.delays / 30.42,
    }
)
page.table(
    steps.iloc[[0, 3, 7, 9, 12]],
    f"The STP of person {study.ids[person]} at five of the delays.",
    number="{:.2f}",
    index=False,
)

# %% tags=["remove-cell"]
from stcore.steps import normalise_stp, tss_index, tss_items

assert np.allclose(normalise_stp(study.stp, study.delays)[person], months)
page.glue(
    questionnaire_times_calendar=f"{study.delays[-1] / study.delays[0]:.0f}",
    questionnaire_times_felt=f"{positions[-1] / positions[0]:.0f}",
    questionnaire_anchor=f"{positions[0]:.0f}",
    questionnaire_anchor_shift=f"{1 - positions[0] / (positions[0] + 1):.0%}",
)

# %% [markdown]
# Five years is {glue:text}`questionnaire_times_calendar` weeks, and this person puts it only
# {glue:text}`questionnaire_times_felt` times as far away as one week.
#
# The anchor is the weak point, because it is a small number that divides all the others. Had this
# person moved the slider one step up from {glue:text}`questionnaire_anchor`, every later value
# would be {glue:text}`questionnaire_anchor_shift` lower. We cannot divide by an anchor of 0, so the
# package then marks that person's STP as missing.
#
# ## The TSS index
#
# The five TSS items ask about a day, a week, a month, a year and one's whole life. The **TSS
# index** is their mean, so it too runs from 1 to 7. The paper does not say what happens when an
# item is blank. We average those that were answered, and give no index to someone who skipped
# them all.

# %%
items = study.covariates.filter(like="tss_").set_axis(study.ids)
index = items.mean(axis=1)  # pandas leaves the blanks out of a mean

# %% tags=["hide-input"]
short = items.rename(columns=lambda name: name.removeprefix("tss_"))
page.table(
    short.assign(index=index).head(3),
    "The TSS of three people, who skipped every item, one item and none.",
    number="{:.3g}",
)

# %% tags=["remove-cell"]
assert np.allclose(index, items.sum(axis=1) / items.count(axis=1), equal_nan=True)
assert np.allclose(index, tss_index(study.covariates), equal_nan=True)
assert items.head(3).isna().sum(axis=1).tolist() == [5, 1, 0]

# %% [markdown]
# (paper-tab-sample)=
# ## Who is in the sample
#
# The paper describes its **analytical sample**: those who remain after two exclusions. The first
# removes anyone who left an indifference point blank. The second removes people whose reconstructed
# clock bends far more sharply than the rest. {numref}`ch-reconstruction` explains that rule; here
# we only apply it, and call those who remain `sample`.

# %% tags=["hide-input"]
settings = stcore.Settings(require_complete=True)
curves = stcore.reconstruct(study, settings=settings)
status, shapes = screen_and_cluster(curves, settings)
sample = study.take(np.isin(study.ids, shapes.curves.ids))

fates = pd.Series([*status, *curves.left_out.values()], name="status")
page.table(
    fates.value_counts().reset_index(name="people"),
    f"What became of the {len(study)} respondents.",
    index=False,
)

# %% tags=["hide-input"]
described = sample_table(sample)
counted = described["category"] != ""
page.table(
    described[counted].set_index(["variable", "category"])[["n", "percent"]],
    f"The analytical sample of {len(sample)} people. Income is in euros a year.",
    number="{:.1f}",
)

# %% tags=["hide-input"]
page.table(
    described.loc[~counted, ["variable", "n", "mean", "sd", "min", "max"]],
    "Age in years, the TSS index (1 to 7) and financial literacy (0 to 3).",
    number="{:.2f}",
    index=False,
)

# %% [markdown]
# Financial literacy is the number of right answers to three questions, on compound interest,
# inflation and spreading risk. Those are the usual three topics {cite:p}`lusardi2014`; the paper
# does not say what it asked.
#
# If you hold these tables against the paper's, you will find the same counts. We put them there:
# the simulation fills quotas. The match is evidence of nothing.
#
# (paper-tab-missing)=
# ## Missing data

# %% tags=["hide-input"]
missing = missing_table(sample)
page.table(missing, "Blanks in the analytical sample.", number="{:.1f}", index=False)

# %% tags=["remove-cell"]
assert missing["missing"].tolist()[:2] == [0, 0]
without_index = tss_index(sample.covariates).isna().sum()
page.glue(questionnaire_no_tss=f"{without_index}")

# %% [markdown]
# No indifference point is missing, and none could be, since that was a condition of entry. A table
# like this one describes who was kept, and says little about how hard the questions were. The few
# blank TSS items leave {glue:text}`questionnaire_no_tss` people without an index. They stay in the
# sample, and drop out only of calculations that need the TSS.
#
# (paper-fig-eq-dist)=
# ## The indifference points
#
# Before fitting anything, look at the answers. Each box below covers the middle half of the
# people, with a line at the median. Whiskers reach the furthest answer within one and a half box
# lengths, and dots mark those beyond.

# %% tags=["hide-input"]
ax = answer_boxes(sample)
ax.tick_params(axis="x", labelrotation=45)
page.figure(
    ax,
    f"Indifference points of the {len(sample)} people, as shares of the 100 euros.",
    alt="Thirteen box plots. The medians stay near 1, while the boxes and a long tail "
    "of dots reach further down as the delay grows.",
)

# %% [markdown]
# Each box is drawn from three numbers, the quartiles. Here they are for one delay, with the
# distribution that they summarise.

# %%
day = 365  # try: 1095; any of the 13 delays

answers = pd.DataFrame(100 * sample.values, columns=sample.delays)
lower, middle, upper = answers[day].quantile([0.25, 0.5, 0.75])
print(f"At {day} days the median answer is {middle:.0f} euros.")
print(f"The middle half of the answers run from {lower:.0f} to {upper:.0f}.")

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(6.4, 2.8))
ax.hist(answers[day], bins=np.arange(0, 101, 2), color=BLUE)
for quartile in (lower, middle, upper):
    ax.axvline(quartile, color=BLACK, linestyle=":", linewidth=1)
ax.set(xlabel=f"Euros today that match 100 in {day} days", ylabel="People")
page.figure(
    ax,
    f"The distribution of the answers at {day} days. Dotted lines mark the three quartiles.",
    alt="A histogram with a tall bar near 100 euros and a long tail of lower answers.",
)

# %% tags=["remove-cell"]
low, median, high = np.quantile(sample.values, [0.25, 0.5, 0.75], axis=0)
assert (np.diff(median) <= 0).all() and high[-1] - low[-1] > 5 * (high[0] - low[0])
page.glue(
    questionnaire_median_5y=f"{100 * median[-1]:.0f}",
    questionnaire_quartile_5y=f"{100 * low[-1]:.0f}",
    questionnaire_lowest_5y=f"{100 * sample.values[:, -1].min():.0f}",
    questionnaire_flat=f"{(np.ptp(sample.values, axis=1) == 0).sum()}",
)

# %% [markdown]
# As the delay grows, the medians fall and the boxes widen. Yet the typical person discounts very
# little: the median answer for five years is {glue:text}`questionnaire_median_5y` euros. A quarter
# answer {glue:text}`questionnaire_quartile_5y` or less, and the lowest answer is
# {glue:text}`questionnaire_lowest_5y`. The simulated answers are so skewed because the paper's mean
# discount rate is far above its median, and we tuned the population to both.
#
# Boxes hide which answers belong together, so here are four individuals. We can pick them by kind
# because the simulation records how each person answers.

# %% tags=["hide-input"]
kinds = read_truth(study.ids)["responder"].to_numpy()
given_up = 1 - study.values[:, -1]
repeats = (np.diff(study.values) == 0).sum(axis=1)
# Of each kind, show someone in whom the habit is easy to see.
clearest = {"ordinary": repeats * (given_up > 0.5), "flat": -given_up}
titles = {
    "ordinary": "Rounds and repeats",
    "flat": "Never discounts",
    "slip": "One error",
    "lost_digit": "Loses a digit",
}
fig, panels = plt.subplots(2, 2, figsize=(6.4, 4.6), sharex=True, sharey=True)
for ax, (kind, title) in zip(panels.flat, titles.items(), strict=True):
    who = np.where(kinds == kind, clearest.get(kind, given_up), -np.inf).argmax()
    ax.plot(study.delays, 100 * study.values[who], "o-", color=BLUE, markersize=4)
    log_delays(ax).set(title=f"{title} ({study.ids[who]})", ylim=(0, 105))
for ax in panels[0]:
    ax.set_xlabel("")
for ax in panels[:, 0]:
    ax.set_ylabel("Euros today")
page.figure(
    fig,
    "Four ways of answering, from the whole study. The sample above leaves out curvature outliers, "
    "such as the last of these people.",
    alt="Four small plots: a staircase, a level line at 100, a falling line "
    "with one dip, and a nearly level line that collapses at the last delay.",
)

# %% tags=["remove-cell"]
assert study.ids[who] not in sample.ids

# %% [markdown]
# Rounding turns a smooth curve into a staircase. A single error can make the answers rise again,
# which no discount curve does. A lost digit, as in typing 9 for 90, looks like sudden, extreme
# impatience. And {glue:text}`questionnaire_flat` people in the sample give one answer throughout.
# Most of them answer 100, which says nothing about shape. The others give up the same small amount
# for any wait. Remember them: they return in {numref}`ch-flat-answers`.
#
# (paper-fig-stp-dist)=
# ## Subjective time perception: how far a delay feels
#
# Now apply equation {eq}`eq-questionnaire-stp` to everyone at once, by dividing each row by its own
# first entry.

# %%
felt = sample.stp / sample.stp[:, [0]] * 7 / 30.42
typical = np.median(felt, axis=0)
print("Median subjective months at each delay:", typical.round(1), sep="\n")

# %% tags=["hide-input"]
ax = stp_boxes(sample)
ax.tick_params(axis="x", labelrotation=45)
page.figure(
    ax,
    "Normalised STP at each delay, on a logarithmic scale.",
    alt="Box plots rise with the delay and grow taller, but fall further and further "
    "below a dashed line that marks calendar time.",
)

# %% tags=["remove-cell"]
assert np.allclose(felt, normalise_stp(sample.stp, sample.delays))
assert (np.diff(typical) > 0).all() and (typical[1:] < sample.delays[1:] / 30.42).all()
page.glue(
    questionnaire_felt_1y=f"{typical[9]:.1f}",
    questionnaire_felt_5y=f"{typical[-1]:.1f}",
)

# %% [markdown]
# The first box is a single line, because normalising gives everyone the same week. From there,
# felt distance grows much more slowly than the calendar. For the median person a year is
# {glue:text}`questionnaire_felt_1y` subjective months away, and five years
# {glue:text}`questionnaire_felt_5y`. We built this compression in, since it is what the line task
# finds in real people {cite:p}`zauberman2009`. The task itself may add to it: a slider ends at
# 100, so whoever puts a week at 5 has no room to call anything more than 20 times as far.
#
# (paper-fig-tss-dist)=
# ## The Temporal Sense Scale: how fast time passes

# %% tags=["hide-input"]
page.figure(
    tss_bars(sample),
    "Answers to the five TSS items.",
    alt="Five stacked bars, one an item. In each, the answers above the midpoint "
    "take more room than those below it.",
)

# %% tags=["remove-cell"]
rated = tss_items(sample.covariates)
assert ((rated > 4).sum() > (rated < 4).sum()).all()
page.glue(
    questionnaire_tss_low=f"{rated.mean().min():.1f}",
    questionnaire_tss_high=f"{rated.mean().max():.1f}",
)

# %% [markdown]
# For every stretch of time, more people say that it passed quickly than slowly. The items' means
# run from {glue:text}`questionnaire_tss_low` to {glue:text}`questionnaire_tss_high`, where 4 is
# neutral.
#
# ## What the simulation can tell you
#
# Later chapters find patterns in these data. To judge them, you need to know what we put in.
#
# - **Tuned to the paper:** the sample table, the missing answers, the number of exclusions, the
#   mean and median discount rate, and the number and sizes of the clusters (groups of similar
#   clocks, {numref}`ch-clustering`). We chose the random seed for
#   these too. The population mixes flat, sharply bending and nearly straight clocks, so three
#   kinds of shape are there by design.
# - **Not tuned:** shares of variance explained, the separation and stability of clusters, errors of
#   fit, correlations and differences between clusters. {numref}`ch-ledger` sets each beside the
#   paper's.
# - **Unrelated by design:** STP, the TSS and every background answer were drawn without regard to
#   the clock behind a person's indifference points. Any association that we later find between them
#   and that clock is due to chance or to the method.
#
# `data/README.md` has the details, and `python -m stcore.book.questionnaire data` writes the files
# again.
#
# ## Take-aways
#
# - The survey measures time implicitly, through money, and explicitly, through a slider and a
#   rating scale.
# - Harmonise from a codebook, and treat an unknown label as an error.
# - Normalised STP is a ratio to one small answer, and inherits that answer's noise.
# - Most of these people discount little, some not at all, and a few a great deal.
# - The data are simulated. They can test the method, and cannot confirm the paper.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-questionnaire-commas
# A colleague reads the Italian export with `pd.to_numeric(..., errors="coerce")`, which turns
# whatever it cannot read into a blank. How many five-year indifference points are lost? Is the
# median of the remaining ones still right?
# ```

# %% tags=["scaffold"]
cells = exports["italian"][questions.loc["eq_5y", "italian"]]  # the answers, as text
careless = pd.to_numeric(cells, errors="coerce")
# An empty cell, "", was blank to begin with, and does not count as lost.
number_lost = ...

page.check("questionnaire-commas", number_lost)

# %% [markdown]
# ```{solution-start} ex-questionnaire-commas
# :class: dropdown
# ```

# %%
cells = exports["italian"][questions.loc["eq_5y", "italian"]]
careless = pd.to_numeric(cells, errors="coerce")
careful = pd.to_numeric(cells.str.replace(",", "."))
lost = careless.isna() & careful.notna()

print(f"Of {careful.count()} answers, {lost.sum()} are lost.")
print(f"Their mean is {careful[lost].mean():.0f} euros.")
print(f"The median becomes {careless.median():.1f} euros, in place of {careful.median():.1f}.")

# %% tags=["remove-cell"]
assert np.allclose(careful, table.loc[table["language"] == "Italian", "eq_5y"], equal_nan=True)
assert careful[lost].mean() > careful.mean() and careless.median() < careful.median()
page.solution(
    "questionnaire-commas",
    lost.sum(),
    within=0,
    slips={"That is how many survive.": careless.count()},
)

# %% [markdown]
# Every answer with a decimal comma is lost, and those answers are **not missing at random**:
# whether one is lost depends on its value. People who bother with cents are people who give up
# little, so the remainder look more impatient than the whole. The English export would lose
# nothing, and the colleague might report a difference between cultures.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-questionnaire-anchor
# Summarise each person's STP by its mean over the delays. Plot that against their raw anchor, and
# compute **Spearman's rank correlation**: the correlation after each value is replaced by its rank.
# Then normalise by the one-year position instead, so that a year is 12 months for everyone. Do the
# same people come out as feeling the future to be far away?
# ```

# %% tags=["scaffold"]
anchors = pd.Series(sample.stp[:, 0])
# `felt` has a row for each person. A rank correlation is a.corr(b, method="spearman").
with_anchor = ...  # between the anchors and each person's mean STP
by_year = ...  # mean STP again, with the position at 365 days as the anchor

page.check("questionnaire-anchor", with_anchor)

# %% [markdown]
# ```{solution-start} ex-questionnaire-anchor
# :class: dropdown
# ```

# %%
by_week = felt.mean(axis=1)
by_year = (12 * sample.stp / sample.stp[:, sample.delays == 365]).mean(axis=1)
anchors = sample.stp[:, 0]
summaries = pd.DataFrame({"anchor": anchors, "week": by_week, "year": by_year})
ranks = summaries.round(9).corr("spearman")  # rounding keeps equal means tied

# %% tags=["hide-input"]
page.table(ranks, "Rank correlations of the anchor and both means.", number="{:.2f}")

# %% tags=["hide-input"]
fig, ax = plt.subplots()
ax.plot(anchors, by_week, "o", color=BLACK, alpha=0.4)
ax.set(xlabel="Slider position for 7 days", ylabel="Mean STP (subjective months)")
page.figure(
    ax,
    "Each person's mean STP against their anchor.",
    alt="The dots follow a hyperbola: the smallest anchors give the largest means.",
)

# %% tags=["remove-cell"]
assert ranks.loc["week", "anchor"] < -0.8 and abs(ranks.loc["week", "year"]) < 0.2
page.solution(
    "questionnaire-anchor",
    ranks.loc["week", "anchor"],
    slips={"That is Pearson's correlation. Use the ranks.": np.corrcoef(anchors, by_week)[0, 1]},
)

# %% [markdown]
# Mean STP falls almost in step with the anchor. A person who puts a week close to the present has
# positions that grow steeply from there, and mean STP mostly measures that steepness. With the year
# as anchor, the ranking is almost unrelated to the first. The reason is that a person whose
# positions grow steeply has large values at delays *longer* than the anchor, and small values at
# *shorter* ones. With the week as anchor there are no shorter delays, so their mean is high. With
# the year as anchor, the large and small values nearly cancel. The level of STP is thus a
# convention. Its shape across the delays is not, and {numref}`ch-explicit-time` compares shapes.
#
# ```{solution-end}
# ```
