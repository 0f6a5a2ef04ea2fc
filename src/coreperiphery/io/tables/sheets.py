"""The rows of a worksheet, as text."""

from __future__ import annotations

import io
import re
import zipfile
from typing import Any, NamedTuple

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.options import MAX_SHEET_CELLS, choose, listed, shown
from coreperiphery.io.tables.fields import Row


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    rivals: list[str]  # other sheets that could be meant, if nothing singled this one out


def read_sheet(data: bytes, sheet: str | int | None, usual: str, notes: Notes) -> Sheet:
    """The chosen sheet, else one named ``usual``, else the first visible table."""
    import python_calamine

    if zipfile.is_zipfile(io.BytesIO(data)):
        _check_extent(zipfile.ZipFile(io.BytesIO(data)))
    try:
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names
        visible = python_calamine.SheetVisibleEnum.Visible
        hidden = {each.name for each in book.sheets_metadata if each.visible != visible}
        if sheet is None:
            wanted = sorted(names, key=lambda name: (name in hidden, _unlikeliness(name, usual)))
        else:
            wanted = [names[choose(sheet, names, "sheet")]]
        name, cells = _first_table(book, wanted)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is no Exception
        raise InputError(f"Cannot read the workbook ({error}). Save it as xlsx or CSV.") from None
    if len(names) > 1 and sheet is None:
        notes.append(f"Read the sheet {shown(name)} of {listed(names)}; sheet= picks another.")
    rows = []
    for number, values in enumerate(cells, 1):
        fields = [_text(value) for value in values]
        if fields[0].startswith("# "):
            rows.append(Row(number, [fields[0][2:], *fields[1:]], "\t".join(fields).strip()))
        elif any(fields):
            rows.append(Row(number, fields))
    later = [each for each in wanted[wanted.index(name) + 1 :] if each not in hidden]
    return Sheet(name, rows, later if _unlikeliness(name, usual) else [])


def _unlikeliness(name: str, usual: str) -> int:
    word = name.casefold()
    return 0 if word.startswith(usual) else 2 if word.startswith(("node", "vert")) else 1


def _first_table(book: Any, names: list[str]) -> tuple[str, list[list[Any]]]:
    """A sheet of notes has one column, so the first with more goes before it."""
    fallback = None
    for name in names:
        sheet = book.get_sheet_by_name(name)
        if sheet.width > 1 and sheet.height > 1:
            return name, sheet.to_python(skip_empty_area=False)
        if sheet.height and fallback is None:
            fallback = name, sheet.to_python(skip_empty_area=False)
    if fallback is None:
        raise InputError("The sheet is empty.")
    return fallback


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))  # a workbook stores every number as a float
    return str(value).strip()


def _check_extent(archive: zipfile.ZipFile) -> None:
    """The reader lays out every cell up to the last one used, however few are filled."""
    for name in archive.namelist():
        if not (name.startswith("xl/") and name.endswith(".xml")):
            continue
        n_rows = n_columns = 0
        for cell in re.finditer(
            rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,9})(\d{1,18})[^<>]*(?<!/)>""",
            archive.read(name),
        ):
            column = 0
            for letter in cell[1].upper():
                column = 26 * column + letter - ord("A") + 1
            n_rows, n_columns = max(n_rows, int(cell[2])), max(n_columns, column)
        if n_rows * n_columns > MAX_SHEET_CELLS:
            raise InputError(
                f"A sheet spans {n_rows:,} rows and {n_columns:,} columns, over the limit of "
                f"{MAX_SHEET_CELLS:,} cells. Clear any stray cells, or save it as CSV."
            )
