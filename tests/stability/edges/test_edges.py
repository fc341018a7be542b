"""Every criterion, just met and just short. One that has no figure is tried with and without its fault."""

from itertools import product

import pytest
from pytest import approx

from stability.afloat import Afloat
from stability.particulars import SERVICES
from stability.rules import available, rules_for
from stability.subdivision.particulars import Particulars
from stability.vessel import Manual, VesselType, Weight
from tests.stability.edges import (
    of_damaged_ships,
    of_rigs,
    of_ships,
    of_subdivision,
    of_the_is_code,
    of_the_manual,
    of_the_modu_code,
)
from tests.stability.edges.edge import judge
from tests.stability.edges.of_damaged_ships import DREDGE, OSV, supply_vessel
from tests.stability.ships.boxes import FLAT, IMO, TUG, Box
from tests.support import loaded

TABLES = of_rigs, of_the_modu_code, of_the_manual, of_ships, of_the_is_code, of_damaged_ships, of_subdivision
EDGES = [edge for table in TABLES for edge in table.EDGES]
VENTED_TUG = TUG.but(vent=(0, 9))

# These only ask for a key. Each has a vessel that lacks it, the key, and a vessel that gives it.
ASKING = {
    "46cfr170.055": (TUG.vessel(), "any [[opening]]", VENTED_TUG.vessel()),
    "imo-is-A2.2-openings": (TUG.vessel(manual=IMO), "any [[opening]]", VENTED_TUG.vessel(manual=IMO)),
    "46cfr174.200": (OSV.vessel(), 'any [[compartment]] of the kind "machinery"', supply_vessel(OSV)),
    "46cfr174.205": (OSV.vessel(), "ship.offshore_workers", supply_vessel(OSV)),
    "46cfr174.310(c)(2)": (DREDGE.vessel(), "manual.freeboard", DREDGE.vessel(manual=Manual(freeboard=2))),
}
YES_OR_NO = {"46cfr174.020(a)", "entries"}  # each has its own test below


@pytest.mark.parametrize("edge", EDGES, ids=lambda edge: edge.name)
def test_a_criterion_goes_from_met_to_short_where_its_rule_puts_the_limit(edge):
    met, short = edge.either_side()
    assert met.passed is True, met
    assert short.passed is False, short
    assert (met.required, short.required) == approx((edge.required, edge.required), abs=edge.within)


@pytest.mark.parametrize("id", ASKING)
def test_a_criterion_that_asks_for_a_key_is_unknown_until_it_is_given(id):
    lacking, key, giving = ASKING[id]
    found = judge(id, Afloat(lacking, loaded()))
    assert (found.passed, found.missing) == (None, key)
    assert judge(id, Afloat(giving, loaded())) is None


@pytest.mark.parametrize(("vent", "passed"), [(None, True), ((0, 9), False)])
def test_one_vent_is_enough_to_deny_a_barge_a_watertight_deck(vent, passed):
    assert judge("46cfr174.020(a)", Afloat(FLAT.but(vent=vent).vessel(), loaded())).passed is passed


def test_entries_are_shown_only_when_one_cannot_be_true():
    def with_a_load_at(z):
        return judge("entries", Afloat(TUG.vessel(), loaded(loads=(Weight("crate", 1, (0, 0, z)),))))

    assert with_a_load_at(6) is None
    assert (with_a_load_at(600).passed, "crate" in with_a_load_at(600).note) == (None, True)


def every_id():
    """For each type, service and rule set, and each other choice that selects rules."""
    waters = {each: service for service, each in SERVICES.items()}
    choices = product(VesselType, waters.values(), (False, True), (False, True))
    for type, service, restricted, international in choices:
        ship = Box(type, 3)
        voyage = {"service": service, "subdivision": Particulars(international=international)}
        for name in available(ship.vessel(**voyage)):
            vessel = ship.vessel(manual=Manual(rules=(name,), restricted_service=restricted), **voyage)
            yield from (rule.id for rule in rules_for(vessel))


def test_every_criterion_that_any_vessel_can_be_held_to_is_tried_here():
    assert set(every_id()) == {edge.id for edge in EDGES} | ASKING.keys() | YES_OR_NO
