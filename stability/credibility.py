"""Entries that cannot be true. They are refused when they are made, and a stored one gives no pass."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from stability.condition import NOT_DECK_LOAD, Condition
from stability.kernel.frame import Floats, Vector
from stability.vessel import Vessel, Weight

Untrue = Iterator[tuple[str, str]]  # each a place in a file, and a cause

SEA = (0.99, 1.06)  # t/m³: from warm fresh water to the saltiest open sea
DENSITIES = {  # t/m³, wide enough for anything that is carried under the name
    **dict.fromkeys(("ballast", "preload"), (0.99, 1.3)),
    **dict.fromkeys(("drill-water", "fresh-water", "potable-water"), (0.95, 1.3)),
    **dict.fromkeys(("fuel", "lube-oil", "base-oil"), (0.6, 1.15)),
    **dict.fromkeys(("mud", "slop"), (0.7, 3.0)),
    **dict.fromkeys(("brine", "hopper"), (0.99, 3.0)),
    **dict.fromkeys(("dry-bulk", "barite", "cement"), (0.3, 5.0)),
}
ANY_CONTENTS = (0.3, 5.0)
LEAST_REACH = (
    60.0  # m from the vessel at which a crane can hold a load, or the vessel's length if that is more
)
TALLEST_CRANE = 150.0  # m above the deck
UNDRAWN_HEIGHT = 30.0  # m above all that is drawn, to which a mast or a boom could stand
UNDER_THE_KEEL = 0.1  # of the vessel's length: thrusters and gear hang no lower


def untrue_entries(vessel: Vessel, condition: Condition) -> Untrue:
    density = condition.water_density or vessel.water_density
    if not SEA[0] <= density <= SEA[1]:
        yield "water_density", f"no sea has a density of {density:.4g} t/m³: it is from {SEA[0]} to {SEA[1]}"
    for name, held in condition.tanks.items():
        kind = vessel.space(name).kind
        least, most = DENSITIES.get(kind, ANY_CONTENTS)
        if not least <= held.density <= most and (held.volume or held.possible):
            yield (
                f"tanks.{name}",
                f"no {kind} has a density of {held.density:.4g} t/m³: it is from {least} to {most}",
            )
    placed = [("lightship", vessel.lightship.at)]
    placed += [(f'leg or cantilever "{part.name}"', part.at) for part in vessel.movables.values()]
    on_deck = (space for space in vessel.compartments.values() if space.on_deck or not space.drawn)
    placed += [(f'compartment "{space.name}"', tuple(space.centre.tolist())) for space in on_deck]
    placed += [(f'load "{load.name}"', _where_it_matters(vessel, load)) for load in condition.loads]
    placed += [(f'line "{line.name}"', line.at) for line in condition.lines]
    low, high = _reach(vessel)
    points = np.array([at for _, at in placed])
    for row, axis in zip(*np.nonzero((points < low) | (points > high)), strict=True):
        where = f"{'xyz'[axis]} = {points[row, axis]:.5g} m is far outside the vessel"
        yield placed[row][0], f"{where}: nothing aboard is beyond {low[axis]:z.0f} to {high[axis]:z.0f} m"
    top = _top(vessel) + UNDRAWN_HEIGHT
    for load in condition.loads:
        if load.mass < 0 and top < _where_it_matters(vessel, load)[2] <= high[2]:
            yield (
                f'load "{load.name}"',
                f"nothing can be taken off at z = {load.at[2]:.5g} m, so far above the vessel",
            )
    yield from _against_the_mode(condition)


def _against_the_mode(condition: Condition) -> Untrue:
    if condition.site and not condition.elevated:
        yield (
            "site",
            f'it says that the unit stands on the bottom, and the mode "{condition.mode}" that it is afloat. '
            'Remove [site], or use the mode "elevated", with severe_storm = true for a storm',
        )
    if condition.flooded and condition.elevated:
        yield "flooded", "it is for a vessel afloat. On the bottom, enter the water under [tanks]"


def _where_it_matters(vessel: Vessel, load: Weight) -> Vector:
    """A correction stands for a moment, and may be anywhere that does not lower G."""
    if load.group != NOT_DECK_LOAD[0]:
        return load.at
    (x, y, z), (centre_x, centre_y, centre_z) = load.at, vessel.lightship.at
    if abs(load.mass) <= 1 or x == y == 0:
        x, y = centre_x, centre_y
    return x, y, z if load.mass * (z - centre_z) < 0 and z else centre_z


def _top(vessel: Vessel) -> float:
    drawn = (float(sail.solid.high[2]) for sail in (*vessel.hull, *vessel.windage))
    return max(*drawn, vessel.lightship.at[2], *(part.at[2] for part in vessel.movables.values()))


@lru_cache(maxsize=32)
def _reach(vessel: Vessel) -> tuple[Floats, Floats]:
    solids, hull = [sail.solid for sail in (*vessel.hull, *vessel.windage)], vessel.envelope
    length = float((hull.high - hull.low)[:2].max())
    low = np.min([solid.low for solid in solids], axis=0) - max(length, LEAST_REACH)
    high = np.max([solid.high for solid in solids], axis=0) + max(length, LEAST_REACH)
    low[2] = hull.low[2] - UNDER_THE_KEEL * length
    high[2] = max(high[2], hull.high[2] + TALLEST_CRANE)
    return low, high
