"""Who is in the core: the leaders of each group or mode, with their intervals."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from coreperiphery._runtime import counted
from coreperiphery.analysis.leaders import leading_order
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.analysis.words import mode_words
from coreperiphery.graph.node_values import display_names
from coreperiphery.plot import standing
from coreperiphery.report.node_columns import group_names

_MAX_LISTS, _ALONE, _BESIDE = 6, 15, 8


class Leaders(NamedTuple):
    title: str
    size: int
    core_size: int
    rows: list[dict[str, Any]]


class Members(NamedTuple):
    lists: list[Leaders]
    words: list[str]
    last_rank: float  # where the scale of the intervals ends


def members(analysis: Analysis) -> Members | None:
    nodes, order = analysis.nodes, leading_order(analysis)
    core = nodes["core"].to_numpy()
    if not core.any():
        return None
    parts, titles = _parts(analysis)
    core_sizes = np.bincount(parts[core & (parts >= 0)], minlength=len(titles))
    groups = np.argsort(-core_sizes.reshape(-1, 2).sum(axis=1), kind="stable")
    cored = [part for group in groups for part in (2 * group, 2 * group + 1) if core_sizes[part]]
    facts = standing.ranks(analysis)
    if standing.has_chances(analysis):
        facts["chance"] = nodes["core_probability"].to_numpy()
    lists = []
    for part in cored[:_MAX_LISTS]:
        first = order[(parts == part)[order] & core[order]][: _BESIDE if cored[1:] else _ALONE]
        rows = facts.iloc[first].assign(name=display_names(analysis.graph, first))
        size = int((parts == part).sum())
        lists.append(Leaders(titles[part], size, int(core_sizes[part]), rows.to_dict("records")))
    words = _how_to_read(analysis, analysis.structure == "pairs")
    if hidden := len(cored) - len(lists):
        words.append(f"Not listed here: {counted(hidden, 'smaller core')}.")
    last_rank = max(row.get("high", 1) for each in lists for row in each.rows)
    return Members(lists, words, last_rank)


def _parts(analysis: Analysis) -> tuple[np.ndarray, list[str]]:
    """Each node's list, as 2 × group + mode, and the title of each."""
    graph, nodes = analysis.graph, analysis.nodes
    parts, groups = standing.ranked_parts(analysis), [""]
    if "role" in nodes:
        parts = 2 * nodes["group"].to_numpy()
        groups = [f"role {role}" for role in nodes["role"].cat.categories]
    elif analysis.structure == "pairs":
        groups = group_names(analysis, "group")
    modes = mode_words(graph) if graph.two_mode else ["", ""]
    return parts, [f"{mode} {group}".strip() for group in groups for mode in modes]


def _how_to_read(analysis: Analysis, several: bool) -> list[str]:
    words = []
    if standing.has_intervals(analysis):
        words.append(
            f"A range holds the node's rank{' within its group' * several} in 90% of random "
            "redraws of the data. Where ranges overlap, the order is not firm."
        )
        if "weight_score" in analysis.nodes and analysis.answer.evidence == "edges":
            words.append("The leaders are listed by their weights, but ranked by their ties.")
    if standing.has_chances(analysis):
        words.append("The chance is that of being in the core.")
    return words
