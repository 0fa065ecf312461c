"""Warnings, the gravest first. The first ends with the command to run next."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from stcore.checks.robustness import AGREES
from stcore.choice_results import ChoiceResults
from stcore.clocks import eligibility
from stcore.discounting.screening import johnson_bickel
from stcore.output.cluster_findings import clumped
from stcore.output.commands import Files, command
from stcore.output.wording import digits, rate
from stcore.results import Results

#: A fault that distorts results is grave from this share of people on.
MATTERS = 0.05
MCQ_CONSISTENT = 0.75
INPUT, GRAVE, NOTABLE, MINOR = range(4)
ANCHORED = {"method": "anchored"}


class Caution(NamedTuple):
    """A warning, and the flags that answer it. Those of one rank keep the order of this file."""

    rank: int
    text: str
    remedy: Mapping[str, Any]

    @property
    def says_what_to_do(self) -> bool:
        """It has flags to try, or is a fault in the input, which comes before any flag."""
        return bool(self.remedy) or self.rank == INPUT


def warnings(result: Results, file: Files = None) -> list[str]:
    """Reasons for caution. ``file`` is the input as the command should name it."""
    found = [
        Caution(INPUT if doubt.grave else NOTABLE, doubt.text, doubt.remedy)
        for doubt in result.study.doubts
    ]
    if isinstance(result, ChoiceResults):
        found += _choosers(result)
    else:
        found += [*_lost_answers(result), *_curves(result), *_screening(result)]
    if not result.withheld:
        found += [*_outliers(result), *_clusters(result)]
    if not found:
        return []
    first = min(found, key=lambda one: (one.rank, not one.says_what_to_do))
    others = sorted((one for one in found if one is not first), key=lambda one: one.rank)
    return [first.text + _next_step(result, first, others, file), *(one.text for one in others)]


def _next_step(result: Results, first: Caution, others: list[Caution], file: Files) -> str:
    """The remedy of the gravest warning that has one, unless the input needs mending first."""
    answered = next((one for one in (first, *others) if one.says_what_to_do), first)
    if not answered.remedy:
        return ""
    aside = " No flag mends that, but one answers a warning below." * (answered is not first)
    return f"{aside} Next, run `{command(result, answered.remedy, file)}`"


def _rank(result: Results, count: int) -> int:
    return GRAVE if count >= MATTERS * len(result.study) else MINOR


def _lost_answers(result: Results) -> Iterator[Caution]:
    values, settings = result.study.values, result.settings
    too_few = result.status == eligibility.TOO_FEW
    if (above := (values > 1).any(axis=1)).any():
        lost = int((above & too_few).sum())
        yield Caution(
            GRAVE if lost else _rank(result, above.sum()),
            f"Answers above the later amount count as missing ({(values > 1).sum():,}, from "
            f"{result.study.counted(above.sum())}), so the most patient look less so"
            f"{f', and {result.study.counted(lost)} had too few left' * (lost > 0)}. Unless they "
            "are slips, --cap reads them as the full amount.",
            {"cap": True},
        )
    zeros = (values == 0).any(axis=1)
    dropped = not settings.estimator.takes_zeros and settings.zero_floor is None
    if dropped and ((zeros & too_few).any() or zeros.mean() >= MATTERS):
        yield Caution(
            GRAVE,
            f"Answers of 0 were dropped ({(values == 0).sum():,}, from "
            f"{result.study.counted(zeros.sum())}), as the paper's rule demands, so the steepest "
            "discounters look too patient or are lost. Keep them with --zero-floor 0.005 or "
            "--method anchored.",
            ANCHORED,
        )


def _curves(result: Results) -> Iterator[Caution]:
    counts = result.everybody.flags().sum()
    if counts["clipped"]:
        yield Caution(
            _rank(result, counts["clipped"]),
            f"Clipped curves ({result.study.counted(counts['clipped'])}): the spline falls to 0, "
            "so their k and clock depend on --clip-floor. --method anchored needs no clipping.",
            ANCHORED,
        )
    if late := int((result.everybody.discount(0) < 0.9).sum()):
        yield Caution(
            _rank(result, late),
            f"Curves that start below 0.9 ({result.study.counted(late)}): the spline misses f(0) "
            "= 1, and the clock loses that first drop. --method anchored starts at 1.",
            ANCHORED,
        )
    if counts["extrapolated"]:
        unanswered = (np.isnan(result.study.values) & result.study.asked)[result.fitted, -1].any()
        yield Caution(
            NOTABLE,
            f"Extrapolated curves ({result.study.counted(counts['extrapolated'])}): they run past "
            "the person's last valid answer. Whoever has no answer at the study's last delay gets "
            "no AUC.",
            {"require_complete": True} if unanswered else {},
        )
    if counts["fewer_basis"]:
        yield Caution(
            MINOR,
            f"Fewer basis functions than {result.settings.discount_basis} were used for "
            f"{result.study.counted(counts['fewer_basis'])}: as many as each has answers, plus "
            "one.",
            ANCHORED,
        )


def _screening(result: Results) -> Iterator[Caution]:
    rises, barely_falls = johnson_bickel(eligibility.in_range(result.study.values))
    failing = rises | barely_falls
    if not result.settings.exclude_unsystematic and failing.any():
        yield Caution(
            NOTABLE,
            f"Johnson–Bickel screening flags {result.study.counted(failing.sum())}: "
            f"{rises.sum():,} for a rise of over 0.2, {barely_falls.sum():,} for a fall of under "
            "0.1. Nobody was left out for that; --exclude-unsystematic shows what depends on them.",
            {"exclude_unsystematic": True},
        )


def _choosers(result: ChoiceResults) -> Iterator[Caution]:
    counts, counted = result.everybody.flags().sum(), result.study.counted
    if counts["at_random"] > len(result.everybody) / 2:
        yield Caution(
            INPUT,
            "For most people a coin explains the choices better than discounting does. Check "
            "--later-code and the columns of the offers, and write losses as negative amounts.",
            {},
        )
    if flagged := counts["one_sided"] + counts["at_random"]:
        yield Caution(
            _rank(result, flagged),
            f"Always one side ({counted(counts['one_sided'])}) or at random "
            f"({counted(counts['at_random'])}): such choices bound a rate at best, and the rest of "
            "the curve is the population's. They count in rates, but not in shapes; "
            "--exclude-unsystematic leaves them out.",
            {} if result.settings.exclude_unsystematic else {"exclude_unsystematic": True},
        )
    if counts["extrapolated"]:
        yield Caution(
            MINOR,
            f"Extrapolated curves ({counted(counts['extrapolated'])}): they run past the person's "
            "longest delay.",
            {},
        )
    trials = result.fit.trials
    lowest = np.where(trials.usable, trials.share, 1).min(axis=1)
    unseen = result.everybody.discount(result.everybody.grid[-1])[:, 0] < lowest
    if unseen.mean() >= MATTERS and not result.withheld:
        yield Caution(
            GRAVE,
            f"Curves that fall below every offer ({counted(unseen.sum())}): from there on they are "
            "a guess, on which k and the clock lean. Such clocks can look more bent than they "
            "are, and the interval of k too narrow. Judge shape given the rate; the AUC depends "
            "less on that end.",
            {},
        )
    if result.mcq is not None:
        if unscored := result.mcq["mcq_k"].isna().sum():
            text = f"A missed item leaves {counted(unscored)} without an overall k of the MCQ."
            yield Caution(_rank(result, unscored), text, {})
        if unsure := (result.mcq["mcq_consistency"] < MCQ_CONSISTENT).sum():
            text = f"The MCQ's consistency is under {MCQ_CONSISTENT:.0%} for {counted(unsure)}."
            yield Caution(NOTABLE, f"{text} Their k says little.", {})


def _outliers(result: Results) -> Iterator[Caution]:
    if (removed := result.status == eligibility.OUTLIER).any():
        unit = result.study.unit
        k, usual = np.median(result.everybody.k[removed[result.fitted]]), np.median(result.curves.k)
        passed = removed & ~np.logical_or(
            *johnson_bickel(eligibility.in_range(result.study.values))
        )
        screened = f", and {passed.sum():,} of them passed the screening"
        yield Caution(
            NOTABLE,
            f"The outlier rule took {result.study.counted(removed.sum())} out of the analysis of "
            f"shapes. Their median k is {rate(k, unit)}, against {digits(usual / unit.per_day)} "
            f"for those who stay{screened * (not isinstance(result, ChoiceResults))}. "
            "--keep-outliers keeps them.",
            {"keep_outliers": True},
        )


def _clusters(result: Results) -> Iterator[Caution]:
    check, settings = result.outlier_check, result.settings
    if check and check.ari < AGREES:
        yield Caution(
            MINOR,
            "The clusters depend on the treatment of outliers "
            f"({result.study.counted(check.outliers)}): the adjusted Rand index between keeping "
            f"and dropping them is {check.ari:.2f}.",
            {"keep_outliers": not settings.keep_outliers},
        )
    if 0 < settings.null_draws < 19:
        text = "With under 19 draws the one-population test cannot reach p = 0.05. Use 99."
        yield Caution(MINOR, text, {"null_draws": 99})
    elif not settings.null_draws and not clumped(result):
        text = "The dip test misses groups that lie close. --null-draws 99 adds a keener test."
        yield Caution(MINOR, text, {"null_draws": 99})
