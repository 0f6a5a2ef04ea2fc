"""Rankings against known communities, and scores on an embedding."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd

from coreperiphery.errors import InputError, check_choice
from coreperiphery.graph.node_values import (
    NodeValues,
    Selection,
    node_column,
    node_table,
    selection_mask,
)
from coreperiphery.metrics.prefixes import Prefixes, graph_and_ranking
from coreperiphery.plot import style
from coreperiphery.result import Result, require_result
from coreperiphery.vectors.knn import LAYOUT_COLUMNS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Measure = Literal[
    "intra_community_fraction",
    "preservation_ratio",
    "balancedness",
    "concentration",
    "core_share",
    "purity",
    "nmi",
]

_MEASURES = {
    "intra_community_fraction": "Share of arcs within a community",
    "preservation_ratio": "Preservation ratio",
    "balancedness": "Balancedness",
    "concentration": "Concentration",
    "core_share": "Share of true core nodes",
    "purity": "Purity of the Leiden clusters",
    "nmi": "NMI of the Leiden clusters",
}
_VARIANT_NAMES = {
    "rn": "RN-Rank",
    "n": "N-Rank",
    "n2": "N2-Rank",
    "pagerank": "PageRank",
    "katz": "Katz",
}
_DASHES: tuple[Any, ...] = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3)), (0, (1, 4)))
_CURVE_POINTS, _LEIDEN_POINTS = 100, 10
_MAX_DRAWN = 100_000
_MAX_LEGEND = 20


def selection_curves(
    results: Result | Sequence[Result] | Mapping[Any, Result],
    communities: NodeValues,
    *,
    measure: Measure | Sequence[Measure] = ("intra_community_fraction", "preservation_ratio"),
    cores: Selection | None = None,
    ax: Axes | None = None,
) -> Axes:
    """How cleanly and how evenly the top of a ranking holds the communities, by the share kept.

    Parameters
    ----------
    results
        One result, several, or a dict of them by name. Each gets a colour. Results that would
        share a name are told apart by the options in which they differ.
    communities
        Each node's true community: a node column, or values by node.
    measure
        One or several of ``"intra_community_fraction"``, ``"preservation_ratio"``,
        ``"balancedness"`` and ``"concentration"`` (see ``metrics``); ``"core_share"``, the share of
        the kept nodes that are in ``cores``; and ``"purity"`` and ``"nmi"``, of the kept nodes'
        Leiden clusters.
    cores
        The true core nodes, if known: a set of labels, or true or false for each node.
    ax
        The axes to draw on; by default, those of a new figure.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> graph = cp.generate.multi_core(400)
    >>> results = [cp.relative_centrality(graph, variant=name) for name in ("rn", "degree")]
    >>> ax = cp.plot.selection_curves(results, "group", measure="balancedness", cores="core")
    """
    named = _by_name(results)
    measures: list[str] = [measure] if isinstance(measure, str) else list(measure)
    for each in measures or [""]:
        check_choice("measure", each, _MEASURES)
    if "core_share" in measures and cores is None:
        raise InputError("The measure 'core_share' needs the true cores. Give them as cores=.")
    curves = [_curves(result, communities, measures, cores) for _, result in named]

    ax = style.axes(ax)
    for index, ((name, _), own) in enumerate(zip(named, curves, strict=True)):
        color = style.PALETTE[index % len(style.PALETTE)]
        for each, dashes, curve in zip(measures, _DASHES, own, strict=False):
            label = _MEASURES[each] if len(named) == 1 < len(measures) else style.as_text(name)
            shown = len(named) == 1 or each == measures[0]
            ax.plot(*curve, color=color, linestyle=dashes, label=label if shown else None)
    handles = ax.get_legend_handles_labels()[0]
    if len(named) > 1 and len(measures) > 1:
        from matplotlib.lines import Line2D

        handles += [
            Line2D([], [], color=style.INK, linestyle=dashes, label=_MEASURES[each])
            for each, dashes in zip(measures, _DASHES, strict=False)
        ]
    ax.legend(handles=handles, frameon=False, fontsize="small")
    ax.set(xlim=(0, 1), xlabel="Share of the nodes kept, from the top of the ranking")
    ax.set_ylabel(_MEASURES[measures[0]] if len(measures) == 1 else "Value for the nodes kept")
    return ax


def embedding(
    result: Result,
    coords: Any = None,
    *,
    color: NodeValues = "coreness",
    ax: Axes | None = None,
) -> Axes:
    """The nodes as points in a plane, coloured by score, with the core large and on top.

    Of more than 100,000 nodes a random 100,000 are drawn, and the figure says so.

    Parameters
    ----------
    result
        The result of any method.
    coords
        Two node columns, or a row for each node, of which the first two values are used. By
        default ``layout_x`` and ``layout_y``, which :func:`knn_graph` provides.
    color
        A column of the result or of the graph, or values by node. Floats get a colour scale, and
        other values with few levels a legend.
    ax
        The axes to draw on; by default, those of a new figure.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> result = cp.relative_centrality(cp.generate.concentric_gaussians(400))
    >>> ax = cp.plot.embedding(result)
    """
    require_result(result, "embedding")
    points = _points(result, coords)
    own = isinstance(color, str) and color in result.nodes
    values = result.nodes[color] if own else node_column(result.graph, color, "color")
    placed = np.flatnonzero(np.isfinite(points).all(axis=1))
    # Shuffled, so that no group hides another by coming later in the table.
    drawn = np.random.default_rng(0).permutation(placed)[:_MAX_DRAWN]
    core = result.nodes["core"].to_numpy()

    ax = style.axes(ax, (6.4, 5.0))
    colors, scale, handles = _colors(values)
    size = float(np.clip(25_000 / max(len(drawn), 1), 1.0, 40.0))
    for nodes, area, alpha in (
        (drawn[~core[drawn]], size / 2, 0.45),
        (drawn[core[drawn]], size, 1),
    ):
        marks = ax.scatter(
            points[nodes, 0],
            points[nodes, 1],
            c=colors[nodes],
            s=area,
            alpha=alpha,
            linewidths=0,
            rasterized=len(drawn) > style.RASTERIZE_ABOVE,
            **scale,
        )
    title = style.as_text(color) if isinstance(color, str) else ""
    if scale:
        ax.figure.colorbar(marks, ax=ax, label=title, shrink=0.8)
    else:
        place: dict[str, Any] = {"loc": "center left", "bbox_to_anchor": (1, 0.5)}
        ax.legend(handles=handles, title=title, frameon=False, fontsize="small", **place)
    sample = f"; {len(drawn):,} of {len(points):,} nodes drawn" if len(drawn) < len(points) else ""
    ax.set(xticks=[], yticks=[], xlabel=f"Large, solid points are the core{sample}")
    ax.spines[["left", "bottom"]].set_visible(False)
    ax.set_aspect("equal", adjustable="datalim")
    return ax


def _by_name(results: Any) -> list[tuple[Any, Result]]:
    several = list(results.values()) if isinstance(results, Mapping) else results
    several = several if isinstance(several, list | tuple) and several else [results]
    for result in several:
        require_result(result, "selection_curves")
    names = results if isinstance(results, Mapping) else _distinct_names(several)
    return list(zip(names, several, strict=True))


def _distinct_names(results: Sequence[Result]) -> list[str]:
    plain, options = [_name(each) for each in results], [_options(each) for each in results]
    names = []
    for name, own in zip(plain, options, strict=True):
        namesakes = [other for each, other in zip(plain, options, strict=True) if each == name]
        differing = [key for key in own if any(other.get(key) != own[key] for other in namesakes)]
        names.append(", ".join([name, *(f"{key}={own[key]}" for key in differing)]))
    return [
        name if names.count(name) == 1 else f"{name} ({names[:place].count(name) + 1})"
        for place, name in enumerate(names)
    ]


def _options(result: Result) -> dict[str, str]:
    """The options as text. One that was left to the method has the value that the method chose."""
    stats = result.stats
    used = {key: stats.get(key) if each is None else each for key, each in result.params.items()}
    return {
        key: str(value) if np.isscalar(value) else "given"
        for key, value in used.items()
        if value is not None
    }


def _name(result: Result) -> str:
    if result.method != "relative_centrality":
        return result.method
    variant, incoming = result.params["variant"], result.params["neighbors"] == "incoming"
    return _VARIANT_NAMES.get(variant, variant.capitalize()) + ", incoming" * incoming


def _curves(
    result: Result, communities: NodeValues, measures: Sequence[str], cores: Selection | None
) -> list[tuple[np.ndarray, np.ndarray]]:
    graph, _, order = graph_and_ranking(result, None)
    true_core = None if cores is None else selection_mask(graph, cores, "cores")
    prefixes, n = Prefixes(graph, order, communities, true_core), graph.n_nodes
    curves = []
    for measure in measures:
        count = _LEIDEN_POINTS if measure in ("purity", "nmi") else _CURVE_POINTS
        lengths = np.unique(np.maximum(np.arange(1, count + 1) * n // count, 1))
        curves.append((lengths / n, getattr(prefixes, measure)(lengths)))
    return curves


def _points(result: Result, coords: Any) -> np.ndarray:
    graph = result.graph
    if coords is None and not set(LAYOUT_COLUMNS) <= set(graph.nodes.columns):
        raise InputError(
            "The nodes have no layout_x and layout_y. Give coords, or use plot.network, which "
            "lays the graph out."
        )
    table = node_table(graph, LAYOUT_COLUMNS if coords is None else coords, "coords")
    table = table.iloc[:, :2].infer_objects()
    if table.shape[1] < 2 or any(dtype.kind not in "iuf" for dtype in table.dtypes):
        raise InputError("coords must hold two numbers for each node.")
    return table.to_numpy(np.float64, na_value=np.nan)


def _colors(values: pd.Series) -> tuple[np.ndarray, dict[str, Any], list[Any]]:
    """Each node's colour, with the settings of a colour scale or else the entries of a legend."""
    from matplotlib import colormaps
    from matplotlib.colors import Normalize, to_rgba_array
    from matplotlib.lines import Line2D

    if values.dtype.kind == "f" or (values.dtype.kind in "iu" and values.nunique() > _MAX_LEGEND):
        numbers = values.to_numpy(np.float64, na_value=np.nan)
        norm = Normalize()
        norm.autoscale(np.ma.masked_invalid(numbers))
        return numbers, {"cmap": style.SCORE_COLORMAP, "norm": norm}, []

    codes, levels = pd.factorize(values.astype(object), use_na_sentinel=False)
    commonest = np.argsort(-np.bincount(codes), kind="stable")[:_MAX_LEGEND].tolist()
    with contextlib.suppress(TypeError):  # mixed types have no order
        commonest = sorted(commonest, key=levels.__getitem__, reverse=values.dtype == bool)
    paired = colormaps["tab20"](np.r_[0:20:2, 1:20:2])
    palette = to_rgba_array(style.PALETTE) if len(levels) <= len(style.PALETTE) else paired
    by_level = np.repeat(to_rgba_array(style.MUTED), len(levels), axis=0)
    by_level[commonest] = palette[: len(commonest)]
    entries = [(style.as_text(levels[level]), by_level[level]) for level in commonest]
    if len(levels) > len(commonest):
        entries.append((f"{len(levels) - len(commonest):,} others", style.MUTED))
    handles = [Line2D([], [], ls="", marker="o", color=tint, label=text) for text, tint in entries]
    return by_level[codes], {}, handles
