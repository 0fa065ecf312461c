"""The paper's three parametric clocks against the reconstruction, on the same answers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from stcore.checks.agreement import adjusted_rand
from stcore.clocks.curves import Curves
from stcore.core.arrays import Floats, Ints
from stcore.core.display import brief
from stcore.core.sampling import sample
from stcore.discounting.fitting import EXACT, ModelFit, fit_model
from stcore.settings import Settings
from stcore.shapes.alternatives import pam
from stcore.shapes.kmeans import kmeans

#: The paper's name of each benchmark, and the same model among the seven.
BENCHMARKS = {
    "Exponential": "exponential",
    "Weber–Fechner": "green_myerson",
    "Stevens": "ebert_prelec",
}
RECONSTRUCTION = "Reconstruction"


@brief
@dataclass(frozen=True)
class Benchmarks:
    """In-sample errors at the delays that were asked: people by models, the reconstruction last."""

    fits: dict[str, ModelFit]
    rmse: pd.DataFrame
    mae: pd.DataFrame

    def table(self) -> pd.DataFrame:
        """Errors and shares of best fits. Models within 1e-6 of the best share a person equally."""
        winners = self.rmse.le(self.rmse.min(axis=1) + EXACT, axis=0)
        return pd.DataFrame(
            {
                "Median RMSE": self.rmse.median(),
                "Mean RMSE": self.rmse.mean(),
                "Median MAE": self.mae.median(),
                "Mean MAE": self.mae.mean(),
                "Best fit (%)": 100 * winners.div(winners.sum(axis=1), axis=0).mean(),
            }
        )

    def converged(self) -> pd.Series:
        """For how many people each parametric fit converged."""
        return pd.Series({name: int(fit.converged.sum()) for name, fit in self.fits.items()})

    def six_people(self) -> Ints:
        """Positions of two people from each third of the mean parametric RMSE, lowest first."""
        order = np.argsort(self.rmse[list(self.fits)].mean(axis=1).round(9), kind="stable")
        ranks = np.array([1, 2, 4, 5, 7, 8]) * len(order) // 9
        return np.asarray(order)[np.unique(ranks)]


def benchmark(curves: Curves, fits: dict[str, ModelFit] | None = None) -> Benchmarks:
    """Compare the fits. ``fits`` may hold models already fitted to the same answers."""
    named = {
        title: fits[name] if fits else fit_model(name, curves.delays, curves.answers)
        for title, name in BENCHMARKS.items()
    }
    errors = {title: fit(curves.delays) - curves.answers for title, fit in named.items()}
    errors[RECONSTRUCTION] = curves.discount(curves.delays) - curves.answers
    rmse = {title: np.sqrt(np.nanmean(error**2, axis=1)) for title, error in errors.items()}
    mae = {title: np.nanmean(np.abs(error), axis=1) for title, error in errors.items()}
    return Benchmarks(named, pd.DataFrame(rmse, curves.ids), pd.DataFrame(mae, curves.ids))


def clock_parameters(benchmarks: Benchmarks, k: Floats) -> dict[str, pd.DataFrame]:
    """k, α and β of each person's Weber–Fechner and Stevens clock.

    The answers identify only the product kα, so α is that product over the reconstruction's k.
    Whoever has k = 0 gets α = 0 and the β of a straight clock.

    Args:
        benchmarks: From ``Analysis.benchmarks``.
        k: The reconstruction's rates per day; shape (people,).

    Returns:
        For each of the two clocks, a table with one row a person.
    """
    weber, stevens = benchmarks.fits["Weber–Fechner"], benchmarks.fits["Stevens"]
    clocks = {
        "Weber–Fechner": (weber.parameters["s"], weber.parameters["k"], 0),
        "Stevens": (stevens.a / stevens.longest**stevens.b, stevens.b, 1),
    }
    return {
        name: pd.DataFrame(
            {
                "k": k,
                "alpha": product / np.where(k > 0, k, np.inf),
                "beta": np.where(k > 0, beta, straight),
            },
            index=benchmarks.rmse.index,
        )
        for name, (product, beta, straight) in clocks.items()
    }


def standardise(columns: Floats) -> Floats:
    """Columns with mean 0 and standard deviation 1; a constant column becomes 0.

    Args:
        columns: Shape (people, columns).
    """
    spread = columns.std(axis=0, ddof=1)
    varies = spread > 1e-12 * np.abs(columns).max(axis=0)
    return (columns - columns.mean(axis=0)) / np.where(varies, spread, np.inf)


def parametric_clusterings(
    parameters: dict[str, pd.DataFrame],
    labels: Ints,
    settings: Settings,
    owners: Ints | None = None,
) -> pd.DataFrame:
    """Cluster the standardised parameters five ways, and compare each with ``labels``.

    Args:
        parameters: From ``clock_parameters``.
        labels: The functional clusters, from 1; shape (people,).
        settings: The settings of the analysis.
        owners: With repeated measures, each row's subject index; shape (rows,).

    Returns:
        One row a clustering.
    """
    people, count = (
        sample(len(labels), settings.sample_limit, settings.seed, owners),
        int(labels.max()),
    )
    spaces = {}
    for name, table in parameters.items():
        spaces[f"{name} (k, α, β)"] = standardise(table.to_numpy()[people])
        spaces[f"{name} (α, β)"] = spaces[f"{name} (k, α, β)"][:, 1:]

    def row(space: str, algorithm: str, found: Ints) -> dict[str, object]:
        sizes = ", ".join(map(str, sorted(np.bincount(found), reverse=True)))
        ari = adjusted_rand(labels[people], found)
        return {"Space": space, "Algorithm": algorithm, "ARI": ari, "Sizes": sizes}

    rows = [
        row(space, "k-means", kmeans(points, count, starts=settings.starts, seed=settings.seed))
        for space, points in spaces.items()
    ]
    best = str(pd.DataFrame(rows).set_index("Space")["ARI"].idxmax())
    return pd.DataFrame([*rows, row(best, "PAM", pam(spaces[best], count))])
