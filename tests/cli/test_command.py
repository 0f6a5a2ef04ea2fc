import io
import json
import signal
import subprocess
import sys

import networkx as nx
import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.cli.reading import EXAMPLES
from tests.storage.test_replace import contents
from tests.test_contract import ONE_MODE, options_of

COMMAND = [sys.executable, "-m", "coreperiphery"]


@pytest.mark.parametrize("line", ["--help", "analyze --help", "detect --help", "methods"])
def test_help_imports_nothing_heavy(line):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *line.split()],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {row.split("|")[-1].strip() for row in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numba", "pandas", "matplotlib", "numpy"}


def test_analyze_prints_a_summary_and_writes_the_folder(command, tmp_path):
    printed = command("analyze karate.csv -o out --draws 3")
    assert "16 core nodes (47%) and 38 core edges" in printed.out
    assert str(tmp_path / "out" / "report.html") in printed.err
    assert cp.load("out").results["dominance"].stats["core_edges"] == 38
    printed = command("analyze karate.csv --json --quiet --draws 0 --methods lip,k-core --seed 3")
    assert list(json.loads(printed.out)["results"]) == ["lip", "k_core"]
    assert printed.err == ""


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples(command, name):
    facts = json.loads(command(f"info --example {name} --json").out)
    assert facts["n_edges"] > 10
    assert facts["two_mode"] == (name == "southern-women")


def test_info_shows_what_was_assumed(command, tmp_path):
    (tmp_path / "repeats.txt").write_text("a b 1\na b 2\nb c 4\nc c 1\n")
    facts = json.loads(command("info repeats.txt --json").out)
    assert (facts["n_edges"], facts["loops"], facts["weight_sum"]) == (3, 1, 8)
    assert "repeat" in command("info repeats.txt").out
    assert not json.loads(command("info repeats.txt --json --unweighted").out)["weighted"]


@pytest.mark.parametrize("name", ONE_MODE)
def test_detect_gives_what_the_library_gives(command, name):
    printed = command(f"detect {name} karate.csv --quiet")
    table = pd.read_csv(io.StringIO(printed.out), index_col="node")
    expected = cp.detect("karate.csv", name).nodes
    pd.testing.assert_frame_equal(
        table[["coreness", "core"]], expected[["coreness", "core"]], check_dtype=False
    )
    help_text = command(f"detect {name} --help").out
    for option in options_of(name) - {"rng", "progress"}:
        assert f"--{option.replace('_', '-')}" in help_text


def test_detect_passes_options_and_tests(command):
    line = "detect rombach karate.csv --fraction 0.5 --no-weighted --json -o result"
    facts = json.loads(command(f"{line} --test erdos_renyi --test-draws 9").out)
    assert facts["core_size"] == 17
    assert facts["significance"]["p_value"] == 0.1
    assert cp.load("result").params["weighted"] is False


def test_detect_writes_by_suffix(command, tmp_path):
    command("detect dominance karate.csv -o result.graphml")
    assert sum(core for _, core in nx.read_graphml("result.graphml").nodes("core")) == 16
    command("detect dominance karate.csv -o sets.txt")
    assert len((tmp_path / "sets.txt").read_text().splitlines()) == 2


@pytest.mark.parametrize("model", [name for name in cp.generate.__all__ if name != "periods"])
def test_generate(command, model):
    command(f"generate {model} -o edges.csv --truth truth.csv --seed 4")
    expected = getattr(cp.generate, "spatial_two_block" if model == "spatial" else model)(rng=4)
    graph = cp.read("edges.csv", nodes="truth.csv", directed=expected.directed)
    assert (graph.n_nodes, graph.n_edges) == (expected.n_nodes, expected.n_edges)


def test_generate_periods(command):
    command("generate periods -o edges.csv --truth truth.csv --seed 4")
    expected, periods = cp.generate.periods(rng=4), cp.read_periods("edges.csv")
    assert [each.n_edges for each in periods.values()] == [
        each.n_edges for each in expected.values()
    ]
    truth = pd.read_csv("truth.csv").query("period == 9")
    assert truth["core"].tolist() == expected[9].nodes["core"].tolist()


def test_a_pipeline_through_standard_input():
    drawn = subprocess.run(
        [*COMMAND, "generate", "two-block", "--n-nodes", "300", "--densities", "8,2,1"],
        capture_output=True,
        check=True,
    )
    found = subprocess.run(
        [*COMMAND, "detect", "lip", "-"], input=drawn.stdout, capture_output=True, check=True
    )
    expected = cp.lip(cp.generate.two_block(300, densities=(8, 2, 1))).nodes.query("core").index
    assert pd.read_csv(io.BytesIO(found.stdout)).query("core")["node"].tolist() == list(expected)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyze absent.csv -o out", "absent.csv"),
        ("analyze empty.csv -o out", "empty"),
        ("analyze zero.csv -o out", "no edges"),
        ("analyze -o out", "Give one network"),
        ("analyze --example karat -o out", "Did you mean 'karate'"),
        ("analyze karate.csv -o .", "did not write"),
        ("detect dominanse karate.csv -o out", "Did you mean 'dominance'"),
        ("detect dominance karate.csv --hops 5 -o out", "hops"),
        ("detect bow_tie karate.csv --undirected -o out", "--directed"),
        ("detect lip karate.csv -o karate.csv", "also an input"),
        ("detect lip karate.csv -o table.xlsx", "cannot be written as .xlsx"),
        ("detect lip karate.csv --master local", "--engine spark"),
        ("generate two_block --densities a,b", "--densities takes numbers"),
        ("generate nothing", "Unknown model"),
    ],
)
def test_bad_input_gives_one_message_and_changes_nothing(command, tmp_path, line, message):
    (tmp_path / "empty.csv").write_text("")
    (tmp_path / "zero.csv").write_text("source,target,weight\na,b,0\n")
    command("detect lip karate.csv -o out")
    before = contents(tmp_path)
    printed = command(f"{line} --quiet", status=2)
    assert printed.err.startswith("Error: ")
    assert printed.err.count("\n") == 1
    assert message in printed.err
    assert printed.out == ""
    assert contents(tmp_path) == before


def test_labels_cannot_steer_the_terminal(command, tmp_path):
    (tmp_path / "star.csv").write_text("".join(f"\x1b[2Jhub,n{leaf}\n" for leaf in range(30)))
    printed = command("analyze star.csv --draws 0")
    assert "hub" in printed.out
    assert "\x1b" not in printed.out + printed.err


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_stops_a_run_that_would_take_hours(tmp_path):
    cp.write(cp.generate.pairs(2000), tmp_path / "edges.csv")
    with (tmp_path / "edges.csv").open("a") as edges:
        edges.write("0,0\n0,0\n")  # so that reading has a note to print
    line = ["analyze", tmp_path / "edges.csv", "--draws", "100000", "-o", tmp_path / "out"]
    with subprocess.Popen(
        [*COMMAND, *line],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stderr.readline().startswith("Note")
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(4)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        assert "Traceback" not in process.stderr.read()
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("file", "nodes", "edges"),
    [("ca-GrQc.txt.gz", 1469, 3479), ("com-dblp.ungraph.txt.gz", 71018, 318741)],
)
def test_reference_cores(command, data, file, nodes, edges):
    facts = json.loads(command(f"detect dominance {data / 'snap' / file} --json -o out").out)
    assert (facts["stats"]["core_nodes"], facts["stats"]["core_edges"]) == (nodes, edges)
