"""Warnings, the most serious first. The first ends with what to run next."""

from typing import TYPE_CHECKING

from stcore.output.text.commands import Files, command
from stcore.results.part import INPUT, Alert

if TYPE_CHECKING:
    from stcore.analysis import Analysis


def _says_what_to_do(alert: Alert) -> bool:
    """It has options to try, or is a fault in the input, which comes before any option."""
    return bool(alert.remedy) or alert.rank == INPUT


def ranked(result: "Analysis") -> list[Alert]:
    """The parts' warnings by rank. Of the most serious, one that says what to do comes first."""
    found = sorted((one for part in result.parts for one in part.warnings()), key=lambda a: a.rank)
    if found:
        first = min(found, key=lambda one: (one.rank, not _says_what_to_do(one)))
        found.insert(0, found.pop(found.index(first)))
    return found


def warnings(result: "Analysis", file: Files = None) -> list[str]:
    """Reasons for caution. ``file`` is the input as the command should name it."""
    found = ranked(result)
    texts = [one.text for one in found]
    if (answered := next(filter(_says_what_to_do, found), None)) and answered.remedy:
        if answered is not found[0]:
            texts[0] += " No flag mends that, but one answers a warning below."
        texts[0] += f" Next, run `{command(result, answered.remedy, file)}`"
    return texts
