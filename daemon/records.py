"""The daemon's values as JSON, for the log and the socket alike."""

from dataclasses import asdict

from daemon.alarms.panel import Alarm, AlarmState, Priority, Shelf
from daemon.link.messages import Message
from daemon.model.state import State
from drivers.reading import Reading
from stability.assessment import Assessment
from vessel_config.condition_file import document_of


def alarm_document(alarm: Alarm, now: float) -> Message:
    document = {key: getattr(alarm, key) for key in ("id", "priority", "state", "text", "vital", "escalated")}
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
    times = then - document["age"], believed_until
    return Alarm(
        document["id"], *standing, document["text"], document["vital"], *times, document["escalated"], shelf
    )


def reading_document(reading: Reading, now: float) -> Message:
    return {key: getattr(reading, key) for key in ("value", "quality", "fault", "raw")} | {
        "age": now - reading.taken
    }


def condition_record(state: State, assessment: Assessment) -> tuple[str, Message]:
    """A line for the log, and all that lies behind it."""
    text, condition = assessment.verdict.upper(), state.condition
    if assessment.heel is not None and assessment.trim is not None and assessment.gm:
        text += (
            f": {assessment.displacement:.0f} t, heel {assessment.heel:z.1f}°, trim {assessment.trim:z.1f}°"
        )
        text += f", GM {assessment.gm.least:.2f} m"
    result = asdict(assessment)
    del result["curve"], result["damage"]
    return text + (f"; {assessment.reason}" if assessment.reason else ""), {
        "revision": state.revision,
        "condition": document_of(condition),
        "possible": {name: tank.possible for name, tank in condition.tanks.items() if tank.possible},
        "possible_loads": dict(condition.possible_loads),
        "unexplained": asdict(condition.unexplained) if condition.unexplained else None,
        "readings": {name: [r.value, r.quality, r.raw] for name, r in state.readings.items()},
        "result": result,
    }
