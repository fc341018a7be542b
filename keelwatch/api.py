"""What `import keelwatch` offers."""

import math
from collections.abc import Collection, Iterable

from stability import curves
from stability.afloat import Afloat
from stability.assessment import Assessment, evaluate
from stability.condition import Condition, Contents, Mode
from stability.criteria import Criterion, Verdict
from stability.curves import RightingCurve, Trim
from stability.equilibrium import Lost, Unsolved
from stability.hydrostatics import Hydrostatics
from stability.hydrostatics import hydrostatics as _hydrostatics
from stability.vessel import Vessel, Weight
from vessel_config import EXAMPLES
from vessel_config.condition_file import load_condition
from vessel_config.errors import Faults, InputError
from vessel_config.vessel_file import load_vessel

__all__ = [
    "EXAMPLES",
    "Assessment",
    "Condition",
    "Contents",
    "Criterion",
    "Hydrostatics",
    "InputError",
    "Lost",
    "Mode",
    "RightingCurve",
    "Unsolved",
    "Verdict",
    "Vessel",
    "Weight",
    "evaluate",
    "hydrostatics",
    "load_condition",
    "load_vessel",
    "righting_curve",
]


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
    for name in flooded:
        faults.known("flood", "compartment", name, vessel.compartments)
    if trim not in tuple(Trim):
        faults.error("trim", f'it is "free" or "fixed", not "{trim}"')
    if not all(abs(heel) <= 180 for heel in heels):
        faults.error("angles", "they must lie between -180 and 180 degrees")
    if not math.isfinite(toward):
        faults.error("toward", "it must be a number of degrees")
    if not 0 <= wind <= 300:
        faults.error("wind", "it must lie between 0 and 300 knots")
    faults.raise_any()
    return curves.righting_curve(Afloat(vessel, condition, flooded), toward, heels, Trim(trim), wind)
