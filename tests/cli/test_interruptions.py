"""Runs that are stopped from outside end with one sentence."""

import os
import signal
import subprocess
import sys

import pytest

from stcore import cli
from stcore.cli import commands
from stcore.core.parallel import repeat

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")]
#: The command, which gets a Ctrl-C at the moment when it first imports the module in argv[1].
INTERRUPTED = """
import os, runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits it as ignored
module = sys.argv.pop(1)
sys.addaudithook(
    lambda event, given: event == "import" and given[0] == module and os.kill(os.getpid(), 2)
)
runpy.run_module("stcore", run_name="__main__")
"""


@pytest.mark.parametrize("module", ["numpy", "pandas._libs.interval", "tqdm"])
def test_ctrl_c_while_libraries_load_prints_no_traceback(tmp_path, module):
    command = [sys.executable, "-c", INTERRUPTED, module, "demo", "--out", tmp_path / "out"]
    run = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (run.returncode, len(run.stderr.splitlines())) == (130, 1), run.stderr
    assert "interrupted" in run.stderr and not list(tmp_path.iterdir())


def test_a_killed_worker_prints_no_traceback(tmp_path, monkeypatch, capfd):
    def analyse(study, jobs, **options):
        repeat(signal.raise_signal, [signal.SIGKILL], jobs)

    monkeypatch.setattr(commands, "analyse", analyse)
    assert cli.main(["demo", "--jobs", "2", "--out", str(tmp_path / "out")]) == 1
    (line,) = capfd.readouterr().err.splitlines()
    assert "a worker process was killed" in line and "--jobs 1" in line
