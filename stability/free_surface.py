"""46 CFR 170.285 and 170.290: the free surfaces that a ship's rules assume, beyond the real ones.

The real surfaces shift anyway, so each is credited against the rule's moment for what it is worth. That
falls with heel: the surface of a tank that is nearly full meets the top within a degree or two.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat, shared
from stability.dimensions import midpoint
from stability.hydrostatics import centre_of_contents, inertia_of, liquid_in
from stability.kernel.frame import Floats, inclined
from stability.vessel import Compartment, Vessel
from stability.waterplane import LEVEL, STARBOARD

CONSUMABLES = ("fuel", "lube-oil", "fresh-water", "potable-water")
PARTLY_FULL = (0.02, 0.98)  # of capacity: less is a residue, and more is nominally full
LEVELS = np.linspace(*PARTLY_FULL, 25)
MIRRORED = 0.02  # of the beam: how nearly two tanks must lie opposite to be a pair
DAMAGED_HEEL = 5.0  # degrees, at which 170.290 measures a surface
HEELS = (1, 2, 3, 5, 7, *range(10, 40, 5), *range(40, 91, 10))  # to each side


class Assumed(NamedTuple):
    moment: float  # t·m
    tanks: list[str]  # whose real surfaces count toward it

    def beyond(self, real: Mapping[str, float]) -> float:
        return max(self.moment - sum(real.get(name, 0.0) for name in self.tanks), 0.0)


def extra_free_surface(afloat: Afloat, flooded: Collection[str] = ()) -> float:
    """The t·m by which the rule's tanks exceed the real surfaces: upright, or after damage at 5°."""
    real = _worth_after_damage(afloat) if flooded else _worth_upright(afloat)
    extra = sum(each.beyond(real) for each in _assumed(afloat, flooded))
    return extra if extra > 1e-6 else 0.0


def pocketed(afloat: Afloat, heels: Floats) -> Floats:
    """The heeling moments that the real surfaces were credited with upright, and lose at these heels."""
    from scipy.interpolate import Akima1DInterpolator

    upright = _worth_upright(afloat)
    assumed = [each for each in _assumed(afloat) if not upright.keys().isdisjoint(each.tanks)]
    if not assumed:
        return np.zeros_like(heels)

    def lost(heel: float) -> float:
        worth = _worth_at(afloat, heel) if heel else upright
        moment = sum(max(each.beyond(worth) - each.beyond(upright), 0.0) for each in assumed)
        return moment * math.sin(math.radians(heel))

    tried = sorted([0.0, *(side * heel for side in (-1.0, 1.0) for heel in HEELS)])
    return np.asarray(Akima1DInterpolator(tried, [*map(lost, tried)])(heels))


def _assumed(afloat: Afloat, flooded: Collection[str] = ()) -> Iterator[Assumed]:
    """Of each consumable aboard, the worst pair or single tank is slack.

    Any other liquid that partly fills a tank is at its worst level. Spoil is judged at its real level,
    over its range of densities.
    """
    vessel, condition, greatest = afloat.vessel, afloat.condition, _greatest_inertias(afloat.vessel)
    for kind in CONSUMABLES:
        tanks = [n for n in greatest if vessel.compartments[n].kind == kind and n not in flooded]
        if any(condition.contents(vessel, name).volume > 0 for name in tanks):
            worst = {name: condition.contents(vessel, name).density * greatest[name] for name in tanks}
            yield Assumed(max(worst[n] + worst.get(_twins(vessel).get(n, ""), 0.0) for n in tanks), tanks)
    for name, held in afloat.slack.items():
        tank = vessel.compartments[name]
        counts = name in greatest and name not in flooded and tank.kind not in CONSUMABLES
        if counts and PARTLY_FULL[0] < held.volume / tank.capacity < PARTLY_FULL[1]:
            yield Assumed(held.density * greatest[name], [name])


@shared
def _worth_upright(afloat: Afloat) -> dict[str, float]:
    return {
        name: held.density * _inertia(afloat.vessel, name, held.volume)
        for name, held in afloat.slack.items()
        if name in _greatest_inertias(afloat.vessel)
    }


@shared
def _worth_after_damage(afloat: Afloat) -> dict[str, float]:
    heeled = [_worth_at(afloat, side * DAMAGED_HEEL) for side in (-1, 1)]
    return {name: min(t, *(each[name] for each in heeled)) for name, t in _worth_upright(afloat).items()}


def _worth_at(afloat: Afloat, heel: float) -> dict[str, float]:
    """Each moment of transference over the sine of the heel. A tank that is only a table raises G instead."""
    frame, worth = inclined(STARBOARD, heel, 0.0), dict(_worth_upright(afloat))
    for name, (_, y, z) in _centres(afloat).items():
        held = afloat.slack[name]
        liquid = liquid_in(afloat.vessel, name, held.volume, frame)
        shift = liquid.volume_u / liquid.volume - y * frame.across[1] - z * frame.across[2]
        worth[name] = held.mass * shift / math.sin(math.radians(heel))
    return worth


@shared
def _centres(afloat: Afloat) -> dict[str, list[float]]:
    return {
        name: centre_of_contents(afloat.vessel, name, afloat.slack[name].volume).tolist()
        for name in _worth_upright(afloat)
        if afloat.vessel.compartments[name].drawn
    }


def _inertia(vessel: Vessel, tank: str, volume: float) -> float:
    return float(inertia_of(liquid_in(vessel, tank, volume, LEVEL.frame))[0, 0])


@lru_cache(maxsize=32)
def _greatest_inertias(vessel: Vessel) -> dict[str, float]:
    return {
        name: max(_inertia(vessel, name, share * tank.capacity) for share in LEVELS.tolist())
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
