"""The state model: from readings and what the operators entered, to a condition."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from drivers.reading import Quality, Reading
from stability.condition import Condition, Contents
from stability.hydrostatics import volume_at_level
from stability.soundings import attitude_when_sounded
from stability.vessel import Vessel
from stability.waterplane import Waterplane
from vessel_config.installation import Installation
from vessel_config.instruments_schema import Sensor

END_BAND = 0.02  # m: a level this near either end of its gauge is at that end
NEGLIGIBLE = 0.005  # of capacity: less than this out of a gauge's sight is not worth a doubt


@dataclass(frozen=True)
class Gauged:
    """What a tank's gauge tells us."""

    volume: float  # the last good value, if the quality is not good
    possible: tuple[float, float] | None
    quality: Quality
    taken: float | None  # when that value was read; None if it never has been


@dataclass(frozen=True)
class State:
    taken: float
    condition: Condition
    gauged: Mapping[str, Gauged]
    readings: Mapping[str, Reading]
    sea: Waterplane  # the attitude that levels were corrected for
    sea_is_measured: bool


def rebuild(
    installation: Installation,
    entered: Condition,
    readings: Mapping[str, Reading],
    last: State | None,
    now: float,
) -> State:
    vessel, sensors = installation.vessel, installation.instruments.sensor
    gauges = {sensor.compartment: sensor for sensor in sensors if sensor.compartment}
    before = {
        tank: last.gauged[tank]
        if last
        else Gauged(entered.contents(vessel, tank).volume, None, Quality.BAD, None)
        for tank in gauges
    }

    def gauged_at(sea: Waterplane) -> dict[str, Gauged]:
        return {
            tank: _read(vessel, gauge, readings[gauge.name], before[tank], sea)
            for tank, gauge in gauges.items()
        }

    def condition_at(sea: Waterplane) -> Condition:
        tanks = {
            tank: Contents(known.volume, entered.contents(vessel, tank).density, known.possible)
            for tank, known in gauged_at(sea).items()
        }
        return replace(entered, tanks={**entered.tanks, **tanks})

    measured = measured_waterplane([sensor for sensor in sensors if sensor.measures == "draft"], readings)
    measured = None if entered.elevated else measured
    sea = measured or attitude_when_sounded(vessel, condition_at)
    return State(now, condition_at(sea), gauged_at(sea), readings, sea, bool(measured))


def _read(vessel: Vessel, gauge: Sensor, reading: Reading, before: Gauged, sea: Waterplane) -> Gauged:
    tank = vessel.compartments[str(gauge.compartment)]
    if reading.value is None:
        return replace(before, possible=(0.0, tank.capacity), quality=reading.quality)
    depth = tank.solid.high[2] - gauge.at[2]
    volume = low = high = volume_at_level(vessel, tank.name, gauge.at, min(max(reading.value, 0), depth), sea)
    # At either end a gauge gives only a bound: with a list, a wedge of the tank is out of its sight.
    if reading.value < END_BAND:
        volume, low = min(volume, before.volume), 0.0
    elif reading.value > depth - END_BAND:
        volume, high = max(volume, before.volume), tank.capacity
    possible = (low, high) if high - low > NEGLIGIBLE * tank.capacity else None
    return Gauged(volume, possible, Quality.GOOD, reading.taken)


def measured_waterplane(sensors: list[Sensor], readings: Mapping[str, Reading]) -> Waterplane | None:
    """The plane that best fits the draft sensors, if they are spread widely enough to give one."""
    points = np.array(
        [np.add(s.at, (0, 0, value)) for s in sensors if (value := readings[s.name].value) is not None]
    )
    if len(points) < 3 or np.linalg.matrix_rank(points[:, :2] - points[:, :2].mean(axis=0), tol=1.0) < 2:
        return None
    (dx, dy, z), *_ = np.linalg.lstsq(np.column_stack([points[:, :2], np.ones(len(points))]), points[:, 2])
    x, y, up = (np.array([-dx, -dy, 1]) / np.linalg.norm([dx, dy, 1])).tolist()
    return Waterplane((x, y, up), float(z * up))
