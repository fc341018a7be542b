"""Condition files: what is in the tanks and on deck."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from stability.condition import Condition, Contents, Line, Mode, Site
from stability.credibility import untrue_entries
from stability.hydrostatics import volume_at_level
from stability.on_bottom import leg_positions, mat_of
from stability.rules import SHIPS
from stability.soundings import attitude_when_sounded
from stability.vessel import Compartment, NotGiven, Vessel, Weight
from stability.waterplane import Waterplane
from vessel_config.errors import Faults
from vessel_config.files import read_toml
from vessel_config.schema import (
    FORMAT,
    Density,
    Distance,
    Flag,
    Force,
    Format,
    Length,
    Mass,
    Moment,
    Name,
    Number,
    Point,
    SignedMass,
    Size,
    StatedUnits,
    Table,
    Volume,
    WaterDensity,
    validated,
)
from vessel_config.units import METRIC

ROUNDING = 1.001  # a capacity typed to four figures is still a full tank
MOST_LOADS = 20_000


Surface = Annotated[Moment, Field(ge=0)]


def _on_both_axes(moment: object) -> object:
    return [moment, moment] if isinstance(moment, int | float) else moment


class TankEntry(Table):
    percent: Annotated[Number, Field(ge=0, le=100)] | None = None
    volume: Volume | None = None
    mass: Mass | None = None
    sounding: Distance | None = None
    density: Density | None = None

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        self.exactly_one_of("percent", "volume", "mass", "sounding")
        return self


class LoadEntry(Table):
    name: Name
    mass: SignedMass  # negative for something taken off the lightship
    at: Point
    group: Name = "deck"
    on: Name | None = None
    note: Name | None = None
    size: tuple[Size, Size, Size] | None = None
    pipes: Volume | None = None
    free_surface_moment: Annotated[tuple[Surface, Surface], BeforeValidator(_on_both_axes)] | None = None


class LineEntry(Table):
    name: Name
    kind: Literal["mooring", "tow", "riser"]
    tension: Force
    at: Point
    toward: Annotated[Number, Field(ge=-360, le=360)]
    dip: Annotated[Number, Field(ge=-90, le=90)]


class SiteEntry(Table):
    water_depth: Size
    air_gap: Length
    penetration: Annotated[Length, Field(ge=0)] = 0.0
    severe_storm: Flag = False
    wave_height: Annotated[Distance, Field(le=50)] | None = None
    wave_period: Annotated[Number, Field(ge=1, le=40)] | None = None
    current: Annotated[Number, Field(ge=0, le=15)] = 0.0
    sea_force: Force | None = None
    sea_lever: Size | None = None
    amplification: Annotated[Number, Field(ge=1, le=10)] = 1.0
    sway: Annotated[Length, Field(ge=0)] | None = None
    preload: dict[Name, Force] = Field({})

    @model_validator(mode="after")
    def _whole_loads(self) -> Self:
        if self.wave_height and not self.wave_period:
            raise ValueError("a wave_height needs its wave_period")
        if self.sea_force and not self.sea_lever:
            raise ValueError("a sea_force needs its sea_lever")
        if self.sea_force is not None and (self.wave_height is not None or self.current):
            raise ValueError("give the manual's sea_force, or a wave_height and current, but not both")
        if (self.wave_height or 0) > 0.8 * self.water_depth:
            raise ValueError("a wave so high would have broken in this depth of water")
        return self


class ConditionFile(Table):
    format: Format
    units: StatedUnits = METRIC
    name: Name
    mode: Mode
    tanks: dict[Name, TankEntry] = Field({})
    load: list[LoadEntry] = Field([], max_length=MOST_LOADS)
    line: list[LineEntry] = Field([], max_length=200)
    positions: dict[Name, Length] = Field({})
    open: list[Name] = Field([])
    flooded: list[Name] = Field([], max_length=100)
    site: SiteEntry | None = None
    water_density: WaterDensity | None = None
    icing: Annotated[Number, Field(ge=0, le=10)] = 0.0
    approved: dict[str, Any] | None = None  # a test condition's results, which approved_file.py reads


def load_condition(path: str | PathLike[str], vessel: Vessel) -> Condition:
    """Read a condition file for this vessel. Raises `InputError`."""
    return condition_from(read_toml(Path(path)), vessel, Path(path))


def condition_from(document: Any, vessel: Vessel, source: Path | str) -> Condition:
    faults = Faults(source)
    file = validated(ConditionFile, document, faults)
    tanks = {
        name: _contents(entry, vessel.compartments[name], faults)
        for name, entry in file.tanks.items()
        if faults.known("tanks", "compartment", name, vessel.compartments)
    }
    if vessel.lightship.mass + sum(load.mass for load in file.load) <= 0:
        faults.error("load", "the negative loads outweigh the vessel")
    site = Site(**file.site.given()) if file.site else None
    condition = Condition(
        file.name,
        file.mode,
        tanks,
        tuple(Weight(**dict(load)) for load in file.load),
        tuple(Line(**dict(line)) for line in file.line),
        file.positions | (leg_positions(vessel, site) if site and file.mode is Mode.ELEVATED else {}),
        frozenset(file.open),
        site,
        file.water_density,
        icing=file.icing,
        flooded=frozenset(file.flooded),
    )
    check_condition(condition, vessel, faults)
    # A dry pipe is entered to mean an empty tank.
    soundings = {name: entry.sounding for name, entry in file.tanks.items() if entry.sounding}

    def sounded_at(sea: Waterplane) -> Condition:
        volumes = {
            name: volume_at_level(vessel, name, vessel.compartments[name].sounding_at, level, sea)
            for name, level in soundings.items()
        }
        return condition.with_volumes(vessel, volumes)

    return sounded_at(attitude_when_sounded(vessel, sounded_at)) if soundings else condition


def document_of(condition: Condition) -> dict[str, Any]:
    """The best estimate of a condition, in the keys of a condition file."""
    document = {
        "format": FORMAT,
        "name": condition.name,
        "mode": str(condition.mode),
        "water_density": condition.water_density,
        "icing": condition.icing or None,
        "open": sorted(condition.open) or None,
        "flooded": sorted(condition.flooded) or None,
        "positions": dict(condition.positions) or None,
        "site": _given(asdict(condition.site)) if condition.site else None,
        "tanks": {name: {"volume": t.volume, "density": t.density} for name, t in condition.tanks.items()},
        "load": [_given(asdict(load)) for load in condition.loads],
        "line": [asdict(line) for line in condition.lines] or None,
    }
    return _given(document)


def _given(table: dict[str, Any]) -> dict[str, Any]:
    return {
        key: value for key, value in table.items() if value is not None and not isinstance(value, NotGiven)
    }


def check_condition(condition: Condition, vessel: Vessel, faults: Faults) -> None:
    """What a condition must agree with its vessel on, whether it came from a file or from a program."""
    if condition.mode not in tuple(Mode):
        faults.error("mode", f'"{condition.mode}" is not one of {", ".join(Mode)}')
    for name, contents in condition.tanks.items():
        if faults.known("tanks", "compartment", name, vessel.compartments):
            capacity = vessel.compartments[name].capacity
            if not (0 <= contents.volume <= ROUNDING * capacity and 0 < contents.density <= 10):
                faults.error(
                    f"tanks.{name}", f"{contents.volume:g} m³ at {contents.density:g} t/m³ cannot be in it"
                )
    for load in condition.loads:
        if not math.isfinite(load.mass + sum(load.at)):
            faults.error(f'load "{load.name}"', "its mass and place must be numbers")
        if load.on:
            faults.known(f'load "{load.name}"', "leg or cantilever", load.on, vessel.movables)
    if condition.icing and vessel.type not in SHIPS:
        faults.error("icing", "the allowance is for ships and barges. On a rig, enter the ice as loads")
    if condition.elevated and vessel.type in SHIPS:
        faults.error("mode", f"a {vessel.type} vessel cannot stand on the bottom, so it cannot be elevated")
    for name in sorted(condition.open):
        faults.known("open", "door or opening", name, vessel.closable)
    check_floodable("flooded", sorted(condition.flooded), vessel, faults)
    if site := condition.site:
        for name in site.preload:
            faults.known(
                "site.preload",
                "footing",
                name,
                ["mat"] if mat_of(vessel) else [leg.name for leg in vessel.legs],
            )
        if site.severe_storm and not condition.elevated:
            faults.error(
                "site.severe_storm", 'it is for the mode "elevated". Afloat, use the mode "survival"'
            )
    for name, position in condition.positions.items():
        if faults.known("positions", "leg or cantilever", name, vessel.movables):
            low, high = vessel.movables[name].travel
            if not low <= position <= high:
                faults.error(
                    "positions",
                    f"{name} would be at {position:g} m, and it travels from {low:g} to {high:g} m",
                )
    faults.raise_any()


def check_floodable(place: str, names: Iterable[str], vessel: Vessel, faults: Faults) -> None:
    for name in names:
        if faults.known(place, "compartment", name, vessel.compartments) and name not in vessel.in_hull:
            faults.error(place, f'"{name}" is on deck and gives no buoyancy, so it cannot be flooded')


def refuse_the_untrue(condition: Condition, before: Condition, vessel: Vessel, source: str) -> None:
    """Refuse a new entry that cannot be true. One that was there before can be mended in its turn."""
    faults, known = Faults(source), set(untrue_entries(vessel, before))
    for place, cause in untrue_entries(vessel, condition):
        if (place, cause) not in known:
            faults.error(place, cause)
    faults.raise_any()


def _contents(entry: TankEntry, tank: Compartment, faults: Faults) -> Contents:
    place, density = f"tanks.{tank.name}", entry.density or tank.density
    volume = entry.volume or (entry.mass or 0) / density or (entry.percent or 0) / 100 * tank.capacity
    if volume > ROUNDING * tank.capacity:
        full = f"{tank.capacity:.1f} m³ or {tank.capacity * density:.1f} t"
        faults.error(place, f"{volume:.1f} m³ is more than the tank holds ({full})")
    depth = tank.deepest_sounding
    if (entry.sounding or 0) > ROUNDING * depth:
        faults.error(
            place, f"a sounding of {entry.sounding:g} m is above the top of the tank, at {depth:g} m"
        )
    return Contents(min(volume, tank.capacity), density)
