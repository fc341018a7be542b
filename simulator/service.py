"""Plays a scenario in real time behind the vessel's buses."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

import tomli_w

from simulator.gauges import Gauges, roughen
from simulator.modbus_server import Show, modbus_server
from simulator.nmea_talker import nmea_talker
from simulator.rig import Rig
from simulator.scenarios import Scenario

STEP = 0.25  # seconds


@asynccontextmanager
async def simulating(
    rig: Rig, scenario: Scenario, instruments_file: Path, seed: int = 0
) -> AsyncIterator[None]:
    """Also writes the instrument file by which a daemon finds the simulated buses."""
    instruments = rig.installation.instruments
    lifelike = (
        scenario.speed == 1
    )  # faster, waves mean nothing and every filter would call the changes impossible
    gauges = roughen(rig, seed) if lifelike else Gauges(rig)
    shows: list[Show] = []
    buses = []

    async def show(now: float) -> None:
        values = gauges.read(now)
        for show_bus in shows:
            await show_bus(values)

    async def play() -> None:
        started, played = time.monotonic(), 0.0
        while True:
            await asyncio.sleep(STEP)
            now = (time.monotonic() - started) * scenario.speed
            scenario.step(now, now - played)
            played = now
            await show(now)

    async with AsyncExitStack() as stack:
        for bus in instruments.bus:
            if sensors := [sensor for sensor in instruments.sensor if sensor.bus == bus.name]:
                serve = nmea_talker if bus.protocol == "nmea" else modbus_server
                moved, show_bus = await stack.enter_async_context(serve(bus, sensors))
                buses.append(moved if lifelike else moved.model_copy(update={"poll": STEP}))
                shows.append(show_bus)
        await show(0.0)
        start = (rig.installation.instruments_path.parent / instruments.start).absolute()
        sensors = [s if lifelike else s.model_copy(update={"filter": 0.0}) for s in instruments.sensor]
        # A simulation must not sound a real horn, or feed a real control system.
        changes = {"bus": buses, "sensor": sensors, "start": str(start), "horn": None, "modbus_server": None}
        rewired = instruments.model_copy(update=changes)
        instruments_file.write_text(
            tomli_w.dumps(rewired.model_dump(exclude_defaults=True)), encoding="utf-8"
        )
        stack.callback(asyncio.create_task(play()).cancel)
        yield
