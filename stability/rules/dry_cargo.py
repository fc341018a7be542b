"""46 CFR 174.360: each loading of a dry cargo ship keeps to the curve that its subdivision index gives."""

from dataclasses import replace

from stability.afloat import Afloat
from stability.criteria import Finding, at_least, at_most, failed, rule, unknown, worst_of
from stability.dimensions import dimensions
from stability.rules.curve_tests import gm_of_at_least
from stability.rules.powered_ships import intact_rules
from stability.rules.rule_set import ShipRuleSet
from stability.ship import ship_of
from stability.subdivision.design import PENDING, naming_keys
from stability.subdivision.limit_curve import TRIM_COVERED, LimitCurve, applies, basis, derived_index
from stability.vessel import Vessel

MOST_LIST = 2.0  # degrees. The rule sets no figure, so this only advises.


def _draft_and_trim(afloat: Afloat) -> tuple[float, float]:
    """Regulation 2: at the middle of the subdivision length, and between its terminals."""
    terminals, centreline = basis(afloat.vessel).terminals, dimensions(afloat.vessel).centreline
    aft, forward = (afloat.waterplane.draft_at(x, centreline) for x in terminals)
    return round((aft + forward) / 2, 4), round(forward - aft, 4)


@rule("46cfr174.360", "GM for the subdivision index", "m", band=0.05)
@naming_keys
def least_gm(afloat: Afloat) -> Finding | None:
    """Where two curves cover the trim, it keeps to both."""
    if not applies(afloat.vessel):
        return None
    given, (draft, trim) = basis(afloat.vessel), _draft_and_trim(afloat)
    if afloat.condition.limits_pending:
        return unknown(PENDING)
    curves = zip(derived_index(afloat.vessel).curves, given.off_trim(draft, trim), strict=True)
    covering = [curve for curve, off in curves if off <= TRIM_COVERED * given.ls]
    if not (covering and given.drafts[0] <= draft <= given.drafts[-1]):
        return unknown(f"no curve covers a draft of {draft:.2f} m at a trim of {trim:z.2f} m")
    return worst_of(_keeps_to(afloat, curve, draft) for curve in covering)


def _keeps_to(afloat: Afloat, curve: LimitCurve, draft: float) -> Finding:
    if short := [each for each in curve.criteria if each.passed is False]:
        return failed(f"{short[0].title} is {short[0].attained:.3f}, and {short[0].required:.3f} is required")
    found = gm_of_at_least(ship_of(afloat), curve.least_gm(draft))
    doubts = [str(each.note) for each in curve.criteria if each.passed is None]
    if left_open := ", ".join(sorted(afloat.condition.open)):
        doubts.append(f"the curve is for a ship with {left_open} shut")
    if afloat.casualty:
        doubts.append("the curve is for a ship with nothing flooded")
    return unknown(doubts[0]) if found.passed and doubts else found


@rule("46cfr174.360-draft", "Draft within the GM curve", "m", band=0.03)
@naming_keys
def draft_covered(afloat: Afloat) -> Finding | None:
    if not applies(afloat.vessel):
        return None
    (light, _, deepest), (draft, _) = basis(afloat.vessel).drafts, _draft_and_trim(afloat)
    return worst_of([at_most(draft, deepest), at_least(draft, light, note="the light service draft")])


@rule("46cfr174.360-trim", "Trim away from the GM curve's", "m", band=0.05)
@naming_keys
def trim_covered(afloat: Afloat) -> Finding | None:
    if not applies(afloat.vessel):
        return None
    given = basis(afloat.vessel)
    return at_most(min(given.off_trim(*_draft_and_trim(afloat))), TRIM_COVERED * given.ls)


@rule("46cfr174.360-list", "List, as the GM curve is for none", "deg", band=0.5, advisory=True)
def upright(afloat: Afloat) -> Finding | None:
    return at_most(abs(afloat.waterplane.heel), MOST_LIST) if applies(afloat.vessel) else None


def rules_for(vessel: Vessel) -> ShipRuleSet:
    intact = intact_rules(vessel)
    return replace(intact, afloat=(*intact.afloat, least_gm, draft_covered, trim_covered, upright))
