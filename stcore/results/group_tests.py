"""The tests of groups, covariates and conditions."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any

import pandas as pd

from stcore.inference.comparison import Comparison, compare, rate_effects_in_doubt
from stcore.results.effect_files import tests_table
from stcore.results.part import MAIN, SERIOUS, Alert, Item, Part, Picture, Table
from stcore.results.tables import band_columns
from stcore.results.verdicts import NAMES, by_response, effects_table, key_verdicts, term_results
from stcore.results.wording import listed, number_or_none

SECTION = "Groups and covariates"


class GroupTests(Part):
    """The tests of any conditions and of the columns that ``model`` or its shorthand names."""

    @cached_property
    def comparison(self) -> Comparison:
        """The tests of any conditions and ``terms``, with reasons to withhold a verdict."""
        result = self.result
        return compare(
            result.study,
            result.everybody,
            result.terms,
            jobs=result.jobs,
            shapeless=result.withheld,
            model=result.model,
        )

    def stages(self) -> dict[str, Callable[[], object]]:
        return {"Testing covariates": lambda: self.comparison}

    def findings(self) -> dict[str, list[str]]:
        found = by_response(self.comparison, self.result.study.unit)
        return {f"Effects on {NAMES[response]}": said for response, said in found.items()}

    def warnings(self) -> Iterator[Alert]:
        for term, rows in rate_effects_in_doubt(self.comparison).groupby("Term", sort=False):
            pairs = [
                (f"{row.Level} against {row.Reference}" if row.Reference else "its slope")
                + (f" at {row.Where}" if row.Where else "")
                for row in rows.itertuples()
            ]
            yield Alert(
                SERIOUS,
                f"The effect of {term} on Mazur's k ({listed(pairs)}) may be "
                "due to noise. Response noise differed in the same direction, and among people who "
                "discount as little as these, noise raises the estimate of k. The test of the AUC "
                "allows for noise, and could not confirm the effect. Say so when you report it.",
                {},
            )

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
        missing = [
            (response, one, why)
            for response, effects in self.comparison.effects.items()
            for one, why in effects.missing.items()
        ]
        return {
            "tests": tests_table(self.comparison),
            "contrasts": self.result.contrasts,
            "marginal_means": self.result.marginal_means,
            "coefficients": coefficients,
            "missing_from_tests": pd.DataFrame(missing, columns=["Response", "id", "Reason"]),
        }

    def key_findings(self) -> Iterator[str]:
        return key_verdicts(self.comparison)

    def sections(self) -> dict[str, Iterator[Item]]:
        return {MAIN: self._effects(), SECTION: self._section()}

    def _effects(self) -> Iterator[Table]:
        captions = {
            "mazur_log_k": "Effects on the discount rate, Mazur's k. A ratio above 1 means steeper "
            "discounting.",
            "auc": "Effects on the area under the curve (AUC), up to "
            f"{self.result.main.measures.auc_span}. A negative difference means steeper "
            "discounting.",
            "log_exponent": "Effects on the shape of the curves, beyond their steepness: Rachlin's "
            "exponent s in V = A / (1 + kD^s). A ratio above 1 means that value is more sensitive "
            "to the length of the delay.",
        }
        for response, caption in captions.items():
            if len(table := effects_table(self.comparison, response)):
                caption += f" N = {self.comparison.effects[response].people:,}."
                if "Adjusted p" in table:
                    correction = self.result.settings.correction.capitalize()
                    caption += f" Intervals and p-values have {correction}'s correction."
                if term_results(self.comparison, response)[0].allows_for_noise:
                    caption += (
                        " An effect had to hold in several tests, so p is the largest of theirs, "
                        "and the interval spans all of theirs."
                    )
                yield Table(f"effects_{response}", caption, table)

    def _section(self) -> Iterator[Item]:
        from stcore import figures

        yield (
            "These figures describe where the curves differ. They do not allow for unequal noise, "
            "so take the conclusions from the tests above. Every test, contrast and marginal mean "
            "is in tables/tests.csv, tables/contrasts.csv and tables/marginal_means.csv."
        )
        names = {"tau": "clocks", "discount": "discount curves"}
        labels = {"tau": figures.CLOCK_LABELS[0], "discount": figures.DISCOUNT_LABEL}
        for response in names if self.result.shapes else ["discount"]:
            effects = self.comparison.effects[response]
            for number, term in enumerate(effects.group_means, start=1):
                yield Picture(
                    f"groups{number}_{response}",
                    partial(figures.group_means, effects, term, labels[response]),
                    f"Mean {names[response]} by {term}, with the number of participants in "
                    "brackets.",
                )
            yield Picture(
                f"coefficients_{response}",
                partial(figures.coefficients, effects, labels[response]),
                f"Differences in the {names[response]}"
                f"{', adjusted for the rate' if response == 'tau' else ''}, with simultaneous 95% "
                "confidence bands.",
            )

    def methods(self) -> dict[str, list[str]]:
        result, comparison = self.result, self.comparison
        terms, correction = list(comparison.effects["auc"].tests), result.settings.correction
        tested = [name for name in NAMES if len(comparison.effects[name].contrasts)]
        if not tested:
            return {}
        corrected = {"holm": "Holm's method (Holm, 1979)", "bonferroni": "Bonferroni's method"}
        mixed = "mixed model with a random intercept for each participant (REML)"
        sentences = [
            f"We analysed log k{' and the AUC' if 'auc' in tested else ''} by a linear "
            f"{mixed if result.conditions else 'model'}, with the "
            f"term{'s' if terms[1:] else ''} {listed(terms)}. Standard errors were "
            f"{'cluster-robust (CR2)' if result.conditions else 'robust (HC2)'}, "
            "with Satterthwaite's degrees of freedom (Pustejovsky & Tipton, 2018)."
        ]
        if len(comparison.effects[tested[0]].contrasts) > 1:
            sentences.append(
                f"P-values and confidence intervals were adjusted by {corrected[correction]}, "
                "across the terms and within each family of contrasts; each interval was widened "
                "by the same adjustment as its p-value."
                if correction in corrected
                else "No correction for multiple tests was made."
            )
        if "log_exponent" in tested:
            sentences.append(
                "The shape of a curve was the exponent s in a hierarchical model of hyperboloids, "
                "V = A / (1 + kD^s) (Rachlin, 2006). By an intersection–union test (Berger, 1982), "
                "an effect on s had to remain after allowing for differences in rate and, if "
                "response noise may have been unequal, under each noise model. Such a test is "
                "conservative."
            )
        if "auc" in tested and comparison.plain_auc:
            sentences.append(
                "Because response noise may have been unequal, an effect on the AUC also had to "
                "hold in the noise-free curves of each noise model."
            )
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
        return {
            MAIN: [
                "No groups were compared. To compare groups or test covariates, name their columns "
                "with --by or --covariates."
            ]
        }

    def record(self) -> dict[str, Any]:
        return {"tests": {}}
