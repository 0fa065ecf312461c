"""Show a finished figure in the study's own unit. The numbers behind it stay in days."""

import re

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, Locator

from stcore.core.units import DAY, Unit

#: By the words of an axis's label, the power of time in its numbers. The first that fits counts.
POWERS = {"days a day": 0, "per day|′ a day": -1, "√days": -0.5, r"\bdays\b": 1}


class _Scaled(Locator):
    """Ticks at round numbers of another unit."""

    def __init__(self, inner: Locator, factor: float) -> None:
        self.inner, self.factor = inner, factor

    def __call__(self) -> list[float]:
        low, high = (end * self.factor for end in self.axis.get_view_interval())  # type: ignore[union-attr]
        return [tick / self.factor for tick in self.inner.tick_values(low, high)]


def _rescale(axis: Axis, label: str, unit: Unit) -> None:
    power = next((power for words, power in POWERS.items() if re.search(words, label)), 0)
    if power and not isinstance(inner := axis.get_major_locator(), FixedLocator | _Scaled):
        factor = unit.per_day**power
        if axis.get_scale() != "symlog":  # whose ticks are tied to its linear part
            axis.set_major_locator(_Scaled(inner, factor))
        axis.set_major_formatter(lambda tick, _: f"{tick * factor:z,.4g}".replace("-", "−"))


def in_unit(drawn: Figure | Axes, unit: Unit) -> None:
    """Renumber and reword every axis that is labelled in days."""
    figure = drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)
    if unit == DAY or figure is None:
        return
    for ax in figure.axes:
        shared = [other.get_ylabel() for other in ax.get_shared_y_axes().get_siblings(ax)]
        _rescale(ax.xaxis, ax.get_xlabel() or figure.get_supxlabel(), unit)
        _rescale(ax.yaxis, "".join(shared) or figure.get_supylabel(), unit)
    titles = {figure.get_supxlabel(), figure.get_supylabel()}
    labels: list[Text] = [axis.label for ax in figure.axes for axis in (ax.xaxis, ax.yaxis)]
    for text in labels + [text for text in figure.texts if text.get_text() in titles]:
        text.set_text(unit.worded(text.get_text()))
