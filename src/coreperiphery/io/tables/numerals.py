"""Numbers as people and spreadsheets write them."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterable, Mapping

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

NO_VALUE = ("", ".", "-", "?", "na", "n/a", "#n/a", "nan", "null", "none", "\\n", "<na>")
DASHES = "^[-–—]+$"
FLAGS = {"true": "1", "false": "0", "yes": "1", "no": "0", "wahr": "1", "falsch": "0"}
FLAGS |= {"vrai": "1", "faux": "0"}
MARKS = FLAGS | {"x": "1", "✓": "1", "✔": "1", "y": "1", "n": "0"}  # in the cells of a matrix

_EXPONENT = "(?:[eE][+-]?[0-9]+)?"
_PLAIN = rf"^[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}|(?i:inf|infinity|nan))$"
_GROUPED = "[1-9][0-9]{{0,2}}(?:[{} '’\xa0\u202f][0-9]{{3}})+"
_WITH_POINT = rf"^[+-]?{_GROUPED.format(',')}(?:\.[0-9]+)?$|{_PLAIN}"
_WITH_COMMA = (
    rf"^[+-]?(?:(?:{_GROUPED.format('.')}|[0-9]+)(?:,[0-9]+)?|,[0-9]+){_EXPONENT}$"
    r"|^[+-]?(?i:inf|infinity|nan)$"
)
_EITHER = re.compile(f"{_WITH_POINT}|{_WITH_COMMA}")
_LONGEST = 200  # characters


class NotANumberError(Exception):
    """The first value of a column that cannot be read as a number."""

    def __init__(self, row: int, *, ambiguous: bool = False) -> None:
        self.row = row
        self.ambiguous = ambiguous  # 1,234 with nothing to say what the comma means


def is_number(text: str) -> bool:
    return len(text) < _LONGEST and bool(_EITHER.match(text.replace("−", "-")))


def are_numbers(text: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.match_substring_regex(pc.replace_substring(text, "−", "-"), _EITHER.pattern)


def as_digits(text: pa.ChunkedArray, words: Mapping[str, str]) -> pa.ChunkedArray:
    """A column with 1 and 0 in place of ``words``, in any case."""
    which = pc.index_in(pc.utf8_lower(text), pa.array(list(words)))
    return pc.coalesce(pc.take(pa.array(list(words.values())), which), text)


def without_gaps(text: pa.ChunkedArray) -> pa.ChunkedArray:
    """A column with nulls for whatever people write in a cell that has no value."""
    text = nulled(text, NO_VALUE, any_case=True)
    return pc.if_else(pc.match_substring_regex(text, DASHES), pa.scalar(None, text.type), text)


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that some number surely uses, as 0,5 and 12.25 do and 1,234 does not."""
    numbers = [cell for cell in cells if ("," in cell or "." in cell) and is_number(cell)]
    commas = any(not re.match(_WITH_POINT, cell.replace("−", "-")) for cell in numbers)
    points = any(not re.match(_WITH_COMMA, cell.replace("−", "-")) for cell in numbers)
    return None if commas == points else "," if commas else "."


def to_numbers(text: pa.ChunkedArray, decimal: str | None) -> np.ndarray:
    """A column as float64, with NaN for nulls.

    The values decide between decimal points and commas. Where all could be either, as 1,234 can,
    ``decimal`` is the mark that the rest of the file uses.
    """
    if decimal != "," or not pc.any(pc.match_substring(text, ".")).as_py():
        with contextlib.suppress(pa.ArrowInvalid):
            return pc.cast(text, pa.float64()).to_numpy()
    text = pc.replace_substring(text, "−", "-")
    point, comma = (
        pc.fill_null(pc.match_substring_regex(text, pattern), True).to_numpy()
        for pattern in (_WITH_POINT, _WITH_COMMA)
    )
    if not (point.all() or comma.all()):
        neither = ~(point | comma)
        first = neither.argmax() if neither.any() else max(point.argmin(), comma.argmin())
        raise NotANumberError(int(first))
    if point.all() and comma.all() and decimal is None:
        row = pc.index(pc.match_substring(text, ","), True).as_py()
        if row >= 0:
            raise NotANumberError(row, ambiguous=True)
    if comma.all() and (decimal == "," or not point.all()):
        text = pc.replace_substring(pc.replace_substring(text, ".", ""), ",", ".")
    return pc.cast(pc.replace_substring_regex(text, "[, '’\xa0\u202f]", ""), "float64").to_numpy()


def nulled(
    text: pa.ChunkedArray, marks: Iterable[str], *, any_case: bool = False
) -> pa.ChunkedArray:
    """A column with nulls for the cells that hold one of ``marks``."""
    cells = pc.utf8_lower(text) if any_case else text
    absent = pc.is_in(cells, pa.array(list(marks), pa.string()))
    return pc.if_else(absent, pa.scalar(None, text.type), text)
