"""What every driver produces."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum


class Quality(StrEnum):
    GOOD = "good"
    STALE = "stale"
    BAD = "bad"


class Culprit(StrEnum):
    """How far a fault reaches, so that one cause can give one alarm."""

    LINK = "link"
    DEVICE = "device"
    SENSOR = "sensor"


@dataclass(frozen=True)
class Reading:
    sensor: str
    value: float | None  # None unless the quality is good
    quality: Quality
    taken: float  # monotonic seconds: the wall clock can step
    fault: str | None = None
    culprit: Culprit | None = None
    raw: str = ""  # as it came over the wire


Deliver = Callable[[Sequence[Reading]], None]


@dataclass(frozen=True, kw_only=True)
class Channel:
    """How one sensor's raw number becomes a value, and which values can be believed."""

    sensor: str
    scale: float = 1.0
    offset: float = 0.0
    valid: tuple[float, float] = (-math.inf, math.inf)

    def reading(self, number: float, taken: float, raw: str) -> Reading:
        value = number * self.scale + self.offset
        if not math.isfinite(value):
            return self.bad("it sends something that is not a number", taken, raw=raw)
        if not self.valid[0] <= value <= self.valid[1]:
            side = "under" if value < self.valid[0] else "over"
            return self.bad(f"it reads {side} its range", taken, raw=raw)
        return Reading(self.sensor, value, Quality.GOOD, taken, raw=raw)

    def bad(self, fault: str, taken: float, culprit: Culprit = Culprit.SENSOR, raw: str = "") -> Reading:
        return Reading(self.sensor, None, Quality.BAD, taken, fault, culprit, raw)
