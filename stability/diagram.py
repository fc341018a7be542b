"""The righting and wind curves of one direction, ready to draw."""

import math
from dataclasses import dataclass

from stability.intact import WindCurve


@dataclass(frozen=True)
class Diagram:
    toward: float
    method: str
    knots: float
    angles: list[float]
    gz: list[float]
    wind: list[float]
    first_intercept: float | None
    limit: float  # where the areas end
    limited_by: str


def diagram(curve: WindCurve, knots: float) -> Diagram:
    trace = curve.trace
    ends = {trace.second_intercept: "second intercept", curve.downflooding_angle: "downflooding"}
    angles, gz, wind = (column.round(4).tolist() for column in (trace.heel, trace.gz, trace.arm))
    first = trace.first_intercept if math.isfinite(trace.first_intercept) else None
    limited_by = ends.get(curve.limit, "capsize")
    return Diagram(trace.toward, trace.method, knots, angles, gz, wind, first, curve.limit, limited_by)
