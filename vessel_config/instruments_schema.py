"""The keys of instruments.toml."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from vessel_config.schema import Format, Name, Number, Point, Range, Table, Whole, one_of

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
# For each thing measured: its units, and what one of each is worth in keelwatch's own.
UNITS = {"level": METRES, "draft": METRES}
WORDS = {
    "int16": 1,
    "uint16": 1,
    "int32": 2,
    "uint32": 2,
    "int64": 4,
    "uint64": 4,
    "float32": 2,
    "float64": 4,
    "bool": 1,
}
Seconds = Annotated[Number, Field(ge=0.02, le=60)]


class Bus(Table):
    name: Name
    protocol: Annotated[str, one_of("modbus-tcp", "modbus-rtu", "modbus-ascii")]
    host: Name | None = None
    port: Whole | Name | None = None
    baud: Annotated[Whole, Field(ge=50, le=4_000_000)] = 9600
    parity: Literal["N", "E", "O"] = "N"
    data_bits: Literal[7, 8] = 8
    stop_bits: Literal[1, 2] = 1
    poll: Seconds = 1.0
    timeout: Seconds = 0.5

    @model_validator(mode="after")
    def _has_an_address(self) -> Self:
        if self.host is None and (self.protocol == "modbus-tcp" or not isinstance(self.port, str)):
            raise ValueError(
                'give a host and a port number, or for a serial line a port such as "/dev/ttyS0"'
            )
        if self.host and not (self.port is None or (isinstance(self.port, int) and 0 < self.port < 65536)):
            raise ValueError(f"the port on a host is a number from 1 to 65535, not {self.port!r}")
        return self


class Sensor(Table):
    name: Name
    bus: Name
    device: Annotated[Whole, Field(ge=0, le=255)]
    table: Literal["holding", "input", "coil", "discrete"]
    address: Annotated[Whole, Field(ge=0, le=65535)]
    type: Annotated[str, one_of(*WORDS)]
    order: Literal["ABCD", "CDAB", "BADC", "DCBA"] = "ABCD"
    scale: Number = 1.0
    offset: Number = 0.0
    unit: str
    range: Range | None = None
    no_data: list[Whole | Number] = Field([], max_length=100)
    filter: Annotated[Number, Field(ge=0, le=600)] | None = None
    measures: Annotated[str, one_of(*UNITS)]
    compartment: Name | None = None
    at: Point

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.unit not in UNITS[self.measures]:
            raise ValueError(f'its unit must be one of {", ".join(UNITS[self.measures])}, not "{self.unit}"')
        if self.scale == 0:
            raise ValueError("a scale of 0 would give the same value whatever the sensor sends")
        if self.address + WORDS[self.type] > 65536:
            raise ValueError(f"a {self.type} at address {self.address} runs past the last register")
        if self.table in ("coil", "discrete"):
            raise ValueError(f'one bit cannot hold a {self.measures}: use the table "holding" or "input"')
        if (self.compartment is None) == (self.measures == "level"):
            raise ValueError(
                "a level needs a compartment" if self.measures == "level" else "a draft has no compartment"
            )
        return self

    @property
    def worth(self) -> float:
        """One `unit`, in keelwatch's own units."""
        return UNITS[self.measures][self.unit]


class Instruments(Table):
    format: Format
    start: Annotated[str, Field(min_length=1)]
    bus: list[Bus] = Field([], max_length=100)
    sensor: list[Sensor] = Field([], max_length=5000)
