"""Where a command will write, checked before it reads or computes anything."""

from __future__ import annotations

from pathlib import Path

from coreperiphery.cli.console import tell
from coreperiphery.errors import InputError


def check_folder(output: str, *inputs: str | None) -> None:
    """Refuse a folder that cannot take a stored result, or only at the cost of an input."""
    from coreperiphery.io.files.places import check_place
    from coreperiphery.storage.replace import check_replaceable, is_named_like_a_file

    folder = Path(output).expanduser()
    check_replaceable(folder, inputs)
    check_place(folder, is_folder=True)
    if is_named_like_a_file(output):
        tell(
            f"Warning: {output} will be a folder, not a file. The report of analyze -o out is "
            "out/report.html. For one file, give detect a name that ends in .csv or .graphml."
        )


def check_file(output: str, *inputs: str | None) -> None:
    """Refuse a file that cannot be written, or that would take the place of an input."""
    from coreperiphery.io.files.places import check_place, is_same_place

    path = Path(output).expanduser()
    if any(is_same_place(path, Path(each).expanduser()) for each in inputs if each):
        raise InputError(f"{output} is also an input. Choose another name for the output.")
    check_place(path, is_folder=False)
