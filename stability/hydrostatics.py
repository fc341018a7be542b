"""Volumes and levels: of the hull at a draft, and of a tank at a sounding."""

from dataclasses import dataclass

import numpy as np

from stability.booklet import Booklet
from stability.buoyancy import Positions, buoyant
from stability.equilibrium import Unsolved
from stability.kernel.cut import Cut, cut, fill
from stability.kernel.frame import Floats, Frame, Vector
from stability.vessel import Compartment, Vessel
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


def hydrostatics(vessel: Vessel, draft: float, positions: Positions | None = None) -> Hydrostatics:
    """The hull floating level at `draft`, with its legs stowed unless their positions are given."""
    if vessel.booklet:
        return _from_booklet(vessel.booklet, draft, vessel.water_density)
    bottom = vessel.envelope.low[2]
    if not bottom < draft < np.inf:
        raise ValueError(f"a draft of {draft:g} m is not above the bottom of the hull, at z = {bottom:g}")
    water = Waterplane.at(0, 0, (0, 0, draft))
    body = buoyant(vessel, positions or {})
    hull = cut(body.shapes, body.hull, water.frame, water.level)
    cof, bm = None, MetacentricRadii(0.0, 0.0)
    if hull.area > 1e-9:
        cof = (hull.area_v / hull.area, -hull.area_u / hull.area, float(draft))
        bm = MetacentricRadii(*(inertia_of(hull).diagonal() / hull.volume).tolist())
    x, y, z = centroid(hull, water.frame).tolist()
    displacement = hull.volume * vessel.water_density
    return Hydrostatics(float(draft), hull.volume, displacement, (x, y, z), hull.area, cof, bm)


def _from_booklet(booklet: Booklet, draft: float, density: float) -> Hydrostatics:
    try:
        row = booklet.at_draft(draft)
    except Unsolved as why:
        raise ValueError(str(why)) from None
    cob, cof, bm = (
        (row.lcb, 0.0, row.kb),
        (row.lcf, 0.0, float(draft)),
        MetacentricRadii(row.km - row.kb, row.bml),
    )
    return Hydrostatics(float(draft), row.volume, row.volume * density, cob, row.area, cof, bm)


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
    space = vessel.compartments[tank]
    if space.table and not space.drawn:
        u, v, w = (volume * np.array(frame) @ space.table.centre(volume)).tolist()
        across, along = space.table.inertia(volume).tolist()
        # The table's centre is for the upright tank. The shift is in its free-surface moments.
        return Cut(np.nan, volume, u, v, w, 0.0, 0.0, 0.0, across, 0.0, along)
    gross = _filled(vessel, tank, volume, frame)
    return gross if space.net == 1 else Cut(gross.level, *(space.net * each for each in gross[1:]))


def _filled(vessel: Vessel, tank: str, volume: float, frame: Frame) -> Cut:
    gross = float(volume) / vessel.compartments[tank].net
    return fill(vessel.shapes, np.array([vessel.bodies[tank]]), np.ones(1), frame, gross, np.nan)


def volume_at_level(vessel: Vessel, tank: str, foot: Vector, level: float, sea: Waterplane) -> float:
    """What a tank holds when a gauge or pipe that rises from `foot` along z reads `level`."""
    space, surface = vessel.compartments[tank], float(np.dot(sea.up, foot)) + level * sea.up[2]
    if space.table:
        return _by_table(vessel, space, sea, surface)
    return _in_solid(vessel, space, sea, surface)


def _in_solid(vessel: Vessel, space: Compartment, sea: Waterplane, surface: float) -> float:
    volume = space.net * cut(vessel.shapes, vessel.bodies[space.name], sea.frame, surface).volume
    return min(max(volume, 0.0), space.capacity)


def _by_table(vessel: Vessel, space: Compartment, sea: Waterplane, surface: float) -> float:
    """The solid only carries the reading to the table: to its pipe, and to an attitude that it covers."""
    table, pipe = space.table, space.sounding_at
    assert table
    heel, trim = table.by_heel.nearest(sea.heel), table.by_trim.nearest(sea.trim)
    covered, level = Waterplane.at(heel, trim, pipe), (surface - float(np.dot(sea.up, pipe))) / sea.up[2]
    held = _in_solid(vessel, space, sea, surface)
    if abs(heel - sea.heel) + abs(trim - sea.trim) > 1e-9 and 0 < held < (1 - 1e-9) * space.capacity:
        level = (_filled(vessel, space.name, held, covered.frame).level - covered.level) / covered.up[2]
    end = min(max(level, float(table.levels[0])), float(table.levels[-1]))
    volume = table.volume(end, heel, trim)
    if abs(end - level) < 1e-9:
        return volume
    # Past either end of the pipe a wedge is out of the table's sight, and the solid shares it out.
    at_end = _in_solid(vessel, space, covered, covered.level + end * covered.up[2])
    if level < end:
        return volume * min(held / at_end, 1.0) if at_end > 0 else 0.0
    room = space.capacity - at_end
    return volume + (space.capacity - volume) * (max(held - at_end, 0.0) / room if room > 1e-9 else 1.0)


def level_at_volume(vessel: Vessel, tank: str, foot: Vector, volume: float, sea: Waterplane) -> float:
    """What that gauge reads for a volume: never less than zero, nor more than the tank's top."""
    space = vessel.compartments[tank]
    top = float(space.solid.high[2] - foot[2])
    if volume <= 0 or volume >= space.capacity:
        return 0.0 if volume <= 0 else top
    if space.table:
        from scipy.optimize import brentq

        def excess(level: float) -> float:
            return volume_at_level(vessel, tank, foot, level, sea) - volume

        top = max(top, space.sounding_at[2] + space.table.depth - foot[2])
        return (
            0.0 if excess(0) >= 0 else top if excess(top) <= 0 else float(brentq(excess, 0, top, xtol=1e-7))
        )
    surface = _filled(vessel, tank, volume, sea.frame).level
    return min(max((surface - float(np.dot(sea.up, foot))) / sea.up[2], 0.0), top)
