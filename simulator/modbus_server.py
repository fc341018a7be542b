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
    devices = [_device(number, sensors) for number in {sensor.device for sensor in sensors}]
    server: Any

    async def show(values: Mapping[str, float | None]) -> None:
        for sensor in sensors:
            words = registers(sensor, values[sensor.name])
            await server.async_setValues(sensor.device, FUNCTIONS[sensor.table], sensor.address, words)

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
        ends = [s.address + WORDS[s.type] for s in sensors if (s.device, s.table) == (number, name)]
        if name in ("coil", "discrete"):
            return [SimData(0, values=[False] * max(ends, default=1), datatype=DataType.BITS)]
        return [SimData(0, values=[0] * max(ends, default=1), datatype=DataType.REGISTERS)]

    return SimDevice(number, (table("coil"), table("discrete"), table("holding"), table("input")))
