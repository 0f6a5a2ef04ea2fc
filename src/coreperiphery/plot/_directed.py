"""The roles of a directed result, and the arcs between them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from coreperiphery._runtime import counted
from coreperiphery.plot.style import CORE, INK, MUTED, PERIPHERY, as_text, axes
from coreperiphery.result import Result, require_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LARGEST_RADIUS = 0.27  # the roles stand on a circle of radius 1
_SMALLEST_RADIUS = 0.04
_WIDEST_ARROW = 7.0  # points
_FAINTEST = 0.01  # of the highest density
_BEND = 0.14


def role_diagram(result: Result, *, ax: Axes | None = None) -> Axes:
    """Each role as a disc, with arrows as wide as the density of arcs from one role to another.

    A disc's area follows its number of nodes. The blocks that the design expects to be dense are
    dark and carry their density; the others are grey, or left out below a hundredth of the
    highest density.

    Parameters
    ----------
    result
        A result of :func:`directed_blocks`.
    ax
        The axes to draw on; by default, those of a new figure.

    Returns
    -------
    Axes

    Examples
    --------
    >>> import coreperiphery as cp
    >>> ax = cp.plot.role_diagram(cp.directed_blocks(cp.generate.directed_blocks(400)))
    """
    from matplotlib.patches import Circle

    require_result(result, "role_diagram", "directed_blocks")
    roles, blocks = result.tables["roles"], result.tables["blocks"]
    sizes, n_roles = roles["size"].to_numpy(), len(roles)
    # Points of the plane are complex numbers. The first role is on the left, and the last
    # mirrors it on the right.
    centres = -1j * np.exp(-2j * np.pi * (np.arange(n_roles) + 0.5) / n_roles)
    radii = np.maximum(_LARGEST_RADIUS * np.sqrt(sizes / sizes.max()), _SMALLEST_RADIUS)

    ax = axes(ax, (5.6, 5.0))
    for role, centre, radius, size, core in zip(
        roles["role"], centres, radii, sizes, roles["core"], strict=True
    ):
        color = CORE if core else PERIPHERY
        ax.add_patch(Circle(_xy(centre), radius, color=color, fill=bool(size), zorder=3))
        text = f"{as_text(role, 16)}\n{counted(size, 'node')}"
        _draw_name(ax, text, centre, radius, color)
    highest = blocks["density"].max()
    for cell, (density, dense) in enumerate(zip(blocks["density"], blocks["dense"], strict=True)):
        if density > (0 if dense else _FAINTEST * highest):
            a, b = divmod(cell, n_roles)
            curve = _loop(centres[a], radii[a]) if a == b else _arc(centres[[a, b]], radii[[a, b]])
            _draw_arrow(ax, curve, density / highest, f"{density:.2g}" if dense else None)
    ax.set_xlim(centres.real.min() - 1.2, centres.real.max() + 1.2)
    ax.set_ylim(centres.imag.min() - 0.9, centres.imag.max() + 0.9)
    ax.set_aspect("equal")
    ax.set_axis_off()
    return ax


def _xy(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def _draw_name(ax: Axes, text: str, centre: complex, radius: float, color: str) -> None:
    """Text that starts just beyond a disc's loop and runs outwards."""
    across = "left" if centre.real > 0.8 else "right" if centre.real < -0.8 else "center"
    upward = "bottom" if centre.imag > 0.4 else "top" if centre.imag < -0.4 else "center"
    at = _xy(centre * (1.5 + radius))
    ax.text(*at, text, ha=across, va=upward, ma="center", color=color, weight="bold")


def _arc(centres: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Points from one disc to another, bent to the left so that opposite arrows keep apart."""
    along = np.linspace(0, 1, 200)
    points = centres[0] + (centres[1] - centres[0]) * (along + 2j * _BEND * along * (1 - along))
    return points[(np.abs(points[:, None] - centres) > radii + 0.03).all(axis=1)]


def _loop(centre: complex, radius: float) -> np.ndarray:
    """Points of a small circle that leaves a disc outwards and comes back."""
    points = centre * (1 + radius + 0.12 - 0.17 * np.exp(1j * np.linspace(0, 2 * np.pi, 200)))
    return points[np.abs(points - centre) > radius + 0.02]


def _draw_arrow(ax: Axes, curve: np.ndarray, strength: float, label: str | None) -> None:
    """An arrow along a curve: dark if it has a label, grey if not."""
    color, layer = (INK, 2) if label else (MUTED, 1)
    head = 0.06 + 0.08 * strength
    tip = curve[-1]
    neck = np.flatnonzero(np.abs(curve - tip) > head)[-1] + 1
    width = max(_WIDEST_ARROW * strength, 0.4)
    shaft = curve[: neck + 2]
    ax.plot(shaft.real, shaft.imag, color=color, lw=width, solid_capstyle="butt", zorder=layer)
    corners = np.array([tip, *(curve[neck] + (tip - curve[neck]) * np.array([0.55j, -0.55j]))])
    ax.fill(corners.real, corners.imag, color=color, lw=0, zorder=layer)
    if label:
        box = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none"}
        at = _xy(curve[len(curve) * 3 // 8])
        ax.text(*at, label, ha="center", va="center", size="small", color=INK, bbox=box, zorder=4)
