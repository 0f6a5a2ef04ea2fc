"""The blocks of nodes that a result or an analysis makes, in the order in which to show them."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_rgba_array

from coreperiphery.analysis.outcome import Analysis
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import undirected_view
from coreperiphery.methods.table import METHODS
from coreperiphery.plot.style import CORE, MUTED, PALETTE, PERIPHERY
from coreperiphery.result import Findings, Result

_GROUPED = ("pairs", "communities", "multi_pair", "divisive")
_WITH_ROLES = ("directed", "directed_blocks", "bow_tie")
_GROUP_COLORS = PALETTE[:-1]
_CORE_COLORS = (CORE, "#E69F00")
_PERIPHERY_COLORS = (PERIPHERY, "#56B4E9", "#009E73", "#CC79A7", MUTED)


class Arrangement(NamedTuple):
    """For each node of ``graph`` its block (−1 if not shown); for each block a name and colour."""

    graph: Graph
    nodes: pd.DataFrame
    blocks: np.ndarray
    names: list[str]
    colors: np.ndarray
    groups: np.ndarray | None  # of each block, where there are several groups
    weighted: bool  # whether the weights had a part in the result

    @property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.blocks[self.blocks >= 0], minlength=len(self.names))

    def degrees(self) -> np.ndarray:
        return undirected_view(self.graph, []).degrees()

    def order(self) -> np.ndarray:
        """The shown nodes by block, then by falling coreness, then by falling degree."""
        order = np.lexsort((-self.degrees(), -self.nodes["coreness"].to_numpy(), self.blocks))
        return order[self.blocks[order] >= 0]


def require_findings(result: object) -> Result | Analysis:
    if not isinstance(result, Result | Analysis):
        raise InputError(f"This plot takes a result or an analysis, not a {type(result).__name__}.")
    return result


def arrange(findings: Findings) -> Arrangement:
    """Isolated nodes are not shown: they would only be blank space."""
    result = require_findings(findings)
    graph, nodes = result.graph, result.nodes
    kind = result.structure if isinstance(result, Analysis) else result.method
    if isinstance(result, Analysis) and result.answer.boundary == "gradual" and kind == "layered":
        kind = "two_block"  # the cut is not the innermost layer
    shown, outer = undirected_view(graph, []).degrees() > 0, ~nodes["core"].to_numpy()

    if kind in _WITH_ROLES:
        codes = nodes["role"].cat.codes.to_numpy()
    elif kind == "layered":
        codes = nodes["group"].to_numpy()
    else:
        codes = outer + (2 * nodes["group"].to_numpy() if kind in _GROUPED else 0)
    present, first, inverse = np.unique(codes[shown], return_index=True, return_inverse=True)
    blocks, is_outer = np.full(len(nodes), -1), outer[shown][first]
    blocks[shown] = inverse

    groups = None
    if kind in _WITH_ROLES:
        names = [str(role) for role in nodes["role"].cat.categories[present]]
        warm, cool = itertools.cycle(_CORE_COLORS), itertools.cycle(_PERIPHERY_COLORS)
        colors = to_rgba_array([next(cool if each else warm) for each in is_outer])
    elif kind == "layered":
        names = [f"layer {layer}" for layer in present]
        colors = colormaps["viridis"](np.linspace(0.9, 0.1, len(present)))
    elif kind in _GROUPED:
        groups = present // 2
        names, colors = _group_styles(groups, is_outer)
    elif is_outer.all():
        names, colors = ["all nodes"], to_rgba_array([MUTED])
    else:
        names = ["periphery" if each else "core" for each in is_outer]
        colors = to_rgba_array([PERIPHERY if each else CORE for each in is_outer])
    return Arrangement(graph, nodes, blocks, names, colors, groups, _used_weights(result))


def _used_weights(result: Result | Analysis) -> bool:
    if isinstance(result, Analysis):
        return result.stats.get("weight_nats") is not None
    return result.graph.weighted and METHODS[result.method].weights and result.params["weighted"]


def _group_styles(groups: np.ndarray, outer: np.ndarray) -> tuple[list[str], np.ndarray]:
    """The largest groups get a hue each. A periphery is a pale form of its core."""
    split = np.bincount(groups)[groups] > 1
    names = [
        f"{'periphery' if is_outer else 'core'} {group}" if has_parts else f"group {group}"
        for group, is_outer, has_parts in zip(groups, outer, split, strict=True)
    ]
    colors = to_rgba_array([*_GROUP_COLORS, MUTED])[np.minimum(groups, len(_GROUP_COLORS))]
    if not outer.all():
        colors[outer] = 0.45 * colors[outer] + 0.55
    return names, colors
