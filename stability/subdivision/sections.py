"""The hull and its compartments, cut across: slabs, sections, bulkheads and the waterline."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from stability.damage.arrangement import TOUCH
from stability.kernel.frame import Floats
from stability.solids import Solid

UNACCOUNTED = 0.02  # of the volume between two bulkheads: plating, and the gaps between drawn spaces


def slabs(solid: Solid, stations: Sequence[float]) -> list[Solid]:
    """The part between each station and the next. It can be empty."""

    def halved(part: Any, first: int, last: int) -> list[Solid]:
        if last - first == 1:
            return [Solid.of(part)]
        middle = (first + last) // 2
        forward, aft = part.split_by_plane((1, 0, 0), stations[middle])
        return halved(aft, first, middle) + halved(forward, middle, last)

    whole = solid.manifold.trim_by_plane((1, 0, 0), stations[0]).trim_by_plane((-1, 0, 0), -stations[-1])
    return halved(whole, 0, len(stations) - 1)


def below(solid: Solid, z: float) -> Solid:
    return solid if solid.high[2] <= z else Solid.of(solid.manifold.trim_by_plane((0, 0, -1), -z))


def volume_between(solid: Solid, aft: float, forward: float) -> float:
    if not len(solid.faces) or solid.high[0] <= aft or solid.low[0] >= forward or aft >= forward:
        return 0.0
    inside = aft <= solid.low[0] and solid.high[0] <= forward
    return solid.volume if inside else slabs(solid, (aft, forward))[0].volume


def sections(solid: Solid, stations: Iterable[float]) -> list[Any]:
    """Each a CrossSection in y and z."""
    end_on = Solid(solid.vertices[:, [1, 2, 0]], solid.faces).manifold
    return [end_on.slice(min(max(x, solid.low[0] + 1e-6), solid.high[0] - 1e-6)) for x in stations]


def sides_at(outline: Any, stations: Floats) -> Floats:
    """The least and greatest y of a CrossSection at each x, in two rows. They are NaN where it is not."""
    rings = outline.to_polygons() or [np.full((1, 2), np.nan)]
    (x0, y0), (x1, y1) = np.vstack(rings).T, np.vstack([np.roll(ring, -1, axis=0) for ring in rings]).T
    with np.errstate(divide="ignore", invalid="ignore"):
        share = (stations[:, None] - x0) / (x1 - x0)
        y = np.where((share >= 0) & (share <= 1), y0 + share * (y1 - y0), np.nan)
    return np.array([np.fmin.reduce(y, axis=1), np.fmax.reduce(y, axis=1)])


class Shell:
    """The ship's side at one draft, from which the depth of damage is measured."""

    def __init__(self, hull: Solid, draft: float) -> None:
        self._outline, self._aft, self._forward = hull.manifold.slice(draft), hull.low[0], hull.high[0]
        self.centreline = float(hull.low[1] + hull.high[1]) / 2

    def outboard(self, x: Floats, side: int) -> Floats:
        """The shell's y times `side`, which is 1 to port and −1 to starboard."""
        y = sides_at(self._outline, np.clip(x, self._aft + 1e-6, self._forward - 1e-6))[int(side > 0)]
        return side * np.where(np.isnan(y), self.centreline, y)


def bulkheads(hull: Solid, spaces: Iterable[Solid], share: float) -> list[float]:
    """The stations at which the ends of compartments close at least this share of the section."""
    closed: dict[float, Floats] = defaultdict(lambda: np.zeros(2))  # facing aft, and facing forward
    for space in spaces:
        flat = space.triangles[np.ptp(space.triangles[:, :, 0], axis=1) < 1e-4]
        areas = np.cross(flat[:, 1] - flat[:, 0], flat[:, 2] - flat[:, 0])[:, 0] / 2
        for x, area in zip(flat[:, 0, 0].tolist(), areas.tolist(), strict=True):
            closed[round(x, 3) + 0.0][int(area > 0)] += abs(area)
    stations = sorted(x for x in closed if hull.low[0] + TOUCH < x < hull.high[0] - TOUCH)
    found: list[float] = []
    for x, section in zip(stations, sections(hull, stations), strict=True):
        # Spaces drawn to the two faces of one plate make one bulkhead.
        if closed[x].max() >= share * section.area() > 0 and not (found and x - found[-1] < 5 * TOUCH):
            found.append(x)
    return found


def undescribed(hull: Solid, spaces: Sequence[Solid], limits: Sequence[float]) -> Iterator[str]:
    """Much hull that is in no compartment leaves the bulkheads and the permeabilities in doubt."""
    for (aft, forward), slab in zip(pairwise(limits), slabs(hull, limits), strict=True):
        missing = slab.volume - sum(volume_between(space, aft, forward) for space in spaces)
        if missing > UNACCOUNTED * slab.volume and missing > 1e-4 * hull.volume:
            share = missing / slab.volume
            yield f"{share:.0%} of the hull from x = {aft:g} to {forward:g} m is in no compartment"
