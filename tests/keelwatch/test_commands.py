import subprocess
import sys

import pytest

from tests.support import BOX_FILE, CASES, EMPTY_CONDITION, SEMI, run, run_json, write


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["check", SEMI, SEMI / "drilling.toml"], 0, "PASS"),
        (["check", SEMI / "vessel.toml", SEMI / "storm.toml"], 1, "short on 46cfr174.045(a)"),
        (["check", SEMI, SEMI / "loll.toml"], 1, "IN LOLL"),
        (["check", CASES / "barge", CASES / "barge/loaded.toml"], 1, "UNKNOWN"),
        (["check", SEMI, "nowhere.toml"], 2, "nowhere.toml: it cannot be read"),
        (["curve", SEMI, SEMI / "drilling.toml", "--wind", "70"], 0, "0.2610"),
        (["curve", SEMI, SEMI / "drilling.toml", "--angles", "0:60:0"], 2, "--angles"),
        (["curve", SEMI, SEMI / "drilling.toml", "--angles", "0:60:1e-9"], 2, "at most 10000"),
        (["curve", SEMI, SEMI / "drilling.toml", "--flood", "CMS"], 2, "Did you mean"),
        (["hydrostatics", SEMI, "--draft", "4"], 0, "12480.0"),
        (["hydrostatics", SEMI, "--draft", "-1"], 2, "not above the bottom"),
        (["validate", SEMI], 0, "no errors"),
        (["status", "--state", "nowhere"], 1, "no daemon is running in nowhere"),
        (["log", "list", "--state", "nowhere"], 2, "has no log.sqlite"),
        (["demo", "--headless", "--scenario", "lek", "--state", "nowhere"], 2, "is not one of"),
    ],
)
def test_exit_status_and_words(arguments, status, words):
    result = run(*arguments)
    assert (result.exit_code, words in result.output) == (status, True), result.output


def test_the_last_angle_is_included():
    assert run_json("curve", SEMI, SEMI / "drilling.toml", "--angles", "-3:4:3")["angles"] == [-3, 0, 3, 4]


def test_names_are_printed_as_typed(tmp_path):
    write(
        tmp_path / "vessel.toml", BOX_FILE, name="Rig [/P] :smile:", damage=[{"name": "[b", "flood": ["T"]}]
    )
    output = run("check", tmp_path, write(tmp_path / "c.toml", EMPTY_CONDITION)).output
    assert "Rig [/P] :smile:" in output
    assert "damage [b" in output


def test_light_commands_start_without_the_solver():
    code = (
        "import sys, keelwatch.cli, tui.app; sys.exit('stability' in sys.modules or 'numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_dead_gauge_demo_runs_headless_and_leaves_a_log(tmp_path):
    command = [sys.executable, "-m", "keelwatch", "demo", "--scenario", "dead-gauge", "--headless"]
    done = subprocess.run([*command, "--seconds", "14", "--state", tmp_path], capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    records = run_json("log", "list", "--state", tmp_path)["records"]
    assert any(record["kind"] == "alarm" and "no data" in record["text"] for record in records)


def test_the_demo_will_not_write_into_a_real_log(tmp_path):
    (tmp_path / "log.sqlite").touch()
    assert run("demo", "--headless", "--seconds", "1", "--state", tmp_path).exit_code == 2
