"""The alarms, most pressing first."""

from rich.text import Text
from textual.app import ComposeResult

from daemon.link.messages import Message
from tui.panels import ALARM, QUIET, WARNING, LiveTable, Panel
from tui.words import age, plain

STATES = {"unacknowledged": "NEW", "acknowledged": "ack", "returned-unacknowledged": "gone"}


class Alarms(Panel):
    _waiting: tuple[str, ...] = ()

    def compose(self) -> ComposeResult:
        yield LiveTable("", "", "")

    def show(self, status: Message) -> None:
        alarms, table = status["alarms"], self.query_one(LiveTable)
        waiting = tuple(alarm["id"] for alarm in alarms if alarm["state"] != "acknowledged")
        self.border_title = f"Alarms: {len(alarms)}, {len(waiting)} to acknowledge" if alarms else "No alarms"
        self.set_class(any(alarm["state"] == "unacknowledged" for alarm in alarms), "-new")
        table.show({alarm["id"]: _row(alarm) for alarm in alarms})
        if waiting != self._waiting:
            table.move_cursor(row=0)
        self._waiting = waiting

    def to_acknowledge(self) -> str | None:
        """The alarm under the cursor, if it still needs it."""
        selected = self.query_one(LiveTable).selected
        return selected if selected in self._waiting else None


def _row(alarm: Message) -> list[Text]:
    gone = alarm["state"] == "returned-unacknowledged"
    style = QUIET if gone else ALARM if alarm["priority"] == "alarm" else WARNING
    flag = f"{alarm['priority'].upper():<7} {STATES[alarm['state']]:<4}"
    new = alarm["state"] == "unacknowledged"
    return [
        plain(flag, style + " reverse" * new),
        plain(f"{age(alarm['age']):>6}", QUIET),
        plain(alarm["text"]),
    ]
