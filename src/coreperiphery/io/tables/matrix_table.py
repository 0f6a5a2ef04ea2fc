"""Tables that hold a matrix, with or without labels, and how to tell them from edge lists."""

from __future__ import annotations

import dataclasses
import re

import numpy as np
import pandas as pd
import pyarrow.compute as pc
import scipy.sparse as sp

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.adjacency import matrix_graph, square_is_matrix
from coreperiphery.io.building.labels import check_unique, labels_from_text
from coreperiphery.io.options import Options, shown
from coreperiphery.io.tables.headings import names_edges
from coreperiphery.io.tables.names import plain_name, weight_column
from coreperiphery.io.tables.numerals import NO_VALUE, is_number, nulled
from coreperiphery.io.tables.table import Table, joined

_SAMPLE_COLUMNS = 50
_NO_TIE = (*NO_VALUE, "x", "–", "—")  # what people put on the diagonal


def holds_matrix(table: Table) -> bool:
    """Whether a table is a matrix rather than an edge list; an error if nothing decides."""
    if table.width < 2 or table.n_rows < 2 or _has_edge_comment(table):
        return False
    table = _labels_first(table)
    first, below = table.head[0], table.head[1:]
    agree = _labels_agree(table)
    if not agree and names_edges(first, below):
        return False
    inner = [cell for row in below for cell in row[1:_SAMPLE_COLUMNS]]
    numbers = [cell for cell in inner if is_number(cell)]
    known = len(numbers) + sum(cell.casefold() in _NO_TIE for cell in inner)
    if agree and numbers and known > 0.5 * len(inner):
        return True
    if not numbers or known < (0.9 if table.width > 10 else 1) * len(inner):
        return False
    has_header, has_labels = _margins(table)
    if not (has_header or has_labels):
        return _bare_numbers_are_matrix(table)
    if has_header and weight_column(first[2:4]) is not None and table.width < 6:
        return False
    square = table.n_rows - has_header == table.width - has_labels
    if square and has_header and (not has_labels or first[0] == ""):
        return table.width > 3 or has_labels or _is_hollow_or_binary(below)
    if square and table.width > 4:
        return True
    fractional = any(re.search(r"[.,]\d*[1-9]|^-", cell) for cell in numbers)
    real_ends = any(re.search(r"[.,]\d*[1-9]|^-", row[1]) for row in below)
    if table.width > 3 and fractional and (real_ends or first[0] == ""):
        raise _vectors_or_two_mode()
    if has_header and first[0] == "":
        return not _is_numbered_edge_list(table)
    binary = set(numbers) <= {"0", "1"}
    if not has_labels:
        return binary and table.width > 2 and table.n_rows > 5
    distinct = len(pc.unique(table.columns[0])) == table.n_rows
    return distinct and (table.width > 3 or (binary and table.width == 3 and "0" in numbers))


def holds_pairs(table: Table) -> bool:
    """Whether two-mode data lists a member and a group in each row, and is no matrix."""
    first, *below = table.head
    if table.width < 2 or first[0] == "":
        return False
    if table.width == 2 or names_edges(first, below):
        return True
    seconds = {row[1].casefold() for row in below} - set(_NO_TIE)
    repeats = len({row[0] for row in below}) < len(below)
    return not all(map(is_number, seconds)) or (
        table.width == 3 and repeats and not seconds <= {"0", "1"}
    )


def _has_edge_comment(table: Table) -> bool:
    names = table.commented_names()
    konect = any(re.match(r"%\s*(a?sym|bip)\b", row.comment or "") for row in table.comments)
    return konect or (names is not None and names_edges(names, table.head))


def _is_hollow_or_binary(rows: list[list[str]]) -> bool:
    hollow = all(row[at] in ("0", "0.0", "") for at, row in enumerate(rows))
    return len(rows) > 2 and (hollow or {cell for row in rows for cell in row} <= {"0", "1"})


def _is_numbered_edge_list(table: Table) -> bool:
    """pandas and R write the numbers of an edge list's rows under an empty first name."""
    below = table.head[1:]
    if table.width > 5 or not all(row[0].isdecimal() for row in below):
        return False
    return not {cell for row in below for cell in row[1:]} <= {"0", "1", ""}


def _labels_agree(table: Table) -> bool:
    """Whether the first row and the first column list much the same labels."""
    if table.width < 3 or table.n_rows > 2 * table.width:
        return False
    top, side = table.head[0][1:], table.columns[0][1:].to_pylist()
    if table.n_rows != table.width and any(map(is_number, top)):
        return False
    if len(set(top)) < len(top) and all(map(is_number, top)):
        return False
    if is_number(table.head[0][0]) and table.width < 5:
        return False
    shared = set(map(plain_name, top)) & set(map(plain_name, side))
    return len(shared) * 2 > len(top)


def _labels_first(table: Table) -> Table:
    """The same table, but with row labels that stand on the right moved to the left."""
    if table.n_rows != table.width or is_number(table.head[-1][-1]):
        return table
    head = [[row[-1], *row[:-1]] for row in table.head]
    moved = dataclasses.replace(table, head=head, columns=[table.columns[-1], *table.columns[:-1]])
    return moved if _labels_agree(moved) and not _labels_agree(table) else table


def _margins(table: Table) -> tuple[bool, bool]:
    """Whether the first row and the first column hold labels."""
    first, below = table.head[0], table.head[1:]

    def is_text(cells: list[str]) -> bool:
        words = [cell for cell in cells if cell and not is_number(cell)]
        return len(words) * 2 >= len(cells) and bool({w.casefold() for w in words} - set(NO_VALUE))

    cornered = first[0] == "" and all(first[1:]) and len(set(first)) == len(first)
    if cornered or _labels_agree(table):
        return True, True
    has_header = is_text(first[1:])
    if not has_header and table.n_rows == table.width + 1 > 3:  # numbers as the only labels
        has_header = first in ([str(at + start) for at in range(table.width)] for start in (0, 1))
    has_labels = is_text([row[0] for row in below])
    if has_labels and not has_header and table.width > 3 and first[0] not in [r[0] for r in below]:
        numbered = [str(at + 1) for at in range(table.width - 1)]
        has_header = first[1:] == numbered or all(re.fullmatch(r"\d{4}", c) for c in first[1:])
    return has_header, has_labels


def _bare_numbers_are_matrix(table: Table) -> bool:
    sample = [[cell.replace(",", ".") for cell in row[:_SAMPLE_COLUMNS]] for row in table.head]
    values = pd.DataFrame(sample).apply(pd.to_numeric, errors="coerce").fillna(0).to_numpy(float)
    values = np.nan_to_num(values)
    if table.n_rows == table.width:
        verdict = table.width > 4 or square_is_matrix(values)
        if verdict is None:
            raise InputError(
                f"These {table.width} by {table.width} numbers could be a matrix or a few edges. "
                'Give format="matrix" or format="edges".'
            )
        return verdict
    if table.width > 2 and np.isin(values, (0, 1)).all() and values.size > 12:
        return True
    if table.width > 3 and (values[:, :2] % 1).any():
        raise _vectors_or_two_mode()
    few_ids = np.isin(values[:, :2], (0, 1)).all()
    if (values[:, :2] == 0).mean() > 0.3 and table.width > (3 if few_ids else 4):
        return True
    if table.width > 6:
        raise InputError(
            f"These {table.width:,} columns of numbers could be edges, two-mode data or groups. "
            'Give source= and target=, format="two_mode" or format="groups".'
        )
    return False


def _vectors_or_two_mode() -> InputError:
    return InputError(
        "This wide table of real numbers could be vectors or two-mode data. Give "
        'format="vectors" to join each row to its nearest neighbours, or format="two_mode" to '
        "join rows to columns. For edges, give source= and target=."
    )


def table_matrix(table: Table, options: Options, notes: Notes) -> Graph:
    table = _labels_first(table)
    has_header, has_labels = _margins(table) if table.n_rows > 1 else (False, False)
    if options.header is not None:
        has_header = options.header
    if options.header and options.format == "matrix":
        has_labels = table.n_rows == table.width
    if has_header:
        table = table.below_header()
    if table.width == has_labels:
        raise InputError("The matrix has labels but no numbers.")
    top = table.names[has_labels:] if table.names else None
    side = table.columns[0].to_pylist() if has_labels else None
    if side and "" in side:
        raise InputError(f"{table.place(side.index(''))} has no label in its first cell.")
    if top and "" in top:
        raise InputError(f"Column {top.index('') + has_labels + 1:,} has no label in the header.")
    square = table.n_rows == table.width - has_labels
    order = np.arange(table.width - has_labels)
    if top and side and options.format != "two_mode":
        matched = _column_order(side, top, options, notes)
        top, order = (top, order) if matched is None else (None, matched)
    elif square and options.format != "two_mode":
        side, top = side or top, None
    values = _values(
        table, has_labels + order, square and top is None, options.missing_marks, notes
    )
    if not (side or top):
        notes.append("Read as a matrix without labels; the nodes are numbered from 0.")
    rows, columns = (labels_from_text(each) if each else None for each in (side, top))
    return matrix_graph(values, options, notes, rows=rows, columns=columns)


def _column_order(
    side: list[str], top: list[str], options: Options, notes: Notes
) -> np.ndarray | None:
    """The column of each row's label, or None if the columns stand for other things."""
    rows, columns = pd.Index(side), pd.Index(top)
    check_unique(rows, "The row label")
    check_unique(columns, "The column label")
    square = len(rows) == len(columns)
    exact = columns.get_indexer(rows)
    if square and (exact >= 0).all():
        return exact
    for prefix in ("", "[xv](?=[0-9])"):  # R turns "New York" into New.York, and 7 into X7 or V7
        loose = [
            pd.Index([re.sub(f"^{prefix}", "", plain_name(x)) for x in e]) for e in (top, side)
        ]
        if square and loose[0].is_unique and set(loose[0]) == set(loose[1]):
            notes.append("The labels of the columns are spelled otherwise; the rows' are used.")
            return loose[0].get_indexer(loose[1])
    if options.format == "matrix":
        if square and (exact >= 0).any() and (exact != np.arange(len(rows)))[exact >= 0].any():
            raise _unmatched(rows, columns)
        notes.append("Columns are matched to rows by position, since their labels differ.")
        return np.arange(len(columns))
    if (exact >= 0).any() and (square or not all(map(str.isdecimal, top))):
        raise _unmatched(rows, columns)
    if square:
        notes.warn(
            "The matrix is square, but its rows and columns have different labels. Give "
            'format="matrix" if they are the same nodes in the same order.'
        )
    return None


def _unmatched(rows: pd.Index, columns: pd.Index) -> InputError:
    odd = [f"row {shown(label)} has no column" for label in rows.difference(columns)[:1]]
    odd += [f"column {shown(label)} has no row" for label in columns.difference(rows)[:1]]
    return InputError(
        f"The labels of the matrix do not match: {' and '.join(odd)}. Correct them, remove any "
        'totals, or give format="two_mode" if rows and columns are different things.'
    )


def _values(
    table: Table, columns: np.ndarray, one_mode: bool, marks: list[str], notes: Notes
) -> sp.coo_array:
    """The numbers in some columns. Cells that hold a plain 0 are never parsed."""

    def refusal(place: str, cell: str) -> InputError:
        return InputError(
            f"{place} of the matrix has {shown(cell)}, which is not a number. Write 0 or leave "
            "the cell empty for no edge."
        )

    cells = joined(table.columns[column] for column in columns)
    entries = np.flatnonzero(pc.not_equal(cells, "0").to_numpy())
    cells = cells.take(entries)
    column, row = np.divmod(entries, table.n_rows)
    blank = pc.is_null(nulled(cells, ["", *marks])).to_numpy()
    if one_mode:
        blank = (
            blank | (row == column) & pc.is_null(nulled(cells, _NO_TIE, any_case=True)).to_numpy()
        )
    if blank.any():
        # Where zeros are written out, an empty cell may have been forgotten.
        has_zeros = table.n_rows * len(columns) - len(entries) > table.n_rows
        doubtful = has_zeros and not marks and (blank & (row != column)).any()
        say = notes.warn if doubtful else notes.append
        say(f"Read {counted(blank.sum(), 'cell')} without a number as no edge.")
    row, column = row[~blank], column[~blank]
    values = table.numbers(cells.filter(~blank), refusal, row)
    return sp.coo_array((values, (row, column)), shape=(table.n_rows, len(columns)))
