"""Deck loads, the lightship's register, and the mode."""

import base64
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from rich.console import RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal

from daemon.link.edits import change, value_at
from daemon.link.messages import Message, Refusal
from tui.drawings import bar, grid, rig
from tui.forms import Field, Form
from tui.pages import Page
from tui.panels import Drawing, Rows, Sheet
from tui.view import View
from tui.words import plain

LARGEST_MANIFEST = 2_000_000  # bytes


class Loads(Page):
    TITLE = "Loads"
    CHANGES = ("add", "change", "remove", "import", "settings", "alter")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n", "add", "New", tooltip="Add a load"),
        Binding("e", "change", "Edit", tooltip="Change or move the load"),
        Binding("x", "remove", "Remove", tooltip="Remove the load"),
        Binding("i", "import", "Import", tooltip="Import a manifest from CSV or XLSX"),
        Binding("m", "settings", "Mode", tooltip="Set the mode, leg positions and water density"),
        Binding("l", "alter", "Lightship", tooltip="Register a lightship alteration"),
    ]

    def compose(self) -> ComposeResult:
        self._sheet = Sheet("load-table", "Loads, then lightship alterations", _table)
        with Horizontal():
            yield self._sheet
            yield Drawing("deck", "Where they are", lambda view: rig.plan(view, loads=_loads(view)[::-1]))
        with Horizontal(id="summary"):
            yield Drawing("totals", "Totals", _totals)
            yield Drawing("settings", "Condition", _settings)

    def action_add(self) -> None:
        self.app.push_screen(self.console.editor().load())

    def action_alter(self) -> None:
        self.app.push_screen(self.console.editor().load(altered_by=self.console.operator))

    def action_change(self) -> None:
        if name := self._sheet.selected:
            registered = (value_at(self.view.status["entered"], "load", name) or {}).get(
                "group"
            ) == "lightship"
            self.app.push_screen(
                self.console.editor().load(name, self.console.operator if registered else None)
            )

    def action_remove(self) -> None:
        if name := self._sheet.selected:
            self.app.push_screen(self.console.editor().removal(name))

    def action_settings(self) -> None:
        self.app.push_screen(self.console.editor().settings())

    def action_import(self) -> None:
        hint = "A CSV or XLSX table with the headings name, mass, x, y and z. y is to port."
        self.form("Import a manifest", [Field("path", "File")], self._preview, hint)

    async def _preview(self, answers: Message) -> Form:
        typed = os.path.expanduser(answers["path"])  # noqa: PTH111, as Path would refuse an unknown account
        path, view = Path(typed), self.view
        try:
            if not path.is_file() or path.stat().st_size > LARGEST_MANIFEST:
                raise Refusal(f"{path}: there is no such file of at most {LARGEST_MANIFEST // 10**6} MB")
            data = base64.b64encode(path.read_bytes()).decode()
        except OSError as error:
            raise Refusal(f"{path}: it cannot be read ({error.strerror})") from None
        manifest = await self.ask("manifest", source=path.name, data=data)
        loads = manifest["loads"]
        changes = [change(view.status["entered"], "load", load["name"], load) for load in loads]
        total, replaced = (
            sum(load["mass"] for load in loads),
            sum(each["was"] is not None for each in changes),
        )
        heaviest = sorted(loads, key=lambda load: -load["mass"])[:6]
        summary = f"{len(loads)} loads, {view.look.amount(total, 't', 1)} in all."
        summary += f" {replaced} replace loads of the same name. {' '.join(manifest['notices'])}"
        body = grid("w", [[summary], *([f"  {'  '.join(load_cells(view, load)[:5])}"] for load in heaviest)])
        return Form(f"Import {path.name}", [], lambda _: self.act("edit", changes=changes), view.look, body)


def load_cells(view: View, load: Message) -> list[str]:
    place = (view.look.number(value, "m", 1) for value in load["at"])
    return [load["name"], view.look.number(load["mass"], "t", 1), *place, load["group"]]


def _loads(view: View) -> list[Message]:
    weighed = view.status["forces"]
    loads = [
        load | {"mass": weighed[load["name"]], "note": "load cell"} if load["name"] in weighed else load
        for load in view.status["entered"]["load"]
    ]
    return sorted(loads, key=lambda load: load["group"] == "lightship")


def _table(view: View) -> tuple[Sequence[str], Rows]:
    rows: dict[str, list[Text]] = {}
    for load in _loads(view):
        key = load["name"]
        while key in rows:  # a file may name two loads alike; only the first can be edited here
            key += " "
        note = load.get("note") or (f"on {load['on']}" if "on" in load else "")
        rows[key] = [plain(cell) for cell in (*load_cells(view, load), note)]
    metres = view.look.unit("m")
    return (
        "Name",
        f">Mass {view.look.unit('t')}",
        f">x {metres}",
        f">y {metres}",
        f">z {metres}",
        "Group",
        "",
    ), rows


def _totals(view: View) -> RenderableType:
    groups: Counter[str] = Counter()
    for load in _loads(view):
        groups[load["group"]] += load["mass"]
    total, limit = (
        view.status["variable_load"],
        view.vessel["variable_deck_load"].get(view.status["entered"]["mode"]),
    )
    style = view.look.style("alarm") if limit and total > limit else ""
    against = (
        f"{bar(total / limit, 8)} of {view.look.number(limit, 't', 0)}{' OVER' * (total > limit)}"
        if limit
        else "no limit given"
    )
    rows = [(group, view.look.amount(mass, "t", 1), "") for group, mass in groups.items()]
    if abs(rest := total - view.status["deck_load"]) > 0.05:
        label = "tanks and lines" if rest > 0 else "not counted"
        rows.insert(0, (label, view.look.amount(rest, "t", 1), ""))
    return grid(
        "lrl",
        [
            (
                plain("Variable", "bold"),
                plain(view.look.amount(total, "t", 1), "bold"),
                plain(against, style),
            ),
            *rows,
        ],
    )


def _settings(view: View) -> RenderableType:
    entered, look = view.status["entered"], view.look
    density = look.amount(entered.get("water_density", view.vessel["water_density"]), "t/m³", 3)
    positions = [
        (name, f"{look.amount(entered.get('positions', {}).get(name, 0), 'm', 1)} out")
        for name in view.vessel["movables"]
    ]
    lines = [(line["name"], look.amount(line["tension"], "t", 0)) for line in entered.get("line", ())]
    lines += [("Explained", look.amount(view.status["explained"], "t", 0))] * bool(view.status["explained"])
    lines += [("Icing", f"{entered['icing']:g} × the IS Code's")] if entered.get("icing") else []
    lines += [("Flooded", ", ".join(entered["flooded"]))] if entered.get("flooded") else []
    return grid("ll", [("Mode", entered["mode"]), ("Water", density), *positions, *lines])
