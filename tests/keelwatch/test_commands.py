import subprocess
import sys
from dataclasses import replace

import pytest

from keelwatch import EXAMPLES, Contents, InputError, evaluate
from tests.support import BOX_FILE, CASES, EMPTY_CONDITION, SEMI, run, run_json, write


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["check", SEMI, SEMI / "drilling.toml"], 0, "PASS"),
        (["check", SEMI / "vessel.toml", SEMI / "storm.toml"], 1, "short on 46cfr174.045(a)"),
        (["check", SEMI, SEMI / "loll.toml"], 1, "IN LOLL"),
        (["check", CASES / "barge", CASES / "barge/loaded.toml"], 0, "met by 174.015"),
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
        (["demo", "--headless", "--vessel", "dredge", "--state", "nowhere"], 2, "hopper-dredge"),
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


def test_an_account_with_no_home_can_run_commands():
    """As systemd's dynamic users are."""
    code = "import pwd; pwd.getpwuid = {}.__getitem__; from keelwatch.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "--version"], env={}, capture_output=True, text=True)
    assert done.stdout.startswith("keelwatch 0"), done.stderr


def test_an_account_with_no_home_has_somewhere_to_compile_the_kernel(tmp_path):
    code = "import pwd; pwd.getpwuid = {}.__getitem__; import stability.kernel.compiler as c; "
    command = [sys.executable, "-c", code + "print(c._cache_folder())"]
    done = subprocess.run(command, env={"TMPDIR": str(tmp_path)}, capture_output=True, text=True)
    assert done.stdout.startswith(str(tmp_path)), done.stderr


def test_the_dead_gauge_demo_runs_headless_and_leaves_a_log(tmp_path):
    command = [sys.executable, "-m", "keelwatch", "demo", "--scenario", "dead-gauge", "--headless"]
    done = subprocess.run([*command, "--seconds", "14", "--state", tmp_path], capture_output=True, text=True)
    assert (done.returncode, "Traceback" in done.stderr) == (0, False), done.stderr
    records = run_json("log", "list", "--state", tmp_path)["records"]
    assert any(record["kind"] == "alarm" and "no data" in record["text"] for record in records)


def test_the_demo_will_not_write_into_a_real_log(tmp_path):
    (tmp_path / "log.sqlite").touch()
    assert run("demo", "--headless", "--seconds", "1", "--state", tmp_path).exit_code == 2


def test_validate_warns_of_what_is_merely_implausible(tmp_path):
    twin = BOX_FILE["compartment"][0] | {"name": "TWIN", "kind": "barite"}
    stray = {"name": "stray", "at": [0, 0, 90], "closure": "none"}
    write(tmp_path / "vessel.toml", BOX_FILE, compartment=[*BOX_FILE["compartment"], twin], opening=[stray])
    warnings = "\n".join(run_json("validate", tmp_path)["warnings"])
    for words in (
        'shares 1000.0 m³ with "T"',
        'opening "stray"',
        "density of sea water",
        "is in no compartment: draw what is at x -20.0 to -10.0, y -20.0 to 20.0",
    ):
        assert words in warnings


@pytest.mark.parametrize(
    "change",
    [
        {"mode": "Survival"},
        {"open": {"dor"}},
        {"positions": {"leg": 1}},
        {"tanks": {"FO4P": Contents(5000, 1)}},
        {"tanks": {"X": Contents(1, 1)}},
    ],
)
def test_a_condition_built_in_python_is_checked_like_a_file(semi, drilling, change):
    with pytest.raises(InputError):
        evaluate(semi, replace(drilling, **change))


def test_a_jack_up_from_files_afloat_and_elevated():
    jackup = EXAMPLES / "jackup"
    assert run_json("check", jackup, jackup / "tow.toml")["verdict"] == "pass"
    elevated = run_json("check", jackup, jackup / "drilling.toml")
    assert sum(f["still"] for f in elevated["footings"]) == pytest.approx(
        elevated["displacement"] - 1.025 * 3 * (90 + 1.1 * 65)
    )
    assert "Preload" in run("check", jackup, jackup / "drilling.toml").output
    assert "x 32 to 40" in run("damage", jackup, jackup / "tow.toml").output
    assert "Allowable KG m" in run("limits", jackup, jackup / "tow.toml", "--drafts", "4,4.5").output
