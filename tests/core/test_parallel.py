"""joblib is the one way to run in parallel, and it changes no result."""

import os
import subprocess
import threading

import joblib
import pytest

import stcore
from stcore.core.parallel import has_workers, repeat
from stcore.synthetic.choices import choosers
from stcore.synthetic.points import cohort

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("simulate", "options"), [(cohort, {"null_draws": 2, "person_draws": 3}), (choosers, {})]
)
def test_workers_change_no_byte_of_the_output(simulate, options, tmp_path, monkeypatch, no_figures):
    def written(jobs):
        result = stcore.analyse(simulate(14).study, starts=3, resamples=20, jobs=jobs, **options)
        folder = result.write(tmp_path / str(jobs)).parent
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}

    with monkeypatch.context() as no_processes:  # a call that asks for no workers starts none
        no_processes.delattr(os, "fork", raising=False)
        no_processes.delattr(subprocess, "Popen")
        alone = written(None)
    assert len(alone) > 10 and written(2) == alone


def test_joblibs_configuration_gets_the_work():
    assert not has_workers(None)
    with joblib.parallel_config(backend="threading", n_jobs=2):
        assert threading.get_ident() not in repeat(lambda _: threading.get_ident(), range(2), None)
