"""Numbers as people and spreadsheets write them."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from stcore.errors import InputError
from stcore.reading.tables.words import Cell, fold, quote

MISSING = frozenset({
    "", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nil", "missing", "nd",
    "n.d.", "n/d", "#n/d", "#null!", "\\n", ".", "..", "...", "-", "--", "---", "?",
})  # fmt: skip
MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
CURRENCY = (
    r"(?:(?:us|[acr])?\$|[€£¥₹₩₽₺₪]|(?<![a-z])(?:euros?|eur|usd|gbp|chf|cad|aud|mxn|jpy|kr|zl"
    r"|dollars?|dollar[io]|dolar(?:es)?|pounds?|sterline|pesos?|yen|yuan)(?![a-z]))"
)
_PLAIN = re.compile(r"-?(?:\d{1,20}(?:[.,](?:\d\d?|\d{4,30}))?|0[.,]\d{3})", re.ASCII)
_DRESSED = re.compile(
    rf"'?(?P<before>[+-]?) ?(?:{CURRENCY} ?)?(?P<after>[+-]?)(?P<digits>[.,]?\d[\d.,' ]*?)"
    rf"(?P<power>e[+-]?\d+)?(?: ?{CURRENCY}| ?(?P<percent>%))?",
    re.ASCII,
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
#: What the digits may look like under each decimal mark.
_DIGITS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,\d*)?"),
}


class AmbiguousNumber(InputError):
    """A number such as 1,000, which is one or a thousand."""


def _undress(cell: str) -> re.Match[str] | None:
    if len(cell) > 60 or re.search("[¹²³⁰-⁹]", cell):  # Folding would turn 10² into 102.
        return None
    text = fold(cell)
    if text.startswith("(") and text.endswith(")"):  # A loss, as accountants write it.
        text = "-" + text[1:-1]
    match = _DRESSED.fullmatch(text)
    return None if not match or (match["before"] and match["after"]) else match


def _marks(match: re.Match[str]) -> list[str]:
    """The decimal marks under which the digits are a number."""
    marks = [mark for mark, form in _DIGITS.items() if form.fullmatch(match["digits"])]
    if match["power"] and len(marks) == 2:  # Nobody groups thousands before an exponent.
        return [mark for mark in marks if mark in match["digits"]] or marks
    return marks


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and fold(cell) in MISSING


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number under either decimal mark."""
    if not isinstance(cell, str):
        return True
    match = _undress(cell)
    return bool(match and _marks(match))


def parse_number(cell: Cell, *, decimal: str | None = None) -> float:
    """Read one number. A missing-value spelling gives NaN, and other text an InputError.

    Args:
        cell: Text, with or without a currency, a percent sign and thousands marks.
        decimal: ``"point"`` or ``"comma"``. Needed only for the likes of ``1,000`` and ``1.000``.

    >>> parse_number("€ 1.234,50"), parse_number("99.2%"), parse_number("n/a")
    (1234.5, 0.992, nan)
    >>> parse_number("1,000", decimal="point")
    1000.0
    """
    if not isinstance(cell, str):
        number = float(cell)
    elif _PLAIN.fullmatch(cell):  # The usual case, quickly.
        number = float(cell.replace(",", "."))
    elif is_missing(cell):
        return math.nan
    else:
        match = _undress(cell)
        marks = _marks(match) if match else []
        if not match or not marks:
            raise InputError(f"{quote(cell)} is not a number.")
        if decimal not in MARKS and len(marks) == 2 and _EITHER_WAY.fullmatch(match["digits"]):
            plain = re.sub("[.,]", "", match["digits"])
            point, comma = (plain, f"{int(plain) / 1000:g}")[:: 1 if "," in match["digits"] else -1]
            raise AmbiguousNumber(
                f"{quote(cell)} can be read in two ways. "
                f"Give --decimal point if it is {point}, or --decimal comma if it is {comma}."
            )
        mark = MARKS[decimal] if decimal and MARKS.get(decimal) in marks else marks[0]
        digits = re.sub(rf"[^\d{mark}]", "", match["digits"]).replace(",", ".")
        power = int((match["power"] or "e0")[1:]) - (2 if match["percent"] else 0)
        number = float(f"{match['before']}{match['after']}{digits}e{power}")
    if math.isinf(number):
        raise InputError(f"{quote(cell)} is not a finite number.")
    return number


def decimal_mark(cells: Iterable[Cell], *, small: bool = True, amount: float = 0) -> str | None:
    """The decimal mark that these cells agree on, or None if they do not settle it.

    Args:
        cells: Distinct cells that were written in the same way.
        small: Whether the numbers are expected to lie below 1,000. If so, and every one
            has three digits after the same mark, these are fixed decimals.
        amount: What the numbers are out of, if that is known.
    """
    proof: Counter[str] = Counter()
    doubtful: dict[str, list[int]] = defaultdict(list)  # By mark, read as thousands.
    whole = False
    for cell in cells:
        match = _undress(cell) if isinstance(cell, str) else None
        marks = _marks(match) if match else []
        if len(marks) == 1:
            proof[marks[0]] += 1
        elif match and _EITHER_WAY.fullmatch(digits := match["digits"]):
            doubtful[digits[-4]].append(int(digits[:-4] + digits[-3:]))
        elif marks:
            whole = True
    if not proof:
        return next(iter(doubtful)) if small and not whole and len(doubtful) == 1 else None
    mark, count = proof.most_common(1)[0]
    # Out of 1000, one person's 990,5 does not prove that another's 1,000 is one.
    may_be_thousands = mark in doubtful and max(doubtful[mark]) <= amount
    return mark if count >= 0.9 * proof.total() and not may_be_thousands else None
