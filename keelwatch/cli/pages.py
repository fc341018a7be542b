"""What commands print for a person. Each takes the document that `--json` would print."""

from collections.abc import Iterable, Sequence

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from daemon.link.messages import Message
from tui import words
from tui.words import number, plain

STYLES = {"pass": "bold", "fail": "bold white on red", "unknown": "bold black on yellow"}


def table(headings: str, rows: Iterable[Sequence[str]]) -> Table:
    """Headings are separated by |, and a column marked < or > is aligned that way and never wraps."""
    result = Table(box=None, pad_edge=False, header_style="dim")
    for heading in headings.split("|"):
        right = heading.startswith(">")
        result.add_column(
            heading.lstrip("<>"),
            justify="right" if right else "left",
            overflow="fold",
            no_wrap=heading.startswith(("<", ">")),
        )
    for row in rows:
        result.add_row(*map(plain, row))
    return result


def verdict(document: Message) -> Text:
    line = Text().append(f" {document['verdict'].upper()} ", STYLES[document["verdict"]])
    return line.append(plain(f" {words.reason(document)}"))


def assessment(document: Message) -> RenderableType:
    lines = [f"{document['vessel']}: {document['condition']} ({document['mode']})"]
    if cog := document["cog"]:
        at = ", ".join(number(value) for value in cog)
        lines.append(f"Displacement {number(document['displacement'], 1)} t, centre of gravity ({at}) m")
    if document.get("variable_load"):
        lines.append(f"Variable load {number(document['variable_load'], 1)} t")
    if document["heel"] is not None:
        lines.append(f"Heel {words.heel(document['heel'])}, trim {words.trim(document['trim'])}")
    if drafts := document["drafts"]:
        lines.append("Drafts " + ", ".join(f"{mark} {number(draft)} m" for mark, draft in drafts.items()))
    if gm := document["gm"]:
        heights = ", ".join(f"{axis} {number(height)} m" for axis, height in gm.items())
        lines.append(f"GM {heights}" + (": IN LOLL" if document["loll"] else ""))
    rows = [
        (
            words.standing(c),
            "  " * bool(c.get("part_of")) + c["id"],
            words.title(c),
            *words.figures(c),
            words.where(c),
        )
        for c in document["criteria"]
    ]
    criteria: list[RenderableType] = (
        [table("<|<Rule|Criterion|>Attained|>Required|>Margin|Worst at", rows), ""] if rows else []
    )
    if document["footings"]:
        keys = ("still", "least", "least_toward", "greatest", "greatest_toward", "preload")
        reactions = [(f["name"], *(number(f[key], 0) for key in keys)) for f in document["footings"]]
        criteria += [
            table("Footing|>Still t|>Least t|>Toward °|>Greatest t|>Toward °|>Preload t", reactions),
            "",
        ]
    notes = [plain(f"Note: {note}") for note in document.get("notes", ())]
    return Group(*map(plain, lines), "", *criteria, *notes, verdict(document))


def status(document: Message) -> RenderableType:
    tanks = [
        (
            name,
            number(t["percent"], 1),
            number(t["volume"], 1),
            number(t["mass"], 1),
            words.source(t),
            t["quality"],
            words.age(t["age"]),
        )
        for name, t in document["tanks"].items()
    ]
    return Group(
        table("Tank|>%|>m³|>t|Source|Quality|>Age", tanks),
        "",
        assessment(document),
        *(plain(f"{label}: {text}") for label, text in words.findings(document)),
        f"Age of the result: {words.age(document['age'])}",
        "",
        alarms(document),
    )


def curve(document: Message) -> RenderableType:
    columns = zip(document["angles"], document["gz"], document["trim"], document["wind"], strict=True)
    rows = [
        (f"{angle:g}", number(gz, 4), number(trim, 3), number(wind, 4)) for angle, gz, trim, wind in columns
    ]
    lines: list[RenderableType] = [f"Toward {document['toward']:g}°, {document['method']} trim"]
    lines.append(table(">Heel °|>GZ m|>Trim °|>Wind m", rows))
    if document["fade"] is not None:
        lines.append(
            f"The curve fades at {document['fade']:.1f}°: its trim runs away. Use --trim fixed beyond."
        )
    return Group(*lines)


def hydrostatics(document: Message) -> RenderableType:
    def point(at: Sequence[float] | None) -> str:
        return ", ".join(number(value, 3) for value in at) if at else number(None)

    return table(
        "Level hydrostatics|>|",
        [
            ("Draft", number(document["draft"], 3), "m"),
            ("Volume", number(document["volume"], 1), "m³"),
            ("Displacement", number(document["displacement"], 1), "t"),
            ("Centre of buoyancy", point(document["cob"]), "m"),
            ("Waterplane area", number(document["waterplane_area"], 1), "m²"),
            ("Centre of flotation", point(document["cof"]), "m"),
            ("BM transverse", number(document["bm"]["transverse"], 3), "m"),
            ("BM longitudinal", number(document["bm"]["longitudinal"], 3), "m"),
        ],
    )


def damage(document: Message) -> RenderableType:
    """A ship is judged in still water, and by the GZ that she has left."""
    left = ("range", "gz") if any(case["range"] is not None for case in document["cases"]) else ()
    rows = [
        (
            words.case_standing(case),
            words.case_name(case),
            " ".join(case["flooded"]) or "(tanks as they are)" * bool(case["flood"]),
            *(number(case[key]) for key in ("heel", "trim", *left, "height")),
            _lowest_opening(case),
        )
        for case in document["cases"]
    ]
    headings = (
        "|Case|Worst with|>Heel °|>Trim °" + "|>Range °|>GZ m" * bool(left) + "|>Height m|Lowest opening"
    )
    return table(headings, rows) if rows else "There are no cases."


def _lowest_opening(case: Message) -> str:
    wind = None if case["toward"] is None else f", wind toward {case['toward']}°"
    opening = case["opening"] and case["opening"] + (wind or "")
    return "; ".join(filter(None, (opening, case["note"])))


def limits(document: Message) -> RenderableType:
    def bound(key: str, places: int) -> str:  # never rounded to the unsafe side
        return number(words.rounded_down(document[key], places), places)

    at = ", ".join(number(value, 1) for value in document["deck_load_at"])
    toward = "" if document["limiting_wind"] is None else f"toward {document['limiting_wind_toward']}°"
    rows = [
        ("KG now", number(document["kg"]), "m", ""),
        ("Allowable KG", bound("allowable_kg", 2), "m", document["allowable_kg_by"] or ""),
        (f"Deck load to add at ({at})", bound("deck_load", 0), "t", document["deck_load_by"] or ""),
        ("Limiting wind", bound("limiting_wind", 0), "kn", toward),
    ]
    parts: list[RenderableType] = [verdict(document), "", table("Room left|>||Limited by", rows)]
    winds = [
        (str(wind["toward"]), number(words.rounded_down(wind["knots"], 0), 0)) for wind in document["wind"]
    ]
    for part in (winds[: (len(winds) + 1) // 2], winds[(len(winds) + 1) // 2 :]) if winds else ():
        parts += [
            "",
            table("|>".join(["Toward °", *(t for t, _ in part)]), [("Knots", *(k for _, k in part))]),
        ]
    if points := document["curve"]:
        curve = [
            (
                number(p["draft"]),
                number(p["displacement"], 0),
                number(words.rounded_down(p["allowable_kg"], 2)),
                p["criterion"] or "",
            )
            for p in points
        ]
        parts += ["", table(">Draft m|>Displacement t|>Allowable KG m|Limited by", curve)]
    return Group(*parts)


def probe(document: Message) -> RenderableType:
    rows = [
        (
            name,
            s["where"],
            s["measures"],
            s["raw"],
            number(s["value"], 3),
            s["unit"],
            s["quality"],
            s["fault"] or "",
        )
        for name, s in document["sensors"].items()
    ]
    dropped = [
        plain(f"{bus}: {count} garbled lines dropped") for bus, count in document["dropped"].items() if count
    ]
    return Group(table("Sensor|Bus, device/table/address|Measures|Raw|>Value||Quality|", rows), *dropped)


def alarms(document: Message) -> RenderableType:
    rows = [(a["priority"].upper(), a["state"], a["id"], a["text"]) for a in document["alarms"]]
    return table("Priority|State|<Id|Alarm", rows) if rows else "No alarms."
