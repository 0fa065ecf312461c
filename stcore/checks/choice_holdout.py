"""Out-of-sample error for single choices: hide a fifth of everybody's, refit, and predict them."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from stcore.clocks.choice_rule import LAPSE
from stcore.clocks.choices import Choices, predict
from stcore.core.arrays import Floats, Ints
from stcore.core.parallel import repeat
from stcore.core.sampling import generator, sample
from stcore.core.study import Study
from stcore.core.trials import Trials
from stcore.discounting.choice_fitting import fit_choice_model
from stcore.discounting.models import MODELS
from stcore.errors import InputError
from stcore.settings import Settings

FOLDS = 5
POOLED = {"spline": "Method: choices", "rachlin": "Rachlin, pooled", "hyperbola": "Mazur, pooled"}


def log_losses(study: Study, offered: Trials, settings: Settings | None = None) -> pd.DataFrame:
    """Fit every model to a study, and score it on the same people's other choices, a row each.

    The formulas that are fitted to each person alone get the pooled models' share of lapses when
    they predict. Without it, one surprise would cost them without limit.
    """
    estimator = replace(settings or Settings(), method="choices").estimator
    assert isinstance(estimator, Choices) and study.trials is not None
    chances: dict[str, Floats] = {
        title: predict(
            estimator.population(study, form), study.trials, study.condition_index, offered, None
        )
        for form, title in POOLED.items()
    }
    for name, model in MODELS.items():
        alone = fit_choice_model(name, study.trials).chance_later(offered)
        chances[f"{model.title}, each alone"] = LAPSE / 2 + (1 - LAPSE) * alone
    later = offered.chose_later[offered.usable] == 1
    given = pd.DataFrame({title: chance[offered.usable] for title, chance in chances.items()})
    return -np.log(given.where(np.broadcast_to(later[:, None], given.shape), 1 - given))


def _fold(study: Study, settings: Settings, folds: Ints, number: int) -> pd.DataFrame:
    assert study.trials is not None
    seen, hidden = study.trials.only(folds != number), study.trials.only(folds == number)
    if not (enough := seen.usable.sum(axis=1) >= settings.min_trials).any():
        return pd.DataFrame()
    return log_losses(replace(study, trials=seen).take(enough), hidden[enough], settings)


def held_out_choices(
    study: Study, settings: Settings | None = None, *, jobs: int | None = None
) -> pd.DataFrame:
    """Each model's log loss, and its share of right guesses. Tossing a coin loses 0.693.

    In a staircase each offer betrays the choice before it, so there whole delays are hidden.
    """
    settings = settings or Settings()
    study = study.take(
        sample(len(study), settings.sample_limit, settings.seed, study.subject_index)
    )
    if (trials := study.trials) is None:
        raise InputError("This study has indifference points. Use leave_one_delay_out.")
    staircases = np.isfinite(study.values).any()
    units = study.answered if staircases else trials.usable
    rng = generator(settings.seed, "folds")
    order = (rng.random(units.shape) + ~units).argsort(axis=1).argsort(axis=1)
    folds = (order + rng.integers(FOLDS, size=(len(study), 1))) % FOLDS
    if staircases:
        folds = np.take_along_axis(folds, trials.band_of(study.delays), axis=1)
    losses = pd.concat(repeat(partial(_fold, study, settings, folds), range(FOLDS), jobs))
    if losses.empty:
        raise InputError(
            f"Hiding choices needs people with over {settings.min_trials}. Lower --min-trials."
        )
    return pd.DataFrame({"Log loss": losses.mean(), "Right": (losses < np.log(2)).mean()})
