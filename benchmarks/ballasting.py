"""The simulator carries out plans from seeded starts, and is judged on the way by `evaluate`."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

import keelwatch
from benchmarks.advice import advice, seeded
from benchmarks.measure import Figure
from keelwatch import Condition
from simulator.ballasting import carry_out
from simulator.rig import Rig
from stability.afloat import Afloat
from stability.criteria import Criterion
from stability.dimensions import midpoint
from stability.rules import rules_for
from stability.sweep import ROUGHLY
from stability.threshold import greatest, judged
from vessel_config.installation import Installation

LOOKS, JUDGED = 20, 3  # in each step: looks at the gauges, and how many of them are judged besides the last


def near_the_limit(seed: int) -> tuple[Installation, dict]:
    """With the deck load raised until G is from 0.25 m under its limit to 0.15 m over."""
    installation, goal = seeded(seed)
    vessel, start = installation.vessel, installation.start
    [deck], afloat = start.loads, Afloat(vessel, start)
    rules = [rule for rule in rules_for(vessel, start) if not rule.advisory]

    def raised(rise: float) -> Condition:
        at = (*deck.at[:2], deck.at[2] + rise * afloat.displacement / deck.mass)
        return replace(start, loads=(replace(deck, at=at),))

    def criteria(rise: float) -> list[Criterion]:
        return judged(Afloat(vessel, raised(rise), scope=ROUGHLY), rules)

    limit = greatest(criteria, (0, 100), 0, 2, 0.05).value or 0
    return replace(installation, start=raised(limit + np.random.default_rng(seed).uniform(-0.25, 0.15))), goal


def trial(seed: int, installation: Installation, goal: dict) -> Iterator[str]:
    """Yields what became of it."""
    vessel, rig, plan = installation.vessel, Rig(installation), advice(installation, goal)
    if not plan.reached:
        yield "refused, with a load to shed" if plan.shed else "refused"
        return

    def short(mode: keelwatch.Mode) -> dict[str, float]:
        criteria = keelwatch.evaluate(vessel, replace(rig.condition, mode=mode)).criteria
        return {c.id: c.severity for c in criteria if not (c.passed or c.advisory)}

    random, before = np.random.default_rng(seed), short(installation.start.mode)
    safe = not before
    yield "from a pass" if safe else "from a fail"
    for step in plan.steps:
        moments = random.choice(LOOKS - 1, JUDGED, replace=False)
        seen = [short(step.mode) for look, _ in enumerate(carry_out(rig, step, LOOKS)) if look in moments]
        seen.append(short(step.mode))
        yield from ["judged"] * len(seen)
        worse = any(margin < before.get(id, 0) - 1e-3 for each in seen for id, margin in each.items())
        if (safe and any(seen)) or (worse and not step.warning):
            yield "broke a criterion"
        before = seen[-1]
    sea = Afloat(vessel, rig.condition).waterplane
    asked = goal.get("draft") or vessel.manual.drafts.get(goal.get("mode")) or plan.end.draft
    errors = sea.draft_at(*midpoint(vessel)) - asked, sea.heel, sea.trim - goal.get("trim", 0)
    if np.all(np.abs(errors) <= (0.05, 0.1, 0.1)) and not short(plan.end.mode):
        yield "reached"


def figures() -> Iterator[Figure]:
    yield from _tally("100 starts", seeded, range(100))
    yield from _tally("16 starts near the limit", near_the_limit, range(100, 116))


def _tally(title: str, start: Callable[[int], tuple[Installation, dict]], seeds: range) -> Iterator[Figure]:
    count = Counter(outcome for seed in seeds for outcome in trial(seed, *start(seed)))
    offered, broke = count["from a pass"] + count["from a fail"], count["broke a criterion"]
    yield Figure(f"{title}: plans from a passing start", count["from a pass"], "")
    yield Figure("  plans from a failing start", count["from a fail"], "")
    yield Figure("  refused, with the load to shed", count["refused, with a load to shed"], "")
    yield Figure("  refused otherwise", count["refused"], "")
    yield Figure("  plans that reached the target", count["reached"], "", at_least=offered)
    yield Figure("  full assessments on the way", count["judged"], "")
    yield Figure("  steps that broke a criterion, or worsened one unflagged", broke, "", at_most=0)
