"""The figures in a dredge's rules that decide which loadings, damage and means of escape are assumed."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest
from pytest import approx

from stability.condition import Condition, Contents, Mode
from stability.particulars import Dredge, Duct
from stability.rules import dredges, spoil
from stability.rules.arrangement import arrangement_findings
from stability.vessel import Door, Manual
from tests.stability.edges.edge import afloat
from tests.stability.edges.of_damaged_ships import DOORS, DREDGE, dredge
from tests.stability.ships.boxes import Box
from tests.stability.ships.by_hand import SEA, Block
from tests.support import space

HOPPER, WING = Block(24, (-3.5, 3.5), (1, 6), -SEA), Block(20, (3.5, 7), (0, 6), -0.95 * SEA)


def stating(vessel, **particulars):
    return replace(vessel, particulars=replace(vessel.particulars, **particulars))


def warnings(rule, vessel):
    return [cause for _, cause in arrangement_findings(vessel) if rule in cause]


def test_spoil_is_tried_from_a_density_of_1_02_up_to_the_heaviest_approved():
    part_loaded = Condition("test", Mode.OPERATING, {"HOPPER": Contents(200, 1.5)})
    tried = spoil.loadings(afloat(dredge(DREDGE), part_loaded))
    densities = [each.condition.tanks["HOPPER"].density for name, each in tried.items() if "spoil" in name]
    assert (min(densities), max(densities)) == approx((1.02, 2.0))


@pytest.mark.parametrize(("minutes", "counts"), [(2, True), (2.01, False)])
def test_bottom_doors_count_if_they_open_within_two_minutes(minutes, counts):
    vessel = stating(dredge(DREDGE), dredge=Dredge(2.0, True, replace(DOORS, minutes=minutes)))
    assert bool(dredges.assumed(afloat(vessel)).opened) is counts


@pytest.mark.parametrize(("minutes", "counts"), [(15, True), (15.01, False)])
def test_a_duct_counts_if_it_equalizes_within_15_minutes(minutes, counts):
    vessel = stating(dredge(DREDGE), ducts=(Duct("cross", ("S", "P"), minutes),))
    assert (not warnings("174.325", vessel)) is counts


def most_spaces_holed(middle, wing):
    """In a dredge of 300 × 60 m, with three wings in a row on her starboard side and one space inboard."""
    stations = (-150, 0, middle, 150)
    spaces = [space(f"{x}", x, (-30, wing - 30), (0, 20), "void") for x in pairwise(stations)]
    spaces.append(space("inboard", (-150, 150), (wing - 30, 30), (0, 20), "void"))
    vessel = Box("hopper-dredge", 10, 10, 300, 60, 20).vessel(spaces)
    return max(len(case.flood) for case in dredges.extents(afloat(vessel)).cases)


def test_damage_to_the_largest_dredge_is_no_longer_than_14_5_metres():
    assert (most_spaces_holed(14.51, 12), most_spaces_holed(14.49, 12)) == (2, 3)


def test_damage_to_the_largest_dredge_goes_no_deeper_than_11_5_metres():
    assert (most_spaces_holed(20, 11.51), most_spaces_holed(20, 11.49)) == (2, 3)


def sills_that_need_a_sliding_door(vessel, section):
    """Return whether it is needed 1 mm under, and 1 mm over, 24 inches above her damaged waterline."""
    heel = section.crossing()
    height = 6 + (0.6096 - section.dry((6, 6), heel)) / math.cos(math.radians(heel))
    doors = tuple(Door(f"{by}", ("S", "HOPPER"), (0, -6, height + by), 1) for by in (-0.001, 0.001))
    found = dict(arrangement_findings(replace(vessel, doors=doors)))
    return ["class 3" in found.get(f'door "{door.name}"', "") for door in doors]


def test_a_door_must_slide_if_its_sill_is_within_24_inches_of_a_final_waterline():
    vessel = dredge(DREDGE, manual=Manual(freeboard=2))
    assert sills_that_need_a_sliding_door(vessel, DREDGE.section(WING, HOPPER)) == [True, False]


def test_with_no_density_approved_the_final_waterlines_are_for_the_lightest_spoil():
    """At a draft of 2.7 m she has room to spare in her hopper, and cannot drop what is in it."""
    vessel = stating(dredge(DREDGE, manual=Manual(freeboard=3.3)), dredge=Dredge())
    section = DREDGE.section(WING, hopper=HOPPER._replace(density=1.02), spoil=0.5 * 60 * 14 * SEA)
    assert sills_that_need_a_sliding_door(vessel, section) == [True, False]
