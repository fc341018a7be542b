"""How the vessel floats: as calculated from its weights, and as its draft sensors measure it."""

from rich.table import Table
from textual.app import ComposeResult
from textual.widgets import Static

from daemon.link.messages import Message
from tui.panels import ALARM, QUIET, Panel
from tui.words import heel, number, plain, trim


class Attitude(Panel):
    BORDER_TITLE = "Drafts, m (measured)"

    def compose(self) -> ComposeResult:
        yield Static()

    def show(self, status: Message) -> None:
        measured = status["measured"]
        grid = Table.grid(padding=(0, 1))
        for mark, draft in status["drafts"].items():
            by_sensors = f" ({number(measured['drafts'][mark])})" if measured else ""
            grid.add_row(plain(mark[:6]), plain(number(draft)).append(by_sensors, QUIET))
        grid.add_row("Heel", heel(status["heel"]))
        grid.add_row("Trim", trim(status["trim"]))
        if status["loll"]:
            grid.add_row("", plain("IN LOLL", ALARM))
        self.query_one(Static).update(grid)
