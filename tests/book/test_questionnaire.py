"""The simulated data: reproducible, calibrated as documented, and recoverable."""

import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import stcore
from stcore import datasets
from stcore.book import files
from stcore.book.published.numbers import paper_figures
from stcore.book.questionnaire.__main__ import main
from stcore.book.questionnaire.generator import simulate, write_files
from stcore.book.questionnaire.population import ODD
from stcore.book.questionnaire.truth import read_truth, true_discount, true_k, true_tau
from stcore.checks.descriptives import missing_table, sample_table
from stcore.core.study import HORIZONS
from stcore.datasets import bundled_path
from stcore.shapes.from_curves import curvature_fence, screen_and_cluster

DATA = Path(__file__).resolve().parents[2] / "data"


@pytest.fixture(scope="module")
def run():
    study, settings = datasets.questionnaire(), stcore.Settings(require_complete=True)
    curves = stcore.reconstruct(study, settings=settings)
    status, shapes = screen_and_cluster(curves, settings)
    sample = study.take(np.isin(study.ids, shapes.curves.ids))
    return SimpleNamespace(study=study, curves=curves, status=status, shapes=shapes, sample=sample)


@pytest.fixture(scope="module")
def paper():
    return paper_figures()["value"]


@pytest.mark.slow
def test_the_generator_writes_the_committed_files(tmp_path, capsys):
    main([str(tmp_path)])
    written = [Path(line) for line in capsys.readouterr().out.splitlines()]
    assert len(written) == 6
    for path in written:
        assert path.read_bytes() == (DATA / path.relative_to(tmp_path)).read_bytes(), path.name


@pytest.mark.slow
def test_another_seed_gives_other_people_who_survive_the_round_trip(tmp_path):
    write_files(tmp_path, seed=2)
    table = pd.read_csv(tmp_path / "questionnaire.csv", encoding="utf-8")
    answers = simulate(2)[0].assign(language=lambda frame: frame["language"].str.title())
    assert set(table.columns) == {*answers.columns, "financial_literacy"}
    pd.testing.assert_frame_equal(table[answers.columns], answers, check_dtype=False)
    assert not answers["eq_5y"].equals(simulate()[0]["eq_5y"])


def test_the_command_explains_a_bad_folder_or_seed(tmp_path, capsys):
    (tmp_path / "file").touch()
    for arguments, cause in [
        ([str(tmp_path / "file")], "Cannot write"),
        ([str(tmp_path), "--seed", "-1"], "--seed must"),
    ]:
        with pytest.raises(SystemExit, match="2"):
            main(arguments)
        assert cause in capsys.readouterr().err


def test_the_study_loads_whole_and_says_that_it_is_simulated(run):
    assert run.study.simulated
    assert run.study.delays.tolist() == list(HORIZONS.values())
    assert run.study.stp.shape == run.study.values.shape
    assert 0 < np.nanmin(run.study.values) < np.nanmax(run.study.values) == 1
    assert set(run.study.covariates["language"]) == {"Italian", "English", "Spanish"}


def test_an_installed_package_uses_its_own_copy(tmp_path, monkeypatch):
    copy = tmp_path / "stcore" / "bundled" / "questionnaire.csv"
    copy.parent.mkdir(parents=True)
    copy.write_bytes((DATA / "questionnaire.csv").read_bytes())
    monkeypatch.setattr(datasets, "__file__", str(tmp_path / "stcore" / "datasets.py"))
    monkeypatch.setattr(files, "_DATA", tmp_path / "data")
    assert bundled_path() == copy
    assert datasets.questionnaire().simulated
    with pytest.raises(stcore.InputError, match="Clone the repository"):
        paper_figures()


def test_people_answer_untidily(run):
    steps = np.diff(run.sample.values, axis=1)
    flat = (steps == 0).all(axis=1)
    assert flat.any()
    assert (steps[~flat] == 0).any(axis=1).mean() > 0.5
    assert (steps > 0.05).any(axis=1).sum() >= 3


def test_the_pipeline_finds_the_exclusions_with_room_to_spare(run, paper):
    assert len(run.study) == paper["n_respondents"]
    assert len(run.curves.left_out) == paper["n_incomplete"]
    assert len(run.sample) == paper["n_included"]
    odd = read_truth(run.curves.ids)["responder"].isin(ODD).to_numpy()
    assert (odd == (run.status != "included")).all()
    ratio = run.curves.curvature() / curvature_fence(run.curves.curvature())
    assert ratio[~odd].max() < 0.9
    assert ratio[odd].min() > 2


def test_k_is_within_a_tenth_and_cluster_shares_within_three_points(run, paper):
    k, clusters = run.shapes.curves.k, run.shapes.clusters
    assert k.mean() == pytest.approx(paper["k_mean"], rel=0.1)
    assert np.median(k) == pytest.approx(paper["k_median"], rel=0.1)
    assert clusters.count == paper["n_clusters"]
    shares = [paper[f"cluster{number}_pct"] for number in (1, 2, 3)]
    assert 100 * clusters.sizes / len(k) == pytest.approx(shares, abs=3)
    runner_up, best = sorted(clusters.silhouettes.values())[-2:]
    assert best - runner_up > 0.03


def test_the_sample_table_has_the_papers_counts_and_moments(run, paper):
    table = sample_table(run.sample)
    counted = table[table["category"] != ""]
    assert len(counted) == 18
    for row in counted.itertuples():
        key = f"{row.variable} {row.category}".lower().replace(" ", "_").replace("-", "_")
        assert row.n == paper[f"{key}_n"]
        assert row.percent == pytest.approx(paper[f"{key}_pct"], abs=0.05)
    table = table.set_index("variable")
    for title, key, tolerance in [
        ("Age", "age", 0.5),
        ("TSS index", "tss", 0.05),
        ("Financial literacy", "literacy", 0.01),
    ]:
        for moment in ("mean", "sd"):
            wanted = pytest.approx(paper[f"{key}_{moment}"], abs=tolerance)
            assert table.loc[title, moment] == wanted
    assert table.loc["Age", ["min", "max"]].tolist() == paper[["age_min", "age_max"]].tolist()


def test_the_missing_answers_are_the_papers(run, paper):
    table = missing_table(run.sample)
    keys = ["eq", "stp", *table["variables"][2:]]
    assert len(keys) == 7
    assert table["missing"].tolist() == [paper[f"missing_{key}_n"] for key in keys]
    assert table["percent"].round(1).tolist() == [paper[f"missing_{key}_pct"] for key in keys]


def test_the_pipeline_recovers_the_true_curves(run):
    curves = run.shapes.curves
    ordinary = (read_truth(curves.ids)["responder"] == "ordinary").to_numpy()
    curves = curves.take(ordinary)
    grid, ids = curves.grid, curves.ids
    gap = np.abs(curves.discount(grid) - true_discount(grid, ids)).max(axis=1)
    assert np.median(gap) < 0.01
    assert np.quantile(np.abs(curves.k / true_k(grid, ids) - 1), 0.9) < 0.2

    tau, truth = curves.tau(grid), true_tau(grid, ids)
    error, calendar_error = (np.sqrt(((guess - truth) ** 2).mean(axis=1)) for guess in (tau, grid))
    assert np.median(error) < 0.05 * grid[-1]
    bent = calendar_error > 0.1 * grid[-1]
    assert bent.sum() > 10
    assert (error < calendar_error)[bent].mean() > 0.9


def test_the_clusters_are_the_kinds_of_clock_that_were_built_in(run):
    truth = read_truth(run.shapes.curves.ids)
    bends = np.where(truth["family"] == "stevens", truth["beta"] < 0.5, truth["beta"] > 0.01)
    built_in = np.select([truth["responder"] == "flat", bends], [1, 2], 3)
    assert (built_in == run.shapes.clusters.labels).mean() > 0.9


def test_true_curves_follow_their_formulas():
    truth, grid = read_truth(), np.linspace(0, 1825, 100)
    exponential = truth[truth["family"] == "exponential"]
    assert np.allclose(true_tau(grid, exponential.index), grid)
    assert true_k(grid, exponential.index) == pytest.approx(exponential["a"].values)
    assert not true_tau(grid, truth.index[truth["family"] == "none"]).any()
    person = truth[truth["family"] == "weber_fechner"].iloc[0]
    wanted = (1 + person["beta"] * grid) ** -person["a"]
    assert true_discount(grid, person.name)[0] == pytest.approx(wanted)
    with pytest.raises(stcore.InputError, match="not one of the simulated"):
        true_discount(grid, ["P17"])
    with pytest.raises(stcore.InputError, match="none negative"):
        true_discount([-1])


def test_the_papers_figures_are_complete_rows_and_keep_its_disagreements():
    figures = paper_figures()
    assert figures.index.is_unique
    assert figures.notna().all(axis=None)
    in_text = [key for key in figures.index if key.endswith("_text")]
    assert len(in_text) == 3
    for key in in_text:
        assert figures["value"][key] != figures["value"][key.replace("_text", "_appendix")]


def test_every_published_value_is_printed_in_the_paper(outside):
    text = (outside / "paper.tex").read_text(encoding="utf-8")
    printed = set(re.findall(r"\d+(?:\.\d+)?", text)) | set(re.findall(r"-\d+\.\d+", text))
    assert set(paper_figures()["printed"]) <= printed
