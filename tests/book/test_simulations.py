"""The stored simulation results are what the code gives today, and say what the book claims."""

import re

import joblib
import pandas as pd
import pytest

from stcore.book.simulations.experiments import EXPERIMENTS
from stcore.book.simulations.paired import UNCHANGED
from stcore.book.simulations.results import held_out_losses, stored
from tools.held_out import next_run
from tools.notebooks import NOTEBOOKS

#: mean_coverage first fits 10,000 people, and planning many studies, so they are checked for one
#: method only.
CASES = [
    (name, method)
    for name in EXPERIMENTS
    for method in EXPERIMENTS[name].methods
    if (name, method) not in [("mean_coverage", "paper"), ("planning", "paper")]
]


@pytest.mark.parametrize(("name", "method"), CASES)
def test_a_stored_replicate_comes_out_again(name, method):
    experiment, table = EXPERIMENTS[name], stored(name)
    conditions = ["method", *experiment.conditions]
    assert (table.groupby(conditions).size() == experiment.replicates).all()
    row = table[table["method"] == method].iloc[3].to_dict()
    again = experiment.row({key: row[key] for key in conditions}, row["replicate"])
    now, before = (
        {key: float(value) for key, value in one.items() if key not in conditions}
        for one in (again, row)
    )
    assert now == pytest.approx(before, rel=1e-3, nan_ok=True), (
        "stale: run `python run.py simulate`"
    )


def test_anchored_recovers_the_true_clock_better_in_every_condition():
    errors = stored("recovery").groupby(["method", "family", "style"])["tau_median_rmse"].mean()
    assert (errors["anchored"] < errors["paper"]).all()


def rejections(name, column, level=None):
    runs = stored(name)
    found = runs[column] if level is None else runs[column] <= level
    return found.groupby([runs["scenario"], runs["method"]]).mean()


def test_the_test_of_shape_holds_its_level_whatever_else_differs():
    rates = rejections("group_tests", "p", 0.05)
    idle = rates.drop(rates.filter(like="d = ").index)
    assert len(idle.filter(like="k only")) == 16 and idle.max() <= 0.08
    assert rejections("group_tests", "largest_f", 0.05)[idle.index].max() > 0.8  # these do bite


def test_it_has_the_power_of_the_largest_f():
    ours, plain = (
        rejections("group_tests", p, 0.05).filter(like="d = ") for p in ("p", "largest_f")
    )
    assert len(ours) == 6 and (ours >= plain).all()


@pytest.mark.parametrize("question", ["discount", "rate"])
def test_the_other_questions_hold_their_level_and_find_a_steeper_group(question):
    rates = rejections("group_tests", question, 0.05)
    assert rates.filter(regex="no effect|spread|delays only|noise only").max() <= 0.08
    assert rates.filter(like="k only").min() > 0.8


@pytest.mark.parametrize("test", ["rejects", "dip_rejects"])
def test_a_continuum_with_one_peak_is_seldom_called_groups(test):
    rates = rejections("cluster_tests", test)
    assert rates.filter(like="continuum").drop("continuum, piled at the ends").max() <= 0.08
    assert rates["two groups"].min() > 0.9


def test_anchored_component_bands_cover():
    runs = stored("mean_coverage").query("method == 'anchored'")
    assert runs.groupby("style")[["fpc1", "fpc2"]].mean().min(axis=None) >= 0.88


def test_planned_studies_have_the_promised_power():
    power = stored("planning").groupby(["method", "style"])["power"].mean()
    assert len(power) == 4 and (power - 0.8).abs().max() <= 0.07


def test_paired_tests_hold_their_level():
    for test in ("tau", "discount", "rate", "mixed_log_k", "mixed_auc"):
        assert stored("paired_tests").query("scenario in @UNCHANGED")[test].notna().mean() > 0.9
        assert rejections("paired_tests", test, 0.05)[UNCHANGED].max() <= 0.08, test
    rate_only = rejections("paired_tests", "tau", 0.05).filter(regex="k only|k times|steepens")
    assert len(rate_only) == 10 and rate_only.max() <= 0.08


@pytest.mark.parametrize(("test", "scenario"), [("tau", "d = 0.5"), ("rate", "k times 1.3")])
def test_pairing_has_more_power_than_separate_groups(test, scenario):
    paired, apart = (rejections("paired_tests", p, 0.05) for p in (test, f"{test}_as_groups"))
    assert (paired[scenario] > apart[scenario] + 0.1).all()


def test_an_interaction_is_found():
    assert rejections("paired_tests", "rate", 0.05)["groups, one steepens"].min() > 0.8
    assert rejections("paired_tests", "tau", 0.05)["groups, one bends, d = 1"].min() > 0.4


def test_pooling_keeps_the_size_of_a_conditions_effect():
    runs = stored("paired_sizes").query("method == 'anchored'").mean(numeric_only=True)
    assert runs["kept_if_blind"] < 0.9 < runs["kept"] < 1.1
    assert min(runs["f_covered"], runs["tau_covered"]) >= 0.88


def test_a_planted_icc_comes_back_lowered_by_noise():
    runs = stored("retest").groupby(["style", "method", "planted"]).mean()
    assert (runs.loc["typical", "log_k"] - 0.8).abs().max() < 0.04
    nothing, half, most = runs.loc[("typical", "anchored"), "beyond_k"]
    assert abs(nothing) < 0.05 and 0.25 < half < 0.5 < most < 0.8
    assert runs.xs("ICC 0", level="planted")["beyond_k_above_0"].max() <= 0.08


def test_planned_paired_studies_have_the_promised_power():
    assert (stored("paired_planning").groupby("method")["power"].mean() - 0.8).abs().max() <= 0.1


def test_a_study_gives_the_same_table_on_a_dask_cluster():
    distributed = pytest.importorskip("dask.distributed", reason="needs the dask extra")
    experiment = EXPERIMENTS["recovery"]
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        distributed.Client(cluster),
        distributed.get_task_stream() as stream,
        joblib.parallel_config(backend="dask"),
    ):
        on_dask = experiment.run(replicates=1)
    assert stream.data
    pd.testing.assert_frame_equal(on_dask, experiment.run(replicates=1))


def test_rates_and_shapes_come_back_from_choices_or_are_withheld():
    runs = stored("choice_recovery").groupby(["design", "family"]).mean(numeric_only=True)
    shown = runs.drop("mcq")
    assert runs["k"].min() > 0.8 and shown["beyond_k"].min() > 0.6 and len(shown) == 4
    assert not shown["withheld"].any() and runs.loc["mcq", "withheld"].min() == 1
    assert runs.xs("rachlin", level="family")["k_covered"].min() > 0.88


def test_the_test_of_shape_holds_its_level_on_choices():
    runs = stored("choice_tests")
    rates = (runs[["tau", "rate"]] <= 0.05).groupby([runs["scenario"], runs["design"]]).mean()
    idle, real = rates["tau"].drop("exponents times 1.4"), rates["tau"]["exponents times 1.4"]
    assert len(idle) == 10 and idle.max() <= 0.08 and real.min() > 0.2
    assert rates["rate"]["no effect"].max() <= 0.08 and rates["rate"]["k only"].min() > 0.6


def test_pure_hyperbolas_yield_no_groups():
    runs = stored("choice_clusters").groupby(["population", "design"]).mean(numeric_only=True)
    assert runs.loc["hyperbolas", ["finding", "rejects"]].max(axis=None) <= 0.08
    # The control: the test can reject, though it has little power, least of all on the grid.
    assert (runs.loc["two kinds", "rejects"] > runs.loc["hyperbolas", "rejects"]).all()
    assert runs.loc[("two kinds", "scatter"), "rejects"] > 0.3


def test_the_chapter_shows_the_power_to_find_two_kinds_for_each_design():
    chapter = (NOTEBOOKS / "27_choices.ipynb").read_text(encoding="utf-8")
    power = (
        stored("choice_clusters").query("population == 'two kinds'").groupby("design")["rejects"]
    )
    assert power.ngroups == 2
    for design, share in power.mean().items():
        assert re.search(rf"<th>{design}</th>[^<]*<td>{share:.0%}</td>", chapter), design


def test_hidden_real_choices_are_predicted_within_the_margins():
    losses = held_out_losses()
    ours = losses.loc["Method: choices"]
    assert (ours <= 0.95 * losses.loc["Mazur, each alone"]).all()
    assert (ours <= losses.loc["Rachlin, pooled"] + 0.003).all()


def test_those_losses_come_out_again(outside):
    again = next_run(outside / "data" / "choices")
    stale = "stale: run `python run.py predict`"
    assert again.to_dict() == pytest.approx(held_out_losses()["Haines"].to_dict(), abs=2e-3), stale
