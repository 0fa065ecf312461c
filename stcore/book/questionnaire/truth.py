"""The curves from which the simulated answers were drawn. For checking recovery; no analysis."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stcore.book.files import data_path
from stcore.book.questionnaire.population import discount
from stcore.clocks.paper import raw_clock
from stcore.core.arrays import Floats
from stcore.errors import InputError


def read_truth(ids: ArrayLike | None = None) -> pd.DataFrame:
    """Each person's ``responder``, ``family``, ``a`` and ``beta``, indexed by id.

    Args:
        ids: Whom to return, and in which order, such as ``curves.ids``; by default everybody.
    """
    truth = pd.read_csv(data_path("truth.csv"), index_col="id", encoding="utf-8")
    if ids is None:
        return truth
    wanted = np.atleast_1d(ids).tolist()
    if unknown := [name for name in wanted if name not in truth.index]:
        raise InputError(
            f"{unknown[0]!r} is not one of the simulated people, and only they have a known "
            "true curve. Take the ids from stcore.datasets.questionnaire()."
        )
    return truth.loc[wanted]


def true_discount(t: ArrayLike, ids: ArrayLike | None = None) -> Floats:
    """The true f at delays ``t`` in days; shape (people, len(t)).

    >>> true_discount([0], ["S001", "S002"]).tolist()
    [[1.0], [1.0]]
    """
    days = np.atleast_1d(np.asarray(t, dtype=float))
    if days.ndim != 1 or not (np.isfinite(days) & (days >= 0)).all():
        raise InputError("Give the delays as a list of days, none negative or missing.")
    return discount(read_truth(ids), days)


def true_k(grid: ArrayLike, ids: ArrayLike | None = None) -> Floats:
    """k per day, defined from the true f on ``grid`` as the pipeline defines it from the fit."""
    return raw_clock(true_discount(grid, ids), np.asarray(grid, dtype=float))[0]


def true_tau(grid: ArrayLike, ids: ArrayLike | None = None) -> Floats:
    """−log f over ``true_k``, and 0 for whoever does not discount; shape (people, len(grid)).

    The scale depends on the grid, so pass the whole of ``curves.grid``.
    """
    return raw_clock(true_discount(grid, ids), np.asarray(grid, dtype=float))[1] + 0.0
