"""Telling titles and headers from data, by the first rows of a table."""

from __future__ import annotations

import itertools
import re
from collections import Counter

from coreperiphery.io.tables.names import (
    end_columns,
    id_column,
    is_end_word,
    is_header_word,
    may_name_ends,
    weight_column,
)
from coreperiphery.io.tables.numerals import NO_VALUE, is_number

Rows = list[list[str]]
_MAX_TITLES = 20


def filled(row: list[str]) -> int:
    """The length of a row without the empty cells at its end."""
    return next((len(row) - back for back, cell in enumerate(reversed(row)) if cell), 0)


def usual_width(rows: Rows) -> int:
    """The commonest number of cells; in a tie, that of the later row."""
    return Counter(map(len, reversed(rows))).most_common(1)[0][0]


def _recurs(cells: list[str], row: list[str], below: Rows, ends: tuple[int, ...] = (0, 1)) -> bool:
    """Whether one of ``cells`` is an id further down, other than in a copy of ``row``."""
    ids = {other[end] for other in below if other != row for end in ends if end < len(other)}
    return not ids.isdisjoint(filter(None, cells))


def names_edges(row: list[str], below: Rows) -> bool:
    """Whether a row names the ends of edges, and does not look like the ids below it."""
    ends = end_columns(row) or ((0, 1) if may_name_ends(row) else None)
    if ends is None:
        return False
    names = [row[end] for end in ends]
    if all(map(is_end_word, names)):
        return True
    ids = [other[end] for other in below if other != row for end in ends if end < len(other)]
    if len(names[0]) > 1 and names[0][:-1] == names[1][:-1]:  # Town 1 may be one of the towns
        sibling = re.compile(re.escape(names[0][:-1]) + r"(\d+|\w)")
        if any(map(sibling.fullmatch, ids)) or not (ids or end_columns(row)):
            return False
    if len(names[0]) == 1:  # u and v are nodes where x and y are
        return not any(len(each) == 1 and abs(ord(each) - ord(names[0])) < 5 for each in ids)
    return set(names).isdisjoint(ids)


def text_above_numbers(row: list[str], below: Rows) -> list[int]:
    """The columns that hold numbers everywhere but in ``row``."""
    found = []
    for column, cell in enumerate(row[:50]):
        if cell.casefold() not in NO_VALUE and not is_number(cell):
            cells = [other[column] for other in below if column < len(other) and other != row]
            cells = [each for each in cells if each.casefold() not in NO_VALUE]
            if cells and sum(map(is_number, cells)) > 0.9 * len(cells):
                found.append(column)
    return found


def heads_edges(row: list[str], below: Rows) -> bool:
    """Whether the first row of an edge list is its header."""
    if names_edges(row, below):
        return True
    if any(map(is_number, row[:2])) or _recurs(row[:2], row, below):
        return False
    return (
        bool(text_above_numbers(row, below))
        or weight_column(row[2:]) is not None
        or (len(row) > 2 and row[0] == "" and all(row[1:3]))
        or (sum(map(is_header_word, row)) > 1 and not _has_header_words(below))
    )


def _has_header_words(below: Rows) -> bool:
    return any(is_header_word(cell) for row in below[:20] for cell in row[:2])


def stands_out(row: list[str], below: Rows) -> bool:
    """Whether a first row of words is written unlike all the rows below it.

    It then has a cell of a shape that its column does not have, such as Name above USA and FRA, or
    the only value that does not recur in a column of few values.
    """
    if len(below) < 5 or any(map(is_number, row)) or not all(row):
        return False
    columns = list(zip(*below, strict=True))[:10]
    unlike = [
        _shape(name) not in map(_shape, cells) for name, cells in zip(row, columns, strict=False)
    ]
    few_values = any(len(set(cells)) * 5 <= len(cells) for cells in columns[2:])
    return all(unlike[:2]) or few_values or (any(unlike) and any(map(is_header_word, row)))


def _shape(cell: str) -> str:
    """Capitals, small letters and digits, with each run as one: New York is Aa Aa."""
    kinds = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in cell[:40]
    )
    return "".join(kind for kind, _ in itertools.groupby(kinds))


def labels_columns(row: list[str], below: Rows) -> bool:
    """Whether a row repeats the first column, as the top of a labelled matrix does."""
    labels = [cell.casefold() for cell in row[1 : filled(row)]]
    first_column = {other[0].casefold() for other in below}
    distinct = len(set(labels)) == len(labels) >= max(2, len(below) - 2)
    return distinct and not is_number(row[0]) and first_column.issuperset(labels[: len(below)])


def is_heading(row: list[str], below: Rows) -> bool:
    """Whether a row clearly names the columns of a table of any kind."""
    if sum(map(bool, row)) < 2 or not below or abs(len(row) - usual_width(below)) > 1:
        return False
    if id_column(row) is not None or (row[0] == "" and all(row[1:3])):
        return True
    numeric = all(is_number(cell) for cell in below[0][1:] if cell)
    full = filled(row) >= max(map(filled, below)) - 1
    return full and (
        (numeric and labels_columns(row, below))
        or (not any(map(is_number, row)) and bool(text_above_numbers(row, below)))
    )


def count_titles(rows: Rows, before_blank: int) -> int:
    """How many rows stand above the table itself; ``before_blank`` come before any blank line."""
    for top, row in enumerate(rows[:_MAX_TITLES]):
        below = rows[top + 1 :]
        fits = not below or abs(len(row) - usual_width(below)) <= 1
        if fits and names_edges(row, rows[:top] + below):
            starts_table = not any(_recurs(title[:2], title, below) for title in rows[:top])
            if starts_table:
                return top
    for top, row in enumerate(rows[:_MAX_TITLES]):
        if not _is_title(row, rows[top + 1 :], top == 0, top < before_blank < len(rows)):
            return top
    return 0


def _is_title(row: list[str], below: Rows, topmost: bool, set_apart: bool) -> bool:
    if not below or _recurs(row[:2], row, below):
        return False
    if is_heading(row, below):  # or a title with a comma in it, above the real heading
        sure = id_column(row) is not None or row[0] == "" or labels_columns(row, below)
        return topmost and not sure and is_heading(below[0], below[1:])
    cells = [cell for cell in row if cell]
    if len(cells) == 1 and any(sum(map(bool, other)) > 1 for other in below[len(below) // 2 :]):
        return True
    if all(map(is_number, cells)) or _recurs(cells, row, below):
        return False
    width = usual_width(below)
    if filled(row) > width or (set_apart and len(row) < width):
        return True
    return any(
        is_heading(other, below[at:])
        and (filled(other) != filled(row) or labels_columns(other, below[at:]))
        for at, other in enumerate(below[:5], 1)
    )


def with_corner(first: list[str], below: Rows, width: int) -> list[str]:
    """R, and most people who type a matrix, leave out the cell above the row labels."""
    if len(first) != width - 1 or not below:
        return first
    labels = [row[0] for row in below]
    numeric = all(is_number(cell) for row in below for cell in row[1:20] if cell)
    if numeric and len(set(labels)) == len(labels) > 1 and set(labels) <= set(first):
        return ["", *first]
    numbered = labels == [str(row + 1) for row in range(len(below))] and not is_number(first[0])
    numbered = numbered and (len(below) > 2 or end_columns(first) is not None)
    worded = not any(map(is_number, first)) and len(set(labels)) == len(labels)
    two_mode = numeric and filled(first) > 2 and (worded or not is_number(labels[0]))
    one_short = max(map(filled, below)) == filled(first) + 1
    return ["", *first] if one_short and (numbered or two_mode) else first
