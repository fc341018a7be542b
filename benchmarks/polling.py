"""200 sensors on 4 buses, polled each second by the daemon's own drivers and filters."""

import asyncio
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import tomli_w

import keelwatch
from benchmarks.measure import Figure
from daemon.buses import drivers_for
from daemon.model.signals import Signals
from vessel_config.installation import load_installation

SEMI = keelwatch.EXAMPLES / "semi"
SECONDS = 20


def instruments() -> dict:
    """No two sensors are neighbours, so each needs a request of its own."""
    gauges = [sensor for sensor in load_installation(SEMI).instruments.sensor if sensor.gauges]
    buses = [{"name": f"tcp{n}", "protocol": "modbus-tcp", "host": "127.0.0.1"} for n in range(2)]
    buses += [
        {"name": f"rtu{n}", "protocol": "modbus-rtu", "port": f"/dev/ttyS{n}", "baud": 115200}
        for n in range(2)
    ]
    sensors = [
        gauges[n % len(gauges)].model_dump(exclude_defaults=True)
        | {"name": f"S{n}", "bus": buses[n % 4]["name"], "address": 3 * (n // 4)}
        for n in range(200)
    ]
    return {"format": 1, "start": str(SEMI / "drilling.toml"), "bus": buses, "sensor": sensors}


async def poll(wired: Path) -> tuple[float, float]:
    installation = load_installation(SEMI, wired)
    signals, good = Signals(installation, time.monotonic()), []

    def take(readings):
        signals.take(readings)
        good.extend(1 for reading in readings if reading.value is not None)

    tasks = [asyncio.create_task(driver.run(take)) for driver in drivers_for(installation)]
    await asyncio.sleep(2.5)
    good.clear()
    started = time.process_time()
    await asyncio.sleep(SECONDS)
    used = time.process_time() - started
    for task in tasks:
        task.cancel()
    return used / SECONDS, len(good) / SECONDS


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "vessel.toml").write_bytes((SEMI / "vessel.toml").read_bytes())
        (folder / "instruments.toml").write_text(tomli_w.dumps(instruments()))
        command = [
            "simulate",
            "--scenario",
            "steady",
            "--vessel",
            name,
            "--output",
            str(folder / "wired.toml"),
        ]
        with subprocess.Popen(
            [sys.executable, "-m", "keelwatch", *command], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        ) as simulator:
            simulator.stdout.readline()
            try:
                share, rate = asyncio.run(poll(folder / "wired.toml"))
            finally:
                simulator.terminate()
    yield Figure("200 sensors on 4 buses: good readings", rate, "a second", at_least=198)
    yield Figure("  share of one core", 100 * share, "%", at_most=10)
