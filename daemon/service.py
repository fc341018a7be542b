"""Wires buses, schedule, log and socket to the monitor."""

import asyncio
import fcntl
import logging
import time
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import asynccontextmanager, closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from daemon.actions import act
from daemon.buses import drivers_for
from daemon.calculations import Work
from daemon.link.messages import Message, Refusal
from daemon.link.server import serving
from daemon.logbook.reader import latest
from daemon.logbook.writer import Logbook
from daemon.model.entries import Entries
from daemon.model.state import State
from daemon.monitor import Monitor
from daemon.schedule import Job, on_own_thread, run_schedule
from daemon.status import status
from stability.condition import Unexplained
from vessel_config.installation import Installation

CYCLE = 0.5  # seconds between looks at the sensors, the alarms and each lane of calculation
FIRST_READINGS = 3.0  # seconds to wait for them before calculating without
GIVE_UP = 30.0  # seconds after which another calculation is started beside one that hangs
MOST_HUNG = 3

log = logging.getLogger(__name__)


class Service:
    def __init__(self, installation: Installation, state: Path, logbook: Logbook) -> None:
        self._logbook, self._started = logbook, time.monotonic()
        self.drivers = drivers_for(installation)
        entries = _last_entries(installation, state)
        self.monitor = Monitor(
            installation, entries or Entries(installation.start), logbook.record, self._started
        )
        if (last := latest(state, "condition")) and (weight := last.data["unexplained"]):
            known = [name for name in weight["suspects"] if name in installation.vessel.compartments]
            moment, tilt = tuple(weight["moment"]), tuple(weight["tilt"])
            self.monitor.model.unexplained = Unexplained(
                weight["mass"], moment, weight["height"], tilt, tuple(known)
            )
        if entries is None:
            self.monitor.enter(self.monitor.entries, "keelwatch", f'started from "{installation.start.name}"')

    def jobs(self) -> dict[Job, float]:
        lanes = self.monitor.calculations
        return {
            self._sense: CYCLE,
            self._lane(lanes.estimate, decides_verdict=True): CYCLE,
            self._lane(lanes.weigh_doubts, decides_verdict=True): CYCLE / 2,
            self._lane(lanes.look_ahead): 4 * CYCLE,
            self._lane(lanes.find_limits): 4 * CYCLE,
        }

    async def _sense(self) -> None:
        monitor, now = self.monitor, time.monotonic()
        if monitor.model.signals.all_heard or now - self._started > FIRST_READINGS:
            try:
                monitor.sense(now)
                monitor.faults.pop("sense", None)
            except Exception as error:
                self._crashed("sense", error)
        monitor.log_fault = self._logbook.fault
        monitor.watch(now)

    def _lane(self, offer: Callable[[State], Work | None], decides_verdict: bool = False) -> Job:
        running: set[asyncio.Future[Any]] = set()

        async def job() -> None:
            state = self.monitor.state
            if state is None or len(running) >= MOST_HUNG:
                return
            if (work := offer(state)) is None:
                self.monitor.faults.pop(offer.__name__, None)
                return
            running.add(done := on_own_thread(work))
            done.add_done_callback(running.discard)
            with suppress(asyncio.CancelledError):  # the daemon is stopping
                await asyncio.wait([done], timeout=GIVE_UP if decides_verdict else None)
            if not done.done():
                return
            if not isinstance(take := done.result(), Exception):
                take()
                self.monitor.faults.pop(offer.__name__, None)
                self.monitor.watch(time.monotonic())
            elif decides_verdict:
                self._crashed(offer.__name__, take)
            else:
                log.error("%s failed", offer.__name__, exc_info=take)
                with suppress(asyncio.CancelledError):
                    await asyncio.sleep(GIVE_UP)

        return job

    def _crashed(self, what: str, error: Exception) -> None:
        if what not in self.monitor.faults:
            log.error("%s failed", what, exc_info=error)
        self.monitor.faults[what] = f"it failed ({type(error).__name__}: {error})"

    async def answer(self, message: Message) -> Message:
        if message.get("request") == "status":
            return status(self.monitor, time.monotonic(), self.drivers)
        act(self.monitor, message, time.monotonic())
        return {"done": True, "logged": await self._logbook.written()}


@asynccontextmanager
async def running(installation: Installation, state: Path) -> AsyncIterator[Service]:
    with _sole_use_of(state), closing(Logbook(state)) as logbook:
        service = Service(installation, state, logbook)
        logbook.record("system", f"Started watching {installation.vessel.name}", {"event": "start"})
        work = [driver.run(service.monitor.model.signals.take) for driver in service.drivers]
        work.append(run_schedule(service.jobs()))
        tasks = [asyncio.create_task(each) for each in work]
        try:
            async with serving(state, service.answer):
                yield service
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.wait(tasks)
            logbook.record("system", "Stopped", {"event": "stop"})


@contextmanager
def _sole_use_of(state: Path) -> Iterator[None]:
    try:
        state.mkdir(parents=True, exist_ok=True)
        lock = (state / "daemon.lock").open("a")
    except OSError as error:
        raise Refusal(f"{state}: the daemon cannot keep its state here ({error.strerror})") from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Refusal(f"{state}: another daemon is already running here") from None
        yield


def _last_entries(installation: Installation, state: Path) -> Entries | None:
    if (entry := latest(state, "entry")) is None:
        return None
    if entry.data["vessel"] != installation.vessel.name:
        raise Refusal(
            f'{state}: this is the log of "{entry.data["vessel"]}". Give each vessel its own folder'
        )
    entries = Entries.of(entry.data, installation.vessel, f"{state}, the condition last entered")
    fitted = {sensor.name for sensor in installation.instruments.sensor}
    return replace(entries, overrides={name: it for name, it in entries.overrides.items() if name in fitted})
