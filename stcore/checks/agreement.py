"""How well two partitions of the same people agree."""

import numpy as np

from stcore.core.arrays import Ints


def adjusted_rand(first: Ints, second: Ints) -> float:
    """The adjusted Rand index: 1 for the same partition under any names, about 0 by chance.

    The tests hold it to scikit-learn's, which takes longer to import than a study to analyse.

    Args:
        first: One partition, as labels; shape (people,).
        second: Another, of the same people.

    >>> adjusted_rand([1, 1, 2, 2], [5, 5, 3, 3])
    1.0
    """

    def pairs(*labels: Ints) -> int:
        """Pairs of people who share a cluster in each of these partitions."""
        sizes = np.unique(np.column_stack(labels), axis=0, return_counts=True)[1]
        return int(sizes @ (sizes - 1)) // 2

    together, one, other = pairs(first, second), pairs(first), pairs(second)
    if together == one == other:
        return 1.0
    by_chance = one * other / (len(first) * (len(first) - 1) / 2)
    return (together - by_chance) / ((one + other) / 2 - by_chance)
