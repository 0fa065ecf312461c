"""From a discount curve to the chance of choosing the later option.

Waiting is worth it if f(later) / f(sooner) exceeds the sooner amount over the later one. Both are
shares, and the choice follows the gap between their log odds, times the person's sensitivity.
A person's parameters are those of their curve (see ``logodds``), and then their log sensitivity.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from stcore.clocks.logodds import ONSET, Family, positive
from stcore.core.arrays import Floats
from stcore.core.trials import Trials

#: This share of choices is a toss of a coin, so that one slip of the hand cannot move a curve.
LAPSE = 0.01
#: Nobody is more sensitive than this. A staircase alone would let the sensitivity grow without end.
MOST_SENSITIVE = 10.0


def sensitivity(raw: Floats) -> Floats:
    """exp(raw), bent so that it stays below ``MOST_SENSITIVE``."""
    return MOST_SENSITIVE * expit(raw - np.log(MOST_SENSITIVE))


@dataclass(frozen=True)
class Offers:
    """Trials, prepared for one family of curves. Parameters have shape (people, draws, parameters).

    Attributes:
        later: What each slope adds to the log odds at the later delay, and last a constant part;
            shape (people, knots + 1, trials).
        sooner: The same at the sooner delay; None if that is always today.
        price: The log odds of the sooner amount as a share of the later; (people, 1, trials).
        sign: 1 for gains; -1 for losses, which discounting makes better to postpone.
        chosen: 1 for later, -1 for sooner, and 0 where there is nothing to learn.
    """

    later: Floats
    sooner: Floats | None
    price: Floats
    sign: Floats
    chosen: Floats

    @classmethod
    def of(cls, trials: Trials, family: Family) -> "Offers":
        real = trials.trade_off

        def design(delays: Floats) -> Floats:
            days, place = np.unique(delays, return_inverse=True)
            start = np.log((days + 1e-300) / (days + ONSET * family.first))
            return np.c_[family.design(days)[:, 1:], start][place.reshape(delays.shape)].mT

        sooner = np.where(real, trials.sooner_delay, 0)
        return cls(
            design(np.where(real, trials.later_delay, family.last)),
            design(sooner) if sooner.any() else None,
            logit(np.nan_to_num(trials.share, nan=0.5))[:, None],
            np.where(trials.later_amount < 0, -1.0, 1.0)[:, None],
            np.where(trials.usable, 2 * trials.chose_later - 1, 0)[:, None],
        )

    def pull(self, theta: Floats) -> Floats:
        """The log odds of choosing later, lapses aside; shape (people, draws, trials)."""
        slopes = np.concatenate([positive(theta[..., 1:-1]), np.ones_like(theta[..., :1])], -1)
        against = theta[..., :1] + slopes @ self.later
        if self.sooner is not None:
            # With f = 1 / (1 + odds), f(later) / f(sooner) has the odds (o₂ − o₁) / (1 + o₁).
            first = theta[..., :1] + slopes @ self.sooner
            rise = -np.expm1(np.minimum(first - against, -1e-9))
            against = against + np.log(rise / (1 + np.exp(np.minimum(first, 300))))
        return -self.sign * sensitivity(theta[..., -1:]) * (against + self.price)

    def chance_later(self, theta: Floats) -> Floats:
        return LAPSE / 2 + (1 - LAPSE) * expit(self.pull(theta))

    def choose(self, theta: Floats, rng: np.random.Generator) -> Floats:
        """Simulated choices of people (people, parameters), wherever the real ones are usable."""
        chance = self.chance_later(theta[:, None])[:, 0]
        return np.where(self.chosen[:, 0] == 0, np.nan, rng.random(chance.shape) < chance)

    def log_likelihood(self, theta: Floats) -> Floats:
        """Less that of tossing a coin; shape (people, draws)."""
        against = np.exp(np.minimum(-self.chosen * self.pull(theta), 50))
        ratios = LAPSE + 2 * (1 - LAPSE) / (1 + against)
        # Logarithms are slow, and a product of a hundred such ratios cannot underflow.
        products = np.multiply.reduceat(ratios, np.arange(0, ratios.shape[-1], 100), axis=-1)
        return np.log(products).sum(axis=-1)

    def score(self, theta: Floats) -> tuple[Floats, Floats]:
        """The gradient of the log likelihood at (people, parameters), and Fisher's information."""
        steps = 1e-5 * np.eye(theta.shape[1] + 1, theta.shape[1], k=-1)
        pulls = self.pull(theta[:, None] + steps)
        pure = expit(pulls[:, :1])
        slopes = (pulls[:, 1:] - pulls[:, :1]) / 1e-5 * (1 - LAPSE) * pure * (1 - pure)
        chance = LAPSE / 2 + (1 - LAPSE) * pure
        weighted = slopes * np.abs(self.chosen) / (chance * (1 - chance))
        return (weighted * ((self.chosen + 1) / 2 - chance)).sum(axis=-1), weighted @ slopes.mT
