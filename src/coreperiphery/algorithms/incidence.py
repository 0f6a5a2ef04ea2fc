"""Two-mode data as a 0/1 table, and random tables that are like it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import checkpoint, jit
from coreperiphery.graph.views import Csr

_TRADES_FOR_EACH_LINE, _TRADES_PER_CALL = 20, 20_000


class Incidence(NamedTuple):
    """The columns of each row, in no particular order."""

    indptr: np.ndarray
    indices: np.ndarray
    shape: tuple[int, int]

    @classmethod
    def of(cls, csr: Csr, modes: np.ndarray) -> Incidence:
        """From an undirected view. Nodes without an edge are left out."""
        joined = csr.degrees() > 0
        return cls.of_matrix(csr.matrix()[joined & (modes == 0)][:, joined & (modes == 1)])

    @classmethod
    def of_matrix(cls, matrix: sp.sparray) -> Incidence:
        rows = sp.csr_array(matrix)
        return cls(rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.shape)

    def matrix(self) -> sp.csr_array:
        return sp.csr_array(
            (np.ones(len(self.indices), np.int32), self.indices, self.indptr), self.shape
        )

    def transposed(self) -> Incidence:
        return self.of_matrix(self.matrix().T)

    def drawn(self, null: str, rng: np.random.Generator) -> Incidence:
        """As many ones in random cells (``"erdos_renyi"``), or with both margins kept."""
        n_rows, n_columns = self.shape
        if null == "erdos_renyi":
            cells = np.sort(
                rng.choice(n_rows * n_columns, len(self.indices), replace=False, shuffle=False)
            )
            indptr = np.searchsorted(cells, np.arange(n_rows + 1) * n_columns)
            return Incidence(
                indptr.astype(np.int32), (cells % n_columns).astype(np.int32), self.shape
            )
        if n_rows > n_columns:
            return self.transposed().drawn(null, rng).transposed()
        indices, trades = self.indices.copy(), _TRADES_FOR_EACH_LINE * n_rows
        holders, pool = np.zeros((2, n_columns), dtype=np.int32)
        for done in range(0, trades if n_rows > 1 else 0, _TRADES_PER_CALL):
            checkpoint()
            _curveball(
                self.indptr, indices, min(_TRADES_PER_CALL, trades - done), rng, holders, pool
            )
        return self._replace(indices=indices)


@jit
def _curveball(
    indptr: np.ndarray,
    indices: np.ndarray,
    trades: int,
    rng: np.random.Generator,
    holders: np.ndarray,
    slots: np.ndarray,
) -> None:
    """Two rows deal the columns that only one of them has out anew (Strona et al. 2014)."""
    n_rows = len(indptr) - 1
    for _ in range(trades):
        first = int(rng.random() * n_rows)
        second = (first + 1 + int(rng.random() * (n_rows - 1))) % n_rows
        for row in (first, second):
            for entry in range(indptr[row], indptr[row + 1]):
                holders[indices[entry]] += 1
        count = of_first = 0
        for row in (first, second):
            for entry in range(indptr[row], indptr[row + 1]):
                if holders[indices[entry]] == 1:
                    slots[count] = entry
                    count += 1
                holders[indices[entry]] = 0
            of_first = count if row == first else of_first
        for place in range(of_first):
            here, there = slots[place], slots[place + int(rng.random() * (count - place))]
            indices[here], indices[there] = indices[there], indices[here]
