"""The row and the column of sums that spreadsheets put around a table."""

from __future__ import annotations

import itertools

import numpy as np
import pyarrow as pa

from coreperiphery.io.layout.sample import Sample
from coreperiphery.io.tables.names import names_a_total
from coreperiphery.io.tables.numerals import (
    NotANumberError,
    is_number,
    to_numbers,
    without_gaps,
)

_CHECKED_COLUMNS = 30


def find_totals(sample: Sample) -> tuple[bool, bool]:
    """Whether the last row, and the last column, hold sums.

    A node may be called Total too, so the numbers have to add up. Under that name they may be
    off by rounding. Under any other they must be exact, and be there on both sides.
    """
    if sample.n_rows < 3 or sample.width < 2:
        return False, False
    last_label = sample.text(0, np.array([sample.n_rows - 1]))[0].as_py()
    if not last_label and sample.width > 2:  # after a column of row numbers or codes
        last_label = sample.text(1, np.array([sample.n_rows - 1]))[0].as_py()
    named = names_a_total(last_label), sample.width > 3 and names_a_total(sample.head[0][-1])
    if any(named):
        row = named[0] and _last_row_sums(sample, rounded=True)
        return row, named[1] and _last_column_sums(sample, rounded=True)
    if sample.width < 5 or sample.n_rows < 5 or is_number(sample.head[0][-1] or "0"):
        return False, False
    both = _last_column_sums(sample, rounded=False) and _last_row_sums(sample, rounded=False)
    return both, both


def totals_notes(totals: tuple[bool, bool]) -> list[str]:
    sides = itertools.compress(("row", "column"), totals)
    return [f"Skipped the last {side}, which holds totals." for side in sides]


def _last_row_sums(sample: Sample, *, rounded: bool) -> bool:
    summed = 0
    for column in range(max(1, sample.width - _CHECKED_COLUMNS), sample.width):
        cells = sample.text(column, None)
        if not is_number(cells[-1].as_py()):
            if cells[-1].as_py() and not names_a_total(cells[-1].as_py()):
                return False
            continue
        values, first = _numbers(cells[1:], sample), _numbers(cells[:1], sample)[0]
        above = values[:-1].sum()
        if not _adds_up(np.array([above, above + first]), values[-1], len(values), rounded).any():
            return False
        summed += 1
    return summed > 0


def _last_column_sums(sample: Sample, *, rounded: bool) -> bool:
    rows = sample.head[1:_CHECKED_COLUMNS]
    rows = [row for row in rows if row[-1]] if not rounded or any(row[-1] for row in rows) else []
    if not rows or not is_number(rows[0][-1]):
        return False
    start = (
        2 if rows[0][1] and np.isnan(_numbers(pa.chunked_array([rows[0][1:2]]), sample)[0]) else 1
    )
    cells = pa.chunked_array([[cell for row in rows for cell in row[start:]]], pa.string())
    values = _numbers(cells, sample).reshape(len(rows), -1)
    if not rounded and (values[:, :-1] > 0).sum(axis=1).max() < 2:
        return False  # a single entry is its own sum by chance
    sums = values[:, :-1].sum(axis=1)
    return bool(_adds_up(sums, values[:, -1], values.shape[1], rounded).all())


def _adds_up(sums: np.ndarray, totals: np.ndarray, count: int, rounded: bool) -> np.ndarray:
    """Each of ``count`` numbers may have been rounded by a half, if that is a small part."""
    slack = np.minimum(count / 2, 0.1 * abs(totals)) if rounded else 0
    return abs(sums - totals) <= np.maximum(slack, (1e-3 if rounded else 1e-6) * abs(totals))


def _numbers(cells: pa.ChunkedArray, sample: Sample) -> np.ndarray:
    """Blank cells count as 0; text makes everything NaN, which equals no sum."""
    try:
        values = to_numbers(without_gaps(cells), sample.decimal)
    except NotANumberError:
        return np.full(len(cells), np.nan)
    return np.nan_to_num(values, posinf=0, neginf=0).clip(-1e290, 1e290)
