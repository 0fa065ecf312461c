"""Can these offers show a shape? Give people known shapes, let them choose, and fit them again."""

from typing import NamedTuple

import numpy as np

from stcore.checks.reliability import spearman
from stcore.clocks.choice_rule import Offers
from stcore.clocks.choices import ChoiceFit
from stcore.clocks.curves import Curves
from stcore.clocks.logodds import positive
from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.core.sampling import generator
from stcore.inference.parametric_bootstrap import simulate_choices

SIMULATED = 300
#: The simulated exponents are lognormal around a hyperbola's 1: two in three lie from 0.7 to 1.4.
LOG_SPREAD = 0.35
#: Below this correlation, a fitted shape is three quarters noise, and shapes are withheld.
LEAST_RECOVERY = 0.5


@brief
class ShapeRecovery(NamedTuple):
    """Rachlin's exponent of simulated people, as it was set and as it came back."""

    true: Floats
    found: Floats

    @property
    def r(self) -> float:
        """Their rank correlation."""
        return float(np.nan_to_num(spearman(self.true, self.found)))

    @property
    def enough(self) -> bool:
        """Whether shapes come back well enough to be analysed."""
        return self.r >= LEAST_RECOVERY


def with_exponents(fit: ChoiceFit, exponents: Floats) -> Floats:
    """Everybody's parameters, with Rachlin's curves of these exponents for their own.

    Each curve turns about the delay at which the person's choices were closest. So they keep the
    rate that their choices show, which then says nothing about their shape.

    Args:
        fit: From ``reconstruct(study).fit``, for single choices.
        exponents: Shape (people,); 1 is a hyperbola.

    Returns:
        Shaped like ``fit.parameters``.
    """
    offers = Offers.of(fit.trials, fit.population.family)
    chance = offers.chance_later(fit.parameters[:, None])
    close = chance * (1 - chance) * np.abs(offers.chosen)
    pivot = (offers.later[:, :-1] * close).sum(axis=2) / close.sum(axis=2)
    parameters = fit.parameters.copy()
    parameters[:, 1:-1] = exponents[:, None]
    turn = positive(fit.parameters[:, 1:-1]) - positive(parameters[:, 1:-1])
    parameters[:, 0] += (turn * pivot).sum(axis=1)
    return parameters


def exponents_of(fit: ChoiceFit) -> Floats:
    """Each curve's slope in log odds against log time, over the bulk of the offered delays.

    Args:
        fit: From ``reconstruct(study).fit``, for single choices.

    Returns:
        Rachlin exponents, which are 1 for a hyperbola; shape (people,).
    """
    family = fit.population.family
    first, last = np.quantile(fit.trials.later_delay[fit.trials.usable], [0.05, 0.95])
    span = np.diff(family.design(np.array([min(first, last / 2), last]))[:, 1:], axis=0)[0]
    return positive(fit.theta[:, 1:]) @ span / span.sum()


def shape_recovery(curves: Curves) -> ShapeRecovery:
    """Parameter recovery for the shape, with these people's offers, rates and sensitivities.

    Args:
        curves: From ``reconstruct``, for single choices.

    Returns:
        The true and the estimated exponents of simulated people.
    """
    settings = curves.settings
    rng = generator(settings.seed, "shape recovery")
    counterparts = rng.permutation(np.lexsort(curves.answers.T))[np.arange(SIMULATED) % len(curves)]
    fit, true = curves.fit.take(counterparts), np.exp(LOG_SPREAD * rng.standard_normal(SIMULATED))
    assert isinstance(fit, ChoiceFit)
    study = simulate_choices(fit, with_exponents(fit, true), rng)
    again = settings.estimator.fit_study(study, study.values, curves.grid, None)
    return ShapeRecovery(true, exponents_of(again))
