"""How far the mean clock and the components would move in another sample of people.

These bands take the curves as independent, which anchored curves are not: see ``refitting``.
"""

import numpy as np

from stcore.core.arrays import Floats, Ints
from stcore.core.parallel import in_blocks
from stcore.inference.regression import Band, coefficient_bands
from stcore.shapes.fpca import Components


def mean_band(
    curves: Floats,
    *,
    level: float = 0.95,
    resamples: int = 500,
    seed: int = 1,
    jobs: int | None = None,
    owners: Ints | None = None,
) -> Band:
    """The mean of curves (people, grid), with a band that holds at all delays at once."""
    constant = np.ones((len(curves), 1))
    bands = coefficient_bands(
        curves, constant, level=level, resamples=resamples, seed=seed, jobs=jobs, owners=owners
    )
    return Band(*(part[0] for part in bands))


def component_bands(
    components: Components,
    *,
    count: int = 2,
    level: float = 0.95,
    resamples: int = 500,
    seed: int = 1,
    jobs: int | None = None,
    owners: Ints | None = None,
) -> Band:
    """The first components (count, grid), each with a bootstrap band for all delays at once.

    The resamples are decomposed in the space of the scores, which holds the same curves in fewer
    numbers. Each resampled component takes the sign that brings it nearer to the original.
    """
    scores, estimate = components.scores, components.functions[:count]
    person = np.arange(len(scores)) if owners is None else np.unique(owners, return_inverse=True)[1]
    people = person.max() + 1

    def block(rng: np.random.Generator, draws: int) -> Floats:
        covariances = []
        for _ in range(draws):
            # Counting the draws reads memory in order, which picking the rows would not.
            times = np.bincount(rng.integers(people, size=people), minlength=people)[person]
            total = times @ scores
            covariances.append(scores.T * times @ scores - np.outer(total, total) / times.sum())
        vectors = np.linalg.eigh(covariances)[1][:, :, ::-1][:, :, :count].mT
        signs = np.where(np.diagonal(vectors, axis1=1, axis2=2) < 0, -1, 1)
        return vectors * signs[:, :, None] @ components.functions - estimate

    shifts = np.concatenate(in_blocks(block, resamples, seed=seed, purpose="FPC", jobs=jobs))
    error = np.sqrt((shifts**2).mean(axis=0))
    scale = np.where(error > 1e-9 * np.abs(estimate).max(), error, np.inf)
    width = np.quantile(np.abs(shifts / scale).max(axis=2), level, axis=0)[:, None] * error
    return Band(estimate, estimate - width, estimate + width)
