"""Does impatience decline? It does if s is below 1 in f = exp(−a t^s), under every noise model."""

from typing import NamedTuple

import numpy as np

from stcore.core.arrays import Floats, Ints
from stcore.core.sampling import sample
from stcore.discounting.noise import Answers, Points
from stcore.inference.shape import mean_log_exponent

MOST_PEOPLE, LEAST_PEOPLE = 2000, 8
#: No model is exact, and a large study would detect its smallest error. So the rate must change by
#: at least this factor over a tenfold delay.
SLACK = 1.15


class Impatience(NamedTuple):
    """The typical rate over the ``late`` delay, as a multiple of that over the ``early``."""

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


def impatience_of(answers: Answers, subject_index: Ints, seed: int = 1) -> Impatience | None:
    """Compare a delay of the study with a tenth of it; None if the answers cannot tell."""
    rows = np.flatnonzero(np.isfinite(answers.days).sum(axis=1) >= 2)
    rows = rows[np.argsort(answers.checksum[rows], kind="stable")]
    rows = rows[sample(len(rows), MOST_PEOPLE, seed, subject_index[rows])]
    if len(np.unique(subject_index[rows])) < LEAST_PEOPLE:
        return None
    answers = answers.take(rows)
    if (found := mean_log_exponent(answers, subject_index[rows])) is None:
        return None
    late = float(np.nanquantile(answers.days, 0.75, method="higher"))
    exponents = np.exp(np.minimum([found.estimates[0], *found.interval()], 3))
    return Impatience(late / 10, late, *(10 ** (exponents - 1)).tolist())


def impatience(delays: Floats, answers: Floats, seed: int = 1) -> Impatience | None:
    """The same for indifference points (people, delays), with one row a person.

    >>> days = np.array([7.0, 30, 90, 300, 900])
    >>> impatience(days, 1 / (1 + np.linspace(0.005, 0.015, 21)[:, None] * days)).verdict
    'declines'
    """
    return impatience_of(Points(delays, answers), np.arange(len(answers)), seed)
