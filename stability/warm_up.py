"""Compile or load all of the kernel now, so that no live calculation has to wait for it."""

from stability.afloat import Afloat
from stability.assessment import evaluate
from stability.condition import Condition, Contents, Mode
from stability.curves import Trim, righting_curve
from stability.hydrostatics import hydrostatics
from stability.kernel.wind import SAILS, exposure
from stability.solids import box
from stability.vessel import Closure, Compartment, DamageCase, HullPart, Opening, Vessel, VesselType, Weight
from stability.waterplane import LEVEL
from stability.wind import DRY_BANDS
from stability.windage import exposed


def warm_up() -> None:
    tank = Compartment("tank", box((-1, 1), (-1, 1), (0, 1)), "ballast", 1.0, (0, 0, 0))
    pontoon = Vessel(
        "pontoon",
        VesselType.SURFACE,
        1.0,
        Weight("lightship", 100.0, (0, 0, 1)),
        (HullPart("hull", box((-5, 5), (-5, 5), (0, 3)), "hull"),),
        {"tank": tank},
        (Opening("vent", (0, 4, 3), Closure.NONE),),
        damage_cases=(DamageCase("tank", ("tank",)),),
    )
    condition = Condition("slack", Mode.TRANSIT, {"tank": Contents(2.0, 1.0)})
    hydrostatics(pontoon, 1.0)
    righting_curve(Afloat(pontoon, condition), 90, [5], Trim.FREE, 70)
    evaluate(pontoon, condition)
    exposure(exposed(pontoon, condition), SAILS, LEVEL.frame, 1.0, DRY_BANDS)
