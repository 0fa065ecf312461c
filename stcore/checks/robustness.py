"""Twenty-nine other ways to reach the clusters, each compared with the reference partition."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from stcore.checks.agreement import adjusted_rand
from stcore.clocks.curves import Curves, reconstruct
from stcore.clocks.eligibility import INCLUDED
from stcore.clocks.interface import Refit
from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.parallel import repeat
from stcore.core.study import Study
from stcore.errors import InputError
from stcore.settings import Settings
from stcore.shapes.alternatives import pam, ward
from stcore.shapes.clusters import silhouettes
from stcore.shapes.fpca import fpca, trapezoid_weights
from stcore.shapes.from_curves import (
    Shapes,
    find_shapes,
    grid_weights,
    required,
    status_after_fitting,
)
from stcore.shapes.kmeans import kmeans

COMPONENTS = range(2, 7)
STARTS = (10, 25, 200)
#: A check with at least this adjusted Rand index counts as agreeing.
AGREES = 0.8

#: A check's name, its labels (None where it cannot be run), and whatever else it measures.
Check = tuple[str, Ints | None, dict[str, Any]]


def robustness(shapes: Shapes, settings: Settings, *, jobs: int | None = None) -> pd.DataFrame:
    """One row a check: its group, name and ARI, with the number of clusters held fixed.

    Checks on the components also give the silhouette, and those on the bases the variance shares.
    The ARI is missing where the curves have too few components for a check.

    The paper's list has some fits twice, and the reference itself: ``repeats`` says which, and
    ``distinct`` drops them. Bases that too few answers make equal are listed once.
    """
    people = required(shapes).limited(settings)
    settings = replace(settings, clusters=shapes.clusters.count)
    curves, points = shapes.curves.take(people), shapes.clusters.points[people]
    groups = {
        "Components": _components(shapes.fpca.standardised(max(COMPONENTS))[people], settings),
        "Algorithm": _algorithms(points, settings),
        "Distance": _distances(curves, points, shapes.clusters.count),
        "Basis": _bases(curves, settings, jobs),
    }
    reference = shapes.clusters.labels[people]
    table = pd.DataFrame(
        _row(group, check, reference) for group, checks in groups.items() for check in checks
    )
    return table.assign(repeats=table.pop("repeats").fillna(""))


def distinct(table: pd.DataFrame) -> pd.DataFrame:
    """The checks that are fits of their own.

    Args:
        table: From ``Analysis.robustness``.
    """
    return table[table["repeats"] == ""].drop(columns="repeats").reset_index(drop=True)


def further_checks(shapes: Shapes, settings: Settings, sample: Study | None = None) -> pd.DataFrame:
    """Two checks of our own, on how much hangs on the long delays. Rows as in ``robustness``.

    Single choices need ``sample``, the included people's study.
    """
    people = shapes.limited(settings)
    curves, reference = shapes.curves.take(people), shapes.clusters.labels[people]
    settings = replace(settings, clusters=shapes.clusters.count, max_clusters=2)
    shorter = curves.delays < curves.grid[-1]
    whole = Study.from_arrays(curves.delays, curves.answers, ids=curves.ids)
    study = (sample.take(people) if sample else whole).at(shorter)

    def check(name: str, refit: Callable[[], Curves], **changes: Any) -> dict[str, Any]:
        try:
            found = find_shapes(refit(), replace(settings, **changes))
        except InputError:  # too few answers or too few shapes are left
            return _row("Long delays", (name, None, {}), reference)
        kept = np.isin(curves.ids, found.curves.ids)
        return _row("Long delays", (name, found.clusters.labels, {}), reference[kept])

    weights = "Equal weights" if settings.log_time else "Log-time weights"
    same_people = replace(
        settings, min_delays=3, require_complete=False, exclude_unsystematic=False
    )
    return pd.DataFrame(
        [
            check(weights, lambda: curves, log_time=not settings.log_time),
            check("Without the last delay", lambda: reconstruct(study, settings=same_people)),
        ]
    )


def _row(group: str, check: Check, reference: Ints) -> dict[str, Any]:
    name, labels, more = check
    ari = np.nan if labels is None else adjusted_rand(reference, labels)
    return {"group": group, "check": name, "ari": ari, **more}


def _repeats(same: bool, which: str = "the reference") -> dict[str, Any]:
    return {"repeats": which if same else ""}


def _kmeans(points: Floats, settings: Settings, **options: Any) -> Ints:
    options = {"starts": settings.starts, "seed": settings.seed, **options}
    return kmeans(points, settings.clusters or 2, **options)


def _components(scores: Floats, settings: Settings) -> Iterator[Check]:
    for count in COMPONENTS:
        if count > scores.shape[1]:
            yield f"{count} components", None, {"components": count, "silhouette": np.nan}
            continue
        labels = _kmeans(scores[:, :count], settings)
        width = silhouettes(scores[:, :count], labels).mean()
        more = {"components": count, "silhouette": width}
        yield f"{count} components", labels, more | _repeats(count == settings.components)


def _algorithms(points: Floats, settings: Settings) -> Iterator[Check]:
    for starts in STARTS:
        # Another seed, or these starts could be among the reference's own.
        labels = _kmeans(points, settings, starts=starts, seed=settings.seed + starts)
        yield f"k-means, {starts} starts", labels, {}
    for rule in ("MacQueen", "Hartigan"):
        yield f"k-means, {rule}'s rule", _kmeans(points, settings, starts=25, rule=rule), {}
    yield "PAM", pam(points, settings.clusters or 2), {}
    yield "Ward.D2", ward(points, settings.clusters or 2), {}


def _distances(curves: Curves, points: Floats, count: int) -> Iterator[Check]:
    def l2(grid: Floats, derivative: int) -> Floats:
        """Coordinates whose Euclidean distances are the curves' L² distances."""
        return curves.tau(grid, derivative) * np.sqrt(trapezoid_weights(grid))

    spaces = {
        "τ": l2(curves.grid, 0),
        "scores": points,
        "τ′": l2(curves.derivative_grid, 1),
        "τ″": l2(curves.derivative_grid, 2),
    }
    for name, space in spaces.items():
        for algorithm, cluster in (("PAM", pam), ("Ward.D2", ward)):
            yield (
                f"{algorithm} on {name}",
                cluster(space, count),
                _repeats(space is points, algorithm),
            )


def _bases(curves: Curves, settings: Settings, jobs: int | None) -> Iterator[Check]:
    def same(one: Floats, other: Floats) -> bool:
        return np.allclose(one, other, rtol=0, atol=1e-7 * curves.grid[-1])

    reference, seen = curves.tau(curves.grid), list[Floats]()
    weights = grid_weights(curves.grid, curves.delays, settings)
    bases = settings.estimator.sweep_for(curves.answers)
    sweep = repeat(partial(_refits, curves, settings), bases, jobs)
    for name, tau, sizes in chain.from_iterable(sweep):
        if any(same(tau, earlier) for earlier in seen):
            continue
        seen.append(tau)
        components = fpca(tau, curves.grid, weights=weights)
        shares = {"fpc1": components.explained[0], "fpc1_and_2": components.explained[:2].sum()}
        labels = _kmeans(components.standardised(settings.components), settings)
        yield name, labels, _repeats(same(tau, reference)) | sizes | shares


def _refits(curves: Curves, settings: Settings, size: int) -> list[Refit]:
    return list(settings.estimator.refits(curves.delays, curves.answers, curves.grid, size))


@brief
class OutlierCheck(NamedTuple):
    """The analysis with the outliers treated the other way: kept if they were dropped.

    Attributes:
        outliers: How many people the rule picks out.
        ari: Agreement on the people in both analyses, with the same number of clusters.
        shapes: That other analysis.
    """

    outliers: int
    ari: float
    shapes: Shapes


def outlier_check(everybody: Curves, shapes: Shapes, settings: Settings) -> OutlierCheck | None:
    """Repeat FPCA and clustering with the other treatment of outliers; None if there is none."""
    other = replace(settings, keep_outliers=not settings.keep_outliers)
    curves = everybody.take(status_after_fitting(everybody, other) == INCLUDED)
    if len(curves) == len(shapes.curves):
        return None
    try:
        found = find_shapes(curves, replace(other, clusters=shapes.clusters.count))
    except InputError:  # without the outliers, too few people differ
        return None
    both = pd.concat(
        [pd.Series(one.clusters.labels, one.curves.ids) for one in (shapes, found)],
        axis=1,
        join="inner",
    ).to_numpy()
    return OutlierCheck(abs(len(curves) - len(shapes.curves)), adjusted_rand(*both.T), found)
