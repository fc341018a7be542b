"""What an operator can do about an alarm."""

from typing import Annotated

from pydantic import Field

from daemon.actions.action import Action
from daemon.alarms.panel import Shelf
from daemon.monitor import Monitor
from vessel_config.schema import Name, Number


class Acknowledge(Action):
    id: str

    def apply(self, monitor: Monitor, now: float) -> None:
        self.log(monitor, f"acknowledged: {monitor.panel.acknowledge(self.id).text}")


class Silence(Action):
    def apply(self, monitor: Monitor, now: float) -> None:
        monitor.panel.silence(now)
        self.log(monitor, "silenced the horn")


class Shelve(Action):
    id: str
    reason: Name
    minutes: Annotated[Number, Field(gt=0, le=720)]

    def apply(self, monitor: Monitor, now: float) -> None:
        alarm = monitor.panel.shelve(self.id, Shelf(self.by, self.reason, now + 60 * self.minutes))
        self.log(monitor, f"shelved for {self.minutes:g} min ({self.reason}): {alarm.text}")


class Unshelve(Action):
    id: str

    def apply(self, monitor: Monitor, now: float) -> None:
        self.log(monitor, f"took off the shelf: {monitor.panel.unshelve(self.id).text}")
