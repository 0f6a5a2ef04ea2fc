"""From a table of counts, such as cells by genes, to vectors that are fit for distances."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError, check_integer, check_number
from coreperiphery.vectors.points import (
    divide_rows,
    entries,
    first_place,
    numeric_matrix,
    principal_components,
)

DEFAULT_COMPONENTS = 50


def prepare_counts(
    counts: Any, *, components: int = DEFAULT_COMPONENTS, total: float = 10_000.0
) -> pd.DataFrame:
    """Scale each row to the same total, take log(1 + x), and keep the principal components.

    Columns are centred, but neither scaled nor selected. A sparse matrix stays sparse throughout.

    Parameters
    ----------
    counts
        One row for each cell and one column for each gene: an array, a sparse matrix or a
        DataFrame.
    components
        The number of principal components, or as many as the table has if that is fewer.
    total
        What each row is scaled to add up to.

    Returns
    -------
    DataFrame
        The columns ``PC1``, ``PC2``, ..., ready for :func:`knn_graph`, under the index of
        ``counts`` if it has one.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.prepare_counts([[9, 0, 1], [5, 1, 0], [0, 7, 7], [1, 3, 4]], components=2).shape
    (4, 2)
    """
    components = check_integer("components", components, low=1)
    total = check_number("total", total, above=0)
    matrix = numeric_matrix(counts, "counts")
    if matrix.shape[0] < 2:
        raise InputError("counts has one row. It needs a row for each cell, and at least two.")
    values = entries(matrix)
    if (values < 0).any():
        raise InputError(
            f"counts is negative in {first_place(counts, matrix, values < 0)}. Data that is "
            "already centred or scaled can go to knn_graph as it is."
        )
    sums = matrix.sum(axis=1)
    if empty := int((sums == 0).sum()):
        Notes().warn(f"There are no counts in {counted(empty, 'row')}. Consider dropping them.")
    divide_rows(matrix, np.where(sums > 0, sums, total) / total)
    np.log1p(values, out=values)
    components = min(components, matrix.shape[0] - 1, matrix.shape[1])
    return pd.DataFrame(
        principal_components(matrix, components),
        index=counts.index if isinstance(counts, pd.DataFrame) else None,
        columns=[f"PC{number}" for number in range(1, components + 1)],
    )
