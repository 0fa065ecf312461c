"""The report's sections on the curves and on the shapes of the clocks.

Matplotlib is slow to import, so the figures are imported only when a section is made.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from stcore.checks.robustness import distinct
from stcore.results import cluster_findings
from stcore.results.part import Item, Picture, Table

if TYPE_CHECKING:
    from stcore.analysis import Analysis
    from stcore.results.shapes import ShapeResults


def sections(shapes: "ShapeResults") -> dict[str, Iterator[Item]]:
    return {
        "Curves": curves(shapes.result),
        "Components": _components(shapes),
        "Reliability": _reliability(shapes),
        "Clusters": _clusters(shapes),
        "Robustness": _robustness(shapes),
    }


def curves(result: "Analysis") -> Iterator[Item]:
    from stcore import figures
    from stcore.figures.shapes import MAX_POINTS

    if len(result.curves) > figures.MAX_LINES:
        yield (
            f"Figures draw a seeded sample of {figures.MAX_LINES} curves or up to "
            f"{MAX_POINTS:,} points. Means and centroids use everybody."
        )
    if result.shapes:
        yield Picture(
            "reconstruction",
            partial(figures.reconstruction, result.curves),
            "Discount curves f, clocks τ and the clocks' derivatives. A clock that bends downwards "
            "means that impatience falls with the delay.",
        )
        yield Picture(
            "mean_clock",
            partial(figures.mean_clock, result.curves.grid, result.shapes.mean_band),
            "The mean clock with a 95% band for all delays at once. The band covers the choice of "
            "people, not the estimator's bias.",
        )
    else:
        yield Picture(
            "discount_curves",
            partial(figures.discount_curves, result.curves),
            "Discount curves f. How they bend is mostly assumed.",
        )
    caption = "The paper's k of the included people."
    if not result.settings.estimator.pools:
        caption += " Any clipped curves are left out: --clip-floor sets their k."
    yield Picture("rates", partial(figures.rates, result.curves), caption)


def _components(shapes: "ShapeResults") -> Iterator[Item]:
    from stcore import figures

    yield Picture(
        "components",
        partial(figures.components, shapes.fpca, bands=shapes.component_bands),
        "The main ways in which the clocks differ, with their shares of variance. The bands aim at "
        "95% for all delays at once.",
    )
    yield Picture(
        "modes", partial(figures.modes, shapes.fpca), "What each component does to the mean clock."
    )


def _reliability(shapes: "ShapeResults") -> Iterator[Item]:
    result, halved = shapes.result, shapes.result.data.halved
    yield Table(
        "reliability",
        "Rank correlations; for the clusters, the adjusted Rand index. The halves are alternate "
        f"{halved} of {result.study.counted(shapes.reliability.people)}, so all {halved} together "
        f"are more reliable than this. {result.data.halves_note}",
    )


def _clusters(shapes: "ShapeResults") -> Iterator[Item]:
    from stcore import figures

    result = shapes.result
    yield cluster_findings.verdict(result)
    yield " ".join(cluster_findings.description(result))
    yield Picture(
        "centroids",
        partial(figures.centroids, shapes),
        "Clocks minus the mean clock: people as thin lines, each cluster's mean as a thick one.",
    )
    yield Picture(
        "scores",
        partial(figures.scores, shapes),
        "People by their first two scores; equal curves share a point.",
    )
    yield Picture(
        "silhouette",
        partial(figures.silhouette, shapes.clusters),
        "How well each number of clusters separates people; the ring marks the one used.",
    )
    yield Picture(
        "stability",
        partial(figures.stability, shapes.stability),
        f"How well each cluster comes back in {result.settings.resamples} resamples of people.",
    )
    yield Table(
        "clusters", "Dissolved and recovered count resamples with overlap ≤ 0.5 and > 0.75."
    )
    yield (
        f"At least 80% of the resamples keep {(shapes.stability.firmness >= 0.8).sum():,} of "
        f"{result.study.counted(len(shapes.curves))} in their cluster: see firmness in "
        "participants.csv."
    )
    if shapes.null_test:
        yield Picture(
            "null_test",
            partial(figures.null_distribution, shapes.null_test),
            "The silhouette on the first score, here and in studies simulated from one population.",
        )
    yield Picture(
        "profiles",
        partial(figures.profiles, result.variables, shapes.clusters.labels),
        "Variables by cluster.",
    )
    yield Table("profiles", "Means by cluster. The p-values are descriptive and unadjusted.")


def explicit_time(shapes: "ShapeResults") -> Iterator[Item]:
    from stcore import figures

    result = shapes.result
    explicit = shapes.explicit
    if explicit is None:
        yield "The study has no usable STP answers (stp_7d and so on, or --stp)."
        return
    yield Picture(
        "stp", partial(figures.stp_boxes, result.sample), "Stated distance of each delay (STP)."
    )
    yield Picture(
        "implicit_explicit",
        partial(figures.implicit_and_explicit, shapes, explicit),
        "The clusters' centroids, and their standardised shapes beside the clusters' mean STP.",
    )
    yield Table(
        "stp_shapes", "Correlation of those shapes. It mostly says whether a centroid rises."
    )
    yield Picture(
        "correlations", partial(figures.correlations, explicit), "How the measures correlate."
    )
    yield Picture(
        "score_stp",
        partial(figures.score_against_stp, explicit, shapes.clusters.labels),
        "Mean STP against the first score.",
    )


def _robustness(shapes: "ShapeResults") -> Iterator[Item]:
    from stcore import figures

    result = shapes.result
    yield Picture(
        "robustness",
        partial(figures.agreement, distinct(shapes.robustness)),
        "Other components, algorithms, distances and bases, with the same number of clusters. "
        "Red crosses disagree with the clusters above; a check without a mark could not be run.",
    )
    yield Table("further_checks", "Two more checks, which give the long delays less say.")
    if check := shapes.outlier_check:
        yield (
            f"{'Dropping' if result.settings.keep_outliers else 'Keeping'} the outliers "
            f"({result.study.counted(check.outliers)}) gives an adjusted Rand index of "
            f"{check.ari:.2f}."
        )
