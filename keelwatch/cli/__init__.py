"""The command line. Each command imports what it needs, so that the light ones start at once."""

import io
import os
import sys
import threading

import typer

from keelwatch import __version__
from keelwatch.cli import (
    advise,
    approve,
    booklet,
    calculate,
    commission,
    custody,
    live,
    log,
    operate,
    rules,
    simulate,
    subdivision,
)

app = typer.Typer(
    add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)
for module in (simulate, live, operate, calculate, advise, subdivision, rules, commission, booklet, approve):
    app.add_typer(module.commands)
app.add_typer(operate.alarms, name="alarms")
log.commands.add_typer(custody.commands)
app.add_typer(log.commands, name="log")


@app.callback(invoke_without_command=True)
def _(version: bool = typer.Option(False, "--version", help="Print the version.")) -> None:
    """An onboard loading computer for offshore rigs. It advises, and claims no class approval.

    Exit status: 0 pass or done, 1 fail or unknown, 2 bad input.
    """
    if version:
        print(f"keelwatch {__version__}")
        raise typer.Exit


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a terminal that cannot show ° still shows the figures
    try:
        app(prog_name="keelwatch")
    except BrokenPipeError:  # as in `keelwatch log list | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except SystemExit as ended:
        _leave_calculations_behind(ended.code)
        raise


def _leave_calculations_behind(status: object) -> None:
    """End at once if a stopped daemon is still calculating. Python would abort on its way out of C++."""
    if any(thread.name == "calculation" for thread in threading.enumerate()):
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status if isinstance(status, int) else int(status is not None))
