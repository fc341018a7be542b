"""The daemon's state as JSON, for the socket and the log."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from daemon.alarms.panel import Alarm
from daemon.link.messages import Message
from daemon.state import State
from drivers.reading import Quality, Reading
from stability.assessment import Assessment
from vessel_config.condition_file import document_of
from vessel_config.installation import Installation


def status_document(
    installation: Installation,
    state: State | None,
    assessment: Assessment,
    readings: Mapping[str, Reading],
    alarms: Sequence[Alarm],
    now: float,
) -> Message:
    measured = None
    if state and state.sea_is_measured:
        drafts = {name: state.sea.draft_at(*at) for name, at in installation.vessel.marks.items()}
        measured = {"heel": state.sea.heel, "trim": state.sea.trim, "drafts": drafts}
    return {
        **asdict(assessment),
        "age": now - state.taken if state else None,
        "measured": measured,
        "tanks": _tanks(installation, state, now) if state else {},
        "sensors": {name: _reading(reading, now) for name, reading in readings.items()},
        "alarms": [alarm_document(alarm, now) for alarm in alarms],
    }


def alarm_document(alarm: Alarm, now: float) -> Message:
    return {
        "id": alarm.id,
        "priority": alarm.priority,
        "state": alarm.state,
        "text": alarm.text,
        "age": now - alarm.raised,
    }


def condition_record(
    installation: Installation, state: State, assessment: Assessment
) -> tuple[str, dict[str, Any]]:
    """A line for the log, and all that lies behind it."""
    text = assessment.verdict.upper()
    if assessment.heel is not None and assessment.trim is not None and assessment.gm:
        text += (
            f": {assessment.displacement:.0f} t, heel {assessment.heel:z.1f}°, trim {assessment.trim:z.1f}°"
        )
        text += f", GM {assessment.gm.least:.2f} m"
    result = asdict(assessment)
    del result["curve"], result["damage"]
    return text + (f"; {assessment.reason}" if assessment.reason else ""), {
        "condition": document_of(state.condition),
        "possible": {name: tank.possible for name, tank in state.condition.tanks.items() if tank.possible},
        "readings": {name: _reading(reading, state.taken) for name, reading in state.readings.items()},
        "result": result,
    }


def _reading(reading: Reading, now: float) -> Message:
    return {
        "value": reading.value,
        "quality": reading.quality,
        "fault": reading.fault,
        "age": now - reading.taken,
    }


def _tanks(installation: Installation, state: State, now: float) -> Message:
    vessel, tanks = installation.vessel, {}
    for name, tank in vessel.compartments.items():
        contents, gauged = state.condition.contents(vessel, name), state.gauged.get(name)
        if tank.is_tank or gauged or name in state.condition.tanks:
            tanks[name] = {
                "kind": tank.kind,
                "volume": contents.volume,
                "mass": contents.mass,
                "percent": 100 * contents.volume / tank.capacity,
                "source": "gauge" if gauged else "manual",
                "quality": gauged.quality if gauged else Quality.GOOD,
                "age": now - gauged.taken if gauged and gauged.taken is not None else None,
            }
    return tanks
