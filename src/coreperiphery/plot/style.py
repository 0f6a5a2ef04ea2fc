"""Colours and axes that all figures share. The palette is Okabe and Ito's, safe for colour-blind
readers."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

CORE = "#D55E00"
PERIPHERY = "#0072B2"
MUTED = "#9AA3AD"
INK = "#1F2933"
PALETTE = (CORE, PERIPHERY, "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#F0E442", INK)
SCORE_COLORMAP = "viridis"
RASTERIZE_ABOVE = 1_500  # marks; more than this make a vector image heavy


def axes(ax: Axes | None, size: tuple[float, float] = (6.4, 4.4)) -> Axes:
    """The user's axes, or those of a new figure."""
    if ax is None:
        import matplotlib.pyplot as plt

        _, ax = plt.subplots(figsize=size, layout="constrained")
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def rows_size(n_rows: int) -> tuple[float, float]:
    """The inches of a wide figure in which each row has room for its label."""
    return 9.0, 0.9 + 0.27 * min(n_rows, 16) + 0.17 * max(n_rows - 16, 0)


def as_text(label: object, limit: int = 28) -> str:
    """A user's label, shortened, that Matplotlib shows as it is and never as mathematics."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(label))
    if len(text) > limit:
        text = text[: limit - 1] + "…"
    # A legend leaves out labels that start with an underscore.
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def plain_log_ticks(axis: Axis) -> None:
    """Label a logarithmic axis in plain numbers. Typesetting powers takes most of a plot's time."""
    from matplotlib import ticker

    low, high = axis.get_view_interval()
    steps = (1.0,) if high > 200 * low else (1.0, 2.0, 5.0)
    axis.set_major_locator(ticker.LogLocator(subs=steps, numticks=7))
    axis.set_major_formatter(lambda x, _: f"{x:,.0f}" if 1 <= x < 1e10 else f"{x:g}")
    axis.set_minor_locator(ticker.NullLocator())


def annotated_matrix(
    ax: Axes, names: list[str], shades: np.ndarray, values: np.ndarray, text: Callable[[float], str]
) -> None:
    """A small square table, shaded from 0 to 1, with its values written in the cells."""
    ax.imshow(np.nan_to_num(shades, nan=-0.1), cmap="Blues", vmin=-0.1, vmax=1.1)
    for (row, column), value in np.ndenumerate(values):
        ax.text(
            column,
            row,
            "–" if np.isnan(value) else text(value),
            color="white" if shades[row, column] > 0.62 else INK,
            fontsize=11 if len(names) < 7 else 8,
            ha="center",
            va="center",
        )
    ax.set_xticks(range(len(names)), names)
    if len(names) * max(map(len, names)) > 36:
        ax.set_xticks(range(len(names)), names, rotation=40, ha="right", rotation_mode="anchor")
    ax.set_yticks(range(len(names)), names)
    ax.tick_params(length=0, labelsize=9)
    ax.spines[:].set_visible(False)
