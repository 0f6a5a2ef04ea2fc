"""The pieces of a stored folder: the manifest, the graph, the options and the tables."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._version import __version__
from coreperiphery.graph.build import graph_from_pairs
from coreperiphery.graph.internal import edges_of, origin_of
from coreperiphery.graph.model import Graph, Origin
from coreperiphery.io.files.csv_export import write_csv
from coreperiphery.result import CallableName
from coreperiphery.storage.frames import read_frame, write_frame
from coreperiphery.storage.replace import FORMAT_NAME, FORMAT_VERSION, files_in
from coreperiphery.storage.values import decode, encode


def write_manifest(path: Path, content: Mapping[str, Any]) -> None:
    """Write the JSON file of a folder, last of all: it lists the files beside it as ours."""
    _write_json(
        path,
        {
            "format": FORMAT_NAME,
            "format_version": FORMAT_VERSION,
            "package_version": __version__,
            **content,
            "files": [*files_in(path.parent), path.name],
        },
    )


def _write_json(path: Path, content: Mapping[str, Any]) -> None:
    path.write_text(json.dumps(content, indent=2, allow_nan=False) + "\n", encoding="utf-8")


def encode_each(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: encode(value, str) for name, value in values.items()}


def decode_each(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: decode(value) for name, value in values.items()}


def write_graph(graph: Graph, folder: Path) -> None:
    """Store the nodes, and each edge once by the positions of its ends."""
    folder.mkdir()
    write_frame(graph.nodes, folder / "nodes.parquet")
    sources, targets, weights = edges_of(graph)
    edges = {"source": sources, "target": targets} | ({"weight": weights} if graph.weighted else {})
    with (folder / "edges.parquet").open("wb") as stream:
        pd.DataFrame(edges, copy=False).to_parquet(stream, index=False, use_dictionary=False)
    origin = origin_of(graph)
    _write_json(
        folder / "graph.json",
        {
            "directed": graph.directed,
            "two_mode": graph.two_mode,
            "notes": graph.notes,
            "user_order": origin.user_order,
            "neighbors": encode(origin.neighbors, str),
            "path": origin.path,
            "added_repeats": origin.added_repeats,
            "warnings": origin.warnings,
            "projected": origin.projected,
            "looks_two_mode": origin.looks_two_mode,
            "mode_names": origin.mode_names,
            "options": {
                name: encode(value, lambda other: f"<{type(other).__name__}>")
                if not isinstance(value, Path)
                else str(value)
                for name, value in origin.options.items()
            },
        },
    )


def read_graph(folder: Path) -> Graph:
    facts = json.loads((folder / "graph.json").read_text(encoding="utf-8"))
    nodes = read_frame(folder / "nodes.parquet")
    with (folder / "edges.parquet").open("rb") as stream:
        edges = pd.read_parquet(stream)
    options = decode_each(facts["options"])
    # The first folders of format 1 say this in a note only.
    added = facts.get("added_repeats", any("weights are added" in n for n in facts["notes"]))
    return graph_from_pairs(
        len(nodes),
        edges["source"].to_numpy(),
        edges["target"].to_numpy(),
        directed=facts["directed"],
        weights=edges["weight"].to_numpy() if "weight" in edges else None,
        nodes=nodes,
        two_mode=facts["two_mode"],
        notes=facts["notes"],
        origin=Origin(
            facts["user_order"],
            facts["neighbors"],
            facts["path"],
            options,
            added,
            warnings=tuple(facts.get("warnings", ())),
            projected=facts.get("projected", False),
            looks_two_mode=facts.get("looks_two_mode", False),
            mode_names=tuple(facts["mode_names"]) if facts.get("mode_names") else None,
        ),
    )


def write_tables(tables: Mapping[str, pd.DataFrame], folder: Path) -> list[str]:
    """Each table as Parquet, for ``load``, and as CSV, for people. Returns their names."""
    for name, table in tables.items():
        write_frame(table, folder / f"{name}.parquet")
        numbered = table.index.name is None and table.index.equals(pd.RangeIndex(len(table)))
        write_csv(table, folder / f"{name}.csv", index=not numbered)
    return list(tables)


def read_tables(names: list[str], folder: Path) -> dict[str, pd.DataFrame]:
    return {name: read_frame(folder / f"{name}.parquet") for name in names}


def write_params(params: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    """The JSON form of the options. Arrays go to tables, and functions leave only their names."""
    encoded = {}
    for name, value in params.items():
        if isinstance(value, Mapping):
            value = dict(value)
        if isinstance(value, pd.DataFrame | pd.Series) or (
            isinstance(value, np.ndarray) and value.ndim in (1, 2)
        ):
            write_frame(pd.DataFrame(value), folder / f"param_{name}.parquet")
            encoded[name] = {"table": _kind_of_table(value)}
        else:
            encoded[name] = encode(value, _by_name)
    return encoded


def read_params(encoded: Mapping[str, Any], folder: Path) -> dict[str, Any]:
    params = {}
    for name, value in encoded.items():
        if not (isinstance(value, dict) and "table" in value):
            params[name] = decode(value)
            continue
        table, kind = read_frame(folder / f"param_{name}.parquet"), value["table"]
        shaped = table.iloc[:, 0] if kind in ("series", "vector") else table
        params[name] = shaped.to_numpy() if kind in ("vector", "matrix") else shaped
    return params


def _kind_of_table(value: pd.DataFrame | pd.Series | np.ndarray) -> str:
    if isinstance(value, np.ndarray):
        return "vector" if value.ndim == 1 else "matrix"
    return "series" if isinstance(value, pd.Series) else "frame"


def _by_name(value: Any) -> Any:
    if callable(value):
        return encode(CallableName(getattr(value, "__name__", type(value).__name__)), str)
    return str(value)
