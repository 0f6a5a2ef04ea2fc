"""What each method beside the verdict found, in sentences."""

from __future__ import annotations

from typing import Any

import numpy as np

from coreperiphery._runtime import counted
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.analysis.words import listed, percent
from coreperiphery.graph.node_values import display_names, positions_of
from coreperiphery.methods.table import METHODS
from coreperiphery.plot.choice import own_plot
from coreperiphery.report.figures import image
from coreperiphery.result import Result

_NAMES = 3


def method_sections(analysis: Analysis) -> list[dict[str, Any]]:
    return [
        {
            "entry": METHODS[result.method],
            "finding": _finding(result, analysis),
            "notes": result.notes,
            "image": image(own_plot(result), result),
        }
        for result in analysis.results.values()
    ]


def _finding(result: Result, analysis: Analysis) -> str:
    nodes, ours = result.nodes, analysis.nodes["core"].to_numpy()
    core = nodes["core"].to_numpy()
    if not core.any():
        return "It finds no core."
    degrees = analysis.nodes["degree"].to_numpy()
    order = np.lexsort((-degrees, -nodes["coreness"].round(2), ~core))
    names = listed(display_names(result.graph, order[: min(_NAMES, core.sum())]))
    share = percent(core.sum() / max(np.count_nonzero(core | (degrees > 0)), 1))
    text = f"It puts {counted(int(core.sum()), 'node')} ({share}) in the core"
    text += f", among them {names}." if core.sum() > _NAMES else f": {names}."
    if ours.any():
        text += (
            f" That takes in {(core & ours).sum():,} of the {ours.sum():,} in the answer's core."
        )
    if result.stats.get("core_periphery_shaped") is False:
        text += " Its split does not have the shape of a core and a periphery."
    return text


def rank_shifts(analysis: Analysis) -> list[dict[str, Any]]:
    table = analysis.tables.get("rank_shifts")
    if table is None:
        return []
    names = display_names(analysis.graph, positions_of(analysis.graph, table.index, "rank_shifts"))
    return table.assign(name=names).to_dict("records")
