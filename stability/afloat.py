"""A vessel in one condition, intact or flooded, and how it floats."""

import math
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from stability.condition import Condition, Contents
from stability.equilibrium import Lost, Unsolved, come_to_rest, stiffness
from stability.hydrostatics import centroid, liquid_in
from stability.kernel.floating import Balance, Loading, balance, settle
from stability.kernel.frame import Floats, Vector, inclined
from stability.sweep import Search
from stability.vessel import HULL, Closure, Opening, Vessel
from stability.waterplane import STARBOARD, Waterplane

PRESSED_FULL = 1 - 1e-9  # of capacity: anything less has a free surface
TRACE = 1e-9  # of capacity: anything less is empty


@dataclass(frozen=True)
class MetacentricHeights:
    transverse: float
    longitudinal: float
    least: float  # about whichever axis is weakest


class Afloat:
    """Results are worked out when first asked for. They raise `Lost` or `Unsolved` where they must.

    Flooding is lost buoyancy times permeability, and a holed tank loses its contents.
    """

    def __init__(
        self,
        vessel: Vessel,
        condition: Condition,
        flooded: Collection[str] = (),
        search: Search = Search.FAST,
    ) -> None:
        self.vessel, self.condition, self.flooded = vessel, condition, tuple(sorted(set(flooded)))
        self.search = search
        self.known: dict[Hashable, Any] = {}
        self._slack: dict[str, Contents] = {}
        weights = (vessel.lightship, *condition.loads)
        self.displacement = float(sum(weight.mass for weight in weights))
        self._fixed_moment = np.array([w.mass for w in weights]) @ np.array([w.at for w in weights], float)
        for name, contents in sorted(condition.tanks.items()):
            tank = vessel.compartments[name]
            if name in self.flooded or contents.volume <= TRACE * tank.capacity:
                continue
            self.displacement += contents.mass
            if contents.volume < PRESSED_FULL * tank.capacity:
                self._slack[name] = contents
            else:
                self._fixed_moment += contents.mass * tank.solid.centroid

    @cached_property
    def loading(self) -> Loading:
        vessel = self.vessel
        holed = [vessel.compartments[name] for name in self.flooded]
        buoyant = vessel.envelope.volume - sum(space.permeability * space.capacity for space in holed)
        if self.displacement >= buoyant * vessel.water_density:
            raise Lost("sinks")
        if self.displacement <= 0:
            raise Unsolved("the weights add up to nothing")
        return Loading(
            vessel.shapes,
            self.displacement,
            self._fixed_moment.reshape(1, 3),
            np.array([HULL, *(vessel.bodies[name] for name in self.flooded)], dtype=np.int64),
            vessel.water_density * np.array([1.0, *(-space.permeability for space in holed)]),
            np.array([vessel.bodies[name] for name in self._slack], dtype=np.int64),
            np.array([contents.density for contents in self._slack.values()], dtype=float),
            np.array([contents.mass for contents in self._slack.values()], dtype=float),
        )

    def pivots(self) -> Floats:
        """The kernel's first guesses. Each call gets the same ones, so no result depends on another."""
        return self._upright_pivots.copy()

    @cached_property
    def _upright_pivots(self) -> Floats:
        pivots = np.full((len(self._slack) + 1, 3), np.nan)
        balance(self.loading, pivots, STARBOARD, 0.0, 0.0)
        return pivots

    def held_at(self, heel: float, trim: float) -> Balance:
        return balance(self.loading, self.pivots(), STARBOARD, float(heel), float(trim))

    @cached_property
    def cog(self) -> Vector:
        """The centre of gravity upright, with no free-surface correction."""
        level = inclined(STARBOARD, 0.0, 0.0)
        moment = self._fixed_moment + sum(
            contents.mass * centroid(liquid_in(self.vessel, name, contents.volume, level), level)
            for name, contents in self._slack.items()
        )
        x, y, z = (moment / self.displacement).tolist()
        return x, y, z

    @cached_property
    def gm(self) -> MetacentricHeights:
        """At zero heel, liquids included: at zero trim for a rig, and at the free trim for a ship."""
        upright = self.held_at(0, 0)
        if self.vessel.type.ship_shaped:
            upright, _ = settle(self.loading, self.pivots(), STARBOARD, 0.0, 0.0)
        if math.isnan(upright.level):
            raise Unsolved("no upright waterline was found")
        least = float(np.linalg.eigvalsh(stiffness(upright))[0])
        return MetacentricHeights(upright.heel_stiffness, upright.trim_stiffness, least)

    @property
    def loll(self) -> bool:
        return self.gm.least < 0

    @cached_property
    def waterplane(self) -> Waterplane:
        """At rest in still water."""
        rest = come_to_rest(self.held_at)
        return Waterplane(inclined(STARBOARD, rest.heel, rest.trim).up, rest.level)

    @property
    def drafts(self) -> dict[str, float]:
        return {name: self.waterplane.draft_at(*at) for name, at in self.vessel.marks.items()}

    @cached_property
    def openings(self) -> tuple[Opening, ...]:
        """Those that water can get through."""
        return tuple(opening for opening in self.vessel.openings if opening.closure is not Closure.WATERTIGHT)


Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def shared(
    work: Callable[Concatenate[Afloat, Arguments], Result],
) -> Callable[Concatenate[Afloat, Arguments], Result]:
    """Do a long calculation once for each Afloat, however many rules ask for it."""

    @wraps(work)
    def once(afloat: Afloat, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        key = (work, args, tuple(kwargs.items()))
        if key not in afloat.known:
            afloat.known[key] = work(afloat, *args, **kwargs)
        result: Result = afloat.known[key]
        return result

    return once
