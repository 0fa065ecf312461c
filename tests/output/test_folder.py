"""Places that cannot be written to, and runs that do not end by themselves."""

import os
import signal
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from stcore import cli
from stcore.output.files.folder import files_in, staged

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX rights and signals")
WRITER = """
import pathlib, signal, sys
if hasattr(signal, "SIGHUP"):  # under nohup it is inherited as ignored, and rightly stays so
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
from stcore.output.files.folder import staged
with staged(pathlib.Path(sys.argv[1])) as new:
    (new / "participants.csv").write_text("private")
    print(flush=True)
    sys.stdin.read()
"""


def refused(out, capsys):
    code = cli.main(["demo", "--resamples", "20", "--out", str(out)])
    return code == 2 and "--out" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["x" * 300, "x" * 300 + "/out", "a file/out"])
def test_an_impossible_name_gives_one_message(tmp_path, capsys, name):
    (tmp_path / "a file").touch()
    assert refused(tmp_path / name, capsys)
    assert [path.name for path in tmp_path.iterdir()] == ["a file"]


@posix_only
def test_a_folder_that_cannot_be_entered_gives_one_message(capsys):
    user = os.geteuid()
    with tempfile.TemporaryDirectory() as closed:
        Path(closed).chmod(0)
        os.seteuid(user or 65534)  # root may enter anything
        try:
            outcome = refused(Path(closed) / "inner" / "out", capsys)
        finally:
            os.seteuid(user)
    assert outcome


def writing(out):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    run = subprocess.Popen([sys.executable, "-c", WRITER, out], **pipes)
    run.stdout.readline()
    return run


def write(out):
    with staged(out) as new:
        (new / "a.csv").touch()


@posix_only
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_terminated_run_leaves_nothing(tmp_path, name):
    with writing(tmp_path / "out") as run:
        assert files_in(tmp_path)
        run.send_signal(getattr(signal, name))
        assert run.wait(timeout=30) == 128 + getattr(signal, name)
    assert not list(tmp_path.iterdir())


def test_the_next_run_clears_up_after_a_killed_one_and_spares_a_live_one(tmp_path):
    with writing(tmp_path / "out") as run:
        write(tmp_path / "other")
        assert len(list(tmp_path.glob("stcore-unfinished-*/new/participants.csv"))) == 1
        run.kill()
    write(tmp_path / "out")
    assert files_in(tmp_path) == ["other/a.csv", "out/a.csv"]


def test_earlier_output_that_a_killed_run_had_moved_aside_is_never_cleared(tmp_path):
    work = tmp_path / "stcore-unfinished-0123abcd"
    for name in ("new", "old"):
        (work / name).mkdir(parents=True)
    (work / "old" / "report.html").touch()
    write(tmp_path / "out")
    assert (work / "old" / "report.html").exists()


def test_results_are_made_under_ordinary_rights(tmp_path):
    (tmp_path / "ordinary").mkdir()
    with staged(tmp_path / "out") as new:
        modes = {
            stat.S_IMODE(one.stat().st_mode) for one in (new, new.parent, tmp_path / "ordinary")
        }
    assert len(modes) == 1
