"""Where floodwater goes from the spaces that are holed."""

from collections.abc import Iterable

from stability.condition import Condition
from stability.particulars import Duct
from stability.vessel import Vessel


def spread(
    vessel: Vessel, condition: Condition, holed: Iterable[str], ducts: Iterable[Duct] = ()
) -> tuple[str, ...]:
    """Return these spaces, and all in the hull that open doors, hatches and these ducts join to them."""
    ways = [door.between for door in vessel.doors if door.name in condition.open]
    ways += [duct.between for duct in ducts]
    spaces = list(dict.fromkeys(holed))
    for space in spaces:  # it grows as we go
        spaces += {far for pair in ways if space in pair for far in pair}.difference(spaces)
    return vessel.in_order(name for name in spaces if not vessel.space(name).on_deck)


def open_ducts(vessel: Vessel) -> list[Duct]:
    return [duct for duct in vessel.particulars.ducts if not duct.valve]


def in_the_end(vessel: Vessel, condition: Condition, holed: Iterable[str]) -> tuple[str, ...]:
    """Return all that is flooded once every duct with no valve has let the water through."""
    return spread(vessel, condition, holed, open_ducts(vessel))
