"""The surface of the sea, or of a liquid, in the vessel's axes."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from stability.kernel.frame import Floats, Frame, Vector, inclined

STARBOARD = 90.0


@dataclass(frozen=True)
class Waterplane:
    """The plane up·p = level."""

    up: Vector
    level: float

    @classmethod
    def at(cls, heel: float, trim: float, through: ArrayLike) -> "Waterplane":
        up = inclined(STARBOARD, float(heel), float(trim)).up
        return cls(up, float(np.dot(up, through)))

    @property
    def heel(self) -> float:
        """Degrees, starboard down."""
        return math.degrees(math.atan2(self.up[1], self.up[2]))

    @property
    def trim(self) -> float:
        """Degrees, bow down."""
        return math.degrees(math.asin(-self.up[0]))

    @property
    def inclination(self) -> float:
        """Heel and trim together."""
        return math.degrees(math.atan2(math.hypot(self.up[0], self.up[1]), self.up[2]))

    @cached_property
    def frame(self) -> Frame:
        return inclined(STARBOARD, self.heel, self.trim)

    def draft_at(self, x: float, y: float) -> float:
        return (self.level - self.up[0] * x - self.up[1] * y) / self.up[2]

    def height_of(self, points: ArrayLike) -> Floats:
        """Above the water; negative when under it."""
        return np.asarray(np.asarray(points) @ self.up - self.level)

    def seen_toward(self, toward: float) -> tuple[float, float]:
        """This attitude as a heel and a trim about the axes of a righting curve."""
        down, axis, _ = inclined(float(toward), 0.0, 0.0)
        heel = math.atan2(-float(np.dot(self.up, down)), self.up[2])
        return math.degrees(heel), math.degrees(math.asin(-float(np.dot(self.up, axis))))


LEVEL = Waterplane((0.0, 0.0, 1.0), 0.0)
