"""Bounded least squares for the parametric models, for everybody at once."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stcore.core.arrays import Floats, Ints, Mask
from stcore.core.display import brief
from stcore.discounting.models import MODELS, Model

LOG_A_BOUNDS = (-30.0, 40.0)
#: The search starts from the best grid point in each of this many bands of the shape.
STARTS = 4
MAX_STEPS = 200
CHUNK = 2000
#: Fits closer than this root mean squared error count as exact, and as equal.
EXACT = 1e-6


@brief
@dataclass(frozen=True)
class ModelFit:
    """One model fitted to everybody; arrays have one entry a person."""

    name: str
    longest: float
    a: Floats
    b: Floats
    rmse: Floats
    count: Ints
    converged: Mask

    def __call__(self, t: ArrayLike) -> Floats:
        """The fitted curves at delays in days; shape (people, len(t))."""
        u = np.atleast_1d(np.asarray(t, dtype=float)) / self.longest
        return MODELS[self.name].curve(u, self.a[:, None], self.b[:, None])

    @property
    def bic(self) -> Floats:
        """n log(RSS / n) + p log n."""
        misfit = 2 * self.count * np.log(np.maximum(self.rmse, EXACT))
        return misfit + MODELS[self.name].parameter_count * np.log(self.count)

    @property
    def quality(self) -> dict[str, Floats]:
        """How well it fits, by name."""
        return {"rmse": self.rmse}

    @property
    def ed50(self) -> Floats:
        """The days after which half the value is gone; NaN if the curve never gets there."""
        with np.errstate(over="ignore"):
            days = MODELS[self.name].half(self.a, self.b) * self.longest
        return np.where(np.isfinite(days) & (self.a > 1e-9) | (days == 0), days, np.nan)

    @property
    def parameters(self) -> dict[str, Floats]:
        """The parameters of the model's usual formula, with delays in days."""
        with np.errstate(over="ignore"):
            return MODELS[self.name].usual(self.a, self.b, self.longest)

    def take(self, people: Mask | Ints) -> "ModelFit":
        """Keep some people, chosen by a mask or by position."""
        arrays = {name: value[people] for name, value in vars(self).items() if np.ndim(value)}
        return replace(self, **arrays)


def refit(fit: ModelFit, delays: Floats, values: Floats, people: Mask) -> ModelFit:
    """The same fits, with those of ``people`` made again from their rows of ``values``."""
    if not people.any():
        return fit
    again, merged = fit_model(fit.name, delays, values[people]), fit.take(np.arange(len(people)))
    for name, value in vars(again).items():
        if np.ndim(value):
            getattr(merged, name)[people] = value
    return merged


def fit_model(name: str, delays: Floats, values: Floats) -> ModelFit:
    """Fit the model ``MODELS[name]`` to proportions (people, delays); NaN is no answer.

    >>> days = np.array([7.0, 30, 90, 365])
    >>> fit_model("mazur", days, 1 / (1 + 0.02 * days[None])).ed50.round(3)
    array([50.])
    """
    model, u = MODELS[name], delays / delays[-1]
    parts = []
    for answers in np.array_split(values, max(1, -(-len(values) // CHUNK))):
        starts = _grid_starts(model, u, answers)
        logs, rss, converged = _refine(
            model, u, np.tile(answers, (len(starts), 1)), np.concatenate(starts)
        )
        best = rss.reshape(len(starts), -1).argmin(axis=0) * len(answers) + np.arange(len(answers))
        parts.append((*np.exp(logs[best].T), rss[best], converged[best]))
    a, b, rss, converged = map(np.concatenate, zip(*parts, strict=True))
    count = np.isfinite(values).sum(axis=1)
    return ModelFit(name, delays[-1], a, b, np.sqrt(rss / count), count, converged)


def _grid_starts(model: Model, u: Floats, answers: Floats) -> list[Floats]:
    """(log a, log b) of each person's best curve on a coarse grid, for each band of shapes."""
    seen, filled = np.isfinite(answers).astype(float), np.nan_to_num(answers)
    lowest, highest = np.log(model.shape_bounds)
    shapes = np.unique(np.linspace(lowest, highest, 6 * STARTS))
    sizes = np.r_[LOG_A_BOUNDS[0], np.arange(-9, 8, 0.25), np.arange(8, 30, 0.5)]
    starts = []
    for band in np.array_split(shapes, min(STARTS, len(shapes))):
        logs = np.stack(np.meshgrid(sizes, band), axis=-1).reshape(-1, 2)
        curves = model.curve(u, *np.exp(logs.T)[:, :, None])
        starts.append(logs[(seen @ (curves**2).T - 2 * filled @ curves.T).argmin(axis=1)])
    return starts


def _refine(model: Model, u: Floats, answers: Floats, logs: Floats) -> tuple[Floats, Floats, Mask]:
    """Levenberg-Marquardt steps on (log a, log b), holding a parameter that pushes on its bound."""
    lower, upper = np.transpose([LOG_A_BOUNDS, np.log(model.shape_bounds)])
    seen, filled = np.isfinite(answers), np.nan_to_num(answers)

    def residuals(people: Ints, at: Floats) -> Floats:
        return (filled[people] - model.curve(u, *np.exp(at.T)[:, :, None])) * seen[people]

    active = np.arange(len(logs))
    misfit, damping = residuals(active, logs), np.full(len(logs), 1e-3)
    for _ in range(MAX_STEPS):
        here, now = logs[active], misfit[active]
        slopes = np.stack([now - residuals(active, here + 1e-7 * way) for way in np.eye(2)], 1)
        slopes /= 1e-7
        pull = (slopes @ now[:, :, None])[:, :, 0]
        free = ~((here <= lower) & (pull <= 0) | (here >= upper) & (pull >= 0))
        slopes *= free[:, :, None]
        curvature = slopes @ slopes.mT
        curvature += np.eye(2) * (damping[active, None, None] * curvature + 1e-30)
        step = np.linalg.solve(curvature, (pull * free)[:, :, None])[:, :, 0]
        trial = np.clip(here + step.clip(-3, 3), lower, upper)
        after = residuals(active, trial)
        rss = (now**2).sum(axis=1)
        gain = rss - (after**2).sum(axis=1)
        better = gain > 0
        logs[active[better]], misfit[active[better]] = trial[better], after[better]
        damping[active] = np.maximum(damping[active] * np.where(better, 0.3, 8), 1e-9)
        active = active[(np.abs(gain) > 1e-9 * rss + 1e-20) & (damping[active] < 1e9)]
        if not len(active):
            break
    return logs, (misfit**2).sum(axis=1), ~np.isin(np.arange(len(logs)), active)


def fit_all(delays: Floats, values: Floats) -> dict[str, ModelFit]:
    """All seven models.

    Args:
        delays: Days; shape (delays,).
        values: Shares of the later amount, NaN where missing; shape (people, delays).

    Returns:
        Each model's least-squares fits, by its name in ``MODELS``.
    """
    return {name: fit_model(name, delays, values) for name in MODELS}


def select(fits: dict[str, ModelFit]) -> pd.DataFrame:
    """Each person's model with the lowest BIC, and its ED50 in days. A tie goes to the simpler.

    Args:
        fits: From ``fit_all``.

    Returns:
        One row a person.
    """
    bic = np.stack([fit.bic for fit in fits.values()])
    best = (bic <= bic.min(axis=0) + 1e-6).argmax(axis=0)
    ed50 = np.choose(best, [fit.ed50 for fit in fits.values()])
    return pd.DataFrame({"best_model": np.array(list(fits))[best], "ed50": ed50})
