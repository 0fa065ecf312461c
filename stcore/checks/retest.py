"""Do people keep their place from one visit, or one condition, to the next?"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtri

from stcore.core.arrays import Floats, Ints
from stcore.core.sampling import generator, sample

LEAST_PEOPLE, RESAMPLES, MOST_RESAMPLED = 5, 1000, 5000
BEYOND_K = "FPC1 beyond k"


class Agreement(NamedTuple):
    """A coefficient that is 1 for perfect agreement and 0 for none, with its 95% interval."""

    estimate: float = np.nan
    lower: float = np.nan
    upper: float = np.nan


def _repeated(table: Floats) -> Floats:
    """The people with two values or more, in the columns that they have."""
    table = table[np.isfinite(table).sum(axis=1) > 1]
    return table[:, np.isfinite(table).any(axis=0)]


def icc(table: Floats) -> tuple[Agreement, Agreement]:
    """Intraclass correlations of one measurement, from people by visits; NaN is a missed visit.

    The first is absolute agreement, ICC(2,1). The second is consistency, ICC(3,1), which forgives a
    shift that everybody shares. The intervals are McGraw and Wong's (1996). With missed visits the
    mean squares are each adjusted for the other factor.

    Args:
        table: Shape (people, visits).

    >>> same_order = np.array([[1.0, 3], [2, 4.1], [3, 4.9], [4, 6], [5, 7]])
    >>> [round(one.estimate, 2) for one in icc(same_order)]
    [0.55, 1.0]
    """
    table = _repeated(table)
    seen, (people, visits) = np.isfinite(table), table.shape
    left = seen.sum() - people - visits + 1
    if people < LEAST_PEOPLE or left < 1 or np.nanstd(table) == 0:
        return Agreement(), Agreement()
    from_own = (table - np.nanmean(table, axis=1, keepdims=True))[seen]
    dummies = (np.eye(visits) - (seen / seen.sum(axis=1, keepdims=True))[:, None])[seen]
    error = ((from_own - dummies @ np.linalg.lstsq(dummies, from_own, rcond=1e-9)[0]) ** 2).sum()
    of_people = (np.nansum((table - np.nanmean(table, axis=0)) ** 2) - error) / (people - 1)
    of_visits = (from_own @ from_own - error) / (visits - 1)
    error = max(error / left, 1e-12 * np.nanvar(table))
    k, n = (seen.sum() - visits) / (people - 1), (seen.sum() - people) / (visits - 1)

    def limits(shift: float, freedom: float) -> Agreement:
        ratios = np.array([1, *fdtri(people - 1, freedom, [0.975, 0.025])])
        top = of_people / ratios - error
        return Agreement(*map(float, top / (top + k * (error + shift))))

    shift = (of_visits - error) / n
    r = limits(shift, left).estimate
    a, b = k * r / n * of_visits, (1 - r + k * r * (n - 1) / n) * error
    freedom = (a + b) ** 2 / (a**2 / (visits - 1) + b**2 / left)  # Satterthwaite's
    return limits(shift, freedom), limits(0, left)


def kappa(labels: Floats, seed: int = 1) -> Agreement:
    """Fleiss's kappa of people by visits, with an interval from resamples of people."""
    labels = _repeated(labels)
    labels = labels[sample(len(labels), MOST_RESAMPLED, seed)]
    kinds = np.unique(labels[np.isfinite(labels)])
    if len(labels) < LEAST_PEOPLE or len(kinds) < 2:
        return Agreement()
    counts = (labels[:, :, None] == kinds).sum(axis=1)
    visits = counts.sum(axis=1)
    agree = (counts * (counts - 1)).sum(axis=1) / (visits * (visits - 1))
    even = np.full(len(labels), 1 / len(labels))
    weights = np.vstack(
        [even, generator(seed, "kappa").multinomial(len(even), even, RESAMPLES) * even]
    )
    chance = ((weights @ (counts / visits[:, None])) ** 2).sum(axis=1)
    observed, *drawn = (weights @ agree - chance) / np.maximum(1 - chance, 1e-12)
    return Agreement(float(observed), *map(float, np.quantile(drawn, [0.025, 0.975])))


def beyond_rate(score: Floats, log_k: Floats, cells: Ints) -> Floats:
    """What a cubic in log k leaves of a score. The fit allows each condition its own mean.

    Args:
        score: A score for each row; shape (rows,).
        log_k: The log of each row's rate per day.
        cells: Each row's condition index.

    Returns:
        The residual scores; shape (rows,).
    """
    powers = (log_k - log_k.mean())[:, None] ** np.arange(1, 4)
    design = np.c_[powers, cells[:, None] == np.unique(cells)]
    return score - powers @ np.linalg.lstsq(design, score)[0][:3]


def by_visit(measures: pd.DataFrame, owners: Ints, visits: pd.Series) -> dict[str, pd.DataFrame]:
    """Each measure as people by visits. Rows that another factor repeats are averaged."""
    means = measures.groupby([owners, visits.array], observed=True).mean()
    return {str(name): column.unstack() for name, column in means.items()}


def retest_table(
    measures: dict[str, pd.DataFrame], labels: pd.DataFrame | None, seed: int
) -> pd.DataFrame:
    """A row for each of ``by_visit``'s measures, and one for any clusters."""
    columns = ["Measure", "People", "Agreement", "Lower", "Upper"]
    columns += ["Consistency", "Consistency lower", "Consistency upper"]
    rows = [
        (name, len(_repeated(table.to_numpy())), *(x for one in icc(table.to_numpy()) for x in one))
        for name, table in measures.items()
    ]
    if labels is not None:
        clusters = labels.to_numpy(dtype=float)
        found = kappa(clusters, seed)
        rows.append(("Cluster (kappa)", len(_repeated(clusters)), *found, *Agreement()))
    return pd.DataFrame(rows, columns=columns)
