"""The problem sets' solutions are right, and stay out of everything that students get."""

import re
import shutil

import numpy as np
import pytest
from scipy import integrate, stats
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import LeaveOneOut, cross_val_predict
from sklearn.pipeline import make_pipeline
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.power import NormalIndPower

from tests.support import leaks
from tools import book, exercises, paths, solutions, students
from tools.notebooks import ROOT

pytestmark = pytest.mark.slow

GRID = (np.arange(400) + 0.5) / 400


@pytest.fixture(scope="module")
def solved():
    """Solving runs each solution's own asserts, which guard what its text concludes."""
    return {one.number: one for page in paths.problem_pages() for one in solutions.solve_set(page)}


def eigenvalues(covariance):
    return np.linalg.eigvalsh(covariance)[::-1] / len(covariance)


def test_each_part_has_a_set_and_each_problem_ten_marks(solved):
    assert len(paths.problem_pages()) == (ROOT / "_toc.yml").read_text("utf-8").count("numbered:")
    assert set(solved) == set(leaks.fingerprints())
    for number, one in solved.items():
        assert paths.named_chapters(one.question) and "{value}" not in one.solution
        if not one.title.startswith("Interpretation"):
            marks = re.findall(r"^\d\. \[(\d)\]", one.solution, re.MULTILINE)
            assert sum(map(int, marks)) == 10, number
            assert len(marks) == len(re.findall(r"^\d\. ", one.question, re.MULTILINE)), number


def test_the_clocks_solve_their_differential_equations(solved):
    for name, index in {"logarithmic": lambda t: 1 / (1 + t), "bounded": lambda t: 1}.items():
        clock = integrate.solve_ivp(
            lambda t, g, index=index: [g[1], -index(t) * g[1]],
            (0, 50),
            [0, 1],
            t_eval=[1, 50],
            rtol=1e-8,
        ).y[0]
        assert solved["1.2"].variables[name] == pytest.approx(np.exp(-0.5 * clock), rel=1e-4)


def test_the_formula_for_the_degrees_of_freedom(solved):
    B, D, penalties, edf = (solved["1.4"].variables[x] for x in ("B", "D", "penalties", "edf"))
    d = np.linalg.eigvals(np.linalg.solve(B.T @ B, D.T @ D)).real
    assert edf == pytest.approx((1 / (1 + np.outer(penalties, d))).sum(axis=1), rel=1e-4)


def test_the_eigenvalues_found_by_hand_match_numerical_ones(solved):
    lines = eigenvalues(1 + np.outer(GRID, GRID))
    assert solved["2.1"].variables["eigenvalues"] == pytest.approx(lines[:2], rel=1e-3)
    walk = eigenvalues(np.minimum.outer(GRID, GRID))
    assert solved["4.1"].variables["shares"][:6] == pytest.approx(walk[:6] / walk.sum(), rel=1e-3)
    shifted = np.sin(2 * np.pi * (GRID + stats.norm.ppf(GRID)[:, None] / 12))
    found = [shifted.mean(axis=0).max(), *eigenvalues(np.cov(shifted.T))[:2]]
    by_hand = [solved["4.2"].variables[name] for name in ("peak", "first", "second")]
    assert by_hand == pytest.approx(found, rel=0.03)


def test_two_clusters_of_a_normal_score(solved):
    scores = stats.norm.ppf(GRID)[:, None]
    within = KMeans(2, n_init=5, random_state=0).fit(scores).inertia_ / np.sum(scores**2)
    assert solved["2.3"].variables["normal_share"] == pytest.approx(1 - within, abs=0.005)


def test_the_bad_control_and_regression_to_the_mean_by_simulation(solved):
    x, v, first, second = np.random.default_rng(0).normal(size=(4, 200_000))
    fit = LinearRegression().fit(np.c_[x, 2 * x + v + first], 3 * v + second)
    assert fit.coef_ == pytest.approx([-2 * 3 / 2, 3 / 2], abs=0.03)
    for icc, change in zip((0.7, 0.4), solved["5.2"].variables["changes"], strict=True):
        before, after = np.sqrt(icc) * v + np.sqrt(1 - icc) * np.array([first, second])
        top = before > np.quantile(before, 0.9)
        assert change == pytest.approx((after - before)[top].mean(), abs=0.02)


def test_the_permutation_test_and_the_forecast_match_the_libraries(solved):
    found = solved["3.4"].variables
    curves, small = found["study"](shift=0.15), found["small"]

    def largest_f(one, other, axis):
        ratio = stats.f_oneway(curves[one.astype(int)], curves[other.astype(int)], axis=-2)
        return ratio.statistic.max(axis=-1)

    groups = np.flatnonzero(small), np.flatnonzero(~small)
    reference = stats.permutation_test(
        groups, largest_f, n_resamples=1999, alternative="greater", random_state=0
    )
    assert found["p_value"](curves, 1999) == pytest.approx(reference.pvalue, abs=0.05)
    found = solved["4.4"].variables
    model = make_pipeline(PCA(3), LinearRegression())
    predicted = cross_val_predict(model, found["curves"], found["december"], cv=LeaveOneOut())
    assert found["rmse"][2] == pytest.approx(np.sqrt(np.mean((predicted - found["december"]) ** 2)))


def test_the_rates_make_a_person_indifferent(solved):
    later = np.array([110, 115])
    assert later**0.4 * np.exp(-solved["6.1"].variables["curved"] / 2) == pytest.approx(100**0.4)
    years = np.array([1 / 12, 2])
    assert np.exp(-solved["6.2"].variables["today"] * years) == pytest.approx(0.9 * 0.95**years)


def test_the_concurrent_slope_of_an_accumulated_random_walk():
    covariance = np.minimum.outer(GRID, GRID)
    slope = covariance[-1].mean() / covariance[-1, -1]
    r_squared = slope**2 * covariance[-1, -1] / covariance.mean()
    assert (slope, r_squared) == pytest.approx((1 / 2, 3 / 4), rel=0.01)


def test_the_sample_sizes_the_correction_and_the_floor_match_the_libraries(solved):
    exact = NormalIndPower().solve_power(0.5, power=0.8, alpha=0.05)
    assert solved["8.1"].variables["people"] == pytest.approx(exact, rel=1e-3)
    found = solved["8.2"].variables
    assert found["holm"] == pytest.approx(multipletests(found["p"], method="holm")[1])
    for noise, mean in zip((0.05, 0.15), solved["8.3"].variables["means"], strict=True):
        assert mean == pytest.approx(stats.norm(0.02, noise).expect(lb=0))


def test_a_solution_follows_its_problem_or_says_that_it_cannot(solved):
    one, source = solved["6.4"], solutions.written(paths.problem_pages()[5])["6.4"]
    other = solutions.solve("6.4", one.title, one.question.replace("rng(6)", "rng(7)"), source)
    assert other.solution != one.solution
    with pytest.raises(SystemExit, match="no longer support"):
        solutions.solve("6.4", one.title, one.question.replace("log(0.25)", "log(0.5)"), source)


def test_one_command_writes_every_solution(tmp_path, monkeypatch, solved):
    """It also shows that the search for solutions finds them, in an archive too."""
    folder = tmp_path / "solutions"
    monkeypatch.setattr("sys.argv", ["exercises", "--solutions", "--out", str(folder)])
    exercises.main()
    shutil.make_archive(str(tmp_path / "archive" / "all"), "zip", folder)
    assert leaks.solutions_in(tmp_path / "archive") == set(solved)


def test_no_solution_is_in_the_sources_of_the_site_or_the_students_files(tmp_path):
    book.copy_pages(tmp_path)
    students.hand_out(tmp_path / "students")
    assert (tmp_path / "students" / "manual" / "problems_1.md").is_file()
    assert leaks.solutions_in(tmp_path) == set()
