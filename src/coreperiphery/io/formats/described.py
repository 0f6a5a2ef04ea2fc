"""What GML, GraphML and GEXF share: nodes and edges that are declared one by one."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.graph.model import label_index
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.building.labels import labels_from_text
from coreperiphery.io.objects.records import (
    attribute_table,
    attribute_weights,
    weight_attribute,
    with_modes,
)
from coreperiphery.io.options import Options, shown
from coreperiphery.io.tables.names import weight_column

# Our writers leave one of these in the file, so that labels and columns return as they were.
TEXT_LABELS = "coreperiphery:text-labels"
INTEGER_LABELS = "coreperiphery:integer-labels"


@dataclasses.dataclass
class Description:
    """The nodes and edges of a file, each with the line on which it is declared."""

    directed: bool | None = False
    mark: str | None = None
    numbering: str = "on line"  # how messages point to a node or an edge
    nodes: dict[str, dict[str, Any]] = dataclasses.field(default_factory=dict)
    edges: list[tuple[int, str, str, bool | None, dict[str, Any]]] = dataclasses.field(
        default_factory=list
    )

    @property
    def own(self) -> bool:
        """Whether this package wrote the file."""
        return self.mark in (TEXT_LABELS, INTEGER_LABELS)

    def add_node(self, line: int, key: Any, attributes: dict[str, Any]) -> None:
        if key is None:
            raise InputError(f"The node {self.numbering} {line:,} has no id.")
        if str(key) in self.nodes:
            place = "Line" if self.numbering == "on line" else "Entry"
            raise InputError(f"{place} {line:,} declares the node {shown(key)} a second time.")
        self.nodes[str(key)] = attributes

    def add_edge(
        self, line: int, source: Any, target: Any, arc: bool | None, attributes: dict[str, Any]
    ) -> None:
        if source is None or target is None:
            raise InputError(f"The edge {self.numbering} {line:,} lacks its source or its target.")
        self.edges.append((line, str(source), str(target), arc, attributes))

    def listing(self, label_names: tuple[str, ...], options: Options, notes: Notes) -> Listing:
        """The labels are the first attribute in ``label_names`` that tells all nodes apart."""
        undeclared = {
            end: None for edge in self.edges for end in edge[1:3] if end not in self.nodes
        }
        if undeclared and self.nodes:
            notes.warn(
                f"Added {counted(len(undeclared), 'node')} that only edges mention, such as "
                f"{shown(next(iter(undeclared)))}."
            )
        self.nodes.update({key: {} for key in sorted(undeclared)})
        position = {key: index for index, key in enumerate(self.nodes)}
        ends = np.array([(position[e[1]], position[e[2]]) for e in self.edges], dtype=np.int32)
        arcs = np.array([bool(self.directed) if e[3] is None else e[3] for e in self.edges])
        texts = self._labels(label_names, notes)
        labels = label_index(texts) if self.mark == TEXT_LABELS else labels_from_text(texts)
        nodes = attribute_table(list(self.nodes.values()), labels)
        weights = self._weights(options, notes)
        sources, targets = ends.reshape(-1, 2).T
        declared = arcs if len(arcs) else self.directed
        if self.directed is None and all(edge[3] is None for edge in self.edges):
            return with_modes(Listing(nodes, sources, targets, weights, mirrored=True))
        return with_modes(Listing(nodes, sources, targets, weights, declared))

    def _labels(self, label_names: tuple[str, ...], notes: Notes) -> list[str]:
        keys, records = list(self.nodes), list(self.nodes.values())
        for name in label_names:
            texts = [str(record[name]) for record in records if name in record]
            if texts and len(set(texts)) == len(keys):
                for record in records:
                    del record[name]
                if texts != keys:
                    for key, record in zip(labels_from_text(keys), records, strict=True):
                        record.setdefault("id", key)
                    notes.append(f"The labels are the nodes' {name!r}; their ids are in 'id'.")
                return texts
            if texts:
                notes.append(f"The labels are the ids, since {name!r} does not tell nodes apart.")
        return keys

    def _weights(self, options: Options, notes: Notes) -> np.ndarray | None:
        names = list(dict.fromkeys(name for edge in self.edges for name in edge[4]))
        usual = weight_column(names)
        name = weight_attribute(names, None if usual is None else names[usual], options, notes)
        if name is None:
            return None
        return attribute_weights(
            [edge[4].get(name) for edge in self.edges],
            lambda edge: f"The edge {self.numbering} {self.edges[edge][0]:,}",
            options,
            notes,
        )


def as_layout(attributes: dict[str, Any], position: Any) -> None:
    """Store a drawing position under names that nothing takes for geography."""
    for axis in "xy":
        try:
            attributes[f"layout_{axis}"] = float(position[axis])
        except (KeyError, TypeError, ValueError, OverflowError):
            return
