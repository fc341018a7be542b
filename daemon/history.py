"""The past, from the log: trends, a moment, and what changed during a watch."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

from daemon.link.messages import Message, Refusal
from daemon.logbook import reader
from daemon.logbook.database import stamp

MOST_POINTS = 240
MOST_EVENTS = 300


def hours_ago(hours: float) -> str:
    return stamp(datetime.now(UTC) - timedelta(hours=hours))


def trends(state: Path, hours: float) -> Message:
    """Conditions spread evenly over the period. A change of verdict is never thinned out."""
    points = []
    for record in reader.spread(state, hours_ago(hours), MOST_POINTS):
        result = record.data["result"]
        points.append(
            {
                "id": record.id,
                "time": record.time,
                "text": record.text,
                **{key: result[key] for key in ("verdict", "drafts", "heel", "trim")},
                "margins": {criterion["id"]: criterion["margin"] for criterion in result["criteria"]},
                "tanks": _masses(record),
            }
        )
    return {"points": points}


def moment(state: Path, time: str | None, id: int | None) -> Message:
    """The condition that stood at a time, or that a record holds."""
    try:
        when = datetime.fromisoformat(time) if time else None
    except ValueError:
        raise Refusal(f'"{time}" is not a time. Write it as 2026-03-14 06:30, in UTC') from None
    when = when and when.replace(microsecond=999_999)  # all of the second that was named
    until = stamp(when if when.tzinfo else when.replace(tzinfo=UTC)) if when else None
    if (record := reader.condition_at(state, until, id)) is None:
        raise Refusal("the log has no condition from then or before")
    return {"time": record.time, "tanks": _masses(record), **record.data}


def handover(state: Path, hours: float) -> Message:
    since = hours_ago(hours)
    during = reader.spread(state, since, MOST_POINTS)
    events = list(reader.read(state, ("alarm", "action", "entry", "system"), MOST_EVENTS, since))
    summary: Message = {
        "since": since,
        "events": [{"time": e.time, "kind": e.kind, "text": e.text} for e in events],
    }
    if not during:
        return summary | {"verdicts": [], "tanks": {}, "loads": {}, "margins": []}
    first, last = reader.condition_at(state, since, None) or during[0], during[-1]
    loads = [
        {load["name"]: load["mass"] for load in each.data["condition"]["load"]} for each in (first, last)
    ]
    before = {criterion["id"]: criterion["margin"] for criterion in first.data["result"]["criteria"]}
    verdicts = [record.data["result"]["verdict"] for record in (first, *during)]
    return summary | {
        "verdicts": [v for index, v in enumerate(verdicts) if not index or v != verdicts[index - 1]],
        "tanks": _changes(_masses(first), _masses(last), least=5),
        "loads": _changes(loads[0], loads[1], least=0.05),
        "margins": [c | {"before": before.get(c["id"])} for c in last.data["result"]["criteria"]],
    }


def past_alarms(state: Path) -> Message:
    return {
        "events": [
            {"id": r.id, "time": r.time, "text": r.text}
            for r in reader.read(state, ("alarm", "action"), MOST_EVENTS)
        ]
    }


def saved_plans(state: Path) -> Message:
    return {
        "plans": {
            record.data["condition"]["name"]: record.data["condition"]
            for record in reader.read(state, ("plan",), 100)
        }
    }


def _masses(record: reader.Record) -> dict[str, float]:
    return {
        name: tank["volume"] * tank["density"] for name, tank in record.data["condition"]["tanks"].items()
    }


def _changes(
    before: dict[str, float], after: dict[str, float], least: float
) -> dict[str, tuple[float, float]]:
    both = {name: (before.get(name, 0.0), after.get(name, 0.0)) for name in before | after}
    return {name: pair for name, pair in both.items() if abs(pair[1] - pair[0]) >= least}
