"""The paper's findings as rules, to see which hold in another study. The thresholds are ours."""

import numpy as np
import pandas as pd

from stcore.analysis import Analysis
from stcore.book.published.numbers import paper_figures
from stcore.checks.robustness import AGREES, distinct

CHECKS_AGREE = "Three quarters of the checks agree (the paper has 29)"
#: Each finding, and the key of the figure that the paper gives for it.
FINDINGS = {
    "The mean clock slows down": None,
    "The exponential model fits worst (median RMSE)": "exponential_rmse_median",
    "Weber–Fechner is most often the best fit (%)": "weber_fechner_best_pct",
    "Two components hold over 90% (%)": "fpc12_pct",
    "The fitted FPC1 is uncorrelated with k (Pearson's |r| < 0.2)": "corr_fpc1_k",
    "There are three clusters": "n_clusters",
    "They are well separated (silhouette > 0.7)": "silhouette_3",
    "One lies below the mean throughout (people)": "cluster1_n",
    "All are stable (lowest Jaccard > 0.75)": "cluster2_jaccard",
    "They differ in k (p ≤ 0.05)": "anova_k_p",
    "Parametric clusters differ (best ARI < 0.8)": "ari_stevens_full",
    CHECKS_AGREE: "checks_agreeing",
}
#: Programs look findings up by the labels above, so clearer ones are used for display only.
_REWORDED = {
    "exponential_rmse_median": "The exponential model fits worst (median RMSE of that model)",
    "silhouette_3": "The clusters are well separated (silhouette > 0.7)",
    "cluster1_n": "One cluster lies below the mean throughout (number of people in it)",
    "cluster2_jaccard": "All clusters are stable (lowest Jaccard > 0.75)",
    "anova_k_p": "The clusters differ in k (p ≤ 0.05)",
    "ari_stevens_full": "Parametric clusters are unlike those of the clocks (best ARI < 0.8)",
    "checks_agreeing": "At least three quarters of the checks agree",
}
LABELS = {finding: _REWORDED.get(key or "", finding) for finding, key in FINDINGS.items()}


def p_in_table(p: float) -> str:
    """
    >>> p_in_table(0.0141), p_in_table(1e-9)
    ('0.014', '<0.001')
    """
    return f"{p:.3f}" if p >= 0.001 else "<0.001"


def published() -> pd.Series:
    """What the paper prints for each finding."""
    printed = paper_figures()["printed"]
    figures = {finding: printed[key] if key else "Yes" for finding, key in FINDINGS.items()}
    return pd.Series(figures, name="Published")


def verdicts(result: Analysis) -> pd.Series:
    """For each finding: "Yes" or "No", and this analysis's figure in brackets."""
    fits, found = result.benchmarks.table(), result.clusters
    rmse, best = fits["Median RMSE"], fits["Best fit (%)"]
    thirds = np.linspace(0, len(result.fpca.mean) - 1, 4).astype(int)
    early, _, late = np.diff(result.fpca.mean[thirds])
    two = result.fpca.explained[:2].sum()
    r = np.corrcoef(result.fpca.scores[:, 0], result.curves.k)[0, 1]
    low = found.sizes[(found.centroids[:, 1:] < 0).all(axis=1)].sum()
    jaccard, p = result.stability.mean.min(), result.profile.loc["k", "ANOVA p"]
    ari, agree = (
        result.parametric_clusters["ARI"].max(),
        distinct(result.robustness)["ari"] >= AGREES,
    )
    rows = [
        (late < early, f"{late / early:.2f}"),
        (rmse.idxmax() == "Exponential", f"{rmse['Exponential']:.2f}"),
        (best.idxmax() == "Weber–Fechner", f"{best['Weber–Fechner']:.0f}"),
        (two > 0.9, f"{100 * two:.1f}"),
        (abs(r) < 0.2, f"{r:.2f}"),
        (found.count == 3, f"{found.count}"),
        (found.silhouette > 0.7, f"{found.silhouette:.2f}"),
        (low > 0, f"{low}"),
        (jaccard > 0.75, f"{jaccard:.2f}"),
        (p <= 0.05, p_in_table(p)),
        (ari < 0.8, f"{ari:.2f}"),
        (agree.mean() >= 0.75, f"{agree.sum()} of {len(agree)}"),
    ]
    return pd.Series([f"{'Yes' if holds else 'No'} ({ours})" for holds, ours in rows], FINDINGS)
