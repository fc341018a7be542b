"""How numbers and findings are worded, on the console and on the command line alike."""

import math
import re
from collections.abc import Iterator

from rich.text import Text

from daemon.link.messages import Message

CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
MISSING = "–"


def printable(text: str) -> str:
    return CONTROL.sub("\ufffd", text)


def plain(text: str, style: str = "") -> Text:
    """Users' text stays text: never markup, and never an escape sequence."""
    return Text(printable(text), style)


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


def standing(criterion: Message) -> str:
    if not criterion["passed"]:
        return "UNKNOWN" if criterion["passed"] is None else "SHORT"
    return "LOW" if criterion["margin"] is not None and criterion["margin"] < criterion["band"] else "ok"


def where(criterion: Message) -> str:
    toward = None if criterion["toward"] is None else f"toward {criterion['toward']:g}°"
    method = criterion["method"] and f"{criterion['method']} trim"
    case = criterion["case"] and f"damage {criterion['case']}"
    return ", ".join(filter(None, (case, toward, method, criterion["opening"], criterion["note"])))


def source(tank: Message) -> str:
    return "OVERRIDE" if tank["override"] else str(tank["source"])


def findings(status: Message) -> Iterator[tuple[str, str]]:
    """What the daemon has worked out beside the criteria, a line each."""
    if it := status["unexplained"]:
        at = f" at x {it['at'][0]:z.0f}, y {it['at'][1]:z.0f}" if it["at"] else ""
        yield (
            "Unexplained",
            f"{it['mass']:+z.0f} t{at}"
            + (f"; suspect {', '.join(it['suspects'][:3])}" if it["suspects"] else ""),
        )
    if it := status["forecast"]:
        events = (
            (it["minutes_to_failure"], f"{it['criterion']} fails"),
            (it["minutes_to_immersion"], f"{it['opening']} under"),
        )
        soon = [f"{what} in {minutes:.0f} min" for minutes, what in events if minutes]
        if soon or it["criterion"] is None:
            yield "At this rate", "; ".join(soon) or "nothing fails within 6 h"
    if it := status["gm_estimate"]:
        yield "GM by transfer", f"{it['gm']:.2f} ± {it['error']:.2f} m; calculated {it['calculated']:.2f} m"
    if it := status["limits"]:
        kg, load, wind = (
            number(rounded_down(it[key], places), places)
            for key, places in (("allowable_kg", 2), ("deck_load", 0), ("limiting_wind", 0))
        )
        yield "Room left", f"KG to {kg} m; {load} t more deck load; wind to {wind} kn"
