"""Indifference points: the amount today that equals the later amount, at each delay."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
import pandas as pd

from stcore.checks import benchmarks as parametric
from stcore.checks.descriptives import missing_table, tss_items
from stcore.clocks.eligibility import in_range
from stcore.core.arrays import Mask
from stcore.core.study import Study
from stcore.discounting.auc import last_common
from stcore.discounting.fitting import refit
from stcore.discounting.impatience import median_answers
from stcore.discounting.screening import johnson_bickel
from stcore.results.data import Data
from stcore.results.part import RATES, Alert, Columns, Item, Picture, Table
from stcore.results.point_warnings import point_warnings
from stcore.results.shape_sections import explicit_time
from stcore.results.wording import people
from stcore.settings import Settings


class PointData(Data):
    """Indifference points, stated directly or reached by staircases."""

    @classmethod
    def applies(cls, study: Study, settings: Settings) -> bool:
        return not settings.estimator.takes_choices

    @cached_property
    def benchmarks(self) -> parametric.Benchmarks:
        """The paper's three parametric models against the reconstruction."""
        curves, included = self.result.curves, self.result.included[self.modelled]
        # The seven models kept the zeros that the reconstruction may have dropped or floored.
        changed = np.asarray(((self.result.sample.values == 0) & (curves.answers != 0)).any(axis=1))
        fits = {
            name: refit(self.models[name].take(included), curves.delays, curves.answers, changed)
            for name in parametric.BENCHMARKS.values()
        }
        return parametric.benchmark(curves, fits)

    @cached_property
    def parametric_clusters(self) -> pd.DataFrame:
        """Five clusterings of the parametric clocks' parameters, against the functional one."""
        shapes = self.result.require_shapes()
        parameters = parametric.clock_parameters(self.benchmarks, shapes.curves.k)
        return parametric.parametric_clusterings(
            parameters, shapes.clusters.labels, self.result.settings, shapes.curves.owners
        )

    def _counts(self) -> pd.DataFrame:
        values = self.result.study.values
        kinds = {
            "n_answers": np.isfinite(values),
            "n_zero": values == 0,
            "n_out_of_range": (values < 0) | (values > 1),
        }
        return pd.DataFrame({name: kind.sum(axis=1) for name, kind in kinds.items()})

    def _span(self) -> str:
        delays, unit = self.result.study.delays, self.result.study.unit
        return f"from {delays[0] * unit.per_day:g} to {unit.span(delays[-1])}"

    def in_a_phrase(self) -> str:
        study = self.result.study
        return (
            f"{'simulated ' if study.simulated else ''}indifference points of "
            f"{people(study.people)} at {len(study.delays)} delays {self._span()}"
        )

    def what_was_read(self) -> str:
        study = self.result.study
        given, zero, outside = (f"{count:,}" if count else "none" for count in self._counts().sum())
        return (
            f"{people(study.people)} gave {given} answers at {len(study.delays)} delays, "
            f"{self._span()}. Of those, {zero} are exactly 0, and {outside} lie below 0 or above "
            "the later amount (such answers count as missing)."
        )

    def headline(self) -> Iterator[str]:
        result, study, unit = self.result, self.result.study, self.result.study.unit
        last = last_common(result.answers)
        yield (
            f"{'Over all conditions, at' if study.within else 'At'} "
            f"{unit.span(study.delays[last])} the median answer is "
            f"{median_answers(result.answers)[last]:.0%} of the later amount. {self.steepness()}"
        )

    def _field_measures(self) -> str:
        linear, log = self.result.areas["auc_linear"], self.result.areas["auc_log"]
        return (
            f"The median area under the answers (AUC) is {np.nanmedian(linear):.2f}, or "
            f"{np.nanmedian(log):.2f} on a log axis. For "
            f"{self.result.study.counted(len(self.selection))}, BIC most often chooses "
            f"{self.favourite_models()}."
        )

    def findings(self) -> dict[str, list[str]]:
        return {RATES: [*self.headline(), self._field_measures(), self.impatience()]}

    def warnings(self) -> Iterator[Alert]:
        return point_warnings(self)

    def screening_note(self, rows: Mask) -> str:
        passed = rows & ~np.logical_or(*johnson_bickel(in_range(self.result.study.values)))
        return f", and {passed.sum():,} of them passed the screening"

    def notes(self, participant: pd.Series) -> Iterator[str]:
        if pd.notna(participant.best_model):
            yield f"{'passes' if participant.jb_pass else 'fails'} Johnson–Bickel"

    def columns(self) -> Iterator[Columns]:
        curves, fitted = self.result.everybody, self.result.fitted
        answers = in_range(self.result.study.values)
        judged = np.isfinite(answers).sum(axis=1) >= 2
        rises, barely_falls = johnson_bickel(answers[judged])
        screening = pd.DataFrame({"jb_rises": rises, "jb_barely_falls": barely_falls})
        fit = {"gcv": curves.gcv, "edf": curves.fit.edf, "curvature": curves.curvature()}
        yield None, self._counts()
        yield fitted, pd.DataFrame(fit)
        yield fitted, curves.flags().astype("boolean")
        yield judged, screening.assign(jb_pass=~rises & ~barely_falls).astype("boolean")
        yield from super().columns()

    def tables(self) -> dict[str, pd.DataFrame]:
        return super().tables() | {
            "missing": missing_table(self.result.sample),
            "benchmarks": self.benchmarks.table().reset_index(names="Model"),
            "parametric_clusters": self.parametric_clusters,
        }

    def sections(self) -> dict[str, Iterator[Item]]:
        return {
            "Answers": self._answers(),
            "Parametric models": self._models(),
            "Explicit time": explicit_time(self.result.require_shapes()),
        }

    def _answers(self) -> Iterator[Item]:
        from stcore import figures

        sample = self.result.sample
        yield Picture(
            "answers",
            partial(figures.answer_boxes, sample),
            "The included people's answers at each delay, as shares of the later amount.",
        )
        if len(tss_items(sample.covariates).columns):
            yield Picture("tss", partial(figures.tss_bars, sample), "Answers to each TSS item.")
        yield Table("sample", "Who the included people are.")
        yield Table("missing", "Blank answers among the included people.")

    def _models(self) -> Iterator[Item]:
        from stcore import figures

        yield Table("model_selection", "Seven models, for everybody with three or more answers.")
        yield Table(
            "benchmarks", "In-sample errors of the included people. Ties share the best fit."
        )
        yield Picture(
            "six_people",
            partial(figures.six_people, self.result.curves, self.benchmarks),
            "People whom the parametric models fit best (top) to worst (bottom).",
        )
        yield Table(
            "parametric_clusters",
            "Clusters of the models' parameters against those of the clocks; an ARI of 1 is "
            "identical.",
        )

    def methods(self) -> dict[str, list[str]]:
        s, study, unit = self.result.settings, self.result.study, self.result.study.unit
        zeros = "kept" if s.estimator.takes_zeros else "treated as missing too"
        staircase = "Each point was the last offer of a staircase, moved by half the last step."
        rules = [
            "" if study.trials is None else staircase,
            "Proportions below 0 or above 1 were treated as missing, and zeros were "
            f"{f'set to {s.zero_floor:g}' if s.zero_floor else zeros}.",
            f"Participants needed {s.min_delays} valid answers"
            f"{' and no blank' if s.require_complete else ''}.",
            "Unsystematic responding (Johnson & Bickel, 2008) "
            f"{'led to exclusion' if s.exclude_unsystematic else 'was recorded but not excluded'}.",
        ]
        measures = [
            "Areas under the answers were sums of trapezoids from (0, 1) to "
            f"{unit.span(study.delays[last_common(in_range(study.values))])}, as a share of that "
            f"span, on a linear, a log10({unit.name}s + 1) and an ordinal axis (Borges et al., "
            "2016). Blanks were bridged by a line, and participants whose answers stopped earlier "
            "got no area.",
            "We chose among seven least-squares models for each participant by BIC.",
        ]
        return {"data": rules, "measures": super().methods()["measures"] + measures}

    def sampled(self) -> list[str]:
        return ["the parametric clusterings"]
