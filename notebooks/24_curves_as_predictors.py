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
# (ch-predictors)=
# # The functional linear model: scalar-on-function regression
#
# :::{admonition} In this chapter
# :class: tip
# **Goals.** Predict a number from a curve, read a coefficient function, estimate it with principal
# components or a roughness penalty, and test fairly whether a curve predicts better than a simple
# summary of it.
#
# **You need** {numref}`ch-method` and {numref}`ch-fpca`.
# **Time:** 70 minutes. **Paper:** this chapter goes beyond it.
# :::
#
# Does someone's whole discount curve predict their savings any better than their discount rate
# does? To find out, we need a regression whose predictor is a curve and whose outcome is a single
# number, or **scalar**.
#
# We learn the method on an easier case. Each of 100 **simulated** farms records how wet its soil
# is on each of the 120 days from sowing to harvest, and then weighs its crop. When does water
# help?

# %% tags=["hide-input"]
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import stcore
from stcore.book import Page
from stcore.figures import BLACK, BLUE, GREEN, GREY, ORANGE, RED, SKY, log_delays
from stcore.steps import DELAYS, auc, cohort

page = Page("Simulated data.")
DAY, EFFECT = "Days since sowing", "β (tonnes per point per day)"

# %%
from scipy.ndimage import gaussian_filter1d

farms = 100  # try: 400; more farms than days

rng = np.random.default_rng(1)
day = np.arange(120)
true_beta = 0.2 * np.exp(-(((day - 45) / 16) ** 2)) - 0.15 * np.exp(-(((day - 100) / 13) ** 2))

weather = rng.normal(0, 20, (farms, 120))
wet = gaussian_filter1d(weather, 5, mode="wrap")  # percentage points above the usual moisture
crop = 200 + wet @ true_beta + rng.normal(0, 8, farms)  # tonnes
wet += rng.normal(0, 0.2, wet.shape)  # the sensors are not perfect

# %% tags=["hide-input"]
fig, ax = plt.subplots()
order, fifth = crop.argsort(), max(farms // 5, 1)
for who, colour, dashes, name in (
    (order[-fifth:], BLUE, "-", "Largest crops"),
    (order[:fifth], RED, "--", "Smallest crops"),
):
    ax.plot(day, wet[who].T, color=colour, linewidth=0.6, alpha=0.25)
    ax.plot(day, wet[who].mean(axis=0), dashes, color=colour, linewidth=3, label=name)
ax.set(xlabel=DAY, ylabel="Moisture above the usual (points)")
ax.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
page.figure(
    ax,
    "Soil moisture on the 20% of farms with the largest crops and the 20% with the smallest. "
    "The thick lines are their means.",
    alt="Farms with large crops were wetter around day 45 and drier around day 100.",
)

# %% [markdown]
# The best farms were wet in the middle of the season and dry at its end. In an average over the
# season, the wet and the dry period would cancel. We need a model in which the timing of the water
# matters.
#
# ## The model: a coefficient for every day
#
# Write $y_i$ for farm $i$'s crop and $x_i(t)$ for its moisture on day $t$. Multiple regression
# would give each day's moisture a coefficient, and add up the products. As the grid gets finer the
# sum becomes an integral, and the coefficients become a curve:
#
# $$y_i = \beta_0 + \int \beta(t)\,x_i(t)\,dt + \varepsilon_i.$$ (eq-scalar-on-function)
#
# This is the **functional linear model** with a scalar outcome, also called **scalar-on-function
# regression**. Here $\beta_0$ is the intercept, $\beta(t)$ is the **coefficient function**, and the
# error $\varepsilon_i$ has mean 0 given the curve $x_i$. The integral is the inner product
# $\langle \beta, x_i\rangle$ of {numref}`ch-fpca`. Our readings are one day apart, so we compute it
# as `wet @ true_beta`. On another grid, multiply each column by its trapezoid weight first.
#
# The functional linear model has two other forms. In function-on-scalar regression, which includes
# functional ANOVA, the outcome is the curve ({numref}`ch-inference`). In function-on-function
# regression, both sides are curves ({numref}`ch-function-on-function`).

# %% tags=["hide-input"]
best = crop.argmax()
product = wet[best] * true_beta
fig, panels = plt.subplots(1, 3, figsize=(7.6, 2.9))
for ax, curve, title, label in zip(
    panels,
    (wet[best], true_beta, product),
    ("One farm, x", "The true β", "Their product"),
    ("Moisture (points)", "Tonnes per point per day", "Tonnes per day"),
    strict=True,
):
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(day, curve, color=BLUE)
    ax.set(title=title, xlabel=DAY, ylabel=label)
panels[2].fill_between(day, product, color=SKY, alpha=0.4)
page.figure(
    fig,
    "From a curve to a number, for the farm with the largest crop. The shaded area, counted as "
    f"negative below zero, adds {product.sum():.0f} tonnes to its expected crop.",
    alt="A moisture curve is multiplied by a curve with a hump and a dip. The product is "
    "mostly above zero.",
)

# %% tags=["remove-cell"]
page.glue(predictors_spell=f"{true_beta[40:50].sum():.1f}")

# %% [markdown]
# To interpret $\beta$, look at the **area** under it over a period. The area from day 40 to day 49
# is {glue:text}`predictors_spell`. So if a farm is one percentage point wetter on those days, and
# the same on all others, its expected crop is {glue:text}`predictors_spell` tonnes larger. Where
# $\beta$ is negative, water goes with a smaller crop, and where it is zero, water adds nothing once
# the other days are known. As in any regression, these are associations, and need not be causal
# effects.
#
# ## Why least squares fails
#
# Let us estimate $\beta$ in the obvious way. We judge the fit by **cross-validation**: split the
# farms into five **folds**, and predict each fold from a model fitted to the other four. Those four
# folds are the **training data**. The cross-validated $R^2$ is 1 if the predictions are perfect. It
# is 0 if they are only as good as the mean crop, and negative if they are worse.

# %%
from sklearn.linear_model import LinearRegression
from sklearn.metrics import r2_score
from sklearn.model_selection import KFold, cross_val_predict

folds = KFold(5, shuffle=True, random_state=1)


def held_out_r2(model, X, y):
    return r2_score(y, cross_val_predict(model, X, y, cv=folds))


plain = LinearRegression().fit(wet, crop)
print(f"R² on the farms that were fitted: {plain.score(wet, crop):.2f}")
print(f"R² on farms that were held out:   {held_out_r2(plain, wet, crop):.2f}")

# %% tags=["hide-input"]
fig, ax = plt.subplots(figsize=(6.4, 3.2))
ax.plot(day, plain.coef_, color=BLUE, linewidth=1, label="Least squares")
ax.plot(day, true_beta, "--", color=BLACK, linewidth=2, label="Truth")
ax.set(xlabel=DAY, ylabel=EFFECT)
ax.legend(ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
page.figure(
    ax,
    "The coefficient function by plain least squares. Note the scale.",
    alt="The estimate zigzags so widely that the true curve looks flat.",
)

# %% tags=["remove-cell"]
assert plain.score(wet, crop) > 0.999 and held_out_r2(plain, wet, crop) < 0.5
assert 0.5 * np.diff(wet).std() < 0.5 and np.abs(true_beta).max() < 0.25
page.glue(predictors_neighbours=f"{np.corrcoef(wet[:, :-1].flat, wet[:, 1:].flat)[0, 1]:.2f}")

# %% [markdown]
# Two things have gone wrong. The first is **overfitting**: with 120 coefficients and 100 farms,
# many choices of $\beta(t)$ fit the crops perfectly, noise and all. (scikit-learn returns the one
# with the smallest sum of squared coefficients.) The second is **multicollinearity**: the moisture
# on neighbouring days has a correlation of {glue:text}`predictors_neighbours`. Suppose that we add
# 0.5 to one day's coefficient, and take 0.5 from the next. That is more than twice the largest true
# coefficient, yet a typical prediction changes by less than half a tonne. So the data cannot rule
# out a zigzag. With more farms than days, least squares has a single solution, and overfitting
# lessens as the sample grows. Multicollinearity remains, and it would take a very large sample to
# make the daily coefficients precise.
#
# The principal components show why these coefficients are so imprecise. Expand the centred curve as
# $\sum_m \xi_{im}\psi_m(t)$, and put that into equation {eq}`eq-scalar-on-function`. The integral
# becomes a sum, and the mean curve's contribution joins the intercept:
#
# $$y_i = \text{constant} + \sum_{m} \beta_m\,\xi_{im} + \varepsilon_i,$$ (eq-predictors-scores)
#
# where the slope on score $m = 1, 2, \dots$ is a single number,
# $\beta_m = \langle \beta, \psi_m\rangle$. This is an ordinary regression on the scores. Because
# they are uncorrelated, each slope is that of a simple regression. With $n$ farms and an error
# variance of $\sigma^2$, the usual formula for the variance of a slope gives
#
# $$\operatorname{Var}(\hat\beta_m) = \frac{\sigma^2}{(n-1)\,\nu_m},$$ (eq-predictors-variance)
#
# where the eigenvalue $\nu_m$ is the sample variance of score $m$. For smooth curves the
# eigenvalues fall quickly towards 0. The later slopes, which belong to rapidly oscillating
# components, therefore have enormous variances. Estimating $\beta(t)$ is said to be an **ill-posed
# problem**: a small change in the data can change the estimate enormously. The remedy is
# **regularisation**: we restrict the estimate to simple curves, and accept some bias in return for
# much less variance.
#
# ## Two ways to regularise
#
# ### Functional principal component regression
#
# **Functional principal component regression** keeps only the first $M$ scores in equation
# {eq}`eq-predictors-scores`, and estimates their slopes by least squares. The components then turn
# the slopes back into a coefficient function:
#
# $$\hat\beta(t) = \sum_{m=1}^M \hat\beta_m\,\psi_m(t).$$ (eq-pcr)
#
# On an even grid, scikit-learn's `PCA` will serve as FPCA. A **pipeline** runs the PCA and then the
# regression, as one model, and `GridSearchCV` chooses $M$ by a cross-validation of its own.

# %%
from sklearn.decomposition import PCA
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline


def component_model(counts):
    steps = make_pipeline(PCA(svd_solver="full"), LinearRegression())
    return GridSearchCV(steps, {"pca__n_components": counts}, scoring="neg_mean_squared_error")


pcr = component_model([2, 4, 6, 8, 12, 20]).fit(wet, crop)
pca, regression = pcr.best_estimator_
beta_pcr = regression.coef_ @ pca.components_
print(f"Cross-validation keeps {pca.n_components_} components.")

# %% [markdown]
# The components are found without using the crops. The method therefore assumes that the main ways
# in which the curves differ are also the ones that matter for the outcome.
#
# ### A roughness penalty
#
# The second method keeps every day, and penalises zigzags. It minimises the residual sum of squares
# (RSS) plus a **roughness penalty**, as the P-spline of {numref}`ch-method` did:
#
# $$\mathrm{RSS} + \lambda\,\lVert D\beta \rVert^2.$$ (eq-rough-beta)
#
# Here $\beta$ is the vector of the 120 daily coefficients, and the matrix $D$ takes its second
# differences. The penalty is thus the grid's version of $\lambda\int \beta''(t)^2\,dt$. If $X$
# holds the centred curves as rows, the intercept drops out, and the solution is
#
# $$\hat\beta = (X^\top X + \lambda D^\top D)^{-1} X^\top y.$$ (eq-predictors-penalised)
#
# To let scikit-learn choose $\lambda$, we rewrite this as a **ridge regression**, whose penalty is
# simply the sum of the squared coefficients. We change to new coefficients $c$, with
# $\beta = \Gamma c$. The matrix $\Gamma$ is chosen so that the roughness $\lVert D\beta \rVert^2$
# equals $\lVert c \rVert^2$. (That is possible only if every $\beta$ other than 0 has some
# roughness. A straight line has none, so the code adds a tiny multiple of $\lVert\beta\rVert^2$ to
# the roughness. It then gets $\Gamma$ from the Cholesky decomposition, which is a kind of square
# root of a matrix. You do not need the details.) Since $X\beta = (X\Gamma)\,c$, a ridge regression
# on the columns of $X\Gamma$ gives $c$, and hence $\beta$. `RidgeCV` chooses $\lambda$ by leaving
# out one farm at a time.

# %%
from sklearn.linear_model import RidgeCV
from sklearn.preprocessing import FunctionTransformer


def smooth_model(points):
    D = np.diff(np.eye(points), n=2, axis=0)
    roughness = D.T @ D + 1e-6 * np.eye(points)  # the tiny addition makes it invertible
    Gamma = np.linalg.inv(np.linalg.cholesky(roughness)).T
    ridge = RidgeCV(alphas=np.logspace(-2, 10, 25))
    return make_pipeline(FunctionTransformer(lambda X: X @ Gamma), ridge), Gamma


smooth, Gamma = smooth_model(120)
beta_smooth = Gamma @ smooth.fit(wet, crop)[-1].coef_

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.2), sharey=True)
estimates = {"Principal components": beta_pcr, "Roughness penalty": beta_smooth}
for ax, (title, estimate) in zip(panels, estimates.items(), strict=True):
    ax.plot(day, estimate, color=BLUE, linewidth=2, label="Estimate")
    ax.plot(day, true_beta, "--", color=BLACK, label="Truth")
    ax.set(title=title, xlabel=DAY)
panels[0].set(ylabel=EFFECT)
panels[0].legend()
page.figure(
    fig,
    "Two estimates of the coefficient function, from the same farms as before.",
    alt="Both estimates follow the hump and the dip of the true curve.",
)

# %%
print(f"Components: held-out R² = {held_out_r2(pcr, wet, crop):.2f}")
print(f"Penalty:    held-out R² = {held_out_r2(smooth, wet, crop):.2f}")
print(f"The true β:          R² = {r2_score(crop, 200 + wet @ true_beta):.2f}")

# %% tags=["remove-cell"]
assert all(np.corrcoef(estimate, true_beta)[0, 1] > 0.95 for estimate in estimates.values())
assert held_out_r2(smooth, wet, crop) > r2_score(crop, 200 + wet @ true_beta) - 0.05
centred, second = wet - wet.mean(axis=0), np.diff(np.eye(120), n=2, axis=0)
charge = smooth[-1].alpha_ * (second.T @ second + 1e-6 * np.eye(120))
direct = np.linalg.solve(centred.T @ centred + charge, centred.T @ crop)
assert np.allclose(direct, beta_smooth, atol=1e-4)

# %% [markdown]
# Both methods find the hump and the dip, and predict almost as well as the true coefficient
# function does. Trust the overall shape of such an estimate, and not each ripple.
#
# :::{important}
# We gave `held_out_r2` the *whole* procedure. So in each fold the mean, the components, $M$ and
# $\lambda$ are found afresh, without the farms that are to be predicted. This is **nested
# cross-validation**: the cross-validation that chooses $M$ or $\lambda$ runs inside the one that
# scores the model. If you make any of these choices on all the data, the held-out farms have
# influenced the model, and its $R^2$ can be too optimistic. That mistake is called **data
# leakage**. The risk is greatest for choices that use the outcome, such as $M$ and $\lambda$.
# :::
#
# ## Real curves: predicting fertility
#
# Does a country's fertility curve from 1960 to 1990 predict its fertility in 2011? We use the World
# Bank's curves of {numref}`ch-fpca`, again without groups of countries or countries with a missing
# year. A curve is worth the trouble only if it beats simple summaries of itself, so we compare it
# with three: its mean, its last value, and its values in 1985 and 1990 together.

# %%
from statsmodels.datasets import fertility

world = fertility.load_pandas().data.set_index("Country Name")
regions = world["Country Code"].isin(["CAA", "LCN", "OED", "OSS", "PSS"])  # groups of countries
births = world.loc[~regions, "1960":"2011"].dropna()
history, later = births.loc[:, :"1990"].to_numpy(), births["2011"].to_numpy()

smooth_births, Gamma_births = smooth_model(31)
forecasts = {
    "Mean of the curve": (LinearRegression(), history.mean(axis=1, keepdims=True)),
    "1990 alone": (LinearRegression(), births[["1990"]]),
    "1985 and 1990": (LinearRegression(), births[["1985", "1990"]]),
    "Curve, least squares": (LinearRegression(), history),
    "Curve, components": (component_model([2, 4, 6, 8, 12]), history),
    "Curve, penalty": (smooth_births, history),
}
birth_r2 = {name: held_out_r2(model, X, later) for name, (model, X) in forecasts.items()}
print(f"Cross-validated R² for {len(births)} countries")
for name, r2 in birth_r2.items():
    print(f"{name:21} {r2:.2f}")

# %% tags=["hide-input"]
beta_births = Gamma_births @ smooth_births.fit(history, later)[-1].coef_
fig, (first, second) = plt.subplots(1, 2, figsize=(7.4, 3.4))
first.axhline(0, color=GREY, linewidth=0.8)
first.plot(np.arange(1960, 1991), beta_births, color=BLUE, linewidth=2)
first.set(xlabel="Year", ylabel="β (per year)")
second.axline((2, 2), slope=1, color=GREY, linewidth=0.8)
second.scatter(cross_val_predict(smooth_births, history, later, cv=folds), later, s=12, color=BLUE)
second.set(xlabel="Predicted (births per woman)", ylabel="Observed in 2011")
page.figure(
    fig,
    "The coefficient function for fertility in 2011, estimated with the penalty, and the "
    "predictions for countries that were held out.",
    alt="The coefficient function ripples around zero, dips in the late 1980s and rises steeply "
    "at 1990. The predictions scatter around the diagonal.",
    source="Real data: World Bank, World Development Indicators.",
)

# %% tags=["remove-cell"]
curve_r2 = np.array([birth_r2["Curve, components"], birth_r2["Curve, penalty"]])
assert (curve_r2 > birth_r2["1990 alone"]).all()
assert np.abs(curve_r2 - birth_r2["1985 and 1990"]).max() < 0.02
assert min(birth_r2, key=birth_r2.get) == "Curve, least squares"
assert beta_births.argmax() == 30 and 25 < beta_births.argmin() < 30
predicted = pd.DataFrame(
    {
        name: cross_val_predict(*forecasts[name], later, cv=folds)
        for name in ("1990 alone", "1985 and 1990", "Curve, penalty")
    }
)
assert predicted["Curve, penalty"].min() < 0.3
birth_loss = predicted.sub(later, axis=0) ** 2 / later.var()
birth_gain = birth_loss.sub(birth_loss["Curve, penalty"], axis=0)
over = [f"{birth_gain[name].mean():.2f} ± {2 * birth_gain[name].sem():.2f}" for name in predicted]
assert 1.5 < birth_gain["1990 alone"].mean() / birth_gain["1990 alone"].sem() < 2.5
assert abs(birth_gain["1985 and 1990"].mean()) < 2 * birth_gain["1985 and 1990"].sem()
page.glue(predictors_over_last=over[0], predictors_over_two=over[1].replace("-", "−"))

# %% [markdown]
# Plain least squares is the worst of the six models, and either kind of regularisation repairs it.
# Compared with the last value alone, the penalised model gains {glue:text}`predictors_over_last` in
# $R^2$. The number after ± is the margin of error, which is two standard errors. The gain is about
# as large as that margin, so the evidence for it is borderline. Compared with 1985 and 1990
# together, the gain is {glue:text}`predictors_over_two`. So **two numbers do about as well as the
# whole curve**. (The gains are computed from unrounded values of $R^2$. We explain later in this
# chapter how their margins are found.)
#
# The coefficient function shows why two numbers are enough. It is large and positive in 1990, and
# negative just before. A positive coefficient on 1990 and a negative one on an earlier year amount
# to taking the difference between those years, which is the recent trend. The model has learnt to
# take the latest level and extend the latest trend, and the values for 1985 and 1990 supply both.
# In a few countries fertility was falling steeply. The linear model continues that fall too far,
# and predicts almost no births there.
#
# These values of $R^2$ overstate what could have been forecast in 1990. The model was trained on
# other countries' outcomes in 2011, and many of the series are smoothed estimates, made with later
# data in hand.
#
# ## Does a discount curve beat a single number?
#
# We now simulate 400 people with Stevens clocks, which are powers of the delay. Their discount
# rates are almost uncorrelated with how bent their clocks are. We invent two outcomes, which you
# may think of as measures of money trouble. One depends on the true $\log k$ alone. The other
# depends equally on $\log k$ and on the bend of the clock. In both, about a third of the variance
# is random error that nothing can predict. The function `zscore` standardises a variable to mean 0
# and SD 1, so `rate` below is the standardised $\log k$.

# %%
from scipy.stats import zscore

people = 400  # try: 80; a typical study

truth, rng = cohort(people), np.random.default_rng(2)
grid = np.linspace(0, 1825, 100)
rate = zscore(np.log(-np.log(truth.discount(grid)) @ grid / (grid @ grid)))
luck = rng.normal(0, 0.7, people)
outcomes = {"Rate only": rate + luck, "Rate and shape": zscore(rate + zscore(truth.bend)) + luck}

# %% [markdown]
# The models do not see the truth. They get each person's 13 noisy answers, summarised in three
# ways.
#
# - **The log of the discount rate**, $\log k$, estimated as in {numref}`ch-method`.
# - **The area under the curve** (AUC). Join the answers by straight lines, and divide the area
#   beneath them by the area for someone who does not discount. It is a common summary in this field
#   ({numref}`ch-benchmarks` has more).
# - **The fitted discount curve** $f$. We use $f$ because it holds both rate and shape, whereas
#   $\tau$ has had the rate divided out. We read it at 40 delays, evenly spaced on a log axis, so
#   the integral in equation {eq}`eq-scalar-on-function` is over log delay.
#
# The method of {numref}`ch-method` fits each person alone, so we can run it before splitting people
# into folds, without any leakage. An estimator that learns from everybody, such as the anchored
# estimator of {numref}`ch-anchored`, would have to be refitted inside each fold.

# %%
noise = 3  # try: 15; the SD of the error in an answer, in euros

slips = rng.standard_normal((people, 13))
delays = np.geomspace(7, 1825, 40)


def measure(noise):
    answers = (truth.discount(DELAYS) + noise / 100 * slips).clip(0.01, 1).round(2)
    curves = stcore.reconstruct(stcore.Study.from_arrays(DELAYS, answers))
    log_k = np.log(curves.k.clip(1e-6))  # a rate of 0 has no logarithm
    return log_k, auc(DELAYS, answers), curves.discount(delays)


log_k, area, f = measure(noise)
line, (penalised, Gamma_f) = LinearRegression(), smooth_model(40)
models = {
    "log k": (line, np.c_[log_k]),
    "AUC": (line, np.c_[area]),
    "log k and AUC": (line, np.c_[log_k, area]),
    "Curve, components": (component_model([1, 2, 3, 4, 6]), f),
    "Curve, penalty": (penalised, f),
}

# %% [markdown]
# Every model gets the same folds, so we can compare two models person by person. A person's *loss*
# is their squared error divided by the variance of the outcome, so $R^2$ is 1 minus the mean loss.
# For each person, take the difference between their losses under the two models. The mean of these
# differences is one model's gain in $R^2$ over the other. Its standard error says how precisely we
# know that gain. Our benchmark is the regression on $\log k$ and the AUC together.


# %%
def losses(model, X, y):
    return (y - cross_val_predict(model, X, y, cv=folds)) ** 2 / y.var()


def compare(models, y):
    loss = pd.DataFrame({name: losses(model, X, y) for name, (model, X) in models.items()})
    gain = loss.rsub(loss["log k and AUC"], axis=0)  # the benchmark's loss minus each model's
    return pd.DataFrame({"R²": 1 - loss.mean(), "Gain": gain.mean(), "±": 2 * gain.sem()})


results = {name: compare(models, y) for name, y in outcomes.items()}

# %% tags=["hide-input"]
page.table(
    pd.concat(results),
    f"Cross-validated R² for {people} people, and the gain over log k and the AUC together, "
    "give or take two standard errors.",
    number="{:.2f}",
)

# %% tags=["remove-cell"]
only, shaped = results.values()
assert abs(np.corrcoef(rate, truth.bend)[0, 1]) < 0.15
assert all(0.28 < luck.var() / y.var() < 0.39 for y in outcomes.values())
assert (only["R²"].iloc[3:] < only.loc["log k", "R²"]).all()
assert (shaped["Gain"] > shaped["±"]).iloc[3:].all()
page.glue(
    predictors_k=f"{only.loc['log k', 'R²']:.2f}",
    predictors_curve=f"{only.loc['Curve, penalty', 'R²']:.2f}",
    predictors_gain=f"{shaped.loc['Curve, penalty', 'Gain']:.2f}",
    predictors_margin=f"{shaped.loc['Curve, penalty', '±']:.2f}",
    predictors_shaped=f"{shaped.loc['Curve, penalty', 'R²']:.2f}",
    predictors_ceiling=f"{1 - np.mean(luck**2) / outcomes['Rate and shape'].var():.2f}",
)

# %% [markdown]
# **Where only the rate matters, the curve loses**, if narrowly: the penalised fit has an $R^2$ of
# {glue:text}`predictors_curve`, against {glue:text}`predictors_k` for $\log k$ alone. The curve
# contains the rate, but $\log k$ is not a weighted sum of $f$, so a linear model in $f$ can only
# approximate it. That model also has more coefficients to estimate.
#
# **Where shape matters too, the curve wins.** The penalised fit gains {glue:text}`predictors_gain`
# ± {glue:text}`predictors_margin`. Still, its $R^2$ is only {glue:text}`predictors_shaped`. For
# this outcome, a model that was given each person's true rate and bend would reach
# {glue:text}`predictors_ceiling`. The second exercise closes much of this gap.
#
# The margins are a rough guide. They treat people's errors as independent, although the folds
# share training data, and they leave out how the models would change in another sample.
#
# ### What has the model learnt?
#
# To see how precisely the coefficient function is estimated, we use the **bootstrap**: we refit it
# to samples of people drawn with replacement. We hold $\lambda$ at the value chosen for the
# original sample, because cross-validation would go wrong in a bootstrap sample. A person can be
# drawn twice, and one copy would then help to predict the other, which is data leakage.

# %%
from sklearn.linear_model import Ridge

betas = {name: [] for name in outcomes}
for name, y in outcomes.items():
    chosen = Ridge(alpha=penalised.fit(f, y)[-1].alpha_)
    for drawn in [np.arange(people), *rng.integers(people, size=(20, people))]:
        c = chosen.fit(f[drawn] @ Gamma_f, y[drawn]).coef_
        betas[name].append(Gamma_f @ c / np.log(delays[1] / delays[0]))  # per unit of log delay

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.3), sharey=True)
for ax, (name, (estimate, *refits)) in zip(panels, betas.items(), strict=True):
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.plot(delays, np.transpose(refits), color=SKY, linewidth=0.7, alpha=0.7)
    ax.plot(delays, estimate, color=BLUE, linewidth=2.5)
    log_delays(ax).set(title=name)
panels[0].set(ylabel="β (per unit of f and of log delay)")
page.figure(
    fig,
    "The penalised coefficient function for each outcome, and 20 refits to resampled people.",
    alt="For the rate alone, the estimate is negative at both ends and positive between. With "
    "shape, it is negative throughout, and most so at short delays.",
)

# %% tags=["remove-cell"]
of_rate, of_shape = (np.array(rows) for rows in betas.values())
assert (of_shape[0] < 0).all() and of_shape[0, 0] < of_shape[0, -1]
middle = np.abs(delays - 120).argmin()
assert (of_rate[:, middle] > 0).mean() > 0.9 and (of_rate[0, [0, -1]] < 0).all()
assert np.corrcoef(f[:, middle], outcomes["Rate only"])[0, 1] < -0.5
stiff = Ridge(alpha=1e6).fit(f @ Gamma_f, outcomes["Rate only"])
assert np.corrcoef(Gamma_f @ stiff.coef_, np.arange(40))[0, 1] < -0.99
agreement = np.corrcoef(f @ of_rate[0], stiff.predict(f @ Gamma_f))[0, 1]
assert agreement > 0.98
page.glue(predictors_agreement=f"{agreement:.2f}")

# %% [markdown]
# The panel for "Rate and shape" is easy to read. A higher discount factor goes with less money
# trouble, above all at short delays, where a bent clock has most effect.
#
# The panel for "Rate only" is a warning. It seems to say that a higher discount factor at a delay
# of four months brings *more* trouble, and the bootstrap refits agree. Yet a simple comparison
# shows the opposite: people who are patient at four months have less trouble. The two disagree
# because a coefficient holds the other delays fixed. It compares people who differ at one delay and
# are alike at all the others, and these curves are so smooth that hardly any such people exist.
#
# The outcome depends on $\log k$, which the linear model must approximate by a weighted sum of the
# curve's values. The weights in that sum are the coefficient function, and the best weights happen
# to be positive at middle delays. But a quite different coefficient function predicts almost as
# well. With a much heavier penalty, the estimated coefficient function is a straight line. The
# correlation between its predictions and the original ones is {glue:text}`predictors_agreement`.
# **A model can predict well while its coefficient function explains little.**
#
# ## What noise in the answers does
#
# So far the answers have had errors with an SD of 3 euros, as from a careful respondent. We now
# keep the same people and outcomes, and increase this **measurement error**.

# %%
sweep = {}
for euros in (0, 3, 6, 10, 15, 20, 30):
    noisy_k, noisy_area, noisy_f = measure(euros)
    rivals = {
        "log k": (line, np.c_[noisy_k]),
        "AUC": (line, np.c_[noisy_area]),
        "log k and AUC": (line, np.c_[noisy_k, noisy_area]),
        "Curve, penalty": (penalised, noisy_f),
    }
    for name, y in outcomes.items():
        sweep[name, euros] = compare(rivals, y)
sweep = pd.concat(sweep, names=["outcome", "noise", "model"]).sort_index()

# %% tags=["hide-input"]
fig, panels = plt.subplots(1, 2, figsize=(7.4, 3.4), sharey=True)
pens = ((ORANGE, "s--"), (GREEN, "^:"), (GREY, "d-."), (BLUE, "o-"))
for ax, name in zip(panels, outcomes, strict=True):
    scores = sweep.loc[name, "R²"].unstack()
    for model, (colour, pen) in zip(rivals, pens, strict=True):
        ax.plot(scores[model], pen, color=colour, markersize=4, label=model)
    ax.set(title=name, xlabel="SD of an answer's error (euros)")
panels[0].set(ylabel="Cross-validated R²")
panels[0].legend(loc="lower left")
page.figure(
    fig,
    "How well each model predicts as the answers get noisier.",
    alt="All models decline with noise, log k the fastest. With shape in the outcome, the "
    "curve stays above the others.",
)

# %% tags=["hide-input"]
gains = sweep.xs("Curve, penalty", level="model")
written = gains["Gain"].map("{:+z.2f}".format) + gains["±"].map(" ± {:.2f}".format)
page.table(
    written.unstack(0).rename_axis(index="Error (euros)", columns=None).reset_index(),
    "The penalised curve's gain in R² over log k and the AUC together, give or take two "
    "standard errors.",
    index=False,
)

# %% tags=["remove-cell"]
of_rate, of_shape = (sweep.loc[name, "R²"].unstack() for name in outcomes)
assert all((r2.loc[0] - r2.loc[30]).idxmax() == "log k" for r2 in (of_rate, of_shape))
assert (of_rate.loc[[15, 20, 30], "AUC"] > of_rate.loc[[15, 20, 30], "log k"]).all()
assert (gains["Gain"] > gains["±"])["Rate and shape"].all()
assert (gains["Gain"] < gains["±"])["Rate only"].all()
assert (gains["Gain"] < -gains["±"])["Rate only"].loc[:10].all()

# %% [markdown]
# Noise hurts every model, and $\log k$ most. The estimate of $k$ depends mainly on $-\log f$ at the
# longest delays. Where $f$ is small, a small error in an answer makes a large error in $-\log f$.
# With careless answers the AUC predicts better than $\log k$, even for the outcome that was made
# from $\log k$. For that outcome, the curve catches up with the benchmark ($\log k$ and the AUC
# together) as the noise grows, but never clearly beats it. Where shape matters, the curve keeps its
# lead at every level of noise.
#
# The errors that we added to the answers are independent from one delay to the next, so they
# average out along a curve. A habit that distorted all of a person's answers would not average out.
# And since we planted the outcomes, none of this shows that shape predicts anything in real life.
# It shows how to find out, and which benchmarks to use.
#
# ## Take-aways
#
# - The functional linear model predicts a number from the inner product of a curve with a
#   coefficient function. Interpret that function by the area under it over a period, and ignore its
#   ripples. If the curves vary in only a few ways, even its overall shape can mislead.
# - Least squares on the grid fails, because neighbouring points are highly collinear. Regularise by
#   keeping a few components, or by penalising roughness.
# - Put every step that learns from the sample inside the folds, and give a margin of error for
#   differences between models.
# - Always compare a curve with simple summaries of it. It can win when shape matters. When only the
#   rate matters, one number is as good or better.
#
# ## Further reading
#
# {cite:t}`reiss2017` compare methods for scalar-on-function regression, nonlinear ones included.
# {cite:t}`ramsay2005` develop the roughness penalty, and {cite:t}`ramsay2009` give R code for it
# and for regression on components. {cite:t}`wang2016` place these models in the wider field.
#
# ## Exercises
#
# ```{exercise}
# :label: ex-predictors-spell
# By the penalised estimate, how many tonnes does a farm gain if it is 2 points wetter than usual
# on days 30 to 59 and 3 points wetter on days 90 to 109? Compare with the truth, and with plain
# least squares.
# ```

# %% tags=["scaffold"]
extra = np.zeros(120)  # the extra moisture on each day: fill in the two spells
tonnes = ...  # use beta_smooth; a loss is negative

page.check("predictors-spell", tonnes)

# %% [markdown]
# ```{solution-start} ex-predictors-spell
# :class: dropdown
# ```

# %%
spells = np.zeros(120)
spells[30:60], spells[90:110] = 2, 3
for name, beta in {"Penalty": beta_smooth, "Truth": true_beta, "Plain": plain.coef_}.items():
    early, late = spells[:75] @ beta[:75], spells[75:] @ beta[75:]
    print(f"{name:8} {early:+.1f} and {late:+.1f}, or {early + late:+.1f} tonnes in all")

# %% tags=["remove-cell"]
assert spells[:75] @ beta_smooth[:75] > 5 and spells[75:] @ beta_smooth[75:] < -5
assert spells[:75] @ plain.coef_[:75] < 0 < spells[75:] @ plain.coef_[75:]
page.solution("predictors-spell", spells @ beta_smooth, within=0.05)

# %% [markdown]
# The late spell undoes most of the benefit of the early one. The penalised estimate is close to the
# truth for both spells. Plain least squares gets the sign of each wrong: its zigzags do not average
# out even over several weeks.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-predictors-scale
# The model is linear in whatever curve you give it. Give it $\log(-\log f)$, which equals
# $\log k + \log\tau$. What is the penalised model's cross-validated $R^2$ for the outcome that
# depends on shape, and why does it change?
# ```

# %% tags=["scaffold"]
inside = f.clip(0.005, 0.995)  # so that both logarithms exist
r2_logged = ...  # held_out_r2, with penalised and outcomes["Rate and shape"]

page.check("predictors-scale", r2_logged)

# %% [markdown]
# ```{solution-start} ex-predictors-scale
# :class: dropdown
# ```

# %%
rescaled = {
    "log k and AUC": models["log k and AUC"],
    "f": (penalised, f),
    "log(−log f)": (penalised, np.log(-np.log(f.clip(0.005, 0.995)))),
}
by_scale = compare(rescaled, outcomes["Rate and shape"])
print(by_scale.round(2))

# %% tags=["remove-cell"]
on_f, on_logs = by_scale["R²"].iloc[1:]
assert on_logs - on_f > 0.4 * (1 - np.mean(luck**2) / outcomes["Rate and shape"].var() - on_f)
page.solution("predictors-scale", on_logs, slips={"That is the R² of f itself.": on_f})

# %% [markdown]
# For a Stevens clock, this curve is a straight line in log delay. The line's slope gives the bend,
# and the line's height and slope together give the rate. Height and slope are weighted sums of the
# curve's values, so the linear model can represent the bend and $\log k$ almost exactly. Here the
# transformation mattered more than the choice between components and a penalty. It suits these
# people because of how we simulated them. With real data, it is one more choice to make inside the
# folds.
#
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise}
# :label: ex-predictors-rival
# Could a better single number do the curve's work? The mean of `f` over its 40 delays is close to
# an AUC computed with the delays on a log axis, which {numref}`ch-benchmarks` also uses.
# Cross-validate it together with $\log k$, for the outcome that depends on shape. What is its
# $R^2$, and does the curve still win?
# ```

# %% tags=["scaffold"]
log_area = f.mean(axis=1)
r2_rival = ...  # held_out_r2, with line and two columns

page.check("predictors-rival", r2_rival)

# %% [markdown]
# ```{solution-start} ex-predictors-rival
# :class: dropdown
# ```

# %%
y = outcomes["Rate and shape"]
two_numbers = losses(line, np.c_[log_k, f.mean(axis=1)], y)
lead = pd.Series(two_numbers - losses(penalised, f, y))
print(f"The two numbers reach an R² of {1 - two_numbers.mean():.2f}.")
print(f"The curve gains {lead.mean():.2f} ± {2 * lead.sem():.2f} over them.")

# %% tags=["remove-cell"]
assert abs(lead.mean()) < 2 * lead.sem()
page.solution("predictors-rival", 1 - two_numbers.mean())

# %% [markdown]
# The curve no longer wins clearly. The ordinary AUC and $k$ both depend mainly on long delays, so
# using both is little better than using one. An area on a log axis gives weight to the short
# delays. These people differ in only two ways, and two well-chosen numbers can do as well as a
# linear model in $f$. The merit of using the whole curve is that we did not have to know in advance
# which two numbers to compute.
#
# ```{solution-end}
# ```
