"""Three exports become one table, and nothing unknown gets through."""

import numpy as np
import pytest

from stcore import InputError
from stcore.book import harmonise, read_codebook, read_export

LANGUAGES = ["italian", "english", "spanish"]
CODEBOOK = read_codebook()
HEADERS = CODEBOOK[CODEBOOK["entry"] == "question"].set_index("variable")


def first_row_with(language, **cells):
    export = read_export(language).head(1)
    for name, cell in cells.items():
        export[HEADERS.loc[name, language]] = cell
    return harmonise({language: export}).iloc[0]


@pytest.mark.parametrize(
    ("language", "amount", "speed", "gender"),
    [
        ("italian", "98,5", "Molto lentamente", " Donna "),
        ("english", "98.5", "Very slowly", "Woman"),
        ("spanish", "98,5", "Muy despacio", "Mujer"),
    ],
)
def test_the_same_answer_gets_the_same_code(language, amount, speed, gender):
    row = first_row_with(language, eq_1m=amount, tss_day=speed, gender=gender)
    assert row[["eq_1m", "tss_day", "gender"]].tolist() == [98.5, 1, "Female"]
    assert row[["source", "language"]].tolist() == ["simulated", language.title()]


def test_literacy_counts_right_answers_and_is_missing_with_a_blank_item():
    answers = {"literacy_interest": "More than 220 euros", "literacy_inflation": "I do not know"}
    row = first_row_with("english", **answers, literacy_risk="Shares in many firms")
    assert row["financial_literacy"] == 2
    assert np.isnan(first_row_with("english", **answers, literacy_risk="")["financial_literacy"])


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"gender": "Woman"}, "gender holds the unknown label 'Woman'"),
        ({"tss_day": "NA"}, "unknown label 'NA'"),
        ({"eq_7d": "98.5"}, "eq_7d holds '98.5'.*',' as its decimal mark"),
        ({"eq_7d": "101"}, "from 0 to 100"),
        ({"age": "trenta"}, "age holds 'trenta'"),
        ({"id": ""}, "empty or repeated"),
    ],
)
def test_a_bad_cell_is_an_error(cells, message):
    with pytest.raises(InputError, match=message):
        first_row_with("italian", **cells)


def test_headers_and_ids_must_agree():
    export = read_export("spanish")
    for broken, message in [
        (export.assign(Correo="x"), "the codebook lacks: 'Correo'"),
        (export.drop(columns="Género"), "lacks a question of the codebook: 'Género'"),
        (export[[*export.columns, "Género"]], "repeats a question"),
        (export.iloc[[0, 0]], "empty or repeated"),
    ]:
        with pytest.raises(InputError, match=message):
            harmonise({"spanish": broken})


def test_the_order_of_columns_does_not_matter():
    export = read_export("english")
    assert harmonise({"english": export.iloc[:, ::-1]}).equals(harmonise({"english": export}))


def test_the_codebook_decides():
    recoded = CODEBOOK.replace({"code": {"Female": "F"}})
    assert set(harmonise(codebook=recoded)["gender"]) == {"F", "Male"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_header_or_label_is_ambiguous(language):
    assert HEADERS[language].is_unique
    assert not CODEBOOK.duplicated(["variable", language]).any()
    assert (CODEBOOK[language] != "").all()


def test_an_unreadable_export_is_explained(tmp_path):
    with pytest.raises(InputError, match="no export in 'french'"):
        read_export("french")
    with pytest.raises(InputError, match="Cannot read"):
        read_export("spanish", tmp_path)
    (tmp_path / "spanish.csv").write_text("a,b\n1,98,5\n", encoding="utf-8")
    with pytest.raises(InputError, match="Row 2 of spanish.csv has 3 cells"):
        read_export("spanish", tmp_path)
