"""Records what a release offers: `python tests/release/record.py CHECKOUT COMMIT`.

It writes COMMIT.json, the interface, and COMMIT.zip, small simulated studies with the output
folders that the release makes of them. `test_release.py` holds the code to every pair here.
"""

import argparse
import ast
import inspect
import json
import re
import shutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pandas as pd

HERE = Path(__file__).resolve().parent
#: Not imported by name, but met as attributes of the results.
RETURNED = [
    "stcore.analysis:ChoiceAnalysis",
    "stcore.clocks.anchored:AnchoredFit",
    "stcore.clocks.choices:ChoiceFit",
    "stcore.discounting.choice_fitting:ChoiceModelFit",
    "stcore.shapes.from_curves:Shapes",
    "stcore.study:Doubt",
    "stcore.units:Unit",
    "stcore.clocks.logodds:Family",
    "stcore.clocks.paper:PaperFit",
    "stcore.checks.robustness:OutlierCheck",
    "stcore.datasets:Source",
    "stcore.discounting.models:Model",
]
#: Modules whose every export is public.
SURFACE = ["stcore", "stcore.book", "stcore.figures", "stcore.reading", "stcore.steps"]
SMALL = "--grid-size 20 --resamples 20 --permutations 19 --figure-format svg"
#: Each study's folder in the archive, and the flags that it is analysed with.
RUNS = {
    "points": f"--by arm --covariates age --person-draws 5 --null-draws 2 {SMALL}",
    "choices": f"--by arm --person-draws 5 {SMALL}",
    "mcq": f"--by arm {SMALL}",
    "visits": f"--within visit --by arm --method anchored {SMALL}",
}


def own_names(module):
    """The functions and classes that a module defines, or else what it exports."""
    defined = [
        name
        for name, value in vars(module).items()
        if not name.startswith("_") and getattr(value, "__module__", "") == module.__name__
    ]
    return [f"{module.__name__}:{name}" for name in getattr(module, "__all__", defined)]


def documented(checkout):
    page = (checkout / "book" / "api.md").read_text(encoding="utf-8")
    for kind, target, members in re.findall(
        r"\.\. auto(\w+):: ([\w.]+).*(?:\n +:members:(.*))?", page
    ):
        if kind != "module":
            yield ":".join(target.rsplit(".", 1))
        elif members.strip():
            yield from (f"{target}:{name.strip()}" for name in members.split(","))
        else:
            yield from own_names(import_module(target))


def imported(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("stcore"):
            for alias in node.names:
                value = getattr(__import__(node.module, fromlist=[alias.name]), alias.name)
                yield f"{node.module}:{alias.name}"
                if inspect.ismodule(value):
                    used = re.findall(rf"\b{alias.asname or alias.name}\.(\w+)", source)
                    yield from (f"{value.__name__}:{name}" for name in used if hasattr(value, name))
                    yield from own_names(value)


def signature(function):
    """Each parameter's name, kind and default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    plain = (bool, int, float, str, tuple, type(None))
    return [
        f"{one.name} {one.kind.name}"
        + (
            ""
            if one.default is one.empty
            else f" ={repr(one.default) if isinstance(one.default, plain) else ''}"
        )
        for one in parameters
    ]


def describe(value):
    """The signature under "", and for a class those of its public members."""
    found = {"": signature(value)}
    if inspect.isclass(value):
        for base in value.__mro__:
            if base.__module__.startswith("stcore"):
                for name in [*vars(base), *inspect.get_annotations(base)]:
                    if not name.startswith("_"):
                        found[name] = signature(getattr(value, name, None))
    return found


def flags(parser):
    """For each command, its flags and what they take."""
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: {
            flag: sorted(action.choices or [])
            for action in command._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, command in {"": parser, **commands.choices}.items()
    }


def notebook_parameters(checkout):
    cell = r'# %% tags=\[[^\]]*"parameters".*\n((?:.+\n)+)'
    return {
        path.stem: re.findall(r"^(\w+) =", found[1], re.MULTILINE)
        for path in sorted(checkout.glob("notebooks/*.py"))
        if (found := re.search(cell, path.read_text(encoding="utf-8")))
    }


def modules(checkout):
    paths = (path.relative_to(checkout) for path in checkout.glob("stcore/**/*.py"))
    names = (".".join(path.with_suffix("").parts).removesuffix(".__init__") for path in paths)
    return sorted(name for name in names if "._" not in name)


def tasks(checkout):
    return re.findall(
        r"^python run.py (\w+)", (checkout / "run.py").read_text("utf-8"), re.MULTILINE
    )


def studies(checkout):
    """A table of 24 simulated people for each of ``RUNS``."""
    steps = import_module("stcore.steps")
    arms = {"arm": list("ab") * 12}
    mcq = steps.choosers(24, design="mcq").study.trials.chose_later.astype(int)
    choices, visits = steps.choosers(24).study.trial_table(), steps.visits(24).study
    tables = {
        "points": pd.read_csv(checkout / "data/questionnaire.csv", nrows=24).assign(**arms),
        "choices": choices.assign(arm=choices["id"].astype(int) % 2),
        "mcq": pd.DataFrame(mcq, columns=[f"MCQ{n}" for n in range(1, 28)]).assign(**arms),
        "visits": (visits.to_frame().add_suffix("d").reset_index(drop=True)).assign(
            id=visits.persons, visit=visits.conditions["visit"], arm=visits.covariates["group"]
        ),
    }
    return {name: table.assign(source="simulated") for name, table in tables.items()}


def record(checkout, commit):
    sys.path.insert(0, str(checkout))
    cli = import_module("stcore.cli")
    names = {*documented(checkout), *RETURNED, "stcore.cli:main", "stcore.cli:program"}
    names.update(name for module in SURFACE for name in own_names(import_module(module)))
    for path in checkout.glob("notebooks/*.py"):
        names.update(imported(path.read_text(encoding="utf-8")))
    offered = {
        "names": {name: describe(resolve_name(name.replace(":", "."))) for name in sorted(names)},
        "flags": flags(cli.parser()),
        "notebook parameters": notebook_parameters(checkout),
        "tasks": {name: [] for name in tasks(checkout)},
        "modules": {name: [] for name in modules(checkout)},
        "runs": {name: flags.split() for name, flags in RUNS.items()},
    }
    sections = [
        f'"{title}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
        + "\n}"
        for title, entries in offered.items()
    ]
    (HERE / f"{commit}.json").write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")

    with tempfile.TemporaryDirectory() as folder:
        for name, table in studies(checkout).items():
            (place := Path(folder) / name).mkdir()
            table.to_csv(place / "study.csv", index=False)
            arguments = ["analyse", str(place / "study.csv"), "--out", str(place / "out")]
            assert cli.main([*arguments, *RUNS[name].split()]) == 0
        shutil.make_archive(HERE / commit, "zip", folder)


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve(), sys.argv[2])
