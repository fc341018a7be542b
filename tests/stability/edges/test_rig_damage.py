"""How far each rule's damage reaches into a rig, and the wind in which its cases are listed."""

from dataclasses import replace

import pytest
from pytest import approx

from stability.damage import extents
from stability.rules import damage_reports
from stability.solids import box
from stability.vessel import HullPart
from tests.stability.edges.edge import afloat
from tests.stability.edges.of_the_modu_code import SEMI, TOWERING
from tests.stability.edges.pontoon import ACROSS, Pontoon
from tests.support import space

ALONG, UP = (-20, 20), (0, 13)


def floods(rule, type, spaces, **changes):
    """The pontoon is 40 × 20 × 13 m and draws 6 m. As a column-stabilized unit she is one column."""
    drawn = {name: space(name, *at, "void") for name, at in spaces.items()}
    vessel = replace(Pontoon(type).vessel(), compartments=drawn, main_bulkheads=(), **changes)
    return {frozenset(case.flood) for case in rule(afloat(vessel)).cases}


def reached(name, cases):
    return any(name in case for case in cases)


@pytest.mark.parametrize(
    ("rule", "type", "depth"),
    [
        (extents.subpart_c, "self-elevating", 1.5),
        (extents.subpart_c, "column-stabilized", 1.5),
        (extents.modu_code, "self-elevating", 1.5),
        (extents.restricted_liftboat, "liftboat", 0.762),
    ],
)
def test_damage_goes_as_deep_as_its_rule_says(rule, type, depth):
    def behind_a_wing_of(breadth):
        return reached("CORE", floods(rule, type, {"CORE": ((-5, 5), (breadth - 10, 0), (3, 10))}))

    assert (behind_a_wing_of(depth - 0.002), behind_a_wing_of(depth + 0.002)) == (True, False)


@pytest.mark.parametrize(
    ("rule", "space", "height"),
    [
        (extents.subpart_c, "ABOVE", 1.5),
        (extents.subpart_c, "BELOW", -1.5),
        (extents.modu_code, "ABOVE", 5),
        (extents.modu_code, "BELOW", -3),
        (extents.open_to_the_sea, "ABOVE", 0),
    ],
)
def test_a_column_is_damaged_as_far_from_the_waterline_as_its_rule_says(rule, space, height):
    def across_a_flat_at(z):
        spaces = {"BELOW": (ALONG, ACROSS, (0, 6 + z)), "ABOVE": (ALONG, ACROSS, (6 + z, 13))}
        return reached(space, floods(rule, "column-stabilized", spaces))

    outward = 0.002 if space == "ABOVE" else -0.002
    assert (across_a_flat_at(height - outward), across_a_flat_at(height + outward)) == (True, False)


def with_a_wing_of(length, up=UP):
    return {
        "WING": ((0, length), (-10, -5), up),
        "AFT": ((-20, 0), (-10, -5), up),
        "FORWARD": ((length, 20), (-10, -5), up),
        "PORT": (ALONG, (-5, 10), up),
    }


@pytest.mark.parametrize(
    ("rule", "type", "breached", "sound"),
    [
        (extents.subpart_c, "column-stabilized", 15, 15.1),  # an eighth of the perimeter, or less
        (extents.modu_code, "column-stabilized", 14.9, 15),  # less than an eighth
        (extents.modu_code, "self-elevating", 2.93, 3),
    ],
)
def test_bulkheads_that_are_too_close_are_breached(rule, type, breached, sound):
    together = frozenset({"WING", "AFT"})
    assert together in floods(rule, type, with_a_wing_of(breached))
    assert together not in floods(rule, type, with_a_wing_of(sound))


@pytest.mark.parametrize(("length", "breached"), [(14.9, True), (15.1, False)])
def test_a_footings_bulkheads_are_breached_within_an_eighth_of_a_columns_perimeter(length, breached):
    footing = HullPart("footing", box(ALONG, ACROSS, (0, 5)), "hull", "footing")
    column = HullPart("column", box(ALONG, ACROSS, (5, 13)), "hull", "column")
    spaces = with_a_wing_of(length, (0, 5)) | {"COLUMN": (ALONG, ACROSS, (5, 13))}
    cases = floods(extents.modu_code, "column-stabilized", spaces, hull=(footing, column))
    assert (frozenset({"WING", "AFT"}) in cases) is breached


def test_the_modu_codes_flooding_of_one_compartment_is_listed_with_no_wind():
    rig = SEMI.but(vent=10, **TOWERING)
    [case] = [case for case in damage_reports(rig.afloat()) if case.name == "flooding: HOLD"]
    assert case.height == approx(10 - rig.holed().draft, abs=1e-4)
