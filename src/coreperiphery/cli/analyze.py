"""``coreperiphery analyze``."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coreperiphery.cli.console import in_flags, print_json, tell, tell_notes, wrapped
from coreperiphery.cli.info import graph_facts
from coreperiphery.cli.options import AsJson, File, Quiet, SeedFlag, Threads, with_options
from coreperiphery.cli.reading import READING, read_input, take_reading

if TYPE_CHECKING:
    from coreperiphery.analysis.outcome import Analysis

_LEADERS = 20


def command() -> Callable[..., None]:
    return with_options(_analyze, READING)


def _analyze(
    file: File = None,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Write report.html and the tables."),
    ] = None,
    methods: Annotated[
        str | None,
        typer.Option(metavar="NAME,NAME", help="Run these methods, not those that suit the data."),
    ] = None,
    draws: Annotated[
        int | None, typer.Option(help="Random graphs for each test; by default set by the size.")
    ] = None,
    starts: Annotated[
        int | None, typer.Option(help="Starts of each search; by default set by the size.")
    ] = None,
    weighted: Annotated[
        bool | None, typer.Option(help="--no-weighted gives the verdict of the edges alone.")
    ] = None,
    correlation: Annotated[
        bool | None, typer.Option(help="Whether the weights are correlations; by default detected.")
    ] = None,
    fraction: Annotated[
        float | None,
        typer.Option(help="The share of the nodes to put in the core, if there is one."),
    ] = None,
    seed: SeedFlag = 0,
    threads: Threads = None,
    as_json: AsJson = False,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Say whether a network has a core, who is in it, and how sure that is."""
    from coreperiphery._runtime import speaking
    from coreperiphery.graph.internal import reading_warnings
    from coreperiphery.storage.replace import check_replaceable

    if output is not None:
        check_replaceable(Path(output).expanduser())
    with speaking(not quiet):
        graph = read_input(file, take_reading(options))
        tell_notes(graph.notes, quiet, reading_warnings(graph))
        from coreperiphery.analysis.analyze import analyze
        from coreperiphery.storage.folders import REPORT_FILE, save

        analysis = analyze(
            graph,
            methods=methods,
            draws=draws,
            starts=starts,
            weighted=weighted,
            correlation=correlation,
            fraction=fraction,
            rng=seed,
            threads=threads,
        )
        tell_notes(analysis.notes, quiet)
        if output is not None:
            save(analysis, output)
    report = None if output is None else str(Path(output).expanduser().resolve() / REPORT_FILE)
    if as_json:
        print_json(_facts(analysis) | {"report": report})
    else:
        _print_summary(analysis)
    if not quiet:
        tell(f"\nReport: {report}" if report else "\nAdd -o FOLDER for the report and the tables.")


def _facts(analysis: Analysis) -> dict[str, Any]:
    from coreperiphery.analysis.leaders import leading_order
    from coreperiphery.graph.internal import reading_warnings
    from coreperiphery.result import core_size

    leaders = analysis.nodes.iloc[leading_order(analysis)[: min(core_size(analysis), _LEADERS)]]
    shown = ["group", "coreness", "core_probability", "rank_low", "rank_high", "degree"]
    return {
        "answer": dataclasses.asdict(analysis.answer),
        "verdict": analysis.verdict,
        "warnings": reading_warnings(analysis.graph),
        "leaders": leaders[shown].reset_index(),
        "graph": graph_facts(analysis.graph),
        "structure": analysis.structure,
        "ranking": analysis.ranking,
        "models": analysis.tables["models"],
        "stats": analysis.stats,
        "notes": analysis.notes,
        "results": {
            method: {"core_size": core_size(result), "stats": result.stats, "notes": result.notes}
            for method, result in analysis.results.items()
        },
    }


def _print_summary(analysis: Analysis) -> None:
    from coreperiphery.graph.internal import describe, reading_warnings

    answer, *details = analysis.verdict
    print(f"Network: {describe(analysis.graph)}\n")
    for warning in reading_warnings(analysis.graph):  # a wrong graph makes all the rest wrong
        print(wrapped(in_flags(warning), "Warning: "), end="\n\n")
    print(wrapped(in_flags(answer)), end="\n\n")
    for sentence in details:
        print(wrapped(in_flags(sentence), "- "))
