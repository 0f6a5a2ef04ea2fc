"""The families of sets that the metrics take."""

from __future__ import annotations

import pandas as pd

from coreperiphery.graph.node_sets import Communities, SetMatrices, set_matrices


def family(sets: Communities, name: str) -> SetMatrices:
    """:func:`set_matrices`, which also takes the table of :func:`complexes` or its ``members``.

    Any other Series gives each node's communities.
    """
    column = sets.get("members") if isinstance(sets, pd.DataFrame) else sets
    if (
        isinstance(column, pd.Series)
        and column.name == "members"
        and column.index.name != "node"
        and all(isinstance(each, set | frozenset) for each in column)
    ):
        sets = column.tolist()
    return set_matrices(sets, name)
