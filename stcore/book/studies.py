"""The study that a chapter is about, and the person whom it follows."""

import shlex
from dataclasses import replace
from typing import Any

import numpy as np

from stcore import datasets
from stcore.cli.arguments import parse_study_flags
from stcore.core.study import Study
from stcore.errors import InputError
from stcore.reading import read
from stcore.shapes.from_curves import Shapes


def load_study(data_file: str = "", data_options: str = "") -> tuple[Study, dict[str, Any]]:
    """The study that a chapter is about, and the keywords to ``analyse`` it with.

    Args:
        data_file: Your own study; by default the simulated questionnaire, under the paper's
            rule that drops incomplete answers.
        data_options: Flags as for ``stcore analyse``, such as ``"--amount 1000 --clusters 3"``.
    """
    reading, options = parse_study_flags(shlex.split(data_options))
    if options.get("method", "paper") != "paper":
        raise InputError(
            "These chapters explain the paper's method. Leave out --method here, and run "
            "`stcore analyse FILE --method anchored --out DIR` for the other."
        )
    if reading.get("within"):
        raise InputError(
            "These chapters take one curve a person. Keep one condition with --where, and run "
            "`stcore analyse FILE --within NAME --out DIR` for them all."
        )
    if not data_file:
        return datasets.questionnaire(), {"require_complete": True, **options}
    study = read(data_file, **reading)
    if study.trials is not None and not study.has_points:
        raise InputError(
            "These chapters need indifference points, and this file has single choices. Run "
            "`stcore analyse FILE --out DIR` for their report."
        )
    return replace(study, trials=None), options  # of staircases, the points alone


def our_person(shapes: Shapes) -> int:
    """The position of someone with something to show: impatient, with a clock that runs ahead.

    We rank the more impatient half by their clock a quarter of the way along, clipped curves last.
    """
    curves = shapes.curves
    impatient = np.flatnonzero(curves.k >= np.median(curves.k[curves.k > 0]))
    lead = np.where(curves.flags()["clipped"], 0, shapes.tau[:, len(curves.grid) // 4])
    ranked = impatient[np.argsort(lead[impatient])]
    return int(ranked[9 * len(ranked) // 10])
