"""Terms as the columns of a regression, also where people have several rows.

A condition enters as its difference from the person's own mean, so that everybody is compared with
themselves, and whoever came only once says nothing about change. Those means enter too, untested,
so that groups can be compared although some missed a visit.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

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

    def crossings(self) -> Iterator[tuple[str, str]]:
        """The pairs of terms whose interaction is tested."""
        yield from combinations(self.within, 2)
        yield from product([self.by] if self.by else [], self.within)


def usable(terms: pd.DataFrame) -> pd.DataFrame:
    """The people who have every term, and no group of fewer than three."""
    kept = terms.replace([np.inf, -np.inf], np.nan).dropna()
    for name in kept.select_dtypes("category"):
        small = kept.groupby(name, observed=True)[name].transform("size") < MIN_GROUP_SIZE
        if small.any():
            return usable(kept[~small])
        kept[name] = kept[name].cat.remove_unused_categories()
    return kept


def _columns(name: str, column: pd.Series) -> pd.DataFrame:
    if column.nunique() < 2:
        raise InputError(
            f"Column {name!r} does not vary among the people who can be used (a group needs "
            f"{MIN_GROUP_SIZE}). Choose another column for --by, --covariates or --within."
        )
    if column.dtype != "category":
        return (column - column.mean()).to_frame(f"{name}: one unit more")
    first = column.cat.categories[0]
    indicators = pd.get_dummies(column, drop_first=True, dtype=float)
    return indicators.rename(columns=lambda level: f"{name}: {level} minus {first}")


def term_columns(kept: pd.DataFrame, repeats: Repeats | None) -> dict[str, pd.DataFrame]:
    """Each term's columns. Interactions are centred, so that main effects stay averages."""
    blocks = {str(name): _columns(str(name), column) for name, column in kept.items()}

    def centred(name: str) -> pd.DataFrame:
        """Conditions count equally, however many missed one; groups count by their size."""
        block, is_condition = blocks[name], repeats and name in repeats.within
        block = block - (1 / (block.shape[1] + 1) if is_condition else block.mean())
        return block.rename(columns=lambda column: f"({column.removeprefix(name + ': ')})")

    for first, second in repeats.crossings() if repeats else ():
        pairs = product(centred(first).items(), centred(second).items())
        term = first + CROSSED + second
        blocks[term] = pd.DataFrame({f"{term}: {a}{CROSSED}{b}": x * y for (a, x), (b, y) in pairs})
    return blocks


@dataclass(frozen=True)
class Design:
    """A regression's right-hand side.

    Attributes:
        kept: The usable rows of the terms, indexed by their positions.
        matrix: A constant, the terms' columns, then whatever is only adjusted for.
        columns: The names of each term's columns, in the order of the matrix.
        repeats: Those of the kept rows.
    """

    kept: pd.DataFrame
    matrix: Floats
    columns: dict[str, list[str]]
    repeats: Repeats | None

    @classmethod
    def of(cls, terms: pd.DataFrame, given: Floats | None, repeats: Repeats | None) -> "Design":
        kept = usable(terms.reset_index(drop=True))
        repeats = repeats.take(kept.index.to_numpy()) if repeats else None
        blocks, means = term_columns(kept, repeats), []
        for name, block in blocks.items():
            if repeats and (name in repeats.within or name not in kept):
                means.append(block.groupby(repeats.owners).transform("mean"))
                blocks[name] = block - means[-1]
        matrix = np.column_stack([np.ones(len(kept)), *blocks.values()])
        if means:
            matrix = np.c_[matrix, _directions(np.column_stack(means))]
        if given is not None:
            matrix = np.c_[matrix, given[kept.index]]
        lengths = np.linalg.norm(matrix, axis=0)
        rank = np.linalg.matrix_rank(
            matrix / np.where(lengths > 1e-9 * bool(means), lengths, np.inf)
        )
        if rank < matrix.shape[1] or len(kept) < rank + 2:
            raise InputError(
                f"The effects of {', '.join(blocks)} cannot be told apart in {len(kept)} "
                f"{'curves' if repeats else 'people'}: one column repeats the others, or there are "
                "too few people. Drop one from --covariates"
                f"{', --by or --within' if repeats else ''}."
            )
        return cls(kept, matrix, {name: list(block) for name, block in blocks.items()}, repeats)

    @property
    def names(self) -> list[str]:
        return [name for names in self.columns.values() for name in names]

    def of_term(self, term: str) -> Mask:
        """Which columns of the matrix are this term's."""
        own = [name == term for name, names in self.columns.items() for _ in names]
        return np.pad(own, (1, self.matrix.shape[1] - len(own) - 1))

    def sizes(self) -> dict[str, pd.Series]:
        """The people in each group; for a condition or an interaction, those who show a change."""
        groups = self.kept.select_dtypes("category")
        if not self.repeats:
            return {name: groups.groupby(name, observed=True).size() for name in groups}
        person, within = pd.Series(self.repeats.owners, groups.index), self.repeats.within
        changes = groups[list(within)].groupby(person).transform("nunique") > 1
        counted = {
            name: person.where(changes[name]) if name in within else person for name in groups
        }
        sizes = {
            name: counted[name].groupby(groups[name], observed=True).nunique() for name in groups
        }
        for first, second in self.repeats.crossings():
            cells = [groups[first], groups[second]]
            sizes[first + CROSSED + second] = (
                counted[second].groupby(cells, observed=True).nunique()
            )
        return sizes


def _directions(columns: Floats) -> Floats:
    """The ways in which these columns vary; none, if nobody missed a condition."""
    vectors, lengths, _ = np.linalg.svd(columns - columns.mean(axis=0), full_matrices=False)
    return vectors[:, lengths > 1e-8]
