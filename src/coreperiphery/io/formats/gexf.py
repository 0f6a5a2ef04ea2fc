"""Gephi's GEXF, in any of its versions and namespaces."""

from __future__ import annotations

import io
from collections.abc import Iterator
from typing import Any, BinaryIO

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import edges_of, labels_of
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.formats.described import INTEGER_LABELS, TEXT_LABELS, Description, as_layout
from coreperiphery.io.formats.markup import Element, parse_xml, typed_value, xml_column, xml_text
from coreperiphery.io.options import Options, shown

_Declared = dict[str, tuple[str, str, Any]]  # by id: title, type and default


def gexf_listing(data: bytes, options: Options, notes: Notes) -> Listing:
    root = parse_xml(data, "gexf")
    graph = next(root.each("graph"), None)
    if graph is None:
        raise InputError("The GEXF file holds no graph.")
    description = Description(graph.get("defaultedgetype").strip().lower() == "directed")
    description.mark = next((each.text for each in root.each("meta", "keywords")), None)
    if graph.get("mode") == "dynamic":
        notes.warn("The graph changes over time; all times are read together, with last values.")
    _collect_nodes(graph, _declared(graph, "node"), description)
    declared = _declared(graph, "edge")
    for edge in _edges(graph):
        values = _values(edge, declared)
        if (weight := typed_value(edge.get("weight"), "double", edge.line)) is not None:
            values["weight"] = weight
        kind = edge.get("type").strip().lower()
        source, target = map(edge.attributes.get, ("source", "target"))
        description.add_edge(
            edge.line, source, target, kind == "directed" if kind else None, values
        )
    return description.listing(() if description.own else ("label",), options, notes)


def _edges(parent: Element) -> Iterator[Element]:
    """A node that holds other nodes may hold their edges too."""
    for node in parent.each("nodes", "node"):
        yield from _edges(node)
    yield from parent.each("edges", "edge")


def _declared(graph: Element, domain: str) -> _Declared:
    declared = {}
    for group in graph.each("attributes"):
        for each in group.each("attribute") if group.get("class") == domain else ():
            kind = each.get("type", "string")
            defaults = [typed_value(d.text, kind, d.line) for d in each.each("default")]
            title = each.get("title", each.get("id"))
            if domain == "edge" and each.get("id") == "weight":  # Gephi's title is Weight
                title = "weight"
            declared[each.get("id")] = (title, kind, defaults[0] if defaults else None)
    return declared


def _values(element: Element, declared: _Declared) -> dict[str, Any]:
    values = {title: default for title, _, default in declared.values()}
    for each in element.each("attvalues", "attvalue"):
        key = each.get("for", each.get("id"))
        if key not in declared and key != "weight":
            raise InputError(f"Line {each.line:,} sets the undeclared attribute {shown(key)}.")
        title, kind, _ = declared.get(key, ("weight", "double", None))
        values[title] = typed_value(each.get("value"), kind, each.line)
    return {title: value for title, value in values.items() if value is not None}


def _collect_nodes(parent: Element, declared: _Declared, description: Description) -> None:
    for node in parent.each("nodes", "node"):
        values = _values(node, declared)
        if "label" in node.attributes and not description.own:
            if "label" in values:
                values["input_label"] = values["label"]
            values["label"] = node.get("label")
        for position in node.each("position"):
            as_layout(values, position.attributes)
        description.add_node(node.line, node.attributes.get("id"), values)
        _collect_nodes(node, declared, description)


def write_gexf(graph: Graph, labels: list[str], stream: BinaryIO) -> None:
    """NetworkX's writer would take columns named id, label, start or end for GEXF's own."""
    from xml.sax.saxutils import quoteattr  # which brings in urllib

    ids = [quoteattr(label) for label in labels]
    columns = {str(name): xml_column(column) for name, column in graph.nodes.items()}
    mark = INTEGER_LABELS if labels_of(graph).dtype.kind in "iu" else TEXT_LABELS
    out = io.TextIOWrapper(stream, encoding="utf-8", newline="\n")
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<gexf xmlns="http://www.gexf.net/1.2draft" '
        'xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">\n'
        f"<meta><creator>coreperiphery</creator><keywords>{mark}</keywords></meta>\n"
        f'<graph defaultedgetype="{"directed" if graph.directed else "undirected"}">\n'
        '<attributes class="node">\n'
    )
    for key, (name, (kind, _)) in enumerate(columns.items()):
        out.write(f'<attribute id="{key}" title={quoteattr(name)} type="{kind}"/>\n')
    out.write("</attributes>\n<nodes>\n")
    layout = [columns.get(f"layout_{axis}", ("", [])) for axis in "xy"]
    drawn = all(kind in ("double", "long") for kind, _ in layout)
    kind, names = columns.get("label", ("", []))
    names = names if kind == "string" else []
    for node, label in enumerate(ids):
        cells = "".join(
            f'<attvalue for="{key}" value={quoteattr(xml_text(values[node]))}/>'
            for key, (_, values) in enumerate(columns.values())
            if values[node] is not None
        )
        inner = f"<attvalues>{cells}</attvalues>" if cells else ""
        x, y = (values[node] if drawn else None for _, values in layout)
        if x is not None and y is not None:
            inner += f'<viz:position x="{x}" y="{y}" z="0"/>'
        name = quoteattr(names[node]) if names and names[node] else label
        out.write(f"<node id={label} label={name}>{inner}</node>\n")
    out.write("</nodes>\n<edges>\n")
    edges = zip(*(each.tolist() for each in edges_of(graph)), strict=True)
    for edge, (source, target, weight) in enumerate(edges):
        weighed = f' weight="{weight}"' if graph.weighted else ""
        out.write(f'<edge id="{edge}" source={ids[source]} target={ids[target]}{weighed}/>\n')
    out.write("</edges>\n</graph>\n</gexf>\n")
    out.detach()
