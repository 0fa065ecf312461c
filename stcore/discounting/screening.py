"""Johnson and Bickel's (2008) two criteria for unsystematic answers."""

import numpy as np

from stcore.core.arrays import Floats, Ints, Mask

LARGEST_RISE, LEAST_FALL = 0.2, 0.1
#: In floating point, 0.8 - 0.6 exceeds 0.2 and 0.7 - 0.5 does not.
TOLERANCE = 1e-9


def previous_answer(values: Floats) -> Ints:
    """For each cell, the column of the person's last answer before it, or -1."""
    latest = np.maximum.accumulate(
        np.where(np.isfinite(values), range(values.shape[1]), -1), axis=1
    )
    return np.c_[np.full(len(values), -1), latest[:, :-1]]


def johnson_bickel(values: Floats) -> tuple[Mask, Mask]:
    """Who fails each criterion, for proportions (people, delays) in order of delay.

    Args:
        values: Shares of the later amount, NaN where missing; shape (people, delays).

    Returns:
        Whose answer ever rises by more than 0.2 from the one before; and whose first answer is
        less than 0.1 above their last. Blanks are stepped over.

    >>> johnson_bickel(np.array([[0.9, 0.5, 0.8, 0.2], [1.0, 1.0, 0.98, 0.95]]))
    (array([ True, False]), array([False,  True]))
    """
    people, seen, before = np.arange(len(values)), np.isfinite(values), previous_answer(values)
    rises = np.where(before >= 0, values - values[people[:, None], before], 0)
    fall = values[people, seen.argmax(axis=1)] - values[people, -1 - seen[:, ::-1].argmax(axis=1)]
    return np.nan_to_num(rises).max(
        axis=1
    ) > LARGEST_RISE + TOLERANCE, fall < LEAST_FALL - TOLERANCE
