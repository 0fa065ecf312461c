"""The settings as command-line flags, for the command and for the book's ``--data``."""

import argparse
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, NoReturn

from stcore.clocks.estimators import ESTIMATORS
from stcore.errors import InputError
from stcore.reading import add_reading_flags, reading_options
from stcore.settings import CORRECTIONS, Settings, flag

MODEL_KEYWORDS = ("by", "covariates", "model", "reference")


class Parser(argparse.ArgumentParser):
    """Reports a wrong flag as any other bad input: in one message."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def add_setting_flags(parser: argparse.ArgumentParser) -> None:
    """One flag for each setting, and ``--jobs``."""
    group = parser.add_argument_group("settings")
    for setting in fields(Settings):
        name, text = flag(setting.name), setting.metadata["help"]
        if setting.default is False:
            group.add_argument(name, action="store_true", default=None, help=text)
            continue
        if setting.default is not None:
            text += f" (default: {setting.default})"
        if words := {"method": ESTIMATORS, "correction": CORRECTIONS}.get(setting.name):
            group.add_argument(name, choices=list(words), help=text)
        elif setting.metadata["least"] is None:
            group.add_argument(name, type=float, metavar="X", help=text)
        else:
            group.add_argument(name, type=int, metavar="N", help=text)
    group.add_argument(
        "--jobs", type=int, metavar="N", help="workers for repeated work; -1 is every core"
    )


def add_inference_flags(parser: argparse.ArgumentParser) -> None:
    """``--model``, its shorthand, and ``--reference``."""
    group = parser.add_argument_group("inference")
    group.add_argument(
        "--model",
        metavar="FORMULA",
        help='the terms to test, as in "age * group + income"; columns of --within may appear too',
    )
    for name, placeholder, text in (
        ("--by", "COLUMN", "compare the groups in this column; repeat it to cross two columns"),
        ("--covariates", "A,B", "adjust for these columns, and test them"),
        ("--reference", "COLUMN=LEVEL", "compare the other levels with this one; may be repeated"),
    ):
        group.add_argument(name, action="append", metavar=placeholder, help=text)


def _given(namespace: argparse.Namespace, names: Sequence[str]) -> dict[str, Any]:
    values = {name: getattr(namespace, name, None) for name in names}
    return {name: value for name, value in values.items() if value is not None}


def chosen_settings(namespace: argparse.Namespace) -> dict[str, Any]:
    """The settings that were given."""
    return _given(namespace, [setting.name for setting in fields(Settings)])


def analysis_options(namespace: argparse.Namespace) -> dict[str, Any]:
    """The keywords for ``analyse`` that were given."""
    return chosen_settings(namespace) | _given(namespace, [*MODEL_KEYWORDS, "jobs"])


def parse_study_flags(arguments: Sequence[str]) -> tuple[dict[str, Any], dict[str, Any]]:
    """Split flags into keywords for ``read`` and for ``analyse``.

    >>> parse_study_flags(["--unit", "months", "--clusters", "3"])
    ({'unit': 'months'}, {'clusters': 3})
    """
    parser = Parser(prog="stcore analyse", add_help=False)
    add_reading_flags(parser)
    add_setting_flags(parser)
    namespace = parser.parse_args(arguments)
    return reading_options(namespace), analysis_options(namespace)
