"""Asks the daemon one thing at a time."""

import asyncio
from pathlib import Path
from typing import Any

from daemon.link.messages import LARGEST_REPLY, Message, Refusal, address, decode, encode

PATIENCE = 3.0  # seconds


class NoDaemon(Exception):
    """Nothing is known of the vessel. The message says why."""


async def ask(state: Path, request: str, patience: float = PATIENCE, **fields: Any) -> Message:
    try:
        async with asyncio.timeout(patience):
            with address(state) as path:
                reader, writer = await asyncio.open_unix_connection(path, limit=LARGEST_REPLY)
            try:
                writer.write(encode({"request": request, **fields}))
                line = await reader.readline()
            finally:
                writer.close()
    except TimeoutError:
        raise NoDaemon(f"the daemon in {state} does not answer") from None
    except PermissionError:
        raise NoDaemon(f"this user may not use the socket in {state}") from None
    except OSError:
        raise NoDaemon(f"no daemon is running in {state}") from None
    if not line.endswith(b"\n"):
        raise NoDaemon(f"the daemon in {state} stopped before it answered")
    reply = decode(line)
    if "error" in reply:
        raise Refusal(reply["error"])
    return reply
