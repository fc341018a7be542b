"""The console's window: it follows the daemon's status and hands it to the page in sight."""

import asyncio
import getpass
import signal
import time
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from textual import work
from textual.actions import SkipAction
from textual.app import App, ComposeResult, SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import ContentSwitcher, Static

from daemon.link.client import NoDaemon, ask
from daemon.link.messages import Message, Refusal
from tui.banner import Banner
from tui.drawings import grid
from tui.drawings.alarms import WAITING
from tui.forms import Box, Field, Form
from tui.keys import Keys
from tui.look import DAY, NIGHT, Look
from tui.pages import Page
from tui.pages.alarms import Alarms
from tui.pages.damage import Damage
from tui.pages.editing import Editor
from tui.pages.history import History
from tui.pages.loads import Loads
from tui.pages.overview import Overview
from tui.pages.plan import Plan
from tui.pages.stability import Stability
from tui.pages.tanks import Tanks
from tui.view import View
from tui.words import plain, printable

REFRESH = 0.5  # seconds
BELL = 2.0  # seconds between bells while the horn sounds
PATIENCE = 60.0  # seconds for a calculation
PAGES: tuple[type[Page], ...] = (Overview, Tanks, Loads, Stability, Damage, Plan, History, Alarms)


class Console(App[None]):
    TITLE = "keelwatch"
    CSS_PATH = "console.tcss"
    AUTO_FOCUS = None
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (110, "-medium"), (160, "-wide")]  # noqa: RUF012
    VERTICAL_BREAKPOINTS = [(0, "-short"), (34, "-tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("a", "acknowledge", "Ack", tooltip="Acknowledge the top alarm, or the one selected"),
        Binding("question_mark", "help", "Help", tooltip="List the keys"),
        Binding("z", "silence", show=False, tooltip="Silence the horn for 30 seconds"),
        Binding("w", "watch", show=False, tooltip="Say who is on watch, for the log"),
        Binding("N", "night", show=False, tooltip="Day or night colours"),
        Binding("U", "units", show=False, tooltip="Metric or US units"),
        Binding("q", "quit", show=False, tooltip="Close the console; the daemon carries on"),
        *(
            Binding(str(n + 1), f"page({n})", show=False, tooltip=f"{page.TITLE} page")
            for n, page in enumerate(PAGES)
        ),
    ]

    def __init__(
        self,
        state: Path,
        operator: str | None = None,
        caption: str = "",
        *,
        read_only: bool = False,
        night: bool = True,
        us_units: bool = False,
    ) -> None:
        super().__init__()
        self.state, self.operator, self.read_only = state, operator or getpass.getuser(), read_only
        self.look = Look(NIGHT if night else DAY, us_units)
        self.view: View | None = None  # None while the daemon is lost
        self._caption, self._rung = " ".join(filter(None, ["READ-ONLY CONSOLE" * read_only, caption])), 0.0
        self._pages = [page(id=page.TITLE.lower()) for page in PAGES]
        self.page = self._pages[0]
        self._banner, self._tabs, self._lost = Banner(), Static(id="tabs"), Static(id="lost")
        self._fault = Static(id="fault")
        self._switcher = ContentSwitcher(*self._pages, initial=self.page.id)
        for colours in (NIGHT, DAY):
            self.register_theme(colours.theme)
        self.theme = self.look.colours.name

    def compose(self) -> ComposeResult:
        if self._caption:
            yield Static(plain(self._caption), id="caption")
        yield from (self._banner, self._tabs, self._lost, self._fault, self._switcher)
        yield Keys()

    def on_mount(self) -> None:
        if not self.is_headless:  # so that the terminal is put back as it was
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, self.exit)
        self._draw_tabs()
        self.follow_daemon()

    @work
    async def follow_daemon(self) -> None:
        while True:
            await self._fetch()
            await asyncio.sleep(REFRESH)

    async def _fetch(self) -> None:
        try:
            vessel = self.view.vessel if self.view else await ask(self.state, "drawing", PATIENCE)
            status = await ask(self.state, "status")
            if self.view and status["fingerprints"] != self.view.status["fingerprints"]:
                vessel = await ask(self.state, "drawing", PATIENCE)  # the daemon has reloaded its files
            if not status["tanks"].keys() <= vessel["compartments"].keys():
                raise NoDaemon("the daemon now has another model of the vessel")
        except (NoDaemon, Refusal) as why:
            self._lose(str(why))
            return
        if not self.is_running:
            return
        found, self.view = self.view is None, View(status, vessel, self.look)
        if found:
            self._lost.display = False
            self._open_page()
            self.refresh_bindings()
        else:
            self._draw()
        if status["sounding"] and time.monotonic() - self._rung >= BELL:
            self._rung = time.monotonic()
            self.bell()

    def _draw(self) -> None:
        if self.view and self.is_running:  # an answer can arrive while the console closes
            self.view = replace(self.view, look=self.look)
            self._banner.show(self.view)
            if not self._fault.display:
                with self.containing_faults():
                    self.page.show(self.view)

    def _open_page(self) -> None:
        if self.view:
            self._fault.display, self._switcher.display = False, True
            self._draw()
            with self.containing_faults():
                self.page.opened()

    @contextmanager
    def containing_faults(self) -> Iterator[None]:
        """Show a fault in a page in place of that page, so that the banner and the alarms keep running."""
        try:
            yield
        except SkipAction:
            raise
        except Exception as fault:
            place = traceback.extract_tb(fault.__traceback__)[-1]
            self._fault.update(
                plain(
                    f"THE {self.page.TITLE.upper()} PAGE HAS A FAULT\n\n"
                    f"{fault!r:.300}\nin {Path(place.filename).name}, line {place.lineno}\n\n"
                    "The banner, the alarms and the other pages still work.\n"
                    "Press a page's number to open it. Please report this fault."
                )
            )
            self._fault.display, self._switcher.display = True, False

    async def run_action(self, *args: Any, **kwargs: Any) -> bool:
        with self.containing_faults():
            return await super().run_action(*args, **kwargs)
        return True

    def _lose(self, why: str) -> None:
        if not self.is_running:
            return
        # The old figures are hidden, not dimmed: they could be taken for the present ones.
        if self.view:
            self.bell()
        self.view, self._lost.display, self._switcher.display = None, True, False
        self._fault.display = False
        self._banner.show_lost()
        advice = "Nothing is known of the vessel's stability, and no alarm will show here.\nTrying again."
        self._lost.update(plain(f"NO CONNECTION TO THE DAEMON\n\n{why}\n\n{advice}"))

    def _draw_tabs(self) -> None:
        tabs = plain("")
        for index, page in enumerate(self._pages):
            tab = plain(f"{index + 1} {page.TITLE}", "bold reverse" if page is self.page else "")
            tabs.append(tab.on(click=f"app.page({index})")).append(" ")
        who = f" on watch: {self.operator}" * (self.size.width >= 100 and not self.read_only)
        self._tabs.update(tabs.append(plain(who, "bold")))

    def on_resize(self) -> None:
        self.call_after_refresh(self._draw_tabs)

    async def ask(self, request: str, patience: float = PATIENCE, **fields: Any) -> Message:
        return await ask(self.state, request, patience, **fields)

    async def act(self, request: str, **fields: Any) -> None:
        if self.read_only:
            raise Refusal("this console is read-only")
        if not (await self.ask(request, by=self.operator, **fields))["logged"]:
            self.notify("Done, but the log is not recording. Write it down.", severity="warning")
        await self._fetch()

    def editor(self) -> Editor:
        """For the live condition, as it is now."""
        assert self.view
        return Editor(
            self.view, self.view.status["entered"], lambda changes: self.act("edit", changes=changes)
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not (self.read_only and action in ("acknowledge", "silence", "watch"))

    def action_page(self, index: int) -> None:
        self.page = self._pages[index]
        self._switcher.current = self.page.id
        self._draw_tabs()
        self._open_page()

    def action_acknowledge(self) -> None:
        if self.view:
            alarm = (
                self.page.selected(self.view)
                if isinstance(self.page, Alarms)
                else next(iter(self.view.status["alarms"]), None)
            )
            if alarm and alarm["state"] in WAITING:
                self.run_worker(self._send("acknowledge", id=alarm["id"]))

    def action_silence(self) -> None:
        self.run_worker(self._send("silence"))

    async def _send(self, request: str, **fields: Any) -> None:
        try:
            await self.act(request, **fields)
        except (NoDaemon, Refusal) as why:
            self.notify(printable(f"Not done: {why}"), severity="error", markup=False)

    def action_watch(self) -> None:
        async def take_over(answers: Message) -> None:
            self.operator = answers["name"]
            self._draw_tabs()

        self.push_screen(
            Form("Who is on watch?", [Field("name", "Name", self.operator)], take_over, self.look)
        )

    def action_night(self) -> None:
        self.look = replace(self.look, colours=DAY if self.look.colours is NIGHT else NIGHT)
        self.theme = self.look.colours.name
        self._draw()

    def action_units(self) -> None:
        self.look = replace(self.look, us_units=not self.look.us_units)
        self._draw()

    def _keys(self) -> Iterable[tuple[Binding, Any]]:
        for owner in (self.page, self):
            for binding in owner.BINDINGS:
                if isinstance(binding, Binding) and owner.check_action(binding.action.partition("(")[0], ()):
                    yield binding, owner

    def action_help(self) -> None:
        keys = [(self.get_key_display(key), key.tooltip) for key, _ in self._keys() if not key.key.isdigit()]
        others = [
            ("1–8", "The pages"),
            ("Tab ↑ ↓", "Move between tables and rows"),
            ("^p", "Find any command by name"),
        ]
        self.push_screen(Box(f"Keys on the {self.page.TITLE} page", grid("lw", keys + others)))

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        for binding, owner in self._keys():
            run = partial(self.run_action, binding.action, owner)
            yield SystemCommand(binding.tooltip, f"key {self.get_key_display(binding)}", run)
