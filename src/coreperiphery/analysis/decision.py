"""From figures to an answer.

Lengths say what exists, and effect sizes what is worth calling a core. Nearly every real network
has detectably unequal nodes, so significance alone would find cores everywhere. The thresholds of
the effect sizes are conventions.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from coreperiphery.analysis.answer import Boundary, Cores, cores_of

CLEAR_NATS = 5.0
STRONG_HUBS, SOME_HUBS, HUBS_IN_GROUPS = 0.35, 0.1, 0.05  # nats for each edge
MIXED, LINKED, ATTACHED, CLUB, STRETCHED, STRONG_SIZES = 0.5, 0.5, 1.5, 1.5, 1.15, 0.25

# A figure within its band is tried at both ends, and the call is close if the answer moves.
_NATS = (-CLEAR_NATS, CLEAR_NATS)
_EDGE_BANDS = {
    "hub_strength": (0.28, 0.42),
    "hub_strength_in_groups": (0.28, 0.42),
    "hub_mixing": (0.4, 0.6),
    "group_lead": (-CLEAR_NATS, 2 * CLEAR_NATS),
    "core_saving": _NATS,
    "core_lead": _NATS,
    "pairs_lead": _NATS,
    "linkage": (0.45, 0.55),
    "attachment": (1.35, 1.65),
    "club_ratio": (1.35, 1.65),
}
_WEIGHT_BANDS = {
    "size_strength": (0.2, 0.3),
    "centre_share": (0.45, 0.55),
    "weight_nats": (3.0, 7.0),
    "hub_strength": _EDGE_BANDS["hub_strength"],
}


class Call(NamedTuple):
    """An answer, the rule that gave it and, if it was close, the figure and the other answer."""

    cores: Cores
    rule: str
    close_figure: str | None = None
    other: Cores | None = None

    @property
    def stats(self) -> dict[str, Any]:
        return {"rule": self.rule, "close_figure": self.close_figure, "other_answer": self.other}


class EdgeFigures(NamedTuple):
    """Leads and savings are in nats. A lead is over the shortest of the other descriptions."""

    core_lead: float  # of two blocks or layers
    pairs_lead: float
    core_saving: float  # of two blocks or layers, against the random graph
    group_lead: float
    linkage: float
    attachment: float
    hub_strength: float
    hub_strength_in_groups: float
    hub_mixing: float
    club_saving: float
    club_ratio: float
    groups_with_core: int

    @property
    def has_groups(self) -> bool:
        return self.group_lead >= CLEAR_NATS

    @property
    def beyond_degrees(self) -> bool:
        return self.club_saving >= CLEAR_NATS and self.club_ratio >= CLUB


def has_unlinked_hubs(figures: EdgeFigures | HubFigures) -> bool:
    return figures.hub_strength >= STRONG_HUBS and figures.linkage < LINKED


def decide_by_edges(figures: EdgeFigures) -> Call:
    return _with_doubt(_by_edges, figures, _EDGE_BANDS)


def _by_edges(f: EdgeFigures) -> Call:
    linked, core_pays = f.linkage >= LINKED, f.core_saving > 0
    if f.core_lead > 0 and linked:
        return Call("one", "shortest")
    if f.pairs_lead > 0 and linked and f.has_groups and f.hub_strength_in_groups >= HUBS_IN_GROUPS:
        return Call("several", "shortest")
    if not linked or f.attachment < ATTACHED:
        return Call("none", "hubs are no core")
    if not f.has_groups:
        return Call("one" if core_pays else "none", "no groups")
    if f.hub_strength < STRONG_HUBS and not f.beyond_degrees:
        return Call("none", "mild hubs")
    if f.hub_mixing >= MIXED and core_pays:
        return Call("one", "hubs span groups")
    if f.hub_strength_in_groups < STRONG_HUBS and not f.beyond_degrees:
        return Call("none", "mild hubs in groups")
    if f.groups_with_core > 1:
        return Call("several", "hubs in groups")
    # The hubs keep to their groups, and yet a core pays in one at most.
    return Call("one" if core_pays else "none", "hubs in one group", "groups_with_core", "several")


class HubFigures(NamedTuple):
    """What the degrees and the hubs' own subgraph show, without a search."""

    core_saving: float  # of the split at the hubs, against the random graph
    core_lead: float  # and against the degrees
    linkage: float
    attachment: float
    hub_strength: float
    hub_mixing: float


def decide_by_hubs(figures: HubFigures) -> Call:
    bands = {name: band for name, band in _EDGE_BANDS.items() if name in figures._fields}
    return _with_doubt(_by_hubs, figures, bands)


def _by_hubs(f: HubFigures) -> Call:
    if f.linkage < LINKED or f.attachment < ATTACHED:
        return Call("none", "hubs are no core")
    if f.core_saving <= 0 or (f.hub_strength < STRONG_HUBS and f.core_lead < 0):
        return Call("none", "mild hubs")
    if f.hub_mixing >= MIXED:
        return Call("one", "hubs span groups")
    return Call("several", "hubs in groups")


def decide_boundary(blocks: float, refund: float, degrees: float, *, gap: bool = False) -> Boundary:
    """From the lengths by blocks and by degrees. ``refund`` is the cost of doubtful labels, and
    ``gap`` whether the least degree in the core is twice the greatest outside."""
    if gap or blocks + CLEAR_NATS <= degrees:
        return "sharp"
    return "gradual" if blocks - refund >= degrees + CLEAR_NATS else "undecided"


class WeightFigures(NamedTuple):
    """The shortest description with weights, beside what the edges alone gave."""

    shortest: str
    weight_nats: float
    direction_nats: float
    size_strength: float
    centre_share: float  # of the nats that a centre and groups save
    edges: Call
    edges_sharp: bool
    hub_strength: float
    local: bool
    unlinked_hubs: bool


def decide_by_weights(figures: WeightFigures) -> Call:
    """A rule whose name starts with "edges" leaves their answer standing."""
    return _with_doubt(_by_weights, figures, _WEIGHT_BANDS)


def _by_weights(f: WeightFigures) -> Call:
    if f.weight_nats < CLEAR_NATS:
        if f.shortest == "random" and f.direction_nats >= CLEAR_NATS:
            return Call("one", "senders and receivers")
        return f.edges._replace(rule="edges, as weights add nothing")
    if f.shortest == "directed" or f.unlinked_hubs:
        return f.edges._replace(rule="edges, which lead")
    if not f.shortest.endswith("gradient"):
        return Call(cores_of(f.shortest), "shortest")
    grouped = f.shortest == "groups_gradient"
    if (grouped or f.local) and f.size_strength < STRONG_SIZES:
        if f.edges.cores != "none" and (f.edges_sharp or f.hub_strength >= STRONG_HUBS):
            return f.edges._replace(rule="edges, as sizes are mild")
        if f.edges.cores == "none":  # a close call among the edges is one here too
            return f.edges._replace(rule="mild sizes")
        return Call("none", "mild sizes")
    return Call("several" if grouped and f.centre_share < 0.5 else "one", "sizes")


def _with_doubt(
    rule: Callable[[Any], Call], figures: Any, bands: Mapping[str, tuple[float, float]]
) -> Call:
    call = rule(figures)
    if call.other:
        return call
    close = [name for name, (low, high) in bands.items() if low < getattr(figures, name) < high]
    # Each alone, and then together, since several figures can each stand in the way of an answer.
    for names in (each for count in (1, 2, 3) for each in itertools.combinations(close, count)):
        for ends in itertools.product(*map(bands.__getitem__, names)):
            other = rule(figures._replace(**dict(zip(names, ends, strict=True)))).cores
            if other != call.cores:
                return call._replace(close_figure=names[0], other=other)
    return call
