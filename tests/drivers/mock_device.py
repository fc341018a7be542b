"""A Modbus slave written byte by byte from the specification, so that it shares nothing with pymodbus."""

import asyncio
import os
import struct
import tty
from contextlib import asynccontextmanager, suppress

from drivers.links import NetworkLink, SerialLink


def crc(frame):
    value = 0xFFFF
    for byte in frame:
        value ^= byte
        for _ in range(8):
            value = value >> 1 ^ (0xA001 if value & 1 else 0)
    return struct.pack("<H", value)


class Slaves:
    def __init__(self, words):
        self.words = words  # by (device, address)
        self.requests, self.silent, self.delays, self.garbled = [], set(), {}, False
        self.writes = []

    async def answer(self, request):
        device, function, address, count = struct.unpack(">BBHH", request[:6])
        self.requests.append((device, function, address, count))
        if device in self.silent:
            return None
        await asyncio.sleep(self.delays.get(address, 0))
        if function == 5:
            self.writes.append((device, address, count == 0xFF00))
            return request[:6]
        values = [self.words.get((device, address + index)) for index in range(count)]
        if None in values:
            return bytes([device, function | 0x80, 2])
        if function in (1, 2):
            data = sum(bit << index for index, bit in enumerate(values)).to_bytes((count + 7) // 8, "little")
        else:
            data = struct.pack(f">{count}H", *values)
        return bytes([device, function, len(data)]) + data

    async def converse(self, protocol, reader, write):
        with suppress(asyncio.IncompleteReadError, OSError, asyncio.CancelledError):
            while True:
                if protocol == "modbus-tcp":
                    frame = await reader.readexactly(12)
                    if reply := await self.answer(frame[6:]):
                        write(frame[:4] + struct.pack(">H", len(reply)) + reply)
                elif protocol == "modbus-ascii":
                    if reply := await self.answer(bytes.fromhex((await reader.readuntil())[1:-2].decode())):
                        write(b":" + (reply + bytes([-sum(reply) & 0xFF])).hex().upper().encode() + b"\r\n")
                elif reply := await self.answer(await reader.readexactly(8)):
                    write(reply + (b"\0\0" if self.garbled else crc(reply)))

    @asynccontextmanager
    async def on_network(self, protocol="modbus-tcp", port=0):
        writers = []

        async def accept(reader, writer):
            writers.append(writer)
            await self.converse(protocol, reader, writer.write)

        server = await asyncio.start_server(accept, "127.0.0.1", port)
        try:
            yield NetworkLink("127.0.0.1", server.sockets[0].getsockname()[1])
        finally:
            server.close()
            for writer in writers:
                writer.close()

    @asynccontextmanager
    async def on_serial(self, path, protocol="modbus-rtu"):
        """`path` appears and disappears as a USB adapter's name does."""
        master, slave = os.openpty()
        tty.setraw(slave)
        path.symlink_to(os.ttyname(slave))
        reader, loop = asyncio.StreamReader(), asyncio.get_running_loop()
        loop.add_reader(master, lambda: reader.feed_data(os.read(master, 1024)))
        task = asyncio.create_task(self.converse(protocol, reader, lambda data: os.write(master, data)))
        try:
            yield SerialLink(str(path))
        finally:
            task.cancel()
            loop.remove_reader(master)
            os.close(master)
            os.close(slave)
            path.unlink()


class Heard:
    """All that a running bus has delivered."""

    def __init__(self):
        self.all, self.latest = [], {}

    def take(self, readings):
        self.all += readings
        self.latest |= {reading.sensor: reading for reading in readings}

    @property
    def values(self):
        return {name: reading.value for name, reading in self.latest.items()}


@asynccontextmanager
async def listening(bus):
    heard = Heard()
    task = asyncio.create_task(bus.run(heard.take))
    try:
        yield heard
    finally:
        task.cancel()
        await asyncio.wait([task])
