"""From curves to shapes: who is set aside, then components, then clusters."""

from abc import ABC
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stcore.clocks.curves import Curves
from stcore.clocks.eligibility import HARDLY_DISCOUNTS, INCLUDED, OUTLIER, SHAPELESS
from stcore.core.arrays import Floats, Ints, Mask
from stcore.core.display import brief
from stcore.errors import InputError
from stcore.settings import Settings
from stcore.shapes.clusters import Clusters, find_clusters, people_sample
from stcore.shapes.fpca import Components, fpca, log_time_weights, trapezoid_weights


@brief
@dataclass(frozen=True, eq=False, repr=False)
class Shapes(ABC):  # noqa: B024 (so that an Analysis can count as one)
    """The included people's curves, their clocks on the grid, and the shapes found in those."""

    curves: Curves
    tau: Floats
    fpca: Components
    clusters: Clusters

    def limited(self, settings: Settings) -> Ints:
        """The rows for a step that is too slow for everybody in a large study."""
        limit, seed = settings.sample_limit, settings.seed
        return people_sample(self.clusters.points, limit, seed, self.curves.owners)


def required(shapes: Shapes) -> Shapes:
    """These shapes, or the reason why an ``Analysis`` that stands for them has none."""
    if why := getattr(shapes, "withheld", ""):
        raise InputError(
            f"This study has no clocks, components or clusters: {why}. Its rates are in "
            "participants()."
        )
    return shapes


def curvature_fence(curvature: Floats, fence: float = 3.0) -> float:
    """Tukey's upper fence: the third quartile plus ``fence`` interquartile ranges.

    Args:
        curvature: One value a person; shape (people,).
        fence: How many interquartile ranges.

    >>> curvature_fence(np.array([1.0, 2, 3, 4, 50]))
    10.0
    """
    first, third = np.quantile(curvature, [0.25, 0.75])
    if third - first <= 1e-9 * curvature.max():
        return float("inf")  # most curves are alike, and the rule would drop all the others
    return float(third + fence * (third - first))


def status_after_fitting(curves: Curves, settings: Settings) -> NDArray[np.object_]:
    """``INCLUDED``, or the reason for which a curve takes no part in the analysis of shapes."""
    sets_aside, flags = settings.estimator.sets_aside, curves.flags()
    shapeless: Mask = flags["hardly_discounts" if sets_aside else "flat"].to_numpy()
    if shapeless.all():
        raise InputError(
            "Nobody discounts: no one's answers fall with the delay, so there is no shape to "
            "analyse. Check the columns and --amount with `stcore check`, or ask about longer "
            "delays."
        )
    status = np.full(len(curves), INCLUDED, dtype=object)
    if sets_aside:
        status[shapeless] = HARDLY_DISCOUNTS
    for flag in flags.columns.intersection(list(SHAPELESS)):
        status[flags[flag]] = SHAPELESS[flag]
    if not settings.keep_outliers and (candidates := status == INCLUDED).any():
        curvature = curves.curvature()
        fence = curvature_fence(curvature[candidates], settings.outlier_fence)
        status[candidates & (curvature > fence)] = OUTLIER
    return status


def included(curves: Curves) -> Curves:
    """The curves that take part in the analysis of shapes, under their own settings."""
    return curves.take(status_after_fitting(curves, curves.settings) == INCLUDED)


def grid_weights(grid: Floats, delays: Floats, settings: Settings) -> Floats:
    """How much each delay of the grid counts in the components."""
    return log_time_weights(grid, delays[0]) if settings.log_time else trapezoid_weights(grid)


def find_shapes(curves: Curves, settings: Settings) -> Shapes:
    """FPCA of these curves' clocks, then clusters of their standardised scores.

    Args:
        curves: The included people's curves.
        settings: The settings of the analysis.
    """
    if len(curves) < 3:
        raise InputError(
            f"Comparing shapes needs at least 3 people, and {len(curves)} can be used. "
            "Add people, or get the curves alone from stcore.reconstruct."
        )
    tau = curves.tau(curves.grid)
    components = fpca(tau, curves.grid, weights=grid_weights(curves.grid, curves.delays, settings))
    clusters = find_clusters(
        components.standardised(settings.components),
        tau,
        count=settings.clusters,
        most=settings.max_clusters,
        starts=settings.starts,
        sample_limit=settings.sample_limit,
        seed=settings.seed,
        owners=curves.owners,
    )
    return Shapes(curves, tau, components, clusters)


def screen_and_cluster(curves: Curves, settings: Settings) -> tuple[NDArray[np.object_], Shapes]:
    """Each curve's status, and the shapes of those included.

    Args:
        curves: From ``reconstruct``.
        settings: The settings of the analysis.
    """
    status = status_after_fitting(curves, settings)
    return status, find_shapes(curves.take(status == INCLUDED), settings)
