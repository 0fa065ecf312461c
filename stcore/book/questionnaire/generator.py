"""Simulate the questionnaire, and write it out as a survey tool would."""

from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from stcore.book.questionnaire.background import draw_background
from stcore.book.questionnaire.harmonising import DIALECTS, harmonise, read_codebook, read_export
from stcore.book.questionnaire.instrument import make_codebook
from stcore.book.questionnaire.population import ODD, draw_population
from stcore.book.questionnaire.responding import equivalences, slider_positions
from stcore.core.study import HORIZONS

#: Chosen among 30 for its match to the calibration targets: see data/README.md.
SEED = 13
SPEAKERS = {"italian": 68, "english": 16, "spanish": 29}
RETIREMENT_AGE = 60


def simulate(seed: int = SEED) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Everybody's answers in the codebook's codes, and the truth behind them.

    >>> answers, truth = simulate()
    >>> len(answers), truth.columns.tolist()
    (113, ['id', 'responder', 'family', 'a', 'beta'])
    """
    # A stream for each part, so that changing one part leaves the others as they were.
    clocks, money, sliders, lives, languages = np.random.default_rng(seed).spawn(5)
    truth = draw_population(clocks)
    truth.insert(0, "id", [f"S{number:03}" for number in range(1, len(truth) + 1)])
    usable = ~truth["responder"].isin([*ODD, "incomplete"]).to_numpy()
    spoken = languages.permutation(np.repeat(list(SPEAKERS), list(SPEAKERS.values())))
    blocks = [
        pd.DataFrame({"id": truth["id"], "source": "simulated", "language": spoken}),
        pd.DataFrame(equivalences(truth, money), columns=[f"eq_{h}" for h in HORIZONS]),
        pd.DataFrame(slider_positions(len(truth), sliders), columns=[f"stp_{h}" for h in HORIZONS]),
        draw_background(usable, lives),
    ]
    return pd.concat(blocks, axis=1), truth


def as_export(
    answers: pd.DataFrame, language: str, codebook: pd.DataFrame, rng: np.random.Generator
) -> pd.DataFrame:
    """The answers of one language's speakers, under its headers and in its labels."""
    people = answers[answers["language"] == language]
    columns = {}
    for name, rows in codebook.groupby("variable", sort=False):
        question, labels = rows.iloc[0], rows.iloc[1:]
        cells = [_text(value) for value in people[name]]
        if question["kind"] == "number":
            cells = [cell.replace(".", DIALECTS[language].decimal) for cell in cells]
        elif len(labels):
            cells = [
                _label(labels, code, age, rng)[language] if code else ""
                for code, age in zip(cells, people["age"], strict=True)
            ]
        columns[question[language]] = cells
    return pd.DataFrame(columns)


def write_files(folder: str | PathLike[str], *, seed: int = SEED) -> list[Path]:
    """Write the codebook, the raw exports, the truth and the harmonised table; list the files."""
    folder = Path(folder)
    (folder / "raw").mkdir(parents=True, exist_ok=True)
    answers, truth = simulate(seed)
    codebook, rng = make_codebook(), np.random.default_rng([seed, 1])
    written = [_write(codebook, folder / "codebook.csv"), _write(truth, folder / "truth.csv")]
    for language, dialect in DIALECTS.items():
        export = as_export(answers, language, codebook, rng)
        written.append(_write(export, folder / "raw" / f"{language}.csv", dialect.separator))
    # The table is made from the files just written, as it would be from real exports.
    exports = {language: read_export(language, folder / "raw") for language in DIALECTS}
    table = harmonise(exports, read_codebook(folder / "codebook.csv"))
    return [*written, _write(table, folder / "questionnaire.csv")]


def _text(value: str | float) -> str:
    if isinstance(value, str):
        return value
    return "" if np.isnan(value) else f"{value:g}"


def _label(labels: pd.DataFrame, code: str, age: float, rng: np.random.Generator) -> pd.Series:
    """One of the labels that share a code. Of those out of work, the older ones are retired."""
    options = labels[labels["code"] == code]
    retired = options["english"] == "Retired"
    if retired.any():
        options = options[retired == (age >= RETIREMENT_AGE)]
    return options.iloc[rng.integers(len(options))]


def _write(table: pd.DataFrame, path: Path, separator: str = ",") -> Path:
    table.to_csv(
        path, sep=separator, index=False, float_format="%g", encoding="utf-8", lineterminator="\n"
    )
    return path
