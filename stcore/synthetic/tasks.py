"""Simulated people on the tasks that laboratories use: staircases, sliders and lists of prices."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import expit

from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.core.study import Study
from stcore.core.trials import Trials

#: A standard set of delays, which ends at 25 years, and one that ends at a year.
SPANS = {
    "25 years": np.array([1.0, 7, 30, 180, 365, 1825, 9125]),
    "1 year": np.array([1.0, 7, 14, 30, 90, 180, 365]),
}
#: f as a function of (kt)^s.
FAMILIES: dict[str, Callable[[Floats], Floats]] = {
    "hyperbola": lambda felt: 1 / (1 + felt),
    "exponential": lambda felt: np.exp(-felt),
    "hyperboloid": lambda felt: (1 + 3 * felt) ** -0.5,
}
TASKS = ("staircase", "slider", "choices")
PRICES = np.linspace(0.05, 0.95, 10)


@brief
@dataclass(frozen=True)
class Participants:
    """A simulated study, with each row's true log k (per day) and exponent."""

    study: Study
    log_k: Floats
    exponent: Floats


def _answer(
    task: str, rule: str, delays: Floats, f: Floats, sensitivity: Floats, rng: np.random.Generator
) -> Study:
    def waits(kept: Floats, offer: Floats) -> Floats:
        lead = kept - offer if rule == "difference" else np.log(kept / offer + 1e-300) / 3
        return 1.0 * (rng.random(kept.shape) < expit(sensitivity * lead))

    if task == "choices":
        days, prices = delays.repeat(len(PRICES)), np.tile(PRICES, len(delays))
        chosen = waits(f.repeat(len(PRICES), axis=1), prices)
        return Study.from_trials(
            Trials(*np.broadcast_arrays(100 * prices, 0.0, 100.0, days, chosen))
        )
    if task == "slider":
        values = rng.normal(f, 1.5 / sensitivity).clip(0, 1).round(2)
    else:
        values = np.full(f.shape, 0.5)
        for step in range(6):
            values += (2 * waits(f, values) - 1) * 0.25 / 2**step
    return Study.from_arrays(delays, values)


def laboratory_study(
    people: int,
    rng: np.random.Generator | int = 1,
    *,
    task: str = "staircase",
    span: str = "25 years",
    family: str = "hyperbola",
    rule: str = "difference",
    spread: float = 0,
    rate: float = 0,
    power: float = 1,
    shape: float = 1,
    noise: float = 1,
    within: bool = False,
    stability: float = 0.8,
    mean_log_k: float = -5,
) -> Participants:
    """Draw people with f = g((kt)^s) and a normal log k (SD 1.6), in two groups or visits.

    Args:
        people: How many in all. Every second one is in group B.
        rng: A generator or a seed.
        task: A ``"staircase"`` of six halvings, a ``"slider"``, or ``"choices"`` at ten prices.
        span: The longest of the seven delays: ``"25 years"`` or ``"1 year"``.
        family: g: ``"hyperbola"``, ``"exponential"`` or ``"hyperboloid"``.
        rule: Whether choices follow the ``"difference"`` in value or the ``"ratio"``.
        spread: The standard deviation of log s. At 0, everybody has one shape.
        rate: What is added to log k in group B.
        power: The power to which group B's f is raised, which changes its rate and not its clock.
        shape: What multiplies group B's exponents.
        noise: What multiplies group B's noise. In group A, sensitivity has a median of 20.
        within: Everybody comes twice, and visit 2 takes the place of group B.
        stability: With two visits, the share of each trait's variance that is the person's.
        mean_log_k: The mean in group A, for a k per day.

    >>> laboratory_study(30, within=True).study
    Study('laboratory', simulated: 30 people in 60 rows, 7 delays from 1 to 9125 days)
    """
    if task not in TASKS or span not in SPANS or family not in FAMILIES:
        raise ValueError(f"task is one of {TASKS}, span of {(*SPANS,)}, family of {(*FAMILIES,)}")
    rng, delays = np.random.default_rng(rng), SPANS[span]
    second = np.arange(2 * people if within else people) % 2
    traits = rng.standard_normal((3, len(second)))
    if within:
        lasting = rng.standard_normal((3, people)).repeat(2, axis=1)
        traits = stability**0.5 * lasting + (1 - stability) ** 0.5 * traits
    log_k = mean_log_k + 1.6 * traits[0] + rate * second
    exponent = np.exp(spread * traits[1]) * shape**second
    sensitivity = 20 * np.exp(0.4 * traits[2]) / noise**second
    felt = (np.exp(log_k)[:, None] * delays) ** exponent[:, None]
    f = FAMILIES[family](felt) ** (power**second)[:, None]
    study = _answer(task, rule, delays, f, sensitivity[:, None], rng)
    study = replace(study, name="laboratory", simulated=True)
    if within:
        visit = pd.DataFrame({"visit": pd.Categorical((second + 1).astype(str))})
        persons = (np.arange(len(second)) // 2 + 1).astype(str).astype(object)
        return Participants(replace(study, conditions=visit, persons=persons), log_k, exponent)
    groups = pd.DataFrame({"group": np.where(second, "B", "A")})
    return Participants(replace(study, covariates=groups), log_k, exponent)
