"""The Monetary Choice Questionnaire: single choices that also have a standard score."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np
import pandas as pd

from stcore.core.study import Study
from stcore.discounting.mcq import SIZES, mcq_scores
from stcore.results.part import NOTABLE, Alert, Columns, Item, Picture, Table
from stcore.results.tables import quartiles
from stcore.results.trials import TrialData
from stcore.results.wording import digits, listed
from stcore.settings import Settings

CONSISTENT = 0.75


class McqData(TrialData):
    """The 27 items of Kirby, Petry and Bickel."""

    @classmethod
    def applies(cls, study: Study, settings: Settings) -> bool:
        return study.task == "mcq27" and super().applies(study, settings)

    @cached_property
    def scores(self) -> pd.DataFrame:
        """For the MCQ, everybody's scores."""
        return mcq_scores(self.trials.chose_later)

    def rates(self) -> Iterator[str]:
        """The scores come first, since the questionnaire's users will report those."""
        if scored := self.scores["mcq_k"].count():
            means = np.exp(np.log(self.scores.filter(like="mcq_k")).mean())
            sizes = listed(f"{digits(means[f'mcq_k_{size}'])} for {size}" for size in SIZES)
            yield (
                f"The MCQ's overall k has a geometric mean of {digits(means['mcq_k'])} a day "
                f"({self.result.study.counted(scored)} with all items): {sizes} amounts. "
                f"Consistency averages {self.scores['mcq_consistency'].mean():.0%}. Tests of the "
                "rate use this k, or after a missed item the k of a fitted hyperbola."
            )
        yield from super().rates()

    def warnings(self) -> Iterator[Alert]:
        yield from super().warnings()
        counted = self.result.study.counted
        if unscored := self.scores["mcq_k"].isna().sum():
            text = f"A missed item leaves {counted(unscored)} without an overall k of the MCQ."
            yield Alert(self.rank(unscored), text, {})
        if unsure := (self.scores["mcq_consistency"] < CONSISTENT).sum():
            text = f"The MCQ's consistency is under {CONSISTENT:.0%} for {counted(unsure)}."
            yield Alert(NOTABLE, f"{text} Their k says little.", {})

    def columns(self) -> Iterator[Columns]:
        yield None, self.scores
        yield from super().columns()

    def tables(self) -> dict[str, pd.DataFrame]:
        return super().tables() | {"mcq": quartiles(self.scores).reset_index(names="Score")}

    def sections(self) -> dict[str, list[Item]]:
        from stcore.figures.choices import mcq_rates

        sections = super().sections()
        sections["Choices"][2:2] = [
            Picture("mcq", partial(mcq_rates, self.scores), "The MCQ's overall k."),
            Table("mcq", "The MCQ's scores, named as in participants.csv."),
        ]
        return sections

    def methods(self) -> dict[str, list[str]]:
        steps = super().methods()
        steps["data"].append(
            "The Monetary Choice Questionnaire (Kirby et al., 1999) was scored by consistency "
            "(Kaplan et al., 2016), and tests of the rate used the log of its overall k."
        )
        return steps
