"""What calamine does not tell about a sheet: how far it reaches, and how its cells are shown.

calamine lays a sheet out as a full rectangle, so the reach has to be checked before it reads.
"""

import posixpath
import re
from collections.abc import Callable
from xml.parsers import expat
from zipfile import ZipFile

from stcore.errors import InputError
from stcore.reading.limits import MAX_CELLS, check_limit
from stcore.reading.tables.words import Cell, as_text

#: For some cells, by row and column from 0: the text that stands for the stored value.
Shown = dict[tuple[int, int], Callable[[Cell], Cell]]
UNCOMPUTED = "=formula without a result"
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
#: An error, a formula without a result, or a whole number with more digits than a float holds.
#: Patterns here start with fixed letters, which makes a search several times faster.
_UNUSUAL = (rb"""t=["']e["']""", rb"f(?: [^<>]*/)?>(?:<v ?/>|<v></v>)?</c>", rb"v>\d{16,}<")


def as_shown(number_format: str) -> Callable[[Cell], Cell] | None:
    """What a format does to a number's meaning: a percent sign, or the zeros of an id."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        # With an exponent, the point is never ambiguous.
        return lambda cell: f"{cell * 100:.14e}%" if isinstance(cell, float) else cell
    if re.fullmatch("00+", number_format):
        width = len(number_format)
        return lambda cell: (
            as_text(cell).zfill(width) if isinstance(cell, float) and cell % 1 == 0 else cell
        )
    return None


def _walk(
    xml: bytes,
    start: Callable[[str, dict[str, str]], object],
    text: Callable[[str], object] | None = None,
) -> None:
    """Call ``start`` with each element's name, without its prefix, and its attributes."""

    def refuse(*_: object) -> None:
        raise InputError("The workbook holds XML entities. Save it again, or as CSV.")

    parser = expat.ParserCreate()
    parser.buffer_text, parser.EntityDeclHandler, parser.CharacterDataHandler = True, refuse, text
    parser.StartElementHandler = lambda name, found: start(name.rpartition(":")[2], found)
    parser.Parse(xml, True)


def _elements(xml: bytes, wanted: str) -> list[dict[str, str]]:
    found: list[dict[str, str]] = []
    _walk(xml, lambda name, attributes: found.extend([attributes] if name == wanted else []))
    return [{name.rpartition(":")[2]: text for name, text in one.items()} for one in found]


def _check_reach(rows: int, columns: int) -> None:
    remedy = f"A sheet reaches to row {rows:,} and column {columns:,}; clear any stray cells there."
    check_limit(rows * columns, MAX_CELLS, "cells", remedy)


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _styles(archive: ZipFile) -> dict[str, Callable[[Cell], Cell]]:
    xml = b"".join(
        archive.read(name) for name in archive.namelist() if name.endswith("/styles.xml")
    )
    block = re.search(rb"<(?:\w+:)?cellXfs.*cellXfs>", xml, re.DOTALL)
    if not block:
        return {}
    own = {one.get("numFmtId"): one.get("formatCode", "") for one in _elements(xml, "numFmt")}
    formats = _BUILT_IN_FORMATS | own
    found = (as_shown(formats.get(xf.get("numFmtId"), "")) for xf in _elements(block[0], "xf"))
    return {str(style): shown for style, shown in enumerate(found) if shown}


def _sheet_xml(archive: ZipFile, sheet: str) -> bytes:
    book = next(name for name in archive.namelist() if name.endswith("workbook.xml"))
    folder = posixpath.dirname(book)
    link = next(one["id"] for one in _elements(archive.read(book), "sheet") if one["name"] == sheet)
    links = _elements(archive.read(f"{folder}/_rels/workbook.xml.rels"), "Relationship")
    target = next(one["Target"] for one in links if one["Id"] == link)
    return archive.read(posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/"))


def xlsx_shown(archive: ZipFile, sheet: str) -> Shown:
    """Check an xlsx sheet's reach. Only a sheet with unusual cells is then gone through."""
    xml, styles = _sheet_xml(archive, sheet), _styles(archive)
    filled = rb"""r=(?<=\sr=)["']%s["'][^>]*(?<!/)>"""
    columns = set(re.findall(filled % rb"([A-Za-z]++)\d++", xml))
    width = max((_column_number(letters.decode()) for letters in columns), default=1)
    # A row whose number has fewer digits than the last allowed one cannot pass the limit.
    far_rows = re.findall(filled % rb"[A-Za-z]++(\d{%d,})" % len(str(MAX_CELLS // width)), xml)
    _check_reach(max(map(int, far_rows), default=1), width)
    used = {style.decode() for style in set(re.findall(rb"""s=(?<=\ss=)["'](\d+)""", xml))} | {"0"}
    if columns and not used & styles.keys() and not any(re.search(one, xml) for one in _UNUSUAL):
        return {}

    shown: Shown = {}
    row, column, widest, kind, inside = -1, -1, 0, "n", ""

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, widest, kind, inside
        inside = name
        if name == "row":
            row, column = int(attributes.get("r", row + 2)) - 1, -1
        elif name == "c":
            letters = attributes.get("r", "").rstrip("0123456789")
            column = _column_number(letters) - 1 if letters else column + 1
            kind = attributes.get("t", "n")
            if kind == "n" and (style := styles.get(attributes.get("s", "0"))):
                shown[row, column] = style
        elif name == "f" and kind == "n":
            style = shown.get((row, column), lambda cell: cell)
            shown[row, column] = lambda cell: UNCOMPUTED if cell == "" else style(cell)
        elif name in ("v", "is") and not columns:
            widest = max(widest, column + 1)
            _check_reach(row + 1, widest)

    def text(value: str) -> None:
        long_id = kind == "n" and len(value) > 15 and value.isdecimal()
        if inside == "v" and value.strip() and (kind == "e" or long_id):
            shown[row, column] = lambda _: value

    _walk(xml, start, text)
    return shown


def ods_shown(archive: ZipFile) -> dict[str, Shown]:
    """Check the reach of every sheet of an ods file, whose rows and cells may stand for many."""
    sheets: dict[str, Shown] = {}
    shown: Shown = {}
    rows, column, widest, total, reached = range(0), 0, 0, 0, 0
    percent = as_shown("0%")
    assert percent

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal shown, rows, column, widest, total, reached
        if name == "table":
            shown = sheets[attributes.get("table:name", "")] = {}
            rows, widest, total, reached = range(0), 0, total + reached, 0
        elif name == "table-row":
            count = int(attributes.get("table:number-rows-repeated", 1))
            rows, column = range(rows.stop, rows.stop + count), 0
        elif name in ("table-cell", "covered-table-cell"):
            first, column = column, column + int(attributes.get("table:number-columns-repeated", 1))
            if attributes.keys() & {"office:value-type", "office:value", "table:formula"}:
                widest = max(widest, column)
                _check_reach(rows.stop, widest)
                reached = rows.stop * widest
                check_limit(total + reached, MAX_CELLS, "cells")  # calamine reads all sheets
            if attributes.get("office:value-type") == "percentage":
                shown |= {(r, c): percent for r in rows for c in range(first, column)}

    _walk(archive.read("content.xml"), start)
    return sheets
