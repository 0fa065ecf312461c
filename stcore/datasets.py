"""Studies to try: the simulated questionnaire, and five real ones that are not in the project.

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
from stcore.errors import DataUnavailable, InputError
from stcore.reading import read

HOST, ARCHIVES = "https://raw.githubusercontent.com", "https://codeload.github.com"
TIMEOUT_SECONDS = 15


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
    #: The name under which the file is kept, where the repository's own says too little.
    saved_as: str = ""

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
    "xu": Source(
        "Xu, González-Vallejo and Vincent (2020), experiment 1",
        "MIT",
        "drbenvincent/Xu-GonzalezVallejo-Vincent",
        "9efc6791fef678b29066558b80f4924d30697ea5",
        "data/processed/EXPERIMENT1DATA.csv",
        "ecf99bf3a06282942a015b53eed4a922e2964a07bc6bd92ee4e864f1b1fe0afe",
    ),
    "andersen": Source(
        "Andersen, Harrison, Lau and Rutström (2008), Econometrica 76, 583–618, from a third "
        "party's repository (the repository's licence may not cover the data)",
        "MIT",
        "agutieda/R-DEU",
        "8647f2c4acbf628a86c4023e7636284af68b9462",
        "DMPL/0-Prepare-Data/input/tmp.dta",
        "e86dd51ad3b37beb3acaea94af2ebe9c8bc24e2a5de18f60ea025b4f94f462f5",
        saved_as="andersen.dta",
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
    path = Path(local or pooch.os_cache("stcore")) / (source.saved_as or Path(source.path).name)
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


def _numbered(ids: pd.Series, letter: str) -> list[str]:
    """Ids of our own, in order of appearance, so that those of the source never show."""
    return [f"{letter}{number + 1:03}" for number in pd.factorize(ids)[0]]


def xu() -> Study:
    """Choices with delays of 7 to 101 seconds (Xu, González-Vallejo and Vincent 2020; MIT).

    ``paradigm`` is ``"online"`` for people who waited as they chose, and else ``"deferred"``.
    ``magnitude`` is ``"low"`` for a later amount of 30 and ``"high"`` for one of 60. As in every
    study, the delays are held in days.
    """
    rows = pd.read_csv(fetch("xu"))
    names = {"RA": "sooner_amount", "DA": "sooner_delay", "RB": "later_amount", "DB": "later_delay"}
    names |= {"R": "chose_later", "paradigm": "paradigm", "reward_mag": "magnitude"}
    table = rows[list(names)].rename(columns=names).assign(id=_numbered(rows["id"], "x"))
    study = read(table, unit="seconds")
    return _credited(study, "xu", study.covariates[["paradigm", "magnitude"]])


def _andersen_rows(*, lotteries: bool) -> pd.DataFrame:
    """One of the two tasks. ``second`` is 1 for option B, 0 for option A and NaN for neither."""
    rows = pd.read_stata(fetch("andersen"), convert_categoricals=False)
    rows = rows.assign(id=_numbered(rows["id"], "a"), second=rows["choice"].map({"a": 0, "b": 1}))
    order = ["id", "horizon", "DelayedP", "Vprizea1", "Vprizea2", "RowProbA"]  # the file has none
    return rows[rows["ra"] == lotteries].sort_values(order, ignore_index=True)


def andersen() -> Study:
    """Price lists for Danish kroner (Andersen, Harrison, Lau and Rutström 2008).

    The file gives only the time between the payments. The sooner one was a month away, which is
    taken as 30 days. Nobody skipped a row, so a blank choice is an answer of "indifferent". The
    demographic columns are not loaded. The data's own terms are unknown: publish only aggregates.
    """
    rows, front_end_delay = _andersen_rows(lotteries=False), 30
    table = {
        "id": rows["id"],
        "sooner_amount": rows["principal"],
        "sooner_delay": front_end_delay,
        "later_amount": rows["DelayedP"].astype(float).round(2),
        "later_delay": front_end_delay + rows["horizon"],
        "chose_later": rows["second"],
    }
    return _credited(read(pd.DataFrame(table)), "andersen", pd.DataFrame())


def andersen_lotteries() -> pd.DataFrame:
    """The choices between lotteries of the people in ``andersen``, one a row, under the same ids.

    With probability ``chance`` the safe lottery pays ``safe_high`` kroner and the risky one
    ``risky_high``; otherwise they pay ``safe_low`` and ``risky_low``. ``chose_risky`` is 1 or 0,
    and NaN for "indifferent".
    """
    rows = _andersen_rows(lotteries=True)
    names = {"RowProbA": "chance", "Vprizea1": "safe_high", "Vprizea2": "safe_low"}
    names |= {"Vprizeb1": "risky_high", "Vprizeb2": "risky_low", "second": "chose_risky"}
    return rows[["id"]].join(rows[list(names)].rename(columns=names).astype(float).round(2))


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
