"""The righting and wind curves in the governing direction."""

from textual.app import ComposeResult
from textual.content import Content
from textual_plot import HiResMode, PlotWidget

from daemon.link.messages import Message
from tui.panels import Panel


class Curves(Panel):
    _drawn: Message | None = None

    def compose(self) -> ComposeResult:
        plot = PlotWidget(allow_pan_and_zoom=False)
        plot.can_focus = False
        yield plot

    def on_mount(self) -> None:
        plot = self.query_one(PlotWidget)
        plot.margin_left, plot.margin_top, plot.margin_bottom = 6, 0, 1
        self.border_title = "Righting curve"

    def show(self, status: Message) -> None:
        if (curve := status["curve"]) == self._drawn:
            return
        self._drawn, plot = curve, self.query_one(PlotWidget)
        plot.clear()
        if curve is None:
            self.border_title, self.border_subtitle = "No righting curve", ""
            return
        title = f"Levers, m, toward {curve['toward']:g}° at {curve['method']} trim"
        key = f"⠒⠒ GZ  ×× {curve['knots']:g} kn wind  │ {curve['limited_by']} {curve['limit']:.1f}°"
        self.border_title, self.border_subtitle = Content(title), Content(key)
        plot.plot(curve["angles"], curve["gz"], line_style="#e4e4e4", hires_mode=HiResMode.BRAILLE)
        plot.scatter(curve["angles"], curve["wind"], marker="×", marker_style="#5fafd7")
        plot.add_v_line(curve["limit"], line_style="#8a8a8a")
        levers = [0.0, *curve["gz"], *curve["wind"]]
        plot.set_xlimits(0, max(curve["angles"][-1], 1) * 1.02)
        plot.set_ylimits(min(levers), max(max(levers), 0.1) * 1.05)
