"""What an operator tells the daemon, from the command line."""

import asyncio
from pathlib import Path
from typing import Annotated, Any

import typer

from daemon.link.client import NoDaemon, ask
from keelwatch.cli.common import DEMO_STATE, NOT_A_PASS, By, ConditionPath, StateFolder, refusing, tell
from vessel_config.errors import InputError
from vessel_config.files import read_toml

Reason = Annotated[str | None, typer.Option(metavar="TEXT", help="Why, for the log.")]

commands = typer.Typer()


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


def _given(reason: str | None) -> str:
    with refusing():
        if not reason:
            raise InputError("Give a --reason, for the log.")
    return reason


def request(state: Path, name: str, **fields: Any) -> None:
    try:
        with refusing():
            reply = asyncio.run(ask(state, name, patience=15, **fields))
    except NoDaemon as why:
        tell(f"Not confirmed: {why}.")
        raise typer.Exit(NOT_A_PASS) from None
    print("Done and logged." if reply["logged"] else "Done, but the log is not recording. Write it down.")
