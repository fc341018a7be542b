"""What a ballast plan costs to make, and how near it comes to the least that could be pumped."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np
from scipy.optimize import linprog

import keelwatch
from benchmarks.measure import SMALL_RIGS, Figure
from keelwatch import Condition, Lift, Plan, Vessel, Weight
from stability.afloat import Afloat
from stability.sweep import one_core
from vessel_config.installation import Installation, load_installation

RIGS = ("semi", "small-jackup")


@cache
def example(name: str) -> Installation:
    return load_installation(SMALL_RIGS / name)


def seeded(seed: int) -> tuple[Installation, dict]:
    """A start and a goal: even seeds on the semi-submersible, and odd ones on the jack-up."""
    random, installation = np.random.default_rng(seed), example(RIGS[seed % 2])
    start, goals = (_jackup if seed % 2 else _semi)(installation, random)
    return replace(installation, start=start), goals[seed // 2 % len(goals)]


def _semi(installation: Installation, random: np.random.Generator) -> tuple[Condition, list[dict]]:
    vessel, draw = installation.vessel, random.uniform
    fills = {name: draw(0.3, 0.9) for name in ("FO4", "FO5")}
    fills |= dict.fromkeys(("WB3O", "WB6O"), draw(0.4, 0.95))
    volumes = {
        name: vessel.compartments[name].capacity * (share + draw(-0.04, 0.04))
        for tank, share in fills.items()
        for name in (tank + "P", tank + "S")
    }
    deck = Weight("deck load", draw(2400, 4400), (draw(-1, 1), draw(-1.2, 1.2), draw(42, 45)))
    start = replace(installation.start.with_volumes(vessel, volumes), loads=(deck,))
    boom = (draw(-10, 10), random.choice([-50.0, 50.0]), 62.0)
    lift = Lift("lift", (draw(-20, 20), draw(-20, 20), 43.0), draw(40, 130), (boom,))
    return start, [
        {},
        {"draft": draw(18, 22), "trim": draw(-1, 1)},
        {"mode": "survival"},
        {"lift": lift},
        {"mode": "operating"},
    ]


def _jackup(installation: Installation, random: np.random.Generator) -> tuple[Condition, list[dict]]:
    vessel, draw = installation.vessel, random.uniform
    volumes = {
        name: tank.capacity * (draw(0.03, 0.12) if tank.is_ballast else draw(0.3, 0.6))
        for name, tank in vessel.compartments.items()
        if tank.kind in ("fuel", "drill-water") or (tank.is_ballast and random.random() < 0.6)
    }
    deck = Weight("deck load", draw(800, 1700), (draw(-2, 5), draw(-3, 3), draw(10, 13)))
    start = replace(installation.start, tanks={}, loads=(deck,)).with_volumes(vessel, volumes)
    lift = Lift("lift", (draw(-10, 15), draw(-12, 12), 10.0), draw(30, 100), ((0.0, 42.0, 40.0),))
    deeper = Afloat(vessel, start).mean_draft + draw(0.05, 0.25)
    return start, [{}, {"draft": deeper}, {"lift": lift}, {"trim": -draw(0.2, 0.6)}]


def advice(installation: Installation, goal: dict) -> Plan:
    return keelwatch.advise(
        installation.vessel, installation.start, **goal, instruments=installation.instruments_path
    )


def least_pumping(vessel: Vessel, start: Condition, end: Condition) -> float:
    """Tonnes to give the same mass and horizontal moments, by a programme with no other limits."""
    columns, costs, bounds, circuits = [], [], [], []
    for number, pump in enumerate(vessel.ballast.pumps):
        for name in pump.tanks:
            tank, held = vessel.compartments[name], start.contents(vessel, name)
            for sign, most in ((1, tank.capacity * held.density - held.mass), (-1, held.mass)):
                for transfer in [False] * pump.sea + [True] * pump.transfer:
                    columns.append(sign * np.array([1, *tank.centre[:2]]))
                    circuits.append(sign * transfer * np.eye(len(vessel.ballast.pumps))[number])
                    costs.append(0.5 if transfer else 1.0)
                    bounds.append((0, max(most, 0)))
    before, after = (
        it.displacement * np.array([1, *it.cog[:2]]) for it in (Afloat(vessel, start), Afloat(vessel, end))
    )
    wanted = [*(after - before), *np.zeros(len(vessel.ballast.pumps))]
    return linprog(costs, A_eq=np.hstack([columns, circuits]).T, b_eq=wanted, bounds=bounds).fun


def cpu_seconds(work: Callable[[], object]) -> tuple[float, object]:
    started = time.process_time()
    with one_core():
        result = work()
    return time.process_time() - started, result


def figures() -> Iterator[Figure]:
    costs, excesses = [], []
    for name in RIGS:
        advice(example(name), {})
    for seed in range(20):
        installation, goal = seeded(seed)
        vessel, start = installation.vessel, installation.start
        assessment = min(cpu_seconds(partial(keelwatch.evaluate, vessel, start))[0] for _ in range(2))
        planning, plan = cpu_seconds(partial(advice, installation, goal))
        costs.append(planning / assessment)
        if plan.reached and plan.steps and "lift" not in goal:  # a lift is ballasted for twice
            excesses.append(100 * (plan.pumped / least_pumping(vessel, start, plan.condition) - 1))
    yield Figure("Ballast plan, 20 seeded: median cost", float(np.median(costs)), "assessments", at_most=20)
    yield Figure("  greatest cost", max(costs), "assessments", at_most=20)
    yield Figure(f"  most pumped over the linear bound, of {len(excesses)}", max(excesses), "%", at_most=10)
