"""Graphs from DataFrames, whose values already have types: edges, or a labelled matrix."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph, label_index
from coreperiphery.io.building.adjacency import matrix_graph, square_is_matrix
from coreperiphery.io.building.assemble import Listing, assemble, bad_weight, check_weights
from coreperiphery.io.building.labels import check_unique, number_values, two_mode_nodes
from coreperiphery.io.options import Options, listed, shown
from coreperiphery.io.tables.columns import (
    declared_arcs,
    named_ends,
    named_weight,
    note_columns,
    type_column,
)
from coreperiphery.io.tables.names import weight_column


def frame_graph(frame: pd.DataFrame, options: Options, notes: Notes) -> Graph:
    if _is_matrix(frame, options):
        return _matrix(frame, options, notes)
    return assemble(frame_listing(frame, options, notes), options, notes)


def _is_unnamed(frame: pd.DataFrame) -> bool:
    return frame.columns.tolist() == list(range(frame.shape[1]))


def _as_floats(frame: pd.DataFrame) -> np.ndarray:
    return frame.to_numpy(dtype=np.float64, na_value=np.nan)


def _is_matrix(frame: pd.DataFrame, options: Options) -> bool:
    numeric = all(dtype.kind in "biuf" for dtype in frame.infer_objects().dtypes)
    if options.format == "two_mode" and (
        named_ends(list(frame.columns), options) or (not numeric and frame.shape[1] <= 3)
    ):
        return False
    if options.format in ("matrix", "two_mode") and not numeric:
        raise InputError("A matrix needs numbers in every column, and its labels as the index.")
    if options.format is not None or options.source is not None or not numeric or frame.empty:
        return options.format in ("matrix", "two_mode")
    n_rows, width = frame.shape
    if n_rows == width and set(frame.index.map(str)) == set(frame.columns.map(str)):
        verdict = square_is_matrix(_as_floats(frame)) if _is_unnamed(frame) else True
        if verdict is None:
            raise InputError(
                f"This table of {width} by {width} numbers could be a matrix or edges. Name its "
                "columns source and target, or pass its to_numpy() as the matrix."
            )
        return verdict
    if named_ends(list(frame.columns), options) or weight_column(list(frame.columns)) is not None:
        return False
    if frame.index.dtype.kind not in "iu" or frame.columns.name is not None:  # as from crosstab
        return True
    if width <= 3:
        return width == 3 and n_rows > 3 and bool(np.isin(_as_floats(frame), (0, 1)).all())
    if n_rows == width or np.isin(_as_floats(frame), (0, 1)).all():
        return True
    raise InputError(
        f"This table of numbers (columns {listed(frame.columns)}) could be edges, two-mode data "
        "or vectors. Name the columns of edges source and target, give two-mode data its row "
        "labels as the index, or use knn_graph for vectors."
    )


def _matrix(frame: pd.DataFrame, options: Options, notes: Notes) -> Graph:
    rows, columns = label_index(frame.index), label_index(frame.columns)
    check_unique(rows, "The row label")
    check_unique(columns, "The column label")
    sparse = all(isinstance(each, pd.SparseDtype) and each.fill_value == 0 for each in frame.dtypes)
    values = frame.sparse.to_coo().tocsc() if sparse else _as_floats(frame)
    if options.format == "two_mode":
        return matrix_graph(values, options, notes, rows=rows, columns=columns)
    order = columns.get_indexer(rows)
    if (order < 0).any() and (text := columns.map(str)).is_unique:
        order = text.get_indexer(rows.map(str))  # read_csv gives integer rows and text columns
    square = len(rows) == len(columns)
    if square and (order >= 0).all():
        return matrix_graph(values[:, order], options, notes, rows=rows)
    if square and isinstance(frame.index, pd.RangeIndex):
        return matrix_graph(values, options, notes, rows=columns)
    if options.format == "matrix" or (square and _is_unnamed(frame)):
        return matrix_graph(values, options, notes, rows=rows)
    if (order >= 0).any() and rows.dtype.kind not in "iu":
        odd = rows[order < 0][0] if (order < 0).any() else columns[~columns.isin(rows)][0]
        raise InputError(
            f"The rows and the columns of the matrix share some labels, but not {shown(odd)}. "
            "Give both the same labels, or for two-mode data different ones."
        )
    return matrix_graph(values, options, notes, rows=rows, columns=columns)


def frame_listing(frame: pd.DataFrame, options: Options, notes: Notes) -> Listing:
    """The edges of a DataFrame with one in each row."""
    names = list(frame.columns)
    if len(names) < 2:
        raise InputError("A table of edges needs two columns, such as source and target.")
    ends = named_ends(names, options) or (0, 1)
    weight = named_weight(names, ends, options)
    unnamed = _is_unnamed(frame) and len(names) > 2 and 2 not in ends
    if weight is None and options.weight is not False and unnamed:
        weight = 2 if frame.iloc[:, 2].infer_objects().dtype.kind in "iuf" else None
    frame, unpaired = _without_missing(frame, ends, options.missing_marks, notes)
    ids = _stacked_ids(frame, ends, unpaired)
    kind, arcs = type_column(names), None
    if kind is not None and frame.iloc[:, kind].dtype.kind in "OU":
        arcs = declared_arcs(pa.array(frame.iloc[:, kind].astype("string")))
    numeric = [dtype.kind in "iuf" for dtype in frame.dtypes]
    note_columns(names, ends, weight, None if arcs is None else kind, numeric, options, notes)
    weights = None if weight is None else _weights(frame.iloc[:, weight], options)
    if options.format == "two_mode":
        (members, sources), (groups, targets) = (
            number_values(ids[start : start + len(frame)]) for start in (0, len(frame))
        )
        nodes = two_mode_nodes(members, groups, notes)
        return Listing(nodes, sources, targets + len(members), weights, None, True, False)
    labels, positions = number_values(ids)
    nodes = pd.DataFrame(index=labels)
    sources, targets, _ = np.split(positions, [len(frame), 2 * len(frame)])
    return Listing(nodes, sources, targets, weights, arcs, user_order=False)


def _without_missing(
    frame: pd.DataFrame, ends: tuple[int, int], marks: list[str], notes: Notes
) -> tuple[pd.DataFrame, list[pd.Series]]:
    """The rows that have both ids, and the ids in the other rows."""
    if not marks:
        return frame, []
    columns = [frame.iloc[:, end] for end in ends]
    gone = [(ids.isna() | ids.astype(str).isin(marks)).to_numpy() for ids in columns]
    absent = gone[0] | gone[1]
    if absent.any():
        notes.append(f"Dropped {counted(absent.sum(), 'edge')} with a missing id; other ends stay.")
    return frame[~absent], [ids[absent & ~own] for ids, own in zip(columns, gone, strict=True)]


def _stacked_ids(frame: pd.DataFrame, ends: tuple[int, int], more: list[pd.Series]) -> pd.Series:
    """The sources, the targets and any further ids, end to end."""
    parts = []
    for ids in [frame.iloc[:, ends[0]], frame.iloc[:, ends[1]], *filter(len, more)]:
        if (absent := ids.isna().to_numpy()).any():
            raise InputError(
                f"Row {shown(frame.index[absent.argmax()])} has no id in column "
                f"{shown(ids.name)}. Drop such rows. If pandas took a name such as NA for a "
                "missing value, load the file with this package's read()."
            )
        if isinstance(ids.dtype, pd.CategoricalDtype):
            ids = ids.astype(ids.dtype.categories.dtype)
        parts.append(ids)
    if parts[0].dtype != parts[1].dtype and not all(ids.dtype.kind == "i" for ids in parts):
        parts = [ids.astype(object) for ids in parts]  # a common type could round large integers
    return pd.concat(parts, ignore_index=True)


def _weights(column: pd.Series, options: Options) -> np.ndarray:
    def place(row: int) -> str:
        return f"Row {shown(column.index[row])}"

    numbers = column
    if column.dtype.kind not in "biuf":
        numbers = pd.to_numeric(column.astype(str), errors="coerce")
        if (bad := (numbers.isna() & column.notna()).to_numpy()).any():
            row = int(bad.argmax())
            raise bad_weight(place(row), f"the weight {shown(column.iloc[row])}")
    return check_weights(numbers.to_numpy(dtype=np.float64, na_value=np.nan), place, options)
