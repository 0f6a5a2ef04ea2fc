"""Save a result, an analysis or a timeline, and load it again."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from coreperiphery._runtime import Notes
from coreperiphery.analysis.answer import Answer, cores_of
from coreperiphery.analysis.outcome import Analysis
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import origin_of
from coreperiphery.graph.model import Graph
from coreperiphery.inference.significance import Significance
from coreperiphery.io.files.csv_export import write_csv
from coreperiphery.result import Findings, Result, annotated
from coreperiphery.storage import parts
from coreperiphery.storage.frames import read_frame, write_frame
from coreperiphery.storage.replace import (
    ANALYSIS_FILE,
    RESULT_FILE,
    TEST_FILE,
    TIMELINE_FILE,
    is_named_like_a_file,
    read_manifest,
    replacing,
    set_aside_path,
)
from coreperiphery.storage.values import decode, encode
from coreperiphery.tracking.timeline import Timeline

REPORT_FILE = "report.html"
_GRAPH_FOLDER, _PERIODS_FOLDER = "graph", "graphs"
_TEST_FIELDS = [each.name for each in dataclasses.fields(Significance) if each.name[0] != "_"]


def save(
    result: Result | Analysis | Timeline | Significance, folder: str | os.PathLike[str]
) -> None:
    """Store a result or an analysis, with its graph, so that :func:`load` brings it back.

    Every table is also written as CSV, and an analysis or a timeline gets its ``report.html``.
    A run that fails or is interrupted leaves earlier output whole, and files that you added stay.

    Parameters
    ----------
    result
        What a method, :func:`analyze`, :func:`track` or :func:`significance` returned. A test has
        no graph.
    folder
        A new or empty folder, or one that ``save`` wrote before.
    """
    if not isinstance(result, Result | Analysis | Timeline | Significance):
        raise InputError(
            f"save takes a result, an analysis, a timeline or a test, not a "
            f"{type(result).__name__}. Use write for a graph."
        )
    if is_named_like_a_file(folder):
        Notes().warn(
            f"save makes {folder} a folder, not a file. For one file, use write with a name that "
            "ends in .csv or .graphml. The report of an analysis is report.html in the folder."
        )
    try:
        with replacing(Path(folder).expanduser(), _input_files(result)) as staging:
            if isinstance(result, Significance):
                return _write_test(result, staging)
            parts.write_graph(result.graph, staging / _GRAPH_FOLDER)
            if isinstance(result, Analysis):
                _write_analysis(result, staging)
            elif isinstance(result, Timeline):
                _write_timeline(result, staging)
            else:
                _write_result(result, staging, part_of_analysis=False)
    except OSError as error:
        raise InputError(f"Cannot write {folder}: {error.strerror or error}.") from error


def _input_files(result: Any) -> list[Any]:
    if isinstance(result, Significance):
        return []
    graphs = [result.graph, *(result.graphs.values() if isinstance(result, Timeline) else ())]
    origins = map(origin_of, graphs)
    return [each for origin in origins for each in (origin.path, origin.options.get("nodes"))]


def load(folder: str | os.PathLike[str]) -> Any:
    """Bring back what :func:`save` stored. Nothing in the folder is run as code.

    Parameters
    ----------
    folder
        The folder of a result, a timeline or an analysis, or of one method within an analysis.

    Returns
    -------
    Result, Analysis, Timeline or Significance
    """
    path = Path(folder).expanduser().resolve()
    if not path.exists() and set_aside_path(path).is_dir():
        path = set_aside_path(path)
    if not path.is_dir():
        raise InputError(f"There is no folder {folder}. load takes one that save wrote.")
    manifest = read_manifest(path)
    if manifest is None:
        raise InputError(
            f"{folder} has no readable {RESULT_FILE} or {ANALYSIS_FILE} of coreperiphery's, "
            "so it is not a stored result."
        )
    try:
        if "null" in manifest:
            return _read_test(manifest, path)
        home = path.parent if manifest.get("part_of_analysis") else path
        graph = parts.read_graph(home / _GRAPH_FOLDER)
        if "periods" in manifest:
            return _read_timeline(manifest, path, graph)
        reader = _read_analysis if "structure" in manifest else _read_result
        return reader(manifest, path, graph)
    except FileNotFoundError as error:
        raise InputError(f"{folder} is incomplete: {error.filename} is missing.") from error
    except (OSError, ValueError, LookupError, TypeError, RuntimeError, pa.ArrowException) as error:
        raise InputError(f"{folder} is damaged and cannot be loaded: {error!r}.") from error


def _write_shared(result: Findings, folder: Path) -> dict[str, Any]:
    """Write what results and analyses both have, and return its entries of the manifest."""
    write_frame(result.nodes, folder / "nodes.parquet")
    write_csv(annotated(result.graph, result.nodes).nodes, folder / "nodes.csv", index=True)
    return {
        "params": parts.write_params(result.params, folder),
        "stats": parts.encode_each(result.stats),
        "notes": result.notes,
        "tables": parts.write_tables(result.tables, folder),
    }


def _read_shared(manifest: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    return {
        "columns": read_frame(folder / "nodes.parquet"),
        "params": parts.read_params(manifest["params"], folder),
        "stats": parts.decode_each(manifest["stats"]),
        "notes": manifest["notes"],
        "tables": parts.read_tables(manifest["tables"], folder),
    }


def _write_result(result: Result, folder: Path, *, part_of_analysis: bool) -> None:
    content = {"method": result.method, **_write_shared(result, folder)}
    parts.write_manifest(folder / RESULT_FILE, {**content, "part_of_analysis": part_of_analysis})


def _read_result(manifest: Mapping[str, Any], folder: Path, graph: Graph) -> Result:
    return Result(manifest["method"], graph, **_read_shared(manifest, folder))


def _write_test(test: Significance, folder: Path) -> None:
    tables = {"draws": pd.DataFrame({"statistic": test.null_statistics}), "pairs": test.pairs}
    fields = {name: getattr(test, name) for name in _TEST_FIELDS}
    parts.write_manifest(
        folder / TEST_FILE, fields | {"tables": parts.write_tables(tables, folder)}
    )


def _read_test(manifest: Mapping[str, Any], folder: Path) -> Significance:
    tables = parts.read_tables(manifest["tables"], folder)
    fields = {name: manifest[name] for name in _TEST_FIELDS}
    fields["notes"] = tuple(fields["notes"])
    draws = tables["draws"]["statistic"].to_numpy()
    return Significance(**fields, _null_statistics=draws, _pairs=tables["pairs"])


def _write_timeline(timeline: Timeline, folder: Path) -> None:
    from coreperiphery.report.timeline_page import render_timeline  # brings in Matplotlib

    (folder / _PERIODS_FOLDER).mkdir()
    for number, graph in enumerate(timeline.graphs.values()):
        parts.write_graph(graph, folder / _PERIODS_FOLDER / str(number))
    (folder / REPORT_FILE).write_text(render_timeline(timeline), encoding="utf-8", errors="replace")
    content = {
        "periods": [encode(period, str) for period in timeline.graphs],
        "verdict": timeline.verdict,
        **_write_shared(timeline, folder),
    }
    parts.write_manifest(folder / TIMELINE_FILE, content)


def _read_timeline(manifest: Mapping[str, Any], folder: Path, graph: Graph) -> Timeline:
    graphs = {
        decode(period): parts.read_graph(folder / _PERIODS_FOLDER / str(number))
        for number, period in enumerate(manifest["periods"])
    }
    return Timeline(graphs, graph, verdict=manifest["verdict"], **_read_shared(manifest, folder))


def _write_analysis(analysis: Analysis, folder: Path) -> None:
    from coreperiphery.report.page import render_report  # brings in Matplotlib

    for method, result in analysis.results.items():
        (folder / method).mkdir()
        _write_result(result, folder / method, part_of_analysis=True)
    (folder / REPORT_FILE).write_text(render_report(analysis), encoding="utf-8", errors="replace")
    content = {
        "structure": analysis.structure,
        "answer": dataclasses.asdict(analysis.answer),
        "verdict": analysis.verdict,
        **_write_shared(analysis, folder),
        "results": list(analysis.results),
    }
    parts.write_manifest(folder / ANALYSIS_FILE, content)


def _answer_of(manifest: Mapping[str, Any]) -> Answer:
    """An analysis that was stored without an answer gives what its structure and figures tell."""
    if "answer" in manifest:
        return Answer(**manifest["answer"])
    stats = manifest["stats"]
    return Answer(
        cores_of(manifest["structure"]), direction=stats["design"], decided=stats["decided"]
    )


def _read_analysis(manifest: Mapping[str, Any], folder: Path, graph: Graph) -> Analysis:
    results = {}
    for method in manifest["results"]:
        stored = read_manifest(folder / method)
        if stored is None:
            raise FileNotFoundError(2, "missing", str(folder / method / RESULT_FILE))
        results[method] = _read_result(stored, folder / method, graph)
    return Analysis(
        manifest["structure"],
        graph,
        answer=_answer_of(manifest),
        verdict=manifest["verdict"],
        results=results,
        **_read_shared(manifest, folder),
    )
