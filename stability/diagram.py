"""The righting and wind curves of one direction, ready to draw."""

import math
from dataclasses import dataclass

from stability.afloat import Afloat
from stability.curves import Trace, Trim, course
from stability.equilibrium import Unsolved
from stability.intact import GRID, WindCurve, wind_sweep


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


def governing_diagram(afloat: Afloat, knots: float) -> Diagram:
    sweep = wind_sweep(afloat, knots)
    worst, ratios = sweep.worst(lambda curve: curve.area_ratio), dict[float, float]()
    for curve in sweep.curves:
        if (toward := curve.trace.toward) % GRID == 0 or curve is worst:
            ratios[toward] = min(curve.area_ratio, ratios.get(toward, math.inf))
    return _diagram(worst, knots, sorted(ratios.items()))


def diagram_toward(afloat: Afloat, knots: float, toward: int, method: Trim) -> Diagram:
    """At fixed trim where free trim fades."""
    for trim in (method, Trim.FIXED):
        if curve := WindCurve.of(Trace(afloat, course(afloat, trim.code, knots, afloat.openings), toward)):
            return _diagram(curve, knots, [])
    raise Unsolved(f"the righting curve toward {toward}° could not be followed")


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
