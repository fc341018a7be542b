"""A loading condition: what is aboard, and how well we know it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from stability.kernel.frame import Vector
from stability.vessel import NOT_GIVEN, Vessel, Weight

NOT_DECK_LOAD = ("correction", "lightship")  # groups of loads that do not count as variable deck load


class Mode(StrEnum):
    OPERATING = "operating"
    TRANSIT = "transit"
    SURVIVAL = "survival"
    ELEVATED = "elevated"


@dataclass(frozen=True)
class Contents:
    volume: float  # the best estimate
    density: float
    possible: tuple[float, float] | None = None  # the least and most volume, where it is in doubt

    @property
    def mass(self) -> float:
        return self.volume * self.density


@dataclass(frozen=True)
class Line:
    """A mooring line, tow line or riser: a force at a point."""

    name: str
    kind: str
    tension: float  # t
    at: Vector
    toward: float  # where it leads, clockwise from the bow
    dip: float  # degrees below the horizontal

    @property
    def weight(self) -> float:
        """Its downward pull."""
        return self.tension * math.sin(math.radians(self.dip))


@dataclass(frozen=True)
class Site:
    """Where an elevated unit stands, and the sea that it must stand in."""

    water_depth: float
    air_gap: float  # from still water up to the hull's bottom
    penetration: float = 0.0
    severe_storm: bool = False
    wave_height: float | None = None  # of the greatest wave, and not the significant height
    wave_period: float | None = None
    current: float = 0.0  # knots
    sea_force: float | None = None  # t: the manual's figure for waves and current together
    sea_lever: float | None = None  # its height above the footings
    amplification: float = 1.0  # of the wave load, for dynamics
    sway: float = NOT_GIVEN  # the hull's deflection
    preload: Mapping[str, float] = field(default_factory=dict)  # t that each footing has held


@dataclass(frozen=True)
class Unexplained:
    """What the vessel carries, by its drafts, beyond the weights that we know of."""

    mass: float
    moment: tuple[float, float]  # t·m: mass × x and mass × y, were it at the height below
    height: float
    tilt: tuple[float, float]  # the x and y of the up vector when it was measured
    suspects: tuple[str, ...] = ()  # compartments that it could be water in, likeliest first

    def at_height(self, z: float) -> tuple[Weight, ...]:
        """It can be anywhere on one true vertical. A moment can come with no mass, so it is a couple."""
        x, y = (
            moment + self.mass * lean * (z - self.height)
            for moment, lean in zip(self.moment, self.tilt, strict=True)
        )
        parts = ((self.mass, (0.0, 0.0, z)), (1.0, (x, y, 0.0)), (-1.0, (0.0, 0.0, 0.0)))
        return tuple(Weight("unexplained", mass, at, "correction") for mass, at in parts)


@dataclass(frozen=True)
class Condition:
    name: str
    mode: Mode
    tanks: Mapping[str, Contents] = field(default_factory=dict)  # a tank not named is empty
    loads: tuple[Weight, ...] = ()
    lines: tuple[Line, ...] = ()
    positions: Mapping[str, float] = field(default_factory=dict)  # of legs and cantilevers; 0 is stowed
    open: frozenset[str] = frozenset()  # doors, hatches and openings that are not shut
    site: Site | None = None
    water_density: float | None = None  # the vessel's own, unless given
    possible_loads: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # and lines, if in doubt
    unexplained: Unexplained | None = None
    icing: float = 0.0  # times the IS Code's allowance
    limits_pending: bool = (
        False  # the daemon is still deriving the model's limits: rules must not wait for them
    )
    flooded: frozenset[str] = frozenset()  # spaces that are open to the sea now

    @property
    def elevated(self) -> bool:
        return self.mode == Mode.ELEVATED

    @property
    def severe_storm(self) -> bool:
        return self.mode == Mode.SURVIVAL or bool(self.elevated and self.site and self.site.severe_storm)

    @property
    def deck_load(self) -> float:
        return sum(load.mass for load in self.loads if load.group not in NOT_DECK_LOAD)

    @property
    def deck_cargo(self) -> list[Weight]:
        return [load for load in self.loads if load.group not in NOT_DECK_LOAD and load.mass > 0]

    @property
    def in_doubt(self) -> bool:
        return bool(
            self.unexplained or self.possible_loads or any(tank.possible for tank in self.tanks.values())
        )

    def with_forces(self, forces: Mapping[str, float]) -> "Condition":
        """The same condition, with these masses for loads and tensions for lines."""
        loads = tuple(replace(load, mass=forces.get(load.name, load.mass)) for load in self.loads)
        lines = tuple(replace(line, tension=forces.get(line.name, line.tension)) for line in self.lines)
        return replace(self, loads=loads, lines=lines)

    def plus(self, *loads: Weight) -> "Condition":
        return replace(self, loads=(*self.loads, *loads))

    def contents(self, vessel: Vessel, tank: str) -> Contents:
        return self.tanks.get(tank) or Contents(0.0, vessel.space(tank).density)

    def with_volumes(self, vessel: Vessel, volumes: Mapping[str, float]) -> "Condition":
        """The same condition, with these tanks known to hold these volumes."""
        changed = {tank: Contents(volumes[tank], self.contents(vessel, tank).density) for tank in volumes}
        return replace(self, tanks={**self.tanks, **changed})
