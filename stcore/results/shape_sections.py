"""The report's sections on the curves and on the shapes of the clocks.

Matplotlib is slow to import, so the figures are imported only when a section is made.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from stcore.checks.reliability import BEYOND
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
        yield (
            "A person's clock, or subjective-time curve τ, says how long each delay would have to "
            "feel for their answers to be exponential discounting. It is −log f divided by the "
            "clock's rate, where f is their discount curve. That rate is called k in the paper by "
            "Maturo et al. and in participants.csv. It is not Mazur's k: the columns that are "
            "tested are mazur_log_k and auc."
        )
        yield Picture(
            "reconstruction",
            partial(figures.reconstruction, result.curves),
            "Fitted discount curves f, clocks τ, and the clocks' first two derivatives. A clock "
            "that bends downwards shows decreasing impatience.",
        )
        yield Picture(
            "mean_clock",
            partial(figures.mean_clock, result.curves.grid, result.shapes.mean_band),
            "The mean clock, with a simultaneous 95% confidence band. The band allows for the "
            "sampling of people, but not for any bias of the method.",
        )
    else:
        yield Picture(
            "discount_curves",
            partial(figures.discount_curves, result.curves),
            "Fitted discount curves f. The data show how steep each is, but say little about its "
            "shape.",
        )
    caption = "The clock's rate: the slope of −log f on the delay (the paper's k, not Mazur's)."
    if not result.settings.estimator.pools:
        caption += " Curves that fell to 0 are left out, since their rate is arbitrary."
    yield Picture("rates", partial(figures.rates, result.curves, name="The paper's k"), caption)


def _components(shapes: "ShapeResults") -> Iterator[Item]:
    from stcore import figures

    yield Picture(
        "components",
        partial(figures.components, shapes.fpca, bands=shapes.component_bands),
        "The functional principal components: the main ways in which the clocks differ, with their "
        "shares of the variance and approximate simultaneous 95% confidence bands.",
    )
    yield Picture(
        "modes", partial(figures.modes, shapes.fpca), "What each component does to the mean clock."
    )


def _reliability(shapes: "ShapeResults") -> Iterator[Item]:
    result, halved = shapes.result, shapes.result.data.halved
    yield Table(
        "reliability",
        f"Split-half reliability: the agreement between fits to alternate {halved}, for "
        f"{result.study.counted(shapes.reliability.people)}, as Spearman's correlation or, for the "
        "clusters, the adjusted Rand index. Here k is the paper's k, the clock's rate. "
        f"{result.data.halves_note}",
    )
    if BEYOND in shapes.reliability.halves and np.isfinite(shapes.reliability.explained):
        yield (
            f"The clock's rate and the exponent of a power law (Stevens's) explain "
            f"{shapes.reliability.explained:.0%} of the variance in the ranks of FPC1. The table "
            "also gives the reliability of the rest. Both FPC1 and the rate come from the same "
            "answers, so that errors in those answers make them correlate even if true shapes and "
            "rates are unrelated."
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
        "How well each number of clusters separates the clocks. The ring marks the number used.",
    )
    yield Picture(
        "stability",
        partial(figures.stability, shapes.stability),
        f"The stability of each cluster in {result.settings.resamples} bootstrap resamples; 1 is "
        "perfect.",
    )
    yield Table(
        "clusters",
        "The clusters. Dissolved and Recovered count the resamples with a Jaccard index of at "
        "most 0.5, and of over 0.75.",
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
    one_each = (
        " They use one curve for each person, chosen at random." if result.study.within else ""
    )
    yield Table(
        "profiles",
        "Means by cluster; k is the paper's k, the clock's rate. The p-values are descriptive and "
        f"unadjusted.{one_each}",
    )


def explicit_time(shapes: "ShapeResults") -> Iterator[Item]:
    from stcore import figures

    result = shapes.result
    explicit = shapes.explicit
    if explicit is None:
        return
    yield Picture(
        "stp",
        partial(figures.stp_boxes, result.sample),
        "How long people said that each delay feels (subjective time perception, STP).",
    )
    yield Picture(
        "implicit_explicit",
        partial(figures.implicit_and_explicit, shapes, explicit),
        "The clusters' centroids, and their standardised shapes beside the clusters' mean STP.",
    )
    yield Table(
        "stp_shapes",
        "The correlation of those two shapes, which mostly reflects whether a centroid rises.",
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
        "Agreement of the clusters with those from other numbers of components, algorithms, "
        "distances and bases. Red crosses mark disagreement. A check without a mark could not be "
        "run.",
    )
    caption = "The same for two checks that give less weight to long delays."
    yield Table("further_checks", caption, shapes.further_checks[["check", "ari"]])
    if check := shapes.outlier_check:
        yield (
            f"{'Dropping' if result.settings.keep_outliers else 'Keeping'} the outliers "
            f"({result.study.counted(check.outliers)}) gives an adjusted Rand index of "
            f"{check.ari:.2f}."
        )
