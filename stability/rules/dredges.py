"""46 CFR Part 174, subpart I: hopper dredges with working freeboard assignments."""

from collections.abc import Iterator
from functools import lru_cache

from stability.afloat import Afloat, shared
from stability.criteria import Finding, at_least, at_most, lacking, rule, worst_of
from stability.damage.cases import Extents
from stability.damage.collision import side_damage
from stability.damage.outcomes import Assumed, Outcome
from stability.dimensions import dimensions
from stability.hoppers import hoppers_of
from stability.rules import part_170, spoil, surviving
from stability.rules.rule_set import ShipRuleSet
from stability.rules.surviving import Standard, Test
from stability.vessel import Vessel

EQUALIZING = 15.0  # minutes: 174.325(b)


@rule("46cfr174.310(c)(1)", "Density of the spoil", "t/m³")
def spoil_density(afloat: Afloat) -> Finding:
    vessel = afloat.vessel
    if not hoppers_of(vessel):
        return lacking('any [[compartment]] of the kind "hopper"')
    if (heaviest := vessel.particulars.dredge.max_spoil_density) is None:
        return lacking("dredge.max_spoil_density")
    held = (afloat.condition.contents(vessel, name) for name in hoppers_of(vessel))
    return at_most(max((each.density for each in held if each.volume), default=0), heaviest)


@rule("46cfr174.310(c)(2)", "Working freeboard", "")
def working_freeboard(afloat: Afloat) -> Finding | None:
    """This only asks for it. It bounds her draft, and her damage is measured from its waterline."""
    return lacking("manual.freeboard") if dimensions(afloat.vessel).deepest is None else None


@shared
def extents(afloat: Afloat) -> Extents:
    """174.315: anywhere along the length, a bulkhead included."""
    size, hull = dimensions(afloat.vessel), afloat.vessel.shaped()
    length, inboard = min(size.length ** (2 / 3) / 3, 14.5), min(size.breadth / 5, 11.5)
    return side_damage(afloat, length, inboard, [(round(hull.low[0], 3), round(hull.high[0], 3))])


def why_spoil_stays(vessel: Vessel) -> Iterator[str]:
    """Each condition of 174.330 that the dredge's means of jettisoning does not meet."""
    if (means := vessel.particulars.dredge.jettison) is None:
        return
    if means.minutes > 2:
        yield f"it takes {means.minutes:g} minutes to open, and 2 are allowed"
    if not means.from_bridge:
        yield "it cannot be worked from the bridge"
    if not means.symmetric:
        yield "it could drop the spoil from one side alone"
    if means.by == "split-hull" and not means.dumps_freely:
        yield "it has not been shown to dump without bridging"
    if means.by == "bottom-doors" and (means.door_area or 0) < (least := 0.3 * _plan_area(vessel)):
        yield f"its doors open {means.door_area:g} m², and 30% of the hoppers' plan is {least:.1f} m²"


@lru_cache(maxsize=8)
def _plan_area(vessel: Vessel) -> float:
    solids = (vessel.compartments[name].solid for name in hoppers_of(vessel))
    return sum(float(solid.manifold.project().area()) for solid in solids)


def assumed(afloat: Afloat) -> Assumed:
    vessel = afloat.vessel
    drops = vessel.particulars.dredge.jettison and not any(why_spoil_stays(vessel))
    return Assumed(EQUALIZING, frozenset(hoppers_of(vessel) if drops else ()))


def _loadings(afloat: Afloat) -> dict[str, Afloat]:
    return {"spoil jettisoned": afloat} if assumed(afloat).opened else spoil.loadings(afloat)


def _heel_in_stages(outcome: Outcome) -> Finding:
    return at_most(max(abs(water.heel) for water in outcome.stages), 30)


def _dry_in_stages(outcome: Outcome) -> Finding | None:
    """The heel is within the downflooding angle for as long as every opening is above the water."""
    lowest = filter(None, map(outcome.lowest_opening, outcome.stages))
    return worst_of(at_least(height, 0, opening=opening.name) for opening, height in lowest)


def _upright_gm(outcome: Outcome) -> Finding:
    return at_least(outcome.afloat.gm.transverse, 0.0508)  # 2 inches, which is more than 50 mm


SURVIVAL = Standard(
    (
        Test("46cfr174.320(a)", "Heel in each stage of flooding", "deg", 1, _heel_in_stages),
        Test("46cfr174.320(a)-dry", "Openings dry in each stage", "m", 0.1, _dry_in_stages),
        Test("46cfr174.320(b)", "Openings dry after damage", "m", 0.1, surviving.final_waterline),
        Test("46cfr174.320(c)(1)", "Range after damage", "deg", 0.5, surviving.positive_range),
        Test("46cfr174.320(c)(2)", "GZ after damage", "m", 0.02, surviving.righting_arm),
        Test("46cfr174.320(d)", "Weathertight range, damaged", "deg", 0.5, surviving.weathertight_range),
        Test("46cfr174.320(e)", "GM after damage", "m", 0.05, _upright_gm),
    ),
    extents,
    assumed,
    _loadings,
)


def rules_for(vessel: Vessel) -> ShipRuleSet:
    intact = map(spoil.over_the_range_of_spoil, (*part_170.POWERED, *part_170.unusual_form(vessel)))
    rules = (spoil_density, working_freeboard, *intact, *SURVIVAL.rules("46cfr174.315"))
    return ShipRuleSet(rules, extents=extents, reports=SURVIVAL.reports)
