"""What the shapes of the clocks add to the findings, the warnings and the methods."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from stcore.checks.reliability import BEYOND, LEAST_IN_HALF, LEAST_PEOPLE
from stcore.checks.robustness import AGREES
from stcore.clocks.eligibility import OUTLIER
from stcore.results import cluster_findings
from stcore.results.overview import exclusions
from stcore.results.part import MINOR, NOTABLE, Alert
from stcore.results.wording import digits, listed, rate

if TYPE_CHECKING:
    from stcore.results.shapes import ShapeResults

#: Below this agreement between halves, a measure says little about one person.
UNRELIABLE = 0.5


def _components(shapes: "ShapeResults") -> str:
    shares = shapes.fpca.explained[:2]
    return (
        f"The first {'two components hold' if len(shares) > 1 else 'component holds'} "
        f"{listed(f'{share:.0%}' for share in shares)} of the variation between clocks."
    )


def headline(shapes: "ShapeResults") -> list[str]:
    clusters = shapes.clusters
    return [
        _components(shapes),
        f"k-means cuts the clocks into {clusters.count} clusters, of "
        f"{listed(f'{size:,}' for size in clusters.sizes)} "
        f"{'curves' if shapes.curves.within else 'people'} (mean silhouette "
        f"{clusters.silhouette:.2f}). The report says whether they are a finding.",
    ]


def _reliability(shapes: "ShapeResults") -> Iterator[str]:
    found, halved = shapes.reliability, shapes.result.data.halved
    names = {"k": "the paper's k", "FPC1": "FPC1", "FPC2": "FPC2"}
    halves = {name: r for key, name in names.items() if np.isfinite(r := found.halves[key])}
    if halves:
        weak = [name for name, r in halves.items() if r < UNRELIABLE]
        yield (
            f"Fitted to alternate {halved}, two halves agree with a rank correlation of "
            f"{listed(f'{r:z.2f} for {name}' for name, r in halves.items())}."
            + (f" Do not use {' or '.join(weak)} as a measure of one person." if weak else "")
        )
    else:
        yield (
            f"Reliability could not be measured: it takes {LEAST_PEOPLE} people with "
            f"{LEAST_IN_HALF} valid answers in each half of the {halved}."
        )
    if BEYOND not in found.halves:
        return
    text = (
        f"The paper's k and Stevens's exponent explain {found.explained:.0%} of the variance in "
        "FPC1's ranks."
    )
    if np.isfinite(found.halves[BEYOND] + found.beyond_by_noise):
        text += (
            f" On the rest the halves agree at {found.halves[BEYOND]:z.2f}; Stevens's clocks and "
            f"noise alone would give {found.beyond_by_noise:z.2f}."
        )
    yield text
    if np.isfinite(found.shape_with_k + found.shape_with_k_by_noise):
        yield (
            f"FPC1 and the paper's k have a rank correlation of {found.shape_with_k:z.2f}, which "
            "is no evidence that shape goes with the rate: with shapes assigned at random, noise "
            f"and the method alone give {found.shape_with_k_by_noise:z.2f}, and can give more."
        )


def findings(shapes: "ShapeResults") -> Iterator[str]:
    """Clusters are described only if they have earned it."""
    yield from (_components(shapes), *_reliability(shapes), cluster_findings.verdict(shapes.result))
    if not any(cluster_findings.doubts(shapes.result)):
        yield from cluster_findings.description(shapes.result)


def warnings(shapes: "ShapeResults") -> Iterator[Alert]:
    result, settings, study = shapes.result, shapes.result.settings, shapes.result.study
    if (removed := result.status == OUTLIER).any():
        k, usual = np.median(result.everybody.k[removed[result.fitted]]), np.median(shapes.curves.k)
        yield Alert(
            NOTABLE,
            f"The outlier rule took {study.counted(removed.sum())} out of the analysis of shapes. "
            f"The paper's k has a median of {rate(k, study.unit)} among them, against "
            f"{digits(usual / study.unit.per_day)} for those who stay"
            f"{result.data.screening_note(removed)}. --keep-outliers keeps them.",
            {"keep_outliers": True},
        )
    if (check := shapes.outlier_check) and check.ari < AGREES:
        yield Alert(
            MINOR,
            f"The clusters depend on the treatment of outliers ({study.counted(check.outliers)}): "
            f"the adjusted Rand index between keeping and dropping them is {check.ari:.2f}.",
            {"keep_outliers": not settings.keep_outliers},
        )
    if 0 < settings.null_draws < 19:
        text = "With under 19 draws the one-population test cannot reach p = 0.05. Use 99."
        yield Alert(MINOR, text, {"null_draws": 99})
    elif not settings.null_draws and not cluster_findings.clumped(result):
        text = "The dip test misses groups that lie close. --null-draws 99 adds a keener test."
        yield Alert(MINOR, text, {"null_draws": 99})


def methods(shapes: "ShapeResults") -> Iterator[str]:
    result, s = shapes.result, shapes.result.settings
    if s.estimator.sets_aside:
        yield (
            f"Participants who gave up no more than {s.flat_threshold:.0%} of the amount were set "
            "aside as having no identifiable shape."
        )
    yield (
        "No curve was excluded as an outlier."
        if s.keep_outliers
        else f"Curves whose root mean square {s.estimator.curvature_of} lay over "
        f"{s.outlier_fence:g} interquartile ranges above the third quartile were excluded."
    )
    yield (
        f"This left {result.study.counted(len(shapes.curves))}{exclusions(result)}. Functional "
        f"principal components (Ramsay & Silverman, 2005) of τ were computed on {s.grid_size} "
        f"equally spaced delays{', weighted by log time' if s.log_time else ''}, and the first "
        f"{shapes.clusters.points.shape[1]} standardised scores were clustered by k-means with "
        f"{s.starts} starts."
    )
    yield (
        f"The number of clusters was fixed at {s.clusters}."
        if s.clusters
        else f"The number of clusters, from 2 to {max(shapes.clusters.silhouettes)}, maximised the "
        "mean silhouette (Rousseeuw, 1987)."
    )
    yield (
        f"Stability was the mean Jaccard similarity over {s.resamples} bootstrap resamples "
        "(Hennig, 2007). The first score was tested for more than one mode (Hartigan & Hartigan, "
        f"1985), and reliability was the agreement between fits to alternate {result.data.halved}."
    )
    if s.null_draws:
        yield (
            f"The best silhouette on the first score was compared with those of {s.null_draws} "
            "studies simulated from one fitted population and analysed in the same way."
        )
