"""k-means, with all starts (and all resamples) running side by side in one array."""

import numpy as np

from stcore.core.arrays import Floats, Ints

MAX_PASSES = 100
RULES = ("Lloyd", "MacQueen", "Hartigan")


def nearest(points: Floats, centres: Floats) -> tuple[Ints, Floats]:
    """For centres (runs, k, dimensions): each point's nearest one, and its squared distance."""
    shifted = (centres**2).sum(axis=2)[:, :, None] - 2 * centres @ points.T
    labels, least = np.zeros(shifted[:, 0].shape, dtype=np.intp), shifted[:, 0]
    for centre in range(1, centres.shape[1]):
        np.copyto(labels, centre, where=shifted[:, centre] < least)
        least = np.minimum(least, shifted[:, centre])
    return labels, np.maximum(least + (points**2).sum(axis=1), 0)


def spread_starts(points: Floats, k: int, weights: Floats, rng: np.random.Generator) -> Floats:
    """k-means++: each centre is drawn far from the earlier ones. One start a row of weights."""
    centres = np.empty((len(weights), k, points.shape[1]))
    chance, gap = weights, np.full(weights.shape, np.inf)
    for centre in range(k):
        cumulative = chance.cumsum(axis=1)
        draw = rng.random((len(weights), 1)) * cumulative[:, -1:]
        centres[:, centre] = points[(cumulative < draw).sum(axis=1)]
        gap = np.minimum(gap, nearest(points, centres[:, centre, None])[1])
        chance = weights * gap
    return centres


def lloyd(points: Floats, centres: Floats, weights: Floats) -> Floats:
    """Assign all points, move all centres, and repeat until no run changes.

    Args:
        points: Shape (people, dimensions).
        centres: Where each run starts; shape (runs, k, dimensions).
        weights: Each point's weight in each run; shape (runs, people).

    Returns:
        The final centres, shaped like ``centres``.
    """
    centres, active = centres.copy(), np.arange(len(centres))
    clusters = np.arange(centres.shape[1])[:, None]
    for _ in range(MAX_PASSES):
        old = centres[active]
        members = (nearest(points, old)[0][:, None] == clusters) * weights[active, None]
        sizes = members.sum(axis=2, keepdims=True)
        centres[active] = np.where(sizes > 0, members @ points / np.maximum(sizes, 1), old)
        active = active[np.abs(centres[active] - old).max(axis=(1, 2)) > 1e-12]
        if not len(active):
            break
    return centres


def one_at_a_time(points: Floats, centres: Floats, *, hartigan: bool) -> Floats:
    """Move single points, and their centres at once.

    MacQueen's rule moves a point to its nearest centre. Hartigan's moves it wherever the sum of
    squares falls, allowing for the shift of both centres.
    """
    runs, labels = np.arange(len(centres)), nearest(points, centres)[0]
    members = (labels[:, None] == np.arange(centres.shape[1])[:, None]).astype(float)
    sizes, sums = members.sum(axis=2), members @ points
    for _ in range(MAX_PASSES):
        before = labels.copy()
        for index, point in enumerate(points):
            home = labels[:, index]
            cost = ((sums / np.maximum(sizes, 1)[:, :, None] - point) ** 2).sum(axis=2)
            stay = cost[runs, home]
            if hartigan:
                cost *= sizes / (sizes + 1)
                stay *= sizes[runs, home] / np.maximum(sizes[runs, home] - 1, 1)
            cost[runs, home] = stay - 1e-12
            target = cost.argmin(axis=1)
            moving = np.flatnonzero((target != home) & (sizes[runs, home] > 1))
            if len(moving):
                for cluster, sign in ((home[moving], -1), (target[moving], 1)):
                    sizes[moving, cluster] += sign
                    sums[moving, cluster] += sign * point
                labels[moving, index] = target[moving]
        if (labels == before).all():
            break
    return sums / np.maximum(sizes, 1)[:, :, None]


def best_centres(
    points: Floats,
    k: int,
    weights: Floats,
    starts: int,
    rng: np.random.Generator,
    rule: str = "Lloyd",
) -> Floats:
    """For each row of 0/1 ``weights``, the centres (k, dimensions) of the best of many starts.

    Args:
        points: Shape (people, dimensions).
        k: The number of clusters.
        weights: Who takes part in each problem; shape (problems, people).
        starts: Random starts, of which the best is kept.
        rng: A NumPy random generator.
        rule: ``"Lloyd"``, ``"MacQueen"`` or ``"Hartigan"``.

    Returns:
        Shape (problems, k, dimensions).
    """
    repeated = np.repeat(weights, starts, axis=0)
    centres = spread_starts(points, k, repeated, rng)
    if rule == "Lloyd":
        centres = lloyd(points, centres, repeated)
    else:
        centres = one_at_a_time(points, centres, hartigan=rule == "Hartigan")
    scatter = (nearest(points, centres)[1] * repeated).sum(axis=1).reshape(-1, starts)
    return centres[np.arange(len(weights)) * starts + scatter.argmin(axis=1)]


def canonical_order(points: Floats) -> Ints:
    """An order that depends on the points alone, so that the order of rows changes no result."""
    return np.lexsort(points.round(6).T[::-1])


def kmeans(
    points: Floats, k: int, *, starts: int = 100, seed: int = 1, rule: str = "Lloyd"
) -> Ints:
    """Labels from 0 for points (people, dimensions): the best of ``starts`` runs.

    Args:
        points: Shape (people, dimensions).
        k: The number of clusters.
        starts: Random starts, of which the best is kept.
        seed: Fixes the random draws.
        rule: ``"Lloyd"``, ``"MacQueen"`` or ``"Hartigan"``.

    Returns:
        Shape (people,).

    >>> labels = kmeans(np.array([[0.0], [0.1], [5.0], [5.1]]), 2)
    >>> bool(labels[0] == labels[1] != labels[2] == labels[3])
    True
    """
    if rule not in RULES:
        raise ValueError(f"rule must be one of {RULES}, not {rule!r}")
    ordered, rng = points[canonical_order(points)], np.random.default_rng(seed)
    centres = best_centres(ordered, k, np.ones((1, len(points))), starts, rng, rule)
    return nearest(points, centres)[0][0]
