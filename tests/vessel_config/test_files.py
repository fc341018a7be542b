import codecs

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from keelwatch import InputError, evaluate, hydrostatics, load_condition, load_vessel
from tests.support import BOX_FILE, EMPTY_CONDITION, write
from vessel_config.installation import load_installation

BOX = trimesh.creation.box(bounds=[(-30, -20, 0), (30, 20, 8)]).triangles


def refusal(load, *arguments):
    with pytest.raises(InputError) as caught:
        load(*arguments)
    return str(caught.value)


def meshed(folder, triangles, file_type="stl"):
    corners = np.reshape(triangles, (-1, 3))
    mesh = trimesh.Trimesh(corners, np.arange(len(corners)).reshape(-1, 3), process=False)
    mesh.export(folder / "hull.stl", file_type=file_type)
    return write(folder / "vessel.toml", BOX_FILE, hull=[{"name": "hull", "mesh": "hull.stl"}])


@pytest.mark.parametrize("file_type", ["stl", "stl_ascii"])
@pytest.mark.parametrize("turned", [0, 1, 7, 12])
def test_inside_out_triangles_are_turned_with_a_notice(tmp_path, turned, file_type):
    vessel = load_vessel(meshed(tmp_path, np.vstack([BOX[:turned, ::-1], BOX[turned:]]), file_type))
    assert hydrostatics(vessel, 4).volume == approx(9600)
    assert [f"{turned} of its 12 triangles" in notice for notice in vessel.notices] == [True] * bool(turned)


def test_a_mesh_with_a_hole_is_refused_with_where_it_is(tmp_path):
    message = refusal(load_vessel, meshed(tmp_path, BOX[1:]))
    assert "hull.stl" in message
    assert "not closed: 3 edges border a hole, one at (-30, " in message


def test_overlapping_shells_in_one_mesh_are_counted_once(tmp_path):
    vessel = load_vessel(meshed(tmp_path, np.vstack([BOX, np.add(BOX, (10, 0, 1))])))
    assert hydrostatics(vessel, 4).volume == approx(9600 + 10 * 40 * 3)


@pytest.mark.parametrize("file_type", ["stl", "stl_ascii"])
def test_a_mesh_that_is_cut_short_is_refused(tmp_path, file_type):
    path = meshed(tmp_path, BOX, file_type)
    (tmp_path / "hull.stl").write_bytes((tmp_path / "hull.stl").read_bytes()[:500])
    assert "hull.stl is " in refusal(load_vessel, path)


def test_a_real_broken_mesh_is_refused(tmp_path, reference):
    hull = [{"name": "hull", "mesh": str(reference / "hulls/kvlcc2-broken-half.stl")}]
    assert "not closed" in refusal(load_vessel, write(tmp_path / "vessel.toml", BOX_FILE, hull=hull))


TANK = BOX_FILE["compartment"][1]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"water_densty": 1.0}, 'unknown key "water_densty". Did you mean "water_density"?'),
        ({"water_density": 1025}, "water_density: it should be less than or equal to 1.3, not 1025"),
        ({"water_density": float("nan")}, "water_density: it should be a finite number"),
        ({"format": 2}, "format: this keelwatch reads format 1, not 2"),
        ({"lightship": {"mass": 1, "at": [0, 0]}}, "lightship.at: it has too few values"),
        ({"lightship": {"mass": True, "at": [0, 0, 0]}}, "lightship.mass: it should be a valid number"),
        (
            {"compartment": [{**TANK, "knd": "void"}]},
            'compartment "WING": unknown key "knd". Did you mean "kind"?',
        ),
        ({"compartment": [{**TANK, "kind": "balast"}]}, 'Did you mean "ballast"?'),
        ({"compartment": [TANK, TANK]}, "another compartment has the same name"),
        ({"compartment": [{**TANK, "mesh": "a.stl"}]}, "it has box and mesh"),
        (
            {"compartment": [{**TANK, "box": {"x": [0, 1], "y": [38, 46], "z": [0, 1]}}]},
            'compartment "WING": it lies outside the hull (y runs 38 to 46; the hull ends at 20).',
        ),
        (
            {"damage": [{"name": "d", "flood": ["WNG"]}]},
            'there is no compartment "WNG". Did you mean "WING"?',
        ),
        ({"hull": [{"name": "h", "mesh": "lost.stl"}]}, "lost.stl: it cannot be read"),
        (
            {"hull": [{"name": "h", "prism": {"outline": [[0, 0], [9, 9], [9, 0], [0, 5]], "z": [0, 1]}}]},
            "its outline crosses itself",
        ),
        ({"warning_band": {"46cfr174.04": 1}}, 'Did you mean "46cfr174.040"?'),
    ],
)
def test_a_bad_vessel_is_refused_with_the_file_the_place_and_the_cause(tmp_path, change, words):
    message = refusal(load_vessel, write(tmp_path / "vessel.toml", BOX_FILE, **change))
    assert message.startswith(str(tmp_path / "vessel.toml"))
    assert words in message


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r").encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, saved):
    path = write(tmp_path / "vessel.toml", BOX_FILE, name="Sjø")
    path.write_bytes(saved(path.read_text()))
    vessel = load_vessel(tmp_path)
    assert (vessel.name, vessel.compartments["T"].capacity) == ("Sjø", approx(1000))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("box")
    write(folder / "vessel.toml", BOX_FILE)
    write(folder / "light.toml", EMPTY_CONDITION)
    return folder


@given(st.data())
def test_a_damaged_file_loads_or_is_refused_but_never_crashes(folder, data):
    text = bytearray((folder / "vessel.toml").read_bytes())
    start = data.draw(st.integers(0, len(text) - 1))
    text[start : start + data.draw(st.integers(0, 6))] = data.draw(st.binary(max_size=4))
    (folder / "damaged.toml").write_bytes(text)
    try:
        assert load_vessel(folder / "damaged.toml").envelope.volume > 0
    except InputError as error:
        assert "damaged.toml" in str(error)


@pytest.mark.parametrize("entry", [{"percent": 40}, {"volume": 400}, {"mass": 410}, {"sounding": 2}])
def test_a_tank_can_be_given_four_ways(folder, entry):
    condition = load_condition(
        write(folder / "c.toml", EMPTY_CONDITION, tanks={"T": entry}), load_vessel(folder)
    )
    assert condition.tanks["T"].mass == approx(410)


def test_a_sounding_is_read_at_the_trim_that_the_vessel_takes(tmp_path):
    compartments = [{**BOX_FILE["compartment"][0], "sounding_at": [-9, 0, 0]}, TANK]
    vessel = load_vessel(write(tmp_path / "vessel.toml", BOX_FILE, compartment=compartments))
    loads = [{"name": "aft", "mass": 800, "at": [-25, 0, 9]}]
    path = write(tmp_path / "c.toml", EMPTY_CONDITION, tanks={"T": {"sounding": 2.3}}, load=loads)
    condition = load_condition(path, vessel)
    trim = np.radians(evaluate(vessel, condition).trim)
    assert trim < -0.02
    assert condition.tanks["T"].volume == approx(200 * (2.3 + 9 * np.tan(trim)), abs=0.01)


@pytest.mark.parametrize(
    ("tanks", "words"),
    [
        ({"T": {"volume": 1100}}, "tanks.T: 1100.0 m³ is more than the tank holds"),
        ({"T": {"percent": 50, "mass": 3}}, "it has percent and mass"),
        ({"T": {"sounding": 6}}, "above the top of the tank"),
        ({"T": 50}, "tanks.T: it should be a table"),
        ({"t": {"percent": 1}}, 'Did you mean "T"?'),
    ],
)
def test_a_bad_condition_is_refused(folder, tanks, words):
    assert words in refusal(
        load_condition, write(folder / "c.toml", EMPTY_CONDITION, tanks=tanks), load_vessel(folder)
    )


GAUGE = {
    "name": "LT",
    "bus": "plc",
    "device": 1,
    "table": "holding",
    "address": 0,
    "type": "int16",
    "unit": "mm",
}
GAUGE |= {"measures": "level", "compartment": "T", "at": [0, 0, 0]}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"bus": "plx"}, 'there is no bus "plx"'),
        ({"unit": "kg"}, "its unit must be one of m, cm"),
        ({"at": [0, 18, 0]}, "it is not in its tank"),
        ({"order": "ACBD"}, "order: it should be"),
    ],
)
def test_a_bad_sensor_is_refused(folder, change, words):
    bus = {"name": "plc", "protocol": "modbus-tcp", "host": "127.0.0.1", "port": 5020}
    write(
        folder / "instruments.toml",
        {"format": 1, "start": "light.toml", "bus": [bus], "sensor": [GAUGE | change]},
    )
    assert words in refusal(load_installation, folder)
