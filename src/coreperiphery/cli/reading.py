"""The flags that say how to read a network."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any

from coreperiphery.cli.options import given, option
from coreperiphery.errors import InputError

if TYPE_CHECKING:
    from coreperiphery.graph.model import Graph

EXAMPLES = ("les-miserables", "karate", "florentine", "southern-women", "digits")

READING = (
    option("example", str, f"Instead of a file: {', '.join(EXAMPLES)}.", metavar="NAME"),
    option("nodes", str, "A table of nodes, with attributes or coordinates.", metavar="FILE"),
    option("directed", bool, "Whether edges have a direction; by default what the file says."),
    option("format", str, "The file's format, such as two_mode or groups; by default detected."),
    option("source", str, "The column of the edges' first ends.", metavar="COLUMN"),
    option("target", str, "The column of the edges' second ends.", metavar="COLUMN"),
    option("weight", str, "The column of the weights.", metavar="COLUMN"),
    option("unweighted", bool, "Read no weights."),
    option("signed", bool, "Keep negative weights, as of correlations."),
    option("header", bool, "Whether the first row names the columns."),
    option("separator", str, "What stands between the columns."),
    option("encoding", str, "The text encoding, such as cp1252."),
    option("repeats", str, "What repeated edges do with their weights: sum, max, first or count."),
    option("missing", list[str], "An id that stands for no node. May be repeated.", metavar="ID"),
    option("layer", str, "The year, relation or matrix to read, of several."),
    option("sheet", str, "The sheet of a workbook, or the table of an R file."),
    option("label", str, "The column of known labels in a table of vectors.", metavar="COLUMN"),
    option("k", int, "The neighbours of each vector."),
    option("project", str, "Project two-mode data onto its members or groups.", metavar="MODE"),
    option("largest_component", bool, "Keep only the largest connected part."),
)


def take_reading(options: dict[str, Any]) -> dict[str, Any]:
    """Remove the reading flags from ``options``, and return those that the user set."""
    reading = given({flag.name: options.pop(flag.name) for flag in READING})
    if reading.pop("unweighted", False):
        if "weight" in reading:
            raise InputError("Give --weight or --unweighted, not both.")
        reading["weight"] = False
    return reading


def read_input(file: str | None, reading: dict[str, Any], prefer_directed: bool = False) -> Graph:
    """The graph that the command line names."""
    from coreperiphery.graph.internal import origin_of, replaced

    options = dict(reading)
    example = options.pop("example", None)
    steps: dict[str, Any] = {
        name: options.pop(name) for name in ("project", "largest_component") if name in options
    }
    if example is not None and file is None:
        from coreperiphery.io.examples import example_graph

        graph = example_graph(example, **options)
    elif file is not None and example is None:
        from coreperiphery.io.read import read_graph

        graph = read_graph(file, prefer_directed=prefer_directed, **options)
    else:
        raise InputError("Give one network: a FILE, or an example such as --example karate.")
    if not steps:
        return graph
    origin = dataclasses.replace(origin_of(graph), options={**origin_of(graph).options, **steps})
    if "project" in steps:
        graph = graph.project(steps["project"])
    if steps.get("largest_component"):
        graph = graph.largest_component()
    return replaced(graph, origin=origin)  # so that the report can repeat the whole command
