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
# (ch-remedi)=
# # A real experiment: treatment effects in REMEDI
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Repeat the analysis on a larger real study. Test whether its treatment groups differ in
# how much they discount or in the shape of their clocks, and decide what to say when the methods
# disagree.
#
# **You need** {numref}`ch-caregivers` and {numref}`ch-inference`. **Time:** 40 minutes. **Paper:**
# the analysis of section 6, on other people.
# :::
#
# **The data in this chapter are real.** {cite:t}`brown2023` studied adults who reported type 2
# diabetes and obesity. Each valued a reward at seven delays, from a month to ten years, in one of
# three conditions, or **arms**:
#
# - **EFT**, episodic future thinking, in which people vividly imagine events in their own future;
# - **HIT**, health information thinking, a control condition that the authors developed for trials
#   of EFT;
# - **NCC**, the third arm, which we treat as a second control.
#
# The file comes from the R package `delaydiscount`, whose documentation gives the study's name,
# describes the sample and cites the article. It does not explain the three labels. We take EFT and
# HIT from the article's title, and know NCC only by its label.
#
# We use the answers to try out the methods of this book. For the study's procedure and its authors'
# own results, read the article. `stcore.datasets` downloads a fixed version of the file, which is
# not part of this project, and this page shows summaries only.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import datasets
from stcore.book import BothMethods, Page, p_in_table, show_answers, show_hidden_delays
from stcore.figures import (
    BLACK,
    CLOCK_LABELS,
    DELAY_LABEL,
    DISCOUNT_LABEL,
    GREY,
    group_means,
    shaded,
)
from stcore.steps import AGREES, RIDGE, cohort, distinct, johnson_bickel, leave_one_delay_out

page = Page("Real data.")
page.say(datasets.SOURCES["remedi"].credit)

# %%
study = datasets.remedi()
answers, arm = study.values, study.covariates["group"]

print(f"{len(study)} people answered at these delays, in days:")
print(*(f"{delay:g}" for delay in study.delays))
print(f"{np.isnan(answers).sum()} answers are blank, and {(answers == 0).sum()} are zero.")
for name, size in arm.value_counts().sort_index().items():
    print(f"{name} has {size} people.")

# %% [markdown]
# ## The answers, and their screening
#
# As in {numref}`ch-caregivers`, answers are **unsystematic** if they fail either of the
# Johnson–Bickel criteria {cite:p}`johnson2008`, and we keep everybody for the main analysis.

# %% tags=["hide-input"]
show_answers(page, study)

# %%
rises = (np.diff(answers, axis=1).round(9) > 0.2).any(axis=1)
barely_falls = (answers[:, 0] - answers[:, -1]).round(9) < 0.1
unsystematic = rises | barely_falls
print(f"{unsystematic.sum()} people, or {unsystematic.mean():.0%}, fail the screening.")

# %% tags=["remove-cell"]
assert np.array_equal([rises, barely_falls], johnson_bickel(answers))

# %% [markdown]
# ## Both methods
#
# `by="group"` asks for the comparison of the arms, which we come to below. All three arms are
# fitted together, and the fit is not told who is in which.

# %%
paper = stcore.analyse(study, "paper", by="group")
anchored = stcore.analyse(study, "anchored", by="group")

# %% tags=["hide-input"]
both, grid = BothMethods(page, paper, anchored), paper.curves.grid
flagged = both.flags()

# %% tags=["hide-input"]
both.curves()

# %% tags=["remove-cell"]
assert flagged.loc["Fewer basis functions", "Paper's method"] == len(study)
lowest, clipped = study.values[:, -1] < 0.01, paper.everybody.flags()["clipped"].to_numpy()
assert (lowest & clipped).sum() > clipped.sum() / 2
page.glue(
    remedi_lowest=f"{lowest.sum()}",
    remedi_lowest_clipped=f"{(lowest & clipped).sum()}",
    remedi_low_start=f"{flagged.iloc[0, 0]}",
    remedi_clipped=f"{flagged.iloc[1, 0]}",
    remedi_two_paper=f"{paper.fpca.explained[:2].sum():.0%}",
    remedi_two_anchored=f"{anchored.fpca.explained[:2].sum():.0%}",
)

# %% [markdown]
# This design is hard on the paper's method. Seven delays cannot support its ten basis functions, so
# everybody gets fewer. At ten years, {glue:text}`remedi_lowest` people value the reward at under 1%
# of its amount. They account for {glue:text}`remedi_lowest_clipped` of the
# {glue:text}`remedi_clipped` splines that reach the floor and are clipped. At the other end,
# {glue:text}`remedi_low_start` start below 0.9.
#
# ## Components and clusters

# %% tags=["hide-input"]
both.components()

# %% [markdown]
# Two components hold {glue:text}`remedi_two_paper` of the variance under the paper's method. Under
# the anchored one they hold {glue:text}`remedi_two_anchored`, but with only seven answers a person,
# that figure owes much to shrinkage.
#
# In the table of clusters, the **slope** of a clock is $\sum t\tau / \sum t^2$. It is 1 unless the
# paper's shift, or a $k$ of 0, has changed it ({numref}`ch-flat-answers`).

# %% tags=["hide-input"]
both.centroids(
    alt="The paper's method gives a small cluster far below the mean and a large one "
    "at it. The anchored method gives one above the mean early, one near it and one below."
)


# %% tags=["hide-input"]
clusters = both.clusters(unsystematic)

# %% tags=["remove-cell"]
first = clusters.loc["Paper's method"].iloc[0]
assert (paper.clusters.count, anchored.clusters.count) == (2, 3) and both.agreement < 0.2
assert first["Slope"] < 0.5 and first["Jaccard"] < 0.75
assert first["Unsystematic"] > 0.7 * first["People"]
assert clusters.loc["Anchored", "Jaccard"].min() > 0.9 and anchored.clusters.silhouette < 0.5
early = anchored.clusters.centroids[:, 5]
assert early[0] > early[1] > early[2]
page.glue(
    remedi_first=f"{first['People']:.0f}",
    remedi_first_unsystematic=f"{first['Unsystematic']:.0f}",
    remedi_first_slope=f"{first['Slope']:.2f}",
    remedi_silhouette=f"{anchored.clusters.silhouette:.2f}",
)

# %% [markdown]
# The paper's method again splits off a low cluster. Its clocks have a mean slope of
# {glue:text}`remedi_first_slope`, and {glue:text}`remedi_first_unsystematic` of its
# {glue:text}`remedi_first` people fail the screening. This time it is not even stable.
#
# The anchored method finds three stable clusters, whose clocks are more bent, average and
# straighter. They are not the paper's three, since none stays below the mean. And their silhouette
# of {glue:text}`remedi_silhouette` is weak, as it would be if one continuum had been cut in three.
#
# ## Robustness, and the one-population test

# %% tags=["hide-input"]
both.robustness()

# %% [markdown]
# Under neither method do the clusters survive a change of components or of distance.
#
# For the one-population test of {numref}`ch-null-test` we simulate only 19 studies, to keep this
# page quick, so the smallest possible $p$ is 1/20. Use 99 or more in a report.

# %%
null_draws = 19  # try: 3; the number of simulated studies

tested = [stcore.analyse(study, method, null_draws=null_draws) for method in ("paper", "anchored")]

# %% tags=["hide-input"]
BothMethods(page, *tested).null_tests(
    alt="Under both methods the study's silhouette lies below those of the draws."
)

# %% tags=["remove-cell"]
p_paper, p_anchored = (result.null_test.p for result in tested)
assert null_draws == 19 and min(p_paper, p_anchored) > 0.9
for result in both.results.values():
    changed = distinct(result.robustness).query("group in ['Components', 'Distance']")
    assert (changed["ari"] < AGREES).all()
low_scores = np.abs(paper.clusters.points[paper.clusters.labels == 1].mean(axis=0))
assert low_scores[1] > low_scores[0]
page.glue(
    remedi_null_paper=f"{p_paper:.2f}",
    remedi_null_anchored=f"{p_anchored:.2f}",
)

# %% [markdown]
# More draws would hardly change the result: $p$ is {glue:text}`remedi_null_paper` under the paper's
# method and {glue:text}`remedi_null_anchored` under the anchored one. The study is *less* clustered
# than the draws. That can happen because the null model is deliberately uniform, and k-means
# separates uniform scores more cleanly than normal ones. So there is no evidence of groups along
# the first component. The test examines only that component. Here the low cluster stands out mainly
# on the second, so the test says little about it.
#
# ## Split-half reliability
#
# As in {numref}`ch-caregivers`, we fit each person to alternate delays, and again to the rest.
# Here that leaves only four answers in one half and three in the other.

# %% tags=["hide-input"]
agreement = both.reliability()

# %% tags=["remove-cell"]
ours, theirs = anchored.reliability, paper.reliability
beyond = next(name for name in ours.halves if "beyond" in name)
for one in (ours, theirs):
    assert one.halves["k"] > 0.8 and one.halves["clusters"] < 0.4
assert ours.halves[beyond] < ours.beyond_by_noise
assert theirs.beyond_by_noise < theirs.halves[beyond] < 0.3
assert ours.shape_with_k < ours.shape_with_k_by_noise < ours.shape_with_k / 2
assert theirs.shape_with_k < -0.2 and abs(theirs.shape_with_k_by_noise) < 0.1
page.glue(
    remedi_with_k=f"{ours.shape_with_k:.2f}",
    remedi_with_k_noise=f"{ours.shape_with_k_by_noise:.2f}",
    remedi_with_k_excess=f"{ours.shape_with_k_by_noise - ours.shape_with_k:.2f}",
)

# %% [markdown]
# Again $k$ is reliable and the clusters are not. With seven delays, the anchored FPC1 adds nothing
# reliable to $k$ and Stevens's exponent: the two halves would agree at least as well if everybody
# had an exact Stevens clock. Under the paper's method, what FPC1 adds is more reliable than that
# benchmark, but still weak.
#
# The anchored FPC1 has a rank correlation of {glue:text}`remedi_with_k` with $k$, and estimation
# error alone gives {glue:text}`remedi_with_k_noise`. The last exercise shows why we do not
# interpret the difference between the two. Under the paper's method, the benchmark explains almost
# none of the correlation. We will see shortly how that method's clocks depend on the rate.
#
# ## Do the arms differ?
#
# The arms were set by the study's design, and not found in the answers, so we can test them
# directly. At any one delay, that is an ordinary regression of each person's fitted $f$ on their
# arm, with heteroskedasticity-robust standard errors.

# %%
import statsmodels.formula.api as smf

day = 1825  # try: 90; any delay from 30 to 3650 days

curves = anchored.everybody  # outliers and people who hardly discount included
people = pd.DataFrame({"arm": arm[anchored.fitted], "kept": curves.discount([day])[:, 0]})
fit = smf.ols("kept ~ arm", people).fit(cov_type="HC3")  # the arms may differ in spread

print(f"At {day} days the EFT arm keeps {fit.params['Intercept']:.2f} of the reward.")
for control in ("HIT", "NCC"):
    term = f"arm[T.{control}]"
    low, high = fit.conf_int().loc[term]
    print(f"{control} minus EFT: {fit.params[term]:.2f} (95% interval {low:.2f} to {high:.2f})")

# %% [markdown]
# The choice of that delay was arbitrary. The tests of {numref}`ch-inference` use all the delays.
# The first four rows below come from the answers themselves, and so are the same under both
# methods. The last two come from each method's fitted curves, and the last of all compares the
# clocks without adjusting for the rate.

# %% tags=["hide-input"]
questions = {
    "mazur_log_k": "Mazur's k",
    "auc": "AUC",
    "discount": "Curves",
    "tau": "Shape",
    "rate": "The paper's k",
    "tau_unadjusted": "Clocks, unadjusted",
}
tests = both.side_by_side(
    lambda one: {
        text: one.comparison.effects[name].tests["group"].p for name, text in questions.items()
    }
)
page.table(tests.map(p_in_table), "p-values for the three arms.")

# %% tags=["hide-input"]
contrasts = anchored.contrasts.query("Response == 'mazur_log_k'")
ratios = np.exp(contrasts[["Estimate", "Lower", "Upper"]]).rename(columns={"Estimate": "Ratio"})
page.table(
    ratios.set_axis(contrasts["Level"] + " over " + contrasts["Reference"]),
    "Ratios of Mazur's k between the arms, with 95% intervals that allow for three comparisons.",
    number="{:.2f}",
)


# %% tags=["hide-input"]
def arms(response, label):
    """For each method: the arms' means, then each control minus EFT in its band."""
    fig, panels = plt.subplots(3, 2, figsize=(7.6, 7.4), sharex=True, sharey="row")
    for (top, *below), (name, result) in zip(panels.T, both.results.items(), strict=True):
        effects = result.comparison.effects[response]
        group_means(effects, "group", "", top).set(title=name, xlabel="")
        top.get_legend().set_title("")
        for ax, (term, band) in zip(below, effects.coefficients.items(), strict=True):
            ax.axhline(0, color=GREY, linewidth=0.8)
            shaded(ax, grid, band, BLACK)
            ax.set(title=f"{name}: {term.removeprefix('group: ')}")
        ax.set(xlabel=DELAY_LABEL)
    fig.supylabel(label, fontsize=10)
    return fig


page.figure(
    group_means(anchored.effects["discount"], "group", DISCOUNT_LABEL),
    "The mean answers of each arm, joined by straight lines.",
    alt="The EFT curve lies above both controls at every delay.",
)

# %% tags=["remove-cell"]
assert (tests.loc[["Curves", "Mazur's k", "AUC", "The paper's k"]] <= 0.005).all(axis=None)
assert list(tests.loc["Clocks, unadjusted"] < 0.05) == [True, False]
assert (tests.loc["Shape"] > 0.05).all()
for result in both.results.values():
    for band in result.effects["discount"].coefficients.values():
        assert (band.upper < 0).mean() > 0.9
for band in paper.comparison.effects["tau_unadjusted"].coefficients.values():
    assert (band.lower > 0).any()
for band in anchored.comparison.effects["tau_unadjusted"].coefficients.values():
    assert band.covers(0 * grid).all()
means = anchored.effects["discount"].group_means["group"]
assert (ratios["Lower"][:2] > 1).all()
page.glue(
    **{
        f"remedi_{name.lower()}": f"{np.interp(1825, grid, curve):.0%}"
        for name, curve in means.iterrows()
    }
)

# %% [markdown]
# The EFT arm discounts less than either control, by every measure of the rate and at nearly every
# delay. At five years the answers keep on average {glue:text}`remedi_eft` of the
# reward in EFT, {glue:text}`remedi_hit` in HIT and {glue:text}`remedi_ncc` in NCC.

# %% tags=["hide-input"]
page.figure(
    arms("tau_unadjusted", CLOCK_LABELS[0]),
    "Mean clocks by arm, and their unadjusted differences with simultaneous 95% bands.",
    alt="Under the paper's method the EFT clock lies below the controls. Under the "
    "anchored one the three nearly coincide, and both bands hold 0 throughout.",
)

# %% [markdown]
# On the unadjusted clocks the two methods disagree. Under the paper's method the EFT clock is
# lower, and it is tempting to conclude that imagining the future makes it feel nearer. But the EFT
# arm also discounts less, and {numref}`ch-flat-answers` showed how that method can give patient
# people low clocks. To see whether it does so here, we sort everybody into fifths by $k$, whatever
# their arm.

# %%
slope = pd.Series(paper.tau @ grid / (grid @ grid))
fifth = pd.qcut(paper.curves.k, 5, labels=False)
by_fifth = slope.groupby(fifth).mean()
print("Mean slope, from the most patient fifth to the least:")
print(*(f"{value:.2f}" for value in by_fifth))

# %% tags=["remove-cell"]
assert by_fifth.is_monotonic_increasing
plain, adjusted = (
    np.mean([band.estimate for band in paper.comparison.effects[name].coefficients.values()])
    for name in ("tau_unadjusted", "tau")
)
assert 0.3 < adjusted / plain < 0.7 and tests.loc["Shape"].iloc[0] == 1
low, in_eft = paper.clusters.labels == 1, paper.sample.covariates["group"].to_numpy() == "EFT"
whole_gap = slope[~in_eft].mean() - slope[in_eft].mean()
assert 0 < slope[~low & ~in_eft].mean() - slope[~low & in_eft].mean() < whole_gap / 2
page.glue(
    remedi_shape=f"{tests.loc['Shape'].iloc[0]:.2f}",
    remedi_gap=f"{plain:.0f}",
    remedi_gap_adjusted=f"{adjusted:.0f}",
    remedi_low_eft=f"{low[in_eft].mean():.0%}",
    remedi_low_controls=f"{low[~in_eft].mean():.0%}",
)

# %% [markdown]
# On average, the more patient the people, the lower their clocks. So an arm that discounts less
# will seem to have a slower clock. This is the trap described in {numref}`ch-inference`, now in
# real data. It explains only part of the gap, though. Averaged over the delays, the controls'
# clocks lie {glue:text}`remedi_gap` days above those of the EFT arm, and after we adjust for the
# rate they lie {glue:text}`remedi_gap_adjusted` days above. Most of the gap in slope comes from the
# low cluster, which holds {glue:text}`remedi_low_eft` of the EFT arm and
# {glue:text}`remedi_low_controls` of the controls.
#
# The test of shape uses the answers and not these clocks. It does not establish a difference: $p$
# is {glue:text}`remedi_shape`. So high a value does not mean that the arms agree closely. The
# versions of the test allow for the rate and the noise in different ways, and here they disagree
# about the direction of the difference. In that case $p$ is set to 1.
#
# So the clocks need not be equal. A modest difference could easily be missed. And since the
# treatment changes the rate, the rate may be a bad control: allowing for it could remove part of a
# real effect on shape. A fair summary is that **the arms differ in how much they discount, and are
# not shown to differ in the shape of their clocks**.
#
# Remember too that $k$ and $\tau$ are not separately identified. If an intervention halved the felt
# length of every delay, the method would report half the $k$ and the same clock.
#
# ## Which method predicts hidden answers?

# %% tags=["hide-input"]
held_out = leave_one_delay_out(study)
best_model = show_hidden_delays(page, held_out)

# %% tags=["remove-cell"]
pooled, rivals = held_out["Pooled"], held_out.drop(RIDGE)
assert rivals["Pooled"].idxmin() == "Method: anchored"
assert abs(pooled[RIDGE] - pooled["Method: anchored"]) < 0.002
assert (
    rivals["30"].idxmin() == "Method: paper"
    and (rivals.iloc[:, 2:].idxmin() == "Method: anchored").all()
)

# %% [markdown]
# Overall the anchored method has the lowest error of all the curves, and is level with the ridge
# regression. It loses at 30 days, where the paper's method is the best curve. That is the shortest
# delay, so when it is hidden, the curve has to be extrapolated from later ones.
#
# The cautions given in {numref}`ch-caregivers` hold here too. The anchored estimator was designed
# with this study in view, so **this is not an independent test of it**, and the ridge regression
# sees data that the other models do not.

# %% [markdown]
# ## Which of the paper's findings carry over?
#
# We apply the same criteria as in {numref}`ch-caregivers`. Again a "No" limits how far a finding
# generalises, and does not contradict it.

# %% tags=["hide-input"]
holds = both.carried_over()

# %% tags=["remove-cell"]
assert holds.iloc[[0, 1, 9]].all(axis=None) and not holds.iloc[[2, 4, 6]].any(axis=None)
assert (holds.iloc[[5, 7, 8, 10]].sum(axis=1) == 1).all()

# %% [markdown]
# As among the caregivers, clocks slow down and exponential discounting fits worst. Again the
# Weber–Fechner clock is not usually the best-fitting model, and the clusters are not well
# separated. Most of the other findings about clusters depend on the estimator.
#
# ## Take-aways
#
# - With few delays and steep discounting, many of the paper's splines start low or are clipped.
# - Along the first component, neither method finds more clustering than one population would show.
# - The arms clearly differ in how steeply they discount. A difference in the clocks appears only
#   under the paper's method, and the test of shape, which allows for the rate, does not find it.
# - Allow for the rate before saying that a treatment changes how time is felt.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-remedi-screen
# Repeat the tests of the curves and the clocks without the people who fail the screening. Which
# conclusions change? Check first whether the screening treats the arms alike.
# ```

# %% tags=["scaffold"]
failing = ...  # the share of each arm that is `unsystematic`, in the order EFT, HIT, NCC

# Then give stcore.analyse the options by="group" and exclude_unsystematic=True. Each p is in
# .comparison.effects[name].tests["group"].p, for the names in `questions`.

page.check("remedi-screen", failing)

# %% [markdown]
# ```{solution-start} ex-remedi-screen
# :class: dropdown
# ```

# %%
failing = pd.Series(unsystematic).groupby(arm).mean()
print("Failing:", ", ".join(f"{name} {share:.0%}" for name, share in failing.items()))

p_values = pd.DataFrame()
for method in ("paper", "anchored"):
    screened = stcore.analyse(study, method, by="group", exclude_unsystematic=True)
    for name, question in questions.items():
        p_values.loc[question, method] = screened.comparison.effects[name].tests["group"].p
print(p_values.round(2))

# %% tags=["remove-cell"]
assert failing.idxmax() == "EFT"
assert all(p_values.loc[name].between(0.002, 0.05).all() for name in ("Curves", "Mazur's k"))
assert (p_values.loc["Shape"] > 0.05).all()
assert list(p_values.loc["The paper's k"] < 0.05) == [False, True]
assert p_values.loc["Clocks, unadjusted", "paper"] > 0.05
page.solution("remedi-screen", failing, slips={"Those are the shares that pass.": 1 - failing})

# %% [markdown]
# The differences in Mazur's $k$ and in the curves remain, with weaker evidence, and there is still
# none in shape. What comes from the fitted curves is fragile. Under the paper's method, the
# differences in the paper's $k$ and in the unadjusted clocks are both gone.
#
# Do not prefer these results. The screening removes the largest share from the EFT arm, and its
# second rule removes people who barely discount, which is the very thing that EFT is meant to bring
# about. This is **selection on the outcome**, and it can remove part of a real effect.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-remedi-controls
# A test of three arms does not say which of them differ. Compare the discount curves of the two
# controls alone.
# ```

# %% tags=["scaffold"]
controls = study.take((arm != "EFT").to_numpy())
# Analyse them with the anchored method and by="group", and take .effects["discount"].
p_controls = ...  # from its .tests["group"]

page.check("remedi-controls", p_controls)

# %% [markdown]
# ```{solution-start} ex-remedi-controls
# :class: dropdown
# ```

# %%
controls = study.take((arm != "EFT").to_numpy())
effects = stcore.analyse(controls, "anchored", by="group").effects["discount"]
((term, band),) = effects.coefficients.items()
low, high = (np.interp(1825, grid, limit) for limit in (band.lower, band.upper))
print(f"p = {effects.tests['group'].p:.2f}")
print(f"NCC minus HIT at five years: {low:.2f} to {high:.2f}")

# %% tags=["remove-cell"]
assert effects.tests["group"].p > 0.05 and term == "group: NCC minus HIT"
page.solution("remedi-controls", effects.tests["group"].p, within=0.1)

# %% [markdown]
# The controls are not shown to differ. The band says more than the $p$-value does: it gives the
# differences, in shares of the reward, that these data still allow.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-remedi-noise
# In the simulated `cohort(400, seed, style="noisy")`, the bends are drawn
# without regard to how steeply people discount. For seeds 1 to 4, how strongly does the anchored
# FPC1 go with $k$, and how much of that does its benchmark, which a report calls "noise alone",
# explain?
# ```

# %% tags=["scaffold"]
unrelated = [cohort(400, seed, style="noisy").study for seed in (1, 2, 3, 4)]
# An analysis has .reliability, which has .shape_with_k and .shape_with_k_by_noise.
mean_found = ...  # the mean of the four anchored shape_with_k

page.check("remedi-noise", mean_found)

# %% [markdown]
# ```{solution-start} ex-remedi-noise
# :class: dropdown
# ```

# %%
found, by_noise = [], []
for seed in (1, 2, 3, 4):
    simulated = cohort(400, seed, style="noisy").study
    reliability = stcore.analyse(simulated, "anchored", starts=10).reliability
    found.append(reliability.shape_with_k)
    by_noise.append(reliability.shape_with_k_by_noise)
    print(f"Seed {seed}: correlation {found[-1]:.2f}, noise alone {by_noise[-1]:.2f}")

# %% tags=["remove-cell"]
excess = np.subtract(by_noise, found)
assert max(found + by_noise) < 0 and (excess > 0).sum() == 3
assert excess.max() > ours.shape_with_k_by_noise - ours.shape_with_k
page.glue(remedi_noise_excess=f"{excess.max():.2f}")
page.solution(
    "remedi-noise",
    np.mean(found),
    slips={"That is what noise alone gives.": np.mean(by_noise)},
    within=0.05,
)

# %% [markdown]
# These correlations are mostly artefacts, since each person's bend was drawn independently of how
# much they discount. Yet the benchmark, "noise alone", accounts for the whole correlation in only
# one cohort of the four, and falls short by as much as {glue:text}`remedi_noise_excess`. The
# benchmark comes from a single simulated study, whose noise is simpler than that of the answers. In
# REMEDI the correlation exceeds its benchmark by {glue:text}`remedi_with_k_excess`, which is
# therefore not evidence of a true link between shape and rate.
#
# ```{solution-end}
# ```

# %% [markdown]
# ## Quiz on this part
#
# Choose an answer, then open it.
#
# **1. You add 200 people to a study and rerun the anchored estimator. The clocks of the original
# people change, although their answers have not. Why?**
#
# :::{dropdown} a) The new people made the original answers less noisy
# No. Each person's answers are as noisy as before. What has changed is the other evidence that the
# fit uses.
# :::
#
# :::{dropdown} b) Each curve is drawn towards a population that is learnt from everybody
# Yes. The prior is estimated from the sample, and the sample has changed. That is also why groups
# that you mean to compare should be fitted together ({numref}`ch-anchored`).
# :::
#
# :::{dropdown} c) Something is wrong, because a clock depends on one person's answers alone
# No. That holds for the paper's method. The anchored estimator gives it up in return for accuracy.
# :::
#
# **2. In a very large study, the 95% band around the mean clock is very narrow. What can you
# conclude?**
#
# :::{dropdown} a) The true mean clock almost certainly lies in the band
# No. The band does not show the method's bias, and more people do not reduce that. A narrow band
# can sit around the wrong curve.
# :::
#
# :::{dropdown} b) Most people's clocks lie close to the mean
# No. The band of a mean narrows as people are added, however much they differ.
# :::
#
# :::{dropdown} c) Another sample, analysed in the same way, would give nearly the same mean
# Yes. The band measures sampling error, and nothing else ({numref}`ch-uncertainty`).
# :::
#
# **3. A treated group discounts less than its controls, and its mean fitted clock is clearly lower.
# What should you do before saying that the treatment changed the shape of the clock?**
#
# :::{dropdown} a) Compare the clocks of people with the same rate
# Yes. The errors of a fitted clock depend on the rate, so a difference in rate can pass for one in
# shape ({numref}`ch-inference`). In REMEDI the difference did not survive this step.
# :::
#
# :::{dropdown} b) Recruit more people, to make sure that the difference is not chance
# No. If the estimator makes the difference, more people will only make it more significant.
# :::
#
# :::{dropdown} c) Nothing, since dividing by k has already removed the rate from the clocks
# No. It would for exact curves. Fitted clocks have errors, and those differ between patient and
# steep people.
# :::
#
# **4. Three clusters come back in nearly every bootstrap resample, but the one-population test
# gives p = 0.4. Which summary is fair?**
#
# :::{dropdown} a) There are three types of people, since the clusters are stable
# No. k-means can cut a continuum in the same places every time.
# :::
#
# :::{dropdown} b) There are no types of people, since the test does not reject
# No. The test can miss close groups, and it looks only along the first component.
# :::
#
# :::{dropdown} c) The clusters describe the sample, and are not shown to be separate groups
# Yes. Studies with no groups often look as clustered as this one ({numref}`ch-null-test`).
# :::
#
# **5. Under the paper's method, one cluster lies below the mean clock at every delay. What do you
# know about its members?**
#
# :::{dropdown} a) They feel every delay as shorter than other people do
# No. Dividing by $k$ removes any overall compression of time, so the clocks cannot show that.
# :::
#
# :::{dropdown} b) Their clocks have lost slope, through a k of 0 or through the shift
# Yes. Every raw clock has slope 1, so a raw centroid that leaves the mean must cross it. To learn
# why these lost theirs, look at the answers ({numref}`ch-flat-answers`).
# :::
#
# :::{dropdown} c) They answered carelessly
# No, or not for certain. Most such people failed the screening in {numref}`ch-caregivers`, but
# great patience, or a sharp drop followed by a plateau, gives the same picture.
# :::
