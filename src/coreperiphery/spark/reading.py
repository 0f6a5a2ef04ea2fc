"""Edge lists in files, as Spark DataFrames. Only their first rows come to the driver."""

from __future__ import annotations

import re
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.options import Options, shown
from coreperiphery.io.tables.fields import SPACES, Dialect
from coreperiphery.io.tables.numerals import FLAGS
from coreperiphery.spark._layout import Layout, frame_layout, not_an_edge_list, text_layout
from coreperiphery.spark._pyspark import F
from coreperiphery.spark._tables import column

if TYPE_CHECKING:
    from pyspark.sql import Column, DataFrame, SparkSession

_HEAD_ROWS = 2_000
_HEAD_LINE_BYTES = 20_000
_PARQUET_START = b"PAR1\x15"
_WORD = r'"(?:[^"]|"")*+"(?![^ \t])|[^ \t]+'
_NO = [word for word, digit in FLAGS.items() if digit == "0"]
_LOOSE_SPELLING = r"[\x{300}-\x{36f}\xa0]"  # which the reader in memory mends
_GUARD = r"^'(?='*\s*[=+\-@])"  # the apostrophe that our CSV puts before a formula


def check_input(path: str) -> None:
    """Refuse, before Spark starts, a local file that it would not find."""
    if "://" in path:
        return
    local = Path(path).expanduser()
    if not local.exists():
        raise InputError(f"{path}: No such file. Check the name and the folder.")
    if local.is_file() and (local.name.startswith(("_", ".")) or ":" in local.name):
        raise InputError(
            f"{path}: Spark reads no file whose name starts with _ or . or has a colon. Rename it."
        )


def read_edges(
    spark: SparkSession, path: str, options: Options, notes: Notes
) -> tuple[DataFrame, bool]:
    """The ``source`` and ``target`` of each edge in a file or folder, and whether they are arcs."""
    if "://" not in path:
        path = "file:" + re.sub(
            r"([\\*?\[\]{}])", r"\\\1", Path(path).expanduser().absolute().as_posix()
        )
    lines = spark.read.text(path)
    start = F.substring(F.col("value").cast("binary"), 1, _HEAD_LINE_BYTES)
    head = [bytes(row[0]) for row in lines.select(start).head(_HEAD_ROWS)]
    if not any(line.strip() for line in head):
        raise InputError("The file is empty.")
    if head[0].startswith(_PARQUET_START):
        table = spark.read.parquet(path)
        layout = frame_layout(table.limit(_HEAD_ROWS).toArrow().to_pandas(), options, notes)
        cells = [column(name) for name in table.columns]
        return _edges(table, cells, layout), layout.directed
    try:
        decoded = [line.decode() for line in head]
    except UnicodeDecodeError:
        raise not_an_edge_list() from None
    suffix = PurePosixPath(re.sub(r"\.(gz|bz2)$", "", path.lower())).suffix
    layout, dialect, above = text_layout(decoded, suffix, options, notes)
    return _text_edges(lines, layout, dialect, above, notes), layout.directed


def _text_edges(
    lines: DataFrame, layout: Layout, dialect: Dialect, above: list[str], notes: Notes
) -> DataFrame:
    line = F.col("value")
    comment = r"^\s*(%|#(\s|$))" if dialect.hashtags else r"^\s*[#%]"
    blank = rf"^[\s\x{{{ord(dialect.separator):x}}}]*$"
    kept = lines.where(~line.rlike(comment) & ~line.rlike(blank) & ~line.isin(above))
    rows = kept.select(line, _fields(line, dialect.separator, layout.width + 1).alias("fields"))
    cells = [F.trim(F.col(f"fields.c{at}")) for at in range(layout.width + 1)]
    source, target, extra = (F.coalesce(cells[at], F.lit("")) for at in (*layout.ends, -1))
    is_sound = (source != "") & (target != "") & extra.isin("", "#") & F.is_valid_utf8(line)

    # One pass finds any bad line, and whether every id is an integer as Python would write it.
    source, target = (F.regexp_replace(end, _GUARD, "") for end in (source, target))
    is_integer = [end.try_cast("long").cast("string").eqNullSafe(end) for end in (source, target)]
    bad_line, integers, loose_accents = rows.agg(
        F.min(F.when(~is_sound, F.make_valid_utf8(F.substring(line, 1, 100)))),
        F.bool_and(is_integer[0] & is_integer[1]),
        F.bool_or(F.concat(source, target).rlike(_LOOSE_SPELLING)),
    ).first()
    if bad_line is not None:
        raise InputError(
            f"The line {shown(bad_line)} is not an edge like the others: it lacks an end, has too "
            "many fields, or is not UTF-8. Correct it, or start it with #."
        )
    if loose_accents:
        notes.warn(
            "Some ids have accents apart from their letters, or no-break spaces. Spark takes ids "
            "as they are, so two that look alike may be two nodes. Normalize the file to NFC."
        )
    for at, end in zip(layout.ends, (source, target), strict=True):
        cells[at] = end.cast("long") if integers else end
    if layout.weight is not None:
        cells[layout.weight] = F.translate(cells[layout.weight], ",", ".")
    return _edges(rows, cells, layout)


def _fields(line: Column, separator: str, count: int) -> Column:
    if separator == SPACES:
        line, separator = F.array_join(F.regexp_extract_all(line, F.lit(_WORD), 0), "\t"), "\t"
    schema = ", ".join(f"c{at} string" for at in range(count))
    rules = {"sep": separator, "escape": '"', "ignoreLeadingWhiteSpace": "true"}
    return F.from_csv(line, schema, rules | {"ignoreTrailingWhiteSpace": "true"})


def _edges(table: DataFrame, cells: list[Column], layout: Layout) -> DataFrame:
    source, target = (cells[at] for at in layout.ends)
    if layout.weight is None:
        return table.select(source.alias("source"), target.alias("target"))

    def edge(first: Column, second: Column) -> Column:
        return F.struct(first.alias("source"), second.alias("target"))

    # A weight of 0 is no edge, but its ends are nodes. As loops they are that and no more.
    says_no = F.lower(cells[layout.weight].cast("string")).isin(_NO)
    no_edge = (cells[layout.weight].try_cast("double") == 0) | says_no
    as_loops = F.array(edge(source, source), edge(target, target))
    return table.select(
        F.inline(F.when(no_edge, as_loops).otherwise(F.array(edge(source, target))))
    )
