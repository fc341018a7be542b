"""Damage to a ship's side: so long, so far inboard, and from the baseline up. And every lesser damage."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations_with_replacement, pairwise
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat
from stability.damage.arrangement import TOUCH, bulkheads_among
from stability.damage.cases import NO_MAIN_BULKHEADS, Extents, Hole, extents_of
from stability.dimensions import dimensions
from stability.kernel.frame import Floats
from stability.solids import Span, prism
from stability.vessel import Vessel

SIDES = {"starboard": -1, "port": 1}


class Reached(NamedTuple):
    """The part of a compartment that the greatest damage can reach."""

    name: str
    x: Span
    z: Span
    inboard: float  # how far the damage must go to touch it


def side_damage(
    afloat: Afloat, length: float, inboard: float, spans: Sequence[Span], doubtful: Sequence[Span] = ()
) -> Extents:
    """Anywhere within each span, on either side. A doubtful one runs past unstated main bulkheads."""
    afloat.vessel.shaped()
    vessel, z = afloat.vessel, _measured_at(afloat)
    certain = _holes(vessel, z, length, inboard, tuple(spans))
    possible = _holes(vessel, z, length, inboard, tuple(doubtful))
    return extents_of(afloat, [*certain, *(hole._replace(doubt=NO_MAIN_BULKHEADS) for hole in possible)])


def main_bulkheads(afloat: Afloat, inboard: float) -> list[float]:
    """As stated, or else the most that there can be: where no compartment within reach runs through."""
    vessel = afloat.vessel
    reached = (
        each.name for side in SIDES.values() for each in _flank(vessel, _measured_at(afloat), inboard, side)
    )
    spaces = [vessel.compartments[name] for name in reached if name in vessel.compartments]
    stations = bulkheads_among(spaces) if vessel.main_bulkheads is None else vessel.main_bulkheads
    return sorted(x for x in stations if vessel.envelope.low[0] + TOUCH < x < vessel.envelope.high[0] - TOUCH)


def _measured_at(afloat: Afloat) -> float:
    """The deepest waterline, or else the present one: with flare that is narrower, so damage goes deeper."""
    return dimensions(afloat.vessel).deepest or math.floor(4 * afloat.mean_draft) / 4


@lru_cache(maxsize=64)
def _holes(vessel: Vessel, z: float, length: float, inboard: float, spans: tuple[Span, ...]) -> list[Hole]:
    holes = []
    for place, side in SIDES.items():
        reached = _flank(vessel, z, inboard, side)
        for span in spans:
            for hit in _along(reached, span, length):
                holes.append(Hole(place, _names(hit), sorted(set(_lesser(hit)) - {_names(hit)}, key=sorted)))
    return holes


def _along(reached: Sequence[Reached], span: Span, length: float) -> Iterator[list[Reached]]:
    """What each damage of at most this length opens."""
    for first, last in _stretches([span, *(each.x for each in reached)], span):
        if last[0] - first[1] < length and (hit := [r for r in reached if _meets(r.x, (first[0], last[1]))]):
            yield hit


def _lesser(hit: Sequence[Reached]) -> Iterator[frozenset[str]]:
    """Less deep, and less high: above a double bottom, or below a flat."""
    heights = (min(each.z[0] for each in hit), max(each.z[1] for each in hit))
    for inboard in {each.inboard for each in hit}:
        for low, high in _stretches([each.z for each in hit], heights):
            if names := _names(r for r in hit if r.inboard <= inboard and _meets(r.z, (low[0], high[1]))):
                yield names


def _stretches(spans: Sequence[Span], within: Span) -> Iterator[tuple[Span, Span]]:
    """The first and last cell of every run of the cells that the spans' ends make."""
    ends = sorted({min(max(end, within[0]), within[1]) for span in spans for end in span})
    return combinations_with_replacement([(a, b) for a, b in pairwise(ends) if b - a > 2 * TOUCH], 2)


def _meets(one: Span, other: Span) -> bool:
    return min(one[1], other[1]) - max(one[0], other[0]) > TOUCH


def _names(hit: Iterable[Reached]) -> frozenset[str]:
    return frozenset(each.name for each in hit)


@lru_cache(maxsize=64)
def _flank(vessel: Vessel, z: float, inboard: float, side: int) -> tuple[Reached, ...]:
    """A bulkhead at exactly `inboard` from the side is clear of the damage: that is why it is put there."""
    hull = vessel.envelope
    x, out = _half_breadths(vessel, z, side)
    x, out = np.r_[hull.low[0] - 1, x, hull.high[0] + 1], np.r_[out[0], out, out[-1]]
    far = float(np.abs([hull.low[1], hull.high[1]]).max()) + 1
    outline = [*zip(x, side * (out - inboard + 1e-4), strict=True), (x[-1], side * far), (x[0], side * far)]
    reach = prism(outline, (hull.low[2] - 1, hull.high[2] + 1))
    pieces = reach.clip(space.solid for space in vessel.spaces.values())
    reached = []
    for name, whole in zip(vessel.spaces, pieces, strict=True):
        # A void can come to the side both forward and aft of a compartment.
        for piece in whole.pieces() if whole.volume > 1e-6 else ():
            depths = np.interp(piece.vertices[:, 0], x, out) - side * piece.vertices[:, 1]
            (aft, _, low), (forward, _, high) = piece.low.round(3).tolist(), piece.high.round(3).tolist()
            reached.append(Reached(name, (aft, forward), (low, high), round(max(float(depths.min()), 0), 2)))
    return tuple(reached)


def _half_breadths(vessel: Vessel, z: float, side: int) -> tuple[Floats, Floats]:
    """The outermost point of the waterline at each of its corners' x."""
    hull = vessel.envelope
    outlines = hull.manifold.slice(min(max(z, hull.low[2] + TOUCH), hull.high[2] - TOUCH)).to_polygons()
    starts, ends = np.vstack(outlines), np.vstack([np.roll(each, -1, axis=0) for each in outlines])
    x = np.unique(starts[:, 0].round(4))
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (np.clip(x, starts[:, 0].min(), starts[:, 0].max())[:, None] - starts[:, 0]) / (
            ends - starts
        )[:, 0]
        out = side * (starts[:, 1] + shares * (ends - starts)[:, 1])
    return x, np.where((shares > -1e-9) & (shares < 1 + 1e-9), out, -np.inf).max(axis=1)
