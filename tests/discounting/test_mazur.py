from dataclasses import replace

import numpy as np
import pytest

import stcore
from stcore.discounting.choice_fitting import fit_choice_model
from stcore.discounting.fitting import fit_model
from stcore.discounting.mazur import mazur_rates
from stcore.discounting.noise import Choices, Points
from stcore.synthetic.tasks import laboratory_study


def test_where_answers_bound_the_rate_it_is_the_usual_estimate():
    study = laboratory_study(200).study
    usual = np.log(fit_model("mazur", study.delays, study.values).parameters["k"])
    assert np.median(np.abs(mazur_rates(Points(study.delays, study.values)).log_k - usual)) < 0.02
    trials = laboratory_study(60, task="choices").study.trials
    usual = np.log(fit_choice_model("mazur", trials).parameters["k"])
    assert np.median(np.abs(mazur_rates(Choices(trials)).log_k - usual)) < 0.05


def test_nobody_is_drawn_towards_anybody_else():
    trials = laboratory_study(10, task="choices").study.trials
    alone = mazur_rates(Choices(trials[np.array([4])])).log_k
    assert alone.item() == pytest.approx(mazur_rates(Choices(trials)).log_k[4])


def test_those_who_nearly_always_or_never_wait_get_a_finite_rate_and_a_flag():
    study = laboratory_study(14, task="choices", span="1 year").study
    chosen = study.trials.chose_later.copy()
    chosen[:4] = [[1], [0], [1], [0]]
    chosen[2, 0], chosen[3, -1] = 0, 1  # one slip each, at the least likely offer
    study = replace(study, trials=replace(study.trials, chose_later=chosen))
    people = stcore.analyse(study, starts=1, resamples=20).participants()
    assert people["beyond_offers"][:4].all() and people["mazur_k"][:4].isna().all()
    k = np.exp(people["mazur_log_k"])
    assert k[[0, 2]].between(1e-6, k[4:].min()).all() and k[[1, 3]].between(k[4:].max(), 1e3).all()


@pytest.mark.parametrize(("name", "parameter"), [("quasi_hyperbolic", "beta"), ("constant", "c")])
def test_a_drop_at_the_first_moment_is_not_reported_without_an_immediate_payment(name, parameter):
    trials = laboratory_study(4, task="choices").study.trials
    wait = np.array([[30.0], [30], [0], [0]])
    trials = replace(
        trials, sooner_delay=trials.sooner_delay + wait, later_delay=trials.later_delay + wait
    )
    fit = fit_choice_model(name, trials)
    assert np.isnan(fit.parameters[parameter]).tolist() == [True, True, False, False]
    assert np.isnan(fit.take(np.array([1])).ed50).all()


@pytest.mark.parametrize("model", Points.MODELS)
def test_each_noise_model_gives_chances_that_add_up_over_all_answers(model):
    count = 64 if model == "staircase" else 101
    values = (np.arange(count) + 0.5) / count if model == "staircase" else np.arange(count) / 100
    points = Points(np.array([30.0]), values[:, None])
    found = points.log_likelihood(
        model, lambda t: np.full((count, 1, 1), 0.3), np.full((1, 1, 1), 0.2)
    )
    width = 100 / 64 if model == "staircase" else 1
    assert width * np.exp(found).sum() == pytest.approx(1, abs=0.001)
