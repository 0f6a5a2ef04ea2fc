import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.geometry.coordinates import find_coordinates, is_geographic

NORTH, EAST = [48.9, 51.5, 40.7], [2.4, -0.1, -174.0]


def path(**columns):
    return cp.as_graph(nx.path_graph(3), nodes=pd.DataFrame(columns, index=range(3)))


def length(graph, **options):
    return cp.metrics.geometric_mean_edge_length(graph, **options)


@pytest.mark.parametrize(
    ("names", "found"),
    [
        (["LNG", "Latitude", "x", "y"], ("Latitude", "LNG")),
        (["Y", "X"], ("X", "Y")),
        (["z", "y", "x"], ("x", "y", "z")),
        (["lat", "x"], None),
        (["layout_x", "layout_y"], None),
    ],
)
def test_columns_are_found_by_name(names, found):
    assert find_coordinates(path(**dict.fromkeys(names, NORTH))) == found


def test_columns_of_words_are_not_coordinates():
    assert find_coordinates(path(x=NORTH, y=["cat", "dog", "cat"])) is None
    assert find_coordinates(path(x=NORTH, y=EAST, z=[np.nan] * 3)) == ("x", "y")
    assert is_geographic(["Long", "LAT"])
    assert not is_geographic(["lat", "lon", "height"])


def test_every_way_to_give_coordinates_agrees():
    expected, bare = length(path(lat=NORTH, lon=EAST)), nx.path_graph(3)
    points = np.column_stack([NORTH, EAST])
    assert length(path(lat=NORTH, lon=EAST), coords=["lon", "lat"]) == expected
    assert length(path(lat=list(map(str, NORTH)), lon=EAST)) == expected
    assert length(bare, coords=pd.DataFrame({"lon": EAST, "lat": NORTH})[::-1]) == expected
    for graph, coords in (
        (path(x=EAST, y=NORTH), None),
        (path(pos=list(map(tuple, points))), "pos"),
        (bare, points),
        (bare, points.tolist()),
        (bare, dict(enumerate(points))),
    ):
        assert length(graph, coords=coords, kernel="great_circle") == expected


def test_the_command_takes_column_names(tmp_path):
    graph = cp.generate.spatial_two_block(100)
    graph = cp.as_graph(graph.adjacency, nodes=graph.nodes.rename(columns={"x": "e", "y": "n"}))
    cp.write(graph, tmp_path / "g.graphml")
    command = ["detect", "spatial", "g.graphml", "--coords", "e,n", "-o", "fit"]
    subprocess.run([sys.executable, "-m", "coreperiphery", *command], cwd=tmp_path, check=True)
    expected = cp.spatial(graph, coords=["e", "n"]).stats["epsilon"]
    assert cp.load(tmp_path / "fit").stats["epsilon"] == pytest.approx(expected)


def test_the_poles_and_the_date_line_are_single_places():
    for lat, lon in (([90, 90, 0], [10, 50, 0]), ([5, 5, 0], [180, -180, 0])):
        with pytest.warns(cp.CorePeripheryWarning, match="2 nodes share 1 position"):
            length(path(lat=lat, lon=lon))
    quarter = length(path(lat=[0, 0, 90], lon=[270, 0, 0]))
    assert quarter == pytest.approx(6371 * np.pi / 2)


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"lat": EAST, "lon": NORTH}, {}, r"such as 2 \(-174\).*swapped"),
        ({"lat": [5e6] * 3, "lon": [4e5] * 3}, {}, "projected"),
        ({"lat": NORTH, "lon": [0, 400, 0]}, {}, "longitude is outside"),
        ({"x": NORTH, "y": [0, np.nan, 0]}, {}, "1 node, such as 1"),
        ({"x": NORTH, "y": [0, np.inf, 0]}, {}, "1 node, such as 1"),
        ({"x": NORTH, "y": ["1", "2", "3,5"]}, {}, "'y' of node 2 is '3,5'"),
        ({"x": NORTH, "y": EAST, "z": EAST}, {"kernel": "great_circle"}, "two coordinates"),
        ({"x": NORTH}, {"coords": ["x", "w"]}, "no column 'w'"),
        ({"x": NORTH}, {"coords": ["x", "w", "v"]}, "no column 'w'"),
        ({"x": NORTH}, {"coords": []}, "coords"),
        ({"x": NORTH}, {"coords": {0: (0, 0), 1: (1, 1)}}, "such as 2"),
        ({"x": NORTH}, {"coords": [[0, 0], [1, 1], [2]]}, "same number"),
    ],
)
def test_bad_coordinates(columns, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.spatial(path(**columns), **options)
