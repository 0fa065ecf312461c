"""What to test: a model formula, or its shorthand, as terms. A formula is parsed, never run."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import Any

import pandas as pd

from stcore.core.study import Study
from stcore.errors import InputError
from stcore.inference.effects import choose_terms

#: The columns that are multiplied in one term.
Term = tuple[str, ...]
Names = str | Sequence[str] | None
_TOKEN = re.compile(r"\s*(?:C|factor)\([^()]+\)|`[^`]+`|[-+*:×()]|[^-+*:×()`]+|`")
_HOW = 'Join columns with +, * or :, as in "age * group + income".'


def _union(*lists: Iterable[Term]) -> list[Term]:
    """Each term once, in order; a:b and b:a are the same."""
    found: dict[frozenset[str], Term] = {}
    for term in (term for terms in lists for term in terms):
        found.setdefault(frozenset(term), tuple(dict.fromkeys(term)))
    return list(found.values())


def parse(formula: str) -> tuple[list[Term], set[str]]:
    """The terms of a formula's right-hand side, and the columns that ``C()`` makes into groups.

    >>> parse("(a + `b-c`) * C(d) - a:d")
    ([('a',), ('b-c',), ('d',), ('b-c', 'd')], {'d'})
    """
    if "~" in (formula := formula.strip().removeprefix("~")):
        raise InputError("--model takes only the right-hand side of a formula, after the ~.")
    tokens = [one.strip() for one in _TOKEN.findall(formula) if one.strip()][::-1]
    groups: set[str] = set()
    unreadable = InputError(f"--model cannot be read as a formula. {_HOW}")

    def takes(*signs: str) -> str:
        return tokens.pop() if tokens and tokens[-1] in signs else ""

    def single() -> list[Term]:
        if takes("("):
            terms = added()
            if not takes(")"):
                raise unreadable
            return terms
        if not tokens or (name := tokens.pop()) in "-+*:×)`":
            raise unreadable
        if inner := re.fullmatch(r"(?:C|factor)\((.+)\)", name):
            groups.add(name := inner[1].strip().strip("`"))
        return [(name.strip("`"),)]

    def interacted() -> list[Term]:
        terms = single()
        while takes(":"):
            terms = _union(a + b for a, b in product(terms, single()))
        return terms

    def crossed() -> list[Term]:
        terms = interacted()
        while takes("*", "×") and len(terms) < 200:
            terms = _union(terms, more := interacted(), (a + b for a, b in product(terms, more)))
        return terms

    def added() -> list[Term]:
        terms = crossed()
        while sign := takes("+", "-"):
            more = crossed()
            kept = (term for term in terms if set(term) not in map(set, more))
            terms = _union(terms, more) if sign == "+" else list(kept)
        return terms

    if formula.count("(") > 50 or not (terms := added()) or tokens:
        raise unreadable
    return sorted(terms, key=len), groups


def _listed(names: Names, known: Iterable[str]) -> list[str]:
    given, known = [names] if isinstance(names, str) else names or (), set(known)
    return [one for name in given for one in ([name] if name in known else name.split(",")) if one]


@dataclass(frozen=True)
class Model:
    """What a researcher asked to test. Every condition and every named column is a term.

    Attributes:
        interactions: The further terms.
        reference: For some columns, the level that the others are compared with.
        options: The keywords of ``analyse`` that asked for this.
    """

    interactions: tuple[Term, ...] = ()
    reference: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def crossing(cls, within: Sequence[str], terms: pd.DataFrame, by: int = 1) -> "Model":
        """The shorthand: any groups in the first ``by`` columns, and all conditions, in pairs."""
        groups = [name for name in terms.columns[:by] if terms[name].dtype == "category"]
        return cls((*combinations(within, 2), *combinations(groups, 2), *product(groups, within)))

    def columns(self, study: Study, terms: pd.DataFrame) -> pd.DataFrame:
        """The study's conditions and then ``terms``, by id, each with its reference level first."""
        parts = [one.set_axis(study.ids) for one in (study.conditions, terms) if len(one.columns)]
        table = pd.concat(parts, axis=1)
        for name, level in self.reference.items():
            others = table[name].cat.categories.drop(level)
            table[name] = table[name].cat.reorder_categories([level, *others])
        return table


def _reference(given: Names | Mapping[str, Any], columns: Mapping[str, Any]) -> dict[str, str]:
    if isinstance(given, Mapping):
        given = [f"{name}={level}" for name, level in given.items()]
    groups = {name: one.cat.categories for name, one in columns.items() if one.dtype == "category"}
    choices = {f"{name}={level}": (name, level) for name in groups for level in groups[name]}
    folded = {text.casefold(): pair for text, pair in choices.items()}
    found = {}
    for text in _listed(given, choices):
        text = re.sub(r"\s*=\s*", "=", text.strip(), count=1)
        if not (pair := choices.get(text) or folded.get(text.casefold())):
            raise InputError(
                f"--reference names a tested column and one of its levels, and {text!r} does not. "
                f"The choices are: {', '.join(choices) or 'none, since no groups are compared'}."
            )
        found[pair[0]] = pair[1]
    return found


def choose_model(
    study: Study,
    by: Names = None,
    covariates: Names = None,
    model: str | None = None,
    reference: Names | Mapping[str, Any] = None,
) -> tuple[pd.DataFrame, Model]:
    """The between-person columns that these keywords of ``analyse`` name, and their model."""
    groups, others = (_listed(names, study.covariates) for names in (by, covariates))
    if taken := [name for name in groups + others if name in study.within]:
        raise InputError(
            f"{taken[0]!r} is tested already, through --within. Leave it out of --by and "
            "--covariates."
        )
    if model is None:
        terms = choose_terms(study.covariates, groups, others)
        interactions = Model.crossing(study.within, terms, max(len(groups), 1)).interactions
        options: dict[str, Any] = {"by": groups, "covariates": others}
    elif groups or others:
        raise InputError("--by and --covariates are shorthand for --model. Give one or the other.")
    else:
        terms, interactions = _from_formula(study, model)
        options = {"model": model}
    levels = _reference(reference, {**study.conditions, **terms})
    options["reference"] = [f"{name}={level}" for name, level in levels.items()]
    return terms, Model(interactions, levels, {name: v for name, v in options.items() if v})


def _from_formula(study: Study, formula: str) -> tuple[pd.DataFrame, tuple[Term, ...]]:
    asked, groups = parse(formula)
    known = [*study.within, *map(str, study.covariates)]
    spelt = {name.casefold(): name for name in known[::-1]} | {name: name for name in known}
    names = {}
    for name in dict.fromkeys(name for term in asked for name in term):
        if (found := spelt.get(name, spelt.get(name.casefold()))) is None:
            raise InputError(
                f"--model names {name!r}, which is no column with one value a person and no "
                f"condition of --within. Choose among: {', '.join(known[:30]) or 'none'}. {_HOW}"
            )
        names[name] = found
    terms = _union(tuple(names[name] for name in term) for term in asked)
    present = {*map(frozenset, terms), *(frozenset([name]) for name in study.within)}
    for term in (term for term in terms if len(term) > 1):
        if absent := [one for one in combinations(term, len(term) - 1) if {*one} not in present]:
            raise InputError(
                f"--model has {':'.join(term)} without {':'.join(absent[0])}. Add that, or write "
                f"{' * '.join(term)}."
            )
    between = [term[0] for term in terms if len(term) == 1 and term[0] not in study.within]
    table = choose_terms(
        study.covariates, [n for n in between if n in map(names.get, groups)], between
    )
    return table[between], tuple(term for term in terms if len(term) > 1)
