"""A vessel with its instruments and first condition: all that it takes to run live."""

from dataclasses import dataclass
from pathlib import Path

from stability.condition import Condition
from stability.vessel import Vessel
from vessel_config.condition_file import load_condition
from vessel_config.errors import Faults
from vessel_config.files import read_toml
from vessel_config.instruments_schema import Instruments, Sensor
from vessel_config.schema import validated
from vessel_config.vessel_file import load_vessel, vessel_file

SLACK = 0.15  # m by which a sound gauge may read past either end of its tank


@dataclass(frozen=True)
class Installation:
    vessel: Vessel
    instruments: Instruments
    start: Condition
    instruments_path: Path

    def valid_range(self, sensor: Sensor) -> tuple[float, float]:
        """In keelwatch's own units: the sensor's stated range, or else what the geometry allows."""
        if sensor.range:
            return sensor.range[0] * sensor.worth, sensor.range[1] * sensor.worth
        solid = (
            self.vessel.compartments[sensor.compartment].solid if sensor.compartment else self.vessel.envelope
        )
        return -SLACK, float(solid.high[2]) - sensor.at[2] + SLACK


def load_installation(vessel_path: Path, instruments_path: Path | None = None) -> Installation:
    vessel = load_vessel(vessel_path)
    path = instruments_path or vessel_file(vessel_path).with_name("instruments.toml")
    faults = Faults(path)
    instruments = validated(Instruments, read_toml(path), faults)
    faults.unique("bus", (bus.name for bus in instruments.bus))
    faults.unique("sensor", (sensor.name for sensor in instruments.sensor))
    ports = [bus.port for bus in instruments.bus if bus.host is None]
    for bus in instruments.bus:
        if bus.host is None and ports.count(bus.port) > 1:
            faults.error(f'bus "{bus.name}"', f"another bus has the port {bus.port}. One line is one bus")
    for sensor in instruments.sensor:
        _check_place(sensor, instruments, vessel, faults)
    faults.raise_any()
    return Installation(vessel, instruments, load_condition(path.parent / instruments.start, vessel), path)


def _check_place(sensor: Sensor, instruments: Instruments, vessel: Vessel, faults: Faults) -> None:
    place = f'sensor "{sensor.name}"'
    faults.known(place, "bus", sensor.bus, (bus.name for bus in instruments.bus))
    if sensor.compartment and faults.known(place, "compartment", sensor.compartment, vessel.compartments):
        tank = vessel.compartments[sensor.compartment].solid
        # A gauge's position sets the correction for heel and trim, so a wrong one gives wrong volumes.
        for axis, at, low, high in zip("xy", sensor.at, tank.low, tank.high, strict=False):
            if not low - 1 <= at <= high + 1:
                faults.error(
                    place,
                    f"it is not in its tank ({axis} is {at:g}; the tank runs {low:g} to {high:g})",
                )
        if sensor.at[2] >= tank.high[2]:
            faults.error(
                place,
                f"its zero is at z = {sensor.at[2]:g}, and {sensor.compartment} ends at {tank.high[2]:g}",
            )
