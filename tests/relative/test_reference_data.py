"""Preservation ratio and intra-community fraction of the top 20%, against the figures of an
independent implementation."""

import subprocess
import sys

import numpy as np
import pytest

import coreperiphery as cp
from benchmarks.studies.relative_cells import CELLS, RANKINGS, concentrations, labelled_graph
from benchmarks.studies.relative_planted import hits_on_blocks
from tests.conftest import ROOT

SETS = (*CELLS, "digits", "pbmc68k")
EXPECTED = {
    "All nodes": [(1, 0.81), (1, 0.83), (1, 0.84), (1, 0.94), (1, 0.69)],
    "N-Rank": [(0.69, 0.93), (0.83, 0.96), (0.77, 0.92), (0.92, 1), (0.61, 0.82)],
    "N2-Rank": [(0.61, 0.91), (0.83, 0.92), (0.66, 0.90), (0.93, 1), (0.70, 0.77)],
    "RN-Rank": [(0.73, 0.93), (0.85, 0.94), (0.79, 0.92), (0.92, 1), (0.64, 0.78)],
    "RN-Rank, incoming": [(0.96, 0.86), (0.93, 0.88), (0.96, 0.89), (0.94, 0.98), (0.81, 0.78)],
    "Degree": [(0.91, 0.83), (0.96, 0.78), (0.77, 0.84), (0.95, 0.99), (0.77, 0.67)],
    "PageRank": [(0.81, 0.83), (0.95, 0.79), (0.69, 0.85), (0.93, 1), (0.72, 0.69)],
    "Katz": [(0.87, 0.83), (0.96, 0.77), (0.77, 0.84), (0.95, 0.99), (0.74, 0.68)],
    "Onion": [(0.68, 0.77), (0.84, 0.73), (0.50, 0.80), (0.89, 0.99), (0.64, 0.58)],
}


@pytest.mark.parametrize("name", SETS)
def test_the_top_fifth(name, request):
    graph = labelled_graph(name, request.getfixturevalue("data") if name in CELLS else None)
    for ranking, expected in EXPECTED.items():
        result = cp.relative_centrality(graph, **RANKINGS[ranking])
        found = [
            cp.metrics.preservation_ratio(result, "label"),
            cp.metrics.intra_community_fraction(result, "label"),
        ]
        np.testing.assert_allclose(found, expected[SETS.index(name)], atol=0.02, err_msg=ranking)


def test_the_top_of_every_community_is_more_concentrated_than_the_whole():
    table = concentrations(labelled_graph("digits"), {})
    assert (table["top"] > table["whole"]).sum() == 10


@pytest.mark.slow
def test_hits_does_not_find_the_communities_of_the_block_model():
    scores = hits_on_blocks(0)
    assert abs(scores["group"]) < 0.01 < 0.5 < scores["core"]


@pytest.mark.slow
def test_the_digits_example(tmp_path):
    figure = tmp_path / "digits.png"
    command = [sys.executable, ROOT / "examples" / "digits.py", "--quick", "--figure", figure]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "RN-Rank" in run.stdout
    assert figure.read_bytes().startswith(b"\x89PNG")
