"""A vessel as built: everything that stays the same from one loading to the next."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stability.booklet import NEEDS_THE_HULL, Booklet, WindMoments
from stability.equilibrium import Unsolved
from stability.kernel.frame import Floats, Vector
from stability.kernel.shapes import Shapes, pack
from stability.particulars import Particulars
from stability.pumps import BallastSystem
from stability.solids import Solid, union
from stability.subdivision import particulars as zones
from stability.tank_tables import TankTable
from stability.voids import Void, find_voids
from stability.wind import Sail

HULL = 0  # the hull's body in `Vessel.shapes`


class NotGiven(float):
    """A figure that a file leaves out. It is 0 in what is reported, and at its worst in the verdict."""


NOT_GIVEN = NotGiven(0.0)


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

    @property
    def is_rig(self) -> bool:
        """A drilling unit of any shape, or a liftboat."""
        return not self.ship_shaped or self is self.SURFACE

    @property
    def times_its_ducts(self) -> bool:
        """Whether its rule judges the stages before and after a duct has let floodwater through."""
        return self in (self.OSV, self.HOPPER_DREDGE)


class Closure(StrEnum):
    NONE = "none"
    WEATHERTIGHT = "weathertight"
    WATERTIGHT = "watertight"


class Kind(NamedTuple):
    permeability: float  # Table 174.090
    tank: bool = False  # a tank is also tried at permeability 0
    shifts: bool = True  # whether its contents lie level with the sea


TANK = Kind(0.95, tank=True)
BULK = Kind(0.95, tank=True, shifts=False)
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
    "dry-bulk": BULK,
    "barite": BULK,
    "cement": BULK,
    "void": Kind(0.95),
    "chain-locker": Kind(0.95),
    "accommodation": Kind(0.95),
    "machinery": Kind(0.85),
    "pump-room": Kind(0.85),
    "store": Kind(0.60),
    "passenger": Kind(0.95),
    "crew": Kind(0.95),
    "cargo": Kind(0.60),
    "container": Kind(0.70),
    "ro-ro": Kind(0.90),
    "liquid-cargo": TANK,
    "hopper": Kind(1.0, tank=True),
}
MACHINERY = ("machinery", "pump-room")


@dataclass(frozen=True)
class Weight:
    name: str
    mass: float
    at: Vector
    group: str = "deck"  # such as hook, setback or riser
    on: str | None = None  # the leg or cantilever that carries it; `at` is then for the stowed position
    note: str | None = None
    size: Vector | None = None  # length, breadth and height of a box around `at`
    pipes: float | None = None  # m³ in and between pipes on deck, where water can be trapped
    free_surface_moment: tuple[float, float] | None = None  # t·m of a liquid in it: transverse, longitudinal


@dataclass(frozen=True)
class Movable:
    """A cantilever or a leg. Its mass is not part of the lightship."""

    name: str
    mass: float
    at: Vector  # its centre of gravity when stowed, at position 0
    direction: Vector  # of unit length
    travel: tuple[float, float]
    on: str | None = None  # another that carries it, as a cantilever carries a skidding drill floor


@dataclass(frozen=True, kw_only=True)
class Leg(Movable):
    """Its position is how far it is lowered."""

    tip: float  # the z of its footing's underside when stowed
    diameter: float | None = None  # of the one tube that would feel the same waves
    drag: float = 1.0  # Cd
    inertia: float = 2.0  # Cm
    volume_per_metre: float = NOT_GIVEN
    footing_volume: float = NOT_GIVEN


@dataclass(frozen=True)
class HullPart(Sail):
    role: str | None = None


@dataclass(frozen=True)
class Compartment:
    name: str
    solid: Solid  # clipped to the hull, unless it is on deck
    kind: str
    density: float
    sounding_at: Vector  # the foot of its sounding pipe
    stated_permeability: float | None = None
    fill_rate: float = math.inf  # m³/s, in or out: the greatest that its pumps and valves can give
    net: float = 1.0  # its capacity over its solid's volume: the rest is steel
    table: TankTable | None = None  # it decides the volume at a level
    drawn: bool = True  # if not, only its table is known, and its solid is a box that stands in for it
    on_deck: bool = False  # it gives no buoyancy, so damage does not flood it
    void: Void | None = None  # if the file has no such compartment, and it is a piece of this void

    @property
    def capacity(self) -> float:
        return self.net * self.solid.volume

    @property
    def centre(self) -> Floats:
        """Of its contents when it is full."""
        return self.table.centre(self.capacity) if self.table and not self.drawn else self.solid.centroid

    def shaped(self) -> Solid:
        """Its solid, for a question that its real shape must answer."""
        if not self.drawn:
            raise Unsolved(f"it needs the shape of {self.name}, and only its table is known")
        return self.solid

    @property
    def deepest_sounding(self) -> float:
        """Up its pipe, which may slope, or run on above the tank."""
        return float(self.table.levels[-1] if self.table else self.solid.high[2] - self.sounding_at[2])

    @property
    def is_tank(self) -> bool:
        return KINDS[self.kind].tank

    @property
    def permeability(self) -> float:
        stated = self.stated_permeability
        return KINDS[self.kind].permeability if stated is None else stated

    @property
    def shifts(self) -> bool:
        return KINDS[self.kind].shifts

    @property
    def is_ballast(self) -> bool:
        return self.kind in ("ballast", "preload")


@dataclass(frozen=True)
class Opening:
    name: str
    at: Vector
    closure: Closure
    space: str | None = None
    automatic: bool = False  # it closes watertight by itself, or is bolted shut
    kind: str | None = None  # "door" or "hatch", for the rules on coamings


@dataclass(frozen=True)
class DamageCase:
    name: str
    flood: tuple[str, ...]
    lesser: tuple["DamageCase", ...] = ()  # smaller damage in the same place, which can be worse
    doubt: str | None = None  # what the model leaves out, where the case rests on taking that at its worst


@dataclass(frozen=True)
class Excuse:
    """An approval that frees a vessel from one of a rule's damage cases."""

    case: str
    approval: str
    rule: str


@dataclass(frozen=True)
class VariableLoad:
    """What an operating manual counts as variable load. None is the usual choice."""

    tanks: tuple[str, ...] | None = None  # by kind or by name
    lines: tuple[str, ...] | None = None  # by kind
    groups_left_out: tuple[str, ...] = ()  # of loads


@dataclass(frozen=True)
class Door:
    """A watertight door or hatch between two spaces."""

    name: str
    between: tuple[str, str]
    sill: Vector | None = None
    door_class: int | None = None  # of 46 CFR 170.250: 1 is hinged, 3 slides under power


@dataclass(frozen=True)
class Manual:
    """What the vessel's approved operating manual says. A limit applies only where it is given."""

    rules: tuple[str, ...] = ()  # empty for those of the vessel's type
    trim_method: str | None = None  # "free" or "fixed" where the booklet uses only one
    restricted_service: bool = False
    freeboard: float | None = None
    drafts: Mapping[str, float] = field(default_factory=dict)  # by mode
    allowable_kg: Mapping[str, Sequence[tuple[float, float]]] = field(default_factory=dict)  # (draft, KG)
    variable_deck_load: Mapping[str, float] = field(default_factory=dict)  # by mode
    max_draft: float | None = None
    max_list: float | None = None
    max_trim: tuple[float, float] | None = None
    minimum_gm: Sequence[tuple[float, float]] | None = None  # (draft, GM)
    storm_minutes: float | None = None  # allowed for reaching the severe-storm condition
    variable_load: VariableLoad = VariableLoad()
    bottom_damage: bool = True  # whether 174.080 is read to reach the bottom shell
    excused: tuple[Excuse, ...] = ()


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
    doors: tuple[Door, ...] = ()
    movables: Mapping[str, Movable] = field(default_factory=dict)
    main_bulkheads: tuple[float, ...] | None = None  # their x
    manual: Manual = Manual()
    warning_bands: Mapping[str, float] = field(default_factory=dict)  # by criterion id
    notices: tuple[str, ...] = ()  # what was repaired or looks implausible
    assumed: tuple[str, ...] = ()  # about its files, where they did not say
    particulars: Particulars = field(default_factory=Particulars)
    subdivision: zones.Particulars = field(default_factory=zones.Particulars)
    ballast: BallastSystem = field(default_factory=BallastSystem)
    booklet: Booklet | None = None  # if given, the hull is only a box that stands in
    wind_moments: tuple[WindMoments, ...] = ()  # in place of those calculated from the windage

    def shaped(self) -> Solid:
        """The hull, for a question that its real shape must answer."""
        if self.booklet:
            raise Unsolved(NEEDS_THE_HULL)
        return self.envelope

    @property
    def undrawn(self) -> tuple[str, ...]:
        """Why damage cases that are generated from its solids could miss some."""
        names = [name for name, space in self.compartments.items() if not space.drawn]
        names = [name for name in names if not self.compartments[name].on_deck]
        more = f" and {len(names) - 1} more have" if len(names) > 1 else " has"
        return (f"{names[0]}{more} no solid, so where damage reaches is not known",) if names else ()

    @cached_property
    def envelope(self) -> Solid:
        """The whole buoyant hull."""
        return union([part.solid for part in self.hull])

    @cached_property
    def in_hull(self) -> dict[str, Compartment]:
        """The compartments that give buoyancy."""
        return {name: space for name, space in self.compartments.items() if not space.on_deck}

    @cached_property
    def voids(self) -> dict[str, Compartment]:
        """The hull that is in no compartment, with each piece as an empty space."""
        drawn = [space.solid for space in self.in_hull.values() if space.drawn]
        parts = [part.solid for part in self.hull if part.role]
        spaces: dict[str, Compartment] = {}
        if self.booklet:  # her hull is only a box that stands in
            return spaces
        bulkheads = () if self.type is VesselType.COLUMN_STABILIZED else self.main_bulkheads or ()
        for number, void in enumerate(find_voids(self.envelope, drawn, bulkheads, parts), 1):
            permeability = min(KINDS["void"].permeability * void.whole, 1.0)
            for count, piece in enumerate(void.pieces, 1):
                name = f"(undrawn {number}.{count})"
                spaces[name] = Compartment(
                    name, piece, "void", self.water_density, (0, 0, 0), permeability, void=void
                )
        return spaces

    @cached_property
    def spaces(self) -> dict[str, Compartment]:
        """All that damage can flood: the compartments in the hull, and then the voids."""
        return self.in_hull | self.voids

    def space(self, name: str) -> Compartment:
        return self.compartments.get(name) or self.voids[name]

    def in_order(self, names: Iterable[str]) -> tuple[str, ...]:
        """Sort spaces as the vessel's file lists them, with any voids last."""
        return tuple(sorted(names, key=lambda name: (self.bodies.get(name, math.inf), name)))

    def permeability(self, space: Compartment) -> float:
        """Return a space's stated permeability, or the rule's where the rule allows no less."""
        if self.type in (VesselType.DRY_CARGO, VesselType.DECK_BARGE):  # SOLAS allows any that is shown
            return space.permeability
        if self.type is VesselType.PASSENGER:  # Part 171 averages over spaces, and has no figure below this
            return max(space.permeability, KINDS["store"].permeability)
        by_table_174_207 = self.type is VesselType.OSV or (
            self.type is VesselType.LIFTBOAT and self.manual.restricted_service
        )
        if space.kind in MACHINERY and not by_table_174_207:
            return space.permeability
        return max(space.permeability, KINDS[space.kind].permeability)

    @cached_property
    def bodies(self) -> dict[str, int]:
        """Each compartment's body in `shapes`."""
        return {name: body for body, name in enumerate(self.compartments, start=HULL + 1)}

    @cached_property
    def shapes(self) -> Shapes:
        return pack([self.envelope.triangles, *(c.solid.triangles for c in self.compartments.values())])

    @property
    def closable(self) -> list[str]:
        return [door.name for door in self.doors] + [opening.name for opening in self.openings]

    @property
    def legs(self) -> list[Leg]:
        return [movable for movable in self.movables.values() if isinstance(movable, Leg)]

    def shift(self, movable: str | None, positions: Mapping[str, float]) -> Floats:
        """How far something that is carried by `movable` has moved."""
        if movable is None:
            return np.zeros(3)
        part = self.movables[movable]
        return np.multiply(part.direction, positions.get(movable, 0.0)) + self.shift(part.on, positions)

    def exposed(self, positions: Mapping[str, float]) -> Shapes:
        """Return what the wind blows on, with no cargo aboard."""
        from stability.windage import exposed_with  # it needs this module

        return exposed_with(self, tuple(sorted(positions.items())), (), False)
