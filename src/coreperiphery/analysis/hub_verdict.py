"""The sentences of the verdict from the hubs alone. They need no graph, so Spark can say them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from coreperiphery.analysis import decision
from coreperiphery.analysis.answer import Answer
from coreperiphery.analysis.phrases import NO_EVIDENCE, close_call, hedged, unlinked_hubs
from coreperiphery.analysis.words import listed, percent

LEADERS = 5


def hub_verdict(answer: Answer, stats: Mapping[str, Any], leaders: Sequence[str]) -> dict[str, str]:
    """A sentence for each question. ``leaders`` are the names of the best-connected nodes."""
    if stats["rule"] == "complete":
        return {"cores": NO_EVIDENCE}
    has_core = answer.cores != "none"
    sentences = {
        "cores": hedged(_found(answer, stats), answer, stats),
        "leaders": _leaders(answer, stats, leaders),
        "close_call": close_call(stats),
        "boundary": has_core and _boundary(answer, stats),
        "caution": (
            "This quick answer rests on the best-connected nodes alone. It can miss a weak core, "
            "and it says nothing of communities, weights, direction or chance."
        ),
    }
    return {question: sentence for question, sentence in sentences.items() if sentence}


def _found(answer: Answer, stats: Mapping[str, Any]) -> str:
    hubs, nodes = stats["hubs"], stats["nodes"]
    share = f"{hubs:,} of the {nodes:,} connected nodes ({percent(hubs / nodes)})"
    if answer.cores == "one":
        return f"one core, which holds about {share}"
    if answer.cores == "several":
        return f"several cores: its hubs keep to their own groups. Together they hold about {share}"
    return unlinked_hubs(stats) if answer.unlinked_hubs else "no clear core"


def _leaders(answer: Answer, stats: Mapping[str, Any], names: Sequence[str]) -> str | None:
    if answer.cores == "one":
        verb = "is led by" if stats["hubs"] > len(names) else "consists of"
        return f"The core {verb} {listed(names[: stats['hubs']])}."
    if answer.cores == "none" and stats["hub_strength"] < decision.SOME_HUBS:
        return None
    return f"The nodes with the most ties are {listed(names)}."


def _boundary(answer: Answer, stats: Mapping[str, Any]) -> str:
    cut = f"Nodes with {stats['hub_degree']:,} ties or more are counted as core."
    if answer.boundary == "gradual":
        return f"{cut} There is no sharp boundary, so treat that cut as a convention."
    return f"{cut} The boundary is sharp." if answer.boundary == "sharp" else cut
