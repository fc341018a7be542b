"""What the wind blows on in one condition: the hull, the windage where it now is, and the deck cargo."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from stability.buoyancy import hull_parts
from stability.condition import Condition
from stability.kernel.frame import Vector
from stability.kernel.shapes import Shapes
from stability.solids import box_around
from stability.vessel import Vessel
from stability.wind import Sail, exposed_shapes

THINNEST = 0.001  # m
Cargo = tuple[tuple[Vector, Vector, str | None], ...]  # the centre and size of each load, and what carries it


def exposed(vessel: Vessel, condition: Condition, cargo_only: bool = False) -> Shapes:
    return exposed_with(
        vessel, tuple(sorted(condition.positions.items())), sized_cargo(condition), cargo_only
    )


def sized_cargo(condition: Condition) -> Cargo:
    return tuple(
        ((*load.at,), (*load.size,), load.on) for load in condition.loads if load.size and load.mass > 0
    )


@lru_cache(maxsize=32)
def exposed_with(
    vessel: Vessel, moved: tuple[tuple[str, float], ...], cargo: Cargo, cargo_only: bool
) -> Shapes:
    positions = dict(moved)

    def in_place(sail: Sail) -> Sail:
        return replace(sail, solid=sail.solid.moved(vessel.shift(sail.on, positions)))

    hull, windage = hull_parts(vessel, positions), [in_place(sail) for sail in vessel.windage]
    solids = ((box_around(at, np.maximum(size, THINNEST)), on) for at, size, on in cargo)
    boxes = [in_place(Sail("cargo", solid, "deckhouse", on=on)) for solid, on in solids]
    legs = {leg.name for leg in vessel.legs}
    resisting = [*hull, *(sail for sail in windage if sail.on in legs)]
    return exposed_shapes(boxes if cargo_only else [*hull, *windage, *boxes], resisting)
