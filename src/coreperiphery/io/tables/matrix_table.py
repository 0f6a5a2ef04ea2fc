"""The entries and the labels of a matrix that is written as text."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import scipy.sparse as sp

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.labelled import Places, labelled_graph, with_mode_names
from coreperiphery.io.building.labels import labels_from_text
from coreperiphery.io.layout.model import Layout
from coreperiphery.io.options import Options, shown
from coreperiphery.io.tables.numerals import (
    DASHES,
    MARKS,
    NO_VALUE,
    are_numbers,
    as_digits,
    is_number,
    nulled,
)
from coreperiphery.io.tables.table import Table, joined

_NO_TIE = (*NO_VALUE, "x")  # what people put on the diagonal


def table_matrix(table: Table, layout: Layout, options: Options, notes: Notes) -> Graph:
    table = table.laid_out(layout)
    top = [table.names[at] for at in layout.cells] if table.names else None
    side = None if layout.labels is None else table.columns[layout.labels].to_pylist()
    if side and "" in side:
        raise InputError(f"{table.place(side.index(''))} has no label for its row.")
    if top and "" in top:
        raise InputError(f"Column {layout.cells[top.index('')] + 1:,} has no label in the header.")
    rows, columns = (labels_from_text(each) if each else None for each in (side, top))

    def entries(places: Places) -> sp.coo_array:
        return text_entries(table, layout.cells, places, options, notes)

    shape = table.n_rows, len(layout.cells)
    graph = labelled_graph(rows, columns, shape, entries, options, notes)
    return with_mode_names(graph, layout.mode_names)


def text_entries(
    table: Table, columns: Sequence[int], places: Places, options: Options, notes: Notes
) -> sp.coo_array:
    """The numbers in some columns. Cells that hold a plain 0 are never parsed."""

    def refusal(place: str, cell: str) -> InputError:
        remedy = "Write 0 for no edge"
        if not options.in_memory:
            remedy = f'Correct it, or give missing="{cell[:60]}" if it stands for no edge'
        return InputError(
            f"{place} of the matrix has {shown(cell)}, which is not a number. {remedy}."
        )

    cells = joined(table.columns[column] for column in columns)
    written = np.flatnonzero(pc.not_equal(cells, "0").to_numpy())
    has_zeros = len(cells) - len(written) > table.n_rows
    column, row = np.divmod(written, table.n_rows)
    kept = (places.rows[row] >= 0) & (places.columns[column] >= 0)
    cells, column, row = cells.take(written[kept]), column[kept], row[kept]
    diagonal = (places.rows[row] == places.columns[column]) & places.one_mode
    blank = pc.is_null(nulled(cells, ["", *options.missing_marks])).to_numpy()
    blank = blank | pc.match_substring_regex(cells, DASHES).to_numpy()
    blank[diagonal] |= pc.is_null(nulled(cells.filter(diagonal), _NO_TIE, any_case=True)).to_numpy()
    if blank.any():
        note_gaps(
            blank.sum(),
            has_zeros and not options.missing_marks and (blank & ~diagonal).any(),
            notes,
        )
    cells, row, column = cells.filter(~blank), row[~blank], column[~blank]
    if len(cells) and _are_marks(cells):
        cells = as_digits(cells, MARKS)
    return places.matrix(row, column, table.numbers(cells, refusal, row))


def _are_marks(cells: pa.ChunkedArray) -> bool:
    """Whether an x means a tie. Among other numbers than 1 it may stand for a hidden value."""
    if is_number(cells[0].as_py()):
        return False
    return set(pc.unique(cells.filter(are_numbers(cells))).to_pylist()) <= {"1"}


def note_gaps(count: int, doubtful: bool, notes: Notes) -> None:
    """Where zeros are written out, an empty cell may have been forgotten."""
    say = notes.warn if doubtful else notes.append
    say(f"Read {counted(count, 'cell')} without a number as no edge.")
