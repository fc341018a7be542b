"""Figures of the wrong size, as when they are typed in one unit and read in another."""

import math

import numpy as np

from stability.booklet import Booklet, Upright
from stability.vessel import Vessel
from vessel_config.measures import METRES, VOLUMES
from vessel_config.plausibility import Doubts

LIQUIDS = {  # t/m³
    **dict.fromkeys(("ballast", "preload", "drill-water", "fresh-water", "potable-water"), (0.98, 1.25)),
    **dict.fromkeys(("fuel", "lube-oil", "base-oil"), (0.7, 1.015)),
    **dict.fromkeys(("mud", "brine"), (0.8, 2.9)),
}
SLIPS = {
    "feet and metres": 1 / METRES["ft"],
    "inches and metres": 1 / METRES["in"],
    "centimetres and metres": 100,
    "barrels and m³": 1 / VOLUMES["bbl"],
    "ft³ and m³": 1 / VOLUMES["ft3"],
    "gallons and m³": 1 / VOLUMES["gal"],
    "a unit and its thousandth": 1000,
}


def slip(ratio: float, among: str = "") -> str:
    """A sentence on the two units that differ by about this ratio, if there are any."""
    for units, factor in SLIPS.items():
        if (
            ratio > 0
            and (among in units or factor == 1000)
            and abs(abs(math.log(ratio)) - math.log(factor)) < 0.08
        ):
            return f". That is the ratio between {units}"
    return ""


def of_magnitudes(vessel: Vessel) -> Doubts:
    yield from _of_the_hull(vessel)
    yield from _of_contents(vessel)
    yield from _of_the_manual(vessel)
    if vessel.booklet:
        yield from _of_the_booklet(vessel, vessel.booklet)


def _of_the_hull(vessel: Vessel) -> Doubts:
    hull, light = vessel.envelope, vessel.lightship
    size, buoyancy = hull.high - hull.low, hull.volume * vessel.water_density
    if not 5 <= size.max() <= 500:
        yield "hull", f"it is {size.max():.4g} m long. Check its units"
    mass = light.mass + sum(part.mass for part in vessel.movables.values())
    if not 0.03 <= mass / buoyancy <= 0.9:
        yield (
            "lightship",
            f"it weighs {mass:.6g} t, and the whole hull buoys {buoyancy:.6g} t. Check the units of both",
        )
    # A lightship's centre is near the middle in plan, though legs can hold it high above the hull.
    low, high = hull.low + size * (0.2, 0.3, 0), hull.high - size * (0.2, 0.3, 0)
    high[2] += size[1] / 2
    for axis in np.flatnonzero((light.at < low) | (light.at > high)):
        reach = f"the hull runs from {hull.low[axis]:.4g} to {hull.high[axis]:.4g}"
        yield (
            "lightship",
            f"its {'xyz'[axis]} is {light.at[axis]:.4g} m, and {reach}. Check the origin and units",
        )


def _of_contents(vessel: Vessel) -> Doubts:
    for space in vessel.compartments.values():
        place, (least, most) = f'compartment "{space.name}"', LIQUIDS.get(space.kind, (0.1, 10))
        if space.density == 1.025 and (most < 1.025 or space.kind in ("mud", "brine") or not space.shifts):
            yield place, f"it holds {space.kind} at the density of sea water"
        elif not least <= space.density <= most:
            yield place, f"{space.density:.4g} t/m³ is no density for {space.kind}"
        if (used := vessel.permeability(space)) > space.permeability:
            yield place, f"the rule allows {space.kind} no permeability below {used:g}, so that is used"
        elif space.permeability < 0.3:
            yield place, f"a permeability of {space.permeability:g} lets hardly any water in"


def _of_the_manual(vessel: Vessel) -> Doubts:
    manual, top = vessel.manual, float(vessel.envelope.high[2])
    drafts = {
        "drafts": manual.drafts.values(),
        "max_draft": [manual.max_draft or 0],
        "allowable_kg": [draft for curve in manual.allowable_kg.values() for draft, _ in curve],
        "minimum_gm": [draft for draft, _ in manual.minimum_gm or ()],
    }
    for key, stated in drafts.items():
        if (deepest := max(stated, default=0)) > max(top, 0):
            yield f"manual.{key}", f"a draft of {deepest:g} m is above the top of the hull, at {top:.4g} m"


def _of_the_booklet(vessel: Vessel, booklet: Booklet) -> Doubts:
    hull, curves = vessel.envelope, booklet.hydrostatics
    (length, breadth, _), even = hull.high - hull.low, int(np.abs(curves.trims).argmin())
    rows = curves.tables[even]
    row = Upright(*rows[len(rows) // 2].tolist())
    if not 0.1 <= (block := row.volume / (length * breadth * max(row.draft, 1e-9))) <= 1.1:
        yield "booklet.hydrostatics", f"its block coefficient would be {block:.3g}. Check its units"
    if abs(row.lcb - hull.centroid[0]) > 0.15 * length:
        yield (
            "booklet.hydrostatics",
            f"its LCB, at x = {row.lcb:.4g} m, is far from amidships. Check x_origin",
        )
    if (cross := booklet.cross_curves) and (heel := booklet.heels[0]) <= 15:
        table = cross.tables[int(np.abs(cross.trims).argmin())]
        key, kn, *_ = table[len(table) // 2].tolist()
        upright = np.interp(key, rows[:, 0 if cross.by_volume else 1], rows[:, Upright._fields.index("km")])
        if abs(kn - (expected := upright * math.sin(math.radians(heel)))) > 0.1 * expected:
            yield (
                "booklet.cross_curves",
                f"KN at {heel:g}° is {kn:.3f} m, and KM gives {expected:.3f} m. Check units and pole",
            )
