"""Commands that work on files, with no daemon."""

import math
from dataclasses import asdict
from typing import Annotated

import typer

import keelwatch
from keelwatch.cli import pages
from keelwatch.cli.common import (
    NOT_A_PASS,
    AsJson,
    ConditionPath,
    VesselPath,
    read_loaded,
    read_vessel,
    refusing,
    report,
    tell,
)
from vessel_config.errors import InputError

MOST_VALUES = 10_000

commands = typer.Typer()


@commands.command()
def check(vessel: VesselPath, condition: ConditionPath, as_json: AsJson = False) -> None:
    """Check one condition against every criterion."""
    assessment = keelwatch.evaluate(*read_loaded(vessel, condition))
    report(asdict(assessment), as_json, pages.assessment, assessment.verdict == "pass")


@commands.command()
def curve(
    vessel: VesselPath,
    condition: ConditionPath,
    toward: Annotated[float, typer.Option(help="The side that goes down, clockwise from the bow.")] = 90,
    angles: Annotated[str, typer.Option(help="FIRST:LAST:STEP, or a list such as 0,10,30.")] = "0:60:5",
    trim: Annotated[str, typer.Option(help="free or fixed.")] = "free",
    flood: Annotated[str, typer.Option(metavar="A,B", help="Compartments open to the sea.")] = "",
    wind: Annotated[float, typer.Option(help="Knots.")] = 0,
    as_json: AsJson = False,
) -> None:
    """Print one righting curve, with the wind's lever."""
    with refusing():
        heels = numbers("--angles", angles)
        model, loaded = read_loaded(vessel, condition)
        flooded = (
            [flood] if flood in model.compartments else [n.strip() for n in flood.split(",") if n.strip()]
        )
        try:
            result = keelwatch.righting_curve(model, loaded, toward, heels, trim, flooded, wind)
        except keelwatch.Lost as lost:
            tell(f"There is no curve: the vessel {lost}.")
            raise typer.Exit(NOT_A_PASS) from None
    report(asdict(result), as_json, pages.curve)


@commands.command()
def hydrostatics(
    vessel: VesselPath,
    draft: Annotated[float, typer.Option(help="Metres above the baseline.")],
    as_json: AsJson = False,
) -> None:
    """Print the hydrostatics at a level draft."""
    with refusing():
        report(asdict(keelwatch.hydrostatics(read_vessel(vessel), draft)), as_json, pages.hydrostatics)


@commands.command()
def validate(vessel: VesselPath, as_json: AsJson = False) -> None:
    """Check a vessel's file, and its instruments if it has any."""
    from vessel_config.installation import load_installation
    from vessel_config.vessel_file import vessel_file

    with refusing():
        live = vessel_file(vessel).with_name("instruments.toml").exists()
        model = load_installation(vessel).vessel if live else keelwatch.load_vessel(vessel)
    document = {"vessel": model.name, "warnings": list(model.notices)}
    report(document, as_json, lambda _: "\n".join([*model.notices, f"{model.name}: no errors."]))


def numbers(option: str, text: str) -> list[float]:
    """FIRST:LAST:STEP with the last included, or a list."""
    try:
        if ":" not in text:
            return [float(number) for number in text.split(",")]
        first, last, step = (float(number) for number in text.split(":"))
        steps = math.ceil((last - first) / step - 1e-9)
    except (ValueError, ArithmeticError):
        raise InputError(
            f'{option}: write FIRST:LAST:STEP or a list such as 0,10,30, not "{text}".'
        ) from None
    if not 0 <= steps <= MOST_VALUES:
        raise InputError(f'{option}: "{text}" must reach its last value in at most {MOST_VALUES} steps.')
    return [*(round(first + index * step, 9) for index in range(steps)), last]
