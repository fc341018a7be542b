"""The variable load: what counts against the limit in a vessel's operating manual."""

from functools import lru_cache

from stability.condition import NOT_DECK_LOAD, Condition
from stability.damage.arrangement import spaces_in
from stability.vessel import Vessel, VesselType

USUAL_LINES = ("mooring", "riser")


def variable_load(vessel: Vessel, condition: Condition) -> float:
    """Return its tonnes, with the downward pull of lines."""
    stated = vessel.manual.variable_load
    left_out = (*NOT_DECK_LOAD, *stated.groups_left_out)
    kinds = stated.lines
    if kinds is None:
        kinds = USUAL_LINES if vessel.type.is_rig else ()
    loads = sum(load.mass for load in condition.loads if load.group not in left_out)
    tanks = sum(held.mass for name, held in condition.tanks.items() if name in _tanks_counted(vessel))
    return loads + tanks + sum(max(line.weight, 0.0) for line in condition.lines if line.kind in kinds)


@lru_cache(maxsize=32)
def _tanks_counted(vessel: Vessel) -> frozenset[str]:
    """Unless the manual says: on a rig, all but ballast, preload and a semi's pontoon tanks.

    A ship's limit is on her deck cargo, so of her tanks only those on deck count.
    """
    spaces = vessel.compartments.values()
    if (stated := vessel.manual.variable_load.tanks) is not None:
        return frozenset(space.name for space in spaces if space.name in stated or space.kind in stated)
    if not vessel.type.is_rig:
        return frozenset(space.name for space in spaces if space.on_deck)
    semi = vessel.type is VesselType.COLUMN_STABILIZED
    in_pontoons = {space.name for space in spaces_in(vessel, "footing")} if semi else set()
    return frozenset(space.name for space in spaces if not space.is_ballast) - in_pontoons
