"""What serves the book alone. The library never imports it, and its data files need a checkout."""

from stcore.book.cases import BothMethods, show_answers, show_hidden_delays
from stcore.book.files import data_path
from stcore.book.page import Page
from stcore.book.published.carry_over import p_in_table
from stcore.book.published.ledger import arithmetic, ledger, side_by_side
from stcore.book.published.numbers import paper_figures
from stcore.book.questionnaire.harmonising import harmonise, read_codebook, read_export
from stcore.book.questionnaire.truth import read_truth, true_discount, true_k, true_tau
from stcore.book.simulations.effects import CLAIMS
from stcore.book.simulations.effects import SCENARIOS as EFFECT_SCENARIOS
from stcore.book.simulations.experiments import CLUSTER_SCENARIOS
from stcore.book.simulations.groups import SCENARIOS as GROUP_SCENARIOS
from stcore.book.simulations.paired import UNCHANGED as UNCHANGED_VISITS
from stcore.book.simulations.planning import STUDIES as STUDIES_PER_PLAN
from stcore.book.simulations.results import held_out_losses, stored
from stcore.book.sliders import Panel, slider
from stcore.book.studies import load_study, our_person
from stcore.discounting.impatience import SLACK as IMPATIENCE_MARGIN
from stcore.results.cluster_findings import WEAK_SILHOUETTE, centroid_in_words
from stcore.results.wording import listed, people

__all__ = [
    "BothMethods", "CLUSTER_SCENARIOS", "GROUP_SCENARIOS", "Page", "Panel", "WEAK_SILHOUETTE",
    "arithmetic", "centroid_in_words", "harmonise", "ledger", "listed", "load_study", "our_person",
    "paper_figures", "people", "read_codebook", "read_export", "read_truth", "show_answers",
    "show_hidden_delays", "side_by_side", "slider", "stored", "true_discount", "true_k", "true_tau",
    "UNCHANGED_VISITS", "held_out_losses", "CLAIMS", "EFFECT_SCENARIOS", "data_path",
    "p_in_table", "STUDIES_PER_PLAN", "IMPATIENCE_MARGIN",
]  # fmt: skip
