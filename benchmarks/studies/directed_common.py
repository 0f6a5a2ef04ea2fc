"""What the three benchmarks of Elliott et al. (2020) share: options, scoring and tables."""

import argparse
import time
import warnings

import pandas as pd

import coreperiphery as cp
from coreperiphery.methods.directed.algorithms import ALGORITHMS

MEASURES = {
    "ari": cp.metrics.adjusted_rand_index,
    "nmi": cp.metrics.normalized_mutual_information,
    "vi": cp.metrics.variation_of_information,
    "largest": lambda _, found: found.value_counts().max(),  # the size of the largest role found
}


def option_parser(description: str, *, nodes: int, graphs: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--nodes", type=int, default=nodes, help="four times the size of a set")
    parser.add_argument("--graphs", type=int, default=graphs, help="graphs for each setting")
    parser.add_argument("--algorithms", nargs="+", choices=ALGORITHMS, default=list(ALGORITHMS))
    parser.add_argument("--measure", choices=MEASURES, default="ari", help="the one to print")
    parser.add_argument("--csv", help="a file for all measures of every run")
    return parser


def run(settings: list[tuple[dict, dict]], options: argparse.Namespace) -> pd.DataFrame:
    """Score each algorithm on graphs from each setting: its columns, and the generator's options.

    Every graph has a seed of its own, and all algorithms see the same graphs.
    """
    rows = []
    for number, (columns, model) in enumerate(settings):
        for repeat in range(options.graphs):
            graph = cp.generate.directed_blocks(**model, rng=(number, repeat))
            for algorithm in options.algorithms:
                start = time.perf_counter()
                with warnings.catch_warnings(action="ignore", category=cp.CorePeripheryWarning):
                    result = cp.directed_blocks(graph, algorithm=algorithm, progress=False)
                scores = {"seconds": time.perf_counter() - start}
                truth, found = graph.nodes["role"], result.nodes["role"]
                scores |= {name: measure(truth, found) for name, measure in MEASURES.items()}
                rows.append({**columns, "graph": repeat, "algorithm": algorithm, **scores})
    runs = pd.DataFrame(rows)
    if options.csv:
        runs.to_csv(options.csv, index=False)
    return runs


def print_means(runs: pd.DataFrame, measure: str, columns: str) -> pd.DataFrame:
    """Print and return the mean of each algorithm at each value of a column."""
    means = runs.pivot_table(measure, "algorithm", columns, sort=False)
    print(means.to_string(float_format="{:.3f}".format), end="\n\n")
    return means
