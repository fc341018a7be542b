"""IMO 2009 MODU Code, chapter 3. Its damage is always generated: declared cases are the CFR's."""

from stability.afloat import Afloat
from stability.criteria import Finding, at_least, at_most, rule
from stability.damage.extents import Extents, any_one_compartment, modu_code, open_to_the_sea
from stability.damage.reserve import Found, Holed, Least, Measure, least_range, least_ratio, uprightness
from stability.damage.survival import KNOTS
from stability.intact import wind_sweep
from stability.rules.common import (
    after_damage,
    area_ratio,
    dry_openings,
    in_every_direction,
    positive_righting,
)
from stability.rules.drilling_units import knots
from stability.rules.rule_set import RuleSet
from stability.vessel import Closure, VesselType


@rule("imo-modu-3.3.1", "IMO: righting over wind area", "", band=0.15, in_wind=True)
def righting_area(afloat: Afloat) -> Finding:
    if afloat.vessel.type is not VesselType.COLUMN_STABILIZED:
        return area_ratio(afloat, knots(afloat), 1.4)
    sweep = wind_sweep(afloat, knots(afloat))
    return in_every_direction(
        afloat, knots(afloat), lambda c: min(c.area_ratio, sweep.ratio_to_downflooding(c)), 1.3
    )


@rule("imo-modu-3.3.1.3", "IMO: righting arm positive", "m")
def righting_moment(afloat: Afloat) -> Finding:
    return positive_righting(afloat, knots(afloat))


@rule("imo-modu-3.4.1", "IMO: openings dry, damaged", "m", band=0.5)
def final_waterline(afloat: Afloat) -> Finding:
    return dry_openings(afloat, modu_code(afloat))


@rule("imo-modu-3.4-residual", "IMO: spare range, flooded", "deg", band=1)
def residual_range(afloat: Afloat) -> Finding:
    """RoS ≥ max(10°, 7° + 1.5·θs) after any one compartment floods. What is attained is the excess."""

    def excess(holed: Holed) -> Found:
        required = max(10, 7 + 1.5 * holed.afloat.waterplane.inclination)
        return least_range(holed._replace(openings=()), 0, less=required)

    return _at_least(afloat, any_one_compartment(afloat), excess, 0)


@rule("imo-modu-3.4.3-heel", "IMO: inclination, damaged", "deg", band=1)
def damaged_inclination(afloat: Afloat) -> Finding:
    return _inclination(afloat, modu_code(afloat), KNOTS, 17)


@rule("imo-modu-3.4.3-dry", "IMO: openings dry, damaged", "m", band=0.5)
def damaged_waterline(afloat: Afloat) -> Finding:
    return dry_openings(afloat, modu_code(afloat))


@rule("imo-modu-3.4.3-4m", "IMO: weathertight to 4 m", "m", band=0.5)
def weathertight_above_it(afloat: Afloat) -> Finding | None:
    if afloat.openings and all(opening.closure is not Closure.NONE for opening in afloat.openings):
        return None
    return dry_openings(afloat, modu_code(afloat), (Closure.NONE,), clearance=4)


@rule("imo-modu-3.4.3-range", "IMO: range, damaged", "deg", band=1)
def damaged_range(afloat: Afloat) -> Finding:
    return _at_least(afloat, modu_code(afloat), lambda holed: least_range(holed, KNOTS), 7)


@rule("imo-modu-3.4.3-reserve", "IMO: righting over wind arm", "", band=0.25)
def damaged_reserve(afloat: Afloat) -> Finding:
    return _at_least(afloat, modu_code(afloat), lambda holed: least_ratio(holed, KNOTS), 2)


@rule("imo-modu-3.4.4-heel", "IMO: inclination, flooded", "deg", band=1)
def flooded_inclination(afloat: Afloat) -> Finding:
    return _inclination(afloat, open_to_the_sea(afloat), 0, 25)


@rule("imo-modu-3.4.4-dry", "IMO: openings dry, flooded", "m", band=0.5)
def flooded_waterline(afloat: Afloat) -> Finding:
    return dry_openings(afloat, open_to_the_sea(afloat), knots=0)


@rule("imo-modu-3.4.4-range", "IMO: range, flooded", "deg", band=1)
def flooded_range(afloat: Afloat) -> Finding:
    return _at_least(
        afloat, open_to_the_sea(afloat), lambda holed: least_range(holed._replace(openings=()), 0), 7
    )


def _at_least(afloat: Afloat, extents: Extents, measure: Measure, required: float) -> Finding:
    return after_damage(
        afloat, extents, measure, lambda it: at_least(it.value, required, toward=it.toward, case=it.case)
    )


def _inclination(afloat: Afloat, extents: Extents, wind: float, limit: float) -> Finding:
    def judge(least: Least) -> Finding:
        return at_most(-least.value, limit, toward=least.toward, case=least.case)

    return after_damage(afloat, extents, lambda holed: uprightness(holed, wind), judge)


def rules_for(type: VesselType) -> RuleSet:
    collision = (
        damaged_inclination,
        damaged_waterline,
        weathertight_above_it,
        damaged_range,
        damaged_reserve,
    )
    damage = {
        VesselType.COLUMN_STABILIZED: (*collision, flooded_inclination, flooded_waterline, flooded_range),
        VesselType.SURFACE: (final_waterline,),
    }.get(type, (final_waterline, residual_range))
    return RuleSet((righting_area, righting_moment, *damage), (), knots, modu_code)
