"""The class's answer template matches its questionnaire, and is read with no options."""

import csv
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stcore
from stcore.cli import main
from stcore.core.study import HORIZONS
from stcore.synthetic.points import cohort

BOOK = Path(__file__).resolve().parents[2] / "book"
TEMPLATE = BOOK / "answer_template.csv"
COLUMNS = TEMPLATE.read_text(encoding="utf-8").strip().split(",")
CLASS = cohort(25, bends=(0.1, 0.9), spread=0.05).study
# In millimetres, which the guide allows and which may pass 100.
POSITIONS = (130 * (CLASS.delays / 2000) ** np.linspace(0.3, 0.7, 25)[:, None]).round()
SPEEDS = np.random.default_rng(1).integers(1, 8, (25, 5))


def filled_in(folder, *, separator=",", parts=("eq", "tss", "stp")):
    """A copy of the template with a row typed in for each person."""
    sheets = pd.DataFrame({"id": range(1, 26)})
    blocks = {"eq": (100 * CLASS.values).round(), "tss": SPEEDS, "stp": POSITIONS}
    for part in parts:
        sheets[[name for name in COLUMNS if name.startswith(part)]] = blocks[part].astype(int)
    path = folder / "class.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, delimiter=separator)
        writer.writeheader()
        writer.writerows(sheets.to_dict("records"))
    return path


def test_the_columns_follow_the_printed_questions():
    form = (BOOK / "class_questionnaire.md").read_text(encoding="utf-8")
    assert ["id", *re.findall(r">(\w+)</small>", form)] == COLUMNS
    for part in ("eq", "stp"):
        asked = [name for name in COLUMNS if name.startswith(part)]
        assert asked == [f"{part}_{horizon}" for horizon in HORIZONS]


@pytest.mark.parametrize("separator", [",", ";"])
def test_a_filled_template_is_read_and_analysed(tmp_path, separator):
    study = stcore.read(filled_in(tmp_path, separator=separator))
    assert study.delays.tolist() == list(HORIZONS.values())
    np.testing.assert_allclose(study.values, CLASS.values)
    np.testing.assert_array_equal(study.stp, POSITIONS)

    result = stcore.analyse(study)
    assert result.clusters.labels.tolist() == stcore.analyse(CLASS).clusters.labels.tolist()
    np.testing.assert_allclose(result.variables["TSS"], SPEEDS.mean(axis=1)[result.included])
    assert np.isfinite(result.explicit.shape_correlations).all()


def test_a_class_may_answer_the_money_questions_only(tmp_path):
    result = stcore.analyse(stcore.read(filled_in(tmp_path, parts=("eq",))))
    assert result.explicit is None
    assert list(result.variables) == ["k"]


@pytest.mark.slow
@pytest.mark.usefixtures("unsaved_figures")
def test_the_guides_commands_run(tmp_path, capsys):
    path, out = str(filled_in(tmp_path)), tmp_path / "class-report"
    assert main(["check", path]) == 0
    assert "25 people, 13 delays" in capsys.readouterr().out
    assert main(["analyse", path, "--out", str(out)]) == 0
    assert pd.read_csv(out / "participants.csv")["id"].tolist() == list(range(1, 26))
    assert (out / "report.html").is_file()


def test_the_empty_template_is_refused():
    with pytest.raises(stcore.InputError):
        stcore.read(TEMPLATE)
