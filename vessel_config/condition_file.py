"""Condition files: what is in the tanks and on deck."""

from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from stability.condition import Condition, Contents, Mode
from stability.hydrostatics import volume_at_level
from stability.soundings import attitude_when_sounded
from stability.vessel import Compartment, Vessel, Weight
from stability.waterplane import Waterplane
from vessel_config.errors import Faults
from vessel_config.files import read_toml
from vessel_config.schema import FORMAT, Amount, Density, Format, Name, Number, Point, Table, validated

ROUNDING = 1.001  # a capacity typed to four figures is still a full tank
MOST_LOADS = 20_000


class TankEntry(Table):
    percent: Annotated[Number, Field(ge=0, le=100)] | None = None
    volume: Amount | None = None
    mass: Amount | None = None
    sounding: Amount | None = None
    density: Density | None = None

    @model_validator(mode="after")
    def _one_measure(self) -> Self:
        self.exactly_one_of("percent", "volume", "mass", "sounding")
        return self


class LoadEntry(Table):
    name: Name
    mass: Annotated[Number, Field(ge=-1e7, le=1e7)]  # negative for something taken off the lightship
    at: Point


class ConditionFile(Table):
    format: Format
    name: Name
    mode: Mode
    tanks: dict[Name, TankEntry] = Field({})
    load: list[LoadEntry] = Field([], max_length=MOST_LOADS)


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
    faults.raise_any()
    loads = tuple(Weight(load.name, load.mass, load.at) for load in file.load)
    condition = Condition(file.name, file.mode, tanks, loads)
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
    return {
        "format": FORMAT,
        "name": condition.name,
        "mode": str(condition.mode),
        "tanks": {name: {"volume": t.volume, "density": t.density} for name, t in condition.tanks.items()},
        "load": [{"name": load.name, "mass": load.mass, "at": list(load.at)} for load in condition.loads],
    }


def _contents(entry: TankEntry, tank: Compartment, faults: Faults) -> Contents:
    place, density = f"tanks.{tank.name}", entry.density or tank.density
    volume = entry.volume or (entry.mass or 0) / density or (entry.percent or 0) / 100 * tank.capacity
    if volume > ROUNDING * tank.capacity:
        full = f"{tank.capacity:.1f} m³ or {tank.capacity * density:.1f} t"
        faults.error(place, f"{volume:.1f} m³ is more than the tank holds ({full})")
    depth = tank.solid.high[2] - tank.sounding_at[2]
    if (entry.sounding or 0) > ROUNDING * depth:
        faults.error(
            place, f"a sounding of {entry.sounding:g} m is above the top of the tank, at {depth:g} m"
        )
    return Contents(min(volume, tank.capacity), density)
