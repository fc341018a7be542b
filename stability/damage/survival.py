"""Where a damaged vessel lies with the wind on it, and how near that brings its openings to the sea."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple, TypeVar

import numpy as np

from stability.afloat import Afloat, shared
from stability.allowances import allowances
from stability.curves import COLUMNS, course, lowest
from stability.equilibrium import Lost, Unsolved
from stability.kernel import curves as kernel
from stability.kernel.frame import inclined
from stability.sweep import Sweep, on_all_cores
from stability.vessel import Closure, DamageCase, Opening, Vessel, Weight
from stability.waterplane import Waterplane

KNOTS = 50  # 174.055(b)(3)(iii), and the same in the MODU Code
GRID = 30  # degrees between the wind directions that are always tried
TANKS_TRIED_EVERY_WAY = 4  # with more in one case, they are changed one at a time while that is worse
NOT_WATERTIGHT = (Closure.NONE, Closure.WEATHERTIGHT)

Result = TypeVar("Result")
Attempt = Callable[[DamageCase, frozenset[str]], Result]  # the damage, and which of its spaces take in water


class Heeled(NamedTuple):
    toward: int
    water: Waterplane


@dataclass(frozen=True)
class Survival:
    """The worst that one damage case does to a set of openings."""

    case: DamageCase
    flooded: tuple[str, ...]  # those of the case's spaces whose flooding does most harm
    height: float  # of the lowest opening: −∞ if the vessel is lost, +∞ if no opening counts
    opening: str | None = None
    toward: int | None = None
    water: Waterplane | None = None
    lost: str | None = None  # "sinks" or "capsizes"
    unsolved: str | None = None  # why there is no answer. The height is then 0, to rank it after any failure.


@shared
def damaged(afloat: Afloat, flooded: frozenset[str]) -> Afloat:
    """Return the vessel flooded, with the free surface that 170.290 assumes."""
    return unmoored(afloat, flooded, *allowances(afloat, flooded))


def unmoored(afloat: Afloat, flooded: frozenset[str], *more: Weight) -> Afloat:
    """174.070: with no mooring, and with nothing ballasted or pumped out to compensate."""
    lines = tuple(line for line in afloat.condition.lines if line.kind != "mooring")
    return Afloat(afloat.vessel, replace(afloat.condition, lines=lines).plus(*more), flooded, afloat.scope)


def under_wind(afloat: Afloat, knots: float) -> Sweep[Heeled]:
    """The free-trim equilibrium with the wind blowing toward each direction."""
    return Sweep(_heeling(afloat, knots), GRID, afloat.scope)


@shared
def _heeling(afloat: Afloat, knots: float) -> Callable[[Sequence[int]], list[Heeled]]:
    way, rest, pivots = course(afloat, kernel.FALLING, knots, ()), afloat.waterplane, afloat.pivots()
    known: dict[int, Heeled] = {}

    def heel_over(directions: Sequence[int]) -> list[Heeled]:
        new = [toward for toward in directions if toward not in known]
        starts = np.array([(toward, *rest.seen_toward(toward)) for toward in new], dtype=float).reshape(-1, 3)
        table = np.empty((len(new), COLUMNS))
        kernel.heel_over(way, pivots, pivots.copy(), starts, table)
        for toward, (heel, trim, level, *_) in zip(new, table.tolist(), strict=True):
            if math.isnan(level):
                raise Unsolved(f"no equilibrium was found with the wind toward {toward}°")
            if max(abs(heel), abs(trim)) >= 89:
                raise Lost("capsizes")
            known[toward] = Heeled(toward, Waterplane(inclined(float(toward), heel, trim).up, level))
        return [known[toward] for toward in directions]

    return heel_over


def openings_after(afloat: Afloat, case: DamageCase, closures: Sequence[Closure]) -> list[Opening]:
    """An opening into a space that is already open to the sea cannot spread the flooding."""
    return [o for o in afloat.openings if o.closure in closures and o.space not in case.flood]


def most_disabling(
    afloat: Afloat, case: DamageCase, attempt: Attempt[Result], key: Callable[[Result], float]
) -> Result:
    """The worst result over the case and its lesser extents."""
    results = (_worst_permeability(afloat.vessel, extent, attempt, key) for extent in (case, *case.lesser))
    return min(results, key=lambda result: round(key(result), 6))


def _worst_permeability(
    vessel: Vessel, case: DamageCase, attempt: Attempt[Result], key: Callable[[Result], float]
) -> Result:
    """174.090: each tank at its permeability or at 0, whichever is worse. At 0 it stays as it was."""
    everything = frozenset(case.flood)
    tanks = [name for name in case.flood if vessel.space(name).is_tank]
    tried: dict[frozenset[str], Result] = {}

    def severity(flooded: frozenset[str]) -> float:
        if flooded not in tried:
            tried[flooded] = attempt(case, flooded)
        return key(tried[flooded])

    def every_way() -> Iterator[frozenset[str]]:
        for count in range(len(tanks) + 1):
            yield from (everything.difference(spared) for spared in combinations(tanks, count))

    def downhill(flooded: frozenset[str]) -> frozenset[str]:
        worse = min((flooded, *(flooded ^ {tank} for tank in tanks)), key=severity)
        return flooded if worse == flooded else downhill(worse)

    few = len(tanks) <= TANKS_TRIED_EVERY_WAY
    candidates = every_way() if few else map(downhill, (everything, everything.difference(tanks)))
    return tried[min(candidates, key=severity)]


def survival(afloat: Afloat, case: DamageCase, knots: float, closures: Sequence[Closure]) -> Survival:
    def attempt(extent: DamageCase, flooded: frozenset[str]) -> Survival:
        openings = openings_after(afloat, extent, closures)
        points = np.array([opening.at for opening in openings]).reshape(-1, 3)
        spaces = tuple(name for name in case.flood if name in flooded)
        try:
            holed = damaged(afloat, flooded)
            sweep = under_wind(holed, knots)
            if not openings:
                return Survival(case, spaces, math.inf, water=holed.waterplane)
            sweep.refine(lambda heeled: heeled.water.height_of(points), 2e-3)
        except Lost as lost:
            return Survival(case, spaces, -math.inf, lost=str(lost))
        except Unsolved as why:  # another extent may still be known to fail
            return Survival(case, spaces, 0.0, unsolved=str(why))
        toward, water = sweep.least(lambda heeled: float(heeled.water.height_of(points).min()))
        opening, height = lowest(openings, water)
        return Survival(case, spaces, height, opening.name, toward, water)

    return most_disabling(afloat, case, attempt, key=lambda result: result.height)


@shared
def survivals(
    afloat: Afloat,
    cases: tuple[DamageCase, ...],
    knots: float,
    closures: tuple[Closure, ...] = NOT_WATERTIGHT,
) -> list[Survival]:
    return on_all_cores(lambda case: survival(afloat, case, knots, closures), cases)
