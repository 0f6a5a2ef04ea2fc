"""Matrices in the formats of NumPy, SciPy and MATLAB, and tables in Parquet."""

from __future__ import annotations

import contextlib
import io
import re
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError, MissingExtraError, import_extra
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.adjacency import matrix_graph, refuse_edge_array
from coreperiphery.io.files.content import check_unpacked
from coreperiphery.io.objects.arrow import arrow_frame
from coreperiphery.io.options import MAX_NESTING, Options, check_node_count, choose, listed, shown

_MATLAB_TYPES = {*range(1, 8), 9, *range(12, 19)}
_MATLAB_MATRIX, _MATLAB_COMPRESSED = 14, 15
_MATLAB_HEADER = 128


@contextlib.contextmanager
def library_errors(kind: str) -> Iterator[None]:
    """Other libraries' readers raise all sorts of things at a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, MissingExtraError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"This is not a readable {kind} file: {error}.") from None


def parquet_frame(data: bytes) -> pd.DataFrame:
    import pyarrow as pa
    import pyarrow.parquet as pq

    with library_errors("Parquet"):
        file = pq.ParquetFile(pa.BufferReader(data))
        groups = [file.metadata.row_group(at) for at in range(file.metadata.num_row_groups)]
        cells = file.metadata.num_rows * file.metadata.num_columns
        check_unpacked(max(4 * cells, sum(group.total_byte_size for group in groups)), len(data))
        return arrow_frame(file.read())


def matrix_market_graph(data: bytes, options: Options, notes: Notes) -> Graph:
    import scipy.io

    banner, _, body = data.lstrip().partition(b"\n")
    if b"matrixmarket" not in banner.lower():
        body, values = data, len(data.rstrip().rpartition(b"\n")[2].split()) > 2
        banner = b"%%%%MatrixMarket matrix coordinate %s general" % (
            b"real" if values else b"pattern"
        )
        notes.append("The file lacks its first line; read as the entries of a general matrix.")
    # SciPy stops at the first character that it does not know, and would read 1,5 as 1.
    body = re.sub(rb"(?m)^[ \t]*(?:%[^\n]*)?\n", b"", body) if b"%" in body else body.lstrip()
    if odd := re.search(rb"[^0-9eE+.\s-]", body):
        line = body[body.rfind(b"\n", 0, odd.start()) + 1 :].partition(b"\n")[0].decode()
        raise InputError(f"The line {shown(line)} is not made of plain numbers. Correct it.")
    body = re.sub(rb"(?<![eE])\+", b"", body) if b"+" in body else body
    words = [word.encode() for word in banner.decode().lower().split()[1:]]
    data = b" ".join([b"%%MatrixMarket", *words]) + b"\n" + body
    with library_errors("Matrix Market"):
        n_rows, n_columns, entries, _, field, symmetry = scipy.io.mminfo(io.BytesIO(data))
        check_node_count(max(n_rows, n_columns), len(data))
        if entries > len(data):
            raise InputError(f"The file declares {entries:,} entries, more than it can hold.")
        if symmetry != "general" and n_rows != n_columns:
            raise InputError("The file declares a symmetric matrix that is not square.")
        if field == "integer":  # or 1.5 would be cut to 1
            data = data.replace(b"integer", b"real", 1)
        matrix = scipy.io.mmread(io.BytesIO(data))
    if symmetry != "general" and sp.issparse(matrix) and sp.csr_array(matrix).nnz < matrix.nnz:
        matrix = _without_mirror_images(matrix, notes)
    if field == "pattern":
        matrix = sp.csr_array(matrix).astype(bool)
    return matrix_graph(matrix, options, notes, first=1)


def _without_mirror_images(matrix: Any, notes: Notes) -> Any:
    """A symmetric file should list one triangle, and SciPy adds the other to whatever it lists."""
    notes.warn(
        "The file is declared symmetric, but lists some pairs twice or both ways. Equal entries "
        "are read once; check that they were not meant to add up."
    )
    entries = pd.DataFrame({"row": matrix.row, "column": matrix.col, "value": matrix.data})
    row, column, value = (each.to_numpy() for _, each in entries.drop_duplicates().items())
    return sp.coo_array((value, (row, column)), shape=matrix.shape)


def numpy_graph(data: bytes, options: Options, notes: Notes) -> Graph:
    with library_errors("NumPy"):
        stored = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(stored, np.ndarray):
            matrix = _unless_edges(stored, "An array", options)
        elif {"format", "shape", "data"} <= set(stored.files):
            check_node_count(int(stored["shape"].max()), len(data))
            matrix = _sound(sp.load_npz(io.BytesIO(data)))
        else:
            matrix = _pick(dict(stored), options, notes)
    notes.append("The file has no labels; the nodes are numbered from 0.")
    return matrix_graph(matrix, options, notes)


def matlab_graph(data: bytes, options: Options, notes: Notes) -> Graph:
    import scipy.io

    with library_errors("MATLAB"):
        if data.startswith(b"MATLAB 7"):
            variables = dict(_hdf5_variables(data))
        else:
            (_check_matlab if data.startswith(b"MATLAB") else _check_matlab_4)(data)
            variables = dict(_fields(scipy.io.loadmat(io.BytesIO(data)), "", 0))
        matrix = _pick(variables, options, notes)
        check_node_count(max(matrix.shape), len(data))
        matrix = _sound(matrix)
    notes.append("The nodes are numbered from 1, as in MATLAB.")
    return matrix_graph(matrix, options, notes, first=1)


def _sound(matrix: Any) -> Any:
    """SciPy trusts stored indices, and crashes on wrong ones."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _check_matlab(data: bytes) -> None:
    """SciPy unpacks without limit, and crashes at an element of an unknown type."""
    order = "<" if data[_MATLAB_HEADER - 2 : _MATLAB_HEADER] == b"IM" else ">"
    pending, unpacked = [(memoryview(data)[_MATLAB_HEADER:], 0)], 0
    while pending:
        elements, depth = pending.pop()
        while len(elements) >= 8:
            kind, size = struct.unpack_from(f"{order}II", elements)
            if kind >> 16:  # a small element lies within its tag
                kind, size = kind & 0xFFFF, 0
            if kind not in _MATLAB_TYPES or size > len(elements) - 8 or depth > MAX_NESTING:
                raise InputError("The MATLAB file is damaged or cut short. Save it again.")
            body = elements[8 : 8 + size]
            if kind == _MATLAB_COMPRESSED:
                body = _inflated(body, unpacked, len(data))
                unpacked += len(body)
            if kind in (_MATLAB_MATRIX, _MATLAB_COMPRESSED):
                pending.append((body, depth + 1))
            padding = 0 if kind == _MATLAB_COMPRESSED else -size % 8
            elements = elements[8 + size + padding :]


def _check_matlab_4(data: bytes) -> None:
    """SciPy makes room for whatever size a variable declares."""
    order = "<" if 0 <= struct.unpack_from("<i", data)[0] < 5000 else ">"
    start = 0
    while start < len(data):
        kind, n_rows, n_columns, imaginary, name = struct.unpack_from(f"{order}5I", data, start)
        item = (8, 4, 4, 2, 2, 1)[kind // 10 % 10]
        start += 20 + name + n_rows * n_columns * item * (1 + (imaginary == 1))
    if start > len(data):
        raise InputError("The MATLAB file is damaged or cut short. Save it again.")


def _inflated(packed: memoryview, so_far: int, file_size: int) -> memoryview:
    stream, whole = zlib.decompressobj(), bytearray()
    while packed and not stream.eof:
        whole += stream.decompress(packed, 2**24)
        check_unpacked(so_far + len(whole), file_size)
        packed = memoryview(stream.unconsumed_tail)
    return memoryview(whole)


def _fields(variables: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Variables by name, with the fields of a struct as ``Problem.A``."""
    for name, value in variables.items():
        is_struct = isinstance(value, np.ndarray) and value.dtype.names and value.size == 1
        if is_struct and depth < MAX_NESTING:
            fields = {field: value[field].item() for field in value.dtype.names}
            yield from _fields(fields, f"{prefix}{name}.", depth + 1)
        else:
            yield prefix + name, value


def _hdf5_variables(data: bytes) -> list[tuple[str, Any]]:
    h5py = import_extra("h5py", extra="cells", purpose="Reading MATLAB's version 7.3")
    variables: list[tuple[str, Any]] = []
    unpacked = 0

    def values(dataset: Any) -> np.ndarray:
        nonlocal unpacked
        if dataset.external or dataset.is_virtual:
            raise InputError("The file points to data in other files, which is not followed.")
        unpacked += dataset.nbytes
        check_unpacked(unpacked, len(data))
        return dataset[()]

    def visit(path: str, item: Any) -> None:
        name = path.replace("/", ".")
        if name.startswith("#") or item.attrs.get("MATLAB_class") == b"char":
            return
        if "MATLAB_sparse" in item.attrs and "ir" in item:
            starts = values(item["jc"])
            shape = int(item.attrs["MATLAB_sparse"]), len(starts) - 1
            arrays = values(item["data"]), values(item["ir"]), starts
            variables.append((name, sp.csc_array(arrays, shape=shape)))
        elif isinstance(item, h5py.Dataset) and item.ndim >= 2 and item.dtype.kind in "biuf":
            variables.append((name, values(item).T))  # MATLAB stores by column

    with h5py.File(io.BytesIO(data)) as file:
        file.visititems(visit)
    return variables


def _pick(variables: dict[str, Any], options: Options, notes: Notes) -> Any:
    """The matrix that ``layer`` names, else the only one that can be meant."""
    matrices = {
        name: value
        for name, value in variables.items()
        if getattr(value, "ndim", 0) >= 2 and value.dtype.kind in "biuf" and min(value.shape) > 1
    }
    if not matrices:
        raise InputError("The file holds no matrix of numbers.")
    names = list(matrices)
    if options.layer is not None:
        name = names[choose(options.layer, names, "layer")]
        return _unless_edges(matrices[name], f"The array {shown(name)}", options)
    flat = [name for name in names if matrices[name].ndim == 2]
    square = [name for name in flat if len(set(matrices[name].shape)) == 1]
    square = square or [name for name in names if name not in flat] or names
    likely = [name for name in square if name.rpartition(".")[2] == "A"] or square
    if len(likely) > 1:
        raise InputError(f"The file holds the matrices {listed(likely)}. Pick one with layer=.")
    others = f" of {listed(names)}; layer= picks another" if len(names) > 1 else ""
    notes.append(f"Read the matrix {shown(likely[0])}{others}.")
    return _unless_edges(matrices[likely[0]], f"The array {shown(likely[0])}", options)


def _unless_edges(array: Any, name: str, options: Options) -> Any:
    if array.ndim > 2:
        raise InputError(
            f"{name} has the shape {array.shape}, so it is a stack of matrices. Save one of them."
        )
    if isinstance(array, np.ndarray) and options.format != "two_mode":
        refuse_edge_array(array, 'Save edges as CSV, or give format="two_mode".', name)
    return array
