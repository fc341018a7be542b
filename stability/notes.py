"""What a verdict takes on trust, said beside it."""

from collections.abc import Iterator

from stability.condition import Condition
from stability.vessel import Vessel, VesselType

MOST_NAMED = 3


def notes_on(vessel: Vessel, condition: Condition) -> Iterator[str]:
    if vessel.type.is_rig:
        unsized = (load for load in condition.deck_cargo if not load.size and load.group != "hook")
        if names := [f'"{load.name}"' for load in unsized if not vessel.envelope.holds(load.at)]:
            more = f" and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else ""
            yield f"A load with no size gets no wind: {', '.join(names[:MOST_NAMED])}{more}."
    if condition.elevated:
        preload = condition.site.preload if condition.site else {}
        unproven = [leg.name for leg in vessel.legs if leg.name not in preload]
        if preload and unproven and "mat" not in preload:
            yield f"No preload is given for {', '.join(unproven)}, so the reaction there is held to none."
        return
    if condition.flooded:
        yield f"Open to the sea: {', '.join(vessel.in_order(condition.flooded))}."
    if (
        not vessel.manual.bottom_damage
        and vessel.type.is_rig
        and vessel.type is not VesselType.COLUMN_STABILIZED
    ):
        yield "As the vessel's manual reads 174.080, the bottom shell is not damaged."
    for excuse in vessel.manual.excused:
        yield f'The damage case "{excuse.case}" is excused by {excuse.approval}.'
