"""Whether a table is a matrix, and where its labels are."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from coreperiphery.io.layout.model import Candidate, Layout, Support
from coreperiphery.io.layout.sample import Sample
from coreperiphery.io.options import Options
from coreperiphery.io.tables.headings import names_edges
from coreperiphery.io.tables.names import (
    are_a_series,
    is_row_number_name,
    names_a_measure,
    names_a_time,
    names_an_id,
    plain_name,
    weight_column,
)
from coreperiphery.io.tables.numerals import DASHES, MARKS, NO_VALUE, is_number

_SAMPLE_COLUMNS = 50
_FRACTION = re.compile(r"[.,]\d*[1-9]|^-\d")


class Margins(NamedTuple):
    """Where the labels and the entries of a matrix would be."""

    header: bool
    labels: int | None
    cells: range
    agree: bool = False  # the rows and the columns have much the same labels


def matrix_layout(sample: Sample, options: Options) -> Layout:
    margins = find_margins(sample, options)
    doubts = []
    if margins.agree and options.header is None and _is_all_numbers(sample):
        doubts.append(
            "The first row and the first column count the nodes, and are read as labels. Give "
            "header=False if they are entries, or header=True to confirm."
        )
    elif _takes_codes_for_header(sample, margins) and options.header is None:
        doubts.append(
            "The first row of numbers is read as the labels, since a square is left below it. "
            "Give header=False if it holds entries, or header=True to confirm."
        )
    return Layout(
        "matrix",
        header=margins.header,
        names=tuple(sample.head[0]) if margins.header else None,
        doubts=tuple(doubts),
        labels=margins.labels,
        cells=tuple(margins.cells),
    )


def find_margins(sample: Sample, options: Options) -> Margins:
    width, first, below = sample.width, sample.head[0], sample.head[1:]
    header = options.header if sample.header is None else sample.header
    if not below:
        return Margins(bool(header), None, range(width))
    if header is not False and (agreeing := _agreeing_margins(sample, header)):
        return agreeing
    cornered = first[0] == "" and all(first[1:]) and len(set(first)) == len(first)
    labelled = sample.labelled or _is_text([row[0] for row in below])
    if header is None:
        header = cornered or _is_text(first[1:]) or _numbers_head(sample, labelled)
    if header and options.format == "matrix" and not labelled:
        labelled = sample.n_rows == width
    elif header and not labelled:
        labelled = cornered or _numbers_label_rows(sample)
    if labelled and header and width > 3 and is_row_number_name(first[0]):
        if is_number(below[0][0]) and _is_text([row[1] for row in below]):
            return Margins(True, 1, range(2, width))
    return Margins(header, 0 if labelled else None, range(labelled, width))


def _is_text(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell and not is_number(cell)]
    telling = any(not _is_entry(word) for word in words) or len(set(words)) > 2
    return len(words) * 2 >= len(cells) and telling


def _is_entry(cell: str) -> bool:
    word = cell.casefold()
    return is_number(cell) or word in NO_VALUE or word in MARKS or bool(re.match(DASHES, cell))


def _is_all_numbers(sample: Sample) -> bool:
    return sample.header is None and all(map(is_number, sample.head[0]))


def _agreeing_margins(sample: Sample, header: bool | None) -> Margins | None:
    """The column whose labels the first row repeats: one of the first three, or the last."""
    width, first = sample.width, sample.head[0]
    if width < 3 or sample.n_rows > 2 * width + 10:
        return None
    if header is None and _is_all_numbers(sample):
        # The first row of any symmetric matrix repeats its first column.
        counting = first[1:] == [str(at) for at in range(1, width)] and width > 4
        counting = counting and sample.text(0, None).to_pylist() == first
        return Margins(True, 0, range(1, width), True) if counting else None
    for column in dict.fromkeys([0, 1, 2, width - 1]):
        side = sample.text(column, None)[1:].to_pylist()
        if column and not _is_text(side):
            continue
        known = set(map(_loosely, side))
        last = column == width - 1 and sample.n_rows == width
        top = first[:-1] if last else first[column + 1 :]
        found = [_loosely(label) in known for label in top]
        numbers = any(map(is_number, top))
        if len(top) < 2 or (numbers and len(set(top)) < len(top)):
            continue
        start = 0 if last else column + 1
        if any(found) and not last:  # further columns of text describe the rows
            skipped = found.index(True)
            if all(_is_text([row[start + at] for row in sample.head[1:]]) for at in range(skipped)):
                start, found = start + skipped, found[skipped:]
        if numbers and (len(side) != len(found) or is_number(first[0])) and sum(found) < 10:
            continue
        if sum(found) > 1 and sum(found) * 2 > min(len(found), len(side) + 2):
            return Margins(True, column, range(start, width - last), True)
    return None


def _loosely(label: str) -> str:
    """R turns "New York" into New.York, and 7 into X7."""
    return re.sub(r"^x(?=\d)", "", plain_name(label))


def _numbers_head(sample: Sample, labelled: bool) -> bool:
    """Whether a first row of numbers holds labels: a count, years or codes."""
    first, width = sample.head[0], sample.width
    if labelled:
        numbered = first[1:] == [str(at) for at in range(1, width)]
        years = all(re.fullmatch(r"\d{4}", cell) for cell in first[1:])
        return (
            width > 3
            and first[0] not in [row[0] for row in sample.head[1:]]
            and (numbered or years)
        )
    if sample.n_rows != width + 1 or width < 3:
        return False
    if _surely_codes(first):
        return True
    codes = all(map(str.isdecimal, first)) and len(set(first)) == width
    unmatched = set(first).isdisjoint(cell for row in sample.head[1:] for cell in row[:2])
    return codes and (width > 6 or (width > 3 and unmatched))


def _surely_codes(first: list[str]) -> bool:
    counting = first in ([str(at + start) for at in range(len(first))] for start in (0, 1))
    padded = any(re.match(r"0\d", cell) for cell in first) and len(set(first)) == len(first) > 3
    return counting or padded


def _takes_codes_for_header(sample: Sample, margins: Margins) -> bool:
    bare = margins.header and margins.labels is None and _is_all_numbers(sample)
    return bare and not _surely_codes(sample.head[0])


def _numbers_label_rows(sample: Sample) -> bool:
    """Whether a first column of distinct integers holds labels, beside a block that is unlike it."""
    if sample.n_rows - 1 == sample.width and not names_an_id(sample.head[0][0]):
        return False
    side = sample.columns(True)[0]
    return side.kind == "whole" and side.distinct and not side.binary and sample.width > 2


class _Block(NamedTuple):
    """Facts about the first entries of a would-be matrix."""

    rows: list[list[str]]
    known: float  # the share of cells that can be entries
    filled: bool
    binary: bool
    fractional: bool
    empty: float  # the share that stand for no tie


def _block(sample: Sample, margins: Margins) -> _Block:
    cells = margins.cells[:_SAMPLE_COLUMNS]
    rows = [row[cells.start : cells.stop] for row in sample.head[margins.header :]]
    counts: dict[str, int] = {}
    for row in rows:
        for cell in row:
            counts[cell] = counts.get(cell, 0) + 1
    total = max(sum(counts.values()), 1)
    values = {cell: _value(cell) for cell in counts if _is_entry(cell)}
    return _Block(
        rows,
        sum(counts[cell] for cell in values) / total,
        any(is_number(cell) or cell.casefold() in MARKS for cell in counts),
        set(values.values()) <= {0, 1},
        any(_FRACTION.search(cell) and value % 1 + (value < 0) for cell, value in values.items()),
        sum(counts[cell] for cell, value in values.items() if not value) / total,
    )


def _value(cell: str) -> float:
    """Near enough to tell zeros, ones and fractions apart."""
    try:
        value = float(MARKS.get(cell.casefold(), cell).replace(",", "."))
    except ValueError:
        return 2.5 if is_number(cell) else 0
    return value if np.isfinite(value) else 0


def matrix_candidates(sample: Sample, options: Options) -> list[Candidate]:
    """The readings of a table as a block of numbers, if it can be one."""
    margins, first, below = find_margins(sample, options), sample.head[0], sample.head[1:]
    block = _block(sample, margins)
    if margins.agree and block.filled and block.known > 0.5:
        return [Candidate("matrix", Support.SURE, "its rows and columns have the same labels")]
    if names_edges(first, below) or not block.filled:
        return []
    if block.known < (0.9 if sample.width > 10 else 1):
        return []
    if sample.labelled:
        return [Candidate("matrix", Support.SURE, "it has an index of labels, and only numbers")]
    if not margins.header and margins.labels is None:
        return _bare_numbers(sample, block)
    n_rows, n_columns = sample.n_rows - margins.header, len(margins.cells)
    names = first[margins.cells.start :] if margins.header else []
    of_edges = weight_column(names) is not None or any(map(names_a_time, [*first[:1], *names]))
    if margins.labels is None:
        return _under_a_header(sample, block, of_edges)
    side = sample.columns(margins.header)[margins.labels]
    cornered = margins.header and margins.labels == 0 and is_row_number_name(first[0])
    if side.kind != "text" and (of_edges or side.kind == "date") and sample.width < 7:
        return []
    if n_rows == n_columns and (cornered or sample.width > 4):
        sure = cornered or n_rows > 6 or _is_like_adjacency(block)
        support = Support.SURE if sure else Support.LIKELY
        return [Candidate("matrix", support, "it is a square of numbers")]
    real_ends = any(_FRACTION.search(row[0]) for row in block.rows)
    if sample.width > 3 and block.fractional and (real_ends or cornered):
        return _real_numbers()
    if side.kind == "whole" and not (cornered and (sample.width > 5 or block.binary)):
        return _beside_numbers(sample, block, names, cornered)
    if not cornered and not (
        side.distinct and (n_columns > 2 or (n_columns == 2 and block.binary and block.empty))
    ):
        return []
    of_nodes = any(map(names_a_measure, names)) and not block.binary
    sure = cornered or block.binary or (block.empty >= 0.2 and not of_nodes)
    support = Support.SURE if sure else Support.LIKELY
    return [Candidate("two_mode", support, "it has a label and then numbers in each row")]


def _real_numbers() -> list[Candidate]:
    reason = "it has real numbers in many columns"
    return [Candidate(kind, Support.POSSIBLE, reason) for kind in ("vectors", "two_mode")]


def _is_like_adjacency(block: _Block) -> bool:
    values = np.array([[_value(cell) for cell in row] for row in block.rows])
    return block.binary or not values.diagonal().any() or np.array_equal(values, values.T)


def _beside_numbers(
    sample: Sample, block: _Block, names: list[str], cornered: bool
) -> list[Candidate]:
    """Distinct integers label the rows of a matrix, but may also number edges, or be ends."""
    reason = "it has a distinct number and then a block of numbers in each row"
    if block.binary and block.empty and len(block.rows) > 2:
        return [Candidate("two_mode", Support.SURE, reason)]
    counts = are_a_series(names) or (len(names) > 2 and block.empty >= 0.2)
    return [Candidate("two_mode", Support.POSSIBLE, reason)] if counts and not cornered else []


def _under_a_header(sample: Sample, block: _Block, of_edges: bool) -> list[Candidate]:
    width, n_rows = sample.width, sample.n_rows - 1
    if of_edges and width < 6:
        return []
    if n_rows == width > 2:
        coded = all(map(is_number, sample.head[0]))
        if width > 6 or coded or _is_like_adjacency(block):
            return [Candidate("matrix", Support.SURE, "it is a square of numbers under a header")]
        if width > 3:
            return [Candidate("matrix", Support.LIKELY, "it is a square of numbers")]
    if block.binary and width > 2 and n_rows > 3:
        return [Candidate("two_mode", Support.SURE, "it holds only 0 and 1")]
    if width > 3 and not of_edges and any(_FRACTION.search(row[1]) for row in block.rows):
        return _real_numbers()
    if width > 3 and (are_a_series(sample.head[0]) or block.empty >= 0.3) and not of_edges:
        return [Candidate("two_mode", Support.POSSIBLE, "it is a block of counts")]
    return []


def _bare_numbers(sample: Sample, block: _Block) -> list[Candidate]:
    width = sample.width
    values = np.array([[_value(cell) for cell in row] for row in block.rows])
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
    block = _block(sample, margins)
    if block.known < 0.9 or not block.filled:
        return True
    if sample.labelled or first[0] == "" or block.binary:
        return sample.width == 2 and not (sample.labelled or first[0] == "")
    side = sample.columns(margins.header)[0]
    described = any(map(names_a_time, first)) or weight_column(first[2:]) is not None
    return sample.width == 2 or (not side.distinct and (sample.width == 3 or described))
