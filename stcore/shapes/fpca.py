"""Functional principal component analysis of curves on a common grid."""

from dataclasses import dataclass

import numpy as np

from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.errors import InputError


def trapezoid_weights(grid: Floats) -> Floats:
    """Weights that turn a sum over the grid into an integral.

    Args:
        grid: Delays in days; shape (grid,).

    Returns:
        In days; shape (grid,).

    >>> trapezoid_weights(np.array([0.0, 1, 3]))
    array([0.5, 1.5, 1. ])
    """
    gaps = np.diff(grid)
    return (np.r_[0, gaps] + np.r_[gaps, 0]) / 2


def log_time_weights(grid: Floats, first: float) -> Floats:
    """Weights with the same sum, under which each doubling of delay + ``first`` counts alike.

    >>> log_time_weights(np.array([0.0, 1, 3]), first=1)
    array([0.75, 1.5 , 0.75])
    """
    weights = trapezoid_weights(np.log(grid + first))
    return weights * np.ptp(grid) / weights.sum()


@brief
@dataclass(frozen=True)
class Components:
    """The main ways in which curves differ from their mean.

    Attributes:
        grid: Delays in days.
        mean: The mean curve; shape (grid,).
        functions: The components ψ, each with ∫ψ² = 1; shape (components, grid).
        scores: ∫(curve − mean)ψ; shape (people, components).
        variances: Of the scores, largest first.
        explained: Each component's share of the total variance.
        weights: Those of the integrals; None for the trapezoid rule in days.
    """

    grid: Floats
    mean: Floats
    functions: Floats
    scores: Floats
    variances: Floats
    explained: Floats
    weights: Floats | None = None

    def standardised(self, count: int = 2) -> Floats:
        """The first ``count`` scores over their standard deviations."""
        return self.scores[:, :count] / np.sqrt(self.variances[:count])

    def project(self, curves: Floats, count: int = 2) -> Floats:
        """Standardised scores of other curves, shaped (..., grid)."""
        weights = trapezoid_weights(self.grid) if self.weights is None else self.weights
        weighted = self.functions[:count] * weights
        return (curves - self.mean) @ weighted.T / np.sqrt(self.variances[:count])


def fpca(
    curves: Floats, grid: Floats, *, most: int = 20, weights: Floats | None = None
) -> Components:
    """Decompose curves (people, grid) into at most ``most`` components with non-zero variance.

    Signs are arbitrary, so a rule fixes them: the first component has a negative integral (a
    positive score is a curve below the mean), and the others end below 0.

    Args:
        curves: Shape (people, grid).
        grid: Delays in days; shape (grid,).
        most: The most components to keep.
        weights: Those of the integrals; shape (grid,). By default, the trapezoid rule's.

    >>> grid = np.linspace(0, 1, 5)
    >>> fpca(np.outer([1, 2, 4], grid), grid).explained.round(6)
    array([1.])
    """
    weights = trapezoid_weights(grid) if weights is None else weights
    mean, root = curves.mean(axis=0), np.sqrt(weights)
    centred = curves - mean
    centred *= root
    variances, vectors = np.linalg.eigh(centred.T @ centred / max(len(curves) - 1, 1))
    if variances[-1] <= 1e-18 * (mean**2 @ weights):
        raise InputError(
            "All curves have the same shape, so there is no variation to analyse. "
            "Check that each row holds a different person's answers."
        )
    count = min(most, int((variances > 1e-12 * variances[-1]).sum()))
    total, variances, vectors = (
        variances.sum(),
        variances[::-1][:count],
        vectors[:, ::-1][:, :count],
    )
    lean = np.r_[root @ vectors[:, 0], vectors[-1, 1:]]
    vectors = vectors * np.where(lean > 0, -1, 1)
    return Components(
        grid, mean, vectors.T / root, centred @ vectors, variances, variances / total, weights
    )
