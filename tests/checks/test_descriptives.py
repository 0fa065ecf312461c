"""Derived measures, tables and figures, on studies unlike the bundled one."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from stcore import InputError, Study
from stcore.checks.descriptives import missing_table, normalise_stp, sample_table, tss_index
from stcore.figures.answers import MOST_DOTS, MOST_TICKS, answer_boxes, stp_boxes, tss_bars

NAN = np.nan


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def people(**columns):
    covariates = pd.DataFrame(columns)
    return Study.from_arrays([7, 30], np.ones((len(covariates), 2)), covariates=covariates)


def test_a_calendar_minded_person_gets_calendar_months_on_any_slider():
    days = np.array([14, 90, 365])
    assert np.allclose(normalise_stp([0.1 * days, 3 * days], days), days / 30.42)


def test_without_an_anchor_only_that_person_is_missing():
    months = normalise_stp([[0, 5], [NAN, 5], [-1, 5], [2, NAN], [2, 6]], [30.42, 90])
    np.testing.assert_allclose(months, [[NAN, NAN]] * 3 + [[1, NAN], [1, 3]])


def test_the_anchor_is_the_shortest_delay_at_which_stp_was_asked():
    np.testing.assert_allclose(normalise_stp([[NAN, 4, 8]], [7, 30.42, 90]), [[NAN, 1, 2]])


def test_stp_must_exist_and_match_the_delays():
    with pytest.raises(InputError, match="one column for each delay"):
        normalise_stp([[1, 2]], [7, 14, 21])
    with pytest.raises(InputError, match="no STP"):
        normalise_stp(None, [7])


def test_the_tss_index_averages_what_was_answered():
    items = pd.DataFrame({"TSS_Day": [1, NAN, NAN], "tss_week": ["3", "5", "?"], "tss_note": "x"})
    np.testing.assert_allclose(tss_index(items), [2, 5, NAN])
    assert tss_index(items.assign(TSS=[7, 6, 5])).tolist() == [7, 6, 5]
    np.testing.assert_allclose(tss_index(items.assign(tss="done")), [2, 5, NAN])


@pytest.mark.parametrize("columns", [{}, {"age": [30], 5: [1]}, {"tss_note": ["fast"]}])
def test_there_is_no_index_without_numeric_items(columns):
    assert tss_index(pd.DataFrame(columns)) is None


def test_the_sample_table_uses_known_columns_only():
    study = people(AGE=[20, 40, NAN], gender=[1.0, 2.0, 2.0], email=["a", "b", "c"])
    table = sample_table(study)
    assert table[["variable", "category", "n"]].values.tolist() == [
        ["Gender", "2", 2],
        ["Gender", "1", 1],
        ["Age", "", 2],
    ]
    assert table.iloc[-1][["mean", "sd", "min", "max"]].tolist() == [30, 200**0.5, 20, 40]
    assert sample_table(Study.from_arrays([7], [[1]])).empty


def test_age_bands_are_counted_and_exact_incomes_are_summarised():
    table = sample_table(people(age=["18-24", "25-34"] * 10, income=np.arange(20.0)))
    assert table["category"].tolist() == ["", "18-24", "25-34"]
    assert table["mean"][0] == 9.5


def test_free_text_is_pooled_and_everybody_is_counted():
    table = sample_table(people(employment=[f"job {n}" for n in range(40)] + [None]))
    assert table["category"].tolist()[-2:] == ["(29 other answers)", "(no answer)"]
    assert table["n"].sum() == 41


def test_missing_rates_are_shares_of_the_answers_asked_for():
    study = Study.from_arrays(
        [7, 30],
        [[1, NAN], [0, 2]],
        stp=np.array([[NAN, 3], [NAN, NAN]]),
        covariates=pd.DataFrame({"tss_day": [NAN, 4], "age": [NAN, NAN]}),
    )
    assert missing_table(study).values.tolist() == [
        ["Equivalence", "2 delays", 1, 25],
        ["STP", "1 delay", 1, 50],
        ["TSS", "tss_day", 1, 50],
    ]


def medians(ax):
    lines = [line for line in ax.lines if line.get_linewidth() == 1.5 and len(line.get_xdata())]
    black = [line for line in lines if line.get_color() == "#222222"]
    return {round(np.mean(line.get_xdata())): line.get_ydata()[0] for line in black}


def test_boxes_stand_at_their_delays_and_skip_an_unanswered_one():
    study = Study.from_arrays([0.25, 7, 9125], [[1, NAN, 0.2], [0.8, NAN, NAN], [0.9, NAN, 0.4]])
    _, ax = plt.subplots()
    assert answer_boxes(study, ax) is ax
    assert medians(ax) == pytest.approx({0: 0.9, 2: 0.3})
    assert [label.get_text() for label in ax.get_xticklabels()] == ["0.25", "7", "9125"]


def test_a_large_study_gives_a_light_figure_that_keeps_the_extremes():
    values = np.random.default_rng(1).beta(8, 0.5, (20_000, 40))
    ax = answer_boxes(Study.from_arrays(np.arange(1, 41), values))
    assert len(ax.get_xticks()) <= MOST_TICKS
    assert max(len(line.get_ydata()) for line in ax.lines) <= MOST_DOTS
    assert min(min(line.get_ydata()) for line in ax.lines) == values.min()


@pytest.mark.parametrize(("position", "scale"), [(6, "log"), (0, "linear")])
def test_stp_boxes_show_months_for_even_one_person(position, scale):
    ax = stp_boxes(Study.from_arrays([30.42, 90], [[1, 1]], stp=np.array([[2.0, position]])))
    ax.figure.canvas.draw()
    assert ax.get_yscale() == scale
    assert medians(ax) == pytest.approx({0: 1, 1: position / 2})


def test_stp_boxes_without_any_anchor_show_only_the_calendar():
    ax = stp_boxes(Study.from_arrays([7, 90], [[1, 1]], stp=np.array([[0.0, 5]])))
    ax.figure.canvas.draw()
    assert [line.get_label() for line in ax.lines] == ["Calendar"]


def test_tss_bars_are_shares_of_those_who_answered():
    ax = tss_bars(people(**{"tss_$a^$": [1, 7, 7, 7, NAN]}))
    ax.figure.canvas.draw()
    assert [bar.get_width() for bar in ax.patches] == [25, 0, 0, 0, 0, 0, 75]


def test_a_ready_made_index_is_drawn_as_a_box():
    assert medians(tss_bars(people(tss=[2.5, 4.2, 6.0]))) == {0: 4.2}


@pytest.mark.parametrize(("draw", "message"), [(stp_boxes, "no STP"), (tss_bars, "no TSS")])
def test_a_figure_says_what_the_study_lacks(draw, message):
    with pytest.raises(InputError, match=message):
        draw(people(age=[30]))
