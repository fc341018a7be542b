"""46 CFR 174.045(d): how long it would take to reach the severe-storm condition from here."""

from dataclasses import dataclass, replace

from stability.afloat import Afloat
from stability.ballasting.goal import Goal
from stability.ballasting.plan import Outfit, Plan
from stability.ballasting.planner import advise
from stability.ballasting.target import without
from stability.condition import Condition, Mode
from stability.criteria import Criterion, Finding, Rule, at_most, failed, lacking, unknown
from stability.rules import DRILLING_UNITS
from stability.vessel import Vessel, VesselType

ID = "46cfr174.045(d)"
MORE_SHED = (1.0, 1.1, 1.3)  # times what the end needs: the way there can need more


@dataclass(frozen=True)
class Readiness:
    """The load comes down first, and then the pumps start."""

    criterion: Criterion
    shed: float | None = None  # tonnes
    pumping: float | None = None  # minutes
    pumped: float | None = None  # tonnes


def unplanned(vessel: Vessel, condition: Condition, why: str) -> Readiness | None:
    """What can be said with no plan. None where the paragraph does not apply."""
    asked = vessel.manual.storm_minutes or vessel.type is VesselType.COLUMN_STABILIZED
    unrestricted = vessel.type is VesselType.LIFTBOAT and not vessel.manual.restricted_service  # 174.250
    if not (vessel.type in DRILLING_UNITS or unrestricted):
        return None
    if not asked or condition.elevated or condition.severe_storm:
        return None
    given = {
        "manual.storm_minutes": vessel.manual.storm_minutes,
        "ballast.pump with a rate": any(pump.rate for pump in vessel.ballast.pumps),
    }
    missing = next((key for key, value in given.items() if not value), None)
    return Readiness(_criterion(vessel, condition, lacking(missing) if missing else unknown(why)))


def readiness(vessel: Vessel, condition: Condition, outfit: Outfit | None = None) -> Readiness | None:
    if (known := unplanned(vessel, condition, "")) is None or known.criterion.missing:
        return known
    goal, shed = Goal(mode=Mode.SURVIVAL), 0.0
    plan = first = advise(vessel, condition, goal, outfit)
    for more in MORE_SHED:
        if first.shed and not plan.reached:
            shed = min(more * first.shed, condition.deck_load)
            plan = advise(vessel, without(condition, shed), goal, outfit)
    criterion = _criterion(vessel, condition, _timed(vessel, plan, shed))
    return (
        Readiness(criterion, shed, plan.minutes, plan.pumped)
        if plan.reached
        else Readiness(criterion, first.shed)
    )


def _timed(vessel: Vessel, plan: Plan, shed: float) -> Finding:
    allowed, rate = vessel.manual.storm_minutes or 0.0, vessel.ballast.offload_rate
    if not plan.reached:
        reason = str(plan.reason).rstrip(".")
        return failed(reason) if plan.shed else unknown(reason)  # a search that found nothing proves nothing
    if plan.minutes is None:
        return unknown("the vessel file gives no rate for one of the pumps that it needs")
    note = f"shed {shed:.0f} t of deck load, then " * bool(shed) + f"pump {plan.pumped:.0f} t"
    found = at_most(plan.minutes + (60 * shed / rate if rate else 0.0), allowed, note=note)
    if shed and not rate and found.passed:
        return replace(found, passed=None, margin=None, note=f"{note}; no ballast.offload_rate is given")
    return found


def _criterion(vessel: Vessel, condition: Condition, finding: Finding) -> Criterion:
    band = 0.1 * (vessel.manual.storm_minutes or 0)
    rule = Rule(ID, "Time to storm condition", "min", band, True, False, lambda _: finding)
    criterion = rule.judge(Afloat(vessel, condition))
    assert criterion
    return criterion
