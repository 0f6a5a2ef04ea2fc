"""Pictures of a network in which the hue is the pair and the depth of colour is the coreness."""

from __future__ import annotations

import functools
import html
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from coreperiphery.cpnet._convert import to_nxgraph, values_in_order
from coreperiphery.errors import import_extra
from coreperiphery.io.convert import GraphLike
from coreperiphery.plot.style import INK, MUTED, PALETTE, as_text, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_RESIDUAL = "#E8EAED"
_PALEST = 0.15  # the share of its hue that a node of coreness 0 keeps


def classify_nodes(
    G: GraphLike, c: Any, x: Any, max_num: int | None = None
) -> tuple[list[Any], list[Any], list[Any]]:
    """The nodes of the ``max_num`` largest pairs by rising coreness, those of the other pairs,
    and those that :func:`qstest` left in no pair."""
    nodes = list(to_nxgraph(G))
    paired: list[Any] = []
    residual: list[Any] = []
    pairs, corenesses = values_in_order(nodes, c), values_in_order(nodes, x)
    for node, pair, coreness in zip(nodes, pairs, corenesses, strict=True):
        (residual if pair is None or coreness is None else paired).append(node)
    largest = dict(Counter(c[node] for node in paired).most_common(max_num))
    shown = sorted((node for node in paired if c[node] in largest), key=lambda node: x[node])
    return shown, [node for node in paired if c[node] not in largest], residual


def set_node_colors(
    c: Any, x: Any, cmap: Any, colored_nodes: Sequence[Any]
) -> tuple[dict[Any, str], dict[Any, str]]:
    """The fill and the outline of each of ``colored_nodes``.

    ``cmap`` is a list of colours, a colormap or its name; the largest pair takes the first colour.
    """
    from matplotlib.colors import to_hex

    pairs = [pair for pair, _ in Counter(c[node] for node in colored_nodes).most_common()]
    hues = dict(zip(pairs, _hues(cmap, len(pairs)), strict=True))
    full = max([1.0, *(x[node] for node in colored_nodes)])  # MINRES has no upper bound
    fills, outlines = {}, {}
    for node in colored_nodes:
        depth = _PALEST + (1 - _PALEST) * max(x[node], 0) / full
        fills[node] = to_hex(1 - depth * (1 - hues[c[node]]))
        outlines[node] = to_hex(0.6 * hues[c[node]])
    return fills, outlines


def calc_node_pos(G: GraphLike, layout_algorithm: Callable[[Any], Any] | None = None) -> Any:
    """The position of each node: by ``layout_algorithm(G)``, or else a seeded spring layout."""
    return (layout_algorithm or _spring_layout)(to_nxgraph(G))


def _spring_layout(network: Any, iterations: int = 50) -> Any:
    import networkx as nx

    usable = all(0 <= weight < np.inf for *_, weight in network.edges(data="weight", default=1))
    weight = "weight" if usable else None
    return nx.spring_layout(network, iterations=iterations, weight=weight, seed=0)


def draw(
    G: GraphLike,
    c: Any,
    x: Any,
    ax: Axes | None = None,
    draw_edge: bool = True,
    font_size: float = 0,
    pos: Any = None,
    cmap: Any = None,
    max_group_num: int | None = None,
    draw_nodes_kwd: Mapping[str, Any] | None = None,
    draw_edges_kwd: Mapping[str, Any] | None = None,
    draw_labels_kwd: Mapping[str, Any] | None = None,
    layout_algorithm: Callable[[Any], Any] | None = None,
    layout_kwd: Mapping[str, Any] | None = None,
) -> tuple[Axes, Any]:
    """Draw the pairs ``c`` and the coreness ``x``, and return the axes and the positions.

    Nodes in no pair are small grey squares behind the rest. Pairs beyond the ``max_group_num``
    largest are left out. Labels show if ``font_size`` is positive. The ``draw_*_kwd`` arguments
    go to NetworkX's drawing functions; a ``node_size`` for each node is in the graph's order.
    Of ``layout_kwd``, the default layout takes ``iterations``, and the rest is ignored.
    """
    import networkx as nx

    network, ax = to_nxgraph(G), axes(ax)
    shown, _, residual = classify_nodes(network, c, x, max_group_num)
    fills, outlines = set_node_colors(c, x, cmap, shown)
    if layout_algorithm is None and layout_kwd and "iterations" in layout_kwd:
        layout_algorithm = functools.partial(_spring_layout, iterations=layout_kwd["iterations"])
    pos = calc_node_pos(network, layout_algorithm) if pos is None else pos
    node_options = dict(draw_nodes_kwd or {})
    size = node_options.pop("node_size", min(300, 20_000 / max(len(network), 1)))
    sizes = dict(zip(network, np.broadcast_to(size, len(network)), strict=True))

    def draw_nodes(nodes: list[Any], scale: float, layer: int, **style: Any) -> None:
        if nodes:
            style |= node_options | {"node_size": [scale * sizes[node] for node in nodes]}
            nx.draw_networkx_nodes(network, pos, nodes, ax=ax, **style).set_zorder(layer)

    colors, edge_colors = list(fills.values()), list(outlines.values())
    draw_nodes(shown, 1.0, 3, node_color=colors, edgecolors=edge_colors)
    draw_nodes(residual, 0.1, 2, node_color=_RESIDUAL, edgecolors=MUTED, node_shape="s")
    visible = network.subgraph(shown + residual)
    if draw_edge:
        nx.draw_networkx_edges(
            visible, pos, ax=ax, **{"edge_color": MUTED, **(draw_edges_kwd or {})}
        )
    if font_size > 0:
        options = {"labels": {node: as_text(node) for node in visible}, **(draw_labels_kwd or {})}
        nx.draw_networkx_labels(visible, pos, font_size=font_size, ax=ax, **options)
    ax.set_axis_off()
    return ax, pos


def draw_interactive(
    G: GraphLike,
    c: Any,
    x: Any,
    hover_text: Mapping[Any, str] | None = None,
    node_size: float = 10.0,
    pos: Any = None,
    cmap: Any = None,
) -> Any:
    """A Plotly figure of the nodes that shows each one's pair and coreness on hover.

    ``hover_text`` gives text to show in place of a node's label.
    """
    plotly = import_extra("plotly.graph_objects", extra="plotly", purpose="draw_interactive")
    network = to_nxgraph(G)
    shown, _, residual = classify_nodes(network, c, x)
    fills, outlines = set_node_colors(c, x, cmap, shown)
    pos = calc_node_pos(network) if pos is None else pos
    nodes = residual + shown  # later ones lie on top

    def describe(node: Any) -> str:
        name = html.escape(str((hover_text or {}).get(node, f"Node {node}")), quote=False)
        if node not in fills:
            return f"{name}<br>In no pair"
        return f"{name}<br>Pair {html.escape(str(c[node]))}<br>Coreness {x[node]:.3g}"

    markers = plotly.Scatter(
        x=[pos[node][0] for node in nodes],
        y=[pos[node][1] for node in nodes],
        mode="markers",
        hovertext=[describe(node) for node in nodes],
        hoverinfo="text",
        marker={
            "size": [node_size / 2] * len(residual)
            + [node_size * (1 + np.clip(x[node], 0, 1)) for node in shown],
            "symbol": ["square"] * len(residual) + ["circle"] * len(shown),
            "color": [fills.get(node, _RESIDUAL) for node in nodes],
            "line": {"color": [outlines.get(node, INK) for node in nodes], "width": 1},
        },
    )
    layout = {"template": "plotly_white", "width": 800, "height": 800}
    hidden = {"visible": False}
    return plotly.Figure(markers, layout | {"xaxis": hidden, "yaxis": hidden})


def _hues(cmap: Any, count: int) -> np.ndarray:
    """``count`` RGB rows. Too short a list of colours starts over."""
    from matplotlib import colormaps
    from matplotlib.colors import Colormap, to_rgba_array

    if cmap is None:
        cmap = PALETTE if count <= len(PALETTE) else "tab20" if count <= 20 else "turbo"
    if isinstance(cmap, str):
        cmap = colormaps[cmap]
    if isinstance(cmap, Colormap):
        qualitative = cmap.N <= 20
        cmap = cmap(np.arange(cmap.N) if qualitative else np.linspace(0.1, 0.9, count))
    elif isinstance(cmap, Mapping):
        cmap = list(cmap.values())
    return np.resize(to_rgba_array(cmap)[:, :3], (count, 3))
