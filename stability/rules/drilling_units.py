"""46 CFR Part 174, subpart C: mobile offshore drilling units."""

from stability.afloat import Afloat
from stability.allowances import as_assumed
from stability.criteria import Finding, at_least, lacking, rule
from stability.damage.extents import subpart_c
from stability.rules.common import area_ratio, footings_press_down, positive_righting
from stability.rules.damaged import dry_openings, undeclared_damage
from stability.rules.rule_set import RuleSet
from stability.transitions import least_gm_between
from stability.vessel import Closure, VesselType

LEAST_GM = 0.05


def knots(afloat: Afloat) -> float:
    """174.055(b)(3)(i) and (ii)."""
    return afloat.wind(100 if afloat.condition.severe_storm else 70)


@rule("46cfr174.040", "Metacentric height", "m", band=0.25)
def metacentric_height(afloat: Afloat) -> Finding:
    return at_least(as_assumed(afloat).gm.least, LEAST_GM)


@rule("46cfr174.040-range", "GM while changing draft", "m", band=0.1, advisory=True)
def metacentric_height_at_other_drafts(afloat: Afloat) -> Finding | None:
    if not (drafts := afloat.vessel.manual.drafts):
        return lacking("manual.drafts") if afloat.vessel.type is VesselType.COLUMN_STABILIZED else None
    gm, draft = least_gm_between(as_assumed(afloat), drafts.values())
    return at_least(gm, LEAST_GM, note=f"at a draft of {draft:.2f} m")


@rule("46cfr174.045(a)", "Righting area over wind area", "", band=0.15, in_wind=True)
def righting_area(afloat: Afloat) -> Finding:
    k = 1.3 if afloat.vessel.type is VesselType.COLUMN_STABILIZED else 1.4
    return area_ratio(afloat, knots(afloat), k)


@rule("46cfr174.045(b)", "Righting arm stays positive", "m")
def righting_moment(afloat: Afloat) -> Finding:
    return positive_righting(afloat, knots(afloat))


@rule("46cfr174.050", "Footings press down", "t", band=100, in_wind=True)
def on_bottom(afloat: Afloat) -> Finding:
    return footings_press_down(afloat, knots(afloat))


@rule("46cfr174.065", "Openings dry after damage", "m", band=0.5)
def final_waterline(afloat: Afloat) -> Finding:
    return dry_openings(afloat, subpart_c(afloat))


@rule("46cfr174.075", "Damage cases not declared", "m", band=0.25)
def compartments_assumed_flooded(afloat: Afloat) -> Finding | None:
    return undeclared_damage(afloat, subpart_c(afloat))


@rule("46cfr174.100(d)", "Weathertight openings dry", "m", band=0.5)
def weathertight_openings(afloat: Afloat) -> Finding | None:
    if afloat.openings and all(opening.closure is Closure.NONE for opening in afloat.openings):
        return None
    return dry_openings(afloat, subpart_c(afloat), (Closure.WEATHERTIGHT,))


RULES = RuleSet(
    afloat=(
        metacentric_height,
        righting_area,
        righting_moment,
        final_waterline,
        weathertight_openings,
        compartments_assumed_flooded,
        metacentric_height_at_other_drafts,
    ),
    elevated=(on_bottom,),
    knots=knots,
    extents=subpart_c,
)
