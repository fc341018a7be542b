"""From a condition to a verdict. The live cycle and every command come through here."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from stability.afloat import Afloat, MetacentricHeights
from stability.condition import Condition
from stability.criteria import Criterion, Verdict
from stability.damage.report import CaseReport
from stability.diagram import Diagram
from stability.doubt import Doubts
from stability.equilibrium import Lost, Unsolved
from stability.kernel.frame import Vector
from stability.notes import notes_on
from stability.on_bottom import Footing, footings
from stability.rules import damage_reports, governing_rule_set, rules_for
from stability.strength import Strength, strength
from stability.variable_load import variable_load
from stability.vessel import Vessel


@dataclass(frozen=True)
class Assessment:
    """What could not be found is None: a vessel that sinks has no heel."""

    vessel: str
    condition: str
    mode: str
    verdict: Verdict
    reason: str | None  # why the verdict is not a pass
    displacement: float | None
    cog: Vector | None = None
    drafts: dict[str, float] = field(default_factory=dict)
    heel: float | None = None
    trim: float | None = None
    loll: bool = False
    gm: MetacentricHeights | None = None
    sound_first: str | None = None  # the tank that would do most to settle an unknown verdict
    criteria: tuple[Criterion, ...] = ()
    curve: Diagram | None = None  # in the governing direction
    damage: tuple[CaseReport, ...] = ()  # from worst to best
    footings: tuple[Footing, ...] = ()  # when elevated
    strength: Strength | None = None
    variable_load: float | None = None
    notes: tuple[str, ...] = ()  # what the verdict takes on trust


def evaluate(vessel: Vessel, condition: Condition) -> Assessment:
    """Judge a condition by every rule that binds the vessel. The same input gives the same result."""
    return allow_for_doubt(vessel, condition, estimate(Afloat(vessel, condition)))


def estimate(afloat: Afloat) -> Assessment:
    """The assessment of the best estimate alone. Its fail stands; its pass must still allow for doubt."""
    vessel, condition = afloat.vessel, afloat.condition
    rule_set = governing_rule_set(vessel)
    criteria = tuple(criterion for rule in rules_for(vessel, condition) if (criterion := rule.judge(afloat)))
    result = Assessment(
        vessel.name,
        condition.name,
        condition.mode,
        *verdict_of(criteria),
        afloat.displacement,
        criteria=criteria,
        variable_load=variable_load(vessel, condition),
        notes=tuple(notes_on(vessel, condition)),
    )
    try:
        result = replace(result, cog=afloat.cog)
        if condition.elevated:
            return replace(result, footings=footings(afloat, rule_set.knots(afloat)) if rule_set else ())
        result = replace(result, gm=afloat.gm, loll=afloat.loll)
        water = afloat.waterplane
    except Lost as lost:
        return replace(result, verdict=Verdict.FAIL, reason=f"the vessel {lost}")
    except Unsolved as why:
        return (
            result
            if result.verdict is Verdict.FAIL
            else replace(result, verdict=Verdict.UNKNOWN, reason=str(why))
        )
    if rule_set:
        with suppress(Lost, Unsolved):
            result = replace(result, curve=rule_set.diagram(afloat))
        with suppress(Lost, Unsolved):
            result = replace(result, damage=damage_reports(afloat))
    with suppress(Unsolved):
        if loads := strength(afloat):
            result = replace(result, strength=loads.thinned())
    return replace(result, drafts=afloat.drafts, heel=water.heel, trim=water.trim)


def allow_for_doubt(vessel: Vessel, condition: Condition, best: Assessment) -> Assessment:
    """Give each criterion its worst margin over all that could be aboard."""
    if not condition.in_doubt:
        return best
    rules = [rule for rule in rules_for(vessel, condition) if rule.part_of or not rule.advisory]
    doubts = Doubts(vessel, condition, rules)
    criteria = {criterion.id: criterion for criterion in best.criteria}
    for rule in rules:
        worst, known = doubts.worst(rule), criteria.get(rule.id)
        if worst and known and worst.severity < known.severity:
            likely = known if worst.passed or not known.passed else doubts.with_unexplained(rule) or known
            passed = False if likely.passed is False else True if likely.passed and worst.passed else None
            criteria[rule.id] = replace(worst, passed=passed, estimated_margin=likely.margin)
    verdict, reason = verdict_of(tuple(criteria.values()))
    if best.verdict is not Verdict.PASS and verdict is not Verdict.FAIL:
        verdict, reason = best.verdict, best.reason
    result = replace(best, verdict=verdict, reason=reason, criteria=tuple(criteria.values()))
    if best.verdict is Verdict.PASS and verdict is Verdict.UNKNOWN:
        binding = (rule for rule in rules if rule.id in criteria and not rule.advisory)
        culprit = doubts.culprit(next(rule for rule in binding if not criteria[rule.id].passed))
        if culprit in vessel.compartments:
            return replace(
                result, reason=f"it depends on what is in {culprit}: sound it first", sound_first=culprit
            )
        return replace(result, reason=f"it depends on {culprit or 'where the unexplained weight is'}")
    return result


def verdict_of(criteria: Sequence[Criterion]) -> tuple[Verdict, str | None]:
    binding = [criterion for criterion in criteria if not criterion.advisory]
    if short := [criterion.id for criterion in binding if criterion.passed is False]:
        return Verdict.FAIL, f"short on {', '.join(short)}"
    if open_questions := [criterion for criterion in binding if criterion.passed is None]:
        return Verdict.UNKNOWN, open_questions[0].note
    return (
        (Verdict.PASS, None) if binding else (Verdict.UNKNOWN, "there are no rules for this type of vessel")
    )
