"""Which of the nodes' attributes can be compared, and their values as ranks or levels."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from coreperiphery.graph.model import Graph

MERGED = "(rare values)"
LEAST_LEVEL, _QUARTERS = 5, 4
_ID = re.compile(r"(?i:(^|[\W_])(id|uid|uuid))$|[a-z](Id|ID)$")
_NO_VALUE = ("", ".", "-", "?", "NA", "N/A", "n/a", "NaN", "nan", "\\N")


class Attribute(NamedTuple):
    """The values of the nodes that have one. Numbers are also cut into quarters, as levels."""

    ranks: np.ndarray | None  # None if categorical
    codes: np.ndarray
    levels: list[str]


def own_attributes(graph: Graph) -> pd.DataFrame:
    """The node table without the columns that reading or drawing added."""
    added = ["layout_x", "layout_y"] + ["mode"] * graph.two_mode
    return graph.nodes.drop(columns=added, errors="ignore")


def cleaned(column: pd.Series) -> pd.Series:
    """Numbers, dates or text. Numbers among marks for a missing value are still numbers."""
    if isinstance(column.dtype, pd.SparseDtype):
        column = column.sparse.to_dense()
    if column.dtype.kind in "biufmM":
        return column
    text = column.astype(object).map(str).str.strip().where(column.notna())
    if not isinstance(column.dtype, pd.CategoricalDtype):
        given = text.where(~text.isin(_NO_VALUE))
        if pd.to_numeric(given.dropna().iloc[:100], errors="coerce").notna().all():
            numbers = pd.to_numeric(given, errors="coerce")
            if 0 < numbers.count() == given.count():
                return numbers
    return text.where(text != "")


def only_names_nodes(column: pd.Series) -> bool:
    """Whether a cleaned column is an id, a row number, or text that mostly differs."""
    values = column.dropna()
    if values.nunique() <= max(len(values) / 2, 2):
        return False
    if values.dtype.kind not in "iufmM" or _ID.search(str(column.name)):
        return True
    if values.dtype.kind in "mM":
        return False
    steps = np.diff(values.to_numpy(np.float64)) if np.isfinite(values).all() else np.zeros(1)
    return bool((steps == 1).all()) or values.tolist() == values.index.tolist()


def attribute_of(values: pd.Series, *, categorical: bool) -> Attribute:
    """``values`` are cleaned, and none is missing."""
    if not categorical and values.dtype.kind in "iufmM" and values.nunique() > 2:
        ranks = values.rank().to_numpy(np.float64)
        codes = np.unique((ranks - 0.5) * _QUARTERS // len(ranks), return_inverse=True)[1]
        ends = values.groupby(codes).agg(["min", "max"]).itertuples(index=False)
        names = [" to ".join(dict.fromkeys(map(_value_text, pair))) for pair in ends]
        return Attribute(ranks, codes, names)
    codes, levels = pd.factorize(values, sort=True)
    rare = np.bincount(codes) < LEAST_LEVEL
    names = [str(level).removesuffix(".0") for level in levels[~rare]]
    if rare.any():
        names.append(MERGED if rare.sum() > 1 else str(levels[rare][0]))
    return Attribute(None, np.where(rare, len(names) - 1, np.cumsum(~rare) - 1)[codes], names)


def _value_text(value: object) -> str:
    if isinstance(value, int | float | np.number):
        return f"{value:,.0f}" if 1e3 <= abs(float(value)) < 1e15 else f"{value:.4g}"
    return str(value).removesuffix(" 00:00:00")
