"""What each tank holds, and whether that can be believed."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from daemon.link.messages import Message
from tui.drawings import bar, rig
from tui.forms import Field
from tui.pages import Page
from tui.panels import Drawing, Rows, Sheet
from tui.view import View
from tui.words import age, plain, source

KEY = "Fill %, bow right: F full, ? not read, * overridden"


class Tanks(Page):
    TITLE = "Tanks"
    CHANGES = ("sound", "density", "transfer", "lift", "explain")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s", "sound", "Sound", tooltip="Enter a sounding, or override the gauge with one"),
        Binding("d", "density", "Density", tooltip="Change the tank's density"),
        Binding("t", "transfer", "Transfer", tooltip="Declare or end a transfer"),
        Binding("l", "lift", "Lift override", tooltip="Believe the gauge again"),
        Binding("e", "explain", "Explain", tooltip="Account for the unexplained weight"),
    ]

    def compose(self) -> ComposeResult:
        self._sheet = Sheet("tank-table", _transfers, _table)
        yield Drawing(
            "tank-plan",
            lambda view: rig.tank_plan_title(KEY, view, self._sheet.selected),
            lambda view: rig.tank_plan(view, self._sheet.selected),
        )
        yield self._sheet

    def _gauge(self) -> tuple[str, Message] | None:
        gauges = [
            (name, s)
            for name, s in self.view.status["sensors"].items()
            if s["gauges"] and s["gauges"] == self._sheet.selected
        ]
        return min(gauges, key=lambda gauge: gauge[1]["override"] is None, default=None)

    def action_sound(self) -> None:
        if gauge := self._gauge():
            name, sensor = gauge
            self.form(
                f"Override {name} in {sensor['gauges']}",
                [Field("value", "Sounding", None, "m"), Field("reason", "Reason")],
                lambda answers: self.act("override", sensor=name, was=sensor["override"], **answers),
                "The sounding stands in for the gauge until you lift the override.",
            )
        elif tank := self._sheet.selected:
            self.app.push_screen(self.console.editor().tank(tank, "sounding"))

    def action_density(self) -> None:
        if tank := self._sheet.selected:
            self.app.push_screen(self.console.editor().tank(tank, "density"))

    def action_lift(self) -> None:
        if tank := self._sheet.selected:
            self.form(
                "Lift an override",
                [],
                lambda _: self.act("lift-override", sensor=tank),
                f"Believe the gauge in {tank} again?",
            )

    def action_transfer(self) -> None:
        tanks = list(self.view.status["tanks"])
        fields = [
            Field("from", "From", self._sheet.selected, optional=True, choices=tanks),
            Field("to", "To", optional=True, choices=tanks),
            Field("minutes", "For", 60, "min"),
        ]
        hint = "Leave one end blank for the sea or a boat. 0 minutes ends a transfer."
        self.form("Declare a transfer", fields, lambda answers: self.act("transfer", **answers), hint)

    def action_explain(self) -> None:
        found = self.view.status["unexplained"]
        fields = [Field("reason", "What it is"), Field("height", "z, if known", None, "m", optional=True)]
        mass = self.view.look.amount(found and found["mass"], "t", 0)
        hint = f"Take {mass} into the condition. Sound the suspects first."
        self.form("Explain weight", fields, lambda answers: self.act("explain", **answers), hint)


def _transfers(view: View) -> str:
    declared = [
        f"{t['from'] or 'outside'} → {t['to'] or 'outside'}"
        + ("" if t["minutes"] is None else f" {t['minutes']:.0f} min")
        for t in view.status["transfers"]
    ]
    return f"Transfers: {'; '.join(declared)}" if declared else "No transfer declared"


def _table(view: View) -> tuple[Sequence[str], Rows]:
    look, wide, rows = view.look, view.width >= 120, {}
    # A failed gauge goes to the top, where it cannot be scrolled out of sight.
    for name, tank in sorted(view.status["tanks"].items(), key=lambda item: item[1]["quality"] == "good"):
        good = tank["quality"] == "good"
        style = "" if good and not tank["override"] else view.warning
        low, high = tank["possible"] or (None, None)
        could = (
            f"could hold {look.number(low, 'm³', 0)} to {look.amount(high, 'm³', 0)}"
            if tank["possible"]
            else ""
        )
        note = f"{tank['override']['by']}: {tank['override']['reason']}" if tank["override"] else could
        cells = (
            name,
            bar(tank["percent"] / 100, 20 if wide else 6),
            f"{tank['percent']:.1f}",
            look.number(tank["level"], "m"),
            look.number(tank["mass"], "t", 1),
            f"{look.shown(tank['rate'], 'm³/h'):+.0f}" if tank["rate"] else "",
            source(tank) if good else tank["quality"].upper(),
            "" if tank["source"] == "manual" else "never" if tank["age"] is None else age(tank["age"]),
            *(tank["kind"], look.number(tank["density"], "t/m³", 3), note) * wide,
        )
        rows[name] = [
            plain(cell, style or (view.quiet if index == 1 else "")) for index, cell in enumerate(cells)
        ]
    figures = (f">Level {look.unit('m')}", f">Mass {look.unit('t')}", f">{look.unit('m³/h')}")
    return (
        "Tank",
        "Fill",
        ">%",
        *figures,
        "Source",
        ">Age",
        *("Kind", f">{look.unit('t/m³')}", "") * wide,
    ), rows
