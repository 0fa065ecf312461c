"""Simulated people who answer as a study's own do: as noisily, with the same blanks."""

from dataclasses import replace

import numpy as np

from stcore.clocks.choice_rule import Offers
from stcore.clocks.choices import ChoiceFit
from stcore.clocks.population import noise_shape
from stcore.core.arrays import Floats, Ints
from stcore.core.study import Study

ROUNDINGS = (0.1, 0.05, 0.01, 0.005, 0.001)


def rounding_of(answers: Floats) -> float:
    """The coarsest step that four in five of the answers between 0 and 1 are multiples of.

    >>> rounding_of(np.array([1.0, 0.95, 0.8, 0.35]))
    0.05
    """
    inner = answers[(answers > 0) & (answers < 1)]
    for step in ROUNDINGS:
        if (np.abs(inner / step - np.round(inner / step)) < 1e-6).sum() >= 0.8 * len(inner):
            return step
    return 1e-6


def simulate_answers(
    curves: Floats, counterparts: Ints, answers: Floats, own_noise: Floats, rng: np.random.Generator
) -> Floats:
    """Answers to true ``curves`` (people, delays), each as a real counterpart would give them."""
    spread, step = (
        np.sqrt(own_noise[counterparts, None] * noise_shape(curves)),
        rounding_of(answers),
    )
    values = np.round((curves + spread * rng.standard_normal(curves.shape)) / step) * step
    values = np.clip(values, np.nanmin(answers), np.nanmax(answers))
    return np.where(np.isnan(answers[counterparts]), np.nan, values)


def simulate_choices(
    counterparts: ChoiceFit, parameters: Floats, rng: np.random.Generator
) -> Study:
    """Choices of people with these parameters, among the offers that real counterparts met.

    Args:
        counterparts: The real people's fit, with one row for each simulated person.
        parameters: Shaped like ``counterparts.parameters``.
        rng: A NumPy random generator.
    """
    chosen = Offers.of(counterparts.trials, counterparts.population.family).choose(parameters, rng)
    return Study.from_trials(replace(counterparts.trials, chose_later=chosen), simulated=True)
