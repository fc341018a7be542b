import math
from dataclasses import replace

import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

from keelwatch import evaluate, righting_curve
from stability import afloat as afloat_module
from stability.afloat import Afloat
from stability.condition import Contents, Mode
from stability.equilibrium import Unsolved
from stability.intact import wind_sweep
from stability.solids import box
from stability.vessel import Closure, DamageCase, Manual, Opening, VesselType
from stability.wind import Sail
from tests.support import SEA, criterion, loaded, space, the_box

VENT = Opening("vent", (25, 15, 9), Closure.NONE)


def swept(
    vessel,
    arm,
):
    return wind_sweep(Afloat(vessel, loaded()), 0, arm)


def test_a_rig_that_passes_beam_on_can_fail_on_a_diagonal():
    curves = swept(the_box(openings=(VENT,)), 2.0).curves
    least = {m: min(c.area_ratio for c in curves if c.trace.method == m) for m in ("free", "fixed")}
    assert next(c.area_ratio for c in curves if c.trace.toward == 270) == approx(1.52, abs=0.01)
    assert least == approx({"free": 1.40, "fixed": 1.33}, abs=0.01)


def test_a_pinned_method_is_used_alone_but_a_fade_still_falls_back_to_fixed_trim():
    assert {c.trace.method for c in swept(the_box(manual=Manual(trim_method="fixed")), 2.0).curves} == {
        "fixed"
    }
    methods = {
        c.trace.toward: c.trace.method for c in swept(the_box(manual=Manual(trim_method="free")), 2.0).curves
    }
    assert (methods[90], methods[0]) == ("free", "fixed")


def test_areas_and_angles_follow_the_wall_sided_formula():
    def gz(angle):
        return math.sin(angle) * (61 / 3 + 50 / 3 * math.tan(angle) ** 2)

    vessel = the_box(openings=(Opening("scuttle", (0, -20, 7), Closure.NONE),))
    curve = next(c for c in swept(vessel, 1.0).curves if c.trace.toward == 90)
    limit = math.atan(3 / 20)
    assert curve.limit == approx(math.degrees(limit), abs=2e-3)
    assert curve.trace.first_intercept == approx(math.degrees(brentq(lambda a: gz(a) - 1, 0, 1)), abs=2e-3)
    assert curve.area_ratio == approx(quad(gz, 0, limit)[0] / limit, rel=5e-4)


@pytest.mark.parametrize(("height", "counts"), [(4.9, True), (5.1, False)])
def test_a_weathertight_opening_floods_only_if_it_goes_under_before_the_first_intercept(height, counts):
    vessel = the_box(openings=(Opening("hatch", (0, -20, height), Closure.WEATHERTIGHT),))
    curve = next(c for c in swept(vessel, 1.0).curves if c.trace.toward == 90)  # 0.98 m down at the intercept
    assert (curve.limit < 3) is counts


@pytest.mark.parametrize(("kg", "passed"), [(35.28, True), (35.29, False)])
def test_gm_must_be_fifty_millimetres(kg, passed):
    assert criterion(evaluate(the_box(kg=kg), loaded()), "46cfr174.040").passed is passed


@pytest.mark.parametrize(
    ("type", "k"), [("column-stabilized", 1.3), ("self-elevating", 1.4), ("surface", 1.4)]
)
def test_k_depends_on_the_type_and_the_wind_on_the_mode(type, k):
    vessel = the_box(type=VesselType(type), openings=(Opening("scuttle", (0, -20, 7), Closure.NONE),))
    found = {
        mode: criterion(evaluate(vessel, loaded(mode)), "46cfr174.045(a)")
        for mode in (Mode.OPERATING, Mode.SURVIVAL)
    }
    assert found["operating"].required == k
    for mode, speed in (("operating", 36), ("survival", 51.5)):
        curve = evaluate(vessel, loaded(Mode(mode))).curve
        [unit] = righting_curve(vessel, loaded(), curve.toward, [0], wind=70).wind
        assert curve.wind[0] == approx(unit * (speed / 36) ** 2, abs=1e-4)


def test_a_list_does_not_fail_positive_righting_but_a_loll_does():
    assert criterion(evaluate(the_box(at=(0.5, -1)), loaded()), "46cfr174.045(b)").passed
    assert criterion(evaluate(the_box(kg=35.5), loaded()), "46cfr174.045(b)").passed is False


MIDSHIP = space("MID", (-5, 5), (-20, 20), (0, 8))
HOLED = {"spaces": [MIDSHIP], "damage_cases": (DamageCase("midship", ("MID",)),)}


def test_the_damaged_waterline_under_wind_matches_a_hand_calculation():
    vessel = the_box(openings=(Opening("vent", (0, -20, 9), Closure.WEATHERTIGHT),), **HOLED)
    found = evaluate(vessel, loaded())
    draft = 9600 / (50.5 * 40)
    heel = 0.0623 * 25.8**2 * 60 * (8 - draft) * 4 / 9840e3 / (draft / 2 + 50.5 * 40**3 / 12 / 9600 - 15)
    for id in ("46cfr174.065", "46cfr174.100(d)"):
        assert criterion(found, id).attained == approx(9 - draft - 20 * heel, abs=5e-4)
        assert (criterion(found, id).case, criterion(found, id).opening) == ("midship", "vent")


def test_a_full_tank_is_worse_left_as_it_is():
    vessel = the_box(draft=3.5, openings=(Opening("vent", (0, 0, 9), Closure.NONE),), **HOLED)
    found = criterion(evaluate(vessel, loaded(MID=3200)), "46cfr174.065")
    assert found.attained == approx(9 - 3.5 - 3200 / 2400, abs=1e-3)


def test_an_opening_into_the_flooded_space_or_a_watertight_one_does_not_count():
    openings = (
        Opening("its own vent", (0, 0, 4.5), Closure.NONE, "MID"),
        Opening("manhole", (9, 0, 4.5), Closure.WATERTIGHT),
        VENT,
    )
    assert (
        criterion(evaluate(the_box(openings=openings, **HOLED), loaded()), "46cfr174.065").opening == "vent"
    )


@pytest.mark.parametrize("vessel", [the_box(**HOLED), the_box(openings=(VENT,))])
def test_with_no_openings_or_no_cases_damage_is_unknown_never_a_pass(vessel):
    found = evaluate(vessel, loaded())
    assert (found.verdict, criterion(found, "46cfr174.065").passed) == ("unknown", None)


def test_a_damage_case_that_sinks_the_vessel_fails_and_is_named():
    found = criterion(evaluate(the_box(draft=7, openings=(VENT,), **HOLED), loaded()), "46cfr174.065")
    assert (found.passed, found.case, found.note) == (False, "midship", "the vessel sinks")


def test_a_wind_that_capsizes_the_vessel_fails():
    sail = Sail("sail", box((-30, 30), (-1, 1), (8, 250)), "isolated")
    found = evaluate(the_box(kg=25, openings=(VENT,), windage=(sail,), **HOLED), loaded())
    assert [c.passed for c in found.criteria if c.id in ("46cfr174.045(a)", "46cfr174.065")] == [False, False]


def test_a_solver_that_gives_up_is_unknown(monkeypatch):
    def give_up(_):
        raise Unsolved("no equilibrium was found")

    monkeypatch.setattr(afloat_module, "come_to_rest", give_up)
    found = evaluate(the_box(openings=(VENT,), **HOLED), loaded())
    assert (found.verdict, found.reason) == ("unknown", "no equilibrium was found")


def in_doubt(condition, tank, low, high):
    return replace(
        condition, tanks={**condition.tanks, tank: Contents(condition.tanks[tank].volume, SEA, (low, high))}
    )


def test_the_worst_contents_can_be_slack_when_empty_and_full_both_pass():
    vessel = the_box(kg=30.5, spaces=[space("DB", (-10, 10), (-20, 20), (0, 1))])
    for volume in (0, 800):
        assert criterion(evaluate(vessel, loaded(DB=volume)), "46cfr174.040").passed
    found = criterion(evaluate(vessel, in_doubt(loaded(DB=800), "DB", 0, 800)), "46cfr174.040")
    assert found.passed is None
    assert found.attained == approx(2 + 100 / 3 * (1 - 20 / 60) - 30.5, abs=0.01)


def test_a_tank_in_doubt_passes_only_if_all_that_it_could_hold_would(semi, drilling):
    full = semi.compartments["WB1OS"].capacity
    assert evaluate(semi, in_doubt(drilling, "WB1OS", 0.95 * full, full)).verdict == "pass"
    tender = replace(drilling, loads=(replace(drilling.loads[0], mass=4600),))
    assert evaluate(semi, tender).verdict == "pass"
    found = evaluate(semi, in_doubt(tender, "WB1OS", 0, full))
    assert found.verdict == "unknown"
    assert "WB1OS" in found.reason
