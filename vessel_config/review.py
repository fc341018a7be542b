"""Everything that is wrong or doubtful in a vessel's folder, found in one go."""

from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from stability.condition import Condition
from stability.credibility import untrue_entries
from stability.vessel import Vessel
from vessel_config.approved_file import load_approvals
from vessel_config.condition_file import condition_from, load_condition
from vessel_config.errors import Faults, InputError
from vessel_config.files import beside, read_toml
from vessel_config.fingerprints import FileSet
from vessel_config.installation import check_instruments
from vessel_config.instruments_schema import Instruments
from vessel_config.plausibility.arrangement import of_arrangement
from vessel_config.plausibility.calibration import of_tables
from vessel_config.plausibility.excuses import of_excuses
from vessel_config.plausibility.magnitudes import of_magnitudes
from vessel_config.plausibility.unused import condition_notices, of_vessel_keys, sometimes_unused
from vessel_config.plausibility.wiring import of_places, of_registers
from vessel_config.schema import Model, validated
from vessel_config.solid_file import twin_name
from vessel_config.vessel_file import build_vessel, vessel_file
from vessel_config.vessel_schema import VesselFile


@dataclass
class Review:
    vessel: str | None = None  # its name, if enough of it could be built to check the model
    errors: list[str] = field(default_factory=list)  # each stops other commands
    warnings: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    not_used: list[str] = field(default_factory=list)  # in some conditions, which is no fault


class Loaded(NamedTuple):
    path: Path
    document: dict[str, Any]
    condition: Condition


def review(path: Path) -> Review:
    path = vessel_file(path)
    own, wired, vessel = Faults(path), Faults(path.with_name("instruments.toml")), None
    file, not_used = None, []
    with own.gathering():
        if file := _salvaged(VesselFile, read_toml(path), own):
            vessel = build_vessel(file, path.parent, own)
    if vessel:
        for doubts in (of_magnitudes, of_arrangement, of_tables):
            for place, cause in doubts(vessel):
                own.notice(place, cause)
    whole = not own.errors  # otherwise a key may be unused only for want of one that is faulty
    if file and vessel and whole:
        for place, cause in of_vessel_keys(file, vessel):
            own.notice(place, cause)
        not_used = list(sometimes_unused(file, vessel))
    if vessel and not own.excused:
        own.errors += load_approvals(vessel, FileSet.of(path, {})).faults
    wired.excused, start = set(own.excused), None
    if Path(wired.source).exists():
        with wired.gathering():
            start = _review_instruments(vessel, wired)
    found = Review(vessel.name if vessel else None, assumed=list(vessel.assumed) if vessel else [])
    found.not_used = not_used
    found.errors = list(dict.fromkeys(line for f in (own, wired) for e in f.errors for line in e.split("\n")))
    found.warnings = list(dict.fromkeys([*own.notices, *wired.notices]))
    if vessel and not own.excused:
        found.warnings += _other_conditions(vessel, path.parent, start)
        conditions = list(_that_load(vessel, path.parent, start))
        found.warnings += _untrue(vessel, conditions)
        if whole:
            found.warnings += _unused(vessel, conditions, own)
    return found


def _review_instruments(vessel: Vessel | None, faults: Faults) -> Path | None:
    """Returns the file of the start condition."""
    path, whole = Path(faults.source), not faults.excused
    if not (instruments := _salvaged(Instruments, read_toml(path), faults)):
        return None
    start: Condition | None = None
    if vessel and whole:
        with faults.gathering():
            start = load_condition(beside(path.parent, instruments.start), vessel)
    check_instruments(instruments, vessel, start, faults)
    for place, cause in (*of_registers(instruments), *(of_places(instruments, vessel) if vessel else ())):
        faults.notice(place, cause)
    return beside(path.parent, instruments.start)


def conditions_in(folder: Path) -> dict[Path, dict[str, Any]]:
    """The TOML files there that have a mode."""
    documents = {}
    for path in sorted(folder.glob("*.toml")):
        with Faults(path).gathering():
            documents[path] = read_toml(path)
    return {path: document for path, document in documents.items() if "mode" in document}


def _other_conditions(vessel: Vessel, folder: Path, start: Path | None) -> list[str]:
    """The vessel runs without them, so their faults are only warnings."""
    faults = Faults(folder)
    for path in (path for path in conditions_in(folder) if path != start):
        with faults.gathering():
            load_condition(path, vessel)
    return faults.errors


def _that_load(vessel: Vessel, folder: Path, start: Path | None) -> Iterator[Loaded]:
    for path in dict.fromkeys([*conditions_in(folder), *([start] if start else [])]):
        with suppress(InputError):  # it is reported already
            document = read_toml(path)
            yield Loaded(path, document, condition_from(document, vessel, path))


def _untrue(vessel: Vessel, conditions: list[Loaded]) -> Iterator[str]:
    for each in conditions:
        for place, cause in untrue_entries(vessel, each.condition):
            yield Faults(each.path).line(place, f"{cause}. It gives no pass")


def _unused(vessel: Vessel, conditions: list[Loaded], own: Faults) -> Iterator[str]:
    for place, cause in of_excuses(vessel, (each.condition for each in conditions)):
        yield own.line(place, cause)
    for each in conditions:
        yield from condition_notices(each.path, each.document, vessel)


def _salvaged(model: type[Model], document: dict[str, Any], faults: Faults) -> Model | None:
    """Without its faulty keys and entries, so that the rest can be checked. None if it cannot do without."""
    try:
        return validated(model, document, faults)
    except InputError:
        document = deepcopy(document)
    for _ in range(4):  # a misspelt key goes first, and then the entry that needed it
        try:
            return validated(model, document, Faults(faults.source))
        except InputError as error:
            if not (
                isinstance(error.__cause__, ValidationError) and _pruned(document, error.__cause__, faults)
            ):
                break
    return None


def _pruned(document: dict[str, Any], error: ValidationError, faults: Faults) -> bool:
    entries: dict[str, set[int]] = {}
    for finding in error.errors():
        path = finding["loc"]
        if finding["type"] == "extra_forbidden":
            table: Any = document
            for step in path[:-1]:
                table = table[step]
            if isinstance(table, dict):
                table.pop(path[-1], None)
        elif not path or path[0] in ("hull", "booklet", "tables"):  # all else would be judged by them
            return False
        elif len(path) > 1 and isinstance(path[1], int) and isinstance(document.get(str(path[0])), list):
            entries.setdefault(str(path[0]), set()).add(path[1])
        else:
            entries.setdefault(str(path[0]), set())
    for key, indices in entries.items():
        if not indices:
            document.pop(key, None)
        for index in sorted(indices, reverse=True):
            _excuse(document[key].pop(index), faults)
    return True


def _excuse(entry: object, faults: Faults) -> None:
    if isinstance(entry, dict) and isinstance(name := entry.get("name"), str):
        twin = entry.get("mirror")
        faults.excused |= {name, twin_name(name, twin) if isinstance(twin, str | bool) and twin else name}
