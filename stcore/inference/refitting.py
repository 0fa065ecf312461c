"""Bands for the mean and the components of anchored clocks, by refitting resampled studies.

Anchored curves all lean on one estimated population, so they err together. Resampling the finished
curves, as for the paper's method, would miss that, and give bands that are far too narrow.

The population also keeps some of its starting covariance, which tilts the components of a small
study. The resamples are refitted almost without it, so that the bands take in that tilt too.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.special import ndtr, stdtrit

from stcore.clocks.curves import Curves, rows_of
from stcore.core.arrays import Floats
from stcore.core.parallel import repeat
from stcore.core.sampling import generator, resample
from stcore.core.study import Study
from stcore.errors import InputError
from stcore.inference.regression import Band
from stcore.shapes.fpca import Components, fpca
from stcore.shapes.from_curves import included

#: Too few for percentiles, but enough for a covariance, whose error Student's t allows for.
REFITS = 40
NORMAL_DRAWS = 2000


def refits(
    study: Study,
    everybody: Curves,
    measure: Callable[[Study, Curves], Floats],
    jobs: int | None,
    **changes: Any,
) -> Floats:
    """``measure`` in resamples of people, each fitted anew. Those that fail are left out."""
    if study.persons is None:  # the order of rows must not matter
        everybody = everybody.take(np.lexsort(everybody.answers.T))
    settings, study = replace(everybody.settings, **changes), rows_of(study, everybody)
    count = min(study.people, max(settings.sample_limit * study.people // len(study), 1))

    def refit(number: int) -> Floats | None:
        rows, draw = resample(study.subject_index, count, generator(settings.seed, "refit", number))
        ids = np.arange(len(rows)).astype(str).astype(object)
        drawn = replace(
            study.take(rows), ids=ids, persons=None if study.persons is None else ids[draw]
        )
        owners = None if study.persons is None else drawn.subject_index
        curves = replace(everybody.take(rows), ids=ids, settings=settings, owners=owners)
        try:
            fit = settings.estimator.refit(curves.fit, drawn, curves.answers, curves.grid)
            return measure(drawn, replace(curves, fit=fit))
        except InputError:
            return None

    return np.array([one for one in repeat(refit, range(REFITS), jobs) if one is not None])


def band_around(estimate: Floats, shifts: Floats, level: float, seed: int) -> Band:
    """Simultaneous bands for curves (curves, grid), from their errors (refits, curves, grid)."""
    shifts, count = shifts.swapaxes(0, 1), len(shifts)
    error = np.sqrt((shifts**2).mean(axis=1))
    normal = generator(seed, "refit band").standard_normal((NORMAL_DRAWS, count))
    scale = np.where(error > 1e-9 * error.max(axis=1, keepdims=True), error, np.inf)
    maxima = np.abs(normal @ shifts / np.sqrt(count) / scale[:, None]).max(axis=2)
    width = stdtrit(count, ndtr(np.quantile(maxima, level, axis=1)))[:, None] * error
    return Band(estimate, estimate - width, estimate + width)


def refitted_bands(
    everybody: Curves,
    components: Components,
    *,
    level: float = 0.95,
    jobs: int | None = None,
    study: Study | None = None,
) -> Band:
    """Simultaneous bands: the mean in the first row, then the first two components.

    Args:
        everybody: The curves before exclusions, since each resample makes its own.
        components: The analysis of the included people.
        study: Needed where it holds more than the curves' answers, such as conditions.
    """
    estimate = np.vstack([components.mean, components.functions[:2]])

    def measure(_: Study, curves: Curves) -> Floats:
        tau = included(curves).tau(everybody.grid)
        found = fpca(tau, everybody.grid, most=len(estimate) - 1, weights=components.weights)
        rows = np.zeros_like(estimate)  # a component that the resample lacks counts as 0
        rows[: len(found.functions) + 1] = [found.mean, *found.functions]
        return rows * np.where((rows * estimate).sum(axis=1, keepdims=True) < 0, -1, 1)

    study = study or Study.from_arrays(everybody.delays, everybody.answers, ids=everybody.ids)
    shifts = refits(study, everybody, measure, jobs, prior_people=1) - estimate
    return band_around(estimate, shifts, level, everybody.settings.seed)
