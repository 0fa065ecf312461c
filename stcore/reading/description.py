"""What ``stcore check`` prints."""

import re
import textwrap

import numpy as np

from stcore.core.study import Study
from stcore.reading.tables.words import counted, listing, printable

PEOPLE_SHOWN = 5
DELAYS_SHOWN = 13


def _wrap(text: str, first: str = "") -> str:
    return textwrap.fill(
        text, 96, initial_indent=first, subsequent_indent="  ", break_on_hyphens=False
    )


def _note(note: str) -> str:
    """A note as a bullet; a list of columns and their delays gets a line for each."""
    if not (match := re.fullmatch(r"(.*? and their [a-z]+s:) (.*)\.", note)):
        return _wrap(note, "- ")
    return "\n    ".join([f"- {match[1]}", *match[2].split("; ")])


def warning_lines(study: Study) -> list[str]:
    """The reader's doubts, the grave ones first."""
    doubts = sorted(study.doubts, key=lambda doubt: not doubt.grave)
    return [f"Warning: {doubt.text}" for doubt in doubts]


def _points(study: Study) -> tuple[str, list[str], str]:
    """The study's size, counts of its answers, and the first of them."""
    values, unit = study.values, study.unit
    delays = [f"{days * unit.per_day:g}" for days in study.delays]
    counts = {
        "in (0, 1]": (values > 0) & (values <= 1),
        "missing": np.isnan(values),
        "exactly 0": values == 0,
        "below 0": values < 0,
        "above 1": values > 1,
    }
    first = study.take(np.arange(min(PEOPLE_SHOWN, len(study)))).to_frame()
    first = first.set_axis(delays, axis=1).iloc[:, :DELAYS_SHOWN]
    first = first.rename(index=lambda name: printable(name, 24))
    first = first.rename_axis(index=None, columns=f"{unit.name}s")
    empty = (~counts["in (0, 1]"].any(axis=1)).sum()
    lines = [
        _wrap(f"Delays in {unit.name}s: {listing(delays, 40)}"),
        "Answers: " + ", ".join(f"{mask.sum():,} {name}" for name, mask in counts.items()),
        f"{'People' if study.persons is None else 'Curves'} with no answer in (0, 1]: {empty:,}",
    ]
    shown = first.to_string(float_format="{:.3g}".format, na_rep="-")
    title = "The first answers, as proportions of the later amount:"
    return counted(len(delays), "delay"), lines, f"{title}\n{shown}"


def _choices(study: Study) -> tuple[str, list[str], str]:
    """The same for single choices."""
    assert study.trials is not None
    trials, unit, each = study.trials, study.unit, study.trials.counts()
    days, chosen = trials.later_delay[trials.usable], each["n_choices"]
    lines = [
        f"Later delays: {days.min() * unit.per_day:g} to {unit.span(days.max())}",
        f"Choices to a curve: {chosen.min():,} to {chosen.max():,}; "
        f"{each['n_later'].sum() / chosen.sum():.0%} of all are for the later option",
    ]
    first = study.take(np.array([np.argmax(chosen > 0)])).trial_table().head(PEOPLE_SHOWN)
    first = first.iloc[:, -5:] * [1, unit.per_day, 1, unit.per_day, 1]
    shown = first.to_string(index=False, float_format="{:g}".format, na_rep="-")
    title = f"The first trials, with delays in {unit.name}s:"
    return counted(chosen.sum(), "single choice"), lines, f"{title}\n{shown}"


def describe(study: Study) -> str:
    """Say how the input was understood, count its answers, and show the first few people.

    Of the columns that hold neither ids nor answers, only the names appear.
    """
    doubts = {doubt.text for doubt in study.doubts}
    others = [printable(str(name)) for name in study.covariates.columns]
    size, counts, first = _points(study) if study.trials is None else _choices(study)
    lines = [
        f"{study.name}{' (simulated)' if study.simulated else ''}: "
        f"{counted(study.people, 'person', 'people')}, {size}",
        "",
        *(_note(note) for note in study.notes if note not in doubts),
        "",
        *counts,
        _wrap(f"Other columns, not read as answers: {listing(others, 200) or 'none'}"),
        "",
        first,
        *(f"\n{line}" for line in warning_lines(study)),
    ]
    return "\n".join(lines)
