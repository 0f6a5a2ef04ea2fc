"""The examples of the manual's pages, and how to run them.

An example is a ``python`` block, or a ``console`` block of commands after ``$``. A ``text`` block
right after it shows what it prints, or only the start of that if its last line is ``...``. A
picture right after a ``python`` example is the figure that it draws.
"""

import contextlib
import io
import os
import re
import shlex
from unittest import mock

import pandas as pd

from coreperiphery.cli.app import run
from tests.conftest import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.rglob("*.md"))]
EXAMPLE = re.compile(
    r"^```(?:(?P<python>python)|console)\n(?P<code>.*?)^```\n"
    r"(?:\n```text\n(?P<shown>.*?)^```\n)?"
    r"(?(python)(?:\n!\[[^]]*\]\((?P<picture>[^)]*)\))?)",
    re.MULTILINE | re.DOTALL,
)


def examples(page):
    return list(EXAMPLE.finditer(page.read_text("utf-8")))


def output(example, scope):
    """Run an example, and give what its page should show. A page's examples share ``scope``."""
    printed = io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True)
    with contextlib.redirect_stdout(printed), mock.patch.dict(os.environ, COLUMNS="100"):
        if example["python"]:
            with pd.option_context("display.width", 100, "display.max_columns", None):
                exec(example["code"], scope)
        else:
            for line in re.findall(r"^\$ coreperiphery (.*)", example["code"], re.MULTILINE):
                with contextlib.redirect_stderr(printed):
                    assert run(shlex.split(line)) == 0, printed.buffer.getvalue()
    lines = [line.rstrip() for line in printed.buffer.getvalue().decode().splitlines()]
    shown = (example["shown"] or "").splitlines()
    if shown[-1:] == ["..."]:
        lines = [*lines[: len(shown) - 1], "..."]
    return "".join(f"{line}\n" for line in lines)
