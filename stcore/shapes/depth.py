"""How central each curve is among the others."""

import numpy as np
from numpy.typing import ArrayLike

from stcore.core.arrays import Floats
from stcore.errors import InputError


def modified_band_depth(curves: ArrayLike, *, weights: ArrayLike | None = None) -> Floats:
    """The share of pairs of curves that enclose each curve, averaged over the delays.

    This is the depth of López-Pintado and Romo (2009). A band includes its edges, so a curve lies
    inside every pair that it belongs to, and equal curves are equally deep. Sorting takes the place
    of listing the pairs: each delay costs O(n log n) for n people.

    Args:
        curves: Shape (people, grid).
        weights: How much each delay counts, such as ``trapezoid_weights(grid)``; equal by default.

    Returns:
        Shape (people,), up to 1. The deepest curve is the functional median.

    >>> modified_band_depth([[0, 1], [0, 2], [0, 3], [0, 9]]).round(2)
    array([0.75, 0.92, 0.92, 0.75])
    """
    values = np.asarray(curves, dtype=float)
    if values.ndim != 2 or len(values) < 2 or not values.size:
        raise InputError(f"Depth needs two or more curves, one a row; the shape is {values.shape}.")
    if not np.isfinite(values).all():
        raise InputError("Depth needs a finite value at every delay. Smooth the curves first.")
    people, delays = values.shape
    shares = np.ones(delays) if weights is None else np.asarray(weights, dtype=float)
    if shares.shape != (delays,) or (shares < 0).any() or not 0 < shares.sum() < np.inf:
        raise InputError(f"Give {delays} finite weights, none negative and not all 0.")

    # A pair misses a value only if both are strictly below it, or both strictly above.
    missed = np.zeros(people)
    for column, share in zip(values.T, shares / shares.sum(), strict=True):
        ordered = np.sort(column)
        below = np.searchsorted(ordered, column, side="left")
        above = people - np.searchsorted(ordered, column, side="right")
        missed += share * (below * (below - 1) + above * (above - 1))
    return 1 - missed / (people * (people - 1))
