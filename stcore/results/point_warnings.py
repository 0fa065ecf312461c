"""What can go wrong with indifference points: lost answers, poor fits, unsystematic people."""

from collections.abc import Iterator

import numpy as np

from stcore.clocks import eligibility
from stcore.discounting.screening import johnson_bickel
from stcore.results.part import MATTERS, MINOR, NOTABLE, SERIOUS, Alert, Part

ANCHORED = {"method": "anchored"}


def point_warnings(part: Part) -> Iterator[Alert]:
    yield from (*_lost_answers(part), *_curves(part), *_screening(part))


def _lost_answers(part: Part) -> Iterator[Alert]:
    result = part.result
    values, settings = result.study.values, result.settings
    too_few = result.status == eligibility.TOO_FEW
    if (above := (values > 1).any(axis=1)).any():
        lost = int((above & too_few).sum())
        yield Alert(
            SERIOUS if lost else part.rank(above.sum()),
            f"Answers above the later amount count as missing ({(values > 1).sum():,}, from "
            f"{result.study.counted(above.sum())}), so the most patient look less so"
            f"{f', and {result.study.counted(lost)} had too few left' if lost else ''}. Unless "
            "they are slips, --cap reads them as the full amount.",
            {"cap": True},
        )
    zeros = (values == 0).any(axis=1)
    dropped = not settings.estimator.takes_zeros and settings.zero_floor is None
    if dropped and ((zeros & too_few).any() or zeros.mean() >= MATTERS):
        yield Alert(
            SERIOUS,
            f"Answers of 0 were dropped ({(values == 0).sum():,}, from "
            f"{result.study.counted(zeros.sum())}), as the paper's rule demands, so the steepest "
            "discounters look too patient or are lost. Keep them with --zero-floor 0.005 or "
            "--method anchored.",
            ANCHORED,
        )


def _curves(part: Part) -> Iterator[Alert]:
    result = part.result
    counts = result.everybody.flags().sum()
    if counts["clipped"]:
        yield Alert(
            part.rank(counts["clipped"]),
            f"Clipped curves ({result.study.counted(counts['clipped'])}): the spline falls to 0, "
            "so their clock and the paper's k depend on --clip-floor. --method anchored needs no "
            "clipping.",
            ANCHORED,
        )
    if late := int((result.everybody.discount(0) < 0.9).sum()):
        yield Alert(
            part.rank(late),
            f"Curves that start below 0.9 ({result.study.counted(late)}): the spline misses f(0) "
            "= 1, and the clock loses that first drop. --method anchored starts at 1.",
            ANCHORED,
        )
    if counts["extrapolated"]:
        unanswered = (np.isnan(result.study.values) & result.study.asked)[result.fitted, -1].any()
        yield Alert(
            NOTABLE,
            f"Extrapolated curves ({result.study.counted(counts['extrapolated'])}): they run past "
            "the person's last valid answer. Whoever has no answer at the study's last delay gets "
            "no AUC.",
            {"require_complete": True} if unanswered else {},
        )
    if counts["fewer_basis"]:
        yield Alert(
            MINOR,
            f"Fewer basis functions than {result.settings.discount_basis} were used for "
            f"{result.study.counted(counts['fewer_basis'])}: as many as each has answers, plus "
            "one.",
            ANCHORED,
        )


def _screening(part: Part) -> Iterator[Alert]:
    result = part.result
    rises, barely_falls = johnson_bickel(eligibility.in_range(result.study.values))
    failing = rises | barely_falls
    if not result.settings.exclude_unsystematic and failing.any():
        yield Alert(
            NOTABLE,
            f"Johnson–Bickel screening flags {result.study.counted(failing.sum())}: "
            f"{rises.sum():,} for a rise of over 0.2, {barely_falls.sum():,} for a fall of under "
            "0.1. Nobody was left out for that; --exclude-unsystematic shows what depends on them.",
            {"exclude_unsystematic": True},
        )
