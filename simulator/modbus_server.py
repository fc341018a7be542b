"""Serves one bus's sensors: on loopback if it is a network bus, and on a pseudo-terminal if not."""

import logging
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping, Sequence
from contextlib import ExitStack, asynccontextmanager
from typing import Any

from pymodbus import FramerType
from pymodbus.server import ModbusSerialServer, ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from simulator.cable import serial_cable
from simulator.encoding import registers
from vessel_config.instruments_schema import WORDS, Bus, Sensor

LOOPBACK = "127.0.0.1"
FRAMERS = {"modbus-tcp": FramerType.SOCKET, "modbus-rtu": FramerType.RTU, "modbus-ascii": FramerType.ASCII}
FUNCTIONS = {"coil": 1, "discrete": 2, "holding": 3, "input": 4}

Show = Callable[[Mapping[str, float | None]], Awaitable[None]]

logging.getLogger("pymodbus").setLevel(logging.CRITICAL)


@asynccontextmanager
async def modbus_server(bus: Bus, sensors: Sequence[Sensor]) -> AsyncIterator[tuple[Bus, Show]]:
    """The bus as a daemon must now address it, and a way to set what its sensors read."""
    devices = [_device(number, sensors) for number in {sensor.device or 0 for sensor in sensors}]
    server: Any

    async def show(values: Mapping[str, float | None]) -> None:
        tables: dict[tuple[int | None, str | None, int | None], list[int]] = {}
        for sensor in sensors:
            place, words = (
                (sensor.device, sensor.table, sensor.address),
                registers(sensor, values[sensor.name]),
            )
            tables[place] = (
                words if sensor.bit is None else [tables.get(place, [0])[0] | (words[0] & 1) << sensor.bit]
            )
        for (device, table, address), words in tables.items():
            function = FUNCTIONS[str(table)]
            await server.async_setValues(
                device, function, address, words if function > 2 else [bool(words[0])]
            )

    with ExitStack() as stack:
        if bus.host:
            server = ModbusTcpServer(devices, address=(LOOPBACK, 0), framer=FRAMERS[bus.protocol])
            await server.serve_forever(background=True)
            moved = {"host": LOOPBACK, "port": server.transport.sockets[0].getsockname()[1]}
        else:
            ours, theirs = stack.enter_context(serial_cable())
            server = ModbusSerialServer(
                devices, port=ours, framer=FRAMERS[bus.protocol], ignore_missing_devices=True
            )
            await server.serve_forever(background=True)
            moved = {"port": theirs, "parity": "N", "data_bits": 8}  # all that a pseudo-terminal accepts
        try:
            yield bus.model_copy(update=moved), show
        finally:
            await server.shutdown()


def _device(number: int, sensors: Sequence[Sensor]) -> SimDevice:
    def table(name: str) -> list[SimData]:
        ends = [(s.address or 0) + WORDS[s.type] for s in sensors if (s.device, s.table) == (number, name)]
        if name in ("coil", "discrete"):
            return [SimData(0, values=[False] * max(ends, default=1), datatype=DataType.BITS)]
        return [SimData(0, values=[0] * max(ends, default=1), datatype=DataType.REGISTERS)]

    return SimDevice(number, (table("coil"), table("discrete"), table("holding"), table("input")))
