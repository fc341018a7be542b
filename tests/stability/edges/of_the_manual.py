"""The edges of a vessel's own limits. What is required is the figure that her files give."""

import math

from stability.particulars import Block, Girder, Station
from stability.vessel import Manual, Weight
from tests.stability.edges.edge import Edge, afloat
from tests.stability.edges.pontoon import SLENDER_LEGS, Pontoon
from tests.stability.ships.boxes import Box
from tests.support import loaded

RIG, KM = Pontoon(), 6 / 2 + 20**2 / 12 / 6
STANDING = RIG.but(legs=SLENDER_LEGS)
BARGE = Box("deck-barge", 1.0, 2.5, 60, 16, 5)
GIRDER = Girder((Block((-30, 30), BARGE.mass),), (Station(0, shear=300, hogging=4000, sagging=5000),))


def held_to(**limits):
    return RIG.but(manual=Manual(**limits))


def offset_for(angle, bm):
    """How far G must move to tilt her so, by the wall-sided formula. Her KB is 3 m and her KG 7 m."""
    slope = math.tan(math.radians(angle))
    return slope * (3 + bm - 7 + bm / 2 * slope**2)


def trimmed(lcg):
    couple = Weight("on", RIG.mass, (lcg, 0, 0)), Weight("off", -RIG.mass, (0, 0, 0))
    return held_to(max_trim=(-1.5, 0.5)).afloat(loads=couple)


def listed(tcg):
    return held_to(max_list=3).but(tcg=tcg).afloat()


def with_deck_load(mass):
    return held_to(variable_deck_load={"operating": 500}).afloat(loads=(Weight("pipe", mass, (0, 0, 13)),))


def with_cargo_amidships(mass):
    """It is spread over the middle third of the barge."""
    cargo = Weight("cargo", mass, (0, 0, 6), size=(20, 10, 2))
    return afloat(BARGE.vessel(ship={"girder": GIRDER}), loaded(loads=(cargo,)))


EDGES = [
    Edge(
        "manual-allowable-kg",
        7.5,
        lambda kg: held_to(allowable_kg={"operating": [(5, 8), (9, 6)]}).but(kg=kg).afloat(),
        7.5,
    ),
    Edge(
        "manual-minimum-gm",
        1.25,
        lambda kg: held_to(minimum_gm=[(5, 1), (9, 2)]).but(kg=kg).afloat(),
        KM - 1.25,
    ),
    Edge("manual-draft", 6.5, lambda draft: held_to(max_draft=6.5).but(draft=draft).afloat(), 6.5),
    Edge(
        "manual-freeboard",
        1.5,
        lambda draft: afloat(BARGE.but(draft=draft).vessel(manual=Manual(freeboard=1.5))),
        5 - 1.5,
        case="barge",
    ),
    Edge(
        "manual-freeboard",
        2,
        lambda draft: held_to(freeboard=2).but(draft=draft).afloat(),
        13 - 2,
        case="jack-up",
    ),
    Edge("manual-trim", 0.5, trimmed, offset_for(0.5, 40**2 / 72), case="by the head"),
    Edge("manual-trim", -1.5, trimmed, offset_for(-1.5, 40**2 / 72), step=-0.001, case="by the stern"),
    Edge("manual-list", 3, listed, offset_for(3, 20**2 / 72), step=0.0001, case="starboard"),
    Edge("manual-list", 3, listed, offset_for(-3, 20**2 / 72), step=-0.0001, case="port"),
    Edge("manual-deck-load", 500, with_deck_load, 500, step=0.01),
    Edge("strength-shear", 100, with_cargo_amidships, 3 * 300, step=0.1),
    Edge("strength-bending", 100, with_cargo_amidships, 5000 * 8 / (60 - 20), step=0.1),
    Edge(
        "site-preload",
        1500,
        lambda force: STANDING.standing(sea_force=force, preload={"leg 0": 1600, "leg 1": 1500}),
        (32 * (1500 - STANDING.mass / 4) - STANDING.wind_on_the_bottom(70)) / 10,
        step=0.01,
    ),
]
