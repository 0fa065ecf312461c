"""Out-of-sample error: hide one delay from everybody, refit, and predict it."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from stcore.clocks.eligibility import in_range, valid_answers
from stcore.core.arrays import Floats, Ints
from stcore.core.parallel import repeat
from stcore.core.sampling import sample
from stcore.core.study import Study
from stcore.discounting.fitting import fit_all
from stcore.discounting.models import MODELS
from stcore.errors import InputError
from stcore.settings import METHODS, Settings

RIDGE = "Ridge regression (sees the hidden delay)"


def leave_one_delay_out(
    study: Study, settings: Settings | None = None, *, jobs: int | None = None
) -> pd.DataFrame:
    """RMSE of each method and the seven models: pooled, and at each hidden delay (``study.unit``).

    The longest delay is never hidden. Every row is scored on the same answers: those from 0 to 1,
    of people whom every method can still fit. The last row is a yardstick with an advantage: it
    regresses the hidden answers on the others, across the other people.

    Args:
        study: From ``stcore.read``.
        settings: The settings of the analysis.
        jobs: Workers; their number changes no result.

    Returns:
        One row a method or model. Errors are shares of the later amount.
    """
    settings = settings or Settings()
    study = study.take(
        sample(len(study), settings.sample_limit, settings.seed, study.subject_index)
    )
    hidden = range(len(study.delays) - 1)
    folds = repeat(partial(_errors, study, settings), hidden, jobs)
    squares = {
        f"{study.delays[j] * study.unit.per_day:g}": folds[j] ** 2 for j in hidden if len(folds[j])
    }
    if not squares:
        raise InputError(
            f"Hiding a delay needs 3 or more people with over {settings.min_delays} valid answers. "
            "Lower --min-delays, or ask about more delays."
        )
    pooled = pd.concat(squares.values()).mean()
    return pd.DataFrame({"Pooled": pooled} | {d: fold.mean() for d, fold in squares.items()}) ** 0.5


def _errors(study: Study, settings: Settings, hidden: int) -> pd.DataFrame:
    delays, values = study.delays, in_range(study.values)
    day, rest = delays[hidden : hidden + 1], np.delete(values, hidden, axis=1)
    delays = np.delete(delays, hidden)
    methods = [replace(settings, method=method) for method in METHODS]
    counts = [np.isfinite(valid_answers(rest, chosen)).sum(axis=1) for chosen in methods]
    fitted = np.min(counts, axis=0) >= settings.min_delays
    rest, truth = rest[fitted], values[fitted, hidden]
    scored = np.isfinite(truth)
    if scored.sum() < 3:
        return pd.DataFrame()
    grid = np.linspace(0, delays[-1], settings.grid_size)
    predicted, study = {}, replace(study.take(fitted), delays=delays, values=rest)
    for chosen in methods:
        fit = chosen.estimator.fit_study(study, valid_answers(rest, chosen), grid, None)
        predicted[f"Method: {chosen.method}"] = fit.discount(day)[scored, 0]
    for name, model in fit_all(delays, rest).items():
        predicted[MODELS[name].title] = model(day)[scored, 0]
    predicted[RIDGE] = _ridge(rest[scored], truth[scored], study.subject_index[scored])
    return pd.DataFrame(predicted).sub(truth[scored], axis=0)


def _ridge(others: Floats, target: Floats, owners: Ints) -> Floats:
    """Predictions for people who were left out of the fit, at the penalty that makes them best."""
    from sklearn.linear_model import Ridge, RidgeCV
    from sklearn.model_selection import GroupKFold, cross_val_predict

    table = pd.DataFrame(others).dropna(axis=1, how="all")
    filled = table.fillna(table.mean()).to_numpy()
    penalties, people = np.logspace(-4, 2, 13), len(np.unique(owners))
    if people in (1, len(owners)):
        search = RidgeCV(penalties, scoring="neg_mean_squared_error", store_cv_results=True)
        predictions = search.fit(filled, target).cv_results_
    else:
        folds = list(GroupKFold(min(people, 10)).split(filled, groups=owners))
        each = np.tile(target[:, None], len(penalties))
        predictions = cross_val_predict(Ridge(penalties), filled, each, cv=folds)
    return predictions[:, ((predictions - target[:, None]) ** 2).sum(axis=0).argmin()]
