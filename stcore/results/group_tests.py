"""The tests of groups, covariates and conditions."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

import pandas as pd

from stcore.inference.comparison import Comparison, compare
from stcore.inference.unshrunk import unshrunk
from stcore.results.part import TESTS, Item, Part, Picture, Table
from stcore.results.tables import band_columns
from stcore.results.verdicts import tests_table, verdicts
from stcore.results.wording import number_or_none

SECTION = "Groups and covariates"


class GroupTests(Part):
    """The tests of any conditions and of the columns that ``by`` and ``covariates`` name."""

    @cached_property
    def comparison(self) -> Comparison:
        """The tests of any conditions and ``terms``, with reasons to withhold a verdict."""
        result = self.result
        found = compare(
            result.study,
            result.everybody,
            result.terms,
            jobs=result.jobs,
            shapeless=result.withheld,
        )
        pooled = result.conditions and result.settings.estimator.pools
        return unshrunk(found, result.terms, result.jobs) if pooled else found

    def stages(self) -> dict[str, Callable[[], object]]:
        return {"Testing covariates": lambda: self.comparison}

    def findings(self) -> dict[str, Iterator[str]]:
        return {TESTS: verdicts(self.comparison, self.result.study.unit)}

    def tables(self) -> dict[str, pd.DataFrame]:
        shown = ("tau", "discount", "tau_unadjusted") if self.result.shapes else ("discount",)
        coefficients = pd.concat(
            pd.DataFrame(
                {"response": response, "coefficient": name, "delay": effects.grid}
                | band_columns("estimate", band)
            )
            for response in shown
            for effects in [self.comparison.effects[response]]
            for name, band in effects.coefficients.items()
        )
        return {"tests": tests_table(self.comparison), "coefficients": coefficients}

    def sections(self) -> dict[str, Iterator[Item]]:
        return {SECTION: self._section()}

    def _section(self) -> Iterator[Item]:
        from stcore import figures

        yield Table(
            "tests",
            "Wild bootstrap tests of the clocks given the rate (tau), the curves, log k (rate) and "
            "the clocks unadjusted. p allows for all delays and all terms. Size is the largest "
            "effect, with its 95% interval.",
        )
        names = {"tau": "clocks", "discount": "discount curves"}
        labels = {"tau": figures.CLOCK_LABELS[0], "discount": figures.DISCOUNT_LABEL}
        for response in names if self.result.shapes else ["discount"]:
            effects = self.comparison.effects[response]
            for number, term in enumerate(effects.group_means, start=1):
                yield Picture(
                    f"groups{number}_{response}",
                    partial(figures.group_means, effects, term, labels[response]),
                    f"Mean {names[response]} by {term}, unadjusted.",
                )
            yield Picture(
                f"coefficients_{response}",
                partial(figures.coefficients, effects, labels[response]),
                f"Effects on the {names[response]}{' given the rate' if response == 'tau' else ''}"
                ", each with a 95% band for all delays at once."
                + "".join(
                    f" Do not read that of {term}: its verdict is withheld."
                    for term, test in effects.tests.items()
                    if math.isnan(test.p)
                ),
            )

    def methods(self) -> dict[str, list[str]]:
        result = self.result
        terms = ", ".join(map(str, [*result.study.within, *result.terms]))
        shape = (
            "The test of shape adjusted τ for a quadratic in the log k of a pooled fit, and gave "
            "less weight to clocks that rate and noise made unreliable."
        )
        sentences = [
            f"{'f, log k and τ' if result.shapes else 'f and log k'} were each regressed on "
            f"{terms}, at the delays that all groups were asked alike.",
            shape if result.shapes else "",
            "Each term was tested by its squared effect over its HC2 variance, both summed over "
            f"delays, against {result.settings.permutations} wild bootstrap draws (Davidson & "
            "Flachaire, 2008), with a correction across terms (Holm, 1979).",
        ]
        return {"tests": sentences}

    def record(self) -> dict[str, Any]:
        return {
            "tests": {
                response: {term: number_or_none(one.p) for term, one in effects.tests.items()}
                for response, effects in self.comparison.effects.items()
            }
        }


class NoTests(Part):
    """Stands in where nothing is tested, to say how to ask for a test."""

    def sections(self) -> dict[str, list[Item]]:
        return {SECTION: ["None were named. Add --by COLUMN or --covariates A,B to test some."]}

    def record(self) -> dict[str, Any]:
        return {"tests": {}}
