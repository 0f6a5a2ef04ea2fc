"""Cytoscape's simple interaction format: a source, a kind of interaction, and any targets."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.building.labels import number_text
from coreperiphery.io.options import Options, choose, listed, shown


def sif_listing(data: bytes, options: Options, notes: Notes) -> Listing:
    text = pa.array([data.decode()], pa.large_string())
    lines = pc.utf8_trim_whitespace(pc.split_pattern(text, "\n").flatten())
    # As in Cytoscape, spaces belong to the names if tabs separate the fields anywhere.
    tabbed = pc.any(pc.match_substring(lines, "\t")).as_py()
    lines = pc.if_else(pc.match_substring_regex(lines, r"^#(\s|$)"), "", lines)
    rows = pc.split_pattern(lines, "\t") if tabbed else pc.ascii_split_whitespace(lines)
    fields = pc.utf8_trim_whitespace(rows.flatten())
    fields = pc.replace_substring_regex(fields, '^"(.+)"$', r"\1")
    filled = pc.not_equal(fields, "")
    line = pc.list_parent_indices(rows).filter(filled).to_numpy()
    fields = fields.filter(filled)
    first = np.searchsorted(line, line)
    place = np.arange(len(line)) - first
    if len(short := np.flatnonzero(np.bincount(line) == 2)):
        raise InputError(
            f"Line {short[0] + 1:,} has two fields, {shown(lines[short[0]].as_py())}, but SIF "
            'needs a source, an interaction and a target. For pairs, give format="edges".'
        )
    labels, numbers = number_text(pa.chunked_array([fields.filter(place != 1)]))
    position = np.zeros(len(line), dtype=np.int32)
    position[place != 1] = numbers
    targets = np.flatnonzero(place > 1)
    kinds = fields.take(first[targets] + 1)
    names = sorted(pc.unique(kinds).to_pylist())
    if options.layer is not None:
        chosen = names[choose(options.layer, names, "layer")]
        targets = targets[np.asarray(pc.equal(kinds, chosen))]
    elif len(names) > 1:
        notes.append(f"Read the interactions {listed(names)} together; layer= picks one.")
    nodes = pd.DataFrame(index=labels)
    return Listing(
        nodes, position[first[targets]], position[targets], user_order=False, mirrored=True
    )
