"""The row and the column of sums that spreadsheets put around a table."""

from __future__ import annotations

import dataclasses

import numpy as np
import pyarrow as pa

from coreperiphery.io.tables.names import plain_name
from coreperiphery.io.tables.numerals import NO_VALUE, NotANumberError, nulled, to_numbers
from coreperiphery.io.tables.table import Table

_WORDS = ("total", "totals", "grandtotal", "sum", "all", "gesamt", "summe")


def without_totals(table: Table) -> Table:
    """A node may be called Total too, so only numbers that really are the sums are dropped."""
    if table.n_rows < 3 or table.width < 2:
        return table
    if plain_name(table.columns[0][-1].as_py()) in _WORDS and _ends_in_sums(table):
        table.notes.append("Skipped the last row, which holds totals.")
        table = table.only(np.arange(table.n_rows) < table.n_rows - 1)
    if table.width > 3 and plain_name(table.head[0][-1]) in _WORDS:
        columns = [_numbers(column[1:], table) for column in table.columns[1:]]
        if np.allclose(sum(columns[:-1]), columns[-1], rtol=1e-3):
            table.notes.append("Skipped the last column, which holds totals.")
            head = [row[:-1] for row in table.head]
            table = dataclasses.replace(table, head=head, columns=table.columns[:-1])
    return table


def _ends_in_sums(table: Table) -> bool:
    summed = [column for column in table.columns[1:] if column[-1].as_py()]
    for column in summed:
        values, first = _numbers(column[1:], table), _numbers(column[:1], table)[0]
        above = values[:-1].sum()
        if not np.isclose(values[-1], [above, above + first], rtol=1e-3).any():
            return False
    return bool(summed)


def _numbers(cells: pa.ChunkedArray, table: Table) -> np.ndarray:
    """Blank cells count as 0; text makes everything NaN, which equals no sum."""
    try:
        values = to_numbers(nulled(cells, NO_VALUE, any_case=True), table.decimal)
    except NotANumberError:
        return np.full(len(cells), np.nan)
    return np.nan_to_num(values, posinf=0, neginf=0)
