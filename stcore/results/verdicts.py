"""What the group tests say, term by term: a verdict and an effect size for each question."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from stcore.core.units import DAY, Unit
from stcore.inference.comparison import LEVEL, Comparison
from stcore.inference.design import CROSSED
from stcore.inference.effects import Effects
from stcore.results.wording import digits, listed, people

RESPONSES = {
    "discount": "discount curves",
    "rate": "discount rates",
    "tau": "clocks, given the rate,",
    "tau_unadjusted": "clocks without regard to the rate",
}


def _size(response: str, effects: Effects, term: str, unit: Unit) -> str:
    name, delay, band = effects.largest(term)
    name = name.removeprefix(f"{term}: ")
    if response == "rate":
        ratio, lower, upper = map(digits, np.exp(np.clip(band, -50, 50)))
        return f"{name} multiplies k by {ratio} (95% interval {lower} to {upper})"
    scale, what = (100.0, "percentage points")
    if response != "discount":
        scale, what = unit.per_day, f"subjective {unit.name}s"
    gap, lower, upper = (digits(scale * float(part)) for part in band)
    return (
        f"{name} is largest at {unit.name} {digits(delay * unit.per_day)}, with {gap} {what} "
        f"(95% interval {lower} to {upper})"
    )


def _evidence(response: str, effects: Effects, term: str, unit: Unit) -> str:
    test = effects.tests[term]
    size = _size(response, effects, term, unit)
    _, lower, upper = effects.largest(term)[2]
    # Unlike p, the interval allows for no other term, and may come from a fit of its own.
    if test.p > LEVEL and (lower > 0 or upper < 0):
        size += "; the interval suggests a difference, but the verdict rests on p"
    return f"(p = {test.p:.3f}; {test.explained:.1%} of the variance): {size}"


def verdicts(comparison: Comparison, unit: Unit = DAY) -> Iterator[str]:
    """Three sentences for each term, after any that say whom and what the tests cover.

    Args:
        comparison: From ``compare``.
        unit: The unit in which to give delays.
    """
    effects, withheld = comparison.effects, comparison.withheld
    curves = effects["discount"]
    lost = (
        f"; {curves.left_out:,} more lack a value or a group of three"
        if curves.left_out > 0
        else ""
    )
    others = {
        "rates": effects["rate"].people * (effects["rate"].people != curves.people),
        "clocks": effects["tau"].people
        * any(("tau_unadjusted", t) not in withheld for t in curves.tests),
    }
    yield (
        f"The tests cover {people(curves.people)}"
        + "".join(f", and those of the {name} {count:,}" for name, count in others.items() if count)
        + f"{lost}."
        + (f" Each p allows for the {len(curves.tests)} terms." if len(curves.tests) > 1 else "")
    )
    if len(comparison.unshared):
        yield (
            "The groups were not asked about these delays alike, so the tests leave them out: "
            f"{listed(f'{day * unit.per_day:g}' for day in comparison.unshared)} {unit.name}s."
        )
    if any(CROSSED in term for term in curves.tests):
        yield f"A term with{CROSSED}asks whether its second part's effect depends on its first."
    for term in curves.tests:
        for response in ("discount", "rate", "tau"):
            if why := withheld.get((response, term)):
                text = f"No verdict on whether the {RESPONSES[response]} differ by {term}: {why}."
            else:
                found = effects[response]
                verdict = "differ" if found.tests[term].p <= LEVEL else "are not shown to differ"
                text = f"The {RESPONSES[response]} {verdict} by {term} "
                text += f"{_evidence(response, found, term, unit)}."
            if response == "tau" and ("tau_unadjusted", term) not in withheld:
                plain = _evidence("tau_unadjusted", effects["tau_unadjusted"], term, unit)
                text += f" Unadjusted, so that a difference in rate can sway it {plain}."
            yield text


def tests_table(comparison: Comparison) -> pd.DataFrame:
    """One row for each response and term. A withheld test has a reason, and no p or effect."""

    def more(response: str, effects: Effects, term: str) -> dict[str, object]:
        name, delay, band = effects.largest(term)
        size = dict(zip(("Size", "Lower", "Upper"), band, strict=True))
        row = {"p alone": effects.p_alone[term], "Effect": name, "Delay": delay, **size}
        why = comparison.withheld.get((response, term), "")
        return (dict.fromkeys(row, np.nan) if why else row) | {"Withheld": why}

    tables = {}
    for response in ("tau", "discount", "rate", "tau_unadjusted"):
        effects = comparison.effects[response]
        rows = {term: more(response, effects, term) for term in effects.tests}
        tables[response] = effects.table().join(pd.DataFrame.from_dict(rows, orient="index"))
    return pd.concat(tables, names=["Response"]).reset_index()
