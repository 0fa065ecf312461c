"""CSV files that a spreadsheet opens as they were meant."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats, Ints
from stcore.core.units import DAY, fitting_unit

PEOPLE_AT_A_TIME = 1000
NUMBER = "%.10g"


def as_text(cell: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> as_text("=1+1"), as_text("-7"), as_text("007")
    ("'=1+1", '-7', '007')
    """
    if not isinstance(cell, str) or re.fullmatch(r"-\d+(\.\d+)?", cell):
        return cell
    return "'" + cell if re.match(r"\s*[=+\-@]|[\t\r]", cell) else cell


def _encoding(texts: Iterable[object]) -> str:
    # Excel needs a byte-order mark to recognise UTF-8; plain ASCII is better off without one.
    return "utf-8" if all(str(text).isascii() for text in texts) else "utf-8-sig"


def write_table(table: pd.DataFrame, path: Path) -> None:
    """Write a table without its index."""
    texts = table.select_dtypes(exclude=["number", "bool", "boolean"])
    safe = table.assign(**{str(name): column.map(as_text) for name, column in texts.items()})
    encoding = _encoding([*table.columns, *pd.unique(texts.to_numpy().ravel())])
    safe.rename(columns=as_text).to_csv(
        path, index=False, float_format=NUMBER, encoding=encoding, lineterminator="\n"
    )


def _field(cell: object) -> str:
    text = str(as_text(cell))
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\s]', text) else text


def write_curves(
    keys: pd.DataFrame, grid: Floats, columns: dict[str, Callable[[Ints], Floats]], path: Path
) -> None:
    """Write a row for each of ``keys`` and each delay. A column is a function of their positions.

    A large study has millions of rows, so they are made a few people at a time and formatted by
    one template a person, which is several times faster than pandas.
    """
    names = [",".join(map(_field, row)).replace("%", "%%") for row in keys.to_numpy()]
    header = [*map(_field, keys), "delay", *columns]
    unit = fitting_unit(grid[-1])
    short = unit != DAY
    ends = [(f",{NUMBER % (day * unit.per_day)}" if short else "") + "\n" for day in grid]
    rows = [
        f",{NUMBER % day}" + ",%.8g" * len(columns) + end
        for day, end in zip(grid, ends, strict=True)
    ]
    with path.open("w", encoding=_encoding(names + header), newline="") as file:
        file.write(",".join(header + ([f"delay_{unit.name}s"] if short else [])) + "\n")
        for start in range(0, len(names), PEOPLE_AT_A_TIME):
            people = np.arange(start, min(start + PEOPLE_AT_A_TIME, len(names)))
            values = np.stack([column(people) for column in columns.values()], axis=2)
            for person, numbers in zip(people, values.reshape(len(people), -1), strict=True):
                name = names[person]
                file.write((name + name.join(rows)) % tuple(numbers.tolist()))
