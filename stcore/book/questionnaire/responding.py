"""How a simulated person turns a true curve, and a sense of distance, into answers."""

import numpy as np
import pandas as pd

from stcore.book.questionnaire.population import DELAYS, LONGEST, discount
from stcore.core.arrays import Floats

AMOUNT = 100
SLIDER_END = 100
#: The units, in euros, that people round to.
UNITS = np.array([0.01, 0.05, 0.1, 0.5, 1, 5])
#: Range of a person's error in judging a wait, as the SD of log(−log f).
JUDGEMENT_ERROR = (0.03, 0.12)
#: Chance of repeating the last answer when the next one would be only one unit away.
REPEAT = 0.3


def equivalences(people: pd.DataFrame, rng: np.random.Generator) -> Floats:
    """Euros now that match 100 euros later; shape (people, delays)."""
    curves = zip(discount(people, DELAYS), people["responder"], strict=True)
    return np.array([_answer(curve, responder, rng) for curve, responder in curves])


def _answer(curve: Floats, responder: str, rng: np.random.Generator) -> Floats:
    if responder == "flat":
        return np.round(AMOUNT * curve)
    error = rng.normal(0, rng.uniform(*JUDGEMENT_ERROR), len(curve))
    # Someone who gives up 3 euros in all thinks in cents; someone who gives up 60, in fives.
    wanted = AMOUNT * (1 - curve[-1]) / rng.uniform(6, 20)
    unit = UNITS[max(np.searchsorted(UNITS, wanted) - 1, 0)]
    if responder == "late":
        unit = 5
    answers = np.maximum(np.round(AMOUNT * curve ** np.exp(error) / unit) * unit, 1)
    for j in range(1, len(answers)):
        # People see their last answer, so they seldom go above it.
        rises = answers[j] > answers[j - 1] and rng.random() < 0.8
        close = abs(answers[j] - answers[j - 1]) < 1.5 * unit and rng.random() < REPEAT
        if rises or (close and DELAYS[j] < 365):
            answers[j] = answers[j - 1]
    if responder == "slip":
        answers[rng.integers(2, 8)] -= 10  # the key next door: 85 for 95
    if responder == "lost_digit":
        answers[-1] //= 10  # 8 for 85
    if responder == "incomplete":
        answers[-4:] = np.nan
    return answers.round(2)


def slider_positions(size: int, rng: np.random.Generator) -> Floats:
    """Whole positions from 1 to 100, by a power law of each person's own; shape (size, delays).

    The exponent is drawn afresh: it has nothing to do with the clock behind the equivalences.
    """
    exponent = rng.normal(0.45, 0.12, (size, 1)).clip(0.15, 0.8)
    farthest = rng.uniform(0.65, 1.1, (size, 1)) * SLIDER_END
    felt = farthest * (DELAYS / LONGEST) ** exponent
    placed = felt * np.exp(rng.normal(0, 0.06, felt.shape)) + rng.normal(0, 0.7, felt.shape)
    return placed.round().clip(1, SLIDER_END)
