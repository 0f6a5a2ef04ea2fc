"""The rich-club curve."""

from __future__ import annotations

from typing import TYPE_CHECKING

from coreperiphery.plot.style import CORE, MUTED, PERIPHERY, RASTERIZE_ABOVE, axes
from coreperiphery.result import Result, require_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVEL = 0.05


def rich_club(result: Result, *, ax: Axes | None = None) -> Axes:
    """The normalised rich-club coefficient against k; the plain one if there were no draws.

    Above 1, the nodes of degree above k are joined more tightly than their degrees explain.
    Dots mark p ≤ 0.05, which is not corrected for the many k.
    """
    curve = require_result(result, "plot.rich_club", "rich_club").tables["curve"]
    normalized = "normalized" in curve
    column = "normalized" if normalized else "coefficient"
    ax = axes(ax, (6.2, 4.0))
    ax.plot(curve["k"], curve[column], color=PERIPHERY, marker="o" * (len(curve) == 1))
    if normalized:
        ax.axhline(1, color=MUTED, linestyle="--", linewidth=1, label="same degrees, at random")
        marked = curve[curve["p_value"] <= _LEVEL]
        if len(marked):
            ax.plot(
                marked["k"],
                marked[column],
                "o",
                color=CORE,
                markersize=4,
                label=f"p ≤ {_LEVEL}, uncorrected",
                rasterized=len(marked) > RASTERIZE_ABOVE,
            )
        ax.legend(frameon=False)
    ax.set(
        xlabel="k (the club has degree above k)",
        ylabel="normalised " * normalized + "rich-club coefficient",
    )
    ax.locator_params(axis="x", nbins=6, integer=True)
    return ax
