"""What the rest of the package asks of an estimator. ``estimators`` lists those that exist."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import ClassVar, Generic, Protocol, Self, TypeVar

import numpy as np

from stcore.core.arrays import Floats, Ints, Mask
from stcore.core.study import Study

#: Is told how many more people are done.
Progress = Callable[[float], object] | None
#: A refit with other basis sizes: its name, the clocks on the grid, and those sizes.
Refit = tuple[str, Floats, dict[str, int]]


class Fit(Protocol):
    """Everybody's curves. Arrays have one row a person, and delays ``t`` are in days."""

    @property
    def k(self) -> Floats: ...
    @property
    def gcv(self) -> Floats: ...
    @property
    def edf(self) -> Floats: ...
    def discount(self, t: Floats) -> Floats: ...
    def tau(self, t: Floats, derivative: int = 0) -> Floats: ...
    def take(self, people: Mask | Ints) -> Self: ...


OwnFit = TypeVar("OwnFit", bound=Fit)


@dataclass(frozen=True)
class Estimator(ABC, Generic[OwnFit]):
    """A way from answers to curves. A subclass's fields are filled from the like-named settings."""

    #: Whether it fits a study's ``trials``, and not its indifference points.
    takes_choices: ClassVar[bool] = False
    #: Whether an answer of 0 is valid.
    takes_zeros: ClassVar[bool] = True
    #: Whether curves lean on one another, so that a band for their mean needs refits. Such a
    #: fit also has a ``population`` and each person's ``own_noise``, as ``AnchoredFit`` does.
    pools: ClassVar[bool] = False
    #: Whether people who hardly discount are left out of the shapes.
    sets_aside: ClassVar[bool] = True
    #: What ``curvature`` takes the root mean square of.
    curvature_of: ClassVar[str] = "τ″"
    #: The sizes that ``refits`` is tried with.
    basis_sweep: ClassVar[tuple[int, ...]] = ()

    @abstractmethod
    def fit(self, delays: Floats, answers: Floats, grid: Floats, progress: Progress) -> OwnFit:
        """Fit valid answers (people, delays); NaN is no answer."""

    @abstractmethod
    def plausible(
        self,
        fit: OwnFit,
        delays: Floats,
        answers: Floats,
        grid: Floats,
        draws: int,
        rng: np.random.Generator,
    ) -> tuple[Floats, Floats]:
        """Draws of f and of τ for each person's band; each shaped (draws, people, grid)."""

    @abstractmethod
    def sentence(self) -> str:
        """The estimator, for the report's methods paragraph."""

    def fit_study(self, study: Study, answers: Floats, grid: Floats, progress: Progress) -> OwnFit:
        """The same, for an estimator that needs more of a study than its valid ``answers``."""
        return self.fit(study.delays, answers, grid, progress)

    def refit(self, fit: OwnFit, study: Study, answers: Floats, grid: Floats) -> OwnFit:
        """Fit a resample of people, whose rows of the first ``fit`` may save some work."""
        return self.fit_study(study, answers, grid, None)

    def fit_like(
        self, fit: OwnFit, study: Study, answers: Floats, grid: Floats, condition_index: Ints
    ) -> OwnFit:
        """Fit new people, holding fixed whatever ``fit`` has learned about the population.

        ``condition_index`` numbers their conditions as that population does; -1 is a new one.
        """
        return self.fit_study(study, answers, grid, None)

    def flags(self, fit: OwnFit, grid: Floats) -> dict[str, Mask]:
        """Who has a trouble that is this estimator's own; see ``Curves.flags``."""
        return {}

    def derivative_grid(self, fit: OwnFit, grid: Floats) -> Floats:
        """Where derivatives are compared."""
        return grid

    def curvature(self, fit: OwnFit, grid: Floats) -> Floats:
        """What outliers are judged by."""
        return np.sqrt((fit.tau(grid, 2) ** 2).mean(axis=1))

    def sweep_for(self, answers: Floats) -> tuple[int, ...]:
        """The sizes of the ``basis_sweep`` that can give these answers different fits."""
        return self.basis_sweep

    def refits(self, delays: Floats, answers: Floats, grid: Floats, size: int) -> Iterator[Refit]:
        """The robustness checks at one size of the ``basis_sweep``."""
        yield from ()
