"""Lists of groups, one on each line: communities, complexes, hyperedges."""

from __future__ import annotations

import itertools
import os
import re
from collections.abc import Hashable, Iterable, Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.model import label_index
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.building.labels import number_text, two_mode_nodes
from coreperiphery.io.files.content import Content, load
from coreperiphery.io.files.csv_export import unguarded
from coreperiphery.io.files.decoding import as_utf8
from coreperiphery.io.options import MAX_LINE_BYTES, Options, about_file, path_text, shown
from coreperiphery.io.tables.fields import (
    SPACES,
    Dialect,
    Row,
    given_separator,
    split_rows,
    unquoted_lines,
)
from coreperiphery.io.tables.sheets import read_sheet
from coreperiphery.io.tables.table import head_of


def read_groups(
    path: str | os.PathLike[str],
    *,
    missing: str | Sequence[str] | None = None,
    separator: str | None = None,
    encoding: str | None = None,
) -> list[set[Hashable]]:
    """Read a file with one group of nodes on each line, such as known communities or complexes.

    Ids become labels as in :func:`read`. To get the groups as a two-mode graph, use
    ``read(path, format="groups")``.

    Parameters
    ----------
    path
        A text file, which may be compressed, or a workbook.
    missing
        An id, or several, that stands for an unknown member and is left out.
    separator
        What stands between the members. By default a tab, semicolon, bar, comma or space.
    encoding
        The encoding of a file that is not UTF-8 or UTF-16.

    Returns
    -------
    list of set
        The groups in the file's order. Comments and lines without members give none.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import coreperiphery as cp
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "teams.txt")
    ...     _ = path.write_text("1 2 3\\n3 4 ?\\n")
    ...     cp.read_groups(path, missing="?")
    [{1, 2, 3}, {3, 4}]
    """
    options = Options(missing=missing, separator=separator, encoding=encoding)
    with about_file(name := path_text(path)):
        labels, members, groups = _memberships(load(name), options, Notes())
    flat = labels.to_numpy(dtype=object)[members].tolist()
    bounds = np.searchsorted(groups, np.arange(groups[-1] + 2)).tolist()
    return [set(flat[start:end]) for start, end in itertools.pairwise(bounds)]


def groups_listing(content: Content, options: Options, notes: Notes) -> Listing:
    """Members joined to their groups, which are numbered from 1."""
    labels, members, groups = _memberships(content, options, notes)
    nodes = two_mode_nodes(labels, label_index(np.arange(1, groups[-1] + 2)), notes)
    return Listing(nodes, members, groups + len(labels), two_mode=True, user_order=False)


def _memberships(
    content: Content, options: Options, notes: Notes
) -> tuple[pd.Index, np.ndarray, np.ndarray]:
    """The members' labels, and for each membership its member and its group."""
    if content.binary == "xlsx":
        lists = _listed(read_sheet(content.data, options.sheet, "group", notes).rows)
    elif content.binary is None:
        data = as_utf8(content.data, options.encoding, notes)
        lists = split_lines(data, options.separator)
        if tag := re.search(rb"\n([#%]\w+)", b"\n" + data):
            notes.warn(
                f"A line that starts with {shown(tag[1].decode())} is skipped as a comment. If "
                "that is a member, put it in quotes."
            )
    else:
        raise InputError("A list of groups must be text or a workbook.")
    ids = unguarded(pa.chunked_array([pc.utf8_trim_whitespace(lists.flatten())]))
    unknown = pc.is_in(ids, pa.array(options.missing_marks, ids.type)).to_numpy()
    blank = pc.equal(ids, "").to_numpy()
    if n_unknown := (unknown & ~blank).sum():
        notes.append(f"Left out {counted(n_unknown, 'missing member')}.")
    kept = ~(unknown | blank)
    if not kept.any():
        raise InputError("The file has no groups: only comments or missing ids.")
    labels, members = number_text(ids.filter(kept))
    lines = pc.list_parent_indices(lists).to_numpy()[kept]
    return labels, members, np.cumsum(np.diff(lines, prepend=lines[0]) > 0)


def _listed(rows: Iterable[Row]) -> pa.Array:
    return pa.array([row.fields for row in rows if row.comment is None], pa.list_(pa.string()))


def split_lines(data: bytes, separator: str | None) -> pa.Array:
    """The fields of each line that is no comment, however many it has."""
    separator = _separator(head_of(data)) if separator is None else given_separator(separator)
    if b'"' in data or b" # " in data:
        return _listed(split_rows(data.decode(), Dialect(separator), limit=MAX_LINE_BYTES))
    lines = pc.split_pattern(pa.array([data.decode()], pa.large_string()), "\n").flatten()
    lines = lines.filter(pc.invert(pc.match_substring_regex(lines, r"^\s*[#%]")))
    if separator == SPACES:
        return pc.ascii_split_whitespace(lines)
    return pc.split_pattern(lines, separator)


def _separator(head: str) -> str:
    """Groups differ in size, so the separator is the one that most lines have."""
    lines = [line.strip() for line in unquoted_lines(head)[:1000]]
    lines = [line for line in lines if not line.startswith(("#", "%"))]
    counts = {each: sum(each in line for line in lines) for each in "\t;|,"}
    best = "\t" if counts["\t"] else max(counts, key=counts.__getitem__)
    spaced = sum(" " in line and best not in line for line in lines)
    return best if counts[best] > spaced or (best == "\t" and counts[best]) else SPACES
