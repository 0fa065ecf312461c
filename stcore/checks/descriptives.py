"""What a study may hold beside its answers: stated time (STP, TSS), and who its people are."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stcore.core.arrays import Floats
from stcore.core.study import Study
from stcore.errors import InputError

DAYS_PER_MONTH = 30.42

#: The categorical columns that describe a sample, with the order of the labels that we know.
CATEGORIES = {
    "gender": ("Female", "Male"),
    "education": ("Upper secondary", "Bachelor", "Master", "PhD", "Other or lower"),
    "employment": ("Full-time", "Part-time", "Student", "Self-employed", "Other or retired"),
    "income": (
        "Under 10k", "10k to 20k", "20k to 40k", "40k to 60k", "Over 60k", "Prefer not to say",
    ),
}  # fmt: skip
#: With more distinct values than this, a column is summarised and not listed.
MOST_CATEGORIES = 12
NO_ANSWER = "(no answer)"


def normalise_stp(stp: ArrayLike, delays: ArrayLike) -> Floats:
    """Slider positions as subjective months; shape (people, delays).

    Each position is divided by the person's position at the shortest delay, the anchor, and
    multiplied by that delay in months. Whoever has no anchor above 0 is missing throughout.

    Args:
        stp: Positions on the line, in any unit; shape (people, delays).
        delays: Days; shape (delays,).

    >>> normalise_stp([[5, 10, 40], [0, 10, 40]], [30.42, 90, 365])
    array([[ 1.,  2.,  8.],
           [nan, nan, nan]])
    """
    if stp is None:
        raise InputError("This study has no STP answers. Add columns such as stp_7d and stp_1m.")
    positions = np.atleast_2d(np.asarray(stp, dtype=float))
    days = np.asarray(delays, dtype=float)
    if days.ndim != 1 or not len(days) or positions.shape[1:] != days.shape:
        raise InputError("Give one row of STP positions a person, with one column for each delay.")
    # A study may ask for STP at only some of its delays.
    asked = np.isfinite(positions).any(axis=0)
    shortest = np.where(asked, days, np.inf).argmin()
    anchor = positions[:, [shortest]]
    usable = np.isfinite(anchor) & (anchor > 0)
    return positions / np.where(usable, anchor, np.nan) * days[shortest] / DAYS_PER_MONTH


def numeric_column(covariates: pd.DataFrame, name: str) -> pd.Series | None:
    """The numbers in the column of this name, in any letter case; None if there are none."""
    column = _column(covariates, name)
    return None if column is None or _numbers(column).isna().all() else _numbers(column)


def tss_items(covariates: pd.DataFrame) -> pd.DataFrame:
    """The ``tss_*`` columns that hold numbers, in any letter case. Other cells become missing.

    Args:
        covariates: One row a person, as in ``Study.covariates``.
    """
    names = [name for name in covariates.columns if _key(name).startswith("tss_")]
    items = pd.DataFrame({name: _numbers(covariates[name]) for name in names}, covariates.index)
    return items.dropna(axis=1, how="all")


def tss_index(covariates: pd.DataFrame) -> pd.Series | None:
    """A ``tss`` column, or else the mean of the items that each person answered, or else None.

    Args:
        covariates: One row a person, as in ``Study.covariates``.

    >>> tss_index(pd.DataFrame({"TSS_day": [4, None], "tss_week": [7, 2]})).tolist()
    [5.5, 2.0]
    """
    given = numeric_column(covariates, "tss")
    if given is not None:
        return given.rename("tss")
    items = tss_items(covariates)
    return items.mean(axis=1).rename("tss") if len(items.columns) else None


def sample_table(study: Study) -> pd.DataFrame:
    """Who took part, from whichever of the known columns the study has; empty if it has none.

    Gender, education, employment and income get a row for each category. Age, the TSS index and
    financial literacy get one row, whose ``n`` counts the people with a value.

    Args:
        study: From ``stcore.read``.

    Returns:
        Columns ``variable, category, n, percent, mean, sd, min, max``.

    >>> people = pd.DataFrame({"Gender": ["f", "m", "f", None]})
    >>> study = Study.from_arrays([7], [[1]] * 4, covariates=people)
    >>> sample_table(study)[["category", "n", "percent"]].values.tolist()
    [['f', 2, 50.0], ['m', 1, 25.0], ['(no answer)', 1, 25.0]]
    """
    columns = {name.capitalize(): _column(study.covariates, name) for name in (*CATEGORIES, "age")}
    columns["TSS index"] = tss_index(study.covariates)
    columns["Financial literacy"] = _column(study.covariates, "financial_literacy")
    rows: list[dict[str, object]] = []
    for title, column in columns.items():
        if column is None or column.isna().all():
            continue
        numbers, known = _numbers(column).dropna(), CATEGORIES.get(title.lower())
        if len(numbers) == column.count() and (not known or column.nunique() > MOST_CATEGORIES):
            summary = numbers.agg(["mean", "std", "min", "max"]).rename({"std": "sd"})
            rows.append({"variable": title, "category": "", "n": len(numbers), **summary})
            continue
        for label, count in _counts(column, known or ()).items():
            percent = 100 * count / len(study)
            rows.append({"variable": title, "category": label, "n": count, "percent": percent})
    layout = ["variable", "category", "n", "percent", "mean", "sd", "min", "max"]
    return pd.DataFrame(rows, columns=layout).astype(dict.fromkeys(layout[3:], float))


def missing_table(study: Study) -> pd.DataFrame:
    """Blank answers in the equivalences, the STP task and each TSS item that the study has.

    Args:
        study: From ``stcore.read``.

    Returns:
        Columns ``block, variables, missing, percent``; the percentage is of the answers asked for.

    >>> missing_table(Study.from_arrays([7, 30], [[1, np.nan], [1, 0.9]])).values.tolist()
    [['Equivalence', '2 delays', 1, 25.0]]
    """
    blanks = [("Equivalence", _delays(len(study.delays)), np.isnan(study.values[study.asked]))]
    if study.stp is not None:
        asked = np.isfinite(study.stp).any(axis=0)
        blanks.append(("STP", _delays(int(asked.sum())), np.isnan(study.stp[:, asked])))
    for name in study.covariates.columns:
        if _key(name) == "tss" or _key(name).startswith("tss_"):
            blanks.append(("TSS", str(name), study.covariates[name].isna().to_numpy()))
    rows = [
        (block, names, int(blank.sum()), 100 * blank.sum() / max(blank.size, 1))
        for block, names, blank in blanks
    ]
    return pd.DataFrame(rows, columns=["block", "variables", "missing", "percent"])


def _key(name: object) -> str:
    return str(name).strip().lower().replace(" ", "_")


def _column(covariates: pd.DataFrame, key: str) -> pd.Series | None:
    return next((covariates[name] for name in covariates.columns if _key(name) == key), None)


def _numbers(column: pd.Series) -> pd.Series:
    numbers = pd.to_numeric(column, errors="coerce").astype(float)
    return numbers.where(np.isfinite(numbers))


def _delays(count: int) -> str:
    return f"{count} delay{'' if count == 1 else 's'}"


def _counts(column: pd.Series, known: tuple[str, ...]) -> dict[str, int]:
    """Known labels in their order, then the others by frequency, then the blanks."""
    labels = column.dropna().map(lambda cell: f"{cell:g}" if isinstance(cell, float) else str(cell))
    found = labels.value_counts().to_dict()
    others = sorted(set(found) - set(known), key=lambda label: (-found[label], label))
    order = [label for label in known if label in found] + others
    shown = order if len(order) <= MOST_CATEGORIES else order[: MOST_CATEGORIES - 1]
    counts = {label: found[label] for label in shown}
    if rest := order[len(shown) :]:
        counts[f"({len(rest)} other answers)"] = sum(found[label] for label in rest)
    if blank := int(column.isna().sum()):
        counts[NO_ANSWER] = blank
    return counts
