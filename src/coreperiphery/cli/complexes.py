"""``coreperiphery detect greedy_growth --complexes``."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import coreperiphery as cp
from coreperiphery.cli.console import telling_warnings
from coreperiphery.cli.options import given, option, options_from
from coreperiphery.cli.output import check_file
from coreperiphery.errors import InputError

if TYPE_CHECKING:
    from coreperiphery.result import Result


def complex_flags() -> list[inspect.Parameter]:
    text = (
        "Also write the likely complexes, best first: one a line (.txt), or a row for each member, "
        "with the scores (.csv)."
    )
    return [option("complexes", str, text, metavar="FILE"), *options_from(cp.complexes, ["result"])]


def take_complexes(options: dict[str, Any], *others: str | None) -> Callable[[Result], None] | None:
    """Take these flags from ``options``, and give what writes the file. It spares ``others``."""
    if "complexes" not in options:
        return None
    chosen = given({flag.name: options.pop(flag.name) for flag in complex_flags()})
    if not chosen:
        return None
    if "complexes" not in chosen:
        raise InputError("--inner, --min-score and --top go with --complexes, which names a file.")
    name = chosen.pop("complexes")
    path = Path(name).expanduser()
    if path.suffix.lower() not in (".txt", ".csv"):
        raise InputError(f"--complexes needs a file that ends in .txt or .csv, not {name!r}.")
    check_file(name, *others)
    from coreperiphery.methods.growth.complexes import check_ranking

    check_ranking(**chosen)

    def write(result: Result) -> None:
        from coreperiphery.io.files.csv_export import write_csv

        with telling_warnings():
            table = cp.complexes(result, **chosen)
        if path.suffix.lower() == ".txt":
            cp.write_groups(table["members"], path)
        else:
            table["node"] = [sorted(members, key=str) for members in table.pop("members")]
            write_csv(table.explode("node"), str(path), index=True)

    return write
