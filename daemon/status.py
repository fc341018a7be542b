"""The answer to `status`."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from daemon.buses import Driver
from daemon.link.messages import Message
from daemon.model.state import State
from daemon.monitor import Monitor
from daemon.records import alarm_document, reading_document
from drivers.nmea import NmeaBus
from drivers.reading import Quality
from stability.criteria import Verdict
from stability.hydrostatics import level_at_volume
from stability.variable_load import variable_load
from vessel_config.condition_file import document_of
from vessel_config.goals import with_readiness


def status(monitor: Monitor, now: float, drivers: Sequence[Driver] = ()) -> Message:
    state, result, overrides = monitor.state, monitor.calculations.result, monitor.entries.overrides
    readings, fitted = monitor.model.signals.at(now), monitor.installation.instruments
    dropped = {driver.name: driver.dropped for driver in drivers if isinstance(driver, NmeaBus)}
    sensors = {
        sensor.name: reading_document(readings[sensor.name], now)
        | {"bus": sensor.bus, "measures": sensor.measures, "gauges": sensor.gauges}
        | {"subject": sensor.compartment or sensor.load or sensor.line or sensor.door}
        | {"override": asdict(overrides[sensor.name]) if sensor.name in overrides else None}
        for sensor in fitted.sensor
    }
    weighed = {cell.load for cell in fitted.measuring("load")}
    buses = {}
    for bus in fitted.bus:
        qualities = [readings[sensor.name].quality for sensor in fitted.sensor if sensor.bus == bus.name]
        good = qualities.count(Quality.GOOD)
        buses[bus.name] = {
            "protocol": bus.protocol,
            "sensors": len(qualities),
            "good": good,
            "dropped": dropped.get(bus.name),
        }
    plan, aboard = _plan(monitor), state.condition if state else monitor.entries.condition
    return {
        **_assessment(monitor, now),
        "age": now - result.state.taken if result else None,
        "revision": monitor.entries.revision,
        "entered": document_of(monitor.entries.condition),
        "forces": {w.name: w.mass for w in state.condition.loads if w.name in weighed} if state else {},
        "deck_load": aboard.deck_load,
        "variable_load": variable_load(monitor.installation.vessel, aboard),
        "explained": sum(weight.mass for weight in monitor.entries.explained),
        "sounding": monitor.panel.sounding(now),
        **dict.fromkeys(("measured", "wind", "unexplained", "gm_estimate", "limits", "forecast")),
        **(_measurements(monitor, state, now) | _outlook(monitor, state, now) if state else {}),
        "tanks": _tanks(monitor, state, now) if state else {},
        "transfers": [
            {"from": t.source, "to": t.destination, "by": t.by, "minutes": (t.until - now) / 60}
            for t in monitor.transfers
        ]
        + _planned_transfers(plan),
        "plan": plan,
        "sensors": sensors,
        "buses": buses,
        "alarms": [alarm_document(alarm, now) for alarm in monitor.panel.alarms],
    }


def _assessment(monitor: Monitor, now: float) -> Message:
    """With 174.045(d), which takes a plan to judge and so is no part of `evaluate`."""
    shown, result = monitor.assessment(now), monitor.calculations.result
    if not (monitor.state and result and (storm := monitor.calculations.storm(monitor.state))):
        return asdict(shown) | {"storm": None}
    in_doubt = shown.verdict is Verdict.UNKNOWN and storm.criterion.passed
    if in_doubt or shown is not result.assessment:  # the verdict does not stand, so neither does this
        storm = replace(storm, criterion=replace(storm.criterion, passed=None))
    return with_readiness(asdict(shown), storm)


def _plan(monitor: Monitor) -> Message | None:
    plan, progress = monitor.entries.plan, monitor.state and monitor.state.progress
    if not (plan and progress and progress.step < len(plan.steps)):
        return None
    return {
        "by": plan.by,
        "steps": plan.steps,
        "reason": plan.reason,
        "notes": plan.notes,
        "mode": plan.mode,
        "step": progress.step + 1,
        "done": progress.done,
        "shares": progress.shares,
    }


def _planned_transfers(plan: Message | None) -> list[Message]:
    """Those of the step in hand. With no pump rates there are no minutes."""
    if plan is None or plan["done"]:
        return []
    step, transfers = plan["steps"][plan["step"] - 1], []
    for move in step["moves"]:
        left, fills = 1 - plan["shares"].get(move["tank"], 0.0), move["to_volume"] > move["from_volume"]
        ends = {"from": move["other"], "to": move["tank"]} if fills else {"from": move["tank"], "to": None}
        if fills or not move["other"]:
            transfers.append(ends | {"by": plan["by"], "minutes": step["minutes"] and left * step["minutes"]})
    return transfers


def _measurements(monitor: Monitor, state: State, now: float) -> Message:
    found: Message = {}
    if state.measured:
        marks = monitor.installation.vessel.marks if state.measured.has_draft else {}
        drafts = {name: state.sea.draft_at(*at) for name, at in marks.items()}
        found["measured"] = {
            "heel": state.sea.heel,
            "trim": state.sea.trim,
            "drafts": drafts,
            "left_out": state.outlier,
        }
    if state.wind:
        found["wind"] = state.wind._asdict()
    if it := state.reconciliation:
        found["unexplained"] = {
            "mass": it.weight.mass,
            "at": it.at,
            "suspects": it.suspects,
            "moment": it.weight.moment,
            "change": it.change,
            "rate": it.rate.mass * 3600 if it.rate else 0.0,
        }
    elif held := state.condition.unexplained:  # from before the drafts were lost
        found["unexplained"] = {
            "mass": held.mass,
            "at": None,
            "suspects": held.suspects,
            "moment": held.moment,
            "change": None,
            "rate": None,
        }
    if gm := state.gm_estimate:
        found["gm_estimate"] = {key: getattr(gm, key) for key in ("gm", "error", "calculated", "toward")} | {
            "age": now - gm.taken
        }
    return found


def _outlook(monitor: Monitor, state: State, now: float) -> Message:
    found: Message = {}
    if room := monitor.calculations.limits(state):
        found["limits"] = asdict(room[1]) | {"age": now - room[0].taken}
    if ahead := monitor.calculations.forecast:
        found["forecast"] = asdict(ahead[1]) | {"age": now - ahead[0].taken}
    return found


def _tanks(monitor: Monitor, state: State, now: float) -> Message:
    vessel, tanks = monitor.installation.vessel, {}
    overrides = {
        sensor.gauges: override
        for sensor in monitor.installation.instruments.sensor
        if (override := monitor.entries.overrides.get(sensor.name)) and override.volume is not None
    }
    for name, tank in vessel.compartments.items():
        contents, gauged = state.condition.contents(vessel, name), state.gauged.get(name)
        if tank.is_tank or gauged or name in state.condition.tanks:
            tanks[name] = {
                "kind": tank.kind,
                "volume": contents.volume,
                "mass": contents.mass,
                "percent": 100 * contents.volume / tank.capacity,
                "density": contents.density,
                "level": level_at_volume(vessel, name, tank.sounding_at, contents.volume, state.sea),
                "rate": 3600 * state.movements[name].rate if name in state.movements else None,
                "possible": contents.possible,
                "source": "gauge" if gauged and name not in overrides else "manual",
                "override": asdict(overrides[name]) if name in overrides else None,
                "quality": gauged.quality if gauged else Quality.GOOD,
                "age": now - gauged.taken if gauged and gauged.taken is not None else None,
            }
    return tanks
