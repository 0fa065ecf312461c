"""Formats, encodings, separators, rows round the table, bad files and limits."""

import hashlib
import io
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from reading_samples import (
    BODY,
    DAYS,
    IDS,
    LONG,
    VALUES,
    WIDE,
    assert_sample,
    notes,
    save,
    workbook,
)

from stcore import InputError
from stcore.reading import MAX_DELAYS, MAX_FILE_BYTES, MAX_PEOPLE, read

ROWS = [
    ["id", "eq_7d", "eq_1m", "eq_6m", "eq_1y"],
    *([i, *(round(100 * v, 1) for v in row)] for i, row in zip(IDS, VALUES, strict=True)),
]
RESAVED = {
    "as it is": lambda text: text,
    "byte-order mark": lambda text: "\ufeff" + text,
    "Windows lines": lambda text: text.replace("\n", "\r\n"),
    "old Mac lines": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(",", "\t"),
    "bars": lambda text: text.replace(",", "|"),
    "spaces": lambda text: text.replace(",", " "),
    "padding": lambda text: text.replace(",", " , "),
    "decimal comma": lambda text: text.replace(",", ";").replace(".", ","),
    "declared separator": lambda text: "sep=;\n" + text.replace(",", ";"),
    "capitals": str.upper,
    "title": lambda text: "Patience, wave 2\n\nExported,2024-05-01\n" + text,
    "title of delays": lambda text: "Delays:,7d,1m,6m,1y\n\n" + text,
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "trailing separator": lambda text: text.replace("\n", ",\n"),
    "footer": lambda text: text + "Total,1,2\nSource: our lab\n",
    "repeated header": lambda text: text.replace("\n010", f"\n{text.split()[0]}\n010", 1),
}


@pytest.mark.parametrize("text", [WIDE, LONG], ids=["wide", "long"])
@pytest.mark.parametrize("change", RESAVED)
def test_a_file_saved_another_way_reads_the_same(tmp_path, text, change):
    assert_sample(read(save(tmp_path, RESAVED[change](text))))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-16", "utf-16-le", "utf-32", "cp1252", "mac_roman", "cp850"]
)
def test_encodings(tmp_path, encoding):
    text = "id,7 días,1 mes,6 meses,1 año\n" + BODY.replace("007", "Núñez7")
    assert_sample(read(save(tmp_path, text, encoding)), ["Núñez7", "010", "002"])


def test_an_encoding_can_be_named(tmp_path):
    path = save(tmp_path, WIDE.replace("007", "被験者1"), "shift_jis")
    assert "--encoding" in notes(read(path))
    assert read(path, encoding="shift_jis").ids[0] == "被験者1"
    for wrong in ("utf-8", "klingon", "hex"):
        with pytest.raises(InputError, match="`encoding"):
            read(path, encoding=wrong)


def test_name_and_checksum(tmp_path):
    study = read(str(save(tmp_path, WIDE)))
    assert (study.name, study.sha256) == ("study.csv", hashlib.sha256(WIDE.encode()).hexdigest())


def test_a_first_person_without_numbers_is_not_a_label_row(tmp_path):
    for cells in (",,,", "NA,NA,NA,NA", "no idea,no idea,no idea,"):
        study = read(save(tmp_path, WIDE.replace("\n", f"\nabc,{cells}\n", 1)))
        assert study.ids.tolist() == ["abc", *IDS]


def test_a_units_row_gives_the_unit(tmp_path):
    study = read(save(tmp_path, "id,delay,value\n,weeks,\na,1,0.9\na,4,0.5\n"))
    assert study.delays.tolist() == [7, 28]


def test_a_file_cut_short_is_reported(tmp_path):
    assert "1 row ended early (first: row 4)" in notes(read(save(tmp_path, WIDE[:-9])))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\n ,,\n", "empty"),
        (b"id,eq_7d,eq_1m\n", "no rows"),
        (bytes(range(256)) * 3, "not a table"),
        (b"\xd0\xcf\x11\xe0" + bytes(60), "damaged"),
        (b"PK\x03\x04 and then nothing", "damaged"),
        (b"$FL2 and then nothing", "SPSS file is damaged"),
        (b"<stata_dta>", "Stata file is damaged"),
        (b"<!DOCTYPE html><p>Sign in", "HTML"),
        (b"Dear colleague, here it is.\nBest wishes, A\n", "No answer columns"),
        (BODY, "looks like answers"),
        (WIDE.replace("0", "é").encode() + b"\xff", "UTF-8, except in line 5"),
        ((LONG + "a\0b,7,1").encode(), "Line 14 holds a null byte"),
        (WIDE.replace("80.5", "80,5"), "Row 3 has more cells"),
        (LONG.replace(".", ","), "Row 2 has more cells"),
        (WIDE.replace("010", '"010'), "quotation mark"),
    ],
)
def test_bad_files_are_refused_with_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(save(tmp_path, content))


def test_bad_sources_are_refused(tmp_path):
    for source, message in [(tmp_path, "folder"), (tmp_path / "no.csv", "no file"), ([1], "path")]:
        with pytest.raises(InputError, match=message):
            read(source)


def test_tables_in_memory():
    wide = pd.read_csv(io.StringIO(WIDE), dtype={"id": str})
    long = pd.read_csv(io.StringIO(LONG), dtype={"id": str, "value": "float32"})
    long["id"] = long["id"].astype("category")
    before = wide.copy()
    for frame in (wide, wide.set_index("id"), wide.convert_dtypes(), long, read(wide).to_frame()):
        assert_sample(read(frame))
    assert_sample(read(long.assign(delay=pd.to_timedelta(long["delay"], unit="D"))))
    pd.testing.assert_frame_equal(wide, before)
    assert read(wide).sha256 == read(before).sha256 != read(wide.assign(eq_7d=99)).sha256
    assert read(wide.assign(id=[2**60, 2**60 + 1, 3])).ids[1] == str(2**60 + 1)
    with pytest.raises(InputError, match="empty"):
        read(pd.DataFrame())


def test_the_sheet_with_answers_is_found(tmp_path):
    workbook(Notes=[["Run in May"]], Data=[["Title"], [], *ROWS]).save(tmp_path / "a.xlsx")
    assert_sample(read(tmp_path / "a.xlsx"))


def test_two_sheets_of_answers_need_a_choice(tmp_path):
    path = tmp_path / "a.xlsx"
    workbook(Pilot=ROWS[:2], Main=ROWS).save(path)
    for options in ({}, {"sheet": "Other"}):
        with pytest.raises(InputError, match='`sheet.*"Pilot", "Main"'):
            read(path, **options)
    assert_sample(read(path, sheet="main"))
    assert_sample(read(path, sheet=2))


def test_percent_cells_and_padded_ids(tmp_path):
    book = workbook(Data=[ROWS[0], *([int(i), *row] for i, row in zip(IDS, VALUES, strict=True))])
    for row in book["Data"].iter_rows(min_row=2):
        for cell in row:
            cell.number_format = "000" if cell.column == 1 else "0.0%"
    book.save(tmp_path / "a.xlsx")
    assert_sample(read(tmp_path / "a.xlsx"))
    assert_sample(read(tmp_path / "a.xlsx", amount=100))


def test_a_formula_without_a_result_is_reported(tmp_path):
    workbook(Data=[*ROWS, ["003", 90, "=B5-10", 70, 60]]).save(tmp_path / "a.xlsx")
    assert 'row 5 of "eq_1m"' in notes(read(tmp_path / "a.xlsx"))


@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_delays_in_variable_labels(tmp_path, write):
    frame = pd.DataFrame(ROWS[1:], columns=["id", "v1", "v2", "v3", "v4"])
    write(frame, str(tmp_path / "a"), column_labels=["Who", *(f"€100 in {d} days" for d in DAYS)])
    assert_sample(read(tmp_path / "a"))


@pytest.mark.parametrize("write", [pyreadstat.write_sav, pyreadstat.write_dta])
def test_delays_in_value_labels(tmp_path, write):
    frame = pd.read_csv(io.StringIO(LONG), dtype={"id": str}).assign(delay=[1, 2, 3, 4] * 3)
    labels = {1: "1 week", 2: "1 month", 3: "6 months", 4: "1 year"}
    write(frame, str(tmp_path / "a"), variable_value_labels={"delay": labels})
    assert_sample(read(tmp_path / "a"))


def test_single_precision_in_an_old_stata_file(tmp_path):
    frame = pd.read_csv(io.StringIO(LONG), dtype={"id": str, "value": "float32"})
    frame.to_stata(tmp_path / "a.dta", version=114, write_index=False)
    assert_sample(read(tmp_path / "a.dta"))


def test_missing_codes_declared_in_spss(tmp_path):
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0]).assign(eq_1y=[60, -9, 70])
    pyreadstat.write_sav(frame, str(tmp_path / "a.sav"), missing_ranges={"eq_1y": [-9]})
    np.testing.assert_array_equal(read(tmp_path / "a.sav").values[:, 3], [0.6, np.nan, 0.7])


def test_limit_on_file_size(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match=f"{MAX_FILE_BYTES:,} bytes"):
        read(tmp_path / "big.csv")


def test_limit_on_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setattr("stcore.reading.formats.detection.MAX_UNPACKED_BYTES", 100_000)
    workbook(Data=ROWS).save(tmp_path / "a.xlsx")
    assert_sample(read(tmp_path / "a.xlsx"))
    with zipfile.ZipFile(tmp_path / "a.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(100_000))
    with pytest.raises(InputError, match="unpacked"):
        read(tmp_path / "a.xlsx")


def test_limits_on_people_delays_and_cells(tmp_path):
    with pytest.raises(InputError, match="250,000 people"):
        read(pd.DataFrame({"eq_7d": np.full(MAX_PEOPLE + 1, 90), "eq_1m": 80}))
    with pytest.raises(InputError, match="1,000 delays"):
        read(pd.DataFrame({"id": "a", "delay": np.arange(MAX_DELAYS + 1) + 1, "value": 0.5}))
    with pytest.raises(InputError, match="cells"):
        read(save(tmp_path, "a" + ",a" * 9_999 + "\n1,2" * 3_000))


def test_the_import_is_light():
    code = "import sys, stcore.reading; assert not {'openpyxl', 'pyreadstat'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
