"""Who the simulated people are: each one's true discount curve and way of answering."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from stcore.core.arrays import Floats
from stcore.core.study import HORIZONS

DELAYS = np.array(list(HORIZONS.values()), dtype=float)
LONGEST = DELAYS[-1]

#: Minus log f at five years is log-normal, and levels off at the greatest depth.
MEDIAN_DEPTH, DEPTH_SPREAD, GREATEST_DEPTH = 0.049, 2.75, 3.2


class Group(NamedTuple):
    """People of one kind. ``beta`` is log-uniform in its range, and so is ``depth`` if given."""

    size: int
    responder: str
    family: str
    beta: tuple[float, float] | None = None
    depth: tuple[float, float] | None = None


GROUPS = (
    Group(14, "flat", "none"),
    Group(4, "flat", "step", depth=(0.01, 0.1)),
    Group(14, "ordinary", "exponential"),
    Group(31, "ordinary", "weber_fechner", beta=(0.0004, 0.003)),
    Group(21, "ordinary", "stevens", beta=(0.65, 1.05)),
    Group(15, "ordinary", "weber_fechner", beta=(0.02, 0.2)),
    Group(4, "ordinary", "stevens", beta=(0.2, 0.35)),
    Group(4, "slip", "weber_fechner", beta=(0.0004, 0.003), depth=(0.15, 0.8)),
    Group(1, "incomplete", "weber_fechner", beta=(0.002, 0.02), depth=(0.1, 0.5)),
    Group(2, "late", "stevens", beta=(12, 16), depth=(0.1, 0.7)),
    Group(3, "lost_digit", "weber_fechner", beta=(0.0004, 0.003), depth=(0.05, 0.2)),
)
#: Responders whose answers collapse at the last delay, and so give an odd curve.
ODD = ("late", "lost_digit")


def clock(family: str, beta: float, t: ArrayLike) -> Floats:
    """The clock g of a family at delays ``t`` in days, so that f = exp(−a·g).

    >>> clock("stevens", 0.5, [0, 4, 100]), clock("step", np.nan, [0, 4, 100])
    (array([ 0.,  2., 10.]), array([0., 1., 1.]))
    """
    days = np.asarray(t, dtype=float)
    match family:
        case "none":
            return np.zeros_like(days)
        case "step":
            return np.sign(days)
        case "exponential":
            return days
        case "weber_fechner":
            return np.log1p(beta * days)
        case "stevens":
            return days**beta
    raise ValueError(f"There is no family of clocks called {family!r}.")


def discount(people: pd.DataFrame, t: ArrayLike) -> Floats:
    """f of people with a ``family``, ``a`` and ``beta``; shape (people, len(t))."""
    rows = zip(people["family"], people["a"], people["beta"], strict=True)
    return np.exp([-a * clock(family, beta, np.atleast_1d(t)) for family, a, beta in rows])


def spread_evenly(size: int, rng: np.random.Generator) -> Floats:
    """Evenly spaced probabilities in random order: a small sample that has its law's shape."""
    return (rng.permutation(size) + 0.5) / size


def draw_population(rng: np.random.Generator) -> pd.DataFrame:
    """One row a person, in random order: ``responder``, ``family``, ``a`` and ``beta``."""
    groups = [group for group in GROUPS for _ in range(group.size)]
    usual = sum(group.depth is None and group.family != "none" for group in groups)
    depths = MEDIAN_DEPTH * np.exp(DEPTH_SPREAD * ndtri(spread_evenly(usual, rng)))
    usual_depths = iter(_soft_ceiling(depths, GREATEST_DEPTH))
    rows = []
    for group in groups:
        beta = _significant(_log_uniform(group.beta, rng)) if group.beta else np.nan
        a = 0.0
        if group.family != "none":
            depth = _log_uniform(group.depth, rng) if group.depth else next(usual_depths)
            a = _significant(depth / float(clock(group.family, beta, LONGEST)))
        rows.append((group.responder, group.family, a, beta))
    people = pd.DataFrame(rows, columns=["responder", "family", "a", "beta"])
    return people.iloc[rng.permutation(len(people))].reset_index(drop=True)


def _soft_ceiling(values: Floats, ceiling: float) -> Floats:
    return ceiling * np.tanh(values / ceiling)


def _log_uniform(span: tuple[float, float], rng: np.random.Generator) -> float:
    return float(np.exp(rng.uniform(*np.log(span))))


def _significant(value: float) -> float:
    # Four digits are written to truth.csv, and the answers must come from exactly those.
    return float(f"{value:.4g}")
