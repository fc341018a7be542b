"""Supply vessels and hopper dredges after damage."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import keelwatch
from stability.afloat import Afloat
from stability.condition import Condition, Contents, Mode
from stability.particulars import Dredge, Duct, Jettison
from stability.rules.supply_vessels import damage_length
from stability.vessel import Closure, DamageCase, Door, Manual, Opening
from tests.stability.ships.boxes import Box, judged, straddle
from tests.stability.ships.by_hand import SEA, Block
from tests.support import criterion, loaded, space

OSV = Box("osv", 3.5, 4.5, 60, 14, 6, vent=(3, 9))
ROOMS = [space(name, (-6, 6), y, (0, 6), "machinery") for name, y in (("ERS", (-7, -3)), ("ERP", (3, 7)))]
ROOM = Block(12, (3, 7), (0, 6), -0.85 * SEA)
DREDGE = Box("hopper-dredge", 2.2, 4.5, 60, 14, 6, vent=(3, 9))
HOPPER, WING = Block(24, (-3.5, 3.5), (1, 6), -SEA), Block(20, (3.5, 7), (0, 6), -0.95 * SEA)
HOLD = [
    space("HOPPER", (-12, 12), (-3.5, 3.5), (1, 6), "hopper"),
    space("WS", (-10, 10), (-7, -3.5), (0, 6), "void"),
    space("WP", (-10, 10), (3.5, 7), (0, 6), "void"),
]
DOORS = Jettison("bottom-doors", minutes=2, from_bridge=True, symmetric=True, door_area=0.3 * 24 * 7 + 0.01)


def osv(ship, **more):
    return ship.vessel(ROOMS, ship={"offshore_workers": 16}, **more)


def dredge(ship, jettison=DOORS, ducts=(), open_hoppers=True, **more):
    stated = {"dredge": Dredge(2.0, open_hoppers, jettison), "ducts": ducts}
    return ship.vessel(HOLD, ship=stated, **{"damage_cases": (DamageCase("wing", ("WS",)),)} | more)


def spoil(mass, density):
    return Condition("test", Mode.OPERATING, {"HOPPER": Contents(mass / density, density)})


def left(s):
    return min(s.vanishing() - s.crossing(), 25)


def reserve(s):
    return s.greatest(s.crossing(), s.crossing() + 20)


DEEP = OSV.but(draft=4.6)
BY_KG = [
    ("46cfr174.207(c)(2)", OSV, (3, 6), lambda s: 15 - s.crossing()),
    ("46cfr174.207(c)(3)(i)", DEEP, (3, 4.9), lambda s: left(s) - 20),
    ("46cfr174.207(c)(3)(ii)", DEEP, (3, 4.9), lambda s: reserve(s) - 0.1016),
    ("46cfr174.320(c)(1)", DREDGE.but(draft=3.1), (2, 4.9), lambda s: left(s) - 20),
    ("46cfr174.320(c)(2)", DREDGE.but(draft=3.1), (2, 4.9), lambda s: reserve(s) - 0.1016),
]


@pytest.mark.parametrize(("id", "ship", "span", "margin"), BY_KG, ids=[row[0] for row in BY_KG])
def test_raising_g_takes_each_survival_condition_from_just_met_to_just_short(id, ship, span, margin):
    build, flooded = (osv, [ROOM]) if ship.type == "osv" else (dredge, [WING, HOPPER])
    straddle(
        lambda kg: judged(id, build(ship.but(kg=kg))),
        lambda kg: margin(ship.but(kg=kg).section(*flooded)),
        span,
        0.005,
        close=0.002 if "(ii)" in id or "320(c)(2)" in id else 0.02,
    )


@pytest.mark.parametrize("id", ["46cfr174.207(c)(1)", "46cfr174.320(b)", "46cfr174.320(a)-dry"])
def test_a_weathertight_air_pipe_must_stay_above_the_damaged_waterline(id):
    ship, build, flooded = (OSV, osv, [ROOM]) if "207" in id else (DREDGE, dredge, [WING, HOPPER])
    section = ship.section(*flooded)
    straddle(
        lambda z: judged(id, build(ship, openings=(Opening("pipe", (0, -6, z), Closure.WEATHERTIGHT),))),
        lambda z: section.dry((6, z), section.crossing()),
        (2, 8),
        close=1e-3,
    )


@pytest.mark.parametrize("id", ["46cfr174.207(c)(3)(iii)", "46cfr174.320(d)"])
def test_what_goes_under_within_20_degrees_must_be_weathertight(id):
    ship, build, flooded = (OSV, osv, [ROOM]) if "207" in id else (DREDGE, dredge, [WING, HOPPER])
    section = ship.section(*flooded)
    straddle(
        lambda z: judged(id, build(ship.but(vent=(6, z)))),
        lambda z: section.immersion((6, z)) - section.crossing() - 20,
        (5.5, 9),
        close=0.02,
    )
    assert judged(id, build(ship, openings=(Opening("pipe", (0, -6, 5.5), Closure.WEATHERTIGHT),))).passed


def test_a_dredge_may_heel_30_degrees():
    ship = DREDGE.but(depth=10, draft=3.4)
    spaces = [HOLD[0], space("WS", (-10, 10), (-7, -3.5), (0, 10), "void")]
    stated, case = {"dredge": Dredge(2.0, True, DOORS)}, (DamageCase("wing", ("WS",)),)
    straddle(
        lambda kg: judged("46cfr174.320(a)", ship.but(kg=kg).vessel(spaces, ship=stated, damage_cases=case)),
        lambda kg: 30 - ship.but(kg=kg).section(WING._replace(z=(0, 10)), HOPPER).crossing(),
        (3, 6.2),
    )


def test_a_dredge_keeps_two_inches_of_gm_upright():
    both = (DamageCase("both wings", ("WS", "WP")),)
    flooded = (WING, WING._replace(y=(-7, -3.5)), HOPPER)
    straddle(
        lambda kg: judged("46cfr174.320(e)", dredge(DREDGE.but(kg=kg), damage_cases=both)),
        lambda kg: DREDGE.but(kg=kg).section(*flooded).gm - 0.0508,
        (3, 8),
        close=1e-3,
    )


def test_the_spoil_is_no_denser_than_was_approved():
    straddle(lambda d: judged("46cfr174.310(c)(1)", dredge(DREDGE), spoil(500, d)), lambda d: 2 - d, (1.5, 3))


@pytest.mark.parametrize(("mass", "density"), [(840 * 1.2, 1.2), (1200, 2.0), (300, 1.5)])
def test_spoil_spills_from_an_open_hopper_and_the_sea_runs_in(mass, density):
    angles, section = range(0, 61, 5), DREDGE.section(hopper=HOPPER._replace(density=density), spoil=mass)
    curve = keelwatch.righting_curve(dredge(DREDGE), spoil(mass, density), angles=angles)
    assert curve.gz == approx([section.gz(angle) for angle in angles], abs=1e-4)


def test_a_dredge_finds_her_trim_where_spilling_doubles_its_stiffness():
    vessel = keelwatch.load_vessel(keelwatch.EXAMPLES / "hopper-dredge")
    condition = keelwatch.load_condition(keelwatch.EXAMPLES / "hopper-dredge/loaded.toml", vessel)
    heavy = replace(condition, tanks={**condition.tanks, "HOPPER": Contents(2000, 2.0)})
    holed = Afloat(vessel, heavy, ["PUMPS", "THRUSTER", "WB1S"])
    for heel in np.arange(14, 20, 0.25):
        balanced = brentq(lambda trim, heel=heel: holed.held_at(heel, trim).trim_lever, 3.5, 5)
        assert holed.trimmed_at(heel, 4.5).trim == approx(balanced, abs=1e-3)


def test_a_closed_hopper_spills_nothing():
    full = keelwatch.righting_curve(dredge(DREDGE, open_hoppers=False), spoil(840 * 1.2, 1.2), angles=[30])
    mass = DREDGE.mass + 1008
    solid = DREDGE.but(draft=mass / 840 / SEA, kg=(DREDGE.mass * 4.5 + 1008 * 3.5) / mass)
    assert full.gz == approx([solid.section().gz(30)], abs=1e-4)


def test_a_dredge_is_judged_at_the_worst_density_and_full_of_sea_water():
    def gm(mass, density):
        total, depth = DREDGE.mass + mass, mass / density / 168
        draft, kg = total / 840 / SEA, (DREDGE.mass * 4.5 + mass * (1 + depth / 2)) / total
        return draft / 2 + 14**2 / 12 / draft - kg - density * 24 * 7**3 / 12 / total

    found = judged("46cfr170.173(b)(1)", dredge(DREDGE), spoil(1200, 1.9))
    assert found.attained == approx(min(gm(1200, d) for d in np.linspace(1200 / 840, 2, 50)), abs=0.002)
    found = judged("46cfr170.173(b)(1)", dredge(DREDGE))
    assert (found.attained, found.note) == (approx(gm(840 * SEA, SEA), abs=0.002), "full of sea water")


@pytest.mark.parametrize(
    "change",
    [
        {"minutes": 2.1},
        {"from_bridge": False},
        {"symmetric": False},
        {"door_area": 50.3},
        {"by": "split-hull"},
    ],
)
def test_spoil_stays_aboard_unless_every_condition_for_jettisoning_is_met(change):
    def heel(jettison):
        return judged("46cfr174.320(a)", dredge(DREDGE, jettison), spoil(900, 1.8)).attained

    # Of forty densities from brimful to 2.0, she heels most at 1.31.
    kept = DREDGE.section(WING, hopper=HOPPER._replace(density=1.31), spoil=900)
    assert heel(DOORS) == approx(DREDGE.section(WING, HOPPER).crossing(), abs=0.01)
    assert heel(replace(DOORS, **change)) == approx(kept.crossing(), abs=0.05)


@pytest.mark.parametrize(
    ("duct", "equalizes"),
    [({"minutes": 15}, True), ({"minutes": 16}, False), ({"minutes": 1, "valve": True}, False)],
)
def test_a_quick_duct_with_no_valve_levels_a_dredge_but_not_in_the_first_stage(duct, equalizes):
    vessel = dredge(DREDGE, ducts=(Duct("cross", ("WS", "WP"), **duct),), openings=(LOW_PIPE,))
    listed, level = DREDGE.section(WING, HOPPER), DREDGE.section(WING, WING._replace(y=(-7, -3.5)), HOPPER)
    final = level.dry((6, 6), 0) if equalizes else listed.dry((6, 6), listed.crossing())
    assert judged("46cfr174.320(b)", vessel).attained == approx(final, abs=1e-3)
    assert judged("46cfr174.320(a)", vessel).attained == approx(listed.crossing(), abs=0.01)


LOW_PIPE = Opening("pipe", (0, -6, 6), Closure.WEATHERTIGHT)


def test_water_on_its_way_in_can_heel_her_more_than_the_end_of_the_flooding():
    """A double bottom ends up full and steadies her. A quarter full, its surface leaves her in loll."""
    bottom = space("DB", (-20, 20), (-7, 7), (0, 1), "void")
    stated, case = {"dredge": Dredge(2.0, True, DOORS)}, (DamageCase("bottom", ("DB",)),)
    vessel = DREDGE.but(kg=6.5).vessel([HOLD[0], bottom], ship=stated, damage_cases=case)
    result = keelwatch.evaluate(vessel, loaded())
    assert [case.heel for case in result.damage if case.name == "bottom"] == [approx(0, abs=1e-3)]
    assert criterion(result, "46cfr174.320(a)").attained > 1


def divided(type, ends, inboard, workers=17, **more):
    """60 × 14 × 6 m, with wings and a centre space between bulkheads. The first centre is machinery."""
    spaces = []
    for n, x in enumerate(itertools.pairwise(ends), start=1):
        ys = {"S": (-7, inboard - 7), "C": (inboard - 7, 7 - inboard), "P": (7 - inboard, 7)}
        spaces += [
            space(f"{n}{s}", x, y, (0, 6), "machinery" if f"{n}{s}" == "1C" else "void")
            for s, y in ys.items()
        ]
    ship = Box(type, 2, 3, 60, 14, 6, vent=(0, 9))
    more = {"main_bulkheads": ends} | more
    return ship.vessel(spaces, ship={"offshore_workers": workers}, manual=Manual(freeboard=2), **more)


def starboard_cases(vessel, condition=None):
    cases = keelwatch.damage(vessel, condition or loaded())
    return {" ".join(sorted(case.flood)) for case in cases if case.name.startswith("starboard")}


def test_a_supply_vessel_with_16_workers_is_damaged_only_abreast_her_machinery():
    assert starboard_cases(divided("osv", (-30, -10, 10, 30), 1, workers=16)) == {"1S"}
    assert starboard_cases(divided("osv", (-30, -10, 10, 30), 1)) == {"1S", "2S", "3S"}


def test_with_no_main_bulkheads_given_a_supply_vessel_may_be_holed_across_any_division():
    vessel = divided("osv", (-30, -10, 10, 30), 1, main_bulkheads=None)
    assert starboard_cases(vessel) == {"1S", "2S", "3S", "1S 2S", "2S 3S"}


def test_damage_goes_760_mm_into_a_supply_vessel():
    assert starboard_cases(divided("osv", (-30, 0, 30), 0.76)) == {"1S", "2S"}
    assert starboard_cases(divided("osv", (-30, 0, 30), 0.75)) == {"1C 1S", "2C 2S"}


def test_bulkheads_closer_than_the_damage_is_long_are_breached():
    """The damage is 4.8 m long."""
    assert starboard_cases(divided("osv", (-30, 0, 4.9, 30), 1)) == {"1S", "2S", "3S"}
    assert "1S 2S 3S" in starboard_cases(divided("osv", (-30, 0, 4.7, 30), 1))


@pytest.mark.parametrize(("length", "damage"), [(15, 1.8), (30, 3), (45, 4.5), (46, 4.38), (80, 5.4)])
def test_the_length_of_a_supply_vessels_damage(length, damage):
    assert damage_length(length) == approx(damage)


def test_a_dredge_is_damaged_anywhere_and_a_fifth_of_her_beam_inboard():
    reach = 60 ** (2 / 3) / 3
    two = {"1S", "2S", "3S", "1S 2S", "2S 3S"}
    assert starboard_cases(divided("hopper-dredge", (-30, 0, reach + 0.05, 30), 2.8)) == two
    assert starboard_cases(divided("hopper-dredge", (-30, 0, reach - 0.05, 30), 2.8)) == two | {"1S 2S 3S"}
    assert "1C 1S 2C 2S" in starboard_cases(divided("hopper-dredge", (-30, 0, 30), 2.75))


def test_an_open_door_spreads_the_flooding():
    vessel = divided("osv", (-30, 0, 30), 1, workers=0, doors=(Door("door", ("1S", "1C")),))
    assert starboard_cases(vessel, Condition("open", Mode.OPERATING, open=frozenset({"door"}))) == {"1C 1S"}


def test_lesser_damage_that_spares_the_double_bottom_is_worse():
    rooms = [
        space("ER", (-6, 6), (-7, 7), (1, 6), "machinery"),
        space("DB", (-6, 6), (-7, 7), (0, 1), "void"),
    ]
    found = judged("46cfr174.207(c)(3)(ii)", OSV.but(draft=2.5).vessel(rooms, ship={"offshore_workers": 0}))
    room, bottom = Block(12, (-7, 7), (1, 6), -0.85 * SEA), Block(12, (-7, 7), (0, 1), -0.95 * SEA)
    lesser, whole = (OSV.but(draft=2.5).section(*each).greatest(0, 20) for each in ([room], [room, bottom]))
    assert lesser < whole - 0.02
    assert found.attained == approx(lesser, abs=0.002)


def test_a_holed_tank_of_heavy_mud_lists_her_the_other_way():
    tanks = [space(name, (-6, 6), y, (0, 6), "mud") for name, y in (("S", (-7, -4)), ("P", (4, 7)))]
    vessel = OSV.vessel(
        [space("ER", (-6, 6), (-4, 4), (0, 6), "machinery"), *tanks], ship={"offshore_workers": 0}
    )
    full = Condition("mud", Mode.OPERATING, {name: Contents(216, 2.0) for name in "SP"})
    mass = OSV.mass + 432
    rest = OSV.but(draft=mass / 840 / SEA, kg=(OSV.mass * 4.5 + 432 * 3) / mass, tcg=432 * 5.5 / mass)
    heel = rest.section(Block(12, (-7, -4), (0, 6), -0.95 * SEA)).crossing()
    assert judged("46cfr174.207(c)(2)", vessel, full).attained == approx(heel, abs=0.01)


def test_side_shell_with_no_compartment_behind_it_is_never_a_pass():
    found = judged("46cfr174.207(c)(2)", OSV.vessel(ROOMS, ship={"offshore_workers": 17}))
    assert found.passed is None
    assert "is in no compartment: draw what is at x -30.0 to 30.0" in found.note


def test_a_vessel_that_the_damage_sinks_fails():
    room = [space("ER", (-25, 25), (-7, 7), (0, 6), "machinery")]
    result = keelwatch.evaluate(OSV.vessel(room, ship={"offshore_workers": 0}), loaded())
    assert (result.verdict, result.damage[0].note) == ("fail", "the vessel sinks")
    assert criterion(result, "46cfr174.207(c)(2)").passed is False


def test_damage_abreast_a_machinery_space_breaches_a_bulkhead_between_its_wing_tanks():
    wings = [
        space(f"{n}{side}", x, y, (0, 6), "void")
        for n, x in ((1, (-6, 0)), (2, (0, 6)))
        for side, y in (("S", (-7, -5)), ("P", (5, 7)))
    ]
    spaces = [space("ER", (-6, 6), (-5, 5), (0, 6), "machinery"), *wings]
    assert starboard_cases(OSV.vessel(spaces, ship={"offshore_workers": 0})) == {"1S", "2S", "1S 2S"}


def test_a_supply_vessels_bulk_tank_floods_at_95_per_cent_though_it_is_full():
    silos = [space(name, (-6, 6), y, (0, 6), "cement") for name, y in (("S", (-7, -4)), ("P", (4, 7)))]
    vessel = OSV.vessel(silos, damage_cases=(DamageCase("silo", ("S",)),))
    full = Condition("cement", Mode.OPERATING, {name: Contents(216, 1.0) for name in "SP"})
    mass = OSV.mass + 432
    laden = OSV.but(draft=mass / 840 / SEA, kg=(OSV.mass * 4.5 + 432 * 3) / mass)
    heel = laden.section(Block(12, (4, 7), (0, 6), -0.95 * SEA)).crossing()
    assert judged("46cfr174.207(c)(2)", vessel, full).attained == approx(heel, abs=0.01)


def test_a_fuel_tank_that_is_all_but_full_is_no_safer_after_damage_than_a_full_one():
    tank = space("T", (-6, 6), (-3, 3), (0, 1), "fuel")
    vessel, mass = OSV.vessel([*ROOMS, tank], ship={"offshore_workers": 0}), OSV.mass + 72
    kg = (OSV.mass * 4.5 + 72 * 0.5 + 12 * 6**3 / 12) / mass
    heel = OSV.but(draft=mass / 840 / SEA, kg=kg).section(ROOM).crossing()
    for volume in (71.99, 72):
        condition = Condition("fuel", Mode.OPERATING, {"T": Contents(volume, 1.0)})
        assert judged("46cfr174.207(c)(2)", vessel, condition).attained == approx(heel, abs=0.02)


def test_a_case_that_the_declared_ones_miss_turns_where_she_would_heel_15_degrees():
    def judge(kg):
        return judged("46cfr174.207(a)", osv(OSV.but(kg=kg), damage_cases=(DamageCase("port", ("ERP",)),)))

    edge = brentq(lambda kg: OSV.but(kg=kg).section(ROOM).crossing() - 15, 3, 6)
    assert [(judge(edge + by).passed, judge(edge + by).case) for by in (-0.005, 0.005)] == [
        (True, "starboard: ERS"),
        (False, "starboard: ERS"),
    ]


def test_a_case_that_a_dredges_declared_ones_miss_turns_where_she_would_lose_her_range():
    ship, port = DREDGE.but(draft=3.1), (DamageCase("port", ("WP",)),)

    def margin(kg):
        section = ship.but(kg=kg).section(WING, HOPPER)
        return min(left(section) - 20, reserve(section) - 0.1016)

    edge = brentq(margin, 2, 4.9)
    low, high = (
        judged("46cfr174.315", dredge(ship.but(kg=edge + by, vent=(0, 12)), damage_cases=port))
        for by in (-0.005, 0.005)
    )
    assert "in no compartment" in low.note  # her ends are not drawn
    assert (low.attained, high.passed, high.case) == (0, False, "starboard: WS")
