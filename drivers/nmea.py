"""Listens to an NMEA 0183 talker for ever, on a serial port or over TCP or UDP."""

import asyncio
import re
import socket
import termios
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, closing
from dataclasses import dataclass, field

import serial

from drivers.links import Link, SerialLink
from drivers.reading import Culprit, Deliver, Reading
from drivers.sentences import Field, Garbled, NoValue, Sentence

SILENCE = 5.0  # seconds without a byte before the link is opened afresh
LONGEST_LINE = 1024


@dataclass
class NmeaBus:
    name: str
    link: Link
    fields: tuple[Field, ...]
    udp: bool = False  # then the link's host is our own address to listen on
    period: float = 1.0  # how often the talker speaks
    dropped: int = 0  # lines with a bad checksum or none
    _talkers: dict[str, tuple[str, float]] = field(default_factory=dict)

    async def run(self, deliver: Deliver) -> None:
        while True:
            try:
                async with self._opened() as receive:
                    await self._listen(receive, deliver)
            except TimeoutError:
                fault = f"nothing comes from {self.link}"
            except (OSError, termios.error, ValueError):
                fault = f"{self.link} cannot be opened, or was lost"
            now = time.monotonic()
            deliver([each.bad(fault, now, Culprit.LINK) for each in self.fields])
            await asyncio.sleep(min(self.period, 1.0))

    async def _listen(self, receive: Callable[[], Awaitable[bytes]], deliver: Deliver) -> None:
        rest = b""
        while True:
            async with asyncio.timeout(SILENCE + self.period):
                data = await receive()
            if not (data or self.udp):
                raise ConnectionResetError
            *lines, rest = re.split(rb"[\r\n]", rest[-LONGEST_LINE:] + data + b"\n" * self.udp)
            now = time.monotonic()
            deliver([reading for line in lines if line for reading in self.read(line.decode("latin-1"), now)])
            await asyncio.sleep(0)  # a flood must not starve the other buses

    def read(self, line: str, now: float) -> list[Reading]:
        try:
            sentence = Sentence.parse(line[-LONGEST_LINE:])
        except Garbled:
            self.dropped += not line.startswith(("!", "#"))  # AIS and comments are not ours to count
            return []
        readings = []
        for each in self.fields:
            try:
                value = each.value_in(sentence)
                reading = None if value is None else each.reading(value, now, sentence.text)
            except NoValue as why:
                reading = each.bad(str(why), now, raw=sentence.text)
            if reading and self._has_the_floor(reading, sentence.talker):
                readings.append(reading)
        return readings

    def _has_the_floor(self, reading: Reading, talker: str) -> bool:
        """Two instruments on one line must not be blended: stay with the first while it gives values."""
        current, heard = self._talkers.get(reading.sensor, (talker, reading.taken))
        if talker != current and reading.taken - heard < SILENCE:
            return False
        if reading.value is not None:
            self._talkers[reading.sensor] = talker, reading.taken
        return True

    @asynccontextmanager
    async def _opened(self) -> AsyncIterator[Callable[[], Awaitable[bytes]]]:
        loop, link = asyncio.get_running_loop(), self.link
        if isinstance(link, SerialLink):
            reader = asyncio.StreamReader()
            port = serial.Serial(
                link.port, link.baud, link.data_bits, link.parity, link.stop_bits, 0, exclusive=True
            )
            transport, _ = await loop.connect_read_pipe(lambda: asyncio.StreamReaderProtocol(reader), port)
            with closing(transport):
                yield lambda: reader.read(4096)
        elif self.udp:
            with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as listener:
                listener.setblocking(False)
                listener.bind((link.host, link.port))
                yield lambda: loop.sock_recv(listener, 65536)
        else:
            async with asyncio.timeout(SILENCE):
                reader, writer = await asyncio.open_connection(link.host, link.port)
            with closing(writer):
                yield lambda: reader.read(4096)
