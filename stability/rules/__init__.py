"""A module for each rule, and which of them bind which vessel."""

from dataclasses import replace

from stability.afloat import Afloat
from stability.condition import Condition
from stability.criteria import Rule
from stability.damage.cases import CFR, MODU_CODE, declared
from stability.damage.report import CaseReport, not_calculated, reports_on, worst_first
from stability.rules import (
    as_entered,
    barges,
    dredges,
    drilling_units,
    dry_cargo,
    is_code,
    liftboats,
    modu_code,
    operating_manual,
    passenger,
    supply_vessels,
    tugs,
)
from stability.rules.covered import by_the_booklet
from stability.rules.left_out import whatever_is_left_out
from stability.rules.rule_set import RuleSet
from stability.vessel import DamageCase, Vessel, VesselType

DRILLING_UNITS = (VesselType.COLUMN_STABILIZED, VesselType.SELF_ELEVATING, VesselType.SURFACE)
SHIPS = {
    VesselType.DECK_BARGE: barges.rules_for,
    VesselType.TUG: tugs.rules_for,
    VesselType.OSV: supply_vessels.rules_for,
    VesselType.HOPPER_DREDGE: dredges.rules_for,
    VesselType.DRY_CARGO: dry_cargo.rules_for,
    VesselType.PASSENGER: passenger.rules_for,
}
DEFAULT = CFR


def available(vessel: Vessel) -> dict[str, RuleSet]:
    """By the name that a vessel file selects it with."""
    if vessel.type in DRILLING_UNITS:
        return {DEFAULT: drilling_units.RULES, MODU_CODE: modu_code.rules_for(vessel.type)}
    if vessel.type is VesselType.LIFTBOAT:
        cfr = liftboats.RESTRICTED if vessel.manual.restricted_service else liftboats.UNRESTRICTED
        return {DEFAULT: cfr, MODU_CODE: modu_code.rules_for(vessel.type)}
    if vessel.type in SHIPS:
        return {DEFAULT: SHIPS[vessel.type](vessel), "imo-is": is_code.rules_for(vessel)}
    return {}


def selected(vessel: Vessel) -> list[RuleSet]:
    sets = available(vessel)
    return [sets[name] for name in vessel.manual.rules or [DEFAULT] if name in sets]


def governing_rule_set(vessel: Vessel) -> RuleSet | None:
    """The one whose wind and curves are drawn."""
    return next(iter(selected(vessel)), None)


def rules_for(vessel: Vessel, condition: Condition | None = None) -> tuple[Rule, ...]:
    """Those that bind this condition, or with none given, any condition."""
    sets = selected(vessel)
    by_id = {rule.id: rule for each in sets for rule in each.afloat}  # two sets can cite the same rule
    afloat = (*by_id.values(), *(operating_manual.AFLOAT if sets else ()))
    if vessel.booklet:
        afloat = (*operating_manual.AFLOAT, *map(by_the_booklet, by_id.values()))
    # A set with no test on the bottom, such as the MODU Code's chapter 3, must not leave that unchecked.
    elevated = next((each.elevated for each in [*sets, *available(vessel).values()] if each.elevated), ())
    elevated += operating_manual.ELEVATED if sets else ()
    if condition is None:
        binding = (*as_entered.FLOODED, *afloat, *elevated)
    else:
        binding = elevated if condition.elevated else (*as_entered.FLOODED, *afloat)
    if vessel.legs or vessel.wind_moments:
        binding = tuple(map(whatever_is_left_out, binding))
    return (as_entered.entries, *binding)


def damage_reports(afloat: Afloat, generate: bool = False) -> tuple[CaseReport, ...]:
    """Report on every case of every selected rule, from worst to best. With `generate`, on none declared."""
    sets = selected(afloat.vessel)
    reports = [report for each in sets for report in each.damage_report(afloat, generate)]
    if not generate and not any(each.extents for each in sets):
        reports += (replace(report, advisory=True) for report in reports_on(afloat, declared(afloat).cases))
    if untrue := as_entered.entries.find(afloat):
        reports.append(not_calculated(DamageCase("entries", ()), str(untrue.note)))
    return worst_first(reports)
