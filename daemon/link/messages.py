"""One JSON object to a line. A request names itself in `request`; a reply with `error` was refused."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Message = dict[str, Any]

SOCKET = "keelwatch.sock"
LARGEST_REQUEST = 1 << 22  # bytes
LARGEST_REPLY = 1 << 26
LONGEST_ADDRESS = 100  # bytes that a Unix socket's address can safely hold


class Refusal(Exception):
    """The daemon will not do what was asked. The message says why."""


def encode(message: Message) -> bytes:
    return json.dumps(message, default=str, separators=(",", ":")).encode() + b"\n"


def decode(line: bytes) -> Message:
    try:
        message = json.loads(line)
    except (ValueError, RecursionError):
        message = None
    if not isinstance(message, dict):
        raise Refusal("a message is one JSON object on one line")
    return message


@contextmanager
def address(state: Path) -> Iterator[str]:
    """The socket's address, reached through its open folder where the path is too long for one."""
    if len(bytes(state / SOCKET)) <= LONGEST_ADDRESS:
        yield str(state / SOCKET)
        return
    folder = os.open(state, os.O_RDONLY)
    try:
        yield f"/proc/self/fd/{folder}/{SOCKET}"
    finally:
        os.close(folder)
