"""UCINET's DL language: full and half matrices, edge lists and node lists, in layers."""

from __future__ import annotations

import dataclasses
import itertools
import re

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.adjacency import matrix_graph, undirected_if_symmetric
from coreperiphery.io.building.assemble import Listing, assemble, bad_weight, check_weights
from coreperiphery.io.building.labels import check_unique, labels_from_text, two_mode_nodes
from coreperiphery.io.options import Options, check_node_count, choose, listed, shown

_Lines = list[tuple[int, list[str]]]
_Tie = tuple[int, int, int, str]  # line, row, column and the value as written
_TOKEN = re.compile(r""""([^"]*)"|'([^']*)'(?![^\s,])|([^\s,]+)""")
_LABELS = re.compile(
    r"(?im)(?:\b(row|col|column|matrix|level)[ \t]++)?\blabels\s*+(?:(embedded)\b[ \t]*+:?|:)"
)
_SETTING = re.compile(r"(?i)\b(n|nr|nc|nm|format|diagonal)\b\s*+=?\s*+(\w+)")
_SHORT = {"fm": "fullmatrix", "lh": "lowerhalf", "uh": "upperhalf"}
_SHORT |= {"el1": "edgelist1", "el2": "edgelist2", "nl1": "nodelist1", "nl2": "nodelist2"}
_SHORT |= {"nl1b": "nodelist1b"}
_SHORT |= {"edgelist": "edgelist1", "nodelist": "nodelist1", "full": "fullmatrix"}


@dataclasses.dataclass
class _Axis:
    """The rows or the columns: how many there are, and their labels so far."""

    size: int
    embedded: bool = False
    labels: list[str] = dataclasses.field(default_factory=list)
    known: dict[str, int] = dataclasses.field(default_factory=dict)
    respelt: tuple[str, str] | None = None  # a label, and the same in another case

    def position(self, line: int, token: str) -> int:
        numbered = token.isdecimal() and len(token) < 19 and 1 <= int(token) <= self.size
        if not self.embedded and numbered:
            return int(token) - 1
        key = token.casefold()  # UCINET ignores case
        if key not in self.known and self.embedded and len(self.labels) < self.size:
            self.add(token)
        if key not in self.known:
            raise InputError(
                f"Line {line:,} has {shown(token)}, which is not one of the {self.size:,} nodes "
                "that the file declares. Check N=, and whether it needs LABELS EMBEDDED."
            )
        if self.labels[self.known[key]] != token:
            self.respelt = self.labels[self.known[key]], token
        return self.known[key]

    def add(self, label: str) -> None:
        self.known.setdefault(label.casefold(), len(self.labels))
        self.labels.append(label)

    def index(self, notes: Notes) -> pd.Index:
        if not self.labels:
            return pd.RangeIndex(1, self.size + 1)
        free = (str(n) for n in itertools.count(len(self.labels) + 1) if str(n) not in self.known)
        unnamed = list(itertools.islice(free, self.size - len(self.labels)))
        if unnamed:
            made_up = (
                f"The file declares {self.size:,} nodes but names {len(self.labels):,}; added "
                f"{listed(unnamed)} without edges."
            )
            if self.respelt is None:
                notes.append(made_up)
            else:
                merged = " and ".join(map(shown, self.respelt))
                notes.warn(f"{made_up} As in UCINET, {merged} are one node. Rename one if not.")
        labels = labels_from_text(self.labels + unnamed)
        check_unique(labels, "The label")
        return labels


@dataclasses.dataclass
class _Header:
    form: str
    diagonal: bool
    rows: _Axis
    columns: _Axis  # the same object as `rows`, unless there are two modes
    layers: list[str]
    embedded: tuple[bool, bool]  # labels in the data: of the rows, and of the columns


def dl_graph(data: bytes, options: Options, notes: Notes) -> Graph:
    text = data.decode()
    start = re.search(r"(?i)\bdata[ \t]*+:|\n[ \t]*+data[ \t]*+(?=\n)", text)
    if start is None:
        raise InputError("A DL file needs a line 'DATA:' before its values.")
    header = _header(text[: start.start()], len(data))
    numbered = enumerate(text[start.end() :].split("\n"), text.count("\n", 0, start.end()) + 1)
    lines = [(number, tokens) for number, line in numbered if (tokens := _tokens(line))]
    layer = 0 if options.layer is None else choose(options.layer, header.layers, "layer")
    if len(header.layers) > 1 and options.layer is None:
        notes.warn(
            f"Read the first of the layers {listed(header.layers)}. Give layer= to pick one."
        )
    is_list = "list" in header.form
    ties = (_list_ties if is_list else _matrix_ties)(header, lines)[layer]
    return _graph(header, ties, is_list, options, notes)


def _tokens(text: str) -> list[str]:
    if '"' not in text and "'" not in text:
        return text.replace(",", " ").split()
    return ["".join(groups).strip() for groups in _TOKEN.findall(text)]


def _header(text: str, size: int) -> _Header:
    opening, *parts = _LABELS.split(text)
    lists, embedded, settings_text = {}, set(), opening
    for axis, is_embedded, following in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        axis = (axis or "").lower()[:3].replace("lev", "mat")
        # Settings may follow the labels, but a label may also be N or Format.
        labels, *later = re.split(
            r"(?i)(?=\b(?:n[rcm]?|format|diagonal)\s*+=)", following, maxsplit=1
        )
        settings_text += " ".join(["", following] if is_embedded else ["", *later])
        if is_embedded:
            embedded.add(axis)
        else:
            lists[axis] = labels
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(settings_text)}
    form = settings.get("format", "fullmatrix")
    form = _SHORT.get(form, form)
    if form not in _SHORT.values():
        raise InputError(f"The DL format {shown(form)} is not read. Export a full matrix.")
    n_rows, n_columns = (_count(settings, key, settings.get("n"), size) for key in ("nr", "nc"))
    n_layers = _count(settings, "nm", "1", size)
    if not 1 <= n_layers <= size:
        raise InputError(f"The file declares {n_layers:,} matrices, which it cannot hold.")
    row_labels = _labels(lists.get("row", lists.get("", "")), n_rows)
    column_labels = _labels(lists.get("col", lists.get("", "")), n_columns)
    row_keys, column_keys = ([x.casefold() for x in each] for each in (row_labels, column_labels))
    inline = ("row" in embedded or "" in embedded, "col" in embedded or "" in embedded)
    differ = bool(row_labels and column_labels) and set(row_keys) != set(column_keys)
    rows = columns = _axis(n_rows, any(inline), row_labels or column_labels)
    apart = "n" not in settings and not (row_labels and row_keys == column_keys)
    if n_rows != n_columns or form.endswith("2") or differ or apart:
        rows, columns = (
            _axis(n_rows, inline[0], row_labels),
            _axis(n_columns, inline[1], column_labels),
        )
    elif row_labels and column_labels and row_keys != column_keys:
        raise InputError("The column labels are the row labels in another order. Sort them alike.")
    names = _labels(lists.get("mat", ""), n_layers)
    names = names if len(names) == n_layers else [str(at + 1) for at in range(n_layers)]
    return _Header(form, settings.get("diagonal") != "absent", rows, columns, names, inline)


def _labels(text: str, count: int) -> list[str]:
    """Labels with spaces need no quotes if there is one on each line."""
    tokens = _tokens(text)
    lines = [line.strip().strip('",') for line in text.split("\n") if line.strip()]
    return lines if len(tokens) != count == len(lines) else tokens


def _count(settings: dict[str, str], key: str, default: str | None, size: int) -> int:
    text = settings.get(key, default) or ""
    if not re.fullmatch("[0-9]{1,18}", text):
        raise InputError("A DL file must give its size, as in 'DL N=10' or 'DL NR=10, NC=4'.")
    check_node_count(int(text), size)
    return int(text)


def _axis(size: int, embedded: bool, labels: list[str]) -> _Axis:
    if labels and len(labels) != size:
        raise InputError(
            f"The file has {counted(len(labels), 'label')} for {counted(size, 'node')}. Put labels "
            "that hold spaces in quotes."
        )
    axis = _Axis(size, embedded)
    for label in labels:
        axis.add(label)
    return axis


def _list_ties(header: _Header, lines: _Lines) -> list[list[_Tie]]:
    layers: list[list[_Tie]] = [[]]
    n_lines = 0
    for line, tokens in lines:
        if tokens in (["!"], ["|"]):
            layers.append([])
            n_lines = 0
            continue
        if header.form == "nodelist1b":  # a row for each node, which starts with its count
            if tokens[0] != str(len(tokens) - 1):
                raise InputError(f"Line {line:,} must start with the number of nodes that follow.")
            n_lines += 1
            tokens = [str(n_lines), *tokens[1:]]
        row = header.rows.position(line, tokens[0])
        if header.form.startswith("node"):
            layers[-1] += [(line, row, header.columns.position(line, t), "") for t in tokens[1:]]
        elif len(tokens) > 3:
            raise InputError(f"Line {line:,} has more than two nodes and a value.")
        elif len(tokens) > 1:
            layers[-1].append(
                (line, row, header.columns.position(line, tokens[1]), "".join(tokens[2:]))
            )
    if len(layers) < len(header.layers) or any(layers[len(header.layers) :]):
        raise InputError(
            f"The file declares {len(header.layers):,} layers, but has {len(layers):,}."
        )
    return layers


def _matrix_ties(header: _Header, lines: _Lines) -> list[list[_Tie]]:
    """Rows may be wrapped anywhere, so the values are taken as one stream."""
    cells = ((line, token) for line, tokens in lines for token in tokens)

    def take() -> tuple[int, str]:
        if (cell := next(cells, None)) is None:
            raise InputError("The data ends before the matrix is full. Check N= and FORMAT=.")
        return cell

    layers: list[list[_Tie]] = []
    for _ in header.layers:
        layers.append([])
        columns: range | list[int] = range(header.columns.size)
        if header.embedded[1]:
            columns = [header.columns.position(*take()) for _ in columns]
        for at in range(header.rows.size):
            row = header.rows.position(*take()) if header.embedded[0] else at
            first = at if header.form == "upperhalf" else 0
            for column in range(first, at + 1 if header.form == "lowerhalf" else len(columns)):
                if header.diagonal or column != at:
                    line, value = take()
                    layers[-1] += [(line, row, columns[column], value)] * (value != "0")
    if (extra := next(cells, None)) is not None:
        raise InputError(
            f"Line {extra[0]:,} has values past the matrix. Check N=, NM= and FORMAT=."
        )
    return layers


def _graph(
    header: _Header, ties: list[_Tie], is_list: bool, options: Options, notes: Notes
) -> Graph:
    marks = options.missing_marks
    if absent := sum(tie[3] in marks for tie in ties if tie[3]):
        notes.append(f"Read {counted(absent, 'missing value')} as no edge.")
        ties = [tie for tie in ties if not tie[3] or tie[3] not in marks]
    weights = np.array([_value(tie) for tie in ties], dtype=np.float64)
    if options.weight is not False:
        check_weights(weights, lambda at: f"Line {ties[at][0]:,}", options)
    rows, columns = (np.array([tie[end] for tie in ties], dtype=np.int32) for end in (1, 2))
    two_mode = header.rows is not header.columns
    if (
        two_mode
        and not header.form.endswith("2")
        and header.rows.known.keys() == header.columns.known.keys() != set()
    ):
        # NR and NC turn out to count the same nodes.
        order = np.array([header.rows.known[label.casefold()] for label in header.columns.labels])
        two_mode = len(order) != header.rows.size or len(order) != header.columns.size
        columns = columns if two_mode else order[columns]
    labels = header.rows.index(notes)
    if header.form == "fullmatrix":
        shape = header.rows.size, header.columns.size
        matrix = sp.coo_array((weights, (rows, columns)), shape=shape)
        groups = header.columns.index(notes) if two_mode else None
        return matrix_graph(matrix, options, notes, rows=labels, columns=groups)
    listing = Listing(pd.DataFrame(index=labels), rows, columns, arcs=is_list)
    listing.weights = weights if (weights != 1).any() else None
    if two_mode:
        listing.nodes = two_mode_nodes(labels, header.columns.index(notes), notes)
        listing.targets, listing.two_mode = columns + len(labels), True
    elif is_list:
        listing = undirected_if_symmetric(listing, options)
        if listing.arcs and options.directed is None:
            notes.append("The ties are not symmetric; read as directed (see directed=False).")
    return assemble(listing, options, notes)


def _value(tie: _Tie) -> float:
    try:
        return float(tie[3] or 1)
    except ValueError:
        raise bad_weight(f"Line {tie[0]:,}", f"the value {shown(tie[3])}") from None
