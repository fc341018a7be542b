"""Every routine ballast transfer is a small inclining experiment."""

import math
from dataclasses import dataclass

import numpy as np

from stability.kernel.frame import Floats
from stability.reconciliation import Imbalance

LEAST_TILT = math.radians(0.5)
LONGEST = 2 * 3600.0  # seconds between the two readings
TILT_ERROR = math.radians(0.02)  # of a change in tilt: the sensors' biases cancel
MOMENT_ERROR = 0.02  # of the moment that was moved


@dataclass(frozen=True)
class GmEstimate:
    gm: float
    error: float  # either way, at two standard deviations
    calculated: float  # about the same axis
    toward: float  # the way that the vessel leaned
    taken: float


class Inclining:
    def __init__(self) -> None:
        self.estimate: GmEstimate | None = None
        self._before: tuple[float, int, Imbalance, Floats] | None = None
        self._moved_at = -math.inf

    def update(
        self, found: Imbalance, gauged: Floats, moving: bool, settling: float, revision: int, now: float
    ) -> None:
        """It compares the last steady moment before a transfer with the first after it."""
        if moving:
            self._moved_at = now
        elif now - self._moved_at >= settling:
            if self._before and self._before[0] < self._moved_at and self._before[1] == revision:
                self.estimate = self._compare(found, gauged, now) or self.estimate
            self._before = now, revision, found, gauged

    def _compare(self, after: Imbalance, gauged: Floats, now: float) -> GmEstimate | None:
        assert self._before
        then, _, before, gauged_before = self._before
        tilt = np.radians([after.sea.heel - before.sea.heel, after.sea.trim - before.sea.trim])
        angle, surprise = float(np.linalg.norm(tilt)), after.load - before.load
        same_weight = (
            abs(surprise[0]) < 0.02 * after.immersion
            and abs(after.displacement / before.displacement - 1) < 0.02
        )
        if angle < LEAST_TILT or now - then > LONGEST or not same_weight:
            return None
        way, displacement = tilt / angle, after.displacement
        if way @ after.about_centre(gauged - gauged_before) <= 0:  # it was not the transfer that tilted it
            return None
        calculated = float(way @ (after.stiffness + before.stiffness) @ way) / (2 * displacement)
        # A vessel that leans farther than the known weights account for is less stiff than we thought.
        gm = calculated - float(way @ after.about_centre(surprise)) / (displacement * angle)
        wind = abs(after.wind_doubt - before.wind_doubt) + 0.1 * after.wind_doubt
        error = 2 * math.hypot(gm * TILT_ERROR / angle, gm * MOMENT_ERROR, wind / (displacement * angle))
        return GmEstimate(gm, error, calculated, math.degrees(math.atan2(way[0], way[1])) % 360, now)
