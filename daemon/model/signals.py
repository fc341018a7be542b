"""The latest word from each sensor: smoothed, and not believed if it is old, frozen or jumps."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

from daemon.model.smoothing import Smoother
from drivers.reading import Culprit, Quality, Reading
from vessel_config.installation import Installation
from vessel_config.instruments_schema import Sensor
from vessel_config.measures import BEARINGS

STALE_AFTER = 4.0  # seconds beyond a bus's own poll and timeout
LIVELY = 10  # turns up and down, with never a pause, that show a sensor to be one that is never still


class Signal:
    def __init__(self, installation: Installation, sensor: Sensor, patience: float, now: float) -> None:
        self.sensor, self.heard = sensor, False
        self._patience, self._smoother = patience, Smoother(sensor.delay)
        self._latest = Reading(
            sensor.name, None, Quality.BAD, now, "it has not been read yet", Culprit.DEVICE
        )
        self._good: Reading | None = None
        low, high = installation.span(sensor)
        self._clear_of_ends = low + 0.01 * (high - low), high - 0.01 * (high - low)
        size = high - low if sensor.measures == "volume" else 1.0
        self._jump, self._rate = sensor.kind.jump * size, sensor.kind.rate * size
        self._frozen_after = sensor.kind.frozen if sensor.frozen is None else sensor.frozen
        self._sample, self._changed = math.nan, now
        self._liveliness, self._rising = 0, False

    @property
    def settled(self) -> bool:
        return not self.sensor.delay or self._smoother.settled

    def take(self, reading: Reading) -> None:
        self.heard = True
        if (sample := reading.value) is not None and self.sensor.delay:
            if fault := self._implausible(sample, reading.taken):
                reading = replace(
                    reading, value=None, quality=Quality.BAD, fault=fault, culprit=Culprit.SENSOR
                )
            else:
                value = self._smoothed(sample, reading.taken)
                reading = self._good = Reading(
                    reading.sensor, value, Quality.GOOD, reading.taken, raw=reading.raw
                )
        self._latest = reading

    def at(self, now: float) -> Reading:
        reading = self._latest
        if reading.quality is Quality.GOOD and now - reading.taken > self._patience:
            fault = "nothing new has come from it"
            return replace(reading, value=None, quality=Quality.STALE, fault=fault, culprit=Culprit.DEVICE)
        return reading

    def _smoothed(self, sample: float, now: float) -> float:
        if self.sensor.measures in BEARINGS:  # the mean of 359° and 1° is not 180°
            return (
                math.degrees(cmath.phase(self._smoother.take(cmath.rect(1, math.radians(sample)), now))) % 360
            )
        return float(self._smoother.take(sample, now))

    def _implausible(self, sample: float, now: float) -> str | None:
        if sample != self._sample:
            turned = (sample > self._sample) != self._rising
            self._liveliness = self._liveliness + turned if now - self._changed < 10 else 0
            self._rising, self._sample, self._changed = sample > self._sample, sample, now
        # A still tank on a still day reads the same for hours, and so does an empty or full one.
        inside = self._clear_of_ends[0] < sample < self._clear_of_ends[1]
        moves = self._liveliness >= LIVELY or self.sensor.measures == "draft"  # no sea is quite still
        if inside and moves and 0 < self._frozen_after < now - self._changed:
            return "it is frozen"
        if (good := self._good) and good.value is not None:
            could_move = self._jump + self._rate * (now - good.taken + self.sensor.delay)
            if abs(sample - good.value) > could_move:
                return "it changed impossibly fast"
        return None


class Signals:
    def __init__(self, installation: Installation, now: float) -> None:
        patience = {bus.name: bus.poll + bus.timeout + STALE_AFTER for bus in installation.instruments.bus}
        self._signals = {
            s.name: Signal(installation, s, patience[s.bus], now) for s in installation.instruments.sensor
        }

    @property
    def all_heard(self) -> bool:
        return all(signal.heard for signal in self._signals.values())

    def settled(self, sensor: str) -> bool:
        return self._signals[sensor].settled

    def take(self, readings: Sequence[Reading]) -> None:
        for reading in readings:
            self._signals[reading.sensor].take(reading)

    def at(self, now: float) -> dict[str, Reading]:
        return {name: signal.at(now) for name, signal in self._signals.items()}
