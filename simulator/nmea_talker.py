"""Speaks one bus's sensors as NMEA 0183, on loopback or a pseudo-terminal."""

import asyncio
import os
import socket
from collections.abc import AsyncIterator, Callable, Iterator, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from functools import reduce
from operator import xor

from simulator.cable import serial_cable
from simulator.modbus_server import LOOPBACK, Show
from vessel_config.instruments_schema import Bus, Sensor


def sentences(sensors: Sequence[Sensor], values: Mapping[str, float | None]) -> Iterator[str]:
    def field(sensor: Sensor | None) -> str:
        value = values[sensor.name] if sensor else None
        return "" if sensor is None or value is None else f"{(value - sensor.offset) / sensor.scale:.3f}"

    by_measure = {sensor.measures: sensor for sensor in sensors}
    for sensor in sensors:
        speed, angle = field(by_measure.get("wind-speed")), field(by_measure.get("wind-direction"))
        wind = (
            f"MWD,{angle},T,,M,{speed},N,,M"
            if sensor.reference == "north"
            else f"MWV,{angle},{sensor.reference[0].upper()},{speed},N,A"
        )
        body = (sensor.talker or "II") + {
            "heading": f"HDT,{field(sensor)},T",
            "heel": f"XDR,A,{field(sensor)},D,{sensor.transducer or 'ROLL'}",
            "trim": f"XDR,A,{field(sensor)},D,{sensor.transducer or 'PTCH'}",
        }.get(sensor.measures, wind)
        yield f"${body}*{reduce(xor, body.encode()):02X}\r\n"


@asynccontextmanager
async def nmea_talker(bus: Bus, sensors: Sequence[Sensor]) -> AsyncIterator[tuple[Bus, Show]]:
    listeners: list[Callable[[bytes], object]] = []

    async def show(values: Mapping[str, float | None]) -> None:
        for send in listeners:
            with suppress(OSError):
                send("".join(dict.fromkeys(sentences(sensors, values))).encode())

    async with AsyncExitStack() as stack:
        if bus.udp:
            with socket.socket(type=socket.SOCK_DGRAM) as spare:
                spare.bind((LOOPBACK, 0))
                address = spare.getsockname()
            sender = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
            listeners.append(lambda data: sender.sendto(data, address))
            moved = {"host": LOOPBACK, "port": address[1]}
        elif bus.host:

            def accept(_reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
                stack.callback(writer.close)
                listeners.append(lambda data: None if writer.is_closing() else writer.write(data))

            server = await asyncio.start_server(accept, LOOPBACK, 0)
            stack.callback(server.close)
            moved = {"host": LOOPBACK, "port": server.sockets[0].getsockname()[1]}
        else:
            ours, theirs = stack.enter_context(serial_cable())
            line = os.open(ours, os.O_WRONLY | os.O_NONBLOCK | os.O_NOCTTY)
            stack.callback(os.close, line)
            listeners.append(lambda data: os.write(line, data))
            moved = {"port": theirs, "parity": "N", "data_bits": 8}
        yield bus.model_copy(update=moved), show
