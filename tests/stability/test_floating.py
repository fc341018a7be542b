import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from keelwatch import evaluate, hydrostatics, righting_curve
from stability.afloat import Afloat
from stability.hydrostatics import centroid, level_at_volume, volume_at_level
from stability.kernel.cut import cut
from stability.kernel.frame import inclined
from stability.kernel.shapes import pack
from stability.solids import Solid, box, cylinder, prism, union
from stability.vessel import HullPart, VesselType, Weight
from stability.waterplane import Waterplane
from tests.support import SEA, loaded, space, the_box

BM = 40**2 / (12 * 4)


def wall_sided(angle, gm, bm):
    return math.sin(math.radians(angle)) * (gm + bm / 2 * math.tan(math.radians(angle)) ** 2)


def test_a_box_has_its_textbook_hydrostatics():
    found = hydrostatics(the_box(), 4)
    assert (found.volume, found.displacement, found.waterplane_area) == approx((9600, 9840, 2400))
    assert found.cob == approx((0, 0, 2), abs=1e-9)
    assert (found.bm.transverse, found.bm.longitudinal) == approx((BM, 60**2 / 48))


def test_a_cylinder_keeps_the_area_and_inertia_of_its_circle():
    spar = replace(the_box(), hull=(HullPart("spar", cylinder((5, 7, 0), (5, 7, 30), 10), "cylinder"),))
    found = hydrostatics(spar, 20)
    assert found.volume == approx(math.pi * 25 * 20)
    assert found.bm.transverse == approx(25 / (4 * 20), rel=1e-4)


def test_overlapping_hull_solids_are_counted_once():
    parts = [HullPart("part", box(x, (-20, 20), (0, 8)), "hull") for x in ((-30, 10), (-10, 30))]
    assert hydrostatics(replace(the_box(), hull=tuple(parts)), 4).volume == approx(9600)


@pytest.mark.parametrize("trim", ["free", "fixed"])
def test_box_barge_follows_the_wall_sided_formula(trim):
    angles = [-10, -3, 0, 2, 5, 11]
    curve = righting_curve(the_box(), loaded(), 90, angles, trim)
    assert curve.gz == approx([wall_sided(angle, 2 + BM - 15, BM) for angle in angles], abs=1e-7)


def test_gm_is_the_slope_at_upright_not_at_a_finite_angle():
    assert evaluate(the_box(), loaded()).gm.transverse == approx(20.3333, abs=1e-4)


def test_a_slack_tank_costs_its_free_surface_and_a_full_one_does_not():
    vessel = the_box(spaces=[space("T", (-10, 10), (-5, 5), (0, 5))])
    for depth, inertia in ((2, 20 * 10**3 / 12), (5, 0)):
        volume = 9600 + 200 * depth
        kg = (9600 * 15 + 200 * depth * depth / 2) / volume
        bm = (60 * 40**3 / 12 - inertia) / volume
        gm = volume / 2400 / 2 + bm - kg
        assert Afloat(vessel, loaded(T=200 * depth)).gm.transverse == approx(gm)
        assert righting_curve(vessel, loaded(T=200 * depth), 90, [8]).gz == approx([wall_sided(8, gm, bm)])


@pytest.mark.parametrize(
    ("kind", "permeability"), [("void", 0.95), ("accommodation", 0.95), ("machinery", 0.85), ("store", 0.6)]
)
def test_flooding_is_lost_buoyancy_times_permeability(kind, permeability):
    vessel = the_box(spaces=[space("MID", (-5, 5), (-20, 20), (0, 8), kind)])
    holed = Afloat(vessel, loaded(), ["MID"])
    length = 60 - 10 * permeability
    draft = 9600 / (length * 40)
    assert holed.waterplane.draft_at(0, 0) == approx(draft)
    assert holed.gm.transverse == approx(draft / 2 + length * 40**3 / 12 / 9600 - 15)


def test_a_holed_tank_loses_its_contents():
    vessel = the_box(spaces=[space("MID", (-5, 5), (-20, 20), (0, 8))])
    assert Afloat(vessel, loaded(MID=900), ["MID"]).waterplane.level == approx(9600 / (50.5 * 40))


@pytest.mark.parametrize(("at", "heel", "trim"), [((0, -1), 1, 0), ((0, 1), -1, 0), ((1, 0), 0, 1)])
def test_weight_to_starboard_heels_positive_and_weight_forward_trims_positive(at, heel, trim):
    water = Afloat(the_box(at=at), loaded()).waterplane
    bm = BM if heel else 75
    slope = math.tan(math.radians(water.heel * heel + water.trim * trim))
    assert slope * (2 + bm - 15 + bm / 2 * slope**2) == approx(1)


def test_an_unstable_box_lolls_to_the_wall_sided_angle():
    found = evaluate(the_box(kg=2 + BM + 0.2), loaded())
    assert (found.loll, found.verdict) == (True, "fail")
    assert abs(found.heel) == approx(math.degrees(math.atan(math.sqrt(2 * 0.2 / BM))), abs=1e-4)


@pytest.mark.parametrize("type", [VesselType.SELF_ELEVATING, VesselType.TUG])
@pytest.mark.parametrize(("change", "fate"), [({"draft": 8.1}, "sinks"), ({"kg": 60}, "capsizes")])
def test_a_lost_vessel_is_a_fail_not_an_exception(change, fate, type):
    found = evaluate(the_box(type=type, **change), loaded())
    assert (found.verdict, found.reason, found.heel) == ("fail", f"the vessel {fate}", None)


def test_free_trim_toward_the_bow_fades_though_the_trim_moment_stays_zero():
    curve = righting_curve(the_box(), loaded(), 0, range(0, 31, 5))
    assert curve.fade == approx(17, abs=0.6)
    assert [gz is None for gz in curve.gz] == [False] * 4 + [True] * 3
    assert None not in righting_curve(the_box(), loaded(), 0, range(0, 31, 5), "fixed").gz


def test_the_order_of_calls_changes_nothing(semi, drilling):
    first = evaluate(semi, drilling)
    evaluate(semi, replace(drilling, loads=(Weight("lift", 3000, (4, -3, 50)),)))
    assert evaluate(semi, drilling) == first


def test_a_sounding_is_corrected_for_trim():
    vessel = the_box(spaces=[space("T", (-10, 10), (-5, 5), (0, 5))])
    by_stern, by_bow = Waterplane.at(0, -2, (0, 0, 0)), Waterplane.at(0, 2, (0, 0, 0))
    assert volume_at_level(vessel, "T", (-9, 0, 0), 2.314, by_stern) == approx(400, abs=0.1)
    assert volume_at_level(vessel, "T", (-9, 0, 0), 0, by_bow) == approx(63, abs=0.1)
    assert level_at_volume(vessel, "T", (-9, 0, 0), 400, by_stern) == approx(2.314, abs=1e-3)


LUMP = Solid.of(
    union(
        [cylinder((-9, -3, 0), (8, 5, 9), 5), prism([(0, 0), (9, 1), (4, 3), (2, 8)], (-2, 6))]
    ).manifold.refine(3)
)
LUMP_SHAPES = pack([LUMP.triangles])


@given(st.floats(0, 360), st.floats(-180, 180), st.floats(-80, 80), st.floats(-3, 3))
def test_the_cut_agrees_with_another_library_at_any_attitude(toward, heel, trim, offset):
    frame = inclined(toward, heel, trim)
    level = float(LUMP.centroid @ frame.up + offset)
    ours = cut(LUMP_SHAPES, 0, frame, level)
    theirs = Solid.of(LUMP.manifold.trim_by_plane(-np.array(frame.up), -level))
    assert ours.volume == approx(theirs.volume, rel=1e-8)
    assert centroid(ours, frame) == approx(theirs.centroid, abs=1e-7)
    turned = LUMP.manifold.transform(np.column_stack([np.array(frame), np.zeros(3)]))
    assert ours.area == approx(turned.slice(level).area(), rel=1e-6)


@given(st.floats(-200, 200), st.floats(-200, 200), st.floats(0, 360), st.floats(0, 360))
def test_nothing_changes_when_the_vessel_is_moved_and_turned(x, y, turn, toward):
    def placed(solid):
        return Solid.of(solid.manifold.rotate((0, 0, turn)).translate((x, y, 0)))

    tank = space("T", (5, 25), (-15, -5), (0, 5))
    here = the_box(spaces=[tank])
    there = the_box(at=(x, y), spaces=[replace(tank, solid=placed(tank.solid))])
    there = replace(there, hull=(HullPart("hull", placed(here.envelope), "hull"),))
    before = righting_curve(here, loaded(T=400), toward, [4, 12], wind=70)
    after = righting_curve(there, loaded(T=400), toward - turn, [4, 12], wind=70)
    assert after.gz == approx(before.gz, abs=1e-3)
    assert after.wind == approx(before.wind, rel=1e-4)
    assert Afloat(there, loaded(T=400)).gm.least == approx(Afloat(here, loaded(T=400)).gm.least)


def test_the_example_floats_on_its_pontoons_or_columns_either_side_of_the_step(semi, drilling):
    pontoons = 2 * (100 * 16 - 4 * 10) * 8
    for extra in (-1.0, 1.0):
        light = replace(semi, lightship=Weight("lightship", (pontoons + extra) * SEA, (0, 0, 10)))
        draft = Afloat(light, loaded()).waterplane.level
        area = pontoons / 8 if extra < 0 else math.pi * (4 * 49 + 2 * 4.5**2)
        assert draft == approx(8 + extra / area, abs=1e-6)
