"""Fill the page's template."""

from __future__ import annotations

import base64
import hashlib
from importlib import resources
from pathlib import PurePath
from typing import Any

import jinja2
import pandas as pd

from coreperiphery._version import __version__
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.analysis.words import STRUCTURE_NAMES, method_summary
from coreperiphery.graph.internal import describe, origin_of
from coreperiphery.graph.node_values import display_names, positions_of
from coreperiphery.methods.table import METHODS
from coreperiphery.plot.choice import own_plot
from coreperiphery.report.calls import command_line, python_call
from coreperiphery.report.figures import image
from coreperiphery.report.node_table import node_table
from coreperiphery.result import Result, format_value


def render_report(analysis: Analysis) -> str:
    """One HTML file that needs no network, and in which all the user's text is escaped."""
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters["figure"] = format_value
    script, tables = _asset("table.js"), analysis.tables
    figures = ["structures", "adjacency", "block_densities", "network"]
    figures += ["null_distribution"] * bool(len(tables["draws"]))
    figures += ["agreement"] * ("agreement" in tables)
    return environment.from_string(_asset("page.html")).render(
        title=_title(analysis),
        description=describe(analysis.graph),
        analysis=analysis,
        ranking=_ranking(analysis),
        figures={name: image(name, analysis) for name in figures},
        methods=[_section(result) for result in analysis.results.values()],
        shifts=_shifts(analysis),
        nodes=node_table(analysis),
        python_call=python_call(analysis),
        command_line=command_line(analysis),
        description_length_paper=METHODS["layered"].references(),
        version=__version__,
        style=_asset("page.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _title(analysis: Analysis) -> str:
    origin = origin_of(analysis.graph)
    if origin.path not in (None, "-"):
        return PurePath(str(origin.path)).name
    return str(origin.options.get("example", "network"))


def _ranking(analysis: Analysis) -> list[dict[str, Any]]:
    return [
        {**row, "words": STRUCTURE_NAMES[row["structure"]], "found": pd.notna(row["nats_saved"])}
        for row in analysis.ranking.to_dict("records")
    ]


def _section(result: Result) -> dict[str, Any]:
    return {
        "entry": METHODS[result.method],
        "summary": method_summary(result),
        "stats": {name: value for name, value in result.stats.items() if value is not None},
        "notes": result.notes,
        "image": image(own_plot(result), result),
    }


def _shifts(analysis: Analysis) -> list[dict[str, Any]]:
    table = analysis.tables.get("rank_shifts")
    if table is None:
        return []
    names = display_names(analysis.graph, positions_of(analysis.graph, table.index, "rank_shifts"))
    return table.assign(name=names).to_dict("records")
