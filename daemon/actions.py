"""What an operator can do. Each action is validated, and logged with who did it."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from daemon.link.messages import Message, Refusal
from daemon.model.entries import Override, Transfer
from daemon.monitor import Monitor
from stability.afloat import Afloat
from stability.hydrostatics import volume_at_level
from stability.waterplane import LEVEL
from vessel_config.condition_file import condition_from
from vessel_config.errors import Faults, InputError, nearest
from vessel_config.instruments_schema import Sensor
from vessel_config.schema import Length, Name, Number, Table, validated


class Action(Table):
    request: str
    by: Name

    def apply(self, monitor: Monitor, now: float) -> None:
        raise NotImplementedError

    def log(self, monitor: Monitor, what: str) -> None:
        monitor.record("action", f"{self.by} {what}", self.model_dump(by_alias=True))


class Acknowledge(Action):
    id: str

    def apply(self, monitor: Monitor, now: float) -> None:
        self.log(monitor, f"acknowledged: {monitor.panel.acknowledge(self.id).text}")


class Enter(Action):
    condition: dict[str, Any]
    source: str = "the condition"

    def apply(self, monitor: Monitor, now: float) -> None:
        condition = condition_from(self.condition, monitor.installation.vessel, self.source)
        aboard = [load.name for load in condition.loads] + [line.name for line in condition.lines]
        for cell in monitor.installation.instruments.measuring("load", "tension"):
            if aboard.count(name := str(cell.load or cell.line)) != 1:
                raise Refusal(
                    f'{self.source}: it must have one load or line "{name}", which {cell.name} weighs.'
                )
        monitor.enter(
            replace(monitor.entries, condition=condition),
            self.by,
            f'entered the condition "{condition.name}"',
        )


class OverrideSensor(Action):
    sensor: Name
    reason: Name
    value: Number | None = None

    def apply(self, monitor: Monitor, now: float) -> None:
        sensor, vessel = _sensor(monitor, self.sensor), monitor.installation.vessel
        volume, how = None, "set it aside" if self.value is None else f"set it to {self.value:g}"
        if self.value is not None and sensor.gauges:
            tank = vessel.compartments[sensor.gauges]
            _within(
                self.value,
                0,
                float(tank.solid.high[2]) - tank.sounding_at[2],
                f"a sounding of {tank.name}, in metres,",
            )
            sea = monitor.state.sea if monitor.state else LEVEL
            volume = (
                volume_at_level(vessel, tank.name, tank.sounding_at, self.value, sea) if self.value else 0.0
            )
            how = f"sounded {tank.name} at {self.value:g} m ({volume:.1f} m³)"
        elif self.value is not None:
            if sensor.measures in ("draft", "heel", "trim"):
                raise Refusal(f"a fixed {sensor.measures} would go wrong as the vessel moves. Give no value")
            _within(self.value, *monitor.installation.span(sensor), f"the value of {sensor.name}")
        overrides = {
            **monitor.entries.overrides,
            sensor.name: Override(self.by, self.reason, self.value, volume),
        }
        monitor.enter(
            replace(monitor.entries, overrides=overrides),
            self.by,
            f"overrode {sensor.name} and {how}: {self.reason}",
        )


class LiftOverride(Action):
    sensor: Name

    def apply(self, monitor: Monitor, now: float) -> None:
        overrides, name = dict(monitor.entries.overrides), _sensor(monitor, self.sensor).name
        if overrides.pop(name, None) is None:
            raise Refusal(f"{name} is not overridden")
        monitor.enter(
            replace(monitor.entries, overrides=overrides), self.by, f"lifted the override of {name}"
        )


class DeclareTransfer(Action):
    source: Name | None = Field(None, alias="from")
    to: Name | None = None
    minutes: Annotated[Number, Field(ge=0, le=720)] = 60  # 0 ends one

    def apply(self, monitor: Monitor, now: float) -> None:
        faults = Faults("the transfer")
        for tank in filter(None, (self.source, self.to)):
            faults.known("", "compartment", tank, monitor.installation.vessel.compartments)
        if self.source == self.to:
            faults.error(
                "", "name the tank that it comes from, the tank that it goes to, or two different tanks"
            )
        faults.raise_any()
        transfer = Transfer(self.source, self.to, self.by, now + 60 * self.minutes)
        monitor.transfers = [t for t in monitor.transfers if str(t) != str(transfer)] + [transfer] * bool(
            self.minutes
        )
        self.log(
            monitor,
            f"declared a transfer {transfer} for {self.minutes:g} min"
            if self.minutes
            else f"ended the transfer {transfer}",
        )


class Explain(Action):
    """Takes the unexplained weight into the condition, at a stated height."""

    reason: Name
    height: Length | None = None

    def apply(self, monitor: Monitor, now: float) -> None:
        state, weight = monitor.state, monitor.model.unexplained
        if state is None or weight is None or state.revision != monitor.entries.revision:
            raise Refusal("there is no unexplained weight at present")
        monitor.model.unexplained = None
        height = (
            Afloat(monitor.installation.vessel, state.condition).cog[2]
            if self.height is None
            else self.height
        )
        explained = (
            *monitor.entries.explained,
            *(replace(w, name=self.reason) for w in weight.at_height(height)),
        )
        what = f"explained {weight.mass:+.1f} t at a height of {height:.1f} m: {self.reason}"
        monitor.enter(replace(monitor.entries, explained=explained), self.by, what)


class Unexplain(Action):
    def apply(self, monitor: Monitor, now: float) -> None:
        monitor.enter(replace(monitor.entries, explained=()), self.by, "withdrew every explanation of weight")


ACTIONS: dict[str, type[Action]] = {
    "acknowledge": Acknowledge,
    "enter": Enter,
    "override": OverrideSensor,
    "lift-override": LiftOverride,
    "transfer": DeclareTransfer,
    "explain": Explain,
    "unexplain": Unexplain,
}


def act(monitor: Monitor, message: Message, now: float) -> None:
    name = str(message.get("request"))[:80]
    if name not in ACTIONS:
        raise Refusal(f'there is no request "{name}"')
    try:
        validated(ACTIONS[name], message, Faults(f"the request to {name}")).apply(monitor, now)
    except InputError as error:
        raise Refusal(str(error)) from None


def _sensor(monitor: Monitor, name: str) -> Sensor:
    """By its own name, or by that of the tank that it gauges."""
    sensors = monitor.installation.instruments.sensor
    by_tank = sorted(
        (sensor for sensor in sensors if sensor.gauges == name),
        key=lambda s: s.name not in monitor.entries.overrides,
    )
    for sensor in [sensor for sensor in sensors if sensor.name == name] + by_tank:
        return sensor
    raise Refusal(
        f'there is no sensor or gauged tank "{name}".{nearest(name, (sensor.name for sensor in sensors))}'
    )


def _within(value: float, low: float, high: float, what: str) -> None:
    if not low <= value <= high:
        raise Refusal(f"{what} runs from {low:g} to {high:g}, not {value:g}")
