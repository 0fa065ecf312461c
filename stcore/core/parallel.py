"""Repeated work, through joblib, with the same results for any number of workers."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import numpy as np

from stcore.core.sampling import generator
from stcore.errors import InputError

Result = TypeVar("Result")


def has_workers(jobs: int | None) -> bool:
    """Whether ``repeat`` hands its tasks to joblib's workers."""
    if jobs == 0:
        raise InputError("--jobs is a number of workers, such as 2, or -1 for every core.")
    # Importing joblib is slow, and nobody can have configured it without doing so.
    if jobs is None and "joblib" in sys.modules:
        from joblib import effective_n_jobs

        return bool(effective_n_jobs(None) != 1)
    return jobs not in (None, 1)


def repeat(task: Callable[[Any], Result], inputs: Iterable[Any], jobs: int | None) -> list[Result]:
    """Run ``task`` on each input. ``jobs=None`` leaves the choice to ``joblib.parallel_config``."""
    if not has_workers(jobs):
        return [task(one) for one in inputs]
    from joblib import Parallel, delayed

    return Parallel(n_jobs=jobs)(delayed(task)(one) for one in inputs)


def in_blocks(
    task: Callable[[np.random.Generator, int], Result],
    total: int,
    *,
    seed: int,
    purpose: str,
    jobs: int | None,
    block: int = 50,
) -> list[Result]:
    """Share ``total`` random draws among calls of ``task(rng, count)``, in blocks of fixed size."""
    return repeat(
        lambda start: task(generator(seed, purpose, start), min(block, total - start)),
        range(0, total, block),
        jobs,
    )
