"""The room that is left: how far KG, the deck load and the wind can each go before a criterion fails.

Each is a search with the same rules that give the verdict, and returns a value that it saw pass.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stability.afloat import Afloat
from stability.condition import NOT_DECK_LOAD, Condition
from stability.criteria import Criterion, Rule
from stability.hydrostatics import hydrostatics
from stability.kernel.frame import Vector
from stability.rules import governing_rule_set, operating_manual, rules_for
from stability.rules.rule_set import ShipRuleSet
from stability.sides import SIDES
from stability.sweep import EVERYTHING, ROUGHLY, Scope, Sweep, on_all_cores
from stability.threshold import Limit, Trial, greatest, judged
from stability.vessel import Vessel, Weight

MOST_KNOTS = 300.0
WIND_GRID = 15  # degrees


@dataclass(frozen=True)
class WindLimit:
    toward: int
    knots: float | None


@dataclass(frozen=True)
class Limits:
    """For the best estimate of the condition. What does not apply, or cannot be found, is None."""

    kg: float  # as it is now, with no free-surface correction
    allowable_kg: float | None  # on the same footing: with the slack tanks as they are
    allowable_kg_by: str | None
    deck_load: float | None  # tonnes that can still be added with no ballast moved; negative to be landed
    deck_load_at: Vector
    deck_load_by: str | None
    limiting_wind: float | None  # knots, in the worst direction
    limiting_wind_toward: int | None
    wind: tuple[WindLimit, ...]


@dataclass(frozen=True)
class AllowableKg:
    draft: float
    displacement: float
    allowable_kg: float | None  # corrected for free surface
    criterion: str | None


def limits(vessel: Vessel, condition: Condition, deck_load_at: Vector | None = None) -> Limits:
    rules = [rule for rule in rules_for(vessel, condition) if not rule.advisory]
    kg = Afloat(vessel, condition).cog[2]
    allowable = Limit(None, None) if condition.elevated else _allowable_kg(vessel, condition, rules)
    at = deck_load_at or _deck_centre(vessel, condition)
    load = Limit(None, None)
    # On the bottom weight only helps 174.050, and what the legs can bear is for the manual to say.
    if not condition.elevated or condition.mode in vessel.manual.variable_deck_load:
        most = vessel.envelope.volume * vessel.water_density
        span = (-condition.deck_load, most)
        load = _most(
            vessel, rules, lambda mass: condition.plus(Weight("more", mass, at)), span, 0.0, most / 400, 1.0
        )
    winds = _winds(vessel, condition, [rule for rule in rules if rule.in_wind])
    worst = min(winds, key=lambda wind: round(wind.knots or 0, 6), default=None)
    on_grid = tuple(wind for wind in winds if wind.toward % WIND_GRID == 0 or wind is worst)
    knots, toward = (worst.knots, worst.toward) if worst else (None, None)
    return Limits(kg, *allowable, load.value, at, load.criterion, knots, toward, on_grid)


def allowable_kg_curve(
    vessel: Vessel, condition: Condition, drafts: Sequence[float]
) -> Iterator[AllowableKg]:
    """Level at each draft, in the condition's mode with its legs and its cargo's windage, and no liquids."""
    own_limits = {rule.id for rule in operating_manual.AFLOAT}
    rules = [rule for rule in rules_for(vessel, condition) if not rule.advisory and rule.id not in own_limits]
    sized = tuple(replace(load, free_surface_moment=None) for load in condition.loads if load.size)
    bare = replace(condition, tanks={}, loads=sized, lines=(), flooded=frozenset())
    light = Afloat(vessel, bare)
    for draft in drafts:
        level = hydrostatics(vessel, draft, condition.positions)
        mass = level.volume * light.water_density
        above_b = (*level.cob[:2], draft)
        solid = bare.plus(_bookkeeping(-light.displacement, light.cog), _bookkeeping(mass, above_b))
        start = level.cob[2] + min(level.bm.transverse, level.bm.longitudinal) * 0.8
        yield AllowableKg(draft, mass, *_allowable_kg(vessel, solid, rules, start))


def _bookkeeping(mass: float, at: Vector) -> Weight:
    return Weight("to move G", mass, at, NOT_DECK_LOAD[0])


def _allowable_kg(
    vessel: Vessel, condition: Condition, rules: list[Rule], start: float | None = None
) -> Limit:
    now = Afloat(vessel, condition)
    x, y, present = now.cog

    def with_kg(kg: float) -> Condition:
        return condition.plus(
            _bookkeeping(-now.displacement, now.cog), _bookkeeping(now.displacement, (x, y, kg))
        )

    span = float(vessel.envelope.low[2]), 2000.0
    return _most(vessel, rules, with_kg, span, present if start is None else max(start, span[0]), 0.5, 0.005)


def _deck_centre(vessel: Vessel, condition: Condition) -> Vector:
    """Where the deck load is now, or with none, on top of the hull above G."""
    loads = [load for load in condition.loads if load.group == "deck" and load.mass > 0]
    if not loads:
        return (*Afloat(vessel, condition).cog[:2], float(vessel.envelope.high[2]))
    centres = [load.at + vessel.shift(load.on, condition.positions) for load in loads]
    x, y, z = np.average(centres, axis=0, weights=[load.mass for load in loads]).tolist()
    return x, y, z


def _winds(vessel: Vessel, condition: Condition, rules: list[Rule]) -> list[WindLimit]:
    if not (rules and (rule_set := governing_rule_set(vessel))):
        return []
    start = rule_set.knots(Afloat(vessel, condition))

    def limit(toward: int) -> WindLimit:
        def trial(knots: float) -> list[Criterion]:
            return judged(Afloat(vessel, condition, scope=Scope(toward=toward, knots=knots)), rules)

        return WindLimit(toward, greatest(trial, (1.0, MOST_KNOTS), start, 20.0, 0.1).value)

    if isinstance(rule_set, ShipRuleSet):
        return on_all_cores(limit, SIDES)
    sweep = Sweep(lambda directions: on_all_cores(limit, directions), WIND_GRID, EVERYTHING)
    sweep.refine(lambda wind: wind.knots or 0.0, 0.2)
    return [sweep.results[toward] for toward in sorted(sweep.results)]


def _most(
    vessel: Vessel,
    rules: list[Rule],
    changed: Callable[[float], Condition],
    span: tuple[float, float],
    start: float,
    step: float,
    tolerance: float,
) -> Limit:
    """A few directions find the neighbourhood cheaply; every direction then finds the limit."""

    def trial(scope: Scope) -> Trial:
        return lambda value: judged(Afloat(vessel, changed(value), scope=scope), rules)

    if not rules:
        return Limit(None, None)
    rough = greatest(trial(ROUGHLY), span, start, step, 4 * tolerance)
    return (
        rough if rough.value is None else greatest(trial(EVERYTHING), span, rough.value, step / 4, tolerance)
    )
