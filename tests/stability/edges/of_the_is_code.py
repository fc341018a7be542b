"""The edges of the IMO 2008 Intact Stability Code. A bare KG is from the program that `of_ships` names."""

import math

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

from tests.stability.edges.edge import Edge, afloat
from tests.stability.edges.of_ships import KM, LOW, PEAK, RADIAN, VENTED, by_draft, by_kg
from tests.stability.ships.boxes import FLAT, IMO, OSV, TUG, Box

# Wall-sided to 52°, with B/d under 2.4, a block coefficient of 1 and no keels: so k, X1 and X2 are all 1.
DEEP = Box("tug", 6.5, kg=4.2, depth=13, house=4)


def bm(ship):
    return ship.breadth**2 / 12 / ship.draft


def wind_lever(ship, pascals):
    """P·A·Z / (1000·g·Δ), with Z from the centre of A to half the draft."""
    top = ship.depth + ship.house
    return pascals * ship.length * (top - ship.draft) * top / 2 / (1000 * 9.81 * ship.mass)


def steady_heel(id, most, ship, pascals, case=""):
    """G rises until the wall-sided GZ at the greatest heel is only the wind's lever."""
    angle = math.radians(most)
    gm = wind_lever(ship, pascals) / math.sin(angle) - bm(ship) / 2 * math.tan(angle) ** 2
    return Edge(id, most, by_kg(ship, manual=IMO), ship.draft / 2 + bm(ship) - gm, within=0.005, case=case)


class Rolling:
    """A 2.3 for the deep box."""

    gm, steady = DEEP.draft / 2 + bm(DEEP) - DEEP.kg, wind_lever(DEEP, 504)

    def gz(self, heel):
        angle = math.radians(heel)
        return math.sin(angle) * (self.gm + bm(DEEP) / 2 * math.tan(angle) ** 2)

    def heel_under(self, lever):
        return brentq(lambda heel: self.gz(heel) - lever, 0, 50)

    def above_the_gust(self, end):
        gust = 1.5 * self.steady
        return quad(lambda heel: self.gz(heel) - gust, self.heel_under(gust), end)[0]

    @property
    def area_a(self):
        period = 2 * (0.373 + 0.023 * 10 / 6.5 - 0.043 * 40 / 100) * 10 / math.sqrt(self.gm)
        s = np.interp(period, (12, 14), (0.065, 0.053))
        roll = 109 * math.sqrt((0.73 + 0.6 * (DEEP.kg - 6.5) / 6.5) * s)
        return self.above_the_gust(self.heel_under(self.steady) - roll)


def wind_and_rolling():
    """Her vent comes down her side, and cuts area b short."""
    rolling = Rolling()
    floods = brentq(lambda end: rolling.above_the_gust(end) - rolling.area_a, 16, 50)

    def build(z):
        return afloat(DEEP.but(vent=(5, z)).vessel(manual=IMO))

    height = 6.5 + 5 * math.tan(math.radians(floods))
    return Edge("imo-is-A2.3-gust", rolling.area_a, build, height, step=-0.003, within=0.001)


def pontoon_range(length, least, kg):
    build = by_kg(FLAT.but(length=length), manual=IMO)
    return Edge("imo-is-B2.2-range", least, build, kg, step=0.003, case=f"{length} m")


PART_A = [
    Edge("imo-is-A2.2.1-30", 0.055 * RADIAN, by_kg(TUG, manual=IMO), 3.4735),
    Edge("imo-is-A2.2.1-40", 0.090 * RADIAN, by_kg(TUG, manual=IMO), 3.3026),
    Edge("imo-is-A2.2.1-40", 0.090 * RADIAN, by_kg(VENTED, manual=IMO), 3.2866, case="to a vent"),
    Edge("imo-is-A2.2.1-30-40", 0.030 * RADIAN, by_kg(TUG, manual=IMO), 3.1236),
    Edge("imo-is-A2.2.1-30-40", 0.030 * RADIAN, by_kg(VENTED, manual=IMO), 2.8776, case="to a vent"),
    Edge("imo-is-A2.2.2", 0.20, by_kg(TUG, manual=IMO), 3.1674),
    Edge("imo-is-A2.2.3", 25, by_kg(TUG, manual=IMO), 2.7658, step=PEAK),
    Edge("imo-is-A2.2.4", 0.15, by_kg(TUG, manual=IMO), KM - 0.15),
    steady_heel("imo-is-A2.3-heel", 16, DEEP, 504, "with a high deck"),
    steady_heel("imo-is-A2.3-heel", 0.8 * math.atan(1.1 / 5) * RADIAN, TUG.but(house=4), 504, "a low one"),
    wind_and_rolling(),
]

PART_B = [
    Edge("imo-is-B2.2-area", 0.08 * RADIAN, by_kg(FLAT, manual=IMO), 4.7941, step=PEAK),
    steady_heel("imo-is-B2.2-heel", math.atan(0.5 / 8) * RADIAN, FLAT.but(house=10), 540),
    pontoon_range(40, 20, 6.1767),
    pontoon_range(130, 17, 6.6850),
    pontoon_range(160, 15, 7.0792),
    Edge("imo-is-B2.4", 100, by_kg(OSV, manual=IMO), 3.0546),
    Edge(
        "imo-is-B2.4-area",
        (0.055 + 0.001 * (30 - 20.564)) * RADIAN,
        by_kg(OSV, manual=IMO),
        3.0546,
        within=0.003,
    ),
    Edge("imo-is-B2.4-maximum", 15, by_kg(LOW, manual=IMO), 2.9259, step=PEAK),
    Edge("imo-is-B2.4-length", 100, lambda length: afloat(OSV.but(length=length).vessel(manual=IMO)), 100),
    Edge("imo-is-B2.4-stern", 0.005 * 40, by_draft(OSV, manual=IMO), 5 - 0.2),
]

EDGES = [*PART_A, *PART_B]
