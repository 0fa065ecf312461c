import numpy as np
import pytest

from stcore.discounting.auc import SCALES, auc
from stcore.discounting.fitting import fit_all, fit_model, select
from stcore.discounting.impatience import impatience
from stcore.discounting.screening import johnson_bickel
from stcore.synthetic.points import DELAYS as D
from stcore.synthetic.points import answers_to

NAN = np.nan
TRUTHS = {
    "constant": (0.7 + 0 * D, {"c": 0.7}),
    "exponential": (np.exp(-0.002 * D), {"k": 0.002}),
    "mazur": (1 / (1 + 0.01 * D), {"k": 0.01}),
    "green_myerson": ((1 + 0.05 * D) ** -0.4, {"k": 0.05, "s": 0.4}),
    "rachlin": (1 / (1 + 0.03 * D**0.7), {"k": 0.03, "s": 0.7}),
    "ebert_prelec": (np.exp(-((0.002 * D) ** 0.5)), {"k": 0.002, "s": 0.5}),
    "quasi_hyperbolic": (0.8 * 0.999**D, {"beta": 0.8, "delta": 0.999}),
}


@pytest.mark.parametrize("name", TRUTHS)
def test_each_model_is_recovered_and_chosen(name):
    values, parameters = TRUTHS[name]
    fits = fit_all(D, values[None])
    assert {key: v[0] for key, v in fits[name].parameters.items()} == pytest.approx(
        parameters, 1e-5
    )
    best, ed50 = select(fits).iloc[0]
    assert best == name
    assert np.isnan(ed50) if name == "constant" else fits[name]([ed50]) == pytest.approx(0.5)


def test_bic_by_hand_with_a_blank():
    values = np.array([[0.9, NAN, 0.7, 0.8]])
    fit = fit_model("constant", D[:4], values)
    assert fit.bic == pytest.approx(3 * np.log(0.02 / 3) + np.log(3))


def test_rising_flat_and_zero_answers_give_no_negative_rate_or_nan():
    values = np.array([np.linspace(0.2, 1, 13), np.ones(13), np.zeros(13)])
    for fit in fit_all(D, values).values():
        assert np.isfinite([fit.rmse, fit.bic]).all()
        assert all((value >= 0).all() for value in fit.parameters.values())
    assert np.isfinite([auc(D, values, scale) for scale in SCALES]).all()


def test_three_areas_of_a_worked_example():
    delays, values = np.array([1, 7, 30, 90, 180, 365]), np.array([[0.95, 0.8, 0.6, 0.4, 0.3, 0.2]])
    areas = [auc(delays, values, scale)[0] for scale in SCALES]
    assert areas == pytest.approx([0.3564, 0.6425, 0.6083], abs=5e-5)


@pytest.mark.parametrize("scale", SCALES)
def test_a_blank_is_the_same_as_an_absent_delay(scale):
    with_blanks = auc(D[:5], np.array([[NAN, 0.9, NAN, 0.5, NAN], [NAN] * 5]), scale)
    assert with_blanks[0] == pytest.approx(auc(D[[1, 3]], np.array([[0.9, 0.5]]), scale)[0])
    assert np.isnan(with_blanks[1])


@pytest.mark.parametrize(
    ("answers", "verdict"),
    [
        ([1, 0.6, 0.8, 0.1], (False, False)),
        ([1, 0.5, 0.7, 0.1], (False, False)),
        ([1, 0.5, 0.71, 0.1], (True, False)),
        ([1, 1, 0.9, 0.9], (False, False)),
        ([0.8, 0.8, 0.7, 0.7], (False, False)),
        ([0.8, 0.8, 0.71, 0.71], (False, True)),
        ([NAN, 0.5, NAN, 0.8], (True, True)),
        ([0.9, 0.3, NAN, NAN], (False, False)),
    ],
)
def test_johnson_bickel(answers, verdict):
    rises, barely_falls = johnson_bickel(np.array([answers, [0.1, 0.9, 0.9, 0.9]]))
    assert (rises[0], barely_falls[0]) == verdict
    assert rises[1] and barely_falls[1]


@pytest.mark.parametrize("scale", SCALES)
def test_areas_cover_one_span_or_are_withheld(scale):
    full = [0.97, 0.89, 0.74, 0.58, 0.41]
    areas = auc(D[:5], np.array([full, full, [*full[:4], NAN]]), scale)
    assert np.isfinite(areas[0]) and np.isnan(areas[2])
    # When most stop early, the few who go on are cut to the others' span.
    areas = auc(D[:5], np.array([full, *[[*full[:4], NAN]] * 3]), scale)
    assert areas == pytest.approx(auc(D[:4], np.array([full[:4]]), scale)[0])


def test_a_blank_at_the_common_end_is_bridged():
    values = np.array([[0.8, NAN, 0.4], *[[0.8, 0.6, NAN]] * 3, [0.8, 0.6, NAN]])
    assert auc(np.array([10.0, 20, 30]), values) == pytest.approx(0.8)


@pytest.mark.slow
@pytest.mark.parametrize(("depth", "noise"), [(0.7, 0.06), (1.2, 0.25), (5, 0.15)])
def test_impatience_declines_for_bent_clocks_and_seldom_for_straight_ones(depth, noise):
    def verdicts(exponent):
        for rng in map(np.random.default_rng, range(25)):
            true = depth * rng.lognormal(0, 0.9, (40, 1)) * (D / D[-1]) ** exponent
            yield impatience(D, answers_to(true, noise, rng)).verdict

    assert list(verdicts(1)).count("does not clearly change") >= 23
    assert list(verdicts(0.6)).count("declines") >= 23
