"""Speaks to pymodbus for the poller. It reads, and writes only an annunciator's two coils."""

import logging
import termios
from collections.abc import Awaitable, Callable
from functools import partial

from pymodbus import FramerType, ModbusException
from pymodbus.client import AsyncModbusSerialClient, AsyncModbusTcpClient
from pymodbus.exceptions import ConnectionException
from pymodbus.pdu import ModbusPDU

from drivers.annunciator import Annunciator
from drivers.links import Link, NetworkLink

FRAMERS = {"modbus-tcp": FramerType.SOCKET, "modbus-rtu": FramerType.RTU, "modbus-ascii": FramerType.ASCII}
EXCEPTIONS = {1: "illegal function", 2: "illegal address", 3: "illegal value", 4: "device failure", 6: "busy"}
WRITE_COIL = 5
GATEWAY_HAS_NO_ANSWER = (10, 11)

logging.getLogger("pymodbus").setLevel(logging.CRITICAL)  # each timeout would log a hex dump


class LinkDown(Exception):
    pass


class NoAnswer(Exception):
    """Silence, a garbled frame, or a reply that does not fit the request."""


class Refused(Exception):
    """An exception reply."""


class ModbusClient:
    """Build it inside a running loop."""

    def __init__(self, protocol: str, link: Link, timeout: float) -> None:
        self._link, framer = link, FRAMERS[protocol]
        # pymodbus's retries can pair a reply with the wrong request, and its reconnection backs off
        # to five minutes. The poller does both itself.
        self._client: AsyncModbusTcpClient | AsyncModbusSerialClient
        if isinstance(link, NetworkLink):
            self._client = AsyncModbusTcpClient(
                link.host, port=link.port, framer=framer, timeout=timeout, retries=0, reconnect_delay=0
            )
        else:
            self._client = AsyncModbusSerialClient(
                link.port,
                framer=framer,
                baudrate=link.baud,
                parity=link.parity,
                bytesize=link.data_bits,
                stopbits=link.stop_bits,
                timeout=timeout,
                retries=0,
                reconnect_delay=0,
            )

    async def connect(self) -> None:
        try:
            if not (self._client.connected or await self._client.connect()):
                raise LinkDown(f"{self._link} cannot be opened")
        except (OSError, termios.error, ValueError) as error:
            raise LinkDown(f"{self._link} cannot be opened with these settings ({error})") from None

    def close(self) -> None:
        self._client.close()

    async def read(self, device: int, table: str, address: int, count: int) -> list[int]:
        request = {
            "holding": self._client.read_holding_registers,
            "input": self._client.read_input_registers,
            "coil": self._client.read_coils,
            "discrete": self._client.read_discrete_inputs,
        }[table]
        reply = await self._reply(lambda: request(address, count=count, device_id=device))
        words = reply.registers if table in ("holding", "input") else [int(bit) for bit in reply.bits[:count]]
        if (
            len(words) != count
            or reply.function_code != ("coil", "discrete", "holding", "input").index(table) + 1
        ):
            raise NoAnswer
        return list(words)

    async def announce(self, annunciator: Annunciator) -> None:
        for address, state in annunciator.coils().items():
            reply = await self._reply(
                partial(self._client.write_coil, address, state, device_id=annunciator.device)
            )
            if reply.function_code != WRITE_COIL:
                raise NoAnswer

    async def _reply(self, request: Callable[[], Awaitable[ModbusPDU]]) -> ModbusPDU:
        try:
            reply = await request()
        except (ConnectionException, OSError, termios.error):
            raise LinkDown(f"the connection to {self._link} was lost") from None
        except ModbusException:
            raise NoAnswer from None
        if reply.isError():
            if (code := reply.exception_code) in GATEWAY_HAS_NO_ANSWER:
                raise NoAnswer
            raise Refused(
                f"its device replies with Modbus exception {code} ({EXCEPTIONS.get(code, 'other')})"
            )
        return reply
