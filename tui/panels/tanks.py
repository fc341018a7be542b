"""What each tank holds, and whether that can be believed."""

from rich.text import Text
from textual.app import ComposeResult

from daemon.link.messages import Message
from tui.panels import QUIET, WARNING, LiveTable, Panel, bar
from tui.words import age, plain


class Tanks(Panel):
    BORDER_TITLE = "Tanks"

    def compose(self) -> ComposeResult:
        yield LiveTable("Tank", "Fill", "    %", "     t", "Source")

    def show(self, status: Message) -> None:
        # A failed gauge goes to the top, where it cannot be scrolled out of sight.
        tanks = sorted(status["tanks"].items(), key=lambda item: item[1]["quality"] == "good")
        self.query_one(LiveTable).show({name: _row(name, tank) for name, tank in tanks})


def _row(name: str, tank: Message) -> list[Text]:
    good = tank["quality"] == "good"
    style = "" if good else WARNING
    since = "never read" if tank["age"] is None else age(tank["age"])
    return [
        plain(name, style),
        plain(bar(tank["percent"] / 100, 8), style or QUIET),
        plain(f"{tank['percent']:5.1f}", style),
        plain(f"{tank['mass']:6.1f}", style),
        plain(tank["source"] if good else f"{tank['quality'].upper()} {since}", style or QUIET),
    ]
