"""Implicit time, read from choices, against explicit time, placed on a line (STP)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.shapes.from_curves import Shapes, required


@brief
@dataclass(frozen=True)
class ExplicitTime:
    """The comparison. Tables of shapes are clusters by delays, each row standardised.

    Attributes:
        centroids: The clusters' centred clocks, interpolated at the delays.
        stp: The clusters' means of STP standardised within each person.
        scalars: k, the first two scores, TSS where present, and mean STP; one row a person.
    """

    centroids: pd.DataFrame
    stp: pd.DataFrame
    scalars: pd.DataFrame

    @property
    def shape_correlations(self) -> pd.Series:
        """For each cluster, Pearson's r between its centroid and its STP profile."""
        return (self.centroids * self.stp).sum(axis=1, min_count=2) / (self.stp.count(axis=1) - 1)

    @property
    def correlations(self) -> pd.DataFrame:
        """Pearson's r between the scalars, each pair on the people who have both."""
        return self.scalars.corr()


def _standardise_rows(table: pd.DataFrame) -> pd.DataFrame:
    spread = table.std(axis=1)
    varies = spread > 1e-12 * table.abs().max(axis=1)
    return table.sub(table.mean(axis=1), axis=0).div(spread.where(varies), axis=0)


def compare_explicit(
    shapes: Shapes, stp: Floats, tss: Floats | None = None, delays: Floats | None = None
) -> ExplicitTime:
    """Compare the included people's clocks with their normalised STP (people, delays).

    ``delays`` are those of the STP, where it was not asked at the delays of the other answers.

    Args:
        shapes: An ``Analysis``, or its ``shapes``.
        stp: Subjective months, from ``normalise_stp``; shape (people, delays).
        tss: Each person's TSS index, if there is one.
        delays: The days of ``stp``'s columns.
    """
    curves, clusters = shapes.curves, required(shapes).clusters
    delays = curves.delays if delays is None else delays
    answers = pd.DataFrame(stp, columns=delays)
    profiles = _standardise_rows(answers).groupby(clusters.labels).mean()
    centroids = pd.DataFrame(
        [np.interp(delays, curves.grid, row, right=np.nan) for row in clusters.centroids],
        index=profiles.index,
        columns=profiles.columns,
    )
    both = centroids.notna() & profiles.notna()
    scores = {f"FPC{m + 1}": score for m, score in enumerate(shapes.fpca.standardised(2).T)}
    scalars = {"k": curves.k, **scores, "TSS": tss, "Mean STP": answers.mean(axis=1).to_numpy()}
    return ExplicitTime(
        _standardise_rows(centroids.where(both)).rename_axis("Cluster"),
        _standardise_rows(profiles.where(both)).rename_axis("Cluster"),
        pd.DataFrame({name: v for name, v in scalars.items() if v is not None}, index=curves.ids),
    )
