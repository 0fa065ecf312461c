"""Lets the tests of one run share fits: the same function of the same arrays is computed once.

The chapters are run twice, by nbval and with their marked values changed, and most fits are the
same both times. Nothing is kept from one run of the tests to the next.
"""

import os
import pickle
from functools import wraps
from inspect import signature
from pathlib import Path

import joblib

FOLDER = "STCORE_SHARED_FITS"


def remembered(function):
    @wraps(function)
    def call(*arguments, **keywords):
        given = signature(function).bind(*arguments, **keywords).arguments
        given.pop("progress", None)  # a progress bar changes no result
        path = Path(os.environ[FOLDER], joblib.hash([function.__qualname__, given]))
        if path.exists():
            return pickle.loads(path.read_bytes())
        result, unfinished = function(*arguments, **keywords), path.with_suffix(f".{os.getpid()}")
        unfinished.write_bytes(pickle.dumps(result))
        unfinished.replace(path)
        return result

    return call


def share(replace):
    """Put remembering versions of the slow, pure functions in place, by ``replace``."""
    from stcore.clocks import anchored, choices, paper
    from stcore.discounting import fitting
    from stcore.inference import planning, shape
    from stcore.shapes import clusters

    for owner, name in (
        (paper, "fit_monotone"),
        (planning, "fit_population"),
        (shape, "fit_population"),
        (shape, "alone"),
        (anchored.Anchored, "fit"),
        (choices.Choices, "fit_study"),
        (fitting, "fit_model"),
        (clusters, "kmeans"),
    ):
        replace(owner, name, remembered(getattr(owner, name)))
