"""Simulated cohorts. Their clocks are Stevens's and Weber-Fechner's, not either method's own."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stcore.clocks.paper import rate
from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.study import HORIZONS, Study

DELAYS = np.array(list(HORIZONS.values()), dtype=float)
#: For each style, the mean and standard deviation of the log of the depth, and the noise.
STYLES = {"patient": (-3.5, 1.5, 0.005), "typical": (-0.3, 0.9, 0.06), "noisy": (0.2, 0.9, 0.25)}


@brief
@dataclass(frozen=True)
class Cohort:
    """A simulated study with the truth behind it.

    Attributes:
        depth: Minus log f at the longest delay.
        bend: From 0, a straight clock, to 1, a sharply bent one.
        family: ``"stevens"`` or ``"weber"``.
        group: The planted group of each person, from 0.
    """

    study: Study
    depth: Floats
    bend: Floats
    family: str
    group: Ints

    def discount(self, t: Floats) -> Floats:
        """The true f; shape (people, len(t))."""
        return np.exp(-self.depth[:, None] * bent_clocks(self.family, self.bend, t))

    def tau(self, grid: Floats) -> Floats:
        """The true clocks, scaled on this grid as the methods scale theirs."""
        clock = bent_clocks(self.family, self.bend, grid)
        return clock / rate(clock, grid)[:, None]


def bent_clocks(family: str, bend: Floats, t: Floats) -> Floats:
    """Clocks that run from 0 to 1 over five years."""
    u = t / DELAYS[-1]
    if family == "stevens":
        return u ** np.maximum(1 - 0.8 * bend[:, None], 0.05)
    speed = np.exp(8 * bend[:, None] - 2)
    return np.log1p(speed * u) / np.log1p(speed)


def answers_to(log_discount: Floats, noise: float | Floats, rng: np.random.Generator) -> Floats:
    """Answers in whole euros, given minus log f (people, delays) and one noise, or a column."""
    # People differ in care. Noise is partly in the felt delay and partly in the number written.
    care = noise * np.exp(0.4 * rng.standard_normal((len(log_discount), 1)))
    felt, written = care * rng.standard_normal((2, *log_discount.shape))
    return np.clip(np.exp(-log_discount * np.exp(2 * felt)) + 0.2 * written, 0, 1).round(2)


def cohort(
    people: int,
    rng: np.random.Generator | int = 1,
    *,
    family: str = "stevens",
    style: str = "typical",
    bends: tuple[float, ...] = (0.5,),
    spread: float | tuple[float, ...] = 0.2,
    uniform: bool = False,
    tail: float = 0,
) -> Cohort:
    """Draw people who answer the paper's 13 questions in whole euros.

    Args:
        people: How many to simulate.
        rng: A generator or a seed.
        family: ``"stevens"`` or ``"weber"``.
        style: ``"patient"`` (many answer 100), ``"typical"`` or ``"noisy"``.
        bends: The mean bend of each of some equal groups. One value makes a continuum.
        spread: The standard deviation of the bend within a group; one for all, or one each.
        uniform: Spread the bends evenly instead of normally.
        tail: Skew them: lognormal with this σ, towards straight clocks if it is negative.

    >>> cohort(30, bends=(0.1, 0.9), spread=0.05).study
    Study('cohort', simulated: 30 people, 13 delays from 7 to 1825 days)
    """
    if family not in ("stevens", "weber") or style not in STYLES:
        raise ValueError(f"family is stevens or weber, and style one of {', '.join(STYLES)}")
    rng, (log_depth, log_spread, noise) = np.random.default_rng(rng), STYLES[style]
    group = np.arange(people) % len(bends)
    deviation = 3**0.5 * rng.uniform(-1, 1, people) if uniform else rng.standard_normal(people)
    if tail:
        deviation = (
            np.expm1(tail * deviation - tail**2 / 2) * np.sign(tail) / np.expm1(tail**2) ** 0.5
        )
    bend = np.array(bends)[group] + np.broadcast_to(spread, len(bends))[group] * deviation
    depth = np.exp(log_depth + log_spread * rng.standard_normal(people))
    values = answers_to(depth[:, None] * bent_clocks(family, bend, DELAYS), noise, rng)
    study = Study.from_arrays(DELAYS, values, name="cohort", simulated=True)
    return Cohort(study, depth, bend, family, group)


def visits(
    people: int,
    rng: np.random.Generator | int = 1,
    *,
    steeper: ArrayLike = (1, 1),
    bent: ArrayLike = 0,
    icc_k: float = 0.8,
    icc_bend: float = 0.8,
    missing: float = 0,
    family: str = "stevens",
    style: str = "typical",
) -> Cohort:
    """Draw people who answer at several visits, a row for each. Half are in group B.

    Args:
        people: How many to simulate.
        rng: A generator or a seed.
        steeper: What multiplies the depth at each visit; or a row of these for each group.
        bent: What is added to the bend, in standard deviations; shaped likewise.
        icc_k: The share of the variance in log depth that is the person's, not the visit's.
        icc_bend: The same for the bend.
        missing: The share of rows that are lost, at random.
        family: ``"stevens"`` or ``"weber"``.
        style: ``"patient"``, ``"typical"`` or ``"noisy"``.

    >>> visits(30, bent=(0, 0.5)).study
    Study('visits', simulated: 30 people in 60 rows, 13 delays from 7 to 1825 days)
    """
    rng, (log_depth, log_spread, noise) = np.random.default_rng(rng), STYLES[style]
    times, shift = np.broadcast_arrays(np.ones((2, 1)) * np.asarray(steeper), bent)
    person, visit = np.divmod(np.arange(people * times.shape[1]), times.shape[1])
    came = rng.permutation(len(person)) >= missing * len(person)
    person, visit = person[came], visit[came]

    def trait(icc: float) -> Floats:
        own, passing = rng.standard_normal(people)[person], rng.standard_normal(len(person))
        return icc**0.5 * own + (1 - icc) ** 0.5 * passing

    group = person % 2
    depth = np.exp(log_depth + log_spread * trait(icc_k)) * times[group, visit]
    bend = 0.5 + 0.2 * (trait(icc_bend) + shift[group, visit])
    study = Study.from_arrays(
        DELAYS,
        answers_to(depth[:, None] * bent_clocks(family, bend, DELAYS), noise, rng),
        name="visits",
        simulated=True,
        covariates=pd.DataFrame({"group": np.where(group, "B", "A")}),
        conditions=pd.DataFrame({"visit": pd.Categorical((visit + 1).astype(str))}),
        persons=(person + 1).astype(str).astype(object),
    )
    return Cohort(study, depth, bend, family, group)
