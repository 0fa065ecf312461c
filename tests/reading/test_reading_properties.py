"""Generated studies come back exactly, and damaged files never crash the reader."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading_samples import LONG, WIDE, save

from stcore import InputError
from stcore.reading import describe, read


@st.composite
def studies(draw):
    names = st.text("ab01é=<$;,\"'", max_size=5).map("p{}".format)
    ids = draw(st.lists(names, min_size=1, max_size=5, unique=True))
    days = sorted(draw(st.sets(st.integers(1, 4000), min_size=2, max_size=5)))
    row = st.lists(st.none() | st.integers(0, 1000), min_size=len(days), max_size=len(days))
    thousandths = [draw(row) for _ in ids]
    thousandths[-1][-1] = 875
    return ids, days, thousandths


@pytest.mark.slow
@settings(max_examples=200)
@given(
    study=studies(),
    long=st.booleans(),
    separator=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    blank=st.sampled_from(["", "NA", "n/a", "."]),
    money=st.sampled_from(["{}", "€{}", "{} EUR"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from([[], [["A study"], []]]),
)
def test_a_saved_study_comes_back(
    tmp_path_factory, study, long, separator, mark, blank, money, encoding, title
):
    ids, days, thousandths = study

    def cell(count):
        return blank if count is None else money.format(f"{count / 10:g}".replace(".", mark))

    people = list(zip(ids, thousandths, strict=True))
    if long:
        rows = [["id", "delay", "value"]]
        rows += [[i, d, cell(c)] for i, row in people for d, c in zip(days, row, strict=True)]
    else:
        rows = [["id", *(f"eq_{d}d" for d in days)], *([i, *map(cell, row)] for i, row in people)]
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(title + rows)
    found = read(save(tmp_path_factory.getbasetemp(), text.getvalue(), encoding), amount=100)
    assert (found.ids.tolist(), found.delays.tolist()) == (ids, days)
    np.testing.assert_array_equal(found.values, np.array(thousandths, dtype=float) / 1000)


JUNK = st.binary(max_size=3) | st.sampled_from(
    [piece.encode() for piece in (*',;"\n\r\t-%0', "1e308", "e-320", " years", "id", "stp_7d", "")]
)


@pytest.mark.slow
@settings(max_examples=300)
@given(
    text=st.sampled_from([WIDE, LONG]),
    edits=st.lists(st.tuples(st.integers(0, 150), st.integers(0, 30), JUNK), max_size=4),
    options=st.sampled_from([{}, {"amount": 100, "reverse": True}, {"delays": "1,2,3,4"}]),
)
def test_damage_gives_a_sound_study_or_an_input_error(tmp_path_factory, text, edits, options):
    content = text.encode()
    for start, length, junk in edits:
        content = content[:start] + junk + content[start + length :]
    try:
        study = read(save(tmp_path_factory.getbasetemp(), content), **options)
    except InputError:
        return
    assert study.values.shape == (len(set(study.ids)), len(study.delays))
    assert (np.diff(study.delays, prepend=0) > 0).all() and not np.isinf(study.values).any()
    assert len(study.covariates) == len(study) and study.name in describe(study)
