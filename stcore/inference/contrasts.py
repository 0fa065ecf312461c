"""A number's analysis of variance: tests of terms, marginal means, contrasts and simple effects."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, product
from typing import Any

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats
from stcore.inference.design import CROSSED, Design
from stcore.inference.effects import Effects, multiplicity
from stcore.inference.linear import LinearFit
from stcore.inference.regression import Band, Test

CONTRAST_COLUMNS = ["Term", "Level", "Reference", "Where", "Estimate", "Lower", "Upper", "p"]
CONTRAST_COLUMNS += ["SE", "df"]
#: A contrast's level, its reference, where it holds, and its weights.
Planned = tuple[str, str, str, Floats]
#: A change in one column: to what, from what, and the difference between their codes.
Change = tuple[str, str, Floats]


def _changes(design: Design, name: str) -> list[Change]:
    """All pairs of a factor's levels, those with the reference first; for a number, one unit."""
    if name not in design.levels:
        return [("one unit more", "", np.ones((1, 1)))]
    return [
        (level, reference, np.diff(design.code(name, [reference, level]), axis=0))
        for reference, level in combinations(design.levels[name], 2)
    ]


def _settings(design: Design, names: Sequence[str]) -> Iterator[tuple[str, dict[str, Floats]]]:
    """Each combination of levels, as text and as codes. A number is set to its mean ± 1 SD."""

    def values(name: str) -> list[Any]:
        if name in design.levels:
            return design.levels[name]
        mean, spread = design.kept[name].mean(), design.kept[name].std()
        digits = 2 - int(np.floor(np.log10(spread)))
        return [round(float(mean + side * spread), digits) for side in (-1, 1)]

    for chosen in product(*map(values, names)):
        pairs = list(zip(names, chosen, strict=True))
        text = ", ".join(f"{name}={value}" for name, value in pairs)
        yield text, {name: design.code(name, [value]) for name, value in pairs}


def _of_term(design: Design, term: Sequence[str]) -> list[Planned]:
    """Pairwise differences; for an interaction, differences of those."""
    planned = []
    for changes in product(*(_changes(design, name) for name in term)):
        codes = {name: change[2] for name, change in zip(term, changes, strict=True)}
        *outer, (level, reference, _) = changes
        if outer:
            effect = CROSSED.join(
                f"({to} minus {start})" if start else f"slope of {name}"
                for name, (to, start, _) in zip(term, outer, strict=False)
            )
            level, reference = (
                (f"{effect} at {term[-1]}={level}", f"{effect} at {term[-1]}={reference}")
                if reference
                else (f"{effect} for one unit more of {term[-1]}", "")
            )
        planned.append((level, reference, "", design.rows(codes, term)[0]))
    return planned


def _simple_effects(design: Design, name: str, others: Sequence[str]) -> list[Planned]:
    """One column's contrasts at each setting of those that it interacts with."""
    return [
        (level, reference, where, design.rows(codes | {name: change}, [name])[0])
        for where, codes in _settings(design, others)
        for level, reference, change in _changes(design, name)
    ]


def _family(
    fit: LinearFit, term: str, planned: list[Planned], correction: str, outer: float = 1
) -> list[list[Any]]:
    """Rows of contrasts. Each p and its interval allow for the same number of comparisons."""
    found = [fit.contrast(weights) for *_, weights in planned]
    counts = outer * multiplicity([one.p for one in found], correction)
    return [
        [term, *labels, one.estimates[0], *one.interval(count), min(count * one.p, 1)]
        + [one.errors[0], one.freedom]
        for (*labels, _), one, count in zip(planned, found, counts, strict=True)
    ]


def _marginal_means(design: Design, fit: LinearFit) -> pd.DataFrame:
    rows = [
        [name, where, mean.estimates[0], *mean.interval()]
        for name, term in design.terms.items()
        if {*term} <= design.levels.keys()
        for where, codes in _settings(design, term)
        for mean in [fit.contrast(design.rows(codes)[0])]
    ]
    return pd.DataFrame(rows, columns=["Term", "Where", "Estimate", "Lower", "Upper"])


def _explained(y: Floats, design: Design, term: str) -> float:
    """The term's share of the variance that the other terms leave."""
    without = np.delete(design.matrix, design.places(term), axis=1)
    full, fewer = (
        ((y - x @ np.linalg.lstsq(x, y)[0]) ** 2).sum() for x in (design.matrix, without)
    )
    return float(max(1 - full / fewer, 0)) if fewer > 1e-18 * (y @ y) else 0.0


def scalar_effects(values: Floats, design: Design, correction: str = "holm") -> Effects:
    """Fit the linear mixed model of one number a row, and test each term given the others.

    Args:
        values: For the design's kept rows; shape (rows,), or (rows, versions) for versions of a
            response in all of which an effect must hold.
        correction: How p-values and intervals allow for the number of terms, and of contrasts.
    """
    y, unit = values.reshape(len(values), -1), np.eye(design.matrix.shape[1])
    fit = LinearFit.of(y, design.matrix, design.subject_index)
    alone = {term: fit.test(unit[design.places(term)]) for term in design.terms}
    counts = multiplicity([p for *_, p in alone.values()], correction)
    tests, rows, coefficients = {}, {}, {}
    for (name, (f, _, p)), count in zip(alone.items(), counts, strict=True):
        p = min(float(count * p), 1)
        tests[name] = Test(np.array([f]), p, np.array([p]), _explained(y[:, 0], design, name))
        planned = _of_term(design, design.terms[name])
        rows[name] = family = _family(fit, name, planned, correction, count)
        for column, place in zip(design.columns[name], design.places(name), strict=True):
            row = family[np.argmin([np.abs(one[3] - unit[place]).sum() for one in planned])]
            coefficients[column] = Band(*np.array(row[4:7])[:, None])
    for title, term in design.terms.items():
        for name in term[::-1] if len(term) > 1 else ():
            others = [other for other in term if other != name]
            rows[title] += _family(fit, name, _simple_effects(design, name, others), correction)
    followed = [title for title, family in rows.items() for _ in family]
    grid = np.full(1, np.nan)
    return Effects(
        grid,
        tests,
        coefficients,
        design.means(y[:, :1], grid),
        design.sizes,
        len(np.unique(design.subject_index)),
        0,
        {term: p for term, (*_, p) in alone.items()},
        design.columns,
        freedom={term: freedom for term, (_, freedom, _) in alone.items()},
        contrasts=pd.DataFrame(chain(*rows.values()), followed, CONTRAST_COLUMNS),
        marginal_means=_marginal_means(design, fit),
    )
