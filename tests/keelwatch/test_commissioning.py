"""`init`, `schema`, `validate` and `booklet`, as the engineer who sets a vessel up uses them."""

import csv
import json
import math
import tomllib

import jsonschema
import pypdf
import pytest
from pytest import approx

import keelwatch
from stability.vessel import VesselType
from tests.support import BOX_FILE, EMPTY_CONDITION, run, run_json, write
from tests.vessel_config.yard import BOX, FOOT, box_booklet, condition_with, stl, vessel_with
from tests.vessel_config.yard import csv as table
from vessel_config.errors import Faults
from vessel_config.glossary import entries
from vessel_config.instruments_schema import Instruments
from vessel_config.json_schema import FORMATS, json_schema
from vessel_config.review import conditions_in, review
from vessel_config.schema import validated

T, WING = BOX_FILE["compartment"]
GAUGE = {
    "name": "LT",
    "bus": "plc",
    "device": 1,
    "table": "holding",
    "address": 0,
    "type": "float32",
    "unit": "m",
}
GAUGE |= {"measures": "level", "compartment": "T", "at": [0, 0, 0]}
PLC = {"name": "plc", "protocol": "modbus-tcp", "host": "127.0.0.1"}


def faults_in(kind, document):
    return [
        error.message for error in jsonschema.Draft202012Validator(json_schema(kind)).iter_errors(document)
    ]


@pytest.mark.parametrize("type", VesselType)
def test_init_writes_a_commented_vessel_that_is_sound_and_passes(tmp_path, type):
    folder = tmp_path / "new rig"
    vessel, condition, *_ = run_json("init", "--type", type, folder, "--name", 'Ægir "II"')["files"]
    found = run_json("validate", folder)
    assert (found["vessel"], found["errors"], found["warnings"]) == ('Ægir "II"', [], [])
    assert run("check", folder, condition).exit_code == 0
    text = (folder / "vessel.toml").read_text()
    assert (tomllib.loads(text)["type"], text.count("\n# ") > 15) == (type, True)
    schema = json.loads((folder / text.split("\n")[0].removeprefix("#:schema ")).read_text())
    jsonschema.validate(tomllib.loads(text), schema)
    assert vessel == str(folder / "vessel.toml")
    assert not (folder / "approved").exists()  # the example's results are not the new vessel's


def test_init_replaces_nothing_and_suggests_a_type(tmp_path):
    (tmp_path / "instruments.toml").write_text("mine")
    for folder, type, words in (
        (tmp_path, "tug", "is there already"),
        (tmp_path / "new", "tugg", 'Did you mean "tug"'),
        (tmp_path / "instruments.toml/new", "tug", "cannot be made"),
    ):
        result = run("init", "--type", type, folder)
        assert (result.exit_code, words in result.output) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_schemas_accept_every_example_and_short_form():
    for folder in keelwatch.EXAMPLES.iterdir():
        for kind in ("vessel", "instruments"):
            assert faults_in(kind, tomllib.loads((folder / f"{kind}.toml").read_text())) == []
        assert [
            fault for each in conditions_in(folder).values() for fault in faults_in("condition", each)
        ] == []
    short = {
        "units": {"length": "ft", "density": "lb/ft3"},
        "water_density": 64,
        "manual": {"max_trim": 1, "variable_deck_load": 5, "allowable_kg": [[1, 2], [3, 4]]},
        "hull": [
            {"name": "h", "mesh": "a.stl"},
            {"name": "i", "mesh": {"file": "a.gf", "tanks": True}, "mirror": "j"},
        ],
        "compartment": [T | {"table": "t.csv"}],
    }
    assert faults_in("vessel", BOX_FILE | short) == []


@pytest.mark.parametrize(
    "change", [{"knid": "fuel"}, {"kind": "beer"}, {"density": "1"}, {"table": {"sheet": "A"}}]
)
def test_the_schema_refuses_what_the_reader_would(change):
    assert faults_in("vessel", BOX_FILE | {"compartment": [T | change]})


def test_the_schema_and_validate_know_a_test_conditions_results(tmp_path):
    stored = tomllib.loads((keelwatch.EXAMPLES / "semi/approved/drilling.toml").read_text())
    assert faults_in("condition", stored) == []
    misspelt = EMPTY_CONDITION | {"approved": {"displacment": 9840}}
    assert faults_in("condition", misspelt)
    (tmp_path / "approved").mkdir()
    write(tmp_path / "approved/light.toml", misspelt)
    write(tmp_path / "approved/marks.toml", EMPTY_CONDITION | {"approved": {"drafts": {"bwo": 4}}})
    light, marks = reviewed(tmp_path).errors
    assert ('Did you mean "displacement"' in light, 'Did you mean "bow"' in marks) == (True, True)


@pytest.mark.parametrize("kind", FORMATS)
def test_each_line_of_the_glossary_is_for_a_key_that_exists(kind):
    printed = json.loads(run("schema", kind).stdout)
    jsonschema.Draft202012Validator.check_schema(printed)
    text = json.dumps(printed)
    assert [key for key, words in entries()[kind].items() if json.dumps(words) not in text] == []


def reviewed(folder, sensors=None, files=(), **keys):
    for name, text in dict(files).items():
        (folder / name).write_text(text)
    barge = BOX_FILE | {"type": "deck-barge", "damage": None, "main_bulkheads": None}
    write(folder / "vessel.toml", {key: value for key, value in (barge | keys).items() if value})
    if sensors:
        write(folder / "light.toml", EMPTY_CONDITION)
        write(
            folder / "instruments.toml", {"format": 1, "start": "light.toml", "bus": [PLC], "sensor": sensors}
        )
    return review(folder)


def test_validate_lists_every_fault_at_once_and_nothing_that_follows_from_one(tmp_path):
    spaces = [
        T,
        WING | {"kind": "balast"},
        T | {"name": "COPY", "densty": 1},
        T | {"name": "OUT", "box": {"x": [40, 50], "y": [0, 5], "z": [0, 5]}},
        T | {"name": "TABLED", "table": "t.csv"},
    ]
    sensors = [
        GAUGE,
        GAUGE | {"name": "L2", "address": 1, "at": [25, 0, 0]},
        GAUGE | {"name": "L3", "address": 4, "unit": "fathom"},
        GAUGE | {"name": "L4", "address": 6, "compartment": "WING"},
    ]
    stray = {"name": "stray", "at": [0, 25, 9], "closure": "none"}
    reviewed(
        tmp_path, sensors, {"t.csv": "Sounding,Volume\n0,0\n5,x9\n"}, compartment=spaces, opening=[stray]
    )
    result = run("validate", tmp_path, "--json")
    found = json.loads(result.stdout)
    errors = [
        'Did you mean "ballast"',
        'Did you mean "density"',
        "outside the hull",
        '"x9"',
        "fathom",
        "not in its tank",
    ]
    warnings = ['shares 1000.0 m³ with "T"', 'opening "stray"', 'clashes with "LT"', "outside its tank"]
    for kind, expected in (("errors", errors), ("warnings", warnings)):
        assert [words in line for words, line in zip(expected, found[kind], strict=True)] == [True] * len(
            expected
        )
    assert (result.exit_code, "6 errors, 4 warnings" in run("validate", tmp_path).output) == (2, True)


def tabled(heading, row):
    text = table(heading, [row(h) for h in range(6)])
    return {
        "files": {"t.csv": text},
        "compartment": [T | {"table": "t.csv", "sounding_at": [-9, 4, 0]}, WING],
    }


def booklet(**changes):
    files, keys = box_booklet()
    return {"files": files, **keys, "booklet": keys["booklet"] | changes}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, None),
        (booklet(), None),
        (tabled("Sounding,Volume,Heel 2° port", lambda h: (h, 197 * h, 197 * max(h - 0.14, 0))), None),
        (
            tabled("Sounding,Volume,Heel 2° stbd", lambda h: (h, 197 * h, 197 * max(h - 0.14, 0))),
            "heel_positive",
        ),
        (tabled("Sounding,Volume", lambda h: (h, 1240 * h)), "ratio between barrels and m³"),
        (tabled("Sounding,Volume", lambda h: (h / FOOT, 197 * h)), "ratio between feet and metres"),
        (tabled("Sounding,Volume", lambda h: (h, 39.5 * h**2)), "m its table gives"),
        (
            tabled("Sounding,Volume,LCG,TCG,VCG", lambda h: (h, 197 * h, 30, 0, h / 2)),
            "its table's LCG is 30.00",
        ),
        ({"lightship": {"mass": 9840 / 0.4536, "at": [0, 0, 15]}}, "the whole hull buoys 19680 t"),
        ({"lightship": {"mass": 9840, "at": [0, 0, 15 / FOOT]}}, "its z is 49.21 m"),
        ({"lightship": {"mass": 9840, "at": [30, 0, 15]}}, "its x is 30 m"),
        ({"manual": {"max_draft": 16}}, "above the top of the hull"),
        ({"mark": [{"name": "m", "at": [98, 0]}]}, "beyond the ends"),
        ({"compartment": [T | {"kind": "fuel", "density": 7.1}, WING]}, "no density for fuel"),
        ({"compartment": [T | {"sounding_at": [0, 9, 0]}, WING]}, "its sounding_at"),
        (
            {
                "files": {"t.stl": stl(BOX / 4 + (28, 0, 0))},
                "compartment": [WING, {"name": "M", "kind": "void", "mesh": "t.stl"}],
            },
            "37% of it lies outside the hull",
        ),
        ({"sensors": [GAUGE | {"range": [0, 5000]}]}, "its range spans 5000 m"),
        ({"sensors": [GAUGE, GAUGE | {"name": "other", "device": 2}]}, None),
        (booklet(pole=10), "KN at 2°"),
        (booklet(hydrostatics={"file": "hydrostatics.csv", "x_origin": 30}), "far from amidships"),
        (
            {"files": {"old.toml": 'format = 1\nname = "a"\nmode = "transit"\ntanks.X.mass = 1'}},
            'no compartment "X"',
        ),
    ],
)
def test_a_slip_draws_one_warning_and_a_sound_vessel_none(tmp_path, keys, words):
    found = reviewed(tmp_path, **keys)
    assert (found.errors, [words in line for line in found.warnings]) == ([], [True] * bool(words)), found


def test_instruments_may_be_placed_in_feet(tmp_path):
    in_feet = GAUGE | {"at": [30, -16, 1]}
    [error] = reviewed(tmp_path, [in_feet]).errors
    assert 'For feet, give units = "US"' in error
    document = tomllib.loads((tmp_path / "instruments.toml").read_text())
    write(tmp_path / "instruments.toml", document | {"units": "US", "unexplained": {"mass": 100}})
    assert review(tmp_path).errors == []
    read = validated(Instruments, tomllib.loads((tmp_path / "instruments.toml").read_text()), Faults("i"))
    again = validated(
        Instruments, read.model_dump(exclude_defaults=True), Faults("as the simulator writes it")
    )
    assert [*again.sensor[0].at, again.unexplained.mass] == approx([9.144, -4.8768, FOOT, 101.6046909])


def test_switches_may_share_a_register_but_not_a_bit(tmp_path):
    pump = {key: GAUGE[key] for key in ("bus", "device", "table", "address")} | {"measures": "pump"}
    sensors = [pump | {"name": name, "bit": bit} for name, bit in (("A", 0), ("B", 1), ("C", 1))]
    [warning] = reviewed(tmp_path, sensors).warnings
    assert 'sensor "C": it clashes with "B"' in warning


def test_validate_says_what_was_assumed(tmp_path):
    reviewed(tmp_path, files={"h.stl": stl(BOX)}, hull=[{"name": "hull", "mesh": "h.stl"}])
    assert (
        "h.stl: its unit is m, as the vessel file has; its x points forward"
        in run("validate", tmp_path).output
    )


def test_the_booklet_of_a_box_follows_the_closed_forms(tmp_path):
    write(tmp_path / "vessel.toml", BOX_FILE, type="deck-barge", manual={"allowable_kg": [[2, 20], [6, 12]]})
    found = run_json("booklet", tmp_path, "--drafts", "4", "--kg-drafts", "4", "--angles", "10")
    [row], [curve], [limit], heel = (
        found["hydrostatics"],
        found["cross_curves"],
        found["allowable_kg"],
        math.radians(10),
    )
    expected = {
        "displacement": 9840,
        "kb": 2,
        "kmt": 2 + 100 / 3,
        "kml": 77,
        "immersion": 2460,
        "mct": 9840 * 75 / 60,
    }
    assert {key: row[key] for key in expected} == approx(expected, rel=1e-4)
    assert curve["kn"] == approx([math.sin(heel) * (2 + 100 / 3 + 50 / 3 * math.tan(heel) ** 2)])
    tank = found["capacities"][0]
    assert [tank[key] for key in ("volume", "mass", "vcg", "inertia")] == approx([1000, 1025, 2.5, 5000 / 3])
    assert limit["approved"] == approx(16)
    for more, verdict in ((0, "pass"), (0.02, "fail")):
        lightship = {"mass": 9840, "at": [0, 0, limit["allowable_kg"] + more]}
        vessel = vessel_with(tmp_path, **BOX_FILE | {"type": "deck-barge", "lightship": lightship})
        assert keelwatch.evaluate(vessel, condition_with(tmp_path, vessel)).verdict == verdict


@pytest.mark.parametrize("units", ["metric", "US"])
def test_a_vessel_built_from_the_printed_tables_floats_as_the_hull_does(tmp_path, units):
    tug = keelwatch.load_vessel(keelwatch.EXAMPLES / "tug")
    run("booklet", keelwatch.EXAMPLES / "tug", "--csv", tmp_path, "--units", units, "--kg-drafts", "none")
    light = {"mass": 640, "at": [15.2, 0.02, 3.9]}
    keys = {
        "type": "tug",
        "lightship": light,
        "ship": {"perpendiculars": [1, 31], "breadth": 10.4, "depth": 5},
    }
    tables = {"hydrostatics": "hydrostatics.csv", "cross_curves": "cross-curves.csv"}
    copy = vessel_with(tmp_path, hull=None, booklet=tables, **keys)
    weights = [
        {"name": "off", "mass": -tug.lightship.mass, "at": list(tug.lightship.at)},
        {"name": "on", **light},
    ]
    both = [(copy, condition_with(tmp_path, copy)), (tug, condition_with(tmp_path, tug, load=weights))]
    ours, theirs = (keelwatch.evaluate(*each) for each in both)
    assert (ours.gm.transverse, ours.heel, ours.trim) == approx(
        (theirs.gm.transverse, theirs.heel, theirs.trim), abs=0.02
    )
    ours, theirs = (keelwatch.righting_curve(*each, angles=range(0, 61, 7)).gz for each in both)
    assert ours == approx(theirs, abs=0.02)


def test_the_booklet_is_printed_with_drawings_and_names_stay_text(tmp_path):
    name = "=1+1 #[x]"
    write(tmp_path / "vessel.toml", BOX_FILE, compartment=[T | {"name": name}, WING])
    run("booklet", tmp_path, "--pdf", tmp_path / "b.pdf", "--csv", tmp_path / "csv", "--kg-drafts", "4")
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "b.pdf").pages)
    for words in (
        "Profile",
        "Plan at z",
        "Hydrostatics",
        "9840.0",
        "Cross curves",
        name,
        "Allowable KG",
        "46cfr174",
    ):
        assert words in text
    rows = list(csv.reader((tmp_path / "csv/capacities.csv").read_text("utf-8-sig").splitlines()))
    assert (rows[1][0], rows[2][6]) == (f"'{name}", "-16.0000")


def test_a_booklet_vessel_prints_her_own_tables(tmp_path):
    reviewed(tmp_path, **booklet(), manual={"allowable_kg": [[2, 20], [6, 12]]})
    found = run_json("booklet", tmp_path, "--pdf", tmp_path / "b.pdf")
    assert found["angles"] == [5, 10]
    assert [row["approved"] for row in found["allowable_kg"] if row["draft"] == 4] == [16]


@pytest.mark.parametrize(
    "option",
    [("--drafts", "-1"), ("--drafts", "nan"), ("--angles", "200"), ("--trim", "x"), ("--units", "x")],
)
def test_the_booklet_refuses_a_bad_option(tmp_path, option):
    write(tmp_path / "vessel.toml", BOX_FILE)
    assert run("booklet", tmp_path, *option).exit_code == 2
