"""The state of the vessel at a glance."""

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from tui.drawings import alarms, margins, rig, ship
from tui.pages import Page
from tui.panels import Chart, Drawing
from tui.view import View


class Overview(Page):
    TITLE = "Overview"

    def compose(self) -> ComposeResult:
        with Horizontal(id="glance"):
            yield Drawing(
                "rig",
                _drafts_title,
                lambda v: ship.afloat(v, v.status["drafts"], (v.status["measured"] or {}).get("drafts")),
            )
            yield Drawing(
                "bubble", lambda view: "Measured" if view.status["measured"] else "Calculated", rig.bubble
            )
            with Vertical(id="beside"):
                yield Drawing("fills", lambda view: rig.tank_plan_title("Tanks, %", view), rig.tank_plan)
        with Horizontal(id="margins-row"):
            yield Drawing(
                "margins", lambda view: margins.titled("Least margins", view), margins.least_margins
            )
            yield Drawing("room", _room_title, margins.room)
        with Horizontal(id="below"):
            yield Chart(
                "governing",
                lambda v: margins.levers_title(v.status["curve"]),
                lambda v: margins.levers(v, v.status["curve"]),
            )
            yield Drawing(
                "standing", alarms.title, lambda view: alarms.in_full(view, view.status["alarms"][:12])
            )


def _drafts_title(view: View) -> str:
    return f"Drafts, {view.look.unit('m')}" + ": calculated (measured)" * bool(view.status["measured"])


def _room_title(view: View) -> str:
    return "Now, and the limit" if view.status["limits"] else "Now; the limits wait for a steady condition"
