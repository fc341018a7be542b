"""What `import keelwatch` offers."""

import math
from collections.abc import Collection, Iterable, Iterator

from keelwatch.advising import Lift, Plan, Readiness, advise, storm_readiness
from keelwatch.subdividing import Subdivision, floodable_length, subdivision
from stability import curves
from stability.afloat import Afloat
from stability.assessment import Assessment
from stability.assessment import evaluate as _evaluate
from stability.condition import Condition, Contents, Line, Mode, Site
from stability.criteria import Criterion, Verdict
from stability.curves import RightingCurve, Trim
from stability.damage.report import CaseReport
from stability.damage.spreading import in_the_end
from stability.equilibrium import Lost, Unsolved
from stability.hydrostatics import Hydrostatics
from stability.hydrostatics import hydrostatics as _hydrostatics
from stability.limits import AllowableKg, Limits
from stability.limits import allowable_kg_curve as _allowable_kg_curve
from stability.limits import limits as _limits
from stability.rules import damage_reports
from stability.subdivision.floodable import FloodableLength
from stability.vessel import Vessel, Weight
from vessel_config import EXAMPLES
from vessel_config.condition_file import check_condition, check_floodable, load_condition
from vessel_config.errors import Faults, InputError
from vessel_config.vessel_file import load_vessel

__all__ = [
    "EXAMPLES",
    "AllowableKg",
    "Assessment",
    "CaseReport",
    "Condition",
    "Contents",
    "Criterion",
    "FloodableLength",
    "Hydrostatics",
    "InputError",
    "Lift",
    "Limits",
    "Line",
    "Lost",
    "Mode",
    "Plan",
    "Readiness",
    "RightingCurve",
    "Site",
    "Subdivision",
    "Unsolved",
    "Verdict",
    "Vessel",
    "Weight",
    "advise",
    "allowable_kg_curve",
    "damage",
    "evaluate",
    "floodable_length",
    "hydrostatics",
    "limits",
    "load_condition",
    "load_vessel",
    "righting_curve",
    "storm_readiness",
    "subdivision",
]


def evaluate(vessel: Vessel, condition: Condition) -> Assessment:
    """Judge a condition by every rule that binds the vessel. The same input gives the same result."""
    return _evaluate(vessel, _checked(vessel, condition))


def limits(
    vessel: Vessel, condition: Condition, deck_load_at: tuple[float, float, float] | None = None
) -> Limits:
    """The allowable KG, the deck load that can still be added, and the limiting wind by direction."""
    return _limits(vessel, _checked(vessel, condition), deck_load_at)


def hydrostatics(vessel: Vessel, draft: float) -> Hydrostatics:
    """The hull floating level at a draft, in metres above the baseline."""
    try:
        return _hydrostatics(vessel, draft)
    except ValueError as error:
        raise Faults(vessel.name).fatal("", str(error)) from None


def righting_curve(
    vessel: Vessel,
    condition: Condition,
    toward: float = 90,
    angles: Iterable[float] = range(0, 61, 5),
    trim: str = "free",
    flood: Collection[str] = (),
    wind: float = 0,
) -> RightingCurve:
    """GZ, trim and the wind's lever at each angle of heel. Raises `Lost` if the vessel cannot float.

    `toward` is the side that goes down, clockwise from the bow. `trim` is "free" or "fixed". `flood`
    names compartments that are open to the sea. `wind` is in knots.
    """
    faults, heels = Faults(vessel.name), [float(angle) for angle in angles]
    flooded = [flood] if isinstance(flood, str) else flood
    check_floodable("flood", flooded, vessel, faults)
    if trim not in tuple(Trim):
        faults.error("trim", f'it is "free" or "fixed", not "{trim}"')
    if not all(abs(heel) <= 180 for heel in heels):
        faults.error("angles", "they must lie between -180 and 180 degrees")
    if not math.isfinite(toward):
        faults.error("toward", "it must be a number of degrees")
    if not 0 <= wind <= 300:
        faults.error("wind", "it must lie between 0 and 300 knots")
    faults.raise_any()
    holed = _afloat(vessel, condition, in_the_end(vessel, condition, flooded))
    return curves.righting_curve(holed, toward, heels, Trim(trim), wind)


def damage(vessel: Vessel, condition: Condition, generate: bool = False) -> tuple[CaseReport, ...]:
    """Every selected rule's damage cases and the declared ones, from worst to best.

    `generate` leaves out the declared ones. Raises `Lost` if the vessel is lost before any damage.
    """
    return damage_reports(_afloat(vessel, condition), generate)


def allowable_kg_curve(
    vessel: Vessel, condition: Condition, drafts: Iterable[float]
) -> Iterator[AllowableKg]:
    """The allowable KG at each level draft, in the condition's mode, as each is found."""
    _afloat(vessel, condition)
    return _allowable_kg_curve(vessel, condition, [hydrostatics(vessel, draft).draft for draft in drafts])


def _afloat(vessel: Vessel, condition: Condition, flooded: Collection[str] = ()) -> Afloat:
    if condition.elevated:
        raise Faults(condition.name).fatal("mode", "this is only for a vessel afloat, and it is elevated")
    return Afloat(vessel, _checked(vessel, condition), flooded)


def _checked(vessel: Vessel, condition: Condition) -> Condition:
    check_condition(condition, vessel, Faults(f'the condition "{condition.name}"'))
    return condition
