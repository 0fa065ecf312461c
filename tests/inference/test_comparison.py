"""The three questions about groups, and the cases in which a verdict is withheld."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import stcore
from stcore.book import GROUP_SCENARIOS
from stcore.inference.comparison import shared_delays
from stcore.results.verdicts import tests_table as table_of
from stcore.results.verdicts import verdicts
from stcore.synthetic.points import DELAYS, answers_to

BOTH = pytest.mark.parametrize("method", ["paper", "anchored"])


def scenario(name):
    return GROUP_SCENARIOS[name](np.random.default_rng(1))


def compared(study, method="anchored"):
    return stcore.analyse(study, method, by="group", starts=1, max_clusters=2).comparison


def p_values(comparison):
    return {name: effects.tests["group"].p for name, effects in comparison.effects.items()}


@BOTH
def test_a_steeper_group_differs_in_curve_and_rate_and_not_in_shape(method):
    found = compared(scenario("k only, stevens, 8 delays, typical"), method)
    p = p_values(found)
    assert max(p["discount"], p["rate"]) < 0.01 and p["tau"] > 0.05
    assert found.effects["rate"].largest("group")[2].covers(np.log(3.3))
    _, curves, rates, clocks = verdicts(found)
    assert "curves differ" in curves and "multiplies k by" in rates
    assert "not shown to differ" in clocks and clocks.count("95% interval") == 2


def test_an_interval_that_contradicts_its_verdict_is_explained():
    found = compared(scenario("k only, stevens, 8 delays, typical"))
    assert "rests on p" not in list(verdicts(found))[2]
    rate = found.effects["rate"]
    rate.tests["group"] = rate.tests["group"]._replace(p=0.2)
    assert list(verdicts(found))[2].endswith("but the verdict rests on p.")


@BOTH
def test_delays_that_one_group_lacks_count_for_nobody(method):
    study = scenario("delays only, last two")
    found = compared(study, method)
    cut = compared(replace(study, delays=DELAYS[:-2], values=study.values[:, :-2]), method)
    assert found.unshared.tolist() == [1095, 1825] and p_values(found) == p_values(cut)
    assert "1095 and 1825 days" in " ".join(verdicts(found))


def test_groups_without_common_delays_get_no_verdict():
    study = scenario("no effect")
    study.values[::2, ::2] = study.values[1::2, 1::2] = np.nan
    found = compared(study)
    assert np.isnan(list(p_values(found).values())).all()
    assert " ".join(verdicts(found)).count("too few delays (0)") == 3


def test_a_number_that_goes_with_the_delays_asked_is_noticed_and_stray_blanks_are_not():
    rng = np.random.default_rng(0)
    answered, wave = rng.random((200, 5)) > 0.1, rng.random(200)
    answered[wave > 0.7, -1] = False
    assert shared_delays(answered, pd.DataFrame({"wave": wave})).tolist() == [True] * 4 + [False]


@BOTH
def test_unequal_noise_withholds_the_verdict_on_shape_alone(method):
    found = compared(scenario("noise only"), method)
    assert list(found.withheld) == [("tau", "group")]
    row = table_of(found).set_index("Response").loc["tau"]
    assert "noise" in row["Withheld"] and row[["p", "p alone", "Size"]].isna().all()


def test_like_clocks_with_unlike_rates_do_not_differ_when_shape_goes_with_the_rate():
    reasons, terms = [], pd.DataFrame({"group": np.arange(100) % 2})
    for rng in map(np.random.default_rng, range(20, 30)):
        per_day = rng.lognormal(-5 + 1.2 * terms.to_numpy(), 0.4)
        true = per_day * DELAYS ** rng.normal(0.6, 0.1, (100, 1))  # straighter clocks get more k
        study = stcore.Study.from_arrays(DELAYS, answers_to(true, 0.04, rng), covariates=terms)
        reasons += compared(study).withheld.values()
    assert sum("holding k equal" in why for why in reasons) >= 9


def test_a_handful_of_people_get_no_verdict():
    study = scenario("d = 0.75")
    found = compared(study.take((np.arange(100) % 2 == 0) | (np.arange(100) < 10)))
    assert len(found.withheld) == 4 and "only 5 people" in found.withheld["rate", "group"]
