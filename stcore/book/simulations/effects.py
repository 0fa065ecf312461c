"""The tests of groups and conditions, and the claims about shape, on studies made to fool them.

None of these uses an estimator of curves, so each result holds for every method.
"""

from collections.abc import Callable
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from stcore.book.simulations import choices, groups, paired
from stcore.clocks.curves import settings_for
from stcore.core.study import Study
from stcore.discounting.choice_fitting import fit_choice_model
from stcore.discounting.fitting import fit_model
from stcore.discounting.impatience import impatience_of
from stcore.inference.comparison import AnswerTests, compare_answers, rate_effects_in_doubt
from stcore.inference.formula import choose_model
from stcore.inference.responses import answers_of
from stcore.inference.sample import Sample
from stcore.inference.shape import consistency, exponents_given_rate
from stcore.synthetic.choices import choosers
from stcore.synthetic.tasks import TASKS, laboratory_study

Row = dict[str, Any]
QUICK: Row = {"permutations": 99, "resamples": 20, "grid_size": 20}


class Scenario(NamedTuple):
    """How to draw a study, and what truly differs in it: nothing, noise, rate, shape or both.

    With "rate" the noise may differ too. With "spread" the mean exponent is all that is equal.
    """

    draw: Callable[[np.random.Generator], Study]
    differs: str


def _laboratory(rng: np.random.Generator, people: int = 100, **design: Any) -> Study:
    return laboratory_study(people, rng, **design).study


def _lab(differs: str, **design: Any) -> Scenario:
    return Scenario(partial(_laboratory, **design), differs)


def _paired(rng: np.random.Generator, name: str) -> Study:
    return paired.SCENARIOS[name](paired.PEOPLE, rng).study


def _choosers(rng: np.random.Generator, design: str, name: str) -> Study:
    return choosers(choices.PEOPLE, rng, design=design, **choices.SCENARIOS[name]).study


def _differs(name: str) -> str:
    kinds = {"d = ": "shape", "exponents": "shape", "k only": "rate", "k times": "rate"}
    kinds |= {"ED50": "rate", "steepens": "rate", "noise only": "noise", "sensitivity": "noise"}
    return next((kind for words, kind in kinds.items() if words in name), "nothing")


BENT: Row = {"shape": 0.8, "spread": 0.25}
#: 50 people a group on the standard tasks. "rate" adds 1 to log k, and "shape" takes 20% off s.
LABORATORY = {
    **{f"rate, {task}": _lab("rate", task=task, rate=1) for task in TASKS},
    **{
        f"rate, {t}, within": _lab("rate", task=t, rate=1, people=50, within=True)
        for t in TASKS[::2]
    },
    **{f"rate, {t}, 300 a group": _lab("rate", task=t, rate=1, people=600) for t in TASKS[::2]},
    "rate, staircase, exponentials, 1 year": _lab(
        "rate", rate=1, family="exponential", span="1 year"
    ),
    "f to a power, staircase": _lab("rate", power=2.7, spread=0.25),
    **{f"noise, {task}": _lab("noise", task=task, noise=2) for task in TASKS},
    **{f"noise, {t}, ratio rule": _lab("noise", task=t, noise=2, rule="ratio") for t in TASKS[::2]},
    "noise, staircase, within": _lab("noise", noise=2, people=50, within=True),
    "a little noise, staircase": _lab("noise", noise=1.3),
    **{f"rate and noise, {task}": _lab("rate", task=task, rate=1, noise=2) for task in TASKS},
    "rate and less noise, staircase": _lab("rate", rate=1, noise=0.5),
    **{
        f"shape, {task}, {span}": _lab("shape", task=task, span=span, **BENT)
        for task, span in product(TASKS[::2], ("25 years", "1 year"))
    },
    **{f"shape and rate, {t}": _lab("both", task=t, rate=1, **BENT) for t in TASKS[::2]},
    "shape and noise, staircase": _lab("both", noise=2, **BENT),
    "straighter and steeper, staircase": _lab("both", rate=1, shape=1.25, spread=0.25),
}
SCENARIOS = (
    LABORATORY
    | {f"groups: {name}": Scenario(draw, _differs(name)) for name, draw in groups.SCENARIOS.items()}
    | {"exponents: wider, 80 and 20": Scenario(groups.wider_exponents, "spread")}
    | {f"visits: {n}": Scenario(partial(_paired, name=n), _differs(n)) for n in paired.SCENARIOS}
    | {
        f"{design}: {name}": Scenario(partial(_choosers, design=design, name=name), _differs(name))
        for design, name in product(("grid", "scatter"), choices.SCENARIOS)
    }
)


def _t_test(study: Study) -> float:
    """The field's test: of each person's own least-squares or maximum likelihood Mazur log k."""
    if study.trials is None:
        fit = fit_model("mazur", study.delays, study.values)
    else:
        fit = fit_choice_model("mazur", study.trials)
    test, log_k = stats.ttest_rel if study.within else stats.ttest_ind, np.log(fit.a)
    return float(test(log_k[1::2], log_k[::2]).pvalue)


def tested(
    study: Study, rng: np.random.Generator, crossed: bool = False, shape: bool = True
) -> AnswerTests:
    """The report's tests of the study's covariates, or of its visits, or of both ``crossed``."""
    names = list(study.covariates) if crossed or not study.within else []
    terms, model = choose_model(study, names[:1], names[1:])
    settings = settings_for(study, None, seed=int(rng.integers(2**31)), **QUICK)
    sample = Sample.of(study, terms, model, settings, {})
    return compare_answers(sample, "" if shape else "not asked for")


def effects(rng: np.random.Generator, method: str, scenario: str) -> Row:
    """The p of each response, NaN where withheld, and the sizes of two effects.

    The last term is the one reported; of three idle terms, the one with the smallest p.
    """
    study = SCENARIOS[scenario].draw(rng)
    tests = tested(study, rng, crossed="groups" in scenario)
    found = tests.effects | {"plain_auc": tests.plain_auc or tests.effects["auc"]}
    reported = list(found["auc"].tests)[0 if scenario.endswith("three terms") else -1 :]
    row = {name: min(one.tests[term].p for term in reported) for name, one in found.items()}
    for name, short in (("mazur_log_k", "rate"), ("log_exponent", "shape")):
        band = found[name].largest(reported[-1])[2]
        row |= {f"{short}_{part}": float(value) for part, value in band._asdict().items()}
    return row | {"t_test": _t_test(study) if scenario in LABORATORY else np.nan}


#: Those in which some test of ``effects`` has false findings in 8% of the studies or more.
DOUBTFUL = [
    "noise, staircase, ratio rule",
    "groups: no effect, three terms",
    "groups: spread only, 80 and 20",
    "groups: spread only, 90 and 12",
    "visits: no effect, fewer delays",
]


def second_look(rng: np.random.Generator, method: str, scenario: str) -> Row:
    """The same p-values in fresh studies, to tell a test's fault from Monte Carlo error."""
    row = effects(rng, method, scenario)
    return {name: row[name] for name in ("mazur_log_k", "auc", "discount", "log_exponent")}


#: Group B is twice as noisy, among people who keep most of the value for a year.
_patient = partial(_lab, span="1 year", mean_log_k=-8, noise=2)
_DESIGNS = {task: {"task": task} for task in TASKS} | {"staircase, ratio rule": {"rule": "ratio"}}
PATIENT_STUDIES = {
    f"{label}, {task}": _patient("rate" if rate else "noise", rate=rate, **design)
    for label, rate in {"noise": 0, "rate and noise": 1}.items()
    for task, design in _DESIGNS.items()
}


def patient_people(rng: np.random.Generator, method: str, scenario: str) -> Row:
    """The p of the rate and of the AUC, and whether the report warns of noise."""
    study = PATIENT_STUDIES[scenario].draw(rng)
    tests = tested(study, rng)
    row = {name: tests.effects[name].tests["group"].p for name in ("mazur_log_k", "auc")}
    return row | {"t_test": _t_test(study), "warned": not rate_effects_in_doubt(tests).empty}


#: For each claim, the studies that it is tried on, and whether it is true of them.
CLAIMS = {
    **{
        f"impatience declines: {family}s, {task}, {span}": (
            partial(_laboratory, people=50, family=family, task=task, span=span),
            family == "hyperbola",
        )
        for family in ("exponential", "hyperbola")
        for task, span in (*product(TASKS, ["1 year"]), ("staircase", "25 years"))
    },
    **{
        f"shape is stable: {shapes}, {task}, {rule} rule": (
            partial(_laboratory, people=50, within=True, task=task, rule=rule, spread=spread),
            spread > 0,
        )
        for shapes, spread in (("one shape", 0), ("lasting shapes", 0.25))
        for task, rule in (*product(TASKS[::2], ["difference"]), ("choices", "ratio"))
    },
}


def claims(rng: np.random.Generator, method: str, scenario: str) -> Row:
    """Whether the report would make the claim."""
    study = CLAIMS[scenario][0](rng)
    answers = answers_of(study, settings_for(study, None))
    if not study.within:
        found = impatience_of(answers, study.subject_index)
        return {"claimed": bool(found and found.verdict == "declines"), "judged": bool(found)}
    versions = exponents_given_rate(answers, study.condition_index)
    agreement = consistency(versions, study.subject_index, study.conditions["visit"])
    return {"claimed": bool(agreement and agreement.interval()[0] > 0), "judged": bool(agreement)}
