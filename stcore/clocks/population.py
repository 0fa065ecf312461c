"""Borrowing strength: a normal population of curve parameters, learned from the study by EM.

Each person's θ is a draw from the population, and each answer is their curve plus noise. The
E-step finds everybody's most probable θ and its uncertainty (Laplace's approximation); the M-step
moves the population's mean, covariance and noise to match.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stcore.clocks.logodds import Family
from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief

ROUNDS = 25
#: The starting covariance stays in the estimate with the weight of this many people.
PRIOR_PEOPLE = 10
#: Noise variance at f = 0 or 1, relative to its rise towards f = 1/2.
END_NOISE = 0.1
#: No answer is taken to be more exact than this standard deviation.
LEAST_NOISE = 1e-4
START_NOISE = 0.02
STEP_LENGTHS = np.array([1, 0.4, 0.1, 0.01, 0])


def noise_shape(discount: Floats) -> Floats:
    """Relative noise variance: answers scatter most in the middle of the scale.

    Args:
        discount: Values of f, of any shape.

    Returns:
        The same shape.
    """
    return 4 * discount * (1 - discount) + END_NOISE


@brief
class Posterior(NamedTuple):
    """What is known of each person."""

    theta: Floats  # most probable parameters: (people, parameters)
    covariance: Floats  # (people, parameters, parameters)
    edf: Floats
    own_noise: Floats  # the noise variance that this person's answers suggest


@brief
@dataclass(frozen=True)
class Population:
    """The distribution of θ, and the variance of the answers around the curves.

    With repeated measures, ``shifts`` has what each condition adds to the mean.
    """

    family: Family
    mean: Floats
    covariance: Floats
    noise: float
    shifts: Floats | None = None

    @classmethod
    def vague(cls, family: Family) -> "Population":
        """The start: slopes between flat and hyperbolic, alike at neighbouring knots."""
        place = np.linspace(0, 1, family.knots)
        covariance = np.zeros((family.knots + 1, family.knots + 1))
        covariance[0, 0] = 4
        covariance[1:, 1:] = (1 + np.exp(-2 * np.abs(place[:, None] - place))) / 2
        return cls(family, np.r_[0, np.full(family.knots, 0.5)], covariance, START_NOISE)

    def update(
        self, delays: Floats, values: Floats, theta: Floats, noise: Floats, steps: int = 2
    ) -> Posterior:
        """Improve everybody's θ by Gauss-Newton steps, given each one's noise variance."""
        seen, answers = np.isfinite(values), np.nan_to_num(values)
        precision = np.linalg.inv(self.covariance)
        fitted = self.family.discount(theta, delays)
        weight = seen / (noise[:, None] * noise_shape(fitted))
        everybody = np.arange(len(theta))
        for _ in range(steps):
            jacobian = self.family.jacobian(theta, delays, fitted)
            weighted = (jacobian * weight[:, :, None]).mT
            hessian = weighted @ jacobian + precision
            pull = weighted @ (answers - fitted)[:, :, None]
            pull -= ((theta - self.mean) @ precision)[:, :, None]
            step = np.linalg.solve(hessian, pull)[:, :, 0]
            step /= np.maximum(np.abs(step).max(axis=1, keepdims=True) / 2, 1)
            trials = theta + STEP_LENGTHS[:, None, None] * step
            curves, away = self.family.discount(trials, delays), trials - self.mean
            loss = (weight * (answers - curves) ** 2).sum(-1) + (away @ precision * away).sum(-1)
            best = loss.argmin(axis=0)
            theta, fitted = trials[best, everybody], curves[best, everybody]
        covariance = np.linalg.inv(hessian)
        edf = len(precision) - (covariance * precision).sum(axis=(1, 2))
        misfit = (weight * (answers - fitted) ** 2).sum(axis=1)
        own_noise = np.maximum(noise * (misfit + edf) / seen.sum(axis=1), LEAST_NOISE**2)
        return Posterior(theta, covariance, edf, own_noise)

    def of(self, cells: Ints) -> "Population":
        """With a mean for each row, given the rows' conditions; -1 is the mean over all."""
        if self.shifts is None:
            return self
        return replace(self, mean=self.mean + np.where(cells[:, None] < 0, 0, self.shifts[cells]))

    def noise_of(self, own_noise: Floats) -> Floats:
        """The shared noise variance, raised for whoever scatters more than twice as widely.

        A dozen answers say little about one person's noise, and plateaus look exact by chance.
        But one person's slip must not blur everybody else's curve.
        """
        return np.maximum(self.noise, own_noise / 4)

    def posterior(self, delays: Floats, values: Floats) -> Posterior:
        """Fit people from scratch, with this population held fixed."""
        theta, noise = self.mean + np.zeros((len(values), 1)), np.full(len(values), START_NOISE)
        for _ in range(ROUNDS // 2):
            found = self.update(delays, values, theta, noise)
            theta, noise = found.theta, self.noise_of(found.own_noise)
        return found


def learn(
    family: Family,
    delays: Floats,
    values: Floats,
    prior_people: int = PRIOR_PEOPLE,
    cells: Ints | None = None,
    weights: Floats | None = None,
) -> Population:
    """Estimate the population from proportions (people, delays); NaN is no answer.

    Args:
        cells: Each row's condition. A condition has a mean of its own, or its curves would be drawn
            towards those of the others.
        weights: Each row's, so that a person with several counts once.
    """
    population = start = Population.vague(family)
    cells = np.zeros(len(values), dtype=np.intp) if cells is None else cells
    weights = np.ones(len(values)) if weights is None else weights
    theta, noise = np.tile(start.mean, (len(values), 1)), np.full(len(values), start.noise)
    for _ in range(ROUNDS):
        theta, uncertainty, _, own_noise = population.of(cells).update(delays, values, theta, noise)
        mean, shifts, covariance = moments(
            theta, uncertainty, cells, weights, start.covariance, prior_people
        )
        # The upper quartile is close to the mean, and unlike the mean ignores a few slips.
        shared_noise = float(np.quantile(own_noise, 0.75))
        population = Population(family, mean, covariance, shared_noise, shifts)
        noise = population.noise_of(own_noise)
    return population


def moments(
    theta: Floats,
    uncertainty: Floats,
    cells: Ints,
    weights: Floats,
    start: Floats,
    prior_people: int,
) -> tuple[Floats, Floats | None, Floats]:
    """The M-step: the mean, each condition's shift from it, and the covariance around those."""
    mean, shifts = np.average(theta, axis=0, weights=weights), None
    away = theta - mean
    if cells.any():
        # One more row, at the common mean, holds a condition there where its answers say nothing.
        members = cells == np.arange(cells.max() + 1)[:, None]
        shifts = members @ away / (members.sum(axis=1, keepdims=True) + 1)
        away = away - shifts[cells]
    scatter = away.T * weights @ away + np.tensordot(weights, uncertainty, 1) + prior_people * start
    return mean, shifts, scatter / (weights.sum() + prior_people)
