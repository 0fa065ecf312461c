import re
from html.parser import HTMLParser

import numpy as np
import pytest
from numpy.testing import assert_allclose

from stcore.book.sliders import LEFT, PLOT_HEIGHT, TOP, Panel, slider
from stcore.errors import InputError

LINES = {"Line": ([0, 10], [[0, 1], [0, 2], [0, 4]])}
SENTENCES = ["One.", "Two.", "Four."]


class Parsed(HTMLParser):
    """Each element's attributes, with its tag and the text that it opens with."""

    def __init__(self, html):
        super().__init__()
        self.elements = []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.elements.append({"tag": tag, "text": "", **dict(attrs)})

    def handle_data(self, data):
        self.elements[-1]["text"] += data


def draw(*, moving=LINES, start=0, **fields):
    panel = Panel(moving=moving, ylabel="y", **fields)
    drawn = slider([panel], SENTENCES, label="Slope", caption="c", alt="a", start=start)
    return Parsed(drawn._repr_html_()).elements


def frames(elements):
    return [e for e in elements if e["tag"] == "path" and "data-frame" in e]


def pixels(path):
    return np.array(re.findall(r"-?\d+\.\d", path["d"]), dtype=float).reshape(-1, 2)


def test_without_scripts_only_the_starting_frame_shows():
    elements = draw(start=1)
    shown = [e for e in elements if "visibility:visible" in e.get("style", "")]
    assert [(e["tag"], e["data-frame"]) for e in shown] == [("path", "1"), ("p", "1")]
    assert shown[1]["text"] == "Two."
    (control,) = [e for e in elements if e["tag"] == "input"]
    assert (control["max"], control["value"], control["aria-valuetext"]) == ("2", "1", "Two.")
    assert "disabled" in control
    assert "st-slider" in elements[0]["class"].split()


def test_lines_end_at_the_ticks_that_name_their_values():
    elements = draw()
    texts = [e for e in elements if e["tag"] == "text"]
    heights = {e["text"]: float(e["y"]) - 4 for e in texts if e.get("text-anchor") == "end"}
    (right,) = [float(e["x"]) for e in texts if e["text"] == "10"]
    ends = [pixels(path)[-1] + [LEFT, TOP] for path in frames(elements)]
    assert_allclose(ends, [[right, heights[value]] for value in "124"], atol=0.11)
    assert heights["4"] < heights["1"]


def test_ylim_lets_a_line_leave_the_axes():
    ends = [pixels(path)[-1, 1] for path in frames(draw(ylim=(0, 2)))]
    assert ends[2] < 0 < ends[1] < ends[0] < PLOT_HEIGHT


def test_a_single_point_on_a_flat_axis_is_a_dot():
    dots = frames(draw(moving={"Dot": ([[1], [2], [3]], 0)}))
    assert [dot["d"][-2:] for dot in dots] == ["h0"] * 3
    assert [pixels(dot)[0, 1] for dot in dots] == [PLOT_HEIGHT / 2] * 3


def test_text_stays_text_and_nothing_is_fetched():
    text = '"><img src=x> & $5'
    series = {text: ([0, 1], [0, 1])}
    panel = Panel(moving=series, reference=series, points=series, xlabel=text, ylabel=text)
    elements = Parsed(slider([panel], [text], label=text, caption=text, alt=text).html).elements
    assert not [e for e in elements if e["tag"] == "img" or {"src", "href"} & set(e)]
    assert sum(e["text"].strip() == text for e in elements) == 8
    assert [e["aria-label"] for e in elements if "aria-label" in e] == [text]


@pytest.mark.parametrize(
    ("options", "mend"),
    [
        ({"start": 3}, "give a start"),
        ({"moving": {"Short": ([0, 1], [[0, 1]])}}, "'Short' 3 row"),
        ({"points": {"Gap": ([0, 1], [0, np.nan])}}, "finite"),
        ({"reference": {"Uneven": ([0, 1], [0, 1, 2])}}, "one x for each y"),
    ],
)
def test_bad_input_is_refused(options, mend):
    with pytest.raises(InputError, match=mend):
        draw(**options)
