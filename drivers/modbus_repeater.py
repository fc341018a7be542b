"""Serves registers to a control system over Modbus TCP. Every write is refused."""

from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from typing import Any

from pymodbus.constants import ExcCodes
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

READS = (3, 4)  # holding and input registers are the same block


@asynccontextmanager
async def repeating(host: str, port: int, current: Callable[[], list[int]]) -> AsyncIterator[None]:
    """The registers are worked out as they are asked for, so they cannot be left standing."""

    async def answer(
        function: int, _start: int, _address: int, _count: int, registers: list[int], written: Any
    ) -> Any:
        if function not in READS or written is not None:
            return ExcCodes.ILLEGAL_FUNCTION
        words = current()
        registers[: len(words)] = words
        return None

    device = SimDevice(1, [SimData(0, values=current(), datatype=DataType.REGISTERS)], action=answer)
    server: Any = ModbusTcpServer([device], address=(host, port))
    try:
        await server.serve_forever(background=True)
    except RuntimeError:
        raise OSError(f"{host}:{port} cannot be listened on") from None
    try:
        yield
    finally:
        await server.shutdown()
