"""What the model does not say counts at its worst."""

import copy
from itertools import accumulate

import numpy as np
import pytest
from pytest import approx

from stability.afloat import Afloat
from stability.damage import extents
from tests.rigs import barge_rig, box, checked, column, floods, legs, less, opened, room, semi_rig, without
from tests.support import criterion, run_json

SITE = {"water_depth": 40, "air_gap": 10, "sea_lever": 30}


def test_rigs_that_are_drawn_in_full_have_no_void(tmp_path):
    assert not opened(tmp_path, barge_rig())[0].voids
    assert not opened(tmp_path, semi_rig())[0].voids


def test_an_undrawn_wing_floods_as_the_drawn_one_does(tmp_path):
    drawn, undrawn = (checked(tmp_path, rig) for rig in (barge_rig(), less(barge_rig(), "3P")))
    heights = [
        next(case.height for case in found.damage if case.name.startswith("x -10 to 0, port"))
        for found in (drawn, undrawn)
    ]
    assert (drawn.verdict, undrawn.verdict) == ("pass", "pass")
    assert heights[1] == approx(heights[0], abs=0.005)


def test_a_void_ends_at_a_main_bulkhead_and_runs_on_where_there_is_none(tmp_path):
    def volumes(rig):
        voids = {space.void for space in opened(tmp_path, rig)[0].voids.values()}
        return sorted(void.solid.volume * void.whole for void in voids)

    rig = less(barge_rig(), "3P", "4P")
    assert volumes(rig) == approx([200, 200], rel=1e-3)
    assert volumes(without(rig, "main_bulkheads")) == approx([400], rel=1e-3)


def test_a_compartment_inside_a_void_is_no_part_of_it(tmp_path):
    vessel, _ = opened(
        tmp_path, barge_rig(compartment=[room("T", (2, 8), (2, 6), (1, 4))], main_bulkheads=[])
    )
    assert sum(space.solid.volume for space in vessel.voids.values()) == approx(7200 - 72, rel=1e-3)


def test_plating_between_compartments_is_no_void(tmp_path):
    rig = barge_rig()
    for each in rig["compartment"]:
        each["box"] = {axis: [low + 0.008, high - 0.008] for axis, (low, high) in each["box"].items()}
    assert not opened(tmp_path, rig)[0].voids


def test_undrawn_hull_that_would_sink_her_is_unknown_and_its_place_is_named(tmp_path):
    found = checked(tmp_path, less(barge_rig(draft=3.9, vent=9), "3P", "3S", "3DB", "3C", "FP", "AP"))
    assert found.verdict == "unknown"
    assert "m³ of hull is in no compartment: draw what is at x" in found.reason
    assert all(case.passed is not False for case in found.damage)


def test_undrawn_hull_out_of_reach_leaves_a_pass_alone(tmp_path):
    full, part = (checked(tmp_path, rig) for rig in (barge_rig(), less(barge_rig(), "3C", "4C")))
    assert criterion(part, "46cfr174.065") == criterion(full, "46cfr174.065")


def test_with_no_main_bulkheads_the_key_is_asked_for_unless_she_survives_without_any(tmp_path):
    found = checked(tmp_path, without(barge_rig(), "main_bulkheads"))
    assert (found.verdict, "give main_bulkheads" in found.reason) == ("unknown", True)
    slight = barge_rig((-30, -28, 0, 28, 30), wing=1.5, draft=1, vent=9, manual={"bottom_damage": False})
    assert checked(tmp_path, without(slight, "main_bulkheads")).verdict == "pass"


def test_the_bottom_shell_is_damaged_unless_the_manual_reads_the_rule_otherwise(tmp_path):
    both, sides = frozenset({"3P", "3S", "3DB"}), frozenset({"3P", "3S"})
    assert {both, sides} <= floods(tmp_path, barge_rig())
    lenient = floods(tmp_path, barge_rig(manual={"bottom_damage": False}))
    assert sides in lenient and both not in lenient


def failing_barge_rig(seed):
    """With its vents 0.2 m too low for its worst damage."""
    random = np.random.default_rng(seed)
    lengths = random.uniform(1, 2, 6)
    stations = [round(x, 1) for x in accumulate(lengths * 60 / lengths.sum(), initial=-30)]
    rig = barge_rig(stations, round(random.uniform(1, 6), 1), draft=random.uniform(2, 2.6))
    return rig | {"main_bulkheads": sorted(random.choice(stations[1:-1], 4, replace=False).tolist())}


def just_failing(folder, rig):
    """With its openings lowered until damage takes one of them under."""
    rig = copy.deepcopy(rig)
    height = criterion(checked(folder, rig), "46cfr174.065").attained or 0
    for opening in rig["opening"]:
        opening["at"][2] -= max(height, 0) * 1.1 + 0.05
    assert criterion(checked(folder, rig), "46cfr174.065").passed is False
    return rig


@pytest.mark.parametrize("seed", range(4))
def test_deleting_compartments_or_main_bulkheads_never_earns_a_pass(tmp_path, seed):
    semi = seed == 3
    rig = just_failing(tmp_path, semi_rig(door=36) if semi else failing_barge_rig(seed))
    worst = checked(tmp_path, rig).damage[0].flood
    twins = [name.replace(" S", " P") for name in worst]
    others = np.random.default_rng(seed).choice([each["name"] for each in rig["compartment"]], 3).tolist()
    for thinner in (
        *(less(rig, name) for name in twins[:3]),
        less(rig, *twins),
        less(rig, *twins, *others),
        without(rig, "main_bulkheads"),
    ):
        assert criterion(checked(tmp_path, thinner), "46cfr174.065").passed is not True


def moved(entry, axis, by):
    entry = copy.deepcopy(entry)
    if "box" in entry:
        entry["box"]["xyz"[axis]] = [end + by for end in entry["box"]["xyz"[axis]]]
    for end in ("from", "to") if "cylinder" in entry else ():
        entry["cylinder"][end][axis] += by
    return entry


@pytest.mark.parametrize("seed", range(8))
def test_moving_a_solid_by_a_centimetre_drops_no_damage_case(tmp_path, seed):
    random = np.random.default_rng(seed)
    rig = semi_rig() if seed % 2 else barge_rig(wing=2.5)
    rig["rules"] = ["46cfr174", "imo-modu"]
    vessel, _ = opened(tmp_path, rig)
    before = generated(tmp_path, rig)
    for key in ("hull", "compartment"):
        entries = list(rig[key])
        for index in random.choice(len(entries), min(len(entries), 3), replace=False):
            entries[index] = moved(entries[index], random.integers(3), random.choice([-0.01, 0.01]))
        after = generated(tmp_path, rig | {key: entries})
        assert all(any(flood <= other for other in after) for flood in before), (key, vessel.name)


def generated(folder, rig):
    afloat = Afloat(*opened(folder, rig))
    kinds = (extents.subpart_c, extents.modu_code, extents.open_to_the_sea)
    return {frozenset(case.flood) for kind in kinds for case in kind(afloat).cases}


@pytest.mark.parametrize("middle", [28, 27.5, 27, 23])
def test_a_column_that_the_plane_traverses_is_damaged(tmp_path, middle):
    assert frozenset({"MID P"}) in floods(tmp_path, semi_rig(middle))


def test_a_column_wholly_inboard_is_not(tmp_path):
    rig = semi_rig()
    rig["hull"].append(column("centre", 0, 0, (8, 34), 6))
    rig["compartment"].append(room("CENTRE", (-4, 4), (-4, 4), (8, 34)))
    assert not any("CENTRE" in flood for flood in floods(tmp_path, rig))


@pytest.mark.parametrize(("neck", "reached"), [(7, True), (10, False)])
def test_a_trunk_is_near_the_shell_where_its_column_steps_in(tmp_path, neck, reached):
    """The trunk is 6 m across, and its centre is at a height where the column is 12 m across."""
    rig = less(semi_rig(), "MID P")
    rig["hull"] = [part for part in rig["hull"] if part["name"] != "column MP"]
    rig["hull"] += [
        column("low P", 0, 28, (8, 22), 12, mirror=True),
        column("neck P", 0, 28, (22, 34), neck, mirror=True),
    ]
    trunk = {"cylinder": {"from": [0, 28, 8], "to": [0, 28, 34], "diameter": 6}}
    rig["compartment"] += [
        {"name": "TRUNK P", "kind": "void", **trunk, "mirror": True},
        room("RING P", (-7, 7), (21, 35), (8, 34), cut=[trunk], mirror=True),
    ]
    assert (frozenset({"TRUNK P", "RING P"}) in floods(tmp_path, rig)) is reached


def test_a_hulls_main_bulkheads_do_not_divide_a_void_in_its_mat(tmp_path):
    rig = barge_rig()
    rig["hull"].append({"name": "mat", "role": "mat", **box((-25, 25), (-10, 10), (-3, -1))})
    voids = {space.void for space in opened(tmp_path, rig)[0].voids.values()}
    assert [void.solid.volume for void in voids] == [approx(2000)]


@pytest.mark.parametrize("gap", [0, 0.04, 0.3])
def test_a_gap_between_two_narrow_sectors_does_not_keep_them_apart(tmp_path, gap):
    rig = less(semi_rig(), "MID P")
    for n in range(10):
        ends = np.radians([36 * n, 36 * n + 36]) + np.array([1, -1]) * gap / 12
        outline = [[0, 28], *([9 * np.cos(end).item(), 28 + 9 * np.sin(end).item()] for end in ends)]
        rig["compartment"].append(
            {"name": f"S{n}", "kind": "void", "prism": {"outline": outline, "z": [8, 34]}}
        )
    assert frozenset({"S1", "S2"}) in floods(tmp_path, rig)


def test_a_flat_at_the_waterline_is_breached_though_the_part_above_it_has_no_role(tmp_path):
    rig = less(semi_rig(), "MID P")
    rig["hull"] = [part for part in rig["hull"] if part["name"] != "column MP"]
    upper = without(column("high P", 0, 28, (21, 34), 12, mirror=True), "role")
    rig["hull"] += [column("low P", 0, 28, (8, 21), 12, mirror=True), upper]
    rig["compartment"] += [room(f"{z[0]} P", (-7, 7), (21, 35), z, mirror=True) for z in ((8, 21), (21, 34))]
    assert frozenset({"8 P", "21 P"}) in floods(tmp_path, rig)


def test_a_pontoon_tank_that_runs_up_a_column_floods_with_the_columns_spaces(tmp_path):
    rig = less(semi_rig(), "MID P", "PONTOON P")
    column_above = box((-7, 7), (21, 35), (21, 34))
    others = [box((x - 8, x + 8), (20, 36), (8, 34)) for x in (30, -30)]
    rig["compartment"] += [
        room("TANK P", (-50, 50), (20, 36), (0, 21), cut=others, mirror=True),
        {"name": "TOP P", "kind": "void", **column_above, "mirror": True},
    ]
    assert frozenset({"TANK P", "TOP P"}) in floods(tmp_path, rig)


@pytest.mark.parametrize(("middle", "breached"), [(30, True), (28, False)])
def test_the_modu_code_breaches_the_flat_under_a_column_that_is_flush_with_its_pontoon(
    tmp_path, middle, breached
):
    rig = semi_rig(middle, lightship={"mass": 27_500, "at": [0, 0, 10]})
    assert (frozenset({"PONTOON P", "MID P"}) in generated(tmp_path, rig)) is breached


def test_the_deck_abaft_a_forecastle_is_not_side_shell(tmp_path):
    rig = barge_rig()
    rig["hull"].append({"name": "forecastle", **box((20, 30), (-12, 12), (5, 8))})
    rig["compartment"].append(room("FOCSLE", (20, 30), (-12, 12), (5, 8)))
    assert not any(name in flood for flood in floods(tmp_path, rig) for name in ("2C", "3C", "4C"))


def test_a_duct_with_no_valve_floods_what_it_joins_and_the_stage_before_counts_too(tmp_path):
    def port_wing(**duct):
        ducts = [{"name": "duct", "between": ["3P", "3S"], **duct}] if duct else []
        cases = checked(tmp_path, barge_rig(duct=ducts)).damage
        return next(case for case in cases if "3P" in case.flooded and "3S" not in case.flooded)

    assert port_wing(valve=False).height == approx(port_wing().height)
    joined = barge_rig(duct=[{"name": "duct", "between": ["3P", "3C"]}])
    assert frozenset({"3P", "3C"}) in floods(tmp_path, joined)
    joined["duct"][0]["valve"] = True
    assert not any("3C" in flood for flood in floods(tmp_path, joined))


@pytest.mark.parametrize(
    ("kind", "used"), [("void", 0.95), ("store", 0.6), ("ballast", 0.95), ("machinery", 0.3)]
)
def test_only_machinery_may_have_less_than_the_tables_permeability(tmp_path, kind, used):
    rig = barge_rig(compartment=[room("MID", (-5, 5), (-12, 12), (0, 5), kind, permeability=0.3)])
    assert checked(tmp_path, rig, flooded=["MID"]).drafts["middle"] == approx(2.5 * 60 / (60 - 10 * used))


def test_an_approval_excuses_one_case_by_name_and_is_printed(tmp_path):
    rig = barge_rig(damage=[{"name": "mild", "flood": ["3P"]}], duct=[{"name": "d", "between": ["FP", "5C"]}])
    rig["opening"].append({"name": "bow vent", "at": [30, 0, 5.9], "closure": "none"})
    found = checked(tmp_path, rig)
    short = [case.name for case in found.damage if case.passed is False]
    assert (found.verdict, criterion(found, "46cfr174.075").passed, len(short)) == ("fail", False, 1)
    rig["manual"] = {"excused": [{"case": short[0], "approval": "letter 16710/7"}]}
    found = checked(tmp_path, rig)
    assert (found.verdict, "letter 16710/7" in found.notes[0]) == ("pass", True)
    assert (found.damage[-1].excused, found.damage[-1].passed) == ("letter 16710/7", False)
    assert ("FP",) in [case.flood for case in found.damage if not case.advisory]  # less damage still binds
    rig["manual"]["excused"][0]["rule"] = "imo-modu"
    assert checked(tmp_path, rig).verdict == "fail"


def test_the_damage_list_has_every_rules_cases_and_agrees_with_the_verdict(tmp_path):
    pipes = [{"name": "pipe P", "at": [30, 32, 34], "closure": "none", "mirror": True}]
    found = checked(tmp_path, semi_rig(opening=pipes, rules=["46cfr174", "imo-modu"]))
    short = {c.id for c in found.criteria if c.passed is False}
    cases = run_json("damage", tmp_path, tmp_path / "condition.toml")["cases"]
    assert short and all(id.startswith("imo-modu-3.4") for id in short)
    assert all(case["passed"] for case in cases if case["rule"] == "46cfr174")
    assert {case["rule"] for case in cases} == {"46cfr174", "imo-modu"}
    assert all(any(id in case["note"] for case in cases if case["passed"] is False) for id in short)


def standing(folder, rig, **site):
    return checked(folder, rig, "elevated", site=SITE | site)


@pytest.mark.parametrize("seed", range(3))
def test_deleting_sway_or_a_legs_volume_never_earns_a_pass(tmp_path, seed):
    random = np.random.default_rng(seed)
    volumes = {"volume_per_metre": random.uniform(0.5, 3), "footing_volume": random.uniform(30, 140)}
    rig, site = barge_rig(leg=legs(**volumes)), {"sway": random.uniform(0.3, 1.8), "sea_force": 100}
    spare = [
        criterion(standing(tmp_path, rig, **site | {"sea_force": f}), "46cfr174.050").attained
        for f in (100, 200)
    ]
    site["sea_force"] = 100 + 100 * (spare[0] + 5) / (spare[0] - spare[1])
    assert standing(tmp_path, rig, **site).verdict == "fail"
    found = standing(tmp_path, rig, **without(site, "sway"))
    assert (found.verdict, "give site.sway" in found.reason) == ("unknown", True)
    assert criterion(found, "46cfr174.050").attained > 0  # what is reported uses only what is given
    for key in volumes:
        found = standing(tmp_path, rig | {"leg": [without(leg, key) for leg in rig["leg"]]}, **site)
        assert (found.verdict, f"leg.{key}" in found.reason) == ("unknown", True)


def test_a_unit_that_stands_with_everything_at_its_worst_passes(tmp_path):
    bare = [without(leg, "volume_per_metre", "footing_volume") for leg in legs()]
    assert standing(tmp_path, barge_rig(leg=bare), sea_force=20).verdict == "pass"


def test_a_reaction_above_the_preload_fails_and_unstated_sway_could_put_it_there(tmp_path):
    rig = barge_rig(leg=legs())
    greatest = standing(tmp_path, rig, sea_force=20, sway=0).footings[0].greatest
    for more, sway, verdict in ((1, {"sway": 0}, "pass"), (-1, {"sway": 0}, "fail"), (1, {}, "unknown")):
        assert (
            standing(tmp_path, rig, sea_force=20, preload={"bow": greatest + more}, **sway).verdict == verdict
        )


def test_lowered_legs_with_no_volume_earn_no_pass_afloat(tmp_path):
    lowered = {"positions": dict.fromkeys(("bow", "port", "starboard"), 60)}
    rig = barge_rig(leg=legs(volume_per_metre=3.1, footing_volume=140), vent=9)
    rig["lightship"]["at"] = [2, 0, 12]
    gm = checked(tmp_path, rig, **lowered).gm.least
    rig["manual"] = {"minimum_gm": [[0, gm + 0.1], [5, gm + 0.1]]}
    rig["leg"] = [without(leg, "volume_per_metre", "footing_volume") for leg in rig["leg"]]
    found = criterion(checked(tmp_path, rig, **lowered), "manual-minimum-gm")
    assert (found.passed, found.missing) == (None, "leg.volume_per_metre")


def test_tables_of_wind_moments_show_that_windage_is_missing_on_the_bottom(tmp_path):
    (tmp_path / "wind.csv").write_text("Draft,Moment\n2,5000\n4,4800\n")
    rig = barge_rig(leg=legs(), wind_moment=[{"knots": 100, "table": "wind.csv"}])
    found = standing(tmp_path, rig, sea_force=20, sway=0.2)
    assert (found.verdict, "[[windage]]" in found.reason) == ("unknown", True)
    rig["windage"] = [{"name": "derrick", "wind": "deckhouse", **box((-11, 11), (-11, 11), (5, 50))}]
    assert standing(tmp_path, rig, sea_force=20, sway=0.2).verdict == "pass"


def test_raised_legs_do_not_hide_that_other_windage_is_missing_on_the_bottom(tmp_path):
    """Afloat the legs make most of the table's moment. On the bottom they stand in the water."""
    (tmp_path / "wind.csv").write_text("Draft,Moment\n2.5,12500\n3,12500\n")
    tubes = [
        {
            "name": leg["name"],
            "on": leg["name"],
            "wind": "deckhouse",
            **box((x - 2, x + 2), (y - 2, y + 2), (0, 70)),
        }
        for leg in legs()
        for x, y, _ in [leg["at"]]
    ]
    rig, site = barge_rig(leg=legs(), windage=tubes), {"sea_force": 20, "sway": 0.2}
    spare = criterion(standing(tmp_path, rig, **site), "46cfr174.050").attained
    found = standing(tmp_path, rig | {"wind_moment": [{"knots": 100, "table": "wind.csv"}]}, **site)
    assert (spare > 0, found.verdict) == (True, "unknown")


def test_a_mode_with_no_table_of_wind_moments_is_held_to_another_modes(tmp_path):
    (tmp_path / "wind.csv").write_text("Draft,Moment\n2,9000\n4,9000\n")
    rig = barge_rig(wind_moment=[{"knots": 70, "table": "wind.csv", "mode": "operating"}])
    rig["compartment"].append(room("DAY", (-1, 1), (-1, 1), (5, 7), "fuel", on_deck=True))
    found = checked(tmp_path, rig, "survival")
    assert (found.verdict, "give a [[wind_moment]] for the mode survival" in found.reason) == (
        "unknown",
        True,
    )


@pytest.mark.parametrize("mode", ["operating", "transit", "survival"])
def test_a_site_in_a_mode_afloat_gives_no_pass(tmp_path, mode):
    found = checked(tmp_path, barge_rig(leg=legs()), mode, site=SITE | {"sea_force": 20})
    assert (found.verdict, "Remove [site]" in found.reason) == ("unknown", True)
