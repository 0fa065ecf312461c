"""The simulation studies. Each replicate draws a cohort of 100 and runs the real pipeline on it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from stcore.analysis import analyse
from stcore.book.simulations import choices, effects, groups, paired, planning
from stcore.clocks.curves import Curves, reconstruct
from stcore.core.arrays import Floats
from stcore.core.parallel import repeat
from stcore.core.sampling import generator
from stcore.inference import null
from stcore.inference.person_bands import person_bands
from stcore.inference.regression import Band, permutation_test
from stcore.settings import METHODS, Settings
from stcore.shapes.fpca import Components, fpca
from stcore.shapes.from_curves import included
from stcore.synthetic.choices import DESIGNS
from stcore.synthetic.points import STYLES, cohort

PEOPLE = 100
Row = dict[str, Any]


def _positions(curves: Curves) -> np.ndarray:
    return curves.ids.astype(int) - 1


def recovery(rng: np.random.Generator, method: str, family: str, style: str) -> Row:
    """Errors against the true curves, for people whose true curve falls by over 5%."""
    truth = cohort(PEOPLE, rng, family=family, style=style)
    curves = reconstruct(truth.study, method)
    curves = curves.take(np.exp(-truth.depth[_positions(curves)]) < 0.95)
    grid, who = curves.grid, _positions(curves)
    tau = np.sqrt(((curves.tau(grid) - truth.tau(grid)[who]) ** 2).mean(axis=1))
    f = np.sqrt(((curves.discount(grid) - truth.discount(grid)[who]) ** 2).mean(axis=1))
    return {"tau_median_rmse": np.median(tau), "tau_mean_rmse": tau.mean(), "f_mean_rmse": f.mean()}


def person_coverage(rng: np.random.Generator, method: str, family: str, style: str) -> Row:
    """The share of delays above 0 at which a 95% band holds the truth, for 15 included people."""
    truth = cohort(PEOPLE, rng, family=family, style=style)
    curves = included(reconstruct(truth.study, method)).take(np.arange(15))
    bands, grid, who = person_bands(curves), curves.grid, _positions(curves)
    return {
        "discount": bands.discount.covers(truth.discount(grid)[who])[:, 1:].mean(),
        "tau": bands.tau.covers(truth.tau(grid)[who])[:, 1:].mean(),
        "tau_width": np.median(bands.tau.upper - bands.tau.lower),
    }


@cache
def _large_sample(method: str, family: str, style: str) -> tuple[Components, Floats]:
    """What the method finds in 10,000 people, and their true mean clock."""
    truth = cohort(10_000, 0, family=family, style=style)
    curves = included(reconstruct(truth.study, method))
    return fpca(curves.tau(curves.grid), curves.grid), truth.tau(curves.grid).mean(axis=0)


def mean_coverage(rng: np.random.Generator, method: str, family: str, style: str) -> Row:
    """Whether the simultaneous bands hold, at every delay, the method's large-sample result."""
    result = analyse(cohort(PEOPLE, rng, family=family, style=style).study, method, starts=1)
    target, true_mean = _large_sample(method, family, style)
    row: Row = {
        "mean": result.mean_band.covers(target.mean).all(),
        "true_mean": result.mean_band.covers(true_mean).all(),
    }
    for m, band in enumerate(map(Band._make, zip(*result.component_bands, strict=True))):
        row[f"fpc{m + 1}"] = any(band.covers(sign * target.functions[m]).all() for sign in (1, -1))
    return row


def group_tests(rng: np.random.Generator, method: str, scenario: str) -> Row:
    """The p of the textbook's largest-F test of the fitted clocks.

    The last term is the one reported; of three idle terms, the one with the smallest p.
    """
    study = groups.SCENARIOS[scenario](rng)
    terms, everybody = study.covariates, reconstruct(study, method, seed=int(rng.integers(2**31)))
    reported = list(terms) if scenario.endswith("three terms") else [terms.columns[-1]]
    curves = included(everybody)
    columns = pd.get_dummies(terms, drop_first=True, dtype=float).iloc[_positions(curves)]
    columns = columns.rename(columns={"group_B": "group"}).assign(constant=1.0)
    largest_f = [
        permutation_test(
            curves.tau(curves.grid), columns[[term]].to_numpy(),
            columns.drop(columns=term).to_numpy(), permutations=199, seed=everybody.settings.seed,
        ).p
        for term in reported
    ]  # fmt: skip
    return {"largest_f": min(largest_f)}


CLUSTER_SCENARIOS: dict[str, dict[str, Any]] = {
    "continuum, bell": {},
    "continuum, even": {"uniform": True, "spread": 0.25},
    "continuum, Weber–Fechner": {"family": "weber"},
    "continuum, noisy": {"style": "noisy"},
    "continuum, patient": {"style": "patient"},
    "continuum, skewed": {"bends": (0.3,), "tail": 0.5},
    "continuum, very skewed": {"bends": (0.3,), "tail": 1},
    "continuum, skewed the other way": {"bends": (0.7,), "tail": -0.8},
    "continuum, piled at the ends": {"family": "weber", "uniform": True, "spread": 0.29},
    "two groups": {"bends": (0.1, 0.9), "spread": 0.06},
    "two close groups": {"bends": (0.3, 0.7), "spread": 0.08},
    "three groups": {"bends": (0, 0.5, 1), "spread": 0.05},
}


def cluster_tests(rng: np.random.Generator, method: str, scenario: str) -> Row:
    """Whether the one-population test rejects at 5% with 19 draws.

    It does only if every draw falls short of the study, so the first that does not settles it.
    """
    study = cohort(PEOPLE, rng, **CLUSTER_SCENARIOS[scenario]).study
    settings = Settings(method=method, seed=int(rng.integers(2**31)))
    model = null.OnePopulation.like(study, settings)
    assert model.scores is not None
    observed = null.best_silhouette(model.scores, settings)
    dip = null.dip_of_shapes(included(reconstruct(study, settings=settings)), model.scores)
    rejects = all(null.null_silhouette(model, settings, number) < observed for number in range(19))
    return {"silhouette": observed, "rejects": rejects, "dip_rejects": dip <= 0.05}


@dataclass(frozen=True)
class Experiment:
    """A function of one replicate, the values of its conditions, and how often each is run."""

    replicate: Callable[..., Row]
    conditions: dict[str, list[str]]
    replicates: int
    methods: tuple[str, ...] = METHODS

    def row(self, condition: Row, number: int) -> Row:
        """One replicate. Both methods meet the same cohort."""
        cohort_name = " ".join(value for name, value in condition.items() if name != "method")
        rng = generator(1, f"{self.replicate.__name__} {cohort_name}", number)
        return condition | {"replicate": number} | self.replicate(rng, **condition)

    def run(self, *, replicates: int | None = None, jobs: int | None = None) -> pd.DataFrame:
        """One row for each method, condition and replicate."""
        names = ["method", *self.conditions]
        tasks = [
            (dict(zip(names, values, strict=True)), number)
            for values in product(self.methods, *self.conditions.values())
            for number in range(replicates or self.replicates)
        ]
        return pd.DataFrame(repeat(lambda task: self.row(*task), tasks, jobs))


_COHORTS = {"family": ["stevens", "weber"], "style": list(STYLES)}
_TWO = {"design": ["grid", "scatter"]}
EXPERIMENTS = {
    "recovery": Experiment(recovery, _COHORTS, 10),
    "person_coverage": Experiment(person_coverage, _COHORTS, 10),
    "mean_coverage": Experiment(mean_coverage, {"family": ["stevens"], "style": list(STYLES)}, 100),
    "group_tests": Experiment(group_tests, {"scenario": list(groups.SCENARIOS)}, 200),
    "cluster_tests": Experiment(cluster_tests, {"scenario": list(CLUSTER_SCENARIOS)}, 100),
    "effects": Experiment(effects.effects, {"scenario": list(effects.SCENARIOS)}, 200, ("any",)),
    "second_look": Experiment(effects.second_look, {"scenario": effects.DOUBTFUL}, 1000, ("any",)),
    "patient_people": Experiment(
        effects.patient_people, {"scenario": list(effects.PATIENT_STUDIES)}, 200, ("any",)
    ),
    "claims": Experiment(effects.claims, {"scenario": list(effects.CLAIMS)}, 200, ("any",)),
    "planning": Experiment(planning.planning, {"design": list(planning.DESIGNS)}, 5, ("any",)),
    "retest": Experiment(
        paired.retest,
        {"style": ["typical", "noisy"], "planted": ["ICC 0", "ICC 0.5", "ICC 0.8"]},
        60,
    ),
    "choice_recovery": Experiment(
        choices.choice_recovery,
        {"design": list(DESIGNS), "family": ["rachlin", "stevens"]},
        20,
        ("choices",),
    ),
    "choice_clusters": Experiment(
        choices.choice_clusters, _TWO | {"population": list(choices.POPULATIONS)}, 40, ("choices",)
    ),
}
