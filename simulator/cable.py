"""A null-modem cable made of two pseudo-terminals."""

import asyncio
import os
import tty
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def serial_cable() -> Iterator[tuple[str, str]]:
    """The names of its two ends. Use it inside a running loop."""
    loop = asyncio.get_running_loop()
    (near, near_end), (far, far_end) = os.openpty(), os.openpty()

    def carry(source: int, destination: int) -> None:
        with suppress(BlockingIOError):  # as on a real line, what nobody reads is lost
            os.write(destination, os.read(source, 4096))

    for source, destination, end in ((near, far, near_end), (far, near, far_end)):
        tty.setraw(end)
        os.set_blocking(source, False)
        loop.add_reader(source, carry, source, destination)
    try:
        yield os.ttyname(near_end), os.ttyname(far_end)
    finally:
        loop.remove_reader(near)
        loop.remove_reader(far)
        for descriptor in (near, near_end, far, far_end):
            os.close(descriptor)
