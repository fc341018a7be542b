"""The long calculations, in lanes of their own so that a slow one never holds up an alarm.

Each lane offers `Work`, or None if it has nothing to do. Work holds only frozen values and runs on
another thread. It returns the step that takes its answer in, which runs back on the loop.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from daemon.model.state import State
from stability.afloat import Afloat
from stability.assessment import Assessment, allow_for_doubt, estimate
from stability.condition import Condition
from stability.forecast import Forecast, forecast
from stability.limits import Limits, limits
from stability.sweep import one_core
from stability.vessel import Vessel, Weight

FORECAST_EVERY, LIMITS_EVERY = 10.0, 20.0  # seconds
SAME_ROOM = 0.001  # of displacement: limits still stand if no more than this has moved
PENDING = "its doubts are still being weighed"

Work = Callable[[], Callable[[], None]]


@dataclass(frozen=True)
class Result:
    state: State
    assessment: Assessment


class Calculations:
    def __init__(self, vessel: Vessel, announce: Callable[[Result], None]) -> None:
        self._vessel, self._announce = vessel, announce
        self.result: Result | None = None
        self.forecast: tuple[State, Forecast] | None = None
        self._limits: tuple[State, Limits] | None = None
        self._estimated: Result | None = None
        self._doubted: Result | None = None

    def estimate(self, state: State) -> Work | None:
        if self.result and self.result.state.condition == state.condition:
            self._show(replace(self.result, state=state))
            return None
        if self._estimated and self._estimated.state.condition == state.condition:
            return None  # its doubts are still being weighed
        last = self._estimated

        def work() -> Callable[[], None]:
            same = last and _without_doubts(last.state.condition) == _without_doubts(state.condition)
            found = last.assessment if last and same else estimate(Afloat(self._vessel, state.condition))
            return lambda: self._take_estimate(Result(state, found))

        return work

    def _take_estimate(self, result: Result) -> None:
        if self._estimated is None or result.state.taken >= self._estimated.state.taken:
            self._estimated = result
            bad_news = _short(result.assessment) - (_short(self.result.assessment) if self.result else set())
            if not result.state.condition.in_doubt:
                self._show(result)
            elif any(not c.advisory for c in result.assessment.criteria if c.id in bad_news):
                # It does not wait for the doubts to be weighed, so whatever passed is not yet known to.
                criteria = tuple(
                    replace(c, passed=None, note=PENDING) if c.passed else c
                    for c in result.assessment.criteria
                )
                self._show(Result(result.state, replace(result.assessment, criteria=criteria)))

    def weigh_doubts(self, _state: State) -> Work | None:
        if (best := self._estimated) is None or best is self._doubted or not best.state.condition.in_doubt:
            return None

        def work() -> Callable[[], None]:
            with one_core():
                worst = allow_for_doubt(self._vessel, best.state.condition, best.assessment)

            def take() -> None:
                self._doubted = best
                same = self.result and self.result.state.condition == best.state.condition
                self._show(Result(self.result.state if self.result and same else best.state, worst))

            return take

        return work

    def _show(self, result: Result) -> None:
        if self.result is None or result.state.taken >= self.result.state.taken:
            self.result = result
            self._announce(result)

    def look_ahead(self, state: State) -> Work | None:
        flows = {name: 60 * movement.rate for name, movement in state.movements.items() if movement.rate}
        condition, growth = state.condition, tuple[Weight, ...]()
        if (found := state.reconciliation) and (found.has_changed or found.too_large):
            condition = condition.plus(*found.weight.at_height(found.weight.height))
            each_second = found.rate.at_height(found.rate.height) if found.rate else ()
            growth = tuple(replace(weight, mass=60 * weight.mass) for weight in each_second)
        if not (flows or growth):
            self.forecast = None
            return None
        if self.forecast and state.taken - self.forecast[0].taken < FORECAST_EVERY:
            return None

        def work() -> Callable[[], None]:
            with one_core():
                ahead = forecast(self._vessel, condition, flows, growth)
            return lambda: setattr(self, "forecast", (state, ahead))

        return work

    def find_limits(self, state: State) -> Work | None:
        moving = any(
            movement.rate for movement in state.movements.values()
        )  # they would be out of date at once
        if self.result is None or moving or self.limits(state):
            return None
        if (
            self._limits
            and self._limits[0].revision == state.revision
            and state.taken < self._limits[0].taken + LIMITS_EVERY
        ):
            return None

        def work() -> Callable[[], None]:
            condition = state.condition
            if unexplained := condition.unexplained:
                condition = condition.plus(*unexplained.at_height(Afloat(self._vessel, condition).cog[2]))
            with one_core():
                room = limits(self._vessel, condition)
            return lambda: setattr(self, "_limits", (state, room))

        return work

    def limits(self, state: State) -> tuple[State, Limits] | None:
        """Only while the condition is still the one that they were found for."""
        if self._limits is None:
            return None
        then, now = self._limits[0].condition, state.condition
        moved = sum(
            abs(then.contents(self._vessel, n).mass - now.contents(self._vessel, n).mass)
            for n in {*then.tanks, *now.tanks}
        )
        moved += abs(
            (then.unexplained.mass if then.unexplained else 0)
            - (now.unexplained.mass if now.unexplained else 0)
        )
        moved += sum(abs(a.mass - b.mass) for a, b in zip(then.loads, now.loads, strict=False))
        moved += sum(abs(a.tension - b.tension) for a, b in zip(then.lines, now.lines, strict=False))
        same = _arrangement(then) == _arrangement(now)
        return self._limits if same and moved < SAME_ROOM * self._vessel.lightship.mass else None


def _short(assessment: Assessment) -> set[str]:
    return {criterion.id for criterion in assessment.criteria if criterion.passed is False}


def _without_doubts(condition: Condition) -> Condition:
    tanks = {name: replace(tank, possible=None) for name, tank in condition.tanks.items()}
    return replace(condition, tanks=tanks, possible_loads={}, unexplained=None)


def _arrangement(condition: Condition) -> Condition:
    """All but the amounts."""
    names = [load.name for load in condition.loads] + [line.name for line in condition.lines]
    return replace(_without_doubts(condition).with_forces(dict.fromkeys(names, 0.0)), tanks={})
