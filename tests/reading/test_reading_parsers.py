"""Numbers and delays: known answers, and properties over generated text."""

import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stcore import InputError
from stcore.reading import parse_delay, parse_number
from stcore.reading.tables.numbers import decimal_mark

NUMBERS = {
    "12.5": 12.5, "12,5": 12.5, "0,992": 0.992, ".5": 0.5, "5.": 5, "+7": 7, "007": 7,
    "1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u202f234": 1234, "1'234.5": 1234.5,
    "1,000,000": 1e6, "1.000.000": 1e6, "1234.567": 1234.567, "€ 80": 80, "80€": 80, "US$80": 80,
    "80 euro": 80, "-$80": -80, "$-80": -80, "−80": -80, "($80.50)": -80.5, "９９．２": 99.2,
    "9.92E+01": 99.2, "9,920e1": 99.2, "9.920e1": 99.2, "99.2%": 0.992, "99,2 %": 0.992, "'80": 80,
}  # fmt: skip
DELAYS = {
    "7": 7, "7d": 7, "eq_7d": 7, "Eq 14D": 14, "eq7d": 7, "f(30)": 30, "X30": 30, "2 wks": 14,
    "3 months": 90, "3-month": 90, "eq_1m": 30, "12m": 365, "24 months": 730, "18 months": 547.5,
    "1 anno": 365, "2 AÑOS": 730, "un mes": 30, "una settimana": 7, "tre mesi": 90, "a week": 7,
    "six months": 180, "twenty-five years": 9125, "treinta y seis meses": 1095, "1.5y": 547.5,
    "1,5 anni": 547.5, "half a year": 182.5, "1/2 year": 182.5, "1½ years": 547.5,
    "a year and a half": 547.5, "one and a half years": 547.5, "año y medio": 547.5,
    "1 year and 6 months": 545, "1y6m": 545, "6 hours": 0.25, "tomorrow": 1, "today": 0,
    "day_7": 7, "month3": 90, "eq_0_5y": 182.5, "eq.7d": 7, "Q1.7d": 7, "Q12_3m": 90,
    "100 euros in 3 months": 90, "€1,000 - 6 months": 180, "Quanto ora per 100€ fra un anno?": 365,
    "¿Cuánto hoy en vez de 100 € dentro de 15 días?": 15, "1825 days": 1825, "a fortnight": 14,
    "eq_1p5y": 547.5, "100 ora o fra 2 mesi": 60,
}  # fmt: skip


@pytest.mark.parametrize(("text", "number"), NUMBERS.items())
def test_number_spellings(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", " ", "NA", "n/a", "NaN", "NULL", ".", "-", "—", "#N/A"])
def test_missing_spellings(text):
    assert math.isnan(parse_number(text))


@pytest.mark.parametrize(
    "text",
    ["about 80", "70-80", "1,2,3", "12 5", "inf", "1e999", "#DIV/0!", "1_0", "--5", "1/2", "10²"],
)
def test_what_is_not_a_number(text):
    with pytest.raises(InputError):
        parse_number(text)


@pytest.mark.parametrize(("text", "point", "comma"), [("1,000", 1000, 1), ("2.500", 2.5, 2500)])
def test_three_digits_after_a_mark_need_the_option(text, point, comma):
    with pytest.raises(InputError, match=f'point"` if it is {point}, .*comma"` if it is {comma}'):
        parse_number(text)
    assert parse_number(text, decimal=".") == parse_number(text, decimal="point") == point
    assert parse_number(text, decimal=",") == parse_number(text, decimal="comma") == comma


def test_other_cells_settle_the_mark_only_if_they_agree():
    assert decimal_mark(["1,000", "950.5"]) == "."
    assert decimal_mark(["1,000", "0,95"]) == ","
    assert decimal_mark(["1,000", "950"]) is None
    assert decimal_mark(["1,000", "9,5", "9.5"]) is None
    assert decimal_mark(["99.125", "87.500"]) == "."
    assert decimal_mark(["9.500", "8.750"], small=False) is None


@given(
    st.integers(-(10**11), 10**11),
    st.sampled_from([",.", ".,", " ,", "'.", "\xa0,"]),
    st.sampled_from(["{}", "€{}", "{} €", " $ {} ", "{} EUR"]),
)
def test_money_in_any_locale_comes_back(cents, marks, pattern):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse_number(pattern.format(text)) == cents / 100


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_float_comes_back_under_either_mark(number):
    assert parse_number(repr(number), decimal=".") == number
    assert parse_number(repr(number).replace(".", ","), decimal=",") == number


@pytest.mark.parametrize(("text", "days"), DELAYS.items())
def test_delay_spellings(text, days):
    assert parse_delay(text) == days


@pytest.mark.parametrize(
    "text",
    [
        "", "Q3", "Q1d", "tss_1", "-7", "-7d", "1-2 years", "1 to 2 years", "soon",
        "1 week or 1 year", "a hundred and twenty days", "50%", "Duration (in seconds)", "1,000",
    ],
)  # fmt: skip
def test_what_is_not_one_delay(text):
    with pytest.raises(InputError):
        parse_delay(text)


def test_the_unit_is_for_bare_numbers_only():
    assert parse_delay("0.25", unit="years") == 91.25
    assert parse_delay("f(12)", unit="months") == 365
    assert parse_delay("7d", unit="years") == 7


@given(
    st.integers(1, 999),
    st.sampled_from([("d", 1), ("giorni", 1), ("weeks", 7), ("semanas", 7), ("y", 365)]),
    st.sampled_from(["{}{}", "{} {}", "eq_{}{}", "Q7: 100 euros in {} {}?", "[{}-{}]"]),
    st.sampled_from([str.lower, str.upper, str.title]),
)
def test_a_written_delay_comes_back(count, unit, pattern, case):
    assert parse_delay(case(pattern.format(count, unit[0]))) == count * unit[1]


@given(st.integers(1, 600))
def test_more_months_are_more_days(months):
    assert parse_delay(f"{months}m") < parse_delay(f"{months + 1}m")


PIECES = [*"0123456789.,-+e/%€ ()_'½²٣", "days", "m", "a ", "half", " and ", "year", "twenty"]


@pytest.mark.slow
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_text_gives_a_value_or_an_input_error(text):
    with contextlib.suppress(InputError):
        assert not math.isinf(parse_number(text))
    with contextlib.suppress(InputError):
        assert 0 <= parse_delay(text) < math.inf
