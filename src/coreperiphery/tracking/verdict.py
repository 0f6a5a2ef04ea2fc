"""A timeline in plain sentences. Only confirmed changes are named."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from coreperiphery._runtime import counted
from coreperiphery.analysis.words import listed, some_of
from coreperiphery.graph.node_values import display_names, positions_of
from coreperiphery.tracking.tables import FALSE_SHARE, LEVEL
from coreperiphery.tracking.timeline import Timeline

_NAMED = 10
_CLOSE_NATS = 5
_MANY = 20  # periods
_NO_CORE = {
    "random": "no split into a core and a periphery describes the edges better than chance does",
    "communities": "the edges are better described by communities, which may have cores of their "
    "own",
    "unlinked_hubs": "the most active nodes are joined less to each other than to the rest",
}


def verdict_of(timeline: Timeline) -> list[str]:
    stats = timeline.stats
    if not stats["has_core"]:
        return [
            f"There is no core to follow: {_NO_CORE[stats['shape']]}.",
            "No changes are listed. This looks for one core, which lasts; analyze, on one "
            f"{_unit(timeline)} at a time, also finds several.",
        ]
    return [
        _answer(timeline),
        *_confirmed(timeline),
        *_change_points(timeline),
        _size(timeline),
        *_doubts(timeline),
    ]


def fluctuates(timeline: Timeline) -> bool:
    """Whether roles vary beyond noise, but no more in their order than in any other."""
    fixed, order = timeline.stats["p_value_fixed"], timeline.stats["p_value_order"]
    return order is not None and fixed <= LEVEL < order


def _unit(timeline: Timeline) -> str:
    return "period" if timeline.params["ordered"] else "layer"


def _p(value: float) -> str:
    return f"p = {value:.2g}"


def _answer(timeline: Timeline) -> str:
    stats, ordered = timeline.stats, timeline.params["ordered"]
    p = _p(stats["p_value_fixed"])
    if stats["p_value_fixed"] > LEVEL:
        what = "change in it" if ordered else "difference between the layers"
        return f"There is a core, and no {what} stands out from noise ({p})."
    if fluctuates(timeline):
        return (
            f"The core fluctuates ({p}), but no lasting change shows "
            f"({_p(stats['p_value_order'])} for the order of the periods): its switches may be "
            "passing bursts of activity."
        )
    if not stats["confirmed"]:
        return f"Ties to the core shift beyond noise ({p}), but no one node's switch is confirmed."
    if not ordered:
        nodes = timeline.tables["changes"].query("confirmed")["node"].nunique()
        return f"The core differs between the layers ({p}), confirmed for {counted(nodes, 'node')}."
    kinds = timeline.tables["changes"].query("confirmed")["kind"].tolist()
    counts = [
        counted(kinds.count(kind), f"confirmed {kind}", f"confirmed {plural}")
        for kind, plural in (("entry", "entries"), ("exit", "exits"))
        if kind in kinds
    ]
    return f"The core changed ({p}): {listed(counts)}."


def _names(timeline: Timeline, labels: pd.Series | pd.Index) -> list[str]:
    names = display_names(timeline.graph, positions_of(timeline.graph, labels, "changes"))
    return [f"node {name}" if name.isdecimal() else name for name in names]


def _confirmed(timeline: Timeline) -> Iterator[str]:
    """One sentence for each kind of history, so that a brief visit does not read as an entry."""
    changes = timeline.tables["changes"].query("confirmed")
    once = ~changes["node"].duplicated(keep=False)
    if timeline.params["ordered"]:
        groups = {
            "Entered the core": changes[once & (changes["kind"] == "entry")],
            "Left the core": changes[once & (changes["kind"] == "exit")],
            "Moved in and out": changes[~once],
        }
    else:
        groups = {
            "In the core only in some layers": changes[changes["kind"] == "entry"],
            "In the core except in some layers": changes[changes["kind"] == "exit"],
        }
    for title, rows in groups.items():
        surest = rows.sort_values("q_value", kind="stable")["node"].unique()
        shown = rows[rows["node"].isin(surest[:_NAMED])]
        steps: dict[object, list[str]] = {}
        for node, period, kind in zip(shown["node"], shown["period"], shown["kind"], strict=True):
            way = {"entry": "in ", "exit": "out "}[kind] if title == "Moved in and out" else ""
            unit = f"{_unit(timeline)} " * (str(period).isdecimal() and len(str(period)) < 4)
            steps.setdefault(node, []).append(f"{way}{unit}{period}")
        named = [
            f"{name} ({', '.join(each[:4])}{', …' * (len(each) > 4)})"
            for name, each in zip(
                _names(timeline, shown["node"].drop_duplicates()), steps.values(), strict=True
            )
        ]
        if named:
            yield f"{title}: {some_of(named, len(surest), _NAMED)}."


def _change_points(timeline: Timeline) -> Iterator[str]:
    points = timeline.tables["periods"].query("change_point")
    if len(points):
        where = some_of([str(period) for period in points["period"]])
        yield (
            f"The changes bunch in {_unit(timeline)}{'s' * (len(points) > 1)} {where}: "
            f"{points['confirmed'].sum():,} of the {timeline.stats['confirmed']:,} confirmed."
        )


def _size(timeline: Timeline) -> str:
    periods, nodes = timeline.tables["periods"], timeline.nodes
    sizes, names = periods["core_size"].tolist(), list(timeline.graphs)
    least, most, ends = min(sizes), max(sizes), (sizes[0], sizes[-1])
    if least == most:
        text = f"The core has {counted(most, 'node')} in every {_unit(timeline)}"
    elif timeline.params["ordered"] and sorted(ends) == [least, most]:
        text = (
            f"The fitted core goes from {ends[0]:,} nodes ({names[0]}) to {ends[1]:,} ({names[-1]})"
        )
    else:
        text = f"The fitted core has from {least:,} to {most:,} nodes"
    always = int((nodes["history"] == "always").sum())
    always_in = f"{counted(always, 'is', 'are') if always else 'none is'} always in it"
    always_in += " while present" * bool((nodes["periods_present"] < len(periods)).any())
    return (
        f"{text}. Of all {len(nodes):,} nodes, {always_in}, and "
        f"{(nodes['history'] == 'never').sum():,} never."
    )


def _doubts(timeline: Timeline) -> Iterator[str]:
    stats, changes, unit = timeline.stats, timeline.tables["changes"], _unit(timeline)
    if others := stats["switches"] - stats["confirmed"]:
        further = "further " * bool(stats["confirmed"])
        switches = counted(others, f"{further}switch", f"{further}switches")
        yield f"The fit has {switches} that could be noise; the table of changes has all."
    if others and not stats["confirmed"] and unit == "period" and len(timeline.graphs) > _MANY:
        yield "Fewer, longer periods may give enough evidence on single nodes."
    if stats["confirmed"]:
        yield (
            f"Up to about {FALSE_SHARE:.0%} of the confirmed nodes may be there by chance. Where "
            "activity is a gradient, such a node did rise or fall, but when it crossed depends on "
            "where the line falls."
        )
    marginal = changes.query("confirmed and at_margin")["node"].drop_duplicates()
    if len(marginal):
        yield (
            f"For {some_of(_names(timeline, marginal[:_NAMED]), len(marginal), _NAMED)}, a switch "
            "rests on the period of arrival or departure. Being there for only part of it would "
            "look the same."
        )
    if away := int((timeline.nodes["periods_present"] < len(timeline.graphs)).sum()):
        yield (
            f"{counted(away, 'node is', 'nodes are')} absent from some {unit}s. That counts as "
            "neither an entry nor an exit."
        )
    if (stats["communities_nats_saved"] or 0) > stats["nats_saved"]:
        yield (
            "Communities describe the edges better than this core does. It spans them, so read it "
            "as the most active nodes, and not as one group."
        )
    if stats["nats_saved"] < _CLOSE_NATS:
        yield "That there is a core at all is a close call."
