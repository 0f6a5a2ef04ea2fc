"""The command loses nothing, and refuses what it must before it starts."""

import errno
import os
import signal
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import coreperiphery as cp
from coreperiphery.cli import streams
from tests.cli.test_command import COMMAND
from tests.storage.test_replace import contents

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and signals")


@pytest.mark.parametrize(
    "line",
    [
        "analyze karate.csv --nodes out/nodes.csv -o out",
        "analyze out/nodes.csv -o out/../out",
        "detect lip out/nodes.csv -o out",
        "detect lip karate.csv --nodes out/nodes.csv -o out",
        "track out/nodes.csv -o out",
        "track karate.csv out/nodes.csv -o out",
        "track karate.csv --nodes out/nodes.csv -o out",
    ],
)
def test_an_input_in_the_output_folder_is_not_replaced(command, line):
    cp.save(cp.lip("karate.csv"), "out")
    Path("out/nodes.csv").write_text("my own")
    assert "is an input" in command(line, status=2).err
    assert Path("out/nodes.csv").read_text() == "my own"


def test_an_input_under_its_own_name_may_lie_there(command):
    command("detect lip karate.csv -o out")
    Path("karate.csv").rename("out/karate.csv")
    command("detect k_core out/karate.csv -o out")
    assert (cp.load("out").method, cp.read("out/karate.csv").n_edges) == ("k_core", 78)


def test_another_spelling_of_an_input_is_still_the_input(command):
    if not Path("KARATE.csv").exists():  # two names of one file, as on Windows and macOS
        os.link("karate.csv", "KARATE.csv")
    assert "also an input" in command("detect lip karate.csv -o KARATE.csv", status=2).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("analyze absent.csv --draws 99999999999999999999", "draws must be"),
        ("analyze absent.csv --starts 1000000000", "from 0 to 1000000,"),
        ("analyze absent.csv --methods lipp", "Did you mean 'lip'"),
        ("analyze absent.csv --quick --draws 3", "full analysis"),
        ("analyze absent.csv --threads 0", "threads"),
        ("analyze absent.csv -o karate.csv/out", "is not a folder"),
        ("track absent.csv --draws 3", "draws must be"),
        ("track absent.csv --seed -1", "seed"),
        ("track absent.csv -o karate.csv/out", "is not a folder"),
        ("detect k_core absent.csv --test nope", "Unknown null"),
        ("detect k_core absent.csv --test degrees --test-draws 0", "draws must be"),
        ("detect k_core absent.csv --test degrees --test-draws 1000000000", "draws must be"),
        ("detect dominance absent.csv --test degrees", "cannot be tested"),
        ("detect minres absent.csv --fraction 2", "fraction must be"),
        ("detect minres absent.csv --cut nope", "Unknown cut"),
        ("detect minres absent.csv --seed -1", "seed"),
        ("detect minres absent.csv -o karate.csv/nodes.csv", "is not a folder"),
        ("detect greedy_growth absent.csv --complexes c.txt --top 0", "top must be"),
        ("detect relative_centrality absent.csv --engine spark --steps 0", "steps must be"),
        ("generate random --n-nodes 0 -o edges.xlsx", "Cannot tell the format"),
        ("generate random --n-nodes 0 --truth .", "is a folder"),
    ],
)
def test_options_are_checked_before_anything_is_read_or_drawn(command, line, message):
    assert message in command(line, status=2).err


def test_a_read_only_folder_is_refused_at_once(command, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions do not bind root
    assert "read-only" in command("analyze absent.csv -o new/out", status=2).err


@pytest.mark.parametrize(
    "line",
    [
        "detect k_core karate.csv -o nodes.csv --test nope",
        "detect directed_blocks karate.csv -o nodes.csv --test spatial",
        "detect rombach karate.csv -o nodes.csv --alpha 7",
        "generate random -o nodes.csv --truth karate.csv/truth.csv",
    ],
)
def test_a_refusal_leaves_an_earlier_file_whole(command, tmp_path, line):
    Path("nodes.csv").write_text("earlier")
    before = contents(tmp_path)
    command(line, status=2)
    assert contents(tmp_path) == before


@pytest.mark.parametrize("name", ["k=7.csv", "weight=0.5/e.csv", "./run,k=7.csv"])
def test_a_file_name_is_not_rewritten_as_a_flag(command, name):
    assert f"{name}: No such file" in command(f"info {name}", status=2).err
    assert name in command(f"info karate.csv --nodes={name}", status=2).err


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("karate.csv", "coreperiphery analyze karate.csv"),
        ("k-core karate.csv", "coreperiphery detect k-core FILE"),
        ("detect karate.csv", "coreperiphery detect block_model karate.csv"),
    ],
)
def test_a_first_guess_gets_the_right_line(command, line, advice):
    assert advice in command(line, status=2).err


def test_a_file_may_be_named_like_a_command_or_a_method(command):
    for name in ("detect", "lip"):
        Path(name).touch()
    assert command("detect lip karate.csv").out.startswith("node,")


def test_a_folder_named_like_a_file_is_made_with_a_warning(command):
    assert "Warning: r.pdf will be a folder" in command("detect lip karate.csv -o r.pdf").err
    assert cp.load("r.pdf").method == "lip"


def test_a_closed_pipe_on_windows_ends_the_run_quietly(monkeypatch, tmp_path):
    def closed(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(streams, "os", SimpleNamespace(write=closed))
    monkeypatch.setattr(streams, "sys", SimpleNamespace(platform="win32"))
    with (tmp_path / "pipe").open("wb") as pipe, pytest.raises(SystemExit, match="141"):
        streams._Output(pipe.fileno()).write(b"node")


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("line", ["generate random --n-nodes 100 -q", "methods"])
def test_a_short_write_is_an_error(tmp_path, unbuffered, line):
    done = subprocess.run(
        ["sh", "-c", 'ulimit -f 1; exec "$@" > printed', "sh", *COMMAND, *line.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 2
    assert done.stderr.startswith("Error: Cannot write to standard output")
    assert done.stderr.count("\n") == 1


@pytest.mark.slow
def test_a_closed_pipe_ends_the_run_quietly():
    line = [*COMMAND, "generate", "random", "--n-nodes", "20000", "-q"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, b"")


@pytest.mark.slow
def test_redirected_output_is_utf8_whatever_the_code_page(tmp_path):
    (tmp_path / "edges.csv").write_bytes("Łukasz,René\nRené,Ann\n".encode())
    printed = [
        subprocess.run(
            [*COMMAND, "info", tmp_path / name],
            env=os.environ | {"PYTHONIOENCODING": "cp1252"},
            capture_output=True,
            encoding="utf-8",
        )
        for name in ("edges.csv", "Łódź.csv")
    ]
    assert "'Łukasz'" in printed[0].stdout
    assert "Łódź.csv" in printed[1].stderr


TERMINATED_WHILE_SAVING = """
import os, signal, time
from coreperiphery.cli import main
from coreperiphery.storage import parts

parts.write_manifest = lambda *_: (os.kill(os.getpid(), signal.SIGTERM), time.sleep(60))
main()
"""


@pytest.mark.slow
@posix_only
def test_a_schedulers_signal_leaves_nothing_behind(tmp_path):
    line = ["detect", "lip", "--example", "karate", "-o", tmp_path / "out"]
    done = subprocess.run([sys.executable, "-c", TERMINATED_WHILE_SAVING, *line])
    assert done.returncode == 128 + signal.SIGTERM
    assert list(tmp_path.iterdir()) == []
