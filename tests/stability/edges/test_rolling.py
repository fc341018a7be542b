"""The IS Code's angle of roll, between each two entries of its tables. They are typed here a second time."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from stability.rules.is_code import roll_angle
from stability.ship import ship_of
from tests.stability.edges.edge import afloat, judge
from tests.stability.edges.of_the_is_code import DEEP, Rolling, bm
from tests.stability.ships.boxes import IMO, Box

X1 = (
    (2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.3, 3.4, 3.5),
    (1.00, 0.98, 0.96, 0.95, 0.93, 0.91, 0.90, 0.88, 0.86, 0.84, 0.82, 0.80),
)
X2 = (0.45, 0.50, 0.55, 0.60, 0.65, 0.70), (0.75, 0.82, 0.89, 0.95, 0.97, 1.00)
K = (0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (1.00, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70)
S = (6, 7, 8, 12, 14, 16, 18, 20), (0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035)


def between(table):
    return [round((low + high) / 2, 3) for low, high in pairwise(table[0])]


def c(breadth_over_draft):
    return 0.373 + 0.023 * breadth_over_draft - 0.043 * 40 / 100


def rolled(breadth_over_draft=2.0, block=1.0, keels=0.0, period=10.0, sharp_bilge=False):
    """Return keelwatch's angle and the Code's, for a ship 40 × 10 m whose hull fills `block` of her beam."""
    ship = Box("tug", 10 / breadth_over_draft, breadth=10 * block, depth=8)
    kg = ship.draft / 2 + bm(ship) - (2 * c(breadth_over_draft) * 10 / period) ** 2
    stated = {"breadth": 10, "bilge_keel_area": keels * 40 * 10 / 100, "sharp_bilge": sharp_bilge}
    angle, _ = roll_angle(ship_of(afloat(ship.but(kg=kg).vessel(ship=stated))))
    k = 0.7 if sharp_bilge else np.interp(keels, *K)
    r = 0.73 + 0.6 * (kg - ship.draft) / ship.draft
    factors = k * np.interp(breadth_over_draft, *X1) * np.interp(block, *X2)
    return angle, 109 * factors * math.sqrt(r * np.interp(period, *S))


@pytest.mark.parametrize(
    ("by", "value"),
    [
        *(("breadth_over_draft", value) for value in between(X1)),
        *(("block", value) for value in between(X2)),
        *(("keels", value) for value in between(K)),
        *(("period", value) for value in between(S)),
        ("sharp_bilge", True),
    ],
)
def test_the_angle_of_roll_follows_the_codes_tables(by, value):
    found, by_hand = rolled(**{by: value})
    assert found == approx(by_hand, rel=1e-6)


def with_a_period_of(seconds):
    return Box("tug", 5, kg=2.5 + 100 / 60 - (2 * c(2) * 10 / seconds) ** 2, depth=8)


WIDE = Box("tug", 3, kg=3, breadth=10, depth=8)
TINY = Box("tug", 0.3, length=4, breadth=1.047, depth=0.8)  # so that with little GM her roll is still quick


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        (WIDE.but(breadth=3 * 3.49), WIDE.but(breadth=3 * 3.51)),
        (WIDE.but(kg=3 * 0.701), WIDE.but(kg=3 * 0.699)),
        (TINY.but(kg=0.3 * 1.499), TINY.but(kg=0.3 * 1.501)),
        (with_a_period_of(19.9), with_a_period_of(20.1)),
    ],
    ids=["B/d of 3.5", "KG/d of 0.7", "KG/d of 1.5", "a period of 20 s"],
)
def test_a_ship_unlike_those_that_the_tables_were_fitted_to_is_warned(inside, outside):
    warnings = [roll_angle(ship_of(afloat(ship.vessel())))[1] for ship in (inside, outside)]
    assert warnings == [None, "outside the range of the Code's roll tables"]


def test_area_b_ends_at_50_degrees():
    found = judge("imo-is-A2.3-gust", afloat(DEEP.vessel(manual=IMO)))
    assert found.attained == approx(Rolling().above_the_gust(50), abs=0.005)


def test_a_ship_has_a_period_of_roll_only_while_her_gm_is_positive():
    def with_gm(gm):
        ship = replace(DEEP, kg=DEEP.draft / 2 + bm(DEEP) - gm)
        return judge("imo-is-A2.3-gust", afloat(ship.vessel(manual=IMO)))

    assert with_gm(0.002).note.startswith("rolling")
    assert (with_gm(-0.002).passed, "no period of roll" in with_gm(-0.002).note) == (False, True)
