"""Which code means "later". It is stated or refused, and never inferred from the choices.

Choices that follow the amounts would be no evidence: adaptive offers reverse that relation.
"""

from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase

import numpy as np

from stcore.core.arrays import Floats
from stcore.errors import InputError
from stcore.reading.notes import Notes
from stcore.reading.options import Options
from stcore.reading.tables.numbers import is_missing
from stcore.reading.tables.table import Column, names_of, one_of
from stcore.reading.tables.words import Cell, as_text, fold, key, listing, quote

SOONER = ("sooner", "soon", "ss", "imm", "immediate", "now", "today", "sir", "smallersooner")
LATER = ("later", "late", "ll", "del", "delayed", "ldr", "largerlater")
_TRUTH = {"true": "1", "t": "1", "yes": "1", "false": "0", "f": "0", "no": "0"}


def _code(cell: Cell) -> str:
    """One spelling for 1, 1.0, TRUE and yes."""
    text = fold(cell).removesuffix(".0").removesuffix(",0")
    return _TRUTH.get(text, text)


def _word(column: Column, cell: Cell) -> float:
    """1 or 0 for a cell, or its value label, that names an option in words; else NaN."""
    word = key(column.value_labels.get(cell, cell))
    return 1.0 if word in LATER else 0.0 if word in SOONER else np.nan


def read_choices(
    columns: Sequence[Column], one_is_later: tuple[bool, str] | None, options: Options, notes: Notes
) -> Floats:
    """1 for later, 0 for sooner and NaN for a missed trial; shape (rows, columns)."""
    coded = one_of(options.missing)
    cells = [(c, cell) for c in columns for cell in c.distinct]
    cells = [(c, cell) for c, cell in cells if not (is_missing(cell) or coded(cell))]
    counts: Counter[str] = Counter()
    for column in columns:
        for cell, count in zip(column.distinct, np.bincount(column.codes), strict=True):
            counts[_code(cell)] += count * (not (is_missing(cell) or coded(cell)))
    codes, where = set(+counts), names_of(columns, 2)
    held = listing([f"{quote(code)} ({n:,} times)" for code, n in (+counts).most_common()])
    held = f"The choices in {where} are {held or 'all empty'}."
    if not codes:
        raise InputError(f"{held} Check --choice-column.")
    if options.later_code:
        wanted, source = _code(options.later_code), "as given"
        later = {
            _code(cell)
            for column, cell in cells
            if any(
                text == wanted or ("*" in wanted and fnmatchcase(text, wanted))
                for text in (_code(cell), _code(column.value_labels.get(cell, cell)))
            )
        }
        if not later:
            raise InputError(f"--later-code {quote(options.later_code)} never occurs. {held}")
    elif np.isfinite(words := [_word(*pair) for pair in cells]).all():
        later = {_code(cell) for (_, cell), word in zip(cells, words, strict=True) if word}
        source = "as the words say"
    elif one_is_later and codes <= {"0", "1"}:
        later, source = {"1" if one_is_later[0] else "0"}, one_is_later[1]
    else:
        raise InputError(
            f"{held} Say with --later-code which of them means the later option; it is never "
            f"guessed.{' Give any code for a missed trial to --missing.' if len(codes) > 2 else ''}"
        )
    worded = source == "as the words say" or "*" in (options.later_code or "")
    if len(codes - later) > 1 and not worded:
        raise InputError(
            f"{held} Only one can mean the sooner option. Give any code for a missed trial to "
            "--missing, or a pattern such as '*days*' to --later-code."
        )
    shown = {as_text(cell) for _, cell in cells if _code(cell) in later} or later
    rest = {as_text(cell) for _, cell in cells} - shown
    notes.append(
        f"In {where}, {listing(sorted(map(quote, shown)), 3)} means later, {source}"
        + (f", and {listing(sorted(map(quote, rest)), 30)} sooner" if rest else "")
        + "."
    )
    if len(later) == 1 and later <= codes:
        notes.assumed["later_code"] = min(later)

    def choice(cell: Cell) -> float:
        return np.nan if is_missing(cell) or coded(cell) else float(_code(cell) in later)

    return np.column_stack([column.each(choice, float) for column in columns])
