"""``analyse``: the whole pipeline in one call, and the results as a user meets them."""

from collections.abc import Sequence
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from stcore.choice_results import ChoiceResults, shapes_if_any
from stcore.clocks.curves import reconstruct
from stcore.clocks.eligibility import INCLUDED
from stcore.errors import InputError
from stcore.inference.effects import choose_terms
from stcore.output import tables
from stcore.output.findings import headline
from stcore.results import Results
from stcore.settings import Settings
from stcore.shapes.from_curves import screen_and_cluster
from stcore.study import Study


class Analysis(Results):
    """The results, to print, tabulate or write. Checks are computed when first asked for.

    Attributes:
        curves: The included people's curves; ``tau``, ``fpca`` and ``clusters`` follow their order.
        tau: Their clocks on ``curves.grid``.
        fpca: The principal components.
        clusters: The partition.
        study: The input.
        status: For each person of the study, ``"included"`` or the reason why not.
        everybody: The curves of all who had enough answers, outliers too.
        terms: The columns named by ``by`` and ``covariates``.
        withheld: Why single choices show no shapes, if they do not. ``tau``, ``fpca`` and
            ``clusters`` are then None.
    """

    def participants(self) -> pd.DataFrame:
        """One row for every person of the study, as in ``participants.csv``."""
        return tables.participants(self)

    def write(
        self, out: str | PathLike[str], *, figure_format: str = "pdf", progress: bool = False
    ) -> Path:
        """Write what ``stcore analyse`` writes into the folder ``out``; return the report."""
        from stcore.output.writing import write  # kept out of every script's and worker's start

        return write(self, out, figure_format=figure_format, progress=progress)

    def __repr__(self) -> str:
        return "\n".join(headline(self))

    def _repr_html_(self) -> str:
        return "<ul>" + "".join(f"<li>{escape(line)}</li>" for line in headline(self)) + "</ul>"


class ChoiceAnalysis(ChoiceResults, Analysis):
    """The ``Analysis`` of single choices."""


def analyse(
    study: Study,
    method: str | None = None,
    *,
    settings: Settings | None = None,
    by: str | None = None,
    covariates: str | Sequence[str] = (),
    within: str | Sequence[str] | None = None,
    jobs: int | None = None,
    progress: bool = False,
    **choices: Any,
) -> Analysis:
    """Reconstruct the clocks, set outliers aside, and find components and clusters.

    Args:
        study: From ``stcore.read``.
        method: ``"paper"`` (the default) or ``"anchored"``; for single choices, ``"choices"``.
        settings: All choices at once; ``choices`` overrides single ones by name.
        by: A column of groups whose curves are compared.
        covariates: Columns to regress the curves on, as a list or as ``"age,income"``.
        within: Only confirms the conditions that ``stcore.read`` was given; they are always tested.
        jobs: Workers for repeated work. Their number changes no result.
        progress: Show a progress bar.

    >>> from stcore.cohorts import cohort
    >>> two_groups = cohort(40, bends=(0.1, 0.9), spread=0.05).study
    >>> analyse(two_groups, "anchored", components=1).clusters.sizes
    array([20, 20])
    """
    asked = {within, *within.split(",")} if isinstance(within, str) else set(within or ())
    if asked and not (study.within and asked >= set(study.within)):
        raise InputError(f"Give within={within!r} to stcore.read, which arranges the conditions.")
    if by in study.within:
        raise InputError(f"{by!r} is tested already, through --within. Leave out --by.")
    terms = choose_terms(study.covariates, by, covariates)
    everybody = reconstruct(study, method, settings=settings, progress=progress, **choices)
    settings = everybody.settings
    status = np.array([everybody.left_out.get(one, INCLUDED) for one in study.ids], dtype=object)
    common: dict[str, Any] = {
        "settings": settings,
        "everybody": everybody,
        "terms": terms,
        "jobs": jobs,
    }
    if settings.estimator.takes_choices:
        status[status == INCLUDED], found = shapes_if_any(everybody)
        return ChoiceAnalysis(study=study, status=status, **common, **found)
    status[status == INCLUDED], shapes = screen_and_cluster(everybody, settings)
    return Analysis(study=study, status=status, **common, **vars(shapes))
