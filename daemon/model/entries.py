"""All that the operators have told the daemon. It is logged whole at each change, and outlives a restart."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from daemon.model.adopted import Adopted
from stability.condition import Condition
from stability.vessel import NOT_GIVEN, Vessel, Weight
from vessel_config.condition_file import condition_from, document_of


@dataclass(frozen=True)
class Override:
    """Stands in for a sensor until it is lifted."""

    by: str
    reason: str
    value: float | None  # a tank's sounding, or another sensor's own measure; None just sets it aside
    volume: float | None = None  # what that sounding meant at the heel and trim of the time
    most: float | None = None  # what a dry pipe could still have hidden then
    revision: int = 0  # of the entries, which tells one sounding from the next


@dataclass(frozen=True)
class Transfer:
    source: str | None  # None for the sea, or a boat
    destination: str | None
    by: str
    until: float  # monotonic seconds

    def __str__(self) -> str:
        return f"from {self.source or 'outside'} to {self.destination or 'outside'}"


@dataclass(frozen=True)
class Entries:
    condition: Condition
    overrides: Mapping[str, Override] = field(default_factory=dict)  # by sensor
    explained: tuple[Weight, ...] = ()  # weight that the drafts showed, and that someone has accounted for
    revision: int = 0
    plan: Adopted | None = None

    def document(self, vessel: Vessel) -> dict[str, Any]:
        return {
            "vessel": vessel.name,
            "revision": self.revision,
            "sway_as_given": True,
            "condition": document_of(self.condition),
            "overrides": {sensor: asdict(override) for sensor, override in self.overrides.items()},
            "explained": [asdict(weight) for weight in self.explained],
            "plan": asdict(self.plan) if self.plan else None,
        }

    @classmethod
    def of(cls, document: dict[str, Any], vessel: Vessel, source: str) -> "Entries":
        condition = condition_from(document["condition"], vessel, source)
        if (site := condition.site) and not site.sway and not document.get("sway_as_given"):
            condition = replace(condition, site=replace(site, sway=NOT_GIVEN))  # older logs wrote none as 0
        return cls(
            condition,
            {sensor: Override(**override) for sensor, override in document["overrides"].items()},
            tuple(Weight(**weight | {"at": tuple(weight["at"])}) for weight in document["explained"]),
            document["revision"],
            Adopted.of(document.get("plan"), vessel),
        )
