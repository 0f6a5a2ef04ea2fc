"""Edges that fit on the driver: fetching them, and ending a long tail of rounds there."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.views import Csr, undirected_view
from coreperiphery.methods.dominance.collapse import Collapse, Rows
from coreperiphery.methods.dominance.components import anchors
from coreperiphery.spark._pyspark import F
from coreperiphery.spark._tables import Stored

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

_TEXT_BYTES_PER_EDGE = 48  # of the allowance, for its two ids


def fits_in_memory(arcs: Stored, most_edges: int) -> bool:
    """Whether the edges are few enough and, if their ids are text, short enough."""
    if arcs.rows > 2 * most_edges:
        return False
    if dict(arcs.table.dtypes)["node"] != "string":
        return True
    (size,) = arcs.table.agg(F.sum(F.octet_length("node"))).first()
    return bool(size <= _TEXT_BYTES_PER_EDGE * most_edges)


def fetched(edges: DataFrame) -> tuple[pa.Array, Csr]:
    """The ids in order and the graph, from a ``node`` and a ``neighbor`` for each edge."""
    table = edges.toArrow()
    ends = pa.chunked_array([*table["node"].chunks, *table["neighbor"].chunks])
    ids = pc.unique(ends).sort()  # Arrow and Spark both order text by its UTF-8 bytes
    sources, targets = np.split(pc.index_in(ends, ids).to_numpy(), 2)
    return ids, undirected_view(graph_from_pairs(len(ids), sources, targets, directed=False), [])


def finish_in_memory(arcs: DataFrame, rounds_before: int) -> tuple[DataFrame, int]:
    """The nodes that the remaining rounds delete, and the number of the last round."""
    ids, csr = fetched(arcs.where(F.col("node") < F.col("neighbor")))
    collapse = Collapse(Rows(csr.indptr, csr.indices))
    collapse.run_rounds(np.arange(len(ids)), None)
    deleted = np.flatnonzero(~collapse.alive)
    table = pa.table(
        {
            "node": ids.take(deleted),
            "dominator": ids.take(collapse.dominator[deleted]),
            "anchor": ids.take(anchors(collapse.dominator)[deleted]),
            "round": collapse.round[deleted].astype(np.int64) + rounds_before,
        }
    )
    return arcs.sparkSession.createDataFrame(table), rounds_before + int(collapse.round.max())
