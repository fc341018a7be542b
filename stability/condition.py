"""A loading condition: what is aboard, and how well we know it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

from stability.vessel import Vessel, Weight


class Mode(StrEnum):
    OPERATING = "operating"
    TRANSIT = "transit"
    SURVIVAL = "survival"


@dataclass(frozen=True)
class Contents:
    volume: float  # the best estimate
    density: float
    possible: tuple[float, float] | None = None  # the least and most volume, where it is in doubt

    @property
    def mass(self) -> float:
        return self.volume * self.density


@dataclass(frozen=True)
class Condition:
    name: str
    mode: Mode
    tanks: Mapping[str, Contents] = field(default_factory=dict)  # a tank not named is empty
    loads: tuple[Weight, ...] = ()

    @property
    def severe_storm(self) -> bool:
        return self.mode is Mode.SURVIVAL

    def contents(self, vessel: Vessel, tank: str) -> Contents:
        return self.tanks.get(tank) or Contents(0.0, vessel.compartments[tank].density)

    def with_volumes(self, vessel: Vessel, volumes: Mapping[str, float]) -> "Condition":
        """The same condition, with these tanks known to hold these volumes."""
        changed = {tank: Contents(volumes[tank], self.contents(vessel, tank).density) for tank in volumes}
        return replace(self, tanks={**self.tanks, **changed})
