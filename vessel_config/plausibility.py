"""What is allowed in a vessel's file but is probably a slip. None of it stops a calculation."""

from collections.abc import Iterator

import numpy as np

from stability.damage.arrangement import around
from stability.damage.extents import PENETRATION
from stability.rules import selected
from stability.vessel import Vessel, VesselType

Doubt = tuple[str, str]  # a place and a cause
FAR = 5.0  # m from anything solid


def doubts_about(vessel: Vessel) -> Iterator[Doubt]:
    yield from _overlaps(vessel)
    solids = [sail.solid for sail in (*vessel.hull, *vessel.windage)]
    for opening in vessel.openings:
        if not any(
            ((solid.low - FAR <= opening.at) & (opening.at <= solid.high + FAR)).all() for solid in solids
        ):
            yield f'opening "{opening.name}"', f"it is more than {FAR:g} m from the hull and from all windage"
    for space in vessel.compartments.values():
        if (space.kind in ("mud", "brine") or not space.shifts) and space.density == 1.025:
            yield f'compartment "{space.name}"', f"it holds {space.kind} at the density of sea water"
        if space.permeability < 0.3:
            yield (
                f'compartment "{space.name}"',
                f"a permeability of {space.permeability:g} lets hardly any water in",
            )
    for part in vessel.legs:
        if not any(sail.on == part.name for sail in vessel.windage):
            yield f'leg "{part.name}"', "no [[windage]] is on it, so it feels no wind"
    for x in vessel.main_bulkheads or ():
        if not vessel.envelope.low[0] <= x <= vessel.envelope.high[0]:
            yield "main_bulkheads", f"x = {x:g} is outside the hull"
    if vessel.manual.restricted_service and vessel.type is not VesselType.LIFTBOAT:
        yield "service", "it applies only to a liftboat"
    if curves := vessel.manual.allowable_kg:
        for mode in sorted({"operating", "transit", "survival"} - curves.keys()):
            yield (
                "manual.allowable_kg",
                f"there is no curve for {mode}, so KG is not held to one in that mode",
            )
    if selected(vessel) and vessel.type is not VesselType.COLUMN_STABILIZED:
        [exposed] = around(vessel, None, PENETRATION)
        backed = np.any([frontage.steps for frontage in exposed.values()], axis=0).mean() if exposed else 0.0
        if backed < 0.99:
            yield (
                "compartment",
                f"{1 - backed:.0%} of the side shell has no compartment behind it, so is never damaged",
            )


def _overlaps(vessel: Vessel) -> Iterator[Doubt]:
    spaces = list(vessel.compartments.values())
    lows, highs = np.array([s.solid.low for s in spaces]), np.array([s.solid.high for s in spaces])
    for index, space in enumerate(spaces):
        meets = (np.minimum(highs[:index], highs[index]) - np.maximum(lows[:index], lows[index]) > 1e-3).all(
            axis=1
        )
        others = [spaces[other] for other in np.flatnonzero(meets)]
        for other, shared in zip(others, space.solid.clip(other.solid for other in others), strict=True):
            if shared.volume > 1e-3 * min(space.capacity, other.capacity):
                yield f'compartment "{space.name}"', f'it shares {shared.volume:.1f} m³ with "{other.name}"'
