"""The tests of a whole study: who is in them, what they find, and what they say."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import stcore
from stcore.book import GROUP_SCENARIOS
from stcore.inference.comparison import compare_answers
from stcore.inference.formula import choose_model
from stcore.inference.sample import Sample
from stcore.results.effect_files import tests_table as table_of
from stcore.results.verdicts import verdicts
from stcore.synthetic.points import DELAYS, answers_to
from stcore.synthetic.tasks import laboratory_study

QUICK = {"starts": 1, "max_clusters": 2, "permutations": 199, "resamples": 20}
VERDICTS = ("mazur_log_k", "auc", "discount", "log_exponent")


def scenario(name):
    return GROUP_SCENARIOS[name](np.random.default_rng(1))


def analysed(study, method="anchored", **more):
    return stcore.analyse(study, method, **{"by": "group"} | QUICK | more)


def p_values(comparison):
    return {name: effects.tests["group"].p for name, effects in comparison.effects.items()}


def test_a_steeper_group_differs_in_rate_and_not_in_shape_under_every_method():
    people = laboratory_study(100, 2, rate=1)
    paper, anchored = (analysed(people.study, method) for method in ("paper", "anchored"))
    p, same = p_values(anchored.comparison), p_values(paper.comparison)
    assert max(p["discount"], p["mazur_log_k"]) < 0.05 < p["tau"] == p["log_exponent"]
    assert [p[name] for name in VERDICTS] == [same[name] for name in VERDICTS]
    true = people.log_k[1::2].mean() - people.log_k[::2].mean()
    assert anchored.contrasts["Estimate"][0] == pytest.approx(true, abs=0.1)
    whom, rate, _, shape = verdicts(anchored.comparison)
    assert whom == "The tests used 700 answers from 100 people; nobody was left out."
    assert rate.startswith("Mazur's k differed by group, F(1, 98)")
    assert "high for group B as for group A" in rate
    assert shape.startswith("There was no evidence that the shape") and "95% CI" in shape


def test_the_tested_values_are_in_the_table_of_participants():
    result = analysed(laboratory_study(40, rate=1).study, reference="group=B")
    people = result.participants()
    assert result.comparison.plain_auc is None  # the noise is alike
    for name in ("mazur_log_k", "auc"):
        test = stats.ttest_ind(people[name][::2], people[name][1::2])
        row = result.contrasts.set_index("Response").loc[name]
        assert (row.Level, row.Reference) == ("A", "B")
        assert [row.p, row.Lower] == pytest.approx([test.pvalue, test.confidence_interval().low])
    assert people["auc"].tolist() == pytest.approx(people["auc_linear"].tolist())


def test_the_order_of_the_rows_changes_nothing():
    study = laboratory_study(60, shape=0.8, spread=0.25).study
    first, second = (analysed(one).contrasts for one in (study, study.take(np.arange(60)[::-1])))
    pd.testing.assert_frame_equal(first, second, rtol=1e-4)


def test_a_high_p_from_versions_that_disagree_is_explained():
    def shape_of(**difference):
        found = analysed(laboratory_study(200, 3, **difference).study).comparison
        return found.effects["log_exponent"].contrasts.iloc[0], list(verdicts(found))[-1]

    contrast, said = shape_of(rate=1)
    assert contrast["p"] > 0.5 and "opposite directions" in said
    contrast, said = shape_of(shape=0.7)
    assert contrast["Upper"] < 0 and "opposite directions" not in said


@pytest.mark.parametrize(
    ("design", "warned"),
    [
        ({"mean_log_k": -8, "noise": 2, "rule": "ratio"}, True),
        ({"mean_log_k": -8, "noise": 2, "rate": 2}, False),
        ({"mean_log_k": -8, "rate": 1}, False),
        ({"span": "25 years", "noise": 2, "rate": 1}, False),
    ],
    ids=["noise alone", "confirmed by the AUC", "equal noise", "steep discounters"],
)
def test_an_effect_on_the_rate_that_noise_may_explain_gets_a_warning(design, warned):
    result = analysed(laboratory_study(160, 2, **{"span": "1 year"} | design).study)
    assert result.effects["mazur_log_k"].tests["group"].p < 0.05
    assert ("may be due to noise" in result.summary()) == warned


def test_noise_is_not_blamed_for_an_effect_that_it_would_have_hidden():
    design = {"span": "1 year", "mean_log_k": -8, "task": "slider", "rate": 1, "noise": 0.5}
    result = analysed(laboratory_study(100, 20, **design).study)
    p = p_values(result.comparison)
    assert max(p["mazur_log_k"], result.comparison.noise.tests["group"].p) < 0.05 < p["auc"]
    assert "may be due to noise" not in result.summary()


def test_a_real_difference_between_two_groups_does_not_hide_a_false_one_with_a_third():
    noisier, steeper = (
        laboratory_study(120, 2, span="1 year", mean_log_k=-8, **design).study
        for design in ({"noise": 3}, {"rate": 2.5})
    )
    groups = pd.DataFrame({"group": [*noisier.covariates["group"], *["C"] * 60]})
    values = np.vstack([noisier.values, steeper.values[1::2]])
    result = analysed(stcore.Study.from_arrays(noisier.delays, values, covariates=groups))
    assert p_values(result.comparison)["auc"] < 0.05
    assert "Mazur's k (B against A) may be due to noise" in result.summary()


def test_whoever_is_missing_from_a_test_is_named_with_the_reason():
    study = laboratory_study(40).study
    study.values[0, 1:], study.values[1, -1], study.values[3, 2:] = np.nan, np.nan, 0
    study.covariates.loc[2, "group"] = None
    found = analysed(study, "paper").comparison
    rate, area = found.effects["mazur_log_k"], found.effects["auc"]
    assert sorted(rate.missing) == ["1", "3"] and "4" in found.effects["rate"].missing
    assert (rate.people, rate.left_out, rate.answers) == (38, 2, 38 * 7 - 1)
    assert (area.people, area.answers) == (37, 37 * 7)
    first, second, *_ = verdicts(found)
    assert "3 (lacks a tested value" in first and "1 (too few valid answers)" in first
    assert "of the AUC" in second and "2 (no answer at the longest delay)" in second


@pytest.mark.slow
@pytest.mark.parametrize("method", ["paper", "anchored"])
def test_points_beyond_one_groups_range_count_for_nobody(method):
    study = scenario("delays only, last two")
    found = analysed(study, method).comparison
    cut = analysed(study.at(DELAYS < 1000), method).comparison
    assert found.unshared.tolist() == [1095, 1825]
    assert p_values(found) == pytest.approx(p_values(cut), rel=1e-3)
    assert "1095 and 1825 days" in " ".join(verdicts(found))


def test_groups_at_alternate_delays_are_compared_and_groups_far_apart_are_not():
    study = scenario("no effect")
    values = study.values.copy()
    study.values[::2, ::2] = study.values[1::2, 1::2] = np.nan
    found = analysed(study).comparison
    assert min(p_values(found)[name] for name in ("mazur_log_k", "tau")) > 0.05
    values[::2, 6:] = values[1::2, :7] = np.nan
    found = analysed(replace(study, values=values)).comparison
    assert np.isnan(list(p_values(found).values())).all()
    assert " ".join(verdicts(found)).count("hardly overlap") == 3


def test_a_number_that_goes_with_the_delays_asked_is_noticed_and_stray_blanks_are_not():
    rng, study = np.random.default_rng(0), laboratory_study(200).study
    study.values[rng.random(study.values.shape) < 0.1] = np.nan
    study = replace(study, covariates=pd.DataFrame({"wave": rng.random(200)}))

    def unshared():
        return Sample.of(study, *choose_model(study, None, "wave"), stcore.Settings(), {}).unshared

    assert not len(unshared())
    study.values[study.covariates["wave"] > 0.7, -1] = np.nan
    assert unshared().tolist() == [9125]


def test_no_trial_is_dropped_because_groups_met_other_delays():
    study = laboratory_study(40, task="choices", rate=2).study
    late = (np.arange(40) % 2 == 1)[:, None] & (study.trials.later_delay > 400)
    study = replace(study, trials=study.trials.only(~late))
    effects = analysed(study, None).effects
    assert effects["mazur_log_k"].answers == study.trials.usable.sum() == 40 * 70 - 20 * 20
    assert effects["mazur_log_k"].tests["group"].p < 0.01 and effects["discount"].grid[-1] == 365


def test_unequal_noise_gets_a_verdict_beside_what_noise_alone_would_do():
    noisy = analysed(laboratory_study(100, 2, noise=2).study).comparison
    bent = analysed(laboratory_study(100, 2, noise=2, shape=0.6).study).comparison
    assert p_values(noisy)["tau"] > 0.05 > 0.001 > p_values(bent)["tau"]
    for found in (noisy, bent):
        assert not found.withheld and len(found.by_noise_model) == 3
        best, *others = (
            np.exp(e.contrasts["Estimate"].item()) for e in found.by_noise_model.values()
        )
        said = list(verdicts(found))[-1]
        assert f"The other estimates were up to {1 - min(others) / best:.0%} lower" in said
        assert (f"up to {max(others) / best - 1:.0%} higher" in said) == (found is bent)
    # The control: a model with the wrong kind of noise is fooled.
    assert noisy.by_noise_model["additive"].tests["group"].p < 0.05


def test_with_two_noise_models_the_other_ones_estimate_is_given_in_the_singular():
    found = analysed(laboratory_study(100, 3, task="choices", noise=2).study, "choices").comparison
    best, other = (np.exp(e.contrasts["Estimate"].item()) for e in found.by_noise_model.values())
    assert f"The other estimate was {1 - other / best:.0%} lower." in list(verdicts(found))[-1]


def answer_tests(study, shapeless=""):
    sample = Sample.of(study, *choose_model(study, "group"), stcore.Settings(**QUICK), {})
    return compare_answers(sample, shapeless)


@pytest.mark.slow
def test_noise_alone_fools_the_plain_tests_of_the_auc_and_the_curves_and_not_ours():
    study = laboratory_study(600, noise=2.5).study
    plain, ours = answer_tests(study, "no noise model"), answer_tests(study)
    assert max(p_values(plain)[name] for name in ("auc", "discount")) < 0.05
    assert min(p_values(ours)[name] for name in ("auc", "discount")) > 0.05
    assert plain.plain_auc is None and ours.plain_auc.p_alone == plain.effects["auc"].p_alone
    (before,), (after,) = (one.effects["auc"].contrasts.itertuples() for one in (plain, ours))
    assert after.Estimate == pytest.approx(before.Estimate) and after.Lower < 0 < before.Lower


def test_a_difference_in_auc_is_found_beside_one_in_noise_and_the_plain_p_is_given():
    study = laboratory_study(100, 2, rate=2, noise=0.5).study
    study.values[0, -1] = np.nan  # in the noise models, and not in these tests
    result = analysed(study)
    (row,) = result.effects["auc"].contrasts.itertuples()
    assert row.p == p_values(result.comparison)["auc"] < 0.05 and row.Upper < 0
    assert p_values(result.comparison)["discount"] < 0.05
    areas = result.participants()["auc"]
    assert row.Estimate == pytest.approx(areas[1::2].mean() - areas[::2].mean())
    said = list(verdicts(result.comparison))[-2]
    assert said.startswith("The AUC differed by group, beyond what noise explains, p")
    assert "a test that does not allow for this gave F(1, " in said


@pytest.mark.slow
def test_like_clocks_with_unlike_rates_do_not_differ_when_shape_goes_with_the_rate():
    p, terms = [], pd.DataFrame({"group": np.arange(100) % 2})
    for rng in map(np.random.default_rng, range(20, 30)):
        per_day = rng.lognormal(-5 + 1.2 * terms.to_numpy(), 0.4)
        true = per_day * DELAYS ** rng.normal(0.6, 0.1, (100, 1))  # straighter clocks get more k
        study = stcore.Study.from_arrays(DELAYS, answers_to(true, 0.04, rng), covariates=terms)
        sample = Sample.of(study, *choose_model(study, "group"), stcore.Settings(**QUICK), {})
        p.append(compare_answers(sample).effects["log_exponent"].tests["group"].p)
    assert sum(one > 0.05 for one in p) >= 9


def test_a_handful_of_people_get_a_test_of_the_rate_and_no_verdict_on_shape():
    study = scenario("d = 0.75")
    result = analysed(study.take((np.arange(100) % 2 == 0) | (np.arange(100) < 10)))
    assert "only 5 people" in result.comparison.withheld["tau", "group"]
    rows = table_of(result.comparison).set_index("Response")
    assert rows.loc["tau", ["p", "p alone", "Size"]].isna().all() and rows["p"]["mazur_log_k"] > 0
    assert result.contrasts["Response"].tolist() == ["mazur_log_k", "auc"]


def test_a_slope_is_given_for_a_round_step_and_a_cell_of_one_is_refused():
    people = laboratory_study(60)
    columns = people.study.covariates.assign(income=30_000 + 5_000 * people.log_k.round())
    study = replace(people.study, covariates=columns.assign(site=["x"] * 4 + ["y"] * 56))
    said = list(verdicts(analysed(study, by=None, covariates="income").comparison))[1]
    assert re.search(r"multiplied by 7\.\d\d for each 10,000 more of income", said)  # e² is 7.4
    with pytest.raises(stcore.InputError, match="has only one"):
        _ = analysed(study.take(np.arange(1, 60)), by=None, model="group * site").comparison


@pytest.mark.slow
def test_one_shape_is_not_stable_and_lasting_shapes_are():
    def verdict(**design):
        study = laboratory_study(50, 3, within=True, **design).study
        return stcore.analyse(study, "anchored", **QUICK).verdicts["stable_shape"]

    assert verdict() is False and verdict(spread=0.25) is True
    assert analysed(laboratory_study(30).study).verdicts["stable_shape"] is None


@pytest.mark.slow
@pytest.mark.parametrize("task", ["staircase", "choices"])
def test_impatience_declines_for_hyperbolas_and_not_for_exponentials(task):
    for family, declines in (("hyperbola", True), ("exponential", False)):
        study = laboratory_study(50, task=task, family=family, span="1 year").study
        result = stcore.analyse(study, None if study.trials else "anchored", **QUICK)
        assert result.verdicts["declining_impatience"] is declines


@pytest.mark.slow
def test_fasting_steepens_food_most_as_skrynka_and_vincent_found(outside):
    study = stcore.read(outside / "data/choices/skrynka.csv", within="commodity,state")
    result = stcore.analyse(study, model="commodity * state", reference="state=control", **QUICK)
    rate = result.effects["mazur_log_k"]
    assert rate.tests["commodity × state"].p < 0.001
    assert len(result.comparison.values) == 300 and rate.answers == study.trials.usable.sum()
    simple = result.contrasts.query("Response == 'mazur_log_k' and Term == 'state' and Where != ''")
    authors = {"commodity=food": 3.03, "commodity=money": 1.14, "commodity=music": 0.89}
    assert simple.set_index("Where")["Estimate"].to_dict() == pytest.approx(authors, abs=0.4)


@pytest.mark.slow
def test_waiting_raises_the_rate_and_gets_an_answer_on_shape(outside):
    study = stcore.read(outside / "data/choices/xu.csv", unit="seconds")
    result = stcore.analyse(study, by="paradigm", **QUICK)
    rate, _, shape = result.contrasts.itertuples()
    assert rate.p < 0.05 and rate.Lower < 0.7 < rate.Upper
    assert np.isfinite([shape.Estimate, shape.p]).all()
    assert "Response noise differed by" in list(verdicts(result.comparison))[-1]
