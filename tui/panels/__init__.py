"""The parts of a screen. Each draws one thing from the daemon's status."""

from collections.abc import Mapping, Sequence

from rich.text import Text
from textual.containers import Container
from textual.widgets import DataTable

from daemon.link.messages import Message

# Grey is normal. Colour is for the abnormal, and always comes with a word.
ALARM, WARNING, QUIET = "bold #ff5f5f", "bold #ffaf00", "#8a8a8a"


class Panel(Container):
    def show(self, status: Message) -> None:
        raise NotImplementedError


class LiveTable(DataTable[Text]):
    """A table that is updated in place, so that the cursor stays on its row."""

    def __init__(self, *headings: str) -> None:
        super().__init__(
            cursor_type="row", show_header=any(headings), cursor_foreground_priority="renderable"
        )
        self._headings = headings
        self._rows: dict[str, Sequence[Text]] = {}

    @property
    def selected(self) -> str | None:
        return list(self._rows)[self.cursor_row] if 0 <= self.cursor_row < len(self._rows) else None

    def show(self, rows: Mapping[str, Sequence[Text]]) -> None:
        if not self.columns:
            self.add_columns(*(Text(heading) for heading in self._headings))
        if list(rows) != list(self._rows):
            selected = self.selected
            self.clear()
            for key, cells in rows.items():
                self.add_row(*cells, key=key)
            if selected and selected in rows:
                self.move_cursor(row=list(rows).index(selected))
        else:
            for key, cells in rows.items():
                for column, old, new in zip(self.columns, self._rows[key], cells, strict=True):
                    if (old, old.style) != (new, new.style):
                        self.update_cell(key, column, new, update_width=len(old) != len(new))
        self._rows = dict(rows)


def bar(share: float, width: int) -> str:
    filled = round(width * min(max(share, 0), 1))
    return "━" * filled + "╌" * (width - filled)
