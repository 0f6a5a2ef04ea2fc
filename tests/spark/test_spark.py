"""Both plans and the command on a real Spark. One file, so that all tests share one session."""

import gzip
import re

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import coreperiphery as cp
from coreperiphery import spark as on_spark
from coreperiphery._runtime import Notes
from coreperiphery.cli.spark import run_on_spark
from coreperiphery.io.options import Options
from coreperiphery.spark import _dominance, _relative, writing
from coreperiphery.spark.reading import read_edges
from coreperiphery.spark.session import has_java, session
from tests.conftest import ROOT

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("spark")]

# On small graphs, generating and optimising code takes longer than running it.
QUICK = {
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.adaptive.enabled": "false",
    "spark.sql.codegen.wholeStage": "false",
    "spark.driver.memory": "1g",
    "spark.driver.defaultJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
}


@pytest.fixture(scope="module")
def spark():
    if not has_java():
        pytest.skip("Spark needs Java")
    with session("local[1]", QUICK) as running:
        yield running


def both(spark, pairs):
    """The same edges for the library and for Spark."""
    frame = pd.DataFrame(list(pairs), columns=["source", "target"])
    return frame, spark.createDataFrame(pa.Table.from_pandas(frame))


def collected(nodes):
    table = nodes.toArrow().to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get)
    return table.set_index("node").sort_index()


def assert_same_nodes(table, result):
    expected = result.nodes
    assert table.index.tolist() == expected.index.tolist()
    for name in table:
        if table[name].dtype.kind == "f":
            np.testing.assert_allclose(table[name], expected[name], rtol=0, atol=1e-9)
        else:
            assert table[name].isna().tolist() == expected[name].isna().tolist(), name
            assert table[name].dropna().tolist() == expected[name].dropna().tolist(), name


@pytest.mark.parametrize(
    ("network", "cores"),
    [
        (lambda: nx.les_miserables_graph().edges, "several"),
        (lambda: [*cp.generate.pairs(600).to_networkx().edges, (-1, -1), (-2, -3)], "several"),
        (lambda: [*nx.barabasi_albert_graph(500, 4, seed=0).edges, (1, 0), (-1, -1)], "one"),
        (lambda: nx.gnm_random_graph(300, 900, seed=0).edges, "none"),
    ],
)
def test_the_verdict_is_that_of_the_quick_analysis(spark, network, cores):
    frame, edges = both(spark, network())
    ours, expected = on_spark.analyze(edges, rng=3), cp.analyze(frame, quick=True, rng=3)
    assert (ours.answer.cores, ours.answer) == (cores, expected.answer)
    assert (ours.verdict, repr(ours)) == (expected.verdict, repr(expected))
    assert ours.stats.items() <= expected.stats.items()
    assert ours.nodes.schema["core"].metadata["cores"] == cores
    assert_same_nodes(collected(ours.nodes), expected)


def test_the_command_gives_the_verdict_and_the_nodes(spark, tmp_path):
    cp.write(cp.as_graph(nx.barabasi_albert_graph(500, 4, seed=0)), tmp_path / "edges.csv")
    paths = str(tmp_path / "edges.csv"), str(tmp_path / "nodes.csv")
    facts = run_on_spark(
        "analyze", *paths, master=None, options={"in_memory_edges": 40}, reading={}
    )
    assert (facts["answer"]["cores"], facts["answer"]["decided"]) == ("one", False)
    assert 0 < facts["stats"]["subgraph_share"] * facts["stats"]["edges"] <= 40
    assert pd.read_csv(paths[1])["core"].sum() == facts["stats"]["hubs"]


def hub_heavy():
    """Two joined hubs with 10,000 shared followers, leaves of their own, and a hole between."""
    edges = [(hub, node) for hub in (0, 1) for node in range(10, 10_010)]
    edges += [(node % 3, node) for node in range(20_000, 35_000)]
    edges += [(node, node + 1) for node in range(10, 5_000, 2)]
    return [*edges, (0, 1), (1, 2), (2, 3), (3, 0), (0, 1), (-7, -7), (2**40, 2**40 + 1)]


def test_the_session_is_private(spark):
    settings = spark.sparkContext.getConf()
    assert spark.sparkContext.uiWebUrl is None
    assert settings.get("spark.driver.bindAddress") == "127.0.0.1"


def test_dominance_on_general_relativity(spark, data):
    path = data / "snap" / "ca-GrQc.txt.gz"
    edges, _ = read_edges(spark, str(path), Options(), Notes())
    nodes = on_spark.dominance(edges, in_memory_edges=0)
    assert_same_nodes(collected(nodes), cp.dominance(path))
    stats = nodes.schema["core"].metadata
    assert (stats["core_nodes"], stats["core_edges"], stats["rounds_on_spark"]) == (1469, 3479, 6)


def test_dominance_on_hubs_without_lists_or_python(spark, monkeypatch):
    plans, store = [], _dominance.store

    def watched(table):
        plans.append(table._jdf.queryExecution().optimizedPlan().toString())
        return store(table)

    monkeypatch.setattr(_dominance, "store", watched)
    monkeypatch.setattr("coreperiphery.spark._tables._BROADCAST_ROWS", 0)
    frame, edges = both(spark, hub_heavy())
    nodes = on_spark.dominance(edges, in_memory_edges=0)
    assert_same_nodes(collected(nodes), cp.dominance(frame))
    assert plans
    assert not re.search("collect_list|collect_set|Python", " ".join(plans))


def test_a_long_tail_ends_on_the_driver(spark, tmp_path):
    names = [f"{'zéA😀'[node % 4]}{node}" for node in range(4_000)]
    pairs = [*nx.path_graph(names[:3_000]).edges, *((names[5], leaf) for leaf in names[3_000:])]
    frame, edges = both(spark, pairs)
    spark.sparkContext.setCheckpointDir(str(tmp_path))
    try:
        nodes = on_spark.dominance(edges, in_memory_edges=3_000)
        assert_same_nodes(collected(nodes), cp.dominance(frame))
    finally:
        spark.sparkContext._jsc.setCheckpointDir(None)
    stats = nodes.schema["core"].metadata
    assert (stats["rounds_on_spark"], stats["rounds"], stats["converged"]) == (1, 1_500, True)
    assert any(tmp_path.rglob("part-*"))


def test_a_cap_on_the_rounds_is_reported(spark):
    _, edges = both(spark, nx.path_graph(9).edges)
    with pytest.warns(cp.CorePeripheryWarning, match="Not converged after 1 round"):
        nodes = on_spark.dominance(edges, in_memory_edges=0, max_iterations=1)
    stats = nodes.schema["core"].metadata
    assert (stats["converged"], stats["core_nodes"]) == (False, 7)


def test_rn_rank_on_general_relativity(spark, data):
    path = data / "snap" / "ca-GrQc.txt.gz"
    edges, _ = read_edges(spark, str(path), Options(), Notes())
    table = collected(on_spark.relative_centrality(edges))
    assert_same_nodes(table[["coreness", "core", "centrality"]], cp.relative_centrality(path))
    assert table.sort_values("rank")["coreness"].is_monotonic_decreasing
    assert sorted(table["rank"]) == list(range(1, 5_243))


def test_two_hops_along_incoming_arcs(spark):
    frame, edges = both(spark, [*nx.gnm_random_graph(200, 500, 1, directed=True).edges, (999, 999)])
    options = {"variant": "n2", "neighbors": "incoming", "steps": 2, "fraction": 0.3}
    expected = cp.relative_centrality(cp.as_graph(frame, directed=True), **options)
    assert_same_nodes(collected(on_spark.relative_centrality(edges, **options)), expected)


def test_rounding_does_not_part_equal_scores(spark):
    scores = spark.sql(
        "select * from values (0, 1d, 1d), (1, 1d, 1d + 4e-16), (2, 1d, 4d) "
        "as scores(node, walks, coreness)"
    )
    arcs = spark.sql("select * from values (0, 1), (0, 2) as arcs(node, neighbor)")
    relative = collected(_relative._relative_pass(scores, arcs))["coreness"]
    assert relative.tolist() == [2 / 5, 1, 1]  # node 0 is compared with node 2 alone


def test_bad_edges_are_refused(spark):
    for query, message in (
        ("select 1 as a, 2 as b", "no column 'source'"),
        ("select 1.5 as source, 2 as target", "integers in both columns"),
        ("select 1 as source, cast(null as int) as target", "no value"),
        ("select 1 as source, 1 as target", "no edges other than 1 loop"),
    ):
        with pytest.raises(cp.InputError, match=message):
            on_spark.dominance(spark.sql(query))


TEXTS = {
    "snap.txt.gz": "# Undirected graph\n# FromNodeId\tToNodeId\n10\t9\n\n9\t-8\n# end\n",
    "gephi [1].csv": '\ufeffLabel,Target,Source,Weight\r\nx,"D, ""J""", 007 ,1\r\ny,7,\'=1+1,0\r\n',
    "spaces.txt": '% asym\n  "New York"   NA 2\nNA a#1 3\n',
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_is_read_as_in_memory(spark, name, tmp_path):
    path, data = tmp_path / name, TEXTS[name].encode()
    path.write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    edges, directed = read_edges(spark, str(path), Options(), Notes())
    found = nx.DiGraph(edges.collect()) if directed else nx.Graph(edges.collect())
    found.remove_edges_from(list(nx.selfloop_edges(found)))
    expected = cp.read(path).to_networkx()
    assert (directed, set(found)) == (expected.is_directed(), set(expected))
    assert found.edges == expected.edges


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "empty"),
        (b"*Vertices 2\n*Edges\n1 2\n", "edge lists only"),
        (b"1,2\n2,3\n" * 1_500 + b"3\n", "The line '3'"),
        (b"1,2\n2,3\n" * 1_500 + b"3,\xe9\n", "not UTF-8"),
    ],
    ids=["empty", "Pajek", "one end", "encoding"],
)
def test_unreadable_text_is_refused(spark, text, message, tmp_path):
    (tmp_path / "edges.txt").write_bytes(text)
    with pytest.raises(cp.InputError, match=message):
        read_edges(spark, str(tmp_path / "edges.txt"), Options(), Notes())


def test_the_command_prints_safe_csv(spark, tmp_path, capfd, monkeypatch):
    monkeypatch.setattr(writing, "_ROWS_AT_ONCE", 2)
    (tmp_path / "edges.csv").write_text("source,target\na,=1+1\n=1+1,b\n")
    path = str(tmp_path / "edges.csv")
    stats = run_on_spark("dominance", path, None, master=None, options={"hops": 1}, reading={})
    assert (stats["core_nodes"], stats["converged"]) == (1, True)
    assert capfd.readouterr().out.splitlines() == [
        "node,coreness,core,round,dominator,anchor,lone",
        "'=1+1,1.0,True,0,,'=1+1,True",
        "a,0.0,False,1,'=1+1,'=1+1,False",
        "b,0.0,False,1,'=1+1,'=1+1,False",
    ]


def test_loose_accents_are_a_warning_and_the_file_suits_excel(spark, tmp_path, capfd, monkeypatch):
    monkeypatch.setattr(writing, "_ROWS_AT_ONCE", 2)
    (tmp_path / "edges.csv").write_bytes("source,target\nRen\u00e9,x\nRene\u0301,\u00f8\n".encode())
    paths = str(tmp_path / "edges.csv"), str(tmp_path / "nodes.csv")
    run_on_spark("dominance", *paths, master=None, options={}, reading={})
    assert "two that look alike" in capfd.readouterr().err
    text = (tmp_path / "nodes.csv").read_text("utf-8")
    assert (text.rfind("\ufeff"), text.count("\n")) == (0, 5)


def test_the_command_reads_and_writes_parquet(spark, tmp_path):
    frame = pd.DataFrame(nx.karate_club_graph().edges, columns=["a.b", "c"])
    frame.to_parquet(tmp_path / "edges.parquet")
    paths = str(tmp_path / "edges.parquet"), str(tmp_path / "nodes")
    options, reading = {"steps": 1, "variant": "n"}, {"directed": False}
    run_on_spark("relative_centrality", *paths, master=None, options=options, reading=reading)
    expected = cp.relative_centrality(frame.pipe(cp.as_graph, directed=False), **options)
    writing.write_nodes(spark.read.parquet(paths[1]), str(tmp_path / "one.parquet"))
    assert_same_nodes(pd.read_parquet(tmp_path / "one.parquet").set_index("node"), expected)


def test_the_example_in_the_docs(spark, tmp_path):
    (block,) = re.findall(r"```py\n(.*?)```", (ROOT / "docs" / "scale.md").read_text(), re.DOTALL)
    pd.DataFrame(nx.karate_club_graph().edges, columns=["source", "target"]).to_parquet(
        tmp_path / "edges.parquet"
    )
    exec(block.replace("/data/", f"{tmp_path}/"), {"spark": spark})
    assert pd.read_parquet(tmp_path / "nodes")["core"].sum() == 16
