"""The wires that a protocol can run over."""

from dataclasses import dataclass


@dataclass(frozen=True)
class NetworkLink:
    host: str
    port: int

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"


@dataclass(frozen=True)
class SerialLink:
    port: str
    baud: int = 9600
    parity: str = "N"
    data_bits: int = 8
    stop_bits: int = 1

    def __str__(self) -> str:
        return self.port


Link = NetworkLink | SerialLink
