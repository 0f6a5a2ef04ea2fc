"""Pajek's networks, as lists of lines, lists of neighbours or a matrix."""

from __future__ import annotations

import dataclasses
import itertools
import re
from array import array

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import matrix_of, replaced
from coreperiphery.graph.model import Graph, label_index
from coreperiphery.io.building.adjacency import undirected_if_symmetric
from coreperiphery.io.building.assemble import Listing, assemble, bad_weight, check_weights
from coreperiphery.io.building.labels import labels_from_text, two_mode_nodes
from coreperiphery.io.formats.markup import unescaped
from coreperiphery.io.options import Options, check_node_count, choose, listed, shown
from coreperiphery.io.tables.numerals import is_number

_Lines = list[tuple[int, str]]
_TIES = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?!\S)|(\S+))?\s*(.*)')
_PROJECT_PARTS = ("network", "partition", "vector", "permutation", "cluster", "hierarchy")
_OWN_RELATION = re.compile(r"(\d+):\s*")
_RELATION = re.compile(r'\s*:\s*(\d+)\s*(?:"(.*)")?')


@dataclasses.dataclass
class _Section:
    keyword: str
    rest: str
    line: int
    lines: _Lines
    relation: str | None = None  # its number, where the file has several


@dataclasses.dataclass
class _Ties:
    """The lines of a network in flat arrays: source, target, file line, and whether an arc."""

    n_nodes: int
    numbers: array[int] = dataclasses.field(default_factory=lambda: array("q"))
    weights: array[float] = dataclasses.field(default_factory=lambda: array("d"))
    weighed: bool = False  # some line writes its weight out

    def add(self, line: int, source: str, target: str, arc: bool, weight: float = 1) -> None:
        ends = _vertex(line, source, self.n_nodes), _vertex(line, target, self.n_nodes)
        self.numbers.extend((*ends, line, arc))
        self.weights.append(weight)


def pajek_graph(data: bytes, options: Options, notes: Notes) -> Graph:
    (vertices, *sections), later = _first_network(_sections(data.decode()))
    counts = vertices.rest.partition("%")[0].split()
    if not 1 <= len(counts) <= 2 or not all(re.fullmatch("[0-9]{1,18}", n) for n in counts):
        raise InputError(f"Line {vertices.line:,} must give the number of vertices.")
    n_nodes, n_members = int(counts[0]), int(counts[1]) if counts[1:] else 0
    check_node_count(n_nodes, len(data))
    if n_members > n_nodes:
        raise InputError(f"Line {vertices.line:,} has more vertices in one mode than in all.")
    two_mode = 0 < n_members < n_nodes
    nodes = _nodes(vertices.lines, n_nodes, n_members if two_mode else 0, notes)
    _add_attributes(nodes, later, notes)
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
    listing = Listing(nodes, sources, targets, weights, arcs.astype(bool), two_mode)
    if not (ties.weighed or (weights != 1).any()):
        listing.weights = None
    if all(section.keyword == "matrix" for section in sections) and not two_mode:
        listing = undirected_if_symmetric(listing, options)
    graph = assemble(listing, options, notes)
    return replaced(graph, weighted=False) if (matrix_of(graph).data == 1).all() else graph


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if heading := re.match(r"\*\s*([A-Za-z]+)(.*)", line):
            sections.append(_Section(heading[1].lower(), heading[2], number, []))
        elif sections and line and line[0] not in "%#":
            sections[-1].lines.append((number, line))
    return sections


def _first_network(sections: list[_Section]) -> tuple[list[_Section], list[_Section]]:
    """The vertices with the sections of ties after them, and the rest of a project file."""
    keywords = [section.keyword for section in sections]
    starts = [at for at, keyword in enumerate(keywords) if keyword == "vertices"]
    if not starts:
        raise InputError("A Pajek file needs a line such as '*Vertices 10'.")
    start = next((at for at in starts if set(keywords[at + 1 : at + 2]) & set(_TIES)), starts[0])
    end = start + 1
    while end < len(sections) and keywords[end] in _TIES:
        end += 1
    if end < len(sections) and keywords[end] not in _PROJECT_PARTS:
        raise InputError(f"Line {sections[end].line:,} has the unknown section *{keywords[end]}.")
    return sections[start:end], sections[:start] + sections[end:]


def _add_attributes(nodes: pd.DataFrame, others: list[_Section], notes: Notes) -> None:
    """A project's partitions and vectors have one value for each vertex."""
    if second := next((each for each in others if each.keyword in _TIES), None):
        notes.warn(f"Only the first network is read, and not the one at line {second.line:,}.")
    for part, values in itertools.pairwise(others):
        if part.keyword not in ("partition", "vector") or values.keyword != "vertices":
            continue
        name = re.sub(r"\.(clu|vec)$", "", part.rest.strip().strip('"')) or part.keyword
        numbers = pd.to_numeric([text for _, text in values.lines], errors="coerce")
        if len(numbers) == len(nodes) and name not in nodes and second is None:
            nodes[name] = numbers
        else:
            notes.append(f"Skipped the {part.keyword} at line {part.line:,}.")


def _chosen(sections: list[_Section], options: Options, notes: Notes) -> list[_Section]:
    """The sections of the relation that ``layer`` names, or all."""
    headings = [_RELATION.match(section.rest) for section in sections]
    titles = {found[1]: found[2] for found in headings if found and found[2]}
    parts = []
    for section, heading in zip(sections, headings, strict=True):
        usual = heading[1] if heading else "1" if any(headings) else None
        lines: dict[str | None, _Lines] = {usual: []} if heading or not section.lines else {}
        for line, text in section.lines:
            own = _OWN_RELATION.match(text)
            lines.setdefault(own[1] if own else usual, []).append(
                (line, text[own.end() :] if own else text)
            )
        parts += [dataclasses.replace(section, lines=v, relation=k) for k, v in lines.items()]
    sections = parts
    of_section = [each.relation and titles.get(each.relation, each.relation) for each in sections]
    names = list(dict.fromkeys(filter(None, of_section)))
    if options.layer is None:
        if len(names) > 1:
            notes.append(f"Read the relations {listed(names)} together; layer= picks one.")
        return sections
    if not names:
        raise InputError("The file has only one relation. Leave out layer=.")
    chosen = names[choose(options.layer, names, "layer")]
    sections = [each for each, name in zip(sections, of_section, strict=True) if name == chosen]
    if not any(section.lines for section in sections):
        notes.warn(f"The relation {shown(chosen)} has no ties.")
    return sections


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
        names[vertex] = unescaped((quoted or bare).replace('\\"', '"')).strip() or number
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
        if fields and section.keyword.endswith("list"):
            _vertex(line, fields[0], ties.n_nodes)
            for target in fields[1:]:
                ties.add(line, fields[0], target.removeprefix("-"), arc)
            continue
        if len(fields) < 2:
            raise InputError(f"Line {line:,} needs two vertex numbers, but has {shown(text)}.")
        # A weight may be left out before drawing options (c Blue) or times ([1-5]).
        unweighted = len(fields) == 2 or fields[2][0] == "[" or (fields[3:] and fields[2].isalpha())
        ties.weighed |= not unweighted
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
