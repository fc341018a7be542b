"""The height of the deck edge above the water."""

from functools import lru_cache

from stability.afloat import Afloat
from stability.equilibrium import Unsolved
from stability.kernel.frame import Vector
from stability.solids import box, union
from stability.vessel import Vessel


def freeboard_amidships(afloat: Afloat) -> float:
    """On the lower side, measured along the vessel's own vertical as a mark is."""
    hull = afloat.vessel.envelope
    edges = deck_edges(afloat.vessel, float(hull.low[0] + hull.high[0]) / 2)
    return min(z - afloat.waterplane.draft_at(x, y) for x, y, z in edges)


@lru_cache(maxsize=256)
def deck_edges(vessel: Vessel, x: float) -> tuple[Vector, Vector]:
    """To port and starboard: the highest point at which the section is at its widest.

    A part of the hull that starts well above the keel is a deckhouse, and is left out.
    """
    keel, top = vessel.envelope.low[2], vessel.envelope.high[2]
    hull = union([part.solid for part in vessel.hull if part.solid.low[2] < keel + (top - keel) / 5])
    [section] = hull.clip(
        [box((x - 1e-4, x + 1e-4), (hull.low[1], hull.high[1]), (hull.low[2], hull.high[2]))]
    )
    if not len(section.faces):
        raise Unsolved(f"there is no hull at x = {x:g}")
    _, y, z = section.vertices.T
    port, starboard = ((x, float(side), float(z[abs(y - side) < 0.01].max())) for side in (y.max(), y.min()))
    return port, starboard
