"""Do groups or conditions differ? One model, for each of several responses.

The rate, the area under the curve and the shape come from each row's own answers, and carry the
verdicts. The estimator's clocks, and the paper's k, are regressed too, to describe a difference.

Answers cannot leave the scale, so noise alone moves their mean. Where the noise may differ, an
effect on the area or on the curves must therefore also hold in each noise model's latent curves.
"""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from stcore.clocks.curves import Curves, reconstruct
from stcore.clocks.eligibility import INCLUDED, in_range
from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.core.study import Study
from stcore.discounting.auc import auc
from stcore.discounting.noise import Points
from stcore.errors import InputError
from stcore.inference import hierarchical, responses, shape
from stcore.inference.effects import Effects
from stcore.inference.formula import Model
from stcore.inference.sample import Sample
from stcore.shapes.from_curves import status_after_fitting

LEVEL = 0.05
#: With a smaller group the tests of curves and of shape do not hold their level.
LEAST_GROUP = 10
#: Noise biases Mazur's k once the median curve ends above this share of the reward.
PATIENT = 0.4
STOPPED = "no answer at the longest delay"
CURVES = ("discount", "tau", "tau_unadjusted")


@brief
@dataclass(frozen=True)
class Comparison:
    """The tests of each term.

    Attributes:
        effects: By response. ``"mazur_log_k"``, ``"auc"``, ``"log_exponent"`` and ``"discount"``
            (f) come from each row's own answers. ``"rate"`` (the log of the paper's k), ``"tau"``
            (the clocks given the rate) and ``"tau_unadjusted"`` come from the estimator. The p of
            ``"tau"`` is that of ``"log_exponent"``, on which the verdict on shape rests.
        withheld: For a response and a term, why there is no verdict. Its p is then NaN.
        unshared: Delays of indifference points outside the range that all groups cover.
        study: The study.
        curves: Its curves.
        values: The numbers that were tested, by id.
        noise: The effects on the log of the answers' noise; None if shapes were not tested.
        by_noise_model: Where shape was tested under several noise models, the effects on the log
            exponent under each, the best-fitting first.
        spreads: The standard deviation of each numeric column.
        plain_auc: Where the noise may differ, the tests of the AUC that do not allow for that.
        discount: The curves whose areas were tested, by id and day.
        columns: The model's columns, by id.
    """

    effects: dict[str, Effects]
    withheld: dict[tuple[str, str], str]
    unshared: Floats
    study: Study
    curves: Curves
    values: pd.DataFrame = field(default_factory=pd.DataFrame)
    noise: Effects | None = None
    by_noise_model: dict[str, Effects] = field(default_factory=dict)
    spreads: dict[str, float] = field(default_factory=dict)
    plain_auc: Effects | None = None
    discount: pd.DataFrame = field(default_factory=pd.DataFrame)
    columns: pd.DataFrame = field(default_factory=pd.DataFrame)


class AnswerTests(NamedTuple):
    """The fields of a ``Comparison`` that need no estimator of curves."""

    effects: dict[str, Effects]
    withheld: dict[tuple[str, str], str]
    values: pd.DataFrame
    noise: Effects | None
    by_noise_model: dict[str, Effects]
    plain_auc: Effects | None
    discount: pd.DataFrame
    columns: pd.DataFrame


def _complete(
    sample: Sample, effects: dict[str, Effects], untested: dict[str, str]
) -> dict[tuple[str, str], str]:
    """Withhold what cannot be judged. ``untested`` has the reason for each absent response."""
    withheld = {}
    for response, why in untested.items():
        failed = response not in effects
        found = sample.untested(response in CURVES) if failed else effects[response]
        for term in found.tests:
            least = found.group_sizes[term].min() if term in found.group_sizes else LEAST_GROUP
            small = f"a group has only {least} people, and this test needs {LEAST_GROUP}"
            needs_more = least < LEAST_GROUP and response in (*CURVES, "log_exponent")
            if reason := sample.apart or (why if failed else small if needs_more else ""):
                withheld[response, term], found = reason, found.without_verdict(term)
        effects[response] = found
    return withheld


def _own_curves(
    sample: Sample, model: hierarchical.Model, start: hierarchical.Start, t: Floats
) -> Floats:
    """Each row's f at days ``t``: its answers joined by lines, or its own fit to its choices."""
    if not isinstance(sample.answers, Points):
        return start.curves(model, t)
    # An answer outside the common range may still be the far end of a line.
    values = sample.study.values[pd.Index(sample.study.ids).get_indexer(sample.ids)]
    return responses.interpolated(Points(sample.study.delays, in_range(values)), t)


def compare_answers(sample: Sample, shapeless: str = "", jobs: int | None = None) -> AnswerTests:
    """Test the rate, the AUC, the curves and, unless there is a reason not to, the shape."""
    ids, (best, others) = sample.ids, shape.by_fit(sample.answers)
    start = hierarchical.alone(best[0])
    exponents = None if shapeless else shape.exponents(best, others, start, sample.design)
    rivals = exponents.fits if exponents and exponents.unequal_noise else []
    days = np.unique(np.minimum(sample.study.delays, sample.span[1]))
    curves = _own_curves(sample, best[0], start, np.r_[days, sample.both_grids])
    rates = responses.rates_of(sample.answers, sample.study.task)
    values = pd.DataFrame({"mazur_log_k": rates.log_k, "beyond_offers": rates.one_sided}, ids)
    values["auc"] = auc(days, curves[:, : len(days)])
    effects, plain_auc = {"mazur_log_k": sample.test_number(values[["mazur_log_k"]])}, None
    with suppress(InputError):  # a small group may lack the longest delay
        areas = pd.DataFrame(
            np.c_[values["auc"], *(auc(days, fit.curves(days)) for fit in rivals)], ids
        ).dropna()
        # What a noise model adds to everybody's area is no rival to any effect.
        effects["auc"] = sample.test_number(areas - (areas.mean() - areas[0].mean()), STOPPED)
        plain_auc = sample.test_number(areas[[0]], STOPPED) if rivals else None
        f = pd.DataFrame(curves[:, len(days) :], ids)
        latent = (fit.curves(sample.log_grid) for fit in rivals)
        effects["discount"] = sample.test_curves(f, STOPPED, jobs=jobs, rivals=latent)
    noise, by_model = None, {}
    if exponents:
        versions = pd.DataFrame(exponents.versions, ids)
        values["log_exponent"], effects["log_exponent"] = versions[0], sample.test_number(versions)
        noise = sample.test_number(pd.DataFrame(exponents.noise, ids))
        by_model = {
            name: sample.test_number(pd.DataFrame(version, ids))
            for name, version in exponents.by_model.items()
            if len(exponents.fits) > 1
        }
    untested = dict.fromkeys(
        ("mazur_log_k", "auc", "discount"), "too few answered the longest delay"
    )
    untested["log_exponent"] = shapeless or "the answers hold too little information about it"
    withheld = _complete(sample, effects, untested)
    discount = pd.DataFrame(curves[:, : len(days)], ids, days)
    return AnswerTests(
        effects, withheld, values, noise, by_model, plain_auc, discount, sample.columns
    )


def rate_effects_in_doubt(tests: Comparison | AnswerTests) -> pd.DataFrame:
    """The significant contrasts in Mazur's k that noise may explain.

    Among patient people noise raises the estimate of k. Their AUC measures much the same as k, and
    its test does allow for noise, so a contrast that it confirms is not in doubt.
    """
    rate = tests.effects["mazur_log_k"].contrasts
    if not tests.noise or not tests.discount.iloc[:, -1].median() > PATIENT:
        return rate[:0]

    def directions(effects: Effects) -> Floats:
        """The sign of each of the rate's contrasts in ``effects``; 0 if not significant."""
        keys = ["Term", "Level", "Reference", "Where"]
        same = rate[keys].merge(effects.contrasts.drop_duplicates(keys), how="left")
        return np.where(same["p"] <= LEVEL, np.sign(same["Estimate"]), 0)

    steeper, noisier = directions(tests.effects["mazur_log_k"]), directions(tests.noise)
    return rate[(steeper * noisier > 0) & (directions(tests.effects["auc"]) == 0)]


def _for_comparison(sample: Sample, everybody: Curves) -> Curves:
    """Curves on the common range, from a fit that does not know the conditions.

    A pooled fit that knows them moves all of a condition's curves together, also by chance.
    """
    study, settings = sample.study, everybody.settings
    if not (len(sample.unshared) or (study.within and settings.estimator.pools)):
        return everybody
    study = replace(study.take(pd.Index(study.ids).isin(sample.ids)), conditions=pd.DataFrame())
    unscreened = replace(settings, require_complete=False, exclude_unsystematic=False, min_delays=3)
    return reconstruct(study.at(~np.isin(study.delays, sample.unshared)), settings=unscreened)


def _compare_clocks(
    sample: Sample, everybody: Curves, log_k: pd.Series, jobs: int | None, shapeless: str
) -> dict[str, Effects]:
    """The regressions of the estimator's own results, as far as they can be made."""
    effects: dict[str, Effects] = {}
    with suppress(InputError):  # the estimator may have lost a whole group
        curves = _for_comparison(sample, everybody)
        rates = pd.DataFrame(responses.paper_log_k(sample.study, curves), curves.ids)
        effects["rate"] = sample.test_number(rates, curves.left_out)
        if not shapeless:
            status = status_after_fitting(curves, curves.settings)
            why = curves.left_out | dict(zip(curves.ids, status, strict=True))
            tau = pd.DataFrame(curves.tau(sample.both_grids), curves.ids)[status == INCLUDED]
            effects["tau_unadjusted"] = sample.test_curves(tau, why, None, jobs)
            given = pd.concat([centred := log_k - log_k.mean(), centred**2], axis=1)
            effects["tau"] = sample.test_curves(tau, why, given, jobs)
    return effects


def compare(
    study: Study,
    everybody: Curves,
    terms: pd.DataFrame,
    *,
    jobs: int | None = None,
    shapeless: str = "",
    model: Model | None = None,
) -> Comparison:
    """Test the study's conditions, and ``terms``, which has a row for each of the study's.

    Args:
        study: From ``stcore.read``.
        everybody: Its curves, from ``reconstruct``.
        terms: The between-person columns to test.
        jobs: Workers; their number changes no result.
        shapeless: Any reason why the study cannot show the shape of a clock.
        model: The interactions and reference levels. By default, conditions are crossed with each
            other and with the first of ``terms``, if that holds groups.
    """
    model = model or Model.crossing(study.within, terms)
    sample = Sample.of(
        study, terms, model, everybody.settings, responses.exclusions(study, everybody)
    )
    found = compare_answers(sample, shapeless, jobs)
    effects, withheld = found.effects, found.withheld
    clocks = _compare_clocks(sample, everybody, found.values["mazur_log_k"], jobs, shapeless)
    few = "too few people have a curve"
    untested = {"rate": few, "tau_unadjusted": shapeless or few, "tau": few}
    withheld |= {
        key: why for key, why in _complete(sample, clocks, untested).items() if key[0] != "tau"
    }
    withheld |= {
        ("tau", term): why for (name, term), why in withheld.items() if name == "log_exponent"
    }
    verdict = effects["log_exponent"]
    tests = {
        term: one._replace(p=verdict.tests[term].p) for term, one in clocks["tau"].tests.items()
    }
    effects |= clocks | {"tau": replace(clocks["tau"], tests=tests, p_alone=verdict.p_alone)}
    spreads = sample.columns.select_dtypes(exclude="category").astype(float).std().to_dict()
    return Comparison(
        unshared=sample.unshared, study=study, curves=everybody, spreads=spreads, **found._asdict()
    )
