"""Text for a terminal: data on standard output, messages on standard error."""

from __future__ import annotations

import json
import math
import re
import shutil
import sys
import textwrap
from collections.abc import Collection, Iterable
from typing import Any

from coreperiphery.cli.options import flag_for

_SETTING = re.compile(r"""(?<![\w"'/=-])([a-z][a-z_]*)=(True|False|"[^"]*"|'[^']*'|[\w.]*\w)?""")


def in_flags(message: str) -> str:
    """A library message in the command's terms: ``format="gml"`` becomes ``--format gml``."""
    return _SETTING.sub(lambda match: flag_for(*match.groups()) or match[0], message)


def printable(text: str) -> str:
    """Text from a user's file, without the characters that would steer a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def tell(message: str) -> None:
    print(printable(message), file=sys.stderr)


def tell_notes(notes: Iterable[str], quiet: bool, warnings: Collection[str] = ()) -> None:
    """Print notes, and mark those that are among ``warnings``."""
    if not quiet:
        for note in notes:
            tell(f"{'Warning' if note in warnings else 'Note'}: {in_flags(note)}")


def wrapped(text: str, first: str = "") -> str:
    """A paragraph that starts with ``first`` and hangs under it."""
    width = max(min(shutil.get_terminal_size((100, 24)).columns, 100), len(first) + 30)
    return textwrap.fill(
        printable(text),
        width,
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_on_hyphens=False,
        break_long_words=False,
    )


def print_json(content: Any) -> None:
    print(json.dumps(_strict(content), indent=2, allow_nan=False))


def _strict(value: Any) -> Any:
    """What every JSON reader takes: no infinity, no NaN and no objects of ours."""
    if hasattr(value, "columns"):
        return _strict(value.astype(object).where(value.notna(), None).to_dict("records"))
    if hasattr(value, "tolist"):
        return _strict(value.tolist())
    if isinstance(value, dict):
        return {str(key): _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, str | int) else str(value)
