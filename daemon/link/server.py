"""Serves the socket. A client that stalls or talks nonsense harms only itself."""

import asyncio
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from daemon.link.messages import LARGEST_REQUEST, SOCKET, Message, Refusal, address, decode, encode

PATIENCE = 30.0  # seconds that a client may take over one request and its reply

Answer = Callable[[Message], Awaitable[Message]]
log = logging.getLogger(__name__)


@asynccontextmanager
async def serving(state: Path, answer: Answer) -> AsyncIterator[None]:
    clients: set[asyncio.StreamWriter] = set()

    async def converse(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        clients.add(writer)
        with suppress(OSError, ValueError, asyncio.CancelledError):  # gone, stalled, oversized or shut down
            while line := await asyncio.wait_for(reader.readline(), PATIENCE):
                writer.write(await _reply(line, answer))
                await asyncio.wait_for(writer.drain(), PATIENCE)
        clients.discard(writer)
        writer.close()

    with address(state) as path:
        server = await asyncio.start_unix_server(converse, path, limit=LARGEST_REQUEST)
    (state / SOCKET).chmod(0o660)
    try:
        yield
    finally:
        server.close()
        for writer in clients:
            writer.close()
        (state / SOCKET).unlink(missing_ok=True)


async def _reply(line: bytes, answer: Answer) -> bytes:
    try:
        return encode(await answer(decode(line)))
    except Refusal as refusal:
        return encode({"error": str(refusal)})
    except Exception as error:
        log.exception("a request failed")
        return encode({"error": f"the daemon could not do it: {error}"})
