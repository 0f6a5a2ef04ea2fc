"""The way out: a graph or a result in a file that another tool opens."""

from __future__ import annotations

import gzip
import os
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import edges_of, labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.io.convert import to_graph
from coreperiphery.io.files.atomic import atomic_file
from coreperiphery.io.files.csv_export import as_text, text_cells, write_csv
from coreperiphery.io.formats.gexf import write_gexf
from coreperiphery.io.formats.graphml import write_graphml
from coreperiphery.io.formats.markup import check_writable
from coreperiphery.io.options import path_text, shown
from coreperiphery.result import Findings, annotated

SUFFIXES = (".csv", ".tsv", ".parquet", ".graphml", ".gexf")


def write(obj: Any, path: str | os.PathLike[str]) -> None:
    """Write a graph, a result or an analysis for another tool, in the format of the suffix.

    GraphML and GEXF hold the network with all columns on its nodes. CSV, TSV and Parquet hold
    the node table of a result or an analysis, and the edge list of a graph. A file that exists
    is replaced only once the new one is complete.

    Parameters
    ----------
    obj
        A Graph, a Result or an Analysis.
    path
        A file name that ends in ``.csv``, ``.tsv``, ``.parquet``, ``.graphml`` or ``.gexf``,
        with ``.gz`` after it to compress.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import coreperiphery as cp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "path.gexf")
    ...     cp.write(cp.as_graph([("a", "b"), ("b", "c")]), path)
    ...     cp.read(path)
    <Graph: 3 nodes, 2 edges, undirected>
    """
    name = path_text(path)
    suffix = format_suffix(name)
    is_result = isinstance(obj, Findings)
    graph = annotated(obj.graph, obj.nodes) if is_result else to_graph(obj)
    with atomic_file(name) as stream:
        if name.lower().endswith(".gz"):
            with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                _write(graph, is_result, suffix, packed)  # type: ignore[arg-type]
        else:
            _write(graph, is_result, suffix, stream)


def format_suffix(name: str) -> str:
    """The suffix that says how :func:`write` writes a file of this name."""
    suffix = Path(name.lower().removesuffix(".gz")).suffix
    if suffix not in SUFFIXES:
        raise InputError(f"Cannot tell the format of {name}. End it in {', '.join(SUFFIXES)}.")
    return suffix


def _write(graph: Graph, is_result: bool, suffix: str, stream: BinaryIO) -> None:
    if suffix in (".graphml", ".gexf"):
        labels = _distinct_text(labels_of(graph))
        check_writable([*labels, *map(str, graph.nodes.columns)])
        (write_graphml if suffix == ".graphml" else write_gexf)(graph, labels, stream)
        return
    table = _node_table(graph) if is_result else edge_table(graph)
    if suffix == ".parquet":
        import pyarrow.parquet as pq

        columns = [_arrow(column) for _, column in table.items()]
        pq.write_table(pa.table(columns, names=[str(name) for name in table.columns]), stream)
    else:
        separator, packed = "," if suffix == ".csv" else "\t", isinstance(stream, gzip.GzipFile)
        write_csv(table, stream, index=False, separator=separator, for_excel=not packed)


def _distinct_text(labels: pd.Index) -> list[str]:
    texts = pd.Index([str(label) for label in labels], dtype=object)
    if not texts.is_unique:
        raise InputError(
            f"Two nodes would both be written as {shown(texts[texts.duplicated()][0])}. Relabel "
            "them, or use save, which keeps the types of labels."
        )
    return texts.tolist()


def _node_table(graph: Graph) -> pd.DataFrame:
    return graph.nodes.rename(columns={"node": "input_node"}).reset_index()


def edge_table(graph: Graph) -> pd.DataFrame:
    """One row for each edge, with the columns that :func:`read` and Gephi look for."""
    labels = labels_of(graph)
    if labels.dtype == object:
        labels = pd.Index(_distinct_text(labels))
    sources, targets, weights = edges_of(graph)
    table = pd.DataFrame({"source": labels[sources], "target": labels[targets]})
    if graph.weighted:
        table["weight"] = weights
    if graph.directed:
        table["type"] = pd.Categorical.from_codes(np.zeros(len(table), np.int8), ["Directed"])
    joined = np.zeros(graph.n_nodes, dtype=bool)
    joined[sources] = joined[targets] = True
    if not joined.all():
        Notes().warn(
            f"An edge list leaves out the {counted((~joined).sum(), 'node')} without edges. "
            "GraphML and GEXF keep them."
        )
    return table


def _arrow(column: pd.Series) -> pa.Array:
    return as_text(column) if column.dtype == object else pa.array(column)


def write_groups(groups: Iterable[Iterable[Hashable]], path: str | os.PathLike[str]) -> None:
    """Write groups of nodes, one on each line with tabs between the members.

    :func:`read_groups` reads the file back. Empty groups are left out.

    Parameters
    ----------
    groups
        Sets or lists of labels. The members of a set are written in sorted order.
    path
        The file to write.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import coreperiphery as cp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "teams.txt")
    ...     cp.write_groups([{2, 1}, {2, 3}], path)
    ...     path.read_text()
    '1\\t2\\n2\\t3\\n'
    """
    lists = pa.array([members for g in groups if (members := _members(g))], pa.list_(pa.string()))
    cells = text_cells(lists.flatten())
    if len(cells) == len(lists):  # without a tab anywhere, spaces would be read as separators
        bare = pc.match_substring_regex(cells, '^[^"].* ')
        quoted = pc.binary_join_element_wise('"', cells, '"', "")
        cells = pc.if_else(bare, quoted, cells)
    lines = pc.binary_join(pa.ListArray.from_arrays(lists.offsets, cells), "\t")
    with atomic_file(path_text(path)) as stream:
        stream.write("".join(f"{line}\n" for line in lines.to_pylist()).encode())


def _members(group: Iterable[Hashable]) -> list[str]:
    if isinstance(group, str) or not isinstance(group, Iterable):
        raise InputError(f"Each group must be a set or a list of labels, not {shown(group)}.")
    members: list[Any] = list(group)
    if isinstance(group, set | frozenset):
        try:
            members.sort()
        except TypeError:
            members.sort(key=str)
    return [str(member) for member in members]
