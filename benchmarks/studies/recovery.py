"""How well each undirected method recovers a planted core, with plain degree for comparison."""

import argparse
import functools
import warnings

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

import coreperiphery as cp
from coreperiphery.methods.common import cut_scores
from coreperiphery.methods.table import METHODS

GRAPHS = {
    "Sparse": functools.partial(cp.generate.two_block, densities=(10, 2, 1)),
    "Weak": functools.partial(cp.generate.two_block, densities=(5, 1.5, 1)),
    "Detached": functools.partial(cp.generate.two_block, densities=(10, 0.5, 1)),
    "Dense": functools.partial(
        cp.generate.two_block, 200, core_fraction=0.3, densities=(6, 5.5, 4), mean_degree=96
    ),
    "Layers": cp.generate.layered,
    "Three pairs": cp.generate.pairs,
}
VARIANTS = {
    "borgatti_everett": {"convention": "within_blocks"},
    "laplacian_core": {"form": "sign"},
    "multi_pair": {"null": "erdos_renyi"},
}


def by_degree(graph: cp.Graph, fraction: float | None = None) -> pd.DataFrame:
    """Degree as coreness, cut like the score of any method."""
    degree = graph.adjacency.sum(axis=1)
    return pd.DataFrame({"coreness": degree, "core": cut_scores(graph, degree, fraction)})


def by_degree_and_size(graph: cp.Graph) -> pd.DataFrame:
    return by_degree(graph, graph.nodes["core"].mean())


def by_method(name: str, options: dict[str, str], graph: cp.Graph) -> pd.DataFrame:
    return cp.detect(graph, name, **options).nodes


def recovery(seeds: int) -> pd.DataFrame:
    """The mean ARI of ``core`` and AUC of ``coreness``, by method and kind of graph."""
    detectors = {"plain degree": by_degree, "plain degree, true size given": by_degree_and_size}
    for name, method in METHODS.items():
        if method.one_mode and not method.direction:
            detectors[f"`{name}`"] = functools.partial(by_method, name, {})
        for option, value in VARIANTS.get(name, {}).items():
            label = f'`{name}`, `{option}="{value}"`'
            detectors[label] = functools.partial(by_method, name, {option: value})
    records = []
    for kind, generate in GRAPHS.items():
        for seed in range(seeds):
            graph = generate(rng=seed)
            truth = graph.nodes["core"].to_numpy()
            for label, detector in detectors.items():
                nodes = detector(graph)
                ari = cp.metrics.adjusted_rand_index(truth, nodes["core"].to_numpy())
                auc = roc_auc_score(truth, nodes["coreness"].rank())  # spatial can give -inf
                records.append((label, kind, ari, auc))
    table = pd.DataFrame(records, columns=["method", "graph", "ari", "auc"])
    return table.groupby(["method", "graph"], sort=False).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", cp.CorePeripheryWarning)
    table = np.round(recovery(arguments.seeds), 2) + 0.0
    print(f"| ARI / AUC | {' | '.join(GRAPHS)} |\n|---|{'---|' * len(GRAPHS)}")
    for label, rows in table.groupby("method", sort=False):
        cells = (f"{ari:.2f} / {auc:.2f}" for ari, auc in rows.itertuples(index=False))
        print(f"| {label} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
