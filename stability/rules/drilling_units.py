"""46 CFR Part 174, subpart C: mobile offshore drilling units afloat."""

from stability.afloat import Afloat
from stability.criteria import Finding, at_least, rule
from stability.rules.common import area_ratio, dry_openings, positive_righting
from stability.vessel import Closure, VesselType

DAMAGE_KNOTS = 50  # 174.055(b)(3)(iii)


def knots(afloat: Afloat) -> float:
    """174.055(b)(3)(i) and (ii)."""
    return 100 if afloat.condition.severe_storm else 70


@rule("46cfr174.040", "Metacentric height", "m", band=0.25)
def metacentric_height(afloat: Afloat) -> Finding:
    return at_least(afloat.gm.least, 0.05)


@rule("46cfr174.045(a)", "Righting area over wind area", "", band=0.15)
def righting_area(afloat: Afloat) -> Finding:
    k = 1.3 if afloat.vessel.type is VesselType.COLUMN_STABILIZED else 1.4
    return area_ratio(afloat, knots(afloat), k)


@rule("46cfr174.045(b)", "Righting arm stays positive", "m")
def righting_moment(afloat: Afloat) -> Finding:
    return positive_righting(afloat, knots(afloat))


@rule("46cfr174.065", "Openings dry after damage", "m", band=0.5)
def final_waterline(afloat: Afloat) -> Finding:
    return dry_openings(afloat, afloat.vessel.damage_cases, DAMAGE_KNOTS)


@rule("46cfr174.100(d)", "Weathertight openings dry", "m", band=0.5)
def weathertight_openings(afloat: Afloat) -> Finding | None:
    if afloat.openings and all(opening.closure is Closure.NONE for opening in afloat.openings):
        return None
    return dry_openings(afloat, afloat.vessel.damage_cases, DAMAGE_KNOTS, (Closure.WEATHERTIGHT,))


RULES = (metacentric_height, righting_area, righting_moment, final_waterline, weathertight_openings)
