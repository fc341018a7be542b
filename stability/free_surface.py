"""46 CFR 170.285 and 170.290: the free surfaces that the rules assume, beyond the real ones.

The real surfaces shift anyway, so each is credited against the rule's moment for what it is worth. That
falls with heel: the surface of a tank that is nearly full meets the top within a degree or two.
"""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat, shared
from stability.dimensions import midpoint
from stability.hydrostatics import centre_of_contents, inertia_of, liquid_in
from stability.kernel.frame import Floats, inclined
from stability.vessel import Compartment, Vessel
from stability.waterplane import LEVEL, STARBOARD

ACROSS, ALONG = 0, 1  # the axis that a liquid shifts on: in heel, and in trim
CONSUMABLES = ("fuel", "lube-oil", "fresh-water", "potable-water")
DRILLING_CONSUMABLES = ("drill-water", "base-oil")  # a rig uses these up, where a ship only carries them
PARTLY_FULL = (0.02, 0.98)  # of capacity: less is a residue, and more is nominally full
LEVELS = np.linspace(*PARTLY_FULL, 25)
MIRRORED = 0.02  # of the beam: how nearly two tanks must lie opposite to be a pair
DAMAGED_HEEL = 5.0  # degrees, at which 170.290 measures a surface
HEELS = (1, 2, 3, 5, 7, *range(10, 40, 5), *range(40, 91, 10))  # to each side
RIG_HEELS = (10.0, 20.0, 30.0)  # over which a rig's real surface must keep its worth


class Assumed(NamedTuple):
    moment: float  # t·m
    tanks: list[str]  # whose real surfaces count toward it

    def beyond(self, real: Mapping[str, float]) -> float:
        return max(self.moment - sum(real.get(name, 0.0) for name in self.tanks), 0.0)


def extra_free_surface(afloat: Afloat, flooded: frozenset[str] = frozenset(), axis: int = ACROSS) -> float:
    """Return the t·m by which the rule's tanks exceed the real surfaces: upright, or after damage at 5°."""
    holed_tanks = flooded.intersection(_greatest_inertias(afloat.vessel, axis))
    return _extra(afloat, axis, DAMAGED_HEEL if flooded else 0.0, holed_tanks)


@shared
def _extra(afloat: Afloat, axis: int, heel: float, holed: frozenset[str]) -> float:
    real = _least_worth(afloat, axis, heel)
    extra = sum(each.beyond(real) for each in _assumed(afloat, axis, holed))
    return extra if extra > 1e-4 else 0.0


def pocketing_tanks(afloat: Afloat) -> dict[str, tuple[float, float]]:
    """Return the tanks of a rig whose real surfaces fall short of the rule's moment as it heels.

    Each comes with the greatest moments that it has on the way, transverse and longitudinal.
    """
    names = set()
    for axis in (ACROSS, ALONG):
        upright, heeled = _worth(afloat, axis, 0.0), _least_worth(afloat, axis, RIG_HEELS[-1])
        for each in _assumed(afloat, axis):
            if each.beyond(heeled) > each.beyond(upright) + 1e-3 * each.moment:
                names |= {name for name in each.tanks if heeled.get(name, 0.0) < upright.get(name, 0.0)}

    def greatest(name: str, axis: int) -> float:
        held, heels = afloat.slack[name], (0.0, *RIG_HEELS, *(-heel for heel in RIG_HEELS))
        return held.density * max(_inertia_at(afloat.vessel, name, held.volume, axis, heel) for heel in heels)

    return {name: (greatest(name, ACROSS), greatest(name, ALONG)) for name in sorted(names)}


def pocketed(afloat: Afloat, heels: Floats) -> Floats:
    """The heeling moments that a ship's real surfaces were credited with upright, and lose at these heels."""
    from scipy.interpolate import Akima1DInterpolator

    upright = _worth(afloat, ACROSS, 0.0)
    assumed = [each for each in _assumed(afloat, ACROSS) if not upright.keys().isdisjoint(each.tanks)]
    if not assumed:
        return np.zeros_like(heels)

    def lost(heel: float) -> float:
        worth = _worth(afloat, ACROSS, heel)
        moment = sum(max(each.beyond(worth) - each.beyond(upright), 0.0) for each in assumed)
        return moment * math.sin(math.radians(heel))

    tried = sorted([0.0, *(side * heel for side in (-1.0, 1.0) for heel in HEELS)])
    return np.asarray(Akima1DInterpolator(tried, [*map(lost, tried)])(heels))


def _assumed(afloat: Afloat, axis: int, holed: frozenset[str] = frozenset()) -> Iterator[Assumed]:
    """Of each consumable aboard, the worst pair or single tank is slack.

    Any other liquid that partly fills a tank is at its worst level. Spoil is judged at its real level,
    over its range of densities.
    """
    vessel, condition, greatest = afloat.vessel, afloat.condition, _greatest_inertias(afloat.vessel, axis)
    consumables = CONSUMABLES if afloat.is_ship else CONSUMABLES + DRILLING_CONSUMABLES
    sound = [name for name in greatest if name not in holed and name not in afloat.flooded]
    for kind in consumables:
        tanks = [name for name in sound if vessel.compartments[name].kind == kind]
        if any(condition.contents(vessel, name).volume > 0 for name in tanks):
            worst = {name: condition.contents(vessel, name).density * greatest[name] for name in tanks}
            yield Assumed(max(worst[n] + worst.get(_twins(vessel).get(n, ""), 0.0) for n in tanks), tanks)
    for name in sound:
        tank, held = vessel.compartments[name], afloat.slack.get(name)
        if (
            held
            and tank.kind not in consumables
            and PARTLY_FULL[0] < held.volume / tank.capacity < PARTLY_FULL[1]
        ):
            yield Assumed(held.density * greatest[name], [name])


@shared
def _least_worth(afloat: Afloat, axis: int, heel: float) -> dict[str, float]:
    """Return the least that each real surface is worth: upright, or at this angle to either side."""
    worths = [_worth(afloat, axis, angle) for angle in (0.0, heel, -heel)]
    return {name: min(worth[name] for worth in worths) for name in worths[0]}


@shared
def _worth(afloat: Afloat, axis: int, heel: float) -> dict[str, float]:
    """Return each real surface's moment in t·m."""
    return {
        name: held.density * _inertia_at(afloat.vessel, name, held.volume, axis, heel)
        for name, held in afloat.slack.items()
        if name in _greatest_inertias(afloat.vessel, axis)
    }


@lru_cache(maxsize=8192)
def _inertia_at(vessel: Vessel, tank: str, volume: float, axis: int, heel: float) -> float:
    """Return the moment of transference over the sine of the angle, in m⁴. A table gives only the upright."""
    if not (heel and vessel.compartments[tank].drawn):
        return float(inertia_of(liquid_in(vessel, tank, volume, LEVEL.frame))[axis, axis])
    frame = inclined(STARBOARD if axis == ACROSS else 0.0, heel, 0.0)
    moved = liquid_in(vessel, tank, volume, frame).volume_u
    upright = volume * float(np.dot(frame.across, _centre(vessel, tank, volume)))
    return (moved - upright) / math.sin(math.radians(heel))


_centre = lru_cache(maxsize=1024)(centre_of_contents)


@lru_cache(maxsize=64)
def _greatest_inertias(vessel: Vessel, axis: int) -> dict[str, float]:
    return {
        name: max(_inertia_at(vessel, name, share * tank.capacity, axis, 0.0) for share in LEVELS.tolist())
        for name, tank in vessel.compartments.items()
        if tank.is_tank and tank.shifts and tank.kind != "hopper"
    }


@lru_cache(maxsize=32)
def _twins(vessel: Vessel) -> dict[str, str]:
    """Each wing tank, and the one of its kind that lies abreast of it on the other side."""
    centreline, breadth = midpoint(vessel)[1], vessel.envelope.high[1] - vessel.envelope.low[1]

    def side(tank: Compartment) -> int:
        off = tank.solid.centroid[1] - centreline
        return int(np.sign(off)) if abs(off) > MIRRORED * breadth else 0

    twins = {}
    for name, tank in vessel.compartments.items():
        (x, y, z), low, high = tank.solid.centroid, tank.solid.low[0], tank.solid.high[0]
        abreast = [
            other
            for other in vessel.compartments.values()
            if other.kind == tank.kind and side(other) * side(tank) < 0
            if other.solid.low[0] < high - 0.01 and other.solid.high[0] > low + 0.01
        ]
        if abreast:
            image = np.array([x, 2 * centreline - y, z])
            twins[name] = min(
                abreast, key=lambda other: float(np.linalg.norm(other.solid.centroid - image))
            ).name
    return twins
