"""What an operator tells the daemon, from the command line."""

import asyncio
from pathlib import Path
from typing import Annotated, Any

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
    refusing,
    report,
    tell,
)
from vessel_config.errors import InputError
from vessel_config.files import read_toml

AlarmId = Annotated[str, typer.Argument(metavar="ID", help="As `alarms list` shows it.")]
Reason = Annotated[str | None, typer.Option(metavar="TEXT", help="Why, for the log.")]

commands = typer.Typer()
alarms = typer.Typer(help="List, acknowledge and shelve alarms.", no_args_is_help=True)


@commands.command()
def enter(condition: ConditionPath, by: By, state: StateFolder = DEMO_STATE) -> None:
    """Give the daemon a new mode, loads and contents of ungauged tanks, from a condition file."""
    with refusing():
        request(state, "enter", by=by, condition=read_toml(condition), source=str(condition))


@commands.command()
def override(
    sensor: Annotated[str, typer.Argument(help="A sensor, or the tank that it gauges.")],
    by: By,
    value: Annotated[
        float | None,
        typer.Option(
            "--sounding", "--value", help="Metres for a tank. Without it, the sensor is only set aside."
        ),
    ] = None,
    reason: Reason = None,
    lift: Annotated[bool, typer.Option("--lift", help="Believe the sensor again.")] = False,
    state: StateFolder = DEMO_STATE,
) -> None:
    """Put a sounding in place of a gauge, until the override is lifted."""
    if lift:
        request(state, "lift-override", by=by, sensor=sensor)
    else:
        request(state, "override", by=by, sensor=sensor, value=value, reason=_given(reason))


@commands.command()
def transfer(
    by: By,
    source: Annotated[
        str | None, typer.Option("--from", metavar="TANK", help="Leave it out for the sea or a boat.")
    ] = None,
    to: Annotated[
        str | None, typer.Option(metavar="TANK", help="Leave it out for the sea or a boat.")
    ] = None,
    minutes: Annotated[float, typer.Option(help="0 ends it.")] = 60,
    state: StateFolder = DEMO_STATE,
) -> None:
    """Declare a transfer, so that its tanks do not alarm as they move."""
    request(state, "transfer", **{"by": by, "from": source, "to": to, "minutes": minutes})


@commands.command()
def explain(
    by: By,
    reason: Reason = None,
    height: Annotated[
        float | None, typer.Option(help="Of the weight, above the baseline. The vessel's KG, unless given.")
    ] = None,
    withdraw: Annotated[bool, typer.Option("--withdraw", help="Take back every explanation.")] = False,
    state: StateFolder = DEMO_STATE,
) -> None:
    """Account for the unexplained weight, and take it into the condition."""
    if withdraw:
        request(state, "unexplain", by=by)
    else:
        request(state, "explain", by=by, reason=_given(reason), height=height)


@alarms.command("list")
def list_alarms(state: StateFolder = DEMO_STATE, as_json: AsJson = False) -> None:
    """List the alarms, most pressing first."""
    report({"alarms": _ask(state, "status")["alarms"]}, as_json, pages.alarms)


@alarms.command()
def ack(id: AlarmId, by: By, state: StateFolder = DEMO_STATE) -> None:
    """Acknowledge an alarm."""
    request(state, "acknowledge", id=id, by=by)


@alarms.command()
def shelve(
    id: AlarmId,
    by: By,
    reason: Reason = None,
    minutes: Annotated[float, typer.Option(help="At most 720.")] = 60,
    state: StateFolder = DEMO_STATE,
) -> None:
    """Set an alarm aside for a time, unless it is on stability or flooding."""
    request(state, "shelve", id=id, by=by, reason=_given(reason), minutes=minutes)


def _given(reason: str | None) -> str:
    with refusing():
        if not reason:
            raise InputError("Give a --reason, for the log.")
    return reason


def request(state: Path, name: str, **fields: Any) -> None:
    logged = _ask(state, name, **fields)["logged"]
    print("Done and logged." if logged else "Done, but the log is not recording. Write it down.")


def _ask(state: Path, name: str, **fields: Any) -> Message:
    try:
        with refusing():
            return asyncio.run(ask(state, name, patience=15, **fields))
    except NoDaemon as why:
        tell(f"No answer: {why}.")
        raise typer.Exit(NOT_A_PASS) from None
