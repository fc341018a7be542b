"""What gives buoyancy afloat: the hull, with its legs and its mat as far as they are lowered."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from stability.damage.arrangement import main_hull, spaces_in
from stability.kernel.frame import Floats
from stability.kernel.shapes import Shapes, joined, pack
from stability.solids import Solid, box, union
from stability.vessel import HULL, HullPart, Leg, Vessel

FOOTING_HEIGHT = 0.4  # of the cube root of its volume: a spudcan or a pad is four times as wide as it is high
Positions = Mapping[str, float]


class Buoyant(NamedTuple):
    """The vessel's shapes, with more bodies added where they are needed."""

    shapes: Shapes
    hull: int  # the body that the sea buoys up
    volume: float  # of that body
    bodies: Mapping[str, int]  # of the spaces that can flood, where they now are


def buoyant(vessel: Vessel, positions: Positions, with_voids: bool = False) -> Buoyant:
    return _buoyant(vessel, tuple(positions.get(leg.name, 0.0) for leg in vessel.legs), with_voids)


def mat_drop(vessel: Vessel, positions: Positions) -> Floats:
    """Return how far a mat has moved with the legs that it is fixed to."""
    lowered = [positions.get(leg.name, 0.0) for leg in vessel.legs]
    if not (lowered and any(part.role == "mat" for part in vessel.hull)):
        return np.zeros(3)
    return np.array([0, 0, -sum(lowered) / len(lowered)])


def drop_of(vessel: Vessel, tank: str, positions: Positions) -> Floats:
    """Return how far a tank has moved, if it is in a mat."""
    drop = mat_drop(vessel, positions)
    return drop if drop.any() and vessel.space(tank) in spaces_in(vessel, "mat") else np.zeros(3)


def hull_parts(vessel: Vessel, positions: Positions) -> list[HullPart]:
    drop = mat_drop(vessel, positions)
    return [
        HullPart(part.name, part.solid.moved(drop), part.shape, part.role) if part.role == "mat" else part
        for part in vessel.hull
    ]


def length_under_the_hull(vessel: Vessel, leg: Leg, position: float) -> float:
    return max(float(main_hull(vessel).low[2]) - (leg.tip - position), 0.0)


@lru_cache(maxsize=64)
def _buoyant(vessel: Vessel, lowered: tuple[float, ...], with_voids: bool) -> Buoyant:
    positions = {leg.name: position for leg, position in zip(vessel.legs, lowered, strict=True)}
    drop, hull = mat_drop(vessel, positions), [vessel.shaped()]
    added = {name: void.solid for name, void in vessel.voids.items()} if with_voids else {}
    if drop.any():
        hull = [union([part.solid for part in hull_parts(vessel, positions)])]
        added |= {space.name: space.solid.moved(drop) for space in spaces_in(vessel, "mat")}
    hull += [solid for leg in vessel.legs for solid in _under_the_hull(vessel, leg, positions[leg.name])]
    meshes = [solid.triangles for solid in added.values()]
    first = len(vessel.shapes.trees)
    bodies = vessel.bodies | {name: body for body, name in enumerate(added, start=first)}
    hull_body = HULL
    if hull != [vessel.envelope]:
        hull_body = first + len(meshes)
        meshes.append(np.vstack([solid.triangles for solid in hull]))
    shapes = joined(vessel.shapes, pack(meshes)) if meshes else vessel.shapes
    return Buoyant(shapes, hull_body, sum(solid.volume for solid in hull), bodies)


def _under_the_hull(vessel: Vessel, leg: Leg, position: float) -> Iterator[Solid]:
    """Yield square prisms with the volumes of a leg and of its footing. What is in a leg well is left out."""
    length, tip = length_under_the_hull(vessel, leg, position), leg.tip - position
    sections = [(leg.volume_per_metre, length)]
    if leg.footing_volume:
        height = FOOTING_HEIGHT * leg.footing_volume ** (1 / 3)
        sections.append((leg.footing_volume / height, min(height, length)))
    x, y, _ = leg.at
    for area, height in sections:
        if area * height > 1e-6:
            half = area**0.5 / 2
            yield box((x - half, x + half), (y - half, y + half), (tip, tip + height))
