"""What a client may ask of the daemon."""

from typing import Any

from daemon.link.messages import Message, Refusal
from daemon.monitor import Monitor
from vessel_config.condition_file import condition_from
from vessel_config.errors import Faults, InputError
from vessel_config.schema import Name, Table, validated


class Action(Table):
    """A request that changes something, and so is logged with who made it."""

    request: str
    by: Name

    def apply(self, monitor: Monitor) -> None:
        raise NotImplementedError


class Acknowledge(Action):
    id: str

    def apply(self, monitor: Monitor) -> None:
        monitor.acknowledge(self.id, self.by)


class Enter(Action):
    condition: dict[str, Any]
    source: str = "the condition"

    def apply(self, monitor: Monitor) -> None:
        monitor.enter(condition_from(self.condition, monitor.installation.vessel, self.source), self.by)


ACTIONS: dict[str, type[Action]] = {"acknowledge": Acknowledge, "enter": Enter}


def act(monitor: Monitor, message: Message) -> None:
    name = str(message.get("request"))[:80]
    if name not in ACTIONS:
        raise Refusal(f'there is no request "{name}"')
    try:
        validated(ACTIONS[name], message, Faults(f"the request to {name}")).apply(monitor)
    except InputError as error:
        raise Refusal(str(error)) from None
