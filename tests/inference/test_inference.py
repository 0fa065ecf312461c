import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.regression.linear_model import OLS

import stcore
from stcore import InputError, Settings
from stcore.inference.bands import mean_band
from stcore.inference.effects import choose_terms, fit_effects
from stcore.inference.null import NullTest, OnePopulation, null_test
from stcore.inference.person_bands import person_bands
from stcore.inference.power import people_needed, power, shift_along_component
from stcore.inference.regression import coefficient_bands, permutation_test, wild_test
from stcore.synthetic.points import cohort

GRID = np.linspace(0, 1, 12)


def walks(rng, people):
    """Random curves that start at 0, as clocks do."""
    return np.c_[np.zeros(people), rng.normal(size=(people, len(GRID) - 1)).cumsum(axis=1)]


def test_f_and_coefficients_match_statsmodels():
    rng = np.random.default_rng(0)
    design, curves = np.c_[np.ones(30), rng.normal(size=(30, 3))], walks(rng, 30)
    ols = OLS(curves[:, -1], design).fit()
    test = permutation_test(curves, design[:, 2:], design[:, :2], permutations=19)
    assert test.f[-1] == pytest.approx(ols.f_test(np.eye(4)[2:]).fvalue)
    assert test.f[0] == 0 and test.adjusted_p[0] == 1
    band = coefficient_bands(curves[:, -1:], design, resamples=20_000)
    assert band.estimate[:, 0] == pytest.approx(ols.params)
    half_width = stats.t.ppf(0.975, 26) * ols.HC3_se
    assert (band.upper - band.estimate)[:, 0] == pytest.approx(half_width, rel=0.03)


def test_p_values_are_uniform_and_bands_cover_without_an_effect():
    rng, p, covered = np.random.default_rng(1), [], []
    for seed in range(400):
        confounder = rng.normal(size=(40, 1))
        noise, term = walks(rng, 40), confounder + rng.normal(size=(40, 1))
        others = np.c_[np.ones(40), confounder]
        curves = noise + 5 * confounder * GRID
        p.append(permutation_test(curves, term, others, permutations=99, seed=seed).p)
        covered.append(mean_band(noise, resamples=200, seed=seed).covers(0 * GRID).all())
    assert 0.025 <= np.mean(np.array(p) <= 0.05) <= 0.075
    assert np.mean(p) == pytest.approx(0.5, abs=0.04)
    assert 0.925 <= np.mean(covered) <= 0.98


def test_the_wild_test_is_hc2s_t_test_in_a_large_sample_of_one_delay():
    rng = np.random.default_rng(3)
    design = np.c_[np.ones(400), rng.normal(size=400), np.arange(400) < 80]
    y = rng.normal(size=400) * (1 + 2 * design[:, 2]) + 0.5 * design[:, 2]
    ols = OLS(y, design).fit(cov_type="HC2")
    test = wild_test(y[:, None], design[:, 2:], design[:, :2], draws=9999)
    assert test.p == pytest.approx(ols.pvalues[2], abs=0.005)
    assert test.f[0] == pytest.approx(OLS(y, design).fit().tvalues[2] ** 2)


@pytest.mark.slow
def test_only_the_wild_test_holds_its_level_when_a_small_group_varies_more():
    rng, group, found = np.random.default_rng(4), (np.arange(60) < 12)[:, None] * 1.0, []
    for seed in range(1000):
        curves = walks(rng, 60) * (1 + 2 * group)
        wild = wild_test(curves, group, draws=99, seed=seed, jobs=1)
        found.append([wild.p, permutation_test(curves, group, permutations=99, jobs=1).p])
    wild, shuffled = (np.array(found) <= 0.05).mean(axis=0)
    assert 0.02 < wild <= 0.08 and shuffled > 0.2


def test_effects_find_the_planted_term_and_count_who_is_left_out():
    rng = np.random.default_rng(2)
    table = pd.DataFrame({"Arm": [1.0, 2.0] * 30 + [3.0], "age": rng.normal(40, 9, 61)})
    table.loc[0, "age"] = np.nan
    curves = walks(rng, 61) + 6 * (table[["Arm"]].to_numpy() == 2) * GRID
    effects = fit_effects(curves, GRID, choose_terms(table, "arm", ["age"]))
    assert effects.p_alone["Arm"] == 0.001 and effects.tests["Arm"].p == 0.002  # two terms
    assert effects.tests["age"].p > 0.05
    assert (effects.people, effects.left_out) == (59, 2)
    assert effects.coefficients["Arm: 2 minus 1"].covers(6 * GRID).all()


@pytest.mark.parametrize(
    ("names", "message"),
    [(["mail"], "too many for groups"), (["same"], "does not vary"), (["x", "2x"], "told apart")],
)
def test_useless_covariates_are_refused(names, message):
    x = np.arange(20.0)
    table = pd.DataFrame({"mail": [f"{i}@x.example" for i in x], "same": 1, "x": x, "2x": 2 * x})
    with pytest.raises(InputError, match=message):
        fit_effects(walks(np.random.default_rng(0), 20), GRID, choose_terms(table, None, names))


@pytest.mark.slow
def test_power_matches_the_t_test_when_curves_have_one_degree_of_freedom():
    grid = np.linspace(0, 1, 3)
    curves = np.outer(stats.norm.ppf(np.linspace(0.0005, 0.9995, 1000)), grid)
    effect = shift_along_component(curves, grid, 0.8)
    assert power(curves, 0 * effect, 26) == pytest.approx(0.05, abs=0.03)
    assert people_needed(curves, effect) == pytest.approx(26, abs=3)  # Cohen's table for d = 0.8


@pytest.mark.parametrize("method", ["paper", "anchored"])
def test_bands_widen_with_noise_and_memberships_sum_to_one(method):
    def bands(style):
        return person_bands(stcore.analyse(cohort(15, style=style).study, method), draws=40)

    calm, noisy = bands("typical"), bands("noisy")
    widths = [np.median(one.discount.upper - one.discount.lower) for one in (calm, noisy)]
    assert widths[1] > 2 * widths[0] > 0
    assert noisy.membership.sum(axis=1) == pytest.approx(1)
    assert noisy.membership.max(axis=1).min() < 0.9


@pytest.mark.slow
@pytest.mark.parametrize("method", ["paper", "anchored"])
def test_the_null_test_tells_groups_from_a_continuum(method):
    settings = Settings(method=method, starts=10)
    assert null_test(cohort(80, bends=(0.1, 0.9), spread=0.05).study, settings, draws=19).p == 0.05
    assert null_test(cohort(80).study, settings, draws=9).p > 0.1


def test_null_studies_answer_as_the_study_does():
    study = cohort(60).study
    values = (study.values * 20).round() / 20
    values[:7, 2] = np.nan
    model = OnePopulation.like(stcore.Study.from_arrays(study.delays, values), Settings())
    drawn = model.draw(np.random.default_rng(0)).values
    assert np.isnan(drawn).sum() == 7
    assert np.nanmax(np.abs(drawn * 20 - (drawn * 20).round())) < 1e-9
    assert np.nanmean(drawn, axis=0) == pytest.approx(np.nanmean(values, axis=0), abs=0.08)


def test_a_refused_draw_counts_against_the_clusters():
    assert NullTest(0.7, np.array([0.1, np.nan, 0.8])).p == 0.75
