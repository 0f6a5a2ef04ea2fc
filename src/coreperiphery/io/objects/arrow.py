"""Tables that speak Arrow, such as those of Parquet files, polars and DuckDB."""

from __future__ import annotations

import pandas as pd
import pyarrow as pa


def is_arrow(source: object) -> bool:
    return hasattr(source, "__arrow_c_stream__") and not isinstance(
        source, pd.DataFrame | pd.Series
    )


def arrow_frame(table: pa.Table) -> pd.DataFrame:
    """An Arrow table as a DataFrame, in which a gap does not turn integers into floats."""
    for at, field in enumerate(table.schema):
        if pa.types.is_dictionary(field.type):  # pandas takes none with unsigned codes or views
            chunks = [
                each.dictionary.cast(_plain(field.type.value_type)).take(each.indices)
                for each in table[at].chunks
            ]
            table = table.set_column(
                at, field.name, pa.chunked_array(chunks, _plain(field.type.value_type))
            )
    frame = table.to_pandas()
    for name, column in zip(table.column_names, table.columns, strict=True):
        if pa.types.is_integer(column.type) and column.null_count and name in frame:
            kind = "Int64" if pa.types.is_signed_integer(column.type) else "UInt64"
            frame[name] = pd.array(column.to_pandas(integer_object_nulls=True), dtype=kind)
    return frame


def _plain(kind: pa.DataType) -> pa.DataType:
    return pa.large_string() if pa.types.is_string_view(kind) else kind
