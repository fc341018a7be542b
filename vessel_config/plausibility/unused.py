"""Finds the keys that a file gives and that have no effect, by the table in `unused_keys`."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from typing import Any

from stability.vessel import Vessel
from vessel_config.approved_file import FOLDER, KEY
from vessel_config.condition_file import ConditionFile
from vessel_config.errors import Faults
from vessel_config.plausibility import Doubts
from vessel_config.plausibility.given import Given
from vessel_config.plausibility.unused_at_times import SOMETIMES
from vessel_config.plausibility.unused_keys import IN_A_CONDITION_FILE, IN_A_VESSEL_FILE, Unused
from vessel_config.schema import Table, validated
from vessel_config.vessel_schema import VesselFile

Rows = tuple[Unused, ...]


def unused_in(file: Table, vessel: Vessel, rows: Rows) -> Iterator[tuple[Given, Unused]]:
    """Yield each key that a row fits, with that row. The keys under one that is yielded are passed over."""

    def under(outer: Given) -> Iterator[tuple[Given, Unused]]:
        for given in outer.inside():
            if row := next((row for row in _naming(given.key, rows) if row.when(given)), None):
                yield given, row
            else:
                yield from under(given)

    return under(Given(vessel, file, file))


@cache
def _naming(key: str, rows: Rows) -> Rows:
    return tuple(row for row in rows if any(fnmatchcase(key, pattern) for pattern in row.keys.split()))


def of_vessel_keys(file: VesselFile, vessel: Vessel) -> Doubts:
    """Yield the keys that no condition of this vessel would use."""
    return _worded(unused_in(file, vessel, IN_A_VESSEL_FILE))


def sometimes_unused(file: VesselFile, vessel: Vessel) -> Iterator[str]:
    """Yield a line, such as `afloat: leg.drag`, for each kind of condition that leaves more keys unused."""
    never = {given.key for given, _ in unused_in(file, vessel, IN_A_VESSEL_FILE)}
    for sometimes in SOMETIMES:
        keys = dict.fromkeys(given.key for given, _ in unused_in(file, vessel, sometimes.rows))
        if others := [key for key in keys if key not in never]:
            yield f"{sometimes.words}: {', '.join(others)}"


def condition_notices(path: Path, document: dict[str, Any], vessel: Vessel) -> list[str]:
    """Return a line for each key of a condition file that is not used. The file must be one that loads."""
    faults = Faults(path)
    file = validated(ConditionFile, document, faults)
    for place, cause in _worded(unused_in(file, vessel, IN_A_CONDITION_FILE)):
        faults.notice(place, cause)
    if file.approved is not None and path.absolute().parent.name != FOLDER:
        faults.notice(KEY, f'it is not used: the self-test reads only the vessel\'s folder "{FOLDER}"')
    return faults.notices


def _worded(found: Iterator[tuple[Given, Unused]]) -> Doubts:
    """One line serves for all the entries that give a key in vain for the same reason."""
    alike: dict[tuple[str, str], list[Given]] = {}
    for given, row in found:
        alike.setdefault((given.key, row.why), []).append(given)
    for (_, why), (first, *others) in alike.items():
        entries = f"{first.entry} and {len(others)} more" if others else first.entry
        yield ", ".join(filter(None, (entries, first.within))), f"it is not used: {why}"
