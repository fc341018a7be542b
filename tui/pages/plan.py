"""A copy of the live condition to try changes on, and ballast advice. Neither changes the live one."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Static

from daemon.link.edits import edited
from daemon.link.messages import Message, Refusal
from tui.drawings import margins
from tui.forms import Field
from tui.pages import Page
from tui.pages.ballasting import GOAL, GOAL_HINT, LIFT_HINT, Ballasting, goal_of, lift_fields, lift_of
from tui.pages.editing import Editor
from tui.panels import Chart, Rows, Sheet
from tui.view import View
from tui.words import cut_to, figures, number, plain, standing

ADVICE_PATIENCE = 600.0  # seconds: each step is checked for the worst that could be aboard


class Plan(Page):
    TITLE = "Plan"
    CHANGES = ("save", "adopt", "end")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e", "change", "Edit", tooltip="Change the tank or load, in the plan"),
        Binding("n", "add", "New", tooltip="Add a load to the plan"),
        Binding("x", "remove", "Del", tooltip="Remove the load from the plan"),
        Binding("m", "settings", "Mode", tooltip="Set the plan's mode"),
        Binding("c", "copy", "Copy", tooltip="Start the plan again from the live condition"),
        Binding("s", "save", "Save", tooltip="Save the plan"),
        Binding("o", "open", "Open", tooltip="Open a saved plan"),
        Binding("v", "compare", "Versus", tooltip="Compare with a saved plan, or the live condition"),
        Binding("b", "ballast", "Advise", tooltip="Ask for a ballast plan from the live condition"),
        Binding("l", "lift", "Lift", tooltip="Ask for the ballast to keep level through a lift"),
        Binding("g", "adopt", "Adopt", tooltip="Adopt the ballast plan, and have it followed"),
        Binding("k", "end", "End plan", tooltip="Give up the adopted ballast plan"),
        Binding("t", "turn", "Try changes", tooltip="Put the advice away, and try changes on the copy"),
    ]
    _plan: Message | None = None  # its condition and its result
    _other: Message | None = None  # what it is compared with; None for the live condition
    _adopted = False

    def compose(self) -> ComposeResult:
        self._sheet = Sheet("plan-items", "PLAN: loads and tanks", self._items)
        yield Static(id="not-live")
        self._ballasting, self._trying = Ballasting(), Horizontal()
        self._ballasting.display = False
        yield self._ballasting
        with self._trying:
            yield self._sheet
            yield Sheet("comparison", "PLAN: result and margins", self._comparison)
            yield Chart(
                "plan-levers",
                lambda v: f"PLAN: {margins.levers_title(self._curve)}",
                lambda v: margins.levers(v, self._curve),
            )

    @property
    def _curve(self) -> Message | None:
        return self._plan["result"]["curve"] if self._plan else None

    def opened(self) -> None:
        self._turn_to(self._ballasting.shown(self.view) is not None)
        if self._plan is None:
            self.action_copy()

    def show(self, view: View) -> None:
        plan = self._plan
        about = (
            f'"{plan["condition"]["name"]}" would {_would(plan["result"])}'
            if plan
            else "copying the live condition"
        )
        heading = (
            self._ballasting.heading(view)
            if self._ballasting.display
            else f"/// PLAN, NOT THE LIVE STATE /// {about}"
        )
        self.query_one("#not-live", Static).update(plain(heading))
        if self._adopted != (view.status["plan"] is not None):
            self._adopted = not self._adopted
            self.refresh_bindings()
        super().show(view)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if not super().check_action(action, parameters):
            return False
        advising, offered = self._ballasting.display, self._ballasting.offered
        return {
            "ballast": True,
            "lift": advising,
            "adopt": advising and bool(offered and offered["steps"]),
            "end": advising and self._adopted,
            "turn": advising,
            "copy": not advising,
            "open": not advising,
        }.get(action, self._plan is not None and not advising)

    def _turn_to(self, advising: bool) -> None:
        self._ballasting.display, self._trying.display = advising, not advising
        super().opened()
        self.refresh_bindings()
        self.redraw()

    def action_turn(self) -> None:
        self._ballasting.offered = None
        self._turn_to(False)

    def action_ballast(self) -> None:
        self._turn_to(True)
        self.form(
            "Ballast advice", GOAL, lambda answers: self._advise(goal_of(answers, self.view)), GOAL_HINT
        )

    def action_lift(self) -> None:
        self.form(
            "Ballast for a lift",
            lift_fields(self.view),
            lambda answers: self._advise(lift_of(answers)),
            LIFT_HINT,
        )

    async def _advise(self, goal: Message) -> None:
        self._ballasting.offered = await self.ask("advise", patience=ADVICE_PATIENCE, goal=goal)
        self.refresh_bindings()
        self.redraw()

    def action_adopt(self) -> None:
        offered = self._ballasting.offered or {}

        async def adopt(_: Message) -> None:
            await self.act("adopt", **{key: offered[key] for key in ("steps", "reason", "notes", "basis")})
            self._ballasting.offered = None
            self.refresh_bindings()

        body = "Its steps will count as declared transfers, and any other ballast tank that moves will alarm."
        if flagged := [str(count) for count, step in enumerate(offered["steps"], 1) if step["warning"]]:
            body += f" A short margin gets worse in step {', '.join(flagged)}."
        body += " It does not reach the goal." * (not offered["reached"])
        self.form("Adopt the ballast plan", [], adopt, body)

    def action_end(self) -> None:
        self.form(
            "End the ballast plan",
            [],
            lambda _: self.act("end-plan"),
            "Stop following it? Stop the pumps first.",
        )

    async def _assess(self, condition: Message | None) -> None:
        self._plan = await self.ask("assess", condition=condition)
        self.refresh_bindings()
        self.redraw()

    def _editor(self) -> Editor:
        seen = (self._plan or {})["condition"]
        return Editor(self.view, seen, lambda changes: self._assess(edited(seen, changes)), planning=True)

    def action_copy(self) -> None:
        self.later(lambda: self._assess(None))

    def action_add(self) -> None:
        self.app.push_screen(self._editor().load())

    def action_change(self) -> None:
        kind, _, name = (self._sheet.selected or "").partition(" ")
        if name:
            self.app.push_screen(
                self._editor().load(name) if kind == "load" else self._editor().tank(name, "percent")
            )

    def action_remove(self) -> None:
        if (selected := self._sheet.selected or "").startswith("load "):
            self.app.push_screen(self._editor().removal(selected.removeprefix("load ")))

    def action_settings(self) -> None:
        self.app.push_screen(self._editor().settings())

    def action_save(self) -> None:
        plan = self._plan or {}

        async def save(answers: Message) -> None:
            await self.act("save-plan", condition=plan["condition"] | answers)
            plan["condition"] |= answers

        self.form("Save the plan", [Field("name", "Name", plan["condition"]["name"])], save)

    def action_open(self) -> None:
        self.later(lambda: self._pick("Open a saved plan", comparing=False))

    def action_compare(self) -> None:
        self.later(lambda: self._pick("Compare with", comparing=True))

    async def _pick(self, title: str, comparing: bool) -> None:
        saved = (await self.ask("plans"))["plans"]

        async def take(answers: Message) -> None:
            name = answers["name"]
            if name is not None and name not in saved:
                raise Refusal(f'there is no saved plan "{name}"')
            if comparing:
                self._other = await self.ask("assess", condition=saved[name]) if name else None
            else:
                await self._assess(saved[name])

        hint = f"Saved: {', '.join(saved) or 'none'}." + " Leave it blank for the live condition." * comparing
        self.form(title, [Field("name", "Plan", optional=comparing, choices=list(saved))], take, hint)

    def _items(self, view: View) -> tuple[Sequence[str], Rows]:
        if self._plan is None:
            return (), {}
        plan, rows = self._plan["condition"], {}
        live = {load["name"]: load["mass"] for load in view.status["entered"]["load"]} | view.status["forces"]
        items = [
            ("load", load["name"], load["mass"], live.get(load["name"], 0.0))
            for load in plan["load"]
            if load["group"] != "correction"
        ]
        for name, tank in view.status["tanks"].items():
            held = plan["tanks"].get(name, {"volume": 0, "density": 1})
            items.append(("tank", name, held["volume"] * held["density"], tank["mass"]))
        for kind, name, mass, now in items:
            difference = f"{view.look.shown(mass - now, 't'):+.0f}" if abs(mass - now) >= 2 else ""
            label = cut_to(view.width - 17, name)
            rows[f"{kind} {name}"] = [
                label,
                plain(view.look.number(mass, "t", 0)),
                plain(difference, f"bold {view.look.colours.plan}"),
            ]
        return ("", f">{view.look.unit('t')}", ">±live"), rows

    def _comparison(self, view: View) -> tuple[Sequence[str], Rows]:
        if self._plan is None:
            return (), {}
        results, look = (
            (self._plan["result"], self._other["result"] if self._other else view.status),
            view.look,
        )
        rows: dict[str, list[Text]] = {
            "Verdict": [plain(r["verdict"].upper(), look.style(r["verdict"])) for r in results]
        }
        amounts = {
            "Mode": [r["mode"] for r in results],
            "Displacement": [look.amount(r["displacement"], "t", 0) for r in results],
            "Heel, stbd +": [number(r["heel"]) + "°" for r in results],
            "Trim, bow +": [number(r["trim"]) + "°" for r in results],
            **{
                f"Draft {m}": [look.amount(r["drafts"].get(m), "m") for r in results]
                for m in view.vessel["marks"]
            },
        }
        for criterion in results[0]["criteria"]:
            pair = [next((c for c in r["criteria"] if c["id"] == criterion["id"]), None) for r in results]
            label = criterion["title" if view.width >= 56 else "id"]
            rows[label] = [_margin(view, each) for each in pair]
        rows |= {label: [plain(cell) for cell in cells] for label, cells in amounts.items()}
        other = f">{self._other['condition']['name']:.12}" if self._other else ">Live"
        return ("", ">PLAN", other), {label: [plain(label), *cells] for label, cells in rows.items()}


def _would(result: Message) -> str:
    return {"pass": "pass", "fail": "FAIL", "unknown": "be UNKNOWN"}[result["verdict"]]


def _margin(view: View, criterion: Message | None) -> Text:
    if criterion is None:
        return plain("–")
    word = standing(criterion)
    mark = {"LOW": "! ", "SHORT": "!! ", "UNKNOWN": "? ", "unsure": "? "}.get(word, "")
    return plain(mark + figures(criterion, view.look.amount)[2], view.look.style(word))
