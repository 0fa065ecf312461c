"""Whether the clusters have earned a place among the findings, and what they look like."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from stcore.checks.agreement import adjusted_rand
from stcore.checks.robustness import AGREES, distinct
from stcore.clocks.paper import rate
from stcore.inference.comparison import LEVEL
from stcore.results.wording import listed, p_value
from stcore.shapes.stability import RECOVERED

if TYPE_CHECKING:
    from stcore.analysis import Analysis

#: Kaufman and Rousseeuw call the structure weak below this mean silhouette.
WEAK_SILHOUETTE = 0.5
TINY_CLUSTER_PEOPLE, TINY_CLUSTER_SHARE = 5, 0.05
#: The least adjusted Rand index between the clusters of two halves of the delays.
HALVES_AGREE = 0.4


def centroid_in_words(result: "Analysis", cluster: int) -> str:
    """Where a cluster's mean clock lies against the mean of everybody."""
    shapes, unit = result.require_shapes(), result.study.unit
    centroid, grid = shapes.clusters.centroids[cluster - 1], shapes.curves.grid * unit.per_day
    clear = np.abs(centroid) > 0.1 * np.abs(centroid).max()
    if np.abs(centroid).max() < 0.02 * shapes.fpca.mean[-1]:
        return "stays close to the mean clock"
    sides = np.where(centroid[clear] > 0, "above", "below")
    turns = np.flatnonzero(sides[1:] != sides[:-1])
    if not len(turns):
        day = float(f"{grid[np.abs(centroid).argmax()]:.2g}")
        at_end = np.abs(centroid).argmax() == len(grid) - 1
        where = "at the end" if at_end else f"near {unit.name} {day:,g}"
        beyond = -np.sign(centroid[clear][0]) * centroid > 0.01 * np.abs(centroid).max()
        side = f"mostly {sides[0]}" if beyond.any() else sides[0]
        return f"lies {side} the mean clock, and differs from it most {where}"
    if len(turns) > 1:
        return f"crosses the mean clock {len(turns)} times and ends {sides[-1]} it"
    between = (grid >= grid[clear][turns[0]]) & (grid <= grid[clear][turns[0] + 1])
    day = float(f"{grid[between][np.abs(centroid[between]).argmin()]:.2g}")
    return f"lies {sides[0]} the mean clock until about {unit.name} {day:,g}, then {sides[-1]} it"


def _tests(result: "Analysis") -> str:
    text = f"dip test, {p_value(result.dip_p)}"
    if test := result.null_test:
        text += (
            f"; {p_value(test.p)} against {len(test.simulated)} simulated studies of one population"
        )
    return text


def clumped(result: "Analysis") -> bool:
    """Whether the first score is more clumped than one population's."""
    return min(result.dip_p, result.null_test.p if result.null_test else 1) <= LEVEL


def doubts(result: "Analysis") -> Iterator[str]:
    """Each reason not to interpret the clusters."""
    clusters, halves = result.require_shapes().clusters, result.reliability.halves["clusters"]
    if not clumped(result):
        yield f"the scores were consistent with one continuous population ({_tests(result)})"
    if clusters.silhouette < WEAK_SILHOUETTE:
        yield f"the clusters were poorly separated (mean silhouette {clusters.silhouette:.2f})"
    if halves < HALVES_AGREE:
        yield (
            f"two halves of the {result.data.halved} gave different clusters (adjusted Rand index "
            f"{halves:z.2f})"
        )
    for cluster, (size, overlap) in enumerate(
        zip(clusters.sizes, result.stability.mean, strict=True), start=1
    ):
        if overlap <= RECOVERED:
            yield f"cluster {cluster} was unstable (mean Jaccard index {overlap:.2f})"
        if size < max(TINY_CLUSTER_PEOPLE, TINY_CLUSTER_SHARE * len(result.curves)):
            yield f"cluster {cluster} was tiny ({result.study.counted(size)})"
    if (
        result.study.within
        and adjusted_rand(result.sample.condition_index, clusters.labels) > AGREES / 2
    ):
        yield "they mostly retraced the conditions"
    yield from _artefacts(result)


def _artefacts(result: "Analysis") -> Iterator[str]:
    shapes = result.require_shapes()
    faults = {
        # k makes a clock's slope 1, unless the curve is flat or its first drop was subtracted.
        "were flat or did not start at the full amount, which distorts a clock": rate(
            shapes.tau, shapes.curves.grid
        )
        < 0.5,
        "had to be held above 0": result.curves.flags()["clipped"].to_numpy(),
    }
    for cluster, size in enumerate(shapes.clusters.sizes, start=1):
        for fault, who in faults.items():
            if (count := who[shapes.clusters.labels == cluster].sum()) >= size / 3:
                yield f"in cluster {cluster}, {count:,} of {size:,} curves {fault}"


def hidden_by_noise(result: "Analysis") -> bool:
    """Whether the first score shows groups that the clusters of several scores miss."""
    several = result.require_shapes().clusters.points.shape[1] > 1
    return several and clumped(result) and any(doubts(result)) and not any(_artefacts(result))


def in_brief(result: "Analysis") -> str:
    """Whether people fall into types."""
    if any(doubts(result)):
        return (
            "There was no reliable evidence of distinct types of people with "
            "differently shaped curves."
        )
    sizes = listed(f"{size:,}" for size in result.require_shapes().clusters.sizes)
    return (
        f"By the shape of their curves, the {result.study.rows_name.lower()} fell into "
        f"{result.clusters.count} distinct groups, of {sizes}."
    )


def verdict(result: "Analysis") -> str:
    """The same, with the evidence."""
    clusters = result.require_shapes().clusters
    if reasons := list(doubts(result)):
        return (
            f"{in_brief(result)} We do not interpret the {clusters.count} k-means clusters, "
            f"because {'; '.join(reasons)}."
        )
    chosen = "was fixed in advance" if result.settings.clusters else "maximised the mean silhouette"
    return (
        f"The clocks fell into distinct groups ({_tests(result)}). The number of clusters, "
        f"{clusters.count}, {chosen} (mean silhouette {clusters.silhouette:.2f})."
    )


def description(result: "Analysis") -> Iterator[str]:
    """Each cluster in words, and how well they stand up."""
    for cluster, size in enumerate(result.require_shapes().clusters.sizes, start=1):
        shape = centroid_in_words(result, cluster)
        yield f"Cluster {cluster} ({result.study.counted(size)}) {shape}."
    ari, further = (
        distinct(result.robustness)["ari"].dropna(),
        result.further_checks["ari"].dropna(),
    )
    yield (
        "Under bootstrap resampling, the clusters' mean Jaccard indices were "
        f"{listed(f'{value:.2f}' for value in result.stability.mean)}. Of {len(ari)} other ways to "
        f"cluster, {(ari >= AGREES).sum()} agreed with them (adjusted Rand index of {AGREES} or "
        f"more). Of {len(further)} that give less weight to long delays, "
        f"{(further >= AGREES).sum()} agreed."
    )
