import shlex

import pandas as pd
import pytest

import coreperiphery as cp
from coreperiphery.report.calls import command_line, python_call, typed


@pytest.mark.parametrize(
    "make",
    [
        lambda path: cp.read(path, nodes=pd.DataFrame({"size": [1, 2]}, index=["a", "alone"])),
        lambda path: cp.as_graph(cp.read(path), weight=False),
        lambda path: cp.read(path).largest_component(),
    ],
)
def test_a_graph_changed_in_memory_is_repeated_from_the_stored_one(make, tmp_path):
    path = tmp_path / "edges.txt"
    path.write_text("a b 1\nb c 2\nc a 3\nd e 1\n")
    analysis = cp.analyze(make(path), methods=[], starts=0)
    assert "cp.load" in python_call(analysis)
    assert command_line(analysis) is None


@pytest.mark.parametrize("word", [r"C:\Users\ann\edges.csv", "my edges.csv", "o'neil&co.csv"])
def test_a_path_is_quoted_for_cmd_and_for_a_posix_shell(word):
    assert typed(["info", word]) == f'info "{word}"'
    assert shlex.split(typed(["info", word])) == ["info", word]


@pytest.mark.parametrize("word", ["$HOME.csv", "`x`", 'a"b', r"\\server\edges.csv", "end\\"])
def test_what_a_posix_shell_would_expand_gets_its_quotes(word, monkeypatch):
    monkeypatch.setattr("sys.platform", "linux")
    assert typed([word]) == shlex.quote(word)
    monkeypatch.setattr("sys.platform", "win32")
    assert typed([word]).startswith('"')
