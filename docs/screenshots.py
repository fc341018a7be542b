"""Regenerates the manual's screenshots from a real run: `make screenshots`."""

import asyncio
import re
import tempfile
from pathlib import Path

from daemon.service import running
from simulator.rig import Rig
from simulator.scenarios import leak
from simulator.service import simulating
from stability.warm_up import warm_up
from tui.app import Console
from vessel_config import EXAMPLES
from vessel_config.installation import load_installation

IMAGES = Path(__file__).parent / "images"


def save(console: Console, name: str) -> None:
    picture = re.sub(r"@font-face \{.*?\}", "", console.export_screenshot(), flags=re.S)  # no web fonts
    (IMAGES / f"{name}.svg").write_text(picture.replace("Fira Code,", "Fira Code, DejaVu Sans Mono,"))


async def main(state: Path) -> None:
    rig = Rig(load_installation(EXAMPLES / "semi"))
    scenario = leak(rig)
    console = Console(state, "the watch", f"SIMULATION: {scenario}")
    async with (
        simulating(rig, scenario, state / "wired.toml"),
        running(load_installation(EXAMPLES / "semi", state / "wired.toml"), state),
        console.run_test(size=(120, 36)) as pilot,
    ):
        while not console.status or console.status["verdict"] != "fail":
            await pilot.pause(0.2)
        await pilot.pause(0.3)
        save(console, "overview")


if __name__ == "__main__":
    warm_up()
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        asyncio.run(main(Path(folder)))
