"""The console's pages. Each lays out its panels and binds its keys."""

from collections.abc import Awaitable, Callable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, cast

from rich.console import RenderableType
from textual.containers import Container
from textual.widgets import DataTable

from daemon.link.client import NoDaemon
from daemon.link.messages import Message, Refusal
from tui.forms import Field, Form, Submit
from tui.panels import Panel
from tui.view import View
from tui.words import printable

if TYPE_CHECKING:
    from tui.app import Console


class Page(Container):
    TITLE: ClassVar[str]
    CHANGES: ClassVar[tuple[str, ...]] = ()  # the actions that a read-only console lacks

    @property
    def console(self) -> "Console":
        return cast("Console", self.app)

    @property
    def view(self) -> View:
        assert self.console.view, "actions are disabled while the daemon is lost"
        return self.console.view

    def show(self, view: View) -> None:
        for panel in self.query(Panel):
            panel.show(view)

    def redraw(self) -> None:
        if self.console.view and self.console.is_running:
            with self.console.containing_faults():
                self.show(self.console.view)

    def opened(self) -> None:
        tables = [
            table
            for table in self.query(DataTable)
            if all(node.display for node in table.ancestors_with_self)
        ]
        self.screen.set_focus(tables[0] if tables else None)

    def on_data_table_row_highlighted(self) -> None:
        self.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.console.view is not None and not (self.console.read_only and action in self.CHANGES)

    def form(self, title: str, fields: Sequence[Field], submit: Submit, body: RenderableType = "") -> None:
        self.app.push_screen(Form(title, fields, submit, self.console.look, body))

    def later(self, work: Callable[[], Awaitable[object]], group: str = "asking") -> None:
        """A key press never waits for the daemon. A newer question takes the place of an older one."""

        async def run() -> None:
            with self.console.containing_faults():
                try:
                    await work()
                except (NoDaemon, Refusal) as why:
                    self.notify(printable(str(why)), severity="error", markup=False)
            self.redraw()

        self.run_worker(cast(Any, run), group=group, exclusive=True)

    async def ask(self, request: str, **fields: Any) -> Message:
        return await self.console.ask(request, **fields)

    async def act(self, request: str, **fields: Any) -> None:
        await self.console.act(request, **fields)
