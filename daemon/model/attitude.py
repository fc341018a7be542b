"""What the draft sensors, inclinometers and anemometer say, in the terms of `stability`."""

import math
from collections.abc import Mapping

from stability.reconciliation import Observation, Wind
from stability.waterplane import Waterplane
from stability.wind import ch_at
from vessel_config.instruments_schema import Instruments

AWASH = 0.05  # m: a draft sensor that reads less is out of the water, and says only "lower than me"

Values = Mapping[str, float]  # of the sensors that can be believed


def observations(
    instruments: Instruments, values: Values, water_density: float, near: Waterplane
) -> list[Observation]:
    found = []
    for sensor in instruments.measuring("draft", "heel", "trim"):
        if (value := values.get(sensor.name)) is None:
            continue
        x, y, z = sensor.place
        if sensor.measures == "heel":
            found.append(Observation.of_heel(sensor.name, value))
        elif sensor.measures == "trim":
            found.append(Observation.of_trim(sensor.name, value, near.heel))
        elif value > AWASH:
            depth = value / water_density / near.up[2] if sensor.reads_pressure else value
            found.append(Observation.of_draft(sensor.name, (x, y, z + depth)))
    return found


def measured_wind(instruments: Instruments, values: Values) -> Wind | None:
    """As the anemometer reads it."""
    speed, direction, heading = (
        next((sensor for sensor in instruments.measuring(what) if sensor.name in values), None)
        for what in ("wind-speed", "wind-direction", "heading")
    )
    if speed is None or direction is None or (direction.reference == "north" and heading is None):
        return None
    bow = values[heading.name] if heading and direction.reference == "north" else 0.0
    return Wind(values[speed.name], (values[direction.name] - bow + 180) % 360)


def near_the_sea(instruments: Instruments, values: Values, sea: Waterplane) -> Wind | None:
    """The same wind in the lowest Ch band, which is where the rule's speeds apply."""
    if (wind := measured_wind(instruments, values)) is None:
        return None
    at = next(sensor.at for sensor in instruments.measuring("wind-speed") if sensor.name in values)
    height = float(sea.height_of(at)) if at else 0.0
    return wind._replace(knots=wind.knots / math.sqrt(ch_at(height)))
