"""A box-shaped rig with the wind on her beam, and closed forms for her. They share no code with keelwatch."""

import math
from dataclasses import dataclass, field, replace

from scipy.integrate import quad
from scipy.optimize import brentq

from stability.afloat import Afloat
from stability.condition import Condition, Mode, Site
from stability.solids import box
from stability.sweep import Scope
from stability.vessel import Closure, DamageCase, HullPart, Leg, Manual, Opening, Vessel, VesselType, Weight
from stability.wind import Sail
from tests.stability.ships.by_hand import SEA, Block, Section
from tests.support import space

LENGTH, BREADTH, HOLD = 40.0, 20.0, 4.0
ACROSS = (-BREADTH / 2, BREADTH / 2)
SPEEDS = {0: 0.0, 50: 25.8, 60: 30.9, 70: 36.0, 100: 51.5}  # knots, and m/s
BEAM_ON = Scope(toward=90)
LEGS = [(15, 8), (15, -8), (-15, 8), (-15, -8)]
LEG_MASS, WATER_DEPTH, AIR_GAP = 100.0, 30.0, 2.0


def pressure(knots):
    """174.055(b), in t/m². No part of her is 15.3 m above the water, so Ch and Cs are both 1."""
    return 0.0623 * SPEEDS[knots] ** 2 / 1000


@dataclass(frozen=True)
class Pontoon:
    """As she comes she is wall-sided to 30°, intact or holed, and her KM is 8.556 m.

    Only her hold amidships takes in water, so damage sinks her level. Her ends are solid.
    """

    type: str = "self-elevating"
    kg: float = 7.0
    tcg: float = 0.0  # to starboard
    draft: float = 6.0
    depth: float = 13.0
    vent: float = 30.0  # its height, on the starboard side
    closure: Closure = Closure.NONE
    house: float = 0.0  # the height of windage that covers her deck
    manual: Manual = field(default_factory=Manual)
    declared: tuple = ("HOLD",)  # each space is a damage case
    legs: tuple = ()  # their mass is within her draft

    def but(self, **changes):
        return replace(self, **changes)

    @property
    def mass(self):
        return LENGTH * BREADTH * self.draft * SEA

    def vessel(self, **more):
        along, up = (-LENGTH / 2, LENGTH / 2), (0, self.depth)
        solid = {"kind": "machinery", "stated_permeability": 0.0}
        spaces = [
            space("AFT", (-LENGTH / 2, -HOLD / 2), ACROSS, up, **solid),
            space("HOLD", (-HOLD / 2, HOLD / 2), ACROSS, up, "void"),
            space("FORWARD", (HOLD / 2, LENGTH / 2), ACROSS, up, **solid),
        ]
        if self.house:
            house = box(along, ACROSS, (self.depth, self.depth + self.house))
            more["windage"] = (Sail("house", house, "deckhouse"),)
        role = "column" if self.type == "column-stabilized" else None
        return Vessel(
            "pontoon",
            VesselType(self.type),
            SEA,
            Weight("lightship", self.mass - LEG_MASS * len(self.legs), (0, -self.tcg, self.kg)),
            (HullPart("hull", box(along, ACROSS, up), "hull", role),),
            {each.name: each for each in spaces},
            openings=(Opening("vent", (0, -BREADTH / 2, self.vent), self.closure),),
            damage_cases=tuple(DamageCase(name, (name,)) for name in self.declared),
            movables={leg.name: leg for leg in self.legs},
            main_bulkheads=(-HOLD / 2, HOLD / 2),
            manual=self.manual,
            **more,
        )

    def afloat(self, mode="operating", **condition):
        return Afloat(self.vessel(), Condition("test", Mode(mode), **condition), scope=BEAM_ON)

    def standing(self, **site):
        """The sea's force acts 10 m above her footings."""
        usual = {"sea_force": 0.0, "sea_lever": 10.0, "sway": 0.0}
        return self.afloat("elevated", site=Site(WATER_DEPTH, AIR_GAP, **usual | site))

    def intact(self, knots=0):
        return WallSided(self, self.draft, knots)

    def holed(self, knots=0):
        return WallSided(self, self.draft * LENGTH / (LENGTH - 0.95 * HOLD), knots)

    def holed_section(self):
        """For angles at which the deck edge is under water."""
        up = (0, self.depth)
        blocks = Block(LENGTH, ACROSS, up), Block(HOLD, ACROSS, up, -0.95 * SEA)
        return Section(blocks, self.mass, self.kg, self.tcg)

    def wind_on_the_bottom(self, knots):
        """Its moment about her footings."""
        return pressure(knots) * LENGTH * self.depth * (WATER_DEPTH + AIR_GAP + self.depth / 2)


def four_legs(**given):
    """They stand 8 m to either side, so a moment M takes M / 32 from each one to windward."""
    return tuple(
        Leg(f"leg {n}", LEG_MASS, (x, y, 25), (0, 0, -1), (0, 50), tip=0, **given)
        for n, (x, y) in enumerate(LEGS)
    )


SLENDER_LEGS = four_legs(volume_per_metre=0.0, footing_volume=0.0)


@dataclass(frozen=True)
class WallSided:
    """The pontoon at one draft and in one wind. Angles are in degrees, and areas in m·deg."""

    rig: Pontoon
    draft: float
    knots: int

    @property
    def bm(self):
        return BREADTH**2 / 12 / self.draft

    @property
    def km(self):
        return self.draft / 2 + self.bm

    def gz(self, heel):
        angle = math.radians(heel)
        upright = self.km - self.rig.kg + self.bm / 2 * math.tan(angle) ** 2
        return upright * math.sin(angle) - self.rig.tcg * math.cos(angle)

    def wind(self, heel):
        """The area is her windward side. The lever is half the way from her lowest corner to her highest."""
        cos, sin = math.cos(math.radians(heel)), math.sin(math.radians(heel))
        top = self.rig.depth + self.rig.house
        area = LENGTH * ((top - self.draft) * cos + BREADTH / 2 * sin)
        return pressure(self.knots) * area * (top * cos + BREADTH * sin) / 2 / self.rig.mass

    @property
    def heel(self):
        """The first intercept."""
        return brentq(lambda heel: self.gz(heel) - self.wind(heel), 0, 60)

    @property
    def downflooding(self):
        return math.degrees(math.atan((self.rig.vent - self.draft) / (BREADTH / 2)))

    @property
    def vent_above_water(self):
        angle = math.radians(self.heel)
        return (self.rig.vent - self.draft) * math.cos(angle) - BREADTH / 2 * math.sin(angle)

    @property
    def area_ratio(self):
        return quad(self.gz, 0, self.downflooding)[0] / quad(self.wind, 0, self.downflooding)[0]

    @property
    def range(self):
        return self.downflooding - self.heel

    @property
    def residual_area(self):
        return quad(lambda heel: self.gz(heel) - self.wind(heel), self.heel, self.downflooding)[0]

    @property
    def reserve(self):
        """GZ over the wind's lever, which is greatest where the range ends."""
        return self.gz(self.downflooding) / self.wind(self.downflooding)
