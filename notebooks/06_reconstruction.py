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
# (ch-reconstruction)=
# # Reconstructing everybody's clock
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Turn a whole study into clocks, spot the curves that need care, account for everyone
# who is left out, and read the distribution of the discount rate.
#
# **You need** {numref}`ch-method`. **Time:** 35 minutes. **Paper:** section 6.1.
# :::
#
# Do people differ only in how much they discount, or also in *when* the value is lost? The model
# $f(t) = e^{-k\,\tau(t)}$ gives each question its own part: the rate $k$ says how much, and the
# clock $\tau$ says when. One call to `stcore.analyse` estimates both for everybody. This chapter
# looks at what came out, before later ones build on it. The folded cell below loads the answers as
# `study`, and any settings as `options`.

# %% tags=["parameters"]
data_file = ""  # your own study; by default, the simulated questionnaire
data_options = ""  # the same options as the command `stcore analyse` takes

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore import figures as draw
from stcore.book import Page, load_study, our_person, people
from stcore.figures import BLACK, BLUE, DELAY_LABEL, GREY, ORANGE, RED, log_delays

study, options = load_study(data_file, data_options)
page = Page.about(study)

# %%
result = stcore.analyse(study, **options)

everybody = result.everybody  # all who have a curve
curves = result.curves  # those of them who stay in the analysis
grid = curves.grid  # the delays, in days, at which curves are compared
study

# %% [markdown] tags=["bundled-only"]
# These are the **simulated** answers of {numref}`ch-questionnaire`, so nothing below is a finding
# about real people. In return we know every true curve, and at the end we compare the estimates
# with them.

# %% [markdown]
# ## One person
#
# We start with someone whose clock bends clearly. Among the more impatient half of those who
# discount, we pick a person whose clock is far ahead of the calendar at a quarter of the longest
# delay. We avoid clipped curves, which are explained below. Change `person` to follow someone else.

# %% tags=["hide-input"]
our_pick = our_person(result)

# %%
person = our_pick  # try: curves.k.argmax(); the most impatient, or give any row number

one = curves.take([person])
answered = np.isfinite(one.answers[0])
days, answers = np.r_[0, one.delays[answered]], np.r_[1, one.answers[0, answered]]
k = one.k[0]


def raw_clock(f):
    """−log f over k. Someone who gives up nothing has k = 0, and gets a clock of zeros."""
    return -np.log(f) / k if k > 0 else np.zeros_like(f)


steps = pd.DataFrame({"Delay (days)": days, "Answer": answers})
steps["Fitted f"] = one.discount(days)[0]
steps["−log f"] = -np.log(steps["Fitted f"])
steps["Raw τ (days)"] = raw_clock(steps["Fitted f"])
steps["τ (days)"] = one.tau(days)[0]

# %% tags=["hide-input"]
in_days = [name for name in steps if "days" in name]
page.table(
    steps.round(dict.fromkeys(in_days, 0)).astype(dict.fromkeys(in_days, int)),
    f"{one.ids[0]}, step by step. Answers are shares of the later amount; the first "
    f"row is added, not asked. The rate k is {k:.2g} a day.",
    index=False,
)

# %% [markdown]
# Each column of the table is computed from the one before it. The falling spline turns the answers
# into **fitted f**. Its negative logarithm is the discounting accumulated so far, and $k$ is the
# slope of that against the delay, taken over the whole grid. Dividing by $k$ gives the **raw
# clock**, in days. A rising spline smooths it once more, and is shifted to start at zero. The shift
# is that spline's own value at day 0, which need not be the raw clock's.


# %% tags=["hide-input"]
def spread_out(ax, delays):
    """A log axis that starts just before the first question."""
    log_delays(ax).set_xlim(delays[0] / 1.5, delays[-1] * 1.2)


fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.5))
spread_out(draw.person(curves, person, ax=first), curves.delays)
first.set_title("Discount curve")
first.legend()
clock = one.tau(grid)[0]
second.plot(grid, grid, "--", color=GREY, linewidth=1, label="Calendar time")
second.plot(days[1:], raw_clock(answers[1:]), "o", color=GREY, markersize=4)
second.plot(grid, raw_clock(one.discount(grid)[0]), ":", color=ORANGE, linewidth=2, label="Raw τ")
second.plot(grid, clock, color=BLUE, linewidth=2, label="τ")
second.set(title="Clock", xlabel=DELAY_LABEL, ylabel=draw.CLOCK_LABELS[0])
second.legend()
page.figure(
    fig,
    f"The answers of {one.ids[0]}, first on a log axis that spreads out the short delays, then "
    "read as a clock against the calendar. In the second panel a dot is −log(answer) / k.",
    alt="A discount curve through the answers, and the clock made from it.",
)
if clock[-1] < 0.5:
    page.say("This curve does not fall, so its clock stays at zero.")
else:
    halfway, shift = np.interp(clock[-1] / 2, clock, grid), -one.fit.rising(0).item()
    page.say(
        f"This clock reaches half of its final value by about day {halfway:,.0f} of "
        f"{grid[-1]:,.0f}. The shift to zero moved it {'up' if shift > 0 else 'down'} "
        f"by {abs(shift):,.0f} subjective days."
    )

# %% [markdown]
# The calendar reaches half of its final value at half of the longest delay. A clock that gets there
# sooner belongs to someone who loses value early and minds further waiting less.
#
# (paper-fig-functional-reconstruction)=
# ## Everybody
#
# The same steps, person by person, give the four panels below. They show the **analytical
# sample**: the people who remain after the exclusions that we come to shortly.

# %% tags=["hide-input"]
page.figure(
    draw.reconstruction(curves),
    f"Discount curves, clocks and their derivatives for {people(len(curves))}"
    f". Each thin line is a person (at most {draw.MAX_LINES} are drawn).",
    alt="Four panels of thin curves around a thick mean: discount curves fall, clocks "
    "rise from zero, and speed and acceleration are set against calendar time.",
)

# %% [markdown]
# The curves can be read at any delay, and come back as an array with a row for each person. So a
# summary of the sample takes a line or two of NumPy.

# %%
kept = np.quantile(curves.discount(grid[-1]), [0.1, 0.5, 0.9])  # at the longest delay

speed = curves.tau(grid, derivative=1)
fifth = len(grid) // 5
early, late = speed[:, :fifth].mean(axis=1), speed[:, -fifth:].mean(axis=1)

# %% tags=["hide-input"]
page.say(
    f"After {grid[-1]:,.0f} days the reward keeps {kept[1]:.0%} of its value for the "
    f"median person, and from {kept[0]:.0%} to {kept[2]:.0%} for the middle 80% of "
    f"people. The mean clock runs at {early.mean():.2f} subjective days a day in the "
    f"first fifth of that span and at {late.mean():.2f} in the last. The clock is "
    f"slower in the last fifth than in the first for {(late < early - 1e-6).sum():,} "
    f"of {people(len(curves))}."
)

# %% [markdown]
# Read the four panels in order.
#
# - **Discount curves** mix how much a person discounts with the shape of their discounting. The eye
#   mostly sees how much.
# - **Clocks** show the shape alone, because $k$ has been divided out. Someone who gives up 2% and
#   someone who gives up 80% share a clock if their $-\log f$ grows in the same pattern.
# - **Speed**, $\tau'$, is 1 for the calendar. Where it is high, one more day's wait costs the most.
# - **Acceleration**, $\tau''$, is negative where the clock slows, which is decreasing impatience.
#   Its corners lie at the knots of the spline, and mean nothing about the person.

# %% tags=["remove-cell", "bundled-only"]
assert kept[1] > 0.9 and kept[0] < 0.5 and early.mean() > late.mean()
assert (late < early - 1e-6).mean() > 0.5
assert (result.tau[:, -1] < grid[-1] / 4).sum() > 10

from stcore.book import true_discount, true_tau

true_speed = np.diff(true_tau(grid, curves.ids)) / np.diff(grid)
assert true_speed[:, -1].max() < 1.1 and (speed[:, -1] > 3).sum() > 3
assert speed[:, -1].mean() > 1.2 * speed[:, -fifth].mean()
assert (np.diff(true_speed[person]) < 0).all()
assert (np.diff(speed[person]) > 0).any()
exact = stcore.Study.from_arrays(curves.delays, true_discount(curves.delays, curves.ids))
exact_speed = stcore.reconstruct(exact).tau(grid, 1)
assert exact_speed[:, -1].max() < 2 and np.diff(exact_speed[person]).max() > 0.005

# %% [markdown] tags=["bundled-only"]
# Most of these discount curves stay close to 1, and a few fall steeply. Among the clocks, one
# bundle follows the calendar, and another runs ahead and then slows. A third bundle stays close to
# zero, and lowers the mean.
#
# Now look at the longest delays in the speed panel, where several clocks speed up sharply and even
# the mean turns up. None of these people's true clocks does that. The spline is following errors in
# the last answers, and the sharp rises vanish if we fit it to answers without errors.
#
# The steps in our first person's curve are an artefact too. They appear even without errors,
# because the late questions are far apart, and the spline is free to place the fall anywhere
# between them.

# %% [markdown]
# ## Diagnostic flags: curves that need care
#
# The method returns a smooth curve whatever it is given. `flags()` marks the cases in which the
# curve owes more to a convention than to the answers. A flag excludes nobody. Here are three
# invented people, one for each of the main flags.

# %%
invented = stcore.Study.from_arrays(
    [7, 30, 90, 180, 365, 730, 1095, 1825],
    [
        [1, 1, 1, 1, 1, 1, 1, 1],
        [0.9, 0.95, 0.7, 0.8, 0.5, 0.3, 0.01, 0.01],
        [0.98, 0.98, 0.92, 0.92, 0.85, 0.75, np.nan, np.nan],
    ],
    ids=["flat", "clipped", "extrapolated"],
)
cases = stcore.reconstruct(invented)

# %% tags=["remove-cell"]
assert (cases.flags()[list(cases.ids)] == np.eye(3)).all(axis=None)

# %% tags=["hide-input"]
fig, panels = plt.subplots(2, 3, figsize=(7.6, 5), sharey="row")
for case, (top, bottom) in enumerate(panels.T):
    spread_out(draw.person(cases, case, ax=top), cases.delays)
    top.set(ylabel="")
    bottom.plot(cases.grid, cases.grid, "--", color=GREY, linewidth=1)
    bottom.plot(cases.grid, cases.tau(cases.grid)[case], color=BLUE, linewidth=2)
    bottom.set(xlabel=DELAY_LABEL)
panels[0, 0].set(ylabel="Discount factor")
panels[1, 0].set(ylabel=draw.CLOCK_LABELS[0])
page.figure(
    fig,
    "Three flagged discount curves on a log axis. Under each is its clock, against the calendar "
    "(dashed).",
    alt="A level curve has a clock that stays at zero. A curve that hits zero has a "
    "clock with a sudden climb. A curve with no late answers runs on in a line.",
    source="Invented answers.",
)

# %% [markdown]
# - **Flat.** The curve does not fall. If it stays at 1, then $k = 0$ and the clock is $0/0$; we set
#   it to zero throughout. That records the absence of discounting. It does not mean that time
#   stands still for this person.
# - **Clipped.** The spline is made to fall, but not to stay positive. Where it reaches zero there
#   is no logarithm, so we hold it at a small floor. That floor then sets the height of the jump in
#   $-\log f$, and so affects both $k$ and the clock.
# - **Extrapolated.** The person's valid answers stop before the grid does, and the curve goes on in
#   a straight line, at a slope that the last answers barely pin down. By default an answer of zero
#   counts as missing, so this can also happen to the most impatient people.
#
# Two more flags are milder. Here are all five, counted in the study.

# %% tags=["hide-input"]
settings, flags = result.settings, everybody.flags()
meanings = {
    "flat": "The curve does not fall",
    "clipped": "It reaches the floor",
    "extrapolated": "It runs past the last valid answer",
    "hardly_discounts": f"At most {100 * settings.flat_threshold:g}% is given up",
    "fewer_basis": "Too few answers for the full basis",
}
counts = {"Meaning": meanings, "Fitted": flags.sum(), "Included": curves.flags().sum()}
page.table(
    pd.DataFrame(counts).loc[list(meanings)],
    f"Flags among the {len(everybody):,} fitted and the {len(curves):,} included "
    "people. One person can have several.",
)

# %% tags=["remove-cell", "bundled-only"]
assert not flags[["clipped", "extrapolated"]].any(axis=None)
assert curves.flags()["hardly_discounts"].mean() > 1 / 3

# %% [markdown] tags=["bundled-only"]
# No simulated curve is clipped or extrapolated. Real ones often are: see {numref}`ch-remedi`. But
# note how many people hardly discount. Their clocks are drawn from differences of a euro or two, or
# of a few cents, and yet have the same weight in the analysis as anyone else's.

# %% [markdown]
# ## Exclusions: who is left out, and why
#
# People can be excluded at two points. Before fitting, they may have too few valid answers; the
# paper also drops anyone with a blank, which is the setting `require_complete`. After fitting,
# their clock may bend too sharply. `result.status` records what happened to each person.

# %%
fates = pd.Series(result.status, name="Status").value_counts()

# %% tags=["hide-input"]
page.table(fates.reset_index(name="People"), "What became of everyone.", index=False)

# %% [markdown]
# ### Functional outliers: the curvature rule
#
# Later steps work with squared distances, so a single extreme clock could dominate the comparison
# between people. A curve that is unlike the rest is a **functional outlier**. The paper removes
# curves with unusual second derivatives, but gives no threshold. The rule here is therefore ours.
# Measure each clock's **curvature** as the root mean square of $\tau''$, find the quartiles $Q_1$
# and $Q_3$ of those values, and exclude whoever lies beyond the **fence**
#
# $$Q_3 + 3\,(Q_3 - Q_1).$$ (eq-reconstruction-fence)
#
# This is the box plot's rule for far outliers, and $Q_3 - Q_1$ is the **interquartile range**.
# Quartiles suit the job because the outliers themselves barely move them.

# %%
width = result.settings.outlier_fence  # try: 1.5; in interquartile ranges, and 3 by default

curvature = np.sqrt((everybody.tau(grid, derivative=2) ** 2).mean(axis=1))
q1, q3 = np.quantile(curvature, [0.25, 0.75])
if q3 - q1 > 1e-9 * curvature.max():
    fence = q3 + width * (q3 - q1)
    print(f"Quartiles {q1:.2g} and {q3:.2g}; fence {fence:.2g}")
else:
    fence = np.inf
    print("Most clocks have the same curvature, so no fence is drawn.")
beyond = curvature > fence

# %% tags=["remove-cell"]
from stcore.steps import curvature_fence

assert np.allclose(curvature, everybody.curvature())
assert np.isclose(fence, curvature_fence(curvature, settings.outlier_fence))

# %% tags=["hide-input"]
fig = plt.figure(figsize=(7.6, 5.6))
panels = fig.subplot_mosaic([["rank", "rank"], ["answers", "clocks"]])
order = np.argsort(curvature)
colours = np.where(beyond[order], RED, GREY)
panels["rank"].scatter(1 + np.arange(len(order)), curvature[order], c=colours, s=14)
if np.isfinite(fence):
    panels["rank"].axhline(fence, color=BLACK, linestyle="--", label="Fence")
    panels["rank"].legend(loc="upper left")
panels["rank"].set(xlabel="People, ranked by curvature", ylabel="Curvature (per day)")
clocks = everybody.tau(grid)
draw.thin_lines(panels["answers"], grid, everybody.discount(grid)[~beyond], "silver")
draw.thin_lines(panels["clocks"], grid, clocks[~beyond], "silver")
for row in np.flatnonzero(beyond)[: draw.MAX_LINES]:
    given = pd.Series(everybody.answers[row], everybody.delays).dropna()
    panels["answers"].plot(given, "o-", color=RED, linewidth=1, markersize=3)
    panels["clocks"].plot(grid, clocks[row], color=RED, linewidth=1)
panels["answers"].set(xlabel=DELAY_LABEL, ylabel="Discount factor")
panels["clocks"].set(xlabel=DELAY_LABEL, ylabel=draw.CLOCK_LABELS[0])
page.figure(
    fig,
    "First, everybody's curvature. Then the answers and the clocks of anyone beyond the fence, "
    "in colour, over the other people's curves in grey.",
    alt="Curvatures in rising order, then a panel of answers and a panel of clocks.",
)
if not beyond.any():
    page.say("Nobody lies beyond the fence.")
else:
    page.say(
        f"The fence cuts off {people(beyond.sum())}, or {beyond.mean():.0%} of those "
        f"fitted. The sharpest bend is {curvature.max() / fence:.1f} times the fence."
        + (" They stay in, because you asked to keep outliers." if settings.keep_outliers else "")
    )

# %% tags=["remove-cell", "bundled-only"]
from stcore.book import read_truth

odd = read_truth(everybody.ids)["responder"].isin(["late", "lost_digit"]).to_numpy()
assert (odd == beyond).all() and curvature[beyond].min() > 3 * fence
falls = np.diff(everybody.answers[beyond])
assert (falls[:, -1] == falls.min(axis=1)).all()

# %% [markdown] tags=["bundled-only"]
# The people beyond the fence share one feature: a sudden drop at the last delay. Some lost a digit
# when answering, and the others truly give up nothing until then. The rule cannot tell a typing
# error from an unusual preference, and removes both. We planted these people for it to catch, and
# chose a seed at which it catches nobody else. Do not expect so wide a gap in real data.

# %% [markdown]
# An outlier is unusual *for this sample*, which is not the same as wrong. Look at the answers
# before you accept an exclusion, and report the count. In {numref}`ch-robustness` we repeat the
# analysis with the outliers kept in (or left out, if you chose to keep them).
#
# (paper-fig-ki-dist)=
# ## The distribution of the discount rate
#
# How much a person discounts is measured by $k$ alone. It is a rate per day, so its values look
# tiny. To get a feel for one, ask what a calendar clock would lose in a year at that rate:
# $1 - e^{-365k}$.
#
# We leave any clipped curves out of the histograms, the mean and the median. Their $k$ comes
# largely from our floor, so they would inflate the mean and could pass for a second peak.

# %%
horizon = 365  # try: 1825; days

clipped = curves.flags()["clipped"].to_numpy()
rates = pd.Series(curves.k[~clipped])
median, mean = rates.median(), rates.mean()
loss_at_median, loss_at_mean = 1 - np.exp(-horizon * np.array([median, mean]))

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.6, 3.3))
draw.rates(curves, ax=first).locator_params(axis="x", nbins=4)
second.hist(np.log10(rates[rates > 0]), bins=15, color=BLUE, edgecolor="white")
second.set(xlabel="log₁₀ k (k per day)", ylabel="People")
page.figure(
    fig,
    f"The discount rates of {people(len(rates))} in the analytical sample. "
    + (
        f"Clipping leaves out {clipped.sum():,} more. "
        if clipped.any()
        else "No curve is clipped. "
    )
    + "The second panel's logarithmic scale has no place for k = 0, which leaves out "
    f"{people((rates == 0).sum())}.",
    alt="Two histograms: of k, with its mean and median marked, and of its logarithm.",
)
if rates.empty:
    page.say("Every curve is clipped, so there is no rate to summarise.")
else:
    plain = [np.format_float_positional(x, 2, fractional=False, trim="-") for x in (median, mean)]
    page.say(
        f"The median k is {plain[0]} a day, which would cost {loss_at_median:.1%} of the value in "
        f"{horizon:,} days. The mean is {plain[1]}, which would cost {loss_at_mean:.1%}, and "
        f"{(rates < mean).mean():.0%} of these people lie below it."
    )

# %% tags=["remove-cell"]
assert rates.empty or np.allclose([line.get_xdata()[0] for line in first.lines], [median, mean])
assert sum(bar.get_height() for bar in first.patches) == len(rates)

# %% tags=["remove-cell", "bundled-only"]
assert mean > 5 * median and rates.max() > 1000 * rates[rates > 0].min()

# %% [markdown] tags=["bundled-only"]
# A few very impatient people pull the mean far above the median, so the mean describes hardly
# anyone. The logarithmic scale opens up the tall first bar, and shows rates that differ more than a
# thousandfold. We tuned the simulation to the paper's mean and median, so the agreement in
# {numref}`ch-ledger` is no replication.
#
# ## Parameter recovery: the estimates against the truth
#
# With simulated people we can compare each estimate with the curve that produced the answers. The
# true clock is put in the same units as the estimate, by dividing the true $-\log f$ by its own
# slope. The folded cell stores the true curves as `true_f` and `true_clocks`. Each error is a root
# mean square over the grid.

# %% tags=["hide-input", "bundled-only"]
from stcore.book import read_truth, true_discount, true_tau

ids = everybody.ids
true_f, true_clocks = true_discount(grid, ids), true_tau(grid, ids)


# %% tags=["bundled-only"]
def rms(gaps):
    return np.sqrt((gaps**2).mean(axis=1))


errors = pd.DataFrame(index=ids)
errors["f (euros)"] = 100 * rms(everybody.discount(grid) - true_f)
errors["τ (days)"] = rms(everybody.tau(grid) - true_clocks)

# %% tags=["hide-input", "bundled-only"]
truth = read_truth(ids)
bent = (truth["family"].eq("weber_fechner") & truth["beta"].gt(0.01)) | (
    truth["family"].eq("stevens") & truth["beta"].lt(0.5)
)
kinds = {
    "Never discounts": truth["family"] == "none",
    "Nearly straight": truth["responder"].eq("ordinary") & ~bent,
    "Strongly concave": truth["responder"].eq("ordinary") & bent,
    "One early error": truth["responder"] == "slip",
    "Drops at once": truth["family"] == "step",
    "Drops at the end": truth["responder"] == "late",
    "Lost a digit": truth["responder"] == "lost_digit",
}
assert (sum(kinds.values()) == 1).all()
recovery = pd.DataFrame(
    {
        "People": who.sum(),
        "f, median (euros)": errors.loc[who, "f (euros)"].median(),
        "τ, median (days)": round(errors.loc[who, "τ (days)"].median()),
        "τ, worst (days)": round(errors.loc[who, "τ (days)"].max()),
    }
    for who in kinds.values()
).set_axis(list(kinds))
page.table(
    recovery,
    "Errors by kind of person. The last two kinds are the outliers. "
    "The first has no clock, and is given zero in both truth and estimate.",
    number="{:.1f}",
)


# %% tags=["hide-input", "bundled-only"]
def typical(kind):
    """The person of this kind whose clock has the middle error."""
    ordered = errors.loc[kinds[kind], "τ (days)"].sort_values()
    return ordered.index[len(ordered) // 2]


shown = {kind: typical(kind) for kind in list(kinds)[1:5]}
concave = errors.loc[kinds["Strongly concave"], "τ (days)"]
shown["Too patient to measure"] = concave.idxmax()
shown["Lost a digit"] = typical("Lost a digit")
fig, panels = plt.subplots(2, 3, figsize=(7.6, 5), sharex=True)
for ax, (kind, name) in zip(panels.flat, shown.items(), strict=True):
    row = errors.index.get_loc(name)
    ax.plot(grid, clocks[row], color=BLUE, linewidth=2, label="Estimate")
    ax.plot(grid, true_clocks[row], "--", color=BLACK, label="Truth")
    ax.set(title=f"{kind}\n{name}")
panels[0, 0].legend()
plt.setp(panels[1], xlabel=DELAY_LABEL)
plt.setp(panels[:, 0], ylabel=draw.CLOCK_LABELS[0])
page.figure(
    fig,
    "Three typical recoveries, then three failures. Vertical scales differ.",
    alt="In the first three panels, estimates follow the truth. Then two lie far under it, and "
    "one shoots up at the last delay.",
)

# %% tags=["remove-cell", "bundled-only"]
from stcore.book import true_k

ordinary = truth["responder"].eq("ordinary").to_numpy()
rate_error = np.abs(everybody.k[ordinary] / true_k(grid, ids[ordinary]) - 1)
middle, unseen = recovery["τ, median (days)"], shown["Too patient to measure"]
assert middle["Nearly straight"] < middle["Strongly concave"] < 0.1 * grid[-1]
assert middle["Drops at once"] > 5 * middle["Strongly concave"]
assert recovery.loc["Drops at once", "f, median (euros)"] < 1
assert (study.to_frame().loc[unseen] == 1).all()
assert np.isin([unseen, *ids[kinds["Drops at once"]]], curves.ids).all()
assert not flags["flat"][kinds["Drops at once"]].any()
assert shown["Lost a digit"] not in curves.ids
page.glue(
    reconstruction_k_error=f"{np.median(rate_error):.0%}",
    reconstruction_straight=f"{middle['Nearly straight']}",
    reconstruction_concave=f"{middle['Strongly concave']}",
    reconstruction_span=f"{grid[-1]:,.0f}",
)

# %% [markdown] tags=["bundled-only"]
# For ordinary answers the method works. The median error in $k$ is
# {glue:text}`reconstruction_k_error`. Over a span of {glue:text}`reconstruction_span` days, a
# nearly straight clock is typically out by {glue:text}`reconstruction_straight` days, and a
# strongly concave one by {glue:text}`reconstruction_concave`. Our simulated errors shrink with the
# amount given up, so the method looks better for very patient people than it would with real
# answers.
#
# The last three panels show three ways to fail.
#
# - **Drops at once.** This person gives up the same small amount at every delay, so the true clock
#   jumps and then stays level. The spline misses most of the jump, and the shift to zero discards
#   what it missed. The most sharply concave clock of all is estimated as one that barely rises, and
#   it does not get the `flat` flag.
# - **Too patient to measure.** The true discounting is so slight that every answer rounds to the
#   full amount. No method could find this clock.
# - **Lost a digit.** The wrong answer is the last one, so no later answer contradicts it. The
#   falling spline follows it down, which changes the whole clock.
#
# The curvature rule catches only the third. The other two stay in the analysis, and we shall meet
# them again in {numref}`ch-clustering`. Notice too that the first has a discount curve within a
# euro of the truth: **a good fit to the answers does not guarantee a good clock**.

# %% [markdown]
# ## Take-aways
#
# - Each person is now a rate $k$, for how much they discount, and a clock $\tau$, for when.
# - Read the flags before the curves. Flat, clipped and extrapolated clocks depend partly on our
#   conventions.
# - Every exclusion has a recorded reason. The curvature fence is a choice, and removes unusual
#   people as readily as mistaken ones.
# - Give the median of $k$ beside its mean, and look at it on a logarithmic scale. Leave clipped
#   curves out of both.
#
# Next, in {numref}`ch-benchmarks`, we ask whether simple formulas would have fitted as well.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-reconstruction-fence
# Move the fence of equation {eq}`eq-reconstruction-fence` to 1, 1.5, 3, 6 and 12 interquartile
# ranges above the third quartile. How many people lie beyond it each time? What would tell you that
# the choice of 3 matters?
# ```

# %% tags=["scaffold"]
widths = [1, 1.5, 3, 6, 12]
# You have `curvature`, `q1` and `q3`. Summing an array of True and False counts the True.
people_beyond = ...  # five counts, one for each width

page.check("reconstruction-fence", people_beyond)

# %% [markdown]
# ```{solution-start} ex-reconstruction-fence
# :class: dropdown
# ```

# %%
widths = np.array([1, 1.5, 3, 6, 12])
people_beyond = [(curvature > q3 + times * (q3 - q1)).sum() for times in widths]
for times, number in zip(widths, people_beyond, strict=True):
    print(f"{times:4g} interquartile ranges: {number} beyond")

# %% tags=["remove-cell"]
page.solution(
    "reconstruction-fence",
    people_beyond,
    within=0,
    slips={
        "Those are the people inside the fence.": len(curvature) - np.array(people_beyond),
        "Start from the third quartile.": [(curvature > w * (q3 - q1)).sum() for w in widths],
    },
)

# %% [markdown]
# Where the count stays the same over a range of fences, there is a gap in the curvatures and any
# fence within it would do. Where it changes at every step, the rule is cutting through a continuous
# tail. Then rerun the analysis with another `outlier_fence`, and see whether your conclusions hold.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-reconstruction-floor
# Reconstruct the three `invented` people with `clip_floor` set to 0.001, to $10^{-6}$ (the default)
# and to $10^{-9}$. All three floors are next to nothing. Does the choice matter to $k$?
# ```

# %% tags=["scaffold"]
floors = [1e-3, 1e-6, 1e-9]
# stcore.reconstruct(invented, clip_floor=1e-3).k holds the three people's rates, per day.
clipped_k = ...  # the second person's k under each floor, per year

page.check("reconstruction-floor", clipped_k)

# %% [markdown]
# ```{solution-start} ex-reconstruction-floor
# :class: dropdown
# ```

# %%
yearly = {
    f"Floor {floor:g}": 365 * stcore.reconstruct(invented, clip_floor=floor).k
    for floor in (1e-3, 1e-6, 1e-9)
}
yearly = pd.DataFrame(yearly, index=invented.ids)
print("k per year, for the invented people")
print(yearly.round(2))

# %% tags=["remove-cell"]
assert yearly.loc["clipped"].max() > 2 * yearly.loc["clipped"].min()
assert np.allclose(yearly.drop("clipped").std(axis=1), 0)
page.solution(
    "reconstruction-floor",
    yearly.loc["clipped"],
    slips={"Those are three people under one floor. Vary the floor.": yearly.iloc[:, 1]},
)

# %% [markdown]
# The clipped person's rate more than doubles, and the others' do not move. The logarithm turns an
# invisible difference in $f$ into a large one in $-\log f$. Read a clipped person's $k$ as "very
# impatient", and do not put it into a mean.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-reconstruction-shift
# Every raw clock has slope 1 when regressed on the delay through the origin, unless $k = 0$. Find
# that slope for the final clocks of the people who discount. What does a value well below 1 reveal?
# ```

# %% tags=["scaffold"]
final_clocks = result.tau[curves.k > 0]  # a row for each person, a column for each day of `grid`
# Through the origin, the slope of y on x is (x @ y) / (x @ x).
lowest_slope = ...  # the smallest of these people's slopes

page.check("reconstruction-shift", lowest_slope)

# %% [markdown]
# ```{solution-start} ex-reconstruction-shift
# :class: dropdown
# ```

# %%
slopes = result.tau[curves.k > 0] @ grid / (grid @ grid)
print(f"The slopes run from {slopes.min():z.2f} to {slopes.max():.2f}.")
print(f"Their median is {np.median(slopes):.2f}. Slopes below one half: {(slopes < 0.5).sum()}.")

# %% tags=["remove-cell"]
page.solution(
    "reconstruction-shift",
    slopes.min(),
    slips={"Leave out the people with k = 0.": 0, "That is a typical slope.": np.median(slopes)},
)

# %% [markdown]
# Smoothing the raw clock hardly changes its slope, so a shortfall comes from the shift to zero. A
# slope below one half means that the fitted curve had already made much of its fall at day 0,
# however small the whole fall was. The shift then removed most of the discounting. Such a clock
# looks slow, though its owner may have reacted to the shortest delay most of all. We return to this
# in {numref}`ch-flat-answers`.
#
# ```{solution-end}
# ```
