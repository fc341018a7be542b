"""From the instrument file to drivers, which know nothing of vessels."""

from drivers.links import Link, NetworkLink, SerialLink
from drivers.modbus import ModbusBus
from drivers.registers import Register
from vessel_config.installation import Installation
from vessel_config.instruments_schema import Bus, Sensor

MODBUS_PORT = 502


def drivers_for(installation: Installation) -> list[ModbusBus]:
    instruments = installation.instruments
    return [
        ModbusBus(bus.name, bus.protocol, _link(bus), registers, bus.poll, bus.timeout)
        for bus in instruments.bus
        if (registers := tuple(register(installation, s) for s in instruments.sensor if s.bus == bus.name))
    ]


def register(installation: Installation, sensor: Sensor) -> Register:
    return Register(
        sensor=sensor.name,
        scale=sensor.scale * sensor.worth,
        offset=sensor.offset * sensor.worth,
        valid=installation.valid_range(sensor),
        device=sensor.device,
        table=sensor.table,
        address=sensor.address,
        type=sensor.type,
        order=sensor.order,
        no_data=tuple(sensor.no_data),
    )


def _link(bus: Bus) -> Link:
    if bus.host:
        return NetworkLink(bus.host, int(bus.port or MODBUS_PORT))
    return SerialLink(str(bus.port), bus.baud, bus.parity, bus.data_bits, bus.stop_bits)
