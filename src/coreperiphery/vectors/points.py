"""Tables of vectors as checked float64 matrices, and their principal components."""

from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import counted
from coreperiphery.errors import InputError

Matrix: TypeAlias = np.ndarray | sp.csr_array

_COVARIANCE_COLUMNS = 1000  # up to here, the covariance matrix is quicker than iteration


def numeric_matrix(values: Any, name: str) -> Matrix:
    """A float64 copy of an array, a sparse matrix or a DataFrame, with every entry finite."""
    if isinstance(values, pd.DataFrame):
        values = _numeric_columns(values, name)
    matrix = _as_float(values, name)
    if matrix.ndim != 2 or 0 in matrix.shape:
        raise InputError(
            f"{name} must have one row for each point and at least one column, but has the shape "
            f"{matrix.shape}."
        )
    finite = np.isfinite(entries(matrix))
    if not finite.all():
        raise InputError(
            f"{name} has {counted(int((~finite).sum()), 'missing or infinite value')}, the first "
            f"in {first_place(values, matrix, ~finite)}. Drop those rows or fill the values in."
        )
    return matrix


def entries(matrix: Matrix) -> np.ndarray:
    """The stored values of a matrix, in its own memory."""
    return matrix if isinstance(matrix, np.ndarray) else matrix.data


def first_place(source: Any, matrix: Matrix, marked: np.ndarray) -> str:
    """The row and column, as ``source`` names them, of the first ``marked`` of the entries."""
    first = int(marked.argmax())
    if isinstance(matrix, np.ndarray):
        row, column = divmod(first, matrix.shape[1])
    else:
        row, column = int(np.searchsorted(matrix.indptr, first, "right")) - 1, matrix.indices[first]
    if isinstance(source, pd.DataFrame):
        return f"row {source.index.tolist()[row]!r}, column {source.columns.tolist()[column]!r}"
    return f"row {row}, column {column} (counted from 0)"


def divide_rows(matrix: Matrix, divisors: np.ndarray) -> None:
    """Divide each row by its own number, in place."""
    if isinstance(matrix, np.ndarray):
        matrix /= divisors[:, None]
    else:
        matrix.data /= np.repeat(divisors, np.diff(matrix.indptr))


def principal_components(matrix: Matrix, count: int) -> np.ndarray:
    """The scores on the first ``count`` centred principal components; zero beyond the last.

    Only converged solvers are used: a randomized one blurs the later components enough to
    change who is whose neighbour.
    """
    from sklearn.decomposition import PCA

    scores = np.zeros((matrix.shape[0], count))
    kept = min(count, matrix.shape[0] - 1, matrix.shape[1])
    if kept == 0 or not entries(matrix.max(axis=0) - matrix.min(axis=0)).any():
        return scores
    if isinstance(matrix, np.ndarray):
        matrix = matrix - matrix[0]  # the covariance solver cancels badly far from the origin
    narrow = matrix.shape[1] <= max(_COVARIANCE_COLUMNS, kept)
    model = PCA(kept, svd_solver="covariance_eigh" if narrow else "arpack", random_state=0)
    scores[:, :kept] = model.fit_transform(matrix)
    return scores


def _numeric_columns(table: pd.DataFrame, name: str) -> pd.DataFrame:
    table = table.infer_objects()
    for column, dtype in table.dtypes.items():
        if dtype.kind not in "biuf":
            raise InputError(
                f"Column {column!r} of {name} does not hold numbers only. Drop it, or, if it "
                "describes the points, give it to knn_graph as label=."
            )
    return table


def _as_float(values: Any, name: str) -> Matrix:
    if isinstance(values, pd.DataFrame):
        return np.array(values.to_numpy(np.float64, na_value=np.nan), order="C")
    try:
        if np.iscomplexobj(values):
            raise TypeError("it is complex")
        if not sp.issparse(values):
            array = np.ma.filled(values.astype(float), np.nan) if np.ma.isMA(values) else values
            return np.array(array, dtype=np.float64, order="C")
        matrix = sp.csr_array(values, dtype=np.float64, copy=True)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{name} must be an array, a sparse matrix or a DataFrame of real numbers ({error})."
        ) from error
    matrix.sum_duplicates()
    return matrix
