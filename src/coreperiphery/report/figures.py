"""Figures as images that the page carries inside itself."""

from __future__ import annotations

import base64
import io
import threading
import warnings
from typing import Any, NamedTuple

import matplotlib.style
from matplotlib.figure import Figure

from coreperiphery import plot

# Text stays text in the image, so that the browser draws scripts that Matplotlib's font lacks.
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "coreperiphery",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
}
_style_lock = threading.Lock()  # Matplotlib's style is global

_SIZES = {
    "adjacency": (5.6, 5.7),
    "structures": (5.2, 2.7),
    "null_distribution": (5.2, 2.7),
    "network": (8.4, 6.4),
}
_USUAL_SIZE = (5.6, 4.9)

CAPTIONS = {
    "structures": "Each structure is a way to describe the edges. The one that saves the most "
    "nats (units of information), after paying for its own labels, wins.",
    "null_distribution": "One short search, on the network and on random graphs. The farther the "
    "network stands to their right, the less chance explains it.",
    "adjacency": "Rows and columns are nodes, and ink is edges. A core shows as a dark corner of "
    "its block.",
    "block_densities": "How densely each block is joined to itself and to the others.",
    "network": "The network, coloured by the blocks of the winning structure.",
    "agreement": "How far the cores agree: 1 is the same core, and 0 is chance. The methods define "
    "a core differently, so low agreement is no fault.",
    "coreness_profile": "Nodes by falling coreness. A steep step is a sharply bounded core.",
    "rich_club": "Above 1, the nodes of high degree are joined more than their degrees explain.",
    "role_diagram": "The roles, and the arcs between them.",
    "degree_betweenness": "Core nodes lie on the shortest paths between others.",
    "cluster_relations": "Each arrow runs from a core to one of its peripheries.",
    "spatial_scores": "Core scores on the nodes' positions.",
    "timeline": "A row for each node that switches, blank where it is absent. Only the filled "
    "marks stand out from noise.",
    "embedding": "Scores on the first two principal components.",
}


class Image(NamedTuple):
    """A figure as a data URI, or the reason why there is none."""

    source: str | None
    caption: str
    name: str


def image(name: str, shown: Any, size: tuple[float, float] | None = None) -> Image:
    """The figure of the public plot ``name``. One that fails does not sink the page."""
    svg = io.BytesIO()
    with _style_lock, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=size or _SIZES.get(name, _USUAL_SIZE))
        try:
            getattr(plot, name)(shown, ax=figure.add_subplot())
            figure.savefig(svg, format="svg", dpi=150, bbox_inches="tight", metadata={"Date": None})
        except Exception as error:
            return Image(None, f"This figure could not be drawn: {error}", name)
    encoded = base64.b64encode(svg.getvalue()).decode("ascii")
    return Image(f"data:image/svg+xml;base64,{encoded}", CAPTIONS[name], name)
