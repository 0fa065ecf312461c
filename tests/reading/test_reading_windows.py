"""What differs on Windows, as far as it can be tried anywhere."""

import shlex
import subprocess
import sys
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from stcore.output.text.commands import analyse_command
from stcore.reading.advice import quoted
from stcore.reading.formats.sources import below_shared_folder

WORDS = [
    "my study.csv",
    "{id}_{visit}.csv",
    "size=$10",
    r"C:\my data\a.csv",
    "it's",
    'a "b"',
    "a&b",
]


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_a_printed_command_uses_the_quotes_that_cmd_understands(monkeypatch, platform):
    monkeypatch.setattr(sys, "platform", platform)
    command = analyse_command(["my study.csv"], {"names": "{id}_{visit}.csv"}, "results")
    assert command == 'stcore analyse "my study.csv" --names "{id}_{visit}.csv" --out results'


def test_on_windows_no_word_gets_single_quotes(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    for word in [*WORDS[:-2], "C:\\my data\\"]:
        assert quoted(word).strip('"') == subprocess.list2cmdline([word]).strip('"')
        assert quoted(word)[0] == '"'
    assert quoted('a "b"') == '"a ""b"""'


def test_elsewhere_a_shell_gets_every_word_back(monkeypatch):
    monkeypatch.setattr(sys, "platform", "linux")
    assert shlex.split(" ".join(map(quoted, WORDS))) == WORDS and quoted("$10") == "'$10'"


@pytest.mark.parametrize(
    ("paths", "names", "folder"),
    [
        ([r"C:\lab\a.csv", r"D:\lab\a.csv"], ["C:/lab/a.csv", "D:/lab/a.csv"], "files"),
        ([r"C:\Lab\1\a.csv", r"c:\lab\b.csv"], ["1/a.csv", "b.csv"], "Lab"),
        (["/lab/a.csv"], ["a.csv"], "lab"),
        (["/x/a.csv", "/y/a.csv"], ["x/a.csv", "y/a.csv"], "files"),
    ],
)
def test_files_are_named_below_their_shared_folder_also_on_two_drives(paths, names, folder):
    kind = PurePosixPath if paths[0].startswith("/") else PureWindowsPath
    assert below_shared_folder(list(map(kind, paths))) == (names, folder)
