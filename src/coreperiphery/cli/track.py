"""``coreperiphery track``."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from coreperiphery.cli.console import (
    print_json,
    print_verdict,
    raised_warnings,
    tell,
    tell_notes,
    wrapped,
)
from coreperiphery.cli.options import AsJson, Quiet, SeedFlag, Threads, given, option, with_options
from coreperiphery.cli.output import check_folder
from coreperiphery.cli.reading import READING, take_reading
from coreperiphery.errors import InputError

if TYPE_CHECKING:
    from coreperiphery.tracking.timeline import Timeline

_PERIODS = (
    option("time", str, "The column of times or layers; by default detected.", metavar="COLUMN"),
    option("every", str, "hour, day, week, month, quarter, year, or a width.", metavar="UNIT"),
    option("start", str, "Leave out the rows before this time.", metavar="TIME"),
    option("end", str, "Leave out the rows after this time.", metavar="TIME"),
)
_NOT_FOR_PERIODS = ("example", "label", "k", "project", "largest_component")


def command() -> Callable[..., None]:
    reading = [flag for flag in READING if flag.name not in _NOT_FOR_PERIODS]
    return with_options(_track, [*_PERIODS, *reading])


def _track(
    files: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE...", help="Edges with a column of times, or one file for each period."
        ),
    ],
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="FOLDER", help="Write report.html and the tables."),
    ] = None,
    unordered: Annotated[
        bool, typer.Option("--unordered", help="These are layers or subjects, in no order.")
    ] = False,
    weighted: Annotated[bool, typer.Option(help="--no-weighted counts every edge once.")] = True,
    draws: Annotated[
        int | None, typer.Option(help="Draws for the test; by default set by the size.")
    ] = None,
    seed: SeedFlag = 0,
    threads: Threads = None,
    as_json: AsJson = False,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Say who entered the core and who left it, and whether that is more than noise."""
    from coreperiphery._runtime import speaking
    from coreperiphery.graph.internal import reading_warnings
    from coreperiphery.io.periods.reading import read_files, read_periods
    from coreperiphery.storage.folders import REPORT_FILE, save
    from coreperiphery.tracking.track import checked, track

    checked(draws, seed, threads)
    if output is not None:
        check_folder(output, *files, options.get("nodes"))
    timing = given({flag.name: options.pop(flag.name) for flag in _PERIODS})
    reading = take_reading(dict.fromkeys(_NOT_FOR_PERIODS) | options)
    if len(files) > 1 and timing:
        raise InputError(
            f"Several files are one period each, so {next(iter(timing))}= does not apply. Leave it "
            "out, or join the files into one."
        )
    with speaking(not quiet):
        if len(files) > 1:
            graphs = read_files(files, **reading)
        else:
            graphs = read_periods(files[0], **timing, **reading)
        with raised_warnings() as raised:
            timeline = track(
                graphs,
                weighted=weighted,
                ordered=not unordered,
                draws=draws,
                rng=seed,
                threads=threads,
            )
        doubts = (*reading_warnings(timeline.graph), *raised)
        tell_notes([*timeline.graph.notes, *timeline.notes], quiet, doubts)
        if output is not None:
            save(timeline, output)
    report = None if output is None else str(Path(output).expanduser().resolve() / REPORT_FILE)
    if as_json:
        tables = timeline.tables
        print_json(
            {
                "verdict": timeline.verdict,
                "warnings": doubts,
                "confirmed": tables["changes"].query("confirmed"),
                "periods": tables["periods"],
                "stats": timeline.stats,
                "notes": timeline.notes,
                "report": report,
            }
        )
    else:
        _print_summary(timeline, doubts)
    if not quiet:
        tell(f"\nReport: {report}" if report else "\nAdd -o FOLDER for the report and the tables.")


def _print_summary(timeline: Timeline, warnings: tuple[str, ...]) -> None:
    from coreperiphery.tracking.timeline import describe_periods

    print(wrapped(describe_periods(timeline), "Network: "), end="\n\n")
    print_verdict(timeline.verdict, warnings)
