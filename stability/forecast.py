"""How long there is, if every tank and any unexplained weight keeps moving as it is."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from stability.afloat import Afloat
from stability.condition import Condition
from stability.criteria import Criterion, Finding, Rule, at_least, rule
from stability.curves import lowest
from stability.equilibrium import Lost, Unsolved
from stability.rules import rules_for
from stability.sweep import EVERYTHING, ROUGHLY, Scope
from stability.threshold import Limit, greatest, judged
from stability.vessel import Vessel, Weight

HORIZON = 360.0  # minutes


@dataclass(frozen=True)
class Forecast:
    """Minutes, or None if it does not happen within the horizon."""

    minutes_to_failure: float | None = None
    criterion: str | None = None
    minutes_to_immersion: float | None = None
    opening: str | None = None


@rule("opening", "An opening goes under in still water", "m")
def _openings_dry(afloat: Afloat) -> Finding | None:
    return at_least(lowest(afloat.openings, afloat.waterplane)[1], 0) if afloat.openings else None


def forecast(
    vessel: Vessel, condition: Condition, flows: Mapping[str, float], growth: tuple[Weight, ...]
) -> Forecast:
    """`flows` are m³ a minute, and `growth` is the weight that each minute adds."""

    def after(minutes: float) -> Condition:
        volumes = {
            name: min(
                max(condition.contents(vessel, name).volume + minutes * flow, 0),
                vessel.compartments[name].capacity,
            )
            for name, flow in flows.items()
        }
        return condition.with_volumes(vessel, volumes).plus(
            *(Weight(w.name, w.mass * minutes, w.at, w.group) for w in growth)
        )

    rules = [each for each in rules_for(vessel, condition) if not each.advisory]
    failure = _first(vessel, after, rules, ROUGHLY, 0.0)
    if failure.criterion:
        failure = _first(vessel, after, rules, EVERYTHING, failure.value or 0.0)
    immersion = (
        Limit(None, None) if condition.elevated else _first(vessel, after, [_openings_dry], ROUGHLY, 0.0)
    )
    opening = _lowest_opening(Afloat(vessel, after(immersion.value or 0.0))) if immersion.criterion else None
    return Forecast(_minutes(failure), failure.criterion, _minutes(immersion), opening)


def _first(
    vessel: Vessel, after: Callable[[float], Condition], rules: list[Rule], scope: Scope, start: float
) -> Limit:
    def trial(minutes: float) -> list[Criterion]:
        criteria = judged(Afloat(vessel, after(minutes), scope=scope), rules)
        return [criterion for criterion in criteria if criterion.passed is not None]

    return greatest(trial, (0.0, HORIZON), start, max(start / 20, 2.0), max(start / 50, 0.1))


def _minutes(limit: Limit) -> float | None:
    return (limit.value or 0.0) if limit.criterion else None


def _lowest_opening(afloat: Afloat) -> str | None:
    try:
        return lowest(afloat.openings, afloat.waterplane)[0].name
    except (Lost, Unsolved):
        return None
