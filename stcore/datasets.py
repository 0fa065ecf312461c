"""Studies to try: the simulated questionnaire, and three real ones that are not in the project.

The real ones are downloaded on first use, from pinned commits. Set the environment variable
``STCORE_DATA`` to a folder that holds the original files, and nothing is downloaded.
"""

import fnmatch
import hashlib
import os
import tempfile
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import quote
from zipfile import ZipFile, is_zipfile

import numpy as np
import pandas as pd

from stcore.core.study import Study
from stcore.errors import InputError
from stcore.reading import read

HOST, ARCHIVES = "https://raw.githubusercontent.com", "https://codeload.github.com"
TIMEOUT_SECONDS = 15


class DataUnavailable(InputError):
    """A study's file could not be had."""


@dataclass(frozen=True)
class Source:
    """Where a study lives, and whom to credit.

    A study in many files has their pattern in ``members``, and is kept as the zip file ``path``.
    Then ``sha256`` covers their names and contents, since an archive's own bytes can change.
    """

    citation: str
    licence: str
    repository: str
    commit: str
    path: str
    sha256: str
    members: str = ""

    @property
    def url(self) -> str:
        if self.members:
            return f"{ARCHIVES}/{self.repository}/zip/{self.commit}"
        return f"{HOST}/{self.repository}/{self.commit}/{quote(self.path)}"

    def contents(self, path: Path) -> dict[str, bytes]:
        """The members of an archive by their own names, wherever in it they lie."""
        with ZipFile(path) as archive:
            names = {Path(name).name: name for name in archive.namelist()}
            return {
                one: archive.read(names[one]) for one in sorted(fnmatch.filter(names, self.members))
            }

    def is_in(self, path: Path) -> bool:
        """Whether a file holds what was pinned."""
        if not path.is_file() or (self.members and not is_zipfile(path)):
            return False
        parts = self.contents(path) if self.members else {"": path.read_bytes()}
        whole = b"".join(name.encode() + content for name, content in parts.items())
        return hashlib.sha256(whole).hexdigest() == self.sha256

    @property
    def credit(self) -> str:
        return f"Data: {self.citation}; github.com/{self.repository}, {self.licence} licence."


SOURCES = {
    "caregivers": Source(
        "Gilroy and Kaplan (2020), doi:10.1007/s10802-020-00619-6",
        "MIT",
        "miyamot0/Caregiver-Delay-Discounting",
        "9d1b03b8d9188dc9298ed169445754e31b285d04",
        "Parent Decision Making Data.csv",
        "34d2a3682abd5bab21fff35091b0c0ecdf6d240872887838e36cb6697d3d1e48",
    ),
    "remedi": Source(
        "Brown et al. (2023), doi:10.1371/journal.pone.0289478",
        "GPL-3",
        "davideh-vt/delaydiscount",
        "04b59284314f5da518794509a4ec883b331dbce9",
        "data-raw/remedi_raw.csv",
        "7c5d4b72091b4c1db20acae9941277c2fe9cd847953abaab4ff748f388c6f3a0",
    ),
    "kable": Source(
        "Kable et al. (2017), doi:10.1523/JNEUROSCI.2832-16.2017",
        "CC0",
        "OpenNeuroDatasets/ds002843",
        "fe24abd8d5a5096a7514890720a3f3c7b8f53201",
        "kable_events.zip",
        "974b24db90d77588f34f635b78254bf396dd752d11fd373a82b105b35f9c8ddc",
        "sub-*_task-itc_*_events.tsv",
    ),
}


def fetch(name: str, *, download: bool = True) -> Path:
    """The checked original file: from ``STCORE_DATA``, or else the cache, or else the network.

    Raises:
        DataUnavailable: It cannot be had, or is not the file that was pinned.
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "IProgress not found")  # a widget that we do not use
        import pooch

    if name not in SOURCES:
        raise InputError(f"There is no study {name!r}. Choose {' or '.join(SOURCES)}.")
    source, local = SOURCES[name], os.environ.get("STCORE_DATA")
    path = Path(local or pooch.os_cache("stcore")) / Path(source.path).name
    if source.is_in(path):
        return path
    if local:
        problem = "differs from the pinned one" if path.is_file() else "is missing"
        raise DataUnavailable(
            f"The file {path.name} in STCORE_DATA {problem}. "
            f"Save {source.url} there under that name, or unset STCORE_DATA."
        )
    mend = f"Save {source.url} in a folder as {path.name}, and set STCORE_DATA to that folder."
    if not download:
        raise DataUnavailable(f"The {name} study has not been downloaded. {mend}")
    downloader = pooch.HTTPDownloader(timeout=TIMEOUT_SECONDS)
    failed = f"Could not download the {name} study"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            downloader(source.url, str(arrived := Path(folder) / path.name), None)
            if not source.is_in(arrived):
                raise DataUnavailable(f"{failed} (its checksum is wrong). {mend}")
            arrived.replace(path)
    except OSError as error:
        raise DataUnavailable(f"{failed} ({type(error).__name__}). {mend}") from error
    return path


def _credited(study: Study, name: str, covariates: pd.DataFrame) -> Study:
    notes = (*study.notes, SOURCES[name].credit)
    return replace(study, name=name, covariates=covariates, notes=notes)


def caregivers() -> Study:
    """Caregivers' answers at nine delays (Gilroy and Kaplan 2020; MIT licence).

    The source gives the delays no unit; they are read as days. Its repository does not cite the
    article, which was matched by author and design. People are numbered by row, so that the
    survey's response ids never show, and the demographic columns are not loaded.
    """
    study = read(
        fetch("caregivers"),
        answers="SSR.Value.Money.*",
        delays="7,14,30,60,90,180,270,365,730",
        id_column="X.1",
    )
    ids = np.array([f"c{row:03}" for row in range(1, len(study) + 1)], dtype=object)
    return _credited(replace(study, ids=ids), "caregivers", pd.DataFrame())


def remedi() -> Study:
    """The REMEDI trial at seven delays, with its arm in ``group`` (Brown et al. 2023; GPL-3)."""
    study = read(fetch("remedi"))
    return _credited(study, "remedi", study.covariates[["group"]])


def kable() -> Study:
    """Choices between 20 dollars now and more later, at two visits (Kable et al. 2017; CC0)."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in SOURCES["kable"].contents(fetch("kable")).items():
            (Path(folder) / name).write_bytes(content)
        study = read(
            folder, within="session", choice_column="choseAccept", later_code=1, sooner_amount=20
        )
    return _credited(study, "kable", pd.DataFrame())


QUESTIONNAIRE = "questionnaire.csv"


def bundled_path() -> Path:
    """The table of the simulated questionnaire, in an installed package or in a checkout."""
    package = Path(__file__).resolve().parent
    installed = package / "bundled" / QUESTIONNAIRE
    return installed if installed.exists() else package.parent / "data" / QUESTIONNAIRE


def questionnaire() -> Study:
    """The simulated questionnaire, with everybody in it and nothing excluded.

    >>> questionnaire()
    Study('questionnaire.csv', simulated: 113 people, 13 delays from 7 to 1825 days)
    """
    return read(bundled_path())
