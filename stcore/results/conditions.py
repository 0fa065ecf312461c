"""Repeated measures: mixed models, and agreement between conditions or visits."""

import json
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd

from stcore.checks.retest import BEYOND_K, LEAST_PEOPLE
from stcore.results.part import AGREEMENT, TESTS, Item, Part, Picture, Table
from stcore.results.repeated_measures import Retest, mixed_models
from stcore.results.tables import keys, participants
from stcore.results.wording import digits, listed, people


def _p(value: float) -> str:
    return f"p = {value:.3f}" if value >= 0.001 else "p < 0.001"


class ConditionResults(Part):
    """What a study has when the same people answered in several conditions or at several visits."""

    @cached_property
    def mixed(self) -> pd.DataFrame:
        """The mixed models of log k and AUC."""
        assert self.result.comparison
        return mixed_models(self.result.comparison, self.result.terms)

    @cached_property
    def retest(self) -> Retest:
        """The agreement between conditions or visits."""
        result = self.result
        return Retest(result.study, result.everybody, result.shapes, result.areas)

    def stages(self) -> dict[str, Callable[[], object]]:
        return {"Fitting mixed models": lambda: self.mixed}

    def findings(self) -> dict[str, Iterator[str]]:
        return {TESTS: self._mixed_models(), AGREEMENT: self._agreement()}

    def _mixed_models(self) -> Iterator[str]:
        """A sentence for each response: its terms' F tests, with the size of any single effect."""
        for response, title in (("log k", "log k"), ("AUC", "the AUC")):
            if not len(self.mixed) or not (rows := self.mixed["Response"] == response).any():
                yield (
                    f"No mixed model of {title}: too few people have like answers in two "
                    "conditions."
                )
                continue
            terms = []
            for term, effects in self.mixed[rows].groupby("Term", sort=False):
                row = effects.iloc[0]
                text = f"{term}, F({len(effects)}, {row['df']}) = {row['F']:.2f}"
                text += f", {_p(row['Term p'])}"
                if len(effects) == 1:
                    text += (
                        f", {row['Effect']} = {digits(row['Estimate'])} (95% interval "
                        f"{digits(row['Lower'])} to {digits(row['Upper'])})"
                    )
                terms.append(text)
            yield f"Mixed model of {title}, with an intercept for each person: {'; '.join(terms)}."

    def _agreement(self) -> Iterator[str]:
        """For each column of conditions: the ICCs, and whether shape beyond k is shown to last."""
        for factor, table in self.retest.table.groupby("Across", sort=False):
            table = table.set_index("Measure").dropna(subset="Agreement")
            if table.empty:
                yield f"Agreement across {factor} needs {LEAST_PEOPLE} people in two conditions."
                continue
            sizes = [
                f"{row.Agreement:z.2f} ({row.Lower:z.2f} to {row.Upper:z.2f}) for "
                + ("the clusters, as Fleiss's kappa" if name.startswith("Cluster") else name)
                for name, row in table.iterrows()
            ]
            others = [name for name in self.result.study.within if name != factor]
            yield (
                f"Across {factor}{''.join(f', averaging over {name}' for name in others)}, the ICC "
                f"of absolute agreement (95% interval; up to {people(table['People'].max())}) is "
                f"{listed(sizes)}."
            )
            if np.isfinite(low := table["Consistency lower"].get(BEYOND_K, np.nan)):
                yield (
                    f"Beyond k, people {'keep' if low > 0 else 'are not shown to keep'} some of "
                    f"their clock's shape across {factor} (consistency "
                    f"{table.loc[BEYOND_K, 'Consistency']:z.2f}, from {low:z.2f}). Noise in the "
                    "answers lowers every ICC, that of shape most."
                )

    def _each_condition(self) -> pd.DataFrame:
        """Its curves, their median k and AUC, and how many are in each cluster."""
        table, study = participants(self.result), self.result.study
        index, groups = study.condition_index, table.groupby(study.condition_index)
        found = {
            "People": groups.size(),
            "Included": pd.Series(self.result.included).groupby(index).sum(),
            study.unit.worded("Median k (per day)"): groups["k"].median() / study.unit.per_day,
            "Median AUC": groups["auc_linear"].median(),
        }
        levels = keys(study).iloc[:, 1:].groupby(index).first()
        clusters = pd.crosstab(index, table["cluster"]).add_prefix("Cluster ")
        return pd.concat([levels, pd.DataFrame(found), clusters], axis=1).reset_index(drop=True)

    def tables(self) -> dict[str, pd.DataFrame]:
        return {
            "conditions": self._each_condition(),
            "mixed_models": self.mixed,
            "retest": self.retest.table,
        }

    def sections(self) -> dict[str, Iterator[Item]]:
        return {"Conditions": self._section()}

    def _section(self) -> Iterator[Item]:
        from stcore import figures

        study, curves, clocks = self.result.study, self.result.curves, bool(self.result.shapes)
        shared = " One set of components and clusters serves them all." if clocks else ""
        yield Table("conditions", f"Each condition.{shared}")
        for number, factor in enumerate(study.within, start=1):
            yield Picture(
                f"paired{number}",
                partial(figures.paired_curves, study, curves, factor, clocks=clocks),
                f"The included curves by {factor}, and each person's differences, with the means "
                "as thick lines. The next section has the tests and the bands.",
            )
            measures = self.retest.by_visit(factor)
            shown = {one: measures[one] for one in ("log k", "FPC1", BEYOND_K) if one in measures}
            yield Picture(
                f"retest{number}",
                partial(figures.visit_against_visit, shown, factor),
                f"Each person in the first two levels of {factor}. On the line, nothing changed.",
            )
        yield Table(
            "retest",
            "Intraclass correlations of one measurement, with 95% intervals. Consistency forgives "
            "a shift that everybody shares; agreement does not.",
        )
        yield Table(
            "mixed_models",
            "Linear mixed models with an intercept for each person. These p-values do not allow "
            "for the number of terms.",
        )

    def methods(self) -> dict[str, list[str]]:
        within = self.result.study.within
        pooled = (
            "The population had a mean for each condition, and each participant counted once in "
            "it. p-values came from a second fit that did not know the conditions, and bands for "
            "their effects from refits of resampled participants."
        )
        crossed = " and for their levels of each factor" if len(within) > 1 else ""
        sentences = [
            f"Each participant had a curve for each level of {listed(within)} that they answered.",
            pooled if self.result.settings.estimator.pools else "",
            "Conditions were compared within participants, whose curves stayed together in every "
            "resample. Statistics that need independent curves (the tests of one population, of "
            "impatience and of the clusters' profiles) used one seeded curve a participant. log k "
            "and the linear AUC were also analysed by mixed models (REML; Seabold & Perktold, "
            f"2010), with random intercepts for participants{crossed}, and between-within degrees "
            "of freedom. Agreement was ICC(2,1) (McGraw & Wong, 1996).",
        ]
        return {"conditions": sentences}

    def sampled(self) -> list[str]:
        return ["the mixed models"]

    def record(self) -> dict[str, Any]:
        study, tables = self.result.study, {"mixed_models": self.mixed, "retest": self.retest.table}
        return {
            "within": {name: list(one.cat.categories) for name, one in study.conditions.items()},
            "n_curves": len(study),
            "n_curves_included": len(self.result.curves),
        } | {
            name: json.loads(one.to_json(orient="records", double_precision=15))
            for name, one in tables.items()
        }
