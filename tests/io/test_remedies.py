"""Every option that a reader's message offers is tried, and must give the graph that is meant.

A case is an input, words of its message, and the graph after each remedy. In a remedy, None
leaves an option out. A graph is described by its nodes, its edges and the first letters of
directed, weighted and two-mode.
"""

import functools
import io
import re
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import coreperiphery as cp
from tests.io.messages import offering_messages
from tests.tracking.test_remedies import messages as period_messages

CASES = Path(__file__).parent / "cases"
ENDS = "source=2, target=3"
CYCLE = [(at, (at + 1) % 12) for at in range(12)]


def case(name):
    return next(CASES.glob(f"*/{name}"))


def lines(rows):
    return "\n".join(" ".join(map(str, row)) for row in rows)


def stored(save):
    stream = io.BytesIO()
    save(stream)
    return stream.getvalue()


def two_r_tables():
    rdata = pytest.importorskip("rdata")
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"]})
    with tempfile.TemporaryDirectory() as folder:
        rdata.write_rda(Path(folder, "x.rda"), {"old": frame[:1], "new": frame})
        return Path(folder, "x.rda").read_bytes()


def square(rows, columns):
    return pd.DataFrame(1 - np.eye(len(rows), len(columns)), list(rows), list(columns))


MATRICES = {"A": 1 - np.eye(3), "B": 1 - np.eye(4)}
BOTH = {"B": 1 - np.eye(4), "C": 1 - np.eye(3)}
PAJEK = '*Vertices 3\n*Arcs :1 "x"\n1 2\n*Arcs :2 "y"\n2 3'
COUNTED = "0,1,2,3,4\n1,0,1,1,0\n2,1,0,0,0\n3,1,0,0,1\n4,0,0,1,0"
CODED = "11,26,27,28\n0,5,3,1\n4,0,2,0\n1,1,0,6\n0,2,7,0"
POINTS = lines((f"p{at}", at + 0.5, at % 2 + 0.25, 1) for at in range(6))
GROUPS = "1 2 3 4\n2 1\n3 1 4\n4 1 2 3 5\n5 4"
NUMBERS = pd.DataFrame([[0, 1, 5], [1, 0, 5], [1, 2, 0]])

REMEDIES = [
    # Direction and repeats
    (",a,b\na,0,3\nb,0,0", "one triangle", {"directed=False": "2 1 w"}),
    ("a b\nb c", "No direction is stated", {"directed=True": "3 2 d"}),
    ("a b\nb a\nb c", "looks directed", {"directed=True": "3 3 d", "directed=False": "3 2"}),
    (
        ("a x\nb x", "format='two_mode', directed=True"),
        "has no direction",
        {"directed=None": "3 2 t"},
    ),
    ("a b\na b\nb c", "counts once", {"repeats='count'": "3 2 w"}),
    ("DL N=2 FORMAT=EL1\nDATA:\n1 2", "not symmetric", {"directed=False": "2 1"}),
    # Weights
    ("a b -1\nb c 2", "negative", {"signed=True": "3 2 w", "weight=False": "3 2"}),
    ("a b 1\nb c inf", "finite number", {"weight=False": "3 2"}),
    ("a b 7 1\nb c 8 2", "weight, not 4", {"weight=4": "3 2 w"}),
    ("a b 2001\nb c 2003", "looks like years", {"weight=False": "3 2"}),
    ("from,to,km\na,b,2\nb,c,3", "stronger tie", {"weight=False": "3 2", "weight='km'": "3 2 w"}),
    (
        "from,to,x,y\na,b,-2,1\nb,c,3,4",
        "Read no weights",
        {"weight='x', signed=True": "3 2 w", "weight='y'": "3 2 w", "weight=False": "3 2"},
    ),
    (
        case("all_pairs_two_tie_columns.csv"),
        "holds the ties",
        {"weight='advice', directed=True": "5 6 dw"},
    ),
    (nx.Graph([(0, 1, {"flow": 2})]), "Ignored the edge attributes", {"weight='flow'": "2 1 w"}),
    (
        (nx.Graph([(0, 1, {"flow": 2})]), "weight='flw'"),
        "not an attribute",
        {"weight='flow'": "2 1 w"},
    ),
    (
        (nx.Graph([(0, 1, {"weight": 2})]), "weight=None"),
        "dropped the weights",
        {"weight=False": "2 1"},
    ),
    ([(0, 1, 0), (0, 1, 1), (1, 2, 0)], "multigraph's keys", {"weight=2": "3 1 w"}),
    # Headers
    (
        "Employee,Boss\nann,bob\ncy,bob",
        "nowhere else",
        {"header=True": "3 2", "header=False": "5 3"},
    ),
    (
        "Who Whom\n" + lines((f"P{a}", f"P{b}") for a, b in CYCLE),
        "unlike the others",
        {"header=True": "12 12", "header=False": "14 13"},
    ),
    ("from to\nfrom b\nb c", "these names too", {"header=False": "4 3"}),
    (COUNTED, "hold the same numbers", {"header=True": "4 3", "header=False": "5 7 w"}),
    (CODED, "square is left", {"header=True": "4 10 dw", "header=False": "7 4 w"}),
    # Ends
    (case("row_number_first.csv"), "share their ids, so", {ENDS: "5 7"}),
    ("1 2 3\n1 3 4\n1 4 1\n1 5 4", "centre of a star", {"source=1, target=2": "5 4 w"}),
    (
        lines((f"n{a}", f"n{b}", f"n{(a + 5) % 12}") for a, b in CYCLE * 2),
        "their ids too",
        {ENDS: "12 12"},
    ),
    (case("site_plant_visitor.csv"), "not clear which", {ENDS: "6 6 w"}),
    (case("layer_node_node_weight.edges"), "may be a layer", {ENDS: "9 12 w"}),
    ("id copy\n" + lines(CYCLE), "as in a table of nodes", {"source=1, target=2": "12 12"}),
    (
        lines((a, b, "x", "y", "z") for a, b in CYCLE * 2),
        "Of 5 columns",
        {"source=1, target=2": "12 12"},
    ),
    (
        lines((a + 0.5, b + 0.25, "x") for a, b in CYCLE),
        "want of others",
        {"source=1, target=2": "24 12"},
    ),
    ("id,group\na,x\nb,x", "table of nodes", {"source=1, target=2": "3 2", "nodes=": None}),
    ("a 0.25\nb 0.5", "read as node ids", {"source=1, target=2": "4 2"}),
    (("a b\nb c", "source=1"), "Give both", {"source=1, target=2": "3 2"}),
    (("a b\nb c", "source=1, target=1"), "different columns", {"source=1, target=2": "3 2"}),
    # Ids
    ("1 2\n2 NA\n2 3", "like any other", {"missing='NA'": "3 2", "missing=''": "4 3"}),
    ("a,b\nb,\nb,c", "has no target", {"missing=''": "3 2"}),
    (("a b\nb a", "missing='a'"), "Every row", {"missing=None": "2 1"}),
    (case("parquet_null_big.parquet"), "has no id", {"missing=''": "7 3"}),
    (case("matrix_with_na_row.csv"), "not a number", {"missing='NA'": "4 6 d"}),
    # Layers and sheets
    (case("two_years.csv"), "Pairs recur", {"layer=2019": "3 6 dw"}),
    ((case("two_years.csv"), "layer=1999"), "is not there", {"layer=2020": "3 6 dw"}),
    (("a b\nb c", "layer=1"), "in no column", {"layer=None": "3 2"}),
    (
        ("from,to,p,q\na,b,x,x\nb,c,y,y", "layer='x'"),
        "Rename the one",
        {"layer='x'": ("from,to,layer,q\na,b,x,x\nb,c,y,y", "2 1")},
    ),
    (stored(lambda to: scipy.io.savemat(to, MATRICES)), "picks another", {"layer='B'": "4 6"}),
    (stored(lambda to: scipy.io.savemat(to, BOTH)), "holds the matrices", {"layer='B'": "4 6"}),
    ("DL N=2 NM=2\nDATA:\n0 1 1 0\n0 1 0 0", "first of the layers", {"layer=2": "2 1 d"}),
    (PAJEK, "the relations", {"layer='y'": "3 1 d"}),
    (("*Vertices 2\n*Arcs\n1 2", "layer=2"), "only one relation", {"layer=None": "2 1 d"}),
    (("a pp b\nb pd c", "format='sif'"), "the interactions", {"layer='pd'": "3 1"}),
    (case("code_list_first.xlsx"), "separate pairs", {"sheet='Flows'": "4 10 dw"}),
    (case("xlsx_hidden.xlsx"), "Read the sheet", {"sheet=1": "2 1 w"}),
    (two_r_tables, "holds the tables", {"sheet='new'": "3 2"}),
    (("a b", "sheet=1"), "only to a workbook", {"sheet=None": "2 1"}),
    # One mode or two
    (
        "plant,pollinator\nRosa,Apis\nRosa,Osmia\nVicia,Apis",
        "both columns",
        {"format='two_mode'": "4 3 t", "format='edges'": "4 3"},
    ),
    (
        pd.DataFrame({"plant": [*"aab"], "bee": [*"xyx"]}),
        "both columns",
        {"two_mode=True": "4 3 t", "two_mode=False": "4 3"},
    ),
    (
        case("two_kinds_of_number_id.csv"),
        "numbers in common",
        {"format='two_mode'": "8 6 t", "format='edges'": "5 6"},
    ),
    (("0 1 1\n1 0 1", "format='matrix'"), "not an adjacency", {"format='two_mode'": "5 4 t"}),
    (
        case("input_output_table.csv"),
        "share some labels",
        {"format='matrix'": "3 9 dw", "format='two_mode', signed=True": "9 18 wt"},
    ),
    (
        square("abc", "abd"),
        "share some labels",
        {"two_mode=False": "2 1", "two_mode=True": "6 6 t"},
    ),
    (square("abcdef", "auvwxyz"), "among both", {"two_mode=True": "13 36 t"}),
    (square("abc", "xyz").to_csv(), "different labels", {"format='matrix'": "3 3"}),
    (square("abc", "xyz"), "different labels", {"two_mode=False": "3 3"}),
    (np.array(CYCLE), "edges or two-mode", {"two_mode=True": "14 22 wt"}),
    (case("numpy_edges.npy"), "edges or two-mode", {"format='two_mode'": "7 10 wt"}),
    (nx.complete_bipartite_graph(1, 2), "marks two modes", {"two_mode=True": "3 2 t"}),
    (
        (nx.path_graph(3), "two_mode=True"),
        "needs the node attribute",
        {"two_mode=True": (nx.complete_bipartite_graph(1, 2), "3 2 t")},
    ),
    # Rival layouts
    (
        lines(NUMBERS.to_numpy()),
        "could be",
        {"format='matrix'": "3 6 dw", "format='edges'": "3 1 w"},
    ),
    (NUMBERS, "could be", {"source=0, target=1": "3 1 w", "": (NUMBERS.to_numpy(), "3 6 dw")}),
    (
        case("sites_by_species.csv"),
        "could be",
        {"format='two_mode'": "9 12 wt", "format='edges'": "7 6"},
    ),
    (
        POINTS,
        "could be",
        {
            "format='two_mode'": "9 18 wt",
            "format='vectors', k=1": "6 6 d",
            "format='edges'": "12 6 w",
        },
    ),
    (
        "who,p,q,r\nann,5,2,3\nbob,4,9,6",
        "but it could be",
        {"format='two_mode'": "5 6 wt", "format='edges'": "4 2"},
    ),
    (GROUPS, "differ in length", {"format='adjacency_list'": "5 6", "format='groups'": "10 16 t"}),
    (
        "a b c\nb d\ne f",
        "other lines have",
        {"format='adjacency_list'": "6 4", "format='groups'": "9 7 t"},
    ),
    (
        (POINTS, "k=1"),
        "could be",
        {
            "format='vectors'": "6 6 d",
            "format='two_mode', k=None": "9 18 wt",
            "format='edges', k=None": "12 6 w",
        },
    ),
    (
        ("1.5 1\n2.5 1\n4.5 2", "k=1"),
        "does not apply",
        {"format='vectors'": "3 3 d", "k=None": "5 3"},
    ),
    (
        ("x,y\n1,1\n2,1\n4,b", "format='vectors', k=1, header=True"),
        "among numbers",
        {"label='y'": "3 3 d"},
    ),
    # Formats and encodings
    (("a b", "format='matlab'"), "not a file in the format", {"format=None": "2 1"}),
    (("a b", "format='sif'"), "SIF needs", {"format='edges'": "2 1"}),
    (
        "<graphml><graph><hyperedge/></graph></graphml>",
        "hyperedge",
        {"format='groups'": ("a b c", "4 3 t")},
    ),
    ("a:b\nb:c", "only one field", {"separator=':'": "3 2"}),
    ("sp|1 sp|2\nsp|2 sp|3", "separated by", {"separator='space'": "3 2"}),
    ("é,b\nb,c".encode("cp1252"), "If that is wrong", {"encoding='cp1252'": "3 2"}),
    ("é,b\n".encode() + "è,b".encode("cp1252"), "although others", {"encoding='cp1252'": "3 2"}),
    (("é,b".encode("cp1252"), "encoding='utf-8'"), "not valid utf-8", {"encoding='cp1252'": "2 1"}),
    ("a\1,b".encode("utf-16-le"), "neither text", {"encoding='utf-16-le'": "2 1"}),
]


def options_in(text):
    return eval(f"dict({text})")


def attempt(given, options):
    """The graph, if there is one, and all that was said."""
    given = given() if callable(given) else given
    options = {
        name: value for name, value in options.items() if name == "weight" or value is not None
    }
    try:
        if isinstance(given, str | bytes):
            given = io.BytesIO(given.encode() if isinstance(given, str) else given)
        graph = (cp.read if isinstance(given, Path | io.BytesIO) else cp.as_graph)(given, **options)
    except cp.InputError as error:
        return None, [str(error)]
    return graph, graph.notes


@functools.cache
def first_attempt(number):
    given, words, _ = REMEDIES[number]
    given, options = given if isinstance(given, tuple) else (given, "")
    said = attempt(given, options_in(options))[1]
    return given, options_in(options), next((each for each in said if words in each), str(said))


def described(graph):
    kinds = "d" * graph.directed + "w" * graph.weighted + "t" * graph.two_mode
    return f"{graph.n_nodes} {graph.n_edges} {kinds}".strip()


@pytest.mark.parametrize("number", range(len(REMEDIES)), ids=[each[1] for each in REMEDIES])
def test_remedies_work(number):
    _, words, remedies = REMEDIES[number]
    given, options, message = first_attempt(number)
    assert words in message
    tried = " ".join(remedies).replace("'", '"')
    for name, value in re.findall(r'\b([a-z_]+)=(True|False|"\w*")?', message):
        is_a_cause = name in options and f"{name}=" in tried
        assert is_a_cause or f"{name}={value}" in tried, message
    for remedy, expected in remedies.items():
        if expected is None:  # "nodes=": the table is to go beside an edge list
            graph = cp.read(io.StringIO("a b"), nodes=io.StringIO(given))
            assert graph.nodes["group"].tolist() == ["x", "x"]
            continue
        mended, expected = expected if isinstance(expected, tuple) else (given, expected)
        graph, said = attempt(mended, options | options_in(remedy))
        assert graph is not None, said
        assert (described(graph), message in said) == (expected, False), remedy


def test_every_message_with_a_remedy_is_tried():
    said = "\n".join(first_attempt(number)[2] for number in range(len(REMEDIES)))
    said += "\n".join(period_messages())
    assert [place for place, words in offering_messages() if words not in said] == []
