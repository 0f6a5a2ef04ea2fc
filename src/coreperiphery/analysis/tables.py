"""The tables and the figures of an analysis."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery.algorithms.draws import monte_carlo_p_value
from coreperiphery.analysis.agreement import agreement_table, rank_shifts
from coreperiphery.analysis.answer import Finding
from coreperiphery.analysis.plan import Effort
from coreperiphery.analysis.skeleton import Skeleton
from coreperiphery.analysis.words import STRUCTURE_NAMES
from coreperiphery.blockmodel.directed.designs import DESIGNS
from coreperiphery.blockmodel.fit import BlockFit
from coreperiphery.blockmodel.search import Found
from coreperiphery.blockmodel.structure import COMMUNITIES
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import undirected_view
from coreperiphery.result import Result

_SET_ASIDE = {"core": False, "group": -1, "community": -1, "rank_low": np.nan, "rank_high": np.nan}
# Every analysis has these, so that a program need not ask which evidence was used.
_OPTIONAL_STATS = [
    "rule",
    "close_figure",
    "other_answer",
    "hubs",
    "hub_strength",
    "hub_strength_in_groups",
    "hub_mixing",
    "club_ratio",
    "stretch",
    "weights_count",
    "weight_nats",
    "centre_nats",
    "group_nats",
    "direction_nats",
    "size_strength",
    "core_share",
    "p_value_weights",
    "p_value_sizes",
    "weight_draws",
    "correlation",
    "by_chance",
    "core_modes",
    "degrees_nats_saved",
]


def node_columns(graph: Graph, skeleton: Skeleton, finding: Finding) -> dict[str, Any]:
    """The finding's columns for all nodes of the graph."""
    columns: dict[str, Any] = dict.fromkeys(("core", "coreness", "group"))
    for name, values in ({"rank_low": np.nan, "rank_high": np.nan} | finding.columns).items():
        columns[name] = np.full(graph.n_nodes, _SET_ASIDE.get(name, 0.0))
        columns[name][skeleton.positions] = values
    further = {name: columns.pop(name) for name in list(columns)[3:]}
    if design := finding.answer.direction:
        columns["role"] = DESIGNS[design].column(columns["group"])
    columns["degree"] = undirected_view(graph, []).degrees()
    columns["core_probability"] = further.pop("core_probability")
    columns |= {
        name: pd.array(further.pop(name), dtype="Int64") for name in ("rank_low", "rank_high")
    }
    return columns | further


def ranking_table(found: Found) -> pd.DataFrame:
    fits = found.best
    compared = [
        name for name in STRUCTURE_NAMES if name != "directed" or fits["random"].subject.arcs
    ]
    names = [*fits, *(name for name in compared if name not in fits)]
    lengths = np.array([fits[name].length if name in fits else np.nan for name in names])
    groups = [fits[name].n_groups if name in fits else None for name in names]
    return pd.DataFrame(
        {
            "structure": names,
            "description_length": lengths,
            "nats_saved": fits["random"].length - lengths,
            "groups": pd.array(groups, dtype="Int64"),
        }
    )


def group_table(skeleton: Skeleton, columns: Mapping[str, Any]) -> pd.DataFrame:
    """Each group's size, core size and density."""
    groups, core = (columns[name][skeleton.positions] for name in ("group", "core"))
    fit, sizes = BlockFit.of(skeleton.subject, COMMUNITIES, groups), np.bincount(groups)
    edges, pairs = fit.sums.ravel(), fit.pairs.ravel()
    table = pd.DataFrame(
        {
            "group": np.arange(len(sizes)),
            "size": sizes,
            "core_size": np.bincount(groups[core], minlength=len(sizes)),
            "edges": edges.astype(np.int64),
            "density": edges / np.where(pairs > 0, pairs, np.nan),
        }
    )
    if "role" in columns:
        table.insert(1, "role", list(columns["role"].categories[: len(sizes)]))
    return table


def comparisons(
    graph: Graph, columns: Mapping[str, Any], results: Mapping[str, Result]
) -> dict[str, pd.DataFrame]:
    cores = {method: result.nodes for method, result in results.items()}
    if columns["core"].any():
        cores = {
            "verdict": pd.DataFrame({"core": columns["core"]}, index=labels_of(graph)),
            **cores,
        }
    tables = {"agreement": agreement_table(cores, "core")} if len(cores) > 1 else {}
    if "spatial" in results and results["spatial"].stats["epsilon"] is not None:
        tables["rank_shifts"] = rank_shifts(results["spatial"], columns["degree"])
    return tables


def all_stats(
    found: Found, finding: Finding, draws: pd.DataFrame, effort: Effort
) -> dict[str, Any]:
    """Those of the plain descriptions and their tests, then those of the finding."""
    first, *others = found.best.values()
    saved = found.best["random"].length - first.length
    by_null = {null: rows["nats_saved"].to_numpy() for null, rows in draws.groupby("null")}
    tested = bool(by_null) and effort.draws > 0
    p_values = {
        f"p_value_{null}": monte_carlo_p_value(found.statistic, by_null[null]) if tested else None
        for null in ("erdos_renyi", "degrees")
    }
    return {
        "nats_saved": saved,
        "runner_up": others[0].name if others else None,
        "lead": others[0].length - first.length if others else None,
        "decided": finding.answer.decided,
        "design": finding.answer.direction,
        "degree_share": by_null["degrees"].mean() / saved if by_null else None,
        "tested_nats_saved": found.statistic,
        **p_values,
        "draws": effort.draws if tested else 0,
        "starts": effort.starts,
        "shortest": first.name,
        **dict.fromkeys(_OPTIONAL_STATS),
        **finding.stats,
    }
