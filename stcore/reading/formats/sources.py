"""Open a source: a table in memory, a file, or many files in a folder, a pattern or a zip file."""

import glob
import hashlib
import os
from collections.abc import Sequence
from pathlib import Path, PurePath, PurePosixPath
from typing import Any
from zipfile import ZipFile

import pandas as pd

from stcore.errors import InputError
from stcore.reading.formats.detection import as_archive, read_cells
from stcore.reading.formats.folders import stack_files
from stcore.reading.formats.grid import grid_from_frame
from stcore.reading.formats.workbooks import damaged, is_workbook
from stcore.reading.limits import MAX_FILE_BYTES, MAX_FILES, check_limit
from stcore.reading.notes import Notes
from stcore.reading.options import Options
from stcore.reading.tables.header import find_table
from stcore.reading.tables.table import Table
from stcore.reading.tables.words import printable

Name = str | os.PathLike[str]
Source = Name | Sequence[Name] | pd.DataFrame


def _hidden(name: str) -> bool:
    """What operating systems and editors leave beside the data."""
    return any(part.startswith((".", "~$", "__MACOSX")) for part in PurePosixPath(name).parts)


def _paths(name: Name) -> list[Path]:
    path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's own fails on Excel's ~$ files)
    if path.is_file():
        return [path]
    if path.is_dir():
        found = [p for p in path.rglob("*") if not _hidden(p.relative_to(path).as_posix())]
    else:
        found = list(map(Path, glob.glob(str(path), recursive=True)))  # noqa: PTH207 (any root)
    if files := [one for one in found if not one.is_dir()]:
        return files
    if path.is_dir():
        raise InputError(f"The folder {path} holds no file. Check its name.")
    raise InputError(f"There is no file {path}. Check the name and the folder.")


def below_shared_folder(paths: Sequence[PurePath]) -> tuple[list[str], str]:
    """Each path below the folder that all share, and its name. Windows drives share none."""
    depth = 0
    while all(path.parts[depth + 1 :] for path in paths) and (
        len({type(path)(*path.parts[: depth + 1]) for path in paths}) == 1
    ):
        depth += 1
    below = ["/".join(part.rstrip("\\") for part in path.parts[depth:]) for path in paths]
    return below, paths[0].parts[depth - 1] if depth > 1 else "files"


def _contents(names: Sequence[Name]) -> tuple[dict[str, bytes], str]:
    """Each file by its path below the folder that they share, and that folder's name."""
    try:
        paths = sorted({path.absolute() for name in names for path in _paths(name)})
        check_limit(len(paths), MAX_FILES, "files")
        check_limit(sum(path.stat().st_size for path in paths), MAX_FILE_BYTES, "bytes")
        names_below, folder = below_shared_folder(paths)
        contents = (path.read_bytes() if path.is_file() else b"" for path in paths)
        return dict(zip(names_below, contents, strict=True)), folder
    except OSError as error:
        raise InputError(
            f"{error.filename} cannot be opened ({error.strerror}). "
            "Check its permissions, and close any program that has it open."
        ) from None


@damaged("The zip file is damaged, or has a password. Unpack it, and give the folder.")
def _members(archive: ZipFile) -> dict[str, bytes]:
    names = [name for name in archive.namelist() if not (name.endswith("/") or _hidden(name))]
    if "[Content_Types].xml" in names or not names:
        raise InputError("The file is a document, not an xlsx workbook. Save it as xlsx or CSV.")
    check_limit(len(names), MAX_FILES, "files")
    return {name: archive.read(name) for name in sorted(names)}


def load(source: object, options: Options, notes: Notes) -> tuple[Table, str, str]:
    """The table of a source, its name and its SHA-256 checksum."""
    checksum = hashlib.sha256()
    if isinstance(source, pd.DataFrame):
        grid = grid_from_frame(source)
        for column in grid.cells.T:
            checksum.update(ascii(column.tolist()).encode())
        notes.append("The input is a table in memory.")
        return find_table(grid, options, notes), "table", checksum.hexdigest()
    names: Sequence[Any] = source if isinstance(source, list | tuple) and source else [source]
    if not all(isinstance(name, str | os.PathLike) for name in names):
        raise InputError(f"Give a file's path or a pandas DataFrame, not {type(source).__name__}.")
    files, name = _contents(names)
    for path, content in files.items():
        if len(files) > 1:
            checksum.update(ascii(path).encode())
        checksum.update(content)
    if len(files) == 1:
        ((name, content),) = files.items()
        if (archive := as_archive(content)) and not is_workbook(archive):
            files = _members(archive)
    if len(files) > 1 or options.names:
        table = stack_files(files, options, notes)
    else:
        table = find_table(read_cells(files.popitem()[1], options, notes), options, notes)
    return table, printable(name, 255), checksum.hexdigest()
