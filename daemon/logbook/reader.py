"""Reads the log, whether or not the daemon is running."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, select
from sqlalchemy.exc import DBAPIError

from daemon.logbook.database import FILE, LogError, open_log, records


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


def read(state: Path, kind: str | None = None, last: int | None = None) -> Iterator[Record]:
    """Oldest first."""
    chosen = select(records).where(records.c.kind == kind) if kind else select(records)
    with _reading(state) as connection:
        if last:
            rows = reversed(connection.execute(chosen.order_by(records.c.id.desc()).limit(last)).all())
            yield from (Record(*row) for row in rows)
        else:
            yield from (Record(*row) for row in connection.execute(chosen.order_by(records.c.id)))


def latest(state: Path, kind: str) -> Record | None:
    return next(iter(list(read(state, kind, last=1))), None)
