"""Figures of the same people in several conditions or visits."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from stcore.clocks.curves import Curves, rows_of
from stcore.core.sampling import sample
from stcore.core.study import Study
from stcore.figures.curves import CLOCK_LABELS, DISCOUNT_LABEL, thin_lines
from stcore.figures.style import BLUE, DELAY_LABEL, GREY, level_style, literal

MOST_LINES, MOST_POINTS = 120, 2000


def paired_curves(study: Study, curves: Curves, factor: str, *, clocks: bool = True) -> Figure:
    """f and τ in each condition, and beside them each person's difference from the first one."""
    figure, panels = plt.subplots(
        1 + clocks,
        2,
        figsize=(8, 3.8 + 2.6 * clocks),
        sharex=True,
        squeeze=False,
        layout="constrained",
    )
    own, grid = rows_of(study, curves), curves.grid
    responses = {DISCOUNT_LABEL: curves.discount(grid), CLOCK_LABELS[0]: curves.tau(grid)}
    for (whole, change), (label, values) in zip(panels, responses.items(), strict=False):
        table = (
            pd.DataFrame(values)
            .groupby([own.conditions[factor].array, own.subject_index], observed=True)
            .mean()
        )
        levels, lines = table.index.unique(0), []
        for number, level in enumerate(levels):
            style = level_style(number)
            rows, differences = table.loc[level], (table.loc[level] - table.loc[levels[0]]).dropna()
            for ax, shown in [(whole, rows), (change, differences)][: 1 + (number > 0)]:
                if len(shown):
                    thin_lines(
                        ax, grid, shown.to_numpy(), style["color"], MOST_LINES // len(levels)
                    )
                ax.plot(grid, shown.mean(), color="white", linewidth=5, zorder=3)
                ax.plot(grid, shown.mean(), linewidth=2.5, zorder=4, **style)
            lines.append(whole.lines[-1])
        change.axhline(0, color=GREY, linewidth=0.8)
        whole.set_ylabel(label)
        change.set_ylabel(f"Difference in {label.split()[0]}")
    panels[0, 0].set_title("Each condition")
    panels[0, 1].set_title(literal(f"Change from {f'{factor} {levels[0]}'[:24]}"))
    for ax in panels[-1]:
        ax.set_xlabel(DELAY_LABEL)
    names = [literal(f" {str(level)[:20]}") for level in levels]
    figure.legend(lines, names, title=literal(factor[:40]), loc="outside lower center", ncols=4)
    return figure


def visit_against_visit(measures: dict[str, pd.DataFrame], factor: str) -> Figure:
    """A panel for each table of people by visits: the second visit against the first."""
    figure, panels = plt.subplots(
        1, len(measures), figsize=(8, 3), squeeze=False, layout="constrained"
    )
    for ax, (name, table) in zip(panels.flat, measures.items(), strict=True):
        pairs = table.iloc[:, :2].dropna()
        points = pairs.to_numpy()[sample(len(pairs), MOST_POINTS, seed=1)]
        if points.size:
            ends = [points.min(), points.max()]
            ax.plot(ends, ends, color=GREY, linewidth=1)
            ax.plot(*np.transpose(points), "o", color=BLUE, ms=3.5, alpha=0.6, mew=0)
        first, second = (literal(f"{factor[:16]} {str(level)[:16]}") for level in pairs.columns)
        ax.set(title=name, xlabel=first, ylabel=second)
    return figure
