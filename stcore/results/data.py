"""The part that depends on the kind of data. ``kinds`` lists those that exist."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple

import numpy as np
import pandas as pd

from stcore.checks import robustness
from stcore.checks.reliability import Reliability, reliability
from stcore.clocks.curves import Curves
from stcore.clocks.eligibility import in_range
from stcore.core.arrays import Floats, Mask
from stcore.core.study import Study
from stcore.discounting.fitting import ModelFit, fit_all, select
from stcore.discounting.impatience import SLACK
from stcore.discounting.mazur import PRIOR_SD
from stcore.discounting.models import MODELS
from stcore.results.part import Columns, Part, Table
from stcore.results.tables import quartiles
from stcore.results.wording import digits, interval, listed, rate, ratio
from stcore.settings import Settings
from stcore.shapes.from_curves import Shapes, screen_and_cluster

#: Two-parameter models are fitted to whoever has at least this many answers.
LEAST_FOR_MODELS = 3


class Marks(NamedTuple):
    """Some of one person's answers, for their small plot in the report."""

    style: Literal["answers", "strays", "later", "sooner"]
    delays: Floats
    values: Floats


class Data(Part, ABC):
    """A kind of data. The defaults suit any kind that gives a share of the amount at each delay."""

    #: What alternates between the two halves that reliability compares.
    halved: ClassVar[str] = "delays"
    #: What to know when reading that comparison.
    halves_note: ClassVar[str] = (
        'The column "Noise alone" is the benchmark: the same statistic for simulated answers that '
        "are as noisy as these, but in which there is nothing to find."
    )
    #: What the ``marks`` mean.
    legend: ClassVar[str] = "Dots are answers; a large pink one lies outside the scale."
    #: The models of ``discounting.noise`` for such data, in words.
    noise_models: ClassVar[str] = (
        "normal errors in the value or in its log odds, and errors in the choices of a staircase"
    )
    #: What the main figure's curves are the means of.
    values_name: ClassVar[str] = "answers"

    @classmethod
    @abstractmethod
    def applies(cls, study: Study, settings: Settings) -> bool:
        """Whether a study that is analysed with these settings is of this kind."""

    @abstractmethod
    def in_a_phrase(self) -> str:
        """The data, to follow "We analysed"."""

    @classmethod
    def screen(cls, everybody: Curves) -> dict[str, Any]:
        """Each curve's ``status``, and the other fields of ``Analysis`` that concern shapes."""
        status, shapes = screen_and_cluster(everybody, everybody.settings)
        return vars(shapes) | {"status": status}

    def what_was_read(self) -> str:
        """The data, as a paragraph of the report."""
        return f"{self.in_a_phrase()}."

    @cached_property
    def modelled(self) -> Mask:
        """Which people of the study have parametric fits."""
        return np.isfinite(in_range(self.result.study.values)).sum(axis=1) >= LEAST_FOR_MODELS

    @cached_property
    def models(self) -> dict[str, ModelFit]:
        """The seven parametric models, fitted to each of the ``modelled`` people alone."""
        study = self.result.study
        return fit_all(study.delays, in_range(study.values[self.modelled]))

    @cached_property
    def selection(self) -> pd.DataFrame:
        """For each of those people, the model with the lowest BIC and its ED50."""
        return select(self.models)

    def best_models(self) -> str:
        """The two models that BIC chooses most often, with their counts."""
        chosen = self.selection["best_model"].value_counts()[:2]
        counts = listed(f"{MODELS[name].title} ({count:,})" for name, count in chosen.items())
        return (
            f"Of seven parametric models, those that most often had the lowest BIC among "
            f"{self.result.study.counted(len(self.selection))} were {counts}."
        )

    def model_legend(self) -> str:
        """Which model each person's small plot shows."""
        return "the parametric model with the lowest BIC"

    def misfit(self, fit: ModelFit) -> dict[str, float]:
        """One model's typical error, under the title of its column."""
        return {"Median RMSE": float(np.median(fit.rmse))}

    def model_summary(self) -> pd.DataFrame:
        """How often BIC picks each model."""
        return pd.DataFrame(
            {
                "Model": MODELS[name].title,
                "Formula": MODELS[name].formula,
                "Chosen by BIC": int((self.selection["best_model"] == name).sum()),
                **self.misfit(fit),
                "Converged": int(fit.converged.sum()),
            }
            for name, fit in self.models.items()
        )

    def reliability(self, shapes: Shapes) -> Reliability:
        """Agreement between two halves of each person's data."""
        return reliability(self.result.sample, shapes, self.result.settings)

    def further_checks(self, shapes: Shapes) -> pd.DataFrame:
        """The clusters with log-time weights, and without the longest delays."""
        return robustness.further_checks(shapes, self.result.settings)

    def screening_note(self, rows: Mask) -> str:
        """A clause on how these rows fared in the screening of answers, if there is one."""
        return ""

    def marks(self, row: int) -> Iterable[Marks]:
        """The answers in one row of the study."""
        delays, values = self.result.study.delays, self.result.study.values[row]
        inside, outside = (values >= 0) & (values <= 1), (values < 0) | (values > 1)
        yield Marks("answers", delays[inside], values[inside])
        yield Marks("strays", delays[outside], values[outside])

    def notes(self, participant: pd.Series) -> Iterable[str]:
        """What to write under that plot, given the person's row of ``participants.csv``."""
        return ()

    def steepness(self, values: pd.DataFrame) -> str:
        """The typical rate among these rows, which have the columns of ``Analysis.rates``."""
        study, unit = self.result.study, self.result.study.unit
        k, bounded = np.exp(values["mazur_log_k"]), values["beyond_offers"].sum()
        low, high = map(digits, np.quantile(k / unit.per_day, [0.25, 0.75]))
        text = (
            f"The median of Mazur's k was {rate(k.median(), unit)} (interquartile range {low} to "
            f"{high}; {study.counted(len(k))})"
        )
        if k.median() * study.delays[-1] > 1:
            half = f"{digits(unit.per_day / k.median())} {unit.name}s"
            text += f", at which an amount loses half its value in {half} (the ED50)"
        if bounded:
            text += (
                f". For {study.counted(bounded)}, k lay beyond the range that the task could "
                "measure, so that its value is rough"
            )
        return f"{text}."

    def area(self) -> list[str]:
        """The typical AUC, if anybody has one."""
        measures, study = self.result.main.measures, self.result.study
        if (areas := measures.values["auc"].dropna()).empty:
            return []
        low, median, high = areas.quantile([0.25, 0.5, 0.75])
        return [
            f"The median area under the curve (AUC), up to {measures.auc_span}, was {median:.2f} "
            f"(interquartile range {low:.2f} to {high:.2f}; {study.counted(len(areas))}), where 1 "
            "means no discounting."
        ]

    def why_auc_ends(self) -> str:
        """A clause for when the AUC stops short of the longest delay."""
        result = self.result
        if result.main.measures.auc_span == result.study.unit.span(result.study.delays[-1]):
            return ""
        whose = "every group or condition" if result.tests else "most participants"
        return f" (the range that {whose} covered)"

    def impatience(self) -> str:
        """Whether it declines."""
        if not (found := self.result.impatience):
            return "The data could not show whether impatience decreases with the delay."
        unit = self.result.study.unit
        early, late = (f"{digits(days * unit.per_day)} {unit.name}s" for days in found[:2])
        claim = {
            "declines": "There was decreasing impatience, as in hyperbolic discounting",
            "rises": "There was increasing impatience",
        }.get(
            found.verdict,
            f"There was no clear evidence that impatience changes by over {SLACK - 1:.0%} with "
            "the delay",
        )
        return (
            f"{claim}: a wait of {late} was discounted at {ratio(found.ratio)} times the rate per "
            f"{unit.name} of a wait of {early} (95% CI "
            f"{interval(found.lower, found.upper, ratio)}; exponential discounting gives 1)."
        )

    def key_findings(self) -> list[str]:
        return [] if self.result.tests else [*self.area(), self.impatience()]

    def rate_method(self) -> str:
        """How Mazur's k was found."""
        return (
            "The discount rate was k in Mazur's (1987) hyperbola, V = A / (1 + kD), estimated as "
            "the posterior mean of log k from each participant's own answers, under a wide normal "
            f"prior (SD of at least {PRIOR_SD:g}) that was centred on the delays asked."
        )

    def methods(self) -> dict[str, list[str]]:
        sentences = [self.rate_method()]
        if self.result.impatience:
            sentences.append(
                "Impatience was taken to decline if, in a hierarchical Weibull model (Ebert & "
                "Prelec, 2007), the 95% confidence interval showed the discount rate to fall by a "
                f"factor of over {SLACK} across a tenfold delay. This had to hold under each "
                "model of response noise that fitted about as well as the best; the candidates "
                f"were {self.noise_models}."
            )
        return {"measures": sentences}

    def other_measures(self) -> Table:
        """The quartiles of the measures that the main results leave out."""
        result, unit = self.result, self.result.study.unit
        measures = {
            unit.worded("The clock's rate (the paper's k, per day)"): pd.Series(
                result.everybody.k / unit.per_day
            ),
            **{
                f"AUC, {name[4:]} axis": area[result.measured]
                for name, area in result.areas.items()
            },
            unit.worded("ED50 (days)"): self.selection["ed50"].replace(np.inf, np.nan)
            * unit.per_day,
        }
        return Table(
            "other_measures",
            "Other measures in participants.csv. These AUCs cover the whole study's delays, so "
            "they can differ from the one that is tested. The ED50 is the delay at which "
            f"{self.model_legend()} halves the value. Beyond the longest delay it is an "
            "extrapolation, and a curve that never halves has none.",
            quartiles(pd.DataFrame(measures), result.study.rows_name).reset_index(names="Measure"),
        )

    def stages(self) -> dict[str, Callable[[], object]]:
        return {"Fitting parametric models": lambda: (self.models, self.result.impatience)}

    def columns(self) -> Iterator[Columns]:
        yield None, self.result.areas
        yield self.modelled, self.selection
        rates, comparison = self.result.rates, self.result.comparison
        if comparison:  # the very values that are tested, which may come from a narrower range
            tested = comparison.values
            rates = pd.concat([tested, rates.drop(index=tested.index)]).loc[rates.index]
        yield self.result.measured, rates.astype({"beyond_offers": "boolean"})

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"model_selection": self.model_summary()}
