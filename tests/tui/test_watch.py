"""Simulator, daemon, database and console together, over real Modbus and with real key presses."""

from dataclasses import replace

from daemon.link.client import ask
from daemon.logbook.reader import read
from daemon.service import running
from simulator.rig import Rig
from simulator.scenarios import leak
from simulator.service import simulating
from tests.support import SEMI, until
from tests.tui.control_room import screen
from tui.app import Console
from vessel_config.installation import load_installation


async def test_a_leak_is_alarmed_acknowledged_and_logged(tmp_path):
    rig = Rig(load_installation(SEMI))
    scenario, valve_open = leak(rig), []
    held = replace(scenario, step=lambda time, step: valve_open and scenario.step(1e6, 3 * step))
    console = Console(tmp_path, "the watch")
    async with simulating(rig, held, tmp_path / "wired.toml"), console.run_test(size=(120, 40)) as pilot:
        await until(lambda: "NO CONNECTION TO THE DAEMON" in screen(console))
        async with running(load_installation(SEMI, tmp_path / "wired.toml"), tmp_path):
            await until(lambda: " PASS " in screen(console) and "20.98 (20.98)" in screen(console))
            valve_open.append(True)
            await until(lambda: " FAIL " in screen(console) and "ALARM   NEW" in screen(console))
            assert console.view.status["heel"] > 2
            await pilot.press("a")
            await until(
                lambda: any(alarm["state"] == "acknowledged" for alarm in console.view.status["alarms"])
            )
            assert (await ask(tmp_path, "status"))["verdict"] == "fail"
        await until(lambda: "NO CONNECTION TO THE DAEMON" in screen(console))
        assert "FAIL" not in screen(console)
    story = [(record.kind, record.text) for record in read(tmp_path)]
    steps = [("condition", "PASS"), ("condition", "FAIL"), ("action", "the watch acknowledged")]
    places = [
        next(i for i, (k, text) in enumerate(story) if k == kind and text.startswith(words))
        for kind, words in steps
    ]
    assert places == sorted(places)
    assert any(kind == "alarm" and "is short by" in text for kind, text in story)
