"""Volumes and levels: of the hull at a draft, and of a tank at a sounding."""

from dataclasses import dataclass

import numpy as np

from stability.kernel.cut import Cut, cut, fill
from stability.kernel.frame import Floats, Frame, Vector
from stability.vessel import HULL, Vessel
from stability.waterplane import LEVEL, Waterplane


@dataclass(frozen=True)
class MetacentricRadii:
    transverse: float
    longitudinal: float


@dataclass(frozen=True)
class Hydrostatics:
    draft: float
    volume: float
    displacement: float
    cob: Vector
    waterplane_area: float
    cof: Vector | None  # None when the hull is wholly under water
    bm: MetacentricRadii


def hydrostatics(vessel: Vessel, draft: float) -> Hydrostatics:
    """The hull floating level at `draft`."""
    bottom = vessel.envelope.low[2]
    if not bottom < draft < np.inf:
        raise ValueError(f"a draft of {draft:g} m is not above the bottom of the hull, at z = {bottom:g}")
    water = Waterplane.at(0, 0, (0, 0, draft))
    hull = cut(vessel.shapes, HULL, water.frame, water.level)
    cof, bm = None, MetacentricRadii(0.0, 0.0)
    if hull.area > 1e-9:
        cof = (hull.area_v / hull.area, -hull.area_u / hull.area, float(draft))
        bm = MetacentricRadii(*(inertia_of(hull).diagonal() / hull.volume).tolist())
    x, y, z = centroid(hull, water.frame).tolist()
    displacement = hull.volume * vessel.water_density
    return Hydrostatics(float(draft), hull.volume, displacement, (x, y, z), hull.area, cof, bm)


def centroid(below: Cut, frame: Frame) -> Floats:
    """In vessel axes."""
    return np.asarray(np.array([below.volume_u, below.volume_v, below.volume_w]) @ frame / below.volume)


def inertia_of(below: Cut) -> Floats:
    """The second moments of a cut's surface about its own centroid: across, then along."""
    first = np.array([below.area_u, below.area_v])
    second = np.array([[below.area_uu, below.area_uv], [below.area_uv, below.area_vv]])
    return np.asarray(second - np.outer(first, first) / max(below.area, 1e-9))


def centre_of_contents(vessel: Vessel, tank: str, volume: float) -> Floats:
    """With the vessel upright."""
    return centroid(liquid_in(vessel, tank, volume, LEVEL.frame), LEVEL.frame)


def liquid_in(vessel: Vessel, tank: str, volume: float, frame: Frame) -> Cut:
    """A volume between empty and full, lying level with the sea."""
    return fill(vessel.shapes, np.array([vessel.bodies[tank]]), np.ones(1), frame, float(volume), np.nan)


def volume_at_level(vessel: Vessel, tank: str, foot: Vector, level: float, sea: Waterplane) -> float:
    """What a tank holds when a gauge or pipe that rises from `foot` along z reads `level`."""
    surface = float(np.dot(sea.up, foot)) + level * sea.up[2]
    volume = cut(vessel.shapes, vessel.bodies[tank], sea.frame, surface).volume
    return min(max(volume, 0.0), vessel.compartments[tank].capacity)


def level_at_volume(vessel: Vessel, tank: str, foot: Vector, volume: float, sea: Waterplane) -> float:
    """What that gauge reads for a volume: never less than zero, nor more than the tank's top."""
    compartment = vessel.compartments[tank]
    top = float(compartment.solid.high[2] - foot[2])
    if volume <= 0 or volume >= compartment.capacity:
        return 0.0 if volume <= 0 else top
    surface = liquid_in(vessel, tank, volume, sea.frame).level
    return min(max((surface - float(np.dot(sea.up, foot))) / sea.up[2], 0.0), top)
