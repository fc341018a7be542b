import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from keelwatch import evaluate, righting_curve
from stability.afloat import Afloat
from stability.condition import Mode, Site
from stability.solids import box
from stability.vessel import HullPart, Leg, Movable, Weight
from stability.waves import GRAVITY, overturning_moments, wave_number
from stability.wind import Sail
from tests.support import SEA, criterion, loaded, the_box

MN = 1000 / GRAVITY  # tonnes


def leg(name, x, y, mass=0.0, **more):
    return Leg(name, mass, (x, y, 50), (0, 0, -1), (0, 100), tip=0, **more)


def standing(**site):
    return replace(loaded(Mode.ELEVATED), site=Site(**{"water_depth": 50, "air_gap": 10} | site))


def jack_up(legs, mass=9840, at=(0, 0), **more):
    return replace(
        the_box(movables={each.name: each for each in legs}, **more), lightship=Weight("l", mass, (*at, 9))
    )


THREE = [
    leg(name, *at, 20 * MN / 3) for name, at in (("bow", (30, 0)), ("port", (-15, 22)), ("stbd", (-15, -22)))
]


def test_reactions_match_the_worked_example():
    from stability.on_bottom import footings

    vessel = jack_up(THREE, 70 * MN, (0.5 * 90 / 70, 0))
    condition = standing(sea_force=469.8 / 55 * MN, sea_lever=55, sway=0.8)
    bow, port, _ = footings(Afloat(vessel, condition), 0)
    assert np.array([bow.still, bow.least, bow.greatest]) / MN == approx([31, 19.32, 42.68], abs=0.005)
    assert np.array([port.still, port.least, port.greatest]) / MN == approx([29.5, 16.20, 42.80], abs=0.005)
    assert port.greatest_toward == 360 - 116


@pytest.mark.parametrize(("storm", "speed"), [(False, 36), (True, 51.5)])
def test_wind_takes_ch_from_the_water_and_its_lever_from_the_footings(storm, speed):
    found = evaluate(
        jack_up(THREE),
        standing(sea_force=0, penetration=5, severe_storm=storm, sway=0, preload={"bow": 4400}),
    )
    beam = 0.0623e-3 * speed**2 * (5.3 * (55 + 12.65) + 1.1 * 2.7 * (55 + 16.65))  # for each metre of width
    moments = [beam * (40 * math.cos(a) + 60 * math.sin(a)) * math.cos(a) for a in np.radians(range(90))]
    bow = found.footings[0]
    assert bow.still - bow.least == approx(max(moments) * 30 / 1350)
    assert (found.verdict, found.heel) == ("pass", None)
    assert criterion(found, "site-preload").margin == approx(4400 - bow.greatest)


def test_uplift_fails_and_missing_data_is_unknown():
    assert evaluate(jack_up(THREE), standing(sea_force=4000, sea_lever=55)).verdict == "fail"
    for vessel, condition, key in (
        (the_box(), standing(sea_force=0), "[[leg]]"),
        (jack_up(THREE), loaded(Mode.ELEVATED), "[site]"),
        (jack_up(THREE), standing(), "wave_height"),
        (jack_up(THREE), standing(wave_height=5, wave_period=9), "diameter"),
    ):
        found = evaluate(vessel, condition)
        assert (found.verdict, key in found.reason) == ("unknown", True)


def test_a_wave_that_reaches_the_hull_is_unknown():
    legs = [replace(each, diameter=3) for each in THREE]
    assert evaluate(jack_up(legs), standing(wave_height=10, wave_period=12)).verdict == "pass"
    assert evaluate(jack_up(legs), standing(wave_height=16, wave_period=12)).verdict == "unknown"


def test_a_mat_presses_down_while_the_resultant_stays_in_its_kern():
    from stability.on_bottom import footings

    vessel = jack_up(THREE)
    vessel = replace(
        vessel, hull=(*vessel.hull, HullPart("mat", box((-30, 30), (-20, 20), (-2, -1)), "hull", "mat"))
    )
    [mat] = footings(Afloat(vessel, standing(sea_force=100, sea_lever=50)), 0)
    weight = 9840 + 20 * MN - 2400 * SEA
    assert mat.least == approx(weight - 5000 * math.hypot(6 / 60, 6 / 40), rel=1e-5)


def moment(site, **tube):
    return overturning_moments([leg("one", 0, 0, diameter=2, **tube)], site, SEA, np.array([[1.0, 0.0]]))[0]


def test_morison_loads_follow_their_closed_forms():
    current = 2 * 1852 / 3600
    assert moment(Site(50, 10, wave_height=0, current=2)) == approx(SEA / GRAVITY * current**2 * 50**2 / 2)
    k, omega = wave_number(10, 50), math.tau / 10
    assert math.tau / k == approx(151.3, abs=0.1)  # the wavelength in published tables of linear waves
    inertia = SEA / GRAVITY * 2 * math.pi * 0.05 * omega**2 / k * (50 - math.tanh(25 * k) / k)
    assert moment(Site(50, 10, wave_height=0.1, wave_period=10), drag=0) == approx(inertia, rel=1e-3)


def test_legs_and_cantilevers_carry_their_weight_their_loads_and_their_windage():
    parts = {"leg": leg("leg", 0, 0, 500), "beam": Movable("beam", 300, (-20, 0, 12), (-1, 0, 0), (0, 15))}
    vessel = the_box(
        movables=parts, windage=(Sail("leg", box((-2, 2), (-2, 2), (0, 100)), "truss", on="leg"),)
    )
    stowed = loaded(loads=(Weight("hook", 200, (-20, 0, 60), "hook", on="beam"),))
    moved = replace(stowed, positions={"leg": 20, "beam": 10})
    shift = np.subtract(Afloat(vessel, moved).cog, Afloat(vessel, stowed).cog)
    assert shift == approx(np.array([-5000, 0, -10000]) / 10840)
    redrawn = replace(vessel, windage=(Sail("leg", box((-2, 2), (-2, 2), (-20, 80)), "truss", on="leg"),))
    [lowered] = righting_curve(vessel, moved, 90, [0], "fixed", wind=70).wind
    assert lowered < 0.8 * righting_curve(vessel, stowed, 90, [0], "fixed", wind=70).wind[0]
    assert [lowered] == approx(
        righting_curve(redrawn, replace(moved, positions={"beam": 10}), 90, [0], "fixed", wind=70).wind,
        rel=1e-4,
    )


def test_a_unit_with_no_legs_sits_in_the_water_and_is_buoyed_up_by_it():
    vessel = the_box(draft=6)
    vessel = replace(vessel, hull=(replace(vessel.hull[0], role="footing"),))
    [mat] = evaluate(vessel, standing(water_depth=5, air_gap=-5, sea_force=0)).footings
    assert mat.still == approx(2400 * SEA)
    assert evaluate(vessel, standing(water_depth=5, air_gap=3, sea_force=0)).verdict == "unknown"
