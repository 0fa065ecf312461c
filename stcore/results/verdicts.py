"""What the tests say about the rate, the AUC and the shape: as sentences, and as tables.

Both are rendered from the same ``TermResult``.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from stcore.core.units import DAY, Unit
from stcore.inference.comparison import LEVEL, Comparison
from stcore.inference.design import CROSSED
from stcore.inference.effects import Effects
from stcore.results.wording import decimals, digits, interval, listed, p_value, people

#: The responses that carry a verdict.
NAMES = {"mazur_log_k": "Mazur's k", "auc": "the AUC", "log_exponent": "the shape of the curves"}
_QUANTITIES = NAMES | {"log_exponent": "Rachlin's exponent"}
MOST_CONTRASTS, MOST_IDS = 4, 5


def _times(difference: float) -> str:
    """A difference of logs as a ratio."""
    return decimals(np.exp(np.clip(difference, -600, 600)), 1)


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _f(effects: Effects, term: str) -> str:
    f, freedom = effects.tests[term].f[0], round(effects.freedom[term], 1)
    size = f"= {f:,.2f}" if f < 1e4 else "> 10,000"
    return f"F({len(effects.columns[term])}, {freedom:g}) {size}"


@dataclass(frozen=True)
class TermResult:
    """The test of one term for one response, with its contrasts."""

    comparison: Comparison
    response: str
    term: str

    @property
    def effects(self) -> Effects:
        return self.comparison.effects[self.response]

    @property
    def withheld(self) -> str:
        return self.comparison.withheld.get((self.response, self.term), "")

    @property
    def p(self) -> float:
        return self.effects.tests[self.term].p

    @property
    def found(self) -> bool:
        return bool(self.p <= LEVEL)

    @property
    def allows_for_noise(self) -> bool:
        """Whether p is the largest of several tests', so that no one F gives it."""
        return self.response == "log_exponent" or bool(
            self.response == "auc" and self.comparison.plain_auc
        )

    @property
    def statistic(self) -> str:
        """The F statistic if there is one, with its own p where the correction changes that."""
        alone = p_value(self.effects.p_alone[self.term])
        parts = [] if self.allows_for_noise else [_f(self.effects, self.term)]
        return ", ".join(parts + ([f"unadjusted {alone}"] if alone != p_value(self.p) else []))

    @property
    def contrasts(self) -> pd.DataFrame:
        """Its own: differences between levels, or for an interaction differences of those."""
        return self.effects.contrasts.loc[[self.term]].query("Where == ''")

    @property
    def simple_effects(self) -> pd.DataFrame:
        """For an interaction, the effects of its last column at each setting of the others."""
        rows = self.effects.contrasts.loc[[self.term]]
        return rows[(rows["Term"] == self.term.split(CROSSED)[-1]) & (rows["Where"] != "")]

    def _steps(self, row: pd.Series) -> dict[str, float]:
        """A slope is given for a round step of its column."""
        spreads = self.comparison.spreads
        return {
            n: 10.0 ** round(np.log10(spreads[n])) for n in row.Term.split(CROSSED) if n in spreads
        }

    def size(self, row: pd.Series, value: float) -> str:
        """One of a contrast's numbers, as a ratio or, for the AUC, as a difference."""
        scaled = value * float(np.prod(list(self._steps(row).values())))
        return decimals(round(scaled, 6)) if self.response == "auc" else _times(scaled)

    def interval(self, row: pd.Series) -> str:
        return interval(row.Lower, row.Upper, lambda value: self.size(row, value))

    def per_step(self, row: pd.Series) -> str:
        steps = [f"{digits(step)} more of {name}" for name, step in self._steps(row).items()]
        return f"for each {listed(steps)}" if steps else ""

    def levels(self, row: pd.Series) -> list[str]:
        """The two that a contrast compares. A number or a letter says little without its column."""
        bare = any(
            len(one) < 2 or one.replace(".", "").isdigit() for one in (row.Level, row.Reference)
        )
        return [f"{row.Term} {one}" if bare else one for one in (row.Level, row.Reference)]

    def where(self, row: pd.Series) -> str:
        text = row.Where
        for name in self.term.split(CROSSED):
            text = text.replace(f", {name}=", f" and {name}=").replace(f"{name}=", f"{name} was ")
        return f" when {text}" if text else ""

    def effect(self, row: pd.Series) -> str:
        """One contrast in words, to follow "was"."""
        size, is_ratio = self.size(row, row.Estimate), self.response != "auc"
        if CROSSED in row.Term:
            return f"{'a ratio of ' if is_ratio else ''}{size} {self.per_step(row)}".strip()
        if not row.Reference:
            change = f"{'multiplied' if is_ratio else 'changed'} by {size}"
            return f"{change} {self.per_step(row)}{self.where(row)}"
        level, reference = self.levels(row)
        if is_ratio:
            return f"{size} times as high for {level} as for {reference}{self.where(row)}"
        way = "lower" if row.Estimate < 0 else "higher"
        return f"{size.lstrip('-')} {way} for {level} than for {reference}{self.where(row)}"

    @property
    def claim(self) -> str:
        *others, last = self.term.split(CROSSED)
        name = NAMES[self.response]
        verb = "differed by" if self.term in self.effects.group_sizes else "changed with"
        text = (
            f"the effect of {last} on {name} depended on {listed(others)}"
            if others
            else f"{name} {verb} {last}"
        )
        if self.allows_for_noise:
            others_explain = (
                "noise explains" if self.response == "auc" else "rate and noise explain"
            )
            text += f", beyond what {others_explain}"
        return _capital(text) if self.found else f"There was no evidence that {text}"

    def _extremes(self) -> str:
        """For a term with too many contrasts to list, its highest and its lowest level."""
        means = self.effects.marginal_means
        if len(means := means[means["Term"] == self.term].sort_values("Estimate")) < 2:
            return ""
        return f"highest{self.where(means.iloc[-1])} and lowest{self.where(means.iloc[0])}"

    def _sizes(self, rows: pd.DataFrame) -> str:
        if not len(rows):
            return ""
        if len(rows) > MOST_CONTRASTS:
            return (
                f" {_capital(_QUANTITIES[self.response])} was {self._extremes()}."
                if self._extremes()
                else ""
            )
        crossed = CROSSED in rows["Term"].iloc[0]
        of = " of the difference" if self.response == "auc" and not crossed else ""
        sizes = (
            f"{self.effect(row)} (95% CI{of} {self.interval(row)}"
            + (f", {p_value(row.p)})" if len(rows) > 1 else ")")
            for _, row in rows.iterrows()
        )
        subject = "The interaction contrast" if crossed else _capital(_QUANTITIES[self.response])
        return f" {subject} was {listed(sizes)}."

    def _noise(self) -> str:
        """Where the noise differs, what it alone could do to this response."""
        noise, by_model = self.comparison.noise, self.comparison.by_noise_model
        if self.response == "auc" and (plain := self.comparison.plain_auc):
            return (
                " Response noise may have been unequal, which alone can change an AUC; a test that "
                f"does not allow for this gave {_f(plain, self.term)}, "
                f"{p_value(plain.tests[self.term].p)}."
            )
        if (
            self.response != "log_exponent"
            or not (noise and by_model)
            or noise.p_alone[self.term] > LEVEL
        ):
            return ""
        name, _, band = noise.largest(self.term)
        best, *_ = sizes = [one.coefficients[name].estimate[0] for one in by_model.values()]
        up_to = "up to " if len(noise.columns[self.term]) > 1 else ""
        gaps = {"lower": -np.expm1(min(sizes) - best), "higher": np.expm1(max(sizes) - best)}
        rivals, most = ("estimates were", "up to ") if sizes[2:] else ("estimate was", "")
        others = " or ".join(f"{most}{by:.0%} {side}" for side, by in gaps.items() if by >= 0.01)
        return (
            f" Response noise differed by a factor of {up_to}{_times(abs(float(band.estimate)))}, "
            f"which alone can change an exponent. We tried {len(sizes)} models of the noise to "
            "correct for this, and report the estimate from the best-fitting one. The other "
            f"{rivals} {others or 'within 1% of it'}. The p-value and the confidence "
            "interval take every model into account."
        )

    def _disagreement(self) -> str:
        """Such a p can be 1 although some versions of the test are highly significant."""
        if self.response != "log_exponent" or self.effects.tests[self.term].f[0] > 0:
            return ""
        return (
            " Different ways of allowing for rate and noise gave effects in opposite directions. "
            "The p-value is high because they disagree. It does not show that the shapes are "
            "alike."
        )

    def in_full(self) -> str:
        """The claim, its test and its effects, as a paper reports them."""
        own, crossed = self.contrasts, CROSSED in self.term
        shown = [own] if len(own) == 1 or (self.found and not crossed) else []
        shown += [self.simple_effects] if self.found else []
        evidence = ", ".join(filter(None, [self.statistic, p_value(self.p)]))
        if "unadjusted" in self.statistic:
            evidence = f"{self.statistic}, adjusted {p_value(self.p)}"
        remarks = [*map(self._sizes, shown), self._noise(), self._disagreement()]
        return f"{self.claim}, {evidence}.{''.join(remarks)}"

    def in_brief(self) -> str:
        """The same in one sentence."""
        rows = self.simple_effects if CROSSED in self.term else self.contrasts
        text = f"{self.claim} ({p_value(self.p)})"
        if len(rows) == 1:
            row = rows.iloc[0]
            return f"{text}: k was {self.effect(row)} (95% CI {self.interval(row)})."
        if not self.found or len(rows) > MOST_CONTRASTS:
            return (
                f"{text}: k was {self._extremes()}."
                if self.found and self._extremes()
                else f"{text}."
            )
        # A pair that is named must itself differ.
        if CROSSED not in self.term and (rows := rows[rows["p"] <= LEVEL]).empty:
            return f"{text}, although no two levels differed significantly."
        first, *others = (row for _, row in rows.iterrows())
        if CROSSED in self.term and rows["Level"].nunique() == 1 and first.Reference:
            rest = [f"{self.size(row, row.Estimate)} times{self.where(row)}" for row in others]
        else:
            rest = list(map(self.effect, others))
        return f"{text}: k was {listed([self.effect(first), *rest])}."

    def rows(self) -> Iterator[list[str]]:
        """Effect, estimate, interval, statistic and p: for the term, and then for its contrasts."""

        def p_of(p: float) -> str:
            return p_value(p).removeprefix("p ").removeprefix("= ")

        def line(row: pd.Series, statistic: str = "") -> list[str]:
            name = " vs ".join(self.levels(row)) if row.Reference else self.per_step(row)
            name = (
                f"{self.term} {self.per_step(row)}"
                if CROSSED in row.Term
                else name + self.where(row)
            )
            return [name, self.size(row, row.Estimate), self.interval(row), statistic, p_of(row.p)]

        own = self.contrasts
        if len(own) == 1:
            name, *rest = line(own.iloc[0], self.statistic)
            yield [name.strip() if self.term in name else f"{self.term}: {name}", *rest]
        else:
            yield [f"{self.term}, overall", "", "", self.statistic, p_of(self.p)]
        follow_up = (
            self.simple_effects if CROSSED in self.term else own[: len(own) * (len(own) > 1)]
        )
        if len(follow_up) <= 3 * MOST_CONTRASTS:
            for name, *rest in (line(row) for _, row in follow_up.iterrows()):
                yield [f"\N{EM SPACE}{name}", *rest]


def term_results(comparison: Comparison, response: str) -> list[TermResult]:
    return [TermResult(comparison, response, term) for term in comparison.effects[response].tests]


def _coverage(comparison: Comparison) -> Iterator[str]:
    """Whom and what the tests use, and who is missing."""
    said: set[str] = set()
    for response, name in NAMES.items():
        effects, by_reason = comparison.effects[response], defaultdict(list)
        for one, why in effects.missing.items():
            if one not in said:
                by_reason[why].append(one)
        if response != "mazur_log_k" and not by_reason:
            continue
        said |= effects.missing.keys()
        missing = "; ".join(
            f"{', '.join(ids[:MOST_IDS])}"
            f"{f' and {len(ids) - MOST_IDS:,} more' if ids[MOST_IDS:] else ''} ({why})"
            for why, ids in by_reason.items()
        )
        yield (
            f"The tests{'' if response == 'mazur_log_k' else f' of {name}'} used "
            f"{effects.answers:,} answers from {people(effects.people)}"
            + (f", and left out {missing}." if missing else "; nobody was left out.")
        )


def _untested(results: list[TermResult]) -> Iterator[str]:
    for why in dict.fromkeys(one.withheld for one in results if one.withheld):
        terms = [one.term for one in results if one.withheld == why]
        of = f" for an effect of {listed(terms, 'or')}" if len(terms) < len(results) else ""
        yield f"{_capital(NAMES[results[0].response])} could not be tested{of}, because {why}."


def by_response(comparison: Comparison, unit: Unit) -> dict[str, list[str]]:
    """Each response's findings. Those of the rate start by saying whom and what the tests cover."""
    found: dict[str, list[str]] = {name: [] for name in NAMES}
    found["mazur_log_k"] += _coverage(comparison)
    if len(comparison.unshared):
        found["mazur_log_k"].append(
            "Not every group was asked about these delays, so the tests left them out: "
            f"{listed(f'{day * unit.per_day:g}' for day in comparison.unshared)} {unit.name}s."
        )
    for response, sentences in found.items():
        results = term_results(comparison, response)
        sentences += [*(one.in_full() for one in results if not one.withheld), *_untested(results)]
    return found


def verdicts(comparison: Comparison, unit: Unit = DAY) -> Iterator[str]:
    """The findings of the tests, after any sentences that say whom and what they cover.

    Args:
        comparison: From ``compare``.
        unit: The unit in which to give delays.
    """
    for sentences in by_response(comparison, unit).values():
        yield from sentences


def _tally(results: list[TermResult], subject: str) -> str:
    """Several tests in one sentence."""

    def named(some: list[TermResult], last: str) -> str:
        names = (f"the {one.term} interaction" if CROSSED in one.term else one.term for one in some)
        return listed(
            (f"{name} ({p_value(one.p)})" for name, one in zip(names, some, strict=True)), last
        )

    found, others = ([one for one in results if one.found == kind] for kind in (True, False))
    parts = [f"{subject} depended on {named(found, 'and')}"] if found else []
    if others:
        parts += [
            f"there was no evidence that {'it' if found else subject} depended on "
            f"{named(others, 'or')}"
        ]
    return "; ".join(parts) + "."


def key_verdicts(comparison: Comparison) -> Iterator[str]:
    """At most three sentences. An interaction leads if there is one, as it qualifies the rest."""
    rate, shape = (term_results(comparison, name) for name in ("mazur_log_k", "log_exponent"))
    if tested := [one for one in rate if not one.withheld]:
        lead = next((one for one in tested[::-1] if CROSSED in one.term and one.found), tested[0])
        yield lead.in_brief()
        if others := [one for one in tested if one is not lead]:
            yield "Among the other terms, " + _tally(others, "k")
    else:
        yield next(_untested(rate))
    if tested := [one for one in shape if not one.withheld]:
        yield "Apart from their steepness, " + _tally(tested, NAMES["log_exponent"])
    else:
        yield next(_untested(shape))


def effects_table(comparison: Comparison, response: str) -> pd.DataFrame:
    """The tests of one response as a paper would print them; empty if all are withheld."""
    results = term_results(comparison, response)
    adjusted = (
        comparison.curves.settings.correction != "none"
        and len(comparison.effects[response].contrasts) > 1
    )
    columns = ["Effect", "Difference" if response == "auc" else "Ratio", "95% CI", "Test"]
    rows = [row for one in results if not one.withheld for row in one.rows()]
    return pd.DataFrame(rows, columns=[*columns, "Adjusted p" if adjusted else "p"])
