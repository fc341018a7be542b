"""What the daemon knows and what it is alarming on. It has no clock or socket: time is passed in."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from daemon.alarms import causes
from daemon.alarms.panel import Alarm, Cause, Panel
from daemon.link.messages import Message
from daemon.signals import Signals
from daemon.state import State, rebuild
from daemon.status import alarm_document, condition_record, status_document
from stability.afloat import Afloat
from stability.assessment import Assessment, allow_for_doubt, estimate
from stability.condition import Condition
from stability.criteria import Verdict
from vessel_config.condition_file import document_of
from vessel_config.installation import Installation

OVERDUE = 10.0  # seconds after which a result no longer stands
RECORD_EVERY = 55.0  # seconds, so that no minute goes without a record
REAL_CHANGE = 0.05  # of a tank's capacity

Record = Callable[[str, str, dict[str, Any]], None]  # kind, text, data


@dataclass(frozen=True)
class Result:
    state: State
    assessment: Assessment


Calculation = Callable[[Callable[[Result], None]], None]


class Monitor:
    def __init__(self, installation: Installation, entered: Condition, record: Record, now: float) -> None:
        self.installation, self.entered, self._record = installation, entered, record
        self.signals = Signals(installation.instruments, now)
        self.panel = Panel(self._record_alarm)
        self.result: Result | None = None
        self.calculation_fault: str | None = None
        self.log_fault: str | None = None
        self._started = now
        self._recorded: Result | None = None

    def calculation(self, now: float) -> Calculation:
        """The work of one cycle. It holds only frozen values, so it can run on another thread."""
        installation, entered, readings, last = (
            self.installation,
            self.entered,
            self.signals.at(now),
            self.result,
        )

        def calculate(report: Callable[[Result], None]) -> None:
            vessel = installation.vessel
            state = rebuild(installation, entered, readings, last.state if last else None, now)
            if last and state.condition == last.state.condition:
                report(Result(state, last.assessment))
                return
            best = estimate(Afloat(vessel, state.condition))
            if best.verdict is Verdict.FAIL and not (last and last.assessment.verdict is Verdict.FAIL):
                report(Result(state, best))  # bad news does not wait for the search of what is in doubt
            report(Result(state, allow_for_doubt(vessel, state.condition, best)))

        return calculate

    def accept(self, result: Result, now: float) -> None:
        if self.result and result.state.taken < self.result.state.taken:
            return  # from a calculation that was given up on
        self.result, self.calculation_fault = result, None
        if self._worth_recording(result):
            self._recorded = result
            self._record("condition", *condition_record(self.installation, result.state, result.assessment))
        self.watch(now)

    def _worth_recording(self, result: Result) -> bool:
        if (last := self._recorded) is None or result.state.taken - last.state.taken >= RECORD_EVERY:
            return True
        vessel, before, after = self.installation.vessel, last.state.condition, result.state.condition
        return (
            [c.passed for c in result.assessment.criteria] != [c.passed for c in last.assessment.criteria]
            or result.assessment.verdict is not last.assessment.verdict
            or replace(after, tanks={}) != replace(before, tanks={})
            or any(
                abs(after.contents(vessel, name).mass - before.contents(vessel, name).mass)
                > REAL_CHANGE * tank.capacity
                for name, tank in vessel.compartments.items()
            )
        )

    def watch(self, now: float) -> None:
        self.panel.update(self._causes(now), now)

    def _causes(self, now: float) -> Iterator[Cause]:
        if self.result:
            yield from causes.of_stability(self.result.assessment)
        if self.result or now - self._started > OVERDUE:
            yield from causes.of_instruments(self.installation.instruments, self.signals.at(now))
        if why := self._overdue(now):
            yield causes.overdue(why)
        if self.log_fault:
            yield causes.log_not_recording(self.log_fault)

    def _overdue(self, now: float) -> str | None:
        age = now - (self.result.state.taken if self.result else self._started)
        return self.calculation_fault or (
            f"there has been no result for {age:.0f} s" if age > OVERDUE else None
        )

    def status(self, now: float) -> Message:
        state, assessment = (self.result.state, self.result.assessment) if self.result else (None, None)
        if assessment is None:
            why = self._overdue(now) or "the first calculation is not done yet"
            name, entered = self.installation.vessel.name, self.entered
            assessment = Assessment(name, entered.name, entered.mode, Verdict.UNKNOWN, why, None)
        elif why_not := self._overdue(now):
            withdrawn = tuple(replace(criterion, passed=None) for criterion in assessment.criteria)
            assessment = replace(assessment, verdict=Verdict.UNKNOWN, reason=why_not, criteria=withdrawn)
        return status_document(
            self.installation, state, assessment, self.signals.at(now), self.panel.alarms, now
        )

    def acknowledge(self, id: str, by: str) -> None:
        alarm = self.panel.acknowledge(id)
        self._record(
            "action", f"{by} acknowledged: {alarm.text}", {"action": "acknowledge", "by": by, "alarm": id}
        )

    def enter(self, condition: Condition, by: str) -> None:
        self.entered = condition
        data = {"vessel": self.installation.vessel.name, "by": by, "condition": document_of(condition)}
        self._record("entry", f'{by} entered the condition "{condition.name}"', data)

    def _record_alarm(self, event: str, alarm: Alarm) -> None:
        text = f"{alarm.priority.capitalize()} {event}: {alarm.text}"
        self._record("alarm", text, {"event": event, **alarm_document(alarm, alarm.seen)})
