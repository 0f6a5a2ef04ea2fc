"""The verdict from the hubs alone, as aggregations. Only the hubs' edges come to the driver."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from coreperiphery._runtime import Seed, begin_step, progress_bar, resolve_seed, spawn
from coreperiphery.analysis.answer import Answer
from coreperiphery.analysis.hub_evidence import HubEvidence, Subgraph
from coreperiphery.analysis.hub_verdict import LEADERS, hub_verdict
from coreperiphery.analysis.hubs import DegreeCounts
from coreperiphery.analysis.words import paragraphs
from coreperiphery.errors import check_integer
from coreperiphery.spark._finish import fetched
from coreperiphery.spark._pyspark import F
from coreperiphery.spark._tables import Stored, simple_graph, store, with_stats

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


@dataclasses.dataclass(frozen=True)
class SparkAnalysis:
    """The outcome of :func:`analyze`. Only ``nodes`` is on the workers."""

    answer: Answer
    verdict: tuple[str, ...]
    stats: dict[str, Any]
    nodes: DataFrame

    def __repr__(self) -> str:
        return paragraphs(self.verdict)


def analyze(
    edges: DataFrame,
    *,
    source: str = "source",
    target: str = "target",
    in_memory_edges: int = 5_000_000,
    rng: Seed = 0,
    progress: bool | None = None,
) -> SparkAnalysis:
    """Say whether a network has a core, as ``coreperiphery.analyze(quick=True)`` does in memory.

    Direction, repeats, loops and other columns are ignored.

    Parameters
    ----------
    edges
        A Spark DataFrame with a row for each edge. Ids are integers or text.
    source
        The column of the edges' first ends.
    target
        The column of the edges' second ends.
    in_memory_edges
        The most edges among the hubs that may come to the driver. With less than a fifth of all
        edges, one core cannot be told from several for sure.
    rng
        The seed.
    progress
        Whether to show progress; by default on a terminal or in a notebook.

    Returns
    -------
    SparkAnalysis
        The ``answer``, the ``verdict`` and the ``stats``, and the DataFrame ``nodes`` with
        ``node``, ``core``, ``coreness``, ``group`` and ``degree``.
    """
    in_memory_edges, seed = check_integer("in_memory_edges", in_memory_edges), resolve_seed(rng)
    with progress_bar("Analyzing on Spark", None, progress):
        begin_step("Counting degrees on Spark")
        nodes, arcs = simple_graph(edges, source, target, directed=False)
        degrees = store(arcs.table.groupBy("node").agg(F.count("*").alias("degree")))
        by_lower = store(_with_lower_degree(arcs.table, degrees)).table
        counts, inside = _degree_counts(degrees.table, by_lower), pa.array([])

        def subgraph(least_degree: int) -> Subgraph:
            nonlocal inside
            begin_step("Finding groups among the hubs")
            among = by_lower.where(F.col("lower") >= least_degree)
            inside, csr = fetched(among.select("node", "neighbor"))
            listed = Stored(_table(edges, node=inside), len(inside)).for_join()
            found = degrees.table.join(listed, "node").toArrow().sort_by("node")
            return Subgraph(csr, found["degree"].to_numpy())

        evidence = HubEvidence(counts, subgraph, spawn(seed, 1)[0], in_memory_edges)
    answer, degree = evidence.answer, F.col("degree")
    table = nodes.table.join(degrees.table, "node", "left").fillna({"degree": 0})
    if answer.cores == "several":
        known = Stored(_table(edges, node=inside, group=evidence.groups), len(inside))
        table = table.join(_spread(arcs.table, known), "node", "left").fillna({"group": -1})
    else:
        table = table.withColumn("group", F.when(degree > 0, 0).otherwise(-1).cast("long"))
    core = (degree >= evidence.least_core_degree).alias("core")
    coreness = degree / int(counts.degrees[-1]) * int(answer.cores != "none")
    table = store(table.select("node", core, coreness.alias("coreness"), "group", "degree")).table
    leaders = degrees.table.orderBy(degree.desc(), "node").head(LEADERS)
    verdict = hub_verdict(answer, evidence.stats, [str(row["node"]) for row in leaders])
    facts = dataclasses.asdict(answer) | evidence.stats
    return SparkAnalysis(answer, tuple(verdict.values()), evidence.stats, with_stats(table, facts))


def _table(beside: DataFrame, **columns: Any) -> DataFrame:
    return beside.sparkSession.createDataFrame(pa.table(columns))


def _with_lower_degree(arcs: DataFrame, degrees: Stored) -> DataFrame:
    """Each edge once, with the ``lower`` of its ends' degrees."""
    once, known = arcs.where(F.col("node") < F.col("neighbor")), degrees.for_join()
    both = once.join(known, "node").join(known.toDF("neighbor", "other"), "neighbor")
    return both.select("node", "neighbor", F.least("degree", "other").alias("lower"))


def _degree_counts(degrees: DataFrame, by_lower: DataFrame) -> DegreeCounts:
    nodes = dict(degrees.groupBy("degree").count().collect())
    edges, present = dict(by_lower.groupBy("lower").count().collect()), sorted(nodes)
    return DegreeCounts(*np.array([(d, nodes[d], edges.get(d, 0)) for d in present]).T)


def _spread(arcs: DataFrame, known: Stored) -> DataFrame:
    """Any other node takes the commonest group of its neighbours inside; in a tie the lowest."""
    outside = arcs.join(known.for_join(), "node", "left_anti")
    offers = outside.join(known.for_join().toDF("neighbor", "group"), "neighbor")
    votes = offers.groupBy("node", "group").count()
    best = F.max_by("group", F.struct(F.col("count"), -F.col("group"))).alias("group")
    return known.table.unionByName(votes.groupBy("node").agg(best))
