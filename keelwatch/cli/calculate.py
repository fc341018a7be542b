"""Commands that work on files, with no daemon."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import keelwatch
from keelwatch.cli import pages
from keelwatch.cli.common import (
    NOT_A_PASS,
    AsJson,
    ConditionPath,
    VesselPath,
    progress,
    read_condition,
    read_loaded,
    read_vessel,
    read_with_files,
    refusing,
    report,
    tell,
    write_pdf,
)
from vessel_config.errors import InputError

MOST_VALUES = 10_000

commands = typer.Typer()


@commands.command()
def check(
    vessel: VesselPath,
    condition: ConditionPath,
    pdf: Annotated[Path | None, typer.Option("--report", metavar="FILE", help="Write a PDF too.")] = None,
    as_json: AsJson = False,
) -> None:
    """Check one condition against every criterion."""
    from vessel_config.goals import with_readiness

    model, files = read_with_files(vessel)
    loaded = read_condition(condition, model)
    document = with_readiness(
        asdict(keelwatch.evaluate(model, loaded)), keelwatch.storm_readiness(model, loaded)
    )
    if pdf:
        from reports.condition import condition_report

        write_pdf(condition_report(document, model, files.fingerprint, loaded), pdf)
    report(document, as_json, pages.assessment, document["verdict"] == "pass")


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
        with afloat():
            result = keelwatch.righting_curve(model, loaded, toward, heels, trim, flooded, wind)
    report(asdict(result), as_json, pages.curve)


@commands.command()
def damage(
    vessel: VesselPath,
    condition: ConditionPath,
    generate: Annotated[
        bool, typer.Option("--generate", help="List the rules' cases alone, not the declared ones.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """List every selected rule's damage cases and the declared ones, from worst to best."""
    with refusing(), afloat():
        cases = keelwatch.damage(*read_loaded(vessel, condition), generate)
    deciding = [case for case in cases if not case.advisory] or cases
    passed = bool(cases) and all(case.passed for case in deciding)
    report({"cases": [asdict(case) for case in cases]}, as_json, pages.damage, passed)


@commands.command()
def limits(
    vessel: VesselPath,
    condition: ConditionPath,
    at: Annotated[str | None, typer.Option(metavar="X,Y,Z", help="Where more deck load would go.")] = None,
    drafts: Annotated[
        str | None, typer.Option(metavar="FIRST:LAST:STEP", help="Add an allowable-KG curve.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Print the room left: allowable KG, deck load and limiting wind."""
    with refusing():
        place = numbers("--at", at) if at else None
        if place and (len(place) != 3 or not all(abs(value) < 1e4 for value in place)):
            raise InputError(f'--at: give three numbers in metres, such as 0,0,44, not "{at}".')
        levels = numbers("--drafts", drafts) if drafts else []
        model, loaded = read_loaded(vessel, condition)
        points = keelwatch.allowable_kg_curve(model, loaded, levels) if levels else ()
        document = asdict(keelwatch.limits(model, loaded, (place[0], place[1], place[2]) if place else None))
        document["curve"] = [asdict(point) for point in progress(points, len(levels), "Allowable KG")]
    now = keelwatch.evaluate(model, loaded)
    report(
        {"verdict": now.verdict, "reason": now.reason, **document},
        as_json,
        pages.limits,
        now.verdict == "pass",
    )


@commands.command()
def hydrostatics(
    vessel: VesselPath,
    draft: Annotated[float, typer.Option(help="Metres above the baseline.")],
    as_json: AsJson = False,
) -> None:
    """Print the hydrostatics at a level draft."""
    with refusing():
        report(asdict(keelwatch.hydrostatics(read_vessel(vessel), draft)), as_json, pages.hydrostatics)


@contextmanager
def afloat() -> Iterator[None]:
    try:
        yield
    except (keelwatch.Lost, keelwatch.Unsolved) as why:
        tell(f"There is no answer: {'the vessel ' * isinstance(why, keelwatch.Lost)}{why}.")
        raise typer.Exit(NOT_A_PASS) from None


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
