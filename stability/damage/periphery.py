"""A walk around the outside of a column or hull, noting which compartments lie behind each step."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from stability.kernel.frame import Floats
from stability.solids import Solid, box
from stability.vessel import Compartment

STEPS = 2880
SKIN = 0.03  # m inside the shell, where a compartment that touches it is looked for
MOST_HEIGHTS = 4  # at which one space is looked for, beside its centre
WIDEST_GAP = 0.5  # m: compartments that are drawn no farther apart are neighbours
SLIVER = 2  # steps: bulkheads that are this nearly in line are in line


@dataclass(frozen=True)
class Frontage:
    """Where a compartment lies along the periphery."""

    steps: NDArray[np.bool_]
    perimeter: float
    undrawn: bool = False  # it is a void's

    @property
    def width(self) -> float:
        return float(self.steps.mean() * self.perimeter)

    @property
    def tolerance(self) -> float:
        return 1.01 * self.perimeter / STEPS


def frontages(part: Solid, spaces: Iterable[Compartment], depth: float) -> dict[str, Frontage]:
    """Of the spaces that come within `depth` of the part's sides or ledges, at any height."""
    spaces, outside, found = list(spaces), part.manifold, {}
    x, y, _ = zip(part.low - 1, part.high + 1, strict=True)
    sea = box(x, y, (part.low[2] + SKIN, part.high[2] - SKIN)).manifold - outside
    for space, inside in zip(spaces, part.clip(space.solid for space in spaces), strict=True):
        if inside.volume < 1e-6 or inside.manifold.min_gap(sea, 2 * depth) >= depth - 1e-6:
            continue
        sections = [_Section(outside, inside.manifold, height) for height in _heights(part, inside)]
        sections = [section for section in sections if section.perimeter]
        if frontage := _frontage(sections, depth):
            found[space.name] = replace(frontage, undrawn=space.void is not None)
    return found


class _Section:
    """A space and the shell around it, at one height."""

    def __init__(self, part: Any, space: Any, height: float) -> None:
        self._plan, self.perimeter = space.slice(height), 0.0
        if (outlines := part.slice(height).to_polygons()) and not self._plan.is_empty():
            outermost = max(outlines, key=lambda outline: np.ptp(outline, axis=0).prod())
            self._points, self._inward, self.perimeter = _walk(outermost)

    def behind(self, reaches: Iterable[float]) -> NDArray[np.bool_]:
        """Return the steps from which the space is met, at any of these distances inward."""
        inside = [self._plan.winding_number(self._points + reach * self._inward) for reach in reaches]
        return np.asarray(np.any(inside, axis=0))

    def nearest(self, slack: float) -> NDArray[np.bool_]:
        """Return the steps that are nearest to the space, and those no more than `slack` farther."""
        corners = np.vstack(self._plan.to_polygons())
        distances = np.linalg.norm(self._points[:, None] - corners, axis=2).min(axis=1)
        return np.asarray(distances <= distances.min() + slack)


def _heights(part: Solid, space: Solid) -> list[float]:
    """Return the height of a space's centre, and one in each of the tallest stretches between two steps."""
    low, high = space.low[2], space.high[2]
    levels = np.unique(np.clip(np.r_[part.vertices[:, 2], space.vertices[:, 2]], low, high).round(2))
    if len(levels) <= 2:
        return [float(space.centroid[2])]
    tallest = np.argsort(-np.diff(levels), kind="stable")[:MOST_HEIGHTS]
    return [float(space.centroid[2]), *((levels[tallest] + levels[tallest + 1]) / 2).tolist()]


def _frontage(sections: Sequence[_Section], depth: float) -> Frontage | None:
    """Find where a space touches the shell, and then where it lies behind a narrower one.

    The walk's normals drift, and a section changes with height. So a later look counts only if it
    finds the space well away from where it was found before: it would otherwise cross a sound bulkhead.
    """
    if not sections:
        return None
    perimeter, steps = sections[0].perimeter, np.zeros(STEPS, dtype=bool)
    nearby = min(int(depth / perimeter * STEPS), STEPS // 2)
    for reaches in ([SKIN], np.linspace(depth - SKIN, 0, 6, endpoint=False).tolist()):
        for section in sections:
            if steps.all():
                break
            known = np.convolve(np.tile(steps, 3), np.ones(2 * nearby + 1), "same")[STEPS:-STEPS] > 0
            if ((more := section.behind(reaches)) & ~known).any():
                steps |= more
    if not steps.any():  # it is near a ledge, a well or a corner
        steps = sections[0].nearest(depth / 10)
    return Frontage(steps, perimeter)


def sectors(exposed: Mapping[str, Frontage], narrow: Iterable[str]) -> Iterator[frozenset[str]]:
    """All that lies between two adjacent bulkheads; then each narrow compartment with either neighbour."""
    if not exposed:
        return
    names, steps = np.array(list(exposed)), np.array([frontage.steps for frontage in exposed.values()])

    def behind(step: int) -> frozenset[str]:
        return frozenset(names[steps[:, step % STEPS]].tolist())

    def beside(name: str, start: int, way: int) -> frozenset[str]:
        """What lies behind a step, or behind the first beyond it that a gap in the drawing does not hide."""
        reach = int(WIDEST_GAP / exposed[name].perimeter * STEPS)
        further = (behind(start + way * step) for step in range(reach + 1))
        return behind(start) | next((each for each in further if not each <= undrawn), frozenset())

    undrawn = {name for name, frontage in exposed.items() if frontage.undrawn}
    bulkheads = np.flatnonzero((steps != np.roll(steps, 1, axis=1)).any(axis=0)).tolist() or [0]
    for start, end in zip(bulkheads, [*bulkheads[1:], bulkheads[0] + STEPS], strict=True):
        if end - start > SLIVER and behind(start):
            yield behind(start)
    for name in narrow:
        for end in np.flatnonzero(exposed[name].steps != np.roll(exposed[name].steps, 1)).tolist():
            yield beside(name, end - 1 - SLIVER, -1) | beside(name, end + SLIVER, 1) | {name}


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
