"""Polls one Modbus bus for ever: TCP, or RTU or ASCII on a serial port or through a gateway."""

import asyncio
import logging
import time
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from drivers.annunciator import Annunciator
from drivers.links import Link
from drivers.modbus_client import LinkDown, ModbusClient, NoAnswer, Refused
from drivers.reading import Culprit, Deliver
from drivers.registers import Block, Register, blocks

REST = 3  # timeouts for which a device is left alone after it misses one
SILENT_TRIES = 4  # unanswered requests in a row, from any device, before the link is opened afresh

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ModbusBus:
    name: str
    protocol: str
    link: Link
    registers: tuple[Register, ...]
    period: float = 1.0
    timeout: float = 0.5
    annunciator: Annunciator | None = None

    async def run(self, deliver: Deliver) -> None:
        await _Poller(self, deliver).run()


@dataclass
class _Device:
    number: int
    blocks: deque[Block]  # the next to read is first
    misses: int = 0  # in a row
    rest_until: float = 0.0


class _Poller:
    def __init__(self, bus: ModbusBus, deliver: Deliver) -> None:
        self._bus, self._deliver = bus, deliver
        self._client = ModbusClient(bus.protocol, bus.link, bus.timeout)
        by_device = groupby(blocks(bus.registers), key=lambda block: block.registers[0].device)
        self._devices = [_Device(number, deque(its_blocks)) for number, its_blocks in by_device]
        self._unanswered = 0
        self._announce_after = 0.0

    async def run(self) -> None:
        task = asyncio.current_task()
        try:
            while not (task and task.cancelling()):  # pymodbus turns a cancellation into a timeout
                due = time.monotonic() + self._bus.period
                try:
                    await self._cycle()
                except Exception as error:
                    if not isinstance(error, LinkDown):
                        log.exception("bus %s failed", self._bus.name)
                    self._client.close()
                    self._condemn(self._bus.registers, str(error), Culprit.LINK)
                    if self._bus.annunciator:
                        self._bus.annunciator.fault = str(error)
                if not (task and task.cancelling()):
                    await asyncio.sleep(max(due - time.monotonic(), 0))
        finally:
            self._client.close()

    async def _cycle(self) -> None:
        if self._unanswered >= SILENT_TRIES:  # a socket can stay open after its other end has gone
            self._client.close()
            self._unanswered = 0
        await self._client.connect()
        if self._bus.annunciator and time.monotonic() >= self._announce_after:
            await self._announce(self._bus.annunciator)
        silent = [device for device in self._devices if device.misses]
        for device in self._devices:
            if not device.misses:
                await self._poll(device)
        # However many devices are dead, they cost the others one timeout a cycle.
        if silent and (device := min(silent, key=lambda d: d.rest_until)).rest_until <= time.monotonic():
            await self._poll(device)

    async def _announce(self, annunciator: Annunciator) -> None:
        try:
            await self._client.announce(annunciator)
            annunciator.fault = None
        except Refused as refusal:
            annunciator.fault = str(refusal)
        except NoAnswer:
            annunciator.fault = f"device {annunciator.device} does not answer"
            self._announce_after = time.monotonic() + REST * self._bus.timeout
            self._unanswered += 1

    async def _poll(self, device: _Device) -> None:
        for _ in range(len(device.blocks)):
            block = device.blocks[0]
            device.blocks.rotate(-1)  # one block that always fails must not hide the others
            try:
                if device.misses and self._bus.protocol != "modbus-tcp":
                    await self._clear_the_line(block)
                await self._read(block)
            except NoAnswer:
                self._missed(device, block)
                return
            device.misses = self._unanswered = 0

    async def _clear_the_line(self, block: Block) -> None:
        # Serial replies carry no transaction id, so a late one would pass for the next. Throw away
        # the first reply after a miss, and let any that follows it arrive with nothing pending.
        try:
            await self._fetch(block)
        except Refused:
            log.debug("a refusal clears the line as well as an answer")
        await asyncio.sleep(self._bus.timeout)

    async def _fetch(self, block: Block) -> list[int]:
        first = block.registers[0]
        return await self._client.read(first.device, first.table, block.address, block.count)

    async def _read(self, block: Block) -> None:
        try:
            self._deliver(block.decode(await self._fetch(block), time.monotonic()))
        except Refused as refusal:
            if len(block.registers) == 1:
                self._condemn(block.registers, str(refusal), Culprit.SENSOR)
                return
            for register in block.registers:  # one wrong address must not take its neighbours with it
                await self._read(Block((register,)))

    def _missed(self, device: _Device, block: Block) -> None:
        device.misses += 1
        device.rest_until = time.monotonic() + REST * self._bus.timeout
        self._unanswered += 1
        lost = device.blocks if device.misses > 1 else [block]
        registers = (register for each in lost for register in each.registers)
        self._condemn(registers, f"device {device.number} does not answer", Culprit.DEVICE)

    def _condemn(self, registers: Iterable[Register], fault: str, culprit: Culprit) -> None:
        now = time.monotonic()
        self._deliver([register.bad(fault, now, culprit) for register in registers])
