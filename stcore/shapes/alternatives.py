"""Two other ways to cluster. Both hold all pairwise distances, so give them a sample."""

import numpy as np
from scipy.spatial.distance import cdist

from stcore.core.arrays import Floats, Ints


def pam(points: Floats, k: int) -> Ints:
    """Partitioning around medoids (Kaufman and Rousseeuw 1990): a greedy build, then best swaps.

    Args:
        points: Shape (people, dimensions).
        k: The number of clusters.

    Returns:
        Labels from 0; shape (people,).

    >>> pam(np.array([[0.0], [1], [2], [10], [11]]), 2)
    array([0, 0, 0, 1, 1])
    """
    distances = cdist(points, points)

    def cost_of_adding(medoids: list[int]) -> Floats:
        """The total distance if each point in turn joined these medoids."""
        return np.minimum(distances, distances[medoids].min(axis=0, initial=np.inf)).sum(axis=1)

    medoids: list[int] = []
    for _ in range(k):
        medoids.append(int(cost_of_adding(medoids).argmin()))
    while True:
        costs = np.stack([cost_of_adding(medoids[:out] + medoids[out + 1 :]) for out in range(k)])
        if costs.min() >= costs[0, medoids[0]] * (1 - 1e-12):
            return distances[medoids].argmin(axis=0)
        out, joining = divmod(int(costs.argmin()), len(points))
        medoids[out] = joining


def ward(points: Floats, k: int) -> Ints:
    """Ward's hierarchical clustering on Euclidean distances, which R calls ``ward.D2``.

    Args:
        points: Shape (people, dimensions).
        k: The number of clusters.

    Returns:
        Labels from 0; shape (people,).
    """
    from scipy.cluster.hierarchy import fcluster, linkage

    return fcluster(linkage(points, "ward"), k, "maxclust") - 1
