"""Terms as the columns of a regression, also where people have several rows.

Every column is centred, with a factor's levels weighted equally. A term's coefficients are then
its effects averaged over the other terms, as in a type III analysis of variance.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats, Ints, Mask
from stcore.errors import InputError

MIN_GROUP_SIZE = 3
CROSSED = " × "


class Repeats(NamedTuple):
    """Each row's person, the terms that are conditions, and the groups to cross them with."""

    owners: Ints
    within: Sequence[str]
    by: str | None = None

    def take(self, rows: Mask | Ints) -> "Repeats":
        return self._replace(owners=self.owners[rows])

    def crossings(self) -> list[tuple[str, ...]]:
        """The pairs of terms whose interaction is tested, unless others are named."""
        return [*combinations(self.within, 2), *product([self.by] if self.by else [], self.within)]


def usable(terms: pd.DataFrame) -> pd.DataFrame:
    """The people who have every term, and no group of fewer than three."""
    kept = terms.replace([np.inf, -np.inf], np.nan).dropna()
    for name in kept.select_dtypes("category"):
        small = kept.groupby(name, observed=True)[name].transform("size") < MIN_GROUP_SIZE
        if small.any():
            return usable(kept[~small])
        kept[name] = kept[name].cat.remove_unused_categories()
    return kept


@dataclass(frozen=True)
class Design:
    """A regression's right-hand side.

    Attributes:
        kept: The usable rows of the columns, indexed by their positions.
        terms: The columns that each term multiplies, by the term's name.
        repeats: Those of the kept rows.
    """

    kept: pd.DataFrame
    terms: dict[str, tuple[str, ...]]
    repeats: Repeats | None

    @classmethod
    def of(
        cls,
        columns: pd.DataFrame,
        repeats: Repeats | None = None,
        interactions: Sequence[tuple[str, ...]] | None = None,
    ) -> "Design":
        """Each of the ``columns`` is a term, and so is each of the ``interactions``."""
        kept = usable(columns.reset_index(drop=True).rename(columns=str))
        if constant := [name for name, column in kept.items() if column.nunique() < 2]:
            raise InputError(
                f"Column {constant[0]!r} does not vary among the people who can be used (a group "
                f"needs {MIN_GROUP_SIZE}). Choose another column for --by, --covariates, --model "
                "or --within."
            )
        if interactions is None:
            interactions = repeats.crossings() if repeats else ()
        terms = {CROSSED.join(term): term for term in (*zip(kept), *interactions)}
        design = cls(kept, terms, repeats and repeats.take(kept.index.to_numpy()))
        design.identified(design.matrix)
        design._refuse_saturation()
        return design

    @cached_property
    def levels(self) -> dict[str, list[str]]:
        """The levels of each column of groups or conditions. The first is the reference."""
        return {name: list(self.kept[name].cat.categories) for name in self._factors}

    @property
    def _factors(self) -> pd.DataFrame:
        return self.kept.select_dtypes("category")

    @property
    def subject_index(self) -> Ints:
        return self.repeats.owners if self.repeats else self.kept.index.to_numpy()

    def code(self, name: str, values: Any) -> Floats:
        """Some levels or numbers of one column, as rows of its centred coding."""
        if levels := self.levels.get(name):
            return (np.asarray(values, object)[:, None] == np.array(levels[1:], object)) - 1 / len(
                levels
            )
        return np.asarray(values, float)[:, None] - self.kept[name].mean()

    def rows(self, codes: Mapping[str, Floats], changed: Sequence[str] = ()) -> Floats:
        """Rows of the matrix. Columns that ``codes`` lacks are averaged over.

        The codes of the ``changed`` columns are differences, so terms without them cancel.
        """
        count = len(next(iter(codes.values())))

        def times(left: Floats, right: Floats) -> Floats:
            return (left[:, :, None] * right[:, None]).reshape(count, -1)

        blocks = [np.full((count, 1), float(not changed))]
        for name, term in self.terms.items():
            counts = {*changed} <= {*term} <= {*codes}
            nothing = np.zeros((count, len(self.columns[name])))
            blocks.append(reduce(times, [codes[one] for one in term]) if counts else nothing)
        return np.hstack(blocks)

    @cached_property
    def matrix(self) -> Floats:
        """A constant, then the terms' columns."""
        return self.rows({name: self.code(name, column) for name, column in self.kept.items()})

    @cached_property
    def columns(self) -> dict[str, list[str]]:
        """The names of each term's columns, in the order of the matrix."""

        def changes(name: str) -> list[str]:
            first, *others = self.levels.get(name, [""])
            return [f"{level} minus {first}" for level in others] or ["one unit more"]

        return {
            name: [
                f"{name}: " + (CROSSED.join(f"({one})" for one in parts) if parts[1:] else parts[0])
                for parts in product(*map(changes, term))
            ]
            for name, term in self.terms.items()
        }

    @property
    def names(self) -> list[str]:
        return [name for names in self.columns.values() for name in names]

    def places(self, term: str) -> Ints:
        """Where this term's columns are in the matrix."""
        return 1 + np.flatnonzero([t == term for t, names in self.columns.items() for _ in names])

    def within_person(self, given: Floats | None = None) -> Floats:
        """The matrix for least squares without a random intercept, then the ``given`` columns.

        A condition enters as its difference from the person's own mean, so that everybody is
        compared with themselves. Those means enter too, untested, in case some missed a visit.
        """
        matrix = self.matrix.copy()
        if self.repeats:
            changing = [name for name, term in self.terms.items() if self._conditions(term)]
            places = np.concatenate([np.zeros(0, np.intp), *map(self.places, changing)])
            means = pd.DataFrame(matrix[:, places]).groupby(self.subject_index).transform("mean")
            matrix[:, places] -= means.to_numpy()
            ways, lengths, _ = np.linalg.svd(means - means.mean(), full_matrices=False)
            matrix = np.c_[matrix, ways[:, lengths > 1e-8]]
        return self.identified(matrix if given is None else np.c_[matrix, given])

    def identified(self, matrix: Floats) -> Floats:
        """The same matrix, unless its columns cannot be told apart."""
        lengths = np.linalg.norm(matrix, axis=0)
        least = 1e-9 if self.repeats else 0
        rank = np.linalg.matrix_rank(matrix / np.where(lengths > least, lengths, np.inf))
        if rank < matrix.shape[1] or len(matrix) < rank + 2:
            raise InputError(
                f"The effects of {', '.join(self.terms)} cannot be told apart in {len(matrix)} "
                f"{'curves' if self.repeats else 'people'}: one column repeats the others, a "
                "combination of levels is empty, or there are too few people. Drop a term from "
                "--model, --by, --covariates or --within."
            )
        return matrix

    def _refuse_saturation(self) -> None:
        """A person who decides a coefficient alone shows no error, and would make it look exact."""
        between = [name for name, term in self.terms.items() if not self._conditions(term)]
        if not any(len(self.terms[name]) > 1 for name in between):
            return
        people = np.unique(self.subject_index, return_index=True)[1]
        columns = np.concatenate([[0], *map(self.places, between)])
        if (np.linalg.qr(self.matrix[np.ix_(people, columns)])[0] ** 2).sum(
            axis=1
        ).max() > 1 - 1e-8:
            raise InputError(
                f"There are too few people for the terms {', '.join(between)}: some combination of "
                "their levels has only one. Drop an interaction from --model or --by."
            )

    def _conditions(self, term: Sequence[str]) -> list[str]:
        return [name for name in term if self.repeats and name in self.repeats.within]

    @cached_property
    def sizes(self) -> dict[str, pd.Series]:
        """The people in each group; for a term with a condition, those who show a change."""
        person, sizes = pd.Series(self.subject_index, self.kept.index), {}
        for name, term in self.terms.items():
            if {*term} <= self.levels.keys():
                counted, cells = person, [self.kept[one] for one in term]
                for one in self._conditions(term):
                    counted = counted.where(self.kept[one].groupby(person).transform("nunique") > 1)
                sizes[name] = counted.groupby(cells, observed=True).nunique()
        return sizes

    def means(self, values: Floats, grid: Floats) -> dict[str, pd.DataFrame]:
        """For each column of groups, the plain means of the kept rows' values (rows, grid)."""
        means = {}
        for name, levels in self.levels.items():
            members = self.kept[name].array.codes == np.arange(len(levels))[:, None]
            mean = members @ values / members.sum(axis=1, keepdims=True)
            means[name] = pd.DataFrame(mean, pd.Index(levels, name=name), grid)
        return means
