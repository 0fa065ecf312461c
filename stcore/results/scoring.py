"""New people's places on components and in clusters that were fitted without them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from stcore.clocks.curves import reconstruct_like
from stcore.clocks.eligibility import INCLUDED
from stcore.core.study import Study
from stcore.results.shapes import ShapeResults
from stcore.results.tables import keys
from stcore.shapes.clusters import means_by_cluster
from stcore.shapes.from_curves import status_after_fitting
from stcore.shapes.kmeans import nearest


def score(shapes: ShapeResults, study: Study) -> pd.DataFrame:
    """See ``Analysis.score``. Nobody is an outlier here: that rule compares people in a sample."""
    curves, fpca, clusters = reconstruct_like(shapes.curves, study), shapes.fpca, shapes.clusters
    status = status_after_fitting(curves, replace(curves.settings, keep_outliers=True))
    tau, centres = curves.tau(curves.grid), means_by_cluster(clusters.points, clusters.labels)
    scores = np.c_[fpca.project(tau) * np.sqrt(fpca.variances[:2]), np.zeros(len(tau))]
    labels = nearest(fpca.project(tau, centres.shape[1]), centres[None])[0][0] + 1
    placed = {"fpc1": scores[:, 0], "fpc2": scores[:, 1], "cluster": pd.array(labels, "Int64")}
    table = pd.DataFrame({"status": status, "k": curves.k}, curves.ids)
    table = table.join(pd.DataFrame(placed, curves.ids)[status == INCLUDED])
    table["extrapolated"] = curves.flags()["extrapolated"].astype("boolean")
    table = table.reindex(study.ids).fillna({"status": curves.left_out})
    return keys(study).join(table.reset_index(drop=True))
