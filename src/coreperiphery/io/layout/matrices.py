"""How much a table is like a matrix."""

from __future__ import annotations

import itertools

import numpy as np

from coreperiphery.io.layout.block import (
    FRACTION,
    Block,
    block_of,
    is_like_adjacency,
    value_of,
)
from coreperiphery.io.layout.ends import Pair
from coreperiphery.io.layout.margins import Margins, find_margins
from coreperiphery.io.layout.model import Candidate, Support
from coreperiphery.io.layout.sample import Sample
from coreperiphery.io.options import Options
from coreperiphery.io.tables.headings import names_edges
from coreperiphery.io.tables.names import (
    are_a_series,
    is_row_number_name,
    names_a_measure,
    names_a_time,
    weight_column,
)
from coreperiphery.io.tables.numerals import is_number


def matrix_candidates(sample: Sample, options: Options) -> list[Candidate]:
    """The readings of a table as a block of numbers, if it can be one."""
    margins, first, below = find_margins(sample, options), sample.head[0], sample.head[1:]
    block = block_of(sample, margins.header, margins.cells)
    if margins.agree and block.filled and block.known > 0.5:
        return [Candidate("matrix", Support.SURE, "its rows and columns have the same labels")]
    if names_edges(first, below) or not block.filled:
        return []
    if block.known < (0.9 if sample.width > 10 else 1):
        return []
    if sample.labelled:
        return [Candidate("matrix", Support.SURE, "it has an index of labels, and only numbers")]
    names = first if margins.header else []
    of_edges = weight_column(names[1:]) is not None or any(map(names_a_time, names))
    if margins.labels is not None:
        found = _beside_labels(sample, margins, block, of_edges)
    elif margins.header:
        found = _under_a_header(sample, block, of_edges)
    else:
        found = _bare_numbers(sample, block)
    doubtful = any(each.support < Support.SURE and each.kind != "matrix" for each in found)
    return [] if doubtful and _has_ends(sample, margins) else found


def _has_ends(sample: Sample, margins: Margins) -> bool:
    """Whether two of a few columns hold the same integers, as ends do and counts do not."""
    if len(margins.cells) > 8 or sample.n_rows < 10:
        return False
    columns = sample.columns(margins.header)[margins.cells.start :]
    ids = [each for each in columns if each.kind == "whole" and each.zeros < 0.5]
    pairs = [Pair(*two) for two in itertools.combinations(ids, 2)]
    alike = [pair for pair in pairs if pair.likeness >= 1 / 3]
    logs = [pair for pair in alike if pair.likeness > 2 / 3 and pair.shared > 4 and not pair.loops]
    return 0 < len(alike) <= 3 and (bool(logs) or any(pair.untidy == 0 for pair in alike))


def _beside_labels(
    sample: Sample, margins: Margins, block: Block, of_edges: bool
) -> list[Candidate]:
    n_rows, n_columns = sample.n_rows - margins.header, len(margins.cells)
    names = sample.head[0][margins.cells.start :] if margins.header else []
    side = sample.columns(margins.header)[margins.labels or 0]
    cornered = margins.header and side.at == 0 and is_row_number_name(side.name)
    if side.kind != "text" and (of_edges or side.kind == "date") and sample.width < 7:
        return []
    if n_rows == n_columns and (cornered or sample.width > 4):
        sure = cornered or n_rows > 6 or is_like_adjacency(block)
        support = Support.SURE if sure else Support.LIKELY
        return [Candidate("matrix", support, "it is a square of numbers")]
    real_ends = any(FRACTION.search(row[0]) for row in block.rows)
    if sample.width > 3 and block.fractional and (real_ends or cornered):
        return _real_numbers()
    if side.kind == "whole":
        found = _beside_numbers(block, names, n_rows, cornered)
        return (
            [Candidate("two_mode", found, "it has a row's number and then a block of numbers")]
            if found
            else []
        )
    marks = n_columns == 2 and block.binary and block.empty
    if not (cornered or (side.distinct and (n_columns > 2 or marks))):
        return []
    of_nodes = any(map(names_a_measure, names))
    sure = cornered or block.binary or (block.empty >= 0.2 and not of_nodes)
    support = Support.SURE if sure else Support.LIKELY
    return [Candidate("two_mode", support, "it has a label and then numbers in each row")]


def _beside_numbers(block: Block, names: list[str], n_rows: int, cornered: bool) -> Support | None:
    """Distinct integers label the rows of a matrix, but may also number edges, or be ends."""
    if block.binary and (cornered or (block.empty and n_rows > 2)):
        return Support.SURE
    sparse = len(names) > 2 and block.empty >= 0.2
    if not cornered:
        return Support.POSSIBLE if sparse or are_a_series(names) or len(names) > 4 else None
    if len(names) > 4 and block.empty >= 0.3:
        return Support.SURE
    if sparse or (len(names) > 4 and n_rows < 20 * len(names)):  # any saved frame has row numbers
        return Support.LIKELY
    return Support.POSSIBLE if len(names) > 4 else None


def _real_numbers() -> list[Candidate]:
    reason = "it has real numbers in many columns"
    return [Candidate(kind, Support.POSSIBLE, reason) for kind in ("vectors", "two_mode")]


def _under_a_header(sample: Sample, block: Block, of_edges: bool) -> list[Candidate]:
    width, n_rows = sample.width, sample.n_rows - 1
    if of_edges and width < 6:
        return []
    if n_rows == width > 2:
        coded = all(map(is_number, sample.head[0]))
        if width > 6 or coded or is_like_adjacency(block):
            return [Candidate("matrix", Support.SURE, "it is a square of numbers under a header")]
        if width > 3:
            return [Candidate("matrix", Support.LIKELY, "it is a square of numbers")]
    if block.binary and width > 2 and n_rows > 3:
        return [Candidate("two_mode", Support.SURE, "it holds only 0 and 1")]
    if width > 3 and not of_edges and any(FRACTION.search(row[1]) for row in block.rows):
        return _real_numbers()
    if width > 3 and (are_a_series(sample.head[0]) or block.empty >= 0.3) and not of_edges:
        return [Candidate("two_mode", Support.POSSIBLE, "it is a block of counts")]
    return []


def _bare_numbers(sample: Sample, block: Block) -> list[Candidate]:
    width = sample.width
    values = np.array([[value_of(cell) for cell in row] for row in block.rows])
    if sample.n_rows == width:
        support = Support.SURE if width > 6 else square_support(values)
        return [Candidate("matrix", support, "it is a square of numbers")] if support else []
    if width > 2 and block.binary and values.size > 12:
        return [Candidate("two_mode", Support.SURE, "it holds only 0 and 1")]
    if width > 3 and (values[:, :2] % 1).any():
        return _real_numbers()
    few_ids = np.isin(values[:, :2], (0, 1)).all()
    if (values[:, :2] == 0).mean() > 0.3 and width > (3 if few_ids else 4):
        support = Support.SURE if few_ids or width > 6 else Support.LIKELY
        return [Candidate("two_mode", support, "it is a block of counts")]
    if width > 6:
        reason = f"it has {width:,} columns of numbers, and no names"
        return [
            Candidate(kind, Support.POSSIBLE, reason) for kind in ("two_mode", "adjacency_list")
        ]
    return []


def square_support(values: np.ndarray) -> Support | None:
    """How much a small square of bare numbers is a matrix, rather than a few edges."""
    size = len(values)
    if size < 3:
        return None
    if np.isin(values, (0, 1)).all() or (values[:, :2] % 1).any():
        return Support.SURE
    symmetric, hollow = np.array_equal(values, values.T), not values.diagonal().any()
    if (symmetric and hollow) or (size > 3 and (symmetric or hollow)):
        return Support.SURE
    if size > 4:
        return Support.LIKELY
    return Support.POSSIBLE if size == 4 or hollow or symmetric else None


def lists_pairs(sample: Sample, options: Options) -> bool:
    """Whether data that is known to have two modes has a member and a group in each row."""
    first, *below = sample.head
    if sample.width < 2 or not below:
        return sample.width > 1
    if names_edges(first, below) and not sample.labelled:
        return True
    margins = find_margins(sample, options)
    block = block_of(sample, margins.header, margins.cells)
    if block.known < 0.9 or not block.filled:
        return True
    if sample.labelled or first[0] == "" or block.binary:
        return sample.width == 2 and not (sample.labelled or first[0] == "")
    side = sample.columns(margins.header)[0]
    described = any(map(names_a_time, first)) or weight_column(first[2:]) is not None
    return sample.width == 2 or (not side.distinct and (sample.width == 3 or described))
