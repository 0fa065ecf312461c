"""Which answers count, and who has enough of them."""

import numpy as np
from numpy.typing import NDArray

from stcore.core.arrays import Floats, Mask
from stcore.core.study import Study
from stcore.core.trials import Trials
from stcore.discounting.screening import johnson_bickel
from stcore.settings import Settings

INCLUDED = "included"
TOO_FEW = "too few valid answers"
INCOMPLETE = "incomplete answers"
UNSYSTEMATIC = "fails Johnson-Bickel"
HARDLY_DISCOUNTS = "hardly discounts: no identifiable shape"
OUTLIER = "curvature outlier"
CARELESS = "fails catch trials"
#: Flags of single choices that leave a curve without a shape, and the status that each gives.
SHAPELESS = {"one_sided": "always chooses one side", "at_random": "chooses at random"}
#: Whoever fails more than this share of their catch trials is careless.
CATCH_FAILURES = 0.25


def in_range(values: Floats) -> Floats:
    """The answers from 0 to 1; the others become missing.

    Args:
        values: Shares of the later amount, NaN where missing; shape (people, delays).

    Returns:
        The same shape.
    """
    return np.where((values >= 0) & (values <= 1), values, np.nan)


def valid_answers(values: Floats, settings: Settings) -> Floats:
    """The answers that the chosen method fits.

    >>> valid_answers(np.array([1.2, 0.5, 0.0]), Settings())
    array([nan, 0.5, nan])
    >>> valid_answers(np.array([1.2, 0.5, 0.0]), Settings(zero_floor=0.01))
    array([ nan, 0.5 , 0.01])
    """
    values = in_range(values)
    if settings.zero_floor is not None:
        values[values == 0] = settings.zero_floor
    elif not settings.estimator.takes_zeros:
        values[values == 0] = np.nan
    return values


def status_before_fitting(
    values: Floats, settings: Settings, asked: Mask | bool = True
) -> NDArray[np.object_]:
    """``INCLUDED``, or the first reason for which a person gets no curve."""
    status = np.full(len(values), INCLUDED, dtype=object)
    if settings.exclude_unsystematic:
        rises, barely_falls = johnson_bickel(in_range(values))
        status[rises | barely_falls] = UNSYSTEMATIC
    if settings.require_complete:
        status[(np.isnan(values) & asked).any(axis=1)] = INCOMPLETE
    status[np.isfinite(valid_answers(values, settings)).sum(axis=1) < settings.min_delays] = TOO_FEW
    return status


def careless(trials: Trials) -> Mask:
    counts = trials.counts()
    return np.asarray(counts["n_catch_failed"] > CATCH_FAILURES * counts["n_catch"])


def status_of_choosers(study: Study, settings: Settings) -> NDArray[np.object_]:
    """The same for single choices. Finding those who choose at random takes a first fit."""
    assert study.trials is not None
    counts, status = study.trials.counts(), np.full(len(study), INCLUDED, dtype=object)
    if settings.require_complete:
        status[counts["n_missed"] > 0] = INCOMPLETE
    status[counts["n_choices"] < settings.min_trials] = TOO_FEW
    if settings.exclude_unsystematic:
        status[careless(study.trials) & (status == INCLUDED)] = CARELESS
    if settings.exclude_unsystematic and len(rest := np.flatnonzero(status == INCLUDED)):
        estimator, grid = settings.estimator, np.r_[0, study.delays]
        flags = estimator.flags(estimator.fit_study(study.take(rest), grid, grid, None), grid)
        for flag, reason in SHAPELESS.items():
            status[rest[flags[flag]]] = reason
    return status
