"""The greatest value of some quantity at which a set of criteria still passes."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from stability.afloat import Afloat
from stability.criteria import Criterion, Rule

Trial = Callable[[float], list[Criterion]]


class Limit(NamedTuple):
    value: float | None  # None if nothing in reach passes
    criterion: str | None  # the one that fails just beyond


def judged(afloat: Afloat, rules: Sequence[Rule]) -> list[Criterion]:
    return [criterion for rule in rules if (criterion := rule.judge(afloat))]


def greatest(trial: Trial, span: tuple[float, float], start: float, step: float, tolerance: float) -> Limit:
    """Stride from `start` until the verdict changes, then close in on the change from both sides."""
    ends: dict[bool, tuple[float, dict[str, Criterion]]] = {}  # the nearest that passed, and that did not

    def passes(value: float) -> bool:
        criteria = trial(value)
        passed = all(criterion.passed for criterion in criteria)
        ends[passed] = value, {criterion.id: criterion for criterion in criteria}
        return passed

    def governing() -> str:
        return next(id for id, criterion in ends[False][1].items() if not criterion.passed)

    value = start
    while True:
        passed = passes(value)
        if len(ends) == 2:
            break
        if value == span[passed]:
            return Limit(value, None) if passed else Limit(None, governing())
        value, step = min(max(value + (step if passed else -step), span[0]), span[1]), 2 * step
    for attempt in range(60):
        (low, good), (high, bad) = ends[True], ends[False]
        if high - low <= tolerance:
            break
        shares = [_share(good.get(id), criterion) for id, criterion in bad.items() if not criterion.passed]
        guess = low + (high - low) * (0.5 if attempt % 4 == 3 else min(shares))
        # Aim just to the side of the root whose end is farther away, so that both ends move.
        guess += 0.45 * math.copysign(tolerance, high + low - 2 * guess)
        passes(min(max(guess, low + tolerance / 4), high - tolerance / 4))
    return Limit(ends[True][0], governing())


def _share(good: Criterion | None, bad: Criterion) -> float:
    """How far from the passing end to the failing end a margin crosses zero."""
    if good is None or good.margin is None or bad.margin is None:
        return 0.5
    return good.margin / (good.margin - bad.margin)
