"""The Monetary Choice Questionnaire (Kirby et al. 1999), scored as by Kaplan et al. (2016)."""

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats
from stcore.core.trials import Trials

TASK = "mcq27"
#: Items 1 to 27: dollars today, dollars later, and days.
ITEMS = np.array([
    (54, 55, 117), (55, 75, 61), (19, 25, 53), (31, 85, 7), (14, 25, 19), (47, 50, 160),
    (15, 35, 13), (25, 60, 14), (78, 80, 162), (40, 55, 62), (11, 30, 7), (67, 75, 119),
    (34, 35, 186), (27, 50, 21), (69, 85, 91), (49, 60, 89), (80, 85, 157), (24, 35, 29),
    (33, 80, 14), (28, 30, 179), (34, 50, 30), (25, 30, 80), (41, 75, 20), (54, 60, 111),
    (54, 80, 30), (22, 25, 136), (20, 55, 7),
], dtype=float)  # fmt: skip
#: The k at which a hyperbola finds an item's options equal, to the digits of the usual key.
ITEM_K = ((ITEMS[:, 1] / ITEMS[:, 0] - 1) / ITEMS[:, 2]).round(9)
#: Scoring goes by nine ranks of k, and in each by small, medium and large: not by exact k.
_RANKS = np.argsort(ITEM_K).reshape(9, 3)
ORDER = np.take_along_axis(_RANKS, np.argsort(ITEMS[_RANKS, 1]), axis=1).ravel()
SIZES = {"small": ORDER[0::3], "medium": ORDER[1::3], "large": ORDER[2::3]}


def as_trials(chose_later: Floats) -> Trials:
    """From choices (people, 27) in the order of the items."""
    today, later, days = (np.broadcast_to(column, chose_later.shape) for column in ITEMS.T)
    return Trials(today, np.zeros_like(today), later, days, chose_later)


def _score(later: Floats, item_k: Floats) -> tuple[Floats, Floats, Floats]:
    """k, consistency and share of later choices; NaN for whoever missed one of these items."""
    before = np.c_[np.zeros(len(later)), later.cumsum(axis=1)]
    # At each cut: sooner choices before it, and later ones after it.
    agree = np.arange(len(item_k) + 1) - before + (before[:, -1:] - before)
    ends = np.log(np.r_[item_k.min(), item_k, item_k.max()])  # as in beezdiscounting
    best = agree == agree.max(axis=1, keepdims=True)
    log_k = best @ (ends[:-1] + ends[1:]) / 2 / np.where(best.any(axis=1), best.sum(axis=1), np.nan)
    return np.exp(log_k), agree.max(axis=1) / len(item_k), later.mean(axis=1)


def mcq_scores(chose_later: Floats) -> pd.DataFrame:
    """For choices (people, 27): k a day, consistency and share of later choices, also by size.

    Args:
        chose_later: 1, 0 or NaN, in the order of the items; shape (people, 27).

    Returns:
        One row a person.

    >>> scores = mcq_scores(1.0 * (ITEM_K > 0.01)[None])
    >>> scores.loc[0, ["mcq_k", "mcq_consistency"]].round(4).tolist()
    [0.0097, 1.0]
    """
    parts = {"": ORDER} | {f"_{size}": items for size, items in SIZES.items()}
    found = {end: _score(chose_later[:, items], ITEM_K[items]) for end, items in parts.items()}
    table = pd.DataFrame(
        {
            f"mcq_{name}{end}": scores[place]
            for place, name in enumerate(("k", "consistency", "share_later"))
            for end, scores in found.items()
        }
    )
    by_size = np.log([found[f"_{size}"][0] for size in SIZES])
    table.insert(4, "mcq_k_geomean", np.exp(by_size.mean(axis=0)))
    return table
