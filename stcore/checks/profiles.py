"""Who is in each cluster: means of variables that took no part in the clustering."""

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from stcore.core.arrays import Ints


def anova_p(values: pd.Series, labels: Ints) -> float:
    """The p-value of a one-way ANOVA, or NaN where the data allow none.

    Args:
        values: A number for each person; NaN is missing.
        labels: Each person's cluster; shape (people,).

    >>> round(anova_p(pd.Series([1.0, 2, 3, 4, 5, 6]), np.array([1, 1, 1, 2, 2, 2])), 4)
    0.0213
    """
    groups = values.groupby(labels)
    between, within = (groups.count() > 0).sum() - 1, (groups.count() - 1).clip(lower=0).sum()
    means = groups.transform("mean").where(values.notna())
    residual = ((values - means) ** 2).sum()
    if between < 1 or within < 1 or values.nunique() < 2 or residual == 0:
        return float("nan")
    explained = ((means - values.mean()) ** 2).sum()
    return float(fdtrc(between, within, explained / between / (residual / within)))


def profile(variables: pd.DataFrame, labels: Ints) -> pd.DataFrame:
    """Each variable's mean by cluster, with an unadjusted ANOVA p-value and the people counted."""
    table = variables.groupby(np.asarray(labels)).mean().T.add_prefix("Cluster ")
    table["ANOVA p"] = [anova_p(values, labels) for _, values in variables.items()]
    table["People"] = variables.count()
    return table
