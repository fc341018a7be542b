"""Judges the conditions that a plan passes through, by the rules that give the verdict."""

import math
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from dataclasses import replace

from stability.afloat import Afloat
from stability.assessment import evaluate, verdict_of
from stability.ballasting import flooding
from stability.ballasting.plan import Standing
from stability.condition import Condition
from stability.criteria import Criterion
from stability.dimensions import midpoint
from stability.doubt import likeliest
from stability.equilibrium import Lost, Unsolved
from stability.rules import rules_for
from stability.rules.as_entered import FLOODED
from stability.rules.operating_manual import variable_deck_load
from stability.sweep import EVERYTHING, ROUGHLY, Scope
from stability.threshold import judged
from stability.vessel import Vessel
from stability.waterplane import Waterplane

NO_BAND = 0.1  # stands in for a warning band, where margins of different rules are compared


class Judge:
    def __init__(self, vessel: Vessel, condition: Condition, flooded: tuple[str, ...]) -> None:
        self.vessel, self.flooded = vessel, flooded
        # It is the real vessel that must come level, so unexplained weight counts: unless it is the flood.
        self.start = replace(condition, unexplained=None) if flooded else likeliest(vessel, condition)
        self._counted = self.start.loads[len(condition.loads) :]
        self._known: dict[Hashable, list[Criterion]] = {}

    def afloat(self, condition: Condition, scope: Scope = EVERYTHING) -> Afloat:
        return Afloat(self.vessel, condition, self.flooded, scope)

    def draft(self, sea: Waterplane) -> float:
        return sea.draft_at(*midpoint(self.vessel))

    def as_loaded(self, condition: Condition) -> Condition:
        return flooding.with_floodwater(self.afloat(condition)) if self.flooded else condition

    def roughly(self, condition: Condition) -> list[Criterion]:
        """In a few directions: enough to search by, and never to pass."""
        return self._once(condition, ROUGHLY, lambda: self._by_the_rules(condition, ROUGHLY))

    def fully(self, condition: Condition) -> list[Criterion]:
        """Every binding criterion in every direction, for the worst that could be aboard."""
        return self._once(condition, EVERYTHING, lambda: self._with_doubts(condition))

    def _with_doubts(self, condition: Condition) -> list[Criterion]:
        loaded = self.as_loaded(condition)
        if not loaded.in_doubt:
            return self._by_the_rules(condition, EVERYTHING)
        known = replace(loaded, loads=tuple(load for load in loaded.loads if load not in self._counted))
        binding = [criterion for criterion in evaluate(self.vessel, known).criteria if not criterion.advisory]
        return binding + self._as_flooded(condition, EVERYTHING)

    def _by_the_rules(self, condition: Condition, scope: Scope) -> list[Criterion]:
        rules = [rule for rule in rules_for(self.vessel, condition) if not rule.advisory]
        intact = Afloat(self.vessel, self.as_loaded(condition), scope=scope)
        return judged(intact, rules) + self._as_flooded(condition, scope)

    def _as_flooded(self, condition: Condition, scope: Scope) -> list[Criterion]:
        return judged(self.afloat(condition, scope), FLOODED) if self.flooded else []

    def _once(
        self, condition: Condition, scope: Scope, work: Callable[[], list[Criterion]]
    ) -> list[Criterion]:
        tanks = frozenset((name, round(tank.volume, 4)) for name, tank in condition.tanks.items())
        if (key := (scope, condition.mode, condition.loads, tanks)) not in self._known:
            self._known[key] = work()
        return self._known[key]

    def standing(self, condition: Condition) -> Standing:
        criteria = self.fully(condition)
        found = Standing(mode=condition.mode, verdict=verdict_of(criteria)[0])
        if least := min(criteria, key=room, default=None):
            found = replace(found, criterion=least.id, margin=least.margin, unit=least.unit)
        with suppress(Lost, Unsolved):
            sea = (afloat := self.afloat(condition)).waterplane
            found = replace(found, drafts=afloat.drafts, draft=self.draft(sea), heel=sea.heel, trim=sea.trim)
        return found


def band(criterion: Criterion) -> float:
    return criterion.band or NO_BAND


def room(criterion: Criterion) -> float:
    """Its margin in warning bands. One with no band, or that ballast cannot change, is simply met or not."""
    if criterion.passed and (not criterion.band or criterion.id == variable_deck_load.id):
        return math.inf
    return criterion.severity / band(criterion)


def passes(criteria: Iterable[Criterion]) -> bool:
    return all(criterion.passed for criterion in criteria)
