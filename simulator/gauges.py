"""What real sensors make of the truth: each has a bias and noise, and the sea moves them all."""

import math

import numpy as np

from simulator.rig import Rig
from stability.vessel import Weight
from vessel_config.instruments_schema import Sensor
from vessel_config.measures import BEARINGS, TANK_GAUGES

PERIODS = np.array([6.1, 8.3, 10.7, 13.9])  # seconds
SHARES = np.array([0.4, 0.65, 0.55, 0.34]) / math.sqrt(8)  # amplitudes, for a significant height of 1 m
# By measure: the greatest bias, the noise, and the share of the waves that it feels.
ERRORS = {
    "level": (0.015, 0.003, 0.08),
    "ullage": (0.015, 0.003, 0.08),
    "pressure": (0.015, 0.003, 0.08),
    "bubbler": (0.015, 0.003, 0.08),
    "draft": (0.015, 0.01, 1.0),
    "heel": (0.03, 0.01, 0.6),
    "trim": (0.03, 0.01, 0.6),
    "wind-speed": (0.5, 1.5, 0.0),
    "wind-direction": (3.0, 5.0, 0.0),
    "load": (0.1, 0.05, 0.1),
    "tension": (1.0, 0.5, 5.0),
}


def roughen(rig: Rig, seed: int) -> "Gauges":
    """Give the rig a sea, a breeze and a lightship that is not quite what its booklet says."""
    random, ship = np.random.default_rng(seed), rig.vessel.lightship
    rig.wave_height, rig.knots, rig.toward = 2.5, random.uniform(10, 25), int(random.integers(360))
    rig.windiness = random.uniform(0.85, 1.15)
    x, y, z = (ship.at + random.uniform(-1, 1, 3) * (0.02, 0.02, 0.05)).tolist()
    rig.land(Weight("lightship in the booklet", -ship.mass, ship.at, "correction"))
    rig.land(Weight("true lightship", ship.mass * random.uniform(0.9975, 1.0025), (x, y, z), "correction"))
    return Gauges(rig, random)


class Gauges:
    """With no random numbers, they are perfect."""

    def __init__(self, rig: Rig, random: np.random.Generator | None = None) -> None:
        self._rig, self._random, self._sensors = rig, random, rig.installation.instruments.sensor
        self._spans = [rig.installation.span(sensor) for sensor in self._sensors]
        errors = np.array([ERRORS.get(sensor.measures, (0, 0, 0)) for sensor in self._sensors]).reshape(-1, 3)
        self._bias, self._noise, self._motion = errors.T
        if random:
            self._bias = self._bias * random.uniform(-1, 1, len(errors))
            self._phases = random.uniform(0, math.tau, (len(errors), len(PERIODS)))

    def read(self, time: float) -> dict[str, float | None]:
        """In keelwatch's own units; None from a dead gauge."""
        rig, true = self._rig, self._rig.values()
        errors = waves = np.zeros(len(self._sensors))
        if self._random:
            errors = self._bias + self._noise * self._random.standard_normal(len(errors))
            waves = (
                rig.wave_height * self._motion * (np.sin(math.tau * time / PERIODS + self._phases) @ SHARES)
            )
        return {
            sensor.name: None
            if sensor.name in rig.dead
            else self._shown(sensor, true[sensor.name], span, error, wave)
            for sensor, span, error, wave in zip(
                self._sensors, self._spans, errors.tolist(), waves.tolist(), strict=True
            )
        }

    def _shown(
        self, sensor: Sensor, true: float, span: tuple[float, float], error: float, wave: float
    ) -> float:
        value = true + error + self._rig.drift.get(sensor.name, 0.0)
        if sensor.measures in BEARINGS:
            return value % 360
        if sensor.measures in TANK_GAUGES:  # liquid cannot slosh past the ends of its tank
            room = max(min(true - span[0], span[1] - true), 0.0)
            return value + min(max(wave, -room), room)
        return max(value + wave, span[0])
