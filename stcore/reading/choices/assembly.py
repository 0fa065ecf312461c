"""From a table of single choices to a Study, step by step."""

from dataclasses import replace

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats, Mask
from stcore.core.study import Study
from stcore.core.trials import Trials
from stcore.discounting import mcq
from stcore.discounting.staircases import indifference_points
from stcore.errors import InputError
from stcore.reading.choices import validation
from stcore.reading.choices.codes import read_choices
from stcore.reading.choices.columns import ChoiceColumns, find_choice_columns
from stcore.reading.choices.mcq import COUNT, find_items, is_mcq
from stcore.reading.limits import MAX_TRIALS, MAX_TRIALS_EACH, check_limit
from stcore.reading.notes import Notes
from stcore.reading.options import Options
from stcore.reading.points.assembly import as_study
from stcore.reading.points.duplicates import between_rows
from stcore.reading.points.layouts import within_names
from stcore.reading.points.long_tables import unit_in_header
from stcore.reading.tables.delays import parse_delay
from stcore.reading.tables.indexing import Rows, find_rows, spread
from stcore.reading.tables.numbers import is_missing, is_number, parse_number
from stcore.reading.tables.people import People, find_people
from stcore.reading.tables.table import (
    Column,
    Table,
    filter_rows,
    one_of,
    read_numbers,
    shared_mark,
)
from stcore.reading.tables.words import Cell, counted, fold, quote

FOR_POINTS = (
    "reverse",
    "cap",
    "amounts",
    "codes",
    "average_repeats",
    "stp",
    "stp_delays",
    "delays",
)


def _whose(
    table: Table, used: list[Column], options: Options, notes: Notes, *, long: bool
) -> tuple[People, Rows, list[Column]]:
    """The people, the study's rows, and the columns of conditions."""
    conditions = [table.column(name, "--within") for name in within_names(table, options)]
    people = find_people(table, used + conditions, options, notes, long=long)
    return people, find_rows(table, people, conditions, pd.DataFrame(index=[0]), notes), conditions


def _days(table: Table, column: Column, unit: str, decimal: str | None, options: Options) -> Floats:
    coded = one_of(options.missing)

    def days(cell: Cell) -> float:
        if is_missing(cell) or coded(cell):
            return np.nan
        try:
            today = fold(cell) in ("now", "today", "immediately")
            return 0.0 if today else parse_delay(cell, unit=unit, decimal=decimal)
        except InputError as error:
            row = column.each(lambda other: other == cell, bool).argmax()
            raise InputError(f"In {table.place(column, row)}: {error.with_flags}") from None

    return column.each(days, float)


def _offers(table: Table, found: ChoiceColumns, options: Options, notes: Notes) -> Floats:
    """Sooner amount and days, later amount and days; shape (rows, 4)."""
    roles = {role: one or "0" for role, one in found.roles.items() if role != "choice_column"}
    columns = [one for one in roles.values() if isinstance(one, Column)]
    decimal = options.decimal or shared_mark(columns, small=False)
    if not decimal and shared_mark(columns) == ".":
        decimal = "."
    timed = [one for role, one in roles.items() if one in columns and "delay" in role]
    units = {one: unit_in_header(one) for one in timed if isinstance(one, Column)}
    usual = options.unit or next(filter(None, units.values()), None)
    if any(is_number(cell) for one in units for cell in one.distinct[:50]):
        notes.append(f"Delays are in {usual or 'days (assumed; --unit gives another)'}.")
        if len(set(filter(None, units.values()))) < 2:
            notes.assumed["unit"] = usual or "days"
    parts = []
    for role, one in roles.items():
        unit = options.unit or (isinstance(one, Column) and units.get(one)) or usual or "days"
        if isinstance(one, str):
            try:
                value = (
                    parse_delay(one, unit=unit)
                    if "delay" in role
                    else parse_number(one, decimal=decimal)
                )
            except InputError as error:
                raise InputError(
                    f"--{role.replace('_', '-')}: {error.with_flags} {table.overview()}"
                ) from None
            parts.append(np.full(len(table.rows), value))
        elif "delay" in role:
            parts.append(_days(table, one, unit, decimal, options))
        else:
            parts.append(read_numbers(table, [one], decimal, options.missing, notes)[:, 0])
    return np.column_stack(parts)


def _sooner_first(rows: Floats, notes: Notes) -> Floats:
    """A layout with an option A and an option B may have either come first."""
    if (turned := rows[:, 1] > rows[:, 3]).any():
        rows[turned] = np.c_[rows[turned][:, [2, 3, 0, 1]], 1 - rows[turned, 4]]
        notes.warn(
            f"In {counted(turned.sum(), 'trial')} the option named sooner comes later. There the "
            "two options were swapped, and the choice with them.",
            grave=False,
        )
    return rows


def _whole_offers(table: Table, found: ChoiceColumns, cells: Floats, notes: Notes) -> Mask:
    whole, chosen = np.isfinite(cells[:, :4]).all(axis=1), np.isfinite(cells[:, 4])
    if (lost := chosen & ~whole).any():
        column = list(found.roles.values())[np.isnan(cells[lost.argmax()]).argmax()]
        assert isinstance(column, Column)
        raise InputError(
            f"There is a choice but no whole offer: see {table.place(column, lost.argmax())}"
            f", the first of {counted(lost.sum(), 'row')}. Fill them in, or leave them out by "
            "--where."
        )
    if not whole.all():
        notes.append(
            f"Not trials, having neither an offer nor a choice: {counted((~whole).sum(), 'row')}."
        )
    return np.asarray(whole)


def _trial_by_trial(table: Table, options: Options, notes: Notes) -> Study:
    found = find_choice_columns(table, options)
    named = {role: one.name for role, one in found.roles.items() if isinstance(one, Column)}
    notes.assumed |= named
    shown = {
        role: quote(named[role]) if role in named else one or "0"
        for role, one in found.roles.items()
    }
    notes.append(
        "Each row is a single choice, in {choice_column}: {sooner_amount} at the delay "
        "{sooner_delay}, or {later_amount} at the delay {later_delay}.".format(**shown)
    )
    people, rows, conditions = _whose(table, found.used, options, notes, long=True)
    row, most = rows.of_cell[:, 0], np.bincount(rows.of_cell[:, 0]).max()
    remedy = "Check --id-column, or split the trials with --within or --where."
    check_limit(most, MAX_TRIALS_EACH, "trials of one person", remedy)
    check_limit(most * len(rows), MAX_TRIALS, "trials, counting the longest series for everybody")
    choices = read_choices(found.used[-1:], found.one_is_later, options, notes)
    cells = np.c_[_offers(table, found, options, notes), choices]
    whole = _whole_offers(table, found, cells, notes)
    trials = Trials.from_rows(_sooner_first(cells[whole], notes), row[whole], len(rows))
    validation.refuse_no_trade_off(trials)
    used = found.used + conditions
    validation.flag_pooled(table, [*used, people.column], people, row, whole, options, notes)
    validation.flag_amounts(trials, found.roles["later_amount"], options, notes)
    delays, points = trials.bands(), indifference_points(trials)
    values = np.full((len(rows), len(delays)), np.nan)
    if points.size:
        delays = np.unique(trials.later_delay[trials.usable])
        values = points.reindex(columns=delays).to_numpy()
        notes.append(
            f"The choices form staircases, which give {np.isfinite(values).sum():,} indifference "
            "points: the last offer, moved by half the last step. --method paper or anchored "
            "analyses those."
        )
    validation.count_trials(trials, people.ids[rows.person], notes)
    return as_study(
        table,
        used,
        people,
        rows,
        whole,
        options,
        notes,
        delays=delays,
        values=values,
        trials=trials,
    )


def _questionnaire(table: Table, options: Options, notes: Notes) -> Study:
    columns, items, item = find_items(table, options)
    notes.append(
        f"The choices are the {COUNT} items of the Monetary Choice Questionnaire, with its usual "
        "amounts and days."
    )
    notes.assumed["task"] = mcq.TASK
    used = [*columns, *filter(None, [item])]
    people, rows, conditions = _whose(table, used, options, notes, long=item is not None)
    check_limit(COUNT * len(rows), MAX_TRIALS, "trials")
    choices = read_choices(columns, (True, "as is usual for the MCQ"), options, notes)
    answered, places = np.asarray(np.isfinite(choices).any(axis=1)), rows.of_cell * COUNT + items
    if (again := pd.Index(np.where(answered, places[:, 0], -1)).duplicated() & answered).any():
        lines = table.lines(np.flatnonzero(places[:, 0] == places[again.argmax(), 0])[:2])
        cause = (
            f"Person {quote(people.ids[people.of_row[again.argmax()]])} answers twice, in {lines}."
        )
        raise between_rows(
            cause, table, used + conditions, people, rows, answered, options, long=item is not None
        )
    trials = mcq.as_trials(spread(choices, places, (len(rows), COUNT)))
    validation.flag_reversed_mcq(trials, notes)
    validation.count_trials(trials, people.ids[rows.person], notes)
    values = np.full((len(rows), len(delays := trials.bands())), np.nan)
    return as_study(
        table, used + conditions, people, rows, answered, options, notes,
        delays=delays, values=values, trials=trials, task=mcq.TASK,
    )  # fmt: skip


def assemble_choices(table: Table, options: Options, notes: Notes) -> Study:
    """The study in a table of single choices."""
    if stray := [name for name in FOR_POINTS if getattr(options, name)]:
        raise InputError(
            f"--{stray[0].replace('_', '-')} is for indifference points, and these are single "
            "choices. Leave it out."
        )
    table = filter_rows(replace(table), options.where, notes)
    if options.task or (is_mcq(table) and not options.later_amount):
        return _questionnaire(table, options, notes)
    return _trial_by_trial(table, options, notes)
