"""What the choice of a layout may see of a table: its first rows, and a profile of each column."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Literal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery.io.options import shown
from coreperiphery.io.tables.fields import Row
from coreperiphery.io.tables.numerals import (
    FLAGS,
    NO_VALUE,
    NotANumberError,
    are_numbers,
    is_number,
    to_numbers,
)

_PROFILED_ROWS = 10_000
_DATE = (
    r"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d{4}-?Q[1-4]|\d{4}-[01]\d)([ T].*)?$"
)
_SPANS_OF_TIME = {
    "years": (1800, 2100),
    "dates": (19_000_101, 21_001_231),
    "seconds": (6e8, 2.2e9),  # since 1970: the years 1989 to 2039
    "milliseconds": (6e11, 2.2e12),
}


@dataclasses.dataclass
class Sample:
    """A table as text, whatever it was stored as."""

    head: list[list[str]]  # the first rows, in full
    n_rows: int  # with any header
    text: Callable[[int, np.ndarray | None], pa.ChunkedArray]  # a column, at some rows or at all
    comments: Sequence[Row] = ()
    decimal: str | None = None
    header: bool | None = None  # known of a DataFrame
    labelled: bool = False  # the first column is a DataFrame's index of labels

    @property
    def width(self) -> int:
        return len(self.head[0])

    def columns(self, header: bool, names: Sequence[str] | None = None) -> list[Column]:
        """The columns below any header. Each is profiled when it is first looked at."""
        rows = np.arange(header, min(self.n_rows, _PROFILED_ROWS + 1))
        if self.n_rows > _PROFILED_ROWS + 1:  # at random, since files are sorted in every way
            drawn = np.random.default_rng(0).choice(self.n_rows - 1, _PROFILED_ROWS, replace=False)
            rows = np.sort(drawn) + 1
        names = names or (self.head[0] if header else [""] * self.width)
        return [Column(self, at, name, rows) for at, name in enumerate(names)]

    def commented_names(self) -> list[str] | None:
        return commented_names(self.comments, self.width)


def commented_names(comments: Sequence[Row], width: int) -> list[str] | None:
    """The last comment above a table, if it could name the columns."""
    names = list(comments[-1].fields) if comments else []
    while names and not names[-1]:
        names.pop()
    return names if len(names) == width and not any(map(is_number, names)) else None


@dataclasses.dataclass(eq=False)
class Column:
    """The profile of a column: of all its rows, or in a long table of some."""

    sample: Sample
    at: int
    name: str
    rows: np.ndarray

    @property
    def title(self) -> str:
        """How messages, and the options that they name, refer to it."""
        return shown(self.name or self.at + 1 - self.sample.labelled)

    @cached_property
    def _text(self) -> pa.ChunkedArray:
        return self.sample.text(self.at, self.rows)

    @cached_property
    def _present(self) -> pa.ChunkedArray:
        return self._text.filter(pc.invert(pc.is_in(pc.utf8_lower(self._text), pa.array(NO_VALUE))))

    @cached_property
    def cells(self) -> list[str]:
        """Each row's text, in which 2.0 is 2."""
        cells = self._text.to_pylist()
        return [cell.removesuffix(".0") for cell in cells] if self.kind == "whole" else cells

    @cached_property
    def values(self) -> set[str]:
        return set(self.cells) - {"", "NA"}

    @cached_property
    def numbers(self) -> np.ndarray:
        """The numbers of a column that holds little else; otherwise none."""
        numbers = self._present.filter(are_numbers(self._present))
        if len(numbers) < 0.9 * len(self._present):
            return np.empty(0)
        try:
            return to_numbers(numbers, self.sample.decimal or ".")
        except NotANumberError:
            return np.empty(0)

    @cached_property
    def kind(self) -> Literal["blank", "whole", "real", "flag", "date", "text"]:
        if len(self.numbers):
            return "whole" if (np.floor(self.numbers) == self.numbers).all() else "real"
        if not len(self._present):
            return "blank"
        if pc.all(pc.is_in(pc.utf8_lower(self._present), pa.array(list(FLAGS)))).as_py():
            return "flag"
        return "date" if pc.all(pc.match_substring_regex(self._present, _DATE)).as_py() else "text"

    @property
    def numeric(self) -> bool:
        return self.kind in ("whole", "real")

    @property
    def has_gaps(self) -> bool:
        return len(self.numbers if self.numeric else self._present) < len(self.rows)

    @property
    def distinct(self) -> bool:
        return len(self.values) == len(self.rows)

    @property
    def constant(self) -> bool:
        return len(self.values) == 1

    @property
    def binary(self) -> bool:
        return self.kind == "flag" or (self.numeric and bool(np.isin(self.numbers, (0, 1)).all()))

    @property
    def zeros(self) -> float:
        """The share of rows that say 0, or no."""
        if self.kind == "flag":
            return sum(FLAGS.get(cell.lower()) == "0" for cell in self.cells) / len(self.rows)
        return np.count_nonzero(self.numbers == 0) / len(self.rows)

    @property
    def counts_rows(self) -> bool:
        """Whether it goes up by one in each row."""
        if self.kind != "whole" or self.has_gaps or len(self.rows) < 4:
            return False
        return bool(np.isfinite(self.numbers).all() and np.ptp(self.numbers - self.rows) == 0)

    @property
    def time_unit(self) -> str | None:
        """What kind of times the values look like, if any."""
        if self.kind != "whole":
            return "dates" if self.kind == "date" else None
        least, greatest = self.numbers.min(), self.numbers.max()
        spans = _SPANS_OF_TIME.items()
        return next((unit for unit, (low, high) in spans if low <= least <= greatest <= high), None)

    def follows_from(self, other: Column) -> bool:
        """Whether it describes the ids in ``other``: these recur, and always with one value."""
        n_ids = len(set(other.cells))
        recur = len(self.rows) - n_ids >= max(2, len(self.rows) // 10)
        return recur and len(set(zip(other.cells, self.cells, strict=True))) == n_ids
