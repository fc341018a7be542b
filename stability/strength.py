"""Still-water shear force and bending moment along the hull, as she lies.

Shear is the weight less the buoyancy aft of a section. Hogging is positive.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat, shared
from stability.condition import NOT_DECK_LOAD
from stability.hoppers import open_hoppers
from stability.hydrostatics import centre_of_contents, centroid, liquid_in
from stability.kernel.cut import cut
from stability.kernel.frame import Floats
from stability.kernel.shapes import Shapes, pack
from stability.particulars import Girder
from stability.solids import box
from stability.vessel import Vessel, Weight
from stability.weights import PRESSED_FULL, TRACE

SLICES, DRAWN = 60, 46
THIN = 1e-3  # m: the length of a point load


class Peak(NamedTuple):
    percent: float  # of the limit there
    where: str


@dataclass(frozen=True)
class Strength:
    x: list[float]
    shear: list[float]  # t
    bending: list[float]  # t·m
    shear_limit: list[float]
    hogging_limit: list[float]
    sagging_limit: list[float]

    def thinned(self) -> "Strength":
        """Enough points to draw and to log, the peaks among them."""
        peaks = [int(pick(each)) for each in (self.shear, self.bending) for pick in (np.argmin, np.argmax)]
        even = np.searchsorted(self.x, np.linspace(self.x[0], self.x[-1], DRAWN)).tolist()
        rows = sorted({*peaks, *even})
        return Strength(*([column[row] for row in rows] for column in vars(self).values()))

    @property
    def worst_shear(self) -> Peak:
        used = np.abs(self.shear) / self.shear_limit
        at = int(used.argmax())
        return Peak(100 * used[at], f"{abs(self.shear[at]):.0f} t at x = {self.x[at]:z.1f} m")

    @property
    def worst_bending(self) -> Peak:
        bending = np.array(self.bending)
        used = np.abs(bending) / np.where(bending > 0, self.hogging_limit, self.sagging_limit)
        at = int(used.argmax())
        how = "hogging" if bending[at] > 0 else "sagging"
        return Peak(100 * used[at], f"{abs(bending[at]):.0f} t·m {how} at x = {self.x[at]:z.1f} m")


class Strip(NamedTuple):
    """A weight between two sections. Buoyancy is a negative one."""

    start: float
    end: float
    mass: float
    x: float  # its centre, to which it is spread in a straight line
    z: float


class Slices(NamedTuple):
    cuts: Floats  # the x of each section
    shapes: Shapes
    bodies: dict[str | None, list[tuple[int, float, float]]]  # by compartment, and None for the hull


@shared
def strength(afloat: Afloat) -> Strength | None:
    """None unless the vessel gives its lightship's distribution and its limits."""
    girder = afloat.vessel.particulars.girder
    if not (girder and girder.lightship and girder.stations):
        return None
    water, cuts = afloat.waterplane, _slices(afloat.vessel).cuts
    solid = [*_lightship(afloat.vessel, girder), *_loads(afloat)]
    strips = np.array(
        [*solid, *_displaced(afloat, None, water.level, -afloat.water_density), *_liquids(afloat)]
    )
    ends = [x for strip in solid for x in strip[:2] if cuts[0] < x < cuts[-1]]
    x = np.unique(np.round([*cuts, *(ends if len(ends) <= 400 else _heaviest(solid, cuts))], 6))
    shear, bending = _aft_of(x, strips, float(afloat.vessel.envelope.centroid[2]), math.radians(water.trim))
    places = [station.x for station in girder.stations]
    limits = (
        np.interp(x, places, [getattr(station, what) for station in girder.stations])
        for what in ("shear", "hogging", "sagging")
    )
    return Strength(*(each.round(4).tolist() for each in (x, shear, bending, *limits)))


def _heaviest(strips: list[Strip], cuts: Floats) -> list[float]:
    chosen = sorted(strips, key=lambda strip: -abs(strip.mass))[:200]
    return [x for strip in chosen for x in strip[:2] if cuts[0] < x < cuts[-1]]


def _aft_of(x: Floats, strips: Floats, axis: float, trim: float) -> tuple[Floats, Floats]:
    """The weight aft of each section, and its moment about the height `axis` there."""
    start, end, mass, centre, z = strips.T
    length = end - start
    skew = 6 * (centre - (start + end) / 2) / length
    part = np.clip((x[:, None] - start) / length, 0, 1)
    aft = mass * (part + skew * part * (part - 1))
    about_start = mass * length * part**2 * (1 / 2 + skew * (2 * part / 3 - 1 / 2))
    along = (aft * (x[:, None] - start) - about_start).sum(axis=1)
    return aft.sum(axis=1), along * math.cos(trim) + aft @ (axis - z) * math.sin(trim)


def _lightship(vessel: Vessel, girder: Girder) -> Iterator[Strip]:
    """What little the blocks miss of the lightship's mass and centre is spread over the whole length."""
    whole = vessel.lightship
    blocks = [Strip(*block.x, block.mass, sum(block.x) / 2, whole.at[2]) for block in girder.lightship]
    yield from blocks
    yield from _spread(vessel, [whole, *(Weight("", -block.mass, (block.x, 0, block.z)) for block in blocks)])


def _loads(afloat: Afloat) -> Iterator[Strip]:
    vessel, condition = afloat.vessel, afloat.condition
    lines = (Weight(n.name, n.weight, n.at) for n in condition.lines)
    parts = (Weight(part.name, part.mass, part.at, on=part.name) for part in vessel.movables.values())
    for load in (*condition.loads, *lines, *parts):
        if load.group != NOT_DECK_LOAD[0]:
            x, _, z = (load.at + vessel.shift(load.on, condition.positions)).tolist()
            length = max(load.size[0] if load.size else 0, THIN)
            yield Strip(x - length / 2, x + length / 2, load.mass, x, z)
    yield from _spread(vessel, [load for load in condition.loads if load.group == NOT_DECK_LOAD[0]])


def _spread(vessel: Vessel, weights: list[Weight]) -> Iterator[Strip]:
    """Weight that has a mass and a moment but no known place, as two halves that each cover the hull."""
    stern, bow = float(vessel.envelope.low[0]), float(vessel.envelope.high[0])
    middle, mass = (stern + bow) / 2, sum(weight.mass for weight in weights)
    along, up = (sum(w.mass * (w.at[axis] - about) for w in weights) for axis, about in ((0, middle), (2, 0)))
    yield Strip(stern, bow, mass - 1, middle, 0.0)
    yield Strip(stern, bow, 1.0, middle + along, up)


def _liquids(afloat: Afloat) -> Iterator[Strip]:
    vessel, water = afloat.vessel, afloat.waterplane
    for name in afloat.flooded:
        yield from _displaced(afloat, name, water.level, afloat.water_density * afloat.open_share(name))
    for name, held in afloat.condition.tanks.items():
        tank = vessel.compartments[name]
        if held.volume <= TRACE * tank.capacity or (name in afloat.flooded and tank.shifts):
            continue
        if not (tank.shifts and tank.drawn):
            x, _, z = centre_of_contents(
                vessel, name, min(held.volume, PRESSED_FULL * tank.capacity)
            ).tolist()
            yield Strip(tank.solid.low[0], tank.solid.high[0], held.mass, x, z)
            continue
        level = liquid_in(vessel, name, min(held.volume, PRESSED_FULL * tank.capacity), water.frame).level
        strips = list(_displaced(afloat, name, level, held.density))
        scale = held.mass / sum(strip.mass for strip in strips)
        if (
            name in open_hoppers(vessel)
            and (rim := float((open_hoppers(vessel)[name] @ water.up).min())) < level
        ):
            strips = list(_displaced(afloat, name, rim, held.density))
        yield from (strip._replace(mass=strip.mass * scale) for strip in strips)


def _displaced(afloat: Afloat, space: str | None, level: float, density: float) -> Iterator[Strip]:
    slices, frame = _slices(afloat.vessel), afloat.waterplane.frame
    for body, start, end in slices.bodies[space]:
        if (below := cut(slices.shapes, body, frame, float(level))).volume > 1e-12:
            x, _, z = centroid(below, frame).tolist()
            yield Strip(start, end, density * below.volume, x, z)


@lru_cache(maxsize=8)
def _slices(vessel: Vessel) -> Slices:
    """Cut evenly, and at each bulkhead and each station that has a limit."""
    hull, girder = vessel.shaped(), vessel.particulars.girder
    solids = {None: hull} | {name: space.solid for name, space in vessel.compartments.items()}
    places = [x for solid in solids.values() for x in (solid.low[0], solid.high[0])]
    places += [station.x for station in girder.stations] if girder else []
    places += np.linspace(hull.low[0], hull.high[0], SLICES + 1).tolist()
    cuts = np.unique(np.clip(np.round(places, 3), hull.low[0], hull.high[0]))
    across, up = ((hull.low[axis] - 1, hull.high[axis] + 1) for axis in (1, 2))
    meshes: list[Floats] = []
    bodies: dict[str | None, list[tuple[int, float, float]]] = {}
    for name, solid in solids.items():
        spans = [(a, b) for a, b in pairwise(cuts.tolist()) if a < solid.high[0] and b > solid.low[0]]
        bodies[name] = []
        for span, piece in zip(spans, solid.clip(box(span, across, up) for span in spans), strict=True):
            if piece.volume > 1e-12:
                bodies[name].append((len(meshes), *span))
                meshes.append(piece.triangles)
    return Slices(cuts, pack(meshes), bodies)
