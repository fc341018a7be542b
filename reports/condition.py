"""One loading condition on paper. It takes the keys of `check`, with the weights behind them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from daemon.link.messages import Message
from daemon.logbook.database import stamp
from daemon.provenance import particulars, program
from daemon.review import weights
from reports.document import (
    Banner,
    Block,
    Document,
    Facts,
    Heading,
    Label,
    Line,
    Paragraph,
    Plot,
    Signatures,
    Table,
)
from stability.condition import Condition
from stability.vessel import Vessel
from tui import words
from tui.words import number
from vessel_config.condition_file import document_of

MOST_CASES, MOST_LOADS = 15, 2000
SIGNATURES = Signatures(("Prepared by", "Checked by"))


def condition_report(result: Message, vessel: Vessel, model: str, condition: Condition) -> Document:
    """`model` is the fingerprint of the vessel's files."""
    state = result | weights(document_of(condition), particulars(vessel))
    state["fingerprints"], time = {"model": model, "program": program()}, stamp(datetime.now(UTC))
    made = Facts([("Calculated", f"{moment(time)} UTC"), *provenance(state)])
    blocks = [verdict(state), *condition_blocks(state), Heading("Source"), made, SIGNATURES]
    return Document("Stability report", state["vessel"], blocks, f"{state['condition']}, {moment(time)} UTC")


def moment(time: str) -> str:
    return time[:19].replace("T", " ")


def verdict(state: Message) -> Banner:
    return Banner(state["verdict"], words.reason(state))


def provenance(state: Message) -> list[tuple[str, str]]:
    known = state["fingerprints"]
    return [
        (f"{name.capitalize()} fingerprint", known[name]) for name in ("model", "program") if name in known
    ]


def condition_blocks(state: Message) -> Iterator[Block]:
    yield Facts(list(facts(state)))
    if state["criteria"]:
        yield Heading("Criteria")
        yield criteria_table(state["criteria"])
    yield from map(Paragraph, state.get("notes", ()))
    yield from _curves(state["curve"]) if state.get("curve") else ()
    yield from _strength(state["strength"]) if state.get("strength") else ()
    yield from _footings(state["footings"]) if state["footings"] else ()
    yield from _damage(state["damage"]) if state.get("damage") else ()
    yield Heading("Tanks")
    yield tanks_table(state)
    yield Heading("Loads")
    yield from _loads(state)


def facts(state: Message) -> Iterator[tuple[str, str]]:
    yield "Condition", f"{state['condition']} ({state['mode']})"
    yield "Displacement", f"{number(state['displacement'], 1)} t"
    if ship := state["lightship"]:
        yield "Lightship", f"{number(ship['mass'], 1)} t at {_point(ship['at'])}"
        if movable := ship.get("movable", 0):
            yield "Legs and cantilevers", f"{number(movable, 1)} t"
        aboard = state["displacement"] and state["displacement"] - ship["mass"] - movable
        yield "Deadweight", f"{number(aboard, 1)} t"
    if state.get("variable_load"):
        yield "Variable load", f"{number(state['variable_load'], 1)} t"
    if state["cog"]:
        yield "Centre of gravity", _point(state["cog"])
    if state["heel"] is not None:
        yield "Heel and trim", f"{words.heel(state['heel'])}; {words.trim(state['trim'])}"
    if state["drafts"]:
        yield "Drafts", "; ".join(f"{mark} {number(draft)} m" for mark, draft in state["drafts"].items())
    if state["gm"]:
        heights = "; ".join(f"{axis} {number(height)} m" for axis, height in state["gm"].items())
        yield "GM", heights + ". IN LOLL" * state["loll"]
    if weight := state.get("unexplained"):
        yield "Unexplained weight", f"{number(weight['mass'], 1)} t, by the drafts"
    if state["open"]:
        yield "Left open", ", ".join(state["open"])


def _point(at: Sequence[float]) -> str:
    return ", ".join(f"{axis} {number(value)}" for axis, value in zip("xyz", at, strict=True)) + " m"


def criteria_table(criteria: Sequence[Message], times: Sequence[str] = ()) -> Table:
    """With `times`, each is given in place of the direction or case."""
    rows = [
        (
            words.standing(c),
            c["id"],
            words.title(c),
            *words.figures(c),
            moment(times[index]) if times else words.where(c),
        )
        for index, c in enumerate(criteria)
    ]
    marked = [index for index, row in enumerate(rows) if row[0] in ("SHORT", "UNKNOWN")]
    last = "When, UTC" if times else "*Worst at"
    return Table(f"|Rule|*Criterion|>Attained|>Required|>Margin|{last}", rows, marked)


def _curves(curve: Message) -> Iterator[Block]:
    lever = curve.get("arm") or f"{curve['knots']:.0f} kn wind"
    lines = [Line(list(zip(curve["angles"], curve["gz"], strict=True)), "GZ")]
    if any(curve["wind"]):
        lines.append(Line(list(zip(curve["angles"], curve["wind"], strict=True)), lever, "dashed"))
    labels, top = [], max(curve["gz"], default=0.0)
    if (floods := curve["downflooding_angle"]) is not None and floods <= max(curve["angles"], default=0) + 1:
        lines.append(Line([(floods, 0), (floods, top)], f"downflooding, {floods:.1f}°", "dotted"))
    elif floods is not None:
        labels.append(Label((max(curve["angles"], default=0) / 2, 0.5 * top), f"floods at {floods:.1f}°"))
    title = f"Righting curve toward {curve['toward']:g}°, at {curve['method']} trim"
    yield Plot(title, "heel, degrees", "lever, m", lines, labels)
    if len(curve["ratios"]) > 1:
        ratios = [Line([(toward, ratio) for toward, ratio in curve["ratios"] if ratio is not None])]
        yield Plot("Area ratio by direction", "toward, degrees from the bow", "ratio", ratios, height=35)


def _strength(loads: Message) -> Iterator[Block]:
    def along(key: str, sign: int = 1) -> list[tuple[float, float] | None]:
        return [
            None if y is None else (x, sign * y) for x, y in zip(loads["x"], loads[key] or (), strict=False)
        ]

    for name, unit, key, upper, lower in (
        ("Shear force", "t", "shear", "shear_limit", "shear_limit"),
        ("Bending moment, hogging positive", "t·m", "bending", "hogging_limit", "sagging_limit"),
    ):
        limits = Line([*along(upper), None, *along(lower, -1)], "limit", "dashed")
        yield Plot(name, "x, m", unit, [Line(along(key), "still water"), limits], height=40)


def _footings(footings: Sequence[Message]) -> Iterator[Block]:
    keys = ("still", "least", "least_toward", "greatest", "greatest_toward", "preload")
    yield Heading("Footings")
    rows = [(each["name"], *(number(each[key], 0) for key in keys)) for each in footings]
    yield Table("*Footing|>Still t|>Least t|>Toward °|>Greatest t|>Toward °|>Preload t", rows)


def _worth_listing(cases: Sequence[Message]) -> list[Message]:
    """Return the worst of each rule's cases, and every case that is not met or is excused."""
    counts: Counter[str | None] = Counter()
    listed = []
    for case in cases:
        counts[case.get("rule")] += 1
        if counts[case.get("rule")] <= MOST_CASES or not case["passed"] or case.get("excused"):
            listed.append(case)
    return listed


def _damage(cases: Sequence[Message]) -> Iterator[Block]:
    worst = _worth_listing(cases)
    ship = any(case.get("range") is not None for case in worst)  # her rules also ask what GZ is left
    rows = [
        (
            words.case_standing(case),
            words.case_name(case),
            *(number(case.get(key), places) for key, places in (("heel", 1), ("range", 1), ("gz", 2)) * ship),
            number(case["height"]),
            "; ".join(filter(None, (case["opening"], case["note"]))),
        )
        for case in worst
    ]
    yield Heading("Damage" + f": the worst {len(worst)} of {len(cases)} cases" * (len(cases) > len(worst)))
    marked = [index for index, case in enumerate(worst) if not (case["passed"] or case["advisory"])]
    yield Table(
        "|*Case|" + ">Heel, °|>Range, °|>GZ, m|" * ship + ">Above water, m|*Lowest opening", rows, marked
    )


def tanks_table(state: Message) -> Table:
    tanks, doubts = state["tanks"], state.get("possible", {})
    rows = [
        (
            name,
            *(number(tank[key], places) for key, places in (("percent", 1), ("volume", 1), ("density", 3))),
            number(tank["mass"], 1),
            " to ".join(number(volume, 1) for volume in doubts.get(name, ())),
        )
        for name, tank in sorted(tanks.items())
    ]
    volume, mass = (number(sum(tank[key] for tank in tanks.values()), 1) for key in ("volume", "mass"))
    headings = "*Tank|>Full, %|>Volume, m³|>Density, t/m³|>Mass, t|>" + "Could hold, m³" * bool(doubts)
    return Table(headings, [*rows, ("Total", "", volume, "", mass, "")], total=True)


def _loads(state: Message) -> Iterator[Block]:
    loads = state["loads"]
    rows = [
        (load["name"], load["group"], number(load["mass"], 1), *(number(value) for value in load["at"]))
        for load in loads[:MOST_LOADS]
    ]
    total = ("Total", "", number(sum(load["mass"] for load in loads), 1), "", "", "")
    yield Table("*Load|Group|>Mass, t|>x, m|>y, m|>z, m", [*rows, total], total=True)
    if len(loads) > MOST_LOADS:
        yield Paragraph(f"The total includes {len(loads) - MOST_LOADS} more loads than are listed.")
    if lines := state["lines"]:
        keys = ("tension", "toward", "dip")
        pulls = [(line["name"], line["kind"], *(number(line[key], 1) for key in keys)) for line in lines]
        yield Table("*Line|Kind|>Tension, t|>Toward, °|>Dip, °", pulls)
