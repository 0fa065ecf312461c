"""Figures of the components and the clusters."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stcore.core.sampling import sample
from stcore.figures.curves import CLOCK_LABELS, MAX_LINES, shaded, thin_lines
from stcore.figures.style import BLACK, DELAY_LABEL, GREY, MARKERS, RED, SKY, axes, cluster_colour
from stcore.inference.regression import Band
from stcore.shapes.clusters import Clusters
from stcore.shapes.fpca import Components
from stcore.shapes.from_curves import Shapes, required
from stcore.shapes.stability import DISSOLVED, RECOVERED, Stability

MAX_POINTS = 2000


def components(
    fpca: Components, count: int = 2, bands: Band | None = None, ax: Axes | None = None
) -> Axes:
    """The first components with their shares of variance, inside any ``bands``."""
    ax = axes(ax)
    ax.axhline(0, color=GREY, linewidth=0.6)
    styles = zip(fpca.functions[:count], (BLACK, RED, SKY, GREY), strict=False)
    for m, (function, colour) in enumerate(styles):
        label = f"FPC{m + 1} ({fpca.explained[m]:.1%})"
        if bands and m < len(bands.estimate):
            shaded(ax, fpca.grid, Band(*(part[m] for part in bands)), colour, label)
        else:
            ax.plot(fpca.grid, function, color=colour, linewidth=2, label=label)
    ax.set(xlabel=DELAY_LABEL, ylabel="Component ψ (1 / √days)")
    ax.legend()
    return ax


def modes(fpca: Components) -> Figure:
    """The mean clock, moved one standard deviation each way along the first two components."""
    count = min(2, len(fpca.functions))
    figure, panels = plt.subplots(
        1, count, figsize=(8, 3.4), sharey=True, squeeze=False, layout="constrained"
    )
    for m, ax in enumerate(panels.flat):
        shift = np.sqrt(fpca.variances[m]) * fpca.functions[m]
        ax.plot(fpca.grid, fpca.mean, color=BLACK, linewidth=2, label="Mean")
        ax.plot(fpca.grid, fpca.mean + shift, color=RED, linestyle="--", label="Score +1 SD")
        ax.plot(fpca.grid, fpca.mean - shift, color=SKY, linestyle="-.", label="Score −1 SD")
        ax.set(xlabel=DELAY_LABEL, title=f"FPC{m + 1} ({fpca.explained[m]:.1%})")
    panels[0, 0].set_ylabel(CLOCK_LABELS[0])
    panels[0, 0].legend()
    return figure


def centroids(shapes: Shapes, *, people: bool = True, ax: Axes | None = None) -> Axes:
    """Each cluster's mean centred clock, over its people's."""
    clusters, grid, ax = required(shapes).clusters, shapes.curves.grid, axes(ax)
    ax.axhline(0, color=GREY, linewidth=0.6)
    shown = sample(len(shapes.tau), MAX_LINES, seed=1)
    centred = shapes.tau[shown] - shapes.fpca.mean
    for cluster, (centroid, size) in enumerate(
        zip(clusters.centroids, clusters.sizes, strict=True), 1
    ):
        colour = cluster_colour(cluster)
        if people:
            thin_lines(ax, grid, centred[clusters.labels[shown] == cluster], colour)
        ax.plot(grid, centroid, color="white", linewidth=5, zorder=3)
        marks: dict[str, Any] = {"marker": MARKERS[cluster - 1], "markevery": 0.2, "zorder": 4}
        ax.plot(
            grid, centroid, color=colour, lw=2.5, label=f"Cluster {cluster} ({size:,})", **marks
        )
    ax.set(xlabel=DELAY_LABEL, ylabel="τ minus the mean (subjective days)")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3 if people else 2)
    return ax


def scores(shapes: Shapes, ax: Axes | None = None) -> Axes:
    """The first two standardised scores, by cluster."""
    shown, ax = sample(len(required(shapes).tau), MAX_POINTS, seed=1), axes(ax)
    points = np.c_[shapes.fpca.standardised(2)[shown], np.zeros(len(shown))]
    for cluster in range(1, shapes.clusters.count + 1):
        members = points[shapes.clusters.labels[shown] == cluster]
        ax.scatter(
            members[:, 0],
            members[:, 1],
            s=24 if len(shown) < 500 else 8,
            color=cluster_colour(cluster),
            marker=MARKERS[cluster - 1],
            alpha=0.7,
            linewidths=0,
            label=f"Cluster {cluster}",
        )
    ax.set(xlabel="FPC1 score (standard deviations)", ylabel="FPC2 score (standard deviations)")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, columnspacing=0.8)
    return ax


def silhouette(clusters: Clusters, ax: Axes | None = None) -> Axes:
    """Mean silhouette against the number of clusters, with the chosen number ringed."""
    ax, counts = axes(ax), list(clusters.silhouettes)
    ax.plot(counts, list(clusters.silhouettes.values()), "o-", color=BLACK)
    ax.plot(clusters.count, clusters.silhouette, "o", ms=14, mfc="none", mec=RED, mew=2)
    ax.set(xlabel="Number of clusters", ylabel="Mean silhouette", xticks=counts, ylim=(0, 1.05))
    return ax


def stability(resampled: Stability, ax: Axes | None = None) -> Axes:
    """Each cluster's mean Jaccard overlap, against the two usual thresholds."""
    ax, clusters = axes(ax), range(1, len(resampled.mean) + 1)
    bars = ax.bar(clusters, resampled.mean, color=[cluster_colour(c) for c in clusters], width=0.6)
    ax.bar_label(bars, fmt="%.2f", padding=2)
    for level in (RECOVERED, DISSOLVED):
        ax.axhline(level, color=GREY, linestyle="--", linewidth=1, zorder=0)
    ax.secondary_yaxis("right").set_ticks([DISSOLVED, RECOVERED], ["Dissolved", "Recovered"])
    ax.set(xlabel="Cluster", ylabel="Mean Jaccard overlap", xticks=clusters, ylim=(0, 1.1))
    return ax
