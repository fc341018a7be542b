"""Active, shelved and past alarms, and the health of each bus and sensor."""

from collections.abc import Sequence
from typing import ClassVar

from rich.console import RenderableType
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container

from daemon.link.messages import Message
from tui.drawings import alarms
from tui.forms import Field
from tui.pages import Page
from tui.panels import Drawing, Rows, Sheet
from tui.view import View
from tui.words import age, clock, cut_to, plain

UNITS = {
    "level": "m",
    "ullage": "m",
    "draft": "m",
    "volume": "m³",
    "load": "t",
    "tension": "t",
    "percent": "%",
    "wind-speed": "kn",
}
UNITS |= dict.fromkeys(("heel", "trim", "heading", "wind-direction"), "deg") | dict.fromkeys(
    ("pressure", "bubbler"), "t/m²"
)
SWITCHES = {
    "bilge": ("dry", "WET"),
    "valve": ("shut", "open"),
    "pump": ("off", "running"),
    "door": ("shut", "OPEN"),
}


class Alarms(Page):
    TITLE = "Alarms"
    CHANGES = ("shelve", "set_aside")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s", "shelve", "Shelve", tooltip="Shelve the alarm for a time, or take it off the shelf"),
        Binding("o", "set_aside", "Override", tooltip="Override the sensor, or lift its override"),
        Binding("v", "swap", "Past or sensors", tooltip="On a small screen, swap past alarms and sensors"),
    ]
    _past: Sequence[Message] = ()
    _fetched_for: object = None

    def compose(self) -> ComposeResult:
        self.active = Sheet("active", alarms.title, alarms.table)
        self._sensors = Sheet("sensors", _buses, _sensors)
        yield self.active
        yield Drawing("in-full", "", self._in_full)
        with Container(id="lower"):
            yield self._sensors
            yield Sheet("past", "Past alarms and actions, UTC", self._past_rows)

    def show(self, view: View) -> None:
        if (
            standing := [(a["id"], a["state"], a["priority"]) for a in view.status["alarms"]]
        ) != self._fetched_for:
            self._fetched_for = standing
            self.later(self._fetch, "past")
        super().show(view)

    async def _fetch(self) -> None:
        self._past = (await self.ask("past-alarms"))["events"]

    def selected(self, view: View) -> Message | None:
        return next((alarm for alarm in view.status["alarms"] if alarm["id"] == self.active.selected), None)

    def _in_full(self, view: View) -> RenderableType:
        return alarms.in_full(view, [alarm] if (alarm := self.selected(view)) else [])

    def _past_rows(self, view: View) -> tuple[Sequence[str], Rows]:
        rows = {
            str(event["id"]): [
                plain(clock(event["time"]), view.quiet),
                cut_to(view.width - 20, event["text"]),
            ]
            for event in reversed(self._past)
        }
        return ("", ""), rows

    def action_swap(self) -> None:
        self.toggle_class("-past")
        self.opened()

    def action_shelve(self) -> None:
        if (alarm := self.selected(self.view)) is None:
            return
        if alarm["shelf"]:
            self.form("Take off the shelf", [], lambda _: self.act("unshelve", id=alarm["id"]), alarm["text"])
        elif alarm["vital"]:
            self.notify("An alarm on stability or flooding cannot be shelved.", severity="warning")
        else:
            fields = [Field("reason", "Reason"), Field("minutes", "For", 60, "min")]
            self.form(
                "Shelve", fields, lambda answers: self.act("shelve", id=alarm["id"], **answers), alarm["text"]
            )

    def action_set_aside(self) -> None:
        if (name := self._sensors.selected) is None:
            return
        sensor = self.view.status["sensors"][name]
        if sensor["override"]:
            self.form(
                "Lift an override",
                [],
                lambda _: self.act("lift-override", sensor=name),
                f"Believe {name} again?",
            )
            return
        unit = "m" if sensor["gauges"] else UNITS.get(sensor["measures"], "")
        fields = [
            Field("reason", "Reason"),
            Field("value", "Sounding" if sensor["gauges"] else "Value", None, unit, optional=True),
        ]
        hint = "With no value, the sensor is only set aside."
        self.form(
            f"Override {name}",
            fields,
            lambda answers: self.act("override", sensor=name, was=None, **answers),
            hint,
        )


def _buses(view: View) -> str:
    def health(name: str, bus: Message) -> str:
        return f"{name} {bus['good']}/{bus['sensors']}" + f" ({bus['dropped']} garbled)" * bool(
            bus["dropped"]
        )

    return "Sensors good: " + (
        ", ".join(health(name, bus) for name, bus in view.status["buses"].items()) or "none fitted"
    )


def _sensors(view: View) -> tuple[Sequence[str], Rows]:
    rows = {}
    for name, sensor in sorted(
        view.status["sensors"].items(), key=lambda s: s[1]["quality"] == "good" and not s[1]["override"]
    ):
        value, measures = sensor["value"], sensor["measures"]
        shown = (
            SWITCHES[measures][bool(value)]
            if measures in SWITCHES and value is not None
            else view.look.amount(value, UNITS.get(measures, ""))
        )
        health = (
            "OVERRIDE"
            if sensor["override"]
            else "good"
            if sensor["quality"] == "good"
            else sensor["quality"].upper()
        )
        why = sensor["override"]["reason"] if sensor["override"] else sensor["fault"] or ""
        cells = (name, sensor["gauges"] or measures, shown, health, age(sensor["age"]), why)
        rows[name] = [plain(cell, "" if health == "good" else view.warning) for cell in cells]
    return ("Sensor", "Of", ">Value", "Quality", ">Age", ""), rows
