"""Power for curves that are measured without error. ``planning`` starts from the answers."""

from collections.abc import Callable
from typing import Any

import numpy as np

from stcore.core.arrays import Floats
from stcore.core.parallel import in_blocks
from stcore.errors import InputError
from stcore.inference.regression import wild_test
from stcore.shapes.fpca import fpca

PERMUTATIONS = 199
SMALLEST_GROUP, LARGEST_GROUP = 4, 4096


class OutOfReach(InputError):
    """No study of a feasible size has the power that was asked for."""


def shift_along_component(curves: Floats, grid: Floats, size: float, component: int = 1) -> Floats:
    """An effect curve: ``size`` standard deviations (Cohen's d) along a principal component.

    Args:
        curves: Shape (people, grid).
        grid: Delays in days; shape (grid,).
        size: The number of standard deviations.
        component: Counted from 1.

    Returns:
        In the unit of ``curves``; shape (grid,).
    """
    components = fpca(curves, grid)
    if not 1 <= component <= len(components.variances) or not np.isfinite(size):
        raise InputError(
            f"Give --effect as a number, and --component from 1 to {len(components.variances)}."
        )
    return size * np.sqrt(components.variances[component - 1]) * components.functions[component - 1]


def power(
    curves: Floats,
    effect: Floats,
    per_group: int,
    *,
    alpha: float = 0.05,
    repeats: int = 400,
    seed: int = 1,
    jobs: int | None = None,
) -> float:
    """The chance that ``wild_test`` finds ``effect`` between two equal groups.

    Args:
        curves: The pilot's curves (people, grid), which both groups are drawn from.
        effect: The curve added to everybody in the second group.
        per_group: People in each group, after exclusions.
        alpha: The test's level.
        repeats: How many studies to simulate.
        seed: Fixes the random draws.
        jobs: Workers; their number changes no result.
    """
    if per_group < 2 or not 0 < alpha < 1:
        raise InputError("Power needs at least 2 people a group, and an alpha between 0 and 1.")
    group = np.repeat([[0.0], [1.0]], per_group, axis=0)
    permutations = max(PERMUTATIONS, round(10 / alpha) - 1)

    def block(rng: np.random.Generator, count: int) -> int:
        found = 0
        for one_seed in rng.integers(2**32, size=count):
            drawn = curves[rng.integers(len(curves), size=len(group))] + group * effect
            test = wild_test(drawn, group, draws=permutations, seed=one_seed, jobs=1)
            found += test.p <= alpha
        return found

    return sum(in_blocks(block, repeats, seed=seed, purpose="power", jobs=jobs)) / repeats


def people_needed(curves: Floats, effect: Floats, *, target: float = 0.8, **options: Any) -> int:
    """The size of each group at which ``power`` reaches ``target``, to within about a tenth.

    Args:
        curves: The pilot's curves; shape (people, grid).
        effect: The difference between the groups' mean curves; shape (grid,).
        target: The power to reach.
        options: Further keywords of ``power``.
    """
    return smallest_group(lambda size: power(curves, effect, size, **options), target)


def smallest_group(
    chance: Callable[[int], float], target: float, least: int = SMALLEST_GROUP
) -> int:
    """Search for the size, from ``least`` up, at which ``chance`` reaches ``target``."""
    if not 0 < target < 1:
        raise InputError(f"The power to reach is between 0 and 1, such as 0.8, not {target}.")
    too_few, enough = least - 1, least
    while chance(enough) < target:
        if enough >= LARGEST_GROUP:
            raise OutOfReach(
                f"Even {LARGEST_GROUP} people a group would not reach that power. "
                "Plan for a larger --effect, or a lower --power."
            )
        too_few, enough = enough, 2 * enough
    while enough - too_few > max(1, enough // 20):
        middle = (too_few + enough) // 2
        if chance(middle) < target:
            too_few = middle
        else:
            enough = middle
    return enough
