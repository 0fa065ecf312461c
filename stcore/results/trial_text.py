"""What a study of single choices says in the findings, the warnings and the methods."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from stcore.checks.parameter_recovery import LEAST_RECOVERY, LOG_SPREAD, SIMULATED
from stcore.core.units import Unit
from stcore.results.part import INPUT, MATTERS, MINOR, NOTABLE, Alert
from stcore.results.wording import listed, people

if TYPE_CHECKING:
    from stcore.results.trials import TrialData


def _span(first: float, last: float, unit: Unit) -> str:
    """
    >>> _span(1 / 24, 365, Unit("day", 1)), _span(7, 365, Unit("day", 1))
    ('1 hour to 365 days', '7 to 365 days')
    """
    shorter = Unit("hour", 24) if unit.name == "day" and first < 1 else unit
    start = (
        f"{first * unit.per_day:.3g}"
        if shorter == unit
        else shorter.span(round(first * 24, 2) / 24)
    )
    return f"{start} to {unit.span(last)}"


def in_a_phrase(data: "TrialData") -> str:
    study, days = data.result.study, data.trials.later_delay[data.trials.usable]
    return (
        f"{len(days):,} {'simulated ' if study.simulated else ''}choices by "
        f"{people(study.people)}, at delays of {_span(days.min(), days.max(), study.unit)}"
    )


def steepness(data: "TrialData", values: pd.DataFrame) -> str:
    counts = data.trials.counts().sum()
    share = counts["n_later"] / counts["n_choices"]
    return f"The later option was chosen in {share:.0%} of the trials. {data.steepness(values)}"


def identifiability(data: "TrialData") -> str:
    """Whether these offers can show a shape."""
    recovery = (
        "In a parameter-recovery simulation with this study's offers, the true and the estimated "
        f"shapes of the curves had a rank correlation of {data.recovery.r:z.2f}, where we required "
        f"{LEAST_RECOVERY}."
    )
    if why := data.result.withheld:
        return f"{recovery} Subjective time was not analysed, because {why}."
    return recovery


def warnings(data: "TrialData") -> Iterator[Alert]:
    result, curves = data.result, data.result.everybody
    counts, counted = curves.flags().sum(), result.study.counted
    if counts["at_random"] > len(curves) / 2:
        yield Alert(
            INPUT,
            "For most people, random choice explains the data better than discounting does, so the "
            "file has probably been misread. Check --later-code and the columns of the offers, and "
            "write losses as negative amounts.",
            {},
        )
    if flagged := counts["one_sided"] + counts["at_random"]:
        kinds = {"one_sided": "always went to the same option", "at_random": "looked random"}
        found = listed(
            f"{how} for {counted(counts[name])}" for name, how in kinds.items() if counts[name]
        )
        yield Alert(
            data.rank(flagged),
            f"The choices {found}. Their values of k are rough, but are included in the results. "
            "To see whether the results depend on them, use --exclude-unsystematic.",
            {} if result.settings.exclude_unsystematic else {"exclude_unsystematic": True},
        )
    if counts["extrapolated"]:
        yield Alert(
            MINOR,
            f"Extrapolated curves ({counted(counts['extrapolated'])}): the fitted curve runs past "
            "the longest delay that the person was offered. That is usual in adaptive tasks. It "
            "does not affect Mazur's k, but such a person's AUC rests partly on the model's form. "
            "If k and the AUC disagree, rely on k.",
            {},
        )
    lowest = np.where(data.fit.trials.usable, data.fit.trials.share, 1).min(axis=1)
    unseen = curves.discount(curves.grid[-1])[:, 0] < lowest
    if unseen.mean() >= MATTERS and result.shapes:
        yield Alert(
            NOTABLE,
            f"Curves that fall below every offer ({counted(unseen.sum())}): no choice shows where "
            "such a curve ends, so its clock may look more bent than it is. This does not affect "
            "Mazur's k or the tests. In a new study, shorten the longest delay or offer smaller "
            "sooner amounts.",
            {},
        )


def methods(data: "TrialData") -> dict[str, list[str]]:
    settings, counts = data.result.settings, data.trials.counts().sum()
    fate = (
        "excluded, as were those of people who failed over a quarter of their catch trials"
        if settings.exclude_unsystematic
        else f"kept{', except in the analysis of subjective time' if data.result.shapes else ''}"
    )
    unused = {"missed trial": counts["n_missed"], "catch trial": counts["n_catch"]}
    left_out = [
        f"{count:,} {name}{'s' if count > 1 else ''}" for name, count in unused.items() if count
    ]
    rules = [
        f"We left out {listed(left_out)}." if left_out else "",
        f"To be analysed, a participant needed at least {settings.min_trials} choices"
        f"{' and no missed trial' if settings.require_complete else ''}.",
        "Those who always chose the same option, or whose choices were insensitive to the offers "
        f"and predicted better by a coin toss than by the model, were {fate}.",
    ]
    own = (
        "a hyperboloid fitted to each participant's own choices"
        if data.result.tests
        else "the fitted curve"
    )
    measures = [
        f"The area under the curve (AUC; Myerson et al., 2001) was that under {own}, up to "
        f"{data.result.main.measures.auc_span}{data.why_auc_ends()}.",
        "Seven parametric models were fitted to each participant's choices by maximum likelihood, "
        "and compared by the Bayesian information criterion (BIC)."
        if data.recovery.enough
        else "",
    ]
    recovery = (
        "To check whether the offers could identify the shape of a curve, we simulated "
        f"{SIMULATED} participants with the same offers, rates and choice sensitivities, and with "
        f"lognormal hyperboloid exponents (σ = {LOG_SPREAD}; Rachlin, 2006), and fitted them in "
        "the same way."
    )
    return {"data": rules, "measures": measures, "estimator": [recovery]}
