"""Pure functions from the daemon's status to something to look at."""

from collections.abc import Iterable, Sequence

from rich.table import Table
from rich.text import Text

from tui.words import plain


def bar(share: float, width: int) -> str:
    filled = round(width * min(max(share, 0), 1))
    return "━" * filled + "╌" * (width - filled)


def grid(alignments: str, rows: Iterable[Sequence[Text | str]], stretch: int | None = None) -> Table:
    """A letter for each column: l and r are left and right on one line, and w wraps. `stretch` gives way."""
    table = Table.grid(padding=(0, 1), expand=stretch is not None)
    for index, letter in enumerate(alignments):
        justify = "right" if letter == "r" else "left"
        table.add_column(justify=justify, no_wrap=letter != "w", ratio=1 if index == stretch else None)  # type: ignore[arg-type]
    for row in rows:
        table.add_row(*(plain(cell) if isinstance(cell, str) else cell for cell in row))
    return table


class Canvas:
    """Characters at places, with the origin at the top left."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = max(width, 1), max(height, 1)
        self._cells = [[(" ", "")] * self.width for _ in range(self.height)]

    def write(self, column: int, row: int, text: str, style: str = "") -> None:
        """Text that would run off the canvas is moved back on to it."""
        text = plain(text).plain[: self.width]
        column, row = min(max(column, 0), self.width - len(text)), min(max(row, 0), self.height - 1)
        self._cells[row][column : column + len(text)] = [(letter, style) for letter in text]

    def text(self) -> Text:
        return Text("\n", no_wrap=True).join(Text.assemble(*row) for row in self._cells)
