"""The second rule, for single choices: count what cannot be used, and flag what would mislead."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from stcore.core.arrays import Ints, Mask
from stcore.core.trials import Trials
from stcore.discounting.mcq import mcq_scores
from stcore.errors import InputError
from stcore.reading.advice import typed
from stcore.reading.formats.grid import Cells
from stcore.reading.limits import MAX_CONDITIONS
from stcore.reading.notes import Notes
from stcore.reading.options import Options
from stcore.reading.points.duplicates import condition_columns, condition_remedies
from stcore.reading.tables.people import People
from stcore.reading.tables.table import Column, Table, names_of
from stcore.reading.tables.words import as_text, counted, fold, listing, quote

#: One person's offers may differ in size by less than this factor without a warning.
MAGNITUDE = 3
_OCCASIONS = {"session", "ses", "visit", "wave", "timepoint", "time", "condition", "cond", "task"}
_OCCASIONS |= {"phase", "sign", "good", "commodity", "frame", "drug", "treatment"}
_NOT_REAL = ("practice", "catch", "attention")


def refuse_no_trade_off(trials: Trials) -> None:
    """Mostly other offers mean that columns are mixed up."""
    answered, usable = np.isfinite(trials.chose_later).sum(), trials.usable.sum()
    if 2 * usable <= answered:
        raise InputError(
            f"Only {usable:,} of {answered:,} choices are between less sooner and more later. "
            "Check --sooner-amount, --later-amount and --later-delay: two may be swapped."
        )


def count_trials(trials: Trials, ids: Cells, notes: Notes) -> None:
    """Say what becomes of every trial."""
    each = trials.counts()
    total, catch = each.sum(), trials.offered & ~trials.trade_off & np.isfinite(trials.chose_later)
    not_smaller = int((catch & (np.abs(trials.sooner_amount) >= np.abs(trials.later_amount))).sum())
    notes.append(
        f"Of {counted(total['n_trials'], 'trial')}, {total['n_choices']:,} are fitted. Left out "
        f"are {total['n_missed']:,} that were missed and "
        f"{counted(total['n_catch'], 'catch trial')}"
        + (
            f": {not_smaller:,} in which the sooner amount is not the smaller, and "
            f"{total['n_catch'] - not_smaller:,} with no wait, or nothing to give up for it"
            if total["n_catch"]
            else ""
        )
        + "."
    )
    if len(failed := pd.unique(ids[each["n_catch_failed"] > 0])):
        notes.warn(
            f"The plainly worse option was taken in {total['n_catch_failed']:,} of "
            f"{counted(total['n_catch'], 'catch trial')}, by {listing(list(map(quote, failed)))}. "
            "participants.csv counts these for each person.",
            grave=bool(total["n_catch_failed"] > total["n_catch"] / 2),
        )


def flag_pooled(
    table: Table,
    used: Sequence[Column | None],
    people: People,
    rows: Ints,
    whole: Mask,
    options: Options,
    notes: Notes,
) -> None:
    """Trials may repeat, so nothing else would show that two visits or a practice are mixed in."""
    found = condition_columns(table, rows, whole, used, long=True)
    if occasions := [column for column in found if column.words & _OCCASIONS]:
        remedy = next(condition_remedies(occasions, people.of_row, whole, options), None)
        notes.warn(
            f"A person's trials differ in {names_of(occasions)}, but are pooled into one curve."
            + (f" {typed(remedy.options)} keeps them apart." if remedy else ""),
            **(remedy.options if remedy else {}),
        )
    for column in found:
        marks = [c for c in column.distinct if any(word in fold(c) for word in _NOT_REAL)]
        if column.words & set(_NOT_REAL):
            marks = [c for c in column.distinct if fold(c) in ("1", "true", "yes")]
        if 0 < len(marks) < len(column.distinct):
            where = [f"{column.name}!={','.join(map(as_text, marks))}"]
            notes.warn(
                f"{quote(column.name)} seems to mark practice or catch trials. Those that offer "
                f"less sooner or more later are fitted; {typed({'where': where})} leaves them out.",
                grave=False,
                where=where,
            )


def flag_amounts(
    trials: Trials, later: Column | str | None, options: Options, notes: Notes
) -> None:
    """Gains among losses, or offers of very different size, in one person's curve.

    One of the two amounts has to vary, or there would be no task. So the steadier one is judged.
    """
    amounts = [
        pd.DataFrame(np.where(trials.usable, one, np.nan))
        for one in (trials.sooner_amount, trials.later_amount)
    ]
    if mixed := int(((amounts[1].min(axis=1) < 0) & (amounts[1].max(axis=1) > 0)).sum()):
        notes.warn(
            f"{counted(mixed, 'curve')} would mix gains and losses, which people discount "
            "differently. Mark them in a column, and give it to --within."
        )
    rows, places = trials.usable.nonzero()
    sizes = pd.DataFrame({j: one.to_numpy()[rows, places] for j, one in enumerate(amounts)}).abs()
    spread = (sizes.groupby(rows).quantile(0.9) / sizes.groupby(rows).quantile(0.1)).min(axis=1)
    if (wide := spread >= MAGNITUDE).any():
        few = isinstance(later, Column) and len(later.distinct) <= MAX_CONDITIONS
        remedy = (
            {"within": [later.name]}
            if isinstance(later, Column) and few and not options.within
            else {}
        )
        notes.warn(
            f"The offers to one person differ in size {spread[wide].median():,.0f}-fold, in "
            f"{wide.sum():,} of {counted(len(spread), 'curve')}. Larger amounts are discounted "
            "less (the magnitude effect), which bends a clock without any change in the sense of "
            "time. "
            + (
                f"{typed(remedy)} keeps them apart."
                if remedy
                else "Sort them into sizes for --within."
            ),
            grave=bool(wide.mean() > 0.05),
            **remedy,
        )


def flag_reversed_mcq(trials: Trials, notes: Notes) -> None:
    """The MCQ's offers are fixed, so here the choices can cast doubt on the code."""
    as_read, reverse = (
        mcq_scores(choices)["mcq_consistency"].mean()
        for choices in (trials.chose_later, 1 - trials.chose_later)
    )
    if reverse > as_read + 0.05:
        notes.warn(
            f"These choices are {as_read:.0%} consistent, and would be {reverse:.0%} with the "
            "codes the other way round. Look up which means later, and give it to --later-code."
        )
