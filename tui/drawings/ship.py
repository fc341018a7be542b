"""A ship from abeam, with the bow to the right, and the loads on her hull girder."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from statistics import fmean, linear_regression

from rich.console import RenderableType
from rich.text import Text

from daemon.link.messages import Message
from tui.drawings import Canvas, grid, rig
from tui.panels import Graph
from tui.view import View

BLOCKS = {(True, True): "█", (True, False): "▀", (False, True): "▄"}  # by a cell's upper and lower half
STRETCH = 2.0  # the most by which length is drawn out, against height
Box = tuple[float, float, float, float]  # aft, forward, low, high


def afloat(
    view: View, drafts: Message | None, measured: Message | None = None, flooded: Sequence[str] = ()
) -> Text:
    """A rig from above. A ship from abeam, with her deck cargo, the sea, and her drafts beside her."""
    marks = view.vessel["marks"]
    if not view.vessel["ship"] or len(marks) > view.height:
        return rig.plan(view, drafts, measured)
    canvas, names = Canvas(view.width, view.height), max((len(mark[:8]) for mark in marks), default=0)
    labels = [f"{m[:8]:>{names}} {view.look.number((drafts or {}).get(m), 'm'):>5}" for m in marks]
    beside = [f" ({view.look.number(measured[mark], 'm')})" if measured else "" for mark in marks]
    left = canvas.width - max((len(a + b) for a, b in zip(labels, beside, strict=True)), default=0)
    _elevation(view, canvas, max(left - 2, 1), _sea(marks, drafts), flooded)
    for row, label in enumerate(labels):
        canvas.write(left, canvas.height - len(labels) + row, label + beside[row], view.quiet)
        canvas.write(left, canvas.height - len(labels) + row, label, "bold")
    return canvas.text()


def _sea(marks: Message, drafts: Message | None) -> Callable[[float], float] | None:
    """The line through the drafts."""
    if not drafts:
        return None
    xs, zs = [marks[mark][0] for mark in drafts], list(drafts.values())
    slope, level = linear_regression(xs, zs) if len(set(xs)) > 1 else (0.0, fmean(zs))
    return lambda x: level + slope * x


def _elevation(
    view: View, canvas: Canvas, width: int, sea: Callable[[float], float] | None, flooded: Sequence[str]
) -> None:
    outlines = tuple(tuple(map(tuple, outline)) for outline in view.vessel["profile"])
    cargo = [_around(load) for load in view.status["entered"]["load"] if load.get("size")]
    spaces = [space for name, space in view.vessel["compartments"].items() if name in flooded]
    holed = [(each["low"][0], each["high"][0], each["low"][2], each["high"][2]) for each in spaces]
    xs, zs = zip(*(point for outline in outlines for point in outline), strict=True)
    height = max([*zs, *(box[3] for box in cargo)]) - min(zs)
    along = (max(xs) - min(xs)) / max(width - 4, 1)
    up = max(along, height / (2 * canvas.height))  # metres to half a row
    along = max(along, up / STRETCH)
    left, top = (max(xs) + min(xs) - along * width) / 2, min(zs) + 2 * up * canvas.height
    solid = _halves(outlines, width, 2 * canvas.height, left, top, along, up)
    for row in range(canvas.height):
        for column in range(width):
            x, z = left + (column + 0.5) * along, top - (2 * row + 1) * up
            under = sea(x) - z if sea else -1e9
            if block := BLOCKS.get((solid[2 * row][column], solid[2 * row + 1][column])):
                style = view.look.colours.water if under > 0 else view.quiet
                canvas.write(column, row, *(("×", view.warning) if _in(holed, x, z) else (block, style)))
            elif _in(cargo, x, z, up / 2):
                canvas.write(column, row, "▒")
            elif 0 < under <= 2 * up:
                canvas.write(column, row, "~", view.look.colours.water)


def _around(load: Message) -> Box:
    (x, _, z), (length, _, height) = load["at"], load["size"]
    return x - length / 2, x + length / 2, z - height / 2, z + height / 2


def _in(boxes: Sequence[Box], x: float, z: float, reach: float = 0.0) -> bool:
    return any(aft <= x <= forward and low - reach <= z <= high + reach for aft, forward, low, high in boxes)


@lru_cache(maxsize=8)
def _halves(
    outlines: tuple[rig.Outline, ...], width: int, rows: int, left: float, top: float, along: float, up: float
) -> list[list[bool]]:
    """Which half cells the outlines cover. A mast keeps one, however thin it is."""
    cells = [[False] * width for _ in range(rows)]
    for row in range(rows):
        for start, end in rig.crossings(outlines, top - (row + 0.5) * up):
            first = round((start - left) / along)
            for column in range(max(first, 0), min(max(round((end - left) / along), first + 1), width)):
                cells[row][column] = True
    return cells


def angles(view: View, curve: Message) -> RenderableType:
    def angle(key: str) -> str:
        return "none" if curve[key] is None else f"{curve[key]:.1f}°"

    figures = [
        ("Lever heels to", angle("first_intercept")),
        ("Maximum GZ at", angle("angle_of_maximum")),
        ("Downflooding", angle("downflooding_angle")),
        ("Vanishes at", "beyond" if curve["vanishing_angle"] is None else angle("vanishing_angle")),
        (f"Area to {curve['limit']:.0f}°", view.look.amount(curve["righting_area"], "m·deg", 1)),
        ("GM allowance", view.look.amount(-curve["allowance"], "m", 2)),
    ]
    return grid("lr", figures, stretch=0)


def shear(view: View) -> Graph:
    return _along_the_hull(view, "shear", "t", "shear_limit", "shear_limit")


def bending(view: View) -> Graph:
    return _along_the_hull(view, "bending", "t·m", "hogging_limit", "sagging_limit")


def _along_the_hull(view: View, what: str, unit: str, above: str, below: str) -> Graph:
    if not (loads := view.status["strength"]):
        return Graph("")

    def points(key: str, sign: int = 1) -> list[tuple[float, float]]:
        pairs = zip(loads["x"], loads[key], strict=True)
        return [(view.look.shown(x, "m"), sign * view.look.shown(value, unit) / 1000) for x, value in pairs]

    key = f"⠒⠒ 1000 {view.look.unit(unit)}  ×× limit"
    return Graph(key, points(what), [*points(above)[::2], *points(below, -1)[::2]])
