"""The keys that a file really gives, and what may be asked about each to tell whether it is used."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from stability.rules import rules_for, selected
from stability.vessel import Vessel, VesselType
from vessel_config.schema import Table

LISTS_OF_NAMES = ("open", "positions", "warning_band")  # each name in them is judged by itself


@dataclass(frozen=True)
class Given:
    """One key of a file, with its value."""

    vessel: Vessel
    file: Any  # the whole VesselFile or ConditionFile
    value: Any
    key: str = ""  # such as `opening.automatic`, or `positions.NAME` for a name in such a list
    table: Any = None  # that the key is in
    entry: str = ""  # such as `opening "vent"`, for a key of one entry among several
    within: str = ""  # the key from its entry down

    def is_a(self, *types: str) -> bool:
        return self.vessel.type in map(VesselType, types)

    @property
    def rig(self) -> bool:
        return self.vessel.type.is_rig

    @property
    def ship(self) -> bool:
        """Or a barge."""
        return not self.rig

    def held_to(self, *paragraphs: str) -> bool:
        """Whether the selected rules have a criterion whose id starts with any of these."""
        return any(id.startswith(paragraphs) for id in _criteria(self.vessel))

    @property
    def cfr_damage(self) -> bool:
        """Whether a selected rule of the CFR floods compartments. It then judges declared cases too."""
        return any(rules.extents for rules in selected(self.vessel))

    @property
    def any_damage(self) -> bool:
        return self.cfr_damage or self.held_to("imo-modu")

    def inside(self) -> Iterator["Given"]:
        """Yield the keys that are given one level down."""
        if isinstance(self.value, Table):
            yield from self._keys_of(self.value)
        elif self.key in LISTS_OF_NAMES:
            for name in self.value:
                yield replace(
                    self, value=name, key=f"{self.key}.NAME", entry=f'{self.key} "{name}"', within=""
                )
        elif isinstance(self.value, list | dict):
            for name, table in self._entries():
                entry = self if self.entry else replace(self, entry=f"{self.key} {name}", within="")
                yield from entry._keys_of(table)

    def _entries(self) -> Iterator[tuple[str, Table]]:
        named = self.value.items() if isinstance(self.value, dict) else enumerate(self.value, start=1)
        for label, table in named:
            if isinstance(table, Table):
                name = getattr(table, "name", None) or getattr(table, "case", label)
                yield (f'"{name}"' if isinstance(name, str) else f"number {name}"), table

    def _keys_of(self, table: Table) -> Iterator["Given"]:
        for name, field in type(table).model_fields.items():
            if name in table.model_fields_set:
                word = field.alias or name
                key, within = f"{self.key}.{word}".lstrip("."), f"{self.within}.{word}".lstrip(".")
                yield Given(self.vessel, self.file, getattr(table, name), key, table, self.entry, within)


@lru_cache(maxsize=8)
def _criteria(vessel: Vessel) -> frozenset[str]:
    return frozenset(rule.id for rule in rules_for(vessel))
