"""How often ``describe_core`` flags attributes that have nothing to do with the core."""

import warnings

import numpy as np
import pandas as pd

import coreperiphery as cp
from benchmarks.harness import DATA

TESTS = ["p_value", "p_value_communities"]


def false_findings(result: cp.Result, runs: int, draws: int) -> dict[str, pd.Series]:
    """The share of the runs with p ≤ 0.05, for each kind of attribute and each test."""
    rng, matrix = np.random.default_rng(0), result.graph.adjacency
    noise = smooth = rng.normal(size=(result.graph.n_nodes, runs))
    for _ in range(3):  # each node moves halfway to its neighbours' mean
        smooth = (smooth + matrix @ smooth / np.maximum(matrix.sum(axis=1), 1)[:, None]) / 2
    levels = rng.choice(list("abcde"), noise.shape, p=[0.5, 0.25, 0.15, 0.08, 0.02])
    rates = {}
    for name, values in {"noise": noise, "random levels": levels, "smoothed noise": smooth}.items():
        table = cp.describe_core(result, pd.DataFrame(values, result.nodes.index), draws=draws)
        rates[name] = (table[TESTS] <= 0.05).mean()
    return rates


if __name__ == "__main__":
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    for file in ("openflights/edges.csv", "verdict/polblogs.txt.gz"):
        print(file, pd.DataFrame(false_findings(cp.block_model(cp.read(DATA / file)), 1000, 199)))
