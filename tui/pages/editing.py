"""The questions that change a condition. The live pages and the Plan page ask the same ones."""

from collections.abc import Awaitable, Callable, Collection
from dataclasses import dataclass
from datetime import UTC, datetime

from daemon.link.edits import change, value_at
from daemon.link.messages import Message, Refusal
from tui.forms import Field, Form
from tui.view import View

MODES = ("operating", "transit", "survival", "elevated")
GROUPS = ("deck", "hook", "setback", "riser")
SIZE = ("Length", "Breadth", "Height")
SITE = {
    "water_depth": ("Water depth", "m"),
    "air_gap": ("Air gap", "m"),
    "penetration": ("Penetration", "m"),
    "wave_height": ("Greatest wave's height", "m"),
    "wave_period": ("Wave period", "s"),
    "current": ("Current", "kn"),
    "sway": ("Sway of the hull", "m"),
}


@dataclass(frozen=True)
class Editor:
    view: View
    seen: Message  # the condition as it was when the question was asked
    apply: Callable[[list[Message]], Awaitable[object]]
    planning: bool = False

    def _form(
        self, title: str, fields: list[Field], changes: Callable[[Message], list[Message]], body: str = ""
    ) -> Form:
        async def submit(answers: Message) -> None:
            if edits := [each for each in changes(answers) if each["value"] != each["was"]]:
                await self.apply(edits)

        return Form("PLAN: " * self.planning + title, fields, submit, self.view.look, body, self.planning)

    def load(self, name: str | None = None, altered_by: str | None = None) -> Form:
        """To add a load, or to change or move one. With `altered_by`, it goes in the lightship's register."""
        old = (name and value_at(self.seen, "load", name)) or {}
        x, y, z = old.get("at", (None, None, None))
        fields = [
            Field("name", "Name", name),
            Field("mass", "Mass (− if taken off)" if altered_by else "Mass", old.get("mass"), "t"),
            Field("x", "x, forward", x, "m"),
            Field("y", "y, to port", y, "m"),
            Field("z", "z, above baseline", z, "m"),
        ]
        fields += [] if altered_by else [Field("group", "Group", old.get("group", "deck"), choices=GROUPS)]
        fields += [] if altered_by else _cargo_fields(old, self.view.vessel["ship"])

        def changes(answers: Message) -> list[Message]:
            if answers["name"] != name and value_at(self.seen, "load", answers["name"]):
                raise Refusal(f'there is already a load "{answers["name"]}"')
            if answers["mass"] < 0 and answers.get("group") not in (None, "lightship", "correction"):
                raise Refusal("Mass: a load on deck cannot be negative")
            load = old | {
                "name": answers["name"],
                "mass": answers["mass"],
                "at": [answers[axis] for axis in "xyz"],
            }
            load = load if altered_by else _with_its_size(load, answers)
            signed = {"group": "lightship", "note": f"{datetime.now(UTC):%Y-%m-%d} {altered_by}"}
            return [
                change(
                    self.seen,
                    "load",
                    name or answers["name"],
                    load | (signed if altered_by else {"group": answers["group"]}),
                )
            ]

        return self._form(
            "Lightship alteration" if altered_by else "Change or move a load" if name else "Add a load",
            fields,
            changes,
        )

    def removal(self, name: str) -> Form:
        return self._form(
            "Remove a load", [], lambda _: [change(self.seen, "load", name, None)], f'Remove "{name}"?'
        )

    def tank(self, name: str, measure: str) -> Form:
        """`measure` is "sounding", "percent" or "density"."""
        old = value_at(self.seen, "tanks", name) or {
            "volume": 0.0,
            "density": self.view.status["tanks"][name]["density"],
        }
        field = {
            "sounding": Field("sounding", "Sounding", None, "m"),
            "percent": Field(
                "percent",
                "Fill",
                100 * old["volume"] / self.view.vessel["compartments"][name]["capacity"],
                "%",
            ),
            "density": Field("density", "Density", old["density"], "t/m³"),
        }[measure]
        kept = old if measure == "density" else {"density": old["density"]}
        return self._form(name, [field], lambda answers: [change(self.seen, "tanks", name, kept | answers)])

    def settings(self) -> Form:
        vessel, site = self.view.vessel, self.seen.get("site", {})
        density = self.seen.get("water_density", vessel["water_density"])
        modes = MODES[:-1] if vessel["ship"] else MODES
        fields = [
            Field("mode", "Mode", self.seen["mode"], choices=modes),
            Field("water_density", "Water density", density, "t/m³"),
        ]
        icing = self.seen.get("icing", 0.0)
        fields += [Field("icing", "Icing, × the IS Code's", icing, "")] * vessel["ship"]
        positions = {name: self.seen.get("positions", {}).get(name, 0.0) for name in vessel["movables"]}
        fields += [Field(f"at {name}", f"{name}, out", value, "m") for name, value in positions.items()]
        if vessel["movables"] or site:
            fields += [
                Field(key, label, site.get(key), unit, optional=True) for key, (label, unit) in SITE.items()
            ]
            fields += [
                Field(
                    "storm",
                    "Severe storm",
                    "yes" if site.get("severe_storm") else "no",
                    choices=("yes", "no"),
                )
            ]
        was_flooded = self.seen.get("flooded", [])
        names = list(vessel["compartments"])
        fields.append(
            Field("flooded", "Open to the sea", ", ".join(was_flooded), optional=True, choices=names)
        )

        def changes(answers: Message) -> list[Message]:
            edits = [change(self.seen, "mode", None, answers["mode"])]
            edits += [change(self.seen, "water_density", None, answers["water_density"])] * (
                answers["water_density"] != density
            )
            if answers.get("icing", icing) != icing:
                edits.append(change(self.seen, "icing", None, answers["icing"] or None))
            edits += [
                change(self.seen, "positions", n, answers[f"at {n}"])
                for n in positions
                if answers[f"at {n}"] != positions[n]
            ]
            if answers.get("storm", "no") not in ("yes", "no"):
                raise Refusal("Severe storm: write yes or no")
            if (flooded := compartments_in(answers["flooded"], names)) != was_flooded:
                edits.append(change(self.seen, "flooded", None, flooded or None))
            if site and answers["mode"] != "elevated":  # it has left the site
                edits.append(change(self.seen, "site", None, None))
            elif answers.get("water_depth") is not None:
                merged = (
                    site | {key: answers[key] for key in SITE} | {"severe_storm": answers["storm"] == "yes"}
                )
                edits.append(
                    change(self.seen, "site", None, {key: v for key, v in merged.items() if v is not None})
                )
            return edits

        return self._form("Mode and settings", fields, changes, f"Modes: {', '.join(modes)}")


def _cargo_fields(load: Message, ship: bool) -> list[Field]:
    """Deck cargo feels the wind, and can hold a liquid. On a ship it can trap water too."""
    size = zip(SIZE, load.get("size", (None, None, None)), strict=True)
    fields = [Field(label, label, value, "m", optional=True) for label, value in size]
    if ship:
        fields.append(Field("pipes", "Room in and between pipes", load.get("pipes"), "m³", optional=True))
    moment = max(load.get("free_surface_moment", ()), default=None)
    return [*fields, Field("surface", "Free-surface moment", moment, "t·m", optional=True)]


def _with_its_size(load: Message, answers: Message) -> Message:
    size = [answers[label] for label in SIZE]
    if 0 < size.count(None) < len(size):
        raise Refusal("give its length, breadth and height, or none of them")
    merged = load | {"size": None if None in size else size, "pipes": answers.get("pipes", load.get("pipes"))}
    if answers["surface"] != max(load.get("free_surface_moment", ()), default=None):
        merged["free_surface_moment"] = answers["surface"]
    return {key: value for key, value in merged.items() if value is not None}


def compartments_in(typed: str | None, known: Collection[str]) -> list[str]:
    """Return the names that were typed between commas, whatever their case."""
    if typed in known:
        return [str(typed)]
    by_lower_case = {name.lower(): name for name in known}
    names = (name.strip() for name in (typed or "").split(","))
    return [by_lower_case.get(name.lower(), name) for name in names if name]
