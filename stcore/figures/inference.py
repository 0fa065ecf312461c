"""Figures of bands and tests."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stcore.core.arrays import Floats
from stcore.figures.curves import CLOCK_LABELS, shaded
from stcore.figures.style import BLACK, DELAY_LABEL, GREY, RED, SKY, axes, level_style, literal
from stcore.inference.effects import Effects
from stcore.inference.null import NullTest
from stcore.inference.regression import Band


def mean_clock(grid: Floats, band: Band, ax: Axes | None = None) -> Axes:
    """The mean clock in its band, against calendar time."""
    ax = axes(ax)
    shaded(ax, grid, band, BLACK, "Mean clock")
    ax.plot(grid, grid, color=RED, linestyle="--", linewidth=1.2, label="Calendar time")
    ax.set(xlabel=DELAY_LABEL, ylabel=CLOCK_LABELS[0])
    ax.legend()
    return ax


def group_means(effects: Effects, term: str, label: str, ax: Axes | None = None) -> Axes:
    """Each group's mean curve; ``label`` names the response."""
    ax, sizes, lines = axes(ax), effects.group_sizes[term], []
    for number, (_, curve) in enumerate(effects.group_means[term].iterrows()):
        lines += ax.plot(effects.grid, curve, linewidth=2, **level_style(number))
    names = [literal(f" {str(group)[:30]} ({size:,})") for group, size in sizes.items()]
    ax.legend(lines, names, title=literal(term[:40]), ncols=1 + len(names) // 7)
    ax.set(xlabel=DELAY_LABEL, ylabel=label)
    return ax


def coefficients(effects: Effects, label: str) -> Figure:
    """Each coefficient curve in its simultaneous band; ``label`` names the response."""
    count = len(effects.coefficients)
    rows, columns = (count + 1) // 2, min(count, 2)
    figure, panels = plt.subplots(
        rows, columns, figsize=(7.5, 2.4 * rows + 1), squeeze=False, layout="constrained"
    )
    for ax, (name, band) in zip(panels.flat, effects.coefficients.items(), strict=False):
        ax.axhline(0, color=GREY, linewidth=0.8)
        shaded(ax, effects.grid, band, BLACK)
        ax.set_title(literal(name[:80]), fontsize=10 if len(name) < 40 else 7)
        ax.set_xlabel(DELAY_LABEL)
    for ax in panels.flat[count:]:
        ax.set_visible(False)
    figure.supylabel(f"Difference in {label}", fontsize=10)
    return figure


def null_distribution(test: NullTest, ax: Axes | None = None) -> Axes:
    """The study's silhouette among those of one population."""
    ax, simulated = axes(ax), test.simulated[np.isfinite(test.simulated)]
    ax.hist(simulated, bins=15, color=SKY, edgecolor="white", label="One population")
    ax.axvline(test.observed, color=RED, linewidth=2, label=f"This study (p = {test.p:.3f})")
    ax.set(xlabel="Best mean silhouette on the first score", ylabel="Simulated studies")
    ax.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return ax
