"""Does each cluster come back when the people are resampled? (Hennig 2007)"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.parallel import in_blocks
from stcore.shapes.clusters import people_sample
from stcore.shapes.kmeans import best_centres, nearest

STARTS = 10
DISSOLVED, RECOVERED = 0.5, 0.75


@brief
@dataclass(frozen=True)
class Stability:
    """The outcome of the resamples.

    Attributes:
        jaccard: Each cluster's best overlap with a resampled one; shape (resamples, clusters).
            It is 0 where none of the cluster's people was drawn.
        firmness: For each person, the share of resamples whose centres put them in their cluster.
    """

    jaccard: Floats
    firmness: Floats

    @property
    def mean(self) -> Floats:
        return self.jaccard.mean(axis=0)

    @property
    def dissolved(self) -> Ints:
        return (self.jaccard <= DISSOLVED).sum(axis=0)

    @property
    def recovered(self) -> Ints:
        return (self.jaccard > RECOVERED).sum(axis=0)


def bootstrap_stability(
    points: Floats,
    labels: Ints,
    *,
    resamples: int = 500,
    sample_limit: int = 2000,
    seed: int = 1,
    jobs: int | None = None,
    owners: Ints | None = None,
) -> Stability:
    """Recluster resamples of ``points``; a person drawn twice counts once. Labels start at 1.

    Rows with the same entry in ``owners`` are drawn together.

    Args:
        points: Shape (people, dimensions).
        labels: Each person's cluster; shape (people,).
        resamples: How many bootstrap resamples to draw.
        sample_limit: Past this many people, a seeded sample is used.
        seed: Fixes the random draws.
        jobs: Workers; their number changes no result.
        owners: With repeated measures, each row's subject index; shape (rows,).

    Returns:
        Each cluster's Jaccard overlap, and each person's firmness.
    """
    people, clusters = people_sample(points, sample_limit, seed, owners), np.arange(labels.max())
    person = np.arange(len(people)) if owners is None else pd.factorize(owners[people])[0]
    chosen, original = points[people], labels[people, None] - 1 == clusters

    def block(rng: np.random.Generator, count: int) -> tuple[Floats, Ints]:
        drawn = np.zeros((count, person.max() + 1))
        np.put_along_axis(drawn, rng.integers(drawn.shape[1], size=drawn.shape), 1, axis=1)
        drawn = drawn[:, person]
        centres = best_centres(chosen, len(clusters), drawn, STARTS, rng)
        found = (nearest(chosen, centres)[0][:, None] == clusters[:, None]) * drawn[:, None]
        both = found @ original  # (resample, found cluster, original cluster)
        either = found.sum(axis=2)[:, :, None] + (drawn @ original)[:, None] - both
        overlap = both / np.maximum(either, 1)
        stayed = np.zeros(len(points), dtype=np.intp)
        for one_run, names in zip(centres, overlap.argmax(axis=2) + 1, strict=True):
            stayed += names[nearest(points, one_run[None])[0][0]] == labels
        return overlap.max(axis=1), stayed

    blocks = in_blocks(block, resamples, seed=seed, purpose="stability", jobs=jobs)
    jaccard, stayed = zip(*blocks, strict=True)
    return Stability(np.vstack(jaccard), np.sum(stayed, axis=0) / resamples)
