"""The ledger covers every published figure, and computes each from our analysis alone."""

import numpy as np
import pytest
from scipy.stats import f_oneway
from sklearn.metrics import silhouette_score

import stcore
from stcore.book import paper_figures
from stcore.book.published import ledger as module
from stcore.book.published.ledger import arithmetic, counterparts, ledger, side_by_side
from stcore.synthetic.points import cohort


@pytest.fixture(scope="module")
def result():
    return stcore.analyse(stcore.datasets.questionnaire(), require_complete=True)


@pytest.fixture(scope="module")
def table(result):
    return ledger(result)


@pytest.mark.slow
def test_every_key_has_one_finite_counterpart(table):
    assert table.index.tolist() == paper_figures().index.tolist()
    assert table.index.is_unique
    assert table.index[~np.isfinite(table["ours"])].tolist() == []
    assert set(table["topic"]) == set(module.TOPICS)


def test_published_values_feed_no_counterpart(result, table, monkeypatch):
    monkeypatch.setattr(module, "paper_figures", lambda: paper_figures().assign(value=0.0))
    blind = ledger(result)
    assert blind["ours"].equals(table["ours"])
    assert blind["gap"].tolist() == table["ours"].tolist()


def test_counterparts_match_a_direct_computation(result, table):
    people, labels = result.sample.covariates, result.clusters.labels
    errors = result.curves.discount(result.curves.delays) - result.sample.values
    expected = {
        "employment_part_time_pct": 100 * (people["employment"] == "Part-time").mean(),
        "missing_tss_month_n": people["tss_month"].isna().sum(),
        "age_sd": np.std(people["age"], ddof=1),
        "fda_mae_median": np.median(np.abs(errors).mean(axis=1)),
        "fda_rmse_mean": np.sqrt((errors**2).mean(axis=1)).mean(),
        "silhouette_3": silhouette_score(result.clusters.points, labels),
        "cluster2_literacy": people["financial_literacy"][labels == 2].mean(),
        "cluster3_centroid_end": result.tau[labels == 3, -1].mean() - result.tau[:, -1].mean(),
        "anova_k_p": f_oneway(*(result.curves.k[labels == c] for c in (1, 2, 3))).pvalue,
    }
    assert table["ours"][list(expected)].to_dict() == pytest.approx(expected)


def test_a_study_unlike_the_papers_is_refused():
    with pytest.raises(stcore.InputError, match="STP"):
        counterparts(stcore.analyse(cohort(20).study, clusters=3))


@pytest.mark.parametrize(
    ("printed", "ours", "texts"),
    [
        ("12.34", 56.789, ("12.34", "56.8", "+44.5")),
        ("-0.100", -0.0001, ("−0.100", "0.000", "+0.100")),
        ("0.000050", 0.0000432, ("0.000050", "0.000043", "−0.000007")),
        ("0.0", 0.0, ("0.0", "0.0", "0")),
    ],
)
def test_figures_are_printed_with_their_gap(printed, ours, texts):
    assert side_by_side(printed, ours) == texts


def test_only_the_basis_sweep_fails_the_arithmetic():
    checks = arithmetic(paper_figures())
    assert (~checks["holds"]).tolist() == checks.index.str.endswith("over the bases").tolist()


@pytest.mark.parametrize(
    ("key", "change", "check"),
    [
        ("n_outliers", 1, "Respondents less exclusions"),
        ("income_over_60k_n", 1, "Sum of the income counts"),
        ("cluster2_pct", 0.2, "Cluster 2's share (%)"),
        ("stevens_best_pct", 1, "People with a best fit"),
        ("fpc2_pct", 0.05, "FPC1 plus FPC2 (%)"),
        ("cluster3_literacy", 0.05, "Mean literacy, from the clusters"),
    ],
)
def test_the_arithmetic_notices_a_misprint(key, change, check):
    figures = paper_figures()
    figures.loc[key, "value"] += change
    assert not arithmetic(figures).loc[check, "holds"]
