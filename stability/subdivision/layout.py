"""A passenger vessel below its margin line: the main compartments, and what they hold."""

from bisect import bisect
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from stability.damage.arrangement import TOUCH, per_vessel
from stability.dimensions import dimensions
from stability.solids import Solid, Span
from stability.subdivision.design import Lacking, require_drawn
from stability.subdivision.margin_line import margin_line
from stability.subdivision.sections import bulkheads, sections, undescribed, volume_between
from stability.vessel import Compartment, Vessel

MAIN_BULKHEAD = 0.98  # of the section below the margin line
PEAK = 0.05  # of the LBP: 171.085 puts a collision bulkhead at least so far from the perpendicular


@dataclass(frozen=True, eq=False)
class Layout:
    vessel: Vessel
    hull: Solid
    spaces: Mapping[str, Solid]  # those that reach below the margin line, cut off there
    limits: tuple[float, ...]  # the ends of the hull, and every main and collision bulkhead
    blind_spots: tuple[str, ...]

    @property
    def compartments(self) -> list[Span]:
        """The main ones, from aft. The last is the fore peak."""
        return list(pairwise(self.limits))

    def number_at(self, x: float) -> int:
        return min(max(bisect(self.limits, x), 1), len(self.limits) - 1) - 1

    def names_in(self, span: Span) -> list[str]:
        aft, forward = span
        return [n for n, s in self.spaces.items() if s.low[0] < forward - TOUCH and s.high[0] > aft + TOUCH]

    def volume(self, span: Span, kinds: Collection[str] | None = None) -> float:
        """Of the hull, or of its spaces of these kinds."""
        if kinds is None:
            return volume_between(self.hull, *span)
        return self.weighted(span, lambda space: space.kind in kinds)

    def weighted(self, span: Span, weight: Callable[[Compartment], float]) -> float:
        weights = {name: weight(self.vessel.compartments[name]) for name in self.names_in(span)}
        return sum(
            share * volume_between(self.spaces[name], *span) for name, share in weights.items() if share
        )

    def machinery_space(self) -> Span:
        """Unless it is given: the main compartment with most machinery, and its like on either side."""
        if stated := self.vessel.subdivision.machinery_space:
            return max(stated[0], self.limits[0]), min(stated[1], self.limits[-1])
        spans = self.compartments
        held = [self.volume(span, ["machinery"]) for span in spans]
        if not any(held):
            raise Lacking('subdivision.machinery_space, or any compartment of the kind "machinery"')
        mostly = [volume > self.volume(span) / 2 for volume, span in zip(held, spans, strict=True)]
        first = last = held.index(max(held))
        while first > 1 and mostly[first - 1]:  # a peak holds steering gear or a thruster, not an engine
            first -= 1
        while last < len(spans) - 2 and mostly[last + 1]:
            last += 1
        return spans[first][0], spans[last][1]


@per_vessel
def layout(vessel: Vessel) -> Layout:
    require_drawn(vessel)
    under = margin_line(vessel).beneath
    hull, *solids = under.clip([vessel.envelope, *(space.solid for space in vessel.in_hull.values())])
    spaces = {name: solid for name, solid in zip(vessel.in_hull, solids, strict=True) if solid.volume > 1e-6}
    stated, size = vessel.main_bulkheads, dimensions(vessel)
    stations = bulkheads(hull, spaces.values(), MAIN_BULKHEAD) if stated is None else sorted(set(stated))
    # Whatever lies beyond a collision bulkhead is part of the peak.
    if (collision := vessel.particulars.collision_bulkhead) is not None:
        stations = [x for x in stations if x < collision + TOUCH]
        if stated is not None:  # a list of main bulkheads need not repeat it
            stations = [*(x for x in stations if x < collision - TOUCH), collision]
    else:
        stations = [x for x in stations if x <= size.forward - PEAK * size.length + 1e-6]
    if vessel.subdivision.double_ended:
        stations = [x for x in stations if x >= size.aft + PEAK * size.length - 1e-6]
    aft, forward = float(hull.low[0]), float(hull.high[0])
    limits = (aft, *(x for x in stations if aft + TOUCH < x < forward - TOUCH), forward)
    inside = list(spaces.values())
    blind_spots = *undescribed(hull, inside, limits), *_not_drawn(hull, inside, limits)
    return Layout(vessel, hull, spaces, limits, blind_spots)


def _not_drawn(hull: Solid, spaces: Sequence[Solid], limits: Sequence[float]) -> Iterator[str]:
    """A stated bulkhead may be stepped, or stand on a long double bottom. It cannot be in mid-hold."""
    centres = [(aft + forward) / 2 for aft, forward in pairwise(limits)]
    for x, (aft, forward) in zip(limits[1:-1], pairwise(centres), strict=True):
        if through := [space for space in spaces if space.low[0] < aft and space.high[0] > forward]:
            whole, *opened = (sections(solid, [x])[0].area() for solid in (hull, *through))
            if sum(opened) > whole / 2:
                yield f"main_bulkheads has one at x = {x:g} m, but the compartments run straight through it"
