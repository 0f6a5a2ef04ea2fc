"""What the full verdict and that from the hubs alone both say."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from coreperiphery.analysis import decision
from coreperiphery.analysis.answer import Answer
from coreperiphery.analysis.words import percent

NO_EVIDENCE = (
    "These data cannot tell whether there is a core: every node is joined to every other, and no "
    "weights tell the ties apart."
)
_READINGS = {"none": "no core", "one": "one core", "several": "several cores"}
_HUBS = f"unequal the degrees are (a score of {{}}; a core needs {decision.STRONG_HUBS})"
_CLOSE = {
    "hub_strength": _HUBS,
    "hub_strength_in_groups": _HUBS.replace("are", "are within the groups"),
    "hub_mixing": (
        f"often the hubs cross groups ({{}} of the rate of chance; one core needs {decision.MIXED})"
    ),
    "club_ratio": (
        f"closely the hubs are joined ({{}} times their due; a club needs {decision.CLUB})"
    ),
    "size_strength": (
        f"much of the weights the nodes' sizes explain ({{}}; a core needs {decision.STRONG_SIZES})"
    ),
    "linkage": "closely the hubs are joined to each other",
    "attachment": "closely the other nodes are joined to the hubs",
    "centre_share": "much the groups explain, beside the nodes' sizes",
}


def hedged(found: str, answer: Answer, stats: Mapping[str, Any]) -> str:
    """The first sentence, no surer than the answer is."""
    sentence = f"his network has {found}."
    if other := stats["other_answer"]:
        readings = f"{_READINGS[answer.cores]} and {_READINGS[other]}"
        return f"It is a close call between {readings}. On balance, t{sentence}"
    return f"T{sentence}" if answer.decided else f"Taken at face value, t{sentence}"


def unlinked_hubs(stats: Mapping[str, Any]) -> str:
    return f"hubs but no core: its {stats['hubs']:,} hubs are hardly joined to each other"


def close_call(stats: Mapping[str, Any]) -> str | None:
    figure = stats["close_figure"]
    if figure == "subgraph_share":
        return (
            f"Only {percent(stats[figure])} of the edges could be searched for groups, and with "
            "less than a fifth several cores pass for one. Raise in_memory_edges= to settle it."
        )
    if figure not in _CLOSE:
        return figure and "The evidence for the two readings is about equally strong."
    how = _CLOSE[figure].format(f"{stats.get(figure) or 0:.2f}")
    return f"The call turns on how {how}. That threshold is a convention."
