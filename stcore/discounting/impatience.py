"""Does impatience decline? Judged on the median answers, so that no fitted curve is trusted.

If everybody discounts at a constant rate, each at their own, the median answers fall at a constant
rate too. The mean answers would not: the patient come to dominate them.
"""

from typing import NamedTuple

import numpy as np

from stcore.core.arrays import Floats
from stcore.core.sampling import generator, sample

#: Nearer the ends of the scale, noise, rounding and the scale's own limits decide the rate.
LOWEST, HIGHEST = 0.2, 0.97
RESAMPLES, MOST_PEOPLE, LEAST_PEOPLE = 1000, 2000, 8
#: Noise can move the ratio by this factor in a study of any size, so the interval must clear it.
SLACK = 1.15


class Impatience(NamedTuple):
    """The median rate per day over the ``late`` delay, as a multiple of that over the ``early``."""

    early: float
    late: float
    ratio: float
    lower: float
    upper: float

    @property
    def verdict(self) -> str:
        if self.upper < 1 / SLACK:
            return "declines"
        return "rises" if self.lower > SLACK else "does not clearly change"


def median_answers(answers: Floats) -> Floats:
    """At each delay; NaN where nobody answered."""
    return np.ma.median(np.ma.masked_invalid(answers), axis=0).filled(np.nan)


def impatience(delays: Floats, answers: Floats, seed: int = 1) -> Impatience | None:
    """Compare the last telling delay with one near a tenth of it; None if there are not two.

    The 95% interval comes from resampling the people who answered both.

    >>> days = np.array([30.0, 300])
    >>> found = impatience(days, 1 / (1 + np.linspace(0.005, 0.015, 21)[:, None] * days))
    >>> round(found.ratio, 2), found.verdict
    (0.53, 'declines')
    """
    medians, counts = median_answers(answers), np.isfinite(answers).sum(axis=0)
    telling = np.flatnonzero(
        (medians >= LOWEST) & (medians <= HIGHEST) & (2 * counts >= counts.max())
    )
    if len(telling) < 2:
        return None
    late = telling[-1]
    early = telling[np.abs(np.log(10 * delays[telling[:-1]] / delays[late])).argmin()]
    pairs = answers[:, [early, late]]
    pairs = pairs[np.isfinite(pairs).all(axis=1)]
    if len(pairs) < LEAST_PEOPLE:
        return None
    pairs = pairs[np.lexsort(pairs.T)][sample(len(pairs), MOST_PEOPLE, seed)]
    drawn = generator(seed, "impatience").integers(len(pairs), size=(RESAMPLES, len(pairs)))
    middles = np.median(pairs[np.vstack([np.arange(len(pairs)), drawn])], axis=1)
    rates = -np.log(middles.clip(1e-3, 1 - 1e-3)) / delays[[early, late]]
    ratio, *resampled = rates[:, 1] / rates[:, 0]
    lower, upper = np.quantile(resampled, [0.025, 0.975])
    return Impatience(*map(float, (delays[early], delays[late], ratio, lower, upper)))
