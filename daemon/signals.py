"""The latest word from each sensor: smoothed, and stale if it is too long ago."""

import math
from collections.abc import Sequence
from dataclasses import replace

from drivers.reading import Culprit, Quality, Reading
from vessel_config.instruments_schema import Instruments

STALE_AFTER = 4.0  # seconds beyond a bus's own poll and timeout


class Signals:
    def __init__(self, instruments: Instruments, now: float) -> None:
        patience = {bus.name: bus.poll + bus.timeout + STALE_AFTER for bus in instruments.bus}
        self._patience = {sensor.name: patience[sensor.bus] for sensor in instruments.sensor}
        self._smoothing = {sensor.name: sensor.filter or 0.0 for sensor in instruments.sensor}
        self._unheard = set(self._patience)
        self._latest = {
            name: Reading(name, None, Quality.BAD, now, "it has not been read yet", Culprit.DEVICE)
            for name in self._patience
        }

    @property
    def all_heard(self) -> bool:
        return not self._unheard

    def take(self, readings: Sequence[Reading]) -> None:
        for reading in readings:
            last, smoothing = self._latest[reading.sensor], self._smoothing[reading.sensor]
            if smoothing and reading.value is not None and last.value is not None:
                kept = math.exp((last.taken - reading.taken) / smoothing)
                reading = replace(reading, value=reading.value + kept * (last.value - reading.value))
            self._latest[reading.sensor] = reading
            self._unheard.discard(reading.sensor)

    def at(self, now: float) -> dict[str, Reading]:
        return {name: self._aged(reading, now) for name, reading in self._latest.items()}

    def _aged(self, reading: Reading, now: float) -> Reading:
        if reading.quality is Quality.GOOD and now - reading.taken > self._patience[reading.sensor]:
            fault = "nothing new has come from it"
            return replace(reading, value=None, quality=Quality.STALE, fault=fault, culprit=Culprit.DEVICE)
        return reading
