"""Adjacency lists: each row holds a node and those whom it names, in columns or in one cell."""

from __future__ import annotations

import re

from coreperiphery.errors import InputError
from coreperiphery.io.layout.model import Candidate, Layout, Support
from coreperiphery.io.layout.sample import Column, Sample
from coreperiphery.io.options import Options
from coreperiphery.io.tables.headings import text_above_numbers
from coreperiphery.io.tables.names import (
    are_a_series,
    end_columns,
    is_end_word,
    is_header_word,
    is_row_number_name,
    names_nominees,
    series_of,
)
from coreperiphery.io.tables.numerals import is_number

PADDING = " \t[]{}()'\""  # around the items of a list that was printed into a cell
_DELIMITERS = ",;|"
_ITEMS = re.compile(f"[{_DELIMITERS}]")
_MAX_COLUMNS = 200


def roster_candidates(sample: Sample, options: Options) -> list[Candidate]:
    """The reading of a table as an adjacency list, if there is a sign of one."""
    header = _has_header(sample, options)
    owner, *others = _columns(sample, header)
    if not others or len(owner.rows) < 3:
        return []
    if _may_hold_lists(sample) and (found := _lists_in_cells(owner, others)):
        listing = Support.SURE if found[2] else Support.POSSIBLE
        return [
            Candidate("adjacency_list", listing, f"column {found[0].title} lists several nodes")
        ]
    ends = end_columns(sample.head[0]) if header else None
    if len(others) < 2 or (ends and (owner.at in ends or is_end_word(sample.head[0][ends[0]]))):
        return []
    if len({row[owner.at] for row in sample.head}) < len(sample.head) - 1 or not owner.distinct:
        return []
    named = _nominees(owner, others)
    if len(named) < 2 or owner.kind not in ("text", "whole"):
        return []
    if not header and len(named) < len(others):
        return []
    names = [column.name for column in named]
    reason = "each row has a node and those whom it names"
    known = all(_draws_on(column, owner) for column in named)
    gaps = named[-1].has_gaps and _gaps_trail(named)
    series = are_a_series(names) and (len(names) > 2 or names_nominees(names[0]))
    support: Support | None
    if owner.kind == "text" and all(column.kind == "text" for column in named):
        support = Support.SURE if known else Support.LIKELY if series else None
    elif not all(column.kind == owner.kind and not column.binary for column in named):
        support = None
    elif known and gaps:
        support = Support.SURE if series else Support.LIKELY
    elif known and _no_repeats_within_rows([owner, *named]):
        wide = len(named) == len(others) > 2
        support = Support.SURE if series else Support.LIKELY if wide else None
    else:
        support = Support.LIKELY if series and names_nominees(names[0]) else None
    return [Candidate("adjacency_list", support, reason)] if support else []


def roster_layout(sample: Sample, options: Options) -> Layout:
    header = _has_header(sample, options)
    if header and sample.n_rows < 2:
        raise InputError("The table has a header but no data.")
    owner, *others = _columns(sample, header)
    in_cells = _lists_in_cells(owner, others)
    named = [in_cells[0]] if in_cells else (header and _nominees(owner, others)) or others
    ignored = [each for each in others if each not in named]
    doubts = [
        f"Column {each.title} is left out, although its values could be nodes too. Name it like "
        "the other columns of neighbours if they are."
        for each in ignored
        if each.values and not each.binary and _draws_on(each, owner)
    ]
    return Layout(
        "adjacency_list",
        header=header,
        names=tuple(sample.head[0]) if header else None,
        notes=tuple(f"Ignored column {each.title}." for each in ignored[:12]),
        doubts=tuple(doubts[:1]),
        labels=owner.at,
        cells=tuple(column.at for column in named),
        delimiter=in_cells[1] if in_cells else None,
    )


def heads_roster(first: list[str], below: list[list[str]]) -> bool:
    """Whether the first row names columns, and is no node with its neighbours."""
    cells = [cell for cell in first if cell]
    if any(map(is_number, cells)) or not below:
        return False
    if not set(cells).isdisjoint(cell for row in below for cell in row):
        return False
    owners = {row[0] for row in below}
    named = {
        item.strip(PADDING) for row in below for cell in row[1:] for item in _ITEMS.split(cell)
    }
    if not named.isdisjoint(cells):
        return False
    known = any(map(is_header_word, cells)) or are_a_series(cells[1:]) or are_a_series(cells[:-1])
    known = known or (len(below) > 3 and len(cells) > 1 and _share(named - {""}, owners) >= 0.8)
    return known or first[0] == "" or bool(text_above_numbers(first, below))


def _has_header(sample: Sample, options: Options) -> bool:
    given = options.header if sample.header is None else sample.header
    return heads_roster(sample.head[0], sample.head[1:]) if given is None else given


def _columns(sample: Sample, header: bool) -> list[Column]:
    """The column of the rows' own nodes, and then the others."""
    columns = sample.columns(header)
    numbered = header and len(columns) > 2 and is_row_number_name(columns[0].name)
    columns = columns[1:] if numbered and not sample.labelled else columns
    return columns[-1:] + columns[:-1] if _ends_with_owner(sample, columns) else columns


def _ends_with_owner(sample: Sample, columns: list[Column]) -> bool:
    """Whether the lists, or a series of columns, stand before the names that they draw on."""
    *others, last = columns
    if len(others) == 1 and _may_hold_lists(sample):
        return bool((found := _lists_in_cells(last, others)) and found[2] and last.distinct)
    if not are_a_series([each.name for each in others]) or are_a_series([e.name for e in columns]):
        return False
    return last.kind == "text" and last.distinct and all(_draws_on(each, last) for each in others)


def _share(values: set[str], known: set[str]) -> float:
    return len(values & known) / len(values) if values else 1


def _nominees(owner: Column, others: list[Column]) -> list[Column]:
    """The columns that are numbered as a series, or that draw on the rows' nodes."""
    others = others[:_MAX_COLUMNS]
    series = [others[at] for at in series_of([column.name for column in others])]
    drawn = [each for each in others if each.values and _draws_on(each, owner)]
    if series and owner.kind != "text":  # an age may well be in the range of the ids
        return series
    return [each for each in others if each in series or each in drawn]


def _draws_on(column: Column, owner: Column) -> bool:
    return _share(column.values, owner.values) >= 0.5


def _gaps_trail(named: list[Column]) -> bool:
    rows = zip(*(column.cells for column in named), strict=True)
    filled = ([cell not in ("", "NA") for cell in row] for row in rows)
    return all(row == sorted(row, reverse=True) for row in filled)


def _no_repeats_within_rows(columns: list[Column]) -> bool:
    rows = zip(*(column.cells for column in columns), strict=True)
    return all(len(set(row)) == len(row) for row in rows)


def _may_hold_lists(sample: Sample) -> bool:
    cells = "".join(cell for row in sample.head for cell in row[:20])
    return any(delimiter in cells for delimiter in _DELIMITERS)


def _lists_in_cells(owner: Column, others: list[Column]) -> tuple[Column, str, bool] | None:
    """A column of lists, their delimiter, and whether the items are the rows' own nodes."""
    for column in others[:20]:
        for delimiter in _DELIMITERS:
            several = [cell for cell in column.values if delimiter in cell]
            if not several or _share(set(several), owner.values) > 0.2:
                continue  # names such as "Doe, J"
            if all(re.fullmatch(r"-?\d+,\d+", cell) for cell in several) and not owner.distinct:
                continue
            if _have_thousands(several):
                continue
            lists = [
                [item.strip(PADDING) for item in cell.split(delimiter)] for cell in column.values
            ]
            items = {item for each in lists for item in each} - {""}
            alone = len(others) == 1
            if _share(items, owner.values) >= 0.5 and (alone or owner.distinct):
                return column, delimiter, True
            recur = len(items) < 0.8 * sum(map(len, lists))
            if alone and recur and len(set(map(len, lists))) > 2:
                return column, delimiter, False
    return None


def _have_thousands(cells: list[str]) -> bool:
    """Whether cells are numbers such as 50,251,962, and no lists of ids such as 101,102."""
    grouped = all(re.fullmatch(r"-?\d{1,3}(,\d{3})+(\.\d+)?", cell) for cell in cells)
    return grouped and any(cell.index(",") < 3 for cell in cells)
