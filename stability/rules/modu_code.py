"""IMO 2009 MODU Code, chapter 3. Its damage is always generated: declared cases are the CFR's."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from stability.afloat import Afloat
from stability.criteria import Finding, at_least, at_most, failed, rule, unknown
from stability.damage.cases import MODU_CODE, Extents
from stability.damage.extents import any_one_compartment, modu_code, open_to_the_sea
from stability.damage.report import CaseReport, listed, reports_on
from stability.damage.reserve import (
    Found,
    Holed,
    Least,
    Measure,
    least_of_each,
    least_range,
    least_ratio,
    uprightness,
)
from stability.damage.survival import KNOTS
from stability.intact import wind_sweep
from stability.rules.common import area_ratio, in_every_direction, positive_righting
from stability.rules.damaged import Cases, DamageRule, Findings, damage_rule, heights_of_openings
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


@damage_rule("imo-modu-3.4.1", "IMO: openings dry, damaged", "m", 0.5, modu_code)
def final_waterline(afloat: Afloat, cases: Cases) -> Findings:
    return heights_of_openings(afloat, cases)


@damage_rule("imo-modu-3.4-residual", "IMO: spare range, flooded", "deg", 1, any_one_compartment)
def residual_range(afloat: Afloat, cases: Cases) -> Findings:
    """RoS ≥ max(10°, 7° + 1.5·θs) after any one compartment floods. What is attained is the excess."""

    def excess(holed: Holed) -> Found:
        required = max(10, 7 + 1.5 * holed.afloat.waterplane.inclination)
        return least_range(holed._replace(openings=()), 0, less=required)

    return _at_least(afloat, cases, excess, 0)


@damage_rule("imo-modu-3.4.3-heel", "IMO: inclination, damaged", "deg", 1, modu_code)
def damaged_inclination(afloat: Afloat, cases: Cases) -> Findings:
    return _inclination(afloat, cases, KNOTS, 17)


@damage_rule("imo-modu-3.4.3-dry", "IMO: openings dry, damaged", "m", 0.5, modu_code)
def damaged_waterline(afloat: Afloat, cases: Cases) -> Findings:
    return heights_of_openings(afloat, cases)


@damage_rule("imo-modu-3.4.3-4m", "IMO: weathertight to 4 m", "m", 0.5, modu_code)
def weathertight_above_it(afloat: Afloat, cases: Cases) -> Findings:
    return heights_of_openings(afloat, cases, (Closure.NONE,), clearance=4)


@damage_rule("imo-modu-3.4.3-range", "IMO: range, damaged", "deg", 1, modu_code)
def damaged_range(afloat: Afloat, cases: Cases) -> Findings:
    return _at_least(afloat, cases, lambda holed: least_range(holed, KNOTS), 7)


@damage_rule("imo-modu-3.4.3-reserve", "IMO: righting over wind arm", "", 0.25, modu_code)
def damaged_reserve(afloat: Afloat, cases: Cases) -> Findings:
    return _at_least(afloat, cases, lambda holed: least_ratio(holed, KNOTS), 2)


@damage_rule("imo-modu-3.4.4-heel", "IMO: inclination, flooded", "deg", 1, open_to_the_sea)
def flooded_inclination(afloat: Afloat, cases: Cases) -> Findings:
    return _inclination(afloat, cases, 0, 25)


@damage_rule("imo-modu-3.4.4-dry", "IMO: openings dry, flooded", "m", 0.5, open_to_the_sea)
def flooded_waterline(afloat: Afloat, cases: Cases) -> Findings:
    return heights_of_openings(afloat, cases, knots=0)


@damage_rule("imo-modu-3.4.4-range", "IMO: range, flooded", "deg", 1, open_to_the_sea)
def flooded_range(afloat: Afloat, cases: Cases) -> Findings:
    return _at_least(afloat, cases, lambda holed: least_range(holed._replace(openings=()), 0), 7)


def _at_least(afloat: Afloat, cases: Cases, measure: Measure, required: float) -> Findings:
    found = least_of_each(afloat, cases, measure, required)
    return [_no_value(least) or at_least(least.value, required, toward=least.toward) for least in found]


def _inclination(afloat: Afloat, cases: Cases, wind: float, limit: float) -> Findings:
    found = least_of_each(afloat, cases, lambda holed: uprightness(holed, wind), -limit)
    return [_no_value(least) or at_most(-least.value, limit, toward=least.toward) for least in found]


def _no_value(least: Least) -> Finding | None:
    if least.lost:
        return failed(f"the vessel {least.lost}")
    return unknown(least.unsolved) if least.unsolved else None


def _if_any_is_unprotected(rule: DamageRule) -> DamageRule:
    def check(afloat: Afloat) -> Finding | None:
        if afloat.openings and all(opening.closure is not Closure.NONE for opening in afloat.openings):
            return None
        return rule.check(afloat)

    return replace(rule, check=check)


@dataclass(frozen=True)
class Damage:
    """One kind of damage, and the rules that each of its cases must meet."""

    extents: Callable[[Afloat], Extents]
    rules: tuple[DamageRule, ...]
    knots: float = 0.0
    judges_openings: bool = True

    def reports(self, afloat: Afloat, cases: Cases) -> list[CaseReport]:
        by_case = zip(*(rule.each(afloat, cases) for rule in self.rules), strict=True)
        return list(map(self._report, reports_on(afloat, cases, self.knots), by_case))

    def _report(self, lying: CaseReport, findings: Findings) -> CaseReport:
        judged = [(rule.id, found) for rule, found in zip(self.rules, findings, strict=True) if found]
        if not self.judges_openings:
            lying = replace(lying, passed=True, height=None, opening=None, toward=None, note=None)
        if short := [(id, found) for id, found in judged if found.passed is False]:
            lost = next((found.note for _, found in short if found.margin is None), None)
            return replace(lying, passed=False, note=lost or f"short on {', '.join(id for id, _ in short)}")
        if no_answer := [found.note for _, found in judged if found.passed is None]:
            return replace(lying, passed=None, note=no_answer[0])
        return lying


@dataclass(frozen=True)
class ModuCode(RuleSet):
    damages: Sequence[Damage] = ()

    def damage_report(self, afloat: Afloat, generate: bool = False) -> Iterator[CaseReport]:
        for damage in self.damages:
            reports = listed(afloat, damage.extents(afloat), damage.reports)
            yield from (replace(report, rule=MODU_CODE) for report in reports)


def rules_for(type: VesselType) -> RuleSet:
    side = Damage(modu_code, (final_waterline,), KNOTS)
    damages = [side, Damage(any_one_compartment, (residual_range,), judges_openings=False)]
    if type is VesselType.SURFACE:
        damages = [side]
    if type is VesselType.COLUMN_STABILIZED:
        clear = _if_any_is_unprotected(weathertight_above_it)
        collision = (damaged_inclination, damaged_waterline, clear, damaged_range, damaged_reserve)
        flooding = (flooded_inclination, flooded_waterline, flooded_range)
        damages = [Damage(modu_code, collision, KNOTS), Damage(open_to_the_sea, flooding)]
    rules = (righting_area, righting_moment, *(rule for damage in damages for rule in damage.rules))
    return ModuCode(rules, (), knots, None, damages[0].reports, damages)
