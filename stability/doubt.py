"""The worst that could be aboard, when tanks or loads are in doubt or some weight is unexplained.

A tank harms stability by its weight, by the moment of that weight and by its free surface. So the
worst contents are often slack: all but empty, which frees the surface without lowering G.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from stability.afloat import Afloat
from stability.condition import Condition
from stability.criteria import Criterion, Rule
from stability.equilibrium import Lost, Unsolved
from stability.hydrostatics import centre_of_contents
from stability.kernel.frame import Vector
from stability.sweep import ROUGHLY, on_all_cores
from stability.vessel import Vessel, Weight

NEARLY_LEAST, NEARLY_MOST = 1e-4, 1 - 1e-4  # of the way from the least to the most
TRIED_EVERY_WAY = 3  # with more doubts than this, they are tried side against side
CULPRITS_TRIED = 5
SURPRISING = 0.005  # of the lightship: more unexplained weight than its own error would give
HIGH, LOW = "high", "low"

Shares = tuple[float | None, ...]  # one for each doubt; None leaves it at its best estimate


class Doubt(NamedTuple):
    name: str
    least: float
    most: float
    at: Vector
    is_tank: bool


class Possibility(NamedTuple):
    shares: Shares
    place: str | None  # of the unexplained weight: HIGH, LOW, a compartment, or None for nowhere


class Doubts:
    """Ranks the corners of what is possible by a few directions, and judges the worst by all."""

    def __init__(self, vessel: Vessel, condition: Condition, rules: Sequence[Rule]) -> None:
        self._vessel, self._condition, self._rules = vessel, condition, rules
        self._doubts = list(_doubts(vessel, condition))
        self._afloats: dict[Possibility, Afloat] = {}
        places: Sequence[str | None] = [None]
        if unexplained := condition.unexplained:
            places = [
                HIGH if unexplained.mass > 0 else LOW,
                *unexplained.suspects[: 2 * (unexplained.mass > 0)],
            ]
        self._likeliest = _to_judge(vessel, likeliest(vessel, condition)) if unexplained else None
        estimate = (None,) * len(self._doubts)
        tried = [Possibility(shares, places[0]) for shares in self._patterns()]
        tried += [Possibility(estimate, place) for place in places if place]
        if unexplained and abs(unexplained.mass) > SURPRISING * vessel.lightship.mass:
            # The drafts may be what is wrong, so they must not cancel a doubt.
            tried += [Possibility(shares, None) for shares in self._patterns()][: 2**TRIED_EVERY_WAY]
        self._ranking = self._roughly(list(dict.fromkeys(tried)))

    def worst(self, rule: Rule) -> Criterion | None:
        possibility = self._worst_for(rule)
        if possibility not in self._afloats:
            self._afloats[possibility] = _to_judge(self._vessel, self._as_if(possibility))
        return rule.judge(self._afloats[possibility])

    def with_unexplained(self, rule: Rule) -> Criterion | None:
        """The best estimate once unexplained weight is counted."""
        return rule.judge(self._likeliest) if self._likeliest else None

    def culprit(self, rule: Rule) -> str | None:
        """The doubt that would gain most by being settled; None for the unexplained weight."""
        worst = self._worst_for(rule)
        order = sorted(range(len(self._doubts)), key=lambda index: -self._moment(self._doubts[index]))
        settled: dict[Possibility, str | None] = {
            worst._replace(shares=(*worst.shares[:index], None, *worst.shares[index + 1 :])): self._doubts[
                index
            ].name
            for index in order[:CULPRITS_TRIED]
        }
        if worst.place:
            settled[worst._replace(place=None)] = None
        ranking = self._roughly(list(settled))
        return settled[max(ranking, key=lambda possibility: ranking[possibility][rule.id])]

    def _worst_for(self, rule: Rule) -> Possibility:
        return min(self._ranking, key=lambda possibility: self._ranking[possibility][rule.id])

    def _roughly(self, possibilities: list[Possibility]) -> dict[Possibility, dict[str, float]]:
        def severities(possibility: Possibility) -> dict[str, float]:
            afloat = Afloat(self._vessel, self._as_if(possibility), scope=ROUGHLY)
            return {r.id: found.severity if (found := r.judge(afloat)) else 0.0 for r in self._rules}

        return dict(zip(possibilities, on_all_cores(severities, possibilities), strict=True))

    def _moment(self, doubt: Doubt) -> float:
        return (doubt.most - doubt.least) * math.dist(doubt.at, self._vessel.lightship.at)

    def _patterns(self) -> Iterator[Shares]:
        count = len(self._doubts)
        if count == 1:
            yield from ((share,) for share in (0.0, NEARLY_LEAST, 0.25, 0.5, 0.75, NEARLY_MOST, 1.0))
        elif 1 < count <= TRIED_EVERY_WAY:
            yield from product((NEARLY_LEAST, NEARLY_MOST), repeat=count)
            yield (0.5,) * count
        elif count:
            # The greatest moment about any axis comes from filling everything on one side of it.
            centres = np.array([doubt.at for doubt in self._doubts]) - self._vessel.lightship.at
            sides = [(math.cos(angle), math.sin(angle), 0.0) for angle in np.radians(range(0, 360, 45))]
            for heavy in (centres @ side > 0 for side in [*sides, (0, 0, 1)]):
                yield tuple(np.where(heavy, NEARLY_MOST, NEARLY_LEAST).tolist())
            yield from ((share,) * count for share in (NEARLY_LEAST, 0.5, NEARLY_MOST))

    def _as_if(self, possibility: Possibility) -> Condition:
        amounts: dict[bool, dict[str, float]] = {True: {}, False: {}}
        for doubt, share in zip(self._doubts, possibility.shares, strict=True):
            if share is not None:
                amounts[doubt.is_tank][doubt.name] = doubt.least + share * (doubt.most - doubt.least)
        condition = self._condition.with_volumes(self._vessel, amounts[True]).with_forces(amounts[False])
        return _placed(self._vessel, condition, possibility.place) if possibility.place else condition


def likeliest(vessel: Vessel, condition: Condition) -> Condition:
    """With any unexplained weight counted at the height of G, where it neither helps nor harms."""
    if condition.unexplained is None:
        return condition
    return condition.plus(*condition.unexplained.at_height(Afloat(vessel, condition).cog[2]))


def _to_judge(vessel: Vessel, condition: Condition) -> Afloat:
    """Loll already fails, and its curves fade so often that refining them would make the verdict late."""
    afloat = Afloat(vessel, condition)
    with suppress(Lost, Unsolved):
        if not condition.elevated and afloat.loll:
            return Afloat(vessel, condition, scope=ROUGHLY)
    return afloat


def _doubts(vessel: Vessel, condition: Condition) -> Iterator[Doubt]:
    for name, tank in sorted(condition.tanks.items()):
        if tank.possible:
            x, y, z = vessel.compartments[name].solid.centroid.tolist()
            yield Doubt(name, *tank.possible, (x, y, z), is_tank=True)
    places = {line.name: line.at for line in condition.lines} | {
        load.name: load.at for load in condition.loads
    }
    for name, possible in sorted(condition.possible_loads.items()):
        yield Doubt(name, *possible, places[name], is_tank=False)


def _placed(vessel: Vessel, condition: Condition, place: str) -> Condition:
    """Extra weight does most harm high up or as loose water. Missing weight does most at the keel."""
    if (unexplained := condition.unexplained) is None:
        return condition
    if place in (HIGH, LOW):
        tops = [
            float(sail.solid.high[2] + vessel.shift(sail.on, condition.positions)[2])
            for sail in (*vessel.hull, *vessel.windage)
        ]
        top = max([*tops, *(load.at[2] for load in condition.loads if load.mass > 0)])
        return condition.plus(*unexplained.at_height(top if place == HIGH else float(vessel.envelope.low[2])))
    space, before = vessel.compartments[place], condition.contents(vessel, place)
    volume = min(before.volume + unexplained.mass / before.density, NEARLY_MOST * space.capacity)
    x, y, z = centre_of_contents(vessel, place, volume).tolist()
    # The water is in the space, and the mass and moment that were measured stay as they are.
    moved = Weight("now in the space", (before.volume - volume) * before.density, (x, y, z), "correction")
    return condition.with_volumes(vessel, {place: volume}).plus(moved, *unexplained.at_height(z))
