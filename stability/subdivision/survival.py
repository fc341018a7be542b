"""Regulation 7-2: the factor s of a cargo ship, at one draft, trim and GM."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat
from stability.buoyancy import buoyant
from stability.condition import Condition, Mode
from stability.curves import Trace, course, lowest
from stability.damage.cases import with_whole_voids
from stability.damage.spreading import in_the_end
from stability.hydrostatics import centroid, inertia_of
from stability.kernel import curves as kernel
from stability.kernel.cut import cut
from stability.kernel.floating import Balance, settle
from stability.kernel.frame import Floats
from stability.subdivision.probability import ENOUGH_RANGE, MOST_HEEL, s
from stability.vessel import HULL, Closure, Compartment, Opening, Vessel, Weight
from stability.waterplane import STARBOARD, Waterplane

PORT = 270.0
UPRIGHT = 1e-6  # m of GZ
EITHER_WAY = 0.1  # degrees: so little heel may be only the facets of a mesh, so both sides are tried
PLUNGING = 30.0  # degrees of trim
DRAFTS, WEIGHTS = ("light", "partial", "deepest"), (0.2, 0.4, 0.4)
DRY_CARGO = (0.95, 0.80, 0.70)
# Regulation 7-3, at the light, partial and deepest drafts. Other spaces keep the figure of their kind.
CARGO = {"cargo": DRY_CARGO, "container": DRY_CARGO, "liquid-cargo": DRY_CARGO, "ro-ro": (0.95, 0.90, 0.90)}


class Survival(NamedTuple):
    s: float
    flooded: frozenset[str]
    heel: float | None = None
    gz: float | None = None  # both are followed only until s can gain no more
    range: float | None = None
    note: str | None = None


@dataclass(frozen=True)
class Initial:
    """The intact ship at one of the rule's drafts, with its tanks empty."""

    vessel: Vessel
    rank: int  # in DRAFTS
    draft: float
    trim: float  # m by the bow, between the terminals
    terminals: tuple[float, float]

    @property
    def name(self) -> str:
        return DRAFTS[self.rank]

    @property
    def weight(self) -> float:
        return WEIGHTS[self.rank]

    @property
    def water(self) -> Waterplane:
        aft, forward = self.terminals
        angle = math.degrees(math.atan2(self.trim, forward - aft))
        return Waterplane.at(0, angle, ((aft + forward) / 2, 0, self.draft))

    def permeability(self, space: Compartment) -> float:
        by_draft = CARGO.get(space.kind) if space.stated_permeability is None else None
        return by_draft[self.rank] if by_draft else space.permeability

    def with_gm(self, gm: float) -> Afloat:
        """G is on the true vertical through B, so that the ship floats at this waterline."""
        vessel, frame = self.vessel, self.water.frame
        hull = cut(vessel.shapes, HULL, frame, self.water.level)
        bm = inertia_of(hull)[0, 0] / hull.volume
        x, y, z = (centroid(hull, frame) + (bm - gm) * np.array(frame.up)).tolist()
        empty = Condition("initial", Mode.OPERATING)
        light = Afloat(vessel, empty)
        whole = Weight("the ship", hull.volume * vessel.water_density, (x, y, z))
        return Afloat(vessel, empty.plus(Weight("its own weights", -light.displacement, light.cog), whole))


class Flooding:
    def __init__(self, initial: Initial, gm: float) -> None:
        self._vessel, self._trim = initial.vessel, initial.water.trim
        self.intact = initial.with_gm(gm)
        self._way = course(self.intact, kernel.FALLING, 0, ())
        self._permeability = {n: initial.permeability(s) for n, s in initial.vessel.spaces.items()}
        self._body = buoyant(initial.vessel, {}, with_voids=True)

    def survival(self, holed: frozenset[str]) -> Survival:
        """Return the worse of what the breach opens, and of all that voids and ducts let the water into."""
        vessel = self._vessel
        reached = in_the_end(vessel, self.intact.condition, with_whole_voids(vessel, holed))
        return worst(map(self._holed, dict.fromkeys((holed, frozenset(reached)))))

    def _holed(self, holed: frozenset[str]) -> Survival:
        """With the tanks at their permeability or at 0, whichever is worse."""
        openings = [opening for opening in self.intact.openings if opening.space not in holed]
        way = self._way._replace(
            unprotected=_points(openings, Closure.NONE), weathertight=_points(openings, Closure.WEATHERTIGHT)
        )
        return worst(self._flooded(way, flooded, openings) for flooded in self.fillings(holed))

    def fillings(self, holed: frozenset[str]) -> Iterable[frozenset[str]]:
        """Every tank sinks it most, those of one side heel it most, and none leaves least weight low down."""
        spaces, centreline = self._vessel.spaces, self.intact.cog[1]
        offsets = {
            name: spaces[name].solid.centroid[1] - centreline for name in holed if spaces[name].is_tank
        }
        one_side = (holed - {name for name, y in offsets.items() if side * y < 0.01} for side in (1, -1))
        return dict.fromkeys((holed, *one_side, holed.difference(offsets)))

    def _flooded(self, way: kernel.Course, flooded: frozenset[str], openings: list[Opening]) -> Survival:
        vessel, names = self._vessel, sorted(flooded)
        shares = np.array([1.0, *(-self._permeability[name] for name in names)])
        volumes = [vessel.envelope.volume, *(vessel.space(name).solid.volume for name in names)]
        if self.intact.displacement >= vessel.water_density * shares @ volumes:
            return Survival(0.0, flooded, note="it sinks")
        bodies = np.array([HULL, *(self._body.bodies[name] for name in names)], dtype=np.int64)
        loading = way.loading._replace(
            shapes=self._body.shapes, sea_bodies=bodies, sea_densities=vessel.water_density * shares
        )
        upright, _ = settle(loading, self.intact.pivots(), STARBOARD, 0.0, self._trim)
        if math.isnan(upright.level):
            return Survival(0.0, flooded, note="no equilibrium was found")
        if abs(upright.trim) > PLUNGING:
            return Survival(
                0.0, flooded, note=f"it goes down by the {'head' if upright.trim > 0 else 'stern'}"
            )
        slight = max(upright.heel_stiffness * math.radians(EITHER_WAY), UPRIGHT)
        sides = [side for side, lever in ((STARBOARD, upright.gz), (PORT, -upright.gz)) if lever < slight]
        way = way._replace(loading=loading)
        return worst(self._heeled(way, toward, upright, flooded, openings) for toward in sides)

    def _heeled(
        self,
        way: kernel.Course,
        toward: float,
        upright: Balance,
        flooded: frozenset[str],
        openings: list[Opening],
    ) -> Survival:
        gm, trim = upright.heel_stiffness, upright.trim if toward == STARBOARD else -upright.trim
        start = (0.0 if gm > 0 else 0.1, trim)  # upright is no equilibrium for a ship in loll
        expected = min(math.degrees(math.atan2(abs(upright.gz), gm)), MOST_HEEL)
        for last in (expected + ENOUGH_RANGE, 90.0):
            trace = Trace(self.intact, way, toward, start, last=last)
            found = _read(trace, flooded, openings)
            if (
                found.s == 1
                or not len(trace.heel)
                or trace.heel[-1] < last
                or (found.s == 0 and last > MOST_HEEL)
            ):
                break
        return found


def _read(trace: Trace, flooded: frozenset[str], openings: list[Opening]) -> Survival:
    if (heel := trace.equilibrium) >= MOST_HEEL:
        why = "no equilibrium was found" if trace.faded else f"it heels past {MOST_HEEL:g}°"
        return Survival(0.0, flooded, note=why)
    if min(trace.at(trace.unprotected, heel), trace.at(trace.weathertight, heel)) < 0:
        return Survival(
            0.0, flooded, heel, note=f"{lowest(openings, trace.waterplane(heel))[0].name} is under water"
        )
    vanishing = trace.falls_to_zero(trace.gz + kernel.LEVEL_KEEL, after=heel + 0.01)
    downflooding = trace.falls_to_zero(trace.unprotected, after=heel)
    end = min(vanishing, downflooding, float(trace.heel[-1]))
    gz = _greatest(trace, heel, end)
    factor, note = s(heel, gz, end - heel), None
    if factor < 1 and end == downflooding:
        unprotected = [opening for opening in openings if opening.closure is Closure.NONE]
        note = f"{lowest(unprotected, trace.waterplane(end))[0].name} ends the range"
    return Survival(factor, flooded, heel, gz, end - heel, note)


def _greatest(trace: Trace, start: float, end: float) -> float:
    within = (trace.heel >= start - 0.01) & (trace.heel <= end + 0.01)
    heel, gz, slope = np.radians(trace.heel[within]), trace.gz[within], trace.slope[within]
    peaks = [0.0, *gz.tolist()]
    for row in np.flatnonzero((slope[:-1] > 0) & (slope[1:] < 0)):
        rise, fall = slope[row], -slope[row + 1]
        span = (heel[row + 1] - heel[row]) / (rise + fall)
        peaks.append(float(min(gz[row] + rise**2 * span / 2, gz[row + 1] + fall**2 * span / 2)))
    return max(peaks)


def worst(survivals: Iterable[Survival]) -> Survival:
    """It looks no further than a 0."""
    tried = []
    for survival in survivals:
        tried.append(survival)
        if survival.s == 0:
            break
    return min(tried, key=lambda survival: survival.s)


def _points(openings: Iterable[Opening], closure: Closure) -> Floats:
    return np.array([o.at for o in openings if o.closure is closure], dtype=float).reshape(-1, 3)
