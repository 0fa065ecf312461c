"""Shape-constrained P-splines (Pya and Wood 2015), for everybody at once, with λ chosen by GCV."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from stcore.core.arrays import Floats
from stcore.errors import InputError
from stcore.smoothing import newton
from stcore.smoothing.splines import MonotoneSplines, ramps

#: log λ as tried for everybody, relative to a person's total sum of squares; smoothest first.
#: Further down GCV gains next to nothing, while the curve starts to swing between distant delays.
LOG_GRID = np.log(10) * np.arange(3, -7.01, -0.5)
#: Each refinement halves the distance to the best λ between two grid points.
REFINEMENTS = 3
TOLERANCE = 1e-8
#: People fitted together: enough to keep NumPy busy, few enough to stay in the processor's cache.
CHUNK = 1000


def fit_monotone(
    t: ArrayLike,
    y: ArrayLike,
    *,
    size: int = 10,
    decreasing: bool = False,
    smoothing: ArrayLike | None = None,
    progress: Callable[[int], object] | None = None,
) -> MonotoneSplines:
    """Fit one monotone cubic spline to each row of ``y``.

    Args:
        t: Increasing points, from 0; shape (points,).
        y: Shape (people, points). NaN is a missing value; a row needs four others.
        size: Basis functions; a row with fewer points gets as many as it has points.
        decreasing: The curves fall instead of rising.
        smoothing: λ, one for all or one a row. By default, each row's GCV minimum.
        progress: Called with the number of rows in each finished chunk.

    >>> fit = fit_monotone([0, 1, 2, 3, 4], [[9, 7, 5, 3, 1]], decreasing=True)
    >>> fit([0.5, 5]).round(3)
    array([[ 8., -1.]])
    """
    points, sign = np.asarray(t, dtype=float), -1 if decreasing else 1
    rows = np.atleast_2d(np.asarray(y, dtype=float))
    seen = np.isfinite(rows)
    sizes = np.minimum(seen.sum(axis=1), size)
    if (sizes < 4).any():
        raise InputError("A cubic spline needs at least 4 points and 4 basis functions.")
    ends = points[len(points) - 1 - seen[:, ::-1].argmax(axis=1)]
    given = None if smoothing is None else np.broadcast_to(smoothing, len(rows)).astype(float)
    if given is not None and not (given > 0).all():
        raise InputError("The smoothing parameter must be positive.")

    level, chosen, edf, gcv = np.empty((4, len(rows)))
    steps = np.zeros((len(rows), size - 1))
    for one_size in np.unique(sizes):
        alike = np.flatnonzero(sizes == one_size)
        for people in np.array_split(alike, -(-len(alike) // CHUNK)):
            spans, which = np.unique(ends[people], return_inverse=True)
            design = np.stack([ramps(points, one_size, span) for span in spans])
            if len(spans) > 1:
                design = design[which]
            fit = _fit_chunk(design, sign * rows[people], None if given is None else given[people])
            level[people], steps[people, : one_size - 1] = sign * fit[0], sign * fit[1]
            chosen[people], edf[people], gcv[people] = fit[2:]
            if progress:
                progress(len(people))
    return MonotoneSplines(level, steps, sizes, ends, chosen, edf, gcv)


def _fit_chunk(design: Floats, y: Floats, smoothing: Floats | None) -> tuple[Floats, ...]:
    """Rising fits. ``design`` is (people, points, steps), or (1, points, steps) if shared."""
    seen = np.isfinite(y)
    count = seen.sum(axis=1)
    # Centring removes the unpenalised level; a missing answer becomes a row of zeros.
    weight = (seen[:1] if seen.all() else seen)[:, :, None]
    design_mean = (design * weight).sum(axis=1) / weight.sum(axis=1)
    x = (design - design_mean[:, None]) * weight
    y_mean = np.nanmean(y, axis=1)
    centred = np.where(seen, y - y_mean[:, None], 0)
    spread = np.linalg.norm(centred, axis=1)
    varies = spread > 1e-10 * np.abs(y_mean)

    steps = np.zeros((len(y), x.shape[2]))
    edf, relative = np.ones(len(y)), np.full(len(y), np.exp(LOG_GRID[0]))
    if varies.any():
        gram = np.broadcast_to(x.mT @ x, (len(y), x.shape[2], x.shape[2]))[varies]
        moment = (centred[:, None] @ x)[varies, 0] / spread[varies, None]
        problems = newton.Problems(np.moveaxis(gram, 0, -1).copy(), moment.T.copy())
        if smoothing is None:
            beta, relative[varies], edf[varies] = _search(problems, count[varies].astype(float))
        else:
            beta, edf[varies] = _approach(problems, smoothing[varies] / spread[varies] ** 2)
        steps[varies] = np.exp(beta.T) * spread[varies, None]

    rss = ((centred - (x @ steps[:, :, None])[:, :, 0]) ** 2).sum(axis=1)
    level = y_mean - (design_mean * steps).sum(axis=1)
    chosen = relative * spread**2 if smoothing is None else smoothing
    return level, steps, chosen, edf, gcv_score(rss, edf, count)


def gcv_score(rss: Floats, edf: Floats, count: Floats) -> Floats:
    """n·RSS / (n − edf)², kept finite for a fit that passes through every point."""
    return count * np.maximum(rss, 0) / np.maximum(count - edf, 1e-8) ** 2


def _straight_line(problems: newton.Problems) -> Floats:
    """β of the best rising line: all steps equal, which is the fit as λ grows without bound."""
    step = problems.moment.sum(axis=0) / problems.gram.sum(axis=(0, 1))
    return np.tile(np.log(np.maximum(step, 1e-3)), (len(problems.moment), 1))


def _move(
    problems: newton.Problems, beta: Floats, change: Floats, log_smoothing: Floats, tolerance: float
) -> tuple[Floats, Floats, Floats]:
    """Solve at a new λ, starting from the last solution plus its predicted change."""
    smoothing = np.exp(log_smoothing)
    loss = problems.loss(beta, smoothing)
    start = newton.descend(problems, beta, change, smoothing, loss, halvings=0)[0]
    return newton.solve(problems, start, smoothing, tolerance)


def _approach(problems: newton.Problems, smoothing: Floats) -> tuple[Floats, Floats]:
    """β and edf at a given λ, reached by the same path from the straight line as the search."""
    beta = _straight_line(problems)
    for log_smoothing in LOG_GRID:
        beta = newton.solve(problems, beta, np.maximum(np.exp(log_smoothing), smoothing), 1e-6)[0]
    return newton.solve(problems, beta, smoothing, 1e-12)[:2]


def _search(problems: newton.Problems, count: Floats) -> tuple[Floats, Floats, Floats]:
    """β, λ and edf at the lowest GCV. GCV has local minima, so the whole grid is walked."""
    beta = _straight_line(problems)
    drift = np.zeros_like(beta)
    best_beta, best_drift = beta.copy(), drift.copy()
    best_log, best_edf, best_gcv = np.full((3, len(count)), np.inf)

    def attempt(start: Floats, change: Floats, log_smoothing: Floats) -> tuple[Floats, Floats]:
        beta, edf, drift = _move(problems, start, change, log_smoothing, TOLERANCE)
        gcv = gcv_score(problems.rss(beta), edf, count)
        better = gcv < best_gcv * (1 - 1e-5)  # a tie goes to the smoother curve
        for best, new in zip(
            (best_beta, best_drift, best_log, best_edf, best_gcv),
            (beta, drift, log_smoothing, edf, gcv),
            strict=True,
        ):
            np.copyto(best, new, where=better)
        return beta, drift

    spacing = LOG_GRID[1] - LOG_GRID[0]
    for log_smoothing in LOG_GRID:
        beta, drift = attempt(beta, spacing * drift, np.full(len(count), log_smoothing))
    for _ in range(REFINEMENTS):
        spacing /= 2
        for shift in (spacing, -spacing):
            attempt(best_beta, shift * best_drift, best_log + shift)
    return best_beta, np.exp(best_log), best_edf
