"""From a table of offers to the chance of each choice."""

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from stcore.clocks.choices import ChoiceFit, predict
from stcore.clocks.interface import Fit
from stcore.core.arrays import Floats
from stcore.core.trials import COLUMNS, Trials
from stcore.errors import InputError


def _labels(table: pd.DataFrame, within: Sequence[str]) -> tuple[pd.Series, pd.Series]:
    """Each row's id as a study has it, such as ``7`` or ``7 (gain, large)``, and its condition."""

    def text(cell: object) -> str:
        return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell).strip()

    person, *levels = (table[name].astype(object).map(text) for name in ("id", *within))
    if not levels:
        return person, pd.Series("", person.index)
    condition = levels[0] + ", " + levels[1] if levels[1:] else levels[0]
    return person + " (" + condition + ")", condition


def _offers(table: pd.DataFrame) -> Floats:
    offers = table[list(COLUMNS[:4])].apply(pd.to_numeric, errors="coerce").to_numpy(float)
    sound = np.isfinite(offers).all(axis=1) & (offers[:, 1] >= 0) & (offers[:, 1] <= offers[:, 3])
    if not sound.all():
        raise InputError(
            f"Row {table.index[sound.argmin()]} is no offer. Give two amounts, and two delays in "
            "days with the sooner first."
        )
    return np.c_[offers, np.full(len(offers), np.nan)]


def chances(
    fit: Fit,
    ids: NDArray[np.object_],
    left_out: Sequence[str],
    within: Sequence[str],
    table: pd.DataFrame,
    condition_names: Sequence[str] = (),
) -> Floats:
    """See ``Curves.chance_later``."""
    if not isinstance(fit, ChoiceFit):
        raise InputError("Only curves that were fitted to single choices predict choices.")
    if absent := [name for name in ("id", *within, *COLUMNS[:4]) if name not in table]:
        raise InputError(f"The trials lack the columns {', '.join(absent)}. Add them.")
    if table.empty:
        return np.empty(0)
    row_ids, conditions = _labels(table, within)
    person, names = pd.factorize(row_ids)
    own = pd.Index(ids).get_indexer(names)
    if len(unknown := names[(own < 0) & ~names.isin(left_out)]):
        text = f"{len(unknown):,} of these ids, such as {unknown[0]!r}, are not in the study"
        if len(unknown) == len(names):
            raise InputError(f"{text}. Give ids as text, as in {ids[0]!r}.")
        warnings.warn(f"{text}, and get the population's chances.", stacklevel=3)
    known, population = (own >= 0)[:, None], fit.population
    named = pd.Index(condition_names, object).get_indexer(conditions.groupby(person).first())
    cells = np.where(own >= 0, fit.cells[own], named)
    start = np.where(known, fit.parameters[own], population.means(cells))
    offered = Trials.from_rows(_offers(table), person, len(names))
    found = predict(population, fit.trials[own].only(known), cells, offered, start)
    return found[person, pd.Series(person).groupby(person).cumcount()]
