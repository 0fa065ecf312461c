"""What only a study with repeated measures has: mixed models, and agreement between visits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from stcore.checks import retest
from stcore.clocks.curves import Curves, points_of, pooled_fit, rows_of
from stcore.core.display import brief
from stcore.core.sampling import sample
from stcore.core.study import Study
from stcore.discounting.auc import auc
from stcore.inference.comparison import Comparison, blind, repeats_of, tested_rates, with_conditions
from stcore.inference.mixed import mixed_model
from stcore.shapes.clusters import means_by_cluster
from stcore.shapes.from_curves import Shapes
from stcore.shapes.kmeans import nearest


def mixed_models(comparison: Comparison, terms: pd.DataFrame) -> pd.DataFrame:
    """The mixed models of log k and AUC, on the curves and delays that the other tests use."""
    study, curves = comparison.study, comparison.curves
    if np.isin(comparison.unshared, study.delays).any():
        return pd.DataFrame()  # too few delays were asked in all conditions
    settings, terms = curves.settings, with_conditions(study, terms)
    rows = sample(len(study), settings.sample_limit, settings.seed, study.subject_index)
    repeats = repeats_of(study.within, study.subject_index[rows], terms)
    assert repeats is not None
    if settings.estimator.takes_choices:  # these lean on their condition's mean more than points do
        curves = blind(study, curves)
    responses = {
        "log k": pd.Series(tested_rates(study, curves), curves.ids).reindex(study.ids).to_numpy(),
        "AUC": auc(study.delays, points_of(study, curves)),
    }
    tables = [
        table.assign(Response=name)[["Response", *table]]
        for name, values in responses.items()
        if len(table := mixed_model(values[rows], terms.iloc[rows], repeats))
    ]
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame()


@brief
@dataclass(frozen=True, eq=False, repr=False)
class Retest:
    """Agreement between the conditions of a study."""

    study: Study
    everybody: Curves
    shapes: Shapes | None
    areas: pd.DataFrame

    @cached_property
    def measures(self) -> pd.DataFrame:
        """Log k, AUC, the scores and the first score beyond k, for each row of the study."""
        everybody = self.everybody
        parts: list[pd.Series | pd.DataFrame] = [
            pd.Series(tested_rates(self.study, everybody), everybody.ids, name="log k"),
            self.areas["auc_linear"].set_axis(self.study.ids).rename("AUC"),
        ]
        if self.shapes:
            curves, scores = self.shapes.curves, self.shapes.fpca.standardised(2)
            log_k, own = np.log(pooled_fit(self.study, curves).k), rows_of(self.study, curves)
            shape = {f"FPC{m + 1}": score for m, score in enumerate(scores.T)}
            shape[retest.BEYOND_K] = retest.beyond_rate(scores[:, 0], log_k, own.condition_index)
            parts.append(pd.DataFrame(shape, curves.ids))
        return pd.concat([part.reindex(self.study.ids) for part in parts], axis=1)

    def by_visit(self, factor: str) -> dict[str, pd.DataFrame]:
        """Each measure as people by the levels of one column of conditions."""
        return retest.by_visit(
            self.measures, self.study.subject_index, self.study.conditions[factor]
        )

    def _labels(self, factor: str) -> pd.DataFrame | None:
        """The cluster nearest to each person's scores, averaged over any other factor."""
        if not self.shapes:
            return None
        clusters, own = self.shapes.clusters, rows_of(self.study, self.shapes.curves)
        groups = [own.subject_index, own.conditions[factor].array]
        points = pd.DataFrame(clusters.points).groupby(groups, observed=True).mean()
        centres = means_by_cluster(clusters.points, clusters.labels)[None]
        return pd.Series(nearest(points.to_numpy(), centres)[0][0], points.index).unstack()

    @cached_property
    def table(self) -> pd.DataFrame:
        """Agreement across each column of conditions, a row for each measure."""
        seed = self.everybody.settings.seed
        tables = {
            factor: retest.retest_table(self.by_visit(factor), self._labels(factor), seed)
            for factor in self.study.within
        }
        return pd.concat(tables, names=["Across", None]).reset_index(0).reset_index(drop=True)
