"""The sizes of the conditions' effects, where curves are pooled.

The tests use curves that were all drawn towards one mean, which shrinks any effect. So the sizes
come from the curves that the study reports, drawn towards their own condition's mean. Those err
together, and their bands need refits.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from stcore.clocks.curves import Curves, pooled_fit
from stcore.clocks.eligibility import INCLUDED
from stcore.core.arrays import Floats
from stcore.core.study import Study
from stcore.errors import InputError
from stcore.inference.comparison import (
    Comparison,
    covariate_adjustment,
    log_rates,
    repeats_of,
    with_conditions,
)  # fmt: skip
from stcore.inference.design import Design
from stcore.inference.refitting import REFITS, band_around, refits
from stcore.inference.regression import Band
from stcore.shapes.from_curves import included, status_after_fitting

RESPONSES = ("discount", "rate", "tau_unadjusted", "tau")


def _coefficients(study: Study, curves: Curves, grid: Floats, names: list[str]) -> Floats:
    """Shape (responses, names, grid). The terms travel as the study's covariates."""
    terms = with_conditions(study, study.covariates).loc[curves.ids]
    kept = status_after_fitting(curves, curves.settings) == INCLUDED
    shaped, log_k = curves.take(kept), log_rates(curves)[:, None] + 0 * grid
    tau = shaped.tau(grid)
    given, weights = covariate_adjustment(tau, pooled_fit(study, shaped), shaped.owners)

    def solve(response: Floats, rows: Curves, given: Floats | None, weights: Floats) -> Floats:
        design = Design.of(terms.loc[rows.ids], given, repeats_of(study.within, rows.owners, terms))
        if design.names != names:
            raise InputError("A group is missing.")
        root = np.sqrt(weights[design.kept.index, None])
        found = np.linalg.lstsq(root * design.matrix, root * response[design.kept.index])[0]
        return found[1 : 1 + len(names)]

    even = np.ones(len(curves))
    return np.stack([
        solve(curves.discount(grid), curves, None, even),
        solve(log_k, curves, None, even),
        solve(tau, shaped, None, even),
        solve(tau, shaped, given, weights),
    ])  # fmt: skip


def unshrunk(comparison: Comparison, terms: pd.DataFrame, jobs: int | None) -> Comparison:
    """The same tests, with full-sized effects; unchanged if too few resamples can be analysed."""
    study, curves = replace(comparison.study, covariates=terms), comparison.curves
    grid, names = curves.grid, list(comparison.effects["discount"].coefficients)
    try:
        estimate = _coefficients(study, curves, grid, names)
    except InputError:
        return comparison
    drawn = refits(study, curves, lambda one, fit: _coefficients(one, fit, grid, names), jobs)
    if len(drawn) < REFITS / 2:
        return comparison
    share = min(curves.settings.sample_limit / len(curves), 1)  # resamples are no larger than this
    shifts = (drawn - drawn.mean(axis=0)) * np.sqrt(share * len(drawn) / (len(drawn) - 1))
    effects, own = {}, with_conditions(study, terms).loc[curves.ids]
    for number, response in enumerate(RESPONSES):
        found = comparison.effects[response]
        if response == "rate" and study.task:  # a score of the person's own was not shrunk
            effects[response] = found
            continue
        bands = band_around(estimate[number], shifts[:, number], 0.95, curves.settings.seed)
        sizes = {
            name: Band(*(part[j, : len(found.grid)] for part in bands))
            for j, name in enumerate(names)
        }
        effects[response] = replace(
            found, coefficients=sizes, group_means=_means(response, curves, own, found.group_means)
        )
    return replace(comparison, effects=effects)


def _means(
    response: str, curves: Curves, terms: pd.DataFrame, blind: dict[str, pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    if response == "rate":
        values = log_rates(curves)[:, None]
    elif response == "discount":
        values = curves.discount(curves.grid)
    else:
        curves = included(curves)
        values = curves.tau(curves.grid)
    return {
        term: pd.DataFrame(values, curves.ids, means.columns)
        .groupby(terms[term], observed=True)
        .mean()
        .loc[means.index]
        for term, means in blind.items()
    }
