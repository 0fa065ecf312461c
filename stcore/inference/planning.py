"""How many people do I need? Simulate answers like a pilot's, refit them, and count the finds.

Shifting the pilot's fitted clocks would promise too much: a true difference reaches the fitted
clocks only through noisy answers, and comes out smaller.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stcore.clocks.anchored import AnchoredFit
from stcore.clocks.curves import Curves, pooled_fit, reconstruct, rows_of
from stcore.clocks.eligibility import INCLUDED, in_range
from stcore.clocks.paper import rate
from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.parallel import in_blocks
from stcore.core.sampling import generator
from stcore.core.study import Study
from stcore.errors import InputError
from stcore.inference.comparison import LEAST_GROUP, LEVEL, covariate_adjustment
from stcore.inference.power import PERMUTATIONS, shift_along_component, smallest_group
from stcore.inference.regression import wild_test
from stcore.shapes.fpca import fpca
from stcore.shapes.from_curves import status_after_fitting

#: People simulated for each group. Studies of any size are drawn from them.
POOL = 1000
REPEATS = 600


@brief
@dataclass(frozen=True)
class Plan:
    """Two large simulated groups, fitted as the pilot was.

    Attributes:
        effect: The true difference between their mean clocks, on the pilot's grid.
        tau: The fitted clocks of the included people.
        pooled: Their pooled fit.
        group: Their group, 0 or 1.
        pairs: For a paired design, each person's row in the first and in the second group.
    """

    effect: Floats
    tau: Floats
    pooled: AnchoredFit
    group: Ints
    seed: int
    pairs: Ints | None = None

    @cached_property
    def _regression(self) -> tuple[Floats, Floats]:
        """The weighted clocks and design, with the group in its first column."""
        owners = np.arange(len(self.group))
        if self.pairs is not None:
            owners[self.pairs[:, 1]] = self.pairs[:, 0]
        given, weights = covariate_adjustment(self.tau, self.pooled, owners)
        root = np.sqrt(weights)[:, None]
        # The test sums squares over the delays, which a few rotated coordinates do as well.
        centred = self.tau - self.tau.mean(axis=0)
        tau = centred @ np.linalg.eigh(centred.T @ centred)[1][:, -8:]
        return tau * root, np.c_[self.group, np.ones(len(given)), given] * root

    def power(self, per_group: int, *, repeats: int = REPEATS, jobs: int | None = None) -> float:
        """The chance that the test of the clocks given the rate finds the effect, at 5%."""
        members, pairs = [np.flatnonzero(self.group == label) for label in (0, 1)], self.pairs
        tau, design = self._regression
        owners = None if pairs is None else np.repeat(np.arange(per_group), 2)

        def block(rng: np.random.Generator, count: int) -> int:
            found = 0
            for seed in rng.integers(2**32, size=count):
                if pairs is None:
                    who = np.concatenate([rng.choice(people, per_group) for people in members])
                else:
                    who = rng.choice(pairs, per_group).ravel()
                term, others = design[who, :1], design[who, 1:]
                test = wild_test(
                    tau[who], term, others, draws=PERMUTATIONS, seed=seed, jobs=1, owners=owners
                )
                found += test.p <= LEVEL
            return found

        return sum(in_blocks(block, repeats, seed=self.seed, purpose="plan", jobs=jobs)) / repeats

    def people_needed(
        self, target: float = 0.8, *, repeats: int = REPEATS, jobs: int | None = None
    ) -> int:
        """The included people, in each group or in all, at which ``power`` reaches ``target``."""
        return smallest_group(
            lambda size: self.power(size, repeats=repeats, jobs=jobs), target, LEAST_GROUP
        )


def _pairs(pilot: Study) -> Ints:
    """Two rows of one person that differ only in the first condition, in both orders."""
    rows = pilot.conditions.assign(person_=pilot.subject_index, row_=range(len(pilot)))
    both = rows.merge(rows, on=["person_", *pilot.within[1:]]).query("row__x != row__y")
    if both["person_"].nunique() < LEAST_GROUP:
        raise InputError(
            f"A paired plan needs {LEAST_GROUP} people with curves in two conditions, and the "
            f"pilot has {both['person_'].nunique()}. Add people, or plan for groups with --where."
        )
    return np.asarray(both[["row__x", "row__y"]])


def plan(pilot: Study, everybody: Curves, size: float = 0.5, component: int = 1) -> Plan:
    """Plan for true clocks ``size`` standard deviations apart along a component, at equal k.

    Args:
        pilot: The pilot study. With repeated measures the plan is for two conditions of the same
            people, who vary between them as they do in the pilot's first column of conditions.
        everybody: Its curves, from ``reconstruct``. The planned study will have their settings.
        size: Cohen's d.
        component: Counted from 1.
    """
    settings, grid, delays = everybody.settings, everybody.grid, everybody.delays
    if settings.estimator.takes_choices:
        raise InputError(
            "A plan needs a pilot with indifference points. Staircases give those with --method "
            "anchored; for other single choices there is no plan."
        )
    rng, fit = generator(settings.seed, "pool"), pooled_fit(pilot, everybody)
    own, family = rows_of(pilot, everybody), fit.population.family
    sources = _pairs(own) if pilot.within else np.arange(len(own))[:, None]
    copies = sources[rng.permutation(np.arange(max(POOL, len(sources))) % len(sources))[:POOL]]
    counterparts = np.broadcast_to(copies, (POOL, 2)).T.ravel()  # the first group, then the second
    answers, fit = in_range(own.values)[counterparts], fit.take(counterparts)
    centred = fit.theta - (
        fit.population.of(own.condition_index[counterparts]).mean - fit.population.mean
    )

    def clocks(theta: Floats, t: Floats) -> Floats:
        return family.log_discount(theta, t) / rate(family.log_discount(theta, grid), grid)[:, None]

    # Pooled clocks vary about as widely as true ones: shrinkage takes what noise adds.
    typical = (status_after_fitting(everybody, settings) == INCLUDED)[counterparts]
    typical[POOL:] = False
    theta = centred[typical]
    true = clocks(theta, grid)
    effect, components = shift_along_component(true, grid, size, component), fpca(true, grid)

    score = components.standardised(component)[:, -1]
    design = np.c_[score, np.ones(len(score)), np.log(fit.k[typical])]
    direction = np.linalg.lstsq(design, theta)[0][0]
    # Clocks are not linear in θ, so measure what a step does to the mean score.
    low, high = (
        components.project(clocks(theta + side * direction, grid), component)[:, -1].mean()
        for side in (-0.25, 0.25)
    )
    step = direction * size / (2 * (high - low))

    # Each answer moves as its owner's clock would, and keeps its own error. The copies of a person
    # start from slightly different places, so that no quirk of one fit is repeated.
    start = centred + np.tile(rng.uniform(-0.25, 0.25, (POOL, 1)), (2, 1)) * direction
    moved = start + np.repeat([[-0.5], [0.5]], POOL, axis=0) * step
    values = answers ** (clocks(moved, delays) / fit.tau(delays))
    study = Study.from_arrays(delays, values, simulated=True)
    found = reconstruct(study, settings=settings, require_complete=False)
    # The outlier rule trims an effect. But left to itself it would let the few borderline people
    # of one pilot decide by how much, so half of the copies are in both groups or in neither.
    group, copy = np.divmod(found.ids.astype(int) - 1, POOL)
    kept = status_after_fitting(found, settings) == INCLUDED
    kept &= (copy % 2 == 0) & (not pilot.within) | (np.bincount(copy, kept)[copy] == 2)
    found, group = found.take(kept), group[kept]
    pairs = np.arange(len(group)).reshape(2, -1).T if pilot.within else None
    tau, pooled = found.tau(found.grid), pooled_fit(study, found)
    return Plan(effect, tau, pooled, group, settings.seed, pairs)
