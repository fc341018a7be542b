"""A few questions in a box. It stays open, with what was typed, until the daemon accepts the answers."""

import math
import re
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from rich.console import RenderableType
from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.suggester import SuggestFromList
from textual.widgets import Button, Input, Label, Static

from daemon.link.client import NoDaemon
from daemon.link.messages import Message, Refusal
from tui.look import Look
from tui.words import plain, printable

Submit = Callable[[Message], Awaitable[object]]


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    value: Any = None
    unit: str | None = None  # keelwatch's own. A field with one is a number; "" is a number with no unit.
    optional: bool = False
    choices: Sequence[str] = ()

    def text(self, look: Look) -> str:
        if self.value is None or self.unit is None:
            return self.value or ""
        return f"{look.shown(self.value, self.unit):z.3f}".rstrip("0").rstrip(".")

    def parse(self, text: str, look: Look) -> Any:
        if not (text := text.strip()):
            if self.optional:
                return None
            raise Refusal(f"{self.label}: fill this in")
        if self.unit is None:
            return next((choice for choice in self.choices if choice.lower() == text.lower()), text)
        if text == self.text(look):
            return self.value  # untouched, so not rounded
        try:
            if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
                raise Refusal(
                    f'{self.label}: "{text}" could be read two ways. Leave out the comma, or use a point'
                )
            if math.isfinite(number := float(text.replace(",", "."))):
                return look.entered(number, self.unit)
        except ValueError:
            pass
        raise Refusal(f'{self.label}: "{text}" is not a number')


class Box(ModalScreen[None]):
    """It leaves the banner in sight."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss", "Close")]

    def __init__(self, title: str, body: RenderableType = "", planning: bool = False) -> None:
        super().__init__(classes="-plan" if planning else "")
        self._heading, self._body = title, body

    def compose(self) -> ComposeResult:
        with VerticalScroll(id="box") as box:
            box.border_title, box.border_subtitle = Content(printable(self._heading)), self.hint()
            if self._body:
                yield Static(plain(self._body) if isinstance(self._body, str) else self._body)
            yield from self.contents()

    def hint(self) -> str:
        return "Esc closes"

    def contents(self) -> ComposeResult:
        yield from ()


class Form(Box):
    AUTO_FOCUS = "Input, Button"

    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        submit: Submit,
        look: Look,
        body: RenderableType = "",
        planning: bool = False,
    ) -> None:
        super().__init__(title, body, planning)
        self._fields, self._submit, self._look, self._sending = fields, submit, look, False

    def hint(self) -> str:
        return "Tab moves · Enter confirms · Esc cancels"

    def contents(self) -> ComposeResult:
        for field in self._fields:
            unit = f", {self._look.unit(field.unit)}" if field.unit else ""
            suggester = SuggestFromList(field.choices, case_sensitive=False) if field.choices else None
            with Horizontal(classes="field"):
                yield Label(plain(field.label + unit))
                yield Input(
                    field.text(self._look), "optional" * field.optional, suggester=suggester, compact=True
                )
        yield Static(id="refusal")
        with Horizontal(id="buttons"):
            yield Button("Confirm", id="confirm", compact=True)
            yield Button("Cancel", id="cancel", compact=True)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "confirm":
            self._send()
        else:
            self.dismiss()

    def on_input_submitted(self) -> None:
        self._send()

    @work
    async def _send(self) -> None:
        if self._sending:
            return
        self._sending = True
        self.query_one("#refusal", Static).update("")
        waiting = self.set_timer(1, lambda: self.query_one("#refusal", Static).update("Working…"))
        try:
            typed = zip(self._fields, self.query(Input), strict=True)
            after = await self._submit(
                {field.key: field.parse(box.value, self._look) for field, box in typed}
            )
        except (Refusal, NoDaemon) as why:
            self.query_one("#refusal", Static).update(plain(str(why)))
            return
        except Exception as fault:  # it must not take the banner and the alarms down with it
            self.query_one("#refusal", Static).update(plain(f"A fault in the console: {fault!r:.200}"))
            return
        finally:
            waiting.stop()
            self._sending = False
        if self.is_active:
            self.dismiss()
            if isinstance(after, Box):
                self.app.push_screen(after)
