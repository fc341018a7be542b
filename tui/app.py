"""The console's window: it fetches the daemon's status and hands it to each panel."""

import asyncio
import getpass
import time
from pathlib import Path
from typing import ClassVar

from textual import work
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.widgets import Footer, Static

from daemon.link.client import NoDaemon, ask
from daemon.link.messages import Message, Refusal
from tui.panels import Panel
from tui.panels.alarms import Alarms
from tui.panels.attitude import Attitude
from tui.panels.banner import Banner
from tui.panels.curves import Curves
from tui.panels.margins import Margins
from tui.panels.tanks import Tanks
from tui.words import plain, printable

REFRESH = 0.5  # seconds
BELL = 2.0  # seconds between bells while an alarm is unacknowledged


class Console(App[None]):
    TITLE = "keelwatch"
    CSS_PATH = "console.tcss"
    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = "Alarms DataTable"
    VERTICAL_BREAKPOINTS = [(0, "-short"), (34, "-tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("a", "acknowledge", "Acknowledge"),
        Binding("t", "swap", "Tanks or curves"),
        Binding("q", "quit", "Close the console"),
    ]

    def __init__(self, state: Path, operator: str | None = None, caption: str = "") -> None:
        super().__init__()
        self.state, self.operator, self._caption = state, operator or getpass.getuser(), caption
        self.status: Message | None = None  # None while the daemon is lost
        self._rung = 0.0

    def compose(self) -> ComposeResult:
        if self._caption:
            yield Static(plain(self._caption), id="caption")
        yield Banner()
        yield Static(id="lost")
        with Container(id="panels"):
            with Container(id="upper"):
                yield Attitude()
                yield Margins()
            with Container(id="middle"):
                yield Curves()
                yield Tanks()
            yield Alarms()
        yield Footer()

    def on_mount(self) -> None:
        self.follow_daemon()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "swap" or self.screen.has_class("-short")

    def on_resize(self) -> None:
        self.call_after_refresh(self.refresh_bindings)

    @work
    async def follow_daemon(self) -> None:
        while True:
            await self._fetch()
            await asyncio.sleep(REFRESH)

    async def _fetch(self) -> None:
        try:
            status = await ask(self.state, "status")
        except (NoDaemon, Refusal) as why:
            self._lose(str(why))
            return
        self.status = status
        self.screen.remove_class("-lost")
        for panel in self.query(Panel):
            panel.show(status)
        if any(a["priority"] == "alarm" and a["state"] == "unacknowledged" for a in status["alarms"]):
            self._ring()

    def _lose(self, why: str) -> None:
        # The old figures are hidden, not dimmed: they could be taken for the present ones.
        if self.status:
            self.bell()
        self.status = None
        self.screen.add_class("-lost")
        self.query_one(Banner).show_lost()
        advice = "Nothing is known of the vessel's stability, and no alarm will show here.\nTrying again."
        self.query_one("#lost", Static).update(plain(f"NO CONNECTION TO THE DAEMON\n\n{why}\n\n{advice}"))

    def _ring(self) -> None:
        if time.monotonic() - self._rung >= BELL:
            self._rung = time.monotonic()
            self.bell()

    def action_swap(self) -> None:
        self.screen.toggle_class("-tanks")

    @work
    async def action_acknowledge(self) -> None:
        if self.status is None or (id := self.query_one(Alarms).to_acknowledge()) is None:
            return
        try:
            await ask(self.state, "acknowledge", id=id, by=self.operator)
        except (NoDaemon, Refusal) as why:
            self.notify(printable(f"Not acknowledged: {why}"), severity="error", markup=False)
        await self._fetch()
