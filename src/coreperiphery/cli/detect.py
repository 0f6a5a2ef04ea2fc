"""``coreperiphery detect``."""

from __future__ import annotations

import inspect
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coreperiphery.cli.complexes import complex_flags, take_complexes
from coreperiphery.cli.console import (
    in_flags,
    print_json,
    printable,
    raised_warnings,
    tell,
    tell_notes,
)
from coreperiphery.cli.guesses import refuse_guessed_method
from coreperiphery.cli.options import (
    AsJson,
    File,
    Master,
    Quiet,
    SeedFlag,
    Threads,
    given,
    named_in,
    options_from,
    with_options,
)
from coreperiphery.cli.output import check_file, check_folder
from coreperiphery.cli.reading import READING, read_input, take_reading
from coreperiphery.errors import InputError, check_choice
from coreperiphery.methods.table import METHODS, Method, find_method

if TYPE_CHECKING:
    from coreperiphery.result import Result

EPILOG = f"Methods: {', '.join(METHODS)}. Each has its own options: detect METHOD --help."

_TABLE_SUFFIXES = (".csv", ".tsv", ".parquet", ".graphml", ".gexf")
_SETS_SUFFIX = ".txt"
_OTHER_FILE_SUFFIXES = (".xlsx", ".xls", ".json", ".html", ".gml", ".net", ".gz", ".zip", ".png")


def command(arguments: Sequence[str]) -> Callable[..., None]:
    refuse_guessed_method(arguments[0] if arguments else "")
    entry = named_in(arguments, find_method, METHODS)
    if entry is None:
        return with_options(_detect, READING)
    own = options_from(entry.function(), skip=("graph", "rng", "threads", "progress"))
    own += complex_flags() if entry.name == "greedy_growth" else []
    detect = with_options(_detect, [*own, *READING])
    detect.__doc__ = f"{entry.name}: {entry.purpose}. After {entry.paper}."
    return detect


def _detect(
    method: Annotated[str, typer.Argument(metavar="METHOD", help="The method to run.")],
    file: File = None,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="PATH",
            help=f"A folder for the whole result, or a file: {', '.join(_TABLE_SUFFIXES)}, or "
            ".txt for one cluster a line. Without it the node table is printed as CSV.",
        ),
    ] = None,
    test: Annotated[
        str | None,
        typer.Option(
            metavar="NULL",
            help="Test against erdos_renyi, degrees, configuration, chung_lu or spatial.",
        ),
    ] = None,
    test_draws: Annotated[int | None, typer.Option(help="Null graphs for --test.")] = None,
    engine: Annotated[
        str, typer.Option(help="memory, or spark for dominance and relative_centrality.")
    ] = "memory",
    master: Master = None,
    in_memory_edges: Annotated[
        int | None,
        typer.Option(help="Dominance leaves Spark once this few edges remain; 0 for never."),
    ] = None,
    spark_rounds: Annotated[
        int | None, typer.Option(help="The most rounds of dominance on Spark.")
    ] = None,
    seed: SeedFlag = 0,
    threads: Threads = None,
    as_json: AsJson = False,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Run one method."""
    from coreperiphery._runtime import speaking

    entry, reading = find_method(method), take_reading(options)
    check_choice("engine", engine, ("memory", "spark"))
    inputs = file, reading.get("nodes")
    write_complexes = take_complexes(options, *inputs, output)
    _check_options(entry, given(options) | {"rng": seed, "threads": threads})
    if engine == "spark":
        if file is None or test is not None or (as_json and output is None):
            raise InputError("--engine spark needs a FILE, and -o with --json, and has no --test.")
        from coreperiphery.cli.spark import run_on_spark

        chosen = given(
            options | {"in_memory_edges": in_memory_edges, "max_iterations": spark_rounds}
        )
        with speaking(not quiet):
            stats = run_on_spark(
                entry.name, file, output, master=master, options=chosen, reading=reading
            )
        _report_spark(entry.name, stats, as_json=as_json, quiet=quiet)
        return
    if (master, in_memory_edges, spark_rounds) != (None, None, None):
        raise InputError("--master, --in-memory-edges and --spark-rounds go with --engine spark.")
    if test_draws is not None and test is None:
        raise InputError("--test-draws goes with --test, which names the null model.")

    from coreperiphery.graph.internal import reading_warnings
    from coreperiphery.methods.dispatch import detect

    asked = given({"null": test, "draws": test_draws})
    if asked:
        from coreperiphery.inference.significance import check_test

        check_test(entry, **asked)
    write = None if output is None else _writer(entry.name, output, inputs)
    with speaking(not quiet):
        graph = read_input(file, reading, prefer_directed=entry.uses_direction(options))
        tell_notes(graph.notes, quiet, reading_warnings(graph))
        with raised_warnings() as warnings:
            result = detect(graph, entry.name, rng=seed, threads=threads, **given(options))
        tested = None
        if test is not None:
            from coreperiphery.inference.significance import significance

            with raised_warnings() as of_the_test:
                tested = significance(result, rng=seed, threads=threads, **asked)
            warnings += of_the_test
        for writer in filter(None, (write, write_complexes)):  # last, since a test can be refused
            writer(result)
    _report(result, tested, warnings, stored=write is not None, as_json=as_json, quiet=quiet)


def _check_options(entry: Method, options: dict[str, Any]) -> None:
    from coreperiphery._runtime import Notes, resolve_seed, thread_count
    from coreperiphery.methods.wrapper import checked_options

    checked_options(entry.name, inspect.signature(entry.function()).parameters, options, Notes())
    resolve_seed(options["rng"])
    thread_count(options["threads"])


def _writer(method: str, output: str, inputs: Sequence[str | None]) -> Callable[[Result], None]:
    """How to write the result, checked before any work is done."""
    import coreperiphery as cp

    path = Path(output).expanduser()
    suffix = "" if output.endswith(("/", os.sep)) else path.suffix.lower()
    if suffix in (*_TABLE_SUFFIXES, _SETS_SUFFIX):
        check_file(output, *inputs)
    if suffix in _TABLE_SUFFIXES:
        return lambda result: cp.write(result, path)
    if suffix == _SETS_SUFFIX and method in ("greedy_growth", "dominance"):
        sets = cp.cluster_sets if method == "greedy_growth" else cp.candidate_sets
        return lambda result: cp.write_groups(sets(result), path)
    if suffix in (_SETS_SUFFIX, *_OTHER_FILE_SUFFIXES):
        raise InputError(
            f"A result of {method} cannot be written as {suffix}. Name a folder, or a file that "
            f"ends in {', '.join(_TABLE_SUFFIXES)}."
        )
    check_folder(output, *inputs)
    return lambda result: cp.save(result, output)


def _report(
    result: Result, tested: Any, warnings: list[str], *, stored: bool, as_json: bool, quiet: bool
) -> None:
    from coreperiphery.graph.internal import reading_warnings
    from coreperiphery.io.files.csv_export import write_csv
    from coreperiphery.result import annotated, core_size, summary

    if as_json:
        facts = {
            "method": result.method,
            "params": result.params,
            "core_size": core_size(result),
            "stats": result.stats,
            "notes": [*result.graph.notes, *result.notes],
            "warnings": [*reading_warnings(result.graph), *warnings],
        }
        if tested is not None:
            fields = ("null", "draws", "statistic", "observed", "p_value", "pairs", "notes")
            facts["significance"] = {name: getattr(tested, name) for name in fields}
        print_json(facts if stored else facts | {"nodes": result.nodes.reset_index()})
        return
    text = summary(result) + ("" if tested is None else f"\n{tested!r}")
    for warning in warnings:
        text = text.replace(f"note: {warning}", f"warning: {warning}")
    text = in_flags(text)
    if stored:
        print(printable(text))
        return
    write_csv(annotated(result.graph, result.nodes).nodes, sys.stdout.buffer, index=True)
    sys.stdout.flush()
    if tested is not None or not quiet:
        tell(text)
    else:
        tell_notes((), quiet, warnings)


def _report_spark(method: str, stats: dict[str, Any], *, as_json: bool, quiet: bool) -> None:
    if as_json:
        print_json({"method": method, "stats": stats})
    elif not quiet:
        tell("\n".join([f"{method} on Spark:", *(f"  {k}: {v}" for k, v in stats.items())]))
