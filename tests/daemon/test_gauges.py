"""Instruments as rigs have them, on the box: its tank T is 20 × 10 × 5 m."""

import math

import pytest
from pytest import approx

from daemon.buses import drivers_for
from daemon.link.messages import Refusal
from tests.daemon.bench import DRAFTS, GAUGES, TENDER, Bench, drafts, install, sensor
from tests.support import BOX_FILE

WING = GAUGES[1]


def gauge(measures="level", name="LT", **more):
    return sensor(name, measures, **{"compartment": "T", "at": [0, 0, 0]} | more)


def switch(name, measures, **more):
    return {
        "name": name,
        "measures": measures,
        "bus": "plc",
        "device": 1,
        "table": "discrete",
        "address": 0,
        **more,
    }


def off_the_wire(installation, raw):
    return drivers_for(installation)[0].registers[0].decode([raw], 0).value


@pytest.mark.parametrize(
    ("keys", "raw"),
    [
        ({"measures": "ullage", "at": [0, 0, 5.8], "unit": "cm"}, 380),
        (
            {"measures": "pressure", "at": [0, 0, 0.5], "unit": "kPa", "scale": 0.001},
            round(1.5 * 1600 * 9.80665),
        ),
        ({"measures": "bubbler", "unit": "mmH2O"}, 3200),
        ({"measures": "percent", "unit": "%"}, 40),
        ({"measures": "volume", "unit": "bbl"}, 2516),
        ({"loop": [4000, 20000], "range": [0, 5], "unit": "m"}, 10400),
    ],
)
def test_every_kind_of_gauge_finds_two_metres_of_mud(tmp_path, keys, raw):
    installation = install(
        tmp_path, [gauge(**keys)], condition={"tanks": {"T": {"percent": 0, "density": 1.6}}}
    )
    tank = Bench(installation).run(judge=False, LT=off_the_wire(installation, raw))["tanks"]["T"]
    assert (tank["volume"], tank["mass"]) == approx((400, 640), abs=0.05)


@pytest.mark.parametrize(
    ("raw", "good"), [(0, False), (3790, False), (3900, True), (20400, True), (20600, False)]
)
def test_a_loop_under_or_over_its_range_is_a_fault(tmp_path, raw, good):
    installation = install(tmp_path, [gauge(loop=[4000, 20000], range=[0, 5], unit="m")])
    assert (off_the_wire(installation, raw) is not None) is good


def test_pressure_drafts_and_inclinometers_give_the_waterplane(tmp_path):
    sensors = [
        sensor("D", "pressure", at=[10, 0, 1], unit="kPa"),
        sensor("H", "heel", unit="deg"),
        sensor("P", "trim", unit="deg"),
    ]
    head = 3 * math.cos(math.radians(2)) * math.cos(math.radians(1))
    measured = Bench(install(tmp_path, sensors)).run(3, judge=False, D=1.025 * head, H=2, P=-1)["measured"]
    assert (measured["heel"], measured["trim"]) == approx((2, -1), abs=1e-3)
    assert measured["drafts"]["stern"] == approx(4 + 40 * math.tan(math.radians(1)), abs=2e-3)


def test_two_gauges_back_each_other_up_and_alarm_when_they_disagree(tmp_path):
    bench = Bench(install(tmp_path, [gauge(), gauge(name="LT2")]))
    assert bench.run(LT=2, LT2=None)["tanks"]["T"]["quality"] == "good"
    assert bench.run(4, LT2=3)["tanks"]["T"]["possible"] == approx((400, 600))
    assert "LT and LT2 disagree by 200 m³" in bench.text_of("disagree:T")


def test_a_gauge_at_its_zero_means_at_most_this_much(tmp_path):
    bench = Bench(install(tmp_path, GAUGES + DRAFTS))
    assert bench.run(judge=False, LT=0, LW=0, **drafts(4, 2))["tanks"]["T"]["possible"] == approx(
        (0, 63), abs=0.1
    )


def test_slosh_is_filtered_out(tmp_path):
    bench = Bench(install(tmp_path, [gauge(filter=15)]))
    bench.run(60, judge=False, LT=lambda time: 2 + 0.3 * math.sin(time))
    volumes = [bench.run(judge=False)["tanks"]["T"]["volume"] for _ in range(30)]
    assert volumes == approx([400] * 30, abs=2)
    assert "moving:T" not in bench.alarms


def test_a_wind_from_either_side_of_the_bow_averages_to_ahead(tmp_path):
    wind = [sensor("S", "wind-speed", unit="kn"), sensor("A", "wind-direction", unit="deg", filter=20)]
    status = Bench(install(tmp_path, wind)).run(60, judge=False, S=20, A=lambda time: 350 if time % 2 else 10)
    assert status["wind"]["toward"] == approx(180, abs=1)


@pytest.mark.parametrize(("filter", "fault"), [(15, "it changed impossibly fast"), (0, None)])
def test_an_impossible_jump_is_a_bad_reading_unless_the_filter_is_off(tmp_path, filter, fault):
    bench = Bench(install(tmp_path, [gauge(filter=filter)]))
    bench.run(5, judge=False, LT=1)
    assert bench.run(judge=False, LT=4.5)["sensors"]["LT"]["fault"] == fault


@pytest.mark.parametrize(("lively", "fault"), [(True, "it is frozen"), (False, None)])
def test_a_gauge_that_stops_moving_is_frozen_but_one_in_still_water_is_not(tmp_path, lively, fault):
    bench = Bench(install(tmp_path, [gauge(filter=15, frozen=30)]))
    bench.run(40, judge=False, LT=lambda time: 2 + 0.01 * math.sin(time) * lively)
    assert bench.run(35, judge=False, LT=2)["sensors"]["LT"]["fault"] == fault


def test_an_unread_tank_widens_at_its_fill_rate_and_one_never_read_could_hold_anything(tmp_path):
    tanks = [tank | {"fill_rate": 3600} for tank in BOX_FILE["compartment"]]
    bench = Bench(install(tmp_path, vessel={"compartment": tanks}))
    assert bench.run(judge=False, LT=2, LW=None)["tanks"]["WING"]["possible"] == approx((0, 1280))
    assert bench.run(99, judge=False, LT=None)["tanks"]["T"]["possible"] == approx((300, 500))
    assert bench.run(600, judge=False)["tanks"]["T"]["possible"] == approx((0, 1000))


def test_the_tank_to_sound_first_is_the_one_that_matters_and_sounding_it_restores_the_verdict(tmp_path):
    bench = Bench(install(tmp_path, vessel=TENDER))
    status = bench.run(3, LT=None, LW=None)
    assert (status["verdict"], status["sound_first"]) == ("unknown", "WING")
    with pytest.raises(Refusal, match="runs from 0 to 8"):
        bench.act("override", sensor="WING", value=9, reason="sounded")
    bench.act("override", sensor="WING", value=0.1, reason="sounded")
    assert bench.run(4)["verdict"] == "pass"
    assert bench.alarms["override:LW"] == ("caution", "acknowledged")
    bench.act("lift-override", sensor="LW")
    assert bench.run(4)["verdict"] == "unknown"
    assert "override:LW" not in bench.alarms


def test_a_load_cell_sets_its_load_and_a_dead_one_could_carry_anything(tmp_path):
    cell = sensor("hook", "load", load="crane", unit="t", range=[0, 900])
    crane = {"load": [{"name": "crane", "mass": 0, "at": [0, -45, 30]}]}
    bench = Bench(install(tmp_path, [cell], TENDER, crane))
    assert (bench.run(hook=20)["displacement"], bench.status["verdict"]) == (9860, "pass")
    assert (bench.run(hook=None)["displacement"], bench.status["reason"]) == (9860, "it depends on crane")


def test_a_door_that_is_open_or_unread_spreads_the_flooding(tmp_path):
    door = {"door": [{"name": "hatch", "between": ["T", "WING"]}]}
    bench = Bench(install(tmp_path, [switch("Z", "door", door="hatch")], door))

    def declared(**contact):
        return next(case["flood"] for case in bench.run(**contact)["damage"] if case["name"] == "wing")

    assert [declared(Z=0), declared(Z=None), declared(Z=1)] == [("WING",), ("T", "WING"), ("T", "WING")]
    assert bench.alarms["door:hatch"][0] == "caution"
    bench.run(121)
    assert bench.alarms["door-left-open:hatch"][0] == "warning"


def test_a_wet_bilge_alarms_and_with_no_drafts_its_space_could_hold_anything(tmp_path):
    bench = Bench(install(tmp_path, [switch("B", "bilge", compartment="WING")], TENDER))
    assert bench.run(B=0)["verdict"] == "pass"
    assert bench.run(7, B=1)["sound_first"] == "WING"
    assert bench.alarms["bilge:B"][0] == "alarm"


def moving(bench):
    return [id for id in bench.alarms if id.startswith("moving")]


def test_a_tank_that_runs_into_another_is_one_alarm_with_both_names_and_the_rate(tmp_path):
    bench = Bench(install(tmp_path, [gauge(), WING | {"measures": "volume", "unit": "m3"}]))
    bench.run(200, judge=False, LT=lambda time: 3 - time * 0.1 / 200, LW=lambda time: 100 + time * 0.1)
    assert moving(bench) == ["moving:WING"]
    assert bench.text_of("moving:WING").startswith("T runs into WING at 360 m³/h")


@pytest.mark.parametrize(
    ("excuse", "alarms"),
    [({}, True), ({"declared": 1}, False), ({"P": 1, "V": 1}, False), ({"P": 1}, True), ({"V": 1}, True)],
)
def test_a_declared_transfer_or_a_pump_with_its_valve_open_is_no_alarm(tmp_path, excuse, alarms):
    bench = Bench(install(tmp_path, [gauge(), switch("P", "pump"), switch("V", "valve", compartment="T")]))
    if "declared" in excuse:
        bench.act("transfer", to="T", minutes=5)
    bench.run(200, judge=False, LT=lambda time: 1 + time / 2000, P=excuse.get("P", 0), V=excuse.get("V", 0))
    bench.run(200, judge=False, LT=1.1, P=0)
    assert bool(moving(bench)) is alarms


def test_the_forecast_is_when_the_criterion_really_fails(tmp_path):
    bench = Bench(install(tmp_path, [WING], TENDER))
    bench.run(60, judge=False, LW=lambda time: 0.5 + time / 300)
    ahead = bench.calculate("look_ahead")["forecast"]
    assert ahead["minutes_to_failure"] < ahead["minutes_to_immersion"]
    assert ahead["opening"] == "vent"
    bench.run(round(60 * ahead["minutes_to_failure"]) - 20, judge=False)
    assert [bench.run()["verdict"], bench.run(40, judge=False) and bench.run()["verdict"]] == ["pass", "fail"]


def test_live_limits_are_withdrawn_when_the_condition_moves_on(tmp_path):
    bench = Bench(install(tmp_path, vessel=TENDER))
    bench.run(LT=1, LW=0)
    assert bench.calculate("find_limits")["limits"]["deck_load"] > 0
    assert bench.run(LT=2)["limits"] is None


def test_losing_a_sensor_never_clears_what_it_had_shown(tmp_path):
    second = WING | {"name": "LW2"}
    bench = Bench(install(tmp_path, [WING, second, gauge(), switch("B", "bilge", compartment="T")], TENDER))
    bench.run(100, judge=False, LW=0.1, LW2=7.5, B=1, LT=lambda time: 1 + time / 100)
    for id in (raised := ["disagree:WING", "bilge:B", "moving:T"]):
        bench.act("acknowledge", id=id)
    assert bench.run(6, LW2=None, B=None, LT=None)["verdict"] != "pass"
    assert {bench.alarms[id][1] for id in raised} == {"acknowledged"}


def test_a_sounding_ages_while_its_tank_is_pumped_and_a_dry_pipe_is_only_a_bound(tmp_path):
    tanks = [tank | {"fill_rate": 3600, "sounding_at": [-9, 0, 0]} for tank in BOX_FILE["compartment"]]
    bench = Bench(install(tmp_path, GAUGES + DRAFTS, {"compartment": tanks}))
    bench.run(judge=False, LT=None, LW=0, **drafts(4, 2))
    bench.act("override", sensor="T", value=0, reason="dry")
    assert bench.run(50, judge=False)["tanks"]["T"]["possible"] == approx((0, 63), abs=0.1)
    bench.act("transfer", to="T")
    assert bench.run(100, judge=False)["tanks"]["T"]["possible"] == approx((0, 163), abs=0.1)


def test_a_tank_that_fills_while_it_is_meant_to_drain_alarms(tmp_path):
    bench = Bench(install(tmp_path, [gauge()]))
    bench.act("transfer", **{"from": "T"})
    bench.run(100, judge=False, LT=lambda time: 1 + time / 500)
    assert moving(bench) == ["moving:T"]


def test_a_quiet_gauge_is_not_frozen_after_a_transfer(tmp_path):
    bench = Bench(install(tmp_path, [gauge(filter=15, frozen=30)]))
    bench.run(60, judge=False, LT=lambda time: 1 + time / 200)
    assert bench.run(40, judge=False, LT=1.3)["sensors"]["LT"]["quality"] == "good"


def test_the_old_verdict_does_not_stand_for_a_new_entry(tmp_path):
    bench = Bench(install(tmp_path))
    assert bench.run(LT=1, LW=0)["verdict"] == "pass"
    bench.act("enter", condition={"format": 1, "name": "Storm", "mode": "survival"})
    assert [bench.status["verdict"], bench.run()["verdict"]] == ["unknown", "pass"]
