"""The awkward inputs and the two published studies, where they are at hand."""

import numpy as np
import pandas as pd
import pytest

from stcore import InputError
from stcore.reading import read


@pytest.mark.parametrize(
    ("name", "options"), [("long_shuffled", {}), ("qualtrics", {}), ("losses", {"amount": -100})]
)
def test_other_forms_equal_the_clean_file(inputs, name, options):
    clean = read(inputs / "clean.csv").to_frame()
    other = read(inputs / f"{name}.csv", **options).to_frame()
    assert clean.shape == (24, 13) and clean.index[0] == "001"
    pd.testing.assert_frame_equal(other.sort_index(), clean, check_exact=True)


@pytest.mark.parametrize(
    "name", ["steep", "five_delays", "ragged", "three_distinct", "nobody_discounts"]
)
def test_hard_cases_for_the_analysis_are_read_whole(inputs, name):
    table = pd.read_csv(inputs / f"{name}.csv", dtype={"id": str})
    study = read(inputs / f"{name}.csv")
    assert study.ids.tolist() == table["id"].unique().tolist()
    total = table["value"].sum() if "value" in table else table.iloc[:, 1:].sum().sum() / 100
    assert np.nansum(study.values) == pytest.approx(total)


@pytest.mark.parametrize(
    ("name", "message"), [("losses", "amount=-100"), ("duplicate_answer", '"006".* 7 days')]
)
def test_refusals(inputs, name, message):
    with pytest.raises(InputError, match=message):
        read(inputs / f"{name}.csv")


def test_caregivers_as_published(outside):
    original = read(
        outside / "data/original/Parent Decision Making Data.csv",
        answers="SSR.Value.Money.*",
        delays="7,14,30,60,90,180,270,365,730",
        id_column="X.1",
    )
    tidy = read(outside / "data/caregivers.csv")
    np.testing.assert_array_equal(original.delays, tidy.delays)
    np.testing.assert_array_equal(original.values, tidy.values)


def test_remedi_as_published(outside):
    original = read(outside / "data/original/remedi_raw.csv")
    tidy = read(outside / "data/remedi.csv").to_frame()
    pd.testing.assert_frame_equal(original.to_frame().loc[tidy.index], tidy, check_exact=True)
    assert original.covariates["group"].value_counts().to_dict() == {
        "EFT": 120,
        "HIT": 142,
        "NCC": 172,
    }
