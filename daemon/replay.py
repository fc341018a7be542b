"""Recalculates logged conditions from the logged files, and says where the results differ."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from daemon.link.messages import Message
from daemon.logbook import reader
from daemon.logbook.chain import Record, digest
from daemon.logbook.database import LogError
from daemon.provenance import program
from daemon.recorder import Basis
from daemon.records import recorded_condition, result_document
from stability.afloat import Afloat
from stability.assessment import estimate, evaluate
from stability.damage.cases import CFR
from stability.vessel import Vessel
from vessel_config.errors import InputError
from vessel_config.files import serving
from vessel_config.vessel_file import load_vessel

ALIKE = 0.001  # in each figure's own unit, and a hundredth of that as a share of it
MOST_LISTED = 1000
# Wording can change between versions, and which of two equal directions or cases is named can be chance.
NOT_COMPARED = {"title", "note", "reason", "toward", "method", "case", "opening", "curve", "sound_first"}


@dataclass(frozen=True)
class Difference:
    record: int
    time: str
    quantity: str
    logged: Any
    recalculated: Any


@dataclass
class Replay:
    program: str = field(default_factory=program)
    logged_by: list[str] = field(default_factory=list)  # other programs
    replayed: int = 0
    skipped: int = 0  # they hold no result
    differing: int = 0
    differences: list[Difference] = field(default_factory=list)


def replay(state: Path, records: Iterable[Record]) -> Replay:
    found, calculator = Replay(), _Calculator(state)
    for record in records:
        if record.data.get("basis") not in (Basis.CALCULATED, Basis.PROVISIONAL):
            found.skipped += 1
            continue
        if (theirs := record.data["fingerprints"]["program"]) not in (found.program, *found.logged_by):
            found.logged_by.append(theirs)
        try:
            differences = list(_differences(record, calculator.result_of(record)))
        except (InputError, LogError) as why:
            differences = [("inputs", "", f"cannot be used: {why}")]
        found.replayed += 1
        found.differing += bool(differences)
        room = MOST_LISTED - len(found.differences)
        found.differences += [Difference(record.id, record.time, *each) for each in differences[:room]]
    return found


class _Calculator:
    """Keeps the last model and result, as one record is often just like the one before."""

    def __init__(self, state: Path) -> None:
        self._state = state
        self._model: tuple[str, Vessel] | None = None
        self._last: tuple[object, Message] = None, {}

    def result_of(self, record: Record) -> Message:
        model = record.data["fingerprints"]["model"]
        if self._model is None or self._model[0] != model:
            self._model = model, stored_vessel(self._state, record)
        vessel = self._model[1]
        condition = recorded_condition(record.data, vessel, f"record {record.id}")
        if record.data["basis"] == Basis.PROVISIONAL:
            return result_document(estimate(Afloat(vessel, condition)))
        if self._last[0] != (model, condition):
            self._last = (model, condition), result_document(evaluate(vessel, condition))
        return self._last[1]


def stored_vessel(state: Path, record: Record) -> Vessel:
    """As it was modelled when the record was written."""
    model = reader.latest(state, "model", up_to=record.id)
    if model is None or model.data["fingerprints"]["model"] != record.data["fingerprints"]["model"]:
        raise LogError("the log does not hold the vessel's files of that time")
    files = {}
    for name, known in model.files.items():
        files[Path(name)] = content = reader.stored_file(state, known) or b""
        if digest(content) != known:
            raise LogError(f"the stored copy of {name} was altered or removed")
    with serving(files):
        return load_vessel(model.data["main"])


def _differences(record: Record, recalculated: Message) -> Iterator[tuple[str, Any, Any]]:
    logged = record.data["result"]
    if record.data["basis"] == Basis.PROVISIONAL:  # what passed was still to be weighed
        logged, recalculated = (
            each | {"criteria": [c for c in each["criteria"] if c["passed"] is False]}
            for each in (logged, recalculated)
        )
    before, after = dict(_leaves(logged)), dict(_leaves(recalculated))
    for name, value in before.items():
        if not _alike(value, after.get(name)):
            yield name, value, after.get(name)
    for criterion in recalculated["criteria"]:
        if f"criteria {criterion['id']} id" not in before:
            yield f"criteria {criterion['id']}", None, criterion["margin"]


def _leaves(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, each in value.items():
            if key not in NOT_COMPARED and not key.endswith("_toward"):
                yield from _leaves(each, f"{name} {key}".strip())
    elif isinstance(value, list):
        for index, each in enumerate(value):
            yield from _leaves(each, f"{name} {_label(each) or index}")
    else:
        yield name, value


def _label(entry: Any) -> str | None:
    """Two rules can each have a damage case of the same name."""
    if not isinstance(entry, dict):
        return None
    label: str | None = entry.get("id") or entry.get("name")
    return label if entry.get("rule", CFR) == CFR else f"{entry['rule']} {label}"


def _alike(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=ALIKE / 100, abs_tol=ALIKE)
    return bool(one == other)
