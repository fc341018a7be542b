"""What every action has in common."""

from daemon.monitor import Monitor
from vessel_config.schema import Name, Table


class Action(Table):
    request: str
    by: Name

    def apply(self, monitor: Monitor, now: float) -> None:
        raise NotImplementedError

    def log(self, monitor: Monitor, what: str) -> None:
        monitor.record("action", f"{self.by} {what}", self.model_dump(by_alias=True) | monitor.standing())
