"""A ship's main dimensions and her deck edge: as the vessel's file states them, or measured from the hull."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from stability.equilibrium import Unsolved
from stability.freeboard import deck_edges
from stability.kernel.frame import Floats
from stability.vessel import Vessel, VesselType

LOAD_LINE = 0.85  # of the depth: the waterline on which length is measured, if no deepest draft is given
DECK_STATIONS = 41
END = 1e-3  # m inside the ends, where a section can still be cut


@dataclass(frozen=True)
class Dimensions:
    aft: float  # the x of the perpendiculars
    forward: float
    breadth: float
    depth: float  # amidships
    keel: float  # its z
    centreline: float  # its y
    deepest: float | None  # the z of the deepest operating waterline

    @property
    def length(self) -> float:
        return self.forward - self.aft

    @property
    def amidships(self) -> float:
        return (self.aft + self.forward) / 2

    @property
    def deck(self) -> float:
        """Its z amidships."""
        return self.keel + self.depth


@lru_cache(maxsize=32)
def dimensions(vessel: Vessel) -> Dimensions:
    stated, manual, hull = vessel.particulars, vessel.manual, vessel.envelope
    (stern, starboard, keel), (bow, port, _) = hull.low.tolist(), hull.high.tolist()
    middle = sum(stated.perpendiculars or (stern, bow)) / 2
    if stated.depth:  # it runs from the baseline, though a skeg may hang below that
        keel = max(keel, 0.0)
    depth = stated.depth or min(z for _, _, z in deck_edges(vessel, middle)) - keel
    if depth < END:
        raise Unsolved("her hull is widest at the keel, so the vessel file must give ship.depth")
    load_line = keel + depth - manual.freeboard if manual.freeboard else None
    subdivided = vessel.type in (VesselType.DRY_CARGO, VesselType.PASSENGER)  # no other is held to that draft
    deepest = manual.max_draft or (vessel.subdivision.draft if subdivided else None) or load_line
    aft, forward = stated.perpendiculars or waterline_ends(vessel, deepest or keel + LOAD_LINE * depth)
    return Dimensions(
        aft, forward, stated.breadth or port - starboard, depth, keel, (port + starboard) / 2, deepest
    )


def midpoint(vessel: Vessel) -> tuple[float, float]:
    """Return the x and y of the point amidships. A rig's is the middle of its hull in plan."""
    if not vessel.type.is_rig:
        size = dimensions(vessel)
        return size.amidships, size.centreline
    (aft, starboard, _), (forward, port, _) = vessel.envelope.low.tolist(), vessel.envelope.high.tolist()
    return sum(vessel.particulars.perpendiculars or (aft, forward)) / 2, (port + starboard) / 2


def waterline_ends(vessel: Vessel, z: float) -> tuple[float, float]:
    outline = waterline(vessel, z)
    return float(outline[:, 0].min()), float(outline[:, 0].max())


def waterline(vessel: Vessel, z: float) -> Floats:
    """The x and y of the points at which the hull's edges cross a level plane."""
    hull = vessel.envelope
    z = min(max(z, hull.low[2] + END), hull.high[2] - END)
    starts, ends = hull.triangles.reshape(-1, 3), np.roll(hull.triangles, 1, axis=1).reshape(-1, 3)
    crosses = (starts[:, 2] <= z) & (ends[:, 2] > z)
    starts, ends = starts[crosses], ends[crosses]
    if not len(starts):
        raise Unsolved(f"there is no hull at z = {z:g}")
    share = (z - starts[:, 2]) / (ends[:, 2] - starts[:, 2])
    return np.asarray(starts + share[:, None] * (ends - starts))[:, :2]


@lru_cache(maxsize=32)
def deck_edge(vessel: Vessel) -> Floats:
    """Points along it from stern to bow: by station, then port and starboard, then x, y and z."""
    hull, edges = vessel.envelope, []
    for x in np.linspace(hull.low[0] + END, hull.high[0] - END, DECK_STATIONS).tolist():
        with suppress(Unsolved):  # a forecastle can overhang the main hull
            edges.append(deck_edges(vessel, x))
    return np.array(edges)
