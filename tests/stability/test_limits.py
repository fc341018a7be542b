from dataclasses import replace

import pytest
from pytest import approx

from keelwatch import Weight, allowable_kg_curve, evaluate, limits, load_condition
from stability.afloat import Afloat
from stability.rules.drilling_units import righting_area
from stability.sweep import Scope
from tests.rigs import barge_rig, box, opened
from tests.support import SEMI, loaded, the_box


def raised(vessel, condition, rise):
    ship, mass = vessel.lightship, Afloat(vessel, condition).displacement
    return replace(vessel, lightship=replace(ship, at=(*ship.at[:2], ship.at[2] + rise * mass / ship.mass)))


@pytest.mark.parametrize("name", ["tow", "storm"])
def test_each_limit_passes_and_a_little_more_fails(semi, tmp_path, name):
    vessel, condition = semi, load_condition(SEMI / "storm.toml", semi)
    if name == "tow":
        derrick = {"name": "derrick", "wind": "truss", **box((-4, 4), (-4, 4), (5, 50))}
        vessel, condition = opened(tmp_path, barge_rig(windage=[derrick]))
    room = limits(vessel, condition)
    assert (room.deck_load < 0) is (room.allowable_kg < room.kg) is (name == "storm")
    for more, verdict in ((0, "pass"), (1, "fail")):
        assert (
            evaluate(
                raised(vessel, condition, room.allowable_kg - room.kg + 0.01 * more - 1e-6), condition
            ).verdict
            == verdict
        )
        added = condition.plus(Weight("more", room.deck_load + 2 * more, room.deck_load_at))
        assert evaluate(vessel, added).verdict == verdict
        windy = Afloat(vessel, condition, scope=Scope(knots=room.limiting_wind - 0.2 + 0.5 * more))
        assert righting_area.judge(windy).passed is (verdict == "pass")


def test_the_allowable_kg_curve_keeps_the_wind_on_deck_cargo(tmp_path):
    stack = {"name": "stack", "mass": 1, "at": [0, 0, 20], "size": [40, 20, 30]}
    as_windage = barge_rig(
        windage=[{"name": "stack", "wind": "deckhouse", **box((-20, 20), (-10, 10), (5, 35))}]
    )
    [bare], [laden], [drawn] = (
        list(allowable_kg_curve(*opened(tmp_path, rig, load=loads), [2.5]))
        for rig, loads in ((barge_rig(), []), (barge_rig(), [stack]), (as_windage, []))
    )
    assert laden.allowable_kg == approx(drawn.allowable_kg, abs=0.01)
    assert laden.allowable_kg < bare.allowable_kg - 1


def test_the_limiting_wind_follows_the_square_law_where_downflooding_sets_the_limit(semi, drilling):
    speed = 36 * (2.9396 / 1.3) ** 0.5  # the reference area ratio
    assert limits(semi, drilling).limiting_wind == approx(speed / 0.515, abs=0.3)


def test_the_allowable_kg_curve_is_km_less_the_least_gm_where_that_governs(semi, drilling):
    from keelwatch import hydrostatics

    for point in allowable_kg_curve(semi, drilling, [17, 19]):
        level = hydrostatics(semi, point.draft)
        assert point.criterion == "46cfr174.040"
        assert point.allowable_kg == approx(level.cob[2] + level.bm.longitudinal - 0.05, abs=0.006)


def test_there_is_no_allowable_kg_while_a_criterion_is_unknown():
    room = limits(the_box(), loaded())
    assert (room.allowable_kg, room.deck_load, room.allowable_kg_by) == (None, None, "46cfr174.065")
