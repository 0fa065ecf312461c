"""The family of curves behind the anchored estimator.

Write f = 1 / (1 + odds). Against log time, the log odds of a hyperbola are a line of slope 1.
Here the slope may change, linearly between knots, but is never negative. So every member of the
family starts at exactly 1, falls, and stays above 0. A person's parameters θ are the log odds
halfway along log time, then the slope at each knot before it is made positive.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import expit

from stcore.core.arrays import Floats

#: Slopes well above 1 / SHARPNESS pass through unchanged; negative ones become nearly flat.
SHARPNESS = 4.0
#: Before this share of the shortest delay the odds grow linearly, so that τ′(0) is finite.
ONSET = 0.01


def positive(raw: Floats) -> Floats:
    """A smooth max(raw, 0).

    Args:
        raw: An array of any shape.
    """
    return np.logaddexp(0, SHARPNESS * raw) / SHARPNESS


@dataclass(frozen=True)
class Family:
    """Curves with ``knots`` equally spaced in log time from the ``first`` delay to the ``last``."""

    first: float
    last: float
    knots: int

    def _hats(self, t: Floats) -> tuple[Floats, Floats, Floats]:
        """Each knot's hat function in log time: its integral, its value and its derivative."""
        return self._hats_at(np.asarray(t, dtype=float).tobytes())

    @lru_cache(maxsize=8)  # noqa: B019 (a fit asks for the same delays hundreds of times)
    def _hats_at(self, days: bytes) -> tuple[Floats, Floats, Floats]:
        t, onset = np.frombuffer(days), ONSET * self.first
        spacing = np.log((self.last + onset) / (self.first + onset)) / (self.knots - 1)
        position = np.log((t + onset) / (self.first + onset)) / spacing
        position = np.append(position, (self.knots - 1) / 2)  # integrals start halfway
        inside = np.clip(position, 0, self.knots - 1)
        offset = inside[:, None] - np.arange(self.knots)
        value = np.maximum(1 - np.abs(offset), 0)
        integral = np.where(offset < 0, value**2 / 2, 1 - value**2 / 2)
        integral += (position - inside)[:, None] * value  # outside, the end slopes go on
        left = np.minimum(inside.astype(int), self.knots - 2)
        change = np.eye(self.knots)[left + 1] - np.eye(self.knots)[left]
        change *= (position == inside)[:, None]
        return (integral[:-1] - integral[-1]) * spacing, value[:-1], change[:-1] / spacing

    def _log_pace(self, theta: Floats, t: Floats) -> Floats:
        """log(odds / t), which is finite at t = 0."""
        log_odds = theta[..., :1] + positive(theta[..., 1:]) @ self._hats(t)[0].T
        return log_odds - np.log(t + ONSET * self.first)

    def discount(self, theta: Floats, t: Floats) -> Floats:
        """f for parameters (..., knots + 1); shape (..., len(t)).

        >>> hyperbola = np.array([0.0, 1, 1, 1])
        >>> Family(1, 100, 3).discount(hyperbola, np.array([0.0, 10, 90])).round(2)
        array([1. , 0.5, 0.1])
        """
        return 1 / (1 + t * np.exp(np.minimum(self._log_pace(theta, t), 300)))

    def design(self, t: Floats) -> Floats:
        """What the level and each slope add to the log odds; shape (len(t), knots + 1)."""
        return np.c_[np.ones(len(t)), self._hats(t)[0]]

    def jacobian(self, theta: Floats, t: Floats, discount: Floats) -> Floats:
        """∂f/∂θ, given f; shape (people, len(t), knots + 1)."""
        chain = expit(SHARPNESS * theta)
        chain[:, 0] = 1
        return (discount * (discount - 1))[:, :, None] * self.design(t) * chain[:, None]

    def log_discount(self, theta: Floats, t: Floats, derivative: int = 0) -> Floats:
        """Minus log f, or its first or second derivative in t."""
        pace = np.exp(np.minimum(self._log_pace(theta, t), 300))
        odds = t * pace
        if derivative == 0:
            return np.log1p(odds)
        _, hats, change = self._hats(t)
        shifted, slopes = t + ONSET * self.first, positive(theta[..., 1:])
        growth = (slopes @ hats.T - 1) / shifted  # of log pace
        hazard = pace * (1 + t * growth) / (1 + odds)
        if derivative == 1:
            return hazard
        bend = (slopes @ change.T / shifted - growth) / shifted
        return pace * (2 * growth + t * (growth**2 + bend)) / (1 + odds) - hazard**2
