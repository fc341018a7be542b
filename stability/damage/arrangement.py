"""Where each compartment lies in the hull. It depends on the vessel alone, so it is worked out once."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from manifold3d import CrossSection

from stability.damage.periphery import Frontage, frontages
from stability.kernel.frame import Floats
from stability.solids import Solid, Span, box, union
from stability.vessel import Compartment, HullPart, Vessel

TOUCH = 0.01  # m: nearer than this is touching, and no farther than this is not beyond
CLOSE = 0.05  # m: drawings that are this nearly in line are meant to be
per_vessel = lru_cache(maxsize=32)


@dataclass(frozen=True)
class Column:
    part: HullPart
    exposed: dict[str, Frontage]  # those that damage from outboard can reach


@dataclass(frozen=True)
class Zone:
    """The compartments near the shell between two adjacent main bulkheads."""

    name: str
    port: frozenset[str]
    starboard: frozenset[str]
    bottom: frozenset[str]
    stated: bool = True  # if not, it runs past divisions that are not known to be main bulkheads


@per_vessel
def spaces_in(vessel: Vessel, role: str) -> tuple[Compartment, ...]:
    """The compartments and voids that lie mostly in hull parts of this role."""
    if not (parts := [part.solid for part in vessel.hull if part.role == role]):
        return ()
    spaces = list(vessel.spaces.values())
    shares = zip(spaces, union(parts).clip(space.solid for space in spaces), strict=True)
    return tuple(space for space, inside in shares if inside.volume > space.solid.volume / 2)


@per_vessel
def peripheral_columns(vessel: Vessel, depth: float) -> tuple[Column, ...]:
    """174.085(a): a space is exposed if it reaches outboard of the planes through the columns' axes.

    A column that stands a little inboard is on the periphery if a plane traverses it. The planes
    then run through its own axis, which is the stricter reading.
    """
    columns = _whole_columns(vessel)
    if not columns:
        return ()
    inboard = _periphery(columns)
    in_footings = {space.name for space in spaces_in(vessel, "footing")}
    candidates = [
        space for space in vessel.spaces.values() if space.name not in in_footings or _leaves(vessel, space)
    ]
    found = []
    for part in columns:
        if not _reaches_beyond(part.solid, inboard.offset(-TOUCH)):
            continue
        fence = inboard.offset(TOUCH - _distance_inside(inboard, part.solid.centroid[:2]))
        inside = zip(candidates, part.solid.clip(space.solid for space in candidates), strict=True)
        outboard = [space for space, solid in inside if solid.volume > 1e-3 and _reaches_beyond(solid, fence)]
        found.append(Column(part, frontages(part.solid, outboard, depth)))
    return tuple(found)


def _leaves(vessel: Vessel, space: Compartment) -> bool:
    """Whether a space in a footing runs on out of it, as a trunk up a column does."""
    footings = union([part.solid for part in vessel.hull if part.role == "footing"])
    grown = footings.moved(np.array([0, 0, CLOSE]))
    return space.solid.without(footings).without(grown).volume > 1e-3 * space.solid.volume


def _reaches_beyond(solid: Solid, fence: Any) -> bool:
    return bool((solid.manifold.project() - fence).area() > 1e-6)


def _distance_inside(convex: Any, point: Floats) -> float:
    if convex.is_empty():
        return 0.0
    [corners] = convex.to_polygons()
    sides, offsets = np.roll(corners, -1, axis=0) - corners, point - corners
    areas = sides[:, 0] * offsets[:, 1] - sides[:, 1] * offsets[:, 0]
    return max(float((areas / np.linalg.norm(sides, axis=1)).min()), 0.0)


def _whole_columns(vessel: Vessel) -> list[HullPart]:
    """A stepped column is drawn in several parts, and is one column."""
    columns: list[HullPart] = []
    for part in (part for part in vessel.hull if part.role == "column"):
        touching = [
            other for other in columns if part.solid.manifold.min_gap(other.solid.manifold, 1) < CLOSE
        ]
        whole = replace((*touching, part)[0], solid=union([each.solid for each in (*touching, part)]))
        columns = [*(other for other in columns if other not in touching), whole]
    return columns


def _periphery(columns: list[HullPart]) -> Any:
    return CrossSection.hull_points(np.array([part.solid.centroid[:2] for part in columns]))


@per_vessel
def other_outboard_spaces(vessel: Vessel, depth: float) -> dict[str, frozenset[str]]:
    """Return those near the sea in sponsons, or in any other part that is neither column nor footing.

    Each comes with those of them that it lies above or below, across a flat.
    """
    columns = _whole_columns(vessel)
    placed = {space.name for role in ("column", "footing") for space in spaces_in(vessel, role)}
    fence = _periphery(columns).offset(TOUCH) if columns else CrossSection()
    plans = {
        name: space.solid.manifold.project()
        for name, space in vessel.spaces.items()
        if name not in placed and name in near_the_sea(vessel, depth) and _reaches_beyond(space.solid, fence)
    }
    return {
        name: frozenset(other for other in plans if not (plan.offset(-CLOSE) ^ plans[other]).is_empty())
        | {name}
        for name, plan in plans.items()
    }


def share_a_flat(vessel: Vessel, one: str, other: str, depth: float) -> bool:
    """Whether one space stands on the other, within reach of the outer of the shells above and below."""
    flats = _flats(vessel, depth)
    return (one, other) in flats or (other, one) in flats


@per_vessel
def _flats(vessel: Vessel, depth: float) -> set[tuple[str, str]]:
    """Return each such pair: the lower space, and the upper."""
    names, solids = list(vessel.spaces), [space.solid for space in vessel.spaces.values()]
    lows, highs = np.array([it.low for it in solids]), np.array([it.high for it in solids])
    hull, found = vessel.envelope.manifold, set()
    for name, lower in zip(names, solids, strict=True):
        level = np.abs(lows[:, 2] - lower.high[2]) <= 2 * CLOSE
        over = ((lows < lower.high - CLOSE) & (highs > lower.low + CLOSE))[:, :2].all(axis=1)
        if not (level & over).any():
            continue
        below, above = lower.high[2] - CLOSE, lower.high[2] + 3 * CLOSE
        out_of_reach = (hull.slice(below) + hull.slice(above)).offset(-depth)
        top = lower.manifold.slice(below).offset(-CLOSE) - out_of_reach
        for index in np.flatnonzero(level & over).tolist():
            if not (top ^ solids[index].manifold.slice(above)).is_empty():
                found.add((name, names[index]))
    return found


@per_vessel
def around(vessel: Vessel, role: str | None, depth: float) -> tuple[dict[str, Frontage], ...]:
    """The frontages of each footing or mat, or for no role, of the main hull."""
    parts = [part.solid for part in vessel.hull if part.role == role] if role else [main_hull(vessel)]
    return tuple(frontages(part, vessel.spaces.values(), depth) for part in parts)


@per_vessel
def zones(vessel: Vessel, depth: float) -> tuple[Zone, ...]:
    """A compartment at exactly `depth` from the shell is clear of it: that is where inner bottoms are put.

    With no main bulkheads given, any division may be one, and none need be. So there is a zone between
    each two divisions, and one from each division to either end of the hull.
    """
    hull = main_hull(vessel)
    in_mat = {space.name for space in spaces_in(vessel, "mat")}
    spaces = [space for space in vessel.spaces.values() if space.name not in in_mat]
    (aft, starboard, keel), (forward, port, deck) = hull.low - (1, 1, 0), hull.high + np.array((1, 1, 0))
    middle = (port + starboard) / 2

    covered = _with_decks_covered(hull, depth)

    def near(y: Span, z: Span) -> set[str]:
        return _within(spaces, box((aft, forward), y, z).manifold - covered, depth)

    sides = near((middle, port), (keel + 1e-4, deck)), near((starboard, middle), (keel + 1e-4, deck))
    bottom = near((starboard, port), (keel - 1, keel + 1e-4))
    exposed = [space for space in spaces if space.name in sides[0] | sides[1] | bottom]

    def zone(start: float, end: float, stated: bool = True) -> Zone:
        between = {space.name for space in exposed if lies_between(space.solid, start, end)}
        to_port, to_starboard, below = (frozenset(between & names) for names in (*sides, bottom))
        return Zone(f"x {start:g} to {end:g}", to_port, to_starboard, below, stated)

    stern, bow = float(hull.low[0]), float(hull.high[0])
    if vessel.main_bulkheads is not None:
        return tuple(zone(*ends) for ends in pairwise(sorted({stern, *vessel.main_bulkheads, bow})))
    divisions = sorted({stern, *bulkheads_among([space for space in exposed if not space.void]), bow})
    longer = [(stern, x) for x in reversed(divisions[2:])] + [(x, bow) for x in divisions[1:-2]]
    return (*(zone(*ends) for ends in pairwise(divisions)), *(zone(*ends, stated=False) for ends in longer))


def _with_decks_covered(hull: Solid, depth: float) -> Any:
    """Return the hull with a layer on each deck, so that the air over one is not taken for the sea."""
    corners = hull.triangles
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    decks = corners[normals[:, 2] > 0.9 * np.linalg.norm(normals, axis=1)]
    lowest = float(decks[:, :, 2].min(initial=hull.high[2]))
    if lowest > hull.high[2] - TOUCH:
        return hull.manifold
    return hull.manifold + hull.manifold.translate((0, 0, depth)).trim_by_plane((0, 0, 1), lowest)


def lies_between(solid: Solid, start: float, end: float) -> bool:
    """Whether any of it does, beyond what a slip in drawing it would explain."""
    slack = min(CLOSE, float(solid.high[0] - solid.low[0]) / 3)
    return bool(solid.low[0] < end - slack and solid.high[0] > start + slack)


def bordering_the_sea(vessel: Vessel) -> frozenset[str]:
    return near_the_sea(vessel, CLOSE)


@per_vessel
def near_the_sea(vessel: Vessel, depth: float) -> frozenset[str]:
    low, high = vessel.envelope.low - 1, vessel.envelope.high + 1
    sea = box(*zip(low, high, strict=True)).manifold - vessel.envelope.manifold
    return frozenset(_within(vessel.spaces.values(), sea, depth))


def _within(spaces: Iterable[Compartment], sea: Any, depth: float) -> set[str]:
    return {space.name for space in spaces if space.solid.manifold.min_gap(sea, 2 * depth) < depth - 1e-6}


@per_vessel
def main_hull(vessel: Vessel) -> Solid:
    parts = [part.solid for part in vessel.hull if part.role != "mat"]
    return union(parts) if 0 < len(parts) < len(vessel.hull) else vessel.envelope


def bulkheads_among(spaces: list[Compartment]) -> set[float]:
    """The stations at which a compartment ends and none runs through."""
    ends = {round(float(x), 3) + 0.0 for space in spaces for x in (space.solid.low[0], space.solid.high[0])}
    return {x for x in ends if not any(s.solid.low[0] + TOUCH < x < s.solid.high[0] - TOUCH for s in spaces)}
