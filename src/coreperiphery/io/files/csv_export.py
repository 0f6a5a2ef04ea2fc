"""Tables as CSV for people: quick to write, and safe to open in a spreadsheet."""

from __future__ import annotations

import codecs
import itertools
import os
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery.io.files.atomic import atomic_file

_ROWS_AT_ONCE = 100_000
_PIECES_IN_A_SHEET = 2 + 2**20 // _ROWS_AT_ONCE  # the header, and all the rows that Excel shows
# Text that a spreadsheet would evaluate gets an apostrophe in front. So does such text that has
# apostrophes already, which lets the reader take exactly one off again.
_FORMULA = r"^'*\s*[=+\-@]"
_NEGATIVE_NUMBER = r"^-[0-9]+(\.[0-9]+)?$"
_NEEDS_QUOTES = r"""[",;|\t\r\n]|^[#%*<\s\x{feff}]|\s$"""


def write_csv(
    frame: pd.DataFrame,
    target: str | os.PathLike[str] | BinaryIO,
    *,
    index: bool,
    separator: str = ",",
    for_excel: bool = False,
) -> None:
    """Write a table as UTF-8 to a binary stream, or atomically to a path.

    At a path, or ``for_excel``, a table that is not ASCII starts with a byte-order mark, without
    which Excel takes it for the local code page.
    """
    if isinstance(target, str | os.PathLike):
        with atomic_file(target) as stream:
            write_csv(frame, stream, index=index, separator=separator, for_excel=True)
        return
    pieces = _pieces(frame, index, separator)
    if for_excel and target.seekable():  # what reads a pipe is no spreadsheet
        shown = list(itertools.islice(pieces, _PIECES_IN_A_SHEET))
        target.write(b"" if all(map(bytes.isascii, shown)) else codecs.BOM_UTF8)
        target.writelines(shown)
    target.writelines(pieces)


def _pieces(frame: pd.DataFrame, index: bool, separator: str) -> Iterator[bytes]:
    names = [str(name) for name in frame.columns]
    columns = [frame.iloc[:, column] for column in range(len(names))]
    if index:
        levels = [frame.index.get_level_values(level) for level in range(frame.index.nlevels)]
        names = ["" if level.name is None else str(level.name) for level in levels] + names
        columns = [pd.Series(level) for level in levels] + columns
    header = text_cells(pa.array(names, pa.string())).to_pylist()
    yield (separator.join(header) + "\n").encode()
    for start in range(0, len(frame) if columns else 0, _ROWS_AT_ONCE):
        cells = [_cells(column.iloc[start : start + _ROWS_AT_ONCE]) for column in columns]
        rows = pc.binary_join_element_wise(*cells, separator, null_handling="replace")
        lines = pc.binary_join_element_wise(rows, "", "\n")
        yield lines.buffers()[2][: pc.sum(pc.binary_length(lines)).as_py()].to_pybytes()


def text_cells(text: pa.Array) -> pa.Array:
    """Text as it stands in the file: guarded against evaluation, and quoted where needed."""
    risky = pc.match_substring_regex(text, _FORMULA)
    if pc.any(risky).as_py():
        risky = pc.and_not(risky, pc.match_substring_regex(text, _NEGATIVE_NUMBER))
        text = pc.if_else(risky, pc.binary_join_element_wise("'", text, ""), text)
    special = pc.match_substring_regex(text, _NEEDS_QUOTES)
    if pc.any(special).as_py():
        quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
        text = pc.if_else(special, quoted, text)
    return text


def unguarded(text: pa.ChunkedArray) -> pa.ChunkedArray:
    """Text without the apostrophes that :func:`text_cells` puts before formulas."""
    if not pc.any(pc.starts_with(text, "'")).as_py():
        return text
    guarded = pc.and_(pc.starts_with(text, "'"), pc.match_substring_regex(text, _FORMULA))
    return pc.if_else(guarded, pc.utf8_slice_codeunits(text, 1), text)


def as_text(column: pd.Series) -> pa.Array:
    """Any values as text, missing ones as nulls."""
    values = column.to_numpy(dtype=object)
    if pd.api.types.infer_dtype(values) != "string":
        values = np.array([str(value) for value in values], dtype=object)
    return pa.array(values, pa.string(), mask=column.isna().to_numpy())


def _cells(column: pd.Series) -> pa.Array:
    if isinstance(column.dtype, pd.SparseDtype):
        column = column.sparse.to_dense()
    if column.dtype.kind not in "biuf":
        return text_cells(as_text(column))
    values = pa.chunked_array(pa.table({"values": column})["values"]).combine_chunks()
    if column.dtype.kind == "b":
        return pc.if_else(values, "True", "False")
    text = pc.cast(values, pa.string())
    if column.dtype.kind == "f":  # 2.0 comes back as a float, 2 would not
        whole = pc.ascii_is_decimal(pc.ascii_ltrim(text, "-"))
        text = pc.if_else(whole, pc.binary_join_element_wise(text, ".0", ""), text)
    return text
