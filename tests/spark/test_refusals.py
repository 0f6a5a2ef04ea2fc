"""What the Spark engine refuses before it starts Java."""

import subprocess
import sys

import pytest

import coreperiphery as cp
from coreperiphery.cli.spark import run_on_spark


@pytest.fixture
def edges(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("1,2\n2,3\n")
    return str(path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"method": "lip"}, "but not lip"),
        ({"method": "analyze", "options": {"draws": 19}}, "--draws is not available"),
        ({"options": {"hops": 2}}, "--hops is not available"),
        ({"reading": {"largest_component": True}}, "--largest-component is not available"),
        ({"reading": {"format": "groups"}}, "only edge lists"),
        ({"path": "-"}, "standard input"),
        ({"path": "absent.csv"}, "No such file"),
        ({"output": "nodes.graphml"}, "cannot write"),
        ({"master": "cluster"}, "not a Spark master"),
    ],
)
def test_what_spark_does_not_support(edges, changes, message):
    call = {"method": "dominance", "path": edges, "output": None, "options": {}, "reading": {}}
    with pytest.raises(cp.InputError, match=message):
        run_on_spark(**call | {"master": None} | changes)


def test_nothing_is_replaced(edges, tmp_path):
    (tmp_path / "mine.csv").write_text("mine")
    for output in (tmp_path, tmp_path / "mine.csv"):
        with pytest.raises(cp.InputError, match="replaces nothing"):
            run_on_spark("dominance", edges, str(output), master=None, options={}, reading={})
    assert (tmp_path / "mine.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("setup", "advice"),
    [
        ("sys.modules['pyspark'] = None", "[spark]"),
        ("os.environ['JAVA_HOME'] = os.devnull", "Install Java 17"),
    ],
)
def test_the_command_says_what_to_install(edges, setup, advice):
    script = (
        f"import os, sys; {setup}; import coreperiphery.spark; "
        "from coreperiphery.cli import main; sys.exit(main())"
    )
    command = [sys.executable, "-c", script, "detect", "dominance", edges, "--engine", "spark"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert advice in " ".join(done.stderr.split())
    assert "Traceback" not in done.stderr
