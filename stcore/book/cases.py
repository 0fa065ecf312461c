"""The figures and tables that every chapter on a real study shows: summaries, never a person."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from stcore import figures
from stcore.analysis import Analysis
from stcore.book.page import Page
from stcore.book.published.carry_over import CHECKS_AGREE, LABELS, published, verdicts
from stcore.book.published.numbers import paper_figures
from stcore.checks.agreement import adjusted_rand
from stcore.checks.holdout import RIDGE
from stcore.checks.robustness import AGREES, distinct
from stcore.clocks.eligibility import OUTLIER
from stcore.clocks.paper import rate
from stcore.core.arrays import Floats, Mask
from stcore.core.study import Study


def _spread(ax: Axes, days: Floats, rows: Floats) -> None:
    """The median and the middle 50% and 80% at each delay: nobody's own curve."""
    low, lower, median, upper, high = np.percentile(rows, [10, 25, 50, 75, 90], axis=0)
    ax.fill_between(days, low, high, color=figures.SKY, alpha=0.25, lw=0, label="Middle 80%")
    ax.fill_between(days, lower, upper, color=figures.SKY, alpha=0.6, lw=0, label="Middle 50%")
    ax.plot(days, median, color=figures.BLACK, label="Median")


def show_answers(page: Page, study: Study) -> None:
    """Draw the spread of the answers at each delay."""
    ax = plt.subplots()[1]
    _spread(ax, study.delays, study.values)
    figures.log_delays(ax).set(ylabel=figures.DISCOUNT_LABEL, ylim=(0, 1.02))
    ax.set_xticks(study.delays, [f"{delay:g}" for delay in study.delays], rotation=45)
    ax.minorticks_off()
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3)
    alt = "The median falls steadily with log delay, inside very wide bands."
    page.figure(ax, "The answers at each delay.", alt=alt)


@dataclass(frozen=True)
class BothMethods:
    """One study under the paper's method and the anchored one. Tables are shown and returned."""

    page: Page
    paper: Analysis
    anchored: Analysis

    @property
    def results(self) -> dict[str, Analysis]:
        return {"Paper's method": self.paper, "Anchored": self.anchored}

    def side_by_side(self, describe: Callable[[Analysis], Any]) -> pd.DataFrame:
        return pd.DataFrame({name: describe(result) for name, result in self.results.items()})

    @contextmanager
    def _panels(
        self, caption: str, alt: str, height: float, **shared: Any
    ) -> Iterator[list[tuple[Axes, str, Analysis]]]:
        figure, panels = plt.subplots(1, 2, figsize=(8, height), **shared)
        yield [(ax, *named) for ax, named in zip(panels, self.results.items(), strict=True)]
        if shared.get("sharey"):
            panels[1].set(ylabel="")
        self.page.figure(figure, caption, alt=alt)

    def flags(self) -> pd.DataFrame:
        def counts(result: Analysis) -> dict[str, int]:
            flags = result.everybody.flags().sum()
            return {
                "Curve starts below 0.9": (result.everybody.discount(0) < 0.9).sum(),
                "Clipped at the floor": flags["clipped"],
                "Flat curve": flags["flat"],
                "Fewer basis functions": flags["fewer_basis"],
                "Hardly discounts": flags["hardly_discounts"],
                "Curvature outlier": (result.status == OUTLIER).sum(),
                "In the analysis of shapes": result.included.sum(),
            }

        table = self.side_by_side(counts)
        self.page.table(
            table,
            "People with each flag. Both methods leave outliers out; only the anchored one "
            "leaves out those who hardly discount.",
        )
        return table

    def curves(self) -> None:
        grid = self.paper.curves.grid
        figure, panels = plt.subplots(2, 2, figsize=(7.6, 5.8), sharex=True, sharey="row")
        for (top, bottom), (name, result) in zip(panels.T, self.results.items(), strict=True):
            _spread(top, grid, result.curves.discount(grid))
            _spread(bottom, grid, result.tau)
            bottom.plot(grid, grid, "--", color=figures.RED, linewidth=1.2, label="Calendar time")
            top.set(title=name)
            bottom.set(xlabel=figures.DELAY_LABEL)
        panels[0, 0].set(ylabel=figures.DISCOUNT_LABEL)
        panels[1, 0].set(ylabel=figures.CLOCK_LABELS[0])
        figure.legend(*bottom.get_legend_handles_labels(), loc="outside lower center", ncols=4)
        self.page.figure(
            figure,
            "Discount curves and clocks under both methods.",
            alt="Both median clocks are concave. The anchored clocks leap up at the start and "
            "draw together later; those of the paper's method spread widely throughout.",
        )

    def components(self) -> None:
        caption = "The first two principal components of the clocks, with their shares of variance."
        alt = (
            "Under the paper's method the first component keeps one sign over most delays. "
            "Under the anchored one it is largest early and changes sign."
        )
        with self._panels(caption, alt, 3.5, sharey=True) as panels:
            for ax, name, result in panels:
                figures.components(result.fpca, ax=ax).set(title=name)

    def centroids(self, alt: str) -> None:
        caption = "Cluster centroids. Each method numbers and colours its own clusters."
        with self._panels(caption, alt, 4.2, sharey=True) as panels:
            for ax, name, result in panels:
                figures.centroids(result.require_shapes(), people=False, ax=ax)
                ax.set(ylabel="τ minus the mean (days)")
                # Inside the panel, since the legend is above it, or on a phone may be below.
                ax.text(0.03, 0.03, name, transform=ax.transAxes, fontsize=11)

    @property
    def labels(self) -> pd.DataFrame:
        """Both clusters of each person whom both methods include."""
        return self.side_by_side(lambda r: pd.Series(r.clusters.labels, r.curves.ids)).dropna()

    @property
    def agreement(self) -> float:
        return adjusted_rand(*self.labels.to_numpy().T)

    def clusters(self, unsystematic: Mask) -> pd.DataFrame:
        def by_cluster(result: Analysis) -> pd.DataFrame:
            columns = {
                "People": 1,
                "Flat": result.curves.flags()["flat"].to_numpy(),
                "Unsystematic": unsystematic[result.included],
                "Slope": rate(result.tau, result.curves.grid),
            }
            table = pd.DataFrame(columns).groupby(result.clusters.labels).sum()
            return table.assign(Slope=table.Slope / table.People, Jaccard=result.stability.mean)

        table = pd.concat({name: by_cluster(result) for name, result in self.results.items()})
        self.page.table(
            table,
            "Each cluster's people, how many have a flat curve or unsystematic answers, the "
            "mean overall slope of their clocks, and the mean Jaccard overlap in "
            f"{self.paper.settings.resamples} resamples.",
            number="{:.2f}",
        )
        self.page.say(
            f"The two methods' partitions have an adjusted Rand index of {self.agreement:z.2f}, "
            "where 1 is full agreement and 0 is what chance gives."
        )
        return table

    def robustness(self) -> None:
        def agreeing(result: Analysis) -> pd.Series:
            checks = pd.concat([distinct(result.robustness), result.further_checks])
            ari = checks.groupby("group", sort=False)["ari"]
            return ari.agg(lambda values: f"{(values >= AGREES).sum()} of {values.count()}")

        self.page.table(
            self.side_by_side(agreeing).rename_axis(None),
            f"Robustness checks that agree with the clusters (adjusted Rand index of {AGREES} "
            "or more), by what the check changes.",
        )

    def reliability(self) -> pd.DataFrame:
        table = pd.concat(
            {
                name: result.reliability.table().set_index("Agreement of").rename_axis(None)
                for name, result in self.results.items()
            },
            axis=1,
        )
        self.page.table(
            table.rename(columns={"Noise alone": "Benchmark"}),
            "Rank correlations, and for the clusters the adjusted Rand index. The halves are fits "
            "to alternate delays. The benchmarks come from simulated studies.",
            number="{:.2f}",
        )
        return table

    def null_tests(self, alt: str) -> None:
        draws = self.paper.settings.null_draws
        caption = f"The study's silhouette, and those of {draws} simulated draws with no groups."
        with self._panels(caption, alt, 3.5, sharex=True) as panels:
            for ax, name, result in panels:
                assert result.null_test
                figures.null_distribution(result.null_test, ax)
                ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), title=name)
                ax.set(xlabel="Silhouette on the first score")

    def carried_over(self) -> pd.DataFrame:
        """Show the paper's findings here; return whether each holds."""
        carried = self.side_by_side(verdicts)
        shown = pd.concat([published(), carried], axis=1)
        shown.loc[CHECKS_AGREE, "Published"] += f" of {paper_figures()['printed']['checks_n']}"
        self.page.table(
            shown.rename(LABELS),
            "The paper's findings, its published figures, and whether each holds here. The "
            "number in the first row is a ratio: the mean clock's speed in the last third of the "
            "delays, divided by its speed in the first third.",
        )
        holds = carried.map(lambda text: text.startswith("Yes"))
        self.page.say(
            f"Of these {len(holds)} findings, {holds.all(axis=1).sum()} hold under both "
            f"methods, {(holds.sum(axis=1) == 1).sum()} under one, and "
            f"{(~holds.any(axis=1)).sum()} under neither."
        )
        return holds


def show_hidden_delays(page: Page, held_out: pd.DataFrame) -> str:
    """Show the table of ``leave_one_delay_out`` and who wins; return the best parametric model."""
    page.table(
        held_out,
        "Root mean square error of predicting hidden answers, as a share of the later "
        "amount: pooled, and at each hidden delay in days.",
    )
    pooled, rivals = held_out["Pooled"], held_out.drop(RIDGE)
    best_model = str(rivals["Pooled"].drop(["Method: paper", "Method: anchored"]).idxmin())
    won = rivals.drop(columns="Pooled").idxmin() == "Method: anchored"
    page.say(
        f"The pooled error is {pooled['Method: anchored']:.3f} for the anchored method, "
        f"{pooled['Method: paper']:.3f} for the paper's, {pooled[best_model]:.3f} for the "
        f"best parametric model, {best_model}, and {pooled[RIDGE]:.3f} for the ridge "
        f"regression. Leaving the ridge aside, the anchored method is best at {won.sum()} "
        f"of the {len(won)} hidden delays."
    )
    return best_model
