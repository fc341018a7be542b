"""From the instrument file to drivers, which know nothing of vessels."""

from typing import Any

from drivers.annunciator import Annunciator
from drivers.links import Link, NetworkLink, SerialLink
from drivers.modbus import ModbusBus
from drivers.nmea import NmeaBus
from drivers.registers import Register
from drivers.sentences import Field
from vessel_config.installation import Installation
from vessel_config.instruments_schema import Bus, Sensor

MODBUS_PORT = 502
Driver = ModbusBus | NmeaBus


def drivers_for(installation: Installation, annunciator: Annunciator | None = None) -> list[Driver]:
    drivers: list[Driver] = []
    for bus in installation.instruments.bus:
        sensors = [sensor for sensor in installation.instruments.sensor if sensor.bus == bus.name]
        horn = installation.instruments.horn
        its_horn = annunciator if horn and horn.bus == bus.name else None
        if sensors and bus.protocol == "nmea":
            fields = tuple(_field(installation, sensor) for sensor in sensors)
            drivers.append(NmeaBus(bus.name, _link(bus), fields, bus.udp, bus.poll))
        elif sensors or its_horn:
            registers = tuple(_register(installation, sensor) for sensor in sensors)
            drivers.append(
                ModbusBus(bus.name, bus.protocol, _link(bus), registers, bus.poll, bus.timeout, its_horn)
            )
    return drivers


def channel(installation: Installation, sensor: Sensor) -> dict[str, Any]:
    scale, offset = (-1.0, 1.0) if sensor.invert else sensor.conversion
    return {
        "sensor": sensor.name,
        "scale": scale,
        "offset": offset,
        "valid": installation.valid_range(sensor),
    }


def _register(installation: Installation, sensor: Sensor) -> Register:
    wiring = sensor.model_dump(include={"device", "table", "address", "type", "order", "bit"})
    return Register(**channel(installation, sensor), **wiring, no_data=tuple(sensor.no_data))


def _field(installation: Installation, sensor: Sensor) -> Field:
    wiring = sensor.model_dump(include={"measures", "reference", "talker", "transducer"})
    return Field(**channel(installation, sensor), **wiring)


def _link(bus: Bus) -> Link:
    if bus.host:
        return NetworkLink(bus.host, int(bus.port or MODBUS_PORT))
    baud = bus.baud or (4800 if bus.protocol == "nmea" else 9600)
    return SerialLink(str(bus.port), baud, bus.parity, bus.data_bits, bus.stop_bits)
