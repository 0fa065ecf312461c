"""``report.html``: one file that needs no other, and the figures as vector files beside it."""

import base64
import re
from collections.abc import Iterator
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from stcore.choice_results import ChoiceResults
from stcore.figures.units import in_unit
from stcore.output import cautions, choice_findings, findings, gallery, methods, wording
from stcore.output.drawing import Drawn, drawing
from stcore.output.items import Item, Picture
from stcore.output.sketches import MAX_SKETCHES, legend, sketches
from stcore.results import Results
from stcore.units import Unit

MAX_IDS_LISTED = 50


def _html(table: pd.DataFrame) -> str:
    def number(value: float) -> str:
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:z.3g}"

    return table.to_html(index=False, border=0, na_rep="–", float_format=number, escape=True)


def _field_summary(participants: pd.DataFrame, unit: Unit) -> pd.DataFrame:
    titles = {
        "k": "k (per day)",
        "auc_linear": "AUC, linear",
        "auc_log": "AUC, log",
        "auc_ordinal": "AUC, ordinal",
        "ed50": "ED50 of the best model (days)",
    }
    measures = participants[list(titles)] * [1 / unit.per_day, 1, 1, 1, unit.per_day]
    measures = measures.rename(columns=lambda name: unit.worded(titles[name]))
    table = measures.quantile([0.25, 0.5, 0.75]).T.set_axis(["Q1", "Median", "Q3"], axis=1)
    return table.assign(People=measures.count()).reset_index(names="Measure")


def _what_was_read(result: Results, participants: pd.DataFrame) -> str:
    if isinstance(result, ChoiceResults):
        return f"{choice_findings.what_was_read(result)}."
    study, counts = result.study, participants[["n_answers", "n_zero", "n_out_of_range"]].sum()
    given, zero, stray = (f"{count:,}" if count else "none" for count in counts)
    return (
        f"{wording.people(study.people)} gave {given} answers at {len(study.delays)} delays, from "
        f"{study.delays[0] * study.unit.per_day:g} to {study.unit.span(study.delays[-1])}. Of "
        f"those, {zero} are exactly 0, and {stray} lie below 0 or above the later amount (such "
        "answers count as missing)."
    )


def _in_unit(picture: Picture, unit: Unit) -> Figure | Axes:
    in_unit(drawn := picture.draw(), unit)
    return drawn


def _sections(
    contents: dict[str, list[Item]],
    drawn: Iterator[Drawn],
    tables: dict[str, pd.DataFrame],
    folder: Path,
    figure_format: str,
) -> dict[str, list[dict[str, str]]]:
    """The template's blocks. Each picture's vector file is written on the way."""
    (folder / "figures").mkdir()
    sections: dict[str, list[dict[str, str]]] = {}
    for title, items in contents.items():
        blocks = sections[title] = []
        for item in items:
            if isinstance(item, str):
                blocks.append({"text": item})
            elif isinstance(item, Picture):
                name = f"figures/{item.name}.{figure_format}"
                raster, vector = next(drawn)
                (folder / name).write_bytes(vector)
                png = base64.b64encode(raster).decode()
                blocks.append({"png": png, "caption": item.caption, "file": name})
            elif item.name in tables:
                table, name = _html(tables[item.name]), f"tables/{item.name}.csv"
                blocks.append({"table": table, "caption": item.caption, "file": name})
    return sections


def _text(result: Results, participants: pd.DataFrame) -> dict[str, Any]:
    """What the template needs besides the sections."""
    study, paragraph = result.study, methods.paragraph(result)
    left_out = {why: study.ids[result.status == why] for why in findings.left_out(result)}
    return {
        "study": study,
        "what_was_read": _what_was_read(result, participants),
        "of_choices": isinstance(result, ChoiceResults),
        "legend": legend(result),
        "left_out": left_out,
        "most_ids": MAX_IDS_LISTED,
        "findings": findings.by_topic(result),
        "warnings": [
            re.split(r"(?<= Next, run )`(?=stcore )", text.removesuffix("`"), maxsplit=1)
            for text in cautions.warnings(result)
        ],
        "sampling": methods.sampling_note(result),
        "field_summary": _html(_field_summary(participants, study.unit)),
        "sketches": list(sketches(result, participants)),
        "most_sketches": MAX_SKETCHES,
        "methods": paragraph,
        "references": methods.references(paragraph),
    }


def write_report(
    result: Results,
    participants: pd.DataFrame,
    tables: dict[str, pd.DataFrame],
    folder: Path,
    figure_format: str,
) -> None:
    """Write ``report.html`` and ``figures/`` into ``folder``."""
    contents = gallery.sections(result)
    pictures = [
        one._replace(draw=partial(_in_unit, one, result.study.unit))
        for items in contents.values()
        for one in items
        if isinstance(one, Picture)
    ]
    with drawing(pictures, result.study.simulated, figure_format, result.jobs) as team:
        source = files("stcore.output").joinpath("report.html.jinja").read_text(encoding="utf-8")
        engine = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True)
        template, text = engine.from_string(source), _text(result, participants)
        drawn = iter(team.finish())
    page = template.render(text, sections=_sections(contents, drawn, tables, folder, figure_format))
    (folder / "report.html").write_text(page, encoding="utf-8", newline="\n")
