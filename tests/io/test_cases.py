"""Small made-up files that a reader could misread in silence, against their expected.csv."""

import csv
import json
import shlex
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.cli.app import run
from coreperiphery.graph.internal import reading_warnings
from tests.io.plain import edges, labels

TABLES, FORMATS = (Path(__file__).parent / "cases" / name for name in ("tables", "formats"))


def rows_of(folder):
    with (folder / "expected.csv").open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    return [pytest.param(row, id=f"{row['file']} {row['options']}".strip()) for row in rows]


def words(text):
    return [word.strip() for word in text.removeprefix("refuse:").split(";") if word]


@pytest.mark.parametrize("row", rows_of(TABLES))
def test_tables(row, capsys):
    status = run(["info", str(TABLES / row["file"]), "--json", *shlex.split(row["options"])])
    out, error = capsys.readouterr()
    if row["nodes"].startswith("refuse"):
        assert status == 2
        assert all(word in error.partition(row["file"])[2] for word in words(row["nodes"])), error
        return
    assert status == 0, error
    facts = json.loads(out)
    assert (facts["n_nodes"], facts["n_edges"]) == (int(row["nodes"]), int(row["edges"]))
    assert (facts["weight_sum"] or facts["n_edges"]) == pytest.approx(float(row["weight_sum"]))
    assert row["directed"] in ("either", "yes" if facts["directed"] else "no")
    if needed := words(row["warning_must_hold"]):
        assert any(all(word in warning for word in needed) for warning in facts["warnings"])


# What the column "also" says in words.
REFUSALS = {
    "numpy_edges.npy": r"\(5, 2\)",
    "matlab_edges.mat": r"\(5, 2\)",
    "matlab_3d.mat": "'A'.*shape",
}
WARNINGS = {
    "h5ad_connectivities.h5ad": r"obsp\['connectivities'\] is not used",
    "dl_gephi_case.dl": "added '3'.*'CAT' and 'Cat' are one node",
    "xlsx_big.xlsx": "15 digits",
    "mtx_sym_both.mtx": "both ways",
}
ALSO = {
    "pajek_unnumbered_relation.net": lambda g: set(edges(g)) == {("a", "b")},
    "pajek_relation_on_line.net": lambda g: set(edges(g)) == {("b", "c")},
    "parquet_null_big.parquet": lambda g: sum(label > 2**59 for label in labels(g)) == 3,
    "gexf_parallel.gexf": lambda g: set(edges(g).values()) == {4},
    "pajek_multi_unit.net": lambda g: edges(g)[1, 2] == 2,
    "graphml_nested_direction.graphml": lambda g: set(map("".join, edges(g))) == {"ab", "bc", "cb"},
    "mtx_sym_both.mtx": lambda g: edges(g) == {(1, 2): 3},
    "gexf_bigdecimal.gexf": lambda g: g.nodes[["gdp", "pop"]].sum().tolist() == [4, 19],
    "gexf_null.gexf": lambda g: g.nodes["age"].isna().tolist() == [True, False],
    "graphml_key_in_graph.graphml": lambda g: g.nodes.loc["a", "town"] == "Oslo",
    "matlab_73.mat": lambda g: set(edges(g)) == {(1, 2), (2, 3)},
}


@pytest.mark.parametrize("row", rows_of(FORMATS))
def test_formats(row):
    path, options = FORMATS / row["file"], json.loads(row["options"] or "{}")
    if row["outcome"] == "refused":
        with pytest.raises(cp.InputError, match=REFUSALS[path.name]):
            cp.read(path, **options)
        return
    if row["outcome"] == "warned":
        with pytest.warns(cp.CorePeripheryWarning, match=WARNINGS[path.name]):
            graph = cp.read(path, **options)
        assert reading_warnings(graph)
    else:
        graph = cp.read(path, **options)
        found = graph.n_nodes, graph.n_edges, str(graph.directed), graph.two_mode
        two_mode = row["also"] == "two modes"
        assert found == (int(row["nodes"]), int(row["edges"]), row["directed"], two_mode)
        assert row["labels"] in ("", "|".join(map(str, labels(graph))))
        assert sum(edges(graph).values()) == float(row["weight_sum"] or row["edges"])
    assert path.name not in ALSO or ALSO[path.name](graph)


def test_a_label_column_names_the_nodes_in_gexf(tmp_path):
    cp.write(cp.read(FORMATS / "graphml_gephi.graphml"), tmp_path / "out.gexf")
    assert dict(nx.read_gexf(tmp_path / "out.gexf").nodes(data="label")) == {"0": "Ann", "1": "Bo"}


HEADED = [
    *("year_first", "date_first", "row_number_first", "index_year_product_first"),
    *("all_pairs_one_tie_column", "weight_with_unit", "exporter_importer", "direction_column"),
    *("two_years", "two_relations", "members_with_number_ids", "matrix_after_row_numbers"),
    *("two_kinds_of_number_id", "totals_rounded", "totals_named_otherwise", "roster_names"),
    *("roster_with_gaps", "roster_in_one_cell", "ids_with_point_zero", "matrix_of_crosses"),
    *("matrix_true_false", "guard_number_labels", "guard_attribute_is_no_tie"),
]


@pytest.mark.parametrize("name", HEADED)
def test_a_table_means_the_same_in_every_container(name, tmp_path):
    graph, frame = cp.read(TABLES / f"{name}.csv"), pd.read_csv(TABLES / f"{name}.csv")
    frame.to_parquet(tmp_path / "table.parquet")
    frame.to_excel(tmp_path / "table.xlsx", index=False)
    for other in map(cp.as_graph, (frame, *tmp_path.iterdir())):
        assert (edges(other), other.directed) == (edges(graph), graph.directed)
        assert len(reading_warnings(other)) == len(reading_warnings(graph))
