import math
from dataclasses import replace
from itertools import takewhile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import keelwatch
from benchmarks.advice import seeded
from keelwatch import Contents, Lift, Weight
from stability.afloat import Afloat
from stability.ballasting.goal import Goal
from stability.ballasting.judge import Judge
from stability.ballasting.levelling import Aim, distribute
from stability.ballasting.plan import NoPlan
from stability.ballasting.plant import Plant
from stability.ballasting.route import Route
from stability.ballasting.target import without
from stability.condition import Unexplained
from tests.ballast_box import (
    CORNERS,
    DISPLACEMENT,
    DRAFT,
    HALF_FULL,
    TONNES_A_METRE,
    VESSEL,
    box,
    load,
    pump,
    tank,
)
from tests.support import EMPTY_CONDITION, SEA, SEMI, write
from tests.vessel_config.yard import box_booklet, vessel_with


def on_the_way(vessel, condition, plan, shares=(0.01, 0.3, 0.7, 0.99, 1)):
    """Each step, with conditions through it that are rebuilt from its moves alone."""
    for step in plan.steps:
        for share in shares:
            volumes = {m.tank: m.from_volume + share * (m.to_volume - m.from_volume) for m in step.moves}
            condition = replace(condition.with_volumes(vessel, volumes), mode=step.mode)
            yield step, condition


def moved(plan):
    return {move.tank for step in plan.steps for move in step.moves}


def lies_level(vessel, plan, draft, trim=0):
    end = keelwatch.evaluate(vessel, plan.condition)
    amidships = sum(end.drafts.values()) / len(end.drafts)
    return abs(amidships - draft) <= 0.05 and math.hypot(end.heel, end.trim - trim) <= 0.1


def test_a_list_is_taken_off_by_its_moment_over_the_longest_lever(tmp_path):
    vessel, start = box(tmp_path, load(200, y=-16))
    plan = keelwatch.advise(vessel, start)
    assert plan.reached and lies_level(vessel, plan, DRAFT + 200 / TONNES_A_METRE)
    assert plan.pumped == pytest.approx(200 * 16 / 16, rel=0.05)
    assert plan.minutes is None and [step.minutes for step in plan.steps] == [None] * len(plan.steps)
    assert len(moved(plan)) == 2  # two opposite corners could not do it without trimming her


def test_a_level_vessel_is_left_alone_and_the_same_start_gives_the_same_plan(tmp_path):
    plan = keelwatch.advise(*box(tmp_path))
    assert (plan.reached, plan.steps, plan.pumped) == (True, (), 0)
    listed = box(tmp_path, load(150, 9, -12))
    assert keelwatch.advise(*listed) == keelwatch.advise(*listed)


@pytest.mark.parametrize(
    ("pumps", "minutes"), [([pump()], 120), ([pump("P", ("FP", "AP")), pump("S", ("FS", "AS"))], 60)]
)
def test_ten_centimetres_of_draft_take_the_waterplane_over_the_pumps_rate(tmp_path, pumps, minutes):
    vessel, start = box(tmp_path, ballast={"pump": pumps})
    plan = keelwatch.advise(vessel, start, DRAFT + 0.1)
    assert (plan.pumped, plan.minutes) == pytest.approx(
        (246, minutes), rel=1e-3
    )  # a draft is found to 0.1 mm
    # The tanks are 80 m² in plan, and she is level at both ends.
    [step] = plan.steps
    assert [(m.from_reading, m.to_reading) for m in step.moves] == [pytest.approx((2, 3.5), rel=1e-3)] * 2


def test_a_valve_that_is_slower_than_its_pump_sets_the_time(tmp_path):
    spaces = [each | {"fill_rate": 30} for each in VESSEL["compartment"]]
    plan = keelwatch.advise(*box(tmp_path, ballast={"pump": [pump()]}, compartment=spaces), DRAFT + 0.1)
    assert plan.minutes == pytest.approx(60 * 120 / 30, rel=1e-3)


def test_a_trim_is_reached_at_the_draft_amidships(tmp_path):
    vessel, start = box(tmp_path)
    assert lies_level(vessel, keelwatch.advise(vessel, start, 4.3, trim=-0.5), 4.3, -0.5)


def test_water_goes_only_between_tanks_that_connect_and_a_transfer_counts_once(tmp_path):
    pumps = [pump("forward", ("FP", "FS"), sea=False, transfer=True), pump("aft", ("AP",))]
    vessel, start = box(tmp_path, load(200, y=-16), ballast={"pump": pumps})
    plan = keelwatch.advise(vessel, start)
    assert {(m.tank, m.other, m.pump) for m in plan.steps[0].moves} == {
        ("FP", "FS", "forward"),
        ("FS", "FP", "forward"),
    }
    assert plan.pumped == pytest.approx(200 * 16 / 32, rel=0.05)
    assert plan.left_out == {"AS": "no pump serves it"}


def test_liquids_of_two_densities_are_not_mixed(tmp_path):
    start = {"tanks": {"FP": {"percent": 50, "density": 1.6}, "FS": {"percent": 50}}}
    pumps = [pump(tanks=("FP", "FS"), sea=False, transfer=True)]
    plan = keelwatch.advise(*box(tmp_path, load(420, -25), start=start, ballast={"pump": pumps}))
    assert not plan.reached and not plan.steps


@pytest.mark.parametrize("why", ["the file", "the operator", "doubt"])
def test_a_tank_that_is_locked_or_unread_is_left_out(tmp_path, why):
    vessel, start = box(tmp_path, load(100, y=-16), ballast={"locked": ["FP"] * (why == "the file")})
    if why == "doubt":
        start = replace(start, tanks={**start.tanks, "FP": Contents(160, SEA, (60, 260))})
    plan = keelwatch.advise(vessel, start, locked=["FP"] * (why == "the operator"))
    assert plan.reached and moved(plan) == {"AP", "AS"} and list(plan.left_out) == ["FP"]


def test_no_pump_draws_at_a_trim_at_which_it_has_no_suction(tmp_path):
    start = {"tanks": {"FP": {"percent": 80}, "FS": {"percent": 80}}}
    vessel, start = box(tmp_path, start=start, ballast={"pump": [pump(suction_trim=[-0.2, 0.2])]})
    plan = keelwatch.advise(vessel, start)
    assert plan.start.trim > 0.9 and plan.reached and lies_level(vessel, plan, 4 + 512 / 2400)
    drawing = [
        it
        for step, it in on_the_way(vessel, start, plan)
        if any(m.to_volume < m.from_volume for m in step.moves)
    ]
    assert drawing and all(abs(Afloat(vessel, it).waterplane.trim) <= 0.2 for it in drawing)


def test_a_draft_too_shallow_for_the_ballast_aboard_names_the_load_that_must_come_down(tmp_path):
    vessel, start = box(tmp_path, load(1000))
    plan = keelwatch.advise(vessel, start, 4.2)
    assert (plan.reached, plan.steps, plan.condition) == (False, (), None)
    assert plan.shed == pytest.approx(9840 + 1000 - 4.2 * TONNES_A_METRE, abs=0.016 * TONNES_A_METRE)
    assert (
        f"{plan.shed:.0f} t of deck load must come down" in plan.reason and "nearest is 4.41 m" in plan.reason
    )
    assert keelwatch.advise(vessel, without(start, plan.shed), 4.2).reached


def test_a_short_margin_is_restored_by_moving_ballast_down(tmp_path):
    """KG is 6.000 m and 5.9 m is allowed. Each tonne comes down about 4 m, so 250 t would just do."""
    spaces = [
        tank("LOW", (-5, 5), (-5, 5), (0, 4)),
        tank("HIGH", (-5, 5), (-5, 5), (4, 8)),
        VESSEL["compartment"][-1],
    ]
    keys = {"compartment": spaces, "manual": {"allowable_kg": [[3, 5.9], [5, 5.9]]}}
    vessel, start = box(tmp_path, start={"tanks": {"HIGH": {"percent": 100}}}, **keys)
    plan = keelwatch.advise(vessel, start, 4 + 400 / 2400)
    assert (
        plan.start.verdict == "fail" and "fails from the start: short on manual-allowable-kg" in plan.notes[0]
    )
    assert keelwatch.evaluate(vessel, plan.condition).verdict == "pass"
    assert plan.condition.tanks["LOW"].volume == pytest.approx(
        400 - plan.condition.tanks["HIGH"].volume, abs=40
    )
    # Opening the two tanks frees their surfaces before any weight has come down.
    assert "manual-allowable-kg" in plan.steps[0].warning


def test_a_step_that_passes_at_both_ends_and_fails_between_is_not_offered(tmp_path):
    """Slack, the one tank raises G by 20 × 30³ / 12 / 9,900 = 4.5 m. Empty or full, it does not."""
    spaces = [tank("WIDE", (-10, 10), (-15, 15), (0, 1)), VESSEL["compartment"][-1]]
    keys = {"compartment": spaces, "manual": {"allowable_kg": [[3, 8], [5, 8]]}}
    vessel, start = box(tmp_path, start={}, **keys)
    assert {
        keelwatch.evaluate(vessel, it).verdict for it in (start, start.with_volumes(vessel, {"WIDE": 600}))
    } == {"pass"}
    plan = keelwatch.advise(vessel, start, 4.25)
    assert (plan.reached, plan.steps) == (False, ()) and "manual-allowable-kg" in plan.reason


def test_steps_are_cut_so_that_a_limit_on_list_holds_all_the_way(tmp_path):
    pumps = [pump(tanks=["FP"]) | {"rate": 400}, pump("slow", ["FS", "AP", "AS"])]
    vessel, start = box(tmp_path, manual={"max_list": 0.2}, ballast={"pump": pumps})
    plan = keelwatch.advise(vessel, start, DRAFT - 0.2)
    assert plan.reached
    assert all(abs(Afloat(vessel, it).waterplane.heel) <= 0.2 for _, it in on_the_way(vessel, start, plan))


def test_nothing_is_offered_where_a_criterion_cannot_be_judged(tmp_path):
    plan = keelwatch.advise(*box(tmp_path, load(100, y=-16), opening=[]))
    assert (plan.reached, plan.steps, plan.shed) == (False, (), None)
    assert plan.reason.startswith("No plan can be verified") and "[[opening]]" in plan.reason


def test_a_vessel_that_sinks_has_no_plan(tmp_path):
    assert keelwatch.advise(*box(tmp_path, load(10_000))).reason == "There is no plan: the vessel sinks."


def test_ballast_beforehand_halves_the_list_of_a_lift(tmp_path):
    vessel, start = box(tmp_path, load(200, y=16), load(200, y=-16, name="other"))
    plan = keelwatch.advise(vessel, start, lift=Lift("cargo", (0, -4, 9)))
    swing = math.degrees(200 * 20 / (Afloat(vessel, start).gm.transverse * (DISPLACEMENT + 400)))
    assert [bool(step.lift) for step in plan.steps].index(True) not in (0, len(plan.steps) - 1)
    assert max(step.inclination for step in plan.steps if step.lift) == pytest.approx(swing / 2, abs=0.05)
    assert lies_level(vessel, plan, DRAFT + 400 / TONNES_A_METRE)
    assert {each.name: each.at for each in plan.condition.loads}["cargo"] == (0, -4, 9)


def test_a_lift_is_checked_as_it_hangs_from_the_boom(tmp_path):
    """At the boom's head, 100 t raises G by 100 × 81 / 10,596 = 0.76 m."""
    vessel, start = box(tmp_path, load(100), manual={"allowable_kg": [[3, 6.3], [5, 6.3]]})
    assert keelwatch.advise(vessel, start, lift=Lift("cargo")).condition.loads == ()
    refused = keelwatch.advise(vessel, start, lift=Lift("cargo", via=((0, 0, 90),)))
    assert not refused.steps and "manual-allowable-kg" in refused.reason and refused.shed is None


def test_from_a_failing_start_a_lift_that_makes_it_worse_is_offered_only_to_land_the_load(tmp_path):
    vessel, start = box(tmp_path, load(200, z=30), manual={"allowable_kg": [[3, 6.15], [5, 6.15]]})
    boom = ((0, 0, 60),)
    moving = keelwatch.advise(vessel, start, lift=Lift("cargo", (0, 0, 9), via=boom))
    assert moving.start.verdict == "fail" and not moving.steps and "lift cannot be made" in moving.reason
    landing = keelwatch.advise(vessel, start, lift=Lift("cargo", via=boom))
    assert (
        landing.reached and "manual-allowable-kg" in next(step for step in landing.steps if step.lift).warning
    )


def test_ballast_goes_down_for_a_lift_that_needs_it_or_the_load_to_shed_is_named(tmp_path):
    """Hanging at z, the load puts KG at (9,840 × 6 + 410 × 6 + 100 z + 200 × 20) / 10,550.

    Ballast in LOW takes 410 × 4 from that, and the two tanks' free surfaces add up to 0.16 m on the way.
    """
    spaces = [
        tank("LOW", (-5, 5), (-5, 5), (0, 4)),
        tank("HIGH", (-5, 5), (-5, 5), (4, 8)),
        VESSEL["compartment"][-1],
    ]
    keys = {"compartment": spaces, "manual": {"allowable_kg": [[3, 6.5], [5, 6.5]]}}
    loads = load(100), load(200, z=20, name="other")
    vessel, start = box(tmp_path, *loads, start={"tanks": {"HIGH": {"percent": 100}}}, **keys)
    plan = keelwatch.advise(vessel, start, lift=Lift("cargo", (0, 0, 11), via=((0, 0, 40),)))
    assert plan.reached and moved(plan) == {"LOW", "HIGH"} and plan.steps[-1].lift  # 6.59 m becomes 6.43 m
    high = Lift("cargo", (0, 0, 11), via=((0, 0, 55),))
    refused = keelwatch.advise(vessel, start, lift=high)
    # It needs 785 t·m at 13.5 m a tonne, and then 0.06 m in hand.
    assert not refused.steps and refused.shed == pytest.approx((785 + 0.06 * 10450) / 13.5, abs=3)
    assert keelwatch.advise(vessel, start.with_forces({"other": 200 - refused.shed}), lift=high).reached


def test_after_flooding_she_is_brought_upright_with_the_sea_in_the_space(tmp_path):
    vessel, start = box(tmp_path)
    plan = keelwatch.advise(vessel, start, flooded=["VOID"])
    draft = DISPLACEMENT / SEA / (2400 - 0.95 * 32)
    assert plan.start.heel > 0.3 and lies_level(vessel, plan, draft)
    assert plan.condition.tanks["VOID"].volume == pytest.approx(0.95 * 32 * draft, rel=0.01)
    assert plan.pumped == pytest.approx(0.95 * 32 * draft * SEA * 18 / 16, rel=0.08)
    assert "FS" not in moved(keelwatch.advise(vessel, start, flooded=["FS"]))


def test_no_step_puts_an_opening_under_water_even_from_a_failing_start(tmp_path):
    """She lists to starboard. The port vent is dry now, and would be 0.1 m under with her upright."""
    vent = {"name": "low vent", "at": [0, 20, 4.41], "closure": "none"}
    vessel, start = box(tmp_path, load(600, y=-16), opening=[vent])
    judge, plant = Judge(vessel, start, ()), Plant(vessel, start, Goal(), {})
    level = distribute(plant, judge, start, Aim(DISPLACEMENT + 600, trim=0))
    with pytest.raises(NoPlan, match="water would come in through low vent"):
        Route(plant, judge, start, start.mode).to(level, 0)


def test_the_mode_changes_where_its_own_curve_takes_over(tmp_path):
    curves = {"operating": [[4.25, 9], [5, 9]], "survival": [[3, 9], [4.3, 9]]}
    vessel, start = box(tmp_path, manual={"allowable_kg": curves, "drafts": {"survival": 4.1}})
    plan = keelwatch.advise(vessel, start, mode="survival")
    assert plan.steps[0].mode == "survival" and "Set the mode to survival before step 1." in plan.notes
    assert lies_level(vessel, plan, 4.1) and plan.condition.mode == "survival"


def test_unexplained_weight_is_levelled_too(tmp_path):
    vessel, start = box(tmp_path)
    plan = keelwatch.advise(vessel, replace(start, unexplained=Unexplained(100, (0, -1600), 9, (0, 0))))
    truth = start.with_volumes(vessel, {name: held.volume for name, held in plan.condition.tanks.items()})
    assert (
        Afloat(vessel, truth.plus(Weight("found", 100, (0, -16, 9)))).waterplane.inclination
        < 0.1
        < plan.start.heel
    )


def test_in_loll_g_is_lowered_with_no_heeling_moment_and_the_overload_is_named(semi):
    start = keelwatch.load_condition(SEMI / "loll.toml", semi)
    plan, first = keelwatch.advise(semi, start), Afloat(semi, start)
    assert not plan.reached and 7500 - 5500 <= plan.shed < 2500  # the manual allows 5,500 t
    assert keelwatch.advise(semi, without(start, plan.shed)).reached
    afloats = [first, *(Afloat(semi, it) for _, it in on_the_way(semi, start, plan))]
    heights = [afloat.cog[2] for afloat in afloats]
    assert heights == sorted(heights, reverse=True) and first.loll and not afloats[-1].loll
    assert all(math.hypot(*afloat.cog[:2]) < 0.002 for afloat in afloats)
    assert plan.steps[0].warning


def test_a_slight_loll_with_a_list_is_ended_before_the_list_is_touched():
    installation, _ = seeded(110)
    vessel, [deck], low = (
        installation.vessel,
        installation.start.loads,
        Afloat(installation.vessel, installation.start),
    )
    height = deck.at[2] + (low.gm.least + 0.03) * low.displacement / deck.mass
    start = replace(installation.start, loads=(replace(deck, at=(*deck.at[:2], height)),))
    plan, first = keelwatch.advise(vessel, start), Afloat(vessel, start)
    assert first.loll and abs(first.waterplane.heel) > 4 and plan.reached
    moment = first.displacement * np.array(first.cog[:2])
    afloats = (Afloat(vessel, it) for _, it in on_the_way(vessel, start, plan))
    lolling = list(takewhile(lambda afloat: afloat.loll, afloats))
    assert lolling and all(
        it.displacement * np.array(it.cog[:2]) == pytest.approx(moment, abs=100) for it in lolling
    )


def test_a_vessel_known_only_by_her_booklet_is_levelled_or_clearly_refused(tmp_path):
    files, keys = box_booklet()
    spaces = VESSEL["compartment"][:4]
    vessel = vessel_with(tmp_path, files, **keys, type="deck-barge", compartment=spaces, damage=[])
    start = keelwatch.load_condition(
        write(tmp_path / "c.toml", EMPTY_CONDITION, **HALF_FULL, load=[load(100, y=-16)]), vessel
    )
    plan = keelwatch.advise(vessel, start)
    assert not plan.steps and plan.reason.startswith("No plan can be verified"), plan
    assert "hull's shape" in keelwatch.advise(vessel, start, flooded=["FP"]).reason


@pytest.fixture(scope="module")
def two_pumps(tmp_path_factory):
    pumps = [pump("P", ("FP", "AP"), transfer=True), pump("S", ("FS", "AS"), suction_trim=[-0.5, 0.5])]
    return box(
        tmp_path_factory.mktemp("box"), ballast={"pump": pumps}, manual={"max_list": 1, "max_draft": 4.6}
    )


@settings(max_examples=4)
@given(
    st.lists(st.floats(60, 260), min_size=4, max_size=4),
    st.floats(-10, 10),
    st.floats(-10, 10),
    st.floats(4.2, 4.4),
)
def test_from_any_passing_start_a_plan_passes_all_the_way_and_ends_on_the_mark(
    two_pumps, volumes, x, y, draft
):
    vessel, start = two_pumps
    start = start.with_volumes(vessel, dict(zip(CORNERS, volumes, strict=True))).plus(
        Weight("w", 80, (x, y, 9))
    )
    plan = keelwatch.advise(vessel, start, draft)
    assert plan.reached and lies_level(vessel, plan, draft)
    if plan.start.verdict == "pass":
        assert all(
            keelwatch.evaluate(vessel, it).verdict == "pass"
            for _, it in on_the_way(vessel, start, plan, (0.3, 1))
        )
