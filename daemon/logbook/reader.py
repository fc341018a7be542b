"""Reads the log, whether or not the daemon is running."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, func, select
from sqlalchemy.exc import DBAPIError

from daemon.logbook.database import FILE, LogError, open_log, records

CONDITIONS = records.c.kind == "condition"


@dataclass(frozen=True)
class Record:
    id: int
    time: str
    kind: str
    text: str
    data: dict[str, Any]


@contextmanager
def _reading(state: Path) -> Iterator[Connection]:
    try:
        with open_log(state, writing=False).connect() as connection:
            yield connection
    except DBAPIError as error:
        raise LogError(f"{state / FILE}: it cannot be read ({error.orig})") from None


def read(
    state: Path, kinds: Collection[str] = (), last: int | None = None, since: str = ""
) -> Iterator[Record]:
    """Oldest first."""
    chosen = select(records).where(records.c.kind.in_(kinds)) if kinds else select(records)
    chosen = chosen.where(records.c.time >= since) if since else chosen
    with _reading(state) as connection:
        if last:
            rows = reversed(connection.execute(chosen.order_by(records.c.id.desc()).limit(last)).all())
            yield from (Record(*row) for row in rows)
        else:
            yield from (Record(*row) for row in connection.execute(chosen.order_by(records.c.id)))


def latest(state: Path, *kinds: str) -> Record | None:
    found = [record for kind in kinds for record in read(state, [kind], last=1)]
    return max(found, key=lambda record: record.id, default=None)


def condition_at(state: Path, time: str | None, id: int | None) -> Record | None:
    chosen = select(records).where(
        CONDITIONS, records.c.id == id if id else records.c.time <= (time or "9999")
    )
    with _reading(state) as connection:
        row = connection.execute(chosen.order_by(records.c.time.desc(), records.c.id.desc()).limit(1)).first()
    return Record(*row) if row else None


def spread(state: Path, since: str, about: int) -> list[Record]:
    """So many conditions, evenly from `since` to the latest, and besides them the changes of verdict."""
    verdict = func.substr(records.c.text, 1, 4)
    with _reading(state) as connection:
        period = select(records.c.id, verdict).where(CONDITIONS, records.c.time >= since)
        rows = sorted(tuple(row) for row in connection.execute(period))
        changes = [after[0] for before, after in pairwise(rows) if before[1] != after[1]]
        ids = {id for id, _ in rows[:: -(len(rows) // about + 1)]} | set(changes[-about:])
        found = connection.execute(select(records).where(records.c.id.in_(ids)).order_by(records.c.id))
        return [Record(*row) for row in found]
