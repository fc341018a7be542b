"""What a console can ask without changing anything. Each is answered on a thread of its own."""

import base64
import binascii
import math
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from daemon import history
from daemon.link.messages import Message, Refusal
from daemon.model.adopted import other_weights
from daemon.model.state import State
from stability.afloat import Afloat
from stability.assessment import evaluate
from stability.ballasting.planner import advise
from stability.curves import Trim
from stability.damage.cases import case_of
from stability.damage.report import reports_on
from stability.doubt import likeliest
from stability.equilibrium import Lost, Unsolved
from stability.profile import outline
from stability.rules import governing_rule_set
from stability.vessel import Vessel
from vessel_config.condition_file import check_floodable, condition_from, document_of
from vessel_config.errors import Faults
from vessel_config.goals import goal_from, plan_document
from vessel_config.manifest import read_manifest
from vessel_config.schema import Name, Number, Table, Whole

Hours = Annotated[Number, Field(gt=0, le=24 * 31)]


@dataclass(frozen=True)
class Sources:
    vessel: Vessel
    state: State | None
    folder: Path

    @property
    def live(self) -> State:
        if self.state is None:
            raise Refusal("the sensors have not been read yet")
        return self.state

    @property
    def afloat(self) -> Afloat:
        if self.live.condition.elevated:
            raise Refusal("the unit is elevated")
        return Afloat(self.vessel, self.live.condition)


class Query(Table):
    request: str

    def answer(self, sources: Sources) -> Message:
        raise NotImplementedError


class Drawing(Query):
    """The vessel in plan."""

    def answer(self, sources: Sources) -> Message:
        vessel = sources.vessel
        return {
            "name": vessel.name,
            "type": vessel.type,
            "ship": not vessel.type.is_rig,
            "profile": [p.round(2).tolist() for p in outline(vessel).simplify(0.05).to_polygons()],
            "hull": [
                {"role": part.role, "outline": polygon.round(2).tolist()}
                for part in vessel.hull
                for polygon in part.solid.manifold.project().simplify(0.1).to_polygons()
            ],
            "compartments": {
                name: {
                    "kind": c.kind,
                    "low": c.solid.low.tolist(),
                    "high": c.solid.high.tolist(),
                    "capacity": c.capacity,
                }
                for name, c in vessel.compartments.items()
            },
            "marks": dict(vessel.marks),
            "movables": {name: part.travel for name, part in vessel.movables.items()},
            "water_density": vessel.water_density,
            "variable_deck_load": dict(vessel.manual.variable_deck_load),
        }


class Curve(Query):
    toward: Annotated[Whole, Field(ge=0, lt=360)]
    method: Trim

    def answer(self, sources: Sources) -> Message:
        if (rule_set := governing_rule_set(sources.vessel)) is None:
            raise Refusal("there are no rules for this type of vessel")
        return asdict(rule_set.diagram(sources.afloat, self.toward, self.method))


class Flood(Query):
    """What if these compartments were holed now?"""

    flood: list[Name] = Field(min_length=1, max_length=20)

    def answer(self, sources: Sources) -> Message:
        faults = Faults("the flooding")
        check_floodable("", self.flood, sources.vessel, faults)
        faults.raise_any()
        case = case_of(sources.afloat, f"what if: {' + '.join(self.flood)}", self.flood)
        reports = rule_set.reports if (rule_set := governing_rule_set(sources.vessel)) else reports_on
        return asdict(reports(sources.afloat, (case,))[0])


class Assess(Query):
    """A plan, or with none given, a copy of the live condition to start one from."""

    condition: dict[str, Any] | None = None

    def answer(self, sources: Sources) -> Message:
        document = self.condition
        if document is None:
            document = document_of(likeliest(sources.vessel, sources.live.condition)) | {"name": "Plan"}
        condition = condition_from(document, sources.vessel, "the plan")
        return {"condition": document_of(condition), "result": asdict(evaluate(sources.vessel, condition))}


class Advise(Query):
    """A ballast plan from the live condition, with what `adopt` needs to know of its start."""

    goal: dict[str, Any] = Field({})

    def answer(self, sources: Sources) -> Message:
        vessel, live = sources.vessel, sources.live
        goal = goal_from(self.goal, vessel, live.condition)
        if goal.flooded and live.measured:
            _check_flooding(vessel, live, goal.flooded)
        plan = advise(vessel, live.condition, goal, live.outfit)
        tanks = (name for name, space in vessel.compartments.items() if space.is_tank)
        used = {move.tank for step in plan.steps for move in step.moves}
        volumes = {
            name: live.condition.contents(vessel, name).volume
            for name in tanks
            if name in used or (vessel.compartments[name].is_ballast and name not in goal.flooded)
        }
        document = plan_document(plan)
        weights = other_weights(vessel, live.condition, document["steps"], {*volumes, *goal.flooded})
        basis = {
            "revision": live.revision,
            "volumes": volumes,
            "flooded": goal.flooded,
            "weights": weights.tolist(),
            "attitude": (live.sea.heel, live.sea.trim),
            "mode": (plan.end or plan.start).mode,
        }
        return document | {"basis": basis}


def _check_flooding(vessel: Vessel, live: State, flooded: tuple[str, ...]) -> None:
    """Ballast against water that is not there would heel her the other way."""
    with suppress(Lost, Unsolved):  # the planner reports it
        marked, sea = Afloat(vessel, replace(live.condition, unexplained=None), flooded).waterplane, live.sea
        if math.hypot(marked.heel - sea.heel, marked.trim - sea.trim) > max(1.0, marked.inclination / 4):
            raise Refusal(
                f"with those spaces open to the sea she would heel {marked.heel:.1f}° and trim "
                f"{marked.trim:.1f}°, but the gauges show {sea.heel:.1f}° and {sea.trim:.1f}°. "
                "Check which are flooded, or mark none to level the water that is aboard now"
            )


class Manifest(Query):
    source: Name
    data: str  # base 64: the daemon cannot read the operator's files

    def answer(self, sources: Sources) -> Message:
        try:
            loads, notices = read_manifest(base64.b64decode(self.data), self.source)
        except binascii.Error:
            raise Refusal("the manifest's data is not base 64") from None
        return {"loads": loads, "notices": notices}


class Trends(Query):
    hours: Hours

    def answer(self, sources: Sources) -> Message:
        return history.trends(sources.folder, self.hours)


class Handover(Query):
    hours: Hours

    def answer(self, sources: Sources) -> Message:
        return history.handover(sources.folder, self.hours)


class Moment(Query):
    time: Name | None = None
    id: Annotated[Whole, Field(ge=1, lt=2**62)] | None = None

    def answer(self, sources: Sources) -> Message:
        return history.moment(sources.folder, self.time, self.id)


class PastAlarms(Query):
    def answer(self, sources: Sources) -> Message:
        return history.past_alarms(sources.folder)


class Plans(Query):
    def answer(self, sources: Sources) -> Message:
        return history.saved_plans(sources.folder)


QUERIES: dict[str, type[Query]] = {
    "drawing": Drawing,
    "curve": Curve,
    "flood": Flood,
    "assess": Assess,
    "advise": Advise,
    "manifest": Manifest,
    "trends": Trends,
    "handover": Handover,
    "moment": Moment,
    "past-alarms": PastAlarms,
    "plans": Plans,
}


def answer(query: Query, sources: Sources) -> Message:
    try:
        return query.answer(sources)
    except Lost as lost:
        raise Refusal(f"the vessel {lost}") from None
    except Unsolved as why:
        raise Refusal(str(why)) from None
