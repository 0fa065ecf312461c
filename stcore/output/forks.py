"""Work on spare cores where that is free: a fork needs no imports and no copy of the study."""

import mmap
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Generic, TypeVar

from threadpoolctl import threadpool_limits

T = TypeVar("T")
MOST_PROCESSES = 4


def spare_cores(jobs: int | None) -> int:
    """How many processes may be forked to help this one.

    Forking is safe only on Linux, and only while no other thread runs, as one does in a notebook.
    A process that is itself a worker leaves the cores to its siblings.
    """
    alone = threading.active_count() == 1 and not multiprocessing.parent_process()
    if sys.platform == "linux" and alone:
        allowed = jobs if jobs and jobs > 0 else MOST_PROCESSES
        return min(len(os.sched_getaffinity(0)), allowed, MOST_PROCESSES) - 1
    return 0


class Team(Generic[T]):
    """Tasks in a queue, from which each process takes the next when it is free."""

    def __init__(self, tasks: Sequence[Callable[[], T]]) -> None:
        self._tasks = tasks
        # Forks share this memory. It has no lock: at worst, two of them do the same task.
        self._taken = mmap.mmap(-1, len(tasks) or 1)
        self._receivers: list[Connection] = []

    def _untaken(self) -> Iterator[int]:
        for number in range(len(self._tasks)):
            if not self._taken[number]:
                self._taken[number] = True
                yield number

    def _help(self, receiver: Connection, sender: Connection, parent: int) -> None:
        receiver.close()  # so that sending fails, and does not hang, if the parent is killed
        with suppress(BaseException):  # the parent then does these tasks, and reports any fault
            sender.send({n: self._tasks[n]() for n in self._untaken() if os.getppid() == parent})

    @contextmanager
    def helper(self) -> Iterator[None]:
        """Fork a process that starts on the tasks at once, and ends with this block."""
        context = multiprocessing.get_context("fork")
        receiver, sender = context.Pipe(duplex=False)
        child = context.Process(target=self._help, args=(receiver, sender, os.getpid()))
        with receiver:
            with sender:
                child.start()
            self._receivers.append(receiver)
            try:
                yield
            finally:
                child.kill()
                child.join()

    def finish(self, announce: Callable[[int], object] = lambda number: None) -> list[T]:
        """Join in, and return all results in order. ``announce`` hears what is awaited next."""

        def do(number: int) -> T:
            announce(number)
            return self._tasks[number]()

        done = {number: do(number) for number in self._untaken()}
        for receiver in self._receivers:
            if awaited := set(range(len(self._tasks))) - done.keys():
                announce(max(awaited))  # helpers take tasks in order, so the last is still running
            with suppress(EOFError, OSError):  # the helper died before it had sent everything
                done |= receiver.recv()
        return [done[n] if n in done else do(n) for n in range(len(self._tasks))]


@contextmanager
def started(tasks: Sequence[Callable[[], T]], helpers: int) -> Iterator[Team[T]]:
    """Set helpers to the tasks, while this process is free until it calls ``finish``."""
    team = Team(tasks)
    with ExitStack() as stack:
        if count := min(helpers, len(tasks)):
            stack.enter_context(threadpool_limits(1))  # or each one's BLAS would want every core
        with suppress(OSError):  # a system that is short of processes or memory refuses to fork
            for _ in range(count):
                stack.enter_context(team.helper())
        yield team
