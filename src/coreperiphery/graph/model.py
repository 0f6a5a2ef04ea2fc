"""The immutable graph that every method reads."""

from __future__ import annotations

import contextlib
import dataclasses
import functools
import math
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import counted
from coreperiphery._runtime.memory import memory_bytes
from coreperiphery.errors import InputError, check_choice

if TYPE_CHECKING:
    import networkx as nx

MAX_ENTRIES = 2**31 - 1  # indices are int32, so that every kernel is compiled once
_MAX_PROJECTED_ENTRIES = 500_000_000
_SAMPLED_ROWS = 200
_COPIES_ON_WRITE = int(pd.__version__.partition(".")[0]) >= 3


def detached(frame: pd.DataFrame) -> pd.DataFrame:
    """A frame that its receiver can change without changing ``frame``."""
    return frame.copy(deep=not _COPIES_ON_WRITE)


def label_index(labels: Iterable[Hashable]) -> pd.Index:
    """An index named ``node`` in which tuples and mixed types stay as they are."""
    if isinstance(labels, range | np.ndarray | pd.Index | pd.Series) and not isinstance(
        labels, pd.MultiIndex
    ):
        return pd.Index(labels, name="node", tupleize_cols=False)
    values = list(labels)
    mixed = len(set(map(type, values))) > 1
    return pd.Index(values, name="node", tupleize_cols=False, dtype=object if mixed else None)


@dataclasses.dataclass(frozen=True)
class Origin:
    """How a graph came to be, as far as later steps need to know."""

    user_order: bool = True  # false where we sorted the nodes: a bare array cannot be matched
    neighbors: int | None = None  # k, for a nearest-neighbour graph
    path: str | None = None  # the file as the user named it
    options: Mapping[str, Any] = dataclasses.field(default_factory=dict)  # given to `read`
    added_repeats: bool = False  # the weights of repeated edges were added up
    warnings: tuple[str, ...] = ()  # those of the graph's notes that were raised as warnings
    projected: bool = False  # from two modes onto one
    looks_two_mode: bool = False  # read as one mode, although no id is in both columns
    mode_names: tuple[str, str] | None = None  # the input's words for members and groups
    periods: int | None = None  # how many `read_periods` gave, of which this is one


class Graph:
    """An immutable network with labelled nodes.

    Get one from :func:`read`, :func:`as_graph`, :func:`knn_graph` or ``generate``; the
    constructor is not part of the public interface.

    Attributes
    ----------
    n_nodes, n_edges
        The numbers of nodes and of distinct edges, loops included.
    directed, weighted, two_mode
        The kind of network. A two-mode graph has a ``mode`` column: 0 members, 1 groups.
    adjacency
        Read-only SciPy CSR array; symmetric if undirected, with a loop's weight on the diagonal.
    nodes
        The nodes' attributes, indexed by label, in the order of ``adjacency``.
    notes
        What reading changed or assumed.
    """

    def __init__(
        self,
        matrix: sp.sparray,
        nodes: pd.DataFrame | None = None,
        *,
        directed: bool,
        weighted: bool,
        two_mode: bool = False,
        notes: Iterable[str] = (),
        origin: Origin | None = None,
    ) -> None:
        # Takes `matrix` over. It is symmetric unless `directed`.
        self._matrix = _canonical(matrix, weighted)
        if nodes is None:
            nodes = pd.DataFrame(index=pd.RangeIndex(matrix.shape[0]))
        self._nodes = nodes.set_axis(label_index(nodes.index))
        self._directed, self._weighted, self._two_mode = map(bool, (directed, weighted, two_mode))
        self._notes = tuple(notes)
        self._origin = origin or Origin()
        self._views: dict[Hashable, Any] = {}

    @property
    def n_nodes(self) -> int:
        return int(self._matrix.shape[0])

    @property
    def n_edges(self) -> int:
        entries = int(self._matrix.nnz)
        return entries if self._directed else (entries + self._n_loops) // 2

    @functools.cached_property
    def _n_loops(self) -> int:
        return int(np.count_nonzero(self._matrix.diagonal()))

    @property
    def directed(self) -> bool:
        return self._directed

    @property
    def weighted(self) -> bool:
        return self._weighted

    @property
    def two_mode(self) -> bool:
        return self._two_mode

    @property
    def adjacency(self) -> sp.csr_array:
        matrix = self._matrix
        arrays = tuple(array.view() for array in (matrix.data, matrix.indices, matrix.indptr))
        for array in arrays:
            array.flags.writeable = False
        view = sp.csr_array(arrays, shape=matrix.shape)
        view.has_canonical_format = True
        return view

    @property
    def nodes(self) -> pd.DataFrame:
        return detached(self._nodes)

    @property
    def notes(self) -> tuple[str, ...]:
        return self._notes

    @property
    def _labels(self) -> pd.Index:
        return self._nodes.index

    def _edges(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Source positions, target positions and weights, each edge once."""
        matrix = self._matrix
        sources = np.repeat(np.arange(self.n_nodes, dtype=np.int32), np.diff(matrix.indptr))
        keep = slice(None) if self._directed else sources <= matrix.indices
        return sources[keep], matrix.indices[keep], matrix.data[keep]

    def _with(self, **changes: Any) -> Graph:
        """A graph like this one, but for the given arguments of the constructor."""
        names = ("matrix", "nodes", "directed", "weighted", "two_mode", "notes", "origin")
        return Graph(**{name: getattr(self, f"_{name}") for name in names} | changes)

    def _subgraph(self, positions: np.ndarray, *notes: str) -> Graph:
        return self._with(
            matrix=self._matrix[positions][:, positions],
            nodes=self._nodes.iloc[positions],
            notes=(*self._notes, *notes),
            origin=dataclasses.replace(self._origin, path=None, options={}),
        )

    def largest_component(self) -> Graph:
        """The largest connected part, whatever the direction of the edges."""
        from scipy.sparse.csgraph import connected_components

        count, component = connected_components(self._matrix, directed=False)
        if count <= 1:
            return self
        kept = np.flatnonzero(component == np.bincount(component).argmax())
        return self._subgraph(
            kept, f"Kept the largest component: {len(kept):,} of {self.n_nodes:,} nodes."
        )

    def project(self, onto: str = "members") -> Graph:
        """Join the ``"members"`` of a two-mode graph that share a group, or the ``"groups"``
        that share a member. A weight is the number shared."""
        check_choice("mode", onto, ("members", "groups"))
        if not self._two_mode:
            raise InputError("Only a two-mode graph can be projected; this one has one mode.")
        kept = self._nodes["mode"].to_numpy() == int(onto == "groups")
        incidence = (self._matrix[kept][:, ~kept] > 0).astype(np.float64)
        return Graph(
            projection(incidence, "Drop the largest groups, or analyze the two-mode graph itself."),
            self._nodes[kept].drop(columns="mode"),
            directed=False,
            weighted=True,
            notes=(*self._notes, f"Projected onto the {onto}; weights count what two share."),
            origin=Origin(self._origin.user_order, warnings=self._origin.warnings, projected=True),
        )

    def to_networkx(self) -> nx.Graph:
        """A NetworkX graph with the same labels, order, attributes and weights."""
        import networkx as nx

        network = nx.DiGraph() if self._directed else nx.Graph()
        labels = self._labels.to_numpy(dtype=object)
        network.add_nodes_from(labels)
        for name, column in self._nodes.items():
            present = column.notna().to_numpy()
            values = dict(zip(labels[present], column[present].tolist(), strict=True))
            nx.set_node_attributes(network, values, name)
        sources, targets, weights = self._edges()
        ends = labels[sources], labels[targets]
        if self._weighted:
            network.add_weighted_edges_from(zip(*ends, weights.tolist(), strict=True))
        else:
            network.add_edges_from(zip(*ends, strict=True))
        return network

    def _describe(self) -> str:
        kinds = ["directed" if self._directed else "undirected"]
        kinds += ["weighted"] * self._weighted + ["two-mode"] * self._two_mode
        sizes = [counted(self.n_nodes, "node"), counted(self.n_edges, "edge")]
        return ", ".join(sizes + kinds)

    def __repr__(self) -> str:
        return f"<Graph: {self._describe()}>"


def projected_entries(table: sp.sparray) -> float:
    """A bound on the entries of the projection of a two-mode table onto its rows."""
    return min(float(np.square((table != 0).sum(axis=0), dtype=float).sum()), table.shape[0] ** 2)


def projection(table: sp.sparray, remedy: str, bytes_each: int = 24) -> sp.sparray:
    """What the rows of a two-mode table share, if there is room for ``bytes_each`` an entry."""
    entries, room = projected_entries(table), (memory_bytes() or math.inf) / bytes_each
    if room < entries <= _MAX_PROJECTED_ENTRIES:  # groups that overlap stay far below the bound
        sample = table[:: max(1, table.shape[0] // _SAMPLED_ROWS)]
        entries = (sample @ table.T).nnz / sample.shape[0] * table.shape[0]
    if entries <= min(room, _MAX_PROJECTED_ENTRIES):
        with contextlib.suppress(MemoryError):
            shared = table @ table.T
            return shared - sp.diags_array(shared.diagonal())
    raise InputError(
        f"The projection could have {entries / 2:,.0f} edges, too many to hold. {remedy}"
    )


def _canonical(matrix: sp.sparray, weighted: bool) -> sp.csr_array:
    """Sorted int32 indices, float64 weights, no repeats and no stored zeros."""
    if max(matrix.nnz, matrix.shape[0]) > MAX_ENTRIES:
        raise InputError(
            f"The graph has more than {MAX_ENTRIES:,} nodes or matrix entries, the limit in "
            "memory. Use coreperiphery.spark."
        )
    csr = sp.csr_array(matrix, dtype=np.float64)
    csr.sum_duplicates()
    if not csr.data.all():
        csr.eliminate_zeros()
    data = csr.data if weighted or (csr.data == 1).all() else np.ones(csr.nnz)
    arrays = (
        np.require(data, np.float64, ["C", "W"]),
        np.require(csr.indices, np.int32, ["C", "W"]),
        np.require(csr.indptr, np.int32, ["C", "W"]),
    )
    result = sp.csr_array(arrays, shape=csr.shape)
    result.has_canonical_format = True
    return result
