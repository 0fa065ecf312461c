"""Indifference points from staircases, in which each offer moves against the last choice."""

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats
from stcore.core.trials import Trials

LEAST_TRIALS = 3
#: A study is one of staircases if this share of its choices lies in them.
NEARLY_ALL = 0.9


def indifference_points(trials: Trials) -> pd.DataFrame:
    """People by delays, from the last offer moved by half the last step; empty if no staircases.

    A staircase is a person's offers from today at one delay, even if others come between. It starts
    anew where its first offer returns, and the points of several are averaged.
    """
    usable = trials.usable & (trials.sooner_delay == 0)
    wanted: Floats = np.sign(trials.later_amount) * (2 * trials.chose_later - 1)
    columns = {"delay": trials.later_delay, "share": trials.share, "up": wanted}
    table = pd.DataFrame({name: column[usable] for name, column in columns.items()})
    table["person"] = usable.nonzero()[0]
    table = table.sort_values(["person", "delay"], kind="stable")
    starts = table["share"] == table.groupby(["person", "delay"])["share"].transform("first")
    step = table["share"].diff().mask(starts)
    table = table.assign(size=step.abs(), wrong=step * table["up"].shift() < 0)
    runs = table.groupby(starts.cumsum())
    last, first_step, count = runs.last(), runs["size"].first(), runs.size()
    sound = (count >= LEAST_TRIALS) & ~runs["wrong"].any() & (last["size"] < 0.75 * first_step)
    if count[sound].sum() < NEARLY_ALL * trials.usable.sum():
        return pd.DataFrame()
    halved = first_step * 0.5 ** (count - 2)  # the step that was meant, before offers were rounded
    size = halved.where((halved - last["size"]).abs() < 0.15 * halved, last["size"])
    points = last.assign(point=(last["share"] + last["up"] * size / 2).clip(0, 1))[sound]
    return points.pivot_table("point", "person", "delay").reindex(range(len(trials)))
