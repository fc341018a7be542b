"""What stability a damaged vessel has left beyond its new equilibrium."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat, shared
from stability.curves import Trace, course
from stability.damage.survival import GRID, damaged, most_disabling, openings_after, under_wind
from stability.equilibrium import Lost, Unsolved
from stability.kernel import curves as kernel
from stability.sweep import Sweep, on_all_cores
from stability.vessel import Closure, DamageCase, Opening

FAR_ENOUGH = 15.0  # degrees: twice what any rule asks, and a range is followed no farther


class Least(NamedTuple):
    value: float  # −∞ if the vessel is lost
    toward: int | None = None
    lost: str | None = None
    unsolved: str | None = None  # why there is no answer


class Holed(NamedTuple):
    """One way of being damaged, as a measure sees it."""

    afloat: Afloat
    openings: tuple[Opening, ...]  # those with no closure
    to_beat: float  # a direction is worth refining only if it could come out lower


Found = tuple[float, int | None]  # a value, and its direction
Measure = Callable[[Holed], Found]


def least_of_each(afloat: Afloat, cases: Sequence[DamageCase], measure: Measure, limit: float) -> list[Least]:
    """Return each case's least value. It is refined where it could govern, or could be under the limit."""

    def search(to_beat: float) -> list[Least]:
        def worst(case: DamageCase) -> Least:
            def attempt(extent: DamageCase, flooded: frozenset[str]) -> Least:
                openings = tuple(openings_after(afloat, extent, [Closure.NONE]))
                try:
                    return Least(*measure(Holed(damaged(afloat, flooded), openings, to_beat)))
                except Lost as lost:
                    return Least(-math.inf, lost=str(lost))
                except Unsolved as why:  # another extent may still be known to fail
                    return Least(limit, unsolved=str(why))

            return most_disabling(afloat, case, attempt, key=lambda least: least.value)

        return on_all_cores(worst, cases)

    on_the_grid = min((least.value for least in search(-math.inf)), default=limit)
    return search(max(on_the_grid, limit))


def uprightness(holed: Holed, knots: float) -> Found:
    """The greatest inclination, negated so that the least is the worst."""
    if not knots:
        return -holed.afloat.waterplane.inclination, None
    sweep = under_wind(holed.afloat, knots)
    sweep.refine(lambda heeled: -heeled.water.inclination, 0.01, holed.to_beat)
    toward, water = sweep.least(lambda heeled: -heeled.water.inclination)
    return -water.inclination, toward


def least_range(holed: Holed, knots: float, less: float = 0.0) -> Found:
    """From the first intercept to the second, or to where an opening goes under; less a number of degrees."""
    return _least(holed, knots, less, lambda reserve: reserve.range - less)


def least_ratio(holed: Holed, knots: float) -> Found:
    """The greatest ratio of righting to heeling moment within that range."""
    return _least(holed, knots, 0.0, lambda reserve: reserve.ratio)


class Reserve(NamedTuple):
    toward: int
    range: float
    ratio: float


def _least(holed: Holed, knots: float, farther: float, measure: Callable[[Reserve], float]) -> Found:
    def reserves(directions: Sequence[int]) -> list[Reserve]:
        return [_reserve(holed.afloat, knots, holed.openings, farther, toward) for toward in directions]

    sweep = Sweep(reserves, GRID, holed.afloat.scope)
    sweep.refine(measure, 0.02, holed.to_beat)
    least = sweep.least(measure)
    return measure(least), least.toward


@shared
def _reserve(
    holed: Afloat, knots: float, openings: tuple[Opening, ...], farther: float, toward: int
) -> Reserve:
    """At free trim, or where that fades, at the trim of the damaged equilibrium."""
    start = holed.waterplane.seen_toward(toward)
    last = max(start[0], 0) + farther + FAR_ENOUGH + (FAR_ENOUGH if knots else 0)
    for trimming in (kernel.FREE, kernel.FIXED):
        trace = Trace(
            holed, course(holed, trimming, knots, openings), toward, start, kernel.TO_DOWNFLOODING, last
        )
        if not trace.faded:
            break
    else:
        raise Unsolved(f"the damaged righting curve toward {toward}° could not be followed")
    first, end = max(_spans(trace), key=lambda span: span[1] - span[0], default=(0.0, 0.0))
    within = (trace.heel > first - 0.01) & (trace.heel < end + 0.01) & (trace.arm > 0)
    return Reserve(toward, end - first, float(np.max(trace.gz[within] / trace.arm[within], initial=0.0)))


def _spans(trace: Trace) -> Iterator[tuple[float, float]]:
    """Each span over which GZ exceeds the wind's lever.

    Pushed against its list, a rig can cross a low hump to another equilibrium, so the first span
    is not always the one that it would depend on.
    """
    limit, first = min(trace.downflooding, float(trace.heel[-1])), trace.first_intercept
    while first < limit:
        second = trace.falls_to_zero(trace.gz - trace.arm, after=first + 0.01)
        yield first, min(second, limit)
        first = trace.falls_to_zero(trace.arm - trace.gz, after=second + 0.01)
