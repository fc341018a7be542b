"""A vessel in one condition, intact or flooded, and how it floats."""

import math
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from stability.buoyancy import buoyant
from stability.condition import Condition
from stability.damage.spreading import in_the_end
from stability.equilibrium import Lost, Unsolved, come_to_rest, heel_to_rest, stiffness
from stability.hoppers import open_hoppers, spilling
from stability.hydrostatics import centre_of_contents, inertia_of, liquid_in
from stability.kernel.cut import fill
from stability.kernel.floating import Balance, Loading, balance, settle
from stability.kernel.frame import Floats, Vector, inclined
from stability.sweep import EVERYTHING, Scope
from stability.tabulated import Tabulated
from stability.vessel import Closure, Opening, Vessel, VesselType
from stability.waterplane import LEVEL, STARBOARD, Waterplane
from stability.weights import couple, tally


@dataclass(frozen=True)
class MetacentricHeights:
    transverse: float
    longitudinal: float
    least: float  # about whichever axis is weakest


class Afloat:
    """Results are worked out when first asked for. They raise `Lost` or `Unsolved` where they must.

    Flooding is lost buoyancy times permeability, and a holed tank loses its contents. The spaces that
    the condition says are flooded are its `casualty`, and any that are given here are flooded as well.
    """

    def __init__(
        self, vessel: Vessel, condition: Condition, flooded: Collection[str] = (), scope: Scope = EVERYTHING
    ) -> None:
        self.vessel, self.condition, self.scope = vessel, condition, scope
        self.casualty = in_the_end(vessel, condition, condition.flooded) if condition.flooded else ()
        self.flooded = tuple(sorted({*flooded, *self.casualty}))
        self.water_density = condition.water_density or vessel.water_density
        self.known: dict[Hashable, Any] = {}
        self._weights = tally(vessel, condition, self.flooded)
        self.slack = self._weights.slack
        self.displacement = self._weights.mass

    @cached_property
    def loading(self) -> Loading:
        vessel = self.vessel
        with_voids = not vessel.compartments.keys() >= {*self.flooded, *self.slack}
        body = buoyant(vessel, self.condition.positions, with_voids)
        bodies = np.array([body.hull, *(body.bodies[name] for name in self.flooded)], dtype=np.int64)
        densities = self.water_density * np.array([1.0, *(-self.open_share(name) for name in self.flooded)])
        volumes = [body.volume, *(vessel.space(name).shaped().volume for name in self.flooded)]
        if self.displacement >= densities @ volumes:
            raise Lost("sinks")
        if self.displacement <= 0:
            raise Unsolved("the weights add up to nothing")
        drawn = {name: held for name, held in self.slack.items() if vessel.space(name).drawn}
        moment = self._weights.fixed_moment + self._raised([name for name in self.slack if name not in drawn])
        if self.condition.lines:
            draft = fill(body.shapes, bodies, densities, LEVEL.frame, self.displacement, np.nan).level
            moment = moment + couple(self.condition.lines, (vessel.envelope.low[2] + draft) / 2)
        tanks = {name: held for name, held in drawn.items() if name not in open_hoppers(vessel)}
        return Loading(
            body.shapes,
            self.displacement,
            moment.reshape(1, 3),
            bodies,
            densities,
            np.array([vessel.bodies.get(name) or body.bodies[name] for name in tanks], dtype=np.int64),
            np.array([held.density * vessel.space(name).net for name, held in tanks.items()], float),
            np.array([contents.mass for contents in tanks.values()], dtype=float),
            spilling(vessel, self.slack, self.flooded),
            self._weights.stated_surface,
        )

    @cached_property
    def tabulated(self) -> Tabulated | None:
        """In place of `loading`, for an intact vessel that is known only by her booklet."""
        if self.flooded or not (booklet := self.vessel.booklet):
            return None
        volume, moment = self.displacement / self.water_density, np.zeros(3)
        if self.condition.lines:
            moment = couple(self.condition.lines, booklet.upright(volume, 0.0).draft / 2)
        x, y, z = (self.cog + moment / self.displacement).tolist()
        across, along = self._free_surface
        return Tabulated(booklet, volume, (x, y, z), (across, along))

    def _raised(self, tanks: Collection[str]) -> Floats:
        """The moment of liquids that only a table describes: upright, and raised by their free surfaces."""
        across, along = self._inertia(tanks)
        moment = self._upright_moment(tanks)
        moment[2] += across if self.is_ship else max(across, along)
        return moment

    def _upright_moment(self, tanks: Collection[str]) -> Floats:
        moments = (
            self.slack[name].mass * centre_of_contents(self.vessel, name, self.slack[name].volume)
            for name in tanks
        )
        return sum(moments, np.zeros(3))

    def _inertia(self, tanks: Collection[str]) -> list[float]:
        """Free-surface moments, across and along."""
        inertia = np.zeros((2, 2))
        for name in tanks:
            held = self.slack[name]
            inertia += held.density * inertia_of(liquid_in(self.vessel, name, held.volume, LEVEL.frame))
        return [float(each) for each in inertia.diagonal()]

    @property
    def is_ship(self) -> bool:
        """Or a barge: not a drilling unit of any shape."""
        return not self.vessel.type.is_rig

    def open_share(self, name: str) -> float:
        """Dry bulk keeps the sea out of the room that it fills. Table 174.207(b) gives that no credit."""
        space = self.vessel.space(name)
        whole = space.shifts or self.vessel.type is VesselType.OSV
        bulk = 0.0 if whole else self.condition.contents(self.vessel, name).volume
        return self.vessel.permeability(space) * (1 - bulk / space.capacity)

    def pivots(self) -> Floats:
        """The kernel's first guesses. Each call gets the same ones, so no result depends on another."""
        return self._upright_pivots.copy()

    @cached_property
    def _upright_pivots(self) -> Floats:
        pivots = np.full((len(self.slack) + 1, 3), np.nan)
        balance(self.loading, pivots, STARBOARD, 0.0, 0.0)
        return pivots

    def held_at(self, heel: float, trim: float) -> Balance:
        if self.tabulated:
            return self.tabulated.held_at(heel, trim)
        return balance(self.loading, self.pivots(), STARBOARD, float(heel), float(trim))

    def trimmed_at(self, heel: float, trim: float) -> Balance:
        """At the free trim that is reached from `trim`."""
        if self.tabulated:
            return self.tabulated.held_at(heel, self.tabulated.trimmed.trim)
        return settle(self.loading, self.pivots(), STARBOARD, float(heel), float(trim))[0]

    @cached_property
    def cog(self) -> Vector:
        """The centre of gravity upright, with no free-surface correction."""
        moment = self._weights.fixed_moment + self._upright_moment(self.slack)
        x, y, z = (moment / self.displacement).tolist()
        return x, y, z

    @cached_property
    def gm(self) -> MetacentricHeights:
        """At zero heel, liquids included: at zero trim for a rig, and at the free trim for a ship."""
        upright = self.trimmed_at(0, 0) if self.vessel.type.ship_shaped else self.held_at(0, 0)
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
        if self.tabulated:
            return self.tabulated.waterplane
        rest = (
            heel_to_rest(self.trimmed_at) if len(self.loading.hoppers.bodies) else come_to_rest(self.held_at)
        )
        return Waterplane(inclined(STARBOARD, rest.heel, rest.trim).up, rest.level)

    @property
    def drafts(self) -> dict[str, float]:
        return {name: self.waterplane.draft_at(*at) for name, at in self.vessel.marks.items()}

    @cached_property
    def openings(self) -> tuple[Opening, ...]:
        """Those that water can get through, into a space that is not flooded already."""
        left_open = self.condition.open
        as_they_are = (
            replace(o, closure=Closure.NONE) if o.name in left_open else o for o in self.vessel.openings
        )
        unsealed = (opening for opening in as_they_are if opening.closure is not Closure.WATERTIGHT)
        return tuple(opening for opening in unsealed if opening.space not in self.casualty)

    @cached_property
    def mean_draft(self) -> float:
        """The level draft at this displacement, by which a booklet's curves are entered."""
        return self.held_at(0, 0).level

    @property
    def free_surface_correction(self) -> float:
        """The virtual rise of G: in heel for a ship, and for a rig about the axis where it is greater."""
        across, along = self._free_surface
        return across if self.is_ship else max(across, along)

    @cached_property
    def _free_surface(self) -> list[float]:
        moments = zip(self._inertia(self.slack), self._weights.stated_surface, strict=True)
        return [(real + stated) / self.displacement for real, stated in moments]

    def wind(self, knots: float) -> float:
        """A rule's wind speed, unless the question is how much wind the vessel could stand."""
        return knots if self.scope.knots is None else self.scope.knots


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
