"""46 CFR Part 171: passenger vessels, in each loading. `subdivision.type_one` judges the bulkheads."""

import math
from dataclasses import fields, replace

from stability.afloat import Afloat
from stability.criteria import Finding, at_least, at_most, failed, lacking, rule, unknown, worst_of
from stability.damage.cases import declared_or
from stability.damage.report import CaseReport
from stability.dimensions import dimensions
from stability.equilibrium import Unsolved
from stability.rules.curve_tests import gm_of_at_least, ship_rule
from stability.rules.damaged import Cases, Findings, over_cases, undeclared_damage
from stability.rules.powered_ships import intact_rules
from stability.rules.rule_set import ShipRuleSet
from stability.ship import Ship, ship_of
from stability.sides import SIDES
from stability.subdivision.design import PENDING, naming_keys, subdivision_draft
from stability.subdivision.flooding import main_compartments, margin_line_reports, wet_if_lowered
from stability.subdivision.margin_line import WET_IF_LOWERED
from stability.subdivision.type_one import BY_DRAFT, type_one
from stability.vessel import Vessel


def _angle_t(ship: Ship) -> float:
    return min(14.0, *(ship.deck_edge_angle(toward) for toward in SIDES))


@ship_rule("46cfr171.050(a)", "GM against passenger heel", "m")
def passenger_heel(ship: Ship) -> Finding:
    """GM ≥ (W/Δ)·(2/3)·b / tan T."""
    given = ship.vessel.subdivision
    if given.passengers is None or given.passenger_offset is None:
        return lacking(
            "subdivision.passengers" if given.passengers is None else "subdivision.passenger_offset"
        )
    if (t := _angle_t(ship)) <= 0:
        return failed("the deck edge is under water")
    lever = given.passengers * given.person_mass / ship.displacement * 2 / 3 * given.passenger_offset
    return gm_of_at_least(ship, lever / math.tan(math.radians(t)))


@rule("46cfr171.050(b)", "GZ at the passenger heel angle", "m", advisory=True)
def ordinary_form(afloat: Afloat) -> Finding | None:
    """GZ at T is at least that GM × sin T. It is a test of form, so the two sides are averaged."""
    found = passenger_heel.check(afloat)
    if found is None or found.required is None:
        return None
    ship = ship_of(afloat)
    t = _angle_t(ship)
    return at_least(sum(side.gz_at(t) for side in ship.sides) / 2, found.required * math.sin(math.radians(t)))


@rule("46cfr171.065-draft", "Subdivision draft", "m", band=0.03)
@naming_keys
def draft(afloat: Afloat) -> Finding:
    limit, size = subdivision_draft(afloat.vessel), dimensions(afloat.vessel)
    found = at_most(round(afloat.waterplane.draft_at(size.amidships, size.centreline), 4), limit)
    return unknown(doubt) if found.passed and (doubt := _doubt_about_the_limit(afloat)) else found


def _doubt_about_the_limit(afloat: Afloat) -> str | None:
    """A draft at which the compartments are too long is no subdivision draft, whatever the file says."""
    if afloat.condition.limits_pending:
        return PENDING
    try:
        design = type_one(afloat.vessel)
    except Unsolved:  # with no model to judge it by, the stated draft stands
        return None
    unmet = (
        each.id for each in design.criteria if each.id in BY_DRAFT and not (each.passed or each.advisory)
    )
    return next(
        (f"at the stated {design.draft:g} m the bulkheads are not shown to meet {id}" for id in unmet), None
    )


@rule("46cfr171.017", "Margin line dry after flooding", "m", band=0.05)
@naming_keys
def margin_line(afloat: Afloat) -> Finding:
    if not afloat.vessel.compartments:
        return lacking("any [[compartment]]")
    return over_cases(
        afloat, declared_or(afloat, main_compartments(afloat)), lambda cases: _dry(afloat, cases)
    )


@rule("46cfr171.017-undeclared", "Flooding cases not declared", "m", band=0.05)
@naming_keys
def undeclared_flooding(afloat: Afloat) -> Finding | None:
    return undeclared_damage(afloat, main_compartments(afloat), _dry) if afloat.vessel.damage_cases else None


def _dry(afloat: Afloat, cases: Cases) -> Findings:
    def finding(report: CaseReport, wet_by_the_rule: bool) -> Finding:
        if report.height is None:
            return failed(str(report.note))
        if report.passed and wet_by_the_rule:
            return unknown(WET_IF_LOWERED)
        return at_least(report.height, 0, note=report.opening)

    return list(map(finding, margin_line_reports(afloat, cases), wet_if_lowered(afloat, cases)))


@rule("46cfr171.060", "Spacing of the bulkheads", "m", advisory=True)
@naming_keys
def bulkheads(afloat: Afloat) -> Finding | None:
    """The design's, so the same in every loading."""
    if afloat.condition.limits_pending:
        return unknown(PENDING)
    binding = [each for each in type_one(afloat.vessel).criteria if not each.advisory]
    worst = worst_of(replace(each, note=f"{each.id}: {each.note or each.title}") for each in binding)
    return worst and Finding(**{field.name: getattr(worst, field.name) for field in fields(Finding)})


def rules_for(vessel: Vessel) -> ShipRuleSet:
    intact = intact_rules(vessel)
    own = (passenger_heel, draft, margin_line, undeclared_flooding, ordinary_form, bulkheads)
    return replace(
        intact, afloat=(*intact.afloat, *own), extents=main_compartments, reports=margin_line_reports
    )
