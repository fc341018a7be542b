"""The fast search over directions, held against trying every degree."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from keelwatch import Mode, Weight, load_condition
from stability.afloat import Afloat
from stability.rules import rules_for
from stability.solids import box
from stability.sweep import Scope, Search
from stability.vessel import Closure, Opening
from stability.wind import Sail
from tests.support import CASES


def lopsided(vessel, condition, random):
    low, high = vessel.envelope.low, vessel.envelope.high

    def somewhere(above):
        return (*random.uniform(0.75 * low[:2], 0.75 * high[:2]).tolist(), high[2] + random.uniform(*above))

    openings = [Opening(f"o{n}", somewhere((0, 4)), Closure.NONE) for n in range(4)]
    openings += [Opening(f"w{n}", somewhere((-0.3 * high[2], 0.5)), Closure.WEATHERTIGHT) for n in range(3)]
    x, y, z = somewhere((0, 10))
    sail = Sail(
        "house", box((x, x + random.uniform(3, 25)), (y, y + random.uniform(3, 25)), (z, z + 20)), "cluster"
    )
    cases = tuple(random.choice(vessel.damage_cases, 2, replace=False))
    tanks = random.choice([name for name, tank in vessel.compartments.items() if tank.is_tank], 2)
    volumes = {str(name): random.uniform(0.3, 0.7) * vessel.compartments[name].capacity for name in tanks}
    loaded = condition.with_volumes(vessel, volumes).plus(
        Weight("lift", random.uniform(0, 250), somewhere((2, 30)))
    )
    rig = replace(vessel, openings=tuple(openings), windage=(*vessel.windage, sail), damage_cases=cases)
    return rig, replace(loaded, mode=random.choice([Mode.OPERATING, Mode.SURVIVAL]))


def both_searches(vessel, condition):
    fast, every = Afloat(vessel, condition), Afloat(vessel, condition, scope=Scope(Search.EXHAUSTIVE))
    binding = [rule for rule in rules_for(vessel, condition) if not rule.advisory]
    binding = [
        rule for rule in binding if rule.id != "46cfr174.075"
    ]  # 174.065's search, over many more cases
    return [(found, rule.judge(every)) for rule in binding if (found := rule.judge(fast))]


@pytest.mark.parametrize("seed", range(12))
def test_the_fast_search_finds_what_every_degree_finds(semi, drilling, jackup, seed):
    start = (semi, drilling) if seed % 2 else (jackup, load_condition(CASES / "jackup/tow.toml", jackup))
    for fast, every in both_searches(*lopsided(*start, np.random.default_rng(seed))):
        assert fast.passed is every.passed
        assert fast.attained == approx(every.attained, abs=0.003), fast.id
