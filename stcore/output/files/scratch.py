"""A folder to write into, which does not outlive its run: it holds participants' tables.

A run that is asked to stop removes its own. One that is killed outright cannot, so the folder has
a name that says what it is, and the next run that writes in the same place removes it.
"""

import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock

PREFIX = "stcore-unfinished-"
STOP_SIGNALS = [s for s in signal.Signals if s.name in ("SIGTERM", "SIGHUP", "SIGBREAK")]


@contextmanager
def _stops_as_exits() -> Iterator[None]:
    """Let signals that would end the process on the spot unwind it first."""

    def leave(number: int, frame: object) -> None:
        raise SystemExit(128 + number)

    allowed = threading.current_thread() is threading.main_thread()
    taken = [s for s in STOP_SIGNALS if allowed and signal.getsignal(s) == signal.SIG_DFL]
    for one in taken:
        signal.signal(one, leave)
    try:
        yield
    finally:
        for one in taken:
            signal.signal(one, signal.SIG_DFL)


def _remove(work: Path) -> None:
    # Earlier output that was moved into "old", and could not be put back, is never deleted.
    if not any(path.is_file() for path in (work / "old").rglob("*")):
        shutil.rmtree(work, ignore_errors=True)


def _sweep(place: Path) -> None:
    """Remove the folders of dead runs. A live run holds its lock."""
    for new in place.glob(f"{PREFIX}{'[0-9a-f]' * 8}/new"):
        with suppress(OSError, NotImplementedError):  # a Timeout is an OSError
            with FileLock(new.parent / "lock", timeout=0):
                pass
            _remove(new.parent)


@contextmanager
def scratch_folder(place: Path) -> Iterator[Path]:
    """Yield a fresh folder inside ``place``, with the rights of any other folder there."""
    _sweep(place)
    work = place / f"{PREFIX}{secrets.token_hex(4)}"
    with _stops_as_exits():
        work.mkdir()  # mkdtemp's owner-only rights would travel with the results on Windows
        lock = FileLock(work / "lock", timeout=0)
        try:
            with suppress(OSError, NotImplementedError):  # some network drives have no locks
                lock.acquire()
            yield work
        finally:
            lock.release()
            _remove(work)
