"""Test–retest reliability: the agreement between the conditions or visits of a study."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from stcore.checks import retest
from stcore.clocks.curves import Curves, pooled_fit, rows_of
from stcore.core.display import brief
from stcore.core.study import Study
from stcore.inference.responses import paper_log_k
from stcore.shapes.clusters import means_by_cluster
from stcore.shapes.from_curves import Shapes
from stcore.shapes.kmeans import nearest


@brief
@dataclass(frozen=True, eq=False, repr=False)
class Retest:
    """Agreement between the conditions of a study."""

    study: Study
    everybody: Curves
    shapes: Shapes | None
    areas: pd.DataFrame
    mazur_log_k: pd.Series | None = None

    @cached_property
    def measures(self) -> pd.DataFrame:
        """Both log k, AUC, the scores and the first score beyond k, for each row of the study."""
        everybody = self.everybody
        parts: list[pd.Series | pd.DataFrame] = [
            pd.Series(paper_log_k(self.study, everybody), everybody.ids, name="log k"),
            self.areas["auc_linear"].set_axis(self.study.ids).rename("AUC"),
        ]
        if self.mazur_log_k is not None:
            parts.insert(0, self.mazur_log_k.rename("Mazur log k"))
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
