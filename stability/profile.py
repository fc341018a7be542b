"""A ship seen from abeam, upright: the areas that her weather criteria are worked from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from manifold3d import CrossSection

from stability.condition import Condition
from stability.vessel import Vessel
from stability.waterplane import Waterplane

FAR = 1e4  # m


class Patch(NamedTuple):
    area: float
    x: float
    z: float


@dataclass(frozen=True)
class Profile:
    """Nothing counts twice, as it would for a rig: one thing shields another."""

    dry: Patch  # above the water, with deck cargo
    wet_z: float  # the centre of the area under it

    @property
    def lever(self) -> float:
        return self.dry.z - self.wet_z


def profile(vessel: Vessel, condition: Condition, water: Waterplane, y: float) -> Profile:
    """Divided where the water meets the plane at `y`."""
    vessel.shaped()
    whole = hull = outline(vessel, condition.positions)
    for load in condition.loads:
        if load.size and load.mass > 0:
            (length, _, height), (x, _, z) = load.size, load.at + vessel.shift(load.on, condition.positions)
            whole += CrossSection.square((length, height), center=True).translate((x, z))
    aft, forward = ((x, water.draft_at(x, y)) for x in (-FAR, FAR))
    sea = CrossSection([[(-FAR, aft[1] - FAR), (FAR, forward[1] - FAR), forward, aft]])
    return Profile(_patch(whole - sea), _patch(hull ^ sea).z)


def outline(vessel: Vessel, positions: Mapping[str, float] | None = None) -> Any:
    """Open trusses count as solid."""
    return CrossSection(_polygons(vessel, tuple(sorted((positions or {}).items()))))


@lru_cache(maxsize=32)
def _polygons(vessel: Vessel, positions: tuple[tuple[str, float], ...]) -> Any:
    """Plain arrays: manifold3d complains of any object of its own that is still kept at exit."""
    sails = (*vessel.hull, *vessel.windage)
    solids = (sail.solid.moved(vessel.shift(sail.on, dict(positions))) for sail in sails)
    sides = (solid.manifold.rotate((-90, 0, 0)).project() for solid in solids)
    return sum(sides, CrossSection()).to_polygons()


def _patch(section: Any) -> Patch:
    area, moment = 0.0, np.zeros(2)
    for corners in section.to_polygons():
        following = np.roll(corners, -1, axis=0)
        swept = (corners[:, 0] * following[:, 1] - corners[:, 1] * following[:, 0]) / 2
        area, moment = area + float(swept.sum()), moment + swept @ (corners + following) / 3
    return Patch(area, *(moment / (area or 1)).tolist())
