"""How numbers and findings are worded, on the console and on the command line alike."""

import math
import re
from collections.abc import Callable, Iterator

from rich.text import Text

from daemon.link.messages import Message

CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
MISSING = "–"


def printable(text: str) -> str:
    return CONTROL.sub("\ufffd", text)


def plain(text: str, style: str = "") -> Text:
    """Users' text stays text: never markup, and never an escape sequence."""
    return Text(printable(text), style)


def cut_to(width: int, text: str, style: str = "") -> Text:
    line = plain(text, style)
    line.truncate(max(width, 8), overflow="ellipsis")
    return line


def number(value: float | None, places: int = 2) -> str:
    return MISSING if value is None else f"{value:z.{places}f}"


def rounded_down(value: float | None, places: int) -> float | None:
    return None if value is None else float(math.floor(value * 10**places + 1e-9) / 10**places)


def amount(value: float | None, unit: str) -> str:
    if value is None:
        return MISSING
    return f"{value:.{0 if abs(value) >= 1000 else 2}f} {unit}".strip()


def heel(degrees: float | None) -> str:
    return _tilt(degrees, "stbd", "port")


def trim(degrees: float | None) -> str:
    return _tilt(degrees, "by bow", "by stern")


def _tilt(degrees: float | None, positive: str, negative: str) -> str:
    if degrees is None:
        return MISSING
    side = "" if abs(degrees) < 0.005 else f" {positive if degrees > 0 else negative}"
    return f"{abs(degrees):.2f}°{side}"


def age(seconds: float | None) -> str:
    if seconds is None:
        return MISSING
    for unit, size in (("d", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{max(seconds, 0):.0f} s"


def clock(time: str) -> str:
    """Month, day and time, from a record's stamp."""
    return time[5:19].replace("T", " ")


def title(criterion: Message) -> str:
    mark = " (alternative)" if criterion.get("part_of") else " (advisory)" * criterion["advisory"]
    return f"{criterion['title']}{mark}"


def standing(criterion: Message) -> str:
    if criterion.get("part_of"):  # only the rule that it is part of can alarm
        return {True: "ok", False: "unmet", None: "unsure"}[criterion["passed"]]
    if not criterion["passed"]:
        return "UNKNOWN" if criterion["passed"] is None else "SHORT"
    return "LOW" if criterion["margin"] is not None and criterion["margin"] < criterion["band"] else "ok"


def figures(criterion: Message, show: Callable[[float | None, str], str] = amount) -> tuple[str, str, str]:
    """Return what is attained, what is required and the margin."""
    if (angle := criterion.get("positive_to")) is not None and criterion["passed"]:
        reach = f"to {math.floor(angle)}°"
        return reach, "GZ > 0", reach
    attained, required, margin = (criterion[key] for key in ("attained", "required", "margin"))
    return (
        show(attained, criterion["unit"]),
        show(required, criterion["unit"]),
        show(margin, criterion["unit"]),
    )


def case_standing(case: Message) -> str:
    if case.get("excused"):
        return "excused"
    return {True: "ok", False: "SHORT", None: "UNKNOWN"}[case["passed"]]


def case_name(case: Message) -> str:
    imo = "IMO " if case.get("rule") == "imo-modu" else ""
    advisory = " (advisory)" if case["advisory"] and not case.get("excused") else ""
    return f"{imo}{case['name']}{advisory}"


def reason(result: Message) -> str:
    """For its verdict. A pass can stand beside an advisory criterion that is not met."""
    unmet = any(it["advisory"] and not it["passed"] for it in result.get("criteria", ()))
    return result["reason"] or f"every {'binding ' * unmet}criterion is met"


def where(criterion: Message) -> str:
    if criterion.get("positive_to") is not None and criterion["passed"]:
        return "every direction"
    toward = None if criterion["toward"] is None else f"toward {criterion['toward']:g}°"
    method = criterion["method"] and f"{criterion['method']} trim"
    case = criterion["case"] and f"damage {criterion['case']}"
    return ", ".join(filter(None, (case, toward, method, criterion["opening"], criterion["note"])))


def source(tank: Message) -> str:
    return "OVERRIDE" if tank["override"] else str(tank["source"])


def _metric(value: float | None, unit: str, places: int) -> str:
    return f"{number(value, places)} {unit}"


def findings(
    status: Message, show: Callable[[float | None, str, int], str] = _metric
) -> Iterator[tuple[str, str]]:
    """What the daemon has worked out beside the criteria, a line each."""
    if it := status["forecast"]:
        events = (
            (it["minutes_to_failure"], f"{it['criterion']} fails"),
            (it["minutes_to_immersion"], f"{it['opening']} under"),
        )
        soon = [f"{what} in {minutes:.0f} min" for minutes, what in events if minutes]
        if soon or it["criterion"] is None:
            yield "At this rate", "; ".join(soon) or "nothing fails within 6 h"
    if it := status["unexplained"]:
        at = f" at x {show(it['at'][0], 'm', 0)}, y {show(it['at'][1], 'm', 0)}" if it["at"] else ""
        suspects = f"; suspect {', '.join(it['suspects'][:3])}" if it["suspects"] else ""
        yield "Unexplained", show(it["mass"], "t", 0) + at + suspects
    elif status["mode"] != "elevated" and any(s["measures"] == "draft" for s in status["sensors"].values()):
        yield "Unexplained", "NOT CHECKED until the drafts have settled"
    if it := status["gm_estimate"]:
        gm, error, calculated = (show(it[key], "m", 2) for key in ("gm", "error", "calculated"))
        yield "GM by transfer", f"{gm} ± {error}; calculated {calculated}"
    if it := status["limits"]:
        figures = (("allowable_kg", "m", 2), ("deck_load", "t", 0), ("limiting_wind", "kn", 0))
        kg, load, wind = (show(rounded_down(it[key], places), unit, places) for key, unit, places in figures)
        yield "Room left", f"KG to {kg}; {load} more deck load; wind to {wind}"
