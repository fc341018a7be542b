"""Cones, rounded boxes and prisms along any axis, against their closed forms."""

import math

import pytest
from pytest import approx

import keelwatch
from tests.rigs import barge_rig, opened

TRIANGLE = [[0, 0], [6, 0], [0, 3]]
BOX = {"x": [0, 20], "y": [0, 8], "z": [0, 6]}


def drawn(folder, **solid):
    return opened(folder, barge_rig(hull=[{"name": "hull", **solid}], compartment=[]))[0].envelope


@pytest.mark.parametrize(
    ("solid", "volume", "centre"),
    [
        ({"cone": {"from": [0, 0, 0], "to": [0, 0, 12], "diameters": [6, 0]}}, 36 * math.pi, (0, 0, 3)),
        ({"cone": {"from": [0, 0, 0], "to": [12, 0, 0], "diameters": [0, 6]}}, 36 * math.pi, (9, 0, 0)),
        ({"cone": {"from": [0, 0, 0], "to": [0, 0, 7], "diameters": [4, 2]}}, 49 * math.pi / 3, (0, 0, 2.75)),
        ({"box": BOX | {"radius": 2, "along": "x"}}, 20 * (32 + 4 * math.pi), (10, 4, 3)),
        ({"box": BOX | {"radius": 3, "along": "y"}}, 8 * (84 + 9 * math.pi), (10, 4, 3)),
        ({"box": BOX | {"radius": 4, "along": "z"}}, 6 * (96 + 16 * math.pi), (10, 4, 3)),
        ({"prism": {"outline": TRIANGLE, "x": [0, 10]}}, 90, (5, 2, 1)),
        ({"prism": {"outline": TRIANGLE, "y": [0, 10]}}, 90, (2, 5, 1)),
        ({"prism": {"outline": TRIANGLE, "z": [0, 10]}}, 90, (2, 1, 5)),
        (
            {"prism": {"outline": [[0, 0], [4, 0], [4, 4], [0, 4]], "z": [0, 7], "taper": 0.5}},
            196 / 3,
            (2, 2, 2.75),
        ),
    ],
)
def test_a_solid_has_its_true_volume_and_centre(tmp_path, solid, volume, centre):
    hull = drawn(tmp_path, **solid)
    assert hull.volume == approx(volume, rel=1e-6)
    assert hull.centroid == approx(centre, abs=1e-6)


def test_a_rounded_box_stays_inside_its_box(tmp_path):
    hull = drawn(tmp_path, box=BOX | {"radius": 2, "along": "x"})
    assert (*hull.low, *hull.high) == approx((0, 0, 0, 20, 8, 6))


@pytest.mark.parametrize(
    ("solid", "words"),
    [
        ({"box": BOX | {"radius": 3.5, "along": "x"}}, "its radius is more than half its size in y or z"),
        ({"box": BOX | {"radius": 1}}, 'such as along = "z"'),
        ({"cone": {"from": [0, 0, 0], "to": [0, 0, 1], "diameters": [0, 0]}}, "must be more than 0"),
        ({"prism": {"outline": TRIANGLE, "x": [0, 1], "z": [0, 1]}}, "it has x and z"),
    ],
)
def test_a_solid_that_cannot_be_drawn_is_refused_with_the_cause(tmp_path, solid, words):
    with pytest.raises(keelwatch.InputError, match=words):
        drawn(tmp_path, **solid)
