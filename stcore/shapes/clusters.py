"""Clusters of curves: k-means on standardised scores, their number chosen by silhouette."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.sampling import sample
from stcore.errors import InputError
from stcore.shapes.kmeans import canonical_order, kmeans, lloyd, nearest


def silhouettes(points: Floats, labels: Ints) -> Floats:
    """Each point's silhouette: near 1 deep inside its cluster, near 0 on a border, 0 if alone.

    Args:
        points: Shape (people, dimensions).
        labels: Each person's cluster; shape (people,).

    Returns:
        From −1 to 1; shape (people,).

    >>> silhouettes(np.array([[0.0], [1], [10], [11]]), np.array([0, 0, 1, 1])).round(2)
    array([0.9 , 0.89, 0.89, 0.9 ])
    """
    members = labels[:, None] == np.unique(labels)
    sizes = members.sum(axis=0)
    totals = np.vstack([cdist(part, points) @ members for part in np.array_split(points, 8)])
    others = members @ sizes - 1
    inside = totals[members] / np.maximum(others, 1)
    outside = np.where(members, np.inf, totals / sizes).min(axis=1)
    return np.where(others > 0, (outside - inside) / np.maximum(outside, inside).clip(1e-300), 0)


def means_by_cluster(rows: Floats, labels: Ints) -> Floats:
    """The mean row of each cluster, in the order of the labels."""
    return np.stack([rows[labels == label].mean(axis=0) for label in np.unique(labels)])


def count_distinct(points: Floats) -> int:
    """How many different points there are, rounding error aside."""
    return len(np.unique(points.round(6) + 0.0, axis=0))


def people_sample(points: Floats, limit: int, seed: int, owners: Ints | None = None) -> Ints:
    """Everybody, or a seeded sample, chosen and ordered without regard to the order of rows.

    Args:
        points: Shape (people, dimensions).
        limit: The most rows to keep.
        seed: Fixes the random draws.
        owners: With repeated measures, each row's subject index; shape (rows,).

    Returns:
        Positions among the rows.
    """
    order = canonical_order(points)
    return order[sample(len(points), limit, seed, None if owners is None else owners[order])]


@brief
@dataclass(frozen=True)
class Clusters:
    """A partition, numbered from 1 by where each centroid ends: the lowest first.

    Attributes:
        points: The standardised scores that were clustered; shape (people, components).
        labels: Each person's cluster.
        centroids: Mean of the centred curves in each cluster; shape (clusters, grid).
        silhouettes: Mean silhouette for each number of clusters that was tried.
    """

    points: Floats
    labels: Ints
    centroids: Floats
    silhouettes: dict[int, float]

    @property
    def count(self) -> int:
        return len(self.centroids)

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.labels)[1:]

    @property
    def silhouette(self) -> float:
        return self.silhouettes[self.count]


def find_clusters(
    points: Floats,
    curves: Floats,
    *,
    count: int | None = None,
    most: int = 6,
    starts: int = 100,
    sample_limit: int = 2000,
    seed: int = 1,
    owners: Ints | None = None,
) -> Clusters:
    """Cluster ``points``, the standardised scores of ``curves``, into ``count`` or the best number.

    Past ``sample_limit`` people, starts and silhouettes use a sample; everybody is then assigned.

    Args:
        points: Shape (people, dimensions).
        curves: The clocks, which give the centroids; shape (people, grid).
        count: The number of clusters; by default, the one with the best silhouette.
        most: The most clusters to try.
        starts: Random starts, of which the best is kept.
        sample_limit: Past this many people, a seeded sample is used.
        seed: Fixes the random draws.
        owners: With repeated measures, each row's subject index; shape (rows,).

    Returns:
        The partition, with labels from 1.
    """
    chosen = points[people_sample(points, sample_limit, seed, owners)]
    room = min(count_distinct(chosen), len(chosen) - 1)
    if room < 2:
        raise InputError(
            f"Clustering needs 3 or more people, not all alike, and there are {len(points)}. "
            "Add people, or get the curves alone from stcore.reconstruct."
        )
    if count and count > room:
        raise InputError(
            f"These data can hold at most {room} clusters. Lower --clusters, or leave it out."
        )
    tried = sorted({*range(2, min(most, room) + 1), count or 2})
    partitions = {k: kmeans(chosen, k, starts=starts, seed=seed) for k in tried}
    widths = {k: float(silhouettes(chosen, labels).mean()) for k, labels in partitions.items()}
    count = count or max(widths, key=widths.__getitem__)

    centres = means_by_cluster(chosen, partitions[count])[None]
    labels = nearest(points, lloyd(points, centres, np.ones((1, len(points)))))[0][0]
    centroids = means_by_cluster(curves, labels) - curves.mean(axis=0)
    order = np.argsort(centroids[:, -1], kind="stable")
    return Clusters(points, np.argsort(order)[labels] + 1, centroids[order], widths)
