"""What the Spark engine refuses before it starts Java."""

import subprocess
import sys
from pathlib import PureWindowsPath
from types import SimpleNamespace

import pytest

import coreperiphery as cp
from coreperiphery.cli.spark import run_on_spark
from coreperiphery.spark import session, writing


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
        ({"options": {"in_memory_edges": -1}}, "in_memory_edges must be"),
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


@pytest.mark.parametrize("name", ["_edges.csv", ".edges.csv", "12:30.csv"])
def test_a_name_that_spark_would_pass_over(tmp_path, name):
    (tmp_path / name).write_text("1,2\n")
    with pytest.raises(cp.InputError, match="Rename it"):
        run_on_spark("dominance", str(tmp_path / name), None, master=None, options={}, reading={})


def test_a_dot_in_a_windows_folder_is_no_suffix(monkeypatch):
    monkeypatch.setattr(writing, "PurePath", PureWindowsPath)
    names = [r"..\out", r"C:\Users\ann.lee\out", r"C:\Users\ann.lee\nodes.CSV"]
    assert list(map(writing._suffix, names)) == ["", "", ".csv"]


def test_the_driver_gets_a_quarter_of_the_memory_on_windows(monkeypatch, tmp_path):
    def installed(kilobytes):
        kilobytes.contents.value = 16 * 2**20

    kernel32 = SimpleNamespace(GetPhysicallyInstalledSystemMemory=installed)
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel32), raising=False)
    monkeypatch.setattr("coreperiphery._runtime.memory.sys", SimpleNamespace(platform="win32"))
    monkeypatch.delenv("SPARK_DRIVER_MEMORY", raising=False)
    assert session._local_settings(tmp_path)["spark.driver.memory"] == "4096m"
