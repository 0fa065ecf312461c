"""Answers on the subjective-time line (STP), which a study may ask at delays of their own."""

from dataclasses import replace

import numpy as np

from stcore.core.arrays import Floats
from stcore.errors import InputError
from stcore.reading.notes import Notes
from stcore.reading.options import Options
from stcore.reading.points.evidence import heading
from stcore.reading.points.layouts import Layout
from stcore.reading.points.wide_tables import column_delays, is_stp, named
from stcore.reading.tables.indexing import Rows, slots, spread
from stcore.reading.tables.table import Column, Table, names_of, read_numbers, shared_mark
from stcore.reading.tables.words import quote


def _by_their_names(
    table: Table, layout: Layout, options: Options, notes: Notes
) -> dict[Column, float]:
    """Columns such as ``stp_7d``, each with the delay of its answer column."""
    # Headers are matched to headers first, since --delays may have corrected the days.
    days = {day: day for day in layout.days[0]}
    for column, day in zip(layout.columns, layout.days[0], strict=True):
        days |= {found.days[0]: day} if (found := heading(column, options)) else {}
    lines: dict[Column, float] = {}
    for column in table.columns:
        if is_stp(column) and column not in layout.columns and (found := heading(column, options)):
            if found.days[0] in days and days[found.days[0]] not in lines.values():
                lines[column] = days[found.days[0]]
            else:
                notes.append(f"{quote(column.name)} has no answer column, so only --stp reads it.")
    return lines


def stp_columns(
    table: Table, layout: Layout, options: Options, notes: Notes
) -> tuple[list[Column], Floats]:
    """The columns of STP, and the delay of each cell."""
    columns = named(table, options.stp, "--stp", []) or (
        table.called(["stp"])[:1] if layout.delay else []
    )
    if taken := [column for column in columns if column in layout.used and options.stp]:
        raise InputError(f"--stp: {names_of(taken)} is in use already. Name other columns.")
    if layout.delay and len(columns) < 2:
        return [column for column in columns if column not in layout.used], layout.days
    if not columns:
        lines = _by_their_names(table, layout, options, notes)
        return list(lines), np.array([list(lines.values())])
    try:
        days = column_delays(columns, replace(options, delays=options.stp_delays), Notes())
    except InputError as error:
        text = error.with_flags.replace("--delays", "--stp-delays").replace("--answers", "--stp")
        raise InputError("--stp: " + text.replace("answer column", "column")) from None
    if len(set(days)) < len(days):
        raise InputError("--stp: two columns are at one delay. Name one column for each.")
    return columns, np.array([days])


def read_stp(
    table: Table,
    columns: list[Column],
    days: Floats,
    rows: Rows,
    delays: Floats,
    options: Options,
    notes: Notes,
) -> tuple[Floats | None, Floats | None]:
    """Positions for each row of the study, and their own delays if ``delays`` lacks some."""
    if not columns:
        return None, None
    notes.append(f"Subjective time is read from {names_of(columns, 2)}.")
    mark = options.decimal or shared_mark(columns) or notes.decimal
    numbers = read_numbers(table, columns, mark, options.missing, notes)
    numbers[~np.broadcast_to(days > 0, numbers.shape)] = np.nan
    own = slots(np.zeros(1, dtype=np.intp), days[days > 0], len(rows))[0]
    shared = np.isin(own, delays).all()
    at = delays if shared else own
    # With a set of columns for each condition, a person's line holds in all of them.
    first = np.unique(rows.of_cell[0], return_index=True)[1]
    places = rows.of_cell[:, first, None] * len(at) + np.searchsorted(at, days)[:, None]
    numbers = np.broadcast_to(numbers[:, None], places.shape)
    return spread(numbers, places, (len(rows), len(at))), None if shared else own
