"""From columns of covariates to tested effects on the curves."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from stcore._moved import as_attributes
from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.errors import InputError
from stcore.inference.design import Design, Repeats
from stcore.inference.regression import Band, Test, coefficient_bands, wild_test
from stcore.settings import Settings

__getattr__ = as_attributes(__name__)

#: More groups than this is an id or free text, which must not reach a report.
MAX_GROUPS = 12


def choose_terms(
    table: pd.DataFrame, by: str | None, covariates: str | Sequence[str]
) -> pd.DataFrame:
    """The named columns, whatever their letter case. ``by`` and text columns become groups."""
    if isinstance(covariates, str):
        covariates = [covariates] if covariates in table else covariates.split(",")
    terms: dict[str, pd.Series] = {}
    for asked in [*([by] if by else []), *covariates]:
        alike = [name for name in table if str(name).casefold() == asked.strip().casefold()]
        if not alike:
            known = ", ".join(map(str, table.columns[:30])) or "none"
            raise InputError(
                f"There is no column {asked!r} with one value a person. For --by and "
                f"--covariates, choose among: {known}."
            )
        name = asked if asked in alike else alike[0]
        column = table[name]
        if asked == by or not pd.api.types.is_numeric_dtype(column):
            if column.nunique() > MAX_GROUPS:
                raise InputError(
                    f"Column {name!r} has {column.nunique()} different values, too many for groups "
                    f"(at most {MAX_GROUPS}). Merge them, or give numbers to --covariates."
                )
            column = column.astype("category").cat.rename_categories(
                lambda level: f"{level:.15g}" if isinstance(level, float) else str(level)
            )
        terms.setdefault(name, column)
    return pd.DataFrame(terms)


@brief
@dataclass(frozen=True)
class Effects:
    """One regression of curves on all the terms; each is tested given the others.

    Attributes:
        grid: Delays in days.
        tests: By term. Each ``p`` allows for the number of terms (Holm), and is NaN if withheld.
        coefficients: By column of the design: a group minus the first group, or one unit more.
        group_means: For each term made of groups, their plain mean curves: groups by grid.
        group_sizes: For each such term, the people in each group.
        people: How many were used.
        left_out: How many lack a value, or belong to a group of fewer than three.
        p_alone: Each term's p before Holm's correction.
        columns: Each term's names in ``coefficients``.
    """

    grid: Floats
    tests: dict[str, Test]
    coefficients: dict[str, Band]
    group_means: dict[str, pd.DataFrame]
    group_sizes: dict[str, pd.Series]
    people: int
    left_out: int
    p_alone: dict[str, float] = field(default_factory=dict)
    columns: dict[str, list[str]] = field(default_factory=dict)

    def largest(self, term: str) -> tuple[str, float, Band]:
        """The term's largest effect: its column, its delay, and its size with a 95% interval.

        The band holds at all delays at once, so also at the one picked for being the largest.
        """
        name = max(self.columns[term], key=lambda one: abs(self.coefficients[one].estimate).max())
        band = self.coefficients[name]
        place = np.abs(band.estimate).argmax()
        return name, float(self.grid[place]), Band(*(part[place] for part in band))

    def table(self) -> pd.DataFrame:
        """One row a term."""
        rows = {
            name: {
                "Largest F": test.f.max(),
                "p": test.p,
                "Variance explained (%)": 100 * test.explained,
                "People": self.people,
                "Left out": self.left_out,
            }
            for name, test in self.tests.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Term")


def holm(p: list[float]) -> list[float]:
    """p-values that allow for how many there are.

    >>> holm([0.01, 0.04])
    [0.02, 0.04]
    """
    order = np.argsort(p)
    raised = np.maximum.accumulate(np.sort(p) * np.arange(len(p), 0, -1))
    return np.minimum(raised, 1)[np.argsort(order)].tolist()


def fit_effects(
    curves: Floats,
    grid: Floats,
    terms: pd.DataFrame,
    settings: Settings | None = None,
    *,
    given: Floats | None = None,
    weights: Floats | None = None,
    jobs: int | None = None,
    repeats: Repeats | None = None,
) -> Effects:
    """Regress curves (people, grid) on ``terms``, a table from ``choose_terms``.

    Args:
        given: Further columns (people, columns) to adjust for, which are not tested.
        weights: Each person's, for weighted least squares.
        repeats: With repeated measures, whose each row is and which terms are conditions.
    """
    settings = settings or Settings()
    design = Design.of(terms, given, repeats)
    kept, owners = design.kept, design.repeats.owners if design.repeats else None
    curves = curves[kept.index]
    root = 1 if weights is None else np.sqrt(weights[kept.index, None])
    response, matrix = root * curves, root * design.matrix
    chance: dict[str, Any] = {"seed": settings.seed, "jobs": jobs, "owners": owners}
    alone = {}
    for term in design.columns:
        own = design.of_term(term)
        alone[term] = wild_test(
            response, matrix[:, own], matrix[:, ~own], draws=settings.permutations, **chance
        )
    corrected = zip(alone, holm([test.p for test in alone.values()]), strict=True)
    bands = coefficient_bands(response, matrix, resamples=settings.resamples, **chance)
    table = pd.DataFrame(curves, kept.index, grid, copy=False)
    people, everybody = len(kept), len(terms)
    if repeats:
        people, everybody = (
            len(np.unique(one)) for one in (repeats.owners[kept.index], repeats.owners)
        )
    return Effects(
        grid,
        {term: alone[term]._replace(p=p) for term, p in corrected},
        {name: Band(*(part[j] for part in bands)) for j, name in enumerate(design.names, start=1)},
        {
            name: table.groupby(kept[name], observed=True).mean()
            for name in kept.select_dtypes("category")
        },
        design.sizes(),
        people,
        everybody - people,
        {term: test.p for term, test in alone.items()},
        design.columns,
    )
