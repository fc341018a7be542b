"""Plays a scenario in real time behind the vessel's buses."""

import asyncio
import time
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from pathlib import Path

import tomli_w

from simulator.modbus_server import Show, modbus_server
from simulator.rig import Rig
from simulator.scenarios import Scenario

STEP = 0.25  # seconds


@asynccontextmanager
async def simulating(rig: Rig, scenario: Scenario, instruments_file: Path) -> AsyncIterator[None]:
    """Also writes the instrument file by which a daemon finds the simulated buses."""
    instruments = rig.installation.instruments
    shows: list[Show] = []
    buses = []

    async def show() -> None:
        values = {sensor.name: rig.value(sensor) for sensor in instruments.sensor}
        for show_bus in shows:
            await show_bus(values)

    async def play() -> None:
        started, played = time.monotonic(), 0.0
        while True:
            await asyncio.sleep(STEP)
            now = (time.monotonic() - started) * scenario.speed
            scenario.step(now, now - played)
            played = now
            await show()

    async with AsyncExitStack() as stack:
        for bus in instruments.bus:
            if sensors := [sensor for sensor in instruments.sensor if sensor.bus == bus.name]:
                moved, show_bus = await stack.enter_async_context(modbus_server(bus, sensors))
                buses.append(moved)
                shows.append(show_bus)
        await show()
        start = (rig.installation.instruments_path.parent / instruments.start).absolute()
        rewired = instruments.model_copy(update={"bus": buses, "start": str(start)})
        instruments_file.write_text(
            tomli_w.dumps(rewired.model_dump(exclude_defaults=True)), encoding="utf-8"
        )
        stack.callback(asyncio.create_task(play()).cancel)
        yield
