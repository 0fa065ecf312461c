"""The stored simulation results are what the code gives today, and say what the book claims."""

import re

import joblib
import numpy as np
import pandas as pd
import pytest

from stcore.book.simulations import groups
from stcore.book.simulations.effects import CLAIMS, DOUBTFUL, LABORATORY, SCENARIOS
from stcore.book.simulations.experiments import EXPERIMENTS
from stcore.book.simulations.results import held_out_losses, stored
from tools.held_out import next_run
from tools.notebooks import NOTEBOOKS

#: mean_coverage first fits 10,000 people, so it is checked for one method only.
CASES = [
    (name, method)
    for name in EXPERIMENTS
    for method in EXPERIMENTS[name].methods
    if (name, method) != ("mean_coverage", "paper")
]


@pytest.mark.slow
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


@pytest.fixture(scope="module")
def found():
    """For each scenario, the share of studies in which each test finds a difference."""
    runs = stored("effects")
    tests = ["mazur_log_k", "t_test", "plain_auc", "auc", "discount", "log_exponent"]
    return (runs[tests] <= 0.05).groupby(runs["scenario"]).mean()


def differing(*kinds):
    return [name for name, scenario in SCENARIOS.items() if scenario.differs in kinds]


def test_the_test_of_shape_holds_its_level_whatever_else_differs(found):
    idle = found.loc[differing("nothing", "noise", "rate", "spread"), "log_exponent"]
    # Equal mean clocks with unequal spread have mean log exponents that are not quite equal.
    spread = idle.filter(like="spread only")
    assert len(idle) > 45 and idle.drop(spread.index).max() <= 0.08 and spread.max() <= 0.1
    assert (
        rejections("group_tests", "largest_f", 0.05).filter(like="k only").max() > 0.8
    )  # it bites


def test_equal_mean_clocks_have_unequal_mean_exponents_before_any_noise(monkeypatch):
    """So in "spread only" the test of shape has something to find."""
    monkeypatch.setattr(groups, "answers_to", lambda log_discount, *_: np.exp(-log_discount))

    def difference(draw):
        study = draw(np.random.default_rng(1), sizes=(20_000, 20_000))
        slopes = np.polyfit(np.log(study.delays), np.log(-np.log(study.values)).T, 1)[0]
        return np.diff(np.log(slopes).reshape(2, -1).mean(axis=1)).item()

    assert difference(groups.SCENARIOS["spread only, 80 and 20"]) > 0.04
    assert abs(difference(groups.wider_exponents)) < 0.01


def test_a_verdict_is_given_when_only_the_rate_differs():
    runs = stored("effects")
    withheld = runs["log_exponent"].isna().groupby(runs["scenario"]).mean()
    assert withheld[differing("rate")].max() <= 0.1


def test_a_true_difference_in_shape_is_found(found):
    power = found["log_exponent"]
    for task in ("staircase", "choices"):
        assert power[f"shape, {task}, 25 years"] >= 0.35
        assert min(power[f"shape, {task}, 1 year"], power[f"shape and rate, {task}"]) >= 0.6
    assert power["visits: groups, one bends, d = 1"] > 0.4
    assert power.filter(like="exponents times").min() > 0.2


def test_the_test_of_the_rate_holds_its_level(found):
    """An exact 5% test passes 8% in one of forty cells by chance, so the bound allows for that."""
    idle = found.loc[differing("nothing", "noise"), "mazur_log_k"]
    assert idle.mean() <= 0.06 and (idle > 0.08).sum() <= 1 and idle.max() < 0.1
    assert found.loc[differing("nothing"), ["auc", "discount"]].mean().max() <= 0.06


@pytest.mark.parametrize("test", ["mazur_log_k", "auc", "discount"])
def test_false_findings_are_at_most_8_percent_in_every_design(found, test):
    """Where 200 studies leave that in doubt, 1,000 fresh ones decide."""
    first, second = (
        found.loc[differing("nothing", "noise"), test],
        rejections("second_look", test, 0.05),
    )
    assert first.drop(DOUBTFUL).max() < 0.08 and first.max() < 0.1
    assert len(second) == len(DOUBTFUL) and second.max() <= 0.08


def test_the_second_look_at_shape_is_within_the_same_bounds():
    second = rejections("second_look", "log_exponent", 0.05)
    assert second.drop("groups: spread only, 80 and 20").max() <= 0.08 and second.max() <= 0.1


def test_most_false_effects_on_the_rate_of_patient_people_get_a_warning_and_most_true_ones_do_not():
    runs = stored("patient_people").query("mazur_log_k <= 0.05")
    warned = runs.groupby("scenario")["warned"].mean()
    assert warned.filter(regex="^noise, s").min() > 0.8
    assert warned.filter(like="rate and noise").max() < 0.4


def test_allowing_for_noise_costs_the_auc_little_power_and_no_verdict(found):
    steeper = found.loc[differing("rate")]
    assert (steeper["plain_auc"] - steeper["auc"]).max() <= 0.05
    assert steeper["discount"].min() >= 0.7
    runs = stored("effects")
    runs = runs[runs["scenario"].isin(differing("rate", "noise"))]
    assert runs[["auc", "discount"]].notna().all(axis=None)
    assert found.loc["noise, staircase", "plain_auc"] > 0.2  # it bites


def test_it_has_the_power_of_the_fields_t_test_and_finds_the_true_effect(found):
    steeper = [name for name in LABORATORY if "rate" in name]
    assert (found["t_test"] - found["mazur_log_k"])[steeper].max() <= 0.05
    assert found.loc["visits: groups, one steepens", "mazur_log_k"] > 0.8
    runs = stored("effects").query("scenario.str.startswith('rate, ')")
    runs = runs.assign(covered=(runs["rate_lower"] <= 1) & (runs["rate_upper"] >= 1))
    means = runs.groupby("scenario")[["rate_estimate", "covered"]].mean()
    assert (means["rate_estimate"] - 1).abs().max() <= 0.15 and means["covered"].min() >= 0.9


def test_each_claim_about_shape_is_seldom_false_and_mostly_found():
    for name, share in stored("claims").groupby("scenario")["claimed"].mean().items():
        least = 0.8 if name.startswith("impatience") else 0.7
        assert share >= least if CLAIMS[name][1] else share <= 0.08, name


@pytest.mark.parametrize("test", ["rejects", "dip_rejects"])
def test_a_continuum_with_one_peak_is_seldom_called_groups(test):
    rates = rejections("cluster_tests", test)
    assert rates.filter(like="continuum").drop("continuum, piled at the ends").max() <= 0.08
    assert rates["two groups"].min() > 0.9


def test_anchored_component_bands_cover():
    runs = stored("mean_coverage").query("method == 'anchored'")
    assert runs.groupby("style")[["fpc1", "fpc2"]].mean().min(axis=None) >= 0.88


def test_planned_studies_have_the_promised_power():
    power = stored("planning").groupby("design")["power"].mean()
    assert len(power) == 7 and (power - 0.8).abs().max() <= 0.1
    rougher = ["shape, choices", "shape, typical answers, within"]
    assert (power.drop(rougher) - 0.8).abs().max() <= 0.07


def test_a_planted_icc_comes_back_lowered_by_noise():
    runs = stored("retest").groupby(["style", "method", "planted"]).mean()
    assert (runs.loc["typical", "log_k"] - 0.8).abs().max() < 0.04
    nothing, half, most = runs.loc[("typical", "anchored"), "beyond_k"]
    assert abs(nothing) < 0.05 and 0.25 < half < 0.5 < most < 0.8
    assert runs.xs("ICC 0", level="planted")["beyond_k_above_0"].max() <= 0.08


@pytest.mark.slow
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
