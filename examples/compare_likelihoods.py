"""Does a core explain a spatial network, or does distance? Three likelihoods side by side.

    python examples/compare_likelihoods.py DATA_FOLDER [--quick]

The folder holds celegans/, london_underground/, fungal/ and openflights/, each with edges.csv and
nodes.csv. All three log-likelihoods are in nats, over the unordered pairs of the unweighted graph.
The published ones are from Table 1 of Jia and Benson (2019), "Random spatial network models with
core-periphery structure", which has no logistic-CP for the last two.
"""

import argparse
from pathlib import Path

import pandas as pd

import coreperiphery as cp

PUBLISHED = {
    "celegans": (-7100, -7000, -6300),
    "london_underground": (-2200, -2100, -600),
    "fungal": (-21_000, None, -6400),
    "openflights": (-110_000, None, -47_000),
}
KERNELS = {"london_underground": "rank"}  # as published


def compare(folder: Path) -> pd.DataFrame:
    graph = cp.read(folder / "edges.csv", nodes=folder / "nodes.csv")
    results = {
        "two blocks": cp.block_model(graph),
        "logistic-CP": cp.nonlinear_spectral(graph),
        "spatial": cp.spatial(graph, kernel=KERNELS.get(folder.name, "auto")),
    }
    fitted = [result.stats["log_likelihood"] for result in results.values()]
    columns = {"log_likelihood": fitted, "published": PUBLISHED[folder.name]}
    return pd.DataFrame(columns, index=list(results))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder of reference networks")
    parser.add_argument("--quick", action="store_true", help="only C. elegans")
    arguments = parser.parse_args()
    names = list(PUBLISHED)[: 1 if arguments.quick else None]
    print(pd.concat({name: compare(arguments.data / name) for name in names}).round(1))
    print(
        "\nThe spatial model fits a number for each node, logistic-CP a rank, and two blocks a "
        "label.\nA richer model fits better by that alone, so only a wide gap means much."
    )


if __name__ == "__main__":
    main()
