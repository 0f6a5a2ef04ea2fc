"""GraphML.

NetworkX's reader leaves out default weights and the nodes of nested graphs.
"""

from __future__ import annotations

import io
import re
from typing import Any, BinaryIO, NamedTuple

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import edges_of, labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.formats.described import INTEGER_LABELS, TEXT_LABELS, Description, as_layout
from coreperiphery.io.formats.markup import Element, parse_xml, typed_value, xml_column, xml_text
from coreperiphery.io.options import Options, shown

_RETURN = {"\r": "&#13;"}  # a parser makes a line feed of a plain one


class _Key(NamedTuple):
    name: str
    kind: str
    domain: str
    default: Any


def graphml_listing(data: bytes, options: Options, notes: Notes) -> Listing:
    root = parse_xml(data, "graphml")
    declared = [*root.each("key"), *root.each("graph", "key")]  # against the schema, but in use
    keys = {element.get("id"): _key(element) for element in declared}
    graphs = list(root.each("graph"))
    if not graphs:
        raise InputError("The GraphML file holds no graph.")
    if len(graphs) > 1:
        notes.warn(f"The file holds {len(graphs):,} graphs; only the first is read.")
    description = Description(graphs[0].get("edgedefault").strip().lower() == "directed")
    if "g_labels" not in keys:  # igraph's copy of our mark, on a file with other ids
        description.mark = _data(graphs[0], keys).get("labels")
    _collect(graphs[0], keys, description, None)
    _find_layout(description)
    # igraph and yEd make up the ids n0, n1, ..., and keep the names elsewhere.
    made_up = all(re.fullmatch(r"n\d+(::n\d+)*", key) for key in description.nodes)
    label_names = ("name", "label", "id") if made_up and not description.own else ()
    return description.listing(label_names, options, notes)


def _key(element: Element) -> _Key:
    kind = element.get("attr.type", "string")
    defaults = [typed_value(each.text, kind, each.line) for each in element.each("default")]
    name = element.get("attr.name", "" if element.get("yfiles.type") else element.get("id"))
    return _Key(name, kind, element.get("for", "all"), defaults[0] if defaults else None)


def _collect(
    graph: Element, keys: dict[str, _Key], description: Description, directed: bool | None
) -> None:
    directed = {"directed": True, "undirected": False}.get(graph.get("edgedefault"), directed)
    defaults = {
        tag: {k.name: k.default for k in keys.values() if k.domain in (tag, "all") and k.name}
        for tag in ("node", "edge")
    }
    for element in graph.children:
        if element.tag == "hyperedge":
            raise InputError(
                f"Line {element.line:,} has a hyperedge, which is not read from GraphML. Write one "
                'on each line of a text file, and give format="groups".'
            )
        if element.tag not in defaults:
            continue
        values = defaults[element.tag] | _data(element, keys)
        values = {name: value for name, value in values.items() if value is not None}
        if element.tag == "node":
            description.add_node(element.line, element.attributes.get("id"), values)
            for nested in element.each("graph"):
                _collect(nested, keys, description, directed)
        else:
            arc = typed_value(element.get("directed"), "boolean", element.line)
            source, target = map(element.attributes.get, ("source", "target"))
            description.add_edge(
                element.line, source, target, directed if arc is None else arc, values
            )


def _data(element: Element, keys: dict[str, _Key]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for datum in element.each("data"):
        key = keys.get(datum.get("key"))
        if key is None:
            raise InputError(
                f"Line {datum.line:,} uses the undeclared key {shown(datum.get('key'))}."
            )
        if key.name and not datum.children:
            values[key.name] = typed_value(datum.text, key.kind, datum.line)
        for part in datum.descendants():  # yEd's drawing
            if part.tag == "Geometry":
                as_layout(values, part.attributes)
            elif part.tag == "NodeLabel":
                values.setdefault("label", part.text.strip())
    return values


def _find_layout(description: Description) -> None:
    """Gephi and igraph store drawing positions as plain x and y."""
    for attributes in description.nodes.values() if not description.own else ():
        if "layout_x" not in attributes:
            as_layout(attributes, attributes)
            if "layout_y" in attributes:
                del attributes["x"], attributes["y"]


def write_graphml(graph: Graph, labels: list[str], stream: BinaryIO) -> None:
    """NetworkX's writer spells infinity and booleans as Python does, which Java does not read."""
    from xml.sax.saxutils import escape, quoteattr  # which brings in urllib

    ids = [quoteattr(label) for label in labels]
    columns = {str(name): xml_column(column) for name, column in graph.nodes.items()}
    mark = INTEGER_LABELS if labels_of(graph).dtype.kind in "iu" else TEXT_LABELS
    keys = [("labels", "graph", "labels", "string")]
    keys += [("weight", "edge", "weight", "double")] * graph.weighted
    keys += [(f"d{at}", "node", name, kind) for at, (name, (kind, _)) in enumerate(columns.items())]
    out = io.TextIOWrapper(stream, encoding="utf-8", newline="\n")
    out.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    out.write('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for key, domain, name, kind in keys:
        out.write(
            f'<key id="{key}" for="{domain}" attr.name={quoteattr(name)} attr.type="{kind}"/>\n'
        )
    out.write(f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">\n')
    out.write(f'<data key="labels">{mark}</data>\n')
    for node, label in enumerate(ids):
        cells = "".join(
            f'<data key="d{at}">{escape(xml_text(values[node]), _RETURN)}</data>'
            for at, (_, values) in enumerate(columns.values())
            if values[node] is not None
        )
        out.write(f"<node id={label}>{cells}</node>\n")
    for source, target, weight in zip(*(each.tolist() for each in edges_of(graph)), strict=True):
        weighed = f'<data key="weight">{weight}</data>' if graph.weighted else ""
        out.write(f"<edge source={ids[source]} target={ids[target]}>{weighed}</edge>\n")
    out.write("</graph>\n</graphml>\n")
    out.detach()
