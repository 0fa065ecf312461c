"""The single steps of the analysis, and their constants, under one name."""

from stcore._moved import as_attributes
from stcore.checks.agreement import adjusted_rand
from stcore.checks.benchmarks import (
    BENCHMARKS,
    clock_parameters,
    parametric_clusterings,
    standardise,
)
from stcore.checks.descriptives import (
    missing_table,
    normalise_stp,
    sample_table,
    tss_index,
    tss_items,
)
from stcore.checks.explicit import compare_explicit
from stcore.checks.holdout import RIDGE, leave_one_delay_out
from stcore.checks.parameter_recovery import (
    LEAST_RECOVERY,
    exponents_of,
    shape_recovery,
    with_exponents,
)
from stcore.checks.profiles import anova_p
from stcore.checks.retest import beyond_rate, icc
from stcore.checks.robustness import AGREES, distinct
from stcore.clocks.eligibility import in_range
from stcore.clocks.logodds import ONSET, SHARPNESS, positive
from stcore.clocks.paper import rate, raw_clock
from stcore.clocks.population import END_NOISE, PRIOR_PEOPLE, ROUNDS, Population, noise_shape
from stcore.core.sampling import generator, sample
from stcore.discounting.auc import SCALES, auc, last_common
from stcore.discounting.fitting import EXACT, fit_all, select
from stcore.discounting.mcq import mcq_scores
from stcore.discounting.models import MODELS
from stcore.discounting.screening import johnson_bickel
from stcore.inference.comparison import LEAST_GROUP, compare
from stcore.inference.null import (
    TRIMMED,
    OnePopulation,
    dip_test,
    null_silhouette,
    null_test,
    pipeline_silhouette,
)
from stcore.inference.parametric_bootstrap import simulate_choices
from stcore.inference.person_bands import person_bands, plausible_curves
from stcore.inference.planning import plan
from stcore.inference.power import people_needed, power, shift_along_component
from stcore.inference.refitting import REFITS
from stcore.inference.regression import Band, permutation_test, wild_test
from stcore.results.tables import cluster_summary, model_summary
from stcore.results.verdicts import verdicts
from stcore.shapes.alternatives import pam, ward
from stcore.shapes.clusters import find_clusters, people_sample, silhouettes
from stcore.shapes.depth import modified_band_depth
from stcore.shapes.fpca import fpca, trapezoid_weights
from stcore.shapes.from_curves import curvature_fence, find_shapes, screen_and_cluster
from stcore.shapes.kmeans import best_centres, kmeans, lloyd
from stcore.shapes.stability import RECOVERED, STARTS, bootstrap_stability
from stcore.smoothing.scam import fit_monotone
from stcore.smoothing.splines import basis
from stcore.synthetic.choices import choosers
from stcore.synthetic.points import DELAYS, cohort, visits
from stcore.synthetic.tasks import laboratory_study

__getattr__ = as_attributes(__name__)

__all__ = [
    "AGREES", "BENCHMARKS", "Band", "DELAYS", "END_NOISE", "EXACT", "LEAST_GROUP", "MODELS",
    "ONSET", "OnePopulation", "PRIOR_PEOPLE", "Population", "RECOVERED", "REFITS", "RIDGE",
    "ROUNDS", "SCALES", "SHARPNESS", "STARTS", "TRIMMED", "adjusted_rand", "anova_p", "auc",
    "basis", "best_centres", "bootstrap_stability", "clock_parameters", "cluster_summary", "cohort",
    "compare_explicit", "curvature_fence", "dip_test", "distinct", "find_clusters", "find_shapes",
    "fit_all", "fit_monotone", "fpca", "generator", "in_range", "johnson_bickel", "kmeans",
    "last_common", "leave_one_delay_out", "lloyd", "missing_table", "model_summary",
    "modified_band_depth", "noise_shape", "normalise_stp", "null_silhouette", "null_test", "pam",
    "parametric_clusterings", "people_needed", "people_sample", "permutation_test", "person_bands",
    "pipeline_silhouette", "plan", "plausible_curves", "positive", "power", "rate", "raw_clock",
    "sample", "sample_table", "screen_and_cluster", "select", "shift_along_component",
    "silhouettes", "standardise", "trapezoid_weights", "tss_index", "tss_items", "verdicts", "ward",
    "wild_test", "icc", "visits", "LEAST_RECOVERY", "choosers", "simulate_choices", "exponents_of",
    "mcq_scores", "shape_recovery", "with_exponents", "compare", "beyond_rate",
    "laboratory_study",
]  # fmt: skip
