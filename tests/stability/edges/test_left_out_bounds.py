"""A pass on the bottom is withheld exactly where it would be lost with a left-out figure at its worst."""

import math
from dataclasses import replace

import numpy as np
import pytest

from stability.afloat import Afloat
from stability.booklet import WindMoments
from stability.vessel import NOT_GIVEN, Manual
from tests.stability.edges.edge import judge
from tests.stability.edges.pontoon import BEAM_ON, SLENDER_LEGS, Pontoon, four_legs, pressure
from tests.support import SEA

RIG = Pontoon(legs=SLENDER_LEGS)
SPARE = 32 * RIG.mass / 4 - RIG.wind_on_the_bottom(70)  # t·m that the sea may add before a footing lifts


def either_side(rig, lost, id="46cfr174.050", **site):
    """Return what a rule finds with the sea just under, and just over, what is spare less what is lost."""
    forces = ((SPARE - lost) / 10 + by for by in (-0.01, 0.01))
    under, over = (judge(id, rig.standing(sea_force=force, **site)) for force in forces)
    return under.passed, over.passed, over.missing


def test_sway_could_be_4_per_cent_of_the_height_of_the_hull_above_the_footings():
    lost = 0.04 * 32 * (RIG.mass - 400)
    assert either_side(RIG, lost, sway=NOT_GIVEN) == (True, None, "site.sway")


@pytest.mark.parametrize(("diameter", "section"), [(3, math.pi * 1.5**2), (1, 100 / SEA / 50)])
def test_a_leg_could_be_a_sealed_tube_or_just_float_whichever_is_more(diameter, section):
    rig = RIG.but(legs=four_legs(diameter=diameter, footing_volume=0.0))
    assert either_side(rig, 32 * SEA * section * 30) == (True, None, "leg.volume_per_metre")


def test_a_footing_could_float_its_whole_leg():
    rig = RIG.but(legs=four_legs(volume_per_metre=0.0))
    assert either_side(rig, 32 * 100) == (True, None, "leg.footing_volume")


def test_a_liftboats_pad_could_float_half_as_much_again():
    rig = RIG.but(
        type="liftboat", manual=Manual(restricted_service=True), legs=four_legs(volume_per_metre=0.0)
    )
    assert either_side(rig, 32 * 150, id="46cfr174.255(c)") == (True, None, "leg.footing_volume")


def with_a_booklets_wind(beyond_the_drawn, **site):
    """Afloat she has least wind from ahead. The booklet gives that moment, and more, for every direction."""
    table = WindMoments(
        knots=70,
        mode=None,
        drafts=np.array([6.0]),
        directions=np.array([0.0, 360.0]),
        heels=np.array([0.0]),
        moments=np.full((1, 2, 1), pressure(70) * (20 * 7 * 13 / 2 + beyond_the_drawn)),
    )
    vessel = replace(RIG.vessel(), wind_moments=(table,))
    return judge("46cfr174.050", Afloat(vessel, RIG.standing(**site).condition, scope=BEAM_ON))


@pytest.mark.parametrize(("beyond_the_drawn", "asked_for"), [(-9, "site.sway"), (9, "[[windage]]")])
def test_a_booklets_wind_is_doubted_only_if_it_is_more_than_that_on_what_is_drawn(
    beyond_the_drawn, asked_for
):
    found = with_a_booklets_wind(beyond_the_drawn, sea_force=SPARE / 10 - 0.01, sway=NOT_GIVEN)
    assert (found.passed, found.missing.split()[0]) == (None, asked_for)


@pytest.mark.parametrize(("times", "passed"), [(1.005, True), (1.0, None)])
def test_windage_that_is_not_drawn_could_stand_10_m_high_on_the_deck(times, passed):
    """Afloat its lever is 15 m. On the bottom it stands from 45 to 55 m up, and Ch is 1.1 above 45.3 m."""
    breadth = 3000 / 15 / 10  # It is drawn round, and is 0.3% wider across its corners.
    lost = pressure(70) * breadth * (1.1 * 10 * 50 - 0.1 * 0.3 * 45.15)
    assert with_a_booklets_wind(3000, sea_force=(SPARE - times * lost) / 10).passed is passed
