import math
from dataclasses import replace

import pytest
from pytest import approx

from keelwatch import damage, evaluate, load_condition, righting_curve
from stability.afloat import Afloat
from stability.condition import Line
from stability.damage import extents
from stability.solids import box, prism
from stability.vessel import Closure, Compartment, DamageCase, Door, HullPart, Opening, Weight
from tests.support import SEA, SEMI, criterion, loaded, space, the_box

VENT = Opening("vent", (0, 0, 9), Closure.NONE)
EXPOSED = {"CFP": "124", "CFS": "124", "CAP": "134", "CAS": "134"}  # the fourth quadrant is inboard


def floods(cases):
    """Of those that flood drawn spaces alone."""
    return {frozenset(case.flood) for case in cases if not any("undrawn" in name for name in case.flood)}


def case_named(cases, name):
    return next(case for case in cases if case.name == name)


def at_draft(vessel, draft):
    from keelwatch import hydrostatics

    weight = Weight("lightship", hydrostatics(vessel, draft).displacement, (0, 0, 10))
    return Afloat(replace(vessel, lightship=weight), loaded())


def quadrants(levels):
    corners = {frozenset(f"{c}-{level}{q}" for level in levels) for c, some in EXPOSED.items() for q in some}
    return corners | {frozenset(f"CM{side}-{level}" for level in levels) for side in "PS"}


@pytest.mark.parametrize(
    ("draft", "levels"), [(21, "U"), (19.6, "U"), (19.4, "LU"), (16.6, "LU"), (16.4, "L")]
)
def test_column_damage_follows_the_draft_and_spares_the_inboard_side(semi, draft, levels):
    assert floods(extents.subpart_c(at_draft(semi, draft)).cases) == quadrants(levels)


def test_footings_flood_one_compartment_at_a_time_when_near_the_waterline(semi):
    footings = {frozenset([name]) for name in semi.compartments if name[0] != "C"}
    assert floods(extents.subpart_c(at_draft(semi, 6)).cases) == footings
    assert floods(extents.subpart_c(at_draft(semi, 9)).cases) == footings | quadrants("L")


def wedges(semi, count):
    """The forward port column cut into equal sectors."""
    ends = [
        (30 + 12 * math.cos(a), 28 + 12 * math.sin(a))
        for a in (n * math.tau / count for n in range(count + 1))
    ]
    solids = semi.envelope.clip(prism([(30, 28), *ends[n : n + 2]], (18, 26)) for n in range(count))
    spaces = {f"S{n}": Compartment(f"S{n}", solid, "void", SEA, (0, 0, 0)) for n, solid in enumerate(solids)}
    return at_draft(replace(semi, compartments=spaces, damage_cases=()), 22)


@pytest.mark.parametrize(("count", "cfr", "imo"), [(7, 1, 1), (8, 2, 1), (12, 2, 2)])
def test_bulkheads_within_an_eighth_of_the_perimeter_are_lost(semi, count, cfr, imo):
    afloat = wedges(semi, count)
    assert max(map(len, floods(extents.subpart_c(afloat).cases))) == cfr
    assert max(map(len, floods(extents.modu_code(afloat).cases))) == imo


def test_eight_sectors_pair_up_round_the_outboard_side_only(semi):
    pairs = {flood for flood in floods(extents.subpart_c(wedges(semi, 8)).cases) if len(flood) == 2}
    assert pairs == {frozenset({f"S{n % 8}", f"S{(n + 1) % 8}"}) for n in range(6, 11)}


def test_a_column_with_no_compartment_at_the_waterline_is_unknown_not_a_pass(semi):
    afloat = wedges(semi, 7)
    found = criterion(evaluate(afloat.vessel, afloat.condition), "46cfr174.065")
    assert (found.passed, "is in no compartment" in found.note) == (None, True)


def test_the_modu_code_reaches_from_3_m_below_to_5_m_above(semi):
    assert frozenset({"CMP-L", "CMP-U"}) in floods(extents.modu_code(at_draft(semi, 13.1)).cases)
    assert frozenset({"CMP-L", "CMP-U"}) in floods(extents.modu_code(at_draft(semi, 20.9)).cases)
    assert frozenset({"CMP-U", "CMP-T"}) not in floods(extents.modu_code(at_draft(semi, 20.9)).cases)
    deeper = floods(extents.modu_code(at_draft(semi, 21.1)).cases)
    assert frozenset({"CMP-U", "CMP-T"}) in deeper and frozenset({"CMP-L", "CMP-U"}) not in deeper
    assert floods(extents.modu_code(at_draft(semi, 12.9)).cases) == quadrants("L")


BARGE = [
    space("P", (-10, 10), (19, 20), (0, 8), "void"),
    space("BEHIND", (-10, 10), (15, 19), (2, 8), "void"),
    space("S", (-10, 10), (-20, -18), (0, 8), "void"),
    space("CLEAR", (-10, 10), (-18, 15), (1.5, 8), "machinery"),
    space("DB", (-10, 10), (-18, 15), (0, 1.5), "void"),
    space("NEXT", (10, 20), (15, 20), (0, 8), "void"),
]


def test_everything_near_the_shell_between_main_bulkheads_floods_together():
    cases = floods(damage(the_box(spaces=BARGE, main_bulkheads=(-10, 10, 20)), loaded()))
    assert cases == {
        frozenset(each.split()) for each in ("P BEHIND S DB", "P BEHIND S", "P BEHIND", "S", "NEXT")
    }
    stated = floods(damage(the_box(spaces=BARGE, main_bulkheads=(-10, 20)), loaded()))
    assert frozenset({"P", "BEHIND", "NEXT"}) in stated


def test_a_restricted_liftboat_is_damaged_30_inches_in_and_not_from_below():
    vessel = the_box(spaces=BARGE, main_bulkheads=(-10, 10, 20))
    cases = floods(extents.restricted_liftboat(Afloat(vessel, loaded())).cases)
    assert cases == {frozenset(flood.split()) for flood in ("P S", "P", "S", "NEXT")}


def test_each_mat_compartment_floods_alone():
    mat = HullPart("mat", box((-20, 20), (-20, 20), (-3, -1)), "hull", "mat")
    vessel = the_box(
        kg=5, spaces=[space(f"M{x}", (x, x + 20), (-20, 20), (-3, -1), "void") for x in (-20, 0)]
    )
    assert floods(damage(replace(vessel, hull=(*vessel.hull, mat)), loaded())) == {
        frozenset(["M-20"]),
        frozenset(["M0"]),
    }


def test_each_tank_of_a_case_takes_its_own_worse_permeability():
    tanks = [space("P", (-10, 10), (12, 20), (0, 8)), space("S", (-10, 10), (-20, -12), (0, 8))]
    vent = Opening("vent", (0, -20, 9), Closure.NONE)
    vessel = the_box(spaces=tanks, openings=(vent,), damage_cases=(DamageCase("both", ("P", "S")),))
    assert case_named(damage(vessel, loaded()), "both").flooded == ("S",)


def test_a_stated_permeability_is_used():
    vessel = the_box(spaces=[space("MID", (-5, 5), (-20, 20), (0, 8), "machinery", stated_permeability=0.5)])
    assert Afloat(vessel, loaded(), ["MID"]).waterplane.level == approx(9600 / (55 * 40))


def test_the_rules_cases_that_declared_ones_miss_bind_too(semi):
    condition = load_condition(SEMI / "storm.toml", semi)
    found = evaluate(replace(semi, damage_cases=(DamageCase("mild", ("FO4P",)),)), condition)
    generated = damage(semi, condition, generate=True)
    assert not criterion(found, "46cfr174.075").advisory
    assert criterion(found, "46cfr174.075").attained == approx(generated[0].height)
    assert criterion(found, "46cfr174.065").attained > generated[0].height + 1


def test_a_declared_case_excuses_none_of_the_rules():
    spaces = [space("BIG", (-25, 10), (-20, 20), (0, 8), "void"), space("SMALL", (20, 21), (0, 1), (0, 1))]
    found = evaluate(
        the_box(spaces=spaces, openings=(VENT,), damage_cases=(DamageCase("d", ("SMALL",)),)), loaded()
    )
    assert (found.verdict, criterion(found, "46cfr174.075").passed) == ("fail", False)


def test_flooding_spreads_through_open_doors_only():
    spaces = [
        space(name, (x, x + 5), (-20, 20), (0, 8), "void")
        for name, x in zip("ABC", (-7.5, -2.5, 2.5), strict=True)
    ]
    doors = (Door("ab", ("A", "B")), Door("cb", ("C", "B")))
    vessel = the_box(spaces=spaces, doors=doors, openings=(VENT,), damage_cases=(DamageCase("a", ("A",)),))
    for left_open, flood in (((), "A"), (("cb",), "A"), (("ab",), "AB"), (("ab", "cb"), "ABC")):
        case = case_named(damage(vessel, replace(loaded(), open=frozenset(left_open))), "a")
        assert case.flood == tuple(flood)
    assert case.height == approx(9 - 9600 / (40 * (60 - 0.95 * 15)), abs=1e-3)


def test_a_watertight_hatch_left_open_is_a_downflooding_point():
    vessel = the_box(spaces=BARGE, openings=(VENT, Opening("hatch", (0, -19, 8), Closure.WATERTIGHT)))
    for left_open, lowest in (((), "vent"), (("hatch",), "hatch")):
        cases = damage(vessel, replace(loaded(), open=frozenset(left_open)))
        assert case_named(cases, "x -10 to 10, starboard: S").opening == lowest


def test_a_line_heels_the_vessel_but_a_mooring_is_gone_after_damage():
    vessel = the_box(spaces=BARGE, openings=(Opening("vent", (0, -20, 9), Closure.NONE),))
    line = Line("wire", "mooring", 200, (0, -20, 10), toward=90, dip=30)
    moored, towed = (replace(loaded(), lines=(replace(line, kind=kind),)) for kind in ("mooring", "tow"))
    draft = 9940 / SEA / 2400
    lever = (100 * 20 + 200 * math.cos(math.radians(30)) * (10 - draft / 2)) / 9940
    assert righting_curve(vessel, moored, 90, [0]).gz == approx([-lever])
    assert damage(vessel, moored) == damage(vessel, loaded())
    free, pulled = (case_named(damage(vessel, it), "x -10 to 10, starboard: S") for it in (loaded(), towed))
    assert pulled.height < free.height - 0.2


def test_dry_bulk_does_not_shift():
    def gm(kind):
        return Afloat(
            the_box(spaces=[space("SILO", (-10, 10), (-5, 5), (0, 5), kind)]), loaded(SILO=400)
        ).gm.transverse

    assert gm("barite") - gm("mud") == approx(20 * 10**3 / 12 / 10000)


def test_a_column_drawn_in_two_parts_is_one_column(semi):
    halves = []
    for part in semi.hull:
        slabs = [box((-99, 99), (-99, 99), z) for z in ((0, 18), (18, 50))]
        halves += (
            [replace(part, solid=half) for half in part.solid.clip(slabs)]
            if part.role == "column"
            else [part]
        )
    assert floods(extents.subpart_c(at_draft(replace(semi, hull=tuple(halves)), 18)).cases) == quadrants("LU")


def test_a_pontoon_with_no_role_is_still_damaged_on_its_outboard_side(semi):
    hull = tuple(replace(part, role=None) if part.role == "footing" else part for part in semi.hull)
    assert frozenset(["WB4OS"]) in floods(extents.subpart_c(at_draft(replace(semi, hull=hull), 6)).cases)


def test_an_undivided_mat_floods_whole():
    vessel = the_box(kg=5, spaces=BARGE, openings=(VENT,))
    mat = HullPart("mat", box((-9, 9), (-9, 9), (-3, -1)), "hull", "mat")
    found = case_named(damage(replace(vessel, hull=(*vessel.hull, mat)), loaded()), "mat: undrawn hull")
    assert found.height == approx(9 - (9600 - 0.05 * 648) / 2400, abs=0.005)
