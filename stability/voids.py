"""The hull that is in no compartment, found by volume. Damage that reaches it floods it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from manifold3d import Manifold, OpType

from stability.solids import Solid, box, union

PLATING = 0.015  # m: each compartment is grown by this, so that plating and rounding leave no void
SPECK = 1e-5  # of the hull's volume: less than this is no void


@dataclass(frozen=True, eq=False)
class Void:
    """Hull that is in no compartment, as far as it is connected between main bulkheads."""

    solid: Solid
    pieces: tuple[Solid, ...]  # on each side, and in each column, footing or mat: one alone can be worse
    whole: float  # its true volume over its solid's, which has lost the plating

    @property
    def question(self) -> str:
        """What would settle it."""
        spans = zip("xyz", self.solid.low, self.solid.high, strict=True)
        place = ", ".join(f"{axis} {low:z.1f} to {high:z.1f}" for axis, low, high in spans)
        return (
            f"{self.solid.volume * self.whole:.0f} m³ of hull is in no compartment: draw what is at {place}"
        )


def find_voids(
    hull: Solid, compartments: Sequence[Solid], main_bulkheads: Sequence[float], parts: Sequence[Solid]
) -> list[Void]:
    """Return the voids, largest first. Each is cut into pieces at the centreline and round each part.

    The parts are columns, footings and mats. Main bulkheads do not run through them.
    """
    least = SPECK * hull.volume
    drawn = Manifold.batch_boolean([solid.manifold for solid in compartments], OpType.Add)
    undrawn = hull.volume - drawn.volume()
    if undrawn < least:
        return []
    for step in PLATING * np.eye(3):
        drawn = drawn.translate(step) + drawn.translate(-step)
    left = hull.manifold - drawn
    whole = undrawn / max(left.volume(), least)
    centreline = float(hull.low[1] + hull.high[1]) / 2
    voids = []
    for between in _between(left, main_bulkheads, parts):
        for void in _connected(between, least):
            sides = void.split_by_plane((0, 1, 0), centreline)
            pieces = [Solid.of(piece) for side in sides for piece in _by_part(side, parts, least / 10)]
            voids.append(Void(Solid.of(void), tuple(pieces), whole))
    return sorted(voids, key=lambda void: (-round(void.solid.volume, 3), *(-void.solid.centroid).round(3)))


def _between(manifold: Any, stations: Sequence[float], parts: Sequence[Solid]) -> Iterator[Any]:
    if stations and parts:
        apart, manifold = manifold.split(union([_around(part) for part in parts]).manifold)
        yield apart
    for x in sorted(stations):
        manifold, aft = manifold.split_by_plane((1, 0, 0), x)
        yield aft
    yield manifold


def _by_part(manifold: Any, parts: Sequence[Solid], least: float) -> Iterator[Any]:
    for part in parts:
        inside, manifold = manifold.split(_around(part).manifold)
        yield from _connected(inside, least)
    yield from _connected(manifold, least)


def _around(part: Solid) -> Solid:
    """Return a box to cut a part out by. A cut along its own shell would leave slivers."""
    low, high = part.low - (PLATING, PLATING, 0), part.high + np.array((PLATING, PLATING, 0))
    return box(*zip(low, high, strict=True))


def _connected(manifold: Any, least: float) -> list[Any]:
    """Return the connected parts. A compartment wholly inside one is a shell of negative volume."""
    shells = manifold.decompose()
    outer = [shell for shell in shells if shell.volume() > least]
    if any(shell.volume() < -least for shell in shells):
        return [shell ^ manifold for shell in outer]
    return outer
