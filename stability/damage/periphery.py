"""A walk around the outside of a column or hull, noting which compartments lie behind each step."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stability.kernel.frame import Floats
from stability.solids import Solid
from stability.vessel import Compartment

STEPS = 2880
SKIN = 0.01  # m inside the shell, where a compartment that touches it is looked for
SLIVER = 2  # steps: bulkheads that are this nearly in line are in line


@dataclass(frozen=True)
class Frontage:
    """Where a compartment lies along the periphery."""

    steps: NDArray[np.bool_]
    perimeter: float

    @property
    def width(self) -> float:
        return float(self.steps.mean() * self.perimeter)

    @property
    def tolerance(self) -> float:
        return 1.01 * self.perimeter / STEPS


def frontages(part: Solid, spaces: Iterable[Compartment], depth: float) -> dict[str, Frontage]:
    """Of the compartments that come within `depth` of the part's sides."""
    spaces, outside, found = list(spaces), part.manifold, {}
    for space, inside in zip(spaces, part.clip(space.solid for space in spaces), strict=True):
        if inside.volume < 1e-6:
            continue
        height = inside.centroid[2]
        if not (outlines := outside.slice(height).to_polygons()):
            continue
        points, inward, perimeter = _walk(max(outlines, key=lambda outline: np.ptp(outline, axis=0).prod()))
        plan = inside.manifold.slice(height)
        steps = np.array(plan.winding_number(points + SKIN * inward), dtype=bool)
        if not steps.any():  # it is behind a narrower space
            for reach in np.linspace(depth - SKIN, 0, 6, endpoint=False):
                steps |= np.array(plan.winding_number(points + reach * inward), dtype=bool)
        if steps.any():
            found[space.name] = Frontage(steps, perimeter)
    return found


def sectors(exposed: Mapping[str, Frontage], narrow: Iterable[str]) -> Iterator[frozenset[str]]:
    """All that lies between two adjacent bulkheads; then each narrow compartment with either neighbour."""
    if not exposed:
        return
    names, steps = np.array(list(exposed)), np.array([frontage.steps for frontage in exposed.values()])

    def behind(step: int) -> frozenset[str]:
        return frozenset(names[steps[:, step % STEPS]].tolist())

    bulkheads = np.flatnonzero((steps != np.roll(steps, 1, axis=1)).any(axis=0)).tolist() or [0]
    for start, end in zip(bulkheads, [*bulkheads[1:], bulkheads[0] + STEPS], strict=True):
        if end - start > SLIVER and behind(start):
            yield behind(start)
    for name in narrow:
        for end in np.flatnonzero(exposed[name].steps != np.roll(exposed[name].steps, 1)).tolist():
            yield behind(end - 1 - SLIVER) | behind(end + SLIVER) | {name}


def _walk(outline: Floats) -> tuple[Floats, Floats, float]:
    """Evenly spaced points from dead ahead, and the inward normal at each. The outline is anticlockwise."""
    sides = np.roll(outline, -1, axis=0) - outline
    lengths = np.linalg.norm(sides, axis=1)
    starts, perimeter = np.cumsum(lengths) - lengths, float(lengths.sum())
    y = outline[:, 1] - (outline[:, 1].min() + outline[:, 1].max()) / 2
    ahead = max(np.flatnonzero((y <= 0) & (np.roll(y, -1) > 0)), key=lambda side: outline[side, 0])
    first = starts[ahead] - y[ahead] / sides[ahead, 1] * lengths[ahead]
    distance = (first + (np.arange(STEPS) + 0.5) * perimeter / STEPS) % perimeter
    side = np.searchsorted(starts, distance, side="right") - 1
    along = sides[side] / lengths[side, None]
    return outline[side] + along * (distance - starts[side])[:, None], along[:, ::-1] * (-1, 1), perimeter
