from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.cluster import KMeans
from sklearn.metrics import silhouette_samples

from stcore import InputError
from stcore.checks.agreement import adjusted_rand
from stcore.shapes import clusters as clusters_module
from stcore.shapes.alternatives import pam, ward
from stcore.shapes.clusters import find_clusters, means_by_cluster, silhouettes
from stcore.shapes.fpca import fpca, trapezoid_weights
from stcore.shapes.kmeans import RULES, kmeans
from stcore.shapes.stability import bootstrap_stability


def blobs(people, spread, seed=0):
    truth = np.arange(people) % 3
    noise = np.random.default_rng(seed).normal(0, spread, (people, 2))
    return np.array([[0, -1], [3, 0], [0, 2]])[truth] + noise, truth


def test_fpca_finds_planted_components_on_an_uneven_grid():
    grid = np.linspace(0, 1, 400) ** 2
    planted = 2**0.5 * np.sin(np.pi * np.outer([0.5, 1.5], grid))
    curves = 5 + np.array([[3, 1], [3, -1], [-3, 1], [-3, -1]]) @ planted
    found = fpca(curves, grid)
    assert found.explained == pytest.approx([0.9, 0.1], abs=1e-4)
    assert found.functions == pytest.approx(planted * [[-1], [1]], abs=1e-3)  # the sign rule
    assert found.functions**2 @ trapezoid_weights(grid) == pytest.approx([1, 1])
    assert found.mean + found.scores @ found.functions == pytest.approx(curves)
    assert found.project(curves) == pytest.approx(found.standardised())


def test_identical_curves_are_refused():
    with pytest.raises(InputError, match="same shape"):
        fpca(np.tile(np.linspace(0, 7, 9) / 3, (5, 1)), np.arange(9.0))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("k", [2, 3, 5])
def test_kmeans_does_as_well_as_scikit_learn(rule, k):
    points, _ = blobs(90, 1.0)
    labels = kmeans(points, k, rule=rule)
    ours = ((points - means_by_cluster(points, labels)[labels]) ** 2).sum()
    assert ours <= KMeans(k, n_init=20, random_state=0).fit(points).inertia_ * (1 + 1e-9)


def test_silhouettes_match_scikit_learn_also_for_a_lone_point():
    points, labels = blobs(31, 1.0)
    labels[0] = 7
    assert silhouettes(points, labels) == pytest.approx(silhouette_samples(points, labels))


def test_pam_finds_the_best_medoids_of_a_small_case():
    points, _ = blobs(15, 0.8)
    distances = cdist(points, points)
    best = min(combinations(range(15), 3), key=lambda m: distances[list(m)].min(axis=0).sum())
    assert adjusted_rand(pam(points, 3), distances[list(best)].argmin(axis=0)) == 1


def test_ward_finds_planted_groups():
    points, truth = blobs(60, 0.3)
    assert adjusted_rand(ward(points, 3), truth) == 1


def test_clusters_are_counted_by_silhouette_and_numbered_by_where_they_end():
    points, truth = blobs(60, 0.2)
    for seed in range(3):
        assert (find_clusters(points, points, seed=seed).labels == truth + 1).all()


def test_a_large_study_is_sampled_but_everybody_is_labelled(monkeypatch):
    widths = []
    monkeypatch.setattr(clusters_module, "cdist", lambda a, b: widths.append(len(b)) or cdist(a, b))
    points, truth = blobs(3000, 0.2)
    found = find_clusters(points, points, sample_limit=100)
    assert (found.labels == truth + 1).all() and max(widths) == 100
    firmness = bootstrap_stability(points, found.labels, resamples=20, sample_limit=100).firmness
    assert firmness.shape == (3000,) and firmness.min() == 1


def test_no_more_clusters_are_tried_than_there_are_distinct_people():
    points, _ = blobs(30, 0)
    assert list(find_clusters(points, points).silhouettes) == [2, 3]
    with pytest.raises(InputError, match="at most 3 clusters"):
        find_clusters(points, points, count=4)


def test_stability_tells_groups_from_slices_of_a_cloud():
    def resampled(spread):
        points, _ = blobs(90, spread)
        return bootstrap_stability(points, kmeans(points, 3) + 1, resamples=100)

    groups, cloud = resampled(0.2), resampled(30)
    assert (groups.mean == 1).all() and (groups.recovered == 100).all()
    assert cloud.recovered.min() < 90 and cloud.firmness.min() < 0.7


def test_the_adjusted_rand_index_is_scikit_learns():
    from sklearn.metrics import adjusted_rand_score

    from stcore.checks.agreement import adjusted_rand

    rng = np.random.default_rng(0)
    for _ in range(100):
        first, second = (rng.integers(count, size=8) for count in rng.integers(1, 9, size=2))
        assert adjusted_rand(first, second) == pytest.approx(adjusted_rand_score(first, second))
