"""Area under the answers: 1 is no discounting, and near 0 is steep discounting."""

import numpy as np

from stcore.core.arrays import Floats
from stcore.discounting.screening import previous_answer

SCALES = ("linear", "log", "ordinal")


def last_common(values: Floats) -> int:
    """The position of the last delay that at least half as many answered as the most answered.

    Args:
        values: Shares of the later amount, NaN where missing; shape (people, delays).
    """
    counts = np.isfinite(values).sum(axis=0)
    return int(np.flatnonzero(2 * counts >= counts.max())[-1])


def auc(delays: Floats, values: Floats, scale: str = "linear") -> Floats:
    """Trapezoids from (0, 1) to the study's last delay, over the width that they span.

    Areas over different spans cannot be compared, so the span is the same for everybody: up to the
    last delay that at least half as many answered as the most answered one. Whoever has no answer
    there or later gets NaN. Other blanks are bridged by a straight line.

    Args:
        delays: Days.
        values: Proportions (people, delays).
        scale: The x-axis: the delay, log10(delay + 1), or the delay's rank in the study.

    Returns:
        Areas from 0 to 1; shape (people,).

    >>> auc(np.array([10.0, 30]), np.array([[0.5, 0.25], [0.5, np.nan]]))
    array([0.5, nan])
    """
    y = np.c_[np.ones(len(values)), values]
    seen, days = np.isfinite(y), np.r_[0, delays]
    ranks = seen.any(axis=0).cumsum() - 1.0
    x = {"linear": days, "log": np.log10(days + 1), "ordinal": ranks}[scale]
    end, before = x[1 + last_common(values)], previous_answer(y).clip(0)
    left, start = x[before], np.take_along_axis(y, before, axis=1)
    widths = (np.minimum(x, end) - left).clip(0) * seen
    stop = start + (y - start) * widths / np.where(x > left, x - left, 1)
    reaches = (seen * x).max(axis=1) >= max(end, 1e-300)
    return np.nansum(widths * (start + stop) / 2, axis=1) / np.where(reaches, end, np.nan)
