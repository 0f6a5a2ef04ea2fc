"""``--engine spark``, for ``analyze`` and ``detect``."""

from __future__ import annotations

import dataclasses
import sys
import warnings
from collections.abc import Collection, Mapping
from typing import Any

from coreperiphery.cli.console import telling_warnings
from coreperiphery.errors import InputError, check_integer

_OPTIONS = {
    "analyze": ("in_memory_edges", "rng"),
    "dominance": ("in_memory_edges", "max_iterations"),
    "relative_centrality": ("variant", "steps", "hops", "passes", "neighbors", "fraction"),
}
# Values that ask for what Spark does anyway.
_IMPLIED: dict[str, dict[str, Any]] = {
    "analyze": {"weighted": False, "correlation": False, "draws": 0, "starts": 0},
    "dominance": {"hops": 1, "orders": 0},
    "relative_centrality": {"ties": "centrality"},
}
_READING = ("format", "source", "target", "weight", "header", "separator", "directed")


def run_on_spark(
    method: str,
    path: str,
    output: str | None,
    *,
    master: str | None,
    options: Mapping[str, Any],
    reading: Mapping[str, Any],
) -> dict[str, Any]:
    """Run a method or ``analyze`` on an edge list, write its node table, and return its figures.

    Without ``output`` a method's table goes to standard output as CSV.
    """
    if method not in _OPTIONS:
        raise InputError(f"Spark runs dominance and relative_centrality, but not {method}.")
    options = {
        key: value for key, value in options.items() if (key, value) not in _IMPLIED[method].items()
    }
    _refuse_others(options, _OPTIONS[method])
    _refuse_others(reading, _READING)
    for name, low in (("in_memory_edges", 0), ("max_iterations", 1), ("rng", 0)):
        check_integer(name, options.get(name, low), low=low)
    if reading.get("format", "edges") != "edges":
        raise InputError("Spark reads only edge lists, as text or Parquet. Leave out --format.")
    if path == "-":
        raise InputError("Spark cannot read standard input. Name a file or a folder.")
    with warnings.catch_warnings(action="ignore"), telling_warnings():  # ours, not Spark's
        stats = _run(method, path, output, master, dict(options), reading)
    return stats


def _refuse_others(given: Mapping[str, Any], supported: Collection[str]) -> None:
    for name in given:
        if name not in supported:
            raise InputError(
                f"--{name.replace('_', '-')} is not available on Spark. Leave it out, or leave out "
                "--engine spark."
            )


def _run(
    method: str,
    path: str,
    output: str | None,
    master: str | None,
    options: dict[str, Any],
    reading: Mapping[str, Any],
) -> dict[str, Any]:
    from coreperiphery import spark
    from coreperiphery._runtime import Notes
    from coreperiphery.io.options import Options
    from coreperiphery.spark.reading import check_input, read_edges
    from coreperiphery.spark.session import java_errors, reason, session
    from coreperiphery.spark.writing import check_output, stream_csv, write_nodes

    uses_direction = method == "relative_centrality"
    how_to_read = Options(prefer_directed=uses_direction, **reading)
    check_input(path)
    if output is not None:
        check_output(output)
    with session(master) as running:
        try:
            edges, directed = read_edges(running, path, how_to_read, Notes())
            direction = {"directed": directed} if uses_direction else {}
            if method == "analyze":
                analysis = spark.analyze(edges, **options)
                if output is not None:
                    write_nodes(analysis.nodes, output)
                answer = dataclasses.asdict(analysis.answer)
                return {"answer": answer, "verdict": analysis.verdict, "stats": analysis.stats}
            nodes = getattr(spark, method)(edges, **options, **direction)
            if output is None:
                stream_csv(nodes, sys.stdout.buffer)
                sys.stdout.flush()
            else:
                write_nodes(nodes, output)
        except java_errors() as error:
            raise InputError(f"Spark could not finish: {reason(error)}") from error
        return dict(sorted(nodes.schema["core"].metadata.items())) | direction
