"""How a rule is judged over its damage cases."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from stability.afloat import Afloat, shared
from stability.criteria import Finding, Rule, at_least, failed, lacking, unknown, unsettled, worst_of
from stability.damage.cases import Extents, declared_or, undeclared
from stability.damage.survival import KNOTS, NOT_WATERTIGHT, Survival, survivals
from stability.vessel import Closure, DamageCase

Cases = tuple[DamageCase, ...]
Findings = Sequence[Finding | None]  # one for each case, and None where there is nothing to judge
NO_OPENINGS = "any [[opening]] that water could get through"


def over_cases(afloat: Afloat, extents: Extents, judge: Callable[[Cases], Findings]) -> Finding:
    """Return the worst finding. A case that rests on what the model leaves out can only make it unknown."""
    if not extents.cases:
        return unknown(
            "; ".join(extents.blind_spots) or "no compartment lies within the rule's extent of damage"
        )
    judged = zip(extents.cases, judge(extents.cases), strict=True)
    findings = {case: replace(finding, case=case.name) for case, finding in judged if finding}
    certain = worst_of(finding for case, finding in findings.items() if not case.doubt)
    if certain and certain.passed is False:
        return certain
    if not (worst := worst_of(findings.values())):
        return (
            unknown("every opening leads into a flooded space") if afloat.openings else lacking(NO_OPENINGS)
        )
    if worst.passed is False:
        doubts = (str(case.doubt) for case, finding in findings.items() if finding.passed is False)
        first, *others = dict.fromkeys(doubts)
        more = f"; `damage` lists {len(others)} more" if others else ""
        return unsettled(certain, f"{first}{more}")
    if worst.passed and extents.blind_spots:
        return unknown("; ".join(extents.blind_spots[:3]))
    return worst


@dataclass(frozen=True)
class DamageRule(Rule):
    """A rule that can also say what it finds in each case."""

    each: Callable[[Afloat, Cases], Findings] = lambda _afloat, _cases: ()


def damage_rule(
    id: str, title: str, unit: str, band: float, extents: Callable[[Afloat], Extents]
) -> Callable[[Callable[[Afloat, Cases], Findings]], DamageRule]:
    def made(judge: Callable[[Afloat, Cases], Findings]) -> DamageRule:
        each = shared(judge)

        def check(afloat: Afloat) -> Finding:
            return over_cases(afloat, extents(afloat), lambda cases: each(afloat, cases))

        return DamageRule(id, title, unit, band, False, False, check, each=each)

    return made


def heights_of_openings(
    afloat: Afloat,
    cases: Cases,
    closures: tuple[Closure, ...] = NOT_WATERTIGHT,
    clearance: float = 0.0,
    knots: float = KNOTS,
) -> Findings:
    """After each damage, and with the wind from any direction, the waterline stays below the openings."""

    def finding(after: Survival) -> Finding | None:
        if after.lost:
            return failed(f"the vessel {after.lost}")
        if after.unsolved:
            return unknown(after.unsolved)
        if math.isinf(after.height):
            return None
        return at_least(after.height, clearance, toward=after.toward, opening=after.opening)

    return [finding(after) for after in survivals(afloat, cases, knots, closures)]


def dry_openings(
    afloat: Afloat, generated: Extents, closures: tuple[Closure, ...] = NOT_WATERTIGHT
) -> Finding:
    """In the declared cases, or with none, in the rule's."""
    extents = declared_or(afloat, generated)
    return over_cases(afloat, extents, lambda cases: heights_of_openings(afloat, cases, closures))


def undeclared_damage(
    afloat: Afloat, generated: Extents, judge: Callable[[Afloat, Cases], Findings] = heights_of_openings
) -> Finding | None:
    """Declared cases excuse none of the rule's own, so those that they miss are judged as well."""
    missed = undeclared(afloat, generated)
    if not (missed.cases or missed.blind_spots):
        return None
    return over_cases(afloat, missed, lambda cases: judge(afloat, cases))
