import math
from functools import partial

import pytest
from pytest import approx

from benchmarks import trials
from benchmarks.voyage import Voyage
from simulator import scenarios
from stability.vessel import Weight
from tests.daemon.bench import DRAFTS, TENDER, Bench, drafts, install, sensor


def floating_with(mass, y, z):
    """The box's drafts with a weight added amidships, by the wall-sided formula."""
    total = 9840 + mass
    draft = total / 1.025 / 2400
    bm = 40**2 / 12 / draft
    gm, slope = draft / 2 + bm - (9840 * 15 + mass * z) / total, 0.0
    for _ in range(50):
        slope = -mass * y / total / (gm + bm / 2 * slope**2)
    return drafts(draft, heel=math.degrees(math.atan(slope)))


def test_unexplained_weight_is_weighed_placed_and_alarmed_until_it_is_explained(tmp_path):
    bench = Bench(install(tmp_path, DRAFTS))
    assert bench.run(3, **drafts(4))["unexplained"]["mass"] == approx(0, abs=1e-6)
    found = bench.run(4, **floating_with(200, -16, 4))["unexplained"]
    assert (found["mass"], *found["at"]) == approx((200, 0, -16), abs=0.05)
    assert found["suspects"][0] == "WING"
    assert {"unexplained-weight", "unexplained-change"} <= bench.alarms.keys()
    bench.act("explain", reason="cement left aboard", height=4)
    status = bench.run(5)
    assert (status["displacement"], status["unexplained"]["mass"]) == approx((10040, 0), abs=0.01)
    assert status["heel"] == approx(status["measured"]["heel"], abs=1e-3)
    assert {state for id, (_, state) in bench.alarms.items()} == {"returned-unacknowledged"}


def test_unexplained_weight_counts_in_the_verdict_and_never_to_the_good(tmp_path):
    bench = Bench(install(tmp_path, DRAFTS, TENDER))
    margins = []
    for mass in (0, -500, 300):
        margins.append(
            next(c["margin"] for c in bench.run(**floating_with(mass, 0, 8))["criteria"] if "065" in c["id"])
        )
    assert margins[1] <= margins[0]
    assert margins[2] < margins[0] - 300 / 2460
    assert bench.run(**floating_with(2500, 0, 8))["verdict"] == "fail"


def test_heel_that_the_measured_wind_accounts_for_is_not_unexplained(tmp_path):
    mast = {
        "windage": [
            {"name": "wall", "wind": "deckhouse", "box": {"x": [-30, 30], "y": [-1, 1], "z": [8, 19]}}
        ]
    }
    wind = [sensor("S", "wind-speed", unit="kn"), sensor("A", "wind-direction", unit="deg")]
    moment = 0.0623e-3 * 36**2 * 60 * 15 * 9.5
    heeled = drafts(4, heel=math.degrees(moment / 9840 / (61 / 3)))
    bench = Bench(install(tmp_path, DRAFTS + wind, mast))
    assert bench.run(judge=False, S=0, A=270, **heeled)["unexplained"]["moment"] == approx(
        (0, -moment), abs=1
    )
    assert bench.run(judge=False, S=70)["unexplained"]["moment"] == approx((0, 0), abs=0.03 * moment)


@pytest.mark.parametrize("bad", ["FP", "FS", "AP", "AS"])
@pytest.mark.parametrize("error", [0.5, -0.3])
def test_one_bad_draft_of_four_is_singled_out(tmp_path, bad, error):
    bench = Bench(install(tmp_path, DRAFTS))
    status = bench.run(4, **drafts(4) | {bad: 4 + error})
    assert (status["measured"]["left_out"], status["unexplained"]["mass"]) == (bad, approx(0, abs=1e-6))
    assert list(bench.alarms) == [f"outlier:{bad}"]


@pytest.fixture(scope="module")
def example():
    return trials.example()


def test_no_false_alarm_in_waves(example):
    assert trials.false_alarms(example, seed=7, hours=0.5) == []


@pytest.mark.parametrize("seed", [100, 101, 102])
def test_flooding_is_found_early_and_its_column_is_named(example, seed):
    tonnes, degrees, named = trials.flood(example, seed)
    assert (0 < tonnes < 50, degrees < 1, named) == (True, True, True)


@pytest.mark.parametrize(
    ("scenario", "alarm"), [("deck-load", "unexplained-change"), ("drift", "outlier:DT-FP")]
)
def test_the_first_alarm_names_what_is_wrong(example, scenario, alarm):
    voyage = Voyage(example, scenarios.SCENARIOS[scenario], 3)
    any(voyage.alarms for _ in voyage.sail(2000, 10))
    assert voyage.alarms == [alarm]


def test_a_routine_transfer_raises_no_alarm_and_measures_the_true_gm(example):
    def transfer(rig, rise):
        rig.land(Weight("low", -1000, (0, 0, 0)))
        rig.land(Weight("high", 1000, (0, 0, 35.74 * rise)))  # the lightship's KG is not what we think

        def step(time, seconds):
            rig.pumping = 300 < time < 600
            for tank, sign in (("WB3OP", -1), ("WB3OS", 1)):
                rig.pour(tank, sign * 0.1 * seconds * rig.pumping)

        return scenarios.Scenario("transfer", step)

    voyage = Voyage(example, partial(transfer, rise=0.3), 5)
    list(voyage.sail(1100))
    estimate = voyage.monitor.state.gm_estimate
    assert voyage.alarms == []
    assert estimate.gm == approx(2.93 - 0.3, abs=estimate.error)
    assert estimate.error < estimate.calculated - estimate.gm + 0.05 < 0.5


def test_unexplained_weight_still_counts_when_the_drafts_are_lost(tmp_path):
    bench = Bench(install(tmp_path, DRAFTS, TENDER))
    assert bench.run(**floating_with(2500, 0, 8))["verdict"] == "fail"
    status = bench.run(5, **dict.fromkeys(drafts(4)))
    assert (status["verdict"], status["unexplained"]["mass"]) == ("fail", approx(2500))


def test_neither_an_unrelated_entry_nor_lost_drafts_clear_the_flooding_alarm(tmp_path):
    bench = Bench(install(tmp_path, DRAFTS))
    bench.run(3, **floating_with(-60, 0, 4))
    bench.run(4, **floating_with(40, 0, 4))
    bench.act("enter", condition={"format": 1, "name": "Renamed", "mode": "operating"})
    bench.run(5)
    bench.run(5, **dict.fromkeys(drafts(4)))
    assert bench.alarms["unexplained-change"] == ("alarm", "unacknowledged")
