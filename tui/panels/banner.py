"""The verdict and its age."""

from textual.app import ComposeResult
from textual.widgets import Static

from daemon.link.messages import Message
from tui.panels import Panel
from tui.words import age, plain


class Banner(Panel):
    def compose(self) -> ComposeResult:
        yield Static("UNKNOWN", id="verdict")
        yield Static("asking the daemon", id="reason")
        yield Static(id="age")

    def show(self, status: Message) -> None:
        about = status["reason"] or f"{status['vessel']} · {status['condition']} · {status['mode']}"
        self._say(status["verdict"], about, f"age {age(status['age'])}")

    def show_lost(self) -> None:
        self._say("unknown", "no connection to the daemon", "")

    def _say(self, verdict: str, reason: str, how_old: str) -> None:
        self.set_classes(f"-{verdict}")
        for id, text in (("verdict", verdict.upper()), ("reason", reason), ("age", how_old)):
            self.query_one(f"#{id}", Static).update(plain(text))
