"""``coreperiphery analyze``."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coreperiphery.cli.console import print_json, tell, tell_notes, wrapped
from coreperiphery.cli.info import graph_facts
from coreperiphery.cli.options import AsJson, File, Quiet, SeedFlag, Threads, with_options
from coreperiphery.cli.reading import READING, read_input, take_reading

if TYPE_CHECKING:
    from coreperiphery.analysis.outcome import Analysis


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
    seed: SeedFlag = 0,
    threads: Threads = None,
    as_json: AsJson = False,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Say whether a network has a core, who is in it, and how sure that is."""
    from coreperiphery._runtime import speaking
    from coreperiphery.storage.replace import check_replaceable

    if output is not None:
        check_replaceable(Path(output).expanduser())
    with speaking(not quiet):
        graph = read_input(file, take_reading(options))
        tell_notes(graph.notes, quiet)
        from coreperiphery.analysis.analyze import analyze
        from coreperiphery.storage.folders import REPORT_FILE, save

        analysis = analyze(
            graph, methods=methods, draws=draws, starts=starts, rng=seed, threads=threads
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
    from coreperiphery.result import core_size

    return {
        "graph": graph_facts(analysis.graph),
        "structure": analysis.structure,
        "verdict": analysis.verdict,
        "ranking": analysis.ranking,
        "stats": analysis.stats,
        "notes": analysis.notes,
        "results": {
            method: {"core_size": core_size(result), "stats": result.stats, "notes": result.notes}
            for method, result in analysis.results.items()
        },
    }


def _print_summary(analysis: Analysis) -> None:
    from coreperiphery.analysis.verdict import STRUCTURE_NAMES, method_summary
    from coreperiphery.graph.internal import describe

    answer, *details = analysis.verdict
    print(f"Network: {describe(analysis.graph)}\n\n{wrapped(answer)}\n")
    for sentence in details:
        print(wrapped(sentence, "- "))
    print("\nNats saved against a random graph (more is better):")
    for structure, saved in analysis.ranking[["structure", "nats_saved"]].to_numpy():
        figure = f"{saved:,.1f}" if saved == saved else "no fit"
        print(f"  {STRUCTURE_NAMES[structure]:<32}{figure:>14}")
    if analysis.results:
        print("\nEach method's own core (a method returns one even from noise):")
    for method, result in analysis.results.items():
        print(wrapped(method_summary(result), f"  {method:<21}"))
