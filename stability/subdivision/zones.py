"""A cargo ship's zones, and every breach of its side that the compartments can tell apart."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, pairwise
from typing import NamedTuple

import numpy as np

from stability.damage.arrangement import TOUCH, per_vessel
from stability.kernel.frame import Floats
from stability.solids import Solid
from stability.subdivision.probability import Breaches, v
from stability.subdivision.sections import Shell, below, bulkheads, slabs
from stability.vessel import Vessel

SIDES = {"port": 1, "starboard": -1}
HIGHEST_DAMAGE = 12.5  # m above the water
ZONE_LIMIT = 0.1  # of the section: a bulkhead that closes so much of it ends a zone
SAME_BARRIER = 0.05  # m
SLOPES = np.tan(np.radians(np.linspace(-45, 45, 361)))  # in plan, of the planes tried against a bulkhead
FORE_AND_AFT = len(SLOPES) // 2


class Piece(NamedTuple):
    """What lies of one compartment in one zone, or in a run of zones, as seen from one side."""

    bottom: float
    top: float
    reach: Floats  # how far outboard a plane of each slope must lie to clear it


class Extent(NamedTuple):
    """A breach up to one deck."""

    deck: float | None  # None above the highest
    v: float  # that it reaches past the deck below, and not past this one
    floods: tuple[frozenset[str], ...]  # from the baseline, then from each deck under the water


@dataclass(frozen=True)
class Damage:
    first: int  # zones count from 0, aft
    last: int
    side: str
    b: float  # the barrier that it stops at
    p: float
    reached: Mapping[str, Piece]

    def extents(self, draft: float) -> Iterator[Extent]:
        decks = _levels([piece.bottom for piece in self.reached.values() if piece.bottom > draft + TOUCH])
        floors = _levels([piece.top for piece in self.reached.values() if piece.top < draft])
        below = 0.0
        for deck in (*decks, math.inf):
            opened = {name: piece.top for name, piece in self.reached.items() if piece.bottom < deck}
            floods = (
                frozenset(name for name, top in opened.items() if top > floor + TOUCH)
                for floor in (-math.inf, *floors)
            )
            if (share := v(deck - draft)) > below:
                yield Extent(deck if deck < math.inf else None, share - below, tuple(floods))
            below = share


@dataclass(frozen=True)
class Zoning:
    limits: tuple[float, ...]  # from the aft terminal to the forward one
    breadth: float
    damages: tuple[Damage, ...]  # the p of each side's add up to 1


def subdivided_hull(vessel: Vessel, draft: float) -> Solid:
    """As far up as damage reaches. Its ends are the terminals of the subdivision length."""
    return below(vessel.envelope, draft + HIGHEST_DAMAGE)


@per_vessel
def zoning(vessel: Vessel, draft: float, with_voids: bool = True) -> Zoning:
    hull, floodable = subdivided_hull(vessel, draft), vessel.spaces if with_voids else vessel.in_hull
    spaces = {name: below(s.solid, draft + HIGHEST_DAMAGE) for name, s in floodable.items()}
    spaces = {name: solid for name, solid in spaces.items() if len(solid.faces)}
    aft, forward = float(hull.low[0]), float(hull.high[0])
    stated = vessel.main_bulkheads
    drawn = [solid for name, solid in spaces.items() if name in vessel.compartments]
    stations = bulkheads(hull, drawn, ZONE_LIMIT) if stated is None else sorted(set(stated))
    limits = (aft, *(x for x in stations if aft + TOUCH < x < forward - TOUCH), forward)
    breadth = float(np.ptp(below(hull, draft).vertices[:, 1]))
    breaches, shell = Breaches(limits, breadth), Shell(hull, draft)
    parts = {name: slabs(solid, limits) for name, solid in spaces.items()}
    damages = [damage for side in SIDES for damage in _damages(breaches, shell, parts, side)]
    return Zoning(limits, breadth, tuple(damages))


def _damages(
    breaches: Breaches, shell: Shell, parts: Mapping[str, Sequence[Solid]], side: str
) -> Iterator[Damage]:
    limits, sign = breaches.limits, SIDES[side]
    stations = [np.linspace(aft, forward, 41) for aft, forward in pairwise(limits)]
    # Where a plane of each slope lies that passes through each point of the shell.
    planes = [shell.outboard(x, sign) - np.outer(SLOPES, x) for x in stations]
    sums = np.array([np.trapezoid(plane, x) for plane, x in zip(planes, stations, strict=True)])
    nearest = np.array([plane.min(axis=1) for plane in planes])
    zones = [
        {name: _piece(each[zone], sign) for name, each in parts.items() if _has_length(each[zone])}
        for zone in range(len(stations))
    ]
    for first, last in combinations_with_replacement(range(len(zones)), 2):
        if breaches.opening(first, last) < 1e-12:
            continue
        run = slice(first, last + 1)
        mean = sums[run].sum(axis=0) / (limits[last + 1] - limits[first])
        outer = 0.0
        for b, reached in _barriers(
            _joined(zones[run]), mean, nearest[run].min(axis=0), breaches.breadth / 2
        ):
            inner = breaches.opening(first, last, b)
            yield Damage(first, last, side, b, inner - outer, reached)
            outer = inner


def _barriers(
    pieces: Mapping[str, Piece], mean: Floats, nearest: Floats, deepest: float
) -> Iterator[tuple[float, dict[str, Piece]]]:
    """From the shell inward: each barrier's b, and all that lies outboard of it."""

    def b(spared: Sequence[str]) -> float:
        """Regulation 7-1: the greatest mean distance to a plane, and no more than twice the least."""
        reach = np.max([pieces[name].reach for name in spared], axis=0)
        return max(float(np.minimum(mean - reach, 2 * (nearest - reach)).max()), 0.0)

    # Spaces behind one straight bulkhead open together, or a slanting plane could spare some of them.
    behind: dict[int | None, list[str]] = {}
    for name, piece in pieces.items():
        bulkhead = round(piece.reach[FORE_AND_AFT] / SAME_BARRIER) if b([name]) > SAME_BARRIER else None
        behind.setdefault(bulkhead, []).append(name)
    inward, outer, reached = sorted(behind.values(), key=b), 0.0, dict[str, Piece]()
    for count, group in enumerate(inward, start=1):
        reached |= {name: pieces[name] for name in group}
        spared = [name for farther in inward[count:] for name in farther]
        if not spared or (barrier := b(spared)) >= deepest - TOUCH:
            break
        if barrier > outer + SAME_BARRIER:
            yield barrier, dict(reached)
            outer = barrier
    yield deepest, reached


def _piece(part: Solid, sign: int) -> Piece:
    x, y = np.vstack(part.manifold.project().hull().to_polygons()).T
    return Piece(float(part.low[2]), float(part.high[2]), (sign * y - np.outer(SLOPES, x)).max(axis=1))


def _joined(zones: Sequence[Mapping[str, Piece]]) -> dict[str, Piece]:
    joined: dict[str, Piece] = {}
    for zone in zones:
        for name, piece in zone.items():
            rest = joined.get(name, piece)
            reach = np.maximum(rest.reach, piece.reach)
            joined[name] = Piece(min(rest.bottom, piece.bottom), max(rest.top, piece.top), reach)
    return joined


def _levels(heights: Sequence[float]) -> list[float]:
    """The lowest of each cluster."""
    return [z for under, z in pairwise((-math.inf, *sorted(heights))) if z > under + TOUCH]


def _has_length(part: Solid) -> bool:
    return part.volume > 1e-6 and part.high[0] - part.low[0] > TOUCH
