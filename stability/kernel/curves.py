"""Follow a righting curve, and find as roots the angles at which something happens on it."""

import math
from typing import NamedTuple

from stability.kernel.compiler import compiled
from stability.kernel.floating import ANGLE_TOLERANCE, Balance, Loading, balance, settle
from stability.kernel.frame import Floats, dot, inclined
from stability.kernel.wind import Heeling, heeling_arm

STEP = 2.5  # degrees between the points of a traced curve
LONGEST_STRIDE, SHORTEST_STRIDE = 5.0, 0.04  # degrees of heel over which free trim is followed
RUNAWAY = 3.0  # degrees of trim in one stride
NO_OPENING = 1e9  # m above the water
LEVEL_KEEL = 1e-7  # m: a GZ this small is rounding

# How trim behaves as the vessel heels.
FIXED, FREE, FALLING = 0, 1, 2  # FREE stops at a fade; FALLING drops into the next stable trim
# What can change sign along a curve.
RIGHTING, RESERVE, UNPROTECTED, WEATHERTIGHT = range(4)
# Where a trace may stop.
TO_LIMIT_ANGLE, TO_SECOND_INTERCEPT, TO_DOWNFLOODING = 0, 1, 2  # the limit is whichever is first


class Course(NamedTuple):
    """All that stays the same along one curve."""

    loading: Loading
    heeling: Heeling
    unprotected: Floats  # openings, a row each
    weathertight: Floats
    trimming: int


class Point(NamedTuple):
    """`level` is NaN where there is no answer: the curve has faded, or the solver gave up."""

    heel: float
    trim: float
    level: float
    gz: float
    slope: float  # of GZ, in metres a radian
    trim_rate: float  # degrees of trim for a degree of heel
    energy: float
    arm: float  # the heeling arm
    unprotected: float  # the height above water of the lowest such opening
    weathertight: float


@compiled
def _nowhere(heel: float) -> Point:
    nan = math.nan
    return Point(heel, nan, nan, nan, nan, nan, nan, nan, nan, nan)


@compiled
def _point(course: Course, toward: float, at: Balance) -> Point:
    frame = inclined(toward, at.heel, at.trim)
    unprotected = weathertight = NO_OPENING
    for row in range(len(course.unprotected)):
        unprotected = min(unprotected, dot(frame.up, course.unprotected, row, 0) - at.level)
    for row in range(len(course.weathertight)):
        weathertight = min(weathertight, dot(frame.up, course.weathertight, row, 0) - at.level)
    cos_trim, sin_trim = math.cos(math.radians(at.trim)), math.sin(math.radians(at.trim))
    trim_rate = 0.0
    if course.trimming != FIXED and at.trim_stiffness > 0:
        trim_rate = (sin_trim * at.gz - cos_trim * at.cross_stiffness) / at.trim_stiffness
    slope = cos_trim * at.heel_stiffness + sin_trim * at.trim_lever + at.cross_stiffness * trim_rate
    arm = heeling_arm(course.heeling, frame, at.level, course.loading.displacement)
    return Point(
        at.heel, at.trim, at.level, at.gz, slope, trim_rate, at.energy, arm, unprotected, weathertight
    )


@compiled
def _begin(course: Course, pivots: Floats, toward: float, heel: float, trim: float) -> Point:
    return _point(course, toward, settle(course.loading, pivots, toward, heel, trim)[0])


@compiled
def _follow(course: Course, pivots: Floats, toward: float, start: Point, heel: float) -> Point:
    """The point at `heel` on the curve through `start`. At a fade, its heel is where the curve faded."""
    if math.isnan(start.level):
        return start
    if course.trimming == FIXED:
        return _point(course, toward, balance(course.loading, pivots, toward, heel, start.trim))
    reached, trim, rate, stride = start.heel, start.trim, start.trim_rate, LONGEST_STRIDE
    while True:
        ahead = heel if abs(heel - reached) <= stride else reached + math.copysign(stride, heel - reached)
        guess = trim + min(max(rate * (ahead - reached), -RUNAWAY), RUNAWAY)
        at, stiff = settle(course.loading, pivots, toward, ahead, guess)
        if not (stiff and abs(at.trim - trim) <= RUNAWAY):
            if abs(ahead - reached) > SHORTEST_STRIDE:
                stride = abs(ahead - reached) / 2
                continue
            if course.trimming == FREE or math.isnan(at.level):
                return _nowhere(ahead)
        if ahead == heel:
            return _point(course, toward, at)
        rate = (at.trim - trim) / (ahead - reached) if stiff else 0.0
        reached, trim, stride = ahead, at.trim, min(1.5 * stride, LONGEST_STRIDE)


@compiled
def _watched(point: Point, what: int) -> float:
    return (point.gz + LEVEL_KEEL, point.gz - point.arm, point.unprotected, point.weathertight)[what]


@compiled
def _crossing(course: Course, pivots: Floats, toward: float, before: Point, after: Point, what: int) -> Point:
    """Where the watched value is zero between two points, by the Illinois method."""
    early, late = _watched(before, what), _watched(after, what)
    found, kept = after, 0
    for _ in range(40):
        heel = before.heel + (after.heel - before.heel) * early / (early - late)
        found = _follow(course, pivots, toward, before, heel)
        value = _watched(found, what)
        if not abs(value * (after.heel - before.heel) / (early - late)) > 5 * ANGLE_TOLERANCE:
            break
        if (value < 0) == (early < 0):
            before, early, late, kept = found, value, late / 2 if kept == 1 else late, 1
        else:
            after, late, early, kept = found, value, early / 2 if kept == -1 else early, -1
    return found


@compiled
def _write(table: Floats, row: int, point: Point) -> int:
    for column in range(len(point)):
        table[row, column] = point[column]
    return row + 1


@compiled
def sample(course: Course, pivots: Floats, toward: float, heels: Floats, table: Floats) -> None:
    """Write the points at `heels`, which run outward from upright on one side."""
    point = _begin(course, pivots, toward, 0.0, 0.0)
    for row in range(len(heels)):
        if heels[row] != point.heel:
            point = _follow(course, pivots, toward, point, heels[row])
        _write(table, row, point)


@compiled
def trace(
    course: Course,
    pivots: Floats,
    toward: float,
    heel: float,
    trim: float,
    until: int,
    last: float,
    table: Floats,
) -> int:
    """Write a curve from `heel` on, with a point on each root. Return the count; rows are unsorted."""
    before = _begin(course, pivots, toward, heel, trim)
    rows = _write(table, 0, before)
    intercepted = flooded = False
    while not math.isnan(before.level) and before.heel < last:
        intercepted |= before.gz >= before.arm
        flooded |= before.unprotected < 0 and until != TO_SECOND_INTERCEPT
        overcome = before.gz < before.arm and until != TO_DOWNFLOODING
        if (flooded or overcome) if intercepted else before.heel >= 90:
            break
        if rows + 6 > len(table):
            return _write(table, rows, _nowhere(before.heel))
        after = _follow(course, pivots, toward, before, STEP * (math.floor(before.heel / STEP + 0.1) + 1))
        for what in range(4):
            if _watched(before, what) * _watched(after, what) < 0:
                rows = _write(table, rows, _crossing(course, pivots, toward, before, after, what))
        rows, before = _write(table, rows, after), after
    return rows


@compiled
def heel_over(course: Course, at_rest: Floats, pivots: Floats, starts: Floats, table: Floats) -> None:
    """From each (toward, heel, trim) at rest, write where the heeling arm leaves the vessel.

    A vessel that it capsizes is left at 90° or more.
    """
    for row in range(len(starts)):
        toward = starts[row, 0]
        for surface in range(len(pivots)):  # so that no direction's result depends on the one before
            for axis in range(3):
                pivots[surface, axis] = at_rest[surface, axis]
        point = _begin(course, pivots, toward, starts[row, 1], starts[row, 2])
        while point.gz < point.arm and point.heel < 90:
            step = STEP
            if point.slope > 0:  # aim a little past, so as to bracket the root
                step = min(1.15 * math.degrees((point.arm - point.gz) / point.slope) + 0.01, STEP)
            before, point = point, _follow(course, pivots, toward, point, point.heel + step)
            if point.gz >= point.arm:
                point = _crossing(course, pivots, toward, before, point, RESERVE)
                break
        _write(table, row, point)
