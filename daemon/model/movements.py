"""Which tanks are filling or draining, how fast, and whether anyone meant them to."""

import math
from collections import deque
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from stability.vessel import Compartment

SAMPLE = 10.0  # seconds between the volumes that are kept
RATE_WINDOW = 120.0
WINDOWS = {600.0: 0.01, 7200.0: 0.03}  # seconds, and the share of capacity that may move in them unasked
LEAST = 1.0  # m³
CONSUMED = 0.03 / 3600  # of capacity a second, from any tank but a ballast tank


@dataclass(frozen=True)
class Movement:
    rate: float  # m³/s, or 0 if it is within the gauge's noise
    unasked: float  # m³ that have moved with no transfer or pump to account for it, or 0


class Movements:
    def __init__(self) -> None:
        self._volumes: dict[str, deque[tuple[float, float]]] = {}
        self._excused_until: dict[tuple[str, int], float] = {}

    def forget(self, tank: str) -> None:
        self._volumes.pop(tank, None)

    def update(
        self, tank: Compartment, volume: float, meant: Collection[int], catching_up: float, now: float
    ) -> Movement:
        """`meant` has +1 if it may fill and −1 if it may drain. Its gauge takes some seconds to catch up."""
        history = self._volumes.setdefault(tank.name, deque(maxlen=round(max(WINDOWS) / SAMPLE)))
        if not history or now - history[-1][0] >= SAMPLE:
            history.append((now, volume))
        for way in meant:
            self._excused_until[tank.name, way] = now + catching_up
        until = {way: self._excused_until.get((tank.name, way), -math.inf) for way in (1, -1)}
        ended = max((time for time in until.values() if time <= now), default=-math.inf)

        def change(seconds: float, since: float = 0.0) -> tuple[float, float]:
            span = min(seconds, now - since)
            index = max(len(history) - 1 - int(span / SAMPLE), 0)
            while index < len(history) and history[index][0] < now - span:
                index += 1
            then, before = history[index] if index < len(history) else (now, volume)
            return volume - before, now - then

        unasked = 0.0
        for window, share in WINDOWS.items():
            moved, seconds = change(window, ended)
            allowed = share + (CONSUMED * seconds if moved < 0 and not tank.is_ballast else 0)
            if until[1 if moved > 0 else -1] <= now and abs(moved) > max(
                allowed * tank.capacity, LEAST, abs(unasked)
            ):
                unasked = moved
        for window in (RATE_WINDOW, *(WINDOWS if unasked else ())):
            moved, seconds = change(window, -window)
            if (
                abs(moved) > 0.004 * tank.capacity
                and seconds > 0
                and (window == RATE_WINDOW or self._moving(history, volume))
            ):
                return Movement(moved / seconds, unasked)
        return Movement(0.0, unasked)

    @staticmethod
    def _moving(history: deque[tuple[float, float]], volume: float) -> bool:
        """A tank that jumped a while ago and has since stood still has no rate."""
        return history[max(len(history) - 30, 0)][1] != volume


def being_pumped(tank: str, running: Collection[Collection[str]], valves: Mapping[str, bool]) -> bool:
    """`running` has the tanks that each running pump serves; one that names none could serve any."""
    return valves.get(tank, True) and any(tank in served or not served for served in running)
