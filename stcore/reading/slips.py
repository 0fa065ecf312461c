"""Slips in a few rows that would move everybody's result: an odd delay, and repeated rows."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats, Ints, Mask
from stcore.core.delay_range import common_reach
from stcore.core.trials import Trials
from stcore.core.units import fitting_unit
from stcore.reading.formats.grid import Cells
from stcore.reading.notes import Notes
from stcore.reading.tables.people import ROW_NAMES
from stcore.reading.tables.table import Column, Table, combinations, combined
from stcore.reading.tables.words import as_text, counted, listing, quote

#: So many offers cannot all be answered the same way twice.
BEYOND_CHANCE = 100


def flag_odd_delays(table: Table, column: Column, person: Ints, days: Floats, notes: Notes) -> None:
    """A delay far beyond everybody else's, or a lone one in a fixed design. NaN is no answer."""
    asked = pd.DataFrame({"person": person, "days": days}).dropna()
    if asked.empty:
        return
    reach, people = common_reach(asked["days"], asked["person"]), asked["person"].nunique()
    if (far := days > reach).any():
        notes.warn(
            f"Hardly anybody was asked about a delay beyond {fitting_unit(reach).span(reach)}, but "
            f"there is {table.places([column], far[:, None], shown=True)}. Check for a typing "
            "slip. Such answers are fitted as they stand, but curves are compared only up to "
            f"{fitting_unit(reach).span(reach)}."
        )
    sharing = asked.groupby("days")["person"].nunique()
    lone = np.isin(days, sharing.index[sharing == 1]) & ~far
    unusual = ~asked["days"].isin(sharing.index[sharing > people / 2])
    if people > 3 and 0 < lone.sum() == unusual.sum() - far.sum() <= max(1, 0.02 * len(asked)):
        notes.warn(
            "People were asked about the same delays, except for "
            f"{table.places([column], lone[:, None], shown=True)}. Check for a typing slip.",
            grave=False,
        )


def _counts_rows(column: Column, curve: Ints) -> bool:
    """A number that runs through the whole file is new also in a copy of a row."""
    runs = len(column.distinct) == len(curve) and all(
        as_text(c).isdecimal() for c in column.distinct[:50]
    )
    return column.name in ROW_NAMES or bool(
        runs and np.ptp(curve) > 0 and "trial" not in column.words
    )


def repeated_rows(
    table: Table, offer: Sequence[str], choice: str, curve: Ints, notes: Notes
) -> Mask:
    """The rows of trials that are copies of earlier ones. A task may repeat its offers, though.

    A copy equals another row in every column. That is proof where a column numbers the trials,
    unless the number follows from the offer and so may be an item's.
    Otherwise all of a curve's rows must recur, in a study whose other curves repeat no offers.
    """
    owner, columns = Column.of("", curve), [c for c in table.columns if not _counts_rows(c, curve)]
    offers = [column for column in columns if column.name in offer]
    row = pd.Series(combined(owner, *columns))
    if not (again := row.duplicated().to_numpy()).any():
        return again
    distinct = len(row) - again.sum()

    def described(copies: Mask) -> str:
        first = np.flatnonzero(row == row[np.argmax(copies)])[:2]
        return f"copies of other rows: {counted(copies.sum(), 'row')}. See {table.lines(first)}."

    numbers = [
        c for c in columns if c.name not in (*offer, choice) and combinations(owner, c) == distinct
    ]
    if not any(combinations(c, *offers) > combinations(*offers or [c]) for c in numbers):
        counts = row.groupby(row).transform("size")
        times = counts.groupby(curve).transform(np.gcd.reduce).to_numpy()
        doubled = (times > 1) & (row.groupby(curve).transform("nunique") > 1).to_numpy()
        offers_recur = pd.Series(combined(owner, *offers)[~doubled]).duplicated(keep=False)
        if not doubled.any() or offers_recur.mean() > 0.5:
            if numbers and len(np.unique(curve[again])) < len(np.unique(curve)) / 2:
                notes.warn(
                    f"Read, although they are exact {described(again)} Most people have no such "
                    "rows. Unless the task repeated those offers, delete the copies."
                )
            return np.zeros_like(again)
        again = doubled & (row.groupby(row).cumcount() >= counts // np.gcd.reduce(times[doubled]))
        if doubled.all() and distinct < BEYOND_CHANCE:
            notes.warn(
                "Every row occurs more than once, with the same choice. All are read. Unless the "
                "task repeated its offers, delete the copies."
            )
            return np.zeros(len(row), dtype=bool)
    notes.warn(
        f"Left out as exact {described(again)} If they are trials of their own, add a column that "
        "numbers each person's trials."
    )
    return np.asarray(again)


def flag_twins(trials: Trials, ids: Cells, conditions: Cells, notes: Notes) -> None:
    """Two people with the same choices, among offers that nobody else met in that order."""
    arrays = [trials.sooner_amount, trials.later_amount, trials.later_delay, trials.chose_later]
    offers, whole = (
        pd.util.hash_pandas_object(pd.DataFrame(np.hstack(one)), index=False)
        for one in (arrays[:3], arrays)
    )
    counts = trials.counts()
    telling = (counts["n_later"] >= 3) & (counts["n_choices"] - counts["n_later"] >= 3)
    alone = whole.groupby(offers).transform("nunique") == 1
    named = pd.Series(
        [quote(one) + (f" ({at})" if at else "") for one, at in zip(ids, conditions, strict=True)]
    )
    groups = named[telling & alone & whole.duplicated(keep=False)].groupby(whole).unique()
    if whole.nunique() > 2 and (twins := [" and ".join(g[:2]) for g in groups if len(g) > 1]):
        notes.warn(
            f"The same trials, with the same choices and in the same order, occur twice: "
            f"{listing(twins, 3)}. Both are read. If one is a copy, delete it."
        )
