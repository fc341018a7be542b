"""Alarms, as rows and in full."""

from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from daemon.link.messages import Message
from tui.drawings import grid
from tui.panels import Rows
from tui.view import View
from tui.words import age, cut_to, plain

STATES = {
    "unacknowledged": "NEW",
    "acknowledged": "ack",
    "returned-unacknowledged": "gone",
    "shelved": "shelf",
}
WAITING = ("unacknowledged", "returned-unacknowledged")


def flag(view: View, alarm: Message) -> Text:
    style = (
        view.look.style(alarm["priority"])
        if alarm["state"] in ("unacknowledged", "acknowledged")
        else view.quiet
    )
    text = f"{alarm['priority'].upper():<7} {STATES[alarm['state']]:<5}"
    return plain(text, style + " reverse" * (alarm["state"] == "unacknowledged"))


def title(view: View) -> str:
    alarms = view.status["alarms"]
    waiting = sum(alarm["state"] in WAITING for alarm in alarms)
    return f"Alarms: {len(alarms)}, {waiting} to acknowledge" if alarms else "No alarms"


def table(view: View) -> tuple[Sequence[str], Rows]:
    rows = {}
    for alarm in view.status["alarms"]:
        text = cut_to(view.width - 28, alarm["text"])
        rows[alarm["id"]] = [flag(view, alarm), plain(f"{age(alarm['age']):>6}", view.quiet), text]
    return ("", "", ""), rows


def in_full(view: View, alarms: Sequence[Message]) -> RenderableType:
    def text(alarm: Message) -> str:
        shelf = alarm["shelf"]
        shelved = (
            f" Shelved by {shelf['by']} for {age(shelf['seconds'])} more: {shelf['reason']}" if shelf else ""
        )
        return f"{alarm['text']}{shelved}"

    return grid("lw", [(flag(view, alarm), text(alarm)) for alarm in alarms])
