"""A vessel as built: everything that stays the same from one loading to the next."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from stability.kernel.frame import Vector
from stability.kernel.shapes import Shapes, pack
from stability.solids import Solid, union
from stability.wind import Sail, exposed_shapes

HULL = 0  # the hull's body in `Vessel.shapes`


class VesselType(StrEnum):
    COLUMN_STABILIZED = "column-stabilized"
    SELF_ELEVATING = "self-elevating"
    SURFACE = "surface"
    LIFTBOAT = "liftboat"
    DECK_BARGE = "deck-barge"
    TUG = "tug"
    OSV = "osv"
    HOPPER_DREDGE = "hopper-dredge"
    DRY_CARGO = "dry-cargo"
    PASSENGER = "passenger"

    @property
    def ship_shaped(self) -> bool:
        return self not in (self.COLUMN_STABILIZED, self.SELF_ELEVATING, self.LIFTBOAT)


class Closure(StrEnum):
    NONE = "none"
    WEATHERTIGHT = "weathertight"
    WATERTIGHT = "watertight"


class Kind(NamedTuple):
    permeability: float  # Table 174.090
    tank: bool = False  # a tank is also tried at permeability 0


TANK = Kind(0.95, tank=True)
KINDS = {
    "ballast": TANK,
    "preload": TANK,
    "fuel": TANK,
    "lube-oil": TANK,
    "base-oil": TANK,
    "drill-water": TANK,
    "fresh-water": TANK,
    "potable-water": TANK,
    "mud": TANK,
    "brine": TANK,
    "slop": TANK,
    "void": Kind(0.95),
    "chain-locker": Kind(0.95),
    "accommodation": Kind(0.95),
    "machinery": Kind(0.85),
    "store": Kind(0.60),
}


@dataclass(frozen=True)
class Weight:
    name: str
    mass: float
    at: Vector


@dataclass(frozen=True)
class HullPart(Sail):
    role: str | None = None


@dataclass(frozen=True)
class Compartment:
    name: str
    solid: Solid  # clipped to the hull
    kind: str
    density: float
    sounding_at: Vector  # the foot of its sounding pipe

    @property
    def capacity(self) -> float:
        return self.solid.volume

    @property
    def is_tank(self) -> bool:
        return KINDS[self.kind].tank

    @property
    def permeability(self) -> float:
        return KINDS[self.kind].permeability


@dataclass(frozen=True)
class Opening:
    name: str
    at: Vector
    closure: Closure
    space: str | None = None


@dataclass(frozen=True)
class DamageCase:
    name: str
    flood: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Vessel:
    name: str
    type: VesselType
    water_density: float
    lightship: Weight
    hull: tuple[HullPart, ...]
    compartments: Mapping[str, Compartment] = field(default_factory=dict)
    openings: tuple[Opening, ...] = ()
    windage: tuple[Sail, ...] = ()
    damage_cases: tuple[DamageCase, ...] = ()
    marks: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    trim_method: str | None = None  # "free" or "fixed" where the approved booklet uses only one
    warning_bands: Mapping[str, float] = field(default_factory=dict)  # by criterion id
    notices: tuple[str, ...] = ()  # what was repaired or looks implausible

    @cached_property
    def envelope(self) -> Solid:
        """The whole buoyant hull."""
        return union([part.solid for part in self.hull])

    @cached_property
    def bodies(self) -> dict[str, int]:
        """Each compartment's body in `shapes`."""
        return {name: body for body, name in enumerate(self.compartments, start=HULL + 1)}

    @cached_property
    def shapes(self) -> Shapes:
        return pack([self.envelope.triangles, *(c.solid.triangles for c in self.compartments.values())])

    @cached_property
    def exposed(self) -> Shapes:
        return exposed_shapes(self.hull, self.windage)
