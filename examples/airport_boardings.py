"""Do spatial core scores predict how many passengers board at an airport?

After Jia and Benson (2019): fit the OpenFlights network, then predict the boardings of US airports
from one feature with a regression tree, and score the airports held out.

    python examples/airport_boardings.py DATA_FOLDER [--quick]

DATA_FOLDER/openflights holds edges.csv and nodes.csv (id, iata, lat, lon, enplanements_2016).
Routes are from OpenFlights, boardings from the US Federal Aviation Administration.
"""

import argparse
from pathlib import Path

import networkx as nx
import pandas as pd
from sklearn.model_selection import ShuffleSplit, cross_val_score
from sklearn.tree import DecisionTreeRegressor, export_text

import coreperiphery as cp

PAPER = {
    "core score": 0.846,
    "degree": 0.762,
    "closeness": 0.663,
    "PageRank": 0.637,
    "eigenvector": 0.542,
    "betweenness": 0.293,
}
TREES = {
    "unpruned": {},
    "depth 3": {"max_depth": 3},
    "leaves of 5": {"min_samples_leaf": 5},
}


def features(result: cp.Result, airports: pd.Index, quick: bool) -> pd.DataFrame:
    network = result.graph.to_networkx()
    network.remove_nodes_from(list(nx.isolates(network)))
    columns = {"core score": result.nodes["coreness"], "degree": dict(network.degree)}
    if not quick:
        columns |= {
            "closeness": {node: nx.closeness_centrality(network, node) for node in airports},
            "PageRank": nx.pagerank(network),
            "eigenvector": nx.eigenvector_centrality(network, max_iter=1000),
            "betweenness": nx.betweenness_centrality(network),
        }
    return pd.DataFrame(columns).loc[airports]


def main(data: Path, quick: bool = False) -> pd.DataFrame:
    graph = cp.read(data / "openflights" / "edges.csv", nodes=data / "openflights" / "nodes.csv")
    result = cp.spatial(graph)
    nodes = graph.nodes.join(result.nodes)
    print(f"Exponent: {result.stats['epsilon']:.3f}")
    print("Highest scores:", ", ".join(nodes.nlargest(6, "coreness")["iata"]))

    boardings = nodes.loc[nodes["expected_degree"] > 0, "enplanements_2016"].dropna()
    scored = nodes.loc[boardings.index, ["coreness"]]
    top = DecisionTreeRegressor(max_depth=3, random_state=0).fit(scored, boardings / 1e6)
    print("Millions of boardings by core score:", export_text(top, feature_names=["θ"]), sep="\n")
    # A mean over the paper's 10 splits varies by more than the features differ.
    splits = ShuffleSplit(20 if quick else 200, test_size=0.2, random_state=0)
    rows = {}
    for name, values in features(result, boardings.index, quick).items():
        rows[name] = {"paper": PAPER[name]}
        for tree, options in TREES.items():
            model = DecisionTreeRegressor(random_state=0, **options)
            scores = cross_val_score(model, values.to_frame(), boardings, cv=splits)
            rows[name][tree] = scores.mean()
        rows[name]["Spearman"] = values.corr(boardings, method="spearman")
    table = pd.DataFrame(rows).T
    print(f"\nMean test R² over {splits.n_splits} splits of {len(boardings)} airports:")
    print(table.round(3).to_string())
    lead = table.loc["core score"] - table.loc["degree"]
    print("\nCore score less degree:", ", ".join(f"{k} {v:+.3f}" for k, v in lead.items()))
    return table


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder that holds openflights/")
    parser.add_argument("--quick", action="store_true", help="fewer splits and features")
    main(**vars(parser.parse_args()))
