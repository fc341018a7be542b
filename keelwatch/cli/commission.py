"""Commands for setting a vessel up."""

import json
import shlex
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from keelwatch.cli.common import (
    BAD_INPUT,
    AsJson,
    VesselPath,
    announce_first_run,
    refusing,
    tell,
    writing,
)
from vessel_config.errors import InputError, nearest

MOST_SHOWN = 200  # of each kind of finding; --json has them all

commands = typer.Typer()


@commands.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write it. No file is replaced.")],
    type: Annotated[
        str,
        typer.Option(
            "--type",
            metavar="TYPE",
            help="column-stabilized, self-elevating, surface, liftboat, deck-barge, tug, osv, hopper-dredge, "
            "dry-cargo or passenger.",
        ),
    ],
    name: Annotated[str | None, typer.Option(help="The vessel's name.")] = None,
    as_json: AsJson = False,
) -> None:
    """Write a commented vessel that runs, to be edited into yours."""
    from vessel_config.starter import examples_by_type, starter

    examples = examples_by_type()
    with refusing():
        if type not in examples:
            raise InputError(
                f'--type: "{type}" is not one of {", ".join(examples)}.{nearest(type, examples)}'
            )
        if name is not None and not (0 < len(name) <= 200 and name.isprintable()):
            raise InputError("--name: give from 1 to 200 printable characters.")
        files = {folder / file: text for file, text in starter(examples[type], name).items()}
        _write_new(files, folder)
    vessel, condition = (shlex.quote(str(path)) for path in (folder, list(files)[1]))
    lines = [
        f"Wrote {', '.join(str(path.relative_to(folder)) for path in files)} in {folder}. Next:",
        f"  keelwatch validate {vessel}",
        f"  keelwatch check {vessel} {condition}",
        f"  keelwatch demo --vessel {vessel}",
    ]
    print(json.dumps({"type": type, "files": [*map(str, files)]}, indent=2) if as_json else "\n".join(lines))


def _write_new(files: dict[Path, str], folder: Path) -> None:
    try:
        if there := [path for path in files if path.exists() or path.is_symlink()]:
            raise InputError(f"{there[0]}: it is there already, so nothing was written. Give another folder.")
        for path, text in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with writing(path) as part:
                part.write_text(text, "utf-8")
    except OSError as error:
        raise InputError(f"{folder}: it cannot be made ({error.strerror}).") from None


@commands.command()
def schema(kind: Annotated[str, typer.Argument(help="vessel, condition or instruments.")] = "vessel") -> None:
    """Print a file format's JSON Schema, for an editor."""
    from vessel_config.json_schema import FORMATS, json_schema

    with refusing():
        if kind not in FORMATS:
            raise InputError(f'"{kind}" is not one of {", ".join(FORMATS)}.')
    print(json.dumps(json_schema(kind), indent=1))


@commands.command()
def validate(vessel: VesselPath, as_json: AsJson = False) -> None:
    """List every fault in a vessel's files and model, what is not used, and what had to be assumed."""
    from vessel_config.review import review

    announce_first_run()
    found = review(vessel)
    if not as_json:  # each on one line, to be searched for
        sometimes = [f"Not used {line}." for line in found.not_used]
        for line in (*_listed("Assumed", found.assumed), *sometimes, *_listed("Warning", found.warnings)):
            print(line, flush=True)
    for line in _listed("Error", found.errors):
        tell(line)
    counts = f"{_counted(found.errors, 'error')}, {_counted(found.warnings, 'warning')}"
    last = f"{found.vessel}: {counts}." if found.vessel else f"{counts}. The model cannot be checked yet."
    print(json.dumps(asdict(found), indent=2) if as_json else last)
    if found.errors:
        raise typer.Exit(BAD_INPUT)


def _listed(kind: str, findings: list[str]) -> list[str]:
    more = len(findings) - MOST_SHOWN
    shown = findings[:MOST_SHOWN] + [f"... and {more} more."] * (more > 0)
    return [f"{kind}: {''.join(c if c.isprintable() else ' ' for c in line)}" for line in shown]


def _counted(findings: list[str], kind: str) -> str:
    return f"{len(findings) or 'no'} {kind}{'s' * (len(findings) != 1)}"
