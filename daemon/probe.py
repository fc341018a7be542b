"""Listens to every sensor for a moment, with no filter and no log, for commissioning."""

import asyncio
import time
from collections.abc import Sequence

from daemon.buses import drivers_for
from daemon.link.messages import Message
from daemon.records import reading_document
from drivers.nmea import NmeaBus
from drivers.reading import Quality, Reading
from vessel_config.installation import Installation
from vessel_config.instruments_schema import Sensor


async def probe(installation: Installation, seconds: float) -> Message:
    """It stops as soon as every sensor is good."""
    sensors, drivers, started = installation.instruments.sensor, drivers_for(installation), time.monotonic()
    latest = {
        s.name: Reading(s.name, None, Quality.BAD, started, "nothing was heard from it") for s in sensors
    }

    def take(readings: Sequence[Reading]) -> None:
        latest.update((reading.sensor, reading) for reading in readings)

    tasks = [asyncio.create_task(driver.run(take)) for driver in drivers]
    while time.monotonic() - started < seconds and any(
        r.quality is not Quality.GOOD for r in latest.values()
    ):
        await asyncio.sleep(0.05)
    document = {
        "sensors": {sensor.name: _entry(sensor, latest[sensor.name]) for sensor in sensors},
        "dropped": {driver.name: driver.dropped for driver in drivers if isinstance(driver, NmeaBus)},
    }
    for task in tasks:
        task.cancel()
    await asyncio.gather(*tasks, return_exceptions=True)
    return document


def _entry(sensor: Sensor, reading: Reading) -> Message:
    """The value is in the sensor's own unit, so that it can be held against the instrument's display."""
    where = "" if sensor.device is None else f" {sensor.device}/{sensor.table}/{sensor.address}"
    unit = sensor.unit or ("" if sensor.is_switch else next(iter(sensor.kind.units)))
    value = None if reading.value is None else reading.value / sensor.worth
    return reading_document(reading, time.monotonic()) | {
        "where": sensor.bus + where,
        "measures": sensor.measures,
        "value": value,
        "unit": unit,
    }
