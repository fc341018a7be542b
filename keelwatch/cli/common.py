"""Arguments that several commands take, and how every command ends."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from daemon.link.messages import Message, Refusal
from vessel_config.errors import InputError

if TYPE_CHECKING:
    from reports.document import Document
    from stability.condition import Condition
    from stability.vessel import Vessel
    from vessel_config.fingerprints import FileSet

NOT_A_PASS, BAD_INPUT = 1, 2
HOME_STATE = os.path.expanduser("~/.local/state")  # noqa: PTH111, as Path would refuse an account with no home
DEMO_STATE = Path(os.environ.get("XDG_STATE_HOME") or HOME_STATE, "keelwatch/demo")

Item = TypeVar("Item")
VesselPath = Annotated[
    Path, typer.Argument(metavar="VESSEL", help="The vessel's folder, or its vessel.toml.")
]
ConditionPath = Annotated[Path, typer.Argument(metavar="CONDITION", help="A condition file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
StateFolder = Annotated[
    Path,
    typer.Option(
        metavar="DIR",
        envvar="KEELWATCH_STATE",
        show_default=False,
        readable=False,  # the commands say better why it cannot be used
        help="The daemon's folder, with its socket and log. The demo's, unless given.",
    ),
]
By = Annotated[str, typer.Option(metavar="NAME", help="Who is doing this, for the log.")]


def tell(text: str) -> None:
    """For the person, not for a program that reads the output."""
    print(text, file=sys.stderr, flush=True)


@contextmanager
def refusing(*more: type[Exception]) -> Iterator[None]:
    """Bad input ends the command with its message and no traceback."""
    expected: tuple[type[Exception], ...] = (InputError, Refusal, *more)
    try:
        yield
    except expected as error:
        tell(str(error))
        raise typer.Exit(BAD_INPUT) from None


def report(document: Message, as_json: bool, show: Callable[[Message], Any], passed: bool = True) -> None:
    if as_json:
        print(json.dumps(document, indent=2, allow_nan=False))
    else:
        from rich.console import Console
        from rich.text import Text

        console = Console(markup=False, highlight=False, emoji=False)
        console.width = console.width if console.is_terminal else 120
        shown = show(document)
        console.print(shown, soft_wrap=isinstance(shown, str | Text))
    if not passed:
        raise typer.Exit(NOT_A_PASS)


def progress(items: Iterable[Item], total: int, what: str) -> Iterable[Item]:
    from rich.console import Console
    from rich.progress import track

    console = Console(stderr=True)
    return (
        track(items, what, total, console=console, transient=True) if total and console.is_terminal else items
    )


def start_solver(vessel: "Vessel") -> None:
    """Only once the vessel has been read, so that a mistake in it is not kept waiting."""
    from stability.warm_up import warm_up

    for notice in vessel.notices:
        tell(f"Notice: {notice}")
    warm_up()


def announce_first_run() -> None:
    from stability.kernel.compiler import announce_compiling

    announce_compiling(lambda: tell("Compiling the stability kernel. This takes about half a minute, once."))


def read_with_files(path: Path) -> tuple["Vessel", "FileSet"]:
    from vessel_config.vessel_file import load_with_files

    announce_first_run()
    with refusing():
        vessel, files = load_with_files(path)
    start_solver(vessel)
    return vessel, files


def read_vessel(path: Path) -> "Vessel":
    return read_with_files(path)[0]


def read_condition(path: Path, vessel: "Vessel") -> "Condition":
    """Read a condition file, and say which of its keys are not used. `validate` may never have seen it."""
    from vessel_config.condition_file import condition_from
    from vessel_config.files import read_toml
    from vessel_config.plausibility.unused import condition_notices

    with refusing():
        document = read_toml(path)
        condition = condition_from(document, vessel, path)
    for notice in condition_notices(path, document, vessel):
        tell(f"Notice: {notice}")
    return condition


def read_loaded(vessel_path: Path, condition_path: Path) -> tuple["Vessel", "Condition"]:
    vessel = read_vessel(vessel_path)
    return vessel, read_condition(condition_path, vessel)


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """A file to fill, which takes the place of `path` only once it is whole."""
    part = path.parent / f".{path.name}.{os.getpid()}.part"
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: it is not a file. Give the name of a file to write.")
        part.touch()
        yield part
        part.replace(path)
    except OSError as error:
        raise InputError(f"{path}: it cannot be written ({error.strerror}).") from None
    finally:
        with suppress(OSError):
            part.unlink()


def write_pdf(document: "Document", path: Path) -> None:
    from reports.pdf import pdf

    with refusing(), writing(path) as part:
        part.write_bytes(pdf(document))
    tell(f"Wrote {path}")
