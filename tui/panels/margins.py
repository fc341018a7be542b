"""A bar for each criterion: how much room is left."""

from rich.table import Table
from textual.app import ComposeResult
from textual.widgets import Static

from daemon.link.messages import Message
from tui.panels import ALARM, QUIET, WARNING, Panel, bar
from tui.words import amount, plain, standing

FULL_BAR = 8  # warning bands
STYLES = {"ok": "", "LOW": WARNING, "SHORT": ALARM, "UNKNOWN": WARNING}


class Margins(Panel):
    BORDER_TITLE = "Margins"

    def compose(self) -> ComposeResult:
        yield Static()

    def show(self, status: Message) -> None:
        wide = self.size.width >= 78
        width = max(self.size.width - (66 if wide else 47), 4)
        grid = Table.grid(padding=(0, 1))
        for justify in ("left", "left", "right", "left", "left"):
            grid.add_column(justify=justify, no_wrap=True)
        for criterion in status["criteria"]:
            word, margin = standing(criterion), criterion["margin"]
            # A criterion with no band is simply met or not, so its bar is full or empty.
            share = (
                (margin or 0) / (FULL_BAR * criterion["band"]) if criterion["band"] else float(word == "ok")
            )
            grid.add_row(
                plain(criterion["title"], STYLES[word]),
                plain(bar(share if criterion["passed"] else 0, width), STYLES[word] or QUIET),
                plain(amount(margin, criterion["unit"] or " "), STYLES[word]),
                plain(word, STYLES[word] or QUIET),
                *([plain(criterion["id"], QUIET)] if wide else []),
            )
        self.query_one(Static).update(grid)
