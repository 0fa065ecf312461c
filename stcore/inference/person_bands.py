"""How well each person's own answers pin down their curves, and their cluster."""

from functools import partial
from typing import NamedTuple

import numpy as np

from stcore.clocks.curves import Curves
from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.core.parallel import repeat
from stcore.core.sampling import generator
from stcore.inference.regression import Band
from stcore.shapes.clusters import means_by_cluster
from stcore.shapes.fpca import Components
from stcore.shapes.from_curves import Shapes, required
from stcore.shapes.kmeans import nearest

#: Curves drawn in one task.
BLOCK = 4000


@brief
class PersonBands(NamedTuple):
    """Bands (people, grid) that hold delay by delay, not at all delays at once.

    Attributes:
        membership: The share of a person's plausible clocks that fall in each cluster, with the
            components and centres held fixed; shape (people, clusters). None without clusters.
    """

    discount: Band
    tau: Band
    membership: Floats | None


def plausible_curves(curves: Curves, draws: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Draws of everybody's f and τ on the grid; each shaped (draws, people, grid).

    Args:
        curves: From ``reconstruct``.
        draws: How many for each person.
        rng: A NumPy random generator.
    """
    estimator = curves.settings.estimator
    return estimator.plausible(curves.fit, curves.delays, curves.answers, curves.grid, draws, rng)


def person_bands(
    source: Curves | Shapes,
    *,
    draws: int = 200,
    level: float = 0.95,
    seed: int = 1,
    jobs: int | None = None,
) -> PersonBands:
    """Percentile bands for each person. Given ``Shapes``, also their chances of each cluster.

    Args:
        source: Curves, or an ``Analysis``.
        draws: Posterior or bootstrap draws for each person.
        level: The bands' coverage at each delay.
        seed: Fixes the random draws.
        jobs: Workers; their number changes no result.
    """
    curves, space = source, None
    if isinstance(source, Shapes):
        source = required(source)
        curves, clusters = source.curves, source.clusters
        space = source.fpca, means_by_cluster(clusters.points, clusters.labels)
    assert isinstance(curves, Curves)
    everybody, size = np.arange(len(curves)), max(BLOCK // draws, 1)
    tasks = (
        (curves.take(everybody[start : start + size]), generator(seed, "people", start))
        for start in everybody[::size]
    )
    parts = repeat(partial(_summarise, draws, level, space), tasks, jobs)
    discount, tau, membership = zip(*parts, strict=True)
    return PersonBands(
        Band(curves.discount(curves.grid), *np.concatenate(discount, axis=1)),
        Band(curves.tau(curves.grid), *np.concatenate(tau, axis=1)),
        None if space is None else np.concatenate(membership),
    )


def _summarise(
    draws: int,
    level: float,
    space: tuple[Components, Floats] | None,
    task: tuple[Curves, np.random.Generator],
) -> tuple[Floats, Floats, Floats | None]:
    discount, tau = plausible_curves(task[0], draws, task[1])
    ends, membership = [(1 - level) / 2, (1 + level) / 2], None
    if space:
        components, centres = space
        points = components.project(tau, centres.shape[1]).reshape(-1, centres.shape[1])
        labels = nearest(points, centres[None])[0].reshape(draws, -1, 1)
        membership = (labels == np.arange(len(centres))).mean(axis=0)
    return np.quantile(discount, ends, axis=0), np.quantile(tau, ends, axis=0), membership
