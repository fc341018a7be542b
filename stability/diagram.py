"""The righting and wind curves of one direction, ready to draw."""

import math
from dataclasses import dataclass

import numpy as np

from stability.afloat import Afloat
from stability.allowances import for_rig_curves
from stability.curves import Trace, Trim, course
from stability.equilibrium import Unsolved
from stability.intact import GRID, WindCurve, wind_sweep
from stability.sides import Arm, Flooding, Side


@dataclass(frozen=True)
class Diagram:
    toward: float
    method: str
    knots: float
    angles: list[float]
    gz: list[float]
    wind: list[float]
    first_intercept: float | None
    second_intercept: float | None  # None also where the curve floods first
    downflooding_angle: float | None
    limit: float  # where the areas end
    righting_area: float
    heeling_area: float
    ratios: list[tuple[float, float]]  # the lesser area ratio of the two methods, by direction
    arm: str | None = None  # for a ship, what the `wind` lever is; `knots` is then the speed for its pressure
    angle_of_maximum: float | None = None
    vanishing_angle: float | None = None
    allowance: float | None = None  # m by which the rules' free surfaces raise G, beyond the real ones


def governing_diagram(afloat: Afloat, knots: float) -> Diagram:
    sweep = wind_sweep(afloat, knots)
    worst, ratios = sweep.worst(lambda curve: curve.area_ratio), dict[float, float]()
    for curve in sweep.curves:
        if (toward := curve.trace.toward) % GRID == 0 or curve is worst:
            ratios[toward] = min(curve.area_ratio, ratios.get(toward, math.inf))
    return _diagram(worst, knots, sorted(ratios.items()))


def diagram_toward(afloat: Afloat, knots: float, toward: int, method: Trim) -> Diagram:
    """At fixed trim where free trim fades."""
    afloat = for_rig_curves(afloat)
    for trim in (method, Trim.FIXED):
        if curve := WindCurve.of(Trace(afloat, course(afloat, trim.code, knots, afloat.openings), toward)):
            return _diagram(curve, knots, [])
    raise Unsolved(f"the righting curve toward {toward}° could not be followed")


def side_diagram(side: Side, flooding: Flooding, arm: Arm, knots: float) -> Diagram:
    """A ship's curve, with the rules' allowances. Its areas end at the maximum, downflooding or 40°."""
    angles = np.arange(0, min(side.vanishing_angle + 5, side.angles[-1]) + 1e-6, 2.0)
    limit, levers = side.limit(flooding), arm.at(side.angles)
    events = (*side.intercepts(arm), side.ship.flooding(side.toward, flooding).angle, side.vanishing_angle)
    first, second, floods, vanishes = (angle if math.isfinite(angle) else None for angle in events)
    gz, wind = (np.interp(angles, side.angles, each).round(4).tolist() for each in (side.gz, levers))
    area = side.area(0, limit)
    return Diagram(
        side.toward,
        Trim.FREE,
        knots,
        angles.tolist(),
        gz,
        wind,
        first,
        second,
        floods,
        limit,
        area,
        area - side.area(0, limit, above=arm),
        [],
        arm.name,
        side.angle_of_maximum,
        vanishes,
        side.ship.allowance,
    )


def _diagram(curve: WindCurve, knots: float, ratios: list[tuple[float, float]]) -> Diagram:
    trace = curve.trace
    angles, gz, wind = (column.round(4).tolist() for column in (trace.heel, trace.gz, trace.arm))
    events = (trace.first_intercept, trace.second_intercept, curve.downflooding_angle)
    first, second, flooding = (angle if math.isfinite(angle) else None for angle in events)
    areas = curve.righting_area, curve.heeling_area
    return Diagram(
        trace.toward,
        trace.method,
        knots,
        angles,
        gz,
        wind,
        first,
        second,
        flooding,
        curve.limit,
        *areas,
        ratios,
    )
