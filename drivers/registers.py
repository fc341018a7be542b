"""Modbus registers: what their words mean, and which can be read together."""

import struct
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from drivers.reading import Channel, Reading

MOST_REGISTERS = 125  # in one request
FORMATS = {
    "int16": ">h",
    "uint16": ">H",
    "int32": ">i",
    "uint32": ">I",
    "int64": ">q",
    "uint64": ">Q",
    "float32": ">f",
    "float64": ">d",
    "bool": ">H",
}


@dataclass(frozen=True, kw_only=True)
class Register(Channel):
    device: int
    table: str
    address: int
    type: str
    order: str = "ABCD"  # A is the most significant byte
    bit: int | None = None
    no_data: tuple[float, ...] = ()

    @property
    def end(self) -> int:
        return self.address + struct.calcsize(FORMATS[self.type]) // 2

    def decode(self, words: Sequence[int], taken: float) -> Reading:
        raw = " ".join(f"{word:04X}" for word in words)
        high_first = words[::-1] if self.order in ("CDAB", "DCBA") else words
        data = struct.pack(f"{'<' if self.order in ('BADC', 'DCBA') else '>'}{len(words)}H", *high_first)
        if any(self._means(code, data) for code in self.no_data):
            return self.bad("it reports no data", taken, raw=raw)
        [number] = struct.unpack(FORMATS[self.type], data)
        return self.reading(number if self.bit is None else int.from_bytes(data) >> self.bit & 1, taken, raw)

    def _means(self, code: float, data: bytes) -> bool:
        # Manuals give a code either as the number or as its bits: −32768 or 0x8000.
        if code == int.from_bytes(data) and not (self.type.startswith("float") and code < 1 << 16):
            return True
        if self.type == "float32" and abs(code) < 3.4e38:
            code = struct.unpack(">f", struct.pack(">f", code))[0]
        return bool(code == struct.unpack(FORMATS[self.type], data)[0])


@dataclass(frozen=True)
class Block:
    """Registers of one device and table that one request can fetch."""

    registers: tuple[Register, ...]

    @property
    def address(self) -> int:
        return self.registers[0].address

    @property
    def count(self) -> int:
        return max(register.end for register in self.registers) - self.address

    def decode(self, words: Sequence[int], taken: float) -> list[Reading]:
        start = self.address
        return [r.decode(words[r.address - start : r.end - start], taken) for r in self.registers]


def blocks(registers: Iterable[Register]) -> list[Block]:
    """Join neighbours. A gap is never bridged: many devices refuse an address that they do not define."""
    runs: list[list[Register]] = []
    for register in sorted(registers, key=lambda r: (r.device, r.table, r.address)):
        run = runs[-1] if runs else []
        if (
            run
            and (register.device, register.table) == (run[0].device, run[0].table)
            and register.address <= max(neighbour.end for neighbour in run)
            and register.end - run[0].address <= MOST_REGISTERS
        ):
            run.append(register)
        else:
            runs.append([register])
    return [Block(tuple(run)) for run in runs]
