"""The answers as they were given, before any curve is fitted."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cbook import boxplot_stats
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from stcore.checks.descriptives import DAYS_PER_MONTH, normalise_stp, tss_index, tss_items
from stcore.core.arrays import Floats
from stcore.core.study import Study
from stcore.core.units import fitting_unit
from stcore.errors import InputError
from stcore.figures.style import BLACK, BLUE, DELAY_LABEL, GREY, RED, axes, literal

TSS_POINTS = np.arange(1, 8)
MOST_TICKS = 14
MOST_DOTS = 200


def answer_boxes(study: Study, ax: Axes | None = None) -> Axes:
    """A box of the answers at each delay, as shares of the later amount.

    >>> ax = answer_boxes(Study.from_arrays([7, 30], [[1, 0.9], [0.8, 0.5]]))
    >>> [label.get_text() for label in ax.get_xticklabels()]
    ['7', '30']
    """
    ax = axes(ax)
    _boxes(ax, study.values)
    _delay_axis(ax, study.delays)
    low, high = ax.get_ylim()
    ax.set(ylabel="Share of value kept, f", ylim=(min(low, -0.03), max(high, 1.03)))
    return ax


def stp_boxes(study: Study, ax: Axes | None = None) -> Axes:
    """A box of the normalised STP at each delay, beside the calendar's own months.

    The scale is logarithmic unless somebody placed a delay at 0 or below.
    """
    if study.stp is None:
        raise InputError("This study has no STP answers. Add columns such as stp_7d and stp_1m.")
    ax = axes(ax)
    months = normalise_stp(study.stp, study.stp_days)
    _boxes(ax, months)
    calendar = study.stp_days / DAYS_PER_MONTH
    (line,) = ax.plot(calendar, "D--", color=RED, markersize=3, linewidth=1, label="Calendar")
    if not (months <= 0).any():
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        if np.divide(*ax.get_ylim()) < 0.1:
            ax.yaxis.set_minor_formatter(NullFormatter())
    _delay_axis(ax, study.stp_days)
    ax.set_ylabel("Felt distance (subjective months)")
    ax.legend(handles=[line], loc="upper left")
    return ax


def tss_bars(study: Study, ax: Axes | None = None) -> Axes:
    """For each TSS item, the share of answers at each point from 1 to 7.

    Scores on any other scale, such as a ready-made index, are drawn as boxes.
    """
    items = tss_items(study.covariates)
    if not len(items.columns):
        index = tss_index(study.covariates)
        if index is None:
            raise InputError("This study has no TSS scores. Add a column tss, or items as tss_day.")
        items = index.to_frame()
    ax = axes(ax)
    labels = [f"{literal(name)}\nmean {items[name].mean():.1f}" for name in items.columns]
    if (items.isin(TSS_POINTS) | items.isna()).all(axis=None):
        _stacked_shares(ax, items)
        ax.set_yticks(range(len(labels)), labels)
    else:
        _boxes(ax, items.to_numpy())
        ax.set_xticks(range(len(labels)), labels)
        ax.set_ylabel("Felt speed of time (TSS score)")
    return ax


def _stacked_shares(ax: Axes, items: pd.DataFrame) -> None:
    colours = LinearSegmentedColormap.from_list("speed", [RED, "#E8E8E8", BLUE], len(TSS_POINTS))
    left = np.zeros(len(items.columns))
    for place, point in enumerate(TSS_POINTS):
        shares = 100 * ((items == point).sum() / items.count()).to_numpy()
        ax.barh(
            range(len(shares)), shares, left=left, color=colours(place), edgecolor="white",
            label=str(point),
        )  # fmt: skip
        left = left + shares
    ax.set(xlabel="Share of those who answered (%)", xlim=(0, 100), ylim=(len(left) - 0.5, -0.5))
    ax.legend(
        title="1 = very slowly, 7 = very quickly", ncols=len(TSS_POINTS), loc="lower center",
        bbox_to_anchor=(0.5, 1), columnspacing=1, handlelength=1.2, handletextpad=0.4,
    )  # fmt: skip


def _boxes(ax: Axes, values: Floats) -> None:
    """Tukey's box for each column that holds a number, at x = 0, 1, 2, ..."""
    seen = np.isfinite(values)
    places = np.flatnonzero(seen.any(axis=0))
    stats = [boxplot_stats(values[seen[:, j], j])[0] for j in places]
    for box in stats:
        # Thousands of dots would look the same as these, and make the figure heavy.
        if len(box["fliers"]) > MOST_DOTS:
            dots = np.unique(box["fliers"])
            steps = np.linspace(dots[0], dots[-1], MOST_DOTS)
            box["fliers"] = np.unique(dots[np.searchsorted(dots, steps)])
    if stats:
        ax.bxp(
            stats,
            positions=places,
            widths=0.6,
            patch_artist=True,
            manage_ticks=False,
            boxprops={"facecolor": to_rgba(BLUE, 0.3), "edgecolor": BLUE},
            medianprops={"color": BLACK, "linewidth": 1.5},
            whiskerprops={"color": BLUE},
            capprops={"color": BLUE},
            flierprops={"marker": ".", "markerfacecolor": GREY, "markeredgewidth": 0},
        )
    ax.set_xlim(-0.6, values.shape[1] - 0.4)


def _delay_axis(ax: Axes, delays: Floats) -> None:
    unit = fitting_unit(delays[-1])
    delays = delays * unit.per_day
    every = -(-len(delays) // MOST_TICKS)
    labels = [f"{delay:.0f}" if delay >= 100 else f"{delay:.3g}" for delay in delays[::every]]
    ax.set_xticks(range(0, len(delays), every), labels)
    ax.set_xlabel(f"{unit.worded(DELAY_LABEL)}, one box each: not to scale")
