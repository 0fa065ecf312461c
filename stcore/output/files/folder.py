"""An output folder that changes wholly or not at all, and only in files that are ours.

``summary.json`` lists the other files of a run with their checksums. A later run may replace those
that still match. A file that someone has edited, or that we never wrote, is left alone.
"""

import errno
import hashlib
import json
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from stcore.errors import InputError
from stcore.output.files.scratch import scratch_folder

SUMMARY = "summary.json"
MAIN_FILES = (SUMMARY, "participants.csv", "curves.csv", "models.csv", "report.html")


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def files_in(folder: Path) -> list[str]:
    """Every file below a folder, as relative paths with forward slashes."""
    return sorted(p.relative_to(folder).as_posix() for p in folder.rglob("*") if p.is_file())


def our_files(folder: Path) -> set[str]:
    """The files of an earlier run in this folder that nobody has changed."""
    try:
        summary = json.loads((folder / SUMMARY).read_text(encoding="utf-8"))
        listed = dict(summary["files"]) if summary["generator"] == "stcore" else None
    except (OSError, ValueError, KeyError, TypeError):
        listed = None
    if listed is None:
        return set()
    inside = folder.resolve()
    return {SUMMARY} | {
        name
        for name, digest in listed.items()
        if (path := inside / name).is_file()
        and path.resolve() == path
        and path.is_relative_to(inside)
        and checksum(path) == digest
    }


@contextmanager
def _explained(folder: Path) -> Iterator[None]:
    """Turn whatever the file system refuses into one message."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Could not write to {folder}: {error.strerror or error}. Close any of its files that "
            "are open, check its name, space and permissions, or give --out another folder."
        ) from error


def _nearest(folder: Path) -> Path:
    """The folder, or else the first one above it that exists."""
    for path in (folder, *folder.absolute().parents):
        with suppress(FileNotFoundError):
            path.stat()  # unlike exists(), it raises every other trouble on every Python
            return path
    raise FileNotFoundError(errno.ENOENT, "there is no such drive")


def claim(folder: Path, names: Iterable[str]) -> set[str]:
    """Refuse unless these files can be written without harm; return the files that are ours."""
    with _explained(folder):
        if not (nearest := _nearest(folder)).is_dir():
            raise InputError(f"{nearest} is a file. Give --out a folder.")
        ours = our_files(folder)
        for name in names:
            path, subfolder = folder / name, folder / PurePosixPath(name).parent
            if subfolder != folder and (subfolder.is_symlink() or subfolder.is_file()):
                path = subfolder
            elif name in ours or not (path.exists() or path.is_symlink()):
                continue
            raise InputError(
                f"{path} was not written by stcore, or has been changed since, so it is left "
                "alone. Move it, or give --out another folder."
            )
        return ours


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """Yield an empty folder to write into; its files move to ``folder`` if all goes well."""
    with _explained(folder), scratch_folder(_nearest(folder)) as work:
        new, old = work / "new", work / "old"
        new.mkdir()
        yield new
        if folder.exists():
            _swap(folder, new, old)
        else:
            folder.parent.mkdir(parents=True, exist_ok=True)
            new.rename(folder)
        shutil.rmtree(old, ignore_errors=True)


def _swap(folder: Path, new: Path, old: Path) -> None:
    names = files_in(new)
    moves = [(folder / name, old / name) for name in sorted(claim(folder, names))]
    moves += [(new / name, folder / name) for name in names]
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.rename(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.rename(source)
        raise
