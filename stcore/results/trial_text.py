"""What a study of single choices says in the findings, the warnings and the methods."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from stcore.checks.parameter_recovery import LEAST_RECOVERY, LOG_SPREAD, SIMULATED
from stcore.results.part import INPUT, MATTERS, MINOR, SERIOUS, Alert
from stcore.results.wording import digits, people

if TYPE_CHECKING:
    from stcore.results.trials import TrialData


def in_a_phrase(data: "TrialData") -> str:
    study, days = data.result.study, data.trials.later_delay[data.trials.usable]
    return (
        f"{len(days):,} {'simulated ' if study.simulated else ''}single choices of "
        f"{people(study.people)}, at delays from {days.min() * study.unit.per_day:g} to "
        f"{study.unit.span(days.max())}"
    )


def steepness(data: "TrialData") -> str:
    curves, unit = data.result.everybody, data.result.study.unit
    counts, last = data.trials.counts().sum(), curves.grid[-1]
    return (
        f"The later option was taken in {counts['n_later'] / counts['n_choices']:.0%} of the "
        f"choices. At {unit.span(last)} the median curve keeps "
        f"{np.median(curves.discount(last)):.0%} of the amount. {data.steepness()}"
    )


def field_measures(data: "TrialData") -> str:
    choice = (
        f"BIC most often chooses {data.favourite_models()}."
        if data.recovery.enough
        else "These offers cannot choose among the models, so every ED50 is Mazur's."
    )
    return (
        "The median area under the curve (AUC) is "
        f"{data.result.areas['auc_linear'].median():.2f}, and the median sensitivity "
        f"{digits(np.median(data.fit.sensitivity))}. {choice}"
    )


def identifiability(data: "TrialData") -> str:
    """Whether these offers can show a shape."""
    if why := data.result.withheld:
        return (
            f"Clocks, components and clusters are withheld: {why}. Rates can still be used, but "
            "how each curve bends is mostly assumed. A shape needs several prices at each of "
            "several delays, well apart."
        )
    return (
        f"These offers can show a shape: simulated ones come back at r = {data.recovery.r:.2f}, "
        f"where {LEAST_RECOVERY} is the least that we accept."
    )


def warnings(data: "TrialData") -> Iterator[Alert]:
    result, curves = data.result, data.result.everybody
    counts, counted = curves.flags().sum(), result.study.counted
    if counts["at_random"] > len(curves) / 2:
        yield Alert(
            INPUT,
            "For most people a coin explains the choices better than discounting does. Check "
            "--later-code and the columns of the offers, and write losses as negative amounts.",
            {},
        )
    if flagged := counts["one_sided"] + counts["at_random"]:
        yield Alert(
            data.rank(flagged),
            f"Always one side ({counted(counts['one_sided'])}) or at random "
            f"({counted(counts['at_random'])}): such choices bound a rate at best, and the rest of "
            "the curve is the population's. They count in rates, but not in shapes; "
            "--exclude-unsystematic leaves them out.",
            {} if result.settings.exclude_unsystematic else {"exclude_unsystematic": True},
        )
    if counts["extrapolated"]:
        yield Alert(
            MINOR,
            f"Extrapolated curves ({counted(counts['extrapolated'])}): they run past the person's "
            "longest delay.",
            {},
        )
    lowest = np.where(data.fit.trials.usable, data.fit.trials.share, 1).min(axis=1)
    unseen = curves.discount(curves.grid[-1])[:, 0] < lowest
    if unseen.mean() >= MATTERS and result.shapes:
        yield Alert(
            SERIOUS,
            f"Curves that fall below every offer ({counted(unseen.sum())}): from there on they are "
            "a guess, on which the paper's k and the clock lean. Such clocks can look more bent "
            "than they are, and the interval of that k too narrow. Mazur's k and the test of shape "
            "rest on the choices themselves.",
            {},
        )


def methods(data: "TrialData") -> dict[str, list[str]]:
    settings = data.result.settings
    fate = (
        "left out altogether, as were those who failed over a quarter of their catch trials"
        if settings.exclude_unsystematic
        else "flagged, and kept in the analysis of rates but not of shapes"
    )
    rules = [
        "Missed trials, and offers that were no choice between less sooner and more later, were "
        f"left out. Participants needed {settings.min_trials} other choices"
        f"{' and no missed trial' if settings.require_complete else ''}.",
        f"Those who always chose one side, or whose choices a coin explained better, were {fate}.",
    ]
    measures = [
        f"To see whether the offers could show a shape, {SIMULATED} simulated participants met "
        "them with the real ones' rates and sensitivities, and with lognormal Rachlin exponents "
        f"(σ = {LOG_SPREAD}). These came back with a rank correlation of "
        f"{data.recovery.r:z.2f}{'' if data.result.shapes else ', and no shapes were analysed'}.",
        "Areas were those under the fitted curve, by trapezoids (Borges et al., 2016). Seven "
        "models were fitted to each participant by maximum likelihood, with a logistic rule on the "
        "difference in discounted value, and compared by BIC.",
    ]
    return {"data": rules, "measures": measures}
