"""Released classes and functions that the package itself no longer uses."""

import numpy as np

from stcore.analysis import Analysis
from stcore.clocks.choices import ChoiceFit
from stcore.core.arrays import Floats
from stcore.core.study import Study
from stcore.inference.parametric_bootstrap import simulate_choices
from stcore.results.trials import TrialData


class _OfChoices(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, Analysis) and isinstance(instance.data, TrialData)


class ChoiceAnalysis(Analysis, metaclass=_OfChoices):
    """Any ``Analysis`` of single choices counts as an instance."""


ChoiceResults = ChoiceAnalysis


def choosing_like(twins: ChoiceFit, parameters: Floats, rng: np.random.Generator) -> Study:
    """The former name of ``simulate_choices``."""
    return simulate_choices(twins, parameters, rng)
