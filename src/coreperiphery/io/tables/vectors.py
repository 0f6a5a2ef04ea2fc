"""Tables with one point in each row, as nearest-neighbour graphs."""

from __future__ import annotations

import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.labels import labels_from_text
from coreperiphery.io.options import Options, choose, listed, shown
from coreperiphery.io.tables.attributes import column_names, typed_column
from coreperiphery.io.tables.headings import text_above_numbers
from coreperiphery.io.tables.names import id_column, plain_name
from coreperiphery.io.tables.numerals import is_number
from coreperiphery.io.tables.table import Table

_LABEL_NAMES = ("label", "labels", "class", "cluster", "celltype", "group", "target")


def table_vectors(table: Table, options: Options, notes: Notes) -> Graph:
    first = table.head[0]
    numbered = table.width > 2 and first[-2:] in (
        [str(table.width - back), str(table.width - back + 1)] for back in (1, 2, 3)
    )
    headed = bool(text_above_numbers(first, table.head[1:])) or first[0] == "" or numbered
    if headed if options.header is None else options.header:
        table = table.below_header()
    names = column_names(table)
    label = None if options.label is None else choose(options.label, names, "label")
    key = 0 if table.names and table.names[0] == "" else id_column(names)

    def refusal(place: str, cell: str) -> InputError:
        return InputError(
            f"{place} has {shown(cell) if cell else 'an empty cell'} among numbers. Correct it, or "
            "give label= if its column is not a coordinate."
        )

    columns = {}
    for column, name in enumerate(names):
        numeric = sum(is_number(row[column]) for row in table.head) * 5 > len(table.head)
        if numeric and column not in (label, key) and plain_name(name) not in _LABEL_NAMES:
            columns[name] = pd.Series(table.numbers(table.columns[column], refusal))
        else:
            columns[name] = typed_column(table, column, options.missing_marks, notes)
    frame = pd.DataFrame(columns)
    if key is not None and key != label:
        frame = frame.drop(columns=names[key]).set_axis(labels_from_text(table.columns[key]))
    return frame_vectors(frame, None if label is None else names[label], options.k, notes)


def frame_vectors(frame: pd.DataFrame, label: object, k: int | None, notes: Notes) -> Graph:
    """The columns of numbers are the coordinates, and the others become attributes."""
    from coreperiphery.vectors.knn import DEFAULT_K, knn_graph

    names = list(frame.columns)
    chosen = None if label is None else choose(str(label), names, "label")
    attributes = [
        name
        for column, name in enumerate(names)
        if frame[name].dtype.kind not in "iuf"
        or plain_name(name) in _LABEL_NAMES
        or column in (chosen, id_column(names))
    ]
    if len(attributes) == len(names):
        raise InputError("The table has no columns of numbers to use as coordinates.")
    kept = f"; {listed(attributes)} kept as attributes" if attributes else ""
    notes.append(f"Read {len(names) - len(attributes):,} columns as coordinates{kept}.")
    return knn_graph(frame, DEFAULT_K if k is None else k, label=attributes)
