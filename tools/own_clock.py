"""What the page "Find your own clock" knows of a real study: aggregates, and no person.

``python -m tools.own_clock`` remakes ``data/own_clock.json`` from the caregivers' answers.
"""

import json
from typing import Any

import numpy as np

import stcore
from stcore.clocks import logodds, population
from stcore.clocks.curves import pooled_fit
from stcore.clocks.logodds import Family
from stcore.core.arrays import Floats
from tools.notebooks import ROOT

SUMMARY = ROOT / "data" / "own_clock.json"
PERCENTILES = [10, 25, 50, 75, 90]


def _days(last: float) -> dict[str, Floats]:
    return {
        "grid": np.linspace(0, last, stcore.Settings().grid_size),
        "shown": np.geomspace(3, last, 40),
    }


def summarise() -> dict[str, Any]:
    """The anchored population, and percentiles of the included people's curves."""
    result = stcore.analyse(stcore.datasets.caregivers(), "anchored")
    curves, days = result.curves, _days(result.study.delays[-1])
    learned = pooled_fit(result.study, curves).population
    found: dict[str, Any] = {
        "delays": curves.delays,
        "mean": learned.mean,
        "covariance": learned.covariance,
        "noise": learned.noise,
        "discount": np.percentile(curves.discount(days["shown"]), PERCENTILES, axis=0).round(3),
        "tau": np.percentile(result.tau, PERCENTILES, axis=0).round(),
        "k_deciles": np.percentile(curves.k, range(10, 100, 10)),
    }
    return {"source": stcore.datasets.SOURCES["caregivers"].credit} | {
        name: np.round(values, 8).tolist() for name, values in found.items()
    }


def stored_population() -> tuple[population.Population, dict[str, Any]]:
    study = json.loads(SUMMARY.read_text(encoding="utf-8"))
    family = Family(study["delays"][0], study["delays"][-1], len(study["mean"]) - 1)
    mean, covariance = np.array(study["mean"]), np.array(study["covariance"])
    return population.Population(family, mean, covariance, study["noise"]), study


def script() -> str:
    """The same for the page, with the package's own constants and basis. It needs no request."""
    learned, study = stored_population()
    family = learned.family
    for name, t in (_days(family.last) | {"asked": np.array(study["delays"])}).items():
        pace = t / (t + logodds.ONSET * family.first)
        study[name] = {
            "days": t.tolist(),
            "basis": family.design(t).tolist(),
            "onset": pace.tolist(),
        }
    study |= {
        "sharpness": logodds.SHARPNESS,
        "endNoise": population.END_NOISE,
        "startNoise": population.START_NOISE,
        "leastNoise": population.LEAST_NOISE,
        "flat": stcore.Settings().flat_threshold,
        "rounds": population.ROUNDS // 2,
        "stepLengths": population.STEP_LENGTHS.tolist(),
    }
    return f"const STUDY = {json.dumps(study)};\n"


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in summarise().items())
    SUMMARY.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
