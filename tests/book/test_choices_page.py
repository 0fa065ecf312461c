"""The page of choices keeps up with the code."""

import re
from dataclasses import fields
from importlib import import_module
from pathlib import Path

from stcore.settings import Settings

PAGE = (Path(__file__).resolve().parents[2] / "book" / "choices.md").read_text(encoding="utf-8")
#: Every `name=default` on the page.
LISTED = set(re.findall(r"`(\w+)=([^`]+)`", PAGE))
DEFAULTS = {(field.name, repr(field.default).replace("'", '"')) for field in fields(Settings)}


def test_every_setting_is_listed_with_its_default():
    assert not DEFAULTS - LISTED


def test_nothing_listed_is_out_of_date():
    assert not LISTED - DEFAULTS


def test_each_named_constant_or_function_exists():
    named = re.findall(r"`(\w+)` in `(stcore[\w.]*)`", PAGE)
    assert named
    assert [name for name, module in named if not hasattr(import_module(module), name)] == []
