"""``report.html``: one file that needs no other, and the figures as vector files beside it."""

import base64
import re
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from jinja2 import Environment, StrictUndefined

from stcore.core.units import Unit
from stcore.output.report.drawing import draw
from stcore.output.report.small_multiples import MAX_PANELS, panels
from stcore.output.text import findings, methods
from stcore.output.text.warnings import warnings
from stcore.results.overview import left_out
from stcore.results.part import Item, Picture, gathered
from stcore.results.tables import quartiles

if TYPE_CHECKING:
    from stcore.analysis import Analysis

MAX_IDS_LISTED = 50
SECTIONS = (
    ..., "Curves", "Conditions", "Groups and covariates", "Parametric models", "Components",
    "Reliability", "Clusters", "Explicit time", "Robustness",
)  # fmt: skip


def sections(result: "Analysis") -> dict[str, list[Item]]:
    """Titles, each with its pictures, tables and sentences in order."""
    return gathered((part.sections() for part in result.parts), SECTIONS)


def _html(table: pd.DataFrame) -> str:
    def number(value: float) -> str:
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.3g}"

    return table.to_html(index=False, border=0, na_rep="–", float_format=number, escape=True)


def _field_summary(participants: pd.DataFrame, unit: Unit) -> pd.DataFrame:
    titles = {
        "mazur_log_k": "Mazur's k (per day)",
        "k": "The paper's k (per day)",
        "auc_linear": "AUC, linear",
        "auc_log": "AUC, log",
        "auc_ordinal": "AUC, ordinal",
        "ed50": "ED50 of the best model (days)",
    }
    measures = participants[list(titles)].assign(mazur_log_k=np.exp(participants["mazur_log_k"]))
    measures *= [1 / unit.per_day, 1 / unit.per_day, 1, 1, 1, unit.per_day]
    measures = measures.rename(columns=lambda name: unit.worded(titles[name]))
    return quartiles(measures).reset_index(names="Measure")


def _blocks(
    result: "Analysis",
    tables: dict[str, pd.DataFrame],
    folder: Path,
    figure_format: str,
) -> dict[str, list[dict[str, str]]]:
    """The template's blocks. Each picture's vector file is written on the way."""
    (folder / "figures").mkdir()
    found: dict[str, list[dict[str, str]]] = {}
    for title, items in sections(result).items():
        blocks = found[title] = []
        for item in items:
            if isinstance(item, str):
                blocks.append({"text": item})
            elif isinstance(item, Picture):
                name = f"figures/{item.name}.{figure_format}"
                raster, vector = draw(item, result.study, figure_format)
                (folder / name).write_bytes(vector)
                png = base64.b64encode(raster).decode()
                blocks.append({"png": png, "caption": item.caption, "file": name})
            elif item.name in tables:
                table, name = _html(tables[item.name]), f"tables/{item.name}.csv"
                blocks.append({"table": table, "caption": item.caption, "file": name})
    return found


def _text(result: "Analysis", participants: pd.DataFrame) -> dict[str, Any]:
    """What the template needs besides the sections."""
    study, paragraph = result.study, methods.paragraph(result)
    return {
        "study": study,
        "what_was_read": result.data.what_was_read(),
        "legend": result.data.legend,
        "left_out": {why: study.ids[result.status == why] for why in left_out(result)},
        "most_ids": MAX_IDS_LISTED,
        "findings": findings.by_topic(result),
        "warnings": [
            re.split(r"(?<= Next, run )`(?=stcore )", text.removesuffix("`"), maxsplit=1)
            for text in warnings(result)
        ],
        "sampling": methods.sampling_note(result),
        "field_summary": _html(_field_summary(participants, study.unit)),
        "panels": list(panels(result, participants)),
        "most_panels": MAX_PANELS,
        "methods": paragraph,
        "references": methods.references(paragraph),
    }


def write_report(
    result: "Analysis",
    participants: pd.DataFrame,
    tables: dict[str, pd.DataFrame],
    folder: Path,
    figure_format: str,
) -> None:
    """Write ``report.html`` and ``figures/`` into ``folder``."""
    blocks = _blocks(result, tables, folder, figure_format)
    source = files(__package__).joinpath("report.html.jinja").read_text(encoding="utf-8")
    engine = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    page = engine.from_string(source).render(_text(result, participants), sections=blocks)
    (folder / "report.html").write_text(page, encoding="utf-8", newline="\n")
