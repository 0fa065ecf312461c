import os
import pickle
import select
import sys
import threading
import time
from functools import partial

import joblib
import matplotlib.pyplot as plt
import pytest

import stcore
from stcore.choosers import choosers
from stcore.cohorts import cohort, visits
from stcore.output import drawing, forks, stages
from stcore.output.items import Picture
from stcore.progress import bar
from stcore.seeded import has_workers, repeat

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


@pytest.fixture
def helpers(monkeypatch):
    """Two helpers on any machine, unless jobs is 1. The list has each number that was asked for."""
    asked = []

    def started(tasks, count):
        asked.append(min(count, len(tasks)))
        return forks.started(tasks, count)

    for module in (drawing, stages):
        monkeypatch.setattr(module, "spare_cores", lambda jobs: 2 * (jobs != 1))
        monkeypatch.setattr(module, "started", started)
    return asked


def after_the_helper_took(task, then=()):
    """The results, where a helper surely starts on ``task`` before this process joins in."""
    heard, say = os.pipe()

    def first():
        os.write(say, b".")
        return task()

    with forks.started([first, *then], 1) as team:
        assert select.select([heard], [], [], 60)[0]
        return team.finish()


def test_a_helper_does_its_task_and_results_keep_their_order():
    pid, *numbers = after_the_helper_took(os.getpid, [partial(int, n) for n in range(40)])
    assert pid != os.getpid() and numbers == list(range(40))


def test_a_slow_task_does_not_hold_up_those_behind_it():
    heard, say = os.pipe()
    waits_for_the_last = partial(select.select, [heard], [], [], 60)
    found = after_the_helper_took(
        waits_for_the_last, [os.getpid] * 3 + [lambda: os.write(say, b".")]
    )
    assert found[0][0] == [heard] and found[1:4] == [os.getpid()] * 3


@pytest.mark.parametrize(
    "mishap", [lambda: os._exit(1), lambda: 1 / 0, lambda: lambda: "no pickle"]
)
def test_what_a_helper_fails_to_deliver_is_done_here(mishap):
    here = os.getpid()
    assert after_the_helper_took(lambda: "done" if os.getpid() == here else mishap()) == ["done"]


def test_a_fault_in_a_helpers_task_is_raised():
    with pytest.raises(ZeroDivisionError):
        after_the_helper_took(lambda: 1 / 0)


def test_a_refused_fork_only_costs_time(monkeypatch):
    def refuse():
        raise BlockingIOError("too many processes")

    monkeypatch.setattr(os, "fork", refuse)
    with forks.started([os.getpid] * 2, 2) as team:
        assert team.finish() == [os.getpid()] * 2


def test_an_interruption_leaves_no_helper_behind():
    heard, say = os.pipe()

    def endless():
        os.write(say, str(os.getpid()).encode())
        time.sleep(600)

    with pytest.raises(KeyboardInterrupt), forks.started([endless], 1):
        helper = int(os.read(heard, 20))
        raise KeyboardInterrupt
    with pytest.raises(ProcessLookupError):
        os.kill(helper, 0)


@pytest.mark.parametrize(("jobs", "spare"), [(None, 3), (-1, 3), (1, 0), (2, 1), (16, 3)])
def test_jobs_limits_the_helpers(jobs, spare, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(8))
    monkeypatch.setattr(threading, "active_count", lambda: 1)
    assert forks.spare_cores(jobs) == spare
    monkeypatch.setattr(threading, "active_count", lambda: 2)
    assert forks.spare_cores(jobs) == 0


def test_helpers_change_no_byte_of_a_figure(helpers):
    def line(number):
        ax = plt.subplots()[1]
        ax.plot([0, number])
        return ax

    def drawn(count, jobs):
        pictures = [Picture(str(n), partial(line, n), "") for n in range(count)]
        with drawing.drawing(pictures, True, "svg", jobs) as team:
            return team.finish()

    alone = drawn(3, jobs=1)
    assert len(set(alone)) == 3 and drawn(3, None) == alone and drawn(0, None) == []
    assert helpers == [0, 2, 0]


@pytest.mark.parametrize(
    ("study", "options"),
    [
        (lambda: cohort(30).study, {"null_draws": 3, "person_draws": 20}),
        (lambda: visits(20).study, {"method": "anchored"}),
        (lambda: choosers(30, design="scatter").study, {}),
    ],
    ids=["paper", "anchored visits", "choices"],
)
def test_helpers_change_no_byte_of_the_output(study, options, helpers, tmp_path):
    def written(jobs):
        result = stcore.analyse(study(), starts=3, resamples=20, jobs=jobs, **options)
        folder = result.write(tmp_path / str(jobs)).parent
        pickle.dumps([stage.compute(result) for stage in stages.OF_SHAPES])  # or it is done twice
        return {
            path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.*")
        }

    alone = written(1)
    assert "tables/reliability.csv" in alone and written(None) == alone
    assert helpers == [0, 0, 2, 2]


def test_finished_stages_get_no_helper(helpers):
    result = stcore.analyse(cohort(30).study, starts=3, resamples=20)
    kept = result.robustness
    for _ in range(2):
        with stages.computing(result, bar(1, "", False)):
            pass
    assert helpers == [2, 0] and result.robustness is kept


def test_joblibs_configuration_gets_the_work_and_no_fork_starts_its_workers(helpers):
    result = stcore.analyse(cohort(30).study, starts=3, resamples=20)
    assert not has_workers(None)
    with joblib.parallel_config(backend="threading", n_jobs=2):
        assert threading.get_ident() not in repeat(lambda _: threading.get_ident(), range(2), None)
        with stages.computing(result, bar(1, "", False)):
            pass
    assert helpers == [0]
