import csv
import json
import shutil
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import pairwise

import openpyxl
import pytest
from pypdf import PdfReader

from daemon import history, replay
from daemon.logbook import reader
from daemon.logbook.database import FILE
from daemon.logbook.packing import Packer
from tests.daemon.bench import DRAFTS, GAUGES, TENDER, drafts
from tests.daemon.logs import AWKWARD, START, a_watch, tamper, watching
from tests.support import EMPTY_CONDITION, SEMI, run, run_json


@pytest.fixture(scope="module")
def state(tmp_path_factory):
    return a_watch(tmp_path_factory.mktemp("log"))


def shown(state, time):
    return run_json("log", "show", "--at", f"14 March 2025 {time}", "--state", state)


def words_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


def report_of(state, *period, until="23:59"):
    run("log", "report", state / "it.pdf", *period, "--until", f"2025-03-14 {until}", "--state", state)
    return words_of(state / "it.pdf")


def test_each_alarm_and_action_is_followed_by_the_condition_and_no_minute_is_without_one(state):
    records = list(reader.read(state))
    times = [datetime.fromisoformat(it.time) for it in records if it.kind == "condition"]
    assert max(later - earlier for earlier, later in pairwise(times)) < timedelta(seconds=60)
    for event in (
        datetime.fromisoformat(it.time) for it in records if it.kind in ("alarm", "action", "entry")
    ):
        assert any(event <= time <= event + timedelta(seconds=1) for time in times)
    assert all(it.data["fingerprints"]["model"] and it.data["fingerprints"]["program"] for it in records[1:])


def test_show_gives_the_state_at_a_moment(state):
    early, failing, late = (shown(state, time) for time in ("6:00:30", "6:02:45", "6:03:50"))
    assert (early["verdict"], early["displacement"], early["alarms"]) == ("pass", 9840 + 200 * 1.025, [])
    assert early["tanks"]["T"]["percent"] == pytest.approx(20)
    assert (failing["verdict"], failing["readings"]["LW"]["value"]) == ("fail", 8)
    assert ("criterion:46cfr174.065", "acknowledged") in [(it["id"], it["state"]) for it in failing["alarms"]]
    assert (late["readings"]["LT"]["quality"], late["overrides"]["LT"]["reason"]) == ("bad", "float stuck")
    assert AWKWARD in run("log", "show", "--at", "2025-03-14 06:01:30", "--state", state).stdout


def test_show_gives_no_pass_for_a_moment_when_nothing_was_watching(state):
    assert shown(state, "6:03:59")["verdict"] == "pass"
    assert [shown(state, time)["verdict"] for time in ("6:04:05", "18:00")] == ["unknown"] * 2
    assert run("log", "show", "--at", "2025-03-13", "--state", state).exit_code == 2


def verdict_at(state, time):
    """The console's past moment must agree."""
    verdict = shown(state, time)["verdict"]
    assert history.moment(state, f"14 March 2025 {time}", None)["result"]["verdict"] == verdict
    return verdict


def test_show_gives_no_pass_while_an_entry_or_a_start_awaits_its_result(tmp_path):
    with watching(tmp_path) as bench:
        bench.run(10, LT=1, LW=0)
        bench.act("enter", condition=EMPTY_CONDITION | {"load": [{"name": "c", "mass": 60, "at": [0, 0, 9]}]})
        assert bench.run(5, judge=False)["verdict"] == "unknown"
        bench.run(5)
    with watching(tmp_path, START + timedelta(seconds=30)) as bench:
        bench.logbook.record("system", "Self-test pass", {"event": "self-test"})
        assert bench.run(5, judge=False, LT=1, LW=0)["verdict"] == "unknown"
    verdicts = [verdict_at(tmp_path, f"6:00:{second:02}") for second in (8, 13, 18, 33)]
    assert verdicts == ["pass", "unknown", "pass", "unknown"]


def test_show_gives_no_pass_after_the_last_word_of_a_run_that_was_killed(tmp_path):
    with watching(tmp_path, killed=True) as bench:
        bench.run(10, LT=1, LW=0)
    with watching(tmp_path, START + timedelta(minutes=5)) as bench:
        bench.service._record_start()
        bench.run(5, LT=1, LW=0)
    assert verdict_at(tmp_path, "6:01:30") == "unknown"


def test_show_refuses_a_moment_that_has_not_come(state):
    result = run("log", "show", "--at", "1 Jan 2099", "--state", state)
    assert (result.exit_code, "has not come" in result.stderr) == (2, True)


def test_an_hour_that_the_clock_showed_twice_hides_no_fail(tmp_path):
    with watching(tmp_path) as bench:
        bench.run(180, LT=5, LW=8)
    with watching(tmp_path, START + timedelta(seconds=5)) as bench:
        bench.run(180, LT=1, LW=0)
    found = shown(tmp_path, "6:02:30")
    assert (found["verdict"], "twice" in found["reason"]) == ("unknown", True)
    assert "fail 2 min 59 s; pass 2 min 59 s" in report_of(tmp_path)


def test_no_verdict_is_carried_into_a_period_that_began_while_the_daemon_was_stopped(tmp_path):
    for minute in (0, 1):
        with watching(tmp_path, START + timedelta(minutes=minute)) as bench:
            bench.run(10, LT=1, LW=0)
    words = report_of(tmp_path, "--since", "2025-03-14 06:00:20")
    assert "06:00:20 2025-03-14 06:01:01 the daemon was stopped" in words


def test_a_report_lists_the_alarms_that_already_stood_when_its_period_began(state, tmp_path):
    words = report_of(shutil.copytree(state, tmp_path / "state"), "--since", "2025-03-14 06:02:35")
    assert "Standing at the start" in words and "alarm acknowledged" in words


@pytest.mark.parametrize(
    "script",
    [
        "UPDATE records SET time = '2020' || substr(time, 5) WHERE text LIKE 'FAIL%'",
        "UPDATE records SET time = '2020' || substr(time, 5) WHERE time >= '2025-03-14T06:02'",
        "DELETE FROM records WHERE time >= '2025-03-14T06:02'",
        "UPDATE records SET data = (SELECT data FROM records WHERE id = 4) WHERE text LIKE 'FAIL%'",
        "UPDATE records SET kind = 'condition' WHERE kind = 'alarm'",
    ],
)
def test_a_fail_that_was_hidden_does_not_become_a_pass(state, tmp_path, script):
    copy = shutil.copytree(state, tmp_path / "state")
    tamper(copy, script)
    assert "Do not rely on this report" in report_of(copy, "--since", "2025-03-14 06:00:30", until="06:02:50")
    assert verdict_at(copy, "6:02:20") == "unknown"


@pytest.mark.parametrize("command", ["export", "replay", "show"])
def test_a_record_that_was_altered_into_nonsense_is_named_with_no_traceback(state, tmp_path, command):
    copy = shutil.copytree(state, tmp_path / "state")
    last = reader.latest(copy, "condition").id
    nonsense = Packer().pack('{"basis": "calculated"}').hex()
    tamper(copy, f"UPDATE records SET basis = NULL, data = x'{nonsense}' WHERE id = {last}")
    result = run("log", command, "--state", copy)
    assert (result.exit_code, f"record {last} was altered" in result.stderr) == (2, True)


@pytest.mark.parametrize("command", [("report",), ("export", "--format", "csv")])
def test_a_log_that_is_named_as_the_output_is_not_written_over(state, tmp_path, command):
    copy = shutil.copytree(state, tmp_path / "state")
    assert run("log", *command, copy / FILE, "--state", copy).exit_code == 2
    assert run("log", "verify", "--state", copy).exit_code == 0


def test_replay_uses_each_stored_version_of_the_vessel_and_the_doubts_of_the_time(tmp_path):
    a_watch(tmp_path)
    heavier = TENDER | {"lightship": {"mass": 9900, "at": [0, 0, 15]}}
    with watching(tmp_path, START + timedelta(hours=1), vessel=heavier, sensors=GAUGES + DRAFTS) as bench:
        bench.run(10, LT=1, LW=None, **drafts(4.4))
    shutil.rmtree(tmp_path / "vessel")
    last = reader.latest(tmp_path, "condition").data
    assert last["possible"] and last["unexplained"]
    found = run_json("log", "replay", "--state", tmp_path)
    assert (found["replayed"], found["differing"]) == (len(list(reader.read(tmp_path, ["condition"]))), 0)


def test_replay_reports_a_program_that_now_finds_otherwise(state, monkeypatch):
    evaluate = replay.evaluate
    monkeypatch.setattr(replay, "evaluate", lambda *given: replace(evaluate(*given), heel=0.01))
    result = run("log", "replay", "--until", "2025-03-14 06:00:30", "--state", state, "--json")
    [difference] = json.loads(result.stdout)["differences"]
    assert (result.exit_code, difference["quantity"], difference["logged"]) == (1, "heel", 0)


def test_exports_hold_every_record_and_no_formula(state, tmp_path):
    for form in ("csv", "xlsx", "json"):
        assert run("log", "export", "--output", tmp_path / f"log.{form}", "--state", state).exit_code == 0
    records = json.loads((tmp_path / "log.json").read_text())["records"]
    with (tmp_path / "log.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    cells = list(openpyxl.load_workbook(tmp_path / "log.xlsx").active.iter_rows(min_row=2))
    assert len(records) == len(rows) == len(cells) == reader.span_of(state).last
    typed = next(index for index, record in enumerate(records) if record["text"].startswith(AWKWARD))
    assert rows[typed]["text"] == "'" + records[typed]["text"]
    assert (cells[typed][3].data_type, cells[typed][3].value) == ("s", records[typed]["text"])
    assert float(next(row for row in rows if row["kind"] == "condition")["tank T t"]) == 205


@pytest.mark.parametrize(
    "arguments",
    [
        ("export", "--output", "log.doc"),
        ("export", "--output", "/no/such/folder/log.csv"),
        ("list", "--kind", "alarms"),
        ("list", "--since", "2025-03-15", "--until", "2025-03-14"),
        ("report", "--day", "2020-01-01"),
        ("sync", "mysql://shore/fleet"),
    ],
)
def test_bad_arguments_are_refused_in_a_line(state, arguments):
    result = run("log", *arguments, "--state", state)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)


def test_a_days_report_tells_what_happened(state, tmp_path):
    run("log", "report", "--day", "14 Mar 2025", "--output", tmp_path / "day.pdf", "--state", state)
    words = words_of(tmp_path / "day.pdf")
    for expected in (
        reader.span_of(state).head,
        "FAIL A criterion was short for 1 min.",
        "2025-03-14 06:04:00 2025-03-14 23:59:59 the daemon was stopped",
        "LT 2025-03-14 06:03:10 still standing the watch float stuck",
        "T 30.0 300.0 1.025 307.5",
        "Righting curve",
        "Signature",
        AWKWARD,
    ):
        assert expected in words


def test_a_report_of_an_altered_log_says_so(state, tmp_path):
    shutil.copytree(state, tmp_path / "state")
    tamper(tmp_path / "state", "UPDATE records SET text = 'All is well' WHERE id = 9")
    assert run("log", "report", tmp_path / "day.pdf", "--state", tmp_path / "state").exit_code == 1
    assert "altered at record 9" in words_of(tmp_path / "day.pdf")


def test_check_writes_one_condition_as_a_report(tmp_path):
    assert run("check", SEMI, SEMI / "storm.toml", "--report", tmp_path / "storm.pdf").exit_code == 1
    words = words_of(tmp_path / "storm.pdf")
    assert all(it in words for it in ("FAIL", "35738.6 t", "SHORT 46cfr174.045(a)", "Checked by"))


def test_a_jack_ups_legs_are_no_part_of_its_deadweight(tmp_path):
    jackup = SEMI.with_name("small-jackup")
    run("check", jackup, jackup / "drilling.toml", "--report", tmp_path / "drilling.pdf")
    assert f"Deadweight {1803.8 + 2350:.1f} t" in words_of(tmp_path / "drilling.pdf")  # tanks and loads
