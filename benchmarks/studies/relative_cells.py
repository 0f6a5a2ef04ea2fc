"""The cores and the clusters of labelled single-cell data and of handwritten digits."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import coreperiphery as cp
from benchmarks.harness import DATA

CELLS = ("pbmc_facs", "worm_neuron", "pbmc3k")
RANKINGS = {
    "All nodes": {"fraction": 1.0},
    "N-Rank": {"variant": "n"},
    "N2-Rank": {"variant": "n2"},
    "RN-Rank": {},
    "RN-Rank, incoming": {"neighbors": "incoming"},
    "RN-Rank, one step": {"steps": 1},
    "Degree": {"variant": "degree"},
    "PageRank": {"variant": "pagerank"},
    "PageRank, 0.5": {"variant": "pagerank", "damping": 0.5},
    "PageRank, 0.99": {"variant": "pagerank", "damping": 0.99},
    "Katz": {"variant": "katz"},
    "Onion": {"variant": "onion"},
}
CORES = {
    "Leiden on all nodes": {"fraction": 1.0},
    "Extended from 20%": {"fraction": 0.2},
    "Extended from 40%": {"fraction": 0.4},
    "Extended from 60%, incoming": {"fraction": 0.6, "neighbors": "incoming"},
}
SEEDS = range(3)


def labelled_graph(name: str, data: Path = DATA) -> cp.Graph:
    """The 20-nearest-neighbour graph of a data set, with the truth in the column ``label``."""
    if name == "digits":
        from sklearn.datasets import load_digits

        table = load_digits(as_frame=True).frame.rename(columns={"target": "label"})
    elif name == "pbmc68k":
        import scanpy

        cells = scanpy.datasets.pbmc68k_reduced()
        table = pd.DataFrame(cells.obsm["X_pca"]).assign(label=cells.obs["bulk_labels"].to_numpy())
    else:
        table = pd.read_csv(data / "cells" / f"{name}.csv.gz")
    return cp.knn_graph(table, label="label")


def core_figures(graph: cp.Graph, options: dict) -> list[float]:
    result = cp.relative_centrality(graph, **options)
    clusterings = (cp.core_clusters(result, extend=False, rng=seed) for seed in SEEDS)
    agreement = np.mean([_agreement(graph, found[found >= 0]) for found in clusterings], axis=0)
    return [
        cp.metrics.preservation_ratio(result, "label"),
        cp.metrics.intra_community_fraction(result, "label"),
        agreement[2],
        agreement[1],
    ]


def concentrations(graph: cp.Graph, options: dict) -> pd.DataFrame:
    """The concentration of each community and of its part of the top 20% (Figure 5c)."""
    core, labels = cp.relative_centrality(graph, **options).nodes["core"], graph.nodes["label"]
    rows = {
        name: [
            cp.metrics.concentration(graph, selection=part)
            for part in (labels == name, core & (labels == name))
        ]
        for name in labels.unique()
    }
    return pd.DataFrame(rows, index=["whole", "top"]).T


def concentration_figures(graph: cp.Graph, options: dict) -> list[float]:
    table = concentrations(graph, options).dropna()  # a community without a top node has none
    return [*table.mean(), (table["top"] > table["whole"]).sum(), len(table)]


def extension_figures(graph: cp.Graph, options: dict) -> list[float]:
    result = cp.relative_centrality(graph, **options)
    return np.mean([_agreement(graph, cp.core_clusters(result, rng=s)) for s in SEEDS], axis=0)[:2]


def reliable_figures(graph: cp.Graph, options: dict) -> list[float]:
    everything, figures = cp.relative_centrality(graph, fraction=1.0), []
    for seed in SEEDS:
        clusters = cp.core_clusters(everything, rng=seed)
        reliable = cp.reliable_nodes(graph, clusters, **options)
        purity = cp.metrics.purity(graph.nodes["label"], clusters[reliable])
        figures.append((cp.metrics.preservation_ratio(graph, "label", selection=reliable), purity))
    return np.mean(figures, axis=0)


def _agreement(graph: cp.Graph, found: pd.Series) -> list[float]:
    metrics = cp.metrics
    measures = (metrics.adjusted_rand_index, metrics.normalized_mutual_information, metrics.purity)
    return [measure(graph.nodes["label"], found) for measure in measures]


def _number(value: float) -> str:
    return f"{value:.2f}" if isinstance(value, float) else str(value)


def _table(graphs: dict[str, cp.Graph], rows: dict, figures: Callable) -> Iterator[str]:
    yield f"| | {' | '.join(graphs)} |\n{'|---' * (len(graphs) + 1)}|"
    for name, options in rows.items():
        cells = (" / ".join(map(_number, figures(g, options))) for g in graphs.values())
        yield f"| {name} | {' | '.join(cells)} |"


def main() -> None:
    graphs = {name: labelled_graph(name) for name in (*CELLS, "digits", "pbmc68k")}
    reliable = {"All nodes": {"fraction": 1.0}, "Top 20% of each cluster": {"fraction": 0.2}}
    for title, rows, figures in (
        ("The top 20%: preservation / intra-community / purity / NMI", RANKINGS, core_figures),
        (
            "Mean concentration of a community / of its top nodes / communities where it rises / "
            "communities with a top node",
            {"RN-Rank": {}, "Degree": {"variant": "degree"}},
            concentration_figures,
        ),
        ("Clusters of all nodes: ARI / NMI", CORES, extension_figures),
        ("Reliable nodes: preservation / purity", reliable, reliable_figures),
    ):
        print(f"\n{title}\n", *_table(graphs, rows, figures), sep="\n", flush=True)
    print(f"\nConcentration in {CELLS[0]}, RN-Rank", concentrations(graphs[CELLS[0]], {}), sep="\n")


if __name__ == "__main__":
    main()
