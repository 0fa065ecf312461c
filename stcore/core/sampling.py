"""Seeded random streams, and samples of people."""

from zlib import crc32

import numpy as np

from stcore.core.arrays import Ints


def generator(seed: int, purpose: str, number: int = 0) -> np.random.Generator:
    """A random stream of its own for each purpose and task, whichever worker runs it.

    Args:
        seed: The analysis's seed.
        purpose: Any text; other texts give independent streams.
        number: The task's number.
    """
    return np.random.default_rng([seed, crc32(purpose.encode()), number])


def sample(count: int, limit: int, seed: int, owners: Ints | None = None) -> Ints:
    """The positions of everybody, or of a seeded sample where there are more than ``limit``.

    Rows with the same entry in ``owners`` are one person's, and stay together.

    Args:
        count: How many rows there are.
        limit: The most rows to keep.
        seed: Fixes the random draws.
        owners: With repeated measures, each row's subject index; shape (rows,).

    >>> sample(3, limit=10, seed=1)
    array([0, 1, 2])
    """
    if count <= limit:
        return np.arange(count)
    if owners is None or len(people := np.unique(owners)) == count:
        return np.sort(generator(seed, "sample").choice(count, limit, replace=False))
    chosen = people[sample(len(people), limit * len(people) // count, seed)]
    return np.flatnonzero(np.isin(owners, chosen))


def one_each(owners: Ints, seed: int) -> Ints:
    """One seeded row of each person, for a statistic that takes its rows to be independent."""
    order = generator(seed, "one each").permutation(len(owners))
    return np.sort(order[np.unique(owners[order], return_index=True)[1]])


def resample(owners: Ints, count: int, rng: np.random.Generator) -> tuple[Ints, Ints]:
    """Draw people with replacement: all their rows, and which draw each row belongs to.

    >>> resample(np.array([0, 1, 1]), 2, np.random.default_rng(1))
    (array([0, 1, 2]), array([0, 1, 1]))
    """
    sizes = np.unique(owners, return_counts=True)[1]
    drawn = rng.integers(len(sizes), size=count)
    draw = np.repeat(np.arange(count), sizes[drawn])
    offset = np.arange(len(draw)) - np.searchsorted(draw, draw)
    return np.argsort(owners, kind="stable")[(sizes.cumsum() - sizes)[drawn][draw] + offset], draw
