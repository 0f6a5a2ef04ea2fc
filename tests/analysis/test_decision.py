"""The decision, on made-up figures."""

import pytest

from coreperiphery.analysis.decision import (
    Call,
    EdgeFigures,
    WeightFigures,
    decide_boundary,
    decide_by_edges,
    decide_by_weights,
)

# Strong hubs that span their groups.
EDGES = EdgeFigures(
    core_lead=-50,
    pairs_lead=-50,
    core_saving=100,
    group_lead=100,
    linkage=2,
    attachment=3,
    hub_strength=1,
    hub_strength_in_groups=1,
    hub_mixing=0.9,
    club_saving=0,
    club_ratio=1,
    groups_with_core=3,
)
MILD, CLUB = (
    {"hub_strength": 0.2, "hub_strength_in_groups": 0.2},
    {"club_saving": 9, "club_ratio": 2},
)


@pytest.mark.parametrize(
    ("changes", "cores"),
    [
        ({}, "one"),
        ({**MILD, "core_lead": 20, "attachment": 1}, "one"),
        ({"core_lead": 20, "linkage": 0.1}, "none"),
        ({**MILD, "pairs_lead": 20}, "several"),
        ({**MILD, "pairs_lead": 20, "hub_strength_in_groups": 0.01}, "none"),
        ({"pairs_lead": 20, "group_lead": -20}, "one"),
        ({"attachment": 1.2}, "none"),
        ({**MILD, "group_lead": -20}, "one"),
        ({"group_lead": -20, "core_saving": -20}, "none"),
        (MILD, "none"),
        ({**MILD, **CLUB}, "one"),
        ({**MILD, **CLUB, "club_ratio": 1.3}, "none"),
        ({**MILD, **CLUB, "club_saving": 4}, "none"),
        ({"hub_mixing": 0.2}, "several"),
        ({"core_saving": -20}, "several"),
        ({"hub_mixing": 0.2, "hub_strength_in_groups": 0.2}, "none"),
        ({**MILD, **CLUB, "hub_mixing": 0.2}, "several"),
    ],
)
def test_clear_calls_on_edges(changes, cores):
    call = decide_by_edges(EDGES._replace(**changes))
    assert (call.cores, call.other) == (cores, None)


@pytest.mark.parametrize(
    ("changes", "cores", "other"),
    [
        ({"hub_strength": 0.34}, "none", "one"),
        ({"hub_strength": 0.36}, "one", "none"),
        ({"hub_mixing": 0.49}, "several", "one"),
        ({"hub_mixing": 0.51}, "one", "several"),
        ({"groups_with_core": 1, "hub_mixing": 0.2}, "one", "several"),
        ({"group_lead": 4, "hub_mixing": 0.2}, "one", "several"),
        ({"core_saving": 2, "group_lead": -20}, "one", "none"),
        (
            {"hub_strength": 0.33, "hub_strength_in_groups": 0.33, "hub_mixing": 0.2},
            "none",
            "several",
        ),
        ({"hub_strength": 0.34, "group_lead": -20}, "one", None),  # the figure settled nothing
    ],
)
def test_close_calls_name_the_other_answer(changes, cores, other):
    call = decide_by_edges(EDGES._replace(**changes))
    assert (call.cores, call.other, call.close_figure) == (
        cores,
        other,
        other and next(iter(changes)),
    )


def test_the_boundary():
    assert decide_boundary(100, 0, 105) == decide_boundary(900, 0, 100, gap=True) == "sharp"
    assert decide_boundary(100, 0, 104) == decide_boundary(120, 16, 100) == "undecided"
    assert decide_boundary(120, 15, 100) == "gradual"


WEIGHTS = WeightFigures(
    "groups_gradient", 99, 0, 0.6, 0.8, Call("several", ""), False, 1, False, False
)


@pytest.mark.parametrize(
    ("changes", "cores", "by_edges", "other"),
    [
        ({}, "one", False, None),
        ({"centre_share": 0.3}, "several", False, None),
        ({"shortest": "gradient", "centre_share": 0.3, "size_strength": 0.1}, "one", False, None),
        ({"weight_nats": 2}, "several", True, None),
        ({"weight_nats": 4}, "several", True, "one"),
        ({"weight_nats": 0, "shortest": "random", "direction_nats": 9}, "one", False, None),
        ({"shortest": "communities"}, "none", False, None),
        ({"unlinked_hubs": True, "edges": Call("none", "")}, "none", True, None),
        ({"size_strength": 0.1}, "several", True, None),
        ({"size_strength": 0.1, "hub_strength": 0.1}, "none", False, None),
        ({"size_strength": 0.1, "hub_strength": 0.1, "edges_sharp": True}, "several", True, None),
        (
            {"size_strength": 0.1, "hub_strength": 0, "shortest": "gradient", "local": True},
            "none",
            False,
            None,
        ),
        ({"size_strength": 0.24, "hub_strength": 0.1}, "none", False, "one"),
        ({"size_strength": 0.26, "hub_strength": 0.1}, "one", False, "none"),
    ],
)
def test_weights_beside_edges(changes, cores, by_edges, other):
    call = decide_by_weights(WEIGHTS._replace(**changes))
    assert (call.cores, call.rule.startswith("edges"), call.other) == (cores, by_edges, other)
