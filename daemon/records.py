"""The daemon's values as JSON, for the log and the socket alike."""

import math
from dataclasses import asdict, replace
from typing import Any

from daemon.alarms.panel import Alarm, AlarmState, Priority, Shelf
from daemon.link.messages import Message
from daemon.model.state import State
from drivers.reading import Reading
from stability.assessment import Assessment
from stability.ballasting.storm import Readiness
from stability.condition import Condition, Unexplained
from stability.vessel import Vessel
from vessel_config.condition_file import condition_from, document_of

FIGURES = 6  # that are logged of a reading or a result. The condition is logged exactly, for replay.
PLACES = 4
OF_A_CASE = ("name", "advisory", "passed", "height", "opening", "note", "rule", "excused")


def alarm_document(alarm: Alarm, now: float) -> Message:
    keys = ("id", "priority", "state", "text", "vital", "escalated", "latched")
    document = {key: getattr(alarm, key) for key in keys}
    shelf = alarm.shelf and {
        "by": alarm.shelf.by,
        "reason": alarm.shelf.reason,
        "seconds": alarm.shelf.until - now,
    }
    return document | {"age": now - alarm.raised, "shelf": shelf}


def alarm_from(document: Message, then: float, believed_until: float) -> Alarm:
    """`then` is when the document was written."""
    shelf = document["shelf"] and Shelf(
        document["shelf"]["by"], document["shelf"]["reason"], then + document["shelf"]["seconds"]
    )
    standing = Priority(document["priority"]), AlarmState(document["state"])
    raised, latched = then - document["age"], document.get("latched", False)
    words = document["text"], document["vital"]
    return Alarm(
        document["id"], *standing, *words, raised, believed_until, document["escalated"], shelf, latched
    )


def reading_document(reading: Reading, now: float) -> Message:
    return {key: getattr(reading, key) for key in ("value", "quality", "fault", "raw")} | {
        "age": now - reading.taken
    }


def condition_record(
    state: State, assessment: Assessment, basis: str, storm: Readiness | None
) -> tuple[str, Message]:
    """A line for the log, and all that lies behind it."""
    text, condition = assessment.verdict.upper(), state.condition
    if assessment.heel is not None and assessment.trim is not None and assessment.gm:
        text += (
            f": {assessment.displacement:.0f} t, heel {assessment.heel:z.1f}°, trim {assessment.trim:z.1f}°"
        )
        text += f", GM {assessment.gm.least:.2f} m"
    return text + (f"; {assessment.reason}" if assessment.reason else ""), {
        "revision": state.revision,
        "basis": basis,
        "condition": document_of(condition),
        "possible": {name: tank.possible for name, tank in condition.tanks.items() if tank.possible},
        "possible_loads": dict(condition.possible_loads),
        "unexplained": asdict(condition.unexplained) if condition.unexplained else None,
        "limits_pending": condition.limits_pending,
        "readings": {name: [_rounded(r.value), r.quality, r.raw] for name, r in state.readings.items()},
        "result": result_document(assessment),
        "storm": storm and _rounded(asdict(storm)),
    }


def result_document(assessment: Assessment) -> Message:
    cases = [{key: getattr(case, key) for key in OF_A_CASE} for case in assessment.damage]
    return dict(_rounded(asdict(replace(assessment, damage=())) | {"damage": cases}))


def _rounded(value: Any) -> Any:
    if isinstance(value, float):
        return round(float(f"{value:.{FIGURES}g}"), PLACES) + 0.0 if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _rounded(each) for key, each in value.items()}
    return [_rounded(each) for each in value] if isinstance(value, list | tuple) else value


def recorded_condition(data: Message, vessel: Vessel, source: str) -> Condition:
    """The condition of a record, with its doubts."""
    condition = condition_from(data["condition"], vessel, source)
    doubted = {
        name: replace(condition.tanks[name], possible=tuple(it)) for name, it in data["possible"].items()
    }
    return replace(
        condition,
        tanks={**condition.tanks, **doubted},
        possible_loads={name: tuple(it) for name, it in data["possible_loads"].items()},
        unexplained=unexplained_from(data["unexplained"], vessel),
        limits_pending=data.get("limits_pending", False),
    )


def unexplained_from(weight: Message | None, vessel: Vessel) -> Unexplained | None:
    if weight is None:
        return None
    suspects = tuple(name for name in weight["suspects"] if name in vessel.compartments)
    moment, tilt = tuple(weight["moment"]), tuple(weight["tilt"])
    return Unexplained(weight["mass"], moment, weight["height"], tilt, suspects)
