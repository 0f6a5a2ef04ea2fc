"""``coreperiphery info``."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from coreperiphery.cli.console import in_flags, print_json, wrapped
from coreperiphery.cli.options import AsJson, File, Quiet, with_options
from coreperiphery.cli.reading import READING, read_input, take_reading

if TYPE_CHECKING:
    from coreperiphery.graph.model import Graph

_SHOWN = 5


def command() -> Callable[..., None]:
    return with_options(_info, READING)


def graph_facts(graph: Graph) -> dict[str, Any]:
    """What was read, in figures."""
    import numpy as np
    from scipy.sparse.csgraph import connected_components

    from coreperiphery.graph.internal import (
        edges_of,
        labels_of,
        loop_count,
        matrix_of,
        reading_warnings,
    )

    sizes = np.bincount(connected_components(matrix_of(graph), directed=False)[1])
    return {
        "n_nodes": graph.n_nodes,
        "n_edges": graph.n_edges,
        "directed": graph.directed,
        "weighted": graph.weighted,
        "two_mode": graph.two_mode,
        "loops": loop_count(graph),
        "weight_sum": float(edges_of(graph)[2].sum()) if graph.weighted else None,
        "isolated_nodes": int((sizes == 1).sum()),
        "components": len(sizes),
        "largest_component": int(sizes.max(initial=0)),
        "first_nodes": labels_of(graph)[:_SHOWN].tolist(),
        "first_edges": _first_edges(graph),
        "node_columns": list(graph.nodes.columns),
        "notes": graph.notes,
        "warnings": reading_warnings(graph),
    }


def _first_edges(graph: Graph) -> list[list[Any]]:
    """The ends, and any weight, of the first edges in the order of the nodes."""
    from coreperiphery.graph.internal import edges_of, labels_of

    sources, targets, weights = (each[:_SHOWN] for each in edges_of(graph))
    columns = [labels_of(graph)[sources], labels_of(graph)[targets], *[weights] * graph.weighted]
    return [list(edge) for edge in zip(*(each.tolist() for each in columns), strict=True)]


def _info(file: File = None, as_json: AsJson = False, quiet: Quiet = False, **options: Any) -> None:
    """Show what is read from a file, and everything that is assumed."""
    from coreperiphery._runtime import speaking
    from coreperiphery.result import format_value

    with speaking(not quiet):
        facts = graph_facts(read_input(file, take_reading(options)))
    if as_json:
        print_json(facts)
        return
    warnings, edges = facts.pop("warnings"), facts.pop("first_edges")
    notes = [note for note in facts.pop("notes") if note not in warnings]
    for key, value in facts.items():
        text = ", ".join(map(repr, value)) if isinstance(value, list) else format_value(value)
        name = key.removeprefix("n_").replace("_", " ").capitalize()
        print(wrapped(text or "none", f"{name:<19}"))
    link = "->" if facts["directed"] else "--"
    for at, (source, target, *weight) in enumerate(edges):
        text = f"{source!r} {link} {target!r}" + "".join(f"  {each:g}" for each in weight)
        print(wrapped(text, f"{'' if at else 'First edges':<19}"))
    if not (notes or warnings):
        print("\nNothing was assumed or changed.")
    for heading, lines in (("Assumed or changed", notes), ("Warnings", warnings)):
        print(f"\n{heading}:\n" if lines else "", end="")
        for line in lines:
            print(wrapped(in_flags(line), "- "))
