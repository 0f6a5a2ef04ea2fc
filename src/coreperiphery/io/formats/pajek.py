"""Pajek's networks, as lists of lines, lists of neighbours or a matrix."""

from __future__ import annotations

import dataclasses
import re
from array import array

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import matrix_of, replaced
from coreperiphery.graph.model import Graph, label_index
from coreperiphery.io.building.assemble import Listing, assemble, bad_weight, check_weights
from coreperiphery.io.building.labels import labels_from_text, two_mode_nodes
from coreperiphery.io.options import Options, check_node_count, choose, listed, shown
from coreperiphery.io.tables.numerals import is_number

_Lines = list[tuple[int, str]]
_TIES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?!\S)|(\S+))?\s*(.*)')
_RELATION = re.compile(r'\s*:\s*(\d+)\s*(?:"(.*)")?')


@dataclasses.dataclass
class _Section:
    keyword: str
    rest: str
    line: int
    lines: _Lines


@dataclasses.dataclass
class _Ties:
    """The lines of a network in flat arrays: source, target, file line, and whether an arc."""

    n_nodes: int
    numbers: array[int] = dataclasses.field(default_factory=lambda: array("q"))
    weights: array[float] = dataclasses.field(default_factory=lambda: array("d"))

    def add(self, line: int, source: str, target: str, arc: bool, weight: float = 1) -> None:
        ends = _vertex(line, source, self.n_nodes), _vertex(line, target, self.n_nodes)
        self.numbers.extend((*ends, line, arc))
        self.weights.append(weight)


def pajek_graph(data: bytes, options: Options, notes: Notes) -> Graph:
    vertices, *sections = _first_network(_sections(data.decode()), notes)
    counts = vertices.rest.partition("%")[0].split()
    if not 1 <= len(counts) <= 2 or not all(re.fullmatch("[0-9]{1,18}", n) for n in counts):
        raise InputError(f"Line {vertices.line:,} must give the number of vertices.")
    n_nodes, n_members = int(counts[0]), int(counts[1]) if counts[1:] else 0
    check_node_count(n_nodes, len(data))
    if n_members > n_nodes:
        raise InputError(f"Line {vertices.line:,} has more vertices in one mode than in all.")
    two_mode = 0 < n_members < n_nodes
    nodes = _nodes(vertices.lines, n_nodes, n_members if two_mode else 0, notes)
    ties = _Ties(n_nodes)
    sections = _chosen(sections, options, notes)
    for section in sections:
        if section.keyword == "matrix":
            _add_matrix(section, n_members if two_mode else 0, ties)
        else:
            _add_lines(section, ties)
    sources, targets, lines, arcs = np.array(ties.numbers, dtype=np.int64).reshape(-1, 4).T
    weights = np.array(ties.weights)
    if options.weight is not False:
        check_weights(weights, lambda tie: f"Line {lines[tie]:,}", options)
    if two_mode and (inside := (sources < n_members) == (targets < n_members)).any():
        raise InputError(f"Line {lines[inside.argmax()]:,} joins two vertices of the same mode.")
    listing = Listing(nodes, sources, targets, weights if (weights != 1).any() else None)
    listing.arcs, listing.two_mode = arcs.astype(bool), two_mode
    graph = assemble(listing, options, notes)
    only_matrices = all(section.keyword == "matrix" for section in sections)
    if (
        only_matrices
        and options.directed is None
        and not (matrix_of(graph) != matrix_of(graph).T).nnz
    ):
        return replaced(graph, directed=False)
    return graph


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if heading := re.match(r"\*\s*([A-Za-z]+)(.*)", line):
            sections.append(_Section(heading[1].lower(), heading[2], number, []))
        elif sections and line and line[0] not in "%#":
            sections[-1].lines.append((number, line))
    return sections


def _first_network(sections: list[_Section], notes: Notes) -> list[_Section]:
    """The vertices and the sections of ties after them. A project file goes on with more."""
    keywords = [section.keyword for section in sections]
    starts = [at for at, keyword in enumerate(keywords) if keyword == "vertices"]
    if not starts:
        raise InputError("A Pajek file needs a line such as '*Vertices 10'.")
    start = next((at for at in starts if set(keywords[at + 1 : at + 2]) & set(_TIES)), starts[0])
    end = start + 1
    while end < len(sections) and keywords[end] in _TIES:
        end += 1
    if end < len(sections):
        following = sections[end]
        if following.keyword not in ("network", "partition", "vector", "permutation", "cluster"):
            raise InputError(f"Line {following.line:,} has the unknown section *{keywords[end]}.")
        say = notes.warn if set(keywords[end:]) & set(_TIES) else notes.append
        say(f"Only the first network is read, and nothing from line {following.line:,} on.")
    return sections[start:end]


def _chosen(sections: list[_Section], options: Options, notes: Notes) -> list[_Section]:
    """The sections of the relation that ``layer`` names, or all."""
    relations = [_RELATION.match(section.rest) for section in sections]
    titles = {found[1]: found[2] for found in relations if found and found[2]}
    of_section = [found and titles.get(found[1], found[1]) for found in relations]
    names = list(dict.fromkeys(filter(None, of_section)))
    if options.layer is None:
        if len(names) > 1:
            notes.append(f"Read the relations {listed(names)} together; layer= picks one.")
        return sections
    if not names:
        raise InputError("The file has only one relation. Leave out layer=.")
    chosen = names[choose(options.layer, names, "layer")]
    return [section for section, name in zip(sections, of_section, strict=True) if name == chosen]


def _vertex(line: int, text: str, n_nodes: int) -> int:
    if text.isdecimal() and len(text) < 19 and 1 <= int(text) <= n_nodes:
        return int(text) - 1
    raise InputError(
        f"Line {line:,} has {shown(text)} where a vertex number from 1 to {n_nodes:,} belongs."
    )


def _nodes(lines: _Lines, n_nodes: int, n_members: int, notes: Notes) -> pd.DataFrame:
    names: dict[int, str] = {}
    positions: dict[int, list[float]] = {}
    for line, text in lines:
        number, quoted, bare, rest = _VERTEX.findall(text)[0]
        vertex = _vertex(line, number, n_nodes)
        if vertex in names or bare.startswith('"'):
            problem = "repeats a vertex" if vertex in names else "has a quote that is not closed"
            raise InputError(f"Line {line:,} {problem}: {shown(text)}.")
        names[vertex] = (quoted or bare).strip() or number
        place = rest.split()[:2]
        if len(place) == 2 and all(map(is_number, place)):
            positions[vertex] = [_number(line, each) for each in place]
    numbers = label_index(range(1, n_nodes + 1))
    texts = [names.get(vertex, str(vertex + 1)) for vertex in range(n_nodes)] if names else []
    modes = [slice(n_members), slice(n_members, None)] if n_members else [slice(None)]
    distinct = bool(texts) and all(len(set(texts[mode])) == len(texts[mode]) for mode in modes)
    labels = [labels_from_text(texts[mode]) if distinct else numbers[mode] for mode in modes]
    nodes = (
        two_mode_nodes(labels[0], labels[1], notes) if n_members else pd.DataFrame(index=labels[0])
    )
    if texts and not distinct:
        notes.append("The labels are the vertex numbers, since 'label' does not tell nodes apart.")
        nodes["label"] = texts
    if positions:
        layout = np.full((n_nodes, 2), np.nan)
        layout[list(positions)] = list(positions.values())
        nodes["layout_x"], nodes["layout_y"] = layout.T
    return nodes


def _number(line: int, text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise bad_weight(f"Line {line:,}", shown(text)) from None


def _add_lines(section: _Section, ties: _Ties) -> None:
    arc = section.keyword.startswith("arcs")
    for line, text in section.lines:
        fields = text.partition("%")[0].split()
        if section.keyword.endswith("list"):
            _vertex(line, fields[0], ties.n_nodes)
            for target in fields[1:]:
                ties.add(line, fields[0], target.removeprefix("-"), arc)
            continue
        if fields[0].endswith(":"):  # the number of its relation
            fields = fields[1:]
        if len(fields) < 2:
            raise InputError(f"Line {line:,} needs two vertex numbers, but has {shown(text)}.")
        # A weight may be left out before drawing options (c Blue) or times ([1-5]).
        unweighted = len(fields) == 2 or fields[2][0] == "[" or (fields[3:] and fields[2].isalpha())
        ties.add(line, fields[0], fields[1], arc, 1 if unweighted else _number(line, fields[2]))


def _add_matrix(section: _Section, n_members: int, ties: _Ties) -> None:
    n_rows, n_columns = n_members or ties.n_nodes, ties.n_nodes - n_members
    count = sum(len(text.split()) for _, text in section.lines)
    if count != n_rows * n_columns:
        raise InputError(
            f"The matrix from line {section.line:,} has {count:,} numbers, but {n_rows:,} rows "
            f"and {n_columns:,} columns need {n_rows * n_columns:,}."
        )
    cells = ((line, cell) for line, text in section.lines for cell in text.split())
    for at, (line, cell) in enumerate(cells):
        if cell != "0" and (weight := _number(line, cell)) != 0:
            row, column = divmod(at, n_columns)
            ties.add(line, str(row + 1), str(n_members + column + 1), True, weight)
