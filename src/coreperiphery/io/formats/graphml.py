"""GraphML.

NetworkX writes it, but its reader leaves out default weights and the nodes of nested graphs.
"""

from __future__ import annotations

import re
from typing import Any, BinaryIO, NamedTuple

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import edges_of, labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.formats.described import INTEGER_LABELS, TEXT_LABELS, Description, as_layout
from coreperiphery.io.formats.markup import Element, parse_xml, typed_value, xml_column
from coreperiphery.io.options import Options, shown


class _Key(NamedTuple):
    name: str
    kind: str
    domain: str
    default: Any


def graphml_listing(data: bytes, options: Options, notes: Notes) -> Listing:
    root = parse_xml(data, "graphml")
    keys = {element.get("id"): _key(element) for element in root.each("key")}
    graphs = list(root.each("graph"))
    if not graphs:
        raise InputError("The GraphML file holds no graph.")
    if len(graphs) > 1:
        notes.warn(f"The file holds {len(graphs):,} graphs; only the first is read.")
    description = Description(graphs[0].get("edgedefault").strip().lower() == "directed")
    description.mark = _data(graphs[0], keys).get("labels")
    description.default_weight = 1  # as NetworkX means it when it writes some edges without one
    _collect(graphs[0], keys, description)
    _find_layout(description)
    # igraph and yEd make up the ids n0, n1, ..., and keep the names elsewhere.
    made_up = all(re.fullmatch(r"n\d+(::n\d+)*", key) for key in description.nodes)
    label_names = ("name", "label") if made_up and not description.own else ()
    return description.listing(label_names, options, notes)


def _key(element: Element) -> _Key:
    kind = element.get("attr.type", "string")
    defaults = [typed_value(each.text, kind, each.line) for each in element.each("default")]
    name = element.get("attr.name", "" if element.get("yfiles.type") else element.get("id"))
    return _Key(name, kind, element.get("for", "all"), defaults[0] if defaults else None)


def _collect(graph: Element, keys: dict[str, _Key], description: Description) -> None:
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
                _collect(nested, keys, description)
        else:
            arc = typed_value(element.get("directed"), "boolean", element.line)
            source, target = map(element.attributes.get, ("source", "target"))
            description.add_edge(element.line, source, target, arc, values)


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
    import networkx as nx

    network = nx.DiGraph() if graph.directed else nx.Graph()
    network.graph["labels"] = INTEGER_LABELS if labels_of(graph).dtype.kind in "iu" else TEXT_LABELS
    network.add_nodes_from(labels)
    for name, column in graph.nodes.items():
        values = zip(labels, xml_column(column)[1], strict=True)
        nx.set_node_attributes(network, {k: v for k, v in values if v is not None}, str(name))
    for source, target, weight in zip(*(each.tolist() for each in edges_of(graph)), strict=True):
        network.add_edge(
            labels[source], labels[target], **({"weight": weight} if graph.weighted else {})
        )
    nx.write_graphml_xml(network, stream)
