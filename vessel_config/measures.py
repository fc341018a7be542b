"""The things that sensors measure: their units, and how each kind behaves."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from stability.waves import GRAVITY

# What one of each unit is worth in keelwatch's own.
METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
PRESSURES = {  # t/m², which is metres of fresh water
    "mH2O": 1.0,
    "mmH2O": 0.001,
    "inH2O": 0.0254,
    "Pa": 0.001 / GRAVITY,
    "kPa": 1 / GRAVITY,
    "mbar": 0.1 / GRAVITY,
    "bar": 100 / GRAVITY,
    "psi": 6.894757 / GRAVITY,
}
VOLUMES = {"m3": 1.0, "m³": 1.0, "l": 0.001, "bbl": 0.158987295, "gal": 0.003785412, "ft3": 0.028316847}
FORCES = {"t": 1.0, "kg": 0.001, "kN": 1 / GRAVITY, "kip": 0.45359237, "lb": 0.00045359237, "LT": 1.016046909}
ANGLES = {"deg": 1.0, "°": 1.0, "rad": math.degrees(1)}
SPEEDS = {"kn": 1.0, "kt": 1.0, "knots": 1.0, "m/s": 3.6 / 1.852, "km/h": 1 / 1.852, "mph": 1.609344 / 1.852}


class Measure(NamedTuple):
    units: Mapping[str, float]  # none for a switch
    needs: tuple[str, ...] = ()  # keys of the sensor
    filter: float = 0.0  # the default delay, in seconds
    jump: float = math.inf  # waves and slosh cannot take a sample further than this from the mean
    rate: float = 0.0  # nor can the mean move faster than this, a second
    frozen: float = 0.0  # seconds without any change, after which it is frozen


IN_A_TANK = ("compartment", "at")
MEASURES = {
    "level": Measure(METRES, IN_A_TANK, 15, 1.5, 0.01, 600),
    "ullage": Measure(METRES, IN_A_TANK, 15, 1.5, 0.01, 600),
    "pressure": Measure(PRESSURES, IN_A_TANK, 15, 2.5, 0.02, 600),
    "bubbler": Measure(PRESSURES, IN_A_TANK, 15, 2.5, 0.02, 600),
    "percent": Measure({"%": 1.0, "percent": 1.0}, ("compartment",), 15, 25, 0.2, 600),
    "volume": Measure(
        VOLUMES, ("compartment",), 15, 0.25, 0.002, 600
    ),  # jump and rate are shares of capacity
    "draft": Measure(METRES | PRESSURES, ("at",), 60, 12, 0.02, 300),
    "heel": Measure(ANGLES, (), 60, 25, 0.1, 300),
    "trim": Measure(ANGLES, (), 60, 25, 0.1, 300),
    "wind-speed": Measure(SPEEDS, (), 60, frozen=600),
    "wind-direction": Measure(ANGLES, (), 60, frozen=600),
    "heading": Measure(ANGLES, (), 60),
    "load": Measure(FORCES, ("load", "range"), 5, frozen=600),
    "tension": Measure(FORCES, ("line", "range"), 30, frozen=600),
    "bilge": Measure({}, ("compartment",)),
    "valve": Measure({}, ("compartment",)),
    "pump": Measure({}),
    "door": Measure({}, ("door",)),
}
TANK_GAUGES = ("level", "ullage", "pressure", "bubbler", "percent", "volume")
BEARINGS = ("wind-direction", "heading")
OVER_NMEA = ("wind-speed", "wind-direction", "heading", "heel", "trim")
