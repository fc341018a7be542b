"""Damage cases from worst to best, and flooding as a what-if."""

from collections.abc import Sequence
from typing import ClassVar

from rich.console import RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal

from daemon.link.messages import Message
from tui.drawings import grid, ship
from tui.forms import Box, Field
from tui.pages import Page
from tui.pages.editing import compartments_in
from tui.panels import Drawing, Rows, Sheet
from tui.view import View
from tui.words import case_name, case_standing, cut_to, heel, number, plain, trim


class Damage(Page):
    TITLE = "Damage"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "flood", "Flood, what if", tooltip="Flood any compartments, as a what-if")
    ]

    def compose(self) -> ComposeResult:
        self._sheet = Sheet("cases", _title, _table)
        yield self._sheet
        with Horizontal(id="case"):
            yield Drawing(
                "waterline",
                lambda v: f"Drafts after it, {v.look.unit('m')}",
                lambda v: ship.afloat(v, self._case(v).get("drafts"), flooded=self._case(v).get("flood", ())),
            )
            yield Drawing("outcome", "After this damage", lambda view: _outcome(view, self._case(view)))

    def _case(self, view: View) -> Message:
        return _cases(view).get(self._sheet.selected or "", {})

    def action_flood(self) -> None:
        view = self.view
        names = list(view.vessel["compartments"])

        async def flood(answers: Message) -> Box:
            case = await self.ask("flood", flood=compartments_in(answers["flood"], names))
            return Box("WHAT IF, not the live state", _outcome(view, case, drafts=True), planning=True)

        self.form(
            "What if these were holed now?",
            [Field("flood", "Compartments", choices=names)],
            flood,
            "Separate them with commas.",
        )


def _title(view: View) -> str:
    return "Cases in still water, worst first" if view.vessel["ship"] else "Cases of every rule, worst first"


def _cases(view: View) -> dict[str, Message]:
    return {f"{case_name(case)} {case['flood'] or case['note']}": case for case in view.status["damage"]}


def _table(view: View) -> tuple[Sequence[str], Rows]:
    rows, metres = {}, view.look.unit("m")
    more = (">Heel °", f">GZ {metres}") if view.vessel["ship"] else ()
    for key, case in _cases(view).items():
        style = view.look.style(case_standing(case))
        name = cut_to(view.width - 42 - 8 * len(more), case_name(case), style)
        figures = (
            *(number(case["heel"], 1), view.look.number(case["gz"], "m"))[: len(more)],
            view.look.number(case["height"], "m"),
            case["opening"] or ("see below" if case["note"] else "–"),
        )
        rows[key] = [plain(case_standing(case), style), name, *(plain(figure, style) for figure in figures)]
    return ("", "Case", *more, f">Height {metres}", "Nearest opening"), rows


def _outcome(view: View, case: Message, drafts: bool = False) -> RenderableType:
    if not case:
        return "There are no damage cases. Press f to flood a compartment, as a what-if."
    above = None if case["height"] is None else f"{view.look.amount(case['height'], 'm')} above water"
    height = ": ".join(filter(None, (case_standing(case), case["note"] or above)))
    rows: list[tuple[str, Text | str]] = [
        ("Holed", ", ".join(case["flood"])),
        *[("Worst with", ", ".join(case["flooded"]) or "its tanks as they are")]
        * (case["flooded"] != case["flood"]),
        ("Lies", f"{heel(case['heel'])}, {trim(case['trim'])}"),
        ("Wind", "–" if case["toward"] is None else f"toward {case['toward']}°")
        if case["range"] is None
        else ("Left", f"{case['range']:.0f}° of range, GZ {view.look.amount(case['gz'], 'm')}"),
        ("Opening", case["opening"] or "–"),
        ("", plain(height, view.look.style(case_standing(case)))),
        *(
            (f"Draft {mark}", view.look.amount(draft, "m"))
            for mark, draft in case["drafts"].items()
            if drafts
        ),
    ]
    return grid("lw", rows)
