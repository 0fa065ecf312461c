"""Compare what people type, and quote it in messages."""

import re
import unicodedata
from collections.abc import Sequence

#: Trimmed text, or a number that a workbook or a table stored as one. Empty is "".
Cell = str | float


def as_text(cell: Cell) -> str:
    """A cell as text; a stored 7.0 is ``7``."""
    return cell if isinstance(cell, str) else repr(float(cell)).removesuffix(".0")


def fold(cell: Cell) -> str:
    """Lower case without accents, so that ``AÑOS`` and ``anos`` compare equal."""
    text = as_text(cell)
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("½", " 1/2"))
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
        text = text.translate(str.maketrans("−–—’⁄", "---'/"))
    return text.casefold().strip()


def key(cell: Cell) -> str:
    """Letters and digits only, so that ``Response ID`` and ``response_id`` compare equal."""
    return re.sub(r"[\W_]", "", fold(cell))


def printable(cell: Cell, width: int = 60) -> str:
    """One short line without control characters."""
    text = as_text(cell)
    if len(text) > width:
        text = f"{text[: width // 3]}...{text[width // 3 + 3 - width :]}"
    return "".join(letter if letter.isprintable() else " " for letter in text)


def quote(cell: Cell) -> str:
    return f'"{printable(cell)}"'


def listing(items: Sequence[str], most: int = 6) -> str:
    """The first few items, and how many more there are."""
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"
