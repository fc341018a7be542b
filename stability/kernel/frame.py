"""The earth's axes as the vessel sees them, at a heel and trim toward some direction."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stability.kernel.compiler import compiled

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Vector = tuple[float, float, float]


class Frame(NamedTuple):
    """Right-handed unit vectors, in vessel axes."""

    across: Vector  # horizontal, toward the side that goes down: the way the wind blows
    along: Vector  # horizontal, along the axis of heel
    up: Vector


@compiled
def inclined(toward: float, heel: float, trim: float) -> Frame:
    cos_toward, sin_toward = math.cos(math.radians(toward)), math.sin(math.radians(toward))
    cos_heel, sin_heel = math.cos(math.radians(heel)), math.sin(math.radians(heel))
    cos_trim, sin_trim = math.cos(math.radians(trim)), math.sin(math.radians(trim))
    x, y, z = -sin_heel * cos_toward, sin_heel * sin_toward, cos_heel  # up, before trimming
    return Frame(
        (cos_heel * cos_toward, -cos_heel * sin_toward, sin_heel),
        (cos_trim * sin_toward + sin_trim * x, cos_trim * cos_toward + sin_trim * y, sin_trim * z),
        (cos_trim * x - sin_trim * sin_toward, cos_trim * y - sin_trim * cos_toward, cos_trim * z),
    )


@compiled
def dot(axis: Vector, table: Floats, row: int, column: int) -> float:
    """The component along `axis` of the vector that starts at table[row, column]."""
    return float(
        axis[0] * table[row, column] + axis[1] * table[row, column + 1] + axis[2] * table[row, column + 2]
    )


@compiled
def spread(axis: Vector, table: Floats, row: int, column: int) -> float:
    """How far a box reaches along `axis` from its centre, given its half sizes in the table."""
    return dot((abs(axis[0]), abs(axis[1]), abs(axis[2])), table, row, column)
