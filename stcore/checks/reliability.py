"""How much of each result is the person, and how much is noise?

Each person is fitted twice, on alternate delays, and the halves are compared. Two results can look
real in pure noise, so each stands beside what a simulated study without it gives.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from stcore.checks.agreement import adjusted_rand
from stcore.checks.retest import BEYOND_K, beyond_rate
from stcore.clocks.curves import fit_answers, pooled_fit, reconstruct
from stcore.clocks.eligibility import in_range, valid_answers
from stcore.clocks.interface import Fit
from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.sampling import generator
from stcore.core.study import Study
from stcore.discounting.fitting import fit_model
from stcore.errors import InputError
from stcore.inference.parametric_bootstrap import simulate_answers
from stcore.settings import Settings
from stcore.shapes.clusters import count_distinct
from stcore.shapes.fpca import fpca
from stcore.shapes.from_curves import Shapes, grid_weights, included
from stcore.shapes.kmeans import kmeans

LEAST_IN_HALF, LEAST_PEOPLE = 3, 10
#: The simulated studies have at least this many people, so that their own error is small.
SIMULATED = 400
STEVENS = "ebert_prelec"
BEYOND = "FPC1 beyond k and Stevens's exponent"


@brief
class Reliability(NamedTuple):
    """Correlations are Spearman's, and are not corrected for the halving. NaN is unmeasurable.

    Attributes:
        halves: Agreement of the halves on k, the scores, and the clusters (adjusted Rand index).
        people: How many had enough answers in both halves.
        explained: The share of FPC1's variance in rank that k and Stevens's exponent explain.
        beyond_by_noise: The halves' agreement on the rest of FPC1, if all clocks were Stevens's.
        shape_with_k: The correlation of FPC1 with k.
        shape_with_k_by_noise: The same if shapes were dealt to people at random. Real noise
            is harsher than its imitation, so this usually understates it.
    """

    halves: dict[str, float]
    people: int
    explained: float
    beyond_by_noise: float
    shape_with_k: float
    shape_with_k_by_noise: float

    def table(self) -> pd.DataFrame:
        """One row a measure, with what noise alone gives."""
        by_noise = {BEYOND: self.beyond_by_noise}
        rows = [(f"Halves: {name}", r, by_noise.get(name)) for name, r in self.halves.items()]
        if BEYOND in self.halves:
            rows.append(("FPC1 with k", self.shape_with_k, self.shape_with_k_by_noise))
        table = pd.DataFrame(rows, columns=["Agreement of", "This study", "Noise alone"])
        return table.astype({"Noise alone": float})


def _ranks(*columns: Floats) -> Floats:
    """Centred ranks. Values that differ only by rounding error tie."""
    table = np.column_stack(columns)
    ranks = pd.DataFrame(table / np.abs(table).max(axis=0).clip(1e-300)).round(9).rank().to_numpy()
    return ranks - ranks.mean(axis=0)


def spearman(first: Floats, second: Floats) -> float:
    """Rank correlation; NaN if either is constant.

    >>> spearman(np.array([1.0, 2, 30]), np.array([3.0, 2, 1]))
    -1.0
    """
    a, b = _ranks(first, second).T
    return float(a @ b / np.sqrt((a @ a) * (b @ b))) if a.any() and b.any() else float("nan")


def _beyond(score: Floats, k: Floats, exponent: Floats) -> Floats:
    """What is left of the score's rank, given those of k and the exponent."""
    ranks = _ranks(score, k, exponent)
    return ranks[:, 0] - ranks[:, 1:] @ np.linalg.lstsq(ranks[:, 1:], ranks[:, 0])[0]


def _unmeasured(beyond: str) -> dict[str, float]:
    return dict.fromkeys(("k", "FPC1", "FPC2", beyond, "clusters"), float("nan"))


def _agreement(
    fits: list[Fit], exponents: list[Floats], grid: Floats, shapes: Shapes, settings: Settings
) -> dict[str, float]:
    """Two fits of the same people, compared on one set of components."""
    beyond = BEYOND if exponents else BEYOND_K
    found = _unmeasured(beyond) | {"k": spearman(fits[0].k, fits[1].k)}
    tau = np.stack([fit.tau(grid) for fit in fits])
    weights = grid_weights(grid, shapes.curves.delays, settings)
    try:
        components = fpca(tau.reshape(-1, len(grid)), grid, weights=weights)
    except InputError:  # on this span all clocks are alike
        return found
    scores = components.project(tau, max(2, settings.components))
    for m in range(min(2, scores.shape[2])):
        found[f"FPC{m + 1}"] = spearman(*scores[:, :, m])
    rests = [
        _beyond(scores[j, :, 0], fit.k, exponents[j])
        if exponents
        else beyond_rate(scores[j, :, 0], np.log(fit.k), np.zeros(len(fit.k), dtype=np.intp))
        for j, fit in enumerate(fits)
    ]
    found[beyond] = spearman(*rests)
    points, count = scores[:, :, : settings.components], shapes.clusters.count
    if min(map(count_distinct, points)) > count:
        labels = [kmeans(half, count, starts=10, seed=settings.seed) for half in points]
        found["clusters"] = adjusted_rand(*labels)
    return found


def _split_half(values: Floats, shapes: Shapes, settings: Settings) -> tuple[dict[str, float], int]:
    """The halves are compared on the span that both cover."""
    answers, delays = valid_answers(values, settings), shapes.curves.delays
    asked = np.flatnonzero(np.isfinite(answers).any(axis=0))
    halves = asked[::2], asked[1::2]
    enough = [np.isfinite(answers[:, half]).sum(axis=1) >= LEAST_IN_HALF for half in halves]
    answers = answers[enough[0] & enough[1]]
    if len(answers) < LEAST_PEOPLE:
        return _unmeasured(BEYOND), len(answers)
    grid = np.linspace(0, delays[asked[-2]], settings.grid_size)
    fits = [fit_answers(delays[half], answers[:, half], grid, settings) for half in halves]
    exponents = [fit_model(STEVENS, delays[half], answers[:, half]).b for half in halves]
    return _agreement(fits, exponents, grid, shapes, settings), len(answers)


def choice_reliability(sample: Study, shapes: Shapes, settings: Settings) -> Reliability:
    """The halves alone, for single choices: alternate trials, or a staircase's alternate delays."""
    study, unknown = sample.take(shapes.limited(settings)), [float("nan")] * 4
    assert study.trials is not None
    usable, staircases = study.trials.usable, np.isfinite(study.values).any()
    odd = (study.trials.band_of(study.delays) if staircases else usable.cumsum(axis=1)) % 2 == 1
    halves = [study.trials.only(half) for half in (odd, ~odd)]
    enough = np.min([half.usable.sum(axis=1) for half in halves], axis=0) >= LEAST_IN_HALF
    if enough.sum() < LEAST_PEOPLE:
        return Reliability(_unmeasured(BEYOND_K), int(enough.sum()), *unknown)
    grid = shapes.curves.grid
    parts = [replace(study, trials=half).take(enough) for half in halves]
    fits = [settings.estimator.fit_study(part, part.values, grid, None) for part in parts]
    return Reliability(_agreement(fits, [], grid, shapes, settings), int(enough.sum()), *unknown)


def _shape_with_k(values: Floats, shapes: Shapes, settings: Settings) -> float:
    study = Study.from_arrays(shapes.curves.delays, values)
    try:
        curves = included(reconstruct(study, settings=settings, require_complete=False))
    except InputError:
        return float("nan")
    return spearman(shapes.fpca.project(curves.tau(shapes.curves.grid), 1)[:, 0], curves.k)


def reliability(sample: Study, shapes: Shapes, settings: Settings) -> Reliability:
    """Measure it for the included people, whose answers are ``sample``."""
    people: Ints = shapes.limited(settings)
    curves, answers = shapes.curves.take(people), in_range(sample.values[people])
    delays, score = curves.delays, shapes.fpca.scores[people, 0]
    stevens, pooled = fit_model(STEVENS, delays, answers), pooled_fit(sample, curves)
    left, whole = _beyond(score, curves.k, stevens.b), _ranks(score)[:, 0]

    rng = generator(settings.seed, "reliability")
    counterparts = np.arange(max(SIMULATED, len(people))) % len(people)
    dealt = np.exp(
        -pooled.k[counterparts, None] * pooled.tau(delays)[rng.permutation(counterparts)]
    )
    as_stevens, as_dealt = (
        simulate_answers(truth, counterparts, answers, pooled.own_noise, rng)
        for truth in (stevens(delays)[counterparts], dealt)
    )
    halves, counted = _split_half(answers, shapes, settings)
    return Reliability(
        halves,
        counted,
        explained=float(1 - left @ left / (whole @ whole)),
        beyond_by_noise=(
            _split_half(as_stevens, shapes, settings)[0][BEYOND]
            if np.isfinite(halves[BEYOND])
            else float("nan")
        ),
        shape_with_k=spearman(score, curves.k),
        shape_with_k_by_noise=_shape_with_k(as_dealt, shapes, settings),
    )
