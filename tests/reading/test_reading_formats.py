"""Workbooks of every kind, R's files, other code pages, and folders with a file a person."""

import gzip
import io
import zipfile
from pathlib import Path

import pandas as pd
import pytest
import rdata
from reading_samples import DAYS, IDS, VALUES, WIDE, assert_sample, notes, save, with_column

from stcore import InputError, read

#: ``WIDE`` as other programs save it; ``run.py lowest`` reads these too.
FORMATS = Path(__file__).parent / "formats"
TABLE = pd.read_csv(io.StringIO(WIDE), dtype={"id": object})


@pytest.mark.parametrize("path", sorted(FORMATS.iterdir()), ids=lambda path: path.name)
def test_every_format_gives_the_same_study_whatever_its_name(tmp_path, path):
    assert_sample(read(save(tmp_path, path.read_bytes(), name="export.txt")))


@pytest.mark.parametrize("path", sorted(FORMATS.glob("*.[xor]*")), ids=lambda path: path.name)
def test_a_file_cut_short_is_refused(tmp_path, path):
    with pytest.raises(InputError, match="damaged"):
        read(save(tmp_path, path.read_bytes()[: path.stat().st_size // 2]))


@pytest.mark.parametrize("name", ["sample.ods", "sample.rds", "sample.rda", "strict.xlsx"])
def test_unpacked_size_is_limited_in_every_format(monkeypatch, name):
    monkeypatch.setattr("stcore.reading.formats.detection.MAX_UNPACKED_BYTES", 100)
    with pytest.raises(InputError, match="unpacked"):
        read(FORMATS / name)


def test_an_ods_cell_repeated_a_billion_times_is_refused_before_it_is_made(tmp_path):
    with (
        zipfile.ZipFile(FORMATS / "sample.ods") as old,
        zipfile.ZipFile(tmp_path / "a", "w") as new,
    ):
        for name in old.namelist():
            many = b'<table:table-row table:number-rows-repeated="1000000000">'
            new.writestr(name, old.read(name).replace(b"<table:table-row>", many))
    with pytest.raises(InputError, match="limit"):
        read(tmp_path / "a")


def test_one_of_several_r_tables_is_chosen(tmp_path):
    rdata.write_rda(tmp_path / "a.rda", {"first": TABLE, "second": TABLE[:2], "n": 3})
    with pytest.raises(InputError, match='`sheet`: "first", "second"'):
        read(tmp_path / "a.rda")
    assert_sample(read(tmp_path / "a.rda", sheet="first"))


@pytest.mark.parametrize(
    ("encoding", "towns"),
    [
        ("cp1251", ["Москва столица", "Нижний Новгород", "Екатеринбург"]),
        ("cp932", ["東京都しながわ区", "大阪府のおおさか市", "さいたま市に住む"]),
        ("cp949", ["서울특별시 강남구", "부산광역시 해운대구", "대전광역시 유성구"]),
        ("cp1253", ["Αθήνα και Πειραιάς", "Θεσσαλονίκη", "Ηράκλειο Κρήτης"]),
        ("cp1252", ["Málaga", "Forlì", "Köln"]),
    ],
)
def test_code_pages_are_guessed_and_the_guess_is_said(tmp_path, encoding, towns):
    study = read(save(tmp_path, with_column(WIDE, "town", towns), encoding))
    assert study.covariates["town"].tolist() == towns and "a guess" in notes(study)


def test_a_huge_cell_and_mixed_white_space_do_no_harm(load, tmp_path):
    assert_sample(load(with_column(WIDE, "log", ["x" * 200_000, "", ""])))
    head, *rows = WIDE.split()
    assert_sample(
        load(
            "\n".join(
                [
                    head.replace(",", " "),
                    *(r.replace(",", " \t", 2).replace(",", "\t") for r in rows),
                ]
            )
        )
    )
    assert_sample(read(save(tmp_path, gzip.compress(WIDE.encode()))))


def one_each(folder, form="{id}.csv", visits=(1,)):
    folder.mkdir(exist_ok=True)
    for person, values in zip(IDS, VALUES, strict=True):
        for visit in visits:
            table = pd.DataFrame({"delay": DAYS, "value": values})
            table.to_csv(folder / form.format(id=person, visit=visit), index=False)
    return folder


def assert_everybody(study):
    pd.testing.assert_frame_equal(study.to_frame().loc[IDS], read(TABLE).to_frame())


def test_a_folder_a_pattern_a_list_and_a_zip_are_one_study(tmp_path):
    folder = one_each(tmp_path / "data", "task_{id}.csv")
    with zipfile.ZipFile(tmp_path / "data.zip", "w") as archive:
        for path in folder.iterdir():
            archive.write(path, f"data/{path.name}")
    for source in (folder, folder / "task_*.csv", list(folder.iterdir()), tmp_path / "data.zip"):
        assert_everybody(read(source))


@pytest.mark.parametrize(
    ("form", "options", "column"),
    [
        ("{id}_visit{visit}.csv", {}, "visit"),
        ("sub-{id}_ses-{visit}_events.csv", {}, "session"),
        ("{visit}x{id}.csv", {"names": "{wave}x{id}.csv"}, "wave"),
    ],
)
def test_id_and_visit_come_from_the_names(tmp_path, form, options, column):
    folder = one_each(tmp_path / "data", form, visits=(1, 2))
    with pytest.raises(InputError, match=f'within="{column}"'):
        read(folder, **options)
    study = read(folder, within=column, **options)
    assert sorted(set(study.persons)) == sorted(IDS) and len(study) == 6


def test_no_file_is_passed_over_in_silence(tmp_path):
    folder = one_each(tmp_path / "data")
    save(folder, "About these files.\n", name="README.md")
    save(folder, "delay,value\n", name="011.csv")
    study = read(folder)
    assert_everybody(study)
    assert all(name in " ".join(d.text for d in study.doubts) for name in ("README.md", "011.csv"))
    save(folder, "trial,rt\n1,300\n", name="012.csv")
    with pytest.raises(InputError, match='"012.csv" cannot be read'):
        read(folder)
