"""Agreement with R's scam, prcomp, kmeans, cluster, fpc and minpack.lm on three studies.

The simulated one, and the script that made R's results, are in `reference/`.
"""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import stcore
from stcore.checks.agreement import adjusted_rand
from stcore.clocks.paper import fit_discount, raw_clock
from stcore.discounting.fitting import fit_model
from stcore.shapes.alternatives import pam, ward
from stcore.shapes.clusters import find_clusters, means_by_cluster
from stcore.shapes.fpca import fpca
from stcore.shapes.stability import bootstrap_stability
from stcore.smoothing.scam import fit_monotone


@pytest.fixture(scope="module", params=["caregivers", "remedi", "simulated"])
def case(request):
    if request.param == "simulated":
        folder = Path(__file__).parent
        answers = folder / "answers.csv"
    else:
        outside = request.getfixturevalue("outside")
        folder = outside / "reference" / request.param
        answers = outside / "data" / f"{request.param}.csv"
    curves = stcore.reconstruct(stcore.read(answers))

    def table(name):
        return pd.read_csv(next(folder.glob(f"{name}.csv*")), dtype={"id": str}, index_col=0).loc[
            curves.ids
        ]

    fits = table("curves")
    tau = fits.filter(regex=r"^tau\d").to_numpy()
    components = fpca(tau, curves.grid)
    return SimpleNamespace(
        ours=curves,
        discounts=np.nanmin(curves.answers, axis=1) < 1,
        fits=fits,
        f=fits.filter(regex=r"^f\d").to_numpy(),
        tau=tau,
        components=components,
        points=components.standardised(2),
        clusters=table("clusters"),
        rmse=table("parametric_rmse"),
        summary=pd.read_csv(folder / "summary.csv", index_col=0)["value"],
    )


def test_curves_at_rs_lambda(case):
    ours = case.ours
    fit = fit_discount(ours.delays, ours.answers, smoothing=case.fits["lambda"].to_numpy())
    gap = np.abs(fit(ours.grid) - case.f).max(axis=1)
    assert (gap[case.discounts] <= 1e-3).mean() >= 0.85


def test_our_lambda_is_no_worse(case):
    assert (case.ours.gcv <= 1.01 * case.fits["gcv"] + 1e-12).mean() >= 0.95
    assert np.median(np.abs(case.ours.fit.falling(case.ours.grid) - case.f).max(axis=1)) <= 0.002


def test_k_and_clock_from_rs_discount_curve(case):
    grid = case.ours.grid
    k, raw = raw_clock(case.f[case.discounts].clip(1e-6, 1), grid)
    assert k == pytest.approx(case.fits["k"][case.discounts], rel=1e-3)
    tau = fit_monotone(grid, raw, size=8)(grid)
    gap = np.abs(tau - tau[:, :1] - case.tau[case.discounts]).max(axis=1)
    assert np.quantile(gap, 0.9) < 0.001 * grid[-1]


def test_variance_shares_and_scores(case):
    shares = case.summary[[f"share{m}" for m in range(1, 5)]]
    assert case.components.explained[:4] == pytest.approx(shares.to_numpy(), rel=1e-5)
    for ours, name in zip(case.components.scores.T, ["fpc1", "fpc2"], strict=False):
        theirs = case.clusters[name].to_numpy()
        assert ours * np.sign(ours @ theirs) == pytest.approx(theirs, rel=1e-5)


def sum_of_squares(points, labels):
    return ((points - means_by_cluster(points, labels)[labels - 1]) ** 2).sum()


def test_kmeans_and_silhouette(case):
    ours, theirs = find_clusters(case.points, case.tau, count=3), case.clusters["kmeans"].to_numpy()
    same = adjusted_rand(ours.labels, theirs) == 1
    assert same or sum_of_squares(case.points, ours.labels) < sum_of_squares(case.points, theirs)
    for count in (2, 3):
        assert ours.silhouettes[count] == pytest.approx(
            case.summary[f"silhouette{count}"], abs=1e-6
        )


def test_jaccard_means(case):
    ours = bootstrap_stability(case.points, case.clusters["kmeans"].to_numpy()).mean
    assert ours == pytest.approx(case.summary.filter(like="jaccard").to_numpy(), abs=0.05)


@pytest.mark.parametrize("method", [pam, ward])
def test_pam_and_ward_give_rs_labels(case, method):
    assert adjusted_rand(method(case.points, 3), case.clusters[method.__name__]) == 1


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("exponential", "exponential"),
        ("green_myerson", "weber_fechner"),
        ("ebert_prelec", "stevens"),
    ],
)
def test_parametric_fits_are_no_worse(case, ours, theirs):
    fit = fit_model(ours, case.ours.delays, case.ours.answers)
    assert (fit.rmse <= case.rmse[theirs] + 1e-4).mean() >= 0.99
