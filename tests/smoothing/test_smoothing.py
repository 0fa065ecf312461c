import numpy as np
import pytest
from scipy.optimize import minimize

from stcore import InputError
from stcore.smoothing import newton, scam
from stcore.smoothing.scam import fit_monotone
from stcore.smoothing.splines import basis, ramps
from stcore.synthetic.points import DELAYS, cohort

T = np.r_[0, DELAYS]
Y = np.c_[np.ones(30), cohort(30, 3, style="noisy").study.values]


def test_basis_sums_to_one_and_goes_on_in_a_line():
    values = basis([0, 3, 10, 12, 14, 16], 7, end=10)
    assert values.sum(axis=1) == pytest.approx(1)
    assert np.diff(values[2:], 2, axis=0) == pytest.approx(0, abs=1e-12)
    assert not basis([12], 7, end=10, derivative=2).any()


def test_invert_agrees_with_lapack_and_spots_indefinite_matrices():
    halves = np.random.default_rng(0).normal(size=(40, 5, 5))
    matrices = halves @ halves.mT - 0.1 * np.eye(5)
    inverse, definite = newton.invert(np.moveaxis(matrices, 0, -1))
    assert 0 < definite.sum() < 40
    assert (definite == (np.linalg.eigvalsh(matrices).min(axis=1) > 0)).all()
    assert np.moveaxis(inverse, -1, 0)[definite] == pytest.approx(np.linalg.inv(matrices[definite]))


def test_fit_minimises_the_penalised_sum_of_squares():
    design, smoothing = ramps(T, 10, T[-1]), 1e-3

    def loss(beta, y):
        misfit = y - beta[0] + design @ np.exp(beta[1:])
        return misfit @ misfit + smoothing * (np.diff(beta[1:]) ** 2).sum()

    fit = fit_monotone(T, Y[:5], decreasing=True, smoothing=smoothing)
    for y, level, steps in zip(Y, fit.level, fit.steps, strict=False):
        general = minimize(loss, np.r_[1, np.full(9, -2.0)], args=(y,)).fun
        assert loss(np.r_[level, np.log(-steps)], y) == pytest.approx(general, rel=1e-5)


def test_edf_is_the_sensitivity_of_the_fit_to_the_data():
    nudged = Y[0] + 1e-5 * np.vstack([np.eye(len(T)), -np.eye(len(T))])
    up, down = np.split(fit_monotone(T, nudged, decreasing=True, smoothing=1e-2)(T), 2)
    edf = fit_monotone(T, Y[0], decreasing=True, smoothing=1e-2).edf[0]
    assert np.trace(up - down) / 2e-5 == pytest.approx(edf, abs=0.02)


def test_no_lambda_on_the_grid_has_a_lower_gcv():
    chosen = fit_monotone(T, Y, decreasing=True)
    squares = Y.var(axis=1) * len(T)
    for relative in 10.0 ** np.arange(-7, 3):
        other = fit_monotone(T, Y, decreasing=True, smoothing=relative * squares)
        assert (chosen.gcv <= other.gcv * 1.01).all()


def test_a_missing_value_is_the_same_as_an_absent_point():
    holes = Y.copy()
    holes[:15, [3, -1]] = np.nan
    with_holes = fit_monotone(T, holes, decreasing=True)(T)[:15]
    without = fit_monotone(np.delete(T, [3, -1]), np.delete(Y[:15], [3, -1], 1), decreasing=True)
    assert with_holes == pytest.approx(without(T), abs=1e-5)


def test_chunks_units_and_scale_change_nothing(monkeypatch):
    whole = fit_monotone(T, Y, decreasing=True)(T)
    monkeypatch.setattr(scam, "CHUNK", 7)
    assert fit_monotone(T / 30, 100 * Y, decreasing=True)(T / 30) / 100 == pytest.approx(
        whole, abs=1e-5
    )


def test_too_few_points_are_refused():
    with pytest.raises(InputError, match="at least 4 points"):
        fit_monotone([0, 1, 2], [[1, 2, 3]])
