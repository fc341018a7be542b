"""Changes to what is aboard."""

import json
from dataclasses import replace
from typing import Any, Literal

from pydantic import Field

from daemon.actions.action import Action
from daemon.actions.gauges import volume_at
from daemon.link.edits import edited
from daemon.link.messages import Refusal
from daemon.monitor import Monitor
from stability.afloat import Afloat
from stability.condition import Condition
from vessel_config.condition_file import TankEntry, condition_from, document_of, refuse_the_untrue
from vessel_config.errors import Faults
from vessel_config.schema import Length, Name, Table, validated


class Enter(Action):
    """A whole condition. The register of lightship alterations stays, unless it brings its own."""

    condition: dict[str, Any]
    source: str = "the condition"

    def apply(self, monitor: Monitor, now: float) -> None:
        condition = condition_from(self.condition, monitor.installation.vessel, self.source)
        if not any(load.group == "lightship" for load in condition.loads):
            condition = condition.plus(
                *(load for load in monitor.entries.condition.loads if load.group == "lightship")
            )
        _enter(monitor, condition, self.by, f'entered the condition "{condition.name}"')


class Change(Table):
    key: Literal[
        "name",
        "mode",
        "water_density",
        "icing",
        "open",
        "flooded",
        "site",
        "positions",
        "tanks",
        "load",
        "line",
    ]
    name: Name | None = None
    was: Any
    value: Any

    def __str__(self) -> str:
        what = f'{self.key} "{self.name}"' if self.name else self.key
        return (
            f"removed {what}"
            if self.value is None
            else f"set {what} to {json.dumps(self.value, ensure_ascii=False)}"
        )


class Edit(Action):
    changes: list[Change] = Field(min_length=1)

    def apply(self, monitor: Monitor, now: float) -> None:
        entered = json.loads(json.dumps(document_of(monitor.entries.condition)))  # as the console was sent it
        document = edited(entered, (self._sounded(monitor, change).model_dump() for change in self.changes))
        condition = condition_from(document, monitor.installation.vessel, "the entry")
        more = f" and {len(self.changes) - 3} more" * (len(self.changes) > 3)
        _enter(monitor, condition, self.by, "; ".join(map(str, self.changes[:3])) + more)

    def _sounded(self, monitor: Monitor, change: Change) -> Change:
        if (
            change.key != "tanks"
            or change.name not in monitor.installation.vessel.compartments
            or change.value is None
        ):
            return change
        entry = validated(TankEntry, change.value, Faults(str(change.name)))
        if not entry.sounding:  # a dry pipe is entered to mean an empty tank
            return change
        value = {"volume": volume_at(monitor, str(change.name), entry.sounding), "density": entry.density}
        return change.model_copy(update={"value": value})


class SavePlan(Action):
    condition: dict[str, Any]

    def apply(self, monitor: Monitor, now: float) -> None:
        plan = condition_from(self.condition, monitor.installation.vessel, "the plan")
        monitor.record(
            "plan", f'{self.by} saved the plan "{plan.name}"', {"by": self.by, "condition": document_of(plan)}
        )


class Explain(Action):
    """Takes the unexplained weight into the condition, at a stated height."""

    reason: Name
    height: Length | None = None

    def apply(self, monitor: Monitor, now: float) -> None:
        state, weight = monitor.state, monitor.model.unexplained
        if state is None or weight is None or state.revision != monitor.entries.revision:
            raise Refusal("there is no unexplained weight at present")
        keel = float(monitor.installation.vessel.envelope.low[2])
        if self.height is not None and self.height < keel:
            raise Refusal(f"a height of {self.height:g} m is below the keel")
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


def _enter(monitor: Monitor, condition: Condition, by: str, what: str) -> None:
    refuse_the_untrue(condition, monitor.entries.condition, monitor.installation.vessel, "the entry")
    aboard = [load.name for load in condition.loads] + [line.name for line in condition.lines]
    for cell in monitor.installation.instruments.measuring("load", "tension"):
        if aboard.count(name := str(cell.load or cell.line)) != 1:
            raise Refusal(f'there must be one load or line "{name}", because {cell.name} weighs it')
    monitor.enter(replace(monitor.entries, condition=condition), by, what)
