"""A pass on the bottom is withheld exactly where it would be lost with a left-out figure at its worst."""

import math
from dataclasses import replace

import numpy as np
import pytest

from stability.afloat import Afloat
from stability.booklet import WindMoments
from stability.vessel import NOT_GIVEN
from tests.stability.edges.edge import judge
from tests.stability.edges.pontoon import BEAM_ON, SLENDER_LEGS, Pontoon, four_legs, pressure
from tests.support import SEA

RIG = Pontoon(legs=SLENDER_LEGS)
SPARE = 32 * RIG.mass / 4 - RIG.wind_on_the_bottom(70)  # t·m that the sea may add before a footing lifts


def either_side(rig, lost, **site):
    """Return what 174.050 finds with the sea just under, and just over, what is spare less what is lost."""
    forces = ((SPARE - lost) / 10 + by for by in (-0.01, 0.01))
    under, over = (judge("46cfr174.050", rig.standing(sea_force=force, **site)) for force in forces)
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


@pytest.mark.parametrize(("times", "asked_for"), [(0.99, "site.sway"), (1.01, "[[windage]]")])
def test_a_booklets_wind_is_doubted_only_if_it_is_more_than_that_on_what_is_drawn(times, asked_for):
    """Afloat she has least wind from ahead, and the booklet gives that moment for every direction."""
    moment = times * pressure(70) * 20 * 7 * 13 / 2
    table = WindMoments(
        knots=70,
        mode=None,
        drafts=np.array([6.0]),
        directions=np.array([0.0, 360.0]),
        heels=np.array([0.0]),
        moments=np.full((1, 2, 1), moment),
    )
    condition = RIG.standing(sea_force=SPARE / 10 - 0.01, sway=NOT_GIVEN).condition
    vessel = replace(RIG.vessel(), wind_moments=(table,))
    found = judge("46cfr174.050", Afloat(vessel, condition, scope=BEAM_ON))
    assert (found.passed, found.missing.split()[0]) == (None, asked_for)
