import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import networkx as nx
import pytest

import coreperiphery as cp
from coreperiphery.storage import lock, parts, replace

KILLED_WHILE_SAVING = """
import os, sys
import networkx as nx
import coreperiphery as cp

result, save, steps = cp.lip(nx.star_graph(8)), cp.save, iter(range(int(sys.argv[2])))

def die_at_step(event, arguments):
    if event in ("os.mkdir", "os.rename", "os.link", "os.remove", "os.rmdir", "open"):
        if "partial" in str(arguments) and next(steps, None) is None:
            os._exit(9)

sys.addaudithook(die_at_step)
save(result, sys.argv[1])
"""


def contents(folder):
    return {name: (folder / name).read_bytes() for name in replace.files_in(folder)}


@pytest.fixture
def earlier(tmp_path):
    folder = tmp_path / "out"
    cp.save(cp.multi_pair(nx.karate_club_graph()), folder)
    (folder / "mine.txt").write_text("mine")
    (folder / "graph" / "also mine.txt").write_text("mine too")
    (folder / "empty").mkdir()
    return folder


@pytest.mark.parametrize("way", ["exchange", "two renames", "in place"])
def test_replaces_its_own_files_and_keeps_the_users(earlier, way, monkeypatch):
    if way == "two renames":
        monkeypatch.setattr(replace, "_exchanged_atomically", lambda *_: False)
    if way == "in place":
        monkeypatch.chdir(earlier)
    for _ in range(2):
        cp.save(cp.lip(nx.star_graph(8)), earlier)
    assert cp.load(earlier).method == "lip"
    assert not (earlier / "pairs.csv").exists()
    assert (earlier / "mine.txt").read_text() == "mine"
    assert (earlier / "graph" / "also mine.txt").read_text() == "mine too"
    assert (earlier / "empty").is_dir()
    assert not list(earlier.parent.rglob(".*"))


def test_leaves_alone_what_it_did_not_write(tmp_path):
    result = cp.lip(nx.star_graph(8))
    (tmp_path / "result.json").write_text('{"mine": true}')
    with pytest.raises(cp.InputError, match="did not write"):
        cp.save(result, tmp_path)
    with pytest.raises(cp.InputError, match="is a file"):
        cp.save(result, tmp_path / "result.json")
    with pytest.raises(cp.InputError, match="Cannot write"):
        cp.save(result, tmp_path / "result.json" / "below")
    assert contents(tmp_path) == {"result.json": b'{"mine": true}'}


def test_does_not_take_the_name_of_a_users_file(tmp_path):
    cp.save(cp.lip(nx.star_graph(8)), tmp_path)
    (tmp_path / "pairs.csv").write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(cp.InputError, match=r"pairs\.csv was not written by"):
        cp.save(cp.multi_pair(nx.karate_club_graph()), tmp_path)
    assert contents(tmp_path) == before


def test_a_full_disk_leaves_earlier_output_whole(earlier, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    before = contents(earlier)
    monkeypatch.setattr("coreperiphery.storage.parts.write_manifest", full)
    with pytest.raises(cp.InputError, match="No space left"):
        cp.save(cp.lip(nx.star_graph(8)), earlier)
    assert contents(earlier) == before
    assert [path.name for path in earlier.parent.iterdir()] == ["out"]


@pytest.mark.parametrize("steps", [2, 7, 12])
def test_a_kill_leaves_earlier_output_whole(earlier, steps):
    before = contents(earlier)
    done = subprocess.run([sys.executable, "-c", KILLED_WHILE_SAVING, earlier, str(steps)])
    assert done.returncode == 9
    assert contents(earlier) == before


def test_recovers_from_a_kill_between_two_renames(earlier):
    earlier.rename(replace.set_aside_path(earlier))
    assert cp.load(earlier).method == "multi_pair"
    cp.save(cp.lip(nx.star_graph(8)), earlier)
    assert (earlier / "mine.txt").read_text() == "mine"


def saved_meanwhile(monkeypatch, other):
    """The next save is overtaken by ``other`` while it writes its files."""
    write = parts.write_graph

    def overtaken(*arguments):
        monkeypatch.setattr(parts, "write_graph", write)
        other()
        write(*arguments)

    monkeypatch.setattr(parts, "write_graph", overtaken)


@pytest.mark.parametrize("exists", [True, False])
def test_of_two_saves_the_last_to_end_stands_alone(tmp_path, monkeypatch, exists):
    slow, quick = cp.lip(nx.star_graph(8)), cp.multi_pair(nx.karate_club_graph(), starts=1)
    for name in ("alone", "out")[: 1 + exists]:
        cp.save(slow, tmp_path / name)
    saved_meanwhile(monkeypatch, lambda: cp.save(quick, tmp_path / "out"))
    cp.save(slow, tmp_path / "out")
    assert contents(tmp_path / "out") == contents(tmp_path / "alone")


@pytest.mark.parametrize("system", [sys.platform, "win32"])
def test_saves_take_turns_at_the_folder(tmp_path, monkeypatch, system):
    if system != sys.platform:  # as Windows does: two renames, and a file that goes when closed
        imitation = SimpleNamespace(**vars(os) | {"O_TEMPORARY": 0})
        imitation.close = lambda file: (os.close(file), (tmp_path / replace._LOCK_FILE).unlink())
        monkeypatch.setattr(lock, "os", imitation)
        monkeypatch.setattr(lock, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(replace, "_exchanged_atomically", lambda *_: False)
    results = [cp.lip(nx.star_graph(8)), cp.multi_pair(nx.karate_club_graph(), starts=1)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda result: cp.save(result, tmp_path / "out"), results * 6))
    assert set(contents(tmp_path / "out")) == set(replace.read_manifest(tmp_path / "out")["files"])
    assert [path.name for path in tmp_path.iterdir()] == ["out"]


def hold_open(monkeypatch, file):
    """As on Windows, neither the file nor a folder around it can be moved or replaced."""

    def guarded(move):
        def refusing(source, target):
            if any(file.is_relative_to(Path(path).absolute()) for path in (source, target)):
                raise PermissionError(13, "Access is denied")
            return move(source, target)

        return refusing

    monkeypatch.setattr(replace, "_exchanged_atomically", lambda *_: False)
    for name in ("rename", "replace"):
        monkeypatch.setattr(os, name, guarded(getattr(os, name)))


@pytest.mark.parametrize("in_place", [False, True])
def test_a_file_open_in_excel_costs_neither_the_old_nor_the_new(earlier, monkeypatch, in_place):
    before, result = contents(earlier), cp.lip(nx.star_graph(8))
    cp.save(result, earlier.with_name("expected"))
    monkeypatch.chdir(earlier if in_place else earlier.parent)
    hold_open(monkeypatch, earlier / "nodes.csv")
    for name in ("out-new", "out-new-2"):
        with pytest.raises(cp.InputError, match=f"may be open.* is in .*{name}\\.$"):
            cp.save(result, earlier)
        assert contents(Path(name)) == contents(earlier.with_name("expected"))
    assert {k: v for k, v in contents(earlier).items() if "out-new" not in k} == before


def test_one_file_open_in_excel(tmp_path, monkeypatch):
    (tmp_path / "nodes.csv").write_text("old")
    hold_open(monkeypatch, tmp_path / "nodes.csv")
    with pytest.raises(cp.InputError, match=r"may be open.*nodes-new\.csv"):
        cp.write(cp.lip(nx.star_graph(8)), tmp_path / "nodes.csv")
    lines = {name: len(content.splitlines()) for name, content in contents(tmp_path).items()}
    assert lines == {"nodes.csv": 1, "nodes-new.csv": 10}


def test_the_file_that_a_graph_came_from_is_not_replaced(earlier):
    (earlier / "pairs.csv").write_text("a,b\nb,c\n")
    with pytest.raises(cp.InputError, match=r"pairs\.csv is an input"):
        cp.save(cp.lip(earlier / "pairs.csv"), earlier)
    assert (earlier / "pairs.csv").read_text() == "a,b\nb,c\n"


@pytest.mark.parametrize("length", [0, 200])
def test_a_manifest_that_was_cut_short_is_called_damaged(earlier, length):
    (earlier / "result.json").write_bytes((earlier / "result.json").read_bytes()[:length])
    for call in (cp.load, lambda folder: cp.save(cp.lip(nx.star_graph(8)), folder)):
        with pytest.raises(cp.InputError, match=r"result\.json is damaged"):
            call(earlier)


def test_a_folder_named_like_a_file_is_made_with_a_warning(tmp_path, recwarn):
    result = cp.lip(nx.star_graph(8))
    for name in ("alpha=0.5", "run.v2", "meant.csv/"):
        cp.save(result, f"{tmp_path}/{name}")
    assert not any("folder" in str(each.message) for each in recwarn)
    with pytest.warns(cp.CorePeripheryWarning, match="a folder, not a file.*use write"):
        cp.save(result, tmp_path / "result.csv")
    assert cp.load(tmp_path / "result.csv").method == "lip"
