"""Everything about the simulated people but their delays: demographics, TSS, literacy, habits.

Nothing here sees anybody's clock, so no background variable is related to it except by chance.
Values are the codebook's codes.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import betaincinv, ndtri

from stcore.book.questionnaire.population import spread_evenly
from stcore.core.arrays import Floats, Mask

#: Head counts among the people who give a usable curve; the others are drawn in proportion.
QUOTAS: dict[str, dict[Any, int]] = {
    "gender": {"Female": 57, "Male": 50},
    "education": {
        "Other or lower": 4, "Upper secondary": 35, "Bachelor": 17, "Master": 43, "PhD": 8,
    },
    "employment": {
        "Student": 17, "Part-time": 23, "Full-time": 40, "Self-employed": 13,
        "Other or retired": 14,
    },
    "income": {
        "Under 10k": 23, "10k to 20k": 20, "20k to 40k": 30, "40k to 60k": 9, "Over 60k": 4,
        "Prefer not to say": 21,
    },
    "literacy": {0: 8, 1: 29, 2: 44, 3: 26},
}  # fmt: skip
YOUNGEST, OLDEST, AGE_SHAPE = 18, 73, (1.52, 2.53)
TSS_CENTRES = {"tss_day": 4.5, "tss_week": 4.9, "tss_month": 5.1, "tss_year": 5.4, "tss_life": 5.1}
TSS_BETWEEN_PEOPLE, TSS_WITHIN_PERSON = 1.2, 0.8
#: The items left blank by each of the few people who skip any.
TSS_SKIPS = (list(TSS_CENTRES), list(TSS_CENTRES), ["tss_day"], ["tss_week"], ["tss_life"])
#: How likely each literacy item is to be among a person's right answers.
EASE = {"literacy_interest": 0.45, "literacy_inflation": 0.35, "literacy_risk": 0.2}

_OFTEN = ("Never", "Occasionally", "Weekly", "Daily")
_FIVE = (1, 2, 3, 4, 5)
LIFESTYLE: dict[str, tuple[tuple[Any, ...], tuple[int, ...]]] = {
    "health": (_FIVE, (1, 5, 26, 50, 18)),
    "sleep": ((5, 5.5, 6, 6.5, 7, 7.5, 8, 9), (4, 4, 18, 14, 32, 10, 15, 3)),
    "chronic_physical": (("Yes", "No"), (18, 82)),
    "chronic_psychological": (("Yes", "No"), (9, 91)),
    "supplements": (("Yes", "No"), (33, 67)),
    "physical_activity": (_OFTEN, (15, 30, 43, 12)),
    "caffeine": (_OFTEN, (8, 10, 10, 72)),
    "alcohol": (_OFTEN, (20, 42, 33, 5)),
    "tobacco": (_OFTEN, (70, 9, 4, 17)),
    "gambling": (_OFTEN, (80, 16, 3, 1)),
    "future_orientation": (_FIVE, (3, 15, 38, 32, 12)),
    "present_focus": (_FIVE, (4, 22, 40, 26, 8)),
    "stress": (_FIVE, (5, 24, 37, 25, 9)),
}


def draw_background(usable: Mask, rng: np.random.Generator) -> pd.DataFrame:
    """One row a person. The quotas are met exactly among the people marked ``usable``."""
    core = _people(int(usable.sum()), rng)
    skippers = rng.choice(len(core), len(TSS_SKIPS), replace=False)
    for person, items in zip(skippers, TSS_SKIPS, strict=True):
        core.loc[person, items] = np.nan
    others = _people(len(core), rng).head(int((~usable).sum()))
    core.index, others.index = np.flatnonzero(usable), np.flatnonzero(~usable)
    return pd.concat([core, others]).sort_index()


def _people(size: int, rng: np.random.Generator) -> pd.DataFrame:
    def blurred(values: Floats, noise: float) -> Floats:
        return (values - values.mean()) / values.std() + rng.normal(0, noise, size)

    share = betaincinv(*AGE_SHAPE, spread_evenly(size, rng))
    age = np.round(YOUNGEST + (OLDEST - YOUNGEST) * share)
    age[age.argmin()], age[age.argmax()] = YOUNGEST, OLDEST
    # Nobody gets a degree before they are old enough for it.
    schooling = rng.random(size) * np.where(age < 24, 0.3, np.where(age < 29, 0.85, 1))
    declines = np.where(rng.permutation(size) < QUOTAS["income"]["Prefer not to say"], np.inf, 0)
    stage = blurred(age, 0.45)
    columns: dict[str, Any] = {
        "age": age,
        "gender": _by_rank(QUOTAS["gender"], rng.random(size)),
        "education": _by_rank(QUOTAS["education"], schooling),
        "employment": _by_rank(QUOTAS["employment"], stage),
        "income": _by_rank(QUOTAS["income"], declines + blurred(np.minimum(stage, 0.5), 0.6)),
    }
    pace = TSS_BETWEEN_PEOPLE * ndtri(spread_evenly(size, rng))
    for item, centre in TSS_CENTRES.items():
        wobble = TSS_WITHIN_PERSON * ndtri(spread_evenly(size, rng))
        columns[item] = np.round(centre + pace + wobble).clip(1, 7)
    scores = _by_rank(QUOTAS["literacy"], blurred(schooling, 2))
    right = [
        rng.choice(list(EASE), score, replace=False, p=list(EASE.values())) for score in scores
    ]
    for item in EASE:
        columns[item] = [int(item in items) for items in right]
    for item, (codes, weights) in LIFESTYLE.items():
        columns[item] = rng.choice(codes, size, p=np.divide(weights, sum(weights)))
    return pd.DataFrame(columns)


def _by_rank(quota: Mapping[Any, int], standing: Floats) -> NDArray[Any]:
    """Hand out the categories in their order, from the lowest standing to the highest."""
    ranks = np.argsort(np.argsort(standing, kind="stable"), kind="stable")
    return np.repeat(list(quota), list(quota.values()))[ranks]
