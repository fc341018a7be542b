"""The audit log."""

import json
from typing import Annotated

import typer

from keelwatch.cli.common import DEMO_STATE, AsJson, StateFolder, refusing
from tui.words import printable

commands = typer.Typer(help="Read the audit log.", no_args_is_help=True)


@commands.command("list")
def list_records(
    state: StateFolder = DEMO_STATE,
    kind: Annotated[str | None, typer.Option(help="condition, alarm, action, entry, plan or system.")] = None,
    last: Annotated[int | None, typer.Option(min=1, metavar="N", help="Only the latest N.")] = None,
    as_json: AsJson = False,
) -> None:
    """List the records, oldest first. Times are UTC."""
    from daemon.logbook.database import LogError
    from daemon.logbook.reader import read

    with refusing(LogError):
        opening = '{"records": ['
        for record in read(state, [kind] if kind else (), last):  # streamed: a log can hold years
            if as_json:
                line = {"id": record.id, "time": record.time, "kind": record.kind, "text": record.text}
                print(opening, json.dumps(line), sep="\n", end="")
                opening = ","
            else:
                print(f"{record.time[:19].replace('T', ' ')}Z  {record.kind:<9}  {printable(record.text)}")
        if as_json:
            print("\n]}" if opening == "," else opening + "]}")
