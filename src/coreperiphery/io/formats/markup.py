"""XML within the limits, as a tree without namespaces that knows its line numbers."""

from __future__ import annotations

import html
import math
import re
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

import pandas as pd

from coreperiphery.errors import InputError
from coreperiphery.io.options import MAX_NESTING, shown

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ENTITY = re.compile(r"&(?:#\d{1,7}|#x[0-9a-fA-F]{1,6}|[a-zA-Z]{2,8});")


class Element:
    __slots__ = ("attributes", "children", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag, self.attributes, self.line = tag, attributes, line
        self.children: list[Element] = []
        self.text = ""

    def get(self, name: str, default: str = "") -> str:
        return self.attributes.get(name, default)

    def each(self, *path: str) -> Iterator[Element]:
        """The elements at the end of a path of tags."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.each(*path[1:]) if path[1:] else [child]

    def descendants(self) -> Iterator[Element]:
        for child in self.children:
            yield child
            yield from child.descendants()


def parse_xml(data: bytes, root_tag: str) -> Element:
    """The root element of UTF-8 text, whatever encoding it still declares."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    stack = [Element("", {}, 0)]
    texts: list[list[str]] = [[]]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped)
        if len(stack) > MAX_NESTING:
            raise InputError(f"Line {element.line:,} is nested over {MAX_NESTING} deep, the limit.")
        stack[-1].children.append(element)
        stack.append(element)
        texts.append([])

    def end(_: str) -> None:
        element, text = stack.pop(), texts.pop()
        element.text = "".join(text).strip() if element.children else "".join(text)

    def refuse_declaration(*_: Any) -> None:
        raise InputError(
            "The file declares XML entities or attribute lists of its own, which can expand "
            "without limit and are not read. Remove its DOCTYPE."
        )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: texts[-1].append(text)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    body = data.lstrip()
    skipped = data.count(b"\n", 0, len(data) - len(body))
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        raise InputError(
            f"Line {error.lineno + skipped:,} is not valid XML: {expat.ErrorString(error.code)}. "
            "Export the file again."
        ) from None
    root = stack[0].children[0]
    if root.tag != root_tag:
        raise InputError(f"The XML starts with {shown(root.tag)}, not with {root_tag!r}.")
    return root


def unescaped(text: str) -> str:
    """Text with the characters that GML and Pajek write as ``&#233;``."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def typed_value(text: str, kind: str, line: int) -> Any:
    """The value of an attribute of a GraphML or GEXF type; None for an empty number."""
    word, kind = text.strip().lower(), kind.lower()
    word = "" if word == "null" else word  # Gephi's missing value
    try:
        if kind == "boolean":
            return {"true": True, "1": True, "false": False, "0": False, "": None}[word]
        if kind in ("int", "integer", "long", "short", "byte", "biginteger") and "." not in word:
            return int(word) if word else None
        if kind in ("float", "double", "int", "integer", "long", "bigdecimal"):
            return float(word) if word else None
    except (KeyError, ValueError):
        raise InputError(
            f"Line {line:,} has {shown(text)} for an attribute of the type {kind}. Correct it."
        ) from None
    return text


def xml_column(column: pd.Series) -> tuple[str, list[Any]]:
    """The type of a column in GraphML and GEXF, and its values, with None for missing ones."""
    kind = {"b": "boolean", "i": "long", "u": "long", "f": "double"}.get(
        column.dtype.kind, "string"
    )
    values = column.tolist() if kind != "string" else [str(value) for value in column]
    values = [None if gone else value for value, gone in zip(values, column.isna(), strict=True)]
    if kind == "string":
        check_writable([value for value in values if value])
    return kind, values


def xml_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"  # as Java, and so Gephi, reads it
    return str(value)


def check_writable(texts: list[str]) -> None:
    if _FORBIDDEN.search("".join(texts)):
        text = next(filter(_FORBIDDEN.search, texts))
        raise InputError(
            f"XML cannot hold the control character in {shown(text)}. Write Parquet instead."
        )
