"""Where the labels and the entries of a matrix are."""

from __future__ import annotations

import re
from typing import NamedTuple

from coreperiphery.io.layout.block import (
    FRACTION,
    block_of,
    is_entry,
    is_like_adjacency,
    value_of,
)
from coreperiphery.io.layout.model import Layout
from coreperiphery.io.layout.sample import Sample
from coreperiphery.io.options import Options
from coreperiphery.io.tables.names import (
    corner_words,
    is_row_number_name,
    names_an_id,
    plain_name,
)
from coreperiphery.io.tables.numerals import is_number


class Margins(NamedTuple):
    """Where the labels and the entries of a matrix would be."""

    header: bool
    labels: int | None
    cells: range
    agree: bool = False  # the rows and the columns have much the same labels


def matrix_layout(sample: Sample, options: Options) -> Layout:
    margins = find_margins(sample, options)
    cornered, doubts = margins.header and margins.labels is not None, []
    if margins.agree and options.header is None and _mirrors_numbers(sample):
        doubts.append(
            "The first row and the first column hold the same numbers, and are read as labels. "
            "Give header=False if they are entries, or header=True to confirm."
        )
    elif _takes_codes_for_header(sample, margins) and options.header is None:
        doubts.append(
            "The first row of numbers is read as the labels, since a square is left below it. "
            "Give header=False if it is data, or header=True to confirm."
        )
    return Layout(
        "matrix",
        header=margins.header,
        names=tuple(sample.head[0]) if margins.header else None,
        doubts=tuple(doubts),
        mode_names=corner_words(sample.head[0][margins.labels or 0]) if cornered else None,
        labels=margins.labels,
        cells=tuple(margins.cells),
    )


def find_margins(sample: Sample, options: Options) -> Margins:
    width, first, below = sample.width, sample.head[0], sample.head[1:]
    header = options.header if sample.header is None else sample.header
    if not below:
        return Margins(bool(header), None, range(width))
    if header is None and _has_gaps_for_diagonal(sample):
        return Margins(False, None, range(width))
    if header is not False and (agreeing := _agreeing_margins(sample, header)):
        return agreeing
    cornered = is_row_number_name(first[0]) and all(first[1:]) and len(set(first)) == len(first)
    labelled = sample.labelled or _is_text([row[0] for row in below])
    if header is None:
        header = cornered or _is_text(first[1:]) or _numbers_head(sample, labelled)
    if header and options.format == "matrix" and not labelled:
        labelled = sample.n_rows == width
    elif not labelled:
        labelled = (header and cornered) or _numbers_label_rows(sample, header, options)
    after_numbers = cornered and header and width > 3 and is_number(below[0][0])
    if after_numbers and _is_text([row[1] for row in below]):
        return Margins(True, 1, range(2, width))
    return Margins(header, 0 if labelled else None, range(labelled, width))


def _has_gaps_for_diagonal(sample: Sample) -> bool:
    """Whether the corner of a square of numbers is one of the gaps along its diagonal."""
    corner, *top = sample.head[0]
    if sample.n_rows != sample.width or is_number(corner) or not is_entry(corner):
        return False
    if not all(map(is_number, top)) or any(row[at] != corner for at, row in enumerate(sample.head)):
        return False
    return corner != "" or not _could_be_codes(top)


def _could_be_codes(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells) and not any(map(FRACTION.search, cells))


def _mirrors_numbers(sample: Sample) -> bool:
    """Whether numbers that are read as labels on both sides could be a first node's entries."""
    corner, *top = sample.head[0]
    if sample.header is not None or not all(map(is_number, top)):
        return False
    values = list(map(value_of, top))
    return (
        is_number(corner)
        or not _could_be_codes(top)
        or (values != sorted(values) and sample.head[1][1] == corner)
    )


def _is_text(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell and not is_number(cell)]
    telling = any(not is_entry(word) for word in words) or len(set(words)) > 2
    return len(words) * 2 >= len(cells) and telling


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
        return width > 3 or is_like_adjacency(block_of(sample, True, range(width)))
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


def _numbers_label_rows(sample: Sample, header: bool, options: Options) -> bool:
    """Whether a first column of distinct integers holds labels, unlike the block beside it."""
    n_rows, width, tops = sample.n_rows - header, sample.width, [row[0] for row in sample.head]
    if width < 3 or len(set(tops)) < len(tops) or options.header is False:
        return False
    side = sample.columns(header)[0]
    if side.kind != "whole" or not side.distinct or side.binary:
        return False
    block = block_of(sample, header, range(1, width))
    if header:
        towers = side.numbers.min() > max(value_of(cell) for row in block.rows for cell in row)
        unlike = width > 4 and (side.counts_rows or bool(towers))
        return n_rows != width or names_an_id(tops[0]) or unlike
    if n_rows == width - 1 > 4:
        return n_rows > 6 or is_like_adjacency(block)
    return width > 4 and block.binary
