"""Simulated people who make single choices, by another rule than the one that we fit."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import expit

from stcore.clocks.paper import raw_clock
from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.core.study import Study
from stcore.core.trials import Trials
from stcore.discounting import mcq

Offers = tuple[Floats | float, Floats | float, Floats]


def _grid(people: int, rng: np.random.Generator) -> Offers:
    """14 amounts today against 100 at each of 5 delays, from a week to five years."""
    days, today = np.meshgrid([7.0, 30, 120, 365, 1825], np.linspace(4, 98, 14).round())
    return today.ravel(), 100.0, days.ravel()


def _scatter(people: int, rng: np.random.Generator) -> Offers:
    """120 offers at random, of 20 today against 21 to 85 within half a year."""
    return (
        20.0,
        rng.integers(21, 86, (people, 120)).astype(float),
        rng.integers(2, 181, (people, 120)).astype(float),
    )


def _mcq(people: int, rng: np.random.Generator) -> Offers:
    today, later, days = mcq.ITEMS.T
    return today, later, days


#: Each design's offers, and the median delay at which its people give up half.
DESIGNS: dict[str, tuple[Callable[[int, np.random.Generator], Offers], float]] = {
    "grid": (_grid, 200),
    "scatter": (_scatter, 60),
    "mcq": (_mcq, 100),
}


def _discount(family: str, scale: Floats, exponent: Floats, depth: Floats, t: Floats) -> Floats:
    felt = (t / scale[:, None]) ** exponent[:, None]
    return (1 / (1 + felt) if family == "rachlin" else 0.5 ** (felt**0.6)) ** depth[:, None]


@brief
@dataclass(frozen=True)
class Choosers:
    """A simulated study of single choices, with the truth behind it.

    Attributes:
        scale: The delay at which each person gives up half, if their depth is 1.
        exponent: How late their curve falls. In Rachlin's family, 1 is a hyperbola.
        depth: The power to which their curve is raised. It changes k, and not the clock.
    """

    study: Study
    scale: Floats
    exponent: Floats
    depth: Floats
    family: str

    def discount(self, t: Floats) -> Floats:
        """The true f; shape (people, len(t))."""
        return _discount(self.family, self.scale, self.exponent, self.depth, t)

    def rates_and_clocks(self, grid: Floats) -> tuple[Floats, Floats]:
        """The true k and τ, scaled on this grid as the methods scale theirs."""
        return raw_clock(self.discount(grid), grid)


def choosers(
    people: int,
    rng: np.random.Generator | int = 1,
    *,
    design: str = "grid",
    family: str = "rachlin",
    spread: float = 0.35,
    steeper: float = 1,
    sooner: float = 1,
    bent: float = 1,
    sharper: float = 1,
) -> Choosers:
    """Draw people whose choices follow the difference in discounted value, with noise.

    Every second person is in group B, and the last four arguments compare that group with A.

    Args:
        people: How many to simulate.
        rng: A generator or a seed.
        design: ``"grid"``, ``"scatter"`` or ``"mcq"``.
        family: ``"rachlin"`` or ``"stevens"``.
        spread: The standard deviation of the log exponent. At 0, Rachlin's curves are hyperbolas.
        steeper: What multiplies group B's k, with the clocks unchanged.
        sooner: How many times sooner it gives up half, with the exponents unchanged.
        bent: What multiplies its exponents.
        sharper: What multiplies its sensitivity to the difference in value.

    >>> choosers(30).study
    Study('choosers', simulated: 30 people, 2,100 choices at delays from 7 to 1825 days)
    """
    if family not in ("rachlin", "stevens") or design not in DESIGNS:
        raise ValueError(f"family is rachlin or stevens, and design one of {', '.join(DESIGNS)}")
    rng, (offer, usual) = np.random.default_rng(rng), DESIGNS[design]
    side = np.arange(people) % 2 - 0.5
    scale, exponent, gamma = (
        median * ratio**side * np.exp(sigma * rng.standard_normal(people))
        for median, ratio, sigma in ((usual, 1 / sooner, 1), (1, bent, spread), (15, sharper, 0.4))
    )
    today, later, days, _ = np.broadcast_arrays(*offer(people, rng), side[:, None])
    lead = _discount(family, scale, exponent, steeper**side, days) - today / later
    chosen = 1.0 * (rng.random(lead.shape) < expit(gamma[:, None] * lead))
    study = Study.from_trials(
        Trials(today, 0 * days, later, days, chosen),
        name="choosers",
        simulated=True,
        covariates=pd.DataFrame({"group": np.where(side > 0, "B", "A")}),
    )
    study = replace(study, task=mcq.TASK if design == "mcq" else "")
    return Choosers(study, scale, exponent, steeper**side, family)
