"""Node tables: reading one, and joining it to a graph by id."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import scipy.sparse as sp

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import labels_of, matrix_of, origin_of, replaced
from coreperiphery.graph.model import Graph, label_index
from coreperiphery.io.building.labels import check_unique, labels_from_text
from coreperiphery.io.files.content import Content, is_stream, load, source_name
from coreperiphery.io.files.csv_export import as_text
from coreperiphery.io.files.decoding import as_utf8, decodes, without_fence
from coreperiphery.io.formats.binary import parquet_frame
from coreperiphery.io.formats.statistics import stata_frame
from coreperiphery.io.objects.arrow import arrow_frame, is_arrow
from coreperiphery.io.options import Options, about_file, listed, shown
from coreperiphery.io.tables.attributes import column_names, typed_column
from coreperiphery.io.tables.fields import NO_SEPARATOR
from coreperiphery.io.tables.headings import text_above_numbers
from coreperiphery.io.tables.names import id_column
from coreperiphery.io.tables.numerals import is_number
from coreperiphery.io.tables.reading import without_totals
from coreperiphery.io.tables.sheets import read_sheet
from coreperiphery.io.tables.table import Table, head_of, sheet_table, text_table


def join_nodes(graph: Graph, nodes: Any, options: Options, notes: Notes) -> Graph:
    """The graph with the attributes and the further nodes of a table, a file or a list."""
    if isinstance(nodes, Content):
        return _join(graph, _read(nodes, graph, options, notes), notes)
    if isinstance(nodes, str | os.PathLike) or is_stream(nodes):
        with about_file(source_name(nodes)):
            return _join(graph, _read(load(nodes), graph, options, notes), notes)
    if is_arrow(nodes):
        nodes = arrow_frame(pa.table(nodes))
    if isinstance(nodes, pd.DataFrame | pd.Series):
        return _join(graph, _indexed(pd.DataFrame(nodes), graph, notes), notes)
    if isinstance(nodes, Mapping) or not isinstance(nodes, Iterable):
        raise InputError("nodes must be a DataFrame, a path or a list of labels.")
    return _join(graph, pd.DataFrame(index=label_index(nodes)), notes, labels_only=True)


def _texts(labels: pd.Index | pd.Series) -> pa.Array:
    if isinstance(labels.dtype, np.dtype) and labels.dtype.kind in "iu":
        return pc.cast(pa.array(labels.to_numpy()), pa.string())
    return as_text(pd.Series(labels))


def _found(known: pa.Array, ids: pa.Array | pa.ChunkedArray) -> int:
    return pc.sum(pc.is_in(known, pc.unique(ids))).as_py() or 0


def _is_numbered(graph: Graph) -> bool:
    """Whether the labels are only the numbers of a matrix's rows."""
    return isinstance(labels_of(graph), pd.RangeIndex)


def _read(content: Content, graph: Graph, options: Options, notes: Notes) -> pd.DataFrame:
    known = _texts(labels_of(graph))
    if content.binary == "parquet":
        return _indexed(parquet_frame(content.data), graph, notes)
    if content.binary == "stata":
        return _indexed(stata_frame(content.data), graph, notes)
    if content.binary == "xlsx":
        table = sheet_table(read_sheet(content.data, None, "node", notes).rows, notes)
    elif content.binary is None:
        # The user's encoding may be meant for the edges alone.
        encoding = None if decodes(content.data, "utf-8") else options.encoding
        data = without_fence(as_utf8(content.data, encoding, notes))
        lines = [line.strip() for line in head_of(data).split("\n", 300)[:-1]]
        whole = _found(known, pa.array(lines)) * 2 > len(lines)  # names, spaces and all
        one_each = _is_numbered(graph) and content.suffix in (".names", ".labels")
        table = text_table(data, NO_SEPARATOR if whole or one_each else None, notes)
    else:
        raise InputError("A node table must be text, a workbook, Parquet or Stata.")
    if _is_numbered(graph) and table.n_rows == 1 and table.width == graph.n_nodes > 1:
        return pd.DataFrame(index=labels_from_text(table.head[0]))  # a matrix's labels on one line
    table = _with_names(without_totals(table), graph, known, notes)
    names = column_names(table)
    key = _key(names, table.columns, known, graph, notes)
    table = _with_ids(table, key, options.missing_marks, notes)
    columns = {
        name: typed_column(table, column, options.missing_marks, notes)
        for column, name in enumerate(names)
        if column != key
    }
    frame = pd.DataFrame(columns, index=pd.RangeIndex(table.n_rows))
    return frame.set_axis(labels_from_text(table.columns[key]))


def _with_ids(table: Table, key: int, marks: list[str], notes: Notes) -> Table:
    absent = pc.is_in(table.columns[key], pa.array(["", *marks])).to_numpy()
    if not absent.any():
        return table
    if absent.all():
        raise InputError("The node table's column of ids is empty.")
    place = table.place(int(absent.argmax())).lower()
    notes.warn(f"Skipped {counted(absent.sum(), 'row')} of the node table without an id ({place}).")
    return table.only(~absent)


def _with_names(table: Table, graph: Graph, known: pa.Array, notes: Notes) -> Table:
    first, below = table.head[0], table.head[1:]
    listed_node = _found(known, pa.array(first[:1])) > 0
    if not listed_node and (id_column(first, or_name=True) is not None or first[0] == ""):
        return table.below_header()
    if not (listed_node or is_number(first[0])) and text_above_numbers(first, below):
        return table.below_header()
    if (names := table.commented_names()) is not None:
        return dataclasses.replace(table, names=names)
    repeats = any(cell == row[at] for row in below for at, cell in enumerate(first[:50]) if cell)
    one_each = _is_numbered(graph) and table.n_rows == graph.n_nodes
    if repeats or one_each or any(map(is_number, first)) or _found(known, pa.array(first)):
        if table.width > 1:
            notes.append("The node table has no header; its columns are named column_2 and so on.")
        return table
    notes.append(f"The node table's first row, {listed(first)}, is read as its header.")
    return table.below_header()


def _key(names: list[Any], columns: list[Any], known: pa.Array, graph: Graph, notes: Notes) -> int:
    """The column of ids: the one so named, else the first, unless names match the graph better."""
    named = id_column(names)
    candidates = [0] if named is None else [named]
    if _is_numbered(graph) or _found(known, columns[candidates[0]]) == len(known):
        return candidates[0]
    # Counts and ranks match integer labels by chance, so these count only in a likely column.
    likely = [0, id_column(names, or_name=True)]
    textual = labels_of(graph).dtype.kind not in "iu"
    candidates += [at for at in range(len(names)) if textual or at in likely]
    key = max(candidates, key=lambda column: _found(known, columns[column]))
    if key != candidates[0]:
        notes.append(f"The node table is joined by its column {shown(names[key])}.")
    return key


def _indexed(frame: pd.DataFrame, graph: Graph, notes: Notes) -> pd.DataFrame:
    """A DataFrame with its ids as the index, wherever they were."""
    known, names = _texts(labels_of(graph)), list(frame.columns)
    named = id_column(names) is not None
    own_index = frame.index.name is not None or frame.index.dtype.kind not in "iu"
    if names and not (own_index and (_found(known, _texts(frame.index)) or _is_numbered(graph))):
        columns = [_texts(frame.iloc[:, column]) for column in range(len(names))]
        key = _key(names, columns, known, graph, notes)
        in_index, in_column = _found(known, _texts(frame.index)), _found(known, columns[key])
        distinct = frame.iloc[:, key].is_unique
        if named or (distinct and (in_column > in_index or in_column == len(known))):
            rest = [column for column in range(len(names)) if column != key]
            return frame.iloc[:, rest].set_axis(label_index(frame.iloc[:, key].tolist()))
    return frame.set_axis(label_index(frame.index))


def _join(graph: Graph, table: pd.DataFrame, notes: Notes, *, labels_only: bool = False) -> Graph:
    if table.index.hasnans:
        raise InputError("The node table has a row without an id.")
    check_unique(table.index, "In the node table, the id")
    if _is_numbered(graph) and len(table) == graph.n_nodes:
        return _join_rows(graph, table, labels_only, notes)
    if _is_numbered(graph) and labels_only:
        raise InputError(f"nodes has {len(table):,} labels for {graph.n_nodes:,} rows.")
    labels, ids = labels_of(graph), table.index
    if (labels.dtype.kind in "iu") != (ids.dtype.kind in "iu") and _may_differ_in_type(labels, ids):
        labels, ids = labels.astype(str), ids.astype(str)
    rows = ids.get_indexer(labels)
    _note_unlisted(graph, labels, ids, rows, notes)
    further = np.setdiff1d(np.arange(len(ids)), rows, assume_unique=True)
    if len(further):
        if graph.two_mode:
            raise InputError(
                f"The node table lists {shown(ids[further[0]])}, which is neither a member nor a "
                "group. Remove the rows of nodes that the two-mode data does not have."
            )
        notes.append(f"The node table adds {counted(len(further), 'node')} without edges.")
    labels = label_index([*labels, *ids[further]] if len(further) else labels)
    rows = np.append(rows, further)
    order = np.arange(len(rows))
    if not origin_of(graph).user_order:
        order = np.argsort(np.where(rows < 0, len(ids), rows), kind="stable")
    own = _rows_of(graph.nodes, np.where(order < graph.n_nodes, order, -1))
    nodes = _side_by_side(graph, own, _rows_of(table, rows[order]), notes).set_axis(labels[order])
    ordered = origin_of(graph).user_order or bool((rows >= 0).all())
    origin = dataclasses.replace(origin_of(graph), user_order=ordered)
    return replaced(graph, matrix=_renumbered(graph, order), nodes=nodes, origin=origin)


def _may_differ_in_type(labels: pd.Index, ids: pd.Index) -> bool:
    """Whether 7 on one side is "7" on the other, because some other id there is text."""
    return "string" in (labels.inferred_type, ids.inferred_type) or not labels.isin(ids).any()


def _join_rows(graph: Graph, table: pd.DataFrame, labels_only: bool, notes: Notes) -> Graph:
    """A matrix without labels takes them from the table, whose ids may count from 0 or from 1."""
    ids = table.index
    counts = ids.dtype.kind in "iu" and len(ids) and ids.min() in (0, 1)
    if not labels_only:
        if counts and ids.max() - ids.min() == len(ids) - 1:
            table = table.sort_index()
        if not table.index.equals(labels_of(graph)):
            notes.append(
                f"The nodes had only numbers, and take the node table's ids in order, from "
                f"{shown(table.index[0])}."
            )
    own, given = (frame.reset_index(drop=True) for frame in (graph.nodes, table))
    return replaced(graph, nodes=_side_by_side(graph, own, given, notes).set_axis(table.index))


def _note_unlisted(
    graph: Graph, labels: pd.Index, ids: pd.Index, rows: np.ndarray, notes: Notes
) -> None:
    unlisted = labels[rows < 0]
    if len(unlisted) == len(labels) > 0:
        raise InputError(
            f"No id of the node table ({listed(ids[:3])}) is a node of the graph "
            f"({listed(labels[:3])}). Name the column that holds the graph's ids 'id'."
        )
    if len(unlisted):
        say = notes.append if graph.two_mode else notes.warn
        say(f"The node table lacks {counted(len(unlisted), 'node')}, such as {shown(unlisted[0])}.")


def _rows_of(frame: pd.DataFrame, rows: np.ndarray) -> pd.DataFrame:
    """Rows by position, where -1 is a row of missing values that leaves integers integers."""
    frame = frame.reset_index(drop=True)
    if (rows < 0).any():
        nullable = {"i": "Int64", "b": "boolean"}
        frame = frame.astype(
            {name: nullable[each.kind] for name, each in frame.dtypes.items() if each.kind in "ib"}
        )
    return frame.reindex(rows).reset_index(drop=True)


def _side_by_side(
    graph: Graph, own: pd.DataFrame, given: pd.DataFrame, notes: Notes
) -> pd.DataFrame:
    if graph.two_mode:
        given = given.rename(columns={"mode": "input_mode"})
    if not given.columns.is_unique:
        raise InputError("The node table has two columns of the same name. Rename one.")
    replaced = own.columns.intersection(given.columns)
    if len(replaced):
        notes.append(f"The node table replaces the attributes {listed(replaced)}.")
    return pd.concat([own.drop(columns=replaced), given], axis=1)


def _renumbered(graph: Graph, order: np.ndarray) -> sp.csr_array:
    """The matrix, grown to all the nodes of ``order`` and put in that order."""
    matrix = matrix_of(graph)
    indptr = np.pad(matrix.indptr, (0, len(order) - graph.n_nodes), mode="edge")
    matrix = sp.csr_array((matrix.data, matrix.indices, indptr), shape=(len(order),) * 2)
    return matrix if (np.diff(order) > 0).all() else matrix[order][:, order]
