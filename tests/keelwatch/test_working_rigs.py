"""The shipped rigs are working rigs, with nothing left out of their verdicts."""

import math
import tomllib
from collections import Counter
from functools import cache

import pytest
from pytest import approx

import keelwatch
from keelwatch import EXAMPLES
from simulator import scenarios
from simulator.rig import Rig
from vessel_config.installation import load_installation
from vessel_config.review import review

HEALTHY = [
    ("semi", "drilling"),
    ("semi", "survival"),
    ("semi", "transit"),
    ("semi", "listing"),
    ("jackup", "tow"),
    ("jackup", "drilling"),
    ("liftboat", "underway"),
    ("liftboat", "working"),
    ("drill-barge", "drilling"),
]


@cache
def installed(rig):
    return load_installation(EXAMPLES / rig)


@cache
def assessed(rig, name):
    vessel = installed(rig).vessel
    return keelwatch.evaluate(vessel, keelwatch.load_condition(EXAMPLES / rig / f"{name}.toml", vessel))


def document(rig, name):
    return tomllib.loads((EXAMPLES / rig / f"{name}.toml").read_text("utf-8"))


def tanks_as_drawn(rig, is_counted):
    """Return the volume and density of the tanks that count, from the figures in the vessel's file."""
    tanks = {}
    for entry in filter(is_counted, document(rig, "vessel")["compartment"]):
        if "box" in entry:
            volume = math.prod(high - low for low, high in entry["box"].values())
        else:
            cylinder = entry["cylinder"]
            volume = math.pi / 4 * cylinder["diameter"] ** 2 * math.dist(cylinder["from"], cylinder["to"])
        tanks[entry["name"]] = volume, entry["density"]
        if entry.get("mirror"):
            tanks[entry["name"].removesuffix("P") + "S"] = volume, entry["density"]
    return tanks


def test_the_semi_has_the_spaces_of_a_drilling_rig():
    spaces = installed("semi").vessel.compartments.values()
    in_hull = Counter(space.kind for space in spaces if not space.on_deck)
    on_deck = Counter(space.kind for space in spaces if space.on_deck)
    assert len(spaces) >= 150
    assert (in_hull["chain-locker"], in_hull["drill-water"]) == (8, 4)
    assert (on_deck["mud"], on_deck["barite"], on_deck["cement"]) == (6, 2, 2)


def test_the_semi_drills_on_eight_moorings_with_a_riser_and_itemised_cargo():
    drilling = installed("semi").start
    assert Counter(line.kind for line in drilling.lines if line.tension) == {"mooring": 8, "riser": 1}
    groups = Counter(load.group for load in drilling.loads if load.mass)
    assert (groups["hook"], groups["setback"]) == (1, 1)
    assert groups["deck"] >= 10


def test_the_semi_is_held_to_its_manual():
    judged = {criterion.id for criterion in assessed("semi", "drilling").criteria}
    assert {"manual-list", "manual-trim", "manual-draft", "manual-deck-load", "manual-allowable-kg"} <= judged


def test_the_jack_up_has_pits_silos_hook_and_setback():
    on_deck = {space.kind for space in installed("jackup").vessel.compartments.values() if space.on_deck}
    assert {"mud", "barite", "cement"} <= on_deck
    assert {"hook", "setback"} <= {load.get("group") for load in document("jackup", "drilling")["load"]}


@pytest.mark.parametrize("rig", ["semi", "jackup", "liftboat", "drill-barge"])
def test_a_rig_is_drawn_with_no_gaps_and_no_overlaps(rig):
    vessel, found = installed(rig).vessel, review(EXAMPLES / rig)
    assert (vessel.voids, found.errors, found.warnings) == ({}, [], [])
    drawn = sum(space.solid.volume for space in vessel.in_hull.values())
    assert drawn == approx(vessel.envelope.volume, rel=1e-6)


@pytest.mark.parametrize("rig", ["semi", "jackup"])
def test_every_tank_and_line_and_the_hook_has_a_sensor(rig):
    installation = installed(rig)
    sensors = installation.instruments.sensor
    tanks = [space for space in installation.vessel.compartments.values() if space.is_tank]
    assert {tank.name for tank in tanks} == {sensor.gauges for sensor in sensors if sensor.gauges}
    assert all(math.isfinite(tank.fill_rate) for tank in tanks)
    lines = {line.name for line in installation.start.lines}
    assert {sensor.line for sensor in sensors if sensor.line} == lines
    assert {sensor.load for sensor in sensors if sensor.load} == {"hook load"}


@pytest.mark.parametrize(("rig", "name"), HEALTHY)
def test_a_healthy_rig_passes_with_no_warning_and_no_note(rig, name):
    result = assessed(rig, name)
    assert (result.verdict, result.notes) == ("pass", ())
    assert [each.id for each in result.criteria if not each.passed or each.margin < each.band] == []


def test_the_semi_floats_level_at_its_manuals_drafts():
    for name, draft in (("drilling", 21), ("survival", 17)):
        assert list(assessed("semi", name).drafts.values()) == approx([draft] * 4, abs=0.02)


def test_the_semi_can_reach_its_storm_condition_in_time():
    semi = installed("semi")
    storm = keelwatch.storm_readiness(semi.vessel, semi.start).criterion
    assert storm.passed and storm.margin > storm.band


def test_the_semis_other_conditions_show_what_they_are_named_for():
    storm, loll, listing = (assessed("semi", name) for name in ("storm", "loll", "listing"))
    assert (storm.verdict, storm.loll, storm.notes) == ("fail", False, ())
    assert "46cfr174.045(a)" in storm.reason
    assert (loll.verdict, loll.loll, loll.notes) == ("fail", True, ())
    assert listing.heel > 1


@pytest.mark.parametrize(
    ("rig", "name"), [("semi", "drilling"), ("semi", "survival"), ("jackup", "tow"), ("jackup", "drilling")]
)
def test_the_variable_load_is_what_the_files_add_up_to(rig, name):
    def is_counted(entry):
        in_a_pontoon = rig == "semi" and entry["name"].startswith("FO")
        return "density" in entry and not in_a_pontoon  # ballast and dry spaces give none

    condition, tanks = document(rig, name), tanks_as_drawn(rig, is_counted)
    total = sum(load["mass"] for load in condition["load"])
    total += sum(line["tension"] * math.sin(math.radians(line["dip"])) for line in condition.get("line", []))
    for tank, (volume, density) in tanks.items():
        held = condition["tanks"].get(tank, {"percent": 0})
        total += held["percent"] / 100 * volume * held.get("density", density)
    assert assessed(rig, name).variable_load == approx(total, abs=0.01)


@pytest.mark.parametrize("name", ["semi", "jackup"])
def test_the_flooding_scenario_floods_a_space_under_water(name):
    rig = Rig(installed(name))
    scenarios.flooding(rig).step(scenarios.ONSET + 60, 60)
    [flooded] = [
        space for space in rig.vessel.in_hull.values() if rig.volume(space.name) and not space.is_tank
    ]
    afloat = keelwatch.evaluate(rig.vessel, rig.installation.start)
    assert flooded.solid.centroid[2] < min(afloat.drafts.values())
