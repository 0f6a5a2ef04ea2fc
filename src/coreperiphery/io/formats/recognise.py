"""The format of a text file, by its opening or its suffix. Those that we don't read are named."""

from __future__ import annotations

import re

from coreperiphery.errors import InputError
from coreperiphery.io.files.content import Content
from coreperiphery.io.options import Options

_SNIFFED_BYTES = 2**16
_DL_SETTING = rb"(?:n|nr|nc|nm)\s*[=\s]\s*\d|format\s*[=\s]\s*(?:full|edge|node|[en]l[12]|[lu]h|fm)"
_OPENINGS = {
    "matrix_market": rb"\A\s*%%?MatrixMarket",
    "graphml": rb"\A\s*<(?s:.*?)(?<=[<:])graphml[\s>]",
    "gexf": rb"\A\s*<(?s:.*?)(?<=[<:])gexf[\s>]",
    "json": rb'\A\s*(?:\{\s*["}]|\[\s*[\[{])',
    "pajek": rb"(?m)^[ \t]*\*vertices[ \t]+\d",
    "dl": rb"\A\s*dl[\s,:]+(?:" + _DL_SETTING + rb"|(?s:.*?)\bdata[ \t]*:)",
    "gml": rb"(?m)^[ \t]*graph\s*\[",
}
_SUFFIXES = {".sif": "sif", ".gml": "gml", ".graphml": "graphml", ".gexf": "gexf", ".json": "json"}
_UNREAD_OPENINGS = {
    "DOT": rb"\A(?:\s*(?://|#)[^\n]*\n)*\s*(strict )?(di)?graph\b[^\n{]*\s*\{",
    "GDF": rb"\A\s*nodedef>",
    "VNA": rb"\A\s*\*(node|tie) data",
    "NWB": rb"\A(?:\s*#[^\n]*\n)*\s*\*nodes\b",
    "LEDA": rb"\A(?:\s*#[^\n]*\n)*\s*LEDA\.GRAPH",
    "Tulip": rb'\A\s*\(tlp "',
    "DIMACS": rb"\A(?:c\b[^\n]*\n)*p (edges?|col|sp|max|min|tw) +\d+ +\d+\s",
    "graph6": rb"\A>>(graph|sparse|digraph)6<<",
    "XGMML": rb"\A\s*<(?s:.{0,2000}?)xgmml",
    "RDF": rb"\A\s*(@prefix |<https?://[^>\s]*> <)",
    "multinet": rb"(?m)^#(ACTORS|LAYERS|(ACTOR|EDGE) ATTRIBUTES)[ \t]*$",
    "ARFF": rb"\A(?:\s*%[^\n]*\n)*\s*@relation\s",
}
_UNREAD_SUFFIXES = {
    **{".tgf": "TGF", ".gdf": "GDF", ".dot": "DOT", ".gv": "DOT", ".lgl": "LGL", ".metis": "METIS"},
    **{".g6": "graph6", ".s6": "sparse6", ".yaml": "YAML", ".yml": "YAML"},
}
_TGF = re.compile(rb"\A((?:\w+(?: [^\n]*)?\n)+)#\n((?:\w+ \w+[^\n]*\n)+)")
_SIZES = re.compile(rb"(?:\s*+%[^\n]*+\n)*+\s*+(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*\n")


def text_format(content: Content, options: Options) -> str:
    """The reader for text: "text" if it is a table."""
    start = content.data[:_SNIFFED_BYTES]
    for kind, opening in _OPENINGS.items():
        if re.search(opening, start, re.IGNORECASE):
            lost_sizes = kind == "matrix_market" and _lacks_sizes(start)
            return "text" if lost_sizes else kind
    if _is_bare_matrix_market(content):
        return "matrix_market"
    if options.format is None and options.source is None:
        if name := _unread_format(start, content.suffix):
            raise InputError(
                f"This is {name}, a format that is not read. Export the network as GraphML or CSV."
            )
        if content.suffix in _SUFFIXES:
            return _SUFFIXES[content.suffix]
    if re.match(rb"\s*<(\?xml|!doctype|html|svg)", start, re.IGNORECASE):
        raise InputError("This is a web page, or XML that is neither GraphML nor GEXF.")
    return "text"


def _unread_format(start: bytes, suffix: str) -> str | None:
    for name, opening in _UNREAD_OPENINGS.items():
        if re.search(opening, start, re.IGNORECASE):
            return name
    if b"\n#\n" in start and (parts := _TGF.match(start)):
        nodes = [line.split()[0] for line in parts[1].splitlines()]
        ends = {end for line in parts[2].splitlines() for end in line.split()[:2]}
        if len(set(nodes)) == len(nodes) and ends <= set(nodes):
            return "TGF"
    return _UNREAD_SUFFIXES.get(suffix)


def _lacks_sizes(start: bytes) -> bool:
    """Some archives put the line of sizes in a comment, which leaves a plain edge list."""
    commented = re.search(rb"(?m)^%[ \t]*\d+[ \t]+\d+[ \t]+\d+[ \t]*\n(?!%)", start)
    sizes = _SIZES.match(start)
    square = sizes is not None and sizes[1] == sizes[2]
    return (
        b"coordinate" in start[:100].lower()
        and not square
        and (bool(commented) or not sizes)
        and bool(re.match(rb"(?:\s*+%[^\n]*+\n)*+\s*+\d+[ \t]+\d+\s", start))
    )


def _is_bare_matrix_market(content: Content) -> bool:
    """Whether a first line of sizes counts the lines below it, although the banner is lost."""
    sizes = _SIZES.match(content.data)
    if sizes is None or not (
        content.suffix == ".mtx" or (sizes[1] == sizes[2] and int(sizes[3]) > 9)
    ):
        return False
    return content.data.rstrip().count(b"\n", sizes.end()) + 1 == int(sizes[3])
