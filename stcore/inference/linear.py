"""The linear mixed model of a number, with standard errors that allow for unequal variances.

Each person has a random intercept, whose variance is estimated by REML. Standard errors are
cluster-robust (CR2), and tests have Satterthwaite's degrees of freedom (Pustejovsky and Tipton
2018). With one row a person that is least squares with HC2 errors, and Welch's standard error for
two groups. With two conditions it is the paired t-test.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.sparse import csr_array
from scipy.special import fdtrc, stdtr, stdtrit

from stcore.core.arrays import Floats, Ints


class Contrast(NamedTuple):
    """One linear combination of the coefficients, for each version of the response.

    The first version gives the estimate, and is tested in both directions. Any others stand for
    rival explanations, each of which must be rejected in the direction that the first found. So p
    is that of an intersection–union test, and the interval reaches as far as any of theirs.
    """

    estimates: Floats
    errors: Floats
    freedom: float

    @property
    def _tails(self) -> Floats:
        return np.r_[2.0, np.ones(len(self.estimates) - 1)]

    @property
    def p(self) -> float:
        t = self.estimates / self.errors * (-1 if self.estimates[0] < 0 else 1)
        return float(min((self._tails * stdtr(self.freedom, -t)).max(), 1))

    def interval(self, multiplicity: float = 1) -> tuple[float, float]:
        """The interval that excludes 0 exactly when ``multiplicity`` times p is below 0.05."""
        half = -stdtrit(self.freedom, 0.05 / self._tails / multiplicity) * self.errors
        return float((self.estimates - half).min()), float((self.estimates + half).max())


def _whitened(table: Floats, person: Ints, share: float) -> Floats:
    """Rows made independent, where ``share`` of the variance is the person's."""
    sizes = np.bincount(person)
    means = np.stack([np.bincount(person, column) for column in table.T], axis=1) / sizes[:, None]
    removed = 1 - np.sqrt((1 - share) / (1 - share + sizes * share))
    return table - (removed[:, None] * means)[person]


def _persons_share(y: Floats, x: Floats, person: Ints) -> float:
    """The intraclass correlation that maximises the restricted likelihood."""
    if (sizes := np.bincount(person)).max() == 1:
        return 0

    def deviance(share: float) -> float:
        root = (
            np.abs(np.diagonal(np.linalg.qr(_whitened(np.c_[x, y], person, share), mode="r")))
            + 1e-150
        )
        spread = 2 * (len(y) - x.shape[1]) * np.log(root[-1]) + 2 * np.log(root[:-1]).sum()
        return float(spread + np.log1p(sizes * share / (1 - share)).sum())

    return float(minimize_scalar(deviance, bounds=(0, 1 - 1e-6), options={"xatol": 1e-7}).x)


def _corrected(influence: Floats, basis: Floats, person: Ints) -> Floats:
    """CR2: each person's rows times the inverse root of their block of the residual projection."""
    order, sizes = np.argsort(person, kind="stable"), np.bincount(person)
    corrected = np.empty_like(influence)
    for size in np.unique(sizes):
        rows = order[sizes[person[order]] == size].reshape(-1, size)
        left, vectors = np.linalg.eigh(np.eye(size) - basis[rows] @ basis[rows].mT)
        scale = np.where(left > 1e-8, left.clip(1e-8) ** -0.5, 0)
        corrected[rows] = vectors * scale[:, None] @ vectors.mT @ influence[rows]
    return corrected


@dataclass(frozen=True)
class LinearFit:
    """The model, for one or more versions of a response."""

    coefficients: Floats  # (columns, versions)
    residuals: Floats  # (rows, versions)
    influence: Floats  # (rows, columns)
    basis: Floats  # (rows, columns)
    add_up: csr_array  # (people, rows)
    rounding: float  # an effect or an error below this is rounding error

    @classmethod
    def of(cls, y: Floats, x: Floats, subject_index: Ints) -> "LinearFit":
        """Fit ``y`` (rows, versions) to the design ``x`` (rows, columns)."""
        person = np.unique(subject_index, return_inverse=True)[1]
        share, rounding = _persons_share(y[:, 0], x, person), 1e-9 * np.abs(y).max() + 1e-100
        x, y = np.split(_whitened(np.c_[x, y], person, share), [x.shape[1]], axis=1)
        basis, root = np.linalg.qr(x)
        influence = np.linalg.solve(root, basis.T).T
        coefficients, rows = influence.T @ y, np.arange(len(y))
        add_up = csr_array((np.ones(len(y)), (person, rows)))
        corrected = _corrected(influence, basis, person)
        return cls(coefficients, y - x @ coefficients, corrected, basis, add_up, rounding)

    def _parts(self, weights: Floats) -> tuple[Floats, Floats, float]:
        """For combinations (count, columns): estimates, covariances, and Hotelling's freedom."""
        g, count = self.influence @ weights.T, len(weights)
        estimates = (weights @ self.coefficients).T
        estimates[np.abs(estimates) < self.rounding * np.abs(g).max()] = 0
        scores = np.stack([self.add_up @ (g * column[:, None]) for column in self.residuals.T])
        covariance = scores.mT @ scores + np.diag((self.rounding * np.abs(g).max(axis=0)) ** 2)

        own = np.stack([self.add_up @ (g * column[:, None]) for column in g.T], axis=1)
        shared = np.stack([self.add_up @ (self.basis * column[:, None]) for column in g.T], axis=1)
        sizes, vectors = np.linalg.eigh((own - shared @ shared.mT).sum(axis=0))
        unit = (vectors / np.sqrt(sizes.clip(1e-12 * sizes.max() + 1e-300))).T
        own, shared = unit @ own @ unit.T, unit @ shared
        overlap = shared @ shared.mT
        cross = np.tensordot(shared, shared, (0, 0)).transpose(0, 2, 1, 3)
        own_trace, overlap_trace = (np.trace(one, axis1=1, axis2=2) for one in (own, overlap))
        variance = (own * (own - 2 * overlap)).sum() + own_trace @ (own_trace - 2 * overlap_trace)
        variance += (cross * (cross + cross.mT)).sum()
        return estimates, covariance, max(count * (count + 1) / max(variance, 1e-300), count)

    def contrast(self, weights: Floats) -> Contrast:
        """The combination of the coefficients with these weights, shaped (columns,)."""
        estimates, covariance, freedom = self._parts(weights[None])
        return Contrast(estimates[:, 0], np.sqrt(covariance[:, 0, 0]), freedom)

    def test(self, weights: Floats) -> tuple[float, float, float]:
        """F, its second degrees of freedom and p, for combinations (count, columns) together.

        Of several versions of the response, the one with the least evidence counts.
        """
        estimates, covariance, freedom = self._parts(weights)
        solved = (np.linalg.pinv(covariance, hermitian=True) @ estimates[:, :, None])[:, :, 0]
        # Where two versions point in opposite directions, one between them would show nothing.
        wald = (estimates * solved).sum(axis=1).min() if (estimates @ solved.T).min() > 0 else 0
        left = freedom - len(weights) + 1
        f = wald / len(weights) * left / freedom
        p = fdtrc(len(weights), left, f) if len(weights) > 1 else self.contrast(weights[0]).p
        return float(f), float(left), float(p)
