"""``coreperiphery generate``."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from coreperiphery import generate as generators
from coreperiphery.cli.console import tell, telling_warnings
from coreperiphery.cli.options import Quiet, SeedFlag, given, named_in, options_from, with_options
from coreperiphery.cli.output import check_file
from coreperiphery.errors import InputError, check_choice

# The library's `spatial` takes arrays, so in the command that name is the planted graph.
_MODELS = {name: name for name in dir(generators)} | {"spatial": "spatial_two_block"}

EPILOG = f"Models: {', '.join(_MODELS)}. Each has its own options: generate MODEL --help."


def command(arguments: Sequence[str]) -> Callable[..., None]:
    model = named_in(arguments, _find_model, _MODELS)
    if model is None:
        return with_options(_generate, [])
    generate = with_options(_generate, options_from(model, skip=("rng", "threads", "progress")))
    generate.__doc__ = model.__doc__.partition("\n\n")[0].replace("``", "")
    return generate


def _find_model(name: str) -> Callable[..., Any]:
    name = name.replace("-", "_")
    check_choice("model", name, _MODELS)
    return getattr(generators, _MODELS[name])


def _generate(
    model: Annotated[str, typer.Argument(metavar="MODEL", help="The model to draw from.")],
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="An edge list (.csv, .tsv, .parquet), or the graph with its planted truth "
            "(.graphml, .gexf). Without it the edges are printed as CSV.",
        ),
    ] = None,
    truth: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Also write the nodes and the planted truth as CSV."),
    ] = None,
    seed: SeedFlag = 0,
    quiet: Quiet = False,
    **options: Any,
) -> None:
    """Draw a random network with a planted structure."""
    from coreperiphery._runtime import speaking
    from coreperiphery.graph.internal import describe
    from coreperiphery.io.files.csv_export import write_csv
    from coreperiphery.io.write import edge_table, format_suffix, write

    if output is not None:
        if model == "periods" and not output.lower().endswith(".csv"):
            raise InputError(f"Periods are written as one .csv file, not as {output!r}.")
        format_suffix(output)
        check_file(output)
    if truth is not None:
        check_file(truth, output)
    with speaking(not quiet), telling_warnings():
        graph = _find_model(model)(rng=seed, **given(options))
    if isinstance(graph, dict):
        return _write_periods(graph, output, truth, quiet)
    if output is None:
        write_csv(edge_table(graph), sys.stdout.buffer, index=False)
    else:
        write(graph, output)
    if truth is not None:
        write_csv(graph.nodes, truth, index=True)
    if not quiet:
        tell(f"Drew {describe(graph)}.")


def _write_periods(
    graphs: dict[int, Any], output: str | None, truth: str | None, quiet: bool
) -> None:
    import pandas as pd

    from coreperiphery.io.files.csv_export import write_csv
    from coreperiphery.io.write import edge_table

    def stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
        return pd.concat(tables, keys=list(graphs), names=["period"]).reset_index("period")

    edges = stacked([edge_table(graph) for graph in graphs.values()])
    write_csv(edges, sys.stdout.buffer if output is None else output, index=False)
    if truth is not None:
        write_csv(stacked([graph.nodes for graph in graphs.values()]), truth, index=True)
    if not quiet:
        tell(f"Drew {len(graphs):,} periods with {len(edges):,} edges in all.")
