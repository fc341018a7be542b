"""What a real rig has: buoyant legs, deck cargo, tanks on deck, free surfaces and casualties."""

import math

import numpy as np
import pytest
import raschii
from pytest import approx

import keelwatch
from stability.afloat import Afloat
from stability.allowances import for_rig_curves
from stability.condition import Site
from stability.kernel.floating import balance
from stability.waves import GRAVITY, _stream_function, crest_height
from tests.rigs import barge_rig, box, checked, column, legs, less, opened, room, semi_rig
from tests.support import SEA, criterion, run

MASS, AREA = 60 * 24 * 2.5 * SEA, 60 * 24
INERTIA = 60 * 24**3 / 12
LOWERED = dict.fromkeys(("bow", "port", "starboard"), 40)


def load(mass, at, **more):
    return {"name": "load", "mass": mass, "at": at, **more}


def test_lowered_legs_take_their_buoyancy_down_with_their_weight(tmp_path):
    found = checked(tmp_path, barge_rig(leg=legs()), positions=LOWERED)
    volume, tubes, cans = (MASS + 450) / SEA, 3 * 2 * 40, 3 * 60
    draft = (volume - tubes - cans) / AREA
    kb = (AREA * draft**2 / 2 - tubes * 20 - cans * (40 - 0.2 * 60 ** (1 / 3))) / volume
    kg = (MASS * 6 + 450 * (25 - 40)) / (MASS + 450)
    assert found.gm.transverse == approx(kb + INERTIA / volume - kg)


def test_a_mat_goes_down_with_its_legs_and_takes_its_ballast_along(tmp_path):
    rig = barge_rig(leg=legs(volume_per_metre=0, footing_volume=0))
    rig["hull"].append({"name": "mat", "role": "mat", **box((-10, 10), (-10, 10), (-3, -1))})
    rig["compartment"].append(room("MAT", (-10, 10), (-10, 10), (-3, -1), "ballast"))
    for share in (0, 1):
        found = checked(tmp_path, rig, positions=LOWERED, tanks={"MAT": {"percent": 100 * share}})
        mass = MASS + 450 + share * 800 * SEA
        draft = (mass / SEA - 800) / AREA
        kb = (AREA * draft**2 / 2 - 800 * 42) / (mass / SEA)
        kg = (MASS * 6 - 450 * 15 - share * 800 * SEA * 42) / mass
        assert found.gm.transverse == approx(kb + INERTIA * SEA / mass - kg)


def wind_moment(folder, rig, **condition):
    vessel, loaded = opened(folder, rig, **condition)
    [lever] = keelwatch.righting_curve(vessel, loaded, 90, [0], "fixed", wind=70).wind
    return lever * Afloat(vessel, loaded).displacement


def test_cargo_with_a_size_feels_the_wind_and_check_names_any_that_has_none(tmp_path):
    sized, unsized = (load(1e-6, [0, 0, 8], **size) for size in ({"size": [10, 4, 6]}, {}))
    gained = wind_moment(tmp_path, barge_rig(), load=[sized]) - wind_moment(
        tmp_path, barge_rig(), load=[unsized]
    )
    assert gained == approx(0.0623e-3 * 36**2 * 60 * (8 - 1.25))
    assert 'no size gets no wind: "load"' in run("check", tmp_path, tmp_path / "condition.toml").stdout


def test_an_alteration_to_the_lightship_feels_the_wind_as_cargo_does(tmp_path):
    deck, altered = (load(5, [0, 0, 8], size=[10, 4, 6], group=group) for group in ("deck", "lightship"))
    assert wind_moment(tmp_path, barge_rig(), load=[altered]) == wind_moment(
        tmp_path, barge_rig(), load=[deck]
    )


def test_a_jack_up_is_held_to_its_manuals_freeboard(tmp_path):
    found = [checked(tmp_path, barge_rig(manual={"freeboard": limit})) for limit in (2.49, 2.51)]
    assert [each.verdict for each in found] == ["pass", "fail"]


def test_a_ships_windage_moves_with_what_carries_it(tmp_path):
    def required(drawn_at, raised):
        lift = {"name": "lift", "mass": 0, "at": [0, 0, 5], "direction": [0, 0, 1], "travel": [0, 20]}
        house = {
            "name": "house",
            "wind": "deckhouse",
            "on": "lift",
            **box((-9, 9), (-2, 2), (drawn_at, drawn_at + 5)),
        }
        tug = barge_rig(type="tug", cantilever=[lift], windage=[house])
        return criterion(checked(tmp_path, tug, positions={"lift": raised}), "46cfr170.170").required

    assert required(5, 20) == approx(required(25, 0))
    assert required(5, 20) > 2 * required(5, 0)


def test_a_subdivision_draft_is_no_working_freeboard_for_a_dredge(tmp_path):
    dredge = barge_rig(type="hopper-dredge", subdivision={"draft": 1.0})
    assert criterion(checked(tmp_path, dredge), "46cfr174.310(c)(2)").missing == "manual.freeboard"


def test_cargo_adds_its_wind_to_a_table_of_moments(tmp_path):
    (tmp_path / "wind.csv").write_text("Draft,Moment\n2,500\n4,500\n")
    rig = barge_rig(wind_moment=[{"knots": 70, "table": "wind.csv"}])
    moment = wind_moment(tmp_path, rig, load=[load(1e-6, [0, 0, 8], size=[10, 4, 6])])
    assert moment == approx(500 + 0.0623e-3 * 36**2 * 60 * (8 - 1.25))


def test_a_tank_on_deck_has_weight_free_surface_and_windage_but_no_buoyancy(tmp_path):
    rig = barge_rig()
    rig["compartment"].append(room("PIT", (-4, 4), (-3, 3), (5, 9), "mud", density=2.0, on_deck=True))
    assert wind_moment(tmp_path, rig) - wind_moment(tmp_path, barge_rig()) == approx(
        0.0623e-3 * 36**2 * 32 * 5.75
    )
    assert keelwatch.hydrostatics(opened(tmp_path, rig)[0], 8).volume == approx(7200)
    found, mass = checked(tmp_path, rig, tanks={"PIT": {"percent": 50}}), MASS + 192
    volume = mass / SEA
    assert found.gm.transverse == approx(volume / AREA / 2 + INERTIA / volume - 6 - 2 * 8 * 6**3 / 12 / mass)
    assert not any("PIT" in case.flood for case in found.damage)
    with pytest.raises(keelwatch.InputError, match="is on deck and gives no buoyancy"):
        opened(tmp_path, rig, flooded=["PIT"])


def test_a_loads_free_surface_takes_its_moment_off_gm_and_gz_on_each_axis(tmp_path):
    def afloat(moment):
        return opened(tmp_path, barge_rig(), load=[load(0, [0, 0, 6], free_surface_moment=moment)])

    dry, wet = (Afloat(*afloat(moment)).gm for moment in (0, [900, 3000]))
    assert dry.transverse - wet.transverse == approx(900 / MASS)
    assert dry.longitudinal - wet.longitudinal == approx(3000 / MASS)
    for toward, moment in ((90, 900), (0, 3000)):
        levers = [keelwatch.righting_curve(*afloat(m), toward, [25], "fixed").gz[0] for m in (0, [900, 3000])]
        assert levers[0] - levers[1] == approx(moment / MASS * math.sin(math.radians(25)))


def test_the_levers_and_stiffness_of_a_stated_surface_are_the_derivatives_of_its_energy(tmp_path):
    wet = Afloat(*opened(tmp_path, barge_rig(), load=[load(0, [0, 0, 6], free_surface_moment=[900, 3000])]))
    dry, step = Afloat(*opened(tmp_path, barge_rig())), 1e-3

    def added(heel, trim):
        return np.subtract(*(balance(each.loading, each.pivots(), 40.0, heel, trim) for each in (wet, dry)))

    here = added(20.0, 0.0)
    by_heel = (added(20 + step, 0.0) - added(20 - step, 0.0)) / math.radians(2 * step)
    by_trim = (added(20.0, step) - added(20.0, -step)) / math.radians(2 * step)
    assert (by_heel[5], by_trim[5]) == approx((here[3], here[4]), abs=1e-4)
    assert (by_heel[3], by_heel[4], by_trim[4]) == approx(tuple(here[6:]), abs=1e-3)


def with_fuel(folder, percent, kind="fuel"):
    rig = less(barge_rig(), "3C")
    rig["compartment"].append(room("FO", (-10, 0), (-8, 8), (1.5, 5), kind, density=1.0))
    rig["lightship"]["at"][0] = 5 * 5.6 * percent / MASS
    return opened(folder, rig, tanks={"FO": {"percent": percent}})


@pytest.mark.parametrize("kind", ["fuel", "potable-water", "drill-water"])
@pytest.mark.parametrize("percent", [100, 99.9, 95, 50])
def test_a_rigs_consumables_count_as_slack_however_full_they_are(tmp_path, percent, kind):
    vessel, condition = with_fuel(tmp_path, percent, kind)
    held = 5.6 * percent
    mass, rise = MASS + held, 10 * 16**3 / 12 / (MASS + held)
    draft, kg = mass / SEA / AREA, (MASS * 6 + held * (1.5 + held / 320)) / mass
    bm = INERTIA * SEA / mass
    rule = keelwatch.evaluate(vessel, condition)
    assert criterion(rule, "46cfr174.040").attained == approx(draft / 2 + bm - kg - rise, abs=1e-3)
    heel = math.radians(9)
    wall_sided = math.sin(heel) * (draft / 2 + bm - kg - rise + bm * math.tan(heel) ** 2 / 2)
    assert for_rig_curves(Afloat(vessel, condition)).held_at(9, 0).gz == approx(wall_sided, abs=0.003)


def test_a_full_fuel_tank_is_slack_after_damage_too(tmp_path):
    def heel(kind):
        cases = keelwatch.damage(*with_fuel(tmp_path, 100, kind))
        return next(case.heel for case in cases if case.flood == ("4S",))

    assert heel("fuel") > 1.05 * heel("ballast")


def test_the_angle_to_which_gz_stays_positive_is_shown_in_place_of_the_lever(tmp_path):
    vessel, condition = opened(tmp_path, barge_rig())
    found = criterion(keelwatch.evaluate(vessel, condition), "46cfr174.045(b)")
    angles = np.arange(20, 90, 0.1).tolist()
    vanishing = [
        angles[
            int(
                np.argmax(
                    np.array(keelwatch.righting_curve(vessel, condition, toward, angles, "fixed").gz) < 0
                )
            )
        ]
        for toward in range(0, 91, 5)
    ]
    assert (found.positive_to, found.unit) == (approx(min(vanishing), abs=1), "m")
    assert (
        f"to {math.floor(found.positive_to)}°" in run("check", tmp_path, tmp_path / "condition.toml").stdout
    )


def test_the_variable_load_counts_tanks_and_lines_or_what_the_manual_says(tmp_path):
    rig = less(semi_rig(manual={"variable_deck_load": 500}), "PONTOON P", "F0L P")
    rig["compartment"] += [
        room("FO P", (-50, 50), (20, 36), (0, 8), "fuel", mirror=True),
        room("BRINE", (22, 30), (20, 28), (8, 18), "brine"),
        room("TRIM", (22, 30), (-28, -20), (8, 18), "ballast"),
        room("PIT", (-4, 4), (-3, 3), (41, 45), "mud", on_deck=True),
    ]
    lines = [
        {"name": kind, "kind": kind, "tension": tension, "at": [0, 0, 34], "toward": 0, "dip": dip}
        for kind, tension, dip in (("mooring", 64, 30), ("riser", 128, 90), ("tow", 50, 10))
    ]
    aboard = {
        "tanks": {"FO P": {"mass": 1}, "BRINE": {"mass": 2}, "TRIM": {"mass": 4}, "PIT": {"mass": 8}},
        "load": [
            load(256, [0, 0, 44]),
            load(16, [0, 0, 60], group="hook"),
            load(7, [0, 0, 44], group="lightship"),
        ],
        "line": lines,
    }

    def attained():
        return criterion(checked(tmp_path, rig, **aboard), "manual-deck-load").attained

    assert attained() == approx(2 + 8 + 16 + 32 + 128 + 256)
    rig["manual"]["variable_load"] = {
        "tanks": ["fuel", "PIT"],
        "lines": ["riser"],
        "groups_left_out": ["hook"],
    }
    assert attained() == approx(1 + 8 + 128 + 256)


def test_a_flooded_space_is_lost_buoyancy_and_spreads_through_an_open_door(tmp_path):
    rig = barge_rig((-30, -20, -5, 5, 20, 30), door=[{"name": "door", "between": ["3P", "3S"]}])
    listing = checked(tmp_path, rig, flooded=["3P"])
    level = checked(tmp_path, rig, flooded=["3P"], open=["door"])
    assert listing.heel < -0.5
    assert (level.heel, level.drafts["middle"]) == (approx(0, abs=1e-6), approx(3600 / (AREA - 0.95 * 80)))
    assert criterion(level, "flooded-openings").attained == approx(6.5 - level.drafts["middle"], abs=0.01)
    assert all(
        "3P" in Afloat(*opened(tmp_path, rig, flooded=["3P"]), case.flood).flooded for case in level.damage
    )
    plan = keelwatch.advise(*opened(tmp_path, rig, flooded=["3P"]))
    assert plan.start.heel == approx(listing.heel)


UNTRUE = [
    ({"load": [load(20, [0, 0, -9000])]}, "z = -9000 m is far outside the vessel"),
    ({"load": [load(20, [0, 0, -9000], group="correction")]}, "z = -9000 m is far outside the vessel"),
    ({"load": [load(-20, [0, 0, 9000], group="lightship")]}, "z = 9000 m is far outside the vessel"),
    ({"load": [load(0.5, [900, 0, 6])]}, "x = 900 m is far outside the vessel"),
    ({"load": [load(-20, [0, 0, 90])]}, "nothing can be taken off at z = 90 m"),
    ({"water_density": 0.978}, "no sea has a density of 0.978"),
    ({"water_density": 1.25}, "no sea has a density of 1.25"),
    (
        {"units": {"density": "ppg"}, "tanks": {"PIT": {"percent": 50, "density": 1.74}}},
        "no mud has a density",
    ),
]


@pytest.mark.parametrize(("entry", "cause"), UNTRUE)
def test_a_stored_entry_that_cannot_be_true_opens_and_gives_no_pass(tmp_path, entry, cause):
    rig = barge_rig()
    rig["compartment"].append(room("PIT", (-4, 4), (-3, 3), (5, 9), "mud", density=2.0, on_deck=True))
    found = checked(tmp_path, rig, **entry)
    assert (found.verdict, cause in found.reason) == ("unknown", True)
    assert cause in run("validate", tmp_path).stdout
    assert run("damage", tmp_path, tmp_path / "condition.toml").exit_code == 1


def test_a_tank_on_deck_that_is_far_under_the_keel_gives_no_pass(tmp_path):
    rig = barge_rig()
    rig["compartment"].append(room("PIT", (-4, 4), (-3, 3), (-44, -40), "mud", on_deck=True))
    assert 'compartment "PIT": z = -42 m is far outside' in checked(tmp_path, rig).reason


def test_advice_needs_no_ships_dimensions(tmp_path):
    """Three columns on wider footings have no deck edge amidships."""
    hull, rooms = [], []
    for name, x, y in (("A", 35, 0), ("B", -17.5, 30), ("C", -17.5, -30)):
        hull += [column(name, x, y, (6, 35), 12), column(f"foot {name}", x, y, (0, 6), 26, role="footing")]
        rooms += [room(f"WB{name}", (x - 14, x + 14), (y - 14, y + 14), (0, 6), "ballast")]
        rooms += [room(f"{name}{z}", (x - 7, x + 7), (y - 7, y + 7), (z, z + 1)) for z in range(6, 35)]
    rig = semi_rig(hull=hull, compartment=rooms, lightship={"mass": 4000, "at": [0, 0, 8]})
    rig |= {"opening": [{"name": "vent", "at": [0, 0, 40], "closure": "none"}], "manual": {"max_draft": 25}}
    tanks = {f"WB{name}": {"percent": 100} for name in "ABC"}
    vessel, condition = opened(tmp_path, rig, tanks=tanks)
    plan = keelwatch.advise(vessel, condition)
    assert plan.start.draft == approx(6 + 4000 / SEA / (3 * math.pi * 36), abs=0.05)
    assert "cannot float" not in str(keelwatch.advise(vessel, condition, draft=17).reason)


def test_a_steep_wave_has_the_length_and_crest_of_fifth_order_theory():
    stokes = raschii.StokesWave(21, 85, period=14, N=5, g=GRAVITY)
    wave = _stream_function(21.0, 14.0, 85.0)
    assert wave.number == approx(math.tau / stokes.length, rel=2e-3)
    assert wave.surface.max() == approx(float(np.max(stokes.surface_elevation(0.0))), abs=0.05)


def test_waves_in_deep_and_in_shallow_water_and_one_that_would_break():
    assert crest_height(Site(120, 10, wave_height=2, wave_period=4)) == approx(1.4)
    assert crest_height(Site(10, 10, wave_height=6, wave_period=14)) > 0.75 * 6
    with pytest.raises(keelwatch.Unsolved, match="breaking"):
        crest_height(Site(60, 10, wave_height=12, wave_period=6))
