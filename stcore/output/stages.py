"""The slow parts of an analysis, computed ahead of the report and on spare cores."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from stcore.output.forks import spare_cores, started
from stcore.results import Results
from stcore.seeded import has_workers


class Stage(NamedTuple):
    """Cached properties of ``Results`` that are computed together, and the progress bar's text."""

    text: str
    names: tuple[str, ...]

    def compute(self, result: Results) -> dict[str, Any]:
        return {name: getattr(result, name) for name in self.names}


#: These stay in this process: their results have rows for everybody, and are too large to send.
OF_PEOPLE = (
    Stage("Testing covariates", ("comparison", "mixed")),
    Stage("Fitting parametric models", ("models",)),
    Stage("Drawing bands", ("person_bands",)),
)
#: Any process may take these. The slowest come first, so that all finish at about the same time.
OF_SHAPES = (
    Stage("Testing against one population", ("null_test",)),
    Stage("Resampling the mean", ("mean_band", "component_bands")),
    Stage("Measuring reliability", ("reliability",)),
    Stage("Checking robustness", ("robustness",)),
    Stage("Resampling clusters", ("stability",)),
    Stage("Checking the long delays", ("further_checks",)),
)
STAGES = OF_PEOPLE + OF_SHAPES


@contextmanager
def computing(result: Results, bar: Any) -> Iterator[None]:
    """Spare cores start on the stages while the block runs. After it, ``result`` has them all."""
    cache = vars(result)  # where its cached properties look
    shared = [one for one in OF_SHAPES if not (result.withheld or cache.keys() >= {*one.names})]
    # joblib's workers use the cores already, and would outlive a fork that started them.
    helpers = 0 if has_workers(result.jobs) else spare_cores(result.jobs)

    def announce(stage: Stage) -> None:
        bar.n = max(bar.n, STAGES.index(stage))
        bar.set_description_str(stage.text)

    with started([partial(stage.compute, result) for stage in shared], helpers) as team:
        yield
        for stage in OF_PEOPLE:
            announce(stage)
            stage.compute(result)
        for found in team.finish(lambda number: announce(shared[number])):
            cache.update(found)
    bar.n = len(STAGES)
