"""The same people twice: tests to fool, effects to recover, and agreement that was planted."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from stcore.analysis import analyse
from stcore.checks.retest import BEYOND_K
from stcore.clocks.curves import reconstruct
from stcore.inference.comparison import compare
from stcore.inference.planning import plan
from stcore.results.repeated_measures import mixed_models
from stcore.shapes.from_curves import included
from stcore.synthetic.points import DELAYS, Cohort, visits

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


def paired_tests(rng: np.random.Generator, method: str, scenario: str) -> Row:
    """The p of each test, NaN where withheld; for a true effect, also with visits as two groups."""
    study, crossed = SCENARIOS[scenario](PEOPLE, rng).study, scenario.startswith("groups")
    terms = study.covariates.astype("category") if crossed else pd.DataFrame()
    term = "group × visit" if crossed else "visit"
    everybody = reconstruct(study, method, seed=int(rng.integers(2**32)), **QUICK)
    found = compare(study, everybody, terms)
    row = {name: found.effects[name].p_alone[term] for name in ("tau", "discount", "rate")}
    row |= dict.fromkeys(("mixed_log_k", "mixed_auc", "tau_as_groups", "rate_as_groups"), np.nan)
    if scenario in (*UNCHANGED, "k times 1.3"):  # the mixed models are slow
        mixed = mixed_models(found, terms).query("Term == @term").groupby("Response")["Term p"]
        row |= dict(zip(("mixed_auc", "mixed_log_k"), mixed.first()[["AUC", "log k"]], strict=True))
    if scenario in ("d = 0.5", "k times 1.3"):
        apart = replace(study, persons=None, conditions=pd.DataFrame())
        effects = compare(
            apart, reconstruct(apart, settings=everybody.settings), study.conditions
        ).effects
        row |= {f"{name}_as_groups": effects[name].p_alone[term] for name in ("tau", "rate")}
    return row


def paired_sizes(rng: np.random.Generator, method: str, style: str) -> Row:
    """The share of a visit's true effect on the clocks that comes out, and the bands' coverage."""
    truth = visits(PEOPLE, rng, bent=(-0.5, 0.5), style=style)
    settings: Row = QUICK | {"resamples": 200}
    result = analyse(truth.study, method, **settings)
    assert result.comparison is not None
    grid, name = result.curves.grid, "visit: 2 minus 1"
    many = visits(20_000, 1, bent=(-0.5, 0.5), style=style)
    tau, f = ((one[1::2] - one[::2]).mean(axis=0) for one in (many.tau(grid), many.discount(grid)))
    blind = compare(truth.study, result.everybody, pd.DataFrame()).effects
    own = result.comparison.effects
    return {
        "kept": own["tau"].coefficients[name].estimate @ tau / (tau @ tau),
        "kept_if_blind": blind["tau"].coefficients[name].estimate @ tau / (tau @ tau),
        "f_covered": own["discount"].coefficients[name].covers(f)[grid >= DELAYS[0]].all(),
        "tau_covered": own["tau"].coefficients[name].covers(tau).all(),
    }


def retest(rng: np.random.Generator, method: str, style: str, planted: str) -> Row:
    """The ICCs of 100 people, with 0.8 planted in the rate and ``planted`` in the bend."""
    study = visits(100, rng, icc_bend=float(planted.removeprefix("ICC ")), style=style).study
    agreement = analyse(study, method, **QUICK).retest
    assert agreement is not None
    table = agreement.table.set_index("Measure")
    names = {"log k": "log_k", "AUC": "auc", "FPC1": "fpc1", BEYOND_K: "beyond_k"}
    row = {short: table.loc[name, "Agreement"] for name, short in names.items()}
    return row | {"beyond_k_above_0": table.loc[BEYOND_K, "Lower"] > 0}


def paired_planning(rng: np.random.Generator, method: str, style: str) -> Row:
    """What a pilot of 60 asks for 80% power at d = 0.5, and the power of studies so planned."""
    pilot = visits(60, rng, style=style).study
    everybody = reconstruct(pilot, method)
    needed = plan(pilot, everybody, 0.5).people_needed(repeats=300)
    recruited, found = round(needed * (len(pilot) / len(included(everybody))) ** 2), []
    for _ in range(20):
        study = visits(recruited, rng, bent=(-0.25, 0.25), style=style).study
        curves = reconstruct(study, method, seed=int(rng.integers(2**32)), **QUICK)
        found.append(compare(study, curves, pd.DataFrame()).effects["tau"].p_alone["visit"] <= 0.05)
    return {"needed": needed, "power": np.mean(found)}
