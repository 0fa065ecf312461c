"""A rectangle of cells: what every kind of source becomes first."""

import datetime
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from stcore.core.arrays import Ints
from stcore.reading.limits import MAX_CELLS, MAX_COLUMNS, check_limit
from stcore.reading.tables.words import Cell, as_text

Cells = NDArray[np.object_]


@dataclass
class Grid:
    """Rows that are not empty, and where they came from.

    Attributes:
        cells: Shape (rows, columns).
        rows: Each row's number as a spreadsheet would show it.
        widths: For text files, how many cells each row had before padding.
        labels: Variable labels, if the source has any.
        headed: Whether the first row is known to hold the column names.
        value_labels: For each column, what its codes stand for, if the source says.
    """

    cells: Cells
    rows: Ints
    widths: Ints | None = None
    labels: Sequence[str] = ()
    headed: bool = False
    value_labels: Sequence[Mapping[Cell, str]] = ()


class _Trimmed(dict[Cell, Cell]):
    """Trims each distinct cell once and shares the result, which keeps large files small."""

    def __missing__(self, cell: Cell) -> Cell:
        trimmed = cell.strip().strip("\ufeff\u200b") if isinstance(cell, str) else cell
        if len(self) < 500_000:
            self[cell] = trimmed
        return trimmed


def grid_from_rows(rows: Iterable[Sequence[Cell]], *, ragged: bool = False) -> Grid:
    """Collect rows, padding the short ones. With ``ragged``, remember their widths."""
    trim = _Trimmed().__getitem__
    flat: list[Cell] = []
    lengths = array("i")
    for row in rows:
        flat.extend(map(trim, row))
        lengths.append(len(row))
        if len(flat) > MAX_CELLS or len(lengths) > MAX_CELLS:
            check_limit(MAX_CELLS + 1, MAX_CELLS, "cells")
    numbers = np.flatnonzero(lengths)
    widths = np.asarray(lengths, dtype=np.intp)[numbers]
    width = int(widths.max(initial=0))
    check_limit(width, MAX_COLUMNS, "columns")
    check_limit(width * len(widths), MAX_CELLS, "cells")
    cells = np.full((len(widths), width), "", dtype=object)
    cells[np.arange(width) < widths[:, None]] = np.array(flat, dtype=object)
    filled = (cells != "").any(axis=1)
    return Grid(cells[filled], numbers[filled] + 1, widths[filled] if ragged else None)


def as_cell(value: Any) -> Cell:
    """A stored value as a cell. Whole numbers become text, so long ids keep every digit."""
    if isinstance(value, str):
        return value.strip()
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, float | np.floating):
        # Going through text turns single precision's 0.99199998 back into 0.992.
        return "" if value != value else float(value if isinstance(value, float) else str(value))
    if isinstance(value, datetime.timedelta):
        return f"{as_text(value.total_seconds() / 86400)} days"
    return str(value)


def grid_from_frame(frame: pd.DataFrame) -> Grid:
    """A table's cells under its column names. An index that means something is a column."""
    check_limit(frame.size, MAX_CELLS, "cells")
    check_limit(frame.shape[1], MAX_COLUMNS, "columns")
    columns = list(frame.items())
    for level, name in reversed(list(enumerate(frame.index.names))):
        index = frame.index.get_level_values(level)
        if name not in frame.columns and (name is not None or index.dtype.kind not in "iu"):
            columns.insert(0, (name, index.to_series()))
    cells = np.empty((len(frame) + 1, len(columns)), dtype=object)
    for position, (name, column) in enumerate(columns):
        parts = name if isinstance(name, tuple) else [name]
        cells[0, position] = " ".join(as_text(as_cell(part)) for part in parts).strip()
        try:
            codes, distinct = pd.factorize(column)
        except TypeError:  # Lists and dictionaries cannot be compared.
            codes, distinct = pd.factorize(column.map(str))
        stored = distinct.to_numpy() if distinct.dtype.kind == "f" else distinct
        cells[1:, position] = np.array([*map(as_cell, stored), ""], dtype=object)[codes]
    filled = (cells != "").any(axis=1)
    return Grid(cells[filled], np.flatnonzero(filled) + 1, headed=True)
