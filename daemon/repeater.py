"""The register map that a rig's control system reads. Addresses never change."""

import math
import struct
from collections.abc import Sequence

from daemon.alarms.panel import AlarmState
from daemon.monitor import Monitor

VERDICTS = {"unknown": 0, "pass": 1, "fail": 2}
PASSED = {None: 0, True: 1, False: 2}
DOES_NOT_APPLY = 3
FIGURES, CRITERIA = 10, 20  # first addresses


def registers(monitor: Monitor, criteria: Sequence[str], now: float) -> list[int]:
    found, result, alarms = monitor.assessment(now), monitor.calculations.result, monitor.panel.alarms
    current = result is not None and monitor.overdue(now) is None

    def figure(value: float | None) -> list[int]:
        return list(
            struct.unpack(">2H", struct.pack(">f", value if current and value is not None else math.nan))
        )

    words = [
        int(monitor.watched) % 65536,
        VERDICTS[found.verdict],
        min(int(now - result.state.taken), 65535) if result else 65535,
        len(alarms),
        sum(alarm.state is AlarmState.UNACKNOWLEDGED for alarm in alarms),
        int(monitor.panel.sounding(now)),
    ]
    words += [0] * (FIGURES - len(words))
    for value in (found.displacement, found.heel, found.trim, found.gm.least if found.gm else None):
        words += figure(value)
    words += [0] * (CRITERIA - len(words))
    by_id = {criterion.id: criterion for criterion in found.criteria}
    for criterion in map(by_id.get, criteria):
        standing = PASSED[criterion.passed] if criterion else DOES_NOT_APPLY if current else PASSED[None]
        words += [*figure(criterion.margin if criterion else None), standing, 0]
    return words
