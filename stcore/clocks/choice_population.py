"""A normal population of curves and sensitivities, learned from choices by EM.

A few dozen choices leave a skewed posterior, so Laplace's approximation would bias the population.
Here it only proposes draws of each person's parameters, which are then weighted by how probable
they really are. New weights cost little, so the draws are renewed only a few times.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logsumexp, ndtri, softmax

from stcore.clocks.choice_rule import Offers
from stcore.clocks.logodds import Family
from stcore.clocks.population import STEP_LENGTHS, moments
from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.trials import Trials

DRAWS, RENEWALS, ROUNDS = 128, 6, 3
#: Some draws come from the population, and not from Laplace's widened approximation, in
#: case a person's choices allow quite another story, such as that of choosing at random.
FROM_POPULATION, WIDER = 64, 1.2
CHUNK = 2_000
#: At the start: how far people differ in their whole slope, and a person's slope between knots.
SPREADS = {"spline": (0.5, 0.3), "rachlin": (0.5, 1e-3), "hyperbola": (1e-3, 1e-3)}


@cache
def standard_draws(size: int) -> Floats:
    """Evenly spread normal draws; shape (draws, size)."""
    from scipy.stats import qmc  # slow to import

    return ndtri(qmc.Sobol(size, seed=1).random(DRAWS))


def own_draws(offers: Offers, size: int) -> Floats:
    """Those draws for each person, with signs that their choices fix: no seed or order matters.

    If all had the same draws, their errors would add up, and EM would settle on one of them.
    """
    prices = np.round(997 * expit(offers.price)) * (offers.chosen * offers.sign > 0)
    bits = prices.sum(axis=2, keepdims=True).astype(int) >> np.arange(size) & 1
    return standard_draws(size) * (1 - 2 * bits)


class WeightedDraws(NamedTuple):
    """Draws of each person's parameters, with what their weights need."""

    mode: Floats  # (people, parameters)
    draws: Floats  # (people, draws, parameters)
    evidence: Floats  # log of the likelihood over the proposal's density: (people, draws)


def log_normal(theta: Floats, means: Floats, root: Floats) -> Floats:
    """The log density of (people, draws, parameters), given a Cholesky factor, or one a person."""
    standard = (theta - means[:, None]) @ np.linalg.inv(root).mT
    width = np.log(np.diagonal(root, axis1=-2, axis2=-1)).sum(axis=-1, keepdims=True)
    return -(standard**2).sum(axis=-1) / 2 - width


@brief
@dataclass(frozen=True)
class ChoicePopulation:
    """The distribution of the parameters. ``shifts`` has what each condition adds to the mean."""

    family: Family
    mean: Floats
    covariance: Floats
    shifts: Floats

    @classmethod
    def vague(cls, family: Family, form: str = "spline") -> "ChoicePopulation":
        """The start: hyperbolas of any rate, from which ``form`` lets the slopes stray."""
        (whole, local), place = SPREADS[form], np.linspace(0, 1, family.knots)
        covariance = np.diag([4.0, *np.zeros(family.knots), 0.5])
        covariance[1:-1, 1:-1] = whole**2 + local**2 * np.exp(-2 * np.abs(place[:, None] - place))
        mean = np.r_[-0.5, np.ones(family.knots), 1]
        return cls(family, mean, covariance, np.zeros((1, len(mean))))

    def means(self, cells: Ints) -> Floats:
        """Each row's prior mean, given its condition; -1 is the mean over all conditions."""
        shifts = self.shifts[np.minimum(cells, len(self.shifts) - 1)]
        return self.mean + np.where(cells[:, None] < 0, 0, shifts)

    def _log_prior(self, theta: Floats, means: Floats) -> Floats:
        return log_normal(theta, means, np.linalg.cholesky(self.covariance).astype(float))

    def _propose(self, offers: Offers, means: Floats, theta: Floats, steps: int) -> WeightedDraws:
        precision = np.linalg.inv(self.covariance)
        for _ in range(steps):  # Fisher's scoring, towards the most probable parameters
            gradient, information = offers.score(theta)
            gradient -= (theta - means) @ precision
            step = np.linalg.solve(information + precision, gradient[:, :, None]).mT
            step /= np.maximum(np.abs(step).max(axis=2, keepdims=True) / 2, 1)
            tried = theta[:, None] + STEP_LENGTHS[:, None] * step
            best = (offers.log_likelihood(tried) + self._log_prior(tried, means)).argmax(axis=1)
            theta = tried[np.arange(len(theta)), best]
        root = WIDER * np.linalg.cholesky(np.linalg.inv(information + precision))
        far, near = np.split(own_draws(offers, len(self.mean)), [FROM_POPULATION], axis=1)
        far = means[:, None] + far @ np.linalg.cholesky(self.covariance).T
        draws = np.concatenate([far, theta[:, None] + near @ root.mT], axis=1)
        density = np.logaddexp(
            np.log(FROM_POPULATION) + self._log_prior(draws, means),
            np.log(DRAWS - FROM_POPULATION) + log_normal(draws, theta, root),
        )
        return WeightedDraws(theta, draws, offers.log_likelihood(draws) - density)

    def importance_sample(
        self, trials: Trials, cells: Ints, start: Floats | None = None
    ) -> WeightedDraws:
        """Draws for these people, near ``start`` or from scratch."""
        means, parts = self.means(cells), []
        for rows in trials.chunks(CHUNK):
            offers = Offers.of(trials[rows], self.family)
            theta, steps = (means, 10) if start is None else (start, 3)
            parts.append(self._propose(offers, means[rows], theta[rows], steps))
        return WeightedDraws(*map(np.concatenate, zip(*parts, strict=True)))

    def against_coin(self, sampled: WeightedDraws, cells: Ints) -> Floats:
        """The log of how much likelier each person's choices are here than as tosses of a coin."""
        return logsumexp(
            sampled.evidence + self._log_prior(sampled.draws, self.means(cells)), axis=1
        )

    def weigh(self, sampled: WeightedDraws, cells: Ints) -> tuple[Floats, Floats, Floats]:
        """The E-step: the draws' weights, and each person's posterior mean and covariance."""
        draws = sampled.draws
        weights = softmax(sampled.evidence + self._log_prior(draws, self.means(cells)), axis=1)
        theta = (weights[:, None] @ draws)[:, 0]
        away = draws - theta[:, None]
        return weights, theta, away.mT * weights[:, None] @ away


def learn(
    start: ChoicePopulation,
    trials: Trials,
    cells: Ints,
    weights: Floats,
    prior_people: int,
    fixed: WeightedDraws | None = None,
) -> ChoicePopulation:
    """Estimate the population. ``cells`` and ``weights`` are as for indifference points.

    Draws that are ``fixed`` are never renewed. That is quick, and enough for a resample.
    """
    population, mode = start, None
    for _ in range(RENEWALS):
        sampled = fixed or population.importance_sample(trials, cells, mode)
        for _ in range(ROUNDS):
            _, theta, uncertainty = population.weigh(sampled, cells)
            mean, shifts, covariance = moments(
                theta, uncertainty, cells, weights, start.covariance, prior_people
            )
            shifts = start.shifts if shifts is None else shifts
            population = ChoicePopulation(start.family, mean, covariance, shifts)
        mode = sampled.mode
    return population
