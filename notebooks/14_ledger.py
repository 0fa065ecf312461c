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
# (ch-ledger)=
# # Our results beside the paper's
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** See every number that the paper publishes beside ours, tell agreement that we arranged
# from agreement that we did not, and check a paper by its own arithmetic.
#
# **You need** {numref}`ch-reconstruction` to {numref}`ch-robustness`.
# **Time:** 35 minutes, with the quiz. **Paper:** sections 4 and 6, and the appendix.
# :::
#
# **This is not a replication.** The answers collected by {cite:t}`maturo_paper` are not public, and
# ours are simulated. A match below does not confirm the paper, and a gap does not refute it. The
# **ledger** of this chapter, which sets each published number beside ours, tells you where our
# simulation resembles their study, and so which lessons of this book you can hope to carry over.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, arithmetic, ledger, load_study, paper_figures, side_by_side
from stcore.figures import BLACK, BLUE, GREY

study, options = load_study()
result = stcore.analyse(study, **options)
page = Page("Ours are from simulated data.")
entries = ledger(result)
paper, ours = entries["value"], entries["ours"]

# %% tags=["remove-cell"]
gap, roles = entries["gap"], entries["role"].value_counts()
page.glue(
    ledger_entries=f"{len(entries)}",
    ledger_calibrated=f"{roles['calibrated']}",
    ledger_emergent=f"{roles['emergent']}",
)

# %% [markdown]
# ## How to read it
#
# Each of the {glue:text}`ledger_entries` numbers has one of two marks:
# {glue:text}`ledger_calibrated` are calibrated and {glue:text}`ledger_emergent` are emergent.
#
# Calibrated
# : We tuned the simulation until it came out about right. Agreement says only that the tuning
#   worked.
#
# Emergent
# : Nothing was tuned to it. It is whatever the analysis of our simulated people gave. Economists
#   would call it an *untargeted moment*.
#
# Emergent does not mean independent, for three reasons.
#
# 1. **The shapes were built in.** We planted flat, strongly concave and nearly straight clocks
#    because they give centroids like the paper's, and five odd curves for the outlier rule to
#    catch. Variance shares, silhouettes and stability largely follow from that design.
# 2. **The seed was chosen.** Of 30 seeds we took one that excludes just those five people and
#    clearly prefers three clusters. Others often find a sixth outlier, and some prefer five
#    clusters. Our clusters therefore look tidier than in a typical draw.
# 3. **Nothing else is tied to the clock.** Age, literacy, the felt speed of time (TSS) and the
#    positions on the time line (STP) were drawn independently of each person's true clock. Any
#    association that we find with them comes from chance or from the method.
#
# `data/README.md` gives the whole design. In the tables, the first heading is the mark and **Gap**
# is our figure minus the paper's. The paper's digits are as printed; ours have at most three.

# %% tags=["hide-input"]
shown = []


def show(topic, caption):
    """The topic's calibrated figures, then its emergent ones."""
    for role, part in entries[entries["topic"] == topic].groupby("role"):
        texts = map(side_by_side, part["printed"], part["ours"])
        table = pd.DataFrame(texts, columns=["Paper", "Ours", "Gap"])
        names = [
            text.replace("beta", "gamma" if "Stevens" in text else "b")
            for text in part["description"]
        ]
        table.insert(0, role.capitalize(), names)
        page.table(table, f"{caption}: {role} figures.", index=False)
        shown.extend(part.index)


# %% [markdown]
# ## The overall picture
#
# Start with thirteen emergent figures that share a scale, being proportions, correlations or
# indices with a top value of 1. How many of them match? That depends on what you are willing to
# call close. The folded cell stores the paper's figures as `theirs`, and ours as `mine`.

# %% tags=["hide-input"]
headlines = {
    "fpc1_pct": "Share of FPC1",
    "fpc12_pct": "Share of two FPCs",
    "corr_fpc1_k": "r of FPC1 with k",
    "silhouette_3": "Silhouette",
    "cluster2_jaccard": "Jaccard of cluster 2",
    "weber_fechner_best_pct": "Weber–Fechner fits best",
    "fda_best_pct": "Spline fits best",
    "ari_stevens_full": "ARI, Stevens (k, α, γ)",
    "ari_derivative1_min": "Lowest ARI on τ′",
    "ari_derivative2": "ARI on τ″",
    "cluster1_stp_corr": "r with STP, cluster 1",
    "cluster2_stp_corr": "r with STP, cluster 2",
    "cluster3_stp_corr": "r with STP, cluster 3",
}
picked = entries.loc[list(headlines)]
scale = np.where(picked.index.str.endswith("_pct"), 100, 1)
theirs, mine = picked["value"] / scale, picked["ours"] / scale

# %%
close = 0.15  # try: 0.05; the widest gap that counts as a match

matches = (mine - theirs).abs() <= close
print(f"{matches.sum()} of the {len(matches)} figures are within {close} of the paper's.")

# %% tags=["hide-input"]
labels = list(headlines.values())
fig, ax = plt.subplots(figsize=(6, 4.6))
ax.hlines(labels, theirs - close, theirs + close, color=GREY, linewidth=9, alpha=0.25)
ax.hlines(labels, theirs, mine, color=GREY)
ax.plot(theirs, labels, "s", color=BLACK, fillstyle="none", label="Paper")
ax.plot(mine, labels, "o", color=BLUE, markersize=5, label="Ours")
ax.set(xlabel="Share, r or index")
ax.invert_yaxis()
ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
page.figure(
    ax,
    f"Thirteen emergent figures. Ours matches if it lies in the band, within {close} of theirs.",
    alt="Variance shares and cluster stability are close to the paper's. The widest "
    "gaps are in which model fits best, and in two adjusted Rand indices.",
)

# %% tags=["remove-cell"]
assert (picked["role"] == "emergent").all()
assert set((mine - theirs).abs().nlargest(4).index) == {
    "weber_fechner_best_pct",
    "fda_best_pct",
    "ari_stevens_full",
    "ari_derivative1_min",
}

# %% [markdown]
# The outline is alike: two components hold nearly everything, and three clusters are stable. The
# widest gaps are in which model fits best, and in how far other descriptions of the curves lead to
# the same clusters.
#
# A count of matches depends heavily on the threshold, so the tables below give every gap instead.
#
# ## The sample (section 4 and the appendix)
#
# Everything here is calibrated. Counts were set by quota, so they match exactly; means were drawn
# at random, so they match roughly. For the TSS items the paper gives only bounds, and beside them
# stand our lowest and highest item means.

# %% tags=["remove-input", "hide-input"]
show("People", "The people and their rates")

# %% tags=["remove-input", "hide-input", "hide-output"]
show("Categories", "Gender, education, employment and income")
show("Blank answers", "Blank answers")

# %% tags=["remove-cell"]
quotas = entries[entries["topic"].isin(["Categories", "Blank answers"])]
assert (quotas["gap"].abs() < 0.05).all()
page.glue(ledger_quotas=f"{len(quotas)}")

# %% [markdown]
# The folded tables hold {glue:text}`ledger_quotas` counts and percentages of categories and blank
# answers, none with a gap.
#
# ## Parametric benchmarks (section 6.2)

# %% tags=["remove-input", "hide-input"]
show("Benchmarks", "Errors of fit, as proportions of the later amount")

# %% tags=["remove-cell"]
errors = entries.filter(regex="_(rmse|mae)_", axis=0)
ratio = errors["value"] / errors["ours"]
best = entries.filter(like="_best_pct", axis=0)
assert best["value"].idxmax() == "weber_fechner_best_pct"
assert best["ours"].idxmax() == "fda_best_pct"
for column in (paper, ours):
    assert column.filter(like="rmse_median").idxmax() == "exponential_rmse_median"
page.glue(ledger_ratio=f"{ratio.min():.0f} to {ratio.max():.0f}")

# %% [markdown]
# This is where the simulation is least like the study. The paper's errors are
# {glue:text}`ledger_ratio` times ours, so our people keep much closer to smooth curves than the
# real ones did. The exponential comes last in both, but the winner differs: Weber–Fechner there,
# the spline here. Ties, the bounds on the parameters and the search for $\lambda$ are all our
# own choices ({ref}`page-choices`), and without the data we cannot say how much of the gap they
# cause. Do not take our ranking as evidence about real answers.
#
# ## Functional principal components (section 6.3)

# %% tags=["remove-input", "hide-input"]
show("Components", "Functional principal components")

# %% tags=["remove-cell"]
assert gap["fpc1_pct"] > 0 > gap["fpc2_pct"] and abs(gap["fpc12_pct"]) < 2
from stcore.steps import fpca

others = result.clusters.labels > 1
rest = fpca(result.tau[others], result.curves.grid)
with_k = np.corrcoef(result.fpca.scores[others, 0], result.curves.k[others])[0, 1]
assert rest.explained[:2].sum() < 0.9 and abs(with_k) < 0.05
page.glue(ledger_rest=f"{rest.explained[:2].sum():.0%}", ledger_rest_with_k=f"{with_k:z.2f}")

# %% [markdown]
# The total is close, but our first component takes more of it. Our total is so high partly because
# of the people with flat answers, whose clocks lie far from all the others. They form cluster 1,
# and without them two components hold {glue:text}`ledger_rest`. We built that group in, so the
# match is weak evidence of likeness.
#
# Read the last row with care too. Our correlation comes from the same people, who have both the
# lowest rates and extreme scores. Among the others it is {glue:text}`ledger_rest_with_k`. In a real
# study, noise alone can also make FPC1 correlate with $k$, because the errors of a fitted clock
# depend on the rate ({numref}`ch-caregivers`).
#
# ## Clusters (section 6.4)

# %% tags=["remove-input", "hide-input"]
show("Clusters", "Number, size and shape of the clusters")

# %% [markdown]
# The paper gives a range of days for the peak of cluster 2's centroid. We have a single day, which
# the table compares with both ends of that range. The centroids' heights and the peak were not
# tuned, but their shapes were planted. We chose the seed partly because three clusters had a
# clearly higher silhouette than four.

# %% tags=["remove-input", "hide-input"]
show("Stability", "Bootstrap stability")

# %% tags=["remove-cell"]
assert (gap.filter(like="jaccard") > 0).all() and gap["silhouette_3"] < 0
assert ours.filter(like="dissolved").sum() == 0

# %% [markdown]
# Our clusters have a lower silhouette than the paper's and yet are more stable: none dissolves in
# any bootstrap sample. Separation and stability are different things, and neither shows that there
# are distinct types of people. Slices of one population can be stable too, which is why
# {numref}`ch-null-test` builds a test.

# %% tags=["remove-input", "hide-input"]
show("Profiles", "Who is in each cluster")

# %% tags=["remove-cell"]
literacy = entries.filter(regex=r"cluster\d_literacy", axis=0)
assert np.ptp(literacy["ours"]) < np.ptp(literacy["value"]) / 3
rates = result.variables["k"].groupby(result.clusters.labels)
assert rates.mean().idxmin() == 1 and (rates.std()[[2, 3]] > 10 * rates.std()[1]).all()
assert paper["anova_k_p"] < 0.05 < ours["anova_k_p"]

# %% [markdown]
# The paper's clusters differ in financial literacy and ours hardly do. That gap is the simulation
# working as designed. The rate $k$ is another matter: our flat responders do have lower rates by
# construction, yet the analysis of variance (ANOVA) misses it, because a few very large rates swell
# the variance within the other clusters. Nor would a small $p$-value show that true shape goes with
# the rate, since fitted shapes drift with $k$ even where true ones do not ({numref}`ch-inference`).
#
# ## Clusters of parameters (section 6.5)

# %% tags=["remove-input", "hide-input"]
show("Parametric clusters", "Agreement with the functional clusters")

# %% tags=["remove-cell"]
parametric = entries[entries["topic"] == "Parametric clusters"][["value", "ours"]]
assert (parametric < 0.6).all(axis=None)
assert (parametric.filter(like="weber", axis=0).abs() < 0.1).all(axis=None)
assert ours["ari_stevens_full"] < ours["ari_stevens_shape"]
assert paper["ari_stevens_full"] > paper["ari_stevens_shape"]

# %% [markdown]
# In both, Weber–Fechner's parameters recover nothing of the functional clusters and Stevens's
# recover some at best. Adding $k$ helps k-means in the paper and harms it here. Remember that our
# true clocks *are* parametric: low agreement can arise without any shape that the formulas miss.
# The last row runs PAM on the parameters that the paper chose for it. Those are not the ones that
# did best in {numref}`ch-parametric-clusters`.
#
# ## Implicit and explicit time (section 6.6)

# %% tags=["remove-input", "hide-input"]
show("Explicit time", "Correlations with STP")

# %% tags=["remove-cell"]
assert (np.diff(result.explicit.stp) > 0).all()
for column in (paper, ours):
    first, second, third = column.filter(like="_stp_corr")
    assert first < -0.8 and abs(second) < 0.3 and third > 0.6

# %% [markdown]
# The first three rows deserve a second look. We get the paper's pattern, strongly negative, weak
# and positive, although our STP has nothing to do with our clocks. Every mean STP profile rises
# with the delay, so the correlation mostly records whether a centred centroid falls, turns or
# rises. Such a pattern alone cannot show that the two measures are related.
#
# ## Robustness (section 6.7)
#
# Where the paper gives one figure for several checks, ours is the lowest of them.

# %% tags=["remove-input", "hide-input"]
show("Robustness", "The robustness checks")

# %% tags=["remove-cell"]
assert sorted(shown) == sorted(paper_figures().index)
assert ours["ari_derivative1_min"] > 0.8 > paper["ari_derivative1_max"]
assert ours["ari_ward_scores"] < 0.8 < paper["ari_ward_scores"]
assert gap["checks_agreeing"] == 0 > gap["checks_ari_median"]
assert gap["bases_ari_min_text"] < 0

# %% [markdown]
# As many of our checks pass, but not the same ones. First derivatives lead to nearly the same
# clusters here, but did not in the paper. Ward's method on the scores agreed in the paper, but does
# not here. Our typical check agrees less exactly, and the size of the bases matters more. Second
# derivatives give other clusters in both.
#
# ## Internal consistency: checking the paper's arithmetic
#
# Some published figures can be worked out from others, and that needs no data. The Series
# `paper` holds them all by name. A cluster's share of the sample, say, must follow from its size.

# %%
cluster = 1  # try: 2; or 3

stated = paper[f"cluster{cluster}_pct"]
implied = 100 * paper[f"cluster{cluster}_n"] / paper.filter(regex=r"cluster\d_n").sum()
print(f"Cluster {cluster} is said to hold {stated}% of the people.")
print(f"Its size gives {implied:.2f}%.")

# %% [markdown]
# A printed figure stands for every value that rounds to it, so a check has to allow for that. The
# two components' shares do not add up to their printed total. Could rounding be the reason?

# %%
slack = 0.005  # half of the last printed digit
total = paper["fpc1_pct"] + paper["fpc2_pct"]
print(f"The two shares add up to between {total - 2 * slack:.2f} and {total + 2 * slack:.2f}.")
print(f"The printed total is {paper['fpc12_pct']}.")

# %% tags=["remove-cell"]
assert abs(stated - implied) < 0.05
assert slack < abs(total - paper["fpc12_pct"]) < 2 * slack + 1e-9

# %% [markdown]
# It could. Here are all the checks of this kind that we made.

# %% tags=["hide-input"]
checks = arithmetic(paper_figures())
verdicts = pd.DataFrame(
    {
        "Check": checks.index,
        "Stated": checks["stated"],
        "Implied": checks["implied"].map("{:.4g}".format),
        "Holds": checks["holds"].map({True: "yes", False: "NO"}),
    }
)
page.table(
    verdicts,
    "In the last three rows, Stated is from section 6.7, and Implied from the appendix.",
    index=False,
    source="All figures are the paper's.",
)

# %% tags=["remove-cell"]
assert (~checks["holds"]).tolist() == [False] * (len(checks) - 3) + [True] * 3
sweep = checks[~checks["holds"]]
widest = (sweep["stated"].astype(float) - sweep["implied"]).abs().max()
page.glue(
    ledger_holds=f"{checks['holds'].sum()} of the {len(checks)}",
    ledger_sweep=f"{widest:.3f}",
)

# %% [markdown]
# {glue:text}`ledger_holds` checks hold. The failures all concern the robustness checks with nine
# pairs of basis sizes, which the text and the appendix report differently. The differences are at
# most {glue:text}`ledger_sweep`, and change no conclusion.
#
# One more thing is absent rather than inconsistent. The abstract and section 5.7 name the treatment
# of outliers among the robustness checks, but no result is given for it. Ours is in
# {numref}`ch-robustness`.
#
# ## Take-aways
#
# - Calibrated agreement was put there. Emergent agreement follows from a design and a seed that
#   we chose with the paper in hand. Neither is a replication.
# - Our simulated people are tidier than real ones, so expect larger errors in your own study.
# - A pattern that also appears in unrelated data, like the correlations with STP, is not evidence
#   of a relation.
# - The paper's arithmetic holds, apart from small differences in the checks on basis sizes.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-ledger-anova
# The paper gives mean financial literacy by cluster, but no p-value for it. Recover the one-way
# ANOVA from the published means, cluster sizes and overall standard deviation, all in `paper`.
# ```

# %% tags=["scaffold"]
sizes = paper.filter(regex=r"cluster\d_n").to_numpy()
means = paper.filter(regex=r"cluster\d_literacy").to_numpy()
# The total sum of squares is (n − 1) × paper["literacy_sd"]². The means give the part between
# the clusters, and the rest is within them.
F = ...  # the F statistic; scipy.stats.f.sf then gives its p-value

page.check("ledger-anova", F)

# %% [markdown]
# ```{solution-start} ex-ledger-anova
# :class: dropdown
# ```

# %%
from scipy import stats

sizes = paper.filter(regex=r"cluster\d_n").to_numpy()
means = paper.filter(regex=r"cluster\d_literacy").to_numpy()
n = sizes.sum()
between = sizes @ (means - sizes @ means / n) ** 2
within = (n - 1) * paper["literacy_sd"] ** 2 - between
F = (between / 2) / (within / (n - 3))
p = stats.f.sf(F, 2, n - 3)
print(f"F = {F:.1f}, p = {p:.2f}")

# %% tags=["remove-cell"]
assert 0.05 / 4 < p < 0.05
page.solution(
    "ledger-anova",
    F,
    slips={
        "That is the p-value. Give F.": p,
        "Divide each sum of squares by its degrees of freedom.": between / within,
        "Take the part between clusters off the total.": between / 2 / paper["literacy_sd"] ** 2,
    },
)

# %% [markdown]
# From these rounded figures, the difference would pass a test at 5% alone, but not after a
# **Bonferroni correction**, which divides that level by the number of tests. The paper profiles
# four variables. The authors call it descriptive, which is about right.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-ledger-one-person
# The text and the appendix disagree on the lowest ARI over the bases. Make labels with the paper's
# cluster sizes, move one person to another cluster in each of the six possible ways, and compute
# the ARI. Which of the two printed figures can you get?
# ```

# %% tags=["scaffold"]
from sklearn.metrics import adjusted_rand_score

print(paper[["bases_ari_min_text", "bases_ari_min_appendix"]].to_string(header=False))
before = np.repeat([1, 2, 3], paper.filter(regex=r"cluster\d_n").astype(int))
after = before.copy()  # change one label, and compare with adjusted_rand_score(before, after)
reachable = ...  # "text" or "appendix": whose figure one move gives, rounded to three decimals

page.check("ledger-one-person", reachable)

# %% [markdown]
# ```{solution-start} ex-ledger-one-person
# :class: dropdown
# ```

# %%
from itertools import permutations

before = np.repeat([1, 2, 3], paper.filter(regex=r"cluster\d_n").astype(int))
reached = set()
for old, new in permutations([1, 2, 3], 2):
    after = before.copy()
    after[np.argmax(before == old)] = new
    ari = adjusted_rand_score(before, after)
    reached.add(round(ari, 3))
    print(f"From {old} to {new}: {ari:.4f}")

# %% tags=["remove-cell"]
assert paper["bases_ari_min_appendix"] in reached
assert paper["bases_ari_min_text"] not in reached
(place,) = [name for name in ("text", "appendix") if paper[f"bases_ari_min_{name}"] in reached]
page.solution("ledger-one-person", place, slips={"Round the ARI; do not cut it off.": "text"})

# %% [markdown]
# The appendix's figure is what one person crossing between clusters 2 and 3 gives. The text's is
# that same value cut off instead of rounded, though it could also come from another run. Either
# way, the worst of the nine bases seems to move about one person.
#
# ```{solution-end}
# ```

# %% [markdown]
# ## Quiz on this part
#
# These five questions cover {numref}`ch-reconstruction` to {numref}`ch-ledger`. Choose an answer,
# and then open it.
#
# **1. The reconstruction fits most people's answers more closely than any formula does. What
# follows?**
#
# :::{dropdown} a) It will predict their other answers best
# No. A flexible curve also follows the errors in the answers that it has seen, and those do not
# come again. On held-out answers, two formulas beat it in {numref}`ch-discussion`.
# :::
#
# :::{dropdown} b) Little, until it is scored on answers that it has not seen
# Yes. In-sample error favours the more flexible curve, whether or not that is nearer to the truth.
# Hold out a delay, refit and predict it.
# :::
#
# :::{dropdown} c) Their true clocks follow none of the formulas
# No. Our simulated clocks come from those very formulas, and the reconstruction still fits most
# people best.
# :::
#
# **2. FPC1 holds 90% of the variation and FPC2 holds 8%. We standardise both scores and run
# k-means. How much weight does FPC2 have?**
#
# :::{dropdown} a) About a tenth as much as FPC1
# No. That would hold for the scores as they come. Standardising divides each by its own spread,
# which removes the difference.
# :::
#
# :::{dropdown} b) None, as it is uncorrelated with FPC1
# No. Being uncorrelated means that it says something different about people, and k-means uses both.
# :::
#
# :::{dropdown} c) As much as FPC1
# Yes. Both now have a standard deviation of 1. That can reveal a small, real difference in shape,
# and it can as easily magnify noise ({numref}`ch-clustering`).
# :::
#
# **3. Clusters of standardised Weber–Fechner parameters have an ARI near 0 with the functional
# clusters. How would you find out whether the parameters have lost information?**
#
# :::{dropdown} a) Draw the curves that they describe, and cluster those as before
# Yes. That keeps the distance the same and changes only the information. In
# {numref}`ch-parametric-clusters` it brought most of the grouping back.
# :::
#
# :::{dropdown} b) There is no need: an ARI near 0 shows it
# No. The two clusterings also measure distance differently. On skewed parameters, k-means spends
# its clusters on a few extreme people.
# :::
#
# :::{dropdown} c) Give k-means more random starts
# No. More starts search harder for the same minimum. They do not change what counts as far apart.
# :::
#
# **4. One cluster's centroid correlates at −0.9 with its STP profile. What have you learnt about
# its members?**
#
# :::{dropdown} a) Their choices contradict what they report about time
# No. The correlation is strongly negative even when the reports are copies of their own clocks
# ({numref}`ch-explicit-time`).
# :::
#
# :::{dropdown} b) Their clocks run backwards
# No. A centroid is a difference from the mean clock, so it can fall while every clock in the
# cluster rises.
# :::
#
# :::{dropdown} c) Their clocks fall behind the sample's mean clock as the delay grows
# Yes. An STP profile rises for any group that understood the task, so the sign mostly tells you
# which way the centroid slopes.
# :::
#
# **5. A study's three clusters are stable under the bootstrap, and pass 25 of the 29 robustness
# checks. Which conclusion is safe?**
#
# :::{dropdown} a) There are three distinct types of people
# No. Every check is made to find three clusters, and slices of one population can be stable. A
# claim of types needs a comparison with a population that has none ({numref}`ch-null-test`).
# :::
#
# :::{dropdown} b) Most of the analyses that were tried cut these curves in similar places
# Yes, and no more than that. Look also at which checks failed, and at what none of them changed,
# such as the outliers and the longest delay ({numref}`ch-robustness`).
# :::
#
# :::{dropdown} c) The three clusters perceive time differently
# No. A clock absorbs whatever bends the answers, such as doubt about being paid. A claim about
# perception needs evidence other than the indifference points.
# :::
