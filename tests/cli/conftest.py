import networkx as nx
import pytest

from coreperiphery.cli.app import run


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder that holds karate.csv; gives its output and messages."""
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.karate_club_graph(), "karate.csv", delimiter=",", data=False)

    def call(line, status=0):
        returned = run(line.split())
        printed = capsys.readouterr()
        assert returned == status, printed.err
        return printed

    return call
