"""Cubic B-splines on equally spaced knots."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline

from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief


def basis(t: ArrayLike, size: int, end: float, *, derivative: int = 0) -> Floats:
    """``size`` B-splines on [0, end], continued as straight lines past ``end``.

    Args:
        t: Where to evaluate them, in the unit of ``end``.
        size: How many; at least 4.
        end: The end of their range.
        derivative: 0 for their values, or 1 or 2.

    Returns:
        Shape (len(t), size).

    >>> basis([0.0], 4, end=1.0) * 6
    array([[1., 4., 1., 0.]])
    """
    position = np.atleast_1d(np.asarray(t, dtype=float)) / end
    splines = BSpline(np.arange(-3, size + 1) / (size - 3), np.eye(size), 3)
    values = splines(np.minimum(position, 1), nu=derivative)
    overshoot = np.maximum(position - 1, 0)[:, None]
    if derivative == 0:
        values += overshoot * splines(1.0, nu=1)
    elif derivative > 1:
        values *= overshoot == 0
    return values / end**derivative


def ramps(t: ArrayLike, size: int, end: float, *, derivative: int = 0) -> Floats:
    """Sums of the B-splines from the second on, from the third on, and so on.

    Each rises from 0 to 1, so positive weights on them make a rising curve.

    Returns:
        Shape (len(t), size - 1).
    """
    splines = basis(t, size, end, derivative=derivative)
    return np.cumsum(splines[:, :0:-1], axis=1)[:, ::-1]


def same_design(size: Ints, end: Floats) -> Iterator[tuple[int, float, Ints]]:
    """Each distinct basis (size, end), with the positions of the people who use it."""
    for one_size in np.unique(size):
        for one_end in np.unique(end[size == one_size]):
            people = np.flatnonzero((size == one_size) & (end == one_end))
            yield int(one_size), float(one_end), people


@brief
@dataclass(frozen=True)
class MonotoneSplines:
    """One fitted curve a person: a level plus weighted ramps. Call it to evaluate them all.

    Attributes:
        level: The first spline coefficient; shape (people,).
        steps: Differences between neighbouring coefficients, all of one sign; padded with 0.
        size: Each person's number of basis functions.
        end: Each person's last point.
        smoothing: The penalty's weight λ, in the scale of the data.
        edf: Effective degrees of freedom.
        gcv: Generalised cross-validation score, in the scale of the data.
    """

    level: Floats
    steps: Floats
    size: Ints
    end: Floats
    smoothing: Floats
    edf: Floats
    gcv: Floats

    def __call__(self, t: ArrayLike, derivative: int = 0) -> Floats:
        values = np.empty((len(self.level), np.size(t)))
        for size, end, people in same_design(self.size, self.end):
            design = ramps(t, size, end, derivative=derivative)
            values[people] = self.steps[people, : size - 1] @ design.T
        if derivative == 0:
            values += self.level[:, None]
        return values

    def take(self, people: ArrayLike) -> "MonotoneSplines":
        """Keep some people, chosen by a mask or by position."""
        return MonotoneSplines(**{name: field[people] for name, field in vars(self).items()})
