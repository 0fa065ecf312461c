"""Single choices on two designs: what comes back, and tests to fool."""

from typing import Any

import numpy as np

from stcore.analysis import analyse
from stcore.book.simulations.paired import QUICK
from stcore.checks.reliability import spearman
from stcore.inference import null
from stcore.results.cluster_findings import doubts
from stcore.shapes.fpca import fpca
from stcore.synthetic.choices import choosers

PEOPLE = 60
Row = dict[str, Any]
#: In all but the last, the groups' exponents are alike.
SCENARIOS: dict[str, Row] = {
    "no effect": {},
    "k only": {"steeper": 2, "family": "stevens"},
    "ED50 only": {"sooner": 2.5},
    "k only, hyperbolas": {"sooner": 2.5, "spread": 0},
    "sensitivity only": {"sharper": 2},
    "exponents times 1.4": {"bent": 1.4},
}
POPULATIONS: dict[str, Row] = {
    "hyperbolas": {"spread": 0},
    "two kinds": {"spread": 0.05, "bent": 5, "family": "stevens"},
}


def choice_recovery(rng: np.random.Generator, method: str, design: str, family: str) -> Row:
    """Rank correlations with the truth, beside the one that the report announces."""
    truth = choosers(PEOPLE, rng, design=design, family=family)
    result = analyse(truth.study, method, **QUICK)
    assert result.recovery and result.fit and result.intervals is not None
    curves, limits = result.everybody, result.intervals
    k, tau = truth.rates_and_clocks(grid := curves.grid)
    scores = np.array([fpca(one, grid).scores[:, 0] for one in (tau, curves.tau(grid))])
    by_rate = np.vander(np.log(curves.k) - np.log(curves.k).mean(), 4)
    return {
        "k": spearman(k, curves.k),
        "fpc1": spearman(*scores),
        "beyond_k": spearman(*(scores - (by_rate @ np.linalg.lstsq(by_rate, scores.T)[0]).T)),
        "announced": result.recovery.r,
        "withheld": bool(result.withheld),
        "k_covered": ((limits["k_lower"] <= k) & (k <= limits["k_upper"])).mean(),
    }


def choice_clusters(rng: np.random.Generator, method: str, design: str, population: str) -> Row:
    """Whether the report offers clusters as a finding, and the one-population test rejects."""
    study = choosers(PEOPLE, rng, design=design, **POPULATIONS[population]).study
    result = analyse(study, method, seed=int(rng.integers(2**32)), resamples=100, starts=20)
    if result.withheld:
        return {"finding": False, "rejects": False, "withheld": True}
    model = null.OnePopulation.like(study, settings := result.settings)
    assert model.scores is not None
    observed = null.best_silhouette(model.scores, settings)
    rejects = all(null.null_silhouette(model, settings, number) < observed for number in range(19))
    return {"finding": not any(doubts(result)), "rejects": rejects, "withheld": False}
