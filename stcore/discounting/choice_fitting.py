"""The parametric models fitted to each person's single choices, by maximum likelihood.

The rule is the field's usual one: the log odds of "later" are γ times the difference between the
options' discounted amounts.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit

from stcore.core.arrays import Floats, Ints, Mask
from stcore.core.display import brief
from stcore.core.trials import Trials
from stcore.discounting.fitting import LOG_A_BOUNDS, ModelFit
from stcore.discounting.models import MODELS, Model

#: γ is searched in units of the person's mean later amount. Choices without an error push it up.
LOG_GAMMA_BOUNDS = (-10.0, 14.0)
START_SIZES, START_GAMMAS = np.arange(-6, 11, 0.5), np.array([1.0, 6.0, 36.0])
SHAPE_STARTS, MAX_STEPS, CHUNK = 3, 150, 20_000
DROP_AT_ONCE = ("constant", "quasi_hyperbolic")


@brief
@dataclass(frozen=True)
class ChoiceModelFit(ModelFit):
    """One model fitted to everybody's choices. It has no RMSE."""

    gamma: Floats
    log_likelihood: Floats
    #: Who was offered something today. For the others, a drop at the first moment cancels out.
    immediate: Mask | bool = True

    @property
    def _identified(self) -> Mask | bool:
        return self.immediate if self.name in DROP_AT_ONCE else True

    @property
    def parameters(self) -> dict[str, Floats]:
        """Those of the usual formula. β and c are NaN where no payment was immediate."""
        found = super().parameters
        return found | {
            name: np.where(self._identified, found[name], np.nan)
            for name in found.keys() & {"beta", "c"}
        }

    @property
    def ed50(self) -> Floats:
        return np.where(self._identified, super().ed50, np.nan)

    @property
    def bic(self) -> Floats:
        """−2 log likelihood + p log n, with γ among the p parameters."""
        size = MODELS[self.name].parameter_count + 1
        return size * np.log(self.count) - 2 * self.log_likelihood

    @property
    def quality(self) -> dict[str, Floats]:
        return {"log_likelihood": self.log_likelihood, "gamma": self.gamma}

    def chance_later(self, trials: Trials) -> Floats:
        """For each person's offers (people, trials)."""
        offers, model = _offers(trials, self.longest, trials.trade_off), MODELS[self.name]
        return expit(self.gamma[:, None] * _gap(model, offers, self.a[:, None], self.b[:, None]))


def _offers(trials: Trials, longest: float, kept: Mask) -> Floats:
    """Sooner amount and delay, later amount and delay; (4, people, trials), 0 outside ``kept``."""
    parts = [trials.sooner_amount, trials.sooner_delay / longest]
    return np.where(kept, [*parts, trials.later_amount, trials.later_delay / longest], 0)


def _gap(model: Model, offers: Floats, a: Floats, b: Floats) -> Floats:
    """How much more the later option is worth."""
    sooner = offers[0] * model.curve(offers[1], a, b) if offers[1].any() else offers[0]
    return offers[2] * model.curve(offers[3], a, b) - sooner


def _starts(model: Model, offers: Floats) -> Floats:
    """(log a, log b, log γ) of everybody's best point on a grid, for each of a few shapes."""
    lowest, highest = np.log(model.shape_bounds)
    starts = []
    for shape in np.unique(
        np.linspace(highest, max(lowest, highest - 12), 2 * SHAPE_STARTS + 1)[1::2]
    ):
        gaps = _gap(model, offers, np.exp(START_SIZES)[:, None, None], np.exp(shape))
        fits = np.stack([log_expit(gamma * gaps).sum(axis=-1) for gamma in START_GAMMAS])
        gamma, size = np.divmod(fits.reshape(-1, fits.shape[-1]).argmax(axis=0), len(START_SIZES))
        starts.append(np.c_[START_SIZES[size], 0 * size + shape, np.log(START_GAMMAS[gamma])])
    return np.array(starts)


def _refine(model: Model, offers: Floats, logs: Floats) -> tuple[Floats, Floats, Mask]:
    """Damped Fisher scoring. The amounts are signed so that the chosen option's lead is the gap."""
    lower, upper = np.transpose([LOG_A_BOUNDS, np.log(model.shape_bounds), LOG_GAMMA_BOUNDS])

    def lead(own: Floats, at: Floats) -> Floats:
        a, b, gamma = np.exp(at.T)[:, :, None]
        return gamma * _gap(model, own, a, b)

    active, damping = np.arange(len(logs)), np.full(len(logs), 1e-2)
    leads = lead(offers, logs)
    likelihood = log_expit(leads).sum(axis=1)
    for _ in range(MAX_STEPS):
        here, now, own = logs[active], leads[active], offers[:, active]
        by_curve = [(lead(own, here + 1e-6 * way) - now) / 1e-6 for way in np.eye(3)[:2]]
        slopes, miss = np.stack([*by_curve, now], axis=1), expit(-now)
        pull = (slopes @ miss[:, :, None])[:, :, 0]
        free = ~((here <= lower) & (pull <= 0) | (here >= upper) & (pull >= 0))
        slopes *= free[:, :, None]
        information = slopes * (miss * (1 - miss))[:, None] @ slopes.mT
        information += np.eye(3) * (damping[active, None, None] * (information + 1e-3) + 1e-12)
        step = np.linalg.solve(information, (pull * free)[:, :, None])[:, :, 0]
        step /= np.maximum(np.abs(step).max(axis=1, keepdims=True) / 3, 1)
        after = lead(own, tried := np.clip(here + step, lower, upper))
        gain = log_expit(after).sum(axis=1) - likelihood[active]
        better = active[gain > 0]
        logs[better], leads[better] = tried[gain > 0], after[gain > 0]
        likelihood[better] += gain[gain > 0]
        damping[active] = np.maximum(damping[active] * np.where(gain > 0, 0.2, 10), 1e-9)
        active = active[(np.abs(gain) > 1e-7) & (damping[active] < 1e9)]
        if not len(active):
            break
    return logs, likelihood, ~np.isin(np.arange(len(logs)), active)


def fit_choice_model(name: str, trials: Trials) -> ChoiceModelFit:
    """Fit the model ``MODELS[name]`` to each person's usable choices."""
    model, usable, parts = MODELS[name], trials.usable, []
    count: Ints = usable.sum(axis=1)
    longest = trials.later_delay[usable].max()
    scale = np.abs(np.where(usable, trials.later_amount, 0)).sum(axis=1) / count
    for rows in trials.chunks(CHUNK):
        offers = _offers(trials[rows], longest, usable[rows])
        offers[::2] *= np.where(trials.chose_later[rows] == 1, 1, -1) / scale[rows, None]
        starts = _starts(model, offers)
        found = _refine(model, np.tile(offers, (len(starts), 1)), np.concatenate(starts))
        best = found[1].reshape(len(starts), -1).argmax(axis=0) * len(rows) + np.arange(len(rows))
        parts.append([part[best] for part in found])
    logs, likelihood, converged = map(np.concatenate, zip(*parts, strict=True))
    likelihood += (usable.shape[1] - count) * np.log(2)  # each empty place counted as a toss
    a, b, gamma = np.exp(logs.T)
    rmse = np.full(len(a), np.nan)
    immediate = (usable & (trials.sooner_delay == 0)).any(axis=1)
    return ChoiceModelFit(
        name, longest, a, b, rmse, count, converged, gamma / scale, likelihood, immediate
    )
