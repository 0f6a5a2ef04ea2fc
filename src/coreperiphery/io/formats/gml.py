"""The Graph Modelling Language.

NetworkX's reader is not used because it takes the number ``1e-05`` for 1.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.formats.described import Description, as_layout
from coreperiphery.io.formats.markup import unescaped
from coreperiphery.io.options import MAX_NESTING, Options, shown

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]"\n]|[^\s\[\]"]+')
_Items = list[tuple[int, str, Any]]  # line, key, and a text, a number or further items


def gml_listing(data: bytes, options: Options, notes: Notes) -> Listing:
    graphs = [value for _, key, value in _parse(data.decode()) if key.lower() == "graph"]
    if len(graphs) != 1 or not isinstance(graphs[0], list):
        raise InputError(f"A GML file needs one 'graph [ ... ]', but this has {len(graphs)}.")
    description = Description()
    for line, key, value in graphs[0]:
        if key.lower() == "directed":
            description.directed = str(value).lower() in ("1", "true")
        elif key.lower() == "node" and isinstance(value, list):
            attributes = _scalars(value)
            for _, name, inner in value:
                if name == "graphics" and isinstance(inner, list):
                    as_layout(attributes, _scalars(inner))
            description.add_node(line, attributes.pop("id", None), attributes)
        elif key.lower() == "edge" and isinstance(value, list):
            attributes = _scalars(value)
            ends = attributes.pop("source", None), attributes.pop("target", None)
            arc = attributes.pop("directed", None)  # Gephi marks each edge
            attributes.pop("id", None)
            description.add_edge(line, *ends, None if arc is None else arc == 1, attributes)
    return description.listing(("label", "name"), options, notes)


def _scalars(items: _Items) -> dict[str, Any]:
    return {key: value for _, key, value in items if not isinstance(value, list)}


def _tokens(text: str) -> Iterator[tuple[int, str]]:
    line = 1
    for found in _TOKEN.finditer(text):
        token = found[0]
        if token == '"':
            raise InputError(f"Line {line:,} opens a quote that is never closed.")
        if token[0] not in "#\n":
            yield line, token
        line += token.count("\n")


def _parse(text: str) -> _Items:
    stack: list[_Items] = [[]]
    tokens = _tokens(text)
    for line, key in tokens:
        if key == "]" and len(stack) > 1:
            stack.pop()
            continue
        value = next(tokens, (line, "]"))[1]
        if value == "]" or not (key[0].isalpha() or key[0] == "_"):
            raise InputError(
                f"Line {line:,} has {shown(key)} where GML needs a key and its value. Put text "
                "that holds spaces in quotes."
            )
        stack[-1].append((line, key, [] if value == "[" else _value(value)))
        if value == "[":
            stack.append(stack[-1][-1][2])
        if len(stack) > MAX_NESTING:
            raise InputError(f"Line {line:,} is nested over {MAX_NESTING} deep, the limit.")
    if len(stack) > 1:
        raise InputError("A '[' is never closed: the file is cut short. Copy it again.")
    return stack[0]


def _value(token: str) -> Any:
    if token[0] == '"':
        return unescaped(token[1:-1])
    for kind in (int, float) if "_" not in token else ():
        try:
            return kind(token)
        except ValueError:
            continue
    return token
