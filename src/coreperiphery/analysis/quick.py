"""The analysis from the hubs alone, of a graph in memory."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, begin_step, spawn, split_rows, thread_map
from coreperiphery.analysis import tables
from coreperiphery.analysis.answer import Finding
from coreperiphery.analysis.hub_evidence import HubEvidence, Subgraph
from coreperiphery.analysis.hubs import DegreeCounts
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import Csr, undirected_view

_STRUCTURES = {"none": "random", "one": "two_block", "several": "pairs"}


def quick_finding(
    graph: Graph, seed: int, threads: int, notes: Notes
) -> tuple[Finding, dict[str, pd.DataFrame]]:
    """The finding, with columns for all nodes of the graph, and the tables of an analysis."""
    if graph.two_mode:
        raise InputError(
            "quick=True is not meant for two-mode data. For the shortest analysis of those, leave "
            "it out and give draws=0 and starts=0."
        )
    begin_step("Finding the hubs")
    csr = undirected_view(graph, notes)
    degrees = csr.degrees()
    inside = np.zeros(0, dtype=np.int64)

    def subgraph(least_degree: int) -> Subgraph:
        nonlocal inside
        begin_step("Finding groups among the hubs")
        chosen = degrees >= least_degree
        inside = np.flatnonzero(chosen & (csr.matrix() @ chosen > 0))
        return Subgraph(_among(csr, inside), degrees[inside])

    evidence = HubEvidence(DegreeCounts.of(csr, threads), subgraph, spawn(seed, 1)[0])
    answer, groups = evidence.answer, np.where(degrees > 0, 0, -1)
    if answer.cores == "several":
        groups = _spread(csr, inside, evidence.groups, threads)
    core = degrees >= evidence.least_core_degree
    unknown = pd.arrays.IntegerArray(0 * degrees, np.ones(len(degrees), dtype=bool))
    columns: dict[str, Any] = {
        "core": core,
        "coreness": degrees / degrees.max() * core.any(),
        "group": groups,
        "degree": degrees,
        "core_probability": np.full(len(core), np.nan),
        "rank_low": unknown,
        "rank_high": unknown,
        "community": groups,
    }
    models = pd.DataFrame(evidence.models)
    own = {
        "ranking": tables.ranking_table(
            {row["model"]: (row["description_length"], row["groups"]) for row in evidence.models}
        ),
        "groups": tables.group_table(groups, core, _edges_inside(csr, groups, threads)),
        "draws": tables.draw_table([], []),
        "models": models,
    }
    return Finding(answer, _STRUCTURES[answer.cores], columns, evidence.stats, []), own


def _among(csr: Csr, nodes: np.ndarray) -> Csr:
    """Picked from a matrix of bytes, which spares two copies of the weights."""
    kept = csr._replace(weights=np.ones(len(csr.indices), dtype=np.int8)).matrix()
    return Csr.of(kept[nodes][:, nodes])


def _spread(csr: Csr, inside: np.ndarray, known: np.ndarray, threads: int) -> np.ndarray:
    """Any other node takes the commonest group of its neighbours inside; in a tie the lowest."""
    given, n_groups = np.full(csr.n_nodes, -1), int(known.max()) + 1
    given[inside] = known
    groups = given.copy()

    def vote(rows: tuple[int, int]) -> None:
        nodes, neighbors = csr.ends(*rows)
        offered = given.take(neighbors)
        open_to = (offered >= 0) & (given.take(nodes) < 0)
        keys, votes = np.unique(nodes[open_to] * n_groups + offered[open_to], return_counts=True)
        nodes, offered = np.divmod(keys, n_groups)
        firsts = np.flatnonzero(np.diff(nodes, prepend=-1))
        best = np.maximum.reduceat((votes + 1) * n_groups - 1 - offered, firsts)
        groups[nodes[firsts]] = n_groups - 1 - best % n_groups

    thread_map(vote, split_rows(csr.indptr), threads)
    return groups


def _edges_inside(csr: Csr, groups: np.ndarray, threads: int) -> np.ndarray:
    if not groups.max():
        return np.array([len(csr.indices) // 2])
    ends = np.zeros(csr.n_nodes)

    def count(rows: tuple[int, int]) -> None:
        nodes, neighbors = csr.ends(*rows)
        same = groups.take(nodes) == groups.take(neighbors)
        ends[slice(*rows)] = np.bincount(nodes - rows[0], same, rows[1] - rows[0])

    thread_map(count, split_rows(csr.indptr), threads)
    return np.bincount(groups + 1, ends)[1:] // 2
