"""Our counterpart of each number that the paper publishes, and the paper's own arithmetic.

This module needs a finished analysis, so the sub-package does not import it.
"""

from collections.abc import Iterator
from math import floor, log10

import numpy as np
import pandas as pd

from stcore.analysis import Analysis
from stcore.book.published.numbers import paper_figures
from stcore.checks.agreement import adjusted_rand
from stcore.checks.benchmarks import RECONSTRUCTION, clock_parameters, standardise
from stcore.checks.descriptives import missing_table, sample_table, tss_items
from stcore.checks.robustness import AGREES
from stcore.clocks.eligibility import INCOMPLETE, OUTLIER
from stcore.errors import InputError
from stcore.shapes.alternatives import pam

#: Keys of ``paper_figures()``, each with our value.
Entries = Iterator[tuple[str, float]]

CLUSTERS = (1, 2, 3)
MODELS = {
    "exponential": "Exponential",
    "weber_fechner": "Weber–Fechner",
    "stevens": "Stevens",
    "fda": RECONSTRUCTION,
}


def _people(result: Analysis) -> Entries:
    yield "n_respondents", len(result.study)
    yield "n_incomplete", (result.status == INCOMPLETE).sum()
    yield "n_outliers", (result.status == OUTLIER).sum()
    yield "n_included", result.included.sum()
    for key, variable in (("age", "Age"), ("tss", "TSS"), ("literacy", "Financial literacy")):
        summary = result.variables[variable].agg(["mean", "std", "min", "max"])
        yield from summary.rename({"std": "sd"}).add_prefix(f"{key}_").items()
    items = tss_items(result.sample.covariates).mean()
    yield "tss_item_mean_min", items.min()
    yield "tss_item_mean_max", items.max()
    yield "k_mean", result.curves.k.mean()
    yield "k_median", float(np.median(result.curves.k))


def _categories(result: Analysis) -> Entries:
    for row in sample_table(result.sample).dropna(subset="percent").itertuples():
        key = f"{row.variable}_{row.category}".lower().replace(" ", "_").replace("-", "_")
        yield f"{key}_n", row.n
        yield f"{key}_pct", row.percent


def _blanks(result: Analysis) -> Entries:
    for row in missing_table(result.sample).itertuples():
        key = {"Equivalence": "eq", "STP": "stp"}.get(row.block, row.variables)
        yield f"missing_{key}_n", row.missing
        yield f"missing_{key}_pct", row.percent


def _benchmarks(result: Analysis) -> Entries:
    converged = [fit.converged for fit in result.benchmarks.fits.values()]
    yield "benchmarks_converged", np.all(converged, axis=0).sum()
    table = result.benchmarks.table()
    for key, model in MODELS.items():
        for error in ("rmse", "mae"):
            for average in ("median", "mean"):
                column = f"{average.capitalize()} {error.upper()}"
                yield f"{key}_{error}_{average}", table.loc[model, column]
        yield f"{key}_best_pct", table.loc[model, "Best fit (%)"]


def _components(result: Analysis) -> Entries:
    first, second = 100 * result.fpca.explained[:2]
    yield from {"fpc1_pct": first, "fpc2_pct": second, "fpc12_pct": first + second}.items()
    yield "corr_fpc1_k", np.corrcoef(result.fpca.scores[:, 0], result.curves.k)[0, 1]


def _clusters(result: Analysis) -> Entries:
    clusters = result.clusters
    yield "n_clusters", max(clusters.silhouettes, key=clusters.silhouettes.__getitem__)
    for count, width in clusters.silhouettes.items():
        yield f"silhouette_{count}", width
    for cluster, size in zip(CLUSTERS, clusters.sizes, strict=True):
        yield f"cluster{cluster}_n", size
        yield f"cluster{cluster}_pct", 100 * size / len(result.curves)
    # The paper gives a range of days; our one day stands beside both of its ends.
    peak = result.curves.grid[clusters.centroids[1].argmax()]
    yield from dict.fromkeys(("cluster2_peak_day_min", "cluster2_peak_day_max"), peak).items()
    yield "cluster3_centroid_end", clusters.centroids[2, -1]


def _stability(result: Analysis) -> Entries:
    for row, cluster in enumerate(CLUSTERS):
        yield f"cluster{cluster}_jaccard", result.stability.mean[row]
        yield f"cluster{cluster}_dissolved", result.stability.dissolved[row]
        yield f"cluster{cluster}_recovered", result.stability.recovered[row]


def _profiles(result: Analysis) -> Entries:
    for variable in ("Age", "TSS", "k"):
        yield f"anova_{variable.lower()}_p", result.profile.loc[variable, "ANOVA p"]
    literacy = result.profile.loc["Financial literacy"]
    for cluster in CLUSTERS:
        yield f"cluster{cluster}_literacy", literacy[f"Cluster {cluster}"]


def _parametric_clusters(result: Analysis) -> Entries:
    ari = result.parametric_clusters.query("Algorithm == 'k-means'").set_index("Space")["ARI"]
    for key in ("weber_fechner", "stevens"):
        yield f"ari_{key}_full", ari[f"{MODELS[key]} (k, α, β)"]
        yield f"ari_{key}_shape", ari[f"{MODELS[key]} (α, β)"]
    # The analysis runs PAM on its own best space, which need not be the paper's.
    stevens = clock_parameters(result.benchmarks, result.curves.k)["Stevens"]
    labels = pam(standardise(stevens.to_numpy()), len(CLUSTERS))
    yield "ari_stevens_full_pam", adjusted_rand(result.clusters.labels, labels)


def _explicit(result: Analysis) -> Entries:
    if result.explicit is None:
        return
    for cluster, correlation in result.explicit.shape_correlations.items():
        yield f"cluster{cluster}_stp_corr", correlation
    for scalar in ("FPC1", "TSS", "k"):
        yield f"corr_{scalar.lower()}_stp", result.explicit.correlations.loc[scalar, "Mean STP"]


def _robustness(result: Analysis) -> Entries:
    checks = result.robustness.set_index("check")
    ari, bases = checks["ari"], checks[checks["group"] == "Basis"]
    for count in range(3, 7):
        yield f"ari_fpcs_{count}", ari[f"{count} components"]
    yield "silhouette_fpcs_6", checks.loc["6 components", "silhouette"]
    for key, space in (("scores", "scores"), ("l2", "τ")):
        yield f"ari_pam_{key}", ari[f"PAM on {space}"]
        yield f"ari_ward_{key}", ari[f"Ward.D2 on {space}"]
    yield "ari_derivative1_min", ari.filter(like="τ′").min()
    yield "ari_derivative1_max", ari.filter(like="τ′").max()
    # Where the paper gives one figure for several checks, ours is the worst of them.
    yield "ari_derivative2", ari.filter(like="τ″").min()
    yield "ari_kmeans_variants", ari.filter(like="k-means").min()
    for place in ("text", "appendix"):
        yield f"bases_ari_min_{place}", bases["ari"].min()
        yield f"bases_fpc1_min_{place}", bases["fpc1"].min()
        yield f"bases_fpc1_max_{place}", bases["fpc1"].max()
    yield "bases_ari_max", bases["ari"].max()
    yield "bases_fpc12_min", bases["fpc1_and_2"].min()
    yield "bases_fpc12_max", bases["fpc1_and_2"].max()
    yield "checks_n", ari.count()
    yield "checks_agreeing", (ari >= AGREES).sum()
    yield "checks_ari_median", ari.median()


TOPICS = {
    "People": _people,
    "Categories": _categories,
    "Blank answers": _blanks,
    "Benchmarks": _benchmarks,
    "Components": _components,
    "Clusters": _clusters,
    "Stability": _stability,
    "Profiles": _profiles,
    "Parametric clusters": _parametric_clusters,
    "Explicit time": _explicit,
    "Robustness": _robustness,
}


def counterparts(result: Analysis) -> pd.DataFrame:
    """Our ``topic`` and value (``ours``) by key, computed without any published number."""
    shaped_alike = result.settings.method == "paper" and result.clusters.count == len(CLUSTERS)
    if not shaped_alike or result.explicit is None or len(result.variables.columns) < 4:
        raise InputError(
            "The ledger needs the paper's method, three clusters, STP, age, TSS and financial "
            "literacy. Analyse stcore.datasets.questionnaire() with require_complete=True."
        )
    rows = [
        (key, topic, float(value))
        for topic, entries in TOPICS.items()
        for key, value in entries(result)
    ]
    return pd.DataFrame(rows, columns=["key", "topic", "ours"]).set_index("key")


def ledger(result: Analysis) -> pd.DataFrame:
    """``paper_figures()`` with columns ``topic``, ``ours`` and ``gap`` (ours minus the paper's).

    A figure without a counterpart keeps its row, with those three missing.
    """
    table = paper_figures().join(counterparts(result))
    return table.assign(gap=table["ours"] - table["value"])


def side_by_side(printed: str, ours: float) -> tuple[str, str, str]:
    """The paper's figure, ours and the gap, as text.

    Ours gets three significant digits, but no more decimals than a published fraction has.

    >>> side_by_side("0.250", 0.12345), side_by_side("1", 0.90959), side_by_side("12", 12.0)
    (('0.250', '0.123', '−0.127'), ('1', '0.910', '−0.090'), ('12', '12', '0'))
    """
    places = len(printed.partition(".")[2])
    if not float(ours).is_integer():
        significant = max(2 - floor(log10(abs(ours))), 0)
        places = min(significant, places or 3)
    gap = round(round(ours, places) - float(printed), places)
    texts = printed, f"{ours:z.{places}f}", f"{gap:+.{places}f}" if gap else "0"
    paper, our_text, gap_text = (text.replace("-", "−") for text in texts)
    return paper, our_text, gap_text


def arithmetic(figures: pd.DataFrame) -> pd.DataFrame:
    """Hold published figures against what other published figures imply.

    Args:
        figures: As from ``paper_figures()``.

    Returns:
        For each ``check``: the ``stated`` figure as printed, the ``implied`` one, and whether they
        agree (``holds``) once every figure involved is allowed its rounding.
    """
    value = figures["value"]
    decimals = figures["printed"].str.partition(".")[2].str.len()
    rounding = (0.5 * 10.0**-decimals).where(decimals > 0, 0)  # whole numbers are taken as exact
    rows = []

    def check(name: str, key: str, weights: dict[str, float]) -> None:
        """Is the figure ``key`` this weighted sum of other figures?"""
        implied = sum(weight * value[part] for part, weight in weights.items())
        slack = rounding[key] + sum(abs(w) * rounding[part] for part, w in weights.items())
        holds = abs(implied - value[key]) <= slack + 1e-12
        rows.append((name, figures.loc[key, "printed"], implied, holds))

    people = value["n_included"]
    exclusions = {"n_respondents": 1.0, "n_incomplete": -1.0, "n_outliers": -1.0}
    check("Respondents less exclusions", "n_included", exclusions)
    for group in ("gender", "education", "employment", "income", "cluster"):
        counts = value.filter(regex=f"^{group}.*_n$").index
        check(f"Sum of the {group} counts", "n_included", dict.fromkeys(counts, 1.0))
    for cluster in CLUSTERS:
        key = f"cluster{cluster}"
        check(f"Cluster {cluster}'s share (%)", f"{key}_pct", {f"{key}_n": 100 / people})
    best = {f"{key}_best_pct": people / 100 for key in MODELS}
    check("People with a best fit", "n_included", best)
    check("FPC1 plus FPC2 (%)", "fpc12_pct", {"fpc1_pct": 1, "fpc2_pct": 1})
    means = {f"cluster{c}_literacy": value[f"cluster{c}_n"] / people for c in CLUSTERS}
    check("Mean literacy, from the clusters", "literacy_mean", means)
    for name, key in (
        ("Lowest ARI", "bases_ari_min"),
        ("FPC1's lowest share", "bases_fpc1_min"),
        ("FPC1's highest share", "bases_fpc1_max"),
    ):
        # One number printed twice has one rounding, so the two must match exactly.
        text, appendix = figures.loc[[f"{key}_text", f"{key}_appendix"], "printed"]
        rows.append((f"{name} over the bases", text, float(appendix), text == appendix))
    return pd.DataFrame(rows, columns=["check", "stated", "implied", "holds"]).set_index("check")
