"""Takes up where the last run left off: its entries, its alarms and its unexplained weight."""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from daemon.link.messages import Refusal
from daemon.logbook.reader import latest
from daemon.model.entries import Entries
from daemon.monitor import Monitor, Record
from daemon.records import alarm_from
from stability.condition import Unexplained
from vessel_config.installation import Installation

FIRST_RESULT = 10.0  # seconds for which a restored alarm stands before its cause must be seen again


def resumed(installation: Installation, state: Path, record: Record, now: float) -> Monitor:
    vessel, sensors = installation.vessel, installation.instruments.sensor
    if (entry := latest(state, "entry")) is None:
        monitor = Monitor(installation, Entries(installation.start), record, now)
        monitor.enter(monitor.entries, "keelwatch", f'started from "{installation.start.name}"')
        return monitor
    if entry.data["vessel"] != vessel.name:
        raise Refusal(
            f'{state}: this is the log of "{entry.data["vessel"]}". Give each vessel its own folder'
        )
    entries = Entries.of(entry.data, vessel, f"{state}, the condition last entered")
    overrides = {s.name: entries.overrides[s.name] for s in sensors if s.name in entries.overrides}
    monitor = Monitor(installation, replace(entries, overrides=overrides), record, now)
    last = latest(state, "condition")
    if last and (weight := last.data["unexplained"]) and installation.instruments.measuring("draft"):
        suspects = tuple(name for name in weight["suspects"] if name in vessel.compartments)
        moment, tilt = tuple(weight["moment"]), tuple(weight["tilt"])
        monitor.model.unexplained = Unexplained(weight["mass"], moment, weight["height"], tilt, suspects)
    if last := latest(state, "alarm", "action"):
        then = now - max((datetime.now(UTC) - datetime.fromisoformat(last.time)).total_seconds(), 0)
        settling = 2 * max((sensor.delay for sensor in sensors), default=0.0)
        monitor.panel.restore(
            alarm_from(each, then, now + FIRST_RESULT + settling * each["vital"])
            for each in last.data["standing"]
        )
    return monitor
