"""The truth: what is really aboard the simulated vessel, and what its gauges would read."""

from contextlib import suppress

from stability.afloat import Afloat
from stability.equilibrium import Lost
from stability.hydrostatics import level_at_volume
from vessel_config.installation import Installation
from vessel_config.instruments_schema import Sensor


class Rig:
    def __init__(self, installation: Installation) -> None:
        self.installation, self.vessel, self.condition = installation, installation.vessel, installation.start
        self.sea = Afloat(self.vessel, self.condition).waterplane
        self.dead: set[str] = set()  # sensors

    def volume(self, tank: str) -> float:
        return self.condition.contents(self.vessel, tank).volume

    def pour(self, tank: str, volume: float) -> None:
        """Add to a tank as much of the volume as fits. A negative volume drains it."""
        held = min(max(self.volume(tank) + volume, 0.0), self.vessel.compartments[tank].capacity)
        self.condition = self.condition.with_volumes(self.vessel, {tank: held})
        with suppress(Lost):  # the gauges of a lost rig keep its last attitude
            self.sea = Afloat(self.vessel, self.condition).waterplane

    def value(self, sensor: Sensor) -> float | None:
        """In keelwatch's own units; None from a dead gauge."""
        if sensor.name in self.dead:
            return None
        if tank := sensor.compartment:
            return level_at_volume(self.vessel, tank, sensor.at, self.volume(tank), self.sea)
        return max(self.sea.draft_at(*sensor.at[:2]) - sensor.at[2], 0.0)
