"""``coreperiphery info``."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from coreperiphery.cli.console import in_flags, print_json, wrapped
from coreperiphery.cli.options import AsJson, File, Quiet, with_options
from coreperiphery.cli.reading import READING, read_input, take_reading

if TYPE_CHECKING:
    from coreperiphery.graph.model import Graph


def command() -> Callable[..., None]:
    return with_options(_info, READING)


def graph_facts(graph: Graph) -> dict[str, Any]:
    """What was read, in figures."""
    import numpy as np
    from scipy.sparse.csgraph import connected_components

    from coreperiphery.graph.internal import edges_of, labels_of, loop_count, matrix_of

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
        "first_nodes": labels_of(graph)[:5].tolist(),
        "node_columns": list(graph.nodes.columns),
        "notes": graph.notes,
    }


def _info(file: File = None, as_json: AsJson = False, quiet: Quiet = False, **options: Any) -> None:
    """Show what is read from a file, and everything that is assumed."""
    from coreperiphery._runtime import speaking
    from coreperiphery.result import format_value

    with speaking(not quiet):
        facts = graph_facts(read_input(file, take_reading(options)))
    if as_json:
        print_json(facts)
        return
    notes = facts.pop("notes")
    for key, value in facts.items():
        text = ", ".join(map(repr, value)) if isinstance(value, list) else format_value(value)
        name = key.removeprefix("n_").replace("_", " ").capitalize()
        print(wrapped(text or "none", f"{name:<19}"))
    print("\nAssumed or changed:" if notes else "\nNothing was assumed or changed.")
    for note in notes:
        print(wrapped(in_flags(note), "- "))
