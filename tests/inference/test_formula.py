from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from stcore import InputError
from stcore.cli.arguments import analysis_options
from stcore.cli.commands import parser
from stcore.inference.formula import choose_model, parse
from stcore.synthetic.points import visits

STUDY = visits(12).study
STUDY = replace(
    STUDY,
    covariates=STUDY.covariates.assign(
        Age=np.arange(24.0), dose=np.arange(24) // 8, **{"a b+c": list("xy") * 12}
    ),
)


@pytest.mark.parametrize(
    ("formula", "terms"),
    [
        ("a + b", "a b"),
        ("~ a * b + c", "a b c ab"),
        ("a * b * c - c:b:a", "a b c ab ac bc"),
        ("(a + b) * c", "a b c ac bc"),
        ("a + b + b:a + a:b + a:a", "a b ba"),
        ("a × b", "a b ab"),
    ],
)
def test_a_formula_has_the_terms_that_it_has_in_r(formula, terms):
    assert parse(formula)[0] == [tuple(term) for term in terms.split()]


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("group +", "cannot be read"),
        ("(group", "cannot be read"),
        ("", "cannot be read"),
        ("(" * 2000, "cannot be read"),
        ("log(Age)", "cannot be read"),
        ("k ~ group", "right-hand side"),
        ("group + sex", "names 'sex'.*visit, group, Age"),
        ("group + group:Age", "without Age"),
    ],
)
def test_a_bad_formula_says_what_is_wrong(formula, message):
    with pytest.raises(InputError, match=message):
        choose_model(STUDY, model=formula)


def test_a_formula_is_never_run(tmp_path):
    with pytest.raises(InputError):
        choose_model(STUDY, model=f"I(open({str(tmp_path / 'ran')!r}, 'w'))")
    assert not list(tmp_path.iterdir())


def test_names_are_found_in_any_case_or_in_backticks_and_numbers_can_be_groups():
    terms, model = choose_model(STUDY, model="age * `a b+c` + C(dose) * VISIT")
    assert list(terms.dtypes.astype(str).items()) == [
        ("Age", "float64"), ("a b+c", "category"), ("dose", "category")
    ]  # fmt: skip
    assert model.interactions == (("Age", "a b+c"), ("dose", "visit"))


def test_the_shorthand_is_a_formula_and_a_repeated_flag_is_kept():
    flags = ["analyse", "f", "--out", "o", "--by", "group", "--by", "dose", "--covariates", "Age"]
    short = choose_model(STUDY, **analysis_options(parser().parse_args(flags)))
    long = choose_model(STUDY, model="group * C(dose) + Age + group:visit + dose:visit")
    pd.testing.assert_frame_equal(short[0], long[0])
    assert short[1].interactions == long[1].interactions
    with pytest.raises(InputError, match="one or the other"):
        choose_model(STUDY, "group", model="Age")


@pytest.mark.parametrize(
    "given", ["group=B,visit=2", ["GROUP = b", "visit=2"], {"group": "B", "visit": 2}]
)
def test_a_reference_level_comes_first(given):
    terms, model = choose_model(STUDY, "group", reference=given)
    firsts = [column.cat.categories[0] for _, column in model.columns(STUDY, terms).items()]
    assert firsts == ["2", "B"]


def test_a_wrong_reference_lists_the_right_ones():
    with pytest.raises(InputError, match="visit=1, visit=2, group=A, group=B"):
        choose_model(STUDY, "group", reference="group=C")
