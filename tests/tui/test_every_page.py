"""Every page, on every example, in every mode that it can be in."""

import pytest

from stability.condition import Mode
from tests.support import CASES, until
from tests.tui.control_room import daemon, operator, screen
from tui.app import PAGES
from tui.drawings import margins
from vessel_config import EXAMPLES
from vessel_config.condition_file import document_of, load_condition
from vessel_config.installation import load_installation
from vessel_config.review import conditions_in


def in_each_mode(installation, folder):
    """A condition of the example's own where it has one, and otherwise its first with the mode changed."""
    own = {keys["mode"]: path for path, keys in conditions_in(folder).items()}
    for mode in Mode:
        if mode in own:
            yield document_of(load_condition(own[mode], installation.vessel))
        elif mode is not Mode.ELEVATED or installation.vessel.type.is_rig:
            yield document_of(installation.start) | {"mode": str(mode)}


@pytest.mark.parametrize("folder", sorted(EXAMPLES.iterdir()), ids=lambda folder: folder.name)
async def test_every_page_opens_in_every_mode(tmp_path, folder):
    installation = load_installation(folder)
    async with daemon(tmp_path, installation) as bench, operator(tmp_path) as watch:
        console = watch.console
        for condition in in_each_mode(installation, folder):
            bench.act("enter", condition=condition)
            revision = bench.run()["revision"]
            await until(lambda revision=revision: console.view.status["revision"] == revision)
            for number, page in enumerate(PAGES, start=1):
                console.simulate_key(str(number))
                await until(lambda page=page: isinstance(console.page, page))
                if page.TITLE == "Plan":
                    console.simulate_key("c")
                    await until(lambda mode=condition["mode"]: planned_mode(console) == mode)
                await watch.pilot.pause(0.05)  # for its panels to be laid out and drawn
                assert "HAS A FAULT" not in screen(console), screen(console)


async def test_tanks_that_stand_over_each_other_are_drawn_a_level_at_a_time(tmp_path):
    async with daemon(tmp_path, load_installation(EXAMPLES / "semi")) as bench, operator(tmp_path) as watch:
        await watch.presses("2")
        await watch.sees("at other levels", "FO5P")
        assert "PIT1P" not in screen(watch.console)
        await watch.presses(*["down"] * list(bench.status["tanks"]).index("PIT1P"))
        await until(lambda: screen(watch.console).count("PIT1P") == 2)  # in the plan, and in the table


def planned_mode(console):
    return console.page._plan and console.page._plan["result"]["mode"]


async def test_a_page_that_throws_shows_its_fault_and_leaves_the_banner_and_alarms(tmp_path, monkeypatch):
    def broken(_view):
        raise KeyError("unmet")

    monkeypatch.setattr(margins, "by_direction", broken)
    async with (
        daemon(tmp_path, load_installation(CASES / "semi")) as bench,
        operator(tmp_path, (200, 50)) as watch,
    ):
        await watch.presses("4")
        await watch.sees("THE STABILITY PAGE HAS A FAULT", "KeyError('unmet')", "LIVE PASS")
        bench.run(3, **{"LS-PUMP2P": 1.0})
        await until(lambda: bench.run()["alarms"])
        await watch.sees("HAS A FAULT", bench.status["alarms"][0]["text"][:30])
        await watch.presses("2")
        await watch.sees("WB1OP")
        assert "HAS A FAULT" not in screen(watch.console)
