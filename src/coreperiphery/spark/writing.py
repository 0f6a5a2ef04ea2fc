"""A node table from Spark to one file, to a folder of Parquet parts, or to a stream."""

from __future__ import annotations

import io
import itertools
import os
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, BinaryIO

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from coreperiphery.errors import InputError
from coreperiphery.io.files.atomic import atomic_file
from coreperiphery.io.files.csv_export import write_csv
from coreperiphery.io.files.places import check_place

if TYPE_CHECKING:
    from pyspark.sql import DataFrame

_SEPARATORS = {".csv": ",", ".tsv": "\t"}
_ARROW_TYPES = {"bigint": "int64", "double": "float64", "boolean": "bool", "string": "string"}
_ROWS_AT_ONCE = 100_000


def check_output(output: str) -> None:
    """Refuse, before any work is done, a place that cannot take the node table."""
    allowed = ("", ".parquet") if _is_url(output) else ("", ".parquet", *_SEPARATORS)
    if _suffix(output) not in allowed:
        raise InputError(
            f"Spark cannot write {output}. Name a local file that ends in .csv, .tsv or .parquet, "
            "or a new folder or URL, which gets Parquet."
        )
    if not _is_url(output) and os.path.lexists(Path(output).expanduser()):
        raise InputError(f"{output} exists, and Spark replaces nothing. Choose a new name.")
    if not _is_url(output):
        check_place(Path(output).expanduser(), is_folder=not _suffix(output))


def write_nodes(nodes: DataFrame, output: str) -> None:
    """The workers write a folder. A single file passes through the driver, a part at a time."""
    check_output(output)
    suffix = _suffix(output)
    if _is_url(output) or not suffix:
        place = output if _is_url(output) else f"file:{Path(output).expanduser().absolute()}"
        nodes.write.parquet(place, mode="errorifexists")
        return
    with atomic_file(output) as stream:
        if suffix in _SEPARATORS:
            stream_csv(nodes, stream, _SEPARATORS[suffix], for_excel=True)
            return
        with pq.ParquetWriter(stream, _schema(nodes)) as writer:
            for batch in _batches(nodes):
                writer.write_table(batch)


def stream_csv(
    nodes: DataFrame, stream: BinaryIO, separator: str = ",", *, for_excel: bool = False
) -> None:
    """Write the table in the order of its ids, as every other CSV of this package is written."""
    for number, batch in enumerate(_batches(nodes)):
        text, frame = io.BytesIO(), batch.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get)
        write_csv(frame, text, index=False, separator=separator, for_excel=for_excel)
        stream.write(text.getvalue().partition(b"\n")[2] if number else text.getvalue())


def _batches(nodes: DataFrame) -> Iterator[pa.Table]:
    rows, schema = nodes.orderBy("node").toLocalIterator(), _schema(nodes)
    while batch := list(itertools.islice(rows, _ROWS_AT_ONCE)):
        yield pa.table(list(zip(*batch, strict=True)), schema=schema)


def _schema(nodes: DataFrame) -> pa.Schema:
    return pa.schema([(name, _ARROW_TYPES[kind]) for name, kind in nodes.dtypes])


def _is_url(output: str) -> bool:
    return "://" in output


def _suffix(output: str) -> str:
    return "" if output.endswith(("/", os.sep)) else PurePath(output).suffix.lower()
