"""Do groups differ? Three questions: in their curves, in their rates, in clocks given the rate.

Both estimators bend a clock by an amount that depends on how steeply the person discounts. Groups
that differ only in k therefore differ in their estimated clocks, and a test of shape must compare
people of like k. Where even that would mislead, the verdict is withheld.

Conditions are terms like any other. They are tested on curves that were fitted without knowing the
condition: a pooled fit that knows it moves all of a condition's curves together, also by chance.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import chdtrc, logit

from stcore.clocks.anchored import AnchoredFit
from stcore.clocks.curves import Curves, pooled_fit, reconstruct, rows_of
from stcore.clocks.eligibility import INCLUDED
from stcore.core.arrays import Floats, Ints, Mask
from stcore.core.display import brief
from stcore.core.study import Study
from stcore.discounting.mcq import mcq_scores
from stcore.errors import InputError
from stcore.inference.design import MIN_GROUP_SIZE, Repeats, usable
from stcore.inference.effects import MAX_GROUPS, Effects, fit_effects
from stcore.settings import Settings
from stcore.shapes.from_curves import status_after_fitting

LEVEL = 0.05
#: A guard acts on a difference that is both this clear and, below, this large.
GUARD_LEVEL = 0.01
ANSWERED_GAP, NOISE_RATIO = 0.1, 1.2
#: With a smaller group the tests do not hold their level.
LEAST_GROUP = 10
#: For log k, whoever gives up nothing is taken to give up this share by the last delay.
LEAST_LOSS = 0.001


@brief
@dataclass(frozen=True)
class Comparison:
    """The answers to the three questions, for each term.

    Attributes:
        effects: The regressions of ``"discount"`` (f), ``"rate"`` (log k), ``"tau"`` (the clocks
            given the rate) and ``"tau_unadjusted"``.
        withheld: For a response and a term, why there is no verdict. Its p is then NaN.
        unshared: Delays that were left out, because the groups were not asked them alike.
        study: The study at the other delays.
        curves: Its curves.
    """

    effects: dict[str, Effects]
    withheld: dict[tuple[str, str], str]
    unshared: Floats
    study: Study
    curves: Curves


def shared_delays(answered: Mask, terms: pd.DataFrame) -> Mask:
    """The delays that every group was asked about as often. A number is cut into quarters."""
    shared = np.ones(answered.shape[1], dtype=bool)
    for _, column in terms.items():
        if column.nunique() > MAX_GROUPS:
            column = pd.qcut(column, 4, duplicates="drop")
        groups = pd.DataFrame(answered, terms.index).groupby(column, observed=True)
        counted = groups.size() >= MIN_GROUP_SIZE
        sizes, shares = groups.size()[counted].to_numpy(), groups.mean()[counted].to_numpy()
        if len(sizes) > 1:
            overall = sizes @ shares / sizes.sum()
            pearson = sizes @ (shares - overall) ** 2 / (overall * (1 - overall)).clip(1e-12)
            clear = chdtrc(len(sizes) - 1, pearson) < GUARD_LEVEL
            never = (shares.min(axis=0) == 0) & (overall > 0)
            shared &= ~(never | (clear & (np.ptp(shares, axis=0) > ANSWERED_GAP)))
    return shared


def covariate_adjustment(
    tau: Floats, pooled: AnchoredFit, owners: Ints | None = None
) -> tuple[Floats, Floats]:
    """What a test of the clocks adjusts for, and each person's weight in it. No group is seen.

    The rate is the pooled fit's under any method: an error in a person's own k is an error in
    their clock too, and adjusting for it would make a difference. Those whose rate and noise
    foretell a stray clock count for less, but nobody counts for more than the median person.
    """
    log_k = np.log(pooled.k) - np.log(pooled.k).mean()
    given = np.c_[log_k, log_k**2]
    design = np.c_[np.ones(len(tau)), given]
    scatter = ((tau - design @ np.linalg.lstsq(design, tau)[0]) ** 2).sum(axis=1)
    design = np.c_[design, np.log(pooled.own_noise)]
    expected = design @ np.linalg.lstsq(design, np.log(scatter + 1e-12 * (tau**2).mean()))[0]
    if owners is not None:  # with one weight a person, their own level cancels in a change
        expected = pd.Series(expected).groupby(owners).transform("mean").to_numpy()
    return given, np.exp(np.minimum(np.median(expected) - expected, 0))


def log_rates(curves: Curves) -> Floats:
    return np.log(np.maximum(curves.k, LEAST_LOSS / curves.grid[-1]))


def tested_rates(study: Study, curves: Curves) -> Floats:
    """log k of these curves; for the MCQ, of its own score, which is NaN after a missed item."""
    if study.task and (trials := rows_of(study, curves).trials) is not None:
        return np.log(mcq_scores(trials.chose_later)["mcq_k"].to_numpy())
    return log_rates(curves)


def blind(study: Study, curves: Curves) -> Curves:
    """The same people's curves, from a fit that does not know their conditions."""
    if not (study.within and curves.settings.estimator.pools):
        return curves
    study = replace(rows_of(study, curves), conditions=pd.DataFrame())
    unscreened = replace(curves.settings, require_complete=False, exclude_unsystematic=False)
    return reconstruct(study, settings=unscreened)


def repeats_of(within: list[str], owners: Ints | None, terms: pd.DataFrame) -> Repeats | None:
    """With repeated measures: ``terms`` holds the conditions, then any groups of ``by``."""
    if owners is None:
        return None
    by = [name for name in terms.columns[len(within) :][:1] if terms[name].dtype == "category"]
    return Repeats(owners, within, *by)


def _noise_ratios(
    pooled: AnchoredFit, given: Floats, terms: pd.DataFrame, seed: int, repeats: Repeats | None
) -> dict[str, float]:
    """For each term that goes with noise at like k: the noisiest group's over the quietest's."""
    log_spread = np.log(pooled.own_noise[:, None]) / 2
    noise = fit_effects(
        log_spread, np.zeros(1), terms, Settings(seed=seed), given=given, repeats=repeats
    )
    ratios = {}
    for term, names in noise.columns.items():
        gap = np.ptp([0, *(noise.coefficients[name].estimate[0] for name in names)])
        ratio = np.exp(gap if term in noise.group_sizes else gap * 2 * usable(terms)[term].std())
        if noise.p_alone[term] <= GUARD_LEVEL and ratio > NOISE_RATIO:
            ratios[term] = float(ratio)
    return ratios


def _agrees(plain: Effects, shape: Effects, term: str) -> bool:
    """Whether the clocks differ in ``plain`` too: the same way, and at least half as much."""
    before, after = (
        np.concatenate([one.coefficients[name].estimate for name in one.columns[term]])
        for one in (plain, shape)
    )
    return plain.p_alone[term] <= LEVEL and bool(before @ after >= after @ after / 2)


def _heights(curves: Curves) -> Floats:
    """Steepness as single choices measure it best, to adjust for in place of k.

    k rests on the curve's far end, which for steep people lies below every offer and is a guess.
    """
    height = logit(curves.discount(curves.delays).mean(axis=1).clip(1e-9, 1 - 1e-9))
    return (height - height.mean())[:, None] ** np.arange(1, 3)


def _ask(
    study: Study, everybody: Curves, terms: pd.DataFrame, jobs: int | None, shapeless: str
) -> tuple[dict[str, Effects], dict[str, str]]:
    """The four regressions, and for each term any reason to withhold the verdict on shape."""
    settings, grid, repeats = (
        everybody.settings,
        everybody.grid,
        repeats_of(study.within, everybody.owners, terms),
    )
    everybody = blind(study, everybody)
    study = replace(rows_of(study, everybody), conditions=pd.DataFrame())
    log_k = tested_rates(study, everybody)[:, None]
    regress = partial(fit_effects, settings=settings, jobs=jobs, repeats=repeats)
    effects = {
        "discount": regress(everybody.discount(grid), grid, terms),
        "rate": regress(
            log_k, np.full(1, np.nan), terms.where(np.isfinite(log_k).repeat(terms.shape[1], 1))
        ),
    }
    if shapeless:
        plain = regress(everybody.tau(grid), grid, terms)
        return effects | {"tau": plain, "tau_unadjusted": plain}, {}
    included = status_after_fitting(everybody, settings) == INCLUDED
    tau, terms = everybody.take(included).tau(grid), terms[included]
    pooled, repeats = (
        pooled_fit(study, everybody).take(included),
        repeats and repeats.take(included),
    )
    given, weights = covariate_adjustment(tau, pooled, repeats.owners if repeats else None)
    plain = regress(tau, grid, terms, repeats=repeats)
    try:
        shape = regress(tau, grid, terms, given=given, weights=weights, repeats=repeats)
    except InputError:
        doubts = dict.fromkeys(plain.tests, "too few people differ in k to adjust for it")
        return effects | {"tau": plain, "tau_unadjusted": plain}, doubts
    doubts = {
        term: "the difference comes mainly from holding k equal, as it also does when like clocks "
        "meet unlike rates"
        for term, test in shape.tests.items()
        if max(test.p, effects["rate"].p_alone[term]) <= LEVEL and not _agrees(plain, shape, term)
    }
    if settings.estimator.takes_choices and min(shape.p_alone.values()) <= LEVEL:
        given_height = _heights(everybody.take(included))
        other = regress(tau, grid, terms, given=given_height, weights=weights, repeats=repeats)
        doubts |= {
            term: "the difference fades among people whose curves are equally high, so it may be "
            "one of steepness alone"
            for term, test in shape.tests.items()
            if test.p <= LEVEL and not _agrees(other, shape, term)
        }
    for term, ratio in _noise_ratios(pooled, given, terms, settings.seed, repeats).items():
        doubts[term] = (
            f"the answers' noise differs too ({ratio:.1f} to 1), and noise alone bends a fitted "
            "clock"
        )
    return effects | {"tau": shape, "tau_unadjusted": plain}, doubts


def with_conditions(study: Study, terms: pd.DataFrame) -> pd.DataFrame:
    """The study's conditions and then ``terms``, by the study's ids."""
    parts = [part.set_axis(study.ids) for part in (study.conditions, terms) if len(part.columns)]
    return pd.concat(parts, axis=1)


def compare(
    study: Study,
    everybody: Curves,
    terms: pd.DataFrame,
    *,
    jobs: int | None = None,
    shapeless: str = "",
) -> Comparison:
    """Test the study's conditions, and ``terms``, which has a row for each of the study's.

    ``shapeless`` is any reason why the study cannot show the shape of a clock.

    Args:
        study: From ``stcore.read``.
        everybody: Its curves, from ``reconstruct``.
        terms: The columns to test.
        jobs: Workers; their number changes no result.
        shapeless: Any reason why the study cannot show the shape of a clock.
    """
    terms = with_conditions(study, terms)
    known = usable(terms.loc[everybody.ids])
    answered = pd.DataFrame(study.answered, study.ids).loc[known.index].to_numpy()
    shared = shared_delays(answered, known) | bool(study.task)  # its score needs every item
    apart = ""
    try:
        common, curves = study, everybody
        if not shared.all():
            if shared.sum() < everybody.settings.min_delays:
                raise InputError("Too few delays are shared.")
            common = study.at(shared)
            curves = reconstruct(common, settings=everybody.settings)
        effects, doubts = _ask(common, curves, terms.loc[curves.ids], jobs, shapeless)
    except InputError:
        if shared.all():
            raise
        apart = f"too few delays ({shared.sum()}) were asked of all groups alike"
        common, curves = study, everybody
        effects, doubts = _ask(study, everybody, terms.loc[everybody.ids], jobs, shapeless)

    withheld = {("tau", term): why for term, why in doubts.items()}
    for response, found in effects.items():
        for term, sizes in found.group_sizes.items():
            if sizes.min() < LEAST_GROUP:
                withheld[response, term] = (
                    f"a group has only {sizes.min()} people, and the test needs {LEAST_GROUP}"
                )
        withheld |= {(response, term): apart for term in found.tests if apart}
        if shapeless and response.startswith("tau"):
            withheld |= {(response, term): shapeless for term in found.tests}
    for response, term in withheld:
        found = effects[response]
        tests = found.tests | {term: found.tests[term]._replace(p=np.nan)}
        effects[response] = replace(found, tests=tests, p_alone=found.p_alone | {term: np.nan})
    return Comparison(effects, withheld, study.delays[~shared], common, curves)
