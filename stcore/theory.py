"""Exponential discounting on a subjective clock: F(t) = exp(-k g(t)).

Times are in days and never negative. Every function of time takes a number or an array, and
broadcasts its arguments. Amounts are taken at face value: utility is linear.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from stcore.core.arrays import Floats
from stcore.errors import InputError


def _positive(**parameters: float) -> None:
    for name, value in parameters.items():
        if not 0 < value < np.inf:
            raise InputError(f"Give a positive, finite {name}, not {value}.")


class Clock(ABC):
    """A time distortion g: continuous, strictly increasing, and 0 at delay 0."""

    @abstractmethod
    def __call__(self, t: ArrayLike) -> Floats:
        """Subjective time g(t)."""

    @abstractmethod
    def inverse(self, felt: ArrayLike) -> Floats:
        """The delay at which the clock reads ``felt``."""

    @abstractmethod
    def speed(self, t: ArrayLike) -> Floats:
        """The rate of subjective time, g'(t)."""

    @abstractmethod
    def prelec_index(self, t: ArrayLike) -> Floats:
        """-g''(t)/g'(t), per day: positive where impatience decreases."""


@dataclass(frozen=True, kw_only=True)
class WeberFechner(Clock):
    """The logarithmic clock g(t) = alpha log(1 + beta t), with beta per day.

    >>> WeberFechner(alpha=100, beta=0.01).speed([0, 100, 300])
    array([1.  , 0.5 , 0.25])
    """

    beta: float
    alpha: float = 1.0

    def __post_init__(self) -> None:
        _positive(alpha=self.alpha, beta=self.beta)

    def __call__(self, t: ArrayLike) -> Floats:
        return self.alpha * np.log1p(self.beta * _times(t))

    def inverse(self, felt: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):  # a slow clock can need longer than a float holds
            return np.expm1(_times(felt) / self.alpha) / self.beta

    def speed(self, t: ArrayLike) -> Floats:
        return self.alpha * self.prelec_index(t)

    def prelec_index(self, t: ArrayLike) -> Floats:
        return self.beta / (1 + self.beta * _times(t))


@dataclass(frozen=True, kw_only=True)
class Stevens(Clock):
    """The power clock g(t) = alpha t^beta. If beta < 1, its speed at delay 0 is infinite.

    >>> Stevens(beta=0.5)([0, 4, 100])
    array([ 0.,  2., 10.])
    """

    beta: float
    alpha: float = 1.0

    def __post_init__(self) -> None:
        _positive(alpha=self.alpha, beta=self.beta)

    def __call__(self, t: ArrayLike) -> Floats:
        return self.alpha * _times(t) ** self.beta

    def inverse(self, felt: ArrayLike) -> Floats:
        with np.errstate(over="ignore"):
            return (_times(felt) / self.alpha) ** (1 / self.beta)

    def speed(self, t: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            return self.alpha * self.beta * _times(t) ** (self.beta - 1)

    def prelec_index(self, t: ArrayLike) -> Floats:
        if self.beta == 1:
            return np.zeros_like(_times(t))
        with np.errstate(divide="ignore"):
            return (1 - self.beta) / _times(t)


#: The identity clock, g(t) = t.
CALENDAR = Stevens(beta=1.0)


@dataclass(frozen=True, kw_only=True)
class Galam(Clock):
    """Galam's clock: a day that comes after x lived days counts as x^-a, for a in [0, 1].

    g(t) adds those up from ``start`` to ``start + t``, where ``start`` is the days already lived.
    With a = 1 the sum from 0 diverges, so ``start`` must then be positive.

    >>> Galam(a=0.5)([1, 4, 9])
    array([2., 4., 6.])
    """

    a: float
    start: float = 0.0

    def __post_init__(self) -> None:
        if not 0 <= self.a <= 1:
            raise InputError(f"Give an exponent a from 0 to 1, not {self.a}.")
        if not 0 <= self.start < np.inf or (self.a == 1 and self.start == 0):
            raise InputError("Give a finite start of 0 or more; with a = 1 it must be above 0.")

    def __call__(self, t: ArrayLike) -> Floats:
        power = 1 - self.a
        if power == 0:
            return np.log1p(_times(t) / self.start)
        return ((self.start + _times(t)) ** power - self.start**power) / power

    def inverse(self, felt: ArrayLike) -> Floats:
        power = 1 - self.a
        with np.errstate(over="ignore"):
            if power == 0:
                return self.start * np.expm1(_times(felt))
            lived = (power * _times(felt) + self.start**power) ** (1 / power)
        return np.maximum(lived - self.start, 0)  # rounding can dip below 0

    def speed(self, t: ArrayLike) -> Floats:
        with np.errstate(divide="ignore"):
            return (self.start + _times(t)) ** -self.a

    def prelec_index(self, t: ArrayLike) -> Floats:
        if self.a == 0:
            return np.zeros_like(_times(t))
        with np.errstate(divide="ignore"):
            return self.a / (self.start + _times(t))


@dataclass(frozen=True, kw_only=True)
class Discounter:
    """Someone who discounts at the constant rate ``k`` per unit of their own clock.

    >>> hyperbolic = Discounter(k=1, clock=WeberFechner(beta=0.01))
    >>> hyperbolic.discount([0, 100, 300])
    array([1.  , 0.5 , 0.25])
    >>> print(f"{hyperbolic.delay(small=80, large=100, t=0):.0f} days")
    25 days
    """

    k: float
    clock: Clock = CALENDAR

    def __post_init__(self) -> None:
        _positive(k=self.k)

    def discount(self, t: ArrayLike) -> Floats:
        """F(t): the share of its value that a reward keeps at delay t."""
        return np.exp(-self.k * self.clock(t))

    def rate(self, t: ArrayLike) -> Floats:
        """The instantaneous discount rate k g'(t), per day."""
        return self.k * self.clock.speed(t)

    def prelec_index(self, t: ArrayLike) -> Floats:
        """The relative fall of the discount rate, per day. It does not depend on k."""
        return self.clock.prelec_index(t)

    def delay(self, *, small: ArrayLike, large: ArrayLike, t: ArrayLike) -> Floats:
        """The delay function: the day on which ``large`` is as good as ``small`` on day t."""
        return self.clock.inverse(self.clock(t) + _log_ratio(small, large) / self.k)

    def variation(self, *, small: ArrayLike, large: ArrayLike, t: ArrayLike) -> Floats:
        """v: the discount rate on the day that :meth:`delay` gives, over the rate on day t."""
        later = self.delay(small=small, large=large, t=t)
        with np.errstate(divide="ignore", invalid="ignore"):  # speeds at 0 may be 0 or infinite
            return np.where(np.equal(small, large), 1.0, self.rate(later) / self.rate(t))

    def advantage(
        self, *, small: ArrayLike, large: ArrayLike, gap: ArrayLike, t: ArrayLike
    ) -> Floats:
        """Log of the value of ``large`` on day t + gap over that of ``small`` on day t.

        The person waits for the larger reward where this is positive.
        """
        felt_gap = self.clock(_times(t) + _times(gap)) - self.clock(t)
        return _log_ratio(small, large) - self.k * felt_gap

    def reversal(
        self, *, small: float, large: float, gap: float, horizon: float = 36500.0
    ) -> float | None:
        """The delay of the smaller reward at which the preference changes sides.

        Returns None if it does not change up to ``horizon`` days. The clock must bend one way
        only, as all those here do, so that there is at most one change.

        >>> hyperbolic = Discounter(k=1, clock=WeberFechner(beta=0.01))
        >>> round(hyperbolic.reversal(small=80, large=100, gap=30))
        20
        """
        from scipy.optimize import brentq

        def advantage(t: float) -> float:
            return float(self.advantage(small=small, large=large, gap=gap, t=t))

        _positive(horizon=horizon)
        ends = advantage(0), advantage(horizon)
        # The margin keeps rounding from turning a standing tie into a reversal.
        if min(ends) > -1e-10 or max(ends) < 1e-10:
            return None
        return float(brentq(advantage, 0, horizon))


def _times(t: ArrayLike) -> Floats:
    days = np.asarray(t, dtype=float)
    if (days < 0).any():
        raise InputError("A clock starts now: give times of 0 or more.")
    return days


def _log_ratio(small: ArrayLike, large: ArrayLike) -> Floats:
    low, high = np.asarray(small, dtype=float), np.asarray(large, dtype=float)
    if not ((low > 0) & (low <= high)).all():
        raise InputError("Give positive amounts, with small no greater than large.")
    return np.log(high / low)
