"""The designs of the directed block model: which roles send many arcs to which."""

from __future__ import annotations

import dataclasses
import itertools
import re
from typing import TypeAlias

import numpy as np
import pandas as pd

from coreperiphery.errors import InputError, check_choice

DesignLike: TypeAlias = str | np.ndarray | pd.DataFrame

_MAX_ROLES = 8  # naming clusters tries every order of the roles


@dataclasses.dataclass(frozen=True, eq=False)
class Design:
    """Which roles send many arcs to which: ``matrix[a, b]`` is 1 if role a does to role b."""

    roles: tuple[str, ...]
    matrix: np.ndarray

    @property
    def core(self) -> np.ndarray:
        """Whether each role is a core, which is one that is dense inside."""
        return self.matrix.diagonal() == 1

    def column(self, labels: np.ndarray) -> pd.Categorical:
        """The names of numbered roles, ordered as in the design."""
        return pd.Categorical.from_codes(labels, self.roles, ordered=True)


def _digits(rows: str) -> list[list[int]]:
    return [[int(digit) for digit in row] for row in rows.split("/")]


DESIGNS = {
    name: Design(tuple(roles.split()), np.array(_digits(rows), dtype=np.int64))
    for name, roles, rows in (
        ("L", "P_out C_in C_out P_in", "0100/0100/0111/0000"),
        ("core_sends", "C P_in", "11/00"),
        ("core_receives", "P_out C", "01/01"),
        ("bow_tie", "P_out C P_in", "010/011/000"),
        ("two_step_bow_tie", "P_out C_out C_in P_in", "0100/0110/0011/0000"),
        ("peripheries_send", "P_to_C_in C_in C_out P_to_C_out", "0100/0100/0110/0010"),
        ("peripheries_receive", "P_from_C_in C_in C_out P_from_C_out", "0000/1100/0111/0000"),
    )
}


def resolve_design(design: DesignLike) -> Design:
    """The design behind a name, rows of digits such as ``"11/00"``, an array or a DataFrame."""
    if isinstance(design, str) and not re.fullmatch(r"[\d/]+", design):
        name = "L" if design == "l" else design.replace("-", "_")
        check_choice("design", name, DESIGNS)
        return DESIGNS[name]
    if isinstance(design, pd.DataFrame):
        roles = tuple(map(str, design.index))
        if len(set(roles)) != len(roles) or set(design.index) != set(design.columns):
            raise InputError("The rows and the columns of design must name each role once.")
        matrix = _checked_matrix(design[list(design.index)])
    else:
        matrix = _checked_matrix(_digits(design) if isinstance(design, str) else design)
        roles = tuple(f"role_{number}" for number in range(len(matrix)))
    for a, b in itertools.combinations(range(len(roles)), 2):
        if (matrix[a] == matrix[b]).all() and (matrix[:, a] == matrix[:, b]).all():
            raise InputError(
                f"In design, {roles[a]!r} and {roles[b]!r} send and receive alike, so nothing "
                "can tell them apart. Merge them, or change a row or a column."
            )
    return Design(roles, matrix)


def _checked_matrix(values: object) -> np.ndarray:
    try:
        matrix = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError):
        matrix = np.empty(0)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not np.isin(matrix, (0, 1)).all():
        raise InputError(
            "design must be a square matrix of zeros and ones, such as '11/00', or one of: "
            f"{', '.join(DESIGNS)}."
        )
    if not 2 <= len(matrix) <= _MAX_ROLES:
        raise InputError(f"design must have 2 to {_MAX_ROLES} roles, not {len(matrix)}.")
    return np.ascontiguousarray(matrix, dtype=np.int64)
