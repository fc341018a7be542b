"""The daemon, and the commands that talk to it."""

import asyncio
import logging
import os
import signal
import sys
import threading
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from daemon.link.client import NoDaemon, ask
from daemon.link.messages import Refusal
from keelwatch.cli import pages
from keelwatch.cli.common import (
    DEMO_STATE,
    AsJson,
    StateFolder,
    VesselPath,
    announce_first_run,
    refusing,
    report,
    start_solver,
)

if TYPE_CHECKING:
    from vessel_config.installation import Installation

RELOAD_PATIENCE = 600.0  # seconds
AFRESH = "KEELWATCH_STARTED_AFRESH"

InstrumentsPath = Annotated[Path | None, typer.Option(metavar="FILE", help="In place of the vessel's own.")]

commands = typer.Typer()


@commands.command()
def run(
    vessel: Annotated[
        Path, typer.Option("--vessel", metavar="VESSEL", help="The vessel's folder, or its vessel.toml.")
    ],
    state: Annotated[
        Path, typer.Option(metavar="DIR", envvar="KEELWATCH_STATE", help="For the socket and the log.")
    ],
    instruments: InstrumentsPath = None,
) -> None:
    """Run the daemon: poll the gauges, check stability, alarm and log."""
    from daemon.logbook.database import LogError
    from daemon.service import running
    from stability.kernel.compiler import announce_compiling

    async def serve() -> None:
        async with running(installation, state) as service:
            await until_stopped(on_hangup=lambda: service.answer({"request": "reload"}))

    log_to_terminal()
    compiled = threading.Event()
    announce_compiling(compiled.set)
    with refusing(LogError):
        installation = prepared(vessel, instruments)
        if compiled.is_set() and AFRESH not in os.environ:  # or the compiler's 100 MB would be kept for years
            os.execve(sys.executable, sys.orig_argv, os.environ | {AFRESH: "1"})
        asyncio.run(serve())


@commands.command()
def console(
    state: StateFolder = DEMO_STATE,
    by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who is on watch. The login name, unless given.")
    ] = None,
    read_only: Annotated[bool, typer.Option("--read-only", help="Look, and change nothing.")] = False,
    night: Annotated[bool, typer.Option("--night/--day", help="The theme to start with.")] = True,
    us: Annotated[bool, typer.Option("--us/--metric", help="The units to start with.")] = False,
    caption: Annotated[str, typer.Option(metavar="TEXT", help="A line to show above the banner.")] = "",
) -> None:
    """Open the dashboard. Closing it leaves the daemon running."""
    from tui.app import Console

    window = Console(state, by, caption, read_only=read_only, night=night, us_units=us)
    window.run()
    raise typer.Exit(window.return_code or 0)


@commands.command()
def status(state: StateFolder = DEMO_STATE, as_json: AsJson = False) -> None:
    """Print the live state."""
    try:
        document = asyncio.run(ask(state, "status"))
    except NoDaemon as why:
        report({"verdict": "unknown", "reason": str(why)}, as_json, pages.verdict, passed=False)
    report(document, as_json, pages.status, document["verdict"] == "pass")


@commands.command()
def reload(state: StateFolder = DEMO_STATE, as_json: AsJson = False) -> None:
    """Have the daemon read the vessel's files again. If they are bad, it keeps the old ones and says why."""
    with refusing(NoDaemon):
        reply = asyncio.run(ask(state, "reload", RELOAD_PATIENCE))
    report(reply, as_json, lambda _: f"Reloaded. The model is {reply['fingerprints']['model']}.")


@commands.command()
def probe(
    vessel: VesselPath,
    instruments: InstrumentsPath = None,
    seconds: Annotated[float, typer.Option(min=0.1, max=600, help="The longest to listen.")] = 5,
    as_json: AsJson = False,
) -> None:
    """Show each sensor's raw registers, value and quality. A running daemon holds the serial ports."""
    from daemon.probe import probe as listen
    from vessel_config.installation import load_installation

    with refusing():
        document = asyncio.run(listen(load_installation(vessel, instruments), seconds))
    report(
        document,
        as_json,
        pages.probe,
        all(each["quality"] == "good" for each in document["sensors"].values()),
    )


def prepared(vessel: Path, instruments: Path | None = None) -> "Installation":
    from vessel_config.installation import load_installation

    announce_first_run()
    installation = load_installation(vessel, instruments)
    start_solver(installation.vessel)
    return installation


def log_to_terminal() -> None:
    # The journal takes a line's priority from its start, so that `journalctl -p crit` lists the alarms.
    for level, priority in (
        (logging.CRITICAL, 2),
        (logging.ERROR, 3),
        (logging.WARNING, 4),
        (logging.INFO, 6),
    ):
        logging.addLevelName(level, f"<{priority}>")
    logging.basicConfig(format="%(levelname)s" * ("JOURNAL_STREAM" in os.environ) + "%(message)s")
    logging.getLogger("daemon").setLevel(logging.INFO)


async def until_stopped(
    seconds: float | None = None, on_hangup: Callable[[], Awaitable[object]] | None = None
) -> None:
    signals: asyncio.Queue[int] = asyncio.Queue()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        asyncio.get_running_loop().add_signal_handler(number, signals.put_nowait, number)
    with suppress(TimeoutError):
        while await asyncio.wait_for(signals.get(), seconds) == signal.SIGHUP and on_hangup:
            with suppress(Refusal):  # it is alarmed and logged
                await on_hangup()
