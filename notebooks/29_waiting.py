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
# (ch-waiting)=
# # Does waiting bend the clock? An experiment
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Take an experiment from single choices to curves, clocks and tests, compare the results
# with the authors', and use a parametric bootstrap to ask how much of a difference in shape is due
# to noise.
#
# **You need** {numref}`ch-inference` and {numref}`ch-price-lists`. **Time:** 50 minutes, with the
# quiz. **Paper:** none.
# :::
#
# If the clock in a discount curve is a sense of time, then changing how time feels should change
# the clock. The paper does not try this. {cite:t}`xu2020` did. They offered people a few cents now
# or more cents after some seconds. One group, called **online**, really sat through the delays
# while making their choices. (The word does not refer to the internet.) The other group, called
# **deferred**, chose without waiting. The authors report that waiting changes both the discount
# rate and the perception of time.
#
# **The data in this chapter are real**: they are those of the authors' first experiment.
# `stcore.datasets` downloads a fixed version of the file, which is not part of this project. This
# page shows summaries only.

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from scipy.special import expit, logit
from scipy.stats import chi2, ttest_ind

import stcore
from stcore import datasets
from stcore.book import Page, data_path
from stcore.figures import BLACK, BLUE, GREY, MARKERS, RED

page = Page("Real data.")
page.say(datasets.SOURCES["xu"].credit)
LINES = {"deferred": {"color": BLACK}, "online": {"color": RED, "linestyle": "--"}}

# %% [markdown]
# ## The design
#
# Before analysing other people's data, check that the file holds the experiment that they describe.
# The **price** $R$ of an offer is the amount now as a share of the later amount. It is what a
# person gives up now for each cent that they get later. In the file, the column `paradigm` holds
# each person's group.

# %%
DAY = 86_400  # seconds; stcore holds every delay in days

study = datasets.xu()
trials = study.trial_table().merge(study.covariates.assign(id=study.ids))
trials["seconds"] = (DAY * trials["later_delay"]).round()
trials["price"] = (trials["sooner_amount"] / trials["later_amount"]).round(1)
seconds = np.unique(trials["seconds"])

print("Delays in seconds:", *(f"{delay:g}" for delay in seconds))
prices = np.unique(trials["price"])
print(f"{len(prices)} prices, from {prices[0]:g} to {prices[-1]:g}")
print("People, by group and later amount:")
for (group, amount), ids in trials.groupby(["paradigm", "later_amount"])["id"]:
    print(f"  {group:8} {amount:g} cents: {ids.nunique()}")

# %% tags=["remove-cell"]
# As in the authors' designs.py and in their notebook that processes the raw files.
assert seconds.tolist() == [7, 15, 29, 56, 101] and not trials["sooner_delay"].any()
assert study.covariates.value_counts().sort_index().tolist() == [44, 43, 36, 34]
assert (trials.groupby(["id", "seconds", "price"]).size() == 1).all() and len(trials) == 157 * 50
in_lists = trials[["seconds", "price"]].to_numpy().reshape(-1, 10, 2)
assert not np.ptp(in_lists[..., 0], axis=1).any()
assert np.allclose(np.abs(np.diff(in_lists[..., 1])), 0.1)

# %% [markdown]
# Everybody answered five price lists, one for each delay, with the ten prices in rising or falling
# order. The later amount was 30 cents for some people and 60 for others. There is no front-end
# delay, and the longest delay is under two minutes.
#
# The delays, the prices, the units and the four group sizes all match the design in the authors'
# public analysis code, and their university's press release confirms that people really waited. We
# could not open the article itself. So we have not confirmed how people were assigned to the
# groups, whether anybody was excluded, or whether the deferred group had to sit through any delays
# after making its choices. Whenever we say that waiting causes a difference, we assume that the
# assignment was random.
#
# ## The raw choices

# %%
amounts = [30, 60]  # try: [60]; only the people with the larger amount

shown = trials[trials["later_amount"].isin(amounts)]
waited = shown.pivot_table("chose_later", "price", ["paradigm", "seconds"])

# %% tags=["hide-input"]
figure, panels = plt.subplots(1, 2, figsize=(7.5, 3.6), sharey=True)
for ax, group in zip(panels, LINES, strict=True):
    for (delay, share), marker in zip(waited[group].items(), MARKERS, strict=False):
        ax.plot(share, marker=marker, markersize=4, label=f"{delay:g} s")
    ax.set(title=group.capitalize(), xlabel="Price (amount now / amount later)", ylim=(0, 1.03))
panels[0].set_ylabel("Share who chose later")
panels[0].legend(loc="lower left", fontsize=9)
page.figure(
    figure,
    "How often people waited, at each price and delay, in the deferred and the online group.",
    alt="In both groups fewer people wait as the price or the delay rises. The online group's "
    "curves for the two longest delays lie much lower than the deferred group's.",
)

# %% tags=["remove-cell"]
cheapest = waited.loc[0.1]
assert cheapest["deferred", 101] > 2 * cheapest["online", 101]
page.glue(
    waiting_deferred=f"{cheapest['deferred', 101]:.0%}",
    waiting_online=f"{cheapest['online', 101]:.0%}",
)

# %% [markdown]
# The groups differ most at the long delays. At a price of 0.1, waiting pays ten times as much. At
# that price, {glue:text}`waiting_deferred` of the deferred group would wait 101 seconds, but only
# {glue:text}`waiting_online` of the online group.
#
# ## From choices to curves and clocks
#
# A person with the discount curve $f$ should wait whenever $f(t) > R$. Real people make errors,
# above all when the two are close. A **choice rule** turns the comparison into a probability, most
# simply by
#
# $$
# \Pr(\text{later}) = \frac{1}{1 + e^{-\omega\,(f(t) - R)}}.
# $$ (eq-waiting-rule)
#
# The **choice sensitivity** $\omega$ says how consistently a person chooses: at $\omega = 0$ they
# toss a coin. With such a rule we can fit a curve to single choices by their likelihood. `stcore`
# fits a smooth falling curve for each person, by a similar rule that compares the log odds of $f$
# and $R$. (The log odds of $f$ here means $\log(f/(1 - f))$, which has the opposite sign to the log
# odds in {numref}`ch-anchored`.) `stcore` shrinks the poorly determined curves towards the
# population, as in {numref}`ch-anchored`. This shrinkage ignores which group a person is in. People
# whose choices look random get no clock. {numref}`ch-choices` has the details.

# %%
result = stcore.analyse(study, by="paradigm")
comparison = result.comparison

print(f"{len(result.curves)} of the {len(study)} people have a clock.")

# %% tags=["hide-input"]
figure, panels = plt.subplots(1, 2, figsize=(7.5, 3.6))
for ax, response, scale in zip(panels, ("discount", "tau_unadjusted"), (1, DAY), strict=True):
    effects = comparison.effects[response]
    for group, mean in effects.group_means["paradigm"].iterrows():
        ax.plot(DAY * effects.grid, scale * mean, linewidth=2, label=group.title(), **LINES[group])
panels[1].plot([0, 101], [0, 101], color=GREY, linewidth=0.8, label="Calendar time")
panels[0].set(xlabel="Delay (seconds)", ylabel="Discount factor", ylim=(0, 1.03))
panels[1].set(xlabel="Delay (seconds)", ylabel="Subjective seconds")
for ax in panels:
    ax.legend()
page.figure(
    figure,
    "The mean discount curve and the mean clock of the deferred and the online group.",
    alt="The online group's discount curve lies lower. Both clocks are concave, and the online "
    "group's is closer to calendar time.",
)

# %% tags=["remove-cell"]
clocks = comparison.effects["tau_unadjusted"]
early = DAY * clocks.group_means["paradigm"].iloc[:, 15]
assert set(result.participants()["status"]) == {"included", "chooses at random"}
assert early["deferred"] > early["online"] > DAY * clocks.grid[15]

# %% [markdown]
# The online group discounts more. Its clock is also different, but perhaps not in the way that you
# expected: it is a little *straighter*. In the deferred group, the first few seconds count for a
# lot, and the later ones for much less. In the online group, that contrast is weaker. The figure
# probably understates the gap, since both groups' clocks were shrunk towards one population.
#
# ## Tests, beside the authors' results
#
# The authors describe each person by Rachlin's curve,
#
# $$
# f(t) = \frac{1}{1 + (k_{\mathrm M}t)^s}.
# $$ (eq-waiting-rachlin)
#
# Here $1/k_{\mathrm M}$ is the delay at which half of the value is gone, and $s = 1$ is Mazur's
# hyperbola. A higher exponent $s$ means a curve that starts flatter and then falls more steeply.
# The authors read $s$ as the perception of time, and it is also the number on which the test of
# shape in {numref}`ch-inference` rests. We run that chapter's tests: on Mazur's rate, on the area
# under the curve (AUC), on the exponent and on the whole curves. This study has no indifference
# points to join, so the AUC and the whole curves come from a curve fitted to each person's own
# choices. For comparison, we also test the fitted clocks without adjusting for the rate, although
# that chapter showed that this can mislead.

# %%
contrasts = result.contrasts.set_index("Response")
print("Online minus deferred (k is Mazur's k):")
for name, response in {"Log k": "mazur_log_k", "AUC": "auc", "Log s": "log_exponent"}.items():
    estimate, p = contrasts.loc[response, ["Estimate", "p"]]
    print(f"  {name:5} {estimate:5.2f}, p = {p:.2g}")
for name, response in {"whole curves": "discount", "fitted clocks": "tau_unadjusted"}.items():
    print(f"Test of {name}: p = {comparison.effects[response].tests['paradigm'].p:.2g}")

# %% tags=["hide-input"]
authors = pd.read_csv(data_path("published.csv"), index_col="key")["figure"]
beside = contrasts.loc[["mazur_log_k", "log_exponent"], ["Estimate", "Lower", "Upper"]]
beside = beside.set_axis(["Log k", "Log s"]).rename(columns={"Estimate": "Ours"})
beside.insert(0, "Authors'", authors[["xu_rate", "xu_shape"]].to_numpy())
page.table(
    beside,
    "Online minus deferred: the authors' estimates, and ours with 95% intervals. Theirs come from "
    "the group means in their public analysis.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
assert beside["Authors'"].between(beside["Lower"], beside["Upper"]).all()
assert (beside["Lower"] > 0).all() and 0.01 < clocks.tests["paradigm"].p <= 0.05
page.glue(
    waiting_k=f"{np.exp(beside.loc['Log k', 'Ours']):.1f}",
    waiting_s=f"{np.exp(beside.loc['Log s', 'Ours']):.1f}",
)

# %% [markdown]
# Exponentiating these differences turns them into ratios. In the online group $k_{\mathrm M}$ is
# {glue:text}`waiting_k` times as high, and the exponent is {glue:text}`waiting_s` times as high.
# Both of the authors' estimates lie inside our intervals. So we get their result from the same data
# by another method. That is not a replication, which would need new data. (The two rates are not
# defined in quite the same way: ours comes from Mazur's hyperbola, and theirs is fitted together
# with $s$.)
#
# The test of the fitted clocks also finds a difference. But it makes no allowance for the
# difference in rate, which can itself change a fitted clock. So our conclusion about shape rests on
# the exponent.
#
# The test of the exponent has least power when one group has both a higher rate and a higher
# exponent, as the online group does. A higher rate can itself raise a fitted exponent, so the test
# may attribute a real difference in the exponent to the rate ({numref}`ch-inference`). The test
# still rejects here, because the difference in the exponent is large.
#
# ## Could noise explain the shape?
#
# {numref}`ch-inference` warned that a group which merely answers more noisily can seem to have
# another shape. Do these groups differ in noise? Three signs of it can be counted without a model.
# The first sign is that, within one list, a person refuses an immediate amount but accepts a
# smaller immediate amount. We call this a *reversal*, although it has nothing to do with the
# preference reversals of {numref}`ch-time-distortion`. The second sign is choosing to wait when the
# sooner amount equals the later one. The third is a *rising curve*. For each list, count how often
# the person chooses to wait. We say that the curve rises if this count goes up by two or more from
# one delay to the next longer one. `stcore` also estimates each person's noise, $1/\omega$.

# %%
table = trials.pivot_table("chose_later", "id", ["seconds", "price"])
lists = table.to_numpy(int).reshape(-1, 5, 10)  # people, delays, prices
choices = lists[:, :, :9]  # the last price, 1, involves no trade-off
online = (study.covariates["paradigm"] == "online").to_numpy()


def reversals(choices):
    """Each person's share of lists in which they wait at a higher price but not at a lower."""
    return (np.diff(choices, axis=2) > 0).any(axis=2).mean(axis=1)


def rises(choices):
    """Whether each person ever waits in two or more extra rows at the next longer delay."""
    return (np.diff(choices.sum(axis=2)) >= 2).any(axis=1)


signs = pd.DataFrame(
    {
        "List has a reversal": reversals(choices),
        "Waits for no gain": lists[:, :, 9].mean(axis=1),
        "Curve rises": rises(choices),
    }
)
print(signs.groupby(np.where(online, "online", "deferred")).mean().T.round(2))

noise = comparison.noise.contrasts.iloc[0]
print(f"Fitted noise, online/deferred: {np.exp(noise['Estimate']):.1f}")

# %% tags=["remove-cell"]
assert (signs[online].mean() > signs[~online].mean()).all() and noise["Lower"] > 0
assert (table.index == study.ids).all()
assert list(comparison.by_noise_model) == ["ratio of values", "difference in share"]
assert ttest_ind(signs[online].astype(float), signs[~online].astype(float)).pvalue.min() > 0.05

# %% [markdown]
# All three signs are more common in the online group, although none of these differences is
# significant. The fitted noise, $1/\omega$, is estimated from every choice, and it is significantly
# higher in the online group. The online group therefore chooses less consistently. Unequal noise
# does no harm if the model assumes the right choice rule, because the model gives each person their
# own $\omega$. But nobody knows how real people err, and under a wrong rule some of the noise may
# be read as shape. So we try the five rules in the table below.
#
# | Rule | What is noisy |
# |---|---|
# | Difference | The comparison of $f$ with $R$, as in {eq}`eq-waiting-rule` |
# | Ratio | The comparison of $\log f$ with $\log R$ |
# | Log odds | The comparison of their log odds |
# | Lapses | Most choices are nearly exact, but some (lapses) are the toss of a coin |
# | Switch point | The price at which the person switches. They switch once in each list |
#
# Three of these rules lie behind the results above. The authors use the difference rule, and our
# fitted curves came from the log odds rule. For single choices, the test of shape uses choice rules
# as its noise models. Here it tried both the difference rule and the ratio rule. The ratio rule
# fitted better, and the fitted noise above comes from it.
#
# ### A hierarchical model by hand
#
# Each person has three parameters: $\log k_{\mathrm M}$, $\log s$ and $\log\omega$. We take them to
# be independent and normal in the population, with means that depend on the group. To keep the
# computation simple, we let each parameter take only a fixed list of values. Each combination of
# three values is a *grid point*. At each grid point, we compute the probability of each possible
# answer to each offer. Everybody met the same delays and prices, so we need to compute these
# probabilities only once.
#
# Under every rule a larger $\omega$ means less noise. Under the rule with lapses, $1/(1 + \omega)$
# is the share of coin tosses. Under the switch-point rule, we draw one random number for each list,
# from a logistic distribution with scale $1/\omega$, and add it to $f$. The person waits at every
# price below that sum.
#
# Under the first four rules, an answer is the choice in one row. Under the switch-point rule, an
# answer is the number of rows of a list in which the person waits, so the fit ignores any
# reversals. Under every rule we let one answer in a hundred be random, so that no answer is
# impossible. In the code, `expit(z)` is the logistic function $1/(1 + e^{-z})$, and `logit(p)` is
# its inverse, the log odds $\log(p/(1 - p))$.

# %%
axes = np.arange(-9, 1.3, 0.3), np.arange(-2, 2.6, 0.35), np.arange(-1, 5.1, 0.6)
grid = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
k, s, omega = np.exp(grid.T)[:, :, None, None]
f = 1 / (1 + (k * seconds[:, None]) ** s)
prices = np.arange(1, 10) / 10

later = {
    "Difference": expit(omega * (f - prices)),
    "Ratio": expit(omega * np.log(f / prices)),
    "Log odds": expit(omega * (logit(f) - logit(prices))),
    "Lapses": 0.5 + omega / (1 + omega) * (expit(30 * (f - prices)) - 0.5),
}
# An answer is 0 or 1 for a row; under the last rule, it is a list's number of later choices.
chances = {rule: np.stack([1 - p, p], axis=-1) for rule, p in later.items()}
chances["Switch point"] = -np.diff(later["Difference"], prepend=1, append=0)
# Under every rule, one answer in a hundred is random.
chances = {rule: 0.99 * p + 0.01 / p.shape[-1] for rule, p in chances.items()}
log_chances = {rule: np.log(p).reshape(len(grid), -1) for rule, p in chances.items()}

# %% [markdown]
# We estimate the population's means and standard deviations by the **EM algorithm**
# {cite:p}`dempster1977`, which alternates two steps. First, use Bayes' rule to find how probable
# each grid point is for each person, given their choices and the current population. Second, weight
# the grid points by these probabilities, and take the weighted means and standard deviations as the
# new estimates. With `same_shape=True`, both groups must share one mean of $\log s$, which is our
# null hypothesis. A **likelihood-ratio test** compares the fits with and without this restriction.
# If the null hypothesis is true, twice the gap between their log-likelihoods is roughly
# chi-squared, with one degree of freedom.


# %%
def population(means, sd):
    """The probability of each grid point, in the deferred and in the online group."""
    density = np.exp((means / sd**2) @ grid.T - grid**2 @ sd**-2 / 2)
    return density / density.sum(axis=1, keepdims=True)


def fit(choices, rule, same_shape=False):
    answers = choices.sum(axis=2) if rule == "Switch point" else choices
    seen = np.eye(chances[rule].shape[-1])[answers].reshape(len(answers), -1)
    groups = [np.exp(seen[members] @ log_chances[rule].T) for members in (~online, online)]
    shares = np.array([1 - online.mean(), online.mean()])
    means, sd = np.array([[-4.0, 0, 2]] * 2), np.array([2, 1, 1.5])
    for _ in range(15):
        pairs = list(zip(groups, population(means, sd), strict=True))
        posterior = np.array([prior * (1 / (own @ prior) @ own) / len(own) for own, prior in pairs])
        found = posterior @ grid
        means = found.copy()
        if same_shape:
            means[:, 1] = shares @ found[:, 1]
        sd = np.sqrt(shares @ (posterior @ grid**2 - 2 * means * found + means**2))
    return means, sd, sum(np.log(own @ prior).sum() for own, prior in pairs)


free = {rule: fit(choices, rule) for rule in chances}
null = {rule: fit(choices, rule, same_shape=True) for rule in chances}
effect = {rule: means[1] - means[0] for rule, (means, _, _) in free.items()}

# %% tags=["hide-input"]
by_rule = pd.DataFrame(effect, index=["Log k", "Log s", "Log ω"]).T
by_rule["p"] = [chi2.sf(2 * (free[rule][2] - null[rule][2]), 1) for rule in chances]
page.table(
    by_rule.assign(p=by_rule["p"].map("{:.0e}".format)),
    "Online minus deferred under each choice rule. The p value is that of a likelihood-ratio test "
    "of equal exponents. Here k is the rate in Rachlin's curve, fitted together with s.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
shapes = by_rule["Log s"]
assert np.allclose(shapes[["Difference", "Ratio"]], beside.loc["Log s", "Ours"], rtol=0, atol=0.1)
assert shapes.idxmin() == "Switch point" and by_rule["p"].max() < 0.005
assert (by_rule["Log ω"] < 0).all() and np.ptp(by_rule["Log k"]) < 0.2
page.glue(
    waiting_range=f"{shapes.min():.2f} to {shapes.max():.2f}",
    waiting_observed=f"{shapes['Difference']:.2f}",
    waiting_lost=f"{1 - shapes.min() / shapes['Difference']:.0%}",
)

# %% [markdown]
# Under the first two rules, our short program gives estimates close to those of `stcore` above. The
# effect on the rate hardly depends on the rule. The effect on the exponent is significant under all
# five, but its size ranges from {glue:text}`waiting_range`.
#
# ### A parametric bootstrap
#
# Now the direct question: if the groups had the *same* shape, how large a difference would their
# unequal rates and noise produce? In a **parametric bootstrap** we simulate new studies from a
# fitted model, and analyse each as we did the real one. We simulate from the null hypothesis under
# each rule in turn. We always analyse with the difference rule. So in four of the five cases, the
# analysis assumes a rule that did not generate the data. The same may be true of the real study.

# %%
extra_noise = 1  # try: 4; makes the simulated online group this many times noisier still
draws = 39


def simulate(rule, means, sd):
    in_group = [rng.choice(len(grid), len(online), p=p) for p in population(means, sd)]
    limits = chances[rule][np.where(online, in_group[1], in_group[0])].cumsum(axis=-1)[..., :-1]
    answers = (rng.random((*limits.shape[:-1], 1)) > limits).sum(axis=-1)
    return 1 * (np.arange(9) < answers[..., None]) if rule == "Switch point" else answers


def shape_effects(rule, means, sd, draws=draws):
    """The estimated difference in log s, in each of many simulated studies."""
    fits = (fit(simulate(rule, means, sd), "Difference")[0] for _ in range(draws))
    return np.array([found[1, 1] - found[0, 1] for found in fits])


rng, shift = np.random.default_rng(1), np.array([[0, 0, 0], [0, 0, -np.log(extra_noise)]])
by_noise = pd.DataFrame(
    {rule: shape_effects(rule, means + shift, sd) for rule, (means, sd, _) in null.items()}
)
observed = effect["Difference"][1]

print(by_noise.agg(["mean", "max"]).T.round(2))
print(f"{(by_noise >= observed).sum().sum()} of {by_noise.size} reach the real {observed:.2f}.")

# %% tags=["hide-input"]
figure, ax = plt.subplots()
for row, rule in enumerate(by_noise):
    ax.plot(by_noise[rule], row + np.linspace(-0.2, 0.2, draws), ".", color=BLUE, alpha=0.7)
ax.axvline(0, color=GREY, linewidth=0.8)
ax.axvline(observed, color=RED, linewidth=2, label="The real study")
ax.set_yticks(range(len(chances)), list(chances))
ax.set(xlabel="Estimated difference in log s", ylabel="True choice rule", ylim=(4.5, -1))
ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1))
page.figure(
    figure,
    "The difference in shape that unequal noise produces. Each dot is a simulated study in which "
    "the groups differ in rate and noise, but not in shape.",
    alt="Under every rule the simulated differences scatter near zero, far below the real one.",
    source="Simulated from a fit to real data.",
)

# %% [markdown]
# None of the simulated studies reaches the real difference of {glue:text}`waiting_observed`, which
# is our program's estimate under the difference rule. The mean of the simulated differences
# estimates the bias that unequal noise causes. Only an upward bias could explain the result. The
# largest upward bias that we find, under any rule, is {glue:text}`waiting_bias`. Each rule's bias
# is measured with some error, because we ran few simulations. But even if we add two standard
# errors, no rule's bias exceeds {glue:text}`waiting_share` of the real difference.
#
# The simulated differences would also be small if our analysis could not detect shape at all. So we
# check its power too, in two steps. First we need a critical value, above which we call a
# difference significant. We take the 95th percentile of the simulated differences under each rule,
# and use the highest of the five. Then we simulate studies in which the shapes really differ, and
# count how often the estimate exceeds the critical value. For these we use the fit of the
# switch-point rule, because it gave the smallest effect.
#
# The code below does this, and also checks whether each rule predicts as many reversals as the real
# people made.

# %%
critical = by_noise.quantile(0.95).max()
detected = (shape_effects("Switch point", *free["Switch point"][:2]) > critical).sum()
print(f"Found in {detected} of {draws} studies.")

reversed_share = {rule: reversals(simulate(rule, *free[rule][:2])).mean() for rule in chances}
print("Share of lists with a reversal:")
for name, share in {"Real people": reversals(choices).mean(), **reversed_share}.items():
    print(f"  {name:12} {share:.2f}")

# %% tags=["remove-cell"]
bias = by_noise.mean()
assert extra_noise == 1 and by_noise.max(axis=None) < observed and detected > 0.7 * draws
assert bias.abs().max() < 0.15 * observed
assert reversed_share.pop("Switch point") == 0
assert min(reversed_share.values()) > reversals(choices).mean() + 0.1
page.glue(
    waiting_bias=f"{bias.max():.2f}",
    waiting_share=f"{(bias + 2 * by_noise.sem()).max() / observed:.0%}",
)

# %% [markdown]
# Our bootstrap test has good power. We simulated the smallest of the five fitted effects, and the
# test finds it in most studies.
#
# The reversals add a warning. Real people see the rows of a list in order, and make far fewer
# reversals than the first four rules predict. The switch-point rule errs the other way, since it
# allows no reversals. So none of the five is right, and the choice among them matters: the
# estimated effect is {glue:text}`waiting_lost` smaller under the switch-point rule than under the
# difference rule.
#
# ### How much noise would it take?
#
# All of this assumes that the fitted difference in noise is right. A **sensitivity analysis** asks
# how wrong that estimate would have to be to overturn the result. We start from the fit of the
# switch-point rule with equal shapes, because extra noise misleads the most under that rule. In
# this fit the online group is already the noisier one. We multiply its noise by a further factor of
# 1.5, 2 or 3. More noise would also make more of the online group's curves rise, which we can check
# against the real people. The first row of the table below has no extra noise. It therefore repeats
# the parametric bootstrap under the switch-point rule, with fewer studies, and differs from the
# earlier result only by chance.

# %%
means, sd, _ = null["Switch point"]
stress = pd.DataFrame(columns=["Log s", "Rises, deferred", "Rises, online"], dtype=float)
for factor in (1, 1.5, 2, 3):
    noisier = means - [[0, 0, 0], [0, 0, np.log(factor)]]
    rising = np.mean([rises(simulate("Switch point", noisier, sd)) for _ in range(12)], axis=0)
    mean_effect = shape_effects("Switch point", noisier, sd, draws=12).mean()
    stress.loc[f"Noise × {factor}"] = mean_effect, rising[~online].mean(), rising[online].mean()
rising = rises(choices)
stress.loc["Real study"] = observed, rising[~online].mean(), rising[online].mean()

# %% tags=["hide-input"]
page.table(
    stress,
    "Studies simulated under the switch-point rule, with equal shapes and ever more noise in the "
    "online group. The columns are the estimated difference in log s, and the share of each group "
    "whose curve rises. Each simulated row is a mean over only 12 studies, so it is rough.",
    number="{:.2f}",
    source="The last row is real, and the others are simulated.",
)

# %% tags=["remove-cell"]
assert means[1, 2] < means[0, 2]
shape, calm, rise = stress.to_numpy().T
gap = rise - calm
assert shape[2] < observed < shape[3] and rise[:4].min() > rise[4] and rise[2] > 1.7 * rise[4]
assert calm[0] > calm[4] and gap[2] > 2.5 * gap[4] > 0
tripled = max(
    shape_effects(rule, null[rule][0] - [[0, 0, 0], [0, 0, np.log(3)]], null[rule][1], 12).mean()
    for rule in later
)
assert tripled < observed / 2
page.glue(
    waiting_rise=f"{rise[2]:.0%}",
    waiting_real_rise=f"{rise[4]:.0%}",
    waiting_gap=f"{100 * gap[2]:.0f}",
    waiting_real_gap=f"{100 * gap[4]:.0f}",
    waiting_tripled=f"{tripled:.2f}",
)

# %% [markdown]
# So noise *can* imitate a shape. Here noise raises the estimated exponent, whereas in
# {numref}`ch-inference` noise lowered the exponent. The direction of the bias depends on the task
# and on the kind of noise. If the online group were between two and three times noisier than the
# fit says, that alone would produce the whole difference. Under the other four rules, tripling the
# noise gives an estimated difference in $\log s$ of at most {glue:text}`waiting_tripled`.
#
# So to explain the result by noise, we need the switch-point rule and more than twice the fitted
# noise. But that much noise would also make more curves rise. At twice the noise,
# {glue:text}`waiting_rise` of the online group would have a rising curve. In the real study, only
# {glue:text}`waiting_real_rise` do.
#
# That comparison is a little unfair, because the switch-point rule makes too many curves rise in
# both groups, even at the fitted noise. It is fairer to ask how much more often curves rise in the
# online group than in the deferred group. At twice the noise, the online group would be ahead by
# {glue:text}`waiting_gap` percentage points (computed before rounding). In the real study it is
# ahead by {glue:text}`waiting_real_gap`. **Under these five rules, the online group is not noisy
# enough for noise to explain the difference in shape. The size of that difference does depend on
# the rule.**
#
# ## What has been shown?
#
# If the groups were assigned at random, waiting changes the shape of the discount curve, and not
# only its rate. We would expect this if the clock is a sense of time. The AUC alone could not have
# shown the change of shape, because a single number cannot say whether the rate or the shape has
# changed.
#
# Waiting also changes the rate, so adjusting for the rate could bias the effect on shape. This is
# the problem of the bad control ({numref}`ch-inference`). It does not affect our estimate, which
# comes from the main version of the test of shape and is not adjusted for the rate. Some of the
# test's other versions do adjust for it. But we report a difference only if every version finds it.
# So the adjusted versions could hide a real difference, but could not create a false one.
#
# Three cautions remain.
#
# - **Shape is not yet perception.** The file holds no judgments of duration. Sitting idle may
#   simply be unpleasant, and more so the longer it lasts. Then the online group would refuse the
#   long delays even if they judged every second correctly.
# - **The groups may have faced different trade-offs.** In the online group, taking the money now
#   presumably also meant that the next question came sooner.
# - **Seconds are not years.** Nobody sits through a delay of five years, so the paper's own task is
#   more like the deferred one. Nothing here says that one clock serves both scales.
#
# The page {ref}`page-published` compares our results with the authors' for all of the book's real
# studies.
#
# ## Take-aways
#
# - People who really waited discounted about twice as steeply, and had straighter clocks. Our
#   estimates agree with the authors'.
# - A treatment can change how consistently people choose, as well as what they prefer. Test for
#   that before you interpret a shape.
# - Unequal rates or unequal noise can produce a false difference in shape. A parametric bootstrap
#   shows how large that false difference would be. Run it under several models of noise, including
#   some that your analysis does not assume.
# - An effect on a fitted clock does not by itself show an effect on the perception of time.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-waiting-magnitude
# The magnitude effect of {numref}`ch-price-lists` predicts a higher rate for 30 cents than for 60.
# The column `magnitude` says whether a person's later amount was `low` or `high`. Add it to the
# model, and estimate the difference in Mazur's $\log k$, low minus high. Do the data show that
# there is no magnitude effect?
# ```

# %% tags=["scaffold"]
# stcore.analyse takes model="paradigm + magnitude". Look in the result's .contrasts.
low_minus_high = ...

page.check("waiting-magnitude", low_minus_high)

# %% [markdown]
# ```{solution-start} ex-waiting-magnitude
# :class: dropdown
# ```

# %%
both = stcore.analyse(study, model="paradigm + magnitude").contrasts
row = both.query("Response == 'mazur_log_k' and Term == 'magnitude'").iloc[0]
low_minus_high = row["Estimate"]
ratios = np.exp(row[["Estimate", "Lower", "Upper"]].astype(float))
print(f"The difference in log k is {low_minus_high:.2f}.")
print("k is {:.1f} times as high (95% interval {:.1f} to {:.1f}).".format(*ratios))

# %% tags=["remove-cell"]
assert row["Level"] == "low" and ratios["Lower"] < 1 and ratios["Upper"] > 1.5
page.solution("waiting-magnitude", low_minus_high, within=0.1)

# %% [markdown]
# There is no evidence of a magnitude effect, but the interval leaves room for a substantial one.
# The amounts differ only by a factor of two, and they are compared between people.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-waiting-screen
# Another way to handle unequal noise is to drop the noisy people. Keep only those who have no
# reversal in any list, and estimate the difference in $\log s$ again. Why is this weaker evidence
# than it seems?
# ```

# %% tags=["scaffold"]
consistent = reversals(choices) == 0
# study.take(mask) keeps some of the people. Analyse them with by="paradigm".
screened_effect = ...

page.check("waiting-screen", screened_effect)

# %% [markdown]
# ```{solution-start} ex-waiting-screen
# :class: dropdown
# ```

# %%
consistent = reversals(choices) == 0
screened = stcore.analyse(study.take(consistent), by="paradigm").contrasts.set_index("Response")
screened_effect, lower, upper = screened.loc["log_exponent", ["Estimate", "Lower", "Upper"]]
print(f"Kept: {consistent[~online].sum()} deferred and {consistent[online].sum()} online.")
print(f"The difference is {screened_effect:.2f} ({lower:.2f} to {upper:.2f}).")

# %% tags=["remove-cell"]
assert consistent.mean() < 0.6 and lower < beside.loc["Log s", "Ours"] < upper
page.solution("waiting-screen", screened_effect, within=0.05)

# %% [markdown]
# The estimate is compatible with the earlier one, but it rests on far fewer people. There is also a
# deeper problem. Consistency was measured after the treatment, and the treatment affects it. The
# consistent people of the online group may therefore be a different kind of person from the
# consistent people of the deferred group. So the groups that remain are no longer comparable by
# design.
#
# ```{solution-end}
# ```
#
# ## Quiz on the two experiments
#
# **1. A study with price lists assumes linear utility, but true utility is a concave power. What
# does it get wrong?**
#
# :::{dropdown} a) Its clocks are too concave
# No. A power multiplies $-\log f$ by the same factor at every delay, which leaves the clock alone.
# :::
#
# :::{dropdown} b) Its discount rates are too high
# Yes, by the factor $1/(1-\rho)$ ({numref}`ch-price-lists`).
# :::
#
# :::{dropdown} c) Nothing, if the payments are real
# No. Incentives make people answer truthfully, but they do not make utility linear.
# :::
#
# **2. With a front-end delay of one month, 10,000 people show a constant discount rate. What
# follows about present bias?**
#
# :::{dropdown} a) They have none
# No. Present bias concerns payments today, and none was offered.
# :::
#
# :::{dropdown} b) It is too small to matter
# No. The parameter cancels from every choice, so a large bias would give the same data.
# :::
#
# :::{dropdown} c) Nothing
# Yes. The design does not identify it, and no sample size can change that.
# :::
#
# **3. The fitted curves of a treated group differ in shape from those of the control group. The
# treated group also chooses less consistently. What is the best next step?**
#
# :::{dropdown} a) Drop the inconsistent people
# No. That selects people on an outcome of the treatment, so the groups are no longer comparable.
# :::
#
# :::{dropdown} b) Simulate groups with equal shapes and unequal noise, and analyse them likewise
# Yes, and under several models of noise. That shows how much of the difference noise could produce.
# :::
#
# :::{dropdown} c) Nothing, because the model gives everybody their own sensitivity
# No. That protects you only if the choice rule is right.
# :::
