"""The log's tables, and how its file is opened."""

import sqlite3
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import (
    JSON,
    Column,
    Connection,
    Engine,
    Index,
    Integer,
    MetaData,
    NullPool,
    Table,
    Text,
    create_engine,
    event,
)

FILE = "log.sqlite"

metadata = MetaData()
records = Table(
    "records",
    metadata,
    Column("id", Integer, primary_key=True),  # the true order: the wall clock can step
    Column("time", Text, nullable=False),  # UTC, ISO 8601
    Column("kind", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("data", JSON, nullable=False),
    Index("records_by_kind", "kind", "id"),
    Index("records_by_time", "kind", "time"),
)


class LogError(Exception):
    """The log cannot be used. The message names the file and the cause."""


def stamp(time: datetime) -> str:
    return time.astimezone(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def open_log(state: Path, writing: bool) -> Engine:
    path = (state / FILE).absolute()
    if not writing and not path.is_file():
        raise LogError(f"{state} has no {FILE}. Give the daemon's folder with --state")

    def connect() -> sqlite3.Connection:
        mode = "rwc" if writing else "ro"
        connection = sqlite3.connect(f"{path.as_uri()}?mode={mode}", 2, uri=True, check_same_thread=False)
        connection.isolation_level = None  # or schema changes would fall outside the transaction
        if writing:
            connection.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL")
        return connection

    pooling: dict[str, Any] = {} if writing else {"poolclass": NullPool}
    engine = create_engine(f"sqlite:///{FILE}", creator=connect, **pooling)

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")

    return engine
