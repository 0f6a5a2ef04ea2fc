"""Delimited text and worksheets as columns of text, without titles, comments and blank rows."""

from __future__ import annotations

import dataclasses
import functools
import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.io.files.csv_export import unguarded
from coreperiphery.io.layout.model import Layout
from coreperiphery.io.layout.sample import Sample, commented_names
from coreperiphery.io.options import shown
from coreperiphery.io.tables.fast_table import fast_columns
from coreperiphery.io.tables.fields import (
    SPACES,
    Dialect,
    Row,
    find_dialect,
    given_separator,
    split_rows,
)
from coreperiphery.io.tables.headings import (
    count_titles,
    filled,
    is_heading,
    names_edges,
    usual_width,
    with_corner,
)
from coreperiphery.io.tables.numerals import NotANumberError, decimal_mark, is_number, to_numbers

_HEAD_ROWS = 300
_HEAD_BYTES = 2**20
_ROWS_AT_ONCE = 50_000
_FAST_FROM_BYTES = 20_000


class UnevenRowsError(InputError):
    """The lines differ in length, so they are no table."""


@dataclasses.dataclass
class Table:
    """The cells of a table. Whether its first row is a header depends on what it is read as."""

    head: list[list[str]]  # the first rows, each as wide as the table
    columns: list[pa.ChunkedArray]  # all rows
    comments: list[Row]  # those above the table
    decimal: str | None  # the mark, if the file shows it
    notes: Notes
    lines: Callable[[], Iterator[int]]  # slow, and only for messages
    names: list[str] | None = None
    unit: str = "Line"

    @property
    def n_rows(self) -> int:
        return len(self.columns[0])

    @property
    def width(self) -> int:
        return len(self.columns)

    def place(self, row: int) -> str:
        return f"{self.unit} {next(itertools.islice(self.lines(), row, None)):,}"

    def below_header(self) -> Table:
        """This table with its first row as the names of the columns."""
        if self.n_rows < 2:
            raise InputError("The file has a header but no data.")
        return dataclasses.replace(
            self,
            names=self.head[0],
            head=self.head[1:],
            columns=[column[1:] for column in self.columns],
            lines=lambda: itertools.islice(self.lines(), 1, None),
        )

    def only(self, kept: np.ndarray) -> Table:
        """The rows of a mask."""
        return dataclasses.replace(
            self,
            head=list(itertools.compress(self.head, kept)),
            columns=[column.filter(kept) for column in self.columns],
            lines=lambda: itertools.compress(self.lines(), kept),
        )

    def commented_names(self) -> list[str] | None:
        """The last comment above the table, if it could name the columns."""
        return commented_names(self.comments, self.width)

    def sample(self) -> Sample:
        def text(column: int, rows: np.ndarray | None) -> pa.ChunkedArray:
            return self.columns[column] if rows is None else _taken(self.columns[column], rows)

        return Sample(self.head, self.n_rows, text, self.comments, self.decimal)

    def without_totals(self, last_row: bool, last_column: bool) -> Table:
        n_rows, width = self.n_rows - last_row, self.width - last_column
        return dataclasses.replace(
            self,
            head=[row[:width] for row in self.head[:n_rows]],
            columns=[column[:n_rows] for column in self.columns[:width]],
        )

    def laid_out(self, layout: Layout) -> Table:
        """The rows of data alone, under the names that the layout found."""
        table = self.without_totals(*layout.totals)
        table = table.below_header() if layout.header else table
        return dataclasses.replace(table, names=list(layout.names) if layout.names else None)

    def numbers(
        self,
        cells: pa.ChunkedArray,
        refusal: Callable[[str, str], Exception],
        rows: np.ndarray | None = None,
    ) -> np.ndarray:
        """A column, or cells of the given ``rows``, as floats.

        ``refusal`` makes the error from the place and the text of a cell that is no number.
        """
        try:
            return to_numbers(cells, self.decimal)
        except NotANumberError as error:
            place = self.place(error.row if rows is None else int(rows[error.row]))
            cell = cells[error.row].as_py()
            if error.ambiguous:
                raise InputError(
                    f"{place} has {shown(cell)}, whose comma could mark decimals or thousands. "
                    "Save the numbers with decimal points and without thousands separators."
                ) from None
            raise refusal(place, cell) from None


def _taken(column: pa.ChunkedArray, rows: np.ndarray) -> pa.ChunkedArray:
    """Some rows, given in order. Arrow's own take would first copy the whole column."""
    starts = np.cumsum([0, *map(len, column.chunks)])
    parts = np.split(rows, np.searchsorted(rows, starts[1:-1]))
    taken = zip(column.chunks, parts, starts, strict=False)
    return pa.chunked_array([chunk.take(part - start) for chunk, part, start in taken], pa.string())


def joined(columns: Iterable[pa.ChunkedArray]) -> pa.ChunkedArray:
    """Columns end to end."""
    return pa.chunked_array([chunk for each in columns for chunk in each.chunks], pa.string())


def head_of(data: bytes) -> str:
    """The first lines of some text, reaching well past any comments."""
    comments = re.match(rb"(?:\s*+[#%][^\n]*+\n)*+\s*+", data)
    end = data.find(b"\n", (comments.end() if comments else 0) + _HEAD_BYTES)
    return (data if end < 0 else data[: end + 1]).decode()


def text_table(data: bytes, separator: str | None, notes: Notes) -> Table:
    """The table in clean UTF-8 text."""
    if separator is not None and separator != "\0":
        separator = given_separator(separator)
    if hint := re.match(rb'"?sep=([\t -~])"?[,;\t]*(?=\n)', data):  # Excel's
        data, separator = data[hint.end() :], separator or hint[1].decode()
    head = head_of(data)
    dialect = find_dialect(head, separator)

    def rows() -> Iterator[Row]:
        return split_rows(data.decode(), dialect)

    try:
        top = _top(split_rows(head, dialect))
    except InputError:  # perhaps only because the head ends within quotes
        top = _top(rows())
    fast = functools.partial(_fast_body, data, dialect) if len(data) >= _FAST_FROM_BYTES else None
    table = _table(top, rows, fast, dialect.separator == SPACES, notes)
    if table.decimal is None and dialect.separator == ";":
        _assume_decimal(table)
    if b"'" in data:
        _change_cells(table, unguarded, "Removed the apostrophes that guard text such as =1+1.")
    if not data.isascii():
        _unify_spelling(table)
    return table


def sheet_table(rows: list[Row], notes: Notes) -> Table:
    """The table in the rows of a worksheet."""
    table = _table(_top(iter(rows)), lambda: iter(rows), None, False, notes)
    _unify_spelling(table)
    return dataclasses.replace(table, unit="Row", decimal=table.decimal or ".")


def _top(rows: Iterator[Row]) -> list[Row]:
    top, count = [], 0
    for row in rows:
        top.append(row)
        count += row.comment is None
        if count >= _HEAD_ROWS:
            break
    if not count:
        raise InputError("The file has no data: only comments or empty cells.")
    return top


_Body = tuple[list[pa.ChunkedArray], list[str]]


def _table(
    top: list[Row],
    rows: Callable[[], Iterator[Row]],
    fast: Callable[[int, int], _Body | None] | None,
    spaced: bool,
    notes: Notes,
) -> Table:
    sample = [row for row in top if row.comment is None]
    before_blank = sum(row.line - at == sample[0].line for at, row in enumerate(sample))
    n_titles = count_titles([row.fields for row in sample], before_blank)
    first, *rest = sample[n_titles:]
    if n_titles:
        _note_titles([row.fields for row in sample], n_titles, notes)
    width = usual_width([row.fields for row in [*rest, first]])
    opening = with_corner(first.fields, [row.fields for row in rest], width)
    if not spaced and filled(opening) > width and not any(map(is_number, opening)):
        width = filled(opening)  # a header, above rows that leave out their empty last cells
    opening = _fitted(Row(first.line, opening), width, spaced)

    def data_rows() -> Iterator[Row]:
        return (row for row in rows() if row.line >= first.line and row.comment is None)

    body = fast(rest[0].line, width) if fast and rest else None
    if body is None:
        body = _slow_body((row for row in rows() if row.line > first.line), width, spaced)
    else:
        body[1][:0] = [r.comment for r in top if r.comment and first.line < r.line < rest[0].line]
    columns = [
        pa.chunked_array([pa.array([cell], pa.string()), *column.chunks])
        for cell, column in zip(opening, body[0], strict=True)
    ]
    head = [opening, *(_fitted(row, width, spaced) for row in rest)]
    used = [at for at, column in enumerate(columns) if opening[at] or not _is_empty(column)]
    used = list(range(used[0], used[-1] + 1))  # a table may sit anywhere in a worksheet
    _note_comments(body[1], notes)
    return Table(
        [row[used[0] : used[-1] + 1] for row in head],
        [columns[at] for at in used],
        [row for row in top if row.comment is not None and row.line < first.line],
        decimal_mark(cell for row in head for cell in row[:50]),
        notes,
        lambda: (row.line for row in data_rows()),
    )


def _is_empty(column: pa.ChunkedArray) -> bool:
    return not pc.max(pc.binary_length(column)).as_py()


def _fitted(row: Row, width: int, spaced: bool) -> list[str]:
    """A row's cells at the table's width. Only empty cells at the end may be added or cut."""
    fields = row.fields
    if len(fields) == width:
        return fields
    if spaced or filled(fields) > width:
        remedy = "Quote ids that hold spaces" if spaced else "Quote cells that hold the separator"
        raise UnevenRowsError(
            f"Line {row.line:,} has {counted(filled(fields), 'field')} where other lines have "
            f"{width:,}: {shown(' '.join(fields))}. {remedy}, fill in what is missing, and start "
            "remarks with #. For a node and its neighbours on each line, give "
            'format="adjacency_list"; for one group on each line, format="groups".'
        )
    return fields[:width] + [""] * (width - len(fields))


def _slow_body(rows: Iterator[Row], width: int, spaced: bool) -> _Body:
    chunks: list[list[pa.Array]] = [[] for _ in range(width)]
    comments = []
    while batch := list(itertools.islice(rows, _ROWS_AT_ONCE)):
        comments += [row.comment for row in batch if row.comment is not None]
        cells = [_fitted(row, width, spaced) for row in batch if row.comment is None]
        for column, values in zip(chunks, zip(*cells, strict=True), strict=False):
            column.append(pa.array(values, pa.string()))
    return [pa.chunked_array(column, pa.string()) for column in chunks], comments


def _fast_body(data: bytes, dialect: Dialect, line: int, width: int) -> _Body | None:
    start = 0
    for _ in range(line - 1):
        start = data.index(b"\n", start) + 1
    return fast_columns(data, start, dialect, width)


def _note_titles(rows: list[list[str]], count: int, notes: Notes) -> None:
    first, *below = rows[count:]
    alone = all(sum(map(bool, row)) == 1 for row in rows[:count])
    sure = alone or names_edges(first, below) or is_heading(first, below)
    title = " ".join(filter(None, rows[0]))
    (notes.append if sure else notes.warn)(
        f"Skipped {counted(count, 'title row')} above the table: {shown(title)}."
    )


def _note_comments(comments: list[str], notes: Notes) -> None:
    if not comments:
        return
    fact = f"Skipped {counted(len(comments), 'comment line')} between the rows"
    tight = next((line for line in comments if re.match(r"[#%]\w+[,;|\t ]", line)), None)
    if tight is None:
        notes.append(f"{fact}.")
    else:
        notes.warn(
            f"{fact}, such as {shown(tight)}. If that is data, put its first cell in quotes."
        )


def _assume_decimal(table: Table) -> None:
    """Semicolons go with decimal commas, but programs that write points use them too."""
    cells = (cell for row in table.head for cell in row[:50])
    dotted = next((cell for cell in cells if "." in cell and is_number(cell)), None)
    table.decimal = "," if dotted is None else "."
    if dotted is not None and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", dotted):
        table.notes.warn(
            f"The point in {dotted} is read as a decimal point. If it separates thousands, save "
            "the numbers without it."
        )


def _unify_spelling(table: Table) -> None:
    """Text pasted from macOS or from the web looks the same as typed text, but differs."""

    def unified(column: pa.ChunkedArray) -> pa.ChunkedArray:
        if not pc.any(pc.match_substring_regex(column, r"[\x{300}-\x{36f}\xa0]")).as_py():
            return column
        cells = [unicodedata.normalize("NFC", cell) for cell in column.to_pylist()]
        return pc.replace_substring(pa.chunked_array([cells], pa.string()), "\xa0", " ")

    _change_cells(table, unified, "Joined accents to their letters, and made all spaces plain.")


def _change_cells(
    table: Table, change: Callable[[pa.ChunkedArray], pa.ChunkedArray], note: str
) -> None:
    columns = [change(column) for column in table.columns]
    if not all(new is old or new == old for new, old in zip(columns, table.columns, strict=True)):
        table.notes.append(note)
        tops = [column[: len(table.head)].to_pylist() for column in columns]
        table.columns, table.head = columns, [list(row) for row in zip(*tops, strict=True)]
