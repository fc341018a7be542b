"""The three kinds of panel that pages are built from: a drawing, a table and a chart."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, cast

from rich.console import RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Container
from textual.content import Content
from textual.widgets import DataTable, Static
from textual_plot import HiResMode, PlotWidget

from tui.view import View
from tui.words import printable

if TYPE_CHECKING:
    from tui.app import Console

Rows = Mapping[str, Sequence[Text]]


class Panel(Container):
    def __init__(self, id: str, title: str | Callable[[View], str]) -> None:
        super().__init__(id=id)
        self._title = title
        self._view: View | None = None

    def show(self, view: View) -> None:
        self._view = view
        self.border_title = Content(printable(self._title(view) if callable(self._title) else self._title))
        if self.size.width:
            self.draw(replace(view, width=self.size.width, height=self.size.height))

    def on_resize(self) -> None:
        if self._view:
            with cast("Console", self.app).containing_faults():
                self.show(self._view)

    def draw(self, view: View) -> None:
        raise NotImplementedError


class Drawing(Panel):
    def __init__(
        self, id: str, title: str | Callable[[View], str], make: Callable[[View], RenderableType]
    ) -> None:
        super().__init__(id, title)
        self._make, self._canvas = make, Static()

    def compose(self) -> ComposeResult:
        yield self._canvas

    def draw(self, view: View) -> None:
        self._canvas.update(self._make(view))


class Sheet(Panel):
    """A table that is updated in place, so that the cursor stays on its row."""

    def __init__(
        self, id: str, title: str | Callable[[View], str], make: Callable[[View], tuple[Sequence[str], Rows]]
    ) -> None:
        super().__init__(id, title)
        self._make = make
        self.table = DataTable[Text](
            cursor_type="row", cursor_foreground_priority="renderable", cell_padding=1
        )
        self._headings: Sequence[str] = ()
        self._rows: Rows = {}

    def compose(self) -> ComposeResult:
        yield self.table

    @property
    def selected(self) -> str | None:
        return (
            list(self._rows)[self.table.cursor_row] if 0 <= self.table.cursor_row < len(self._rows) else None
        )

    def draw(self, view: View) -> None:
        """A heading that starts with > is aligned to the right, and so are its cells."""
        (headings, rows), table, selected = self._make(view), self.table, self.selected
        for cells in rows.values():
            for heading, cell in zip(headings, cells, strict=True):
                cell.justify = "right" if heading.startswith(">") else "left"
        if headings != self._headings or list(rows) != list(self._rows):
            at_top = table.cursor_row == 0
            table.clear(columns=True)
            table.show_header = any(headings)
            table.add_columns(
                *(Text(h.lstrip(">"), justify="right" if h[:1] == ">" else "left") for h in headings)
            )
            # The table measures its columns only when idle, and keeps what it has drawn before then.
            for column, below in zip(table.columns.values(), zip(*rows.values(), strict=True), strict=False):
                column.content_width = max(column.content_width, *(cell.cell_len for cell in below))
            for key, cells in rows.items():
                table.add_row(*cells, key=key)
            if selected and selected in rows and not at_top:
                table.move_cursor(row=list(rows).index(selected))
        else:
            changed = False
            for key, cells in rows.items():
                for place, old, new in zip(table.columns, self._rows[key], cells, strict=True):
                    if (old, old.style) != (new, new.style):
                        table.update_cell(key, place, new, update_width=len(old) != len(new))
                        changed = True
            if changed:
                table.notify_style_update()  # drops the outdated cells that it would keep by the thousand
        self._headings, self._rows = headings, rows


@dataclass(frozen=True)
class Graph:
    key: str  # what the lines are
    line: Sequence[tuple[float, float]] = ()
    crosses: Sequence[tuple[float, float]] = ()
    upright: float | None = None
    from_zero: bool = True


class Chart(Panel):
    def __init__(self, id: str, title: str | Callable[[View], str], make: Callable[[View], Graph]) -> None:
        super().__init__(id, title)
        self._make, self._plot = make, PlotWidget(allow_pan_and_zoom=False)
        self._plot.can_focus = False
        self._drawn: object = None

    def compose(self) -> ComposeResult:
        yield self._plot

    def on_mount(self) -> None:
        self._plot.margin_left, self._plot.margin_top, self._plot.margin_bottom = 7, 0, 1

    def draw(self, view: View) -> None:
        graph, plot, colours = self._make(view), self._plot, view.look.colours
        if (graph, colours) == self._drawn:
            return
        self._drawn, self.border_subtitle = (graph, colours), Content(printable(graph.key))
        plot.clear()
        plot.visible = bool(graph.line)
        if not graph.line:
            return
        if graph.crosses:
            plot.scatter([x for x, _ in graph.crosses], [y for _, y in graph.crosses], "×", colours.water)
        plot.plot([x for x, _ in graph.line], [y for _, y in graph.line], colours.text, HiResMode.BRAILLE)
        if graph.upright is not None:
            plot.add_v_line(graph.upright, colours.quiet)
        xs, ys = zip(*graph.line, *graph.crosses, strict=True)
        low, high = min(*ys, 0.0 if graph.from_zero else ys[0]), max(ys)
        room = max(high - low, 0.5) * 0.06
        plot.set_xlimits(
            min(min(xs), max(xs) - 5) if max(xs) <= 0 else min(xs), max(xs) + 0.02 * max(max(xs) - min(xs), 1)
        )
        plot.set_ylimits(low if graph.from_zero and low == 0 else low - room, high + room)
