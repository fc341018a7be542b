"""The daemon, and the commands that talk to it."""

import asyncio
import logging
import signal
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from daemon.link.client import NoDaemon, ask
from daemon.link.messages import Message
from keelwatch.cli import pages
from keelwatch.cli.common import (
    DEMO_STATE,
    NOT_A_PASS,
    AsJson,
    By,
    ConditionPath,
    StateFolder,
    announce_first_run,
    refusing,
    report,
    start_solver,
    tell,
)
from vessel_config.files import read_toml

if TYPE_CHECKING:
    from vessel_config.installation import Installation

commands = typer.Typer()


@commands.command()
def run(
    vessel: Annotated[
        Path, typer.Option("--vessel", metavar="VESSEL", help="The vessel's folder, or its vessel.toml.")
    ],
    state: Annotated[
        Path, typer.Option(metavar="DIR", envvar="KEELWATCH_STATE", help="For the socket and the log.")
    ],
    instruments: Annotated[
        Path | None, typer.Option(metavar="FILE", help="In place of the vessel's own.")
    ] = None,
) -> None:
    """Run the daemon: poll the gauges, check stability, alarm and log."""
    from daemon.logbook.database import LogError
    from daemon.service import running

    async def serve() -> None:
        async with running(installation, state):
            await until_stopped()

    log_to_terminal()
    with refusing(LogError):
        installation = prepared(vessel, instruments)
        asyncio.run(serve())


@commands.command()
def console(
    state: StateFolder = DEMO_STATE,
    by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Who is on watch. The login name, unless given.")
    ] = None,
) -> None:
    """Open the dashboard. Closing it leaves the daemon running."""
    from tui.app import Console

    Console(state, by).run()


@commands.command()
def status(state: StateFolder = DEMO_STATE, as_json: AsJson = False) -> None:
    """Print the live state."""
    try:
        document = asyncio.run(ask(state, "status"))
    except NoDaemon as why:
        report({"verdict": "unknown", "reason": str(why)}, as_json, pages.verdict, passed=False)
    report(document, as_json, pages.status, document["verdict"] == "pass")


@commands.command()
def enter(condition: ConditionPath, by: By, state: StateFolder = DEMO_STATE) -> None:
    """Give the daemon a new mode, loads and contents of ungauged tanks, from a condition file."""
    with refusing():
        request(state, "enter", by=by, condition=read_toml(condition), source=str(condition))
    print(f"Entered {condition}.")


def request(state: Path, name: str, **fields: Any) -> Message:
    try:
        with refusing():
            reply = asyncio.run(ask(state, name, patience=15, **fields))
    except NoDaemon as why:
        tell(f"Not confirmed: {why}.")
        raise typer.Exit(NOT_A_PASS) from None
    if reply.get("logged") is False:
        tell("It is done, but the log is not recording. Write it down.")
    return reply


def prepared(vessel: Path, instruments: Path | None = None) -> "Installation":
    from vessel_config.installation import load_installation

    announce_first_run()
    installation = load_installation(vessel, instruments)
    start_solver(installation.vessel)
    return installation


def log_to_terminal() -> None:
    logging.basicConfig(format="%(message)s")
    logging.getLogger("daemon").setLevel(logging.INFO)


async def until_stopped(seconds: float | None = None) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        asyncio.get_running_loop().add_signal_handler(number, stop.set)
    with suppress(TimeoutError):
        await asyncio.wait_for(stop.wait(), seconds)
