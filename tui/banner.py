"""Above every page: the verdict, its age and the top alarm."""

from textual.app import ComposeResult
from textual.containers import Container, Horizontal
from textual.widgets import Static

from tui.drawings import alarms
from tui.view import View
from tui.words import age, plain


class Banner(Container):
    def compose(self) -> ComposeResult:
        with Horizontal(id="state", classes="-unknown"):
            yield Static("UNKNOWN", id="verdict")
            yield Static("asking the daemon", id="reason")
            yield Static(id="age")
        yield Static(id="top-alarm")

    def show(self, view: View) -> None:
        status = view.status
        about = status["reason"] or f"{status['vessel']} · {status['condition']} · {status['mode']}"
        self._say(status["verdict"], about, f"age {age(status['age'])}")
        line = plain("No alarms", view.quiet)
        if standing := status["alarms"]:
            more = f"+{len(standing) - 1} " * (len(standing) > 1)
            line = (
                plain("")
                .append(alarms.flag(view, standing[0]))
                .append(plain(f" {more}{standing[0]['text']}"))
            )
        self.query_one("#top-alarm", Static).update(line)

    def show_lost(self) -> None:
        self._say("unknown", "no connection to the daemon", "")
        self.query_one("#top-alarm", Static).update("")

    def _say(self, verdict: str, reason: str, how_old: str) -> None:
        self.query_one("#state").set_classes(f"-{verdict}")
        for id, text in (("verdict", f"LIVE {verdict.upper()}"), ("reason", reason), ("age", how_old)):
            self.query_one(f"#{id}", Static).update(plain(text))
