"""The answers that a test uses, and what it measures in them. No estimator of curves takes part.

A pooled curve leans on other people's answers, which shrinks effects and ties rows together. So
the measures here come from each row's own answers. The method decides only whether those are
the single choices or the indifference points.
"""

from dataclasses import replace

import numpy as np

from stcore.clocks.curves import Curves, rows_of
from stcore.clocks.eligibility import INCLUDED, in_range, status_before_fitting
from stcore.core.arrays import Floats
from stcore.core.study import Study
from stcore.discounting import five_trial
from stcore.discounting.mazur import Rates, mazur_rates
from stcore.discounting.mcq import TASK, mcq_scores
from stcore.discounting.noise import Answers, Choices, Points
from stcore.settings import Settings

#: For the paper's log k, whoever gives up nothing is taken to give up this share by the last delay.
LEAST_LOSS = 0.001
STANDARD_K = {
    TASK: lambda trials: mcq_scores(trials.chose_later)["mcq_k"].to_numpy(),
    five_trial.TASK: lambda trials: 1 / five_trial.five_trial_ed50(trials),
}


def answers_of(study: Study, settings: Settings) -> Answers:
    """The study's single choices, or its indifference points from 0 to 1, zeros too."""
    if settings.estimator.takes_choices and study.trials is not None:
        return Choices(study.trials)
    return Points(study.delays, in_range(study.values))


def exclusions(study: Study, everybody: Curves) -> dict[str, str]:
    """Why each id takes no part in any test. Losing zeros to an estimator is no reason."""
    if everybody.settings.estimator.takes_zeros:
        return everybody.left_out
    with_zeros = replace(everybody.settings, zero_floor=0.5)
    status = status_before_fitting(study.values, with_zeros, study.asked)
    return {one: why for one, why in zip(study.ids, status, strict=True) if why != INCLUDED}


def rates_of(answers: Answers, task: str = "") -> Rates:
    """Mazur's log k. A standard instrument has a score of it, for whoever answered every item."""
    rates = mazur_rates(answers)
    if task in STANDARD_K and isinstance(answers, Choices):
        scored = np.log(STANDARD_K[task](answers.trials))
        return rates._replace(log_k=np.where(np.isnan(scored), rates.log_k, scored))
    return rates


def interpolated(points: Points, t: Floats) -> Floats:
    """Straight lines from (0, 1) through each row's answers; NaN past its last answer."""
    days, y = np.r_[0, points.delays], np.c_[np.ones(len(points.values)), points.values]
    places = np.where(np.isfinite(y), np.arange(len(days)), -1)
    before = np.maximum.accumulate(places, axis=1)[:, np.searchsorted(days, t, "right") - 1]
    places = np.where(places < 0, len(days), places)[:, ::-1]
    after = np.minimum.accumulate(places, axis=1)[:, ::-1][:, np.searchsorted(days, t)]
    days, y = np.r_[days, np.nan], np.c_[y, np.full(len(y), np.nan)]
    start, end = (np.take_along_axis(y, one, axis=1) for one in (before, after))
    return start + (end - start) * (t - days[before]) / (days[after] - days[before] + 1e-300)


def paper_log_k(study: Study, curves: Curves) -> Floats:
    """The log of these curves' k; for the MCQ, of its score, which is NaN after a missed item."""
    if study.task == TASK and (trials := rows_of(study, curves).trials) is not None:
        return np.log(mcq_scores(trials.chose_later)["mcq_k"].to_numpy())
    return np.log(np.maximum(curves.k, LEAST_LOSS / curves.grid[-1]))
