"""A rig's righting and wind curves in every direction, by free trim and by fixed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from stability.afloat import Afloat, shared
from stability.allowances import for_rig_curves
from stability.curves import Trace, Trim, course, lowest
from stability.equilibrium import Unsolved
from stability.kernel.curves import TO_DOWNFLOODING, TO_SECOND_INTERCEPT, Course
from stability.sweep import Sweep, on_all_cores
from stability.vessel import Closure

GRID = 10  # degrees between the directions that are always tried
CLEAR_OF_EQUILIBRIUM = 1.0  # degrees: GZ is zero at the equilibrium itself


@dataclass(frozen=True)
class WindCurve:
    """Graph 174.045 for one direction."""

    trace: Trace
    downflooding_angle: float
    downflooding_closure: Closure
    limit: float  # the lesser of the second intercept and the downflooding angle
    righting_area: float
    heeling_area: float

    @classmethod
    def of(cls, trace: Trace) -> "WindCurve | None":
        """None where the curve fades before its limit angle."""
        downflooding, closure = trace.downflooding, Closure.NONE
        weathertight = trace.falls_to_zero(trace.weathertight)
        if weathertight < min(trace.first_intercept, downflooding):  # 174.045(c)
            downflooding, closure = weathertight, Closure.WEATHERTIGHT
        limit = min(downflooding, trace.second_intercept)
        if math.isinf(limit):
            if trace.faded:
                return None
            limit = float(trace.heel[-1])
        areas = trace.righting_area(0, limit), trace.heeling_area(0, limit)
        return cls(trace, downflooding, closure, limit, *areas)

    @property
    def area_ratio(self) -> float:
        return max(self.righting_area, 0) / self.heeling_area if self.heeling_area > 0 else 0.0

    @property
    def range_beyond_wind(self) -> float:
        """From the first intercept to the limit angle."""
        return max(self.limit - self.trace.first_intercept, 0.0)

    @property
    def residual_area(self) -> float:
        """Between the two curves over that range, in m·deg."""
        span = self.limit - self.range_beyond_wind, self.limit
        return self.trace.righting_area(*span) - self.trace.heeling_area(*span)

    @property
    def weathertight_freeboard(self) -> float:
        """The lowest weathertight opening's height at the first intercept."""
        return self.trace.at(self.trace.weathertight, self.trace.first_intercept)

    def least_righting_arm(self, loll: bool) -> float:
        """From just past the still-water equilibrium, or from upright in loll, to the second intercept.

        Between the intercepts GZ exceeds the heeling arm, so a trace may stop short of the second.
        """
        trace = self.trace
        start = CLEAR_OF_EQUILIBRIUM + (0.0 if loll or math.isinf(trace.equilibrium) else trace.equilibrium)
        span = (trace.heel > start) & (trace.heel <= trace.second_intercept)
        return float(np.min(trace.gz[span], initial=trace.at(trace.gz, start)))


class WindSweep:
    def __init__(self, afloat: Afloat, knots: float, steady_arm: float) -> None:
        self._afloat = afloat
        self._ways = {m: course(afloat, m.code, knots, afloat.openings, steady_arm) for m in Trim}
        pinned = afloat.vessel.manual.trim_method
        self._methods = [Trim(pinned)] if pinned else [Trim.FIXED, Trim.FREE]
        self._sweeps = on_all_cores(self._sweep, self._methods)

    def _sweep(self, method: Trim) -> Sweep[WindCurve | None]:
        def curves(directions: Sequence[int]) -> list[WindCurve | None]:
            return on_all_cores(lambda toward: self._curve(self._ways[method], toward), directions)

        sweep = Sweep(curves, GRID, self._afloat.scope)
        # The ratio drops off a cliff wherever a weathertight opening starts to count, so look for
        # such directions first, by a measure that is smooth.
        sweep.refine(_unless_faded(lambda curve: curve.weathertight_freeboard), 1e-3, below=0)
        sweep.refine(_unless_faded(lambda curve: curve.area_ratio), 1e-3)
        return sweep

    def _curve(self, way: Course, toward: int) -> WindCurve | None:
        curve = WindCurve.of(Trace(self._afloat, way, toward))
        if curve is None and way is self._ways[Trim.FIXED]:
            raise Unsolved(f"the righting curve toward {toward}° could not be followed")
        if curve is None and Trim.FIXED not in self._methods:
            return self._curve(self._ways[Trim.FIXED], toward)
        return curve

    @property
    def curves(self) -> list[WindCurve]:
        return [curve for sweep in self._sweeps for _, curve in sorted(sweep.results.items()) if curve]

    def worst(self, measure: Callable[[WindCurve], float]) -> WindCurve:
        def refined(sweep: Sweep[WindCurve | None]) -> None:
            sweep.refine(_unless_faded(measure), 1e-3)

        on_all_cores(refined, self._sweeps)
        return min(self.curves, key=lambda curve: round(measure(curve), 6))

    def ratio_to_downflooding(self, curve: WindCurve) -> float:
        """The area ratio with the curve carried on past its second intercept, if that comes first."""
        if curve.downflooding_angle <= curve.limit:
            return curve.area_ratio
        for method in (curve.trace.method, Trim.FIXED):
            trace = Trace(
                self._afloat, self._ways[method], curve.trace.toward, until=TO_DOWNFLOODING, last=90
            )
            if not trace.faded:
                break
        if math.isinf(end := trace.downflooding):
            return curve.area_ratio
        return max(trace.righting_area(0, end), 0) / trace.heeling_area(0, end)

    def downflooding_opening(self, curve: WindCurve) -> str | None:
        if curve.downflooding_angle > curve.limit:
            return None
        openings = [o for o in self._afloat.openings if o.closure is curve.downflooding_closure]
        return lowest(openings, curve.trace.waterplane(curve.limit))[0].name


def _unless_faded(measure: Callable[[WindCurve], float]) -> Callable[[WindCurve | None], float]:
    return lambda curve: measure(curve) if curve else math.inf


@shared
def wind_sweep(afloat: Afloat, knots: float, steady_arm: float = 0.0) -> WindSweep:
    assumed = for_rig_curves(afloat)
    assumed.waterplane  # noqa: B018 (a vessel that capsizes in still water has no curves to judge)
    return WindSweep(assumed, knots, steady_arm)


@shared
def vanishing_angle(afloat: Afloat) -> float:
    """Return the least heel, in any direction and at fixed trim, at which GZ falls back to zero."""
    assumed = for_rig_curves(afloat)
    way = course(assumed, Trim.FIXED.code, 0, ())

    def vanishes(toward: int) -> float:
        trace = Trace(assumed, way, toward, until=TO_SECOND_INTERCEPT, last=90)
        beyond = trace.falls_to_zero(trace.gz, after=trace.equilibrium + CLEAR_OF_EQUILIBRIUM)
        return min(beyond, float(trace.heel[-1]))

    sweep = Sweep(lambda directions: on_all_cores(vanishes, directions), 30, afloat.scope)
    sweep.refine(float, 1.0)
    return sweep.least(float)
