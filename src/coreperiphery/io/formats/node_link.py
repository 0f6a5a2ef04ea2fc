"""Networks in JSON, as NetworkX, D3, Cytoscape, VOSviewer, vis.js and graphology write them."""

from __future__ import annotations

import json
import re
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.formats.described import Description, as_layout
from coreperiphery.io.objects.frames import frame_graph
from coreperiphery.io.options import MAX_NESTING, Options, listed, refuse_unused, shown
from coreperiphery.io.tables.names import end_columns

_WRAPPERS = ("elements", "network", "graph", "data")
_NODE_KEYS = ("id", "key", "name", "label")
_TEXT = re.compile(rb'"(?:[^"\\]++|\\.)*+"?')
_Record = dict[str, Any]


def json_graph(data: bytes, options: Options, notes: Notes) -> Graph | Listing:
    root = _parse(data)
    directed = None
    for _ in _WRAPPERS:
        if not isinstance(root, dict):
            break
        directed = _direction(root, directed)
        if _first(root, "links", "edges") is not None:
            break
        inner = _first(root, *_WRAPPERS)
        root = root if inner is None else inner
    nodes, edges = _parts(root)
    if nodes is None:  # a table, row by row
        return frame_graph(pd.DataFrame(edges, dtype=object).infer_objects(), options, notes)
    if not (nodes or edges):
        raise InputError("The JSON lists no nodes and no edges.")
    refuse_unused(options, "a node-link file", "weight")
    return _described(nodes, edges, directed).listing(("name", "label"), options, notes)


def _parse(data: bytes) -> Any:
    marks = np.frombuffer(_TEXT.sub(b"", data), np.uint8)
    marks = marks[np.isin(marks, list(b"[]{}"))]
    if np.cumsum(np.where(np.isin(marks, list(b"[{")), 1, -1)).max(initial=0) > MAX_NESTING:
        raise InputError(f"The JSON is nested over {MAX_NESTING} deep, the limit.")
    if re.search(rb"\\u[dD][89a-fA-F]", data):  # half a character would break any output
        data = re.sub(
            rb"(\\\\|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w)|\\u[dD][89a-fA-F]\w\w",
            lambda found: found[1] or rb"\ufffd",
            data,
        )
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and data.lstrip().startswith(b"{"):  # one record on each line
            return _parse(b"[" + re.sub(rb"\n(?=\s*\{)", b",\n", data.strip()) + b"]")
        raise InputError(f"Line {error.lineno:,} is not valid JSON: {error.msg}.") from None
    except ValueError:
        raise InputError("The JSON has a number with thousands of digits.") from None


def _first(record: _Record, *keys: str) -> Any:
    found = (record.get(each) for key in keys for each in (key, key.capitalize()))
    return next((value for value in found if isinstance(value, list | dict)), None)


def _direction(record: _Record, otherwise: bool | None) -> bool | None:
    kind = (_first(record, "options") or record) if "options" in record else {}
    if isinstance(kind, dict) and kind.get("type") in ("directed", "undirected"):
        return bool(kind["type"] == "directed")
    return record["directed"] if isinstance(record.get("directed"), bool) else otherwise


def _parts(root: Any) -> tuple[list[_Record] | None, list[Any]]:
    """The records of the nodes, unless this is a plain table, and those of the edges."""
    if isinstance(root, list) and root and all(isinstance(each, list) for each in root):
        return None, root
    if isinstance(root, list) and root and all(isinstance(each, dict) for each in root):
        if not all(isinstance(each.get("data"), dict) for each in root):
            return None, root
        records = _records(root)  # Cytoscape's elements, in one list
        return [e for e in records if "source" not in e], [e for e in records if "source" in e]
    if not isinstance(root, dict):
        raise _no_network("")
    nodes = _records(_first(root, "nodes", "items", "vertices") or [])
    if (edges := _first(root, "links", "edges")) is not None:
        return nodes, _records(edges, ends=True)
    if not nodes and root and all(_is_list_of_ids(each) for each in root.values()):
        pairs = [{"source": key, "target": end} for key, ends in root.items() for end in ends]
        ids = dict.fromkeys([*root, *(str(pair["target"]) for pair in pairs)])
        return [{"id": key} for key in ids], pairs
    raise _no_network(f" It has the keys {listed(root)}." if root else "")


def _is_list_of_ids(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, str | int) for each in value)


def _no_network(found: str) -> InputError:
    return InputError(
        f"This JSON holds no network: that needs a list of 'links' or 'edges'.{found} Export it "
        "as node-link data."
    )


def _records(items: list[Any] | dict[str, Any], *, ends: bool = False) -> list[_Record]:
    """Flat records, from whatever stands for each node or edge."""
    if isinstance(items, dict):
        items = [{"id": k} | (v if isinstance(v, dict) else {}) for k, v in items.items()]
    records = []
    for item in items:
        if not isinstance(item, dict):
            listed_ends = ends and isinstance(item, list)
            names = ("source", "target", "weight")
            item = dict(zip(names, item, strict=False)) if listed_ends else {"id": item}
        record = dict(item)
        for key in ("data", "attributes", "metadata", "weights", "scores"):
            if isinstance(record.get(key), dict):
                record = record | record[key]
        as_layout(record, record.get("position", record))
        records.append(record)
    return records


def _described(nodes: list[_Record], edges: list[_Record], directed: bool | None) -> Description:
    description = Description(directed, numbering="number")
    names = list(dict.fromkeys(name for edge in edges for name in edge))
    columns = end_columns(names)
    if edges and columns is None:
        raise InputError(f"The edges need a 'source' and a 'target', but have {listed(names)}.")
    keys = [names[at] for at in columns or ()]
    ends = [[_id(edge.get(key)) for key in keys] for edge in edges]
    key = _node_key(nodes, [end for pair in ends for end in pair])
    for number, node in enumerate(nodes):
        attributes = _scalars(node, key, *("x", "y") * ("layout_y" in node))
        description.add_node(number + 1, number if key is None else _id(node[key]), attributes)
    for number, (edge, pair) in enumerate(zip(edges, ends, strict=True), 1):
        arc = edge["directed"] if isinstance(edge.get("directed"), bool) else None
        attributes = _scalars(edge, *keys, "id", "key", "directed", "index")
        description.add_edge(number, pair[0], pair[1], arc, attributes)
    return description


def _id(value: Any) -> Any:
    if isinstance(value, dict):  # D3 puts the node itself in place of its id
        value = next((value[key] for key in (*_NODE_KEYS, "index") if key in value), None)
    if isinstance(value, dict):
        raise InputError(f"An id must be text or a number, not {shown(value)}.")
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _node_key(nodes: list[_Record], ends: list[Any]) -> str | None:
    """The attribute that the edges refer to; None if they give positions in the list."""
    used = set(map(str, ends))
    keys = [
        key for key in (*_NODE_KEYS, *(nodes[0] if nodes else ())) if all(key in e for e in nodes)
    ]
    found = {
        key: len(used & {str(_id(node[key])) for node in nodes})
        for key in keys[:4]
        if key in _NODE_KEYS
    }
    if complete := [key for key in found if found[key] == len(used)]:
        return complete[0]
    if not nodes or all(type(end) is int and 0 <= end < len(nodes) for end in ends):
        return None
    found |= {
        key: len(used & {str(node[key]) for node in nodes}) for key in keys[:20] if key not in found
    }
    best = max(found, key=found.__getitem__, default=None)
    if best is None or not found[best]:
        raise InputError(
            f"No end of an edge, such as {shown(ends[0])}, is the id or the position of a node."
        )
    return best


def _scalars(record: _Record, *left_out: str | None) -> _Record:
    return {
        name: value
        for name, value in record.items()
        if name not in left_out and isinstance(value, str | int | float)
    }
