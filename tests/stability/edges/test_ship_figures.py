"""The figures in a ship's intact rules that decide what is measured, or which limit applies."""

import math

import pytest
from pytest import approx

from stability.afloat import Afloat
from stability.rules import governing_rule_set
from stability.subdivision.particulars import Particulars
from stability.sweep import Scope
from stability.vessel import Closure, Opening, Weight
from tests.stability.edges.edge import afloat, judge
from tests.stability.edges.of_ships import KM, PULL, RADIAN, TOWING
from tests.stability.edges.of_the_is_code import DEEP, bm
from tests.stability.ships.boxes import FLAT, IMO, OSV, TUG, Box
from tests.support import loaded

LISTING = OSV.but(kg=2.4, tcg=0.3)  # her GZ is greatest beyond 30°
CROWDED = {"subdivision": Particulars(passengers=100, passenger_offset=2.0)}


def judged(id, ship, condition=None, /, **more):
    if id.startswith("imo"):
        more["manual"] = IMO
    return judge(id, afloat(ship.vessel(**more), condition))


@pytest.mark.parametrize(
    ("id", "end"),
    [
        ("46cfr170.173(b)(4)", 30),
        ("46cfr170.173(b)(5)", 40),
        ("46cfr170.173(c)(3)", 40),
        ("imo-is-A2.2.1-30", 30),
        ("imo-is-A2.2.1-40", 40),
        ("imo-is-B2.4-area", 30),
    ],
)
def test_a_listing_ships_area_runs_from_upright(id, end):
    assert judged(id, LISTING).attained == approx(LISTING.section().area(0, end), abs=0.003)


@pytest.mark.parametrize(
    ("id", "type"),
    [("46cfr170.173(c)(5)", "osv"), ("46cfr174.185(b)", "osv"), ("imo-is-B2.2-area", "deck-barge")],
)
def test_a_listing_ships_area_to_maximum_gz_runs_from_upright(id, type):
    ship = LISTING.but(kg=2.9)
    maximum = judge("46cfr170.173(b)(3)", Afloat(ship.vessel(), loaded(), scope=Scope(toward=90))).attained
    assert maximum == approx(ship.section().peak, abs=0.2)
    assert judged(id, ship.but(type=type)).attained == approx(ship.section().area(0, maximum), abs=0.003)


def test_the_limit_angle_is_never_more_than_40_degrees():
    assert judged("46cfr174.145(b)", DEEP).note == "to 40.0°"


@pytest.mark.parametrize(("ship", "area"), [(OSV.but(kg=3.9), 0.070), (OSV.but(kg=2.4), 0.055)])
def test_the_area_that_the_code_asks_of_a_supply_vessel_changes_only_from_15_to_30_degrees(ship, area):
    """Her maximum comes at 14°, and then at 34°."""
    assert judged("imo-is-B2.4-area", ship).required == approx(area * RADIAN)


def test_gz_stays_positive_to_an_angle_that_is_measured_from_upright():
    assert judged("46cfr174.145(e)", TUG).attained == approx(TUG.section().vanishing(), abs=0.005)


def test_an_opening_that_never_goes_under_is_dry_to_the_end_of_the_curve():
    assert judged("46cfr174.185(c)", Box("osv", 2, kg=2, vent=(0, 9))).attained == approx(90)


@pytest.mark.parametrize(
    ("id", "type", "ended_by"),
    [("46cfr174.145(e)", "tug", None), ("imo-is-B2.2-range", "deck-barge", "vent")],
)
def test_a_range_is_lost_with_the_last_of_gm(id, type, ended_by):
    ship, km = DEEP.but(type=type), DEEP.draft / 2 + bm(DEEP)
    vents = tuple(Opening("vent", (0, y, 12), Closure.NONE) for y in (5, -5))
    stiff, lolling = (judged(id, ship.but(kg=km - gm), openings=vents) for gm in (0.002, -0.002))
    assert (stiff.passed, stiff.opening) == (True, ended_by)
    assert lolling.passed is False
    assert "GM is negative" in lolling.note


def test_a_barge_is_said_to_have_negative_gm_only_when_she_has():
    notes = [judged("46cfr174.020-gm", FLAT.but(kg=1.5 + bm(FLAT) - gm)).note for gm in (0.002, -0.002)]
    assert notes == [None, "GM is negative"]


def test_cargo_of_no_stated_size_is_too_high_once_its_centre_is():
    def with_its_centre(above_the_deck):
        return judged(
            "46cfr174.020(c)", FLAT, loaded(loads=(Weight("crates", 1, (0, 0, 4 + above_the_deck)),))
        )

    assert (with_its_centre(3.999).passed, with_its_centre(4.001).passed) == (None, False)


def test_a_barge_with_a_clear_deck_has_cargo_of_no_height():
    assert judged("46cfr174.020(c)", FLAT).attained == 0


@pytest.mark.parametrize(
    ("id", "type", "more"),
    [
        ("46cfr170.170", "tug", {}),
        ("46cfr173.095(b)", "tug", TOWING),
        ("46cfr171.050(a)", "passenger", CROWDED),
    ],
)
def test_a_formula_for_gm_holds_until_the_deck_edge_is_under_water(id, type, more):
    def with_freeboard_at_the_stern(metres):
        slope, along = (1.1 - metres) / 20, 40**2 / 12 / 3.9
        aft = slope * (3.9 / 2 + along - 2 + along / 2 * slope**2)
        couple = Weight("on", TUG.mass, (-aft, 0, 0)), Weight("off", -TUG.mass, (0, 0, 0))
        return judged(id, TUG.but(type=type, kg=2), loaded(loads=couple), **more)

    dry, wet = with_freeboard_at_the_stern(0.001), with_freeboard_at_the_stern(-0.001)
    assert (dry.passed, dry.required > 10) == (False, True)
    assert (wet.passed, wet.note) == (False, "the deck edge is under water")


def test_an_either_or_rule_attains_the_share_that_its_best_way_has():
    assert judged("46cfr173.095", TUG.but(kg=3.5), **TOWING).attained == approx(
        100 * (KM - 3.5) / (PULL / 0.11)
    )


def test_170_173_binds_a_ship_only_under_100_metres():
    shorter, longer = (judged("46cfr170.173", Box("dry-cargo", 3, length=each)) for each in (99.9, 100.1))
    assert (shorter.passed, longer) == (True, None)


# Table 174.185, by the length at which each row starts.
MILLIMETRES = {0: 300, 20: 380, 30: 400, 40: 500, 50: 560, 60: 610, 70: 660}
INCHES = {0: 12, 65: 15, 100: 18, 130: 20, 155: 22, 190: 24, 230: 26}
STEPS = [*list(MILLIMETRES)[1:], *(feet * 0.3048 for feet in list(INCHES)[1:])]


@pytest.mark.parametrize("length", [round(step + by, 3) for step in STEPS for by in (-0.01, 0.01)])
def test_the_freeboard_at_the_stern_steps_up_at_each_length_in_either_column(length):
    metric = max(value for start, value in MILLIMETRES.items() if length >= start) / 1000
    customary = max(value for start, value in INCHES.items() if length >= start * 0.3048) * 0.0254
    assert judged("46cfr174.185(e)", OSV.but(length=length)).required == approx(max(metric, customary))


def test_the_wind_of_the_weather_criterion_is_the_speed_that_gives_its_pressure():
    """By the constant of 174.055, in both directions."""
    vessel, knot = TUG.vessel(), 1852 / 3600
    pressure = 0.055 + (40 / 1309) ** 2
    assert governing_rule_set(vessel).knots(afloat(vessel)) == approx(
        math.sqrt(pressure / 0.0623e-3) / knot, abs=0.05
    )
    in_a_gale = judge("46cfr170.170", Afloat(vessel, loaded(), scope=Scope(knots=40)))
    assert in_a_gale.required == approx(0.0623e-3 * (40 * knot) ** 2 * 44 * 2.5 / TUG.mass / 0.11)


def test_twice_the_codes_wind_of_26_metres_a_second_gives_four_times_its_pressure():
    doubled = Afloat(DEEP.vessel(manual=IMO), loaded(), scope=Scope(knots=2 * 26 * 3600 / 1852))
    pressed = judged("imo-is-A2.3-heel", DEEP, ship={"wind_pressure": 4 * 504})
    assert judge("imo-is-A2.3-heel", doubled).attained == approx(pressed.attained, rel=0.002)
