"""The vessel from above, with the bow to the right."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from rich.text import Text

from daemon.link.messages import Message
from tui.drawings import Canvas
from tui.view import View
from tui.words import heel, trim

Outline = tuple[tuple[float, float], ...]
SHADES = {None: "·", "footing": "░", "mat": "░", "column": "▓"}
RANGES = (1, 2, 5, 10, 20, 45, 90)  # degrees at the rim of the bubble's dial


def plan(
    view: View, drafts: Message | None = None, measured: Message | None = None, loads: Sequence[Message] = ()
) -> Text:
    """With each draft at its mark, and the measured one in brackets."""
    parts = tuple((part["role"], tuple(map(tuple, part["outline"]))) for part in view.vessel["hull"])
    xs, ys = zip(*(point for _, outline in parts for point in outline), strict=True)
    canvas = Canvas(view.width, view.height)
    # A character is about twice as tall as it is wide.
    scale = max(
        (max(xs) - min(xs)) / max(canvas.width - 2, 1), (max(ys) - min(ys)) / max(2 * canvas.height - 4, 1)
    )
    left = (max(xs) + min(xs) - scale * canvas.width) / 2
    top = (max(ys) + min(ys)) / 2 + scale * canvas.height
    for row, line in enumerate(_shaded(parts, canvas.width, canvas.height, left, top, scale)):
        canvas.write(0, row, line, view.quiet)
    canvas.write(canvas.width, canvas.height // 2, "bow▸", view.quiet)
    for load in loads:
        canvas.write(
            round((load["at"][0] - left) / scale),
            int((top - load["at"][1]) / scale / 2),
            f"■ {load['name']:.18}",
            "bold",
        )
    for mark, (x, y) in view.vessel["marks"].items() if not loads else ():
        label = f"{mark:.8} {view.look.number((drafts or {}).get(mark), 'm')}"
        beside = f" ({view.look.number(measured[mark], 'm')})" if measured else ""
        column, row = round((x - left) / scale), (top - y) / scale / 2
        middle = canvas.height / 2
        row = int(row - 1 if row < middle - 1 else row + 1 if row > middle + 1 else row - 1)
        outward = len(label + beside) * (0.9 if column < canvas.width / 2 else 0.1)
        column = min(max(column - round(outward), 0), canvas.width - len(label + beside))
        canvas.write(column, row, label + beside, view.quiet)
        canvas.write(column, row, label, "bold")
    return canvas.text()


@lru_cache(maxsize=8)
def _shaded(
    parts: tuple[tuple[str | None, Outline], ...],
    width: int,
    height: int,
    left: float,
    top: float,
    scale: float,
) -> list[str]:
    lines = []
    for row in range(height):
        y, cells = top - (2 * row + 1) * scale, [" "] * width
        for role, outline in sorted(parts, key=lambda part: list(SHADES).index(part[0])):
            for start, end in crossings([outline], y):
                for column in range(
                    max(round((start - left) / scale), 0), min(round((end - left) / scale), width)
                ):
                    cells[column] = SHADES[role]
        lines.append("".join(cells))
    return lines


def crossings(outlines: Sequence[Outline], y: float) -> list[tuple[float, float]]:
    """The stretches of a level line that lie inside."""
    sides = (side for outline in outlines for side in pairwise([*outline, outline[0]]))
    ends = sorted(
        x1 + (y - y1) * (x2 - x1) / (y2 - y1) for (x1, y1), (x2, y2) in sides if (y1 > y) != (y2 > y)
    )
    return list(zip(ends[::2], ends[1::2], strict=True))


def bubble(view: View) -> Text:
    """As in a spirit level, it runs to the high side. It shows what is measured, if anything is."""
    attitude = view.status["measured"] or view.status
    canvas = Canvas(view.width, view.height)
    if attitude["heel"] is None:
        return Text("elevated" if view.status["mode"] == "elevated" else "not known", view.quiet)
    rim = next((r for r in RANGES if max(abs(attitude["heel"]), abs(attitude["trim"])) <= r), 180)
    down = max(min((canvas.height - 3) // 2, (canvas.width - 1) // 4), 1)
    across, middle = min(3 * down, (canvas.width - 1) // 2), canvas.width // 2
    for row in range(2 * down + 1):
        canvas.write(middle, row, "│", view.quiet)
    canvas.write(middle - across, down, "├" + "─" * (across - 1) + "┼" + "─" * (across - 1) + "┤", view.quiet)
    canvas.write(canvas.width, 0, f"±{rim}°", view.quiet)
    style = view.warning if rim > 2 or view.status["loll"] else "bold"
    canvas.write(
        middle - round(across * attitude["trim"] / rim),
        down - round(down * attitude["heel"] / rim),
        "●",
        style,
    )
    canvas.write(0, 2 * down + 1, "IN LOLL " * view.status["loll"] + heel(attitude["heel"]), style)
    canvas.write(0, 2 * down + 2, trim(attitude["trim"]), style)
    return canvas.text()


def tanks_at_one_level(view: View, selected: str | None) -> Message:
    """Return the tanks at the height of the selected one, or of the largest. Others would hide them."""
    tanks = {name: view.vessel["compartments"][name] for name in view.status["tanks"]}
    if not tanks:
        return {}
    chosen = tanks.get(selected or "") or max(tanks.values(), key=lambda tank: tank["capacity"])
    return {
        name: tank
        for name, tank in tanks.items()
        if min(tank["high"][2], chosen["high"][2]) > max(tank["low"][2], chosen["low"][2])
    }


def tank_plan_title(heading: str, view: View, selected: str | None = None) -> str:
    hidden = len(view.status["tanks"]) - len(tanks_at_one_level(view, selected))
    return f"{heading}; {hidden} at other levels" if hidden else heading


def tank_plan(view: View, selected: str | None = None) -> Text:
    """Tanks keep their order but not their scale, so that the smallest still has room for its name."""
    tanks = tanks_at_one_level(view, selected)
    canvas = Canvas(view.width, view.height)
    if not tanks:
        return canvas.text()
    columns, rows = _slots(tanks, 0, canvas.width), _slots(tanks, 1, canvas.height)
    for name in sorted(tanks, key=lambda name: (name == selected, -tanks[name]["capacity"])):
        tank, (left, right), (low, high) = view.status["tanks"][name], columns[name], rows[name]
        width, height, top = max(right - left - 1, 1), max(high - low, 1), canvas.height - max(high, low + 1)
        doubtful = tank["quality"] != "good" or tank["override"]
        figure = (
            "?" if tank["quality"] != "good" else "*" if tank["override"] else ""
        ) + f"{tank['percent']:.0f}"
        crowded = len(name) + len(figure) >= width  # then the name comes first, and the bar shows the fill
        figure = figure.replace("100", "F") if crowded else figure
        figure = figure.rstrip("0123456789F") if len(name + figure) > width else figure
        label = f"{name:.{max(width - len(figure), 0)}}".ljust(width - len(figure)) + figure
        style = (view.warning if doubtful else "") + " underline bold" * (name == selected)
        filled = round(width * tank["percent"] / 100)
        for row in range(top, top + max(height - (height > 2), 1)):
            line = label if row == top else " " * width
            canvas.write(
                left,
                row,
                line[:filled],
                f"{style} {view.look.colours.background} on {view.look.colours.water}",
            )
            canvas.write(left + filled, row, line[filled:width], f"{style} on {view.look.colours.panel}")
    return canvas.text()


def _slots(tanks: Message, axis: int, room: int) -> dict[str, Sequence[int]]:
    spans = {name: (round(tank["low"][axis]), round(tank["high"][axis])) for name, tank in tanks.items()}
    edges = sorted({edge for span in spans.values() for edge in span})
    each = room / max(len(edges) - 1, 1)
    place = {edge: int(index * (int(each) if each >= 2 else each)) for index, edge in enumerate(edges)}
    return {name: (place[low], place[high]) for name, (low, high) in spans.items()}
