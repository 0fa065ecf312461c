"""The same people twice: studies that differ in one way, and agreement that was planted."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from stcore.analysis import analyse
from stcore.checks.retest import BEYOND_K
from stcore.synthetic.points import Cohort, visits

PEOPLE = 40
Row = dict[str, Any]
QUICK: Row = {"permutations": 199, "resamples": 20, "starts": 3, "max_clusters": 2, "grid_size": 40}


def _fewer_delays(people: int, rng: np.random.Generator) -> Cohort:
    truth = visits(people, rng)
    truth.study.values[truth.study.condition_index == 1, -2:] = np.nan
    return truth


#: "groups" scenarios test the interaction, and the others the visit.
SCENARIOS: dict[str, Callable[[int, np.random.Generator], Cohort]] = {
    "no effect": visits,
    "no effect, three visits, a fifth missing": partial(visits, steeper=(1, 1, 1), missing=0.2),
    "no effect, fewer delays": _fewer_delays,
    "k only": partial(visits, steeper=(0.6, 1.65)),
    "k only, weber, noisy": partial(visits, steeper=(0.6, 1.65), family="weber", style="noisy"),
    "k only, a fifth missing": partial(visits, steeper=(0.6, 1.65), missing=0.2),
    "groups differ and change alike": partial(visits, bent=[[-0.5, 0], [0, 0.5]], missing=0.2),
    "groups, one steepens": partial(visits, steeper=[[1.0, 1.0], [0.6, 1.65]]),
    "d = 0.5": partial(visits, bent=(-0.25, 0.25)),
    "groups, one bends, d = 1": partial(visits, bent=[[0.0, 0.0], [-0.5, 0.5]]),
    "k times 1.3": partial(visits, steeper=(1, 1.3)),
}
#: In these, nothing at all depends on the tested term.
UNCHANGED = [name for name in SCENARIOS if name.startswith("no effect") or "alike" in name]


def retest(rng: np.random.Generator, method: str, style: str, planted: str) -> Row:
    """The ICCs of 100 people, with 0.8 planted in the rate and ``planted`` in the bend."""
    study = visits(100, rng, icc_bend=float(planted.removeprefix("ICC ")), style=style).study
    agreement = analyse(study, method, **QUICK).retest
    assert agreement is not None
    table = agreement.table.set_index("Measure")
    names = {"log k": "log_k", "AUC": "auc", "FPC1": "fpc1", BEYOND_K: "beyond_k"}
    row = {short: table.loc[name, "Agreement"] for name, short in names.items()}
    return row | {"beyond_k_above_0": table.loc[BEYOND_K, "Lower"] > 0}
