"""How far results on one graph agree."""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import numpy as np
import pandas as pd

from coreperiphery.errors import InputError
from coreperiphery.metrics import adjusted_rand_index
from coreperiphery.result import Findings


def agreement_table(node_tables: Mapping[str, pd.DataFrame], column: str) -> pd.DataFrame:
    """The adjusted Rand index between each two of the partitions in ``column``."""
    names = list(node_tables)
    index = node_tables[names[0]].index
    if not all(table.index.equals(index) for table in node_tables.values()):
        raise InputError("Results can be compared only if they are of the same graph.")
    parts = [pd.factorize(table[column])[0] for table in node_tables.values()]
    scores = np.eye(len(names))
    for a, b in itertools.combinations(range(len(names)), 2):
        scores[a, b] = scores[b, a] = adjusted_rand_index(parts[a], parts[b])
    return pd.DataFrame(scores, index=pd.Index(names, name="method"), columns=names)


def rank_shifts(spatial: Findings, degrees: np.ndarray, count: int = 10) -> pd.DataFrame:
    """The nodes whose rank by spatial core score differs most from their rank by degree."""
    joined = degrees > 0
    scores = spatial.nodes["coreness"].to_numpy()
    table = pd.DataFrame({"degree": degrees, "score": scores}, index=spatial.nodes.index)[joined]
    table["rank_by_degree"] = table["degree"].rank(ascending=False)
    table["rank_by_score"] = table["score"].rank(ascending=False)
    table["places_gained"] = table["rank_by_degree"] - table["rank_by_score"]
    order = np.argsort(-table["places_gained"].abs().to_numpy(), kind="stable")
    return table.iloc[order[:count]]
