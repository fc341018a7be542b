"""How much room is left."""

from collections.abc import Sequence

from rich.console import RenderableType
from rich.text import Text

from daemon.link.messages import Message
from tui.drawings import bar, grid, ship
from tui.panels import Graph, Rows
from tui.view import View
from tui.words import figures, findings, plain, standing, title, where

FULL_BAR = 8  # warning bands
TABLE_FRAME = 15  # cells: the border, the scroll bar and the padding of six columns
URGENCY = ("SHORT", "UNKNOWN", "LOW", "ok")


def _share(criterion: Message) -> float:
    """A criterion with no band is simply met or not, so its bar is full or empty."""
    if not criterion["passed"]:
        return 0.0
    return float((criterion["margin"] or 0) / (FULL_BAR * criterion["band"])) if criterion["band"] else 1e9


def titled(heading: str, view: View) -> str:
    doubted = any(c["margin"] != c["estimated_margin"] for c in view.status["criteria"])
    return heading + ", for the worst that could be aboard" * doubted


def least_margins(view: View) -> RenderableType:
    criteria = sorted(
        (c for c in view.status["criteria"] if not c.get("part_of")),
        key=lambda c: (URGENCY.index(standing(c)), _share(c)),
    )
    titles = min(max((len(c["title"]) for c in criteria), default=0), view.width - 22)
    rows = []
    for criterion in criteria[: view.height]:
        word = standing(criterion)
        style = view.look.style(word)
        rows.append(
            (
                plain(criterion["title"], style),
                plain(bar(_share(criterion), max(view.width - titles - 18, 3)), style or view.quiet),
                plain(figures(criterion, view.look.amount)[2], style),
                plain(word, style or view.quiet),
            )
        )
    return grid("llrl", rows, stretch=0)


def room(view: View) -> RenderableType:
    status, look = view.status, view.look
    limits, width = status["limits"] or {}, max(view.width - 46, 3)

    def against(
        label: str, value: float | None, limit: float | None, unit: str, places: int
    ) -> list[Text | str]:
        over = value is not None and limit is not None and value > limit
        style, share = look.style("alarm") * over, value / limit if value and limit else 0
        beside = "" if limit is None else f" of {look.amount(limit, unit, places)}"
        amounts = look.amount(value, unit, places) + beside + " OVER" * over
        if limit is None:
            return [label, amounts if value is not None else plain("not measured", view.quiet)]
        return [label, Text.assemble((bar(share, width), style or view.quiet), " ", (amounts, style))]

    wind, deck = status["wind"], status["deck_load"]
    more = limits.get("deck_load")
    rows: list[Sequence[Text | str]] = [
        against(
            "KG", limits.get("kg") or (status["cog"] and status["cog"][2]), limits.get("allowable_kg"), "m", 2
        ),
        against("Wind", wind and wind["knots"], _limiting_wind(limits, wind), "kn", 0),
        against("Deck load", deck, None if more is None else deck + more, "t", 0),
        *([label, text] for label, text in findings(status, look.amount) if label != "Room left"),
    ]
    return grid("lw", [(f"{label}:", text) for label, text in rows])


def _limiting_wind(limits: Message, wind: Message | None) -> float | None:
    """From where it is blowing now: the lesser of the limits on either side."""
    if not (wind and limits.get("wind")):
        return limits.get("limiting_wind")
    nearest = sorted(
        limits["wind"], key=lambda limit: abs((limit["toward"] - wind["toward"] + 180) % 360 - 180)
    )
    return float(min(limit["knots"] or 0 for limit in nearest[:2]))


def criteria_table(view: View, result: Message | None = None) -> tuple[Sequence[str], Rows]:
    wide, rows = view.width >= 100, {}
    for criterion in (result or view.status)["criteria"]:
        style = view.look.style(word := standing(criterion))
        cells = (
            word,
            "  " * bool(criterion.get("part_of")) + criterion["id"],
            *[title(criterion)] * wide,
            *figures(criterion, view.look.amount),
            *[where(criterion)] * (view.width >= 150),
        )
        rows[criterion["id"]] = [plain(cell, style) for cell in cells]
    if wide and rows:  # a long title gives way, so that the margin stays in sight
        others = sum(max(len(row[column]) for row in rows.values()) for column in (0, 1, 3, 4, 5))
        for row in rows.values():
            row[2].truncate(max(view.width - others - TABLE_FRAME, 12), overflow="ellipsis")
    return (
        "",
        "Rule",
        *["Criterion"] * wide,
        ">Attained",
        ">Required",
        ">Margin",
        *["Worst at"] * (view.width >= 150),
    ), rows


def levers(view: View, curve: Message | None) -> Graph:
    if curve is None:
        return Graph("no righting curve")
    gz, wind = (
        [(a, view.look.shown(lever, "m")) for a, lever in zip(curve["angles"], curve[key], strict=True)]
        for key in ("gz", "wind")
    )
    arm = curve["arm"] or f"{curve['knots']:g} kn wind"
    key = f"⠒⠒ GZ {view.look.unit('m')}  ×× {arm}  │ limit {curve['limit']:.1f}°"
    return Graph(key, gz, wind, curve["limit"])


def levers_title(curve: Message | None) -> str:
    if curve and curve["arm"]:
        return "Heeling to starboard" if curve["toward"] < 180 else "Heeling to port"
    return f"Toward {curve['toward']:g}°, {curve['method']} trim" if curve else "Righting curve"


def areas(view: View, curve: Message | None) -> RenderableType:
    if footings := view.status["footings"]:
        rows = [
            (f["name"], *(view.look.number(f[key], "t", 0) for key in ("least", "greatest", "preload")))
            for f in footings
        ]
        return grid("lrrr", [(view.look.unit("t"), "least", "most", "preload"), *rows])
    if curve is None:
        return ""
    if curve["arm"]:
        return ship.angles(view, curve)

    def angle(key: str) -> str:
        return "beyond" if curve[key] is None else f"{curve[key]:.1f}°"

    ratio = curve["righting_area"] / curve["heeling_area"] if curve["heeling_area"] else 0
    angles = [
        ("1st intercept", angle("first_intercept")),
        ("2nd intercept", angle("second_intercept")),
        ("Downflooding", angle("downflooding_angle")),
        ("Righting", view.look.amount(curve["righting_area"], "m·deg", 1)),
        ("Wind", view.look.amount(curve["heeling_area"], "m·deg", 1)),
        ("Area ratio", f"{max(ratio, 0):.2f}"),
    ]
    return grid("lr", angles, stretch=0)


def by_direction(view: View) -> Graph:
    curve = view.status["curve"]
    required = next((c["required"] for c in view.status["criteria"] if "over wind area" in c["title"]), None)
    if curve is None or required is None:
        return Graph("")
    least = min(ratio for _, ratio in curve["ratios"])  # the peaks are cut off, to show the troughs
    line = [(toward, min(ratio, 4 * max(required, least))) for toward, ratio in curve["ratios"]]
    return Graph(
        f"⠒⠒ ratio  ×× required {required:g}", line, [(toward, required) for toward in range(0, 361, 20)]
    )
