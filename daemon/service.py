"""Wires buses, schedule, log and socket to the monitor."""

import asyncio
import fcntl
import logging
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, closing, contextmanager, suppress
from pathlib import Path

from daemon.buses import drivers_for
from daemon.link.messages import Message, Refusal
from daemon.link.server import serving
from daemon.logbook.reader import latest
from daemon.logbook.writer import Logbook
from daemon.monitor import Monitor, Result
from daemon.requests import act
from daemon.schedule import on_own_thread, run_schedule
from stability.condition import Condition
from vessel_config.condition_file import condition_from
from vessel_config.installation import Installation

CYCLE = 1.0  # seconds between calculations
WATCH = 0.5  # seconds between looks at the alarms
FIRST_READINGS = 3.0  # seconds to wait for them before calculating without
GIVE_UP = 30.0  # seconds after which another calculation is started beside one that hangs
MOST_HUNG = 3

log = logging.getLogger(__name__)


class Service:
    def __init__(self, installation: Installation, state: Path, logbook: Logbook) -> None:
        self._logbook, self._started = logbook, time.monotonic()
        self._calculating: set[asyncio.Future[Exception | None]] = set()
        entered = _last_entered(installation, state)
        self.monitor = Monitor(installation, entered or installation.start, logbook.record, self._started)
        if entered is None:
            self.monitor.enter(installation.start, "keelwatch")

    async def calculate(self) -> None:
        loop, now = asyncio.get_running_loop(), time.monotonic()
        waiting = not self.monitor.signals.all_heard and now - self._started < FIRST_READINGS
        if waiting or len(self._calculating) >= MOST_HUNG:
            return

        def report(result: Result) -> None:
            loop.call_soon_threadsafe(lambda: self.monitor.accept(result, time.monotonic()))

        calculation = self.monitor.calculation(now)
        done = on_own_thread(lambda: calculation(report))
        self._calculating.add(done)
        done.add_done_callback(self._calculating.discard)
        with suppress(asyncio.CancelledError):  # the daemon is stopping
            await asyncio.wait([done], timeout=GIVE_UP)
        if done.done() and (error := done.result()):
            if self.monitor.calculation_fault is None:
                log.error("the calculation failed", exc_info=error)
            self.monitor.calculation_fault = f"it failed ({type(error).__name__}: {error})"

    async def watch(self) -> None:
        self.monitor.log_fault = self._logbook.fault
        self.monitor.watch(time.monotonic())

    async def answer(self, message: Message) -> Message:
        if message.get("request") == "status":
            return self.monitor.status(time.monotonic())
        act(self.monitor, message)
        return {"done": True, "logged": await self._logbook.written()}


@asynccontextmanager
async def running(installation: Installation, state: Path) -> AsyncIterator[Service]:
    with _sole_use_of(state), closing(Logbook(state)) as logbook:
        service = Service(installation, state, logbook)
        logbook.record("system", f"Started watching {installation.vessel.name}", {"event": "start"})
        work = [bus.run(service.monitor.signals.take) for bus in drivers_for(installation)]
        work.append(run_schedule({service.calculate: CYCLE, service.watch: WATCH}))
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


def _last_entered(installation: Installation, state: Path) -> Condition | None:
    if (entry := latest(state, "entry")) is None:
        return None
    if entry.data["vessel"] != installation.vessel.name:
        raise Refusal(
            f'{state}: this is the log of "{entry.data["vessel"]}". Give each vessel its own folder'
        )
    return condition_from(
        entry.data["condition"], installation.vessel, f"{state}, the condition last entered"
    )
