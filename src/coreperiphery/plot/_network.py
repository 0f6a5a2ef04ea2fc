"""A drawing of the network."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import scipy.sparse as sp
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from coreperiphery.geometry.coordinates import find_coordinates, is_geographic
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import display_names
from coreperiphery.graph.views import undirected_view
from coreperiphery.plot._arrangement import Arrangement, arrange
from coreperiphery.plot._layout import force_layout
from coreperiphery.plot.style import CORE, INK, MUTED, RASTERIZE_ABOVE, as_text, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from coreperiphery.analysis.outcome import Analysis
    from coreperiphery.result import Result

_LAID_OUT_UP_TO = 2_500
_MAX_POINTS, _MAX_LINES = 40_000, 6_000
_GROUPS_SHOWN, _MIN_GROUPS_TO_SUMMARISE = 60, 12
_NAMES, _LEGEND_ENTRIES = 12, 10


def network(result: Result | Analysis, *, ax: Axes | None = None) -> Axes:
    """The network, coloured by block and with nodes sized by degree.

    It stands on its coordinates or stored layout if it has them. Otherwise a graph of over 2,500
    nodes is summarised, by its largest groups if it has many, or else by a sample. The title says
    what is left out.
    """
    arrangement = arrange(result)
    ax = axes(ax, (8.0, 6.2))
    ax.set_axis_off()
    matrix = undirected_view(arrangement.graph, []).matrix()
    shown = np.flatnonzero(arrangement.blocks >= 0)
    groups = np.zeros_like(arrangement.blocks)
    if arrangement.groups is not None:
        groups = arrangement.groups[arrangement.blocks]
    points, aspect = _stored_points(arrangement.graph, shown)
    ax.set_aspect(aspect)
    if points is not None:
        shown = _sample(shown[np.isfinite(points[shown]).all(axis=1)], _MAX_POINTS)
        _draw(ax, arrangement, shown, matrix[shown][:, shown], points[shown])
    elif len(shown) > _LAID_OUT_UP_TO and groups.max() >= _MIN_GROUPS_TO_SUMMARISE:
        _draw_groups(ax, arrangement, groups, matrix)
    else:
        shown = _connected_sample(matrix, shown)
        part = matrix[shown][:, shown]
        _draw(ax, arrangement, shown, part, force_layout(part, groups[shown]))
    return ax


def _stored_points(graph: Graph, shown: np.ndarray) -> tuple[np.ndarray | None, float]:
    """Positions that most shown nodes have, and the aspect ratio at which to draw them."""
    for columns in (find_coordinates(graph), ("layout_x", "layout_y")):
        if columns and len(columns) > 1 and set(columns) <= set(graph.nodes.columns):
            table = graph.nodes[list(columns[:2])].apply(pd.to_numeric, errors="coerce")
            points = table.to_numpy(np.float64, na_value=np.nan)
            placed = points[shown][np.isfinite(points[shown]).all(axis=1)]
            if len(placed) > len(shown) / 2 and np.ptp(placed, axis=0).any():
                if is_geographic(columns):
                    middle = (placed[:, 0].min() + placed[:, 0].max()) / 2
                    return points[:, ::-1], 1 / max(np.cos(np.radians(middle)), 0.2)
                return points, 1.0
    return None, 1.0


def _sample(items: np.ndarray, count: int) -> np.ndarray:
    if len(items) <= count:
        return items
    return np.sort(np.random.default_rng(0).choice(items, count, replace=False))


def _connected_sample(matrix: sp.csr_array, shown: np.ndarray) -> np.ndarray:
    """Random nodes of a sparse graph share no edge, so take the hubs and some neighbours."""
    if len(shown) <= _LAID_OUT_UP_TO:
        return shown
    hubs = shown[np.argsort(-np.diff(matrix.indptr)[shown], kind="stable")[: _LAID_OUT_UP_TO // 8]]
    neighbors = np.setdiff1d(np.intersect1d(matrix[hubs].indices, shown), hubs)
    return np.union1d(hubs, _sample(neighbors, _LAID_OUT_UP_TO // 2))


def _draw(
    ax: Axes, arrangement: Arrangement, shown: np.ndarray, matrix: sp.csr_array, points: np.ndarray
) -> None:
    edges = sp.triu(matrix, 1).tocoo()
    drawn = _sample(np.arange(edges.nnz), _MAX_LINES)
    ax.add_collection(
        LineCollection(
            list(np.stack([points[edges.row[drawn]], points[edges.col[drawn]]], axis=1)),
            colors=MUTED,
            linewidths=0.6 if len(drawn) < 1000 else 0.3,
            alpha=float(np.clip(18 / np.sqrt(len(drawn) + 1), 0.15, 0.7)),
            rasterized=len(drawn) > RASTERIZE_ABOVE,
            zorder=1,
        )
    )
    degrees, core = arrangement.degrees()[shown], arrangement.nodes["core"].to_numpy()[shown]
    areas = np.clip(6000 / len(shown), 4, 60) * (0.5 + 4 * np.sqrt(degrees / max(degrees.max(), 1)))
    order = np.lexsort((degrees, core))
    ax.scatter(
        points[order, 0],
        points[order, 1],
        s=areas[order],
        c=arrangement.colors[arrangement.blocks[shown[order]]],
        edgecolors=np.where(core[order], INK, "white" if len(shown) < 500 else "none").tolist(),
        linewidths=0.7 if len(shown) < 500 else 0.3,
        rasterized=len(shown) > RASTERIZE_ABOVE,
        zorder=2,
    )
    _name_nodes(ax, arrangement.graph, shown[order[::-1]], points[order[::-1]])
    _legend(ax, arrangement)
    total = int(arrangement.sizes.sum())
    if len(shown) < total:
        ax.set_title(f"{len(shown):,} of the {total:,} nodes", fontsize=9)
    elif len(drawn) < edges.nnz:
        ax.set_title(f"{len(drawn):,} of the {edges.nnz:,} edges", fontsize=9)


def _name_nodes(ax: Axes, graph: Graph, nodes: np.ndarray, points: np.ndarray) -> None:
    """Name the first nodes, but for those whose name would lie on an earlier one."""
    scaled = (points - points.min(axis=0)) / max(float(np.ptp(points, axis=0).max()), 1e-300)
    taken: list[tuple[np.ndarray, int]] = []
    for name, point, at in zip(
        display_names(graph, nodes[: 4 * _NAMES]), points, scaled, strict=False
    ):
        text = as_text(name, 20)
        gaps = [(abs(at - other), 0.008 * (len(text) + length)) for other, length in taken]
        if len(taken) < _NAMES and all(gap[0] > width or gap[1] > 0.04 for gap, width in gaps):
            taken.append((at, len(text)))
            ax.annotate(
                text,
                point,
                xytext=(0, 7),
                textcoords="offset points",
                ha="center",
                fontsize=8,
                color=INK,
                bbox={"boxstyle": "round,pad=0.1", "color": "white", "alpha": 0.7, "linewidth": 0},
            )


def _legend(ax: Axes, arrangement: Arrangement) -> None:
    count = min(len(arrangement.names), _LEGEND_ENTRIES)
    core_blocks = set(arrangement.blocks[arrangement.nodes["core"].to_numpy()].tolist())
    marks = [
        _mark(arrangement.names[block], tuple(arrangement.colors[block]), block in core_blocks)
        for block in range(count)
    ]
    if len(arrangement.names) > count:
        marks.append(Line2D([], [], linestyle="", label=f"{len(arrangement.names) - count:,} more"))
    _place_legend(ax, marks)


def _mark(name: str, color: str | tuple[float, ...], outlined: bool) -> Line2D:
    edge = INK if outlined else color
    return Line2D([], [], ls="", marker="o", mfc=color, mec=edge, label=as_text(name, 60))


def _place_legend(ax: Axes, marks: list[Line2D]) -> None:
    ax.legend(
        handles=marks,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=min(len(marks), 6),
        frameon=False,
        fontsize=8,
        handletextpad=0.1,
        columnspacing=1,
    )


def _draw_groups(
    ax: Axes, arrangement: Arrangement, groups: np.ndarray, matrix: sp.csr_array
) -> None:
    """A disc for each of the largest groups, with its core inside, and their strongest ties."""
    shown = arrangement.blocks >= 0
    nodes = np.flatnonzero(shown & (groups < _GROUPS_SHOWN))
    members = sp.csr_array((np.ones(len(nodes)), (groups[nodes], np.arange(len(nodes)))))
    ties = (members @ matrix[nodes][:, nodes] @ members.T).toarray()
    np.fill_diagonal(ties, 0)
    strongest = ties >= np.sort(ties, axis=1)[:, -3:-2]
    ties *= strongest | strongest.T
    sizes, core_sizes = members.sum(axis=1), members @ arrangement.nodes["core"].to_numpy()[nodes]
    points = force_layout(sp.csr_array(ties), np.arange(len(ties)))
    first, second = np.nonzero(np.triu(ties))
    widths = 0.3 + 4 * ties[first, second] / max(ties.max(), 1)
    lines = list(np.stack([points[first], points[second]], axis=1))
    ax.add_collection(LineCollection(lines, colors=MUTED, linewidths=widths, alpha=0.6, zorder=1))
    pale, scale = "#BFDCEC", 700 / sizes.max()
    x, y = points.T
    ax.scatter(x, y, s=scale * sizes, color=pale, edgecolors="white", zorder=2)
    ax.scatter(x, y, s=scale * core_sizes, color=CORE, linewidths=0, zorder=3)
    marks = [_mark("a group, by its number of nodes", pale, False)]
    _place_legend(ax, marks + [_mark("its core", CORE, False)] * bool(core_sizes.any()))
    ax.set_title(
        f"the {len(sizes)} largest of {groups.max() + 1:,} groups ({len(nodes):,} of "
        f"{shown.sum():,} nodes), each with its three strongest ties",
        fontsize=9,
    )
