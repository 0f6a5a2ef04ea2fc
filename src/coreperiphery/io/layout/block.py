"""The first entries of what may be a matrix, in a few figures."""

from __future__ import annotations

import collections
import re
from typing import NamedTuple

import numpy as np

from coreperiphery.io.layout.sample import Sample
from coreperiphery.io.tables.numerals import DASHES, MARKS, NO_VALUE, is_number

_SAMPLE_COLUMNS = 50
FRACTION = re.compile(r"[.,]\d*[1-9]|^-\d")


def is_entry(cell: str) -> bool:
    word = cell.casefold()
    return is_number(cell) or word in NO_VALUE or word in MARKS or bool(re.match(DASHES, cell))


class Block(NamedTuple):
    """Facts about the first entries of a would-be matrix."""

    rows: list[list[str]]
    known: float  # the share of cells that can be entries
    filled: bool
    binary: bool
    fractional: bool
    empty: float  # the share that stand for no tie


def block_of(sample: Sample, header: bool, columns: range) -> Block:
    cells = columns[:_SAMPLE_COLUMNS]
    rows = [row[cells.start : cells.stop] for row in sample.head[header:]]
    counts = collections.Counter(cell for row in rows for cell in row)
    total = max(sum(counts.values()), 1)
    values = {cell: value_of(cell) for cell in counts if is_entry(cell)}
    return Block(
        rows,
        sum(counts[cell] for cell in values) / total,
        any(is_number(cell) or cell.casefold() in MARKS for cell in counts),
        set(values.values()) <= {0, 1},
        any(FRACTION.search(cell) and value % 1 + (value < 0) for cell, value in values.items()),
        sum(counts[cell] for cell, value in values.items() if not value) / total,
    )


def value_of(cell: str) -> float:
    """Near enough to tell zeros, ones and fractions apart."""
    try:
        value = float(MARKS.get(cell.casefold(), cell).replace(",", "."))
    except ValueError:
        return 2.5 if is_number(cell) else 0
    return value if np.isfinite(value) else 0


def is_like_adjacency(block: Block) -> bool:
    values = np.array([[value_of(cell) for cell in row] for row in block.rows])
    return block.binary or not values.diagonal().any() or np.array_equal(values, values.T)
