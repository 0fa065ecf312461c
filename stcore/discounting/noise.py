"""Noise models: how probable a person's answers are, given their true discount curve.

Nobody knows how real answers scatter, and the wrong model can mistake noise for shape. So there
are several for each kind of data, and a claim about shape must hold under all of them.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.special import logit, ndtr

from stcore.core.arrays import Floats, Ints, Mask
from stcore.core.trials import Trials

#: This share of answers is taken to be given at random, so that one slip cannot decide a fit.
LAPSE = 0.01
#: An answer stands for every value within half of this.
RESOLUTION = 0.01
STAIRCASE_STEPS = 6

#: Each person's f (people, draws, delays) at log delays (people, 1, delays).
Curve = Callable[[Floats], Floats]


def quick_exp(x: Floats) -> Floats:
    """exp in single precision, which is several times as fast, kept within its range."""
    single = x.astype(np.float32)
    return np.exp(single.clip(-80, 80, out=single), out=single).astype(float)


def _log_product(chances: Floats) -> Floats:
    """Logarithms are slow, and a product of fifty of these chances cannot underflow."""
    parts = np.multiply.reduceat(chances, np.arange(0, chances.shape[-1], 50), axis=-1)
    return np.log(parts).sum(axis=-1)


def log_chance(lead: Floats, noise: Floats | float) -> Floats:
    """The log chance of choices whose chosen option has this ``lead``; 0 stands for no choice."""
    against = quick_exp(lead * (-1 / noise))
    against += 1
    chance = np.divide(1 - LAPSE, against, out=against)
    chance += LAPSE / 2
    return _log_product(chance)


@dataclass(frozen=True)
class Points:
    """Indifference points: ``values`` (people, delays) from 0 to 1, at ``delays`` in days."""

    delays: Floats
    values: Floats

    #: Each noise model, and a generous amount of its noise, from which a fit starts.
    MODELS = {"additive": 0.1, "log odds": 0.6, "staircase": 0.06}

    @property
    def days(self) -> Floats:
        """The delay of each answer, and NaN where there is none; shape (people, answers)."""
        return np.where(np.isfinite(self.values), self.delays, np.nan)

    @property
    def models(self) -> dict[str, float]:
        return self.MODELS

    @property
    def checksum(self) -> Ints:
        """A whole number for each person that depends on their answers alone."""
        return np.nansum(np.floor(997 * self.values + 0.123), axis=1).astype(np.intp)

    def take(self, people: Mask | Ints) -> Self:
        return replace(self, values=self.values[people])

    @cached_property
    def _limits(self) -> tuple[Floats, Floats]:
        """The interval that each answer stands for. The ends of the scale take all beyond them."""
        low, high = self.values[:, None] - RESOLUTION / 2, self.values[:, None] + RESOLUTION / 2
        return np.where(low > 0, low, -np.inf), np.where(high < 1, high, np.inf)

    @cached_property
    def _staircases(self) -> tuple[Floats, Floats]:
        """The offers that halving leads through to each answer, and 1 or -1 for up or down."""
        offer, offers, moves = np.full(self.values.shape, 0.5), [], []
        for step in range(STAIRCASE_STEPS):
            gap = np.nan_to_num(self.values - offer)
            offers.append(offer)
            moves.append(np.sign(gap) * (np.abs(gap) > RESOLUTION / 4))
            offer = offer + moves[-1] * 0.25 / 2**step
        return np.stack(offers, 1)[:, None], np.stack(moves, 1)[:, None]

    def log_likelihood(self, model: str, curve: Curve, noise: Floats) -> Floats:
        """For each person and draw; ``noise`` has shape (people, draws, 1)."""
        f = curve(np.log(self.delays))
        if model == "staircase":
            offers, moves = self._staircases
            lead = (moves * (f[:, :, None] - offers)).reshape(*f.shape[:2], -1)
            # As the chance of an interval of RESOLUTION, so that the three models can be compared.
            cells = np.isfinite(self.values).sum(axis=1, keepdims=True) * np.log(RESOLUTION)
            return log_chance(lead, noise) + cells + lead.shape[-1] * np.log(2)
        low, high = self._limits
        if model == "log odds":
            f, low, high = map(logit, (f.clip(1e-12, 1 - 1e-12), low.clip(0, 1), high.clip(0, 1)))
        inside = ndtr((high - f) / noise) - ndtr((low - f) / noise)
        return _log_product(LAPSE * RESOLUTION + (1 - LAPSE) * inside)


@dataclass(frozen=True)
class Choices:
    """Single choices. Each noise model is a logistic rule on another measure of the difference."""

    trials: Trials

    MODELS = {"difference in share": 0.1, "ratio of values": 0.3, "difference in money": 0.1}

    @property
    def days(self) -> Floats:
        """The later delay of each usable choice, and NaN elsewhere; shape (people, answers)."""
        return np.where(self.trials.usable, self.trials.later_delay, np.nan)

    @property
    def models(self) -> dict[str, float]:
        """Where each person's later amount never changes, money and shares are the same model."""
        same = np.allclose(self._offers[-1][self.trials.usable[:, None]], 1)
        return dict(list(self.MODELS.items())[: 2 if same else 3])

    @property
    def checksum(self) -> Ints:
        """A whole number for each person that depends on their choices alone."""
        _, _, share, side, _ = self._offers[:, :, 0]
        return (np.floor(997 * share + 0.123) * (side > 0)).sum(axis=1).astype(np.intp)

    def take(self, people: Mask | Ints) -> Self:
        return replace(self, trials=self.trials[people])

    @cached_property
    def _offers(self) -> Floats:
        """Both log delays, the share, 1 or -1 for the side chosen, and the relative amount."""
        trials, usable = self.trials, self.trials.usable
        amount = np.where(usable, np.abs(trials.later_amount), 0)
        mean = amount.sum(axis=1, keepdims=True) / usable.sum(axis=1, keepdims=True).clip(1)
        with np.errstate(divide="ignore"):
            delays = np.log(np.where(usable, [trials.sooner_delay, trials.later_delay], 0))
        side = np.where(usable, np.sign(trials.later_amount) * (2 * trials.chose_later - 1), 0)
        share = np.where(usable, trials.share, 1)
        return np.array([*delays, share, side, amount / mean.clip(1e-300)])[:, :, None]

    @cached_property
    def _distinct_delays(self) -> tuple[Floats, Ints]:
        """If everybody met the same later delays, f is needed only once at each; else nothing."""
        later = self._offers[1][:, 0]
        return np.unique(later[0] if (later == later[0]).all() else [], return_inverse=True)

    def lead(self, model: str, curve: Curve) -> Floats:
        """How far the chosen option is ahead; shape (people, draws, trials)."""
        sooner, later, share, side, amount = self._offers
        days, place = self._distinct_delays
        kept = curve(days).take(place, axis=-1) if len(days) else curve(later)
        price = share * curve(sooner) if np.isfinite(sooner).any() else share
        if model == "ratio of values":
            return side * np.log((kept + 1e-300) / (price + 1e-300))
        return (side * amount if model == "difference in money" else side) * (kept - price)

    def log_likelihood(self, model: str, curve: Curve, noise: Floats) -> Floats:
        """For each person and draw; ``noise`` has shape (people, draws, 1)."""
        return log_chance(self.lead(model, curve), noise)


Answers = Points | Choices
