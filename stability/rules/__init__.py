"""A module for each rule, and which of them bind which vessel."""

from stability.criteria import Rule
from stability.rules import drilling_units
from stability.vessel import Vessel, VesselType

DRILLING_UNITS = (VesselType.COLUMN_STABILIZED, VesselType.SELF_ELEVATING, VesselType.SURFACE)


def rules_for(vessel: Vessel) -> tuple[Rule, ...]:
    return drilling_units.RULES if vessel.type in DRILLING_UNITS else ()
