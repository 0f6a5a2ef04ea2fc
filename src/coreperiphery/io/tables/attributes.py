"""Columns of text as typed attributes of nodes."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes
from coreperiphery.io.options import shown
from coreperiphery.io.tables.names import plain_name
from coreperiphery.io.tables.numerals import (
    NO_VALUE,
    NotANumberError,
    is_number,
    nulled,
    to_numbers,
)
from coreperiphery.io.tables.table import Table


def column_names(table: Table) -> list[str]:
    """A distinct name for each column: its own, or ``column_`` and its number."""
    names: dict[str, None] = {}
    for column, name in enumerate(table.names or [""] * table.width, 1):
        name = name or f"column_{column}"
        while name in names:
            name = f"{name}_{column}"
        names[name] = None
    return list(names)


def typed_column(table: Table, column: int, marks: list[str], notes: Notes) -> pd.Series:
    """Booleans, integers or floats if all the values are, else text. Empty cells are missing."""
    text = nulled(table.columns[column], ["", *marks])
    values = nulled(text, NO_VALUE, any_case=True)
    present = values.drop_null()
    if not len(present):
        return text.to_pandas()
    first = present[0].as_py()
    if plain_name(first) in ("true", "false") and _all_match(present, "(?i)^(true|false)$"):
        flags = pc.equal(pc.utf8_lower(values), "true")
        return flags.to_pandas().astype("boolean" if values.null_count else bool)
    numeric = sum(is_number(row[column]) for row in table.head)
    if not (numeric or is_number(first)):
        return text.to_pandas()
    if _all_match(present, "^-?[0-9]+$"):
        if not _all_match(present, "^-?(0|[1-9][0-9]{0,17})$"):
            return text.to_pandas()  # codes such as 02139
        if not values.null_count:
            return pc.cast(values, pa.int64()).to_pandas()
    try:
        return pd.Series(to_numbers(values, table.decimal))
    except NotANumberError as error:
        if numeric * 2 >= len(table.head):
            why = "could have decimals or thousands" if error.ambiguous else "is not a number"
            notes.warn(
                f"The column {shown(column_names(table)[column])} stays text, because "
                f"{shown(text[error.row].as_py())} ({table.place(error.row).lower()}) {why}."
            )
        return text.to_pandas()


def _all_match(text: pa.ChunkedArray, pattern: str) -> bool:
    return pc.all(pc.match_substring_regex(text, pattern)).as_py()
