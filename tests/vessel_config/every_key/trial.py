"""One change to one key."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from tests.vessel_config.every_key.vessels import Setting


class Trial(NamedTuple):
    path: str
    to: Any  # or a function of the setting
    given: Any = None  # other keys that it needs, and its own first value. Or a function of the setting.
    by: Callable | None = None  # the result that must change, if the assessment does not
    only: Setting | None = None  # for a key that is the same on every vessel

    @property
    def key(self):
        return re.sub(r"\[.*?\]", "", self.path)


def each(table, given, by=None, **values):
    return [Trial(f"{table}.{key}", to, given, by) for key, to in values.items()]
