"""``write``: an analysis as a folder of tables, figures and a report."""

import json
import math
import platform
from collections.abc import Callable
from dataclasses import asdict
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any

from stcore._version import __version__
from stcore.choice_results import ChoiceResults
from stcore.errors import InputError
from stcore.output import cautions, cluster_findings, findings, methods, tables
from stcore.output.csv_files import write_curves, write_table
from stcore.output.folder import MAIN_FILES, SUMMARY, checksum, claim, files_in, staged
from stcore.output.stages import STAGES, computing
from stcore.progress import bar
from stcore.results import Results

FORMAT_VERSION = 1
FIGURE_FORMATS = ("pdf", "svg")


def _number(value: float) -> float | None:
    return None if math.isnan(value) else value


def _repeated(result: Results) -> dict[str, Any]:
    if not result.retest:
        return {}
    tables = {"mixed_models": result.mixed, "retest": result.retest.table}
    return {
        "within": {name: list(one.cat.categories) for name, one in result.study.conditions.items()},
        "n_curves": len(result.study),
        "n_curves_included": len(result.curves),
    } | {
        name: json.loads(one.to_json(orient="records", double_precision=15))
        for name, one in tables.items()
    }


def _shapes(result: Results) -> dict[str, Any]:
    """Where shapes are withheld, the keys stay and hold nothing."""
    found: dict[str, Callable[[], Any]] = {
        "explained_variance": lambda: result.fpca.explained[:6].tolist(),
        "n_clusters": lambda: result.clusters.count,
        "silhouette": lambda: result.clusters.silhouette,
        "cluster_sizes": lambda: result.clusters.sizes.tolist(),
        "jaccard": lambda: result.stability.mean.tolist(),
        "outlier_check_ari": lambda: result.outlier_check and result.outlier_check.ari,
        "null_test_p": lambda: result.null_test and result.null_test.p,
        "dip_test_p": lambda: result.dip_p,
        "clusters_are_a_finding": lambda: not any(cluster_findings.doubts(result)),
        "split_half": lambda: {name: _number(r) for name, r in result.reliability.halves.items()},
    }
    if result.withheld:
        return dict.fromkeys(found) | {"clusters_are_a_finding": False}
    return {name: value() for name, value in found.items()}


def _choices(result: Results) -> dict[str, Any]:
    if not isinstance(result, ChoiceResults):
        return {}
    return {
        "trials": result.trials.counts().sum().to_dict(),
        "shape_recovery": result.recovery.r,
        "shapes_withheld": result.withheld or None,
    }


def summary(result: Results) -> dict[str, Any]:
    """The run's main numbers and all that is needed to repeat it."""
    study = result.study
    libraries = ("numpy", "scipy", "pandas", "scikit-learn", "matplotlib")
    return {
        "format_version": FORMAT_VERSION,
        "generator": "stcore",
        "input": {
            "name": study.name,
            "sha256": study.sha256,
            "simulated": study.simulated,
            "delays": study.delays.tolist(),
            "options": dict(study.options),
            "notes": study.notes,
        },
        "n_people": study.people,
        "n_included": result.sample.people,
        "left_out": findings.left_out(result),
        **_choices(result),
        **_shapes(result),
        "tests": {
            response: {term: _number(one.p) for term, one in effects.tests.items()}
            for response, effects in (
                result.comparison.effects if result.comparison else {}
            ).items()
        },
        **_repeated(result),
        "findings": list(findings.findings(result)),
        "warnings": cautions.warnings(result),
        "sampling": methods.sampling_note(result) or None,
        "seed": result.settings.seed,
        "settings": asdict(result.settings),
        "versions": {"stcore": __version__, "python": platform.python_version()}
        | {name: version(name) for name in libraries},
    }


def _write_people(result: Results, folder: Path) -> None:
    def shown(column: str) -> bool:
        return not (result.withheld and column.startswith("tau"))

    curves, grid = result.everybody, result.everybody.grid
    write_table(tables.models(result), folder / "models.csv")
    columns = {
        "discount": lambda people: curves.take(people).discount(grid),
        "tau": lambda people: curves.take(people).tau(grid),
        "tau_d1": lambda people: curves.take(people).tau(grid, 1),
        "tau_d2": lambda people: curves.take(people).tau(grid, 2),
    }
    columns = {name: one for name, one in columns.items() if shown(name)}
    write_curves(
        tables.keys(result.study.take(result.fitted)), grid, columns, folder / "curves.csv"
    )
    if bands := result.person_bands:
        limits = {
            f"{name}_{side}": getattr(getattr(bands, name), side).__getitem__
            for name in ("discount", "tau")
            for side in ("lower", "upper")
            if shown(name)
        }
        write_curves(tables.keys(result.sample), grid, limits, folder / "bands.csv")


def write(
    result: Results,
    out: str | PathLike[str],
    *,
    figure_format: str = "pdf",
    progress: bool = False,
) -> Path:
    """Write everything into the folder ``out``, and return the report's path.

    The folder changes wholly or not at all, and files that are not ours are never replaced.
    """
    if figure_format not in FIGURE_FORMATS:
        raise InputError(f"--figure-format is pdf or svg, not {figure_format!r}.")
    folder = Path(out)
    claim(folder, MAIN_FILES)
    with staged(folder) as new, bar(len(STAGES) + 2, "Checking", progress) as shown:
        with computing(result, shown):
            from stcore.output import report  # matplotlib takes as long to import as a stage
        shown.set_description_str("Writing tables")
        participants, small = tables.participants(result), tables.summaries(result)
        write_table(participants, new / "participants.csv")
        _write_people(result, new)
        (new / "tables").mkdir()
        for name, table in small.items():
            write_table(table, new / "tables" / f"{name}.csv")
        shown.update()
        shown.set_description_str("Drawing the report")
        report.write_report(result, participants, small, new, figure_format)
        record = summary(result) | {"files": {name: checksum(new / name) for name in files_in(new)}}
        text = json.dumps(record, indent=2, allow_nan=False, default=lambda number: number.item())
        (new / SUMMARY).write_text(text + "\n", encoding="utf-8")
    return folder / "report.html"
