"""46 CFR Part 174, subpart H: liftboats. Where its metric and US figures disagree, the stricter stands."""

from dataclasses import replace

from stability.afloat import Afloat
from stability.allowances import as_assumed
from stability.criteria import Finding, at_least, lacking, rule
from stability.damage.extents import restricted_liftboat
from stability.freeboard import freeboard_amidships
from stability.rules import drilling_units
from stability.rules.common import area_ratio, footings_press_down, in_every_direction, positive_righting
from stability.rules.damaged import dry_openings, undeclared_damage
from stability.rules.rule_set import RuleSet
from stability.transitions import least_gm_while_jacking

FOOT = 0.3048


def knots(afloat: Afloat) -> float:
    """174.255(a)(2) afloat, and (c) on the bottom."""
    normal, severe = (70, 100) if afloat.condition.elevated else (60, 70)
    return afloat.wind(severe if afloat.condition.severe_storm else normal)


@rule("46cfr174.255(a)(1)(i)", "Righting area over wind area", "", band=0.15, in_wind=True)
def righting_area(afloat: Afloat) -> Finding:
    return area_ratio(afloat, knots(afloat), 1.4)


@rule("46cfr174.045(b)", "Righting arm stays positive", "m")
def righting_moment(afloat: Afloat) -> Finding:
    return positive_righting(afloat, knots(afloat))


@rule("46cfr174.255(a)(1)(ii)", "Range beyond the wind heel", "deg", band=1, in_wind=True)
def range_of_stability(afloat: Afloat) -> Finding:
    return in_every_direction(afloat, knots(afloat), lambda curve: curve.range_beyond_wind, 10)


@rule("46cfr174.255(a)(1)(iii)", "Residual righting energy", "m·deg", band=0.3, in_wind=True)
def residual_energy(afloat: Afloat) -> Finding:
    found = in_every_direction(afloat, knots(afloat), lambda curve: curve.residual_area, 5 * FOOT)
    return replace(found, note="5 ft·deg is required; the rule's 0.003 m·rad is only 0.17 m·deg")


@rule("46cfr174.255(a)(3)", "Metacentric height", "m", band=0.25)
def metacentric_height(afloat: Afloat) -> Finding:
    return at_least(as_assumed(afloat).gm.least, FOOT)  # not 300 mm


@rule("46cfr174.255(a)(3)-range", "GM while jacking", "m", band=0.1, advisory=True)
def metacentric_height_while_jacking(afloat: Afloat) -> Finding:
    if not afloat.vessel.legs:
        return lacking("any [[leg]]")
    return at_least(least_gm_while_jacking(as_assumed(afloat)), FOOT)


@rule("46cfr174.255(b)(1)", "Openings dry after damage", "m", band=0.15)
def final_waterline(afloat: Afloat) -> Finding:
    return dry_openings(afloat, restricted_liftboat(afloat))


@rule("46cfr174.255(b)(4)", "Damage cases not declared", "m", band=0.1)
def compartments_assumed_flooded(afloat: Afloat) -> Finding | None:
    return undeclared_damage(afloat, restricted_liftboat(afloat))


@rule("46cfr174.255(c)", "Footings press down", "t", band=10, in_wind=True)
def on_bottom(afloat: Afloat) -> Finding:
    return footings_press_down(afloat, knots(afloat))


@rule("46cfr174.260", "Freeboard amidships", "m", band=0.05)
def freeboard(afloat: Afloat) -> Finding:
    return at_least(freeboard_amidships(afloat), max(afloat.vessel.manual.freeboard or 0, 0.610))


UNRESTRICTED = replace(drilling_units.RULES, afloat=(*drilling_units.RULES.afloat, freeboard))  # 174.250
RESTRICTED = RuleSet(
    afloat=(
        metacentric_height,
        righting_area,
        righting_moment,
        range_of_stability,
        residual_energy,
        final_waterline,
        freeboard,
        compartments_assumed_flooded,
        metacentric_height_while_jacking,
    ),
    elevated=(on_bottom,),
    knots=knots,
    extents=restricted_liftboat,
)
