"""Our FPCA and depth against scikit-fda's, and depth against its definition."""

from itertools import combinations

import numpy as np
import pytest
from scipy.integrate import simpson

from stcore.errors import InputError
from stcore.steps import cohort, fpca, modified_band_depth, trapezoid_weights

EVEN = np.linspace(0, 1825, 41)
each_grid = pytest.mark.parametrize("grid", [EVEN, EVEN**2 / 1825], ids=["even", "uneven"])


@pytest.fixture
def skfda():
    return pytest.importorskip("skfda", reason="needs the peers extra")


def simpson_weights(grid):
    """The rule by which scikit-fda integrates, unless it is given another."""
    return simpson(np.eye(len(grid)), x=grid)


def assert_same_components(ours, theirs, data):
    functions, scores = theirs.components_.data_matrix[..., 0], theirs.transform(data)
    count = len(functions)
    signs = np.sign((functions * ours.functions[:count]).sum(axis=1))
    np.testing.assert_allclose(ours.mean, theirs.mean_.data_matrix[0, :, 0])
    np.testing.assert_allclose(ours.functions[:count], signs[:, None] * functions, atol=1e-8)
    np.testing.assert_allclose(ours.variances[:count], theirs.explained_variance_)
    np.testing.assert_allclose(ours.explained[:count], theirs.explained_variance_ratio_)
    np.testing.assert_allclose(ours.scores[:, :count], signs * scores, atol=1e-8)


@each_grid
def test_fpca_agrees_under_our_weights(skfda, grid):
    curves = cohort(60).discount(grid)
    data = skfda.FDataGrid(curves, grid)
    theirs = skfda.preprocessing.dim_reduction.FPCA(4, _weights=trapezoid_weights(grid))
    assert_same_components(fpca(curves, grid), theirs.fit(data), data)


def test_fpca_agrees_under_their_weights(skfda):
    curves = cohort(60).discount(EVEN)
    data = skfda.FDataGrid(curves, EVEN)
    theirs = skfda.preprocessing.dim_reduction.FPCA(4).fit(data)
    assert_same_components(fpca(curves, EVEN, weights=simpson_weights(EVEN)), theirs, data)


@pytest.mark.parametrize("digits", [12, 1], ids=["ties at day 0", "ties everywhere"])
def test_depth_agrees(skfda, digits):
    curves = cohort(60).discount(EVEN).round(digits)
    theirs = skfda.exploratory.depth.ModifiedBandDepth()(skfda.FDataGrid(curves, EVEN))
    np.testing.assert_allclose(modified_band_depth(curves, weights=simpson_weights(EVEN)), theirs)


@pytest.mark.parametrize("people", [2, 3, 12])
@pytest.mark.parametrize("levels", [1, 2, 4, 10**9])
@pytest.mark.parametrize("weights", [None, [0, 1, 2, 3, 5, 8]], ids=["equal", "weighted"])
def test_depth_counts_every_band_under_ties(people, levels, weights):
    curves = np.random.default_rng(people).integers(levels, size=(people, 6))
    inside = [
        (np.minimum(one, other) <= curves) & (curves <= np.maximum(one, other))
        for one, other in combinations(curves, 2)
    ]
    expected = np.average(np.mean(inside, axis=0), axis=1, weights=weights)
    np.testing.assert_allclose(modified_band_depth(curves, weights=weights), expected)


def test_depth_ignores_the_order_of_people_and_the_scale_of_answers():
    answers = cohort(60).study.values
    depth = modified_band_depth(answers)
    assert (modified_band_depth(answers[::-1])[::-1] == depth).all()
    assert (modified_band_depth(-np.sqrt(answers)) == depth).all()


@pytest.mark.parametrize(
    ("curves", "weights", "said"),
    [
        ([1, 2, 3], None, "two or more curves"),
        ([[1, 2, 3]], None, "two or more curves"),
        ([[], []], None, "two or more curves"),
        ([[1, 2], [3, np.nan]], None, "finite value"),
        ([[1, 2], [3, 4]], [1], "2 finite weights"),
        ([[1, 2], [3, 4]], [2, -1], "2 finite weights"),
        ([[1, 2], [3, 4]], [0, 0], "2 finite weights"),
        ([[1, 2], [3, 4]], [1, np.nan], "2 finite weights"),
    ],
)
def test_depth_says_what_is_wrong_with_its_input(curves, weights, said):
    with pytest.raises(InputError, match=said):
        modified_band_depth(curves, weights=weights)
