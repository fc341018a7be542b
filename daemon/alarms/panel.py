"""The life of an alarm, in the states of ISA-18.2 and with the priorities of IMO A.1021(26)."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from daemon.link.messages import Refusal

# In seconds:
ONE_MISS = 2.0  # a single lost poll is not yet a fault
OFF_DELAY = 3.0  # for which a cause must stay away, so that nothing chatters


class Priority(StrEnum):
    """From the most urgent."""

    ALARM = "alarm"
    WARNING = "warning"
    CAUTION = "caution"  # it makes no sound and needs no acknowledgement

    @property
    def rank(self) -> int:
        return list(Priority).index(self)


class AlarmState(StrEnum):
    UNACKNOWLEDGED = "unacknowledged"
    ACKNOWLEDGED = "acknowledged"
    RETURNED = "returned-unacknowledged"  # it cleared before anyone saw it
    NORMAL = "normal"


@dataclass(frozen=True)
class Cause:
    """Something that is wrong now."""

    id: str  # the same from one run to the next
    priority: Priority
    text: str
    delay: float = 0.0  # seconds for which it must last before it is raised
    vital: bool = False  # it is about stability or flooding
    raises: bool = True  # False within a deadband: enough to keep an alarm, but not to raise one


@dataclass(frozen=True)
class Alarm:
    id: str
    priority: Priority
    state: AlarmState
    text: str
    vital: bool
    raised: float
    seen: float  # when its cause was last there at this priority


Record = Callable[[str, Alarm], None]  # what happened, and the alarm afterwards


class Panel:
    def __init__(self, record: Record) -> None:
        self._record = record
        self._alarms: dict[str, Alarm] = {}
        self._pending: dict[str, float] = {}

    @property
    def alarms(self) -> list[Alarm]:
        """The most pressing first."""
        new = AlarmState.UNACKNOWLEDGED
        return sorted(
            self._alarms.values(),
            key=lambda a: (a.state is not new, a.state is AlarmState.RETURNED, a.priority.rank, -a.raised),
        )

    def update(self, causes: Iterable[Cause], now: float) -> None:
        present = {cause.id: cause for cause in causes if cause.raises or self._is_active(cause.id)}
        self._pending = {id: self._pending.get(id, now) for id in present}
        for cause in present.values():
            self._present(cause, now)
        for alarm in list(self._alarms.values()):
            if alarm.id not in present and self._is_active(alarm.id) and now - alarm.seen >= OFF_DELAY:
                unseen = alarm.state is AlarmState.UNACKNOWLEDGED
                self._change(
                    "cleared", replace(alarm, state=AlarmState.RETURNED if unseen else AlarmState.NORMAL)
                )

    def _is_active(self, id: str) -> bool:
        return id in self._alarms and self._alarms[id].state is not AlarmState.RETURNED

    def _present(self, cause: Cause, now: float) -> None:
        alarm = self._alarms.get(cause.id)
        if alarm is None or alarm.state is AlarmState.RETURNED or cause.priority.rank < alarm.priority.rank:
            if now - self._pending[cause.id] >= cause.delay:
                state = (
                    AlarmState.ACKNOWLEDGED
                    if cause.priority is Priority.CAUTION
                    else AlarmState.UNACKNOWLEDGED
                )
                self._change(
                    "raised", Alarm(cause.id, cause.priority, state, cause.text, cause.vital, now, now)
                )
        elif cause.priority is alarm.priority:
            self._alarms[cause.id] = replace(alarm, text=cause.text, seen=now)
        elif now - alarm.seen >= OFF_DELAY:
            self._change("eased", replace(alarm, priority=cause.priority, text=cause.text, seen=now))

    def acknowledge(self, id: str) -> Alarm:
        if (alarm := self._alarms.get(id)) is None:
            raise Refusal(f'there is no alarm "{id}"')
        returned = alarm.state is AlarmState.RETURNED
        self._keep(alarm := replace(alarm, state=AlarmState.NORMAL if returned else AlarmState.ACKNOWLEDGED))
        return alarm

    def _change(self, event: str, alarm: Alarm) -> None:
        self._keep(alarm)
        self._record(event, alarm)

    def _keep(self, alarm: Alarm) -> None:
        self._alarms[alarm.id] = alarm
        if alarm.state is AlarmState.NORMAL:
            del self._alarms[alarm.id]
