"""The findings of an analysis in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import counted
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.graph.internal import origin_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.node_values import display_names, positions_of
from coreperiphery.result import Result, core_size

UNDECIDED_NATS = 5.0
MOSTLY_DEGREES = 0.8
_LEVEL = 0.05
_NAMES_LISTED, _NAME_LENGTH = 5, 60

STRUCTURE_NAMES = {
    "random": "no structure",
    "two_block": "one core and periphery",
    "layered": "nested layers",
    "communities": "communities without cores",
    "pairs": "several cores and peripheries",
    "directed": "directed core and periphery",
}
_DESIGN_WORDS = {
    "L": "a core that sends and a core that receives, each with its own periphery",
    "core_sends": "a core that sends to a periphery",
    "core_receives": "a core that receives from a periphery",
    "bow_tie": "a core with one periphery that sends to it and one that receives from it",
    "two_step_bow_tie": "a chain from one periphery through two cores to another periphery",
    "peripheries_send": "two cores, each with a periphery that sends to it",
    "peripheries_receive": "two cores, each with a periphery that receives from it",
}


def verdict(
    graph: Graph,
    winner: BlockFit,
    columns: Mapping[str, Any],
    stats: Mapping[str, Any],
    tables: Mapping[str, pd.DataFrame],
    results: Mapping[str, Result],
) -> list[str]:
    """The answer first; then who is in the core, how sure it is, and what else the data hold."""
    answer = _answer(winner, tables["groups"])
    if stats["decided"]:
        sentences = [answer]
    else:
        rivals = (STRUCTURE_NAMES[name] for name in (winner.name, stats["runner_up"]))
        sentences = [
            f"The data do not decide between two descriptions: {', or '.join(rivals)}. They are "
            f"only {stats['lead']:.1f} nats apart.",
            f"The slightly better one says: {answer}",
        ]
    if columns["core"].any():
        sentences.append(_members(graph, winner, columns))
    if winner.name != "random":
        sentences += [_how_sure(stats), _degrees(stats["degree_share"], winner.name)]
    return sentences + list(_beyond_edges(graph, tables, results))


def method_summary(result: Result) -> str:
    """What one method found, in a line."""
    size, stats = core_size(result), result.stats
    text = f"{counted(size, 'core node')} ({_percent(size / result.graph.n_nodes)})"
    if "core_edges" in stats:
        text += f" and {counted(stats['core_edges'], 'core edge')}"
    if stats.get("lone_nodes"):
        text += f"; {counted(stats['lone_nodes'], 'core node')} without a core neighbour"
    if stats.get("core_periphery_shaped") is False:
        text += "; not core-periphery shaped"
    return text


def _percent(share: float) -> str:
    if 0 < share < 0.01 or 0.99 < share < 1:
        return "under 1%" if share < 0.5 else "over 99%"
    return f"{share:.0%}"


def _listed(names: list[str]) -> str:
    short = [name if len(name) <= _NAME_LENGTH else name[:_NAME_LENGTH] + "…" for name in names]
    joint = "; " if any("," in name for name in short) else ", "
    return f"{joint.join(short[:-1])} and {short[-1]}" if len(short) > 1 else short[0]


def _answer(winner: BlockFit, groups: pd.DataFrame) -> str:
    size, n = int(groups["core_size"].sum()), int(groups["size"].sum())
    share = f"{size:,} of the {n:,} connected nodes ({_percent(size / n)})"
    if winner.structure.design:
        return (
            f"This network has a directed core: {_DESIGN_WORDS[winner.structure.design]}. "
            f"The core roles hold {share}."
        )
    with_core = int(np.count_nonzero(groups["core_size"]))
    which = "each has" if with_core == len(groups) else f"{with_core:,} of them have"
    return {
        "random": "This network has no core: no structure describes it better than a random graph.",
        "two_block": f"This network has one core, which holds {share}.",
        "layered": f"This network has a layered core: {len(groups)} nested layers, each sparser "
        f"than the one inside it. The innermost holds {share}.",
        "communities": f"This network has no core: it falls into {len(groups):,} communities, "
        "and giving them cores does not describe it better.",
        "pairs": f"This network has several cores: it falls into {len(groups):,} groups, and "
        f"{which} a core with its own periphery. Together the cores hold {share}.",
    }[winner.name]


def _members(graph: Graph, winner: BlockFit, columns: Mapping[str, Any]) -> str:
    core = np.flatnonzero(columns["core"])
    leading = core[np.argsort(-columns["degree"][core], kind="stable")[:_NAMES_LISTED]]
    names = _listed(display_names(graph, leading))
    if len(core) > len(leading):
        text = f"The best-connected core nodes are {names}."
    else:
        text = f"The core consists of {names}."
    if winner.name == "layered":
        return text
    borderline = int(np.count_nonzero(abs(columns["coreness"] - 0.5) < 0.4))
    return (
        f"{text} Under this description, membership is in doubt for {counted(borderline, 'node')} "
        "(probability between 10% and 90%)."
    )


def _how_sure(stats: Mapping[str, Any]) -> str:
    text = f"This description is {stats['nats_saved']:,.0f} nats shorter than a random graph's"
    if stats["decided"] and stats["runner_up"] != "random":
        rival = STRUCTURE_NAMES[stats["runner_up"]]
        text += f", and {stats['lead']:,.0f} shorter than the next best ({rival})"
    if not stats["draws"]:
        return f"{text}; no p-values were computed."
    return (
        f"{text}. {_test(stats['p_value_erdos_renyi'], stats['draws'], 'as many edges')} "
        f"{_test(stats['p_value_degrees'], stats['draws'], 'the same degrees')}"
    )


def _test(p_value: float, draws: int, kept: str) -> str:
    matched = round(p_value * (draws + 1)) - 1
    graphs = f"{counted(draws, 'random graph')} with {kept}"
    if matched == 0:
        return f"None of {graphs} did as well (p = {p_value:.2g}, the least possible)."
    doubt = ", so this test does not tell the network from them" if p_value > _LEVEL else ""
    return f"Of {graphs}, {matched:,} did as well (p = {p_value:.2g}){doubt}."


def _degrees(share: float, structure: str) -> str:
    share = round(share, 2)  # as it is shown
    kept = f"graphs rewired to the same degrees keep {min(share, 1):.0%} of the nats saved"
    if share < MOSTLY_DEGREES:
        return f"Degrees alone do not explain the structure: {kept}."
    meaning = {
        "communities": "",
        "pairs": " The cores are the best-connected nodes; the groups add the rest.",
    }.get(structure, " The core is the best-connected nodes, and no more than that.")
    return f"The structure is mostly explained by degrees: {kept}.{meaning}"


def _beyond_edges(
    graph: Graph, tables: Mapping[str, pd.DataFrame], results: Mapping[str, Result]
) -> Iterator[str]:
    if "rank_shifts" in tables:
        yield _distance(graph, results["spatial"].stats, tables["rank_shifts"])
    if graph.weighted:
        yield "The verdict ignores the weights." + _growth(results.get("greedy_growth"))
    if "relative_centrality" in results and origin_of(graph).neighbors is not None:
        size = core_size(results["relative_centrality"])
        yield (
            "Neighbours of vectors nearly always form groups. For the most typical points of "
            f"each, take the {size:,} that relative centrality marks as core."
        )


def _distance(graph: Graph, stats: Mapping[str, Any], shifts: pd.DataFrame) -> str:
    epsilon, error = stats["epsilon"], stats.get("epsilon_standard_error")
    figure = f"ε = {epsilon:.3g}" + (f", standard error {error:.2g}" if error else "")
    if error and abs(epsilon) < 2 * error:
        return f"Distance makes no clear difference to which nodes are joined ({figure})."
    trend = "fall" if epsilon > 0 else "rise"
    names = display_names(graph, positions_of(graph, shifts.index[:3], "rank_shifts"))
    return (
        f"The odds of an edge {trend} with distance to the power {abs(epsilon):.2f} ({figure}). "
        f"Allowing for distance changes the rank of {_listed(names)} the most."
    )


def _growth(result: Result | None) -> str:
    if result is None:
        return ""
    roles = result.tables["clusters"]["role"]
    cores, peripheries = (int((roles == role).sum()) for role in ("core", "periphery"))
    return (
        f" With them, greedy growth finds {counted(len(roles), 'overlapping cluster')}, among them "
        f"{counted(cores, 'core')} and {counted(peripheries, 'periphery', 'peripheries')}."
    )
