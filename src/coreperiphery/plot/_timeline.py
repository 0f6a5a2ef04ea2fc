"""Who is in the core, period by period."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from coreperiphery.errors import InputError
from coreperiphery.graph.node_values import display_names, positions_of
from coreperiphery.plot.style import CORE, INK, as_text, axes, rows_size
from coreperiphery.tracking.timeline import Timeline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAX_ROWS = 40
_SIZE_ROWS = 4  # the height of the upper panel
_OUTSIDE = "#DCE6EE"
_LABEL_CHARACTERS = 72  # that fit side by side


def timeline(timeline: Timeline, *, ax: Axes | None = None) -> Axes:
    """The core's size, above a row for each node that switches, in the order of first switches.

    A cell is shaded by the probability of being core, and blank where the node is absent. Filled
    marks are confirmed switches; hollow ones could be noise. Of more than 40 nodes the surest are
    shown. Those that never switch are folded into two rows.
    """
    from matplotlib.colors import LinearSegmentedColormap

    if not isinstance(timeline, Timeline):
        raise InputError(
            f"plot.timeline needs what track returns, not a {type(timeline).__name__}."
        )
    names, shades, changes = _rows(timeline)
    n_rows, n_periods = shades.shape
    ax = axes(ax, rows_size(n_rows + _SIZE_ROWS))
    # The upper panel lies within the axes, so that it keeps to the place that the caller gave.
    top = -_SIZE_ROWS - 0.6
    mesh = ax.pcolormesh(
        np.arange(n_periods + 1) - 0.5,
        np.arange(n_rows + 1),
        np.ma.masked_invalid(shades),
        cmap=LinearSegmentedColormap.from_list("coreness", [_OUTSIDE, CORE]),
        vmin=0,
        vmax=1,
        edgecolors="white" if n_periods <= 80 else "none",
        linewidth=0.6,
        rasterized=n_periods > 80,
    )
    ax.set(xlim=(-0.5, n_periods - 0.5), ylim=(n_rows, top))
    ax.set_yticks(np.arange(n_rows) + 0.5, names)
    for row in changes.loc[changes["confirmed"], "row"].unique():
        ax.get_yticklabels()[row].set_fontweight("bold")
    _label_periods(ax, timeline)
    ax.tick_params(axis="y", length=0)
    ax.tick_params(labelsize=9)
    ax.spines[:].set_visible(False)
    _draw_sizes(ax.inset_axes((-0.5, top, n_periods, _SIZE_ROWS), transform=ax.transData), timeline)
    _mark(ax, changes, timeline.params["ordered"])
    key = ax.inset_axes((1.02, 0, 0.018, min(n_rows, 9) / (n_rows - top)))
    ax.figure.colorbar(mesh, cax=key, ticks=[0, 1]).set_label("P(core)", size=9, labelpad=-4)
    key.tick_params(labelsize=9)
    return ax


def _rows(timeline: Timeline) -> tuple[list[str], np.ndarray, pd.DataFrame]:
    """The label and the shades of each row, and the switches with their rows and columns."""
    tables, history = timeline.tables, timeline.nodes["history"].to_numpy()
    coreness = tables["roles"]["coreness"].to_numpy().reshape(-1, len(history)).T
    changes = tables["changes"]
    changes = changes.assign(
        at=positions_of(timeline.graph, changes["node"], "changes"),
        column=changes["period"].map({period: at for at, period in enumerate(timeline.graphs)}),
    )
    surest = changes.sort_values("q_value", kind="stable")["at"].unique()
    changes = changes[changes["at"].isin(surest[:_MAX_ROWS])]
    shown = changes["at"].unique()
    rows = [
        (as_text(name), coreness[at])
        for name, at in zip(display_names(timeline.graph, shown), shown, strict=True)
    ]

    def folded(nodes: np.ndarray, words: str) -> list[tuple[str, np.ndarray]]:
        mean = pd.DataFrame(coreness[nodes]).mean().to_numpy()
        return [(f"{len(nodes):,} {words}", mean)] if len(nodes) else []

    always = folded(np.flatnonzero(history == "always"), "always in the core")
    rest = folded(surest[_MAX_ROWS:], "more that switch")
    never = folded(np.flatnonzero(history == "never"), "never in the core")
    names, shades = zip(*always, *rows, *rest, *never, strict=True)
    changes = changes.assign(row=len(always) + pd.Index(shown).get_indexer(changes["at"]))
    return list(names), np.array(shades), changes


def _label_periods(ax: Axes, timeline: Timeline) -> None:
    labels = [as_text(period, 20) for period in timeline.graphs]
    step = -(-len(labels) * (max(map(len, labels)) + 2) // _LABEL_CHARACTERS)
    if step == 1 or timeline.params["ordered"]:
        ax.set_xticks(range(0, len(labels), step), labels[::step])
    else:  # the name of a layer cannot be told from its neighbours'
        step = -(-len(labels) // 50)
        ax.set_xticks(range(0, len(labels), step), labels[::step], rotation=90)


def _draw_sizes(ax: Axes, timeline: Timeline) -> None:
    sizes = timeline.tables["periods"]["core_size"].to_numpy()
    edges = np.arange(len(sizes) + 1) - 0.5
    ax.stairs(sizes, edges, color=CORE, alpha=0.12, fill=True)
    ax.stairs(sizes, edges, color=CORE, linewidth=1.8, baseline=None)
    ax.set(xlim=edges[[0, -1]], ylim=(0, 1.12 * max(sizes.max(), 1)), xticks=[])
    ax.set_ylabel("core size", size=9)
    ax.locator_params(axis="y", nbins=3, integer=True)
    ax.tick_params(labelsize=9)
    ax.spines[["top", "right"]].set_visible(False)


def _mark(ax: Axes, changes: pd.DataFrame, ordered: bool) -> None:
    words = {"entry": "enters", "exit": "leaves"} if ordered else {"entry": "in", "exit": "out"}
    for confirmed in (True, False):
        for kind, marker in (("entry", "^"), ("exit", "v")):
            marked = changes[(changes["kind"] == kind) & (changes["confirmed"] == confirmed)]
            if len(marked):
                ax.plot(
                    marked["column"] - 0.5 * ordered,
                    marked["row"] + 0.5,
                    marker,
                    color=INK,
                    markerfacecolor=INK if confirmed else "white",
                    markersize=7.5 if confirmed else 6,
                    markeredgewidth=0.8,
                    label=f"{words[kind]}, {'confirmed' if confirmed else 'could be noise'}",
                )
    if len(changes):
        ax.legend(
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=4,
            frameon=False,
            fontsize=8.5,
            handletextpad=0,
            columnspacing=0.8,
            borderaxespad=0,
        )
