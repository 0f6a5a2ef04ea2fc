"""The ordered adjacency matrix, and the densities of its blocks."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.patches import Rectangle

from coreperiphery.graph.internal import edges_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import display_names
from coreperiphery.plot._arrangement import Arrangement, arrange
from coreperiphery.plot.style import CORE, INK, annotated_matrix, as_text, axes, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from coreperiphery.analysis.outcome import Analysis
    from coreperiphery.result import Result

_EXACT_UP_TO, _BINS = 400, 200
_NAMED_UP_TO = 40
_OUTLINED_GROUPS = 40
_LEAST_VISIBLE_SHARE, _GROUPS_IN_CLOSE_UP = 0.02, 10
_MAX_BLOCKS = 10
_SHADES = ListedColormap(colormaps["Blues"](np.linspace(0.18, 1, 128)))


def adjacency(result: Result | Analysis, *, ax: Axes | None = None) -> Axes:
    """The adjacency matrix, ordered by block and then by coreness. Rows send to columns.

    Above 400 nodes, each cell is a bin of node pairs, shaded by its density of edges. Isolated
    nodes are left out. Where all groups are too small to see, only the largest are shown.
    """
    ax = axes(ax, (6.0, 6.2))
    arrangement = _legible_part(ax, arrange(result))
    order = arrangement.order()
    n = len(order)
    n_bins = n if n <= _EXACT_UP_TO else _BINS
    bins = np.full(arrangement.graph.n_nodes, -1)
    bins[order] = np.arange(n) * n_bins // n
    edges, pairs = _counts(arrangement.graph, bins, n_bins)
    extent = (0, n, n, 0)
    if n_bins == n:
        image = np.ma.masked_equal(edges, 0)
        ax.imshow(image, cmap=ListedColormap([INK]), extent=extent, interpolation="none")
    else:
        density = np.ma.masked_equal(edges, 0) / np.maximum(pairs, 1)
        drawn = ax.imshow(
            density, cmap=_SHADES, norm=LogNorm(), extent=extent, interpolation="none"
        )
        below = ax.inset_axes((0.2, -0.17, 0.6, 0.025))
        bar = ax.figure.colorbar(drawn, cax=below, orientation="horizontal", label="density")
        plain_log_ticks(bar.ax.xaxis)
    _mark_blocks(ax, arrangement)
    if n <= _NAMED_UP_TO:
        names = [as_text(name, 16) for name in display_names(arrangement.graph, order)]
        ax.set_xticks(np.arange(n) + 0.5, names, rotation=90, fontsize=7)
    else:
        ax.xaxis.set_major_formatter("{x:,.0f}")
        ax.locator_params(axis="x", nbins=5)
        ax.set_xlabel("nodes by block, then by coreness")
    return ax


def block_densities(result: Result | Analysis, *, ax: Axes | None = None) -> Axes:
    """The share of node pairs that are joined, within and between blocks. Rows send to columns.

    Blocks after the ninth are pooled, and isolated nodes are left out.
    """
    arrangement = arrange(result)
    blocks, names = arrangement.blocks, [as_text(name, 16) for name in arrangement.names]
    if len(names) > _MAX_BLOCKS:
        kept = _MAX_BLOCKS - 1
        if arrangement.groups is not None:  # do not part a core from its periphery
            kept = int(np.searchsorted(arrangement.groups, arrangement.groups[kept]))
        blocks, names = np.minimum(blocks, kept), [*names[:kept], "all others"]
    edges, pairs = _counts(arrangement.graph, blocks, len(names), loops=False)
    if getattr(result, "method", None) == "directed_blocks":  # as in its own table, with loops
        table = result.tables["blocks"].set_index(["source", "target"])
        shown = table.loc[list(itertools.product(arrangement.names, repeat=2))]
        edges, pairs = (shown[name].to_numpy().reshape(edges.shape) for name in ("edges", "pairs"))
    percent = 100 * edges / np.where(pairs > 0, pairs, np.nan)
    ax = axes(ax, (5.6, 5.2))
    shades = np.log10(np.where(percent > 0, percent, np.nan))
    finite = shades[np.isfinite(shades)]
    low, high = (finite.min(), finite.max()) if len(finite) else (0, 1)
    annotated_matrix(ax, names, (shades - low) / max(high - low, 0.5), percent, _percent_text)
    ax.set_title("% of node pairs joined", fontsize=10)
    if arrangement.graph.directed:
        ax.set(xlabel="to", ylabel="from")
    return ax


def _legible_part(ax: Axes, arrangement: Arrangement) -> Arrangement:
    groups, sizes = arrangement.groups, arrangement.sizes
    if groups is None or np.bincount(groups, sizes).max() > _LEAST_VISIBLE_SHARE * sizes.sum():
        return arrangement
    kept = int(np.searchsorted(groups, _GROUPS_IN_CLOSE_UP))
    ax.set_title(f"the {_GROUPS_IN_CLOSE_UP} largest of {groups[-1] + 1:,} groups", fontsize=10)
    return arrangement._replace(
        blocks=np.where(arrangement.blocks < kept, arrangement.blocks, -1),
        names=arrangement.names[:kept],
        groups=groups[:kept],
    )


def _percent_text(percent: float) -> str:
    if percent >= 10 or percent == 0:
        return f"{percent:.0f}"
    return f"{percent:.2g}" if percent >= 0.01 else f"{percent:.0e}".replace("e-0", "e-")


def _counts(
    graph: Graph, cells: np.ndarray, n_cells: int, *, loops: bool = True
) -> tuple[np.ndarray, np.ndarray]:
    """Matrix entries and ordered pairs from each set of nodes to each; −1 is in no set."""
    sources, targets, _ = edges_of(graph)
    rows, columns = cells[sources], cells[targets]
    kept = (rows >= 0) & (columns >= 0) & (loops | (sources != targets))
    flat = np.bincount(rows[kept] * n_cells + columns[kept], minlength=n_cells**2)
    edges = flat.reshape(n_cells, n_cells)
    sizes = np.bincount(cells[cells >= 0], minlength=n_cells).astype(np.float64)
    return edges if graph.directed else edges + edges.T, np.outer(sizes, sizes) - np.diag(sizes)


def _mark_blocks(ax: Axes, arrangement: Arrangement) -> None:
    """A coloured margin that names the larger blocks, and lines where they end."""
    sizes = arrangement.sizes
    ends, n = np.cumsum(sizes), int(sizes.sum())
    margin = n / 45
    along = np.searchsorted(ends, np.linspace(0, n, 2000, endpoint=False), side="right")
    strip = arrangement.colors[along][:, None]
    ax.imshow(strip, extent=(-1.4 * margin, -0.4 * margin, n, 0), interpolation="nearest")
    if arrangement.groups is None:
        for end in ends[:-1]:
            ax.plot([0, n, np.nan, end, end], [end, end, np.nan, 0, n], color=CORE, linewidth=0.7)
    else:
        group_sizes = np.bincount(arrangement.groups, sizes)[:_OUTLINED_GROUPS]
        for end, size in zip(np.cumsum(group_sizes), group_sizes, strict=True):
            if size > n / 100:
                corner = (end - size, end - size)
                ax.add_patch(Rectangle(corner, size, size, fill=False, color=CORE, linewidth=0.7))
    middles, named = ends - sizes / 2, [0]
    for block in np.flatnonzero(sizes > n / 200):
        if middles[block] - middles[named[-1]] > n / 20:
            named.append(int(block))
    ax.set_yticks(middles[named], [as_text(arrangement.names[b], 16) for b in named], fontsize=8)
    ax.tick_params(axis="y", length=0)
    ax.spines[:].set_visible(False)
    ax.add_patch(Rectangle((0, 0), n, n, fill=False, color=INK, linewidth=0.6, clip_on=False))
    ax.set(xlim=(-1.4 * margin, n), ylim=(n, 0))
