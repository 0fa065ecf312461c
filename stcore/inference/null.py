"""Are the clusters real? Compare them with those that one population would show.

k-means finds clusters in any data. So fit one gapless population to the answers, draw whole
studies from it, send each through the same pipeline, and see how often its silhouette is as high.

Two choices keep the test from calling a continuum "groups". The population is spread evenly along
the main direction of shape, since an even spread has a higher silhouette than a bell. And only the
first score is clustered: a family of curves with one parameter traces a horseshoe in two
standardised scores, which k-means cuts into well-separated pieces. The price is that groups which
differ only in later components are missed.

A long tail raises the silhouette too. So each draw has a second rival, scores as skewed as the
study's but without a dip, and the study has to beat the better of the two.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.special import boxcox

from stcore._moved import as_attributes
from stcore.clocks.anchored import AnchoredFit, fit_anchored
from stcore.clocks.choices import ChoiceFit
from stcore.clocks.curves import Curves, pooled_fit, reconstruct, settings_for
from stcore.clocks.eligibility import INCLUDED, in_range, status_before_fitting
from stcore.clocks.paper import rate
from stcore.core.arrays import Floats
from stcore.core.display import brief
from stcore.core.parallel import repeat
from stcore.core.sampling import generator, sample
from stcore.core.study import Study
from stcore.errors import InputError
from stcore.inference.parametric_bootstrap import simulate_answers, simulate_choices
from stcore.settings import Settings
from stcore.shapes.clusters import count_distinct, find_clusters
from stcore.shapes.fpca import fpca
from stcore.shapes.from_curves import grid_weights, included

__getattr__ = as_attributes(__name__)

#: Few starts suffice in one dimension.
STARTS = 10
#: A few stray people would make a perfect cluster, so this share of each tail is left out.
TRIMMED = 0.05


def l_skewness(values: Floats) -> float:
    """A skewness that outliers hardly sway: 0 if symmetric, and 1/3 for an exponential.

    >>> round(l_skewness(-np.log(np.arange(0.5, 1000) / 1000)), 2)
    0.33
    """
    ordered, u = np.sort(values) - values.mean(), np.arange(0.5, len(values)) / len(values)
    return float(ordered @ (6 * u**2 - 6 * u + 1) / (ordered @ (2 * u - 1)))


def flat_or_falling(skew: float, count: int, rng: np.random.Generator) -> Floats:
    """Standardised draws from the generalised Pareto distribution with this L-skewness.

    Its density has no dip: it is even at 0, and falls from one end ever faster as the skew grows.
    """
    power = (1 - 3 * abs(skew)) / (1 + abs(skew))
    draws = -boxcox(1 - rng.random(count), power) * (-1 if skew < 0 else 1)
    return (draws - draws.mean()) / draws.std()


@brief
@dataclass(frozen=True)
class OnePopulation:
    """The null model: one population of curves, answering as this study's people do.

    Its parameters are ``mean``, plus ``direction`` times a uniform score, plus normal scatter.
    ``scores`` are the study's own first scores, whose skew the second rival takes.
    """

    delays: Floats
    answers: Floats
    fit: AnchoredFit
    grid: Floats
    mean: Floats
    direction: Floats
    scatter: Floats
    scores: Floats | None = None

    @classmethod
    def like(cls, study: Study, settings: Settings) -> "OnePopulation":
        """Fit the null model to a study."""
        settings = settings_for(study, None, settings)
        own = first_scores(study, settings)
        grid = np.linspace(0, study.delays[-1], settings.grid_size)
        if settings.estimator.takes_choices:
            curves = included(reconstruct(study, settings=settings))
            answers, fit = curves.answers, pooled_fit(study, curves)
        else:
            enough = status_before_fitting(study.values, settings) == INCLUDED
            answers = in_range(study.values[enough])
            fit = fit_anchored(study.delays, answers, grid, knots=settings.anchored_knots)
        score = fpca(fit.tau(grid), grid).standardised(1)
        centred = fit.theta - fit.theta.mean(axis=0)
        direction = np.linalg.lstsq(score, centred)[0]
        scatter = np.cov((centred - score @ direction).T) + 1e-9 * np.eye(centred.shape[1])
        mean = fit.theta.mean(axis=0)
        return cls(study.delays, answers, fit, grid, mean, direction, scatter, own)

    def draw(self, rng: np.random.Generator) -> Study:
        """A study of the same size, with the same rounding and range.

        Each new person takes the noise and the blanks of the real person with the same rank in k,
        since those who hardly discount also hardly scatter.
        """
        family, people = self.fit.population.family, len(self.answers)
        theta = rng.multivariate_normal(self.mean, self.scatter, people, method="cholesky")
        theta += rng.uniform(-(3**0.5), 3**0.5, (people, 1)) @ self.direction  # variance 1
        k = rate(family.log_discount(theta, self.grid), self.grid)
        counterpart = np.argsort(self.fit.k, kind="stable")[np.argsort(np.argsort(k))]
        if isinstance(self.fit, ChoiceFit):
            counterparts = self.fit.take(counterpart)
            return simulate_choices(counterparts, np.c_[theta, counterparts.parameters[:, -1]], rng)
        curves = family.discount(theta, self.delays)
        values = simulate_answers(curves, counterpart, self.answers, self.fit.own_noise, rng)
        return Study.from_arrays(self.delays, values, simulated=True)


def first_scores(study: Study, settings: Settings) -> Floats:
    """The pipeline, as far as the included people's first standardised score."""
    curves = included(reconstruct(study, settings=settings))
    weights = grid_weights(curves.grid, curves.delays, settings)
    return fpca(curves.tau(curves.grid), curves.grid, weights=weights).standardised(1)[:, 0]


def best_silhouette(scores: Floats, settings: Settings) -> float:
    """The test statistic: the best silhouette of the scores, without the outermost on each side."""
    cut = int(TRIMMED * len(scores))
    points = np.sort(scores)[cut : len(scores) - cut, None]
    if count_distinct(points) < 2:  # nearly everybody is alike
        return 0.0
    most, seed = settings.max_clusters, settings.seed
    return find_clusters(points, points, most=most, starts=STARTS, seed=seed).silhouette


def pipeline_silhouette(study: Study, settings: Settings) -> float:
    """The best mean silhouette on the first score, from the answers.

    Args:
        study: From ``stcore.read``.
        settings: The settings of the analysis.
    """
    return best_silhouette(first_scores(study, settings), settings)


def null_silhouette(model: OnePopulation, settings: Settings, number: int) -> float:
    """The better rival of one numbered draw; NaN if the pipeline refuses its study.

    Args:
        model: From ``OnePopulation.like``.
        settings: The settings of the analysis.
        number: The draw's number, which fixes its random stream.
    """
    rng = generator(settings.seed, "null", number)
    try:
        even = pipeline_silhouette(model.draw(rng), replace(settings, require_complete=False))
    except InputError:
        return float("nan")
    if model.scores is None:
        return even
    skewed = flat_or_falling(l_skewness(model.scores), len(model.scores), rng)
    return max(even, best_silhouette(skewed, settings))


@brief
class NullTest(NamedTuple):
    """The study's silhouette, and those of the studies drawn from one population."""

    observed: float
    simulated: Floats

    @property
    def p(self) -> float:
        """The share of draws that do as well, the study among them. A refused draw counts too."""
        as_high = ~(self.simulated < self.observed)
        return float((1 + as_high.sum()) / (1 + len(as_high)))


def null_test(
    study: Study, settings: Settings | None = None, *, draws: int = 99, jobs: int | None = None
) -> NullTest:
    """Test the study's clusters against one population. Each draw costs one run of the pipeline.

    Args:
        study: From ``stcore.read``.
        settings: The settings of the analysis.
        draws: How many studies to simulate.
        jobs: Workers; their number changes no result.
    """
    settings = settings_for(study, None, settings)
    study = study.take(sample(len(study), settings.sample_limit, settings.seed))
    given = study.values if study.trials is None else np.c_[study.values, study.trials.chose_later]
    study = study.take(np.lexsort(given.T))  # so that the order of rows does not matter
    model = OnePopulation.like(study, settings)
    assert model.scores is not None
    observed = best_silhouette(model.scores, settings)
    simulated = repeat(lambda number: null_silhouette(model, settings, number), range(draws), jobs)
    return NullTest(observed, np.array(simulated))


def dip_test(scores: Floats) -> float:
    """The p of Hartigan's dip test of one peak. It needs no refit, and misses close groups.

    Args:
        scores: Shape (people,).

    >>> dip_test(np.r_[0:20, 100:120].astype(float)) < 0.01 < dip_test(np.arange(40.0))
    True
    """
    from diptest import diptest

    if len(scores) < 4:
        return 1.0
    # Its table of critical values ends before the largest studies do.
    return float(diptest(np.sort(scores)[:: 1 + len(scores) // 50_000])[1])


def dip_of_shapes(curves: Curves, scores: Floats) -> float:
    """The dip test without those who hardly discount, whose clocks pile up at 0 in any study."""
    return dip_test(scores[~curves.flags()["hardly_discounts"].to_numpy()])
