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
from stcore.discounting.models import MODELS
from stcore.results.part import Columns, Part
from stcore.results.wording import digits, rate, ratio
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
        "Noise alone is a simulated study that answers as this one does, without the thing "
        "measured."
    )
    #: What the ``marks`` mean.
    legend: ClassVar[str] = "Dots are answers; a large pink one lies outside the scale."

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

    def favourite_models(self) -> str:
        """The two models that BIC chooses most often, with their counts."""
        chosen = self.selection["best_model"].value_counts()[:2]
        return ", then ".join(f"{MODELS[name].title} ({count:,})" for name, count in chosen.items())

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

    def steepness(self) -> str:
        """The typical rate: Mazur's k, which the field reports, and then the paper's."""
        result, unit = self.result, self.result.study.unit
        k, bounded = np.exp(result.rates["mazur_log_k"]), result.rates["beyond_offers"].sum()
        low, high = map(digits, np.quantile(k / unit.per_day, [0.25, 0.75]))
        text = (
            f"Mazur's k has a median of {rate(k.median(), unit)} (quartiles {low} and {high}; "
            f"{result.study.counted(len(k))})"
        )
        if k.median() * result.study.delays[-1] > 1:
            text += f", for an ED50 of {digits(unit.per_day / k.median())} {unit.name}s"
        if bounded:
            text += f". For {result.study.counted(bounded)} the answers bound it on one side only"
        return f"{text}. The paper's k has a median of {rate(np.median(result.everybody.k), unit)}."

    def impatience(self) -> str:
        """Whether it declines."""
        if not (found := self.result.impatience):
            return "These answers cannot tell whether impatience declines with the delay."
        unit = self.result.study.unit
        return (
            f"Impatience {found.verdict} with the delay: the typical discount rate over "
            f"{unit.span(found.late)} is {ratio(found.ratio)} times that over a tenth of that time "
            f"(95% interval {ratio(found.lower)} to {ratio(found.upper)})."
        )

    def methods(self) -> dict[str, list[str]]:
        sentences = [
            "Each participant's rate was the posterior mean of log k in Mazur's (1987) hyperbola, "
            "from their own answers under one wide prior."
        ]
        if self.result.impatience:
            sentences.append(
                "Impatience was taken to decline if the exponent of a hierarchical Weibull model "
                "(Ebert & Prelec, 2007) was below 1 under every noise model that fitted well."
            )
        return {"measures": sentences}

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
