"""Edits to a condition document. Each says what it expects to find, so none can undo another unseen."""

import copy
from collections.abc import Iterable
from typing import Any

from daemon.link.messages import Message, Refusal

LISTS = ("load", "line")  # their entries are known by name
TABLES = ("tanks", "positions", "site")


def value_at(condition: Message, key: str, name: str | None = None) -> Any:
    if name is None:
        return condition.get(key)
    if key in LISTS:
        return next((entry for entry in condition.get(key, ()) if entry["name"] == name), None)
    return condition.get(key, {}).get(name)


def change(seen: Message, key: str, name: str | None, value: Any) -> Message:
    """An edit of the condition as the operator saw it. A value of None removes the entry."""
    return {"key": key, "name": name, "was": value_at(seen, key, name), "value": value}


def edited(condition: Message, changes: Iterable[Message]) -> Message:
    result = copy.deepcopy(condition)
    for each in changes:
        key, name, value = each["key"], each["name"], each["value"]
        if name is not None and key not in LISTS + TABLES:
            raise Refusal(f'"{key}" has no entries by name')
        if (found := value_at(result, key, name)) != each["was"]:
            raise Refusal(f"{name or key} was changed by someone else meanwhile. Look at it again")
        if name is not None and key in LISTS:
            entries = result.setdefault(key, [])
            at = entries.index(found) if found else len(entries)
            entries[at : at + 1] = [] if value is None else [value]
            continue
        table, entry = (result, key) if name is None else (result.setdefault(key, {}), name)
        table[entry] = value
        if value is None:
            del table[entry]
    return result
