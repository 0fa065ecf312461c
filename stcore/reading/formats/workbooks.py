"""Workbooks: choose the sheet, and read cells as they are shown. Formulas are never run."""

import datetime
import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any
from zipfile import ZipFile

from stcore.errors import InputError
from stcore.reading.formats.grid import Grid, as_cell, grid_from_rows
from stcore.reading.formats.sheet_markup import Shown, as_shown, ods_shown, xlsx_shown
from stcore.reading.notes import Notes
from stcore.reading.options import Options
from stcore.reading.tables.header import recognised_row
from stcore.reading.tables.words import Cell, fold, listing, quote

#: By name: whether a sheet is visible, and how to read it.
Sheets = Mapping[str, tuple[bool, Callable[[], Grid]]]


@contextmanager
def damaged(message: str) -> Iterator[None]:
    """A damaged file can fail in any layer of a library, and one in Rust fails with a panic."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        raise InputError(message) from error


def choose_sheet(sheets: Sheets, options: Options, notes: Notes, kind: str, part: str) -> Grid:
    """The sheet that was named, or else the one visible sheet that looks like answers."""
    names = listing([quote(name) for name in sheets], 20)
    if options.sheet is not None:
        named = [name for name in sheets if fold(name) == fold(options.sheet)]
        named += [name for n, name in enumerate(sheets, 1) if str(n) == options.sheet]
        if not named:
            raise InputError(f"There is no --sheet {quote(options.sheet)}. The {part}s: {names}.")
        found = {named[0]: sheets[named[0]][1]()}
    else:
        grids = ((name, read()) for name, (visible, read) in sheets.items() if visible)
        filled = {name: grid for name, grid in grids if grid.cells.size}
        found = {n: g for n, g in filled.items() if recognised_row(g.cells, options) is not None}
        found = found or filled
    if len(found) > 1:
        raise InputError(f"Several {part}s may hold the answers. Choose with --sheet: {names}.")
    if not found:
        raise InputError(f"The file is empty: it has no {part} with data. Export the data again.")
    ((name, grid),) = found.items()
    among = f", one of {len(sheets)}," if len(sheets) > 1 else ""
    notes.append(f"The file is {kind}; its {part} {quote(name)}{among} was read.")
    if among:
        notes.assumed["sheet"] = name
    return grid


def _cell(value: Any) -> Cell:
    if type(value) is datetime.date:
        value = datetime.datetime.combine(value, datetime.time())
    return float(value) if type(value) is int else as_cell(value)


def _calamine_grid(book: Any, name: str, shown_in: Callable[[str], Shown]) -> Grid:
    shown = shown_in(name)
    rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = [[v if type(v) in (float, str) else _cell(v) for v in row] for row in rows]
    for (row, column), change in shown.items():
        if row < len(rows) and column < len(rows[row]):
            rows[row][column] = change(rows[row][column])
    return grid_from_rows(rows)


def is_workbook(archive: ZipFile) -> bool:
    return any(
        name.endswith("workbook.xml") or name == "content.xml" for name in archive.namelist()
    )


@damaged("The workbook is damaged or incomplete. Export it again, or save it as CSV.")
def read_workbook(content: bytes, options: Options, notes: Notes) -> Grid:
    """The cells of one sheet of an xlsx or ods file."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = ZipFile(io.BytesIO(content))
    is_ods = "content.xml" in archive.namelist()
    shown_in = ods_shown(archive).__getitem__ if is_ods else partial(xlsx_shown, archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = {
        sheet.name: (
            sheet.visible == SheetVisibleEnum.Visible,
            partial(_calamine_grid, book, sheet.name, shown_in),
        )
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
    kind = "an OpenDocument workbook" if is_ods else "an Excel workbook"
    return choose_sheet(sheets, options, notes, kind, "sheet")


@damaged("The file is damaged, has a password, or is no workbook. Save it as plain xlsx or CSV.")
def read_old_workbook(content: bytes, options: Options, notes: Notes) -> Grid:
    """The cells of one sheet of an xls file, whose format keeps it within the limit on cells."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = {key: one.format_str for key, one in book.format_map.items()}
    styles = [as_shown(formats.get(style.format_key) or "") for style in book.xf_list]

    def cell(stored: Any) -> Cell:
        if stored.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(stored.value, "#ERROR"))
        if stored.ctype == xlrd.XL_CELL_DATE and 0 <= stored.value < 2_900_000:  # to the year 9999
            return str(xlrd.xldate_as_datetime(stored.value, book.datemode))
        value = _cell(bool(stored.value) if stored.ctype == xlrd.XL_CELL_BOOLEAN else stored.value)
        style = styles[stored.xf_index]
        return style(value) if style else value

    def grid(sheet: Any) -> Grid:
        return grid_from_rows(list(map(cell, row)) for row in sheet.get_rows())

    sheets = {sheet.name: (not sheet.visibility, partial(grid, sheet)) for sheet in book.sheets()}
    return choose_sheet(sheets, options, notes, "an Excel workbook", "sheet")
