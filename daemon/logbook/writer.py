"""Writes the log on a thread of its own, so that a slow or full disk never holds up an alarm."""

import asyncio
import logging
from collections import deque
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy.exc import DBAPIError

from daemon.logbook.database import FILE, LogError, open_log, records, stamp

MOST_WAITING = 5000  # records kept in memory while the log cannot be written
LOUD, LEVELS = ("raised", "escalated"), {"alarm": logging.CRITICAL, "warning": logging.WARNING}

log = logging.getLogger(__name__)
log.addHandler(logging.NullHandler())  # silent unless a command asks, as the demo shares its terminal


class Logbook:
    def __init__(self, state: Path) -> None:
        self.fault: str | None = None
        self._engine = open_log(state, writing=True)
        self._waiting: deque[dict[str, Any]] = deque()
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="logbook")
        config = Config()
        config.set_main_option("script_location", "daemon.logbook:migrations")
        try:
            with self._engine.begin() as connection:
                config.attributes["connection"] = connection
                command.upgrade(config, "head")
        except DBAPIError as error:
            raise LogError(f"{state / FILE}: it cannot be opened ({error.orig})") from None
        except CommandError:
            raise LogError(f"{state / FILE}: it was written by a later keelwatch") from None

    def record(self, kind: str, text: str, data: dict[str, Any]) -> None:
        if kind != "condition":
            log.log(
                LEVELS.get(data["priority"], logging.INFO) if data.get("event") in LOUD else logging.INFO,
                "%s",
                text,
            )
        if len(self._waiting) < MOST_WAITING:
            time = stamp(datetime.now(UTC))
            self._waiting.append({"time": time, "kind": kind, "text": text, "data": data})
        self._thread.submit(self._write)

    async def written(self) -> bool:
        """Wait until all that was recorded so far is on disk, or could not be put there."""
        await asyncio.wrap_future(self._thread.submit(self._write))
        return self.fault is None

    def _write(self) -> None:
        if not (rows := list(self._waiting.copy())):
            return
        try:
            with self._engine.begin() as connection:
                connection.execute(records.insert(), rows)
        except Exception as error:
            self.fault = str(getattr(error, "orig", error))
            return
        self.fault = None
        for _ in rows:
            self._waiting.popleft()

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)
        self._write()
        self._engine.dispose()
