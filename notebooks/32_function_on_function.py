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
# (ch-function-on-function)=
# # Function-on-function regression: curves from curves
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Predict one curve from another, with the concurrent model and with a coefficient
# surface. Choose a roughness penalty by cross-validation, and test against fair baselines whether
# what people say about time predicts the clock behind their answers about money.
#
# **You need** {numref}`ch-method` and {numref}`ch-predictors`, and {numref}`ch-multilevel` for the
# quiz. **Time:** 75 minutes, with the quiz. **Paper:** this chapter extends its section 6.6.
# :::
#
# In {numref}`ch-predictors` a curve predicted a number. In **function-on-function regression** the
# outcome, or *response*, is a curve too. We need this kind of regression for one of the paper's
# questions: can the way in which people *describe* delays predict the clock that we infer from
# their answers about money?
#
# We learn the method on an easier case. Each of 150 **simulated** households records its income
# and its spending for 24 weeks. When is an extra euro spent?

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page, true_discount
from stcore.figures import BLACK, BLUE, GREY, ORANGE, RED, SKY, log_delays

page = Page("Simulated data.")


def draw_surface(ax, axis, surface, title, top):
    """A coefficient surface, with the predictor across and the response upwards."""
    image = ax.pcolormesh(axis, axis, surface, cmap="RdBu_r", vmin=-top, vmax=top)
    ax.plot(axis[[0, -1]], axis[[0, -1]], ":", color=GREY)
    ax.set(title=title, xlabel="Week of income, u", ylabel="Week of spending, t")
    ax.figure.colorbar(image, ax=ax, label="Euros per euro", ticks=plt.MaxNLocator(4))


# %% [markdown]
# We simulate each household's spending twice, under two rules. *Hand-to-mouth* households spend a
# share of any extra income in the week that it arrives, and that share peaks in a holiday season
# around week 16. *Gradual* households spread the extra spending over time. Their extra spending
# peaks about four weeks after the income arrives.

# %%
from scipy.ndimage import gaussian_filter1d

households = 150  # try: 40; a smaller survey

rng, week = np.random.default_rng(1), np.arange(1, 25)
true_beta = 0.4 + 0.4 * np.exp(-(((week - 16) / 4) ** 2))
lag = week[:, None] - week  # the week of spending minus the week of income
true_surface = 0.14 * np.exp(-(((lag - 4) / 3) ** 2))


def wiggles(size, rng):
    """Smooth random curves, one for each household."""
    return gaussian_filter1d(rng.normal(0, size, (households, 24)), 1, mode="wrap")


income = 500 + wiggles(150, rng)  # euros a week
spending = {
    "Hand-to-mouth": 400 + (income - 500) * true_beta + wiggles(60, rng),
    "Gradual": 400 + (income - 500) @ true_surface.T + wiggles(60, rng),
}

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.2), sharey=True)
for ax, (name, spent) in zip(panels, spending.items(), strict=True):
    ax.plot(week, income[0], "--", color=ORANGE, label="Income")
    ax.plot(week, spent[0], color=BLUE, linewidth=2, label="Spending")
    ax.set(title=name, xlabel="Week")
panels[0].set(ylabel="Euros a week")
panels[0].legend()
page.figure(
    fig,
    f"The income of one of the {households} households, and its spending under each rule.",
    alt="In the first panel spending rises and falls with income. In the second it follows "
    "income loosely and late.",
)

# %% [markdown]
# ## The concurrent model
#
# The simplest model lets household $i$'s response $y_i$ (its spending) at time $t$ depend on its
# predictor $x_i$ (its income) at that same time alone:
#
# $$y_i(t) = \beta_0(t) + \beta(t)\,x_i(t) + \varepsilon_i(t).$$ (eq-fof-concurrent)
#
# This is the **concurrent model** {cite:p}`ramsay2005`. It is an ordinary regression at each $t$,
# whose slope changes with $t$. Here $\beta(t)$ is the **marginal propensity to consume** in week
# $t$: the share of an extra euro that is spent at once.
#
# From now on we **centre** both sets of curves, by subtracting their mean curves. That removes the
# intercept, which we can recover as $\bar y(t) - \beta(t)\,\bar x(t)$. Separate regressions for
# each week would give a jagged $\beta$ if the sample were small or noisy. So we add the roughness
# penalty of {numref}`ch-predictors`, and minimise
#
# $$
# \begin{aligned}
# &\sum_i \sum_t \bigl(y_i(t) - \beta(t)\,x_i(t)\bigr)^2 \\
# &\quad + \lambda\,\lVert D\beta \rVert^2,
# \end{aligned}
# $$ (eq-fof-concurrent-loss)
#
# where the matrix $D$ takes second differences. Setting the derivative to zero gives a linear
# system. Let $S_{xx}$ be a diagonal matrix that holds $\sum_i x_i(t)^2$ for each week, and let
# $S_{xy}$ be a vector that holds $\sum_i x_i(t)\,y_i(t)$. The system is
#
# $$(S_{xx} + \lambda D^\top D)\,\beta = S_{xy}.$$ (eq-fof-concurrent-solution)
#
# Our function stores $\beta$ as the diagonal of a matrix, so that every model in this chapter
# predicts in the same way: multiply the centred predictor by a matrix, and add the mean response.

# %%
from functools import cache, partial


@cache
def roughness(points):
    D = np.diff(np.eye(points), n=2, axis=0)
    return D.T @ D


def centred(curves):
    return curves - curves.mean(axis=0)


def concurrent(X, Y, smoothing):
    """β(t) on the diagonal of a matrix. X and Y have a row for each pair of curves."""
    X, Y = centred(X), centred(Y)
    S_xx, S_xy = np.diag((X * X).sum(axis=0)), (X * Y).sum(axis=0)
    return np.diag(np.linalg.solve(S_xx + smoothing * roughness(len(S_xx)), S_xy))


# %% [markdown]
# ### Choosing the penalty
#
# We choose $\lambda$ by five-fold cross-validation. The folds must hold out **whole curves**. If we
# held out single weeks, a household's other weeks would stay in the training data. The errors in
# those weeks are correlated with the error in the held-out week, so the model would seem to predict
# better than it does.
#
# A useful $\lambda$ depends on the units of $x$, so our candidates are multiples of the sum of
# squares of $x$.


# %%
def held_out(model, X, Y):
    """Predict each fifth of the curves from a model fitted to the rest."""
    fold, predicted = np.arange(len(X)) * 5 // len(X), np.empty(Y.shape)
    for number in range(5):
        test, train = fold == number, fold != number
        beta = model(X[train], Y[train])
        predicted[test] = Y[train].mean(axis=0) + (X[test] - X[train].mean(axis=0)) @ beta.T
    return predicted


def validation_errors(model, X, Y):
    """The held-out mean squared error for each candidate λ."""
    errors = {}
    for smoothing in np.logspace(-2, 4, 7) * len(X) * X.var(axis=0).mean():
        predicted = held_out(partial(model, smoothing=smoothing), X, Y)
        errors[smoothing] = np.mean((Y - predicted) ** 2)
    return errors


def tuned(model, X, Y):
    """Fit the model with the λ that cross-validation prefers."""
    errors = validation_errors(model, X, Y)
    return model(X, Y, min(errors, key=errors.get))


week_by_week = np.diag(concurrent(income, spending["Hand-to-mouth"], 0))
slopes = {name: np.diag(tuned(concurrent, income, Y)) for name, Y in spending.items()}

# %% tags=["hide-input"]
fig, (first, second) = plt.subplots(1, 2, figsize=(7.4, 3.2), sharey=True)
first.plot(week, week_by_week, "o", color=SKY, markersize=4, label="No penalty")
first.plot(week, true_beta, "--", color=BLACK, label="Truth")
second.plot(week, true_surface.sum(axis=1), "--", color=BLACK, label="True effect of all weeks")
for ax, (name, slope) in zip((first, second), slopes.items(), strict=True):
    ax.plot(week, slope, color=BLUE, linewidth=2, label="Concurrent model")
    ax.set(title=name, xlabel="Week", ylim=(-0.05, 1.1))
    ax.legend(loc="upper left", fontsize=9)
first.set(ylabel="β (euros per euro)")
page.figure(
    fig,
    "The concurrent model's coefficient function for both kinds of household. The dashed line is "
    "the true effect: the rise in each week's spending if income is one euro higher in every week.",
    alt="For hand-to-mouth households the estimate follows the true hump. For gradual ones it "
    "stays near 0, far below the true effect.",
)

# %% tags=["remove-cell"]
assert np.abs(slopes["Hand-to-mouth"] - true_beta).max() < 0.07
assert np.std(slopes["Hand-to-mouth"] - true_beta) < np.std(week_by_week - true_beta)
assert slopes["Gradual"].mean() < 0.2 * true_surface[:, 8].sum()
page.glue(
    fof_seen=f"{100 * slopes['Gradual'].mean():.0f}",
    fof_spent=f"{100 * true_surface[:, 8].sum():.0f}",
)

# %% [markdown]
# For hand-to-mouth households the model is right, and finds the holiday season. For gradual ones it
# reports that about {glue:text}`fof_seen` cents of an extra euro are spent, although these
# households eventually spend {glue:text}`fof_spent` cents. The model looks for the spending in the
# wrong week.
#
# ## A coefficient surface
#
# To let income in any week $u$ affect spending in any week $t$, we need a coefficient for every
# pair of weeks:
#
# $$
# \begin{aligned}
# y_i(t) = \beta_0(t) &+ \int \beta(t, u)\,x_i(u)\,du \\
# &+ \varepsilon_i(t).
# \end{aligned}
# $$ (eq-fof-surface)
#
# This is the **functional linear model** with a functional response, and $\beta(t, u)$ is its
# **coefficient surface**. There are two ways to read it.
#
# - Fix $t$, and you have the scalar-on-function regression of {numref}`ch-predictors`: how all the
#   weeks' incomes contribute to one week's spending.
# - Fix $u$, and you have what economists call an **impulse response**: how one extra euro in week
#   $u$ changes spending in every week.
#
# If the time points are one unit apart, the integral is a sum and $\beta$ is a matrix, with a row
# for each $t$. The concurrent model is the special case of a diagonal matrix. A full matrix has
# $24 \times 24$ coefficients, so we penalise its roughness in both directions
# {cite:p}`ramsay2005,ivanescu2015`. With the centred curves as the rows of $X$ and $Y$, we minimise
#
# $$
# \begin{aligned}
# &\lVert Y - X\beta^\top \rVert^2 \\
# &\quad + \lambda\,\bigl(\lVert D\beta \rVert^2 + \lVert \beta D^\top \rVert^2\bigr),
# \end{aligned}
# $$ (eq-fof-surface-loss)
#
# where $\lVert\cdot\rVert^2$ adds up the squares of a matrix's entries. The first penalty smooths
# along $t$, and the second along $u$. (If $t$ and $u$ measure different things, give each penalty
# its own $\lambda$.) Setting the derivative to zero gives
#
# $$
# \begin{aligned}
# &\lambda D^\top D\,\beta + \beta\,(X^\top X + \lambda D^\top D) \\
# &\quad = Y^\top X.
# \end{aligned}
# $$ (eq-fof-sylvester)
#
# The unknown matrix $\beta$ is multiplied from the left in one term, and from the right in the
# other. Such an equation is called a **Sylvester equation**, and SciPy solves it.

# %%
from scipy.linalg import solve_sylvester


def surface(X, Y, smoothing):
    """β(t, u), with a row for each t and a column for each u."""
    X, Y = centred(X), centred(Y)
    along_t, along_u = (smoothing * roughness(curves.shape[1]) for curves in (Y, X))
    return solve_sylvester(along_t, X.T @ X + along_u, Y.T @ X)


stiffer = 1  # try: 1000; multiplies the λ that cross-validation chose

errors = validation_errors(surface, income, spending["Gradual"])
chosen = min(errors, key=errors.get)
estimate = surface(income, spending["Gradual"], stiffer * chosen)
unpenalised = surface(income, spending["Gradual"], 0)

# %% tags=["hide-input"]
fig, panels = plt.subplots(2, 2, figsize=(7.6, 6))
draw_surface(panels[0, 0], week, true_surface, "Truth", 0.15)
draw_surface(panels[0, 1], week, unpenalised, "No penalty", np.abs(unpenalised).max())
draw_surface(panels[1, 0], week, estimate, "With the penalty", 0.15)
ax = panels[1, 1]
ax.semilogx(list(errors), np.sqrt(list(errors.values())), "o-", color=BLUE)
ax.axvline(chosen, color=GREY, linestyle=":")
ax.set(title="Cross-validation", xlabel="λ", ylabel="Held-out error (euros)")
page.figure(
    fig,
    "The true coefficient surface of gradual households, two estimates of it, and the root mean "
    "square error by which λ was chosen. The unpenalised estimate needs its own colour scale.",
    alt="The truth is a band just above the diagonal. The unpenalised estimate is a patchwork. "
    "The penalised one shows the band again. The error is lowest at a middling penalty.",
)

# %% tags=["remove-cell"]
off = [np.sqrt(np.mean((one - true_surface) ** 2)) for one in (estimate, unpenalised)]
assert np.corrcoef(estimate.ravel(), true_surface.ravel())[0, 1] > 0.95 and off[1] > 10 * off[0]
assert min(errors) < chosen < max(errors) and np.abs(estimate[lag < -3]).mean() < 0.015
page.glue(fof_off=f"{off[0]:.3f}", fof_off_plain=f"{off[1]:.2f}")

# %% [markdown]
# In the figure, the week of income $u$ runs to the right, and the week of spending $t$ runs
# upwards. The stripe above the diagonal, where $t > u$, says that spending follows income by about
# four weeks. With the penalty, the estimate misses the true coefficients by {glue:text}`fof_off`
# (root mean square), and without it by {glue:text}`fof_off_plain`. Neighbouring weeks' incomes are
# so alike that least squares cannot tell their effects apart.
#
# Below the diagonal, where $t < u$, a coefficient measures the response of spending to income that
# has not yet arrived. We did not restrict those coefficients. Their estimates are close to 0,
# except near the diagonal. The **historical functional linear model** sets them to exactly 0, by
# integrating only over $u \le t$.
#
# ## Which model predicts better?
#
# We score a model by its out-of-sample $R^2$, with the errors added up over all curves and times:
#
# $$
# R^2 = 1 - \frac{\sum_i \sum_t \bigl(y_i(t) - \hat y_i(t)\bigr)^2}
# {\sum_i \sum_t \bigl(y_i(t) - \bar y(t)\bigr)^2}.
# $$ (eq-fof-r2)
#
# Both $\hat y_i$ and the mean curve $\bar y$ come from the other folds. We compare each model with
# two simple baselines. The first is the **mean curve**, which ignores the predictor and scores
# exactly 0. The second reduces the predictor to **one number**, its average, and regresses the
# response at each $t$ on that. A model for curves should have to beat both.
#
# Because `tuned` runs inside each fold, the cross-validation is nested, and the choice of $\lambda$
# never sees the curves on which it is scored.
#
# Each $R^2$ gets a margin of two standard errors. Let $L_i$ be curve $i$'s sum of squared errors
# under the model, and $L_i^0$ the same under the mean curve. Then $R^2 = 1 - \bar L / \bar L^0$,
# where a bar marks the mean over curves. So we need the standard error of a ratio of two means. The
# usual tool is the **delta method**, which approximates a statistic by a linear function of means.
#
# Write $a$ for the value that the ratio would have in an infinitely large sample. The error of our
# ratio is then
#
# $$
# \frac{\bar L}{\bar L^0} - a = \frac{\bar L - a\,\bar L^0}{\bar L^0}.
# $$
#
# On the right, the numerator is the mean of the numbers $L_i - a\,L_i^0$, one for each curve. Like
# any mean, it has a standard error equal to their standard deviation (SD) divided by $\sqrt{n}$,
# where $n$ is the number of curves. The denominator changes by only a small percentage from one
# large sample to another, so we treat it as a constant. This gives
#
# $$
# \text{SE}(R^2) \approx \frac{\text{SD}(L_i - a\,L_i^0)}{\sqrt{n}\;\bar L^0}.
# $$
#
# We do not know $a$, so we use the observed ratio in its place. The resulting margin is rough,
# because it treats the curves' errors as independent, although the folds share training data.
#
# The function `gains` below returns one number for each curve, $R^2 - (L_i - a\,L_i^0)/\bar L^0$.
# These numbers are convenient, because their mean is $R^2$ and the standard error of their mean is
# the one that we have just derived.


# %%
def mean_curve(X, Y):
    return np.zeros((Y.shape[1], X.shape[1]))


def one_number(X, Y, summary=None):
    """Regress Y on X @ summary, which by default is the average of X."""
    summary = np.full(X.shape[1], 1 / X.shape[1]) if summary is None else summary
    z = centred(X) @ summary
    return np.outer(z @ centred(Y) / (z @ z), summary)


models = {
    "One number": one_number,
    "Concurrent": partial(tuned, concurrent),
    "Surface": partial(tuned, surface),
}


def gains(model, X, Y):
    """One number for each curve. Their mean is R², and has the standard error of R²."""
    loss, baseline = (((Y - held_out(m, X, Y)) ** 2).sum(axis=1) for m in (model, mean_curve))
    ratio = loss.sum() / baseline.sum()
    return 1 - ratio - (loss - ratio * baseline) / baseline.mean()


def compare(models, X, Y):
    table = pd.DataFrame({name: gains(model, X, Y) for name, model in models.items()})
    return pd.DataFrame({"R²": table.mean(), "±": 2 * table.sem()})


by_rule = {name: compare(models, income, Y) for name, Y in spending.items()}

# %% tags=["hide-input"]
page.table(
    pd.concat(by_rule, axis=1),
    "Out-of-sample R² for spending, give or take two standard errors.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
assert [table["R²"].idxmax() for table in by_rule.values()] == ["Concurrent", "Surface"]
assert by_rule["Gradual"].loc["Concurrent", "R²"] < 0.05
assert 0 < -by_rule["Hand-to-mouth"]["R²"].diff().iloc[-1] < 0.1

# %% [markdown]
# The concurrent model is best for hand-to-mouth households, and the surface is best for gradual
# ones. The surface does a little worse on hand-to-mouth households, because a smooth surface can
# only approximate a sharp diagonal, and has far more to estimate. The concurrent model fails almost
# entirely on gradual ones.
#
# ## Real curves: forecasting the Pacific
#
# statsmodels includes the monthly sea surface temperature off Peru and Ecuador, where El Niño
# appears, as published by the US National Oceanic and Atmospheric Administration. Can the first
# half of a year predict the second? The two curves now cover different months, which is no obstacle
# for a surface. The concurrent model has to pair each month with the one six months earlier.
#
# A forecaster would add one more baseline: the latest reading, which is June's.
#
# Neighbouring years may be correlated. So each fold is a block of consecutive years, and most years
# are held out together with their neighbours.

# %%
from statsmodels.datasets import elnino

sea = elnino.load_pandas().data.set_index("YEAR")
early, late = np.hsplit(sea.to_numpy(), 2)  # January to June, and July to December

june_alone = partial(one_number, summary=np.eye(6)[-1])
forecasts = compare({**models, "June alone": june_alone}, early, late)

# %% tags=["hide-input"]
page.table(
    forecasts,
    f"Out-of-sample R² for the temperatures of July to December, {sea.index[0]:.0f} to "
    f"{sea.index[-1]:.0f}, give or take two standard errors.",
    number="{:.2f}",
    source="Real data.",
)

# %% tags=["remove-cell"]
lead = pd.Series(gains(models["Surface"], early, late) - gains(june_alone, early, late))
assert abs(lead.mean()) < 2 * lead.sem()
assert forecasts["R²"].iloc[2:].min() > forecasts["R²"].iloc[:2].max() + 0.15
page.glue(fof_june=f"{lead.mean():z.2f} ± {2 * lead.sem():.2f}")

# %% [markdown]
# The surface has a higher $R^2$ than the concurrent model. It also beats the model with one number,
# which uses the average temperature from January to June. But it does no better than June alone:
# the difference in $R^2$ is {glue:text}`fof_june`. (We compute a difference between two models
# before rounding. For its margin, we subtract one model's `gains` from the other's, curve by curve,
# and take two standard errors of the mean.) Had we left out that baseline, we would have credited
# the whole curve with what one month can do.
#
# ## Does the explicit clock predict the implicit one?
#
# The paper measures subjective time twice. The **implicit clock** $\tau$ is inferred from answers
# about money ({numref}`ch-method`). The **explicit clock** comes from the subjective time
# perception task (STP), in which people mark on a line how far away each delay feels. If both
# reflect one sense of time, the explicit clock should predict the implicit one.
# {numref}`ch-explicit-time` asks this with correlations, and we can now ask it of the whole curves.
#
# **Our questionnaire is simulated, and we built in no relation between the two clocks.** Each
# person's marks follow a power of the delay, with noise, and the exponent was drawn independently
# of the clock behind their answers about money. So the explicit clock cannot predict the implicit
# one here, and we check that our models find no link.
#
# The two clocks have different units, so we express each as a share of its own value at five years.
# We read both at 12 delays from a week to three years, evenly spaced on a log axis. As the paper
# does, we leave out people with a missing answer about money, and people whose implicit clock is an
# outlier ({numref}`ch-reconstruction`). We also leave out those who never discount. Their clock is
# 0 at every delay, so we cannot divide it by its value at five years. The paper's method fits each
# person alone, so it can run before the folds are drawn.

# %%
result = stcore.analyse(stcore.datasets.questionnaire(), require_complete=True)
has_clock, asked = result.curves.k > 0, result.sample.delays
delays = np.geomspace(7, 1095, 12)


def as_shares(marks):
    """Interpolate the marks to our 12 delays, and divide by the mark at five years."""
    return np.array([np.interp(np.log(delays), np.log(asked), row / row[-1]) for row in marks])


explicit = as_shares(result.sample.stp[has_clock])
tau = result.curves.tau(np.r_[delays, asked[-1]])[has_clock]
implicit = tau[:, :-1] / tau[:, -1:]
print(f"{len(implicit)} people have both clocks.")

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.3), sharey=True)
order, third = explicit.mean(axis=1).argsort(), len(explicit) // 3
thirds = ((order[-third:], RED, "-", "Most bent"), (order[:third], BLUE, "--", "Least bent"))
for ax, clocks, title in zip(
    panels, (explicit, implicit), ("Explicit clock", "Implicit clock"), strict=True
):
    for who, colour, dashes, name in thirds:
        ax.plot(delays, clocks[who].T, color=colour, linewidth=0.6, alpha=0.25)
        ax.plot(delays, clocks[who].mean(axis=0), dashes, color=colour, linewidth=3, label=name)
    log_delays(ax).set(title=title)
panels[0].set(ylabel="Share of five-year value")
panels[0].legend(title="Explicit clock")
page.figure(
    fig,
    "Explicit and implicit clocks. We rank people by how much their explicit clock bends, and show "
    "the top third and the bottom third. The thick lines are their means.",
    alt="The two groups are far apart in their explicit clocks, and mixed together in their "
    "implicit ones.",
)

# %% [markdown]
# ### A tempting mistake
#
# Put all the people and delays into one long column for each clock, and correlate the two columns.
# Then do it again, after giving everybody the explicit clock of a randomly chosen stranger.

# %%
strangers = np.random.default_rng(1).permutation(explicit)
pooled = [np.corrcoef(X.ravel(), implicit.ravel())[0, 1] for X in (explicit, strangers)]
print(f"Their own clock:    r = {pooled[0]:.2f}")
print(f"A stranger's clock: r = {pooled[1]:.2f}")

# %% tags=["remove-cell"]
assert min(pooled) > 0.5 and abs(pooled[0] - pooled[1]) < 0.06

# %% [markdown]
# The correlation is high, and says only that all clocks rise with the delay. The $R^2$ of equation
# {eq}`eq-fof-r2` is not misled in this way. It measures improvement over the mean curve, which
# already contains this common rise.
#
# ### With no link, and with a planted one
#
# A method that always said no would also give the right answer for this questionnaire. So we make a
# second set of marks, in which a link does exist. Each person's felt time is now a weighted average
# of two curves. One is the true clock behind their answers about money, and it has the weight
# `link`. The other is an unrelated power of the delay. We start with equal weights. (The function
# `true_discount` gives each simulated person's true discount curve.) We then add a random error of
# about 6% to each mark.

# %%
true_clock = -np.log(true_discount(asked, result.curves.ids[has_clock]))
true_clock /= true_clock[:, -1:]


def planted_marks(link, rng):
    exponent = rng.normal(0.45, 0.12, (len(true_clock), 1)).clip(0.15, 0.8)
    felt = link * true_clock + (1 - link) * (asked / asked[-1]) ** exponent
    return as_shares(felt * np.exp(rng.normal(0, 0.06, felt.shape)))


link = 0.5  # try: 0.1; from 0, no link, to 1, the same clock

linked = planted_marks(link, np.random.default_rng(1))
by_link = {
    "Questionnaire": compare(models, explicit, implicit),
    "Planted link": compare(models, linked, implicit),
}

# %% tags=["hide-input"]
page.table(
    pd.concat(by_link, axis=1),
    "Out-of-sample R² for the implicit clock, give or take two standard errors.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
unlinked, planted = by_link.values()
assert unlinked["R²"].idxmin() == "Surface" and unlinked.loc["Surface", "R²"] < -0.05
assert (unlinked["R²"] < unlinked["±"] / 2).all() and (planted["R²"] > planted["±"]).all()
residuals = centred(implicit) - centred(explicit) @ surface(explicit, implicit, 0).T
in_sample = 1 - np.sum(residuals**2) / np.sum(centred(implicit) ** 2)
assert in_sample > 0.08
edge = pd.Series(gains(models["Surface"], linked, implicit) - gains(one_number, linked, implicit))
assert abs(edge.mean()) < 2 * edge.sem()
spread = np.linalg.svd(centred(implicit), compute_uv=False) ** 2
assert spread[0] > 0.7 * spread.sum()
heaviest = max(validation_errors(surface, explicit, implicit))
stiff = gains(partial(surface, smoothing=heaviest), explicit, implicit).mean()
fold = np.arange(len(explicit)) * 5 // len(explicit)
by_fold = [validation_errors(surface, explicit[fold != n], implicit[fold != n]) for n in range(5)]
lightest = sum(min(one, key=one.get) == min(one) for one in by_fold)
orders = (np.random.default_rng(seed).permutation(len(explicit)) for seed in range(20))
reshuffled = [gains(models["Surface"], explicit[one], implicit[one]).mean() for one in orders]
assert lightest >= 2 and unlinked.loc["Surface", "R²"] + 0.1 < stiff < 0
assert unlinked.loc["Surface", "R²"] + 0.05 < np.median(reshuffled) < 0
page.glue(
    fof_stiff=f"{stiff:.2f}",
    fof_lightest=f"{lightest}",
    fof_reshuffled=f"{np.median(reshuffled):.2f}",
)
page.glue(fof_in_sample=f"{in_sample:.2f}", fof_edge=f"{edge.mean():z.2f} ± {2 * edge.sem():.2f}")

# %% [markdown]
# On the questionnaire no model improves on the mean curve by more than chance, which is the right
# answer.
#
# The surface does worse than the mean curve, mostly because the choice of $\lambda$ is itself
# noisy. In {glue:text}`fof_lightest` of the 5 folds, cross-validation picks the lightest penalty,
# and the surface then fits noise. Had we always used the heaviest penalty, its $R^2$ would have
# been {glue:text}`fof_stiff`.
#
# The surface's low score in the table is also partly bad luck in how people were divided into
# folds. Repeating the whole procedure with 20 random divisions gives a median $R^2$ of
# {glue:text}`fof_reshuffled`. So in a small study, try several divisions. Cross-validation is
# noisy, but we still need it. If we fit an unpenalised surface and score it on the same people, its
# $R^2$ is {glue:text}`fof_in_sample`, although there is no link.
#
# With the planted link, all three models predict better than the mean curve does. The surface beats
# the model with one number by {glue:text}`fof_edge`, so its lead is within the margin. These clocks
# differ mainly in how much they bend. Each is scaled to reach 1 at five years, so a more concave
# clock is higher at the earlier delays. A clock's average therefore already measures its bend.
#
# ### How strong a link could we have missed?
#
# Finding no link is informative only if the method could have detected a real one. We draw new
# marks many times, at several strengths of the link, and count a detection whenever $R^2$ exceeds
# its margin. With no link, the share of detections is the **type I error rate**, or false-positive
# rate. With a link, it is the **power**.

# %%
rng, repeats, detected = np.random.default_rng(2), 30, {}
for strength in (0, 0.1, 0.2, 0.35):
    tables = [compare(models, planted_marks(strength, rng), implicit) for _ in range(repeats)]
    detected[strength] = sum(table["R²"] > table["±"] for table in tables) / repeats

# %% tags=["hide-input"]
detected = pd.DataFrame(detected)
page.table(
    detected.rename(columns="{:g}".format).rename_axis(columns="Link"),
    f"Share of {repeats} sets of marks in which each model detects a link. The implicit clocks "
    "are the same in all of them.",
    number="{:.0%}",
)

# %% tags=["remove-cell"]
assert detected[0].max() == 0 and detected[0.1].max() == 0 and detected[0.35].min() > 0.85
assert detected[0.2].idxmin() == "Surface" and detected[0.2].max() < 0.5

# %% [markdown]
# This rule for detecting a link is cautious, and gave no false positives here. It finds a link of
# 0.35 nearly every time. But it never found a link of 0.1, and it usually missed one of 0.2. The
# surface, which has the most to estimate, missed that link most often. So a study like this one
# that found nothing would be evidence against a strong link, and would say little about a weak one.
# Our marks are simulated, so none of this tells us whether real people's two clocks agree. It shows
# how to find out.
#
# ## Take-aways
#
# - The concurrent model links two curves at the same time only. A coefficient surface links every
#   time to every other, and needs a penalty in both directions.
# - Hold out whole curves, and choose the penalty inside the folds.
# - Measure $R^2$ against the mean curve. Two sets of rising curves correlate highly even when they
#   belong to strangers.
# - Include a baseline that uses one well-chosen number. It is often hard to beat.
# - Beside a null result, report what the same analysis finds when a link is planted.
#
# ## Further reading
#
# {cite:t}`ramsay2005` treat both models, with basis functions in place of our grid, which suits
# finely sampled curves better. {cite:t}`ivanescu2015` estimate penalised surfaces as mixed models,
# which the R package `refund` offers as `pffr`. In Python, scikit-fda {cite:p}`ramoscarreno2024`
# has the concurrent and the historical model. The automated tests of this book's code check our
# concurrent model against scikit-fda's. They also check our unpenalised surface against
# scikit-fda's partial least squares regression, which is another way to estimate a coefficient
# surface.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-fof-impulse
# A gradual household gets an extra 100 euros in week 8. By the penalised surface, how much more
# does it spend over all 24 weeks, and in which week does the extra spending peak? Compare with the
# truth.
# ```

# %% tags=["scaffold"]
# estimate has a row for each week of spending. Week 8 is at position 7.
extra_spending = ...  # euros, over all the weeks

page.check("fof-impulse", extra_spending)

# %% [markdown]
# ```{solution-start} ex-fof-impulse
# :class: dropdown
# ```

# %%
for name, beta in {"Estimate": estimate, "Truth": true_surface}.items():
    response = 100 * beta[:, 7]
    print(f"{name:8} {response.sum():.0f} euros, most in week {week[response.argmax()]}")

# %% tags=["remove-cell"]
assert abs(estimate[:, 7].sum() / true_surface[:, 7].sum() - 1) < 0.15
assert estimate[:, 7].argmax() == true_surface[:, 7].argmax()
assert estimate[:, 7].max() < true_surface[:, 7].max()
assert estimate[:, 7].sum() > true_surface[:, 7].sum()
page.solution(
    "fof-impulse",
    100 * estimate[:, 7].sum(),
    within=0.01,
    slips={"That sums a row. Income in one week is a column.": 100 * estimate[7].sum()},
)

# %% [markdown]
# The impulse response is a column of the surface. The estimate peaks in the right week. The penalty
# flattens the peak a little, and the total is slightly too high.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-fof-identity
# The boldest hypothesis is that the two clocks are the same. It needs no fitting: predict each
# person's implicit clock by their explicit one. Find its $R^2$ on the questionnaire, against the
# mean implicit clock. Why is it so far below that of the fitted models?
# ```

# %% tags=["scaffold"]
baseline = np.sum((implicit - held_out(mean_curve, explicit, implicit)) ** 2)
r2_same = ...  # one minus the squared errors over the baseline

page.check("fof-identity", r2_same)

# %% [markdown]
# ```{solution-start} ex-fof-identity
# :class: dropdown
# ```

# %%
baseline = np.sum((implicit - held_out(mean_curve, explicit, implicit)) ** 2)
r2_same = 1 - np.sum((implicit - explicit) ** 2) / baseline
print(f"R² = {r2_same:.2f}")

# %% tags=["remove-cell"]
assert r2_same < unlinked["R²"].min() - 0.3 and explicit.mean() > implicit.mean()
page.solution("fof-identity", r2_same)

# %% [markdown]
# This prediction makes two errors that a regression avoids. First, the explicit clocks bend more on
# average, and the prediction has no intercept to correct for that. Second, the prediction gives the
# explicit clock a coefficient of 1, where a regression would choose about 0. So all the variation
# in the explicit clocks enters the prediction, although none of it is related to the implicit
# clock. Whether two measures are *equal* and whether one *predicts* the other are different
# questions.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-fof-ceiling
# Even a perfect explicit clock could not reach an $R^2$ of 1, because the implicit clock is
# estimated from noisy answers. Use each person's true clock as the predictor in the concurrent
# model. What is the out-of-sample $R^2$?
# ```

# %% tags=["scaffold"]
perfect = as_shares(true_clock)
r2_ceiling = ...  # the mean of gains(...), with models["Concurrent"]

page.check("fof-ceiling", r2_ceiling)

# %% [markdown]
# ```{solution-start} ex-fof-ceiling
# :class: dropdown
# ```

# %%
r2_ceiling = gains(models["Concurrent"], as_shares(true_clock), implicit).mean()
print(f"R² = {r2_ceiling:.2f}")

# %% tags=["remove-cell"]
assert planted["R²"].max() < r2_ceiling < 0.95
page.solution("fof-ceiling", r2_ceiling)

# %% [markdown]
# This is about the most that any explicit measure could achieve with these answers. In a real study
# the true clock is unknown, but the reliability of the implicit clock sets a similar ceiling, and
# {numref}`ch-multilevel` shows how to estimate it.
#
# ```{solution-end}
# ```
#
# ## Quiz on this part
#
# **1. Curves are fitted with a model that gives each person one random effect, common to both
# visits. Their functional ICC is 0.6. What does that show?**
#
# :::{dropdown} a) That 60% of the true variance lies between people
# No. The fit has copied part of each visit into the other, which raises the ICC.
# :::
#
# :::{dropdown} b) That at least 60% does, since noise lowers an ICC
# No. Errors that are independent between visits lower an ICC. But this fit links the two visits'
# errors, which can raise it.
# :::
#
# :::{dropdown} c) Little, because such a fit can give 0.6 when nothing lasts
# Yes. Fit the visits without a common person effect, and try the analysis on simulated people in
# whom nothing lasts ({numref}`ch-multilevel`).
# :::
#
# **2. Each visit's curve is estimated separately, with a smooth random error. Where does multilevel
# FPCA put that error?**
#
# :::{dropdown} a) In the level within people
# Yes. It differs between visits, just as a real change does. Split halves can tell the two apart
# ({numref}`ch-multilevel`).
# :::
#
# :::{dropdown} b) In a ridge on the diagonal, which can be removed
# No. Only error that is independent from one delay to the next makes a ridge.
# :::
#
# :::{dropdown} c) Equally in both levels
# No. Independent errors add nothing to the covariance across visits.
# :::
#
# **3. A concurrent model finds a coefficient function near 0. Is the response unrelated to the
# predictor?**
#
# :::{dropdown} a) Yes, if the sample is large
# No. A larger sample only estimates the same-time relation more precisely.
# :::
#
# :::{dropdown} b) Not necessarily, since it may depend on the predictor at other times
# Yes. Gradual households spent most of their extra income, but weeks later. A coefficient surface
# can show that.
# :::
#
# :::{dropdown} c) Yes, if the penalty was chosen by cross-validation
# No. The penalty makes the coefficient function smooth. It cannot add a lag to the model.
# :::
#
# **4. Over all people and delays together, two kinds of clock correlate at 0.8. What should you
# compute next?**
#
# :::{dropdown} a) A p value, counting every person and delay as an observation
# No. Points on one curve are not independent, and the correlation may have nothing to do with
# differences between people.
# :::
#
# :::{dropdown} b) The fit of an unpenalised surface to the same people
# No. With so many coefficients, it will fit some of the noise.
# :::
#
# :::{dropdown} c) Whether one clock predicts the other out of sample, beyond the mean curve
# Yes. All clocks rise with the delay, so even strangers' clocks correlate highly.
# :::
