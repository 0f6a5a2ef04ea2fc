"""From the two ends of a table's rows to a listing, with the doubts that only all rows can show."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, counted
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.building.labels import two_mode_nodes
from coreperiphery.io.layout.model import Layout
from coreperiphery.io.options import Options, shown

Numbered = tuple[pd.Index, np.ndarray]  # the distinct labels, and the position of each id

_FIRST_ROWS = 50_000
_ROWS_BEYOND_CHANCE = 10
_STAND_INS = ("nan", "NaN", "None", "null", "NULL", "N/A", "n/a", "#N/A", "<NA>", "\\N", "?", "-")
_CHECKED_LABELS = 20_000
_ROUNDED = re.compile(r"\d[.,]\d+[eE]\+[1-9]\d")
_DATE = re.compile(r"\d{4}-\d\d-\d\d( 00:00:00)?|\d\d?-(Mar|Sep|Oct|Dec)|(Mar|Sep|Oct|Dec)-\d\d")


def two_mode_listing(
    members: Numbered, groups: Numbered, weights: np.ndarray | None, layout: Layout, notes: Notes
) -> Listing:
    notes.append("Read as two-mode data: the sources are members and the targets are groups.")
    nodes = two_mode_nodes(members[0], groups[0], notes)
    listing = Listing(nodes, members[1], groups[1] + len(members[0]), weights, two_mode=True)
    listing.user_order, listing.mode_names = False, layout.mode_names
    return listing


def one_mode_listing(
    ids: Numbered,
    n_rows: int,
    weights: np.ndarray | None,
    arcs: bool | np.ndarray | None,
    layout: Layout,
    options: Options,
    notes: Notes,
) -> Listing:
    """``ids`` are the sources, the targets and any further nodes, end to end."""
    labels, positions = ids
    sources, targets = positions[:n_rows], positions[n_rows : 2 * n_rows]
    nodes = pd.DataFrame(index=labels)
    listing = Listing(nodes, sources, targets, weights, arcs, user_order=False, mirrored=True)
    if not (options.one_mode or options.directed) and _sides_are_apart(listing):
        listing.looks_two_mode, listing.mode_names = True, layout.mode_names
        telling = layout.mode_names or n_rows >= _ROWS_BEYOND_CHANCE
        (notes.warn if telling else notes.append)(
            "No id occurs in both columns, so the list looks like two-mode data, but is read as "
            f"one mode. Give {options.asking_for('two_mode')} if the columns hold different kinds "
            f"of node, or {options.asking_for_one_mode} to confirm."
        )
    return listing


def _sides_are_apart(listing: Listing) -> bool:
    is_source = np.zeros(len(listing.nodes), dtype=bool)
    for rows in (slice(_FIRST_ROWS), slice(None)):  # the first rows nearly always settle it
        is_source[listing.sources[rows]] = True
        if is_source[listing.targets[rows]].any():
            return False
    return len(listing.sources) > 2 and bool(np.ptp(listing.sources) and np.ptp(listing.targets))


def doubt_ids(labels: pd.Index, in_workbook: bool, options: Options, notes: Notes) -> None:
    """Warn of ids that a program wrote in place of the real ones. ``labels`` are sorted."""
    if labels.dtype.kind == "i":
        if in_workbook and labels[-1] >= 10**15:
            _warn_of_rounding(labels[-1], notes)
        return
    texts = labels.to_numpy()
    marks = [
        mark for mark in ("NA", *_STAND_INS) if mark in texts[np.searchsorted(texts, mark) :][:1]
    ]
    if marks[:1] == ["NA"] and not all(map(str.isdecimal, labels.drop(marks))):
        marks = marks[1:]  # Namibia, or North America
    if marks and not options.missing_marks and len(marks) < len(labels):
        notes.warn(
            f"The id {shown(marks[0])} is read as a node like any other. Give "
            f'missing="{marks[0]}" if it stands for no node, or missing="" to confirm.'
        )
    if len(labels) > _CHECKED_LABELS:
        return
    if rounded := next(filter(_ROUNDED.fullmatch, texts), None):
        _warn_of_rounding(rounded, notes)
    dates = list(filter(_DATE.fullmatch, texts))
    if 0 < len(dates) * 4 <= len(labels):
        notes.warn(
            f"{counted(len(dates), 'id looks', 'ids look')} like a date, as {shown(dates[0])} "
            "does. Spreadsheets make dates of names such as SEPT2; check the original."
        )


def _warn_of_rounding(example: object, notes: Notes) -> None:
    notes.warn(
        f"The id {shown(example)} was stored as a number, of which spreadsheets keep at most 15 "
        "digits. Different ids may have been rounded to one; store them as text."
    )
