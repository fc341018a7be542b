import math

from pytest import approx

from drivers.reading import Channel, Culprit
from tests.daemon.bench import CORNERS, DRAFTS, GAUGES, TENDER, Bench, drafts, install

DAMAGE = "criterion:46cfr174.065"


def test_levels_become_volumes_at_the_measured_trim(tmp_path):
    status = Bench(install(tmp_path, GAUGES + DRAFTS)).run(LT=2.314, LW=0, **drafts(4, -2))
    assert status["tanks"]["T"]["volume"] == approx(400, abs=0.1)
    assert status["measured"]["trim"] == approx(-2)


def test_without_draft_sensors_the_calculated_trim_is_used_and_entered_loads_count(tmp_path):
    load = {"load": [{"name": "aft", "mass": 800, "at": [-25, 0, 9]}]}
    status = Bench(install(tmp_path, condition=load)).run(LT=2.3, LW=0)
    volume = 200 * (2.3 + 9 * math.tan(math.radians(status["trim"])))
    assert status["trim"] < -1
    assert status["tanks"]["T"]["volume"] == approx(volume, abs=0.01)
    assert status["displacement"] == approx(9840 + 800 + 1.025 * volume, abs=0.1)


def test_a_full_tank_does_not_seem_to_drain_when_the_rig_trims(tmp_path):
    bench = Bench(install(tmp_path, GAUGES + DRAFTS))
    bench.run(LT=5, LW=0, **drafts(4, 0))
    assert bench.run(**drafts(4, -2))["tanks"]["T"]["percent"] == approx(100)


def test_a_dead_gauge_never_reads_as_an_empty_tank(tmp_path):
    bench = Bench(install(tmp_path))
    bench.run(LT=2, LW=0)
    status = bench.run(4, LT=None)
    assert {key: status["tanks"]["T"][key] for key in ("quality", "age")} == {"quality": "bad", "age": 4}
    assert status["tanks"]["T"]["volume"] == approx(400)
    assert status["verdict"] == "pass"  # whatever this tank holds
    assert bench.alarms == {"gauge:LT": ("alarm", "unacknowledged")}


def test_a_dead_gauge_is_no_pass_if_its_tank_could_hold_something_that_fails(tmp_path):
    bench = Bench(install(tmp_path, vessel=TENDER))
    assert bench.run(LT=0, LW=0)["verdict"] == "pass"
    assert bench.run(LT=5, LW=8)["verdict"] == "fail"
    bench.run(4, LT=0, LW=0)
    assert bench.run(4, LT=None, LW=None)["verdict"] == "unknown"
    assert bench.alarms["stability-unknown"] == ("alarm", "unacknowledged")


def test_a_gauge_that_goes_quiet_turns_stale(tmp_path):
    bench = Bench(install(tmp_path))
    bench.run(LT=2, LW=0)
    del bench.values["LT"]
    assert bench.run(7)["tanks"]["T"]["quality"] == "stale"


def test_a_margin_warns_inside_its_band_then_alarms_again_when_it_is_short(tmp_path):
    bench = Bench(install(tmp_path, vessel=TENDER | {"warning_band": {"46cfr174.065": 3.0}}))
    bench.run(LT=0, LW=0)
    assert bench.alarms[DAMAGE] == ("warning", "unacknowledged")
    bench.act("acknowledge", id=DAMAGE)
    assert bench.alarms[DAMAGE] == ("warning", "acknowledged")
    bench.run(LT=5, LW=8)
    assert bench.alarms[DAMAGE] == ("alarm", "unacknowledged")


def test_an_alarm_that_clears_unseen_waits_to_be_acknowledged(tmp_path):
    bench = Bench(install(tmp_path))
    bench.run(4, LT=None, LW=0)
    bench.run(4, LT=1)
    assert bench.alarms == {"gauge:LT": ("alarm", "returned-unacknowledged")}
    bench.act("acknowledge", id="gauge:LT")
    assert bench.alarms == {}


def test_an_old_result_stops_showing_as_current(tmp_path):
    bench = Bench(install(tmp_path))
    assert bench.run(LT=1, LW=0)["verdict"] == "pass"
    bench.now += 11
    bench.monitor.watch(bench.now)
    assert bench.status["verdict"] == "unknown"
    assert not any(criterion["passed"] for criterion in bench.status["criteria"])
    assert "calculation-overdue" in bench.alarms


def test_one_cause_gives_one_alarm(tmp_path):
    bench = Bench(install(tmp_path, GAUGES + DRAFTS))
    bench.run(LT=1, LW=0, **drafts(4.08, 0))

    def fail(names, culprit):
        for name in names:
            bench.values.pop(name, None)
        bench.monitor.model.signals.take(
            [Channel(sensor=name).bad("silence", bench.now, culprit) for name in names]
        )
        bench.run(5)
        return [
            id
            for id, (_, state) in bench.alarms.items()
            if state == "unacknowledged" and id != "stability-unknown"
        ]

    assert fail(CORNERS, Culprit.DEVICE) == ["device:plc:2"]
    assert fail([*CORNERS, "LT", "LW"], Culprit.LINK) == ["bus:plc"]


def test_a_steady_condition_is_recorded_once_a_minute(tmp_path):
    bench = Bench(install(tmp_path))
    bench.run(170, LT=1, LW=0)
    assert [record[0] for record in bench.records] == ["condition"] * 4
