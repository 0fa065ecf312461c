import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stcore
from stcore import InputError, Study
from stcore.checks.holdout import RIDGE, leave_one_delay_out
from stcore.clocks.logodds import Family
from stcore.clocks.paper import raw_clock
from stcore.synthetic.points import DELAYS, cohort

both_methods = pytest.mark.parametrize("method", ["paper", "anchored"])
GRID = np.linspace(0, 1825, 100)
#: Tolerances for k, and for τ as a share of the longest delay. Equal knots miss a sharp start.
KNOWN = {
    "exponential": (lambda t: np.exp(-0.0008 * t), {"paper": 0.01, "anchored": 0.005}),
    "Weber-Fechner": (lambda t: (1 + 0.005 * t) ** -0.4, {"paper": 0.02, "anchored": 0.005}),
    "Stevens": (lambda t: np.exp(-0.003 * t**0.75), {"paper": 0.03, "anchored": 0.005}),
    "convex Stevens": (lambda t: np.exp(-1e-5 * t**1.5), {"paper": 0.03, "anchored": 0.005}),
}


@both_methods
@pytest.mark.parametrize("name", KNOWN)
def test_known_clocks_come_back(method, name):
    discount, tolerance = KNOWN[name]
    k, tau = raw_clock(discount(GRID)[None], GRID)
    curves = stcore.reconstruct(Study.from_arrays(DELAYS, discount(DELAYS)), method)
    assert curves.k == pytest.approx(k, rel=tolerance[method])
    assert np.abs(curves.tau(GRID) - tau).max() < tolerance[method] * GRID[-1]


@st.composite
def studies(draw):
    delays = sorted(draw(st.sets(st.integers(1, 10_000), min_size=4, max_size=14)))
    answer = st.one_of(st.sampled_from([1.0, 0.5, 0.99, 1e-9]), st.floats(1e-4, 1))
    rows = st.lists(answer, min_size=len(delays), max_size=len(delays))
    values = np.array(draw(st.lists(rows, min_size=1, max_size=5)))
    for row in values:
        lost = draw(st.sets(st.integers(0, len(delays) - 1), max_size=len(delays) - 4))
        row[list(lost)] = draw(st.sampled_from([np.nan, 0.0, 1.5, -1.0]))
    return Study.from_arrays(delays, values)


@pytest.mark.slow
@both_methods
@settings(max_examples=60)
@given(study=studies())
def test_curves_are_finite_and_monotone(method, study):
    curves = stcore.reconstruct(study, method)
    t = np.linspace(0, 1.2 * curves.grid[-1], 200)
    f, tau = curves.discount(t), curves.tau(t)
    assert len(curves) == len(study)
    assert np.isfinite([f, tau, curves.tau(t, 1), curves.tau(t, 2)]).all()
    assert np.isfinite(curves.gcv).all() and (curves.k >= 0).all()
    assert ((f > 0) & (f <= 1)).all() and (np.diff(f) <= 1e-9).all()
    assert (tau[:, 0] == 0).all() and (np.diff(tau) >= -1e-9 * t[-1]).all()


@both_methods
def test_derivatives_are_those_of_the_clock(method):
    curves = stcore.reconstruct(cohort(10).study, method)
    t, h = np.array([3.0, 50, 400, 1500, 2000]), 1e-3
    for order in (1, 2):
        differences = (curves.tau(t + h, order - 1) - curves.tau(t - h, order - 1)) / (2 * h)
        assert curves.tau(t, order) == pytest.approx(differences, rel=1e-4, abs=1e-8)


def test_jacobian_of_the_anchored_family():
    family, theta = Family(7, 1825, 5), np.random.default_rng(0).normal(0.3, 0.5, (3, 6))
    steps = [family.discount(theta + 1e-6 * way, DELAYS) for way in np.eye(6)]
    here = family.discount(theta, DELAYS)
    numeric = np.stack([(step - here) / 1e-6 for step in steps], axis=2)
    assert family.jacobian(theta, DELAYS, here) == pytest.approx(numeric, abs=1e-5)


def test_whoever_does_not_discount_has_no_rate_and_no_clock():
    curves = stcore.reconstruct(Study.from_arrays(DELAYS, np.ones(13)))
    assert curves.k[0] == 0 and not curves.tau(GRID).any() and curves.flags()["flat"].all()


def steep():
    return Study.from_arrays(DELAYS, (1 / (1 + np.outer([0.05, 0.2, 1], DELAYS) ** 1.5)).round(2))


def test_anchored_takes_zeros_and_needs_no_clipping_or_shift():
    curves = stcore.reconstruct(steep(), "anchored")
    assert (curves.answers == 0).any() and not curves.flags()["clipped"].any()
    assert (curves.discount(0) == 1).all()
    assert np.exp(-curves.k[:, None] * curves.tau(GRID)) == pytest.approx(curves.discount(GRID))


def test_the_papers_rule_drops_zeros_unless_they_are_floored():
    assert stcore.reconstruct(steep()).left_out == {}  # four answers above 0 are enough
    assert stcore.reconstruct(steep(), min_delays=6).left_out == {"3": "too few valid answers"}
    floored = stcore.reconstruct(steep(), min_delays=6, zero_floor=0.005)
    assert len(floored) == 3 and floored.answers.min() == 0.005


def test_flags_name_short_and_clipped_curves():
    values = np.tile(np.exp(-0.001 * DELAYS), (3, 1))
    values[1, [0, 1, 2, 3, 12]] = np.nan
    values[2] = [0.95, 0.9, 0.86, 0.8, 0.6, 0.4, 0.2, *[np.nan] * 6]
    flags = stcore.reconstruct(Study.from_arrays(DELAYS, values)).flags()
    assert flags["extrapolated"].tolist() == flags["fewer_basis"].tolist() == [False, True, True]
    assert flags["clipped"].tolist() == [False, False, True]


def test_one_slip_does_not_blur_the_others():
    study = cohort(60, style="patient").study
    slipped = study.values.copy()
    slipped[0, 3] /= 10
    before = stcore.reconstruct(study, "anchored").discount(DELAYS)
    after = stcore.reconstruct(Study.from_arrays(DELAYS, slipped), "anchored").discount(DELAYS)
    assert np.abs(after - before)[1:].mean() < 5e-4


@pytest.mark.parametrize(("t", "derivative"), [([-1], 0), ([np.nan], 0), ([1], 3)])
def test_bad_requests_are_refused(t, derivative):
    with pytest.raises(InputError):
        stcore.reconstruct(cohort(2).study).tau(t, derivative)


@pytest.mark.parametrize("name", ["caregivers", "remedi"])
def test_anchored_predicts_hidden_delays_best_on_the_real_studies(outside, name):
    pooled = leave_one_delay_out(stcore.read(outside / "data" / f"{name}.csv"))["Pooled"]
    assert pooled.drop(RIDGE).idxmin() == "Method: anchored"


@pytest.mark.slow
def test_a_hidden_delay_is_really_hidden():
    values = np.exp(-np.outer(np.linspace(1e-4, 1e-3, 8), DELAYS[6:]))
    values[:, 2] -= 0.3
    errors = leave_one_delay_out(Study.from_arrays(DELAYS[6:], values))["270"]
    assert errors[["Method: paper", "Method: anchored", "Exponential"]].tolist() == pytest.approx(
        [0.3] * 3, abs=0.005
    )
