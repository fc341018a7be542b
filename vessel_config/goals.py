"""A request for a ballast plan, from the command line, a program or the console; and the plan as JSON."""

from dataclasses import asdict, replace
from typing import Annotated, Any, Literal

from pydantic import Field

from stability.ballasting.goal import Goal, Lift
from stability.ballasting.plan import Plan
from stability.ballasting.storm import Readiness
from stability.condition import Condition, Mode
from stability.damage.spreading import in_the_end
from stability.vessel import Vessel
from vessel_config.condition_file import check_floodable, document_of
from vessel_config.errors import Faults
from vessel_config.schema import Length, Mass, Name, Number, Point, Table, validated

STEEPEST_TRIM = 15  # degrees


class LiftEntry(Table):
    load: Name
    to: Point | None = None
    mass: Annotated[Mass, Field(gt=0)] | None = None
    via: list[Point] = Field([], max_length=8)

    @property
    def lift(self) -> Lift:
        return Lift(self.load, self.to, self.mass, tuple(self.via))


class GoalEntry(Table):
    draft: Length | None = None
    trim: Annotated[Number, Field(ge=-STEEPEST_TRIM, le=STEEPEST_TRIM)] = 0.0
    mode: Literal["operating", "transit", "survival"] | None = None
    lift: LiftEntry | None = None
    flooded: list[Name] = Field([], max_length=100)
    locked: list[Name] = Field([], max_length=500)


def goal_from(document: Any, vessel: Vessel, condition: Condition) -> Goal:
    """Raises `InputError`."""
    faults = Faults("the request for advice")
    asked = validated(GoalEntry, document, faults)
    if condition.elevated:
        faults.error("", "ballast is planned for a vessel afloat, and this one is elevated")
    check_floodable("flooded", asked.flooded, vessel, faults)
    for name in asked.locked:
        faults.known("locked", "compartment", name, vessel.compartments)
    keel, top = vessel.envelope.low[2], vessel.envelope.high[2]
    if asked.draft is not None and not keel < asked.draft < top:
        faults.error("draft", f"{asked.draft:g} m is off the hull, which runs from {keel:g} to {top:g} m")
    if asked.lift:
        _check_lift(asked.lift, condition, faults)
    faults.raise_any()
    return Goal(
        asked.draft,
        asked.trim,
        Mode(asked.mode) if asked.mode else None,
        asked.lift.lift if asked.lift else None,
        in_the_end(vessel, condition, (*asked.flooded, *condition.flooded)),
        tuple(asked.locked),
    )


def _check_lift(lift: LiftEntry, condition: Condition, faults: Faults) -> None:
    aboard = [load for load in condition.loads if load.name == lift.load]
    if lift.mass is None:
        faults.known("lift", "load", lift.load, (load.name for load in condition.loads))
    elif aboard:
        faults.error("lift", f'"{lift.load}" is aboard already, so give no mass')
    elif lift.to is None:
        faults.error("lift", f'"{lift.load}" is coming aboard, so say where it goes to')
    if len(aboard) > 1:
        faults.error("lift", f'{len(aboard)} loads are named "{lift.load}". Give it a name of its own')
    elif aboard and aboard[0].mass <= 0:
        faults.error("lift", f'"{lift.load}" has no weight to lift')


def plan_document(plan: Plan) -> dict[str, Any]:
    """Its final condition is in the keys of a condition file."""
    return asdict(replace(plan, condition=None)) | {
        "condition": plan.condition and document_of(plan.condition)
    }


def with_readiness(assessment: dict[str, Any], found: Readiness | None) -> dict[str, Any]:
    """An assessment's JSON, with 174.045(d) among its criteria and the plan behind that under `storm`."""
    storm = asdict(found) if found else None
    criteria = [*assessment["criteria"], *([storm.pop("criterion")] if storm else [])]
    return assessment | {"criteria": criteria, "storm": storm}
