"""The simulator, alone or with a daemon and a console."""

import asyncio
import shlex
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from daemon.link.messages import Message
from keelwatch.cli import pages
from keelwatch.cli.common import DEMO_STATE, NOT_A_PASS, AsJson, refusing, report, tell
from keelwatch.cli.live import log_to_terminal, prepared, until_stopped
from vessel_config import EXAMPLES
from vessel_config.errors import Faults, InputError

if TYPE_CHECKING:
    from simulator.rig import Rig
    from simulator.scenarios import Scenario

INSTRUMENTS = "simulated-instruments.toml"
MARK = "simulated"  # a file that tells a demo's folder from a real vessel's
KEPT = ("log.sqlite*", "standby.json", "archive", "reports", MARK)  # by a daemon, in its folder

ScenarioName = Annotated[
    str,
    typer.Option(metavar="NAME", help="steady, leak, dead-gauge, flooding, deck-load, drift, loll or storm."),
]
Example = Annotated[
    str,
    typer.Option(
        "--vessel",
        metavar="VESSEL",
        help="An example, such as semi, jackup, tug or osv, or a vessel's folder.",
    ),
]
Seconds = Annotated[float | None, typer.Option(min=0, metavar="N", help="Stop after this long.")]
Speed = Annotated[
    float | None, typer.Option(min=1, max=1000, help="Times faster than life. 1 adds waves and noise.")
]

commands = typer.Typer()


@commands.command()
def demo(
    scenario: ScenarioName = "leak",
    vessel: Example = "semi",
    headless: Annotated[bool, typer.Option("--headless", help="Print events; open no console.")] = False,
    seconds: Seconds = None,
    speed: Speed = None,
    state: Annotated[Path, typer.Option(metavar="DIR", help="For the socket and the log.")] = DEMO_STATE,
    as_json: AsJson = False,
) -> None:
    """Watch a simulated rig: simulator, daemon and console together."""
    from daemon.logbook.database import FILE, LogError
    from daemon.model.entries import Entries
    from daemon.service import running
    from simulator.service import simulating
    from stability.ballasting.programme import standard_output
    from vessel_config.installation import load_installation

    async def play() -> Message:
        with tempfile.TemporaryDirectory() as folder:
            async with simulating(rig, story, Path(folder, INSTRUMENTS)):
                wired = load_installation(_folder(vessel), Path(folder, INSTRUMENTS))
                async with running(replace(wired, vessel=rig.vessel), state) as service:
                    (state / MARK).write_text(mark)
                    if (
                        service.monitor.entries.revision > 1
                        or service.monitor.entries.condition != wired.start
                    ):
                        service.monitor.enter(Entries(wired.start), "The demo", "started afresh")
                    service.monitor.model.unexplained = None
                    service.monitor.panel.restore([])
                    await (until_stopped(seconds) if headless else _console(state, story, seconds))
                    return await service.answer({"request": "status"})

    with refusing(LogError, OSError):
        if (state / FILE).exists() and not (state / MARK).exists():
            raise InputError(
                f"{state}: it holds a log that is not a demo's. Give the demo a folder of its own."
            )
        if not headless and not sys.stdout.isatty():
            raise InputError("The console needs a terminal. Without one, add --headless --seconds 60.")
        rig, story = _staged(vessel, scenario, speed)
        mark = f"This folder's log is of a simulated vessel: {rig.vessel.name}.\n"
        if (state / FILE).exists() and (state / MARK).read_text(errors="replace") != mark:
            _set_aside(state)
        if headless:
            log_to_terminal()
        last = asyncio.run(play())
    if headless:
        with standard_output:
            report(last, as_json, pages.status)
            sys.stdout.flush()
    where = "" if state == DEMO_STATE else f" --state {shlex.quote(str(state))}"
    tell(f"The demo has ended. To read its log: {_program()} log list{where}")


@commands.command()
def simulate(
    scenario: ScenarioName = "leak",
    vessel: Example = "semi",
    output: Annotated[Path, typer.Option(metavar="FILE", help="The instrument file to write.")] = Path(
        INSTRUMENTS
    ),
    seconds: Seconds = None,
    speed: Speed = None,
) -> None:
    """Serve a simulated rig's gauges, for a daemon or any other Modbus client."""
    from simulator.service import simulating

    async def play() -> None:
        async with simulating(rig, story, output):
            watch = [
                "run",
                "--vessel",
                str(_folder(vessel)),
                "--instruments",
                str(output),
                "--state",
                "state",
            ]
            print(f"To watch it: {_program()} {shlex.join(watch)}", flush=True)
            await until_stopped(seconds)

    with refusing(OSError):
        rig, story = _staged(vessel, scenario, speed)
        if output.exists() and output.samefile(rig.installation.instruments_path):
            raise InputError(f"{output}: that is the vessel's own instrument file. Choose another --output.")
        asyncio.run(play())


def _set_aside(state: Path) -> None:
    """A log is of one vessel, and every example shares the demo's folder."""
    from daemon.service import sole_use_of

    with sole_use_of(state):
        aside = Path(tempfile.mkdtemp(prefix="earlier-", dir=state))
        for path in [path for pattern in KEPT for path in state.glob(pattern)]:
            path.rename(aside / path.name)
    tell(f"The log of the last demo, of another vessel, is now in {aside}.")


def _folder(vessel: str) -> Path:
    examples = sorted(path.parent.name for path in EXAMPLES.glob("*/vessel.toml"))
    if vessel in examples:
        return EXAMPLES / vessel
    if not Path(vessel).exists():
        raise Faults("--vessel").fatal("", f'"{vessel}" is not a folder, or one of {", ".join(examples)}')
    return Path(vessel)


def _staged(vessel: str, scenario: str, speed: float | None) -> tuple["Rig", "Scenario"]:
    from simulator.rig import Rig
    from simulator.scenarios import SCENARIOS

    if scenario not in SCENARIOS:
        raise Faults("--scenario").fatal("", f'"{scenario}" is not one of {", ".join(SCENARIOS)}')
    rig = Rig(prepared(_folder(vessel)))
    story = SCENARIOS[scenario](rig)
    story = replace(story, speed=speed or story.speed)
    tell(f"Simulating {rig.vessel.name}: {story}.")
    return rig, story


async def _console(state: Path, story: "Scenario", seconds: float | None) -> None:
    """In a process of its own, as on a rig: drawing must never hold up the polling."""
    command = ("-P", "-m", "keelwatch", "console", "--state", str(state), "--caption", f"SIMULATION: {story}")
    console = await asyncio.create_subprocess_exec(sys.executable, *command)
    closed, stopped = asyncio.create_task(console.wait()), asyncio.create_task(until_stopped(seconds))
    await asyncio.wait([closed, stopped], return_when=asyncio.FIRST_COMPLETED)
    stopped.cancel()
    if console.returncode:
        tell(f"The console failed, with the status {console.returncode}.")
        raise typer.Exit(NOT_A_PASS)
    if console.returncode is None:
        console.terminate()
    await closed


def _program() -> str:
    """As the user would have to type it: `make demo` puts nothing on their PATH."""
    import shutil

    return (
        "keelwatch" if shutil.which("keelwatch") or sys.argv[0].endswith(".py") else shlex.quote(sys.argv[0])
    )
