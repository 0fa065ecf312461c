"""The sentence that says where a cluster's mean clock lies."""

from types import SimpleNamespace as Parts

import numpy as np
import pytest

from stcore.core.units import DAY
from stcore.results.cluster_findings import centroid_in_words

GRID = np.linspace(0, 1000, 101)


def described(*values):
    """The words for a centroid with these values at days 0, 250, 500, 750 and 1000."""
    shapes = Parts(
        clusters=Parts(centroids=[np.interp(GRID, GRID[::25], values)]),
        curves=Parts(grid=GRID),
        fpca=Parts(mean=GRID),
    )
    return centroid_in_words(Parts(require_shapes=lambda: shapes, study=Parts(unit=DAY)), 1)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ((0, 5, 10, 5, -5), "stays close to the mean clock"),
        (
            (0, -50, -100, -150, -200),
            "lies below the mean clock, and differs from it most at the end",
        ),
        ((0, 100, 200, 100, 0), "lies above the mean clock, and differs from it most near day 500"),
        (
            (0, 100, 200, 100, -10),
            "lies mostly above the mean clock, and differs from it most near day 500",
        ),
        (
            (0, 10, -100, -150, -200),
            "lies mostly below the mean clock, and differs from it most at the end",
        ),
        ((0, 100, 0, -100, -200), "lies above the mean clock until about day 500, then below it"),
        ((0, 100, -100, -100, 100), "crosses the mean clock 2 times and ends above it"),
    ],
)
def test_a_centroid_is_said_to_be_on_one_side_only_if_it_never_leaves_it(values, words):
    assert described(*values) == words
