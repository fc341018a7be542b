"""A value as the registers that its transmitter would hold. Written apart from the drivers on purpose."""

import math

from pymodbus.client.mixin import ModbusClientMixin

from vessel_config.instruments_schema import WORDS, Sensor


def registers(sensor: Sensor, value: float | None) -> list[int]:
    """A dead transmitter sends its no-data code; lacking one, NaN or the top of its scale."""
    kind, bits = sensor.type.replace("bool", "uint16"), 16 * WORDS[sensor.type]
    code = sensor.no_data[0] if sensor.no_data else math.nan
    scale, offset = (-1.0, 1.0) if sensor.invert else sensor.conversion
    number = code if value is None else (value - offset) / scale
    if not kind.startswith("float"):
        low, high = (0, 2**bits - 1) if kind.startswith("u") else (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
        whole = high if math.isnan(number) else round(number)
        number, kind = (whole if value is None else min(max(whole, low), high)) % 2**bits, f"uint{bits}"
    words = ModbusClientMixin.convert_to_registers(
        number,
        ModbusClientMixin.DATATYPE[kind.upper()],
        word_order="little" if sensor.order in ("CDAB", "DCBA") else "big",
    )
    return [word >> 8 | (word & 0xFF) << 8 for word in words] if sensor.order in ("BADC", "DCBA") else words
