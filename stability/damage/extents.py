"""A rig's damage cases from its geometry, by each rule's extent of damage."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, combinations, product

import numpy as np

from stability.afloat import Afloat, shared
from stability.damage import arrangement
from stability.damage.cases import MODU_CODE, NO_MAIN_BULKHEADS, Extents, Hole, extents_of
from stability.damage.periphery import Frontage, sectors
from stability.vessel import MACHINERY, VesselType

PENETRATION = 1.5  # m
Band = tuple[float, float]  # heights above the present waterline


@shared
def subpart_c(afloat: Afloat) -> Extents:
    vessel = afloat.vessel
    vessel.shaped()
    if vessel.type is not VesselType.COLUMN_STABILIZED:
        mat = (Hole("mat", [space.name]) for space in arrangement.spaces_in(vessel, "mat"))  # 174.080(b)
        return extents_of(
            afloat, [*_between_bulkheads(afloat, PENETRATION, vessel.manual.bottom_damage), *mat]
        )
    band = (-1.5, 1.5)
    footings = [space.name for space in arrangement.spaces_in(vessel, "footing")]
    columns = _in_columns(afloat, band, lambda f: f.width <= f.perimeter / 8 + f.tolerance)  # 174.085(a)
    alone = (Hole("footing", [name]) for name in _in_band(afloat, footings, band))  # 174.085(b)
    holes = [*_across_flats(afloat, columns, _outboard(afloat, band)), *alone]
    return extents_of(afloat, holes, _no_columns(afloat))


@shared
def restricted_liftboat(afloat: Afloat) -> Extents:
    """174.255(b)(4). Its 30 inches reach farther than its 760 mm."""
    return extents_of(afloat, _between_bulkheads(afloat, 0.762, bottom=False))


@shared
def modu_code(afloat: Afloat) -> Extents:
    """MODU Code 3.5."""
    vessel = afloat.vessel
    vessel.shaped()
    holes: list[Hole] = []
    if vessel.type is not VesselType.COLUMN_STABILIZED:
        for role in (None, "mat"):
            for exposed in arrangement.around(vessel, role, PENETRATION):
                narrow = [name for name, f in exposed.items() if f.width < 3 - f.tolerance]
                holes += [Hole(role or "side", flood) for flood in sectors(exposed, narrow)]
        return extents_of(afloat, holes, rule=MODU_CODE)
    columns = arrangement.peripheral_columns(vessel, PENETRATION)
    eighth = max((f.perimeter / 8 for column in columns for f in column.exposed.values()), default=0.0)
    bands = [(low, low + 3) for low in np.linspace(-3, 2, 21).tolist()]  # 3 m high, from −3 m to +5 m
    for band in {_in_band(afloat, vessel.spaces, band): band for band in bands}.values():
        in_columns = _in_columns(afloat, band, lambda f: f.width < f.perimeter / 8 - f.tolerance)
        in_footings = [
            Hole("footing", flood)
            for exposed in arrangement.around(vessel, "footing", PENETRATION)
            for flood in _sectors(afloat, exposed, band, lambda f: f.width < eighth)
        ]
        holes += _across_flats(afloat, in_columns, in_footings, _outboard(afloat, band))
    return extents_of(afloat, holes, _no_columns(afloat), MODU_CODE)


@shared
def any_one_compartment(afloat: Afloat) -> Extents:
    return extents_of(afloat, (Hole("flooding", [name]) for name in afloat.vessel.spaces), rule=MODU_CODE)


@shared
def open_to_the_sea(afloat: Afloat) -> Extents:
    """MODU Code 3.4.4. Every machinery space is taken to have a sea connection."""
    spaces, borders = afloat.vessel.spaces, arrangement.bordering_the_sea(afloat.vessel)
    liable = [name for name in spaces if name in borders or spaces[name].kind in MACHINERY]
    holes = (Hole("flooding", [name]) for name in _in_band(afloat, liable, (-np.inf, 0)))
    return extents_of(afloat, holes, rule=MODU_CODE)


def _between_bulkheads(afloat: Afloat, depth: float, bottom: bool) -> Iterator[Hole]:
    """174.080(a): all at once. Each side alone heels the vessel more, so it is a case too."""
    for zone in arrangement.zones(afloat.vessel, depth):
        doubt = None if zone.stated else NO_MAIN_BULKHEADS
        if bottom:
            yield Hole(zone.name, zone.port | zone.starboard | zone.bottom, doubt=doubt)
        yield Hole(f"{zone.name}, port", zone.port, doubt=doubt)
        yield Hole(f"{zone.name}, starboard", zone.starboard, doubt=doubt)
        yield Hole(f"{zone.name}, sides" if bottom else zone.name, zone.port | zone.starboard, doubt=doubt)


def _in_columns(afloat: Afloat, band: Band, narrow: Callable[[Frontage], bool]) -> list[Hole]:
    return [
        Hole(column.part.name, flood)
        for column in arrangement.peripheral_columns(afloat.vessel, PENETRATION)
        for flood in _sectors(afloat, column.exposed, band, narrow)
    ]


def _outboard(afloat: Afloat, band: Band) -> list[Hole]:
    stacks = arrangement.other_outboard_spaces(afloat.vessel, PENETRATION)
    reached = _in_band(afloat, stacks, band)
    return [Hole("outboard", stacks[name].intersection(reached)) for name in reached]


def _across_flats(afloat: Afloat, *parts: list[Hole]) -> Iterator[Hole]:
    """Yield the holes in each kind of part, and then each two that meet where one part stands on another."""
    yield from chain(*parts)
    for one_kind, other_kind in combinations(parts, 2):
        for one, other in product(one_kind, other_kind):
            pairs = product(one.spaces, other.spaces)
            if any(arrangement.share_a_flat(afloat.vessel, *pair, PENETRATION) for pair in pairs):
                yield Hole(one.place, {*one.spaces, *other.spaces})


def _sectors(
    afloat: Afloat, exposed: dict[str, Frontage], band: Band, narrow: Callable[[Frontage], bool]
) -> Iterator[frozenset[str]]:
    reached = {name: exposed[name] for name in _in_band(afloat, exposed, band)}
    return sectors(reached, (name for name, frontage in reached.items() if narrow(frontage)))


def _in_band(afloat: Afloat, spaces: Iterable[str], band: Band) -> tuple[str, ...]:
    heights = _heights(afloat)
    return tuple(name for name in spaces if heights[name][0] <= band[1] and heights[name][1] >= band[0])


@shared
def _heights(afloat: Afloat) -> dict[str, Band]:
    water = afloat.waterplane
    heights = {name: water.height_of(space.solid.vertices) for name, space in afloat.vessel.spaces.items()}
    return {name: (float(each.min()), float(each.max())) for name, each in heights.items()}


def _no_columns(afloat: Afloat) -> Iterator[str]:
    if not arrangement.peripheral_columns(afloat.vessel, PENETRATION):
        yield 'no hull part has the role "column"'
