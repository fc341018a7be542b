"""Wires buses, schedule, log and socket to the monitor."""

import asyncio
import fcntl
import gc
import logging
import sys
import time
from collections.abc import AsyncIterator, Callable, Iterator
from contextlib import AsyncExitStack, asynccontextmanager, closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from daemon import queries
from daemon.actions import act
from daemon.buses import drivers_for
from daemon.calculations import Work
from daemon.link.messages import Message, Refusal
from daemon.link.server import serving
from daemon.logbook.database import LogError
from daemon.logbook.writer import Logbook
from daemon.model.state import State
from daemon.monitor import Monitor
from daemon.repeater import registers
from daemon.resume import resumed
from daemon.schedule import Job, on_own_thread, run_schedule
from daemon.status import status
from drivers.annunciator import Annunciator
from drivers.modbus_repeater import repeating
from stability.sweep import one_core
from vessel_config.errors import Faults, InputError
from vessel_config.installation import Installation
from vessel_config.schema import validated

CYCLE = 0.5  # seconds between looks at the sensors, the alarms and each lane of calculation
FIRST_READINGS = 3.0  # seconds to wait for them before calculating without
GIVE_UP = 30.0  # seconds after which another calculation is started beside one that hangs
MOST_HUNG = 3

log = logging.getLogger(__name__)


class Service:
    def __init__(
        self,
        installation: Installation,
        state: Path,
        logbook: Logbook,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._folder, self._logbook, self._clock, self._started = state, logbook, clock, clock()
        self._asking = asyncio.Semaphore(2)
        self.monitor = monitor = resumed(installation, state, logbook.record, self._started)
        self._annunciator = None
        if horn := installation.instruments.horn:
            self._annunciator = Annunciator(
                horn.device,
                horn.coil,
                horn.heartbeat,
                lambda: monitor.panel.sounding(clock()),
                lambda: clock() - monitor.watched < 6 * CYCLE,
            )
        self.drivers = drivers_for(installation, self._annunciator)

    def jobs(self) -> dict[Job, float]:
        lanes = self.monitor.calculations
        return {
            self._sense: CYCLE,
            self._lane(lanes.estimate, decides_verdict=True): 1.5 * CYCLE,
            self._lane(lanes.weigh_doubts, decides_verdict=True): CYCLE / 2,
            self._lane(lanes.look_ahead): 4 * CYCLE,
            self._lane(lanes.find_limits): 4 * CYCLE,
        }

    async def _sense(self) -> None:
        monitor, now = self.monitor, self._clock()
        if monitor.model.signals.all_heard or now - self._started > FIRST_READINGS:
            try:
                monitor.sense(now)
                monitor.faults.pop("sense", None)
            except Exception as error:
                self._crashed("sense", error)
        monitor.log_fault = self._logbook.fault
        monitor.horn_fault = self._annunciator.fault if self._annunciator else None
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
                self.monitor.watch(self._clock())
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
        name = str(message.get("request"))
        if name == "status":
            return status(self.monitor, self._clock(), self.drivers)
        if name in queries.QUERIES:
            return await self._look_up(name, message)
        act(self.monitor, message, self._clock())
        return {"done": True, "logged": await self._logbook.written()}

    async def _look_up(self, name: str, message: Message) -> Message:
        sources = queries.Sources(self.monitor.installation.vessel, self.monitor.state, self._folder)

        def look_up() -> Message:
            with one_core():
                return queries.answer(
                    validated(queries.QUERIES[name], message, Faults(f"the request for {name}")), sources
                )

        async with self._asking:  # however many consoles ask, the verdict keeps its share of the cores
            outcome = await on_own_thread(look_up)
        if isinstance(outcome, Exception):
            raise Refusal(str(outcome)) if isinstance(outcome, InputError | LogError) else outcome
        return outcome


@asynccontextmanager
async def running(installation: Installation, state: Path) -> AsyncIterator[Service]:
    # A thread coming back from the kernel waits this long for the interpreter, thousands of times a cycle.
    sys.setswitchinterval(0.0002)
    gc.freeze()  # or each full collection walks all of the compiler, and stalls the polling
    with _sole_use_of(state), closing(Logbook(state)) as logbook:
        service = Service(installation, state, logbook)
        logbook.record("system", f"Started watching {installation.vessel.name}", {"event": "start"})
        work = [driver.run(service.monitor.model.signals.take) for driver in service.drivers]
        work.append(run_schedule(service.jobs()))
        tasks = [asyncio.create_task(each) for each in work]
        try:
            async with serving(state, service.answer), _repeating(service.monitor):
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


@asynccontextmanager
async def _repeating(monitor: Monitor) -> AsyncIterator[None]:
    async with AsyncExitStack() as stack:
        if server := monitor.installation.instruments.modbus_server:
            try:
                await stack.enter_async_context(
                    repeating(
                        server.host,
                        server.port,
                        lambda: registers(monitor, server.criteria, time.monotonic()),
                    )
                )
            except OSError as error:
                raise Refusal(f"{monitor.installation.instruments_path}, modbus_server: {error}") from None
        yield
