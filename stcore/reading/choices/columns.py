"""Which columns hold single choices and their offers: by option, by a known layout, or by name."""

import re
from itertools import product
from typing import NamedTuple

from stcore.errors import InputError
from stcore.reading.choices.codes import LATER, SOONER
from stcore.reading.choices.mcq import is_mcq
from stcore.reading.options import Options
from stcore.reading.points.long_tables import value_candidates
from stcore.reading.tables.header import names_delay
from stcore.reading.tables.table import Column, Table, names_of
from stcore.reading.tables.words import key, quote

ROLES = ("sooner_amount", "sooner_delay", "later_amount", "later_delay", "choice_column")
#: Other programs' columns, in the order of ``ROLES``. In each of them a choice of 1 is "later".
LAYOUTS = {
    "hBayesDM": ("amountsooner", "delaysooner", "amountlater", "delaylater", "choice"),
    "beezdiscounting": ("ssamount", "", "llamount", "delay", "choice"),
    "Vincent's toolbox": ("a", "da", "b", "db", "r"),
}
_AMOUNT, _DELAY = ("amount", "amt", "val", "value", "reward"), ("delay", "days", "time", "wait")
_CHOSE = ("chose", "choose", "chosen", "choice")


def _joined(these: tuple[str, ...], those: tuple[str, ...]) -> list[str]:
    return [name for one, other in product(these, those) for name in (one + other, other + one)]


#: Headers that say which option a 1 stands for.
ONE_IS_LATER, ONE_IS_SOONER = _joined(_CHOSE, LATER), _joined(_CHOSE, SOONER)
_NAMES = {
    "sooner_amount": _joined(SOONER, _AMOUNT),
    "sooner_delay": [*_joined(SOONER, _DELAY), "frontend", "fed"],
    "later_amount": _joined(LATER, _AMOUNT),
    "later_delay": _joined(LATER, _DELAY),
    "choice_column": [*ONE_IS_LATER, *ONE_IS_SOONER],
}
#: Tried where no header names the option.
_PLAIN = {
    "later_amount": ["amount"],
    "later_delay": ["del"],
    "choice_column": ["choice", "response"],
}


class ChoiceColumns(NamedTuple):
    """For each role a column, the text of one value for all trials, or None."""

    roles: dict[str, Column | str | None]
    layout: str

    @property
    def one_is_later(self) -> tuple[bool, str] | None:
        """Whether a 1 means the later option, and what says so; None if nothing does."""
        column = self.roles["choice_column"]
        assert isinstance(column, Column)
        if key(column.name) in (*ONE_IS_LATER, *ONE_IS_SOONER):
            return key(column.name) in ONE_IS_LATER, "as its header says"
        return (True, f"as in {self.layout}") if self.layout else None

    @property
    def used(self) -> list[Column]:
        return [one for one in self.roles.values() if isinstance(one, Column)]


def _layout(table: Table) -> tuple[str, dict[str, list[Column]]]:
    for name, headers in LAYOUTS.items():
        found = {role: table.called([h]) for role, h in zip(ROLES, headers, strict=True) if h}
        if all(found.values()):
            return name, found
    return "", {}


def _candidates(table: Table, role: str) -> list[Column]:
    """By header, also with a unit after it, as in ``later_delay_weeks``."""
    found = _layout(table)[1].get(role) or table.called(_NAMES[role])
    if not found and role.endswith("delay"):
        stems = tuple(name for name in _NAMES[role] if "delay" in name)
        found = [column for column in table.columns if key(column.name).startswith(stems)]
    if not found and role == "later_delay":
        sooner = _candidates(table, "sooner_delay")
        found = [c for c in table.columns if names_delay(c.name) and c not in sooner]
    return found or table.called(_PLAIN.get(role, []))[:1]


def names_choices(options: Options) -> bool:
    return any(getattr(options, name) for name in (*ROLES, "later_code", "task"))


def holds_choices(table: Table, options: Options) -> bool:
    if names_choices(options):
        return True
    if options.value_column or options.answers:
        return False
    needed = [role for role in ROLES if role != "sooner_delay"]
    return is_mcq(table) or all(_candidates(table, role) for role in needed)


def has_answers(table: Table) -> bool:
    """Whether a column besides the choices is named like indifference points."""
    return any(len(column.distinct) > 4 for column in value_candidates(table))


def find_choice_columns(table: Table, options: Options) -> ChoiceColumns:
    """An option wins over a header. Only the sooner delay may be absent."""
    aliases = {
        "later_amount": options.amount_column or (options.amount and str(options.amount)),
        "later_delay": options.delay_column,
        "choice_column": options.value_column,
    }
    roles: dict[str, Column | str | None] = {}
    for role in ROLES:
        if given := getattr(options, role) or aliases.get(role):
            fixed = role != "choice_column" and bool(re.match(r"\W{0,3}\d", given))
            flag = "--" + role.replace("_", "-")
            roles[role] = (
                given if fixed and not table.matching(given) else table.column(given, flag)
            )
    for role in ROLES:
        if role in roles:
            continue
        found = [column for column in _candidates(table, role) if column not in roles.values()]
        if len(found) > 1 or (not found and role != "sooner_delay"):
            what = role.replace("choice_column", "choice").replace("_", " ")
            raise InputError(
                (f"The {what} could be in {names_of(found)}." if found else "")
                + (f"No column is plainly the {what}." if not found else "")
                + f" Name its column with --{role.replace('_', '-')}"
                + (", or give one value there for all trials" if role != "choice_column" else "")
                + f". {table.overview()}"
            )
        roles[role] = found[0] if found else None
    used = [one for one in roles.values() if isinstance(one, Column)]
    if twice := [column for column in used if used.count(column) > 1]:
        raise InputError(f"{quote(twice[0].name)} is given for two things. Name another column.")
    name, own = _layout(table)
    follows = all(roles[role] in columns for role, columns in own.items())
    return ChoiceColumns({role: roles[role] for role in ROLES}, name * follows)
