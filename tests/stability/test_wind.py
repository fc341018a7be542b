from dataclasses import replace

import pytest
from pytest import approx

from keelwatch import righting_curve
from stability.solids import box, cylinder
from stability.wind import Sail
from tests.support import loaded, the_box


def moment(vessel, knots=70, toward=90, heel=0):
    """In kgf·m."""
    [lever] = righting_curve(vessel, loaded(), toward, [heel], "fixed", wind=knots).wind
    return lever * vessel.lightship.mass * 1000


@pytest.mark.parametrize(("knots", "speed"), [(50, 25.8), (70, 36), (100, 51.5)])
def test_the_box_shows_240_square_metres_on_a_lever_of_4(knots, speed):
    assert moment(the_box(), knots) == approx(0.0623 * speed**2 * 240 * 4)


def test_the_lever_does_not_jump_with_draft():
    assert moment(the_box(draft=3.999)) == approx(moment(the_box(draft=4.001)), rel=1e-3)


def extra_moment(sail):
    return (moment(the_box(windage=(sail,))) - moment(the_box())) / (0.0623 * 36**2)


def test_a_cylinder_has_half_the_coefficient_and_is_sliced_by_height():
    mast = Sail("mast", cylinder((0, 0, 8), (0, 0, 24), 6), "cylinder")  # 4 to 20 m above the water
    exact = 0.5 * 6 * (1.0 * 11.3 * (9.65 + 2) + 1.1 * 4.7 * (17.65 + 2))
    assert extra_moment(mast) == approx(exact, rel=0.004)


@pytest.mark.parametrize(
    ("shape", "cs"),
    [
        ("hull", 1.0),
        ("deckhouse", 1.0),
        ("cluster", 1.1),
        ("isolated", 1.5),
        ("under-deck", 1.0),
        ("under-deck-beams", 1.3),
        ("truss", 1.25 * 0.6),
    ],
)
def test_every_shape_coefficient(shape, cs):
    assert extra_moment(Sail("house", box((0, 10), (0, 5), (8, 12)), shape)) == approx(cs * 40 * 8)


FEET_AND_CH = zip(
    range(25, 900, 50),
    [1, 1.1, 1.2, 1.3, 1.37, 1.43, 1.48, 1.52, 1.56, 1.6, 1.63, 1.67, 1.7, 1.72, 1.75, 1.77, 1.79, 1.8],
    strict=True,
)


@pytest.mark.parametrize(("feet", "ch"), list(FEET_AND_CH))
def test_every_height_coefficient(feet, ch):
    height = feet * 0.3048
    board = Sail("board", box((0, 1), (0, 1), (3.5 + height, 4.5 + height)), "deckhouse")
    assert extra_moment(board) == approx(ch * (height + 2))


def test_nothing_is_shielded_but_faces_that_touch_are_not_exposed():
    def house(y):
        return Sail("house", box((0, 10), y, (8, 12)), "deckhouse")

    bare = moment(the_box())
    one = moment(the_box(windage=(house((0, 5)),))) - bare
    assert moment(the_box(windage=(house((0, 5)), house((6, 9))))) - bare == approx(2 * one)
    assert moment(the_box(windage=(house((0, 5)), house((5, 9))))) - bare == approx(one)


def test_heel_exposes_the_underside_of_a_deck():
    from math import cos, radians, sin

    deck = Sail("deck", box((-10, 10), (-10, 10), (14, 14.0001)), "under-deck")
    gained = moment(the_box(windage=(deck,)), heel=10) - moment(the_box(), heel=10)
    # The windward side and the bottom are wetted, down to the leeward bilge.
    lever = 10 * cos(radians(10)) + (4 * cos(radians(10)) + 20 * sin(radians(10))) / 2
    assert gained == approx(0.0623 * 36**2 * 400 * sin(radians(10)) * lever, rel=1e-3)


def test_a_finer_mesh_of_the_same_shape_feels_the_same_wind(semi):
    from stability.solids import Solid

    fine = replace(
        semi, hull=tuple(replace(p, solid=Solid.of(p.solid.manifold.refine(4))) for p in semi.hull)
    )
    assert moment(fine, 70, 37, 9) == approx(moment(semi, 70, 37, 9), rel=1e-6)
