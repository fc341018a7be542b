"""What becomes of a damaged ship in still water: where she lies, how she gets there, and what GZ is left."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat, shared
from stability.allowances import as_assumed
from stability.buoyancy import buoyant
from stability.condition import Contents
from stability.curves import Trace, course, lowest
from stability.damage.spreading import open_ducts, spread
from stability.damage.survival import TANKS_TRIED_EVERY_WAY
from stability.equilibrium import Unsolved
from stability.kernel import curves as kernel
from stability.kernel.cut import cut
from stability.sides import SIDES, first_negative
from stability.sweep import Search
from stability.vessel import Closure, DamageCase, Opening
from stability.waterplane import Waterplane

RANGE, FOLLOWED = 20.0, 25.0  # degrees beyond the equilibrium: that the rules look at, and that are traced
STAGES = (0.25, 0.5, 0.75)  # of the way from intact to flooded


class Assumed(NamedTuple):
    """What a rule lets the crew or the arrangement do."""

    equalizing: float = 0.0  # minutes within which a duct counts as having done its work
    opened: frozenset[str] = frozenset()  # hoppers whose spoil is dropped at once, and that stay open


class Reserve(NamedTuple):
    """On one side, in degrees beyond the equilibrium."""

    toward: int
    range: float  # of positive GZ
    gz: float  # the greatest within RANGE
    dry: float  # until an opening that is not weathertight goes under
    opening: str | None


@dataclass(frozen=True)
class Outcome:
    """One way for a damage to end. Its properties raise `Lost` if the ship does not survive it."""

    intact: Afloat
    assumed: Assumed
    holed: frozenset[str]  # by the damage itself
    open_to_the_sea: frozenset[str]  # with what doors and ducts join to those
    flooded: frozenset[str]  # less the tanks that are taken at permeability 0

    @property
    def afloat(self) -> Afloat:
        return as_assumed(self.intact, self.flooded | self.assumed.opened)

    @property
    def water(self) -> Waterplane:
        return self.afloat.waterplane

    @property
    def openings(self) -> tuple[Opening, ...]:
        """One that leads into a space that is open to the sea cannot spread the flooding."""
        return tuple(o for o in self.intact.openings if o.space not in self.open_to_the_sea)

    def lowest_opening(self, water: Waterplane) -> tuple[Opening, float] | None:
        return lowest(self.openings, water) if self.openings else None

    @property
    def reserves(self) -> tuple[Reserve, ...]:
        return _reserves(self.afloat, tuple(o for o in self.openings if o.closure is Closure.NONE))

    @property
    def stages(self) -> list[Waterplane]:
        """On the way to where she lies before any duct has equalized; there; and at the end."""
        first = self.flooded & self.holed
        if self.intact.scope.search is Search.ROUGH:
            return [as_assumed(self.intact, first | self.assumed.opened).waterplane, self.water]
        return [*_filling(self.intact, first, self.assumed.opened), self.water]


def outcomes(afloat: Afloat, case: DamageCase, assumed: Assumed) -> Iterator[Outcome]:
    """For the case and each lesser extent. A duct that is too slow to count still lets water through."""
    rough = afloat.scope.search is Search.ROUGH
    free = open_ducts(afloat.vessel)
    quick = [duct for duct in free if duct.minutes is not None and duct.minutes <= assumed.equalizing > 0]
    for extent in (case,) if rough else (case, *case.lesser):
        ends = (spread(afloat.vessel, afloat.condition, extent.flood, ducts) for ducts in (quick, free))
        for joined in dict.fromkeys(map(frozenset, ends)):
            for flooded in (joined,) if rough else _permeabilities(afloat, joined):
                yield Outcome(afloat, assumed, frozenset(extent.flood), joined, flooded)


def _permeabilities(afloat: Afloat, spaces: frozenset[str]) -> Iterator[frozenset[str]]:
    """Each tank at its own or at 0. Of many tanks, all or none are spared, or one, or all but one."""
    tanks = sorted(name for name in spaces if afloat.vessel.space(name).is_tank)
    few = len(tanks) <= TANKS_TRIED_EVERY_WAY
    for count in range(len(tanks) + 1) if few else (0, 1, len(tanks) - 1, len(tanks)):
        yield from (spaces.difference(spared) for spared in combinations(tanks, count))


@shared
def _reserves(holed: Afloat, openings: tuple[Opening, ...]) -> tuple[Reserve, ...]:
    way, found = course(holed, kernel.FALLING, 0, openings), []
    for toward in SIDES:
        rest, trim = holed.waterplane.seen_toward(toward)
        start = rest + 0.02  # where GZ has a sign
        trace = Trace(holed, way, toward, (start, trim), kernel.TO_SECOND_INTERCEPT, rest + FOLLOWED)
        if not len(trace.heel):
            raise Unsolved(f"the damaged righting curve toward {toward}° could not be followed")
        end = min(first_negative(trace.heel, trace.gz, start), float(trace.heel[-1]), rest + FOLLOWED)
        floods = first_negative(trace.heel, trace.unprotected, start)
        opening = lowest(openings, trace.waterplane(floods))[0].name if floods < end else None
        # Beyond the vanishing angle the trace has stopped, and the range has failed already.
        dry = min(floods, rest + FOLLOWED) - rest
        found.append(Reserve(toward, end - rest, _greatest(trace, min(end, rest + RANGE)), dry, opening))
    return tuple(found)


def _greatest(trace: Trace, end: float) -> float:
    """The greatest GZ up to an angle. A peak between two points is taken at the higher of them."""
    return float(np.max(trace.gz[trace.heel <= end], initial=trace.at(trace.gz, end)))


@shared
def _filling(intact: Afloat, flooded: frozenset[str], opened: frozenset[str]) -> list[Waterplane]:
    """Each space goes evenly from what it held to its floodwater, which is a slack weight meanwhile."""
    vessel, before = intact.vessel, as_assumed(intact, opened)
    end = as_assumed(intact, flooded | opened).waterplane
    changes = {}
    for name in flooded - opened:
        body = buoyant(vessel, intact.condition.positions, with_voids=name not in vessel.compartments)
        volume = cut(body.shapes, body.bodies[name], end.frame, end.level).volume
        held, space = before.condition.contents(vessel, name), vessel.space(name)
        changes[name] = np.array(
            [[held.volume, held.mass], [volume, volume * vessel.permeability(space) * intact.water_density]]
        )

    def stage(share: float) -> Waterplane:
        amounts = {name: ((1 - share, share) @ change).tolist() for name, change in changes.items()}
        tanks = {name: Contents(v, mass / v) for name, (v, mass) in amounts.items() if min(v, mass) > 0}
        condition = replace(before.condition, tanks={**before.condition.tanks, **tanks})
        return Afloat(vessel, condition, opened).waterplane

    return [*map(stage, STAGES if changes else ()), end]
