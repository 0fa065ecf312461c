"""The lines that the book's page "Find your own clock" gives, pasted one under another."""

import re

import pandas as pd

from stcore.errors import InputError
from stcore.reading.tables.words import counted, quote

#: As in ``clock-7f3k9a 7d=98 14d=95 30d=NA end``. The last word shows that none was cut off.
#: Anything but visible ASCII parts the words, since chats put in spaces of their own.
_LINE = re.compile(r"(clock-[0-9a-z]{6})((?:[^!-~]+\d+d=[!-~]+)+)[^!-~]+end")
_START = re.compile(r"clock-[0-9a-z]{6}[^!-~]+\d+d=")


def handed_in(sample: str) -> bool:
    """Whether a text holds such lines."""
    return bool(_START.search(sample))


def as_table(text: str, notes: list[str]) -> pd.DataFrame:
    """A wide table. What a chat or a form puts around the lines, such as names, is left behind.

    >>> as_table("Ana: clock-7f3k9a 7d=98 30d=90 end", []).to_dict("records")
    [{'id': 'clock-7f3k9a', 'eq_7d': '98', 'eq_30d': '90'}]
    """
    rows: dict[str, dict[str, str]] = {}
    found = _LINE.findall(text)
    for name, answers in found:
        row = {f"eq_{delay}": value for delay, value in re.findall(r"(\d+d)=([!-~]+)", answers)}
        if rows.setdefault(name, row) != row:
            raise InputError(f"{name} was handed in with two sets of answers. Delete one of them.")
    rest = _LINE.sub("", text)
    if broken := re.search(r"\bclock-[0-9a-z]{6}\b.*|\b\d+d=.*", rest):
        raise InputError(
            f"The line with {quote(broken[0].strip())} is not whole: it runs from `clock-` to "
            "`end`. Paste it again, or delete it."
        )
    notes.insert(0, f"The file holds {counted(len(rows), 'line')} from “Find your own clock”.")
    if repeated := len(found) - len(rows):
        notes.append(f"{counted(repeated, 'exact repeat')} of a line counted once.")
    if re.search(r"\w", rest):
        notes.append("Text around the lines was ignored.")
    return pd.DataFrame({"id": name} | row for name, row in rows.items())
