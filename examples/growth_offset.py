"""Sweep `offset` on the planted weighted graph, and compare with plain clustering.

    python examples/growth_offset.py [--quick]

A periphery should be a cluster of its own, with uniform weights. Where it grows into its core
instead, the variance of the cluster's weights rises and its density falls.
"""

import argparse

import pandas as pd

import coreperiphery as cp

SETTINGS = {
    **{f"offset {offset}": {"offset": offset} for offset in (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7)},
    "no exclusion": {"exclusion": False, "removal": "remove"},
    "plain, dense": {
        "exclusion": False,
        "removal": "remove",
        "min_density": 0.3,
        "overlap": 0.8,
    },
}


def measure(graph: cp.Graph, options: dict) -> dict[str, float]:
    result = cp.greedy_growth(graph, **options)
    clusters = result.tables["clusters"]
    planted = [set(part.index) for _, part in graph.nodes.groupby(["group", "core"])]
    return {
        "clusters": len(clusters),
        "variance": clusters["weight_variance"].mean(),
        "density": clusters["structural_density"].mean(),
        "mmr": cp.metrics.complex_scores(result, planted)["mmr"],
    }


def sweep(n_nodes: int, coupling: float, seeds: int) -> pd.DataFrame:
    """The mean of each measure over the seeds, with a row for each setting."""
    graphs = [cp.generate.weighted_groups(n_nodes, coupling=coupling, rng=i) for i in range(seeds)]
    means = {
        name: pd.DataFrame([measure(graph, options) for graph in graphs]).mean()
        for name, options in SETTINGS.items()
    }
    return pd.DataFrame(means).T


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--quick", action="store_true", help="one coupling and one seed")
    quick = parser.parse_args().quick
    for coupling in (0.5,) if quick else (0.1, 0.3, 0.5, 0.7):
        print(f"\ncoupling {coupling}: 25 cores, each with a periphery")
        print(sweep(1000, coupling, seeds=1 if quick else 5).round(4).to_string())


if __name__ == "__main__":
    main()
