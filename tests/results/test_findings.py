"""What a report claims, in which order, and what it tells the reader to do next."""

import json
import shlex
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import stcore
from stcore import Study, cli, figures
from stcore.checks.reliability import BEYOND
from stcore.checks.robustness import distinct
from stcore.clocks.paper import Paper
from stcore.output.text import findings, methods
from stcore.output.text.warnings import warnings
from stcore.results import cluster_findings
from stcore.synthetic.points import DELAYS, cohort

pytestmark = pytest.mark.slow

QUICK = {"resamples": 20, "starts": 10}


@pytest.fixture(scope="module")
def steep():
    """Seven delays, and so steep that the paper's splines are clipped."""
    truth = cohort(80, style="noisy").study
    values = (truth.values[:, ::2] ** 2).round(2).clip(0.01)
    return stcore.analyse(Study.from_arrays(DELAYS[::2], values, name="steep.csv"), **QUICK)


def test_steepness_leads_and_unearned_clusters_are_not_described(steep):
    said = list(findings.findings(steep))
    assert "median answer" in said[2] and "AUC" in said[3] and "decreasing impatience" in said[4]
    assert "no reliable evidence of distinct types" in said[-1]
    assert not any(line.startswith("Cluster") for line in said)
    assert "Next, run" in warnings(steep)[0]
    assert any(one.startswith("Clipped") and "--method anchored" in one for one in warnings(steep))


def test_real_groups_are_a_finding_and_a_continuum_is_not():
    def said(components, **keywords):
        result = stcore.analyse(
            cohort(100, **keywords).study, "anchored", components=components, **QUICK
        )
        return " ".join([*findings.findings(result), *warnings(result)])

    groups = said(1, bends=(0.1, 0.9), spread=0.05)
    assert "fell into distinct groups" in groups and "Cluster 2 (" in groups
    # A second score of pure noise cuts the two real groups into four.
    assert "use --components 1" in said(2, bends=(0.1, 0.9), spread=0.05)
    assert "consistent with one continuous population" in said(2, uniform=True)


@pytest.mark.parametrize("method", ["paper", "anchored"])
def test_the_headline_gives_the_median_that_was_answered(method):
    values = cohort(21).study.values
    values[:, -1] = np.linspace(0.01, 0.05, 21)  # a last drop that no smooth curve follows
    said = findings.headline(stcore.analyse(Study.from_arrays(DELAYS, values), method, **QUICK))
    assert "At 1,825 days the median answer was 3%" in said[1] and "Mazur's k" in said[1]


@pytest.mark.usefixtures("few_refits")
def test_the_first_warning_is_a_command_that_mends_it(tmp_path, monkeypatch, capsys, no_figures):
    monkeypatch.chdir(tmp_path)
    table = (-50 * cohort(24).study.to_frame()).add_suffix("d").assign(arm=["a b", "c"] * 12)
    table.iloc[:2, :11] = -55
    table.to_csv("my study.csv")
    flags = ["--amount=-50", "--by", "arm", "--resamples", "20", "--method", "anchored"]
    assert cli.main(["analyse", "my study.csv", "--out", "first", *flags]) == 0
    first = next(line for line in capsys.readouterr().out.splitlines() if "Warning" in line)
    assert "above the later amount" in first and "2 people had too few left" in first
    assert cli.main(shlex.split(first.split("`")[1])[1:]) == 0
    again = json.loads((tmp_path / "results-cap/summary.json").read_text("utf-8"))
    assert "too few valid answers" not in again["left_out"] and "arm" in again["tests"]["auc"]
    assert again["settings"]["method"] == "anchored"


def test_clipped_people_are_not_in_the_histogram_of_k(steep):
    clipped, ax = steep.curves.flags()["clipped"].sum(), figures.rates(steep.curves)
    assert clipped and sum(bar.get_height() for bar in ax.patches) == len(steep.curves) - clipped
    plt.close(ax.figure)


@pytest.mark.parametrize(("delays", "sizes"), [(7, 1), (8, 2), (9, 2), (10, 3), (13, 3)])
def test_the_sweep_skips_only_bases_that_repeat_a_fit(delays, sizes, monkeypatch):
    values = cohort(20, style="noisy").study.values[:, :delays].clip(0.01, 1)
    values[1:, 2] = np.nan  # the person with the most answers decides
    result = stcore.analyse(Study.from_arrays(DELAYS[:delays], values), keep_outliers=True, **QUICK)
    assert len(result.settings.estimator.sweep_for(result.curves.answers)) == sizes
    shortened = result.robustness
    monkeypatch.setattr(Paper, "sweep_for", lambda self, answers: self.basis_sweep)
    pd.testing.assert_frame_equal(replace(result).robustness, shortened)


def test_the_same_fit_is_listed_once(steep):
    assert (steep.robustness["group"] == "Basis").sum() == 3  # eight points allow one basis for f
    kept = distinct(steep.robustness)["check"]
    assert set(steep.robustness["check"]) - set(kept) == {
        "2 components", "PAM on scores", "Ward.D2 on scores", "8 bases for f, 8 for τ",
    }  # fmt: skip
    assert steep.further_checks["ari"].between(-1, 1).tolist() == [True, True]


def test_log_time_reweights_the_components_and_leaves_k():
    study = cohort(60).study
    plain, weighted = (
        stcore.analyse(study, "anchored", log_time=on, **QUICK) for on in (False, True)
    )
    weights, functions = weighted.fpca.weights, weighted.fpca.functions[:2]
    assert functions * weights @ functions.T == pytest.approx(np.eye(2))
    assert weights[1] > 20 * weights[-2] and np.array_equal(plain.curves.k, weighted.curves.k)
    assert weighted.fpca.project(weighted.tau) == pytest.approx(weighted.clusters.points)
    assert "weighted by log time" in methods.paragraph(weighted)


def test_reliability_falls_with_noise_and_is_nil_for_answers_dealt_at_random():
    def halves(study):
        return pd.Series(stcore.analyse(study, "anchored", **QUICK).reliability.halves)

    study = cohort(150).study
    dealt = replace(study, values=np.random.default_rng(0).permuted(study.values, axis=0))
    quiet, noisy = halves(study), halves(cohort(150, style="noisy").study)
    assert quiet["k"] > 0.95 and quiet["FPC1"] > noisy["FPC1"] + 0.2
    assert halves(dealt).drop(BEYOND).abs().max() < 0.25


def test_five_delays_are_too_few_to_halve():
    study = cohort(30).study
    result = stcore.analyse(Study.from_arrays(DELAYS[::3], study.values[:, ::3]), **QUICK)
    assert "Reliability could not be measured" in " ".join(findings.findings(result))
    assert "halves" not in cluster_findings.verdict(result)
