"""The node table as data for the page's script."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery.analysis.outcome import Analysis
from coreperiphery.result import annotated

_MAX_CELLS, _MAX_CHARACTERS = 450_000, 2_000_000
_MAX_ATTRIBUTES, _MAX_TEXT = 8, 200


def node_table(analysis: Analysis) -> dict[str, Any]:
    """Column names and cells, core nodes first; of a large graph, only the first rows."""
    table = annotated(analysis.graph, analysis.nodes).nodes
    own = [
        name for name in ("core", "coreness", "group", "role", "degree") if name in analysis.nodes
    ]
    attributes = table.columns[analysis.nodes.shape[1] :]
    attributes = [name for name in attributes if name not in ("layout_x", "layout_y")]
    cores = [f"{method}_core" for method in analysis.results]
    table = table[[*own, *attributes[:_MAX_ATTRIBUTES], *cores]]

    order = np.lexsort((-table["degree"], -table["coreness"].round(2), ~table["core"]))
    top = table.iloc[order[: _MAX_CELLS // (table.shape[1] + 1)]]
    columns = [_cells(pd.Series(top.index)), *(_cells(column) for _, column in top.items())]
    characters = sum(
        np.array([len(cell.encode("unicode_escape")) if type(cell) is str else 0 for cell in cells])
        for cells in columns
    )
    count = int(np.searchsorted(np.cumsum(characters), _MAX_CHARACTERS))
    return {
        "names": ["node", *map(str, table.columns)],
        "flags": [False, *(dtype == np.bool_ for dtype in table.dtypes)],
        "columns": [cells[:count] for cells in columns],
        "total": len(table),
    }


def _cells(column: pd.Series) -> list[Any]:
    if column.dtype == bool:
        return column.astype(int).tolist()
    return [_cell(value) for value in column.astype(object).where(column.notna(), None)]


def _cell(value: Any) -> Any:
    """A number where JavaScript can hold it, and otherwise text."""
    if value is None or (type(value) is int and abs(value) < 2**53):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return round(value, 3) if abs(value) < 1 else float(f"{value:.8g}")
    return str(value)[:_MAX_TEXT]
