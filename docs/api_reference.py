"""A Sphinx extension: a page for each public name, and links to it from the other pages."""

import importlib
from pathlib import Path

from docutils import nodes
from sphinx import addnodes

NAMESPACES = {
    "coreperiphery": "Functions and classes",
    "coreperiphery.generate": "Generators",
    "coreperiphery.metrics": "Metrics",
    "coreperiphery.plot": "Plots",
    "coreperiphery.tl": "AnnData",
    "coreperiphery.spark": "Spark",
    "coreperiphery.cpnet": "cpnet",
}
WITHOUT_PAGE = {"__version__", "utils", *(name.rpartition(".")[2] for name in NAMESPACES)}


def write_lists(app, config):
    """One list for each namespace, from which autosummary makes the pages."""
    folder = Path(app.srcdir) / "reference"
    folder.mkdir(exist_ok=True)
    for namespace, title in NAMESPACES.items():
        # By name alone, since to touch a function of Spark would need PySpark.
        names = set(importlib.import_module(namespace).__all__) - WITHOUT_PAGE
        lines = [title, "=" * len(title), "", f".. currentmodule:: {namespace}", ""]
        lines += [".. autosummary::", "   :toctree: names", "   :nosignatures:", ""]
        lines += [f"   {name}" for name in sorted(names)]
        text, path = "\n".join(lines) + "\n", folder / f"{namespace}.rst"
        if not path.exists() or path.read_text("utf-8") != text:
            path.write_text(text, "utf-8")


def link_names(app, doctree):
    """Link `cp.name` everywhere, and a bare name, which can be a column, only in lists of names."""
    for literal in list(doctree.findall(nodes.literal)):
        name = literal.astext().partition("(")[0]
        listed = app.env.docname in ("api", "choosing") and isinstance(
            literal.parent.parent, nodes.entry
        )
        if (listed or name.startswith("cp.")) and not isinstance(
            literal.parent, nodes.reference | nodes.inline | addnodes.pending_xref | nodes.title
        ):
            target = f"coreperiphery.{name.removeprefix('cp.')}"
            link = addnodes.pending_xref(refdomain="py", reftype="obj", reftarget=target)
            literal.replace_self(link)
            link += literal


def hide_constructors(app, kind, name, value, options, signature, returns):
    """They are private, except cpnet's."""
    return ("", None) if kind == "class" and ".cpnet." not in name else None


def setup(app):
    app.connect("config-inited", write_lists)
    app.connect("doctree-read", link_names)
    app.connect("autodoc-process-signature", hide_constructors)
    return {"parallel_read_safe": True}
