"""The numbers of UCINET, netUtils, the Brain Connectivity Toolbox and their papers.

The discrete fits of Baker's journals and the karate club are from Estévez and Nordlund (2025).
Those of campnet and of the directed journals are from xucinet, the R port of UCINET.
"""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import coreperiphery as cp
from tests.classic import plain

BINARY, WEIGHTS = {"weighted": False}, {"weighted": True}
KEEP, SUM, WITHIN = {"direction": "keep"}, {"direction": "sum"}, {"convention": "within_blocks"}


@pytest.fixture
def graph(request):
    name = request.param
    if name in ("karate", "miserables"):
        return plain.karate() if name == "karate" else nx.les_miserables_graph()
    data = request.getfixturevalue("data")
    if name != "faculty":
        return cp.read(data / "published" / f"{name}.csv")
    hires = pd.read_csv(data / "faculty" / "ComputerScience_edgelist.txt", sep="\t").iloc[:, :2]
    arcs = hires.set_axis(["source", "target"], axis=1).value_counts().reset_index(name="weight")
    return cp.as_graph(arcs, directed=True)


def cases(names, rows):
    return pytest.mark.parametrize(("graph", *names.split()), rows, indirect=["graph"])


def shown(value, digits):
    return pytest.approx(value, abs=0.501 * 10**-digits)


def assert_members(mask, expected):
    """``expected`` is their number, or their labels in one string."""
    if isinstance(expected, int):
        assert mask.sum() == expected
    else:
        assert set(map(str, mask.index[mask])) == set(expected.split())


@cases(
    "options correlation digits core",
    [
        ("baker", BINARY | KEEP | WITHIN, 0.8256, 4, "CW JSWE SCW SSR SW SWRA"),
        ("baker", KEEP | WITHIN, 0.8007, 4, "SCW SSR SW"),
        ("campnet", KEEP | WITHIN, 0.360, 3, "n11 n16 n17 n18"),
        ("baker", BINARY | KEEP | {"between": 0.5}, 0.5517, 4, "CW JSWE SCW SSR SW"),
        ("baker", BINARY | WITHIN, 0.8596, 4, "CW CYSR JSWE SCW SSR SW SWRA"),
        ("baker", BINARY | {"between": 0}, 0.5358, 4, 10),
        ("baker", BINARY | {"between": 0.5}, 0.5879, 4, 6),
        ("baker", BINARY | {"between": 1}, 0.5400, 4, 5),
        ("karate", WITHIN, 0.5432, 4, 9),
        ("karate", {"between": 0.5}, 0.4289, 4, "0 1 2 32 33"),
        ("karate", {"between": 0}, 0.3805, 4, "0 1 2 3 7 13"),
        ("faculty", BINARY | KEEP | WITHIN, 0.3980, 4, 54),
    ],
)
def test_borgatti_everett(graph, options, correlation, digits, core):
    result = cp.borgatti_everett(graph, **options)
    assert result.stats["objective"] == shown(correlation, digits)
    assert_members(result.nodes["core"], core)


@cases(
    "options densities digits",
    [
        ("baker", BINARY, [0.93, 0.21, 0.39, 0.04], 2),
        ("baker", WEIGHTS, [67.83, 6.98, 14.73, 1.10], 2),
        ("campnet", {}, [0.833, 0.036, 0.107, 0.198], 3),
    ],
)
def test_block_densities(graph, options, densities, digits):
    table = cp.borgatti_everett(graph, **options, **KEEP, **WITHIN).tables["densities"]
    assert table.to_numpy().ravel() == shown(densities, digits)
    assert table.loc["core", "periphery"] == shown(densities[1], digits)


@cases(
    "options figures size digits highest",
    [
        (
            "campnet",
            SUM,
            [0.327, 0.493, 0.047, 0.929],
            7,
            3,
            {"n4": 0.508, "n6": 0.385, "n7": 0.377},
        ),
        (
            "baker",
            BINARY | SUM,
            [0.7593, 0.3913, 0.0263, 0.8628],
            6,
            4,
            {"SW": 0.4589, "SCW": 0.4562},
        ),
        ("baker", SUM, [0.9385, 0.6194, 0.1115, 0.8747], 1, 4, {"SW": 0.8293, "SCW": 0.3282}),
        ("karate", {}, [0.4525, 0.3440, 0.0130, 0.8581], 8, 4, {33: 0.4053, 0: 0.3615}),
    ],
)
def test_continuous_report(graph, options, figures, size, digits, highest):
    result = cp.minres(graph, cut="concentration", **options)
    names = ("correlation", "gini", "heterogeneity", "concentration")
    assert [result.stats[name] for name in names] == shown(figures, digits)
    assert_members(result.nodes["core"], size)
    assert result.nodes["unit_coreness"].nlargest(len(highest)).to_dict() == shown(highest, digits)


@pytest.mark.parametrize("graph", ["campnet"], indirect=True)
def test_concentration_of_each_size(graph):
    table = cp.minres(graph, **SUM).tables["core_sizes"]
    assert table["size"].tolist() == list(range(1, 18))
    expected = [0.512, 0.609, 0.704, 0.783, 0.851, 0.899, 0.929, 0.891]
    assert table["concentration"][:8].tolist() == shown(expected, 3)


@cases(
    "options objective correlation sender receiver",
    [
        ("baker", WEIGHTS, 11100.767, 0.9181, {"SW": 12.981}, {"SW": 16.395}),
        ("faculty", BINARY, 2092.994, 0.4822, {206: 2.122}, {37: 0.822}),
    ],
)
def test_in_and_out_coreness(graph, options, objective, correlation, sender, receiver):
    result = cp.minres(graph, **options, **KEEP)
    assert result.stats["objective"] == shown(objective, 3)
    assert result.stats["correlation"] == shown(correlation, 4)
    assert result.nodes["out_coreness"].nlargest(1).to_dict() == shown(sender, 3)
    assert result.nodes["in_coreness"].nlargest(1).to_dict() == shown(receiver, 3)


@cases(
    "options core threshold",
    [
        ("karate", {}, "0 1 2 3 8 13 23 31 32 33", 5),
        ("miserables", {}, 25, 9),
        ("miserables", WEIGHTS, 6, 68),
        ("faculty", {}, 62, 31),
    ],
)
def test_rich_core(graph, options, core, threshold):
    result = cp.rich_club(graph, draws=0, **options)
    assert_members(result.nodes["core"], core)
    assert result.stats["threshold"] == threshold


@cases(
    "options row",
    [
        ("karate", {}, [5, 7, 11, 0.523810]),
        ("miserables", {}, [11, 11, 35, 0.636364]),
        ("miserables", WEIGHTS, [11, 11, 35, 0.604520]),
        ("faculty", {}, [39, 35, 413, 0.694118]),
        ("faculty", KEEP, [32, 59, 1018, 0.297487]),
        ("faculty", KEEP | WEIGHTS, [32, 59, 1018, 0.731815]),
    ],
)
def test_rich_club_curve(graph, options, row):
    curve = cp.rich_club(graph, draws=0, **options).tables["curve"]
    assert curve.loc[row[0]].tolist() == shown(row, 6)


@pytest.mark.slow
@cases("k normalized", [("karate", 5, 0.80), ("miserables", 11, 1.22)])
def test_normalised_rich_club(graph, k, normalized):
    curve = cp.rich_club(graph, draws=2000, threads=1).tables["curve"]
    assert curve["normalized"][k] == pytest.approx(normalized, abs=0.02)


@cases(
    "sizes qualities",
    [
        ("karate", [22, 10, 5], [0.558069, 0.578431, 0.879336]),
        ("miserables", [43, 27, 15], [0.831802, 0.899921, 1.139975]),
        ("baker", [11, 6, 4], [0.804465, 0.891180, 1.135391]),
        ("campnet", [16, 9, 0], [0.5, 0.203704, 0.5]),
    ],
)
def test_rubinov(graph, sizes, qualities):
    results = [cp.rubinov(graph, gamma=gamma) for gamma in (0.5, 1, 1.5)]
    assert [result.nodes["core"].sum() for result in results] == sizes
    assert [result.stats["objective"] for result in results] == shown(qualities, 6)


@cases(
    "weighted direction highest innermost total",
    [
        ("miserables", True, "ignore", 40, "Valjean Cosette Marius", 1049),
        ("baker", True, "sum", 225, "SCW SSR SW", 2116),
        ("baker", True, "in", 88, 3, 710),
        ("baker", True, "out", 117, 8, 1314),
        ("faculty", False, "in", 10, 131, 1855),
        ("faculty", False, "out", 7, 35, 522),
        ("faculty", False, "sum", 22, 44, 3195),
    ],
)
def test_generalised_cores(graph, weighted, direction, highest, innermost, total):
    coreness = cp.k_core(graph, weighted=weighted, direction=direction).nodes["coreness"]
    assert (coreness.max(), coreness.sum()) == (highest, total)
    assert_members(coreness == highest, innermost)


@cases(
    "errors arcs bound",
    [
        ("karate", 46, 156, 46),
        ("miserables", 238, 508, 238),
        ("baker", 11, 87, 10),
        ("campnet", 36, 54, 36),
        ("faculty", 1617, 2929, 1497),
    ],
)
def test_tiering(graph, errors, arcs, bound):
    stats = cp.tiering(graph).stats
    assert (stats["errors"], stats["lower_bound"]) == (errors, bound)
    assert stats["objective"] == pytest.approx(errors / arcs)


@pytest.mark.parametrize("starts", [None, 1])
def test_a_clique_beside_isolated_nodes_is_all_core_as_in_netutils(starts):
    result = cp.borgatti_everett(np.pad(1 - np.eye(5), (0, 5)), starts=starts, **WITHIN)
    assert_members(result.nodes["core"], "0 1 2 3 4")
