"""Liftboats, the MODU Code and the operating manual's own limits."""

import math
from dataclasses import replace

import pytest
from pytest import approx
from scipy.integrate import quad

from keelwatch import evaluate, righting_curve
from stability.afloat import Afloat
from stability.condition import Mode
from stability.rules import liftboats, modu_code
from stability.solids import box
from stability.sweep import Scope
from stability.vessel import Closure, HullPart, Leg, Manual, Opening, VesselType, Weight
from tests.support import criterion, loaded, space, the_box

MIDSHIP = space("MID", (-5, 5), (-20, 20), (0, 8), "void")


def liftboat(**more):
    return the_box(type=VesselType.LIFTBOAT, manual=Manual(restricted_service=True), spaces=[MIDSHIP], **more)


def wall_sided(angle, gm=61 / 3, bm=100 / 3):
    return math.sin(angle) * (gm + bm / 2 * math.tan(angle) ** 2)


def beam_on(rule, vessel, condition=None):
    return rule.judge(Afloat(vessel, condition or loaded(), scope=Scope(toward=90)))


@pytest.mark.parametrize(("height", "passed"), [(7.60, True), (7.55, False)])
def test_a_restricted_liftboat_needs_ten_degrees_beyond_the_wind_heel(height, passed):
    vessel = liftboat(openings=(Opening("door", (0, -20, height), Closure.NONE),))
    downflooding = math.atan((height - 4) / 20)
    arm = 0.0623 * 30.9**2 * 960 / 9840e3
    found = beam_on(liftboats.range_of_stability, vessel)
    assert found.attained == approx(math.degrees(downflooding - arm / (61 / 3)), abs=0.01)
    assert (found.attained > 10.1) is passed and found.required == 10
    energy = beam_on(liftboats.residual_energy, vessel)
    assert energy.attained == approx(math.degrees(quad(wall_sided, 0, downflooding)[0]), rel=0.01)
    assert energy.required == approx(1.524)


def test_liftboat_winds_depend_on_its_service():
    unrestricted = replace(liftboat(), manual=Manual())
    modes = (Mode.TRANSIT, Mode.SURVIVAL)
    assert [evaluate(v, loaded(m)).curve.knots for v in (liftboat(), unrestricted) for m in modes] == [
        60,
        70,
        70,
        100,
    ]
    assert {"46cfr174.065", "46cfr174.260"} <= {c.id for c in evaluate(unrestricted, loaded()).criteria}


@pytest.mark.parametrize(("gm", "passed"), [(0.306, True), (0.302, False)])
def test_a_liftboats_gm_is_a_foot_not_300_mm(gm, passed):
    assert criterion(evaluate(liftboat(kg=2 + 100 / 3 - gm), loaded()), "46cfr174.255(a)(3)").passed is passed


def test_gm_while_jacking_is_least_with_the_legs_up():
    vessel = liftboat(draft=3.5, movables={"leg": Leg("leg", 1230, (0, 0, 55), (0, 0, -1), (0, 60), tip=0)})
    found = criterion(evaluate(vessel, replace(loaded(), positions={"leg": 40})), "46cfr174.255(a)(3)-range")
    assert found.attained == approx(2 + 100 / 3 - 20)


def test_freeboard_is_judged_on_the_low_side():
    assert criterion(evaluate(liftboat(draft=7.38, kg=5), loaded()), "46cfr174.260").margin == approx(0.01)
    listing = evaluate(liftboat(at=(0, 1)), loaded())
    assert criterion(listing, "46cfr174.260").attained == approx(
        4 - 20 * math.tan(math.radians(-listing.heel))
    )


def test_the_approved_curve_limits_kg_corrected_for_free_surface():
    manual = Manual(allowable_kg={"operating": [(3, 18), (5, 12)]}, variable_deck_load={"operating": 50})
    vessel = the_box(manual=manual, spaces=[space("T", (-10, 10), (-5, 5), (0, 5))])
    found = criterion(evaluate(vessel, loaded(T=400)), "manual-allowable-kg")
    assert found.attained == approx((9600 * 15 + 400 + 10 * 20**3 / 12) / 10000)
    assert found.required == approx(18 - 3 * (10000 / 2400 - 3))
    assert "manual-allowable-kg" not in [c.id for c in evaluate(vessel, loaded(Mode.TRANSIT)).criteria]
    deep = evaluate(vessel, loaded(loads=(Weight("pipe", 2500, (0, 0, 0)),)))
    assert (criterion(deep, "manual-allowable-kg").passed, criterion(deep, "manual-deck-load").margin) == (
        False,
        -2450,
    )


def test_gm_while_changing_draft_is_least_just_above_the_pontoons(semi, drilling):
    assert criterion(evaluate(semi, drilling), "46cfr174.040-range").passed
    found = evaluate(replace(semi, manual=Manual(drafts={"transit": 7.5})), drilling)
    on_the_way = criterion(found, "46cfr174.040-range")
    assert (found.verdict, on_the_way.passed, on_the_way.note) == ("pass", False, "at a draft of 8.00 m")
    volume, inertia = 24960, 4 * math.pi * (49 * 900 + 7**4 / 4) + 2 * math.pi * 4.5**4 / 4
    ballast = sum(tank.mass for name, tank in drilling.tanks.items() if name[0] == "W")
    centre = 4 - 0.4 * 4 * 691.2 * 1.025 / ballast
    kg = (found.displacement * found.cog[2] - (found.displacement - 1.025 * volume) * centre) / (
        1.025 * volume
    )
    free_surface = (4 * 1.025 + 4 * 0.85) * 8 * 12**3 / 12 / (1.025 * volume)
    assert on_the_way.attained == approx(4 + inertia / volume - kg - free_surface, abs=0.005)


def test_the_modu_code_stands_beside_the_cfr_on_a_damaged_box():
    vent = Opening("vent", (0, -20, 7.5), Closure.NONE)
    vessel = the_box(spaces=[MIDSHIP], openings=(vent,), manual=Manual(rules=("46cfr174", "imo-modu")))
    found = evaluate(vessel, loaded())
    assert criterion(found, "imo-modu-3.4.1").attained == approx(criterion(found, "46cfr174.065").attained)
    draft = 9600 / (50.5 * 40)
    downflooding = math.atan((7.5 - draft) / 20)
    assert beam_on(modu_code.damaged_range, vessel).attained == approx(math.degrees(downflooding), abs=0.02)
    bm = 50.5 * 40**3 / 12 / 9600
    [arm] = righting_curve(vessel, loaded(), 90, [math.degrees(downflooding)], flood=["MID"], wind=50).wind
    ratio = wall_sided(downflooding, draft / 2 + bm - 15, bm) / arm
    assert beam_on(modu_code.damaged_reserve, vessel).attained == approx(ratio, rel=1e-3)


def test_a_flooded_jack_up_keeps_a_range_that_grows_with_its_list():
    vessel = the_box(kg=24, spaces=[space("WING", (-10, 10), (-20, -12), (0, 8), "void")])
    angles = [step / 20 for step in range(800)]
    gz = righting_curve(vessel, loaded(), 90, angles, flood=["WING"]).gz
    positive = [angle for angle, lever in zip(angles, gz, strict=True) if lever > 0]
    excess = positive[-1] - positive[0] - (7 + 1.5 * positive[0])
    assert beam_on(modu_code.residual_range, vessel).attained == approx(excess, abs=0.2)


def test_a_semi_submersible_under_the_modu_code(semi, drilling):
    found = evaluate(replace(semi, manual=Manual(rules=("imo-modu",))), drilling)
    angles = [step / 20 for step in range(400)]
    curve = righting_curve(semi, drilling, 90, angles, flood=["CMS-L", "CMS-U"], wind=50)
    beam = next(angle for angle, gz, arm in zip(angles, curve.gz, curve.wind, strict=True) if gz >= arm)
    assert beam - 0.05 <= criterion(found, "imo-modu-3.4.3-heel").attained < beam + 0.6
    assert criterion(found, "imo-modu-3.3.1").attained == approx(2.9396, rel=0.005)  # that has no 170.285
    assert (
        criterion(found, "imo-modu-3.4.4-heel").attained
        >= Afloat(semi, drilling, ["PUMP2P"]).waterplane.inclination
    )
    assert not any(c.id.startswith("46cfr") for c in found.criteria)


def test_the_slightest_loll_is_a_negative_righting_arm():
    vessel = the_box(kg=2 + 100 / 3 + 0.002, manual=Manual(rules=("imo-modu",)))
    assert criterion(evaluate(vessel, loaded()), "imo-modu-3.3.1.3").passed is False


def test_freeboard_is_to_the_weather_deck_not_to_the_top_of_a_buoyant_deckhouse():
    house = HullPart("house", box((-5, 5), (-20, 20), (8, 11)), "deckhouse")
    vessel = replace(liftboat(), hull=(*liftboat().hull, house))
    assert criterion(evaluate(vessel, loaded()), "46cfr174.260").attained == approx(4)
